//! All the roots of a polynomial in the field of a base, with the proof that they are all. Nothing is
//! factored, and the order need not be maximal. The argument is in `proofs/isomorphism.md`.

use rug::{Integer, Rational};

use super::place::{Completion, Place, in_field, places, simple_roots};
use super::{Base, Fractions};
use crate::arith::algebra::{CommutativeRing, Z};
use crate::arith::integer::unbounded;
use crate::arith::module::{self, Vector, bits};
use crate::certificate::isomorphism as written;
use crate::ring::polynomial::{derivative, evaluate};

/// The places start here. Smaller primes too often divide something.
pub(crate) const FIRST_PRIME: i64 = 101;

pub(crate) struct Roots {
    pub found: Vec<Fractions>,
    place: written::Place,
    excluded: Vec<[String; 2]>,
}

impl Roots {
    /// Of a polynomial that has none modulo a place.
    pub fn none(place: &Place) -> Roots {
        Roots { found: Vec::new(), place: place.written(), excluded: Vec::new() }
    }

    pub fn written(self, base: &Base) -> written::Roots {
        let found = self.found.iter().map(|x| base.written_fraction(&x.numerators, &x.denominator));
        written::Roots { found: found.collect(), place: self.place, excluded: self.excluded }
    }
}

impl Base {
    /// The roots of a polynomial that starts with its highest power. It gives up once so many places have
    /// been of no use, as nearly all are if a root is repeated.
    pub(crate) fn roots(&self, s: &[Vector], mut patience: usize) -> Option<Roots> {
        // Each root modulo p costs a lift, so the longer the numbers, the more places are compared.
        let (order, mut best) = (self.table(), None::<(Place, Vec<i64>)>);
        let mut choices = (1 + s.iter().map(|x| bits(x)).max()? / 256).min(40);
        for place in places(order, FIRST_PRIME) {
            let Some(residues) = simple_roots(&place.reduced(s), place.prime) else {
                patience = patience.checked_sub(best.is_none().into())?;
                continue;
            };
            if residues.is_empty() {
                return Some(Roots::none(&place));
            }
            if best.as_ref().is_none_or(|(_, least)| residues.len() < least.len()) {
                best = Some((place, residues));
            }
            choices -= 1;
            if choices == 0 {
                break;
            }
        }
        let (place, residues) = best?;
        // Lemma 1: for a root t, T′(a)·s₀·t is a polynomial in a with no coefficient above this.
        let size = |x: &Vector| order.multiples(x).iter().map(|row| length(row)).max();
        let bound: Integer =
            s.iter().filter_map(size).max()? * length(&order.polynomial) * 2 * order.degree();
        let (degree, spare) = (order.degree() as u32, bits(&order.polynomial) + 8);
        let mut precision = degree * (bound.significant_bits() + degree + spare);
        loop {
            let completion = place.completion(order, precision);
            match self.decide(s, &bound, &completion, &residues) {
                Some(roots) if roots.excluded.is_empty() => {
                    return Some(Roots { place: place.written(), ..roots });
                }
                Some(roots) => return Some(roots),
                None => precision *= 2,
            }
        }
    }

    /// Finds a root of the field above each of some residues, or shows that there is none. It fails if the
    /// precision is too low for that.
    fn decide(
        &self,
        s: &[Vector],
        bound: &Integer,
        completion: &Completion,
        residues: &[i64],
    ) -> Option<Roots> {
        let order = self.table();
        let element = |terms: &[Integer]| {
            let (numerators, denominator) =
                order.express(&Vec::from_iter(terms.iter().map(Rational::from)));
            Fractions { numerators, denominator }
        };
        let slope = Vec::from_iter(unbounded(derivative(Z, &order.polynomial)).into_iter().rev());
        let scale = self.times(&element(&slope), &Fractions::integral(s[0].clone()));
        let (image, relations) = (completion.reduced(order, s), completion.relations());
        let factor = completion.value(&slope) * &image[0];
        let multipliers = completion.multipliers(&relations);
        let (mut found, mut excluded) = (Vec::new(), Vec::new());
        for &residue in residues {
            let lifted = completion.lift(&image, residue);
            let target = in_field(completion.ring().mul(&lifted, &factor));
            let product = |(m, _): &(Integer, _)| completion.centred((m * &target).into());
            let products: Vector = multipliers.iter().map(product).collect();
            let mut pairs = products.iter().zip(&multipliers);
            if let Some((_, (m, _))) = pairs.find(|(x, (_, v))| *x.as_abs() > length(v) * bound) {
                excluded.push([lifted.to_string(), m.to_string()]);
                continue;
            }
            // They are q times the coordinates, on the relations, of a short polynomial with that value.
            let short =
                module::divided(module::combine(&products, &relations), &completion.modulus);
            let root = self.over(&element(&short), &scale);
            let [x, y] = [root.numerators.clone(), order.integer(&root.denominator)];
            if !module::is_zero(&unbounded(evaluate(order, s, &x, &y))) || found.contains(&root) {
                return None;
            }
            found.push(root);
        }
        Some(Roots { found, place: completion.written(), excluded })
    }

    /// The root of x ≠ 0 whose first coordinate other than 0 is positive, or `None` if x is no square.
    pub(crate) fn square_root(&self, x: &Fractions) -> Option<Fractions> {
        let (order, whole) = (self.table(), module::times(x.numerators.clone(), &x.denominator));
        let root = if let [n] = &whole[..] {
            n.is_perfect_square().then(|| self.integer(n.sqrt_ref()))?
        } else {
            let s = [order.integer(1), order.integer(0), module::negated(whole)];
            let found = self.roots(&s, usize::MAX).expect("there is no repeated root").found;
            found.into_iter().max_by(|x, y| x.numerators.cmp(&y.numerators))?
        };
        Some(Fractions::new(root.numerators, root.denominator * &x.denominator))
    }
}

/// The sum of the absolute values.
pub(super) fn length(x: &[Integer]) -> Integer {
    x.iter().map(|x| x.clone().abs()).sum()
}
