//! Lists that are laid out with space, and get their commas and brackets here.

use crate::input::spaced::second_entry;
use crate::input::words::count_numbers;

/// The text as a list, if it is a row of numbers or a printed matrix.
pub(super) fn with_commas(text: &str) -> Option<String> {
    let body = text.trim_end_matches(|c: char| c.is_whitespace() || ",;".contains(c));
    numbers(body.trim_start()).or_else(|| matrix(body))
}

/// `29 -46 19 -39`, `29,-46,19,-39`, or a vector as Magma prints it: `( 29 -46 19 -39)`.
fn numbers(text: &str) -> Option<String> {
    let inside = |(open, close)| text.strip_prefix(open)?.strip_suffix(close);
    let bracketed = [('[', ']'), ('(', ')')].into_iter().find_map(inside);
    let row = bracketed.filter(|row| !row.contains([',', ';'])).unwrap_or(text);
    let entries = || row.split(|c: char| c.is_whitespace() || ",;|".contains(c));
    let entries = || entries().filter(|entry| !entry.is_empty());
    // `3 -1` is a difference, and `0,5` may be a decimal.
    let is_row = match count_numbers(row)? {
        2 => !row.contains([',', ';']) && entries().nth(1)?.starts_with(|c: char| c.is_numeric()),
        count => count > 2,
    };
    is_row.then(|| format!("[{}]", Vec::from_iter(entries()).join(",")))
}

/// SageMath, Magma and PARI print a matrix as `[a b]` above `[c d]`. Each character keeps its column.
fn matrix(text: &str) -> Option<String> {
    let (rest, bottom) = text.strip_suffix(']')?.rsplit_once('[')?;
    let gap = &rest[rest.trim_end().len()..];
    let (heading, top) = rest.trim_end().strip_suffix(']')?.rsplit_once('[')?;
    let divided = |row: &str| second_entry(row).map(|k| [&row[..k - 1], &row[k..]].join(","));
    Some(format!("{heading}[{};{gap} {}]", divided(top)?, divided(bottom)?))
}
