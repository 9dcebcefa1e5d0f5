//! What comes along when an item is copied from a terminal, a program or a paper.
//!
//! ```text
//! paste       = {declaration [";"] | name "=" value ";"} {heading} (description | item)
//! declaration = name ["."] "<" names ">" "=" ring | name "=" ring
//! heading     = name [parameters] ("=" | ":=" | ":") | (name | parameters) "↦"
//! description = noun ["over" ring] ("defined by" | "sending" parameters "to") item ["over" ring]
//! ```
//!
//! Prompts, `$…$` and a final `;` or `.` may stand around any of them.

use super::lexer::{Token, most_symbols, too_many_symbols};
use super::rings::{self, Declaration};
use super::tokens::{Placed, Tokens, after_group, find, is_sign, is_word, phrase};
use crate::error::{Error, Result};
use crate::limits::Limits;

/// The words with which SageMath and Magma begin to describe an item.
const NOUNS: [&str; 6] =
    ["Hyperelliptic", "Elliptic", "Dynamical", "Scheme", "Number", "Quadratic"];
const MOST_DEFINITIONS: usize = 100;

/// A name to which an earlier statement gave a value.
struct Definition {
    name: Box<str>,
    value: Vec<Placed>,
    /// Where it was made, for as long as it is unused and so may be a second item.
    unused: Option<usize>,
}

/// What the statements before the item have said.
struct Context<'a> {
    definitions: Vec<Definition>,
    rings: Vec<Box<str>>,
    variables: Vec<Box<str>>,
    symbols_left: usize,
    limits: &'a Limits,
}

/// Leaves the item itself. Gives the variables in the order of a heading such as `F(s, t) =`, or
/// else of a declaration such as `R.<s,t> = ZZ[]`.
pub(super) fn remove(tokens: &mut Vec<Placed>, limits: &Limits) -> Result<Vec<Box<str>>> {
    while tokens.pop_if(|(token, _)| is_sign(token, "$;,.'~")).is_some() {}
    rings::remove_annotations(tokens)?;
    let mut context = Context {
        definitions: Vec::new(),
        rings: Vec::new(),
        variables: Vec::new(),
        symbols_left: most_symbols(limits),
        limits,
    };
    let start = context.read_statements(tokens)?;
    tokens.drain(..start);
    let mut parameters = remove_headings(tokens);
    if context.remove_description(tokens)? {
        parameters = remove_headings(tokens);
    }
    // The field Q[x]/(f) is named by its polynomial.
    if phrase(tokens, "Q [").is_some() && tokens.get(3..).and_then(|x| phrase(x, "] / (")).is_some()
    {
        tokens.drain(..5);
    }
    if !context.definitions.is_empty() || !context.rings.is_empty() {
        *tokens = context.substituted(tokens)?;
    }
    if let Some(column) = context.definitions.iter().find_map(|definition| definition.unused) {
        let message = "the last statement does not use this one: give one item at a time";
        return Err(Error::input(message).at(column));
    }
    let occurs = |name: &str| {
        tokens.iter().any(|(token, _)| matches!(token, Token::Word(word) if word.contains(name)))
    };
    let is_declared = parameters.is_empty() && context.variables.iter().all(|name| occurs(name));
    Ok(if is_declared { context.variables } else { parameters })
}

impl Context<'_> {
    /// Gives the place where the last statement starts.
    fn read_statements(&mut self, tokens: &Tokens) -> Result<usize> {
        // Whatever stands before the declaration of the polynomials only prepares for it.
        let preamble = tokens.iter().rposition(|(token, _)| is_word(token, "PolynomialRing"));
        let mut start = 0;
        loop {
            start += prompts(&tokens[start..]);
            let rest = &tokens[start..];
            if let Some(declaration) = rings::declaration(rest)? {
                if declaration.length == rest.len() {
                    return Ok(start + declaration.ring);
                }
                start += declaration.length;
                self.declare(declaration)?;
                continue;
            }
            let Some(end) = statement_end(rest) else { return Ok(start) };
            let is_preamble = preamble.is_some_and(|place| start < place);
            match &rest[..end] {
                [(Token::Word(name), column), (sign, _), value @ ..] if is_sign(sign, "=≔") => {
                    self.define(name, value, Some(*column).filter(|_| !is_preamble))?
                }
                _ if is_preamble => {}
                _ => return Ok(start),
            }
            start += end + 1;
        }
    }

    fn declare(&mut self, Declaration { name, variables, root, .. }: Declaration) -> Result<()> {
        let Some(name) = name else { return Ok(()) };
        if let Some(root) = root {
            let nameless = Box::from(format!("{name}.1"));
            variables.iter().chain([&nameless]).try_for_each(|x| self.define(x, &root, None))?;
        } else if variables.len() == 2 {
            self.variables = variables;
        }
        if self.rings.len() < MOST_DEFINITIONS {
            self.rings.push(name);
        }
        Ok(())
    }

    fn define(&mut self, name: &str, value: &Tokens, unused: Option<usize>) -> Result<()> {
        if self.definitions.len() == MOST_DEFINITIONS {
            return Err(Error::limit(format!("an item may rest on {MOST_DEFINITIONS} statements")));
        }
        let value = self.substituted(value)?;
        self.definitions.push(Definition { name: name.into(), value, unused });
        Ok(())
    }

    /// The tokens with each defined name replaced by its value. A ring that is applied to a list is
    /// called `R`, and one that is applied to anything else is dropped.
    fn substituted(&mut self, tokens: &Tokens) -> Result<Vec<Placed>> {
        let mut out = Vec::with_capacity(tokens.len());
        for (place, (token, column)) in tokens.iter().enumerate() {
            match self.definitions.iter_mut().rfind(|x| is_word(token, &x.name)) {
                Some(Definition { value, unused, .. }) => {
                    let left = self.symbols_left.checked_sub(value.len());
                    self.symbols_left = left.ok_or_else(|| too_many_symbols(self.limits))?;
                    *unused = None;
                    out.push((Token::Sign('('), *column));
                    out.extend_from_slice(value);
                    out.push((Token::Sign(')'), *column));
                }
                None if self.rings.iter().any(|ring| is_word(token, ring))
                    && phrase(&tokens[place + 1..], "(").is_some() =>
                {
                    let list = phrase(&tokens[place + 2..], "[");
                    out.extend(list.map(|_| (Token::Word("R".into()), *column)));
                }
                None => out.push((token.clone(), *column)),
            }
        }
        Ok(out)
    }

    /// If the tokens are a description, leaves its formula.
    fn remove_description(&mut self, tokens: &mut Vec<Placed>) -> Result<bool> {
        let has_noun = tokens.first().is_some_and(|x| NOUNS.iter().any(|noun| is_word(&x.0, noun)));
        let ring = find(tokens, "over").map(|over| over.start);
        if !has_noun && ring.is_none() {
            return Ok(false);
        }
        let verbs = ["defined by", "sending", "with defining polynomial"];
        let verb = verbs.iter().find_map(|verb| find(tokens, verb)).filter(|_| has_noun);
        let verb = verb.unwrap_or(0..0);
        if let Some(start) = ring {
            let end = if start < verb.start { verb.start } else { tokens.len() };
            if let Some((name, root)) = rings::described(&tokens[start + 1..end])? {
                self.define(&name, &root, None)?;
            }
            tokens.truncate(if start < verb.start { tokens.len() } else { start });
        }
        tokens.drain(..verb.end.min(tokens.len()));
        tokens.retain(|(token, _)| !is_sign(token, "$"));
        // SageMath may go on to give a value of a field's generator.
        tokens.truncate(find(tokens, "with").map_or(tokens.len(), |with| with.start));
        if let Some(to) = find(tokens, "to") {
            tokens[to.start].0 = Token::Sign('↦');
        }
        Ok(true)
    }
}

/// The place of the first `;` outside brackets.
fn statement_end(tokens: &Tokens) -> Option<usize> {
    let mut place = 0;
    while !is_sign(&tokens.get(place)?.0, ";") {
        place += after_group(&tokens[place..]).max(1);
    }
    Some(place)
}

/// The length of the prompts and the like with which the tokens start.
fn prompts(tokens: &Tokens) -> usize {
    let mut start = 0;
    while let Some(length) =
        ["$", "?", ">", "'", "sage :", "gp >"].iter().find_map(|x| phrase(&tokens[start..], x))
    {
        start += length;
    }
    start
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
        let is_variable =
            ["x", "y", "X", "Y"].iter().any(|x| is_word(name, x)) || rest.any(|x| x == name);
        is_sign(next, "≔") || is_sign(next, "=:") && !is_variable
    });
    (is_named || is_sign(next, "↦") && length > 1).then_some((length, parameters))
}
