//! Claims about maps of the projective line.

use std::borrow::Cow;
use std::sync::Arc;

use rug::Integer;

use super::judgement::{BEST_MODELS, Finding, Grounds, Judgement, LEAST_IN_ORBITS};
use crate::certificate::check::{Part, Verdict};
use crate::certificate::map::CHECK_KIND;
use crate::error::Result;
use crate::limits::Limits;
use crate::map::conjugacy::Conjugacy;
use crate::map::{Map, Options, Reduction, reduce};
use crate::report::{Record, Value};
use crate::ring::{Matrix, Ring};

/// What another program says: that one map is conjugate to another over Q, and perhaps more.
///
/// ```
/// use sl2red::Limits;
/// use sl2red::check::{MapClaim, Part};
///
/// let claim = MapClaim::new("(z^3-36)/z".parse()?, "(2z^3-9)/z".parse()?);
/// let judgement = claim.least_height().judge(&Limits::default())?;
/// assert_eq!(judgement.failed(), Some(Part::Height));
/// # Ok::<(), sl2red::Error>(())
/// ```
#[derive(Clone, Debug)]
pub struct MapClaim {
    input: Map,
    claimed: Map,
    matrix: Option<Matrix>,
    minimal: bool,
    least_height: bool,
    options: Options,
}

impl MapClaim {
    /// That `claimed` is conjugate to `input` under GL2(Q).
    pub fn new(input: Map, claimed: Map) -> MapClaim {
        let options = Options::default();
        MapClaim { input, claimed, matrix: None, minimal: false, least_height: false, options }
    }

    /// Adds that this matrix [conjugates](Map::conjugate) the input to the claimed map.
    ///
    /// # Errors
    /// If the matrix is not over Z.
    pub fn with_matrix(self, matrix: Matrix) -> Result<MapClaim> {
        matrix.require_over(Ring::INTEGERS)?;
        Ok(MapClaim { matrix: Some(matrix), ..self })
    }

    /// Adds that no conjugate has a smaller absolute resultant.
    pub fn minimal(self) -> MapClaim {
        MapClaim { minimal: true, ..self }
    }

    /// Adds that the map is [minimal](MapClaim::minimal), and that no minimal model has a smaller
    /// height. Ties need not be broken as sl2red does.
    pub fn least_height(self) -> MapClaim {
        MapClaim { minimal: true, least_height: true, ..self }
    }

    /// Makes the whole claim one about SL2(Z), under which the resultant is fixed.
    pub fn under_sl2(mut self) -> MapClaim {
        self.options.minimise = false;
        self
    }

    /// Gives numbers that help in factoring, as [`Options::primes`].
    pub fn with_primes(mut self, primes: Vec<Integer>) -> MapClaim {
        self.options.primes = primes;
        self
    }

    /// Judges each part. The parts after a refuted orbit or resultant are passed over.
    ///
    /// # Errors
    /// If a map is beyond the limits.
    pub fn judge(&self, limits: &Limits) -> Result<Judgement> {
        limits.admit_degree(self.input.degree())?;
        let own = reduce(&self.claimed, &self.options, limits)?;
        let mut findings = self.judge_orbit(&own, limits)?;
        let mut stands = findings[0].verdict != Verdict::Refuted;
        if stands && self.minimal && self.options.minimise {
            let finding = judge_resultant(&own);
            stands = finding.verdict != Verdict::Refuted;
            findings.push(finding.resting_on(own.clone()));
        }
        if stands && self.least_height {
            findings.push(judge_height(&own).resting_on(own));
        }
        let matrix =
            self.matrix.clone().map(|matrix| Value::Matrix(Ring::INTEGERS, Cow::Owned(matrix)));
        let question = Record::new()
            .with("group", self.options.group_name())
            .with("input", self.input.pair())
            .with("claim", self.claimed.pair())
            .with_some("matrix", matrix.clone());
        let heading = Record::new()
            .with("input", self.input.phrase())
            .with("claim", self.claimed.phrase())
            .with_some("claim's matrix", matrix);
        let canonical = if self.options.minimise { BEST_MODELS } else { LEAST_IN_ORBITS };
        Ok(Judgement { kind: CHECK_KIND, question, heading, findings, canonical })
    }

    fn is_answered_by(&self, matrix: &Matrix) -> bool {
        (self.options.minimise || matrix.determinant(Ring::INTEGERS).is_one())
            && self.input.conjugate(matrix).is_ok_and(|moved| moved == self.claimed)
    }

    /// The findings on the orbit, and on the matrix if there is one.
    fn judge_orbit(&self, own: &Reduction, limits: &Limits) -> Result<Vec<Finding>> {
        if self.matrix.as_ref().is_some_and(|matrix| self.is_answered_by(matrix)) {
            let matrix =
                Finding::new(Part::Matrix, Some(true), "it conjugates the input to the claim");
            return Ok(vec![Finding::new(Part::Orbit, Some(true), "by the matrix"), matrix]);
        }
        let input = if self.input == self.claimed {
            own
        } else {
            &reduce(&self.input, &self.options, limits)?
        };
        let answer = Conjugacy::decide(input, own);
        let mut findings = vec![match answer.clone() {
            Some(answer) => {
                let found = answer.matrix.is_some();
                let (article, group) = (if found { "a" } else { "no" }, self.options.group_name());
                let reason =
                    format!("{article} matrix of {group} conjugates the input to the claim");
                Finding::new(Part::Orbit, Some(found), reason).resting_on(answer)
            }
            None => undecided(Part::Orbit, if input.is_proved() { own } else { input }),
        }];
        if let Some(matrix) = &self.matrix {
            let reason = if self.is_answered_by(&matrix.adjugate()) {
                "it does not conjugate the input to the claim, but the inverse matrix would do"
            } else if self.options.minimise || matrix.determinant(Ring::INTEGERS).is_one() {
                "it does not conjugate the input to the claim"
            } else {
                "its determinant is not 1"
            };
            let witness = answer.map(|answer| Arc::new(answer) as Grounds);
            findings.push(Finding { witness, ..Finding::new(Part::Matrix, Some(false), reason) });
        }
        Ok(findings)
    }
}

/// `own` is the reduction of the claimed map.
fn judge_resultant(own: &Reduction) -> Finding {
    let (claimed, least) = (own.input_resultant(), own.resultant());
    if least < claimed {
        let reason =
            format!("its absolute resultant is {claimed}, and that of a conjugate is {least}");
        Finding::new(Part::Resultant, Some(false), reason)
    } else if own.is_resultant_proved() {
        Finding::new(
            Part::Resultant,
            Some(true),
            format!("no conjugate has an absolute resultant below {claimed}"),
        )
    } else {
        undecided(Part::Resultant, own)
    }
}

/// `own` is the reduction of the claimed map, and has the same resultant.
fn judge_height(own: &Reduction) -> Finding {
    let (claimed, least) = (own.input().height(), own.map().height());
    if least < claimed {
        let reason = format!(
            "its height is {claimed}, and a conjugate with the same resultant has height {least}"
        );
        Finding::new(Part::Height, Some(false), reason)
    } else if own.is_proved() {
        let reason = format!(
            "no conjugate in the group with the same resultant has a height below {claimed}"
        );
        Finding::new(Part::Height, Some(true), reason)
    } else {
        undecided(Part::Height, own)
    }
}

fn undecided(part: Part, reduction: &Reduction) -> Finding {
    Finding::new(part, None, format!("not proved: {}", reduction.open_points().join("; ")))
}
