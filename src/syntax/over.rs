//! The base over which a text is read, and the numbers that it then has.

use super::expression::{Expression, Numbers, read_field, ring_of};
use crate::base::Base;
use crate::error::{Error, Result};
use crate::field::Field;
use crate::limits::Limits;
use crate::ring::Ring;

/// A base, and how texts are read over it. Each of them is checked to agree with it.
#[derive(Clone)]
pub(crate) struct Over {
    /// If there is none, the coefficients imply one.
    pub base: Option<Base>,
    /// What the user calls the generator of a totally real field. That is always `a` too.
    names: Vec<Box<str>>,
    pub limits: Limits,
}

impl Over {
    pub fn new(base: Option<impl Into<Base>>, limits: &Limits) -> Over {
        Over { base: base.map(Into::into), names: Vec::new(), limits: limits.clone() }
    }

    pub(super) fn named(field: Field, names: &[Box<str>], limits: &Limits) -> Over {
        let names = names.iter().filter(|name| !["x", "y", "X", "Y"].contains(&&***name));
        Over { names: names.cloned().collect(), ..Over::new(Some(field), limits) }
    }

    /// Reads a field in any spelling, and sets it up. `placed` says where a malformed text stands.
    pub fn of_field(text: &str, limits: &Limits, placed: fn(Error) -> Error) -> Result<Over> {
        let mut declared = read_field(text, limits).map_err(placed)?;
        let field = Field::new(&declared.polynomial, limits)?;
        declared.require_over(&field).map_err(placed)?;
        declared.names.extend(declared.variable);
        Ok(Over::named(field, &declared.names, limits))
    }

    /// The same, once items have shown what the base is.
    pub(super) fn settled(&self, base: Base) -> Over {
        Over { base: Some(base), ..self.clone() }
    }

    pub fn ring(&self) -> Option<Ring> {
        self.base.as_ref().and_then(Base::ring)
    }

    pub fn field(&self) -> Option<&Field> {
        self.base.as_ref().and_then(Base::field)
    }

    pub fn require_field(&self) -> Result<&Field> {
        let message =
            "a totally real field is needed: give the option `field`, or write POINT : FIELD";
        self.field().ok_or_else(|| Error::input(message))
    }

    pub fn is_larger_than_z(&self) -> bool {
        self.base.as_ref().is_some_and(|base| !base.is_integers())
    }

    /// Refuses a base without minimal models.
    pub fn require_principal(&self) -> Result<()> {
        self.base.iter().try_for_each(Base::require_principal)
    }

    /// The base of an expression and its numbers, if it declares no other base.
    pub(super) fn numbers(&self, expression: &Expression) -> Result<(Base, Numbers<'_>)> {
        let Some(field) = self.field() else {
            let ring = ring_of(&expression.root, expression.ring(self.ring())?, &self.limits)?;
            let base = self.base.clone().unwrap_or_else(|| ring.into());
            return Ok((base, Numbers::of(ring).within(expression)));
        };
        expression.field().map(|declared| declared.require_over(field)).transpose()?;
        let names = self.names.iter().map(|name| &**name).chain(["a"]).collect();
        Ok((field.clone().into(), Numbers::generated(field.polynomial(), names).within(expression)))
    }
}
