//! An integral model of least discriminant for each minimal lattice.

use rug::Integer;

use super::admissible::{Substitution, square_root};
use super::moduli::Moduli;
use super::moves::Move;
use crate::arith::integer::Checked;
use crate::arith::module::{axis, bits};
use crate::base::domain::Domain;
use crate::base::{Base, Coordinates, Fractions};
use crate::certificate::group::Scalings;
use crate::limits::Limits;
use crate::ring::polynomial::substitute;
use crate::tree;

/// Listing a lattice counts as so many boxes of a search, and more if its numbers are long.
const BOXES_FOR_A_LATTICE: u64 = 24;

/// `form` = `root`^power·(input·`matrix`), for the [power](Scalings::power) of the scalings.
#[derive(Clone, Debug)]
pub(super) struct Lattice {
    pub form: Coordinates,
    pub matrix: Coordinates,
    pub root: Fractions,
}

impl Lattice {
    /// That of the input itself, where `form` is the input times an invertible `matrix`.
    pub fn of(base: &Base, form: Coordinates, matrix: Coordinates) -> Lattice {
        Lattice { form, matrix, root: Fractions::integral(axis(base.rank(), 0, 1)) }
    }

    /// That of the trees about a model, which a move reaches from the input.
    pub fn new<R: Domain>(
        ring: R,
        (model, origin): (&[R::Elem], &Move<R::Elem>),
        tree::Lattice { basis, mut multiplier, divisor }: tree::Lattice<R::Elem>,
        scalings: Scalings,
    ) -> Checked<Lattice> {
        let mut form = substitute(ring, model, &basis)?;
        for _ in 0..scalings.power() {
            ring.scale_all(&mut form, &multiplier)?;
            form.iter_mut().try_for_each(|x| ring.divide_exactly(x, &divisor))?;
        }
        if scalings == Scalings::Twists && square_root(ring, &form)?.is_none() {
            form.iter_mut().chain([&mut multiplier]).try_for_each(|x| ring.negate(x))?;
        }
        let onward = Move { matrix: basis, above: multiplier, below: divisor };
        let Move { matrix, above, below } = origin.then(&onward, ring)?;
        let (form, matrix) = (ring.export(&form), ring.export(matrix.entries()));
        Ok(Lattice { form, matrix, root: ring.fractions(&[above], &below) })
    }

    /// The same from the input, if this is from the form of another.
    pub fn after(self, base: &Base, origin: &Lattice) -> Lattice {
        let matrix = base.matrix_product(&origin.matrix, &self.matrix);
        Lattice { form: self.form, matrix, root: base.times(&origin.root, &self.root) }
    }

    /// What it takes to list it, in boxes.
    pub fn weight(&self) -> u64 {
        let bits = self.form.len() as u64 * u64::from(bits(&self.form).max(bits(&self.matrix)));
        BOXES_FOR_A_LATTICE + bits / 64
    }
}

pub(super) struct Minimal {
    /// As many as the effort allows.
    pub lattices: Vec<Lattice>,
    /// The number of choices of a vertex at each prime.
    pub count: Integer,
    /// The moduli that need a walk, each with whether it passes as a prime.
    pub moduli: Moduli,
}

/// `start` is the input times `to_start`, and the `moduli` are its own.
pub(super) fn minimal_models<R: Domain>(
    ring: R,
    (start, to_start): (&Fractions, &[Integer]),
    moduli: &Moduli,
    action: &Substitution,
    hints: &[Integer],
    limits: &Limits,
) -> Checked<Minimal> {
    let (power, denominator) = (action.scalings.power(), ring.embed(&start.denominator)?);
    let mut form = ring.import(&start.numerators)?;
    if power == 2 && start.denominator != 1 {
        ring.scale_all(&mut form, &denominator)?;
    }
    let moduli = moduli.iter().map(|(x, is_prime)| Ok((ring.with_coordinates(x)?, *is_prime)));
    let moduli = moduli.collect::<Checked<_>>()?;
    let base = tree::minimise(ring, action, form, moduli, hints, limits.factor_effort)?;
    let matrix = ring.import_matrix(to_start)?.times(&base.matrix, ring)?;
    let origin = Move { matrix, above: denominator, below: base.divisor };

    let (mut lattices, mut spent) = (Vec::new(), 0);
    for lattice in tree::lattices(ring, &base.paths, power) {
        let lattice = Lattice::new(ring, (&base.model, &origin), lattice?, action.scalings)?;
        spent += lattice.weight();
        lattices.push(lattice);
        if spent > limits.effort {
            break;
        }
    }
    Ok(Minimal {
        lattices,
        count: tree::lattice_count(base.paths.iter().filter(|path| path.is_prime)),
        moduli: base
            .paths
            .iter()
            .map(|path| (ring.export([&path.modulus]), path.is_prime))
            .collect(),
    })
}
