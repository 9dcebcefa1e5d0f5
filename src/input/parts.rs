//! Items that are spread over several columns: f and h, a numerator and a denominator, or a
//! coefficient in each.

use super::cells::is_whole_curve;
use super::titles::{Role, Run, Titles};
use super::wanted::Kind;
use super::words::{is_among, is_number};
use crate::error::{Error, Result};

/// A polynomial or a whole item, by the places of its columns.
#[derive(Clone)]
pub(super) enum Part {
    Cell(usize),
    /// The cells make one list, in this order.
    List(Vec<usize>),
}

impl Part {
    pub fn places(&self) -> &[usize] {
        match self {
            Part::Cell(place) => std::slice::from_ref(place),
            Part::List(places) => places,
        }
    }
}

/// How the columns of a row make its item.
pub(super) enum Parts {
    Whole(Part),
    /// y² + h·y = f.
    Curve {
        f: Part,
        h: Part,
    },
    Elliptic(Part),
    /// The numerator and the denominator.
    Map([Part; 2]),
}

impl Parts {
    pub fn places(&self) -> Vec<usize> {
        match self {
            Parts::Whole(only) | Parts::Elliptic(only) => only.places().to_vec(),
            Parts::Curve { f, h } | Parts::Map([f, h]) => [f.places(), h.places()].concat(),
        }
    }
}

const F_AND_H: [(&str, &str); 4] = [("f", "h"), ("F", "H"), ("p", "q"), ("P", "Q")];
const QUOTIENTS: [(&str, &str); 7] = [
    ("numerator", "denominator"),
    ("Numerator", "Denominator"),
    ("num", "den"),
    ("num", "denom"),
    ("Num", "Den"),
    ("F", "G"),
    ("P", "Q"),
];

/// The columns whose title is `key` with the second of a pair for the first: `h_min` for `f_min`.
fn partner(titles: &Titles, key: &str, pairs: &[(&str, &str)]) -> Result<Option<Part>> {
    let keys = pairs.iter().flat_map(|(first, second)| {
        key.match_indices(first)
            .map(move |(k, _)| [&key[..k], second, &key[k + first.len()..]].concat())
    });
    keys.map(|key| titled(titles, &key)).find_map(Result::transpose).transpose()
}

/// The polynomial that has this title, or this stem in the titles of its coefficients.
fn titled(titles: &Titles, key: &str) -> Result<Option<Part>> {
    let mut cells = (0..titles.list.len()).filter(|&k| titles.list[k].key == key);
    match (cells.next(), cells.next(), titles.runs().iter().find(|run| run.stem == key)) {
        (None, _, None) => Ok(None),
        (Some(place), None, None) => Ok(Some(Part::Cell(place))),
        (None, _, Some(run)) if run.is_complete() => Ok(Some(Part::List(run.places()))),
        (None, _, Some(_)) => Err(Error::input(format!(
            "the columns of {key:.30} must be titled {key:.30}0, {key:.30}1, … with none left out"
        ))),
        _ => Err(Error::input(format!("several columns could hold {key:.30}: rename all but one"))),
    }
}

/// The h that goes with an f of this title. One that is titled just `h` is never passed over, unless
/// it has an f of its own.
fn h_for(titles: &Titles, key: &str, f: &Part) -> Result<Option<Part>> {
    if let Some(h) = partner(titles, key, &F_AND_H)? {
        return Ok(Some(h));
    }
    let is_other = |part: &Part| part.places().iter().all(|k| !f.places().contains(k));
    for (own, stray) in [("f", "h"), ("F", "H")] {
        match titled(titles, stray)?.filter(is_other) {
            _ if titled(titles, own)?.is_some_and(|f| is_other(&f)) => {}
            Some(h) if matches!((f, &h), (Part::List(_), Part::List(_))) => return Ok(Some(h)),
            Some(h) if stray == "h" && is_among(key, "f") => return Ok(Some(h)),
            Some(_) => {
                return Err(Error::input(format!(
                    "it is unclear whether `{stray}` is the h of y^2 + h*y = f: title the two f \
                     and h if it is, and rename it if it is not"
                )));
            }
            None => {}
        }
    }
    Ok(None)
}

/// The cell that has been chosen for the item, with what its title says belongs to it.
pub(super) fn around(titles: &Titles, kind: Kind, place: usize, cell: &str) -> Result<Parts> {
    let (chosen, Some(title)) = (Part::Cell(place), titles.list.get(place)) else {
        return Ok(Parts::Whole(Part::Cell(place)));
    };
    let h = match kind {
        Kind::Map if !cell.contains(':') => {
            let denominator = partner(titles, &title.key, &QUOTIENTS)?;
            return Ok(
                denominator.map_or(Parts::Whole(chosen.clone()), |x| Parts::Map([chosen, x]))
            );
        }
        Kind::Curve | Kind::Any if title.role == Role::AInvariants && cell.starts_with('[') => {
            return Ok(Parts::Elliptic(chosen));
        }
        _ if is_whole_curve(cell) => None,
        Kind::Curve => h_for(titles, &title.key, &chosen)?,
        Kind::Any => partner(titles, &title.key, &F_AND_H[..1])?,
        _ => None,
    };
    Ok(h.map_or(Parts::Whole(chosen.clone()), |h| Parts::Curve { f: chosen, h }))
}

/// The columns that have the first part of an item of two, such as `f` beside `h`.
pub(super) fn first_parts(titles: &Titles, kind: Kind, cells: &[&str]) -> Vec<usize> {
    let pairs: &[_] = match kind {
        Kind::Curve => &F_AND_H,
        Kind::Any => &F_AND_H[..1],
        Kind::Map => &QUOTIENTS,
        _ => &[],
    };
    let is_first = |&k: &usize| {
        let key = &titles.list[k].key;
        // Two numbers p and q are primes, but a numerator may be a constant.
        (!is_number(cells[k]) || key.len() > 2 && kind == Kind::Map)
            && !matches!(partner(titles, key, pairs), Ok(None))
    };
    (0..cells.len().min(titles.list.len())).filter(is_first).collect()
}

/// Whether the titles are those of all the coefficients of a curve's f, or of its a-invariants.
pub(super) fn is_curve(run: &Run) -> bool {
    run.is_a_invariants()
        || run.is_complete() && run.columns.len() > 3 && !is_among(&run.stem, "h q")
}

/// The curve whose coefficients are in these columns. The index is the power of x.
pub(super) fn curve(titles: &Titles, run: &Run) -> Result<Parts> {
    let f = Part::List(run.places());
    if run.is_a_invariants() {
        return Ok(Parts::Elliptic(f));
    }
    let h = h_for(titles, &run.stem, &f)?;
    Ok(Parts::Curve { f, h: h.unwrap_or(Part::List(Vec::new())) })
}
