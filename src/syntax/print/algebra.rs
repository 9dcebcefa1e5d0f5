//! Numbers, polynomials and forms over every ring, as sums of monomials.

use std::borrow::Cow;
use std::fmt::Write;

use rug::{Integer, Rational};

use crate::format::raised;
use crate::report::{Operator, Value, push_integer};
use crate::ring::{Element, Ring};

/// The name of the generator of a field that is given by its polynomial.
pub(super) const FIELD_GENERATOR: &str = "a";

/// How products, powers and fractions are written.
#[derive(Clone, Copy, PartialEq)]
pub(super) enum Notation {
    /// `3/2*x^2*y`, with `i` for the w of Z\[i\].
    Text,
    /// The same for an algebra system, in which w is always `w`.
    Code,
    Latex,
    /// `(3/2)x²y`, for pictures.
    Unicode,
}

/// How tightly a formula holds together, and so where it needs brackets.
#[derive(Clone, Copy, PartialEq, Eq, PartialOrd, Ord)]
pub(super) enum Binding {
    Sum,
    /// One term, with a minus sign.
    Negative,
    /// A number p/q, which would divide by a factor that is set beside it.
    Fraction,
    Product,
    Power,
    Atom,
}

/// Variables and their exponents.
type Monomial<'a> = &'a [(&'a str, usize)];

fn is_constant(monomial: Monomial) -> bool {
    monomial.iter().all(|&(_, exponent)| exponent == 0)
}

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
pub(super) struct Sum<'a> {
    out: &'a mut String,
    notation: Notation,
    start: usize,
    terms: usize,
}

/// A denominator, unless it is 1.
fn proper(denominator: &Integer) -> Option<&Integer> {
    (denominator.to_i64() != Some(1)).then_some(denominator)
}

impl<'a> Sum<'a> {
    #[inline(always)]
    pub fn new(out: &'a mut String, notation: Notation) -> Self {
        Sum { start: out.len(), out, notation, terms: 0 }
    }

    #[inline(always)]
    fn sign(&mut self, is_negative: bool) {
        match (self.terms, is_negative) {
            (0, false) => {}
            (0, true) => self.out.push('-'),
            (_, false) => self.out.push_str(" + "),
            (_, true) => self.out.push_str(" - "),
        }
        self.terms = self.terms.wrapping_add(1);
    }

    /// Adds the monomial times p/q. Short integers are nearly all that a large batch prints, so
    /// they have a way of their own.
    #[inline(always)]
    fn term(&mut self, p: &Integer, q: Option<&Integer>, monomial: Monomial) {
        match p.to_i32().filter(|_| q.is_none()) {
            Some(0) => {}
            Some(short) => {
                self.sign(short < 0);
                let magnitude = short.unsigned_abs();
                if magnitude > 1 || is_constant(monomial) {
                    push_digits(self.out, magnitude);
                }
                self.monomial(monomial, magnitude > 1);
            }
            None if p.is_zero() => {}
            None => self.long_term(p, q, monomial),
        }
    }

    fn long_term(&mut self, p: &Integer, q: Option<&Integer>, monomial: Monomial) {
        self.sign(p.is_negative());
        let (magnitude, is_alone) = (p.as_abs(), is_constant(monomial));
        let is_one = q == Some(&magnitude);
        if is_alone || !is_one {
            match q {
                Some(q) => self.fraction(&(&*magnitude, q).into(), is_alone),
                None => push_integer(self.out, &magnitude),
            }
        }
        self.monomial(monomial, !is_one);
    }

    fn fraction(&mut self, x: &Rational, is_alone: bool) {
        let _ = match self.notation {
            _ if x.is_integer() => write!(self.out, "{x}"),
            Notation::Latex => write!(self.out, "\\frac{{{}}}{{{}}}", x.numer(), x.denom()),
            Notation::Unicode if !is_alone => write!(self.out, "({x})"),
            _ => write!(self.out, "{x}"),
        };
    }

    #[inline(always)]
    fn monomial(&mut self, monomial: Monomial, mut follows_factor: bool) {
        if !self.notation.is_plain() {
            return self.typeset_monomial(monomial, follows_factor);
        }
        for &(variable, exponent) in monomial.iter().filter(|(_, exponent)| *exponent > 0) {
            if std::mem::replace(&mut follows_factor, true) {
                self.out.push('*');
            }
            match variable.as_bytes() {
                [letter] => self.out.push((letter & 0x7f).into()),
                _ => self.out.push_str(variable),
            }
            if exponent > 1 {
                self.out.push('^');
                push_digits(self.out, exponent as u32);
            }
        }
    }

    #[cold]
    fn typeset_monomial(&mut self, monomial: Monomial, mut follows_factor: bool) {
        let is_latex = self.notation == Notation::Latex;
        for &(variable, exponent) in monomial.iter().filter(|(_, exponent)| *exponent > 0) {
            if std::mem::replace(&mut follows_factor, true) && is_latex {
                self.out.push(' ');
            }
            self.out.push_str(variable);
            match exponent {
                1 => {}
                _ if is_latex => drop(write!(self.out, "^{{{exponent}}}")),
                _ => self.out.push_str(&raised(&exponent.to_string())),
            }
        }
    }

    /// Adds the monomial times a coefficient of several terms, or of a kind that has no terms.
    fn bracketed(&mut self, coefficient: &Value, monomial: Monomial) {
        self.sign(false);
        self.notation.operand(self.out, coefficient, Binding::Product);
        self.monomial(monomial, true);
    }

    /// Adds the monomial times x/q. The monomial's first place is left free for the generator.
    #[inline(always)]
    fn element<const N: usize>(
        &mut self,
        (ring, x, q): (Ring, &Element, &Integer),
        mut monomial: [(&str, usize); N],
    ) {
        if x.b.is_zero() {
            return self.term(&x.a, proper(q), &monomial[1..]);
        }
        if !x.a.is_zero() && !is_constant(&monomial) {
            let coefficient = Value::Number(ring, Cow::Borrowed(x), Cow::Borrowed(q));
            return self.bracketed(&coefficient, &monomial);
        }
        self.term(&x.a, proper(q), &[]);
        monomial[0] = (self.notation.generator(ring), 1);
        self.term(&x.b, proper(q), &monomial);
    }

    /// As [`Sum::element`], for a coefficient of any kind.
    fn coefficient(&mut self, coefficient: &Value, mut monomial: [(&str, usize); 3]) {
        match coefficient {
            Value::Integer(x) => self.term(x, None, &monomial),
            Value::Rational(x) => self.term(x.numer(), proper(x.denom()), &monomial),
            Value::Number(ring, x, q) => self.element((*ring, x, q), monomial),
            Value::Algebraic(list)
                if is_constant(&monomial) || list.iter().filter(|x| !x.is_zero()).count() < 2 =>
            {
                for (k, x) in list.iter().enumerate().rev() {
                    monomial[0] = (FIELD_GENERATOR, k);
                    self.term(x.numer(), proper(x.denom()), &monomial);
                }
            }
            Value::Formula(Operator::Product, factors) if matches!(factors.first(), Some(Value::Rational(x)) if x.is_negative()) =>
            {
                let positive =
                    Operator::Product.of([&[factors[0].negated()], &factors[1..]].concat());
                self.sign(true);
                self.notation.operand(self.out, &positive, Binding::Product);
                self.monomial(&monomial, true);
            }
            _ => self.bracketed(coefficient, &monomial),
        }
    }

    /// Adds a number of any ring.
    pub fn number(&mut self, x: &Value) {
        self.coefficient(x, [FREE; 3]);
    }

    #[inline(always)]
    pub fn integral_element(&mut self, ring: Ring, x: &Element) {
        self.element((ring, x, Integer::ONE), [FREE]);
    }

    /// The coefficients come with the constant term first, and are written with it last.
    pub fn polynomial(&mut self, variable: &str, list: &[Integer], q: &Integer) {
        let q = proper(q);
        list.iter().enumerate().rev().for_each(|(k, x)| self.term(x, q, &[(variable, k)]));
    }

    pub fn polynomial_of(&mut self, variable: &str, list: &[Value]) {
        for (k, x) in list.iter().enumerate().rev() {
            self.coefficient(x, [FREE, (variable, k), FREE]);
        }
    }

    pub fn form(&mut self, ring: Ring, list: &[Element], q: &Integer) {
        for (k, x) in list.iter().enumerate() {
            self.element((ring, x, q), [FREE, ("x", list.len() - 1 - k), ("y", k)]);
        }
    }

    pub fn form_of(&mut self, list: &[Value]) {
        for (k, x) in list.iter().enumerate() {
            self.coefficient(x, [FREE, ("x", list.len() - 1 - k), ("y", k)]);
        }
    }

    #[inline(always)]
    pub fn finish(self) -> Binding {
        match self.terms {
            0 => self.out.push('0'),
            1 => return term_binding(&self.out.as_bytes()[self.start..]),
            _ => return Binding::Sum,
        }
        Binding::Atom
    }
}

/// A place in a monomial that holds no variable.
const FREE: (&str, usize) = ("", 0);

/// The binding of one term, as [`Sum`] has written it.
#[inline(always)]
fn term_binding(term: &[u8]) -> Binding {
    match term {
        [_] => Binding::Atom,
        [b'-', ..] => Binding::Negative,
        [letter, b'^', exponent @ ..]
            if letter.is_ascii_alphabetic() && exponent.iter().all(u8::is_ascii_digit) =>
        {
            Binding::Power
        }
        _ if term.iter().all(u8::is_ascii_digit) => Binding::Atom,
        _ if term.iter().all(|&byte| byte.is_ascii_digit() || byte == b'/') => Binding::Fraction,
        _ => Binding::Product,
    }
}

impl Notation {
    #[inline(always)]
    pub fn is_plain(self) -> bool {
        matches!(self, Notation::Text | Notation::Code)
    }

    fn generator(self, ring: Ring) -> &'static str {
        if ring.discriminant() == Some(-4) && self != Notation::Code { "i" } else { "w" }
    }

    /// The value of w.
    pub fn generator_value(self, ring: Ring) -> String {
        let d = -ring.magnitude();
        match (self, ring.trace()) {
            _ if d == -4 => "i".into(),
            (Notation::Latex, 0) => format!("\\sqrt{{{}}}", d / 4),
            (Notation::Latex, _) => format!("\\frac{{1+\\sqrt{{{d}}}}}{{2}}"),
            (Notation::Unicode, 0) => format!("√({})", d / 4),
            (Notation::Unicode, _) => format!("(1+√({d}))/2"),
            (_, 0) => format!("sqrt({})", d / 4),
            _ => format!("(1+sqrt({d}))/2"),
        }
    }
}
