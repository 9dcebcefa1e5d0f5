//! The numbers of Hutz and Stoll's Theorem 4.7 (`proofs/covariant.md`, Lemma 11).

use malachite_base::num::arithmetic::traits::{BinomialCoefficient, Pow};
use malachite_nz::natural::Natural;
use malachite_q::Rational;

use super::ball::{Ball, SpacePoint, Vector, chord_squared};
use super::cover::{Base, check_cover};
use super::form::{ComplexRing, ExactForm};
use super::ratio::Ratio;
use super::steps;
use crate::certificate::Bounds;
use crate::certificate::covariant::{Minimum, SizeClaim, SizeEvidence};
use crate::verify::interval::Interval;
use crate::verify::{Audit, Checked, Rejection, budget, ensure, invalid, read};

/// What the bounds are computed from.
pub(super) struct Sizes<'a> {
    /// The size, and (n + 1) times the squared height.
    measures: [Interval; 2],
    /// Whether the minima are taken in the plane, as they are for a real form over Z.
    planar: bool,
    ball: &'a Ball,
    theta: Interval,
    squarefree: bool,
    /// The unit vectors from z(F) toward the roots.
    directions: Vec<(Vector, usize)>,
}

/// Whether the coefficients are real. One that is not written as real must be shown not to be.
fn is_real(form: &impl ExactForm, mut bits: u64) -> Checked<bool> {
    let (ring, coefficients) = (form.numbers(), form.numerators());
    if coefficients.iter().all(|x| ring.conjugate(x) == *x) {
        return Ok(true);
    }
    loop {
        budget::reserve(4, bits)?;
        for x in coefficients {
            if ring.enclose(x, bits)?.im.abs().is_positive() {
                return Ok(false);
            }
        }
        bits *= 2;
    }
}

impl<'a> Sizes<'a> {
    pub fn new(
        form: &impl ExactForm,
        ball: &'a Ball,
        theta: Interval,
        squarefree: bool,
    ) -> Checked<Self> {
        let n = ball.roots.degree();
        budget::reserve(100 * n as u64, theta.bits())?;
        let [size, height_squared] = form.enclose_measures(theta.bits())?;
        let planar = form.ring().is_integers() && is_real(form, theta.bits())?;
        ensure!(!planar || ball.roots.real, "a factor of a real form is not real");
        Ok(Sizes {
            measures: [size, height_squared.times(n + 1)],
            planar,
            ball,
            theta,
            squarefree,
            directions: ball.roots.directions_from(&ball.z())?.0,
        })
    }

    pub fn check(&self, claim: &SizeClaim, evidence: &SizeEvidence, audit: &mut Audit) -> Checked {
        let (n, bits, theta) = (self.ball.roots.degree(), self.theta.bits(), &self.theta);
        let SpacePoint { t, u } = self.ball.z();
        let cosh = (t.norm() + u.square() + u.constant(1)).over(&u.scaled(1))?;
        cosh.check_within(&claim.cosh_distance, "cosh_distance")?;
        let binomial = Natural::binomial_coefficient(Natural::from(2 * n), Natural::from(n));
        let size_upper = cosh.power(n).scaled(-(n as i64)) * u.constant(binomial) * theta;
        size_upper.check_within(&claim.size_upper, "size_upper")?;

        // 1 ≤ ε_F(δ) ≤ coshⁿδ.
        let known = (1, cosh.power(n));
        let ends = self.check_minimum(
            &self.sphere(&cosh)?,
            known,
            &claim.epsilon_at_distance,
            &evidence.epsilon_at_distance,
            audit,
        )?;
        for end in ends {
            (end.scaled(1 - n as i64) * theta).check_within(&claim.size_lower, "size_lower")?;
        }

        ensure!(
            claim.epsilon.is_some() == self.squarefree,
            "epsilon is stated for square-free forms, and for no others"
        );
        let epsilon = claim
            .epsilon
            .as_ref()
            .map(|stated| self.check_epsilon(stated, &evidence.epsilon, audit));
        let epsilon = epsilon.transpose()?.filter(|[lower, _]| lower.is_positive());

        let radii = [
            (
                &self.measures[0],
                &claim.radius_size,
                &evidence.radius_size,
                &claim.simple_radius_size,
            ),
            (
                &self.measures[1],
                &claim.radius_height,
                &evidence.radius_height,
                &claim.simple_radius_height,
            ),
        ];
        for (size, stated, evidence, simple) in radii {
            let level = size.scaled(n as i64 - 1).over(theta)?;
            self.check_radius(&level, stated, evidence, audit)?;
            ensure!(
                simple.is_some() == epsilon.is_some(),
                "the simple radii are stated exactly if epsilon is positive"
            );
            for (stated, end) in simple
                .iter()
                .flat_map(|stated| epsilon.iter().flatten().map(move |end| (stated, end)))
            {
                budget::charge(40, n as u64 * bits)?;
                level.over(end)?.root(n as u64 - 2).check_within(stated, "a simple radius")?;
            }
        }
        let minima = [
            &evidence.epsilon_at_distance,
            &evidence.radius_size,
            &evidence.radius_height,
            &evidence.epsilon,
        ];
        let covers = minima.iter().flat_map(|x| &x.cover);
        steps::minima(audit, covers.map(|cover| cover.tree.len()).sum::<usize>());
        check_digits(claim)
    }

    /// Checks an enclosure of ε(F), and gives its ends.
    fn check_epsilon(
        &self,
        stated: &Bounds,
        evidence: &Minimum,
        audit: &mut Audit,
    ) -> Checked<[Interval; 2]> {
        let (n, one) = (self.ball.roots.degree(), self.theta.constant(1));
        if n > 4 {
            return self.check_minimum(&self.ratio(None), (0, one), stated, evidence, audit);
        }
        // Lemma 12. The roots of a cubic make no acute angle, so the formula gives 1.
        let (first, roots) = (&self.directions[0].0, &self.ball.roots);
        let some_real = roots.at_infinity > 0 || roots.finite().any(|root| root.meets_axis);
        let cosine = if self.planar && !some_real {
            (&one - &first[1].square().scaled(1)).positive_part()
        } else {
            let cosine =
                |other: &Vector| (&one - &chord_squared(first, other).scaled(-1)).positive_part();
            self.directions[1..].iter().fold(one.constant(0), |sum, (x, _)| sum + cosine(x))
        };
        let (lower, upper) = (&one - &cosine.square()).check_within(stated, "epsilon")?;
        Ok([Interval::rational(&lower, one.bits())?, Interval::rational(&upper, one.bits())?])
    }

    fn ratio(&self, sphere: Option<[Interval; 2]>) -> Ratio {
        Ratio { roots: self.directions.clone(), planar: self.planar, sphere }
    }

    /// The sphere of radius δ, for an enclosure of a cosh δ ≥ 1.
    fn sphere(&self, cosh: &Interval) -> Checked<Ratio> {
        let sinh = (cosh.square() - cosh.constant(1)).root(2);
        let decay = cosh.constant(1).over(&(&sinh + cosh))?;
        Ok(self.ratio(Some([sinh, decay])))
    }

    /// The value at the witness, if there is one.
    fn value(&self, ratio: &Ratio, evidence: &Minimum) -> Checked<Option<Interval>> {
        let (Some(argument), zero) = (&evidence.witness, self.theta.constant(0)) else {
            return Ok(None);
        };
        let value = match Base::read(argument, ratio)? {
            Base::Point(chart, at) => ratio.charts()[chart].quadratic_bound(&at, &zero)?.value,
            Base::Root(index) => {
                let real = self.ball.roots.finite().nth(index).is_none_or(|root| root.meets_axis);
                ensure!(
                    !ratio.planar || (self.ball.roots.real && real),
                    "a root that is not real is used over Z"
                );
                ratio.limit_at_root(index, None)?
            }
        };
        Ok(Some(value))
    }

    /// Checks an enclosure of the infimum, given bounds that are known anyway, and gives its ends.
    fn check_minimum(
        &self,
        ratio: &Ratio,
        (least, most): (u8, Interval),
        stated: &Bounds,
        evidence: &Minimum,
        audit: &mut Audit,
    ) -> Checked<[Interval; 2]> {
        let (lower, upper) = read::bounds(stated)?;
        let (_, value) = self.value(ratio, evidence)?.unwrap_or(most).ends()?;
        ensure!(value <= upper, "the upper end of a minimum is not proved");
        let ends = [
            Interval::rational(&lower, self.theta.bits())?,
            Interval::rational(&upper, self.theta.bits())?,
        ];
        if lower > least {
            check_cover(ratio, &ends[0], evidence.cover.as_ref().ok_or_else(no_cover)?, audit)?;
        }
        Ok(ends)
    }

    /// Checks an enclosure of cosh ε_F⁻¹(level). The level is at least 1, and ε_F increases.
    fn check_radius(
        &self,
        level: &Interval,
        stated: &Bounds,
        evidence: &Minimum,
        audit: &mut Audit,
    ) -> Checked {
        let (lower, upper) = read::bounds(stated)?;
        ensure!(upper >= 1, "a radius is below 1");
        let sphere = |cosh: &Rational| self.sphere(&Interval::rational(cosh, level.bits())?);
        if lower > 1 {
            let value = self.value(&sphere(&lower)?, evidence)?;
            ensure!(
                value.is_some_and(|value| value.is_at_most(level)),
                "the lower end of a radius is not proved"
            );
        }
        check_cover(&sphere(&upper)?, level, evidence.cover.as_ref().ok_or_else(no_cover)?, audit)
    }
}

fn no_cover() -> Rejection {
    invalid("a lower bound has no cover")
}

/// Checks that `wide` names the enclosures whose width is above 10^−digits times their lower end.
fn check_digits(claim: &SizeClaim) -> Checked {
    let fields = [
        ("cosh_distance", Some(&claim.cosh_distance)),
        ("epsilon_at_distance", Some(&claim.epsilon_at_distance)),
        ("size_lower", Some(&claim.size_lower)),
        ("size_upper", Some(&claim.size_upper)),
        ("radius_size", Some(&claim.radius_size)),
        ("radius_height", Some(&claim.radius_height)),
        ("epsilon", claim.epsilon.as_ref()),
        ("simple_radius_size", claim.simple_radius_size.as_ref()),
        ("simple_radius_height", claim.simple_radius_height.as_ref()),
    ];
    budget::charge(200, 4 * u64::from(claim.digits))?;
    let (scale, mut wide) = (Rational::from(10).pow(u64::from(claim.digits)), Vec::new());
    for (name, stated) in fields.into_iter().filter_map(|(name, x)| Some((name, x?))) {
        let (lower, upper) = read::bounds(stated)?;
        wide.extend(((upper - &lower) * &scale > lower).then_some(name));
    }
    ensure!(claim.wide == wide, "the list of wide enclosures is wrong");
    Ok(())
}
