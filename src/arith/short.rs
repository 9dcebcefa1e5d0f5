//! Every short vector of a Euclidean lattice whose basis is known only by enclosures.
//!
//! The basis is rounded to integers and reduced. The error of the rounding is then taken off the
//! Gram matrix, which leaves an integral form that misses no short vector.

use std::ops::ControlFlow;

use rug::Integer;
use rug::float::Round;

use super::interval::{Approximate, Interval};
use super::lattice::Lattice;
use super::module::{self, Vector, combine, dot};

/// The integral form is at most 1 + 1/`SLACK` times the true one.
const SLACK: u32 = 64;

pub(crate) struct Short {
    /// A reduced basis, in the coordinates that the caller gave.
    pub basis: Vec<Vector>,
    form: Lattice,
    /// Lengths were multiplied by 2^`scale`.
    scale: i32,
}

/// Rows of integers, each entry within `error` of 2^`scale` times the true one.
struct Rounded {
    rows: Vec<Vector>,
    scale: i32,
    error: Integer,
}

impl Short {
    /// `images` are the vectors that the `basis` stands for. Gives `None` if they are too wide.
    pub fn reduce<I: Interval>(basis: &[Vector], images: &[Vec<I>]) -> Option<Short> {
        let mut rounded = Rounded::new(images)?;
        let change = propose_basis(&mut rounded.rows);
        let weight = |row: &Vector| row.iter().map(|x| x.clone().abs()).sum::<Integer>();
        rounded.error *= change.iter().map(weight).max()?;
        let (form, scale) = rounded.lower_form()?;
        Some(Short { basis: module::product(&change, basis), form, scale })
    }

    /// The integral form's value on the first vector of its reduced basis.
    pub fn first_value(&self) -> &Integer {
        self.form.first_value()
    }

    /// A value that the integral form does not exceed on any vector of this squared length or less.
    pub fn threshold(&self, squared_length: &impl Interval) -> Option<Integer> {
        let scaled = ceiling(&squared_length.upper(), self.scale.checked_mul(2)?)?;
        Some(scaled * (SLACK + 1) / SLACK + 1)
    }

    /// Visits one of ±v for each v ≠ 0 on which the integral form is above `done` and at most `bound`.
    pub fn each<B>(
        &self,
        done: &Integer,
        bound: Integer,
        mut visit: impl FnMut(Vector) -> ControlFlow<B>,
    ) -> ControlFlow<B> {
        self.form.enumerate(bound, 0, |hit| match hit.value > done {
            true => visit(combine(&hit.vector, &self.basis)),
            false => ControlFlow::Continue(()),
        })
    }
}

/// ⌈x·2^scale⌉.
fn ceiling(x: &impl Approximate, scale: i32) -> Option<Integer> {
    Some((x.to_float() << scale).to_integer_round(Round::Up)?.0)
}

impl Rounded {
    fn new<I: Interval>(images: &[Vec<I>]) -> Option<Rounded> {
        let largest = images.iter().flatten().map(I::abs).reduce(|x, y| x.max(&y))?;
        let top = largest.upper().to_float().get_exp()?;
        let scale = i32::try_from(largest.bits()).ok()?.checked_sub(top)?;
        let mut error = Integer::from(1);
        let mut round = |x: &I| {
            let above = ceiling(&x.upper(), scale)?;
            error = (ceiling(&-x.lower(), scale)? + &above).max(std::mem::take(&mut error));
            Some(above)
        };
        let rows = images.iter().map(|row| row.iter().map(&mut round).collect());
        Some(Rounded { rows: rows.collect::<Option<_>>()?, scale, error })
    }

    /// The integral form, and its scale. For r rows of m entries, the errors add at most
    /// error·√(mr)·|x| to the length of a combination x, and (u + v)² ≤ (1 + 1/s)·u² + (1 + s)·v².
    fn lower_form(mut self) -> Option<(Lattice, i32)> {
        let (r, m) = (self.rows.len(), self.rows[0].len());
        let shortest = self.rows.iter().map(|row| module::bits(row)).min()?;
        let dropped = shortest.saturating_sub(18 + r as u32);
        self.rows.iter_mut().flatten().for_each(|x| *x >>= dropped);
        let error: Integer = (self.error >> dropped) + 2;
        let margin = error.square() * (m * r) * (SLACK + 1);
        // A margin that is not small beside the rows would let in a great many long vectors.
        (margin.significant_bits() + r as u32 + 8 <= 2 * (shortest - dropped)).then_some(())?;
        let entry = |i: usize, j: usize| match dot(&self.rows[i], &self.rows[j]) {
            product if i == j => product - &margin,
            product => product,
        };
        Some((Lattice::reduce(r, entry)?, self.scale.checked_sub_unsigned(dropped)?))
    }
}

/// Reduces the rows, and gives the change of basis. Each round looks only at their leading bits, as
/// in Lehmer's gcd, so a very skew basis costs many small reductions and no large one.
pub(crate) fn propose_basis(rows: &mut Vec<Vector>) -> Vec<Vector> {
    let lengths = |rows: &[Vector]| rows.iter().map(|row| module::bits(row)).collect::<Vec<_>>();
    let longest = |rows: &[Vector]| lengths(rows).into_iter().max().unwrap_or(0);
    let (mut change, mut window) = (None::<Vec<Vector>>, 28);
    loop {
        let top = longest(rows);
        let dropped = top.saturating_sub(window);
        let lead = |row: &Vector| row.iter().map(|x| Integer::from(x >> dropped)).collect();
        let leading: Vec<Vector> = rows.iter().map(lead).collect();
        let entry = |i: usize, j: usize| dot(&leading[i], &leading[j]) + u8::from(i == j);
        let lattice = Lattice::reduce(rows.len(), entry).expect("I + AAᵀ is positive definite");
        let step = |rows: &[Vector]| module::product(lattice.basis(), rows);
        *rows = step(rows);
        let total = change.map_or_else(|| lattice.basis().to_vec(), |change| step(&change));
        let noise = dropped + longest(lattice.basis());
        if dropped == 0 || lengths(rows).into_iter().all(|bits| bits >= noise + 8) {
            return total;
        }
        if longest(rows) + window / 8 > top {
            window *= 2;
        }
        change = Some(total);
    }
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::arith::interval::{Mpfr, Real};

    #[test]
    fn a_scrambled_square_lattice_keeps_all_its_short_vectors() {
        // The rows (F₁₀₁, F₁₀₀)·√2 and (F₁₀₀, F₉₉)·√2 span √2·Z², with 40 pairs ±v of |v|² ≤ 50.
        let fibonacci = |k: u32| Integer::from(Integer::fibonacci(k));
        let basis = [101, 100].map(|k| vec![fibonacci(k), fibonacci(k - 1)]);
        let reduce = |bits| {
            let image = |x| Mpfr::from_integer(x, bits) * Mpfr::from_i64(2, bits).sqrt();
            Short::reduce(&basis, &basis.each_ref().map(|row| row.iter().map(image).collect()))
        };
        assert!(reduce(100).is_none());
        let (short, mut count) = (reduce(200).unwrap(), 0);
        let bound = short.threshold(&Mpfr::from_i64(50, 64)).unwrap();
        let _ = short.each::<()>(&Integer::new(), bound, |v| {
            count += usize::from(dot(&v, &v) <= 25);
            ControlFlow::Continue(())
        });
        assert_eq!(count, 40);
    }
}
