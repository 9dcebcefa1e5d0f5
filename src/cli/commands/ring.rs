//! `sl2red ring`.

use crate::cli::job::Job;
use crate::cli::request::Request;
use crate::error::Result;
use crate::input::Kind;
use crate::matrix;
use crate::plot;
use crate::syntax::parse_ring;

/// Describe a ring: units, divisions, class number, generators, zone of non-reducibility
#[derive(clap::Args)]
#[command(after_help = "Examples:
  sl2red ring -19
  sl2red ring 'Z[sqrt(-5)]'")]
pub(in crate::cli) struct Arguments {
    /// Z, a discriminant, or a name such as Z[i]
    #[arg(allow_hyphen_values = true, value_name = "R")]
    item: Option<String>,
    /// The decimal places of the area of the zone of non-reducibility
    #[arg(long, value_name = "N", default_value_t = 15)]
    digits: usize,
    #[command(flatten)]
    pub job: Job,
}

impl Arguments {
    pub fn request(&self) -> Result<Request<'_>> {
        Request::new(Kind::Ring, &self.item, |question| {
            question.drawn(
                matrix::describe(parse_ring(question.item)?, self.digits, &self.job.limits())?,
                plot::ring,
            )
        })
    }
}
