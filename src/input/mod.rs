//! Files of items, as people and other programs write them.
//!
//! Bytes become `lines`, lines `statements`, and statements the `entries` of a `table` or a `script`.
//! Every line ends up in an item or an error, unless it is blank, a comment, a title or code;
//! and if a line that is passed over could have been a row, there is a note.

#![cfg_attr(not(feature = "engine"), allow(dead_code, reason = "only certificates are read"))]

mod column;
mod comments;
mod entries;
mod fields;
mod lines;
mod notes;
mod numbers;
mod objects;
mod prose;
mod scan;
mod script;
pub(crate) mod spaced;
mod statements;
mod table;

use std::fs::File;
use std::io;
use std::path::Path;

use crate::error::{Error, Result};
use crate::limits::Limits;
use entries::Entries;
use lines::{Lines, Source};
use notes::Notes;

/// What the lines of a file hold.
#[derive(Clone, Debug)]
pub(crate) enum Layout {
    /// Forms, curves and the like, each with an optional label, perhaps in a column of a table.
    Items { column: Option<String> },
    /// JSON objects.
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

impl Item {
    /// The line and column in the file of a column of the text, which may have several lines.
    pub fn locate(&self, column: usize) -> (usize, usize) {
        let before = self.text.as_deref().unwrap_or_default().chars().take(column - 1);
        let breaks = before.zip(1..).filter(|(c, _)| *c == '\n');
        let start = (self.line, self.indent + column);
        breaks.fold(start, |(line, _), (_, place)| (line + 1, column - place))
    }
}

enum Reader {
    Entries(Box<Entries>),
    Objects(Lines),
}

/// The items of a file, read as they are asked for.
pub(crate) struct Items {
    reader: Reader,
    /// The first item is read at once, to learn what stands before it.
    first: Option<Item>,
    length: Option<u64>,
    /// For notes.
    name: String,
}

impl Items {
    /// Opens a file, or standard input for `-`.
    pub fn open(path: &Path, layout: Layout, limits: &Limits) -> Result<Items> {
        let items = if path == Path::new("-") {
            Items::read(Box::new(io::stdin()), None, layout, limits)
        } else {
            File::open(path).and_then(|file| {
                let length =
                    file.metadata().ok().filter(|data| data.is_file()).map(|data| data.len());
                Items::read(Box::new(file), length, layout, limits)
            })
        };
        let name = path.display().to_string();
        let items = items.map_err(|why| Error::input(format!("cannot read {name}: {why}")))?;
        Ok(Items { name, ..items })
    }

    /// Reads any source. One whose `length` is known is taken never to keep its reader waiting.
    pub fn read(
        source: Source,
        length: Option<u64>,
        layout: Layout,
        limits: &Limits,
    ) -> io::Result<Items> {
        // A certificate repeats its item, and adds the result and the evidence.
        let factor = if matches!(layout, Layout::Certificates) { 16 } else { 1 };
        let lines =
            Lines::new(source, length.is_none(), limits.line_length.saturating_mul(factor))?;
        let (reader, first) = match layout {
            Layout::Certificates => (Reader::Objects(lines), None),
            Layout::Items { column } => {
                let mut entries = Box::new(Entries::new(lines, column));
                let first = entries.next();
                if let Some(cause) = entries.unknown_column() {
                    return Err(io::Error::other(cause));
                }
                (Reader::Entries(entries), first)
            }
        };
        Ok(Items { reader, first, length, name: String::new() })
    }

    fn lines(&self) -> &Lines {
        match &self.reader {
            Reader::Entries(entries) => entries.lines(),
            Reader::Objects(lines) => lines,
        }
    }

    /// What the user should be told of the lines that were passed over since the last call.
    pub fn notes(&mut self) -> impl Iterator<Item = String> {
        let notes = match &mut self.reader {
            Reader::Entries(entries) => entries.notes().take(),
            Reader::Objects(_) => Vec::new(),
        };
        notes.into_iter().map(|(line, note)| format!("line {line} of {} {note}", self.name))
    }

    /// Whether the next item can be had without waiting for another program or a person.
    pub fn is_ready(&self) -> bool {
        match &self.reader {
            Reader::Entries(entries) => self.first.is_some() || entries.is_ready(),
            Reader::Objects(lines) => lines.is_ready(objects::is_whole),
        }
    }

    /// The bytes read so far.
    pub fn position(&self) -> u64 {
        self.lines().position()
    }

    /// The bytes of the whole file, if it is a regular one.
    pub fn length(&self) -> Option<u64> {
        self.length
    }
}

impl Iterator for Items {
    type Item = Item;

    fn next(&mut self) -> Option<Item> {
        self.first.take().or_else(|| match &mut self.reader {
            Reader::Entries(entries) => entries.next(),
            Reader::Objects(lines) => objects::next(lines),
        })
    }
}
