//! The enclosures of z(F), z₀(F) and θ(F).

use super::ball::{Roots, SpacePoint};
use super::bounds::Sizes;
use super::factors::{check_point, enclose};
use super::form::ExactForm;
use super::steps;
use crate::certificate::covariant::{ValuesClaim, ValuesEvidence};
use crate::verify::interval::{Complex, Interval};
use crate::verify::ring::Ring;
use crate::verify::{Audit, Checked, budget, ensure, invalid};

/// Checks all the fields but those of a list of points, and gives the form.
pub(super) fn check<F: ExactForm>(
    claim: &ValuesClaim,
    evidence: &ValuesEvidence,
    audit: &mut Audit,
) -> Checked<F> {
    let form = F::read(Ring::read(&claim.ring)?, &claim.input, audit)?;
    form.check_magnitudes(&claim.size, &claim.height_squared)?;
    let ball = enclose(&form, &evidence.factors, &evidence.ball, audit)?;
    check_point(&ball.z(), &claim.z, "z")?;

    let bits = ball.radius.bits();
    let scale =
        form.leading_norm(bits)?.over(&Interval::whole(form.denominator(), bits).square())?;
    let theta = scale * &ball.monic_theta;
    theta.check_within(&claim.theta, "theta")?;
    steps::values(audit);

    let squarefree = evidence.factors.is_empty() && ball.roots.at_infinity <= 1;
    ensure!(
        claim.z0.is_some() == squarefree,
        "z0 is stated for square-free forms, and for no others"
    );
    if let Some(stated) = &claim.z0 {
        check_point(&ball.real_if_form_is(z0(&ball.roots, bits)?), stated, "z0")?;
        steps::z0(audit);
    }
    match (&claim.bounds, &evidence.bounds) {
        (Some(stated), Some(minima)) => {
            Sizes::new(&form, &ball, theta, squarefree)?.check(stated, minima, audit)?
        }
        (None, None) => {}
        _ => {
            return Err(invalid("the bounds come with their evidence, or not at all"));
        }
    }
    Ok(form)
}

/// z₀(F), the point of Σ wₖ·|x − αₖy|² with wₖ = Π|αₖ − αₗ|^(−2/(n−2)). A root at ∞ adds |y|².
pub(crate) fn z0(roots: &Roots, bits: u64) -> Checked<SpacePoint> {
    let (n, number) = (roots.degree() as u64, |k: usize| Interval::whole(k, bits));
    ensure!(n >= 3, "z0 needs a degree of 3 or more");
    budget::charge(40 * n, n * bits)?;
    let mut terms = Vec::new();
    for (k, root) in roots.finite().enumerate() {
        budget::check()?;
        let others = roots.finite().enumerate().filter(|&(l, _)| l != k);
        let product =
            others.fold(number(1), |product, (_, x)| product * x.value.minus(&root.value).norm());
        terms.push((number(1).over(&product.root(n - 2))?, &root.value));
    }
    let sum = |term: &dyn Fn(&Complex) -> Interval| {
        terms.iter().fold(number(0), |sum, (w, x)| sum + term(x) * w)
    };
    let total = sum(&|_| number(1));
    let t = Complex {
        re: sum(&|x| x.re.clone()).over(&total)?,
        im: sum(&|x| x.im.clone()).over(&total)?,
    };
    let spread = sum(&|x| x.minus(&t).norm()) + number(roots.at_infinity);
    Ok(SpacePoint { u: spread.over(&total)?.root(2), t })
}
