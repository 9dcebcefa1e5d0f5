//! `sl2red curve`.

use super::shared::By;
use crate::cli::job::Job;
use crate::curve::covariant::reduce_curve_by_covariant;
use crate::curve::minimum::reduce_curve;
use crate::error::Result;
use crate::plot;
use crate::status::Status;
use crate::syntax::parse_curve;

/// The smallest model of a hyperelliptic curve y^2 + h(x)y = f(x), measured on 4f + h^2
#[derive(clap::Args)]
#[command(after_help = "Examples:\n  \
    sl2red curve '[[-5,61,-303,766,-1065,776,-234],[-1,0,-1,-1]]'\n  \
    sl2red curve 'y^2 + y = x^5 + 50x^4 + 1000x^3 + 7' --by height")]
pub(in crate::cli) struct Arguments {
    /// An equation, a polynomial f, PARI's `[P,Q]`, or `[[f],[h]]` with the constant terms first
    #[arg(allow_hyphen_values = true)]
    curve: Option<String>,
    /// What to minimise
    #[arg(long, value_enum, default_value_t)]
    by: By,
    #[command(flatten)]
    job: Job,
}

impl Arguments {
    pub fn run(&self) -> Result<Status> {
        let limits = self.job.limits();
        let (item, read) = (self.curve.as_deref(), |text: &str| parse_curve(text, &limits));
        match self.by.measure() {
            Some(by) => {
                let solve = |text: &str| reduce_curve(read(text)?, by, &limits);
                self.job.run_drawing(item, solve, plot::curve_minimum)
            }
            None => {
                let solve = |text: &str| reduce_curve_by_covariant(read(text)?, &limits);
                self.job.run_drawing(item, solve, |result| plot::curve_covariant(result, &limits))
            }
        }
    }
}
