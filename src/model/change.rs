//! The change of variables from one model to another.

use std::borrow::Cow;

use rug::Integer;

use super::Model;
use super::moves::Move;
use crate::arith::factor::factor;
use crate::arith::integer::Checked;
use crate::arith::module;
use crate::base::domain::Domain;
use crate::base::{Base, Coordinates, Fractions};
use crate::certificate::group::Scalings;
use crate::field::Number;
use crate::report::{self, Record, Value, phrase};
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
/// let change = best.change();
/// assert_eq!(change.y_scale(), Some(Number::new([3])));
/// assert_eq!(change.apply(&curve)?, *best.model());
/// assert_eq!(change.then(&change.inverse())?.apply(&curve)?, curve);
/// # Ok::<(), sl2red::Error>(())
/// ```
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Change {
    pub(crate) base: Base,
    /// That of the forms.
    pub(crate) degree: usize,
    pub(crate) matrix: Coordinates,
    pub(super) scale: Fractions,
    pub(super) of_y: Option<ChangeOfY>,
}

/// 2y + h(x) = `scale`·(2Y + new h(X))/(cX + d)^(g+1).
#[derive(Clone, Debug, PartialEq, Eq)]
pub(crate) struct ChangeOfY {
    /// It is in the ring.
    pub twist: Option<Fractions>,
    pub scale: Fractions,
    pub shift: Fractions,
    /// The terms of the old h that the change depends on: those above the degree g + 1, or all if there is a twist.
    pub h: Fractions,
}

/// The numerators of the terms of h up to the degree g + 1, as a form times a matrix.
pub(super) fn moved_h<R: Domain>(
    ring: R,
    h: &Fractions,
    degree: usize,
    matrix: &Matrix<R::Elem>,
) -> Checked<Coefficients<R::Elem>> {
    let mut h = ring.import(&h.numerators)?;
    h.resize(degree / 2 + 1, ring.zero());
    h.reverse();
    substitute(ring, &h, matrix)
}

/// The terms of h above the degree g + 1, over a divisor.
fn high_terms(h: &Fractions, low: usize, divisor: i32) -> Fractions {
    let terms = h.numerators.iter().enumerate().filter(|_| h.numerators.len() > low);
    let terms = terms.map(|(k, x)| if k < low { Integer::new() } else { x.clone() });
    Fractions::new(terms.collect(), h.denominator.clone() * divisor)
}

impl ChangeOfY {
    /// The change with this twist and scale that takes one h to another.
    pub(super) fn new<R: Domain>(
        ring: R,
        (matrix, degree): (&Matrix<R::Elem>, usize),
        (twist, scale): (Option<Fractions>, Fractions),
        [old, new]: [&Fractions; 2],
    ) -> Checked<ChangeOfY> {
        // 2·shift = scale·(new h) − h·M.
        let [p, q] = ring.import_fraction(&scale)?;
        let [of_old, of_new] = [ring.embed(&old.denominator)?, ring.embed(&new.denominator)?];
        let mut shift = moved_h(ring, old, degree, matrix)?;
        shift.reverse();
        ring.scale_all(
            &mut shift,
            &ring.product(&[(&ring.integer(-1), 1), (&q, 1), (&of_new, 1)])?,
        )?;
        let (terms, factor) = (ring.import(&new.numerators)?, ring.mul(&p, &of_old)?);
        shift.resize(shift.len().max(terms.len()), ring.zero());
        shift.iter_mut().zip(&terms).try_for_each(|(x, y)| ring.add_product(x, y, &factor))?;
        let common = ring.product(&[(&ring.integer(2), 1), (&q, 1), (&of_old, 1), (&of_new, 1)])?;
        let shift = ring.fractions(&shift, &common).trimmed(ring.rank());
        let low = (degree / 2 + 1) * ring.rank();
        let h = if twist.is_some() { old.clone() } else { high_terms(old, low, 1) };
        Ok(ChangeOfY { twist, scale, shift, h })
    }
}

impl Change {
    pub(super) fn new<R: Domain>(
        ring: R,
        old: &Model,
        new_h: Option<&Fractions>,
        Move { matrix, above, below }: &Move<R::Elem>,
        scalings: Scalings,
    ) -> Checked<Change> {
        let scale = match scalings {
            Scalings::Curve => ring.fractions(&[ring.mul(above, above)?], &ring.mul(below, below)?),
            _ => ring.fractions(std::slice::from_ref(above), below),
        };
        let (base, degree, mut of_y) = (old.base.clone(), old.degree(), None);
        if let (Some(old_h), Some(new_h)) = (old.h(), new_h) {
            // The scale is twist/y_scale².
            let y_scale = match scalings {
                Scalings::Twists => untwisted(&base, &scale),
                _ => (None, ring.fractions(std::slice::from_ref(below), above)),
            };
            of_y = Some(ChangeOfY::new(ring, (matrix, degree), y_scale, [old_h, new_h])?);
        }
        Ok(Change { base, degree, matrix: ring.export(matrix.entries()), scale, of_y })
    }

    /// What it does to the form. Without a twist, the root of the scale of a curve is 1/`y_scale`.
    pub(super) fn to_move<R: Domain>(&self, ring: R) -> Checked<Move<R::Elem>> {
        let Some(of_y) = self.of_y.as_ref().filter(|of_y| of_y.twist.is_none()) else {
            return Move::import(ring, &self.matrix, &self.scale);
        };
        let Move { matrix, above, below } = Move::import(ring, &self.matrix, &of_y.scale)?;
        Ok(Move { matrix, above: below, below: above })
    }

    /// The polynomial that cancels the terms of the old h above the degree g + 1.
    pub(super) fn offset(&self, of_y: &ChangeOfY) -> Fractions {
        high_terms(&of_y.h, (self.degree / 2 + 1) * self.base.rank(), -2)
    }

    /// The rows (a, b) and (c, d). The entries are in the ring, and in a result over Z, or of a search, they are coprime.
    pub fn matrix(&self) -> [[Number; 2]; 2] {
        let entry = |k| self.base.number(self.base.entry(&self.matrix, k), Integer::ONE);
        [[0, 1], [2, 3]].map(|row| row.map(entry))
    }

    /// The number λ. For curves it is the twist, if any, over the square of `y_scale`.
    pub fn scale(&self) -> Number {
        self.base.number(&self.scale.numerators, &self.scale.denominator)
    }

    /// The twist t, if twists were allowed and it is in Z, as over Q it always is. It is 1 if the curves
    /// are isomorphic by this change.
    pub fn twist(&self) -> Option<&Integer> {
        let (first, rest) = self.of_y.as_ref()?.twist.as_ref()?.numerators.split_first()?;
        module::is_zero(rest).then_some(first)
    }

    /// The twist t over any field, if twists were allowed.
    pub fn twist_in_field(&self) -> Option<Number> {
        self.base.numbers(self.of_y.as_ref()?.twist.as_ref()?).pop()
    }

    /// Whether it has a twist other than 1.
    pub(crate) fn is_twisted(&self) -> bool {
        self.of_y.iter().flat_map(|of_y| &of_y.twist).any(|twist| !twist.is_one())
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
        Some(self.base.numbers(&self.offset(self.of_y.as_ref()?)))
    }

    /// The change as a JSON object, which [`parse_change`](crate::syntax::parse_change) reads back.
    pub fn to_json(&self) -> String {
        self.full_record().to_json()
    }

    /// Its fields, with all that it takes to read them.
    pub(crate) fn full_record(&self) -> Record<'_> {
        let h = self.of_y.as_ref().filter(|of_y| of_y.twist.is_some());
        let h = h.map(|of_y| self.base.polynomial_value("x", Cow::Borrowed(&of_y.h)));
        self.record_of_y(self.base.name().with("degree", self.degree).then(self.record()))
            .with_some("input_h", h)
    }

    /// The fields `matrix` and `scale`.
    pub(crate) fn record(&self) -> Record<'static> {
        Record::new()
            .with("matrix", self.base.matrix_value(&self.matrix, Integer::ONE))
            .with("scale", self.base.scalar_value(&self.scale))
    }

    /// The same with the fields of y, for a claim.
    pub(crate) fn owned_record(&self) -> Record<'static> {
        self.with_fields_of_y(
            self.record(),
            self.of_y.as_ref().map(|of_y| Cow::Owned(of_y.shift.clone())),
        )
    }

    /// Adds the fields that a change of curves has beyond those.
    pub(crate) fn record_of_y<'a>(&'a self, record: Record<'a>) -> Record<'a> {
        self.with_fields_of_y(record, self.of_y.as_ref().map(|of_y| Cow::Borrowed(&of_y.shift)))
    }

    fn with_fields_of_y<'a>(
        &self,
        record: Record<'a>,
        shift: Option<Cow<'a, Fractions>>,
    ) -> Record<'a> {
        let Some((of_y, shift)) = self.of_y.as_ref().zip(shift) else { return record };
        let polynomial = |list| self.base.polynomial_value("x", list);
        let offset = Some(self.offset(of_y)).filter(|offset| !offset.is_zero());
        record
            .with_some("twist", of_y.twist.as_ref().map(|x| self.base.scalar_value(x)))
            .with("y_scale", self.base.scalar_value(&of_y.scale))
            .with("y_shift", polynomial(shift))
            .with_some("y_offset", offset.map(Cow::Owned).map(polynomial))
    }

    /// The fields of each of some changes.
    pub(crate) fn list(changes: &[Change]) -> Value<'_> {
        Value::list(changes.iter().map(|x| x.record_of_y(x.record())))
    }

    /// The same for people, a line each.
    pub(crate) fn lines(changes: &[Change]) -> Value<'_> {
        Value::list(changes.iter().map(|x| match &x.text(Record::new()).fields[..] {
            [("twist", twist), .., (_, change)] => {
                phrase![change.clone(), ", twist ", twist.clone()]
            }
            [.., ("change", change)] => phrase![change.clone()],
            _ => x.record().into(),
        }))
    }

    /// Adds the matrix, and the scale or the old variables in terms of the new.
    pub(crate) fn text<'a>(&'a self, text: Record<'a>) -> Record<'a> {
        let Some(of_y @ ChangeOfY { twist, scale, shift, .. }) = &self.of_y else {
            return text.then(self.record());
        };
        let (base, entry) = (&self.base, |k| self.base.entry(&self.matrix, k));
        let linear = |k| {
            let list = Fractions::integral([entry(k + 1), entry(k)].concat());
            base.polynomial_value("X", Cow::Owned(list))
        };
        let change = report::Change {
            numerator: linear(0),
            denominator: linear(2),
            exponent: self.degree / 2,
            y_scale: (!scale.is_one()).then(|| base.scalar_value(scale)),
            y_shift: base.polynomial_value("X", Cow::Borrowed(shift)),
            y_offset: base.polynomial_value("x", Cow::Owned(self.offset(of_y))),
        };
        text.with_some("twist", twist.as_ref().map(|x| base.scalar_value(x)))
            .with("matrix", base.matrix_value(&self.matrix, Integer::ONE))
            .with("change", Value::from(change))
    }
}

/// Writes a number as t/e², for a t in the ring with no square factor in Z that is easily found.
pub(super) fn untwisted(base: &Base, scale: &Fractions) -> (Option<Fractions>, Fractions) {
    let (p, q) = (module::content(&scale.numerators), &scale.denominator);
    let product = Integer::from(&p * q);
    let odd = factor(&product, std::slice::from_ref(q), TWIST_EFFORT).into_iter();
    let rational: Integer = odd.filter(|x| x.exponent % 2 == 1).map(|x| x.base).product();
    let twist = module::times(module::divided(scale.numerators.clone(), &p), &rational);
    let root = product.div_exact(&rational).sqrt();
    (Some(Fractions::integral(twist)), Fractions::new(base.integer(q).numerators, root))
}
