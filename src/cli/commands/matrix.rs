//! `sl2red matrix`.

use crate::cli::job::Job;
use crate::error::Result;
use crate::matrix::{self, Decomposition, RowReduction};
use crate::plot;
use crate::report::{HoldsReport, Report};
use crate::ring::Ring;
use crate::status::Status;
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
    job: Job,
}

impl Arguments {
    pub fn run(&self) -> Result<Status> {
        let limits = self.job.limits();
        let solve = |text: &str| {
            Ok(match parse_matrix_or_row(text, self.ring, &limits)? {
                (MatrixOrRow::Matrix(m), ring) => Outcome::Matrix(matrix::decompose(ring, &m)?),
                (MatrixOrRow::Row(row), ring) => Outcome::Row(matrix::reduce_row(ring, &row)?),
            })
        };
        self.job.run_drawing(self.item.as_deref(), solve, |outcome| match outcome {
            Outcome::Matrix(matrix) => plot::row(matrix.first_row()),
            Outcome::Row(row) => plot::row(row),
        })
    }
}

enum Outcome {
    Matrix(Decomposition),
    Row(RowReduction),
}

impl HoldsReport for Outcome {
    fn held(&self) -> &dyn Report {
        match self {
            Outcome::Matrix(matrix) => matrix,
            Outcome::Row(row) => row,
        }
    }
}
