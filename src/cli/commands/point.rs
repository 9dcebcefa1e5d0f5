//! `sl2red point`.

use super::shared::Within;
use crate::cli::job::Job;
use crate::error::Result;
use crate::hyperbolic::{Point, Reduction};
use crate::plot;
use crate::ring::Ring;
use crate::status::Status;
use crate::syntax::point::parse_point_coordinates;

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
    job: Job,
}

impl Arguments {
    pub fn run(&self) -> Result<Status> {
        let limits = self.job.limits();
        let bound = self.within.bound(&limits)?;
        let solve = |text: &str| {
            let given = parse_point_coordinates(text, self.ring, &limits)?;
            let point =
                Point::in_field(given.ring, given.field, [given.a, given.b], given.u_squared)?;
            let result = Reduction::new(&point, given.leading, self.digits, &limits)?;
            bound.iter().try_fold(result, |result, bound| result.within(bound, &limits))
        };
        self.job.run_drawing(self.item.as_deref(), solve, plot::point)
    }
}
