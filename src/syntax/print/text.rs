//! Results for people: aligned rows, whose values can be pasted back as input.

use std::fmt;

use super::algebra::Notation;
use super::push_separated;
use crate::curve::Curve;
use crate::field::Number;
use crate::form::Form;
use crate::form::covariant::coefficients::ExactForm;
use crate::form::radical::RadicalForm;
use crate::format::on_one_line;
use crate::map::Map;
use crate::report::{Record, Value};
use crate::ring::{Element, Matrix, Ring};

pub(super) fn rows(out: &mut String, label: Option<&str>, record: &Record) {
    if let Some(label) = label {
        match label.bytes().all(|byte| (b' '..=b'~').contains(&byte)) {
            true => out.push_str(label),
            false => out.push_str(&on_one_line(label)),
        }
        out.push('\n');
    }
    let margin = if label.is_some() { 2 } else { 0 };
    let width = record.fields.iter().map(|(name, _)| length(name)).max().unwrap_or(0) + 2;
    for (name, value) in &record.fields {
        pad(out, margin);
        out.push_str(name);
        pad(out, width - length(name));
        match value {
            Value::Ring(ring) if ring.discriminant().is_some_and(|d| d != -4) => {
                out.extend(["Z[w], w = ", &Notation::Text.generator_value(*ring)]);
            }
            Value::List(list) if list.iter().any(is_long) => {
                let separator = format!("\n{:1$}", "", margin + width);
                push_separated(out, list, &separator, push_value);
            }
            _ => push_value(out, value),
        }
        out.push('\n');
    }
}

/// Whether a list of such values takes a line for each.
pub(super) fn is_long(value: &Value) -> bool {
    matches!(value, Value::Record(_) | Value::Phrase(_) | Value::Form(..) | Value::FormOf(_))
}

#[inline]
fn length(name: &str) -> usize {
    if name.is_ascii() { name.len() } else { name.chars().count() }
}

fn pad(out: &mut String, count: usize) {
    const SPACES: &str = "                                ";
    out.push_str(&SPACES[..count.min(SPACES.len())]);
}

fn push_value(out: &mut String, value: &Value) {
    match value {
        Value::Text(text) => out.push_str(text),
        _ => _ = Notation::Text.write(out, value),
    }
}

/// The value as a book would print it, in Unicode.
pub(crate) fn typeset<'a>(value: impl Into<Value<'a>>) -> String {
    let mut out = String::new();
    Notation::Unicode.write(&mut out, &value.into());
    out.replace('-', "−")
}

/// As in a row of text.
impl fmt::Display for Value<'_> {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        let mut out = String::new();
        push_value(&mut out, self);
        f.pad(&out)
    }
}

/// A polynomial in x and y, with coefficients in `w`, or in `i` over Z\[i\].
impl fmt::Display for Form {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        Value::from(self).fmt(f)
    }
}

/// `a + b*w`. An element does not know its ring, so it is `w` over Z\[i\] too.
impl fmt::Display for Element {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        Value::element(Ring::INTEGERS, self).fmt(f)
    }
}

/// `[[a, b], [c, d]]`.
impl fmt::Display for Matrix {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        Value::matrix(Ring::INTEGERS, self).fmt(f)
    }
}

/// A polynomial in `a`.
impl fmt::Display for Number {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        Value::from(self).fmt(f)
    }
}

/// The equation.
impl fmt::Display for Curve {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        self.equation().fmt(f)
    }
}

/// `[F : G]`.
impl fmt::Display for Map {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        self.phrase().fmt(f)
    }
}

/// A polynomial in x and y, with coefficients in `i` and square roots.
impl fmt::Display for RadicalForm {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        self.printed()[1].fmt(f)
    }
}
