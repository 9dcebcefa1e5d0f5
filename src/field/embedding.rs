//! Enclosures of the embeddings: the real ones by increasing roots, and then the pairs of complex ones.
//!
//! An element has one real *coordinate* for each embedding. A complex place with the value z has the
//! two coordinates Re z ± Im z, so the squares of all of them add up to T₂ = Σ |φ(x)|².

use std::sync::OnceLock;

use rug::Integer;

use super::order::Order;
use crate::arith::interval::{Complex, Interval, Mpfr, Real};
use crate::arith::module::{self, Vector};
use crate::arith::roots::roots_by_place;

pub(crate) type Table<I> = Vec<Vec<I>>;

/// A table of real numbers, kept at 256 bits, 512 bits and so on as each is first needed. What is
/// read does not depend on what was read before.
#[derive(Debug, Default)]
pub(super) struct Memo([OnceLock<Option<Table<Mpfr>>>; 24]);

impl Memo {
    pub fn get<I: Interval>(
        &self,
        bits: u32,
        compute: impl FnOnce(u32) -> Option<Table<Mpfr>>,
    ) -> Option<Table<I>> {
        let level = bits.div_ceil(256).next_power_of_two().ilog2();
        let table = self.0.get(level as usize)?.get_or_init(|| compute(256 << level)).as_ref()?;
        let round = |row: &Vec<Mpfr>| row.iter().map(|x| I::from_interval(x, bits)).collect();
        Some(table.iter().map(round).collect())
    }
}

/// A maximal order with its embeddings.
#[derive(Debug)]
pub(crate) struct Embedded {
    pub order: Order,
    pub real_places: usize,
    /// 1 and −1 come first.
    pub roots_of_unity: Vec<Vector>,
    values: Memo,
    /// No conjugate of any ωⱼ is as large as 2^`house`.
    house: u32,
}

/// The coordinates of the ωⱼ at one precision.
pub(crate) struct Embedding<I> {
    values: Table<I>,
    real_places: usize,
    pub bits: u32,
}

impl Embedded {
    /// It knows no roots of unity but ±1 yet. The polynomial is square-free.
    pub fn new(order: Order) -> Option<Embedded> {
        let (n, roots_of_unity) = (order.degree(), [1, -1].map(|k| order.integer(k)).into());
        let gram = order.gram(&module::identity(n));
        // At a real place φ(ω)² ≤ Tr ω², if all places are real.
        let house = gram.iter().map(|row| module::bits(row).div_ceil(2)).max().unwrap_or(0);
        let mut ring =
            Embedded { real_places: n, roots_of_unity, values: Memo::default(), house, order };
        if ring.order.trace_lattice(&module::identity(n)).is_none() {
            let roots = |k: u32| roots_by_place::<Mpfr>(&ring.order.polynomial, 1 << k);
            ring.real_places = (7..20).find_map(roots)?.0.len();
            let values = ring.at::<Mpfr>(64)?.values;
            let exponents = values.iter().flatten().filter_map(|x| x.abs().upper().get_exp());
            ring.house = exponents.max()?.unsigned_abs();
        }
        Some(ring)
    }

    pub fn is_totally_real(&self) -> bool {
        self.real_places == self.order.degree()
    }

    /// The first embedding of each place, and how many it has.
    pub fn places(&self) -> impl Iterator<Item = (usize, usize)> + use<> {
        let complex = (self.real_places..self.order.degree()).step_by(2).map(|i| (i, 2));
        (0..self.real_places).map(|i| (i, 1)).chain(complex)
    }

    /// That of the units.
    pub fn rank(&self) -> usize {
        self.places().count() - 1
    }

    pub fn at<I: Interval>(&self, bits: u32) -> Option<Embedding<I>> {
        // Cancellation among the powers of a root is paid for with guard bits.
        let compute = |bits: u32| (6..20).find_map(|guard| self.evaluate(bits, 1 << guard));
        Some(Embedding {
            values: self.values.get(bits, compute)?,
            real_places: self.real_places,
            bits,
        })
    }

    fn evaluate(&self, bits: u32, guard: u32) -> Option<Table<Mpfr>> {
        let working = bits.checked_add(guard)?;
        let terms = |element: &[rug::Rational]| {
            element.iter().rev().map(|c| Mpfr::from_rational(c, working)).collect::<Vec<_>>()
        };
        let basis: Table<Mpfr> = self.order.basis.iter().map(|w| terms(w)).collect();
        let (real, complex) = roots_by_place::<Mpfr>(&self.order.polynomial, working)?;
        let at_real = |root: &Mpfr| {
            basis.iter().map(|w| w.iter().cloned().reduce(|sum, c| sum * root + c)).collect()
        };
        let mut table: Table<Mpfr> = real.iter().map(at_real).collect::<Option<_>>()?;
        for root in &complex {
            let value = |w: &Vec<Mpfr>| {
                w.iter().cloned().map(Complex::real).reduce(|sum, c| sum * root + &c)
            };
            let values: Vec<Complex<Mpfr>> = basis.iter().map(value).collect::<Option<_>>()?;
            table.push(values.iter().map(|z| z.re.clone() + &z.im).collect());
            table.push(values.iter().map(|z| z.re.clone() - &z.im).collect());
        }
        let is_narrow = |x: &Mpfr| x.width().upper().log2() < -f64::from(bits);
        table.iter().flatten().all(is_narrow).then_some(table)
    }

    /// An embedding that gives each of some elements to so many bits, however much cancels. The norm
    /// is at least 1, so no conjugate is below 2^(−(n − 1)·house).
    pub fn sharp_for<'a>(
        &self,
        list: impl IntoIterator<Item = &'a Vector>,
        bits: u32,
    ) -> Option<Embedding<Mpfr>> {
        let house = list.into_iter().map(|x| self.house(x)).max().unwrap_or(0);
        self.at(house.checked_mul(self.order.degree() as u32)?.checked_add(bits)?)
    }

    /// Σ |φ(x)|² over a list, at each embedding, to about so many bits.
    pub fn squares(&self, list: &[Vector], bits: u32) -> Option<Vec<Mpfr>> {
        let embedding = self.sharp_for(list, bits)?;
        let add = |sums: Vec<Mpfr>, terms: Vec<Mpfr>| {
            sums.into_iter().zip(terms).map(|(sum, term)| sum + term).collect()
        };
        let squares = |x: &Vector| {
            let values = embedding.at_places(x).into_iter().zip(self.places());
            let norms = values
                .map(|(z, (_, weight))| (z.map(|x| Mpfr::from_interval(x, bits)).norm(), weight));
            norms.flat_map(|(norm, weight)| std::iter::repeat_n(norm, weight)).collect()
        };
        list.iter().map(squares).reduce(add)
    }

    /// The integer nearest to T₂(x), which over a totally real field is Tr x². There is no tie, since
    /// T₂(x) is an algebraic integer.
    pub fn rounded_square(&self, x: &Vector) -> Option<Integer> {
        if self.is_totally_real() {
            return Some(self.order.trace(&self.order.mul(x, x)));
        }
        (0..12).find_map(|doublings| {
            let values = self.at::<Mpfr>((2 * self.house(x) + 64).checked_shl(doublings)?)?.of(x);
            (inner(&values, &values) + values[0].constant(1).scaled(-1)).floor()
        })
    }

    /// What a step on numbers as long as x adds to the effort of setting up a field with a complex place.
    pub fn weight(&self, x: &[Integer]) -> u64 {
        if self.is_totally_real() { 0 } else { 1 + u64::from(module::bits(x)) / 256 }
    }

    /// A number of bits that no conjugate of x exceeds.
    pub fn house(&self, x: &[Integer]) -> u32 {
        let term =
            |(j, c): (usize, &Integer)| c.clone().abs() << if j == 0 { 0 } else { self.house };
        x.iter().enumerate().map(term).sum::<Integer>().significant_bits()
    }

    /// The numbers ln |φᵢ(x)| for x ≠ 0, to about `bits` bits.
    pub fn logs(&self, x: &[Integer], bits: u32) -> Option<Vec<Mpfr>> {
        let values = self.sharp_for([&x.to_vec()], bits)?.at_places(x);
        let log = |(z, (_, weight)): (&Complex<Mpfr>, (usize, usize))| {
            let z = z.map(|x| Mpfr::from_interval(x, bits));
            let log = if weight == 1 { z.re.abs().ln() } else { z.norm().ln().scaled(-1) };
            std::iter::repeat_n(log, weight)
        };
        Some(values.iter().zip(self.places()).flat_map(log).collect())
    }
}

impl<I: Interval> Embedding<I> {
    /// The value of x at each place.
    pub fn at_places(&self, x: &[Integer]) -> Vec<Complex<I>> {
        let mut real = self.of(x);
        let pairs = real.split_off(self.real_places);
        let complex = pairs.chunks(2).map(|pair| Complex {
            re: (pair[0].clone() + &pair[1]).scaled(-1),
            im: (pair[0].clone() - &pair[1]).scaled(-1),
        });
        real.into_iter().map(Complex::real).chain(complex).collect()
    }

    /// The coordinates of x. Over a totally real field they are its conjugates.
    pub fn of(&self, x: &[Integer]) -> Vec<I> {
        let mut conjugates = vec![I::from_integer(&x[0], self.bits); x.len()];
        for (j, c) in x.iter().enumerate().skip(1).filter(|(_, c)| !c.is_zero()) {
            let c = I::from_integer(c, self.bits);
            let terms = conjugates.into_iter().zip(&self.values);
            conjugates = terms.map(|(sum, row)| c.clone() * &row[j] + sum).collect();
        }
        conjugates
    }
}

/// The sum of a list that is not empty.
pub(crate) fn sum<I: Real>(terms: impl IntoIterator<Item = I>) -> I {
    terms.into_iter().reduce(|sum, term| sum + term).expect("there is a term")
}

/// Σ xᵢ·yᵢ over lists that are not empty.
pub(crate) fn inner<I: Real>(x: &[I], y: &[I]) -> I {
    sum(x.iter().zip(y).map(|(x, y)| x.clone() * y))
}
