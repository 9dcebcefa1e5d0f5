//! Balls around a region, and the choice of how to split it so that they are cheap to list.

use super::Stop;
use super::logarithm::Log;
use super::plane::{Cell, Plane};
use super::region::{Ceiling, Member, Region};
use crate::arith::interval::{Approximate, Interval, Mpfr};
use crate::field::Field;
use crate::field::effort::Effort;

/// The parts into which the radius of a ball is divided.
pub(super) const LEVELS: usize = 64;

/// Where the points of a region's small forms are. With R a disc's `reach`, each 2·cosh r/R is at
/// most 1, and their sum is at most `total`/[`LEVELS`].
pub(super) struct Ball {
    pub discs: Vec<Disc>,
    pub total: usize,
}

pub(super) struct Disc {
    /// The number of the cell whose centre is t + u·i.
    pub number: usize,
    pub t: Mpfr,
    pub u: Mpfr,
    pub reach: Mpfr,
}

/// How a region is cut up before it is listed.
pub(super) enum Plan {
    List,
    Split { plane: usize, cuts: Vec<usize>, parts: Box<[Plan; 2]> },
}

/// The cells of a region in one plane, seen from one near their middle.
struct Survey<'a, I> {
    centre: (&'a Cell<I>, usize),
    reaches: Vec<I>,
    /// For each cell, whether it is in the part that sticks out furthest.
    is_outlying: Vec<bool>,
}

impl<'a, I: Interval> Survey<'a, I> {
    /// Two cells that are far apart span the set, and its middle is as near as can be to both.
    fn new(plane: &'a Plane<I>, members: &[Member]) -> Self {
        let cell = |member: &Member| &plane.cells[member.cell.expect("the outside is pruned")];
        let from = |k: usize| members.iter().map(move |x| cell(x).reach(cell(&members[k])));
        let distances = |k: usize| from(k).map(|x| x.upper().log2()).collect::<Vec<f64>>();
        let from_first = distances(greatest(distances(0)));
        let from_second = distances(greatest(from_first.iter().copied()));
        let middle = greatest(from_first.iter().zip(&from_second).map(|(x, y)| -x.max(*y)));
        Survey {
            centre: (cell(&members[middle]), members[middle].number),
            reaches: from(middle).collect(),
            is_outlying: from_first.iter().map(|&x| x < from_first[middle] - 0.25).collect(),
        }
    }
}

/// The place of the greatest of some numbers.
fn greatest(list: impl IntoIterator<Item = f64>) -> usize {
    list.into_iter().enumerate().max_by(|x, y| x.1.total_cmp(&y.1)).map_or(0, |pair| pair.0)
}

impl Ball {
    /// The ball around a pruned region, and for each plane the cuts that take off an outlying part.
    pub fn around<I: Interval>(
        planes: &[Plane<I>],
        region: &Region,
        ceiling: &Ceiling,
    ) -> (Ball, Vec<Vec<usize>>) {
        // `least[k]` is the least bound over the planes so far, for cells whose levels add up to k.
        let (mut least, mut discs, mut cuts) = (vec![Some(0)], Vec::new(), Vec::new());
        for (plane, members) in planes.iter().zip(&region.0) {
            let Survey { centre: (centre, number), reaches, is_outlying } =
                Survey::new(plane, members);
            let reach = reaches.iter().map(I::upper).reduce(Approximate::greater);
            let reach = I::point(&reach.expect("a region is not empty"));
            let mut own = [None::<Log>; LEVELS + 1];
            for (member, x) in members.iter().zip(reaches) {
                let ratio = f64::above(&(x / &reach).upper().to_float(), 0);
                let level = ((ratio * LEVELS as f64).ceil().min(LEVELS as f64)) as usize;
                lower(&mut own[level], member.bounds.least);
            }
            let mut sums = vec![None; least.len() + LEVELS];
            for (j, y) in own.iter().enumerate().filter_map(|(j, y)| Some((j, (*y)?))) {
                for (sum, x) in sums[j..].iter_mut().zip(&least) {
                    x.inspect(|x| lower(sum, x + y));
                }
            }
            least = sums;
            let [t, u, reach] =
                [&centre.t, &centre.u, &reach].map(|x| Mpfr::from_interval(x, x.bits()));
            discs.push(Disc { number, t, u, reach });
            let changes = (1..members.len()).filter(|&k| is_outlying[k] != is_outlying[k - 1]);
            cuts.push(changes.map(|k| members[k].number).collect());
        }
        let high = region.extremes().into_iter().flatten().map(|bounds| bounds.high).sum();
        let fits = |sum: &Option<Log>| sum.is_some_and(|sum| sum <= ceiling.allowance(high));
        (Ball { discs, total: least.iter().rposition(fits).unwrap_or(0) }, cuts)
    }

    /// About the time that its listing takes, in microseconds, or infinity.
    fn time(&self, field: &Field) -> f64 {
        let radius = std::f64::consts::PI * self.total as f64 / LEVELS as f64;
        let factor = |(disc, k): (&Disc, u32)| disc.reach.upper().to_f64() * radius / f64::from(k);
        let volume: f64 = self.discs.iter().zip(1..).map(factor).product();
        let (vectors, d) = (volume / field.discriminant().to_f64() / 2.0, field.degree() as f64);
        set_up_time(field) + (d - 1.0).exp2() * vectors * (4.0 + vectors * d / d.exp2() / 500.0)
    }
}

fn lower(least: &mut Option<Log>, x: Log) {
    *least = Some(least.map_or(x, |least| least.min(x)));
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
struct Appraisal {
    region: Option<Region>,
    time: f64,
    plane: usize,
    cuts: Vec<usize>,
}

impl<I: Interval> Planner<'_, I> {
    /// A plan for a region, and about the microseconds that it will take.
    pub fn plan(&self, region: Region, effort: &mut Effort) -> Result<(Plan, f64), Stop> {
        self.improve(self.appraise(region, effort)?, f64::INFINITY, 0, effort)
    }

    fn appraise(&self, region: Region, effort: &mut Effort) -> Result<Appraisal, Stop> {
        effort.spend(1 + (region.len() as f64 * self.planes[0].cell_time()) as u64 / 64)?;
        let Some(region) = region.pruned(&self.ceiling) else {
            return Ok(Appraisal { region: None, time: 0.0, plane: 0, cuts: Vec::new() });
        };
        let (ball, mut cuts) = Ball::around(self.planes, &region, &self.ceiling);
        let plane = greatest(ball.discs.iter().map(|disc| Approximate::log2(&disc.reach.upper())));
        let (time, cuts) = (ball.time(self.field), cuts.swap_remove(plane));
        Ok(Appraisal { region: Some(region), time, plane, cuts })
    }

    /// A plan that takes longer than `allowed` is of no use.
    fn improve(
        &self,
        Appraisal { region, time, plane, cuts }: Appraisal,
        allowed: f64,
        depth: usize,
        effort: &mut Effort,
    ) -> Result<(Plan, f64), Stop> {
        let (allowed, whole) = (allowed.min(time), Ok((Plan::List, time)));
        let is_worth_it = allowed > 3.0 * set_up_time(self.field) && depth < MOST_DEPTH;
        let Some(region) = region.filter(|_| is_worth_it && !cuts.is_empty()) else { return whole };
        let [first, second] = region.parts(plane, &cuts);
        let mut parts = [self.appraise(first, effort)?, self.appraise(second, effort)?];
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

/// The depth of a plan, which is that of a recursion.
const MOST_DEPTH: usize = 200;
