//! The reduction elements and the nearly standard form of a row.

use std::borrow::Cow;

use rug::ops::{DivRounding, RemRounding};
use rug::{Integer, Rational};

use crate::certificate::Certificate;
use crate::certificate::matrix::ROW_KIND;
use crate::certificate::quadratic::NoEvidence;
use crate::error::{Error, Result};
use crate::hyperbolic::Hermitian;
use crate::report::{Record, Report, Value, phrase};
use crate::ring::{Element, Ring};

/// A row \[a, b\] through |a|², a·b̄ and |b|², which a step changes in linear time.
struct Norms(Ring, Hermitian);

impl Norms {
    fn new(ring: Ring, row: &[Element; 2]) -> Norms {
        Norms(ring, Hermitian::evaluation(row, ring))
    }

    /// |bq − a|².
    fn remainder(&self, q: &Element) -> Integer {
        let Norms(ring, Hermitian { a, t, c }) = self;
        ring.norm(q) * c - ring.pairing(t, q) + a
    }

    /// The coordinates of an element within 1 of a/b are within 2/√3 of those of a/b.
    fn reduction_elements(&self) -> Vec<Element> {
        let Norms(ring, Hermitian { t, c, .. }) = self;
        if c.is_zero() {
            return Vec::new();
        }
        let floor = Element::new((&t.a).div_floor(c), (&t.b).div_floor(c));
        let block = (-1..=2).flat_map(|x| (-1..=2).map(move |y| Element::new(x, y)));
        let candidates = block.filter(|offset| ring.contains(offset)).map(|offset| offset + &floor);
        candidates.filter(|q| self.remainder(q) < *c).collect()
    }

    /// Reduces by an element nearest to a/b, if that is a reduction element, and gives it. The words
    /// depend on which: rounding the coordinates, as elsewhere, does not always give a nearest one.
    fn reduce(&mut self) -> Option<Element> {
        let Norms(ring, Hermitian { t, c, .. }) = &*self;
        let below = c.is_positive().then(|| Integer::from((&t.b).div_floor(c)))?;
        // The nearest element is in one of the two lines of the lattice that a/b lies between.
        let on_line = |y: Integer| {
            let twice_real = Integer::from(&t.b - &y * c) * ring.trace() + &t.a + &t.a;
            let q = Element { a: (twice_real + c).div_floor(Integer::from(c * 2)), b: y };
            (self.remainder(&q), q)
        };
        let lines = (0..ring.rank()).map(|step| Integer::from(&below + step));
        let (least, q) = lines.map(on_line).min().filter(|(least, _)| least < c)?;
        let t = ring.conjugate(&(q.times(c) - t));
        self.1 = Hermitian { a: std::mem::take(&mut self.1.c), t, c: least };
        Some(q)
    }
}

/// \[a, b\]·E(q)⁻¹ = \[b, bq − a\], where E(q) = \[\[q, 1\], \[−1, 0\]\].
pub(super) fn step(ring: Ring, [a, b]: [Element; 2], q: &Element) -> [Element; 2] {
    let rest = ring.mul(&b, q) - &a;
    [b, rest]
}

/// The nearest reduction element of the row, then that of the reduced row, and so on to the end.
pub(super) fn quotients(ring: Ring, row: &[Element; 2]) -> Vec<Element> {
    let mut norms = Norms::new(ring, row);
    std::iter::from_fn(|| norms.reduce()).collect()
}

fn require_in_ring(ring: Ring, row: &[Element; 2]) -> Result<()> {
    if row.iter().all(|x| ring.contains(x)) {
        return Ok(());
    }
    Err(Error::input("an entry has a part in w, but the ring is Z"))
}

/// All q with |bq − a| < |b| for the row \[a, b\], in order. There are at most four.
///
/// ```
/// use sl2red::{Element, Ring, matrix};
///
/// let elements = matrix::reduction_elements(Ring::INTEGERS, &[7.into(), 2.into()])?;
/// assert_eq!(elements, [Element::from(3), Element::from(4)]);
/// # Ok::<(), sl2red::Error>(())
/// ```
///
/// # Errors
/// If an entry is not in the ring.
pub fn reduction_elements(ring: Ring, row: &[Element; 2]) -> Result<Vec<Element>> {
    require_in_ring(ring, row)?;
    Ok(Norms::new(ring, row).reduction_elements())
}

/// Reduces the row \[a, b\] by an element nearest to a/b, for as long as that shortens b.
///
/// ```
/// use sl2red::{Element, Ring, matrix};
///
/// let result = matrix::reduce_row(Ring::INTEGERS, &[42.into(), 12.into()])?;
/// assert_eq!(*result.remainder(), [Element::from(6), Element::from(0)]);
/// # Ok::<(), sl2red::Error>(())
/// ```
///
/// # Errors
/// If an entry is not in the ring.
pub fn reduce_row(ring: Ring, row: &[Element; 2]) -> Result<RowReduction> {
    let reduction_elements = reduction_elements(ring, row)?;
    let quotients = quotients(ring, row);
    let remainder = quotients.iter().fold(row.clone(), |row, q| step(ring, row, q));
    Ok(RowReduction { ring, row: row.clone(), reduction_elements, quotients, remainder })
}

/// The reduction elements of a row, and a nearly standard form row = B·E(qₛ)⋯E(q₁), where
/// E(q) = \[\[q, 1\], \[−1, 0\]\] and B is non-reducible.
#[derive(Clone, Debug)]
pub struct RowReduction {
    ring: Ring,
    row: [Element; 2],
    reduction_elements: Vec<Element>,
    quotients: Vec<Element>,
    remainder: [Element; 2],
}

impl RowReduction {
    /// The ring of the entries.
    pub fn ring(&self) -> Ring {
        self.ring
    }

    /// The row that was given.
    pub fn input(&self) -> &[Element; 2] {
        &self.row
    }

    /// The same as [`RowReduction::input`].
    pub fn row(&self) -> &[Element; 2] {
        &self.row
    }

    /// The centre of the reduction ellipse: the x and y with a/b = x + y·w. There is none if b = 0.
    pub fn centre(&self) -> Option<[Rational; 2]> {
        let Hermitian { t, c, .. } = Hermitian::evaluation(&self.row, self.ring);
        c.is_positive().then(|| [t.a, t.b].map(|x| Rational::from((x, &c))))
    }

    /// All q with |bq − a| < |b|.
    pub fn reduction_elements(&self) -> &[Element] {
        &self.reduction_elements
    }

    /// q₁, …, qₛ.
    pub fn quotients(&self) -> &[Element] {
        &self.quotients
    }

    /// The non-reducible row B.
    pub fn remainder(&self) -> &[Element; 2] {
        &self.remainder
    }

    pub(super) fn elements<'a>(&self, list: &'a [Element]) -> Value<'a> {
        Value::list(list.iter().map(|x| Value::element(self.ring, x)))
    }

    /// a/b, or the fractional parts of its coordinates.
    fn centre_value(&self, fractional: bool) -> Option<Value<'_>> {
        let Hermitian { mut t, c, .. } = Hermitian::evaluation(&self.row, self.ring);
        if c.is_zero() {
            return None;
        }
        if fractional {
            t = Element { a: t.a.rem_floor(&c), b: t.b.rem_floor(&c) };
        }
        Some(Value::Number(self.ring, Cow::Owned(t), Cow::Owned(c)))
    }

    /// The coefficients of x², xy, y², x, y and 1 in |b(x + yw) − a|² − |b|².
    fn ellipse(&self) -> Option<[Integer; 6]> {
        let ring = self.ring;
        let Hermitian { a, t, c } = Hermitian::evaluation(&self.row, ring);
        (c.is_positive() && !ring.is_integers()).then(|| {
            let [xx, xy, yy] = [1, ring.trace(), ring.generator_norm()].map(|k| c.clone() * k);
            let [x, y] = [1.into(), Element::new(0, 1)].map(|e| -ring.pairing(&t, &e));
            [xx, xy, yy, x, y, a - c]
        })
    }

    /// The rows of text that a matrix shares with its first row.
    pub(super) fn summary<'a>(&'a self, record: Record<'a>) -> Record<'a> {
        record
            .with_some("centre", self.centre_value(false))
            .with_some("fractional part", self.centre_value(true))
            .with("reduction elements", self.elements(&self.reduction_elements))
            .with("quotients", self.elements(&self.quotients))
            .with("remainder", self.elements(&self.remainder))
    }
}

impl Report for RowReduction {
    fn record(&self) -> Record<'_> {
        let ring = self.ring;
        let owned = |x| Value::Number(ring, Cow::Owned(x), Cow::Borrowed(Integer::ONE));
        let reduced = |q| Value::list(step(ring, self.row.clone(), q).map(owned));
        Record::new()
            .with("ring", ring)
            .with("row", self.elements(&self.row))
            .with_some("centre", self.centre_value(false))
            .with_some("fractional_centre", self.centre_value(true))
            .with_some("ellipse", self.ellipse().map(Value::list))
            .with("reduction_elements", self.elements(&self.reduction_elements))
            .with("reduced_rows", Value::list(self.reduction_elements.iter().map(reduced)))
            .with("quotients", self.elements(&self.quotients))
            .with("remainder", self.elements(&self.remainder))
    }

    fn text(&self) -> Record<'_> {
        self.summary(Record::new()).with(
            "proved",
            phrase![
                Value::Symbol(
                    "row = remainder * E(q_s) * ... * E(q_1)",
                    r"\mbox{row} = \mbox{remainder} \cdot E(q_s) \cdots E(q_1)"
                ),
                " is a nearly standard form, for the quotients ",
                Value::Symbol("q_1, ..., q_s", r"q_1, \dots, q_s"),
            ],
        )
    }

    fn certify(&self) -> Option<Certificate> {
        self.record().certify(ROW_KIND, &NoEvidence {})
    }
}
