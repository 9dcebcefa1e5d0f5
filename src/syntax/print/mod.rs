//! Results in each output format.

use crate::format::Format;
use crate::report::Report;

/// Appends one result, ending with a new line.
pub(crate) fn result(out: &mut String, format: Format, label: Option<&str>, report: &dyn Report) {
    let record = if format == Format::Text { report.text() } else { report.record() };
    record.push_json(out, label);
    out.push('\n');
}
