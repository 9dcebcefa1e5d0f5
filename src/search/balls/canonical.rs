//! The fixed order that picks one form among those of least size and their multiples by units.

use std::cmp::{Ordering, Reverse};

use rug::{Integer, Rational};

use super::best::sum_of_squares;
use super::moved;
use crate::arith::integer::unbounded;
use crate::arith::interval::{Interval, Mpfr, Real, precision_limit};
use crate::arith::module::{self, Vector};
use crate::error::Result;
use crate::field::Field;
use crate::field::effort::Effort;
use crate::field::order::Order;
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
    /// That of the candidate, times a unit and a signed permutation.
    pub matrix: Matrix<Vector>,
    pub scale: Vector,
}

pub(crate) struct First {
    pub form: Vec<Vector>,
    /// One for each matrix up to scalars, the smallest matrix first.
    pub ways: Vec<ScaledMatrix>,
}

/// The first form in the order, among the candidates times the signed permutations and the units.
/// There is a candidate, and all have one size.
pub(crate) fn first_form(
    field: &Field,
    candidates: &[Candidate],
    scaling: Scaling,
    limits: &Limits,
) -> Result<First> {
    let order = field.order();
    let (mut first, mut ways) = (None::<(Rank, Vec<Vector>)>, Vec::new());
    for (source, candidate) in candidates.iter().enumerate() {
        let units =
            balancing_units(field, &sum_of_squares(order, &candidate.form), scaling, limits)?;
        for rows in [[[1, 0], [0, 1]], [[1, 0], [0, -1]], [[0, 1], [1, 0]], [[0, -1], [1, 0]]] {
            let symmetry = Matrix::from_rows(rows).map(|&k| order.integer(k));
            let turned = moved(order, &candidate.form, &symmetry);
            for scale in &units {
                let form: Vec<Vector> = turned.iter().map(|x| order.mul(x, scale)).collect();
                let rank = rank(order, &form);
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
    ways.sort_by_cached_key(|way| way.rank(order));
    Ok(First { form, ways })
}

/// Tr Σ aₖ², each Tr aₖ², and the coefficients on the powers of the generator, greatest first.
type Rank = (Integer, Vec<Integer>, Reverse<Vec<Vec<Rational>>>);

fn rank(order: &Order, list: &[Vector]) -> Rank {
    let traces: Vec<Integer> = list.iter().map(|x| order.trace(&order.mul(x, x))).collect();
    let coefficients = list.iter().map(|x| order.number(x).coefficients().to_vec()).collect();
    (traces.iter().sum(), traces, Reverse(coefficients))
}

/// All the λ that are allowed for which Tr λ²·x is least, where x is totally positive.
fn balancing_units(
    field: &Field,
    x: &Vector,
    scaling: Scaling,
    limits: &Limits,
) -> Result<Vec<Vector>> {
    let (order, power) = (field.order(), if scaling == Scaling::Units { 2 } else { 4 });
    let scale =
        |unit: Vector| if scaling == Scaling::Units { unit } else { order.mul(&unit, &unit) };
    let trace = |scale: &Vector| order.trace(&order.mul(&order.mul(scale, scale), x));
    // No conjugate of λ²·x is above the trace.
    let most = Mpfr::from_integer(&trace(&scale(field.0.balancing_unit(x, power)?)), 64).ln();
    let logs = field.0.ring.logs(x, 64).ok_or_else(|| precision_limit(limits))?;
    let ceilings: Vec<Mpfr> =
        logs.iter().map(|log| (most.clone() - log) / most.constant(power)).collect();
    // The result needs this list whether or not the search has reached its limit.
    let ample = Limits { effort: limits.effort.max(Limits::default().effort), ..limits.clone() };
    let units = field.0.units_below(&ceilings, &mut Effort::new(&ample))?.into_iter().map(scale);
    let units: Vec<(Integer, Vector)> = units.map(|unit| (trace(&unit), unit)).collect();
    let least = units.iter().map(|pair| pair.0.clone()).min();
    let mut units: Vec<Vector> = units
        .into_iter()
        .filter(|pair| Some(&pair.0) == least.as_ref())
        .map(|pair| pair.1)
        .collect();
    if scaling == Scaling::Units {
        units.extend(units.clone().into_iter().map(module::negated));
    }
    Ok(units)
}

impl ScaledMatrix {
    /// The same move of a form of this degree, by a multiple of the matrix that has small entries.
    pub fn balanced(self, field: &Field, degree: usize) -> Result<ScaledMatrix> {
        let order = field.order();
        let unit = field.0.balancing_unit(&sum_of_squares(order, self.matrix.entries()), 2)?;
        let multiple = |unit: Vector| ScaledMatrix {
            source: self.source,
            matrix: self.matrix.map(|x| order.mul(x, &unit)),
            scale: order.quotient(&self.scale, &order.power(&unit, &degree.into(), None)),
        };
        let [first, second] = [unit.clone(), module::negated(unit)].map(multiple);
        Ok(std::cmp::min_by_key(first, second, |way| way.rank(order)))
    }

    /// The identity comes first.
    pub fn rank(&self, order: &Order) -> impl Ord + use<> {
        let (trace, _, entries) = rank(order, &self.matrix.entries().map(Clone::clone));
        let is_diagonal = module::is_zero(&self.matrix.b) && module::is_zero(&self.matrix.c);
        (trace, self.scale != order.integer(1), !is_diagonal, entries)
    }
}
