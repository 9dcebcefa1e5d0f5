//! Which walls of the fundamental domain a ball around z(F) is beyond, and which it meets.

use rug::{Float, Integer, Rational};

use super::ball::Ball;
use super::coefficients::{coordinates, embed};
use super::roots::SpacePoint;
use crate::arith::interval::{Approximate, Complex, Interval, Mpfr, Real};
use crate::error::{Error, Result};
use crate::hyperbolic::{Hermitian, Point, Wall};
use crate::limits::Limits;
use crate::ring::{Element, Matrix, Ring};

/// A ball is worth comparing with the walls once its radius is below 2 to the minus this.
const LEAST_ACCURACY: f64 = 30.0;

/// An exact point such that z(F) is within 2^−accuracy of it.
#[derive(Clone, Debug)]
pub(super) struct Approximation {
    pub point: Point,
    pub accuracy: u32,
}

pub(super) enum WallSides {
    /// z(F) is beyond the wall that this matrix crosses.
    Beyond(Approximation, Matrix),
    /// z(F) is strictly on the right side of every wall but these, which meet the ball. Over Z the
    /// approximation may be left out if there are none.
    Within(Option<Approximation>, Vec<Wall>),
}

impl<I: Interval> Ball<I> {
    pub(super) fn is_narrow(&self) -> bool {
        self.radius.log2() < -LEAST_ACCURACY
    }

    /// For a [narrow](Ball::is_narrow) ball. Fails if there are too many walls near it.
    pub(super) fn wall_sides(&self, ring: Ring, limits: &Limits) -> Result<WallSides> {
        if ring.is_integers() && self.is_plainly_interior() {
            return Ok(WallSides::Within(None, Vec::new()));
        }
        let approximation =
            self.approximation(ring).ok_or_else(|| Error::limit("z(F) is out of range"))?;
        // Far below the floor there are too many hemispheres to list, and one will do.
        let ascent = approximation.point.ascent(limits.effort)?;
        let mut hemisphere = Hermitian::evaluation(&[ascent.a.clone(), ascent.c.clone()], ring);
        hemisphere.a -= 1;
        if !ascent.c.is_zero() && self.side(ring, &hemisphere).is_negative() {
            return Ok(WallSides::Beyond(approximation, ascent));
        }
        let mut met = Vec::new();
        for wall in approximation
            .point
            .walls_near(&(Rational::from(1) >> approximation.accuracy), limits.effort)?
        {
            let side = self.side(ring, &wall.functional);
            if side.is_negative() {
                return Ok(WallSides::Beyond(approximation, wall.crossing));
            }
            met.extend(side.contains_zero().then_some(wall));
        }
        Ok(WallSides::Within(Some(approximation), met))
    }

    /// Whether a ball of twice the radius has |t| < ½ and t² + u² > 1.
    fn is_plainly_interior(&self) -> bool {
        let SpacePoint { t, u } = self.centre.map(I::point);
        let (one, margin) = (u.constant(1), (u.clone() * I::point(&self.radius)).scaled(1).upper());
        let (t, u) = (t.re.widened(&margin), u.widened(&margin));
        t.abs().scaled(1).is_below(&one) && one.is_below(&(t.square() + u.square()))
    }

    /// An interval that has the sign of the side of the wall that z(F) is on, if it has a sign. If
    /// not, the distance from z(F) to the wall is at most its greatest absolute value.
    pub(super) fn side(&self, ring: Ring, wall: &Hermitian) -> I {
        let SpacePoint { t, u } = self.centre.map(I::point);
        let number = |x: &Integer| I::from_integer(x, u.bits());
        let along = embed::<I>(ring, &wall.t, u.bits()).conjugate() * &t;
        let value =
            number(&wall.a) - along.re.scaled(1) + (t.norm() + u.square()) * number(&wall.c);
        // The sinh of the signed distance from the centre.
        (value / (number(&-wall.determinant(ring)).sqrt() * u.scaled(1))).widened(&self.radius)
    }

    /// Rounds the centre to a point with coordinates in the field. Logarithms only propose its accuracy.
    /// Over Z it is near the [projection](SpacePoint::onto_plane) of z(F).
    pub(super) fn approximation(&self, ring: Ring) -> Option<Approximation> {
        let accuracy = (-self.radius.log2()) as u32 - 4;
        let lowness = (-self.centre.u.log2()).max(0.0) as u32;
        // The grid's step times |w| < 2³⁰ is far below u·2^−accuracy.
        let grid = accuracy + lowness + ring.magnitude().max(1).ilog2() / 2 + 8;
        let bits = self.radius.bits() + 64;
        let centre = self.centre.map(|x| Float::with_val(bits, x.to_float())).onto_plane(ring);
        let on_grid = |x: Float| (x << grid).to_integer();
        let [a, b] = coordinates(ring, &centre.t).map(on_grid);
        let (t, scale) = (Element::new(a?, b?), Integer::from(1) << grid);
        let u = on_grid(centre.u)?;
        self.is_within(ring, (&t, &u), grid, accuracy).then_some(())?;
        let c = ring.norm(&t) + u.square();
        let form = Hermitian { t: t.times(&scale), a: scale.square(), c };
        Some(Approximation { point: Point::of_form(ring, form)?, accuracy })
    }

    /// Whether the ball is proved to lie within 2^−accuracy of the point (t + uj)/2^grid. The distance
    /// d between two points has d² ≤ 4·sinh²(d/2) = (|Δt|² + Δu²)/(u·u′).
    fn is_within(
        &self,
        ring: Ring,
        (t, u): (&Element, &Integer),
        grid: u32,
        accuracy: u32,
    ) -> bool {
        let bits = self.radius.bits() + grid + 64;
        let exactly = |x: &I::Point| Mpfr::from_interval(&I::point(x), bits);
        let centre = self.centre.map(|x| exactly(x).scaled(grid as i32)).onto_plane(ring);
        let (t, u) = (embed::<Mpfr>(ring, t, bits), Mpfr::from_integer(u, bits));
        let gap = (t - &centre.t).norm() + (u.clone() - &centre.u).square();
        let reach = (gap / (u * &centre.u)).sqrt() + exactly(&self.radius);
        reach.scaled(accuracy as i32).is_below(&Mpfr::from_i64(1, bits))
    }
}

impl<T: Real> SpacePoint<T> {
    /// Over Z, the nearest point of the plane. This commutes with SL2(Z), keeps the value of each wall,
    /// and makes no distance longer. Over an order the point stays where it is.
    fn onto_plane(self, ring: Ring) -> Self {
        if !ring.is_integers() {
            return self;
        }
        let SpacePoint { t: Complex { re, im }, u } = self;
        SpacePoint { t: Complex::real(re), u: (im.square() + u.square()).sqrt() }
    }
}

impl Approximation {
    /// Matrices γ, up to sign, among which are all that take z(F) to a point γ⁻¹·z(F) of the closed
    /// domain. `met` are the walls that z(F) may be on.
    pub fn moves_to_domain(
        &self,
        ring: Ring,
        met: &[Wall],
        limits: &Limits,
    ) -> Result<Vec<Matrix>> {
        let reach = Rational::from(1) >> self.accuracy;
        // Such a point is as high as z(F), so it comes by way of a hemisphere or none.
        let rises =
            met.iter().filter(|wall| wall.functional.c != 0).map(|wall| wall.crossing.clone());
        let units = ring.units();
        let rows = if ring.is_integers() { 0..=0 } else { -1..=1 };
        let block: Vec<_> = rows.flat_map(|b| (-1..=1).map(move |a| Element::new(a, b))).collect();
        let mut found = Vec::new();
        for rise in std::iter::once(Matrix::identity()).chain(rises) {
            for unit in &units[..units.len() / 2] {
                let turn =
                    Matrix { a: unit.clone(), d: ring.conjugate(unit), ..Matrix::identity() };
                let turned = rise.mul(&turn, ring);
                let high = self.point.moved(&turned);
                let middle = high.form().t.divided_roughly(&high.form().a);
                for step in &block {
                    let shift = Matrix::translation(middle.clone() + step);
                    let image = high.moved(&shift);
                    let Hermitian { a, t, .. } = image.form();
                    // A point of the cell is within the length of w, and 1, of the origin.
                    if ring.norm(t) > Integer::from(a.square_ref()) * (1 + ring.generator_norm()) {
                        continue;
                    }
                    let walls = image.walls_near(&reach, limits.effort)?;
                    if !walls
                        .iter()
                        .any(|wall| is_far_beyond(&image, &wall.functional, ring, self.accuracy))
                    {
                        found.push(turned.mul(&shift, ring));
                    }
                }
            }
        }
        Ok(found)
    }
}

/// Whether the sinh of the distance by which the point is beyond the wall is above 2^(1−accuracy).
fn is_far_beyond(point: &Point, wall: &Hermitian, ring: Ring, accuracy: u32) -> bool {
    let value = wall.apply(point.form(), ring);
    let scale = -wall.determinant(ring) * point.form().determinant(ring);
    value.is_negative() && value.square() << (2 * accuracy) > scale * 16
}
