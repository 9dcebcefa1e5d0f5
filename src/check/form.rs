//! Claims about forms under SL2 of a ring, and about curves over Z through their forms 4f + h².

use std::borrow::Cow;
use std::sync::Arc;

use super::digits::{self, Digits};
use super::judge::{Claim, Judged};
use super::judgement::{Finding, Grounds, Judgement};
use crate::canonical::Searches;
use crate::certificate::check::{KIND, Part};
use crate::curve::Curve;
use crate::curve::covariant::reduce_curve_by_covariant;
use crate::curve::minimum::reduce_curve;
use crate::error::Result;
use crate::form::covariant::{locate, reduce_by_covariant};
use crate::form::{Form, quadratic};
use crate::limits::Limits;
use crate::model::Model;
use crate::report::{Record, Value};
use crate::ring::Matrix;

#[derive(Clone, Debug, Default)]
pub(crate) struct Further {
    /// The curves whose forms those are, if the claim is about curves.
    pub curves: Option<[Curve; 2]>,
    pub digits: Digits,
}

impl Judged for Form {
    type Matrix = Matrix;
    type Further = Further;

    fn open(claim: &Claim<Form>, searches: &Searches<Form>) -> Result<Judgement> {
        claim.input.require_within(searches.limits)?;
        let (ring, Further { curves, digits }) = (claim.input.ring(), &claim.further);
        let matrix = claim.matrix.clone().map(|matrix| Value::Matrix(ring, Cow::Owned(matrix)));
        let printed = [Part::Z, Part::Theta].into_iter().flat_map(|part| digits.of(part));
        let fields: Vec<_> = printed
            .map(|(name, x, _)| (name, Value::list([x.value.clone(), x.unit.clone()])))
            .collect();
        let forms = [&claim.input, &claim.claimed].map(|form| Value::from(form.clone()));
        let items = curves
            .as_ref()
            .map_or(forms.clone(), |curves| curves.each_ref().map(|x| x.to_string().into()));
        let question = (Record::new().with("ring", ring).with("group", claim.group.name()))
            .then(Judgement::items(forms))
            .with_some("matrix", matrix.clone())
            .with_some("printed", (!fields.is_empty()).then_some(Record { fields }));
        let heading = Judgement::items(items).with_some("claim's matrix", matrix);
        let curve =
            curves.as_ref().and_then(|[input, _]| Model::from(input.clone()).owned_equation());
        Ok(Judgement::new(KIND, [question, heading], curve, false))
    }

    fn judge_matrix(claim: &Claim<Form>, matrix: &Matrix, _: &Limits) -> Result<Finding> {
        let ring = claim.input.ring();
        let works = |matrix: &Matrix| claim.input.moved(matrix) == claim.claimed;
        let transpose = Matrix { b: matrix.c.clone(), c: matrix.b.clone(), ..matrix.clone() };
        let reason = match matrix.inverse(ring).filter(|_| claim.group.contains(matrix, ring)) {
            None => "its determinant is wrong",
            _ if works(matrix) => {
                return Ok(Finding::new(Part::Matrix, Some(true), "claim = input*matrix"));
            }
            Some(inverse) if works(&inverse) => {
                "claim is not input*matrix, but the inverse matrix would do"
            }
            _ if works(&transpose) => {
                "claim is not input*matrix, but the transposed matrix would do"
            }
            _ => "claim is not input*matrix",
        };
        Ok(Finding::new(Part::Matrix, Some(false), reason))
    }

    fn class(claim: &Claim<Form>) -> (Part, [String; 2]) {
        let group = claim.group.over(claim.input.ring());
        (
            Part::Orbit,
            ["no", "a"]
                .map(|which| format!("{which} matrix of {group} takes the input to the claim")),
        )
    }

    fn compare(claim: &Claim<Form>, searches: &Searches<Form>) -> Result<(bool, Grounds)> {
        let Claim { input, claimed, group, .. } = claim;
        if input.is_quadratic() && claimed.is_quadratic() {
            let answer = quadratic::equivalent(input, claimed, *group, searches.limits)?;
            return Ok((answer.matrix().is_some(), Arc::new(answer)));
        }
        searches
            .compare(input, claimed)
            .map(|answer| (answer.change.is_some(), Arc::new(answer) as _))
    }

    fn judge_quality(
        claim: &Claim<Form>,
        part: Part,
        in_class: bool,
        searches: &Searches<Form>,
    ) -> Result<Finding> {
        let (limits, curve) =
            (searches.limits, claim.further.curves.as_ref().map(|[input, _]| input.clone()));
        let by = match part.measure() {
            Some(by) => by,
            None if part == Part::Covariant => {
                let location = locate(&claim.claimed, limits)?;
                return Finding::position(
                    location.position(),
                    Arc::new(location),
                    || match curve {
                        Some(curve) => Ok(Arc::new(reduce_curve_by_covariant(curve, limits)?)),
                        None => Ok(Arc::new(reduce_by_covariant(&claim.input, limits)?)),
                    },
                );
            }
            _ => {
                return digits::judge(part, &claim.further.digits.of(part), &claim.claimed, limits);
            }
        };
        let cost = |form: &Form| form.cost(by);
        let (least, grounds): (_, Grounds) = match curve {
            Some(curve) => reduce_curve(curve, by, limits)
                .map(|x| (cost(x.curve().form()), Arc::new(x) as _))?,
            None => searches.of(&claim.input, by).map(|x| (cost(x.form()), x as _))?,
        };
        let is_proved = in_class && grounds.is_proved();
        let claimed = cost(&claim.claimed);
        Ok(Finding::least_in_orbit(part, ([&claimed, &least], least < claimed), is_proved)
            .resting_on(grounds))
    }
}
