//! The holes of a map modulo N, which need not be prime.
//!
//! A hole of order c at a prime p is a point over the algebraic closure of Fₚ at which Φ = yF − xG
//! vanishes to order c, and F and G to order c − 1.

use malachite_base::num::arithmetic::traits::{Mod, ModInverse};
use malachite_base::num::logic::traits::{BitIterable, SignificantBits};
use malachite_nz::integer::Integer;

use super::model::{Map, content, fixed_point_form};
use super::primes::without_primes_of;
use crate::verify::polynomial::prepaid_product;
use crate::verify::{Audit, Checked, Rejection, ensure};

/// A proper divisor of N, met as a leading coefficient.
struct Divisor(Integer);

/// Whether the map has a hole of this order ≥ 2 at some prime of N ≥ 1.
pub(super) fn has_hole(
    map: &Map,
    order: usize,
    modulus: &Integer,
    audit: &mut Audit,
) -> Checked<bool> {
    audit.charge(40 * order as u64, map.bits().max(modulus.significant_bits()))?;
    if content([modulus].into_iter().chain(&map.g[..order]).chain(&map.f[..order - 1])) != 1 {
        return Ok(true);
    }
    let mut pending = vec![modulus.clone()];
    while let Some(modulus) = pending.pop() {
        if modulus == 1 {
            continue;
        }
        match Modulo(&modulus).finite_holes(map, order, audit)? {
            Ok(holes) if holes.len() == 1 => {}
            Ok(_) => return Ok(true),
            Err(Divisor(part)) => {
                pending.extend([without_primes_of(&modulus, &part, audit)?, part])
            }
        }
    }
    Ok(false)
}

/// Checks that the finite holes of this order in Fₚ are the distinct residues that are listed.
pub(super) fn check_rational_holes(
    map: &Map,
    order: usize,
    p: &Integer,
    listed: &[Integer],
    audit: &mut Audit,
) -> Checked {
    let field = Modulo(p);
    let composite = |_| Rejection::Invalid("a modulus that should be prime is composite".into());
    let holes = field.finite_holes(map, order, audit)?.map_err(composite)?;
    ensure!(!holes.is_empty(), "the map vanishes modulo a prime");
    // The roots in Fₚ are those of the gcd with xᵖ − x, each once.
    audit
        .charge(4 * p.significant_bits() * (holes.len() as u64).pow(2), 2 * p.significant_bits())?;
    let mut power = vec![Integer::from(1)];
    for bit in p.unsigned_abs_ref().bits().rev() {
        power = prepaid_product(&power, &power);
        power.extend(bit.then(Integer::default));
        power = field.remainder(power, &holes);
    }
    let mut frobenius = [vec![Integer::default(); 2], power].concat();
    let linear = frobenius.len() - 2;
    frobenius[linear] -= Integer::from(1);
    let rational = field.gcd(holes, frobenius, audit)?.map_err(composite)?;
    ensure!(listed.len() + 1 == rational.len(), "a list of holes has the wrong length");
    for a in listed {
        let value = field.remainder(rational.clone(), &[Integer::from(1), -a]);
        ensure!(value.is_empty(), "a listed direction is not a hole");
    }
    Ok(())
}

/// Polynomials modulo N ≥ 2, the highest power first. Results have no leading zeros.
#[derive(Clone, Copy)]
struct Modulo<'a>(&'a Integer);

impl Modulo<'_> {
    /// The gcd of the Taylor coefficients of G(t, 1) below the order c − 1, and of Φ(t, 1) below c.
    fn finite_holes(
        self,
        map: &Map,
        order: usize,
        audit: &mut Audit,
    ) -> Checked<Result<Vec<Integer>, Divisor>> {
        let mut holes = Vec::new();
        for (mut taylor, count) in
            [(map.g.clone(), order - 1), (fixed_point_form(&map.f, &map.g), order)]
        {
            for k in 1..=count {
                audit.charge(4 * taylor.len() as u64, map.bits() + map.degree() as u64)?;
                holes = match self.gcd(holes, taylor.clone(), audit)? {
                    Ok(gcd) if gcd.len() != 1 => gcd,
                    settled => return Ok(settled),
                };
                // g⁽ᵏ⁾/k! is the derivative of g⁽ᵏ⁻¹⁾/(k − 1)!, over k.
                let powers = (1..taylor.len()).rev().map(Integer::from);
                taylor = taylor
                    .iter()
                    .zip(powers)
                    .map(|(x, power)| x * power / Integer::from(k))
                    .collect();
            }
        }
        Ok(Ok(holes))
    }

    /// The gcd of a monic or zero f with any g. It is their monic gcd modulo every prime of N.
    fn gcd(
        self,
        mut f: Vec<Integer>,
        g: Vec<Integer>,
        audit: &mut Audit,
    ) -> Checked<Result<Vec<Integer>, Divisor>> {
        let bits = self.0.significant_bits();
        audit.reserve(2 * g.len() as u64, 2 * bits)?;
        audit.charge(2 * g.len() as u64, bits)?;
        let mut g = self.reduced(g);
        while let Some(lead) = g.first() {
            let steps = 2 + f.len().saturating_sub(g.len()) as u64;
            audit.charge(40 + 3 * steps * g.len() as u64, 2 * bits)?;
            let Some(inverse) = lead.unsigned_abs_ref().mod_inverse(self.0.unsigned_abs_ref())
            else {
                return Ok(Err(Divisor(content([lead, self.0]))));
            };
            let inverse = Integer::from(inverse);
            let monic = self.reduced(g.iter().map(|x| x * &inverse).collect());
            g = self.remainder(f, &monic);
            f = monic;
        }
        Ok(Ok(f))
    }

    /// The remainder of f by a monic g.
    fn remainder(self, mut f: Vec<Integer>, g: &[Integer]) -> Vec<Integer> {
        while f.len() >= g.len() {
            let digit = f.remove(0).mod_op(self.0);
            f.iter_mut().zip(&g[1..]).for_each(|(x, y)| *x -= &digit * y);
        }
        self.reduced(f)
    }

    fn reduced(self, f: Vec<Integer>) -> Vec<Integer> {
        f.into_iter().map(|x| x.mod_op(self.0)).skip_while(|x| *x == 0).collect()
    }
}
