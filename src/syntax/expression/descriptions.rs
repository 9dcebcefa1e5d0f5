//! A field or a ring that stands by itself: after `over`, after an item's colon, or as an option.

use super::declaration::{Declared, NumberField, Order, Structure};
use super::lexer::Token;
use super::rings::{
    FINITE, HAS_PARAMETERS, IS_FINITE, IS_TOWER, IS_UNKNOWN, Rings, based, is_root, with_order,
};
use super::tokens::{Tokens, find, is_among, is_sign, name_of};
use super::{Kind, Numbers};
use crate::error::{Error, Result};

/// The words by which a ring is known to be described, and not constructed.
const WORDS: &str = "Field field Ring ring Order order Rational rational defining";

impl Rings<'_> {
    /// A ring in words, or constructed.
    pub fn described(&mut self, tokens: &Tokens, column: usize) -> Structure {
        let tokens = Vec::from_iter(tokens.iter().filter(|x| !is_sign(&x.0, "$")).cloned());
        let end = find(&tokens, "Defn").map_or(tokens.len(), |place| place.start);
        match is_in_words(&tokens[..end]) {
            true => Structure { base: self.words(&tokens[..end], column), variables: None, column },
            false => match self.whole(&tokens[..end], column) {
                Structure { variables: Some(_), .. } => Structure {
                    base: Err(Error::input(HAS_PARAMETERS).at(column)),
                    variables: None,
                    column,
                },
                ring => ring,
            },
        }
    }

    /// A field in any spelling. An integer d stands for x² − d, and a list for a monic polynomial.
    pub fn field(&mut self, tokens: &Tokens, column: usize) -> Result<NumberField> {
        let bare = tokens.iter().find(|x| !is_sign(&x.0, "({$")).map(|x| &x.0);
        let is_ring = is_in_words(tokens)
            || bare.is_some_and(|first| is_among(first, "Q Z"))
            || self.ring(tokens, false).is_some_and(|(_, length)| length == tokens.len());
        if is_ring {
            return field_of(self.described(tokens, column));
        }
        let node = self.tree(tokens, column)?;
        let variables: Vec<&str> = node.variables(&[]).iter().map(|x| x.0).collect();
        if variables.len() > 1 {
            let message = "a field is a polynomial in one variable, or an integer d for Q(sqrt(d))";
            return Err(node.error(message));
        }
        if matches!(&node.kind, Kind::Name(name) if name.starts_with(char::is_uppercase) && &**name != "X")
        {
            return Err(node.error(IS_UNKNOWN));
        }
        let lead = node.as_list().and_then(<[_]>::last);
        let list = self.expand(lead.unwrap_or(&node), &Numbers::rational(), variables.clone())?;
        let list = list.ascending();
        match (&list[..], lead) {
            ([lead], Some(_)) if *lead != 1 => {
                Err(node.error("a field's list has the constant term first, and ends with 1"))
            }
            _ if !list.iter().all(|x| x.is_integer()) => {
                Err(node.error("the coefficients of a field's polynomial must be integers"))
            }
            ([d], None) if variables.is_empty() => {
                NumberField::new(&[-d.clone(), 0.into(), 1.into()], column)
            }
            _ => self.field_of(&node, column),
        }
    }

    fn words(&mut self, tokens: &Tokens, column: usize) -> Result<Option<Declared>> {
        let has = |words| tokens.iter().any(|x| is_among(&x.0, words));
        let refused = |message| Err(Error::input(message).at(column));
        let after = |words| find(tokens, words).map(|place| &tokens[place.end..]);
        if has(FINITE) || has("finite Prime prime") {
            return refused(IS_FINITE);
        }
        if has("Polynomial Function function Fraction Series series Univariate Multivariate") {
            return refused(HAS_PARAMETERS);
        }
        let field = if let Some(rest) = after("defining polynomial").or_else(|| after("defined by"))
        {
            let end = rest.iter().position(|x| is_among(&x.0, "with over")).unwrap_or(rest.len());
            let (polynomial, rest) = rest.split_at(end);
            let ground = find(rest, "over").map(|place| &rest[place.end..]);
            if ground.is_some_and(|x| !x.iter().all(|x| is_among(&x.0, RATIONAL))) {
                return refused(IS_TOWER);
            }
            let mut field = self.root_of(polynomial, column)?;
            field
                .names
                .extend(after("Field in").and_then(|x| name_of(&x.first()?.0)).map(Box::from));
            match rest {
                [_, _, (Token::Sign('='), _), value @ ..] => self.embedded(field, value)?,
                _ => field,
            }
        } else if let Some([n, ..]) = after("of order").filter(|_| has("Cyclotomic cyclotomic")) {
            self.cyclotomic(&[std::slice::from_ref(n)], column)?
        } else if has("Real Complex Algebraic Symbolic") && !has("Number Quadratic") {
            return Ok(Some(Declared::Closed(column)));
        } else if tokens.iter().all(|x| is_among(&x.0, RATIONAL)) {
            return Ok(None);
        } else {
            return refused(IS_UNKNOWN);
        };
        let field = Structure { base: based(Ok(field)), variables: None, column };
        match after("generated by") {
            _ if has("Maximal Gaussian Eisenstein") => with_order(field, Order::Maximal),
            _ if has("Equation") => with_order(field, Order::Generated(1.into())),
            Some(rest) => {
                let alpha = rest.iter().take_while(|x| !is_among(&x.0, "in")).map(|(token, at)| {
                    let symbol =
                        name_of(token).map(|x| Token::Symbol(x.into(), field.clone().into()));
                    (symbol.filter(|_| !is_root(token)).unwrap_or_else(|| token.clone()), *at)
                });
                based(self.adjoined(&Vec::from_iter(alpha), true, column))
            }
            None if has("Order") => {
                refused("it is unclear which order this is: give its generator")
            }
            None => field.base,
        }
    }
}

/// The words of the descriptions of Z and Q.
const RATIONAL: &str = "the Rational rational Integer integer Field field Ring ring Q Z QQ ZZ";

fn is_in_words(tokens: &Tokens) -> bool {
    tokens.iter().any(|x| is_among(&x.0, WORDS)) && !tokens.iter().any(|x| is_sign(&x.0, "."))
}

/// The field of a ring that has to be a number field, or an order of one.
pub(super) fn field_of(ring: Structure) -> Result<NumberField> {
    let refused = |message| Err(Error::input(message).at(ring.column));
    match ring.base? {
        _ if ring.variables.is_some() => refused(HAS_PARAMETERS),
        None => NumberField::new(&[0.into(), 1.into()], ring.column),
        Some(Declared::Field(field)) => Ok((*field).clone()),
        Some(Declared::Closed(_)) => refused("this is not a number field"),
        Some(Declared::Undefined(..)) => refused(IS_UNKNOWN),
    }
}
