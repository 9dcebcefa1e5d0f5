//! The least form of an orbit, as a result.

use rug::ops::Pow;
use rug::{Integer, Rational};

use super::best::size;
use super::canonical::{Candidate, First, ScaledMatrix, Scaling, first_form};
use super::search::search;
use super::{GROUP, moved, written_rows};
use crate::arith::module::Vector;
use crate::certificate::Certificate;
use crate::certificate::field_minimum::{self as written, Cover, Evidence, KIND};
use crate::error::Result;
use crate::field::{Field, Number, rows};
use crate::limits::Limits;
use crate::report::{Operator, Record, Report, Value, phrase};
use crate::status::Status;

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
    limits.admit_degree(form.len().saturating_sub(1))?;
    let (order, (input, denominator)) = (field.order(), field.express_all(form));
    let orbit = search(field, &input, None, limits)?;
    let candidate = |matrix| Candidate { form: moved(order, &input, &matrix), matrix };
    let candidates: Vec<Candidate> = orbit.minimisers.into_iter().map(candidate).collect();
    let First { form, ways } = first_form(field, &candidates, Scaling::Units, limits)?;
    let numbers = |list: &[Vector]| list.iter().map(|x| order.fraction(x, &denominator)).collect();
    Ok(LeastForm {
        field: field.clone(),
        input: numbers(&input),
        form: numbers(&form),
        to_form: Transformation::new(field, &ways[0]),
        input_size: over(field, size(order, &input), &denominator),
        size: over(field, orbit.size, &denominator),
        ways,
        cover: orbit.cover,
    })
}

/// The size of a form over the field.
pub(crate) fn size_of(field: &Field, form: &[Number]) -> Rational {
    let (form, denominator) = field.express_all(form);
    over(field, size(field.order(), &form), &denominator)
}

/// The size of a form over a denominator.
fn over(field: &Field, size: Integer, denominator: &Integer) -> Rational {
    (size, denominator.clone().pow(2 * field.degree() as u32)).into()
}

/// The map F ↦ λ·F(ax + by, cx + dy), for a unit λ and a matrix of GL2(O_K).
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Transformation {
    matrix: [[Number; 2]; 2],
    scale: Number,
}

impl Transformation {
    pub(super) fn new(field: &Field, ScaledMatrix { matrix, scale, .. }: &ScaledMatrix) -> Self {
        Transformation {
            matrix: field.order().number_rows(matrix),
            scale: field.order().number(scale),
        }
    }

    /// The rows (a, b) and (c, d).
    pub fn matrix(&self) -> &[[Number; 2]; 2] {
        &self.matrix
    }

    /// λ.
    pub fn scale(&self) -> &Number {
        &self.scale
    }

    pub(super) fn record<'a>(&self, record: Record<'a>) -> Record<'a> {
        record.with("matrix", rows(&self.matrix)).with("scale", &self.scale)
    }
}

/// The least form of an orbit over a totally real field, from [`least_form`].
#[derive(Clone, Debug)]
pub struct LeastForm {
    pub(super) field: Field,
    pub(super) input: Vec<Number>,
    form: Vec<Number>,
    to_form: Transformation,
    input_size: Rational,
    size: Rational,
    /// From the input to the form. If there is a cover, these are all there are, up to scalars.
    pub(super) ways: Vec<ScaledMatrix>,
    pub(super) cover: Result<Cover>,
}

impl LeastForm {
    /// The coefficients of the form that was given.
    pub fn input(&self) -> &[Number] {
        &self.input
    }

    /// The coefficients of the least form, that of xⁿ first.
    pub fn form(&self) -> &[Number] {
        &self.form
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
        self.cover.is_ok()
    }

    /// The proof, which includes that of the field's invariants.
    pub fn certificate(&self) -> Certificate {
        let evidence = Evidence { field: self.field.evidence(), cover: self.cover.clone().ok() };
        Certificate::new(KIND, self.to_json(), &evidence)
    }

    /// The result as the JSON object that the command line prints.
    pub fn to_json(&self) -> String {
        self.record().to_json()
    }

    /// The move to the least form and the cover, if that is proved.
    pub(super) fn evidence(&self) -> Option<(written::Move, Cover)> {
        let matrix = written_rows(self.field.order(), &self.ways[0].matrix);
        Some((written::Move { matrix, scale: self.scale().written() }, self.cover.clone().ok()?))
    }
}

impl Report for LeastForm {
    fn record(&self) -> Record<'_> {
        let record = Record::new()
            .with("by", "size")
            .with("input", Value::form_of(&self.input))
            .with("form", Value::form_of(&self.form));
        (self.to_form.record(record))
            .with("input_size", &self.input_size)
            .with("size", &self.size)
            .with("minimal", self.is_minimal())
            .with("field", self.field.record())
    }

    fn text(&self) -> Record<'_> {
        let text = Record::new()
            .with("field", Value::Field(self.field.polynomial().into()))
            .with("input", Value::form_of(&self.input))
            .with("result", Value::form_of(&self.form));
        let sizes = Operator::To.of([(&self.input_size).into(), (&self.size).into()]);
        let text = self.to_form.record(text).with("size", sizes);
        let claim = phrase!["no equivalent form under ", GROUP, " and units has smaller size"];
        match &self.cover {
            Ok(_) => text.with("proved", claim),
            Err(limit) => text
                .with("proved", "the result is equivalent to the input")
                .with("NOT proved", claim)
                .with("reason", limit.message()),
        }
    }

    fn certify(&self) -> Option<Certificate> {
        Some(self.certificate())
    }

    fn status(&self) -> Status {
        if self.is_minimal() { Status::Done } else { Status::Undecided }
    }
}
