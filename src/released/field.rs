//! Forms over a totally real field, as lists of its numbers.

use rug::Rational;

use crate::canonical::{self, Searches};
use crate::certificate::minimum::Measure;
use crate::error::Result;
use crate::field::{Field, Number};
use crate::limits::Limits;
use crate::model::{self, Change, Group, Model, Reduction};

/// The form of least size N(a₀² + … + aₙ²) among the λ·(F·γ), for γ in GL2(O_K) and λ a unit.
///
/// The form is given by its coefficients, that of xⁿ first. Ties go to the least trace of Σ aₖ², then
/// to the lexicographically least list of the traces of the aₖ², and then to the lexicographically
/// greatest list of [`Number::coefficients`], so the result depends only on the orbit.
/// If the search reaches [`Limits::effort`], the best form found is returned with
/// [`LeastForm::is_minimal`] false.
///
/// ```
/// use sl2red::field::{Field, Number};
/// use sl2red::{Limits, hilbert::least_form, verify};
///
/// let limits = Limits::default();
/// let field = Field::quadratic(2, &limits)?;
/// // (1 + a)·((x + 10a·y)³ + 2y³)
/// let form = [[1, 1], [60, 30], [600, 600], [4002, 2002]].map(Number::new);
/// let least = least_form(&field, &form, &limits)?;
/// assert_eq!(least.form(), [[1, 0], [0, 0], [0, 0], [2, 0]].map(Number::new));
/// assert_eq!(*least.size(), 25);
/// assert!(verify(&least.certificate(), &limits).is_ok());
/// # Ok::<(), sl2red::Error>(())
/// ```
///
/// # Errors
/// If the form is unstable, or its degree or its covariant is beyond the limits.
pub fn least_form(field: &Field, form: &[Number], limits: &Limits) -> Result<LeastForm> {
    let input = Model::form(field.clone().into(), form)?;
    let inner = model::canonical(input, &Group::OfRing, Measure::Size, limits)?;
    let forms = [inner.input(), inner.model()].map(Model::coefficients);
    Ok(LeastForm {
        forms,
        size: inner.model().size(),
        to_form: Transformation::new(inner.change()),
        inner,
    })
}

/// The map F ↦ λ·F(ax + by, cx + dy), for a unit λ and a matrix of GL2(O_K).
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Transformation {
    matrix: [[Number; 2]; 2],
    scale: Number,
}

impl Transformation {
    fn new(change: &Change) -> Self {
        Transformation { matrix: change.matrix(), scale: change.scale() }
    }

    /// The rows (a, b) and (c, d).
    pub fn matrix(&self) -> &[[Number; 2]; 2] {
        &self.matrix
    }

    /// λ.
    pub fn scale(&self) -> &Number {
        &self.scale
    }
}

/// The least form of an orbit over a totally real field, from [`least_form`].
#[derive(Clone, Debug)]
pub struct LeastForm {
    pub(super) inner: Reduction,
    forms: [Vec<Number>; 2],
    to_form: Transformation,
    size: Rational,
}

impl LeastForm {
    /// The coefficients of the form that was given.
    pub fn input(&self) -> &[Number] {
        &self.forms[0]
    }

    /// The coefficients of the least form, that of xⁿ first.
    pub fn form(&self) -> &[Number] {
        &self.forms[1]
    }

    /// The rows of the matrix of GL2(O_K) for which `form` = `scale`·(input·`matrix`).
    pub fn matrix(&self) -> &[[Number; 2]; 2] {
        self.to_form.matrix()
    }

    /// The unit in that equation.
    pub fn scale(&self) -> &Number {
        self.to_form.scale()
    }

    /// N(Σ aₖ²), which is an integer if the form is integral.
    pub fn size(&self) -> &Rational {
        &self.size
    }

    /// Whether the form is proved to be the least. It is, unless a limit was reached.
    pub fn is_minimal(&self) -> bool {
        self.inner.is_minimal()
    }
}

/// The answer of [`equivalent`].
#[derive(Clone, Debug)]
pub struct Equivalence {
    pub(super) inner: canonical::Equivalence<Model>,
    transformation: Option<Transformation>,
    automorphisms: Option<Vec<Transformation>>,
}

/// Decides whether `second` = λ·(`first`·γ) for some γ in GL2(O_K) and some unit λ, and finds the
/// automorphisms of `first`.
///
/// ```
/// use sl2red::field::{Field, Number};
/// use sl2red::{Limits, hilbert::equivalent};
///
/// let limits = Limits::default();
/// let field = Field::quadratic(2, &limits)?;
/// let cubic = |last: [i32; 2]| [[1, 0], [0, 0], [0, 0], last].map(Number::new);
/// // 7 + 5a is the cube of the unit 1 + a.
/// let answer = equivalent(&field, &cubic([1, 0]), &cubic([7, 5]), &limits)?;
/// assert!(answer.transformation().is_some());
/// assert_eq!(answer.automorphisms().unwrap().len(), 2);
/// assert!(equivalent(&field, &cubic([1, 0]), &cubic([1, 1]), &limits)?.transformation().is_none());
/// # Ok::<(), sl2red::Error>(())
/// ```
///
/// # Errors
/// If a form is unstable, or if a search reaches [`Limits::effort`] with no matrix found.
pub fn equivalent(
    field: &Field,
    first: &[Number],
    second: &[Number],
    limits: &Limits,
) -> Result<Equivalence> {
    let form = |list, which| Model::form(field.clone().into(), list).map_err(|x| x.within(which));
    let (first, second) = (form(first, "first form")?, form(second, "second form")?);
    let inner = Searches::new(&Group::OfRing, limits).compare(&first, &second)?;
    let automorphisms =
        inner.automorphisms.as_ref().map(|x| x.iter().map(Transformation::new).collect());
    Ok(Equivalence {
        transformation: inner.change.as_ref().map(Transformation::new),
        automorphisms,
        inner,
    })
}

impl Equivalence {
    /// What takes the first form to the second, or `None` if it is proved that nothing does.
    pub fn transformation(&self) -> Option<&Transformation> {
        self.transformation.as_ref()
    }

    /// Everything that keeps the first form, starting with the identity, with one matrix from each
    /// set of scalar multiples; or `None` if a limit was reached before the list was complete.
    pub fn automorphisms(&self) -> Option<&[Transformation]> {
        self.automorphisms.as_deref()
    }
}
