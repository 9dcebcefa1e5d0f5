//! Elements of a field as users read and write them.

use std::hash::{Hash, Hasher};

use rug::Rational;

use crate::report::Value;

/// An element of a [`Field`](super::Field), as a polynomial in the root `a` of its polynomial.
///
/// ```
/// use sl2red::field::Number;
///
/// assert_eq!(Number::new([(1, 2), (-1, 2)]).to_string(), "-1/2*a + 1/2");
/// assert_eq!(Number::new([3, 0, 0]), Number::new([3]));
/// ```
#[derive(Clone, Debug, Eq)]
pub struct Number {
    pub(super) coefficients: Vec<Rational>,
}

impl Number {
    /// The polynomial with these coefficients, the constant term first.
    pub fn new<T: Into<Rational>>(coefficients: impl IntoIterator<Item = T>) -> Number {
        Number { coefficients: coefficients.into_iter().map(Into::into).collect() }
    }

    /// The same as [`Number::new`], by a name that says the order.
    pub fn from_ascending<T: Into<Rational>>(coefficients: impl IntoIterator<Item = T>) -> Number {
        Number::new(coefficients)
    }

    /// The coefficients, the constant term first. In a result there are as many as the degree.
    pub fn coefficients(&self) -> &[Rational] {
        &self.coefficients
    }

    fn without_top_zeros(&self) -> &[Rational] {
        let length = self.coefficients.iter().rposition(|x| !x.is_zero()).map_or(0, |k| k + 1);
        &self.coefficients[..length]
    }

    /// As the evidence of a certificate holds it.
    pub(crate) fn written(&self) -> Vec<String> {
        self.coefficients.iter().map(ToString::to_string).collect()
    }
}

/// Equal as polynomials. A number does not know its field, so a² and 2 differ even in Q(√2).
impl PartialEq for Number {
    fn eq(&self, other: &Number) -> bool {
        self.without_top_zeros() == other.without_top_zeros()
    }
}

impl Hash for Number {
    fn hash<H: Hasher>(&self, state: &mut H) {
        self.without_top_zeros().hash(state);
    }
}

impl From<&Number> for Value<'_> {
    fn from(x: &Number) -> Self {
        Value::Algebraic(x.coefficients.clone())
    }
}
