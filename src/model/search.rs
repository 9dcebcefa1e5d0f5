//! The best model, and the least model of an orbit.

use rug::Integer;

use super::admissible::Substitution;
use super::equation::Model;
use super::minimal::{Lattice, Minimal, minimal_models};
use super::moduli::{discriminant as discriminant_of, moduli};
use super::orbits::{Best, first_model};
use super::reduction::{Primes, Reduction};
use super::start::{Start, conclude};
use super::{dedekind, smallest};
use crate::arith::integer::Checked;
use crate::base::domain::Domain;
use crate::base::{Base, Coordinates};
use crate::certificate::group::Scalings;
use crate::certificate::minimum::Measure;
use crate::error::{Error, Result};
use crate::limits::Limits;
use crate::ring::arithmetic::compute;
use crate::tree;

/// What [`minimise`] ranges over, and what helps it.
///
/// ```
/// let mut options = sl2red::model::Options::default();
/// options.twist = true;
/// ```
#[derive(Clone, Debug, Default, PartialEq, Eq)]
#[non_exhaustive]
pub struct Options {
    /// What is least among the models of least discriminant. Off Z and the imaginary quadratic orders it is
    /// the size or the trace.
    pub by: Measure,
    /// For a curve: range over its quadratic twists too. [`minimise`] does so over Q only.
    pub twist: bool,
    /// Primes, or any known factors, to help in factoring. They are not trusted.
    pub primes: Vec<Integer>,
    /// Over Q: range over all the integral models, and not only the minimal ones. A tie goes to the smaller
    /// discriminant. The height of f is not minimised so.
    pub any_discriminant: bool,
    /// Also find [the least model of each minimal lattice](Reduction::models).
    pub all_models: bool,
}

/// The changes of variables that a question about a model ranges over.
#[derive(Clone, Debug)]
pub(crate) enum Group {
    /// GL2 of the ring, and scaling by units: for a curve, by their squares.
    OfRing,
    /// GL2 of the field, and any scaling that gives an integral model of least discriminant.
    OfField(Options),
}

impl Group {
    /// For a curve under GL2 of the field, whether quadratic twists count.
    pub fn twists(&self, model: &Model) -> Option<bool> {
        let Group::OfField(options) = self else { return None };
        model.genus().map(|_| options.twist)
    }
}

/// The first model that the group reaches. A form over a field may have fractions.
pub(crate) fn canonical(
    input: Model,
    group: &Group,
    by: Measure,
    limits: &Limits,
) -> Result<Reduction> {
    match group {
        Group::OfField(options) => minimise_by(input, options, by, limits),
        Group::OfRing if input.equation.is_some() || input.base.ring().is_some() => {
            reduce(&input, by, limits)
        }
        Group::OfRing => {
            let start = Start::of_orbit(&input, by, limits)?;
            search_orbit(input, start, by, None, limits)
        }
    }
}

/// Among the integral models of least discriminant, the one of least size, or that is least by another
/// [measure](Options::by).
///
/// Least means the least absolute norm, and with the class number 1 it then divides every other; if the form
/// has a repeated root, it is λ²·det(M)ⁿ that is least. Ties are broken as in [`reduce`](crate::reduce), or over a field as in
/// [`least_form`](crate::hilbert::least_form) with the integer nearest to Σ|φ(a)|² for Tr a², and h is reduced modulo 2. So the result depends only on
/// the class of the input under isomorphism. If a number cannot be factored or the lattices are too
/// many, the best model found is returned with [`Reduction::is_minimal`] false. It is never larger
/// than an integral input of the same discriminant.
///
/// ```
/// use sl2red::model::{Model, Options, minimise};
/// use sl2red::{Form, Limits};
///
/// let form = Model::from("x^3/8 + 54y^3".parse::<Form>()?);
/// let best = minimise(&form, &Options::default(), &Limits::default())?;
/// assert_eq!(best.model().to_form(), Some("x^3 + 2y^3".parse()?));
/// # Ok::<(), sl2red::Error>(())
/// ```
///
/// # Errors
/// If the curve is singular, the form is unstable, the base is an order that is not maximal, an option does
/// not apply, or the degree, the digits or the search for the least norm is beyond the limits.
pub fn minimise(input: &Model, options: &Options, limits: &Limits) -> Result<Reduction> {
    minimise_by(input.clone(), options, options.by, limits)
}

impl Model {
    pub(crate) fn scalings(&self, twist: bool) -> Result<Scalings> {
        match (&self.equation, twist) {
            (None, false) => Ok(Scalings::Form),
            (Some(_), false) => Ok(Scalings::Curve),
            (Some(_), true) if self.base.is_integers() => Ok(Scalings::Twists),
            (Some(_), true) => Err(Error::input(
                "the option `twist` is for curves over Q: over a larger field the best twist is not decided one prime at a time",
            )),
            (None, true) => Err(Error::input(
                "the option `twist` is for curves; a form may be scaled by any number",
            )),
        }
    }
}

impl Options {
    /// Refuses options that do not go together, or do not apply over a base.
    pub(crate) fn require_for(&self, by: Measure, base: Option<&Base>) -> Result<()> {
        let refusal = match () {
            () if !self.any_discriminant => return Ok(()),
            () if base.is_some_and(|base| !base.is_integers()) => "is for curves and forms over Q",
            () if by == Measure::FHeight => "goes with the size, the height or the trace",
            () if self.all_models => "leaves no list of the minimal lattices",
            () => return Ok(()),
        };
        Err(Error::input(format!("the option `any_discriminant` {refusal}")))
    }
}

fn minimise_by(input: Model, options: &Options, by: Measure, limits: &Limits) -> Result<Reduction> {
    options.require_for(by, Some(&input.base))?;
    let scalings = input.scalings(options.twist)?;
    let (start, discriminant) = Start::new(&input, by, limits)?;
    let (aim, hints) =
        ((&Substitution { degree: input.degree(), scalings }, by), &options.primes[..]);
    let found = match input.base.is_principal() {
        true => best_model(&input.base, (&start, &discriminant), aim, hints, limits),
        false => dedekind::best_model(&input, (&start, &discriminant), aim, hints, limits),
    };
    let (mut lattices, mut best, mut primes) = found?.ok_or_else(|| {
        Error::input("the form is unstable: a root has a multiplicity of half the degree or more")
    })?;
    if options.any_discriminant {
        let own = compute!(exactly input.base, discriminant_of(&best.form));
        let found = (&mut lattices, &mut best);
        primes.smallest = Some(smallest::search(found, (&primes, &own[0]), aim, limits));
    }
    let known = (Some(&discriminant[..]), Some(primes));
    let result = conclude(input, (by, scalings), (lattices, best), known, limits)?;
    if options.all_models { result.with_all_models(&discriminant, limits) } else { Ok(result) }
}

/// Where every ideal is principal: the minimal lattices, the best model among them, and what is proved of the
/// primes. `None` says that the form is unstable.
fn best_model(
    base: &Base,
    (start, discriminant): (&Start, &[Integer]),
    (action, by): (&Substitution, Measure),
    hints: &[Integer],
    limits: &Limits,
) -> Result<Option<(Vec<Lattice>, Best, Primes)>> {
    let scalings = action.scalings;
    let mut splitters = Vec::new();
    loop {
        let found = compute!(exactly base, moduli(&start.form, discriminant, scalings, &splitters));
        let Some(found) = found else { return Ok(None) };
        let from = (&start.form, &start.matrix[..]);
        let Minimal { mut lattices, count, moduli } =
            compute!(base, minimal_models(from, &found, action, hints, limits));
        let best = first_model(base, &mut lattices, (by, false), scalings, limits)?;
        let mut primes = Primes { lattices: count, excess: 1, ..Primes::default() };
        let known = splitters.len();
        for (modulus, is_prime) in moduli {
            if !is_prime {
                // The coefficients of a small model may show factors that those of the input hid.
                splitters.extend(compute!(exactly base, proper_divisor(&modulus, &best.form)));
            } else if is_small(&modulus)
                || primes.proofs.prove(
                    &compute!(exactly base, below(&modulus)),
                    hints,
                    limits.factor_effort,
                )
            {
                primes.proved.push(modulus);
                continue;
            }
            if compute!(exactly base, may_fall(action, &best.form, &modulus)) {
                primes.may_fall.push(modulus.clone());
            }
            if is_prime { &mut primes.probable } else { &mut primes.unfactored }.push(modulus);
        }
        if splitters.len() == known {
            return Ok(Some((lattices, best, primes)));
        }
    }
}

/// Whether it is a prime of Z that the verifier tests by trial division.
fn is_small(prime: &[Integer]) -> bool {
    matches!(prime, [p] if p.to_u32().is_some())
}

fn below<R: Domain>(ring: R, prime: &[Integer]) -> Checked<Integer> {
    Ok(ring.least_integer(&ring.with_coordinates(prime)?))
}

fn may_fall<R: Domain>(
    ring: R,
    action: &Substitution,
    form: &[Integer],
    modulus: &[Integer],
) -> Checked<bool> {
    tree::may_fall(ring, action, &ring.import(form)?, &ring.with_coordinates(modulus)?)
}

fn proper_divisor<R: Domain>(
    ring: R,
    modulus: &[Integer],
    form: &[Integer],
) -> Checked<Option<Coordinates>> {
    let modulus = ring.with_coordinates(modulus)?;
    for x in ring.import(form)? {
        let common = ring.gcd(&modulus, &x)?;
        if !ring.is_unit(&common) && ring.quotient(&common, &modulus)?.is_none() {
            return Ok(Some(ring.export([&common])));
        }
    }
    Ok(None)
}

/// The integral model of a curve whose 4f + h² is least under GL2 of the ring and scaling by the
/// squares of units; for a form, by all units. The base may have any class number.
///
/// The discriminant changes by a unit only. Ties are broken as in [`minimise`].
///
/// ```
/// use sl2red::model::reduce;
/// use sl2red::{Limits, Measure, Ring, syntax::parse_curve_over};
///
/// let limits = Limits::default();
/// let ring = Ring::order(-20)?.into();
/// let curve = parse_curve_over("y^2 = (x + 3w)^5 + w", Some(&ring), &limits)?;
/// assert_eq!(reduce(&curve, Measure::Size, &limits)?.size(), 96);
/// # Ok::<(), sl2red::Error>(())
/// ```
///
/// # Errors
/// If the model is not integral, the curve is singular, the form is unstable, the measure is not one
/// for its base, or the degree or the digits are beyond the limits.
pub fn reduce(input: &Model, by: Measure, limits: &Limits) -> Result<Reduction> {
    input.require_integral()?;
    let (start, discriminant) = Start::new(input, by, limits)?;
    search_orbit(input.clone(), start, by, Some(&discriminant), limits)
}

fn search_orbit(
    input: Model,
    Start { form, matrix }: Start,
    by: Measure,
    discriminant: Option<&[Integer]>,
    limits: &Limits,
) -> Result<Reduction> {
    let (scalings, mut lattices) =
        (input.scalings(false)?, vec![Lattice::of(&input.base, form.numerators, matrix)]);
    let best = first_model(&input.base, &mut lattices, (by, true), scalings, limits)?;
    conclude(input, (by, scalings), (lattices, best), (discriminant, None), limits)
}
