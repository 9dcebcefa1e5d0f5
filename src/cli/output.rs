//! What a run of items has to say, gathered in memory until its turn to be written.

use std::fmt::Write as _;
use std::io::Write as _;

use crate::error::{Error, with_flags};
use crate::format::{Format, on_one_line};
use crate::input::Item;
use crate::status::Status;

/// How many items ended in each way.
#[derive(Clone, Copy, Debug, Default)]
pub(super) struct Tally {
    counts: [u64; 4],
}

impl Tally {
    pub fn count(&self, status: Status) -> u64 {
        self.counts[status as usize]
    }

    pub fn total(&self) -> u64 {
        self.counts.iter().sum()
    }

    pub fn absorb(&mut self, other: Tally) {
        self.counts.iter_mut().zip(other.counts).for_each(|(count, more)| *count += more);
    }

    /// The exit code of a computation: the highest of the items'.
    #[cfg(feature = "engine")]
    pub fn status(&self) -> Status {
        self.first_of([Status::Undecided, Status::BadInput, Status::Refuted])
    }

    /// The first of these ways in which some item ended, or else [`Status::Done`].
    pub fn first_of(&self, worst_first: [Status; 3]) -> Status {
        worst_first.into_iter().find(|&status| self.count(status) > 0).unwrap_or_default()
    }
}

#[derive(Default)]
pub(super) struct Output {
    /// For standard output.
    pub results: String,
    /// For the file written beside it: certificates, or Coq theorems.
    pub records: String,
    /// For the file of `--plot`.
    pub picture: String,
    /// For standard error.
    pub messages: String,
    pub tally: Tally,
}

impl Output {
    pub fn ended(&mut self, status: Status) {
        self.tally.counts[status as usize] += 1;
    }

    /// Reports an item that gave no result. `numbered` says whether it came from a file.
    pub fn failed(&mut self, item: &Item, error: &Error, format: Format, numbered: bool) {
        self.ended(error.into());
        let (line, cause) = match error.column().map(|column| item.locate(column)) {
            Some((line, column)) => {
                (line, format!("column {column}: {}", with_flags(error.message())))
            }
            None => (item.line, with_flags(error.message())),
        };
        let label = item.label.as_deref();
        if format == Format::Json {
            let label = label.map(|label| format!(",\"label\":{}", serde_json::Value::from(label)));
            let (label, cause) = (label.unwrap_or_default(), serde_json::Value::from(&*cause));
            let _ = writeln!(self.results, "{{\"line\":{line}{label},\"error\":{cause}}}");
            if numbered {
                return;
            }
        }
        let message = on_one_line(&format!(
            "error: {}{cause}",
            if numbered { place(line, label) } else { String::new() }
        ));
        if format.separator().is_some() {
            let place = if numbered { place(line, None) } else { String::new() };
            let row =
                serde_json::json!({ "label": label.unwrap_or_default(), "error": place + &cause });
            let _ = writeln!(self.results, "{row}");
        }
        if let Some(comment) = format.comment() {
            let _ = writeln!(self.results, "{comment} {message}.");
        }
        let _ = writeln!(self.messages, "{message}");
        if let (Ok(text), Some(column)) = (&item.text, error.column()) {
            self.messages.push_str(&pointer(text, column));
        }
    }
}

/// `line 7 (label): `.
pub(super) fn place(line: usize, label: Option<&str>) -> String {
    match label {
        Some(label) => format!("line {line} ({}): ", on_one_line(label)),
        None => format!("line {line}: "),
    }
}

/// The text around a column, with a caret beneath it.
fn pointer(text: &str, column: usize) -> String {
    let skipped = column.saturating_sub(40);
    let excerpt: String = text.chars().skip(skipped).take(76).collect();
    format!("  {}\n  {:>width$}\n", on_one_line(&excerpt), "^", width = column - skipped)
}

/// Writes to standard error. If that is closed, there is nowhere left to say so.
pub(super) fn complain(message: &str) {
    let _ = std::io::stderr().write_all(message.as_bytes());
}
