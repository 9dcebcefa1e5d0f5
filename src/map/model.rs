//! A map as a pair of integral forms, and conjugation.

use std::borrow::Cow;

use rug::ops::NegAssign;
use rug::{Integer, Rational};

use crate::arith::algebra::{Integers, Z, over_denominator};
use crate::arith::integer::{Checked, CheckedInteger, unbounded};
use crate::arith::module::content;
use crate::error::{Error, Result};
use crate::report::{Operator, Value};
use crate::ring::arithmetic::{Arithmetic, Coefficients};
use crate::ring::polynomial::{gcd, resultant, substitute};
use crate::ring::residue::Modulo;
use crate::ring::{Element, Matrix, Ring};

/// A map \[F : G\] of the projective line over Q, of degree d ≥ 2.
///
/// It is kept as its one model whose coefficients are coprime integers, with the first nonzero
/// coefficient of G positive.
///
/// ```
/// use sl2red::{Matrix, map::Map};
///
/// let map = Map::from_integers([2, 0, -14], [0, 2, 0])?; // (z² − 7)/z
/// assert_eq!(map.height(), 7);
/// assert_eq!(map.resultant(), -7);
/// let moved = map.conjugate(&Matrix::from([[1, 1], [0, 1]]))?;
/// assert_eq!(moved, Map::from_integers([1, 1, -7], [0, 1, 1])?);
/// # Ok::<(), sl2red::Error>(())
/// ```
#[derive(Clone, Debug, PartialEq, Eq, Hash)]
pub struct Map {
    pub(super) f: Vec<Integer>,
    pub(super) g: Vec<Integer>,
}

impl Map {
    /// The map \[F : G\], from the coefficients of F and of G, that of xᵈ first.
    ///
    /// # Errors
    /// Unless F and G have one degree d ≥ 2 and no common factor.
    pub fn new(f: &[Rational], g: &[Rational]) -> Result<Map> {
        let (all, _) = over_denominator(f.iter().chain(g));
        Map::from_integers(&all[..f.len()], &all[f.len()..])
    }

    /// As [`Map::new`], for integral coefficients.
    ///
    /// # Errors
    /// As [`Map::new`].
    pub fn from_integers(
        f: impl IntoIterator<Item = impl Into<Integer>>,
        g: impl IntoIterator<Item = impl Into<Integer>>,
    ) -> Result<Map> {
        let f: Vec<Integer> = f.into_iter().map(Into::into).collect();
        let g: Vec<Integer> = g.into_iter().map(Into::into).collect();
        for (name, form) in [("F", &f), ("G", &g)] {
            if form.iter().all(Integer::is_zero) {
                return Err(Error::input(format!("{name} is zero, so [F : G] is constant")));
            }
        }
        let (m, n) = (f.len() - 1, g.len() - 1);
        if m != n {
            return Err(Error::input(format!(
                "F has degree {m} and G has degree {n}, but their degrees must be equal"
            )));
        }
        if m < 2 {
            return Err(Error::input(format!(
                "the map has degree {m}, but a least model is defined from degree 2"
            )));
        }
        if let Some(factor) = common_factor(&f, &g) {
            return Err(Error::input(format!("F and G have {factor}; cancel it first")));
        }
        Ok(Map::normalised(f, g))
    }

    /// The map of two integral forms that have no common factor but their content.
    pub(super) fn normalised(mut f: Vec<Integer>, mut g: Vec<Integer>) -> Map {
        let content = content(f.iter().chain(&g));
        let negative = g.iter().find(|x| !x.is_zero()).is_some_and(Integer::is_negative);
        for x in f.iter_mut().chain(&mut g) {
            if content != 1 {
                x.div_exact_mut(&content);
            }
            if negative {
                x.neg_assign();
            }
        }
        Map { f, g }
    }

    /// The map with these integral F and G, each from the coefficient of xᵈ down to that of yᵈ.
    ///
    /// # Errors
    /// As [`Map::new`].
    pub fn from_descending(
        f: impl IntoIterator<Item = impl Into<Integer>>,
        g: impl IntoIterator<Item = impl Into<Integer>>,
    ) -> Result<Map> {
        Map::from_integers(f, g)
    }

    /// The degree d.
    pub fn degree(&self) -> usize {
        self.f.len() - 1
    }

    /// The coefficients of F, that of xᵈ first.
    pub fn numerator(&self) -> &[Integer] {
        &self.f
    }

    /// The coefficients of G, that of xᵈ first.
    pub fn denominator(&self) -> &[Integer] {
        &self.g
    }

    /// The largest absolute value of a coefficient.
    pub fn height(&self) -> Integer {
        self.coefficients().max_by(|x, y| x.cmp_abs(y)).cloned().unwrap_or_default().abs()
    }

    /// The resultant of F and G, with its sign: the determinant of their Sylvester matrix.
    pub fn resultant(&self) -> Integer {
        unbounded(resultant(Z, &self.f, &self.g))
    }

    /// The map γ⁻¹ ∘ f ∘ γ, where γ(z) = (az + b)/(cz + d).
    ///
    /// # Errors
    /// If the matrix is not over Z, or has determinant 0.
    pub fn conjugate(&self, matrix: &Matrix) -> Result<Map> {
        if !matrix.entries().iter().all(|x| Ring::INTEGERS.contains(x)) {
            return Err(Error::input("the matrix has a part in w, but a map is over Q"));
        }
        if matrix.determinant(Ring::INTEGERS).is_zero() {
            return Err(Error::input("the matrix has determinant 0"));
        }
        Ok(self.moved(matrix))
    }

    /// The conjugate by an integral matrix of nonzero determinant.
    pub(crate) fn moved(&self, matrix: &Matrix) -> Map {
        let machine = self.conjugated_forms::<i128>(matrix);
        let [f, g] = unbounded(machine.or_else(|_| self.conjugated_forms::<Integer>(matrix)));
        Map::normalised(f, g)
    }

    fn conjugated_forms<T: CheckedInteger>(&self, matrix: &Matrix) -> Checked<[Vec<Integer>; 2]> {
        let ring = Integers::<T>::new();
        let forms = [import(ring, &self.f)?, import(ring, &self.g)?];
        let moved = conjugate(ring, &forms, &matrix.try_map(|x| ring.import(x))?)?;
        Ok(moved.map(|form| form.iter().map(T::export).collect()))
    }

    pub(super) fn coefficients(&self) -> impl Iterator<Item = &Integer> {
        self.f.iter().chain(&self.g)
    }

    /// The sum of the squares of the coefficients.
    pub(super) fn size(&self) -> Integer {
        self.coefficients().fold(Integer::new(), |sum, x| sum + x.square_ref())
    }

    /// Φ = yF − xG, whose roots are the fixed points.
    pub(super) fn fixed_point_form(&self) -> Vec<Integer> {
        fixed_point_form(&self.f, &self.g)
    }

    /// Ψ = ∂F/∂x + ∂G/∂y.
    pub(super) fn divergence(&self) -> Vec<Integer> {
        let d = self.degree();
        (0..d).map(|i| Integer::from(&self.f[i] * (d - i)) + &self.g[i + 1] * (i + 1)).collect()
    }

    /// `[F : G]`, for people.
    pub(crate) fn phrase(&self) -> Value<'static> {
        Operator::Map.of([form(&self.f), form(&self.g)])
    }
}

/// yF − xG.
pub(super) fn fixed_point_form(f: &[Integer], g: &[Integer]) -> Vec<Integer> {
    let mut form: Vec<Integer> = std::iter::once(Integer::new()).chain(f.iter().cloned()).collect();
    form.iter_mut().zip(g).for_each(|(sum, x)| *sum -= x);
    form
}

/// The forms adj(γ)·(F·γ, G·γ).
pub(super) fn conjugate<A: Arithmetic>(
    ring: A,
    [f, g]: &[Coefficients<A::Elem>; 2],
    matrix: &Matrix<A::Elem>,
) -> Checked<[Coefficients<A::Elem>; 2]> {
    let (mut f, mut g) = (substitute(ring, f, matrix)?, substitute(ring, g, matrix)?);
    for (x, y) in f.iter_mut().zip(&mut g) {
        let (mut top, mut bottom) = (ring.mul(&matrix.d, x)?, ring.mul(&matrix.a, y)?);
        ring.subtract(&mut top, &ring.mul(&matrix.b, y)?)?;
        ring.subtract(&mut bottom, &ring.mul(&matrix.c, x)?)?;
        (*x, *y) = (top, bottom);
    }
    Ok([f, g])
}

pub(super) fn import<A: Arithmetic>(ring: A, form: &[Integer]) -> Checked<Coefficients<A::Elem>> {
    form.iter().map(|x| Ok(ring.element(A::Int::import(x)?, A::Int::default()))).collect()
}

/// A form as a field of a result.
pub(crate) fn form(coefficients: &[Integer]) -> Value<'static> {
    Value::Form(Ring::INTEGERS, elements(coefficients).into(), Cow::Borrowed(Integer::ONE))
}

pub(super) fn elements(coefficients: &[Integer]) -> Vec<Element> {
    coefficients.iter().cloned().map(Element::from).collect()
}

/// Words for the common factor of two nonzero forms of one degree, if they have one.
fn common_factor(f: &[Integer], g: &[Integer]) -> Option<String> {
    if f[0].is_zero() && g[0].is_zero() {
        return Some("the common factor y".into());
    }
    // A common factor keeps its degree modulo a prime that misses one of the leading coefficients.
    let prime = Integer::from((1u64 << 61) - 1);
    let field = Modulo::from(&prime);
    if !(f[0].is_divisible(&prime) && g[0].is_divisible(&prime))
        && gcd(field, &field.residues(f), &field.residues(g)).is_ok_and(|gcd| gcd.len() == 1)
    {
        return None;
    }
    let gcd = unbounded(gcd(Z, f, g));
    match &gcd[..] {
        [_] => None,
        [p, q] => {
            let root = Rational::from((-q.clone(), p));
            Some(format!("a common factor, as both vanish at x/y = {root}"))
        }
        _ => Some(format!("a common factor of degree {}", gcd.len() - 1)),
    }
}
