//! That no form of an orbit costs less, by a cover for a close integral form (`proofs/radical.md`).

use malachite_base::num::arithmetic::traits::{Ceiling, FloorSqrt, Square};
use malachite_nz::integer::Integer;
use malachite_q::Rational;

use super::form::RadicalForm;
use super::number::{Radical, Radicals};
use super::steps;
use crate::certificate::minimum::Measure;
use crate::certificate::radical::Search;
use crate::verify::algebra::CommutativeRing;
use crate::verify::algebra::polynomial::substitute;
use crate::verify::covariant::ball::{Ball, SpacePoint};
use crate::verify::covariant::factors::enclose;
use crate::verify::covariant::form::{ComplexRing, ExactForm};
use crate::verify::cover::check_cover;
use crate::verify::interval::{Complex, Interval};
use crate::verify::minimum::FormCost;
use crate::verify::ring::Element;
use crate::verify::{Audit, Checked, budget, ensure, read};

/// Checks that no γ makes the cost of the form less than the greatest of `costs` by more than `gap`.
/// Says whether that is the gap of a near tie.
pub(super) fn check(
    form: &RadicalForm,
    by: Measure,
    costs: &[Radical],
    gap: &Rational,
    search: &Search,
    audit: &mut Audit,
) -> Checked<bool> {
    let (ring, field, length) = (form.ring(), form.field, form.coefficients.len());
    let ball = enclose(form, &search.factors, &search.ball, audit)?;
    let growth = growth(form, by, costs, &ball)?;
    steps::norm(audit, form);

    ensure!(
        (1..=1 + usize::from(ring.is_integers())).contains(&search.rounded.len())
            && search.rounded.iter().all(|part| part.len() == length),
        "the integral form has the wrong shape"
    );
    let read = |part: &Vec<_>| part.iter().map(|x| ring.read_element(x)).collect();
    let parts: Vec<Vec<Element>> = search.rounded.iter().map(read).collect::<Checked<_>>()?;
    let exponent = u64::from(search.exponent);
    budget::charge(100 * length as u64, 2 * exponent)?;
    let scale = Radical::rational(Integer::from(1) << exponent);
    let mut error = growth.constant(0);
    for (k, x) in form.coefficients.iter().enumerate() {
        let mut difference = field.mul(x, &scale);
        for (part, unit) in parts.iter().zip([field.one(), Radical::i()]) {
            difference = field.sub(difference, &field.mul(&field.lift(&part[k]), &unit));
        }
        let bits = growth.bits() + field.bits(&difference);
        error = error + field.enclose(&difference, bits)?.norm().with_bits(growth.bits()).root(2);
    }
    // Lemma 2.
    let threshold = read::integer(&search.threshold)?;
    ensure!(threshold > 0, "the threshold is not positive");
    budget::charge(8, read::longest([&threshold]))?;
    let room = (&threshold).floor_sqrt() - (error * growth).ends()?.1.ceiling();
    ensure!(room > 0, "the integral form is too far from the form");
    let most = Radical::rational(Rational::from(room.square()) >> (2 * exponent));
    for cost in costs {
        ensure!(cost.is_at_most(&most)?, "the threshold is too low for the error of the rounding");
    }
    steps::rounded(audit, exponent, &threshold);

    let frame = ring.read_invertible(&search.frame, false)?;
    let parts = parts.iter().map(|part| substitute(ring, part, &frame)).collect::<Checked<_>>()?;
    let rounded = FormCost::new(ring, by, parts, threshold.clone());
    let rivals = check_cover(ring, &rounded, &threshold, &search.cover, audit)?;
    let (mut is_hidden, mut is_close) = (false, true);
    for matrix in &rivals {
        let others = form.moved(&ring.product(&frame, matrix))?.costs(by)?;
        for cost in costs {
            let lessened = field.sub(cost.clone(), &Radical::rational(gap.clone()));
            ensure!(
                lessened.is_at_most_one_of(&others)?,
                "the claim is not minimal: the cover holds something smaller"
            );
            if *gap > 0 {
                let nearly_all = Radical::rational(Rational::from_signeds(999, 1000));
                is_close &= field.mul(cost, &nearly_all).is_at_most_one_of(&others)?;
                for other in &others {
                    is_hidden = is_hidden || hides(field, [cost, other], gap)?;
                }
            }
        }
    }
    steps::compared(audit, rivals.len());
    Ok(is_hidden && is_close)
}

/// Whether the gap, and the difference of two costs, are both within what that difference loses when
/// its square roots are cut to 48 binary places. The lowest limit on precision keeps 53.
fn hides(field: Radicals, [cost, other]: [&Radical; 2], gap: &Rational) -> Checked<bool> {
    let difference = field.sub(cost.clone(), other);
    let loss = difference.weight_of_roots() >> 48u32;
    Ok(*gap <= loss
        && Radical::rational(-&loss).is_at_most(&difference)?
        && difference.is_at_most(&Radical::rational(loss))?)
}

/// A bound on (2‖γ‖²)^(n/2), for the γ that make the cost at most the greatest of `costs` (Lemma 1).
fn growth(form: &RadicalForm, by: Measure, costs: &[Radical], ball: &Ball) -> Checked<Interval> {
    let (n, bits) = (ball.roots.degree(), ball.radius.bits());
    let number = |k: usize| Interval::whole(k, bits);
    let mut size = number(0);
    for cost in costs {
        // The terms of a cost can be far longer than their sum.
        size = size
            .max(&form.field.enclose(cost, bits + 2 * form.field.bits(cost))?.re.with_bits(bits));
    }
    let size = if by == Measure::Size { size } else { size.times(n + 1) };
    let (directions, at_j) =
        ball.roots.directions_from(&SpacePoint { t: Complex::real(number(0)), u: number(1) })?;
    // The squared chord is 4|α − β|²/((1 + |α|²)(1 + |β|²)), or 4/(1 + |α|²) if β = ∞. Unlike a difference
    // of directions, this loses no precision when the roots are huge.
    let spread = |root: &Complex| root.norm() + number(1);
    let mut inverse_separation = number(0);
    for (k, root) in ball.roots.finite().enumerate() {
        let own = spread(&root.value).scaled(2);
        for other in ball.roots.finite().take(k) {
            let apart = root.value.minus(&other.value).norm();
            inverse_separation =
                inverse_separation.max(&(&own * &spread(&other.value)).over(&apart)?);
        }
        if ball.roots.at_infinity > 0 {
            inverse_separation = inverse_separation.max(&own);
        }
    }
    let most = directions.iter().fold(0, |most, root| root.1.max(most));
    ensure!(2 * most < n, "the form is unstable");
    let power = size.scaled(n as i64).over(&(at_j * form.leading_norm(bits)?))?
        * inverse_separation.power(n - most);
    budget::charge(40, n as u64 * bits)?;
    Ok(power.root((n - 2 * most) as u64).scaled(1).root(2).power(n))
}
