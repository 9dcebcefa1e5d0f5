//! Choosing the slope, and cutting the planes finely where a small form may be.
//!
//! Since Π u is bounded, each slope μ gives a lower bound Π min(u^μ·b)/(Π u)^μ for the size. It is
//! best at μ = 0 unless the covariant is deep in the cusp. At the best slope, the cells that the
//! bounds leave are close to those that do hold a point of small Bombieri norm.

use std::cmp::Reverse;
use std::collections::BinaryHeap;

use super::Stop;
use super::conjugate::Conjugate;
use super::logarithm::{BIT, Log};
use super::plane::Plane;
use super::region::{Ceiling, Member, Region};
use crate::arith::interval::Interval;
use crate::field::effort::Effort;

pub(super) struct Planes<I> {
    pub list: Vec<Plane<I>>,
    pub slope: usize,
    /// Above Π u.
    height: Log,
    /// The degree of the form.
    degree: usize,
}

impl<I: Interval> Planes<I> {
    /// The planes at the slope that gives the best lower bound.
    pub fn new(
        conjugates: &[Conjugate<I>],
        height: Log,
        margin: i32,
        effort: &mut Effort,
    ) -> Result<Self, Stop> {
        let (degree, gain) = (conjugates[0].g.len() - 1, BIT * conjugates.len() as Log);
        let fresh = |slope| {
            let list = conjugates.iter().map(|conjugate| Plane::new(conjugate, slope, margin));
            Ok::<_, Stop>(Planes { list: list.collect::<Result<_, _>>()?, slope, height, degree })
        };
        let mut planes = fresh(0)?;
        planes.descend(Log::MIN, effort)?;
        // The bound is concave in μ. It bends at the μ = n − 2k, and rises while Π u is too high.
        for slope in (2 - degree % 2..=degree).step_by(2) {
            let lowest = planes.list.iter().map(|plane| plane.cells[plane.lowest].bounds.low);
            if planes.slope == 0 && lowest.sum::<Log>() <= height + gain / 2 {
                break;
            }
            let mut steeper = fresh(slope)?;
            if !steeper.descend(planes.estimate() + gain / 2, effort)? {
                break;
            }
            planes = steeper;
        }
        Ok(planes)
    }

    /// About the least Π b that the bounds allow.
    pub fn estimate(&self) -> Log {
        let values = self.list.iter().map(|plane| plane.cells[plane.lowest].value);
        values.sum::<Log>() - self.slope as Log * self.height
    }

    pub fn ceiling(&self, size: Log) -> Ceiling {
        Ceiling { size, height: self.height, slope: self.slope as Log }
    }

    /// Halves the cell of least bound in each plane, until that bound is near the least value. Gives
    /// up, with `false`, if the estimate falls below `floor`.
    fn descend(&mut self, floor: Log, effort: &mut Effort) -> Result<bool, Stop> {
        let tolerance = BIT / 2 + self.degree as Log * BIT / 8;
        let entry = |plane: &Plane<I>, k: usize| Reverse((plane.cells[k].bounds.least, k));
        let mut heaps: Vec<_> = self.list.iter().map(|x| BinaryHeap::from([entry(x, 0)])).collect();
        while self.estimate() >= floor {
            let mut settled = true;
            for (plane, heap) in self.list.iter_mut().zip(&mut heaps) {
                let enough = plane.cells[plane.lowest].value - tolerance;
                if let Some(&Reverse((_, k))) = heap.peek().filter(|top| top.0.0 < enough) {
                    heap.pop();
                    heap.extend(plane.halve(k, effort)?.map(|half| entry(plane, half)));
                    settled = false;
                }
            }
            if settled {
                return Ok(true);
            }
        }
        Ok(false)
    }

    /// Halves cells until none that the bounds leave is coarse, and gives those that are left.
    pub fn refine(
        &mut self,
        ceiling: &Ceiling,
        tolerance: Log,
        effort: &mut Effort,
    ) -> Result<Option<Region>, Stop> {
        // The last round starts from all the cells and halves none, as the verifier does.
        loop {
            let (mut region, mut rounds) = (self.whole().pruned(ceiling), 0);
            while let Some(Region(sets)) = &mut region {
                let mut halved = false;
                for (plane, members) in self.list.iter_mut().zip(sets) {
                    effort.spend(members.len() as u64 / 256)?;
                    for member in std::mem::take(members) {
                        match member.cell.filter(|&k| plane.cells[k].is_coarse(tolerance)) {
                            None => members.push(member),
                            Some(k) => {
                                members.extend(plane.halve(k, effort)?.map(|k| leaf(plane, 0, k)));
                                halved = true;
                            }
                        }
                    }
                    if members.iter().any(|member| member.cell.is_none()) {
                        return Err(Stop::Margin);
                    }
                }
                if !halved {
                    break;
                }
                (region, rounds) = (region.and_then(|region| region.pruned(ceiling)), rounds + 1);
            }
            if rounds == 0 {
                return Ok(region);
            }
        }
    }

    fn whole(&self) -> Region {
        let members = |plane: &Plane<I>| {
            let leaves = plane.cells.leaves();
            let number = leaves.len();
            let outside = plane.outside.map(|bounds| Member { cell: None, number, bounds });
            leaves.into_iter().enumerate().map(|(n, k)| leaf(plane, n, k)).chain(outside).collect()
        };
        Region(self.list.iter().map(members).collect())
    }
}

fn leaf<I>(plane: &Plane<I>, number: usize, k: usize) -> Member {
    Member { cell: Some(k), number, bounds: plane.cells[k].bounds }
}
