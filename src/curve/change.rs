//! From a change of the form 4f + h² to a change of the model.

use std::borrow::Cow;

use rug::Integer;

use super::{Curve, add_square, import, significant};
use crate::arith::algebra::Integers;
use crate::arith::integer::{Checked, CheckedInteger, unbounded};
use crate::form::Form;
use crate::report::{Change, Record, Value};
use crate::ring::arithmetic::zeros;
use crate::ring::polynomial::substitute;
use crate::ring::{Element, Matrix, Ring};

/// An isomorphism between two integral models of a curve, which keeps the discriminant.
///
/// With (x, y) on the input and (X, Y) on the new model,
///
/// ```text
/// x = (aX + b) / (cX + d),    y = (Y + y_shift(X)) / (cX + d)^(g+1) + y_offset(x).
/// ```
///
/// The new h has coefficients 0 and 1.
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct ModelChange {
    input: Curve,
    curve: Curve,
    matrix: Matrix,
    y_shift: Vec<Integer>,
    y_offset: Vec<Integer>,
}

impl ModelChange {
    /// The model whose 4f + h² is `form`, which must be that of the input times `matrix`.
    pub(crate) fn new(input: Curve, form: Form, matrix: &Matrix) -> ModelChange {
        let length = input.genus() + 2;
        // 4f + h² ≡ h² mod 4 has degree at most 2g + 2, so h is even above degree g + 1.
        let mut y_offset = Vec::new();
        if input.h.len() > length {
            y_offset.resize(length, Integer::new());
            y_offset.extend(input.h[length..].iter().map(|x| Integer::from(-x) >> 1));
        }
        let machine = model::<i64>(&input, &form, matrix);
        let [f, h, y_shift] =
            unbounded(machine.or_else(|_| model::<Integer>(&input, &form, matrix)));
        let matrix = matrix.map(|x| x.a.clone().into());
        ModelChange { input, curve: Curve { f, h, form }, matrix, y_shift, y_offset }
    }

    /// The model that was given.
    pub fn input(&self) -> &Curve {
        &self.input
    }

    /// The new model.
    pub fn curve(&self) -> &Curve {
        &self.curve
    }

    /// The matrix \[\[a, b\], \[c, d\]\], of determinant ±1.
    pub fn matrix(&self) -> &Matrix {
        &self.matrix
    }

    /// The polynomial added to Y, the constant term first.
    pub fn y_shift(&self) -> &[Integer] {
        &self.y_shift
    }

    /// The polynomial added to y, the constant term first. It is zero unless the input's h has
    /// degree above g + 1.
    pub fn y_offset(&self) -> &[Integer] {
        &self.y_offset
    }

    /// Adds the fields that a result about a curve has beyond those about its form.
    pub(crate) fn extend_record<'a>(&'a self, record: Record<'a>) -> Record<'a> {
        record
            .with("genus", self.curve.genus())
            .with("input_f", Value::polynomial(&self.input.f))
            .with("input_h", Value::polynomial(&self.input.h))
            .with("f", Value::polynomial(&self.curve.f))
            .with("h", Value::polynomial(&self.curve.h))
            .with("y_shift", Value::polynomial(&self.y_shift))
            .with_some(
                "y_offset",
                (!self.y_offset.is_empty()).then(|| Value::polynomial(&self.y_offset)),
            )
    }

    /// The first rows of text: both models, the matrix, and the old variables in terms of the new.
    pub(crate) fn text(&self) -> Record<'_> {
        let in_x = |list| Value::Polynomial("X", list, Cow::Borrowed(Integer::ONE));
        let linear = |p: &Element, q: &Element| in_x(vec![q.a.clone(), p.a.clone()].into());
        let Matrix { a, b, c, d } = &self.matrix;
        let change = Change {
            numerator: linear(a, b),
            denominator: linear(c, d),
            exponent: self.curve.genus() + 1,
            y_scale: None,
            y_shift: in_x(self.y_shift[..].into()),
            y_offset: Value::polynomial(&self.y_offset),
        };
        Record::new()
            .with("input", self.input.equation())
            .with("result", self.curve.equation())
            .with("matrix", Value::matrix(Ring::INTEGERS, &self.matrix))
            .with("change", change)
    }
}

/// The new f and h, and `y_shift`.
fn model<T: CheckedInteger>(
    input: &Curve,
    form: &Form,
    matrix: &Matrix,
) -> Checked<[Vec<Integer>; 3]> {
    let mut old_h = import::<T>(&input.h, input.genus() + 2)?;
    old_h.reverse();
    let moved = substitute(Integers::new(), &old_h, &matrix.try_map(|x| T::import(&x.a))?)?;
    // 2y + h(x) = (2Y + new h(X)) / (cX + d)^(g+1) gives 2·y_shift = new h − h·γ.
    let (mut h, mut y_shift) = (zeros::<T>(moved.len()), zeros::<T>(moved.len()));
    for ((parity, shift), x) in h.iter_mut().zip(y_shift.iter_mut()).zip(moved.iter().rev()) {
        shift.subtract(&x.scaled(-1)?)?;
        *parity = shift.scaled(1)?;
        parity.add(x)?;
    }
    let mut f = zeros::<T>(form.degree() + 1);
    add_square(&mut f, &h)?;
    for (f, x) in f.iter_mut().zip(form.numerators().iter().rev()) {
        f.subtract(&T::import(&x.a)?)?;
        f.negate()?;
        f.scale(-2)?;
    }
    Ok([&f, &h, &y_shift].map(|list| significant(list).iter().map(T::export).collect()))
}
