//! The ring that a stated basis spans, and its ideals.

use malachite_base::num::arithmetic::traits::{Abs, DivExact, DivMod, ExtendedGcd, Gcd, Mod};
use malachite_base::num::logic::traits::SignificantBits;
use malachite_nz::integer::Integer;
use malachite_q::Rational;

use crate::certificate::hilbert::Number;
use crate::verify::{Audit, Checked, Rejection, ensure, read};

/// An element by its coordinates on the basis, or a row of a matrix.
pub(super) type Vector = Vec<Integer>;

/// A column (ρ, σ).
pub(super) type Column = [Vector; 2];

/// An ideal by its Hermite basis: row i ends at its positive entry i, with least residues below it.
pub(super) type Ideal = Vec<Vector>;

pub(super) struct Order {
    pub degree: usize,
    /// The constant term first.
    pub polynomial: Vec<Integer>,
    /// Each ωᵢ on the powers of the root.
    pub basis: Vec<Vec<Rational>>,
    /// Each power of the root on the ωᵢ.
    powers: Vec<Vec<Rational>>,
    /// `table[i][j]` is ωᵢ·ωⱼ.
    table: Vec<Vec<Vector>>,
    table_bits: u64,
}

pub(super) fn is_zero(x: &[Integer]) -> bool {
    x.iter().all(|c| *c == 0)
}

/// Σ xᵢ·rowsᵢ, for rows of one length.
pub(super) fn combine(x: &[Integer], rows: &[Vector]) -> Vector {
    let entry = |j: usize| x.iter().zip(rows).map(|(x, row)| x * &row[j]).sum();
    (0..rows.first().map_or(0, Vec::len)).map(entry).collect()
}

pub(super) fn difference(x: &[Integer], y: &[Integer]) -> Vector {
    x.iter().zip(y).map(|(x, y)| x - y).collect()
}

/// x/k, which must be integral.
pub(super) fn divided(x: &[Integer], k: &Integer) -> Checked<Vector> {
    let entry = |c: &Integer| Some(c.div_mod(k)).filter(|(_, rest)| *rest == 0).map(|(q, _)| q);
    x.iter().map(entry).collect::<Option<_>>().ok_or_else(not_integral)
}

/// k·x, which must be integral.
pub(super) fn integral(x: &[Rational], k: &Integer) -> Checked<Vector> {
    let entry = |c: &Rational| Integer::try_from(c * Rational::from(k)).map_err(|_| not_integral());
    x.iter().map(entry).collect()
}

fn not_integral() -> Rejection {
    Rejection::Invalid("an element that must be an integer of the field is not".into())
}

/// The bits of all the numerators and denominators together, which bound those of any minor.
pub(super) fn total_bits(rows: &[Vec<Rational>]) -> u64 {
    rows.iter().flatten().map(SignificantBits::significant_bits).sum()
}

pub(super) fn norm_of(ideal: &Ideal) -> Integer {
    ideal.iter().enumerate().map(|(i, row)| &row[i]).product()
}

/// The determinant of a square matrix up to sign, by Bareiss's elimination.
pub(super) fn volume(mut rows: Vec<Vector>, audit: &mut Audit) -> Checked<Integer> {
    let n = rows.len() as u64;
    audit.charge(n.pow(3), n * (read::longest(rows.iter().flatten()) + 2))?;
    let mut previous = Integer::from(1);
    for k in (0..rows.len()).rev() {
        let Some(place) = rows.iter().position(|row| row[k] != 0) else { return Ok(0.into()) };
        let pivot = rows.swap_remove(place);
        for row in &mut rows {
            for j in 0..k {
                row[j] = (&row[j] * &pivot[k] - &row[k] * &pivot[j]).div_exact(&previous);
            }
        }
        previous = pivot[k].clone();
    }
    Ok(previous.abs())
}

/// The inverse of a square matrix, by Gauss and Jordan.
pub(super) fn inverse(matrix: &[Vec<Rational>], audit: &mut Audit) -> Checked<Vec<Vec<Rational>>> {
    let n = matrix.len();
    audit.reserve(4 * (n * n) as u64, total_bits(matrix))?;
    audit.charge(40 * (n as u64).pow(3), total_bits(matrix))?;
    let mut rows = matrix.to_vec();
    for (i, row) in rows.iter_mut().enumerate() {
        row.extend((0..n).map(|j| Rational::from(u8::from(i == j))));
    }
    for k in 0..n {
        let place = (k..n).find(|&i| rows[i][k] != 0);
        rows.swap(k, place.ok_or_else(|| Rejection::Invalid("a basis is not independent".into()))?);
        let pivot: Vec<Rational> = rows[k].iter().map(|x| x / &rows[k][k]).collect();
        for row in &mut rows {
            *row = row.iter().zip(&pivot).map(|(x, y)| x - y * &row[k]).collect();
        }
        rows[k] = pivot;
    }
    Ok(rows.into_iter().map(|mut row| row.split_off(n)).collect())
}

fn coefficients(x: &Number, degree: usize, audit: &mut Audit) -> Checked<Vec<Rational>> {
    ensure!(x.len() == degree, "an element does not have one coefficient for each power");
    x.iter().map(|text| read::rational(text, audit)).collect()
}

impl Order {
    /// Checks that the basis starts with 1 and spans a ring in Q\[a\]/(f).
    pub fn read(polynomial: &[String], basis: &[Number], audit: &mut Audit) -> Checked<Order> {
        let (n, limit) = (basis.len(), audit.limits.field_degree.min(30));
        if n > limit {
            let reason =
                format!("the field's degree is above the limit of {limit} (--max-field-degree)");
            return Err(Rejection::Limit(reason));
        }
        ensure!(n >= 1 && polynomial.len() == n + 1, "the basis does not match the degree");
        let f = polynomial.iter().map(|x| read::integer(x, audit)).collect::<Checked<Vector>>()?;
        ensure!(f[n] > 0, "the polynomial's leading coefficient is not positive");
        let basis = basis.iter().map(|x| coefficients(x, n, audit)).collect::<Checked<Vec<_>>>()?;
        ensure!(
            basis[0][0] == 1 && basis[0][1..].iter().all(|c| *c == 0),
            "the basis does not start with 1"
        );
        let powers = inverse(&basis, audit)?;
        let bits = 2 * total_bits(&basis) + n as u64 * read::longest(&f);
        audit.reserve((n as u64).pow(3), bits)?;
        audit.charge(40 * (n as u64).pow(4), bits)?;
        let mut order =
            Order { degree: n, polynomial: f, basis, powers, table: vec![], table_bits: 0 };
        let row = |x: &Vec<Rational>| {
            order
                .basis
                .iter()
                .map(|y| integral(&order.on_basis(&order.product(x, y)), &1.into()))
                .collect()
        };
        order.table = order.basis.iter().map(row).collect::<Checked<_>>()?;
        order.table_bits = read::longest(order.table.iter().flatten().flatten());
        Ok(order)
    }

    /// The product of two polynomials modulo f, by Horner's rule.
    fn product(&self, x: &[Rational], y: &[Rational]) -> Vec<Rational> {
        let (n, f) = (self.degree, &self.polynomial);
        x.iter().rev().fold(vec![Rational::default(); n], |mut sum, c| {
            sum.insert(0, Rational::default());
            let top = &sum[n] / Rational::from(&f[n]);
            (0..n).map(|j| &sum[j] - &top * Rational::from(&f[j]) + c * &y[j]).collect()
        })
    }

    fn on_basis(&self, x: &[Rational]) -> Vec<Rational> {
        (0..self.degree)
            .map(|j| x.iter().zip(&self.powers).map(|(x, row)| x * &row[j]).sum())
            .collect()
    }

    /// The coordinates of an element of the field.
    pub fn read_fraction(&self, x: &Number, audit: &mut Audit) -> Checked<Vec<Rational>> {
        let x = [coefficients(x, self.degree, audit)?];
        audit.charge(20 * self.degree.pow(2) as u64, total_bits(&x) + total_bits(&self.powers))?;
        Ok(self.on_basis(&x[0]))
    }

    /// Some elements times k, which must then be integral.
    pub fn read_scaled<'a>(
        &self,
        list: impl IntoIterator<Item = &'a Number>,
        k: &Integer,
        audit: &mut Audit,
    ) -> Checked<Vec<Vector>> {
        let scaled = |x| {
            let x = [self.read_fraction(x, audit)?];
            audit.charge(20 * self.degree as u64, total_bits(&x) + k.significant_bits())?;
            integral(&x[0], k)
        };
        list.into_iter().map(scaled).collect()
    }

    /// The column (x, y) times k, which must then be integral.
    pub fn read_column(
        &self,
        pair: [&Number; 2],
        k: &Integer,
        audit: &mut Audit,
    ) -> Checked<Column> {
        let list = self.read_scaled(pair, k, audit)?;
        Ok([list[0].clone(), list[1].clone()])
    }

    /// The integer k times ωᵢ.
    pub fn axis(&self, i: usize, k: impl Into<Integer>) -> Vector {
        let mut x = vec![Integer::default(); self.degree];
        x[i] = k.into();
        x
    }

    pub fn axes(&self) -> Vec<Vector> {
        (0..self.degree).map(|i| self.axis(i, 1)).collect()
    }

    /// The products x·ωⱼ.
    pub fn multiples(&self, x: &[Integer], audit: &mut Audit) -> Checked<Vec<Vector>> {
        let (n, bits) = (self.degree as u64, read::longest(x) + self.table_bits);
        audit.reserve(8 * n * n, bits)?;
        audit.charge_sums(n.pow(3) * (1 + self.table_bits / 64), bits)?;
        Ok(self.table.iter().map(|rows| combine(x, rows)).collect())
    }

    pub fn mul(&self, x: &[Integer], y: &[Integer], audit: &mut Audit) -> Checked<Vector> {
        let bits = read::longest(x) + read::longest(y) + self.table_bits;
        audit.charge(self.degree.pow(2) as u64, bits)?;
        Ok(combine(y, &self.multiples(x, audit)?))
    }

    /// x^exponent modulo p, for an exponent of at least 1.
    pub fn power(
        &self,
        x: &[Integer],
        exponent: u64,
        p: &Integer,
        audit: &mut Audit,
    ) -> Checked<Vector> {
        let mut power = self.axis(0, 1);
        for bit in (0..exponent.significant_bits()).rev() {
            power = self.mul(&power, &power, audit)?;
            if exponent >> bit & 1 == 1 {
                power = self.mul(&power, x, audit)?;
            }
            power = power.into_iter().map(|c| c.mod_op(p)).collect();
        }
        Ok(power)
    }

    /// a·d − b·c for the columns (a, c) and (b, d).
    pub fn determinant(
        &self,
        [a, c]: &Column,
        [b, d]: &Column,
        audit: &mut Audit,
    ) -> Checked<Vector> {
        Ok(difference(&self.mul(a, d, audit)?, &self.mul(b, c, audit)?))
    }

    /// The absolute value of the norm.
    pub fn norm(&self, x: &[Integer], audit: &mut Audit) -> Checked<Integer> {
        volume(self.multiples(x, audit)?, audit)
    }

    /// The traces of the products of some elements.
    pub fn gram(&self, list: &[Vector], audit: &mut Audit) -> Checked<Vec<Vector>> {
        let mut trace = |x: &Vector, y: &Vector| {
            let rows = self.multiples(&self.mul(x, y, audit)?, audit)?;
            Ok(rows.iter().enumerate().map(|(i, row)| &row[i]).sum())
        };
        list.iter().map(|x| list.iter().map(|y| trace(x, y)).collect()).collect()
    }

    /// The ideal generated by elements that are not all zero.
    pub fn ideal(&self, generators: &[Vector], audit: &mut Audit) -> Checked<Ideal> {
        let mut integer = Integer::default();
        for x in generators {
            let norm = self.norm(x, audit)?;
            audit.charge(20, read::longest([&norm, &integer]))?;
            integer = integer.unsigned_abs_ref().gcd(norm.unsigned_abs_ref()).into();
        }
        self.ideal_with(generators, &integer, audit)
    }

    /// The ideal generated by some elements and a positive integer.
    pub fn ideal_with(
        &self,
        generators: &[Vector],
        integer: &Integer,
        audit: &mut Audit,
    ) -> Checked<Ideal> {
        let multiples = generators.iter().map(|x| self.multiples(x, audit));
        self.span(multiples.collect::<Checked<Vec<_>>>()?.concat(), integer, audit)
    }

    /// The Hermite basis of the group spanned by some elements and by m times the order.
    pub fn span(&self, elements: Vec<Vector>, m: &Integer, audit: &mut Audit) -> Checked<Ideal> {
        ensure!(*m > 0, "an ideal is zero");
        let (n, count) = (self.degree, elements.len() + 1);
        audit.charge((count * n) as u64, read::longest(elements.iter().flatten()))?;
        audit.charge((count * n * (4 * n + 10)) as u64, 2 * m.significant_bits())?;
        let mut rows: Ideal = (0..n).map(|i| self.axis(i, m.clone())).collect();
        for x in elements {
            let mut x: Vector = x.into_iter().map(|c| c.mod_op(m)).collect();
            for (i, row) in rows.iter_mut().enumerate().rev() {
                if x[i] != 0 {
                    // A change of determinant 1 that clears entry i of x.
                    let (gcd, s, t) = (&row[i]).extended_gcd(&x[i]);
                    let [a, b] = [&row[i], &x[i]].map(|c| c.div_exact(Integer::from(&gcd)));
                    for (r, x) in row[..=i].iter_mut().zip(&mut x) {
                        (*r, *x) =
                            ((&s * &*r + &t * &*x).mod_op(m), (&a * &*x - &b * &*r).mod_op(m));
                    }
                }
            }
        }
        for i in 1..n {
            for j in (0..i).rev() {
                let quotient = (&rows[i][j]).div_mod(&rows[j][j]).0;
                rows[i] = rows[i].iter().zip(&rows[j]).map(|(x, y)| x - &quotient * y).collect();
            }
        }
        Ok(rows)
    }
}
