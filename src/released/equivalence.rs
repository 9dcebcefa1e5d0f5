//! Equivalence of forms over a ring, and isomorphism over a field.

use crate::canonical::{self, Searches};
use crate::error::{Error, Result};
use crate::form::Form;
use crate::limits::Limits;
use crate::model::{self, Change, Model, Options};
use crate::ring::{Group, Matrix};

/// The answer of [`equivalent`].
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Equivalence {
    pub(super) inner: canonical::Equivalence<Form>,
}

/// Decides whether `second` = `first`·γ for some γ in the group, and finds the automorphisms of `first`.
///
/// ```
/// use sl2red::{Form, Group, Limits, equivalent};
///
/// let (first, second) = (Form::from_integers([1, 0, 1, 0, 2])?, Form::from_integers([4, 6, 7, 4, 1])?);
/// let answer = equivalent(&first, &second, Group::Special, &Limits::default())?;
/// assert_eq!(first.act(answer.matrix().unwrap())?, second);
/// assert_eq!(answer.automorphisms().unwrap().len(), 2);
/// # Ok::<(), sl2red::Error>(())
/// ```
///
/// # Errors
/// Unless the forms are stable, within the limits and over one ring. If the search reaches
/// [`Limits::effort`] with no matrix found, the kind is [`Limit`](crate::ErrorKind::Limit).
pub fn equivalent(
    first: &Form,
    second: &Form,
    group: Group,
    limits: &Limits,
) -> Result<Equivalence> {
    let [ring, other] = [first, second].map(Form::ring);
    if ring != other {
        return Err(Error::input(format!(
            "the forms are over different rings, {ring} and {other}"
        )));
    }
    Ok(Equivalence { inner: Searches::new(&group, limits).compare(first, second)? })
}

impl Equivalence {
    /// The two forms that were given.
    pub fn input(&self) -> [&Form; 2] {
        self.inner.items.each_ref()
    }

    /// A matrix with `second` = `first`·`matrix`, or `None` if it is proved that there is none.
    pub fn matrix(&self) -> Option<&Matrix> {
        self.inner.change.as_ref()
    }

    /// Every γ of the group with `first`·γ = `first`, starting with the identity; or `None` if a
    /// limit was reached before the list was complete.
    pub fn automorphisms(&self) -> Option<&[Matrix]> {
        self.inner.automorphisms.as_deref()
    }
}

/// The answer of [`isomorphism`].
#[derive(Clone, Debug)]
pub struct Isomorphism {
    pub(super) inner: canonical::Equivalence<Model>,
}

/// Decides whether two curves are isomorphic over the field, or with [`Options::twist`] whether one is a
/// quadratic twist y² = t·F of the other, y² = F; or whether two forms are equivalent under GL2 of the field and scaling.
///
/// In genus 1 it compares the models y² = quartic, which are curves with a map of degree 2 to P¹. Two of
/// them may be told apart although the curves alone are isomorphic.
///
/// ```
/// use sl2red::model::{Model, Options, isomorphism};
/// use sl2red::{Curve, Limits};
///
/// let [one, other] = ["y^2 = x^5 + 1", "y^2 = 3x^5 + 3"].map(|x| Model::from(x.parse::<Curve>().unwrap()));
/// let (mut options, limits) = (Options::default(), Limits::default());
/// assert!(isomorphism(&one, &other, &options, &limits)?.change().is_none());
/// options.twist = true;
/// let answer = isomorphism(&one, &other, &options, &limits)?;
/// assert_eq!(*answer.change().unwrap().twist().unwrap(), 3);
/// # Ok::<(), sl2red::Error>(())
/// ```
///
/// # Errors
/// If the two are over different bases or only one is a curve, a curve is singular, a form has fewer than three
/// distinct roots, or the degree or the digits are beyond the limits. No other limit leaves it undecided.
pub fn isomorphism(
    first: &Model,
    second: &Model,
    options: &Options,
    limits: &Limits,
) -> Result<Isomorphism> {
    first.require_like(second)?;
    let group = model::Group::OfField(options.clone());
    Ok(Isomorphism { inner: Searches::new(&group, limits).compare(first, second)? })
}

/// As [`isomorphism`], with [all](Isomorphism::all) the changes. It seeks no best model, and factors nothing.
///
/// ```
/// use sl2red::Limits;
/// use sl2red::model::{Options, isomorphisms};
///
/// let [one, other] = ["y^2 = x^6 + 1".parse()?, "y^2 = 64x^6 + 1".parse()?];
/// let answer = isomorphisms(&one, &other, &Options::default(), &Limits::default())?;
/// assert_eq!(answer.all().unwrap().len(), 8);
/// # Ok::<(), sl2red::Error>(())
/// ```
///
/// # Errors
/// As [`isomorphism`].
pub fn isomorphisms(
    first: &Model,
    second: &Model,
    options: &Options,
    limits: &Limits,
) -> Result<Isomorphism> {
    first.require_like(second)?;
    let group = model::Group::OfField(options.clone());
    Ok(Isomorphism { inner: Searches::new(&group, limits).compare_or_list([first, second], true)? })
}

impl Isomorphism {
    /// From [`isomorphisms`], every change from the first model to the second, with one matrix from each set of
    /// scalar multiples. For curves each is next to its product with the hyperelliptic involution, and with
    /// [`Options::twist`] each matrix has one of the twists that it allows, which differ by squares.
    pub fn all(&self) -> Option<&[Change]> {
        self.inner.all()
    }

    /// The first model.
    pub fn first(&self) -> &Model {
        &self.inner.items[0]
    }

    /// The second model.
    pub fn second(&self) -> &Model {
        &self.inner.items[1]
    }

    /// A change from the first model to the second, or `None` if it is proved that there is none.
    pub fn change(&self) -> Option<&Change> {
        self.inner.change.as_ref()
    }
}
