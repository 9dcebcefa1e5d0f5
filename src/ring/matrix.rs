//! 2×2 matrices over a ring.

use rug::Integer;

use super::vector::Vector;
use super::{Element, Ring};
use crate::arith::algebra::{CommutativeRing, Exact};
use crate::arith::integer::unbounded;
use crate::error::Error;

/// The matrix \[\[a, b\], \[c, d\]\]. It acts on a form by F·γ = F(ax + by, cx + dy).
///
/// ```
/// use sl2red::{Element, Matrix, Ring};
///
/// let m = Matrix::from([[4, -5], [1, -1]]);
/// assert_eq!(m.determinant(Ring::INTEGERS), Element::from(1));
/// assert_eq!(m.mul(&Matrix::identity(), Ring::INTEGERS), m);
/// ```
#[derive(Clone, Debug, PartialEq, Eq, PartialOrd, Ord, Hash)]
pub struct Matrix<T = Element> {
    /// The top left entry.
    pub a: T,
    /// The top right entry.
    pub b: T,
    /// The bottom left entry.
    pub c: T,
    /// The bottom right entry.
    pub d: T,
}

/// The group whose orbits are meant.
///
/// ```
/// use sl2red::{Form, Group, Limits, equivalent};
///
/// let (form, mirror) = (Form::from_integers([1, 1, 2, 7])?, Form::from_integers([-1, 1, -2, 7])?);
/// let under = |group| equivalent(&form, &mirror, group, &Limits::default());
/// assert!(under(Group::Special)?.matrix().is_none());
/// assert!(under(Group::General)?.matrix().is_some());
/// # Ok::<(), sl2red::Error>(())
/// ```
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, Hash)]
#[non_exhaustive]
pub enum Group {
    /// SL2: the matrices of determinant 1.
    #[default]
    Special,
    /// GL2: the matrices whose determinant is a unit.
    General,
}

impl Group {
    pub(crate) fn name(self) -> &'static str {
        match self {
            Group::Special => "SL2",
            Group::General => "GL2",
        }
    }

    pub(crate) fn contains(self, matrix: &Matrix, ring: Ring) -> bool {
        let determinant = matrix.determinant(ring);
        determinant.is_one() || self == Group::General && ring.norm(&determinant) == 1
    }

    /// The group over a ring, in words.
    pub(crate) fn over(self, ring: Ring) -> String {
        match ring.discriminant() {
            None => [self.name(), "(Z)"].concat(),
            Some(discriminant) => {
                format!("{} of the order of discriminant {discriminant}", self.name())
            }
        }
    }
}

impl<T> Matrix<T> {
    pub(crate) fn from_rows([[a, b], [c, d]]: [[T; 2]; 2]) -> Self {
        Matrix { a, b, c, d }
    }

    pub(crate) fn entries(&self) -> [&T; 4] {
        [&self.a, &self.b, &self.c, &self.d]
    }

    pub(crate) fn map<U>(&self, f: impl Fn(&T) -> U) -> Matrix<U> {
        Matrix { a: f(&self.a), b: f(&self.b), c: f(&self.c), d: f(&self.d) }
    }

    pub(crate) fn try_map<U, E>(&self, f: impl Fn(&T) -> Result<U, E>) -> Result<Matrix<U>, E> {
        Ok(Matrix { a: f(&self.a)?, b: f(&self.b)?, c: f(&self.c)?, d: f(&self.d)? })
    }

    /// The translation \[\[1, r\], \[0, 1\]\] over any ring.
    pub(crate) fn translation_in<R: CommutativeRing<Elem = T>>(ring: R, r: T) -> Self {
        Matrix { a: ring.integer(1), b: r, c: ring.integer(0), d: ring.integer(1) }
    }

    /// Multiplies on the right by the translation by r.
    pub(crate) fn translate<R: CommutativeRing<Elem = T>>(&mut self, ring: R, r: &T) -> Exact<R> {
        ring.add_product(&mut self.b, &self.a, r)?;
        ring.add_product(&mut self.d, &self.c, r)
    }

    /// Multiplies on the right by S = \[\[0, −1\], \[1, 0\]\].
    pub(crate) fn quarter_turn<R: CommutativeRing<Elem = T>>(&mut self, ring: R) -> Exact<R> {
        std::mem::swap(&mut self.a, &mut self.b);
        std::mem::swap(&mut self.c, &mut self.d);
        ring.negate(&mut self.b)?;
        ring.negate(&mut self.d)
    }

    /// ad − bc over any ring.
    pub(crate) fn determinant_in<R: CommutativeRing<Elem = T>>(&self, ring: R) -> Exact<R, T> {
        let mut determinant = ring.mul(&self.a, &self.d)?;
        ring.subtract(&mut determinant, &ring.mul(&self.b, &self.c)?).map(|()| determinant)
    }

    /// \[\[d, −b\], \[−c, a\]\] over any ring.
    pub(crate) fn adjugate_in<R: CommutativeRing<Elem = T>>(mut self, ring: R) -> Exact<R, Self> {
        std::mem::swap(&mut self.a, &mut self.d);
        ring.negate(&mut self.b).and(ring.negate(&mut self.c)).map(|()| self)
    }

    /// The product self·other over any ring.
    pub(crate) fn times<R: CommutativeRing<Elem = T>>(
        &self,
        other: &Self,
        ring: R,
    ) -> Exact<R, Self> {
        let entry = |left: [&T; 2], right: [&T; 2]| {
            let mut sum = ring.mul(left[0], right[0])?;
            ring.add_product(&mut sum, left[1], right[1])?;
            Ok(sum)
        };
        let (top, bottom) = ([&self.a, &self.b], [&self.c, &self.d]);
        let (left, right) = ([&other.a, &other.c], [&other.b, &other.d]);
        Ok(Matrix {
            a: entry(top, left)?,
            b: entry(top, right)?,
            c: entry(bottom, left)?,
            d: entry(bottom, right)?,
        })
    }
}

impl Matrix {
    /// The identity matrix.
    pub fn identity() -> Matrix {
        Matrix::from([[1, 0], [0, 1]])
    }

    /// The product self·other.
    pub fn mul(&self, other: &Matrix, ring: Ring) -> Matrix {
        unbounded(self.times(other, ring.exact()))
    }

    /// ad − bc.
    pub fn determinant(&self, ring: Ring) -> Element {
        unbounded(self.determinant_in(ring.exact()))
    }

    /// The inverse, if the determinant is a unit.
    pub fn inverse(&self, ring: Ring) -> Option<Matrix> {
        let determinant = self.determinant(ring);
        let reciprocal = ring.conjugate(&determinant);
        (ring.norm(&determinant) == 1).then(|| self.adjugate().map(|x| ring.mul(x, &reciprocal)))
    }

    pub(crate) fn require_over(&self, ring: Ring) -> Result<(), Error> {
        match self.entries().into_iter().all(|x| ring.contains(x)) {
            true => Ok(()),
            false => Err(Error::input("the matrix has a part in w, but the ring is Z")),
        }
    }

    /// \[\[d, −b\], \[−c, a\]\].
    pub(crate) fn adjugate(&self) -> Matrix {
        unbounded(self.clone().adjugate_in(Ring::INTEGERS.exact()))
    }

    /// The translation \[\[1, r\], \[0, 1\]\].
    pub(crate) fn translation(r: Element) -> Matrix {
        Matrix { b: r, ..Matrix::identity() }
    }

    /// A matrix of determinant 1 with this first column, if the column is unimodular.
    pub(crate) fn with_first_column([x, y]: &Vector, ring: Ring) -> Option<Matrix> {
        Matrix::with_bottom_row(&-y.clone(), x, ring).map(|inverse| inverse.adjugate())
    }

    /// A matrix of determinant 1 with the bottom row (c, d) and a small top row, if c and d
    /// generate the unit ideal.
    fn with_bottom_row(c: &Element, d: &Element, ring: Ring) -> Option<Matrix> {
        let [[one, a, b], _] = Matrix::ideal_basis(c, d, ring);
        let matrix = one.is_one().then(|| Matrix { a, b, c: c.clone(), d: d.clone() })?;
        let (numerator, norm) = matrix.point(ring);
        Some(Matrix::translation(-numerator.divided_roughly(&norm)).mul(&matrix, ring))
    }

    /// A basis over Z of the ideal of c and d, each element as \[ad − bc, a, b\]. The first is the
    /// least positive integer in it. Over Z the second is zero.
    pub(crate) fn ideal_basis(c: &Element, d: &Element, ring: Ring) -> [[Element; 3]; 2] {
        // The ideal is spanned over Z by ad − bc for a and b in a basis. Euclid's algorithm runs on
        // the parts in w, and then on the rational parts.
        let mut span = Vec::new();
        for e in ring.basis() {
            span.push([ring.mul(&e, d), e.clone(), Element::default()]);
            span.push([-ring.mul(&e, c), Element::default(), e]);
        }
        let other =
            if ring.is_integers() { Default::default() } else { take_gcd(&mut span, |x| &x.b) };
        [take_gcd(&mut span, |x| &x.a), other]
    }

    /// a·c̄ + b·d̄ and |c|² + |d|². Their quotient is the t of the point γ·j = t + uj.
    pub(crate) fn point(&self, ring: Ring) -> (Element, Integer) {
        let along = |top, bottom| ring.mul(top, &ring.conjugate(bottom));
        (
            along(&self.a, &self.c) + &along(&self.b, &self.d),
            ring.norm(&self.c) + ring.norm(&self.d),
        )
    }
}

/// Removes from `span` a combination on whose first entry `coordinate` is the gcd of all, and leaves
/// combinations on which it is zero. Together they span what was spanned before.
fn take_gcd(span: &mut Vec<[Element; 3]>, coordinate: fn(&Element) -> &Integer) -> [Element; 3] {
    let mut pivot = span.pop().expect("a ring has a basis");
    for row in span {
        let (p, q) = (coordinate(&pivot[0]).clone(), coordinate(&row[0]).clone());
        let (gcd, s, t) = p.clone().extended_gcd(q.clone(), Integer::new());
        if !gcd.is_zero() {
            let mix =
                |s: &Integer, t: &Integer| [0, 1, 2].map(|i| pivot[i].times(s) + &row[i].times(t));
            (pivot, *row) = (mix(&s, &t), mix(&(-q / &gcd), &(p / &gcd)));
        }
    }
    pivot
}

impl From<[[i64; 2]; 2]> for Matrix {
    fn from(rows: [[i64; 2]; 2]) -> Self {
        Matrix::from_rows(rows).map(|&x| x.into())
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn a_row_is_completed_exactly_when_it_is_unimodular() {
        let ring = Ring::order(-20).unwrap();
        assert!(Matrix::with_bottom_row(&2.into(), &Element::new(1, 1), ring).is_none());
        assert!(Matrix::with_bottom_row(&4.into(), &6.into(), Ring::INTEGERS).is_none());
        let mut rng = fastrand::Rng::with_seed(4);
        for ring in [Ring::INTEGERS, Ring::order(-19).unwrap(), ring] {
            for _ in 0..300 {
                let w = ring.rank() as i64 - 1;
                let [c, d] = [(); 2].map(|()| Element::new(rng.i64(-9..=9), w * rng.i64(-9..=9)));
                match Matrix::with_bottom_row(&c, &d, ring) {
                    Some(matrix) => assert!(matrix.determinant(ring).is_one()),
                    None => assert_ne!(ring.norm(&c).gcd(&ring.norm(&d)), 1),
                }
            }
        }
    }
}
