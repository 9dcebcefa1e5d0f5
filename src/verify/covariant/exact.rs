//! The two exact tests that z(F) is on a wall (`proofs/covariant.md`, Lemmas 4 and 5).

use malachite_base::num::arithmetic::traits::{CheckedSqrt, Factorial, Gcd};
use malachite_nz::natural::Natural;

use super::ball::{Roots, SpacePoint, gradient_norm};
use super::form::{ComplexRing, ExactForm};
use super::steps;
use crate::certificate::covariant::Symmetry;
use crate::verify::algebra::polynomial::{are_proportional, substitute};
use crate::verify::algebra::{CommutativeRing, Matrix};
use crate::verify::hermitian::{Hermitian, Wall};
use crate::verify::interval::{Complex, Interval};
use crate::verify::ring::{Element, Ring};
use crate::verify::{Audit, Checked, ensure, invalid, read};

/// The point (t + √det·j)/a of a definite form.
pub(super) fn place(form: &Hermitian, ring: Ring, bits: u64) -> Checked<SpacePoint> {
    let (a, t) = (Interval::whole(form.a.clone(), bits), Complex::element(ring, &form.t, bits));
    let u = a.constant(form.determinant(ring)).root(2).over(&a)?;
    Ok(SpacePoint { t: Complex { re: t.re.over(&a)?, im: t.im.over(&a)? }, u })
}

/// Checks a symmetry of the form, and removes the walls that it puts z(F) on.
pub(super) fn check_symmetry(
    form: &impl ExactForm,
    symmetry: &Symmetry,
    walls: &mut Vec<Wall>,
    audit: &mut Audit,
) -> Checked {
    let (ring, matrix) = (form.ring(), form.ring().read_matrix(&symmetry.matrix)?);
    let size = ring.norm(&ring.determinant(&matrix)).checked_sqrt().filter(|size| *size > 0);
    let size = size.ok_or_else(|| invalid("|det| of a symmetry is not a positive integer"))?;
    let turn = |x: &Element| if symmetry.conjugate { ring.conjugate(x) } else { x.clone() };
    let numbers = form.numbers();
    let source = form
        .numerators()
        .iter()
        .map(|x| if symmetry.conjugate { numbers.conjugate(x) } else { x.clone() });
    let image = substitute(numbers, &source.collect::<Vec<_>>(), &matrix.map(|x| numbers.lift(x)))?;
    ensure!(
        are_proportional(numbers, form.numerators(), &image),
        "a stated symmetry does not take the form to a multiple of itself"
    );

    // The images of a wall, over the powers of |det|, all have the same value at z(F).
    let cancels = |wall: &Wall| {
        let mut term = Hermitian { a: wall.c.clone(), t: wall.t.clone(), c: wall.a.clone() };
        let mut sum = term.clone();
        (0..2).any(|_| {
            term = Hermitian { t: turn(&term.t), ..term.clone() }.moved(ring, &matrix);
            sum = Hermitian {
                a: &sum.a * &size + &term.a,
                t: sum.t.times(&size) + &term.t,
                c: &sum.c * &size + &term.c,
            };
            sum == Hermitian::default()
        })
    };
    let before = walls.len();
    walls.retain(|wall| !cancels(wall));
    let source = if symmetry.conjugate { "the conjugate of F" } else { "F" };
    steps::symmetry(audit, &matrix, source, before - walls.len());
    Ok(())
}

/// Checks that a rotation about the vertical line over the mean of the finite roots is a symmetry,
/// and removes the walls that contain that line.
pub(super) fn check_axis(
    form: &impl ExactForm,
    walls: &mut Vec<Wall>,
    audit: &mut Audit,
) -> Checked {
    let (ring, g) = (form.numbers(), form.finite_part());
    ensure!(g.len() >= 2, "the form has no finite root");
    // The mean is p/q, with q real.
    let lead = ring.conjugate(&g[0]);
    let (p, q) = (
        ring.neg(&ring.mul(&g[1], &lead)),
        ring.mul(&ring.mul(&g[0], &lead), &ring.integer(g.len() - 1)),
    );
    let centred =
        substitute(ring, g, &Matrix { a: q.clone(), b: p.clone(), c: ring.zero(), d: q.clone() })?;
    let period = (0..g.len()).filter(|&k| !ring.is_zero(&centred[k])).fold(0, Gcd::gcd);
    ensure!(period != 1, "the form has no rotational symmetry about a vertical line");
    walls.retain(|Wall { a, t, c }| {
        let along = ring.mul(&ring.conjugate(&ring.lift(t)), &p);
        *c != 0
            || ring.add(ring.conjugate(&along), &along) != ring.mul(&ring.integer(a.clone()), &q)
    });
    steps::axis(audit, period, &p, &q);
    Ok(())
}

/// Checks that z(F) is the point: the gradient there is below its Liouville bound, and so is zero.
pub(super) fn check_rational_point(
    form: &impl ExactForm,
    roots: &Roots,
    point: &Hermitian,
    bits: u64,
    audit: &mut Audit,
) -> Checked {
    ensure!(form.is_integral(), "the Liouville bound is for integral forms");
    let (ring, n) = (form.ring(), roots.degree());
    let factorial = |k: usize| Natural::factorial(k as u64);
    let pairings = roots.parts.iter().map(|part| {
        if !roots.real || point.t.b != 0 {
            return factorial(part.len());
        }
        let fixed = part.iter().filter(|root| root.meets_axis).count();
        let swaps = (part.len() - fixed) / 2;
        factorial(part.len()) / ((factorial(fixed) * factorial(swaps)) << swaps)
    });
    let count = read::fitting(&pairings.product::<Natural>())
        .filter(|&count: &u32| u64::from(count) <= bits);
    let count = count.ok_or_else(|| invalid("the precision is far below the Liouville bound"))?;

    let (directions, value) = roots.directions_from(&place(point, ring, bits)?)?;
    let one = value.constant(1);
    let cleared =
        value * form.leading_norm(bits)? * one.constant(point.determinant(ring)).root(2).power(n);
    let height = (cleared * one.constant(&point.a + &point.c)).times(3 * n).upper();
    // This bounds the exponent of the power below.
    ensure!(
        height.is_at_most(&one.scaled(1 << 30)),
        "the precision is far below the Liouville bound"
    );
    let height = (height - &one).positive_part() + &one;
    let product = height.power(count as usize) * gradient_norm(&directions, &one.constant(0));
    ensure!(
        (one - product).is_positive(),
        "the gradient at the stated point is not below its Liouville bound"
    );
    steps::rational_point(audit, &point.t, &point.a, &point.c, count);
    Ok(())
}
