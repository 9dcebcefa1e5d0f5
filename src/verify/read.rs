//! From the text of a certificate to numbers.

use std::fmt::Display;
use std::str::FromStr;

use malachite_base::num::arithmetic::traits::Pow;
use malachite_base::num::conversion::string::options::ToSciOptions;
use malachite_base::num::conversion::traits::ToSci;
use malachite_base::num::logic::traits::SignificantBits;
use malachite_base::rounding_modes::RoundingMode::Ceiling;
use malachite_nz::integer::Integer;
use malachite_q::Rational;
use serde::de::DeserializeOwned;
use serde_json::value::RawValue;

use super::algebra::rings::content;
use super::{Audit, Checked, Rejection, budget, ensure, invalid};

use crate::certificate::minimum::Measure;
use crate::certificate::{Bounds, Certificate, distinct, fields};

/// The claim and the evidence, each with exactly the fields of its type and its kind.
pub(crate) fn parts<C: DeserializeOwned, E: DeserializeOwned>(
    certificate: &Certificate,
) -> Checked<(C, E)> {
    Ok((claim(certificate)?, evidence(certificate)?))
}

pub(crate) fn claim<C: DeserializeOwned>(certificate: &Certificate) -> Checked<C> {
    let (claim, mut stated) =
        distinct::read_object(certificate.claim.get()).map_err(|why| malformed("claim", why))?;
    if let Some(fields) = fields::of(&certificate.kind) {
        for field in fields {
            let is_there = stated.remove(field.trim_end_matches('?'));
            ensure!(
                is_there || field.ends_with('?'),
                "the claim is malformed: missing field `{field}`"
            );
        }
        let unknown = stated.pop_first().map(|field| excerpt(&field));
        ensure!(
            unknown.is_none(),
            "the claim is malformed: unknown field `{}`",
            unknown.unwrap_or_default()
        );
    }
    Ok(claim)
}

pub(crate) fn evidence<E: DeserializeOwned>(certificate: &Certificate) -> Checked<E> {
    serde_json::from_str(certificate.evidence.get()).map_err(|why| malformed("evidence", why))
}

/// A part of a claim that was left as JSON.
pub(crate) fn json<T: DeserializeOwned>(json: &RawValue, part: &str) -> Checked<T> {
    distinct::read(json.get()).map_err(|why| malformed(part, why))
}

fn malformed(part: &str, why: serde_json::Error) -> Rejection {
    invalid(format!("the {part} is malformed: {:.200}", why.to_string()))
}

pub(crate) fn required<T>(field: &Option<T>) -> Checked<&T> {
    field.as_ref().ok_or_else(|| invalid("a field of the certificate is missing"))
}

pub(crate) fn measure(name: &str) -> Checked<Measure> {
    Measure::ALL
        .into_iter()
        .find(|by| by.name() == name)
        .ok_or_else(|| invalid("the measure is unknown"))
}

pub(crate) fn size_or_height(name: &str) -> Checked<Measure> {
    let by = [Measure::Size, Measure::Height].into_iter().find(|by| by.name() == name);
    by.ok_or_else(|| invalid("the reduction is not by size or height"))
}

/// The value as another type, if it is one.
#[expect(clippy::disallowed_methods, reason = "a conversion meets no limit")]
pub(crate) fn fitting<T: TryFrom<S>, S>(value: S) -> Option<T> {
    T::try_from(value).ok()
}

/// The number that a text spells, if it is one of this type.
#[expect(clippy::disallowed_methods, reason = "a conversion meets no limit")]
pub(crate) fn parsed<T: FromStr>(text: &str) -> Option<T> {
    text.parse().ok()
}

/// An exact number that has been read, for a verdict. Each integer in it that is very long is given by
/// its two ends and its length, so that no denominator or order of magnitude is lost.
pub(crate) fn abridged(number: impl Display) -> String {
    let text = number.to_string();
    let part = |part: &str| match part.bytes().take_while(u8::is_ascii_digit).count() {
        ..=60 => part.to_owned(),
        n => format!("({}...{}, {n} digits){}", &part[..20], &part[n - 20..n], &part[n..]),
    };
    text.split_inclusive(|c: char| !c.is_ascii_digit()).map(part).collect()
}

/// A tolerance for a verdict, rounded up to six digits.
pub(crate) fn rounded_up(tolerance: &Rational) -> String {
    let mut options = ToSciOptions::default();
    options.set_precision(6);
    options.set_rounding_mode(Ceiling);
    tolerance.to_sci_with_options(options).to_string()
}

/// The start of a text that is refused, which may be very long. It is not for a number in a verdict.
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
    let number = parsed::<i64>(text).map(Integer::from).or_else(|| parsed(text));
    number.ok_or_else(|| invalid("a number is malformed"))
}

/// A list of integers, no longer than the coefficients of a product of two polynomials.
pub(crate) fn integers(list: &[String], audit: &Audit) -> Checked<Vec<Integer>> {
    degree_within_limit(list.len() / 2, audit)?;
    list.iter().map(|text| integer(text)).collect()
}

pub(crate) fn degree_within_limit(degree: usize, audit: &Audit) -> Checked {
    let limit = audit.limits.degree;
    if degree > limit {
        return Err(budget::limit(format!(
            "a degree is above the limit of {limit} (Limits::degree)"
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
    let exponent = parsed::<i32>(exponent).filter(|_| is_plain(whole) && is_digits(fraction));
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
