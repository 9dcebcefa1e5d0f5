//! Totally real fields, forms over them, and points of their half-planes.

use std::str::FromStr;

use rug::Rational;

use super::expression::{Expander, Node, Numbers, read};
use super::form::model;
use super::over::Over;
use crate::error::{Error, Result};
use crate::field::{Field, Number};
use crate::hilbert::Point;
use crate::limits::Limits;

/// Reads a totally real field from its polynomial over Z, or Q(√d) from d, and sets it up.
///
/// ```
/// use sl2red::syntax::{parse_field, parse_field_form, parse_hilbert_point};
///
/// let limits = sl2red::Limits::default();
/// let field = parse_field("x^2 - x - 1", &limits)?;
/// let read = |text| parse_field_form(text, &field, None, &limits);
/// assert_eq!(read("x^3 + sqrt(5)*y^3")?, read("[1, 0, 0, 2a - 1]")?);
/// let point = parse_hilbert_point("[2.58 + 0.5*i, i]", &limits)?;
/// assert_eq!(point.coordinates().len(), field.degree());
/// # Ok::<(), sl2red::Error>(())
/// ```
///
/// # Errors
/// If the text is malformed, and as [`Field::new`].
pub fn parse_field(text: &str, limits: &Limits) -> Result<Field> {
    Over::of_real_field(text, limits, |error| error)?.require_real_field().cloned()
}

/// Reads a form as [`parse_form`](super::parse_form) does, with coefficients in the generator `a`.
///
/// # Errors
/// If the text is malformed or beyond the limits, or declares another field.
pub fn parse_field_form(
    text: &str,
    field: &Field,
    degree: Option<usize>,
    limits: &Limits,
) -> Result<Vec<Number>> {
    Ok(model(text, &Over::new(Some(field.clone()), limits), degree, false)?.0.coefficients())
}

/// Reads `[x₁ + y₁*i, x₂ + y₂*i, …]`. Decimals are exact.
///
/// # Errors
/// If the text is malformed or beyond the limits, or some y is not positive.
pub fn parse_hilbert_point(text: &str, limits: &Limits) -> Result<Point> {
    read(text, limits, |expression| match expression.field() {
        Some(field) if !field.has_rings() => Err(field
            .error(format!("the point is over {field}, so it is read by `parse_algebraic_point`"))),
        _ => rational_point(&expression.root, limits),
    })
}

/// The polynomial of a field in any spelling, the constant term first. The field is not set up.
#[cfg(feature = "python")]
pub(crate) fn field_polynomial(text: &str, limits: &Limits) -> Result<Vec<rug::Integer>> {
    Ok(super::expression::read_field(text, limits)?.polynomial)
}

impl FromStr for Field {
    type Err = Error;

    fn from_str(text: &str) -> Result<Field> {
        parse_field(text, &Limits::default())
    }
}

impl FromStr for Point {
    type Err = Error;

    fn from_str(text: &str) -> Result<Point> {
        parse_hilbert_point(text, &Limits::default())
    }
}

/// The point `[x₁ + y₁*i, x₂ + y₂*i, …]`.
pub(super) fn rational_point(root: &Node, limits: &Limits) -> Result<Point> {
    let entries = root.as_list().unwrap_or(std::slice::from_ref(root));
    let numbers = Numbers::quadratic(-4);
    let mut expander = Expander::constants(&numbers, limits);
    let coordinate = |entry: &Node| match <[Rational; 2]>::try_from(expander.number(entry)?) {
        Ok([x, y]) if y.is_positive() => Ok((x, y)),
        _ => Err(entry.error("the imaginary part must be positive")),
    };
    Point::new(entries.iter().map(coordinate).collect::<Result<Vec<_>>>()?)
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::syntax::over::Reading;

    #[test]
    fn coefficients_are_reduced_in_the_field() {
        let limits = Limits::default();
        for (field, form, expected) in [
            ("5", "(1+a)/2*x + sqrt(20)*y", "[[1/2, 1/2], [0, 2]]"),
            ("t^2-t-1", "[t^2, sqrt(5), 1/t]", "[[1, 1], [-1, 2], [-1, 1]]"),
            ("Q(sqrt(2))", "Mod(y+1, y^2-2)^2*x + 1", "[[3, 2], [1, 0]]"),
            ("x^3-3x-1", "a^4*x + y/(a+1)", "[[0, 1, 3], [2, 1, -1]]"),
        ] {
            let field = Over::of_field(Reading::Orbit, field, &limits, |error| error).unwrap();
            let read = model(form, &field, None, false).unwrap().0.coefficients();
            let read = Vec::from_iter(read.iter().map(Number::coefficients));
            assert_eq!(format!("{read:?}"), expected, "{form}");
        }
        let cubic = parse_field("x^3-3x-1", &limits).unwrap();
        assert!(parse_field_form("Mod(t,t^3-2)*x+y", &cubic, None, &limits).is_err());
    }
}
