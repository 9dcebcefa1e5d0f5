//! `sl2red map`.

use rug::Integer;

use super::shared::factor;
use crate::cli::job::Job;
use crate::cli::request::Request;
use crate::error::Result;
use crate::input::Kind;
use crate::map::{Options, reduce};
use crate::plot;
use crate::ring::Ring;
use crate::syntax::over::Over;
use crate::syntax::reader::{Item, Reader, Reading};

/// The minimal model of least height of a map of the projective line over Q
#[derive(clap::Args)]
#[command(
    after_help = "Examples:\n  sl2red map '(z^2-7)/z'\n  sl2red map '[x^3-36y^3 : xy^2]' --all-models"
)]
pub(in crate::cli) struct Arguments {
    /// The map, as [F : G] in x and y or as a rational function
    #[arg(allow_hyphen_values = true)]
    map: Option<String>,
    /// List the least model of every GL2(Z)-orbit of minimal models
    #[arg(long)]
    all_models: bool,
    /// Conjugate by SL2(Z) only, which keeps the resultant
    #[arg(long, alias = "no-minimize", conflicts_with = "all_models")]
    no_minimise: bool,
    /// Primes, or any known factors, to help in factoring the resultant; they are not trusted
    #[arg(long, value_name = "P,Q,...", value_delimiter = ',', value_parser = factor)]
    primes: Vec<Integer>,
    /// List the primes of the result's resultant: for a minimal model, the map's primes of bad reduction
    #[arg(long)]
    bad_primes: bool,
    /// Give the period and dynatomic forms of period M, for the input and the result
    #[arg(long, value_name = "M", visible_alias = "dynatomic", value_parser = clap::value_parser!(u32).range(1..))]
    period: Option<u32>,
    #[command(flatten)]
    pub job: Job,
}

impl Arguments {
    pub fn request(&self) -> Result<Request<'_>> {
        let limits = self.job.limits();
        let options = Options {
            minimise: !self.no_minimise,
            primes: self.primes.clone(),
            all_models: self.all_models,
            bad_primes: self.bad_primes,
            period: self.period.map(|m| m as usize),
        };
        // A map is read over Q, and refused if it declares any other field.
        let reader =
            Reader::new(Over::new(Some(Ring::INTEGERS), &limits), Kind::Map, Reading::Orbit);
        Request::of_item(reader, &self.map, move |question, item| {
            let Item::Map(map) = item else { unreachable!("the reader is one of maps") };
            question.drawn(reduce(&map, &options, &limits)?, plot::map)
        })
    }
}
