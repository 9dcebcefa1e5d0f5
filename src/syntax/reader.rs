//! The one reader of items: it finds their base, and reads them over it.

use std::collections::HashMap;
use std::str::FromStr;
use std::sync::{Arc, Mutex, OnceLock, PoisonError};

use rug::Integer;

use super::classify::classify;
use super::curve::parse_curve_naming;
use super::expression::{Declared, Expression, Node, NumberField, Numbers, read};
use super::field::NamedField;
use super::form::{parse_form, parse_form_model};
use crate::error::{Error, Result};
use crate::field::Field;
use crate::form::Form;
use crate::input::Kind;
use crate::limits::Limits;
use crate::model::{Base, Model};
use crate::ring::Ring;

/// Reads a curve as [`parse_curve`](super::parse_curve) does, with any coefficients in the field of a
/// base. With no `base`, it is the field that the text declares; or else an `i` or a `sqrt(d)` implies
/// the maximal order of its field.
///
/// ```
/// use sl2red::{Limits, syntax::parse_curve_over};
///
/// let curve = parse_curve_over("3y^2 = x^5 + i/2", None, &Limits::default())?;
/// assert_eq!(curve.base().ring().unwrap().discriminant(), Some(-4));
/// let curve = parse_curve_over("x^5 + 1 : QuadraticField(3)", None, &Limits::default())?;
/// assert_eq!(*curve.base().field().unwrap().discriminant(), 12);
/// # Ok::<(), sl2red::Error>(())
/// ```
///
/// # Errors
/// If the text is malformed or beyond the limits, if it declares a field other than that of `base`, or
/// if 4f + h² has a degree below 3.
pub fn parse_curve_over(text: &str, base: Option<&Base>, limits: &Limits) -> Result<Model> {
    let field = base.and_then(Base::field).map(NamedField::from);
    Reader::new(base.and_then(Base::ring), field, limits).over(text)?.curve(text)
}

/// A lone polynomial is a form, and an equation a curve. The base is the one that the text declares or
/// implies.
///
/// ```
/// use sl2red::model::Model;
///
/// assert_eq!("x^6 + 5".parse::<Model>()?.genus(), None);
/// assert_eq!("y^2 = x^6 + a : a^2 - 2".parse::<Model>()?.genus(), Some(2));
/// # Ok::<(), sl2red::Error>(())
/// ```
impl FromStr for Model {
    type Err = Error;

    fn from_str(text: &str) -> Result<Model> {
        let over = Reader::new(None, None, &Limits::default()).over(text)?;
        match classify(text, over.field.as_ref(), &over.limits)? {
            Kind::Curve => over.curve(text),
            _ => over.model(text),
        }
    }
}

/// Finds the base of each item: the one that is given, or else the one that the item declares.
pub(crate) struct Reader {
    given: Over,
    fields: Fields,
}

/// A base, and how items are read over it. Each of them is checked to agree with it.
#[derive(Clone)]
pub(crate) struct Over {
    /// If there is none, the coefficients imply one.
    base: Option<Base>,
    /// The base, if it is a totally real field.
    pub field: Option<NamedField>,
    /// That to which a form in one variable is homogenised.
    pub degree: Option<usize>,
    pub limits: Limits,
}

impl Reader {
    pub fn new(ring: Option<Ring>, field: Option<NamedField>, limits: &Limits) -> Reader {
        let base = field.as_ref().map(|named| named.field.clone().into()).or(ring.map(Base::from));
        let given = Over { base, field, degree: None, limits: limits.clone() };
        Reader { given, fields: Fields::default() }
    }

    pub fn with_degree(self, degree: Option<usize>) -> Reader {
        Reader { given: Over { degree, ..self.given }, ..self }
    }

    /// The base that is given, for what can be refused once and not for each item.
    pub fn given(&self) -> &Over {
        &self.given
    }

    pub fn over(&self, text: &str) -> Result<Over> {
        match text
            .bytes()
            .all(|byte| matches!(byte, b'0'..=b'9' | b'[' | b']' | b',' | b'-' | b' '))
        {
            true => Ok(self.given.clone()),
            false => self.over_declared(self.declaration(text)?.0.as_deref()),
        }
    }

    /// The one base of two items. What only one of them declares serves for both.
    pub fn over_both(&self, [first, second]: [&str; 2], second_name: &str) -> Result<Over> {
        let in_second = |error: Error| error.within(second_name);
        let (first, second) =
            (self.declaration(first)?, self.declaration(second).map_err(in_second)?);
        let require_clear = |field: &NumberField, has_coordinates| {
            let Some(ring) = Some(field).filter(|x| has_coordinates && x.has_rings()) else {
                return Ok(());
            };
            let ring = ring.ring(self.given.base.as_ref().and_then(Base::ring))?;
            let own = [ring.generator_norm(), -ring.trace(), 1].map(Integer::from);
            if ring.is_integers() || field.polynomial == own && !field.is_lower_root() {
                return Ok(());
            }
            Err(Error::input(
                "it is unclear whether the coordinates are on w, or on the other item's generator: give each its field",
            ))
        };
        match (first, second) {
            ((Some(one), _), (Some(other), _)) => {
                self.over_declared(Some(&one.common(&other).map_err(in_second)?))
            }
            ((Some(field), _), (None, has_coordinates)) => {
                require_clear(&field, has_coordinates).and(self.over_declared(Some(&field)))
            }
            ((None, has_coordinates), (Some(field), _)) => {
                let over = self.over_declared(Some(&field)).map_err(in_second)?;
                require_clear(&field, has_coordinates).map(|()| over)
            }
            _ => Ok(self.given.clone()),
        }
    }

    /// The field that a text declares, and whether it may have lists of coordinates.
    fn declaration(&self, text: &str) -> Result<(Option<Arc<NumberField>>, bool)> {
        // A declaration takes a colon or a word, and coordinates take lists in a list.
        let is_plain = |byte: u8| !byte.is_ascii_uppercase() && byte.is_ascii() && byte != b':';
        let is_word = |pair: &[u8]| pair.iter().all(u8::is_ascii_lowercase);
        if text.bytes().all(is_plain) && !text.as_bytes().windows(2).any(is_word) {
            return Ok((None, text.bytes().filter(|&byte| byte == b'[').count() > 3));
        }
        read(text, &self.given.limits, |expression| {
            if matches!(expression.declared, Some(Declared::Undefined(..)))
                && self.given.base.is_none()
            {
                expression.ring(None)?;
            }
            let mut lists = 0;
            expression.root.find(&mut |node: &Node| {
                lists += usize::from(node.as_list().is_some());
                lists > 3
            });
            Ok((expression.field().cloned(), lists > 3))
        })
    }

    fn over_declared(&self, declared: Option<&NumberField>) -> Result<Over> {
        let given = &self.given;
        let (base, field) = match (declared, &given.base) {
            (Some(declared), None) if declared.has_rings() => (declared.ring(None)?.into(), None),
            (Some(declared), None) => {
                let field =
                    self.fields.get(&declared.polynomial, &given.limits).map_err(|error| {
                        error
                            .within(format_args!("the item is over {declared}"))
                            .at(declared.column)
                    })?;
                (field.clone().into(), Some(NamedField::new(field, &declared.names)))
            }
            _ => return Ok(given.clone()),
        };
        Ok(Over { base: Some(base), field, ..given.clone() })
    }
}

impl Over {
    /// The ring, if the base is one.
    pub fn ring(&self) -> Option<Ring> {
        self.base.as_ref().and_then(Base::ring)
    }

    pub fn is_larger_than_z(&self) -> bool {
        self.base.as_ref().is_some_and(|base| !base.is_integers())
    }

    /// Refuses a base without minimal models.
    pub fn principal(&self) -> Result<&Over> {
        self.base.as_ref().map(Base::require_principal).transpose().map(|_| self)
    }

    /// What two items are, unless that is given. A curve or a map decides for a lone polynomial.
    pub fn kind_of_both(&self, given: Kind, texts: [&str; 2], second_name: &str) -> Result<Kind> {
        let [first, second] = texts.map(|text| classify(text, self.field.as_ref(), &self.limits));
        let kinds = [given, first?, second.map_err(|error| error.within(second_name))?];
        Ok([Kind::Map, Kind::Curve]
            .into_iter()
            .find(|kind| kinds.contains(kind))
            .unwrap_or(Kind::Form))
    }

    /// The numbers of a text that goes with an item over this base, if it declares no other.
    pub(super) fn numbers(&self, expression: &Expression, base: &Base) -> Result<Numbers<'_>> {
        match &self.field {
            Some(named) => named.numbers(expression),
            None => {
                Ok(Numbers::of(expression.ring(base.ring())?.unwrap_or_default())
                    .within(expression))
            }
        }
    }

    pub fn curve(&self, text: &str) -> Result<Model> {
        parse_curve_naming(text, self.base.as_ref(), self.field.as_ref(), &self.limits)
    }

    /// A form, as one of its models over the field of fractions.
    pub fn model(&self, text: &str) -> Result<Model> {
        match &self.field {
            Some(named) => {
                let list = named.form(text, self.degree, true, &self.limits)?;
                Model::form(named.field.clone().into(), &list)
            }
            None => parse_form_model(text, self.ring(), self.degree, &self.limits).map(Model::from),
        }
    }

    /// A form, where the base is no totally real field.
    pub fn form(&self, text: &str) -> Result<Form> {
        parse_form(text, self.ring(), self.degree, &self.limits)
    }

    /// Two such forms: if only one of them implies an order, it serves for both.
    pub fn forms(&self, texts: [&str; 2], second_name: &str) -> Result<[Form; 2]> {
        let first = self.form(texts[0])?;
        let second = self.form(texts[1]).map_err(|error| error.within(second_name))?;
        let ring = if first.ring().is_integers() { second.ring() } else { first.ring() };
        Ok([first.over(ring)?, second.over(ring).map_err(|error| error.within(second_name))?])
    }

    /// The same, for what [`Over::curve`] or [`Over::model`] reads.
    pub fn models(
        &self,
        read: fn(&Over, &str) -> Result<Model>,
        texts: [&str; 2],
        second_name: &str,
    ) -> Result<[Model; 2]> {
        let over = |model: &Model| match model.base().is_integers() {
            true => self.clone(),
            false => Over { base: Some(model.base().clone()), ..self.clone() },
        };
        let first = read(self, texts[0])?;
        let second = read(&over(&first), texts[1]).map_err(|error| error.within(second_name))?;
        match first.base() == second.base() {
            true => Ok([first, second]),
            false => Ok([read(&over(&second), texts[0])?, second]),
        }
    }
}

/// A field, or its refusal, once the first thread that asked for it has set it up.
type Entry = Arc<OnceLock<Result<Field>>>;

/// The fields that items have declared, by their polynomials: those in recent use, and those before.
#[derive(Default)]
struct Fields(Mutex<[HashMap<Vec<Integer>, Entry>; 2]>);

impl Fields {
    /// At least so many are kept, and at most twice as many.
    const RECENT: usize = 2048;

    fn get(&self, polynomial: &[Integer], limits: &Limits) -> Result<Field> {
        // Too high a degree is refused at once, so its long polynomial is not kept.
        if polynomial.len() > limits.field_degree.saturating_add(1) {
            return Field::new(polynomial, limits);
        }
        self.entry(polynomial).get_or_init(|| Field::new(polynomial, limits)).clone()
    }

    fn entry(&self, polynomial: &[Integer]) -> Entry {
        let [recent, older] = &mut *self.0.lock().unwrap_or_else(PoisonError::into_inner);
        if let Some(entry) = recent.get(polynomial) {
            return entry.clone();
        }
        let entry = older.remove(polynomial).unwrap_or_default();
        if recent.len() == Self::RECENT {
            *older = std::mem::take(recent);
        }
        recent.insert(polynomial.to_vec(), entry.clone());
        entry
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn a_field_in_use_is_set_up_once_and_others_are_forgotten() {
        let (fields, polynomial) = (Fields::default(), |d: usize| [d, 0, 1].map(Integer::from));
        let [used, unused] = [0, 1].map(|d| fields.entry(&polynomial(d)));
        for d in 2..3 * Fields::RECENT {
            fields.entry(&polynomial(d));
            assert!(Arc::ptr_eq(&used, &fields.entry(&polynomial(0))));
        }
        assert_eq!(Arc::strong_count(&unused), 1);
    }
}
