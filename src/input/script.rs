//! Tables that come as programs, as the LMFDB's downloads do: a list `data := [ … ];` with code
//! around it.

use std::ops::Range;

use super::scan::{Outline, SEPARATORS, Shape, pieces, shape};

/// What a named list holds.
#[derive(Clone, Copy, PartialEq)]
pub(super) enum List {
    /// The titles of the columns.
    Columns,
    /// The labels of the rows that a later list has.
    Labels,
    Rows,
}

/// The list that a line such as `data := [` opens, and the place where its entries start.
pub(super) fn opening(text: &str) -> Option<(List, usize)> {
    let (name, value) = text.split_once('=')?;
    let name = name.trim_end_matches(':').trim();
    let rest = value.trim_start_matches([' ', '{']).strip_prefix('[')?;
    let rest = rest.strip_prefix('*').unwrap_or(rest);
    let is_alone = rest.trim_start_matches([' ', '\\']).is_empty();
    let is_name = name.chars().all(|c| c.is_ascii_alphanumeric() || c == '_');
    let list = match name {
        "columns" => List::Columns,
        "labels" => List::Labels,
        "data" => List::Rows,
        // `M := [` may begin one matrix, but `curves := [` begins many.
        _ if is_alone && is_name && name.len() > 2 && name.ends_with('s') => List::Rows,
        _ => return None,
    };
    Some((list, if is_alone { text.len() } else { text.len() - rest.len() }))
}

/// The entries of an open list that are in this text, and the place of the bracket that closes it.
pub(super) fn entries(text: &str, start: usize) -> (Vec<Range<usize>>, Option<usize>) {
    let closing =
        Outline::new(&text[start..]).find(|&(_, _, depth)| depth < 0).map(|x| start + x.0);
    let end = start + text[start..closing.unwrap_or(text.len())].trim_end_matches('*').len();
    // Magma's tuples have commas of their own.
    let (mut found, mut tuple_start) = (Vec::new(), None);
    for piece in pieces(text, start..end, b',').filter(|piece| !piece.is_empty()) {
        if text[piece.clone()].starts_with('<') {
            found.extend(tuple_start.replace(piece.start).map(|start| start..piece.start));
        }
        if tuple_start.is_none() || text[piece.clone()].ends_with('>') {
            found.push(tuple_start.take().unwrap_or(piece.start)..piece.end);
        }
    }
    found.extend(tuple_start.map(|start| start..end));
    (found, closing)
}

/// Whether the statement names a polynomial ring, as `R<x> := …` and `R.<x,y> = …` do.
pub(super) fn declares_ring(text: &str) -> bool {
    let Some((left, right)) = text.split_once('=') else { return false };
    let is_ring =
        right.trim_start().starts_with("PolynomialRing(") || right.trim_end().ends_with("[]");
    is_ring && left.contains('<') && !right.trim_end_matches(';').contains(';')
}

/// Whether a statement that follows a table is part of the program, and no item.
pub(super) fn is_code(text: &str) -> bool {
    let fields =
        SEPARATORS.into_iter().flat_map(|separator| pieces(text, 0..text.len(), separator));
    let has_list = fields
        .into_iter()
        .any(|field| matches!(shape(&text[field]), Shape::Pair | Shape::Coefficients));
    let is_indented = text.starts_with([' ', '\t']);
    let value = text.split_once('=').map_or(text, |(_, value)| value).trim_start();
    let is_list_of_numbers = value.starts_with('[') && !value.contains(char::is_alphabetic);
    let is_product =
        text.contains('*') && value.split(|c: char| !c.is_alphabetic()).all(|word| word.len() < 3);
    !(has_list && !is_indented || is_list_of_numbers || text.contains('^') || is_product)
}
