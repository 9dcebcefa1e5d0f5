//! From the text of a certificate to numbers.

use std::str::FromStr;

use malachite_base::num::arithmetic::traits::Pow;
use malachite_base::num::logic::traits::SignificantBits;
use malachite_nz::integer::Integer;
use malachite_q::Rational;
use serde::de::DeserializeOwned;

use super::{Audit, Checked, Rejection, budget, ensure, invalid};
use crate::certificate::distinct::DistinctKeys;
use crate::certificate::{Bounds, Certificate};

/// The claim and the evidence, each with exactly the fields of its type.
pub(crate) fn parts<C: DeserializeOwned, E: DeserializeOwned>(
    certificate: &Certificate,
) -> Checked<(C, E)> {
    let malformed = |part: &str, why: serde_json::Error| {
        invalid(format!("the {part} is malformed: {:.200}", why.to_string()))
    };
    let claim = certificate.claim.get();
    ensure!(claim.starts_with('{'), "the claim is not an object");
    serde_json::from_str::<DistinctKeys>(claim).map_err(|why| malformed("claim", why))?;
    Ok((
        serde_json::from_str(claim).map_err(|why| malformed("claim", why))?,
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

/// An integer written in decimal.
pub(crate) fn integer(text: &str) -> Checked<Integer> {
    let digits = text.strip_prefix('-').unwrap_or(text);
    let malformed = || invalid(format!("{:?} is not an integer", excerpt(text)));
    if digits.is_empty() || !digits.bytes().all(|byte| byte.is_ascii_digit()) {
        return Err(malformed());
    }
    budget::charge(2, 4 * digits.len() as u64)?;
    match text.parse::<i64>() {
        Ok(small) => Ok(small.into()),
        Err(_) => Integer::from_str(text).map_err(|_| malformed()),
    }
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

/// A rational number written `p` or `p/q`.
pub(crate) fn rational(text: &str) -> Checked<Rational> {
    let Some((p, q)) = text.split_once('/') else { return Ok(integer(text)?.into()) };
    let (p, q) = (integer(p)?, integer(q)?);
    ensure!(q > 0, "the denominator of {:?} is not positive", excerpt(text));
    Ok(Rational::from_integers(p, q))
}

/// The exact value of a decimal such as `-12.5` or `1.25e-30`.
pub(crate) fn decimal(text: &str) -> Checked<Rational> {
    let malformed = || invalid(format!("{:?} is not a decimal", excerpt(text)));
    let (mantissa, exponent) = text.split_once(['e', 'E']).unwrap_or((text, "0"));
    let (whole, fraction) = mantissa.split_once('.').unwrap_or((mantissa, ""));
    if whole.is_empty() {
        return Err(malformed());
    }
    let exponent =
        i64::from(exponent.parse::<i32>().map_err(|_| malformed())?) - fraction.len() as i64;
    let digits = integer(&format!("{whole}{fraction}"))?;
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
