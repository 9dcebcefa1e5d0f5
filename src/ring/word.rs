//! Words in the generators of the elementary matrices.

use std::fmt;

use rug::Integer;

use super::{Element, Matrix, Ring};

/// A generator of the elementary matrices over a ring.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
#[non_exhaustive]
pub enum Generator {
    /// \[\[0, −1\], \[1, 0\]\].
    S,
    /// \[\[1, 1\], \[0, 1\]\].
    T,
    /// \[\[1, w\], \[0, 1\]\], over an order.
    Tw,
    /// \[\[w, 0\], \[0, 1/w\]\], for D = −3 and −4.
    U,
    /// \[\[ε, 0\], \[0, 1\]\], where ε generates the units: w for D = −3 and −4, and otherwise −1.
    /// It is needed only outside SL2.
    J,
}

impl Generator {
    pub(crate) fn name(self) -> &'static str {
        match self {
            Generator::S => "S",
            Generator::T => "T",
            Generator::Tw => "Tw",
            Generator::U => "U",
            Generator::J => "J",
        }
    }

    /// Those that generate the elementary matrices of determinant 1.
    pub(crate) fn special(ring: Ring) -> &'static [Generator] {
        let all = &[Generator::S, Generator::T, Generator::Tw, Generator::U];
        &all[..if ring.units().len() > 2 { 4 } else { 1 + ring.rank() }]
    }

    pub(crate) fn power(self, exponent: &Integer, ring: Ring) -> Matrix {
        let unit = || {
            let mut units = ring.units();
            units.swap_remove(exponent.mod_u(units.len() as u32) as usize)
        };
        match self {
            Generator::S => {
                let (cos, sin) = [(1, 0), (0, 1), (-1, 0), (0, -1)][exponent.mod_u(4) as usize];
                Matrix::from([[cos, -sin], [sin, cos]])
            }
            Generator::T => Matrix::translation(Element::new(exponent, 0)),
            Generator::Tw => Matrix::translation(Element::new(0, exponent)),
            Generator::U => Matrix { a: unit(), d: ring.conjugate(&unit()), ..Matrix::identity() },
            Generator::J => Matrix { a: unit(), ..Matrix::identity() },
        }
    }
}

/// A product of powers of [`Generator`]s. It displays as `T^3*S*T^-2`, and as `1` if it is empty.
///
/// ```
/// use sl2red::matrix::{Generator, decompose};
/// use sl2red::{Matrix, Ring};
///
/// let matrix = Matrix::from([[17, 29], [7, 12]]);
/// let decomposition = decompose(Ring::INTEGERS, &matrix)?;
/// let word = decomposition.word().expect("SL2(Z) is elementary");
/// assert_eq!(word.product(), matrix);
/// assert!(word.letters().iter().all(|(letter, _)| matches!(letter, Generator::S | Generator::T)));
/// # Ok::<(), sl2red::Error>(())
/// ```
#[derive(Clone, Debug, PartialEq, Eq, Hash)]
pub struct Word {
    ring: Ring,
    letters: Vec<(Generator, Integer)>,
}

impl Word {
    /// The factors from left to right, each with its exponent.
    pub fn letters(&self) -> &[(Generator, Integer)] {
        &self.letters
    }

    /// The matrix that the word multiplies out to.
    pub fn product(&self) -> Matrix {
        product(&self.letters, self.ring)
    }

    /// The same word with a power of a generator at the end.
    pub(crate) fn then(mut self, generator: Generator, exponent: usize) -> Word {
        if exponent != 0 {
            self.letters.push((generator, exponent.into()));
        }
        self
    }

    /// The word times −1 = S².
    pub(crate) fn negated(mut self) -> Word {
        match self.letters.iter_mut().find(|(generator, _)| *generator == Generator::S) {
            Some((_, exponent)) => *exponent = -std::mem::take(exponent),
            None => self.letters.insert(0, (Generator::S, 2.into())),
        }
        self
    }
}

/// Halving keeps the factors of each multiplication equally long.
fn product(letters: &[(Generator, Integer)], ring: Ring) -> Matrix {
    if letters.len() > 256 {
        let (left, right) = letters.split_at(letters.len() / 2);
        return product(left, ring).mul(&product(right, ring), ring);
    }
    // S and the powers of T, which are most of a word, act on the columns in place.
    letters.iter().fold(Matrix::identity(), |mut m, (generator, exponent)| match generator {
        Generator::S if *exponent == 1 => Matrix { a: m.b, b: -m.a, c: m.d, d: -m.c },
        Generator::T => {
            for (sum, x) in [(&mut m.b, &m.a), (&mut m.d, &m.c)] {
                sum.a += &x.a * exponent;
                sum.b += &x.b * exponent;
            }
            m
        }
        _ => m.mul(&generator.power(exponent, ring), ring),
    })
}

impl fmt::Display for Word {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        self.formula().fmt(f)
    }
}

/// A product of translations and of S, known up to sign, as it is built from left to right.
#[derive(Clone, Debug, Default)]
pub(crate) struct Moves {
    /// The translations that are each followed by S.
    closed: Vec<Element>,
    last: Element,
}

impl Moves {
    pub fn translate(&mut self, r: &Element) {
        self.last = std::mem::take(&mut self.last) + r;
    }

    /// Multiplies by S, which cancels an S just before it.
    pub fn invert(&mut self) {
        match self.closed.pop_if(|_| self.last.is_zero()) {
            Some(earlier) => self.last = earlier,
            None => self.closed.push(std::mem::take(&mut self.last)),
        }
    }

    pub fn into_word(self, ring: Ring) -> Word {
        let mut letters = Vec::with_capacity(2 * self.closed.len() + 2);
        for (place, r) in self.closed.into_iter().chain([self.last]).enumerate() {
            let inversion = (Generator::S, Integer::from(place > 0));
            let powers = [inversion, (Generator::T, r.a), (Generator::Tw, r.b)];
            letters.extend(powers.into_iter().filter(|(_, exponent)| !exponent.is_zero()));
        }
        Word { ring, letters }
    }
}
