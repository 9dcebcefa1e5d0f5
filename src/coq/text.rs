//! Numbers, lists and labels as Coq text.
//!
//! No text of a certificate is copied into the file: a number is read and printed again, and a
//! label loses every character that means something to Coq.

use std::fmt::{Display, Write};

use malachite_nz::integer::Integer;

use crate::certificate::minimum::Measure;
use crate::certificate::{Rows, Scalar};
use crate::verify::Checked;
use crate::verify::ring::{Element, Matrix, Ring};

/// The most characters of a label that are shown.
const LABEL_LENGTH: usize = 200;

/// A label that is safe inside a comment, where Coq reads `(*`, `*)` and string quotes.
pub(super) fn label(label: &str) -> String {
    let mut text = String::new();
    for character in label.chars().take(LABEL_LENGTH) {
        if character.is_ascii_alphanumeric() || " .,:;_-+=/^#[]".contains(character) {
            text.push(character);
        } else {
            let _ = write!(text, "{}", character.escape_unicode());
        }
    }
    if label.chars().nth(LABEL_LENGTH).is_some() { text + "..." } else { text }
}

pub(super) fn list(items: impl IntoIterator<Item = impl Display>) -> String {
    format!("[{}]", items.into_iter().map(|item| item.to_string()).collect::<Vec<_>>().join("; "))
}

/// A `form`: its rational coefficients, that of xⁿ first.
pub(super) fn form(coefficients: &[Scalar]) -> Checked<String> {
    let numbers = coefficients.iter().map(|x| Ring::INTEGERS.read_number(x));
    let list = list(numbers.map(|x| x.map(|[a, _]| a)).collect::<Checked<Vec<_>>>()?);
    Ok(if coefficients.is_empty() { "([] : list Q)".into() } else { list })
}

/// A form over an order: each coefficient a + b·w as the pair of its rational coordinates.
pub(super) fn order_form(ring: Ring, coefficients: &[Scalar]) -> Checked<String> {
    let pair = |x| ring.read_number(x).map(|[a, b]| format!("({a}, {b})"));
    Ok(list(coefficients.iter().map(pair).collect::<Checked<Vec<_>>>()?))
}

/// Some integers.
pub(super) fn integers(list: &[Scalar]) -> Checked<Vec<Integer>> {
    list.iter().map(|x| Ok(Ring::INTEGERS.read_element(x)?.a)).collect()
}

/// A rational number as the argument of a function.
pub(super) fn argument(number: impl Display) -> String {
    let text = number.to_string();
    if text.contains(['-', '/']) { format!("({text})") } else { text }
}

pub(super) fn matrix(rows: &Rows) -> Checked<String> {
    let Matrix { a, b, c, d } = Ring::INTEGERS.read_matrix(rows)?;
    Ok(format!("Matrix {}", [a, b, c, d].map(argument).join(" ")))
}

/// A matrix over an order, as one of the named module of definitions.
pub(super) fn order_matrix(module: &str, ring: Ring, rows: &Rows) -> Checked<String> {
    let Matrix { a, b, c, d } = ring.read_matrix(rows)?;
    let entries = [a, b, c, d].map(|Element { a, b }| format!("({a}, {b})"));
    Ok(format!("({module}.Matrix {})%Z", entries.join(" ")))
}

/// A term of the type `measure`.
pub(super) fn measure(by: Measure) -> &'static str {
    if by == Measure::Height { "Height" } else { "Size" }
}

/// Words on lines of about 100 characters, each indented by four spaces.
pub(super) fn wrapped(words: &str) -> String {
    let (mut text, mut width) = (String::from("   "), 0);
    for word in words.split(' ') {
        if width > 90 {
            text.push_str("\n   ");
            width = 0;
        }
        text.extend([" ", word]);
        width += 1 + word.len();
    }
    text
}
