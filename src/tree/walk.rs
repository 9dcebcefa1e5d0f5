//! The vertices of least level in the tree of one modulus.

use std::collections::VecDeque;

use super::Action;
use super::domain::{Local, Modulus, PrincipalDomain};
use super::roots::{self, Direction};
use crate::ring::Matrix;
use crate::ring::arithmetic::copied;

/// What a walk has met.
#[derive(Clone, Debug)]
pub(crate) struct Path<E> {
    pub modulus: E,
    /// Whether the modulus is at least a probable prime. If not, it could not be factored, and the
    /// walk may have missed some vertices.
    pub is_prime: bool,
    /// The vertices of least level, in the order in which a breadth-first walk meets them.
    pub vertices: Vec<Vertex<E>>,
    /// The finite directions that were tried at each vertex of the walk, in that order.
    pub directions: Vec<Vec<E>>,
}

/// The admissible model at a vertex is the base times `matrix` times N^`exponent`.
#[derive(Clone, Debug)]
pub(crate) struct Vertex<E> {
    /// Upper triangular.
    pub matrix: Matrix<E>,
    pub exponent: i64,
    /// Its distance from the base, and twice its level.
    pub depth: i64,
    pub level: i64,
}

/// Visits every vertex whose φ is not above the least level. By convexity they are connected.
pub(crate) fn walk<R: PrincipalDomain>(
    action: &impl Action<R>,
    base: &[R::Elem],
    at: &Modulus<R>,
) -> Local<R, Path<R::Elem>> {
    walk_below(action, base, at, |least| least)
}

/// The same for the levels up to a ceiling, which is given as a function of the least so far. Both are doubled.
pub(crate) fn walk_below<R: PrincipalDomain>(
    action: &impl Action<R>,
    base: &[R::Elem],
    at: &Modulus<R>,
    ceiling: impl Fn(i64) -> i64,
) -> Local<R, Path<R::Elem>> {
    let (ring, weight) = (at.ring, action.weight() as i64);
    let (mut vertices, mut directions) = (Vec::new(), Vec::new());
    let mut model = copied(base);
    let content = at.remove_content(&mut model)?;
    // Levels and φ are doubled, which makes them integers.
    let (mut least, mut queue) = (i64::MAX, VecDeque::new());
    let mut next = Some((model, Matrix::translation_in(ring, ring.zero()), 0, content, None));
    while let Some((model, matrix, depth, content, way_back)) =
        next.take().or_else(|| queue.pop_front())
    {
        let phi = |depth: i64, content: usize| weight * depth - 2 * content as i64;
        if phi(depth, content) > ceiling(least) {
            continue;
        }
        let excess = action.excess(&model, content, at)? as i64;
        let level = phi(depth, content) + 2 * excess;
        if level < least {
            least = level;
            vertices.retain(|vertex: &Vertex<_>| vertex.level <= ceiling(least));
        }
        let order = (phi(depth + 1, content) - ceiling(least)).max(0).unsigned_abs().div_ceil(2);
        let mut finite = Vec::new();
        for direction in roots::directions(action, &model, order as usize, at)? {
            if way_back.as_ref() != Some(&direction) {
                let step = direction.step(at);
                let mut neighbour = action.moved(ring, &model, &step)?;
                let content = content + at.remove_content(&mut neighbour)?;
                if phi(depth + 1, content) <= ceiling(least) {
                    let (onward, back) = (matrix.times(&step, ring)?, direction.way_back(ring));
                    queue.push_back((neighbour, onward, depth + 1, content, Some(back)));
                }
            }
            if let Direction::Finite(a) = direction {
                finite.push(a);
            }
        }
        directions.push(finite);
        if level <= ceiling(least) {
            vertices.push(Vertex { matrix, exponent: excess - content as i64, depth, level });
        }
    }
    Ok(Path { modulus: at.value.clone(), is_prime: at.is_prime, vertices, directions })
}
