//! Results in each output format.

mod algebra;
mod code;
mod escape;
mod formula;
mod latex;
mod text;

use crate::format::Format;
use crate::report::Report;
use code::System;

pub(crate) use code::variable;
#[cfg(feature = "python")]
pub(crate) use latex::array;
pub(crate) use text::typeset;

/// How results are printed.
#[derive(Clone, Copy, Default)]
pub(crate) struct Style<'a> {
    pub format: Format,
    /// In a batch, text gets a blank line after each result, and code adds each to a list.
    pub is_batch: bool,
    /// For code, the one name that may be defined.
    pub variable: Option<&'a str>,
}

impl Style<'_> {
    /// Appends one result, ending with a new line.
    pub fn push(self, out: &mut String, label: Option<&str>, report: &dyn Report) {
        let mut code = |system| code::statements(out, system, self, label, report.record());
        match self.format {
            Format::Gp => return code(System::Gp),
            Format::Sage => return code(System::Sage),
            Format::Magma => return code(System::Magma),
            Format::Json => {
                report.record().push_json(out, label);
                return out.push('\n');
            }
            // The rows of a table are made from their JSON, once all its columns are known.
            Format::Csv | Format::Tsv => {
                report.record().with_some("curve", report.curve()).push_json(out, label);
                return out.push('\n');
            }
            Format::Text => text::rows(out, label, &report.text()),
            Format::Latex => latex::description(out, label, &report.text()),
        }
        if self.is_batch {
            out.push('\n');
        }
    }
}

fn push_separated<T>(
    out: &mut String,
    items: impl IntoIterator<Item = T>,
    separator: &str,
    mut push: impl FnMut(&mut String, T),
) {
    for (place, item) in items.into_iter().enumerate() {
        if place > 0 {
            out.push_str(separator);
        }
        push(out, item);
    }
}
