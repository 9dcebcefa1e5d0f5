//! Lines as statements: comments are removed, and an item that was wrapped is joined again.

use std::cell::OnceCell;

use super::comments::{Marked, is_comment, remove_trailing_comment, sort_marked};
use super::fields::number_row;
use super::lines::{Line, Lines};
use super::notes::Notes;
use super::prose;
use super::scan::{Outline, holds_item, is_labelled_row, pieces};
use super::script::{is_bare_opening, is_opening_brace, opening, starts_row};
use super::spaced::is_matrix_row;
use crate::error::Error;

/// One statement may have this many lines.
const MOST_LINES: usize = 100_000;
/// A quoted cell of a table, or an environment of LaTeX, may have this many.
const MOST_QUOTED_LINES: usize = 100;
/// So many comments are kept.
const MOST_COMMENTS: usize = 100;
const OPERATORS: [char; 8] = ['+', '-', '−', '*', '/', '^', '=', '·'];

pub(super) struct Statements {
    pub lines: Lines,
    pub notes: Notes,
    /// The separator and the number of the columns, once a line has named them.
    pub columns: Option<(u8, usize)>,
    /// The comments so far, of which one may be a header.
    pub comments: Vec<Line>,
    /// Lines up to this one were tried as parts of a statement that never closed.
    tried_until: usize,
    /// The last statement, if a pipe had no next line yet with which it might have gone on.
    unsettled: Option<String>,
}

#[derive(PartialEq)]
enum Link {
    Separate,
    Joined,
    Unclear,
}

impl Statements {
    pub fn new(lines: Lines) -> Self {
        let (notes, columns, comments, tried_until, unsettled) = Default::default();
        Statements { lines, notes, columns, comments, tried_until, unsettled }
    }

    /// Notes that an item was taken straight from the lines.
    pub fn settle(&mut self) {
        self.unsettled = None;
    }

    /// The next line that has more than comments, without them.
    fn line(&mut self) -> Option<Line> {
        let mut line = self.after_comments()?;
        // A line that is left with the mark of a comment is a row.
        if !is_comment(line.text.trim_start()) {
            remove_trailing_comment(&mut line.text, self.columns);
            self.close_environment(&mut line);
        }
        Some(line)
    }

    /// The next line that is neither blank nor a comment.
    pub fn after_comments(&mut self) -> Option<Line> {
        loop {
            let mut line = self.lines.next()?;
            let start = line.text.trim_start();
            let is_marked = is_comment(start) || start.starts_with("/*") && !start.contains("*/");
            match is_marked.then(|| sort_marked(start, self.columns)) {
                Some(Marked::Row) => return Some(line),
                Some(Marked::Doubtful) => self.notes.doubtful_comment(line.number),
                _ => {}
            }
            if start.starts_with("/*") {
                let first = line.number;
                while !line.text.contains("*/") {
                    let never_ends =
                        || Line::faulty(first, Error::input("this comment never ends"));
                    let Some(next) = self.lines.next() else { return Some(never_ends()) };
                    line = next;
                }
                let end = line.text.find("*/").map_or(0, |place| place + 2);
                line.text.replace_range(..end, &" ".repeat(line.text[..end].chars().count()));
            }
            let start = line.text.trim_start();
            if line.fault.is_some() || !start.is_empty() && !is_comment(start) {
                return Some(line);
            }
            if !start.is_empty() && self.comments.len() < MOST_COMMENTS {
                self.comments.push(line);
            }
        }
    }

    /// Appends the lines up to the end of a LaTeX environment, if that ends.
    fn close_environment(&mut self, line: &mut Line) {
        let (mut open, mut parts) = (prose::environments_opened(&line.text), Vec::new());
        let mut length = line.text.len();
        while open > 0
            && parts.len() < MOST_QUOTED_LINES
            && length <= self.lines.longest
            && let Some(next) = self.lines.next()
        {
            let is_other = next.fault.is_some()
                || next.text.ends_with([']', '"'])
                    && !next.text.contains('\\')
                    && holds_item(&next.text);
            (open, length) =
                (open + prose::environments_opened(&next.text), length + next.text.len());
            parts.push(next);
            if is_other {
                break;
            }
        }
        match open > 0 || length > self.lines.longest {
            true => self.lines.put_all_back(parts),
            false => parts.iter().for_each(|part| line.text.extend(["\n", &part.text])),
        }
    }

    /// Whether the first entry of a list that has just been opened is a row.
    fn precedes(&mut self, starts_row: impl Fn(&str) -> bool) -> bool {
        let Some(next) = self.line() else { return false };
        let is_row = starts_row(&next.text);
        self.lines.put_back(next);
        is_row
    }

    /// Appends to the statement the lines that continue it.
    fn extend(&mut self, statement: &mut Line) {
        let first_length = statement.text.len();
        let is_tuple = statement.text.trim_start().starts_with('<');
        let opened =
            |text: &str| if is_tuple { tuple_depth(text) } else { Outline::of(text).depth };
        let mut depth = opened(&statement.text);
        let mut in_quote =
            statement.text.contains('"') && Outline::of(&statement.text).has_open_quote;
        let (head, mut parts) = (OnceCell::new(), Vec::<Line>::new());
        while parts.len() < MOST_LINES {
            let text = &statement.text;
            let is_open = depth > 0 || in_quote;
            if !is_open
                && (depth < 0 || text.ends_with([']', ';', ',', '"']) && !is_matrix_row(text))
            {
                return;
            }
            if !is_open && !is_unfinished(text) && !self.lines.is_ready(|_| true) {
                self.unsettled = Some(text.clone());
                return;
            }
            // A header is handed on before the next line is read, since it says what a comment is.
            let head = head.get_or_init(|| Head::of(&text[..first_length]));
            if !is_open && parts.is_empty() && !head.holds_item && !is_unfinished(text) {
                return;
            }
            let Some(next) = self.line() else { break };
            let follows_gap = next.number > parts.last().map_or(statement.number, |x| x.number) + 1;
            let link = match in_quote {
                _ if follows_gap && text.ends_with('\\') => Link::Separate,
                // A whole row is no part of a cell, unless it has the closing quote.
                true if is_labelled_row(&next.text) && next.text.matches('"').count() % 2 == 0 => {
                    Link::Separate
                }
                true if parts.len() < MOST_QUOTED_LINES && !next.text.contains(':') => Link::Joined,
                true => Link::Separate,
                false => link(head, text, depth, &next.text),
            };
            if link == Link::Separate || next.fault.is_some() {
                self.lines.put_back(next);
                break;
            }
            if link == Link::Unclear {
                statement.fault = Some(Error::input(format!(
                    "line {} may be the rest of this item: end this line with `\\` if it is, and \
                     with `;` if it is not",
                    next.number
                )));
            }
            if in_quote {
                in_quote = next.text.matches('"').count() % 2 == 0;
                depth = 0;
            } else {
                depth += opened(&next.text);
            }
            statement.text.extend(["\n", &next.text]);
            parts.push(next);
            if statement.text.len() > self.lines.longest {
                return *statement = Line::faulty(statement.number, self.lines.too_long());
            }
        }
        if parts.len() == MOST_LINES {
            statement.fault = Some(Error::limit(format!("an item may have {MOST_LINES} lines")));
        } else if depth > 0 || in_quote {
            // The first line was cut short, and the others are items of their own.
            self.tried_until = parts.last().map_or(0, |last| last.number - 1);
            statement.text.truncate(first_length);
            self.lines.put_all_back(parts);
        }
    }
}

impl Iterator for Statements {
    type Item = Line;

    fn next(&mut self) -> Option<Line> {
        let mut statement = self.line()?;
        if let Some(earlier) = self.unsettled.take()
            && link(&Head::of(&earlier), &earlier, 0, &statement.text) != Link::Separate
        {
            let message = "this seems to be the rest of an item that has already been answered: \
                           end the line before with `\\`";
            statement.fault = Some(Error::input(message));
        }
        // A list of rows is a table, whatever its name.
        let text = &statement.text;
        if statement.number > self.tried_until
            && (is_bare_opening(text) && opening(text).is_none() && self.precedes(starts_row)
                || is_opening_brace(text) && self.precedes(|row| row.trim_start().starts_with('{')))
        {
            statement.text = "data = [".to_owned();
        }
        // The line that opens a table is a statement by itself.
        if statement.number > self.tried_until
            && statement.fault.is_none()
            && opening(&statement.text).is_none()
        {
            self.extend(&mut statement);
        }
        Some(statement)
    }
}

/// How many more brackets and angles a line of a tuple opens than it closes.
fn tuple_depth(line: &str) -> isize {
    let change = |byte| isize::from(b"[({<".contains(&byte)) - isize::from(b"])}>".contains(&byte));
    Outline::new(line).map(|(_, byte, _)| change(byte)).sum()
}

/// Whether the line needs no other to be a statement.
pub(super) fn is_complete(line: &str) -> bool {
    let mut text = line.to_owned();
    remove_trailing_comment(&mut text, None);
    let outline = Outline::of(&text);
    outline.depth == 0
        && !outline.has_open_quote
        && !is_unfinished(&text)
        && prose::environments_opened(&text) <= 0
        && !text.trim_start().starts_with('<')
}

fn is_unfinished(text: &str) -> bool {
    // In a table a last field such as `-` or `C++` ends the row.
    let last = text.rsplit([':', '\t', ',', ';', '\n']).next().unwrap_or(text);
    text.ends_with('\\')
        || text.ends_with(":=")
        || is_matrix_row(text)
        || prose::is_unfinished(text)
        || last.ends_with(OPERATORS)
            && (last.ends_with('=')
                || last.contains(|c: char| c.is_numeric() || "xyXY".contains(c)))
}

/// What matters of the first line of a statement.
struct Head {
    margin: usize,
    power: Option<(char, u32)>,
    holds_item: bool,
    is_labelled_row: bool,
    /// That of a table, if the line has several fields.
    separator: Option<u8>,
}

fn is_divided(line: &str, separator: u8) -> bool {
    pieces(line, 0..line.len(), separator).filter(|field| !field.is_empty()).nth(1).is_some()
}

fn margin(line: &str) -> usize {
    line.chars().take_while(|c| c.is_whitespace()).count()
}

impl Head {
    fn of(line: &str) -> Head {
        let power = line.rsplit([':', '\t', ',']).next().and_then(first_power);
        let separator = b"\t;|,".iter().copied().find(|&separator| is_divided(line, separator));
        Head {
            margin: margin(line),
            power,
            holds_item: holds_item(line),
            is_labelled_row: is_labelled_row(line),
            separator,
        }
    }
}

/// Whether `next` goes on with `text`, which has `depth` brackets open.
fn link(head: &Head, text: &str, depth: isize, next: &str) -> Link {
    let start = next.trim_start();
    let joined_if = |condition| if condition { Link::Joined } else { Link::Separate };
    let is_like_head = || head.separator.is_some_and(|separator| is_divided(next, separator));
    if text.ends_with('\\') {
        // The last cell of a row may end with a backslash.
        return joined_if(
            depth > 0 || !(is_like_head() || head.is_labelled_row && is_labelled_row(next)),
        );
    }
    let has_label = !start.starts_with(':') && pieces(next, 0..next.len(), b':').nth(1).is_some();
    if depth > 0 {
        let is_midway = text.ends_with(OPERATORS)
            || text.ends_with([',', ';', ':', '[', '(', '{', '<'])
            || text.ends_with("\\cr");
        let goes_on = start.starts_with(OPERATORS)
            || start.starts_with([',', ':', ']', ')', '}', '>'])
            || ["\\right", "\\]"].iter().any(|closing| start.starts_with(closing));
        return joined_if((is_midway || goes_on) && (!has_label || text.ends_with('[')));
    }
    let is_indented = margin(next) > head.margin;
    let is_row = has_label
        || is_labelled_row(next)
        || is_like_head()
        || !text.ends_with('=') && number_row(start).is_some();
    if is_row || text.ends_with('=') {
        return joined_if(!is_row);
    }
    if is_matrix_row(text) {
        return joined_if(start.starts_with('[') && is_matrix_row(start));
    }
    if let Some(goes_on) = prose::is_continued(text, next) {
        return joined_if(goes_on);
    }
    let starts_again = start.starts_with('[')
        || head.power.zip(first_power(start)).is_some_and(|(top, x)| top.0 == x.0 && top.1 <= x.1);
    if is_unfinished(text) {
        return joined_if(is_indented && !start.starts_with('[') || !starts_again);
    }
    match start.strip_prefix(['-', '−']).map(|rest| rest.starts_with(' ')) {
        _ if starts_again || !head.holds_item => Link::Separate,
        Some(true) if is_indented => Link::Joined,
        Some(is_spaced) if is_spaced || is_indented => Link::Unclear,
        Some(_) => Link::Separate,
        None => joined_if(start.starts_with(['+', '*', '/', '='])),
    }
}

/// The variable and the exponent of the first power, if that is in the first term. A line that goes
/// on with a polynomial does not begin with as high a power as the polynomial did.
fn first_power(text: &str) -> Option<(char, u32)> {
    let term = text.trim_start_matches([' ', '+', '-', '−']).split(['+', '-', '−']).next()?;
    let (base, exponent) = term.split_once('^').or_else(|| term.split_once("**"))?;
    let digits = exponent.trim_start_matches('{').split(|c: char| !c.is_ascii_digit()).next()?;
    Some((base.chars().next_back()?, digits.parse().ok()?))
}
