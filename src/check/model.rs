//! Claims about the models of a curve or a form over a field.

use std::borrow::Cow;
use std::sync::Arc;

use rug::Integer;

use super::judgement::{BEST_MODELS, Finding, Grounds, Judgement};
use crate::certificate::check::Part;
use crate::certificate::minimum::Measure;
use crate::certificate::model::CHECK_KIND;
use crate::error::{Error, Result};
use crate::limits::Limits;
use crate::model::{Isomorphism, Model, Options, Reduction, minimise};
use crate::report::{Record, Value};
use crate::ring::{Matrix, Ring};

/// What another program says: that one curve or form is a model of another, and perhaps more.
///
/// ```
/// use sl2red::check::{ModelClaim, Part};
/// use sl2red::{Curve, Limits, Measure};
///
/// let claimed: Curve = "y^2 = 1458x^6 + 1459x^3 + 1".parse()?;
/// let input: Curve = "y^2 = 2x^6 + 1459x^3 + 729".parse()?;
/// let claim = ModelClaim::new(input.into(), claimed.into())?.minimal().least(Measure::Size);
/// assert_eq!(claim.judge(&Limits::default())?.failed(), Some(Part::Least));
/// # Ok::<(), sl2red::Error>(())
/// ```
#[derive(Clone, Debug)]
pub struct ModelClaim {
    input: Model,
    claimed: Model,
    matrix: Option<Matrix>,
    minimal: bool,
    least: bool,
    options: Options,
}

impl ModelClaim {
    /// That the curves are isomorphic over the field, or the forms equivalent under its GL2 and scaling.
    ///
    /// # Errors
    /// If the two are over different bases, or only one is a curve.
    pub fn new(input: Model, claimed: Model) -> Result<ModelClaim> {
        input.require_like(&claimed)?;
        let options = Options::default();
        Ok(ModelClaim { input, claimed, matrix: None, minimal: false, least: false, options })
    }

    /// Adds that the claimed form is λ·(input·`matrix`), where λ is a square for curves.
    ///
    /// # Errors
    /// If the base or the matrix is not over Z.
    pub fn with_matrix(self, matrix: Matrix) -> Result<ModelClaim> {
        if !self.input.base().is_integers() {
            return Err(Error::input("with --minimise, a matrix is judged over Q only"));
        }
        matrix.require_over(Ring::INTEGERS)?;
        Ok(ModelClaim { matrix: Some(matrix), ..self })
    }

    /// Adds that the claimed model is integral, and that no other has a smaller discriminant.
    pub fn minimal(self) -> ModelClaim {
        ModelClaim { minimal: true, ..self }
    }

    /// Adds that no minimal model is smaller than the claimed one. Ties need not be broken as sl2red
    /// does. A second call replaces the measure.
    pub fn least(mut self, by: Measure) -> ModelClaim {
        self.options.by = by;
        ModelClaim { least: true, ..self }
    }

    /// Makes the whole claim one about all quadratic twists, as [`Options::twist`].
    pub fn up_to_twist(mut self) -> ModelClaim {
        self.options.twist = true;
        self
    }

    /// Gives numbers that help in factoring, as [`Options::primes`].
    pub fn with_primes(mut self, primes: Vec<Integer>) -> ModelClaim {
        self.options.primes = primes;
        self
    }

    /// Judges each part. `minimal` and `least` are about the claimed model, whatever the input is.
    ///
    /// # Errors
    /// As [`minimise`].
    pub fn judge(&self, limits: &Limits) -> Result<Judgement> {
        let own =
            minimise(&self.claimed, &self.options, limits).map_err(|x| x.within("the claim"))?;
        let mut findings = self.judge_isomorphic(&own, limits)?;
        let parts =
            [self.minimal.then(|| judge_minimal(&own)), self.least.then(|| self.judge_least(&own))];
        let grounds: Grounds = Arc::new(own);
        findings.extend(
            parts.into_iter().flatten().map(|x| Finding { grounds: Some(grounds.clone()), ..x }),
        );

        let (base, claimed) = (self.input.base(), &self.claimed);
        let matrix =
            self.matrix.clone().map(|matrix| Value::Matrix(Ring::INTEGERS, Cow::Owned(matrix)));
        let polynomial = base.field().map(|field| Value::Field(field.polynomial().to_vec().into()));
        let mut question = Record::new()
            .with_some("ring", base.ring())
            .with_some("field", polynomial.map(|x| Record::new().with("polynomial", x)))
            .with_some("by", self.least.then(|| self.options.by.name()))
            .with("input", self.input.form_value())
            .with("claim", claimed.form_value());
        if let Some([f, h]) = claimed.owned_equation().filter(|_| self.minimal) {
            question = question.with("claim_f", f).with("claim_h", h);
        }
        let question = (question.with_some("twists", claimed.genus().map(|_| self.options.twist)))
            .with_some("matrix", matrix.clone());
        let heading = (base.text().with("input", self.input.owned_value()))
            .with("claim", claimed.owned_value())
            .with_some("claim's matrix", matrix);
        Ok(Judgement { kind: CHECK_KIND, question, heading, findings, canonical: BEST_MODELS })
    }

    /// The findings on the isomorphism, and on the matrix if there is one.
    fn judge_isomorphic(&self, own: &Reduction, limits: &Limits) -> Result<Vec<Finding>> {
        if self.matrix.as_ref().is_some_and(|matrix| self.is_answered_by(matrix)) {
            let matrix =
                Finding::new(Part::Matrix, Some(true), "the claim is a multiple of input*matrix");
            return Ok(vec![Finding::new(Part::Isomorphic, Some(true), "by the matrix"), matrix]);
        }
        let by_size = Options { by: Measure::Size, ..self.options.clone() };
        let own = if self.options == by_size {
            own.clone()
        } else {
            minimise(&self.claimed, &by_size, limits)?
        };
        let mut findings =
            vec![match Isomorphism::decide([minimise(&self.input, &by_size, limits)?, own]) {
                Ok(answer) => {
                    let (truth, reason) = (answer.change().is_some(), answer.statement());
                    Finding::new(Part::Isomorphic, Some(truth), reason).resting_on(answer)
                }
                Err(limit) => Finding::new(Part::Isomorphic, None, limit.message()),
            }];
        if let Some(matrix) = &self.matrix {
            let reason = match self.is_answered_by(&matrix.adjugate()) {
                true => "it does not take the input to the claim, but the inverse matrix would do",
                false => "it does not take the input to the claim",
            };
            findings.push(Finding::new(Part::Matrix, Some(false), reason));
        }
        Ok(findings)
    }

    fn is_answered_by(&self, matrix: &Matrix) -> bool {
        let moved = self.input.to_form().and_then(|form| form.act(matrix).ok());
        let (Some(moved), Some(claimed)) = (moved, self.claimed.to_form()) else { return false };
        let pairs =
            || moved.numerators().iter().zip(claimed.numerators()).map(|(x, y)| (&x.a, &y.a));
        let Some((p, q)) = pairs().find(|(p, _)| !p.is_zero()) else { return false };
        let is_square = (Integer::from(p * q) * moved.denominator() * claimed.denominator())
            .is_perfect_square();
        !matrix.determinant(Ring::INTEGERS).is_zero()
            && moved.degree() == claimed.degree()
            && pairs().all(|(x, y)| Integer::from(x * q) == Integer::from(y * p))
            && (is_square || self.options.twist || self.input.genus().is_none())
    }

    fn judge_least(&self, own: &Reduction) -> Finding {
        let [claimed, least] = [own.input(), own.model()].map(|x| x.cost(self.options.by));
        let model = self.claimed.rival_name();
        let measure = if self.options.by == Measure::Size { "size" } else { "squared height" };
        if least < claimed && own.is_discriminant_minimal() {
            let reason =
                format!("its {measure} is {claimed}, and that of a minimal {model} is {least}");
            Finding::new(Part::Least, Some(false), reason)
        } else if own.is_minimal() {
            Finding::new(
                Part::Least,
                Some(true),
                format!("no minimal {model} has {measure} below {claimed}"),
            )
        } else {
            Finding::new(Part::Least, None, own.reasons().join("; "))
        }
    }
}

/// `own` is the reduction of the claimed model.
fn judge_minimal(own: &Reduction) -> Finding {
    let model = own.input().rival_name();
    let (truth, reason) = if !own.input().is_integral() {
        (Some(false), "it is not integral".into())
    } else if !own.keeps_discriminant() {
        (Some(false), format!("an integral {model} has a smaller discriminant"))
    } else if own.is_discriminant_minimal() {
        (Some(true), format!("no integral {model} has a smaller discriminant"))
    } else {
        (None, own.reasons().join("; "))
    };
    Finding::new(Part::Minimal, truth, reason)
}
