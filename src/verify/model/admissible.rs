//! Which forms are models: any integral one, or for a curve one that is a square modulo 4.

use crate::certificate::group::Scalings;
use crate::verify::algebra::polynomial::{multiply, plus_multiple, substitute};
use crate::verify::algebra::{CommutativeRing, Matrix};
use crate::verify::tree::ideal::{Modulus, NumberRing, power};
use crate::verify::tree::{Action, Model};
use crate::verify::{Checked, budget, invalid};

pub(super) struct Substitution {
    pub degree: usize,
    pub scalings: Scalings,
}

impl<R: NumberRing> Action<R> for Substitution {
    fn weight(&self) -> usize {
        self.degree
    }

    fn moved(&self, ring: R, form: &[R::Element], by: &Matrix<R::Element>) -> Checked<Model<R>> {
        substitute(ring, form, by)
    }

    fn conditions(&self, form: &[R::Element], order: usize) -> Vec<(Model<R>, usize)> {
        vec![(form.to_vec(), order)]
    }

    /// Lemma 3.
    fn excess(&self, form: &[R::Element], content: usize, at: &Modulus<R>) -> Checked<usize> {
        let lack = match self.scalings {
            Scalings::Form => 0,
            Scalings::Curve if content % 2 == 1 => {
                return Ok(at.primitive(vec![at.ring.integer(4)])?.1 + 1);
            }
            Scalings::Curve => lack(form, at)?,
            Scalings::Twists => {
                let negative: Vec<_> = form.iter().map(|x| at.ring.neg(x)).collect();
                lack(form, at)?.min(lack(&negative, at)?)
            }
        };
        Ok(lack.next_multiple_of(2))
    }
}

/// Lemma 2. By how many powers of a prime π the nearest square falls short of agreeing, modulo 4, with
/// a form of even degree.
pub(super) fn lack<R: NumberRing>(form: &[R::Element], at: &Modulus<R>) -> Checked<usize> {
    let (ring, field) = (at.ring, at.residues());
    let (goal, mut h) = (at.primitive(vec![ring.integer(4)])?.1, Vec::new());
    // The gap is the form less h², over π^`reached`.
    let (mut gap, mut reached) = (form.to_vec(), 0);
    while reached < goal {
        budget::check()?;
        if let Some(quotients) = at.divided(&gap)? {
            (gap, reached) = (quotients, reached + 1);
            continue;
        }
        let residues = field.reduced(&gap)?;
        if reached % 2 == 1 || !residues.iter().skip(1).step_by(2).all(|x| field.is_zero(x)) {
            break;
        }
        let roots = residues.iter().step_by(2).map(|x| power(field, x, &(&at.norm >> 1u32)));
        let step = ring.power(&at.element, reached as u64 / 2)?;
        h = plus_multiple(ring, h, &step, &roots.collect::<Checked<Vec<_>>>()?)?;
        gap =
            plus_multiple(ring, form.to_vec(), &ring.integer(-1), &multiply(ring, h.clone(), &h)?)?;
        for _ in 0..=reached {
            gap = at
                .divided(&gap)?
                .ok_or_else(|| invalid("a modulus that should be prime is composite"))?;
        }
        reached += 1;
    }
    Ok(goal - reached)
}
