//! Claims about forms over a totally real field.

use super::form::undecided_at_limit;
use super::judgement::{Finding, Judgement, LEAST_IN_ORBITS};
use crate::arith::algebra::CommutativeRing;
use crate::arith::integer::unbounded;
use crate::arith::module::{self, Vector};
use crate::certificate::check::{Part, Verdict};
use crate::certificate::field_minimum::CHECK_KIND;
use crate::error::Result;
use crate::field::{Field, Number, rows};
use crate::hilbert::form::require_form;
use crate::hilbert::minimum::{moved, size_of};
use crate::hilbert::{equivalent, least_form};
use crate::limits::Limits;
use crate::report::{Record, Value};
use crate::ring::Matrix;

/// What another program says: that one form over a totally real field is a unit times another moved by
/// GL2(O_K), and perhaps more.
///
/// ```
/// use sl2red::check::{FieldClaim, Part};
/// use sl2red::field::{Field, Number};
/// use sl2red::Limits;
///
/// let limits = Limits::default();
/// let field = Field::quadratic(2, &limits)?;
/// let form = [[1, 0], [0, 0], [0, 0], [7, 5]].map(Number::new);
/// let judgement = FieldClaim::new(&field, &form, &form).least().judge(&limits)?;
/// assert_eq!(judgement.failed(), Some(Part::Size));
/// # Ok::<(), sl2red::Error>(())
/// ```
#[derive(Clone, Debug)]
pub struct FieldClaim {
    field: Field,
    input: Vec<Number>,
    claimed: Vec<Number>,
    matrix: Option<[[Number; 2]; 2]>,
    least: bool,
}

impl FieldClaim {
    /// That `claimed` is in the orbit of `input`. Both have the coefficient of xⁿ first.
    pub fn new(field: &Field, input: &[Number], claimed: &[Number]) -> FieldClaim {
        let [input, claimed] =
            [input, claimed].map(|form| form.iter().map(|x| field.reduced(x)).collect());
        FieldClaim { field: field.clone(), input, claimed, matrix: None, least: false }
    }

    /// Adds that the matrix with these rows takes the input to a unit times the claimed form.
    pub fn with_matrix(self, rows: &[[Number; 2]; 2]) -> FieldClaim {
        let matrix = rows.each_ref().map(|row| row.each_ref().map(|x| self.field.reduced(x)));
        FieldClaim { matrix: Some(matrix), ..self }
    }

    /// Adds that nothing in the orbit has a smaller N(Σ aₖ²). Ties need not be broken as sl2red does.
    pub fn least(self) -> FieldClaim {
        FieldClaim { least: true, ..self }
    }

    /// Judges each part. If the claimed form is in another orbit, its size is passed over.
    ///
    /// # Errors
    /// If a form is zero, if its degree is below 3 or above the limit, or if one to be searched is unstable.
    pub fn judge(&self, limits: &Limits) -> Result<Judgement> {
        for form in [&self.input, &self.claimed] {
            limits.admit_degree(form.len().saturating_sub(1))?;
            require_form(&self.field.express_all(form).0)?;
        }
        let mut findings = self.judge_orbit(limits)?;
        let orbit = findings[0].verdict;
        if self.least && orbit != Verdict::Refuted {
            findings.push(undecided_at_limit(Part::Size, self.judge_size(orbit, limits))?);
        }
        let forms = |record: Record<'static>, matrix| {
            record
                .with("input", Value::form_of(&self.input))
                .with("claim", Value::form_of(&self.claimed))
                .with_some(matrix, self.matrix.as_ref().map(rows))
        };
        let field = Value::Field(self.field.polynomial().to_vec().into());
        Ok(Judgement {
            kind: CHECK_KIND,
            question: forms(Record::new(), "matrix")
                .with("field", Record::new().with("polynomial", field.clone())),
            heading: forms(Record::new().with("field", field), "claim's matrix"),
            findings,
            canonical: LEAST_IN_ORBITS,
        })
    }

    /// The findings on the orbit, and on the matrix if there is one.
    fn judge_orbit(&self, limits: &Limits) -> Result<Vec<Finding>> {
        let objection = self.matrix.as_ref().map(|rows| self.objection(rows));
        if objection == Some(None) {
            let matrix = Finding::new(Part::Matrix, Some(true), "claim = unit*(input*matrix)")
                .resting_on(self.field.clone());
            return Ok(vec![Finding::new(Part::Orbit, Some(true), "by the matrix"), matrix]);
        }
        let orbit = equivalent(&self.field, &self.input, &self.claimed, limits).map(|answer| {
            let found = answer.transformation().is_some();
            let which = if found { "a" } else { "no" };
            let reason =
                format!("{which} matrix of GL2(O_K) takes the input to a unit times the claim");
            Finding::new(Part::Orbit, Some(found), reason).resting_on(answer)
        });
        let orbit = undecided_at_limit(Part::Orbit, orbit)?;
        let refuted = |reason| Finding {
            witness: orbit.grounds.clone(),
            ..Finding::new(Part::Matrix, Some(false), reason).resting_on(self.field.clone())
        };
        let matrix = objection.flatten().map(refuted);
        Ok([orbit].into_iter().chain(matrix).collect())
    }

    /// Why the matrix does not do what is claimed, if it does not.
    fn objection(&self, rows: &[[Number; 2]; 2]) -> Option<&'static str> {
        let (field, order) = (&self.field, self.field.order());
        let (entries, denominator) = field.express_all(rows.as_flattened());
        let matrix = Matrix::from_rows([[0, 1], [2, 3]]).map(|&k| entries[k].clone());
        let norm = |x: &Vector| order.norm(x).abs();
        if denominator != 1 || norm(&unbounded(matrix.determinant_in(order))) != 1 {
            return Some("it is not in GL2(O_K)");
        }
        let both = field.express_all(&[&self.input[..], &self.claimed].concat()).0;
        let (input, claimed) = both.split_at(self.input.len());
        let image = moved(order, input, &matrix);
        let lead = image.iter().zip(claimed).find(|(x, _)| !module::is_zero(x));
        let unit = lead.and_then(|(x, y)| unbounded(CommutativeRing::quotient(order, y, x)));
        let is_multiple = unit.is_some_and(|unit| {
            norm(&unit) == 1
                && image.iter().map(|x| order.mul(x, &unit)).eq(claimed.iter().cloned())
        });
        (!is_multiple).then_some("claim is not a unit times input*matrix")
    }

    fn judge_size(&self, orbit: Verdict, limits: &Limits) -> Result<Finding> {
        let least = least_form(&self.field, &self.input, limits)?;
        let (claimed, size) = (size_of(&self.field, &self.claimed), least.size());
        let (truth, reason) = if *size < claimed {
            (Some(false), format!("its size is {claimed}, and the orbit has a form of size {size}"))
        } else if least.is_minimal() && orbit == Verdict::Proved {
            (Some(true), format!("no form in the orbit has size below {claimed}"))
        } else {
            (None, "the search reached its limit (--max-effort)".into())
        };
        Ok(Finding::new(Part::Size, truth, reason).resting_on(least))
    }
}
