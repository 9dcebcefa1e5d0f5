//! The outline of a piece of text: its quotes, its brackets, and whether it looks like an item.
//! What an item means is for `syntax` to say.

use std::ops::Range;

use super::prose::has_environment;
use super::words::{count_numbers, has_many_numbers};

pub(super) const SEPARATORS: [u8; 5] = *b":\t;|,";

/// The bytes outside quotes, each with its place and the depth of the brackets around it. A bracket
/// is outside the pair that it belongs to. The angles of Magma's tuples count as brackets. Of a run of
/// digits, only the first two are given.
#[derive(Default)]
pub(super) struct Outline<'a> {
    bytes: &'a [u8],
    place: usize,
    pub depth: isize,
    /// Whether a field began with a `"` that nothing closes.
    pub has_open_quote: bool,
    starts_field: bool,
    open_tuples: usize,
    /// The place of the last `>`, or 0, once it has been looked for.
    last_angle: Option<usize>,
}

impl<'a> Outline<'a> {
    pub fn new(text: &'a str) -> Self {
        Outline { bytes: text.as_bytes(), starts_field: true, ..Outline::default() }
    }

    /// The state at the end of the text.
    pub fn of(text: &'a str) -> Self {
        let mut outline = Outline::new(text);
        outline.by_ref().for_each(drop);
        outline
    }

    fn has_angle_after(&mut self, place: usize) -> bool {
        let find = || self.bytes.iter().rposition(|&byte| byte == b'>').unwrap_or(0);
        *self.last_angle.get_or_insert_with(find) > place
    }

    /// The place after the quote that closes one just passed. Only a whole field can be quoted, so
    /// that an apostrophe in a label is harmless.
    fn after_quotation(&mut self, quote: u8) -> Option<usize> {
        let mut place = self.place;
        loop {
            match self.bytes.get(place..).unwrap_or_default() {
                [] => {
                    self.has_open_quote |= quote == b'"';
                    return None;
                }
                [first, second, ..] if *second == quote && [quote, b'\\'].contains(first) => {
                    place += 2
                }
                [first, rest @ ..] if *first == quote => {
                    let next = rest.iter().find(|&&byte| byte != b' ');
                    let ends_field = |byte| SEPARATORS.contains(byte) || b"[]*>)}\n".contains(byte);
                    return next.is_none_or(ends_field).then_some(place + 1);
                }
                _ => place += 1,
            }
        }
    }
}

impl Iterator for Outline<'_> {
    type Item = (usize, u8, isize);

    fn next(&mut self) -> Option<Self::Item> {
        let (place, byte) = (self.place, *self.bytes.get(self.place)?);
        self.place += 1;
        let outside = self.depth;
        match byte {
            b'"' | b'\'' if self.starts_field => {
                self.place = self.after_quotation(byte).unwrap_or(self.place);
            }
            b'0'..=b'9' if place > 0 && self.bytes[place - 1].is_ascii_digit() => {
                self.place +=
                    self.bytes[self.place..].iter().take_while(|x| x.is_ascii_digit()).count();
            }
            b'[' | b'(' | b'{' => self.depth += 1,
            b']' | b')' | b'}' => self.depth -= 1,
            b'<' if self.starts_field && self.has_angle_after(place) => {
                (self.depth, self.open_tuples) = (self.depth + 1, self.open_tuples + 1);
            }
            b'>' if self.open_tuples > 0 => {
                (self.depth, self.open_tuples) = (self.depth - 1, self.open_tuples - 1);
            }
            _ => {}
        }
        if !matches!(byte, b' ' | b'*' | b'\n') {
            self.starts_field = SEPARATORS.contains(&byte) || b"[(<".contains(&byte);
        }
        Some((place, byte, outside.min(self.depth)))
    }
}

pub(super) fn is_balanced(text: &str) -> bool {
    let mut outline = Outline::new(text);
    outline.all(|(_, _, depth)| depth >= 0) && outline.depth == 0
}

/// The part of the range that is left without the space around it.
pub(super) fn trimmed(text: &str, range: Range<usize>) -> Range<usize> {
    let piece = text[range.clone()].trim_end();
    range.start + piece.len() - piece.trim_start().len()..range.start + piece.len()
}

/// The pieces between the separators that stand outside brackets and quotes.
pub(super) fn pieces(
    text: &str,
    within: Range<usize>,
    separator: u8,
) -> impl Iterator<Item = Range<usize>> {
    let part = &text[within.clone()];
    let is_operator = move |place: usize| {
        let is_spacing = b",;".contains(&separator)
            && part[..place].ends_with('\\')
            && !part[place + 1..].starts_with('"');
        // SageMath describes a map after the word `Defn:`.
        let is_prose = separator == b':' && part[..place].ends_with(" Defn");
        is_spacing
            || is_prose
            || [":=", "|->", "|-->"].iter().any(|sign| part[place..].starts_with(sign))
    };
    let ends = Outline::new(part)
        .filter(move |&(place, byte, depth)| byte == separator && depth == 0 && !is_operator(place))
        .map(move |(place, ..)| within.start + place);
    ends.chain([within.end]).scan(within.start, |start, end| {
        Some(trimmed(text, std::mem::replace(start, end + 1)..end))
    })
}

/// The pieces between each kind of separator in turn.
pub(super) fn all_pieces(text: &str) -> impl Iterator<Item = &str> {
    SEPARATORS.into_iter().flat_map(|x| pieces(text, 0..text.len(), x)).map(|range| &text[range])
}

/// What stands within the quotes, if the whole text is quoted.
pub(super) fn quoted(text: &str) -> Option<&str> {
    let is_one_piece = text.len() > 1 && Outline::new(text).nth(1).is_none();
    (text.starts_with(['"', '\'']) && is_one_piece).then(|| &text[1..text.len() - 1])
}

/// What stands within the brackets, if the whole text is one list.
pub(super) fn bracketed(text: &str) -> Option<Range<usize>> {
    let closing = Outline::new(text).skip(1).find(|&(_, _, depth)| depth == 0)?.0;
    (text.starts_with(['[', '(', '<'])
        && text.ends_with([']', ')', '>'])
        && closing == text.len() - 1)
        .then_some(1..closing)
}

/// How much a field looks like an item.
#[derive(Clone, Copy, Debug, PartialEq)]
pub(super) enum Shape {
    /// A word, a number or a label.
    Plain,
    /// Three or more numbers without brackets.
    Numbers,
    /// A list of one or two numbers, one with lists deep inside, or a tuple.
    OtherList,
    /// A list of three or more numbers.
    Coefficients,
    /// Two lists of numbers, or two polynomials.
    Pair,
    Formula,
}

pub(super) fn shape(field: &str) -> Shape {
    let field = quoted(field).unwrap_or(field).trim();
    let Some(inside) = bracketed(field).filter(|_| field.starts_with('[')) else {
        return match count_numbers(field) {
            Some(3..) => Shape::Numbers,
            _ if field.starts_with('<') && field.contains(',') && field.ends_with('>') => {
                Shape::OtherList
            }
            _ if is_formula(field) => Shape::Formula,
            _ => Shape::Plain,
        };
    };
    let entries: Vec<&str> =
        pieces(field, inside, b',').take(3).map(|range| &field[range]).collect();
    let is_flat = |entry: &&str| entry.starts_with('[') && !entry[1..].contains('[');
    let is_nested = |f: &str| {
        bracketed(f).is_some_and(|inside| {
            let mut entries = pieces(f, inside, b',').map(|range| &f[range]).enumerate();
            entries.try_fold(0, |_, (k, x)| (x.matches('[').count() < 2).then_some(k)) > Some(1)
        })
    };
    let has_number = field.contains(|c: char| c.is_ascii_digit() || c == 'i');
    match entries.len() {
        _ if !has_number && !is_formula(field) => Shape::Plain,
        2 if entries.iter().all(is_flat) => Shape::Pair,
        // f has three or more coefficients, each a list of coordinates.
        2 if entries[1].starts_with('[') && is_nested(entries[0]) => Shape::Pair,
        _ if field[1..].contains('[') => Shape::OtherList,
        3 => Shape::Coefficients,
        _ if field.contains(char::is_alphabetic) || field.contains(';') => Shape::Pair,
        _ => Shape::OtherList,
    }
}

/// Whether it has a power, a list of numbers, or arithmetic on letters and no prose.
fn is_formula(text: &str) -> bool {
    let opens_numbers = |rest: &str| {
        rest.trim_start_matches([' ', '*', '-', '+', '−', '\n'])
            .starts_with(|c: char| c.is_ascii_digit())
    };
    let is_power = |c: char| "^²³⁴⁵⁶⁷⁸⁹".contains(c);
    let has_starred_power = text.split("**").skip(1).any(opens_numbers);
    if text.contains(is_power)
        || has_starred_power
        || has_environment(text)
        || ["ipticCurve(", "DynamicalSystem("].iter().any(|call| text.contains(call))
        || text.split('[').skip(1).any(opens_numbers)
    {
        return true;
    }
    // The names of functions and of LaTeX's commands are no prose, nor is what is being defined.
    let body = text.rsplit('=').next().unwrap_or(text);
    let is_prose = |word: &str| {
        let word = word.split('\\').next().unwrap_or(word);
        word.chars().count() > 3 && !word.eq_ignore_ascii_case("sqrt")
    };
    let operators = body.matches(['+', '*', '/', '·', '√', '\\']).count();
    let has_digit = body.contains(|c: char| c.is_ascii_digit());
    let has_unit = body
        .trim_end_matches([' ', ';'])
        .strip_suffix(['i', 'I', 'j'])
        .is_some_and(|rest| rest.chars().all(|c| "0123456789. ".contains(c)));
    has_unit
        || operators + usize::from(has_digit) > 1
            && body.contains(char::is_alphabetic)
            && body.trim().parse::<f64>().is_err()
            && !body.split(|c: char| !c.is_alphabetic() && c != '\\').any(is_prose)
}

/// Whether the text, or one of its fields, looks like an item.
pub(super) fn has_item_field(text: &str) -> bool {
    is_formula(text) || all_pieces(text).any(|part| shape(part) != Shape::Plain)
}

/// Whether any part of the line could be an item, even a damaged one.
pub(super) fn holds_item(text: &str) -> bool {
    let is_numbers = |text: &str| {
        text.contains(|c: char| c.is_ascii_digit()) && !text.contains(char::is_alphabetic)
    };
    has_item_field(text)
        || text.rsplit(':').next().is_some_and(is_numbers)
        || has_many_numbers(text)
}

/// Whether the line has an item after a label, or after other fields.
pub(super) fn is_labelled_row(line: &str) -> bool {
    SEPARATORS.into_iter().any(|separator| {
        let mut shapes = pieces(line, 0..line.len(), separator).map(|range| shape(&line[range]));
        shapes.next() == Some(Shape::Plain) && shapes.any(|shape| shape != Shape::Plain)
    })
}
