//! Tables that come as programs, as the LMFDB's downloads do: a list `data := [ … ];` with code
//! around it.

use std::ops::Range;

use super::fields::number_row;
use super::scan::{Outline, Shape, all_pieces, holds_item, pieces, shape};

/// What a named list holds.
#[derive(Clone, Copy, PartialEq)]
pub(super) enum List {
    /// The titles of the columns.
    Columns,
    /// The labels of the rows that a later list has.
    Labels,
    Rows,
}

/// The name, which may be empty, of the list with which the text starts, and what follows its bracket.
fn named_list(text: &str) -> Option<(&str, &str)> {
    let (name, value) = match text.trim_start().starts_with('[') {
        true => ("", text),
        false => text.split_once('=')?,
    };
    let rest = value.trim_start_matches([' ', '\t', '{']).strip_prefix('[')?;
    Some((name.trim_end_matches(':').trim(), rest.strip_prefix('*').unwrap_or(rest)))
}

/// Whether the line is the brace that opens an array of C or a list of Mathematica, and no more.
pub(super) fn is_opening_brace(text: &str) -> bool {
    text.strip_suffix('{')
        .is_some_and(|head| head.trim().is_empty() || head.trim_end().ends_with('='))
}

/// Whether the line is the opening bracket of a list, and no more.
pub(super) fn is_bare_opening(text: &str) -> bool {
    named_list(text).is_some_and(|(name, rest)| is_name(name) && rest.trim().is_empty())
}

fn is_name(text: &str) -> bool {
    text.chars().all(|c| c.is_ascii_alphanumeric() || c == '_')
}

/// Whether a list that starts with this entry is surely one of rows, and not itself an item or a row.
pub(super) fn starts_row(entry: &str) -> bool {
    let start: String = entry.chars().filter(|c| !c.is_whitespace()).take(13).collect();
    let rows = ["<", "[[", "[\"", "[*\"", "(\"", "['", "('", "Hyperelliptic", "EllipticCurve"];
    rows.iter().any(|row| start.starts_with(row))
}

/// The list that a line such as `data := [` opens, and the place where its entries start.
pub(super) fn opening(text: &str) -> Option<(List, usize)> {
    let (name, rest) = named_list(text)?;
    let is_alone = rest.trim_start_matches([' ', '\\']).is_empty();
    let list = match name {
        "columns" => List::Columns,
        "labels" => List::Labels,
        "data" => List::Rows,
        _ if is_name(name) && rest.trim_start().starts_with('<') => List::Rows,
        // `M := [` may begin one matrix, but `curves := [` begins many.
        _ if is_alone && is_name(name) && name.len() > 2 && name.ends_with('s') => List::Rows,
        _ => return None,
    };
    Some((list, if is_alone { text.len() } else { text.len() - rest.len() }))
}

/// The entries of an open list that are in this text, and the place of the bracket that closes it.
pub(super) fn entries(text: &str, start: usize) -> (Vec<Range<usize>>, Option<usize>) {
    let closing =
        Outline::new(&text[start..]).find(|&(_, _, depth)| depth < 0).map(|x| start + x.0);
    let end = start + text[start..closing.unwrap_or(text.len())].trim_end_matches('*').len();
    (pieces(text, start..end, b',').filter(|piece| !piece.is_empty()).collect(), closing)
}

/// Whether a statement that follows a table is part of the program, and no item.
pub(super) fn is_code(text: &str) -> bool {
    let has_list = all_pieces(text).any(|x| matches!(shape(x), Shape::Pair | Shape::Coefficients));
    let is_indented = text.starts_with([' ', '\t']);
    let value = text.split_once('=').map_or(text, |(_, value)| value).trim_start();
    let is_list_of_numbers = value.starts_with('[') && !value.contains(char::is_alphabetic);
    let is_product =
        text.contains('*') && value.split(|c: char| !c.is_alphabetic()).all(|word| word.len() < 3);
    // Code has the punctuation of its language, and rows of other shapes do without.
    let is_bare_row = !is_indented
        && !text.contains(['=', '{', '}'])
        && !text.ends_with([';', ':'])
        && (number_row(text).is_some() || holds_item(text) && !text.contains("data"));
    !(is_bare_row
        || has_list && !is_indented
        || is_list_of_numbers
        || text.contains('^')
        || is_product)
}
