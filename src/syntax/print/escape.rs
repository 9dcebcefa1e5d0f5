//! Any text as ASCII that LaTeX shows as it is, in every engine and with no package.

use std::fmt::Write;

use crate::format::on_one_line;

/// Signs, and in the same order their commands in a formula.
const SIGNS: [(&str, &str); 3] = [
    (
        "αβγδεζηθικλμνξοπρςστυφχψω",
        r"\alpha \beta \gamma \delta \varepsilon \zeta \eta \theta \iota \kappa \lambda \mu \nu \xi o \pi \rho \varsigma \sigma \tau \upsilon \varphi \chi \psi \omega",
    ),
    (
        "ΑΒΓΔΕΖΗΘΙΚΛΜΝΞΟΠΡΣΤΥΦΧΨΩ",
        r"A B \Gamma \Delta E Z H \Theta I K \Lambda M N \Xi O \Pi P \Sigma T \Upsilon \Phi X \Psi \Omega",
    ),
    (
        "≤≥≈≠±·×−√∞…→∈<>|~⁰¹²³⁴⁵⁶⁷⁸⁹⁻₀₁₂₃₄₅₆₇₈₉",
        r"\le \ge \approx \ne \pm \cdot \times - \surd \infty \dots \to \in < > | \sim {}^0 {}^1 {}^2 {}^3 {}^4 {}^5 {}^6 {}^7 {}^8 {}^9 {}^- {}_0 {}_1 {}_2 {}_3 {}_4 {}_5 {}_6 {}_7 {}_8 {}_9",
    ),
];

/// Letters and marks, and their commands in text.
const LETTERS: (&str, &str) = (
    "ßæÆœŒøØłŁåÅı\"`–—‘’“”\\^",
    r"\ss \ae \AE \oe \OE \o \O \l \L \aa \AA \i \texttt{\char34} \texttt{\char18} \textendash \textemdash \textquoteleft \textquoteright \textquotedblleft \textquotedblright \textbackslash \textasciicircum",
);

/// An accent, the letters that bear it, and those letters without it.
const ACCENTS: [(&str, &str, &str); 9] = [
    ("'", "áéíóúýćńśźÁÉÍÓÚÝĆŃŚŹ", "aeiouycnszAEIOUYCNSZ"),
    ("`", "àèìòùÀÈÌÒÙ", "aeiouAEIOU"),
    ("^", "âêîôûÂÊÎÔÛ", "aeiouAEIOU"),
    ("\"", "äëïöüÿÄËÏÖÜ", "aeiouyAEIOU"),
    ("~", "ãñõÃÑÕ", "anoANO"),
    ("v", "čďěňřšťžČĎĚŇŘŠŤŽ", "cdenrstzCDENRSTZ"),
    ("c", "çşţÇŞŢ", "cstCST"),
    ("H", "őűŐŰ", "ouOU"),
    (".", "żėİŻ", "zeIZ"),
];

/// The Cyrillic fonts of the AMS, which every TeX has: runs of letters, and the code of the first.
const CYRILLIC: [(usize, &str); 3] = [
    (0x00, "ЊЉЏЭІЄЂЋњљџэієђћЮЖЙЁѴѲЅЯюжйёѵѳѕя"),
    (0x41, "АБЦДЕФГХИЈКЛМНОПЧРСТУВЩШЫЗ"),
    (0x5e, "ЬЪ\0абцдефгхијклмнопчрстувщшыз\0\0\0ьъ"),
];

fn place(letters: &str, c: char) -> Option<usize> {
    letters.chars().position(|letter| letter == c)
}

fn command((letters, commands): (&str, &'static str), c: char) -> Option<&'static str> {
    commands.split(' ').nth(place(letters, c)?)
}

/// A character that none of these fonts has is shown by its code point, as `[U+66F2]`.
pub(super) fn push_escaped(out: &mut String, text: &str) {
    for c in on_one_line(text).chars() {
        let accented = |&(accent, letters, bare): &(&'static str, &str, &'static str)| {
            Some((accent, bare.get(place(letters, c)?..)?.get(..1)?))
        };
        let _ = if c.is_ascii_alphanumeric() || c == ' ' {
            out.write_char(c)
        } else if "#$%&_{}".contains(c) {
            write!(out, "\\{c}")
        } else if matches!(c, '-' | '\'') && out.ends_with(c) {
            // Two in a row would make a dash or a quotation mark.
            write!(out, "\\kern0pt{c}")
        } else if let Some(command) = SIGNS.iter().find_map(|&signs| command(signs, c)) {
            write!(out, "\\ensuremath{{{command}}}")
        } else if let Some(command) = command(LETTERS, c) {
            write!(out, "{command}{{}}")
        } else if c.is_ascii() {
            out.write_char(c)
        } else if let Some((accent, letter)) = ACCENTS.iter().find_map(accented) {
            write!(out, "\\{accent}{{{letter}}}")
        } else if let Some(code) = CYRILLIC.iter().find_map(|(at, run)| Some(at + place(run, c)?)) {
            write!(out, "{{\\font\\cyr=wncyb10 \\cyr\\char{code}}}")
        } else {
            write!(out, "[U+{:04X}]", u32::from(c))
        };
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn each_sign_has_one_command() {
        for (signs, commands) in SIGNS.into_iter().chain([LETTERS]) {
            assert_eq!(signs.chars().count(), commands.split(' ').count(), "{signs}");
        }
        for (_, letters, bare) in ACCENTS {
            assert_eq!(letters.chars().count(), bare.len(), "{letters}");
        }
    }
}
