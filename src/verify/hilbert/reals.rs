//! The real embeddings, logarithms, and the short vectors of a lattice known by enclosures.

use std::cell::RefCell;
use std::rc::Rc;

use malachite_base::num::arithmetic::traits::{Abs, Ceiling, Floor, Square};
use malachite_base::num::logic::traits::SignificantBits;
use malachite_nz::integer::Integer;

use super::order::{Order, Vector, combine};
use crate::verify::covariant::span::Span;
use crate::verify::lattice::Lattice;
use crate::verify::{Audit, Checked, Rejection, ensure, read};

/// The values φᵢ(ωⱼ), in the order of the increasing roots.
pub(super) struct Embedding {
    values: Vec<Vec<Span>>,
    pub bits: u64,
}

/// The roots of the polynomial, and the embeddings that have been made from them.
pub(super) struct Reals {
    starts: Vec<Span>,
    /// Extra bits for the cancellation among the powers of a root.
    guard: u64,
    made: RefCell<Vec<Rc<Embedding>>>,
}

impl Reals {
    pub fn read(order: &Order, roots: &[String], audit: &mut Audit) -> Checked<Reals> {
        ensure!(roots.len() == order.degree, "there is not one root for each embedding");
        let longest = order.basis.iter().flatten().map(SignificantBits::significant_bits).max();
        let guard =
            128 + 3 * order.degree as u64 * read::longest(&order.polynomial) + longest.unwrap_or(0);
        let start =
            |text: &String| Ok(Span::rational(&read::decimal(text, audit)?, guard)?.upper());
        Ok(Reals {
            starts: roots.iter().map(start).collect::<Checked<_>>()?,
            guard,
            made: RefCell::default(),
        })
    }

    /// An embedding of at least so many bits.
    pub fn at(&self, order: &Order, bits: u64, audit: &mut Audit) -> Checked<Rc<Embedding>> {
        audit.reserve(8 * order.degree.pow(2) as u64, 2 * (bits + self.guard))?;
        let bits = bits.next_power_of_two();
        if let Some(embedding) = self.made.borrow().iter().find(|embedding| embedding.bits == bits)
        {
            return Ok(embedding.clone());
        }
        audit.charge(100 * (order.degree as u64 + 1).pow(2), bits + 2 * self.guard)?;
        let root = |start| enclose_root(&order.polynomial, start, bits + self.guard, self.guard);
        let roots = self.starts.iter().map(root).collect::<Checked<Vec<Span>>>()?;
        ensure!(
            roots.windows(2).all(|pair| (&pair[1] - &pair[0]).is_positive()),
            "the roots are not in order"
        );
        let value = |root: &Span, element: &Vec<_>| {
            let terms = element.iter().map(|c| Span::rational(c, root.bits()));
            Ok(horner(&terms.collect::<Checked<Vec<_>>>()?, root).with_bits(bits))
        };
        let values = roots.iter().map(|root| order.basis.iter().map(|w| value(root, w)).collect());
        let embedding = Rc::new(Embedding { values: values.collect::<Checked<_>>()?, bits });
        self.made.borrow_mut().push(embedding.clone());
        Ok(embedding)
    }

    /// The numbers ln |φᵢ(x)|, to about so many bits.
    pub fn logs(
        &self,
        order: &Order,
        x: &[Integer],
        bits: u64,
        audit: &mut Audit,
    ) -> Checked<Vec<Span>> {
        let cancelled = order.degree as u64 * (read::longest(x) + 40);
        let conjugates = self.at(order, bits + cancelled, audit)?.of(x, audit)?;
        conjugates.iter().map(|value| ln(&value.abs().with_bits(bits), audit)).collect()
    }
}

/// The value of a polynomial that has its constant term first.
fn horner(polynomial: &[Span], x: &Span) -> Span {
    polynomial.iter().rev().fold(x.constant(0), |sum, c| sum * x + c)
}

/// Newton's method proposes a point, and a change of sign around it proves that a root is there.
fn enclose_root(f: &[Integer], start: &Span, accuracy: u64, guard: u64) -> Checked<Span> {
    let at = |x: &Span| {
        let f: Vec<Span> = f.iter().map(|c| x.constant(c.clone())).collect();
        let slope: Vec<Span> = f.iter().enumerate().skip(1).map(|(k, c)| c.times(k)).collect();
        (horner(&f, x), horner(&slope, x))
    };
    let mut x = start.clone();
    // The last steps are at full precision, and each earlier one at half that of the next.
    for halvings in (0..accuracy.significant_bits()).rev().chain([0]) {
        x = x.with_bits((accuracy >> halvings) + 2 * guard);
        let (value, slope) = at(&x);
        x = (&x - &signed_quotient(&value, &slope)?).upper();
    }
    let radius = x.constant(1).scaled(-(accuracy as i64));
    let change = at(&(&x - &radius)).0 * at(&(&x + &radius)).0;
    ensure!(change.is_negative(), "a stated root does not lead to a root of the polynomial");
    Ok(x.widened(&radius))
}

fn signed_quotient(x: &Span, y: &Span) -> Checked<Span> {
    if y.is_negative() { (-x).over(&-y) } else { x.over(y) }
}

impl Embedding {
    /// All the conjugates of x.
    pub fn of(&self, x: &[Integer], audit: &mut Audit) -> Checked<Vec<Span>> {
        audit.charge(4 * x.len().pow(2) as u64, self.bits)?;
        let x: Vec<Span> = x.iter().map(|c| Span::whole(c.clone(), self.bits)).collect();
        Ok(self.values.iter().map(|row| inner(row, &x, self.bits)).collect())
    }
}

pub(super) fn inner(x: &[Span], y: &[Span], bits: u64) -> Span {
    x.iter().zip(y).fold(Span::whole(0, bits), |sum, (x, y)| sum + x * y)
}

/// Whether |x| ≤ 2^−bits.
pub(super) fn is_within(x: &Span, bits: u64) -> bool {
    x.abs().is_at_most(&x.constant(1).scaled(-(bits.min(1 << 60) as i64)))
}

/// The least integer that no member exceeds.
pub(super) fn ceiling(x: &Span, audit: &mut Audit) -> Checked<Integer> {
    Ok(x.ends(audit)?.1.ceiling())
}

/// An integer near the interval. Nothing is proved about it.
pub(super) fn nearest(x: &Span, audit: &mut Audit) -> Checked<Integer> {
    ceiling(&(x - &x.constant(1).scaled(-1)), audit)
}

/// ln x = 2^(k+1)·Σ t^(2j+1)/(2j+1), where t = (r − 1)/(r + 1) and r is the 2^k-th root of x.
pub(super) fn ln(x: &Span, audit: &mut Audit) -> Checked<Span> {
    ensure!(x.is_positive(), "a number is not shown to be positive");
    let (small, bits) = (x.bits().isqrt() / 2 + 1, x.bits());
    let (mut root, mut k) = (x.with_bits(bits + small + 64), 0);
    let t = loop {
        audit.charge(12, 2 * root.bits())?;
        let t = (&root - &root.constant(1)).over(&(&root + &root.constant(1)))?;
        if is_within(&t, small) {
            break t;
        }
        (root, k) = (root.root(2), k + 1);
    };
    let (mut sum, mut power, square) = (t.constant(0), t.clone(), t.square());
    for j in 0..=root.bits() / (2 * small) {
        audit.charge(8, root.bits())?;
        sum = sum + power.over(&t.constant(2 * j + 1))?;
        power = power * &square;
    }
    // With t² ≤ 1/4, the rest of the series is less than its first power of t.
    Ok(sum.widened(&power.abs()).scaled(k + 1).with_bits(bits))
}

/// The absolute determinant of the square part of some rows, and the solution of their system. The
/// right-hand side is the last entry of each row.
pub(super) fn solve(
    mut rows: Vec<Vec<Span>>,
    bits: u64,
    audit: &mut Audit,
) -> Checked<(Span, Vec<Span>)> {
    let n = rows.len();
    audit.charge(10 * (n as u64 + 1).pow(3), bits)?;
    let mut determinant = Span::whole(1, bits);
    for k in 0..n {
        for i in k + 1..n {
            if rows[k][k].abs().upper().is_at_most(&rows[i][k].abs().upper()) {
                rows.swap(i, k);
            }
        }
        determinant = determinant * rows[k][k].abs();
        let pivot =
            rows[k].iter().map(|x| signed_quotient(x, &rows[k][k])).collect::<Checked<Vec<_>>>();
        let pivot = pivot
            .map_err(|_| Rejection::Invalid("the units are not shown to be independent".into()))?;
        for row in &mut rows {
            *row = row.iter().zip(&pivot).map(|(x, y)| x - &(y * &row[k])).collect();
        }
        rows[k] = pivot;
    }
    Ok((determinant, rows.into_iter().map(|row| row[n].clone()).collect()))
}

/// Visits, among others, one of ±v for each combination v of the basis whose image has a squared
/// length of at most `bound` (Lemma 1). Gives a reduced basis.
pub(super) fn short_vectors(
    basis: &[Vector],
    images: &[Vec<Span>],
    bound: &Span,
    audit: &mut Audit,
    visit: &mut dyn FnMut(Vector, &mut Audit) -> Checked,
) -> Checked<Vec<Vector>> {
    const ERROR: u32 = 1 << 8;
    const SLACK: u32 = 64;
    // The radius of the search becomes about 2⁵⁶.
    let scale = 56 - ceiling(&bound.scaled(64), audit)?.significant_bits() as i64 / 2 + 32;
    let mut round = |x: &Span| {
        let (low, high) = x.with_bits(x.bits().min(256)).scaled(scale).ends(audit)?;
        let (low, high) = (low.floor(), high.ceiling());
        ensure!((&high - low).abs() <= ERROR, "a lattice is not known precisely enough");
        Ok(high)
    };
    let rows = images
        .iter()
        .map(|row| row.iter().map(&mut round).collect())
        .collect::<Checked<Vec<Vector>>>()?;
    let (r, longest) = (rows.len(), read::longest(basis.iter().flatten()));
    audit.charge((r as u64).pow(3), 2 * read::longest(rows.iter().flatten()))?;
    let margin =
        Integer::from(ERROR).square() * Integer::from(r * rows[0].len() * (SLACK as usize + 1));
    let dot = |x: &Vector, y: &Vector| x.iter().zip(y).map(|(x, y)| x * y).sum();
    let mut gram: Vec<Vector> =
        rows.iter().map(|x| rows.iter().map(|y| dot(x, y)).collect()).collect();
    (0..r).for_each(|i| gram[i][i] -= &margin);
    let lattice = Lattice::reduce(&gram, audit)?;
    let enlarged = bound.times(SLACK as usize + 1).scaled(2 * scale - i64::from(SLACK.ilog2()));
    let element = |x: &[Integer], audit: &mut Audit| {
        audit.charge_sums(
            (r * r) as u64 * (1 + read::longest(x) / 64),
            longest + read::longest(x),
        )?;
        Ok(combine(x, basis))
    };
    lattice.enumerate(&ceiling(&enlarged, audit)?, 0, audit, &mut |x, _, audit| {
        visit(element(x, audit)?, audit)
    })?;
    lattice.basis.iter().map(|x| element(x, audit)).collect()
}
