//! The real embeddings, logarithms, and the short vectors of a lattice known by enclosures.

use std::cell::RefCell;
use std::sync::Arc;

use malachite_base::num::arithmetic::traits::{Abs, Square};
use malachite_base::num::logic::traits::SignificantBits;
use malachite_nz::integer::Integer;

use super::order::{Order, Vector};
use crate::verify::algebra::CommutativeRing;
use crate::verify::algebra::linear::{combine, solve};
use crate::verify::algebra::polynomial::{derivative, evaluate};
use crate::verify::algebra::rings::Integers as Z;
use crate::verify::interval::{Interval, Intervals};
use crate::verify::lattice::Lattice;
use crate::verify::{Checked, attempt, budget, ensure, invalid, read};

/// The values φᵢ(ωⱼ), in the order of the increasing roots.
pub(crate) struct Embedding {
    values: Vec<Vec<Interval>>,
    pub bits: u64,
}

/// The roots of the polynomial, and the embeddings that have been made from them.
#[derive(Clone)]
pub(crate) struct Reals {
    starts: Vec<Interval>,
    /// Extra bits for the cancellation among the powers of a root.
    guard: u64,
    made: RefCell<Vec<Arc<Embedding>>>,
}

impl Reals {
    pub fn read(order: &Order, roots: &[String]) -> Checked<Reals> {
        ensure!(roots.len() == order.degree, "there is not one root for each embedding");
        let longest = order.basis.iter().flatten().map(SignificantBits::significant_bits).max();
        let guard =
            128 + 3 * order.degree as u64 * read::longest(&order.polynomial) + longest.unwrap_or(0);
        let start = |text: &String| Ok(Interval::rational(&read::decimal(text)?, guard)?.upper());
        Ok(Reals {
            starts: roots.iter().map(start).collect::<Checked<_>>()?,
            guard,
            made: RefCell::default(),
        })
    }

    /// An embedding of at least so many bits.
    pub fn at(&self, order: &Order, bits: u64) -> Checked<Arc<Embedding>> {
        budget::reserve(8 * order.degree.pow(2) as u64, 2 * (bits + self.guard))?;
        let bits = bits.next_power_of_two();
        if let Some(embedding) = self.made.borrow().iter().find(|embedding| embedding.bits == bits)
        {
            return Ok(embedding.clone());
        }
        budget::charge(100 * (order.degree as u64 + 1).pow(2), bits + 2 * self.guard)?;
        let root = |start| enclose_root(&order.polynomial, start, bits + self.guard, self.guard);
        let roots = self.starts.iter().map(root).collect::<Checked<Vec<Interval>>>()?;
        ensure!(
            roots.windows(2).all(|pair| (&pair[1] - &pair[0]).is_positive()),
            "the roots are not in order"
        );
        let value = |root: &Interval, element: &Vec<_>| {
            let terms = element.iter().rev().map(|c| Interval::rational(c, root.bits()));
            let terms = terms.collect::<Checked<Vec<_>>>()?;
            Ok(evaluate(Intervals(root.bits()), &terms, [root, &root.constant(1)])?.with_bits(bits))
        };
        let values = roots.iter().map(|root| order.basis.iter().map(|w| value(root, w)).collect());
        let embedding = Arc::new(Embedding { values: values.collect::<Checked<_>>()?, bits });
        self.made.borrow_mut().push(embedding.clone());
        Ok(embedding)
    }

    /// Some integers of the field at each embedding, right to so many bits however much cancels.
    pub fn conjugates(
        &self,
        order: &Order,
        list: &[Vector],
        bits: u64,
    ) -> Checked<Vec<Vec<Interval>>> {
        let n = order.degree;
        let mut cancelled = n as u64 * (read::longest(list.iter().flatten()) + 40);
        loop {
            budget::reserve((4 * list.len() * n) as u64, bits + cancelled)?;
            let embedding = self.at(order, bits + cancelled)?;
            let values: Vec<Vec<Interval>> = list.iter().map(|x| embedding.of(x)).collect();
            if values.iter().flatten().all(|x| x.has_bits(bits)) {
                return Ok((0..n)
                    .map(|i| values.iter().map(|x| x[i].with_bits(bits)).collect())
                    .collect());
            }
            cancelled = 2 * embedding.bits - bits;
        }
    }

    /// The numbers ln |φᵢ(x)|, to about so many bits.
    pub fn logs(&self, order: &Order, x: &[Integer], bits: u64) -> Checked<Vec<Interval>> {
        let conjugates = self.conjugates(order, &[x.to_vec()], bits)?;
        conjugates.iter().flatten().map(|value| ln(&value.abs())).collect()
    }
}

pub(super) const FIRST_BITS: u64 = 128;

/// Doubles the precision of a step that can fail for no other reason. Only a limit ends the attempts.
pub(crate) fn with_enough_bits<T>(step: impl Fn(u64) -> Checked<T>) -> Checked<T> {
    let mut bits = FIRST_BITS;
    loop {
        budget::charge(1, bits)?;
        match attempt(step(bits))? {
            Some(value) => return Ok(value),
            None => bits *= 2,
        }
    }
}

/// Newton's method proposes a point, and a change of sign around it proves that a root is there.
fn enclose_root(f: &[Integer], start: &Interval, accuracy: u64, guard: u64) -> Checked<Interval> {
    let f: Vector = f.iter().rev().cloned().collect();
    let slope = derivative(Z, &f, 1);
    let at = |f: &[Integer], x: &Interval| {
        let f: Vec<Interval> = f.iter().map(|c| x.constant(c.clone())).collect();
        evaluate(Intervals(x.bits()), &f, [x, &x.constant(1)])
    };
    let astray = || invalid("a stated root does not lead to a root of the polynomial");
    let mut x = start.clone();
    // The last steps are at full precision, and each earlier one at half that of the next.
    for halvings in (0..accuracy.significant_bits()).rev().chain([0]) {
        x = x.with_bits((accuracy >> halvings) + 2 * guard);
        let step = Intervals(x.bits()).quotient(&at(&f, &x)?, &at(&slope, &x)?)?;
        x = (&x - &step.ok_or_else(astray)?).upper();
    }
    let radius = x.constant(1).scaled(-(accuracy as i64));
    let change = at(&f, &(&x - &radius))? * at(&f, &(&x + &radius))?;
    change.is_negative().then(|| x.widened(&radius)).ok_or_else(astray)
}

impl Embedding {
    /// All the conjugates of x.
    pub fn of(&self, x: &[Integer]) -> Vec<Interval> {
        let x: Vec<Interval> = x.iter().map(|c| Interval::whole(c.clone(), self.bits)).collect();
        self.values.iter().map(|row| Intervals(self.bits).dot(row, &x)).collect()
    }
}

/// Whether |x| ≤ 2^−bits.
pub(super) fn is_within(x: &Interval, bits: u64) -> bool {
    x.abs().is_at_most(&x.constant(1).scaled(-(bits.min(1 << 60) as i64)))
}

/// The least integer that no member exceeds.
pub(crate) fn ceiling(x: &Interval) -> Checked<Integer> {
    Ok(x.integer_ends()?.1)
}

/// An integer near the interval. Nothing is proved about it.
pub(super) fn nearest(x: &Interval) -> Checked<Integer> {
    ceiling(&(x - &x.constant(1).scaled(-1)))
}

/// ln x = 2^(k+1)·Σ t^(2j+1)/(2j+1), where t = (r − 1)/(r + 1) and r is the 2^k-th root of x.
pub(crate) fn ln(x: &Interval) -> Checked<Interval> {
    ensure!(x.is_positive(), "a number is not shown to be positive");
    let (small, bits) = (x.bits().isqrt() / 2 + 1, x.bits());
    let (mut root, mut k) = (x.with_bits(bits + small + 64), 0);
    let t = loop {
        let t = (&root - &root.constant(1)).over(&(&root + &root.constant(1)))?;
        if is_within(&t, small) {
            break t;
        }
        (root, k) = (root.root(2), k + 1);
    };
    let (mut sum, mut power, square) = (t.constant(0), t.clone(), t.square());
    for j in 0..=root.bits() / (2 * small) {
        sum = sum + power.over(&t.constant(2 * j + 1))?;
        power = power * &square;
    }
    // With t² ≤ 1/4, the rest of the series is less than its first power of t.
    Ok(sum.widened(&power.abs()).scaled(k + 1).with_bits(bits))
}

/// The regulator of the units, and the Y for which Σ Yₖ·`unit_logs[k]` is `logs` less their mean.
pub(super) fn unit_coordinates(
    unit_logs: &[Vec<Interval>],
    logs: &[Interval],
) -> Checked<(Interval, Vec<Interval>)> {
    let ring = Intervals(logs[0].bits());
    let mean = logs.iter().fold(ring.zero(), |sum, x| sum + x).over(&ring.integer(logs.len()))?;
    let row =
        |i: usize| unit_logs.iter().map(|unit| unit[i].clone()).chain([&logs[i] - &mean]).collect();
    let dependent = || invalid("the units are not shown to be independent");
    let (det, rows) =
        solve(ring, (0..unit_logs.len()).map(row).collect())?.ok_or_else(dependent)?;
    Ok((det.abs(), ring.quotients(&rows.concat(), &det)?.ok_or_else(dependent)?))
}

/// The vectors of a lattice whose images have a squared length of at most a bound (Lemma 1), and
/// entries whose product is at most another in absolute value, if that is given.
pub(super) struct ShortVectors {
    lattice: Lattice,
    most: Integer,
    /// The images and the bound on the product, rounded at one scale.
    rows: Vec<Vector>,
    product: Option<Integer>,
}

impl ShortVectors {
    /// It fails only for want of precision. A basis that is far from reduced needs `extra` bits.
    pub fn new(
        images: &[Vec<Interval>],
        bound: &Interval,
        product: Option<&Interval>,
        extra: u64,
    ) -> Checked<Self> {
        let (lattice, most) = lower_form(images, bound, 56 + extra)?;
        let (rows, scale) = rounded(images, bound, 40 + extra)?;
        let product =
            product.map(|x| ceiling(&x.scaled(scale * rows[0].len() as i64))).transpose()?;
        Ok(ShortVectors { lattice, most, rows, product })
    }

    /// Visits, among others, one of ±v for each, as a combination of the basis. Gives a reduced basis.
    pub fn visit(
        &self,
        basis: &[Vector],
        visit: &mut dyn FnMut(Vector) -> Checked,
    ) -> Checked<Vec<Vector>> {
        let ShortVectors { lattice, most, rows, product } = self;
        lattice.enumerate(most, &mut |x, _| {
            let is_beyond = product.as_ref().is_some_and(|product| {
                let error = x.iter().map(Abs::abs).sum::<Integer>() * Integer::from(ERROR);
                let least = |entry: Integer| (entry.abs() - &error).max(Z.zero());
                combine(Z, &x, rows).into_iter().map(least).product::<Integer>() > *product
            });
            if is_beyond { Ok(()) } else { visit(combine(Z, &x, basis)) }
        })?;
        Ok(lattice.basis.iter().map(|x| combine(Z, x, basis)).collect())
    }
}

const ERROR: u32 = 1 << 8;

/// Integers within [`ERROR`] of the images times 2^s, and the s that takes √`bound` to about 2^`bits`.
fn rounded(images: &[Vec<Interval>], bound: &Interval, bits: u64) -> Checked<(Vec<Vector>, i64)> {
    let scale = bits as i64 - ceiling(&bound.scaled(64))?.significant_bits() as i64 / 2 + 32;
    let round = |x: &Interval| {
        let (low, high) = x.scaled(scale).integer_ends()?;
        ensure!(&high - low <= ERROR, "a lattice is not known precisely enough");
        Ok(high)
    };
    let rows = images.iter().map(|row| row.iter().map(round).collect());
    Ok((rows.collect::<Checked<_>>()?, scale))
}

/// An integral form that is at most a fixed multiple of the squared length of the image, and that
/// multiple of `bound` (Lemma 1). The radius of the search becomes about 2^`bits`.
pub(crate) fn lower_form(
    images: &[Vec<Interval>],
    bound: &Interval,
    bits: u64,
) -> Checked<(Lattice, Integer)> {
    const SLACK: u32 = 64;
    let (rows, scale) = rounded(images, bound, bits)?;
    let r = rows.len();
    let margin =
        Integer::from(ERROR).square() * Integer::from(r * rows[0].len() * (SLACK as usize + 1));

    let mut gram: Vec<Vector> =
        rows.iter().map(|x| rows.iter().map(|y| Z.dot(x, y)).collect()).collect();
    (0..r).for_each(|i| gram[i][i] -= &margin);
    let enlarged = bound.times(SLACK as usize + 1).scaled(2 * scale - i64::from(SLACK.ilog2()));
    Ok((Lattice::reduce_long(gram)?, ceiling(&enlarged)?))
}
