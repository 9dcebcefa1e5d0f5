//! What a command looks for in a file.

/// The kind of item that a command takes. It decides what a title or a constructor means.
#[derive(Clone, Copy, Debug, Default, PartialEq)]
pub(crate) enum Kind {
    Curve,
    Form,
    Map,
    /// Any of those three.
    Any,
    /// One whose declaration is the item.
    Ring,
    /// A point or a matrix.
    #[default]
    Other,
}

/// What is looked for in a file of items.
#[derive(Clone, Debug, Default)]
pub(crate) struct Wanted {
    pub kind: Kind,
    /// The values of `--column` and `--field-column`.
    pub column: Option<String>,
    pub field_column: Option<String>,
}

impl Wanted {
    pub fn of(kind: Kind) -> Wanted {
        Wanted { kind, column: None, field_column: None }
    }
}
