//! `sl2red curve`.

use super::shared::{Among, BaseOptions, By, first_model};
use crate::cli::job::Job;
use crate::cli::request::{Answer, Request};
use crate::curve::covariant::reduce_curve_by_covariant;
use crate::curve::minimum::reduce_curve;
use crate::error::{Error, Result};
use crate::input::Kind;
use crate::model;
use crate::plot;
use crate::syntax::reader::{Item, Reading};

/// The best model of a hyperelliptic curve y^2 + h(x)y = f(x): with --minimise, least discriminant and
/// then least 4f + h^2; without it, least in the orbit under GL2(Z)
#[derive(clap::Args)]
#[command(after_help = "Examples:\n  \
    sl2red curve --minimise 'y^2 = 1458x^6 + 1459x^3 + 1'\n  \
    sl2red curve --minimise --by f-height 'y^2 = x^6 + 2x^5 + 3x^4 + 4x^3 - x^2 - 2x + 1'\n  \
    sl2red curve --minimise --any-discriminant 'y^2 = x^6 + 9081'\n  \
    sl2red curve --minimise --twist 'y^2 = 7/9x^6 - 21x + 7/4'\n  \
    sl2red curve --minimise --field 5 'y^2 = x^5 + 80a*x + 32'\n  \
    sl2red curve --minimise --field 'a^3-a+1' 'y^2 = (2x+3a)^5 + 64a'\n  \
    sl2red curve --minimise --field -5 'y^2 = x^5 + 1'\n  \
    sl2red curve '[[-5,61,-303,766,-1065,776,-234],[-1,0,-1,-1]]'\n  \
    sl2red curve 'y^2 + y = x^5 + 50x^4 + 1000x^3 + 7' --by height")]
pub(in crate::cli) struct Arguments {
    /// An equation, a polynomial f, PARI's `[P,Q]`, or `[[f],[h]]` with the constant terms first
    #[arg(allow_hyphen_values = true)]
    curve: Option<String>,
    /// Range over all the integral models of least discriminant; in genus 1, over the quartic models that
    /// GL2 reaches. The result is canonical, and the coefficients may be fractions
    #[arg(long, alias = "minimize")]
    minimise: bool,
    /// Range over the quadratic twists y^2 = t*F too, where F is 4f + h^2
    #[arg(long)]
    twist: bool,
    /// What to minimise
    #[arg(long, value_enum, default_value_t)]
    by: By,
    #[command(flatten)]
    among: Among,
    #[command(flatten)]
    base: BaseOptions,
    #[command(flatten)]
    pub job: Job,
}

impl Arguments {
    pub fn request(&self) -> Result<Request<'_>> {
        let (limits, minimise) = (self.job.limits(), self.minimise || self.among.all_models);
        if self.twist && !minimise {
            return Err(Error::input("--twist needs --minimise"));
        }
        let reading = if minimise { Reading::Model } else { Reading::Orbit };
        let reader = self.base.reader(Kind::Curve, reading, &limits)?;
        let (group, by) =
            self.among.aim([minimise, self.twist], self.by, reader.given.base.as_ref())?;
        Request::of_item(reader, &self.curve, move |question, curve| {
            let advised = |answer: Answer| Answer { advice: Some(ADVICE), ..answer };
            // Integral curves over Z have a quicker path.
            let curve = match (curve, by) {
                (Item::Curve(curve), Some(by)) => {
                    return question
                        .drawn(reduce_curve(curve, by, &limits)?, plot::curve_minimum)
                        .map(advised);
                }
                (Item::Curve(curve), None) => {
                    return question.drawn(reduce_curve_by_covariant(curve, &limits)?, |x| {
                        plot::curve_covariant(x, &limits)
                    });
                }
                (curve, _) => curve.into_model()?,
            };
            self.by.admit(curve.base())?;
            let Some(by) = by else {
                return question.drawn(model::reduce_by_covariant(&curve, &limits)?, |x| {
                    plot::model_covariant(x, &limits)
                });
            };
            let may_advise = !minimise && curve.base().is_maximal();
            let answer = first_model(question, curve, (&group, by), &limits)?;
            Ok(if may_advise { advised(answer) } else { answer })
        })
    }
}

const ADVICE: &str = "--minimise also lowers the discriminant, and searches all the minimal models";
