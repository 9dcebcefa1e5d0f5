//! Results as statements of GP, SageMath or Magma: each field of the JSON becomes a variable.

use std::fmt::Write;

use rug::Integer;

use super::algebra::Notation;
use super::push_separated;
use crate::format::on_one_line;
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
    length lift list local log map matrix max min mod next norm not numerator of omega precision \
    prime primes print quo read real results round shift sign sub sum theta time to trace type \
    valuation variable vector version where zeta";

fn identifier(name: &str) -> String {
    let suffix = if TAKEN.split(' ').any(|taken| taken == name) { "_" } else { "" };
    [name, suffix].concat()
}

/// Appends one statement for each field. With `collect`, a last one adds them to the list `results`.
pub(super) fn statements(
    out: &mut String,
    system: System,
    label: Option<&str>,
    record: &Record,
    collect: bool,
) {
    let label = label.map(|label| ("label", Value::from(label)));
    let fields = || label.iter().chain(&record.fields);
    let mut writer = Writer { out, system, ring: Ring::INTEGERS, declared: Vec::new() };
    if let Some(polynomial) = field_polynomial(record) {
        writer.declare_generator(polynomial);
    }
    for (name, value) in fields() {
        writer.declare(value);
        writer.out.extend([&identifier(name), system.choose([" = ", " = ", " := "])]);
        system.value(writer.out, value);
        writer.out.push_str(system.choose([";\n", "\n", ";\n"]));
    }
    if collect {
        out.push_str(system.choose([
            "if(type(results) != \"t_LIST\", results = List());\nlistput(results, ",
            "globals().setdefault(\"results\", []).append(",
            "if not assigned results then results := [* *]; end if;\nAppend(~results, ",
        ]));
        let names: Vec<_> = fields().map(|(name, _)| (*name, identifier(name))).collect();
        system.record(out, &names, |out, variable| out.push_str(variable));
        out.push_str(system.choose([");\n\n", ")\n\n", ");\n\n"]));
    }
}

/// The polynomial of the totally real field that the result is about, if there is one.
fn field_polynomial<'a>(record: &'a Record) -> Option<&'a [Integer]> {
    record.fields.iter().find_map(|field| match field {
        ("polynomial", Value::Polynomial(_, coefficients, _)) => Some(&coefficients[..]),
        ("field", Value::Record(field)) => field_polynomial(field),
        _ => None,
    })
}

/// Statements, and the variables that they have defined so far.
struct Writer<'a> {
    out: &'a mut String,
    system: System,
    ring: Ring,
    /// `"x,y"` for forms, or the variable of a polynomial.
    declared: Vec<&'static str>,
}

impl Writer<'_> {
    /// Defines w and the variables that the value is written in.
    fn declare(&mut self, value: &Value) {
        match value {
            Value::Number(ring, ..) | Value::Matrix(ring, _) => self.declare_ring(*ring),
            Value::Form(ring, ..) => {
                self.declare_ring(*ring);
                self.declare_variables("x,y");
            }
            Value::Polynomial(variable, ..) => self.declare_variables(variable),
            Value::Rows(rows) => rows.as_flattened().iter().for_each(|x| self.declare(x)),
            Value::List(list) => list.iter().for_each(|x| self.declare(x)),
            Value::Record(record) => record.fields.iter().for_each(|(_, x)| self.declare(x)),
            _ => {}
        }
    }

    /// Makes `a` a root of the polynomial, so that the field's elements multiply as they should.
    fn declare_generator(&mut self, polynomial: &[Integer]) {
        self.declared.push("a");
        self.out.push_str(self.system.choose([
            "a = Mod('a, Polrev([",
            "K.<a> = NumberField(QQ['t']([",
            "K<a> := NumberField(Polynomial(Rationals(), [",
        ]));
        push_separated(self.out, polynomial, ", ", push_integer);
        self.out.push_str(self.system.choose(["], 'a));\n", "]))\n", "]));\n"]));
    }

    fn declare_ring(&mut self, ring: Ring) {
        if ring.is_integers() || std::mem::replace(&mut self.ring, ring) == ring {
            return;
        }
        let (d, trace, norm) = (-ring.magnitude(), ring.trace(), ring.generator_norm());
        let _ = match self.system {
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

    fn declare_variables(&mut self, names: &'static str) {
        let covers =
            |other: &&str| *other == names || self.system == System::Gp && other.contains(names);
        if self.declared.iter().any(covers) {
            return;
        }
        // SageMath and Magma tell the x of a form from the x of a polynomial.
        self.declared.retain(|other| !other.contains(names) && !names.contains(other));
        self.declared.push(names);
        let is_form = names.contains(',');
        let rationals = self.system.choose(["", "QQ", "Rationals()"]);
        let base = if is_form && !self.ring.is_integers() { "K" } else { rationals };
        let _ = match (self.system, is_form) {
            (System::Gp, true) => writeln!(self.out, "x = 'x; y = 'y;"),
            (System::Gp, false) => writeln!(self.out, "{names} = '{names};"),
            (System::Sage, true) => writeln!(self.out, "R.<x,y> = {base}[]"),
            (System::Sage, false) => writeln!(self.out, "S.<{names}> = {base}[]"),
            (System::Magma, true) => writeln!(self.out, "R<x,y> := PolynomialRing({base}, 2);"),
            (System::Magma, false) => writeln!(self.out, "S<{names}> := PolynomialRing({base});"),
        };
    }
}

impl System {
    /// The spelling for GP, SageMath or Magma, in that order.
    fn choose(self, spellings: [&'static str; 3]) -> &'static str {
        spellings[self as usize]
    }

    fn value(self, out: &mut String, value: &Value) {
        let notation = Notation::Code;
        match value {
            Value::Flag(true) => out.push_str(self.choose(["1", "True", "true"])),
            Value::Flag(false) => out.push_str(self.choose(["0", "False", "false"])),
            Value::Count(count) => out.push_str(itoa::Buffer::new().format(*count)),
            Value::Text(text) => push_string(out, text),
            Value::Phrase(_) => push_string(out, &value.to_string()),
            Value::Ring(ring) if ring.is_integers() => push_string(out, "Z"),
            Value::Ring(ring) => out.push_str(&ring.to_string()),
            Value::Integer(x) => push_integer(out, x),
            Value::Rational(x) => notation.fraction(out, x.numer(), x.denom()),
            Value::Number(ring, x, q) => notation.number(out, *ring, x, q),
            Value::Form(ring, list, q) => notation.form(out, *ring, list, q),
            Value::Polynomial(variable, list, q) => {
                // A constant must still be a polynomial to HyperellipticCurve.
                let is_bare = self != System::Gp
                    && *variable == "x"
                    && list.iter().skip(1).all(Integer::is_zero);
                if is_bare {
                    out.extend(["0*", variable, " + "]);
                }
                notation.polynomial(out, variable, list, q);
            }
            Value::Matrix(ring, m) => {
                self.matrix(out, m.entries(), |out, x| notation.number(out, *ring, x, Integer::ONE))
            }
            Value::Rows(rows) => {
                let [[a, b], [c, d]] = &**rows;
                self.matrix(out, [a, b, c, d], |out, x| self.value(out, x));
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
                let is_mixed = self == System::Magma && !list.iter().all(is_number);
                out.push_str(if is_mixed { "[* " } else { "[" });
                push_separated(out, list, ", ", |out, x| self.value(out, x));
                out.push_str(if is_mixed { " *]" } else { "]" });
            }
            Value::Record(record) => self.record(out, &record.fields, |out, x| self.value(out, x)),
        }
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
