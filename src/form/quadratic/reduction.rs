//! The reduced form of an orbit, as a result.

use rug::Rational;

use super::Signature;
use super::triple::Triple;
use crate::certificate::Certificate;
use crate::certificate::quadratic::{NoEvidence, REDUCTION_KIND};
use crate::error::Result;
use crate::form::Form;
use crate::report::{Operator, Record, Report, Value, phrase};
use crate::ring::word::Word;
use crate::ring::{Matrix, Ring};

/// Reduces a quadratic form over Z under SL2(Z). What *reduced* means depends on its [`Signature`].
///
/// ```
/// use sl2red::{Form, form::quadratic};
///
/// let result = quadratic::reduce(&Form::from_integers([458, 214, 25])?)?;
/// assert_eq!(*result.form(), Form::from_integers([1, 0, 1])?);
/// assert_eq!(result.word().product(), *result.matrix());
/// # Ok::<(), sl2red::Error>(())
/// ```
///
/// # Errors
/// If the form is not of degree 2 over Z, or has discriminant 0.
pub fn reduce(input: &Form) -> Result<Reduction> {
    let triple = Triple::new(input)?;
    let signature = triple.signature();
    let discriminant = Rational::from((triple.discriminant(), input.denominator().square_ref()));
    let (reduced, word) = triple.reduced();
    let matrix = word.product();
    let mut least_values = Vec::new();
    if signature.is_definite() {
        // The third is at (1, ∓1), with the sign that makes bxy oppose a.
        let third = if reduced.b.cmp0() == reduced.a.cmp0() { -1 } else { 1 };
        for (x, y) in [(1i32, 0i32), (0, 1), (1, third)] {
            let Triple { a, b, c } = &reduced;
            let value = a.clone() * (x * x) + b * (x * y) + c * (y * y);
            least_values.push(LeastValue {
                value: (value, input.denominator()).into(),
                vector: [[&matrix.a, &matrix.b], [&matrix.c, &matrix.d]]
                    .map(|[p, q]| p.a.clone() * x + &q.a * y),
            });
        }
    }
    let form = input.with_numerators(reduced.into_numerators());
    Ok(Reduction {
        input: input.clone(),
        form,
        matrix,
        word,
        signature,
        discriminant,
        least_values,
    })
}

/// A value that a definite form takes on a primitive vector.
#[derive(Clone, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub struct LeastValue {
    /// The value.
    pub value: Rational,
    /// The (x, y) at which the input takes it.
    pub vector: [rug::Integer; 2],
}

/// A reduced quadratic form, with the way to it, from [`reduce`].
#[derive(Clone, Debug)]
pub struct Reduction {
    input: Form,
    form: Form,
    matrix: Matrix,
    word: Word,
    signature: Signature,
    discriminant: Rational,
    least_values: Vec<LeastValue>,
}

impl Reduction {
    /// The form that was given.
    pub fn input(&self) -> &Form {
        &self.input
    }

    /// The reduced form, which is input·matrix.
    pub fn form(&self) -> &Form {
        &self.form
    }

    /// A matrix of determinant 1.
    pub fn matrix(&self) -> &Matrix {
        &self.matrix
    }

    /// The matrix as a word in S and T.
    pub fn word(&self) -> &Word {
        &self.word
    }

    /// Whether the form is definite, indefinite or split.
    pub fn signature(&self) -> Signature {
        self.signature
    }

    /// b² − 4ac.
    pub fn discriminant(&self) -> &Rational {
        &self.discriminant
    }

    /// For a definite form, its three values of least absolute value on primitive vectors up to
    /// sign, in order and with repeats. For other forms it is empty.
    pub fn least_values(&self) -> &[LeastValue] {
        &self.least_values
    }
}

impl Report for Reduction {
    fn record(&self) -> Record<'_> {
        let least = self.least_values.iter().map(|least| {
            Record::new().with("value", &least.value).with("vector", Value::list(&least.vector))
        });
        Record::new()
            .with("ring", Ring::INTEGERS)
            .with("input", &self.input)
            .with("form", &self.form)
            .with("matrix", Value::matrix(Ring::INTEGERS, &self.matrix))
            .with("word", &self.word)
            .with("discriminant", &self.discriminant)
            .with("signature", self.signature.name())
            .with("size", self.form.size())
            .with("height_squared", self.form.height_squared())
            .with("minimal", self.signature.is_definite())
            .with_some("least_values", self.signature.is_definite().then(|| Value::list(least)))
    }

    fn text(&self) -> Record<'_> {
        let least = Value::series(self.least_values.iter().map(|LeastValue { value, vector }| {
            phrase![value, " at ", Operator::Tuple.of(vector.each_ref().map(Value::from))]
        }));
        let proved = match self.signature {
            Signature::Indefinite => {
                "the form is reduced; its orbit has a cycle of reduced forms, and may have smaller ones".into()
            }
            Signature::Split => phrase![
                "the only form ",
                Value::Symbol("n*x*y + c*y^2", "n x y + c y^2"),
                " of the orbit with ",
                Value::Symbol("0 <= c < n", r"0 \le c < n"),
            ],
            _ => "the only reduced form of the orbit; none has a smaller size or height".into(),
        };
        Record::new()
            .with("input", &self.input)
            .with("result", &self.form)
            .with("matrix", Value::matrix(Ring::INTEGERS, &self.matrix))
            .with("word", self.word.formula())
            .with("discriminant", phrase![&self.discriminant, " (", self.signature.name(), ")"])
            .with_some("least values", self.signature.is_definite().then_some(least))
            .with("proved", proved)
    }

    fn certify(&self) -> Option<Certificate> {
        self.record().certify(REDUCTION_KIND, &NoEvidence {})
    }
}
