//! The field of a base, and polynomials over it with their constant terms first. A number is a list
//! of one coefficient. This serves outside the searches, where speed is of no account.

use std::sync::LazyLock;

use rug::ops::Pow;
use rug::{Integer, Rational};

use super::{Base, Fractions};
use crate::arith::integer::unbounded;
use crate::arith::module::{self, Vector};
use crate::field::order::Order;
use crate::ring::Matrix;
use crate::ring::polynomial::{product, substitute};

impl Fractions {
    /// x + k·y.
    pub fn plus(&self, k: i64, other: &Fractions) -> Fractions {
        let mut sum = module::times(self.numerators.clone(), &other.denominator);
        sum.resize(sum.len().max(other.numerators.len()), Integer::new());
        let sum = module::plus(sum, &(self.denominator.clone() * k), &other.numerators);
        Fractions::new(sum, self.denominator.clone() * &other.denominator)
    }

    pub fn is_zero(&self) -> bool {
        module::is_zero(&self.numerators)
    }
}

impl Base {
    /// The table of products, of Z too.
    pub(crate) fn table(&self) -> &Order {
        static Z: LazyLock<Order> = LazyLock::new(|| Order::of_polynomial(&[1.into(), 0.into()]));
        self.order().unwrap_or(&Z)
    }

    pub(crate) fn split(&self, list: &[Integer]) -> Vec<Vector> {
        list.chunks(self.rank()).map(<[_]>::to_vec).collect()
    }

    pub(crate) fn integer(&self, k: impl Into<Integer>) -> Fractions {
        Fractions::integral(self.table().integer(k))
    }

    pub(crate) fn coefficients(&self, list: &Fractions) -> Vec<Fractions> {
        let number = |x| Fractions::new(x, list.denominator.clone());
        self.split(&list.numerators).into_iter().map(number).collect()
    }

    pub(crate) fn times(&self, x: &Fractions, y: &Fractions) -> Fractions {
        let [f, g] = [x, y].map(|list| self.split(&list.numerators));
        let numerators = unbounded(product(self.table(), &f, &g)).concat();
        Fractions::new(numerators, x.denominator.clone() * &y.denominator)
    }

    /// A list over a number that is not zero.
    pub(crate) fn over(&self, list: &Fractions, x: &Fractions) -> Fractions {
        let (cofactor, norm) = self.table().reciprocal(&x.numerators);
        self.times(list, &Fractions::new(module::times(cofactor, &x.denominator), norm))
    }

    pub(crate) fn power(&self, x: &Fractions, exponent: usize) -> Fractions {
        (0..exponent).fold(self.integer(1), |power, _| self.times(&power, x))
    }

    /// The absolute value of the norm.
    pub(crate) fn norm(&self, x: &Fractions) -> Rational {
        (self.table().norm(&x.numerators).abs(), x.denominator.clone().pow(self.rank() as u32))
            .into()
    }

    pub(crate) fn is_unit(&self, x: &Fractions) -> bool {
        x.denominator == 1 && self.table().norm(&x.numerators).abs() == 1
    }

    /// A polynomial as a form, or a form as a polynomial, with so many coefficients.
    pub(crate) fn reversed(&self, list: &Fractions, length: usize) -> Fractions {
        let mut terms = self.split(&list.numerators);
        terms.resize(length, module::zero(self.rank()));
        terms.reverse();
        Fractions { numerators: terms.concat(), denominator: list.denominator.clone() }
    }

    pub(crate) fn matrix(&self, entries: &[Integer]) -> Matrix<Vector> {
        Matrix::from_rows([[0, 1], [2, 3]]).map(|&k| self.entry(entries, k).to_vec())
    }

    /// F·M for a form, which has the coefficient of xⁿ first, and an integral matrix.
    pub(crate) fn moved(&self, form: &Fractions, matrix: &[Integer]) -> Fractions {
        let moved = substitute(self.table(), &self.split(&form.numerators), &self.matrix(matrix));
        Fractions::new(unbounded(moved).concat(), form.denominator.clone())
    }

    pub(crate) fn determinant(&self, matrix: &[Integer]) -> Fractions {
        Fractions::integral(unbounded(self.matrix(matrix).determinant_in(self.table())))
    }

    pub(crate) fn adjugate(&self, matrix: &[Integer]) -> Vector {
        let Matrix { a, b, c, d } = unbounded(self.matrix(matrix).adjugate_in(self.table()));
        [a, b, c, d].concat()
    }

    pub(crate) fn matrix_product(&self, left: &[Integer], right: &[Integer]) -> Vector {
        let product = self.matrix(left).times(&self.matrix(right), self.table());
        let Matrix { a, b, c, d } = unbounded(product);
        [a, b, c, d].concat()
    }
}
