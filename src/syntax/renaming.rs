//! Results are written in x and y. The parsers note here which variables of a text those stand for,
//! so that whoever prints a result can say so.

use std::cell::RefCell;

const NAMES: [&str; 2] = ["x", "y"];

/// The variables of a text that got other names: each name in the result, with the one in the text.
pub(crate) type Renaming = Vec<(&'static str, String)>;

thread_local! {
    /// For the text that is being parsed.
    static NOTED: RefCell<Renaming> = const { RefCell::new(Vec::new()) };
    /// The texts with renamed variables, while [`watch`] runs.
    static WATCHED: RefCell<Option<Vec<(String, Renaming)>>> = const { RefCell::new(None) };
}

/// Notes the variables that play x and y, in that order. A later note replaces an earlier one.
pub(super) fn note(variables: &[&str]) {
    let renamed = NAMES.into_iter().zip(variables).filter(|(name, given)| name != *given);
    NOTED.set(renamed.map(|(name, given)| (name, (*given).to_owned())).collect());
}

/// Takes the note from the thread that parsed.
pub(super) fn take() -> Renaming {
    NOTED.take()
}

/// Hands a note to [`watch`], on the thread that asked for the text to be parsed.
pub(super) fn publish(text: &str, renaming: Renaming) {
    WATCHED.with_borrow_mut(|watched| {
        if let Some(texts) = watched
            && !renaming.is_empty()
            && texts.iter().all(|(other, _)| other != text)
        {
            texts.push((text.to_owned(), renaming));
        }
    });
}

/// Does the work, and also gives each text that it parsed whose variables were renamed.
pub(crate) fn watch<T>(work: impl FnOnce() -> T) -> (T, Vec<(String, Renaming)>) {
    WATCHED.set(Some(Vec::new()));
    let result = work();
    (result, WATCHED.take().unwrap_or_default())
}
