//! An item as text, and where in its file each piece of that stands.

use crate::error::{Error, Result};

/// A line, and the number of characters before a place in it.
pub(super) type Place = (usize, usize);

/// The place after a text that starts at `place`.
pub(super) fn advanced(place: Place, text: &str) -> Place {
    text.chars()
        .fold(place, |(line, indent), c| if c == '\n' { (line + 1, 0) } else { (line, indent + 1) })
}

/// Where a piece of an item's text comes from.
#[derive(Clone, Debug)]
struct Origin {
    /// The byte of the text at which it starts.
    start: usize,
    place: Place,
}

/// One item of a file.
#[derive(Clone, Debug)]
pub(crate) struct Item {
    /// The line on which it starts, counted from 1.
    pub line: usize,
    pub label: Option<String>,
    /// The characters of that line before the text.
    pub indent: usize,
    /// The text, or why it could not be read.
    pub text: Result<String>,
    /// Empty unless the text was put together from several places.
    sources: Vec<Origin>,
}

impl Item {
    pub fn new(line: usize, indent: usize, text: Result<String>) -> Item {
        Item { line, label: None, indent, text, sources: Vec::new() }
    }

    pub fn labelled(self, label: Option<String>) -> Item {
        Item { label, ..self }
    }

    /// The same item, refused.
    pub fn refused(&self, cause: Error) -> Item {
        Item { text: Err(cause), ..self.clone() }
    }

    /// Appends a piece of text, which may come from a place in the file.
    pub(super) fn append(&mut self, place: Option<Place>, piece: &str) {
        if let Ok(text) = &mut self.text {
            self.sources.extend(place.map(|place| Origin { start: text.len(), place }));
            text.push_str(piece);
        }
    }

    pub(super) fn append_item(&mut self, other: &Item) {
        let length = self.text.as_ref().map_or(0, String::len);
        self.append(Some((other.line, other.indent)), other.text.as_deref().unwrap_or_default());
        self.sources.extend(other.sources.iter().map(|x| Origin { start: length + x.start, ..*x }));
    }

    /// Whether a piece of the text is where the other item starts, or is the constructor that ends it.
    pub(super) fn includes(&self, other: &Item) -> bool {
        self.sources.iter().any(|source| source.place == (other.line, other.indent))
            || matches!((&self.text, &other.text), (Ok(text), Ok(part)) if {
                let call = &part[other.sources.last().map_or(0, |source| source.start)..];
                call.contains("Curve(") && text.contains(&format!("= {call}; "))
            })
    }

    /// The line and column in the file of a column of the text, which may have several lines.
    pub fn locate(&self, column: usize) -> (usize, usize) {
        let text = self.text.as_deref().unwrap_or_default();
        let end = text.char_indices().nth(column - 1).map_or(text.len(), |(place, _)| place);
        let source = self.sources.iter().rfind(|source| source.start <= end);
        let (start, place) = source.map_or((0, (self.line, self.indent)), |x| (x.start, x.place));
        let (line, indent) = advanced(place, &text[start..end]);
        (line, indent + column - text[..end].chars().count())
    }
}
