//! `sl2red hilbert`.

use super::shared::in_field;
use crate::cli::job::Job;
use crate::cli::request::Request;
use crate::error::Result;
use crate::hilbert;
use crate::input::Kind;
use crate::model::{Base, DIGITS};
use crate::plot;
use crate::syntax::hilbert::{parse_cusp_over, parse_point_over};
use crate::syntax::over::Over;
use crate::syntax::reader::{Reader, Reading};

/// Find the closest cusp and the stabiliser of a point, and reduce it under a Hilbert modular group
///
/// With no point, print the field's integral basis, fundamental units and ideal classes.
#[derive(clap::Args)]
#[command(after_help = "Examples:\n  \
    sl2red hilbert '[2.58+0.5*i, 0.5+0.5*i]' --field 10\n  \
    sl2red hilbert '(1+sqrt(-3))/2' --field 5 --cusp '(1 : 1)'\n  \
    sl2red hilbert --field 'x^3-36x-1'")]
pub(in crate::cli) struct Arguments {
    /// A point such as "[2.58+0.5*i, 0.5+0.5*i]", in the order of the increasing roots of POLY.
    /// It may have square roots and the generator `a`; one expression gives every coordinate
    #[arg(allow_hyphen_values = true)]
    point: Option<String>,
    /// A totally real field: its defining polynomial, or d for Q(sqrt(d)) [default: what the point declares]
    #[arg(long, value_name = "POLY", allow_hyphen_values = true)]
    field: Option<String>,
    /// Also give the distance to this cusp: (rho : sigma), an element of the field, or oo
    #[arg(long, value_name = "CUSP", allow_hyphen_values = true)]
    cusp: Vec<String>,
    /// The digits of the distance and of the reduced point
    #[arg(long, value_name = "N", default_value_t = DIGITS)]
    digits: usize,
    #[command(flatten)]
    pub job: Job,
}

impl Arguments {
    pub fn request(&self) -> Result<Request<'_>> {
        let limits = self.job.limits();
        let given = match &self.field {
            Some(text) => Over::of_real_field(text, &limits, in_field)?,
            None => Over::new(None::<Base>, &limits),
        };
        if self.point.is_none() && !self.job.is_batch() && self.cusp.is_empty() {
            let field = given.require_real_field()?.clone();
            return Request::new(Kind::Other, &self.field, move |question| {
                question.undrawn(field.clone())
            });
        }
        let cusps = |over: &Over| {
            let cusps = self.cusp.iter().map(|text| parse_cusp_over(text, over));
            cusps.collect::<Result<Vec<_>>>().map_err(|error| error.within("--cusp"))
        };
        given.is_field().then(|| cusps(&given)).transpose()?;
        let reader = Reader::new(given, Kind::Other, Reading::HalfPlanes);
        Request::new(Kind::Other, &self.point, move |question| {
            let over = reader.over(question.item)?;
            let (point, cusps) = (parse_point_over(question.item, &over)?, cusps(&over)?);
            let result = hilbert::reduce_algebraic(&point, self.digits, &limits)?;
            let result = cusps
                .iter()
                .try_fold(result, |x, cusp| x.with_distance_to(cusp, self.digits, &limits));
            question.drawn(result?, |x| plot::hilbert(x, &limits))
        })
    }
}
