//! The words and the numbers of rows, titles and code.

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
    if text.bytes().any(|byte| matches!(byte, b'(' | b'[' | b'*' | b'^' | b'x' | b'y')) {
        return None;
    }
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
