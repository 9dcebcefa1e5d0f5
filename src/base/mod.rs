//! The ring over which a model is integral, and lists of numbers of its field.

mod arithmetic;
pub(crate) mod classes;
pub(crate) mod domain;
mod irreducible;
pub(crate) mod place;
pub(crate) mod roots;

use std::borrow::Cow;
use std::hash::{Hash, Hasher};
use std::sync::Arc;

use rug::{Integer, Rational};

use crate::arith::algebra::over_denominator;
use crate::arith::module::{axis, content};
use crate::certificate::hilbert::FieldEvidence;
use crate::certificate::isomorphism::Irreducibility;
use crate::certificate::tree::Written;
use crate::error::{Error, Result};
use crate::field::embedding::Embedded;
use crate::field::order::Order;
use crate::field::{Field, Number, NumberField, primitive};
use crate::form::Form;
use crate::limits::Limits;
use crate::report::{Record, Report, Value};
use crate::ring::radical::squarefree_part;
use crate::ring::{Element, Matrix, Ring};

/// Elements of the ring, by their coordinates on its basis, one element after another.
pub(crate) type Coordinates = Vec<Integer>;

/// Z, an imaginary quadratic order, or the ring of integers of any other number field.
///
/// A [`Number`] of its field of fractions is a polynomial in the generator: w for an order, and the
/// root of the polynomial for a field.
///
/// ```
/// use sl2red::{Ring, model::Base};
///
/// assert!(Base::from(Ring::order(-19)?).is_principal());
/// assert!(!Base::from(Ring::order(-20)?).is_principal());
/// # Ok::<(), sl2red::Error>(())
/// ```
#[derive(Clone, Debug, Default)]
pub struct Base(pub(crate) Kind);

#[derive(Clone, Debug, Default)]
pub(crate) enum Kind {
    #[default]
    Integers,
    /// With its table of products.
    Imaginary(Ring, Arc<Order>),
    Real(Field),
    /// Of degree 3 or more, with a complex place.
    Complex(Arc<NumberField>),
    /// A field of which nothing is set up. It serves for isomorphisms alone.
    Bare(Arc<Bare>),
}

/// An irreducible polynomial, the constant term first, with its own order.
#[derive(Debug)]
pub(crate) struct Bare {
    polynomial: Vec<Integer>,
    order: Order,
    proof: Irreducibility,
}

const COMPLEX: &str = "a field of degree 3 or more with a complex place";

/// The discriminants of the imaginary quadratic fields of class number 1.
const HEEGNER: [i64; 9] = [-3, -4, -7, -8, -11, -19, -43, -67, -163];

impl From<Ring> for Base {
    fn from(ring: Ring) -> Base {
        if ring.is_integers() {
            return Base(Kind::Integers);
        }
        let polynomial = [1, -ring.trace(), ring.generator_norm()].map(Integer::from);
        Base(Kind::Imaginary(ring, Order::of_polynomial(&polynomial).into()))
    }
}

impl From<Field> for Base {
    fn from(field: Field) -> Base {
        Base(Kind::Real(field))
    }
}

impl PartialEq for Base {
    fn eq(&self, other: &Base) -> bool {
        (self.ring(), self.polynomial()) == (other.ring(), other.polynomial())
            && self.is_bare() == other.is_bare()
    }
}

impl Eq for Base {}

impl Hash for Base {
    fn hash<H: Hasher>(&self, state: &mut H) {
        (self.ring(), self.polynomial()).hash(state);
    }
}

/// Numbers of the field, over their least common denominator.
#[derive(Clone, Debug, PartialEq, Eq, Hash)]
pub(crate) struct Fractions {
    pub numerators: Coordinates,
    pub denominator: Integer,
}

impl Fractions {
    pub fn new(mut numerators: Coordinates, mut denominator: Integer) -> Fractions {
        if denominator != 1 {
            let common = content(std::iter::once(&denominator).chain(&numerators));
            let common = if denominator.is_negative() { -common } else { common };
            numerators.iter_mut().chain([&mut denominator]).for_each(|x| x.div_exact_mut(&common));
        }
        Fractions { numerators, denominator }
    }

    pub fn integral(numerators: Coordinates) -> Fractions {
        Fractions { numerators, denominator: Integer::from(1) }
    }

    /// As a polynomial with its constant term first, it loses its leading zeros.
    pub fn trimmed(mut self, rank: usize) -> Fractions {
        let length = self.numerators.iter().rposition(|x| !x.is_zero()).map_or(0, |last| last + 1);
        self.numerators.truncate(length.next_multiple_of(rank));
        self
    }

    pub fn is_one(&self) -> bool {
        self.denominator == 1
            && self.numerators[0] == 1
            && self.numerators[1..].iter().all(Integer::is_zero)
    }
}

impl Base {
    /// The ring of integers of the field of a polynomial, which is given with its constant term first and
    /// need not be monic. Its roots of unity and fundamental units are found, under no hypothesis.
    ///
    /// ```
    /// use sl2red::{Limits, model::Base};
    ///
    /// let base = Base::of_field(&[-2, 0, 0, 1].map(Into::into), &Limits::default())?;
    /// assert_eq!(base.signature(), (1, 1));
    /// # Ok::<(), sl2red::Error>(())
    /// ```
    ///
    /// # Errors
    /// If the polynomial is reducible, or the field is beyond the limits. An imaginary quadratic field is
    /// refused too, since its elements are not written in a root of the polynomial: give its [`Ring`].
    pub fn of_field(polynomial: &[Integer], limits: &Limits) -> Result<Base> {
        let field = NumberField::new(polynomial, limits)?;
        match field.order().degree() {
            _ if field.ring.is_totally_real() => Ok(Field::of(field).into()),
            2 => Err(Error::input(format!(
                "an imaginary quadratic field is given by its ring, which is the order of discriminant {}",
                field.discriminant
            ))),
            _ => Ok(Base(Kind::Complex(field.into()))),
        }
    }

    /// The field of a polynomial, which is given as for [`Base::of_field`], with nothing set up. So its
    /// discriminant is not factored, and may have any size.
    ///
    /// It serves for [isomorphisms](crate::model::isomorphisms) and [changes](crate::model::Change), and
    /// every search refuses it. Its ring is the order of the polynomial, which is Z\[a\] if that is monic.
    ///
    /// ```
    /// use sl2red::model::{Base, automorphisms};
    /// use sl2red::{Limits, syntax::parse_curve_over};
    ///
    /// let limits = Limits::default();
    /// let base = Base::of_polynomial(&[1, 0, 0, 0, 1].map(Into::into), &limits)?;
    /// let curve = parse_curve_over("y^2 = x^5 - x", Some(&base), &limits)?;
    /// assert_eq!(automorphisms(&curve, &limits)?.order(), 48);
    /// # Ok::<(), sl2red::Error>(())
    /// ```
    ///
    /// # Errors
    /// If the polynomial is reducible, or its degree or its digits are beyond the limits.
    pub fn of_polynomial(polynomial: &[Integer], limits: &Limits) -> Result<Base> {
        let order = Order::of_polynomial(&primitive(polynomial, limits)?);
        let proof = irreducible::prove(&order)
            .ok_or_else(|| Error::input("the field's polynomial is reducible over Q"))?;
        let polynomial = order.polynomial.iter().rev().cloned().collect();
        Ok(Base(Kind::Bare(Bare { polynomial, order, proof }.into())))
    }

    pub(crate) fn is_bare(&self) -> bool {
        matches!(self.0, Kind::Bare(_))
    }

    /// The proof that its polynomial, if it has one, defines a field.
    pub(crate) fn irreducibility(&self) -> Option<Irreducibility> {
        match &self.0 {
            Kind::Bare(field) => Some(field.proof.clone()),
            _ => irreducible::prove(self.number_field()?.order()),
        }
    }

    /// Refuses a base whose integers and units are not known.
    pub(crate) fn require_set_up(&self) -> Result<()> {
        match self.is_bare() {
            true => Err(Error::input("the field is not set up: `Base::of_field` does that")),
            false => Ok(()),
        }
    }

    /// The numbers of real and of complex places of its field.
    pub fn signature(&self) -> (usize, usize) {
        let real = match &self.0 {
            Kind::Bare(field) => {
                let embedded = Embedded::new(Order::of_polynomial(&field.order.polynomial));
                embedded
                    .expect("the roots of a polynomial within the limits are told apart")
                    .real_places
            }
            _ => self.number_field().map_or(self.rank() % 2, |field| field.ring.real_places),
        };
        (real, (self.rank() - real) / 2)
    }

    /// The polynomial of its field, the constant term first, unless it is Z or an imaginary quadratic order.
    pub fn polynomial(&self) -> Option<&[Integer]> {
        match &self.0 {
            Kind::Bare(field) => Some(&field.polynomial),
            _ => self.number_field().map(|field| &field.polynomial[..]),
        }
    }

    /// The field, unless the ring is Z or an imaginary quadratic order.
    pub(crate) fn number_field(&self) -> Option<&Arc<NumberField>> {
        match &self.0 {
            Kind::Real(field) => Some(&field.0),
            Kind::Complex(field) => Some(field),
            _ => None,
        }
    }

    pub(crate) fn field_evidence(&self) -> Option<FieldEvidence> {
        self.number_field().map(|field| field.evidence())
    }

    /// The ring, if it is Z or an imaginary quadratic order.
    pub fn ring(&self) -> Option<Ring> {
        match &self.0 {
            Kind::Integers => Some(Ring::INTEGERS),
            Kind::Imaginary(ring, _) => Some(*ring),
            _ => None,
        }
    }

    /// The field, if it is a totally real one.
    pub fn field(&self) -> Option<&Field> {
        match &self.0 {
            Kind::Real(field) => Some(field),
            _ => None,
        }
    }

    /// Whether every ideal is known to be principal. The class number of a field of degree 3 or more with
    /// a complex place is not computed, and for that the answer is no.
    pub fn is_principal(&self) -> bool {
        match &self.0 {
            Kind::Integers => true,
            Kind::Imaginary(ring, _) => HEEGNER.contains(&-ring.magnitude()),
            Kind::Real(field) => field.class_number() == 1,
            Kind::Complex(_) | Kind::Bare(_) => false,
        }
    }

    /// Whether it is the ring of integers of its field.
    pub(crate) fn is_maximal(&self) -> bool {
        self.ring().and_then(Ring::discriminant).is_none_or(|d| {
            let part = squarefree_part(d);
            d == if part.rem_euclid(4) == 1 { part } else { 4 * part }
        })
    }

    /// Refuses what is only for Z and the imaginary quadratic orders.
    pub(crate) fn require_ring(&self, refusal: &str) -> Result<Ring> {
        let field = if self.field().is_some() { "a totally real field" } else { COMPLEX };
        self.ring().ok_or_else(|| Error::input(format!("over {field} {refusal}")))
    }

    /// The field if it is totally real, and none for a ring. No other base has a fundamental domain here.
    pub(crate) fn of_domain(&self) -> Result<Option<&Field>> {
        match self.0 {
            Kind::Complex(_) => Err(Error::input(format!(
                "over {COMPLEX} there is no fundamental domain for the covariant: reduce by size"
            ))),
            _ => Ok(self.field()),
        }
    }

    pub(crate) fn is_integers(&self) -> bool {
        matches!(self.0, Kind::Integers)
    }

    /// The table of products, unless the ring is Z.
    pub(crate) fn order(&self) -> Option<&Order> {
        match &self.0 {
            Kind::Integers => None,
            Kind::Imaginary(_, order) => Some(order),
            Kind::Bare(field) => Some(&field.order),
            _ => self.number_field().map(|field| field.order()),
        }
    }

    pub(crate) fn rank(&self) -> usize {
        self.order().map_or(1, Order::degree)
    }

    pub(crate) fn express(&self, list: &[Number]) -> Result<Fractions> {
        let mut coordinates: Vec<Rational> = Vec::new();
        for x in list {
            let terms = x.coefficients();
            if let Some(order) = self.order() {
                let (numerators, denominator) = order.express(terms);
                coordinates.extend(numerators.into_iter().map(|x| (x, &denominator).into()));
            } else if terms.iter().skip(1).all(Rational::is_zero) {
                coordinates.push(terms.first().cloned().unwrap_or_default());
            } else {
                return Err(Error::input("a coefficient is not rational, but the ring is Z"));
            }
        }
        let (numerators, denominator) = over_denominator(&coordinates);
        Ok(Fractions { numerators, denominator })
    }

    pub(crate) fn numbers(&self, list: &Fractions) -> Vec<Number> {
        let numerators = list.numerators.chunks(self.rank());
        numerators.map(|x| self.number(x, &list.denominator)).collect()
    }

    pub(crate) fn number(&self, x: &[Integer], denominator: &Integer) -> Number {
        match self.order() {
            Some(order) => order.fraction(x, denominator),
            None => Number::new([(&x[0], denominator)]),
        }
    }

    /// An element as the evidence of a certificate holds it.
    pub(crate) fn written(&self, x: &[Integer]) -> Written {
        if self.is_integers() {
            Written::Rational(x[0].to_string())
        } else {
            self.written_fraction(x, Integer::ONE)
        }
    }

    pub(crate) fn written_fraction(&self, x: &[Integer], denominator: &Integer) -> Written {
        match self.order() {
            Some(order) => Written::Algebraic(order.fraction(x, denominator).written()),
            None => Written::Rational(Rational::from((&x[0], denominator)).to_string()),
        }
    }

    pub(crate) fn value(&self, x: &[Integer], denominator: &Integer) -> Value<'static> {
        match &self.0 {
            Kind::Integers if *denominator == 1 => x[0].clone().into(),
            Kind::Integers => Rational::from((&x[0], denominator)).into(),
            Kind::Imaginary(ring, _) => {
                let x = Element::new(&x[0], &x[1]);
                Value::Number(*ring, Cow::Owned(x), Cow::Owned(denominator.clone()))
            }
            _ => Value::Algebraic(self.number(x, denominator).coefficients().to_vec()),
        }
    }

    pub(crate) fn scalar_value(&self, x: &Fractions) -> Value<'static> {
        self.value(&x.numerators, &x.denominator)
    }

    fn values(&self, list: &Fractions) -> Vec<Value<'static>> {
        list.numerators.chunks(self.rank()).map(|x| self.value(x, &list.denominator)).collect()
    }

    pub(crate) fn form_value(&self, form: &Fractions) -> Value<'static> {
        self.form(form.clone()).map_or_else(|| Value::FormOf(self.values(form)), Value::from)
    }

    /// A polynomial with its constant term first.
    pub(crate) fn polynomial_value<'a>(
        &self,
        variable: &'static str,
        list: Cow<'a, Fractions>,
    ) -> Value<'a> {
        match list {
            _ if !self.is_integers() => Value::PolynomialOf(variable, self.values(&list)),
            Cow::Borrowed(Fractions { numerators, denominator }) => {
                Value::Polynomial(variable, numerators.into(), Cow::Borrowed(denominator))
            }
            Cow::Owned(Fractions { numerators, denominator }) => {
                Value::Polynomial(variable, numerators.into(), Cow::Owned(denominator))
            }
        }
    }

    pub(crate) fn matrix_value(
        &self,
        entries: &[Integer],
        denominator: &Integer,
    ) -> Value<'static> {
        match self.ring().filter(|_| *denominator == 1) {
            Some(ring) => Value::Matrix(ring, Cow::Owned(to_matrix(ring, entries.to_vec()))),
            None => {
                let entry = |k: usize| self.value(self.entry(entries, k), denominator);
                Value::Rows(Box::new([[0, 1], [2, 3]].map(|row| row.map(entry))))
            }
        }
    }

    pub(crate) fn identity(&self) -> Coordinates {
        [1, 0, 0, 1].map(|k| axis(self.rank(), 0, k)).concat()
    }

    /// The element in place k of a list.
    pub(crate) fn entry<'a>(&self, list: &'a [Integer], k: usize) -> &'a [Integer] {
        &list[k * self.rank()..][..self.rank()]
    }

    /// The list as a form, over Z or an imaginary quadratic order.
    pub(crate) fn form(&self, Fractions { numerators, denominator }: Fractions) -> Option<Form> {
        let ring = self.ring()?;
        match elements(ring, numerators).collect() {
            coefficients if denominator == 1 => Form::integral(ring, coefficients).ok(),
            numerators => Form::new(ring, numerators, denominator).ok(),
        }
    }

    /// The first field of a record: the ring, or all that is proved of the field.
    pub(crate) fn record(&self) -> Record<'_> {
        let Some(field) = self.number_field() else { return self.name() };
        Record::new().with("field", field.record())
    }

    /// The same with no more of a field than its polynomial.
    pub(crate) fn name(&self) -> Record<'static> {
        let field = self.field_value().map(|x| Record::new().with("polynomial", x));
        Record::new().with_some("ring", self.ring()).with_some("field", field)
    }

    pub(crate) fn field_value(&self) -> Option<Value<'static>> {
        self.polynomial().map(|polynomial| Value::Field(polynomial.to_vec().into()))
    }

    /// The first row of a text, unless the ring is Z.
    pub(crate) fn text(&self) -> Record<'static> {
        let ring = self.ring().filter(|ring| !ring.is_integers());
        Record::new().with_some("ring", ring).with_some("field", self.field_value())
    }
}

pub(crate) fn elements(ring: Ring, list: Coordinates) -> impl Iterator<Item = Element> {
    let mut coordinates = list.into_iter();
    std::iter::from_fn(move || {
        let a = coordinates.next()?;
        Some(if ring.is_integers() { a.into() } else { Element { a, b: coordinates.next()? } })
    })
}

pub(crate) fn to_matrix(ring: Ring, list: Coordinates) -> Matrix {
    let mut entries = elements(ring, list);
    Matrix::from_rows([(); 2].map(|()| [(); 2].map(|()| entries.next().unwrap_or_default())))
}

pub(crate) fn coordinates(ring: Ring, list: impl IntoIterator<Item = Element>) -> Coordinates {
    let list = list.into_iter();
    let mut coordinates = Vec::with_capacity(list.size_hint().0 * ring.rank());
    list.for_each(|Element { a, b }| coordinates.extend([a, b].into_iter().take(ring.rank())));
    coordinates
}

pub(crate) fn from_matrix(ring: Ring, Matrix { a, b, c, d }: Matrix) -> Coordinates {
    coordinates(ring, [a, b, c, d])
}
