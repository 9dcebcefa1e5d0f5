//! The fixed order that picks one form among those of least cost.

use std::cmp::{Ordering, Reverse};

use rug::Integer;
use smallvec::SmallVec;

use super::Form;
use super::cost::{Measured, include, quadruples_of_f, reach_of_f};
use crate::arith::integer::{Checked, CheckedInteger, unbounded};
use crate::certificate::minimum::Measure;
use crate::ring::arithmetic::{Arithmetic, Coefficients, copied, zeros};
use crate::ring::polynomial::{quarter_turn, substitute};
use crate::ring::{Element, Group, Matrix};
use crate::search::Minimum;

pub(super) struct Canonical {
    pub numerators: Vec<Element>,
    /// Every matrix that takes the input to it, the smallest first.
    pub matrices: Vec<Matrix>,
    /// Its cost, if there is a frame.
    pub cost: Integer,
}

/// The first form in the order, among the search's minimisers times the stabiliser of j. The `frame`
/// is a unit by which the forms are multiplied, and a matrix that comes before those of the search.
pub(super) fn first_form<A: Arithmetic>(
    ring: A,
    found: &Minimum<Measured>,
    group: Group,
    frame: Option<(&Element, &Matrix)>,
) -> Checked<Canonical> {
    let Minimum { start, to_start, minimisers, .. } = found;
    let (mut start_form, mut to_start) =
        (ring.import_all(start.form.numerators())?, to_start.try_map(|x| ring.import(x))?);
    if let Some((unit, before)) = frame {
        ring.scale_all(&mut start_form, &ring.import(unit)?)?;
        to_start = before.try_map(|x| ring.import(x))?.times(&to_start, ring)?;
    }
    let mut first: Option<(Rank<A>, Coefficients<A::Elem>)> = None;
    let mut matrices = SmallVec::<[_; 4]>::new();
    for minimiser in minimisers {
        let minimiser = minimiser.try_map(|x| ring.import(x))?;
        let (mut form, mut matrix) =
            (substitute(ring, &start_form, &minimiser)?, to_start.times(&minimiser, ring)?);
        for _ in 0..2 {
            quarter_turn(ring, &mut form)?;
            matrix.quarter_turn(ring)?;
            // Only the height of f depends on the signs.
            let (mut rank, is_signed) =
                (rank(ring, &form, start.by)?, start.by == Measure::FHeight);
            if !is_signed && first.as_ref().is_some_and(|(least, _)| rank > *least) {
                continue;
            }
            for powers in diagonals(ring, group) {
                let twisted = twist(ring, &form, powers)?;
                if is_signed {
                    rank = self::rank(ring, &twisted, start.by)?;
                }
                // Among forms of one rank, the larger coordinates come first.
                match first
                    .as_ref()
                    .map_or(Ordering::Less, |(least, other)| (&rank, other).cmp(&(least, &twisted)))
                {
                    Ordering::Greater => continue,
                    Ordering::Equal => {}
                    Ordering::Less => {
                        first = Some((copied(&rank), twisted));
                        matrices.clear();
                    }
                }
                let [alpha, beta] = powers.map(|power| unit(ring, power));
                let total = Matrix {
                    a: ring.mul(&matrix.a, &alpha)?,
                    b: ring.mul(&matrix.b, &beta)?,
                    c: ring.mul(&matrix.c, &alpha)?,
                    d: ring.mul(&matrix.d, &beta)?,
                };
                let mut length = A::Int::default();
                total.entries().into_iter().try_for_each(|x| length.add(&ring.norm(x)?))?;
                matrices.push((
                    length,
                    !(ring.is_zero(&total.b) && ring.is_zero(&total.c)),
                    Reverse(total),
                ));
            }
        }
    }
    matrices.sort_unstable();
    let (rank, form) = first.expect("a search gives a minimiser");
    Ok(Canonical {
        numerators: ring.export_all(&form),
        cost: frame.map(|_| rank[0].export()).unwrap_or_default(),
        matrices: matrices
            .iter()
            .map(|(.., Reverse(matrix))| matrix.map(|x| ring.export(x)))
            .collect(),
    })
}

/// The place of a form in the order by size, among those with its denominator.
pub(super) fn key(form: &Form) -> impl Ord + use<> {
    key_by(form, Measure::Size)
}

pub(super) fn key_by(form: &Form, by: Measure) -> impl Ord + use<> {
    let rank = unbounded(rank(form.ring.exact(), &form.numerators, by));
    (rank, Reverse(form.numerators.clone()))
}

/// What is compared first: the cost, the other measure, and the norms from that of xⁿ on. By the height of f
/// it is the cost, the degree, Σfₖ², and then the rank by size.
type Rank<A> = Coefficients<<A as Arithmetic>::Int>;

fn rank<A: Arithmetic>(ring: A, form: &[A::Elem], by: Measure) -> Checked<Rank<A>> {
    if by == Measure::FHeight {
        let (quadruples, mut squares) = (quadruples_of_f(ring, form, 1)?, A::Int::default());
        quadruples.iter().try_for_each(|x| squares.add_product(x, x))?;
        let first = [reach_of_f(&quadruples)?, i64::from(!ring.is_zero(&form[0])).into(), squares];
        return Ok(first.into_iter().chain(rank(ring, form, Measure::Size)?).collect());
    }
    let other = if by.is_sum() { Measure::Height } else { Measure::Size };
    let mut rank = zeros(form.len() + 1);
    let (measures, norms) = rank.split_at_mut(2);
    for (k, x) in form.iter().enumerate() {
        let norm = ring.norm(x)?;
        include(by, &mut measures[0], norm.clone())?;
        include(other, &mut measures[1], norm.clone())?;
        // The last norm follows from the size and the others.
        if let Some(place) = norms.get_mut(k) {
            *place = norm;
        }
    }
    Ok(rank)
}

/// A power of the generator of the units.
#[inline]
fn unit<A: Arithmetic>(ring: A, power: usize) -> A::Elem {
    let units = ring.ring().unit_coordinates();
    let (a, b) = units[power % units.len()];
    ring.element(a.into(), b.into())
}

/// The diagonal matrices of the group, by the powers that give their entries.
fn diagonals<A: Arithmetic>(ring: A, group: Group) -> impl Iterator<Item = [usize; 2]> {
    let count = ring.ring().unit_coordinates().len();
    let powers = (0..count * count).map(move |k| [k / count, k % count]);
    powers.filter(move |[i, j]| group == Group::General || (i + j) % count == 0)
}

/// F(αx, βy), for the units α and β that these powers give.
#[inline]
fn twist<A: Arithmetic>(
    ring: A,
    form: &[A::Elem],
    [i, j]: [usize; 2],
) -> Checked<Coefficients<A::Elem>> {
    let mut twisted = zeros(form.len());
    // From one coefficient to the next, the factor gains β/α.
    let step = j + ring.ring().unit_coordinates().len() - i;
    let mut power = i * (form.len() - 1);
    for (image, x) in twisted.iter_mut().zip(form) {
        *image = ring.mul(x, &unit(ring, power))?;
        power += step;
    }
    Ok(twisted)
}
