//! Proves or refutes what another program says of a form, a curve or a map.

mod digits;
mod field;
mod form;
mod judgement;
mod map;
mod model;

pub use crate::certificate::check::{Part, Verdict};
pub use field::FieldClaim;
pub use form::Claim;
pub use judgement::Judgement;
pub use map::MapClaim;
pub use model::ModelClaim;
