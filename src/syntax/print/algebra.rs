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

#[inline(always)]
fn push_digits(out: &mut String, x: u32) {
    // The mask shows the compiler that each character is one byte.
    let mut push = |digit: u32| out.push(char::from(b'0' | (digit as u8 & 0xf)));
    match x {
        ..10 => push(x),
        10..100 => [x / 10, x % 10].into_iter().for_each(push),
        _ => out.push_str(itoa::Buffer::new().format(x)),
    }
}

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

    #[inline(always)]
    fn sign(&mut self, is_negative: bool) {
        match (std::mem::take(&mut self.is_empty), is_negative) {
            (true, false) => {}
            (true, true) => self.out.push('-'),
            (false, false) => self.out.push_str(" + "),
            (false, true) => self.out.push_str(" - "),
        }
    }

    /// Adds the monomial times numerator/denominator. Short integers are nearly all that a large
    /// batch prints, so they have a way of their own.
    #[inline(always)]
    fn term(&mut self, numerator: &Integer, monomial: Monomial) {
        match numerator.to_i32().filter(|_| self.denominator.is_none()) {
            Some(0) => {}
            Some(short) => {
                self.sign(short < 0);
                let magnitude = short.unsigned_abs();
                if magnitude > 1 || monomial.iter().all(|&(_, exponent)| exponent == 0) {
                    push_digits(self.out, magnitude);
                }
                self.monomial(monomial, magnitude > 1);
            }
            None if numerator.is_zero() => {}
            None => self.long_term(numerator, monomial),
        }
    }

    fn long_term(&mut self, numerator: &Integer, monomial: Monomial) {
        self.sign(numerator.is_negative());
        let is_constant = monomial.iter().all(|&(_, exponent)| exponent == 0);
        let magnitude = numerator.as_abs();
        let is_one = self.denominator == Some(&magnitude);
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

    #[inline(always)]
    fn monomial(&mut self, monomial: Monomial, mut follows_factor: bool) {
        let is_latex = self.notation == Notation::Latex;
        for &(variable, exponent) in monomial.iter().filter(|(_, exponent)| *exponent > 0) {
            if std::mem::replace(&mut follows_factor, true) {
                self.out.push(if is_latex { ' ' } else { '*' });
            }
            match variable.as_bytes() {
                [letter] => self.out.push((letter & 0x7f).into()),
                _ => self.out.push_str(variable),
            }
            match exponent {
                1 => {}
                _ if is_latex => drop(write!(self.out, "^{{{exponent}}}")),
                _ => {
                    self.out.push('^');
                    push_digits(self.out, exponent as u32);
                }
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

    #[inline]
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
