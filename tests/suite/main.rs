//! The integration tests. They are one program, as each further one would be linked on its own.

#![cfg(feature = "engine")]

mod architecture;
mod bases;
mod budget;
mod check;
mod claims;
mod cli;
mod common;
mod compatibility;
mod coq;
mod covariant;
mod covariant_reduction;
mod curve;
mod equivalence;
mod field;
mod field_minimum;
mod files;
mod forgeries;
mod formats;
mod hilbert;
mod hilbert_fixed_points;
mod hilbert_forms;
mod holes;
mod input;
mod library;
mod manual;
mod map;
mod map_certificates;
mod map_check;
mod matrix;
mod minimum;
mod model;
mod orbit;
mod order;
mod pastes;
mod plot;
mod point;
mod quadratic;
mod radical;
mod referee;
mod reference;
mod syntax;
mod systems;
mod tables;
mod typesetting;
