//! Sets of cells, one in each plane: which of them can hold a small form, and the balls around those
//! (Lemmas 5 and 6).

use super::cells::{Cell, Rectangle};
use crate::certificate::field_minimum::Step;
use crate::verify::field::reals::ceiling;
use crate::verify::interval::Interval;
use crate::verify::{Checked, budget, ensure, invalid, read};

/// A bound on 32·log₂ of a number.
type Log = i128;

/// Far beyond any sum of multiples of the logarithms of positive numbers.
const INFINITE: Log = 1 << 100;

/// The parts into which the radius of a ball is divided.
pub(super) const LEVELS: usize = 64;

fn below(x: &Interval) -> Log {
    x.lower().positive_part().with_bits(30).power(32).magnitudes()[0]
        .map_or(-INFINITE, |length| Log::from(length) - 1)
}

fn above(x: &Interval) -> Log {
    x.upper().with_bits(30).power(32).magnitudes()[1].map_or(INFINITE, Log::from)
}

/// The logarithms of a cell's bounds.
#[derive(Clone, Copy)]
struct Bounds {
    least: Log,
    low: Log,
    high: Log,
}

/// The numbers of some cells of each plane.
type Region = Vec<Vec<usize>>;

/// Each disc is its centre t + u·i and a number R. At the points of a region's small forms, each
/// 2·cosh r/R is at most 1, and their sum is at most `total`/[`LEVELS`].
pub(super) struct Ball {
    pub discs: Vec<[Interval; 3]>,
    pub total: usize,
}

pub(super) struct Planes<'a> {
    cells: &'a [Vec<Cell>],
    bounds: Vec<Vec<Bounds>>,
    slope: Log,
    /// Above Π b at the points of a small form, and above Π u.
    size: Log,
    height: Log,
}

impl<'a> Planes<'a> {
    pub fn new(cells: &'a [Vec<Cell>], slope: usize, size: &Interval, height: &Interval) -> Self {
        let bounds = |Cell { least, low, high, .. }: &Cell| Bounds {
            least: below(least),
            low: below(low),
            high: high.as_ref().map_or(INFINITE, above),
        };
        let bounds = cells.iter().map(|plane| plane.iter().map(bounds).collect()).collect();
        Planes { cells, bounds, slope: slope as Log, size: above(size), height: above(height) }
    }

    /// Visits balls that hold the points of every small form.
    pub fn follow(&self, steps: &[Step], visit: &mut dyn FnMut(Ball) -> Checked) -> Checked {
        let mut waiting: Vec<Region> =
            vec![self.cells.iter().map(|plane| (0..plane.len()).collect()).collect()];
        for step in steps {
            let mut region = waiting.pop().ok_or_else(|| invalid("there are too many steps"))?;
            let allowance = self.prune(&mut region)?;
            match (step, allowance) {
                (Step::Split { plane, cuts }, _) => {
                    ensure!(*plane < region.len(), "there is no such plane");
                    let mut second = region.clone();
                    let is_first = |k: &usize| cuts.partition_point(|cut| cut <= k) % 2 == 0;
                    (region[*plane], second[*plane]) =
                        region[*plane].iter().partition(|k| is_first(k));
                    waiting.extend([second, region]);
                    budget::reserve(
                        waiting.iter().flatten().map(|set| 1 + set.len() as u64 / 4).sum(),
                        0,
                    )?;
                    budget::record((waiting.len() * self.cells.len()) as u64);
                }
                (Step::List(centres), Some(allowance)) => {
                    visit(self.ball(&region, centres, allowance)?)?
                }
                (Step::Drop, Some(_)) => {
                    return Err(invalid("a region that is dropped may hold a small form"));
                }
                (_, None) => {}
            }
        }
        ensure!(waiting.is_empty(), "there are too few steps");
        Ok(())
    }

    /// Lemma 5. Gives a bound for Π u^μ·b on what is left, if anything is.
    fn prune(&self, region: &mut Region) -> Checked<Option<Log>> {
        let allowance = |high: Log| self.size + self.slope * high.min(self.height);
        let both = |x: Bounds, y: Bounds| Bounds {
            least: x.least.min(y.least),
            low: x.low.min(y.low),
            high: x.high.max(y.high),
        };
        loop {
            let count = |region: &Region| region.iter().map(Vec::len).sum::<usize>();
            let before = count(region);
            budget::charge_sums(before as u64, 0)?;
            let extremes = region
                .iter()
                .zip(&self.bounds)
                .map(|(set, all)| set.iter().map(|&k| all[k]).reduce(both));
            let Some(extremes) = extremes.collect::<Option<Vec<Bounds>>>() else { return Ok(None) };
            let total = |part: fn(&Bounds) -> Log| extremes.iter().map(part).sum::<Log>();
            let (least, low, high) = (total(|x| x.least), total(|x| x.low), total(|x| x.high));
            for ((set, all), own) in region.iter_mut().zip(&self.bounds).zip(&extremes) {
                set.retain(|&k| {
                    low - own.low + all[k].low <= self.height
                        && least - own.least + all[k].least
                            <= allowance(high - own.high + all[k].high)
                });
            }
            if count(region) == before {
                return Ok(Some(allowance(high)));
            }
        }
    }

    /// Lemma 6.
    fn ball(&self, region: &Region, centres: &[usize], allowance: Log) -> Checked<Ball> {
        ensure!(centres.len() == region.len(), "there is not one centre for each embedding");
        // `least[k]` is the least sum of bounds, over cells of the planes so far whose levels add up to k.
        let (mut least, mut discs) = (vec![Some(0)], Vec::new());
        for (i, (set, &centre)) in region.iter().zip(centres).enumerate() {
            let rectangle = |k: usize| {
                let cell = self.cells[i].get(k).and_then(|cell| cell.rectangle.as_ref());
                cell.ok_or_else(|| invalid("a ball is about something outside the tree"))
            };
            let [t, u] = &rectangle(centre)?.centre;
            let reaches =
                set.iter().map(|&k| reach(rectangle(k)?, t, u)).collect::<Checked<Vec<_>>>()?;
            let most = reaches.iter().cloned().fold(t.constant(0), greater);
            let mut own = [None; LEVELS + 1];
            for (&k, x) in set.iter().zip(&reaches) {
                // Raising a level is safe, and keeps the number short.
                let level = ceiling(&greater(x.over(&most)?.times(LEVELS), x.constant(1)))?;
                lower(
                    &mut own[read::fitting(&level).map_or(LEVELS, |x: usize| x.min(LEVELS))],
                    self.bounds[i][k].least,
                );
            }
            budget::charge_sums((least.len() * LEVELS / 4) as u64, 0)?;
            let mut sums = vec![None; least.len() + LEVELS];
            for (j, y) in own.iter().enumerate() {
                for (sum, x) in sums[j..].iter_mut().zip(&least) {
                    x.zip(*y).inspect(|(x, y)| lower(sum, x + y));
                }
            }
            least = sums;
            discs.push([t.clone(), u.clone(), most]);
        }
        let total = least.iter().rposition(|sum| sum.is_some_and(|sum| sum <= allowance));
        Ok(Ball { discs, total: total.unwrap_or(0) })
    }
}

fn lower(least: &mut Option<Log>, x: Log) {
    *least = Some(least.map_or(x, |least| least.min(x)));
}

/// A number that no member of either interval exceeds.
fn greater(x: Interval, y: Interval) -> Interval {
    (&(y.upper() - x.upper()).positive_part() + &x.upper()).upper()
}

/// A bound for 2·cosh of the distance from t + u·i to a point of the rectangle, which is convex in
/// the height of that point.
fn reach(rectangle: &Rectangle, t: &Interval, u: &Interval) -> Checked<Interval> {
    ensure!(rectangle.side(1)[0].is_positive(), "a region that is listed touches the real line");
    let across = ((&rectangle.centre[0] - t).abs() + &rectangle.radii[0]).with_bits(30).square();
    let [low, high] = rectangle.side(1).map(|end| {
        let (end, u) = (end.with_bits(30), u.with_bits(30));
        (end.square() + u.square() + &across).over(&(end * u))
    });
    Ok(greater(low?, high?))
}
