//! The items of a user's file: statements are sorted into titles, code and rows.

use std::collections::VecDeque;
use std::ops::Range;

use super::cells::{has_bracketed_number, is_field_heading, with_square_brackets};
use super::code::{Code, Target, assignment};
use super::comments::{MARKS, is_comment};
use super::fields::{Fields, unquoted};
use super::item::{Item, Place, advanced};
use super::lines::{Line, Lines, require_utf8};
use super::notes::Notes;
use super::program::Program;
use super::scan::{SEPARATORS, holds_item, trimmed};
use super::script::{self, List};
use super::statements::{Statements, is_complete};
use super::table::{Selection, Table};
use super::titles::Titles;
use super::wanted::{Kind, Wanted};
use super::words::{is_among, is_number};
use crate::error::Error;

/// So many lines before the first item may be titles.
const MOST_TITLES: usize = 4;
const LONGEST_TITLE: usize = 1 << 16;
const NAMES_FIELD: [&str; 5] = ["over q(", "over q[", "field:", "field =", "over number field"];

pub(super) struct Entries {
    statements: Statements,
    table: Table,
    program: Program,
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
    /// A byte of the text, and its place in the file.
    cursor: (usize, Place),
}

impl Rows {
    /// The place in the file of a byte that is not before the cursor.
    fn place(&self, byte: usize) -> Place {
        let end = (self.cursor.0..=byte).rfind(|&k| self.text.is_char_boundary(k));
        advanced(self.cursor.1, &self.text[self.cursor.0..end.unwrap_or(self.cursor.0)])
    }
}

impl Entries {
    pub fn new(lines: Lines, wanted: Wanted) -> Entries {
        Entries {
            statements: Statements::new(lines),
            program: Program::new(wanted.kind),
            table: Table::new(wanted),
            titles: 0,
            header: None,
            has_begun: false,
            list: None,
            is_program: false,
            labels: VecDeque::new(),
            current: Rows::default(),
        }
    }

    pub fn is_script(&self) -> bool {
        self.program.is_script()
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
            let is_other = || {
                self.is_script() || assignment(line).is_some() || script::opening(line).is_some()
            };
            is_in_rows
                && (plain_start(line).is_some()
                    || holds_item(line) && is_complete(line) && !is_other())
        };
        self.current.ranges.len() > 0
            || !self.program.items.is_empty()
            || self.lines().is_ready(is_item)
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
        Some(
            Item::new(line.number, indent, Ok(line.text)).labelled(label.filter(|x| !x.is_empty())),
        )
    }

    fn row(&mut self, range: Range<usize>) -> Item {
        self.current.cursor = (range.start, self.current.place(range.start));
        let row = with_square_brackets(&self.current.text[range.clone()]);
        if !self.has_begun {
            self.heed_comments(&row);
            if self.header.is_none()
                && self.table.wanted.kind != Kind::Ring
                && is_field_heading(&row)
            {
                let note = "names a field that no later row is read over: declare it as in K<a> := NumberField(…);";
                self.statements.notes.push(self.current.cursor.1.0, note);
            }
        }
        let (listed, (line, indent)) = (self.labels.pop_front(), self.current.cursor.1);
        let selection = match has_bracketed_number(&self.current.text[range.clone()]) {
            true => {
                Err(Error::input("a number in brackets may be negative: write it as in -7 or 7"))
            }
            false => self.table.select(&row),
        };
        self.table.notes.drain(..).for_each(|note| self.statements.notes.push(line, note));
        let Selection { label, pieces } = match selection {
            Ok(selection) => selection,
            Err(cause) => return Item::new(line, indent, Err(cause)).labelled(listed),
        };
        let place = |start: Option<usize>| start.map(|k| self.current.place(range.start + k));
        let (line, indent) =
            pieces.iter().find_map(|piece| place(piece.0)).unwrap_or((line, indent));
        let mut item = Item::new(line, indent, Ok(String::new())).labelled(label.or(listed));
        pieces.iter().for_each(|(start, piece)| item.append(place(*start), piece));
        if let Err(cause) = item.label.iter().chain(&item.text).try_for_each(|x| require_utf8(x)) {
            return Item::new(line, indent, Err(cause));
        }
        let definition = definition(line, indent, item.text.as_deref().unwrap_or_default());
        let item = self.program.scope.complete(item, |_| true);
        if let Some(definition) = definition {
            self.program.scope.define_item(&definition);
        }
        item
    }

    /// Before the first row, a comment may have the titles of the columns, or name a field.
    fn heed_comments(&mut self, row: &str) {
        for Line { number, text, .. } in std::mem::take(&mut self.statements.comments).iter().rev()
        {
            let text = text.trim().trim_start_matches(MARKS).trim();
            let heading = text.split_once(':').filter(|x| is_among(x.0, "columns format fields"));
            let text = heading.map_or(text, |(_, rest)| rest.trim());
            let titles = self.table.titles_in(text);
            let fields = match titles.separator {
                Some(b' ') | None => Fields::spaced(row),
                Some(separator) => Fields::between(row, separator),
            };
            let lower = text.to_lowercase();
            if self.header.is_none()
                && self.list.is_none()
                && titles.divide_item()
                && titles.list.len() == fields.ranges.len()
            {
                self.notes().push(*number, "is taken for the titles of the columns");
                self.take_header(text, titles);
            } else if NAMES_FIELD.iter().any(|words| lower.contains(words)) {
                self.notes().push(*number, "is a comment, so the field that it names is not used");
            }
        }
    }

    fn take_header(&mut self, line: &str, titles: Titles) {
        (self.header, self.statements.columns) = (Some(line.to_owned()), titles.columns());
        self.table.set_titles(titles);
    }

    /// The places of the rows in a statement.
    fn rows(&mut self, statement: &Line) -> Vec<Range<usize>> {
        let text = &statement.text;
        let mut start = 0;
        if let Some((list, place)) = script::opening(text).filter(|_| self.list.is_none()) {
            (self.list, self.is_program, start) = (Some((list, statement.number)), true, place);
            match list {
                List::Columns => self.table.set_titles(Titles::default()),
                List::Labels => self.labels.clear(),
                List::Rows => {
                    self.program.note_table(text.split([' ', ':', '=']).next().unwrap_or_default())
                }
            }
        }
        let Some((list, _)) = self.list else {
            let is_code = self.is_program && text.starts_with([' ', '\t']);
            if !is_code && self.header.is_none() && self.program.take_preamble(statement)
                || !self.is_row(statement)
            {
                return Vec::new();
            }
            self.table.leave_list();
            let mut row = trimmed(text, 0..text.len());
            // The first cells may be empty.
            let count = |text| Fields::between(text, b'\t').ranges.len();
            if text.starts_with('\t')
                && self.statements.columns.is_some_and(|x| x.0 == b'\t' && count(text) <= x.1)
            {
                row.start = 0;
            }
            return Vec::from_iter([row]);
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
        let is_code = self.is_program && script::is_code(text);
        if is_empty || is_code || self.header.as_ref() == Some(text) {
            return false;
        }
        if let Some(titles) = self.sure_header(text) {
            self.take_header(text, titles);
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
        if let Some(constant) = definition(*number, 0, text) {
            self.program.scope.define(&constant);
            return false;
        }
        let titles = self.table.titles_in(text);
        let has_label = text
            .split_once(':')
            .is_some_and(|(label, rest)| !label.trim().contains(' ') && !rest.contains(':'));
        let is_row = if titles.are_known() { titles.are_word_and_number() } else { has_label };
        if self.header.is_some() || self.titles == MOST_TITLES || is_row {
            return true;
        }
        if titles.are_known() {
            self.take_header(text, titles);
        } else {
            self.titles += 1;
            self.notes().push(*number, "is taken for a title");
            self.table.set_titles(titles);
        }
        false
    }

    /// The titles of a line that can only be a header, even if it is like a row or follows some.
    fn sure_header(&self, text: &str) -> Option<Titles> {
        let count = |is_counted: fn(&u8) -> bool| text.bytes().filter(is_counted).count();
        if text.len() > LONGEST_TITLE
            || text.contains(['+', '='])
            || text.contains("[[")
            || count(u8::is_ascii_digit) > 2 * count(u8::is_ascii_alphabetic)
                && !text.starts_with(",0,1,2,")
        {
            return None;
        }
        let titles = self.table.titles_in(text);
        let is_word = |name: &&str| *name == "1" || !is_number(name) && !name.starts_with('[');
        let has_words = titles.are_indices() || titles.names().iter().all(is_word);
        let is_sure = titles.divide_item()
            || self.has_begun && titles.label.is_some() && !titles.items.is_empty();
        let is_spaced = titles.separator == Some(b' ') && titles.have_coefficients();
        (has_words && is_sure && (titles.are_known() || is_spaced)).then_some(titles)
    }
}

/// The text as a statement, if it gives a value to a name that is no usual variable.
fn definition(line: usize, indent: usize, text: &str) -> Option<Code> {
    let is_name = |name: &str| name.len() > 1 || !"xyzwijtXYZI".contains(name);
    let is_definition =
        assignment(text).is_some_and(|x| x.target == Target::Name && is_name(x.names[0]));
    is_definition.then(|| Code::of(line, indent, text.trim_end_matches(';')))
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
    let is_special = |byte: &u8| {
        matches!(byte, b':' | b'"' | b'\'' | b'\t' | 0 | 0xef | b'/' | b'#' | b'^' | b'=')
    };
    if label.iter().any(is_special) || is_comment(text.trim_start()) {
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
            if let Some(item) = self.program.items.pop_front() {
                break item;
            }
            if let Some(range) = self.current.ranges.next() {
                break self.row(range);
            }
            let is_plain =
                !self.is_program && self.table.is_plain() && (self.has_begun || self.titles == 0);
            if let Some(item) = is_plain.then(|| self.plain_item()).flatten() {
                break self.program.scope.complete(item, |_| true);
            }
            if self.list.is_none()
                && self.header.is_none()
                && let Some(line) = self.statements.after_comments()
            {
                let Statements { lines, notes, .. } = &mut self.statements;
                lines.put_back(line);
                if self.program.follow(lines, notes) {
                    self.statements.settle();
                    continue;
                }
            }
            let is_script = self.is_script();
            let statement = self.statements.next().or_else(|| {
                self.program.scope.report_unused(is_script, &mut self.statements.notes);
                let cause = "the list that opens here is never closed: the file may be cut short";
                Some(Line::faulty(self.list.take()?.1, Error::input(cause)))
            })?;
            if let Some(fault) = statement.fault {
                break Item::new(statement.number, 0, Err(fault));
            }
            let ranges = self.rows(&statement).into_iter();
            self.current =
                Rows { text: statement.text, ranges, cursor: (0, (statement.number, 0)) };
        };
        self.has_begun = true;
        Some(item)
    }
}
