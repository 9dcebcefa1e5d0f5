//! A minimal model of a map, by the walk on the trees of the primes of its resultant.
//!
//! If a conjugate by a matrix of determinant p has the content pᶜ, its resultant is that of the map times
//! p^(d·(d + 1 − 2c)). That needs a *hole of order c*: a root mod p of multiplicity at least c in
//! Φ = yF − xG, and at least c − 1 in F and G.

use rug::Integer;
use rug::ops::Pow;

use super::Map;
use super::model::{conjugate, fixed_point_form};
use super::start::rough_move;
use crate::arith::algebra::{Integers, Z};
use crate::arith::factor::coprime::GcdDomain;
use crate::arith::integer::{Checked, unbounded};
use crate::ring::Matrix;
use crate::ring::arithmetic::Coefficients;
use crate::tree::{self, Action, Path};

/// The product of the primes that most often divide a leading coefficient by chance.
const SMALL_PRIMES: u64 = 2 * 3 * 5 * 7 * 11 * 13 * 17 * 19 * 23 * 29 * 31 * 37 * 41 * 43 * 47;

/// A model that no step at any modulus improves.
#[derive(Clone, Debug)]
pub(super) struct Minimal {
    pub map: Map,
    /// From the input to `map`.
    pub matrix: Matrix,
    /// The absolute value.
    pub resultant: Integer,
    /// One for each modulus at which the model has a hole of order ⌊d/2⌋ + 1, in increasing order.
    pub paths: Vec<Path<Integer>>,
}

impl Minimal {
    pub fn new(map: &Map, resultant: &Integer, hints: &[Integer], effort: u64) -> Minimal {
        let (action, d) = (Conjugation { degree: map.degree() }, map.degree() as u32);
        let parts = unbounded(Z.split_by(resultant, &SMALL_PRIMES.into()));
        let (model, moduli) = (map.coefficients().cloned(), parts.into_iter().map(|x| (x, false)));
        let tree::Minimal { model, matrix, divisor, paths } =
            unbounded(tree::minimise(Z, &action, model.collect(), moduli.collect(), hints, effort));
        let determinant = unbounded(matrix.determinant_in(Z));
        let fall = divisor.square().div_exact(&determinant.pow(d + 1)).pow(d);
        let (map, matrix) = (action.map(&model), matrix.map(|x| x.clone().into()));
        Minimal { map, matrix, resultant: resultant.clone().div_exact(&fall), paths }
    }

    /// The map as it stands, for a search that stays in its orbit.
    pub fn unmoved(map: &Map, resultant: &Integer) -> Minimal {
        let (map, resultant) = (map.clone(), resultant.clone());
        Minimal { map, matrix: Matrix::identity(), resultant, paths: Vec::new() }
    }

    /// The number of lattices γ·Z², up to scaling, that give a model with this resultant.
    pub fn lattice_count(&self) -> Integer {
        tree::lattice_count(&self.paths)
    }

    /// A basis γ of each of those lattices.
    pub fn lattices(&self) -> impl Iterator<Item = Matrix> {
        let lattices = tree::lattices(Z, &self.paths, 1);
        lattices.map(|lattice| unbounded(lattice).basis.map(|x| x.clone().into()))
    }

    /// Whether the resultant may be lower at some prime of a modulus.
    pub fn may_fall_at(&self, modulus: &Integer) -> bool {
        let model: Vec<Integer> = self.map.coefficients().cloned().collect();
        unbounded(tree::may_fall(Z, &Conjugation { degree: self.map.degree() }, &model, modulus))
    }
}

/// The action on the coefficients of F followed by those of G.
struct Conjugation {
    degree: usize,
}

impl Conjugation {
    fn forms<'a>(&self, model: &'a [Integer]) -> [&'a [Integer]; 2] {
        model.split_at(self.degree + 1).into()
    }

    fn map(&self, model: &[Integer]) -> Map {
        let [f, g] = self.forms(model).map(<[_]>::to_vec);
        Map::normalised(f, g)
    }
}

impl Action<Integers> for Conjugation {
    fn weight(&self) -> usize {
        self.degree + 1
    }

    fn moved(
        &self,
        ring: Integers,
        model: &[Integer],
        matrix: &Matrix<Integer>,
    ) -> Checked<Coefficients<Integer>> {
        let forms = conjugate(ring, &self.forms(model).map(Into::into), matrix)?;
        Ok(forms.into_iter().flatten().collect())
    }

    /// The condition on F follows, as F = Φ + t·G.
    fn conditions(
        &self,
        _: Integers,
        model: &[Integer],
        order: usize,
    ) -> Checked<impl IntoIterator<Item = (Coefficients<Integer>, usize)>> {
        let [f, g] = self.forms(model);
        Ok([(g.into(), order - 1), (fixed_point_form(f, g).into(), order)])
    }

    fn at_infinity<'a>(
        &self,
        model: &'a [Integer],
        order: usize,
    ) -> impl Iterator<Item = &'a Integer> + Clone {
        let [f, g] = self.forms(model);
        g[..order].iter().chain(&f[..order - 1])
    }

    fn rough_move(&self, model: &[Integer]) -> Option<Matrix<Integer>> {
        Some(rough_move(&self.map(model)).map(|x| x.a.clone()))
    }
}
