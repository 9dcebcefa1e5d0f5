//! Values as another program printed them, with the place of the last digit.

use rug::Rational;

use super::expression::{Expander, Kind, Node, Numbers, read};
use crate::error::Result;
use crate::limits::Limits;

/// A printed decimal.
#[derive(Clone, Debug, PartialEq, Eq)]
pub(crate) struct Decimal {
    pub value: Rational,
    /// The value of a 1 in its last place: 1/1000 for 0.250, and 100 for 1.2E3.
    pub unit: Rational,
}

/// A printed `re + im*I + u*j`. A part that was not printed is `None`.
#[derive(Clone, Debug, Default, PartialEq, Eq)]
pub(crate) struct PrintedPoint {
    pub re: Option<Decimal>,
    /// The coefficient of `i` or `I`. For a point of the upper half-plane, that is its height.
    pub im: Option<Decimal>,
    /// The coefficient of `j`.
    pub u: Option<Decimal>,
}

/// Reads one real decimal, such as `-0.17501`, `1.2E-5` or `1.2 E-5`.
pub(crate) fn parse_decimal(text: &str, limits: &Limits) -> Result<Decimal> {
    match parse_printed_point(text, limits)? {
        PrintedPoint { re: Some(decimal), im: None, u: None } => Ok(decimal),
        _ => Err(crate::error::Error::input("expected a real number")),
    }
}

/// Reads an exact rational number, such as `14.3415` or `5/4`.
pub(crate) fn parse_rational(text: &str, limits: &Limits) -> Result<Rational> {
    read(text, limits, |expression| {
        expression.require_rational()?;
        Expander::constants(&Numbers::rational(), limits).rational(&expression.root)
    })
}

/// Reads a sum of at most one decimal, one decimal times `i` and one decimal times `j`.
pub(crate) fn parse_printed_point(text: &str, limits: &Limits) -> Result<PrintedPoint> {
    read(text, limits, |expression| {
        expression.ring(None)?;
        let mut point = PrintedPoint::default();
        gather(&expression.root, false, &mut point).map(|()| point)
    })
}

fn gather(node: &Node, minus: bool, point: &mut PrintedPoint) -> Result<()> {
    let expected = || node.error("expected a decimal, or a decimal times i or j");
    let (number, symbol) = match &node.kind {
        Kind::Sum(terms) => {
            return terms.iter().try_for_each(|(sign, x)| gather(x, minus != *sign, point));
        }
        Kind::Number(_) => (Some(node), None),
        Kind::Name(_) => (None, Some(node)),
        Kind::Product(factors) => match &factors[..] {
            [(false, x), (false, y)] if matches!(x.kind, Kind::Name(_)) => (Some(y), Some(x)),
            [(false, x), (false, y)] => (Some(x), Some(y)),
            _ => return Err(expected()),
        },
        _ => return Err(expected()),
    };
    let (value, unit) = match number.map(|number| &number.kind) {
        Some(Kind::Number(literal)) => (literal.value(), literal.unit()),
        None => (1.into(), 1.into()),
        Some(_) => return Err(expected()),
    };
    let part = match symbol {
        None => &mut point.re,
        Some(symbol) if symbol.is_name(&["i", "I"]) => &mut point.im,
        Some(symbol) if symbol.is_name(&["j"]) => &mut point.u,
        Some(_) => return Err(expected()),
    };
    match part.replace(Decimal { value: if minus { -value } else { value }, unit }) {
        Some(_) => Err(node.error("this part of the value is given twice")),
        None => Ok(()),
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    fn decimal(value: &str, unit: &str) -> Option<Decimal> {
        Some(Decimal { value: value.parse().unwrap(), unit: unit.parse().unwrap() })
    }

    #[test]
    fn the_last_place_is_kept() {
        let limits = Limits::default();
        for (text, value, unit) in [
            ("-0.250", "-1/4", "1/1000"),
            ("1.2E3", "1200", "100"),
            ("1.2 E-5", "3/250000", "1/1000000"),
            ("0.E-3", "0", "1/1000"),
            ("theta = 3.14...", "157/50", "1/100"),
        ] {
            assert_eq!(parse_decimal(text, &limits).ok(), decimal(value, unit), "{text}");
        }
        let point = parse_printed_point("(0.5 - 2.0 E-1*I) + 3.25j", &limits).unwrap();
        let parts = [decimal("1/2", "1/10"), decimal("-1/5", "1/100"), decimal("13/4", "1/100")];
        assert_eq!([point.re, point.im, point.u], parts);
        for text in ["1/3", "0.1 + 0.2", "0.5*x", "2^3"] {
            assert!(parse_printed_point(text, &limits).is_err(), "{text}");
        }
    }
}
