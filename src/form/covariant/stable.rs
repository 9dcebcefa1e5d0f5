//! A stable form, with its roots isolated at any precision.

use super::ball::Ball;
use super::coefficients::{ExactForm, Numerator};
use super::newton;
use super::roots::{Isolated, Part, SpacePoint};
use crate::arith::algebra::CommutativeRing;
use crate::arith::interval::{Approximate, BINARY64, Complex, Interval};
use crate::arith::roots::Guesses;
use crate::ring::Matrix;
use crate::ring::squarefree::SquarefreePart;

/// A form with longer coefficients than this may be far from reduced.
const SHORT_BITS: u32 = 64;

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
pub(crate) struct StableForm<F: ExactForm> {
    pub form: F,
    /// The square-free parts of F(x, 1), unless there is just one and it is F(x, 1) itself.
    pub(super) factors: Vec<SquarefreePart<Numerator<F>>>,
    pub(super) guesses: Vec<Guesses>,
    /// A guess at z(F) in binary64.
    pub(super) hint: Option<SpacePoint<f64>>,
    /// For a form that is far from reduced: a γ that roughly reduces it, and guesses at the roots of
    /// each part times γ.
    reduction: Option<(Matrix, Vec<Guesses>)>,
}

impl<F: ExactForm> StableForm<F> {
    /// For a form that is roughly reduced. If `squarefree` holds, the caller knows that it is.
    pub fn near_domain(form: F, squarefree: bool) -> Self {
        let mut factors = Vec::new();
        if !squarefree {
            factors = form.squarefree_parts();
            factors.pop_if(|last| last.multiplicity == 1);
        }
        StableForm { form, factors, guesses: Vec::new(), hint: None, reduction: None }
    }

    /// The same for any form.
    pub fn new(form: F, squarefree: bool) -> Self {
        let long = form.numerators().iter().any(|x| F::length(x) > SHORT_BITS);
        let matrix = long.then(|| form.rough_move()).filter(|matrix| *matrix != Matrix::identity());
        let reduction = matrix.map(|matrix| (matrix, Vec::new()));
        StableForm { reduction, ..StableForm::near_domain(form, squarefree) }
    }

    /// The square-free parts of F(x, 1), with their multiplicities.
    pub(super) fn parts(&self) -> impl Iterator<Item = (&[Numerator<F>], usize)> {
        let whole = self.factors.is_empty().then(|| (self.form.finite_part(), 1));
        self.factors.iter().map(|part| (&part.polynomial[..], part.multiplicity)).chain(whole)
    }

    pub(super) fn is_squarefree(&self) -> bool {
        self.factors.is_empty() && self.form.multiplicity_at_infinity() <= 1
    }

    /// Gives `None` if this precision does not suffice.
    pub fn isolate<I: Interval>(&mut self, bits: u32) -> Option<Isolated<I>> {
        self.guess_from_reduced::<I::Point>(bits);
        let form = &self.form;
        let enclose =
            |(g, multiplicity)| Part { polynomial: form.embed_all(g, bits), multiplicity };
        let parts: Vec<Part<I>> = self.parts().map(enclose).collect();
        Isolated::new(&parts, form.multiplicity_at_infinity(), form.is_real(), &mut self.guesses)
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
        let form = &self.form;
        let map = matrix.map(|x| form.embed::<P>(&form.lift(x), bits));
        reduced_guesses.resize(self.parts().count(), Guesses::default());
        let guess = |((g, _), guesses): ((&[Numerator<F>], usize), &mut Guesses)| {
            let reduced = form.substituted(g, &matrix);
            let finite = form.numbers().trimmed(&reduced);
            let roots = guesses.improve(&form.embed_all(finite, bits))?;
            Some(transport(&roots, finite.len() < reduced.len(), &map, g.len() - 1))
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
