//! `sl2red matrix`.

use crate::cli::job::Job;
use crate::cli::request::Request;
use crate::error::Result;
use crate::input::Kind;
use crate::matrix;
use crate::plot;
use crate::ring::Ring;
use crate::syntax::over::Over;
use crate::syntax::ring::{MatrixOrRow, parse_matrix_or_row};

/// Write a matrix as a word in the generators, or prove it not elementary; reduce a row
#[derive(clap::Args)]
#[command(after_help = "Examples:
  sl2red matrix '[[17,29],[7,12]]'
  sl2red matrix '[[3-w,2+w],[-3-2*w,5-2*w]]' --ring -19
  sl2red matrix '[4+w,1-3*w]' --ring -3")]
pub(in crate::cli) struct Arguments {
    /// An invertible matrix [[a,b],[c,d]] or [a,b;c,d], or any row [a,b]
    #[arg(allow_hyphen_values = true, value_name = "MATRIX")]
    item: Option<String>,
    /// Z, a discriminant, or a name such as Z[i] [default: the one that the entries imply]
    #[arg(long, allow_hyphen_values = true, value_name = "R")]
    ring: Option<Ring>,
    #[command(flatten)]
    pub job: Job,
}

impl Arguments {
    pub fn request(&self) -> Result<Request<'_>> {
        Request::new(Kind::Other, &self.item, |question| {
            match parse_matrix_or_row(question.item, &Over::new(self.ring, &self.job.limits()))? {
                (MatrixOrRow::Matrix(m), ring) => {
                    question.drawn(matrix::decompose(ring, &m)?, |x| plot::row(x.first_row()))
                }
                (MatrixOrRow::Row(row), ring) => {
                    question.drawn(matrix::reduce_row(ring, &row)?, plot::row)
                }
            }
        })
    }
}
