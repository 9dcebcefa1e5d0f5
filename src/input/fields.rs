//! A row as fields.

use std::ops::Range;

use super::cells::has_coordinates;
use super::scan::{SEPARATORS, Shape, bracketed, is_balanced, pieces, quoted, shape, trimmed};
use super::spaced::words;
use super::words::is_number;

pub(super) const MOST_FIELDS: usize = 10_000;

/// The places of a row's fields.
pub(super) struct Fields {
    pub ranges: Vec<Range<usize>>,
    /// `None` for the entries of a list, and a space for any run of it.
    pub separator: Option<u8>,
}

/// The text of a field that is not an item.
pub(super) fn unquoted(field: &str) -> String {
    match quoted(field) {
        Some(inside) => inside.replace("\"\"", "\"").replace("\\\"", "\""),
        None => field.to_owned(),
    }
}

fn split(text: &str, within: Range<usize>, separator: u8) -> Vec<Range<usize>> {
    let mut fields: Vec<_> = pieces(text, within, separator).take(MOST_FIELDS).collect();
    while fields.len() > 1 && fields.pop_if(|field| Range::is_empty(field)).is_some() {}
    fields
}

fn without_end(row: &str) -> &str {
    row.trim_end_matches([',', ';']).trim_end()
}

/// The fields of a row of three or more numbers, before which there may be a label.
pub(super) fn number_row(row: &str) -> Option<Fields> {
    let present = b"\t;|,".iter().filter(|separator| row.as_bytes().contains(separator));
    let divided = present.map(|&separator| Fields::between(row, separator));
    divided
        .chain(std::iter::once_with(|| Fields::spaced(row)))
        .find(|x| x.first_number(row).is_some())
}

impl Fields {
    pub fn spaced(row: &str) -> Fields {
        Fields {
            ranges: words(without_end(row)).take(MOST_FIELDS).collect(),
            separator: Some(b' '),
        }
    }

    /// It is empty if the row is too short to have it.
    pub fn cell<'a>(&self, row: &'a str, place: usize) -> &'a str {
        self.ranges.get(place).map_or("", |range| &row[range.clone()])
    }

    pub fn unquoted_cell<'a>(&self, row: &'a str, place: usize) -> &'a str {
        quoted(self.cell(row, place)).unwrap_or(self.cell(row, place))
    }

    /// Where the numbers start, if three or more are all that the row has besides a label.
    pub fn first_number(&self, row: &str) -> Option<usize> {
        let cell = |place| self.unquoted_cell(row, place);
        let margin = self.ranges.iter().take_while(|range| Range::is_empty(range)).count();
        let first = cell(margin);
        // What starts as a number may be a mistyped one, or several in a quoted cell.
        let is_label = shape(first) == Shape::Plain
            && !first.contains([':', '='])
            && first.contains(|c: char| c.is_alphabetic() || "#%".contains(c))
            && !first.starts_with(['-', '−']);
        let start = margin + usize::from(is_label && !is_number(first));
        let numbers = start..self.ranges.len();
        (numbers.len() > 2 && numbers.map(cell).all(is_number)).then_some(start)
    }

    pub fn between(row: &str, separator: u8) -> Fields {
        Fields {
            ranges: split(row, 0..without_end(row).len(), separator),
            separator: Some(separator),
        }
    }

    /// The entries of a row that is a list, such as `["11.a", 11, [1, 2, 3]]`. Unless `is_certain`,
    /// a list that could itself be an item gives `None`.
    pub fn listed(row: &str, is_certain: bool, is_table: bool) -> Option<Fields> {
        let ranges = split(row, bracketed(without_end(row))?, b',');
        let entries = || ranges.iter().map(|range| &row[range.clone()]);
        let is_number = |text: &str| text.chars().all(|c| c.is_ascii_digit() || "-/".contains(c));
        let has_text = entries().filter_map(quoted).any(|text| !is_number(text));
        let has_more_than_lists = match entries().filter(|entry| entry.starts_with('[')).count() {
            0 => false,
            1 if ranges.len() == 2 => row.contains("[["),
            _ => ranges.len() > 2,
        };
        // PARI gives a change of a curve's model as [e, M, H].
        let is_change = ranges.len() == 3
            && entries().next().is_some_and(is_number)
            && entries().nth(1).is_some_and(|entry| entry.starts_with('[') && entry.contains(';'));
        // Coefficients may be lists of coordinates, which are short or else all alike.
        let commas = || entries().map(|entry| entry.matches(',').count());
        let is_coordinates = !is_table
            && has_coordinates(without_end(row))
            && (commas().all(|count| count < 2) || commas().min() == commas().max());
        // `<a, b, c>` is a quadratic form.
        let is_tuple = row.starts_with('<')
            && (is_table || ranges.len() != 3 || row.contains(['[', '^', '"', 'x']));
        let is_row = is_certain
            || has_text
            || has_more_than_lists && !is_change && !is_coordinates
            || is_tuple;
        is_row.then_some(Fields { ranges, separator: None })
    }

    /// The fields between the separator that leaves an item in one piece. If `is_table`, some
    /// separator is taken even when no field looks like an item.
    pub fn guessed(row: &str, is_table: bool) -> Fields {
        let text = without_end(row);
        let labelled = |end: usize| Fields {
            ranges: vec![0..end, trimmed(row, end + 1..text.len())],
            separator: Some(b':'),
        };
        // The brackets of a label need not match.
        if let Some(colon) = text.find(':')
            && !is_balanced(text)
            && is_balanced(&text[colon..])
            && !text[colon..].starts_with(":=")
        {
            return labelled(colon);
        }
        let is_whole_item = |range: &Range<usize>| {
            let is_undivided = |separator: u8| {
                !row.as_bytes()[range.clone()].contains(&separator)
                    || split(row, range.clone(), separator).len() == 1
            };
            shape(&row[range.clone()]) != Shape::Plain && SEPARATORS.into_iter().all(is_undivided)
        };
        let present =
            SEPARATORS.into_iter().filter(|separator| text.as_bytes().contains(separator));
        let mut divided = present.map(|x| Fields::between(row, x)).filter(|x| x.ranges.len() > 1);
        let found = (divided.clone())
            .find(|fields| fields.ranges.iter().rev().any(is_whole_item))
            .or_else(|| divided.find(|fields| is_table || fields.separator == Some(b':')));
        found.unwrap_or_else(|| {
            // A label may have just a space after it.
            let is_word = |word: &str| {
                !word.contains(['=', '!', '(', '[', '$', '\\'])
                    && word.contains(char::is_alphanumeric)
            };
            let ends_label =
                |&k: &usize| is_word(&text[..k]) && text[k..].trim_start().starts_with('[');
            let whole = || Fields {
                ranges: std::iter::once(0..text.len()).collect(),
                separator: Some(b','),
            };
            text.find(' ').filter(ends_label).map_or_else(whole, labelled)
        })
    }
}
