//! `sl2red check`.

use std::collections::BTreeSet;
use std::path::PathBuf;

use clap::ValueEnum;
use rug::Integer;

use super::shared::{BaseOptions, DegreeOption, factor};
use crate::base::to_matrix;
use crate::certificate::minimum::Measure;
use crate::check::judge::Claim;
use crate::check::{self, Judgement, Part};
use crate::cli::job::Job;
use crate::cli::request::{Partner, Question, Request};
use crate::error::{Error, Result};
use crate::field::Number;
use crate::input::Kind;
use crate::limits::Limits;
use crate::map::{self, Map};
use crate::model::{self, Change, Group, Model};
use crate::ring::{Matrix, Ring};
use crate::syntax::over::Over;
use crate::syntax::reader::{Item, Reading};
use crate::syntax::ring::parse_matrix_over;

/// Prove or refute another program's reduction of a form, a curve or a map
#[derive(clap::Args)]
#[command(after_help = "The orbit of a curve is that of its form 4f + h^2.\n\nExamples:\n  \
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
    /// The matrix that it returned, with claim = item*matrix; of PARI's `[e, M, H]`, the M alone
    #[arg(long, value_name = "M", allow_hyphen_values = true, conflicts_with = "input")]
    matrix: Option<String>,
    /// The whole change of variables: the JSON of a result of sl2red, or PARI's `[e, M, H]`
    #[arg(long, value_name = "CHANGE", allow_hyphen_values = true, conflicts_with_all = ["input", "matrix", "map"])]
    change: Option<String>,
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
    /// For curves and forms: the claim is about all the models over the field, and `isomorphic`, `minimal`
    /// and `least` are judged
    #[arg(long, alias = "minimize", conflicts_with_all = ["no_minimise", "map", "z", "theta"])]
    minimise: bool,
    /// With --minimise: the claim is about all the quadratic twists y^2 = t*F
    #[arg(long, requires = "minimise")]
    twist: bool,
    /// With --minimise, over Q: the claim is to be least among all the integral models, and `integral` is judged in
    /// place of `minimal`
    #[arg(long, requires = "minimise")]
    any_discriminant: bool,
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
    /// No equivalent curve over Q has an f of smaller height, once each h has the coefficients 0 and 1
    FHeight,
    /// No equivalent form has smaller trace
    Trace,
    /// Its covariant is in the closed fundamental domain
    Covariant,
}

impl Quality {
    fn measure(self) -> Option<Measure> {
        match self {
            Quality::Size => Some(Measure::Size),
            Quality::Height => Some(Measure::Height),
            Quality::FHeight => Some(Measure::FHeight),
            Quality::Trace => Some(Measure::Trace),
            _ => None,
        }
    }
}

/// With any other h, the height of the claim's own f is not the one that would be judged.
fn require_reduced_h(claimed: &Item) -> Result<()> {
    let equation = match claimed {
        Item::Curve(curve) => Model::from(curve.clone()).equation(),
        Item::Model(model) => model.equation(),
        _ => None,
    };
    let is_bit = |x: &Number| [0, 1].iter().any(|&bit| *x == Number::new([bit]));
    match equation {
        Some([_, h]) if !h.iter().all(is_bit) => {
            Err(Error::input("--by f-height is for a claim whose h has the coefficients 0 and 1"))
        }
        _ => Ok(()),
    }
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
        let reading = if self.minimise { Reading::Model } else { Reading::Orbit };
        let reader = self.base.reader(kind, reading, &limits)?.with_degree(self.degree.degree);
        let request = Request::of_pair(
            reader,
            &self.item,
            |_| CLAIM,
            move |question, over, items| {
                question.undrawn(self.judge(items, over, question, &limits)?)
            },
        )?;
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
        parts: impl Fn(Quality) -> Option<Vec<Part>>,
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

    /// Those of a form or a curve under the group of the ring.
    fn qualities_in_orbit(&self) -> Result<BTreeSet<Part>> {
        self.qualities(Quality::Size, "without --minimise, a form or a curve", |by| match by {
            Quality::Covariant => Some(vec![Part::Covariant]),
            _ => Some(vec![Part::least(by.measure()?)[0]]),
        })
    }

    fn judge(
        &self,
        items: [Item; 2],
        over: &Over,
        question: &Question,
        limits: &Limits,
    ) -> Result<Judgement> {
        if self.by.contains(&Quality::FHeight) {
            require_reduced_h(&items[1])?;
        }
        let claim = match items {
            [Item::Map(input), Item::Map(claimed)] if !self.minimise => {
                return self.judge_maps([input, claimed], over, question, limits);
            }
            _ if self.no_minimise || !self.minimise && !self.primes.is_empty() => {
                return Err(Error::input(
                    "--no-minimise and --primes are for maps, and --primes for --minimise too; --map reads polynomials as maps",
                ));
            }
            [Item::Form(input), Item::Form(claimed)] => check::Claim::forms(input, claimed)?,
            [Item::Curve(input), Item::Curve(claimed)] if self.change.is_none() => {
                check::Claim::curves(input, claimed)
            }
            [input, claimed] => {
                let models = [input.into_model()?, claimed.into_model()?];
                return self.judge_models(models, over, question, limits);
            }
        };
        self.judge_under_sl2(claim, over, question, limits)
    }

    fn judge_under_sl2(
        &self,
        mut claim: check::Claim,
        over: &Over,
        question: &Question,
        limits: &Limits,
    ) -> Result<Judgement> {
        let ring = claim.0.input.ring();
        claim.0.matrix = matrix(question, over, ring)?;
        if let Some(change) = self.change(over, &claim.0.input.clone().into())? {
            if change.scale() != Number::new([1]) {
                return Err(Error::input("the change scales the form, so it needs --minimise"));
            }
            claim.0.matrix = Some(to_matrix(ring, change.matrix));
        }
        claim.0.qualities = self.qualities_in_orbit()?;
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
        models: [Model; 2],
        over: &Over,
        question: &Question,
        limits: &Limits,
    ) -> Result<Judgement> {
        if self.z.is_some() || self.theta.is_some() {
            return Err(Error::input(
                "--z and --theta are for forms over a ring, and for curves over Z with no --change",
            ));
        }
        let measures =
            Measure::ALL.into_iter().filter(|&by| self.by.iter().any(|x| x.measure() == Some(by)));
        let (measures, base) = (Vec::from_iter(measures), models[0].base().clone());
        let options = model::Options {
            by: measures.first().copied().unwrap_or_default(),
            twist: self.twist,
            primes: self.primes.clone(),
            any_discriminant: self.any_discriminant,
            all_models: false,
        };
        for &by in measures.iter().chain([&options.by]) {
            by.require_for(base.is_integers() && models[0].genus().is_some())?;
            options.require_for(by, Some(&base))?;
        }
        let mut claim =
            Claim::new(models, if self.minimise { Group::OfField(options) } else { Group::OfRing });
        let (first, what) = match self.any_discriminant {
            true => (Part::Integral, "with --any-discriminant, a model"),
            false => (Part::Minimal, "with --minimise, a model"),
        };
        claim.qualities = match self.minimise {
            false => self.qualities_in_orbit()?,
            true => self.qualities(Quality::Size, what, |quality| match quality.measure() {
                Some(Measure::FHeight) if self.any_discriminant => None,
                Some(by) if measures.len() > 1 => Some(vec![first, Part::least(by)[1]]),
                Some(_) => Some(vec![first, Part::Least]),
                None => (quality == Quality::Discriminant && first == Part::Minimal)
                    .then(|| vec![first]),
            })?,
        };
        claim.qualities.extend(self.any_discriminant.then_some(first));
        if measures.contains(&Measure::Height) {
            base.require_ring("there is no height")?;
        }
        if self.by.contains(&Quality::Covariant) {
            claim.input.base().of_domain()?;
        }
        let read =
            |text| over.matrix(text, claim.input.base()).map_err(|error| error.within(MATRIX));
        claim.matrix = question.partners[1].map(read).transpose()?;
        self.change(over, &claim.input)?
            .into_iter()
            .try_fold(claim, Claim::with_change)?
            .judge(limits)
    }

    fn change(&self, over: &Over, input: &Model) -> Result<Option<Change>> {
        self.change
            .as_ref()
            .map(|text| over.change(text, input).map_err(|error| error.within("the change")))
            .transpose()
    }

    fn judge_maps(
        &self,
        maps: [Map; 2],
        over: &Over,
        question: &Question,
        limits: &Limits,
    ) -> Result<Judgement> {
        if self.curve || self.change.is_some() || self.z.is_some() || self.theta.is_some() {
            return Err(Error::input("--curve, --change, --z and --theta are not for maps"));
        }
        if over.is_larger_than_z() {
            return Err(Error::input("maps are checked over Q only"));
        }
        let options = map::Options {
            minimise: !self.no_minimise,
            primes: self.primes.clone(),
            ..Default::default()
        };
        let mut claim = Claim::new(maps, options);
        claim.matrix = matrix(question, over, Ring::INTEGERS)?;
        let what = if self.no_minimise { "with --no-minimise, a map" } else { "a map" };
        claim.qualities =
            self.qualities(Quality::Height, what, |by| match (by, self.no_minimise) {
                (Quality::Resultant, false) => Some(vec![Part::Resultant]),
                (Quality::Height, false) => Some(vec![Part::Resultant, Part::Height]),
                (Quality::Height, true) => Some(vec![Part::Height]),
                _ => None,
            })?;
        claim.judge(limits)
    }
}

const CLAIM: &str = "the claim";
const MATRIX: &str = "the matrix";

fn matrix(question: &Question, over: &Over, ring: Ring) -> Result<Option<Matrix>> {
    let over = over.settled(ring.into());
    let read = |text| parse_matrix_over(text, &over).map_err(|error| error.within(MATRIX));
    Ok(question.partners[1].map(read).transpose()?.map(|(matrix, _)| matrix))
}
