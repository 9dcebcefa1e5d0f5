//! The reduction of a map as fields, as text and as evidence.

use rug::Integer;

use super::model::form;
use super::{BadPrimes, Map, Model, Reduction};
use crate::certificate::Certificate;
use crate::certificate::map::{Evidence, KIND};
use crate::certificate::sentence;
use crate::certificate::tree::Path;
use crate::report::{Operator, Record, Report, Value, rows};
use crate::ring::Ring;
use crate::status::Status;

impl Report for Reduction {
    fn record(&self) -> Record<'_> {
        let models =
            self.options.all_models.then(|| Value::list(self.models.iter().map(model_record)));
        let bad_primes = self.bad_primes.as_ref().map(|bad| {
            Record::new()
                .with("primes", Value::list(&bad.primes))
                .with("probable_primes", Value::list(&bad.probable_primes))
                .with("unfactored", Value::list(&bad.unfactored))
        });
        let periodic =
            self.options.period.zip(self.periodic.as_ref()).map(|(m, [input, result])| {
                Record::new()
                    .with("period", m)
                    .with("input_period_form", &input[0])
                    .with("input_dynatomic_form", &input[1])
                    .with("period_form", &result[0])
                    .with("dynatomic_form", &result[1])
            });
        Record::new()
            .with("group", self.options.group_name())
            .with("input_F", form(&self.input.f))
            .with("input_G", form(&self.input.g))
            .with("input_resultant", &self.input_resultant)
            .with("input_height", self.input.height())
            .with("F", form(&self.map().f))
            .with("G", form(&self.map().g))
            .with("matrix", Value::matrix(Ring::INTEGERS, self.matrix()))
            .with("resultant", self.resultant())
            .with("height", self.map().height())
            .with("orbits", self.models.len())
            .with("lattices", self.base.lattice_count())
            .with("resultant_proved", self.is_resultant_proved())
            .with("proved", self.is_proved())
            .with("probable_primes", Value::list(self.probable_primes()))
            .with("unfactored", Value::list(self.unfactored()))
            .with_some("models", models)
            .with_some("bad_reduction", bad_primes)
            .with_some("periodic", periodic)
    }

    fn text(&self) -> Record<'_> {
        let change = |before: Value<'static>, after| Operator::To.of([before, after]);
        let mut text = Record::new()
            .with("input", self.input.phrase())
            .with("result", self.map().phrase())
            .with("matrix", Value::matrix(Ring::INTEGERS, self.matrix()))
            .with(
                "resultant",
                change(self.input_resultant.clone().into(), self.resultant().clone().into()),
            )
            .with("height", change(self.input.height().into(), self.map().height().into()))
            .with_some("orbits", self.options.minimise.then_some(self.models.len()));
        for model in self.models.iter().filter(|_| self.options.all_models) {
            let matrix = Value::matrix(Ring::INTEGERS, model.matrix());
            let height = format!(", height {}, matrix ", model.map().height());
            text = text
                .with("model", Value::Phrase(vec![model.map().phrase(), height.into(), matrix]));
        }
        if let Some(bad) = &self.bad_primes {
            // Those of a model that is not minimal may be good for the map.
            let name = if self.is_resultant_proved() && self.options.minimise {
                "bad primes"
            } else {
                "bad primes of this model"
            };
            text = text.with(name, bad_primes_in_words(bad));
        }
        if let Some([input, result]) = &self.periodic {
            text = text
                .with("period form", &result[0])
                .with("dynatomic form", &result[1])
                .with("input period form", &input[0])
                .with("input dynatomic form", &input[1]);
        }
        let text = text.with(
            "proved",
            sentence::map::row(
                self.is_proved(),
                self.options.minimise.then(|| self.is_resultant_proved()),
            ),
        );
        self.open_points().into_iter().fold(text, |text, point| text.with("NOT proved", point))
    }

    fn certify(&self) -> Option<Certificate> {
        self.record().certify(KIND, &self.evidence())
    }

    fn status(&self) -> Status {
        let complete =
            self.is_proved() && self.bad_primes.as_ref().is_none_or(BadPrimes::is_complete);
        if complete { Status::Done } else { Status::Undecided }
    }
}

impl Map {
    /// The list of F and G, as a field of a result.
    pub(crate) fn pair(&self) -> Value<'static> {
        Value::List(vec![form(&self.f), form(&self.g)])
    }
}

fn model_record(model: &Model) -> Record<'_> {
    Record::new()
        .with("F", form(&model.map().f))
        .with("G", form(&model.map().g))
        .with("matrix", Value::matrix(Ring::INTEGERS, model.matrix()))
        .with("height", model.map().height())
}

fn bad_primes_in_words(bad: &BadPrimes) -> String {
    let primes = bad.primes.iter().map(Integer::to_string);
    let probable = bad.probable_primes.iter().map(|p| format!("{p} (only a probable prime)"));
    let unfactored = bad.unfactored.iter().map(|n| format!("those of {n} (not factored)"));
    let words: Vec<String> = primes.chain(probable).chain(unfactored).collect();
    if words.is_empty() { "none".into() } else { words.join(", ") }
}

impl Reduction {
    /// What is not proved, a sentence each.
    pub(crate) fn open_points(&self) -> Vec<String> {
        let at_stake = |modulus| {
            if self.base.may_fall_at(modulus) {
                "a smaller resultant"
            } else {
                "further orbits, of smaller height perhaps"
            }
        };
        let mut points = Vec::new();
        for p in self.probable_primes() {
            points.push(format!(
                "that {p} is prime; if it is not, its factors may give {}",
                at_stake(p)
            ));
        }
        for n in self.unfactored() {
            points.push(format!(
                "{n} is not factored, and its primes may give {} (--primes, --max-factor-effort)",
                at_stake(n)
            ));
        }
        if !self.is_search_complete() {
            let searched = self.orbits.iter().filter(|orbit| orbit.cover.is_some()).count();
            points.push(format!(
                "that the height is least: the search ended after {searched} of {} orbits (--max-effort)",
                self.base.lattice_count()
            ));
        }
        points
    }

    pub(super) fn evidence(&self) -> Evidence {
        let decimals = |list: &[Integer]| list.iter().map(Integer::to_string).collect();
        let paths = self.base.paths.iter().map(|path| Path {
            modulus: path.modulus.to_string(),
            holes: path.directions.iter().map(|holes| decimals(holes)).collect(),
        });
        Evidence {
            base: rows(Ring::INTEGERS, &self.base.matrix),
            paths: paths.collect(),
            primes: self.proofs.written(),
            orbits: self.orbits.iter().map(|orbit| orbit.evidence()).collect(),
        }
    }
}
