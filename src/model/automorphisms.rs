//! The group of a form or a curve over its field.

use super::change::Change;
use super::equation::Model;
use crate::arith::module;
use crate::certificate::Certificate;
use crate::certificate::group::Scalings;
use crate::certificate::isomorphism::{
    AUTOMORPHISMS_KIND, AutomorphismEvidence, Fibre, ReducedType,
};
use crate::error::Result;
use crate::limits::Limits;
use crate::report::{Record, Report};

/// The answer of [`automorphisms`].
#[derive(Clone, Debug)]
pub struct Automorphisms {
    input: Model,
    elements: Vec<Change>,
    fibre: Fibre,
}

/// The automorphisms of a curve over its field, the hyperelliptic involution among them; or the elements of
/// PGL2 of the field that take a form to a multiple of itself.
///
/// In genus 1 they are those of the quartic model: the automorphisms that keep its map to P¹.
///
/// ```
/// use sl2red::Limits;
/// use sl2red::model::{ReducedType, automorphisms};
///
/// let group = automorphisms(&"y^2 = x^5 - x : Z[sqrt(-2)]".parse()?, &Limits::default())?;
/// assert_eq!((group.order(), group.reduced_order()), (8, 4));
/// assert_eq!(group.reduced_type(), ReducedType::Cyclic);
/// # Ok::<(), sl2red::Error>(())
/// ```
///
/// # Errors
/// If the curve is singular, the form has fewer than three distinct roots, or the degree or the digits are
/// beyond the limits.
pub fn automorphisms(input: &Model, limits: &Limits) -> Result<Automorphisms> {
    input.require_finite_group(limits)?;
    let all = input.isomorphisms(input, false);
    let fibre = all.fibre.expect("the degrees agree");
    Ok(Automorphisms { input: input.clone(), elements: all.changes, fibre })
}

impl Automorphisms {
    /// The form or the curve that was given.
    pub fn input(&self) -> &Model {
        &self.input
    }

    /// All of them. The identity is first, and for a curve the hyperelliptic involution is second.
    pub fn elements(&self) -> &[Change] {
        &self.elements
    }

    /// Their number.
    pub fn order(&self) -> usize {
        self.elements.len()
    }

    /// The order of the image in PGL2: for a curve, half that of the group.
    pub fn reduced_order(&self) -> usize {
        self.matrices().count()
    }

    /// The type of that image.
    pub fn reduced_type(&self) -> ReducedType {
        let base = &self.input.base;
        let is_involution = |x: &&Change| {
            module::negated(base.entry(&x.matrix, 0).to_vec()) == base.entry(&x.matrix, 3)
        };
        ReducedType::of(self.reduced_order(), self.matrices().filter(is_involution).count())
    }

    fn matrices(&self) -> impl Iterator<Item = &Change> {
        self.elements.iter().step_by(if self.input.equation.is_some() { 2 } else { 1 })
    }

    fn summary(&self) -> Record<'_> {
        Record::new()
            .with("order", self.order())
            .with("reduced_order", self.reduced_order())
            .with("reduced_type", self.reduced_type().name())
    }
}

impl Report for Automorphisms {
    fn record(&self) -> Record<'_> {
        let record = self.input.base.name().with("input", self.input.form_value());
        (self.input.record_equation(record, ["input_f", "input_h"]).then(self.summary()))
            .with("automorphisms", Change::list(&self.elements))
    }

    fn text(&self) -> Record<'_> {
        let text = self.input.base.text().with("input", self.input.value()).then(self.summary());
        let scalings = Scalings::of(self.input.genus().map(|_| false));
        text.with("automorphisms", Change::lines(&self.elements))
            .with("proved", self.input.class(scalings).automorphism_row())
    }

    fn certify(&self) -> Option<Certificate> {
        let (irreducibility, fibre) = (self.input.base.irreducibility(), self.fibre.clone());
        self.record().certify(AUTOMORPHISMS_KIND, &AutomorphismEvidence { irreducibility, fibre })
    }
}
