//! What all results have in common.

use crate::certificate::Certificate;
use crate::report::Report;

/// The result of any operation: a reduction, an equivalence, a judgement, a field and so on. Every
/// type that has a `to_json` implements it, and no type outside this crate can.
///
/// ```
/// use sl2red::{Limits, Measure, Outcome, map, reduce, verify};
///
/// let limits = Limits::default();
/// let form = reduce(&"x^3 + 100x^2y - 7y^3".parse()?, Measure::Size, &limits)?;
/// let map = map::reduce(&"z^2 - 29/16".parse()?, &Default::default(), &limits)?;
/// for result in [&form as &dyn Outcome, &map] {
///     assert!(result.is_proved() && result.to_json().starts_with('{'));
///     assert!(verify(&result.certificate().unwrap(), &limits).is_ok());
/// }
/// # Ok::<(), sl2red::Error>(())
/// ```
pub trait Outcome: sealed::Sealed {
    /// Whether the answer is proved, be it yes or no. It is false where a limit left something that
    /// was asked for undecided, and for a near tie or a point near a wall, which is settled only to
    /// within a gap although the command line exits with 0.
    fn is_proved(&self) -> bool;

    /// The certificate of all that the result claims. Only the facts about a ring have none.
    fn certificate(&self) -> Option<Certificate>;

    /// The JSON object that the command line prints.
    fn to_json(&self) -> String;
}

mod sealed {
    pub trait Sealed {}
}

impl<T: Report> sealed::Sealed for T {}

impl<T: Report> Outcome for T {
    fn is_proved(&self) -> bool {
        Report::is_proved(self)
    }

    fn certificate(&self) -> Option<Certificate> {
        self.certify()
    }

    fn to_json(&self) -> String {
        self.record().to_json()
    }
}
