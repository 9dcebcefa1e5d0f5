//! The columns of a file, of which one holds the items and another perhaps their labels.

use std::ops::Range;

use super::column::Columns;
use super::fields::{Fields, MOST_FIELDS, number_row, unquoted};
use super::numbers::{coefficients, list, spaced_for};
use super::scan::{SEPARATORS, Shape, quoted, shape};
use super::spaced::is_number;
use crate::error::{Error, Result};

const LABEL_TITLES: [&str; 4] = ["label", "lmfdb_label", "name", "id"];
const ITEM_TITLES: [&str; 7] = ["eqn", "equation", "curve", "form", "map", "point", "matrix"];

/// The titles of the columns, and the places of those that are looked for.
#[derive(Default)]
pub(super) struct Titles {
    names: Vec<String>,
    label: Option<usize>,
    /// The columns titled as `--column` says, or without it as an item.
    items: Vec<usize>,
    /// That of the line they came from; `None` for a program's `columns`.
    separator: Option<u8>,
}

impl Titles {
    fn push(&mut self, field: &str, wanted: Option<&str>) {
        let title = unquoted(field);
        // The LMFDB's CSV has =HYPERLINK("address", "title").
        let linked = title.strip_prefix("=HYPERLINK(").and_then(|link| link.rsplit('"').nth(1));
        let title = linked.unwrap_or(&title).trim();
        let is_title = |name: &str| title.eq_ignore_ascii_case(name.trim());
        if wanted.map_or_else(|| ITEM_TITLES.into_iter().any(is_title), is_title) {
            self.items.push(self.names.len());
        } else if self.label.is_none() && LABEL_TITLES.into_iter().any(is_title) {
            self.label = Some(self.names.len());
        }
        self.names.push(title.to_owned());
    }

    /// Whether they surely name columns, and are not just words.
    pub fn are_known(&self) -> bool {
        !self.items.is_empty() || self.label.is_some() && self.names.len() > 1
    }

    /// Whether they are like `name,5`, which is a row although it has a header's word.
    pub fn are_word_and_number(&self) -> bool {
        matches!(&self.names[..], [_, second] if is_number(second))
    }

    /// The separator and the number of the columns, if they are known and have no colons between them.
    pub fn columns(&self) -> Option<(u8, usize)> {
        let separator = self.separator.filter(|&x| x != b':' && self.are_known());
        separator.zip(Some(self.names.len()).filter(|&count| count > 1))
    }

    /// The titles, where a line without a separator has one in each word.
    fn headings(&self) -> Vec<&str> {
        match &self.names[..] {
            [line] if self.items.is_empty() => line.split_whitespace().collect(),
            names => names.iter().map(String::as_str).collect(),
        }
    }
}

/// The item of a row.
pub(super) struct Selection {
    pub label: Option<String>,
    /// The place in the row at which the text starts.
    pub start: usize,
    pub text: String,
}

/// What is known of the columns of a file.
#[derive(Default)]
pub(super) struct Table {
    /// The value of `--column`.
    wanted: Option<String>,
    pub titles: Titles,
    /// Why `--column` names no column, which spoils every row.
    pub unknown_column: Option<Error>,
    /// The number of fields of an earlier row, and the place of its item.
    settled: Option<(usize, usize)>,
}

impl Table {
    pub fn new(wanted: Option<String>) -> Table {
        Table { wanted, ..Table::default() }
    }

    /// Whether `label:item` needs no further thought.
    pub fn is_plain(&self) -> bool {
        self.wanted.is_none() && !self.titles.are_known()
    }

    /// A line of words as titles, between the separator of which it has most.
    pub fn titles_in(&self, line: &str) -> Titles {
        let splits = SEPARATORS.into_iter().rev().map(|separator| Fields::between(line, separator));
        let fields = splits.max_by_key(|fields| fields.ranges.len()).expect("there are separators");
        let mut titles = Titles { separator: fields.separator, ..Titles::default() };
        fields.ranges.into_iter().for_each(|x| titles.push(&line[x], self.wanted.as_deref()));
        titles
    }

    /// Adds an entry of a program's `columns`.
    pub fn push_title(&mut self, entry: &str) {
        if self.titles.names.len() < MOST_FIELDS {
            self.titles.push(entry, self.wanted.as_deref());
        }
    }

    /// What a program's `columns` says holds only within its lists.
    pub fn leave_list(&mut self) {
        if self.titles.separator.is_none() {
            self.titles = Titles::default();
        }
    }

    pub fn select(&mut self, row: &str) -> Result<Selection> {
        let mut fields = self.fields(row);
        let (count, expected) = (fields.ranges.len(), self.titles.names.len());
        let is_titled =
            self.titles.are_known() && fields.separator == self.titles.separator && expected > 1;
        if is_titled && count > expected {
            let message = format!("this row has {count} fields, but there are {expected} titles");
            return Err(Error::input(message));
        }
        let columns = match (&self.wanted, &self.titles.items[..]) {
            (Some(wanted), _) => {
                let columns = Columns::named(wanted, &self.titles.headings())
                    .inspect_err(|cause| self.unknown_column = Some(cause.clone()))?;
                if !is_titled && fields.separator.is_some() {
                    fields = spaced_for(row, &fields, columns).unwrap_or(fields);
                }
                columns
            }
            // A column `curve` may hold just names.
            (None, &[k])
                if is_titled
                    && (fields.cell(row, k).is_empty()
                        || shape(fields.cell(row, k)) != Shape::Plain) =>
            {
                Columns::one(k)
            }
            _ => {
                let own = fields.first_number(row).filter(|_| fields.separator != Some(b':'));
                if own.is_none()
                    && !is_titled
                    && let Some(numbers) = number_row(row)
                {
                    fields = numbers;
                }
                match coefficients(row, &fields, &self.titles.headings(), self.titles.label)? {
                    Some(columns) => columns,
                    None => Columns::one(self.guess(row, &fields, expected == count)?),
                }
            }
        };
        let field = |k: usize| fields.cell(row, k);
        let places = match fields.ranges.len() {
            count if columns.reach() < count => columns.places(count),
            _ => vec![columns.reach()],
        };
        if let Some(empty) = places.iter().find(|&&k| field(k).is_empty()) {
            return Err(Error::input(format!("this row has nothing in column {}", empty + 1)));
        }
        let first = places[0].min(places[places.len() - 1]);
        let label = self.titles.label.filter(|k| is_titled && !places.contains(k));
        let label = label.or_else(|| (0..first).find(|&k| !field(k).is_empty()));
        let label = label.map(|k| unquoted(field(k))).filter(|label| !label.is_empty());
        let (start, item) = (fields.ranges[first].start, field(first));
        Ok(match quoted(item) {
            _ if columns.is_range() => Selection {
                label,
                start: start.saturating_sub(1),
                text: list(row, &fields, &places)?,
            },
            Some(inside) => Selection { label, start: start + 1, text: inside.to_owned() },
            None => Selection { label, start, text: item.to_owned() },
        })
    }

    fn fields(&self, row: &str) -> Fields {
        let Titles { names, separator, .. } = &self.titles;
        match separator.filter(|_| self.titles.are_known() && names.len() > 1) {
            Some(separator) => Fields::between(row, separator),
            None => {
                let is_certain = separator.is_none() && !names.is_empty()
                    || self.wanted.is_some() && row.starts_with('[') && row.contains(';');
                Fields::listed(row, is_certain).unwrap_or_else(|| {
                    Fields::guessed(row, self.wanted.is_some() || self.settled.is_some())
                })
            }
        }
    }

    /// The one field that can be the item.
    fn guess(&mut self, row: &str, fields: &Fields, has_titles: bool) -> Result<usize> {
        let count = fields.ranges.len();
        let shapes: Vec<Shape> =
            fields.ranges.iter().map(|range| shape(&row[range.clone()])).collect();
        let is_labelled = count == 2 && fields.separator == Some(b':');
        // `x^2+1 : x` and `x^5+1, 1` are not an item and a remark.
        let is_cut = !has_titles && shapes[0] == Shape::Formula && !row.starts_with('"');
        // A map without its brackets is not a label and a polynomial.
        if is_labelled && shapes == [Shape::Formula; 2] && !row.contains(['=', '"']) {
            let in_x_and_y = |range: &Range<usize>| row[range.clone()].contains('y');
            if row.contains(" :") || row.contains('^') && fields.ranges.iter().all(in_x_and_y) {
                return Err(Error::input(
                    "it is unclear whether this is a label and an item, or a map: \
                     write a map as [F : G], or put quotes around the label",
                ));
            }
        }
        if count == 1 || is_labelled && (shapes[1] != Shape::Plain || shapes[0] == Shape::Plain) {
            return Ok(count - 1);
        }
        if let Some((_, place)) = self.settled.filter(|settled| settled.0 == count) {
            return Ok(place);
        }
        // Tables of curves also have lists of invariants.
        let tiers: [&[Shape]; 4] = match shapes.contains(&Shape::Pair) {
            true => [&[Shape::Pair, Shape::Formula], &[], &[], &[]],
            false => [
                &[Shape::Coefficients, Shape::Formula],
                &[Shape::OtherList],
                &[Shape::Numbers],
                &[Shape::Plain],
            ],
        };
        let places =
            |tier: &[Shape]| (0..count).filter(|&k| tier.contains(&shapes[k])).collect::<Vec<_>>();
        match tiers.into_iter().map(places).find(|places| !places.is_empty()).unwrap_or_default()[..]
        {
            [place] if place > 0 || !is_cut => {
                self.settled = Some((count, place));
                Ok(place)
            }
            [first, second, ..] if shapes[first] != Shape::Plain => Err(Error::input(format!(
                "fields {} and {} could each be the item: choose one with --column",
                first + 1,
                second + 1
            ))),
            _ => Err(Error::input(format!(
                "it is unclear which of the {count} fields is the item: choose one with --column, \
                 or a range of them such as 2-5"
            ))),
        }
    }
}
