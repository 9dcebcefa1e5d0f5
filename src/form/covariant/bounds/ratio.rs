//! The two functions whose minima define ε_F and ε(F), and lower bounds for them
//! (`proofs/covariant.md`, Lemmas 6 to 9).

use std::array;

use super::cap::Cap;
use super::cell::{Cell, ChartPoint};
use super::quadratic::{Moments, QuadraticBound, combined, scaled};
use crate::arith::interval::{Approximate, Complex, Interval, Real};
use crate::form::covariant::roots::{
    SpacePoint, Vector, chord_squared, dot, length_squared, solve,
};

const MAX_STEPS: usize = 60;

/// Where R(F, ·) is minimised, and what it is divided by.
#[derive(Clone, Debug)]
pub(super) enum Region<I> {
    /// R(F, ·)/θ on the sphere of radius δ about z(F), as a function of the direction.
    Sphere { sinh: I, decay: I },
    /// R(F, ·)/(θ·coshⁿ⁻²δ) on the whole space, where δ is the distance to z(F). F is square-free.
    Space,
}

impl<I: Interval> Region<I> {
    pub fn sphere(cosh: &I) -> Self {
        let sinh = (cosh.square() - cosh.constant(1)).sqrt();
        Region::Sphere { decay: (sinh.clone() + cosh).recip(), sinh }
    }
}

/// R(F, ·)/θ on a sphere about z(F), or R(F, ·)/(θ·coshⁿ⁻²δ) on the whole space.
#[derive(Clone, Debug)]
pub(super) struct Ratio<I> {
    /// For the near chart and the far one: the unit vector from z(F) toward each root, and its
    /// multiplicity.
    charts: [Vec<(Vector<I>, usize)>; 2],
    /// Whether only the real points count.
    pub planar: bool,
    pub region: Region<I>,
}

impl<I: Interval> Ratio<I> {
    pub fn new(directions: Vec<(Vector<I>, usize)>, planar: bool, region: Region<I>) -> Self {
        let inverted = directions.iter().cloned().map(|([x, y, up], m)| ([x, y, -up], m)).collect();
        Ratio { charts: [directions, inverted], planar, region }
    }

    /// The same at a lower precision, with some slack for the verifier.
    pub fn coarse<J: Interval>(&self, bits: u32) -> Ratio<J> {
        let slack = J::Point::from_f64(1.0, bits).scaled(-(bits as i32));
        let lower = |x: &I| J::from_interval(x, bits);
        let directions = self
            .roots(false)
            .iter()
            .map(|(x, m)| (x.each_ref().map(|x| lower(x).widened(&slack)), *m));
        let region = match &self.region {
            Region::Sphere { sinh, decay } => {
                Region::Sphere { sinh: lower(sinh), decay: lower(decay) }
            }
            Region::Space => Region::Space,
        };
        Ratio::new(directions.collect(), self.planar, region)
    }

    pub fn roots(&self, far: bool) -> &[(Vector<I>, usize)] {
        &self.charts[usize::from(far)]
    }

    pub fn bits(&self) -> u32 {
        self.charts[0][0].0[0].bits()
    }

    pub fn is_solid(&self) -> bool {
        matches!(self.region, Region::Space)
    }

    /// A bound on the radius about `base` that a [`QuadraticBound`] needs to cover the cell.
    pub fn covering_radius(&self, base: &ChartPoint<I>, cell: &Cell<I>) -> I {
        if self.is_solid() { cell.distance_from(base) } else { cell.chord_from(base) }
    }

    /// A lower bound on the cell, from one on each factor.
    pub fn lower_bound(&self, cell: &Cell<I>) -> I {
        let (roots, middle) = (self.roots(cell.centre.far), cell.centre.direction().0);
        let reach = cell.chord_from(&cell.centre);
        let (zero, one) = (reach.constant(0), reach.constant(1));
        let least_chord =
            |root: &Vector<I>| (chord_squared(root, &middle).sqrt() - &reach).max(&zero).square();
        if let Region::Sphere { sinh, decay } = &self.region {
            let rate = sinh.scaled(-1);
            return roots.iter().fold(one, |product, (root, m)| {
                product * (least_chord(root) * &rate + decay).power(*m)
            });
        }
        // Each root has a factor A·u² + H, and the least of them also takes the divisor u².
        let (denominator, low, high) =
            (cell.least_denominator().scaled(-2), cell.least_square(2), cell.greatest_square(2));
        let (mut product, mut least) = (one.clone(), None::<[I; 3]>);
        for (root, _) in roots {
            let (a, h) = ((one.clone() - &root[2]).scaled(-1), least_chord(root) * &denominator);
            let mut term = [a.clone() * &low + &h, a, h];
            match &mut least {
                Some(least) if term[0].lower() < least[0].lower() => {
                    std::mem::swap(least, &mut term)
                }
                Some(_) => {}
                None => {
                    least = Some(term);
                    continue;
                }
            }
            product = product * &term[0];
        }
        let [_, a, h] = least.expect("a form has roots");
        let central = (cell.greatest_square(0) + cell.greatest_square(1) + &high + one).scaled(-1);
        product * (h / high + a) / central.power(roots.len() - 2)
    }

    pub fn value(&self, point: &ChartPoint<I>) -> Option<I> {
        self.quadratic_bound(point, &point.at[0].constant(0)).map(|bound| bound.value)
    }

    /// Gives `None` if the radius is too large.
    pub fn quadratic_bound(&self, point: &ChartPoint<I>, radius: &I) -> Option<QuadraticBound<I>> {
        let Region::Sphere { sinh, decay } = &self.region else {
            return self.bound_in_space(point, radius);
        };
        let cap = Cap { middle: &point.direction().0, radius, sinh, decay, planar: self.planar };
        cap.quadratic_bound(self.roots(point.far))
    }

    /// The quadratic bound in the Klein ball that is centred on the point.
    fn bound_in_space(&self, point: &ChartPoint<I>, radius: &I) -> Option<QuadraticBound<I>> {
        let ([x, y, u], (middle, denominator)) = (&point.at, point.direction());
        let (roots, one, u_squared) = (self.roots(point.far), u.constant(1), u.square());
        radius.is_below(&one).then_some(())?;
        // For a point of the Klein ball about j with the factor ℓ, its place in this one.
        let seen = |point: &Vector<I>, twice_a: &I, factor: &I| {
            let scale = u.clone() / factor;
            let across = |k: usize, t: &I| (point[k].clone() - twice_a.clone() * t) * &scale;
            let sideways = if self.planar { one.constant(0) } else { across(1, y) };
            [across(0, x), sideways, one.clone() - twice_a.clone() * u * &scale]
        };
        let central = (denominator.clone() + &u_squared).scaled(-1);
        let origin = seen(&[0; 3].map(|x| one.constant(x)), &one, &central);
        let weight = roots.len() as i64 - 2;
        let mut value = (central.power(roots.len() - 2) * &u_squared).recip();
        let mut sums = Moments::new(&one.constant(0));
        let (denominator, half_square) = (denominator.scaled(-2), u_squared.scaled(-1));
        for (root, _) in roots {
            let twice_a = one.clone() - &root[2];
            let factor =
                chord_squared(root, &middle) * &denominator + twice_a.clone() * &half_square;
            sums.subtract(&seen(root, &twice_a, &factor), 1);
            value = value * factor;
        }
        // The terms of degree 4 and up add this fraction to those of degree 2.
        let excess = radius.square().scaled(-1) / (one.clone() - radius) + &one;
        sums.second = combined(&one.constant(0), &excess, &sums.second);
        sums.subtract(&origin, -weight);
        let scalar_part =
            one.constant(2) - (sums.third_norm() * radius).scaled(1) / one.constant(3);
        Some(QuadraticBound {
            value,
            gradient: sums.first,
            hessian: combined(&scalar_part, &one, &sums.second),
        })
    }

    /// For [`Region::Space`], the limit of the function along the ray to a root. If the radius is
    /// positive, it is given only if the function is no less wherever 2·(1 − ⟨p, φ⟩) ≤ radius².
    pub fn limit_at_root(&self, index: usize, radius: &I) -> Option<I> {
        let (roots, [sinh, decay]) = (self.roots(false), &[1, 0].map(|x| radius.constant(x)));
        let others = roots[..index].iter().chain(&roots[index + 1..]).map(|root| &root.0);
        Cap { middle: &roots[index].0, radius, sinh, decay, planar: false }.least_limit(others)
    }

    /// A bound on the radius that [`Ratio::limit_at_root`] needs to cover the cell.
    pub fn radius_about_root(&self, index: usize, cell: &Cell<I>) -> I {
        let root = &self.roots(cell.centre.far)[index].0;
        let chord =
            chord_squared(root, &cell.centre.direction().0).sqrt() + cell.chord_from(&cell.centre);
        (chord.square() + cell.greatest_square(2).scaled(2)).sqrt()
    }

    /// A guess, by Newton's method, at a point within a factor 1 + 2^−accuracy of a local minimum.
    pub fn descend(
        &self,
        mut point: ChartPoint<I::Point>,
        accuracy: u32,
    ) -> Option<ChartPoint<I::Point>> {
        let zero = I::from_i64(0, self.bits());
        for _ in 0..MAX_STEPS {
            let bound = self
                .quadratic_bound(&point.map(I::point), &zero)
                .filter(QuadraticBound::is_convex)?;
            let gradient = bound.gradient.each_ref().map(I::middle);
            let step = solve(&bound.hessian.map(|row| row.each_ref().map(I::middle)), &gradient);
            let gain = dot(&step, &gradient);
            gain.is_finite().then_some(())?;
            if gain.log2() < -f64::from(accuracy) {
                return Some(point);
            }
            let step = scaled(
                &step,
                &-(length_squared(&step).scaled(4) + gain.constant(1)).sqrt().recip(),
            );
            point = if self.is_solid() {
                let [re, im, u] = point.at;
                let SpacePoint { t, u } =
                    SpacePoint { t: Complex { re, im }, u }.stepped(&step.map(|x| x.scaled(-1)));
                ChartPoint { far: point.far, at: [t.re, t.im, u] }
            } else {
                let middle = point.direction().0;
                ChartPoint::along(point.far, &array::from_fn(|k| middle[k].clone() + &step[k]))
            };
            if self.planar {
                point.at[1] = gain.constant(0);
            }
        }
        None
    }
}
