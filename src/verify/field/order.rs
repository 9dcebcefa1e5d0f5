//! The ring that a stated basis spans, and its ideals.

use malachite_base::num::arithmetic::traits::{Abs, Mod};
use malachite_base::num::logic::traits::SignificantBits;
use malachite_nz::integer::Integer;
use malachite_q::Rational;

use crate::certificate::hilbert::Number;
use crate::verify::algebra::linear::{adjugate, combine, hermite, identity, solve};
use crate::verify::algebra::polynomial::{divide, multiply};
use crate::verify::algebra::rings::{Integers as Z, Rationals as Q, content};
use crate::verify::algebra::{CommutativeRing, Matrix};
use crate::verify::tree::ideal::{Basis, index};
use crate::verify::{Audit, Checked, Rejection, budget, ensure, invalid, read};

/// An element by its coordinates on the basis, or a row of a matrix.
pub(crate) type Vector = Vec<Integer>;

/// A column (ρ, σ).
pub(crate) type Column = [Vector; 2];

#[derive(Clone)]
pub(crate) struct Order {
    pub degree: usize,
    /// The constant term first.
    pub polynomial: Vec<Integer>,
    /// Each ωᵢ on the powers of the root.
    pub basis: Vec<Vec<Rational>>,
    /// Each power of the root on the ωᵢ.
    powers: Vec<Vec<Rational>>,
    /// `table[i][j]` is ωᵢ·ωⱼ.
    table: Vec<Vec<Vector>>,
}

/// x/k, which must be integral.
pub(crate) fn divided(x: &[Integer], k: &Integer) -> Checked<Vector> {
    Z.quotients(x, k)?.ok_or_else(not_integral)
}

/// k·x, which must be integral.
pub(crate) fn integral(x: &[Rational], k: &Integer) -> Checked<Vector> {
    let entry = |c: &Rational| read::fitting(Q.mul(c, &k.into())).ok_or_else(not_integral);
    x.iter().map(entry).collect()
}

fn not_integral() -> Rejection {
    invalid("an element that must be an integer of the field is not")
}

/// The absolute determinant of a square matrix.
pub(crate) fn volume(rows: Vec<Vector>) -> Checked<Integer> {
    Ok(solve(Z, rows)?.unwrap_or_default().0.abs())
}

fn coefficients(x: &Number, degree: usize) -> Checked<Vec<Rational>> {
    ensure!(x.len() == degree, "an element does not have one coefficient for each power");
    x.iter().map(|text| read::rational(text)).collect()
}

impl Order {
    /// The order with the basis 1, f₀a, f₀a² + f₁a, …, where f₀ is the leading coefficient.
    pub fn of_polynomial(f: &[String], audit: &mut Audit) -> Checked<Order> {
        // One more than the highest degree that is read is enough to have the rest refused.
        let n = f.len().saturating_sub(1).min(audit.limits.field_degree.min(30) + 1);
        let entry = |i: usize, j: usize| match (i, j) {
            (0, 0) => "1".into(),
            _ if j == 0 || j > i => "0".into(),
            _ => f[n + j - i].clone(),
        };
        let basis = Vec::from_iter((0..n).map(|i| (0..n).map(|j| entry(i, j)).collect()));
        Order::read(f, &basis, audit)
    }

    /// Checks that the basis starts with 1 and spans a ring in Q\[a\]/(f).
    pub fn read(polynomial: &[String], basis: &[Number], audit: &mut Audit) -> Checked<Order> {
        let (n, limit) = (basis.len(), audit.limits.field_degree.min(30));
        if n > limit {
            let reason =
                format!("the field's degree is above the limit of {limit} (Limits::field_degree)");
            return Err(budget::limit(reason));
        }
        ensure!(n >= 1 && polynomial.len() == n + 1, "the basis does not match the degree");
        let f = polynomial.iter().map(|x| read::integer(x)).collect::<Checked<Vector>>()?;
        ensure!(f[n] > 0, "the polynomial's leading coefficient is not positive");
        ensure!(content(&f) == 1, "the polynomial is not primitive");
        let basis = basis.iter().map(|x| coefficients(x, n)).collect::<Checked<Vec<_>>>()?;
        ensure!(
            basis[0][0] == 1 && basis[0][1..].iter().all(|c| *c == 0),
            "the basis does not start with 1"
        );
        let (scale, powers) =
            adjugate(Q, basis.clone())?.ok_or_else(|| invalid("a basis is not independent"))?;
        let powers: Vec<Vec<_>> =
            powers.iter().map(|row| row.iter().map(|x| x / &scale).collect()).collect();
        let reversed = |x: &[Rational]| x.iter().rev().cloned().collect::<Vec<_>>();
        let modulus: Vec<Rational> = f.iter().rev().map(Rational::from).collect();
        let product = |x: &[Rational], y: &[Rational]| {
            let [_, rest] = divide(Q, multiply(Q, reversed(x), &reversed(y))?, &modulus)?;
            budget::reserve((n as u64).pow(3), Q.longest(&rest))?;
            integral(&combine(Q, &reversed(&rest), &powers), &1.into())
        };
        let table = basis.iter().map(|x| basis.iter().map(|y| product(x, y)).collect());
        Ok(Order { degree: n, polynomial: f, table: table.collect::<Checked<_>>()?, basis, powers })
    }

    /// The coordinates of an element of the field.
    pub fn read_fraction(&self, x: &Number) -> Checked<Vec<Rational>> {
        Ok(combine(Q, &coefficients(x, self.degree)?, &self.powers))
    }

    /// Some elements times k, which must then be integral.
    pub fn read_scaled<'a>(
        &self,
        list: impl IntoIterator<Item = &'a Number>,
        k: &Integer,
    ) -> Checked<Vec<Vector>> {
        list.into_iter().map(|x| integral(&self.read_fraction(x)?, k)).collect()
    }

    /// The column (x, y) times k, which must then be integral.
    pub fn read_column(&self, pair: [&Number; 2], k: &Integer) -> Checked<Column> {
        let list = self.read_scaled(pair, k)?;
        Ok([list[0].clone(), list[1].clone()])
    }

    /// A matrix of GL2(O).
    pub fn read_invertible(&self, [[a, b], [c, d]]: &[[Number; 2]; 2]) -> Checked<Matrix<Vector>> {
        let row = |pair| self.read_column(pair, &1.into());
        let matrix = Matrix::from([row([a, b])?, row([c, d])?]);
        ensure!(
            self.norm(&self.determinant(&matrix))? == 1,
            "the determinant of a matrix is not a unit"
        );
        Ok(matrix)
    }

    /// The integer k times ωᵢ.
    pub fn axis(&self, i: usize, k: impl Into<Integer>) -> Vector {
        let mut x = vec![Integer::default(); self.degree];
        x[i] = k.into();
        x
    }

    pub fn axes(&self) -> Vec<Vector> {
        identity(Z, self.degree)
    }

    /// The products x·ωⱼ.
    pub fn multiples(&self, x: &[Integer]) -> Vec<Vector> {
        self.table.iter().map(|rows| combine(Z, x, rows)).collect()
    }

    /// a·d − b·c for the columns (a, c) and (b, d).
    pub fn wedge(&self, first: &Column, second: &Column) -> Vector {
        self.determinant(&Matrix::from([first.clone(), second.clone()]))
    }

    /// x^exponent modulo p, for an exponent of at least 1.
    pub fn power_modulo(&self, x: &Vector, exponent: u64, p: &Integer) -> Vector {
        (0..exponent.significant_bits()).rev().fold(self.one(), |power, bit| {
            let square = self.mul(&power, &power);
            let power = if exponent >> bit & 1 == 1 { self.mul(&square, x) } else { square };
            power.into_iter().map(|c| c.mod_op(p)).collect()
        })
    }

    /// The absolute value of the norm.
    pub fn norm(&self, x: &[Integer]) -> Checked<Integer> {
        volume(self.multiples(x))
    }

    /// The traces of the products of some elements.
    pub fn gram(&self, list: &[Vector]) -> Vec<Vector> {
        let traces: Vector =
            self.table.iter().map(|rows| (0..self.degree).map(|i| &rows[i][i]).sum()).collect();
        list.iter()
            .map(|x| list.iter().map(|y| Z.dot(&self.mul(x, y), &traces)).collect())
            .collect()
    }

    /// The ideal generated by elements that are not all zero.
    pub fn ideal(&self, generators: &[Vector]) -> Checked<Basis> {
        let norms = generators.iter().map(|x| self.norm(x)).collect::<Checked<Vector>>()?;
        self.ideal_with(generators, &content(&norms))
    }

    /// The ideal generated by some elements and a positive integer.
    pub fn ideal_with(&self, generators: &[Vector], integer: &Integer) -> Checked<Basis> {
        self.span(generators.iter().flat_map(|x| self.multiples(x)).collect(), integer)
    }

    /// The product of two ideals.
    pub fn times(&self, first: &Basis, second: &Basis) -> Checked<Basis> {
        let products = first.iter().flat_map(|x| second.iter().map(move |y| self.mul(x, y)));
        self.span(products.collect(), &(&first[0][0] * &second[0][0]))
    }

    /// N(𝔞)·𝔞⁻¹, the x whose products with 𝔞 are multiples of its norm N. If the rows of H span those
    /// conditions and N·Zⁿ, the columns of N·H⁻¹ span the solutions.
    pub fn complement(&self, ideal: &Basis) -> Checked<Basis> {
        let columns = |rows: Vec<Vector>| -> Vec<Vector> {
            (0..self.degree).map(|j| rows.iter().map(|row| row[j].clone()).collect()).collect()
        };
        let norm = index(ideal);
        let conditions = ideal.iter().flat_map(|x| columns(self.multiples(x))).collect();
        let (determinant, inverse) =
            adjugate(Z, self.span(conditions, &norm)?)?.ok_or_else(not_integral)?;
        let scaled =
            |x: &Vector| divided(&Vec::from_iter(x.iter().map(|c| c * &norm)), &determinant);
        self.span(columns(inverse).iter().map(scaled).collect::<Checked<_>>()?, &norm)
    }

    /// x·𝔞/N(𝔞), for an x in the complement of 𝔞. It has this norm.
    pub fn moved(&self, ideal: &Basis, x: &Vector, norm: &Integer) -> Checked<Basis> {
        let (multiples, own) = (self.multiples(x), index(ideal));
        let products = ideal.iter().map(|y| divided(&combine(Z, y, &multiples), &own));
        self.span(products.collect::<Checked<_>>()?, norm)
    }

    /// The Hermite basis of the group spanned by some elements and by m times the order.
    pub fn span(&self, elements: Vec<Vector>, m: &Integer) -> Checked<Basis> {
        hermite(self.degree, elements, m)
    }
}

impl CommutativeRing for &Order {
    type Element = Vector;

    fn integer(self, k: impl Into<Integer>) -> Vector {
        self.axis(0, k)
    }

    fn is_zero(self, x: &Vector) -> bool {
        x.iter().all(|c| *c == 0)
    }

    fn bits(self, x: &Vector) -> u64 {
        x.iter().map(|c| Z.bits(c) + 64).sum()
    }

    fn add(self, x: Vector, y: &Vector) -> Vector {
        x.into_iter().zip(y).map(|(x, y)| x + y).collect()
    }

    fn sub(self, x: Vector, y: &Vector) -> Vector {
        x.into_iter().zip(y).map(|(x, y)| x - y).collect()
    }

    fn mul(self, x: &Vector, y: &Vector) -> Vector {
        combine(Z, y, &self.multiples(x))
    }

    fn quotient(self, x: &Vector, y: &Vector) -> Checked<Option<Vector>> {
        self.quotients(std::slice::from_ref(x), y).map(|list| list.map(|list| list.concat()))
    }

    fn quotients(self, list: &[Vector], y: &Vector) -> Checked<Option<Vec<Vector>>> {
        if y[1..].iter().all(|c| *c == 0) {
            return list.iter().map(|x| Z.quotients(x, &y[0])).collect();
        }
        let Some((norm, inverse)) = adjugate(Z, self.multiples(y))? else { return Ok(None) };
        list.iter().map(|x| Z.quotients(&combine(Z, x, &inverse), &norm)).collect()
    }
}
