//! The pairs of short vectors that may be the columns of a small matrix, in machine integers.

use super::lattice::Scale;
use super::logarithm::{BIT, Log, above, below, power_above, power_below};
use super::pieces::{Centred, POINT};
use super::plan::SHARES;
use crate::error::{Error, Result};
use crate::field::effort::Effort;

const ONE: i64 = 1 << POINT;

/// The sum of the absolute coordinates of a vector on the basis stays below this.
const MOST_STEPS: i64 = 1 << 17;

/// So many vectors take a unit of effort, and so do so many pairs.
const VECTORS: u64 = 256;
const PAIRS: u64 = 4096;

/// What is known at one place of a ball.
pub(super) struct Local {
    pub weight: usize,
    pub form: Centred,
    /// The logarithm of the reach.
    pub reach: Log,
    /// Below the logarithm of the factor of the size that belongs to this place.
    pub floor: Log,
    pub scale: Scale,
}

/// A vector at one place: Re x, Re y, Im x, Im y. Its length is at most [`ONE`].
type Point = [i64; 4];

impl Local {
    #[inline]
    fn point(&self, coordinates: &[i64]) -> Point {
        std::array::from_fn(|k| if k < 2 * self.weight { coordinates[k] } else { 0 })
    }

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
        [re, im].map(|part| (part.abs() - error).max(0).pow(2) as u64).iter().sum()
    }

    /// Below the logarithm of the factor of this place, if Σ |aₖ|² is at least a value times the number of `gain`.
    #[inline]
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

/// A reduced basis in the coordinates of a ball, and a sum of squares that misses no short vector.
pub(super) struct Listing<'a> {
    places: &'a [Local],
    /// Each entry is within 2 of the true one. The rows that no short vector needs are left out.
    rows: Vec<Vec<i64>>,
    /// The form is Σₖ (Σ_{j≥k} `lower[j][k]`·xⱼ)².
    lower: Vec<Vec<i64>>,
    bound: i64,
}

/// The vectors that may be columns.
#[derive(Default)]
struct Kept {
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
        rows.iter().flatten().all(|x| x.abs() < 1 << 38).then_some(Listing {
            places,
            rows,
            lower,
            bound,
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
    ) -> Result<()> {
        let (Some(top), mut kept) = (self.rows.len().checked_sub(1), Kept::default()) else {
            return Ok(());
        };
        let (size, rank) = (self.rows[0].len(), top + 1);
        let mut sums = vec![0; size * (rank + 1)];
        self.descend(top, [0, 0], (&mut vec![0; rank], &mut sums), ceiling, &mut kept, effort)?;
        kept.order.sort_unstable();

        let error = 4 * kept.most_steps;
        let entries = |k: usize| &kept.entries[kept.order[k].1 * (size + rank)..][..size + rank];
        let points = |k: usize| {
            let mut rest = entries(k);
            self.places.iter().map(move |place| {
                let own = rest.split_off(..2 * place.weight).unwrap_or_default();
                std::array::from_fn::<i64, 4, _>(|k| own.get(k).map_or(0, |&x| x.into()))
            })
        };
        // Bounds on the absolute determinant at each place, over ONE.
        let window = |place: &Local| {
            let [low, high] = place.scale.determinant.map(|log| log - BIT * Log::from(POINT));
            [
                (power_below(low) as i64 - 2 * error - 2).max(0),
                power_above(high) as i64 + 2 * error + 2,
            ]
        };
        let windows: Vec<[i64; 2]> = self.places.iter().map(window).collect();
        let is_unimodular = |((v, w), [low, high]): ((Point, Point), &[i64; 2])| {
            let re = (v[0] * w[1] - v[1] * w[0] - v[2] * w[3] + v[3] * w[2]) >> POINT;
            let im = (v[0] * w[3] + v[2] * w[1] - v[1] * w[2] - v[3] * w[0]) >> POINT;
            (low * low..=high * high).contains(&(re * re + im * im))
        };
        // The real part of the determinant at one place rules out most pairs.
        let key = (0..windows.len()).min_by_key(|&k| windows[k][1]).unwrap_or(0);
        let keys: Vec<Point> = (0..kept.order.len()).filter_map(|k| points(k).nth(key)).collect();
        let (most, mut end) = (windows[key][1] << POINT, keys.len());
        for (i, v) in keys.iter().enumerate() {
            end = kept.order[..end].partition_point(|w| w.0 <= self.bound - kept.order[i].0);
            let Some(partners) = keys.get(i + 1..end) else { break };
            effort.spend((partners.len() as u64 + i as u64 % PAIRS) / PAIRS)?;
            for (j, w) in (i + 1..).zip(partners) {
                if (v[0] * w[1] - v[1] * w[0] - v[2] * w[3] + v[3] * w[2]).abs() <= most
                    && points(i).zip(points(j)).zip(&windows).all(is_unimodular)
                {
                    let factors = self.places.iter().zip(points(i).zip(points(j)));
                    let least =
                        factors.map(|(place, (v, w))| place.factor_of_pair(v, w, error)).sum();
                    effort.spend(j as u64 % 2)?;
                    visit(least, [&entries(i)[size..], &entries(j)[size..]], effort)?;
                }
            }
        }
        Ok(())
    }

    /// The coordinates after k are fixed. They give the form the value `length` so far, their absolute values
    /// add up to `steps`, and their combination of the rows is block k + 1 of `sums`.
    fn descend(
        &self,
        k: usize,
        [length, steps]: [i64; 2],
        (x, sums): (&mut [i64], &mut [i64]),
        ceiling: Log,
        kept: &mut Kept,
        effort: &mut Effort,
    ) -> Result<()> {
        let (row, pivot) = (&self.rows[k], self.lower[k][k]);
        let offset: i64 = (k + 1..x.len()).map(|j| self.lower[j][k] * x[j]).sum();
        // The term grows away from the centre. While all later coordinates are zero, take xₖ ≥ 0.
        let centre =
            if steps == 0 { (k == 0).into() } else { -(offset + pivot / 2).div_euclid(pivot) };
        for (start, step) in
            [(centre, 1), (centre - 1, -1)].into_iter().take(if steps == 0 { 1 } else { 2 })
        {
            x[k] = start;
            loop {
                let (term, steps) = (pivot * x[k] + offset, steps + x[k].abs());
                let room = self.bound - length;
                let Some(square) = term.checked_mul(term).filter(|&square| square <= room) else {
                    break;
                };
                kept.seen += 1;
                if kept.seen.is_multiple_of(VECTORS) {
                    effort.spend(1)?;
                }
                if steps > MOST_STEPS || kept.entries.len() > 1 << 25 {
                    return Err(Error::limit(
                        "a ball of the search has too many vectors (Limits::effort)",
                    ));
                }
                let (own, above) = sums[k * row.len()..].split_at_mut(row.len());
                if k > 0 {
                    own.iter_mut()
                        .zip(&*above)
                        .zip(row)
                        .for_each(|((own, sum), y)| *own = sum + x[k] * y);
                    self.descend(
                        k - 1,
                        [length + square, steps],
                        (x, sums),
                        ceiling,
                        kept,
                        effort,
                    )?;
                } else if self.may_be_column(own, (above, x[0]), 4 * steps, ceiling) {
                    kept.order.push((length + square, kept.order.len()));
                    kept.entries.extend(own.iter().chain(&*x).map(|&entry| entry as i32));
                    kept.most_steps = kept.most_steps.max(steps);
                }
                x[k] += step;
            }
        }
        Ok(())
    }

    /// Computes a vector, as far as it takes to see whether it is in every disc, and F(v), which is a
    /// coefficient of the moved form, is small enough.
    #[inline]
    fn may_be_column(
        &self,
        own: &mut [i64],
        (above, x): (&[i64], i64),
        error: i64,
        ceiling: Log,
    ) -> bool {
        let mut first = 0;
        for place in self.places {
            let (last, mut square) = (first + 2 * place.weight, 0);
            for ((own, sum), y) in
                own[first..last].iter_mut().zip(&above[first..last]).zip(&self.rows[0][first..last])
            {
                *own = sum + x * y;
                square += own.abs().min(2 * ONE).pow(2);
            }
            if square > ONE * ONE {
                return false;
            }
            first = last;
        }
        let (mut least, mut first) = (self.places.iter().map(|place| place.floor).sum::<Log>(), 0);
        self.places.iter().all(|place| {
            least += place.factor(place.value(place.point(&own[first..]), error), 0) - place.floor;
            first += 2 * place.weight;
            least <= ceiling
        })
    }
}
