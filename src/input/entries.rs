//! The items of a user's file: statements are sorted into titles, code and rows.

use std::collections::VecDeque;
use std::ops::Range;

use super::comments::is_comment;
use super::fields::unquoted;
use super::lines::{Line, Lines, require_utf8};
use super::scan::{SEPARATORS, holds_item, trimmed};
use super::script::{self, List};
use super::statements::{Statements, is_complete};
use super::table::{Selection, Table, Titles};
use super::{Item, Notes};
use crate::error::Error;

/// So many lines before the first item may be titles.
const MOST_TITLES: usize = 4;
const LONGEST_TITLE: usize = 1 << 16;

pub(super) struct Entries {
    statements: Statements,
    table: Table,
    /// The number of lines that were taken for titles.
    titles: usize,
    /// The line that names the columns. It comes again where files were concatenated.
    header: Option<String>,
    has_begun: bool,
    /// The list of a program that is open, and its first line.
    list: Option<(List, usize)>,
    is_program: bool,
    labels: VecDeque<String>,
    /// A statement whose rows are being given out.
    current: Rows,
}

#[derive(Default)]
struct Rows {
    text: String,
    ranges: std::vec::IntoIter<Range<usize>>,
    /// A place in the text, its line, and the characters before it on that line.
    cursor: (usize, usize, usize),
}

impl Rows {
    fn advance_to(&mut self, place: usize) -> (usize, usize) {
        let (start, mut line, mut indent) = self.cursor;
        for c in self.text[start..place].chars() {
            (line, indent) = if c == '\n' { (line + 1, 0) } else { (line, indent + 1) };
        }
        self.cursor = (place, line, indent);
        (line, indent)
    }
}

impl Entries {
    pub fn new(lines: Lines, column: Option<String>) -> Entries {
        Entries {
            statements: Statements::new(lines),
            table: Table::new(column),
            titles: 0,
            header: None,
            has_begun: false,
            list: None,
            is_program: false,
            labels: VecDeque::new(),
            current: Rows::default(),
        }
    }

    pub fn lines(&self) -> &Lines {
        &self.statements.lines
    }

    pub fn notes(&mut self) -> &mut Notes {
        &mut self.statements.notes
    }

    /// Whether a whole item has arrived. In doubt it has not.
    pub fn is_ready(&self) -> bool {
        let is_item = |line: &str| {
            let is_in_rows = self.list.map_or(!self.is_program, |(list, _)| list == List::Rows);
            let is_other = || script::declares_ring(line) || script::opening(line).is_some();
            is_in_rows
                && (plain_start(line).is_some()
                    || holds_item(line) && is_complete(line) && !is_other())
        };
        self.current.ranges.len() > 0 || self.lines().is_ready(is_item)
    }

    pub fn unknown_column(&self) -> Option<Error> {
        self.table.unknown_column.clone()
    }

    /// The next line, if it is just `label:[…]` with integers, as those of large files are.
    fn plain_item(&mut self) -> Option<Item> {
        let mut line = self.statements.lines.next()?;
        let Some(start) = plain_start(&line.text) else {
            self.statements.lines.put_back(line);
            return None;
        };
        self.statements.settle();
        let head = &line.text[..start];
        let label = head.trim_end().strip_suffix(':').map(|label| label.trim().to_owned());
        let indent = if head.is_ascii() { start } else { head.chars().count() };
        line.text.drain(..start);
        Some(Item {
            line: line.number,
            label: label.filter(|x| !x.is_empty()),
            indent,
            text: Ok(line.text),
        })
    }

    fn row(&mut self, range: Range<usize>) -> Item {
        // Magma's lists are [* … *].
        let row = self.current.text[range.clone()].replace("[*", "[ ").replace("*]", " ]");
        let listed = self.labels.pop_front();
        let (label, inside, text) = match script::after_declaration(&row) {
            // The semicolons of a line of code divide no fields.
            Some(_) => (None, 0, Ok(row)),
            None => match self.table.select(&row) {
                Ok(Selection { label, start, text }) => (label, start, Ok(text)),
                Err(error) => (None, 0, Err(error)),
            },
        };
        let inside = (0..=inside).rfind(|k| self.current.text.is_char_boundary(range.start + k));
        let inside = inside.unwrap_or(0);
        let (line, indent) = self.current.advance_to(range.start + inside);
        let label = label.or(listed);
        if let Err(cause) = label.iter().chain(&text).try_for_each(|text| require_utf8(text)) {
            return Item { line, label: None, indent, text: Err(cause) };
        }
        Item { line, label, indent, text }
    }

    /// The places of the rows in a statement.
    fn rows(&mut self, statement: &Line) -> Vec<Range<usize>> {
        let text = &statement.text;
        let mut start = 0;
        if let Some((list, place)) = script::opening(text).filter(|_| self.list.is_none()) {
            (self.list, self.is_program, start) = (Some((list, statement.number)), true, place);
            match list {
                List::Columns => self.table.titles = Titles::default(),
                List::Labels => self.labels.clear(),
                List::Rows => {}
            }
        }
        let Some((list, _)) = self.list else {
            if !self.is_row(statement) {
                return Vec::new();
            }
            self.table.leave_list();
            return Vec::from_iter([trimmed(text, 0..text.len())]);
        };
        let (mut entries, closing) = script::entries(text, start);
        match list {
            List::Columns => entries.drain(..).for_each(|x| self.table.push_title(&text[x])),
            List::Labels => self.labels.extend(entries.drain(..).map(|x| unquoted(&text[x]))),
            List::Rows => {}
        }
        if let Some(closing) = closing {
            self.list = None;
            let rest = text[closing..].trim_start_matches([']', '}', ')', ';', ' ']);
            entries.extend(holds_item(rest).then(|| text.len() - rest.len()..text.len()));
        }
        entries
    }

    fn is_row(&mut self, Line { number, text, .. }: &Line) -> bool {
        let is_empty =
            text.bytes().all(|byte| SEPARATORS.contains(&byte) || b" \"".contains(&byte));
        let is_code = script::declares_ring(text) || self.is_program && script::is_code(text);
        if is_empty || is_code || self.header.as_ref() == Some(text) {
            return false;
        }
        // `Name(1, 2)` is an item of some system, even if it cannot be read.
        let is_call = text.trim().split_once('(').is_some_and(|(name, rest)| {
            name.chars().all(|c| c.is_alphanumeric() || c == '_')
                && rest.contains(|c: char| c.is_ascii_digit())
        });
        if self.has_begun
            || text.len() > LONGEST_TITLE
            || is_call
            || holds_item(text)
            || is_short_item(text)
        {
            return true;
        }
        if !text.contains(char::is_alphanumeric) {
            let is_rule = text.chars().all(|c| c.is_whitespace() || "-=_*+|:,;".contains(c));
            return !is_rule;
        }
        let titles = self.table.titles_in(text);
        let has_label = text
            .split_once(':')
            .is_some_and(|(label, rest)| !label.trim().contains(' ') && !rest.contains(':'));
        let is_row = if titles.are_known() { titles.are_word_and_number() } else { has_label };
        if self.header.is_some() || self.titles == MOST_TITLES || is_row {
            return true;
        }
        match titles.are_known() {
            true => (self.header, self.statements.columns) = (Some(text.clone()), titles.columns()),
            false => {
                self.titles += 1;
                self.notes().title(*number);
            }
        }
        self.table.titles = titles;
        false
    }
}

/// Whether the last field is an item without a digit, such as `x*y`, `x+y`, `i` or `Z`.
fn is_short_item(text: &str) -> bool {
    let last = text.rsplit([':', '\t', ';', ',']).next().unwrap_or(text).trim_matches([' ', '"']);
    let mut words = last.split(|c: char| !c.is_alphabetic());
    ["Z", "ZZ", "ℤ", "i", "I", "j", "xy"].contains(&text.trim())
        || last.contains(['+', '*'])
            && last.contains(char::is_alphabetic)
            && words.all(|word| word.len() < 3)
}

/// Where the list starts in a line that is `label:[…]` or `[…]`, with integers and lists of them.
fn plain_start(text: &str) -> Option<usize> {
    let bytes = text.as_bytes();
    let start = bytes.iter().position(|&byte| byte == b'[')?;
    let (head, list) = bytes.split_at(start);
    let label = match head.trim_ascii() {
        [] => &[],
        head => head.strip_suffix(b":")?,
    };
    if label.iter().any(|byte| b":\"'\t\0\xef/#".contains(byte)) || is_comment(text.trim_start()) {
        return None;
    }
    let (mut depth, mut lists) = (0, 0);
    for (place, byte) in list.iter().enumerate() {
        match byte {
            b'0'..=b'9' | b',' | b'-' | b' ' => {}
            b'[' if depth < 2 => (depth, lists) = (depth + 1, lists + 1),
            b']' if depth == 2 => depth = 1,
            b']' if place == list.len() - 1 => {
                // Without a comma it may be the top row of a matrix.
                return (lists == 3 || lists == 1 && list.contains(&b',')).then_some(start);
            }
            _ => return None,
        }
    }
    None
}

impl Iterator for Entries {
    type Item = Item;

    fn next(&mut self) -> Option<Item> {
        let item = loop {
            if let Some(range) = self.current.ranges.next() {
                break self.row(range);
            }
            let is_plain =
                !self.is_program && self.table.is_plain() && (self.has_begun || self.titles == 0);
            if let Some(item) = is_plain.then(|| self.plain_item()).flatten() {
                break item;
            }
            let statement = self.statements.next().or_else(|| {
                let cause = "the list that opens here is never closed: the file may be cut short";
                Some(Line::faulty(self.list.take()?.1, Error::input(cause)))
            })?;
            if let Some(fault) = statement.fault {
                break Item { line: statement.number, label: None, indent: 0, text: Err(fault) };
            }
            let ranges = self.rows(&statement).into_iter();
            self.current = Rows { text: statement.text, ranges, cursor: (0, statement.number, 0) };
        };
        self.has_begun = true;
        Some(item)
    }
}
