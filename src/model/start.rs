//! From the input to the start of the work, and from the best model back to the input.

use std::borrow::Cow;

use rug::Integer;
use rug::ops::Pow;

use super::admissible::square_root;
use super::change::{Change, moved_h};
use super::equation::Model;
use super::minimal::Lattice;
use super::moduli::discriminant;
use super::moves::Move;
use super::orbits::{Best, first_model};
use super::reduction::{Primes, Reduction};
use crate::arith::integer::Checked;
use crate::arith::module::{self, Vector};
use crate::base::classes::ClassGroup;
use crate::base::domain::Domain;
use crate::base::{Base, Coordinates, Fractions, coordinates, elements, from_matrix};
use crate::certificate::group::Scalings;
use crate::certificate::minimum::Measure;
use crate::error::{Error, Result};
use crate::field::ideal::Ideal;
use crate::limits::Limits;
use crate::ring::arithmetic::compute;
use crate::ring::polynomial::act;
use crate::search;
use crate::search::balls::ScaledMatrix;

/// A small form of the input's orbit under SL2.
pub(super) struct Start {
    pub form: Fractions,
    pub matrix: Coordinates,
}

impl Start {
    pub fn of_orbit(input: &Model, by: Measure, limits: &Limits) -> Result<Start> {
        limits.admit_degree(input.degree())?;
        input.base.require_set_up()?;
        by.require_for(input.base.is_integers() && input.equation.is_some())?;
        let Some(ring) = input.base.ring() else {
            return match by.is_sum() {
                true => Ok(Start { form: input.form.clone(), matrix: input.base.identity() }),
                false => Err(Error::input(
                    "over a number field only the size is minimised, or the trace, unless it is imaginary quadratic",
                )),
            };
        };
        let form: Vec<_> = elements(ring, input.form.numerators.clone()).collect();
        let matrix = search::start(ring, &form);
        let numerators = coordinates(ring, act(ring, &form, &matrix));
        let form = Fractions { numerators, denominator: input.form.denominator.clone() };
        Ok(Start { form, matrix: from_matrix(ring, matrix) })
    }

    /// The same, with the discriminant of its numerators. Refuses an input that has no best model.
    pub fn new(input: &Model, by: Measure, limits: &Limits) -> Result<(Start, Coordinates)> {
        input.require_within(limits)?;
        if input.degree() < 3 {
            return Err(Error::input(format!(
                "the form has degree {}, and a least discriminant needs 3 or more",
                input.degree()
            )));
        }
        let start = Start::of_orbit(input, by, limits)?;
        let discriminant = compute!(exactly input.base, discriminant(&start.form.numerators));
        if module::is_zero(&discriminant) {
            if input.equation.is_some() {
                return Err(Error::input("the curve is singular: 4f + h^2 has a repeated root"));
            }
            input.to_form().map(|form| form.require_stable(limits)).transpose()?;
        }
        Ok((start, discriminant))
    }
}

/// The result for the best model that the searches have found. If they were cut short, and the input is
/// smaller and is one of the models in question, the input takes its place.
pub(super) fn conclude(
    input: Model,
    aim @ (by, scalings): (Measure, Scalings),
    found: (Vec<Lattice>, Best),
    (discriminant, primes): (Option<&[Integer]>, Option<Primes>),
    limits: &Limits,
) -> Result<Reduction> {
    let result = arrived(input, aim, found, (discriminant, primes))?;
    let is_tied = || result.input.base.norm(&result.ratio) == 1;
    if result.is_search_complete()
        || !result.input.is_integral()
        || result.smallest().is_none() && !is_tied()
        || result.input.compare_costs(&result.model, by, limits)?.is_ge()
    {
        return Ok(result);
    }
    let is_tied = is_tied();
    let Reduction { input, mut lattices, best, mut primes, .. } = result;
    let mut own = [Lattice::of(&input.base, input.form.numerators.clone(), input.base.identity())];
    let at_once = Limits { effort: 0, ..limits.clone() };
    let kept = first_model(&input.base, &mut own, (by, false), scalings, &at_once)?;
    let best = Best {
        source: lattices.len(),
        covers: best.covers,
        stop: best.stop,
        lower: best.lower,
        ..kept
    };
    lattices.extend(own);
    if let Some(smallest) = primes.as_mut().and_then(|x| x.smallest.as_mut()).filter(|_| !is_tied) {
        smallest.excess = u64::MAX;
    }
    arrived(input, aim, (lattices, best), (discriminant, primes))
}

/// The result for a model, with the change to it.
pub(super) fn arrived(
    input: Model,
    (by, scalings): (Measure, Scalings),
    (lattices, mut best): (Vec<Lattice>, Best),
    (discriminant, primes): (Option<&[Integer]>, Option<Primes>),
) -> Result<Reduction> {
    let base = &input.base;
    let (mut matrix, mut root) =
        (Cow::Borrowed(&best.matrix), Cow::Borrowed(&lattices[best.source].root));
    if primes.is_some() && !base.is_principal() {
        let (tidy, factor) = tidied(base, &matrix)?;
        root =
            Cow::Owned(base.over(&root, &base.power(&factor, input.degree() / scalings.power())));
        matrix = Cow::Owned(tidy);
    }
    let (equation, change, ratio) = compute!(
        base,
        arrive(&input, [&best.form, &matrix, &best.unit], &root, scalings, primes.is_some())
    );
    let discriminants =
        discriminant.map(|x| compute!(exactly base, discriminants(&input, x, &ratio)));
    let denominator = if primes.is_some() { 1.into() } else { input.form.denominator.clone() };
    let form = Fractions { numerators: std::mem::take(&mut best.form), denominator };
    let (model, models) = (Model { base: base.clone(), form, equation }, None);
    Ok(Reduction {
        input,
        model,
        change,
        by,
        scalings,
        discriminants,
        lattices,
        best,
        ratio,
        primes,
        models,
    })
}

impl Model {
    /// Refuses a singular curve, and a form of too low a degree or too high a one.
    pub(crate) fn require_regular(&self, limits: &Limits) -> Result<()> {
        Start::new(self, Measure::Size, limits).map(drop)
    }
}

/// The equation with a form that is (`unit`·`root`)^power·(input·`matrix`), the change to it, and the
/// ratio λ²·det(M)ⁿ.
pub(super) fn arrive<R: Domain>(
    ring: R,
    input: &Model,
    [form, matrix, unit]: [&[Integer]; 3],
    root: &Fractions,
    scalings: Scalings,
    is_minimised: bool,
) -> Checked<(Option<[Fractions; 2]>, Change, Fractions)> {
    let (n, power) = (input.degree(), scalings.power());
    let mut to_best = Move::import(ring, matrix, root)?;
    to_best.above = ring.mul(&to_best.above, &ring.with_coordinates(unit)?)?;
    if is_minimised {
        to_best = to_best.primitive(ring, n / power)?;
    }
    let mut equation = None;
    if let Some(h) = input.h() {
        let form = ring.import(form)?;
        // Over an order that is not maximal, the form does not determine h modulo 2.
        let h = if is_minimised {
            square_root(ring, &form)?.expect("a model is a square modulo 4")
        } else {
            let mut h = moved_h(ring, h, n, &to_best.matrix)?;
            ring.scale_all(&mut h, &to_best.above)?;
            h.iter().map(|x| ring.parity(x)).collect()
        };
        equation = Some(Model::equation_of(ring, &form, &h)?);
    }
    let change = Change::new(ring, input, equation.as_ref().map(|[_, h]| h), &to_best, scalings)?;
    let determinant = to_best.matrix.determinant_in(ring)?;
    let above = ring.product(&[(&to_best.above, 2 * power), (&determinant, n)])?;
    Ok((equation, change, ring.fractions(&[above], &ring.product(&[(&to_best.below, 2 * power)])?)))
}

/// Those of the input and of the result. That of a curve is that of 4f + h², over 4ⁿ.
fn discriminants<R: Domain>(
    ring: R,
    input: &Model,
    of_numerators: &[Integer],
    ratio: &Fractions,
) -> Checked<[Fractions; 2]> {
    let n = input.degree();
    let normaliser =
        input.form.denominator.clone().pow(2 * n as u32 - 2) << input.genus().map_or(0, |_| 2 * n);
    let before = Fractions::new(of_numerators.to_vec(), normaliser);
    if ratio.is_one() {
        return Ok([before.clone(), before]);
    }
    let ([p, q], [above, below]) = (ring.import_fraction(&before)?, ring.import_fraction(ratio)?);
    let mut after = ring.product(&[(&p, 1), (&above, n - 1)])?;
    ring.divide_exactly(&mut after, &ring.product(&[(&q, 1), (&below, n - 1)])?)?;
    Ok([before, Fractions::integral(ring.export([&after]))])
}

/// The multiple of a matrix whose entries generate the least ideal of their class and are small, and the
/// number by which it is multiplied.
fn tidied(base: &Base, matrix: &[Integer]) -> Result<(Vector, Fractions)> {
    // The result needs this whatever effort was allowed.
    let limits = Limits { effort: u64::MAX, field_discriminant: u64::MAX, ..Limits::default() };
    let mut group = ClassGroup::new(base, &limits)?;
    let entries: Vec<Vector> = matrix.chunks(base.rank()).map(<[_]>::to_vec).collect();
    let common = group.of(&Ideal::generated(group.field.order(), &entries))?.factor;
    let primitive =
        base.matrix(&base.over(&Fractions::integral(matrix.to_vec()), &common).numerators);
    let way = ScaledMatrix { source: 0, matrix: primitive, scale: base.integer(1).numerators };
    let ScaledMatrix { matrix, scale: inverse, .. } = way.balanced(&group.field, 1)?;
    let factor = base.over(&base.integer(1), &base.times(&common, &Fractions::integral(inverse)));
    Ok((matrix.entries().map(Clone::clone).concat(), factor))
}
