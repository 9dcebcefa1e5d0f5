//! A row of a table as cells, and the text of the item that some of them make.

use super::column::Columns;
use super::fields::{Fields, number_row};
use super::numbers::{list, spaced_for};
use super::parts::{Part, Parts};
use super::scan::{pieces, quoted};
use super::titles::Titles;
use super::words::count_numbers;
use crate::error::{Error, Result};

/// A piece of an item's text, with its place in the row if it comes from there.
pub(super) type Piece = (Option<usize>, String);

/// A row that has been divided.
pub(super) struct Row<'a> {
    pub text: &'a str,
    pub fields: Fields,
    /// Without their quotes.
    pub cells: Vec<&'a str>,
    /// Whether the titles are those of its fields.
    pub has_titles: bool,
}

impl<'a> Row<'a> {
    /// Divides a row as the titles say, or else as it seems to be. `is_chosen` says whether an option
    /// names a column, and `is_table` whether an earlier row had several.
    pub fn of(
        text: &'a str,
        titles: &Titles,
        columns: Option<Columns>,
        is_chosen: bool,
        is_table: bool,
    ) -> Result<Row<'a>> {
        let expected = titles.list.len();
        let is_known = titles.are_known() && expected > 1;
        let mut fields = match titles.separator.filter(|_| is_known) {
            Some(separator) => Fields::between(text, separator),
            None => {
                let is_certain = titles.separator.is_none() && expected > 0
                    || columns.is_some() && text.starts_with('[') && text.contains(';');
                Fields::listed(text, is_certain, is_chosen)
                    .unwrap_or_else(|| Fields::guessed(text, is_chosen || is_table))
            }
        };
        let mut is_titled = is_known && fields.separator == titles.separator;
        let is_undivided =
            fields.ranges.len() == 1 || !text.contains(':') && fields.separator == Some(b':');
        if titles.separator == Some(b' ') && is_undivided && titles.divide_item() {
            // A sentence may have the words of a header, but has longer ones too.
            let words = Fields::spaced(text);
            let is_header = titles.label.is_some() || titles.list.iter().all(|x| x.key.len() < 3);
            if is_header || words.ranges.len() == expected {
                (fields, is_titled) = (words, true);
            }
        } else if let Some(columns) = columns.filter(|_| !is_titled && fields.separator.is_some()) {
            fields = spaced_for(text, &fields, columns).unwrap_or(fields);
        }
        let is_numbers = fields.first_number(text).is_some() && fields.separator != Some(b':');
        if columns.is_none() && !is_numbers && (!is_titled || fields.ranges.len() == 1) {
            fields = number_row(text).inspect(|_| is_titled = false).unwrap_or(fields);
        }
        let count = fields.ranges.len();
        if is_titled && (count > expected || count < expected && fields.separator == Some(b' ')) {
            let message = format!("this row has {count} fields, but there are {expected} titles");
            return Err(Error::input(message));
        }
        let has_titles = is_titled
            || count == expected
                && count > 1
                && (fields.separator == titles.separator || fields.first_number(text).is_some());
        if !has_titles && is_known && titles.divide_item() {
            return Err(Error::input("this row is not divided as the titles are"));
        }
        let cells = (0..count).map(|k| fields.unquoted_cell(text, k).trim()).collect();
        Ok(Row { text, fields, cells, has_titles })
    }

    /// It is empty if the row is too short to have it.
    pub fn cell(&self, place: usize) -> &'a str {
        self.cells.get(place).copied().unwrap_or_default()
    }

    /// The text of the item, and after a colon that of its field.
    pub fn written(&self, parts: &Parts, field: Option<usize>) -> Result<Vec<Piece>> {
        let (frame, parts) = match parts {
            Parts::Whole(only) => ("_", vec![only.clone()]),
            Parts::Curve { f, h } => {
                let parts = vec![self.leading(f, |_| true), self.leading(h, |k| self.reaches(k))];
                ("HyperellipticCurve(_, _)", parts)
            }
            Parts::Elliptic(list) => ("EllipticCurve(_)", vec![list.clone()]),
            Parts::Map(quotient) => ("[_ : _]", quotient.to_vec()),
        };
        let mut text = Vec::new();
        for (glue, place) in frame.split('_').zip(0..) {
            text.push((None, glue.to_owned()));
            text.extend(match parts.get(place) {
                // A whole item is no polynomial, and stays as it is.
                Some(Part::Cell(cell)) if frame == "_" => Some(self.quote(*cell)?),
                part => part.map(|part| self.polynomial(part)).transpose()?,
            });
        }
        if let Some(place) = field {
            text.extend([(None, ":".to_owned()), self.polynomial(&Part::Cell(place))?]);
        }
        Ok(text)
    }

    /// The part without the empty cells of its highest terms, where `may_be_empty` holds of them.
    fn leading(&self, part: &Part, may_be_empty: impl Fn(usize) -> bool) -> Part {
        let length =
            part.places().iter().rposition(|&k| !self.cell(k).is_empty() || !may_be_empty(k));
        match (part, length) {
            (Part::Cell(_), Some(_)) => part.clone(),
            _ => Part::List(part.places()[..length.map_or(0, |last| last + 1)].to_vec()),
        }
    }

    fn quote(&self, place: usize) -> Result<Piece> {
        let range = self.fields.ranges.get(place).filter(|_| !self.cell(place).is_empty());
        let range = range.ok_or_else(|| empty(place))?;
        let cell = &self.text[range.clone()];
        let (start, cell) = quoted(cell).map_or((range.start, cell), |x| (range.start + 1, x));
        Ok((Some(start), cell.to_owned()))
    }

    /// A formula, or a list in brackets.
    fn polynomial(&self, part: &Part) -> Result<Piece> {
        let &Part::Cell(place) = part else {
            let places = part.places();
            if let Some(&place) = places.iter().find(|&&k| self.cell(k).is_empty()) {
                return Err(empty(place));
            }
            let start = places.iter().min().map(|&k| self.fields.ranges[k].start.saturating_sub(1));
            return Ok((start, list(self.text, &self.fields, places)?));
        };
        let (start, cell) = self.quote(place)?;
        let entries = Vec::from_iter(cell.split([',', ';', '|', ' ']).filter(|x| !x.is_empty()));
        match count_numbers(&cell) {
            // `3 -1` may be a difference, and `1,250` one number.
            Some(2) if !cell.contains(',') && cell.contains(" -") || entries[1].len() == 3 => {
                Err(Error::input(format!(
                    "column {} may hold a list: put brackets around one",
                    place + 1
                )))
            }
            Some(2..) => Ok((start, format!("[{}]", entries.join(",")))),
            _ => Ok((start, cell)),
        }
    }

    /// Whether the row has this column, even if that is empty.
    fn reaches(&self, place: usize) -> bool {
        let has = |separator| pieces(self.text, 0..self.text.len(), separator).nth(place).is_some();
        self.fields.separator.is_some_and(has)
    }
}

pub(super) fn empty(place: usize) -> Error {
    Error::input(format!("this row has nothing in column {}", place + 1))
}
