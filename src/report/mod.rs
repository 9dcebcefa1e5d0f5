//! Results as ordered, typed fields. JSON, the claim of a certificate and every other output format
//! are printed from these.

mod formula;
mod json;
mod ring;

use std::borrow::Cow;

use rug::{Integer, Rational};

use crate::certificate::Certificate;
use crate::certificate::minimum::Measure;
use crate::ring::{Element, Matrix, Ring};
use crate::status::Status;

pub(crate) use formula::{Change, Operator, phrase};
pub(crate) use json::{rows, scalar};
pub(crate) use ring::legend;

/// A result that the command line can print.
pub(crate) trait Report {
    /// The fields for programs: those of the JSON, and of the certificate's claim.
    fn record(&self) -> Record<'_>;

    /// The rows for people, in words, ending with what was proved.
    fn text(&self) -> Record<'_>;

    /// The certificate, if results of this kind have one.
    fn certify(&self) -> Option<Certificate>;

    /// The f and h of the curve that it gives, or else of the first that it is about.
    fn curve(&self) -> Option<Value<'_>> {
        let Record { fields } = self.record();
        let field = |name: &str| Some(fields.iter().find(|field| field.0 == name)?.1.clone());
        let names = [["f", "h"], ["first_f", "first_h"], ["input_f", "input_h"]];
        names.into_iter().find_map(|[f, h]| Some(Value::list([field(f)?, field(h)?])))
    }

    fn status(&self) -> Status {
        Status::Done
    }

    /// Whether all that was asked is proved. A near tie is not, although it ends with [`Status::Done`].
    fn is_proved(&self) -> bool {
        self.status() != Status::Undecided
    }
}

/// A wrapper of a result. It is printed as the one that it holds.
pub(crate) trait HoldsReport {
    fn held(&self) -> &dyn Report;
}

impl<T: HoldsReport> Report for T {
    fn record(&self) -> Record<'_> {
        self.held().record()
    }

    fn text(&self) -> Record<'_> {
        self.held().text()
    }

    fn certify(&self) -> Option<Certificate> {
        self.held().certify()
    }

    fn curve(&self) -> Option<Value<'_>> {
        self.held().curve()
    }

    fn status(&self) -> Status {
        self.held().status()
    }

    fn is_proved(&self) -> bool {
        self.held().is_proved()
    }
}

/// Named values, in the order of printing.
#[derive(Clone, Debug)]
pub(crate) struct Record<'a> {
    pub fields: Vec<(&'static str, Value<'a>)>,
}

impl<'a> Record<'a> {
    pub fn new() -> Self {
        Record { fields: Vec::with_capacity(10) }
    }

    #[inline(always)]
    pub fn with(mut self, name: &'static str, value: impl Into<Value<'a>>) -> Self {
        self.fields.push((name, value.into()));
        self
    }

    /// Adds the fields of another.
    pub fn then(mut self, other: Record<'a>) -> Self {
        self.fields.extend(other.fields);
        self
    }

    /// Adds the costs of the input and the result, if their measure has fields of its own.
    #[inline]
    pub fn with_costs(mut self, by: Measure, costs: impl FnOnce() -> [Value<'a>; 2]) -> Self {
        if let Some(names) = by.own_fields() {
            self.fields.extend(names.into_iter().zip(costs()));
        }
        self
    }

    /// The same as a row of text.
    #[inline]
    pub fn with_row_of_costs(self, by: Measure, costs: impl FnOnce() -> [Value<'a>; 2]) -> Self {
        self.with_some(by.name(), by.own_fields().map(|_| Operator::To.of(costs())))
    }

    /// Adds the field only if there is a value.
    pub fn with_some(self, name: &'static str, value: Option<impl Into<Value<'a>>>) -> Self {
        match value {
            Some(value) => self.with(name, value),
            None => self,
        }
    }
}

/// A value, with enough of its type to be written in the syntax of any system.
#[derive(Clone, Debug)]
pub(crate) enum Value<'a> {
    Flag(bool),
    Count(u64),
    /// Words. A formula is one of the other kinds, so that LaTeX can set it.
    Text(Cow<'a, str>),
    /// In JSON, `"Z"` or the discriminant.
    Ring(Ring),
    /// The field Q(a) with this polynomial, the constant term first. A record with an
    /// [`Algebraic`](Value::Algebraic) in it has this too, at any depth.
    Field(Cow<'a, [Integer]>),
    Integer(Cow<'a, Integer>),
    Rational(Cow<'a, Rational>),
    /// An element over a positive denominator.
    Number(Ring, Cow<'a, Element>, Cow<'a, Integer>),
    /// An element of the field, as a polynomial in a, the constant term first.
    Algebraic(Vec<Rational>),
    /// A form in x and y over a positive denominator; in JSON, its coefficients, xⁿ first.
    Form(Ring, Cow<'a, [Element]>, Cow<'a, Integer>),
    /// A polynomial in the named variable over a positive denominator, the constant term first.
    Polynomial(&'static str, Cow<'a, [Integer]>, Cow<'a, Integer>),
    /// A form whose coefficients are exact numbers of any ring, xⁿ first.
    FormOf(Vec<Value<'a>>),
    /// A polynomial whose coefficients are exact numbers of any ring, the constant term first.
    #[allow(dead_code, reason = "for curves over other rings than Z")]
    PolynomialOf(&'static str, Vec<Value<'a>>),
    Matrix(Ring, Cow<'a, Matrix>),
    /// The rows of a 2×2 matrix of other values.
    Rows(Box<[[Value<'a>; 2]; 2]>),
    /// The ends of an interval, in decimals rounded outward.
    Enclosure(String, String),
    List(Vec<Value<'a>>),
    Record(Record<'a>),
    /// Words and formulas, printed one after another. This and the rest are for [`Report::text`].
    Phrase(Vec<Value<'a>>),
    /// A name or a fixed formula, in plain text and in LaTeX.
    Symbol(&'static str, &'static str),
    Formula(Operator, Vec<Value<'a>>),
    /// The curve y² + h·y = f, as `[f, h]`.
    Equation(Box<[Value<'a>; 2]>),
    Change(Box<Change<'a>>),
}

impl<'a> Value<'a> {
    pub fn element(ring: Ring, x: &'a Element) -> Self {
        Value::Number(ring, Cow::Borrowed(x), Cow::Borrowed(Integer::ONE))
    }

    pub fn matrix(ring: Ring, matrix: &'a Matrix) -> Self {
        Value::Matrix(ring, Cow::Borrowed(matrix))
    }

    /// An integral polynomial in x, the constant term first.
    pub fn polynomial(coefficients: &'a [Integer]) -> Self {
        Value::Polynomial("x", Cow::Borrowed(coefficients), Cow::Borrowed(Integer::ONE))
    }

    /// A form over any ring, from its coefficients with that of xⁿ first.
    pub fn form_of<T: Into<Value<'a>>>(coefficients: impl IntoIterator<Item = T>) -> Self {
        Value::FormOf(coefficients.into_iter().map(Into::into).collect())
    }

    pub fn list<T: Into<Value<'a>>>(items: impl IntoIterator<Item = T>) -> Self {
        Value::List(items.into_iter().map(Into::into).collect())
    }
}

macro_rules! conversions {
    ($($source:ty => $convert:expr),* $(,)?) => {$(
        impl<'a> From<$source> for Value<'a> {
            fn from(source: $source) -> Self {
                $convert(source)
            }
        }
    )*};
}

conversions! {
    bool => Value::Flag,
    u64 => Value::Count,
    usize => |count| Value::Count(count as u64),
    &'a str => |text| Value::Text(Cow::Borrowed(text)),
    String => |text| Value::Text(Cow::Owned(text)),
    Ring => Value::Ring,
    &'a Integer => |x| Value::Integer(Cow::Borrowed(x)),
    Integer => |x| Value::Integer(Cow::Owned(x)),
    &'a Rational => |x| Value::Rational(Cow::Borrowed(x)),
    Rational => |x| Value::Rational(Cow::Owned(x)),
    Record<'a> => Value::Record,
    Change<'a> => |change| Value::Change(Box::new(change)),
}

/// Appends an integer in decimal.
pub(crate) fn push_integer(out: &mut String, x: &Integer) {
    match x.to_i64() {
        Some(small) => out.push_str(itoa::Buffer::new().format(small)),
        None => out.push_str(&x.to_string()),
    }
}

/// Appends p/q in lowest terms, or an integer if it is one.
pub(crate) fn push_fraction(out: &mut String, p: &Integer, q: &Integer) {
    if q.to_i64() == Some(1) {
        push_integer(out, p);
    } else {
        out.push_str(&Rational::from((p, q)).to_string());
    }
}
