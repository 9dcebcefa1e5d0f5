//! Tokens as a tree, by recursive descent.
//!
//! ```text
//! item    = sum ["=" sum]
//! sum     = product {("+" | "-") product}
//! product = factor {["*" | "/"] factor}
//! factor  = {"+" | "-"} atom ["^" factor]
//! atom    = number | name | function group | "√" factor | "\frac" group group | group
//! group   = bracket [entry {("," | ";" | ":") entry}] bracket
//! entry   = sum ["\over" sum]
//! ```

use super::declaration::{Order, Structure};
use super::functions::{self, list_of};
use super::lexer::Token;
use super::{GREEK, Kind, Node};
use crate::error::{Error, Result};
use crate::limits::Limits;

/// `end` is the column after the last character.
pub(super) fn parse(mut tokens: Vec<(Token, usize)>, end: usize, limits: &Limits) -> Result<Node> {
    if tokens.is_empty() {
        return Err(Error::input("there is nothing to read"));
    }
    tokens.reverse();
    let mut parser = Parser { tokens, end, depth: 0, in_residue: false, limits };
    let mut root = parser.sum()?;
    if parser.eat("=").is_some() {
        root = Node { column: root.column, kind: Kind::Equation(Box::new([root, parser.sum()?])) };
    }
    match parser.tokens.last() {
        None => Ok(root),
        Some((Token::Sign(bracket @ (')' | ']' | '}')), column)) => {
            Err(Error::input(format!("this `{bracket}` closes no bracket")).at(*column))
        }
        Some((Token::Sign(','), column)) => {
            Err(Error::input("a list needs brackets around it, as in [1, 2, 3]").at(*column))
        }
        Some(_) => Err(parser.expected("the end of the item")),
    }
}

struct Parser<'a> {
    /// The next token is the last.
    tokens: Vec<(Token, usize)>,
    end: usize,
    depth: usize,
    /// Within a `Mod`, the name of a generator is the variable of the modulus.
    in_residue: bool,
    limits: &'a Limits,
}

impl Parser<'_> {
    fn column(&self) -> usize {
        self.tokens.last().map_or(self.end, |(_, column)| *column)
    }

    fn peek(&self, signs: &str) -> Option<char> {
        match self.tokens.last() {
            Some((Token::Sign(sign), _)) if signs.contains(*sign) => Some(*sign),
            _ => None,
        }
    }

    fn eat(&mut self, signs: &str) -> Option<char> {
        self.peek(signs).inspect(|_| drop(self.tokens.pop()))
    }

    fn expected(&self, what: &str) -> Error {
        let found = match self.tokens.last() {
            None => "the item ends".to_owned(),
            Some((Token::Number(_), _)) => "found a number".to_owned(),
            Some((Token::Word(word) | Token::Symbol(word, _), _)) => format!("found `{word:.30}`"),
            Some((Token::Ring(_), _)) => "found a ring".to_owned(),
            Some((Token::Sign(sign), _)) => format!("found `{sign}`"),
        };
        Error::input(format!("expected {what}, but {found}")).at(self.column())
    }

    /// Parses something one level down.
    fn nested<T>(&mut self, part: impl FnOnce(&mut Self) -> Result<T>) -> Result<T> {
        if self.depth >= self.limits.nesting {
            let most = self.limits.nesting;
            let message = format!(
                "brackets or powers lie more than {most} deep; Limits::nesting raises the limit"
            );
            return Err(Error::limit(message).at(self.column()));
        }
        self.depth += 1;
        let result = part(self);
        self.depth -= 1;
        result
    }

    /// Passes over a run of signs, and tells whether they make a minus.
    fn signs(&mut self) -> bool {
        std::iter::from_fn(|| self.eat("+-")).filter(|&sign| sign == '-').count() % 2 == 1
    }

    fn sum(&mut self) -> Result<Node> {
        let column = self.column();
        let mut terms = vec![(self.signs(), self.product()?)];
        while self.peek("+-").is_some() {
            terms.push((self.signs(), self.product()?));
        }
        Ok(gathered(column, terms, Kind::Sum))
    }

    fn product(&mut self) -> Result<Node> {
        let column = self.column();
        let mut factors = vec![(false, self.factor()?)];
        loop {
            if let Some(sign) = self.eat("*/") {
                factors.push((sign == '/', self.factor()?));
                continue;
            }
            match self.tokens.last() {
                Some((Token::Word(_) | Token::Symbol(..) | Token::Sign('(' | '{' | '√'), _)) => {}
                Some((Token::Number(_), _)) => return Err(self.expected("an operator or a comma")),
                _ => break,
            }
            // `1/2x` is half of x, but writers mean either thing by `(z+1)/2z`.
            if let [.., (_, dividend), (true, divisor)] = &factors[..]
                && !matches!((&dividend.kind, &divisor.kind), (Kind::Number(_), Kind::Number(_)))
            {
                let message = "it is unclear whether this factor is part of the divisor: \
                               write `*` before it, or brackets around the divisor";
                return Err(Error::input(message).at(self.column()));
            }
            factors.push((false, self.factor()?));
        }
        merge_imaginary_root(&mut factors);
        Ok(gathered(column, factors, Kind::Product))
    }

    fn factor(&mut self) -> Result<Node> {
        let column = self.column();
        let minus = self.signs();
        let mut node = self.atom()?;
        if self.eat("^").is_some() {
            let exponent = self.nested(Self::factor)?;
            node = Node { column: node.column, kind: Kind::Power(Box::new([node, exponent])) };
        }
        Ok(if minus { Node { column, kind: Kind::Sum(vec![(true, node)]) } } else { node })
    }

    fn atom(&mut self) -> Result<Node> {
        // PARI quotes a variable.
        if let [.., (Token::Word(_), _), (Token::Sign('\''), _)] = self.tokens[..] {
            self.tokens.pop();
        }
        let column = self.column();
        if self.peek("([{").is_some() {
            return self.group();
        }
        let kind = match self.tokens.pop() {
            Some((Token::Number(literal), _)) => {
                // The marks of a decimal that goes on, SageMath's among them.
                let is_scaled =
                    matches!(&self.tokens[..], [.., (Token::Word(e), _), _] if e.starts_with('e'));
                if literal.exponent < 0 && self.peek("…?").is_some() && !is_scaled {
                    self.tokens.pop();
                }
                Kind::Number(literal)
            }
            Some((Token::Sign('√'), _)) => {
                let minus = self.signs();
                let radicand = self.nested(Self::atom)?;
                Kind::SquareRoot(Box::new(gathered(column, vec![(minus, radicand)], Kind::Sum)))
            }
            Some((Token::Word(word), _)) => return self.word(word, column),
            Some((Token::Symbol(name, ring), _)) => match ring.field() {
                Some(field) if !self.in_residue => Kind::Generator(field.clone()),
                _ => Kind::Name(name),
            },
            Some((Token::Ring(ring), _)) => return self.element_of(&ring, column),
            other => {
                self.tokens.extend(other);
                return Err(self.expected("a number, a variable or a bracket"));
            }
        };
        Ok(Node { column, kind })
    }

    /// What follows a declared ring, as in `R!f` or `K([1, 2])`. A list has the coefficients on the
    /// powers of the ring's variable or generator.
    fn element_of(&mut self, ring: &Structure, column: usize) -> Result<Node> {
        self.eat("!");
        let node =
            self.nested(if self.peek("([").is_some() { Self::group } else { Self::factor })?;
        let Kind::List(list) = node.kind else { return Ok(node) };
        let symbol = match (ring.field(), ring.variables.as_deref()) {
            (Some(field), _) if field.order == Order::Any && list.len() <= field.degree() => {
                Kind::Generator(field.clone())
            }
            (_, Some([])) => Kind::Name("x".into()),
            (_, Some([variable])) => Kind::Name(variable.clone()),
            _ => return Err(Error::input("it is unclear on which basis this list is").at(column)),
        };
        Ok(functions::polynomial(list, &Node { column, kind: symbol }))
    }

    fn word(&mut self, word: Box<str>, column: usize) -> Result<Node> {
        if functions::is_known(&word) {
            self.eat("!");
            return self.call(&word, column);
        }
        // Magma's `R![1, 2]` and SageMath's `R([1, 2])` have the constant term first.
        let is_list_next = matches!(self.tokens[..], [.., (Token::Sign('['), _), _]);
        if is_list_next && (self.eat("!").is_some() || &*word == "R" && self.peek("(").is_some()) {
            let mut node = self.call("Polrev", column)?;
            if ["K", "k", "L"].contains(&&*word) {
                node.substitute("x", &Kind::Name(format!("{word}.1").into()));
            }
            return Ok(node);
        }
        // Magma's `K!3` and `Rationals()!3` only give a number its type.
        if let [.., (Token::Sign('!'), _), (Token::Sign(')'), _), (Token::Sign('('), _)] =
            self.tokens[..]
        {
            self.tokens.truncate(self.tokens.len() - 2);
        }
        if word.starts_with(char::is_uppercase) && self.eat("!").is_some() {
            return self.nested(Self::factor);
        }
        if GREEK.contains(&&*word) || word.contains('.') {
            return Ok(Node { column, kind: Kind::Name(word) });
        }
        // Any other word is a product of names, each a letter and its index: `xy`, `x0x1`.
        let starts: Vec<(usize, char)> =
            word.char_indices().filter(|(_, c)| !c.is_ascii_digit()).take(4).collect();
        let end = |k: usize| starts.get(k + 1).map_or(word.len(), |(start, _)| *start);
        let names: Vec<&str> = (0..starts.len()).map(|k| &word[starts[k].0..end(k)]).collect();
        let repeats = (1..names.len()).any(|k| names[..k].contains(&names[k]));
        let is_function = names.len() > 2 && self.peek("(").is_some();
        let is_constant = ["pi", "Pi", "π", "inf", "Inf", "NaN"].contains(&&*word);
        if names.len() > 3 || repeats || is_function || is_constant || word.contains(['_', '%']) {
            let message = format!("`{word:.30}` is not a variable, nor a function that is known");
            return Err(Error::input(message).at(column));
        }
        for k in (1..names.len()).rev() {
            let offset = word[..starts[k].0].chars().count();
            self.tokens.push((Token::Word(names[k].into()), column + offset));
        }
        Ok(Node { column, kind: Kind::Name(names[0].into()) })
    }

    fn call(&mut self, name: &str, column: usize) -> Result<Node> {
        let arguments = match name {
            _ if self.peek("[").is_some() => vec![self.group()?],
            "Mod" => {
                let outer = std::mem::replace(&mut self.in_residue, true);
                let arguments = self.bracketed()?.entries;
                self.in_residue = outer;
                arguments
            }
            "\\frac" => {
                [self.bracketed()?, self.bracketed()?].into_iter().flat_map(|x| x.entries).collect()
            }
            _ => self.bracketed()?.entries,
        };
        let wrong = || Error::input(format!("`{name}` has the wrong arguments")).at(column);
        functions::apply(name, arguments, column).ok_or_else(wrong)
    }

    fn group(&mut self) -> Result<Node> {
        let (column, is_square) = (self.column(), self.peek("[").is_some());
        let Bracketed { mut entries, separators } = self.bracketed()?;
        if separators.contains(&':') {
            let pair = <[Node; 2]>::try_from(entries)
                .map_err(|_| Error::input("a ratio has two parts, as in [F : G]").at(column))?;
            return Ok(Node { column, kind: Kind::Ratio(Box::new(pair)) });
        }
        if separators.contains(&';') {
            let mut rows: Vec<Vec<Node>> = Vec::new();
            for (entry, before) in entries.into_iter().zip([';'].into_iter().chain(separators)) {
                match rows.last_mut() {
                    Some(row) if before == ',' => row.push(entry),
                    _ => rows.push(vec![entry]),
                }
            }
            entries = rows.into_iter().map(|row| list_of(row[0].column, row)).collect();
        } else if matches!(&entries[..], [only] if !is_square || is_matrix(only)) {
            return Ok(entries.remove(0));
        }
        Ok(list_of(column, entries))
    }

    fn bracketed(&mut self) -> Result<Bracketed> {
        let column = self.column();
        let opening = self.peek("([{").ok_or_else(|| self.expected("a bracket"))?;
        let closing = match opening {
            '(' => ")",
            '[' => "]",
            _ => "}",
        };
        self.nested(|parser| {
            parser.tokens.pop();
            let mut inside = Bracketed::default();
            while parser.eat(closing).is_none() {
                if parser.tokens.is_empty() {
                    return Err(Error::input(format!("this `{opening}` is not closed")).at(column));
                }
                if !inside.entries.is_empty() {
                    let separator = parser.eat(",;:");
                    let expected = || parser.expected(&format!("a comma or `{closing}`"));
                    inside.separators.push(separator.ok_or_else(expected)?);
                }
                let mut entry = parser.sum()?;
                if parser.eat("÷").is_some() {
                    let (column, parts) =
                        (entry.column, vec![(false, entry), (true, parser.sum()?)]);
                    entry = gathered(column, parts, Kind::Product);
                }
                inside.entries.push(entry);
            }
            Ok(inside)
        })
    }
}

/// What stands between two brackets.
#[derive(Default)]
struct Bracketed {
    entries: Vec<Node>,
    separators: Vec<char>,
}

/// LaTeX puts brackets of any kind around an `array`.
fn is_matrix(node: &Node) -> bool {
    matches!(node.as_list(), Some([top, bottom]) if top.as_list().and(bottom.as_list()).is_some())
}

/// A sum or a product, unless it has just one plain part.
fn gathered(
    column: usize,
    mut parts: Vec<(bool, Node)>,
    kind: fn(Vec<(bool, Node)>) -> Kind,
) -> Node {
    match parts[..] {
        [(false, _)] => parts.remove(0).1,
        _ => Node { column, kind: kind(parts) },
    }
}

/// Writes i·√d as √−d, which lies in one quadratic field.
fn merge_imaginary_root(factors: &mut Vec<(bool, Node)>) {
    let unit = factors.iter().position(|(divides, x)| !divides && x.is_name(&["i", "I"]));
    let Some(unit) = unit else { return };
    for (_, factor) in factors.iter_mut().filter(|(divides, _)| !divides) {
        if let Kind::SquareRoot(radicand) = &mut factor.kind
            && let Kind::Number(literal) = &radicand.kind
        {
            let positive = Node { column: radicand.column, kind: Kind::Number(literal.clone()) };
            radicand.kind = Kind::Sum(vec![(true, positive)]);
            factors.remove(unit);
            return;
        }
    }
}
