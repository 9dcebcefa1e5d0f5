//! Tables that have a coefficient in each cell.

use std::ops::Range;

use super::column::Columns;
use super::fields::Fields;
use super::scan::{Shape, has_item_field, pieces, quoted, shape};
use super::titles::{Run, Titles};
use super::wanted::Kind;
use super::words::{has_many_numbers, is_number};
use crate::error::{Error, Result};

/// The words of the row, if they have the columns that its `fields` lack.
pub(super) fn spaced_for(row: &str, fields: &Fields, columns: Columns) -> Option<Fields> {
    let is_lacking = |fields: &Fields| fields.ranges.len() <= columns.reach();
    let words = is_lacking(fields).then(|| Fields::spaced(row)).filter(|x| !is_lacking(x))?;
    let (word, places) = (|k| words.cell(row, k), columns.places(words.ranges.len()));
    // The words of a formula are no fields.
    let is_operator = |k| ["+", "-", "−", "*", "=", ":="].contains(&word(k));
    let is_term = |&k: &usize| (k.saturating_sub(1)..=k + 1).any(is_operator);
    let are_numbers = columns.is_range() && places.iter().all(|&k| is_number(word(k)));
    let is_undivided =
        fields.ranges.len() == 1 || !row.contains(':') && fields.separator == Some(b':');
    (are_numbers || is_undivided && !places.iter().any(is_term)).then_some(words)
}

/// The columns of a row of numbers that has no titles.
pub(super) fn untitled(row: &str, fields: &Fields) -> Result<Option<Vec<usize>>> {
    let count = fields.ranges.len();
    let first = fields.first_number(row).filter(|_| fields.separator != Some(b':'));
    let has_others = first.is_none()
        && count == 1
        && has_many_numbers(row)
        && !has_item_field(row)
        && !row.contains(['[', '(', '\\']);
    if has_others { Err(unclear(1..5)) } else { Ok(first.map(|first| (first..count).collect())) }
}

/// The columns that hold the list of a form or a matrix, if the row has no item of its own.
/// The titles must say which they are, and `is_explained` holds of every other that has a number.
pub(super) fn titled(
    cells: &[&str],
    titles: &Titles,
    kind: Kind,
    is_explained: impl Fn(usize) -> bool,
) -> Result<Option<Vec<usize>>> {
    let names = titles.names();
    if let Some(run) = titles.runs().iter().find(|x| x.stem == Run::POWERS && x.is_complete()) {
        return Ok(Some(run.places().into_iter().rev().collect()));
    }
    let runs = names[..cells.len()].chunk_by(|one, next| are_consecutive(one, next));
    let runs = runs.scan(0, |end, run| Some(std::mem::replace(end, *end + run.len())..*end));
    let run = runs.max_by_key(Range::len).filter(|run| run.len() > 2).unwrap_or_default();
    let is_item = |k: usize| match run.contains(&k) {
        true => shape(cells[k]) != Shape::Plain && cells[k].contains(['x', '[']),
        false => shape(cells[k]) != Shape::Plain && !is_explained(k),
    };
    if (0..cells.len()).any(is_item) || !run.clone().any(|k| is_number(cells[k])) {
        return Ok(None);
    }
    let is_unexplained = |k: usize| is_number(cells[k]) && !is_explained(k) && !names[k].is_empty();
    if (0..cells.len()).filter(|k| !run.contains(k)).any(is_unexplained) {
        return Err(unclear(run));
    }
    if kind == Kind::Curve {
        return Err(Error::input(format!(
            "these titles do not say which power of x each column is for: title them f0, f1, …, or \
             give them with the constant first, as in --column {0}-{1} or {1}-{0}",
            run.start + 1,
            run.end
        )));
    }
    let mut places: Vec<usize> = run.clone().collect();
    match titles.runs().iter().map(Run::places).find(|sorted| sorted.contains(&run.start)) {
        // The indices of a form's coefficients may rise or fall, and xⁿ is first in either case.
        Some(sorted) if kind == Kind::Other && sorted.len() == run.len() => places = sorted,
        Some(sorted) if sorted == places || sorted.iter().eq(places.iter().rev()) => {}
        Some(_) => return Err(unclear(run)),
        None => places.sort_by_key(|&k| names[k]),
    }
    Ok(Some(places))
}

pub(super) fn unclear(guess: Range<usize>) -> Error {
    Error::input(format!(
        "it is unclear which of these numbers are the coefficients: choose them with --column, \
         as in {}-{}",
        guess.start + 1,
        guess.end
    ))
}

/// Whether two titles are neighbours in a run like `a, b, c, d` or `f0, f1, f2, f3`.
fn are_consecutive(one: &str, next: &str) -> bool {
    let stem = |title| str::trim_end_matches(title, |c: char| !c.is_alphabetic());
    match (one.as_bytes(), next.as_bytes()) {
        ([one], [next]) => one.abs_diff(*next) == 1,
        _ => stem(one) == stem(next) && !one.is_empty(),
    }
}

/// The cells as one list. Where they are in order, each keeps its place in the row.
pub(super) fn list(row: &str, fields: &Fields, places: &[usize]) -> Result<String> {
    let (mut text, mut end) = (String::from("["), None);
    for &place in places {
        let (range, entry) = (&fields.ranges[place], fields.cell(row, place));
        let inside = quoted(entry).unwrap_or(entry);
        if is_formatted(inside, fields.separator) {
            return Err(Error::input(format!(
                "column {} holds `{inside:.30}`, which is not one number in plain form: write it \
                 as in -2500, -2.5 or -5/2",
                place + 1
            )));
        }
        if let Some(end) = end.replace(range.end) {
            text.extend([",", &" ".repeat(range.start.saturating_sub(end + 1))]);
        }
        let margin = if inside.len() < entry.len() { " " } else { "" };
        text.extend([margin, inside, margin]);
    }
    Ok(text + "]")
}

/// Whether a spreadsheet may have written the cell, with another meaning than it has as an expression:
/// `1,5`, `(7)` for −7, or between semicolons `2.500` for 2500.
fn is_formatted(cell: &str, separator: Option<u8>) -> bool {
    let is_divided = b",;".iter().any(|&x| pieces(cell, 0..cell.len(), x).nth(1).is_some());
    let inside = cell.strip_prefix('(').and_then(|cell| cell.strip_suffix(')'));
    let has_thousands =
        cell.trim_start_matches('-').split_once('.').is_some_and(|(whole, rest)| {
            (1..=3).contains(&whole.len()) && whole != "0" && rest.len() == 3 && is_number(cell)
        });
    cell.is_empty()
        || is_divided
        || inside.is_some_and(|x| is_number(x) && !x.starts_with('-'))
        || has_thousands && separator == Some(b';')
}
