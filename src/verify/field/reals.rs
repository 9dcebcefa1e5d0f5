//! The embeddings, logarithms, and the short vectors of a lattice known by enclosures.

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
use crate::verify::complex::Complexes;
use crate::verify::interval::{Complex, Interval, Intervals};
use crate::verify::lattice::Lattice;
use crate::verify::{Checked, attempt, budget, ensure, invalid, read};

/// The real *coordinates* of the ωⱼ: their values at the real places, by increasing roots, and then Re ± Im
/// of those at each complex place. The squares of the coordinates of x add up to T₂(x) = Σ |φ(x)|².
pub(crate) struct Embedding {
    values: Vec<Vec<Interval>>,
    real_places: usize,
    pub bits: u64,
}

/// The roots of the polynomial, and the embeddings that have been made from them.
#[derive(Clone)]
pub(crate) struct Reals {
    starts: Vec<Interval>,
    complex_starts: Vec<Complex>,
    /// The number of embeddings of each place.
    pub weights: Vec<usize>,
    /// Extra bits for the cancellation among the powers of a root.
    guard: u64,
    made: RefCell<Vec<Arc<Embedding>>>,
}

impl Reals {
    pub fn read(order: &Order, real: &[String], complex: &[[String; 2]]) -> Checked<Reals> {
        ensure!(
            real.len() + 2 * complex.len() == order.degree,
            "there is not one root for each embedding"
        );
        let longest = order.basis.iter().flatten().map(SignificantBits::significant_bits).max();
        let guard =
            128 + 3 * order.degree as u64 * read::longest(&order.polynomial) + longest.unwrap_or(0);
        let start = |text: &String| Ok(Interval::rational(&read::decimal(text)?, guard)?.upper());
        let both = |[re, im]: &[String; 2]| Ok(Complex { re: start(re)?, im: start(im)? });
        Ok(Reals {
            starts: real.iter().map(start).collect::<Checked<_>>()?,
            complex_starts: complex.iter().map(both).collect::<Checked<_>>()?,
            weights: [vec![1; real.len()], vec![2; complex.len()]].concat(),
            guard,
            made: RefCell::default(),
        })
    }

    pub fn is_totally_real(&self) -> bool {
        self.complex_starts.is_empty()
    }

    /// The value of the generator at each place, to within 2^−`bits`. There are as many as the degree needs
    /// and they are distinct, so no root is missing.
    pub fn roots(&self, order: &Order, bits: u64) -> Checked<Vec<Complex>> {
        budget::charge(100 * (order.degree as u64 + 1).pow(2), bits + self.guard)?;
        let f: Vector = order.polynomial.iter().rev().cloned().collect();
        let starts =
            self.starts.iter().cloned().map(Complex::real).chain(self.complex_starts.clone());
        let roots = starts.map(|start| enclose_root(&f, start, bits, self.guard));
        let roots = roots.collect::<Checked<Vec<_>>>()?;
        let (real, complex) = roots.split_at(self.starts.len());
        let is_alone = |(k, z): (usize, &Complex)| {
            z.im.is_positive()
                && complex[..k].iter().all(|other| z.minus(other).norm().is_positive())
        };
        ensure!(
            real.windows(2).all(|pair| (&pair[1].re - &pair[0].re).is_positive())
                && complex.iter().enumerate().all(is_alone),
            "the roots are not in order"
        );
        Ok(roots)
    }

    /// An embedding of at least so many bits.
    pub fn at(&self, order: &Order, bits: u64) -> Checked<Arc<Embedding>> {
        budget::reserve(8 * order.degree.pow(2) as u64, 2 * (bits + self.guard))?;
        let bits = bits.next_power_of_two();
        if let Some(embedding) = self.made.borrow().iter().find(|embedding| embedding.bits == bits)
        {
            return Ok(embedding.clone());
        }
        let mut values = Vec::new();
        for (root, weight) in self.roots(order, bits + self.guard)?.iter().zip(&self.weights) {
            let ring = Complexes(root.re.bits());
            let value = |element: &Vec<_>| {
                let terms =
                    element.iter().rev().map(|c| Interval::rational(c, ring.0).map(Complex::real));
                evaluate(ring, &terms.collect::<Checked<Vec<_>>>()?, [root, &ring.one()])
            };
            let row = order.basis.iter().map(value).collect::<Checked<Vec<_>>>()?;
            values.push(row.iter().map(|z| (&z.re + &z.im).with_bits(bits)).collect());
            values.extend(
                (*weight == 2)
                    .then(|| row.iter().map(|z| (&z.re - &z.im).with_bits(bits)).collect()),
            );
        }
        let embedding = Arc::new(Embedding { values, real_places: self.starts.len(), bits });
        self.made.borrow_mut().push(embedding.clone());
        Ok(embedding)
    }

    /// Some integers of the field at each place, right to so many bits however much cancels.
    pub fn values(&self, order: &Order, list: &[Vector], bits: u64) -> Checked<Vec<Vec<Complex>>> {
        let n = order.degree;
        let mut cancelled = n as u64 * (read::longest(list.iter().flatten()) + 40);
        loop {
            budget::reserve((4 * list.len() * n) as u64, bits + cancelled)?;
            let embedding = self.at(order, bits + cancelled)?;
            let values: Vec<Vec<Complex>> = list.iter().map(|x| embedding.at_places(x)).collect();
            if values.iter().flatten().all(|z| (z.re.abs() + z.im.abs()).has_bits(bits)) {
                let at =
                    |i: usize| values.iter().map(|x| x[i].map(|x| x.with_bits(bits))).collect();
                return Ok((0..self.weights.len()).map(at).collect());
            }
            cancelled = 2 * embedding.bits - bits;
        }
    }

    /// The same over a totally real field.
    pub fn conjugates(
        &self,
        order: &Order,
        list: &[Vector],
        bits: u64,
    ) -> Checked<Vec<Vec<Interval>>> {
        let real = |row: Vec<Complex>| row.into_iter().map(|z| z.re).collect();
        Ok(self.values(order, list, bits)?.into_iter().map(real).collect())
    }

    /// Σ |φ(x)|² over a list, at each place, to about so many bits.
    pub fn squares(&self, order: &Order, list: &[Vector], bits: u64) -> Checked<Vec<Interval>> {
        let sum =
            |row: &Vec<Complex>| row.iter().fold(Interval::whole(0, bits), |sum, z| sum + z.norm());
        Ok(self.values(order, list, bits)?.iter().map(sum).collect())
    }

    /// The numbers ln √Σ |φ(x)|² over a list, at each embedding, to about so many bits.
    pub fn logs(&self, order: &Order, list: &[Vector], bits: u64) -> Checked<Vec<Interval>> {
        let mut logs = Vec::new();
        for (sum, &weight) in self.squares(order, list, bits)?.iter().zip(&self.weights) {
            logs.extend(vec![ln(sum)?.scaled(-1); weight]);
        }
        Ok(logs)
    }

    /// The regulator of the units, and the Y for which Σ Yₖ·`unit_logs[k]` is `logs` less their mean.
    pub fn unit_coordinates(
        &self,
        unit_logs: &[Vec<Interval>],
        logs: &[Interval],
    ) -> Checked<(Interval, Vec<Interval>)> {
        let ring = Intervals(logs[0].bits());
        let mean =
            logs.iter().fold(ring.zero(), |sum, x| sum + x).over(&ring.integer(logs.len()))?;
        let row = |place: usize| {
            let (i, weight) = (self.weights[..place].iter().sum::<usize>(), self.weights[place]);
            let row = unit_logs.iter().map(|unit| unit[i].clone()).chain([&logs[i] - &mean]);
            row.map(|x| x.scaled(weight as i64 - 1)).collect()
        };
        let dependent = || invalid("the units are not shown to be independent");
        let (det, rows) =
            solve(ring, (0..unit_logs.len()).map(row).collect())?.ok_or_else(dependent)?;
        Ok((det.abs(), ring.quotients(&rows.concat(), &det)?.ok_or_else(dependent)?))
    }
}

pub(crate) const FIRST_BITS: u64 = 128;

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

/// Newton's method proposes a point. A change of sign around a real one proves that a root is there. Some
/// root is within n·|f/f′| of any point, since f′/f = Σ 1/(z − root).
fn enclose_root(f: &[Integer], start: Complex, accuracy: u64, guard: u64) -> Checked<Complex> {
    let (slope, is_real) = (derivative(Z, f, 1), start.im.is_zero());
    let at = |f: &[Integer], z: &Complex| {
        let ring = Complexes(z.re.bits());
        evaluate(ring, &Vec::from_iter(f.iter().map(|c| ring.integer(c.clone()))), [z, &ring.one()])
    };
    let astray = || invalid("a stated root does not lead to a root of the polynomial");
    let step = |z: &Complex| {
        Complexes(z.re.bits()).quotient(&at(f, z)?, &at(&slope, z)?)?.ok_or_else(astray)
    };
    let mut z = start;
    // The last steps are at full precision, and each earlier one at half that of the next.
    for halvings in (0..accuracy.significant_bits()).rev().chain([0]) {
        z = z.map(|x| x.with_bits((accuracy >> halvings) + 2 * guard));
        z = z.minus(&step(&z)?).map(Interval::upper);
    }
    let radius = z.re.constant(1).scaled(-(accuracy as i64));
    if is_real {
        let [left, right] = [&z.re - &radius, &z.re + &radius].map(|x| at(f, &Complex::real(x)));
        let root = Complex::real(z.re.widened(&radius));
        return (left?.re * right?.re).is_negative().then_some(root).ok_or_else(astray);
    }
    let is_near = step(&z)?.norm().times(f.len().pow(2)).is_at_most(&radius.square());
    is_near.then(|| z.map(|x| x.widened(&radius))).ok_or_else(astray)
}

impl Embedding {
    /// The value of x at each place.
    pub fn at_places(&self, x: &[Integer]) -> Vec<Complex> {
        let mut real = self.of(x);
        let pairs = real.split_off(self.real_places);
        let complex = |pair: &[Interval]| {
            Complex { re: &pair[0] + &pair[1], im: &pair[0] - &pair[1] }.map(|x| x.scaled(-1))
        };
        real.into_iter().map(Complex::real).chain(pairs.chunks(2).map(complex)).collect()
    }

    /// The coordinates of x. Over a totally real field they are its conjugates.
    pub fn of(&self, x: &[Integer]) -> Vec<Interval> {
        let x: Vec<Interval> = x.iter().map(|c| Interval::whole(c.clone(), self.bits)).collect();
        self.values.iter().map(|row| Intervals(self.bits).dot(row, &x)).collect()
    }
}

/// Whether |x| ≤ 2^−bits.
pub(crate) fn is_within(x: &Interval, bits: u64) -> bool {
    x.abs().is_at_most(&x.constant(1).scaled(-(bits.min(1 << 60) as i64)))
}

/// The least integer that no member exceeds.
pub(crate) fn ceiling(x: &Interval) -> Checked<Integer> {
    Ok(x.integer_ends()?.1)
}

/// An integer near the interval. Nothing is proved about it.
pub(crate) fn nearest(x: &Interval) -> Checked<Integer> {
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

/// The vectors of a lattice whose images have a squared length of at most a bound (Lemma 1), and
/// entries whose product is at most another in absolute value, if that is given.
pub(crate) struct ShortVectors {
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
