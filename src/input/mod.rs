//! Files of items, one a line.

use std::fs::File;
use std::io::{self, BufRead, BufReader, Read};
use std::path::Path;

use crate::{Error, Limits, Result};

/// What the lines of a file hold.
#[derive(Clone, Debug)]
pub(crate) enum Layout {
    /// Forms, curves and the like, each with an optional label, perhaps in a column of a table.
    Items { column: Option<String> },
    /// One JSON object a line.
    Certificates,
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
}

/// The items of a file, read as they are asked for.
pub(crate) struct Items {
    reader: BufReader<Box<dyn Read + Send>>,
    layout: Layout,
    line: usize,
    position: u64,
    length: Option<u64>,
}

impl Items {
    /// Opens a file, or standard input for `-`.
    pub fn open(path: &Path, layout: Layout, _limits: &Limits) -> Result<Items> {
        let (source, length): (Box<dyn Read + Send>, _) = if path == Path::new("-") {
            (Box::new(io::stdin()), None)
        } else {
            let file = File::open(path)
                .map_err(|why| Error::input(format!("cannot read {}: {why}", path.display())))?;
            let length = file.metadata().ok().filter(|data| data.is_file()).map(|data| data.len());
            (Box::new(file), length)
        };
        Ok(Items {
            reader: BufReader::with_capacity(1 << 16, source),
            layout,
            line: 0,
            position: 0,
            length,
        })
    }

    /// Whether the next item can be had without waiting for another program or a person.
    pub fn is_ready(&self) -> bool {
        self.length.is_some() || self.reader.buffer().contains(&b'\n')
    }

    /// The bytes read so far.
    pub fn position(&self) -> u64 {
        self.position
    }

    /// The bytes of the whole file, if it is a regular one.
    pub fn length(&self) -> Option<u64> {
        self.length
    }
}

impl Iterator for Items {
    type Item = Item;

    fn next(&mut self) -> Option<Item> {
        let mut text = String::new();
        while text.trim().is_empty() {
            text.clear();
            self.line += 1;
            self.position +=
                self.reader.read_line(&mut text).ok().filter(|&bytes| bytes > 0)? as u64;
        }
        text.truncate(text.trim_end().len());
        let label = match (&self.layout, text.find([':', '['])) {
            (Layout::Items { .. }, Some(colon)) if text[colon..].starts_with(':') => {
                Some(text.drain(..=colon).take(colon).collect::<String>())
            }
            _ => None,
        };
        let indent = label.as_ref().map_or(0, |label| label.chars().count() + 1);
        Some(Item { line: self.line, label, indent, text: Ok(text) })
    }
}
