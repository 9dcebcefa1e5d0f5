//! Results as Python's own data, which is built without the GIL.
//!
//! A typed value is a tuple that starts with its kind; `sl2red._dialect` makes objects of those.

use std::borrow::Cow;

use pyo3::IntoPyObjectExt;
use pyo3::prelude::*;
use pyo3::types::{PyDict, PyInt, PyList, PyTuple};
use rug::{Integer, Rational};

use crate::report::{Record, Report, Value};
use crate::ring::Ring;
use crate::syntax::print;

pub(super) enum Plain {
    None,
    Flag(bool),
    Short(i64),
    Long(Integer),
    Text(String),
    List(Vec<Plain>),
    Tagged(&'static str, Vec<Plain>),
    Dictionary(Vec<(&'static str, Plain)>),
}

impl Plain {
    /// `("result", fields, exit code, whether it is proved, text, LaTeX, JSON, certificate)`.
    pub fn result(result: &dyn Report) -> Plain {
        let (record, mut text) = (result.record(), String::new());
        print::Style::default().push(&mut text, None, result);
        let certificate = result.certify().map(|certificate| certificate.to_string());
        let parts = vec![
            Plain::record(&record),
            Plain::Short(result.status() as i64),
            Plain::Flag(result.is_proved()),
            Plain::Text(text),
            Plain::Text(print::array(&result.text())),
            Plain::Text(record.to_json()),
            certificate.map_or(Plain::None, Plain::Text),
        ];
        Plain::Tagged("result", parts)
    }

    pub fn record(record: &Record) -> Plain {
        Plain::Dictionary(record.fields.iter().map(|(name, x)| (*name, Plain::value(x))).collect())
    }

    fn integer(x: &Integer) -> Plain {
        x.to_i64().map_or_else(|| Plain::Long(x.clone()), Plain::Short)
    }

    fn fraction(p: &Integer, q: &Integer) -> Plain {
        if *q == 1 {
            return Plain::integer(p);
        }
        let x = Rational::from((p, q));
        match x.is_integer() {
            true => Plain::integer(x.numer()),
            false => Plain::Tagged("fraction", [x.numer(), x.denom()].map(Plain::integer).into()),
        }
    }

    /// The discriminant, or 0 for Z.
    fn ring(ring: Ring) -> Plain {
        Plain::Short(ring.discriminant().unwrap_or(0))
    }

    pub fn value(value: &Value) -> Plain {
        fn list<T>(items: impl IntoIterator<Item = T>, each: impl Fn(T) -> Plain) -> Plain {
            Plain::List(items.into_iter().map(each).collect())
        }
        let with_text = |kind, mut parts: Vec<Plain>| {
            parts.push(Plain::Text(value.to_string()));
            Plain::Tagged(kind, parts)
        };
        let number = |ring: &Ring, x, q| {
            Plain::value(&Value::Number(*ring, Cow::Borrowed(x), Cow::Borrowed(q)))
        };
        match value {
            Value::Flag(flag) => Plain::Flag(*flag),
            Value::Count(count) => Plain::integer(&(*count).into()),
            Value::Integer(x) => Plain::integer(x),
            Value::Rational(x) => Plain::fraction(x.numer(), x.denom()),
            Value::Number(ring, x, q) if ring.is_integers() => Plain::fraction(&x.a, q),
            Value::Number(ring, x, q) => {
                let coordinates = list([&x.a, &x.b], |p| Plain::fraction(p, q));
                with_text("quadratic", vec![Plain::ring(*ring), coordinates])
            }
            Value::Algebraic(x) => {
                with_text("algebraic", vec![list(x, |x| Plain::fraction(x.numer(), x.denom()))])
            }
            Value::Ring(ring) => Plain::Tagged("ring", vec![Plain::ring(*ring)]),
            Value::Field(x) => with_text("field", vec![list(x.iter(), Plain::integer)]),
            Value::Form(ring, x, q) => {
                with_text("form", vec![list(x.iter(), |x| number(ring, x, &**q))])
            }
            Value::FormOf(x) => with_text("form", vec![list(x, Plain::value)]),
            Value::Polynomial(_, x, q) => {
                with_text("polynomial", vec![list(x.iter(), |p| Plain::fraction(p, q))])
            }
            Value::PolynomialOf(_, x) => with_text("polynomial", vec![list(x, Plain::value)]),
            Value::Matrix(ring, m) => {
                Plain::Tagged("matrix", vec![list(m.entries(), |x| number(ring, x, Integer::ONE))])
            }
            Value::Rows(rows) => {
                Plain::Tagged("matrix", vec![list(rows.as_flattened(), Plain::value)])
            }
            Value::Enclosure(low, high) => {
                Plain::Tagged("enclosure", [low, high].map(|end| Plain::Text(end.clone())).into())
            }
            Value::List(x) => list(x, Plain::value),
            Value::Record(record) => Plain::record(record),
            Value::Text(_)
            | Value::Phrase(_)
            | Value::Symbol(..)
            | Value::Formula(..)
            | Value::Equation(_)
            | Value::Change(_) => Plain::Text(value.to_string()),
        }
    }
}

impl<'py> IntoPyObject<'py> for Plain {
    type Target = PyAny;
    type Output = Bound<'py, PyAny>;
    type Error = PyErr;

    fn into_pyobject(self, py: Python<'py>) -> PyResult<Self::Output> {
        match self {
            Plain::None => Ok(py.None().into_bound(py)),
            Plain::Flag(flag) => flag.into_bound_py_any(py),
            Plain::Short(x) => x.into_bound_py_any(py),
            // Python's limit on digits spares hexadecimal.
            Plain::Long(x) => py.get_type::<PyInt>().call1((x.to_string_radix(16), 16)),
            Plain::Text(text) => text.into_bound_py_any(py),
            Plain::List(list) => PyList::new(py, list).map(Bound::into_any),
            Plain::Tagged(kind, mut parts) => {
                parts.insert(0, Plain::Text(kind.into()));
                PyTuple::new(py, parts).map(Bound::into_any)
            }
            Plain::Dictionary(fields) => {
                let dictionary = PyDict::new(py);
                fields.into_iter().try_for_each(|(name, x)| dictionary.set_item(name, x))?;
                Ok(dictionary.into_any())
            }
        }
    }
}

/// A Python `int` of any length.
#[derive(FromPyObject)]
pub(super) struct Int(#[pyo3(from_py_with = whole)] pub Integer);

fn whole(integer: &Bound<PyAny>) -> PyResult<Integer> {
    let digits: String = integer.call_method1("__format__", ("x",))?.extract()?;
    Integer::from_str_radix(&digits, 16)
        .map_err(|why| pyo3::exceptions::PyValueError::new_err(why.to_string()))
}
