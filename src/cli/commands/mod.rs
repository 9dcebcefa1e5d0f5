//! The computing commands, a file each.

mod check;
mod covariant;
mod curve;
mod equivalent;
mod hilbert;
mod isomorphic;
mod map;
mod matrix;
mod model;
mod point;
mod reduce;
mod ring;
mod shared;

use crate::error::Result;
use crate::status::Status;

#[derive(clap::Subcommand)]
pub(super) enum Command {
    Curve(curve::Arguments),
    Isomorphic(isomorphic::Arguments),
    Reduce(reduce::Arguments),
    Covariant(covariant::Arguments),
    Equivalent(equivalent::Arguments),
    Point(point::Arguments),
    Matrix(matrix::Arguments),
    Ring(ring::Arguments),
    Map(map::Arguments),
    Hilbert(hilbert::Arguments),
    Check(check::Arguments),
}

impl Command {
    pub fn run(&self) -> Result<Status> {
        match self {
            Command::Reduce(arguments) => arguments.run(),
            Command::Isomorphic(arguments) => arguments.run(),
            Command::Curve(arguments) => arguments.run(),
            Command::Covariant(arguments) => arguments.run(),
            Command::Equivalent(arguments) => arguments.run(),
            Command::Point(arguments) => arguments.run(),
            Command::Matrix(arguments) => arguments.run(),
            Command::Ring(arguments) => arguments.run(),
            Command::Map(arguments) => arguments.run(),
            Command::Hilbert(arguments) => arguments.run(),
            Command::Check(arguments) => arguments.run(),
        }
    }
}
