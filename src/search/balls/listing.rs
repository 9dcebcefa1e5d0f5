//! Every matrix whose points are in a ball.
//!
//! For the point t + u·i let Q(x, y) = ((x − ty)² + u²y²)/u. The columns of a matrix whose point is
//! at the distance r have Q(v) + Q(w) = 2·|det|·cosh r. So they are short vectors of one lattice for
//! each class of determinants.

use rug::Integer;

use super::ball::{Ball, Disc, LEVELS};
use super::best::Best;
use crate::arith::interval::{Interval, Mpfr, Real, precision_limit, rungs};
use crate::arith::module::{self, Vector};
use crate::arith::pairs::Columns;
use crate::arith::short::Short;
use crate::error::Result;
use crate::field::Field;
use crate::field::classes::Class;
use crate::field::effort::Effort;
use crate::ring::Matrix;

pub(super) struct Lister<'a> {
    field: &'a Field,
    class: &'a Class,
    /// The products of distinct fundamental units, each with the basis of O² that it last reduced.
    determinants: Vec<(Vector, Vec<Vector>)>,
    bits: u32,
}

impl<'a> Lister<'a> {
    pub fn new(field: &'a Field, class: &'a Class, effort: &mut Effort) -> Result<Self> {
        let (order, d) = (field.order(), field.degree());
        effort.spend((1 << d) * d as u64)?;
        let unit = |set: u32| {
            let exponents: Vector = (0..d - 1).map(|k| (set >> k & 1).into()).collect();
            (field.0.units.product(order, &exponents), module::identity(2 * d))
        };
        Ok(Lister { field, class, determinants: (0..1 << (d - 1)).map(unit).collect(), bits: 128 })
    }

    /// Offers every matrix of the ball, up to a scalar and the order and the signs of its columns.
    pub fn list(&mut self, ball: &Ball, best: &mut Best, effort: &mut Effort) -> Result<()> {
        let (order, d) = (self.field.order(), self.field.degree());
        let column = |v: &[Integer]| [v[..d].to_vec(), v[d..].to_vec()];
        for k in 0..self.determinants.len() {
            effort.spend(4 * (d as u64).pow(3))?;
            let Some((short, reach)) = self.reduce(ball, k, effort)? else { continue };
            let (target, basis) = (&self.determinants[k].0, &short.basis);
            let columns = Columns {
                reach: &reach,
                determinant: &|i, j| order.determinant(&column(&basis[i]), &column(&basis[j])),
                targets: std::slice::from_ref(target),
                keep: None,
            };
            for (pair, _) in effort.lend(|left| columns.pairs(short.lattice(), left))? {
                let [[a, c], [b, d]] = pair.map(|x| column(&module::combine(&x, basis)));
                effort.spend(1)?;
                best.offer(Matrix { a, b, c, d }, effort)?;
            }
        }
        Ok(())
    }

    /// The lattice of a determinant and the bound on its pairs, unless it can have none.
    fn reduce(
        &mut self,
        ball: &Ball,
        k: usize,
        effort: &Effort,
    ) -> Result<Option<(Short, Integer)>> {
        for bits in rungs(self.bits, effort.limits) {
            let (determinant, basis) = &self.determinants[k];
            let Some(image) = self.embedder(ball, determinant, bits) else { continue };
            let images: Vec<Vec<Mpfr>> = basis.iter().map(&image).collect();
            let Some(short) = Short::reduce(basis, &images) else { continue };
            let total =
                Mpfr::from_i64(ball.total as i64, bits) / Mpfr::from_i64(LEVELS as i64, bits);
            let Some(reach) = short.threshold(&total) else { continue };
            // A column w that is independent of v has Π Q(v)·Q(w) ≥ N(det(v, w))² ≥ 1.
            let first = image(&short.basis[0]);
            let factor =
                |(x, disc): (&[Mpfr], &Disc)| (x[0].square() + x[1].square()) * disc.reach.square();
            let product = first.chunks(2).zip(&ball.discs).map(factor).reduce(|x, y| x * y);
            let is_empty = product.is_some_and(|x| x.is_below(&total.constant(1)));
            drop(image);
            (self.bits, self.determinants[k].1) = (bits, short.basis.clone());
            return Ok((!is_empty).then_some((short, reach)));
        }
        Err(precision_limit(effort.limits))
    }

    /// Sends a column to a vector of squared length Σ Q/(R·|det|), in the coordinates at the cusp.
    fn embedder<'b>(
        &self,
        ball: &'b Ball,
        determinant: &Vector,
        bits: u32,
    ) -> Option<impl Fn(&Vector) -> Vec<Mpfr> + use<'a, 'b>> {
        let (field, class, d) = (self.field, self.class, self.field.degree());
        let embedding = field.0.ring.at::<Mpfr>(bits)?;
        let scale = |(disc, unit): (&Disc, Mpfr)| {
            (unit.abs() * &disc.reach * &disc.u * Mpfr::from_integer(&class.ideal.norm, bits))
                .sqrt()
                .recip()
        };
        let scales: Vec<Mpfr> =
            ball.discs.iter().zip(embedding.of(determinant)).map(scale).collect();
        scales.iter().all(Mpfr::is_bounded).then_some(())?;
        Some(move |v: &Vector| {
            let v = [v[..d].to_vec(), v[d..].to_vec()];
            let x = embedding.of(&field.order().determinant(&v, &class.partner));
            let y = embedding.of(&field.order().determinant(&class.cusp, &v));
            let pair = |(((x, y), disc), scale): (((Mpfr, Mpfr), &Disc), &Mpfr)| {
                [(x - y.clone() * &disc.t) * scale, y * &disc.u * scale]
            };
            x.into_iter().zip(y).zip(&ball.discs).zip(&scales).flat_map(pair).collect()
        })
    }
}
