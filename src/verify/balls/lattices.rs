//! The matrices of a ball (Lemma 7).

use malachite_nz::integer::Integer;

use super::region::{Ball, LEVELS};
use crate::verify::Checked;
use crate::verify::algebra::Matrix;
use crate::verify::algebra::linear::{combine, identity};
use crate::verify::algebra::rings::Integers as Z;
use crate::verify::field::Field;
use crate::verify::field::class::Class;
use crate::verify::field::nearby::rounded;
use crate::verify::field::order::{Column, Vector};
use crate::verify::interval::Interval;
use crate::verify::pairs::Columns;

pub(super) struct Lister<'a> {
    field: &'a Field,
    class: &'a Class,
    /// The products of distinct fundamental units, each with the basis of O² that it last reduced.
    determinants: Vec<(Vector, Vec<Vector>)>,
}

impl<'a> Lister<'a> {
    pub fn new(field: &'a Field, class: &'a Class) -> Checked<Self> {
        let (units, d) = (field.determinants()?, field.order.degree);
        Ok(Lister {
            field,
            class,
            determinants: units.into_iter().map(|x| (x, identity(Z, 2 * d))).collect(),
        })
    }

    /// Visits every matrix of GL2(O) whose points are in the ball, up to a scalar and the order and the
    /// signs of its columns (Lemma 7).
    pub fn list(
        &mut self,
        ball: &Ball,
        visit: &mut dyn FnMut(Matrix<Vector>) -> Checked,
    ) -> Checked {
        let (Field { order, reals, .. }, class) = (self.field, self.class);
        let column =
            |v: &[Integer]| -> Column { [v[..order.degree].to_vec(), v[order.degree..].to_vec()] };
        let total = Interval::whole(ball.total.max(1), 64).scaled(-i64::from(LEVELS.ilog2()));
        for (determinant, basis) in &mut self.determinants {
            // The squared length of the image of v is Σ Q(v)/(R·|det|), in the coordinates at the cusp.
            let images = |basis: &[Vector], bits: u64| {
                let embedding = reals.at(order, bits)?;
                let scale = |([_, u, most], unit): (&[Interval; 3], Interval)| {
                    let square = unit.abs() * u * most * Interval::whole(class.norm.clone(), bits);
                    square.constant(1).over(&square.root(2))
                };
                let scales = ball.discs.iter().zip(embedding.of(determinant)).map(scale);
                let scales = scales.collect::<Checked<Vec<_>>>()?;
                let image = |v: &Vector| {
                    let [x, y] = [
                        order.wedge(&column(v), &class.partner),
                        order.wedge(&class.cusp, &column(v)),
                    ]
                    .map(|x| embedding.of(&x));
                    let pair = |i: usize| {
                        let [t, u, _] = &ball.discs[i];
                        [&x[i] - &(&y[i] * t), &y[i] * u].map(|x| x * &scales[i])
                    };
                    (0..order.degree).flat_map(pair).collect()
                };
                Ok(basis.iter().map(image).collect::<Vec<Vec<Interval>>>())
            };
            let (lattice, reach, bits) = rounded(&|bits| images(basis, bits), &total)?;
            let reduced: Vec<Vector> = lattice.basis.iter().map(|x| combine(Z, x, basis)).collect();
            let first = images(&reduced[..1], bits)?.concat();
            let factor = |(x, [.., most]): (&[Interval], &[Interval; 3])| {
                (x[0].square() + x[1].square()) * most.square()
            };
            let product =
                first.chunks(2).zip(&ball.discs).map(factor).fold(total.constant(1), |x, y| x * y);
            if !(total.constant(1) - product).is_positive() {
                let columns = Columns {
                    reach: &reach,
                    determinant: &|i, j| order.wedge(&column(&basis[i]), &column(&basis[j])),
                    targets: std::slice::from_ref(determinant),
                    keep: None,
                };
                columns.pairs(&lattice, &mut |pair, _| {
                    let [[a, c], [b, d]] = pair.map(|x| column(&combine(Z, x, basis)));
                    visit(Matrix { a, b, c, d })
                })?;
            }
            *basis = reduced;
        }
        Ok(())
    }
}
