//! Results in each output format.

mod algebra;
mod text;

use crate::format::Format;
use crate::report::Report;

/// Appends one result, ending with a new line.
pub(crate) fn result(out: &mut String, format: Format, label: Option<&str>, report: &dyn Report) {
    match format {
        Format::Text => text::rows(out, label, &report.text()),
        _ => {
            report.record().push_json(out, label);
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
