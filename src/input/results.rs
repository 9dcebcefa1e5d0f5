//! A table that `--format csv` or `tsv` has written. Its cells are the fields of the JSON, so nothing is guessed.

use serde_json::Value;

use super::column;
use super::item::Item;
use super::lines::{Lines, require_utf8};
use super::wanted::{Kind, Wanted};
use crate::error::{Error, Result};
use crate::format::needs_apostrophe;

/// The fields with which a result may start.
const FIRST: [&str; 6] = ["ring", "field", "group", "input", "by", "first"];

pub(super) struct Results {
    wanted: Wanted,
    separator: u8,
    titles: Vec<String>,
}

fn cells(line: &str, separator: u8) -> Vec<String> {
    let mut reader = csv::ReaderBuilder::new()
        .has_headers(false)
        .delimiter(separator)
        .from_reader(line.as_bytes());
    reader.records().flatten().next().iter().flatten().map(|cell| cell.trim().to_owned()).collect()
}

impl Results {
    /// The table with this header, if it is such a one.
    pub fn new(header: &str, wanted: &Wanted) -> Option<Results> {
        let separator = header
            .trim_start_matches('"')
            .strip_prefix("label")?
            .trim_start_matches('"')
            .bytes()
            .next()?;
        let titles = cells(header, separator);
        let is_own = b",;\t".contains(&separator)
            && titles.get(1)? == "error"
            && titles.get(2).is_none_or(|title| FIRST.contains(&&**title));
        is_own.then(|| Results { wanted: wanted.clone(), separator, titles })
    }

    /// The place of the column that an option names.
    pub fn place(&self, name: Option<&String>) -> Result<Option<usize>> {
        name.map(|name| column::place(name, &Vec::from_iter(self.titles.iter().map(|x| &**x))))
            .transpose()
    }

    pub fn next(&mut self, lines: &mut Lines) -> Option<Item> {
        loop {
            let line = lines.next()?;
            if let Some(fault) = line.fault.or(require_utf8(&line.text).err()) {
                return Some(Item::new(line.number, 0, Err(fault)));
            }
            // The header comes again where files were concatenated.
            if let Some(table) = Results::new(&line.text, &self.wanted) {
                *self = table;
                continue;
            }
            let mut cells = cells(&line.text, self.separator);
            // A line has lost the tabs at its end.
            cells.resize(
                cells.len().max(if self.separator == b'\t' { self.titles.len() } else { 0 }),
                String::new(),
            );
            if cells.iter().any(|cell| !cell.is_empty()) {
                let label = cells[0]
                    .strip_prefix('\'')
                    .filter(|x| needs_apostrophe(x))
                    .unwrap_or(&cells[0]);
                let label = Some(label.to_owned()).filter(|label| !label.is_empty());
                return Some(Item::new(line.number, 0, self.item(&cells)).labelled(label));
            }
        }
    }

    /// The text of the item of a row, and after a colon that of its base.
    fn item(&self, cells: &[String]) -> Result<String> {
        if cells.len() != self.titles.len() {
            let (count, expected) = (cells.len(), self.titles.len());
            return Err(Error::input(format!(
                "this row has {count} fields, but there are {expected} titles"
            )));
        } else if !cells[1].is_empty() {
            return Err(Error::input(format!(
                "this row has no item, but the error: {:.300}",
                cells[1]
            )));
        }
        let row = Row { titles: &self.titles, cells };
        let chosen = self
            .place(self.wanted.column.as_ref())?
            .map(|k| self.titles.get(k).map_or("", |x| &**x));
        if self
            .place(self.wanted.field_column.as_ref())?
            .is_some_and(|k| self.titles.get(k).is_none_or(|x| x != "field" && x != "ring"))
        {
            return Err(Error::input(
                "a table of results has its base in the column `ring` or `field`: leave out --field-column",
            ));
        }
        let text = match self.wanted.kind {
            Kind::Ring => row.cell("ring").map(str::to_owned),
            kind => row.item(kind, chosen).zip(row.base()).map(|(item, base)| item + &base),
        };
        text.ok_or_else(|| Error::input("this row has no item of the kind that the command takes, or a cell of it is spoilt"))
    }
}

struct Row<'a> {
    titles: &'a [String],
    cells: &'a [String],
}

impl Row<'_> {
    fn cell(&self, title: &str) -> Option<&str> {
        Some(&*self.cells[self.titles.iter().position(|x| x == title)?])
            .filter(|cell| !cell.is_empty())
    }

    /// The JSON of a cell, with the quotes of its numbers put back.
    fn value(&self, title: &str) -> Option<Value> {
        let cell = self.cell(title)?;
        let is_mark = |c: char| "[],".contains(c);
        let quoted = |piece: &str| {
            let (number, mark) = piece.split_at(piece.find(is_mark).unwrap_or(piece.len()));
            if number.trim().is_empty() { mark.to_owned() } else { format!("\"{number}\"{mark}") }
        };
        let json = if cell.contains('"') {
            cell.into()
        } else {
            String::from_iter(cell.split_inclusive(is_mark).map(quoted))
        };
        serde_json::from_str(&json).ok()
    }

    fn base(&self) -> Option<String> {
        if self.cell("field").is_some() {
            return Some(format!(
                " : {}",
                self.number(self.value("field")?.get("polynomial")?, true)?
            ));
        }
        Some(match self.cell("ring").unwrap_or("Z") {
            "Z" => String::new(),
            ring => match ring.parse::<i64>().ok()? {
                d if d % 4 == 0 => format!(" : Z[sqrt({})]", d / 4),
                d => format!(" : Z[(1+sqrt({d}))/2]"),
            },
        })
    }

    /// A rational number; a list of coordinates; or, where `is_plain` is false, a list of the pairs q, m of Σ q·√m.
    fn number(&self, x: &Value, is_plain: bool) -> Option<String> {
        let Value::Array(list) = x else { return x.as_str().map(str::to_owned) };
        let generator = if self.cell("field").is_some() { "a" } else { "w" };
        let term = |(k, x): (usize, &Value)| match x {
            Value::Array(pair) if !is_plain => {
                let [q, m] = <&[Value; 2]>::try_from(&pair[..]).ok()?.each_ref().map(Value::as_str);
                Some(format!("({})*sqrt({})", q?, m?))
            }
            _ => Some(format!("({})*{generator}^{k}", x.as_str()?)),
        };
        let terms = list.iter().enumerate().map(term).collect::<Option<Vec<_>>>()?;
        Some(if terms.is_empty() { "0".into() } else { terms.join("+") })
    }

    /// A list of numbers, or of such lists.
    fn list(&self, x: &Value, depth: usize) -> Option<String> {
        let entry = |x| if depth > 1 { self.list(x, depth - 1) } else { self.number(x, false) };
        Some(format!(
            "[{}]",
            x.as_array()?.iter().map(entry).collect::<Option<Vec<_>>>()?.join(",")
        ))
    }

    /// The result, or else the first item of the question; or the item whose fields have the chosen name.
    fn item(&self, kind: Kind, chosen: Option<&str>) -> Option<String> {
        let has = |title: &&str| self.cell(title).is_some();
        let first = |titles: &[&'static str]| chosen.or_else(|| titles.iter().copied().find(has));
        let pair = |[f, h]: [&str; 2]| {
            let title = first(&["f", "F", "input", "first"])?;
            let stem = title.strip_suffix(f).or(["form", "curve"].contains(&title).then_some(""));
            let stem = stem.map_or_else(|| format!("{title}_"), str::to_owned);
            [f, h]
                .map(|name| self.list(&self.value(&format!("{stem}{name}"))?, 1))
                .into_iter()
                .collect::<Option<Vec<_>>>()
        };
        let is_curve = ["curve", "input_f", "first_f"].iter().any(has);
        let is_map = self.cell("ring").or(self.cell("field")).is_none();
        match kind {
            Kind::Curve | Kind::Any if is_curve => match chosen {
                None | Some("curve") => self.list(&self.value("curve")?, 2),
                _ => Some(format!("[{}]", pair(["f", "h"])?.join(","))),
            },
            Kind::Map | Kind::Any if is_map => {
                let whole = || {
                    self.value(first(&["input", "first"])?)?
                        .as_array()?
                        .iter()
                        .map(|x| self.list(x, 1))
                        .collect()
                };
                Some(format!("[{}]", pair(["F", "G"]).or_else(whole)?.join(" : ")))
            }
            Kind::Form | Kind::Any if !is_map && !has(&"point") => {
                let title = first(&["form", "input", "first"])?;
                self.list(
                    &self.value(if title == "form" && has(&"exact_form") {
                        "exact_form"
                    } else {
                        title
                    })?,
                    1,
                )
            }
            Kind::Other => {
                // A reduced point of a Hilbert modular group is not exact.
                let value = self.value(if has(&"cusp") {
                    first(&["input", "matrix"])
                } else {
                    first(&["point", "matrix"])
                }?)?;
                let part = |x: &Value, name: &str| self.number(x.get(name)?, false);
                let coordinate =
                    |x: &Value| Some(format!("{}+({})*i", part(x, "re")?, part(x, "im")?));
                match &value {
                    Value::Object(_) => Some(format!(
                        "{}+sqrt({})*j",
                        part(&value, "t")?,
                        part(&value, "u_squared")?
                    )),
                    Value::Array(list) if list.iter().any(Value::is_object) => Some(format!(
                        "[{}]",
                        list.iter().map(coordinate).collect::<Option<Vec<_>>>()?.join(",")
                    )),
                    _ => self.list(&value, 2),
                }
            }
            _ => None,
        }
    }
}
