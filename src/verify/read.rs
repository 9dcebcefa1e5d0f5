//! From the text of a certificate to numbers.

use std::str::FromStr;

use malachite_base::num::arithmetic::traits::Pow;
use malachite_base::num::logic::traits::SignificantBits;
use malachite_nz::integer::Integer;
use malachite_q::Rational;
use serde::de::DeserializeOwned;

use super::algebra::rings::content;
use super::{Audit, Checked, Rejection, budget, ensure, invalid};

use crate::certificate::{Bounds, Certificate, distinct};

/// The claim and the evidence, each with exactly the fields of its type.
pub(crate) fn parts<C: DeserializeOwned, E: DeserializeOwned>(
    certificate: &Certificate,
) -> Checked<(C, E)> {
    let malformed = |part: &str, why: serde_json::Error| {
        invalid(format!("the {part} is malformed: {:.200}", why.to_string()))
    };
    Ok((
        distinct::read(certificate.claim.get()).map_err(|why| malformed("claim", why))?,
        serde_json::from_str(certificate.evidence.get())
            .map_err(|why| malformed("evidence", why))?,
    ))
}

/// The start of a text that may be very long, for a message.
pub(crate) fn excerpt(text: &str) -> String {
    match text.char_indices().nth(60) {
        Some((end, _)) => format!("{}...", &text[..end]),
        None => text.to_owned(),
    }
}

/// An integer in decimal. Each has one spelling, so a verdict may quote a number that has been read.
pub(crate) fn integer(text: &str) -> Checked<Integer> {
    ensure!(is_plain(text) && text != "-0", "{:?} is not an integer", excerpt(text));
    digits(text)
}

/// Whether the text is digits with no leading zero, after a minus sign or none.
fn is_plain(text: &str) -> bool {
    let digits = text.strip_prefix('-').unwrap_or(text);
    is_digits(digits) && (digits == "0" || !digits.starts_with('0'))
}

fn is_digits(text: &str) -> bool {
    !text.is_empty() && text.bytes().all(|byte| byte.is_ascii_digit())
}

fn digits(text: &str) -> Checked<Integer> {
    budget::charge(2, 4 * text.len() as u64)?;
    let number = text.parse::<i64>().map(Integer::from).or_else(|_| Integer::from_str(text));
    number.map_err(|()| invalid("a number is malformed"))
}

/// A list of integers, no longer than the coefficients of a product of two polynomials.
pub(crate) fn integers(list: &[String], audit: &Audit) -> Checked<Vec<Integer>> {
    degree_within_limit(list.len() / 2, audit)?;
    list.iter().map(|text| integer(text)).collect()
}

pub(crate) fn degree_within_limit(degree: usize, audit: &Audit) -> Checked {
    let limit = audit.limits.degree;
    if degree > limit {
        return Err(Rejection::Limit(format!(
            "a degree is above the limit of {limit} (--max-degree)"
        )));
    }
    Ok(())
}

/// A rational number: `p`, or `p/q` in lowest terms with q > 1.
pub(crate) fn rational(text: &str) -> Checked<Rational> {
    let Some((p, q)) = text.split_once('/') else { return Ok(integer(text)?.into()) };
    let (p, q) = (integer(p)?, integer(q)?);
    ensure!(q > 1 && content([&p, &q]) == 1, "{:?} is not in lowest terms", excerpt(text));
    Ok(Rational::from_integers(p, q))
}

/// A printed decimal and the worth of its last place, which is a power of ten that divides it.
pub(crate) fn printed([value, unit]: &[String; 2]) -> Checked<[Rational; 2]> {
    let zeros = unit.strip_prefix("1/").unwrap_or(unit).strip_prefix('1');
    let [value, unit] = [rational(value)?, rational(unit)?];
    ensure!(
        zeros.is_some_and(|zeros| zeros.bytes().all(|byte| byte == b'0'))
            && *(&value / &unit).denominator_ref() == 1u32,
        "a printed value is not a decimal with the stated last place"
    );
    Ok([value, unit])
}

/// The exact value of a decimal such as `-12.5` or `1.25e-30`.
pub(crate) fn decimal(text: &str) -> Checked<Rational> {
    let (mantissa, exponent) = text.split_once(['e', 'E']).unwrap_or((text, "0"));
    let (whole, fraction) = mantissa.split_once('.').unwrap_or((mantissa, "0"));
    let exponent = exponent.parse::<i32>().ok().filter(|_| is_plain(whole) && is_digits(fraction));
    let malformed = || invalid(format!("{:?} is not a decimal", excerpt(text)));
    let exponent = i64::from(exponent.ok_or_else(malformed)?) - fraction.len() as i64;
    let digits = digits(&format!("{whole}{fraction}"))?;
    budget::charge(20, 4 * (exponent.unsigned_abs() + text.len() as u64))?;
    Ok(Rational::from(digits) * Rational::from(10).pow(exponent))
}

/// The ends of an enclosure, in increasing order.
pub(crate) fn bounds([low, high]: &Bounds) -> Checked<(Rational, Rational)> {
    let (low, high) = (decimal(low)?, decimal(high)?);
    ensure!(low <= high, "the ends of an enclosure are in the wrong order");
    Ok((low, high))
}

/// The bits of the longest of some integers.
pub(crate) fn longest<'a>(list: impl IntoIterator<Item = &'a Integer>) -> u64 {
    list.into_iter().map(|x| x.significant_bits()).max().unwrap_or(0)
}
