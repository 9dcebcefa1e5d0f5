//! The field that the coefficients of an item lie in.

use std::sync::Arc;

use rug::{Integer, Rational};

use super::declaration::NumberField;
use super::polynomial::{GENERATOR, Polynomial};
use super::{Expression, RadicalBasis};
use crate::error::{Error, Result};
use crate::ring::Ring;
use crate::ring::radical::squarefree_part;

/// The field Q(θ), and the names that stand for θ.
pub(in crate::syntax) struct Numbers<'a> {
    /// θ to the degree of the field, in the lower powers of θ.
    pub(super) reduction: Vec<Rational>,
    pub(super) names: Vec<&'a str>,
    /// For messages.
    pub(super) description: String,
    /// The ring that the command works over, if that is the user's to choose.
    ring: Option<Ring>,
    /// If any square root may occur, these take the place of the powers of θ.
    pub(super) radicals: Option<&'a RadicalBasis>,
    /// The same field as the item declares it, perhaps with another generator.
    pub(super) declared: Option<Arc<NumberField>>,
    /// An imaginary quadratic field as an option gives it, and the names of that generator.
    pub(super) given: Option<(&'a Arc<NumberField>, Vec<&'a str>)>,
}

/// What papers call the generator, which may also be a variable.
const THETA: [&str; 2] = ["θ", "theta"];
/// What Magma calls the generator of a field that has one of the usual names.
const NAMELESS: [&str; 5] = ["K.1", "k.1", "L.1", "F.1", "E.1"];

impl<'a> Numbers<'a> {
    pub fn rational() -> Self {
        Numbers {
            reduction: vec![Rational::new()],
            names: Vec::new(),
            description: "Q".into(),
            ring: None,
            radicals: None,
            declared: None,
            given: None,
        }
    }

    /// Q(w), where w = (D mod 2 + √D)/2 has no name yet.
    pub fn quadratic(discriminant: i64) -> Self {
        let trace = discriminant & 1;
        let reduction = vec![((discriminant - trace) / 4).into(), trace.into()];
        let radicand = if trace == 0 { discriminant / 4 } else { discriminant };
        Numbers { reduction, description: format!("Q(sqrt({radicand}))"), ..Numbers::rational() }
    }

    /// The field of fractions.
    pub fn of(ring: Ring) -> Self {
        let numbers = match ring.discriminant() {
            Some(discriminant) => Numbers { names: vec!["w"], ..Numbers::quadratic(discriminant) },
            None => Numbers { description: "Q, and the ring is Z".into(), ..Numbers::rational() },
        };
        Numbers { ring: Some(ring), ..numbers }
    }

    /// The field of all square roots of rationals, in which `w` is the generator of a ring.
    pub fn radicals(basis: &'a RadicalBasis) -> Self {
        Numbers { radicals: Some(basis), ..Numbers::of(basis.field.ring) }
    }

    /// The field of a polynomial of positive degree, given with the constant term first.
    pub fn generated(polynomial: &[Integer], names: Vec<&'a str>) -> Self {
        let (lead, rest) = polynomial.split_last().expect("the degree is positive");
        let reduction = rest.iter().map(|x| -Rational::from((x, lead))).collect();
        Numbers { reduction, names, description: "the field".into(), ..Numbers::rational() }
    }

    /// The same numbers, where these names and lists of coordinates are in the generator of `field`.
    pub fn given_as(self, field: &'a Arc<NumberField>, names: &'a [Box<str>]) -> Self {
        Numbers { given: Some((field, names.iter().map(|name| &**name).collect())), ..self }
    }

    /// The field whose generator, as an option gives it, has this name.
    pub(super) fn given_by(&self, name: &str) -> Option<&NumberField> {
        let (field, names) = self.given.as_ref()?;
        names.contains(&name).then_some(field)
    }

    /// The same numbers, for an item whose declarations agree with them. Its own names come first.
    pub fn within(mut self, expression: &Expression) -> Self {
        self.declared = expression.field().or(self.given.as_ref().map(|given| given.0)).cloned();
        let is_free = |name: &&str| expression.reserved.iter().all(|other| **other != **name);
        self.names.retain(is_free);
        self.given.iter_mut().for_each(|(_, names)| names.retain(is_free));
        self
    }

    /// The degree over Q.
    pub fn rank(&self) -> usize {
        self.radicals.map_or(self.reduction.len(), RadicalBasis::rank)
    }

    /// The names that are not variables.
    pub fn constants(&self) -> Vec<&'a str> {
        let given = self.given.as_ref().map_or(&[][..], |(_, names)| names);
        [&self.names[..], given, &["i", "I"]].concat()
    }

    /// Whether the name is another for the generator, where it is no variable.
    pub fn is_alias(&self, name: &str) -> bool {
        !self.names.is_empty() && (THETA.contains(&name) || NAMELESS.contains(&name))
    }

    /// Every other name for the generator.
    pub fn aliases() -> Vec<&'static str> {
        [&THETA[..], &NAMELESS].concat()
    }

    /// The value of a name that is neither a variable nor one of the generator's own.
    pub(super) fn other_name(&self, name: &str) -> Result<Polynomial> {
        // Magma's generator is √d in a `QuadraticField(d)`, and otherwise a root of any polynomial.
        let is_root = |d: i64| d % 4 == 0 && squarefree_part(d / 4) == d / 4;
        let is_clear = THETA.contains(&name)
            || self.ring.and_then(|ring| ring.discriminant()).is_none_or(is_root);
        let message = match self.ring {
            _ if self.is_alias(name) && is_clear => return Ok(self.generator()),
            _ if self.is_alias(name) => format!("it is unclear which number `{name}` is"),
            Some(Ring::INTEGERS) if name == "w" || Self::aliases().contains(&name) => {
                format!(
                    "`{name}` has a value only in an imaginary quadratic order: give the option `ring`"
                )
            }
            None if name == "w" && self.names.is_empty() => {
                format!("`w` has no value here, where the numbers lie in {}", self.description)
            }
            _ => format!("`{name:.30}` has no value here"),
        };
        Err(Error::input(message + &self.advice()))
    }

    /// For the end of a message about a letter: how to write the generator, if there is one.
    pub fn advice(&self) -> String {
        let (discriminant, name) = match &self.given {
            Some((_, names)) => (None, names.last()),
            None => (self.ring.and_then(|ring| ring.discriminant()), self.names.last()),
        };
        match (discriminant, name) {
            (Some(d), _) if d % 4 == 0 => {
                format!("; write `w` for sqrt({}), the ring's generator", d / 4)
            }
            (Some(d), _) => {
                format!("; write `w` for (1+sqrt({d}))/2, the ring's generator, or use `sqrt({d})`")
            }
            (None, Some(name)) => format!("; write `{name}` for the field's generator"),
            (None, None) => String::new(),
        }
    }

    pub(super) fn generator(&self) -> Polynomial {
        if let Some(basis) = self.radicals {
            return basis.generator();
        }
        match &self.reduction[..] {
            [root] => Polynomial::rational(root),
            _ => Polynomial::symbol(GENERATOR),
        }
    }

    /// √d, if it is rational or the field is Q(√d). It is a positive multiple of θ − θ′.
    pub(super) fn square_root(&self, d: &Rational) -> Option<Polynomial> {
        if let Some(root) = rational_square_root(d) {
            return Some(Polynomial::rational(root));
        }
        let [constant, trace] = &self.reduction[..] else { return None };
        let discriminant = trace.clone().square() + constant.clone() * 4u8;
        let scale = rational_square_root(&(d / Some(discriminant).filter(|x| !x.is_zero())?))?;
        Some(Polynomial::number([-(scale.clone() * trace), scale * 2u8]))
    }
}

pub(super) fn rational_square_root(x: &Rational) -> Option<Rational> {
    let is_square = x.numer().is_perfect_square() && x.denom().is_perfect_square();
    is_square.then(|| Rational::from((x.numer().sqrt_ref(), x.denom().sqrt_ref())))
}
