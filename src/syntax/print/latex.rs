//! The rows of the text format as a LaTeX description. Matrices need the package amsmath.

use rug::Integer;

use super::algebra::Notation;
use super::push_separated;
use super::text::is_long;
use crate::format::on_one_line;
use crate::report::{Record, Value};

/// Signs that pdfLaTeX does not take as they are, and their commands in a formula.
const SYMBOLS: [(char, &str); 26] = [
    ('θ', "\\theta "),
    ('ε', "\\varepsilon "),
    ('γ', "\\gamma "),
    ('Φ', "\\Phi "),
    ('≤', "\\le "),
    ('≥', "\\ge "),
    ('≈', "\\approx "),
    ('≠', "\\ne "),
    ('±', "\\pm "),
    ('·', "\\cdot "),
    ('×', "\\times "),
    ('−', "-"),
    ('√', "\\surd "),
    ('∞', "\\infty "),
    ('…', "\\dots "),
    ('²', "{}^2"),
    ('³', "{}^3"),
    ('₀', "{}_0"),
    ('₂', "{}_2"),
    ('<', "<"),
    ('>', ">"),
    ('|', "|"),
    ('\\', "\\backslash "),
    ('~', "\\sim "),
    ('{', "\\{"),
    ('}', "\\}"),
];

fn symbol(c: char) -> Option<&'static str> {
    SYMBOLS.iter().find(|(sign, _)| *sign == c).map(|(_, command)| *command)
}

pub(super) fn description(out: &mut String, label: Option<&str>, record: &Record) {
    if let Some(label) = label {
        out.push_str("\\noindent\\textbf{");
        push_escaped(out, label);
        out.push_str("}\n");
    }
    out.push_str("\\begin{description}\n");
    for (name, value) in &record.fields {
        out.push_str("\\item[{");
        Writer::write(out, &(*name).into());
        out.push_str("}] ");
        Writer::write(out, value);
        out.push('\n');
    }
    out.push_str("\\end{description}\n");
}

/// Text that is to be shown just as it is.
fn push_escaped(out: &mut String, text: &str) {
    for c in on_one_line(text).chars() {
        match (c, symbol(c)) {
            ('#' | '$' | '%' | '&' | '_' | '{' | '}', _) => out.extend(['\\', c]),
            ('^', _) => out.push_str("\\textasciicircum{}"),
            ('\\', _) => out.push_str("\\textbackslash{}"),
            (_, Some(command)) => out.extend(["\\ensuremath{", command, "}"]),
            _ => out.push(c),
        }
    }
}

/// Running text, in which formulas are opened and closed as they come.
struct Writer<'a> {
    out: &'a mut String,
    is_in_formula: bool,
    /// Whether a space is owed, which goes outside the dollar signs if a formula starts or ends.
    has_space: bool,
}

impl Writer<'_> {
    fn write(out: &mut String, value: &Value) {
        let mut writer = Writer { out, is_in_formula: false, has_space: false };
        writer.value(value);
        writer.has_space = false;
        writer.enter(false);
    }

    fn enter(&mut self, formula: bool) -> &mut String {
        let was_formula = std::mem::replace(&mut self.is_in_formula, formula);
        self.out.extend((was_formula && !formula).then_some('$'));
        self.out.extend(std::mem::take(&mut self.has_space).then_some(' '));
        self.out.extend((formula && !was_formula).then_some('$'));
        self.out
    }

    fn value(&mut self, value: &Value) {
        match value {
            Value::Flag(_) => self.words(&value.to_string()),
            Value::Text(text) => self.words(text),
            Value::Phrase(parts) => parts.iter().for_each(|part| self.value(part)),
            Value::List(list) if list.iter().any(|x| is_long(x) || matches!(x, Value::Text(_))) => {
                for (place, entry) in list.iter().enumerate() {
                    if place > 0 {
                        self.enter(false).push_str("\\newline\n");
                    }
                    self.value(entry);
                }
            }
            Value::Record(record) => {
                for (place, (name, value)) in record.fields.iter().enumerate() {
                    self.enter(false).push_str(if place > 0 { ", " } else { "" });
                    push_escaped(self.out, name);
                    self.has_space = true;
                    self.value(value);
                }
            }
            _ => {
                let out = self.enter(true);
                let is_exponent = out.ends_with('^');
                out.extend(is_exponent.then_some('{'));
                push_formula(out, value);
                out.extend(is_exponent.then_some('}'));
            }
        }
    }

    /// The text of a row mixes prose with scraps of formulas, such as `y^2 + (`.
    fn words(&mut self, text: &str) {
        let words: Vec<&str> = text.split(' ').collect();
        for (place, &word) in words.iter().enumerate() {
            self.has_space |= place > 0;
            let letters = word.replace("sqrt", "");
            let is_prose =
                letters.split(|c: char| !c.is_ascii_alphabetic()).any(|run| run.len() > 1)
                    || word == "a" && words.get(place + 1).is_some_and(|next| next.len() > 3)
                    || word.contains(['#', '$', '%', '&', '_', '\''])
                    || !word.contains(|c: char| !",.;:".contains(c));
            let body = word.trim_end_matches([',', ';', ':']);
            if word.is_empty() {
                continue;
            } else if word == ":" && place > 0 {
                self.enter(true).push(':');
            } else if word == "->" {
                self.enter(true).push_str("\\to");
            } else if let Some(base) = word.strip_suffix("^2").filter(|_| is_prose) {
                push_escaped(self.enter(false), base);
                self.enter(true).push_str("{}^2");
            } else if is_prose {
                push_escaped(self.enter(false), word);
            } else {
                push_scrap(self.enter(true), body);
                if body.len() < word.len() {
                    self.enter(false).push_str(&word[body.len()..]);
                }
            }
        }
    }
}

/// Plain notation, such as `)*y` or `T^-12`, within a formula.
fn push_scrap(out: &mut String, mut scrap: &str) {
    while let Some(c) = scrap.chars().next() {
        if let Some((radicand, rest)) = scrap.strip_prefix("sqrt(").and_then(|x| x.split_once(')'))
        {
            out.push_str("\\sqrt{");
            push_scrap(out, radicand);
            out.push('}');
            scrap = rest;
            continue;
        }
        scrap = &scrap[c.len_utf8()..];
        let rest = scrap.trim_start_matches('-').trim_start_matches(|c: char| c.is_ascii_digit());
        match c {
            '^' if rest.len() < scrap.len() => {
                out.extend(["^{", &scrap[..scrap.len() - rest.len()], "}"]);
                scrap = rest;
            }
            '*' if scrap.starts_with(|c: char| c.is_ascii_digit()) => out.push_str("\\cdot "),
            '*' => out.push(' '),
            _ => match symbol(c) {
                Some(command) => out.push_str(command),
                None => out.push(c),
            },
        }
    }
}

fn push_formula(out: &mut String, value: &Value) {
    let notation = Notation::Latex;
    match value {
        Value::Ring(ring) if ring.is_integers() => out.push_str("\\mathbf{Z}"),
        Value::Ring(ring) if ring.discriminant() == Some(-4) => out.push_str("\\mathbf{Z}[i]"),
        Value::Ring(ring) => {
            out.extend(["\\mathbf{Z}[w],\\ w = ", &notation.generator_value(*ring)])
        }
        Value::Rational(x) => notation.fraction(out, x.numer(), x.denom()),
        Value::Number(ring, x, q) => notation.number(out, *ring, x, q),
        Value::Form(ring, list, q) => notation.form(out, *ring, list, q),
        Value::Polynomial(variable, list, q) => notation.polynomial(out, variable, list, q),
        Value::Matrix(ring, m) => {
            push_matrix(out, m.entries(), |out, x| notation.number(out, *ring, x, Integer::ONE));
        }
        Value::Rows(rows) => {
            let [[a, b], [c, d]] = &**rows;
            push_matrix(out, [a, b, c, d], push_formula);
        }
        Value::Enclosure(low, high) => {
            let power = |end: &str| match end.split_once(['e', 'E']) {
                Some((mantissa, exponent)) => format!("{mantissa} \\cdot 10^{{{exponent}}}"),
                None => end.to_owned(),
            };
            out.extend(["[", &power(low), ",\\allowbreak ", &power(high), "]"]);
        }
        Value::List(list) => {
            out.push('[');
            push_separated(out, list, ",\\allowbreak ", push_formula);
            out.push(']');
        }
        Value::Count(_) | Value::Integer(_) => out.push_str(&value.to_string()),
        Value::Flag(_) | Value::Text(_) | Value::Record(_) | Value::Phrase(_) => {
            out.push_str("\\mbox{");
            Writer::write(out, value);
            out.push('}');
        }
    }
}

fn push_matrix<T>(out: &mut String, entries: [&T; 4], push: impl Fn(&mut String, &T)) {
    for (text, entry) in ["\\begin{pmatrix} ", " & ", " \\\\ ", " & "].into_iter().zip(entries) {
        out.push_str(text);
        push(out, entry);
    }
    out.push_str(" \\end{pmatrix}");
}
