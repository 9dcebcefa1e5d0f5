//! The two functions whose minima define ε_F and ε(F), and quadratic bounds for them
//! (`proofs/covariant.md`, Lemmas 7 to 9).

use std::array;

use super::ball::{Vector, chord_squared, length_squared};
use crate::verify::interval::Interval;
use crate::verify::{Checked, ensure};

/// R(F, ·)/θ on a sphere about z(F), or R(F, ·)/(θ·coshⁿ⁻²δ) on the whole space.
#[derive(Clone)]
pub(super) struct Ratio {
    /// The unit vector from z(F) toward each root, and its multiplicity.
    pub roots: Vec<(Vector, usize)>,
    /// Whether only the real points count.
    pub planar: bool,
    /// sinh δ and e^−δ, for the sphere of radius δ. For the whole space F must be square-free.
    pub sphere: Option<[Interval; 2]>,
}

/// Within some radius of a point, log(f/value) ≥ ⟨gradient, p⟩ + ½·scalar_part·|p|² + ½·Σ c·⟨v, p⟩²,
/// summed over the terms (c, v).
pub(super) struct QuadraticBound {
    pub value: Interval,
    gradient: Vector,
    scalar_part: Interval,
    terms: Vec<(Interval, Vector)>,
}

/// The unit vector from j toward the point t = x + y·i of the boundary, and 1 + |t|².
pub(super) fn direction([x, y, _]: &Vector) -> Checked<(Vector, Interval)> {
    let denominator = x.square() + y.square() + x.constant(1);
    let scale = x.constant(2).over(&denominator)?;
    Ok(([x * &scale, y * &scale, x.constant(1) - scale], denominator))
}

impl QuadraticBound {
    /// Checks that (scalar_part + shift)·I + Σ c·v·vᵀ, bordered by the gradient and the corner, is
    /// positive definite.
    fn check_definite(&self, shift: &Interval, corner: &Interval) -> Checked {
        let entry = |i: usize, k: usize| {
            let start = if i == k { shift + &self.scalar_part } else { shift.constant(0) };
            self.terms.iter().fold(start, |sum, (c, v)| sum + c * &v[i] * &v[k])
        };
        let mut rows: Vec<Vec<Interval>> =
            (0..3).map(|i| (0..=i).map(|k| entry(i, k)).collect()).collect();
        rows.push(self.gradient.iter().chain([corner]).cloned().collect());
        for pivot in 0..4 {
            ensure!(
                rows[pivot][pivot].is_positive(),
                "a quadratic bound does not reach its target"
            );
            let column: Vec<Interval> =
                rows[pivot..].iter().map(|row| row[pivot].clone()).collect();
            for (row, lead) in rows[pivot..].iter_mut().zip(&column).skip(1) {
                let ratio = lead.over(&column[0])?;
                for (entry, x) in row[pivot..].iter_mut().zip(&column).skip(1) {
                    *entry = &*entry - &(&ratio * x);
                }
            }
        }
        Ok(())
    }

    /// Checks that the function is at least `target` > 0 within the radius that the bound was made for.
    pub fn check_above(&self, radius: &Interval, target: &Interval) -> Checked {
        // At most log(value/target), if it is positive.
        let slack = (&self.value - target).scaled(1).over(&(&self.value + target))?;
        ensure!(slack.is_positive(), "the function is below a stated bound");
        self.check_definite(&slack.over(&radius.square())?, &slack)
    }
}

impl Ratio {
    pub fn with_bits(&self, bits: u64) -> Ratio {
        let roots = self.roots.iter().map(|(x, m)| (x.each_ref().map(|x| x.with_bits(bits)), *m));
        let sphere = self.sphere.as_ref().map(|pair| pair.each_ref().map(|x| x.with_bits(bits)));
        Ratio { roots: roots.collect(), planar: self.planar, sphere }
    }

    /// The ratio in the near chart, and in the far one.
    pub fn charts(&self) -> [Ratio; 2] {
        let roots = self.roots.iter().map(|([x, y, up], m)| ([x.clone(), y.clone(), -up], *m));
        [self.clone(), Ratio { roots: roots.collect(), ..self.clone() }]
    }

    /// The quadratic bound about a point of the chart, whose y must be zero if only real points count.
    pub fn quadratic_bound(&self, at: &Vector, radius: &Interval) -> Checked<QuadraticBound> {
        let (middle, denominator) = direction(at)?;
        if let Some(sphere) = &self.sphere {
            return self.on_cap(&middle, sphere, radius);
        }
        let ([x, y, u], one, n) = (at, denominator.constant(1), self.roots.len());
        ensure!(u.is_positive(), "a point is not above the plane");
        // For a point of the Klein ball about j with the factor ℓ, its place in the ball about `at`.
        let seen = |point: &Vector, factor: &Interval| {
            let (scale, twice_a) = (u.over(factor)?, &one - &point[2]);
            let across = |k: usize, t: &Interval| (&point[k] - &(&twice_a * t)) * &scale;
            let sideways = if self.planar { one.constant(0) } else { across(1, y) };
            Ok([across(0, x), sideways, &one - &(&twice_a * u * &scale)])
        };
        let central = (&denominator + &u.square()).scaled(-1);
        let origin: Vector = seen(&[0; 3].map(|k| one.constant(k)), &central)?;
        let mut value = one.over(&(central.power(n - 2) * u.square()))?;
        let mut weighted = vec![(one.constant(n - 2), origin)];
        for (root, _) in &self.roots {
            let factor = (chord_squared(root, &middle) * &denominator).scaled(-2)
                + ((&one - &root[2]) * u.square()).scaled(-1);
            weighted.push((-&one, seen(root, &factor)?));
            value = value * factor;
        }
        let moment = |indices: &[usize]| {
            let term = |(c, v): &(Interval, Vector)| {
                indices.iter().fold(c.clone(), |product, &k| product * &v[k])
            };
            weighted.iter().fold(one.constant(0), |sum, pair| sum + term(pair))
        };
        // The terms of degree 3 are bounded together, by the Frobenius norm of their tensor.
        let mut norm = one.constant(0);
        for [i, j, k] in
            (0..27).map(|m| [m / 9, m / 3 % 3, m % 3]).filter(|[i, j, k]| i >= j && j >= k)
        {
            let count = [1, 3, 6][usize::from(i != j) + usize::from(j != k)];
            norm = norm + moment(&[i, j, k]).square().times(count);
        }
        let scalar_part =
            one.constant(2) - (norm.root(2) * radius).scaled(1).over(&one.constant(3))?;
        let gradient = array::from_fn(|k| moment(&[k]));
        // For the roots, the terms of degree 4 and up add this fraction to those of degree 2.
        let excess = radius.square().scaled(-1).over(&(&one - radius))?;
        weighted[1..].iter_mut().for_each(|(c, _)| *c = &*c - &excess);
        Ok(QuadraticBound { value, gradient, scalar_part, terms: weighted })
    }

    /// The quadratic bound on the product of the factors on the unit vectors within `radius` of `middle`.
    fn on_cap(
        &self,
        middle: &Vector,
        sphere: &[Interval; 2],
        radius: &Interval,
    ) -> Checked<QuadraticBound> {
        let (one, gradient) = (radius.constant(1), [0; 3].map(|k| radius.constant(k)));
        let mut bound = QuadraticBound {
            value: one.clone(),
            gradient,
            scalar_part: one.constant(0),
            terms: Vec::new(),
        };
        for (root, m) in &self.roots {
            let Factor { value, tangent, normal, excess } =
                Factor::new(root, middle, sphere, self.planar, radius)?;
            bound.scalar_part =
                bound.scalar_part + (&normal - &(normal.abs() * (&excess - &one))).times(*m);
            bound.gradient = array::from_fn(|k| &bound.gradient[k] - &tangent[k].times(*m));
            bound.value = bound.value * value.power(*m);
            bound.terms.push((-&excess.times(*m), tangent));
        }
        Ok(bound)
    }

    /// On the whole space: the limit of the function along the ray to a root. If a radius is given,
    /// checks that the function is no less wherever 2·(1 − ⟨p, φ⟩) ≤ radius².
    pub fn limit_at_root(&self, index: usize, radius: Option<&Interval>) -> Checked<Interval> {
        ensure!(
            self.sphere.is_none() && index < self.roots.len(),
            "a root is named where there is none"
        );
        let middle = &self.roots[index].0;
        let sphere = [1, 0].map(|k| middle[0].constant(k));
        let ([one, zero], mut corner) = (&sphere, sphere[0].scaled(-1));
        let gradient = array::from_fn(|_| zero.clone());
        let mut bound = QuadraticBound {
            value: one.scaled(-1),
            gradient,
            scalar_part: one.constant(2),
            terms: Vec::new(),
        };
        for (root, _) in self.roots[..index].iter().chain(&self.roots[index + 1..]) {
            let Factor { value, tangent, normal, excess } =
                Factor::new(root, middle, &sphere, false, radius.unwrap_or(zero))?;
            let weight = excess * radius.unwrap_or(zero).square();
            let cross = (&weight * &normal).scaled(-1);
            bound.gradient = array::from_fn(|k| (&cross - one) * &tangent[k] + &bound.gradient[k]);
            corner = corner + (one - &cross.scaled(-1)) * normal;
            bound.value = bound.value * value;
            bound.terms.push((-&weight, tangent));
        }
        if radius.is_some() {
            bound.check_definite(zero, &corner)?;
        }
        Ok(bound.value)
    }
}

/// At middle + d the factor decay + sinh·|φ − φₖ|²/2 is `value`·(1 + w), where
/// w = normal·|d|²/2 − ⟨tangent, d⟩.
struct Factor {
    value: Interval,
    tangent: Vector,
    normal: Interval,
    /// 1/(1 − W), for a bound W on |w| where |d| ≤ radius.
    excess: Interval,
}

impl Factor {
    fn new(
        root: &Vector,
        middle: &Vector,
        [sinh, decay]: &[Interval; 2],
        planar: bool,
        radius: &Interval,
    ) -> Checked<Factor> {
        let (one, versine) = (radius.constant(1), chord_squared(root, middle).scaled(-1));
        let value = &versine * sinh + decay;
        let (scale, cosine) = (sinh.over(&value)?, &one - &versine);
        let tangent: Vector = array::from_fn(|k| match planar && k == 1 {
            true => one.constant(0),
            false => (&root[k] - &(&cosine * &middle[k])) * &scale,
        });
        let normal = cosine * scale;
        let greatest_w =
            length_squared(&tangent).root(2) * radius + normal.abs() * radius.square().scaled(-1);
        Ok(Factor { value, tangent, normal, excess: one.over(&(&one - &greatest_w))? })
    }
}
