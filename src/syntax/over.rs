//! The base over which a text is read, and the numbers that it then has.

use std::sync::Arc;

use rug::Integer;

use super::expression::{Expression, NumberField, Numbers, read_field, ring_of};
use super::renaming::Renaming;
use crate::base::Base;
use crate::error::{Error, Result};
use crate::field::{Field, Number};
use crate::limits::Limits;
use crate::ring::Ring;

/// A base, and how texts are read over it. Each of them is checked to agree with it.
#[derive(Clone)]
pub(crate) struct Over {
    /// If there is none, the coefficients imply one.
    pub base: Option<Base>,
    /// What the user calls the generator of a field, if every text may use it. The last is `a`.
    names: Vec<Box<str>>,
    /// An imaginary quadratic field as an option gives it, with a generator that need not be w.
    imaginary: Option<Arc<NumberField>>,
    /// The same as the item declares it. Its own generator is the one that a result is related to.
    declared: Option<Arc<NumberField>>,
    pub limits: Limits,
}

/// What the question is about, which decides what the coefficients may be.
#[derive(Clone, Copy, PartialEq)]
pub(crate) enum Reading {
    /// The orbit under the group of the ring.
    Orbit,
    /// The same, where a form may have any square roots.
    RadicalOrbit,
    /// The models over the field of fractions, which R or C would change. Each item is a `Model`.
    Model,
    /// The same where nothing need be known of a field, unless the best models are tried first.
    Isomorphism { by_models: bool },
    /// A point of the half-planes of a totally real field.
    HalfPlanes,
}

impl Reading {
    /// Sets up as much of the field of a polynomial as the question needs, or refuses it.
    pub(super) fn set_up(self, polynomial: &[Integer], limits: &Limits) -> Result<Base> {
        match self {
            Reading::HalfPlanes => Field::new(polynomial, limits).map(Base::from),
            Reading::Isomorphism { by_models } => {
                let brief = Limits { effort: limits.effort, ..limits.brief() };
                let real = by_models.then(|| Field::new(polynomial, &brief).ok()).flatten();
                let principal = real.map(Base::from).filter(Base::is_principal);
                principal.map_or_else(|| Base::of_polynomial(polynomial, limits), Ok)
            }
            _ => Base::of_field(polynomial, limits),
        }
    }

    /// Whether Q or an imaginary quadratic field is read as a [`Ring`]. One that is too large for that
    /// still has isomorphisms.
    pub(super) fn takes_ring(self, declared: &NumberField) -> bool {
        declared.has_rings()
            && (!matches!(self, Reading::Isomorphism { .. }) || declared.ring(None).is_ok())
    }
}

/// What a text calls w.
fn generator_name(ring: Ring) -> &'static str {
    if ring.discriminant() == Some(-4) { "i" } else { "w" }
}

/// Whether the generator of the field is the w of its order.
fn is_generator(field: &NumberField, ring: Ring) -> bool {
    field.generator_of(ring) == Number::new([0, 1])
}

impl Over {
    pub fn new(base: Option<impl Into<Base>>, limits: &Limits) -> Over {
        let base = base.map(Into::into);
        Over { base, names: Vec::new(), imaginary: None, declared: None, limits: limits.clone() }
    }

    /// The same, for an item that declares this field.
    pub(super) fn declaring(self, field: &NumberField) -> Over {
        Over { declared: (field.degree() == 2).then(|| field.clone().into()), ..self }
    }

    /// The same, where every text may write the generator by these names.
    pub(super) fn named(self, names: &[Box<str>]) -> Over {
        let names = names.iter().filter(|name| !["x", "y", "X", "Y"].contains(&&***name));
        Over { names: names.cloned().chain(["a".into()]).collect(), ..self }
    }

    /// Reads a field in any spelling, and sets it up for a question. `placed` says where a malformed text stands.
    pub fn of_field(
        reading: Reading,
        text: &str,
        limits: &Limits,
        placed: fn(Error) -> Error,
    ) -> Result<Over> {
        match read_field(text, limits).map_err(placed)? {
            declared if declared.degree() == 2 && reading.takes_ring(&declared) => {
                let ring = declared.ring(None).map_err(placed)?;
                let (names, is_w) = (declared.all_names(), is_generator(&declared, ring));
                let is_taken = |name: &&str| ["w", generator_name(ring)].contains(name) && !is_w;
                if let Some(name) = names.iter().map(|name| &**name).find(is_taken) {
                    let message = format!(
                        "in results, `{name}` is another number: give the generator another name"
                    );
                    return Err(placed(declared.error(message)));
                }
                let imaginary = Some(declared.into());
                Ok(Over { imaginary, ..Over::new(Some(ring), limits).named(&names) })
            }
            declared => Over::set_up(&declared, reading, limits, placed),
        }
    }

    /// The same for a field that must be totally real.
    pub fn of_real_field(text: &str, limits: &Limits, placed: fn(Error) -> Error) -> Result<Over> {
        Over::set_up(
            &read_field(text, limits).map_err(placed)?,
            Reading::HalfPlanes,
            limits,
            placed,
        )
    }

    fn set_up(
        declared: &NumberField,
        reading: Reading,
        limits: &Limits,
        placed: fn(Error) -> Error,
    ) -> Result<Over> {
        let base = reading.set_up(&declared.polynomial, limits)?;
        declared.require_over(&base).map_err(placed)?;
        Ok(Over::new(Some(base), limits).named(&declared.all_names()))
    }

    /// The same, once items have shown what the base is.
    pub fn settled(&self, base: Base) -> Over {
        Over { base: Some(base), ..self.clone() }
    }

    pub fn ring(&self) -> Option<Ring> {
        self.base.as_ref().and_then(Base::ring)
    }

    /// Whether the base is a field other than a [`Ring`].
    pub fn is_field(&self) -> bool {
        self.base.is_some() && self.ring().is_none()
    }

    /// Whether `a` is a number in every text.
    pub fn has_generator(&self) -> bool {
        self.is_field() || !self.names.is_empty()
    }

    pub fn require_real_field(&self) -> Result<&Field> {
        let message =
            "a totally real field is needed: give the option `field`, or write POINT : FIELD";
        self.base.as_ref().and_then(Base::field).ok_or_else(|| Error::input(message))
    }

    pub fn is_larger_than_z(&self) -> bool {
        self.base.as_ref().is_some_and(|base| !base.is_integers())
    }

    /// What w is in the generator of an imaginary quadratic field. A declared one that is w needs no word.
    pub(super) fn renaming(&self) -> Renaming {
        let (field, names) = match (&self.declared, &self.imaginary) {
            (Some(field), _) => (field, &field.names),
            (_, Some(field)) => (field, &self.names),
            _ => return Renaming::new(),
        };
        let Some(ring) = self.ring() else { return Renaming::new() };
        let (name, own) = (names.first().map_or("a", |name| name), generator_name(ring));
        match is_generator(field, ring) && (self.declared.is_some() || name == own) {
            true => Renaming::new(),
            false => vec![(own, field.generator_of(ring).to_string().replace('a', name))],
        }
    }

    /// The base of an expression and its numbers, if it declares no other base.
    pub(super) fn numbers(&self, expression: &Expression) -> Result<(Base, Numbers<'_>)> {
        let Some((base, polynomial)) = self.base.as_ref().and_then(|x| Some((x, x.polynomial()?)))
        else {
            let ring = ring_of(&expression.root, expression.ring(self.ring())?, &self.limits)?;
            let base = self.base.clone().unwrap_or_else(|| ring.into());
            return Ok((base, self.of_order(Numbers::of(ring), expression)));
        };
        expression.field().map(|declared| declared.require_over(base)).transpose()?;
        let names = self.names.iter().map(|name| &**name).chain(["a"]).collect();
        Ok((base.clone(), Numbers::generated(polynomial, names).within(expression)))
    }

    /// The numbers of an order, with the generator of any field that was given for it.
    pub(super) fn of_order<'a>(&'a self, numbers: Numbers<'a>, item: &Expression) -> Numbers<'a> {
        match &self.imaginary {
            Some(field) => numbers.given_as(field, &self.names).within(item),
            None => numbers.within(item),
        }
    }
}
