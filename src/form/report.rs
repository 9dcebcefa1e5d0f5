//! The fields and the rows of text that the results about a form share.

use super::Form;
use crate::report::{Operator, Record, Value};
use crate::ring::Matrix;

/// The first fields of a reduction by some aim, with `form` = `input`·`matrix`.
pub(super) fn reduction_record<'a>(
    by: &'static str,
    input: &'a Form,
    form: &'a Form,
    matrix: &'a Matrix,
) -> Record<'a> {
    let ((input_size, input_height), (size, height)) = (input.measures(), form.measures());
    Record::new()
        .with("ring", input.ring)
        .with("by", by)
        .with("input", input)
        .with("form", form)
        .with("matrix", Value::matrix(input.ring, matrix))
        .with("input_size", input_size)
        .with("input_height_squared", input_height)
        .with("size", size)
        .with("height_squared", height)
}

/// The first rows of a text: the ring, unless it is Z, and the form that was given.
pub(super) fn input_text(input: &Form) -> Record<'_> {
    let order = (!input.ring.is_integers()).then_some(input.ring);
    Record::new().with_some("ring", order).with("input", input)
}

/// The first rows of the text of a reduction, with `form` = `input`·`matrix`.
pub(super) fn reduction_text<'a>(
    input: &'a Form,
    form: &'a Form,
    matrix: &'a Matrix,
) -> Record<'a> {
    input_text(input).with("result", form).with("matrix", Value::matrix(input.ring, matrix))
}

/// Adds the rows of text that show the size and the height before and after.
pub(crate) fn with_measures<'a>(text: Record<'a>, input: &Form, form: &Form) -> Record<'a> {
    let change = |before: Value<'a>, after: Value<'a>| Operator::To.of([before, after]);
    let ((input_size, input_height), (size, height)) = (input.measures(), form.measures());
    let text = text.with("size", change(input_size, size));
    if !input.ring.is_integers() {
        return text.with("height^2", change(input_height, height));
    }
    let height = |form: &Form| {
        let largest = form.numerators.iter().map(|x| &x.a).max_by(|x, y| x.cmp_abs(y));
        form.over_denominator(largest.cloned().unwrap_or_default().abs(), 1)
    };
    text.with("height", change(height(input), height(form)))
}
