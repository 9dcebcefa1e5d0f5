//! A stable form, with its roots isolated at any precision.

use rug::Integer;

use super::ball::Ball;
use super::newton;
use super::roots::{Isolated, Part, SpacePoint};
use crate::arith::interval::{Approximate, BINARY64, Complex, Interval, Real};
use crate::arith::roots::Guesses;
use crate::form::Form;
use crate::ring::polynomial::{act, trimmed};
use crate::ring::squarefree::{SquarefreePart, squarefree_parts};
use crate::ring::{Element, Matrix, Ring};
use crate::search;

/// A form with longer coefficients than this may be far from reduced.
const SHORT_BITS: u32 = 64;

/// The element as a complex number.
#[inline]
pub(super) fn embed<T: Real>(ring: Ring, x: &Element, bits: u32) -> Complex<T> {
    if x.b.is_zero() {
        return Complex::real(T::from_integer(&x.a, bits));
    }
    let twice_real = Integer::from(&x.b * ring.trace()) + &x.a + &x.a;
    let twice_imaginary = T::from_integer(&x.b, bits) * T::from_i64(ring.magnitude(), bits).sqrt();
    Complex { re: T::from_integer(&twice_real, bits).scaled(-1), im: twice_imaginary.scaled(-1) }
}

pub(super) fn embed_all<T: Real>(ring: Ring, list: &[Element], bits: u32) -> Vec<Complex<T>> {
    list.iter().map(|x| embed(ring, x, bits)).collect()
}

/// The x and y with t = x + y·w. Over Z, y is zero.
pub(super) fn coordinates<T: Real>(ring: Ring, t: &Complex<T>) -> [T; 2] {
    if ring.is_integers() {
        return [t.re.clone(), t.re.constant(0)];
    }
    let half = t.im.clone() / t.im.constant(ring.magnitude()).sqrt();
    [t.re.clone() - half.clone().times(ring.trace()), half.scaled(1)]
}

/// Guesses at the images of some roots under a Möbius map. If `count` allows, that of ∞ joins them;
/// if it does not, the image that is nearest to ∞ is left out.
pub(super) fn transport<P: Approximate>(
    roots: &[Complex<P>],
    with_infinity: bool,
    map: &Matrix<Complex<P>>,
    count: usize,
) -> Guesses {
    let Matrix { a, b, c, d } = map;
    let mut images: Vec<_> = roots.iter().map(|x| (a.clone() * x + b, c.clone() * x + d)).collect();
    images.extend(with_infinity.then(|| (a.clone(), c.clone())));
    if images.len() > count {
        let nearness = |k: &usize| (images[*k].0.norm() / images[*k].1.norm()).log2();
        let infinite = (0..images.len()).max_by(|i, k| nearness(i).total_cmp(&nearness(k)));
        images.swap_remove(infinite.unwrap_or_default());
    }
    Guesses::at(&images.into_iter().map(|(x, y)| x * &y.recip()).collect::<Vec<_>>())
}

/// A stable form, and the guesses at its roots that have been made so far.
pub(crate) struct StableForm {
    pub form: Form,
    /// The square-free parts of F(x, 1), unless there is just one and it is F(x, 1) itself.
    pub(super) factors: Vec<SquarefreePart>,
    pub(super) guesses: Vec<Guesses>,
    /// A guess at z(F) in binary64.
    pub(super) hint: Option<SpacePoint<f64>>,
    /// For a form that is far from reduced: a γ that roughly reduces it, and guesses at the roots of
    /// each part times γ.
    reduction: Option<(Matrix, Vec<Guesses>)>,
}

impl StableForm {
    /// For a form that is roughly reduced. If `squarefree` holds, the caller knows that it is.
    pub(super) fn near_domain(form: Form, squarefree: bool) -> StableForm {
        let mut factors = Vec::new();
        if !squarefree {
            factors = squarefree_parts(form.ring, &form.numerators);
            factors.pop_if(|last| last.multiplicity == 1);
        }
        StableForm { form, factors, guesses: Vec::new(), hint: None, reduction: None }
    }

    pub fn new(form: Form) -> StableForm {
        let long = form.numerators.iter().any(|x| x.bits() > SHORT_BITS);
        let matrix = long.then(|| search::start(form.ring, &form.numerators));
        let reduction =
            matrix.filter(|matrix| *matrix != Matrix::identity()).map(|m| (m, Vec::new()));
        StableForm { reduction, ..StableForm::near_domain(form, false) }
    }

    /// The square-free parts of F(x, 1), with their multiplicities.
    pub(super) fn parts(&self) -> impl Iterator<Item = (&[Element], usize)> {
        let whole = self.factors.is_empty().then(|| (trimmed(&self.form.numerators), 1));
        self.factors.iter().map(|part| (&part.polynomial[..], part.multiplicity)).chain(whole)
    }

    pub(super) fn is_squarefree(&self) -> bool {
        self.factors.is_empty() && self.form.multiplicity_at_infinity() <= 1
    }

    pub(super) fn is_real(&self) -> bool {
        self.form.numerators.iter().all(|x| x.b.is_zero())
    }

    /// The squared absolute value of the first nonzero numerator.
    pub(super) fn leading_norm<I: Interval>(&self, bits: u32) -> I {
        I::from_integer(&self.form.ring.norm(&trimmed(&self.form.numerators)[0]), bits)
    }

    /// Gives `None` if this precision does not suffice.
    pub fn isolate<I: Interval>(&mut self, bits: u32) -> Option<Isolated<I>> {
        self.guess_from_reduced::<I::Point>(bits);
        let ring = self.form.ring;
        let enclose =
            |(g, multiplicity)| Part { polynomial: embed_all(ring, g, bits), multiplicity };
        let parts: Vec<Part<I>> = self.parts().map(enclose).collect();
        Isolated::new(
            &parts,
            self.form.multiplicity_at_infinity(),
            self.is_real(),
            &mut self.guesses,
        )
    }

    /// Gives `None` if this precision does not suffice.
    pub fn enclose<I: Interval>(&mut self, bits: u32) -> Option<Ball<I>> {
        let isolated = self.isolate::<I>(bits)?;
        let Some(hint) = self.hint.take().filter(|_| bits == BINARY64) else {
            return Ball::new(isolated);
        };
        let hint = hint.map(|&x| I::Point::from_f64(x, bits));
        let centre = newton::refine(&isolated.roots.map(I::middle), hint, bits)?;
        Ball::around(isolated, centre)
    }

    /// If z(F) is very low the roots lie in one tight cluster, on which Aberth's iteration is slow.
    fn guess_from_reduced<P: Approximate>(&mut self, bits: u32) {
        let Some((matrix, mut reduced_guesses)) = self.reduction.take() else { return };
        let ring = self.form.ring;
        let map = matrix.map(|x| embed::<P>(ring, x, bits));
        reduced_guesses.resize(self.parts().count(), Guesses::default());
        let guess = |((g, _), guesses): ((&[Element], usize), &mut Guesses)| {
            let reduced = act(ring, g, &matrix);
            let roots = guesses.improve(&embed_all(ring, trimmed(&reduced), bits))?;
            Some(transport(&roots, reduced[0].is_zero(), &map, g.len() - 1))
        };
        self.guesses = self
            .parts()
            .zip(&mut reduced_guesses)
            .map(guess)
            .map(Option::unwrap_or_default)
            .collect();
        self.reduction = Some((matrix, reduced_guesses));
    }
}
