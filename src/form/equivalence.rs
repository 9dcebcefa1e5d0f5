//! The `equivalence` of forms.
