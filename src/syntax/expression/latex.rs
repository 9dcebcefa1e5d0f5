//! The part of the lexer that reads what follows a backslash.

use super::GREEK;
use super::lexer::{Lexer, Token};
use crate::error::{Error, Result};
use crate::input::vocabulary::{DISPLAYS, is_one_of};

/// The commands that only set the type.
const SILENT: &str = ", ; : ! quad qquad left right big bigl bigr Big Bigl Bigr bigg biggl biggr \
    displaystyle textstyle mathrm mathbb mathbf rm nonumber notag allowbreak";
/// The commands whose argument is words, around which the braces are no brackets.
const WORDS: &str = "text textrm texttt mbox hbox operatorname Bold";

impl Lexer<'_> {
    pub(super) fn command(&mut self) -> Result<Option<Token>> {
        if self.skip("\\") {
            return self.line_break();
        }
        let mut name = String::new();
        self.take(&mut name, |c| c.is_ascii_alphabetic().then_some(c));
        if let Some(symbol) = self.rest.chars().next().filter(|_| name.is_empty()) {
            name.push(symbol);
            self.advance(symbol);
        }
        Ok(Some(Token::Sign(match name.as_str() {
            "cdot" | "times" | "*" => '*',
            "sqrt" => '√',
            "over" => '÷',
            "colon" => ':',
            "mapsto" | "longmapsto" | "to" | "rightarrow" | "longrightarrow" => '↦',
            "dots" | "ldots" => '…',
            "(" | ")" | "[" | "]" => '$',
            "cr" => return self.line_break(),
            "begin" | "end" => return self.environment(name == "begin"),
            // Plain TeX, as PARI writes it.
            "pmatrix" if self.skip("{") => {
                self.in_matrix = true;
                self.braces.push(Some(']'));
                '['
            }
            "label" | "tag" | "hspace" | "phantom" if self.argument().is_some() => return Ok(None),
            "frac" | "dfrac" | "tfrac" => return Ok(Some(Token::Word("\\frac".into()))),
            _ if is_one_of(&name, WORDS) && self.skip("{") => {
                self.braces.push(None);
                return Ok(None);
            }
            // `\left.` and `\right.` are brackets that are not shown.
            "left" | "right" if self.skip(".") => return Ok(None),
            _ if name == " " || is_one_of(&name, SILENT) => return Ok(None),
            _ if GREEK.contains(&name.as_str()) => return Ok(Some(Token::Word(name.into()))),
            "vartheta" | "varphi" => return Ok(Some(Token::Word(name["var".len()..].into()))),
            _ => return Err(Error::input(format!("`\\{name}` has no meaning here"))),
        })))
    }

    /// Passes over an argument in braces, and gives it.
    fn argument(&mut self) -> Option<&str> {
        let length = self.rest.strip_prefix('{')?.find('}')? + 2;
        let whole = &self.rest[..length];
        self.skip(whole);
        Some(&whole[1..length - 1])
    }

    fn environment(&mut self, begins: bool) -> Result<Option<Token>> {
        let name = self.argument().unwrap_or_default().trim_end_matches('*').to_owned();
        if is_one_of(&name, DISPLAYS) {
            self.in_display |= begins;
            return Ok(None);
        }
        // A `vmatrix` is a determinant.
        if name != "array" && !name.ends_with("matrix") || name.starts_with(['v', 'V']) {
            return Err(Error::input(format!("the environment `{name:.30}` has no meaning here")));
        }
        if begins && name == "array" {
            self.argument();
        }
        self.in_matrix = begins;
        Ok(Some(if begins { Token::Sign('[') } else { self.end_of_matrix() }))
    }

    /// The last row may end as the others do.
    pub(super) fn end_of_matrix(&mut self) -> Token {
        self.in_matrix = false;
        self.tokens.pop_if(|(token, _)| *token == Token::Sign(';'));
        Token::Sign(']')
    }

    /// `\\` ends a row of a matrix, breaks a formula before an operator, or starts a comment of GP.
    fn line_break(&mut self) -> Result<Option<Token>> {
        let is_laid_out = self.in_matrix || self.in_display;
        let space = self.rest.strip_prefix('[').and_then(|rest| rest.split_once(']'));
        if let Some((length, _)) = space.filter(|_| is_laid_out) {
            self.skip(&self.rest[..length.len() + 2]);
        }
        let next = self.rest.trim_start();
        let is_in_formula = next.is_empty() || next.starts_with(['+', '-', '−', '&', '=']);
        if self.in_matrix {
            return Ok(Some(Token::Sign(';')));
        }
        self.in_display |= is_in_formula;
        if self.in_display || self.skip_remark("") {
            return Ok(None);
        }
        Err(Error::input("`\\\\` has no meaning here"))
    }
}
