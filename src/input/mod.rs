//! Files of items, as people and other programs write them.
//!
//! Bytes become `lines`, lines `statements`, and statements the `entries` of a `table`; or else lines
//! are the `code` of a `program`. Nothing that could change the question is dropped in silence: a
//! line, a column or a declaration is used, or named in a note, or its item is refused.

#![cfg_attr(
    not(feature = "engine"),
    allow(dead_code, unused_imports, reason = "only certificates are read")
)]

#[cfg(feature = "engine")]
mod argument;
mod cells;
mod code;
mod column;
mod comments;
mod constructors;
mod control;
mod entries;
mod fields;
mod item;
mod lines;
mod notes;
mod numbers;
mod objects;
mod parts;
mod program;
mod prose;
mod results;
mod row;
mod scan;
mod scope;
mod script;
pub(crate) mod spaced;
mod statements;
mod table;
mod titles;
pub(crate) mod vocabulary;
mod wanted;
pub(crate) mod words;

use std::fs::File;
use std::io;
use std::path::Path;

use crate::error::{Error, Result};
use crate::limits::Limits;
#[cfg(feature = "engine")]
pub(crate) use argument::argument;
use entries::Entries;
pub(crate) use item::Item;
use lines::{Lines, Source};
use results::Results;
pub(crate) use wanted::{Kind, Wanted};

/// What the lines of a file hold.
#[derive(Clone, Debug)]
pub(crate) enum Layout {
    /// Forms, curves and the like, each with an optional label, perhaps in a column of a table.
    Items(Wanted),
    /// JSON objects.
    Certificates,
}

enum Reader {
    Entries(Box<Entries>),
    Results(Lines, Results),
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
        let mut lines =
            Lines::new(source, length.is_none(), limits.line_length.saturating_mul(factor))?;
        let mut results = None;
        if let Layout::Items(wanted) = &layout
            && let Some(line) = lines.next()
        {
            results = Results::new(&line.text, wanted);
            results
                .iter()
                .try_for_each(|x| x.place(wanted.column.as_ref()).map(drop))
                .map_err(io::Error::other)?;
            if results.is_none() {
                lines.put_back(line);
            }
        }
        let (reader, first) = match (layout, results) {
            (Layout::Certificates, _) => (Reader::Objects(lines), None),
            (_, Some(results)) => (Reader::Results(lines, results), None),
            (Layout::Items(wanted), None) => {
                let mut entries = Box::new(Entries::new(lines, wanted));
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
            Reader::Results(lines, _) | Reader::Objects(lines) => lines,
        }
    }

    fn is_script(&self) -> bool {
        matches!(&self.reader, Reader::Entries(entries) if entries.is_script())
    }

    /// What the user should be told of the lines that were passed over since the last call.
    pub fn notes(&mut self) -> impl Iterator<Item = String> {
        let notes = match &mut self.reader {
            Reader::Entries(entries) => entries.notes().take(),
            _ => Vec::new(),
        };
        notes.into_iter().map(|(line, note)| format!("line {line} of {} {note}", self.name))
    }

    /// Whether the next item can be had without waiting for another program or a person.
    pub fn is_ready(&self) -> bool {
        match &self.reader {
            Reader::Entries(entries) => self.first.is_some() || entries.is_ready(),
            Reader::Results(lines, _) => lines.is_ready(|line| line.contains('[')),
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
            Reader::Results(lines, results) => results.next(lines),
            Reader::Objects(lines) => objects::next(lines),
        })
    }
}
