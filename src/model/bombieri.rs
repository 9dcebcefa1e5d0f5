//! A lower bound for the Bombieri norm B of a real form on its whole orbit under SL2(R).
//!
//! Along a geodesic from j, B is a sum of exponentials. Its first two derivatives there bound it everywhere, if
//! the first is small. So the form is moved until it is. The argument is in `proofs/smallest.md`.

use rug::ops::Pow;
use rug::{Integer, Rational};

use crate::arith::algebra::Z;
use crate::arith::integer::unbounded;
use crate::arith::module::bits;
use crate::limits::heed_interrupt;
use crate::ring::Matrix;
use crate::ring::polynomial::substitute;

/// The numbers k!·(n − k)!, which are the weights of n!·B.
pub(super) fn weights(degree: usize) -> Vec<Integer> {
    let first = (0, Integer::from(Integer::factorial(degree as u32)));
    let next = |(k, x): &(usize, Integer)| {
        (*k < degree).then(|| (k + 1, Integer::from(x * (k + 1)) / (degree - k)))
    };
    std::iter::successors(Some(first), next).map(|pair| pair.1).collect()
}

/// An integral matrix, and the bound for n!·B that holds by the derivatives at its point. Each move takes from
/// the effort, and there is none if that runs out.
pub(super) fn least_norm(
    form: &[Integer],
    effort: &mut u64,
) -> Option<(Matrix<Integer>, Rational)> {
    let (n, weights) = (form.len() - 1, weights(form.len() - 1));
    let (mut form, mut frame) = (form.to_vec(), Matrix::translation_in(Z, Integer::new()));
    for round in 0.. {
        heed_interrupt();
        let (norm, slopes) = match bound(&form, &weights) {
            Ok(bound) => {
                let volume = unbounded(frame.determinant_in(Z)).abs().pow(n as u32);
                return Some((frame, bound / volume));
            }
            Err(derivatives) => derivatives,
        };
        *effort = effort.checked_sub(4 + (n * n) as u64 * u64::from(bits(&form)) / 4096)?;
        // Turn the direction of the steepest descent to the vertical, and go to the least point on that.
        let [p, q] = slopes.map(|x| Rational::from((x, &norm)).to_f64());
        let (angle, scale) = (q.atan2(p) / 2.0, f64::from((5 + 4 * round).min(48)).exp2());
        let [cosine, sine] = [angle.cos(), angle.sin()].map(|x| Integer::from((x * scale) as i64));
        let turn = Matrix { a: cosine.clone(), b: -sine.clone(), c: sine, d: cosine };
        let log = least_on_vertical(&unbounded(substitute(Z, &form, &turn)), &weights);
        let long = Integer::from((scale * log.abs().fract().exp2()) as i64) << log.abs() as u32;
        let [a, d] =
            if log > 0.0 { [long, (scale as i64).into()] } else { [(scale as i64).into(), long] };
        let step = unbounded(turn.times(&Matrix { a, b: Integer::new(), c: Integer::new(), d }, Z));
        form = unbounded(substitute(Z, &form, &step)).into_vec();
        frame = unbounded(frame.times(&step, Z));
    }
    None
}

/// The bound, if one that is close holds here; and otherwise n!·B and its derivatives.
fn bound(form: &[Integer], weights: &[Integer]) -> Result<Rational, (Integer, [Integer; 2])> {
    let n = form.len() as i64 - 1;
    let zero = Integer::new();
    let at = |k: i64| usize::try_from(k).ok().and_then(|k| form.get(k)).unwrap_or(&zero);
    let list = |term: &dyn Fn(i64) -> Integer| Vec::from_iter((0..=n).map(term));
    let weighted = |x: &[Integer]| list(&|k| Integer::from(&x[k as usize] * &weights[k as usize]));
    let dot = |x: &[Integer], y: &[Integer]| Integer::from(Integer::dot(x.iter().zip(y)));
    // The images under x·∂x − y·∂y and y·∂x + x·∂y, and under a quarter turn.
    let stretched = list(&|k| Integer::from(at(k) * (n - 2 * k)));
    let sheared = list(&|k| Integer::from(at(k + 1) * (k + 1)) + at(k - 1) * (n - k + 1));
    let turned = list(&|k| Integer::from(at(n - k) * (1 - 2 * (k % 2))));
    let [own, of_stretched, of_sheared] = [form, &stretched, &sheared].map(weighted);
    let (norm, slopes, invariant) =
        (dot(&own, form), [&stretched, &sheared].map(|x| dot(&own, x)), dot(&own, &turned).abs());
    let [a, b, c] =
        [dot(&of_stretched, &stretched), dot(&of_stretched, &sheared), dot(&of_sheared, &sheared)];
    // The second derivative in any direction is at least `volume`/`trace`.
    let (trace, volume) = (Integer::from(&a + &c), a * c - b.square());
    let slope = dot(&slopes, &slopes) * &trace;
    if volume > 0 && Integer::from(&slope * &trace) * (4 * n * n) <= volume.clone().square() {
        Ok(Rational::from((norm * &volume - slope, volume)).max(invariant.into()))
    } else if Integer::from(&invariant << 1) >= norm {
        Ok(invariant.into())
    } else {
        Err((norm, slopes))
    }
}

/// About log₂ of the r at which Σ wₖ·aₖ²·r^(n−2k) is least.
fn least_on_vertical(form: &[Integer], weights: &[Integer]) -> f64 {
    let log = |x: &Integer| {
        let (mantissa, exponent) = x.to_f64_exp();
        mantissa.abs().log2() + f64::from(exponent)
    };
    let power = |k: usize| (form.len() - 1) as f64 - 2.0 * k as f64;
    let logs: Vec<f64> = form.iter().zip(weights).map(|(x, w)| 2.0 * log(x) + log(w)).collect();
    let (mut middle, mut step) = (0.0, f64::from(bits(form) + bits(weights)));
    while step > 1.0 / 256.0 {
        let terms = || logs.iter().enumerate().map(|(k, log)| (power(k), log + power(k) * middle));
        let top = terms().filter(|term| term.0 != 0.0).fold(f64::MIN, |top, term| top.max(term.1));
        let slope: f64 = terms().map(|(power, log)| power * (log - top).min(0.0).exp2()).sum();
        (middle, step) = (middle - step.copysign(slope), step / 2.0);
    }
    middle
}
