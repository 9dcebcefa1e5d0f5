//! Binary forms.

use std::str::FromStr;

use rug::{Integer, Rational};

use super::expression::{
    Expander, Expression, Kind, Node, Numbers, Polynomial, limit_digits, read, too_high_a_degree,
};
use super::ring::ring_of;
use super::{plain, renaming};
use crate::arith::algebra::cleared;
use crate::error::{Error, Result};
use crate::form::Form;
use crate::limits::Limits;
use crate::ring::{Element, Ring};

/// Reads a form: a homogeneous polynomial in two variables, a polynomial in one, or the list of
/// the coefficients with that of xⁿ first.
///
/// With no `ring`, a field that the text declares, an `i` or a `sqrt(d)` implies its maximal order. A polynomial in one
/// variable is homogenised to `degree`, or else to its own.
///
/// ```
/// use sl2red::{Form, Limits, syntax::parse_form};
///
/// let form = parse_form("x^3 - 2", None, Some(4), &Limits::default())?;
/// assert_eq!(form, Form::from_integers([0, 1, 0, 0, -2])?);
/// assert_eq!(form, "s^3 t - 2t^4".parse()?);
/// assert_eq!(form.to_string(), "x^3*y - 2*y^4");
/// # Ok::<(), sl2red::Error>(())
/// ```
///
/// # Errors
/// If the text is malformed or beyond the limits, or is not a nonzero form over the ring.
pub fn parse_form(
    text: &str,
    ring: Option<Ring>,
    degree: Option<usize>,
    limits: &Limits,
) -> Result<Form> {
    parse_form_checked(text, ring, degree, limits, |_| Ok(()))
}

/// As [`parse_form`], for a question about the field of fractions, which R or C would change.
pub(super) fn parse_form_model(
    text: &str,
    ring: Option<Ring>,
    degree: Option<usize>,
    limits: &Limits,
) -> Result<Form> {
    parse_form_checked(text, ring, degree, limits, Expression::require_number_field)
}

fn parse_form_checked(
    text: &str,
    ring: Option<Ring>,
    degree: Option<usize>,
    limits: &Limits,
    check: fn(&Expression) -> Result<()>,
) -> Result<Form> {
    if let Some(list) = plain::list::<Element>(text, limits)
        && degree.is_none_or(|degree| list.len().checked_sub(1) == Some(degree))
        && !list.is_empty()
    {
        return Form::integral(ring.unwrap_or_default(), list);
    }
    read(text, limits, |expression| {
        check(expression)?;
        let ring = ring_of(&expression.root, expression.ring(ring)?, limits)?;
        let list = coefficients(expression, &Numbers::of(ring).within(expression), degree, limits)?;
        let denominator = common_denominator(list.iter().flatten(), limits)?;
        let scaled =
            |x: Option<&Rational>| x.map_or_else(Integer::new, |x| cleared(x, &denominator));
        let numerators = list.iter().map(|x| Element { a: scaled(x.first()), b: scaled(x.get(1)) });
        Form::new(ring, numerators.collect(), denominator.clone())
    })
}

impl FromStr for Form {
    type Err = Error;

    fn from_str(text: &str) -> Result<Form> {
        parse_form(text, None, None, &Limits::default())
    }
}

pub(super) fn common_denominator<'a>(
    list: impl IntoIterator<Item = &'a Rational>,
    limits: &Limits,
) -> Result<Integer> {
    list.into_iter().try_fold(Integer::from(1), |common, x| {
        let common = common.lcm(x.denom());
        limit_digits(&common, limits).map(|()| common)
    })
}

/// The coefficients of a nonzero form, that of xⁿ first, each in the powers of the generator.
pub(super) fn coefficients(
    expression: &Expression,
    numbers: &Numbers,
    degree: Option<usize>,
    limits: &Limits,
) -> Result<Vec<Vec<Rational>>> {
    if degree.is_some_and(|degree| degree > limits.degree) {
        return Err(too_high_a_degree(limits));
    }
    let root = &expression.root;
    // Two lists are a curve, unless they can be the coordinates of a linear form.
    let is_curve = |pair: &[Node]| {
        let is_other =
            |x: &Node| x.as_list().is_some_and(|x| x.len() < 2 || x.len() != numbers.rank());
        pair.len() <= 2
            && (pair.iter().any(is_other)
                || pair
                    .iter()
                    .any(|x| x.as_list().is_some_and(|x| x.iter().any(|x| x.as_list().is_some()))))
    };
    let list = match &root.kind {
        Kind::List(entries) if entries.is_empty() => return Err(root.error("the list is empty")),
        Kind::List(entries) if !is_curve(entries) => {
            listed(root, &mut Expander::new(numbers, Vec::new(), limits), limits)?
        }
        Kind::List(_) | Kind::Equation(_) => {
            return Err(root.error("expected a form; for a curve, use `sl2red curve`"));
        }
        Kind::Ratio(_) => return Err(root.error("expected a form; for a map, use `sl2red map`")),
        _ => {
            let mut variables = two_variables(expression, numbers)?;
            let mut polynomial = Expander::new(numbers, variables.clone(), limits).expand(root)?;
            // θ is a variable only of a form that it makes homogeneous.
            if variables.len() == 2
                && variables.iter().any(|name| numbers.is_alias(name))
                && polynomial.degrees().min() != polynomial.degrees().max()
            {
                variables.retain(|name| !numbers.is_alias(name));
                renaming::note(&variables);
                polynomial = Expander::new(numbers, variables.clone(), limits).expand(root)?;
            }
            let own = polynomial.degree();
            let is_monomial = polynomial.degrees().all(|degree| degree == own);
            match variables[..] {
                [_, _] => homogeneous(&polynomial, root, &variables, numbers, limits)?,
                ["y"] if is_monomial && degree.is_none() => {
                    renaming::note(&[]);
                    (0..=own).map(|k| polynomial.coefficient([k, 0, 0], numbers.rank())).collect()
                }
                _ => descending(&polynomial, own.max(degree.unwrap_or(0)), numbers.rank()),
            }
        }
    };
    match degree {
        _ if list.iter().flatten().all(Rational::is_zero) => Err(Error::input("the form is zero")),
        Some(degree) if degree != list.len() - 1 => Err(Error::input(format!(
            "the form has degree {}, but the option `degree` is {degree}",
            list.len() - 1
        ))),
        _ => Ok(list),
    }
}

/// The entries of a list of coefficients.
pub(super) fn listed(
    list: &Node,
    expander: &mut Expander,
    limits: &Limits,
) -> Result<Vec<Vec<Rational>>> {
    let entries = list.as_list().unwrap_or_default();
    if entries.len().saturating_sub(1) > limits.degree {
        return Err(too_high_a_degree(limits).at(list.column));
    }
    entries.iter().map(|entry| expander.element(entry)).collect()
}

/// The coefficients of a polynomial in one variable, from that of the given degree down.
pub(super) fn descending(
    polynomial: &Polynomial,
    degree: usize,
    rank: usize,
) -> Vec<Vec<Rational>> {
    (0..=degree).rev().map(|k| polynomial.coefficient([k, 0, 0], rank)).collect()
}

/// The variables, two at most, with the one that plays x first: as a heading `F(s, t) =` has them,
/// or else `x` first, or else in alphabetical order. The result will say if they are renamed.
pub(super) fn two_variables<'a>(
    expression: &'a Expression,
    numbers: &Numbers,
) -> Result<Vec<&'a str>> {
    let mut found = expression.root.variables(&numbers.constants());
    let has = |name: &str| found.iter().any(|(other, _)| *other == name);
    if has("w") && (has("x") || has("y") || found.len() > 2) {
        // Here w is meant as a number, and expanding will say that it has no value.
        found.retain(|(name, _)| *name != "w");
    }
    // Magma's `K.1` is never a variable, and θ is none where there are two others.
    let is_crowded = found.len() > 2;
    found.retain(|(name, _)| !numbers.is_alias(name) || !is_crowded && !name.contains('.'));
    if let [(first, _), (second, _), (third, _), ..] = found[..] {
        let is_usual = |name: &str| ["x", "y"].contains(&name);
        let (_, column) = *found.iter().rfind(|x| !is_usual(x.0)).expect("there are three");
        return Err(Error::input(format!(
            "there may be two variables, but here are `{first:.30}`, `{second:.30}` and `{third:.30}`{}",
            numbers.advice()
        ))
        .at(column));
    }
    let mut names: Vec<&str> = found.into_iter().map(|(name, _)| name).collect();
    if let [first, second] = &expression.parameters[..]
        && first != second
        && names.iter().all(|name| *name == &**first || *name == &**second)
    {
        names = vec![first, second];
    } else {
        names.sort_by_key(|name| (!name.eq_ignore_ascii_case("x"), name.to_lowercase(), *name));
    }
    renaming::note(&names);
    Ok(names)
}

/// The coefficients of `polynomial`, the expansion of `node` in two variables, if it is homogeneous.
pub(super) fn homogeneous(
    polynomial: &Polynomial,
    node: &Node,
    variables: &[&str],
    numbers: &Numbers,
    limits: &Limits,
) -> Result<Vec<Vec<Rational>>> {
    let degree = polynomial.degree();
    let Some(lower) = polynomial.degrees().find(|&other| other != degree) else {
        let coefficient = |k| polynomial.coefficient([degree - k, k, 0], numbers.rank());
        return Ok((0..=degree).map(coefficient).collect());
    };
    // The term to blame has whichever of the two degrees is rarer.
    let count = |degree| polynomial.degrees().filter(|&other| other == degree).count();
    let (odd, usual) = if count(degree) < count(lower) { (degree, lower) } else { (lower, degree) };
    let mut expander = Expander::new(numbers, variables.to_vec(), limits);
    let mut terms = node.terms().into_iter().map(|(_, term)| term);
    let culprit =
        terms.find(|term| expander.expand(term).is_ok_and(|x| x.degrees().any(|k| k == odd)));
    let advice = if variables == ["x", "y"] { String::new() } else { numbers.advice() };
    Err(culprit.unwrap_or(node).error(format!(
        "the polynomial is not homogeneous in {:.30} and {:.30}: it has terms of degree {usual} and {odd}{advice}",
        variables[0], variables[1]
    )))
}
