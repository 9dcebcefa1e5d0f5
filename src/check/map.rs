//! Claims about maps of the projective line.

use std::borrow::Cow;

use super::judge::{Claim, Judged};
use super::judgement::{Finding, Judgement};
use crate::canonical::{Canonical, Searches};
use crate::certificate::check::Part;
use crate::certificate::map::CHECK_KIND;
use crate::certificate::minimum::Measure;
use crate::error::Result;
use crate::limits::Limits;
use crate::map::Map;
use crate::report::{Record, Value};
use crate::ring::{Matrix, Ring};

impl Judged for Map {
    type Matrix = Matrix;
    type Further = ();

    fn open(claim: &Claim<Map>, searches: &Searches<Map>) -> Result<Judgement> {
        searches.limits.admit_degree(claim.input.degree())?;
        searches.of(&claim.claimed, Measure::Size)?;
        let matrix = claim.matrix.clone().map(|x| Value::Matrix(Ring::INTEGERS, Cow::Owned(x)));
        let maps = [&claim.input, &claim.claimed];
        let question = (Record::new().with("group", claim.group.group_name()))
            .then(Judgement::items(maps.map(Map::pair)))
            .with_some("matrix", matrix.clone());
        let heading = Judgement::items(maps.map(Map::phrase)).with_some("claim's matrix", matrix);
        Ok(Judgement::new(CHECK_KIND, [question, heading], None, claim.group.minimise))
    }

    fn judge_matrix(claim: &Claim<Map>, matrix: &Matrix, _: &Limits) -> Result<Finding> {
        let works =
            |matrix: &Matrix| claim.input.conjugate(matrix).is_ok_and(|x| x == claim.claimed);
        let (holds, reason) = if !claim.group.minimise
            && !matrix.determinant(Ring::INTEGERS).is_one()
        {
            (false, "its determinant is not 1")
        } else if works(matrix) {
            (true, "it conjugates the input to the claim")
        } else if works(&matrix.adjugate()) {
            (false, "it does not conjugate the input to the claim, but the inverse matrix would do")
        } else {
            (false, "it does not conjugate the input to the claim")
        };
        Ok(Finding::new(Part::Matrix, Some(holds), reason))
    }

    fn class(claim: &Claim<Map>) -> (Part, [String; 2]) {
        let group = claim.group.group_name();
        (
            Part::Orbit,
            ["no", "a"].map(|which| {
                format!("{which} matrix of {group} conjugates the input to the claim")
            }),
        )
    }

    fn judge_quality(
        claim: &Claim<Map>,
        part: Part,
        _: bool,
        searches: &Searches<Map>,
    ) -> Result<Finding> {
        let own = searches.of(&claim.claimed, Measure::Size)?;
        let (resultant, least_resultant) = (own.input_resultant(), own.resultant());
        let (height, least_height) = (own.input().height(), own.map().height());
        let (truth, reason) = match (part, Map::doubt(&own)) {
            (Part::Resultant, _) if least_resultant < resultant => (
                Some(false),
                format!(
                    "its absolute resultant is {resultant}, and that of a conjugate is {least_resultant}"
                ),
            ),
            (Part::Resultant, _) if own.is_resultant_proved() => {
                (Some(true), format!("no conjugate has an absolute resultant below {resultant}"))
            }
            (Part::Height, _) if least_height < height => (
                Some(false),
                format!(
                    "its height is {height}, and a conjugate with the same resultant has height {least_height}"
                ),
            ),
            (_, Some(doubt)) => (None, doubt),
            _ => (
                Some(true),
                format!(
                    "no conjugate in the group with the same resultant has a height below {height}"
                ),
            ),
        };
        Ok(Finding::new(part, truth, reason).resting_on(own))
    }
}
