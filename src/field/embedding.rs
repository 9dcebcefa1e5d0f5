//! Enclosures of the real embeddings, in the order of the increasing roots.

use std::sync::OnceLock;

use rug::Integer;

use super::order::Order;
use crate::arith::interval::{Interval, Mpfr, Real};
use crate::arith::module;
use crate::arith::roots::real_roots;

pub(crate) type Table<I> = Vec<Vec<I>>;

/// A table of real numbers, kept at 256 bits, 512 bits and so on as each is first needed. What is
/// read does not depend on what was read before.
#[derive(Debug, Default)]
pub(super) struct Memo([OnceLock<Option<Table<Mpfr>>>; 24]);

impl Memo {
    pub fn get<I: Interval>(
        &self,
        bits: u32,
        compute: impl FnOnce(u32) -> Option<Table<Mpfr>>,
    ) -> Option<Table<I>> {
        let level = bits.div_ceil(256).next_power_of_two().ilog2();
        let table = self.0.get(level as usize)?.get_or_init(|| compute(256 << level)).as_ref()?;
        let round = |row: &Vec<Mpfr>| row.iter().map(|x| I::from_interval(x, bits)).collect();
        Some(table.iter().map(round).collect())
    }
}

/// A maximal order with its embeddings.
#[derive(Debug)]
pub(crate) struct Embedded {
    pub order: Order,
    values: Memo,
    /// No conjugate of any ωⱼ is as large as 2^`house`.
    house: u32,
}

/// The values φᵢ(ωⱼ) at one precision.
pub(crate) struct Embedding<I> {
    values: Table<I>,
    pub bits: u32,
}

impl Embedded {
    pub fn new(order: Order) -> Embedded {
        // φ(ω)² ≤ Tr ω².
        let gram = order.gram(&module::identity(order.degree()));
        let house = gram.iter().map(|row| module::bits(row).div_ceil(2)).max().unwrap_or(0);
        Embedded { order, values: Memo::default(), house }
    }

    pub fn at<I: Interval>(&self, bits: u32) -> Option<Embedding<I>> {
        // Cancellation among the powers of a root is paid for with guard bits.
        let compute = |bits: u32| (6..20).find_map(|guard| self.evaluate(bits, 1 << guard));
        Some(Embedding { values: self.values.get(bits, compute)?, bits })
    }

    fn evaluate(&self, bits: u32, guard: u32) -> Option<Table<Mpfr>> {
        let working = bits.checked_add(guard)?;
        let value = |root: &Mpfr, element: &[rug::Rational]| {
            let terms = element.iter().rev().map(|c| Mpfr::from_rational(c, working));
            let value = terms.reduce(|sum, c| sum * root + c)?;
            (value.width().upper().log2() < -f64::from(bits)).then_some(value)
        };
        let roots = real_roots::<Mpfr>(&self.order.polynomial, working)?;
        roots.iter().map(|root| self.order.basis.iter().map(|w| value(root, w)).collect()).collect()
    }

    /// A number of bits that no conjugate of x exceeds.
    pub fn house(&self, x: &[Integer]) -> u32 {
        let term =
            |(j, c): (usize, &Integer)| c.clone().abs() << if j == 0 { 0 } else { self.house };
        x.iter().enumerate().map(term).sum::<Integer>().significant_bits()
    }

    /// The numbers ln |φᵢ(x)| for x ≠ 0, to about `bits` bits.
    pub fn logs(&self, x: &[Integer], bits: u32) -> Option<Vec<Mpfr>> {
        // The norm is at least 1, so no conjugate is below 2^(−(n − 1)·house).
        let cancelled = self.house(x).checked_mul(u32::try_from(x.len()).ok()?)?;
        let values = self.at::<Mpfr>(bits.checked_add(cancelled)?)?.of(x);
        Some(values.iter().map(|value| Mpfr::from_interval(value, bits).abs().ln()).collect())
    }
}

impl<I: Interval> Embedding<I> {
    /// All the conjugates of x.
    pub fn of(&self, x: &[Integer]) -> Vec<I> {
        let mut conjugates = vec![I::from_integer(&x[0], self.bits); x.len()];
        for (j, c) in x.iter().enumerate().skip(1).filter(|(_, c)| !c.is_zero()) {
            let c = I::from_integer(c, self.bits);
            let terms = conjugates.into_iter().zip(&self.values);
            conjugates = terms.map(|(sum, row)| c.clone() * &row[j] + sum).collect();
        }
        conjugates
    }
}

/// The sum of a list that is not empty.
pub(crate) fn sum<I: Real>(terms: impl IntoIterator<Item = I>) -> I {
    terms.into_iter().reduce(|sum, term| sum + term).expect("there is a term")
}

/// Σ xᵢ·yᵢ over lists that are not empty.
pub(crate) fn inner<I: Real>(x: &[I], y: &[I]) -> I {
    sum(x.iter().zip(y).map(|(x, y)| x.clone() * y))
}
