//! Whether two maps are conjugate, from their best models.

use super::model::form;
use super::{Map, Model, Reduction};
use crate::certificate::Certificate;
use crate::certificate::map::{CONJUGACY_KIND, ConjugacyEvidence};
use crate::report::{Record, Report, Value};
use crate::ring::{Matrix, Ring};

/// A proved answer.
#[derive(Clone, Debug)]
pub(crate) struct Conjugacy {
    reductions: [Reduction; 2],
    /// From the first map to the second, if they are conjugate.
    pub matrix: Option<Matrix>,
}

impl Conjugacy {
    /// Compares two reductions under one group. Gives `None` if too little of them is proved.
    pub fn decide(first: &Reduction, second: &Reduction) -> Option<Conjugacy> {
        let matrix = (first.map() == second.map()).then(|| {
            let product = first.matrix().mul(&second.matrix().adjugate(), Ring::INTEGERS);
            Model::new(second.input.clone(), &product).matrix().clone()
        });
        let both = |holds: fn(&Reduction) -> bool| holds(first) && holds(second);
        let decided = matrix.is_some()
            || first.input.degree() != second.input.degree()
            || both(Reduction::is_proved)
            || both(Reduction::is_resultant_proved) && first.resultant() != second.resultant();
        decided.then(|| Conjugacy { reductions: [first.clone(), second.clone()], matrix })
    }

    /// The reductions that prove a no.
    fn apart(&self) -> Option<&[Reduction; 2]> {
        self.matrix.is_none().then_some(&self.reductions)
    }

    fn matrix_value(&self) -> Option<Value<'_>> {
        self.matrix.as_ref().map(|matrix| Value::matrix(Ring::INTEGERS, matrix))
    }
}

impl Map {
    /// The list of F and G, as a field of a result.
    pub(crate) fn pair(&self) -> Value<'static> {
        Value::List(vec![form(&self.f), form(&self.g)])
    }
}

impl Report for Conjugacy {
    fn record(&self) -> Record<'_> {
        let [first, second] = &self.reductions;
        Record::new()
            .with("group", first.options.group_name())
            .with("first", first.input.pair())
            .with("second", second.input.pair())
            .with("conjugate", self.matrix.is_some())
            .with_some("matrix", self.matrix_value())
            .with_some("first_least", self.apart().map(|_| first.map().pair()))
            .with_some("second_least", self.apart().map(|_| second.map().pair()))
    }

    fn text(&self) -> Record<'_> {
        Record::new()
            .with_some("matrix", self.matrix_value())
            .with_some("first_least", self.apart().map(|[first, _]| first.map().phrase()))
            .with_some("second_least", self.apart().map(|[_, second]| second.map().phrase()))
    }

    fn certify(&self) -> Option<Certificate> {
        let reductions = self.apart().map(|both| both.each_ref().map(Reduction::certificate));
        Some(Certificate::new(
            CONJUGACY_KIND,
            self.record().to_json(),
            &ConjugacyEvidence { reductions },
        ))
    }
}
