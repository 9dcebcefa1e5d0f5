//! That a function is at least a target everywhere, by a cover with boxes (`proofs/covariant.md`,
//! Lemmas 6 and 10).

use std::array;

use super::ball::{Vector, chord_squared, length_squared, precision};
use super::ratio::{Ratio, direction};
use crate::certificate::covariant::{Argument, BASIN, Cover, ELSEWHERE, FACTORS, QUADRATIC, SPLIT};
use crate::verify::interval::Interval;
use crate::verify::{Audit, Checked, attempt, budget, ensure, invalid};

/// A point of a chart (0 is near, 1 is far), or a root.
#[derive(Clone)]
pub(super) enum Base {
    Point(usize, Box<Vector>),
    Root(usize),
}

impl Base {
    /// Reads an argument of the function.
    pub fn read(argument: &Argument, ratio: &Ratio) -> Checked<Base> {
        let bits = ratio.roots[0].0[0].bits();
        let (chart, coordinates) = match argument {
            Argument::Root(index) => return Ok(Base::Root(*index)),
            Argument::Near(coordinates) => (0, coordinates),
            Argument::Far(coordinates) => (1, coordinates),
        };
        let [x, y, u] = coordinates.each_ref().map(|text| Interval::read(text, bits));
        let at = [x?, y?, u?];
        ensure!(!ratio.planar || at[1].is_zero(), "a point is not real");
        ensure!(ratio.sphere.is_none() || at[2].is_zero(), "a direction is not on the plane");
        Ok(Base::Point(chart, at.into()))
    }
}

/// A box of a chart, by its centre and the halves of its sides.
#[derive(Clone)]
struct Cell {
    chart: usize,
    centre: Vector,
    half: Vector,
}

impl Cell {
    fn halves(self) -> [Cell; 2] {
        let longer = |best: usize, k: usize| {
            if self.half[k].is_at_most(&self.half[best]) { best } else { k }
        };
        let axis = longer(longer(0, 1), 2);
        let quarter = self.half[axis].scaled(-1);
        [-&quarter, quarter.clone()].map(|shift| {
            let mut cell = self.clone();
            (cell.centre[axis], cell.half[axis]) = (&self.centre[axis] + &shift, quarter.clone());
            cell
        })
    }

    fn least_square(&self, axis: usize) -> Interval {
        (self.centre[axis].abs() - &self.half[axis]).positive_part().square()
    }

    fn greatest_square(&self, axis: usize) -> Interval {
        (self.centre[axis].abs() + &self.half[axis]).square()
    }

    /// The least value of 1 + |t|².
    fn least_denominator(&self) -> Interval {
        self.least_square(0) + self.least_square(1) + self.half[0].constant(1)
    }

    /// A bound on the hyperbolic distances from a point to the box if `solid`, and otherwise on the
    /// chords between their directions.
    fn covering_radius(&self, chart: usize, from: &Vector, solid: bool) -> Checked<Interval> {
        let one = self.half[0].constant(1);
        let scale =
            if chart == self.chart { one.clone() } else { one.over(&length_squared(from))? };
        let [x, y, u] = from.each_ref().map(|x| x * &scale);
        let offset =
            |k: usize, base: &Interval| ((&self.centre[k] - base).abs() + &self.half[k]).square();
        let across = offset(0, &x) + offset(1, &y);
        let square = match solid {
            true => (across + offset(2, &u)).over(&(u * (&self.centre[2] - &self.half[2])))?,
            false => across
                .scaled(2)
                .over(&((x.square() + y.square() + one) * self.least_denominator()))?,
        };
        Ok(square.root(2))
    }

    /// Whether the box is within a basin.
    fn is_within(&self, (base, radius): &(Base, Interval), ratio: &Ratio) -> Checked<bool> {
        let reach = match base {
            Base::Point(chart, at) => self.covering_radius(*chart, at, ratio.sphere.is_none())?,
            Base::Root(index) => {
                let chord = chord_squared(&ratio.roots[*index].0, &direction(&self.centre)?.0)
                    .root(2)
                    + self.covering_radius(self.chart, &self.centre, false)?;
                (chord.square() + self.greatest_square(2).scaled(2)).root(2)
            }
        };
        Ok(reach.is_at_most(radius))
    }

    /// Whether the product of lower bounds on the factors is at least the target.
    fn is_plainly_above(&self, target: &Interval, ratio: &Ratio) -> Checked<bool> {
        let (middle, reach) =
            (direction(&self.centre)?.0, self.covering_radius(self.chart, &self.centre, false)?);
        let (roots, one) = (&ratio.roots, target.constant(1));
        let least_chord = |root: &Vector| {
            (chord_squared(root, &middle).root(2) - &reach).positive_part().square()
        };
        if let Some([sinh, decay]) = &ratio.sphere {
            let factor = |root| least_chord(root).scaled(-1) * sinh + decay;
            return Ok(target.is_at_most(
                &roots.iter().fold(one, |product, (root, m)| product * factor(root).power(*m)),
            ));
        }
        // Each root has a factor A·u² + H, and any one of them may take the divisor u².
        let (denominator, low, high) =
            (self.least_denominator().scaled(-2), self.least_square(2), self.greatest_square(2));
        let terms: Vec<[Interval; 2]> = roots
            .iter()
            .map(|(root, _)| [(&one - &root[2]).scaled(-1), least_chord(root) * &denominator])
            .collect();
        let central = (self.greatest_square(0) + self.greatest_square(1) + &high + &one).scaled(-1);
        let needed = central.power(roots.len() - 2) * &high * target;
        let mut before = vec![one.clone()];
        for (k, [a, h]) in terms.iter().enumerate() {
            before.push(&before[k] * &(a * &low + h));
        }
        let mut after = one;
        for (k, [a, h]) in terms.iter().enumerate().rev() {
            if needed.is_at_most(&(&before[k] * &after * (a * &high + h))) {
                return Ok(true);
            }
            after = after * (a * &low + h);
        }
        Ok(false)
    }
}

/// Checks that the function is at least `target` > 0 everywhere.
pub(super) fn check_cover(
    ratio: &Ratio,
    target: &Interval,
    cover: &Cover,
    audit: &mut Audit,
) -> Checked {
    let bits = precision(cover.bits, audit)?.min(target.bits());
    budget::reserve(4 * cover.basins.len() as u64, bits)?;
    let (charts, mut basins) = (ratio.charts(), Vec::new());
    for (argument, radius) in &cover.basins {
        let (base, radius) = (Base::read(argument, ratio)?, Interval::read(radius, target.bits())?);
        ensure!(radius.is_positive(), "the radius of a basin is not positive");
        let base = match base {
            Base::Point(chart, at) => {
                charts[chart].quadratic_bound(&at, &radius)?.check_above(&radius, target)?;
                Base::Point(chart, at.map(|x| x.with_bits(bits)).into())
            }
            Base::Root(index) => {
                let limit = ratio.limit_at_root(index, Some(&radius))?;
                ensure!(target.is_at_most(&limit), "the function is below a stated bound");
                base
            }
        };
        basins.push((base, radius.with_bits(bits)));
    }

    let (charts, target) = (ratio.with_bits(bits).charts(), target.with_bits(bits));
    let (solid, flag) = (ratio.sphere.is_none(), |x: bool| target.constant(u8::from(x)));
    let centre: Vector = array::from_fn(|k| flag(solid && k == 2).scaled(-1));
    let half = [flag(true), flag(!ratio.planar), centre[2].clone()];
    let mut pending =
        Vec::from([1, 0].map(|chart| Cell { chart, centre: centre.clone(), half: half.clone() }));
    let boxes = || {
        for rule in cover.tree.bytes() {
            let cell = pending.pop().ok_or_else(|| invalid("a tree goes on after its last box"))?;
            let chart = &charts[cell.chart];

            let settled = match rule {
                SPLIT => {
                    budget::reserve(12 * pending.len() as u64, bits)?;
                    pending.extend(cell.halves().into_iter().rev());
                    true
                }
                ELSEWHERE => (cell.least_denominator() + cell.least_square(2) - target.constant(2))
                    .is_positive(),
                FACTORS => cell.is_plainly_above(&target, chart)?,
                // A box that touches the plane is at no finite distance from a point, but may be near a root.
                BASIN => basins.iter().try_fold(false, |found, basin| {
                    Ok(found || attempt(cell.is_within(basin, chart))? == Some(true))
                })?,
                QUADRATIC => {
                    let radius = cell.covering_radius(cell.chart, &cell.centre, solid)?;
                    chart.quadratic_bound(&cell.centre, &radius)?.check_above(&radius, &target)?;
                    true
                }
                _ => false,
            };
            ensure!(settled, "a box of a cover is not settled by its rule");
        }
        Ok(())
    };
    // A box takes some hundreds of products for each root.
    let allowance = (cover.tree.len() * ratio.roots.len() / 10) as u64;
    budget::allowing(allowance.min(audit.limits.effort), boxes)?;
    ensure!(pending.is_empty(), "a tree ends before its last box");
    Ok(())
}
