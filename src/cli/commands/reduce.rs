//! `sl2red reduce`.

use super::shared::{By, FormOptions, is_quadratic};
use crate::cli::job::Job;
use crate::form::covariant::reduce_by_covariant;
use crate::form::quadratic;
use crate::report::Report;
use crate::status::Status;
use crate::{Result, reduce};

/// The smallest form in the orbit of a binary form under SL2
#[derive(clap::Args)]
#[command(after_help = "Examples:\n  \
    sl2red reduce '-2x^3+2x^2y+3xy^2+127y^3'\n  \
    sl2red reduce '[-2,2,3,127]' --by height --json\n  \
    sl2red reduce '[1,3+w,7,40w]' --ring -19")]
pub(in crate::cli) struct Arguments {
    /// A polynomial, or the list of its coefficients with that of x^n first
    #[arg(allow_hyphen_values = true)]
    form: Option<String>,
    /// What to minimise
    #[arg(long, value_enum, default_value_t)]
    by: By,
    #[command(flatten)]
    reading: FormOptions,
    #[command(flatten)]
    job: Job,
}

impl Arguments {
    pub fn run(&self) -> Result<Status> {
        let limits = self.job.limits();
        self.job.run(self.form.as_deref(), |text| -> Result<Box<dyn Report>> {
            let form = self.reading.read(text, &limits)?;
            Ok(match self.by.measure() {
                _ if is_quadratic(&form) => Box::new(quadratic::reduce(&form)?),
                Some(by) => Box::new(reduce(&form, by, &limits)?),
                None => Box::new(reduce_by_covariant(&form, &limits)?),
            })
        })
    }
}
