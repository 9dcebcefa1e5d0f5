//! The change of variables from one model to another.

use std::borrow::Cow;

use rug::Integer;

use super::Model;
use super::admissible::Scalings;
use super::base::{Base, Coordinates, Fractions};
use super::domain::Domain;
use crate::arith::factor::factor;
use crate::arith::integer::Checked;
use crate::field::Number;
use crate::report::{self, Record, Value};
use crate::ring::Matrix;
use crate::ring::arithmetic::Coefficients;
use crate::ring::polynomial::substitute;

/// The steps spent on taking square factors out of a twist. It is right with them too.
const TWIST_EFFORT: u64 = 50_000;

/// How one model is made from another: the new form is `scale`·(the old form·`matrix`).
///
/// For curves, with (x, y) on the old model and (X, Y) on the new one,
///
/// ```text
/// x = (aX + b)/(cX + d),    y = (y_scale·Y + y_shift(X))/(cX + d)^(g+1) + y_offset(x).
/// ```
///
/// If there is a twist t, then (x, y) is on the curve that has the old h, and t times the old 4f + h².
///
/// ```
/// use sl2red::model::{Model, Options, minimise};
/// use sl2red::{Curve, Limits, field::Number};
///
/// let curve = Model::from("y^2 = 9x^5 + 9".parse::<Curve>()?);
/// let best = minimise(&curve, &Options::default(), &Limits::default())?;
/// assert_eq!(best.change().y_scale(), Some(Number::new([3])));
/// # Ok::<(), sl2red::Error>(())
/// ```
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Change {
    base: Base,
    /// Its entries are coprime.
    pub(super) matrix: Coordinates,
    scale: Fractions,
    /// The number whose [power](Scalings::power) the scale is.
    pub(super) root: Fractions,
    of_y: Option<ChangeOfY>,
}

#[derive(Clone, Debug, PartialEq, Eq)]
struct ChangeOfY {
    genus: usize,
    twist: Option<Integer>,
    scale: Fractions,
    shift: Fractions,
    offset: Fractions,
}

/// The new form is (`above`/`below`)^power·(the old form·`matrix`).
pub(super) struct Move<E> {
    pub matrix: Matrix<E>,
    pub above: E,
    pub below: E,
}

impl<E: Clone + Default> Move<E> {
    pub fn import<R: Domain<Elem = E>>(
        ring: R,
        matrix: &[Integer],
        root: &Fractions,
    ) -> Checked<Self> {
        let [above, below] = ring.import_fraction(root)?;
        Ok(Move { matrix: ring.import_matrix(matrix)?, above, below })
    }

    /// The same move by a matrix whose entries are coprime. A scalar matrix multiplies the root by its
    /// power with this exponent.
    pub fn primitive<R: Domain<Elem = E>>(self, ring: R, exponent: usize) -> Checked<Self> {
        let Matrix { a, b, c, d } = &self.matrix;
        let common = ring.common_divisor(&ring.zero(), [a, b, c, d])?;
        if ring.is_unit(&common) {
            return Ok(self);
        }
        let divided = |x: &E| {
            let mut x = x.clone();
            ring.divide_exactly(&mut x, &common).map(|()| x)
        };
        let above = ring.product(&[(&self.above, 1), (&common, exponent)])?;
        Ok(Move { matrix: self.matrix.try_map(divided)?, above, below: self.below })
    }

    /// The move that undoes it: M·adj(M) is the scalar det M.
    pub fn inverse<R: Domain<Elem = E>>(self, ring: R, exponent: usize) -> Checked<Self> {
        let determinant = self.matrix.determinant_in(ring)?;
        let below = ring.product(&[(&self.above, 1), (&determinant, exponent)])?;
        Ok(Move { matrix: self.matrix.adjugate_in(ring)?, above: self.below, below })
    }

    /// For a curve the sign of the root is free. This makes its first nonzero coordinate positive.
    pub fn with_positive_root<R: Domain<Elem = E>>(
        mut self,
        ring: R,
        scalings: Scalings,
    ) -> Checked<Self> {
        let root = ring.fractions(std::slice::from_ref(&self.above), &self.below).numerators;
        if scalings == Scalings::Curve
            && root.iter().find(|x| !x.is_zero()).is_some_and(Integer::is_negative)
        {
            ring.negate(&mut self.above)?;
        }
        Ok(self)
    }

    pub fn then<R: Domain<Elem = E>>(&self, next: &Self, ring: R) -> Checked<Self> {
        Ok(Move {
            matrix: self.matrix.times(&next.matrix, ring)?,
            above: ring.mul(&self.above, &next.above)?,
            below: ring.mul(&self.below, &next.below)?,
        })
    }
}

/// The numerators of the terms of h up to the degree g + 1, as a form times a matrix.
pub(super) fn moved_h<R: Domain>(
    ring: R,
    curve: &Model,
    matrix: &Matrix<R::Elem>,
) -> Checked<Coefficients<R::Elem>> {
    let mut h = ring.import(curve.equation.as_ref().map_or(&[], |[_, h]| &h.numerators))?;
    h.resize(curve.degree() / 2 + 1, ring.zero());
    h.reverse();
    substitute(ring, &h, matrix)
}

impl Change {
    pub(super) fn new<R: Domain>(
        ring: R,
        old: &Model,
        new_h: Option<&Fractions>,
        Move { matrix, above, below }: &Move<R::Elem>,
        scalings: Scalings,
    ) -> Checked<Change> {
        let root = ring.fractions(std::slice::from_ref(above), below);
        let scale = match scalings {
            Scalings::Curve => ring.fractions(&[ring.mul(above, above)?], &ring.mul(below, below)?),
            _ => root.clone(),
        };
        let mut of_y = None;
        if let (Some([_, old_h]), Some(new_h)) = (&old.equation, new_h) {
            // The scale is twist/y_scale².
            let (twist, y_scale) = match scalings {
                Scalings::Twists => untwisted(&scale),
                _ => (None, ring.fractions(std::slice::from_ref(below), above)),
            };
            // 2y + h(x) = y_scale·(2Y + new h(X))/(cX + d)^(g+1), so 2·y_shift = y_scale·(new h) − h·M.
            let [p, q] = ring.import_fraction(&y_scale)?;
            let [of_old, of_new] =
                [ring.embed(&old_h.denominator)?, ring.embed(&new_h.denominator)?];
            let mut shift = moved_h(ring, old, matrix)?;
            shift.reverse();
            ring.scale_all(
                &mut shift,
                &ring.product(&[(&ring.integer(-1), 1), (&q, 1), (&of_new, 1)])?,
            )?;
            let (terms, factor) = (ring.import(&new_h.numerators)?, ring.mul(&p, &of_old)?);
            shift.resize(shift.len().max(terms.len()), ring.zero());
            shift.iter_mut().zip(&terms).try_for_each(|(x, y)| ring.add_product(x, y, &factor))?;
            let common =
                ring.product(&[(&ring.integer(2), 1), (&q, 1), (&of_old, 1), (&of_new, 1)])?;
            // The offset cancels the terms of h above the degree g + 1.
            let low = (old.degree() / 2 + 1) * ring.rank();
            let high = old_h.numerators.iter().enumerate().filter(|_| old_h.numerators.len() > low);
            let offset =
                high.map(|(k, x)| if k < low { Integer::new() } else { x.clone() }).collect();
            of_y = Some(ChangeOfY {
                genus: old.degree() / 2 - 1,
                twist,
                scale: y_scale,
                shift: ring.fractions(&shift, &common).trimmed(ring.rank()),
                offset: Fractions::new(offset, old_h.denominator.clone() * -2),
            });
        }
        Ok(Change {
            base: old.base.clone(),
            matrix: ring.export(matrix.entries()),
            scale,
            root,
            of_y,
        })
    }

    /// The rows (a, b) and (c, d). The entries are in the ring, and coprime.
    pub fn matrix(&self) -> [[Number; 2]; 2] {
        let entry = |k| self.base.number(self.base.entry(&self.matrix, k), Integer::ONE);
        [[0, 1], [2, 3]].map(|row| row.map(entry))
    }

    /// The number λ. For curves it is the twist, if any, over the square of `y_scale`.
    pub fn scale(&self) -> Number {
        self.base.number(&self.scale.numerators, &self.scale.denominator)
    }

    /// The twist t, if twists were allowed. It is 1 if the curves are isomorphic by this change.
    pub fn twist(&self) -> Option<&Integer> {
        self.of_y.as_ref()?.twist.as_ref()
    }

    /// For curves, the factor of Y.
    pub fn y_scale(&self) -> Option<Number> {
        self.base.numbers(&self.of_y.as_ref()?.scale).pop()
    }

    /// For curves, the polynomial added to that, the constant term first.
    pub fn y_shift(&self) -> Option<Vec<Number>> {
        Some(self.base.numbers(&self.of_y.as_ref()?.shift))
    }

    /// For curves, the polynomial added to y. It is zero unless the old h has a degree above g + 1.
    pub fn y_offset(&self) -> Option<Vec<Number>> {
        Some(self.base.numbers(&self.of_y.as_ref()?.offset))
    }

    /// Adds `matrix` and `scale`.
    pub(super) fn record<'a>(&self, record: Record<'a>) -> Record<'a> {
        record
            .with("matrix", self.base.matrix_value(&self.matrix))
            .with("scale", self.base.scalar_value(&self.scale))
    }

    /// Adds the fields that a change of curves has beyond those.
    pub(super) fn record_of_y<'a>(&'a self, record: Record<'a>) -> Record<'a> {
        let Some(ChangeOfY { twist, scale, shift, offset, .. }) = &self.of_y else { return record };
        let polynomial = |list| self.base.polynomial_value("x", Cow::Borrowed(list));
        record
            .with_some("twist", twist.as_ref())
            .with("y_scale", self.base.scalar_value(scale))
            .with("y_shift", polynomial(shift))
            .with_some("y_offset", (!offset.numerators.is_empty()).then(|| polynomial(offset)))
    }

    /// Adds the matrix, and the scale or the old variables in terms of the new.
    pub(super) fn text<'a>(&'a self, text: Record<'a>) -> Record<'a> {
        let Some(ChangeOfY { genus, twist, scale, shift, offset }) = &self.of_y else {
            return self.record(text);
        };
        let (base, entry) = (&self.base, |k| self.base.entry(&self.matrix, k));
        let linear = |k| {
            let list = Fractions::integral([entry(k + 1), entry(k)].concat());
            base.polynomial_value("X", Cow::Owned(list))
        };
        let change = report::Change {
            numerator: linear(0),
            denominator: linear(2),
            exponent: genus + 1,
            y_scale: (!scale.is_one()).then(|| base.scalar_value(scale)),
            y_shift: base.polynomial_value("X", Cow::Borrowed(shift)),
            y_offset: base.polynomial_value("x", Cow::Borrowed(offset)),
        };
        text.with_some("twist", twist.as_ref())
            .with("matrix", base.matrix_value(&self.matrix))
            .with("change", Value::from(change))
    }
}

/// Writes a rational number as t/e², for an integer t with no square factor that is easily found.
fn untwisted(scale: &Fractions) -> (Option<Integer>, Fractions) {
    let (p, q) = (&scale.numerators[0], &scale.denominator);
    let product = Integer::from(p * q);
    let odd = factor(&product, std::slice::from_ref(q), TWIST_EFFORT).into_iter();
    let twist = odd.filter(|x| x.exponent % 2 == 1).fold(p.clone().signum(), |t, x| t * x.base);
    let root = product.div_exact(&twist).sqrt();
    (Some(twist), Fractions::new(vec![q.clone()], root))
}
