//! Walking the cycle of reduced forms of an orbit. Unless the forms are indefinite, it has one form.

use rug::Integer;

use super::Signature;
use super::triple::Triple;
use crate::ring::word::Moves;
use crate::ring::{Matrix, Ring};

/// A walk from a reduced indefinite form. It keeps no steps, as most walks need no matrix.
struct Walk<'a> {
    start: &'a Triple,
    form: Triple,
    root: Integer,
    length: u64,
}

impl Walk<'_> {
    fn from(start: &Triple) -> Walk<'_> {
        Walk { start, form: start.clone(), root: start.discriminant().sqrt(), length: 0 }
    }

    fn advance(&mut self) -> &Triple {
        crate::limits::heed_interrupt();
        self.form.step(&self.root);
        self.length += 1;
        &self.form
    }

    /// Walks again, and multiplies the steps.
    fn matrix(self) -> Matrix {
        let (mut form, mut moves) = (self.start.clone(), Moves::default());
        for _ in 0..self.length {
            moves.invert();
            moves.translate(&form.step(&self.root).into());
        }
        moves.into_word(Ring::INTEGERS).product()
    }
}

/// The end of a search along cycles.
pub(super) enum Link {
    /// The target is the start with this index, times the matrix.
    Found(usize, Matrix),
    /// The target is in none of their orbits.
    Absent,
    /// The steps ran out.
    Unknown,
}

/// Looks for the target in the orbits of the starts. All are reduced, with one discriminant.
///
/// Each cycle is walked in turn, the target's too, so a short way round is found on either side.
pub(super) fn link(starts: &[Triple], target: &Triple, steps: u64) -> Link {
    if let Some(index) = starts.iter().position(|start| start == target) {
        return Link::Found(index, Matrix::identity());
    }
    if target.signature() != Signature::Indefinite {
        return Link::Absent;
    }
    let mut back = Walk::from(target);
    let mut walks: Vec<Walk> = starts.iter().map(Walk::from).collect();
    for _ in 0..steps {
        let reached = back.advance();
        if let Some(index) = starts.iter().position(|start| start == reached) {
            return Link::Found(index, back.matrix().adjugate());
        }
        if reached == target {
            return Link::Absent;
        }
        if let Some(index) = walks.iter_mut().position(|walk| walk.advance() == target) {
            return Link::Found(index, walks.swap_remove(index).matrix());
        }
    }
    Link::Unknown
}

/// The product of the steps once round the cycle of a reduced indefinite form.
pub(super) fn period(start: &Triple, steps: u64) -> Option<Matrix> {
    let mut walk = Walk::from(start);
    (0..steps).any(|_| walk.advance() == start).then(|| walk.matrix())
}
