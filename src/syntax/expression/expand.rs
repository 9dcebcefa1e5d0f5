//! Multiplying out a tree, within the limits.

use std::collections::btree_map::Entry;

use rug::ops::Pow;
use rug::{Integer, Rational};

use super::declaration::NumberField;
use super::lexer::too_many_digits;
use super::polynomial::{GENERATOR, Monomial, Polynomial};
use super::{Kind, Literal, Node, Numbers};
use crate::error::{Error, Result};
use crate::limits::Limits;
use crate::ring::radical::Radical;

/// The work allowed for each unit of [`Limits::effort`]. A step is about one word operation, and
/// every word that is stored costs many steps, so this bounds the memory too.
const STEPS_PER_EFFORT: u64 = 1000;
pub(super) const MODULUS: &str = "the modulus must be a polynomial in one variable over Q";

pub(in crate::syntax) fn too_high_a_degree(limits: &Limits) -> Error {
    Error::limit(format!("the degree is above {}; Limits::degree raises the limit", limits.degree))
}

pub(in crate::syntax) fn limit_digits(x: &Integer, limits: &Limits) -> Result<()> {
    // A digit is less than 3.322 bits.
    let digits_at_least = u64::from(x.significant_bits().saturating_sub(1)) * 1000 / 3322 + 1;
    if digits_at_least > limits.digits as u64 { Err(too_many_digits(limits)) } else { Ok(()) }
}

impl Literal {
    /// The value of a 1 in the last place.
    pub fn unit(&self) -> Rational {
        let power = Rational::from(Integer::from(10).pow(self.exponent.unsigned_abs() as u32));
        if self.exponent < 0 { power.recip() } else { power }
    }

    pub fn value(&self) -> Rational {
        let digits: Integer = self.digits.parse().expect("a literal has digits");
        if self.exponent == 0 { digits.into() } else { self.unit() * digits }
    }
}

/// Turns trees into polynomials in the given variables over the given field.
pub(in crate::syntax) struct Expander<'a> {
    numbers: &'a Numbers<'a>,
    variables: Vec<&'a str>,
    /// The variable of the `Mod` that is being read, and its value.
    bound: Option<(String, Polynomial)>,
    limits: &'a Limits,
    steps_left: u64,
}

impl<'a> Expander<'a> {
    /// There may be three variables at most.
    pub fn new(numbers: &'a Numbers<'a>, variables: Vec<&'a str>, limits: &'a Limits) -> Self {
        assert!(variables.len() <= GENERATOR);
        let steps_left =
            limits.effort.max(Limits::default().effort).saturating_mul(STEPS_PER_EFFORT);
        Expander { numbers, variables, bound: None, limits, steps_left }
    }

    /// One that has no variables.
    pub fn constants(numbers: &'a Numbers<'a>, limits: &'a Limits) -> Self {
        Expander::new(numbers, Vec::new(), limits)
    }

    /// Works with other numbers and variables, out of the same allowance.
    pub(super) fn aside<T>(
        &mut self,
        numbers: &Numbers,
        variables: Vec<&str>,
        work: impl FnOnce(&mut Expander) -> T,
    ) -> T {
        let mut other = Expander::new(numbers, variables, self.limits);
        other.steps_left = self.steps_left;
        let result = work(&mut other);
        self.steps_left = other.steps_left;
        result
    }

    pub fn expand(&mut self, node: &Node) -> Result<Polynomial> {
        self.evaluate(node).map_err(|error| node.placed(error))
    }

    /// The entries of a list, or the coefficients of a polynomial with the constant term first.
    pub fn list(&mut self, node: &Node) -> Result<Vec<Vec<Rational>>> {
        match node.as_list() {
            Some(list) if list.len().saturating_sub(1) > self.limits.degree => {
                Err(too_high_a_degree(self.limits).at(node.column))
            }
            Some(list) => list.iter().map(|entry| self.element(entry)).collect(),
            None => self.expand(node).map(|x| x.ascending(x.degree(), self.numbers.rank())),
        }
    }

    /// The coordinates of a constant.
    pub fn number(&mut self, node: &Node) -> Result<Vec<Rational>> {
        let value = self.expand(node)?;
        if value.degree() > 0 {
            return Err(node.error("expected a number, but this has a variable in it"));
        }
        Ok(value.coefficient([0; 3], self.numbers.rank()))
    }

    /// As [`Expander::number`], for a coefficient or an entry, which may be the list of its coordinates.
    pub fn element(&mut self, node: &Node) -> Result<Vec<Rational>> {
        match node.as_list() {
            Some(list) => {
                self.number(&Node { column: node.column, kind: Kind::Coordinates(list.to_vec()) })
            }
            None => self.number(node),
        }
    }

    pub fn rational(&mut self, node: &Node) -> Result<Rational> {
        self.expand(node)?.as_rational().ok_or_else(|| node.error("expected a rational number"))
    }

    /// The absolute value of an exponent, and whether it is negative.
    pub fn exponent(&mut self, node: &Node) -> Result<(usize, bool)> {
        let value = self.expand(node)?.as_rational().filter(Rational::is_integer);
        let value = value.ok_or_else(|| node.error("an exponent must be an integer"))?;
        let most = self.limits.exponent;
        match value.numer().as_abs().to_usize() {
            Some(exponent) if exponent <= most => Ok((exponent, value.is_negative())),
            _ => {
                let message =
                    format!("an exponent is above {most}; Limits::exponent raises the limit");
                Err(Error::limit(message).at(node.column))
            }
        }
    }

    fn evaluate(&mut self, node: &Node) -> Result<Polynomial> {
        match &node.kind {
            Kind::Number(literal) => {
                let value = literal.value();
                self.charge_for(&value, &value)?;
                Ok(Polynomial::rational(value))
            }
            Kind::Name(name) => self.name(name),
            Kind::Sum(terms) => {
                terms.iter().try_fold(Polynomial::default(), |sum, (minus, term)| {
                    let term = self.expand(term)?;
                    self.add(sum, if *minus { term.negated() } else { term })
                })
            }
            Kind::Product(factors) => {
                factors.iter().try_fold(Polynomial::rational(1), |product, (divides, factor)| {
                    let mut value = self.expand(factor)?;
                    if *divides {
                        value = self.invert(&value).map_err(|error| error.at(factor.column))?;
                    }
                    self.multiply(&product, &value).map_err(|error| error.at(factor.column))
                })
            }
            Kind::Power(pair) => {
                let base = self.expand(&pair[0])?;
                let (exponent, is_negative) = self.exponent(&pair[1])?;
                let base = if is_negative { self.invert(&base)? } else { base };
                self.power(&base, exponent)
            }
            Kind::SquareRoot(radicand) => {
                let radicand = self.rational(radicand)?;
                self.square_root(&radicand, "this square root")
            }
            Kind::Residue(pair) => self.residue(&pair[0], &pair[1]),
            Kind::Generator(field) => self.generator_of(field),
            Kind::Coordinates(list) => self.coordinates(list),
            Kind::List(_) | Kind::Ratio(_) => Err(Error::input("a list cannot stand here")),
            Kind::Equation(_) => Err(Error::input("an equation cannot stand here")),
        }
    }

    fn name(&mut self, name: &str) -> Result<Polynomial> {
        if let Some((_, value)) = self.bound.as_ref().filter(|(bound, _)| bound == name) {
            Ok(value.clone())
        } else if let Some(place) = self.variables.iter().position(|variable| *variable == name) {
            Ok(Polynomial::symbol(place))
        } else if let Some(field) = self.numbers.given_by(name) {
            self.generator_of(field)
        } else if self.numbers.names.contains(&name) {
            Ok(self.numbers.generator())
        } else if name == "i" || name == "I" {
            self.square_root(&(-1).into(), name)
        } else if let Some((field, _)) = self.numbers.given.as_ref()
            && self.numbers.is_alias(name)
        {
            self.generator_of(field)
        } else {
            self.numbers.other_name(name)
        }
    }

    fn square_root(&mut self, d: &Rational, what: &str) -> Result<Polynomial> {
        self.charge_for(d, d)?;
        if let Some(basis) = self.numbers.radicals {
            // Trial division goes up to the cube root.
            let bits = d.numer().significant_bits().max(d.denom().significant_bits());
            self.charge(1 << bits.min(63).div_ceil(3))?;
            return basis.constant(&Radical::square_root(d)?);
        }
        let outside = || match self.numbers.rank() {
            // Only a field of even degree has a quadratic subfield.
            rank @ 4.. if rank % 2 == 0 => Error::input(format!(
                "in a field of degree {rank}, {what} must be written in the generator"
            )),
            _ => Error::input(format!("{what} does not lie in {}", self.numbers.description)),
        };
        self.numbers.square_root(d).ok_or_else(outside)
    }

    /// The variable and the coefficients of a polynomial over Q that is not constant, or the refusal.
    pub(super) fn over_q(&mut self, node: &Node, refusal: &str) -> Result<(String, Vec<Rational>)> {
        let [name] = node.names(&[])[..] else { return Err(node.error(refusal)) };
        let list = self.aside(&Numbers::rational(), vec![name], |inner| inner.list(node))?.concat();
        let is_polynomial = list.len() > 1 && node.as_list().is_none();
        if is_polynomial { Ok((name.to_owned(), list)) } else { Err(node.error(refusal)) }
    }

    /// The number with these coordinates on the powers of the item's own generator, or else the base's.
    fn coordinates(&mut self, list: &[Node]) -> Result<Polynomial> {
        let (numbers, degree) = (self.numbers, self.numbers.reduction.len());
        let generator = match &numbers.declared {
            Some(field) => self.generator_of(field)?,
            None if degree > 1 || !numbers.names.is_empty() => numbers.generator(),
            None => {
                return Err(Error::input(
                    "a list of coordinates needs a field or an order, and none is given",
                ));
            }
        };
        if list.len() > degree {
            let count = list.len();
            return Err(Error::input(format!(
                "here are {count} coordinates, but the field has degree {degree}"
            )));
        }
        list.iter().rev().try_fold(Polynomial::default(), |sum, entry| {
            let (sum, entry) = (self.multiply(&sum, &generator)?, self.rational(entry)?);
            self.add(sum, Polynomial::rational(entry))
        })
    }

    fn generator_of(&mut self, field: &NumberField) -> Result<Polynomial> {
        let polynomial = field.polynomial.iter().map(Rational::from).collect();
        self.root(polynomial, field.is_lower_root(), "the generator")
    }

    /// A root of a polynomial: θ if that is one, and else the upper or the lower root of a quadratic.
    fn root(&mut self, mut monic: Vec<Rational>, is_lower: bool, what: &str) -> Result<Polynomial> {
        let lead = monic.pop().expect("the degree is positive");
        for x in &mut monic {
            self.charge_for(x, &lead)?;
            *x /= &lead;
        }
        let is_own = monic.iter().map(|x| -x.clone()).eq(self.numbers.reduction.iter().cloned());
        match &monic[..] {
            [c] => Ok(Polynomial::rational(-c.clone())),
            // In an imaginary field, θ is the upper root.
            [c, b] if !is_own || is_lower && b.clone().square() < c.clone() * 4u8 => {
                let half = -b.clone() / 2u8;
                let root = self.square_root(&(half.clone().square() - c), what)?;
                if root.as_rational().is_some() {
                    return Err(Error::input("the modulus is reducible"));
                }
                self.add(if is_lower { root.negated() } else { root }, Polynomial::rational(half))
            }
            _ if is_own => Ok(self.numbers.generator()),
            _ => Err(Error::input("the modulus is not the polynomial of the field")),
        }
    }

    fn residue(&mut self, value: &Node, modulus: &Node) -> Result<Polynomial> {
        let (name, polynomial) = self.over_q(modulus, MODULUS)?;
        let root = self.root(polynomial, false, "a root of this modulus")?;
        let outer = self.bound.replace((name, root));
        let value = self.expand(value);
        self.bound = outer;
        value
    }

    pub fn charge(&mut self, steps: u64) -> Result<()> {
        let refusal = "multiplying this out is too much work; Limits::effort raises the limit";
        self.steps_left =
            self.steps_left.checked_sub(steps).ok_or_else(|| Error::limit(refusal))?;
        Ok(())
    }

    /// Charges for one operation on x and y. Fractions cost more, for their gcds.
    fn charge_for(&mut self, x: &Rational, y: &Rational) -> Result<()> {
        let words = |x: &Integer| u64::from(x.significant_bits() / 64);
        let [m, n] = [x, y].map(|x| words(x.numer()) + words(x.denom()));
        let gcds = if words(x.denom()) + words(y.denom()) > 0 { 16 } else { 1 };
        self.charge(150 + (m + n) * (20 + 2 * gcds * m.min(n).isqrt()))
    }

    fn add_term(&mut self, sum: &mut Polynomial, monomial: Monomial, x: Rational) -> Result<()> {
        let total = match sum.0.entry(monomial) {
            Entry::Vacant(place) => place.insert(x),
            Entry::Occupied(place) => {
                let total = place.into_mut();
                self.charge_for(total, if x.is_integer() { Rational::ONE } else { &x })?;
                *total += x;
                total
            }
        };
        limit_digits(total.numer(), self.limits)?;
        limit_digits(total.denom(), self.limits)?;
        if total.is_zero() {
            sum.0.remove(&monomial);
        }
        Ok(())
    }

    pub fn add(&mut self, mut sum: Polynomial, other: Polynomial) -> Result<Polynomial> {
        self.charge(100 * other.0.len() as u64)?;
        other.0.into_iter().try_for_each(|(monomial, x)| self.add_term(&mut sum, monomial, x))?;
        Ok(sum)
    }

    pub fn multiply(&mut self, f: &Polynomial, g: &Polynomial) -> Result<Polynomial> {
        if f.degree() + g.degree() > self.limits.degree {
            return Err(too_high_a_degree(self.limits));
        }
        // All is paid for first, so that a product that is too large is not begun.
        self.charge(100 * (f.0.len() + g.0.len()) as u64)?;
        for x in f.0.values() {
            g.0.values().try_for_each(|y| self.charge_for(x, y))?;
        }
        let mut product = Polynomial::default();
        for (m, x) in &f.0 {
            for (n, y) in &g.0 {
                let (mut monomial, mut term): (Monomial, _) =
                    (std::array::from_fn(|k| m[k] + n[k]), Rational::from(x * y));
                if let Some(basis) = self.numbers.radicals {
                    self.charge(4 * basis.rank() as u64)?;
                    let (factor, root) = basis.product(m[GENERATOR], n[GENERATOR])?;
                    (monomial[GENERATOR], term) = (root, term * factor);
                }
                self.add_term(&mut product, monomial, term)?;
            }
        }
        if self.numbers.radicals.is_some() {
            return Ok(product);
        }
        let (numbers, rank) = (self.numbers, self.numbers.rank());
        for power in (rank..2 * rank - 1).rev() {
            let high: Vec<_> =
                product.0.keys().filter(|m| m[GENERATOR] == power).copied().collect();
            for mut monomial in high {
                let x = product.0.remove(&monomial).unwrap_or_default();
                for (k, y) in numbers.reduction.iter().enumerate().filter(|(_, y)| !y.is_zero()) {
                    self.charge_for(&x, y)?;
                    monomial[GENERATOR] = power - rank + k;
                    self.add_term(&mut product, monomial, (&x * y).into())?;
                }
            }
        }
        Ok(product)
    }

    pub fn power(&mut self, base: &Polynomial, exponent: usize) -> Result<Polynomial> {
        if base.degree().saturating_mul(exponent) > self.limits.degree {
            return Err(too_high_a_degree(self.limits));
        }
        let mut power = Polynomial::rational(1);
        // Squaring a long polynomial costs more than multiplying by a short one again and again.
        if base.degree() > 0 && base.0.len() > 1 {
            return (0..exponent).try_fold(power, |power, _| self.multiply(&power, base));
        }
        for bit in (0..usize::BITS - exponent.leading_zeros()).rev() {
            power = self.multiply(&power, &power)?;
            if exponent >> bit & 1 == 1 {
                power = self.multiply(&power, base)?;
            }
        }
        Ok(power)
    }

    fn invert(&mut self, x: &Polynomial) -> Result<Polynomial> {
        if x.degree() > 0 {
            return Err(Error::input("dividing by a variable does not give a polynomial"));
        }
        if let Some(basis) = self.numbers.radicals {
            self.charge(300 * (x.0.len() as u64).pow(4))?;
            return basis.inverse(x);
        }
        // Rows (x·θᵏ, θᵏ) keep the form (x·y, y) under elimination, which ends with (1, 1/x).
        let (rank, generator) = (self.numbers.rank(), self.numbers.generator());
        let mut rows = vec![[x.clone(), Polynomial::rational(1)]];
        for k in 1..rank {
            let [left, right] = &rows[k - 1];
            rows.push([self.multiply(left, &generator)?, self.multiply(right, &generator)?]);
        }
        let mut inverse = Polynomial::default();
        for power in (0..rank).rev() {
            let entry = |row: &[Polynomial; 2]| row[0].0.get(&[0, 0, 0, power]).cloned();
            let pivot = rows.iter().enumerate().find_map(|(k, row)| Some((k, entry(row)?)));
            let (place, lead) = pivot.ok_or_else(|| Error::input("division by zero"))?;
            let scale = Polynomial::rational(lead.recip());
            let [left, right] = rows.swap_remove(place).map(|x| self.multiply(&x, &scale));
            let pivot = [left?, right?];
            for row in &mut rows {
                let scale = Polynomial::rational(-entry(row).unwrap_or_default());
                for (x, y) in row.iter_mut().zip(&pivot) {
                    let multiple = self.multiply(y, &scale)?;
                    *x = self.add(std::mem::take(x), multiple)?;
                }
            }
            [_, inverse] = pivot;
        }
        Ok(inverse)
    }
}
