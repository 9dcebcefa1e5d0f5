//! A lattice M·O² in the coordinates of a ball, where the columns of the ball's matrices are short.
//!
//! For the point t + u·j let Q(x, y) = (|x − ty|² + u²|y|²)/u. The columns of a matrix whose point is at
//! the distance r have Q(v) + Q(w) = |det|·2·cosh r.

use rug::{Assign, Integer};

use super::logarithm::{BIT, Log, above, below, mantissa_below, of_integer};
use super::pieces::{POINT, Place, height, log_height};
use super::place::{gaussian, rounded, shortened};
use super::plan::Disc;
use crate::arith::interval::precision_limit;
use crate::arith::module::{self, Vector};
use crate::arith::short::propose_basis;
use crate::error::Result;
use crate::field::effort::Effort;
use crate::field::embedding::Embedded;
use crate::ring::Element;

/// The images of the standard basis of O² under the frames, times 2^`bits`, each entry to within 2. At each
/// place they are Re x, Re y, and at a complex one also Im x, Im y.
pub(super) struct Images<'a> {
    ring: &'a Embedded,
    tables: Vec<(u32, Vec<Vector>)>,
}

/// Some vectors of O², with their images to so many bits.
#[derive(Clone)]
pub(super) struct Basis {
    pub exact: Vec<Vector>,
    images: Vec<Vector>,
    bits: u32,
}

/// The factor `mantissa`·2^`exponent` at one place. With it, the squared length of (x − t₀y, u₀y) is at
/// most 4^[`POINT`]·Q/(R·|det|).
#[derive(Clone, Copy)]
pub(super) struct Scale {
    mantissa: u64,
    exponent: i64,
    /// Below and above the logarithm of the determinant of two columns in those coordinates.
    pub determinant: [Log; 2],
}

impl Scale {
    /// `determinant` bounds the logarithm of that of the columns in the frame.
    pub fn new(place: &Place, disc: &Disc, determinant: [Log; 2]) -> Scale {
        let height = log_height(place.pieces[disc.piece].centre);
        let square = 2 * BIT * Log::from(POINT) - disc.reach - height[1] - determinant[1];
        let (mantissa, exponent) = mantissa_below(square.div_euclid(2));
        let logs = [below(mantissa), above(mantissa << 8) - 8 * BIT];
        let determinant =
            [0, 1].map(|k| 2 * (logs[k] + BIT * exponent) + height[k] + determinant[k]);
        Scale { mantissa, exponent, determinant }
    }
}

impl<'a> Images<'a> {
    pub fn new(ring: &'a Embedded) -> Self {
        Images { ring, tables: Vec::new() }
    }

    /// Gives a basis images whose errors are below 2^−`accuracy` even after the move to a centre.
    pub fn sharpen(
        &mut self,
        basis: &mut Basis,
        accuracy: i64,
        places: &[Place],
        effort: &Effort,
    ) -> Result<()> {
        let length = basis.exact.iter().map(|x| module::bits(x)).max().unwrap_or(0);
        let needed = (accuracy + i64::from(length + basis.exact[0].len().ilog2() + 4)).max(1);
        if i64::from(basis.bits) >= needed && i64::from(basis.bits) <= 2 * needed + 256 {
            return Ok(());
        }
        let limit = || precision_limit(effort.limits);
        let bits = u32::try_from(needed + 32)
            .ok()
            .filter(|&bits| bits <= effort.limits.precision.max(1024));
        let bits = bits.ok_or_else(limit)?;
        let bits = bits.next_multiple_of(bits.next_power_of_two() / 4);
        let known = self.tables.iter().position(|table| table.0 == bits);
        if known.is_none() {
            self.tables.push((bits, self.table(places, bits).ok_or_else(limit)?));
        }
        let table = &self.tables[known.unwrap_or(self.tables.len() - 1)].1;
        (basis.images, basis.bits) = (module::product(&basis.exact, table), bits);
        Ok(())
    }

    fn table(&self, places: &[Place], bits: u32) -> Option<Vec<Vector>> {
        let guard = places.iter().map(|place| place.frame.bits()).max()? + 2;
        let values = rounded(self.ring, &module::identity(self.ring.order.degree()), bits + guard)?;
        let row = |column: usize, values: &Vec<_>| {
            let at = |(place, value): (&Place, _)| {
                let back = place.frame.matrix.adjugate();
                let [x, y] = [[&back.a, &back.c], [&back.b, &back.d]][column]
                    .map(|entry| shortened(gaussian().mul(entry, value), guard));
                [x.a, y.a, x.b, y.b].into_iter().take(2 * place.weight)
            };
            places.iter().zip(values).flat_map(at).collect()
        };
        Some([0, 1].into_iter().flat_map(|k| values.iter().map(move |x| row(k, x))).collect())
    }
}

impl Basis {
    pub fn new(exact: Vec<Vector>) -> Basis {
        Basis { exact, images: Vec::new(), bits: 0 }
    }

    /// Frees what can be made again.
    pub fn rest(&mut self) {
        (self.images, self.bits) = (Vec::new(), 0);
    }

    /// Gives each coordinate (x − t₀y, u₀y) of each vector, as its row, its place, an integer and an exponent.
    fn centred(
        &self,
        discs: &[Disc],
        places: &[Place],
        mut take: impl FnMut(usize, usize, &mut Integer, i64),
    ) {
        let (mut first, mut value) = (0, Integer::new());
        for (index, (place, disc)) in places.iter().zip(discs).enumerate() {
            let centre = place.pieces[disc.piece].centre;
            let (square, (mantissa, exponent)) = (place.square(centre), height(centre));
            let (swap, depth) = square.map_or((0, 0), |x| (usize::from(x.is_swapped), x.depth));
            for (row, image) in self.images.iter().enumerate() {
                let image = &image[first..][..2 * place.weight];
                for part in (0..image.len()).step_by(2) {
                    let y = |part: usize| &image[part + 1 - swap];
                    value.assign(&image[part + swap] << depth);
                    if let Some(t) = square.map(|square| &square.centre) {
                        value -= &t.a * y(part);
                        match (place.weight, part) {
                            (1, _) => {}
                            (_, 0) => value += &t.b * y(2),
                            _ => value -= &t.b * y(0),
                        }
                    }
                    take(row, index, &mut value, -i64::from(self.bits) - i64::from(depth));
                    value.assign(y(part) * mantissa);
                    take(row, index, &mut value, exponent - i64::from(self.bits));
                }
            }
            first += 2 * place.weight;
        }
    }

    /// Above the logarithm of Π Q(v) over the embeddings, for its one vector. The errors are below
    /// 2^−`accuracy`.
    pub fn height(&self, discs: &[Disc], places: &[Place], accuracy: i64) -> Log {
        let mut squares = vec![Integer::new(); places.len()];
        self.centred(discs, places, |_, place, value, exponent| {
            shift(value, exponent + accuracy);
            squares[place] += (value.clone().abs() + 2u8).square();
        });
        let log = |((square, disc), place): ((&Integer, &Disc), &Place)| {
            let height = log_height(place.pieces[disc.piece].centre)[0];
            place.weight as Log * (of_integer(square)[1] - 2 * BIT * accuracy - height)
        };
        squares.iter().zip(discs).zip(places).map(log).sum()
    }

    /// Its one vector in the frame of each place, times 2^`accuracy`.
    pub fn in_frames(&self, places: &[Place], accuracy: i64) -> Vec<[Element; 2]> {
        let mut parts = self.images[0]
            .iter()
            .map(|x| Integer::from(x << (accuracy - i64::from(self.bits)) as isize));
        let vector = |place: &Place| {
            let mut own = parts.by_ref().take(2 * place.weight);
            let [x, y, ix, iy] = [(); 4].map(|()| own.next().unwrap_or_default());
            [Element { a: x, b: ix }, Element { a: y, b: iy }]
        };
        places.iter().map(vector).collect()
    }

    /// The coordinates in a ball, each to within 2 if the images are sharp enough.
    fn scaled<T>(
        &self,
        (discs, scales): (&[Disc], &[Scale]),
        places: &[Place],
        convert: impl Fn(&mut Integer) -> T,
    ) -> Vec<Vec<T>> {
        let mut rows: Vec<Vec<T>> =
            self.exact.iter().map(|x| Vec::with_capacity(x.len())).collect();
        self.centred(discs, places, |row, place, value, exponent| {
            *value *= scales[place].mantissa;
            shift(value, exponent + scales[place].exponent);
            rows[row].push(convert(value));
        });
        rows
    }

    /// Reduces it for a ball, and gives its coordinates there unless they are very uneven. Then its first
    /// vector is short.
    pub fn reduce(
        &mut self,
        ball @ (_, scales): (&[Disc], &[Scale]),
        (places, images): (&[Place], &mut Images),
        effort: &mut Effort,
    ) -> Result<Option<Vec<Vec<i64>>>> {
        let accuracy = scales.iter().map(|scale| scale.exponent + 9).max().unwrap_or(0);
        let weights: Vec<f64> =
            places.iter().flat_map(|x| vec![(x.weight as f64).sqrt(); 2 * x.weight]).collect();
        let (size, mut is_reduced, mut shortest) = (weights.len() as u64, false, u64::MAX);
        loop {
            images.sharpen(self, accuracy, places, effort)?;
            effort.spend(1 + size.pow(3) * u64::from(self.bits + 512) / (1 << 18))?;
            if is_reduced {
                let rows = self
                    .scaled(ball, places, |x| x.to_i64().filter(|x| x.unsigned_abs() < 1 << 52));
                return Ok(rows.into_iter().map(|row| row.into_iter().collect()).collect());
            }
            let parts = self.scaled(ball, places, |x| x.to_f64_exp());
            let top = parts.iter().flatten().map(|x| x.1).max().unwrap_or(0).saturating_sub(400);
            let entry =
                |(&(x, e), w): (&(f64, u32), &f64)| x * w * f64::from(e as i32 - top as i32).exp2();
            let mut rows: Vec<Vec<f64>> =
                parts.iter().map(|x| x.iter().zip(&weights).map(entry).collect()).collect();
            let (change, progress) = reduce_roughly(&mut rows, (8.0 - f64::from(top)).exp2());
            self.change(&change);
            // Rounded steps can go round in a circle. Then exact ones take over.
            let length =
                parts.iter().filter_map(|row| row.iter().map(|x| u64::from(x.1)).max()).sum();
            let is_shorter = length < shortest;
            shortest = shortest.min(length);
            match progress {
                Progress::Done => is_reduced = true,
                Progress::Some if is_shorter => {}
                _ => {
                    effort.spend(size.pow(3) * u64::from(self.bits) / 4096)?;
                    images.sharpen(self, accuracy, places, effort)?;
                    let mut rows = self.scaled(ball, places, |x| x.clone());
                    // Such a row is mostly rounding errors, and must not be used to reduce another.
                    if let Some(tiny) = rows.iter().position(|row| module::bits(row) <= 9) {
                        self.exact.swap(0, tiny);
                        self.rest();
                        return Ok(None);
                    }
                    let change = propose_basis(&mut rows);
                    self.exact = module::product(&change, &self.exact);
                    self.rest();
                    is_reduced = change.iter().all(|row| module::bits(row) < 4);
                }
            }
        }
    }

    fn change(&mut self, change: &[Vec<i64>]) {
        for rows in [&mut self.exact, &mut self.images] {
            let combination = |(k, factors): (usize, &Vec<i64>)| {
                let terms = factors.iter().zip(&*rows).filter(|term| *term.0 != 0);
                let is_same = factors[k] == 1 && terms.clone().count() == 1;
                (!is_same).then(|| {
                    let entry = |j: usize| {
                        terms.clone().fold(Integer::new(), |sum, (k, row)| sum + &row[j] * *k)
                    };
                    (0..rows[k].len()).map(entry).collect()
                })
            };
            let new: Vec<Option<Vector>> = change.iter().enumerate().map(combination).collect();
            rows.iter_mut()
                .zip(new)
                .for_each(|(row, new)| new.into_iter().for_each(|new| *row = new));
        }
    }
}

/// Multiplies by 2^exponent, and rounds down.
fn shift(x: &mut Integer, exponent: i64) {
    *x <<= exponent as isize;
}

enum Progress {
    Done,
    /// The steps were so large that the rows have lost their accuracy.
    Some,
    /// The first row is below the given length, or a step is needed that is beyond binary64.
    Stuck,
}

/// LLL in floating point. Gives the change of basis, which is unimodular whatever happens.
fn reduce_roughly(rows: &mut [Vec<f64>], tiny: f64) -> (Vec<Vec<i64>>, Progress) {
    const LARGE: f64 = (1 << 22) as f64;
    let n = rows.len();
    let mut change: Vec<Vec<i64>> =
        (0..n).map(|i| (0..n).map(|j| (i == j).into()).collect()).collect();
    let dot = |x: &[f64], y: &[f64]| x.iter().zip(y).map(|(x, y)| x * y).sum::<f64>();
    let (mut stars, mut squares, mut k) = (vec![0.0; n * n], vec![0.0; n], 0);
    let longest = rows.iter().map(|row| dot(row, row)).fold(0.0, f64::max);
    for _ in 0..4000 * n {
        if k == n {
            let shortest = squares.iter().copied().fold(f64::INFINITY, f64::min);
            let most = change.iter().flatten().map(|x| x.abs()).max().unwrap_or(0) as f64;
            let is_accurate = most < 2.0
                || most * (longest / shortest).sqrt() < 1e12 && most * 16.0 < shortest.sqrt();
            return (change, if is_accurate { Progress::Done } else { Progress::Some });
        }
        let (earlier, star) = stars.split_at_mut(k * n);
        let (star, mut last) = (&mut star[..n], 0.0);
        star.copy_from_slice(&rows[k]);
        for (j, other) in earlier.chunks_exact(n).enumerate().rev() {
            let mut mu = dot(star, other) / squares[j];
            if mu.abs() > 0.51 {
                let q = mu.round_ties_even();
                let most =
                    change[j].iter().chain(&change[k]).map(|x| x.abs()).max().unwrap_or(0) as f64;
                if q.abs() * most > LARGE * LARGE || most > LARGE {
                    return (change, if most > 1e3 { Progress::Some } else { Progress::Stuck });
                }
                let (before, from) = rows.split_at_mut(k);
                for ((x, star), y) in from[0].iter_mut().zip(star.iter_mut()).zip(&before[j]) {
                    (*x, *star) = (*x - q * y, *star - q * y);
                }
                let (before, from) = change.split_at_mut(k);
                from[0].iter_mut().zip(&before[j]).for_each(|(x, y)| *x -= q as i64 * y);
                mu -= q;
            }
            star.iter_mut().zip(other).for_each(|(x, y)| *x -= mu * y);
            last = if j + 1 == k { mu } else { last };
        }
        squares[k] = dot(star, star);
        if k == 0 && squares[0] <= tiny * tiny {
            let most = change[0].iter().map(|x| x.abs()).max().unwrap_or(0);
            return (change, if most > 16 { Progress::Some } else { Progress::Stuck });
        }
        if k > 0 && squares[k] < (0.9 - last * last) * squares[k - 1] {
            rows.swap(k, k - 1);
            change.swap(k, k - 1);
            k -= 1;
        } else {
            k += 1;
        }
    }
    (change, Progress::Stuck)
}
