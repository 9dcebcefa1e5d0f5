//! Forms under SL2 or GL2 of Z or an imaginary quadratic order.

use super::{Canonical, Equivalence};
use crate::certificate::Certificate;
use crate::certificate::equivalence::{Evidence, KIND};
use crate::certificate::minimum::Measure;
use crate::certificate::sentence::Orbit;
use crate::error::Result;
use crate::form::Form;
use crate::form::minimum::{Reduction, reduce_under};
use crate::limits::Limits;
use crate::report::{Record, Report, Value};
use crate::ring::{Group, Matrix};
use crate::status::Status;

impl Canonical for Form {
    type Group = Group;
    type Change = Matrix;
    type Reduction = Reduction;

    fn noun(&self) -> &'static str {
        "form"
    }

    fn reduce(&self, group: &Group, by: Measure, limits: &Limits) -> Result<Reduction> {
        reduce_under(*group, self, by, limits)
    }

    fn doubt(reduction: &Reduction) -> Option<String> {
        let doubt = "undecided: the search for the least forms reached its limit (Limits::effort)";
        (!reduction.is_minimal()).then(|| doubt.into())
    }

    fn compose(one: &Reduction, other: &Reduction) -> Result<Option<Matrix>> {
        Ok((one.form() == other.form()).then(|| and_back(one.matrix(), other)))
    }

    fn automorphisms(one: &Reduction) -> Result<Option<Vec<Matrix>>> {
        Ok(one.is_minimal().then(|| one.orbit.matrices.iter().map(|x| and_back(x, one)).collect()))
    }

    fn is_plainly_apart(&self, other: &Form, _: &Group, _: &Limits) -> Result<bool> {
        Ok(self.degree() != other.degree()
            || self.largest_multiplicity() != other.largest_multiplicity())
    }
}

fn and_back(there: &Matrix, reduction: &Reduction) -> Matrix {
    let ring = reduction.form().ring();
    there.mul(&reduction.matrix().inverse(ring).expect("it is in GL2"), ring)
}

impl Report for Equivalence<Form> {
    fn record(&self) -> Record<'_> {
        let ([first, second], ring) = (&self.items, self.items[0].ring());
        let (matrix, automorphisms) = (|x| Value::matrix(ring, x), self.automorphisms.as_ref());
        Record::new()
            .with("ring", ring)
            .with("group", self.group.name())
            .with("first", first)
            .with("second", second)
            .with("equivalent", self.change.is_some())
            .with_some("matrix", self.change.as_ref().map(matrix))
            .then(self.least(|x| x.form().into()))
            .with_some("automorphism_count", automorphisms.map(Vec::len))
            .with_some(
                "automorphisms",
                automorphisms.map(|list| Value::list(list.iter().map(matrix))),
            )
    }

    fn text(&self) -> Record<'_> {
        let (mut text, ring) = (self.record(), self.items[0].ring());
        text.fields.retain(|(name, _)| {
            !matches!(*name, "group" | "automorphism_count")
                && (*name != "ring" || !ring.is_integers())
        });
        let order = self.automorphisms.as_ref().map(Vec::len);
        text.with(
            "proved",
            Orbit::equivalence_row(self.change.is_some(), order).join(&self.group.over(ring)),
        )
    }

    fn certify(&self) -> Option<Certificate> {
        let evidence = |x: &Reduction| x.is_minimal().then(|| x.orbit.evidence(x.input()));
        let (first, second) =
            (self.one.as_deref().and_then(evidence), self.elsewhere.as_deref().and_then(evidence));
        self.record().certify(KIND, &Evidence { first, second })
    }

    fn status(&self) -> Status {
        self.answer()
    }
}
