//! The pairs of short vectors that may be the columns of a small matrix, in machine integers.

use super::lattice::Scale;
use super::logarithm::{BIT, Log, above, below, power_above, power_below};
use super::pieces::{Centred, POINT};
use super::plan::{PAIRS_FOR_A_VECTOR, SHARES, Work};
use crate::error::{Error, Result};
use crate::field::effort::Effort;

const ONE: i64 = 1 << POINT;

/// The sum of the absolute coordinates of a vector on the basis stays below this.
const MOST_STEPS: i64 = 1 << 17;

/// So many vectors take a unit of effort, and so do so many pairs.
const VECTORS: u64 = 256;
const PAIRS: u64 = VECTORS * PAIRS_FOR_A_VECTOR;

/// What is known at one place of a ball.
pub(super) struct Local {
    pub weight: usize,
    pub form: Centred,
    /// The logarithm of the reach.
    pub reach: Log,
    /// Below and above the logarithm of the factor of the size that belongs to this place.
    pub floor: Log,
    pub cap: Log,
    pub scale: Scale,
}

/// A vector at one place: Re x, Re y, Im x, Im y. Its length is at most [`ONE`].
type Point = [i64; 4];

impl Local {
    /// Below |F(v)|², for any v within `error` of the point.
    #[inline]
    fn value(&self, [x, y, ix, iy]: Point, error: i64) -> u64 {
        let (first, rest) = self.form.coefficients.split_first().expect("a form has terms");
        let ([mut re, mut im], [mut p, mut ip]) = (*first, [ONE, 0]);
        if self.weight == 1 && ix == 0 && iy == 0 {
            for [c, _] in rest {
                p = (p * y) >> POINT;
                re = (re * x + c * p) >> POINT;
            }
        } else {
            for [c, ic] in rest {
                (p, ip) = ((p * y - ip * iy) >> POINT, (p * iy + ip * y) >> POINT);
                (re, im) = (
                    (re * x - im * ix + c * p - ic * ip) >> POINT,
                    (re * ix + im * x + c * ip + ic * p) >> POINT,
                );
            }
        }
        let error = rest.len() as i64 * (error + 6) + 3;
        ((re.abs() - error).max(0).pow(2) + (im.abs() - error).max(0).pow(2)) as u64
    }

    /// Below the logarithm of the factor of this place, if Σ |aₖ|² is at least a value times the number of `gain`.
    #[inline(always)]
    fn factor(&self, value: u64, gain: Log) -> Log {
        let n = self.form.coefficients.len() as Log - 1;
        self.floor
            .max(self.weight as Log * (below(value) + gain + self.form.scale + n * self.reach))
    }

    /// The same for two columns. The mean of |F(v + ζw)|² over ζ⁴ = 1 is at most ⌈(n + 1)/4⌉·Σ |aₖ|².
    fn factor_of_pair(&self, v: Point, [x, y, ix, iy]: Point, error: i64) -> Log {
        let turns = [[x, y, ix, iy], [-x, -y, -ix, -iy], [-ix, -iy, x, y], [ix, iy, -x, -y]];
        let half = |w: Point| self.value(std::array::from_fn(|k| (v[k] + w[k]) / 2), error + 1);
        let terms = self.form.coefficients.len();
        let gain = 2 * BIT * (terms as Log - 1) - above(terms.next_multiple_of(4) as u64);
        self.factor(turns.into_iter().map(half).sum(), gain)
    }
}

/// The vectors that may be columns, at one place.
struct Side<'a> {
    place: &'a Local,
    points: Vec<[i32; 4]>,
    /// Bounds on the absolute determinant of two columns, over [`ONE`].
    window: [i64; 2],
}

impl<'a> Side<'a> {
    fn new(place: &'a Local, points: Vec<[i32; 4]>, error: i64) -> Self {
        let [low, high] = place.scale.determinant.map(|log| log - BIT * Log::from(POINT));
        let [low, high] = [power_below(low) as i64, power_above(high) as i64];
        Side { place, points, window: [(low - 2 * error - 2).max(0), high + 2 * error + 2] }
    }

    #[inline]
    fn determinant(&self, i: usize, j: usize) -> [i64; 2] {
        let (v, w) = (&self.points[i], &self.points[j]);
        let at = |k: usize, l: usize| i64::from(v[k]) * i64::from(w[l]);
        [at(0, 1) - at(1, 0) - at(2, 3) + at(3, 2), at(0, 3) + at(2, 1) - at(1, 2) - at(3, 0)]
    }

    #[inline]
    fn fits(&self, i: usize, j: usize) -> bool {
        let ([re, im], [low, high]) = (self.determinant(i, j), self.window);
        (low * low..=high * high).contains(&((re >> POINT).pow(2) + (im >> POINT).pow(2)))
    }

    /// Whether a vector is so near the line of the first that it fits no other such vector. Near a cusp most are.
    fn is_flat(&self, i: usize) -> bool {
        let (square, [re, im]) = (|x: i64| i128::from(x).pow(2), self.determinant(0, i));
        let length: i128 = self.points[0].iter().map(|&x| square(x.into())).sum();
        4 * (square(re) + square(im)) < square(self.window[0]) * length
    }

    /// The vectors after i and before `end` whose determinant with it has a real part that the window allows.
    fn partners(&self, i: usize, end: usize, passed: &mut Vec<usize>) {
        let ([low, high], [a, b, c, d]) = (self.window.map(|x| x << POINT), self.points[i]);
        let (others, wide) = ((i + 1..end).zip(&self.points[i + 1..end]), |x: i32, y: i32| {
            i64::from(x) * i64::from(y)
        });
        passed.clear();
        if self.place.weight == 1 {
            let fits = |w: &[i32; 4]| {
                wide(a, w[1]).abs_diff(wide(b, w[0])).wrapping_sub(low as u64)
                    <= (high - low) as u64
            };
            passed.extend(others.filter(|(_, w)| fits(w)).map(|(j, _)| j));
        } else {
            let fits = |w: &[i32; 4]| {
                (wide(a, w[1]) - wide(b, w[0])).abs_diff(wide(c, w[3]) - wide(d, w[2]))
                    <= high as u64
            };
            passed.extend(others.filter(|(_, w)| fits(w)).map(|(j, _)| j));
        }
    }
}

/// A reduced basis in the coordinates of a ball, and a sum of squares that misses no short vector.
pub(super) struct Listing<'a> {
    places: &'a [Local],
    /// Each entry is within 2 of the true one. The rows that no short vector needs are left out.
    rows: Vec<Vec<i64>>,
    /// The form is Σₖ (Σ_{j≥k} `lower[j][k]`·xⱼ)².
    lower: Vec<Vec<i64>>,
    bound: i64,
    /// The sum of those of the places.
    floor: Log,
}

/// The vectors that may be columns.
#[derive(Default)]
struct Kept {
    /// Bounds on their values, and on the logarithm of the size.
    bound: i64,
    ceiling: Log,
    /// The value of the form, and the number of the vector.
    order: Vec<(i64, usize)>,
    /// Their coordinates in the ball, and then on the basis.
    entries: Vec<i32>,
    most_steps: i64,
    seen: u64,
}

impl<'a> Listing<'a> {
    /// Gives `None` if the basis is too uneven for machine integers.
    pub fn new(places: &'a [Local], mut rows: Vec<Vec<i64>>, total: i64) -> Option<Self> {
        let weights: Vec<i64> =
            places.iter().flat_map(|x| vec![x.weight as i64; 2 * x.weight]).collect();
        let wide = |x: i64, y: i64| i128::from(x) * i128::from(y);
        let (bound, margin) =
            (total * (ONE * ONE / SHARES / 256 * 257), 2400 * (rows.len() as i128).pow(2));
        let mut lower: Vec<Vec<i64>> = Vec::new();
        for (i, x) in rows.iter().enumerate() {
            let mut row: Vec<i64> = Vec::new();
            for (j, y) in rows[..=i].iter().enumerate() {
                let product: i128 =
                    x.iter().zip(y).zip(&weights).map(|((x, y), w)| wide(x * w, *y)).sum();
                let other = lower.get(j).unwrap_or(&row);
                let rest = product - row.iter().zip(other).map(|(x, y)| wide(*x, *y)).sum::<i128>();
                // The margins outweigh the errors of the rows and the remainders of the divisions.
                let entry = match lower.get(j) {
                    Some(other) => Some(rest / i128::from(other[j]))
                        .filter(|x| x.abs() <= i128::from(other[j])),
                    None => ((rest - margin) / 257 * 256).checked_isqrt().filter(|&x| x >= 1 << 14),
                };
                row.push(entry?.try_into().ok()?);
            }
            lower.push(row);
        }
        let rank = (0..rows.len())
            .rposition(|k| wide(lower[k][k], lower[k][k]) <= i128::from(bound))
            .map_or(0, |k| k + 1);
        rows.truncate(rank);
        lower.truncate(rank);
        let floor = places.iter().map(|place| place.floor).sum();
        rows.iter().flatten().all(|x| x.abs() < 1 << 38).then_some(Listing {
            places,
            rows,
            lower,
            bound,
            floor,
        })
    }

    /// About the vectors that it has to try.
    pub fn vectors(&self) -> f64 {
        let (mut count, mut most) = (0.5, 0.0f64);
        for (k, row) in self.lower.iter().enumerate() {
            count *= (std::f64::consts::TAU * self.bound as f64 / (k as f64 + 1.5)).sqrt()
                / row[k] as f64;
            most = most.max(count);
        }
        most
    }

    /// Visits the pairs that may have the right determinant and a size whose logarithm is at most the
    /// ceiling, with a bound below that logarithm, and their coordinates on the basis.
    pub fn pairs(
        &self,
        ceiling: Log,
        effort: &mut Effort,
        mut visit: impl FnMut(Log, [&[i32]; 2], &mut Effort) -> Result<()>,
    ) -> Result<Work> {
        let Some(top) = self.rows.len().checked_sub(1) else { return Ok(Work::default()) };
        let (size, rank) = (self.rows[0].len(), top + 1);
        let (mut x, mut sums) = (vec![0; rank], vec![0; size * (rank + 1)]);
        // The shorter column has at most half of the bound, and the other at most what that leaves.
        let mut kept = Kept { bound: self.bound / 2, ceiling, ..Kept::default() };
        self.descend(top, [0, 0], (&mut x, &mut sums), &mut kept, effort)?;
        if let Some(shortest) = kept.order.iter().map(|vector| vector.0).min() {
            kept =
                Kept { bound: self.bound - shortest, ceiling, seen: kept.seen, ..Kept::default() };
            self.descend(top, [0, 0], (&mut x, &mut sums), &mut kept, effort)?;
        }
        kept.order.sort_unstable();

        let (error, mut work) = (4 * kept.most_steps, Work { vectors: kept.seen, pairs: 0 });
        let entries = |k: usize| &kept.entries[kept.order[k].1 * (size + rank)..][..size + rank];
        let mut first = 0;
        let side = |place: &'a Local| {
            let own = first..first + 2 * place.weight;
            first = own.end;
            let point = |k: usize| {
                let own = &entries(k)[own.clone()];
                std::array::from_fn(|k| own.get(k).copied().unwrap_or(0))
            };
            Side::new(place, (0..kept.order.len()).map(point).collect(), error)
        };
        let mut sides: Vec<Side> = self.places.iter().map(side).collect();
        // The narrowest window rules out most pairs, and is quickest at a real place.
        sides.sort_by_key(|side| (side.place.weight, side.window[1] - side.window[0]));
        let mut bent = Vec::from_iter((0..kept.order.len()).filter(|&i| !sides[0].is_flat(i)));
        if 4 * bent.len() > kept.order.len() {
            bent = Vec::from_iter(0..kept.order.len());
        }
        let (mut end, mut passed) = (kept.order.len(), Vec::new());
        for i in 0..kept.order.len() {
            end = kept.order[..end].partition_point(|w| w.0 <= self.bound - kept.order[i].0);
            if end <= i {
                break;
            }
            let mut steps = 0;
            if bent.binary_search(&i).is_ok() {
                sides[0].partners(i, end, &mut passed);
                steps = ((end - i) * sides[0].place.weight) as u64;
            } else {
                passed.clear();
                passed.extend(
                    &bent[bent.partition_point(|&j| j < i)..bent.partition_point(|&j| j < end)],
                );
            }
            steps += 4 * passed.len() as u64;

            for &j in passed.iter().filter(|&&j| sides.iter().all(|side| side.fits(i, j))) {
                let factor = |Side { place, points, .. }: &Side| {
                    let [v, w] = [i, j].map(|k| points[k].map(i64::from));
                    Some(place.factor_of_pair(v, w, error)).filter(|log| *log <= place.cap)
                };
                steps += 512;
                if let Some(least) = sides.iter().map(factor).sum() {
                    visit(least, [&entries(i)[size..], &entries(j)[size..]], effort)?;
                }
            }
            effort.spend((work.pairs % PAIRS + steps) / PAIRS)?;
            work.pairs += steps;
        }

        Ok(work)
    }

    /// The coordinates after k are fixed. They give the form the value `length` so far, their absolute values
    /// add up to `steps`, and their combination of the rows is block k + 1 of `sums`.
    fn descend(
        &self,
        k: usize,
        [length, steps]: [i64; 2],
        (x, sums): (&mut [i64], &mut [i64]),
        kept: &mut Kept,
        effort: &mut Effort,
    ) -> Result<()> {
        let (row, pivot, reach) = (&self.rows[k], self.lower[k][k], (kept.bound - length).isqrt());
        let offset: i64 = (k + 1..x.len()).map(|j| self.lower[j][k] * x[j]).sum();
        // While all later coordinates are zero, take xₖ ≥ 0.
        let first = if steps == 0 { (k == 0).into() } else { -(reach + offset).div_euclid(pivot) };
        let last = (reach - offset).div_euclid(pivot);
        if steps + first.abs().max(last.abs()) > MOST_STEPS || kept.entries.len() > 1 << 25 {
            return Err(Error::limit("a ball of the search has too many vectors (Limits::effort)"));
        }
        let seen = kept.seen + (last - first + 1).max(0) as u64;
        if seen / VECTORS > kept.seen / VECTORS {
            effort.spend(seen / VECTORS - kept.seen / VECTORS)?;
        }
        kept.seen = seen;
        for entry in first..last + 1 {
            let (length, steps) = (length + (pivot * entry + offset).pow(2), steps + entry.abs());
            let (own, above) = sums[k * row.len()..].split_at_mut(row.len());
            if k == 0 && !self.may_be_column((above, entry), 4 * steps, kept.ceiling) {
                continue;
            }
            own.iter_mut().zip(&*above).zip(row).for_each(|((own, sum), y)| *own = sum + entry * y);
            x[k] = entry;
            if k > 0 {
                self.descend(k - 1, [length, steps], (x, sums), kept, effort)?;
            } else {
                kept.order.push((length, kept.order.len()));
                kept.entries.extend(own.iter().chain(&*x).map(|&entry| entry as i32));
                kept.most_steps = kept.most_steps.max(steps);
            }
        }
        Ok(())
    }

    /// Whether a vector plus x times the first row is in every disc, and F(v), which is a coefficient of the
    /// moved form, is small enough.
    #[inline]
    fn may_be_column(&self, (sums, x): (&[i64], i64), error: i64, ceiling: Log) -> bool {
        let (row, mut first, mut spare) = (&self.rows[0][..], 0, ceiling - self.floor);
        for place in self.places {
            let at = |k: usize| (sums[first + k] + x * row[first + k]).clamp(-2 * ONE, 2 * ONE);
            let point =
                if place.weight == 1 { [at(0), at(1), 0, 0] } else { [at(0), at(1), at(2), at(3)] };
            let [a, b, c, d] = point;
            if a * a + b * b + c * c + d * d > ONE * ONE {
                return false;
            }
            let factor = place.factor(place.value(point, error), 0);
            spare -= factor - place.floor;
            if spare < 0 || factor > place.cap {
                return false;
            }
            first += 2 * place.weight;
        }
        true
    }
}
