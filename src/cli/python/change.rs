//! A change of variables, under `sl2red.Change`.

use std::sync::Arc;

use pyo3::prelude::*;

use super::outcome::caught;
use super::plain::Plain;
use super::worker;
use crate::error::Result;
use crate::input::Kind;
use crate::model::{self, Point};
use crate::report::{Record, Value};
use crate::syntax::over::Over;
use crate::syntax::parse_change;
use crate::syntax::reader::{Reader, Reading};
use crate::syntax::renaming::Renaming;

/// A change, and its base as items are read over it.
#[pyclass(frozen, module = "sl2red._native")]
#[derive(Clone)]
pub(super) struct Change(Arc<model::Change>, Arc<Over>);

fn run<T: Send + 'static>(
    py: Python,
    work: impl FnOnce() -> Result<T> + Send + 'static,
) -> PyResult<T> {
    worker::run(py, || caught(|| Ok(work()?)))?.map_err(|failure| failure.exception(py))
}

#[pymethods]
impl Change {
    /// Reads the `field`, if there is one, which also names its generator. It is set up unless it is bare.
    #[new]
    fn new(
        py: Python,
        json: String,
        field: Option<String>,
        limits: Vec<String>,
        is_bare: bool,
    ) -> PyResult<Self> {
        let limits = super::limits(limits).map_err(|failure| failure.exception(py))?;
        run(py, move || {
            let reading =
                if is_bare { Reading::Isomorphism { by_models: false } } else { Reading::Model };
            let field =
                field.map(|text| Over::of_field(reading, &text, &limits, |x| x)).transpose()?;
            let change =
                parse_change(&json, field.as_ref().and_then(|x| x.base.as_ref()), &limits)?;
            let over = field.unwrap_or_else(|| Over::new(change.base.ring(), &limits));
            Ok(Change(change.into(), over.into()))
        })
    }

    /// Another change over the same base.
    fn read(&self, py: Python, json: String) -> PyResult<Self> {
        let Change(own, over) = self.clone();
        let change = run(py, move || parse_change(&json, Some(&own.base), &over.limits))?;
        Ok(Change(change.into(), self.1.clone()))
    }

    fn inverse(&self, py: Python) -> PyResult<Self> {
        let Change(change, over) = self.clone();
        run(py, move || Ok(Change(change.inverse().into(), over)))
    }

    fn then(&self, py: Python, next: &Change) -> PyResult<Self> {
        // If only one has its field set up, the other is read over that.
        let (pair, Change(known, over)) = (
            [self.0.clone(), next.0.clone()],
            if self.0.base.is_bare() { next } else { self }.clone(),
        );
        run(py, move || {
            let [first, second] = pair.map(|x| match x.base.is_bare() && !known.base.is_bare() {
                true => parse_change(&x.to_json(), Some(&known.base), &over.limits).map(Arc::new),
                false => Ok(x),
            });
            Ok(Change(first?.then(&*second?)?.into(), over))
        })
    }

    fn is_bare(&self) -> bool {
        self.0.base.is_bare()
    }

    /// Its fields, its JSON, and its rows of text.
    fn parts(&self) -> (Plain, String, Vec<(&'static str, String)>) {
        let rows = self.0.text(Record::new()).fields.into_iter().map(|(k, x)| (k, x.to_string()));
        (Plain::record(&self.0.full_record()), self.0.to_json(), rows.collect())
    }

    /// The new form, or the new f and h; and what x and y were called.
    fn apply(&self, py: Python, text: String) -> PyResult<(Plain, Renaming)> {
        let Change(change, over) = self.clone();
        run(py, move || {
            let kind = if change.y_scale().is_some() { Kind::Curve } else { Kind::Form };
            let reader = Reader::new((*over).clone(), kind, Reading::Model);
            let (old, renamed) = reader.with_degree(Some(change.degree)).one(&text)?;
            let new = change.apply(&old.into_model()?)?;
            let value = new.owned_equation().map_or_else(|| new.value(), |x| Value::List(x.into()));
            Ok((Plain::value(&value), renamed))
        })
    }

    /// The image of the point whose coordinates are the matrix `[[x, z], [y, 0]]`, in that order.
    fn apply_to_point(&self, py: Python, text: String, has_y: bool) -> PyResult<Plain> {
        let Change(change, over) = self.clone();
        run(py, move || {
            let base = &change.base;
            let old = base.numbers(&over.matrix(&text, base)?);
            let [x, z, y] = [0, 1, 2].map(|k| old[k].clone());
            let Point { x, y, z } =
                change.apply_to_point(&Point { x, y: has_y.then_some(y), z })?;
            let new =
                [x, z].into_iter().chain(y).map(|x| Ok(base.scalar_value(&base.express(&[x])?)));
            Ok(Plain::value(&Value::List(new.collect::<Result<_>>()?)))
        })
    }
}
