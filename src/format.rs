//! The output formats.

/// How results are printed.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, clap::ValueEnum)]
pub(crate) enum Format {
    /// For people
    #[default]
    Text,
    /// PARI/GP statements
    Gp,
    /// SageMath statements
    Sage,
    /// Magma statements
    Magma,
    /// LaTeX source
    Latex,
    /// One JSON object a line
    Json,
}

impl Format {
    /// What starts a comment, in a format that another program reads as source.
    pub fn comment(self) -> Option<&'static str> {
        match self {
            Format::Gp => Some("\\\\"),
            Format::Sage => Some("#"),
            Format::Magma => Some("//"),
            Format::Latex => Some("%"),
            Format::Text | Format::Json => None,
        }
    }
}

/// An integer in superscript.
#[cfg(feature = "engine")]
pub(crate) fn raised(integer: &str) -> String {
    let digit = |c: char| "⁰¹²³⁴⁵⁶⁷⁸⁹".chars().nth(c.to_digit(10)? as usize);
    integer.chars().map(|c| digit(c).unwrap_or('⁻')).collect()
}

/// Text from a user's file, made safe to print within one line of a terminal or a comment.
pub(crate) fn on_one_line(text: &str) -> String {
    text.replace(|c: char| c.is_control() || matches!(c, '\u{2028}' | '\u{2029}'), " ")
}
