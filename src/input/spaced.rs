//! Entries with nothing but space between them, as in tables of numbers and printed matrices.

use std::ops::Range;

use super::scan::Outline;

/// Whether the text is an integer, a fraction or a decimal. `000` is a group of digits, and none.
pub(crate) fn is_number(text: &str) -> bool {
    let text = text.strip_prefix(['+', '-', '−']).unwrap_or(text);
    let is_integer = |text: &str| !text.is_empty() && text.bytes().all(|x| x.is_ascii_digit());
    match text.split_once('/') {
        Some((p, q)) => is_integer(p) && is_integer(q),
        None if is_integer(text) => text.len() == 1 || !text.starts_with('0'),
        None => {
            text.starts_with(|c: char| c.is_ascii_digit() || c == '.')
                && text.parse::<f64>().is_ok()
        }
    }
}

/// The number of entries, if the text is numbers with one kind of separator, or just space.
pub(crate) fn count_numbers(text: &str) -> Option<usize> {
    let count = |count, entry: &str| is_number(entry.trim()).then_some(count + 1);
    match text.matches([',', ';', '|']).next() {
        Some(separator) => text.split(separator).try_fold(0, count),
        None => text.split_whitespace().try_fold(0, count),
    }
}

/// Whether three numbers follow one another in the text, or make most of its words.
pub(super) fn has_many_numbers(text: &str) -> bool {
    let is_gap = |c: char| c.is_whitespace() || ",;|\"".contains(c);
    let (mut run, mut numbers, mut others) = (0, 0, 0);
    for word in text.split(is_gap).filter(|word| !word.is_empty()) {
        match is_number(word) {
            true if run == 2 => return true,
            true => (run, numbers) = (run + 1, numbers + 1),
            false => (run, others) = (0, others + 1),
        }
    }
    numbers > others.max(2)
}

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
