//! Totally real fields, forms over them, and points of their half-planes.

use std::str::FromStr;

use rug::{Integer, Rational};

use super::expression::{Expander, Kind, Node, Numbers, read};
use super::form::coefficients;
use super::ring::{integer, square};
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
    Field::new(&parse_field_polynomial(text, limits)?.coefficients, limits)
}

/// Reads a form as [`parse_form`](super::parse_form) does, with coefficients in the generator `a`.
///
/// # Errors
/// If the text is malformed or beyond the limits.
pub fn parse_field_form(
    text: &str,
    field: &Field,
    degree: Option<usize>,
    limits: &Limits,
) -> Result<Vec<Number>> {
    let list = parse_field_form_coefficients(text, &field.into(), degree, limits)?;
    Ok(list.into_iter().map(Number::new).collect())
}

/// Reads `[x₁ + y₁*i, x₂ + y₂*i, …]`. Decimals are exact.
///
/// # Errors
/// If the text is malformed or beyond the limits, or some y is not positive.
pub fn parse_hilbert_point(text: &str, limits: &Limits) -> Result<Point> {
    Point::new(parse_hilbert_coordinates(text, limits)?)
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

/// A field as the user named it.
#[derive(Clone)]
pub(crate) struct FieldPolynomial {
    /// The constant term first. The degree is positive, and the last is not zero.
    pub coefficients: Vec<Integer>,
    /// The variable, which may then stand for the generator in a form, as `a` always does.
    pub variable: Option<String>,
}

impl FieldPolynomial {
    pub(super) fn numbers(&self) -> Numbers<'_> {
        let own = self.variable.as_deref().filter(|name| !["x", "y", "X", "Y"].contains(name));
        Numbers::generated(&self.coefficients, own.into_iter().chain(["a"]).collect())
    }
}

impl From<&Field> for FieldPolynomial {
    fn from(field: &Field) -> Self {
        FieldPolynomial { coefficients: field.polynomial().to_vec(), variable: None }
    }
}

/// Reads the rows of a 2×2 matrix over the field.
pub(crate) fn parse_field_matrix(
    text: &str,
    field: &FieldPolynomial,
    limits: &Limits,
) -> Result<[[Number; 2]; 2]> {
    let numbers = field.numbers();
    read(text, limits, |expression| {
        let expected =
            || expression.root.error("expected a 2x2 matrix, as in [[1,a],[0,1]] or [1,a;0,1]");
        let entries = square(&expression.root).ok_or_else(expected)?;
        let mut expander = Expander::new(&numbers, Vec::new(), limits);
        let [a, b, c, d] = entries.map(|entry| expander.number(entry).map(Number::new));
        Ok([[a?, b?], [c?, d?]])
    })
}

/// Reads a polynomial over Z in one variable. An integer d, or `Q(sqrt(d))`, stands for x² − d.
pub(crate) fn parse_field_polynomial(text: &str, limits: &Limits) -> Result<FieldPolynomial> {
    read(text, limits, |expression| {
        let mut node = &expression.root;
        let expected = || {
            expression
                .root
                .error("a field is a polynomial in one variable, or an integer d for Q(sqrt(d))")
        };
        if let Kind::Product(factors) = &node.kind
            && let [(false, name), (false, root)] = &factors[..]
            && name.is_name(&["Q"])
            && let Kind::SquareRoot(radicand) = &root.kind
        {
            node = radicand;
        }
        let variables: Vec<&str> = node.variables(&[]).iter().map(|x| x.0).collect();
        if variables.len() > 1 || node.as_list().is_some() {
            return Err(expected());
        }
        let numbers = Numbers::rational();
        let list = Expander::new(&numbers, variables.clone(), limits).expand(node)?.ascending();
        let list: Option<Vec<Integer>> = list.into_iter().map(integer).collect();
        let list = list.ok_or_else(|| {
            node.error("the coefficients of a field's polynomial must be integers")
        })?;
        let coefficients = match &list[..] {
            [d] if variables.is_empty() => vec![-d.clone(), 0.into(), 1.into()],
            [_] => return Err(expected()),
            _ => list,
        };
        Ok(FieldPolynomial {
            coefficients,
            variable: variables.first().map(|&name| name.to_owned()),
        })
    })
}

/// Reads a nonzero form over the field. Gives its coefficients, that of xⁿ first, each as its
/// coordinates in 1, a, a², … up to the degree of the field.
pub(crate) fn parse_field_form_coefficients(
    text: &str,
    field: &FieldPolynomial,
    degree: Option<usize>,
    limits: &Limits,
) -> Result<Vec<Vec<Rational>>> {
    let numbers = field.numbers();
    read(text, limits, |expression| coefficients(expression, &numbers, degree, limits))
}

/// Reads `[x₁ + y₁*i, x₂ + y₂*i, …]` as the pairs (x, y). Each y is positive.
fn parse_hilbert_coordinates(text: &str, limits: &Limits) -> Result<Vec<(Rational, Rational)>> {
    read(text, limits, |expression| {
        let root = &expression.root;
        let entries = root.as_list().unwrap_or(std::slice::from_ref(root));
        let numbers = Numbers::quadratic(-4);
        let mut expander = Expander::new(&numbers, Vec::new(), limits);
        let coordinate = |entry: &Node| match <[Rational; 2]>::try_from(expander.number(entry)?) {
            Ok([x, y]) if y.is_positive() => Ok((x, y)),
            _ => Err(entry.error("the imaginary part must be positive")),
        };
        entries.iter().map(coordinate).collect()
    })
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn coefficients_are_reduced_in_the_field() {
        let limits = Limits::default();
        for (field, form, expected) in [
            ("5", "(1+a)/2*x + sqrt(20)*y", "[[1/2, 1/2], [0, 2]]"),
            ("t^2-t-1", "[t^2, sqrt(5), 1/t]", "[[1, 1], [-1, 2], [-1, 1]]"),
            ("Q(sqrt(2))", "Mod(y+1, y^2-2)^2*x + 1", "[[3, 2], [1, 0]]"),
            ("x^3-3x-1", "a^4*x + y/(a+1)", "[[0, 1, 3], [2, 1, -1]]"),
        ] {
            let field = parse_field_polynomial(field, &limits).unwrap();
            let read = parse_field_form_coefficients(form, &field, None, &limits).unwrap();
            assert_eq!(format!("{read:?}"), expected, "{form}");
        }
        let cubic = parse_field_polynomial("x^3-3x-1", &limits).unwrap();
        assert!(parse_field_form_coefficients("Mod(t,t^3-2)*x+y", &cubic, None, &limits).is_err());
    }
}
