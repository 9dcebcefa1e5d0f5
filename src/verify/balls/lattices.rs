//! The matrices of a ball, the integers of a box, and the units below given bounds (Lemmas 7 and 8).

use malachite_nz::integer::Integer;

use super::region::{Ball, LEVELS};
use crate::verify::algebra::linear::{combine, identity};
use crate::verify::algebra::rings::Integers as Z;
use crate::verify::algebra::{CommutativeRing, Matrix};
use crate::verify::field::Field;
use crate::verify::field::class::Class;
use crate::verify::field::order::{Column, Vector};
use crate::verify::field::reals::{ceiling, lower_form, with_enough_bits};
use crate::verify::interval::{Interval, Intervals};
use crate::verify::lattice::Lattice;
use crate::verify::pairs::Columns;
use crate::verify::{Checked, ensure};

/// The images of a basis in a Euclidean space, at a given precision.
type Images<'a> = &'a dyn Fn(u64) -> Checked<Vec<Vec<Interval>>>;

/// An integral form and a value that it does not exceed on the vectors of squared length at most
/// `bound`, with the precision that this took.
fn rounded(images: Images, bound: &Interval) -> Checked<(Lattice, Integer, u64)> {
    with_enough_bits(|bits| {
        let (lattice, value) = lower_form(&images(bits)?, bound, bits / 2 - 24)?;
        Ok((lattice, value, bits))
    })
}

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

/// Visits, among others, the coordinates of each point of a lattice whose squared distance from a
/// centre is at most `bound` > 0. The centre is given after the images of the basis (Lemma 8).
fn points_within(
    images: Images,
    bound: &Interval,
    visit: &mut dyn FnMut(Vector) -> Checked,
) -> Checked {
    let lift = bound.scaled(-1).root(2).upper();
    let lifted = |bits| {
        let mut rows = images(bits)?;
        let last = rows.len() - 1;
        for (k, row) in rows.iter_mut().enumerate() {
            row.push(if k == last { lift.clone() } else { lift.constant(0) });
        }
        Ok(rows)
    };
    let (lattice, most, _) = rounded(&lifted, &(lift.square() + bound))?;
    lattice.enumerate(&most, &mut |mut x, _| match x.pop() {
        Some(last) if last == -1 => visit(x),
        Some(last) if last == 1 => visit(x.into_iter().map(|c| -c).collect()),
        _ => Ok(()),
    })
}

/// Visits, among others, each integer of the field whose conjugates are between these pairs of ends.
pub(super) fn integers_within(
    field: &Field,
    sides: &[&[Interval; 2]],
    visit: &mut dyn FnMut(Vector) -> Checked,
) -> Checked {
    ensure!(
        sides.iter().all(|[low, high]| (high - low).is_positive()),
        "a box is too thin for its precision"
    );
    // The box becomes a cube of side 2.
    let images = |bits| {
        let embedding = field.reals.at(&field.order, bits)?;
        let middle =
            sides.iter().map(|[low, high]| (low + high).scaled(-1).with_bits(bits)).collect();
        let scaled =
            |(x, [low, high]): (Interval, &&[Interval; 2])| x.scaled(1).over(&(high - low));
        let rows = field.order.axes().into_iter().map(|x| embedding.of(&x)).chain([middle]);
        rows.map(|row| row.into_iter().zip(sides).map(scaled).collect()).collect()
    };
    points_within(&images, &Interval::whole(sides.len(), 64), visit)
}

/// Visits, among others, each unit, up to roots of unity, whose ln |φᵢ(ε)| is at most each `ceilings[i]`.
pub(super) fn units_below(
    field: &Field,
    ceilings: &[Interval],
    visit: &mut dyn FnMut(Vector) -> Checked,
) -> Checked {
    let (ring, logs) = (Intervals(128), &field.logs);
    // Multiples of 2⁻²⁰ keep the centre exact at every precision.
    let rounded = |x: &Interval| Ok(ring.integer(ceiling(&x.scaled(20))?).scaled(-20));
    let ceilings = ceilings.iter().map(rounded).collect::<Checked<Vec<_>>>()?;
    let side = ceilings.iter().fold(ring.zero(), |sum, x| sum + x);
    if side.is_negative() {
        return Ok(());
    }
    let share = |bits| side.with_bits(bits).over(&ring.integer(ceilings.len()));
    let images = |bits| {
        let share = share(bits)?;
        let centre = ceilings.iter().map(|x| x.with_bits(bits) - &share).collect();
        Ok([field.unit_logs(bits)?, vec![centre]].concat())
    };
    let bound = (&side - &share(128)?) * &side + ring.one().scaled(-6);
    points_within(&images, &bound, &mut |exponents| {
        let factors: Vec<Interval> = exponents.iter().map(|k| ring.integer(k.clone())).collect();
        if combine(ring, &factors, logs)
            .iter()
            .zip(&ceilings)
            .any(|(x, most)| (x - most).is_positive())
        {
            return Ok(());
        }
        visit(field.unit(exponents)?)
    })
}
