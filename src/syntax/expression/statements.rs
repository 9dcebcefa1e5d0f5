//! The statements before an item, and what its names mean after them.
//!
//! ```text
//! statement = targets ("=" | ":=") (ring | value) | name operator ("=" | ":=") value | command
//! targets   = name ["."] ["<" names ">" | "(" names ")"] | name {"," (name | "(" names ")")}
//! ```
//!
//! A statement ends with `;`, or with its line if the next one cannot go on with it.

use std::collections::HashMap;
use std::sync::Arc;

use super::declaration::{Declared, NumberField, Order, Structure};
use super::lexer::{Token, most_symbols, too_many_symbols};
use super::rings::{IS_UNKNOWN, Rings, based, is_root, refused};
use super::tokens::{
    Placed, Tokens, after_group, is_among, is_sign, name_of, phrase, prompts, split,
};
use super::{GREEK, Numbers, functions};
use crate::error::{Error, Result};
use crate::input::vocabulary::{COMMANDS, ends_as_ring};
use crate::limits::Limits;

/// The statements that are passed over, beside [`COMMANDS`].
const SETTINGS: &str = "var SetVerbose SetColumns SetSeed default";
/// What gives the variables or the generator of a ring, and not the ring.
const GENERATORS: &str = "polygen polygens gen gens quadgen";

struct Binding {
    /// What cannot be read is refused only if it is used.
    meaning: Result<Meaning>,
    /// Where it was made, for as long as it is unused and so may be a second item.
    unused: Option<usize>,
}

enum Meaning {
    Value(Vec<Placed>),
    /// A ring, a variable or a generator.
    Token(Token),
}

/// The left side of an assignment.
struct Targets<'a> {
    names: Vec<&'a str>,
    /// Whether the names after the first stand in angles or square brackets, or in round ones.
    bracket: Option<char>,
    /// That of `f *:= 2` or `f += 1`.
    operator: Option<&'a Placed>,
    /// In tokens, with the `=`.
    length: usize,
}

/// What the statements so far have said.
pub(super) struct Scope<'a> {
    pub rings: Rings<'a>,
    bindings: HashMap<Box<str>, Binding>,
    /// The last ring that was declared over anything but Q.
    pub last_ring: Option<Arc<Structure>>,
    /// Those of the last ring in two variables.
    pub variables: Vec<Box<str>>,
    /// The columns of the line breaks.
    breaks: &'a [usize],
    symbols_left: usize,
}

impl<'a> Scope<'a> {
    pub fn new(
        tokens: &Tokens,
        breaks: &'a [usize],
        rational: &'a Numbers<'a>,
        limits: &'a Limits,
    ) -> Self {
        Scope {
            rings: Rings::new(tokens.iter().any(|x| is_sign(&x.0, "≔")), rational, limits),
            bindings: HashMap::new(),
            last_ring: None,
            variables: Vec::new(),
            breaks,
            symbols_left: most_symbols(limits),
        }
    }

    pub fn is_bound(&self, token: &Token) -> bool {
        matches!(token, Token::Word(name) if self.bindings.contains_key(name))
    }

    /// The column of the first definition that is not used, and passes the test.
    pub fn unused(&self, test: impl Fn(&Tokens) -> bool) -> Option<usize> {
        let passes = |x: &&Binding| matches!(&x.meaning, Ok(Meaning::Value(value)) if test(value));
        self.bindings.values().filter(passes).filter_map(|x| x.unused).min()
    }

    /// Carries out all the statements but the last, and gives that.
    pub fn run<'t>(&mut self, mut tokens: &'t Tokens) -> Result<&'t Tokens> {
        // Whatever stands before the declaration of the polynomials only prepares for it.
        let preamble = tokens.iter().rfind(|x| is_among(&x.0, "PolynomialRing")).map(|x| x.1);
        loop {
            tokens = &tokens[prompts(tokens)..];
            let Some((first, column)) = tokens.first() else { return Ok(tokens) };
            let (targets, is_preamble) = (targets(tokens), preamble.is_some_and(|x| *column < x));
            // SageMath's `var` makes variables that belong to no ring.
            let is_var = |x: &Targets| phrase(&tokens[x.length..], "var (").is_some();
            if let Some(targets) = targets.as_ref().filter(|x| is_var(x)) {
                for name in &targets.names {
                    self.bindings.remove(*name);
                }
                tokens = &tokens[self.end(tokens, |_, _| true)..];
                continue;
            }
            if let Some(targets) = &targets
                && let Some((ring, end)) = self.ring_of(targets, tokens)?
            {
                if end == tokens.len() {
                    return Ok(tokens);
                }
                self.substituted(&tokens[targets.length..end], true)?;
                self.declare(targets, ring, &tokens[targets.length..end]);
                tokens = &tokens[end..];
                continue;
            }
            let is_command = is_among(first, COMMANDS) || is_among(first, SETTINGS);
            let end = self.end(tokens, |before, after| match &targets {
                Some(_) => ends_value(before, after),
                None => is_command,
            });
            match targets {
                _ if end == tokens.len() => return Ok(tokens),
                Some(targets) => self.assign(&targets, &tokens[..end], is_preamble),
                None if is_command => {}
                None if is_preamble && !tokens[..end].iter().any(|x| is_sign(&x.0, "=≔~")) => {}
                None => return Ok(tokens),
            }
            tokens = &tokens[end..];
        }
    }

    /// The ring that the last statement declares, if that is what it does.
    pub fn declared(&mut self, tokens: &Tokens) -> Result<Option<Structure>> {
        let Some(targets) = targets(tokens) else { return Ok(None) };
        let ring = self.ring_of(&targets, tokens)?.filter(|(_, end)| *end == tokens.len());
        Ok(ring.map(|(ring, _)| named(ring, &targets.names[1..])))
    }

    /// The place of the first `;` outside brackets, or of the first such line break that `ends`, given
    /// what stands before and after it.
    fn end(&self, tokens: &Tokens, ends: impl Fn(&Token, &Tokens) -> bool) -> usize {
        let mut place = 0;
        while let Some((token, column)) = tokens.get(place).filter(|x| !is_sign(&x.0, ";")) {
            if let Some((before, start)) = tokens[..place].last() {
                let next = self.breaks.get(self.breaks.partition_point(|x| x < start));
                if next.is_some_and(|x| x < column) && ends(before, &tokens[place..]) {
                    break;
                }
            }
            place += if is_sign(token, "([{") { after_group(&tokens[place..]) } else { 1 };
        }
        place
    }

    /// The ring on the right of an assignment, and the place where it ends.
    fn ring_of(
        &mut self,
        targets: &Targets,
        tokens: &Tokens,
    ) -> Result<Option<(Structure, usize)>> {
        let rest = &tokens[targets.length..];
        let line = &rest[..self.end(rest, |_, _| true)];
        let start = &line[..line.len().min(4)];
        let Some((first, column)) = line.first().filter(|_| targets.operator.is_none()) else {
            return Ok(None);
        };
        let has_angles = targets.bracket == Some('[');
        // `K<a> := Anything(…)` makes a ring, but in `F[x,y] = X^3 + …` there is none.
        let (name, opens) =
            (name_of(first).unwrap_or_default(), |x| phrase(&line[1..], x).is_some());
        let is_other = name.len() > 1 && !functions::is_known(name) && (opens("(") || opens("["));
        let is_adjoined = start.iter().any(|x| is_among(&x.0, "Q Z"))
            && line.iter().take(7).any(|x| is_root(&x.0));
        let is_expected = has_angles && (is_other || opens("[ ]"))
            || is_adjoined
            || ends_as_ring(name) && opens("(");
        let mut end = targets.length + line.len();
        let is_name =
            |x: &Placed| matches!(self.meaning(&x.0), Some(Meaning::Token(Token::Ring(_))));
        if !is_expected
            && !start.iter().any(|x| is_name(x) || name_of(&x.0).is_some_and(|x| x.len() > 1))
        {
            return Ok(None);
        }
        let Ok(line) = self.substituted(line, false) else { return Ok(None) };
        if let [(function, _), _, (Token::Ring(ring), _), _] = &line[..]
            && is_among(function, "gen gens")
        {
            return Ok(Some(((**ring).clone(), end)));
        }
        let Some((mut ring, length)) = self.rings.ring(&line, is_expected) else { return Ok(None) };
        match &line[length..] {
            [] => {}
            [(Token::Sign('.'), _), (method, _), _, _] if is_among(method, GENERATORS) => {}
            // SageMath's `.0` has been read as a decimal.
            [(Token::Number(index), _)] if &*index.digits == "0" && index.exponent == -1 => {}
            [(Token::Sign('.'), _), ..]
                if ring.field().is_some() && !matches!(line[0].0, Token::Ring(_)) =>
            {
                ring.base = refused(IS_UNKNOWN, *column);
            }
            _ if !has_angles => return Ok(None),
            [(Token::Sign('.' | '(' | '!' | '/'), _), ..] => {
                ring.base = refused(IS_UNKNOWN, *column);
            }
            // The item follows with nothing between.
            [(_, next), ..] => {
                self.spend(line.len())?;
                end =
                    tokens.iter().position(|x| x.1 >= *next).unwrap_or(end).max(targets.length + 1);
            }
        }
        Ok(Some((ring, end)))
    }

    fn declare(&mut self, targets: &Targets, ring: Structure, right: &Tokens) {
        let has_name = !right.iter().any(|x| is_among(&x.0, GENERATORS))
            && !matches!(right, [.., (Token::Number(_), _)]);
        let (name, symbols) = targets.names.split_at(usize::from(has_name));
        // An order's generators are its basis, which each system chooses for itself.
        let has_basis = ring.field().is_some_and(|field| field.order == Order::Maximal)
            || ring.field().is_some_and(|field| field.order != Order::Any) && symbols.len() > 1;
        let ring = Arc::new(if has_basis { ring } else { named(ring, symbols) });
        let symbols = match &ring.variables {
            Some(variables) => variables.clone(),
            None => symbols.iter().map(|&name| name.into()).collect(),
        };
        let symbol = |name: &str| match ring.field() {
            Some(_) if has_basis => {
                let unclear = format!("it is unclear which number `{name:.30}` is");
                refused(&(unclear + ": use the field's generator"), ring.column)
            }
            _ => Ok(Meaning::Token(Token::Symbol(name.into(), ring.clone()))),
        };
        for name in &symbols {
            self.bind(name, symbol(name), None);
        }
        if let [name] = name {
            self.bind(name, Ok(Meaning::Token(Token::Ring(ring.clone()))), None);
            // Magma counts generators from 1, and SageMath from 0.
            let first = usize::from(self.rings.is_magma || ring.variables.is_none());
            for k in 0..if ring.variables.is_some() || has_basis { 3 } else { 1 } {
                let numbered = format!("{name}.{}", k + first);
                self.bind(&numbered, symbol(symbols.get(k).map_or(&numbered, |x| x)), None);
            }
            if ring.variables.is_none() {
                self.bind(&format!("{name}.0"), symbol(&format!("{name}.0")), None);
            }
        }
        if ring.variables.is_some() && symbols.len() == 2 {
            self.variables = symbols;
        }
        if ring.base != Ok(None) {
            self.last_ring = Some(ring);
        }
    }

    fn assign(&mut self, targets: &Targets, statement: &Tokens, is_preamble: bool) {
        let (name, value, column) =
            (targets.names[0], &statement[targets.length..], statement[0].1);
        let unused = Some(column).filter(|_| !is_preamble);
        let unclear =
            || refused("this statement is not carried out: give the value itself", column);
        let sign = |sign| (Token::Sign(sign), column);
        let values = match (targets.operator, targets.bracket) {
            (Some(operator), _) => {
                let whole =
                    [&[statement[0].clone(), operator.clone(), sign('(')], value, &[sign(')')]];
                vec![self.substituted(&whole.concat(), true)]
            }
            // An entry of a list is changed.
            (_, Some('[')) if self.bindings.contains_key(name) => vec![unclear()],
            (_, Some(_)) => vec![self.substituted(value, true)],
            _ => match split(value, ",") {
                parts if parts.len() == targets.names.len() => {
                    parts.iter().map(|part| self.substituted(part, true)).collect()
                }
                _ => vec![unclear(); targets.names.len()],
            },
        };
        for (name, value) in targets.names.iter().zip(values) {
            self.bind(name, value.map(Meaning::Value), unused);
        }
    }

    fn bind(&mut self, name: &str, meaning: Result<Meaning>, unused: Option<usize>) {
        self.bindings.insert(name.into(), Binding { meaning, unused });
    }

    fn meaning(&self, token: &Token) -> Option<&Meaning> {
        self.bindings.get(name_of(token)?)?.meaning.as_ref().ok()
    }

    fn spend(&mut self, symbols: usize) -> Result<()> {
        let left = self.symbols_left.checked_sub(symbols);
        self.symbols_left = left.ok_or_else(|| too_many_symbols(self.rings.limits))?;
        Ok(())
    }

    /// The tokens with each name replaced by its meaning. `is_use` unless they are only looked at.
    pub fn substituted(&mut self, tokens: &Tokens, is_use: bool) -> Result<Vec<Placed>> {
        let mut out: Vec<Placed> = Vec::with_capacity(tokens.len());
        let mut rest = tokens;
        while let [(token, column), after @ ..] = rest {
            rest = after;
            let is_keyword =
                phrase(rest, "=").is_some() && out.last().is_some_and(|x| is_sign(&x.0, ","));
            let is_quoted = is_keyword || out.last().is_some_and(|last| is_sign(&last.0, "'."));
            let Some(name) = name_of(token).filter(|_| !is_quoted) else {
                out.push((token.clone(), *column));
                continue;
            };
            let Some(binding) = self.bindings.get_mut(name) else {
                if let [(open, _), (Token::Number(index), _), (close, _), after @ ..] = rest
                    && is_sign(open, "[")
                    && is_sign(close, "]")
                    && (name.len(), index.exponent) == (1, 0)
                {
                    out.push((Token::Word(format!("{name}{}", index.digits).into()), *column));
                    rest = after;
                } else if let Some(letters) =
                    letters(name, *column, |x| self.bindings.contains_key(x))
                        .filter(|_| name.contains(['x', 'y', 'X', 'Y']) && name != "by")
                {
                    out.extend(self.substituted(&letters, is_use)?);
                } else {
                    out.push((token.clone(), *column));
                }
                continue;
            };
            binding.unused = binding.unused.filter(|_| !is_use);
            let value = match binding.meaning.as_ref().map_err(Error::clone)? {
                Meaning::Token(token) => {
                    out.push((token.clone(), *column));
                    continue;
                }
                Meaning::Value(value) => value,
            };
            let variables =
                || value.iter().filter(|x| !is_root(&x.0)).filter_map(|x| name_of(&x.0));
            match rest {
                [(Token::Sign('('), _), (variable, _), (Token::Sign(')'), _), after @ ..]
                    if variables().next().is_some()
                        && variables().all(|x| Some(x) == name_of(variable)) =>
                {
                    rest = after;
                }
                [(Token::Sign('('), _), ..] if variables().next().is_some() => {
                    return refused(
                        &format!("`{name:.30}` is not evaluated: for a product, write `*`"),
                        *column,
                    );
                }
                // The languages differ on which entry `L[1]` is.
                [(Token::Sign('['), _), ..] => {
                    let message =
                        format!("the entries of `{name:.30}` are not worked out: write them");
                    return refused(&message, *column);
                }
                _ => {}
            }
            let length = value.len();
            out.push((Token::Sign('('), *column));
            out.extend_from_slice(value);
            out.push((Token::Sign(')'), *column));
            self.spend(length)?;
        }
        Ok(out)
    }
}

/// The letters of a product such as `ax`, if one of them passes the test.
pub(super) fn letters(
    word: &str,
    column: usize,
    test: impl Fn(&str) -> bool,
) -> Option<Vec<Placed>> {
    let letters = || word.char_indices().map(|(k, letter)| &word[k..k + letter.len_utf8()]);
    let is_product = (2..=3).contains(&word.chars().count())
        && word.chars().all(char::is_alphabetic)
        && !GREEK.contains(&word)
        && !functions::is_known(word)
        && word != "ext"
        && letters().any(test);
    is_product.then(|| letters().zip(column..).map(|(x, at)| (Token::Word(x.into()), at)).collect())
}

/// The ring, with these names for its variables or its generator if there are any.
fn named(ring: Structure, names: &[&str]) -> Structure {
    let names: Vec<Box<str>> = names.iter().map(|&name| name.into()).collect();
    match (&ring.base, &ring.variables) {
        _ if names.is_empty() => ring,
        (_, Some(_)) => Structure { variables: Some(names), ..ring },
        (Ok(Some(Declared::Field(field))), _) => {
            Structure { base: based(Ok(NumberField { names, ..(**field).clone() })), ..ring }
        }
        _ => ring,
    }
}

fn targets(tokens: &Tokens) -> Option<Targets<'_>> {
    let is_part =
        |x: &&Placed| matches!(x.0, Token::Word(_) | Token::Number(_)) || is_sign(&x.0, ".,[]()");
    let (left, rest) = tokens.split_at(tokens.iter().take(32).take_while(is_part).count());
    let operator = rest.first().filter(|x| left.len() == 1 && is_sign(&x.0, "+-*/^"));
    let length = left.len() + usize::from(operator.is_some()) + 1;
    let names: Vec<&str> = left.iter().filter_map(|x| name_of(&x.0)).collect();
    let bracket = match left {
        [(Token::Word(_), _)] | [(Token::Word(_), _), (Token::Sign(','), _), ..] => None,
        [(Token::Sign('(' | '['), _), (Token::Word(_), _), (Token::Sign(','), _), ..] => None,
        [(Token::Word(_), _), (Token::Sign('.'), _), group @ ..]
        | [(Token::Word(_), _), group @ ..] => {
            let (Token::Sign(bracket @ ('(' | '[')), _) = group.first()? else { return None };
            Some(Some(*bracket).filter(|_| after_group(group) == group.len())?)
        }
        _ => return None,
    };
    let is_closed = bracket.is_none() || is_sign(&left.last()?.0, ")]");
    let is_assigned = is_closed && is_sign(&tokens.get(length - 1)?.0, "=≔");
    is_assigned.then_some(Targets { names, bracket, operator, length })
}

/// Whether a value ends at a line break: the next line starts anew, and no operator leads to it.
fn ends_value(before: &Token, after: &Tokens) -> bool {
    let first = &after[0].0;
    (!matches!(before, Token::Sign(_)) || is_sign(before, ")]}'"))
        && (!matches!(first, Token::Sign(_)) || is_sign(first, "[?>") || targets(after).is_some())
        && !is_among(first, "over")
}
