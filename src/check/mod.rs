//! Proves or refutes what another program says of a form, a curve or a map.

pub(crate) mod digits;
pub(crate) mod form;
pub(crate) mod judge;
mod judgement;
mod map;
mod model;

pub use crate::certificate::check::{Part, Verdict};
pub use crate::released::claims::{Claim, FieldClaim, MapClaim, ModelClaim};
pub use judgement::Judgement;
