//! Whether an invertible matrix is elementary: its word, or the row that forbids one.

use super::row::{self, RowReduction};
use crate::certificate::Certificate;
use crate::certificate::matrix::MATRIX_KIND;
use crate::certificate::quadratic::NoEvidence;
use crate::error::{Error, Result};
use crate::report::{Record, Report, Value, legend, phrase};
use crate::ring::word::{Generator, Moves, Word};
use crate::ring::{Element, Matrix, Ring};

/// Writes a matrix of GL2 as a word in the [`Generator`]s, or proves that it is not elementary.
///
/// ```
/// use sl2red::{Element, Matrix, Ring, matrix};
///
/// let result = matrix::decompose(Ring::INTEGERS, &Matrix::from([[5, -1], [1, 0]]))?;
/// assert_eq!(result.word().unwrap().to_string(), "T^5*S");
///
/// let [a, b, c, d] = [(3, -1), (2, 1), (-3, -2), (5, -2)].map(|(x, y)| Element::new(x, y));
/// assert!(matrix::decompose(Ring::order(-19)?, &Matrix { a, b, c, d })?.word().is_none());
/// # Ok::<(), sl2red::Error>(())
/// ```
///
/// # Errors
/// If the matrix is not over the ring, or its determinant is not a unit.
pub fn decompose(ring: Ring, matrix: &Matrix) -> Result<Decomposition> {
    if !matrix.entries().iter().all(|x| ring.contains(x)) {
        return Err(Error::input("the matrix has a part in w, but the ring is Z"));
    }
    let determinant = matrix.determinant(ring);
    let norm = ring.norm(&determinant);
    if norm != 1 {
        let (what, value) =
            if determinant.b.is_zero() { ("is", determinant.a) } else { ("has norm", norm) };
        let value =
            if value.significant_bits() > 200 { "not small".into() } else { value.to_string() };
        return Err(Error::input(format!(
            "the matrix is not invertible over the ring: its determinant {what} {value}, and must be a unit"
        )));
    }
    let first_row = row::reduce_row(ring, &[matrix.a.clone(), matrix.b.clone()])?;
    let word = first_row.remainder()[1].is_zero().then(|| word(matrix, ring));
    Ok(Decomposition { matrix: matrix.clone(), determinant, first_row, word })
}

/// Euclid's algorithm on the first column of an elementary matrix. It never sticks, as the
/// transpose is elementary too.
fn word(matrix: &Matrix, ring: Ring) -> Word {
    let mut moves = Moves::default();
    let mut columns = [[&matrix.a, &matrix.c], [&matrix.b, &matrix.d]].map(|x| x.map(Clone::clone));
    for q in row::quotients(ring, &columns[0]) {
        // Taking the translation by q and then S off the front does this to both columns.
        columns = columns.map(|column| row::step(ring, column, &q));
        moves.translate(&q);
        moves.invert();
    }
    // What is left is the translation by r/δ, times diag(1/δ, δ), times diag(determinant, 1).
    let [_, [r, delta]] = columns;
    let reciprocal = ring.conjugate(&delta);
    moves.translate(&ring.mul(&r, &reciprocal));
    let units = ring.units();
    let logarithm = |unit: Element| units.iter().position(|u| *u == unit).expect("it is a unit");
    // Half a turn of U is a sign, and the sign is settled last.
    let word = moves
        .into_word(ring)
        .then(Generator::U, logarithm(reciprocal) % (units.len() / 2))
        .then(Generator::J, logarithm(matrix.determinant(ring)));
    if word.product() == *matrix { word } else { word.negated() }
}

/// Whether an invertible matrix is a product of elementary ones, from [`decompose`].
#[derive(Clone, Debug)]
pub struct Decomposition {
    matrix: Matrix,
    determinant: Element,
    first_row: RowReduction,
    word: Option<Word>,
}

impl Decomposition {
    /// The matrix that was given.
    pub fn input(&self) -> &Matrix {
        &self.matrix
    }

    /// The word of an elementary matrix, and `None` for any other.
    pub fn word(&self) -> Option<&Word> {
        self.word.as_ref()
    }

    /// For a matrix that is not elementary, the proof: its first row reduces to this non-reducible
    /// row \[a, b\], and b ≠ 0.
    pub fn obstruction(&self) -> Option<&[Element; 2]> {
        self.word.is_none().then(|| self.first_row.remainder())
    }

    /// The reduction of the first row.
    pub fn first_row(&self) -> &RowReduction {
        &self.first_row
    }

    /// The matrices of the generators that the word uses.
    fn legend(&self) -> Option<Value<'_>> {
        let (ring, letters) = (self.first_row.ring(), self.word.as_ref()?.letters());
        let all = Generator::special(ring).iter().copied().chain([Generator::J]);
        let used: Vec<_> = all.filter(|g| letters.iter().any(|letter| letter.0 == *g)).collect();
        (!used.is_empty()).then(|| legend(&used, ring))
    }
}

impl Report for Decomposition {
    fn record(&self) -> Record<'_> {
        let ring = self.first_row.ring();
        Record::new()
            .with("ring", ring)
            .with("matrix", Value::matrix(ring, &self.matrix))
            .with("determinant", Value::element(ring, &self.determinant))
            .with("elementary", self.word.is_some())
            .with_some("word", self.word())
            .with_some("obstruction", self.obstruction().map(|row| self.first_row.elements(row)))
            .with("first_row", self.first_row.record())
    }

    fn text(&self) -> Record<'_> {
        let record = Record::new().with("elementary", self.word.is_some());
        match &self.word {
            Some(word) => record
                .with("word", word.formula())
                .with_some("where", self.legend())
                .with("proved", "the word multiplies out to the matrix"),
            None => self.first_row.summary(record).with(
                "proved",
                phrase![
                    "the first row reduces to a non-reducible row ",
                    Value::symbol("[a, b]"),
                    " with ",
                    Value::Symbol("b != 0", r"b \ne 0"),
                    ", as that of no elementary matrix does",
                ],
            ),
        }
    }

    fn certify(&self) -> Option<Certificate> {
        self.record().certify(MATRIX_KIND, &NoEvidence {})
    }
}
