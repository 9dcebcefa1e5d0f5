//! Points and boxes in the two charts of hyperbolic space, and of its sphere of directions.
//!
//! z(F) has been moved to j. A chart is the half-ball |t|² + u² ≤ 1, of the space itself or of its
//! image under the inversion in the unit sphere. The directions from j are the points with u = 0.

use std::array;

use crate::arith::interval::{Approximate, Interval, Real};
use crate::certificate::covariant::Argument;
use crate::form::covariant::evidence::dyadic;
use crate::form::covariant::roots::{Vector, length_squared};

/// The point (x + y·i) + u·j of a chart.
#[derive(Clone, Debug)]
pub(super) struct ChartPoint<T> {
    pub far: bool,
    pub at: Vector<T>,
}

impl<T: Real> ChartPoint<T> {
    pub fn map<U>(&self, f: impl Fn(&T) -> U) -> ChartPoint<U> {
        ChartPoint { far: self.far, at: self.at.each_ref().map(f) }
    }

    /// The unit vector from j toward t, and 1 + |t|².
    pub fn direction(&self) -> (Vector<T>, T) {
        let [x, y, _] = &self.at;
        let denominator = x.square() + y.square() + x.constant(1);
        let scale = x.constant(2) / &denominator;
        ([x.clone() * &scale, y.clone() * &scale, x.constant(1) - scale], denominator)
    }

    /// The point of a chart that has the direction of this vector of that chart.
    pub fn along(far: bool, vector: &Vector<T>) -> Self {
        let [x, y, up] = vector.clone();
        let scale = (length_squared(vector).sqrt() - up).recip();
        ChartPoint { far, at: [x * &scale, y * &scale, scale.constant(0)] }
    }
}

impl<I: Interval> ChartPoint<I> {
    /// Its coordinates in a given chart. The origin of one is at infinity in the other.
    fn in_chart(&self, far: bool) -> Vector<I> {
        if far == self.far {
            return self.at.clone();
        }
        let length_squared = length_squared(&self.at);
        self.at.clone().map(|x| x / &length_squared)
    }
}

impl<P: Approximate> ChartPoint<P> {
    /// A point near this one, at another precision.
    pub fn rounded<Q: Approximate>(&self, bits: u32) -> ChartPoint<Q> {
        self.map(|x| Q::below(&x.to_float(), bits))
    }

    pub fn written(&self) -> Argument {
        let coordinates = self.at.each_ref().map(|x| dyadic(&x.to_float()));
        if self.far { Argument::Far(coordinates) } else { Argument::Near(coordinates) }
    }
}

/// A box, by its centre and the halves of its sides.
#[derive(Clone, Debug)]
pub(super) struct Cell<I> {
    pub centre: ChartPoint<I>,
    pub half: Vector<I>,
}

impl<I: Interval> Cell<I> {
    /// The box around a chart. It is flat in y if `planar`, and in u unless `solid`.
    pub fn whole(far: bool, planar: bool, solid: bool, bits: u32) -> Self {
        let number = |x: bool| I::from_i64(x.into(), bits);
        let height = number(solid).scaled(-1);
        let centre = ChartPoint { far, at: [number(false), number(false), height.clone()] };
        Cell { centre, half: [number(true), number(!planar), height] }
    }

    /// The box that is one point.
    pub fn at(centre: ChartPoint<I>) -> Self {
        Cell { half: centre.at.each_ref().map(|x| x.constant(0)), centre }
    }

    pub fn halves(&self) -> [Self; 2] {
        let longer =
            |best: usize, k: usize| if self.half[best].is_below(&self.half[k]) { k } else { best };
        let axis = longer(longer(0, 1), 2);
        let quarter = self.half[axis].scaled(-1);
        [-quarter.clone(), quarter.clone()].map(|shift| {
            let mut cell = self.clone();
            cell.centre.at[axis] = shift + &self.centre.at[axis];
            cell.half[axis] = quarter.clone();
            cell
        })
    }

    /// The least square of a coordinate.
    pub fn least_square(&self, axis: usize) -> I {
        let gap = self.centre.at[axis].abs() - &self.half[axis];
        gap.max(&gap.constant(0)).square()
    }

    /// The greatest square of a coordinate.
    pub fn greatest_square(&self, axis: usize) -> I {
        (self.centre.at[axis].abs() + &self.half[axis]).square()
    }

    /// The least value of 1 + |t|².
    pub fn least_denominator(&self) -> I {
        self.least_square(0) + self.least_square(1) + self.half[0].constant(1)
    }

    /// Whether the other chart covers it.
    pub fn is_elsewhere(&self) -> bool {
        self.half[0].constant(2).is_below(&(self.least_denominator() + self.least_square(2)))
    }

    /// The greatest differences of the coordinates from those of a base, and the latter.
    fn offsets(&self, base: &ChartPoint<I>) -> (Vector<I>, Vector<I>) {
        let base = base.in_chart(self.centre.far);
        (array::from_fn(|k| (self.centre.at[k].clone() - &base[k]).abs() + &self.half[k]), base)
    }

    /// A bound on the chords from the direction of `base` to those of the box.
    pub fn chord_from(&self, base: &ChartPoint<I>) -> I {
        let ([dx, dy, _], [x, y, _]) = self.offsets(base);
        let denominators = (x.square() + y.square() + x.constant(1)) * self.least_denominator();
        ((dx.square() + dy.square()) / denominators).sqrt().scaled(1)
    }

    /// A bound on the hyperbolic distances from `base` to the points of the box.
    pub fn distance_from(&self, base: &ChartPoint<I>) -> I {
        let (offsets, [_, _, u]) = self.offsets(base);
        (length_squared(&offsets) / (u * (self.centre.at[2].clone() - &self.half[2]))).sqrt()
    }
}
