//! A form at one place, moved so that its covariant is near j, and rounded to Gaussian integers.

use rug::Integer;

use super::Coefficients;
use super::logarithm::{BIT, Log, of_integer, of_interval, sum_below};
use crate::arith::interval::{Complex, Interval, Mpfr, Real, precision_limit};
use crate::arith::module::Vector;
use crate::error::Result;
use crate::field::NumberField;
use crate::field::embedding::Embedded;
use crate::ring::polynomial::{act, bits};
use crate::ring::{Element, Matrix, Ring};

/// A guess at how to look at one place. Any frame is sound.
#[derive(Clone)]
pub(crate) struct Frame {
    /// Invertible, over Z\[i\], and over Z at a real place. It takes j near to the covariant.
    pub matrix: Matrix,
    /// Whether a root of the form is on the boundary of the place's plane or space.
    pub has_root: bool,
}

pub(crate) fn gaussian() -> Ring {
    Ring::order(-4).expect("−4 is a discriminant")
}

impl Frame {
    /// Below and above the logarithm of |det|.
    pub(super) fn determinant(&self) -> [Log; 2] {
        let Element { a, b } = self.matrix.determinant(gaussian());
        let [low, high] = of_integer(&(a.square() + b.square()));
        [low.div_euclid(2), (high + 1).div_euclid(2)]
    }

    pub(super) fn bits(&self) -> u32 {
        self.matrix.entries().map(Element::bits).into_iter().max().unwrap_or(0)
    }
}

/// For each element, its values times 2^`scale`, with each part to within 1.
pub(super) fn rounded(ring: &Embedded, list: &[Vector], scale: u32) -> Option<Vec<Vec<Element>>> {
    let house = list.iter().map(|x| ring.house(x)).max()?;
    let embedding = ring.at::<Mpfr>(scale.checked_add(house)?.checked_add(16)?)?;
    let part = |x: &Mpfr| {
        let x = x.scaled(scale.try_into().ok()?);
        x.width().is_below(&x.constant(1).scaled(-1)).then(|| x.lower().to_integer())?
    };
    let element = |z: &Complex<Mpfr>| Some(Element { a: part(&z.re)?, b: part(&z.im)? });
    list.iter().map(|x| embedding.at_places(x).iter().map(element).collect()).collect()
}

/// Below and above log |x| at each place.
pub(super) fn logs(field: &NumberField, x: &Vector) -> Result<Vec<[Log; 2]>> {
    let squares = field.ring.squares(std::slice::from_ref(x), 64);
    let squares = squares.ok_or_else(|| precision_limit(&field.limits))?;
    let halved = |[low, high]: [Log; 2]| [low.div_euclid(2), (high + 1).div_euclid(2)];
    Ok(field.ring.places().map(|(i, _)| halved(of_interval(&squares[i]))).collect())
}

/// x/2^`dropped`, with each part rounded down.
pub(super) fn shortened(Element { a, b }: Element, dropped: u32) -> Element {
    Element { a: a >> dropped, b: b >> dropped }
}

/// The form F·A/|det A|^(n/2) for the frame A, in units whose squares have the logarithm `scale` or more.
pub(super) struct Framed {
    /// That of xⁿ first, each within 3 of the true one.
    pub coefficients: Vec<Element>,
    pub scale: Log,
    /// Those of the longest coefficient.
    pub bits: u32,
}

impl Framed {
    pub fn new(
        ring: &Embedded,
        form: &Coefficients,
        (place, frame): (usize, &Frame),
        length: u32,
    ) -> Option<Framed> {
        let n = form.len() as u32 - 1;
        // An entry is below 2^(bits + ½), so the errors of the n + 1 coefficients add up to less than this.
        let noise = n.checked_mul(frame.bits() + 2)? + n.ilog2() + 2;
        let mut scale = length.checked_add(noise)?;
        loop {
            let values = rounded(ring, form, scale)?.into_iter().map(|mut x| x.swap_remove(place));
            let moved = act(gaussian(), &values.collect::<Vec<_>>(), &frame.matrix);
            if let Some(dropped) = bits(&moved).checked_sub(length).filter(|&x| x >= noise) {
                return Some(Framed {
                    coefficients: moved.into_iter().map(|x| shortened(x, dropped)).collect(),
                    scale: 2 * BIT * (Log::from(dropped) - Log::from(scale))
                        - Log::from(n) * frame.determinant()[1],
                    bits: length,
                });
            }
            scale = scale.checked_mul(2)?;
        }
    }

    pub fn degree(&self) -> usize {
        self.coefficients.len() - 1
    }

    /// Above the logarithms of the C(n, k).
    pub fn binomials(&self) -> Vec<Log> {
        let n = self.degree() as u32;
        (0..=n).map(|k| of_integer(&Integer::from(n).binomial(k))[1]).collect()
    }

    /// About the logarithm of the Bombieri norm at j.
    pub fn norm(&self) -> Log {
        let square = |Element { a, b }: &Element| of_integer(&(a.clone().square() + b * b))[0];
        let terms = self.coefficients.iter().map(square).zip(self.binomials());
        sum_below(terms.map(|(square, binomial)| square - binomial)) + self.scale
    }
}
