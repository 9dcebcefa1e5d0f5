//! A file of certificates: JSON objects, one a line or spread over many.

use super::comments::is_comment;
use super::item::Item;
use super::lines::{Lines, require_utf8};

/// Whether the line is an object as sl2red writes them.
pub(super) fn is_whole(line: &str) -> bool {
    line.starts_with("{\"") && line.ends_with('}')
}

/// The next object. Whatever is neither an object nor a comment is handed on too, to be refused.
pub(super) fn next(lines: &mut Lines) -> Option<Item> {
    // The objects may be the entries of one array.
    let is_filler = |text: &str| matches!(text, "" | "[" | "]" | ",") || is_comment(text);
    let mut first =
        lines.find(|line| line.fault.is_some() || !is_filler(line.text.trim_start()))?;
    let mut depth = if is_whole(&first.text) { 0 } else { opened(&first.text) };
    while depth > 0
        && first.fault.is_none()
        && let Some(line) = lines.next()
    {
        // An object that was cut short must not swallow the next one.
        let awaits_value =
            first.text.ends_with(['[', ',', ':']) && !line.text.contains("\"version\"");
        if line.fault.is_some() || line.text.starts_with('{') && !awaits_value {
            lines.put_back(line);
            break;
        }
        depth += opened(&line.text);
        first.text.extend(["\n", &line.text]);
        if first.text.len() > lines.longest {
            first.fault = Some(lines.too_long());
        }
    }
    first.text.truncate(first.text.trim_end_matches(',').len());
    let text = first.fault.map_or_else(|| require_utf8(&first.text), Err).map(|()| first.text);
    Some(Item::new(first.number, 0, text))
}

/// How many more braces the line opens than it closes, outside strings.
fn opened(line: &str) -> isize {
    let (mut depth, mut in_string) = (0, false);
    let mut bytes = line.bytes();
    while let Some(byte) = bytes.next() {
        match byte {
            b'"' => in_string = !in_string,
            b'\\' => _ = bytes.next(),
            b'{' if !in_string => depth += 1,
            b'}' if !in_string => depth -= 1,
            _ => {}
        }
    }
    depth
}
