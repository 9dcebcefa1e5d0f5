//! Results as a table, with the columns of their JSON. Those differ from result to result, so the rows wait in a
//! temporary file until the header is known.

use std::fmt;
use std::io::{self, BufRead, BufReader, Seek, Write};

use serde::de::{Deserializer, MapAccess, Visitor};
use serde_json::value::RawValue;
use tempfile::SpooledTempFile;

use crate::format::{needs_apostrophe, on_one_line};

/// So many bytes of rows are held in memory, and so many are printed at once.
const HELD: usize = 4 << 20;
const PRINTED: usize = 1 << 16;

pub(super) struct Table {
    separator: u8,
    titles: Vec<String>,
    /// One JSON object a line.
    rows: SpooledTempFile,
}

impl Table {
    pub fn new(separator: u8) -> Table {
        Table {
            separator,
            titles: vec!["label".into(), "error".into()],
            rows: SpooledTempFile::new(HELD),
        }
    }

    /// Takes some lines of JSON. A new column comes after the one that it follows there.
    pub fn append(&mut self, lines: &str) -> io::Result<()> {
        for line in lines.lines() {
            let mut next = 2;
            for (name, _) in fields(line)? {
                let place =
                    self.titles.iter().position(|title| title == name).unwrap_or_else(|| {
                        self.titles.insert(next, name.into());
                        next
                    });
                next = next.max(place + 1);
            }
        }
        self.rows.write_all(lines.as_bytes())
    }

    /// Prints it, some whole rows at a time.
    pub fn print(mut self, mut print: impl FnMut(&str) -> io::Result<()>) -> io::Result<()> {
        self.rows.rewind()?;
        let mut lines = BufReader::new(self.rows).lines().peekable();
        let mut header = Some(&self.titles);
        while lines.peek().is_some() {
            let mut out =
                csv::WriterBuilder::new().delimiter(self.separator).from_writer(Vec::new());
            header.take().map(|titles| out.write_record(titles)).transpose()?;
            while out.get_ref().len() < PRINTED
                && let Some(line) = lines.next()
            {
                let (line, titles) = (line?, self.titles.iter());
                let fields = fields(&line)?;
                let cell = |title| {
                    fields
                        .iter()
                        .find(|field| field.0 == title)
                        .map(|(name, value)| cell(name, value.get()))
                };
                out.write_record(titles.map(|title| cell(title).unwrap_or_default()))?;
            }
            print(&String::from_utf8_lossy(
                &out.into_inner().map_err(|error| error.into_error())?,
            ))?;
        }
        Ok(())
    }
}

/// Numbers lose their quotes, unless they are within an object. Words are kept from becoming a formula.
fn cell(name: &str, json: &str) -> String {
    let is_numbers =
        |text: &str| text.bytes().all(|byte| byte.is_ascii_digit() || b"[]\",-/.e".contains(&byte));
    match serde_json::from_str::<String>(json).map(|text| on_one_line(&text)) {
        Ok(text) if name != "label" && is_numbers(&text) || !needs_apostrophe(&text) => text,
        Ok(text) => format!("'{text}"),
        Err(_) if is_numbers(json) => json.replace('"', ""),
        Err(_) => json.into(),
    }
}

/// Those of a JSON object, in their order.
fn fields(line: &str) -> serde_json::Result<Vec<(&str, &RawValue)>> {
    struct Fields;

    impl<'a> Visitor<'a> for Fields {
        type Value = Vec<(&'a str, &'a RawValue)>;

        fn expecting(&self, f: &mut fmt::Formatter) -> fmt::Result {
            f.write_str("an object")
        }

        fn visit_map<A: MapAccess<'a>>(self, mut map: A) -> Result<Self::Value, A::Error> {
            std::iter::from_fn(|| map.next_entry().transpose()).collect()
        }
    }
    serde_json::Deserializer::from_str(line).deserialize_map(Fields)
}
