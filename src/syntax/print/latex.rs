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

/// The rows as one formula, in the little of LaTeX that Jupyter knows.
#[cfg(feature = "python")]
pub(crate) fn array(record: &Record) -> String {
    fn push_cell(out: &mut String, value: &Value) {
        match value {
            Value::Flag(_) | Value::Text(_) => {
                // MathJax reads no commands within words, so signs are set outside them.
                let words = value.to_string();
                let mut rest = &*words;
                while !rest.is_empty() {
                    let end = rest.find(['_', '^', '\\', '{', '}', '$', '#', '%', '&']);
                    let (plain, signs) = rest.split_at(end.unwrap_or(rest.len()));
                    out.extend(["\\text{", plain, "}"]);
                    let (sign, after) = signs.split_at(signs.len().min(1));
                    let digits = after.len() - after.trim_start_matches(char::is_numeric).len();
                    rest = if sign == "^" { &after[digits..] } else { after };
                    match sign {
                        "" => {}
                        "^" => out.extend(["^{", &after[..digits], "}"]),
                        "\\" => out.push_str("\\backslash "),
                        _ => out.extend(["\\", sign]),
                    }
                }
            }
            Value::Phrase(parts) => parts.iter().for_each(|part| push_cell(out, part)),
            Value::List(list) if takes_lines(list) => {
                push_separated(out, list, " \\\\\n & ", push_cell)
            }
            Value::Record(record) => {
                push_separated(out, &record.fields, ",\\ ", |out, (name, x)| {
                    push_cell(out, &[name, " "].concat().into());
                    push_cell(out, x);
                })
            }
            _ => _ = Notation::Latex.write(out, value),
        }
    }
    let mut out = String::from("\\begin{array}{ll}\n");
    push_separated(&mut out, &record.fields, " \\\\\n", |out, (name, value)| {
        push_cell(out, &(*name).into());
        out.push_str(" & ");
        push_cell(out, value);
    });
    out.replace("\\allowbreak", "") + "\n\\end{array}"
}

fn takes_lines(list: &[Value]) -> bool {
    list.iter().any(|x| is_long(x) || matches!(x, Value::Text(_)))
}

/// Appends a value in running text.
pub(super) fn push_running(out: &mut String, value: &Value) {
    match value {
        Value::Flag(_) => out.push_str(&value.to_string()),
        Value::Text(text) => push_words(out, text),
        Value::Phrase(parts) => parts.iter().for_each(|part| push_running(out, part)),
        Value::List(list) if takes_lines(list) => {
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
