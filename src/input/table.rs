//! A row as fields, of which one is the item and another perhaps its label.

use std::ops::Range;

use super::scan::{SEPARATORS, Shape, bracketed, is_balanced, pieces, quoted, shape, trimmed};
use crate::{Error, Result};

const MOST_FIELDS: usize = 10_000;
const LABEL_TITLES: [&str; 4] = ["label", "lmfdb_label", "name", "id"];
const ITEM_TITLES: [&str; 7] = ["eqn", "equation", "curve", "form", "map", "point", "matrix"];

/// The places of a row's fields.
struct Fields {
    ranges: Vec<Range<usize>>,
    /// `None` for the entries of a list.
    separator: Option<u8>,
}

/// What is known of the columns of a file.
#[derive(Default)]
pub(super) struct Table {
    /// The value of `--column`.
    wanted: Option<String>,
    /// The last title line, which may turn out to name the columns.
    pub header: Option<String>,
    /// Whether it did.
    pub is_header_used: bool,
    /// The titles that a program gives in `columns`.
    pub titles: Vec<String>,
    /// Why `--column` names no column, which spoils every row.
    pub unknown_column: Option<Error>,
    /// The number of fields of an earlier row, and the place of its item.
    settled: Option<(usize, usize)>,
}

/// The text of a field that is not an item.
pub(super) fn unquoted(field: &str) -> String {
    match quoted(field) {
        Some(inside) => inside.replace("\"\"", "\"").replace("\\\"", "\""),
        None => field.to_owned(),
    }
}

fn title(field: &str) -> String {
    let title = unquoted(field);
    // The LMFDB's CSV has =HYPERLINK("address", "title").
    let linked = title.strip_prefix("=HYPERLINK(").and_then(|link| link.rsplit('"').nth(1));
    linked.unwrap_or(&title).trim().to_owned()
}

fn split(text: &str, within: Range<usize>, separator: u8) -> Vec<Range<usize>> {
    let mut fields: Vec<_> = pieces(text, within, separator).take(MOST_FIELDS).collect();
    while fields.len() > 1 && fields.pop_if(|field| Range::is_empty(field)).is_some() {}
    fields
}

impl Table {
    pub fn new(wanted: Option<String>) -> Table {
        Table { wanted, ..Table::default() }
    }

    /// Whether `label:item` needs no further thought.
    pub fn is_plain(&self) -> bool {
        self.wanted.is_none() && !self.is_header_used
    }

    /// Whether the line has several fields, and one of them is a title that is looked for.
    pub fn is_header(&self, line: &str) -> bool {
        let known = || LABEL_TITLES.into_iter().chain(ITEM_TITLES).chain(self.wanted.as_deref());
        let is_known = |field: &str| known().any(|name| title(field).eq_ignore_ascii_case(name));
        let mut splits =
            SEPARATORS.into_iter().map(|separator| split(line, 0..line.len(), separator));
        splits.any(|fields| fields.len() > 1 && fields.into_iter().any(|x| is_known(&line[x])))
    }

    /// The label and the place of the item in a row.
    pub fn select(&mut self, row: &str) -> Result<(Option<String>, Range<usize>)> {
        let fields = self.fields(row);
        let field = |k: usize| &row[fields.ranges[k].clone()];
        let count = fields.ranges.len();
        let titles = self.titles_for(&fields);
        let titled = |names: &[&str]| -> Vec<usize> {
            let is_named =
                |k: &usize| names.iter().any(|name| titles[*k].eq_ignore_ascii_case(name));
            (0..titles.len()).filter(is_named).collect()
        };
        let place = match (&self.wanted, &titled(&ITEM_TITLES)[..]) {
            (Some(wanted), _) => wanted_place(wanted, &titled(&[wanted.trim()]), &titles)
                .inspect_err(|cause| self.unknown_column = Some(cause.clone()))?,
            (None, &[place])
                if place >= count || count == 1 || shape(field(place)) != Shape::Plain =>
            {
                place
            }
            _ => self.guess(row, &fields, titles.len() == count)?,
        };
        let label_place = titled(&LABEL_TITLES).into_iter().find(|&k| k != place);
        let is_named =
            self.wanted.is_some() || label_place.is_some() || titled(&ITEM_TITLES) == [place];
        self.is_header_used |= is_named && !titles.is_empty();
        if is_named && !titles.is_empty() && count > titles.len() {
            let expected = titles.len();
            return Err(Error::input(format!(
                "this row has {count} fields, but there are {expected} titles"
            )));
        }
        if place >= count || field(place).is_empty() {
            return Err(Error::input(format!("this row has nothing in column {}", place + 1)));
        }
        let label_place = label_place.or_else(|| (0..place).find(|&k| !field(k).is_empty()));
        let label = label_place.filter(|&k| k < count).map(|k| unquoted(field(k)));
        let Range { start, end } = fields.ranges[place];
        let quotes = usize::from(quoted(field(place)).is_some());
        Ok((label.filter(|label| !label.is_empty()), start + quotes..end - quotes))
    }

    fn titles_for(&self, fields: &Fields) -> Vec<String> {
        let (Some(header), Some(separator)) = (&self.header, fields.separator) else {
            return self.titles.clone();
        };
        let ranges = split(header, 0..header.len(), separator);
        let is_alike = ranges.len() > 1 || fields.ranges.len() == 1;
        ranges.into_iter().filter(|_| is_alike).map(|range| title(&header[range])).collect()
    }

    fn fields(&self, row: &str) -> Fields {
        let whole = 0..row.trim_end_matches([',', ';']).trim_end().len();
        let separated = |separator, ranges| Fields { ranges, separator: Some(separator) };
        if let Some(inside) = bracketed(&row[whole.clone()]) {
            let ranges = split(row, inside, b',');
            let starts = |marks: &[char]| {
                ranges.iter().filter(|x| row[(*x).clone()].starts_with(marks)).count()
            };
            let has_text = starts(&['"', '\'']) > 0;
            let has_lists = starts(&['[']) > 0
                && (ranges.len() != 2 || starts(&['[']) == 1 && row.contains("[["));
            if has_text
                || has_lists && ranges.len() > 1
                || !self.titles.is_empty()
                || row.starts_with('<')
            {
                return Fields { ranges, separator: None };
            }
        }
        // A header names the separator. Without one, it is that which leaves the item in one piece.
        let header = self.header.as_deref().filter(|_| self.is_header_used).unwrap_or_default();
        if let Some(separator) =
            SEPARATORS.into_iter().rev().max_by_key(|&x| split(header, 0..header.len(), x).len())
            && split(header, 0..header.len(), separator).len() > 1
        {
            return separated(separator, split(row, whole, separator));
        }
        // The brackets of a label need not match.
        let text = &row[whole.clone()];
        let labelled = |k: usize| separated(b':', vec![0..k, trimmed(row, k + 1..whole.end)]);
        if let Some(colon) = text.find(':')
            && !is_balanced(text)
            && is_balanced(&text[colon..])
            && !text[colon..].starts_with(":=")
        {
            return labelled(colon);
        }
        let is_whole_item = |range: &Range<usize>| {
            let is_undivided = |separator| split(row, range.clone(), separator).len() == 1;
            shape(&row[range.clone()]) != Shape::Plain && SEPARATORS.into_iter().all(is_undivided)
        };
        let candidates =
            SEPARATORS.map(|separator| (separator, split(row, whole.clone(), separator)));
        let mut divided = candidates.into_iter().filter(|(_, ranges)| ranges.len() > 1);
        let is_fit = |(_, ranges): &(u8, Vec<_>)| ranges.iter().any(is_whole_item);
        let fallback = divided.clone().find(|(separator, _)| {
            *separator == b':' || self.wanted.is_some() || self.settled.is_some()
        });
        if let Some((separator, ranges)) = divided.find(is_fit).or(fallback) {
            return separated(separator, ranges);
        }
        // A label may have just a space after it.
        let is_word = |word: &str| {
            !word.contains(['=', '!', '(', '[', '$', '\\']) && word.contains(char::is_alphanumeric)
        };
        match text
            .find(' ')
            .filter(|&k| is_word(&text[..k]) && text[k..].trim_start().starts_with('['))
        {
            Some(space) => labelled(space),
            None => separated(b',', vec![whole]),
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
        if count == 1 || is_labelled && (shapes[1] != Shape::Plain || shapes[0] == Shape::Plain) {
            return Ok(count - 1);
        }
        if let Some((_, place)) = self.settled.filter(|settled| settled.0 == count) {
            return Ok(place);
        }
        // Tables of curves also have lists of invariants.
        let tiers: [&[Shape]; 3] = match shapes.contains(&Shape::Pair) {
            true => [&[Shape::Pair, Shape::Formula], &[], &[]],
            false => [&[Shape::Coefficients, Shape::Formula], &[Shape::OtherList], &[Shape::Plain]],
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
                 or put brackets around a list"
            ))),
        }
    }
}

/// The column that `--column` names; `matches` are those that have it as their title.
fn wanted_place(wanted: &str, matches: &[usize], titles: &[String]) -> Result<usize> {
    let message = match (matches, wanted.trim().parse::<usize>()) {
        (_, Ok(0)) => "columns are counted from 1".to_owned(),
        (_, Ok(number)) => return Ok(number - 1),
        ([place], _) => return Ok(*place),
        ([], _) if titles.is_empty() => {
            format!("the columns have no titles, so give --column a number, not {wanted:?}")
        }
        ([], _) => {
            format!("no column has the title {wanted:?}; the titles are {:.500}", titles.join(", "))
        }
        _ => format!("several columns have the title {wanted:?}: give --column a number"),
    };
    Err(Error::input(message))
}
