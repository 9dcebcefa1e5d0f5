//! Entries with nothing but space between them, as in tables of numbers and printed matrices.

use std::ops::Range;

use super::scan::Outline;

/// The pieces between the runs of space that stand outside brackets.
pub(super) fn words(text: &str) -> impl Iterator<Item = Range<usize>> {
    let gaps =
        Outline::new(text).filter(|&(_, byte, depth)| depth == 0 && byte.is_ascii_whitespace());
    let ends = gaps.map(|(place, ..)| place).chain([text.len()]);
    ends.scan(0, |start, end| Some(std::mem::replace(start, end + 1)..end))
        .filter(|word| !word.is_empty())
}

/// Where the second entry starts in a row of a 2×2 matrix, such as `-56*w + 183   -w + 59`. A space
/// beside an operator divides nothing, but a minus that touches only what follows is a sign.
pub(crate) fn second_entry(row: &str) -> Option<usize> {
    let has_separator =
        Outline::new(row).any(|(_, byte, depth)| depth == 0 && b",;:".contains(&byte));
    // A polynomial in x alone in its brackets is a curve.
    if has_separator || row.contains(['[', ']', '\n']) || row.contains('x') && !row.contains("Mod")
    {
        return None;
    }
    let mut starts = words(row).zip(words(row).skip(1)).filter_map(|(left, right)| {
        let (before, after) = (&row[left], &row[right.clone()]);
        let is_joined = before.ends_with(['+', '-', '−', '*', '/', '^'])
            || after.starts_with(['+', '*', '/', '^'])
            || ["-", "−"].contains(&after);
        (!is_joined).then_some(right.start)
    });
    starts.next().filter(|_| starts.next().is_none())
}

/// Whether the text ends with the top row of a printed matrix, and has no other bracket.
pub(super) fn is_matrix_row(text: &str) -> bool {
    let row = text.strip_suffix(']').and_then(|text| text.split_once('['));
    row.is_some_and(|(_, row)| second_entry(row).is_some())
}
