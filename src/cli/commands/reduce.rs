//! `sl2red reduce`.

use super::shared::{By, FormOptions};
use crate::cli::job::Job;
use crate::status::Status;
use crate::{Error, Result, reduce};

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
        let by = self.by.measure().ok_or_else(|| Error::input("not built yet"))?;
        self.job.run(self.form.as_deref(), |text| {
            reduce(&self.reading.read(text, &limits)?, by, &limits)
        })
    }
}
