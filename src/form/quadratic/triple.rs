//! The form ax² + bxy + cy², and the steps that reduce it.

use rug::Integer;
use rug::ops::{DivRounding, NegAssign};

use super::Signature;
use crate::error::{Error, Result};
use crate::form::Form;
use crate::ring::word::{Moves, Word};
use crate::ring::{Element, Ring};

/// The numerators of a quadratic form.
#[derive(Clone, Debug, PartialEq, Eq)]
pub(super) struct Triple {
    pub a: Integer,
    pub b: Integer,
    pub c: Integer,
}

impl Triple {
    /// Refuses a form that is not quadratic, not over Z, or degenerate.
    pub fn new(form: &Form) -> Result<Triple> {
        let ([a, b, c], Ring::INTEGERS) = (form.numerators(), form.ring()) else {
            return Err(Error::input("Gauss's reduction is for forms of degree 2 over Z"));
        };
        let triple = Triple { a: a.a.clone(), b: b.a.clone(), c: c.a.clone() };
        if triple.discriminant().is_zero() {
            return Err(Error::input(
                "the quadratic form is degenerate: its discriminant is 0, so it is a multiple of \
                 the square of a linear form",
            ));
        }
        Ok(triple)
    }

    pub fn into_numerators(self) -> Vec<Element> {
        vec![self.a.into(), self.b.into(), self.c.into()]
    }

    pub fn discriminant(&self) -> Integer {
        self.b.square_ref() - Integer::from(&self.a * &self.c) * 4
    }

    pub fn content(&self) -> Integer {
        self.a.clone().gcd(&self.b).gcd(&self.c)
    }

    pub fn signature(&self) -> Signature {
        let discriminant = self.discriminant();
        match (discriminant.is_negative(), self.a.is_positive()) {
            (true, true) => Signature::PositiveDefinite,
            (true, false) => Signature::NegativeDefinite,
            _ if discriminant.is_perfect_square() => Signature::Split,
            _ => Signature::Indefinite,
        }
    }

    /// f(x, −y).
    pub fn mirrored(&self) -> Triple {
        Triple { b: (-&self.b).into(), ..self.clone() }
    }

    /// A reduced form f·γ, with the word of γ.
    pub fn reduced(mut self) -> (Triple, Word) {
        let mut moves = Moves::default();
        match self.signature() {
            Signature::PositiveDefinite => self.reduce_positive(&mut moves),
            Signature::NegativeDefinite => {
                self.negate();
                self.reduce_positive(&mut moves);
                self.negate();
            }
            Signature::Indefinite => self.reduce_indefinite(&mut moves),
            Signature::Split => (self, moves) = self.reduce_split(),
        }
        (self, moves.into_word(Ring::INTEGERS))
    }

    /// Gauss's step f ↦ f·S·Tᵏ for an indefinite form, where `root` = ⌊√Δ⌋. Gives k.
    pub fn step(&mut self, root: &Integer) -> Integer {
        self.invert();
        // The new b is the greatest of its class mod 2a that is at most max(|a|, √Δ).
        let width = self.a.clone().abs();
        let mut k = Integer::from(root.max(&width) - &self.b).div_floor(width * 2u8);
        if self.a.is_negative() {
            k.neg_assign();
        }
        self.translate(&k);
        k
    }

    /// To −a < b ≤ a ≤ c, with b ≥ 0 if a = c.
    fn reduce_positive(&mut self, moves: &mut Moves) {
        loop {
            let k = Integer::from(&self.a - &self.b).div_floor(Integer::from(&self.a * 2));
            self.translate(&k);
            moves.translate(&k.into());
            if self.a < self.c || (self.a == self.c && !self.b.is_negative()) {
                return;
            }
            self.invert();
            moves.invert();
        }
    }

    /// To |√Δ − 2|a|| < b < √Δ. As √Δ is irrational, its floor decides each comparison.
    fn reduce_indefinite(&mut self, moves: &mut Moves) {
        let root = self.discriminant().sqrt();
        loop {
            let gap = &root - self.a.clone().abs() * 2u8;
            if self.b <= root && gap < self.b && -gap <= self.b {
                return;
            }
            moves.invert();
            moves.translate(&self.step(&root).into());
        }
    }

    /// To (0, n, c) with 0 ≤ c < n = √Δ.
    fn reduce_split(mut self) -> (Triple, Moves) {
        let n = self.discriminant().sqrt();
        // Of the two rational zeros (p : q), the one that gives b = +n when it is moved to (1 : 0).
        let (mut p, mut q) = if self.b == n {
            (-Integer::from(&self.b + &n), Integer::from(&self.a * 2))
        } else {
            (Integer::from(&self.c * 2), Integer::from(&n - &self.b))
        };
        let mut moves = Moves::default();
        while !q.is_zero() {
            let (k, rest) = p.div_rem_round(q.clone());
            (p, q) = (q, -rest);
            self.translate(&k);
            self.invert();
            moves.translate(&k.into());
            moves.invert();
        }
        let k = -self.c.clone().div_floor(n);
        self.translate(&k);
        moves.translate(&k.into());
        (self, moves)
    }

    /// f·Tᵏ = f(x + ky, y).
    fn translate(&mut self, k: &Integer) {
        self.b += &self.a * k;
        self.c += &self.b * k;
        self.b += &self.a * k;
    }

    /// f·S = f(−y, x).
    fn invert(&mut self) {
        std::mem::swap(&mut self.a, &mut self.c);
        self.b.neg_assign();
    }

    fn negate(&mut self) {
        [&mut self.a, &mut self.b, &mut self.c].into_iter().for_each(NegAssign::neg_assign);
    }
}
