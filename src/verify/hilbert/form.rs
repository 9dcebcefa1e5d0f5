//! Binary forms over the field, and their covariant points.

use super::field::Field;
use super::order::Vector;
use crate::certificate::hilbert::Covariants;
use crate::verify::algebra::polynomial::trimmed;
use crate::verify::covariant::ball::{Ball, Part, check_factors, precision};
use crate::verify::interval::{Complex, Interval};
use crate::verify::{Audit, Checked, budget, ensure};

/// Enclosures of the covariant point of the form at each embedding.
pub(super) fn covariant_points(
    field: &Field,
    form: &[Vector],
    evidence: &Covariants,
    audit: &mut Audit,
) -> Checked<Vec<[Interval; 2]>> {
    let order = &field.order;
    let g = trimmed(order, form);
    let mut factors = Vec::new();
    for (polynomial, multiplicity) in &evidence.factors {
        factors.push((order.read_scaled(polynomial, &1.into())?, *multiplicity));
    }
    check_factors(order, g, &factors)?;
    ensure!(evidence.balls.len() == order.degree, "there is not one ball for each embedding");
    let mut points = Vec::new();
    for (i, ball) in evidence.balls.iter().enumerate() {
        let (bits, mut parts) = (precision(ball.bits, audit)?, Vec::new());
        budget::reserve(8 * g.len() as u64, bits)?;
        for (factor, multiplicity) in &factors {
            let conjugate = field.reals.conjugates(order, factor, bits)?.swap_remove(i);
            let polynomial = conjugate.into_iter().map(Complex::real).collect();
            parts.push(Part { polynomial, multiplicity: *multiplicity });
        }
        let z = Ball::check(&parts, form.len() - g.len(), true, ball, audit)?.z();
        points.push([z.t.re, z.u]);
    }
    Ok(points)
}
