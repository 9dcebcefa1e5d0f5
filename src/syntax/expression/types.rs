//! The rings that stand within an item, where they only give a type.

use std::sync::Arc;

use super::declaration::{Declared, Structure};
use super::functions;
use super::lexer::Token;
use super::rings::{Rings, refused};
use super::tokens::{Placed, Tokens, after_group, inside, is_among, is_sign, phrase};
use crate::error::Result;
use crate::input::vocabulary::EXTENDING;

/// The functions whose first argument may be a ring.
const TYPED: &str =
    "matrix Matrix vector Vector Polynomial polynomial EllipticCurve elliptic_curve";

impl Rings<'_> {
    /// The tokens without the rings that only give a type, as in `[K | …]`, `matrix(ZZ, …)` and
    /// `f.change_ring(K)`; and all the rings that they mention, or whose symbols they have.
    pub fn untyped(&mut self, tokens: &Tokens) -> Result<(Vec<Placed>, Vec<Arc<Structure>>)> {
        let (mut kept, mut rings) = (Vec::<Placed>::with_capacity(tokens.len()), Vec::new());
        let mut place = 0;
        while let [(token, column), after @ ..] = &tokens[place..] {
            let (rest, column) = (&tokens[place..], *column);
            if let [(Token::Sign('.'), _), (method, _), call @ ..] = rest
                && is_among(method, EXTENDING)
                && let Some(inside) = inside(&call[..after_group(call)])
            {
                rings.push(self.whole(inside, column).into());
                place += inside.len() + 4;
                continue;
            }
            // SageMath's h may be a keyword.
            if phrase(rest, ", h =").is_some() {
                kept.push((token.clone(), column));
                place += 3;
                continue;
            }
            match token {
                Token::Symbol(_, ring) => rings.push(ring.clone()),
                // In `K!1`, these letters name a field or an order that no statement has declared.
                Token::Word(name)
                    if is_among(token, "K k L F E O OK") && phrase(after, "!").is_some() =>
                {
                    let base = Ok(Some(Declared::Undefined(name.clone(), column)));
                    rings.push(Structure::of(base, column).into());
                }
                _ => {}
            }
            let is_function = matches!(token, Token::Word(name) if functions::is_known(name))
                && after.first().is_some_and(|next| is_sign(&next.0, "(!"));
            let is_type = is_type(&kept, rest);
            let ring = if is_function { None } else { self.ring(rest, is_type) };
            let Some((ring, length)) = ring else {
                // `ChangeRing(C, K)` is C in brackets.
                kept.extend((!is_among(token, EXTENDING)).then(|| (token.clone(), column)));
                place += 1;
                continue;
            };
            let (ring, next) = (Arc::new(ring), &rest[length..]);
            rings.push(ring.clone());
            place += length;
            if let Some(length) =
                phrase(next, ". gen ( )").or(is_among(token, "quadgen").then_some(0))
            {
                let name = ring.variables.iter().flatten().next().cloned();
                kept.push((Token::Symbol(name.unwrap_or("x".into()), ring), column));
                place += length;
            } else if next.first().is_some_and(|x| is_sign(&x.0, "(!")) {
                kept.push((Token::Ring(ring), column));
            } else if next.first().is_some_and(|x| is_sign(&x.0, ",|")) {
                place += 1;
            } else if let [.., (Token::Sign(','), _), (Token::Word(_), _), (Token::Sign('='), _)] =
                kept[..]
            {
                kept.truncate(kept.len() - 3);
            } else if kept.pop_if(|last| is_sign(&last.0, ",")).is_none() {
                ring.base.clone()?;
                return refused("a ring cannot stand here", column);
            }
        }
        Ok((kept, rings))
    }
}

/// Whether the tokens start with a capitalised name in a place where only a ring stands.
fn is_type(before: &Tokens, tokens: &Tokens) -> bool {
    let [(Token::Word(name), _), (next, _), ..] = tokens else { return false };
    name.starts_with(char::is_uppercase)
        && match before {
            [.., (function, _), (Token::Sign('('), _)] if is_among(function, TYPED) => {
                is_sign(next, ",")
            }
            [.., (Token::Sign('[' | '{'), _)] => is_sign(next, "|"),
            _ => false,
        }
}
