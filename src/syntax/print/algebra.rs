//! Numbers, polynomials and forms, in plain notation or LaTeX.

use std::fmt::Write;

use rug::{Integer, Rational};

use crate::report::push_integer;
use crate::ring::{Element, Ring};

/// How products, powers and fractions are written.
#[derive(Clone, Copy, PartialEq)]
pub(super) enum Notation {
    /// `3/2*x^2*y`, with `i` for the w of Z\[i\].
    Text,
    /// The same for an algebra system, in which w is always `w`.
    Code,
    Latex,
}

/// Variables and their exponents.
type Monomial<'a> = &'a [(&'a str, usize)];

/// A sum that is being written.
struct Sum<'a> {
    out: &'a mut String,
    notation: Notation,
    denominator: Option<&'a Integer>,
    is_empty: bool,
}

impl<'a> Sum<'a> {
    fn new(out: &'a mut String, notation: Notation, denominator: &'a Integer) -> Self {
        let denominator = (denominator.to_i64() != Some(1)).then_some(denominator);
        Sum { out, notation, denominator, is_empty: true }
    }

    #[inline]
    fn sign(&mut self, is_negative: bool) {
        match (std::mem::take(&mut self.is_empty), is_negative) {
            (true, false) => {}
            (true, true) => self.out.push('-'),
            (false, false) => self.out.push_str(" + "),
            (false, true) => self.out.push_str(" - "),
        }
    }

    /// Adds the monomial times numerator/denominator.
    fn term(&mut self, numerator: &Integer, monomial: Monomial) {
        if numerator.is_zero() {
            return;
        }
        self.sign(numerator.is_negative());
        let is_constant = monomial.iter().all(|&(_, exponent)| exponent == 0);
        let magnitude = numerator.as_abs();
        let is_one = match self.denominator {
            Some(denominator) => *magnitude == *denominator,
            None => magnitude.to_i64() == Some(1),
        };
        if is_constant || !is_one {
            match self.denominator {
                Some(denominator) => self.fraction(&(&*magnitude, denominator).into()),
                None => push_integer(self.out, &magnitude),
            }
        }
        self.monomial(monomial, !is_one);
    }

    fn fraction(&mut self, x: &Rational) {
        let _ = match self.notation {
            Notation::Latex if !x.is_integer() => {
                write!(self.out, "\\frac{{{}}}{{{}}}", x.numer(), x.denom())
            }
            _ => write!(self.out, "{x}"),
        };
    }

    #[inline]
    fn monomial(&mut self, monomial: Monomial, mut follows_factor: bool) {
        let is_latex = self.notation == Notation::Latex;
        for &(variable, exponent) in monomial.iter().filter(|(_, exponent)| *exponent > 0) {
            if std::mem::replace(&mut follows_factor, true) {
                self.out.push(if is_latex { ' ' } else { '*' });
            }
            match variable.as_bytes() {
                [letter] => self.out.push(*letter as char),
                _ => self.out.push_str(variable),
            }
            match exponent {
                1 => {}
                _ if is_latex => drop(write!(self.out, "^{{{exponent}}}")),
                ..10 => self.out.extend(['^', (b'0' + exponent as u8) as char]),
                _ => drop(write!(self.out, "^{exponent}")),
            }
        }
    }

    fn finish(self) {
        if self.is_empty {
            self.out.push('0');
        }
    }
}

impl Notation {
    fn generator(self, ring: Ring) -> &'static str {
        if ring.discriminant() == Some(-4) && self != Notation::Code { "i" } else { "w" }
    }

    pub fn fraction(self, out: &mut String, numerator: &Integer, denominator: &Integer) {
        let mut sum = Sum::new(out, self, denominator);
        sum.term(numerator, &[]);
        sum.finish();
    }

    pub fn number(self, out: &mut String, ring: Ring, x: &Element, denominator: &Integer) {
        let mut sum = Sum::new(out, self, denominator);
        sum.term(&x.a, &[]);
        sum.term(&x.b, &[(self.generator(ring), 1)]);
        sum.finish();
    }

    /// The coefficients come with the constant term first, and are written with it last.
    pub fn polynomial(
        self,
        out: &mut String,
        variable: &str,
        list: &[Integer],
        denominator: &Integer,
    ) {
        let mut sum = Sum::new(out, self, denominator);
        list.iter().enumerate().rev().for_each(|(k, x)| sum.term(x, &[(variable, k)]));
        sum.finish();
    }

    pub fn form(self, out: &mut String, ring: Ring, list: &[Element], denominator: &Integer) {
        let mut sum = Sum::new(out, self, denominator);
        for (k, x) in list.iter().enumerate() {
            let monomial = [(self.generator(ring), 1), ("x", list.len() - 1 - k), ("y", k)];
            if x.b.is_zero() {
                sum.term(&x.a, &monomial[1..]);
            } else if x.a.is_zero() {
                sum.term(&x.b, &monomial);
            } else {
                sum.sign(false);
                sum.out.push('(');
                self.number(sum.out, ring, x, denominator);
                sum.out.push(')');
                sum.monomial(&monomial[1..], true);
            }
        }
        sum.finish();
    }

    /// The value of w.
    pub fn generator_value(self, ring: Ring) -> String {
        let d = -ring.magnitude();
        match (self, ring.trace()) {
            _ if d == -4 => "i".into(),
            (Notation::Latex, 0) => format!("\\sqrt{{{}}}", d / 4),
            (Notation::Latex, _) => format!("\\frac{{1+\\sqrt{{{d}}}}}{{2}}"),
            (_, 0) => format!("sqrt({})", d / 4),
            _ => format!("(1+sqrt({d}))/2"),
        }
    }
}
