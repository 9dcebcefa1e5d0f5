//! The declarations and definitions that are in force at a place in a file, and those of them on
//! which an item depends.

use std::collections::{BTreeSet, HashMap};

use super::code::{Assignment, Code, Target, assignment};
use super::item::Item;
use super::notes::Notes;
use super::scan::{Shape, shape};
use super::vocabulary::{keeps_rational, makes_ring};
use super::words::{is_among, words};
use crate::error::{Error, Result};

/// A file of more definitions is a table, and the later ones are not looked up.
const MOST_DEFINITIONS: usize = 1 << 17;
const MOST_DEPENDENCIES: usize = 1000;

#[derive(Clone, Copy, PartialEq)]
enum Meaning {
    Value,
    /// Z or Q, or polynomials over them.
    RationalRing,
    /// Any other ring, or polynomials over it.
    Base,
    /// Only running the program would tell.
    Unknown,
}

struct Definition {
    code: Code,
    meaning: Meaning,
    /// The definitions that its names had when it was made.
    needs: Vec<usize>,
    is_used: bool,
    /// Whether it was itself an item.
    is_row: bool,
}

#[derive(Default)]
pub(super) struct Scope {
    definitions: Vec<Definition>,
    names: HashMap<String, usize>,
    /// The ring that is declared for the items that name none.
    pub base: Option<usize>,
}

/// Whether the statement names a ring, a field or variables.
pub(super) fn is_declaration(text: &str) -> bool {
    let Some(Assignment { target, value, .. }) = assignment(text) else { return false };
    let value = text[value..].trim_end_matches([';', ' ']);
    let Some((0, head)) = words(value).next() else { return false };
    let rest = &value[head.len()..];
    let method = rest.strip_prefix('.').and_then(|rest| words(rest).next()).map_or(head, |x| x.1);
    // `QQ(3)` and `Integers()!3` are numbers.
    let is_number = is_among(head, "ZZ QQ") && rest.starts_with('(')
        || rest.contains(")!")
        || rest.starts_with('!');
    makes_ring(method) && !is_number
        || target == Target::Generators
            && (text[..text.len() - value.len()].contains('<') || rest.starts_with('['))
}

/// The names that a statement reads, each with what follows it.
fn uses(bare: &str) -> impl Iterator<Item = (&str, &str)> {
    let is_heading = |x: &Assignment| match x.target {
        Target::Name => !is_among(x.names[0], "x y"),
        target => target != Target::Update,
    };
    let value = &bare[assignment(bare).filter(is_heading).map_or(0, |x| x.value)..];
    let names = words(value).filter(|(place, _)| !value[..*place].ends_with(['.', '\\']));
    names.map(|(place, name)| (name, &value[place + name.len()..]))
}

fn reads(bare: &str) -> impl Iterator<Item = &str> {
    uses(bare).map(|(name, _)| name)
}

impl Scope {
    fn needs(&self, bare: &str) -> BTreeSet<usize> {
        let meant = |(name, rest): (&str, &str)| {
            // In `P.1` and `R![…]` the letter is a ring, even if an earlier row had that heading.
            let is_ring = [".1", ".2", "!", "(["].iter().any(|sign| rest.starts_with(sign));
            self.names.get(name).copied().filter(|&k| !is_ring || !self.definitions[k].is_row)
        };
        uses(bare).filter_map(meant).collect()
    }

    fn push(&mut self, names: &[&str], code: &Code, meaning: Meaning, needs: Vec<usize>) {
        if self.definitions.len() >= MOST_DEFINITIONS && meaning == Meaning::Value {
            return names.iter().for_each(|&name| _ = self.names.remove(name));
        }
        self.names.extend(names.iter().map(|&name| (name.to_owned(), self.definitions.len())));
        let (code, is_used, is_row) = (code.clone(), false, false);
        self.definitions.push(Definition { code, meaning, needs, is_used, is_row });
    }

    /// Records that the statement gives these names values that cannot be read off.
    pub fn forget(&mut self, names: &[&str], code: &Code) {
        self.push(names, &code.part(0..0), Meaning::Unknown, Vec::new());
    }

    /// Records an assignment.
    pub fn define(&mut self, code: &Code) {
        let Some(Assignment { names, target, value }) = assignment(&code.bare) else { return };
        let needs = Vec::from_iter(self.needs(&code.bare));
        if is_declaration(&code.bare) {
            let is_rational = self.is_rational(&code.bare);
            if !is_rational || target == Target::Generators {
                self.base = (!is_rational).then_some(self.definitions.len());
            }
            let meaning = if is_rational { Meaning::RationalRing } else { Meaning::Base };
            return self.push(&names, code, meaning, needs);
        }
        match (target, assignment(&code.bare[value..]).filter(|x| x.target == Target::Name)) {
            (Target::Name, Some(inner)) => self.forget(&[names[0], inner.names[0]], code),
            (Target::Name | Target::Update, None) => self.push(&names, code, Meaning::Value, needs),
            // `f, h = x^5 + 1, x` is two definitions, and either may go unused.
            (Target::Generators, _) if !reads(&code.bare).any(|word| names.contains(&word)) => {
                let values = code.part(value..code.text.len()).split(b',');
                let sign = if code.bare[..value].contains(":=") { ":=" } else { "=" };
                self.forget(&names, code);
                for (name, x) in names.iter().zip(&values).filter(|_| values.len() == names.len()) {
                    let text = format!("{name} {sign} {}", x.text);
                    self.define(&Code::of(code.line, code.indent, &text));
                }
            }
            _ => self.forget(&names, code),
        }
    }

    /// Whether a declaration is of Z or Q, or of polynomials over them.
    fn is_rational(&self, bare: &str) -> bool {
        let is_rational = |word: &str| match self.names.get(word) {
            Some(&k) => self.definitions[k].meaning != Meaning::Base,
            None if word.len() < 3 && word.starts_with(char::is_lowercase) => true,
            None => keeps_rational(word) || is_among(word, "Q Z names order"),
        };
        let has_modulus = bare.split("Integers(").skip(1).any(|x| !x.starts_with(')'));
        !has_modulus && reads(bare).all(is_rational)
    }

    /// The value that a name has, if every name in that still means what it did.
    pub fn value(&mut self, name: &str) -> Option<Code> {
        let place = *self.names.get(name)?;
        let Definition { code, needs, .. } = &self.definitions[place];
        let start = assignment(&code.bare).filter(|x| x.target != Target::Update)?.value;
        let value = code.part(start..code.text.len());
        let is_current = self.needs(&code.bare).iter().eq(needs);
        self.definitions[place].is_used |= is_current;
        is_current.then_some(value)
    }

    fn closure(&self, mut found: BTreeSet<usize>) -> Result<BTreeSet<usize>> {
        let mut waiting = Vec::from_iter(found.iter().copied());
        while let Some(definition) = waiting.pop().map(|k| &self.definitions[k]) {
            if definition.meaning == Meaning::Unknown {
                return Err(Error::input(format!(
                    "this depends on line {}, whose effect only running the program would show: \
                     write the value out",
                    definition.code.line
                )));
            }
            waiting.extend(definition.needs.iter().filter(|&&k| found.insert(k)));
            if found.len() > MOST_DEPENDENCIES {
                return Err(Error::limit(format!(
                    "an item may rest on {MOST_DEPENDENCIES} statements"
                )));
            }
        }
        Ok(found)
    }

    /// Puts before the item the statements that it depends on. If they do not say what its ring is,
    /// the base is among them, provided that `takes_base` holds of the names that have no value.
    pub fn complete(&mut self, item: Item, takes_base: impl Fn(&[&str]) -> bool) -> Item {
        let Some(text) = item.text.as_ref().ok().filter(|_| !self.definitions.is_empty()) else {
            return item;
        };
        let needed = self.closure(self.needs(text)).and_then(|mut found| {
            let statements = || found.iter().map(|&k| &self.definitions[k]);
            let names = statements().map(|x| &*x.code.bare).chain([&**text]).flat_map(reads);
            let free: Vec<&str> =
                names.filter(|x| x.chars().count() == 1 && !self.names.contains_key(*x)).collect();
            let has = |meaning| statements().any(|x| x.meaning == meaning);
            let has_ring = has(Meaning::Base) || has(Meaning::RationalRing) && !takes_base(&[]);
            let base = self.base.filter(|_| !has_ring && takes_base(&free));
            found.extend(base);
            self.closure(found)
        });
        let needed = match needed {
            Ok(needed) if needed.is_empty() => return item,
            Ok(needed) => needed,
            Err(cause) => return item.refused(cause),
        };
        let mut whole =
            Item::new(item.line, item.indent, Ok(String::new())).labelled(item.label.clone());
        for place in needed {
            let Definition { code, is_used, .. } = &mut self.definitions[place];
            *is_used = true;
            whole.append(Some((code.line, code.indent)), &code.text);
            whole.append(None, "; ");
        }
        whole.append_item(&item);
        whole
    }

    /// Records an assignment that is itself an item.
    pub fn define_item(&mut self, code: &Code) {
        self.define(code);
        if let Some(last) = self.definitions.last_mut() {
            (last.is_used, last.is_row) = (true, true);
        }
    }

    /// Names the fields, the polynomials and the lists that no item has used, and outside a script
    /// any other value.
    pub fn report_unused(&mut self, is_script: bool, notes: &mut Notes) {
        for Definition { code, meaning, .. } in self.definitions.drain(..).filter(|x| !x.is_used) {
            let Some(Assignment { names, value, .. }) = assignment(&code.bare) else { continue };
            let is_written_out = code.bare.contains('^')
                || reads(&code.bare).all(|word| word.len() < 4 || word.starts_with("Pol"));
            let is_like_item = is_written_out && shape(&code.text[value..]) != Shape::Plain;
            if meaning == Meaning::Base || meaning == Meaning::Value && (!is_script || is_like_item)
            {
                let note = format!("defines `{:.30}`, which no item uses", names[0]);
                notes.passed_over(code.line, &note);
            }
        }
        *self = Scope::default();
    }
}
