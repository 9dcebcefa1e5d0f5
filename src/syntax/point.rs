//! Points of the hyperbolic plane and of hyperbolic space.

use std::str::FromStr;

use rug::Rational;

use super::expression::{
    Expander, Kind, Node, Numbers, Polynomial, implied_discriminant, read, ring_of,
};
use super::ring::square;
use crate::error::{Error, Result};
use crate::hyperbolic::Point;
use crate::limits::Limits;
use crate::ring::Ring;

/// Reads `x + y*i` over Z, `t + u*j` over any ring, or a positive definite Hermitian matrix
/// `[[a, b], [conj b, c]]`, whose point has t = −conj(b)/a. Decimals are exact.
///
/// ```
/// use sl2red::{Limits, Ring, syntax::parse_point};
///
/// let point = parse_point("(0.5 + 0.5*i) + j/sqrt(2)", None, &Limits::default())?;
/// assert_eq!(point.ring(), Ring::order(-4)?);
/// assert_eq!(point, "[[2, i - 1], [-i - 1, 2]]".parse()?);
/// # Ok::<(), sl2red::Error>(())
/// ```
///
/// # Errors
/// If the text is malformed or beyond the limits, or is not a point of the space.
pub fn parse_point(text: &str, ring: Option<Ring>, limits: &Limits) -> Result<Point> {
    Ok(parse_scaled_point(text, ring, limits)?.0)
}

impl FromStr for Point {
    type Err = Error;

    fn from_str(text: &str) -> Result<Point> {
        parse_point(text, None, &Limits::default())
    }
}

/// As [`parse_point`], with the first entry of the Hermitian matrix if the point was given as one.
pub(crate) fn parse_scaled_point(
    text: &str,
    ring: Option<Ring>,
    limits: &Limits,
) -> Result<(Point, Option<Rational>)> {
    read(text, limits, |expression| {
        let root = &expression.root;
        let declared = expression.field().map(|field| field.ring(ring)).transpose();
        let is_declared = |x: &Node| matches!(x.kind, Kind::Generator(_) | Kind::Residue(_));
        let point = match square(root) {
            Some(entries) => return hermitian(root, entries, declared?.or(ring), limits),
            None if root.as_list().is_some() => {
                Err(root.error("a point is x+y*i, t+u*j, or a Hermitian matrix [[a,b],[conj b,c]]"))
            }
            None if root.mention(&["j"]).is_some() => in_space(root, declared?.or(ring), limits),
            // A point of the plane lies in its field, and SL(2, Z) acts.
            None if expression.field().is_some_and(|field| field.has_rings())
                && root.find(&mut |x| is_declared(x)).is_some() =>
            {
                in_plane(root, ring, limits)
            }
            None => in_plane(root, declared?.or(ring), limits),
        };
        Ok((point?, None))
    })
}

/// The ring that acts, and an order of the field in which the terms are written.
fn rings(terms: &[&Node], given: Option<Ring>, limits: &Limits) -> Result<(Ring, Ring)> {
    let mut implied = Ring::INTEGERS;
    for term in terms {
        if implied.is_integers() {
            implied = ring_of(term, None, limits)?;
        }
    }
    let ring = given.unwrap_or(implied);
    let product = rug::Integer::from(ring.magnitude()) * implied.magnitude();
    let generator = [&["w"], &Numbers::aliases()[..]].concat();
    let has_w = terms.iter().any(|term| term.mention(&generator).is_some());
    Ok((ring, if product.is_perfect_square() || has_w { ring } else { implied }))
}

/// The two coordinates of a constant.
fn coordinates(x: &Polynomial) -> [Rational; 2] {
    x.coefficient([0; 3], 2).try_into().expect("two were asked for")
}

fn in_plane(root: &Node, ring: Option<Ring>, limits: &Limits) -> Result<Point> {
    if ring.is_some_and(|ring| !ring.is_integers()) {
        return Err(
            root.error("a point of hyperbolic space needs its height, as in (0.3+0.2*i)+0.1*j")
        );
    }
    let field = ring_of(root, None, limits)?;
    let numbers = field.discriminant().map_or_else(Numbers::rational, Numbers::quadratic);
    let [a, b] = coordinates(&Expander::constants(&numbers, limits).expand(root)?);
    if !b.is_positive() {
        return Err(root.error("the imaginary part must be positive"));
    }
    let t = [a + b.clone() * field.trace() / 2u8, Rational::new()];
    Point::in_field(Ring::INTEGERS, Ring::INTEGERS, t, b.square() * field.magnitude() / 4u8)
}

fn in_space(root: &Node, ring: Option<Ring>, limits: &Limits) -> Result<Point> {
    // A height such as sqrt(2)*j lies in a field of its own, so it is read apart from the rest.
    let (heights, boundary): (Vec<_>, Vec<_>) =
        root.terms().into_iter().partition(|(_, term)| term.mention(&["j"]).is_some());
    let real = implied_discriminant(heights[0].1, limits)?.filter(|&d| d > 0);
    let terms = if real.is_some() { boundary } else { root.terms() };
    let (ring, field) = rings(&terms.iter().map(|x| x.1).collect::<Vec<_>>(), ring, limits)?;
    let sum = |terms: &[(bool, &Node)], numbers: &Numbers| {
        let mut expander = Expander::new(numbers, vec!["j"], limits);
        terms.iter().try_fold(Polynomial::default(), |sum, (minus, term)| {
            let term = expander.expand(term)?;
            expander.add(sum, if *minus { term.negated() } else { term })
        })
    };
    let whole = sum(&terms, &Numbers::of(field))?;
    let height =
        real.map_or_else(|| Ok(whole.clone()), |d| sum(&heights, &Numbers::quadratic(d)))?;
    let [p, q] = height.coefficient([1, 0, 0], 2).try_into().expect("two were asked for");
    let is_linear = height.degrees().all(|k| k == 1 || k == 0 && real.is_none());
    // p + q·w is a multiple of √D if its trace is zero.
    let u_squared = match real {
        _ if is_linear && q.is_zero() && p.is_positive() => p.square(),
        Some(d) if is_linear && q.is_positive() && p * 2u8 + q.clone() * (d & 1) == 0 => {
            q.square() * d / 4u8
        }
        _ => {
            let message = "the height must be a positive rational, or its square root, times j";
            return Err(heights[0].1.error(message));
        }
    };
    Point::in_field(ring, field, coordinates(&whole), u_squared)
}

fn hermitian(
    root: &Node,
    entries: [&Node; 4],
    ring: Option<Ring>,
    limits: &Limits,
) -> Result<(Point, Option<Rational>)> {
    let (ring, field) = rings(&entries, ring, limits)?;
    let numbers = Numbers::of(field);
    let mut expander = Expander::constants(&numbers, limits);
    let (first, last) = (expander.rational(entries[0])?, expander.rational(entries[3])?);
    let [p, q] = coordinates(&expander.expand(entries[1])?);
    let [r, s] = coordinates(&expander.expand(entries[2])?);
    if r != q.clone() * field.trace() + &p || s != -q.clone() {
        return Err(entries[2].error(
            "the matrix is not Hermitian: this must be the conjugate of the entry opposite",
        ));
    }
    let determinant = last * &first - p * &r - q.square() * field.generator_norm();
    if !first.is_positive() || !determinant.is_positive() {
        return Err(root.error("the Hermitian form is not positive definite"));
    }
    let (t, u_squared) = ([-r / &first, -s / &first], determinant / first.clone().square());
    Ok((Point::in_field(ring, field, t, u_squared)?, Some(first)))
}
