//! The titles of a table's columns, and what they say the columns hold.

use std::cell::OnceCell;

use super::fields::{Fields, MOST_FIELDS, unquoted};
use super::scan::SEPARATORS;
use super::words::{is_among, is_number};

const LABELS: &str = "label lmfdb_label name id";
const ITEMS: &str = "eqn equation curve form map point matrix";
/// Words that say only how a polynomial is written, each before any that it ends with.
const SPELLINGS: &str = "coefficients coefficient coeffs coeff coefs coef polynomial poly pol list";
const FIELDS: &str = "field basefield numberfield groundfield fieldofdefinition nf base over";
const A_INVARIANTS: &str = "ainvs ainvariants weierstrass";
/// Words for what follows from an item, and so cannot change it.
const PROPERTIES: &str = "cond conductor disc discriminant rank torsion igusa invariants invs inv \
    primes points pts lfactors aut genus height size time regulator sha tamagawa class sign";
/// Parts of the words for what may belong to the question.
const CONDITIONS: &str = "field ring order base twist char mod deg scal denom";

/// What a column holds, if it has neither the item nor its label.
#[derive(Clone, Copy, PartialEq)]
pub(super) enum Role {
    Field,
    /// An elliptic curve's [a₁, a₂, a₃, a₄, a₆].
    AInvariants,
    /// Something like a twist, a ring or a degree.
    Condition,
    Property,
    Unknown,
}

pub(super) struct Title {
    pub name: String,
    /// The letters and digits that matter: `f` for `f(x)`, `$f$`, `f_coeffs` and `polynomial`.
    pub key: String,
    pub role: Role,
}

impl Title {
    fn new(name: &str) -> Title {
        let head = name.split_once('(').map_or(name, |(head, rest)| {
            let variables = rest.trim_end_matches([')', '$']).split(',');
            if variables.map(str::trim).all(|x| is_among(x, "x y z t")) { head } else { name }
        });
        let words: Vec<&str> = head.split(|c: char| !c.is_alphanumeric()).collect();
        let mut key: String = words.iter().map(|word| without_spelling(word)).collect();
        if key.is_empty() && head.contains(char::is_alphabetic) {
            key.push('f');
        } else if is_among(&key, "fx hx px qx") {
            key.pop();
        }
        let lower = key.to_lowercase();
        let role = match () {
            () if is_among(&key, FIELDS) || key == "K" || key == "T" => Role::Field,
            () if is_among(&key, A_INVARIANTS) => Role::AInvariants,
            () if CONDITIONS.split(' ').any(|part| lower.contains(part)) => Role::Condition,
            () if words.iter().any(|word| is_among(word, PROPERTIES)) => Role::Property,
            () => Role::Unknown,
        };
        Title { name: name.to_owned(), key, role }
    }

    /// The stem and the index of `f3`, `a_{3}` or `c[3]`.
    fn indexed(&self) -> Option<(&str, usize)> {
        let stem = self.key.trim_end_matches(|c: char| c.is_ascii_digit());
        let is_name = self.name.trim_start_matches('$').starts_with(char::is_alphabetic)
            && !self.name.contains(['^', '.', '+', '*', ',', '=']);
        Some((stem, self.key[stem.len()..].parse().ok().filter(|_| is_name)?))
    }

    /// The power of x in a monomial such as `x^2*y`, `y^3` or `1`.
    fn power(&self) -> Option<usize> {
        if is_among(&self.name, "1 const constant") {
            return Some(0);
        }
        let text = self.name.replace(['$', '{', '}', '*', ' '], "");
        let (x, y) = text.split_at(text.find(['y', 'z']).unwrap_or(text.len()));
        let exponent = |power: &str| match power.get(1..)? {
            "" => Some(1),
            rest => rest.strip_prefix('^')?.parse().ok(),
        };
        match x {
            _ if !y.is_empty() && exponent(y).is_none() => None,
            "" => (!y.is_empty()).then_some(0),
            _ => exponent(x).filter(|_| x.starts_with('x')),
        }
    }
}

fn without_spelling(word: &str) -> &str {
    let lower = word.to_ascii_lowercase();
    let suffix = SPELLINGS.split(' ').find(|suffix| lower.ends_with(suffix));
    &word[..word.len() - suffix.map_or(0, str::len)]
}

/// Columns whose titles differ only in an index, or are monomials.
pub(super) struct Run {
    /// [`Run::POWERS`] for monomials.
    pub stem: String,
    /// The index and the place of each, by increasing index.
    pub columns: Vec<(usize, usize)>,
}

impl Run {
    pub const POWERS: &str = "^";

    pub fn places(&self) -> Vec<usize> {
        self.columns.iter().map(|column| column.1).collect()
    }

    /// Whether the indices are 0, 1, 2, …, each once.
    pub fn is_complete(&self) -> bool {
        self.columns.iter().map(|column| column.0).eq(0..self.columns.len())
    }

    pub fn is_a_invariants(&self) -> bool {
        let indices: Vec<usize> = self.columns.iter().map(|column| column.0).collect();
        is_among(&self.stem, "a") && matches!(indices[..], [1, 2, 3, 4, 6] | [4, 6])
    }
}

/// The titles of the columns, and the places of those that are looked for.
#[derive(Default)]
pub(super) struct Titles {
    pub list: Vec<Title>,
    pub label: Option<usize>,
    /// The columns titled as `--column` says, or without it as an item.
    pub items: Vec<usize>,
    /// That of the line they came from, a space if it had none; `None` for a program's `columns`.
    pub separator: Option<u8>,
    runs: OnceCell<Vec<Run>>,
}

impl Titles {
    /// A line of words as titles, between the separator of which it has most.
    pub fn of(line: &str, wanted: Option<&str>) -> Titles {
        let from = |fields: Fields| {
            let mut titles = Titles { separator: fields.separator, ..Titles::default() };
            fields.ranges.into_iter().for_each(|x| titles.push(&line[x], wanted));
            titles
        };
        let splits = SEPARATORS.into_iter().rev().map(|separator| Fields::between(line, separator));
        let titles = from(splits.max_by_key(|x| x.ranges.len()).expect("there are separators"));
        match titles.list.len() == 1 && titles.items.is_empty() {
            true => from(Fields::spaced(line)),
            false => titles,
        }
    }

    pub fn push(&mut self, field: &str, wanted: Option<&str>) {
        if self.list.len() == MOST_FIELDS {
            return;
        }
        let title = unquoted(field);
        // The LMFDB's CSV has =HYPERLINK("address", "title").
        let linked = title.strip_prefix("=HYPERLINK(").and_then(|link| link.rsplit('"').nth(1));
        let title = linked.unwrap_or(&title).trim();
        if wanted.map_or(is_among(title, ITEMS), |name| title.eq_ignore_ascii_case(name.trim())) {
            self.items.push(self.list.len());
        } else if self.label.is_none() && is_among(title, LABELS) {
            self.label = Some(self.list.len());
        }
        self.list.push(Title::new(title));
        self.runs.take();
    }

    pub fn names(&self) -> Vec<&str> {
        self.list.iter().map(|title| &*title.name).collect()
    }

    /// Whether they surely name columns, and are not just words.
    pub fn are_known(&self) -> bool {
        self.separator != Some(b' ')
            && (!self.items.is_empty()
                || self.label.is_some() && self.list.len() > 1
                || self.divide_item())
    }

    /// Whether they spread an item over several columns.
    pub fn divide_item(&self) -> bool {
        let has = |keys| self.list.iter().any(|title| is_among(&title.key, keys));
        let has_field = || self.list.iter().any(|title| title.role == Role::Field);
        self.have_coefficients()
            || has("f p") && has("h q g")
            || has("num numerator") && has("den denom denominator")
            || has_field() && (has("f") || !self.items.is_empty())
    }

    pub fn have_coefficients(&self) -> bool {
        self.runs().iter().any(|run| run.columns.len() > 2 || run.is_a_invariants())
    }

    /// Whether they are like `name,5`, which is a row although it has a header's word.
    pub fn are_word_and_number(&self) -> bool {
        matches!(&self.list[..], [_, second] if is_number(&second.name))
    }

    /// The separator and the number of the columns, if they are known and have no colons between them.
    pub fn columns(&self) -> Option<(u8, usize)> {
        let separator = self.separator.filter(|&x| x != b':' && self.are_known());
        separator.zip(Some(self.list.len()).filter(|&count| count > 1))
    }

    /// Whether they are like `label,0,1,2,3`, as a data frame writes them.
    pub fn are_indices(&self) -> bool {
        let Some((first, rest)) = self.list.split_first().filter(|x| x.1.len() > 3) else {
            return false;
        };
        let indices = || rest.iter().map(|title| title.name.parse().ok());
        let is_index = |(index, k): (Option<usize>, usize)| index == Some(k);
        (self.label == Some(0) || first.name.is_empty() && self.separator == Some(b','))
            && (indices().zip(0..).all(is_index) || indices().rev().zip(0..).all(is_index))
    }

    pub fn runs(&self) -> &[Run] {
        self.runs.get_or_init(|| {
            let are_indices = self.are_indices();
            let has_powers = self.list.iter().any(|title| title.name.contains('^'));
            let mut found =
                Vec::from_iter(self.list.iter().zip(0..).filter_map(|(title, place)| {
                    let power = title.power().filter(|_| has_powers).map(|k| (Run::POWERS, k));
                    let index = || title.name.parse().ok().filter(|_| are_indices).map(|k| ("", k));
                    Some((power.or_else(|| title.indexed()).or_else(index)?, place))
                }));
            found.sort_unstable();
            let run = |all: &[((&str, usize), usize)]| Run {
                stem: all[0].0.0.to_owned(),
                columns: all.iter().map(|&((_, index), place)| (index, place)).collect(),
            };
            found.chunk_by(|one, next| one.0.0 == next.0.0).map(run).collect()
        })
    }
}
