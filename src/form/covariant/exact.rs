//! The second exact test: z(F) is a given rational point (`proofs/covariant.md`, Lemma 5).

use rug::{Integer, Rational};

use super::ball::Ball;
use super::coefficients::{ExactForm, coordinates, embed};
use super::roots::{Isolated, SpacePoint, length_squared};
use super::stable::StableForm;
use crate::arith::algebra::over_denominator;
use crate::arith::interval::{Approximate, Interval, Mpfr, Real, rungs};
use crate::hyperbolic::Hermitian;
use crate::limits::Limits;
use crate::ring::{Element, Ring};

/// A fraction is taken seriously if it falls in an interval by a chance below 2 to the minus this.
const SIGNIFICANCE_BITS: u32 = 20;

/// A guess: the fraction in the interval, if there is one that is remarkably simple.
pub(super) fn recognise(x: &impl Interval) -> Option<Rational> {
    let (lower, upper) = x.rational_ends()?;
    let width = Rational::from(&upper - &lower);
    let room = match width.numer().significant_bits() {
        0 => u32::MAX,
        bits => width.denom().significant_bits().saturating_sub(bits + SIGNIFICANCE_BITS) / 2,
    };
    // Such a fraction is a convergent of every member.
    let (mut p, mut q) = lower.clone().into_numer_denom();
    let (mut last, mut before) = ([1, 0].map(Integer::from), [0, 1].map(Integer::from));
    loop {
        let (digit, rest) = p.div_rem_floor(q.clone());
        (p, q) = (q, rest);
        before.iter_mut().zip(&last).for_each(|(x, y)| *x += &digit * y);
        std::mem::swap(&mut last, &mut before);
        (last[1].significant_bits() <= room).then_some(())?;
        let convergent = Rational::from((&last[0], &last[1]));
        if lower <= convergent && convergent <= upper {
            return Some(convergent);
        }
    }
}

/// The numbers times their least common denominator.
pub(super) fn cleared(list: &[Rational]) -> Vec<Integer> {
    over_denominator(list).0
}

/// A guess at z(F), if t is in the field and u² is rational.
pub(super) fn guess<I: Interval>(ring: Ring, ball: &Ball<I>) -> Option<Hermitian> {
    let SpacePoint { t, u } = ball.z();
    let [x, y] = coordinates(ring, &t);
    let parts = [recognise(&x)?, recognise(&y)?, recognise(&(t.norm() + u.square()))?, 1.into()];
    let [x, y, c, a] = cleared(&parts).try_into().ok()?;
    Some(Hermitian { a, t: Element::new(x, y), c }).filter(|form| form.determinant(ring) > 0)
}

/// The proof. If z(F) is this point, gives roots that are accurate enough to show it. It spends at
/// most `most_bits` of precision.
pub(super) fn prove<I: Interval>(
    stable: &mut StableForm<impl ExactForm>,
    point: &Hermitian,
    rough: &Isolated<I>,
    most_bits: u32,
) -> Option<Isolated<Mpfr>> {
    // The bound is for integral forms.
    stable.form.as_form()?;
    let count = conjugates(rough, point)?;
    let rough = Isolated::<Mpfr> {
        roots: rough.roots.map(|x| Mpfr::from_interval(x, x.bits())),
        discs: Vec::new(),
    };
    let needed =
        f64::from(count) * Approximate::log2(&height(stable, point, &rough).1.upper()) + 64.0;
    (needed <= f64::from(most_bits)).then_some(())?;
    let limits = Limits { precision: most_bits, ..Limits::default() };
    for bits in rungs(needed as u32, &limits) {
        let Some(isolated) = stable.isolate::<Mpfr>(bits) else { continue };
        let (at, height) = height(stable, point, &isolated);
        let gradient_norm = length_squared(&isolated.roots.derivatives(&at).minus_gradient).sqrt();
        if gradient_norm.is_positive() {
            return None;
        }
        // The verifier gets a factor of 4.
        if (height.power(count as usize) * &gradient_norm)
            .scaled(2)
            .is_below(&gradient_norm.constant(1))
        {
            return Some(isolated);
        }
    }
    None
}

/// The point, and a bound of at least 1 on the conjugates of the cleared gradient there.
fn height(
    stable: &StableForm<impl ExactForm>,
    point: &Hermitian,
    isolated: &Isolated<Mpfr>,
) -> (SpacePoint<Mpfr>, Mpfr) {
    let (ring, n, bits) =
        (stable.form.ring(), stable.form.degree(), isolated.roots.finite[0].0.re.bits());
    let number = |x: &Integer| Mpfr::from_integer(x, bits);
    let (scale, root) = (number(&point.a).recip(), number(&point.determinant(ring)).sqrt());
    let at = SpacePoint { t: embed::<Mpfr>(ring, &point.t, bits).times(&scale), u: scale * &root };
    let value =
        isolated.roots.monic_value(&at) * stable.form.leading_norm::<Mpfr>(bits) * root.power(n);
    let bound = (value * (number(&point.a) + number(&point.c))).times(3 * n as i64);
    (at, bound.max(&bound.constant(1)))
}

/// The number of ways to pair the roots of F with those of its conjugate. If all is real, the
/// pairing is an involution with as many fixed points as there are real roots.
fn conjugates<I: Interval>(isolated: &Isolated<I>, point: &Hermitian) -> Option<u32> {
    let factorial = |k: usize| Integer::from(Integer::factorial(k as u32));
    let pairings = isolated.discs.iter().map(|discs| {
        if !isolated.roots.real || point.t.b != 0 {
            return factorial(discs.len());
        }
        let fixed = discs.iter().filter(|disc| disc.meets_axis()).count();
        let swaps = (discs.len() - fixed) / 2;
        factorial(discs.len()) / ((factorial(fixed) * factorial(swaps)) << swaps as u32)
    });
    pairings.product::<Integer>().to_u32()
}
