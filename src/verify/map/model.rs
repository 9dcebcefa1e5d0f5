//! A map [F : G], conjugation, and the resultant.

use std::cmp::Reverse;
use std::fmt;

use malachite_base::num::arithmetic::traits::{Abs, Gcd, Pow, Square};
use malachite_base::num::logic::traits::SignificantBits;
use malachite_nz::integer::Integer;
use malachite_nz::natural::Natural;
use malachite_q::Rational;

use crate::verify::form::substitute;
use crate::verify::ring::{Element, Matrix, Ring};
use crate::verify::{Audit, Checked, ensure, read};

/// Two forms of one degree d ≥ 2, the coefficient of xᵈ first. The coefficients are coprime, and the
/// first nonzero one of G is positive.
#[derive(Clone, Debug, PartialEq, Eq)]
pub(super) struct Map {
    pub f: Vec<Integer>,
    pub g: Vec<Integer>,
}

/// The height, the second largest absolute value, the size, G, and F in reverse order of preference.
pub(super) type Place = (Integer, Integer, Integer, Vec<Integer>, Reverse<Vec<Integer>>);

impl Map {
    pub fn read(f: &[String], g: &[String], audit: &mut Audit) -> Checked<Map> {
        ensure!(f.len() == g.len() && f.len() > 2, "F and G do not have one degree of at least 2");
        read::degree_within_limit(f.len() - 1, audit)?;
        let map = Map { f: read::integers(f, audit)?, g: read::integers(g, audit)? };
        ensure!(map.g.iter().any(|x| *x != 0), "G is zero");
        ensure!(
            map.clone().normalised(audit)?.0 == map,
            "the coefficients of a map are not coprime, or G does not start with a positive one"
        );
        Ok(map)
    }

    pub fn degree(&self) -> usize {
        self.f.len() - 1
    }

    fn coefficients(&self) -> impl Iterator<Item = &Integer> {
        self.f.iter().chain(&self.g)
    }

    pub fn bits(&self) -> u64 {
        read::longest(self.coefficients())
    }

    pub fn height(&self) -> Integer {
        self.coefficients().map(Abs::abs).max().unwrap_or_default()
    }

    /// Its place in the fixed order of all models.
    pub fn place(&self) -> Place {
        let (height, second) = two_largest(self.coefficients().map(Abs::abs));
        let size = self.coefficients().map(Square::square).sum();
        (height, second, size, self.g.clone(), Reverse(self.f.clone()))
    }

    /// The conjugate by a matrix, and the content of the forms adj(γ)·(F·γ, G·γ) that give it.
    pub fn moved(&self, matrix: &Matrix, audit: &mut Audit) -> Checked<(Map, Integer)> {
        let [f, g] = conjugate([&self.f, &self.g], matrix, audit)?;
        ensure!(determinant(matrix) != 0, "a matrix has determinant 0");
        Map { f, g }.normalised(audit)
    }

    fn normalised(mut self, audit: &mut Audit) -> Checked<(Map, Integer)> {
        audit.charge(40 + 8 * self.f.len() as u64, self.bits())?;
        let content = content(self.coefficients());
        ensure!(content != 0, "a map is zero");
        let negative = self.g.iter().find(|x| **x != 0).is_some_and(|x| *x < 0);
        let divisor = if negative { -&content } else { content.clone() };
        self.f.iter_mut().chain(&mut self.g).for_each(|x| *x /= &divisor);
        Ok((self, content))
    }

    /// |Res(F, G)|, by Euclid's algorithm over Q.
    pub fn resultant(&self, audit: &mut Audit) -> Checked<Integer> {
        let rational = |form: &[Integer]| form.iter().map(Rational::from).collect::<Vec<_>>();
        let (mut f, mut g) = (rational(&self.f), rational(&self.g));
        if f[0] == 0 {
            std::mem::swap(&mut f, &mut g);
        }
        // Res(f, g) = f₀^(deg g)·Π g(α) over the roots α of f, and the product sees only g mod f.
        let mut resultant = Rational::from(1);
        while let Some(lead) = f.first().filter(|lead| **lead != 0).cloned() {
            let power = g.len() as u64 - 1;
            audit.charge(20, resultant.significant_bits() + power * lead.significant_bits())?;
            resultant *= (&lead).pow(power);
            if f.len() == 1 {
                return Ok(resultant.abs().into_numerator().into());
            }
            while g.len() >= f.len() {
                let bits =
                    f.iter().chain(&g).map(SignificantBits::significant_bits).max().unwrap_or(0);
                audit.reserve(2 * g.len() as u64, 3 * bits)?;
                audit.charge(20 * g.len() as u64, bits)?;
                let digit = g.remove(0) / &lead;
                g.iter_mut().zip(&f[1..]).for_each(|(x, y)| *x -= &digit * y);
            }
            let remainder = g.into_iter().skip_while(|x| *x == 0).collect();
            g = std::mem::replace(&mut f, remainder).into_iter().map(|x| x / &lead).collect();
        }
        Ok(Integer::default())
    }
}

/// |Res| of a conjugate over |Res| of the map is the d-th power of this: |det|^(d+1)/content².
pub(super) fn resultant_ratio(
    degree: usize,
    matrix: &Matrix,
    content: &Integer,
    audit: &mut Audit,
) -> Checked<Rational> {
    let exponent = degree as u64 + 1;
    audit.charge(40, exponent * (2 * matrix.bits() + 1) + 2 * content.significant_bits())?;
    Ok(Rational::from_integers(determinant(matrix).abs().pow(exponent), content.square()))
}

/// The forms adj(γ)·(F·γ, G·γ).
pub(super) fn conjugate(
    forms: [&[Integer]; 2],
    m: &Matrix,
    audit: &mut Audit,
) -> Checked<[Vec<Integer>; 2]> {
    let f = substitute(Ring::INTEGERS, &elements(forms[0]), m, audit)?;
    let g = substitute(Ring::INTEGERS, &elements(forms[1]), m, audit)?;
    let mix =
        |p: &Integer, q: Integer| f.iter().zip(&g).map(|(x, y)| p * &x.a - &q * &y.a).collect();
    Ok([mix(&m.d.a, m.b.a.clone()), mix(&-&m.c.a, -&m.a.a)])
}

/// yF − xG, or as polynomials in t, F − t·G.
pub(super) fn fixed_point_form(f: &[Integer], g: &[Integer]) -> Vec<Integer> {
    let zero = [Integer::default()];
    zero.iter().chain(f).zip(g.iter().chain(&zero)).map(|(x, y)| x - y).collect()
}

pub(super) fn determinant(matrix: &Matrix) -> Integer {
    Ring::INTEGERS.determinant(matrix).a
}

pub(super) fn elements(form: &[Integer]) -> Vec<Element> {
    form.iter().map(|x| Element::new(x.clone(), 0)).collect()
}

pub(super) fn content<'a>(list: impl IntoIterator<Item = &'a Integer>) -> Integer {
    list.into_iter().fold(Natural::default(), |gcd, x| gcd.gcd(x.unsigned_abs_ref())).into()
}

/// The largest and the second largest of some numbers that are not negative.
pub(super) fn two_largest(list: impl Iterator<Item = Integer>) -> (Integer, Integer) {
    list.fold(
        Default::default(),
        |(first, second), x| if x > first { (x, first) } else { (first, x.max(second)) },
    )
}

impl fmt::Display for Map {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        write!(f, "[{:?} : {:?}]", self.f, self.g)
    }
}
