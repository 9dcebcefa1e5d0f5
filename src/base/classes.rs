//! The ideal classes that a computation meets, and fractional ideals as multiples of their least ideals.

use std::sync::Arc;

use rug::Integer;
use rustc_hash::FxHashMap;

use super::{Base, Fractions, Kind};
use crate::arith::module;
use crate::error::{Error, Result};
use crate::field::NumberField;
use crate::field::effort::Effort;
use crate::field::ideal::Ideal;
use crate::limits::Limits;

/// The fractional ideal that is `factor` times the least ideal of a class.
#[derive(Clone)]
pub(crate) struct Multiple {
    pub class: usize,
    pub factor: Fractions,
}

/// The classes are numbered as they are met, and the principal one is 0.
pub(crate) struct ClassGroup<'a> {
    base: &'a Base,
    pub field: Arc<NumberField>,
    pub effort: Effort<'a>,
    pub least: Vec<Ideal>,
    numbers: FxHashMap<Ideal, usize>,
    known: FxHashMap<Ideal, Multiple>,
    products: FxHashMap<[usize; 2], Multiple>,
}

impl<'a> ClassGroup<'a> {
    /// For a base other than Z. An order that is not maximal is refused.
    pub fn new(base: &'a Base, limits: &'a Limits) -> Result<Self> {
        let field = match &base.0 {
            Kind::Imaginary(ring, order) => {
                if !base.is_maximal() {
                    return Err(Error::input(format!(
                        "the order of discriminant {ring} is not maximal, so a model that is minimal at a prime need \
                         not exist; without the option `minimise`, `curve` and `reduce` give the least model of the same discriminant"
                    )));
                }
                NumberField::of_order(order, limits)?.into()
            }
            _ => Arc::clone(base.number_field().expect("Z has no classes to find")),
        };
        let (least, (known, products)) = (vec![Ideal::whole(field.order())], Default::default());
        let numbers = FxHashMap::from_iter([(least[0].clone(), 0)]);
        Ok(ClassGroup { base, field, effort: Effort::new(limits), least, numbers, known, products })
    }

    pub fn of(&mut self, ideal: &Ideal) -> Result<Multiple> {
        if let Some(&class) = self.numbers.get(ideal) {
            return Ok(self.least_of(class));
        } else if let Some(known) = self.known.get(ideal) {
            return Ok(known.clone());
        }
        let (least, x, denominator) = self.field.least_in_class(ideal, &mut self.effort)?;
        let class = *self.numbers.entry(least.clone()).or_insert(self.least.len());
        self.least.extend((class == self.least.len()).then_some(least));
        let factor = self
            .balanced(self.base.over(&self.base.integer(denominator), &Fractions::integral(x)))?;
        self.known.insert(ideal.clone(), Multiple { class, factor: factor.clone() });
        Ok(Multiple { class, factor })
    }

    pub fn least_of(&self, class: usize) -> Multiple {
        Multiple { class, factor: self.base.integer(1) }
    }

    /// An associate whose conjugates are near to one another.
    pub fn balanced(&self, Fractions { numerators, denominator }: Fractions) -> Result<Fractions> {
        if self.field.ring.rank() == 0 || module::is_zero(&numerators[1..]) {
            return Ok(Fractions { numerators, denominator });
        }
        let unit = self.field.balancing_unit(&numerators, 1)?;
        Ok(Fractions { numerators: self.field.order().mul(&numerators, &unit), denominator })
    }

    /// The product of the least ideals of two classes.
    fn product(&mut self, x: usize, y: usize) -> Result<&Multiple> {
        let key = [x.min(y), x.max(y)];
        if !self.products.contains_key(&key) {
            let product = self.of(&self.least[x].mul(self.field.order(), &self.least[y]))?;
            self.products.insert(key, product);
        }
        Ok(&self.products[&key])
    }

    pub fn class_of_product(&mut self, x: usize, y: usize) -> Result<usize> {
        if x.min(y) == 0 { Ok(x + y) } else { Ok(self.product(x, y)?.class) }
    }

    pub fn mul(&mut self, x: &Multiple, y: &Multiple) -> Result<Multiple> {
        let (base, product) = (self.base, self.product(x.class, y.class)?);
        let factors = [&y.factor, &product.factor].into_iter().filter(|factor| !factor.is_one());
        let factor = factors.fold(x.factor.clone(), |product, factor| base.times(&product, factor));
        Ok(Multiple { class: product.class, factor })
    }

    pub fn power(&mut self, x: &Multiple, exponent: i64) -> Result<Multiple> {
        if exponent < 0 {
            // 𝔞⁻¹ is its complement over its norm.
            let least = &self.least[x.class];
            let (complement, norm) =
                (least.complement(self.field.order()), self.base.integer(&least.norm));
            let Multiple { class, factor } = self.of(&complement)?;
            let factor = self.base.over(&factor, &self.base.times(&norm, &x.factor));
            return self.power(&Multiple { class, factor }, -exponent);
        }
        let exponent = Integer::from(exponent);
        (0..exponent.significant_bits()).rev().try_fold(self.least_of(0), |power, bit| {
            let square = self.mul(&power, &power)?;
            if exponent.get_bit(bit) { self.mul(&square, x) } else { Ok(square) }
        })
    }

    /// Meets every class.
    pub fn complete(&mut self) -> Result<()> {
        let mut members = vec![0];
        for generator in self.field.class_generators(&mut self.effort)? {
            let (generator, subgroup) = (self.of(&generator)?.class, members.clone());
            let mut power = generator;
            while !subgroup.contains(&power) {
                for &class in &subgroup {
                    members.push(self.class_of_product(power, class)?);
                }
                power = self.class_of_product(power, generator)?;
            }
        }
        Ok(())
    }
}
