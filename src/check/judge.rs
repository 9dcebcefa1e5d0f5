//! The one judge. A claim says that two items share a class, and perhaps that a matrix shows it and that
//! the second has some qualities. Each verdict rests on a search for a canonical form.

use std::collections::BTreeSet;
use std::fmt::Debug;
use std::sync::Arc;

use super::judgement::{Finding, Grounds, Judgement};
use crate::canonical::{Canonical, Equivalence, Searches};
use crate::certificate::check::{Part, Verdict};
use crate::error::{ErrorKind, Result};
use crate::limits::Limits;
use crate::report::Report;

#[derive(Clone, Debug)]
pub(crate) struct Claim<T: Judged> {
    pub input: T,
    pub claimed: T,
    pub group: T::Group,
    pub matrix: Option<T::Matrix>,
    pub qualities: BTreeSet<Part>,
    pub further: T::Further,
}

/// What the judge needs of a kind of item.
pub(crate) trait Judged: Canonical {
    type Matrix: Clone + Debug;
    /// What else a claim about such items can hold.
    type Further: Clone + Debug + Default;

    /// Refuses a claim that cannot be judged, and otherwise states it, with no findings.
    fn open(claim: &Claim<Self>, searches: &Searches<Self>) -> Result<Judgement>;

    /// Whether the matrix does what is claimed.
    fn judge_matrix(claim: &Claim<Self>, matrix: &Self::Matrix, limits: &Limits)
    -> Result<Finding>;

    /// The part that says that the items share a class, and the reason for either answer.
    fn class(claim: &Claim<Self>) -> (Part, [String; 2]);

    /// That answer, with its proof.
    fn compare(claim: &Claim<Self>, searches: &Searches<Self>) -> Result<(bool, Grounds)>
    where
        Equivalence<Self>: Report,
    {
        let answer = searches.compare(&claim.input, &claim.claimed)?;
        Ok((answer.change.is_some(), Arc::new(answer)))
    }

    /// Judges one of the qualities, given whether the items are proved to share a class.
    fn judge_quality(
        claim: &Claim<Self>,
        part: Part,
        in_class: bool,
        searches: &Searches<Self>,
    ) -> Result<Finding>;
}

impl<T: Judged> Claim<T>
where
    Equivalence<T>: Report,
{
    pub fn new([input, claimed]: [T; 2], group: T::Group) -> Self {
        Claim {
            input,
            claimed,
            group,
            matrix: None,
            qualities: BTreeSet::new(),
            further: Default::default(),
        }
    }

    pub fn with(mut self, quality: Part) -> Self {
        self.qualities.insert(quality);
        self
    }

    /// Judges each part. After a refuted orbit or resultant, the qualities of the claimed item are passed over.
    pub fn judge(&self, limits: &Limits) -> Result<Judgement> {
        let (searches, (class, reasons)) = (&Searches::new(&self.group, limits), T::class(self));
        let mut judgement = T::open(self, searches)?;
        let mut matrix =
            self.matrix.as_ref().map(|matrix| T::judge_matrix(self, matrix, limits)).transpose()?;
        let first = match &mut matrix {
            Some(matrix) if matrix.verdict == Verdict::Proved => {
                Finding::new(class, Some(true), "by the matrix")
            }
            _ => undecided_at_limit(
                class,
                T::compare(self, searches).map(|(holds, grounds)| {
                    matrix
                        .iter_mut()
                        .filter(|_| class == Part::Orbit)
                        .for_each(|x| x.witness = Some(grounds.clone()));
                    Finding::new(class, Some(holds), &reasons[usize::from(holds)])
                        .resting_on(grounds)
                }),
            )?,
        };
        let (in_class, findings) = (first.verdict == Verdict::Proved, &mut judgement.findings);
        findings.extend([first].into_iter().chain(matrix));
        for &part in &self.qualities {
            let has_fallen = |x: &Finding| {
                matches!((x.part, x.verdict), (Part::Orbit | Part::Resultant, Verdict::Refuted))
            };
            if part == Part::Change || !findings.iter().any(has_fallen) {
                findings.push(undecided_at_limit(
                    part,
                    T::judge_quality(self, part, in_class, searches),
                )?);
            }
        }
        Ok(judgement)
    }
}

/// A limit leaves one part undecided, and the others are still judged.
fn undecided_at_limit(part: Part, finding: Result<Finding>) -> Result<Finding> {
    finding.or_else(|error| match error.kind() {
        ErrorKind::Limit => Ok(Finding::new(part, None, error.message())),
        ErrorKind::Input => Err(error),
    })
}
