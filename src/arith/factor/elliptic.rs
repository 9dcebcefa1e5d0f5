//! Lenstra's elliptic curve method, on Montgomery curves with Suyama's parameters.

use rug::Integer;

use super::{Budget, proper_gcd};

/// The giant step of the second stage.
const STRIDE: u64 = 210;
/// The second stage reaches this multiple of the bound of the first.
const REACH: u64 = 50;

/// Tries curves with growing bounds until one gives a divisor or the budget is spent.
pub(super) fn find_divisor(n: &Integer, budget: &mut Budget) -> Option<Integer> {
    for seed in 6u64.. {
        let bound = 100 * seed;
        // A ladder takes 11 products for each of 1.44·bound bits; a pair of the second stage, 3.
        budget.pay(16 * bound + 3 * 24 * REACH * bound / STRIDE, n)?;
        let (curve, start) = Curve::suyama(n, seed);
        let point = curve.first_stage(start, bound);
        let divisor =
            proper_gcd(&point.z, n).or_else(|| proper_gcd(&curve.second_stage(&point, bound), n));
        if divisor.is_some() {
            return divisor;
        }
    }
    None
}

/// The x-coordinate (x : z) of a point.
#[derive(Clone)]
struct Point {
    x: Integer,
    z: Integer,
}

/// By² = x³ + Ax² + x modulo n, with (A + 2)/4 = numerator/denominator.
struct Curve<'a> {
    n: &'a Integer,
    numerator: Integer,
    denominator: Integer,
}

impl<'a> Curve<'a> {
    /// A curve whose order is a multiple of 12, and a point on it.
    fn suyama(n: &'a Integer, seed: u64) -> (Self, Point) {
        let cube = |x: &Integer| x.clone().square() * x;
        let (u, v) = (Integer::from(seed).square() - 5u32, Integer::from(seed) * 4u32);
        let numerator = cube(&(v.clone() - &u)) * (u.clone() * 3u32 + &v);
        let denominator = cube(&u) * &v * 16u32;
        (Curve { n, numerator, denominator }, Point { x: cube(&u), z: cube(&v) })
    }

    fn double(&self, p: &Point) -> Point {
        let sum = Integer::from(&p.x + &p.z).square() % self.n;
        let difference = Integer::from(&p.x - &p.z).square() % self.n;
        let cross = Integer::from(&sum - &difference);
        let scaled = difference * &self.denominator;
        Point { x: sum * &scaled % self.n, z: (scaled + &cross * &self.numerator) * cross % self.n }
    }

    /// p + q, given p − q.
    fn add(&self, p: &Point, q: &Point, difference: &Point) -> Point {
        let x = (Integer::from(&p.x * &q.x) - &p.z * &q.z) % self.n;
        let z = (Integer::from(&p.x * &q.z) - &p.z * &q.x) % self.n;
        Point { x: x.square() * &difference.z % self.n, z: z.square() * &difference.x % self.n }
    }

    /// k·p for k ≥ 1, by Montgomery's ladder.
    fn multiple(&self, p: &Point, k: u64) -> Point {
        let (mut low, mut high) = (p.clone(), self.double(p));
        for bit in (0..k.ilog2()).rev() {
            let sum = self.add(&low, &high, p);
            (low, high) = if k >> bit & 1 == 1 {
                (sum, self.double(&high))
            } else {
                (self.double(&low), sum)
            };
        }
        low
    }

    /// Multiplies the point by every prime power up to the bound.
    fn first_stage(&self, start: Point, bound: u64) -> Point {
        let primes = (2..=bound).filter(|p| (2..=p.isqrt()).all(|k| p % k != 0));
        primes.fold(start, |point, p| self.multiple(&point, p.pow(bound.ilog(p))))
    }

    /// A number that vanishes modulo a prime at which the point has a prime order in reach.
    fn second_stage(&self, p: &Point, bound: u64) -> Integer {
        let offsets = (1..STRIDE / 2).filter(|k| [2, 3, 5, 7].iter().all(|q| k % q != 0));
        let babies: Vec<Point> = offsets.map(|k| self.multiple(p, k)).collect();
        let stride = self.multiple(p, STRIDE);
        let (mut previous, mut giant) = (stride.clone(), self.double(&stride));
        let mut product = Integer::from(1);
        for _ in 0..REACH * bound / STRIDE {
            for baby in &babies {
                product *= Integer::from(&giant.x * &baby.z) - &giant.z * &baby.x;
                product %= self.n;
            }
            let next = self.add(&giant, &stride, &previous);
            previous = std::mem::replace(&mut giant, next);
        }
        product
    }
}
