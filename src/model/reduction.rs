//! The best model, and the least model of an orbit.

use rug::Integer;

use super::admissible::{Scalings, Substitution};
use super::base::{Coordinates, Fractions};
use super::change::Change;
use super::domain::{Domain, compute};
use super::equation::Model;
use super::minimal::{Lattice, Minimal, minimal_models};
use super::moduli::moduli;
use super::orbits::{Cover, first_model};
use super::start::Start;
use crate::arith::factor::pocklington::PrimeProofs;
use crate::arith::integer::Checked;
use crate::certificate::Certificate;
use crate::certificate::minimum::Measure;
use crate::certificate::model::{CURVE_KIND, FORM_KIND};
use crate::error::{Error, Result};
use crate::field::Number;
use crate::limits::Limits;
use crate::report::Report;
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
    /// What is least among the models of least discriminant. Over a totally real field it is the size.
    pub by: Measure,
    /// For a curve over Q: range over its quadratic twists too.
    pub twist: bool,
    /// Primes, or any known factors, to help in factoring. They are not trusted.
    pub primes: Vec<Integer>,
}

/// A model that [`minimise`] or [`reduce`] has found, with what is proved of it.
#[derive(Clone, Debug)]
pub struct Reduction {
    pub(super) input: Model,
    pub(super) model: Model,
    pub(super) change: Change,
    pub(super) by: Measure,
    pub(super) scalings: Scalings,
    pub(super) input_discriminant: Fractions,
    pub(super) discriminant: Fractions,
    /// The lattices whose orbits were searched to the end. Their forms are not kept.
    pub(super) orbits: Vec<(Lattice, Cover)>,
    /// The lattice of the result, and the lattice's matrix times the way to the result.
    pub(super) source: (usize, Coordinates),
    /// λ²·det(M)ⁿ.
    pub(super) ratio: Fractions,
    /// Absent if the model has stayed in its orbit.
    pub(super) primes: Option<Primes>,
}

/// The moduli at which other lattices may be as good, by what is proved of them.
#[derive(Clone, Debug, Default)]
pub(super) struct Primes {
    pub proved: Vec<Coordinates>,
    pub probable: Vec<Coordinates>,
    pub unfactored: Vec<Coordinates>,
    pub proofs: PrimeProofs,
    /// The number of lattices that the primes give, the probable ones included.
    pub lattices: Integer,
    /// The moduli that are not proved to be prime, and at which the discriminant may fall.
    pub may_fall: Vec<Coordinates>,
}

impl Primes {
    /// Whether so many covers are one for each lattice. Without primes there is one lattice.
    pub fn are_searched(primes: Option<&Primes>, covers: usize) -> bool {
        primes.map_or(covers == 1, |x| x.unfactored.is_empty() && x.lattices == covers)
    }
}

/// Among the integral models of least discriminant, the one of least size or height.
///
/// Least means that it divides every other; if the form has a repeated root, it is λ²·det(M)ⁿ that is
/// least. Ties are broken as in [`reduce`](crate::reduce), or over a totally real field as in
/// [`least_form`](crate::hilbert::least_form), and h is reduced modulo 2. So the result depends only on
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
/// If the curve is singular, the form is unstable, the base is not [principal](super::Base::is_principal),
/// an option does not apply, or the degree or the digits are beyond the limits.
pub fn minimise(input: &Model, options: &Options, limits: &Limits) -> Result<Reduction> {
    minimise_owned(input.clone(), options, limits)
}

impl Model {
    pub(super) fn scalings(&self, twist: bool) -> Result<Scalings> {
        match (&self.equation, twist) {
            (None, false) => Ok(Scalings::Form),
            (Some(_), false) => Ok(Scalings::Curve),
            (Some(_), true) if self.base.is_integers() => Ok(Scalings::Twists),
            (Some(_), true) => Err(Error::input(
                "--twist is for curves over Q: over a larger field the best twist is not decided one prime at a time",
            )),
            (None, true) => {
                Err(Error::input("--twist is for curves; a form may be scaled by any number"))
            }
        }
    }
}

pub(crate) fn minimise_owned(
    input: Model,
    options: &Options,
    limits: &Limits,
) -> Result<Reduction> {
    let (base, scalings) = (&input.base, input.scalings(options.twist)?);
    base.require_principal()?;
    let start = Start::new(&input, options.by, limits)?;
    let (action, hints) = (Substitution { degree: input.degree(), scalings }, &options.primes[..]);
    let mut splitters = Vec::new();
    loop {
        let found =
            compute!(exactly base, moduli(&start.form, &start.discriminant, scalings, &splitters));
        let found = found.ok_or_else(|| {
            Error::input(
                "the form is unstable: a root has a multiplicity of half the degree or more",
            )
        })?;
        let from = (&start.form, &start.matrix[..]);
        let Minimal { mut lattices, count, moduli } =
            compute!(base, minimal_models(from, &found, &action, hints, limits));
        let best = first_model(base, &mut lattices, options.by, scalings, limits)?;
        let mut primes = Primes { lattices: count, ..Primes::default() };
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
            if compute!(exactly base, may_fall(&action, &best.form, &modulus)) {
                primes.may_fall.push(modulus.clone());
            }
            if is_prime { &mut primes.probable } else { &mut primes.unfactored }.push(modulus);
        }
        if splitters.len() == known {
            let found = (lattices, best);
            return start.conclude(input, (options.by, scalings), found, Some(primes), limits);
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
/// If the model is not integral, the curve is singular, the form is unstable, the height is asked for
/// over a totally real field, or the degree or the digits are beyond the limits.
pub fn reduce(input: &Model, by: Measure, limits: &Limits) -> Result<Reduction> {
    if !input.is_integral() {
        return Err(Error::input("the coefficients must be integral; --minimise takes fractions"));
    }
    // Over an order that is not maximal, a square may be 0 modulo 4 although its root is odd.
    let low = (input.degree() / 2 + 1) * input.base.rank();
    if input.equation.iter().any(|[_, h]| h.numerators.iter().skip(low).any(Integer::is_odd)) {
        return Err(Error::input(
            "h has an odd coefficient above the degree g + 1, which no change over this order removes",
        ));
    }
    let (start, scalings) = (Start::new(input, by, limits)?, input.scalings(false)?);
    let own = Lattice::of(&input.base, start.form.numerators.clone(), start.matrix.clone());
    let mut lattices = vec![own];
    let best = first_model(&input.base, &mut lattices, by, scalings, limits)?;
    start.conclude(input.clone(), (by, scalings), (lattices, best), None, limits)
}

impl Reduction {
    /// The model that was given.
    pub fn input(&self) -> &Model {
        &self.input
    }

    /// The model that was found. It is integral.
    pub fn model(&self) -> &Model {
        &self.model
    }

    /// The change from the input to it.
    pub fn change(&self) -> &Change {
        &self.change
    }

    /// Its size: Σ|aₖ|², or over a totally real field N(Σaₖ²). For a curve the form is 4f + h².
    pub fn size(&self) -> Integer {
        self.model.size().into_numer_denom().0
    }

    /// Its discriminant. That of a curve of genus g is that of 4f + h², over 2^(4g+4).
    pub fn discriminant(&self) -> Number {
        self.model.base.number(&self.discriminant.numerators, &self.discriminant.denominator)
    }

    /// The discriminant of the input.
    pub fn input_discriminant(&self) -> Number {
        let Fractions { numerators, denominator } = &self.input_discriminant;
        self.model.base.number(numerators, denominator)
    }

    /// From [`minimise`], the number of minimal lattices. The primes of a number that is not factored
    /// are not counted.
    pub fn lattices(&self) -> Option<&Integer> {
        self.primes.as_ref().map(|primes| &primes.lattices)
    }

    /// Whether it is proved that no integral model has a smaller discriminant. That can be so although
    /// a number is not factored.
    pub fn is_discriminant_minimal(&self) -> bool {
        self.primes.as_ref().is_some_and(|primes| primes.may_fall.is_empty())
    }

    /// Whether all is proved. It is, unless a limit was reached.
    pub fn is_minimal(&self) -> bool {
        let is_complete =
            |primes: &Primes| primes.probable.is_empty() && primes.unfactored.is_empty();
        self.is_search_complete() && self.primes.as_ref().is_none_or(is_complete)
    }

    /// Whether the ratio, which for an integral input is the inverse of an element, is a unit.
    pub(crate) fn keeps_discriminant(&self) -> bool {
        self.ratio.denominator == 1
    }

    /// Whether every lattice that is counted has its cover.
    pub(super) fn is_search_complete(&self) -> bool {
        Primes::are_searched(self.primes.as_ref(), self.orbits.len())
    }

    /// The certificate of all that the result claims.
    pub fn certificate(&self) -> Certificate {
        let kind = if self.input.equation.is_some() { CURVE_KIND } else { FORM_KIND };
        Certificate::new(kind, self.to_json(), &self.evidence())
    }

    /// The result as the JSON object that the command line prints.
    pub fn to_json(&self) -> String {
        self.record().to_json()
    }
}
