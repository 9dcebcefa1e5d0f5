//! The ideal classes that a claim needs, each known by its least ideal (Lemma 6).

use std::collections::HashMap;

use malachite_nz::integer::Integer;

use super::Field;
use crate::verify::tree::ideal::{Basis, index};
use crate::verify::{Checked, budget, read};

/// The classes that have been met are numbered, and the principal one is 0.
pub(crate) struct ClassGroup<'a> {
    field: &'a Field,
    /// The bytes that a search may count as.
    allowance: u64,
    least: Vec<Basis>,
    known: HashMap<Basis, usize>,
    products: HashMap<[usize; 2], usize>,
}

impl<'a> ClassGroup<'a> {
    pub fn new(field: &'a Field, allowance: u64) -> Self {
        let (least, products) = (vec![field.order.axes()], HashMap::new());
        ClassGroup { field, allowance, known: [(least[0].clone(), 0)].into(), least, products }
    }

    /// The ideals in the class of 𝔞 are the x·𝔞/N(𝔞), for x in its complement. This lists all of them up to
    /// higher and higher norms, and takes the first by norm and then by basis.
    pub fn class(&mut self, ideal: &Basis) -> Checked<usize> {
        if let Some(class) = self.known.get(ideal) {
            return Ok(*class);
        }
        let Field { order, reals, cover, .. } = self.field;
        let (complement, mut reach, mut found) =
            (order.complement(ideal)?, Integer::from(1), Vec::new());
        budget::allowing(self.allowance, || {
            while found.is_empty() {
                cover.search((order, reals), &complement, [&reach; 2], &mut |x, norm| {
                    found.push(order.moved(ideal, &x, &norm)?);
                    Ok(())
                })?;
                reach <<= 2u32;
            }
            Ok(())
        })?;
        let least = found.into_iter().min_by_key(|ideal| (index(ideal), ideal.clone()));
        let least = read::required(&least)?.clone();
        let class = *self.known.entry(least.clone()).or_insert(self.least.len());
        self.least.extend((class == self.least.len()).then_some(least));
        self.known.insert(ideal.clone(), class);
        budget::reserve((self.known.len() * order.degree.pow(2) + self.products.len()) as u64, 64)
            .map(|()| class)
    }

    pub fn product(&mut self, x: usize, y: usize) -> Checked<usize> {
        let key = [x.min(y), x.max(y)];
        budget::charge_sums(4, 0)?;
        if let Some(&product) = self.products.get(&key).or((key[0] == 0).then_some(&key[1])) {
            return Ok(product);
        }
        let product = self.class(&self.field.order.times(&self.least[x], &self.least[y])?)?;
        self.products.insert(key, product);
        Ok(product)
    }

    pub fn power(&mut self, x: usize, exponent: i64) -> Checked<usize> {
        if exponent < 0 {
            let inverse = self.class(&self.field.order.complement(&self.least[x])?)?;
            return self.power(inverse, -exponent);
        }
        (0..exponent).try_fold(0, |power, _| self.product(power, x))
    }
}
