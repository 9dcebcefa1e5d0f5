//! The rows of the text format as a LaTeX description. Matrices need the package amsmath.
//!
//! Formulas are set from their types. Words are only escaped, so they show just as they are.

use super::algebra::Notation;
use super::escape::push_escaped;
use super::push_separated;
use super::text::is_long;
use crate::report::{Record, Value};

pub(super) fn description(out: &mut String, label: Option<&str>, record: &Record) {
    if let Some(label) = label {
        out.push_str("\\noindent\\textbf{");
        push_escaped(out, label);
        out.push_str("}\n");
    }
    out.push_str("\\begin{description}\n");
    for (name, value) in &record.fields {
        out.push_str("\\item[{");
        push_words(out, name);
        out.push_str("}] ");
        push_running(out, value);
        out.push('\n');
    }
    out.push_str("\\end{description}\n");
}

/// Appends a value in running text.
pub(super) fn push_running(out: &mut String, value: &Value) {
    match value {
        Value::Flag(_) => out.push_str(&value.to_string()),
        Value::Text(text) => push_words(out, text),
        Value::Phrase(parts) => parts.iter().for_each(|part| push_running(out, part)),
        Value::List(list) if list.iter().any(|x| is_long(x) || matches!(x, Value::Text(_))) => {
            push_separated(out, list, "\\newline\n", push_running);
        }
        Value::Record(record) => push_separated(out, &record.fields, ", ", |out, (name, value)| {
            push_words(out, name);
            out.push(' ');
            push_running(out, value);
        }),
        _ => {
            out.push('$');
            Notation::Latex.write(out, value);
            out.push('$');
        }
    }
}

/// Our own words, in which `^2` stands for the sign ², as in `height^2`.
fn push_words(out: &mut String, words: &str) {
    let mut pieces = words.split('^');
    push_escaped(out, pieces.next().unwrap_or_default());
    for piece in pieces {
        let rest = piece.trim_start_matches(|c: char| c.is_ascii_digit());
        match &piece[..piece.len() - rest.len()] {
            "" => push_escaped(out, "^"),
            exponent => out.extend(["\\textsuperscript{", exponent, "}"]),
        }
        push_escaped(out, rest);
    }
}
