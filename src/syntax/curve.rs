//! Hyperelliptic curves.

use std::str::FromStr;

use rug::{Integer, Rational};

use super::expression::{Expander, Kind, Node, Numbers, read, too_high_a_degree};
use super::form::listed;
use super::ring::integer;
use super::{plain, renaming};
use crate::curve::Curve;
use crate::error::{Error, Result};
use crate::limits::Limits;

/// Reads y² + h·y = f as an equation, as `[[f0,f1,…],[h0,h1,…]]` with the constant terms first, as
/// PARI's `[f, h]`, or as f alone, which may be one such list.
///
/// ```
/// use sl2red::{Limits, syntax::parse_curve};
///
/// let curve = parse_curve("[[0,1,1],[1,0,0,1]]", &Limits::default())?;
/// assert_eq!(curve, "[x^2 + x, x^3 + 1]".parse()?);
/// assert_eq!(curve.to_string(), "y^2 + (x^3 + 1)*y = x^2 + x");
/// # Ok::<(), sl2red::Error>(())
/// ```
///
/// # Errors
/// If the text is malformed or beyond the limits, and as [`Curve::new`].
pub fn parse_curve(text: &str, limits: &Limits) -> Result<Curve> {
    let f_alone = || plain::list(text, limits).filter(|f| f.len() > 5).map(|f| [f, Vec::new()]);
    let [f, h] = match plain::two_lists(text, limits).or_else(f_alone) {
        Some(lists) => lists,
        None => read(text, limits, |expression| match &expression.root.kind {
            Kind::Equation(sides) => equation(&expression.root, sides, limits),
            _ => polynomials(&expression.root, limits),
        })?,
    };
    if h.iter().skip(limits.degree / 2 + 1).any(|x| !x.is_zero()) {
        return Err(too_high_a_degree(limits));
    }
    Curve::new(f, h)
}

impl FromStr for Curve {
    type Err = Error;

    fn from_str(text: &str) -> Result<Curve> {
        parse_curve(text, &Limits::default())
    }
}

fn integral(list: impl IntoIterator<Item = Rational>, node: &Node) -> Result<Vec<Integer>> {
    let list: Option<Vec<Integer>> = list.into_iter().map(integer).collect();
    list.ok_or_else(|| node.error("the coefficients of a curve must be integers"))
}

/// f and h from a pair of lists or polynomials, or from f alone.
fn polynomials(root: &Node, limits: &Limits) -> Result<[Vec<Integer>; 2]> {
    let (f, h) = match root.as_list() {
        None => (root, None),
        Some([f]) => (f, None),
        Some([f, h]) => (f, Some(h)),
        Some(_) => (root, None),
    };
    let numbers = Numbers::rational();
    let variables = root.variables(&numbers.constants());
    if let [_, (second, column), ..] = variables[..] {
        return Err(Error::input(format!(
            "f and h have one variable, and `{second:.30}` is a second; an equation needs its `=`"
        ))
        .at(column));
    }
    let variables: Vec<&str> = variables.iter().map(|x| x.0).collect();
    renaming::note(&variables);
    let mut expander = Expander::new(&numbers, variables, limits);
    let mut side = |node: &Node| match node.kind {
        Kind::List(_) => integral(listed(node, &mut expander, limits)?.into_iter().flatten(), node),
        _ => integral(expander.expand(node)?.ascending(), node),
    };
    let (f, h) = (side(f)?, h.map_or(Ok(Vec::new()), side)?);
    if root.as_list().is_some_and(|list| list.len() == 5) {
        require_no_invariants(&f, root)?;
    }
    Ok([f, h])
}

/// Refuses a list of five that may be [a₁, a₂, a₃, a₄, a₆], as tables of elliptic curves have them.
fn require_no_invariants(list: &[Integer], node: &Node) -> Result<()> {
    match list {
        [a1, a2, a3, ..] if [a1, a3].iter().all(|a| **a == 0 || **a == 1) && *a2.as_abs() < 2 => {
            Err(node.error(
                "it is unclear whether this is a quartic or an elliptic curve's invariants: write \
                 [[f0,f1,f2,f3,f4],[]] for y^2 = f, or EllipticCurve([a1,a2,a3,a4,a6])",
            ))
        }
        _ => Ok(()),
    }
}

/// f and h from an equation in x and y, or a weighted homogeneous one in x, y and z.
fn equation(root: &Node, [left, right]: &[Node; 2], limits: &Limits) -> Result<[Vec<Integer>; 2]> {
    let shape = || root.error("the equation must have the shape y^2 + h(x)*y = f(x)");
    let numbers = Numbers::rational();
    let mut names: Vec<&str> = root.variables(&numbers.constants()).iter().map(|x| x.0).collect();
    names.sort_by_key(|name| name.to_lowercase());
    if names.len() != 2 && !names.concat().eq_ignore_ascii_case("xyz") {
        return Err(shape());
    }
    let mut expander = Expander::new(&numbers, names.clone(), limits);
    let (left, right) = (expander.expand(left)?, expander.expand(right)?);
    let difference = expander.add(left, right.negated())?;
    // Whatever the letters, y is the variable of degree 2.
    let degree_in = |place: usize| difference.terms().map(|term| term.0[place]).max();
    let y = usize::from(names.len() == 3 || degree_in(0) != Some(2) || degree_in(1) == Some(2));
    renaming::note(&[names[1 - y], names[y]]);
    let mut by_power_of_y = [(); 3].map(|()| vec![Rational::new(); difference.degree() + 1]);
    for (exponents, _, coefficient) in difference.terms() {
        by_power_of_y.get_mut(exponents[y]).ok_or_else(shape)?[exponents[1 - y]] += coefficient;
    }
    if names.len() == 3 {
        let weight = |[x, y, z]: [usize; 3]| (y < 2).then(|| (x + z) * (y + 1));
        let mut weights = difference.terms().filter_map(|term| weight(term.0));
        let first = weights.next().unwrap_or(0);
        let has_pure_square = difference.terms().all(|(e, ..)| e[1] < 2 || e == [0, 2, 0]);
        if first % 2 == 1 || weights.any(|other| other != first) || !has_pure_square {
            return Err(root.error("an equation in x, y and z must be weighted homogeneous"));
        }
    }
    let [f, h, square] = by_power_of_y;
    let sign = &square[0];
    if *sign.as_abs() != 1 || square[1..].iter().any(|x| !x.is_zero()) {
        return Err(shape());
    }
    Ok([
        integral(f.into_iter().map(|x| -x * sign), root)?,
        integral(h.into_iter().map(|x| x * sign), root)?,
    ])
}
