//! The one expression language behind every kind of item: text becomes tokens, tokens a tree, and
//! the parts of the tree polynomials over a number field.

mod declaration;
mod descriptions;
mod expand;
mod fields;
mod functions;
mod implied;
mod latex;
mod layout;
mod lexer;
mod numbers;
mod parser;
mod polynomial;
mod radicals;
mod rings;
mod statements;
mod tokens;
mod types;
mod wrapping;

use std::sync::Arc;

pub(super) use declaration::{Declared, NumberField};
pub(super) use expand::{Expander, limit_digits, too_high_a_degree};
pub(super) use implied::{first_discriminant, implied_discriminant, ring_of};
pub(super) use lexer::Literal;
pub(super) use numbers::Numbers;
pub(super) use polynomial::Polynomial;
pub(super) use radicals::RadicalBasis;

use crate::error::{Error, Result};
use crate::limits::Limits;
use crate::ring::Ring;
use lexer::Token;

/// The names of several letters that stand for one symbol.
const GREEK: [&str; 13] = [
    "alpha", "beta", "gamma", "zeta", "eta", "theta", "lambda", "mu", "nu", "xi", "tau", "phi",
    "omega",
];

/// A part of an expression, and the column at which it starts.
#[derive(Clone, Debug)]
pub(super) struct Node {
    pub column: usize,
    pub kind: Kind,
}

#[derive(Clone, Debug)]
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
    /// That of a declared field.
    Generator(Arc<NumberField>),
    /// A number of the base, on the powers of its generator.
    Coordinates(Vec<Node>),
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

    /// The entries of a list, or the two sides of a ratio.
    pub fn as_parts(&self) -> Option<&[Node]> {
        if let Kind::Ratio(pair) = &self.kind { Some(&pair[..]) } else { self.as_list() }
    }

    /// The error, placed here unless it has a place.
    pub fn placed(&self, error: Error) -> Error {
        if error.column().is_none() { error.at(self.column) } else { error }
    }

    pub fn names(&self, constants: &[&str]) -> Vec<&str> {
        self.variables(constants).iter().map(|x| x.0).collect()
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
            Kind::Number(_) | Kind::Name(_) | Kind::Residue(_) | Kind::Generator(_) => None,
            Kind::Sum(parts) | Kind::Product(parts) => parts.iter().find_map(|x| x.1.find(test)),
            Kind::Power(pair) | Kind::Ratio(pair) | Kind::Equation(pair) => {
                pair.iter().find_map(|x| x.find(test))
            }
            Kind::SquareRoot(radicand) => radicand.find(test),
            Kind::List(entries) | Kind::Coordinates(entries) => {
                entries.iter().find_map(|x| x.find(test))
            }
        }
    }

    /// Gives a variable a value, in a polynomial.
    fn substitute(&mut self, variable: &str, value: &Kind) {
        match &mut self.kind {
            Kind::Name(name) if **name == *variable => self.kind = value.clone(),
            Kind::Sum(parts) | Kind::Product(parts) => {
                parts.iter_mut().for_each(|x| x.1.substitute(variable, value));
            }
            Kind::Power(pair) => pair[0].substitute(variable, value),
            _ => {}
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
    /// Whoever interprets the item must use this, or refuse it.
    pub declared: Option<Declared>,
    /// The names that do not stand for the generator of the base, whatever an option calls that.
    reserved: Vec<Box<str>>,
}

impl Expression {
    fn new(text: &str, limits: &Limits) -> Result<Expression> {
        let listed = layout::with_commas(text);
        let lexed = lexer::tokens(listed.as_deref().unwrap_or(text), limits)?;
        let wrapping::Unwrapped { tokens, parameters, declared } = wrapping::item(lexed, limits)?;
        let mut reserved = Vec::new();
        for (token, _) in &tokens {
            if let Token::Symbol(name, ring) = token
                && ring.variables.is_some()
                && reserved.len() < 4
                && !reserved.contains(name)
            {
                reserved.push(name.clone());
            }
        }
        let root = parser::parse(tokens, text.trim_end().chars().count() + 1, limits)?;
        let residue = root.find(&mut |x| matches!(x.kind, Kind::Residue(_)));
        let declared = match (declared, residue) {
            (Some(Declared::Field(field)), _) => {
                reserved.push("a".into());
                let other = root.find(&mut |x| matches!(x.kind, Kind::SquareRoot(_)));
                if let Some(root) = other.filter(|_| field.is_lower_root() && !field.has_rings()) {
                    return Err(root.error("in a field with this embedding, write the generator"));
                }
                Some(Declared::Field(field))
            }
            (
                None | Some(Declared::Undefined(..)),
                Some(Node { kind: Kind::Residue(pair), .. }),
            ) => {
                let numbers = Numbers::rational();
                let (_, modulus) =
                    Expander::constants(&numbers, limits).over_q(&pair[1], expand::MODULUS)?;
                Some(Declared::Field(NumberField::new(&modulus, pair[1].column)?.into()))
            }
            (declared, _) => declared,
        };
        Ok(Expression { root, parameters, declared, reserved })
    }

    /// The number field that the item declares.
    pub fn field(&self) -> Option<&Arc<NumberField>> {
        match &self.declared {
            Some(Declared::Field(field)) => Some(field),
            _ => None,
        }
    }

    /// The ring that is given, if the item agrees with it, or else any that the item declares.
    pub fn ring(&self, given: Option<Ring>) -> Result<Option<Ring>> {
        match &self.declared {
            Some(Declared::Field(field)) => field.ring(given).map(Some),
            Some(Declared::Undefined(name, column)) if given.is_none() => {
                let message =
                    format!("the item is over `{name:.30}`, but does not say what that is");
                Err(Error::input(message).at(*column))
            }
            _ => Ok(given),
        }
    }

    /// Refuses an item over R or C, where models and isomorphisms are others than over a number field.
    pub fn require_number_field(&self) -> Result<()> {
        match self.declared {
            Some(Declared::Closed(column)) => {
                Err(Error::input("this is not a number field, as the base must be here").at(column))
            }
            _ => Ok(()),
        }
    }

    /// Refuses an item that is declared to be over anything but Q.
    pub fn require_rational(&self) -> Result<()> {
        if let Some(field) = self.field().filter(|field| field.degree() > 1) {
            return Err(
                field.error(format!("the item is over {field}, but here the base must be Q"))
            );
        }
        self.ring(None).and(self.require_number_field())
    }
}

/// Reads a text that names a number field.
pub(super) fn read_field(text: &str, limits: &Limits) -> Result<NumberField> {
    with_stack_for(text, limits, || wrapping::field(lexer::tokens(text, limits)?, limits))
}

/// Parses the text, and gives what `interpret` makes of it.
pub(super) fn read<T: Send>(
    text: &str,
    limits: &Limits,
    interpret: impl FnOnce(&Expression) -> Result<T> + Send,
) -> Result<T> {
    with_stack_for(text, limits, || interpret(&Expression::new(text, limits)?))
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
            .map_err(|_| Error::limit("there is not enough memory for this Limits::nesting"))?;
        thread.join().unwrap_or_else(|panic| std::panic::resume_unwind(panic))
    })
}
