//! A reduced point over a real quadratic field, in the two cells at its cusp.

use rug::Rational;

use super::svg::{
    Axis, BLUE, FAINT, Figure, INK, Mark, PALE_BLUE, PALE_GREY, Panel, SIDE, Style, Xy, figure,
};
use super::{logarithm, rounded, typeset};
use crate::arith::interval::Enclosure;
use crate::error::{Error, Result};
use crate::field::{Field, IdealClass};
use crate::hilbert::{AlgebraicPoint, Placement, Reduction};
use crate::limits::Limits;
use crate::report::Value;

const CELL: Style<'static> = Style(PALE_BLUE, BLUE, 1.2);
const IMAGE: Style<'static> = Style(PALE_GREY, FAINT, 0.6);

/// Both panels show A⁻¹w = x + y·i, for the reduced point w and the normaliser A of its cusp.
pub(crate) fn hilbert(result: &Reduction<AlgebraicPoint>, limits: &Limits) -> Result<Figure> {
    let (field, placement) = (result.input().field(), result.placement());
    if field.degree() != 2 {
        return Err(Error::input("--plot draws the cells of a quadratic field only"));
    }
    let class = &field.classes()[placement.class()];
    let panels = [units(field, class, placement), translations(field, class, placement, limits)?];
    let over = typeset(Value::Field(field.polynomial().into()));
    let caption = format!(
        "is at distance {} from the cusp {}, of class {}; its stabiliser has order {}",
        rounded(&placement.closest().distance().upper()),
        typeset(placement.closest().cusp()),
        placement.class() + 1,
        result.stabiliser().order()
    );
    Ok(figure(&format!("{} over {over}", typeset(result.input().formula())), &caption, &panels))
}

/// The square of the unit moves log(y₂/y₁) by 4R, and y₁y₂ = 1/(N(𝔞)·Δ)².
fn units(field: &Field, class: &IdealClass, placement: &Placement) -> Panel {
    let wall = 2.0 * field.regulator().to_f64();
    let height = |x: &Rational| -2.0 * std::f64::consts::LN_2 * logarithm(x);
    let horosphere = height(&class.norm().into());
    let level = horosphere + height(&placement.closest().distance().upper());
    let margin = 1.0 + 0.4 * (level - horosphere).abs();
    let range = [level.min(horosphere) - margin, level.max(horosphere) + margin];
    let x = Axis::linear("log(y₂/y₁)", [-1.8 * wall, 1.8 * wall]);
    let mut panel = Panel::new("The cell of the units", x, Axis::linear("log(y₁y₂)", range), SIDE);
    panel.rectangle(panel.x.range, range, IMAGE);
    panel.rectangle([-wall, wall], range, CELL);
    let inside = Style("none", INK, 1.0);
    panel.rectangle([-wall, wall], [horosphere, range[1] + margin], inside);
    let point = wall * placement.unit_coordinates()[0].to_f64();
    for shift in [-2.0, 2.0] {
        panel.mark([point + shift * wall, level], Mark::Circle(FAINT));
    }
    panel.mark([point, level], Mark::Star);
    panel.explain(Mark::Patch(CELL), "the cell, in which Y₁ is in [−1, 1)");
    panel.explain(Mark::Patch(inside), "within distance 1 of the cusp, where no other is as close");
    panel.explain(Mark::Star, "the reduced point x + yi, with its cusp moved to ∞");
    panel
}

fn translations(
    field: &Field,
    class: &IdealClass,
    placement: &Placement,
    limits: &Limits,
) -> Result<Panel> {
    let pair = |list: &[Enclosure]| [list[0].to_f64(), list[1].to_f64()];
    let conjugates = |k: usize| field.embeddings(&class.translations()[k], 20, limits);
    let basis = [pair(&conjugates(0)?), pair(&conjugates(1)?)];
    let place = |[s, t]: Xy| [0, 1].map(|k| s * basis[0][k] + t * basis[1][k]);
    let reach = 0.9 * (0..2).map(|k| basis[0][k].abs() + basis[1][k].abs()).fold(0.0, f64::max);
    let [x, y] = ["x₁", "x₂"].map(|name| Axis::linear(name, [-reach, reach]));
    let mut panel = Panel::new("The cell of the translations", x, y, SIDE);
    let cell = |[s, t]: Xy| {
        [[-0.5, -0.5], [0.5, -0.5], [0.5, 0.5], [-0.5, 0.5]].map(|[p, q]| place([s + p, t + q]))
    };
    // A long thin cell has many neighbours in view, of which the nearest are drawn.
    let [first, second] = basis.map(|b| (1.5 * reach / b[0].hypot(b[1]) + 1.0).min(12.0) as i32);
    let steps =
        (-first..=first).flat_map(|s| (-second..=second).map(move |t| [s, t].map(f64::from)));
    steps.clone().for_each(|step| panel.polygon(cell(step), IMAGE));
    panel.polygon(cell([0.0; 2]), CELL);
    let [p, q] = pair(placement.translation_coordinates());
    for [s, t] in steps {
        panel.mark(place([s, t]), Mark::Dot(INK, 2.0));
        panel.mark(place([s + p, t + q]), Mark::Circle(FAINT));
    }
    panel.mark(place([p, q]), Mark::Star);
    panel.explain(Mark::Patch(CELL), "the cell, in which X₁ and X₂ are in [−½, ½)");
    panel.explain(Mark::Dot(INK, 2.0), "a translation that fixes the cusp");
    panel.explain(Mark::Circle(FAINT), "an image of the point in another cell");
    Ok(panel)
}
