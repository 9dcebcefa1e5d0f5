//! The whole reduction of a point: its closest cusp, then the cells at that cusp.

use std::fmt;

use super::algebraic::Enclosable;
use super::cell::{Axes, Normaliser};
use super::cusp::{ClosestCusp, closest};
use super::enclosure::{EnclosedPoint, PointLadder};
use super::exact::Sign;
use crate::arith::integer::unbounded;
use crate::arith::interval::{Enclosure, Mpfr};
use crate::arith::module::Vector;
use crate::certificate::covariant::Position;
use crate::error::Result;
use crate::field::{Field, enclose, places};
use crate::form::covariant::places::check_digits;
use crate::limits::Limits;
use crate::ring::Matrix;

/// A pair of opposite walls of the cells at a cusp. It displays as `Y1`, `X2` and so on.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
#[non_exhaustive]
pub enum Wall {
    /// The unit coordinate in this place, counted from 0, is ±1.
    Unit(usize),
    /// The translation coordinate in this place, counted from 0, is ±½.
    Translation(usize),
}

/// An enclosure of a point re + im·i of one half-plane.
#[derive(Clone, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub struct Coordinate {
    /// The real part.
    pub re: Enclosure,
    /// The imaginary part.
    pub im: Enclosure,
}

/// What is proved about a point and its representative in the fundamental domain.
#[derive(Clone, Debug)]
pub struct Placement {
    closest: ClosestCusp,
    class: usize,
    point: Vec<Coordinate>,
    unit_coordinates: Vec<Enclosure>,
    translation_coordinates: Vec<Enclosure>,
    walls: Vec<Wall>,
    near_walls: Vec<Wall>,
    /// The highest precision that was needed.
    pub(super) precision: u32,
    /// The basis of O² that was searched.
    pub(super) lattice: Vec<Vector>,
}

impl Placement {
    /// Also gives the matrix γ for which γ·z is the representative.
    pub(super) fn new(
        field: &Field,
        source: &dyn Enclosable,
        digits: usize,
        limits: &Limits,
    ) -> Result<(Placement, Matrix<Vector>)> {
        check_digits(digits, limits)?;
        let ladder = PointLadder::new(field, source, limits);
        let (closest, cusp, lattice) = closest(&ladder, digits)?;
        let settle = |classes| -> Result<_> {
            let mut normaliser = Normaliser::new(&ladder, classes, &cusp);
            Ok((
                [normaliser.settle(Axes::Units)?, normaliser.settle(Axes::Translations)?],
                normaliser,
            ))
        };
        let (mut cells, mut normaliser) = settle(&field.0.classes)?;
        // A point that may be on a wall stays on the side that it comes from, so there the start matters.
        if normaliser.is_located
            && cells.iter().any(|(_, signs)| signs.contains(&Sign::Unknown))
            && let Some(classes) = field.classes_in_full()
        {
            (cells, normaliser) = settle(classes)?;
        }
        let [(y, unit_signs), (x, translation_signs)] = cells;
        let walls = |sign: Sign| {
            let units = unit_signs.iter().zip((0..).map(Wall::Unit));
            let all = units.chain(translation_signs.iter().zip((0..).map(Wall::Translation)));
            all.filter(|pair| *pair.0 == sign).map(|pair| pair.1).collect()
        };
        let round = |list: Vec<Mpfr>| -> Option<Vec<Enclosure>> {
            list.iter().map(|x| enclose(x, digits as i32 + 1)).collect()
        };
        let coordinates = |known, axes| match round(known) {
            Some(enclosures) => Ok(enclosures),
            None => {
                ladder.climb(|enclosed| Ok(normaliser.coordinates(enclosed, axes).and_then(round)))
            }
        };
        let matrix = normaliser.matrix();
        let inverse = unbounded(matrix.clone().adjugate_in(field.order()));
        let placement = Placement {
            closest,
            class: normaliser.place,
            point: ladder.climb(|enclosed| Ok(image(enclosed, &inverse, digits)))?,
            unit_coordinates: coordinates(y, Axes::Units)?,
            translation_coordinates: coordinates(x, Axes::Translations)?,
            walls: walls(Sign::Zero),
            near_walls: walls(Sign::Unknown),
            precision: ladder.precision(),
            lattice,
        };
        Ok((placement, matrix))
    }

    /// The closest cusp of the point that was given.
    pub fn closest(&self) -> &ClosestCusp {
        &self.closest
    }

    /// The place in [`Field::classes`] of the class of that cusp.
    pub fn class(&self) -> usize {
        self.class
    }

    /// The reduced point.
    pub fn point(&self) -> &[Coordinate] {
        &self.point
    }

    /// Its coordinates Y on the logarithms of the fundamental units, in [−1, 1).
    pub fn unit_coordinates(&self) -> &[Enclosure] {
        &self.unit_coordinates
    }

    /// Its coordinates X on the translations of the class, in [−½, ½).
    pub fn translation_coordinates(&self) -> &[Enclosure] {
        &self.translation_coordinates
    }

    /// The walls that it is proved to lie on.
    pub fn walls(&self) -> &[Wall] {
        &self.walls
    }

    /// The walls that it is only proved to be within the [gap](ClosestCusp::gap_digits) of.
    pub fn near_walls(&self) -> &[Wall] {
        &self.near_walls
    }

    /// The summary of its ties and walls. It is never [`Position::Outside`].
    pub fn position(&self) -> Position {
        if !self.near_walls.is_empty() || !self.closest.near_ties().is_empty() {
            Position::NearBoundary
        } else if !self.walls.is_empty() || !self.closest.ties().is_empty() {
            Position::Boundary
        } else {
            Position::Interior
        }
    }
}

/// γ·z, from γ⁻¹. A real part is given at least as finely as its imaginary part.
fn image(
    enclosed: &EnclosedPoint,
    inverse: &Matrix<Vector>,
    digits: usize,
) -> Option<Vec<Coordinate>> {
    let Matrix { a, b, c, d } = inverse.clone();
    let coordinate = |[x, y]: [Mpfr; 2]| {
        let places = places(&y, digits);
        Some(Coordinate {
            re: enclose(&x, places.max(digits as i32 + 1))?,
            im: enclose(&y, places)?,
        })
    };
    enclosed.pulled_back(&[a, c], &[b, d], rug::Integer::ONE).into_iter().map(coordinate).collect()
}

impl fmt::Display for Wall {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        match self {
            Wall::Unit(place) => write!(f, "Y{}", place + 1),
            Wall::Translation(place) => write!(f, "X{}", place + 1),
        }
    }
}
