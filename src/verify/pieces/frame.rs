//! A form and the vectors of O² at one place, moved by a frame and rounded to Gaussian integers (Lemma 2).

use malachite_base::num::logic::traits::SignificantBits;
use malachite_nz::integer::Integer;

use super::logarithm::{BIT, Log, of_integer};
use crate::verify::algebra::CommutativeRing;
use crate::verify::algebra::polynomial::substitute;
use crate::verify::field::Field;
use crate::verify::field::order::Vector;
use crate::verify::field::reals::with_enough_bits;
use crate::verify::interval::{Complex, Interval};
use crate::verify::ring::{Element, Matrix, Ring};
use crate::verify::{Checked, budget, ensure, read};

pub(super) const GAUSSIAN: Ring = Ring { discriminant: -4 };

pub(super) struct Frame {
    place: usize,
    matrix: Matrix,
    /// The length of the longest part of an entry.
    pub bits: u64,
    /// Below and above the logarithm of |det|.
    pub determinant: [Log; 2],
}

/// F·A/|det A|^(n/2) for the frame A, with xⁿ first. Each coefficient is within 3 of the true one, in units
/// whose squares have the logarithm `scale` or more.
pub(super) struct Framed {
    pub coefficients: Vec<Element>,
    pub scale: Log,
}

pub(super) fn length(list: &[Element]) -> u64 {
    read::longest(list.iter().flat_map(|x| [&x.a, &x.b]))
}

/// x/2^`dropped`, with each part rounded down.
pub(super) fn shortened(x: &Element, dropped: u64) -> Element {
    Element { a: &x.a >> dropped, b: &x.b >> dropped }
}

impl Frame {
    pub fn read(entries: &[[String; 2]; 4], place: usize, field: &Field) -> Checked<Frame> {
        let entry =
            |[a, b]: &[String; 2]| Ok(Element { a: read::integer(a)?, b: read::integer(b)? });
        let entries = entries.iter().map(entry).collect::<Checked<Vec<_>>>()?;
        let matrix =
            Matrix::from([[0, 1], [2, 3]].map(|row| row.map(|k: usize| entries[k].clone())));
        let norm = GAUSSIAN.norm(&GAUSSIAN.determinant(&matrix));
        let is_real = entries.iter().all(|x| x.b == 0);
        ensure!(
            norm != 0 && (is_real || field.reals.weights[place] == 2),
            "a frame is not one of its place"
        );
        let [low, high] = of_integer(&norm);
        Ok(Frame { place, matrix, bits: length(&entries), determinant: [low / 2, (high + 1) / 2] })
    }

    /// The values of some elements times 2^`scale`, with each part to within 1.
    fn rounded(&self, field: &Field, list: &[Vector], scale: u64) -> Checked<Vec<Element>> {
        let part = |x: &Interval| {
            let (low, high) = x.scaled(scale as i64).integer_ends()?;
            ensure!(&high - &low <= 2, "a value is not known precisely enough");
            Ok((low + high) >> 1u32)
        };
        let element = |z: Complex| Ok(Element { a: part(&z.re)?, b: part(&z.im)? });
        with_enough_bits(|extra| {
            let embedding = field
                .reals
                .at(&field.order, scale + read::longest(list.iter().flatten()) + extra / 2)?;
            list.iter().map(|x| element(embedding.at_places(x).swap_remove(self.place))).collect()
        })
    }

    /// The framed form, whose longest coefficient has so many bits.
    pub fn form(&self, field: &Field, form: &[Vector], bits: u64) -> Checked<Framed> {
        let n = form.len() as u64 - 1;
        // An entry is below 2^(bits + ½), so the errors of the n + 1 coefficients add up to less than this.
        let noise = n * (self.bits + 2) + n.significant_bits() + 1;
        let mut scale = bits + noise;
        loop {
            budget::reserve(n, scale)?;
            let moved = substitute(GAUSSIAN, &self.rounded(field, form, scale)?, &self.matrix)?;
            if let Some(dropped) = length(&moved).checked_sub(bits).filter(|&x| x >= noise) {
                return Ok(Framed {
                    coefficients: moved.iter().map(|x| shortened(x, dropped)).collect(),
                    scale: 2 * BIT * (dropped as Log - scale as Log)
                        - n as Log * self.determinant[1],
                });
            }
            scale *= 2;
        }
    }

    /// For each vector of the standard basis of O², the parts Re x, Re y, Im x, Im y of its product with the
    /// adjugate of the frame, times 2^`bits` and to within 2.
    pub fn images(&self, field: &Field, bits: u64) -> Checked<Vec<[Integer; 4]>> {
        let values = self.rounded(field, &field.order.axes(), bits + self.bits + 2)?;
        let Matrix { a, b, c, d } = GAUSSIAN.adjugate(&self.matrix);
        let image = |column: [&Element; 2], value: &Element| {
            let [x, y] = column.map(|entry| shortened(&GAUSSIAN.mul(entry, value), self.bits + 2));
            [x.a, y.a, x.b, y.b]
        };
        Ok([[&a, &c], [&b, &d]]
            .iter()
            .flat_map(|column| values.iter().map(|x| image(*column, x)))
            .collect())
    }
}
