//! Frames for the search over a field: at each place, a matrix that takes j near to the covariant.

use rug::Integer;

use crate::arith::interval::{Complex, Interval, Mpfr, Real, precision_limit, rungs};
use crate::arith::module::Vector;
use crate::error::Result;
use crate::field::NumberField;
use crate::form::covariant::ball::Ball;
use crate::form::covariant::conjugates::CovariantPoints;
use crate::limits::Limits;
use crate::ring::{Element, Matrix};
use crate::search::balls::{Frame, gaussian};

/// The first rows (p, q) of some rotations about j. Those of a real place are real.
const TURNS: [[i64; 3]; 12] = [
    [1, 0, 0],
    [1, 1, 0],
    [2, 1, 0],
    [2, -1, 0],
    [5, 1, 0],
    [5, -1, 0],
    [3, 2, 0],
    [3, -2, 0],
    [1, 0, 1],
    [2, 0, 1],
    [2, 1, -1],
    [2, -1, -1],
];

/// Refuses a form that is unstable.
pub(super) fn frames(field: &NumberField, form: &[Vector], limits: &Limits) -> Result<Vec<Frame>> {
    let points = CovariantPoints::new(field, form)?;
    let all = |bits| {
        points
            .balls(bits)?
            .iter()
            .zip(field.ring.places())
            .map(|(ball, place)| frame(ball, place.1))
            .collect()
    };
    rungs(128, limits).find_map(all).ok_or_else(|| precision_limit(limits))
}

fn frame(ball: &Ball<Mpfr>, weight: usize) -> Option<Frame> {
    let (z, roots) = (ball.z(), &ball.isolated.roots);
    z.u.width().scaled(6).is_below(&z.u).then_some(())?;
    // The matrix [[u, t], [0, 1]], in integers.
    let scale = (10 - z.u.lower().get_exp()?).max(0);
    let whole = |x: &Mpfr| x.middle().scaled(scale).to_integer();
    let t = Element {
        a: whole(&z.t.re)?,
        b: if weight == 2 { whole(&z.t.im)? } else { Integer::new() },
    };
    let upright = Matrix {
        a: whole(&z.u)?.into(),
        b: t,
        c: Element::default(),
        d: (Integer::from(1) << scale).into(),
    };

    // A spike of the search points toward each root, and should keep away from the edge |t| = 1 of the charts.
    let seen = |root: &Complex<Mpfr>| {
        (root.clone() - &z.t).map(|x| (x.clone() / &z.u).middle().to_f64().clamp(-1e9, 1e9))
    };
    let mut points: Vec<Complex<f64>> = roots.finite.iter().map(|(root, _)| seen(root)).collect();
    points.extend((roots.at_infinity > 0).then(|| Complex::real(1e9)));
    points.retain(|t| weight == 2 || t.im.abs() < 0.3 * (1.0 + t.norm()));
    let clearance = |&[p, q, iq]: &[i64; 3]| {
        let (p, q) = (p as f64, Complex { re: q as f64, im: iq as f64 });
        let height = |t: &Complex<f64>| {
            ((t.times(&p) - &q).norm() / (q.conjugate() * t + &Complex::real(p)).norm()).ln().abs()
        };
        points.iter().map(height).fold(9.0, f64::min)
    };
    let turns = TURNS.iter().filter(|turn| weight == 2 || turn[2] == 0);
    let &[p, q, iq] = turns.max_by(|x, y| clearance(x).total_cmp(&clearance(y)))?;
    let turn = Matrix { a: p.into(), b: Element::new(q, iq), c: Element::new(-q, iq), d: p.into() };
    let has_root = weight == 2
        || roots.at_infinity > 0
        || roots.finite.iter().any(|(root, _)| root.im.contains_zero());
    Some(Frame { matrix: upright.mul(&turn, gaussian()), has_root })
}
