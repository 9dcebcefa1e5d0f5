//! The least size or height, by a search on a close integral form (`proofs/radical.md`).
//!
//! The distances between the roots bound the entries of any matrix that does not make the form larger.
//! On those matrices the rounding changes the cost by little, so the least form is among the matrices
//! that are nearly least for the rounded one. These are compared exactly.

use std::cmp::Ordering;

use rug::{Integer, Rational};

use super::RadicalForm;
use super::cost::Rounded;
use super::reduction::{Proof, Reduction, Searched};
use crate::arith::interval::{
    Approximate, Complex, Enclosure, Interval, Mpfr, Real, precision_limit, rungs,
};
use crate::certificate::minimum::Measure;
use crate::certificate::radical::Search;
use crate::error::{Error, Result};
use crate::form::cost::limits_for_boxes;
use crate::form::covariant::ball::Ball;
use crate::form::covariant::coefficients::ExactForm;
use crate::form::covariant::evidence::{KeptBall, factors};
use crate::form::covariant::roots::{SpacePoint, chord_squared};
use crate::form::covariant::stable::StableForm;
use crate::form::stability::require_digits_within;
use crate::hyperbolic::smallest;
use crate::limits::Limits;
use crate::report::{rows, scalar};
use crate::ring::radical::Radical;
use crate::ring::{Element, Matrix, Ring, polynomial};
use crate::search;

/// The form of least size or height in the orbit of `form` under SL2 of its ring.
///
/// Costs are compared exactly, and ties go as for [`reduce`](crate::reduce). If two costs differ by
/// less than [`Limits::precision`] can show, the result has a [gap](Reduction::gap). If the search
/// reaches [`Limits::effort`], the best form found is returned. In both cases
/// [`Reduction::is_minimal`] is false.
///
/// # Errors
/// If the form is unstable, or its roots cannot be isolated within the limits.
pub fn reduce(form: &RadicalForm, by: Measure, limits: &Limits) -> Result<Reduction> {
    if by.own_fields().is_some() {
        return Err(Error::input("with square roots, the size or the height is minimised"));
    }
    let (ring, squarefree) = (form.ring(), form.check_stability(limits)?);
    let to_start = form.rough_move();
    let start = form.moved(&to_start);
    let mut stable = StableForm::near_domain(start.clone(), squarefree);
    let (ball, mut rounding) = rungs(128, limits)
        .find_map(|bits| {
            let ball = stable.enclose::<Mpfr>(bits)?;
            Rounding::new(&start, by, &ball).map(|rounding| (ball, rounding))
        })
        .ok_or_else(|| precision_limit(limits))?;
    require_digits_within(form.degree(), rounding.exponent, limits)?;
    let near = start.rounded(rounding.exponent);
    let box_limits = limits_for_boxes(form.degree(), polynomial::bits(&near), limits);
    let parts = if ring.is_integers() && !start.is_real() {
        let (re, im) = near.into_iter().map(|Element { a, b }| (a.into(), b.into())).unzip();
        vec![re, im]
    } else {
        vec![near]
    };
    let mut rounded = Rounded { ring, by, parts, step: Integer::new() };

    loop {
        rounded.step.clone_from(&rounding.step);
        let found = search::minimise(&rounded, &box_limits);
        let mut rivals: Vec<Matrix> =
            found.minimisers.iter().map(|x| found.to_start.mul(x, ring)).collect();
        // Even a search that was cut short must not return something worse than the input.
        rivals.extend(found.cover.is_none().then(|| to_start.adjugate()));
        let rivals: Vec<_> =
            rivals.iter().map(|x| (start.moved(x), to_start.mul(x, ring))).collect();
        let (least, matrix) = first_form(&rivals, by, limits);
        let Some(cover) = found.cover else {
            let proof = Proof::Least { by, to_start, search: None, gap: None };
            return Ok(Reduction::new(form, least, matrix, proof));
        };
        let (costs, threshold) = (least.costs(by), found.start.cost_at(&found.minimisers[0]));
        if !rounding.is_covered(&costs, &threshold) {
            // By a rare chance the least cost fell just below a multiple of the step.
            rounding.step *= 3u8;
            continue;
        }
        let written = |part: &Vec<Element>| part.iter().map(|x| scalar(ring, x)).collect();
        let search = Search {
            factors: factors(&stable),
            ball: KeptBall::new(&ball).written(),
            exponent: rounding.exponent,
            rounded: rounded.parts.iter().map(written).collect(),
            threshold: threshold.to_string(),
            frame: rows(ring, &found.to_start),
            cover: cover.cover(),
        };
        let gaps = rivals.iter().filter_map(|(rival, _)| gap(&costs, &rival.costs(by), limits));
        let gap = gaps.max().map(|gap| Enclosure::rounded_out(&Rational::new(), &gap, 2));
        let proof = Proof::Least {
            by,
            to_start,
            search: Some(Box::new(Searched {
                evidence: search,
                boxes: cover,
                frame: found.to_start,
            })),
            gap,
        };
        return Ok(Reduction::new(form, least, matrix, proof));
    }
}

/// How a form G is rounded to an integral form near 2^exponent·G.
struct Rounding {
    exponent: u32,
    /// Under a matrix that does not make G larger, the rounding changes √cost by at most this.
    error: Integer,
    /// Costs are rounded up to a multiple of this, which is far above what the error changes them by.
    step: Integer,
}

impl Rounding {
    /// Gives `None` if the roots are not yet seen to be distinct.
    fn new(form: &RadicalForm, by: Measure, ball: &Ball<Mpfr>) -> Option<Rounding> {
        let (n, bits, roots) = (form.degree(), ball.radius.bits(), &ball.isolated.roots);
        let number = |x: usize| Mpfr::from_i64(x as i64, bits);
        let j = SpacePoint { t: Complex::real(number(0)), u: number(1) };
        let directions: Vec<_> = roots.directions(&j).collect();
        let pairs = (0..directions.len()).flat_map(|k| (0..k).map(move |l| (k, l)));
        let chords = pairs.map(|(k, l)| chord_squared(&directions[k].0, &directions[l].0));
        let chord = chords.reduce(|x, y| x.min(&y)).filter(Mpfr::is_positive)?;
        let most = directions.iter().map(|root| root.1).max()?;

        // Lemma 1, with a factor of 2 to spare for the verifier.
        let [size, height_squared] = form.enclose_measures(bits);
        let greatest =
            if by == Measure::Size { size.clone() } else { height_squared.times(n as i64 + 1) };
        let at_j = roots.monic_value(&j) * form.leading_norm::<Mpfr>(bits);
        let power = greatest.scaled(n as i32 + 1) / at_j * (number(32) / chord).power(n - most);
        let norm_squared = power.root((n - 2 * most) as u32);
        // Each coordinate is rounded by at most 1, and |w| ≤ √|D| + 1.
        let magnitude = Mpfr::from_i64(form.ring().magnitude(), bits).sqrt();
        let error =
            norm_squared.scaled(1).sqrt().power(n) * number(n + 1) * (magnitude + number(2));

        // These choices only keep the list of nearly least matrices short, and make it rarely too short.
        let log2 = |x: &Mpfr| Approximate::log2(&x.upper());
        let nonzero = form.coefficients.iter().filter(|x| !x.is_zero());
        let smallest = nonzero.map(|x| log2(&x.embed::<Mpfr>(bits).norm())).reduce(f64::min)?;
        let (of_error, of_size) = (log2(&error), log2(&size));
        let exponent = (of_error + 32.0 + of_size - smallest - smallest.min(0.0) / 2.0).ceil();
        let step = (exponent + of_size / 2.0 + of_error + 16.0) / 3f64.log2();
        (exponent + step < 1e9).then_some(())?;
        let error = error.upper().ceil().to_integer()?;
        Some(Rounding {
            exponent: exponent as u32,
            error,
            step: Integer::u_pow_u(3, step as u32).into(),
        })
    }

    /// Whether a matrix at which G has one of these costs, or less, has a rounded cost within the
    /// threshold (Lemma 2).
    fn is_covered(&self, costs: &[Radical], threshold: &Integer) -> bool {
        let room = Integer::from(threshold.sqrt_ref()) - &self.error;
        let most = Integer::from(room.square_ref());
        room.is_positive() && costs.iter().all(|cost| cost.rounded(2 * self.exponent) < most)
    }
}

/// The matrices of determinant 1 that fix j.
fn stabiliser_of_j(ring: Ring) -> impl Iterator<Item = Matrix> {
    ring.units().into_iter().flat_map(move |unit| {
        let diagonal = Matrix { d: ring.conjugate(&unit), a: unit, ..Matrix::identity() };
        [diagonal.mul(&[[0, -1], [1, 0]].into(), ring), diagonal]
    })
}

/// The first form in the fixed order among these forms times the stabiliser of j, with its matrix.
fn first_form(
    forms: &[(RadicalForm, Matrix)],
    by: Measure,
    limits: &Limits,
) -> (RadicalForm, Matrix) {
    let ring = forms[0].0.ring();
    let images = forms.iter().flat_map(|(form, matrix)| {
        stabiliser_of_j(ring).map(move |turn| (form.moved(&turn), matrix.mul(&turn, ring)))
    });
    let ranked: Vec<_> =
        images.map(|(form, matrix)| (form.rank(by, limits), form, matrix)).collect();
    let (_, first, _) =
        ranked.iter().min_by(|x, y| x.0.compare(&y.0, limits)).expect("there is a form");
    let matrices =
        ranked.iter().filter(|(_, form, _)| form == first).map(|(.., matrix)| matrix.clone());
    // In odd degree only one of ±γ leads to the form.
    let least = smallest(matrices.clone(), ring);
    let negative = least.map(|x| -x.clone());
    (
        first.clone(),
        if matrices.into_iter().any(|matrix| matrix == least) { least } else { negative },
    )
}

/// Unless the greatest of `costs` is shown to be at most that of `others`, a bound on its excess.
fn gap(costs: &[Radical], others: &[Radical], limits: &Limits) -> Option<Rational> {
    let is_at_most = |x: &Radical, y| (x - y).sign(limits).is_some_and(Ordering::is_le);
    let open = costs.iter().filter(|x| !others.iter().any(|y| is_at_most(x, y)));
    let places = rungs(0, limits).last()?;
    let excess =
        |x: &Radical| others.iter().map(|y| (x - y).ends(places)).map(|[_, upper]| upper).min();
    open.filter_map(excess).max().filter(Rational::is_positive)
}
