//! The verdicts on the parts of a claim, with their grounds.

use std::fmt;
use std::sync::Arc;

use crate::certificate::Certificate;
use crate::certificate::check::{Evidence, Part, Verdict};
use crate::certificate::covariant::Position;
use crate::certificate::minimum::Measure;
use crate::certificate::tree::Written;
use crate::error::{Result, with_flags};
use crate::field::Field;
use crate::report::{Record, Report, Value};
use crate::status::Status;

/// A proved result on which a verdict rests.
pub(crate) type Grounds = Arc<dyn Report + Send + Sync>;

pub(crate) struct Finding {
    pub part: Part,
    pub verdict: Verdict,
    /// Why, in words.
    pub reason: String,
    pub grounds: Option<Grounds>,
    /// What shows the part to be false, if the grounds do not.
    pub witness: Option<Grounds>,
    /// For the matrix of a claim about curves: what shows its scale to be a square.
    pub root: Option<Written>,
    /// For a position over a field: that field, whose units and normalisers fix the fundamental domain.
    pub domain: Option<Field>,
}

impl Finding {
    pub fn new(part: Part, truth: Option<bool>, reason: impl Into<String>) -> Finding {
        Finding {
            part,
            verdict: Verdict::of(truth),
            reason: reason.into(),
            grounds: None,
            witness: None,
            root: None,
            domain: None,
        }
    }

    pub fn resting_on(self, grounds: Grounds) -> Finding {
        Finding { grounds: Some(grounds), ..self }
    }

    /// That a covariant is in the closed fundamental domain. If it is not, a reduced item is the witness.
    pub fn position(
        position: Position,
        grounds: Grounds,
        reduced: impl FnOnce() -> Result<Grounds>,
    ) -> Result<Finding> {
        let (truth, reason) = match position {
            Position::Interior => (Some(true), "z is inside the fundamental domain"),
            Position::Boundary => {
                (Some(true), "z is exactly on the boundary of the fundamental domain")
            }
            Position::NearBoundary => {
                (None, "z is too near a wall of the fundamental domain to tell its side")
            }
            Position::Outside => (Some(false), "z is outside the fundamental domain"),
        };
        let witness = (truth == Some(false)).then(reduced).transpose()?;
        Ok(Finding { witness, ..Finding::new(Part::Covariant, truth, reason).resting_on(grounds) })
    }

    /// That nothing in an orbit has a smaller measure than the claim. A search has found `least`, and
    /// `is_proved` says whether nothing of the claim's orbit is below that.
    pub fn least_in_orbit(
        part: Part,
        ([claimed, least], is_beaten): ([impl fmt::Display; 2], bool),
        is_proved: bool,
    ) -> Finding {
        let measure =
            part.measure().filter(|_| part != Part::Height).map_or("height^2", Measure::name);
        let (truth, reason) = if is_beaten {
            (
                Some(false),
                format!(
                    "its {measure} is {claimed}, and the orbit has a form of {measure} {least}"
                ),
            )
        } else if is_proved {
            (Some(true), format!("no form in the orbit has {measure} below {claimed}"))
        } else {
            (None, "the search reached its limit (--max-effort)".into())
        };
        Finding::new(part, truth, reason)
    }
}

/// What is proved and what is refuted of a claim.
pub struct Judgement {
    kind: &'static str,
    /// The fields that state the claim, and the same for people.
    question: Record<'static>,
    heading: Record<'static>,
    /// The f and h of the input, if it is a curve.
    curve: Option<[Value<'static>; 2]>,
    /// Whether the group is that of the field, so that a canonical item is not the least of an orbit.
    is_of_field: bool,
    /// In the order of the parts.
    pub(super) findings: Vec<Finding>,
}

impl Judgement {
    pub(super) fn new(
        kind: &'static str,
        [question, heading]: [Record<'static>; 2],
        curve: Option<[Value<'static>; 2]>,
        is_of_field: bool,
    ) -> Self {
        Judgement { kind, question, heading, curve, is_of_field, findings: Vec::new() }
    }

    pub(super) fn items([input, claimed]: [Value<'static>; 2]) -> Record<'static> {
        Record::new().with("input", input).with("claim", claimed)
    }

    /// Refuted if any part is, and proved if all are.
    pub fn verdict(&self) -> Verdict {
        self.parts().map(|(_, verdict)| verdict).max().unwrap_or(Verdict::Undecided)
    }

    /// The verdict on each part that was judged.
    pub fn parts(&self) -> impl Iterator<Item = (Part, Verdict)> {
        self.findings.iter().map(|finding| (finding.part, finding.verdict))
    }

    /// The first part that is refuted.
    pub fn failed(&self) -> Option<Part> {
        self.failure().map(|finding| finding.part)
    }

    /// The certificate of what refutes that part. Its claim holds, say, the smaller form and its matrix.
    pub fn witness(&self) -> Option<Certificate> {
        self.witness_report()?.certify()
    }

    fn failure(&self) -> Option<&Finding> {
        self.findings.iter().find(|finding| finding.verdict == Verdict::Refuted)
    }

    fn witness_report(&self) -> Option<&Grounds> {
        self.failure().and_then(|finding| finding.witness.as_ref().or(finding.grounds.as_ref()))
    }
}

impl fmt::Debug for Judgement {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        write!(f, "Judgement({})", self.record().to_json())
    }
}

impl Report for Judgement {
    fn record(&self) -> Record<'_> {
        let parts = Record {
            fields: self
                .parts()
                .map(|(part, verdict)| (part.name(), verdict.name().into()))
                .collect(),
        };
        self.question
            .clone()
            .with_some(
                "domain",
                self.findings.iter().find_map(|x| x.domain.as_ref()).map(Field::record),
            )
            .with("verdict", self.verdict().name())
            .with("parts", parts)
            .with_some("failed", self.failed().map(Part::name))
            .with_some("witness", self.witness_report().map(|witness| witness.record()))
    }

    fn text(&self) -> Record<'_> {
        let mut text = self.heading.clone();
        for Finding { part, verdict, reason, .. } in &self.findings {
            text = text.with(
                part.name(),
                Value::Phrase(vec![verdict.name().into(), ": ".into(), with_flags(reason).into()]),
            );
        }
        for (name, value) in
            self.witness_report().map(|witness| witness.text().fields).unwrap_or_default()
        {
            match name {
                "result" => text = text.with("witness", value),
                "matrix" => text = text.with("witness matrix", value),
                "first_least" if self.is_of_field => {
                    text = text.with("best model of the input", value)
                }
                "second_least" if self.is_of_field => {
                    text = text.with("best model of the claim", value)
                }
                "first_least" => text = text.with("least in the input's orbit", value),
                "second_least" => text = text.with("least in the claim's orbit", value),
                _ => {}
            }
        }
        text.with("verdict", self.verdict().name())
    }

    fn certify(&self) -> Option<Certificate> {
        let certified =
            |finding: &Finding| Some((finding.part, finding.grounds.as_ref()?.certify()?));
        let witness = self.failure().and_then(|finding| finding.witness.as_ref()?.certify());
        let evidence = Evidence {
            grounds: self.findings.iter().filter_map(certified).collect(),
            witness,
            root_of_scale: self.findings.iter().find_map(|finding| finding.root.clone()),
        };
        self.record().certify(self.kind, &evidence)
    }

    fn curve(&self) -> Option<Value<'_>> {
        self.curve.clone().map(Value::list)
    }

    fn status(&self) -> Status {
        match self.verdict() {
            Verdict::Proved => Status::Done,
            Verdict::Refuted => Status::Refuted,
            Verdict::Undecided => Status::Undecided,
        }
    }
}
