//! Comments, and the labels that look like them: `#` and `%` are as common in the one as in the other.

use super::fields::{Fields, number_row};
use super::scan::{Outline, SEPARATORS, Shape, has_item_field, holds_item, pieces, quoted, shape};

pub(super) const MARKS: [char; 6] = ['#', '%', '/', '*', '\\', '`'];
const SPREADSHEET_ERRORS: [&str; 6] = ["#N/A", "#DIV/0!", "#VALUE!", "#REF!", "#NAME?", "#NUM!"];

/// Whether the line starts as a comment does.
pub(super) fn is_comment(text: &str) -> bool {
    match text.as_bytes() {
        [b'%', rest @ ..] => !rest.first().is_some_and(u8::is_ascii_digit),
        [b'#', ..] | [b'/', b'/', ..] | [b'\\', b'\\', ..] => true,
        // Markdown's fences around a block of data and around a formula.
        [b'`', b'`', b'`', ..] | b"$$" => true,
        _ => false,
    }
}

/// What a line is that starts as a comment does.
#[derive(PartialEq)]
pub(super) enum Marked {
    Comment,
    /// A row that was commented out, or else one whose label starts with the mark.
    Doubtful,
    Row,
}

/// A table has no comments, so a mark that runs into its first field is part of that. Before a
/// colon, only a serial number such as `#12` is surely a label.
/// `columns` has the separator and the number of the titles of a table.
pub(super) fn sort_marked(line: &str, columns: Option<(u8, usize)>) -> Marked {
    let is_like_row = |(separator, count)| Fields::between(line, separator).ranges.len() == count;
    match by_shape(line) {
        sort if sort == Marked::Row || !columns.is_some_and(is_like_row) => sort,
        sort if line.trim_start_matches(MARKS).starts_with(' ') => sort,
        _ if SPREADSHEET_ERRORS.iter().any(|error| line.starts_with(error)) => Marked::Row,
        _ => Marked::Doubtful,
    }
}

fn by_shape(line: &str) -> Marked {
    let fields = Fields::guessed(line, false);
    let mut texts = fields.ranges.iter().map(|range| &line[range.clone()]);
    let first = texts.next().unwrap_or_default();
    let label = first.trim_start_matches(MARKS);
    let (is_spaced, words) = (label.starts_with(' '), label.split_whitespace().count());
    if !matches!(shape(label), Shape::Plain | Shape::Numbers)
        || label.trim().starts_with(['<', '[', '('])
    {
        return Marked::Comment;
    }
    let Some(item) = texts.find(|text| shape(text) != Shape::Plain) else {
        let has_numbers = number_row(line).is_some() && !is_spaced;
        return if has_numbers { Marked::Doubtful } else { Marked::Comment };
    };
    let is_quoted = quoted(item).is_some();
    let is_data = is_quoted || item.starts_with('[') && shape(item) != Shape::OtherList;
    let is_label = match fields.separator {
        Some(b':') => label.split(' ').next().is_some_and(|word| word.parse::<u32>().is_ok()),
        _ => is_quoted || (is_data || words < 2) && first.starts_with(['#', '%']),
    };
    match is_spaced {
        false if is_label => Marked::Row,
        _ if is_quoted || is_data && words < 5 || words < 2 && !item.contains('(') => {
            Marked::Doubtful
        }
        _ => Marked::Comment,
    }
}

/// Also removes a backslash that follows a comma, where it adds nothing. `columns` has the separator
/// and the number of the titles of a table.
pub(super) fn remove_trailing_comment(text: &mut String, columns: Option<(u8, usize)>) {
    if !text.contains(['#', '/', '\\']) {
        return;
    }
    // In LaTeX two backslashes end a row.
    let is_latex = text.contains('&') || text.contains("\\begin{");
    let ends_block = text.find("*/").is_some_and(|k| k + 2 == text.len());
    let mut starts = Outline::new(text)
        .map(|(place, ..)| place)
        .filter(|&place| match text.as_bytes()[place..] {
            [b'#', ..] => true,
            [b'/', b'/', ..] => !is_fraction(text, place),
            [b'/', b'*', ..] => ends_block,
            [b'\\', b'\\', ..] => !is_latex,
            _ => false,
        })
        .take(8);
    let starts_comment = |&place: &usize| {
        let (before, after) = text.split_at(place);
        (holds_item(before) || before.trim_end().ends_with([';', '[']))
            && !is_in_label(before, after)
            && !columns.is_some_and(|columns| is_in_cell(text, place, columns))
    };
    if let Some(start) = starts.find(starts_comment) {
        text.truncate(text[..start].trim_end().len());
    }
    if let Some(rest) =
        text.strip_suffix('\\').map(str::trim_end).filter(|rest| rest.ends_with(','))
    {
        text.truncate(rest.len());
    }
}

/// Whether the `//` at this place is as in Oscar's `1//2`.
fn is_fraction(text: &str, place: usize) -> bool {
    text[..place].ends_with(|c: char| c.is_alphanumeric() || c == ')')
        && text[place + 2..].starts_with(|c: char| c.is_ascii_digit() || c == '(')
}

/// Whether the item of the row comes only after the mark with which `after` starts.
fn is_in_label(before: &str, after: &str) -> bool {
    if !before.ends_with(' ') && !before.contains(':') && after.contains(':') {
        return true;
    }
    let later = |separator| pieces(after, 0..after.len(), separator).skip(1).map(|x| &after[x]);
    let mut later = SEPARATORS.into_iter().flat_map(later);
    let Some(item) = later.find(|field| shape(field) != Shape::Plain) else { return false };
    let (before, remark) = (before.trim_end(), after.trim_start_matches(MARKS));
    if has_item_field(before) {
        // A label may itself be a formula, as in `x^3+2 #1`.
        let is_serial = remark.starts_with(|c: char| c.is_ascii_digit());
        let is_first = !before.bytes().any(|byte| SEPARATORS.contains(&byte) || byte == b']');
        return is_first && (is_serial || quoted(item).is_some());
    }
    quoted(item).is_some() || !remark.starts_with(' ') || !before.ends_with([',', ';', '['])
}

/// Whether the mark is in a cell of text, in a row that has no more fields than the table.
fn is_in_cell(row: &str, place: usize, (separator, count): (u8, usize)) -> bool {
    let fields = Fields::between(row, separator).ranges;
    let cell = fields.iter().find(|cell| cell.contains(&place));
    let before = cell.map(|cell| row[cell.start..place].trim_end());
    fields.len() <= count
        && before.is_some_and(|before| shape(before) == Shape::Plain && !before.ends_with('"'))
}
