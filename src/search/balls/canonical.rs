//! The fixed order that picks one form among those of least size and their multiples by units.

use std::cmp::{Ordering, Reverse};

use rug::{Integer, Rational};

use super::moved;
use crate::arith::integer::unbounded;
use crate::arith::interval::{Interval, Mpfr, Real, precision_limit};
use crate::arith::module::{self, Vector};
use crate::error::Result;
use crate::field::NumberField;
use crate::field::effort::Effort;
use crate::limits::Limits;
use crate::ring::Matrix;

/// The units by which a form may be multiplied.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) enum Scaling {
    Units,
    /// For forms of even degree, on which a scalar matrix acts as a square.
    Squares,
}

/// A form of least size, with the matrix that led to it.
pub(crate) struct Candidate {
    pub form: Vec<Vector>,
    pub matrix: Matrix<Vector>,
}

/// How the first form is reached. If the form of the candidate `source` is λ·(F·its matrix), then the
/// first form is `scale`·λ·(F·`matrix`).
#[derive(Clone, Debug)]
pub(crate) struct ScaledMatrix {
    pub source: usize,
    /// That of the candidate, times a unit and a permutation with roots of unity.
    pub matrix: Matrix<Vector>,
    pub scale: Vector,
}

pub(crate) struct First {
    pub form: Vec<Vector>,
    /// One for each matrix up to scalars, the smallest matrix first.
    pub ways: Vec<ScaledMatrix>,
}

/// The first form in the order, among the candidates times the permutations with roots of unity, and the units.
/// There is a candidate, and all have one size.
pub(crate) fn first_form(
    field: &NumberField,
    candidates: &[Candidate],
    scaling: Scaling,
    limits: &Limits,
) -> Result<First> {
    let order = field.order();
    let (mut first, mut ways) = (None::<(Rank, Vec<Vector>)>, Vec::new());
    for (source, candidate) in candidates.iter().enumerate() {
        let units = balancing_units(field, &candidate.form, scaling, limits)?;
        let (zero, one, roots) =
            (|| order.integer(0), || order.integer(1), &field.ring.roots_of_unity);
        let diagonal = roots.iter().map(|root| [[one(), zero()], [zero(), root.clone()]]);
        for rows in
            diagonal.chain(roots.iter().map(|root| [[zero(), root.clone()], [one(), zero()]]))
        {
            let symmetry = Matrix::from_rows(rows);
            let turned = moved(order, &candidate.form, &symmetry);
            for scale in &units {
                let form: Vec<Vector> = turned.iter().map(|x| order.mul(x, scale)).collect();
                let rank = rank(field, &form)?;
                match first.as_ref().map_or(Ordering::Less, |first| rank.cmp(&first.0)) {
                    Ordering::Greater => continue,
                    Ordering::Equal => {}
                    Ordering::Less => (first, ways) = (Some((rank, form)), Vec::new()),
                }
                let matrix = unbounded(candidate.matrix.times(&symmetry, order));
                ways.push(ScaledMatrix { source, matrix, scale: scale.clone() });
            }
        }
    }
    let form = first.expect("there is a candidate").1;
    let ways = ways.into_iter().map(|way| way.balanced(field, form.len() - 1));
    let mut ways = ways.collect::<Result<Vec<ScaledMatrix>>>()?;
    ways.sort_by_cached_key(|way| way.rank(field));
    Ok(First { form, ways })
}

/// The sum of the T₂(aₖ), each rounded to an integer; those integers; and the coefficients on the powers of
/// the generator, greatest first.
type Rank = (Integer, Vec<Integer>, Reverse<Vec<Vec<Rational>>>);

fn rank(field: &NumberField, list: &[Vector]) -> Result<Rank> {
    let squares = list.iter().map(|x| field.ring.rounded_square(x)).collect::<Option<Vec<_>>>();
    let squares = squares.ok_or_else(|| precision_limit(&field.limits))?;
    let coefficients =
        list.iter().map(|x| field.order().number(x).coefficients().to_vec()).collect();
    Ok((squares.iter().sum(), squares, Reverse(coefficients)))
}

/// The numbers ln Σ |φ(x)|² over a list.
fn logs(field: &NumberField, list: &[Vector]) -> Option<Vec<Mpfr>> {
    Some(field.ring.squares(list, 64)?.iter().map(Mpfr::ln).collect())
}

/// All the λ that are allowed for which the first part of the rank of λ·F is least.
fn balancing_units(
    field: &NumberField,
    form: &[Vector],
    scaling: Scaling,
    limits: &Limits,
) -> Result<Vec<Vector>> {
    let (order, power) = (field.order(), if scaling == Scaling::Units { 2 } else { 4 });
    let scale =
        |unit: Vector| if scaling == Scaling::Units { unit } else { order.mul(&unit, &unit) };
    let total = |scale: &Vector| {
        rank(field, &Vec::from_iter(form.iter().map(|x| order.mul(x, scale)))).map(|rank| rank.0)
    };
    // No Σ |φ(λ·aₖ)|² is above the sum of the T₂.
    let logs = logs(field, form).ok_or_else(|| precision_limit(limits))?;
    let most = total(&scale(field.unit_against(Some(logs.clone()), power)?))? + form.len();
    let most = Mpfr::from_integer(&most, 64).ln();
    let ceilings: Vec<Mpfr> =
        logs.iter().map(|log| (most.clone() - log) / most.constant(power)).collect();
    let ample = limits.ample();
    let units = field.units_below(&ceilings, &mut Effort::new(&ample))?.into_iter();
    let units =
        units.map(|unit| Ok((total(&scale(unit.clone()))?, unit))).collect::<Result<Vec<_>>>()?;
    let least = units.iter().map(|pair| &pair.0).min();
    let units = units.iter().filter(|pair| Some(&pair.0) == least);
    let roots = field.ring.roots_of_unity.iter();
    let roots = roots.filter(|root| scaling == Scaling::Units || !order.is_negative(root));
    Ok(roots.flat_map(|root| units.clone().map(|(_, unit)| scale(order.mul(root, unit)))).collect())
}

impl ScaledMatrix {
    /// The same move of a form of this degree, by a multiple of the matrix that has small entries.
    pub fn balanced(self, field: &NumberField, degree: usize) -> Result<ScaledMatrix> {
        let order = field.order();
        let unit = field.unit_against(logs(field, &self.matrix.entries().map(Clone::clone)), 2)?;
        let multiple = |unit: Vector| ScaledMatrix {
            source: self.source,
            matrix: self.matrix.map(|x| order.mul(x, &unit)),
            scale: order.quotient(&self.scale, &order.power(&unit, &degree.into(), None)),
        };
        let multiples =
            field.ring.roots_of_unity.iter().map(|root| multiple(order.mul(root, &unit)));
        Ok(multiples.min_by_key(|way| way.rank(field)).expect("1 is a root of unity"))
    }

    /// The identity comes first. Nothing that is claimed depends on this order.
    pub fn rank(&self, field: &NumberField) -> impl Ord + use<> {
        let (trace, _, entries) =
            rank(field, &self.matrix.entries().map(Clone::clone)).unwrap_or_default();
        let is_diagonal = module::is_zero(&self.matrix.b) && module::is_zero(&self.matrix.c);
        let is_scalar = is_diagonal && self.matrix.a == self.matrix.d;
        let is_turned = field.ring.roots_of_unity.len() > 2 && !is_scalar;
        (trace, self.scale != field.order().integer(1), !is_diagonal, is_turned, entries)
    }
}
