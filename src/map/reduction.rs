//! The minimal model of least height.

use rug::Integer;

use super::minimal::Minimal;
use super::orbit::{Model, Orbit};
use super::{BadPrimes, Map};
use crate::arith::factor::pocklington::PrimeProofs;
use crate::certificate::map::{GENERAL, SPECIAL};
use crate::error::Result;
use crate::form::Form;
use crate::limits::Limits;
use crate::ring::{Group, Matrix};

/// An orbit counts as at least this many boxes of [`Limits::effort`].
const LEAST_BOXES: u64 = 100;

/// What [`reduce`] is to do, and what its JSON and certificate are to hold.
///
/// ```
/// use sl2red::Limits;
/// use sl2red::map::{Map, Options, reduce};
///
/// let mut options = Options::default();
/// options.minimise = false;
/// let map = Map::from_integers([1, 0, 0, -36], [0, 0, 1, 0])?;
/// let least = reduce(&map, &options, &Limits::default())?;
/// assert_eq!(least.resultant(), least.input_resultant());
/// # Ok::<(), sl2red::Error>(())
/// ```
#[derive(Clone, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub struct Options {
    /// Whether to conjugate by all of GL2(Q), as by default, or by SL2(Z) alone.
    pub minimise: bool,
    /// Numbers that may share factors with the resultant. They help in factoring, and are not trusted.
    pub primes: Vec<Integer>,
    /// Whether to state the least model of every orbit.
    pub all_models: bool,
    /// Whether to state the [bad primes](Map::bad_primes) of the result.
    pub bad_primes: bool,
    /// The m for which to state the [period](Map::period_form) and [dynatomic](Map::dynatomic_form) forms.
    pub period: Option<usize>,
}

impl Default for Options {
    fn default() -> Self {
        Options {
            minimise: true,
            primes: Vec::new(),
            all_models: false,
            bad_primes: false,
            period: None,
        }
    }
}

impl Options {
    pub(crate) fn group_name(&self) -> &'static str {
        if self.minimise { GENERAL } else { SPECIAL }
    }
}

/// The best model of a map, from [`reduce`].
#[derive(Clone, Debug)]
pub struct Reduction {
    pub(super) options: Options,
    pub(super) input: Map,
    pub(super) input_resultant: Integer,
    pub(super) base: Minimal,
    /// The moduli of the paths of `base`.
    pub(super) moduli: BadPrimes,
    /// One for each lattice that was searched, the best first.
    pub(crate) orbits: Vec<Orbit>,
    pub(super) models: Vec<Model>,
    pub(super) bad_primes: Option<BadPrimes>,
    /// Φₘ and Φ*ₘ of the input, and of the result.
    pub(super) periodic: Option<[[Form; 2]; 2]>,
    pub(super) proofs: PrimeProofs,
}

/// Among the conjugates of a map with the least absolute resultant, the one of least height.
///
/// Ties go to the least second largest absolute value of a coefficient, then to the least sum of
/// squares, then to the lexicographically least G and greatest F. A [proved](Reduction::is_proved)
/// result therefore depends only on the conjugacy class.
///
/// If [`Limits::factor_effort`] or [`Limits::effort`] is reached, the best model found is returned,
/// and says what is not proved. The [module](crate::map) has an example.
///
/// # Errors
/// If the map, or a form that the options ask for, is beyond the limits.
pub fn reduce(input: &Map, options: &Options, limits: &Limits) -> Result<Reduction> {
    limits.admit_degree(input.degree())?;
    input.admit_length(2 * input.degree(), "the resultant", limits)?;
    let periodic_forms = |map: &Map| {
        let forms = |m| Ok([map.period_form(m, limits)?, map.dynatomic_form(m, limits)?]);
        options.period.map(forms).transpose()
    };
    let input_forms = periodic_forms(input)?;

    let input_resultant = input.resultant().abs();
    let (base, group) = if options.minimise {
        (
            Minimal::new(input, &input_resultant, &options.primes, limits.factor_effort),
            Group::General,
        )
    } else {
        (Minimal::unmoved(input, &input_resultant), Group::Special)
    };
    let orbits = search_orbits(&base, group, limits);
    let mut models: Vec<Model> = orbits.iter().map(|orbit| orbit.model.clone()).collect();
    // An automorphism over Q can take one lattice to another, and they then give the same orbit.
    models.dedup_by(|x, y| x.map() == y.map());

    let mut proofs = PrimeProofs::default();
    let moduli = base.paths.iter().map(|path| (path.modulus.clone(), path.is_prime));
    let moduli = BadPrimes::sorted(moduli, &options.primes, &mut proofs, limits);
    let bad_primes = options.bad_primes.then(|| {
        let known = base.paths.iter().map(|path| &path.modulus);
        let hints: Vec<Integer> = known.chain(&options.primes).cloned().collect();
        BadPrimes::of(&base.resultant, &hints, &mut proofs, limits)
    });
    let periodic = input_forms.zip(periodic_forms(models[0].map())?).map(<[_; 2]>::from);
    let (options, input) = (options.clone(), input.clone());
    Ok(Reduction {
        options,
        input,
        input_resultant,
        base,
        moduli,
        orbits,
        models,
        bad_primes,
        periodic,
        proofs,
    })
}

/// Searches the orbit of each lattice, for as long as the effort lasts.
fn search_orbits(base: &Minimal, group: Group, limits: &Limits) -> Vec<Orbit> {
    let (mut orbits, mut limits) = (Vec::new(), limits.clone());
    for lattice in base.lattices() {
        let orbit = Orbit::search(base, &lattice, group, &limits);
        let spent = orbit.cover.as_ref().map_or(u64::MAX, |cover| cover.boxes().max(LEAST_BOXES));
        limits.effort = limits.effort.saturating_sub(spent);
        orbits.push(orbit);
        if limits.effort == 0 {
            break;
        }
    }
    orbits.sort_by(|x, y| x.model.place().cmp(&y.model.place()));
    orbits
}

impl Reduction {
    /// The map that was given.
    pub fn input(&self) -> &Map {
        &self.input
    }

    /// The absolute value of its resultant.
    pub fn input_resultant(&self) -> &Integer {
        &self.input_resultant
    }

    /// The best model.
    pub fn map(&self) -> &Map {
        self.models[0].map()
    }

    /// A matrix with coprime entries that [conjugates](Map::conjugate) the input to the best model.
    pub fn matrix(&self) -> &Matrix {
        self.models[0].matrix()
    }

    /// The absolute value of the resultant of the best model, and of all the [`models`](Self::models).
    pub fn resultant(&self) -> &Integer {
        &self.base.resultant
    }

    /// The least model of each GL2(Z)-orbit of minimal models, the best first.
    pub fn models(&self) -> &[Model] {
        &self.models
    }

    /// The bad primes of the best model, if [`Options::bad_primes`] asked for them.
    pub fn bad_primes(&self) -> Option<&BadPrimes> {
        self.bad_primes.as_ref()
    }

    /// The numbers that the result takes to be prime without a proof.
    pub fn probable_primes(&self) -> &[Integer] {
        &self.moduli.probable_primes
    }

    /// The composites whose factors could give a smaller resultant or further orbits.
    pub fn unfactored(&self) -> &[Integer] {
        &self.moduli.unfactored
    }

    /// Whether it is proved that no conjugate over Q has a smaller absolute resultant.
    pub fn is_resultant_proved(&self) -> bool {
        self.options.minimise
            && !self.moduli.unproved().any(|modulus| self.base.may_fall_at(modulus))
    }

    /// Whether all is proved: the resultant, the list of orbits and the least height, or without
    /// [`Options::minimise`] the least height under SL2(Z).
    pub fn is_proved(&self) -> bool {
        self.moduli.is_complete() && self.is_search_complete()
    }

    pub(super) fn is_search_complete(&self) -> bool {
        self.base.lattice_count() == self.orbits.len()
            && self.orbits.iter().all(|orbit| orbit.cover.is_some())
    }
}
