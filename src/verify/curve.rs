//! That two models y² + h·y = f have the stated forms 4f + h², and the stated isomorphism.

use malachite_nz::integer::Integer;

use super::form::{Form, substitute};
use super::polynomial::{largest_multiplicity, multiply, trimmed};
use super::ring::{Element, Matrix, Ring};
use super::{Audit, Checked, ensure, read};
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
    ensure!(h.iter().all(|x| x.a == 0 || x.a == 1), "h is not reduced mod 2");
    ensure!(largest_multiplicity(form, audit)? == 1, "the curve is singular");

    // The change of variables turns 2y + h(x) into (2Y + 2·shift + (h + 2·offset)·γ)/(cX + d)^(g+1).
    // That must be (2Y + new h)/(cX + d)^(g+1), whose square is then the new form over (cX + d)^n.
    let lowered = combine(&input_h, 2, &polynomial(models.y_offset, audit)?);
    ensure!(lowered.len() <= n / 2 + 1, "h + 2*y_offset has degree above g + 1");
    let padded = [vec![Element::default(); n / 2 + 1 - lowered.len()], lowered].concat();
    let moved = substitute(Ring::INTEGERS, &padded, matrix, audit)?;
    ensure!(
        combine(&moved, 2, &polynomial(models.y_shift, audit)?) == h,
        "y_shift does not take one model to the other"
    );
    audit.step(|| {
        format!(
            "The two forms are 4f + h^2 for two integral models of a smooth curve of genus {}, and the \
             stated change of variables is an isomorphism between them that keeps the discriminant.",
            models.genus
        )
    });
    Ok(())
}

/// Checks that the form is 4f + h², and returns h.
fn check_equation(
    f: &[String],
    h: &[String],
    form: &Form,
    audit: &mut Audit,
) -> Checked<Vec<Element>> {
    let (f, h) = (polynomial(f, audit)?, polynomial(h, audit)?);
    let sum = combine(&multiply(Ring::INTEGERS, &h, &h, audit)?, 4, &f);
    let integral = form.ring.is_integers() && form.denominator == 1;
    ensure!(integral && sum == trimmed(&form.numerators), "a form is not 4f + h^2");
    Ok(h)
}

/// Reads a polynomial that is written with its constant term first.
fn polynomial(list: &[String], audit: &mut Audit) -> Checked<Vec<Element>> {
    let coefficients = read::integers(list, audit)?.into_iter().rev().map(|a| Element::new(a, 0));
    Ok(coefficients.skip_while(Element::is_zero).collect())
}

/// f + k·g, without leading zeros.
fn combine(f: &[Element], k: i32, g: &[Element]) -> Vec<Element> {
    let at =
        |list: &[Element], power: usize| list.iter().rev().nth(power).cloned().unwrap_or_default();
    let sum = (0..f.len().max(g.len()))
        .rev()
        .map(|power| at(f, power) + &at(g, power).times(&Integer::from(k)));
    sum.skip_while(Element::is_zero).collect()
}
