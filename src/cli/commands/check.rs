//! `sl2red check`.

use std::path::PathBuf;

use clap::ValueEnum;
use rug::Integer;

use super::shared::{BaseOptions, DegreeOption};
use crate::certificate::minimum::Measure;
use crate::check::{Claim, FieldClaim, Judgement, MapClaim, ModelClaim};
use crate::cli::job::{Job, Partner};
use crate::cli::output::complain;
use crate::error::{Error, Result};
use crate::input::Kind;
use crate::limits::Limits;
use crate::status::Status;
use crate::syntax::reader::Over;
use crate::syntax::{ItemKind, classify, parse_curve, parse_map, parse_matrix};

/// Prove or refute another program's reduction of a form, a curve or a map
#[derive(clap::Args)]
#[command(after_help = "Examples:\n  \
    sl2red check '[-2,2,3,127]' --claim '[-2,-22,-77,43]' --matrix '[1,4;0,1]'\n  \
    sl2red check '[-2,2,3,127]' --z '0.17501 + 3.99543*I'\n  \
    sl2red check --minimise 'y^2 = x^5 + 1024' --claim 'y^2 = x^5 + 1'\n  \
    sl2red check '(z^3-36)/z' --claim '(3z^3-4)/z'\n  \
    sl2red check --input examples/curves.txt --claims examples/curves.txt --by covariant")]
pub(in crate::cli) struct Arguments {
    /// What the other program was given
    #[arg(allow_hyphen_values = true)]
    item: Option<String>,
    /// What it returned [default: the item itself]
    #[arg(long, value_name = "ITEM", allow_hyphen_values = true, conflicts_with = "input")]
    claim: Option<String>,
    /// A file of what it returned, in step with --input
    #[arg(long, value_name = "FILE", requires = "input", conflicts_with = "item")]
    claims: Option<PathBuf>,
    /// The column of that file that holds the claims
    #[arg(long, value_name = "COLUMN", requires = "claims")]
    claims_column: Option<String>,
    /// The matrix that it returned, with claim = item*matrix; or PARI's `[e, M, H]`
    #[arg(long, value_name = "M", allow_hyphen_values = true, conflicts_with = "input")]
    matrix: Option<String>,
    /// A file of those matrices, in step with --claims; it may be the same table
    #[arg(long, value_name = "FILE", requires = "claims")]
    matrices: Option<PathBuf>,
    /// The column of that file that holds the matrices
    #[arg(long, value_name = "COLUMN", requires = "matrices")]
    matrices_column: Option<String>,
    /// What is claimed beyond the orbit; several may be given [default: size; height for a map;
    /// orbit if digits are checked]
    #[arg(long, value_enum, value_delimiter = ',')]
    by: Vec<Quality>,
    /// A printed value of z of the claim, to be checked to its last digit
    #[arg(long, value_name = "VALUE", allow_hyphen_values = true, conflicts_with = "input")]
    z: Option<String>,
    /// A printed value of the Julia invariant, to be checked to its last digit
    #[arg(long, value_name = "VALUE", allow_hyphen_values = true, conflicts_with = "input")]
    theta: Option<String>,
    /// Read lone polynomials as curves y^2 = f, not as forms
    #[arg(long, help_heading = "Input")]
    curve: bool,
    /// Read lone polynomials as maps, not as forms
    #[arg(long, conflicts_with = "curve", help_heading = "Input")]
    map: bool,
    /// For maps: the claim is about conjugates under SL2(Z) only
    #[arg(long, alias = "no-minimize")]
    no_minimise: bool,
    /// For curves and forms: the claim is about all the models over Q, and `isomorphic`, `minimal` and `least`
    /// are judged
    #[arg(long, alias = "minimize", conflicts_with_all = ["no_minimise", "map", "z", "theta"])]
    minimise: bool,
    /// With --minimise: the claim is about all the quadratic twists y^2 = t*F
    #[arg(long, requires = "minimise")]
    twist: bool,
    /// For maps and --minimise: primes, or any known factors, to help in factoring
    #[arg(long, value_name = "P,Q,...", value_delimiter = ',', value_parser = super::map::factor)]
    primes: Vec<Integer>,
    #[command(flatten)]
    base: BaseOptions,
    #[command(flatten)]
    degree: DegreeOption,
    #[command(flatten)]
    job: Job,
}

#[derive(Clone, Copy, PartialEq, Eq, ValueEnum)]
enum Quality {
    /// Nothing more
    Orbit,
    /// No equivalent form has smaller size
    Size,
    /// With --minimise: no integral model has a smaller discriminant
    Discriminant,
    /// No conjugate map has smaller resultant
    Resultant,
    /// No equivalent form has smaller height; a map is minimal, and no minimal model has
    Height,
    /// Its covariant is in the closed fundamental domain
    Covariant,
}

impl Arguments {
    pub fn run(&self) -> Result<Status> {
        let kind = if self.curve {
            Kind::Curve
        } else if self.map {
            Kind::Map
        } else {
            Kind::Any
        };
        self.job.takes(kind);
        let claim = self.job.other_item(self.claim.as_deref(), "the claim")?;
        let limits = self.job.limits();
        let reader = self.base.reader(&limits)?.with_degree(self.degree.degree);
        self.admit(reader.given())?;
        let judge = |item: &str, claimed: &str, matrix: Option<&str>| {
            let over = reader.over_both([item, claimed], "the claim")?;
            self.admit(&over)?;
            match self.minimise {
                true => self.judge_model(&over, [item, claimed], matrix, &limits),
                false => self.judge(&over, item, claimed, matrix),
            }
        };
        let tally = match &self.claims {
            Some(path) => {
                let column = self.claims_column.as_deref();
                let mut files =
                    vec![Partner { path, column, column_option: "--claims-column", kind }];
                if let Some(path) = &self.matrices {
                    let column = self.matrices_column.as_deref();
                    files.push(Partner {
                        path,
                        column,
                        column_option: "--matrices-column",
                        kind: Kind::Other,
                    });
                }
                self.job.run_in_step(&files, |item, others| {
                    judge(item, others[0], others.get(1).copied())
                })?
            }
            None => self.job.tally(self.item.as_deref(), |item| {
                judge(item, claim.as_deref().unwrap_or(item), self.matrix.as_deref())
            })?,
        };
        if self.job.is_batch() {
            let [proved, refuted, undecided, bad] =
                [Status::Done, Status::Refuted, Status::Undecided, Status::BadInput]
                    .map(|status| tally.count(status));
            complain(&format!(
                "{proved} proved, {refuted} refuted, {undecided} undecided, {bad} not read\n"
            ));
        }
        Ok(tally.status())
    }

    /// Refuses options that do not go with the base.
    fn admit(&self, over: &Over) -> Result<()> {
        if self.minimise {
            return over.principal().map(|_| ());
        }
        let is_plain = !(self.curve || self.map || self.no_minimise)
            && (self.z.is_none() && self.theta.is_none() && self.primes.is_empty())
            && self.by.iter().all(|by| matches!(by, Quality::Orbit | Quality::Size));
        if over.field.is_some() && !is_plain {
            return Err(Error::input(
                "over a totally real field only forms are checked, --by orbit or size",
            ));
        }
        Ok(())
    }

    fn judge(
        &self,
        over: &Over,
        item: &str,
        claimed: &str,
        matrix: Option<&str>,
    ) -> Result<Judgement> {
        let limits = &self.job.limits();
        let of_claim = |error: Error| error.within("the claim");
        if let Some(named) = &over.field {
            let [input, claimed] =
                [item, claimed].map(|text| named.form(text, over.degree, false, limits));
            let mut claim = FieldClaim::new(&named.field, &input?, &claimed.map_err(of_claim)?);
            if let Some(text) = matrix {
                let rows =
                    named.matrix(text, limits).map_err(|error| error.within("the matrix"))?;
                claim = claim.with_matrix(&rows);
            }
            let is_least = self.by.is_empty() || self.by.contains(&Quality::Size);
            return if is_least { claim.least() } else { claim }.judge(limits);
        }
        let kinds = [classify(item, limits)?, classify(claimed, limits).map_err(of_claim)?];
        if self.map || kinds.contains(&ItemKind::Map) {
            return self.judge_map(over, item, claimed, matrix, limits);
        }
        if self.no_minimise || !self.primes.is_empty() {
            return Err(Error::input(
                "--no-minimise and --primes are for maps, and --primes for --minimise too; --map reads polynomials as maps",
            ));
        }
        let (claim, ring) = if self.curve || kinds.contains(&ItemKind::Curve) {
            if over.is_larger_than_z() {
                return Err(Error::input("curves are checked over Z only"));
            }
            (
                Claim::curves(
                    parse_curve(item, limits)?,
                    parse_curve(claimed, limits).map_err(of_claim)?,
                ),
                crate::ring::Ring::INTEGERS,
            )
        } else {
            let [input, claimed] = over.forms([item, claimed], "the claim")?;
            let ring = input.ring();
            (Claim::forms(input, claimed)?, ring)
        };
        let matrix = matrix.map(|text| {
            parse_matrix(text, Some(ring), limits).map_err(|error| error.within("the matrix"))
        });
        match matrix.transpose()? {
            Some((matrix, _)) => self.with_qualities(claim.with_matrix(matrix)?, limits),
            None => self.with_qualities(claim, limits),
        }?
        .judge(limits)
    }

    fn judge_model(
        &self,
        over: &Over,
        texts: [&str; 2],
        matrix: Option<&str>,
        limits: &Limits,
    ) -> Result<Judgement> {
        let kinds = [
            classify(texts[0], limits)?,
            classify(texts[1], limits).map_err(|error| error.within("the claim"))?,
        ];
        let is_curve = self.curve || kinds.iter().any(|&kind| kind != ItemKind::Form);
        let read = if is_curve { Over::curve } else { Over::model };
        let [input, claimed] = over.models(read, texts, "the claim")?;
        let ring = input.base().ring();
        let mut claim = ModelClaim::new(input, claimed)?.with_primes(self.primes.clone());
        if self.twist {
            claim = claim.up_to_twist();
        }
        if let Some(text) = matrix {
            claim = claim.with_matrix(
                parse_matrix(text, ring, limits).map_err(|error| error.within("the matrix"))?.0,
            )?;
        }
        match self.by[..] {
            [] | [Quality::Size] => claim.minimal().least(Measure::Size),
            [Quality::Height] => claim.minimal().least(Measure::Height),
            [Quality::Discriminant] => claim.minimal(),
            [Quality::Orbit] => claim,
            _ => {
                return Err(Error::input(
                    "with --minimise, --by is one of orbit, discriminant, size and height",
                ));
            }
        }
        .judge(limits)
    }

    fn judge_map(
        &self,
        over: &Over,
        item: &str,
        claimed: &str,
        matrix: Option<&str>,
        limits: &Limits,
    ) -> Result<Judgement> {
        if self.curve || self.z.is_some() || self.theta.is_some() {
            return Err(Error::input("--curve, --z and --theta are not for maps"));
        }
        if over.is_larger_than_z() {
            return Err(Error::input("maps are checked over Q only"));
        }
        let input = parse_map(item, limits)?;
        let claimed = parse_map(claimed, limits).map_err(|error| error.within("the claim"))?;
        let mut claim = MapClaim::new(input, claimed).with_primes(self.primes.clone());
        if self.no_minimise {
            claim = claim.under_sl2();
        }
        if let Some(text) = matrix {
            let matrix = parse_matrix(text, Some(crate::ring::Ring::INTEGERS), limits);
            claim = claim.with_matrix(matrix.map_err(|error| error.within("the matrix"))?.0)?;
        }
        for quality in if self.by.is_empty() { &[Quality::Height] } else { &self.by[..] } {
            claim = match quality {
                Quality::Orbit => claim,
                Quality::Resultant if !self.no_minimise => claim.minimal(),
                Quality::Height => claim.least_height(),
                Quality::Resultant => {
                    return Err(Error::input("--by resultant makes no sense with --no-minimise"));
                }
                _ => return Err(Error::input("a map is checked --by orbit, resultant or height")),
            };
        }
        claim.judge(limits)
    }

    fn with_qualities(&self, mut claim: Claim, limits: &Limits) -> Result<Claim> {
        let checks_digits = self.z.is_some() || self.theta.is_some();
        for quality in
            if self.by.is_empty() && !checks_digits { &[Quality::Size] } else { &self.by[..] }
        {
            claim = match quality {
                Quality::Orbit => claim,
                Quality::Size => claim.least(Measure::Size),
                Quality::Height => claim.least(Measure::Height),
                Quality::Covariant => claim.reduced(),
                Quality::Resultant => return Err(Error::input("--by resultant is for maps")),
                Quality::Discriminant => {
                    return Err(Error::input("--by discriminant needs --minimise"));
                }
            };
        }
        if let Some(z) = &self.z {
            claim = claim.with_z(z, limits).map_err(|error| error.within("--z"))?;
        }
        if let Some(theta) = &self.theta {
            claim = claim.with_theta(theta, limits).map_err(|error| error.within("--theta"))?;
        }
        Ok(claim)
    }
}
