//! The fixed order that picks one form among those of least cost and their multiples by units.

use std::cmp::{Ordering, Reverse};

use rug::{Integer, Rational};

use super::cost::{Aim, Scaling, balancing_units, logs, scaled};
use super::moved;
use crate::arith::integer::unbounded;
use crate::arith::interval::precision_limit;
use crate::arith::module::{self, Vector};
use crate::error::Result;
use crate::field::NumberField;
use crate::limits::Limits;
use crate::ring::Matrix;

/// A form that has a multiple of least cost, with the matrix that led to it.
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
/// There is a candidate, and all have one cost.
pub(crate) fn first_form(
    field: &NumberField,
    candidates: &[Candidate],
    aim: Aim,
    limits: &Limits,
) -> Result<First> {
    let order = field.order();
    let (mut first, mut ways) = (None::<(Rank, Vec<Vector>)>, Vec::new());
    for (source, candidate) in candidates.iter().enumerate() {
        let units = balancing_scales(field, &candidate.form, aim, limits)?;
        let (zero, one, roots) =
            (|| order.integer(0), || order.integer(1), &field.ring.roots_of_unity);
        let diagonal = roots.iter().map(|root| [[one(), zero()], [zero(), root.clone()]]);
        for rows in
            diagonal.chain(roots.iter().map(|root| [[zero(), root.clone()], [one(), zero()]]))
        {
            let symmetry = Matrix::from_rows(rows);
            let turned = moved(order, &candidate.form, &symmetry);
            for scale in &units {
                let form = scaled(order, &turned, scale);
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

/// All the λ that are allowed for which the trace of λ·F, or by the size the first part of its rank, is least.
fn balancing_scales(
    field: &NumberField,
    form: &[Vector],
    aim: Aim,
    limits: &Limits,
) -> Result<Vec<Vector>> {
    let (order, units) = (field.order(), balancing_units(field, form, (aim, None), limits)?);
    let roots = field.ring.roots_of_unity.iter();
    let roots = roots.filter(|root| aim.scaling == Scaling::Units || !order.is_negative(root));
    let scale = |root, unit| aim.scaling.scale(order, order.mul(root, unit));
    Ok(roots.flat_map(|root| units.iter().map(move |unit| scale(root, unit))).collect())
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
