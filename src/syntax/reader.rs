//! The one reader of forms, curves and maps: it finds their base, and reads them over it.

use std::collections::HashMap;
use std::str::FromStr;
use std::sync::{Arc, Mutex, OnceLock, PoisonError};

use rug::Integer;

use super::classify::classify;
use super::expression::{Declared, Expression, Node, NumberField, read};
use super::over::Over;
pub(crate) use super::over::Reading;
use super::renaming::Renaming;
use super::{curve, form, map};
use crate::curve::Curve;
use crate::error::{Error, Result};
use crate::form::Form;
use crate::form::radical::RadicalForm;
use crate::input::Kind;
use crate::limits::Limits;
use crate::map::Map;
use crate::model::{Base, Model};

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
    let reader = Reader::new(Over::new(base.cloned(), limits), Kind::Curve, Reading::Model);
    reader.one(text)?.0.into_model()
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
        let given = Over::new(None::<Base>, &Limits::default());
        Reader::new(given, Kind::Any, Reading::Model).one(text)?.0.into_model()
    }
}

/// What a text was read as.
pub(crate) enum Item {
    /// Over Z or an imaginary quadratic order.
    Form(Form),
    /// With coefficients outside the field of its ring.
    Radical(RadicalForm),
    /// Integral and smooth, over Z.
    Curve(Curve),
    /// Any other form or curve.
    Model(Model),
    Map(Map),
}

impl Item {
    pub fn into_model(self) -> Result<Model> {
        match self {
            Item::Form(form) => Ok(form.into()),
            Item::Curve(curve) => Ok(curve.into()),
            Item::Model(model) => Ok(model),
            Item::Radical(_) => Err(Error::input("the coefficients must lie in the field")),
            Item::Map(_) => Err(Error::input(form::IS_MAP)),
        }
    }

    /// The base, unless that is Z.
    fn larger_base(&self) -> Option<Base> {
        match self {
            Item::Form(form) if !form.ring().is_integers() => Some(form.ring().into()),
            Item::Model(model) if !model.base().is_integers() => Some(model.base().clone()),
            _ => None,
        }
    }
}

/// Reads each item over the base that is given, or else over the one that it declares.
pub(crate) struct Reader {
    pub given: Over,
    pub kind: Kind,
    reading: Reading,
    /// That to which a form in one variable is homogenised.
    degree: Option<usize>,
    fields: Fields,
}

impl Reader {
    pub fn new(given: Over, kind: Kind, reading: Reading) -> Reader {
        Reader { given, kind, reading, degree: None, fields: Fields::default() }
    }

    pub fn with_degree(self, degree: Option<usize>) -> Reader {
        Reader { degree, ..self }
    }

    pub fn one(&self, text: &str) -> Result<(Item, Renaming)> {
        let over = self.over(text)?;
        let (item, mut renamed) =
            self.item(text, &over, self.kind_of(text, &over)?, self.reading)?;
        renamed.extend(over.renaming());
        Ok((item, renamed))
    }

    /// Two items of one kind over one base. What only one of them shows serves for both, and a curve
    /// or a map decides for a lone polynomial. `name` says what a message calls the second.
    pub fn pair(
        &self,
        texts: [&str; 2],
        name: fn(Kind) -> &'static str,
    ) -> Result<(Over, [(Item, Renaming); 2])> {
        let over = self.over_both(texts, name(self.kind))?;
        let [first, second] = texts.map(|text| self.kind_of(text, &over));
        let kinds = [first?, second.map_err(|error| error.within(name(self.kind)))?];
        let kind = [Kind::Map, Kind::Curve].into_iter().find(|kind| kinds.contains(kind));
        let kind = kind.unwrap_or(Kind::Form);
        let item = |text, over: &Over| match self.item(text, over, kind, self.reading) {
            // What is no integral curve over Z may be one over the base of the other.
            Err(_) if kind == Kind::Curve => self.item(text, over, kind, Reading::Model),
            read => read,
        };
        let after = |item: &Item| item.larger_base().map(|base| over.settled(base));
        let mut first = item(texts[0], &over)?;
        let implied = after(&first.0);
        let second = item(texts[1], implied.as_ref().unwrap_or(&over))
            .map_err(|error| error.within(name(kind)))?;
        if let Some(implied) = after(&second.0).filter(|_| implied.is_none()) {
            first = item(texts[0], &implied)?;
        }
        first.1.extend(over.renaming());
        Ok((over, [first, second]))
    }

    fn kind_of(&self, text: &str, over: &Over) -> Result<Kind> {
        if self.kind == Kind::Any { classify(text, over) } else { Ok(self.kind) }
    }

    fn item(
        &self,
        text: &str,
        over: &Over,
        kind: Kind,
        reading: Reading,
    ) -> Result<(Item, Renaming)> {
        let is_model = matches!(reading, Reading::Model | Reading::Isomorphism { .. });
        match kind {
            Kind::Map => {
                map::map(text, &over.limits).map(|(map, renamed)| (Item::Map(map), renamed))
            }
            Kind::Curve => {
                let (base, lists, renamed) =
                    curve::lists(text, over, !is_model, Expression::require_number_field)?;
                let item = match lists {
                    curve::Lists::Integers([f, h]) if !is_model => Item::Curve(Curve::new(f, h)?),
                    curve::Lists::Integers([f, h]) => Item::Model(Model::integral_curve(f, h)?),
                    curve::Lists::Numbers([f, h]) => Item::Model(Model::curve(base, &f, &h)?),
                };
                Ok((item, renamed))
            }
            _ if is_model || over.is_field() => form::model(text, over, self.degree, true)
                .map(|(x, renamed)| (Item::Model(x), renamed)),
            _ => match form::form(text, over, self.degree) {
                Err(_) if reading == Reading::RadicalOrbit => {
                    let (form, renamed) = form::radical(text, over, self.degree)?;
                    Ok((form.to_form().map_or(Item::Radical(form), Item::Form), renamed))
                }
                read => read.map(|(form, renamed)| (Item::Form(form), renamed)),
            },
        }
    }

    pub fn over(&self, text: &str) -> Result<Over> {
        let is_plain = |byte| matches!(byte, b'0'..=b'9' | b'[' | b']' | b',' | b'-' | b' ');
        // With no early exit, the scan takes many bytes at a time.
        match text.bytes().fold(true, |all, byte| all & is_plain(byte)) {
            true => Ok(self.given.clone()),
            false => self.over_declared(self.declaration(text)?.0.as_deref()),
        }
    }

    fn over_both(&self, [first, second]: [&str; 2], second_name: &str) -> Result<Over> {
        let in_second = |error: Error| error.within(second_name);
        let first = self.declaration(first)?;
        let (over, field, has_coordinates) =
            match (first, self.declaration(second).map_err(in_second)?) {
                ((Some(one), _), (Some(other), _)) => {
                    return self.over_declared(Some(&one.common(&other).map_err(in_second)?));
                }
                ((Some(field), _), (None, lists)) => {
                    (self.over_declared(Some(&field))?, field, lists)
                }
                ((None, lists), (Some(field), _)) => {
                    (self.over_declared(Some(&field)).map_err(in_second)?, field, lists)
                }
                _ => return Ok(self.given.clone()),
            };
        let is_unclear = has_coordinates && !over.has_generator();
        if let Some(ring) = over.ring().filter(|ring| is_unclear && !ring.is_integers()) {
            let own = [ring.generator_norm(), -ring.trace(), 1].map(Integer::from);
            if field.polynomial != own || field.is_lower_root() {
                return Err(Error::input(
                    "it is unclear whether the coordinates are on w, or on the other item's generator: give each its field",
                ));
            }
        }
        Ok(over)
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
        let Over { base, limits, .. } = &self.given;
        let declared = match declared {
            Some(declared) if base.is_none() => declared,
            Some(declared) if self.given.has_generator() => {
                return Ok(self.given.clone().declaring(declared));
            }
            _ => return Ok(self.given.clone()),
        };
        if self.reading.takes_ring(declared) {
            return Ok(Over::new(Some(declared.ring(None)?), limits).declaring(declared));
        }
        let placed = |error: Error| {
            error.within(format_args!("the item is over {declared}")).at(declared.column)
        };
        let base = self.fields.get(&declared.polynomial, self.reading, limits).map_err(placed)?;
        Ok(Over::new(Some(base), limits).named(&declared.names))
    }
}

/// A field, or its refusal, once the first thread that asked for it has set it up.
type Entry = Arc<OnceLock<Result<Base>>>;

/// The fields that items have declared, by their polynomials: those in recent use, and those before.
#[derive(Default)]
struct Fields(Mutex<[HashMap<Vec<Integer>, Entry>; 2]>);

impl Fields {
    /// At least so many are kept, and at most twice as many.
    const RECENT: usize = 2048;

    fn get(&self, polynomial: &[Integer], reading: Reading, limits: &Limits) -> Result<Base> {
        // Too high a degree is refused at once, so its long polynomial is not kept.
        if polynomial.len() > limits.field_degree.saturating_add(1) {
            return reading.set_up(polynomial, limits);
        }
        self.entry(polynomial).get_or_init(|| reading.set_up(polynomial, limits)).clone()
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
