//! Square roots in a field of any signature.

use rug::{Integer, Rational};

use super::effort::Effort;
use super::embedding::{Embedded, inner};
use crate::arith::interval::{Complex, Interval, Mpfr, Real, precision_limit, rungs};
use crate::arith::module::{self, Vector};
use crate::error::Result;

impl Embedded {
    /// One of the two s with s² = x, for x ≠ 0. At each place it is ±√φ(x), and it is known by its traces
    /// with the basis, which are integers.
    pub fn square_root(&self, x: &[Integer], effort: &mut Effort) -> Result<Option<Vector>> {
        let (order, n, limits) = (&self.order, x.len(), effort.limits);
        effort.multiply(n, n, module::bits(x))?;
        if !order.norm(x).is_perfect_square() {
            return Ok(None);
        }
        let axes = module::identity(n);
        // What each place adds to Tr(s·ωⱼ), so finely that a sum of them holds one integer at most.
        let terms = rungs(128, limits).find_map(|bits| {
            let embedding = self.at::<Mpfr>(bits)?;
            let values = embedding.at_places(x);
            if values[..self.real_places].iter().any(|z| z.re.is_negative()) {
                return Some(None);
            }
            let root = |(z, (_, weight)): (&Complex<Mpfr>, (usize, usize))| match weight {
                1 => z.re.is_positive().then(|| Complex::real(z.re.sqrt())),
                _ => complex_root(z).map(|root| root.map(|x| x.scaled(1))),
            };
            let roots: Vec<_> =
                values.iter().zip(self.places()).map(root).collect::<Option<_>>()?;
            let row = |axis: &Vector| -> Vec<Mpfr> {
                embedding.at_places(axis).into_iter().zip(&roots).map(|(w, s)| (w * s).re).collect()
            };
            let table: Vec<Vec<Mpfr>> = axes.iter().map(row).collect();
            let is_fine = |x: &Mpfr| x.width().is_below(&x.constant(1).scaled(-16));
            table.iter().flatten().all(is_fine).then_some(Some(table))
        });
        let Some(table) = terms.ok_or_else(|| precision_limit(limits))? else {
            return Ok(None);
        };
        let rational = |row: Vector| row.into_iter().map(Rational::from).collect();
        let gram: Vec<Vec<Rational>> = order.gram(&axes).into_iter().map(rational).collect();
        let duals = module::inverse(&gram);
        for signs in 0..1u32 << self.rank() {
            effort.multiply(n, 2, module::bits(x))?;
            let signs: Vec<Mpfr> = (0..=self.rank())
                .map(|i| table[0][0].constant(if signs >> i & 1 == 1 { -1 } else { 1 }))
                .collect();
            let trace = |row: &Vec<Mpfr>| {
                let (lower, upper) = inner(row, &signs).rational_ends()?;
                Some(lower.ceil()).filter(|integer| *integer <= upper)
            };
            let Some(traces) = table.iter().map(trace).collect::<Option<Vec<_>>>() else {
                continue;
            };
            let coordinate = |dual: &Vec<Rational>| {
                let sum: Rational = dual.iter().zip(&traces).map(|(x, t)| x.clone() * t).sum();
                sum.round().into_numer_denom().0
            };
            let root: Vector = duals.iter().map(coordinate).collect();
            if order.mul(&root, &root) == x {
                return Ok(Some(root));
            }
        }
        Ok(None)
    }
}

/// One of the roots p + qi of z. They have 2p² = |z| + Re z, 2q² = |z| − Re z and 2pq = Im z.
fn complex_root(z: &Complex<Mpfr>) -> Option<Complex<Mpfr>> {
    let is_left = z.re.middle() < 0;
    let twice = z.norm().sqrt() + if is_left { -z.re.clone() } else { z.re.clone() };
    let larger = twice.is_positive().then(|| twice.scaled(-1).sqrt())?;
    let other = z.im.scaled(-1) / &larger;
    Some(if is_left {
        Complex { re: other, im: larger }
    } else {
        Complex { re: larger, im: other }
    })
}
