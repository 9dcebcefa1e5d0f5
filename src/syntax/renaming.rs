//! Results are written in x and y, whatever a text calls its variables, and over an order in w.

/// The variables of a text that got other names: each name in the result, with what it is in the text.
pub(crate) type Renaming = Vec<(&'static str, String)>;

/// That of the variables that play x and y, in that order.
pub(super) fn renaming(variables: &[&str]) -> Renaming {
    let renamed = ["x", "y"].into_iter().zip(variables).filter(|(name, given)| name != *given);
    renamed.map(|(name, given)| (name, (*given).to_owned())).collect()
}
