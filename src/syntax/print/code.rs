//! Results as statements of GP, SageMath or Magma: each field of the JSON becomes a variable.

use std::fmt::Write;

use rug::Integer;

use super::algebra::{Notation, Sum};
use super::{Style, push_separated};
use crate::format::on_one_line;
use crate::input::vocabulary::is_one_of;
use crate::report::{Record, Value, push_integer};
use crate::ring::Ring;

#[derive(Clone, Copy, PartialEq)]
pub(super) enum System {
    Gp,
    Sage,
    Magma,
}

/// Names that one of the systems keeps for itself, or that stand for a variable. A field of such a
/// name gets an underscore after it, in all three.
const TAKEN: &str = "a w x y X Y I O K R S by class conj content default denominator digits div \
    divisors error eta exp factor floor for from func gamma hom ideal imag in input is lambda \
    length lift list local log map matrix max min mod next norm not numerator of omega points \
    precision prime primes print quo read real results round shift sign sub sum theta time to \
    trace type valuation variable vector version where zeta";

fn identifier(name: &str) -> String {
    // A field must not hide SageMath's `order`, but a user may choose that name.
    let suffix = if is_one_of(name, TAKEN) || name == "order" { "_" } else { "" };
    [name, suffix].concat()
}

/// The name, if all three systems take it for a variable and the statements do not need it.
pub(crate) fn variable(name: &str) -> Result<String, &'static str> {
    let is_word = name.starts_with(|c: char| c.is_ascii_alphabetic())
        && name.chars().all(|c| c.is_ascii_alphanumeric() || c == '_');
    match is_word {
        false => Err("expected a letter, followed by letters, digits or underscores"),
        true if name != "results" && identifier(name) != name => {
            Err("GP, SageMath or Magma has a use of its own for this name")
        }
        true => Ok(name.to_owned()),
    }
}

/// Appends one statement for each field, and in a batch one that adds them to the list `results`.
/// If the style names a variable, that alone is set: to the record, or in a batch to their list.
pub(super) fn statements<'a>(
    out: &mut String,
    system: System,
    style: Style,
    label: Option<&'a str>,
    mut record: Record<'a>,
) {
    record.fields.splice(..0, label.map(|label| ("label", label.into())));
    let mut value = String::new();
    if style.variable.is_some() {
        push_enclosed(out, &mut value, system, &record);
    } else {
        let mut writer = Writer::new(out, system, &record);
        for (name, value) in &record.fields {
            writer.declare(value);
            writer.out.extend([&identifier(name), system.choose([" = ", " = ", " := "])]);
            writer.syntax.value(writer.out, value);
            writer.out.push_str(system.choose([";\n", "\n", ";\n"]));
        }
        let names: Vec<_> = record.fields.iter().map(|(x, _)| (*x, identifier(x))).collect();
        system.record(&mut value, &names, |out, variable| out.push_str(variable));
    }
    let name = style.variable.unwrap_or("results");
    let _ = match (system, style.is_batch) {
        (_, false) if style.variable.is_none() => return,
        (System::Gp, false) => writeln!(out, "{name} = {value};"),
        (System::Sage, false) => writeln!(out, "{name} = {value}"),
        (System::Magma, false) => writeln!(out, "{name} := {value};"),
        (System::Gp, true) => writeln!(
            out,
            "if(type({name}) != \"t_LIST\", {name} = List());\nlistput({name}, {value});"
        ),
        (System::Sage, true) => {
            writeln!(out, "globals().setdefault(\"{name}\", []).append({value})")
        }
        (System::Magma, true) => writeln!(
            out,
            "if not assigned {name} then {name} := [* *]; end if;\nAppend(~{name}, {value});"
        ),
    };
    if system == System::Sage && style.variable.is_some() {
        out.push_str("del _sl2red\n");
    }
    out.extend(style.is_batch.then_some('\n'));
}

/// Writes to `call` an expression for the record: the call of a function, in which the generators
/// and their rings are local. For SageMath the function is defined first, in `out`.
fn push_enclosed(out: &mut String, call: &mut String, system: System, record: &Record) {
    let mut body = String::new();
    let mut writer = Writer::new(&mut body, system, record);
    record.fields.iter().for_each(|(_, value)| writer.declare(value));
    let syntax = writer.syntax;
    body.push_str(system.choose(["", "return ", "return "]));
    system.record(&mut body, &record.fields, |out, value| syntax.value(out, value));
    let body = body.replace('\n', system.choose([" ", "\n    ", " "]));
    match system {
        System::Gp => call.extend(["(() -> my(a, w, x, y); ", &body, ")()"]),
        System::Magma => call.extend(["(function() ", &body, "; end function)()"]),
        System::Sage => {
            out.extend(["def _sl2red():\n    ", &body, "\n\n"]);
            call.push_str("_sl2red()");
        }
    }
}

/// Calls `visit` on the value and on all that it holds.
fn walk<'a>(value: &'a Value, visit: &mut impl FnMut(&'a Value)) {
    visit(value);
    match value {
        Value::Rows(rows) => rows.as_flattened().iter().for_each(|x| walk(x, visit)),
        Value::List(list) | Value::FormOf(list) | Value::PolynomialOf(_, list) => {
            list.iter().for_each(|x| walk(x, visit))
        }
        Value::Record(record) => record.fields.iter().for_each(|(_, x)| walk(x, visit)),
        _ => {}
    }
}

/// How the values of one record are written.
#[derive(Clone, Copy)]
struct Syntax {
    system: System,
    /// Whether x and y are the generators of R, the ring of forms. SageMath and Magma tell that x
    /// from the variable of S, the ring of polynomials, which then gets no name.
    has_forms: bool,
    /// Whether R and S are over the field K.
    is_over_field: bool,
}

/// Statements, and what they have defined so far.
struct Writer<'a> {
    out: &'a mut String,
    syntax: Syntax,
    has_generator: bool,
    has_form_ring: bool,
    has_polynomial_ring: bool,
}

impl<'a> Writer<'a> {
    fn new(out: &'a mut String, system: System, record: &Record) -> Self {
        let mut syntax = Syntax { system, has_forms: false, is_over_field: false };
        let mut field = None;
        for (_, value) in &record.fields {
            walk(value, &mut |value| {
                syntax.has_forms |= matches!(value, Value::Form(..) | Value::FormOf(_));
                match value {
                    Value::Field(polynomial) => field = Some(polynomial),
                    Value::Number(ring, ..) | Value::Matrix(ring, _) | Value::Form(ring, ..) => {
                        syntax.is_over_field |= !ring.is_integers();
                    }
                    Value::FormOf(list) | Value::PolynomialOf(_, list) => {
                        syntax.is_over_field |=
                            list.iter().any(|x| matches!(x, Value::Algebraic(_)));
                    }
                    _ => {}
                }
            });
        }
        let (has_generator, has_form_ring, has_polynomial_ring) = (false, false, false);
        let mut writer = Writer { out, syntax, has_generator, has_form_ring, has_polynomial_ring };
        if let Some(polynomial) = field {
            writer.declare_field(polynomial);
        }
        writer
    }

    /// Defines w and the variables that the value is written in.
    fn declare(&mut self, value: &Value) {
        walk(value, &mut |value| {
            if let Value::Number(ring, ..) | Value::Matrix(ring, _) | Value::Form(ring, ..) = value
            {
                self.declare_order(*ring);
            }
        });
        walk(value, &mut |value| match value {
            Value::Form(..) | Value::FormOf(_) => self.declare_forms(),
            Value::Field(_) if self.syntax.is_over_field => {}
            Value::Polynomial(..) | Value::PolynomialOf(..) | Value::Field(_) => {
                self.declare_polynomials();
            }
            _ => {}
        });
    }

    /// Makes `a` a root of the polynomial, so that the field's elements multiply as they should.
    fn declare_field(&mut self, polynomial: &[Integer]) {
        let system = self.syntax.system;
        self.out.push_str(system.choose([
            "a = Mod('a, Polrev([",
            "K.<a> = NumberField(QQ['t']([",
            "K<a> := NumberField(Polynomial(Rationals(), [",
        ]));
        push_separated(self.out, polynomial, ", ", push_integer);
        self.out.push_str(system.choose(["], 'a));\n", "]))\n", "]));\n"]));
    }

    fn declare_order(&mut self, ring: Ring) {
        if ring.is_integers() || std::mem::replace(&mut self.has_generator, true) {
            return;
        }
        let (d, trace, norm) = (-ring.magnitude(), ring.trace(), ring.generator_norm());
        let _ = match self.syntax.system {
            System::Gp => writeln!(self.out, "w = quadgen({d}, 'w);"),
            System::Sage => writeln!(
                self.out,
                "K.<w> = NumberField(QQ['t']([{norm}, {}, 1]), embedding=CC(0, 1))",
                -trace
            ),
            System::Magma => {
                writeln!(self.out, "K<w> := NumberField(Polynomial([{norm}, {}, 1]));", -trace)
            }
        };
    }

    fn base(&self) -> &'static str {
        let Syntax { system, is_over_field, .. } = self.syntax;
        if is_over_field { "K" } else { system.choose(["", "QQ", "Rationals()"]) }
    }

    fn declare_forms(&mut self) {
        if std::mem::replace(&mut self.has_form_ring, true) {
            return;
        }
        let base = self.base();
        let _ = match self.syntax.system {
            System::Gp => writeln!(self.out, "x = 'x; y = 'y;"),
            System::Sage => writeln!(self.out, "R.<x,y> = {base}[]"),
            System::Magma => writeln!(self.out, "R<x,y> := PolynomialRing({base}, 2);"),
        };
    }

    fn declare_polynomials(&mut self) {
        if std::mem::replace(&mut self.has_polynomial_ring, true) {
            return;
        }
        let (base, has_forms) = (self.base(), self.syntax.has_forms);
        if has_forms {
            self.declare_forms();
        }
        let _ = match (self.syntax.system, has_forms) {
            (System::Gp, true) => Ok(()),
            (System::Gp, false) => writeln!(self.out, "x = 'x;"),
            (System::Sage, true) => writeln!(self.out, "S = {base}['x']"),
            (System::Sage, false) => writeln!(self.out, "S.<x> = {base}[]"),
            (System::Magma, true) => writeln!(self.out, "S := PolynomialRing({base});"),
            (System::Magma, false) => writeln!(self.out, "S<x> := PolynomialRing({base});"),
        };
    }
}

impl Syntax {
    fn value(self, out: &mut String, value: &Value) {
        let system = self.system;
        match value {
            Value::Flag(true) => out.push_str(system.choose(["1", "True", "true"])),
            Value::Flag(false) => out.push_str(system.choose(["0", "False", "false"])),
            Value::Text(_)
            | Value::Phrase(_)
            | Value::Symbol(..)
            | Value::Formula(..)
            | Value::Equation(_)
            | Value::Change(_) => push_string(out, &value.to_string()),
            Value::Ring(ring) if ring.is_integers() => push_string(out, "Z"),
            Value::Ring(ring) => out.push_str(&ring.to_string()),
            Value::Count(_)
            | Value::Integer(_)
            | Value::Rational(_)
            | Value::Number(..)
            | Value::Algebraic(_)
            | Value::Form(..)
            | Value::FormOf(_) => _ = Notation::Code.write(out, value),
            Value::Field(list) if self.is_over_field => {
                out.push_str(system.choose(["Polrev([", "QQ['x']([", "Polynomial(Rationals(), ["]));
                push_separated(out, list.iter(), ", ", push_integer);
                out.push_str("])");
            }
            Value::Field(list) => self.value(out, &Value::polynomial(list)),
            Value::Polynomial(_, list, q) => {
                self.polynomial(out, |sum, variable| sum.polynomial(variable, list, q));
            }
            Value::PolynomialOf(_, list) => {
                self.polynomial(out, |sum, variable| sum.polynomial_of(variable, list));
            }
            Value::Matrix(ring, m) => {
                system.matrix(out, m.entries(), |out, x| self.value(out, &Value::element(*ring, x)))
            }
            Value::Rows(rows) => {
                let [[a, b], [c, d]] = &**rows;
                system.matrix(out, [a, b, c, d], |out, x| self.value(out, x));
            }
            Value::Enclosure(low, high) => {
                out.extend(["[", &exact_decimal(low), ", ", &exact_decimal(high), "]"]);
            }
            Value::List(list) => {
                // The entries of a sequence of Magma's must have one type.
                let is_number = |x: &Value| {
                    matches!(
                        x,
                        Value::Count(_)
                            | Value::Integer(_)
                            | Value::Rational(_)
                            | Value::Number(..)
                    )
                };
                let is_mixed = system == System::Magma && !list.iter().all(is_number);
                out.push_str(if is_mixed { "[* " } else { "[" });
                push_separated(out, list, ", ", |out, x| self.value(out, x));
                out.push_str(if is_mixed { " *]" } else { "]" });
            }
            Value::Record(record) => {
                system.record(out, &record.fields, |out, x| self.value(out, x))
            }
        }
    }

    /// An element of S, whose terms `add` writes in the variable that it is given.
    fn polynomial(self, out: &mut String, add: impl Fn(&mut Sum, &str)) {
        let [open, variable, close] = match (self.system, self.has_forms) {
            (System::Sage, true) => ["S(", "x", ")"],
            (System::Magma, true) => ["S!(", "S.1", ")"],
            _ => ["", "x", ""],
        };
        out.push_str(open);
        let start = out.len();
        let mut sum = Sum::new(out, Notation::Code);
        add(&mut sum, variable);
        sum.finish();
        // A constant must still be a polynomial.
        if self.system != System::Gp && !self.has_forms && !out[start..].contains(variable) {
            out.insert_str(start, "0*x + ");
        }
        out.push_str(close);
    }
}

impl System {
    /// The spelling for GP, SageMath or Magma, in that order.
    fn choose(self, spellings: [&'static str; 3]) -> &'static str {
        spellings[self as usize]
    }

    fn matrix<T>(self, out: &mut String, entries: [&T; 4], push: impl Fn(&mut String, &T)) {
        let before = [
            self.choose(["[", "matrix([[", "Matrix([["]),
            ", ",
            self.choose(["; ", "], [", "], ["]),
            ", ",
        ];
        for (text, entry) in before.into_iter().zip(entries) {
            out.push_str(text);
            push(out, entry);
        }
        out.push_str(self.choose(["]", "]])", "]])"]));
    }

    /// A map of GP's, a dictionary of SageMath's or a record of Magma's.
    fn record<T>(self, out: &mut String, fields: &[(&str, T)], push: impl Fn(&mut String, &T)) {
        out.push_str(self.choose(["Map(Mat([", "{", "rec<recformat<"]));
        if self == System::Magma {
            push_separated(out, fields, ", ", |out, (name, _)| out.push_str(&identifier(name)));
            out.push_str("> | ");
        }
        push_separated(out, fields, self.choose(["; ", ", ", ", "]), |out, (name, value)| {
            match self {
                System::Magma => out.push_str(&identifier(name)),
                _ => push_string(out, name),
            }
            out.push_str(self.choose([", ", ": ", " := "]));
            push(out, value);
        });
        out.push_str(self.choose(["]))", "}", ">"]));
    }
}

/// All three systems escape a quote and a backslash with a backslash.
fn push_string(out: &mut String, text: &str) {
    out.extend(["\"", &on_one_line(text).replace('\\', "\\\\").replace('"', "\\\""), "\""]);
}

/// `-0.25` as `-25/10^2`. Read as a floating-point number, the end of an enclosure could move inward.
fn exact_decimal(decimal: &str) -> String {
    let (mantissa, exponent) = decimal.split_once(['e', 'E']).unwrap_or((decimal, "0"));
    let (whole, places) = mantissa.split_once('.').unwrap_or((mantissa, ""));
    let (Ok(digits), Ok(exponent)) =
        ([whole, places].concat().parse::<Integer>(), exponent.parse::<i64>())
    else {
        return decimal.to_owned();
    };
    match exponent - places.len() as i64 {
        power if power == 0 || digits.is_zero() => digits.to_string(),
        power if power < 0 => format!("{digits}/10^{}", -power),
        power => format!("{digits}*10^{power}"),
    }
}
