//! Whether two forms over the field share an orbit. The least form is canonical, so it decides.

use super::GROUP;
use super::canonical::ScaledMatrix;
use super::least::{LeastForm, Transformation, least_form};
use crate::arith::integer::unbounded;
use crate::certificate::Certificate;
use crate::certificate::field_minimum::{EQUIVALENCE_KIND, EquivalenceEvidence};
use crate::error::{Error, Result};
use crate::field::{Field, Number};
use crate::hilbert::form::require_form;
use crate::limits::Limits;
use crate::report::{Record, Report, Value, phrase};
use crate::status::Status;

/// The answer of [`equivalent`].
#[derive(Clone, Debug)]
pub struct Equivalence {
    first: LeastForm,
    second: Vec<Number>,
    /// Why the second form is in another orbit, unless its degree says so.
    elsewhere: Option<LeastForm>,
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
    let least = |form: &[Number], which| {
        least_form(field, form, limits).map_err(|error| error.within(which))
    };
    let one = least(first, "first form")?;
    let second: Vec<Number> = second.iter().map(|x| field.reduced(x)).collect();
    limits.admit_degree(second.len().saturating_sub(1))?;
    require_form(&field.express_all(&second).0).map_err(|error| error.within("second form"))?;
    let there_and_back =
        |there: &ScaledMatrix, back: &ScaledMatrix| composed(field, there, back, first.len() - 1);
    let (mut way, mut elsewhere) = (None, None);
    if one.input == second {
        way = Some(there_and_back(&one.ways[0], &one.ways[0])?);
    } else if first.len() == second.len() {
        let other = least(&second[..], "second form")?;
        if one.form() == other.form() {
            way = Some(there_and_back(&one.ways[0], &other.ways[0])?);
        } else if let Err(limit) = one.cover.as_ref().and(other.cover.as_ref()) {
            return Err(Error::limit(format!("undecided: {}", limit.message())));
        } else {
            elsewhere = Some(other);
        }
    }
    let mut loops = one
        .ways
        .iter()
        .map(|way| there_and_back(way, &one.ways[0]))
        .collect::<Result<Vec<ScaledMatrix>>>()?;
    loops.sort_by_cached_key(|way| way.rank(field.order()));
    let public = |way: &ScaledMatrix| Transformation::new(field, way);
    let automorphisms = one.is_minimal().then(|| loops.iter().map(public).collect());
    Ok(Equivalence {
        first: one,
        second,
        elsewhere,
        transformation: way.as_ref().map(public),
        automorphisms,
    })
}

/// One move of forms of this degree, followed by the inverse of another.
fn composed(
    field: &Field,
    there: &ScaledMatrix,
    back: &ScaledMatrix,
    degree: usize,
) -> Result<ScaledMatrix> {
    let order = field.order();
    let determinant = unbounded(back.matrix.determinant_in(order));
    let inverse =
        unbounded(back.matrix.clone().adjugate_in(order)).map(|x| order.quotient(x, &determinant));
    let matrix = unbounded(there.matrix.times(&inverse, order));
    ScaledMatrix { source: 0, matrix, scale: order.quotient(&there.scale, &back.scale) }
        .balanced(field, degree)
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

    /// The certificate of all that the result claims.
    pub fn certificate(&self) -> Certificate {
        let evidence = EquivalenceEvidence {
            field: self.first.field.evidence(),
            first: self.first.evidence(),
            second: self.elsewhere.as_ref().and_then(LeastForm::evidence),
        };
        Certificate::new(EQUIVALENCE_KIND, self.to_json(), &evidence)
    }

    /// The result as the JSON object that the command line prints.
    pub fn to_json(&self) -> String {
        self.record().to_json()
    }

    /// The fields that the record and the text share.
    fn answer<'a>(&'a self, record: Record<'a>) -> Record<'a> {
        let record = record
            .with("first", Value::form_of(&self.first.input))
            .with("second", Value::form_of(&self.second))
            .with("equivalent", self.transformation.is_some());
        let least = self.elsewhere.as_ref().map(|other| [self.first.form(), other.form()]);
        (self.transformation.iter().fold(record, |record, found| found.record(record)))
            .with_some("first_least", least.map(|forms| Value::form_of(forms[0])))
            .with_some("second_least", least.map(|forms| Value::form_of(forms[1])))
    }

    fn automorphism_list(&self) -> Option<Value<'_>> {
        Some(Value::list(self.automorphisms()?.iter().map(|x| x.record(Record::new()))))
    }
}

impl Report for Equivalence {
    fn record(&self) -> Record<'_> {
        self.answer(Record::new())
            .with_some("automorphism_count", self.automorphisms().map(<[_]>::len))
            .with_some("automorphisms", self.automorphism_list())
            .with("field", self.first.field.record())
    }

    fn text(&self) -> Record<'_> {
        let proved = match self.transformation {
            Some(_) => phrase!["second = scale*(first*matrix), under ", GROUP, " and units"],
            None => {
                phrase!["no matrix of ", GROUP, " takes the first form to a unit times the second"]
            }
        };
        let proved = match self.automorphisms() {
            Some(list) => phrase![
                proved,
                "; up to scalars, the first form's automorphism group has order ",
                list.len()
            ],
            None => proved,
        };
        self.answer(Record::new().with("field", Value::Field(self.first.field.polynomial().into())))
            .with_some("automorphisms", self.automorphism_list())
            .with("proved", proved)
    }

    fn certify(&self) -> Option<Certificate> {
        Some(self.certificate())
    }

    fn status(&self) -> Status {
        if self.transformation.is_some() { Status::Done } else { Status::Refuted }
    }
}
