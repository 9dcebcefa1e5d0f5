//! An order of Q\[a\]/(f), as a basis and its multiplication table.

use rug::{Integer, Rational};

use super::Number;
use crate::arith::algebra::{
    CommutativeRing, NumberRing, Rationals, Z, over_denominator, power_by,
};
use crate::arith::integer::{Checked, Overflow, unbounded};
use crate::arith::lattice::Lattice;
use crate::arith::module::{self, Vector, axis, combine, dot, residues};
use crate::ring::Matrix;
use crate::ring::polynomial::{divide, product};

/// Elements are vectors of coordinates on the basis ω₀ = 1, ω₁, ….
#[derive(Debug)]
pub(crate) struct Order {
    /// f, the highest power first.
    pub polynomial: Vec<Integer>,
    /// Each ωᵢ on the powers of a.
    pub basis: Vec<Vec<Rational>>,
    /// Each power of a on the ωᵢ.
    powers: Vec<Vec<Rational>>,
    /// `table[j][i]` is ωᵢ·ωⱼ.
    table: Vec<Vec<Vector>>,
    traces: Vector,
}

impl Order {
    /// The order spanned by 1, f₀a, f₀a² + f₁a, …, whose discriminant is that of f.
    pub fn of_polynomial(f: &[Integer]) -> Order {
        let n = f.len() - 1;
        let entry = |i: usize, j: usize| match (i, j) {
            (0, 0) => Rational::from(1),
            _ if j == 0 || j > i => Rational::new(),
            _ => Rational::from(&f[i - j]),
        };
        Order::new(f, (0..n).map(|i| (0..n).map(|j| entry(i, j)).collect()).collect())
    }

    /// The order whose basis is `rows / denominator` in the coordinates of this one.
    pub fn rebased(&self, rows: &[Vector], denominator: &Integer) -> Order {
        let basis = rows.iter().map(|row| self.fraction(row, denominator).coefficients).collect();
        Order::new(&self.polynomial, basis)
    }

    fn new(f: &[Integer], basis: Vec<Vec<Rational>>) -> Order {
        let mut order = Order {
            polynomial: f.to_vec(),
            powers: module::inverse(&basis),
            basis,
            table: Vec::new(),
            traces: Vec::new(),
        };
        let entry = |x: &[Rational], y: &[Rational]| {
            let (numerator, denominator) = order.express(&unbounded(product(Rationals, x, y)));
            assert!(denominator == 1, "the basis spans a ring");
            numerator
        };
        let row = |x: &Vec<Rational>| order.basis.iter().map(|y| entry(x, y)).collect();
        order.table = order.basis.iter().map(row).collect();
        let trace = |rows: &Vec<Vector>| rows.iter().enumerate().map(|(i, row)| &row[i]).sum();
        order.traces = order.table.iter().map(trace).collect();
        order
    }

    pub fn degree(&self) -> usize {
        self.basis.len()
    }

    /// A polynomial in a, the constant term first, as an element over its least denominator.
    pub fn express(&self, terms: &[Rational]) -> (Vector, Integer) {
        let f = &self.polynomial;
        let monic: Vec<Rational> = f.iter().map(|x| (x, &f[0]).into()).collect();
        let descending: Vec<Rational> = terms.iter().rev().cloned().collect();
        let terms = unbounded(divide(Rationals, &descending, &monic)).1;
        let entry = |j| terms.iter().rev().zip(&self.powers).map(|(x, p)| x.clone() * &p[j]).sum();
        over_denominator(&(0..self.degree()).map(entry).collect::<Vec<Rational>>())
    }

    pub fn number(&self, x: &[Integer]) -> Number {
        self.fraction(x, Integer::ONE)
    }

    /// A matrix as the public interface gives it.
    pub fn number_rows(&self, Matrix { a, b, c, d }: &Matrix<Vector>) -> [[Number; 2]; 2] {
        [[a, b], [c, d]].map(|row| row.map(|x| self.number(x)))
    }

    /// x / denominator, on the powers of a.
    pub fn fraction(&self, x: &[Integer], denominator: &Integer) -> Number {
        let entry = |j: usize| {
            let terms = x.iter().zip(&self.basis).filter(|(x, w)| !x.is_zero() && !w[j].is_zero());
            terms.map(|(x, w)| Rational::from(x * &w[j])).sum::<Rational>() / denominator
        };
        Number { coefficients: (0..self.degree()).map(entry).collect() }
    }

    pub fn integer(&self, k: impl Into<Integer>) -> Vector {
        axis(self.degree(), 0, k)
    }

    /// The products x·ωⱼ.
    pub fn multiples(&self, x: &[Integer]) -> Vec<Vector> {
        self.table.iter().map(|rows| combine(x, rows)).collect()
    }

    pub fn mul(&self, x: &[Integer], y: &[Integer]) -> Vector {
        let terms = y.iter().zip(&self.table).filter(|(k, _)| !k.is_zero());
        terms.fold(self.integer(0), |sum, (k, rows)| module::plus(sum, k, &combine(x, rows)))
    }

    /// a·d − b·c for the columns (a, c) and (b, d).
    pub fn determinant(&self, [a, c]: &[Vector; 2], [b, d]: &[Vector; 2]) -> Vector {
        module::minus(self.mul(a, d), &self.mul(b, c))
    }

    /// x to a power that is not negative, with coordinates reduced if a modulus is given.
    pub fn power(&self, x: &[Integer], exponent: &Integer, modulus: Option<&Integer>) -> Vector {
        unbounded(power_by(self.integer(1), &x.to_vec(), exponent, |x, y| {
            Ok(modulus.into_iter().fold(self.mul(x, y), residues))
        }))
    }

    /// The matrix of x ↦ x^q modulo p, which is linear when q is a power of the prime p.
    pub fn frobenius(&self, q: &Integer, p: &Integer) -> Vec<Vector> {
        module::identity(self.degree()).iter().map(|w| self.power(w, q, Some(p))).collect()
    }

    pub fn trace(&self, x: &[Integer]) -> Integer {
        dot(x, &self.traces)
    }

    pub fn norm(&self, x: &[Integer]) -> Integer {
        module::determinant(self.multiples(x))
    }

    /// The characteristic polynomial of x, the highest power first, and the element whose product
    /// with −x is its constant term (Faddeev and Le Verrier).
    pub fn characteristic(&self, x: &[Integer]) -> (Vec<Integer>, Vector) {
        let (mut polynomial, mut partial) = (vec![Integer::from(1)], self.integer(0));
        for k in 1..=self.degree() {
            partial = self.mul(&partial, x);
            partial[0] += &polynomial[k - 1];
            polynomial.push(-self.trace(&self.mul(&partial, x)) / k);
        }
        (polynomial, partial)
    }

    /// 1/x for x ≠ 0, as an element over a nonzero integer.
    pub fn reciprocal(&self, x: &[Integer]) -> (Vector, Integer) {
        let (mut polynomial, cofactor) = self.characteristic(x);
        (cofactor, -polynomial.swap_remove(self.degree()))
    }

    /// x/y, where y divides x.
    pub fn quotient(&self, x: &[Integer], y: &[Integer]) -> Vector {
        let (cofactor, denominator) = self.reciprocal(y);
        module::divided(self.mul(x, &cofactor), &denominator)
    }

    /// The Gram matrix of the trace form on some elements.
    pub fn gram(&self, elements: &[Vector]) -> Vec<Vector> {
        let row = |x: &Vector| elements.iter().map(|y| self.trace(&self.mul(x, y))).collect();
        elements.iter().map(row).collect()
    }

    pub fn discriminant(&self) -> Integer {
        module::determinant(self.gram(&module::identity(self.degree())))
    }

    /// The trace form on independent elements. It is positive definite on the whole order exactly
    /// when the roots of f are real and distinct.
    pub fn trace_lattice(&self, elements: &[Vector]) -> Option<Lattice> {
        let gram = self.gram(elements);
        Lattice::reduce(elements.len(), |i, j| gram[i][j].clone())
    }

    /// Whichever of ±x has a positive leading coefficient as a polynomial in a.
    pub fn positive(&self, x: Vector) -> Vector {
        if self.is_negative(&x) { module::negated(x) } else { x }
    }

    /// Whether x has a negative leading coefficient as a polynomial in a.
    pub fn is_negative(&self, x: &[Integer]) -> bool {
        let number = self.number(x);
        number.coefficients.iter().rfind(|c| !c.is_zero()).is_some_and(Rational::is_negative)
    }

    /// A basis of the group spanned by independent elements that is LLL-reduced for the trace form.
    pub fn reduced(&self, elements: &[Vector]) -> Vec<Vector> {
        let lattice = self.trace_lattice(elements).expect("the field is totally real");
        lattice.basis().iter().map(|x| self.positive(combine(x, elements))).collect()
    }
}

impl CommutativeRing for &Order {
    type Elem = Vector;
    type Error = Overflow;

    fn zero(self) -> Vector {
        module::zero(self.degree())
    }

    fn integer(self, k: i64) -> Vector {
        Order::integer(self, k)
    }

    fn is_zero(self, x: &Vector) -> bool {
        module::is_zero(x)
    }

    fn negate(self, x: &mut Vector) -> Checked<()> {
        x.iter_mut().try_for_each(|x| Z.negate(x))
    }

    fn add(self, sum: &mut Vector, x: &Vector) -> Checked<()> {
        sum.iter_mut().zip(x).try_for_each(|(sum, x)| Z.add(sum, x))
    }

    fn subtract(self, sum: &mut Vector, x: &Vector) -> Checked<()> {
        sum.iter_mut().zip(x).try_for_each(|(sum, x)| Z.subtract(sum, x))
    }

    fn add_product(self, sum: &mut Vector, x: &Vector, y: &Vector) -> Checked<()> {
        self.add(sum, &Order::mul(self, x, y))
    }

    fn quotient(self, x: &Vector, y: &Vector) -> Checked<Option<Vector>> {
        let (cofactor, denominator) = self.reciprocal(y);
        Order::mul(self, x, &cofactor).iter().map(|x| Z.quotient(x, &denominator)).collect()
    }

    fn normalise(self, list: &mut [Vector]) -> Checked<()> {
        let cofactor = self.reciprocal(&list[0]).0;
        self.scale_all(list, &cofactor)?;
        let content = module::content(list.iter().flatten());
        list.iter_mut().flatten().try_for_each(|x| Z.divide_exactly(x, &content))
    }
}

impl NumberRing for &Order {
    fn with_coordinates(self, coordinates: &[Integer]) -> Checked<Vector> {
        Ok(coordinates.to_vec())
    }
}
