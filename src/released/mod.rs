//! The public types for one kind of item or one base, as thin wrappers of the one pipeline. Their
//! public paths are in the modules of their subjects.

pub(crate) mod claims;
pub(crate) mod equivalence;
pub(crate) mod field;

use crate::certificate::Certificate;
use crate::report::{HoldsReport, Report};

/// Each of these is printed as the result that it holds.
macro_rules! wrappers {
    ($($type:ty),*) => {$(
        impl HoldsReport for $type {
            fn held(&self) -> &dyn Report {
                &self.inner
            }
        }
    )*};
}

wrappers!(equivalence::Equivalence, equivalence::Isomorphism, field::LeastForm, field::Equivalence);

/// The methods of [`Outcome`](crate::Outcome), for the results that always have a certificate.
macro_rules! certified {
    ($($(<$parameter:ident $(: $bound:path)?>)? for $type:ty;)*) => {$(
        #[allow(private_bounds, reason = "the parameter is one of the crate's own types")]
        impl$(<$parameter $(: $bound)?>)? $type {
            /// The certificate of all that the result claims, for [`verify`](crate::verify()).
            pub fn certificate(&self) -> Certificate {
                self.certify().expect("results of this kind have one")
            }

            /// The result as the JSON object that the command line prints.
            pub fn to_json(&self) -> String {
                self.record().to_json()
            }
        }
    )*};
}

certified! {
    for crate::check::Judgement;
    for crate::curve::covariant::CurveCovariantReduction;
    for crate::curve::minimum::CurveReduction;
    for equivalence::Equivalence;
    for equivalence::Isomorphism;
    for crate::field::Field;
    for field::Equivalence;
    for field::LeastForm;
    for crate::form::covariant::CovariantReduction;
    <F: crate::form::covariant::coefficients::ExactForm> for crate::form::covariant::Covariants<F>;
    for crate::form::covariant::Location;
    for crate::form::minimum::Reduction;
    for crate::form::quadratic::Equivalence;
    for crate::form::quadratic::Reduction;
    for crate::form::radical::Reduction;
    for crate::hilbert::FormCovariants;
    for crate::hilbert::FormReduction;
    <P> for crate::hilbert::Reduction<P>;
    for crate::hyperbolic::Reduction;
    for crate::map::Reduction;
    for crate::matrix::Decomposition;
    for crate::matrix::RowReduction;
    for crate::model::Automorphisms;
    for crate::model::CovariantReduction;
    for crate::model::Reduction;
}
