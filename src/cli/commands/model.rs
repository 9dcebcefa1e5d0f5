//! What the commands about models share: the options of `--minimise`, and reading over any base.

use clap::Args;
use rug::Integer;

use super::field::FieldOption;
use super::shared::{By, FormOptions};
use crate::cli::job::Job;
use crate::error::{Error, Result};
use crate::field::Number;
use crate::limits::Limits;
use crate::model::{Base, Model, Options, minimise_owned};
use crate::plot;
use crate::ring::Ring;
use crate::status::Status;
use crate::syntax::curve::parse_curve_naming;
use crate::syntax::field::{FieldPolynomial, parse_field_form_coefficients};
use crate::syntax::parse_form;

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

/// Reads curves, or forms, over the ring or the field that the options name.
#[derive(Clone)]
pub(super) struct Reader {
    /// If there is none, the coefficients imply one.
    base: Option<Base>,
    field: Option<FieldPolynomial>,
    /// For forms, the degree to which they are homogenised, if one is given.
    forms: Option<Option<usize>>,
    limits: Limits,
}

impl Reader {
    pub fn of_curves(ring: Option<Ring>, field: &FieldOption, limits: &Limits) -> Result<Reader> {
        let (base, field) = match field.set_up(None, limits.clone())? {
            Some(named) => (Some(named.field.into()), Some(named.polynomial)),
            None => (ring.map(Base::from), None),
        };
        Ok(Reader { base, field, forms: None, limits: limits.clone() })
    }

    pub fn of_forms(reading: &FormOptions, field: &FieldOption, limits: &Limits) -> Result<Reader> {
        Ok(Reader {
            forms: Some(reading.degree),
            ..Reader::of_curves(reading.ring, field, limits)?
        })
    }

    /// Refuses a base without minimal models once, and not for each item.
    pub fn over_a_principal_ring(self) -> Result<Reader> {
        self.base.as_ref().map(Base::require_principal).transpose()?;
        Ok(self)
    }

    pub fn names_a_larger_ring(&self) -> bool {
        self.base.as_ref().is_some_and(|base| !base.is_integers())
    }

    /// The same, for curves.
    pub fn for_curves(&self) -> Reader {
        Reader { forms: None, ..self.clone() }
    }

    pub fn read(&self, text: &str) -> Result<Model> {
        self.read_over(text, self.base.as_ref())
    }

    /// Reads two items over one ring: if only one of them implies an order, it serves for both.
    pub fn read_pair(&self, texts: [&str; 2], second_name: &str) -> Result<[Model; 2]> {
        let first = self.read(texts[0])?;
        let implied = Some(first.base()).filter(|base| !base.is_integers());
        let second = self.read_over(texts[1], self.base.as_ref().or(implied));
        let second = second.map_err(|error| error.within(second_name))?;
        match first.base() == second.base() {
            true => Ok([first, second]),
            false => Ok([self.read_over(texts[0], Some(second.base()))?, second]),
        }
    }

    fn read_over(&self, text: &str, base: Option<&Base>) -> Result<Model> {
        let limits = &self.limits;
        match (self.forms, base.zip(self.field.as_ref())) {
            (None, _) => parse_curve_naming(text, base, self.field.as_ref(), limits),
            (Some(degree), Some((base, polynomial))) => {
                let list = parse_field_form_coefficients(text, polynomial, degree, limits)?;
                Model::form(base.clone(), &list.into_iter().map(Number::new).collect::<Vec<_>>())
            }
            (Some(degree), None) => {
                Ok(parse_form(text, base.and_then(Base::ring), degree, limits)?.into())
            }
        }
    }

    /// Runs `curve --minimise` or `reduce --minimise`.
    pub fn minimise(
        self,
        job: &Job,
        item: Option<&str>,
        by: By,
        options: Options,
    ) -> Result<Status> {
        let by = by
            .measure()
            .ok_or_else(|| Error::input("--minimise goes with --by size or --by height"))?;
        let (reader, options) = (self.over_a_principal_ring()?, Options { by, ..options });
        let solve = |text: &str| minimise_owned(reader.read(text)?, &options, &reader.limits);
        job.run_drawing(item, solve, plot::model)
    }
}
