//! From an exact form to its square-free parts, and so to the ball around z(F).

use super::ball::{Ball, Part, SpacePoint, check_factors, precision};
use super::form::{ComplexRing, ExactForm};
use super::steps;
use crate::certificate::covariant::{self as written, Factor};
use crate::certificate::orbit::PointBounds;
use crate::verify::{Audit, Checked, budget, ensure};

/// Checks the factors of the form, the discs around their roots, and the ball.
pub(crate) fn enclose(
    form: &impl ExactForm,
    factors: &[Factor],
    ball: &written::Ball,
    audit: &mut Audit,
) -> Checked<Ball> {
    let (ring, g) = (form.numbers(), form.finite_part());
    let mut exact = Vec::new();
    for Factor { polynomial, multiplicity } in factors {
        let part =
            polynomial.iter().map(|x| ring.read_coefficient(x)).collect::<Checked<Vec<_>>>()?;
        exact.push((part, *multiplicity));
    }
    if factors.is_empty() {
        exact.push((g.to_vec(), 1));
    } else {
        check_factors(ring, g, &exact)?;
        ensure!(exact.iter().any(|part| part.1 > 1), "factors are stated, but none is repeated");
        steps::factors(audit);
    }
    let bits = precision(ball.bits, audit)?;
    budget::reserve(8 * g.len() as u64, bits)?;
    ensure!(
        form.leading_norm(bits)?.is_positive(),
        "the first coefficient is not shown to be nonzero"
    );
    let real = exact.iter().flat_map(|part| &part.0).all(|x| ring.conjugate(x) == *x);
    let mut parts = Vec::new();
    for (part, multiplicity) in exact {
        let polynomial = part.iter().map(|x| ring.enclose(x, bits)).collect::<Checked<_>>()?;
        parts.push(Part { polynomial, multiplicity });
    }
    Ball::check(&parts, form.numerators().len() - g.len(), real, ball, audit)
}

/// Checks that a box lies within the stated enclosures of a point.
pub(crate) fn check_point(point: &SpacePoint, stated: &PointBounds, name: &str) -> Checked {
    point.t.re.check_within(&stated.re, name)?;
    point.t.im.check_within(&stated.im, name)?;
    point.u.check_within(&stated.u, name).map(drop)
}
