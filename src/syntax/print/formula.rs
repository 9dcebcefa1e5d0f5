//! Any value in any notation, with the brackets that it needs and no others.

use rug::Integer;

use super::algebra::{Binding, FIELD_GENERATOR, Notation, Sum};
use super::{latex, push_separated};
use crate::format::raised;
use crate::report::{Change, Operator, Value, push_integer};

impl Notation {
    /// Appends the value; in LaTeX, for math mode.
    pub fn write(self, out: &mut String, value: &Value) -> Binding {
        let mut sum = Sum::new(out, self);
        match value {
            Value::Polynomial(variable, list, q) => sum.polynomial(variable, list, q),
            Value::PolynomialOf(variable, list) => sum.polynomial_of(variable, list),
            Value::Form(ring, list, q) => sum.form(*ring, list, q),
            Value::FormOf(list) => sum.form_of(list),
            Value::Rational(_) | Value::Number(..) | Value::Algebraic(_) => sum.number(value),
            _ => return self.compound(out, value),
        }
        sum.finish()
    }

    /// Appends a value that is no sum of monomials.
    fn compound(self, out: &mut String, value: &Value) -> Binding {
        let is_latex = self == Notation::Latex;
        match value {
            Value::Integer(x) => {
                push_integer(out, x);
                return if x.is_negative() { Binding::Negative } else { Binding::Atom };
            }
            Value::Count(count) => out.push_str(itoa::Buffer::new().format(*count)),
            Value::Symbol(plain, latex) => out.push_str(if is_latex { latex } else { plain }),
            Value::Formula(operator, operands) => return self.formula(out, *operator, operands),
            Value::Equation(sides) => self.equation(out, sides),
            Value::Change(change) => self.change(out, change),
            Value::Ring(ring) => {
                out.push_str(self.choose("Z", "\\mathbf{Z}"));
                match ring.discriminant() {
                    None => {}
                    Some(d) if is_latex && d != -4 => {
                        out.extend(["[w],\\ w = ", &self.generator_value(*ring)]);
                    }
                    Some(_) => out.extend(["[", &self.generator_value(*ring), "]"]),
                }
            }
            Value::Field(list) => {
                out.push_str(self.choose("Q(a), ", "\\mathbf{Q}(a),\\ "));
                let mut sum = Sum::new(out, self);
                sum.polynomial(FIELD_GENERATOR, list, Integer::ONE);
                out.push_str(" = 0");
            }
            Value::Matrix(ring, m) => self.matrix(out, m.entries(), |out, x| {
                let mut sum = Sum::new(out, self);
                sum.integral_element(*ring, x);
                sum.finish();
            }),
            Value::Rows(rows) => {
                let [[a, b], [c, d]] = &**rows;
                self.matrix(out, [a, b, c, d], |out, x| _ = self.write(out, x));
            }
            Value::Enclosure(low, high) => {
                let end = |end: &str| match end.split_once(['e', 'E']).filter(|_| is_latex) {
                    Some((mantissa, exponent)) => format!("{mantissa} \\cdot 10^{{{exponent}}}"),
                    None => end.to_owned(),
                };
                out.extend(["[", &end(low), self.comma(), &end(high), "]"]);
            }
            Value::List(list) => self.joined(out, ["[", self.comma(), "]"], list),
            _ if is_latex => {
                out.push_str("\\mbox{");
                latex::push_running(out, value);
                out.push('}');
            }
            Value::Flag(flag) => out.push_str(if *flag { "yes" } else { "no" }),
            Value::Text(text) => out.push_str(text),
            Value::Record(record) => {
                push_separated(out, &record.fields, ", ", |out, (name, value)| {
                    out.extend([name, " "]);
                    self.write(out, value);
                });
            }
            Value::Phrase(parts) => parts.iter().for_each(|part| match part {
                Value::Text(text) => out.push_str(text),
                _ => _ = self.write(out, part),
            }),
            _ => return self.write(out, value),
        }
        Binding::Atom
    }

    #[inline(always)]
    fn choose(self, plain: &'static str, latex: &'static str) -> &'static str {
        if self == Notation::Latex { latex } else { plain }
    }

    fn comma(self) -> &'static str {
        self.choose(", ", ",\\allowbreak ")
    }

    #[inline(always)]
    fn joined(self, out: &mut String, [open, between, close]: [&str; 3], list: &[Value]) {
        out.push_str(open);
        push_separated(out, list, between, |out, x| _ = self.write(out, x));
        out.push_str(close);
    }

    #[inline(always)]
    fn matrix<T>(self, out: &mut String, [a, b, c, d]: [&T; 4], push: impl Fn(&mut String, &T)) {
        let mut with = |[open, comma, row, close]: [&str; 4]| {
            for (text, entry) in [(open, a), (comma, b), (row, c), (comma, d)] {
                out.push_str(text);
                push(out, entry);
            }
            out.push_str(close);
        };
        match self {
            Notation::Latex => with(["\\begin{pmatrix} ", " & ", " \\\\ ", " \\end{pmatrix}"]),
            _ => with(["[[", ", ", "], [", "]]"]),
        }
    }

    /// Appends the value, in brackets if it binds less tightly than `least`.
    #[inline]
    pub fn operand(self, out: &mut String, value: &Value, least: Binding) {
        let start = out.len();
        if self.write(out, value) < least {
            bracket(out, start);
        }
    }

    /// Adds a term, unless it is 0, to the sum that ends the text. Says whether it did.
    #[inline]
    fn add(self, out: &mut String, term: &Value) -> bool {
        let start = out.len();
        out.push_str(" + ");
        self.write(out, term);
        match out.as_bytes()[start + 3..] {
            [b'0'] => out.truncate(start),
            [b'-', ..] => out.replace_range(start + 1..start + 4, "- "),
            _ => {}
        }
        out.len() > start
    }

    /// Makes what was written from `start` on, with that binding, a factor of what will follow.
    #[inline]
    fn times(self, out: &mut String, start: usize, binding: Binding) {
        match out.as_bytes()[start..] {
            [b'1'] | [b'-', b'1'] => return out.truncate(out.len() - 1),
            _ if binding == Binding::Sum => bracket(out, start),
            _ if self == Notation::Unicode && out[start..].contains('/') => bracket(out, start),
            _ => {}
        }
        match self {
            Notation::Text | Notation::Code => out.push('*'),
            Notation::Latex => out.push(' '),
            Notation::Unicode => {}
        }
    }

    fn exponent(self, out: &mut String, exponent: &Value) {
        match self {
            Notation::Latex => self.joined(out, ["^{", "", "}"], std::slice::from_ref(exponent)),
            Notation::Unicode => out.push_str(&raised(&exponent.to_string())),
            _ => {
                out.push('^');
                self.operand(out, exponent, Binding::Negative);
            }
        }
    }

    fn formula(self, out: &mut String, operator: Operator, operands: &[Value]) -> Binding {
        let start = out.len();
        let signs = match (operator, operands) {
            (Operator::To, _) => ["", self.choose(" -> ", " \\to "), ""],
            (Operator::Equals, _) => ["", " = ", ""],
            (Operator::Tuple, _) => ["(", ", ", ")"],
            (Operator::Point, _) => ["(", " : ", ")"],
            (Operator::Map, _) => ["[", " : ", "]"],
            (Operator::SquareRoot, _) if self == Notation::Unicode => ["√(", "", ")"],
            (Operator::SquareRoot, _) => {
                [self.choose("sqrt(", "\\sqrt{"), "", self.choose(")", "}")]
            }
            (Operator::Power, [base, exponents @ ..]) => {
                self.operand(out, base, Binding::Atom);
                exponents.iter().for_each(|exponent| self.exponent(out, exponent));
                return Binding::Power;
            }
            (Operator::Product | Operator::Power, _) => return self.product(out, operands),
            (Operator::Sum, _) => {
                let mut binding = Binding::Atom;
                out.push('0');
                for term in operands {
                    if &out[start..] == "0" {
                        out.pop();
                        binding = self.write(out, term);
                    } else if self.add(out, term) {
                        binding = Binding::Sum;
                    }
                }
                return binding;
            }
        };
        self.joined(out, signs, operands);
        if signs[0].is_empty() { Binding::Sum } else { Binding::Atom }
    }

    fn product(self, out: &mut String, factors: &[Value]) -> Binding {
        let (start, mut binding) = (out.len(), Binding::Atom);
        out.push('1');
        for (place, factor) in factors.iter().enumerate() {
            let mut next = String::new();
            let own = self.write(&mut next, factor);
            if next == "0" || &out[start..] == "1" {
                out.replace_range(start.., &next);
                binding = own;
                if next == "0" {
                    break;
                }
            } else if next != "1" {
                self.times(out, start, binding);
                if own <= Binding::Negative || own == Binding::Fraction && !self.is_plain() {
                    bracket(&mut next, 0);
                }
                // Digits and words run into what stands before them.
                let needs_dot = next.starts_with(|c: char| c.is_ascii_digit())
                    || next.starts_with("\\frac")
                    || matches!(factor, Value::Text(_));
                match self {
                    _ if &out[start..] == "-" => {}
                    Notation::Latex if needs_dot => out.push_str("\\cdot "),
                    Notation::Latex if place % 8 == 0 => out.push_str("\\allowbreak "),
                    Notation::Unicode if needs_dot => out.push('·'),
                    _ => {}
                }
                out.push_str(&next);
                let is_negative = out[start..].starts_with('-');
                binding = if is_negative { Binding::Negative } else { Binding::Product };
            }
        }
        binding
    }

    fn equation(self, out: &mut String, [f, h]: &[Value; 2]) {
        out.push_str(if self == Notation::Unicode { "y²" } else { self.choose("y^2", "y^{2}") });
        let start = out.len();
        out.push_str(" + ");
        let binding = self.write(out, h);
        if &out[start..] == " + 0" {
            out.truncate(start);
        } else {
            self.times(out, start + 3, binding);
            if out[start + 3..].starts_with('-') {
                out.replace_range(start + 1..start + 4, "- ");
            }
            out.push('y');
        }
        out.push_str(" = ");
        self.write(out, f);
    }

    fn change(self, out: &mut String, change: &Change) {
        let Change { numerator, denominator, exponent, y_scale, y_shift, y_offset } = change;
        // The numerator of y, or its negative.
        let top = |out: &mut String, scale: Option<&Value>, shift: &Value| {
            if let Some(scale) = scale {
                let start = out.len();
                let binding = self.write(out, scale);
                self.times(out, start, binding);
            }
            out.push('Y');
            if self.add(out, shift) { Binding::Sum } else { Binding::Product }
        };
        let comma = self.choose(", y = ", ",\\quad\\allowbreak y = ");
        out.push_str("x = ");
        let start = out.len();
        let binding = self.write(out, numerator);
        let middle = out.len();
        let below = self.write(out, denominator);
        let sign = match out.as_bytes()[middle..] {
            [b'1'] => Some(false),
            [b'-', b'1'] => Some(true),
            _ => None,
        };
        if let Some(is_negative) = sign {
            out.truncate(if is_negative { start } else { middle });
            if is_negative {
                self.write(out, &numerator.negated());
            }
            out.push_str(comma);
            if is_negative && exponent % 2 == 1 {
                let scale = y_scale.as_ref().map_or(Integer::from(-1).into(), Value::negated);
                top(out, Some(&scale), &y_shift.negated());
            } else {
                top(out, y_scale.as_ref(), y_shift);
            }
        } else {
            self.divide(out, [start, middle], [binding, below]);
            out.push_str(comma);
            let start = out.len();
            let binding = top(out, y_scale.as_ref(), y_shift);
            let middle = out.len();
            self.operand(out, denominator, Binding::Atom);
            self.exponent(out, &(*exponent).into());
            self.divide(out, [start, middle], [binding, Binding::Power]);
        }
        self.add(out, y_offset);
    }

    /// Makes a quotient of the two formulas that end the text, given their places and bindings.
    #[inline]
    fn divide(self, out: &mut String, [start, middle]: [usize; 2], [above, below]: [Binding; 2]) {
        let [open, over, close] = match (above == Binding::Sum, below < Binding::Power) {
            _ if self == Notation::Latex => ["\\frac{", "}{", "}"],
            (true, true) => ["(", ")/(", ")"],
            (true, false) => ["(", ")/", ""],
            (false, true) => ["", "/(", ")"],
            (false, false) => ["", "/", ""],
        };
        out.push_str(close);
        out.insert_str(middle, over);
        out.insert_str(start, open);
    }
}

#[inline]
fn bracket(out: &mut String, start: usize) {
    out.insert(start, '(');
    out.push(')');
}
