//! Points whose coordinates are made of elements of the field and their square roots.

use std::fmt;

use rug::{Integer, Rational};

use super::Point;
use crate::arith::algebra::over_denominator;
use crate::arith::interval::{Interval, Mpfr, Real};
use crate::arith::module::{self, Vector};
use crate::error::{Error, Result};
use crate::field::tower::{Term, Tower};
use crate::field::{Field, Number};
use crate::limits::Limits;
use crate::report::{Operator, Record, Value};

/// What bounds the degree of a number.
pub(super) enum Degree {
    /// It is symmetric in the embeddings at which the point has the same coordinate.
    Coordinates,
    /// It is symmetric in those at which the point has the same real part.
    RealParts,
    /// It involves two embeddings.
    Pair,
}

/// Σ c·√r as its pairs [c, r] of integers of the field.
type Sum = Vec<[Vector; 2]>;

/// A point of Hⁿ over a field. Each part of its k-th coordinate is a sum of terms φₖ(c)·√φₖ(r), with c
/// and r in the field. Every elliptic fixed point is of this kind.
///
/// ```
/// use sl2red::field::{Field, Number};
/// use sl2red::{Limits, hilbert::AlgebraicPoint, syntax::parse_algebraic_point};
///
/// let limits = Limits::default();
/// let field = Field::quadratic(5, &limits)?;
/// let (x, y_squared) = (Number::new([(1, 2)]), Number::new([(3, 4)]));
/// let point = AlgebraicPoint::new(&field, &vec![(x, y_squared); 2], &limits)?;
/// let read = parse_algebraic_point("(1 + sqrt(-3))/2", &field, &limits)?;
/// assert_eq!(point.to_string(), read.to_string());
/// # Ok::<(), sl2red::Error>(())
/// ```
#[derive(Clone, Debug)]
pub struct AlgebraicPoint {
    field: Field,
    /// The real and the imaginary part at each embedding.
    terms: Vec<[Vec<Term>; 2]>,
    /// The same, times the denominator.
    sums: Vec<[Sum; 2]>,
    denominator: Integer,
    rational: Option<Point>,
}

impl AlgebraicPoint {
    /// The point whose k-th coordinate is φₖ(x) + i·√φₖ(t), for the k-th pair (x, t).
    ///
    /// # Errors
    /// If there is not a pair for each embedding, if some φₖ(t) is not positive, or if a limit is
    /// reached.
    pub fn new(field: &Field, pairs: &[(Number, Number)], limits: &Limits) -> Result<Self> {
        check_degree(pairs.len(), field)?;
        let coordinate = |(place, (x, t)): (usize, &(Number, Number))| {
            let mut tower = Tower::new(field, place, limits);
            let iy = tower.square_root(&tower.number(t).negated())?;
            let z = tower.add(tower.number(x), iy)?;
            let refusal = || Error::input(format!("imaginary part {} is not positive", place + 1));
            tower.in_upper_half_plane(&z)?.ok_or_else(refusal)
        };
        Ok(Self::from_terms(
            field,
            pairs.iter().enumerate().map(coordinate).collect::<Result<_>>()?,
        ))
    }

    pub(crate) fn from_rational(field: &Field, point: &Point) -> Result<Self> {
        check_degree(point.coordinates().len(), field)?;
        let term =
            |x: &Rational| Term { coefficient: Number::new([x]), radicand: Number::new([1]) };
        let terms = point.coordinates().iter().map(|(x, y)| [vec![term(x)], vec![term(y)]]);
        let (numerators, denominator) =
            over_denominator(point.coordinates().iter().flat_map(|(x, y)| [x, y]));
        let sum = |x: &Integer| vec![[field.order().integer(x), field.order().integer(1)]];
        let sums =
            numerators.as_chunks().0.iter().map(|pair: &[_; 2]| pair.each_ref().map(sum)).collect();
        let (field, terms, rational) = (field.clone(), terms.collect(), Some(point.clone()));
        Ok(AlgebraicPoint { field, terms, sums, denominator, rational })
    }

    /// The terms must be those of [`Tower::in_upper_half_plane`], for each embedding.
    pub(crate) fn from_terms(field: &Field, terms: Vec<[Vec<Term>; 2]>) -> Self {
        let all = terms.iter().flatten().flatten();
        let (numerators, denominator) =
            field.express_all(&Vec::from_iter(all.map(|term| term.coefficient.clone())));
        let mut numerators = numerators.into_iter();
        let mut sum = |terms: &Vec<Term>| -> Sum {
            let radicands =
                terms.iter().map(|x| field.order().express(x.radicand.coefficients()).0);
            radicands.zip(&mut numerators).map(|(r, c)| [c, r]).collect()
        };
        let sums: Vec<[Sum; 2]> = terms.iter().map(|z| z.each_ref().map(&mut sum)).collect();
        let rational = |sum: &Sum| {
            let x = in_field(sum, field).filter(|x| module::is_zero(&x[1..]))?;
            Some(Rational::from((&x[0], &denominator)))
        };
        let pairs: Option<Vec<_>> =
            sums.iter().map(|[x, y]| rational(x).zip(rational(y))).collect();
        let rational = pairs.and_then(|pairs| Point::new(pairs).ok());
        AlgebraicPoint { field: field.clone(), terms, sums, denominator, rational }
    }

    /// The field over which it lies.
    pub fn field(&self) -> &Field {
        &self.field
    }

    pub(super) fn is_rational(&self) -> bool {
        self.rational.is_some()
    }

    /// A d for which d times each part of each coordinate is an algebraic integer.
    pub(super) fn denominator(&self) -> &Integer {
        &self.denominator
    }

    /// (d·y)², if y has one term.
    fn square(&self, y: &Sum) -> Option<Vector> {
        let ([[c, r]], order) = (&y[..], self.field.order()) else { return None };
        Some(order.mul(&order.mul(c, c), r))
    }

    /// The integers X and T of the field of which the d·x and the (d·y)² are the conjugates, if the
    /// coordinates are written so.
    pub(super) fn as_conjugates(&self) -> Option<[Vector; 2]> {
        let mut pairs =
            self.sums.iter().map(|[x, y]| Some([in_field(x, &self.field)?, self.square(y)?]));
        let first = pairs.next()?;
        pairs.all(|pair| pair == first).then_some(first)?
    }

    /// A P for which d, and every conjugate of d times a part of a coordinate, is below 2^P.
    pub(super) fn height(&self) -> u32 {
        let house = |x: &Vector| self.field.0.ring.house(x);
        let term =
            |[c, r]: &[Vector; 2]| house(c) + if is_one(r) { 0 } else { house(r).div_ceil(2) };
        let sum = |sum: &Sum| {
            sum.iter().map(term).max().unwrap_or(0) + sum.len().next_power_of_two().ilog2()
        };
        self.sums.iter().flatten().map(sum).fold(self.denominator.significant_bits(), u32::max)
    }

    /// A bound on the number of conjugates of a number that decides a tie or a wall. An automorphism
    /// permutes the embeddings, and changes the signs of roots. A y of one term is only squared there,
    /// but for two of them in a [`Degree::Pair`].
    pub(super) fn conjugates(&self, degree: Degree) -> Option<u64> {
        let roots = |sum: &Sum| sum.iter().filter(|[_, r]| !is_one(r)).count() as u32;
        let signs =
            self.sums.iter().map(|[x, y]| roots(x) + if y.len() > 1 { roots(y) } else { 0 });
        let n = self.sums.len() as u64;
        let orders = match degree {
            Degree::Coordinates => arrangements(&Vec::from_iter(
                self.sums.iter().map(|[x, y]| (x, self.square(y).ok_or(y))),
            ))?,
            Degree::RealParts => arrangements(&Vec::from_iter(self.sums.iter().map(|[x, _]| x)))?,
            Degree::Pair if self.sums.iter().all(|[_, y]| roots(y) == 0) => n * (n - 1),
            Degree::Pair => 4 * n * (n - 1),
        };
        orders.checked_mul(2u64.checked_pow(signs.sum())?)
    }

    /// For programs: each part is a fraction, or if any is not, the list of its terms.
    pub(super) fn record(&self) -> Value<'_> {
        if let Some(point) = &self.rational {
            let pair = |(x, y): &(Rational, Rational)| {
                Record::new().with("re", x.clone()).with("im", y.clone())
            };
            return Value::list(point.coordinates().iter().map(pair));
        }
        let term = |x: &Term| {
            Record::new().with("coefficient", &x.coefficient).with("radicand", &x.radicand)
        };
        let sum = |terms: &Vec<Term>| Value::list(terms.iter().map(term));
        Value::list(
            self.terms.iter().map(|[x, y]| Record::new().with("re", sum(x)).with("im", sum(y))),
        )
    }

    /// For people.
    pub(crate) fn formula(&self) -> Value<'static> {
        let factors = |term: &Term| {
            let (first, rest) = term.radicand.coefficients().split_first().expect("it is not 0");
            let is_root = *first != 1 || rest.iter().any(|x| !x.is_zero());
            let root = is_root.then(|| Operator::SquareRoot.of([Value::from(&term.radicand)]));
            [Value::from(&term.coefficient)].into_iter().chain(root)
        };
        let coordinate = |[x, y]: &[Vec<Term>; 2]| {
            let real = x.iter().map(|term| Vec::from_iter(factors(term)));
            let imaginary =
                y.iter().map(|term| factors(term).chain([Value::symbol("i")]).collect());
            Operator::Sum.of(Vec::from_iter(real.chain(imaginary).map(|x| Operator::Product.of(x))))
        };
        Value::list(self.terms.iter().map(coordinate))
    }
}

pub(crate) fn check_degree(found: usize, field: &Field) -> Result<()> {
    let degree = field.degree();
    if found == degree {
        return Ok(());
    }
    Err(Error::input(format!(
        "a point over a field of degree {degree} has a coordinate for each root, not {found}"
    )))
}

fn is_one(x: &[Integer]) -> bool {
    x[0] == 1 && module::is_zero(&x[1..])
}

/// The sum, if it has no square root.
fn in_field(sum: &Sum, field: &Field) -> Option<Vector> {
    let add = |total, [c, r]: &[Vector; 2]| is_one(r).then(|| module::plus(total, Integer::ONE, c));
    sum.iter().try_fold(module::zero(field.degree()), add)
}

/// A point that can be enclosed to any precision.
pub(super) trait Enclosable {
    /// Each (x, y), or `None` if this precision does not serve.
    fn enclose(&self, bits: u32) -> Option<Vec<[Mpfr; 2]>>;

    /// The point itself, if it is known exactly.
    fn exact(&self) -> Option<&AlgebraicPoint> {
        None
    }

    /// The bits that it takes to write the point down.
    fn length(&self) -> u32;
}

impl Enclosable for AlgebraicPoint {
    fn enclose(&self, bits: u32) -> Option<Vec<[Mpfr; 2]>> {
        if let Some(point) = &self.rational {
            let pair = |(x, y): &(Rational, Rational)| [x, y].map(|t| Mpfr::from_rational(t, bits));
            return Some(point.coordinates().iter().map(pair).collect());
        }
        let embedding = self.field.0.ring.at::<Mpfr>(bits)?;
        let denominator = Mpfr::from_integer(&self.denominator, bits);
        let part = |place: usize, sum: &Sum| {
            sum.iter().try_fold(denominator.constant(0), |total, term| {
                let [c, r] = term.each_ref().map(|x| embedding.of(x).swap_remove(place));
                r.is_positive().then(|| total + c * r.sqrt() / &denominator)
            })
        };
        self.sums.iter().enumerate().map(|(k, [x, y])| Some([part(k, x)?, part(k, y)?])).collect()
    }

    fn exact(&self) -> Option<&AlgebraicPoint> {
        Some(self)
    }

    fn length(&self) -> u32 {
        let numbers =
            self.terms.iter().flatten().flatten().flat_map(|x| [&x.coefficient, &x.radicand]);
        let parts = numbers.flat_map(Number::coefficients).flat_map(|x| [x.numer(), x.denom()]);
        parts.map(Integer::significant_bits).max().unwrap_or(0)
    }
}

/// The list of the coordinates, in the k-th of which `a` is the k-th root. It can be read back.
impl fmt::Display for AlgebraicPoint {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        self.formula().fmt(f)
    }
}

/// The number of different orders of a list.
fn arrangements<T: PartialEq>(list: &[T]) -> Option<u64> {
    (1..=list.len()).try_fold(1u64, |count, end| {
        let equal = list[..end].iter().filter(|x| **x == list[end - 1]).count();
        Some(count.checked_mul(end as u64)? / equal as u64)
    })
}
