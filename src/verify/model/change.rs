//! That one form is a multiple of another times a matrix, and that a change of variables takes one
//! curve to another.

use malachite_nz::integer::Integer;

use super::base::{Fractions, Reader};
use crate::certificate::model::{List, Rows};
use crate::certificate::tree::Written;
use crate::verify::algebra::Matrix;
use crate::verify::algebra::polynomial::{
    derivative, multiply, plus_multiple, resultant, substitute, trimmed,
};
use crate::verify::tree::ideal::NumberRing;
use crate::verify::{Audit, Checked, ensure, invalid, read};

/// The new form is `scale`·(the old form·`matrix`).
pub(super) struct Change<E> {
    pub matrix: Matrix<E>,
    pub determinant: E,
    /// Its numerator and its denominator.
    pub scale: [E; 2],
}

/// The fields of a claim that say what becomes of y.
pub(super) struct InY<'a> {
    pub twist: &'a Option<String>,
    pub scale: &'a Option<Written>,
    pub shift: &'a Option<List>,
    pub offset: &'a Option<List>,
}

impl InY<'_> {
    pub fn is_absent(&self) -> bool {
        self.twist.is_none()
            && self.scale.is_none()
            && self.shift.is_none()
            && self.offset.is_none()
    }
}

pub(super) fn required<T>(field: &Option<T>) -> Checked<&T> {
    field.as_ref().ok_or_else(|| invalid("a field of the claim is missing"))
}

impl<R: NumberRing> Reader<'_, R> {
    pub fn change(
        self,
        [old, new]: [&Fractions<R::Element>; 2],
        matrix: &Rows,
        scale: &Written,
    ) -> Checked<Change<R::Element>> {
        let ((matrix, determinant), [p, q]) = (self.matrix(matrix)?, self.fraction(scale)?);
        let [of_old, of_new] = [old, new].map(|form| self.ring.integer(form.denominator.clone()));
        let moved = substitute(self.ring, &old.numerators, &matrix)?;
        ensure!(
            self.times(&moved, &[&p, &of_new])? == self.times(&new.numerators, &[&q, &of_old])?,
            "the new form is not the scale times the old one times the matrix"
        );
        Ok(Change { matrix, determinant, scale: [p, q] })
    }

    /// The numerator and the denominator of λ²·det(M)ⁿ. Its (n − 1)-th power multiplies the discriminant.
    pub fn ratio(self, change: &Change<R::Element>, degree: usize) -> Checked<[R::Element; 2]> {
        let (ring, [p, q]) = (self.ring, &change.scale);
        let power = ring.power(&change.determinant, degree as u64)?;
        Ok([ring.mul(&ring.mul(p, p), &power), ring.mul(q, q)])
    }

    /// (−1)^(n(n−1)/2)·Res(∂F/∂x, ∂F/∂y)/nⁿ⁻².
    pub fn discriminant(self, form: &[R::Element]) -> Checked<R::Element> {
        let (ring, n) = (self.ring, form.len() as u64 - 1);
        let mirrored = |form: &[R::Element]| form.iter().rev().cloned().collect::<Vec<_>>();
        let in_y = mirrored(&derivative(ring, &mirrored(form), 1));
        let value = resultant(ring, &derivative(ring, form, 1), &in_y)?;
        let value = ring.exact_quotient(value, &ring.power(&ring.integer(n), n - 2)?)?;
        Ok(if n % 4 < 2 { value } else { ring.neg(&value) })
    }

    /// Checks that a form of even degree is 4f + h², and gives f and h.
    pub fn equation(
        self,
        form: &Fractions<R::Element>,
        [f, h]: [&Option<List>; 2],
        audit: &Audit,
    ) -> Checked<[Fractions<R::Element>; 2]> {
        let (f, h) = (self.polynomial(required(f)?, audit)?, self.polynomial(required(h)?, audit)?);
        let square = multiply(self.ring, h.numerators.clone(), &h.numerators)?;
        let square = Fractions { numerators: square, denominator: &h.denominator * &h.denominator };
        let is_zero = self.sum(&[(4, &f), (1, &square), (-1, form)])?.numerators.is_empty();
        ensure!(
            is_zero && form.numerators.len() % 2 == 1,
            "a form is not 4f + h^2 in an even degree"
        );
        Ok([f, h])
    }

    /// Lemma 1. Checks the change of y between the curves with these h, for forms of this degree.
    pub fn check_in_y(
        self,
        [old, new]: [&Fractions<R::Element>; 2],
        (change, degree): (&Change<R::Element>, usize),
        in_y: &InY,
        audit: &Audit,
    ) -> Checked {
        let (ring, [p, q]) = (self.ring, self.fraction(required(in_y.scale)?)?);
        ensure!(
            in_y.twist.is_none() || self.base.order().is_none(),
            "there are twists over Q only"
        );
        let twist = in_y.twist.as_deref().map_or(Ok(Integer::from(1)), read::integer)?;
        ensure!(twist != 0, "the twist is zero");
        let [above, below] = &change.scale;
        ensure!(
            self.times(&[ring.integer(twist)], &[below, &q, &q])?
                == self.times(std::slice::from_ref(above), &[&p, &p])?,
            "the scale times the square of y_scale is not the twist, or 1"
        );
        ensure!(
            in_y.offset.as_ref().is_none_or(|list| !list.is_empty()),
            "a y_offset of zero is stated"
        );
        let offset = self.polynomial(in_y.offset.as_deref().unwrap_or_default(), audit)?;
        let mut lowered = self.sum(&[(1, old), (2, &offset)])?;
        let padding = (degree / 2 + 1).checked_sub(lowered.numerators.len());
        let padding = padding.ok_or_else(|| invalid("h + 2*y_offset has degree above g + 1"))?;
        let padded = [vec![ring.zero(); padding], lowered.numerators].concat();
        lowered.numerators = substitute(ring, &padded, &change.matrix)?;
        let scaled = Fractions {
            numerators: self.times(&new.numerators, &[&p])?,
            denominator: &new.denominator * &ring.coordinates(&q)[0],
        };
        let shift = self.polynomial(required(in_y.shift)?, audit)?;
        let gap = self.sum(&[(1, &lowered), (2, &shift), (-1, &scaled)])?;
        ensure!(gap.numerators.is_empty(), "y_shift does not take one model to the other");
        Ok(())
    }

    /// A combination of polynomials without its leading zeros, over the product of their denominators.
    fn sum(self, terms: &[(i64, &Fractions<R::Element>)]) -> Checked<Fractions<R::Element>> {
        let denominator: Integer = terms.iter().map(|(_, term)| &term.denominator).product();
        let mut sum = Vec::new();
        for (k, term) in terms {
            let factor = self.ring.integer(&denominator / &term.denominator * Integer::from(*k));
            sum = plus_multiple(self.ring, sum, &factor, &term.numerators)?;
        }
        Ok(Fractions { numerators: trimmed(self.ring, &sum).to_vec(), denominator })
    }
}
