//! Forms, curves and changes over Q, as the terms of a claim.

use malachite_base::num::arithmetic::traits::CheckedSqrt;
use malachite_q::Rational;

use super::statement::Theorem;
use super::text;
use crate::certificate::minimum::Measure;
use crate::certificate::reduction::Claim;
use crate::certificate::{List, Rows, Scalar};
use crate::verify::algebra::Matrix;
use crate::verify::read::required;
use crate::verify::ring::Ring;
use crate::verify::{Audit, Checked, ensure, invalid, read};

pub(super) fn number(x: &Scalar) -> Checked<Rational> {
    Ring::INTEGERS.read_number(x).map(|[a, _]| a)
}

pub(super) fn numbers(list: &[Scalar]) -> Checked<Vec<Rational>> {
    list.iter().map(number).collect()
}

pub(super) fn matrix([[a, b], [c, d]]: &Rows) -> Checked<Matrix<Rational>> {
    Ok(Matrix { a: number(a)?, b: number(b)?, c: number(c)?, d: number(d)? })
}

/// A term of the type `change`.
pub(super) fn change(scale: &Rational, matrix: &Matrix<Rational>) -> String {
    format!("Change {} {}", text::argument(scale), matrix.entries().map(text::argument).join(" "))
}

/// The genus of the curve whose 4f + h² is this form.
pub(super) fn genus(form: &[Scalar]) -> usize {
    form.len().saturating_sub(3) / 2
}

/// The function of the development that a measure of forms is. Over Q the trace is the size.
pub(super) fn cost(by: Measure) -> &'static str {
    if by == Measure::Height { "height" } else { "size" }
}

impl Theorem {
    /// Names a form. For a curve it also names f and h, and states that the form is 4f + h².
    pub fn item(
        &mut self,
        name: &str,
        form: &[Scalar],
        equation: [&Option<List>; 2],
        audit: &Audit,
    ) -> Checked {
        ensure!(form.len() > 2, "a form has a degree below 2");
        read::degree_within_limit(form.len() - 1, audit)?;
        if let [Some(f), Some(h)] = equation {
            read::degree_within_limit(f.len().max(h.len()) / 2, audit)?;
            self.define(&format!("{name}_f"), text::form(f)?);
            self.define(&format!("{name}_h"), text::form(h)?);
            let terms = format!("{} {name}_f {name}_h {name}", genus(form));
            self.need("StatementCurves Curves");
            self.prove(format!("equation {terms}"), format!("Proofs.equation_sound {terms}"));
        }
        text::form(form).map(|form| self.define(name, form))
    }

    /// Names the `input` and the `result` of a reduction.
    pub fn reduction(&mut self, claim: &Claim, audit: &Audit) -> Checked {
        self.item("input", &claim.input, [&claim.input_f, &claim.input_h], audit)?;
        self.item("result", &claim.form, [&claim.f, &claim.h], audit)
    }

    /// States the measures of `input` and `result` that are printed.
    pub fn costs(&mut self, claim: &Claim, by: Measure) -> Checked {
        let squares = [&claim.input_height_squared, &claim.height_squared];
        for (k, form) in ["input", "result"].into_iter().enumerate() {
            let size = read::rational([&claim.input_size, &claim.size][k])?;
            self.compute(format!("size {form} == {size}"));
            if by == Measure::Height {
                self.compute(format!("height {form} == {}", height(required(squares[k])?)?));
            }
        }
        if by == Measure::FHeight {
            let terms = format!("{} result_f result_h result", genus(&claim.form));
            self.need("StatementHeightOfF HeightOfF");
            self.prove(
                format!("reduced_equation {terms}"),
                format!("Proofs.reduced_equation_sound {terms}"),
            );
            let least = read::rational(required(&claim.f_height)?)?;
            self.compute(format!("height result_f == {least}"));
        }
        Ok(())
    }
}

/// The height, from its square.
pub(super) fn height(square: &str) -> Checked<Rational> {
    let root = Some(read::rational(square)?).filter(|x| *x >= 0).and_then(|x| x.checked_sqrt());
    root.ok_or_else(|| invalid("a height is not rational"))
}
