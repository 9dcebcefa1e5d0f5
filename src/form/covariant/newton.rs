//! A guess at z(F), by Newton's method in hyperbolic space. Nothing here is proved.

use rug::Float;

use super::roots::{Derivatives, Roots, SpacePoint, length_squared, solve};
use crate::arith::interval::{Approximate, Complex};

const MAX_STEPS: usize = 80;

/// A point as near to z(F) as the precision of the roots allows.
pub(super) fn guess<P: Approximate>(roots: &Roots<P>) -> Option<SpacePoint<P>> {
    let bits = roots.finite.first()?.0.re.bits();
    let halfway =
        (bits > 400).then(|| guess(&roots.map(|x| Float::below(&x.to_float(), bits / 2))));
    let start = halfway.flatten().map(|at| at.map(|x| P::below(x, bits)));
    refine(roots, start.or_else(|| median(roots))?, bits)
}

/// Takes steps until the error should be below 2^−bits.
pub(super) fn refine<P: Approximate>(
    roots: &Roots<P>,
    mut at: SpacePoint<P>,
    bits: u32,
) -> Option<SpacePoint<P>> {
    let one = at.u.constant(1);
    let tolerance = one.scaled(-(bits as i32));
    for _ in 0..MAX_STEPS {
        if roots.real {
            at.t.im = one.constant(0);
        }
        let Derivatives { minus_gradient, hessian } = roots.derivatives(&at);
        let mut step = solve(&hessian, &minus_gradient);
        if roots.real {
            step[1] = one.constant(0);
        }
        let size = length_squared(&step);
        size.is_finite().then_some(())?;
        // The Hessian changes by a factor of up to e^(2s) over a distance s, so long steps are cut.
        let scale = (size.clone().scaled(2) + &one).sqrt().scaled(1).recip();
        at = at.stepped(&step.map(|x| x * &scale));
        if size < tolerance {
            return (at.u.sign() > 0).then_some(at);
        }
    }
    None
}

/// A point within a few steps of z(F), however the roots are clustered: the top of the smallest
/// disc that holds half of them.
pub(super) fn median<P: Approximate>(roots: &Roots<P>) -> Option<SpacePoint<P>> {
    let (n, mut sorted) = (roots.degree(), Vec::with_capacity(roots.finite.len()));
    let mut smallest: Option<(P, &Complex<P>)> = None;
    for (centre, _) in &roots.finite {
        sorted.clear();
        sorted.extend(roots.finite.iter().map(|(root, m)| ((root.clone() - centre).norm(), *m)));
        sorted.iter().all(|x| x.0.is_finite()).then_some(())?;
        sorted.sort_unstable_by(|x, y| x.0.partial_cmp(&y.0).expect("the distances are finite"));
        let mut held = 0;
        let (radius, _) = sorted.iter().find(|(_, m)| {
            held += m;
            2 * held >= n
        })?;
        if smallest.as_ref().is_none_or(|(least, _)| radius < least) {
            smallest = Some((radius.clone(), centre));
        }
    }
    let (radius_squared, centre) = smallest?;
    let far = radius_squared.scaled(4);
    let outside = || {
        roots
            .finite
            .iter()
            .map(|(root, m)| (root.clone() - centre, *m))
            .filter(|x| x.0.norm() > far)
    };
    if 2 * (roots.at_infinity + outside().map(|x| x.1).sum::<usize>()) != n {
        return Some(SpacePoint { t: centre.clone(), u: radius_squared.sqrt() });
    }
    // The other half is far away, and z(F) is midway. Invert in the centre to see that half's size.
    let mut images: Vec<Complex<P>> = outside().map(|x| x.0.recip()).collect();
    images.extend((roots.at_infinity > 0).then(|| Complex::real(far.constant(0))));
    let other = images.first()?;
    let spread = images.iter().map(|x| (x.clone() - other).norm()).reduce(P::greater)?;
    let u_squared = (spread / radius_squared).sqrt();
    let scale = (other.norm() + &u_squared).recip();
    Some(SpacePoint { t: other.conjugate().times(&scale) + centre, u: u_squared.sqrt() * scale })
}
