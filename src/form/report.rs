//! The fields and the rows of text that the results about a form share.

use super::Form;
use crate::arith::integer::CheckedInteger;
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
    let [(input_size, input_height), (size, height)] = [input, form].map(|form| {
        let short =
            (form.ring.is_integers() && form.denominator.is_none()).then(|| short_measures(form));
        short
            .flatten()
            .map_or_else(|| long_measures(form), |(size, height)| (size.into(), height.into()))
    });
    let name = if input.ring.is_integers() { "height" } else { "height^2" };
    text.with("size", change(input_size, size)).with(name, change(input_height, height))
}

/// The size and the height of a form over Z, if they fit a machine word.
fn short_measures(form: &Form) -> Option<(u64, u64)> {
    form.numerators.iter().try_fold((0u64, 0), |(size, height), x| {
        let x = x.a.to_small()?.unsigned_abs();
        Some((size.checked_add(x.checked_mul(x)?)?, height.max(x)))
    })
}

/// The size, and the height over Z or its square over an order.
fn long_measures<'a>(form: &Form) -> (Value<'a>, Value<'a>) {
    let (size, height_squared) = form.measures();
    if !form.ring.is_integers() {
        return (size, height_squared);
    }
    let largest = form.numerators.iter().map(|x| &x.a).max_by(|x, y| x.cmp_abs(y));
    (size, form.over_denominator(largest.cloned().unwrap_or_default().abs(), 1))
}
