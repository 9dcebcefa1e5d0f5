//! Claims about forms and curves.

use std::borrow::Cow;
use std::collections::BTreeSet;
use std::sync::Arc;

use rug::Rational;

use super::digits::{self, Pick, Printed};
use super::judgement::{Finding, Grounds, Judgement, LEAST_IN_ORBITS};
use crate::certificate::check::{KIND, Part, Verdict};
use crate::certificate::minimum::Measure;
use crate::curve::Curve;
use crate::curve::covariant::reduce_curve_by_covariant;
use crate::curve::minimum::reduce_curve;
use crate::error::{Error, ErrorKind, Result};
use crate::form::Form;
use crate::form::covariant::{Position, locate, reduce_by_covariant};
use crate::form::equivalence::equivalent;
use crate::form::minimum::reduce;
use crate::form::quadratic;
use crate::limits::Limits;
use crate::report::{Record, Value};
use crate::ring::{Group, Matrix};
use crate::syntax::decimal::{Decimal, PrintedPoint, parse_decimal, parse_printed_point};

/// What another program says: that one form or curve is equivalent to another, and perhaps more.
///
/// ```
/// use sl2red::check::{Claim, Part, Verdict};
/// use sl2red::{Form, Limits, Measure};
///
/// let input: Form = "-2x^3+2x^2y+3xy^2+127y^3".parse()?;
/// let claim = Claim::forms(input, "[-2,-22,-77,43]".parse()?)?;
/// let judgement = claim.least(Measure::Size).least(Measure::Height).judge(&Limits::default())?;
/// assert_eq!(judgement.verdict(), Verdict::Refuted);
/// assert_eq!(judgement.failed(), Some(Part::Height));
/// # Ok::<(), sl2red::Error>(())
/// ```
#[derive(Clone, Debug)]
pub struct Claim {
    input: Form,
    claimed: Form,
    /// The models whose forms those are, if the claim is about curves.
    curves: Option<[Curve; 2]>,
    matrix: Option<Matrix>,
    qualities: BTreeSet<Part>,
    z: PrintedPoint,
    theta: Option<Decimal>,
}

impl Claim {
    /// That `claimed` is in the orbit of `input` under SL2 of their common ring.
    ///
    /// # Errors
    /// If the forms have no common ring.
    pub fn forms(input: Form, claimed: Form) -> Result<Claim> {
        Ok(Claim::new(claimed.over(input.ring())?, input, None))
    }

    /// That the forms 4f + h² of the two curves are in one orbit under GL2(Z).
    pub fn curves(input: Curve, claimed: Curve) -> Claim {
        Claim::new(claimed.form().clone(), input.form().clone(), Some([input, claimed]))
    }

    fn new(claimed: Form, input: Form, curves: Option<[Curve; 2]>) -> Claim {
        Claim {
            input,
            claimed,
            curves,
            matrix: None,
            qualities: BTreeSet::new(),
            z: PrintedPoint::default(),
            theta: None,
        }
    }

    /// Adds that this matrix takes the input to the claimed form.
    ///
    /// # Errors
    /// If the matrix is not over the ring of the forms.
    pub fn with_matrix(self, matrix: Matrix) -> Result<Claim> {
        matrix.require_over(self.input.ring())?;
        Ok(Claim { matrix: Some(matrix), ..self })
    }

    /// Adds that nothing in the orbit is smaller. Ties need not be broken as sl2red does.
    pub fn least(mut self, by: Measure) -> Claim {
        self.qualities.insert(if by == Measure::Size { Part::Size } else { Part::Height });
        self
    }

    /// Adds that z of the claimed form is in the closed fundamental domain.
    pub fn reduced(mut self) -> Claim {
        self.qualities.insert(Part::Covariant);
        self
    }

    /// Adds that z of the claimed form prints as this, such as `0.17501 + 3.99543*I`. For a form
    /// with real coefficients, the height may be the coefficient of either `i` or `j`.
    ///
    /// # Errors
    /// If the text is not a point in decimals.
    pub fn with_z(self, printed: &str, limits: &Limits) -> Result<Claim> {
        let mut z = parse_printed_point(printed, limits)?;
        if z.u.is_none() && self.claimed.numerators().iter().all(|x| x.b.is_zero()) {
            z.u = z.im.take();
        }
        Ok(Claim { z, ..self })
    }

    /// Adds that θ of the claimed form prints as this decimal.
    ///
    /// # Errors
    /// If the text is not a decimal.
    pub fn with_theta(self, printed: &str, limits: &Limits) -> Result<Claim> {
        Ok(Claim { theta: Some(parse_decimal(printed, limits)?), ..self })
    }

    /// Judges each part. If the claimed form is in another orbit, its qualities are passed over.
    ///
    /// # Errors
    /// If a form is beyond the limits, or is unstable where a part needs a stable one.
    pub fn judge(&self, limits: &Limits) -> Result<Judgement> {
        let mut findings = self.judge_orbit(limits)?;
        let orbit = findings[0].verdict;
        if orbit != Verdict::Refuted {
            for &part in &self.qualities {
                findings.push(undecided_at_limit(
                    part,
                    match part {
                        Part::Size => self.judge_least(part, Measure::Size, orbit, limits),
                        Part::Height => self.judge_least(part, Measure::Height, orbit, limits),
                        _ => self.judge_position(limits),
                    },
                )?);
            }
            for (part, printed) in
                self.printed().into_iter().filter(|(_, printed)| !printed.is_empty())
            {
                findings.push(undecided_at_limit(
                    part,
                    digits::judge(part, &printed, &self.claimed, limits),
                )?);
            }
        }
        Ok(Judgement {
            kind: KIND,
            question: self.question(),
            heading: self.heading(),
            findings,
            canonical: LEAST_IN_ORBITS,
        })
    }

    fn group(&self) -> Group {
        if self.curves.is_some() { Group::General } else { Group::Special }
    }

    /// The findings on the orbit, and on the matrix if there is one.
    fn judge_orbit(&self, limits: &Limits) -> Result<Vec<Finding>> {
        let ring = self.input.ring();
        self.input.require_within(limits)?;
        let in_group = |matrix: &Matrix| self.group().contains(matrix, ring);
        let works = |matrix: &Matrix| in_group(matrix) && self.input.moved(matrix) == self.claimed;
        if self.matrix.as_ref().is_some_and(works) {
            let matrix = Finding::new(Part::Matrix, Some(true), "claim = input*matrix");
            return Ok(vec![Finding::new(Part::Orbit, Some(true), "by the matrix"), matrix]);
        }
        let orbit = self.compare(limits).map(|(found, grounds)| {
            let (which, group) = (if found { "a" } else { "no" }, self.group().over(ring));
            let reason = format!("{which} matrix of {group} takes the input to the claim");
            Finding { grounds: Some(grounds), ..Finding::new(Part::Orbit, Some(found), reason) }
        });
        let mut findings = vec![undecided_at_limit(Part::Orbit, orbit)?];
        if let Some(matrix) = &self.matrix {
            let transpose = Matrix { b: matrix.c.clone(), c: matrix.b.clone(), ..matrix.clone() };
            let reason = match matrix.inverse(ring) {
                _ if !in_group(matrix) => "its determinant is wrong",
                Some(inverse) if works(&inverse) => {
                    "claim is not input*matrix, but the inverse matrix would do"
                }
                _ if works(&transpose) => {
                    "claim is not input*matrix, but the transposed matrix would do"
                }
                _ => "claim is not input*matrix",
            };
            let witness = findings[0].grounds.clone();
            findings.push(Finding { witness, ..Finding::new(Part::Matrix, Some(false), reason) });
        }
        Ok(findings)
    }

    /// Whether the two forms share an orbit, and the result that says so.
    fn compare(&self, limits: &Limits) -> Result<(bool, Grounds)> {
        let (input, claimed, group) = (&self.input, &self.claimed, self.group());
        if input.is_quadratic() && claimed.is_quadratic() {
            let answer = quadratic::equivalent(input, claimed, group, limits)?;
            return Ok((answer.matrix().is_some(), Arc::new(answer)));
        }
        let answer = equivalent(input, claimed, group, limits)?;
        Ok((answer.matrix().is_some(), Arc::new(answer)))
    }

    fn judge_least(
        &self,
        part: Part,
        by: Measure,
        orbit: Verdict,
        limits: &Limits,
    ) -> Result<Finding> {
        let cost =
            |form: &Form| if by == Measure::Size { form.size() } else { form.height_squared() };
        let (least, is_minimal, grounds): (Rational, _, Grounds) = match &self.curves {
            Some([input, _]) => {
                let reduction = reduce_curve(input.clone(), by, limits)?;
                (cost(reduction.curve().form()), reduction.is_minimal(), Arc::new(reduction))
            }
            None => {
                let reduction = reduce(&self.input, by, limits)?;
                (cost(reduction.form()), reduction.is_minimal(), Arc::new(reduction))
            }
        };
        let (claimed, measure) =
            (cost(&self.claimed), if by == Measure::Size { "size" } else { "height^2" });
        let finding = if least < claimed {
            Finding::new(
                part,
                Some(false),
                format!(
                    "its {measure} is {claimed}, and the orbit has a form of {measure} {least}"
                ),
            )
        } else if is_minimal && orbit == Verdict::Proved {
            Finding::new(
                part,
                Some(true),
                format!("no form in the orbit has {measure} below {claimed}"),
            )
        } else {
            Finding::new(part, None, "the search reached its limit (--max-effort)")
        };
        Ok(Finding { grounds: Some(grounds), ..finding })
    }

    fn judge_position(&self, limits: &Limits) -> Result<Finding> {
        let location = locate(&self.claimed, limits)?;
        let (truth, reason) = match location.position() {
            Position::Interior => (Some(true), "z is inside the fundamental domain"),
            Position::Boundary => {
                (Some(true), "z is exactly on the boundary of the fundamental domain")
            }
            Position::NearBoundary => {
                (None, "z is too near a wall of the fundamental domain to tell its side")
            }
            Position::Outside => (Some(false), "z is outside the fundamental domain"),
        };
        let witness: Option<Grounds> = match (truth, &self.curves) {
            (Some(false), Some([input, _])) => {
                Some(Arc::new(reduce_curve_by_covariant(input.clone(), limits)?))
            }
            (Some(false), None) => Some(Arc::new(reduce_by_covariant(&self.input, limits)?)),
            _ => None,
        };
        Ok(Finding { witness, ..Finding::new(Part::Covariant, truth, reason).resting_on(location) })
    }

    fn printed(&self) -> [(Part, Vec<Printed<'_>>); 2] {
        let [re, im, u, theta]: [Pick; 4] =
            [|x| &x.z().re, |x| &x.z().im, |x| &x.z().u, |x| x.theta()];
        let z = [("re", &self.z.re, re), ("im", &self.z.im, im), ("u", &self.z.u, u)];
        [(Part::Z, &z[..]), (Part::Theta, &[("theta", &self.theta, theta)])].map(
            |(part, numbers)| {
                (
                    part,
                    numbers
                        .iter()
                        .filter_map(|&(name, number, pick)| Some((name, number.as_ref()?, pick)))
                        .collect(),
                )
            },
        )
    }

    fn owned_matrix(&self) -> Option<Value<'static>> {
        self.matrix.clone().map(|matrix| Value::Matrix(self.input.ring(), Cow::Owned(matrix)))
    }

    fn question(&self) -> Record<'static> {
        let printed = self.printed().into_iter().flat_map(|(_, printed)| printed);
        let fields: Vec<_> = printed
            .map(|(name, x, _)| (name, Value::list([x.value.clone(), x.unit.clone()])))
            .collect();
        Record::new()
            .with("ring", self.input.ring())
            .with("group", self.group().name())
            .with("input", self.input.clone())
            .with("claim", self.claimed.clone())
            .with_some("matrix", self.owned_matrix())
            .with_some("printed", (!fields.is_empty()).then_some(Record { fields }))
    }

    fn heading(&self) -> Record<'static> {
        let [input, claimed] = match &self.curves {
            Some(curves) => curves.each_ref().map(|curve| Value::from(curve.to_string())),
            None => [self.input.clone().into(), self.claimed.clone().into()],
        };
        Record::new()
            .with("input", input)
            .with("claim", claimed)
            .with_some("claim's matrix", self.owned_matrix())
    }
}

/// A limit leaves one part undecided, and the others are still judged.
pub(super) fn undecided_at_limit(part: Part, finding: Result<Finding>) -> Result<Finding> {
    finding.or_else(|error: Error| match error.kind() {
        ErrorKind::Limit => Ok(Finding::new(part, None, error.message())),
        ErrorKind::Input => Err(error),
    })
}
