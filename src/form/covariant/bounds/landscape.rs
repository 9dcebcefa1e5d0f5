//! The two functions whose minima define ε_F and ε(F), and lower bounds for them
//! (`proofs/covariant.md`, Lemmas 6 to 9).

use std::array;

use super::cap::Cap;
use super::cell::{Cell, Spot};
use super::model::{Model, Moments, chord_squared, combined, scaled};
use crate::arith::interval::{Approximate, Complex, Interval, Real};
use crate::form::covariant::roots::{Place, Vector, dot, length_squared, solve};

const MAX_STEPS: usize = 60;

/// What is minimised.
#[derive(Clone, Debug)]
pub(super) enum Shape<I> {
    /// R(F, ·)/θ on the sphere of radius δ about z(F), as a function of the direction.
    Sphere { sinh: I, decay: I },
    /// R(F, ·)/(θ·coshⁿ⁻²δ) on the whole space, where δ is the distance to z(F). F is square-free.
    Space,
}

impl<I: Interval> Shape<I> {
    pub fn sphere(cosh: &I) -> Self {
        let sinh = (cosh.square() - cosh.constant(1)).sqrt();
        Shape::Sphere { decay: (sinh.clone() + cosh).recip(), sinh }
    }
}

#[derive(Clone, Debug)]
pub(super) struct Landscape<I> {
    /// For the near chart and the far one: the unit vector from z(F) toward each root, and its
    /// multiplicity.
    charts: [Vec<(Vector<I>, usize)>; 2],
    /// Whether only the real points count.
    pub planar: bool,
    pub shape: Shape<I>,
}

impl<I: Interval> Landscape<I> {
    pub fn new(directions: Vec<(Vector<I>, usize)>, planar: bool, shape: Shape<I>) -> Self {
        let inverted = directions.iter().cloned().map(|([x, y, up], m)| ([x, y, -up], m)).collect();
        Landscape { charts: [directions, inverted], planar, shape }
    }

    /// The same at a lower precision, with some slack for the verifier.
    pub fn coarse<J: Interval>(&self, bits: u32) -> Landscape<J> {
        let slack = J::Point::from_f64(1.0, bits).scaled(-(bits as i32));
        let lower = |x: &I| J::from_interval(x, bits);
        let directions = self
            .roots(false)
            .iter()
            .map(|(x, m)| (x.each_ref().map(|x| lower(x).widened(&slack)), *m));
        let shape = match &self.shape {
            Shape::Sphere { sinh, decay } => {
                Shape::Sphere { sinh: lower(sinh), decay: lower(decay) }
            }
            Shape::Space => Shape::Space,
        };
        Landscape::new(directions.collect(), self.planar, shape)
    }

    pub fn roots(&self, far: bool) -> &[(Vector<I>, usize)] {
        &self.charts[usize::from(far)]
    }

    pub fn bits(&self) -> u32 {
        self.charts[0][0].0[0].bits()
    }

    pub fn is_solid(&self) -> bool {
        matches!(self.shape, Shape::Space)
    }

    /// A bound on the radius about `base` that a [`Model`] needs to cover the cell.
    pub fn reach(&self, base: &Spot<I>, cell: &Cell<I>) -> I {
        if self.is_solid() { cell.distance_from(base) } else { cell.chord_from(base) }
    }

    /// A lower bound on the cell, from one on each factor.
    pub fn floor(&self, cell: &Cell<I>) -> I {
        let (roots, middle) = (self.roots(cell.centre.far), cell.centre.direction().0);
        let reach = cell.chord_from(&cell.centre);
        let (zero, one) = (reach.constant(0), reach.constant(1));
        let least_chord =
            |root: &Vector<I>| (chord_squared(root, &middle).sqrt() - &reach).max(&zero).square();
        if let Shape::Sphere { sinh, decay } = &self.shape {
            let rate = sinh.scaled(-1);
            return roots.iter().fold(one, |product, (root, m)| {
                product * (least_chord(root) * &rate + decay).power(*m)
            });
        }
        // Each root has a factor A·u² + H, and the least of them also takes the divisor u².
        let (spread, low, high) =
            (cell.least_spread().scaled(-2), cell.least_square(2), cell.greatest_square(2));
        let (mut product, mut least) = (one.clone(), None::<[I; 3]>);
        for (root, _) in roots {
            let (a, h) = ((one.clone() - &root[2]).scaled(-1), least_chord(root) * &spread);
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

    pub fn value(&self, spot: &Spot<I>) -> Option<I> {
        self.model(spot, &spot.at[0].constant(0)).map(|model| model.value)
    }

    /// Gives `None` if the radius is too large.
    pub fn model(&self, spot: &Spot<I>, radius: &I) -> Option<Model<I>> {
        let Shape::Sphere { sinh, decay } = &self.shape else {
            return self.solid_model(spot, radius);
        };
        let cap = Cap { middle: &spot.direction().0, radius, sinh, decay, planar: self.planar };
        cap.model(self.roots(spot.far))
    }

    /// The model in the Klein ball that is centred on the spot.
    fn solid_model(&self, spot: &Spot<I>, radius: &I) -> Option<Model<I>> {
        let ([x, y, u], (middle, spread)) = (&spot.at, spot.direction());
        let (roots, one, u_squared) = (self.roots(spot.far), u.constant(1), u.square());
        radius.is_below(&one).then_some(())?;
        // For a point of the Klein ball about j with the factor ℓ, its place in this one.
        let seen = |point: &Vector<I>, twice_a: &I, factor: &I| {
            let scale = u.clone() / factor;
            let across = |k: usize, t: &I| (point[k].clone() - twice_a.clone() * t) * &scale;
            let sideways = if self.planar { one.constant(0) } else { across(1, y) };
            [across(0, x), sideways, one.clone() - twice_a.clone() * u * &scale]
        };
        let central = (spread.clone() + &u_squared).scaled(-1);
        let origin = seen(&[0; 3].map(|x| one.constant(x)), &one, &central);
        let weight = roots.len() as i64 - 2;
        let mut value = (central.power(roots.len() - 2) * &u_squared).recip();
        let mut sums = Moments::new(&one.constant(0));
        let (spread, half_square) = (spread.scaled(-2), u_squared.scaled(-1));
        for (root, _) in roots {
            let twice_a = one.clone() - &root[2];
            let factor = chord_squared(root, &middle) * &spread + twice_a.clone() * &half_square;
            sums.subtract(&seen(root, &twice_a, &factor), 1);
            value = value * factor;
        }
        // The terms of degree 4 and up add this fraction to those of degree 2.
        let excess = radius.square().scaled(-1) / (one.clone() - radius) + &one;
        sums.second = combined(&one.constant(0), &excess, &sums.second);
        sums.subtract(&origin, -weight);
        let stiffness = one.constant(2) - (sums.third_norm() * radius).scaled(1) / one.constant(3);
        Some(Model {
            value,
            slope: sums.first,
            curvature: combined(&stiffness, &one, &sums.second),
        })
    }

    /// For [`Shape::Space`], the limit of the function along the ray to a root. If the radius is
    /// positive, it is given only if the function is no less wherever 2·(1 − ⟨p, φ⟩) ≤ radius².
    pub fn limit_at_root(&self, index: usize, radius: &I) -> Option<I> {
        let (roots, [sinh, decay]) = (self.roots(false), &[1, 0].map(|x| radius.constant(x)));
        let others = roots[..index].iter().chain(&roots[index + 1..]).map(|root| &root.0);
        Cap { middle: &roots[index].0, radius, sinh, decay, planar: false }.least_limit(others)
    }

    /// A bound on the radius that [`Landscape::limit_at_root`] needs to cover the cell.
    pub fn reach_from_root(&self, index: usize, cell: &Cell<I>) -> I {
        let root = &self.roots(cell.centre.far)[index].0;
        let chord =
            chord_squared(root, &cell.centre.direction().0).sqrt() + cell.chord_from(&cell.centre);
        (chord.square() + cell.greatest_square(2).scaled(2)).sqrt()
    }

    /// A guess, by Newton's method, at a spot within a factor 1 + 2^−accuracy of a local minimum.
    pub fn descend(&self, mut spot: Spot<I::Point>, accuracy: u32) -> Option<Spot<I::Point>> {
        let zero = I::from_i64(0, self.bits());
        for _ in 0..MAX_STEPS {
            let model = self.model(&spot.map(I::point), &zero).filter(Model::is_convex)?;
            let slope = model.slope.each_ref().map(I::middle);
            let step = solve(&model.curvature.map(|row| row.each_ref().map(I::middle)), &slope);
            let gain = dot(&step, &slope);
            gain.is_finite().then_some(())?;
            if gain.log2() < -f64::from(accuracy) {
                return Some(spot);
            }
            let step = scaled(
                &step,
                &-(length_squared(&step).scaled(4) + gain.constant(1)).sqrt().recip(),
            );
            spot = if self.is_solid() {
                let [re, im, u] = spot.at;
                let Place { t, u } =
                    Place { t: Complex { re, im }, u }.stepped(&step.map(|x| x.scaled(-1)));
                Spot { far: spot.far, at: [t.re, t.im, u] }
            } else {
                let middle = spot.direction().0;
                Spot::along(spot.far, &array::from_fn(|k| middle[k].clone() + &step[k]))
            };
            if self.planar {
                spot.at[1] = gain.constant(0);
            }
        }
        None
    }
}
