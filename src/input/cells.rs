//! What a cell holds, as far as its outline shows: a whole curve, a field, a lone polynomial.

use super::scan::{SEPARATORS, Shape, bracketed, pieces, shape};
use super::vocabulary::ends_as_ring;
use super::words::{is_number, words};

/// The entries, if the cell is one list.
pub(super) fn entries(cell: &str) -> Option<Vec<&str>> {
    let inside = bracketed(cell).filter(|_| cell.starts_with('['))?;
    Some(pieces(cell, inside, b',').map(|range| &cell[range]).collect())
}

/// Whether it is a list of coefficients of which some are lists of coordinates.
pub(super) fn has_coordinates(cell: &str) -> bool {
    let is_flat = |entry: &&str| entry.matches('[').count() <= 1;
    entries(cell).is_some_and(|list| {
        list.len() > 2 && list.iter().all(is_flat) && list.iter().any(|x| x.starts_with('['))
    })
}

/// Whether it is more than the f of a curve.
pub(super) fn is_whole_curve(cell: &str) -> bool {
    shape(cell) == Shape::Pair || cell.contains("Curve") || cell.contains('=') && cell.contains('y')
}

/// Whether it is a polynomial in x, and no constant.
pub(super) fn is_in_x(cell: &str) -> bool {
    cell.contains('x') && words(cell).all(|(_, word)| word == "x") && !cell.contains('[')
}

/// Whether its coefficients make no sense without a field.
pub(super) fn needs_field(cell: &str) -> bool {
    words(cell).any(|(_, word)| word == "a") && cell.contains(['x', '['])
        || has_coordinates(cell)
        || entries(cell).is_some_and(|pair| pair.len() == 2 && has_coordinates(pair[0]))
}

/// How a cell could give a field.
#[derive(Clone, Copy, PartialEq)]
pub(super) enum FieldSpelling {
    /// `QuadraticField(5)` or `Q(sqrt(5))`.
    Named,
    /// A polynomial in a letter that is no variable of an item.
    InGenerator,
    /// A monic list, or a polynomial in x.
    Polynomial,
    Integer,
}

pub(super) fn field_spelling(cell: &str) -> Option<FieldSpelling> {
    let starts = ["Q(", "Q[", "Z[", "QQ[", "ZZ[", "ext<", "GF(", "Rationals(", "nfinit", "bnfinit"];
    let is_ring =
        |word: &str| ends_as_ring(word) || word.ends_with("Order") || word.ends_with("Integers");
    let is_called = words(cell).take(2).any(|x| is_ring(x.1)) && cell.contains(['(', ' ']);
    // The LMFDB's label of a field, such as 2.2.5.1.
    let is_label = cell.split('.').map(|part| part.parse::<u64>().is_ok()).eq([true; 4]);
    if is_called && !is_whole_curve(cell) || starts.iter().any(|x| cell.starts_with(x)) || is_label
    {
        return Some(FieldSpelling::Named);
    }
    if let Some(list) = entries(cell) {
        let is_monic = list.len() > 1 && list.last() == Some(&"1");
        return (is_monic && list.into_iter().all(is_number)).then_some(FieldSpelling::Polynomial);
    }
    let mut letters = words(cell).map(|(_, word)| word);
    match letters.next() {
        None => cell.parse::<i64>().is_ok().then_some(FieldSpelling::Integer),
        Some(first) if shape(cell) != Shape::Formula || letters.any(|x| x != first) => None,
        Some("x") => Some(FieldSpelling::Polynomial),
        Some(letter) => (!"yzXY".contains(letter)).then_some(FieldSpelling::InGenerator),
    }
}

/// Whether the line is a field alone, or is like `field: x^2 - 5` or `K = Q(i)`.
pub(super) fn is_field_heading(line: &str) -> bool {
    let (name, value) = line.split_once([':', '=']).unwrap_or(("", line));
    name.trim().to_lowercase().ends_with("field")
        || name.len() < 3
            && field_spelling(value.trim_start_matches(['=', ' '])) == Some(FieldSpelling::Named)
}

/// Whether a row in braces has an entry such as `(7)`, which from a spreadsheet would be −7.
pub(super) fn has_bracketed_number(row: &str) -> bool {
    let inside =
        |entry: &str| entry.trim().strip_prefix('(')?.strip_suffix(')')?.parse::<u64>().ok();
    row.starts_with('{') && row.split([',', '{', '}']).any(|entry| inside(entry).is_some())
}

/// The row with square brackets for those of other lists: Magma's `[* … *]`, and the braces of C,
/// Mathematica and SQL. Each byte keeps its place.
pub(super) fn with_square_brackets(row: &str) -> String {
    let mut row = row.replace("[*", "[ ").replace("*]", " ]");
    if !row.contains('{') || row.contains('\\') {
        return row;
    }
    let is_edge = |byte: Option<u8>, brackets: &[u8]| {
        byte.is_none_or(|byte| SEPARATORS.contains(&byte) || brackets.contains(&byte))
    };
    let is_solid = |byte: &u8| !b" \n".contains(byte);
    let (mut open, mut pairs) = (Vec::new(), Vec::new());
    for (place, byte) in row.bytes().enumerate() {
        if byte == b'{' {
            open.push(place);
        } else if let Some(start) = open.pop_if(|_| byte == b'}') {
            let first = row[start + 1..].bytes().find(is_solid);
            let follows_label = row[..start].ends_with(' ') && row[start..place].contains(',');
            if (follows_label || is_edge(row[..start].bytes().rfind(is_solid), b"[{(\"="))
                && is_edge(row[place + 1..].bytes().find(is_solid), b"]})\"")
                && first.is_some_and(|byte| byte.is_ascii_digit() || b"-{}x\xe2".contains(&byte))
            {
                pairs.push((start, place));
            }
        }
    }
    for (start, end) in pairs {
        row.replace_range(start..=start, "[");
        row.replace_range(end..=end, "]");
    }
    row
}
