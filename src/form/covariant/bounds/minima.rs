//! The three minimisations behind the bounds: ε_F(δ), its inverse, and ε(F).

use rug::Float;

use super::cell::ChartPoint;
use super::ratio::{Ratio, Region};
use super::search::{Found, Request, Witness, minimise};
use crate::arith::interval::{
    Approximate, BINARY64, Binary64, Enclosure, Interval, Mpfr, Real, bits_for,
};
use crate::certificate::covariant::Minimum;
use crate::error::{Error, Result};
use crate::form::covariant::ball::{Ball, GUARD_DIGITS, padded};
use crate::form::covariant::roots::{Vector, chord_squared, dot};
use crate::limits::Limits;

/// The boxes are settled in binary64 if cancellation loses at most this many bits of the ratio.
const AFFORDABLE_LOSS: f64 = 26.0;
/// The radius is searched for in this many directions before it is given a wider margin.
const DIRECTIONS_TRIED: u32 = 16;

/// The unit vectors φₖ from z(F) toward the roots, which determine ε_F and ε(F).
pub(super) struct RootDirections {
    directions: Vec<(Vector<Mpfr>, usize)>,
    /// The roots that lie on the boundary of the space. In the plane these are the real ones.
    on_boundary: Vec<usize>,
    planar: bool,
    degree: usize,
    /// −log₂ of the least chord between two roots, and of the widest enclosure.
    separation_bits: f64,
    known_bits: f64,
    digits: usize,
    effort: u64,
}

/// An enclosure of a minimum, with its evidence.
pub(super) type Proved = (Enclosure, Minimum);

impl RootDirections {
    pub fn new(ball: &Ball<Mpfr>, planar: bool, digits: usize, limits: &Limits) -> RootDirections {
        let roots = &ball.isolated.roots;
        let directions: Vec<_> = roots.directions(&ball.z()).collect();
        let on_axis =
            ball.isolated.discs.iter().flatten().map(|disc| disc.meets_axis()).chain([true]);
        let on_boundary =
            (0..directions.len()).zip(on_axis).filter(|x| x.1 || !planar).map(|x| x.0).collect();
        let pairs = directions
            .iter()
            .enumerate()
            .flat_map(|(k, x)| directions[..k].iter().map(move |y| (x, y)));
        let chords = pairs.map(|(x, y)| {
            -log2(&chord_squared(&x.0, &y.0).lower().greater(Float::new(BINARY64))) / 2.0
        });
        let separation_bits = chords.fold(0.0, f64::max);
        let widths = directions.iter().flat_map(|x| &x.0).map(|x| -log2(&x.width().upper()));
        let known_bits = widths.fold(f64::from(ball.radius.bits()), f64::min);
        let (degree, effort) = (roots.degree(), limits.effort);
        RootDirections {
            directions,
            on_boundary,
            planar,
            degree,
            separation_bits,
            known_bits,
            digits,
            effort,
        }
    }

    fn accuracy(&self) -> u32 {
        bits_for(self.digits + GUARD_DIGITS - 1)
    }

    fn number(&self, x: i64) -> Mpfr {
        self.directions[0].0[0].constant(x)
    }

    fn ratio(&self, region: Region<Mpfr>) -> Ratio<Mpfr> {
        Ratio::new(self.directions.clone(), self.planar, region)
    }

    pub fn enclosure(&self, x: &Mpfr) -> Option<Enclosure> {
        Enclosure::new(x, self.digits + GUARD_DIGITS)
    }

    /// Gives `None` if the φₖ are too wide to give the minimum of this ratio to all the digits.
    fn search(
        &self,
        ratio: &Ratio<Mpfr>,
        seeds: &[Witness<Float>],
        goal: Option<Mpfr>,
    ) -> Option<Found> {
        // A factor is as small as a squared chord or as e^−δ. For a small δ, the ratio varies over the
        // sphere by as little as δ³.
        let (large_radius, small_radius) = match &ratio.region {
            Region::Sphere { sinh, decay } => {
                (-log2(&decay.lower()), (-log2(&sinh.lower())).max(0.0))
            }
            Region::Space => (0.0, 0.0),
        };
        let loss = 2.0 * self.separation_bits + large_radius + 3.0 * small_radius;
        (f64::from(self.accuracy()) + loss + log2(&(self.degree as f64)) + 12.0 <= self.known_bits)
            .then_some(())?;
        let budget =
            usize::try_from(self.effort / self.degree.max(20) as u64).unwrap_or(usize::MAX);
        let request = Request {
            ratio,
            seeds,
            accuracy: self.accuracy(),
            goal,
            loss: large_radius as u32,
            budget,
        };
        if loss <= AFFORDABLE_LOSS && self.degree as f64 * (large_radius + 2.0) < 900.0 {
            minimise::<Binary64>(&request, BINARY64)
        } else {
            minimise::<Mpfr>(&request, (loss as u32 + 64).min(ratio.bits()))
        }
    }

    /// The directions of the roots, near which the minima on a large sphere lie, and one more.
    fn seeds(&self) -> Vec<ChartPoint<Float>> {
        let toward = |(root, _): &(Vector<Mpfr>, usize)| {
            let [x, y, up] = root.each_ref().map(Mpfr::middle);
            let y = if self.planar { y.constant(0) } else { y };
            ChartPoint::along(up.sign() > 0, &[x, y, -up.abs()])
        };
        let pole = ChartPoint { far: false, at: [0; 3].map(|x| self.number(x).middle()) };
        self.directions
            .iter()
            .map(toward)
            .filter(|point| point.at[0].is_finite())
            .chain([pole])
            .collect()
    }

    fn enclose(&self, found: Found, floor: Mpfr) -> Option<Proved> {
        let (lower, cover) = found.proved.filter(|(lower, _)| floor.is_below(lower)).unzip();
        let enclosure = self.enclosure(&lower.unwrap_or(floor).hull(&padded(found.value)))?;
        Some((enclosure, Minimum { witness: Some(found.witness.written()), cover }))
    }

    /// ε_F(δ), which lies between 1 and coshⁿδ.
    pub fn epsilon_at(&self, cosh: &Mpfr) -> Option<Proved> {
        let plainly = self.enclosure(&self.number(1).hull(&padded(cosh.power(self.degree))))?;
        if plainly.has_digits(self.digits + 1) {
            return Some((plainly, Minimum::default()));
        }
        let seeds: Vec<_> = self.seeds().into_iter().map(Witness::Point).collect();
        self.enclose(self.search(&self.ratio(Region::sphere(cosh)), &seeds, None)?, self.number(1))
    }

    /// ε(F), for a square-free form.
    pub fn epsilon(&self) -> Option<Proved> {
        if self.degree <= 4 {
            let value = if self.degree == 3 { self.number(1) } else { self.epsilon_of_quartic() };
            let enclosure = self.enclosure(&value).filter(|x| x.has_digits(self.digits + 1))?;
            return Some((enclosure, Minimum::default()));
        }
        let centre = Witness::Point(ChartPoint {
            far: false,
            at: [0, 0, 1].map(|x| self.number(x).middle()),
        });
        let seeds: Vec<_> = [centre]
            .into_iter()
            .chain(self.on_boundary.iter().map(|&k| Witness::Root(k)))
            .collect();
        self.enclose(self.search(&self.ratio(Region::Space), &seeds, None)?, self.number(0))
    }

    /// 1 − c², where c is the cosine of the angle between two roots if one such angle is acute. In
    /// the plane, if no root is real, only conjugate roots count.
    fn epsilon_of_quartic(&self) -> Mpfr {
        let (first, zero, one) = (&self.directions[0].0, self.number(0), self.number(1));
        let cosine = if self.on_boundary.is_empty() {
            (one.clone() - first[1].square().scaled(1)).max(&zero)
        } else {
            self.directions[1..]
                .iter()
                .fold(zero.clone(), |sum, (x, _)| sum + dot(first, x).max(&zero))
        };
        padded(one - cosine.square())
    }

    /// cosh ε_F⁻¹(level). The sphere at the lower end has a point at or below the level, and the
    /// one at the upper end has none below it.
    pub fn radius(&self, level: &Mpfr) -> Result<Option<Proved>> {
        let (accuracy, goal) = (self.accuracy() as i32, Mpfr::point(&level.upper()));
        let mut seeds = self.seeds();
        let mut guess =
            LevelCrossing { direction: seeds[0].clone(), distance: self.number(1).middle() };
        guess.distance = self.distance_to_level(&guess.direction, level, &guess.distance);
        let (mut margin, mut turns) = (-accuracy, 0);
        while margin < 1 << 12 {
            self.improve(&mut guess, &seeds, level);
            let cosh = Mpfr::point(&guess.distance.clone().cosh());
            let lower = (cosh.clone() - cosh.scaled(-accuracy)).max(&self.number(1));
            let Some(enclosure) = self.enclosure(&lower.hull(&(cosh.scaled(margin) + cosh))) else {
                break;
            };
            let [lower, upper] = [enclosure.lower(), enclosure.upper()]
                .map(|x| Mpfr::from_rational(&x, level.bits()));

            let starts: Vec<_> =
                [&guess.direction].into_iter().chain(&seeds).cloned().map(Witness::Point).collect();
            let Some(found) =
                self.search(&self.ratio(Region::sphere(&upper)), &starts, Some(goal.clone()))
            else {
                return Ok(None);
            };
            match found {
                Found { proved: Some((_, cover)), .. } => {
                    let witness = (enclosure.lower() > 1).then(|| guess.direction.written());
                    let inner =
                        self.ratio(Region::sphere(&lower)).value(&guess.direction.map(Mpfr::point));
                    let holds =
                        witness.is_none() || inner.is_some_and(|value| value.is_below(level));
                    return Ok(
                        holds.then_some((enclosure, Minimum { witness, cover: Some(cover) }))
                    );
                }
                Found { witness: Witness::Point(point), value, .. }
                    if value.is_below(&goal) && turns < DIRECTIONS_TRIED =>
                {
                    seeds.push(point);
                    turns += 1;
                }
                _ => {
                    (margin, turns) =
                        (if margin < -4 { (margin / 2).max(-40) } else { 2 * margin.max(0) + 1 }, 0)
                }
            }
        }
        let limit = self.effort;
        Err(Error::limit(format!(
            "the search radius needs more boxes than an effort of {limit} allows (Limits::effort, the option `no_bounds`)"
        )))
    }

    /// A guess at the farthest point at or below the level: it alternates between the lowest
    /// direction on a sphere and the distance in that direction.
    fn improve(&self, guess: &mut LevelCrossing, seeds: &[ChartPoint<Float>], level: &Mpfr) {
        for round in 0..40 {
            let sphere = self.ratio(Region::sphere(&Mpfr::point(&guess.distance.clone().cosh())));
            let others = seeds.iter().filter(|_| round == 0);
            let scored = [&guess.direction]
                .into_iter()
                .chain(others)
                .filter_map(|point| Some((sphere.value(&point.map(Mpfr::point))?.upper(), point)));
            let Some((_, start)) = scored.min_by(|x, y| x.0.total_cmp(&y.0)) else { return };
            let direction =
                sphere.descend(start.clone(), self.accuracy() + 8).unwrap_or_else(|| start.clone());
            let distance = self.distance_to_level(&direction, level, &guess.distance);
            let gain = distance.clone() - &guess.distance;
            if gain.sign() > 0 {
                *guess = LevelCrossing { direction, distance };
            }
            if gain.sign() <= 0 || log2(&gain) < -f64::from(self.accuracy() + 4) {
                return;
            }
        }
    }

    /// A guess at the distance at which R/θ reaches the level in one direction. Its logarithm is
    /// convex in the distance, so Newton's method converges.
    fn distance_to_level(
        &self,
        direction: &ChartPoint<Float>,
        level: &Mpfr,
        start: &Float,
    ) -> Float {
        let [x, y, up] = direction.direction().0;
        let middle = [x, y, if direction.far { -up } else { up }];
        let versine = |root: &Vector<Mpfr>| {
            chord_squared(&root.each_ref().map(Mpfr::middle), &middle).scaled(-1)
        };
        let versines: Vec<_> =
            self.directions.iter().map(|(root, m)| (versine(root), *m)).collect();
        let step = |distance: &Float| {
            let growth = distance.clone().exp();
            let decay = Real::recip(&growth);
            let sinh = (growth - &decay).scaled(-1);
            let (mut value, mut gradient) = (Real::recip(&level.middle()), start.constant(0));
            for (versine, m) in &versines {
                let factor = sinh.clone() * versine + &decay;
                gradient +=
                    (((sinh.clone() + &decay) * versine - &decay) / &factor).times(*m as i64);
                value *= factor.power(*m);
            }
            value.ln() / gradient
        };
        // Below this distance, cosh δ is 1 to all the digits.
        let least = start.constant(1).scaled(-(self.accuracy() as i32) / 2 - 2);
        if step(&least).sign() > 0 {
            return least;
        }
        let mut distance = start.clone();
        for _ in 0..100 + start.bits() {
            let next = (distance.clone() - step(&distance)).greater(least.clone());
            let next = (distance.scaled(1) + 1u8).lesser(next);
            let change = log2(&(std::mem::replace(&mut distance, next) - &distance));
            if change < -f64::from(self.accuracy() + 8) {
                break;
            }
        }
        distance
    }
}

/// A direction from z(F), and the distance at which R/θ reaches a level in it.
struct LevelCrossing {
    direction: ChartPoint<Float>,
    distance: Float,
}

fn log2(x: &impl Approximate) -> f64 {
    x.log2()
}
