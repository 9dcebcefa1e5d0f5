//! Binary forms over the field, and their covariant points.

use malachite_q::Rational;

use super::enclosure::Enclosable;
use crate::certificate::hilbert::{
    Coordinate, CovariantClaim, CovariantEvidence, Covariants, PlacePoint,
};
use crate::certificate::{Bounds, Certificate};
use crate::verify::algebra::polynomial::trimmed;
use crate::verify::base::{Base, Reader};
use crate::verify::covariant::ball::{Ball, Part, SpacePoint, check_factors, precision};
use crate::verify::covariant::values::z0;
use crate::verify::field::Field;
use crate::verify::field::order::Vector;
use crate::verify::interval::Interval;
use crate::verify::{Audit, Checked, budget, ensure, invalid, read};

/// The ball around the covariant point of the form at each place.
pub(super) fn balls(
    field: &Field,
    form: &[Vector],
    evidence: &Covariants,
    audit: &mut Audit,
) -> Checked<Vec<Ball>> {
    let Field { order, reals, .. } = field;
    let g = trimmed(order, form);
    let mut factors = Vec::new();
    for (polynomial, multiplicity) in &evidence.factors {
        factors.push((order.read_scaled(polynomial, &1.into())?, *multiplicity));
    }
    check_factors(order, g, &factors)?;
    ensure!(evidence.balls.len() == reals.weights.len(), "there is not one ball for each place");
    let mut balls = Vec::new();
    for (i, ball) in evidence.balls.iter().enumerate() {
        let (bits, mut parts) = (precision(ball.bits, audit)?, Vec::new());
        budget::reserve(8 * g.len() as u64, bits)?;
        for (factor, multiplicity) in &factors {
            let polynomial = reals.values(order, factor, bits)?.swap_remove(i);
            parts.push(Part { polynomial, multiplicity: *multiplicity });
        }
        balls.push(Ball::check(&parts, form.len() - g.len(), reals.weights[i] == 1, ball, audit)?);
    }
    Ok(balls)
}

pub(super) fn point(balls: &[Ball]) -> Enclosable<'static> {
    Enclosable::Enclosed(balls.iter().map(Ball::z).map(|z| [z.t.re, z.u]).collect())
}

/// Whether the form of a ball is square-free. The roots of one part are known to be distinct.
pub(super) fn is_squarefree(Ball { roots, .. }: &Ball) -> Checked<bool> {
    let is_repeated = roots.at_infinity > 1 || roots.finite().any(|root| root.multiplicity > 1);
    ensure!(
        is_repeated || roots.parts.len() == 1,
        "there are several factors, but none is repeated"
    );
    Ok(!is_repeated)
}

/// Checks that each rectangle holds the root of its place. They are disjoint, and lie on the real axis or
/// above it, so none holds another root.
fn check_roots(field: &Field, stated: &[Coordinate<Bounds>], bits: u64) -> Checked {
    let roots = field.reals.roots(&field.order, bits)?;
    ensure!(stated.len() == roots.len(), "there is not a root for each place");
    let mut earlier: Vec<[(Rational, Rational); 2]> = Vec::new();
    for (root, Coordinate { re, im }) in roots.iter().zip(stated) {
        let sides = [root.re.check_within(re, "a root")?, root.im.check_within(im, "a root")?];
        let (bottom, top) = &sides[1];
        let are_apart =
            |(x, y): (&(Rational, Rational), &(Rational, Rational))| x.1 < y.0 || y.1 < x.0;
        ensure!(
            (*bottom > 0 || *bottom == 0 && *top == 0)
                && earlier.iter().all(|other| other.iter().zip(&sides).any(are_apart)),
            "a rectangle is not shown to hold just one root"
        );
        earlier.push(sides);
    }
    Ok(())
}

/// Checks the enclosures of z, z₀ and θ at each place.
pub(super) fn check_covariants(certificate: &Certificate, audit: &mut Audit) -> Checked<String> {
    let (claim, evidence): (CovariantClaim, CovariantEvidence) = read::parts(certificate)?;
    let base = &Base::check(None, Some(&claim.field), Some(&evidence.field), audit)?;
    let field @ Field { order, reals, .. } = base.number_field()?;
    let form = Reader { ring: order, base }.form(&claim.input, audit)?;
    let balls = balls(field, &form.numerators, &evidence.covariants, audit)?;
    let (n, is_real) = (balls.len(), reals.is_totally_real());
    ensure!(
        claim.z.len() == n
            && claim.theta.len() == n
            && claim.z0.as_ref().map(Vec::len) == is_squarefree(&balls[0])?.then_some(n),
        "there is not a z and a theta for each place, and a z0 exactly if the form is square-free"
    );
    ensure!(claim.roots.is_none() == is_real, "the roots are stated just if one is not real");
    claim.roots.iter().try_for_each(|roots| check_roots(field, roots, balls[0].radius.bits()))?;
    let check_point = |z: SpacePoint, PlacePoint { re, im, u }: &_, name| {
        z.t.re.check_within(re, name)?;
        match u {
            None if is_real => z.u.check_within(im, name),
            Some(u) if !is_real => z.t.im.check_within(im, name).and(z.u.check_within(u, name)),
            _ => Err(invalid("a point has a `u` just if the field has a complex place")),
        }
    };
    for (i, ball) in balls.iter().enumerate() {
        let (bits, lead) = (ball.radius.bits(), &trimmed(order, &form.numerators)[..1]);
        check_point(ball.z(), &claim.z[i], "z")?;
        if let Some(stated) = &claim.z0 {
            check_point(ball.real_if_form_is(z0(&ball.roots, bits)?), &stated[i], "z0")?;
        }
        let scale = Interval::whole(form.denominator.clone(), bits).square();
        let lead = reals.values(order, lead, bits)?[i][0].norm().over(&scale)?;
        (lead * &ball.monic_theta).check_within(&claim.theta[i], "theta")?;
    }
    let places = if is_real { "the embeddings by increasing roots" } else { "the stated roots" };
    Ok(format!("each stated enclosure contains its number, at {places}"))
}
