//! Formulas in the rows of text. Each format sets their signs and brackets in its own way, so no
//! formula is ever spelt out in a [`Value::Text`].

use std::borrow::Cow;

use rug::Integer;

use super::Value;

/// What joins the operands of a [`Value::Formula`].
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) enum Operator {
    /// Terms that are 0 are left out.
    Sum,
    /// Factors that are 1 are left out.
    Product,
    /// Of a base and an exponent.
    Power,
    SquareRoot,
    Equals,
    /// `before -> after`.
    To,
    /// `(x, y)`.
    Tuple,
    /// `(p : q)`, a point of P¹.
    Point,
    /// `[F : G]`, a map of P¹.
    Map,
}

impl Operator {
    pub fn of<'a>(self, operands: impl Into<Vec<Value<'a>>>) -> Value<'a> {
        Value::Formula(self, operands.into())
    }
}

/// The old coordinates of a curve in terms of the new, over any ring:
/// x = `numerator`/`denominator` and y = (`y_scale`·Y + `y_shift`)/`denominator`^`exponent` + `y_offset`.
#[derive(Clone, Debug)]
pub(crate) struct Change<'a> {
    /// This, the denominator and the shift are polynomials in X.
    pub numerator: Value<'a>,
    pub denominator: Value<'a>,
    pub exponent: usize,
    /// A number; 1 if there is none.
    pub y_scale: Option<Value<'a>>,
    pub y_shift: Value<'a>,
    /// A polynomial in x.
    pub y_offset: Value<'a>,
}

impl<'a> Value<'a> {
    /// A formula that is written alike in plain text and in LaTeX, such as `j` or `4f + h^2`.
    pub fn symbol(spelling: &'static str) -> Self {
        Value::Symbol(spelling, spelling)
    }

    /// `y^2 + h*y = f`.
    pub fn equation(f: Value<'a>, h: Value<'a>) -> Self {
        Value::Equation(Box::new([f, h]))
    }

    /// The parts with commas between them, in prose.
    pub fn series(parts: impl IntoIterator<Item = Value<'a>>) -> Self {
        Value::Phrase(parts.into_iter().flat_map(|part| [", ".into(), part]).skip(1).collect())
    }

    /// The negative of a number or a polynomial.
    pub fn negated(&self) -> Value<'a> {
        match self {
            Value::Polynomial(variable, list, q) => {
                let list = list.iter().map(|x| Integer::from(-x)).collect();
                Value::Polynomial(variable, Cow::Owned(list), q.clone())
            }
            Value::PolynomialOf(variable, list) => {
                Value::PolynomialOf(variable, list.iter().map(Value::negated).collect())
            }
            Value::Integer(x) => Integer::from(-&**x).into(),
            Value::Rational(x) => (-x.clone().into_owned()).into(),
            Value::Number(ring, x, q) => {
                Value::Number(*ring, Cow::Owned(-x.clone().into_owned()), q.clone())
            }
            Value::Algebraic(list) => Value::Algebraic(list.iter().map(|x| -x.clone()).collect()),
            _ => Operator::Product.of([Integer::from(-1).into(), self.clone()]),
        }
    }
}

/// A [`Value::Phrase`] of anything that converts to values.
macro_rules! phrase {
    ($($part:expr),* $(,)?) => {
        $crate::report::Value::Phrase(vec![$($crate::report::Value::from($part)),*])
    };
}
pub(crate) use phrase;
