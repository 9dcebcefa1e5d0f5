//! What the commands about models share: `--minimise` and its options.

use clap::Args;
use rug::Integer;

use super::shared::By;
use crate::cli::job::Job;
use crate::error::{Error, Result};
use crate::model::{Model, Options, minimise_owned};
use crate::plot;
use crate::status::Status;
use crate::syntax::reader::{Over, Reader};

#[derive(Args)]
pub(super) struct Hints {
    /// Primes, or any known factors, to help in factoring; they are not trusted
    #[arg(long, value_name = "P,Q,...", value_delimiter = ',', value_parser = super::map::factor)]
    pub primes: Vec<Integer>,
}

impl Hints {
    pub fn options(&self, twist: bool) -> Options {
        Options { twist, primes: self.primes.clone(), ..Options::default() }
    }

    /// Refuses them where nothing is factored, which is unless this option is given.
    pub fn require_none(&self, option: &str) -> Result<()> {
        match self.primes.is_empty() {
            true => Ok(()),
            false => Err(Error::input(format!("--primes needs {option}"))),
        }
    }
}

/// Runs `curve --minimise` or `reduce --minimise`, on what `read` makes of the items.
pub(super) fn minimise(
    reader: &Reader,
    read: fn(&Over, &str) -> Result<Model>,
    (job, item): (&Job, Option<&str>),
    by: By,
    options: Options,
) -> Result<Status> {
    let by = by
        .measure()
        .ok_or_else(|| Error::input("--minimise goes with --by size or --by height"))?;
    let (limits, options) = (job.limits(), Options { by, ..options });
    reader.given().principal()?;
    let solve = |text: &str| {
        minimise_owned(read(reader.over(text)?.principal()?, text)?, &options, &limits)
    };
    job.run_drawing(item, solve, plot::model)
}
