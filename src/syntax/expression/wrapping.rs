//! What comes along when an item is copied from a terminal, a program or a paper.
//!
//! ```text
//! paste       = {statement} {heading} (description | item) [":" field]
//! heading     = name [parameters] ("=" | ":=" | ":") | (name | parameters) "↦"
//! description = noun ["over" ring] ("defined by" | "sending" parameters "to") item ["over" ring]
//! ```
//!
//! Prompts, `$…$` and a final `;` or `.` may stand around any of them.

use std::sync::Arc;

use super::declaration::{Declared, NumberField, Structure};
use super::descriptions::field_of;
use super::lexer::{Lexed, Token};
use super::rings::based;
use super::statements::{Scope, letters};
use super::tokens::{Placed, Tokens, find, is_among, is_sign, name_of, phrase, prompts, split};
use super::{Numbers, functions};
use crate::error::{Error, Result};
use crate::limits::Limits;

/// The words with which SageMath, Magma and Oscar begin to describe an item.
const NOUNS: &str = "Hyperelliptic Elliptic Dynamical Scheme";

/// An item without its wrapping.
pub(super) struct Unwrapped {
    pub tokens: Vec<Placed>,
    /// The variables in the order of a heading such as `F(s, t) =`, or else of a declaration such as
    /// `R.<s,t> = ZZ[]`.
    pub parameters: Vec<Box<str>>,
    pub declared: Option<Declared>,
}

pub(super) fn item(Lexed { tokens, breaks }: Lexed, limits: &Limits) -> Result<Unwrapped> {
    let rational = Numbers::rational();
    let mut scope = Scope::new(&tokens, &breaks, &rational, limits);
    let last = scope.run(trimmed(&tokens))?;
    let (last, field) = split_field(last, &scope);
    let mut rings = Vec::new();
    if let [(_, column), field @ ..] = field {
        let mut field = last_field(field, *column, &mut scope)?;
        // As under `--field`, the polynomial's variable names the generator, and so does `a`.
        if field.names.is_empty() {
            field.names.extend(field.variable.clone().filter(|x| !"xyXY".contains(&**x)));
            field.names.extend((!field.names.is_empty()).then(|| "a".into()));
        }
        rings.push(Structure::of(based(Ok(field)), *column).into());
    }
    let is_redefined =
        matches!(last, [(name, _), (Token::Sign('='), _), ..] if scope.is_bound(name));
    let mut item = last[if is_redefined { 2 } else { 0 }..].to_vec();
    let mut parameters = remove_headings(&mut item);
    if let Some(described) = remove_description(&mut item, &mut scope)? {
        rings.extend(described.map(Arc::new));
        parameters = remove_headings(&mut item);
    }
    let item = scope.substituted(&item, true)?;
    // Beside a constructed item, only another such can be a second one.
    let constructs =
        |tokens: &Tokens| tokens.iter().filter_map(|x| name_of(&x.0)).any(functions::makes_item);
    let is_constructed = constructs(&item);
    if let Some(column) = scope.unused(|value| !is_constructed || constructs(value)) {
        let message = "the last statement does not use this one: give one item at a time";
        return Err(Error::input(message).at(column));
    }
    let (mut item, mentioned) = scope.rings.untyped(&item)?;
    rings.extend(mentioned);
    let declared = base(&rings, scope.last_ring.as_deref())?;
    if let Some(Declared::Field(field)) = &declared {
        item = with_generator(item, field);
    }
    let occurs = |name: &str| item.iter().any(|x| name_of(&x.0).is_some_and(|x| x.contains(name)));
    if parameters.is_empty() && scope.variables.iter().all(|name| occurs(name)) {
        parameters = scope.variables;
    }
    Ok(Unwrapped { tokens: item, parameters, declared })
}

/// A text that is a field, perhaps after statements.
pub(super) fn field(Lexed { tokens, breaks }: Lexed, limits: &Limits) -> Result<NumberField> {
    let rational = Numbers::rational();
    let mut scope = Scope::new(&tokens, &breaks, &rational, limits);
    let last = scope.run(trimmed(&tokens))?;
    last_field(last, 1, &mut scope)
}

fn last_field(tokens: &Tokens, column: usize, scope: &mut Scope) -> Result<NumberField> {
    if let Some(ring) = scope.declared(tokens)? {
        return field_of(ring);
    }
    let mut tokens = tokens.to_vec();
    remove_headings(&mut tokens);
    let tokens = scope.substituted(&tokens, true)?;
    scope.rings.field(&tokens, tokens.first().map_or(column, |first| first.1))
}

fn trimmed(tokens: &Tokens) -> &Tokens {
    &tokens[..tokens.iter().rposition(|x| !is_sign(&x.0, "$;,.'~")).map_or(0, |last| last + 1)]
}

/// Divides `item : field` before the colon. One that ends a heading is not that colon.
fn split_field<'a>(tokens: &'a Tokens, scope: &Scope) -> (&'a Tokens, &'a Tokens) {
    let [.., before, field] = split(tokens, ":")[..] else { return (tokens, &[]) };
    let (item, field) = tokens.split_at(tokens.len() - field.len() - 1);
    let is_heading = match before {
        [.., (last, _)] if is_among(last, "Defn") => true,
        [(name, _), ..] if scope.is_bound(name) || is_among(name, "i j") => false,
        [(name, _)] if is_among(name, "w") && phrase(&field[1..], "Z [").is_some() => false,
        [(Token::Word(name), _), ..] if functions::is_known(name) => false,
        _ => heading(&tokens[item.len() - before.len()..]).is_some_and(|x| x.0 == before.len() + 1),
    };
    if is_heading { (tokens, &[]) } else { (trimmed(item), field) }
}

/// The base of an item that mentions these rings. If it mentions none, it is that of the last ring.
fn base(rings: &[Arc<Structure>], last: Option<&Structure>) -> Result<Option<Declared>> {
    let mut base = None;
    for ring in rings {
        base = match (base, ring.base.clone()?) {
            (Some(Declared::Field(one)), Some(Declared::Field(other))) if one != other => {
                based(one.common(&other))?
            }
            (Some(closed @ Declared::Closed(_)), _) | (_, Some(closed @ Declared::Closed(_))) => {
                Some(closed)
            }
            (Some(field @ Declared::Field(_)), _) => Some(field),
            (base, other) => other.or(base),
        };
    }
    let Some(last) = last.filter(|_| base.is_none()) else { return Ok(base) };
    let over_q = rings.iter().filter(|x| x.variables.is_some());
    match (over_q.map(|ring| ring.column).max(), last.field()) {
        (None, _) => last.base.clone(),
        (Some(column), Some(field)) if column < last.column && field.degree() > 1 => Err(field
            .error(format!(
                "it is unclear whether the item is over {field}, as its variables are over Q: \
                 declare them over the field, or leave the field out"
            ))),
        _ => Ok(None),
    }
}

/// The item, with the generator in the place of each of its names that no statement has bound.
fn with_generator(item: Vec<Placed>, field: &Arc<NumberField>) -> Vec<Placed> {
    let base = Ok(Some(Declared::Field(field.clone())));
    let ring = Arc::new(Structure::of(base, field.column));
    let is_equation = item.iter().any(|x| is_sign(&x.0, "="));
    let aliases = Numbers::aliases();
    let is_generator = |name: &str| {
        field.names.iter().any(|x| **x == *name) && !(is_equation && name == "y")
            || field.names.is_empty() && ["a", "_a"].contains(&name)
            || aliases.contains(&name)
    };
    let words = item.into_iter().flat_map(|(token, column)| match &token {
        Token::Word(word) if !is_generator(word) => {
            letters(word, column, is_generator).unwrap_or_else(|| vec![(token, column)])
        }
        _ => vec![(token, column)],
    });
    let replaced = words.map(|(token, column)| match token {
        Token::Word(name) if is_generator(&name) => (Token::Symbol(name, ring.clone()), column),
        _ => (token, column),
    });
    replaced.collect()
}

/// If the tokens are a description, leaves its formula, and gives any ring that it is over.
fn remove_description(
    tokens: &mut Vec<Placed>,
    scope: &mut Scope,
) -> Result<Option<Option<Structure>>> {
    let has_noun = tokens.first().is_some_and(|x| is_among(&x.0, NOUNS));
    let over = find(tokens, "over").map(|over| over.start);
    if !has_noun && over.is_none() {
        return Ok(None);
    }
    let verbs = ["with equation", "sending", "defined by"];
    let verb = verbs.iter().find_map(|verb| find(tokens, verb)).filter(|_| has_noun);
    let verb = verb.unwrap_or(0..0);
    let mut ring = None;
    if let Some(start) = over {
        let end = if start < verb.start { verb.start } else { tokens.len() };
        let words = scope.substituted(trimmed(&tokens[start + 1..end]), true)?;
        ring = Some(scope.rings.described(&words, tokens[start].1));
        tokens.truncate(if start < verb.start { tokens.len() } else { start });
    }
    tokens.drain(..verb.end.min(tokens.len()));
    tokens.retain(|(token, _)| !is_sign(token, "$"));
    tokens.truncate(trimmed(tokens).len());
    if let Some(to) = find(tokens, "to") {
        tokens[to.start].0 = Token::Sign('↦');
    }
    // Magma does not say what the generator is called, so it is the one name beside x and y.
    if let Some(ring) = &mut ring
        && let Some(field) = ring.field().filter(|_| has_noun)
        && ["x", "y"].iter().all(|name| tokens.iter().any(|x| is_among(&x.0, name)))
        && field.names.is_empty()
    {
        let is_free = |name: &&str| !"xyzi".contains(name) && !functions::is_known(name);
        let names = tokens.iter().filter_map(|x| name_of(&x.0)).find(is_free).map(Box::from);
        ring.base = based(Ok(NumberField { names: Vec::from_iter(names), ..(**field).clone() }));
    }
    Ok(Some(ring))
}

/// Gives the parameters of the last heading.
fn remove_headings(tokens: &mut Vec<Placed>) -> Vec<Box<str>> {
    let (mut start, mut parameters) = (prompts(tokens), Vec::new());
    for _ in 0..3 {
        let Some((length, names)) = heading(&tokens[start..]) else { break };
        (start, parameters) = (start + length + prompts(&tokens[start + length..]), names);
    }
    tokens.drain(..start);
    parameters
}

/// The length and the variables of `F :=`, `%1 =`, `F(x, y) =`, `C :`, `z ↦` or `(x : y) ↦`.
fn heading(tokens: &Tokens) -> Option<(usize, Vec<Box<str>>)> {
    let mut rest = tokens.iter().map(|(token, _)| token).peekable();
    let name = rest.next_if(|token| matches!(token, Token::Word(_)));
    let (mut next, mut parameters) = (rest.next()?, Vec::new());
    // An entry of a list, as in `models[3] :=`.
    if let [_, (Token::Sign('['), _), (Token::Number(_), _), (Token::Sign(']'), _), (sign, _), ..] =
        tokens
    {
        return (name.is_some() && is_sign(sign, "=≔")).then_some((5, parameters));
    }
    if is_sign(next, "([") {
        while !is_sign(next, ")]") {
            let Token::Word(parameter) = rest.next()? else { return None };
            parameters.push(parameter.clone());
            next = rest.next().filter(|token| is_sign(token, ",:)]"))?;
        }
        next = rest.next()?;
    }
    let length = tokens.len() - rest.len();
    // `y = x^3 + 1` and `t = t^2` are equations, and `y(y) = …` is no function.
    let is_named = name.is_some_and(|name| {
        let is_variable = is_among(name, "x y X Y") || rest.any(|x| x == name);
        is_sign(next, "≔") || is_sign(next, "=:") && !is_variable
    });
    (is_named || is_sign(next, "↦") && length > 1).then_some((length, parameters))
}
