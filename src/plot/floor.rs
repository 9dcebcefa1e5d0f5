//! The floor of the fundamental domain, for pictures. It is found by sampling, and is not proved.

use std::collections::BTreeSet;

use crate::hyperbolic::Hermitian;
use crate::ring::{Element, Ring};

/// The samples along each side of the rectangle round the cell of 0.
const SAMPLES: i32 = 60;

/// Hemispheres of radius below 1/√(this) are too small to see.
const LARGEST_NORM: i64 = 1000;

/// A hemisphere that stands on the complex plane.
#[derive(Clone, Copy, Debug, PartialEq)]
pub(crate) struct Hemisphere {
    pub centre: [f64; 2],
    pub radius: f64,
}

/// The hemispheres |x − ωy| = 1, for unimodular (x, y), that are uppermost somewhere above the
/// rectangle round the cell of 0. The largest come first.
pub(crate) fn hemispheres(ring: Ring) -> Vec<Hemisphere> {
    if ring.is_integers() {
        return vec![Hemisphere { centre: [0.0; 2], radius: 1.0 }];
    }
    let (trace, magnitude) = (ring.trace(), ring.magnitude());
    let w = [trace as f64 / 2.0, (magnitude as f64).sqrt() / 2.0];
    let complex = |[a, b]: [i64; 2]| [a as f64 + b as f64 * w[0], b as f64 * w[1]];
    let half_height = (w[1] * w[1] + w[0] * w[0]) / (2.0 * w[1]);
    let (bound, reach) = (magnitude.saturating_mul(2).min(LARGEST_NORM), 2 * LARGEST_NORM.isqrt());
    let halved = (0..=reach).flat_map(|b| (-reach..=reach).map(move |a| [a, b]));
    let mut denominators: Vec<(i64, [i64; 2])> = halved
        .filter(|&[a, b]| (b, a) > (0, 0))
        .filter_map(|y| Some((ring.norm(&Element::new(y[0], y[1])).to_i64()?, y)))
        .filter(|&(norm, _)| norm <= bound)
        .collect();
    denominators.sort_unstable();

    let functional = |x: [i64; 2], y: [i64; 2]| {
        Hermitian::evaluation(&[x, y].map(|[a, b]| Element::new(a, b)), ring)
    };
    let mut uppermost = BTreeSet::new();
    for sample in 0..SAMPLES * SAMPLES {
        let [s, t] =
            [sample % SAMPLES, sample / SAMPLES].map(|k| (f64::from(k) + 0.5) / f64::from(SAMPLES));
        let tau = [s - 0.5, (2.0 * t - 1.0) * half_height];
        // The greatest squared height so far, which only a larger hemisphere can pass.
        let (mut height, mut best) = (0.0, None);
        for &(norm, y) in &denominators {
            if height * norm as f64 >= 1.0 {
                break;
            }
            let [p, q] = complex(y);
            let target = [tau[0] * p - tau[1] * q, tau[0] * q + tau[1] * p];
            let row = (target[1] / w[1]).floor() as i64;
            let column = |b: i64| (target[0] - b as f64 * w[0]).floor() as i64;
            for x in [row, row + 1].into_iter().flat_map(|b| [[column(b), b], [column(b) + 1, b]]) {
                let [p, q] = complex(x);
                let here = (1.0 - (p - target[0]).powi(2) - (q - target[1]).powi(2)) / norm as f64;
                if here > height + 1e-12 && functional(x, y).content() == 1 {
                    (height, best) = (here, Some((norm, functional(x, y).t)));
                }
            }
        }
        uppermost.extend(best);
    }
    // The centre x/y is x·ȳ/|y|².
    let hemisphere = |(norm, t): (i64, Element)| Hemisphere {
        centre: complex([t.a.to_i64_wrapping(), t.b.to_i64_wrapping()]).map(|x| x / norm as f64),
        radius: (norm as f64).sqrt().recip(),
    };
    uppermost.into_iter().map(hemisphere).collect()
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn the_floor_has_the_known_radii() {
        let norms = |discriminant| {
            let floor = hemispheres(Ring::order(discriminant).unwrap());
            floor.iter().map(|h| h.radius.powi(-2).round() as i64).collect::<BTreeSet<_>>()
        };
        assert_eq!(norms(-11), BTreeSet::from([1]));
        assert_eq!(norms(-19), BTreeSet::from([1, 4]));
        assert_eq!(norms(-20), BTreeSet::from([1, 4, 20]));
    }
}
