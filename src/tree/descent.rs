//! A model of least φ, by descent at each modulus.
//!
//! The moduli are split by gcds alone for as long as that goes. One is factored only if the descent has
//! stopped there and other vertices may still be as good.

use rug::Integer;

use super::Action;
use super::domain::{Local, Modulus, PrincipalDomain};
use super::roots::{Roots, directions};
use super::walk::{Path, walk};
use crate::arith::integer::Checked;
use crate::ring::Matrix;
use crate::ring::arithmetic::{Coefficients, copied};

/// A model whose φ no step at any modulus lowers.
#[derive(Clone, Debug)]
pub(crate) struct Minimal<E> {
    /// The input times `matrix`, over `divisor` to the [scaling power](Action::scaling_power).
    pub model: Coefficients<E>,
    pub matrix: Matrix<E>,
    pub divisor: E,
    /// One for each modulus at which another vertex may have the least level, in increasing order.
    pub paths: Vec<Path<E>>,
}

/// Algorithm 7.1 of Hutz and Stoll at every prime, and the walks of their Algorithm 7.6.
///
/// The `moduli` are pairwise coprime, each with whether it is known to be prime. At any other prime
/// the model must be primitive and admissible, with no root of the order n/2.
pub(crate) fn minimise<R: PrincipalDomain, A: Action<R>>(
    ring: R,
    action: &A,
    model: Coefficients<R::Elem>,
    moduli: Vec<(R::Elem, bool)>,
    hints: &[Integer],
    effort: u64,
) -> Checked<Minimal<R::Elem>> {
    let mut descent =
        Descent { pending: moduli, hints, effort, ..Descent::new(ring, action, model) };
    loop {
        while let Some((modulus, is_prime)) = descent.pending.pop() {
            let modulus = if is_prime { modulus } else { ring.root(modulus)? };
            descent.settle(Modulus::new(ring, modulus, is_prime))?;
        }
        let Minimal { model, matrix, .. } = &mut descent.found;
        if let Some(rough) = action.rough_move(model) {
            (*model, *matrix) = (action.moved(ring, model, &rough)?, matrix.times(&rough, ring)?);
        }
        descent.walk_paths()?;
        if descent.pending.is_empty() {
            return Ok(descent.found);
        }
    }
}

/// The way down at one modulus, and whether another vertex may be as good as that at its end.
pub(crate) fn descend<R: PrincipalDomain>(
    action: &impl Action<R>,
    model: &[R::Elem],
    at: &Modulus<R>,
) -> Local<R, (Matrix<R::Elem>, bool)> {
    let mut descent = Descent::new(at.ring, action, copied(model));
    descent.descend(at).map(|is_stuck| (descent.found.matrix, is_stuck))
}

/// The moduli, pending and stuck, are pairwise coprime. A step at one changes nothing at the others.
struct Descent<'a, R: PrincipalDomain, A> {
    ring: R,
    action: &'a A,
    found: Minimal<R::Elem>,
    pending: Vec<(R::Elem, bool)>,
    /// Those that need a walk.
    stuck: Vec<Modulus<R>>,
    hints: &'a [Integer],
    effort: u64,
}

impl<'a, R: PrincipalDomain, A: Action<R>> Descent<'a, R, A> {
    fn new(ring: R, action: &'a A, model: Coefficients<R::Elem>) -> Self {
        let (matrix, divisor) = (Matrix::translation_in(ring, ring.zero()), ring.integer(1));
        let found = Minimal { model, matrix, divisor, paths: Vec::new() };
        Descent {
            ring,
            action,
            found,
            pending: Vec::new(),
            stuck: Vec::new(),
            hints: &[],
            effort: 0,
        }
    }

    /// Descends at a modulus, which then is done with, is stuck, or gives way to its parts.
    fn settle(&mut self, at: Modulus<R>) -> Checked<()> {
        match self.descend(&at) {
            Err(stop) => self.pending.extend(stop.parts(&at)?.into_iter().map(|x| (x, false))),
            Ok(false) => {}
            Ok(true) if at.is_prime => self.stuck.push(at),
            Ok(true) => self.factor(at)?,
        }
        Ok(())
    }

    /// Steps down while that is possible, and says whether another vertex may then be as good.
    fn descend(&mut self, at: &Modulus<R>) -> Local<R, bool> {
        let (ring, action, weight) = (self.ring, self.action, self.action.weight());
        let mut model = copied(&self.found.model);
        let mut content = at.remove_content(&mut model)?;
        'descent: loop {
            content = self.adopt(&model, content, at)?;
            let level_roots = || Roots::find(action, &model, weight.div_ceil(2), at);
            let roots =
                (!at.is_prime || !action.walks_every_prime()).then(level_roots).transpose()?;
            let directions = match &roots {
                Some(roots) => roots.directions(at)?,
                None => directions(action, &model, weight / 2 + 1, at)?,
            };
            for direction in directions {
                let step = direction.step(at);
                let mut neighbour = action.moved(ring, &model, &step)?;
                let gain = at.remove_content(&mut neighbour)?;
                if 2 * gain > weight {
                    self.found.matrix = self.found.matrix.times(&step, ring)?;
                    (model, content) = (neighbour, content + gain);
                    continue 'descent;
                }
            }
            return Ok(roots.is_none_or(|roots| !roots.is_empty())
                || action.excess(&model, content, at)? > 0);
        }
    }

    /// Takes the model N^`content` times a primitive one, with as much of that content removed as the
    /// scalings allow. Gives the exponent that is left.
    fn adopt(&mut self, primitive: &[R::Elem], content: usize, at: &Modulus<R>) -> Checked<usize> {
        let (ring, power) = (self.ring, self.action.scaling_power());
        if content >= power {
            let Minimal { model, divisor, .. } = &mut self.found;
            *divisor = ring.mul(divisor, &ring.power(&at.value, &(content / power).into())?)?;
            *model = copied(primitive);
            (0..content % power).try_for_each(|_| ring.scale_all(model, &at.value))?;
        }
        Ok(content % power)
    }

    /// Splits a modulus, cheaply if possible, as gcds may then deal with the parts.
    fn factor(&mut self, at: Modulus<R>) -> Checked<()> {
        for effort in [0, self.effort / 30, self.effort] {
            let parts = self.ring.factor(&at.value, self.hints, effort)?;
            let (first, is_prime) = &parts[0];
            if *is_prime || self.ring.quotient(first, &at.value)?.is_none() {
                self.pending.extend(parts);
                return Ok(());
            }
        }
        self.stuck.push(at);
        Ok(())
    }

    /// Walks from the model at each stuck modulus. One that splits on the way is pending again.
    fn walk_paths(&mut self) -> Checked<()> {
        self.found.paths.clear();
        self.stuck.sort_by(|x, y| x.value.cmp(&y.value));
        for at in std::mem::take(&mut self.stuck) {
            match walk(self.action, &self.found.model, &at) {
                Ok(path) => {
                    self.found.paths.push(path);
                    self.stuck.push(at);
                }
                Err(stop) => self.pending.extend(stop.parts(&at)?.into_iter().map(|x| (x, false))),
            }
        }
        Ok(())
    }
}
