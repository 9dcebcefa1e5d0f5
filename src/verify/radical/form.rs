//! Forms whose coefficients are sums of square roots.

use std::fmt;

use malachite_nz::integer::Integer;

use super::number::{Radical, Radicals};
use crate::certificate::covariant::Magnitude;
use crate::certificate::minimum::Measure;
use crate::certificate::{Bounds, Scalar};
use crate::verify::algebra::CommutativeRing;
use crate::verify::algebra::polynomial::substitute;
use crate::verify::covariant::form::{ComplexRing, ExactForm};
use crate::verify::interval::Interval;
use crate::verify::ring::{Matrix, Ring};
use crate::verify::{Audit, Checked, ensure, invalid, read};

pub(super) struct RadicalForm {
    pub field: Radicals,
    /// That of xⁿ first. Some are not written as zero.
    pub coefficients: Vec<Radical>,
}

impl RadicalForm {
    fn new(field: Radicals, coefficients: Vec<Radical>) -> Checked<RadicalForm> {
        ensure!(!coefficients.iter().all(|x| field.is_zero(x)), "a form is zero");
        Ok(RadicalForm { field, coefficients })
    }

    /// Real numbers whose greatest is the size, or the squared height.
    pub fn costs(&self, by: Measure) -> Checked<Vec<Radical>> {
        let norms =
            self.coefficients.iter().map(|x| self.field.norm(x)).collect::<Checked<Vec<_>>>()?;
        Ok(match by {
            Measure::Size => {
                vec![norms.iter().fold(self.field.zero(), |sum, x| self.field.add(sum, x))]
            }
            _ => norms,
        })
    }

    pub fn check_measures(&self, size: &Bounds, height_squared: &Bounds) -> Checked {
        Radical::check_greatest(&self.costs(Measure::Size)?, size, "a size")?;
        Radical::check_greatest(&self.costs(Measure::Height)?, height_squared, "a height")
    }
}

impl ExactForm for RadicalForm {
    type Numbers = Radicals;

    fn read(ring: Ring, coefficients: &[Scalar], audit: &mut Audit) -> Checked<RadicalForm> {
        read::degree_within_limit(coefficients.len().saturating_sub(1), audit)?;
        let field = Radicals::over(ring)?;
        RadicalForm::new(
            field,
            coefficients.iter().map(|x| field.read_coefficient(x)).collect::<Checked<_>>()?,
        )
    }

    fn numbers(&self) -> Radicals {
        self.field
    }

    fn numerators(&self) -> &[Radical] {
        &self.coefficients
    }

    fn denominator(&self) -> Integer {
        1.into()
    }

    fn moved(&self, matrix: &Matrix) -> Checked<RadicalForm> {
        let matrix = matrix.map(|x| self.field.lift(x));
        RadicalForm::new(self.field, substitute(self.field, &self.coefficients, &matrix)?)
    }

    fn is_integral(&self) -> bool {
        false
    }

    fn check_magnitudes(&self, size: &Magnitude, height_squared: &Magnitude) -> Checked {
        let (Magnitude::Enclosed(size), Magnitude::Enclosed(height_squared)) =
            (size, height_squared)
        else {
            return Err(invalid("a size or a height is not stated as an enclosure"));
        };
        self.check_measures(size, height_squared)
    }

    fn enclose_measures(&self, bits: u64) -> Checked<[Interval; 2]> {
        let zero = Interval::whole(0, bits);
        self.coefficients.iter().try_fold([zero.clone(), zero], |[size, height], x| {
            let norm = self.field.enclose(x, bits)?.norm();
            Ok([size + &norm, height.max(&norm)])
        })
    }
}

/// The list of coefficients, that of xⁿ first.
impl fmt::Display for RadicalForm {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        let list: Vec<String> = self.coefficients.iter().map(Radical::to_string).collect();
        write!(f, "[{}]", list.join(", "))
    }
}
