//! The fundamental domain of SL2(Z), and the path of a point into it.

use std::f64::consts::PI;

use rug::{Integer, Rational};

use super::logarithm;
use super::svg::{Axis, BLUE, FAINT, INK, Mark, PALE_BLUE, Panel, SIDE, Style, Xy};
use crate::ring::Matrix;

const DOMAIN: Style = Style(PALE_BLUE, BLUE, 1.4);
const MOST_STEPS: usize = 40;

/// The points from γ·z down to z, each as Re and log₁₀ Im: γ·z, and then after each inversion the
/// translate with |Re| ≤ 1/2. An orientation is reversed, if γ does, in the last step.
fn path(matrix: &Matrix, [re, _, u]: &[Rational; 3]) -> Vec<Xy> {
    let [mut a, mut b, mut c, mut d] = matrix.entries().map(|x| x.a.clone());
    let u_squared = u.clone().square();
    let mut points = Vec::new();
    // Long paths are thinned; a step takes a bit or more off the entries.
    let (mut step, stride) = (0, 1 + c.significant_bits() as usize / (2 * MOST_STEPS));
    loop {
        let is_near = c.significant_bits() < 16;
        let mut shift = if c.is_zero() {
            Integer::new()
        } else {
            Rational::from((&a, &c)).round().into_numer_denom().0
        };
        if is_near || step % stride == 0 {
            let (top, bottom) = (re.clone() * &a + &b, re.clone() * &c + &d);
            let norm = u_squared.clone() * &c * &c + bottom.clone().square();
            let x = (u_squared.clone() * &a * &c + top * bottom) / &norm;
            let height = logarithm(&(u / norm)) * 2f64.log10();
            shift = x.clone().round().into_numer_denom().0;
            points.extend((step == 0 && !shift.is_zero()).then(|| [x.to_f64(), height]));
            points.push([(x - &shift).to_f64(), height]);
            if height > -0.07 {
                points.push([re.to_f64(), logarithm(u) * 2f64.log10()]);
                points.dedup_by(|p, q| (p[0] - q[0]).abs() + (p[1] - q[1]).abs() < 1e-9);
                return points;
            }
        }
        (a, b) = (a - &shift * &c, b - &shift * &d);
        (a, b, c, d, step) = (-c, -d, a, b, step + 1);
    }
}

/// The tiles of the half-plane and the domain. Unless `is_linear`, the axis has log₁₀ Im z.
fn tiling(title: &str, y: Axis, is_linear: bool) -> Panel {
    let mut panel = Panel::new(title, Axis::linear("Re z", [-1.2, 1.2]), y, SIDE);
    let shown = |[x, y]: Xy| [x, if is_linear { y } else { (y - 1e-12).max(0.0).log10() }];
    let [bottom, top] = panel.y.range;
    let arc = |centre: f64, radius: f64, from: f64, to: f64| {
        let angles = (0..=32)
            .map(move |k| from + (to - from) * (1.0 - (f64::from(k) * PI / 32.0).cos()) / 2.0);
        angles.map(move |angle| shown([centre + radius * angle.cos(), radius * angle.sin()]))
    };
    // The sides of the tiles lie on the geodesics between p/q and r/s with ps − qr = ±2.
    for (q, s) in (1..10).flat_map(|s| (1..=s).map(move |q| (q, s))) {
        for (p, sign) in (-2 * q..=2 * q).flat_map(|p| [(p, 2), (p, -2)]) {
            let r: i32 = (p * s + sign) / q;
            let is_reduced = |x: i32, y: i32| Integer::from(x).gcd(&y.into()) == 1;
            if r * q == p * s + sign && is_reduced(p, q) && is_reduced(r, s) && (q < s || sign > 0)
            {
                let ends = [f64::from(p) / f64::from(q), f64::from(r) / f64::from(s)];
                panel.line(
                    arc((ends[0] + ends[1]) / 2.0, (ends[0] - ends[1]).abs() / 2.0, 0.0, PI),
                    FAINT,
                    0.5,
                );
            }
        }
    }
    [-0.5, 0.5].into_iter().for_each(|x| panel.line([[x, bottom], [x, top]], FAINT, 0.5));
    let above = top + (top - bottom);
    panel.polygon(
        arc(0.0, 1.0, PI / 3.0, 2.0 * PI / 3.0).chain([[-0.5, above], [0.5, above]]),
        DOMAIN,
    );
    panel.explain(Mark::Patch(DOMAIN), "the fundamental domain of SL2(Z)");
    panel
}

pub(super) fn domain() -> Panel {
    tiling("The upper half-plane", Axis::linear("Im z", [0.0, 2.4]), true)
}

/// `z` is the point in the domain, and γ·z the point that was given.
pub(super) fn with_path(matrix: &Matrix, z: &[Rational; 3]) -> Panel {
    let path = path(matrix, z);
    let (lowest, highest) = (path[0][1], path[path.len() - 1][1]);
    let is_linear = lowest > -1.4 && highest < 0.7;
    let y = match is_linear {
        true => Axis::linear("Im z", [0.0, (1.15 * 10f64.powf(highest)).max(2.4)]),
        false => {
            let (bottom, top) = (lowest.min(-1.0), highest.max(0.3));
            Axis::logarithmic(
                "Im z",
                [bottom - (top - bottom) / 16.0, top + (top - bottom) / 8.0],
                10,
            )
        }
    };
    let mut panel = tiling("The path into the fundamental domain", y, is_linear);
    let place = |[x, height]: Xy| {
        [x.clamp(-1.17, 1.17), if is_linear { 10f64.powf(height) } else { height }]
    };
    let points: Vec<Xy> = path.iter().map(|point| place(*point)).collect();
    points.windows(2).for_each(|pair| panel.arrow(pair[0], pair[1]));
    points.iter().for_each(|point| panel.mark(*point, Mark::Dot(INK, 2.5)));
    panel.mark(points[0], Mark::Circle(INK));
    panel.mark(points[points.len() - 1], Mark::Star);
    if path[0][0].abs() > 1.17 {
        panel.note(points[0], "from outside the picture");
    }
    panel.explain(Mark::Circle(INK), "the input; a step inverts, then translates");
    panel.explain(Mark::Star, "the reduced point");
    panel
}
