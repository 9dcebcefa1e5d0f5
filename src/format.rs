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
    /// A table with commas, which is printed when all the items are done
    Csv,
    /// The same with tabs
    Tsv,
}

impl Format {
    /// What starts a comment, in a format that another program reads as source.
    pub fn comment(self) -> Option<&'static str> {
        match self {
            Format::Gp => Some("\\\\"),
            Format::Sage => Some("#"),
            Format::Magma => Some("//"),
            Format::Latex => Some("%"),
            Format::Text | Format::Json | Format::Csv | Format::Tsv => None,
        }
    }

    /// What stands between the cells of a table.
    pub fn separator(self) -> Option<u8> {
        match self {
            Format::Csv => Some(b','),
            Format::Tsv => Some(b'\t'),
            _ => None,
        }
    }
}

/// Whether a spreadsheet would take a text for a formula, or change it as a number, without an apostrophe before it.
/// That holds too of such a text after apostrophes, so that the one which is added can be told.
pub(crate) fn needs_apostrophe(text: &str) -> bool {
    let text = text.trim_start_matches(['\'', ' ']);
    let digits = |text: &str| text.bytes().all(|byte| byte.is_ascii_digit());
    let is_decimal = |text: &str| {
        text.len() > usize::from(text.contains('.')) && digits(&text.replacen('.', "", 1))
    };
    let is_changed = match text.split_once(['e', 'E']) {
        Some((mantissa, exponent)) => is_decimal(mantissa) && exponent.parse::<i32>().is_ok(),
        None => {
            is_decimal(text)
                && (text.len() > 15
                    || text.contains('.')
                    || text.len() > 1 && text.starts_with('0'))
        }
    };
    is_changed || text.starts_with(['=', '+', '-', '@'])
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
