//! The verdicts on the parts of a claim, with their grounds.

use std::fmt;
use std::sync::Arc;

use crate::certificate::Certificate;
use crate::certificate::check::{Evidence, Part, Verdict};
use crate::report::{Record, Report, Value};
use crate::status::Status;

/// A proved result on which a verdict rests.
pub(super) type Grounds = Arc<dyn Report + Send + Sync>;

pub(super) struct Finding {
    pub part: Part,
    pub verdict: Verdict,
    /// Why, in words.
    pub reason: String,
    pub grounds: Option<Grounds>,
    /// What shows the part to be false, if the grounds do not.
    pub witness: Option<Grounds>,
}

impl Finding {
    pub fn new(part: Part, truth: Option<bool>, reason: impl Into<String>) -> Finding {
        Finding {
            part,
            verdict: Verdict::of(truth),
            reason: reason.into(),
            grounds: None,
            witness: None,
        }
    }

    pub fn resting_on(self, grounds: impl Report + Send + Sync + 'static) -> Finding {
        Finding { grounds: Some(Arc::new(grounds)), ..self }
    }
}

/// What is proved and what is refuted of a claim.
pub struct Judgement {
    pub(super) kind: &'static str,
    /// The fields that state the claim, and the same for people.
    pub(super) question: Record<'static>,
    pub(super) heading: Record<'static>,
    /// In the order of the parts.
    pub(super) findings: Vec<Finding>,
    /// The rows for the canonical items that tell the input and the claim apart.
    pub(super) canonical: [&'static str; 2],
}

pub(super) const LEAST_IN_ORBITS: [&str; 2] =
    ["least in the input's orbit", "least in the claim's orbit"];
pub(super) const BEST_MODELS: [&str; 2] = ["best model of the input", "best model of the claim"];

impl Judgement {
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

    /// The certificate of all the verdicts.
    pub fn certificate(&self) -> Certificate {
        let certified =
            |finding: &Finding| Some((finding.part, finding.grounds.as_ref()?.certify()?));
        let witness = self.failure().and_then(|finding| finding.witness.as_ref()?.certify());
        let evidence =
            Evidence { grounds: self.findings.iter().filter_map(certified).collect(), witness };
        Certificate::new(self.kind, self.to_json(), &evidence)
    }

    /// The result as the JSON object that the command line prints.
    pub fn to_json(&self) -> String {
        self.record().to_json()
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
        write!(f, "Judgement({})", self.to_json())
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
                Value::Phrase(vec![verdict.name().into(), ": ".into(), reason.as_str().into()]),
            );
        }
        for (name, value) in
            self.witness_report().map(|witness| witness.text().fields).unwrap_or_default()
        {
            match name {
                "result" => text = text.with("witness", value),
                "matrix" => text = text.with("witness matrix", value),
                "first_least" => text = text.with(self.canonical[0], value),
                "second_least" => text = text.with(self.canonical[1], value),
                _ => {}
            }
        }
        text.with("verdict", self.verdict().name())
    }

    fn certify(&self) -> Option<Certificate> {
        Some(self.certificate())
    }

    fn status(&self) -> Status {
        match self.verdict() {
            Verdict::Proved => Status::Done,
            Verdict::Refuted => Status::Refuted,
            Verdict::Undecided => Status::Undecided,
        }
    }
}
