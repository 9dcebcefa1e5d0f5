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

pub(crate) use text::typeset;

/// Appends one result, ending with a new line.
pub(crate) fn result(out: &mut String, format: Format, label: Option<&str>, report: &dyn Report) {
    push(out, format, label, report, false);
}

/// Appends one result of many. Text gets a blank line after it, and code adds it to a list.
pub(crate) fn entry(out: &mut String, format: Format, label: Option<&str>, report: &dyn Report) {
    push(out, format, label, report, true);
    if matches!(format, Format::Text | Format::Latex) {
        out.push('\n');
    }
}

fn push(out: &mut String, format: Format, label: Option<&str>, report: &dyn Report, collect: bool) {
    let system = match format {
        Format::Text => return text::rows(out, label, &report.text()),
        Format::Latex => return latex::description(out, label, &report.text()),
        Format::Json => {
            report.record().push_json(out, label);
            return out.push('\n');
        }
        Format::Gp => System::Gp,
        Format::Sage => System::Sage,
        Format::Magma => System::Magma,
    };
    code::statements(out, system, label, &report.record(), collect);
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
