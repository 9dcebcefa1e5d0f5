//! Binary forms.

use std::str::FromStr;

use rug::{Integer, Rational};

use super::expression::{
    Expander, Expression, Kind, Node, Numbers, Polynomial, RadicalBasis, first_discriminant,
    limit_digits, read, too_high_a_degree,
};
use super::over::Over;
use super::plain;
use super::renaming::{Renaming, renaming};
use crate::error::{Error, Result};
use crate::field::Number;
use crate::form::Form;
use crate::form::radical::RadicalForm;
use crate::limits::Limits;
use crate::model::Model;
use crate::ring::{Element, Ring};

pub(super) const IS_MAP: &str = "expected a form; for a map, use `sl2red map`";

/// Coefficients, each on the powers of the generator.
pub(super) type List = Vec<Vec<Rational>>;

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
    Ok(form(text, &Over::new(ring, limits), degree)?.0)
}

/// As [`parse_form`], but the coefficients may be made of decimals, `i` and square
/// roots of rationals in any ring. Decimals are exact.
///
/// With no `ring`, the first `i` or `sqrt(d)` with d < 0 implies the maximal order of its field.
/// Without one, the ring is Z.
///
/// ```
/// use sl2red::{Limits, Ring, syntax::parse_radical_form};
///
/// let form = parse_radical_form("x^3/(1+sqrt(2)) + 0.5*i*y^3", None, None, &Limits::default())?;
/// assert_eq!(form.ring(), Ring::order(-4)?);
/// assert_eq!(form.to_string(), "(-1 + sqrt(2))*x^3 + 1/2*i*y^3");
/// # Ok::<(), sl2red::Error>(())
/// ```
///
/// # Errors
/// If the text is not such a form, or is beyond the limits.
pub fn parse_radical_form(
    text: &str,
    ring: Option<Ring>,
    degree: Option<usize>,
    limits: &Limits,
) -> Result<RadicalForm> {
    Ok(radical(text, &Over::new(ring, limits), degree)?.0)
}

impl FromStr for RadicalForm {
    type Err = Error;

    fn from_str(text: &str) -> Result<RadicalForm> {
        parse_radical_form(text, None, None, &Limits::default())
    }
}

impl FromStr for Form {
    type Err = Error;

    fn from_str(text: &str) -> Result<Form> {
        parse_form(text, None, None, &Limits::default())
    }
}

/// A form, where the base is Z or an imaginary quadratic order.
pub(super) fn form(text: &str, over: &Over, degree: Option<usize>) -> Result<(Form, Renaming)> {
    if let Some(form) = plain(text, over, degree)? {
        return Ok((form, Renaming::new()));
    }
    let (model, renamed) = model(text, over, degree, false)?;
    Ok((model.to_form().expect("the base is a ring"), renamed))
}

/// The form over a ring, if the text is a list of integers.
fn plain(text: &str, over: &Over, degree: Option<usize>) -> Result<Option<Form>> {
    let fits = |list: &Vec<Element>| !list.is_empty() && degree.is_none_or(|n| n == list.len() - 1);
    let list = plain::list(text, &over.limits).filter(|x| fits(x) && !over.is_field());
    list.map(|list| Form::integral(over.ring().unwrap_or_default(), list)).transpose()
}

/// A form over any base. If the field `is_asked` about, it may not be declared to be R or C.
pub(super) fn model(
    text: &str,
    over: &Over,
    degree: Option<usize>,
    is_asked: bool,
) -> Result<(Model, Renaming)> {
    if let Some(form) = plain(text, over, degree)? {
        return Ok((form.into(), Renaming::new()));
    }
    read(text, &over.limits, |expression| {
        is_asked.then(|| expression.require_number_field()).transpose()?;
        let (base, numbers) = over.numbers(expression)?;
        let (list, renamed) = coefficients(expression, &numbers, degree, &over.limits)?;
        common_denominator(list.iter().flatten(), &over.limits)?;
        Ok((Model::form(base, &Vec::from_iter(list.into_iter().map(Number::new)))?, renamed))
    })
}

/// A form with any square roots.
pub(super) fn radical(
    text: &str,
    over: &Over,
    degree: Option<usize>,
) -> Result<(RadicalForm, Renaming)> {
    read(text, &over.limits, |expression| {
        let implied = || {
            let discriminant =
                first_discriminant(&expression.root, Rational::is_negative, &over.limits)?;
            discriminant.map_or(Ok(Ring::INTEGERS), Ring::order)
        };
        let basis = RadicalBasis::new(expression.ring(over.ring())?.map_or_else(implied, Ok)?);
        let numbers = over.of_order(Numbers::radicals(&basis), expression);
        let (list, renamed) = coefficients(expression, &numbers, degree, &over.limits)?;
        let list = list.into_iter().map(|x| basis.number(x)).collect();
        Ok((RadicalForm::of(basis.field, list)?, renamed))
    })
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
fn coefficients(
    expression: &Expression,
    numbers: &Numbers,
    degree: Option<usize>,
    limits: &Limits,
) -> Result<(List, Renaming)> {
    if degree.is_some_and(|degree| degree > limits.degree) {
        return Err(too_high_a_degree(limits));
    }
    let root = &expression.root;
    // Two lists are a curve, unless they can be the coordinates of a linear form.
    let is_polynomial = |list: &[Node]| {
        list.len() < 2 || list.len() != numbers.rank() || list.iter().any(|x| x.as_list().is_some())
    };
    let is_curve =
        |pair: &[Node]| pair.len() <= 2 && pair.iter().filter_map(Node::as_list).any(is_polynomial);
    let mut variables = Vec::new();
    let list = match &root.kind {
        Kind::List(entries) if entries.is_empty() => return Err(root.error("the list is empty")),
        Kind::List(entries) if !is_curve(entries) => {
            Expander::constants(numbers, limits).list(root)?
        }
        Kind::List(_) | Kind::Equation(_) => {
            return Err(root.error("expected a form; for a curve, use `sl2red curve`"));
        }
        Kind::Ratio(_) => return Err(root.error(IS_MAP)),
        _ => {
            variables = two_variables(expression, numbers)?;
            let mut polynomial = Expander::new(numbers, variables.clone(), limits).expand(root)?;
            // θ is a variable only of a form that it makes homogeneous.
            if variables.len() == 2
                && variables.iter().any(|name| numbers.is_alias(name))
                && polynomial.degrees().min() != polynomial.degrees().max()
            {
                variables.retain(|name| !numbers.is_alias(name));
                polynomial = Expander::new(numbers, variables.clone(), limits).expand(root)?;
            }
            let own = polynomial.degree();
            let is_monomial = polynomial.degrees().all(|degree| degree == own);
            match variables[..] {
                [_, _] => homogeneous(&polynomial, root, &variables, numbers, limits)?,
                ["y"] if is_monomial && degree.is_none() => {
                    variables.clear();
                    polynomial.ascending(own, numbers.rank())
                }
                _ => polynomial.descending(own.max(degree.unwrap_or(0)), numbers.rank()),
            }
        }
    };
    match degree {
        _ if list.iter().flatten().all(Rational::is_zero) => Err(Error::input("the form is zero")),
        Some(degree) if degree != list.len() - 1 => Err(Error::input(format!(
            "the form has degree {}, but the option `degree` is {degree}",
            list.len() - 1
        ))),
        _ => Ok((list, renaming(&variables))),
    }
}

/// The variables, two at most, with the one that plays x first: as a heading `F(s, t) =` has them,
/// or else `x` first, or else in alphabetical order.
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
    Ok(names)
}

/// The coefficients of `polynomial`, the expansion of `node` in two variables, if it is homogeneous.
pub(super) fn homogeneous(
    polynomial: &Polynomial,
    node: &Node,
    variables: &[&str],
    numbers: &Numbers,
    limits: &Limits,
) -> Result<List> {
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
