//! A map [F : G], conjugation, and the resultant.

use std::cmp::Reverse;
use std::fmt;

use malachite_base::num::arithmetic::traits::{Abs, Square};
use malachite_nz::integer::Integer;
use malachite_q::Rational;

use crate::certificate::{Rows, Scalar};
use crate::verify::algebra::polynomial::{are_coprime, resultant, substitute};
use crate::verify::algebra::rings::{Integers as Z, Rationals, content};
use crate::verify::algebra::{CommutativeRing, Matrix};
use crate::verify::ring::{Element, Ring};
use crate::verify::{Audit, Checked, ensure, invalid, read};

/// Two forms of one degree d ≥ 2, the coefficient of xᵈ first. The coefficients are coprime, and the
/// first nonzero one of G is positive.
#[derive(Clone, Debug, PartialEq, Eq)]
pub(crate) struct Map {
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
            map.clone().normalised()?.0 == map,
            "the coefficients of a map are not coprime, or G does not start with a positive one"
        );
        Ok(map)
    }

    /// A map that is written as one item. Its resultant is not stated, so it is shown not to be zero.
    pub fn read_item(item: &[Scalar], audit: &mut Audit) -> Checked<Map> {
        let [Scalar::Algebraic(f), Scalar::Algebraic(g)] = item else {
            return Err(invalid("a map is not written as two lists"));
        };
        let map = Map::read(f, g, audit)?;
        ensure!(are_coprime(Z, &map.f, &map.g)?, "F and G have a common factor");
        Ok(map)
    }

    /// Whether a matrix is in the group, and conjugates this map to the other.
    pub fn is_taken_to(&self, other: &Map, rows: &Rows, general: bool) -> Checked<bool> {
        let matrix = read_move(rows, true)?;
        let determinant = Z.determinant(&matrix);
        let in_group = if general { determinant != 0 } else { determinant == 1 };
        Ok(in_group && self.moved(&matrix)?.0 == *other)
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
    pub fn moved(&self, matrix: &Matrix<Integer>) -> Checked<(Map, Integer)> {
        let [f, g] = conjugate([&self.f, &self.g], matrix)?;
        ensure!(Z.determinant(matrix) != 0, "a matrix has determinant 0");
        Map { f, g }.normalised()
    }

    /// |Res(F, G)|.
    pub fn resultant(&self) -> Checked<Integer> {
        Ok(resultant(Z, &self.f, &self.g)?.abs())
    }

    fn normalised(mut self) -> Checked<(Map, Integer)> {
        let content = content(self.coefficients());
        ensure!(content != 0, "a map is zero");
        let negative = self.g.iter().find(|x| **x != 0).is_some_and(|x| *x < 0);
        let divisor = if negative { -&content } else { content.clone() };
        self.f.iter_mut().chain(&mut self.g).for_each(|x| *x /= &divisor);
        Ok((self, content))
    }
}

/// |Res| of a conjugate over |Res| of the map is the d-th power of this: |det|^(d+1)/content².
pub(super) fn resultant_ratio(
    degree: usize,
    matrix: &Matrix<Integer>,
    content: &Integer,
) -> Checked<Rational> {
    let power = Z.power(&Z.determinant(matrix).abs(), degree as u64 + 1)?;
    Ok(Rationals.mul(&power.into(), &Rational::from_integers(1.into(), content.square())))
}

/// The forms adj(γ)·(F·γ, G·γ).
pub(super) fn conjugate(forms: [&[Integer]; 2], m: &Matrix<Integer>) -> Checked<[Vec<Integer>; 2]> {
    let (f, g, adjugate) =
        (substitute(Z, forms[0], m)?, substitute(Z, forms[1], m)?, Z.adjugate(m));
    let (f, g) = f.iter().zip(&g).map(|(x, y)| Z.apply(&adjugate, [x, y]).into()).unzip();
    Ok([f, g])
}

/// yF − xG, or as polynomials in t, F − t·G.
pub(crate) fn fixed_point_form(f: &[Integer], g: &[Integer]) -> Vec<Integer> {
    let zero = [Integer::default()];
    zero.iter().chain(f).zip(g.iter().chain(&zero)).map(|(x, y)| x - y).collect()
}

pub(super) fn elements(form: &[Integer]) -> Vec<Element> {
    form.iter().map(|x| Element::new(x.clone(), 0)).collect()
}

/// Reads an integral matrix, which must be in SL2(Z) unless `general`.
pub(super) fn read_move(rows: &Rows, general: bool) -> Checked<Matrix<Integer>> {
    let matrix = Ring::INTEGERS.read_matrix(rows)?.map(|x| x.a.clone());
    ensure!(general || Z.determinant(&matrix) == 1, "the determinant of a matrix is not 1");
    Ok(matrix)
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
