//! The one expression language behind every kind of item: text becomes tokens, tokens a tree, and
//! the parts of the tree polynomials over a number field.

mod expand;
mod functions;
mod latex;
mod layout;
mod lexer;
mod numbers;
mod parser;
mod polynomial;
mod radicals;
mod rings;
mod tokens;
mod wrapping;

pub(super) use expand::{Expander, limit_digits, too_high_a_degree};
pub(super) use lexer::Literal;
pub(super) use numbers::{Numbers, imaginary_discriminant, implied_discriminant};
pub(super) use polynomial::Polynomial;
pub(super) use radicals::RadicalBasis;

use super::renaming;
use crate::error::{Error, Result};
use crate::limits::Limits;

/// The names of several letters that stand for one symbol.
const GREEK: [&str; 13] = [
    "alpha", "beta", "gamma", "zeta", "eta", "theta", "lambda", "mu", "nu", "xi", "tau", "phi",
    "omega",
];

/// A part of an expression, and the column at which it starts.
#[derive(Debug)]
pub(super) struct Node {
    pub column: usize,
    pub kind: Kind,
}

#[derive(Debug)]
pub(super) enum Kind {
    Number(Literal),
    Name(Box<str>),
    /// The terms; those marked are subtracted.
    Sum(Vec<(bool, Node)>),
    /// The factors; those marked are divided by.
    Product(Vec<(bool, Node)>),
    Power(Box<[Node; 2]>),
    SquareRoot(Box<Node>),
    /// PARI's `Mod(a, b)`.
    Residue(Box<[Node; 2]>),
    /// `[a, b, …]` or `(a, b, …)`. A matrix is the list of its rows.
    List(Vec<Node>),
    /// `[a : b]`.
    Ratio(Box<[Node; 2]>),
    Equation(Box<[Node; 2]>),
}

impl Node {
    pub fn error(&self, message: impl Into<String>) -> Error {
        Error::input(message).at(self.column)
    }

    pub fn as_list(&self) -> Option<&[Node]> {
        match &self.kind {
            Kind::List(entries) => Some(entries),
            _ => None,
        }
    }

    pub fn is_name(&self, names: &[&str]) -> bool {
        matches!(&self.kind, Kind::Name(name) if names.contains(&&**name))
    }

    /// The terms of a sum, each marked if it is subtracted; anything else is its own one term.
    pub fn terms(&self) -> Vec<(bool, &Node)> {
        match &self.kind {
            Kind::Sum(terms) => terms.iter().map(|(minus, term)| (*minus, term)).collect(),
            _ => vec![(false, self)],
        }
    }

    /// The first part, from the left, that passes the test. The inside of a `Mod` is not searched,
    /// since its variable is bound.
    pub fn find<'a>(&'a self, test: &mut impl FnMut(&'a Node) -> bool) -> Option<&'a Node> {
        if test(self) {
            return Some(self);
        }
        match &self.kind {
            Kind::Number(_) | Kind::Name(_) | Kind::Residue(_) => None,
            Kind::Sum(parts) | Kind::Product(parts) => parts.iter().find_map(|x| x.1.find(test)),
            Kind::Power(pair) | Kind::Ratio(pair) | Kind::Equation(pair) => {
                pair.iter().find_map(|x| x.find(test))
            }
            Kind::SquareRoot(radicand) => radicand.find(test),
            Kind::List(entries) => entries.iter().find_map(|x| x.find(test)),
        }
    }

    pub fn mention(&self, names: &[&str]) -> Option<&Node> {
        self.find(&mut |node| node.is_name(names))
    }

    /// The first few distinct names that are not `constants`, each with its first column.
    pub fn variables(&self, constants: &[&str]) -> Vec<(&str, usize)> {
        let mut found: Vec<(&str, usize)> = Vec::new();
        self.find(&mut |node| {
            if let Kind::Name(name) = &node.kind
                && !constants.contains(&&**name)
                && found.iter().all(|(other, _)| *other != &**name)
            {
                found.push((name, node.column));
            }
            found.len() > 3
        });
        found
    }
}

/// A whole item.
pub(super) struct Expression {
    pub root: Node,
    /// The variables in the order of a heading such as `F(s, t) =`, or of a declared ring.
    pub parameters: Vec<Box<str>>,
}

/// Parses the text, and gives what `interpret` makes of it.
pub(super) fn read<T: Send>(
    text: &str,
    limits: &Limits,
    interpret: impl FnOnce(&Expression) -> Result<T> + Send,
) -> Result<T> {
    let (result, renamed) = with_stack_for(text, limits, || {
        let listed = layout::with_commas(text);
        let mut tokens = lexer::tokens(listed.as_deref().unwrap_or(text), limits)?;
        let parameters = wrapping::remove(&mut tokens, limits)?;
        let root = parser::parse(tokens, text.trim_end().chars().count() + 1, limits)?;
        Ok((interpret(&Expression { root, parameters }), renaming::take()))
    })?;
    renaming::publish(text, renamed);
    result
}

fn with_stack_for<T: Send>(
    text: &str,
    limits: &Limits,
    work: impl FnOnce() -> Result<T> + Send,
) -> Result<T> {
    const STACK_PER_LEVEL: usize = 16 << 10;
    let depth = limits.nesting.min(text.len());
    if depth <= Limits::default().nesting {
        return work();
    }
    // Trees are walked by recursion, so a raised limit needs a stack to match.
    std::thread::scope(|scope| {
        let builder = std::thread::Builder::new().stack_size(depth.saturating_mul(STACK_PER_LEVEL));
        let thread = builder
            .spawn_scoped(scope, work)
            .map_err(|_| Error::limit("there is not enough memory for this --max-nesting"))?;
        thread.join().unwrap_or_else(|panic| std::panic::resume_unwind(panic))
    })
}
