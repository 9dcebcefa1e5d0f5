//! The roots of a form in the complex plane, with its covariant.

use rug::{Float, Rational};

use super::svg::{BLUE, FAINT, Mark, ORANGE, Panel, Style, Xy};
use crate::arith::interval::{Approximate, Interval, Mpfr, rungs};
use crate::error::{Error, Result};
use crate::form::covariant::coefficients::ExactForm;
use crate::form::covariant::stable::StableForm;
use crate::limits::Limits;

/// Roots farther than this many times u from t are only counted.
const REACH: f64 = 40.0;

/// `z` is the form's covariant t + uj, as Re t, Im t and u.
pub(super) fn panel(
    title: &str,
    form: &impl ExactForm,
    z: &[Rational; 3],
    limits: &Limits,
) -> Result<Panel> {
    // Where the numbers would be awkward, t becomes the origin and u the unit.
    let [re, im, u] = z.each_ref().map(Rational::to_f64);
    let is_plain = (1e-3..1e4).contains(&u) && re.abs().max(im.abs()) < 1e3 * u;
    let (centre, radius) = if is_plain { ([re, im], u) } else { ([0.0; 2], 1.0) };
    let detail = z.iter().map(|x| x.numer().significant_bits()).max().unwrap_or(0);
    let mut stable = StableForm::new(form.clone(), form.check_stability(limits)?);
    let isolated = rungs(64 + detail, limits).find_map(|bits| stable.isolate::<Mpfr>(bits));
    let isolated =
        isolated.ok_or_else(|| Error::limit("the roots cannot be drawn within --max-precision"))?;
    let place = |x: &Mpfr, k: usize| {
        let offset: Float = (x.middle().to_float() - &z[k]) / &z[2];
        centre[k] + radius * offset.to_f64()
    };
    let roots: Vec<(Xy, usize)> = (isolated.roots.finite.iter())
        .map(|(root, multiplicity)| ([place(&root.re, 0), place(&root.im, 1)], *multiplicity))
        .collect();

    let distances = roots.iter().flat_map(|(root, _)| [0, 1].map(|k| (root[k] - centre[k]).abs()));
    let half_side = 1.2 * distances.filter(|&x| x < REACH * radius).fold(radius, f64::max);
    let mut panel =
        Panel::plane(title, if is_plain { "x" } else { "(x − t)/u" }, centre, half_side);
    if form.ring().is_integers() {
        panel.line(panel.x.range.map(|x| [x, 0.0]), FAINT, 0.6);
    }
    panel.disc(centre, radius, Style("none", ORANGE, 1.0));
    panel.mark(centre, Mark::Cross(ORANGE));
    let mut unseen = 0;
    for &(root, multiplicity) in &roots {
        panel.mark(root, Mark::Dot(BLUE, 4.0));
        if !panel.shows(root) {
            unseen += multiplicity;
        } else if multiplicity > 1 {
            panel.note(root, &format!("×{multiplicity}"));
        }
    }
    let mut meaning = "a root of F(x, 1)".to_owned();
    for (count, place) in [(unseen, "out of view"), (isolated.roots.at_infinity, "at infinity")] {
        meaning.extend((count > 0).then(|| format!("; {count} more {place}")));
    }
    panel.explain(Mark::Dot(BLUE, 4.0), meaning);
    panel.explain(Mark::Cross(ORANGE), "t, and the circle of radius u, for z(F) = t + uj");
    Ok(panel)
}
