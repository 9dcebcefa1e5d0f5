//! Some vectors of O² in the coordinates of a ball, and a basis that is reduced there (Lemma 6).
//!
//! The reduction only ever exchanges two vectors or adds a multiple of one to another.

use malachite_base::num::conversion::traits::WrappingFrom;
use malachite_base::num::logic::traits::SignificantBits;
use malachite_nz::integer::Integer;

use super::listing::cholesky_row;
use super::logarithm::{BIT, Log, logs, mantissa};
use super::place::{Centre, Disc, POINT, Place};
use crate::verify::algebra::CommutativeRing;
use crate::verify::algebra::linear::combine;
use crate::verify::algebra::rings::Integers as Z;
use crate::verify::field::Field;
use crate::verify::field::order::Vector;
use crate::verify::lattice::Lattice;
use crate::verify::ring::Element;
use crate::verify::{Checked, budget, read};

/// The places of a cover, and the images of the standard basis of O² to various numbers of bits.
pub(super) struct Space {
    pub places: Vec<Place>,
    pub tables: Vec<(u64, Vec<Vector>)>,
}

/// The factor `mantissa`·2^`exponent` at one place, with which the squared length of (x − t₀y, u₀y) is at
/// most 4^[`POINT`]·Q/(R·|det|). `determinant` bounds the logarithm of that of two columns in those coordinates.
pub(super) struct Scale {
    mantissa: u64,
    exponent: i64,
    pub determinant: [Log; 2],
}

impl Scale {
    /// From the bounds on the logarithm of the determinant in the frame.
    pub fn new(centre: &Centre, reach: Log, determinant: [Log; 2]) -> Scale {
        let square = 2 * BIT * Log::from(POINT) - reach - centre.height[1] - determinant[1];
        let (mantissa, exponent) = mantissa(square.div_euclid(2));
        let side =
            |k: usize| 2 * (logs(mantissa)[k] + BIT * exponent) + centre.height[k] + determinant[k];
        Scale { mantissa, exponent, determinant: [side(0), side(1)] }
    }
}

/// Each row has the coordinates of a vector of O², and then its image times 2^`bits`, if `bits` is not 0.
#[derive(Clone)]
pub(super) struct Basis {
    pub rows: Vec<Vector>,
    pub bits: u64,
}

impl Basis {
    /// Gives it images whose errors are below 2^−`accuracy`, even after the move to a centre.
    fn sharpen(&mut self, accuracy: i64, field: &Field, space: &mut Space) -> Checked {
        let size = 2 * field.order.degree;
        let length =
            read::longest(self.rows.iter().flat_map(|row| &row[..size])) + size.significant_bits();
        let needed = (accuracy + length as i64 + 3).max(1) as u64;
        if (needed..=2 * needed + 256).contains(&self.bits) {
            return Ok(());
        }
        self.bits = (needed + 32).next_multiple_of((needed + 32).next_power_of_two() / 4);
        budget::reserve((size * size * (space.tables.len() + 1)) as u64, self.bits)?;
        if space.tables.iter().all(|table| table.0 != self.bits) {
            let mut table = vec![Vector::new(); size];
            for place in &space.places {
                let images = table.iter_mut().zip(place.frame.images(field, self.bits)?);
                images
                    .for_each(|(row, image)| row.extend(image.into_iter().take(2 * place.weight)));
            }
            space.tables.push((self.bits, table));
        }
        for (_, table) in space.tables.iter().filter(|table| table.0 == self.bits) {
            for row in &mut self.rows {
                row.truncate(size);
                row.extend(combine(Z, row, table));
            }
        }
        Ok(())
    }

    /// The coordinates of (x − t₀y, u₀y) at each place, times m·2ᵉ for its (m, e), rounded down.
    fn centred(&self, discs: &[Disc], places: &[Place], factors: &[(u64, i64)]) -> Vec<Vector> {
        let centred = |row: &Vector| {
            let (mut rest, mut entries) =
                (&row[row.len() / 2..], Vector::with_capacity(row.len() / 2));
            for ((place, (part, _)), &(factor, exponent)) in places.iter().zip(discs).zip(factors) {
                let Centre { square, mantissa, depth, .. } = &place.pieces[part.piece].centre;
                let (image, swap) = (
                    rest.split_off(..2 * place.weight).unwrap_or(&[]),
                    usize::from(square.is_swapped),
                );
                let (y, exponent) = (|k: usize| &image[k + 1 - swap], exponent - self.bits as i64);
                for k in (0..image.len()).step_by(2) {
                    let mut x = (&image[k + swap] << square.depth) - Z.mul(&square.centre.a, y(k));
                    if place.weight == 2 {
                        let across = Z.mul(&square.centre.b, y(2 - k));
                        x = if k == 0 { x + across } else { x - across };
                    }
                    entries.push((x * Integer::from(factor)) << (exponent - square.depth as i64));
                    entries.push(
                        (y(k) * Integer::from(factor * mantissa)) << (exponent - *depth as i64),
                    );
                }
            }
            entries
        };
        self.rows.iter().map(centred).collect()
    }

    /// Its first vector in the frame of each place, times 2^`accuracy`, with each part to within 2.
    pub fn in_frames(
        mut self,
        accuracy: i64,
        field: &Field,
        space: &mut Space,
    ) -> Checked<Vec<[Element; 2]>> {
        self.sharpen(accuracy, field, space)?;
        let image = &self.rows[0][2 * field.order.degree..];
        let mut parts = image.iter().map(|x| x << (accuracy - self.bits as i64));
        let vector = |place: &Place| {
            let mut own = parts.by_ref().take(2 * place.weight);
            let [x, y, ix, iy] = [(); 4].map(|()| own.next().unwrap_or(Z.zero()));
            [Element { a: x, b: ix }, Element { a: y, b: iy }]
        };
        Ok(space.places.iter().map(vector).collect())
    }

    /// Reduces it for a ball, and gives its coordinates there, each to within 2.
    pub fn reduce(
        &mut self,
        (discs, scales): (&[Disc], &[Scale]),
        field: &Field,
        space: &mut Space,
    ) -> Checked<Vec<Vec<i64>>> {
        let factors: Vec<_> = scales.iter().map(|scale| (scale.mantissa, scale.exponent)).collect();
        let accuracy = scales.iter().map(|scale| scale.exponent + 9).max().unwrap_or(0);
        let weights: Vec<i64> =
            space.places.iter().flat_map(|x| vec![x.weight as i64; 2 * x.weight]).collect();
        let (mut is_reduced, mut shortest) = (false, u64::MAX);
        loop {
            self.sharpen(accuracy, field, space)?;
            budget::charge_sums(weights.len().pow(3) as u64, self.bits)?;
            let rows = self.centred(discs, &space.places, &factors);
            let dropped = read::longest(rows.iter().flatten()).saturating_sub(if is_reduced {
                56
            } else {
                48
            });
            let words = rows
                .iter()
                .map(|row| row.iter().map(|x| i64::wrapping_from(&(x >> dropped))).collect());
            if is_reduced {
                return if dropped == 0 {
                    Ok(words.collect())
                } else {
                    Err(budget::limit("a lattice is too uneven"))
                };
            }
            let (change, is_done) = reduce_roughly(words.collect(), &weights)?;
            let mut change: Vec<Vector> = change
                .into_iter()
                .map(|row| row.into_iter().map(Integer::from).collect())
                .collect();
            is_reduced = is_done;
            // Rounded steps can go round in a circle. Then exact ones take over.
            let length: u64 = rows.iter().map(read::longest).sum();
            let is_stuck = length >= shortest || read::longest(change.iter().flatten()) < 4;
            shortest = shortest.min(length);
            if !is_done && is_stuck {
                let mut gram: Vec<Vector> =
                    rows.iter().map(|x| rows.iter().map(|y| Z.dot(x, y)).collect()).collect();
                (0..rows.len()).for_each(|i| gram[i][i] += Z.one());
                change = Lattice::reduce_long(gram)?.basis;
                is_reduced = read::longest(change.iter().flatten()) < 4;
            }
            self.rows = change.iter().map(|x| combine(Z, x, &self.rows)).collect();
        }
    }
}

/// LLL in machine integers, for as long as they are accurate. Gives the change of basis, and whether it is done.
fn reduce_roughly(rows: Vec<Vec<i64>>, weights: &[i64]) -> Checked<(Vec<Vec<i64>>, bool)> {
    let n = rows.len();
    // Each row is followed by its coordinates on the first basis.
    let marked = |(i, row): (usize, Vec<i64>)| {
        row.into_iter().chain((0..n).map(|j| (i == j).into())).collect()
    };
    let (mut rows, mut lower): (Vec<Vec<i64>>, Vec<Vec<i64>>) =
        (rows.into_iter().enumerate().map(marked).collect(), vec![]);
    let most = |row: &[i64]| row.iter().map(|x| x.unsigned_abs()).max().unwrap_or(0);
    'steps: for _ in 0..4000 * n {
        let k = lower.len();
        budget::charge_sums((n * k / 4) as u64, 0)?;
        let pivot = |rest: i128| Some(rest.max(1).isqrt());
        let Some(mut own) =
            rows.get(k).and_then(|_| cholesky_row(&rows[..=k], weights, &lower, pivot))
        else {
            break;
        };
        let mut is_accurate = true;
        for j in (0..k).rev() {
            if own[j].abs() > lower[j][j] / 2 + lower[j][j] / 32 {
                let q = (own[j] + lower[j][j] / 2).div_euclid(lower[j][j]);
                let fits = |range: std::ops::Range<usize>, bound: u64| {
                    q.unsigned_abs()
                        .saturating_mul(most(&rows[j][range.clone()]))
                        .saturating_add(most(&rows[k][range]))
                        < bound
                };
                if !fits(0..n, 1 << 56) || !fits(n..2 * n, 1 << 18) {
                    break 'steps;
                }
                let (before, from) = rows.split_at_mut(k);
                from[0].iter_mut().zip(&before[j]).for_each(|(x, y)| *x -= q * y);
                own.iter_mut().zip(&lower[j]).for_each(|(x, y)| {
                    *x = x.saturating_sub(q.saturating_mul(*y)).clamp(-1 << 61, 1 << 61)
                });
                is_accurate &= q.abs() < 1 << 8;
            }
        }
        let square = |x: i64| i128::from(x).pow(2);
        if is_accurate
            && k > 0
            && square(own[k]) + square(own[k - 1]) < square(lower[k - 1][k - 1]) / 10 * 9
        {
            rows.swap(k - 1, k);
            lower.pop();
        } else if is_accurate {
            lower.push(own);
        }
    }
    let change: Vec<Vec<i64>> = rows.iter().map(|row| row[n..].to_vec()).collect();
    let noise = 64 * change.iter().map(|row| most(row)).max().unwrap_or(0) as i64;
    Ok((change, lower.len() == n && (0..n).all(|k| lower[k][k] > noise)))
}
