//! The enclosures of z(F), z₀(F) and θ(F).

use malachite_q::Rational;

use super::ball::{Place, Roots};
use super::bounds::Sizes;
use super::span::{Complex, Span};
use super::subject::{PointEnds, check_point, enclose, leading_norm};
use crate::Certificate;
use crate::certificate::covariant::{VALUES_KIND, ValuesClaim, ValuesEvidence};
use crate::verify::form::Form;
use crate::verify::ring::Ring;
use crate::verify::{Audit, Checked, Rejection, ensure, read};

/// A form, and the stated enclosures of its covariants.
pub(crate) struct Enclosed {
    pub form: Form,
    pub z: PointEnds,
    pub theta: (Rational, Rational),
}

/// Checks a certificate of the kind `covariant`.
pub(crate) fn check_values(certificate: &Certificate, audit: &mut Audit) -> Checked<Enclosed> {
    super::expect_kind(certificate, VALUES_KIND)?;
    let (claim, evidence): (ValuesClaim, ValuesEvidence) = read::parts(certificate)?;
    let form = Form::read(Ring::read(&claim.ring)?, &claim.input, audit)?;
    form.check_measures(&claim.size, &claim.height_squared, audit)?;
    let ball = enclose(&form, &evidence.factors, &evidence.ball, audit)?;
    let z = check_point(&ball.z(), &claim.z, "z", audit)?;

    let bits = ball.radius.bits();
    let scale =
        leading_norm(&form, bits).over(&Span::whole(form.denominator.clone(), bits).square())?;
    let theta = scale * &ball.monic_theta;
    let theta_ends = theta.check_within(&claim.theta, "theta", audit)?;
    audit.step(|| "The stated enclosure of z holds that ball, and convexity bounds theta by the value of R at its centre.".into());

    let squarefree = evidence.factors.is_empty() && ball.roots.at_infinity <= 1;
    ensure!(
        claim.z0.is_some() == squarefree,
        "z0 is stated for square-free forms, and for no others"
    );
    if let Some(stated) = &claim.z0 {
        check_point(&ball.flattened(julia_point(&ball.roots, bits, audit)?), stated, "z0", audit)?;
        audit.step(|| "The formula for z0, evaluated on the discs, gives a box within the stated enclosure.".into());
    }
    match (&claim.bounds, &evidence.bounds) {
        (Some(stated), Some(minima)) => {
            Sizes::new(&form, &ball, theta, squarefree, audit)?.check(stated, minima, audit)?
        }
        (None, None) => {}
        _ => {
            return Err(Rejection::Invalid(
                "the bounds come with their evidence, or not at all".into(),
            ));
        }
    }
    Ok(Enclosed { form, z, theta: theta_ends })
}

/// z₀(F), the point of Σ wₖ·|x − αₖy|² with wₖ = Π|αₖ − αₗ|^(−2/(n−2)). A root at ∞ adds |y|².
fn julia_point(roots: &Roots, bits: u64, audit: &mut Audit) -> Checked<Place> {
    let (n, number) = (roots.degree() as u64, |k: usize| Span::whole(k, bits));
    ensure!(n >= 3, "z0 needs a degree of 3 or more");
    audit.charge(10 * n * n, bits)?;
    audit.charge(40 * n, n * bits)?;
    let mut terms = Vec::new();
    for (k, root) in roots.finite().enumerate() {
        let others = roots.finite().enumerate().filter(|&(l, _)| l != k);
        let product =
            others.fold(number(1), |product, (_, x)| product * x.value.minus(&root.value).norm());
        terms.push((number(1).over(&product.root(n - 2))?, &root.value));
    }
    let sum = |term: &dyn Fn(&Complex) -> Span| {
        terms.iter().fold(number(0), |sum, (w, x)| sum + term(x) * w)
    };
    let total = sum(&|_| number(1));
    let t = Complex {
        re: sum(&|x| x.re.clone()).over(&total)?,
        im: sum(&|x| x.im.clone()).over(&total)?,
    };
    let spread = sum(&|x| x.minus(&t).norm()) + number(roots.at_infinity);
    Ok(Place { u: spread.over(&total)?.root(2), t })
}
