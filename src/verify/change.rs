//! That one form is a multiple of another times a matrix, and that a change of variables takes one
//! curve to another.

use malachite_nz::integer::Integer;

use super::base::{Fractions, Reader};
use super::read::required;
use crate::certificate::group::Group;
use crate::certificate::reduction::{self, ChangeOfY};
use crate::certificate::{List, Rows, Scalar};
use crate::verify::algebra::Matrix;
use crate::verify::algebra::polynomial::{
    are_proportional, derivative, multiply, plus_multiple, resultant, substitute, trimmed,
};
use crate::verify::tree::ideal::NumberRing;
use crate::verify::{Audit, Checked, ensure, invalid};

/// The new form is `scale`·(the old form·`matrix`).
pub(super) struct Change<E> {
    pub matrix: Matrix<E>,
    pub determinant: E,
    /// Its numerator and its denominator.
    pub scale: [E; 2],
}

/// Two forms, and for curves the h of each.
pub(super) type Pair<'a, E> = ([&'a Fractions<E>; 2], Option<[&'a Fractions<E>; 2]>);

impl<R: NumberRing> Reader<'_, R> {
    pub fn read_change(
        self,
        (matrix, scale): (&Rows, Option<&Scalar>),
    ) -> Checked<Change<R::Element>> {
        let (matrix, scale) = (self.matrix(matrix)?, self.factor(scale)?);
        Ok(Change { determinant: self.ring.determinant(&matrix), matrix, scale })
    }

    fn takes_form(
        self,
        [old, new]: [&Fractions<R::Element>; 2],
        Change { matrix, scale: [p, q], .. }: &Change<R::Element>,
    ) -> Checked<bool> {
        let [of_old, of_new] = [old, new].map(|form| self.ring.integer(form.denominator.clone()));
        let moved = substitute(self.ring, &old.numerators, matrix)?;
        Ok(self.times(&moved, &[p, &of_new])? == self.times(&new.numerators, &[q, &of_old])?)
    }

    /// Whether an invertible change of any group takes one form to the other, and for curves one h to the other.
    pub fn takes(
        self,
        forms: [&Fractions<R::Element>; 2],
        h: Option<[&Fractions<R::Element>; 2]>,
        reduction::Change { matrix, scale, y }: &reduction::Change,
        audit: &Audit,
    ) -> Checked<bool> {
        let (change, degree) =
            (self.read_change((matrix, Some(scale)))?, forms[0].numerators.len() - 1);
        let is_zero = [&change.determinant, &change.scale[0]].iter().any(|x| self.ring.is_zero(x));
        ensure!(!is_zero, "the change is not invertible");
        ensure!(
            if h.is_some() { y.y_scale.is_some() } else { *y == ChangeOfY::default() },
            "there is not a change of y exactly for curves"
        );
        let of_y = h.map(|h| self.takes_h(h, (&change, degree), y, audit)).transpose()?;
        Ok(self.takes_form(forms, &change)? && of_y != Some(None))
    }

    /// Checks that a change is in the group, and takes one form to the other.
    pub fn change(
        self,
        group: Group,
        forms: [&Fractions<R::Element>; 2],
        stated: (&Rows, Option<&Scalar>),
    ) -> Checked<Change<R::Element>> {
        let change = self.read_change(stated)?;
        ensure!(
            self.takes_form(forms, &change)?,
            "the new form is not the scale times the old one times the matrix"
        );
        ensure!(
            self.is_in(group, &change)?,
            "the determinant or the scale is not a unit that the group allows"
        );
        Ok(change)
    }

    /// Checks that a change is in the group, and takes one form or curve to the other. Gives its matrix.
    pub fn whole(
        self,
        group: Group,
        (forms, h): Pair<R::Element>,
        (rows, scale, y): (&Rows, Option<&Scalar>, &ChangeOfY),
        audit: &Audit,
    ) -> Checked<[R::Element; 4]> {
        let change = self.change(group, forms, (rows, scale))?;
        if let Some(h) = h {
            ensure!(
                Some(y.twist.is_some()) == group.twists() && y.y_scale.is_some(),
                "y_scale is missing, or a twist is not stated exactly when twists are allowed"
            );
            self.check_y(h, (&change, forms[0].numerators.len() - 1), y, audit)?;
            // The scale is 1/y_scale², and a root of a unit is a unit if it is in the ring.
            if let Group::Units(_) = group {
                self.element(required(&y.y_scale)?)?;
            }
        }
        ensure!(h.is_some() || *y == ChangeOfY::default(), "a form has no y");
        Ok(change.matrix.entries().map(Clone::clone))
    }

    /// The change that takes one form to the other by this matrix, if the group has one. If the matrix
    /// has fractions, the change has its numerators, and the scale that goes with the fractions.
    pub fn find_change(
        self,
        group: Group,
        [old, new]: [&Fractions<R::Element>; 2],
        matrix: &Rows,
    ) -> Checked<Option<Change<R::Element>>> {
        let (ring, Fractions { numerators, denominator }) =
            (self.ring, self.fractions(matrix.as_flattened())?);
        ensure!(denominator == 1 || !group.is_linear(), "a number that must be in the ring is not");
        let is_allowed = denominator == 1 || matches!(group, Group::Fractions(_));
        let matrix = Matrix::from([[0, 1], [2, 3]]).map(|&k: &usize| numerators[k].clone());
        let moved = substitute(ring, &old.numerators, &matrix)?;
        if !is_allowed || !are_proportional(ring, &moved, &new.numerators) {
            return Ok(None);
        }
        let [p, q] = [(&new.numerators, old), (&moved, new)].map(|(list, other)| {
            ring.mul(&trimmed(ring, list)[0], &ring.integer(other.denominator.clone()))
        });
        let cleared = ring.power(&ring.integer(denominator), moved.len() as u64 - 1)?;
        let scale = [ring.mul(&p, &cleared), q];
        let change = Change { determinant: ring.determinant(&matrix), matrix, scale };
        Ok(self.is_in(group, &change)?.then_some(change))
    }

    /// A scale, which is 1 if it is not stated.
    fn factor(self, scale: Option<&Scalar>) -> Checked<[R::Element; 2]> {
        scale.map_or_else(|| Ok([self.ring.one(), self.ring.one()]), |x| self.fraction(x))
    }

    /// Whether the group has this change. For curves it is left to show that the scale is a square.
    fn is_in(self, group: Group, change: &Change<R::Element>) -> Checked<bool> {
        let (ring, Change { determinant, scale: [p, q], .. }) = (self.ring, change);
        let is_unit = |x: &R::Element| ring.norm(x).map(|norm| norm == 1);
        Ok(match group {
            Group::Special => *determinant == ring.one() && p == q,
            Group::General => is_unit(determinant)? && p == q,
            Group::Units(_) => {
                is_unit(determinant)? && ring.quotient(p, q)?.map_or(Ok(false), |x| is_unit(&x))?
            }
            Group::Fractions(_) => !ring.is_zero(determinant),
            Group::Conjugation { .. } => return Err(invalid("a form is not a map")),
        })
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

    /// If the group is one of curves, checks the equation of a form and gives its h.
    pub fn h(
        self,
        group: Group,
        form: &Fractions<R::Element>,
        equation: [&Option<List>; 2],
        audit: &Audit,
    ) -> Checked<Option<Fractions<R::Element>>> {
        group.twists().map(|_| self.equation(form, equation, audit).map(|[_, h]| h)).transpose()
    }

    /// Lemma 1. Checks the change of y between the curves with these h, for forms of this degree.
    /// Says whether it is integral.
    pub fn check_y(
        self,
        h: [&Fractions<R::Element>; 2],
        change: (&Change<R::Element>, usize),
        y: &ChangeOfY,
        audit: &Audit,
    ) -> Checked<bool> {
        self.takes_h(h, change, y, audit)?
            .ok_or_else(|| invalid("y_shift does not take one model to the other"))
    }

    /// The twist, which is in the ring.
    pub fn twist(self, y: &ChangeOfY) -> Checked<R::Element> {
        y.twist.as_ref().map_or(Ok(self.ring.one()), |twist| self.element(twist))
    }

    /// If the change of y takes one h to the other, whether it is integral.
    fn takes_h(
        self,
        [old, new]: [&Fractions<R::Element>; 2],
        (change, degree): (&Change<R::Element>, usize),
        y: &ChangeOfY,
        audit: &Audit,
    ) -> Checked<Option<bool>> {
        let (ring, [p, q]) = (self.ring, self.factor(y.y_scale.as_ref())?);
        let twist = self.twist(y)?;
        ensure!(!ring.is_zero(&twist), "the twist is zero");
        let [above, below] = &change.scale;
        ensure!(
            self.times(&[twist], &[below, &q, &q])?
                == self.times(std::slice::from_ref(above), &[&p, &p])?,
            "the scale times the square of y_scale is not the twist, or 1"
        );
        ensure!(
            y.y_offset.as_ref().is_none_or(|list| !list.is_empty()),
            "a y_offset of zero is stated"
        );
        let offset = self.polynomial(y.y_offset.as_deref().unwrap_or_default(), audit)?;
        let mut lowered = self.sum(&[(1, old), (2, &offset)])?;
        let shift = self.polynomial(required(&y.y_shift)?, audit)?;
        // Such a change may still be right, so this refutes nothing.
        let padding = (degree / 2 + 1).checked_sub(lowered.numerators.len());
        let padding = padding.ok_or_else(|| invalid("y_offset leaves h a degree above g + 1"))?;
        let padded = [vec![ring.zero(); padding], lowered.numerators].concat();
        lowered.numerators = substitute(ring, &padded, &change.matrix)?;
        let scaled = Fractions {
            numerators: self.times(&new.numerators, &[&p])?,
            denominator: &new.denominator * &ring.coordinates(&q)[0],
        };
        let gap = self.sum(&[(1, &lowered), (2, &shift), (-1, &scaled)])?;
        let is_integral = q == ring.one() && shift.denominator == 1 && offset.denominator == 1;
        Ok(gap.numerators.is_empty().then_some(is_integral))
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
