//! What has a canonical form under a group, and the equivalence that follows from it: two items are in
//! one class exactly when their canonical forms are the same. Over a field, models are also compared directly.

mod form;
mod isomorphism;
mod map;
mod model;

use std::cell::RefCell;
use std::fmt::Debug;
use std::sync::Arc;

use crate::certificate::Certificate;
use crate::certificate::minimum::Measure;
use crate::error::{Error, Result};
use crate::limits::Limits;
use crate::model::Isomorphisms;
use crate::report::{Record, Report, Value};
use crate::status::Status;

pub(crate) use model::statement;

/// A form under SL2 or GL2 of its ring, a model under a group that also scales, or a map.
pub(crate) trait Canonical: Clone + Debug + PartialEq + Send + Sync + 'static {
    type Group: Clone + Debug + Send + Sync;
    type Change: Clone + Debug + Send + Sync;
    /// A canonical item, with the change to it and its proof.
    type Reduction: Report + Debug + Send + Sync + 'static;

    /// What a message calls it.
    fn noun(&self) -> &'static str;

    /// The first item of its class, in the order that starts with a measure.
    fn reduce(&self, group: &Self::Group, by: Measure, limits: &Limits) -> Result<Self::Reduction>;

    /// Why the item that was found is not proved to be the canonical one, if it is not.
    fn doubt(reduction: &Self::Reduction) -> Option<String>;

    /// If both have found the same item: the one's change, followed by the inverse of the other's.
    fn compose(one: &Self::Reduction, other: &Self::Reduction) -> Result<Option<Self::Change>>;

    /// Decides whether two items share a class.
    fn decide(searches: &Searches<Self>, items: [&Self; 2]) -> Result<Equivalence<Self>> {
        searches.compare_by(items, |item| searches.of(item, Measure::Size))
    }

    /// All the changes that keep the input, if they are known.
    fn automorphisms(_: &Self::Reduction) -> Result<Option<Vec<Self::Change>>> {
        Ok(None)
    }

    /// Whether an invariant that needs no search tells the two apart.
    fn is_plainly_apart(&self, _other: &Self, _: &Self::Group, _: &Limits) -> Result<bool> {
        Ok(false)
    }

    /// Whether an invariant that both searches have proved does, even if they were cut short.
    fn are_apart(_: &Self::Reduction, _: &Self::Reduction) -> bool {
        false
    }
}

/// The searches under one group. Each is made once, however many answers rest on it.
pub(crate) struct Searches<'a, T: Canonical> {
    pub group: &'a T::Group,
    pub limits: &'a Limits,
    made: RefCell<Vec<Search<T>>>,
}

type Search<T> = ((T, Measure), Arc<<T as Canonical>::Reduction>);

impl<'a, T: Canonical> Searches<'a, T> {
    pub fn new(group: &'a T::Group, limits: &'a Limits) -> Self {
        Searches { group, limits, made: RefCell::default() }
    }

    pub fn of(&self, item: &T, by: Measure) -> Result<Arc<T::Reduction>> {
        if let Some(reduction) = self.known(item, by) {
            return Ok(reduction);
        }
        let reduction = Arc::new(item.reduce(self.group, by, self.limits)?);
        self.made.borrow_mut().push(((item.clone(), by), Arc::clone(&reduction)));
        Ok(reduction)
    }

    fn known(&self, item: &T, by: Measure) -> Option<Arc<T::Reduction>> {
        let made = self.made.borrow();
        made.iter().find(|((x, y), _)| (x, *y) == (item, by)).map(|(_, x)| Arc::clone(x))
    }

    /// Decides whether two items share a class. If a limit leaves that open, it is the error.
    pub fn compare(&self, first: &T, second: &T) -> Result<Equivalence<T>> {
        T::decide(self, [first, second])
    }

    /// The same by the canonical forms that a search gives.
    fn compare_by(
        &self,
        [first, second]: [&T; 2],
        search: impl Fn(&T) -> Result<Arc<T::Reduction>>,
    ) -> Result<Equivalence<T>> {
        let within =
            |which| move |error: Error| error.within(format_args!("{which} {}", first.noun()));
        let one = search(first).map_err(within("first"))?;
        let (mut change, mut elsewhere) = (None, None);
        if !first.is_plainly_apart(second, self.group, self.limits).map_err(within("second"))? {
            let other = search(second).map_err(within("second"))?;
            change = T::compose(&one, &other)?;
            let doubt = T::doubt(&one).or_else(|| T::doubt(&other));
            match doubt.filter(|_| change.is_none() && !T::are_apart(&one, &other)) {
                Some(doubt) => return Err(Error::limit(doubt)),
                None => elsewhere = change.is_none().then_some(other),
            }
        }
        let (items, group) = ([first.clone(), second.clone()], self.group.clone());
        Ok(Equivalence {
            automorphisms: T::automorphisms(&one)?,
            items,
            group,
            one: Some(one),
            matching: None,
            elsewhere,
            change,
        })
    }
}

/// A proved answer to whether two items share a class.
#[derive(Clone, Debug, PartialEq, Eq)]
pub(crate) struct Equivalence<T: Canonical> {
    pub items: [T; 2],
    group: T::Group,
    /// The canonical form of the first item, unless the two were compared directly.
    one: Option<Arc<T::Reduction>>,
    /// The canonical form of the second item, if it is that which tells the two apart.
    elsewhere: Option<Arc<T::Reduction>>,
    /// What that comparison found, if it tells the two apart or all of it is asked for.
    matching: Option<Matching>,
    /// From the first item to the second.
    pub change: Option<T::Change>,
    /// Those of the first item.
    pub automorphisms: Option<Vec<T::Change>>,
}

#[derive(Clone, Debug, PartialEq, Eq)]
struct Matching {
    all: Isomorphisms,
    is_listed: bool,
}

impl<T: Canonical> Equivalence<T> {
    /// The reductions that prove a no.
    fn apart(&self) -> Option<[&T::Reduction; 2]> {
        Some([self.one.as_deref()?, self.elsewhere.as_deref()?])
    }

    /// The fields that state their canonical forms.
    fn least<'a>(&'a self, value: impl Fn(&'a T::Reduction) -> Value<'a>) -> Record<'a> {
        let values = self.apart().into_iter().flatten().map(value);
        Record { fields: ["first_least", "second_least"].into_iter().zip(values).collect() }
    }

    /// Their certificates.
    fn certificates(&self) -> Option<[Certificate; 2]> {
        let [one, other] = self.apart()?.map(Report::certify);
        Some([one?, other?])
    }

    fn answer(&self) -> Status {
        if self.change.is_some() { Status::Done } else { Status::Refuted }
    }
}
