//! A form with square roots, as the covariant needs it: its stability, its order, and how it is written.

use std::cmp::Ordering;

use rug::Integer;

use super::RadicalForm;
use crate::arith::integer::unbounded;
use crate::arith::interval::{Complex, Interval, Mpfr, Real, rungs};
use crate::arith::roots::{Guesses, isolate};
use crate::certificate::Scalar;
use crate::certificate::minimum::Measure;
use crate::certificate::radical::{ORBIT_KIND, VALUES_KIND};
use crate::error::{Error, Result};
use crate::form::Form;
use crate::form::covariant::coefficients::ExactForm;
use crate::form::stability::{require_digits_within, unstable};
use crate::limits::Limits;
use crate::report::{Operator, Value};
use crate::ring::polynomial::substitute;
use crate::ring::radical::{Radical, Radicals};
use crate::ring::squarefree::{SquarefreePart, decompose};
use crate::ring::{Element, Matrix, Ring};
use crate::search;

impl RadicalForm {
    fn longest(&self) -> u32 {
        self.coefficients.iter().map(Radical::bits).max().unwrap_or(0)
    }

    /// Integers within 1 of the coordinates of 2^exponent times the coefficients. Over Z these are the
    /// real and the imaginary part.
    pub(super) fn rounded(&self, exponent: u32) -> Vec<Element> {
        let round = |x| self.field.coordinates(x).map(|x| x.rounded(exponent));
        self.coefficients.iter().map(round).map(|[a, b]| Element { a, b }).collect()
    }

    /// Whether a modest precision puts the roots in disjoint discs. That is far quicker than a gcd.
    fn has_isolated_roots(&self, limits: &Limits) -> bool {
        let (form, mut guesses) = (self.moved(&self.rough_move()), Guesses::default());
        let mut modest = rungs(128, limits).take_while(|&bits| bits <= 512 + 4 * form.longest());
        let is_isolated = |bits| {
            isolate(&form.embed_all::<Mpfr>(form.finite_part(), bits), &mut guesses).is_some()
        };
        form.multiplicity_at_infinity() <= 1 && modest.any(is_isolated)
    }

    /// What the fixed order compares: the cost, the other measure, the norms, and minus the coordinates.
    pub(super) fn rank(&self, by: Measure, limits: &Limits) -> Rank {
        let norms = self.costs(Measure::Height);
        let height = norms.iter().max_by(|x, y| compare(x, y, limits)).cloned().unwrap_or_default();
        let mut measures = [norms.iter().cloned().sum(), height];
        measures.rotate_left(usize::from(by == Measure::Height));
        let coordinates = self.coefficients.iter().flat_map(|x| self.field.coordinates(&-x));
        Rank(measures.into_iter().chain(norms).chain(coordinates).collect())
    }
}

/// Real numbers that the limit on precision cannot tell apart count as equal.
fn compare(x: &Radical, y: &Radical, limits: &Limits) -> Ordering {
    (x - y).sign(limits).unwrap_or(Ordering::Equal)
}

pub(super) struct Rank(Vec<Radical>);

impl Rank {
    pub fn compare(&self, other: &Rank, limits: &Limits) -> Ordering {
        let mut orders = self.0.iter().zip(&other.0).map(|(x, y)| compare(x, y, limits));
        orders.find(|order| order.is_ne()).unwrap_or(Ordering::Equal)
    }
}

/// Σ q·√m as a formula.
fn formula(x: &Radical) -> Value<'static> {
    let term = |(m, q): (&Integer, &rug::Rational)| match m.to_i8() {
        Some(1) => q.clone().into(),
        Some(-1) => Operator::Product.of([q.clone().into(), Value::symbol("i")]),
        _ => Operator::Product.of([q.clone().into(), Operator::SquareRoot.of([m.clone().into()])]),
    };
    let mut terms: Vec<_> = x.terms().collect();
    terms.sort_by_key(|(m, _)| (m.is_negative(), (*m).clone().abs()));
    match terms[..] {
        [] => Integer::new().into(),
        [only] => term(only),
        _ => Operator::Sum.of(terms.into_iter().map(term).collect::<Vec<_>>()),
    }
}

impl ExactForm for RadicalForm {
    type Numbers = Radicals;

    const KINDS: [&'static str; 2] = [VALUES_KIND, ORBIT_KIND];

    fn ring(&self) -> Ring {
        self.field.ring
    }

    fn numbers(&self) -> Radicals {
        self.field
    }

    fn numerators(&self) -> &[Radical] {
        &self.coefficients
    }

    fn denominator(&self) -> &Integer {
        Integer::ONE
    }

    fn moved(&self, matrix: &Matrix) -> RadicalForm {
        RadicalForm {
            field: self.field,
            coefficients: self.substituted(&self.coefficients, matrix),
        }
    }

    fn as_form(&self) -> Option<&Form> {
        None
    }

    fn check_stability(&self, limits: &Limits) -> Result<bool> {
        let (n, at_infinity) = (self.degree(), self.multiplicity_at_infinity());
        limits.admit_degree(n)?;
        require_digits_within(n, self.longest(), limits)?;
        if n < 3 {
            return Err(Error::input(format!(
                "the form has degree {n}; with coefficients outside the ring's field this needs 3 or more"
            )));
        }
        if 2 * at_infinity >= n {
            return Err(unstable("the root at infinity", at_infinity, n));
        }
        if self.has_isolated_roots(limits) {
            return Ok(true);
        }
        // The gcds take about n² products.
        let field =
            self.field.with_work_per_product(limits.effort.saturating_mul(100) / (n * n) as u64);
        let parts = decompose(field, self.finite_part()).map_err(|_| {
            Error::limit(
                "finding the repeated roots of this form is too much work (Limits::effort)",
            )
        })?;
        match parts.last().map_or(0, |part| part.multiplicity) {
            multiplicity if 2 * multiplicity >= n => Err(unstable("a root", multiplicity, n)),
            multiplicity => Ok(multiplicity.max(at_infinity) <= 1),
        }
    }

    fn squarefree_parts(&self) -> Vec<SquarefreePart<Radical>> {
        unbounded(decompose(self.field, self.finite_part()))
    }

    fn rough_move(&self) -> Matrix {
        // A move can shrink the coefficients by as many bits as they have.
        let mut near = self.rounded(2 * self.longest() + 32);
        if self.ring().is_integers() {
            // The real and imaginary parts move alike, and so does a combination of them.
            near = near.into_iter().map(|Element { a, b }| (a * 5u8 + b * 7u8).into()).collect();
        }
        if near.iter().all(Element::is_zero) {
            Matrix::identity()
        } else {
            search::start(self.ring(), &near)
        }
    }

    fn compare(&self, other: &RadicalForm) -> Ordering {
        let limits = Limits::default();
        self.rank(Measure::Size, &limits).compare(&other.rank(Measure::Size, &limits), &limits)
    }

    fn enclose_measures(&self, bits: u32) -> [Mpfr; 2] {
        let norms = self.coefficients.iter().map(|x| x.embed::<Mpfr>(bits).norm());
        let zero = Mpfr::from_i64(0, bits);
        norms.fold([zero.clone(), zero], |[size, height], norm| [size + &norm, height.max(&norm)])
    }

    fn printed_measures<'a>(&self, digits: usize) -> (Value<'a>, Value<'a>) {
        ((&self.size(digits)).into(), (&self.height_squared(digits)).into())
    }

    fn printed(&self) -> [Value<'_>; 2] {
        let pairs =
            |x| Value::list(Radical::terms(x).map(|(m, q)| Value::List(vec![q.into(), m.into()])));
        [
            Value::list(self.coefficients.iter().map(pairs)),
            Value::form_of(self.coefficients.iter().map(formula)),
        ]
    }

    fn lift(&self, x: &Element) -> Radical {
        self.field.element(x)
    }

    fn conjugate(&self, x: &Radical) -> Radical {
        x.conjugate()
    }

    fn embed<T: Real>(&self, x: &Radical, bits: u32) -> Complex<T> {
        x.embed(bits)
    }

    fn is_negative(&self, x: &Radical) -> bool {
        let first = self.field.coordinates(x).into_iter().find(|x| !x.is_zero());
        first.is_some_and(|x| x.sign(&Limits::default()) == Some(Ordering::Less))
    }

    fn length(x: &Radical) -> u32 {
        x.bits()
    }

    fn written(&self, x: &Radical) -> Scalar {
        Scalar::Radical(x.terms().map(|(m, q)| [q.to_string(), m.to_string()]).collect())
    }

    fn substituted(&self, g: &[Radical], matrix: &Matrix) -> Vec<Radical> {
        unbounded(substitute(self.field, g, &matrix.map(|x| self.lift(x)))).into_vec()
    }

    fn is_real(&self) -> bool {
        self.coefficients.iter().all(Radical::is_real)
    }
}
