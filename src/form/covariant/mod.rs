//! The covariant z(F), and reduction by it.

pub use crate::arith::interval::Enclosure;
use crate::report::Value;

impl From<&Enclosure> for Value<'_> {
    fn from(enclosure: &Enclosure) -> Self {
        let [lower, upper] = enclosure.bounds();
        Value::Enclosure(lower, upper)
    }
}
