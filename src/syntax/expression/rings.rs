//! The rings that SageMath and Magma name around an item. They say nothing that the coefficients do
//! not, except what a number field's generator is, and that the item is not over the numbers at all.

use super::lexer::Token;
use super::tokens::{Placed, Tokens, after_group, find, is_sign, is_word, phrase};
use crate::error::{Error, Result};

/// What makes a ring, a space or its variables.
const CONSTRUCTORS: &str = "ZZ QQ Integers IntegerRing Rationals RationalField PolynomialRing \
    QuadraticField NumberField ProjectiveSpace AffineSpace FunctionField polygen polygens var";
/// The rings in which nothing here is reduced.
const FOREIGN: &str = "GF FiniteField GaloisField Finite Zmod IntegerModRing modulo Zp Qp \
    pAdicField pAdicRing adic";
/// The functions whose first argument may be a ring.
const TYPED: &str = "matrix Matrix vector Vector Polynomial EllipticCurve";

fn is_among(token: &Token, words: &str) -> bool {
    matches!(token, Token::Word(word) if word.len() > 1 && words.split(' ').any(|x| x == &**word))
}

fn require_numbers(ring: &Tokens) -> Result<()> {
    let is_foreign = |&place: &usize| match &ring[place..] {
        [(name, _), (bracket, _), (Token::Number(_), _), ..] if is_among(name, "Integers") => {
            is_sign(bracket, "(")
        }
        rest => is_among(&rest[0].0, FOREIGN),
    };
    match (0..ring.len()).find(is_foreign) {
        Some(place) => {
            let message = "this ring is finite or p-adic; to read the coefficients as integers, \
                           leave it out";
            Err(Error::input(message).at(ring[place].1))
        }
        None => Ok(()),
    }
}

/// Drops the ring in `[Rationals() | …]` and in `matrix(ZZ, …)`.
pub(super) fn remove_annotations(tokens: &mut Vec<Placed>) -> Result<()> {
    let (mut kept, mut openings) = (Vec::<Placed>::with_capacity(tokens.len()), Vec::new());
    for (token, column) in tokens.drain(..) {
        if is_sign(&token, "([{") {
            openings.push(kept.len() + 1);
        } else if is_sign(&token, ")]}") {
            openings.pop();
        } else if let Some(&start) = openings.last().filter(|_| is_sign(&token, "|,")) {
            let (before, ring) = kept.split_at(start);
            let is_typed = is_sign(&token, "|")
                || matches!(before, [.., (name, _), _] if is_among(name, TYPED));
            if is_typed && is_ring(ring) {
                require_numbers(ring)?;
                kept.truncate(start);
                continue;
            }
        }
        kept.push((token, column));
    }
    *tokens = kept;
    Ok(())
}

/// Whether the tokens are a capitalised name, perhaps with arguments.
fn is_ring(tokens: &Tokens) -> bool {
    let [(Token::Word(name), _), arguments @ ..] = tokens else { return false };
    name.starts_with(char::is_uppercase) && after_group(arguments) == arguments.len()
}

/// A statement that names a ring.
pub(super) struct Declaration {
    /// In tokens, with any `;`.
    pub length: usize,
    /// Where the ring starts.
    pub ring: usize,
    /// `None` if the statement only makes variables.
    pub name: Option<Box<str>>,
    pub variables: Vec<Box<str>>,
    /// The generator, if the ring is a number field.
    pub root: Option<Vec<Placed>>,
}

/// The declaration with which the tokens start: `R.<x,y> = QQ[]`, `K<a> := NumberField(…)`, or
/// `Q := Rationals()`.
pub(super) fn declaration(tokens: &Tokens) -> Result<Option<Declaration>> {
    let [(Token::Word(name), _), rest @ ..] = tokens else { return Ok(None) };
    let rest = &rest[phrase(rest, ".").unwrap_or(0)..];
    let (angles, rest) = rest.split_at(phrase(rest, "[").map_or(0, |_| after_group(rest)));
    let (ring, arguments) = match rest {
        [(sign, _), (ring @ Token::Word(_), _), arguments @ ..] if is_sign(sign, "=≔") => {
            (ring, arguments)
        }
        _ if &**name == "var" && angles.is_empty() => (&tokens[0].0, rest),
        _ => return Ok(None),
    };
    // In `F[x,y] = x^3 + …` the ring would be a variable.
    let is_named = matches!(ring, Token::Word(word) if word.starts_with(char::is_uppercase));
    let (mut end, first) = (0, after_group(arguments));
    if !is_among(ring, CONSTRUCTORS)
        && !is_among(ring, FOREIGN)
        && (angles.is_empty() || !is_named || first == 0)
    {
        return Ok(None);
    }
    // `QQ(3)` and `Integers()!3` are numbers.
    if is_among(ring, "ZZ QQ") && phrase(arguments, "(").is_some()
        || arguments.get(first).is_some_and(|(next, _)| is_sign(next, "!"))
    {
        return Ok(None);
    }
    while let length @ 1.. = after_group(&arguments[end..]) {
        end += length;
    }
    // Without a `;` after them, later brackets belong to the item on the next line.
    let end = phrase(&arguments[end..], ";").map_or(first, |_| end + 1);
    let start = tokens.len() - arguments.len() - 1;
    require_numbers(&tokens[start..start + 1 + end])?;
    let polynomial = first_argument(&arguments[..first]);
    let root = match ring {
        _ if is_word(ring, "QuadraticField") => Some(call("sqrt", polynomial, tokens[start].1)),
        _ if is_word(ring, "NumberField") => Some(root_of(polynomial, tokens[start].1)),
        _ => None,
    };
    let variables = angles.iter().filter_map(|(token, _)| match token {
        Token::Word(variable) => Some(variable.clone()),
        _ => None,
    });
    let (length, variables) = (start + 1 + end, variables.collect());
    let name = (!is_among(ring, "polygen polygens var")).then(|| name.clone());
    Ok(Some(Declaration { length, ring: start, name, variables, root }))
}

fn first_argument(group: &Tokens) -> &Tokens {
    let inside = group.get(1..group.len().saturating_sub(1)).unwrap_or_default();
    &inside[..inside.iter().position(|(token, _)| is_sign(token, ",:")).unwrap_or(inside.len())]
}

fn call(function: &str, arguments: &Tokens, column: usize) -> Vec<Placed> {
    let start = [Token::Word(function.into()), Token::Sign('(')].map(|token| (token, column));
    [&start, arguments, &[(Token::Sign(')'), column)]].concat()
}

/// `Mod(t, polynomial)`, for the variable t of the polynomial.
fn root_of(polynomial: &Tokens, column: usize) -> Vec<Placed> {
    let variable = polynomial.iter().find(|(token, _)| matches!(token, Token::Word(_)));
    let start = variable.cloned().into_iter().chain([(Token::Sign(','), column)]);
    call("Mod", &Vec::from_iter(start.chain(polynomial.iter().cloned())), column)
}

/// The generator and its value, if the words after `over` are SageMath's for a number field.
pub(super) fn described(ring: &Tokens) -> Result<Option<(Box<str>, Vec<Placed>)>> {
    require_numbers(ring)?;
    let Some(verb) = find(ring, "with defining polynomial") else { return Ok(None) };
    let [.., (before, _), (Token::Word(name), column)] = &ring[..verb.start] else {
        return Ok(None);
    };
    let rest = &ring[verb.end..];
    let ends = |(token, _): &Placed| is_among(token, "with over Defn");
    let (polynomial, embedding) = rest.split_at(rest.iter().position(ends).unwrap_or(rest.len()));
    if let Some(unit) = find(embedding, "I")
        && let Some((sign, place)) = embedding[..unit.start].iter().rfind(|x| is_sign(&x.0, "+-="))
        && is_sign(sign, "-")
    {
        let message = "a generator is read as the root with positive imaginary part: \
                       write the coefficients with sqrt(d)";
        return Err(Error::input(message).at(*place));
    }
    Ok(is_word(before, "in").then(|| (name.clone(), root_of(polynomial, *column))))
}
