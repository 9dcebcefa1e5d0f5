//! Rings, and the matrices over them.

use std::str::FromStr;

use rug::{Integer, Rational};

use super::expression::{Expander, Node, Numbers, read, ring_of};
use super::over::Over;
use crate::error::{Error, Result};
use crate::limits::Limits;
use crate::ring::{Element, Matrix, Ring};

/// Reads `Z`, a negative discriminant, or `Z[α]` for an imaginary quadratic integer α.
///
/// ```
/// use sl2red::{Ring, syntax::parse_ring};
///
/// assert_eq!(parse_ring("Z[(1+sqrt(-19))/2]")?, Ring::order(-19)?);
/// assert_eq!(parse_ring("Z[2i]")?, Ring::order(-16)?);
/// # Ok::<(), sl2red::Error>(())
/// ```
///
/// # Errors
/// If the text names no such ring, and as [`Ring::order`].
pub fn parse_ring(text: &str) -> Result<Ring> {
    const NAMES: [&str; 7] = ["Z", "ZZ", "ℤ", "\\Z", "\\mathbb{Z}", "\\mathbb Z", "Integers()"];
    let limits = Limits::default();
    let start = text.find('[').unwrap_or(text.len());
    if !NAMES.contains(&text[..start].trim_matches(|c: char| c == '$' || c.is_whitespace())) {
        return from_discriminant(text);
    }
    if start == text.len() {
        return Ok(Ring::INTEGERS);
    }
    let blanked = " ".repeat(text[..start].chars().count()) + &text[start..];
    read(&blanked, &limits, |expression| {
        let Some([generator]) = expression.root.as_list() else {
            return Err(expression.root.error("expected one generator, as in Z[sqrt(-5)]"));
        };
        let maximal = ring_of(generator, expression.ring(None)?, &limits)?;
        let numbers = maximal.discriminant().map_or_else(Numbers::rational, Numbers::quadratic);
        let coordinates = Expander::constants(&numbers, &limits).number(generator)?;
        let index = element(coordinates)
            .ok_or_else(|| generator.error("this is not an algebraic integer"))?
            .b;
        if index.is_zero() {
            return Ok(Ring::INTEGERS);
        }
        Ring::order((index.square() * -maximal.magnitude()).to_i64().unwrap_or(i64::MIN))
    })
}

fn from_discriminant(text: &str) -> Result<Ring> {
    let Ok(d) = text.trim().replace('−', "-").parse::<Integer>() else {
        return Err(Error::input(
            "a ring is Z, a discriminant such as -19, or an order such as Z[i] or Z[sqrt(-5)]",
        ));
    };
    if d.is_negative() && d.mod_u(4) > 1 {
        return Err(Error::input(format!(
            "{d} is not a discriminant, which must be 0 or 1 mod 4; Z[sqrt({d})] has discriminant {}",
            d.clone() * 4u8
        )));
    }
    Ring::order(d.to_i64().unwrap_or(if d.is_negative() { i64::MIN } else { i64::MAX }))
}

impl FromStr for Ring {
    type Err = Error;

    fn from_str(text: &str) -> Result<Ring> {
        parse_ring(text)
    }
}

/// The element with these one or two coordinates, if they are integers.
fn element(coordinates: Vec<Rational>) -> Option<Element> {
    let mut integers =
        coordinates.into_iter().map(|x| x.is_integer().then(|| x.into_numer_denom().0));
    Some(Element { a: integers.next()??, b: integers.next().unwrap_or(Some(Integer::new()))? })
}

/// A 2×2 matrix, or one row of one.
pub(crate) enum MatrixOrRow {
    Matrix(Matrix),
    Row([Element; 2]),
}

/// The entries of `[[a, b], [c, d]]`, of a row of four, or of the M in PARI's change of model `[e, M, H]`.
pub(super) fn square(node: &Node) -> Option<[&Node; 4]> {
    match node.as_list()? {
        [a, b, c, d] => Some([a, b, c, d]),
        [top, bottom] => match (top.as_list()?, bottom.as_list()?) {
            ([a, b], [c, d]) => Some([a, b, c, d]),
            _ => None,
        },
        [e, matrix, _] if e.as_list().is_none() => square(matrix),
        [row] => square(row).filter(|_| row.as_list().is_some_and(|list| list.len() == 4)),
        _ => None,
    }
}

/// The four entries of a matrix by rows, or the two of a row.
pub(super) fn entries(node: &Node) -> Result<Vec<&Node>> {
    let list = match node.as_list().unwrap_or_default() {
        [row] => row.as_list().unwrap_or_default(),
        list => list,
    };
    match (square(node), list) {
        (Some(entries), _) => Ok(entries.to_vec()),
        (_, [_, _, _, _]) => Ok(list.iter().collect()),
        (_, [a, b]) if a.as_list().is_none() => Ok(vec![a, b]),
        _ => Err(node.error(EXPECTED_MATRIX)),
    }
}

/// Reads a matrix or a row `[a, b]`, and gives its ring as [`parse_matrix`] does.
pub(crate) fn parse_matrix_or_row(text: &str, over: &Over) -> Result<(MatrixOrRow, Ring)> {
    let (ring, limits) = (over.ring(), &over.limits);
    read(text, limits, |expression| {
        // The type of the entries is no ring to work over, unless it is a known one.
        let ring = expression.field().map_or(Ok(ring), |field| field.ring(ring).map(Some))?;
        let ring = ring_of(&expression.root, ring, limits)?;
        let numbers = over.of_order(Numbers::of(ring), expression);
        let mut expander = Expander::constants(&numbers, limits);
        let mut entry = |node: &Node| {
            element(expander.element(node)?)
                .ok_or_else(|| node.error("this entry is not in the ring"))
        };
        let read = match entries(&expression.root)?[..] {
            [a, b] => MatrixOrRow::Row([entry(a)?, entry(b)?]),
            [a, b, c, d] => MatrixOrRow::Matrix(Matrix {
                a: entry(a)?,
                b: entry(b)?,
                c: entry(c)?,
                d: entry(d)?,
            }),
            _ => unreachable!("there are two entries or four"),
        };
        Ok((read, ring))
    })
}

pub(super) const EXPECTED_MATRIX: &str = "expected a 2x2 matrix, as in [[a,b],[c,d]] or [a,b;c,d]";

/// Reads `[[a,b],[c,d]]`, `[a,b;c,d]`, or the M of PARI's `[e, M, H]`. The ring is the one given, or else the one that the entries
/// imply.
///
/// ```
/// use sl2red::{Limits, Matrix, Ring, syntax::parse_matrix};
///
/// let read = parse_matrix("[4, -5; 1, -1]", None, &Limits::default())?;
/// assert_eq!(read, (Matrix::from([[4, -5], [1, -1]]), Ring::INTEGERS));
/// # Ok::<(), sl2red::Error>(())
/// ```
///
/// # Errors
/// If the text is malformed or beyond the limits, or an entry is not in the ring.
pub fn parse_matrix(text: &str, ring: Option<Ring>, limits: &Limits) -> Result<(Matrix, Ring)> {
    parse_matrix_over(text, &Over::new(ring, limits))
}

pub(crate) fn parse_matrix_over(text: &str, over: &Over) -> Result<(Matrix, Ring)> {
    match parse_matrix_or_row(text, over)? {
        (MatrixOrRow::Matrix(matrix), ring) => Ok((matrix, ring)),
        (MatrixOrRow::Row(_), _) => Err(Error::input(EXPECTED_MATRIX)),
    }
}
