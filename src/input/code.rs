//! The statements of Magma, SageMath, GP and Oscar: where each ends, and what it assigns.

use std::ops::Range;

use super::item::advanced;
use super::lines::{Line, Lines};
use super::scan::{Outline, pieces, trimmed};
use super::vocabulary::is_one_of;
use super::words::{is_among, words};

const PROMPTS: [&str; 7] = ["sage:", "....:", "julia>", "gp >", ">>>", "> ", "? "];
const OPERATORS: [char; 9] = ['+', '-', '−', '*', '/', '^', '=', ',', '\\'];
/// The words that begin a block.
const BLOCKS: &str =
    "for while if function procedure intrinsic repeat try case def class with let begin";

/// The bytes outside all brackets, with their places.
fn outermost(text: &str) -> impl Iterator<Item = (usize, u8)> {
    Outline::new(text).filter(|x| x.2 <= 0).map(|(place, byte, _)| (place, byte))
}

/// The place after the bracket that closes the one at `open`, or else the end.
pub(super) fn after_group(text: &str, open: usize) -> usize {
    outermost(&text[open..]).nth(1).map_or(text.len(), |(place, _)| open + place + 1)
}

/// A statement, or several.
#[derive(Clone, Default)]
pub(super) struct Code {
    pub line: usize,
    /// The characters of that line before it.
    pub indent: usize,
    /// Comments have become spaces.
    pub text: String,
    /// So have the insides of strings. Each byte has the place that it has in the text.
    pub bare: String,
}

/// A statement `names = value`.
pub(super) struct Assignment<'a> {
    /// With the generators, as in `R<x>`.
    pub names: Vec<&'a str>,
    pub target: Target,
    /// Where the value starts.
    pub value: usize,
}

#[derive(Clone, Copy, PartialEq)]
pub(super) enum Target {
    Name,
    /// `R<x>`, `R.<x>` or `R, x`.
    Generators,
    /// `f *:= 2` or `f += 1`.
    Update,
    /// `L[1]` or `C.name`.
    Entry,
    /// `f(x)`.
    Function,
}

/// The assignment with which the text starts.
pub(super) fn assignment(text: &str) -> Option<Assignment<'_>> {
    let sign = outermost(text).find(|&(_, byte)| byte == b'=')?.0;
    let left = text[..sign].strip_suffix(':').unwrap_or(&text[..sign]).trim();
    let (place, name) =
        words(left).next().filter(|(place, _)| *place == 0 || left.starts_with(['(', '[']))?;
    let rest = left[place + name.len()..].trim();
    let is_names = |text: &str| text.chars().all(|c| c.is_alphanumeric() || "_, ()[]".contains(c));
    let angles = rest.trim_start_matches('.').strip_prefix('<').and_then(|x| x.strip_suffix('>'));
    let target = match rest.chars().next() {
        _ if text[sign + 1..].starts_with(['=', '>']) => return None,
        None => Target::Name,
        Some('+' | '-' | '*' | '/' | '^') if rest.len() == 1 => Target::Update,
        _ if angles.is_some_and(is_names) => Target::Generators,
        Some(',') if is_names(rest) && text[..sign].ends_with([' ', ':']) => Target::Generators,
        Some('(') if place == 0 && name != "y" && after_group(rest, 0) == rest.len() => {
            Target::Function
        }
        Some('[') if rest.ends_with(']') => Target::Entry,
        Some('.') if words(rest).next().is_some_and(|(_, x)| x.len() + 1 == rest.len()) => {
            Target::Entry
        }
        _ if is_among(rest, "** cat div mod // %") => Target::Entry,
        _ => return None,
    };
    let count = if target == Target::Generators { usize::MAX } else { 1 };
    let names = words(left).map(|(_, word)| word).take(count).collect();
    Some(Assignment { names, target, value: text.len() - text[sign + 1..].trim_start().len() })
}

impl Code {
    /// Text that has no comments left.
    pub fn of(line: usize, indent: usize, text: &str) -> Code {
        let mut code = Code { line, indent, ..Code::default() };
        text.split('\n').zip(0..).for_each(|(x, k)| Lexer::default().append(&mut code, x, k > 0));
        Code { text: text.to_owned(), ..code }
    }

    pub fn part(&self, range: Range<usize>) -> Code {
        self.parts(std::iter::once(range)).next().expect("each range has its part")
    }

    /// The ranges must follow one another.
    pub fn parts(&self, ranges: impl Iterator<Item = Range<usize>>) -> impl Iterator<Item = Code> {
        let (mut start, mut place) = (0, (self.line, self.indent));
        ranges.map(move |range| {
            let range = trimmed(&self.text, range);
            (place, start) = (advanced(place, &self.text[start..range.start]), range.start);
            let [text, bare] = [&self.text, &self.bare].map(|text| text[range.clone()].to_owned());
            Code { line: place.0, indent: place.1, text, bare }
        })
    }

    /// The parts between the separators that stand outside brackets.
    pub fn split(&self, separator: u8) -> Vec<Code> {
        let ranges = pieces(&self.bare, 0..self.bare.len(), separator);
        self.parts(ranges).filter(|part| !part.text.is_empty()).collect()
    }

    /// The first word, if the statement starts with one.
    pub fn keyword(&self) -> &str {
        words(&self.bare).next().filter(|(place, _)| *place == 0).map_or("", |(_, word)| word)
    }

    /// Whether it begins a block that a later statement ends, by `end` or by its indentation.
    pub fn opens_block(&self) -> bool {
        let keyword = self.keyword();
        let rest = self.bare[keyword.len()..].trim_start();
        let value = assignment(&self.bare).map(|x| &self.bare[x.value..]);
        // GP's for(…) and if(…) are whole.
        let is_call = rest.starts_with('(') && after_group(rest, 0) == rest.len();
        match value {
            Some(value) => words(value)
                .next()
                .is_some_and(|(k, x)| k == 0 && is_among(x, "function procedure")),
            None => !is_call && (is_one_of(keyword, BLOCKS) || self.bare.ends_with(':')),
        }
    }

    /// The statements. The heading of a block is one, even if its body follows at once.
    pub fn statements(&self) -> Vec<Code> {
        let mut found = Vec::new();
        for mut code in self.split(b';') {
            // GP has braces around statements of several lines.
            if code.bare.starts_with('{') && code.bare.ends_with('}') {
                found.extend(code.part(1..code.text.len() - 1).split(b';'));
                continue;
            }
            while let Some(end) = code.heading().filter(|&end| end < code.text.len()) {
                found.push(code.part(0..end));
                code = code.part(end..code.text.len());
            }
            found.push(code);
        }
        found
    }

    /// The length of `for … do`, `if … then`, `else` or `def …:`.
    fn heading(&self) -> Option<usize> {
        let keyword = self.keyword();
        if !self.opens_block() && !is_among(keyword, "else elif") {
            return None;
        }
        if is_among(keyword, "else repeat try") && !self.bare[keyword.len()..].starts_with(':') {
            return Some(keyword.len());
        }
        let word = words(&self.bare).find(|(_, word)| is_among(word, "do then"));
        let colon =
            || outermost(&self.bare).find(|x| self.bare.as_bytes()[x.0..].starts_with(b": "));
        word.map(|(place, word)| place + word.len()).or_else(|| Some(colon()?.0 + 1))
    }
}

/// Tells code from comments and strings, line by line.
#[derive(Clone, Default)]
pub(super) struct Lexer {
    /// In Magma `#` counts and `//` begins a comment. In the others `#` does, and `//` divides.
    is_magma: bool,
    /// What ends the comment that is open.
    closing: Option<&'static str>,
    /// Lines up to this one were tried as parts of a statement that never closed.
    tried_until: usize,
}

impl Lexer {
    /// That of an assignment. It must be the script's own, since `QuadraticField` differs by language.
    pub fn sign(&self) -> &'static str {
        if self.is_magma { ":=" } else { "=" }
    }

    /// One line by itself.
    pub fn line(&mut self, line: &Line) -> Code {
        let mut code = Code { line: line.number, ..Code::default() };
        self.append(&mut code, &line.text, false);
        code
    }

    /// Appends a line, in which each byte keeps its place.
    fn append(&mut self, code: &mut Code, line: &str, is_later: bool) {
        let mut push = |piece: &str, in_text: bool, in_bare: bool| {
            for (out, is_kept) in [(&mut code.text, in_text), (&mut code.bare, in_bare)] {
                if is_kept { out.push_str(piece) } else { out.extend(piece.bytes().map(|_| ' ')) }
            }
        };
        if is_later {
            push("\n", true, true);
        }
        let prompt =
            PROMPTS.iter().find(|prompt| line.starts_with(**prompt)).map_or(0, |x| x.len());
        push(&line[..prompt], false, false);
        let mut place = prompt;
        while let Some(first) = line[place..].chars().next() {
            let (before, rest) = line.split_at(place);
            let follows_statement =
                || before[prompt..].trim_end().chars().next_back().is_none_or(|c| c == ';');
            let opening = [("/*", "*/"), ("#=", "=#"), ("\"\"\"", "\"\"\""), ("'''", "'''")];
            let opening =
                opening.into_iter().find(|x| rest.starts_with(x.0) && !rest.starts_with("#=="));
            let is_quote = first == '"'
                || first == '\''
                    && !before.ends_with(|c: char| c.is_alphanumeric() || ")]".contains(c));
            let is_comment = match rest.as_bytes() {
                [b'#', next @ ..] => {
                    !self.is_magma || next.first() == Some(&b' ') || follows_statement()
                }
                [b'/', b'/', ..] => self.is_magma || follows_statement(),
                [b'\\', b'\\', ..] => true,
                _ => false,
            };
            let (length, is_code) = if let Some(closing) = self.closing {
                let end = rest.find(closing).inspect(|_| self.closing = None);
                (end.map_or(rest.len(), |end| end + closing.len()), false)
            } else if let Some((opening, closing)) = opening {
                self.closing = Some(closing);
                (opening.len(), false)
            } else if let Some(end) = is_quote.then(|| rest[1..].find(first)).flatten() {
                push(&rest[..1], true, true);
                push(&rest[1..=end], true, false);
                place += end + 1;
                (1, true)
            } else {
                self.is_magma |= rest.starts_with(":=");
                (if is_comment { rest.len() } else { first.len_utf8() }, !is_comment)
            };
            push(&line[place..place + length], is_code, is_code);
            place += length;
        }
    }

    /// This line, with those that go on with its last statement.
    pub fn whole(&mut self, first: &Line, lines: &mut Lines) -> Code {
        let mut code = self.line(first);
        let balance = |text: &str| Outline::of(text).depth;
        let (mut depth, mut parts, alone) = (balance(&code.bare), Vec::new(), code.clone());
        let mut last = code.bare.trim_end().chars().next_back();
        // A polynomial may go on at a line that starts with a sign.
        let defines = |x: &Code| assignment(&x.bare).is_some() && !x.bare.contains("Curve");
        let is_definition = code.split(b';').last().is_some_and(defines);
        let mut is_midway = code.bare.contains(":=") && is_definition;
        while code.text.len() <= lines.longest && first.number > self.tried_until {
            let is_open = depth > 0
                || self.closing.is_some()
                || last.is_some_and(|c| OPERATORS.contains(&c) || "<|".contains(c));
            if !is_open && (last == Some(';') || !is_definition) {
                break;
            }
            let Some(next) = lines.next() else { break };
            let mut lexer = self.clone();
            let addition = lexer.line(&next);
            let start = addition.bare.trim();
            let starts_again = assignment(start).is_some()
                && !addition.bare.starts_with([' ', '\t'])
                && !last.is_some_and(|c| ",;({".contains(c));
            let goes_on = match () {
                () if next.fault.is_some() || starts_again && self.closing.is_none() => false,
                () if is_open => !(self.is_magma && last == Some(';') && self.closing.is_none()),
                // Only a semicolon ends a statement of Magma.
                () => {
                    start.starts_with(OPERATORS)
                        || is_midway
                            && (start.is_empty() || start.ends_with(';') && !start.contains(":="))
                }
            };
            if !goes_on {
                lines.put_back(next);
                break;
            }
            code.text.extend(["\n", &addition.text]);
            code.bare.extend(["\n", &addition.bare]);
            (*self, depth, last) =
                (lexer, depth + balance(start), start.chars().next_back().or(last));
            is_midway &= !start.contains("Curve");
            parts.push(next);
        }
        if depth <= 0 && self.closing.is_none() {
            return code;
        }
        // The first line was cut short, and the others are statements of their own.
        self.tried_until = parts.last().map_or(self.tried_until, |last| last.number - 1);
        self.closing = None;
        lines.put_all_back(parts);
        alone
    }
}
