//! `sl2red isomorphic`.

use std::sync::Mutex;

use super::shared::{BaseOptions, Hints, With};
use crate::canonical::{Equivalence, Searches};
use crate::certificate::Certificate;
use crate::cli::job::Job;
use crate::cli::request::Request;
use crate::cli::writer::lock;
use crate::error::{Error, Result};
use crate::input::Kind;
use crate::model::{Classes, Group, Model};
use crate::report::{Record, Report};
use crate::syntax::reader::{Reader, Reading};

/// Whether two hyperelliptic curves are isomorphic over Q or a number field, with the isomorphism or the
/// proof that there is none
#[derive(clap::Args)]
#[command(
    after_help = "With --ring, --field or a declared field it is over that field. With --input and \
    one curve, it compares each item with that curve. In genus 1 it compares the quartic models, not the \
    abstract curves.\n\nExamples:\n  \
    sl2red isomorphic 'y^2 = 1458x^6 + 1459x^3 + 1' 'y^2 = 2x^6 + 1459x^3 + 729'\n  \
    sl2red isomorphic 'y^2 = x^5 + 1' 'y^2 = x^5 + 243' --twist\n  \
    sl2red isomorphic 'y^2 = x^6 + 1' 'y^2 = x^6 + 1000' --field 10 --all\n  \
    sl2red isomorphic --input examples/curves.txt --classes"
)]
pub(in crate::cli) struct Arguments {
    /// The first curve
    #[arg(allow_hyphen_values = true, value_name = "CURVE")]
    first: Option<String>,
    /// The second curve
    #[arg(allow_hyphen_values = true, value_name = "CURVE", conflicts_with = "input")]
    second: Option<String>,
    #[command(flatten)]
    with: With,
    /// Ask whether the second is a quadratic twist y^2 = t*F of the first, y^2 = F
    #[arg(long)]
    twist: bool,
    /// List every isomorphism
    #[arg(long, conflicts_with = "primes")]
    all: bool,
    /// Sort the curves of --input into their isomorphism classes, and take each to the first of its class
    #[arg(long, conflicts_with_all = ["second", "with", "all", "primes"])]
    classes: bool,
    #[command(flatten)]
    hints: Hints,
    #[command(flatten)]
    base: BaseOptions,
    #[command(flatten)]
    pub job: Job,
}

impl Arguments {
    pub fn request(&self) -> Result<Request<'_>> {
        if !self.classes
            && self.with.with.is_none()
            && if self.job.is_batch() { &self.first } else { &self.second }.is_none()
        {
            return Err(Error::input(
                "give two curves; or --input FILE with one curve, with --with FILE or with --classes",
            ));
        }
        let limits = self.job.limits();
        let reading = Reading::Isomorphism { by_models: !self.all && !self.classes };
        let reader = self.base.reader(Kind::Curve, reading, &limits)?;
        let group = self.hints.group(("isomorphic", true), self.twist)?;
        if self.classes {
            return self.classes(reader, group);
        }
        let name = |_| "second curve";
        let request =
            Request::of_pair(reader, &self.first, name, move |question, _, [first, second]| {
                let (first, second) = (first.into_model()?, second.into_model()?);
                question.undrawn(
                    Searches::new(&group, &limits).compare_or_list([&first, &second], self.all)?,
                )
            })?;
        Ok(self.with.pairs(request, &self.second, &self.job))
    }

    fn classes(&self, reader: Reader, group: Group) -> Result<Request<'_>> {
        let classes = if self.twist { Classes::up_to_twist() } else { Classes::default() };
        let (limits, state) = (self.job.limits(), Mutex::new((classes, Vec::new())));
        let request = Request::of_item(reader, &self.first, move |question, item| {
            let (curve, (classes, rows)) = (item.into_model()?, &mut *lock(&state));
            let (class, change) = classes.insert(&curve, &limits)?;
            if class == rows.len() {
                rows.push(question.row.map(|row| (row.label.clone(), row.line)));
            }
            let items = [&curve, &classes.representatives()[class]];
            let answer = Equivalence::by_change(items, &group, Some(change));
            question.undrawn(Member { class, row: rows[class].clone(), answer })
        });
        request.map(Request::in_order)
    }
}

/// A curve with its class, and its change to the first curve of that. Only the change is certified.
struct Member {
    class: usize,
    /// The label and the line of that first curve.
    row: Option<(Option<String>, usize)>,
    answer: Equivalence<Model>,
}

impl Member {
    fn heading(&self) -> Record<'_> {
        (Record::new().with("class", self.class + 1))
            .with_some("representative", self.row.as_ref().and_then(|row| row.0.as_deref()))
            .with_some("representative_line", self.row.as_ref().map(|row| row.1))
    }
}

impl Report for Member {
    fn record(&self) -> Record<'_> {
        self.heading().then(self.answer.record())
    }

    fn text(&self) -> Record<'_> {
        self.heading().then(self.answer.text())
    }

    fn certify(&self) -> Option<Certificate> {
        self.answer.certify()
    }
}
