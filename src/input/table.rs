//! The columns of a file, of which some hold the items, and others perhaps their labels and fields.

use std::collections::HashSet;
use std::ops::Range;

use super::cells::{FieldSpelling, field_spelling, is_in_x, is_whole_curve, needs_field};
use super::column::{self, Columns};
use super::fields::unquoted;
use super::numbers;
use super::parts::{self, Part, Parts};
use super::row::{Piece, Row, empty};
use super::scan::{Shape, shape};
use super::titles::{Role, Run, Title, Titles};
use super::wanted::{Kind, Wanted};
use super::words::{is_among, is_number};
use crate::error::{Error, Result};

/// The item of a row.
pub(super) struct Selection {
    pub label: Option<String>,
    pub pieces: Vec<Piece>,
}

/// What is known of the columns of a file.
#[derive(Default)]
pub(super) struct Table {
    pub wanted: Wanted,
    pub titles: Titles,
    /// Why an option names no column, which spoils every row.
    pub unknown_column: Option<Error>,
    /// What the user has yet to be told of the last row.
    pub notes: Vec<String>,
    /// The columns that a note has named.
    noted: HashSet<usize>,
    /// The number of fields of an earlier row, and the place of its item.
    settled: Option<(usize, usize)>,
    /// The place of the field with which an earlier row has ended.
    field_place: Option<usize>,
}

impl Table {
    pub fn new(wanted: Wanted) -> Table {
        Table { wanted, ..Table::default() }
    }

    fn has_options(&self) -> bool {
        self.wanted.column.is_some() || self.wanted.field_column.is_some()
    }

    /// Whether `label:item` needs no further thought.
    pub fn is_plain(&self) -> bool {
        !self.has_options() && !self.titles.are_known()
    }

    pub fn titles_in(&self, line: &str) -> Titles {
        Titles::of(line, self.wanted.column.as_deref())
    }

    pub fn set_titles(&mut self, titles: Titles) {
        (self.titles, self.settled) = (titles, None);
        self.noted.clear();
    }

    /// Adds an entry of a program's `columns`.
    pub fn push_title(&mut self, entry: &str) {
        self.titles.push(entry, self.wanted.column.as_deref());
    }

    /// What a program's `columns` says holds only within its lists.
    pub fn leave_list(&mut self) {
        if self.titles.separator.is_none() {
            self.titles = Titles::default();
        }
    }

    pub fn select(&mut self, text: &str) -> Result<Selection> {
        let names = self.titles.names();
        let columns = self.wanted.column.as_ref().map(|x| Columns::named(x, &names)).transpose();
        let field = self.wanted.field_column.as_ref().map(|x| column::place(x, &names)).transpose();
        let field = field.map_err(|x| Error::input(x.message().replace("--", "--field-")));
        let (columns, field) = (columns.and_then(|columns| Ok((columns, field?))))
            .inspect_err(|cause| self.unknown_column = Some(cause.clone()))?;
        let row = Row::of(text, &self.titles, columns, self.has_options(), self.settled.is_some())?;
        let field = if field.is_some() { field } else { self.field(&row, columns)? };
        let parts = match columns {
            Some(columns) => self.chosen(&row, columns)?,
            None => self.found(&row, field)?,
        };
        let mut used = parts.places();
        let first = used.iter().copied().min().unwrap_or(0);
        let field = field.filter(|k| !used.contains(k));
        used.extend(field);
        let label = self.titles.label.filter(|k| row.has_titles && !used.contains(k));
        let is_label = |k: &usize| !row.cell(*k).is_empty() && !used.contains(k);
        let label = label.or_else(|| (0..first).find(is_label));
        let pieces = row.written(&parts, field)?;
        if let Some(k) = used.iter().find(|&&k| row.cell(k).is_empty() && self.noted.insert(k)) {
            self.notes.push(format!("has nothing in column {}, which is taken for 0", k + 1));
        }
        self.account_for_rest(&row, &parts, &used, label)?;
        let is_formula = |k: usize| {
            row.fields.cell(text, k).starts_with(|c| c != '"') && row.cell(k).contains('^')
        };
        if !row.has_titles && label.is_some_and(|k| is_formula(k) && self.noted.insert(k)) {
            self.notes.push("has a formula that is taken for a label".to_owned());
        }
        let label = label.map(|k| unquoted(row.fields.cell(text, k))).filter(|x| !x.is_empty());
        if row.has_titles && label.as_deref().is_some_and(|x| is_among(x, "total totals sum")) {
            return Err(Error::input(
                "this seems to be a row of totals: if it is an item, give it another label",
            ));
        }
        Ok(Selection { label, pieces })
    }

    /// The column that a title, or else its place at the end of the row, shows to hold the field.
    fn field(&mut self, row: &Row, columns: Option<Columns>) -> Result<Option<usize>> {
        if self.wanted.kind == Kind::Ring {
            return Ok(None);
        }
        if !row.has_titles {
            return self.last_if_field(row, columns);
        }
        let list = &self.titles.list;
        // A number in a column K may be anything.
        let is_field = |&k: &usize| {
            list[k].role == Role::Field && (list[k].key.len() > 1 || !is_number(row.cell(k)))
        };
        let mut places = (0..list.len()).filter(is_field);
        Ok(places.next().filter(|_| places.next().is_none()))
    }

    fn last_if_field(&mut self, row: &Row, columns: Option<Columns>) -> Result<Option<usize>> {
        let ([.., item, last], place) = (&row.cells[..], row.cells.len().saturating_sub(1)) else {
            return Ok(None);
        };
        let is_settled = place > 1 && self.field_place == Some(place);
        let Some(spelling) = field_spelling(last) else { return Ok(is_settled.then_some(place)) };
        if shape(item) == Shape::Plain
            || columns.is_some_and(|x| x.is_range() || x.reach() + 1 != place)
        {
            return Ok(None);
        }
        let is_usual = row.fields.separator == Some(b':') && place < 3;
        // Before a colon and a space, a formula may be a label.
        let is_spaced = row.text[..row.fields.ranges[place].start].ends_with(' ');
        let is_pair =
            is_usual && place == 1 && row.text.starts_with(item) && item.contains(['[', '^', '+']);
        let is_bare = is_pair && !is_spaced;
        // An h or a second form would be written as the first is.
        let is_unlike = || {
            is_whole_curve(item)
                || !item.starts_with('[') && last.starts_with('[')
                || item.contains('y')
        };
        let is_declared = is_pair
            && (row.text[item.len()..].starts_with(" :")
                || self.wanted.kind == Kind::Other && !is_spaced);
        let is_field = match spelling {
            _ if is_settled => true,
            FieldSpelling::Named => place < 3 || needs_field(item),
            _ if self.wanted.kind == Kind::Map => false,
            _ if is_declared => true,
            // A row of a matrix is like a monic list.
            FieldSpelling::Polynomial if self.wanted.kind == Kind::Other => false,
            FieldSpelling::Integer if !is_usual || columns.is_some() => false,
            FieldSpelling::Integer if place == 1 && item.starts_with('[') && !needs_field(item) => {
                return Err(Error::input(
                    "it is unclear whether the last number is the field: give --field-column 2 if \
                     it is, and --column 1 if it is not",
                ));
            }
            FieldSpelling::Integer => needs_field(item) || is_bare,
            FieldSpelling::InGenerator => is_usual || needs_field(item),
            FieldSpelling::Polynomial if place == 1 => {
                needs_field(item) || is_bare || is_usual && is_whole_curve(item)
            }
            FieldSpelling::Polynomial => needs_field(item) || is_usual && is_unlike(),
        };
        if is_field {
            self.field_place = Some(place);
        }
        Ok(is_field.then_some(place))
    }

    /// The item in the columns of `--column`.
    fn chosen(&mut self, row: &Row, columns: Columns) -> Result<Parts> {
        let places = match row.cells.len() {
            count if columns.reach() < count => columns.places(count),
            _ => return Err(empty(columns.reach())),
        };
        if !columns.is_range() {
            return self.around(row, places[0]);
        }
        let is_chosen = |run: &&Run| {
            parts::is_curve(run)
                && run.columns.len() == places.len()
                && run.columns.iter().all(|(_, k)| places.contains(k))
        };
        let is_curve = row.has_titles && self.wanted.kind == Kind::Curve;
        let Some(run) = self.titles.runs().iter().find(is_chosen).filter(|_| is_curve) else {
            return Ok(Parts::Whole(Part::List(places)));
        };
        let mut parts = parts::curve(&self.titles, run)?;
        // A range from right to left says which end is the constant, whatever the titles say.
        if let Parts::Curve { f, .. } = &mut parts
            && f.places() != places
        {
            if !places.is_sorted() {
                *f = Part::List(places);
            }
            if self.noted.insert(f.places()[0]) {
                let title = &self.titles.list[f.places()[0]].name;
                self.notes.push(format!("is read with `{title:.30}` as the constant term"));
            }
        }
        Ok(parts)
    }

    fn around(&self, row: &Row, place: usize) -> Result<Parts> {
        match row.has_titles {
            true => parts::around(&self.titles, self.wanted.kind, place, row.cell(place)),
            false => Ok(Parts::Whole(Part::Cell(place))),
        }
    }

    /// The item that the titles point to, or else the one thing in the row that can be an item.
    fn found(&mut self, row: &Row, field: Option<usize>) -> Result<Parts> {
        let mut shapes: Vec<Shape> = row.cells.iter().map(|cell| shape(cell)).collect();
        if !row.has_titles {
            if let Some(mut places) = numbers::untitled(row.text, &row.fields)? {
                places.retain(|&k| Some(k) != field);
                return Ok(Parts::Whole(Part::List(places)));
            }
            match field {
                Some(k) if k + 1 == shapes.len() && k > 0 => shapes.truncate(k),
                Some(k) if k < shapes.len() => shapes[k] = Shape::Plain,
                _ => {}
            }
            return Ok(Parts::Whole(Part::Cell(self.guess(row, &shapes)?)));
        }
        let (titles, kind) = (&self.titles, self.wanted.kind);
        // A column `curve` may hold just names.
        if let [k] = titles.items[..]
            && titles.are_known()
            && shapes.get(k).is_none_or(|&x| x != Shape::Plain || row.cell(k).is_empty())
        {
            return self.around(row, k);
        }
        let is_aside = |k: usize| Some(k) == field || titles.list[k].role == Role::Property;
        let is_item = |k: usize| shapes[k] != Shape::Plain && !is_aside(k);
        let has_other = (0..shapes.len()).any(is_item);
        let is_f = |&k: &usize| is_item(k) && is_among(&titles.list[k].key, "f");
        let f = (0..shapes.len()).find(is_f);
        // Where a form would do, only an h or the a-invariants make coefficients those of a curve.
        let is_sure =
            |run: &Run| run.is_a_invariants() || titles.runs().iter().any(|x| x.stem == "h");
        let is_wanted = |run: &&Run| kind == Kind::Curve || kind == Kind::Any && is_sure(run);
        let mut runs = titles.runs().iter().filter(|run| parts::is_curve(run)).filter(is_wanted);
        if let Some(run) = runs.next().filter(|_| f.is_none()) {
            let parts = parts::curve(titles, run)?;
            let places = parts.places();
            let rival = (0..shapes.len()).find(|&k| is_item(k) && !places.contains(&k));
            return match runs.next().map(|x| x.columns[0].1).or(rival.filter(|_| run.stem != "f")) {
                Some(rival) => Err(ambiguous(places[0], rival)),
                None => Ok(parts),
            };
        }
        let is_in_run = |k: &usize| is_number(row.cell(*k)) && titles.have_coefficients();
        let firsts = parts::first_parts(titles, kind, &row.cells).into_iter();
        match Vec::from_iter(firsts.filter(|k| !is_in_run(k)))[..] {
            [place] => return self.around(row, place),
            [first, second, ..] => return Err(ambiguous(first, second)),
            [] => {}
        }
        let is_explained = |k| Some(k) == field || Some(k) == titles.label;
        if let Some(places) = numbers::titled(&row.cells, titles, kind, is_explained)? {
            return Ok(Parts::Whole(Part::List(places)));
        }
        if let Some(first) = row.fields.first_number(row.text) {
            return Err(numbers::unclear(first..shapes.len()));
        }
        // A table of fields or of invariants may be one of forms, but is none of curves.
        if has_other || kind == Kind::Curve {
            (0..shapes.len()).filter(|&k| is_aside(k)).for_each(|k| shapes[k] = Shape::Plain);
        }
        match (self.guess(row, &shapes)?, f) {
            (place, Some(f)) if place != f => Err(ambiguous(f, place)),
            (place, _) => self.around(row, place),
        }
    }

    /// Refuses the row if a cell that is left may well be its h, and names in a note any other that
    /// could change the question.
    fn account_for_rest(
        &mut self,
        row: &Row,
        parts: &Parts,
        used: &[usize],
        label: Option<usize>,
    ) -> Result<()> {
        let lone = match parts {
            Parts::Whole(Part::Cell(k)) if row.cells.len() > 1 && !is_whole_curve(row.cell(*k)) => {
                Some(*k)
            }
            Parts::Curve { f, h } if h.places().is_empty() => f.places().first().copied(),
            _ => None,
        };
        let may_lack_h = self.wanted.kind == Kind::Curve && self.wanted.column.is_none();
        let mut names = Vec::new();
        for (k, &cell) in
            row.cells.iter().enumerate().filter(|(k, x)| !used.contains(k) && !x.is_empty())
        {
            let title = self.titles.list.get(k).filter(|_| row.has_titles);
            let is_label = label == Some(k) && (title.is_none() || self.titles.label == label);
            if is_label || title.is_some_and(|x| x.role == Role::Property || x.name.is_empty()) {
                continue;
            }
            let starts_run =
                |run: &Run| run.is_complete() && run.columns.len() > 1 && run.columns[0].1 == k;
            let is_list = || cell.starts_with('[') && cell.matches('[').count() == 1;
            let is_like_h = || match title {
                _ if is_in_x(cell) => true,
                Some(Title { key, .. }) if key == "Q" || key.len() == 1 && is_list() => true,
                Some(_) => self.titles.runs().iter().any(starts_run),
                None => is_list() && k < 3 && k + 1 == row.cells.len(),
            };
            let is_named = |f: &usize| row.has_titles && self.titles.items.contains(f);
            if lone.is_some_and(|f| may_lack_h && !is_named(&f) && is_like_h()) {
                return Err(Error::input(format!(
                    "field {} may be the h of this curve: title the columns f and h if it is, and \
                     choose the curve with --column if it is not",
                    k + 1
                )));
            }
            let is_formula = || shape(cell) != Shape::Plain || is_in_x(cell);
            let is_next =
                k > 0 && used.contains(&(k - 1)) && (lone.is_some() || k + 1 == row.cells.len());
            let may_be_field =
                || field_spelling(cell).is_some_and(|x| is_next || x == FieldSpelling::Named);
            let matters = match title {
                _ if self.noted.contains(&k) => false,
                Some(title) => title.role != Role::Unknown || is_number(cell) || is_formula(),
                None => is_formula() || may_be_field(),
            };
            if matters {
                self.noted.insert(k);
                let name = title.map(|title| format!("`{:.30}`", title.name));
                names.push(name.unwrap_or_else(|| format!("column {}", k + 1)));
            }
        }
        if !names.is_empty() {
            self.notes.push(format!("has cells that are not used: {:.500}", names.join(", ")));
        }
        Ok(())
    }

    /// The one field that can be the item.
    fn guess(&mut self, row: &Row, shapes: &[Shape]) -> Result<usize> {
        let (Row { text: row, fields, has_titles, .. }, count) = (row, shapes.len());
        let is_labelled = count == 2 && fields.separator == Some(b':');
        // `x^2+1 : x` and `x^5+1, 1` are not an item and a remark.
        let is_cut = !has_titles && shapes[0] == Shape::Formula && !row.starts_with('"');
        // A map without its brackets is not a label and a polynomial.
        if is_labelled && shapes == [Shape::Formula; 2] && !row.contains(['=', '"']) {
            let in_x_and_y = |range: &Range<usize>| row[range.clone()].contains('y');
            let is_map = matches!(self.wanted.kind, Kind::Map | Kind::Any)
                && row[fields.ranges[0].clone()].contains('^');
            if is_map
                || row.contains(" :")
                || row.contains('^') && fields.ranges.iter().all(in_x_and_y)
            {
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
        let has_pair = shapes.contains(&Shape::Pair);
        let rank = |k: usize| match shapes[k] {
            Shape::Pair | Shape::Formula => 0,
            Shape::Coefficients => u8::from(has_pair),
            Shape::OtherList => 2,
            Shape::Numbers => 3,
            Shape::Plain => 4,
        };
        let best = (0..count).map(rank).min();
        match Vec::from_iter((0..count).filter(|&k| Some(rank(k)) == best))[..] {
            [place] if place > 0 || !is_cut => {
                self.settled = Some((count, place));
                Ok(place)
            }
            [first, second, ..] if shapes[first] != Shape::Plain => Err(ambiguous(first, second)),
            _ => Err(Error::input(format!(
                "it is unclear which of the {count} fields is the item: choose one with --column, \
                 or a range of them such as 2-5"
            ))),
        }
    }
}

fn ambiguous(one: usize, other: usize) -> Error {
    let [first, second] = [one.min(other) + 1, one.max(other) + 1];
    Error::input(format!(
        "fields {first} and {second} could each be the item: choose one with --column"
    ))
}
