//! Between a point and its coordinates.

use rug::ops::DivRounding;
use rug::{Integer, Rational};

use super::surd::Surd;
use super::{Hermitian, Point};
use crate::arith::algebra::{cleared, over_denominator};
use crate::arith::interval::Enclosure;
use crate::error::{Error, Result};
use crate::ring::{Element, Ring};

impl Point {
    /// The point (x + y·w) + uj, from \[x, y\] and u². Over Z, y = 0 and the point is x + ui.
    ///
    /// # Errors
    /// If u² is not positive, or y ≠ 0 over Z.
    pub fn new(ring: Ring, position: [Rational; 2], u_squared: Rational) -> Result<Point> {
        Point::in_field(ring, ring, position, u_squared)
    }

    /// The point (x + y·i) + uj, from \[x, y\] and u², whether or not i is in the ring's field.
    ///
    /// # Errors
    /// As [`Point::new`].
    pub fn cartesian(ring: Ring, position: [Rational; 2], u_squared: Rational) -> Result<Point> {
        Point::in_field(ring, Ring::order(-4)?, position, u_squared)
    }

    /// As [`Point::new`], with the w of `field`.
    pub(crate) fn in_field(
        ring: Ring,
        field: Ring,
        [x, y]: [Rational; 2],
        u_squared: Rational,
    ) -> Result<Point> {
        if !y.is_zero() && (ring.is_integers() || field.is_integers()) {
            return Err(Error::input(
                "SL2(Z) acts on the plane, where a point is t+u*j with t real; give an order with the option `ring`",
            ));
        }
        if !u_squared.is_positive() {
            return Err(Error::input("the height of a point must be positive"));
        }
        let re = y.clone() * field.trace() / 2u8 + x;
        let last = y.clone().square() * field.magnitude() / 4u8 + re.clone().square() + u_squared;
        // i·Im τ = y·√D′/2 is k·√m·√D, where √D = 2w − trace.
        let (mut k, mut radicand) = (Rational::new(), Integer::from(1));
        if !y.is_zero() {
            radicand = Integer::from(ring.magnitude()) * field.magnitude();
            k = y / ring.magnitude() / 2u8;
            let common = Integer::from(ring.magnitude()).gcd(&field.magnitude().into());
            radicand /= common.clone().square();
            let twos = radicand.find_one(0).unwrap_or(0) / 2;
            radicand >>= 2 * twos;
            k *= common << twos;
            if radicand.is_perfect_square() {
                k *= std::mem::replace(&mut radicand, 1.into()).sqrt();
            }
        }
        let scale = over_denominator([&re, &last, &k]).1;
        let [re, last, k] = [re, last, k].map(|x| cleared(&x, &scale));
        let imaginary = Element::new(-ring.trace(), 2).times(&k);
        let mut rational = Hermitian { a: scale, t: re.into(), c: last };
        let mut radical = Hermitian::default();
        let part = if radicand == 1 { &mut rational } else { &mut radical };
        part.t = imaginary + &part.t;
        Ok(Point { ring, rational, radical, radicand: radicand.to_i128_wrapping() }.normalised())
    }

    /// The ring that acts.
    pub fn ring(&self) -> Ring {
        self.ring
    }

    /// The \[x, y\] and u² of (x + y·w) + uj, if they are rational.
    pub fn coordinates(&self) -> Option<([Rational; 2], Rational)> {
        let Hermitian { a, t, .. } = &self.rational;
        self.is_rational().then(|| {
            let u_squared = Rational::from((self.determinant().p, a.square_ref()));
            ([&t.a, &t.b].map(|x| Rational::from((x, a))), u_squared)
        })
    }

    /// Enclosures of Re τ, Im τ and u, to `digits` decimal places, and more if u is small.
    pub fn enclosures(&self, digits: u32) -> [Enclosure; 3] {
        let (a, [p, q], determinant) = (self.leading(), self.middle(), self.determinant());
        let below = &a * &a;
        let smallness = below.divided_roughly(&determinant).significant_bits().saturating_sub(4);
        let places = digits.saturating_add(smallness / 6).min(1 << 30);
        // The number with this sign whose square is `square` / 4a².
        let root = |square: Surd, sign: std::cmp::Ordering| {
            let root = enclose_root(&square, &below.times(&4.into()), places);
            if sign.is_lt() { root.negated() } else { root }
        };
        [
            root(&p * &p, p.sign()),
            root((&q * &q).times(&self.ring.magnitude().into()), q.sign()),
            root(determinant.times(&4.into()), std::cmp::Ordering::Greater),
        ]
    }

    /// The same point with the one form that has a rational a and coprime coordinates.
    pub(super) fn normalised(&self) -> Point {
        let over_a = |coordinate: fn(&Hermitian) -> &Integer| {
            self.linear(|part| coordinate(part).clone()).over(&self.leading()).0
        };
        let [a, x, y, c] =
            [over_a(|h| &h.a), over_a(|h| &h.t.a), over_a(|h| &h.t.b), over_a(|h| &h.c)];
        let rational = Hermitian { a: a.p, t: Element { a: x.p, b: y.p }, c: c.p };
        let radical = Hermitian { a: a.q, t: Element { a: x.q, b: y.q }, c: c.q };
        let content = rational.content().gcd(&radical.content());
        let radicand = if radical == Hermitian::default() { 0 } else { self.radicand };
        let [rational, radical] = [rational, radical].map(|Hermitian { a, t, c }| Hermitian {
            a: a / &content,
            t: t.divided_exactly(&content),
            c: c / &content,
        });
        Point { ring: self.ring, rational, radical, radicand }
    }
}

/// The square root of a quotient, to so many decimal places.
pub(super) fn enclose_root(numerator: &Surd, denominator: &Surd, places: u32) -> Enclosure {
    let (scaled, denominator) =
        numerator.times(&Integer::u_pow_u(100, places).into()).over(denominator);
    let low = scaled.floor().div_floor(&denominator).sqrt();
    let is_exact = scaled == Surd::from(denominator * &low * &low);
    Enclosure::in_units([low.clone(), low + u8::from(!is_exact)], places as i32)
}
