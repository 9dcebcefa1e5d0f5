//! Text as tokens. The spellings of LaTeX, Unicode and the algebra systems end here.

use std::sync::Arc;

use rug::Integer;

use super::declaration::Structure;
use crate::error::{Error, Result};
use crate::limits::Limits;

/// A decimal as it was written: `digits` times 10^`exponent`.
#[derive(Clone, Debug, PartialEq)]
pub(in crate::syntax) struct Literal {
    pub digits: Box<str>,
    pub exponent: i64,
}

#[derive(Clone, Debug, PartialEq)]
pub(super) enum Token {
    Number(Literal),
    /// Letters and digits. The parser decides whether `xy` is one name or two.
    Word(Box<str>),
    /// An operator or a bracket, in ASCII but for `≔`, `↦`, `√`, and `÷` for TeX's `\over`.
    Sign(char),
    /// The name of a declared ring. Like the next, it takes the place of a word after the text is read.
    Ring(Arc<Structure>),
    /// A variable or the generator of a declared ring.
    Symbol(Box<str>, Arc<Structure>),
}

pub(super) struct Lexed {
    /// Each with its column.
    pub tokens: Vec<(Token, usize)>,
    /// The columns of the line breaks that may end a statement.
    pub breaks: Vec<usize>,
}

pub(super) fn tokens(text: &str, limits: &Limits) -> Result<Lexed> {
    let mut lexer = Lexer {
        rest: text,
        column: 1,
        tokens: Vec::new(),
        in_matrix: false,
        in_display: false,
        in_angles: false,
        line_start: 0,
        braces: Vec::new(),
        has_x: text.matches('x').count() > text.matches("0x").count(),
        is_oscar: text.contains("//") && is_oscar(text),
        exponent_mark: None,
        limits,
    };
    let mut breaks = Vec::new();
    while let Some(first) = lexer.peek() {
        let column = lexer.column;
        if first == '\n' && !lexer.in_display {
            breaks.push(column);
            lexer.line_start = lexer.tokens.len();
        }
        lexer.read(first).map_err(|error| error.at(column))?;
        if lexer.tokens.len() > most_symbols(limits) {
            return Err(too_many_symbols(limits).at(column));
        }
    }
    if let Some((mark, column)) = lexer.exponent_mark
        && lexer.tokens.iter().any(|(token, _)| matches!(token, Token::Word(word) if word.len() <= 2 && word.contains(mark)))
    {
        let message = format!("it is unclear whether this `{mark}` is the variable or a power of ten: write `*` before the variable");
        return Err(Error::input(message).at(column));
    }
    Ok(Lexed { tokens: lexer.tokens, breaks })
}

/// Whether `//` makes a fraction, and not SageMath's floor of one: the text has one of Oscar's
/// constructors, or a coefficient such as `1//2*x`.
fn is_oscar(text: &str) -> bool {
    let is_coefficient = |(before, after): (&str, &str)| {
        let rest = after.trim_start_matches(|c: char| c.is_ascii_digit());
        before.ends_with(|c: char| c.is_ascii_digit())
            && rest.len() < after.len()
            && rest.starts_with('*')
    };
    ["elliptic_curve(", "polynomial_ring(", "number_field(", "quadratic_field("]
        .iter()
        .any(|name| text.contains(name))
        || text.split("//").zip(text.split("//").skip(1)).any(is_coefficient)
}

/// A token and its node take some hundred bytes, so their number has a limit of its own.
pub(super) fn most_symbols(limits: &Limits) -> usize {
    (limits.line_length / 32).max(10_000)
}

pub(super) fn too_many_symbols(limits: &Limits) -> Error {
    let most = most_symbols(limits);
    Error::limit(format!("more than {most} symbols; Limits::line_length raises the limit"))
}

pub(super) fn too_many_digits(limits: &Limits) -> Error {
    let most = limits.digits;
    Error::limit(format!("a number has more than {most} digits; Limits::digits raises the limit"))
}

/// Spellings of several characters, each before any that it starts with.
const COMPOUNDS: [(&str, char); 10] = [
    ("**", '^'),
    (":=", '≔'),
    ("==", '='),
    ("|-->", '↦'),
    ("|->", '↦'),
    ("-->", '↦'),
    ("->", '↦'),
    ("...", '…'),
    ("[*", '['),
    ("*]", ']'),
];

fn place_in(digits: &str, c: char) -> Option<char> {
    digits.chars().position(|digit| digit == c).map(|value| (b'0' + value as u8) as char)
}

fn superscript(c: char) -> Option<char> {
    place_in("⁰¹²³⁴⁵⁶⁷⁸⁹", c)
}

/// The ASCII letter that one of Unicode's mathematical alphabets shows, as PDF viewers copy them.
fn plain_letter(c: char) -> Option<char> {
    match c {
        '\u{1D400}'..='\u{1D6A3}' => {
            let place = ((c as u32 - 0x1D400) % 52) as u8;
            Some(if place < 26 { b'A' + place } else { b'a' + place - 26 } as char)
        }
        'a'..='z' | 'A'..='Z' | 'α'..='ω' => Some(c),
        'ϑ' | '𝜃' => Some('θ'),
        'ℤ' => Some('Z'),
        'ℚ' => Some('Q'),
        _ => None,
    }
}

pub(super) struct Lexer<'a> {
    pub rest: &'a str,
    column: usize,
    pub tokens: Vec<(Token, usize)>,
    pub in_matrix: bool,
    /// Whether `&` and `\\` only lay a formula out.
    pub in_display: bool,
    in_angles: bool,
    /// The number of tokens before this line.
    line_start: usize,
    is_oscar: bool,
    /// What the closing brace of each open one stands for.
    pub braces: Vec<Option<char>>,
    /// Whether x is a variable, so that `0x1` may be a product.
    has_x: bool,
    /// The letter and the column of the last number written like `3e+1`.
    exponent_mark: Option<(char, usize)>,
    limits: &'a Limits,
}

impl Lexer<'_> {
    /// The next character. A backslash that ends a line joins it to the next, even within a number.
    fn peek(&mut self) -> Option<char> {
        while self.rest.starts_with('\\') && (self.skip("\\\n") || self.skip("\\\r\n")) {
            while self.skip(" ") || self.skip("\t") {}
        }
        self.rest.chars().next()
    }

    pub fn skip(&mut self, text: &str) -> bool {
        let Some(rest) = self.rest.strip_prefix(text) else { return false };
        self.rest = rest;
        self.column += text.chars().count();
        true
    }

    pub fn advance(&mut self, c: char) {
        self.rest = &self.rest[c.len_utf8()..];
        self.column += 1;
    }

    /// Appends what `convert` makes of the next characters, for as long as it accepts them.
    pub fn take(&mut self, out: &mut String, convert: impl Fn(char) -> Option<char>) {
        while let Some((c, converted)) = self.peek().and_then(|c| Some((c, convert(c)?))) {
            out.push(converted);
            self.advance(c);
        }
    }

    fn take_digits(&mut self, out: &mut String) {
        self.take(out, |c| c.is_ascii_digit().then_some(c));
    }

    fn is_digit_after(&self, prefix: &str) -> bool {
        self.rest
            .strip_prefix(prefix)
            .is_some_and(|rest| rest.starts_with(|c: char| c.is_ascii_digit()))
    }

    fn read(&mut self, first: char) -> Result<()> {
        let column = self.column;
        let token = if self.skip_comment(first) {
            None
        } else if let Some(number) = self.hexadecimal() {
            Some(number?)
        } else if first.is_ascii_digit() || self.is_digit_after(".") {
            Some(self.number()?)
        } else if plain_letter(first).is_some()
            || ["_<", "_a", "_,"].iter().any(|x| self.rest.starts_with(x))
        {
            Some(self.word())
        } else if first == '⁻' || superscript(first).is_some() {
            self.tokens.push((Token::Sign('^'), column));
            if self.skip("⁻") {
                self.tokens.push((Token::Sign('-'), column));
            }
            let mut digits = String::new();
            self.take(&mut digits, superscript);
            (!digits.is_empty()).then(|| self.literal(digits, 0)).transpose()?
        } else if let Some(prefix) = ["$.", "%"].into_iter().find(|p| self.is_digit_after(p)) {
            // Magma's nameless variables, and PARI's numbered results.
            let mut name = prefix.to_owned();
            self.skip(prefix);
            self.take_digits(&mut name);
            Some(Token::Word(name.into()))
        } else if self.skip("\\") {
            self.command()?
        } else if first == '}' && self.braces.pop_if(|brace| *brace == Some(']')).is_some() {
            self.advance(first);
            Some(self.end_of_matrix())
        } else {
            self.sign(first)?.map(Token::Sign)
        };
        self.tokens.extend(token.map(|token| (token, column)));
        Ok(())
    }

    /// Passes over a comment of SageMath, Magma or LaTeX.
    fn skip_comment(&mut self, first: char) -> bool {
        match first {
            '#' => self.skip_line(),
            '/' if self.rest.starts_with("/*") => {
                self.rest[2..].find("*/").is_some_and(|length| self.skip(&self.rest[..length + 4]))
            }
            '/' => self.skip_remark("//"),
            '%' => !self.is_digit_after("%") && self.skip_remark("%"),
            _ => false,
        }
    }

    /// Passes over the line if it goes on with the mark and a remark. `//` and `%` are also
    /// operators, so a remark follows a statement, starts with a word, or is empty.
    pub fn skip_remark(&mut self, mark: &str) -> bool {
        let Some(rest) = self.rest.strip_prefix(mark) else { return false };
        let word = rest.trim_start_matches([' ', '\t']).split(char::is_whitespace).next();
        let word = word.unwrap_or_default().trim_end_matches([',', ':', '.']);
        let follows_statement = self.tokens[self.line_start.min(self.tokens.len())..]
            .last()
            .is_none_or(|(x, _)| *x == Token::Sign(';'));
        (follows_statement || word.len() != 1 && word.chars().all(char::is_alphabetic))
            && self.skip_line()
    }

    fn skip_line(&mut self) -> bool {
        self.skip(self.rest.lines().next().unwrap_or_default())
    }

    /// `0x1f`, unless it may be 0 times a variable, as in `0x^3` and `0x1*x0`.
    fn hexadecimal(&mut self) -> Option<Result<Token>> {
        let rest = self.rest.strip_prefix("0x")?;
        let (digits, after) = rest.split_at(rest.bytes().take_while(u8::is_ascii_hexdigit).count());
        let is_product = after.starts_with(|c: char| c.is_alphanumeric() || c == '^')
            || digits.len() <= usize::from(self.has_x);
        if is_product {
            return None;
        }
        if digits.len() > self.limits.digits {
            return Some(Err(too_many_digits(self.limits)));
        }
        self.skip(&self.rest[..digits.len() + 2]);
        Some(self.literal(Integer::from_str_radix(digits, 16).ok()?.to_string(), 0))
    }

    fn sign(&mut self, first: char) -> Result<Option<char>> {
        if let Some((_, sign)) = COMPOUNDS.into_iter().find(|(text, _)| self.skip(text)) {
            return Ok(Some(sign));
        }
        if self.skip("//") {
            let message =
                "found `/` twice, which is a floor in SageMath: for a fraction, write one";
            return if self.is_oscar { Ok(Some('/')) } else { Err(Error::input(message)) };
        }
        // LaTeX's empty group only makes space.
        if self.skip("{}") {
            return Ok(None);
        }
        self.advance(first);
        Ok(Some(match first {
            '−' | '–' | '‐' | '‑' | '－' => '-',
            '·' | '⋅' | '×' | '∗' | '∙' | '\u{2062}' => '*',
            '⁄' | '∕' => '/',
            'ˆ' => '^',
            '→' | '⟼' | '⟶' => '↦',
            '&' if self.in_matrix => ',',
            '&' if self.in_display || self.rest.trim_start().starts_with('=') => return Ok(None),
            '{' => {
                self.braces.push(Some('}'));
                '{'
            }
            '}' => return Ok(self.braces.pop().unwrap_or(Some('}'))),
            // Magma's quadratic forms and generators stand between angles.
            '<' => {
                self.in_angles = true;
                '['
            }
            '>' if std::mem::take(&mut self.in_angles) => ']',
            // JSON has its numbers in quotes.
            '"' | '\u{200B}' | '\u{2060}' | '\u{FEFF}' => return Ok(None),
            _ if first.is_whitespace() => return Ok(None),
            _ if "+-*/^()[],;:=!$.~?>|'≔↦√…".contains(first) => first,
            _ => return Err(Error::input(format!("the character {first:?} has no meaning here"))),
        }))
    }

    fn number(&mut self) -> Result<Token> {
        let mut digits = String::new();
        self.take_digits(&mut digits);
        let whole = digits.len();
        let has_point = !self.rest.starts_with("..") && self.skip(".");
        self.take_digits(&mut digits);
        let places = (digits.len() - whole) as i64;
        // PARI prints a space before the E.
        let marks: &[&str] = if has_point { &["e", "E", " E"] } else { &["e", "E"] };
        let mark = marks.iter().find(|&&mark| self.rest.starts_with(mark));
        let start = mark.and_then(|mark| {
            let starts = ["", "+", "-", "−"].map(|sign| format!("{mark}{sign}"));
            starts.into_iter().find(|start| self.is_digit_after(start))
        });
        let Some(start) = start else { return self.literal(digits, -places) };
        self.exponent_mark = Some((if start.contains('e') { 'e' } else { 'E' }, self.column));
        self.skip(&start);
        let mut exponent = String::from(if start.ends_with(['-', '−']) { "-" } else { "" });
        self.take_digits(&mut exponent);
        let exponent: i32 = exponent.parse().map_err(|_| too_many_digits(self.limits))?;
        self.literal(digits, i64::from(exponent) - places)
    }

    fn literal(&self, digits: String, exponent: i64) -> Result<Token> {
        let length = (digits.len() as i64 + exponent.max(0)).max(-exponent);
        if length as u64 > self.limits.digits as u64 {
            return Err(too_many_digits(self.limits));
        }
        Ok(Token::Number(Literal { digits: digits.into(), exponent }))
    }

    /// A run of letters and digits, in which `x_0`, `x_{0}` and `x₀` all become `x0`. Magma's
    /// `K.1` is one word, and so is the field of a record.
    fn word(&mut self) -> Token {
        let mut word = String::new();
        loop {
            self.take(&mut word, |c| {
                let digit = || place_in("₀₁₂₃₄₅₆₇₈₉", c).or(c.is_ascii_digit().then_some(c));
                plain_letter(c).or_else(digit)
            });
            if self.skip("_{") {
                self.take_digits(&mut word);
                self.skip("}");
            } else if self.is_digit_after("_") {
                self.skip("_");
            } else if self.skip("_") || self.skip("``") || self.skip("`") {
                word.push('_');
            } else {
                if self.is_digit_after(".")
                    && word.starts_with(|c: char| c.is_uppercase() || c == 'k')
                {
                    word.push('.');
                    self.skip(".");
                    self.take_digits(&mut word);
                }
                return Token::Word(word.into());
            }
        }
    }
}
