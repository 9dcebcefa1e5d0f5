//! Guesses at how to split a region so that its balls are quick to list, and where to centre them.
//! Nothing is proved here: any split and any centre are sound.

use super::Stop;
use super::ball::{LEVELS, total_level};
use super::plane::Plane;
use super::region::{Ceiling, Member, Region};
use crate::arith::interval::Interval;
use crate::field::Field;
use crate::field::effort::Effort;

/// The depth of a plan, which is that of a recursion.
const MOST_DEPTH: usize = 200;

/// How a region is cut up before it is listed.
pub(super) enum Plan {
    List,
    Split { plane: usize, cuts: Vec<usize>, parts: Box<[Plan; 2]> },
}

/// The cells of a region in one plane, seen from one near their middle.
pub(super) struct Spread {
    pub centre: Member,
    /// About log₂ of 2·cosh of the distance to each cell, and the greatest of these.
    reaches: Vec<f64>,
    radius: f64,
    /// For each cell, whether it is in the part that sticks out furthest.
    is_outlying: Vec<bool>,
}

impl Spread {
    /// Two cells that are far apart span the set, and its middle is as near as can be to both.
    pub fn new<I: Interval>(plane: &Plane<I>, members: &[Member]) -> Self {
        let from = |k: usize| -> Vec<f64> {
            members.iter().map(|x| plane.cell(x).guess_reach(plane.cell(&members[k]))).collect()
        };
        let from_first = from(greatest(from(0)));
        let from_second = from(greatest(from_first.iter().copied()));
        let middle = greatest(from_first.iter().zip(&from_second).map(|(x, y)| -x.max(*y)));
        let reaches = from(middle);
        Spread {
            centre: members[middle],
            radius: reaches.iter().copied().fold(0.0, f64::max),
            reaches,
            is_outlying: from_first.iter().map(|&x| x < from_first[middle] - 0.25).collect(),
        }
    }
}

/// The place of the greatest of some numbers.
fn greatest(list: impl IntoIterator<Item = f64>) -> usize {
    list.into_iter().enumerate().max_by(|x, y| x.1.total_cmp(&y.1)).map_or(0, |pair| pair.0)
}

/// About the microseconds that the lattices of any ball take to reduce.
fn set_up_time(field: &Field) -> f64 {
    let d = field.degree() as f64;
    (d - 1.0).exp2() * (40.0 + 20.0 * d.powi(3))
}

/// Looks for the split of a region whose balls take the least time.
pub(super) struct Planner<'a, I> {
    pub field: &'a Field,
    pub planes: &'a [Plane<I>],
    pub ceiling: Ceiling,
}

/// A region, the time of its one ball, and the split that it would have.
struct TimeEstimate {
    region: Option<Region>,
    time: f64,
    plane: usize,
    cuts: Vec<usize>,
}

impl<I: Interval> Planner<'_, I> {
    /// A plan for a region, and about the microseconds that it will take.
    pub fn plan(&self, region: Region, effort: &mut Effort) -> Result<(Plan, f64), Stop> {
        self.improve(self.estimate(region, effort)?, f64::INFINITY, 0, effort)
    }

    fn estimate(&self, region: Region, effort: &mut Effort) -> Result<TimeEstimate, Stop> {
        effort.spend(1 + region.len() as u64 / 16)?;
        let Some(region) = region.pruned(&self.ceiling) else {
            return Ok(TimeEstimate { region: None, time: 0.0, plane: 0, cuts: Vec::new() });
        };
        let spreads = self.planes.iter().zip(&region.0).map(|(plane, set)| Spread::new(plane, set));
        let spreads: Vec<Spread> = spreads.collect();
        let plane = greatest(spreads.iter().map(|spread| spread.radius));
        let (members, is_outlying) = (&region.0[plane], &spreads[plane].is_outlying);
        let changes = (1..members.len()).filter(|&k| is_outlying[k] != is_outlying[k - 1]);
        let cuts = changes.map(|k| members[k].number).collect();
        let time = self.time(&region, &spreads);
        Ok(TimeEstimate { region: Some(region), time, plane, cuts })
    }

    /// About the microseconds that the one ball of a region takes to list, or infinity.
    fn time(&self, region: &Region, spreads: &[Spread]) -> f64 {
        let fractions = |x: &Spread| x.reaches.iter().map(|log| (log - x.radius).exp2()).collect();
        let total = total_level(region, spreads.iter().map(fractions), &self.ceiling);
        let side = std::f64::consts::PI * total as f64 / LEVELS as f64;
        let factor = |(spread, k): (&Spread, u32)| spread.radius.exp2() * side / f64::from(k);
        let volume: f64 = spreads.iter().zip(1..).map(factor).product();
        let (vectors, d) =
            (volume / self.field.discriminant().to_f64() / 2.0, spreads.len() as f64);
        set_up_time(self.field)
            + (d - 1.0).exp2() * vectors * (4.0 + vectors * d / d.exp2() / 500.0)
    }

    /// A plan that takes longer than `allowed` is of no use.
    fn improve(
        &self,
        TimeEstimate { region, time, plane, cuts }: TimeEstimate,
        allowed: f64,
        depth: usize,
        effort: &mut Effort,
    ) -> Result<(Plan, f64), Stop> {
        let (allowed, whole) = (allowed.min(time), Ok((Plan::List, time)));
        let is_worth_it = allowed > 3.0 * set_up_time(self.field) && depth < MOST_DEPTH;
        let Some(region) = region.filter(|_| is_worth_it && !cuts.is_empty()) else { return whole };
        let [first, second] = region.parts(plane, &cuts);
        let mut parts = [self.estimate(first, effort)?, self.estimate(second, effort)?];
        if parts[0].time + parts[1].time > 1.5 * time {
            return whole;
        }
        // The quicker part is planned first, so that little is spent on a split that fails.
        let is_swapped = parts[1].time < parts[0].time;
        parts.rotate_left(usize::from(is_swapped));
        let [quicker, slower] = parts;
        let (quicker, spent) = self.improve(quicker, allowed, depth + 1, effort)?;
        let (slower, rest) = self.improve(slower, allowed - spent, depth + 1, effort)?;
        if spent + rest >= time {
            return whole;
        }
        let mut parts = Box::new([quicker, slower]);
        parts.rotate_left(usize::from(is_swapped));
        Ok((Plan::Split { plane, cuts, parts }, spent + rest))
    }
}
