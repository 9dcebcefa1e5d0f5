//! The computing commands, a file each.

mod automorphisms;
mod check;
mod covariant;
mod curve;
mod equivalent;
mod hilbert;
mod isomorphic;
mod map;
mod matrix;
mod point;
mod reduce;
mod ring;
mod shared;

use super::job::Job;
use super::request::Request;
use crate::error::Result;

#[derive(clap::Subcommand)]
pub(super) enum Command {
    Curve(curve::Arguments),
    Isomorphic(isomorphic::Arguments),
    Automorphisms(automorphisms::Arguments),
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
    pub fn request(&self) -> Result<(&Job, Request<'_>)> {
        match self {
            Command::Reduce(x) => Ok((&x.job, x.request()?)),
            Command::Isomorphic(x) => Ok((&x.job, x.request()?)),
            Command::Automorphisms(x) => Ok((&x.job, x.request()?)),
            Command::Curve(x) => Ok((&x.job, x.request()?)),
            Command::Covariant(x) => Ok((&x.job, x.request()?)),
            Command::Equivalent(x) => Ok((&x.job, x.request()?)),
            Command::Point(x) => Ok((&x.job, x.request()?)),
            Command::Matrix(x) => Ok((&x.job, x.request()?)),
            Command::Ring(x) => Ok((&x.job, x.request()?)),
            Command::Map(x) => Ok((&x.job, x.request()?)),
            Command::Hilbert(x) => Ok((&x.job, x.request()?)),
            Command::Check(x) => Ok((&x.job, x.request()?)),
        }
    }
}
