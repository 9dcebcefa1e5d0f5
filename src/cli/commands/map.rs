//! `sl2red map`.

use crate::cli::job::Job;
use crate::status::Status;
use crate::{Error, Result};

/// Not built yet
#[derive(clap::Args)]
pub(in crate::cli) struct Arguments {
    /// The item
    #[arg(allow_hyphen_values = true)]
    item: Option<String>,
    #[command(flatten)]
    job: Job,
}

impl Arguments {
    pub fn run(&self) -> Result<Status> {
        Err(Error::input("this command is not built yet"))
    }
}
