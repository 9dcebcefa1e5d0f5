//! The `minimum` of forms.
