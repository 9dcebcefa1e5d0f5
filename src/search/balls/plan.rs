//! Regions of the product of the places, the ball around each, and guesses at how to split them so that
//! their balls are quick to list. Any split is sound.

use smallvec::SmallVec;

use super::logarithm::{BIT, INFINITE, Log, power_above};
use super::pieces::Place;
use super::scalings::{Logs, Scalings};
use crate::error::Result;
use crate::field::effort::Effort;

/// The parts into which the reach of a disc is divided.
pub(super) const SHARES: i64 = 256;

/// A partition serves for so many levels.
pub(super) const BLOCK: i64 = 8;

/// The bound on the sum of the distances looks at so many levels below the highest.
const DEPTH: usize = 24;

/// The points of a piece that have a level from `low` to `high`.
#[derive(Clone, Copy)]
pub(super) struct Part {
    piece: usize,
    low: i64,
    high: i64,
}

/// A part for each place.
#[derive(Clone)]
pub(super) struct Region(SmallVec<[Part; 4]>);

/// With R its reach, a disc holds the points with 2·cosh r ≤ 2^(−3/256)·R from the centre of its piece.
#[derive(Clone, Copy)]
pub(super) struct Disc {
    pub piece: usize,
    pub reach: Log,
    /// Their least and greatest levels.
    pub low: i64,
    pub high: i64,
}

/// Over the embeddings, the sum of the 2·cosh r/R is at most `total`/[`SHARES`].
pub(super) struct Ball {
    pub discs: SmallVec<[Disc; 4]>,
    pub total: i64,
}

#[derive(Clone, Copy)]
pub(super) enum Split {
    /// Into the levels up to this, and the others.
    Level {
        place: usize,
        level: i64,
    },
    Partition {
        place: usize,
        partition: usize,
    },
}

impl Disc {
    /// The point j alone.
    pub const CENTRE: Disc = Disc { piece: 0, reach: 0, low: 0, high: 0 };
}

impl Region {
    pub fn whole(places: usize) -> Region {
        Region(SmallVec::from_elem(Part { piece: 0, low: -INFINITE, high: INFINITE }, places))
    }

    pub fn parts(&self, split: Split, places: &[Place]) -> Vec<Region> {
        let with = |place: usize, part: Part| {
            let mut region = self.clone();
            region.0[place] = part;
            region
        };
        match split {
            Split::Level { place, level } => {
                let part = self.0[place];
                vec![
                    with(place, Part { high: level, ..part }),
                    with(place, Part { low: level + 1, ..part }),
                ]
            }
            Split::Partition { place, partition } => {
                let pieces = places[place].partitions[partition].parts.clone();
                pieces.map(|piece| with(place, Part { piece, ..self.0[place] })).collect()
            }
        }
    }

    /// The least level that each place can have.
    fn floors(&self, places: &[Place]) -> SmallVec<[i64; 4]> {
        self.0.iter().zip(places).map(|(x, place)| x.low.max(place.pieces[x.piece].floor)).collect()
    }

    /// Bounds on the factor of each place, if it can hold a small form. They lower its levels.
    pub fn cap(
        &mut self,
        places: &[Place],
        scalings: Option<&Scalings>,
        ceiling: Log,
    ) -> Option<Logs> {
        let Some(scalings) = scalings else { return Some(Logs::from_elem(INFINITE, places.len())) };
        let caps = scalings.caps(places, &self.floors(places), ceiling)?;
        for (part, cap) in self.0.iter_mut().zip(&caps) {
            part.high = part.high.min(cap.div_euclid(places[0].level_unit()));
        }
        Some(caps)
    }

    /// The discs around its points whose levels add up to at most `levels`, if it has any.
    pub fn discs(&self, places: &mut [Place], levels: i64) -> Option<SmallVec<[Disc; 4]>> {
        let floors = self.floors(places);
        let spare = levels - floors.iter().sum::<i64>();
        let disc = |((&Part { piece, high, .. }, low), place): ((&Part, i64), &mut Place)| {
            let high = Some(high.min(low + spare)).filter(|high| *high >= low)?;
            Some(Disc { piece, reach: place.reach(piece, high)? + 3, low, high })
        };
        self.0.iter().zip(floors).zip(places).map(disc).collect()
    }
}

impl Ball {
    pub fn new(discs: SmallVec<[Disc; 4]>, places: &mut [Place], levels: i64) -> Ball {
        let share = |i: usize, level: i64| {
            let shortfall = (places[i].reach(discs[i].piece, level)? - discs[i].reach).min(0);
            Some(places[i].weight as i64 * power_above(8 * BIT + shortfall) as i64)
        };
        Ball { total: greatest(&discs, levels, share).max(1), discs }
    }
}

/// Not every place can be at its highest level at once. This bounds a sum over the places, from a bound on each
/// term at the points up to a level, if there are any.
pub(super) fn greatest(
    discs: &[Disc],
    levels: i64,
    mut term: impl FnMut(usize, i64) -> Option<i64>,
) -> i64 {
    let excess =
        (discs.iter().map(|x| x.high).sum::<i64>() - levels).clamp(0, DEPTH as i64) as usize;
    // `sums[k]` is the greatest sum over the places so far, if they are k levels short of their highest.
    let mut sums = [None; DEPTH + 1];
    sums[0] = Some(0);
    for (i, disc) in discs.iter().enumerate() {
        let before = std::mem::take(&mut sums);
        for (short, level) in (disc.low..=disc.high).rev().take(excess + 1).enumerate() {
            let Some(term) = term(i, level) else { break };
            for (k, sum) in before[..=excess].iter().enumerate() {
                let entry = &mut sums[(k + short).min(excess)];
                *entry = (*entry).max(sum.map(|sum| sum + term));
            }
        }
    }
    sums[excess].unwrap_or(i64::MIN)
}

/// The split of the levels of a disc near their middle.
pub(super) fn halves(place: usize, Disc { low, high, .. }: Disc) -> Option<Split> {
    let middle = low + (high - low) / 2;
    let aligned = (middle + BLOCK / 2 + 1).div_euclid(BLOCK) * BLOCK - 1;
    let level = if (low..high).contains(&aligned) { aligned } else { middle };
    (low < high).then_some(Split::Level { place, level })
}

/// What the listing of a ball has tried.
#[derive(Default)]
pub(super) struct Work {
    pub vectors: u64,
    pub pairs: u64,
}

/// So many pairs take as long as a vector.
pub(super) const PAIRS_FOR_A_VECTOR: u64 = 48;

/// Chooses splits by the time that their balls would take, if the vectors were spread evenly.
pub(super) struct Planner {
    degree: i32,
    /// log₂ of the vectors in a ball whose reaches and total are 1.
    density: f64,
    /// The expected vectors of the balls so far, and their squares; and the vectors and the pairs that those took.
    expected: [f64; 2],
    work: [f64; 2],
}

impl Planner {
    pub fn new(degree: usize, discriminant: f64) -> Planner {
        let ball: f64 = (1..=degree).map(|k| std::f64::consts::PI / k as f64).product();
        Planner {
            expected: [1e4, 1e8],
            work: [3e3, 1e3],
            degree: degree as i32,
            density: (ball / 2.0 / discriminant.abs()).log2(),
        }
    }

    /// About the vectors of a ball, up to sign.
    pub fn vectors(&self, discs: &[Disc], total: i64, places: &[Place]) -> f64 {
        let volume: Log =
            discs.iter().zip(places).map(|(x, place)| place.weight as Log * x.reach).sum();
        let share = (total as f64 / SHARES as f64).powi(self.degree);
        (volume as f64 / BIT as f64 + self.density).min(400.0).exp2() * share
    }

    /// The time that any ball takes, as a number of vectors.
    pub fn overhead(&self) -> f64 {
        150.0 + 7.0 * f64::from(self.degree).powi(3)
    }

    /// Learns from a ball that has been listed.
    pub fn record(&mut self, vectors: f64, work: Work) {
        self.expected = [self.expected[0] + vectors, self.expected[1] + vectors * vectors];
        self.work[0] += work.vectors as f64;
        self.work[1] += work.pairs as f64 / PAIRS_FOR_A_VECTOR as f64;
    }

    /// The pairs grow as the square of the vectors.
    fn time(&self, discs: &[Disc], total: i64, places: &[Place]) -> f64 {
        let vectors = self.vectors(discs, total, places);
        let [linear, square] = [0, 1].map(|k| self.work[k] / self.expected[k]);
        self.overhead() + vectors * (linear.max(0.1) + (vectors * square.max(1e-7)).min(1e9))
    }

    /// The split of a region that saves most time, if any does. If it is `crowded`, there are far more
    /// vectors than were expected, and any split that makes the balls smaller will do.
    pub fn split(
        &self,
        (region, ball): (&Region, &Ball),
        (places, levels): (&mut [Place], i64),
        crowded: bool,
        effort: &mut Effort,
    ) -> Result<Option<Split>> {
        let whole = self.time(&ball.discs, ball.total, places);
        if whole < 3.0 * self.overhead() && !crowded {
            return Ok(None);
        }
        effort.spend(2 * places.len() as u64)?;
        // The last place takes the levels that the others leave, so its own need not be split.
        let width = |place: &usize| ball.discs[*place].high - ball.discs[*place].low;
        let widest = (0..places.len() - 1).max_by_key(width);
        if let Some(place) = widest.filter(|place| width(place) > 3 * BLOCK) {
            return Ok(halves(place, ball.discs[place]));
        }
        let partition = |place: usize, places: &mut [Place], fine, effort: &mut Effort| {
            let Disc { piece, high, .. } = ball.discs[place];
            let level = high.div_euclid(BLOCK) * BLOCK + BLOCK - 1;
            let partition = places[place].partition(piece, level, fine, effort)?;
            Result::Ok(partition.map(|partition| Split::Partition { place, partition }))
        };
        let time = |split: Split, places: &mut [Place]| {
            let parts = region.parts(split, places);
            let time = |part: &Region| {
                let discs = part.discs(places, levels)?;
                let Ball { discs, total } = match split {
                    Split::Level { .. } => Ball::new(discs, places, levels),
                    Split::Partition { .. } => Ball { discs, total: ball.total },
                };
                Some(self.time(&discs, total, places))
            };
            (split, parts.iter().filter_map(time).sum::<f64>())
        };
        let mut best = (None, 0.97 * whole);
        for fine in [false, true] {
            for place in 0..ball.discs.len() {
                let level = halves(place, ball.discs[place]).filter(|_| !fine);
                let partition = partition(place, places, fine, effort)?;
                for split in level.into_iter().chain(partition) {
                    best = Some(time(split, places))
                        .filter(|x| x.1 < best.1)
                        .map_or(best, |x| (Some(x.0), x.1));
                }
            }
            if best.0.is_some() || whole < 3e6 {
                break;
            }
        }
        if best.0.is_some() || !crowded && whole < 1e9 {
            return Ok(best.0);
        }
        let mut order = Vec::from_iter(0..places.len());
        order.sort_by_key(|&place| -ball.discs[place].reach);
        for &place in &order {
            if let Some(split) = partition(place, places, true, effort)? {
                return Ok(Some(split));
            }
        }
        Ok(order.into_iter().find_map(|place| halves(place, ball.discs[place])))
    }
}
