//! The ring of a claim, and lists of numbers of its field.

use std::borrow::Cow;
use std::cmp::Ordering;

use malachite_base::num::arithmetic::traits::DivMod;
use malachite_nz::integer::Integer;
use malachite_q::Rational;

use crate::certificate::hilbert::{self as written, FieldEvidence};
use crate::certificate::minimum::Measure;
use crate::certificate::{Rows, Scalar};
use crate::verify::algebra::linear::combine;
use crate::verify::algebra::polynomial::{multiply, trimmed};
use crate::verify::algebra::rings::{Integers, Modular, Rationals, Residues, clear_denominators};
use crate::verify::algebra::{CommutativeRing, Matrix};
use crate::verify::field::Field;
use crate::verify::field::order::{Order, Vector};
use crate::verify::form::Form;
use crate::verify::ring::Ring;
use crate::verify::tree::ideal::{Basis, NumberRing, index, power};
use crate::verify::{Audit, Checked, ensure, invalid, read};

/// The imaginary quadratic fields of class number 1.
const HEEGNER: [i64; 9] = [-3, -4, -7, -8, -11, -19, -43, -67, -163];

pub(super) enum Base {
    Integers,
    /// With its table of products on the basis 1, w.
    Imaginary(Ring, Order),
    Field(Box<Field>),
    /// The order of an irreducible polynomial, of whose field nothing else is known.
    Bare(Order),
}

/// Calls a function whose first argument is a [`Reader`], for the ring of a base.
macro_rules! over {
    ($base:expr, $function:ident($($argument:expr),*)) => {{
        use $crate::verify::base::Reader;
        match $base.order() {
            Some(ring) => $function(Reader { ring, base: $base }, $($argument),*),
            None => $function(Reader { ring: $crate::verify::algebra::rings::Integers, base: $base }, $($argument),*),
        }
    }};
}
pub(super) use over;

impl Base {
    pub fn check(
        ring: Option<&str>,
        field: Option<&written::Field>,
        evidence: Option<&FieldEvidence>,
        audit: &mut Audit,
    ) -> Checked<Base> {
        match (ring.map(Ring::read).transpose()?, field, evidence) {
            (Some(ring), None, None) if ring.is_integers() => Ok(Base::Integers),
            (Some(ring), None, None) => {
                let (trace, norm) = (ring.trace(), (ring.trace() - ring.discriminant) / 4);
                let polynomial = [norm, -trace, 1].map(|x| x.to_string());
                Ok(Base::Imaginary(ring, Order::of_polynomial(&polynomial, audit)?))
            }
            (None, Some(field), Some(evidence)) => {
                Ok(Base::Field(Field::proved(field, evidence, audit)?.into()))
            }
            _ => Err(invalid("there is not either a ring, or a field with its evidence")),
        }
    }

    pub fn order(&self) -> Option<&Order> {
        match self {
            Base::Integers => None,
            Base::Imaginary(_, order) | Base::Bare(order) => Some(order),
            Base::Field(field) => Some(&field.order),
        }
    }

    pub fn ring(&self) -> Option<Ring> {
        match self {
            Base::Integers => Some(Ring::INTEGERS),
            Base::Imaginary(ring, _) => Some(*ring),
            Base::Field(_) | Base::Bare(_) => None,
        }
    }

    /// The field, which must be totally real.
    pub fn field(&self) -> Checked<&Field> {
        let field = self.number_field()?;
        ensure!(field.reals.is_totally_real(), "the base is not a real field");
        Ok(field)
    }

    /// The field, which may have any signature, but not be that of Z or an imaginary quadratic order.
    pub fn number_field(&self) -> Checked<&Field> {
        let Base::Field(field) = self else { return Err(invalid("the base is not a field")) };
        Ok(field)
    }

    /// The field of any base but Z, whose order must be maximal.
    pub fn maximal(&self, audit: &Audit) -> Checked<Cow<'_, Field>> {
        match self {
            Base::Imaginary(ring, order) => {
                Field::imaginary(order, ring.discriminant, audit).map(Cow::Owned)
            }
            _ => self.number_field().map(Cow::Borrowed),
        }
    }

    /// Whether every ideal is known to be principal.
    pub fn is_principal(&self) -> bool {
        match self {
            Base::Integers => true,
            Base::Imaginary(ring, _) => HEEGNER.contains(&ring.discriminant),
            Base::Field(field) => field.classes.len() == 1,
            Base::Bare(_) => false,
        }
    }

    /// The coordinates of some numbers, one after another.
    pub fn coordinates(&self, list: &[Scalar]) -> Checked<Fractions<Integer>> {
        let mut coordinates: Vec<Rational> = Vec::new();
        for x in list {
            match (x, self.order()) {
                (Scalar::Rational(text), None) => coordinates.push(read::rational(text)?),
                (Scalar::Algebraic(list), Some(order)) => {
                    coordinates.extend(order.read_fraction(list)?)
                }
                _ => return Err(invalid("a number is not written as one of the ring's field")),
            }
        }
        let (denominator, numerators) = clear_denominators(&coordinates)?;
        Ok(Fractions { numerators, denominator })
    }

    /// The cost of a form by a measure, where that is rational. Over a totally real field there is no height.
    pub fn cost(&self, list: &[Scalar], by: Measure, audit: &mut Audit) -> Checked<Rational> {
        if let Some(ring) = self.ring() {
            return Form::read(ring, list, audit)?.cost(by);
        }
        let field = self.field()?;
        ensure!(by.is_sum(), "there is no height over this field");
        let Fractions { numerators, denominator } =
            Reader { ring: &field.order, base: self }.form(list, audit)?;
        let scale = Rationals.power(&denominator.into(), field.weight(by) as u64)?;
        Ok(Rational::from(field.real_cost(&numerators, by)?) / scale)
    }

    /// The field, if it has a complex place and is no imaginary quadratic one. Its sizes are irrational.
    pub fn complex_field(&self) -> Option<&Field> {
        if let Base::Field(field) = self {
            Some(&**field).filter(|x| !x.reals.is_totally_real())
        } else {
            None
        }
    }

    /// Compares the costs of two forms.
    pub fn compare(
        &self,
        lists: [&[Scalar]; 2],
        by: Measure,
        audit: &mut Audit,
    ) -> Checked<Ordering> {
        let Some(field) = self.complex_field().filter(|_| by.is_sum()) else {
            return Ok(self.cost(lists[0], by, audit)?.cmp(&self.cost(lists[1], by, audit)?));
        };
        let (ring, reader) = (&field.order, Reader { ring: &field.order, base: self });
        let (x, y) = (reader.form(lists[0], audit)?, reader.form(lists[1], audit)?);
        let cleared = reader.times(&x.numerators, &[&ring.integer(y.denominator)])?;
        field.compare_costs(
            [&cleared, &reader.times(&y.numerators, &[&ring.integer(x.denominator)])?],
            by,
        )
    }
}

impl Modular for &Order {
    type Modulus = Basis;

    /// It lies in the box that the diagonal of the Hermite basis spans.
    fn residue(self, x: Vector, ideal: &Basis) -> Vector {
        ideal.iter().enumerate().rev().fold(x, |x, (i, row)| {
            let quotient = (&x[i]).div_mod(&row[i]).0;
            self.sub(x, &combine(Integers, &[quotient], std::slice::from_ref(row)))
        })
    }

    /// It is found if the ideal is prime.
    fn inverse_modulo(self, x: &Vector, ideal: &Basis) -> Checked<Option<Vector>> {
        let residues = Residues(self, ideal);
        let inverse = power(residues, x, &(index(ideal) - Integer::from(2)))?;
        Ok((residues.mul(x, &inverse) == residues.one()).then_some(inverse))
    }

    fn residue_bits(self, ideal: &Basis) -> u64 {
        self.longest(ideal) * ideal.len() as u64
    }
}

impl NumberRing for &Order {
    fn rank(self) -> usize {
        self.degree
    }

    fn element(self, coordinates: &[Integer]) -> Vector {
        coordinates.to_vec()
    }

    fn multiples(self, x: &Vector) -> Vec<Vector> {
        Order::multiples(self, x)
    }

    fn norm(self, x: &Vector) -> Checked<Integer> {
        Order::norm(self, x)
    }

    fn modulus(self, ideal: Basis) -> Basis {
        ideal
    }
}

/// Numbers of the field, over their least common denominator.
#[derive(PartialEq)]
pub(super) struct Fractions<E> {
    pub numerators: Vec<E>,
    pub denominator: Integer,
}

/// A base with its arithmetic.
#[derive(Clone, Copy)]
pub(super) struct Reader<'a, R> {
    pub ring: R,
    pub base: &'a Base,
}

impl<R: NumberRing> Reader<'_, R> {
    pub fn fractions(self, list: &[Scalar]) -> Checked<Fractions<R::Element>> {
        let Fractions { numerators: cleared, denominator } = self.base.coordinates(list)?;
        let numerators = cleared.chunks(self.ring.rank()).map(|x| self.ring.element(x)).collect();
        Ok(Fractions { numerators, denominator })
    }

    /// A number, as its numerator and its denominator.
    pub fn fraction(self, x: &Scalar) -> Checked<[R::Element; 2]> {
        let Fractions { mut numerators, denominator } = self.fractions(std::slice::from_ref(x))?;
        Ok([numerators.remove(0), self.ring.integer(denominator)])
    }

    pub fn elements(self, list: &[Scalar]) -> Checked<Vec<R::Element>> {
        let Fractions { numerators, denominator } = self.fractions(list)?;
        ensure!(denominator == 1, "a number that must be in the ring is not");
        Ok(numerators)
    }

    pub fn element(self, x: &Scalar) -> Checked<R::Element> {
        Ok(self.elements(std::slice::from_ref(x))?.remove(0))
    }

    /// A matrix over the ring.
    pub fn matrix(self, rows: &Rows) -> Checked<Matrix<R::Element>> {
        let entries = self.elements(rows.as_flattened())?;
        Ok(Matrix::from([[0, 1], [2, 3]]).map(|&k: &usize| entries[k].clone()))
    }

    /// A form, that of xⁿ first.
    pub fn any_form(self, list: &[Scalar], audit: &Audit) -> Checked<Fractions<R::Element>> {
        read::degree_within_limit(list.len().saturating_sub(1), audit)?;
        let form = self.fractions(list)?;
        ensure!(!trimmed(self.ring, &form.numerators).is_empty(), "a form is zero");
        Ok(form)
    }

    /// A form of degree 3 or more.
    pub fn form(self, list: &[Scalar], audit: &Audit) -> Checked<Fractions<R::Element>> {
        ensure!(list.len() > 3, "a form has a degree below 3");
        self.any_form(list, audit)
    }

    /// A polynomial that is written with its constant term first and no leading zero, with the highest
    /// power first.
    pub fn polynomial(self, list: &[Scalar], audit: &Audit) -> Checked<Fractions<R::Element>> {
        read::degree_within_limit(list.len() / 2, audit)?;
        let mut polynomial = self.fractions(list)?;
        polynomial.numerators.reverse();
        let is_trimmed = trimmed(self.ring, &polynomial.numerators).len() == list.len();
        ensure!(is_trimmed, "a polynomial is written with a leading zero");
        Ok(polynomial)
    }

    /// A list times some elements.
    pub fn times(self, list: &[R::Element], factors: &[&R::Element]) -> Checked<Vec<R::Element>> {
        let factor = factors.iter().fold(self.ring.one(), |product, x| self.ring.mul(&product, x));
        if factor == self.ring.one() {
            Ok(list.to_vec())
        } else {
            multiply(self.ring, list.to_vec(), &[factor])
        }
    }
}
