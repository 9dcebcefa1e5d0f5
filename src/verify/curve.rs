//! That two models y² + h·y = f have the stated forms 4f + h², and the stated isomorphism.

use malachite_nz::integer::Integer;

use super::algebra::polynomial::{multiply, plus_multiple, substitute, trimmed};
use super::algebra::rings::Integers as Z;
use super::form::Form;
use super::ring::Matrix;
use super::{Audit, Checked, ensure, read, steps};
use crate::certificate::minimum::Models;

/// Checks the fields about the models, given that `form` = `input`·`matrix` with det = ±1.
pub(super) fn check_models(
    models: &Models,
    input: &Form,
    form: &Form,
    matrix: &Matrix,
    audit: &mut Audit,
) -> Checked {
    let n = form.degree();
    ensure!(
        n >= 4 && n.is_multiple_of(2) && models.genus == n as u64 / 2 - 1,
        "the genus does not match the degree"
    );
    let input_h = check_equation(models.input_f, models.input_h, input, audit)?;
    let h = check_equation(models.f, models.h, form, audit)?;
    ensure!(h.iter().all(|x| *x == 0 || *x == 1), "h is not reduced mod 2");
    ensure!(form.largest_multiplicity()? == 1, "the curve is singular");

    // The change of variables turns 2y + h(x) into (2Y + 2·shift + (h + 2·offset)·γ)/(cX + d)^(g+1).
    // That must be (2Y + new h)/(cX + d)^(g+1), whose square is then the new form over (cX + d)^n.
    let plus_twice = |f, g| -> Checked<_> {
        Ok(trimmed(Z, &plus_multiple(Z, f, &2.into(), &polynomial(g, audit)?)?).to_vec())
    };
    let lowered = plus_twice(input_h, models.y_offset)?;
    ensure!(lowered.len() <= n / 2 + 1, "h + 2*y_offset has degree above g + 1");
    let padded = [vec![Integer::default(); n / 2 + 1 - lowered.len()], lowered].concat();
    let moved = substitute(Z, &padded, &matrix.map(|x| x.a.clone()))?;
    ensure!(
        plus_twice(moved, models.y_shift)? == h,
        "y_shift does not take one model to the other"
    );
    steps::models(audit, models.genus);
    Ok(())
}

/// Checks that the form is 4f + h², and returns h.
fn check_equation(
    f: &[String],
    h: &[String],
    form: &Form,
    audit: &mut Audit,
) -> Checked<Vec<Integer>> {
    let (f, h) = (polynomial(f, audit)?, polynomial(h, audit)?);
    let sum = plus_multiple(Z, multiply(Z, h.clone(), &h)?, &4.into(), &f)?;
    let stated = trimmed(form.ring, &form.numerators).iter().map(|x| &x.a);
    let integral = form.ring.is_integers() && form.denominator == 1;
    ensure!(integral && stated.eq(trimmed(Z, &sum)), "a form is not 4f + h^2");
    Ok(h)
}

/// Reads a polynomial that is written with its constant term first.
fn polynomial(list: &[String], audit: &Audit) -> Checked<Vec<Integer>> {
    let coefficients = read::integers(list, audit)?;
    ensure!(coefficients.last().is_none_or(|x| *x != 0), "a polynomial ends in a zero");
    Ok(coefficients.into_iter().rev().collect())
}
