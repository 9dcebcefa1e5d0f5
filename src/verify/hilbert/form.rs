//! Binary forms over the field, and their covariant points.

use super::enclosure::Enclosable;
use crate::certificate::Certificate;
use crate::certificate::hilbert::{Coordinate, CovariantClaim, CovariantEvidence, Covariants};
use crate::verify::algebra::polynomial::trimmed;
use crate::verify::base::{Base, Reader};
use crate::verify::covariant::ball::{Ball, Part, SpacePoint, check_factors, precision};
use crate::verify::covariant::values::z0;
use crate::verify::field::Field;
use crate::verify::field::order::Vector;
use crate::verify::interval::{Complex, Interval};
use crate::verify::{Audit, Checked, budget, ensure, read};

/// The ball around the covariant point of the form at each embedding.
pub(super) fn balls(
    field: &Field,
    form: &[Vector],
    evidence: &Covariants,
    audit: &mut Audit,
) -> Checked<Vec<Ball>> {
    let order = &field.order;
    let g = trimmed(order, form);
    let mut factors = Vec::new();
    for (polynomial, multiplicity) in &evidence.factors {
        factors.push((order.read_scaled(polynomial, &1.into())?, *multiplicity));
    }
    check_factors(order, g, &factors)?;
    ensure!(evidence.balls.len() == order.degree, "there is not one ball for each embedding");
    let mut balls = Vec::new();
    for (i, ball) in evidence.balls.iter().enumerate() {
        let (bits, mut parts) = (precision(ball.bits, audit)?, Vec::new());
        budget::reserve(8 * g.len() as u64, bits)?;
        for (factor, multiplicity) in &factors {
            let conjugate = field.reals.conjugates(order, factor, bits)?.swap_remove(i);
            let polynomial = conjugate.into_iter().map(Complex::real).collect();
            parts.push(Part { polynomial, multiplicity: *multiplicity });
        }
        balls.push(Ball::check(&parts, form.len() - g.len(), true, ball, audit)?);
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

/// Checks the enclosures of z, z₀ and θ at each embedding.
pub(super) fn check_covariants(certificate: &Certificate, audit: &mut Audit) -> Checked<String> {
    let (claim, evidence): (CovariantClaim, CovariantEvidence) = read::parts(certificate)?;
    let base = &Base::check(None, Some(&claim.field), Some(&evidence.field), audit)?;
    let field @ Field { order, .. } = base.field()?;
    let form = Reader { ring: order, base }.form(&claim.input, audit)?;
    let balls = balls(field, &form.numerators, &evidence.covariants, audit)?;
    let n = order.degree;
    ensure!(
        claim.z.len() == n
            && claim.theta.len() == n
            && claim.z0.as_ref().map(Vec::len) == is_squarefree(&balls[0])?.then_some(n),
        "there is not a z and a theta for each embedding, and a z0 exactly if the form is square-free"
    );
    let check_point = |z: SpacePoint, Coordinate { re, im }: &_, name| {
        z.t.re.check_within(re, name).and_then(|_| z.u.check_within(im, name))
    };
    for (i, ball) in balls.iter().enumerate() {
        let (bits, lead) = (ball.radius.bits(), &trimmed(order, &form.numerators)[..1]);
        check_point(ball.z(), &claim.z[i], "z")?;
        if let Some(stated) = &claim.z0 {
            check_point(ball.real_if_form_is(z0(&ball.roots, bits)?), &stated[i], "z0")?;
        }
        let lead = field.reals.conjugates(order, lead, bits)?[i][0]
            .over(&Interval::whole(form.denominator.clone(), bits))?;
        (lead.square() * &ball.monic_theta).check_within(&claim.theta[i], "theta")?;
    }
    Ok("each stated enclosure contains its number, at the embeddings by increasing roots".into())
}
