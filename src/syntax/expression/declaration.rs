//! What an item says about its base, and whether that agrees with another base.

use std::fmt;
use std::sync::Arc;

use rug::{Integer, Rational};

use crate::arith::algebra::over_denominator;
use crate::arith::module::{bits, content, divided};
use crate::base::Base;
use crate::error::{Error, Result};
use crate::field::Number;
use crate::report::Value;
use crate::ring::Ring;
use crate::ring::radical::squarefree_part;

/// The ring of an item's coefficients. Z and Q, as mere types, are not among these: an item over them
/// is one over every base.
#[derive(Clone, Debug, PartialEq)]
pub(in crate::syntax) enum Declared {
    Field(Arc<NumberField>),
    /// R, C or the algebraic numbers, with the column. They leave the orbit of a form as it is.
    Closed(usize),
    /// A name that the item does not explain, with its column. An option has to.
    Undefined(Box<str>, usize),
}

/// Q(a), or an order of it, as a text gives it.
#[derive(Clone, Debug, PartialEq)]
pub(in crate::syntax) struct NumberField {
    /// That of a, the constant term first: primitive, not constant, and with a positive leading term.
    pub polynomial: Vec<Integer>,
    /// The variable in which the polynomial was written.
    pub variable: Option<Box<str>>,
    /// What the text calls a.
    pub names: Vec<Box<str>>,
    /// The real and imaginary parts of a number near a.
    pub embedding: Option<[Rational; 2]>,
    pub order: Order,
    pub column: usize,
}

#[derive(Clone, Debug, PartialEq)]
pub(in crate::syntax) enum Order {
    /// Only the field is named.
    Any,
    Maximal,
    /// Z\[α\], for an integer α = r + k·a with this k. Above degree 2, α = a.
    Generated(Rational),
}

/// A ring that a text names: that of the coefficients, or one of polynomials over it.
#[derive(Clone, Debug, PartialEq)]
pub(super) struct Structure {
    /// A ring that cannot be a base is refused only if the item is over it.
    pub base: Result<Option<Declared>>,
    /// The variables of a polynomial ring, a function field or a space.
    pub variables: Option<Vec<Box<str>>>,
    pub column: usize,
}

impl Structure {
    /// A ring that has no variables.
    pub fn of(base: Result<Option<Declared>>, column: usize) -> Structure {
        Structure { base, variables: None, column }
    }

    /// The field, unless the ring is one of polynomials.
    pub fn field(&self) -> Option<&Arc<NumberField>> {
        match (&self.base, &self.variables) {
            (Ok(Some(Declared::Field(field))), None) => Some(field),
            _ => None,
        }
    }
}

impl NumberField {
    /// The field of a root of a polynomial, given with its constant term first.
    pub fn new(polynomial: &[Rational], column: usize) -> Result<NumberField> {
        let (list, _) = over_denominator(polynomial);
        let Some(lead) = list.last().filter(|lead| list.len() > 1 && !lead.is_zero()) else {
            return Err(Error::input("a field's polynomial must not be constant").at(column));
        };
        let content = content(&list) * lead.clone().signum();
        let polynomial = divided(list, &content);
        if bits(&polynomial) > 1024 {
            let message = "a coefficient of the field's polynomial has more than 100 digits";
            return Err(Error::limit(message).at(column));
        }
        let (variable, names, embedding) = Default::default();
        Ok(NumberField { polynomial, variable, names, embedding, order: Order::Any, column })
    }

    /// The field of √d, with that generator.
    pub fn of_root(d: Rational, column: usize) -> Result<NumberField> {
        NumberField::new(&[-d, 0.into(), 1.into()], column)
    }

    pub fn degree(&self) -> usize {
        self.polynomial.len() - 1
    }

    pub fn error(&self, message: impl Into<String>) -> Error {
        Error::input(message).at(self.column)
    }

    /// Whether it is Q or imaginary quadratic, so that its orders are [`Ring`]s.
    pub fn has_rings(&self) -> bool {
        self.degree() == 1 || discriminant(&self.polynomial).is_some_and(|d| d.is_negative())
    }

    /// Whether a is the root of a quadratic that has the smaller real or imaginary part.
    pub fn is_lower_root(&self) -> bool {
        match (&self.embedding, &self.polynomial[..]) {
            (Some([_, im]), [_, _, _]) if self.has_rings() => im.is_negative(),
            (Some([re, _]), [_, b, a]) => (re.clone() * a * 2u8 + b).is_negative(),
            _ => false,
        }
    }

    /// Whether a can be written in a root of the polynomial, as far as that is seen without factoring.
    pub fn is_field_of(&self, polynomial: &[Integer]) -> bool {
        match (discriminant(&self.polynomial), discriminant(polynomial)) {
            (Some(d), Some(e)) if d != e => {
                !d.is_zero() && !e.is_zero() && (d * e).is_perfect_square()
            }
            (Some(_), Some(_)) => true,
            _ => self.polynomial == polynomial || self.degree() == 1 && polynomial.len() == 2,
        }
    }

    /// The base of something that lies over both. The generator is that of the first.
    pub fn common(&self, other: &NumberField) -> Result<NumberField> {
        if !self.is_field_of(&other.polynomial) {
            return Err(other.error(format!("{other} and {self} are both declared: keep one")));
        }
        let is_embedded_alike = match (self.degree(), &self.embedding, &other.embedding) {
            (2, ..) if self.polynomial == other.polynomial => {
                self.is_lower_root() == other.is_lower_root()
            }
            (2, ..) => !self.is_lower_root(),
            (_, Some(one), Some(other)) => one == other,
            _ => true,
        };
        if !self.has_rings() && !is_embedded_alike {
            return Err(other.error(format!("{self} is embedded in two ways: use one generator")));
        }
        let order = match (&self.order, &other.order) {
            (order, Order::Any) => order.clone(),
            _ if self.order != Order::Any && self.has_rings() => {
                other.ring(Some(self.ring(None)?)).map(|_| self.order.clone())?
            }
            (Order::Any | Order::Maximal, Order::Generated(k)) if self.degree() == 2 => {
                let ratio = other.discriminant() / self.discriminant();
                let (p, q) = ratio.into_numer_denom();
                Order::Generated(k * Rational::from((p.sqrt(), q.sqrt())))
            }
            (Order::Any | Order::Maximal, order) => order.clone(),
            (order, _) => order.clone(),
        };
        Ok(NumberField { order, ..self.clone() })
    }

    /// (a − a′)², in degree 2.
    pub fn discriminant(&self) -> Rational {
        let lead = self.polynomial[self.degree()].clone();
        (discriminant(&self.polynomial).unwrap_or_default(), lead.square()).into()
    }

    /// The names of a, and the variable of its polynomial.
    pub fn all_names(&self) -> Vec<Box<str>> {
        self.names.iter().chain(&self.variable).cloned().collect()
    }

    /// The w of an order of this imaginary quadratic field. It is (Tr w + √D)/2, and a − a′ is a multiple of √D.
    pub fn generator_of(&self, ring: Ring) -> Number {
        let (p, q) = (-self.discriminant() / ring.magnitude()).into_numer_denom();
        let slope =
            Rational::from((q.sqrt(), p.sqrt())) * if self.is_lower_root() { -1 } else { 1 };
        let minus_trace = Rational::from((&self.polynomial[1], &self.polynomial[2]));
        Number::new([(minus_trace * &slope + ring.trace()) / 2u8, slope])
    }

    /// The ring that is given, if this agrees with it; or else the one that this stands for.
    pub fn ring(&self, given: Option<Ring>) -> Result<Ring> {
        let contradiction = |ring: Ring| {
            let ring = ring.discriminant().map_or("Z".into(), |d| format!("the order {d}"));
            self.error(format!("the item is over {self}, but the ring is {ring}"))
        };
        let own = match (&self.order, given) {
            _ if self.degree() == 1 => Ring::INTEGERS,
            (_, Some(ring)) if !self.is_field_of(&[ring.magnitude(), 0, 1].map(Integer::from)) => {
                return Err(contradiction(ring));
            }
            _ if !self.has_rings() => {
                return Err(self.error(format!(
                    "the item is over {self}, but here the base must be Q or imaginary quadratic"
                )));
            }
            (Order::Any, Some(ring)) => ring,
            (Order::Generated(k), _) => {
                let d = self.discriminant() * k * k;
                Ring::order(d.numer().to_i64().unwrap_or(i64::MIN))?
            }
            _ => Ring::order(fundamental_discriminant(&self.discriminant(), self.column)?)?,
        };
        match given {
            Some(ring) if ring != own => Err(contradiction(ring)),
            _ => Ok(own),
        }
    }

    /// Refuses to stand for the ring of integers of a field, unless it does. Where that ring is not
    /// set up, the question is about the field, and any order stands for it.
    pub fn require_over(&self, base: &Base) -> Result<()> {
        let polynomial = base.polynomial().unwrap_or_default();
        if !self.is_field_of(polynomial) {
            let other = Value::polynomial(polynomial).to_string();
            let message = format!("the item is over {self}, but the field is that of {other:.60}");
            return Err(self.error(message));
        }
        let Some(field) = base.number_field() else { return Ok(()) };
        let is_maximal = match &self.order {
            Order::Generated(k) if self.degree() == 2 => {
                self.discriminant() * k * k == field.discriminant
            }
            Order::Generated(_) => field.order().basis.iter().flatten().all(Rational::is_integer),
            _ => true,
        };
        let message =
            "this order is not maximal, and only an imaginary quadratic one may be smaller";
        if is_maximal { Ok(()) } else { Err(self.error(message)) }
    }
}

impl fmt::Display for NumberField {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        let polynomial = Value::polynomial(&self.polynomial).to_string();
        match self.order {
            _ if self.degree() == 1 => f.write_str("Q"),
            Order::Any => write!(f, "the field of {polynomial:.60}"),
            Order::Maximal => write!(f, "the maximal order of the field of {polynomial:.60}"),
            Order::Generated(_) => write!(f, "an order of the field of {polynomial:.60}"),
        }
    }
}

/// That of a quadratic.
fn discriminant(polynomial: &[Integer]) -> Option<Integer> {
    let [c, b, a] = polynomial else { return None };
    Some(b.clone().square() - a.clone() * c * 4u8)
}

/// The discriminant of Q(√d).
pub(super) fn fundamental_discriminant(d: &Rational, column: usize) -> Result<i64> {
    let mut d = Integer::from(d.numer() * d.denom());
    if d.is_divisible_u(4) {
        d >>= 2;
    }
    let d = d.to_i64().filter(|d| d.unsigned_abs() <= 10u64.pow(18));
    let too_large = || Error::limit("a square root may not be of more than 10^18").at(column);
    let d = squarefree_part(d.ok_or_else(too_large)?);
    Ok(if d.rem_euclid(4) == 1 { d } else { 4 * d })
}
