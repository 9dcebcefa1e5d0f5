//! Values as another program printed them, with the place of the last digit.

use rug::Rational;

use super::expression::{Kind, Node, read};
use crate::{Limits, Result};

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
        _ => Err(crate::Error::input("expected a real number")),
    }
}

/// Reads a sum of at most one decimal, one decimal times `i` and one decimal times `j`.
pub(crate) fn parse_printed_point(text: &str, limits: &Limits) -> Result<PrintedPoint> {
    read(text, limits, |expression| {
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
