//! Records as JSON.

use rug::Integer;
use serde::Serialize;

use super::{Record, Value, push_fraction};
use crate::certificate::{Certificate, Rows, Scalar};
use crate::ring::{Element, Matrix, Ring};

impl Record<'_> {
    /// The record as one JSON object.
    pub fn to_json(&self) -> String {
        let mut out = String::with_capacity(512);
        self.push_json(&mut out, None);
        out
    }

    /// The certificate that has the record as its claim, as [`Report::certify`](super::Report::certify) gives it.
    pub fn certify(&self, kind: &str, evidence: &impl Serialize) -> Option<Certificate> {
        Some(Certificate::new(kind, self.to_json(), evidence))
    }

    /// Appends the record as one JSON object, with the label as its first field.
    pub fn push_json(&self, out: &mut String, label: Option<&str>) {
        out.push('{');
        if let Some(label) = label {
            out.push_str("\"label\":");
            push_string(out, label);
        }
        for (place, (name, value)) in self.fields.iter().enumerate() {
            out.push_str(if place > 0 || label.is_some() { ",\"" } else { "\"" });
            out.push_str(name);
            out.push_str("\":");
            value.push_json(out);
        }
        out.push('}');
    }
}

impl Value<'_> {
    fn push_json(&self, out: &mut String) {
        match self {
            Value::Flag(flag) => out.push_str(if *flag { "true" } else { "false" }),
            Value::Count(count) => out.push_str(itoa::Buffer::new().format(*count)),
            Value::Text(text) => push_string(out, text),
            Value::Ring(ring) => push_string(out, &ring.to_string()),
            Value::Integer(x) => push_quoted(out, x, Integer::ONE),
            Value::Rational(x) => push_quoted(out, x.numer(), x.denom()),
            Value::Number(ring, x, q) => push_number(out, *ring, x, q),
            Value::Form(ring, list, q) => {
                push_list(out, list.iter(), |out, x| push_number(out, *ring, x, q))
            }
            Value::Polynomial(_, list, q) => {
                push_list(out, list.iter(), |out, x| push_quoted(out, x, q))
            }
            Value::Field(list) => {
                push_list(out, list.iter(), |out, x| push_quoted(out, x, Integer::ONE))
            }
            Value::Algebraic(list) => {
                push_list(out, list, |out, x| push_quoted(out, x.numer(), x.denom()))
            }
            Value::Matrix(ring, m) => push_list(out, [[&m.a, &m.b], [&m.c, &m.d]], |out, row| {
                push_list(out, row, |out, x| push_number(out, *ring, x, Integer::ONE));
            }),
            Value::Rows(rows) => push_list(out, rows.iter(), |out, row| {
                push_list(out, row, |out, value| value.push_json(out));
            }),
            Value::Enclosure(low, high) => {
                push_list(out, [low, high], |out, end| push_string(out, end))
            }
            Value::List(list) | Value::FormOf(list) | Value::PolynomialOf(_, list) => {
                push_list(out, list, |out, value| value.push_json(out))
            }
            Value::Record(record) => record.push_json(out, None),
            Value::Phrase(_)
            | Value::Symbol(..)
            | Value::Formula(..)
            | Value::Equation(_)
            | Value::Change(_) => push_string(out, &self.to_string()),
        }
    }
}

fn push_list<T>(
    out: &mut String,
    items: impl IntoIterator<Item = T>,
    push: impl Fn(&mut String, T),
) {
    out.push('[');
    for (place, item) in items.into_iter().enumerate() {
        if place > 0 {
            out.push(',');
        }
        push(out, item);
    }
    out.push(']');
}

fn push_string(out: &mut String, text: &str) {
    if text.bytes().any(|byte| byte < b' ' || byte == b'"' || byte == b'\\') {
        out.push_str(&serde_json::Value::from(text).to_string());
    } else {
        out.extend(["\"", text, "\""]);
    }
}

fn push_quoted(out: &mut String, p: &Integer, q: &Integer) {
    out.push('"');
    push_fraction(out, p, q);
    out.push('"');
}

fn push_number(out: &mut String, ring: Ring, x: &Element, q: &Integer) {
    if ring.is_integers() {
        push_quoted(out, &x.a, q);
    } else {
        push_list(out, [&x.a, &x.b], |out, p| push_quoted(out, p, q));
    }
}

/// An element as the evidence of a certificate holds it.
pub(crate) fn scalar(ring: Ring, x: &Element) -> Scalar {
    let decimal = |x| {
        let mut out = String::new();
        super::push_integer(&mut out, x);
        out
    };
    if ring.is_integers() {
        Scalar::Rational(decimal(&x.a))
    } else {
        Scalar::Algebraic([&x.a, &x.b].map(decimal).into())
    }
}

/// A matrix as the evidence of a certificate holds it.
pub(crate) fn rows(ring: Ring, m: &Matrix) -> Rows {
    [[&m.a, &m.b], [&m.c, &m.d]].map(|row| row.map(|x| scalar(ring, x)))
}
