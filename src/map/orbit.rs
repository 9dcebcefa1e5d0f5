//! The first model of one orbit of GL2(Z) or SL2(Z), in a fixed order that starts with the height.

use std::cmp::Reverse;

use rug::Integer;

use super::Map;
use super::minimal::Minimal;
use crate::arith::module::content;
use crate::certificate::minimum::Evidence;
use crate::limits::Limits;
use crate::report::rows;
use crate::ring::{Group, Matrix, Ring};
use crate::search::{self, Tree};

/// A conjugate of the map that was given.
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Model {
    map: Map,
    matrix: Matrix,
}

/// The height, the second largest absolute value, the size, G, and F in reverse order of preference.
type Place<'a> = (Integer, Integer, Integer, &'a [Integer], Reverse<&'a [Integer]>);

impl Model {
    pub(crate) fn new(map: Map, matrix: &Matrix) -> Model {
        let last = if matrix.c.is_zero() { &matrix.d } else { &matrix.c };
        let divisor = content(matrix.entries().map(|x| &x.a)) * last.a.clone().signum();
        Model { map, matrix: matrix.map(|x| x.divided_exactly(&divisor)) }
    }

    /// The model.
    pub fn map(&self) -> &Map {
        &self.map
    }

    /// A matrix with coprime entries that [conjugates](Map::conjugate) the input to the model.
    pub fn matrix(&self) -> &Matrix {
        &self.matrix
    }

    /// Orders models, and then the matrices that lead to one model, the identity first.
    pub(super) fn place(&self) -> (Place<'_>, Integer, Reverse<&Matrix>) {
        let Map { f, g } = &self.map;
        let mut coefficients: Vec<&Integer> = self.map.coefficients().collect();
        coefficients.sort_unstable_by(|x, y| y.cmp_abs(x));
        let [height, second] = [0, 1].map(|k| coefficients[k].clone().abs());
        let length =
            self.matrix.entries().iter().fold(Integer::new(), |sum, x| sum + x.a.square_ref());
        ((height, second, self.map.size(), g, Reverse(f)), length, Reverse(&self.matrix))
    }
}

/// The search of one orbit.
#[derive(Clone, Debug)]
pub(crate) struct Orbit {
    pub model: Model,
    /// From the minimal model to the start of the search, and from there to `model`.
    pub moves: [Matrix; 2],
    /// The proof, unless the search reached its limit.
    pub cover: Option<Tree>,
}

impl Orbit {
    /// Searches the orbit of the conjugate of `base` by `lattice`.
    pub(super) fn search(base: &Minimal, lattice: &Matrix, group: Group, limits: &Limits) -> Orbit {
        let product = |x: &Matrix, y: &Matrix| x.mul(y, Ring::INTEGERS);
        let mut found = search::minimise(&base.map.moved(lattice), limits);
        let to_start = product(lattice, &found.to_start);
        let from_input = product(&base.matrix, &to_start);
        if found.cover.is_none() && from_input.determinant(Ring::INTEGERS).is_one() {
            // Even a search that was cut short must not return something worse than the input.
            found.minimisers.push(from_input.adjugate());
        }
        // The search gives one matrix for each point γ·j. These turn it into the others.
        let symmetries = [[[1, 0], [0, 1]], [[0, -1], [1, 0]], [[-1, 0], [0, 1]], [[0, 1], [1, 0]]];
        let symmetries = &symmetries[..if group == Group::Special { 2 } else { 4 }];
        let candidates = found.minimisers.iter().flat_map(|minimiser| {
            symmetries.iter().map(|&symmetry| {
                let onward = product(minimiser, &symmetry.into());
                (Model::new(found.start.moved(&onward), &product(&from_input, &onward)), onward)
            })
        });
        let first = candidates.min_by(|(x, _), (y, _)| x.place().cmp(&y.place()));
        let (model, onward) = first.expect("a search finds a minimiser");
        Orbit { model, moves: [to_start, onward], cover: found.cover }
    }

    pub(super) fn evidence(&self) -> Evidence {
        Evidence {
            moves: self.moves.each_ref().map(|matrix| rows(Ring::INTEGERS, matrix)),
            cover: self.cover.as_ref().map(Tree::cover),
        }
    }
}
