//! `sl2red point`.

use super::shared::Within;
use crate::cli::job::Job;
use crate::cli::request::Request;
use crate::error::Result;
use crate::hyperbolic::Reduction;
use crate::input::Kind;
use crate::plot;
use crate::ring::Ring;
use crate::syntax::point::parse_scaled_point;

/// Move a point of H² or H³, or a definite Hermitian form, into the fundamental domain
#[derive(clap::Args)]
#[command(after_help = "Examples:
  sl2red point '0.7+0.01*i'
  sl2red point '0.3+0.2*i+0.1*j' --ring -19
  sl2red point '0.3+0.2*i' --within 5
  sl2red point '[[7,3+5*w],[3-5*w,20]]' --ring -20")]
pub(in crate::cli) struct Arguments {
    /// x+y*i, t+u*j, or a Hermitian matrix [[a,b],[conj b,c]]
    #[arg(allow_hyphen_values = true, value_name = "POINT")]
    item: Option<String>,
    /// Z, a discriminant, or a name such as Z[i] [default: the one that the point implies]
    #[arg(long, allow_hyphen_values = true, value_name = "R")]
    ring: Option<Ring>,
    /// The decimal places of the enclosures; the point itself is exact
    #[arg(long, value_name = "N", default_value_t = 15)]
    digits: usize,
    #[command(flatten)]
    within: Within,
    #[command(flatten)]
    pub job: Job,
}

impl Arguments {
    pub fn request(&self) -> Result<Request<'_>> {
        let limits = self.job.limits();
        let bound = self.within.bound(&limits)?;
        Request::new(Kind::Other, &self.item, move |question| {
            let (point, leading) = parse_scaled_point(question.item, self.ring, &limits)?;
            let result = Reduction::new(&point, leading, self.digits, &limits)?;
            question.drawn(
                bound.iter().try_fold(result, |x, bound| x.within(bound, &limits))?,
                plot::point,
            )
        })
    }
}
