//! The points of an orbit in the Poincaré ball about j, or over Z in the Poincaré disc.

use super::svg::{
    Axis, BLUE, FAINT, Figure, GREEN, INK, Mark, PALE_BLUE, Panel, RED, SIDE, Style, Xy, figure,
};
use crate::hyperbolic::{Orbit, OrbitPoint};
use crate::ring::Ring;

pub(super) const MOST_POINTS: usize = 5000;
const REGION: Style = Style(PALE_BLUE, "none", 0.0);
const LISTED: Mark = Mark::Dot(RED, 2.0);
const BEYOND: Mark = Mark::Dot(FAINT, 1.6);

/// Re t, Im t and u.
pub(super) type Coordinates = [f64; 3];

pub(super) fn coordinates(point: &OrbitPoint) -> Coordinates {
    point.enclosures().each_ref().map(|x| x.to_f64())
}

/// The point of the ball in which j is the centre and ∞ the top.
fn in_ball([x, y, u]: Coordinates) -> Coordinates {
    let across = x * x + y * y;
    [2.0 * x, 2.0 * y, across + u * u - 1.0].map(|part| part / (across + (u + 1.0).powi(2)))
}

fn cosh_distance([x, y, u]: Coordinates) -> f64 {
    (x * x + y * y + u * u + 1.0) / (2.0 * u)
}

/// The children of a point in the tree of Hutz and Stoll, in which each point hangs from the next
/// step of its reduction by shifts and inversions.
fn children([t, _, u]: Coordinates) -> impl Iterator<Item = Coordinates> {
    let norm = t * t + u * u;
    let inverted = (norm > 1.0 && t.abs() / norm <= 0.5).then(|| [-t / norm, 0.0, u / norm]);
    let shifts = [-1.0, 1.0].into_iter().filter(move |step| step * t > -0.5);
    shifts.map(move |step| [t + step, 0.0, u]).chain(inverted)
}

/// The geodesic between two points of the plane. It is a line in the Klein disc.
fn geodesic(ends: [Coordinates; 2]) -> impl Iterator<Item = Xy> {
    let [p, q] =
        ends.map(|[t, _, u]| [2.0 * t, t * t + u * u - 1.0].map(|x| x / (t * t + u * u + 1.0)));
    (0..=12).map(move |k| {
        let [x, y] = [0, 1].map(|i| p[i] + (q[i] - p[i]) * f64::from(k) / 12.0);
        [x, y].map(|part| part / (1.0 + (1.0 - x * x - y * y).max(0.0).sqrt()))
    })
}

/// Over Z one disc, with the tree. Over an order the ball from the side, and from above. Two points
/// with a meaning are shown larger.
pub(super) fn picture(
    heading: &str,
    ring: Ring,
    orbit: &Orbit,
    highlights: [(Option<Coordinates>, &str); 2],
) -> Figure {
    let points: Vec<_> = orbit.points().iter().take(MOST_POINTS).map(coordinates).collect();
    let highlights = highlights.into_iter().zip([Mark::Dot(BLUE, 5.0), Mark::Dot(GREEN, 4.0)]);
    let highlights: Vec<_> =
        highlights.filter_map(|((at, meaning), mark)| Some((at?, mark, meaning))).collect();
    let bound = orbit.bound().to_f64();
    let view = |title: &str, upward: usize, name: &str| {
        let axis = |name| Axis::linear(name, [-1.05, 1.05]);
        let mut panel = Panel::new(title, axis("toward t = 1"), axis(name), SIDE);
        let shown = |point| [in_ball(point)[0], in_ball(point)[upward]];
        panel.disc([0.0; 2], 1.0, Style("none", INK, 1.0));
        // A ball of radius d about the centre has the radius tanh(d/2).
        panel.disc([0.0; 2], (1.0 - 2.0 / (bound + 1.0)).sqrt(), REGION);
        for &point in points.iter().filter(|_| ring.is_integers()) {
            for child in children(point) {
                panel.line(geodesic([point, child]), FAINT, 0.5);
                if cosh_distance(child) > bound {
                    panel.mark(shown(child), BEYOND);
                }
            }
        }
        points.iter().for_each(|&point| panel.mark(shown(point), LISTED));
        panel.mark([0.0; 2], Mark::Cross(INK));
        highlights.iter().for_each(|&(point, mark, _)| panel.mark(shown(point), mark));
        panel
    };
    let title =
        if ring.is_integers() { "The Poincaré disc" } else { "The Poincaré ball, from the side" };
    let mut side = view(title, 2, "toward ∞");
    side.explain(Mark::Cross(INK), "j");
    side.explain(Mark::Patch(REGION), "the points within the bound");
    side.explain(LISTED, "a point of the orbit");
    highlights.iter().for_each(|&(_, mark, meaning)| side.explain(mark, meaning));
    let caption =
        format!("{} points of the orbit with cosh d(·, j) ≤ {bound:.6}", orbit.points().len());
    let caption = caption.trim_end_matches('0').trim_end_matches('.');
    if ring.is_integers() {
        side.explain(BEYOND, "a point beyond the bound, one shift or inversion away");
        return figure(heading, caption, &[side]);
    }
    figure(heading, caption, &[side, view("The Poincaré ball, from above", 1, "toward t = i")])
}
