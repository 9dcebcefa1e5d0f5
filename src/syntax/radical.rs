//! Binary forms with square roots in their coefficients.

use std::str::FromStr;

use super::expression::{Numbers, RadicalBasis, imaginary_discriminant, read};
use super::form::coefficients;
use crate::error::{Error, Result};
use crate::form::radical::RadicalForm;
use crate::limits::Limits;
use crate::ring::Ring;

/// As [`parse_form`](super::parse_form), but the coefficients may be made of decimals, `i` and square
/// roots of rationals in any ring. Decimals are exact.
///
/// With no `ring`, the first `i` or `sqrt(d)` with d < 0 implies the maximal order of its field.
/// Without one, the ring is Z.
///
/// ```
/// use sl2red::{Limits, Ring, syntax::parse_radical_form};
///
/// let form = parse_radical_form("x^3/(1+sqrt(2)) + 0.5*i*y^3", None, None, &Limits::default())?;
/// assert_eq!(form.ring(), Ring::order(-4)?);
/// assert_eq!(form.to_string(), "(-1 + sqrt(2))*x^3 + 1/2*i*y^3");
/// # Ok::<(), sl2red::Error>(())
/// ```
///
/// # Errors
/// If the text is not such a form, or is beyond the limits.
pub fn parse_radical_form(
    text: &str,
    ring: Option<Ring>,
    degree: Option<usize>,
    limits: &Limits,
) -> Result<RadicalForm> {
    read(text, limits, |expression| {
        let ring = match expression.ring(ring)? {
            Some(ring) => ring,
            None => imaginary_discriminant(&expression.root, limits)?
                .map_or(Ok(Ring::INTEGERS), Ring::order)?,
        };
        let basis = RadicalBasis::new(ring);
        let list = coefficients(
            expression,
            &Numbers::radicals(&basis).within(expression),
            degree,
            limits,
        )?;
        RadicalForm::of(basis.field, list.into_iter().map(|x| basis.number(x)).collect())
    })
}

impl FromStr for RadicalForm {
    type Err = Error;

    fn from_str(text: &str) -> Result<RadicalForm> {
        parse_radical_form(text, None, None, &Limits::default())
    }
}
