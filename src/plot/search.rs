//! The boxes of a search. A matrix γ is shown as the point γ·j = t + uj, where u = 1/(|c|² + |d|²).

use rug::{Integer, Rational};

use super::svg::{Axis, BLUE, FAINT, INK, Mark, PALE_BLUE, PALE_GREY, Panel, SIDE, Style, Xy};
use super::{complex, logarithm};
use crate::certificate::minimum::{DROP, SPLIT};
use crate::ring::{Matrix, Ring};
use crate::search::Tree;

const MOST_BOXES: usize = 20_000;
/// Boxes are shown up to this far from the minimum.
const REACH: f64 = 24.0;
const LISTED: Style = Style(PALE_BLUE, BLUE, 0.6);
const DROPPED: Style = Style(PALE_GREY, FAINT, 0.6);

/// A box of side 2^level. Its centre is taken from the origin of the picture.
struct Tile {
    letter: u8,
    level: f64,
    /// Whether its column has a slab.
    is_low: bool,
    centre: Xy,
    half_sides: Xy,
}

impl Tile {
    fn range(&self, axis: usize) -> [f64; 2] {
        [-1.0, 1.0].map(|sign| self.centre[axis] + sign * self.half_sides[axis])
    }

    fn is_listed(&self) -> bool {
        self.letter != DROP && self.is_low
    }
}

/// t in the basis 1, w, and log₂ u.
fn point(ring: Ring, m: &Matrix) -> ([Rational; 2], f64) {
    let (t, norm) = m.point(ring);
    ([t.a, t.b].map(|x| Rational::from((x, &norm))), -logarithm(&norm.into()))
}

/// `minimisers` start from the object that the tree is about; `what` names their cost.
pub(super) fn panel(ring: Ring, tree: &Tree, minimisers: &[Matrix], what: &str) -> Panel {
    let points: Vec<_> = minimisers.iter().map(|matrix| point(ring, &tree.seen(matrix))).collect();
    // A minimum that is far out becomes the origin, as binary64 could not tell its boxes apart.
    let is_far = complex(ring, &points[0].0).iter().any(|x| x.abs() > 1000.0);
    let origin = points[0].0.clone().map(|x| if is_far { x.floor() } else { Rational::new() });
    let place = |[a, b]: [Rational; 2]| complex(ring, &[a - &origin[0], b - &origin[1]]);
    let minima: Vec<(Xy, f64)> = points.into_iter().map(|(t, height)| (place(t), height)).collect();

    let skew = ring.magnitude().checked_ilog2().unwrap_or(0) / 2;
    let delta = (ring.magnitude() as f64).sqrt() / f64::from(skew).exp2();
    let mut tiles = Vec::new();
    tree.for_each_box(|letter, cell| {
        let is_low = cell.level <= i64::from(tree.flatness());
        if tiles.len() == MOST_BOXES || letter == SPLIT && !is_low {
            return;
        }
        // The centre is (h/2)·(x + y·δ), where 2^skew·δ = √D = 2w − trace.
        let scaled = |x: &Integer| Rational::from(x) << (cell.level - 1) as isize;
        let across = scaled(&cell.y) >> skew;
        let centre = place([scaled(&cell.x) - across.clone() * ring.trace(), across * 2u8]);
        let half = (cell.level as f64 - 1.0).exp2();
        let tile = Tile {
            letter,
            level: cell.level as f64,
            is_low,
            centre,
            half_sides: [half, half * delta],
        };
        if (0..2).all(|k| (centre[k] - minima[0].0[k]).abs() <= REACH + tile.half_sides[k]) {
            tiles.push(tile);
        }
    });
    let start = place(point(ring, &tree.seen(&Matrix::identity())).0);
    let is_start_near = (0..2).all(|k| (start[k] - minima[0].0[k]).abs() <= REACH);
    let hull = [0, 1].map(|axis| {
        let ends = tiles.iter().filter(|tile| tile.is_listed()).flat_map(|tile| tile.range(axis));
        let centre = minima[0].0[axis];
        let ends = ends.chain(is_start_near.then_some(start[axis]));
        ends.fold([centre - 0.5, centre + 0.5], |[low, high], x| [low.min(x), high.max(x)])
    });
    let name = if is_far { "t, from the integer below the minimum" } else { "t" };
    let title = format!("The search, of {} boxes", tree.boxes());
    let mut panel = match ring.is_integers() {
        true => from_the_side(title, name, &tiles, hull[0]),
        false => from_above(title, name, &tiles, hull),
    };
    let seen = |(t, height): (Xy, f64)| if ring.is_integers() { [t[0], height] } else { t };
    if is_start_near {
        panel.mark(seen((start, 0.0)), Mark::Circle(INK));
        panel.explain(Mark::Circle(INK), "the start, after a rough reduction");
    }
    minima.iter().for_each(|minimum| panel.mark(seen(*minimum), Mark::Star));
    panel.note(seen(minima[0]), what);
    panel.explain(Mark::Star, "the minimum");
    panel
}

/// Over Z: t across, and log u upward.
fn from_the_side(title: String, name: &str, tiles: &[Tile], [left, right]: [f64; 2]) -> Panel {
    let bottom = tiles.iter().map(|tile| tile.level).fold(-4.0, f64::min) - 2.4;
    let margin = ((right - left) / 16.0).max(0.25);
    let x = Axis::linear(name, [left - margin, right + margin]);
    let y = Axis::logarithmic("u = 1/(c² + d²)", [bottom, -bottom / 12.0], 2);
    let mut panel = Panel::new(title, x, y, 2.0 * SIDE);
    // All is ruled out that is not listed, the two sides beyond the outermost box too.
    panel.rectangle(panel.x.range, [bottom, 0.0], DROPPED);
    for tile in tiles.iter().filter(|tile| tile.letter != SPLIT) {
        panel.rectangle(tile.range(0), [bottom, tile.level.min(0.0)], DROPPED);
    }
    for tile in tiles.iter().filter(|tile| tile.is_listed()) {
        panel.rectangle(tile.range(0), [tile.level - 1.0, tile.level], LISTED);
    }
    // The points γ·j are the (r + j)/N with r² ≡ −1 mod N.
    let most = (-bottom).exp2().min(3000.0 / (right - left)).min(300.0) as i64;
    for (n, r) in
        (1..=most).flat_map(|n| (0..n).map(move |r| (n, r))).filter(|(n, r)| (r * r + 1) % n == 0)
    {
        for whole in (left - margin).floor() as i64..=(right + margin) as i64 {
            let point = [whole as f64 + r as f64 / n as f64, -(n as f64).log2()];
            let holds = |tile: &&Tile| {
                tile.level == point[1].ceil()
                    && (tile.range(0)[0]..tile.range(0)[1]).contains(&point[0])
            };
            let is_tried = tiles.iter().filter(holds).any(Tile::is_listed);
            panel.mark(point, if is_tried { Mark::Dot(BLUE, 3.2) } else { Mark::Dot(FAINT, 1.6) });
        }
    }
    panel.explain(Mark::Patch(LISTED), "a box whose matrices were all tried");
    panel.explain(Mark::Patch(DROPPED), "a column that a lower bound rules out");
    panel.explain(Mark::Dot(BLUE, 3.2), "a matrix of SL2(Z), as the point γ·j = t + uj");
    panel.explain(Mark::Dot(FAINT, 1.6), "a matrix that need not be tried");
    panel
}

/// Over an order: the plane of t, with the smaller boxes over the larger.
fn from_above(title: String, name: &str, tiles: &[Tile], hull: [[f64; 2]; 2]) -> Panel {
    let half_side = hull.iter().map(|[low, high]| 0.6 * (high - low)).fold(0.0, f64::max);
    let mut panel =
        Panel::plane(title, name, hull.map(|[low, high]| (low + high) / 2.0), half_side);
    panel.rectangle(panel.x.range, panel.y.range, DROPPED);
    let deepest =
        tiles.iter().filter(|x| x.is_listed()).map(|tile| -tile.level).fold(1.0, f64::max);
    for tile in tiles.iter().filter(|tile| tile.half_sides[0] > half_side / 1000.0) {
        if tile.is_listed() {
            let fill = super::blue(-tile.level / deepest);
            panel.rectangle(tile.range(0), tile.range(1), Style(&fill, BLUE, 0.4));
        } else {
            panel.rectangle(tile.range(0), tile.range(1), Style("none", FAINT, 0.4));
        }
    }
    panel.explain(Mark::Patch(LISTED), "boxes whose matrices were tried; darker is lower");
    panel.explain(Mark::Patch(DROPPED), "boxes that a lower bound rules out at every height");
    panel
}
