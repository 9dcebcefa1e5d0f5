//! What the covariant needs of a form: exact coefficients, which can be enclosed.

use std::fmt::Display;

use malachite_nz::integer::Integer;

use crate::certificate::Scalar;
use crate::certificate::covariant::Magnitude;
use crate::verify::algebra::CommutativeRing;
use crate::verify::algebra::polynomial::trimmed;
use crate::verify::form::Form;
use crate::verify::interval::{Complex, Interval};
use crate::verify::ring::{Element, Matrix, Ring};
use crate::verify::{Audit, Checked, invalid};

/// A ring of complex numbers that is closed under conjugation, and holds the order that acts.
pub(crate) trait ComplexRing: CommutativeRing<Element: Display> {
    fn order(self) -> Ring;
    fn read_coefficient(self, scalar: &Scalar) -> Checked<Self::Element>;
    fn lift(self, x: &Element) -> Self::Element;
    fn conjugate(self, x: &Self::Element) -> Self::Element;
    fn enclose(self, x: &Self::Element, bits: u64) -> Checked<Complex>;
}

pub(crate) type Numerator<F> = <<F as ExactForm>::Numbers as CommutativeRing>::Element;

/// A form over the order's field of fractions, or one with square roots.
pub(crate) trait ExactForm: Sized + Display {
    type Numbers: ComplexRing;

    fn read(ring: Ring, coefficients: &[Scalar], audit: &mut Audit) -> Checked<Self>;
    fn numbers(&self) -> Self::Numbers;
    /// The coefficients times the denominator, that of xⁿ first.
    fn numerators(&self) -> &[Numerator<Self>];
    fn denominator(&self) -> Integer;
    fn moved(&self, matrix: &Matrix) -> Checked<Self>;
    /// Whether the numerators are known to be elements of the order.
    fn is_integral(&self) -> bool;
    /// Checks the `size` and `height_squared` that a claim states.
    fn check_magnitudes(&self, size: &Magnitude, height_squared: &Magnitude) -> Checked;
    /// The size and the squared height.
    fn enclose_measures(&self, bits: u64) -> Checked<[Interval; 2]>;

    fn ring(&self) -> Ring {
        self.numbers().order()
    }

    /// F(x, 1) times the denominator.
    fn finite_part(&self) -> &[Numerator<Self>] {
        trimmed(self.numbers(), self.numerators())
    }

    /// The squared absolute value of the first numerator that is not written as zero.
    fn leading_norm(&self, bits: u64) -> Checked<Interval> {
        Ok(self.numbers().enclose(&self.finite_part()[0], bits)?.norm())
    }
}

impl ComplexRing for Ring {
    fn order(self) -> Ring {
        self
    }

    fn read_coefficient(self, scalar: &Scalar) -> Checked<Element> {
        self.read_element(scalar)
    }

    fn lift(self, x: &Element) -> Element {
        x.clone()
    }

    fn conjugate(self, x: &Element) -> Element {
        Ring::conjugate(self, x)
    }

    fn enclose(self, x: &Element, bits: u64) -> Checked<Complex> {
        Ok(Complex::element(self, x, bits))
    }
}

impl ExactForm for Form {
    type Numbers = Ring;

    fn read(ring: Ring, coefficients: &[Scalar], audit: &mut Audit) -> Checked<Form> {
        Form::read(ring, coefficients, audit)
    }

    fn numbers(&self) -> Ring {
        self.ring
    }

    fn numerators(&self) -> &[Element] {
        &self.numerators
    }

    fn denominator(&self) -> Integer {
        self.denominator.clone()
    }

    fn moved(&self, matrix: &Matrix) -> Checked<Form> {
        Form::moved(self, matrix)
    }

    fn is_integral(&self) -> bool {
        true
    }

    fn check_magnitudes(&self, size: &Magnitude, height_squared: &Magnitude) -> Checked {
        let (Magnitude::Exact(size), Magnitude::Exact(height_squared)) = (size, height_squared)
        else {
            return Err(invalid("a rational size or height is not stated exactly"));
        };
        self.check_measures(size, height_squared)
    }

    fn enclose_measures(&self, bits: u64) -> Checked<[Interval; 2]> {
        Ok([
            Interval::rational(&self.size(), bits)?,
            Interval::rational(&self.height_squared(), bits)?,
        ])
    }

    fn leading_norm(&self, bits: u64) -> Checked<Interval> {
        Ok(Interval::whole(self.ring.norm(&self.finite_part()[0]), bits))
    }
}
