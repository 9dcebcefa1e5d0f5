//! The fields of words, and of the facts about a ring.

use std::borrow::Cow;

use rug::Integer;

use super::{Operator, Record, Report, Value};
use crate::certificate::Certificate;
use crate::ring::facts::RingFacts;
use crate::ring::word::{Generator, Word};
use crate::ring::{Element, Ring};

/// The text format stops its list of forms here.
const FORMS_SHOWN: usize = 24;

impl Generator {
    pub(crate) fn symbol(self) -> Value<'static> {
        Value::Symbol(self.name(), if self == Generator::Tw { "T_w" } else { self.name() })
    }
}

impl Word {
    /// The word as a row of text.
    pub(crate) fn formula(&self) -> Value<'_> {
        let factors = self.letters().iter().map(|(generator, exponent)| match *exponent == 1 {
            true => generator.symbol(),
            false => Operator::Power.of([generator.symbol(), exponent.into()]),
        });
        Value::Formula(Operator::Product, factors.collect())
    }
}

impl<'a> From<&'a Word> for Value<'a> {
    fn from(word: &'a Word) -> Self {
        let letter =
            |(g, k): &'a (Generator, Integer)| Value::List(vec![g.name().into(), k.into()]);
        Value::list(word.letters().iter().map(letter))
    }
}

/// `S = [[0, -1], [1, 0]], T = …`.
pub(crate) fn legend(generators: &[Generator], ring: Ring) -> Value<'static> {
    Value::series(generators.iter().map(|generator| {
        let matrix = Cow::Owned(generator.power(Integer::ONE, ring));
        Operator::Equals.of([generator.symbol(), Value::Matrix(ring, matrix)])
    }))
}

impl RingFacts {
    /// The result as one JSON object.
    pub fn to_json(&self) -> String {
        self.record().to_json()
    }

    fn elements(&self, list: impl IntoIterator<Item = Element>) -> Value<'static> {
        let one = || Cow::Borrowed(Integer::ONE);
        Value::list(list.into_iter().map(|x| Value::Number(self.ring(), Cow::Owned(x), one())))
    }

    fn forms(&self) -> impl Iterator<Item = Value<'static>> {
        self.reduced_forms().iter().map(|form| {
            let coefficients = form.map(Element::from).to_vec();
            Value::Form(Ring::INTEGERS, coefficients.into(), Cow::Borrowed(Integer::ONE))
        })
    }
}

impl Report for RingFacts {
    fn record(&self) -> Record<'_> {
        let ring = self.ring();
        let generators = Generator::special(ring).iter().fold(Record::new(), |record, g| {
            record.with(g.name(), Value::Matrix(ring, Cow::Owned(g.power(Integer::ONE, ring))))
        });
        Record::new()
            .with("ring", ring)
            .with("conductor", Integer::from(self.conductor()))
            .with("units", self.elements(ring.units()))
            .with("euclidean", self.failing_division().is_none())
            .with_some(
                "failing_division",
                self.failing_division().cloned().map(|x| self.elements(x)),
            )
            .with("principal", self.is_principal())
            .with("class_number", self.class_number())
            .with("reduced_forms", Value::list(self.forms()))
            .with("elementary", self.is_elementary())
            .with("generators", generators)
            .with("max_reduction_elements", self.max_reduction_elements())
            .with("zone_area", self.zone_area())
    }

    fn text(&self) -> Record<'_> {
        let ring = self.ring();
        let euclidean = match self.failing_division() {
            None => true.into(),
            Some([a, b]) => Value::Phrase(vec![
                "no: dividing ".into(),
                Value::element(ring, a),
                " by ".into(),
                Value::element(ring, b),
                " leaves no smaller remainder".into(),
            ]),
        };
        let hidden = self.reduced_forms().len().saturating_sub(FORMS_SHOWN);
        let more = (hidden > 0).then(|| format!("and {hidden} more, which --json lists").into());
        let forms = Value::list(self.forms().take(FORMS_SHOWN).chain(more));
        let generated =
            if self.is_elementary() { "all of SL2" } else { "a proper subgroup of SL2" };
        Record::new()
            .with("ring", ring)
            .with_some("discriminant", ring.discriminant().map(Integer::from))
            .with_some("conductor", ring.discriminant().map(|_| self.conductor()))
            .with("units", self.elements(ring.units()))
            .with("norm-Euclidean", euclidean)
            .with("principal", self.is_principal())
            .with("class number", self.class_number())
            .with_some("reduced forms", (!ring.is_integers()).then_some(forms))
            .with("generators", legend(Generator::special(ring), ring))
            .with("they generate", generated)
            .with(
                "reduction elements",
                format!("at most {} for each row", self.max_reduction_elements()),
            )
            .with("non-reducible area", self.zone_area())
    }

    fn certify(&self) -> Option<Certificate> {
        None
    }
}
