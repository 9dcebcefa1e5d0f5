//! The plane of an order: the floor of its fundamental domain, and its zone of non-reducibility.

use std::f64::consts::TAU;

use rug::Rational;

use super::floor::{Hemisphere, hemispheres};
use super::svg::{
    BLUE, FAINT, INK, Mark, ORANGE, PALE_BLUE, PALE_GREY, PALE_ORANGE, Panel, Style, Xy, shortened,
};
use super::{blue, complex, typeset};
use crate::matrix::RowReduction;
use crate::report::Value;
use crate::ring::{Element, Ring};

/// No panel shows more than this on either side of its centre.
const REACH: f64 = 4.0;

fn generator(ring: Ring) -> Xy {
    complex(ring, &[0.into(), 1.into()])
}

/// The elements a + b·w of the ring within `margin` of the panel, and where they are.
fn elements(ring: Ring, panel: &Panel, margin: f64) -> Vec<([i64; 2], Xy)> {
    let w = generator(ring);
    let span = |[low, high]: [f64; 2], offset: f64, unit: f64| {
        ((low - margin - offset) / unit).ceil() as i64
            ..=((high + margin - offset) / unit).floor() as i64
    };
    let rows = if ring.is_integers() { 0..=0 } else { span(panel.y.range, 0.0, w[1]) };
    let row = |b: i64| {
        span(panel.x.range, b as f64 * w[0], 1.0)
            .map(move |a| ([a, b], [a as f64 + b as f64 * w[0], b as f64 * w[1]]))
    };
    rows.flat_map(row).collect()
}

/// The part of a convex polygon in which normal·point ≤ bound.
fn clipped(polygon: Vec<Xy>, (normal, bound): (Xy, f64)) -> Vec<Xy> {
    let excess = |p: &Xy| normal[0] * p[0] + normal[1] * p[1] - bound;
    let mut part = Vec::new();
    for (p, q) in polygon.iter().zip(polygon.iter().cycle().skip(1)) {
        let (here, there) = (excess(p), excess(q));
        part.extend((here <= 0.0).then_some(*p));
        part.extend(
            ((here <= 0.0) != (there <= 0.0))
                .then(|| [0, 1].map(|k| p[k] + (q[k] - p[k]) * here / (here - there))),
        );
    }
    part
}

/// The half-plane over which the first hemisphere is the higher.
fn higher(first: &Hemisphere, second: &Hemisphere) -> (Xy, f64) {
    let power = |h: &Hemisphere| h.centre[0].powi(2) + h.centre[1].powi(2) - h.radius.powi(2);
    ([0, 1].map(|k| 2.0 * (second.centre[k] - first.centre[k])), power(second) - power(first))
}

/// The floor from above, with the t of a point if there is one.
pub(super) fn floor(ring: Ring, point: Option<Xy>) -> Panel {
    let w = generator(ring);
    let half_side = (0.6 * w[1]).clamp(0.9, REACH);
    let centre = point.filter(|t| t[1].abs() > 0.9 * half_side).map_or([0.0; 2], |t| [0.0, t[1]]);
    let mut panel =
        Panel::plane("The floor of the fundamental domain, from above", "t", centre, half_side);

    // The cell of 0 is where no other element is nearer. The extra units cut it down to the domain.
    let neighbours =
        [[1.0, 0.0], w, [w[0] - 1.0, w[1]]].into_iter().flat_map(|p| [p, p.map(|x| -x)]);
    let sides: Vec<(Xy, f64)> =
        neighbours.map(|p| (p, (p[0] * p[0] + p[1] * p[1]) / 2.0)).collect();
    let cuts = match ring.discriminant() {
        Some(-4) => vec![([-1.0, 0.0], 0.0)],
        Some(-3) => vec![([-1.0, 0.0], 0.0), (w.map(|x| -x), 0.0)],
        _ => Vec::new(),
    };
    let all = hemispheres(ring);
    let smallest = all.last().map_or(1.0, |last| last.radius).min(0.5);
    let translates = elements(ring, &panel, 0.5 + w[1] / 2.0);
    let mut faces = Vec::new();
    for hemisphere in &all {
        let Hemisphere { centre: [x, y], radius } = *hemisphere;
        let rim = (0..48)
            .map(|k| f64::from(k) * TAU / 48.0)
            .map(|a| [x + 1.003 * radius * a.cos(), y + 1.003 * radius * a.sin()]);
        let walls =
            all.iter().filter(|other| *other != hemisphere).map(|other| higher(hemisphere, other));
        let face = sides.iter().copied().chain(walls).fold(rim.collect(), clipped);
        for (_, [s, t]) in translates.iter().filter(|_| !face.is_empty() && all.len() < 400) {
            panel.polygon(face.iter().map(|p| [p[0] + s, p[1] + t]), Style(PALE_GREY, FAINT, 0.5));
        }
        faces.push((cuts.iter().copied().fold(face, clipped), blue(radius.ln() / smallest.ln())));
    }
    for (face, fill) in faces.iter().filter(|(face, _)| !face.is_empty()) {
        panel.polygon(face.iter().copied(), Style(fill, BLUE, 0.6));
    }
    let square = [[-1.0, -w[1]], [1.0, -w[1]], [1.0, w[1]], [-1.0, w[1]]];
    panel.polygon(
        sides.into_iter().chain(cuts).fold(square.into(), clipped),
        Style("none", INK, 1.5),
    );
    translates.iter().for_each(|(_, place)| panel.mark(*place, Mark::Dot(INK, 2.0)));
    panel.explain(
        Mark::Patch(Style(PALE_BLUE, BLUE, 0.6)),
        "a face of the floor; darker is on a smaller hemisphere",
    );
    panel.explain(Mark::Dot(INK, 2.0), "an element of the ring");
    if let Some(point) = point {
        panel.mark(point, Mark::Star);
        panel.explain(Mark::Star, "the reduced point t + uj, which lies above the floor");
    }
    panel
}

/// The unit discs around the elements, what they leave uncovered, and the a/b of a row.
pub(super) fn zone(ring: Ring, row: Option<&RowReduction>) -> Panel {
    let w = generator(ring);
    let quotient = row.and_then(RowReduction::centre);
    // The cell of the lattice that holds a/b is drawn, and is moved to 0 if it is far out.
    let corner = quotient.clone().unwrap_or_default().map(Rational::floor);
    let is_far = complex(ring, &corner).iter().any(|x| x.abs() > 1000.0);
    let [a, b] = corner.clone().map(|x| if is_far { x.into_numer_denom().0 } else { 0.into() });
    let origin = Element { a, b };
    let place = |[a, b]: [Rational; 2]| complex(ring, &[a - &origin.a, b - &origin.b]);
    let (corner, point) = (place(corner), quotient.map(place));
    let from_corner = |p: Xy| [p[0] + corner[0], p[1] + corner[1]];
    let name = |x: &Element| shortened(&Value::element(ring, x).to_string(), 22);
    let of =
        if origin.is_zero() { "a/b".to_owned() } else { format!("(a/b − ({}))", name(&origin)) };
    let half_side = (0.5 * w[1] + 0.7).clamp(1.5, REACH);
    let middle = from_corner([0.5 + w[0] / 2.0, w[1] / 2.0]);
    let centre = if half_side < REACH { middle } else { point.unwrap_or_default() };
    let mut panel = Panel::plane("The zone of non-reducibility", &of, centre, half_side);

    let elements = elements(ring, &panel, 1.0);
    // Below |D| = 12 the discs cover the plane.
    if ring.magnitude() >= 12 {
        panel.rectangle(panel.x.range, panel.y.range, Style(PALE_ORANGE, "none", 0.0));
        panel.explain(
            Mark::Patch(Style(PALE_ORANGE, ORANGE, 0.6)),
            "the zone: no q has |a/b − q| < 1",
        );
    }
    for style in [Style("white", "none", 0.0), Style("none", FAINT, 0.6)] {
        elements.iter().for_each(|(_, place)| panel.disc(*place, 1.0, style));
    }
    let cell = [[0.0, 0.0], [1.0, 0.0], [w[0] + 1.0, w[1]], w];
    panel.polygon(cell.map(from_corner), Style("none", INK, 1.0));
    elements.iter().for_each(|(_, place)| panel.mark(*place, Mark::Dot(INK, 2.0)));
    panel.explain(Mark::Dot(INK, 2.0), "an element q of the ring, with its unit circle");
    let (Some(row), Some(point)) = (row, point) else { return panel };
    for ([a, b], place) in elements {
        let element = Element::new(a, b) + &origin;
        if row.reduction_elements().contains(&element) {
            panel.disc(place, 1.0, Style("none", BLUE, 1.4));
            panel.mark(place, Mark::Dot(BLUE, 4.5));
            panel.note(place, &typeset(name(&element)));
        }
    }
    panel.mark(point, Mark::Star);
    panel.explain(Mark::Dot(BLUE, 4.5), "a reduction element of the row");
    panel.explain(Mark::Star, "a/b for the row [a, b]");
    panel
}
