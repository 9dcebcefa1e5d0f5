//! Which forms are models: any integral one, or for a curve one that is a square modulo 4.

use rug::Integer;

use crate::arith::algebra::CommutativeRing;
use crate::arith::integer::Checked;
use crate::base::domain::Domain;
use crate::certificate::group::Scalings;
use crate::ring::Matrix;
use crate::ring::arithmetic::{Coefficients, copied};
use crate::ring::polynomial::{product, substitute};
use crate::ring::residue::ResidueRing;
use crate::tree::Action;
use crate::tree::domain::{Local, Modulus, Stop};

impl Scalings {
    /// The numbers λ are these powers.
    pub(super) fn power(self) -> usize {
        if self == Scalings::Curve { 2 } else { 1 }
    }
}

/// The action F·M = F(ax + by, cx + dy) on the forms of one degree.
pub(super) struct Substitution {
    pub degree: usize,
    pub scalings: Scalings,
}

impl<R: Domain> Action<R> for Substitution {
    fn weight(&self) -> usize {
        self.degree
    }

    #[inline]
    fn moved(
        &self,
        ring: R,
        form: &[R::Elem],
        matrix: &Matrix<R::Elem>,
    ) -> Checked<Coefficients<R::Elem>> {
        substitute(ring, form, matrix)
    }

    #[inline]
    fn conditions(
        &self,
        _: R,
        form: &[R::Elem],
        order: usize,
    ) -> Checked<impl IntoIterator<Item = (Coefficients<R::Elem>, usize)>> {
        Ok([(copied(form), order)])
    }

    #[inline]
    fn at_infinity<'a>(
        &self,
        form: &'a [R::Elem],
        order: usize,
    ) -> impl Iterator<Item = &'a R::Elem> + Clone {
        form.iter().take(order)
    }

    fn scaling_power(&self) -> usize {
        self.scalings.power()
    }

    fn walks_every_prime(&self) -> bool {
        true
    }

    fn excess(&self, form: &[R::Elem], content: usize, at: &Modulus<R>) -> Local<R, usize> {
        if self.scalings == Scalings::Form {
            return Ok(0);
        }
        let (two, parity) = (Dyadic::new(at)?, content % self.scalings.power());
        // A square has a content of even valuation, unless it is zero modulo 4.
        if two.ramification == 0 || parity == 1 {
            return Ok(2 * two.ramification + parity);
        }
        let lack = two.lack(form)?;
        if lack > 0 && self.scalings == Scalings::Twists {
            let mut negative = copied(form);
            negative.iter_mut().try_for_each(|x| at.ring.negate(x))?;
            return Ok(two.lack(&negative)?.next_multiple_of(2));
        }
        Ok(lack.next_multiple_of(2))
    }
}

/// 2 = `cofactor`·π^`ramification`, up to a local unit that is 1 modulo π. A modulus π that divides 2 is prime.
struct Dyadic<'a, R: Domain> {
    at: &'a Modulus<R>,
    ramification: usize,
    cofactor: R::Elem,
}

impl<'a, R: Domain> Dyadic<'a, R> {
    fn new(at: &'a Modulus<R>) -> Checked<Self> {
        let mut two = [at.ring.integer(2)];
        let ramification = at.ring.remove_at(&mut two, at)?;
        let [cofactor] = two;
        Ok(Dyadic { at, ramification, cofactor })
    }

    /// By how many powers of π the nearest square falls short of agreeing with a form modulo 4.
    fn lack(&self, form: &[R::Elem]) -> Local<R, usize> {
        self.approach(form, &mut Coefficients::from_elem(self.at.ring.zero(), form.len() / 2 + 1))
    }

    /// Changes h until h² is as near to the form as a square can be, and gives the [lack](Self::lack).
    /// At the other primes of 2, h² stays the same modulo 4.
    fn approach(&self, form: &[R::Elem], h: &mut [R::Elem]) -> Local<R, usize> {
        let (ring, prime, residues) = (self.at.ring, &self.at.value, self.at.residues()?);
        let cofactor = residues.residue(self.cofactor.clone());
        loop {
            let mut gap = copied(form);
            gap.iter_mut().zip(&product(ring, h, h)?).try_for_each(|(x, y)| ring.subtract(x, y))?;
            let mut reached = 0;
            while reached < 2 * self.ramification && ring.divide_at(&mut gap, self.at)? {
                reached += 1;
            }
            // Modulo π a square is a form in x² and y². If the gap is πᵏ·s² then h gains π^(k/2)·s.
            let mut odd = gap.iter().skip(1).step_by(2).map(|x| residues.residue(x.clone()));
            let lack = 2 * self.ramification - reached;
            if lack == 0 || reached % 2 == 1 || odd.any(|x| !residues.is_zero(&x)) {
                return Ok(lack);
            }
            let step = ring.product(&[(&self.cofactor, 1), (prime, reached / 2)])?;
            let half: Integer = residues.size() >> 1;
            for (x, square) in h.iter_mut().zip(gap.into_iter().step_by(2)) {
                let mut root = residues.power(&residues.residue(square), &half)?;
                residues.divide_exactly(&mut root, &cofactor)?;
                ring.add_product(x, &root, &step)?;
            }
        }
    }
}

/// The h with the coordinates 0 and 1 whose square is the form modulo 4, if there is one.
pub(super) fn square_root<R: Domain>(
    ring: R,
    form: &[R::Elem],
) -> Checked<Option<Coefficients<R::Elem>>> {
    let mut h = Coefficients::from_elem(ring.zero(), form.len() / 2 + 1);
    for at in ring.primes_above(&2.into())? {
        if Dyadic::new(&at)?.approach(form, &mut h).map_err(Stop::at_a_prime)? > 0 {
            return Ok(None);
        }
    }
    Ok(Some(h.iter().map(|x| ring.parity(x)).collect()))
}
