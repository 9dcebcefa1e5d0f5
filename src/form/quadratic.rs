//! The `quadratic` of forms.
