//! Elements of a field as users read and write them.

use rug::Rational;

use crate::report::Value;

/// An element of a [`Field`](super::Field), as a polynomial in the root `a` of its polynomial.
///
/// ```
/// use sl2red::field::Number;
///
/// assert_eq!(Number::new([(1, 2), (-1, 2)]).to_string(), "-1/2*a + 1/2");
/// ```
#[derive(Clone, Debug, PartialEq, Eq, Hash)]
pub struct Number {
    pub(super) coefficients: Vec<Rational>,
}

impl Number {
    /// The polynomial with these coefficients, the constant term first.
    pub fn new<T: Into<Rational>>(coefficients: impl IntoIterator<Item = T>) -> Number {
        Number { coefficients: coefficients.into_iter().map(Into::into).collect() }
    }

    /// The coefficients, the constant term first. In a result there are as many as the degree.
    pub fn coefficients(&self) -> &[Rational] {
        &self.coefficients
    }

    /// As the evidence of a certificate holds it.
    pub(crate) fn written(&self) -> Vec<String> {
        self.coefficients.iter().map(ToString::to_string).collect()
    }
}

impl From<&Number> for Value<'_> {
    fn from(x: &Number) -> Self {
        Value::Algebraic(x.coefficients.clone())
    }
}
