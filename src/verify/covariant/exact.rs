//! The two exact tests that z(F) is on a wall (`proofs/covariant.md`, Lemmas 4 and 5).

use malachite_base::num::arithmetic::traits::{CheckedSqrt, Factorial, Gcd};
use malachite_nz::integer::Integer;
use malachite_nz::natural::Natural;

use super::ball::{Place, Roots, slope};
use super::span::{Complex, Span};
use super::subject::{are_proportional, leading_norm};
use crate::certificate::covariant::{ExactPoint, Symmetry};
use crate::verify::form::{Form, bits, substitute};
use crate::verify::point::domain::Wall;
use crate::verify::polynomial::trimmed;
use crate::verify::ring::{Element, Matrix, Ring};
use crate::verify::{Audit, Checked, Rejection, ensure, read};

/// The form a|x|² − 2·Re(x̄·t·y) + c|y|².
#[derive(Clone, Default, PartialEq)]
pub(super) struct Hermitian {
    pub a: Integer,
    pub t: Element,
    pub c: Integer,
}

impl Hermitian {
    /// Reads a positive definite form.
    pub fn read(
        ring: Ring,
        ExactPoint { a, t, c }: &ExactPoint,
        audit: &mut Audit,
    ) -> Checked<Hermitian> {
        let form = Hermitian {
            a: read::integer(a, audit)?,
            t: ring.read_element(t, audit)?,
            c: read::integer(c, audit)?,
        };
        audit.charge(20, form.bits())?;
        ensure!(
            form.a > 0 && form.determinant(ring) > 0,
            "a Hermitian form is not positive definite"
        );
        Ok(form)
    }

    pub fn bits(&self) -> u64 {
        read::longest([&self.a, &self.c]).max(self.t.bits())
    }

    fn determinant(&self, ring: Ring) -> Integer {
        &self.a * &self.c - ring.norm(&self.t)
    }

    /// Its point (t + √det·j)/a.
    pub fn place(&self, ring: Ring, bits: u64) -> Checked<Place> {
        let (a, t) = (Span::whole(self.a.clone(), bits), Complex::element(ring, &self.t, bits));
        let u = a.constant(self.determinant(ring)).root(2).over(&a)?;
        Ok(Place { t: Complex { re: t.re.over(&a)?, im: t.im.over(&a)? }, u })
    }

    /// The form v ↦ H(γv).
    fn moved(&self, ring: Ring, m: &Matrix) -> Hermitian {
        let product = |x: &Element, y: &Element, p: &Element, q: &Element| {
            let top = p.times(&self.a) - &ring.mul(&self.t, q);
            let bottom = q.times(&self.c) - &ring.mul(&ring.conjugate(&self.t), p);
            ring.mul(&ring.conjugate(x), &top) + &ring.mul(&ring.conjugate(y), &bottom)
        };
        let Matrix { a, b, c, d } = m;
        Hermitian { a: product(a, c, a, c).a, t: -product(a, c, b, d), c: product(b, d, b, d).a }
    }
}

/// Checks a symmetry of the form, and removes the walls that it puts z(F) on.
pub(super) fn check_symmetry(
    form: &Form,
    symmetry: &Symmetry,
    walls: &mut Vec<Wall>,
    audit: &mut Audit,
) -> Checked {
    let (ring, matrix) = (form.ring, form.ring.read_matrix(&symmetry.matrix, audit)?);
    let size = ring.norm(&ring.determinant(&matrix)).checked_sqrt().filter(|size| *size > 0);
    let size = size.ok_or_else(|| {
        Rejection::Invalid("|det| of a symmetry is not a positive integer".into())
    })?;
    let turn = |x: &Element| if symmetry.conjugate { ring.conjugate(x) } else { x.clone() };
    let image =
        substitute(ring, &form.numerators.iter().map(turn).collect::<Vec<_>>(), &matrix, audit)?;
    ensure!(
        are_proportional(ring, &form.numerators, &image, audit)?,
        "a stated symmetry does not take the form to a multiple of itself"
    );

    audit.charge(200 * walls.len() as u64, 4 * matrix.bits() + longest(walls))?;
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
    audit.step(|| {
        let (source, count) = (if symmetry.conjugate { "the conjugate of F" } else { "F" }, before - walls.len());
        format!("The matrix {matrix} takes {source} to a multiple of F, so it fixes z(F). That puts z(F) on {count} of those walls.")
    });
    Ok(())
}

/// Checks that a rotation about the vertical line over the mean of the finite roots is a symmetry,
/// and removes the walls that contain that line.
pub(super) fn check_axis(form: &Form, walls: &mut Vec<Wall>, audit: &mut Audit) -> Checked {
    let (ring, g) = (form.ring, trimmed(&form.numerators));
    ensure!(g.len() >= 2, "the form has no finite root");
    audit.charge(10 * (walls.len() as u64 + 1), 2 * bits(g) + longest(walls))?;
    let (p, q) =
        (-ring.mul(&g[1], &ring.conjugate(&g[0])), ring.norm(&g[0]) * Integer::from(g.len() - 1));
    let scale = Element::new(q.clone(), 0);
    let centred = substitute(
        ring,
        g,
        &Matrix { a: scale.clone(), b: p.clone(), c: Element::default(), d: scale },
        audit,
    )?;
    let period = (0..g.len()).filter(|&k| !centred[k].is_zero()).fold(0, Gcd::gcd);
    ensure!(period != 1, "the form has no rotational symmetry about a vertical line");
    walls.retain(|Wall { a, t, c }| *c != 0 || ring.pairing(t, &p) != a * &q);
    audit.step(|| format!("A rotation of order {period} about the vertical line over ({p})/{q} takes F to a multiple of itself, so z(F) is on that line."));
    Ok(())
}

/// The bits of the longest coefficient.
fn longest(walls: &[Wall]) -> u64 {
    walls.iter().map(|wall| read::longest([&wall.a, &wall.c]) + wall.t.bits()).max().unwrap_or(0)
}

/// Checks that z(F) is the point: the gradient there is below its Liouville bound, and so is zero.
pub(super) fn check_rational_point(
    form: &Form,
    roots: &Roots,
    point: &Hermitian,
    bits: u64,
    audit: &mut Audit,
) -> Checked {
    let (ring, n) = (form.ring, form.degree());
    audit.charge(10 * n as u64, 10 * n as u64)?;
    let factorial = |k: usize| Natural::factorial(k as u64);
    let pairings = roots.parts.iter().map(|part| {
        if !roots.real || point.t.b != 0 {
            return factorial(part.len());
        }
        let fixed = part.iter().filter(|root| root.meets_axis).count();
        let swaps = (part.len() - fixed) / 2;
        factorial(part.len()) / ((factorial(fixed) * factorial(swaps)) << swaps)
    });
    let count = u32::try_from(&pairings.product::<Natural>())
        .ok()
        .filter(|&count| u64::from(count) <= bits);
    let count = count.ok_or_else(|| {
        Rejection::Invalid("the precision is far below the Liouville bound".into())
    })?;

    audit.charge(400, bits)?;
    let (directions, value) = roots.seen_from(&point.place(ring, bits)?, audit)?;
    let one = value.constant(1);
    let cleared =
        value * leading_norm(form, bits) * one.constant(point.determinant(ring)).root(2).power(n);
    let height = (cleared * one.constant(&point.a + &point.c)).times(3 * n).upper();
    // This bounds the exponent of the power below.
    ensure!(
        height.is_at_most(&one.scaled(1 << 30)),
        "the precision is far below the Liouville bound"
    );
    let height = (height - &one).positive_part() + &one;
    let product = height.power(count as usize) * slope(&directions, &one.constant(0));
    ensure!(
        (one - product).is_positive(),
        "the gradient at the stated point is not below its Liouville bound"
    );
    audit.step(|| {
        let Hermitian { a, t, c } = point;
        format!("At the point with tau = ({t})/{a} and |tau|^2 + u^2 = {c}/{a}, each cleared entry of the gradient is an algebraic integer with at most {count} conjugates, whose product is below 1. So the gradient is zero, and that point is z(F).")
    });
    Ok(())
}
