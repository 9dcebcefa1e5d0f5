//! Whether printed values of z and θ are right to their last digit.

use std::sync::Arc;

use rug::{Integer, Rational};

use super::judgement::Finding;
use crate::arith::interval::Enclosure;
use crate::certificate::check::Part;
use crate::error::Result;
use crate::form::Form;
use crate::form::covariant::{Covariants, covariants};
use crate::limits::Limits;
use crate::syntax::decimal::{Decimal, PrintedPoint};

/// An enclosure may straddle the edge of what is right. This many doublings of the digits are tried.
const REFINEMENTS: u32 = 4;

/// Printed values of z and of θ.
#[derive(Clone, Debug, Default)]
pub(crate) struct Digits {
    pub z: PrintedPoint,
    pub theta: Option<Decimal>,
}

/// A printed number, its name, and the enclosure that it is to be compared with.
type Printed<'a> = (&'static str, &'a Decimal, fn(&Covariants) -> &Enclosure);

impl Digits {
    /// The numbers that a part is about.
    pub(super) fn of(&self, part: Part) -> Vec<Printed<'_>> {
        let [re, im, u, theta]: [fn(&Covariants) -> &Enclosure; 4] =
            [|x| &x.z().re, |x| &x.z().im, |x| &x.z().u, |x| x.theta()];
        let z = [("re", &self.z.re, re), ("im", &self.z.im, im), ("u", &self.z.u, u)];
        let numbers = if part == Part::Z { &z[..] } else { &[("theta", &self.theta, theta)] };
        numbers.iter().filter_map(|&(name, x, pick)| Some((name, x.as_ref()?, pick))).collect()
    }
}

/// Whether the digits are those of the true value, rounded to nearest or cut off.
fn is_right(Decimal { value, unit }: &Decimal, truth: &Enclosure) -> Option<bool> {
    let reach = |cut_off: bool| if cut_off { unit.clone() } else { Rational::from(unit >> 1) };
    let (low, high) = (value - reach(*value <= 0), value + reach(*value >= 0));
    if low < truth.lower() && truth.upper() < high {
        return Some(true);
    }
    (truth.upper() < low || high < truth.lower()).then_some(false)
}

pub(super) fn judge(
    part: Part,
    printed: &[Printed],
    form: &Form,
    limits: &Limits,
) -> Result<Finding> {
    let length = |x: &Integer| x.significant_bits() as usize / 3;
    let needed = printed
        .iter()
        .map(|(_, number, _)| length(number.value.numer()) + length(number.unit.denom()));
    let digits = needed.max().unwrap_or(0) + 10;
    for refinement in 0..=REFINEMENTS {
        let values = covariants(form, (digits << refinement).min(limits.digits), limits)?;
        let outcome = |(_, number, pick): &Printed| is_right(number, pick(&values));
        if let Some((name, _, pick)) = printed.iter().find(|item| outcome(item) == Some(false)) {
            let [low, high] = pick(&values).bounds();
            return Ok(Finding::new(part, Some(false), format!("{name} lies in [{low}, {high}]"))
                .resting_on(Arc::new(values)));
        }
        if printed.iter().all(|item| outcome(item).is_some()) {
            return Ok(Finding::new(part, Some(true), "right to the last printed digit")
                .resting_on(Arc::new(values)));
        }
    }
    Ok(Finding::new(
        part,
        None,
        "the true value is on the edge of what would print like this, or very near it",
    ))
}
