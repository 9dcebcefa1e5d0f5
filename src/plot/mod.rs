//! Pictures of results, as SVG. They are drawn in floating point, and prove nothing.

mod ball;
mod cells;
mod floor;
mod half_plane;
mod lattice;
mod roots;
mod search;
mod svg;

use rug::{Float, Integer, Rational};

use crate::arith::interval::Interval;
use crate::certificate::minimum::Measure;
use crate::curve::covariant::CurveCovariantReduction;
use crate::curve::minimum::CurveReduction;
use crate::error::{Error, Result};
use crate::form::Form;
use crate::form::covariant::coefficients::ExactForm;
use crate::form::covariant::reduction::reduce_stable;
use crate::form::covariant::{CovariantReduction, Covariants, PointEnclosure};
use crate::form::minimum::{Minimisers, Reduction};
use crate::form::{quadratic, radical};
use crate::hyperbolic;
use crate::hyperbolic::OrbitPoint;
use crate::limits::Limits;
use crate::map;
use crate::matrix::RowReduction;
use crate::model;
use crate::report::Value;
use crate::ring::facts::RingFacts;
use crate::ring::{Group, Matrix, Ring};
use crate::syntax::print::typeset;
pub(crate) use cells::hilbert;
pub(crate) use svg::Figure;
use svg::{Panel, Xy, figure, shortened};

/// The boxes of the search, with the minimum marked.
pub(crate) fn minimum(result: &Reduction) -> Result<Figure> {
    let panel = search_panel(&result.orbit, result.form())?;
    Ok(figure(&typeset(result.input()), &reduces_to(result.form()), &[panel]))
}

pub(crate) fn curve_minimum(result: &CurveReduction) -> Result<Figure> {
    let panel = search_panel(&result.orbit, result.curve().form())?;
    Ok(figure(
        &typeset(result.change().input().equation()),
        &reduces_to(result.curve().equation()),
        &[panel],
    ))
}

/// Refuses a base whose search has no picture.
pub(crate) fn admit_search(base: &model::Base) -> Result<()> {
    base.require_ring("there is no search to draw for --plot").map(drop)
}

/// The search in the orbit of the best model of a curve or a form.
pub(crate) fn model(result: &model::Reduction) -> Result<Figure> {
    let (ring, cover, onward) = result.search().ok_or_else(no_cover)?;
    let panel = search::panel(
        ring,
        cover,
        &[onward],
        &format!("size {}", shortened(&result.size().to_string(), 24)),
    );
    Ok(figure(&typeset(result.input().value()), &reduces_to(result.model().value()), &[panel]))
}

/// The search in the orbit of the best model of a map.
pub(crate) fn map(result: &map::Reduction) -> Result<Figure> {
    let orbit = &result.orbits[0];
    let what = format!("height {}", shortened(&result.map().height().to_string(), 24));
    let cover = orbit.cover.as_ref().ok_or_else(no_cover)?;
    let panel = search::panel(Ring::INTEGERS, cover, &orbit.moves[1..], &what);
    Ok(figure(&typeset(result.input().phrase()), &reduces_to(result.map().phrase()), &[panel]))
}

/// The roots of the result, and the covariant's way into the fundamental domain.
pub(crate) fn covariant_reduction(result: &CovariantReduction, limits: &Limits) -> Result<Figure> {
    let panels = covariant_panels(result.form(), result.matrix(), result.z(), limits)?;
    Ok(figure(&typeset(result.input()), &reduces_to(result.form()), &panels))
}

pub(crate) fn curve_covariant(result: &CurveCovariantReduction, limits: &Limits) -> Result<Figure> {
    let panels =
        covariant_panels(result.curve().form(), result.change().matrix(), result.z(), limits)?;
    Ok(figure(
        &typeset(result.change().input().equation()),
        &reduces_to(result.curve().equation()),
        &panels,
    ))
}

pub(crate) fn model_covariant(
    result: &model::CovariantReduction,
    limits: &Limits,
) -> Result<Figure> {
    let model::OfForm::OverRing(reduced) = &result.of_form else {
        return Err(Error::input("over a totally real field there is nothing to draw for --plot"));
    };
    let panels = covariant_panels(reduced.form(), reduced.matrix(), reduced.z(), limits)?;
    Ok(figure(&typeset(result.input().value()), &reduces_to(result.model().value()), &panels))
}

/// As [`minimum`] or [`covariant_reduction`].
pub(crate) fn radical_reduction(result: &radical::Reduction, limits: &Limits) -> Result<Figure> {
    let (form, [_, text]) = (result.form(), result.form().printed());
    let panels = match result.z() {
        Some(z) => covariant_panels(form, result.matrix(), z, limits)?.into(),
        None => {
            let (boxes, matrix) = result.boxes().ok_or_else(no_cover)?;
            let what = format!("size {}", rounded(&form.size(6).upper()));
            vec![search::panel(form.ring(), boxes, &[matrix], &what)]
        }
    };
    Ok(figure(&heading(result.input()), &reduces_to(text), &panels))
}

/// The points of the orbit, if they are listed. Otherwise the roots of the form itself, and the way that
/// its covariant would take.
pub(crate) fn covariants<F: ExactForm>(result: &Covariants<F>, limits: &Limits) -> Result<Figure> {
    let form = result.input();
    // The digits that were asked for may be too few to place the point.
    let z = coordinates(Covariants::new(form, 6, limits)?.z());
    let heading = heading(form);
    if let Some(orbit) = result.orbit() {
        let size =
            |point: &&OrbitPoint| form.moved(point.substitution()).enclose_measures(128)[0].upper();
        let sizes =
            orbit.points().iter().take(ball::MOST_POINTS).map(|point| (size(&point), point));
        let least =
            sizes.min_by(|x, y| x.0.total_cmp(&y.0)).map(|(_, point)| ball::coordinates(point));
        let highlights =
            [(Some(z.map(|x| x.to_f64())), "z(F)"), (least, "the least size among these points")];
        return Ok(ball::picture(&heading, form.ring(), orbit, highlights));
    }
    let (_, path) = reduce_stable(form, Group::Special, form.check_stability(limits)?, limits)?;
    let roots = roots::panel("The roots", form, &z, limits)?;
    let domain = domain(form.ring(), &path.matrix, &coordinates(&path.verdict.z));
    Ok(figure(&heading, &format!("z(F) ≈ {}", point_text(&z)), &[roots, domain]))
}

fn heading(form: &impl ExactForm) -> String {
    let [_, text] = form.printed();
    typeset(text)
}

/// The way of a definite form's root into the fundamental domain.
pub(crate) fn quadratic(result: &quadratic::Reduction) -> Result<Figure> {
    let [a, b, c] = [0, 1, 2].map(|k| &result.form().numerators()[k].a);
    let magnitude = a.clone() * c * 4u8 - b.clone().square();
    if !magnitude.is_positive() {
        return Err(Error::input("only a definite quadratic form has a point to draw for --plot"));
    }
    let u =
        (Float::with_val(64, magnitude).sqrt() / a / 2u8).abs().to_rational().unwrap_or_default();
    let z = [-Rational::from((b, a)) / 2u8, Rational::new(), u];
    let panel = domain(Ring::INTEGERS, result.matrix(), &z);
    let input = result.form().moved(&result.matrix().adjugate());
    Ok(figure(&typeset(input), &reduces_to(result.form()), &[panel]))
}

pub(crate) fn point(result: &hyperbolic::Reduction) -> Result<Figure> {
    let [input, z] = [result.input(), result.point()].map(|x| x.enclosures(20).map(|x| x.upper()));
    let ring = result.point().ring();
    let heading = format!("{} over {}", point_text(&input), typeset(Value::Ring(ring)));
    if let Some(orbit) = result.orbit() {
        let [input, z] = [input, z].map(|point| Some(point.map(|x| x.to_f64())));
        return Ok(ball::picture(
            &heading,
            ring,
            orbit,
            [(input, "the input"), (z, "the reduced point")],
        ));
    }
    Ok(figure(&heading, &reduces_to(point_text(&z)), &[domain(ring, result.substitution(), &z)]))
}

/// The zone of non-reducibility, with the row's point.
pub(crate) fn row(result: &RowReduction) -> Result<Figure> {
    let ring = result.ring();
    let row = Value::list(result.row().iter().map(|x| Value::element(ring, x)));
    let caption = match result.reduction_elements().len() {
        _ if result.centre().is_none() => "has b = 0, so it has no point".to_owned(),
        0 => "is not reducible".to_owned(),
        1 => "has 1 reduction element".to_owned(),
        count => format!("has {count} reduction elements"),
    };
    let heading = format!("The row {} over {}", typeset(row), typeset(Value::Ring(ring)));
    Ok(figure(&heading, &caption, &[lattice::zone(ring, Some(result))]))
}

/// The fundamental domain, and for an order its zone of non-reducibility.
pub(crate) fn ring(facts: &RingFacts) -> Result<Figure> {
    let ring = facts.ring();
    let Some(discriminant) = ring.discriminant() else {
        return Ok(figure("Z", "", &[half_plane::domain()]));
    };
    let caption = format!(
        "discriminant {}, class number {}; the zone takes {:.1}% of the plane",
        typeset(Integer::from(discriminant)),
        facts.class_number(),
        100.0 * facts.zone_area().to_f64().max(0.0)
    );
    Ok(figure(
        &typeset(Value::Ring(ring)),
        &caption,
        &[lattice::floor(ring, None), lattice::zone(ring, None)],
    ))
}

fn no_cover() -> Error {
    Error::limit("the search reached --max-effort, so it has no boxes to draw for --plot")
}

fn search_panel(orbit: &Minimisers, least: &Form) -> Result<Panel> {
    let (ring, back) = (least.ring(), orbit.to_start.adjugate());
    let minimisers: Vec<Matrix> =
        orbit.matrices.iter().map(|matrix| back.mul(matrix, ring)).collect();
    let (name, value) = match orbit.by {
        Measure::Height if !ring.is_integers() => ("height²", least.height_squared()),
        Measure::Height => {
            let (p, q) = least.height_squared().into_numer_denom();
            ("height", Rational::from((p.sqrt(), q.sqrt())))
        }
        by => (by.name(), least.cost(by)),
    };
    let what = format!("{name} {}", shortened(&value.to_string(), 24));
    Ok(search::panel(ring, orbit.cover.as_ref().ok_or_else(no_cover)?, &minimisers, &what))
}

fn covariant_panels(
    form: &impl ExactForm,
    matrix: &Matrix,
    z: &PointEnclosure,
    limits: &Limits,
) -> Result<[Panel; 2]> {
    let z = coordinates(z);
    Ok([
        roots::panel("The roots of the result", form, &z, limits)?,
        domain(form.ring(), matrix, &z),
    ])
}

/// The domain with the point z in it, which came from γ·z.
fn domain(ring: Ring, matrix: &Matrix, z: &[Rational; 3]) -> Panel {
    match ring.is_integers() {
        true => half_plane::with_path(matrix, z),
        false => lattice::floor(ring, Some([z[0].to_f64(), z[1].to_f64()])),
    }
}

fn coordinates(z: &PointEnclosure) -> [Rational; 3] {
    [&z.re, &z.im, &z.u].map(|x| (x.lower() + x.upper()) / 2u8)
}

/// The complex number a + b·w.
fn complex(ring: Ring, [a, b]: &[Rational; 2]) -> Xy {
    let re = b.clone() * ring.trace() / 2u8 + a;
    [re.to_f64(), b.to_f64() * (ring.magnitude() as f64).sqrt() / 2.0]
}

/// log₂ x, for an x of any size.
fn logarithm(x: &Rational) -> f64 {
    Float::with_val(53, x).log2().to_f64()
}

/// From pale at 0 to dark at 1.
fn blue(depth: f64) -> String {
    let mix = |pale: f64, dark: f64| (pale + depth.clamp(0.0, 1.0) * (dark - pale)) as u8;
    format!("#{:02x}{:02x}{:02x}", mix(211.0, 74.0), mix(229.0, 140.0), mix(246.0, 204.0))
}

/// About five significant digits, of a number of any size.
fn rounded(x: &Rational) -> String {
    match x.to_f64() {
        _ if x.is_zero() => "0".to_owned(),
        near if (1e-3..1e6).contains(&near.abs()) => {
            let places = (4.0 - near.abs().log10().floor()).max(1.0) as usize;
            format!("{near:.places$}").trim_end_matches('0').trim_end_matches('.').to_owned()
        }
        _ => format!("{:.5e}", Float::with_val(53, x)),
    }
}

fn point_text([re, im, u]: &[Rational; 3]) -> String {
    let imaginary = if im.is_zero() { String::new() } else { format!(" + {}i", rounded(im)) };
    typeset(format!("{}{imaginary} + {}j", rounded(re), rounded(u)).replace("+ -", "- "))
}

fn reduces_to<'a>(result: impl Into<Value<'a>>) -> String {
    format!("reduces to {}", typeset(result))
}
