//! The value of `--column`: a title, a number, or a range of either.

use crate::error::{Error, Result};

/// The places of the first and the last column that are asked for. They may be in either order.
#[derive(Clone, Copy)]
pub(super) struct Columns {
    first: usize,
    /// `None` is the last of each row.
    last: Option<usize>,
}

impl Columns {
    pub fn one(place: usize) -> Columns {
        Columns { first: place, last: Some(place) }
    }

    /// Reads `3`, `eqn`, `3-9`, `a0-a6` or `3-`.
    pub fn named(wanted: &str, titles: &[&str]) -> Result<Columns> {
        let whole = place(wanted, titles).map(Columns::one);
        let ends = ["..", "-", "–", ":"].into_iter().find_map(|dash| wanted.split_once(dash));
        let (Err(_), Some((first, last))) = (&whole, ends) else { return whole };
        let last = (!last.trim().is_empty()).then(|| place(last, titles)).transpose()?;
        Ok(Columns { first: place(first, titles)?, last })
    }

    pub fn is_range(self) -> bool {
        self.last != Some(self.first)
    }

    /// The greatest place that a row must have.
    pub fn reach(self) -> usize {
        self.last.unwrap_or(self.first.saturating_add(1)).max(self.first)
    }

    /// The places, in a row of so many fields. The row must have [`Columns::reach`].
    pub fn places(self, count: usize) -> Vec<usize> {
        match self.last.unwrap_or(count - 1) {
            last if last < self.first => (last..=self.first).rev().collect(),
            last => (self.first..=last).collect(),
        }
    }
}

/// The place of one column.
pub(super) fn place(wanted: &str, titles: &[&str]) -> Result<usize> {
    let name = wanted.trim();
    let is_meant =
        |title: &str| title == name || title.eq_ignore_ascii_case(name) && !titles.contains(&name);
    let mut matches = (0..titles.len()).filter(|&k| is_meant(titles[k]));
    let message = match (name.parse::<u32>(), matches.next(), matches.next()) {
        (Ok(0), ..) => "columns are counted from 1".to_owned(),
        (Ok(number), ..) => return Ok(number as usize - 1),
        (_, Some(place), None) => return Ok(place),
        (_, Some(_), _) => {
            format!("several columns have the title {name:?}: give --column a number")
        }
        _ if titles.is_empty() => {
            format!("the columns have no titles, so give --column a number, not {name:?}")
        }
        _ => format!("no column has the title {name:?}; the titles are {:.500}", titles.join(", ")),
    };
    Err(Error::input(message))
}
