//! The pairs of short vectors that may be the columns of a small matrix, in machine integers (Lemmas 7 and 8).

use super::logarithm::{BIT, Log, logs, power};
use super::place::POINT;
use crate::verify::{Checked, budget, read};

const ONE: i64 = 1 << POINT;

/// What is known at one place of a ball.
pub(super) struct Local {
    pub weight: usize,
    /// For a column v, the logarithm of |F(v)|² plus `scale` is below that of the square of a coefficient.
    pub form: Vec<[i64; 2]>,
    pub scale: Log,
    /// Below and above the logarithm of this place's factor of the size.
    pub floor: Log,
    pub cap: Log,
    /// Below and above the logarithm of the absolute determinant of the columns.
    pub determinant: [Log; 2],
}

/// A vector at one place: Re x, Re y, Im x, Im y. Its length is at most [`ONE`].
type Point = [i64; 4];

impl Local {
    /// Below |F(v)|², for any v whose x and y are within `error` of those of the point.
    fn value(&self, [x, y, ix, iy]: Point, error: i64) -> u64 {
        let ([mut re, mut im], [mut p, mut ip]) = (self.form[0], [ONE, 0]);
        for [c, ic] in &self.form[1..] {
            if self.weight == 1 && ix == 0 && iy == 0 {
                p = (p * y) >> POINT;
                re = (re * x + c * p) >> POINT;
            } else {
                (p, ip) = ((p * y - ip * iy) >> POINT, (p * iy + ip * y) >> POINT);
                (re, im) = (
                    (re * x - im * ix + c * p - ic * ip) >> POINT,
                    (re * ix + im * x + c * ip + ic * p) >> POINT,
                );
            }
        }
        let error = self.form.len() as i64 * (error + 6);
        ((re.abs() - error).max(0).pow(2) + (im.abs() - error).max(0).pow(2)) as u64
    }

    /// Below the logarithm of this place's factor, if Σ |aₖ|² is at least a value times the number of `gain`.
    fn factor(&self, value: u64, gain: Log) -> Log {
        self.floor.max(self.weight as Log * (logs(value)[0] + gain + self.scale))
    }

    /// The same for two columns. The mean of |F(v + ζw)|² over ζ⁴ = 1 is at most ⌈(n + 1)/4⌉·Σ |aₖ|².
    fn factor_of_pair(&self, v: Point, [x, y, ix, iy]: Point, error: i64) -> Log {
        let turns = [[x, y, ix, iy], [-x, -y, -ix, -iy], [-ix, -iy, x, y], [ix, iy, -x, -y]];
        let half = |w: &Point| self.value(std::array::from_fn(|k| (v[k] + w[k]) / 2), error + 2);
        let terms = self.form.len();
        self.factor(
            turns.iter().map(half).sum(),
            2 * BIT * (terms as Log - 1) - logs(terms.next_multiple_of(4) as u64)[1],
        )
    }
}

/// The next row of a triangular matrix L with L·Lᵀ near the Gram matrix of some rows, whose entries are below
/// 2⁵⁶. The divisions cut off toward zero, and `pivot` gives the entry on the diagonal from its square.
pub(super) fn cholesky_row(
    rows: &[Vec<i64>],
    weights: &[i64],
    lower: &[Vec<i64>],
    pivot: impl Fn(i128) -> Option<i128>,
) -> Option<Vec<i64>> {
    let (last, mut row) = (rows.last()?, Vec::<i64>::with_capacity(rows.len()));
    let wide = |x: i64, y: i64| i128::from(x) * i128::from(y);
    for (j, other) in rows.iter().enumerate() {
        let product: i128 =
            weights.iter().zip(last).zip(other).map(|((w, x), y)| wide(w * x, *y)).sum();
        let rest = product
            - row.iter().zip(lower.get(j).unwrap_or(&row)).map(|(x, y)| wide(*x, *y)).sum::<i128>();
        let entry =
            lower.get(j).map_or_else(|| pivot(rest), |other| Some(rest / i128::from(other[j])))?;
        row.push(read::fitting(entry).filter(|x: &i64| x.unsigned_abs() < 1 << 60)?);
    }
    Some(row)
}

/// The vectors of a lattice on which Σₖ (Σ_{j≥k} `lower[j][k]`·xⱼ)² is at most a bound.
struct Listing<'a> {
    places: &'a [Local],
    rows: Vec<Vec<i64>>,
    lower: Vec<Vec<i64>>,
    /// How far the ceiling is above the floors.
    spare: Log,
    /// For each that may be a column: what it leaves of the bound, its coordinates on the basis, and its points.
    kept: Vec<(i64, Vec<i64>, Vec<Point>)>,
}

/// Visits, by their coordinates on a basis, the two columns of each matrix of a ball whose size has a
/// logarithm of at most the ceiling. They are given up to their order and their signs.
pub(super) fn pairs(
    (places, total): (&[Local], i64),
    mut rows: Vec<Vec<i64>>,
    ceiling: Log,
    visit: &mut dyn FnMut([&[i64]; 2]) -> Checked,
) -> Checked {
    let weights: Vec<i64> =
        places.iter().flat_map(|x| vec![x.weight as i64; 2 * x.weight]).collect();
    let (size, bound, mut lower) =
        (rows.len(), total * 257 * (ONE >> 8).pow(2), Vec::<Vec<i64>>::new());
    // These margins outweigh the errors of the rows and the remainders of the divisions.
    let pivot = |rest: i128| {
        ((rest - 2400 * (size as i128).pow(2)) / 257 * 256)
            .checked_isqrt()
            .filter(|&x| x >= 1 << 12)
    };
    let uneven = || budget::limit("a lattice is too uneven");
    for k in 0..size {
        let is_reduced = |row: &Vec<i64>| {
            row.iter().zip(&lower).enumerate().all(|(j, (x, other))| x.abs() <= other[j])
        };
        lower.push(
            cholesky_row(&rows[..=k], &weights, &lower, pivot)
                .filter(is_reduced)
                .ok_or_else(uneven)?,
        );
    }
    // The coordinates after the last small pivot are zero.
    let Some(top) = (0..size).rposition(|k| lower[k][k] <= bound.isqrt()) else { return Ok(()) };
    rows.truncate(top + 1);
    rows.iter().flatten().all(|x| x.abs() < 1 << 39).then_some(()).ok_or_else(uneven)?;
    // The shorter column has at most half of the bound, and the other at most what that leaves.
    let floor: Log = places.iter().map(|place| place.floor).sum();
    let mut listing = Listing { places, rows, lower, spare: ceiling - floor, kept: Vec::new() };
    let mut list = |bound: i64| {
        listing.descend(top, [bound, 0], &mut vec![0; top + 1], &mut vec![0; size * (top + 2)])?;
        // What each leaves of the bound becomes its value.
        listing.kept.iter_mut().for_each(|vector| vector.0 = bound - vector.0);
        listing.kept.sort_unstable_by_key(|vector| vector.0);
        Ok(std::mem::take(&mut listing.kept))
    };
    let Some(shortest) = list(bound / 2)?.first().map(|vector| vector.0) else { return Ok(()) };
    let kept = list(bound - shortest)?;

    let error =
        4 * kept.iter().map(|(_, x, _)| x.iter().map(|x| x.abs()).sum::<i64>()).max().unwrap_or(0);
    // Bounds on the absolute determinant at each place, over ONE.
    let window = |place: &Local| {
        let [low, high] =
            [0, 1].map(|k| power(place.determinant[k] - BIT * Log::from(POINT))[k] as i64);
        [(low - 2 * error - 2).max(0), high + 2 * error + 2]
    };
    let windows: Vec<[i64; 2]> = places.iter().map(window).collect();
    let real_part = |v: &Point, w: &Point| v[0] * w[1] - v[1] * w[0] - v[2] * w[3] + v[3] * w[2];
    let imaginary_part =
        |v: &Point, w: &Point| v[0] * w[3] + v[2] * w[1] - v[1] * w[2] - v[3] * w[0];
    let is_unimodular = |((v, w), [low, high]): ((&Point, &Point), &[i64; 2])| {
        let (re, im) = (real_part(v, w) >> POINT, imaginary_part(v, w) >> POINT);
        (low * low..=high * high).contains(&(re * re + im * im))
    };
    // The real part at one place rules out most pairs. At a real place it is the whole.
    let key = (0..places.len()).min_by_key(|&k| (places[k].weight, windows[k][1])).unwrap_or(0);
    let keys: Vec<Point> = kept.iter().map(|vector| vector.2[key]).collect();
    let [low, high] = windows[key].map(|x| x << POINT);
    let is_near = |v: &Point, w: &Point| match places[key].weight {
        1 => (v[0] * w[1] - v[1] * w[0]).abs().abs_diff((low + high) / 2) <= low.abs_diff(high) / 2,
        _ => real_part(v, w).abs() <= high,
    };
    // Two vectors that are both this near the line of the first have too small a determinant.
    let is_flat = |v: &Point| {
        let (first, square) = (&keys[0], |x: i64| i128::from(x).pow(2));
        4 * (square(real_part(first, v)) + square(imaginary_part(first, v)))
            < square(windows[key][0]) * first.iter().copied().map(square).sum::<i128>()
    };
    let all = Vec::from_iter(0..kept.len());
    let bent = Vec::from_iter((0..kept.len()).filter(|&j| !is_flat(&keys[j])));
    for (i, (length, x, v)) in kept.iter().enumerate() {
        let partners = if is_flat(&keys[i]) { &bent } else { &all };
        let partners =
            &partners[..partners.partition_point(|&j| j < i && kept[j].0 <= bound - length)];
        budget::charge_sums(4 + partners.len() as u64 / 8, 0)?;
        for &j in partners.iter().filter(|&&j| is_near(&keys[i], &keys[j])) {
            let (_, y, w) = &kept[j];
            let factor = |(place, (v, w)): (&Local, (&Point, &Point))| {
                Some(place.factor_of_pair(*v, *w, error)).filter(|log| *log <= place.cap)
            };
            budget::record(32);
            if v.iter().zip(w).zip(&windows).all(is_unimodular)
                && places
                    .iter()
                    .zip(v.iter().zip(w))
                    .map(factor)
                    .sum::<Option<Log>>()
                    .is_some_and(|sum| sum <= ceiling)
            {
                visit([x, y])?;
            }
        }
    }
    Ok(())
}

impl Listing<'_> {
    /// The coordinates after k are fixed. They leave `room` of the bound, their absolute values add up to
    /// `steps`, and their combination of the rows is block k + 1 of `sums`.
    fn descend(
        &mut self,
        k: usize,
        [room, steps]: [i64; 2],
        x: &mut [i64],
        sums: &mut [i64],
    ) -> Checked {
        let (pivot, size, reach) = (self.lower[k][k], self.rows[k].len(), room.isqrt());
        let offset: i64 = (k + 1..x.len()).map(|j| self.lower[j][k] * x[j]).sum();
        // While all later coordinates are zero, take xₖ ≥ 0.
        let first = if steps == 0 { (k == 0).into() } else { -(reach + offset).div_euclid(pivot) };
        let last = (reach - offset).div_euclid(pivot);
        if steps + first.abs().max(last.abs()) > 1 << 18 {
            return Err(budget::limit("a ball has too many vectors"));
        }
        for entry in first..last + 1 {
            let (room, steps) = (room - (pivot * entry + offset).pow(2), steps + entry.abs());
            let (own, above) = sums[k * size..].split_at_mut(size);
            own.iter_mut()
                .zip(&*above)
                .zip(&self.rows[k])
                .for_each(|((own, sum), y)| *own = sum + entry * y);
            x[k] = entry;
            if k > 0 {
                self.descend(k - 1, [room, steps], x, sums)?;
            } else if self.may_be_column(own, 4 * steps) {
                budget::reserve((self.kept.len() * size / 2) as u64, 0)?;
                self.kept.push((room, x.to_vec(), self.points(own).collect()));
            }
        }
        budget::record((first.abs_diff(last) + 2) * 4 * size as u64);
        if k > 1 { budget::check() } else { Ok(()) }
    }

    fn points<'b>(&'b self, mut rest: &'b [i64]) -> impl Iterator<Item = Point> + 'b {
        self.places.iter().map(move |place| match rest.split_off(..2 * place.weight) {
            Some(&[x, y, ix, iy]) => [x, y, ix, iy],
            Some(&[x, y]) => [x, y, 0, 0],
            _ => [0; 4],
        })
    }

    /// Whether a vector is in every disc, and F(v), which is a coefficient of the moved form, is small enough.
    fn may_be_column(&self, vector: &[i64], error: i64) -> bool {
        let mut spare = self.spare;
        let square = |x: i64| x.clamp(-2 * ONE, 2 * ONE).pow(2);
        self.places.iter().zip(self.points(vector)).all(|(place, point @ [x, y, ix, iy])| {
            square(x) + square(y) + square(ix) + square(iy) <= ONE * ONE && {
                let factor = place.factor(place.value(point, error), 0);
                spare -= factor - place.floor;
                spare >= 0 && factor <= place.cap
            }
        })
    }
}
