//! The words of titles and of code.

/// The names in a text, with their places. Magma's r`field is one name.
pub(super) fn words(text: &str) -> impl Iterator<Item = (usize, &str)> + Clone {
    let mut end = 0;
    std::iter::from_fn(move || {
        let start = end + text[end..].find(|c: char| c.is_alphabetic() || c == '_')?;
        let is_over = |c: char| !c.is_alphanumeric() && !"_`".contains(c) || "²³⁴⁵⁶⁷⁸⁹".contains(c);
        end = text[start..].find(is_over).map_or(text.len(), |length| start + length);
        Some((start, &text[start..end]))
    })
}

/// Whether the word is one of those that spaces divide, in either case.
pub(super) fn is_among(word: &str, words: &str) -> bool {
    words.split(' ').any(|known| known.eq_ignore_ascii_case(word))
}
