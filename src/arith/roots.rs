//! Certified isolation of complex roots.
