//! `sl2red check`.

use std::collections::BTreeSet;
use std::path::PathBuf;

use clap::ValueEnum;
use rug::Integer;

use super::shared::{BaseOptions, DegreeOption, factor};
use crate::certificate::minimum::Measure;
use crate::check::judge::Claim;
use crate::check::{self, Judgement, Part};
use crate::cli::job::Job;
use crate::cli::request::{Partner, Question, Request};
use crate::error::{Error, Result};
use crate::input::Kind;
use crate::limits::Limits;
use crate::map;
use crate::model::{self, Group};
use crate::ring::{Matrix, Ring};
use crate::syntax::reader::Over;
use crate::syntax::{parse_curve, parse_map, parse_matrix};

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
    #[arg(long, value_name = "P,Q,...", value_delimiter = ',', value_parser = factor)]
    primes: Vec<Integer>,
    #[command(flatten)]
    base: BaseOptions,
    #[command(flatten)]
    degree: DegreeOption,
    #[command(flatten)]
    pub job: Job,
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
    pub fn request(&self) -> Result<Request<'_>> {
        let kind = if self.curve {
            Kind::Curve
        } else if self.map {
            Kind::Map
        } else {
            Kind::Any
        };
        let limits = self.job.limits();
        let reader = self.base.reader(&limits)?.with_degree(self.degree.degree);
        self.minimise.then(|| reader.given().principal()).transpose()?;
        let request = Request::new(kind, &self.item, move |question| {
            let over = reader.over_both(question.pair(), CLAIM)?;
            let judge = match over.kind_of_both(kind, question.pair(), CLAIM)? {
                Kind::Map if !self.minimise => Self::judge_maps,
                _ if self.no_minimise || !self.minimise && !self.primes.is_empty() => {
                    return Err(Error::input(
                        "--no-minimise and --primes are for maps, and --primes for --minimise too; --map reads polynomials as maps",
                    ));
                }
                kind => match self.minimise || over.field.is_some() {
                    true => {
                        return question
                            .undrawn(self.judge_models(&over, kind, question, &limits)?);
                    }
                    false if kind == Kind::Curve => Self::judge_curves,
                    false => Self::judge_forms,
                },
            };
            question.undrawn(judge(self, &over, question, &limits)?)
        })?;
        let (text, file, column) =
            (self.claim.as_deref(), self.claims.as_deref(), self.claims_column.as_deref());
        let claims = Partner { kind, name: CLAIM, text, file, option: "--claims", column };
        let (text, file, column) =
            (self.matrix.as_deref(), self.matrices.as_deref(), self.matrices_column.as_deref());
        let matrices =
            Partner { kind: Kind::Other, name: MATRIX, text, file, option: "--matrices", column };
        Ok(request.with_verdicts([claims, matrices]))
    }

    /// The parts that `--by` names. `parts` gives those of each quality that such items can have.
    fn qualities(
        &self,
        default: Quality,
        what: &str,
        parts: impl Fn(Quality) -> Option<&'static [Part]>,
    ) -> Result<BTreeSet<Part>> {
        let has_default = self.by.is_empty() && self.z.is_none() && self.theta.is_none();
        let named = self
            .by
            .iter()
            .copied()
            .chain(has_default.then_some(default))
            .filter(|&by| by != Quality::Orbit);
        let lists = named.map(&parts).collect::<Option<Vec<_>>>();
        lists.map(|lists| lists.concat().into_iter().collect()).ok_or_else(|| {
            let allowed = Quality::value_variants().iter().filter(|&&by| parts(by).is_some());
            let names =
                allowed.filter_map(|by| Some(format!(", {}", by.to_possible_value()?.get_name())));
            Error::input(format!(
                "{what} is checked --by one or more of orbit{}",
                String::from_iter(names)
            ))
        })
    }

    fn judge_curves(&self, over: &Over, question: &Question, limits: &Limits) -> Result<Judgement> {
        if over.is_larger_than_z() {
            return Err(Error::input("curves are checked over Z only"));
        }
        let [input, claimed] = question.pair().map(|text| parse_curve(text, limits));
        self.judge_under_sl2(
            check::Claim::curves(input?, claimed.map_err(|x| x.within(CLAIM))?),
            question,
            limits,
        )
    }

    fn judge_forms(&self, over: &Over, question: &Question, limits: &Limits) -> Result<Judgement> {
        let [input, claimed] = over.forms(question.pair(), CLAIM)?;
        self.judge_under_sl2(check::Claim::forms(input, claimed)?, question, limits)
    }

    fn judge_under_sl2(
        &self,
        mut claim: check::Claim,
        question: &Question,
        limits: &Limits,
    ) -> Result<Judgement> {
        claim.0.matrix = matrix(question, claim.0.input.ring(), limits)?;
        claim.0.qualities = self.qualities(
            Quality::Size,
            "without --minimise, a form or a curve",
            |by| match by {
                Quality::Size => Some(&[Part::Size]),
                Quality::Height => Some(&[Part::Height]),
                Quality::Covariant => Some(&[Part::Covariant]),
                _ => None,
            },
        )?;
        if let Some(z) = &self.z {
            claim = claim.with_z(z, limits).map_err(|error| error.within("--z"))?;
        }
        if let Some(theta) = &self.theta {
            claim = claim.with_theta(theta, limits).map_err(|error| error.within("--theta"))?;
        }
        claim.judge(limits)
    }

    fn judge_models(
        &self,
        over: &Over,
        kind: Kind,
        question: &Question,
        limits: &Limits,
    ) -> Result<Judgement> {
        if self.z.is_some() || self.theta.is_some() || kind != Kind::Form && !self.minimise {
            return Err(Error::input(
                "over a totally real field only forms are checked, --by orbit or size",
            ));
        }
        let models = over.models(
            if kind == Kind::Form { Over::model } else { Over::curve },
            question.pair(),
            CLAIM,
        )?;
        let by = if self.by.contains(&Quality::Height) { Measure::Height } else { Measure::Size };
        let options = model::Options { by, twist: self.twist, primes: self.primes.clone() };
        let mut claim =
            Claim::new(models, if self.minimise { Group::OfField(options) } else { Group::OfRing });
        let what = if self.minimise {
            "with --minimise, a model"
        } else {
            "over a totally real field, a form"
        };
        claim.qualities =
            self.qualities(Quality::Size, what, |quality| match (quality, self.minimise) {
                (Quality::Size, false) => Some(&[Part::Size]),
                (Quality::Size | Quality::Height, true) => Some(&[Part::Minimal, Part::Least]),
                (Quality::Discriminant, true) => Some(&[Part::Minimal]),
                _ => None,
            })?;
        if let Some(text) = question.partners[1] {
            claim.matrix =
                Some(over.matrix(text, claim.input.base()).map_err(|error| error.within(MATRIX))?);
        }
        claim.judge(limits)
    }

    fn judge_maps(&self, over: &Over, question: &Question, limits: &Limits) -> Result<Judgement> {
        if self.curve || self.z.is_some() || self.theta.is_some() {
            return Err(Error::input("--curve, --z and --theta are not for maps"));
        }
        if over.is_larger_than_z() {
            return Err(Error::input("maps are checked over Q only"));
        }
        let [input, claimed] = question.pair().map(|text| parse_map(text, limits));
        let options = map::Options {
            minimise: !self.no_minimise,
            primes: self.primes.clone(),
            ..Default::default()
        };
        let mut claim =
            Claim::new([input?, claimed.map_err(|error| error.within(CLAIM))?], options);
        claim.matrix = matrix(question, Ring::INTEGERS, limits)?;
        let what = if self.no_minimise { "with --no-minimise, a map" } else { "a map" };
        claim.qualities =
            self.qualities(Quality::Height, what, |by| match (by, self.no_minimise) {
                (Quality::Resultant, false) => Some(&[Part::Resultant]),
                (Quality::Height, false) => Some(&[Part::Resultant, Part::Height]),
                (Quality::Height, true) => Some(&[Part::Height]),
                _ => None,
            })?;
        claim.judge(limits)
    }
}

const CLAIM: &str = "the claim";
const MATRIX: &str = "the matrix";

fn matrix(question: &Question, ring: Ring, limits: &Limits) -> Result<Option<Matrix>> {
    let read = |text| parse_matrix(text, Some(ring), limits).map_err(|error| error.within(MATRIX));
    Ok(question.partners[1].map(read).transpose()?.map(|(matrix, _)| matrix))
}
