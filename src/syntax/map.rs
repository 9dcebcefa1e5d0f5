//! Maps of the projective line.

use std::str::FromStr;

use rug::{Integer, Rational};

use super::expression::{Expander, Kind, Node, Numbers, Polynomial, read};
use super::form::{common_denominator, homogeneous, two_variables};
use super::renaming::{Renaming, renaming};
use crate::arith::algebra::{Z, cleared};
use crate::arith::integer::unbounded;
use crate::arith::module;
use crate::error::{Error, Result};
use crate::limits::Limits;
use crate::map::Map;
use crate::ring::polynomial::{divide, gcd};

/// Reads `[F : G]` in two variables, or a rational function of one.
///
/// ```
/// use sl2red::{Limits, syntax::parse_map};
///
/// let map = parse_map("z - 7/z", &Limits::default())?;
/// assert_eq!(map, "[x^2 - 7y^2 : xy]".parse()?);
/// assert_eq!(map.to_string(), "[x^2 - 7*y^2 : x*y]");
/// # Ok::<(), sl2red::Error>(())
/// ```
///
/// # Errors
/// If the text is malformed or beyond the limits, if it declares a field other than Q, and as [`Map::new`].
pub fn parse_map(text: &str, limits: &Limits) -> Result<Map> {
    Ok(map(text, limits)?.0)
}

impl FromStr for Map {
    type Err = Error;

    fn from_str(text: &str) -> Result<Map> {
        parse_map(text, &Limits::default())
    }
}

/// Each of F and G keeps the degree it was written with, and a common factor of the two stays.
pub(super) fn map(text: &str, limits: &Limits) -> Result<(Map, Renaming)> {
    read(text, limits, |expression| {
        if let Some(field) = expression.field()
            && expression.root.mention(&Vec::from_iter(field.variable.as_deref())).is_some()
            && field.degree() == 1
        {
            return Err(field.error("a ratio needs brackets around it, as in [F : G]"));
        }
        expression.require_rational()?;
        let (root, numbers) = (&expression.root, Numbers::rational().within(expression));
        let variables = two_variables(expression, &numbers)?;
        let mut expander = Expander::new(&numbers, variables.clone(), limits);
        let [f, g] = match root.as_parts() {
            Some([f, g]) if f.as_list().is_some() && g.as_list().is_some() => {
                let mut list = |node: &Node| match expander.list(node)?.concat() {
                    list if list.is_empty() => Err(node.error("the list is empty")),
                    list => Ok(list),
                };
                [list(f)?, list(g)?]
            }
            Some([f, g]) if variables.len() == 2 => {
                let mut form =
                    |node| homogeneous(&expander.expand(node)?, node, &variables, &numbers, limits);
                [form(f)?.concat(), form(g)?.concat()]
            }
            Some([f, g]) => homogenised([expander.expand(f)?, expander.expand(g)?]),
            None if variables.len() < 2 => match homogenised(fraction(root, &mut expander)?) {
                lists if is_one_quotient(root) => lists,
                lists => cancelled(lists, &mut expander, limits)?,
            },
            _ => {
                let message = "a map is [F : G] in two variables, or a rational function of one";
                return Err(root.error(message));
            }
        };
        Ok((Map::new(&f, &g)?, renaming(&variables)))
    })
}

fn homogenised(pair: [Polynomial; 2]) -> [Vec<Rational>; 2] {
    let degree = pair[0].degree().max(pair[1].degree());
    pair.map(|polynomial| polynomial.descending(degree, 1).concat())
}

/// Whether a variable stands in a divisor or under a negative exponent.
pub(super) fn divides_by_variable(node: &Node) -> bool {
    let varies = |node: &Node| !node.variables(&["i", "I", "w"]).is_empty();
    let found = node.find(&mut |part| match &part.kind {
        Kind::Product(factors) => factors.iter().any(|(divides, x)| *divides && varies(x)),
        Kind::Power(pair) => pair[1].terms()[..].first().is_some_and(|x| x.0) && varies(&pair[0]),
        _ => false,
    });
    found.is_some()
}

/// Whether the user wrote one polynomial over another, so that a common factor is the user's own.
fn is_one_quotient(node: &Node) -> bool {
    match &node.kind {
        Kind::Product(factors) => factors.iter().all(|(_, factor)| !divides_by_variable(factor)),
        Kind::Sum(terms) if terms.len() == 1 => is_one_quotient(&terms[0].1),
        _ => !divides_by_variable(node),
    }
}

/// A numerator and a denominator, not in lowest terms.
fn fraction(node: &Node, expander: &mut Expander) -> Result<[Polynomial; 2]> {
    let oriented = |[p, q]: [Polynomial; 2], inverted: bool, node: &Node| match inverted {
        true if p.is_zero() => Err(node.error("division by zero")),
        true => Ok([q, p]),
        false => Ok([p, q]),
    };
    let one = || Polynomial::rational(1);
    match &node.kind {
        Kind::Sum(terms) if divides_by_variable(node) => {
            terms.iter().try_fold([Polynomial::default(), one()], |[p, q], (minus, term)| {
                let [r, s] = fraction(term, expander)?;
                let r = if *minus { r.negated() } else { r };
                let (left, right) = (expander.multiply(&p, &s)?, expander.multiply(&r, &q)?);
                Ok([expander.add(left, right)?, expander.multiply(&q, &s)?])
            })
        }
        Kind::Product(factors) => {
            factors.iter().try_fold([one(), one()], |[p, q], (divides, x)| {
                let [r, s] = oriented(fraction(x, expander)?, *divides, x)?;
                Ok([expander.multiply(&p, &r)?, expander.multiply(&q, &s)?])
            })
        }
        Kind::Power(pair) => {
            let (exponent, is_negative) = expander.exponent(&pair[1])?;
            let [p, q] = oriented(fraction(&pair[0], expander)?, is_negative, node)?;
            Ok([expander.power(&p, exponent)?, expander.power(&q, exponent)?])
        }
        _ => Ok([expander.expand(node)?, one()]),
    }
}

/// Removes the common factor that adding fractions brought in.
fn cancelled(
    lists: [Vec<Rational>; 2],
    expander: &mut Expander,
    limits: &Limits,
) -> Result<[Vec<Rational>; 2]> {
    let denominator = common_denominator(lists.iter().flatten(), limits)?;
    let [f, g] = lists
        .map(|list| -> Vec<Integer> { list.iter().map(|x| cleared(x, &denominator)).collect() });
    // Euclid's algorithm makes about n² products of numbers n times as long as the coefficients.
    let n = f.len() as u64;
    let words = 1 + n * u64::from(module::bits(&f).max(module::bits(&g))) / 32;
    expander.charge((n * n).saturating_mul(words).saturating_mul(20 * words.isqrt()))?;
    if module::is_zero(&f) {
        return Err(Error::input("the map is zero"));
    }
    let common = unbounded(gcd(Z, &f, &g));
    // Lists of one length are divided in as many steps, so both quotients carry the same factor.
    let quotient = |list: Vec<Integer>| unbounded(divide(Z, &list, &common)).0;
    Ok([f, g].map(|list| quotient(list).into_iter().map(Rational::from).collect()))
}
