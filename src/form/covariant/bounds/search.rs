//! Branch and bound on a [`Ratio`]. The boxes are settled at a low precision. Only the local
//! minima that may be lowest are refined to the full one, each with a basin around it.

use rug::Float;

use super::cell::{Cell, ChartPoint};
use super::quadratic::QuadraticBound;
use super::ratio::Ratio;
use crate::arith::interval::{Approximate, Interval, Mpfr, Real};
use crate::certificate::covariant::{Argument, BASIN, Cover, ELSEWHERE, FACTORS, QUADRATIC, SPLIT};
use crate::form::covariant::evidence::dyadic;

/// Newton's method is started from at most this many boxes.
const MAX_DESCENTS: usize = 400;
/// When the target has to be lowered, this many boxes are asked by how much.
const SAMPLE: usize = 16;
/// The target is never lowered by a factor above 2 to the power 2 to this.
const MAX_RELAXATION: i32 = 14;

#[derive(Clone, Debug)]
pub(super) enum Witness<T> {
    Point(ChartPoint<T>),
    /// The limit along the ray to a root.
    Root(usize),
}

impl Witness<Float> {
    pub fn written(&self) -> Argument {
        match self {
            Witness::Point(point) => point.written(),
            Witness::Root(index) => Argument::Root(*index),
        }
    }
}

pub(super) struct Request<'a> {
    pub ratio: &'a Ratio<Mpfr>,
    /// Where to look first.
    pub seeds: &'a [Witness<Float>],
    /// The minimum is wanted to a relative 2^−accuracy.
    pub accuracy: u32,
    /// If given, the only question is whether the function stays above this.
    pub goal: Option<Mpfr>,
    /// The bits of the low precision that are lost to the size of the sphere.
    pub loss: u32,
    /// After this many boxes the target is lowered, so as to finish within twice as many.
    pub budget: usize,
}

pub(super) struct Found {
    /// The point of least value that was seen, and that value.
    pub witness: Witness<Float>,
    pub value: Mpfr,
    /// A lower bound and its proof. With a goal, that is the bound.
    pub proved: Option<(Mpfr, Cover)>,
}

/// A box of the tree: how it was settled, or where its halves are.
#[derive(Clone, Copy)]
enum Node {
    Leaf(u8),
    Halves(usize),
}

struct Search<'a, I: Interval> {
    request: &'a Request<'a>,
    coarse: Ratio<I>,
    best: (Witness<Float>, Mpfr),
    /// The bound that is being proved. It only ever falls, so a settled box stays settled.
    target: Mpfr,
    coarse_target: I,
    basins: Vec<(Witness<I>, I)>,
    written_basins: Vec<(Argument, String)>,
    /// The local minima that were found, each with a radius within which the function is convex.
    known: Vec<(ChartPoint<I>, I)>,
    descents: usize,
}

/// Settles the boxes with `bits` of precision. Gives `None` if no seed has a value.
pub(super) fn minimise<I: Interval>(request: &Request, bits: u32) -> Option<Found> {
    let fine = request.ratio;
    let value = |seed: &Witness<Float>| match seed {
        Witness::Point(point) => fine.value(&point.map(Mpfr::point)),
        Witness::Root(index) => fine.limit_at_root(*index, &Mpfr::from_i64(0, fine.bits())),
    };
    let seeds = request
        .seeds
        .iter()
        .filter_map(|seed| Some((seed.clone(), value(seed).filter(Mpfr::is_bounded)?)));
    let seeds: Vec<_> = seeds.collect();
    let best = seeds.iter().min_by(|x, y| x.1.upper().total_cmp(&y.1.upper()))?.clone();
    let target =
        request.goal.clone().unwrap_or_else(|| less_a_part(&best.1, -(request.accuracy as i32)));
    let mut search = Search::<I> {
        request,
        coarse: fine.coarse(bits),
        best,
        coarse_target: I::from_interval(&target, bits),
        target,
        basins: Vec::new(),
        written_basins: Vec::new(),
        known: Vec::new(),
        descents: 0,
    };
    for (seed, value) in &seeds {
        match seed {
            Witness::Point(point) => search.descend(point.rounded(bits)),
            Witness::Root(index) => search.add_basin_at_root(*index, value),
        };
    }
    let tree = search.cover();
    let proved =
        tree.map(|tree| (search.target, Cover { bits, basins: search.written_basins, tree }));
    Some(Found { witness: search.best.0, value: search.best.1, proved })
}

/// An exact number that is at most x·(1 − 2^level) for level < 0, and x/2^(2^(level+1)) otherwise.
fn less_a_part(x: &Mpfr, level: i32) -> Mpfr {
    let lowered = if level < 0 { x.clone() - x.scaled(level) } else { x.scaled(-(2 << level)) };
    Mpfr::point(&lowered.lower())
}

impl<I: Interval> Search<'_, I> {
    /// The tree, unless the goal is missed or the budget runs out.
    fn cover(&mut self) -> Option<String> {
        let (planar, solid, bits) =
            (self.coarse.planar, self.coarse.is_solid(), self.coarse.bits());
        let mut open = vec![
            (0, Cell::<I>::whole(false, planar, solid, bits)),
            (1, Cell::whole(true, planar, solid, bits)),
        ];
        let mut nodes = vec![Node::Leaf(SPLIT); 2];
        while !open.is_empty() {
            crate::limits::heed_interrupt();
            let (budget, used) = (self.request.budget, nodes.len());
            let over_budget = used + 2 * open.len() > budget
                && 8 * open.len() > budget.saturating_mul(2).checked_sub(used)?.min(budget / 4);
            // A side must stay exact at this precision.
            let spare_bits = open[0].1.half[0].upper().log2() + f64::from(bits);
            if spare_bits < 8.0
                || (over_budget && self.request.goal.is_some())
                || self.misses_goal()
            {
                return None;
            }
            if over_budget || spare_bits < 12.0 {
                self.relax_target(&open);
            }
            let (mut next, mut lowest) = (Vec::new(), None::<(I::Point, ChartPoint<I>)>);
            for (index, cell) in open {
                let unsettled = match self.settle(&cell, &self.coarse_target) {
                    Ok(rule) => {
                        nodes[index] = Node::Leaf(rule);
                        continue;
                    }
                    Err(bound) => bound,
                };
                if let Some(bound) = unsettled {
                    if bound.is_convex() && !self.is_known(&cell) {
                        self.descend(cell.centre.map(I::middle));
                    }
                    if lowest.as_ref().is_none_or(|(value, _)| bound.value.upper() < *value) {
                        lowest = Some((bound.value.upper(), cell.centre.clone()));
                    }
                }
                nodes[index] = Node::Halves(nodes.len());
                next.extend((nodes.len()..).zip(cell.halves()));
                nodes.extend([Node::Leaf(SPLIT); 2]);
            }
            if let Some((_, point)) =
                lowest.filter(|(value, _)| value.to_float() < self.best.1.lower())
            {
                let point = point.map(I::middle);
                self.offer(&point.rounded(self.request.ratio.bits()));
                self.descend(point);
            }
            open = next;
        }
        let (mut tree, mut pending) = (String::new(), vec![1, 0]);
        while let Some(index) = pending.pop() {
            match nodes[index] {
                Node::Leaf(rule) => tree.push(rule.into()),
                Node::Halves(first) => {
                    tree.push(SPLIT.into());
                    pending.extend([first + 1, first]);
                }
            }
        }
        Some(tree)
    }

    /// The proof: the rule by which the function is above the target on the cell. If there is none,
    /// gives the quadratic bound that was tried.
    fn settle(&self, cell: &Cell<I>, target: &I) -> Result<u8, Option<QuadraticBound<I>>> {
        if cell.is_elsewhere() {
            return Ok(ELSEWHERE);
        }
        if target.is_below(&self.coarse.lower_bound(cell)) {
            return Ok(FACTORS);
        }
        let holds_cell = |(centre, radius): &(Witness<I>, I)| match centre {
            Witness::Point(point) => self.coarse.covering_radius(point, cell).is_below(radius),
            Witness::Root(index) => self.coarse.radius_about_root(*index, cell).is_below(radius),
        };
        if self.basins.iter().any(holds_cell) {
            return Ok(BASIN);
        }
        let radius = self.coarse.covering_radius(&cell.centre, cell);
        match self.coarse.quadratic_bound(&cell.centre, &radius) {
            Some(bound) if bound.stays_above(&radius, target) => Ok(QUADRATIC),
            bound => Err(bound),
        }
    }

    fn misses_goal(&self) -> bool {
        self.request.goal.is_some() && !self.target.is_below(&self.best.1)
    }

    fn lower_target(&mut self, target: Mpfr) {
        if self.request.goal.is_none() && target.is_below(&self.target) {
            self.coarse_target = I::from_interval(&target, self.coarse.bits());
            self.target = target;
        }
    }

    /// Lowers the target until most of the open boxes can be settled, if that can be done.
    fn relax_target(&mut self, open: &[(usize, Cell<I>)]) {
        let bits = self.coarse.bits();
        let sample: Vec<_> = open.iter().step_by(open.len().div_ceil(SAMPLE)).collect();
        let suffices = |level: &i32| {
            let target = I::from_interval(&less_a_part(&self.best.1, *level), bits);
            let settled = sample.iter().filter(|(_, cell)| self.settle(cell, &target).is_ok());
            3 * settled.count() >= 2 * sample.len()
        };
        let levels: Vec<i32> =
            (-(self.request.accuracy.min(bits) as i32)..=MAX_RELAXATION).collect();
        if let Some(&level) = levels.get(levels.partition_point(|level| !suffices(level))) {
            self.lower_target(less_a_part(&self.best.1, level));
        }
    }

    /// Takes the point as the witness, if it is the lowest so far.
    fn offer(&mut self, point: &ChartPoint<Float>) {
        let value = self.request.ratio.value(&point.map(Mpfr::point));
        if let Some(value) = value.filter(|value| value.upper() < self.best.1.upper()) {
            self.lower_target(less_a_part(&value, -(self.request.accuracy as i32)));
            self.best = (Witness::Point(point.clone()), value);
        }
    }

    fn is_known(&self, cell: &Cell<I>) -> bool {
        self.known.iter().any(|(point, radius)| {
            self.coarse.covering_radius(point, cell).is_below(&radius.scaled(1))
        })
    }

    /// Whether a local minimum of this value is so near the target that boxes would be slow.
    fn needs_basin(&self, value: &impl Interval) -> bool {
        value.lower().to_float() < (self.target.scaled(-10) + &self.target).upper()
    }

    /// Looks for a local minimum, and gives it a basin if it needs one.
    fn descend(&mut self, start: ChartPoint<I::Point>) -> Option<()> {
        self.descents += 1;
        (self.descents <= MAX_DESCENTS + self.request.seeds.len()).then_some(())?;
        let (fine, bits) = (self.request.ratio, self.coarse.bits());
        let rough = self.coarse.descend(start, bits.saturating_sub(self.request.loss + 5))?;
        let centre = rough.map(I::point);
        (!self.is_known(&Cell::at(centre.clone()))).then_some(())?;
        let is_convex = |radius: &I| {
            self.coarse.quadratic_bound(&centre, radius).is_some_and(|x| x.is_convex())
        };
        let radius = largest_radius(bits, is_convex)?;
        self.known.push((centre.clone(), radius.clone()));
        self.coarse.value(&centre).filter(|value| self.needs_basin(value))?;

        let point = fine.descend(rough.rounded(fine.bits()), self.request.accuracy + 8)?;
        self.offer(&point);
        let exact = point.map(Mpfr::point);
        let holds = |radius: &I| {
            let radius = Mpfr::from_interval(radius, fine.bits());
            fine.quadratic_bound(&exact, &radius)
                .is_some_and(|bound| bound.stays_above(&radius, &self.target))
        };
        let radius = [0, -1, -3].map(|k| radius.scaled(k)).into_iter().find(holds)?;
        self.written_basins.push((point.written(), dyadic(&radius.upper().to_float())));
        self.basins.push((Witness::Point(exact.map(|x| I::from_interval(x, bits))), radius));
        Some(())
    }

    fn add_basin_at_root(&mut self, index: usize, limit: &Mpfr) -> Option<()> {
        (self.needs_basin(limit) && self.target.is_below(limit)).then_some(())?;
        let radius = largest_radius(self.coarse.bits(), |radius| {
            self.coarse.limit_at_root(index, radius).is_some()
        })?;
        self.written_basins.push((Argument::Root(index), dyadic(&radius.upper().to_float())));
        self.basins.push((Witness::Root(index), radius));
        Some(())
    }
}

/// The largest of 3/4, 1/2, 3/8, 1/4, … that passes a test, which smaller ones pass more easily.
fn largest_radius<I: Interval>(bits: u32, passes: impl Fn(&I) -> bool) -> Option<I> {
    let radius = |step: i32| I::from_i64((3 - step % 2).into(), bits).scaled(-2 - step / 2);
    let steps: Vec<i32> = (0..2 * bits as i32 - 20).collect();
    steps
        .get(steps.partition_point(|&step| !passes(&radius(step))))
        .map(|&step| radius(step))
        .filter(passes)
}
