//! Maps of the projective line, under conjugation by GL2(Q) or SL2(Z).

use super::{Canonical, Equivalence};
use crate::certificate::Certificate;
use crate::certificate::map::{CONJUGACY_KIND, ConjugacyEvidence};
use crate::certificate::minimum::Measure;
use crate::error::Result;
use crate::limits::Limits;
use crate::map::{Map, Model, Options, Reduction, reduce};
use crate::report::{Record, Report, Value};
use crate::ring::{Matrix, Ring};

impl Canonical for Map {
    type Group = Options;
    type Change = Matrix;
    type Reduction = Reduction;

    fn noun(&self) -> &'static str {
        "map"
    }

    /// Maps have one order, which starts with the height.
    fn reduce(&self, group: &Options, _: Measure, limits: &Limits) -> Result<Reduction> {
        reduce(self, group, limits)
    }

    fn doubt(reduction: &Reduction) -> Option<String> {
        (!reduction.is_proved())
            .then(|| format!("not proved: {}", reduction.open_points().join("; ")))
    }

    fn compose(one: &Reduction, other: &Reduction) -> Result<Option<Matrix>> {
        let product = one.matrix().mul(&other.matrix().adjugate(), Ring::INTEGERS);
        Ok((one.map() == other.map())
            .then(|| Model::new(other.input().clone(), &product).matrix().clone()))
    }

    fn are_apart(one: &Reduction, other: &Reduction) -> bool {
        one.map().degree() != other.map().degree()
            || one.is_resultant_proved()
                && other.is_resultant_proved()
                && one.resultant() != other.resultant()
    }
}

impl Report for Equivalence<Map> {
    fn record(&self) -> Record<'_> {
        Record::new()
            .with("group", self.group.group_name())
            .with("first", self.items[0].pair())
            .with("second", self.items[1].pair())
            .with("conjugate", self.change.is_some())
            .with_some("matrix", self.change.as_ref().map(|x| Value::matrix(Ring::INTEGERS, x)))
            .then(self.least(|x| x.map().pair()))
    }

    fn text(&self) -> Record<'_> {
        let matrix = self.change.as_ref().map(|x| Value::matrix(Ring::INTEGERS, x));
        self.least(|x| x.map().phrase()).with_some("matrix", matrix)
    }

    fn certify(&self) -> Option<Certificate> {
        self.record()
            .certify(CONJUGACY_KIND, &ConjugacyEvidence { reductions: self.certificates() })
    }
}
