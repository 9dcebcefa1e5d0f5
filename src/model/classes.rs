//! Curves sorted into their isomorphism classes, in about linear time.
//!
//! Two curves that are isomorphic and both smooth at a place stay so modulo it. A tree branches at each level
//! on a hash of the reduction at one more place, and a curve that is singular there follows every branch.

use std::collections::{BTreeMap, HashMap};

use super::change::Change;
use super::equation::Model;
use super::fibre::Covariants;
use crate::arith::algebra::CommutativeRing;
use crate::arith::module;
use crate::base::Base;
use crate::base::place::{Place, in_field, places, prime_field};
use crate::error::{Error, Result};
use crate::limits::Limits;
use crate::ring::polynomial::{derivative, gcd};

/// A hash takes p steps and has so many values. One curve in p is singular and takes all their branches.
const FIRST_PRIME: i64 = 300;
const BRANCHES: u64 = 16;

/// Curves that agree at so many places share a leaf.
const DEPTH: usize = 40;

/// The isomorphism classes of the curves that have been inserted, each with its first curve. Curves over
/// different bases are in different classes.
///
/// ```
/// use sl2red::{Limits, model::Classes};
///
/// let (mut classes, limits) = (Classes::default(), Limits::default());
/// let mut class = |text: &str| classes.insert(&text.parse()?, &limits).map(|(class, _)| class);
/// assert_eq!([class("y^2 = x^5 + 1")?, class("y^2 = x^5 + 2")?, class("y^2 = x^6 + x")?], [0, 1, 0]);
/// # Ok::<(), sl2red::Error>(())
/// ```
#[derive(Debug, Default)]
pub struct Classes {
    twist: bool,
    representatives: Vec<Model>,
    /// One for each base and degree.
    trees: HashMap<(Base, usize), (Vec<Level>, Node)>,
}

#[derive(Debug, Default)]
struct Node {
    /// Those that end here. Above the greatest depth, only a leaf has any, and it has one.
    classes: Vec<usize>,
    /// The key `None` is for a singular reduction.
    children: BTreeMap<Option<u64>, Node>,
}

impl Classes {
    /// None as yet, where y² = t·F is in the class of y² = F for every t.
    pub fn up_to_twist() -> Classes {
        Classes { twist: true, ..Classes::default() }
    }

    /// The first curve of each class.
    pub fn representatives(&self) -> &[Model] {
        &self.representatives
    }

    /// The place of a curve's class among the [representatives](Classes::representatives), and a change from
    /// the curve to its representative. If it has no class yet, it starts one.
    ///
    /// # Errors
    /// If it is a form or is singular, or its degree or its digits are beyond the limits.
    pub fn insert(&mut self, curve: &Model, limits: &Limits) -> Result<(usize, Change)> {
        curve.genus().ok_or_else(|| Error::input("this sorts curves, and the model is a form"))?;
        curve.require_finite_group(limits)?;
        let Classes { twist, representatives, trees } = self;
        let (levels, root) = trees.entry((curve.base.clone(), curve.degree())).or_default();
        let mut key = |curve: &Model, depth: usize| {
            while levels.len() <= depth {
                let from = levels.last().map_or(FIRST_PRIME, |last| last.place.prime + 1);
                levels.extend(places(curve.base.table(), from).take(1).map(Level::new));
            }
            levels[depth].key(curve, *twist)
        };
        let (mut keys, mut pending) = (Vec::new(), vec![(&*root, 0)]);
        while let Some((node, depth)) = pending.pop() {
            for &class in &node.classes {
                let changes = curve.isomorphisms(&representatives[class], *twist).changes;
                if let Some(change) = changes.into_iter().next() {
                    return Ok((class, change));
                }
            }
            if !node.children.is_empty() {
                keys.extend((keys.len()..=depth).map(|k| key(curve, k)));
                let may_agree =
                    |(x, _): &(&Option<u64>, _)| x.zip(keys[depth]).is_none_or(|(x, y)| x == y);
                pending.extend(node.children.iter().filter(may_agree).map(|x| (x.1, depth + 1)));
            }
        }
        let (mut node, mut depth) = (root, 0);
        while depth < DEPTH && !(node.classes.is_empty() && node.children.is_empty()) {
            for class in std::mem::take(&mut node.classes) {
                let child = node.children.entry(key(&representatives[class], depth));
                child.or_default().classes.push(class);
            }
            let own = keys.get(depth).copied().unwrap_or_else(|| key(curve, depth));
            (node, depth) = (node.children.entry(own).or_default(), depth + 1);
        }
        node.classes.push(representatives.len());
        representatives.push(curve.clone());
        let identity = curve.changes(curve, curve.base.identity(), *twist).remove(0);
        Ok((representatives.len() - 1, identity))
    }
}

/// A place, with the inverse and the quadratic character of each residue.
#[derive(Debug)]
struct Level {
    place: Place,
    inverses: Vec<u32>,
    characters: Vec<i8>,
}

impl Level {
    fn new(place: Place) -> Level {
        let (p, field) = (place.prime, prime_field(&place.prime));
        let inverses = (0..p).map(|x| field.inverse(&x).unwrap_or(0) as u32).collect();
        let mut characters = vec![-1; p as usize];
        (0..p).for_each(|x| characters[(x * x % p) as usize] = i8::from(x != 0));
        Level { place, inverses, characters }
    }

    /// A hash of the values of J²/H³ on the projective line over the residue field, each with the character of
    /// the form there. A twist changes the sign of all those characters at once.
    fn key(&self, curve: &Model, twist: bool) -> Option<u64> {
        let (p, field) = (self.place.prime, prime_field(&self.place.prime));
        let whole = module::times(curve.form.numerators.clone(), &curve.form.denominator);
        let form = self.place.reduced(&curve.base.split(&whole));
        let finite = field.trimmed(&form);
        let repeated = in_field(derivative(field, finite).and_then(|g| gcd(field, finite, &g)));
        if finite.len() < curve.degree() || repeated.len() > 1 {
            return None;
        }
        let (covariants, p) = (in_field(Covariants::new(field, &form)).1, p as u32);
        let value = |form: &Vec<i64>, x: u32| match x < p {
            true => form.iter().fold(0, |value, &c| (value * x + c as u32) % p),
            false => form[0] as u32,
        };
        let (mut even, mut odd) = (0u64, 0u64);
        for x in 0..=p {
            let [f, h, j] = covariants.each_ref().map(|form| value(form, x));
            let ratio = j * j % p * self.inverses[(h * h % p * h % p) as usize] % p;
            let hash = mixed(u64::from(ratio) + 1);
            even = even.wrapping_add(hash);
            odd = odd.wrapping_add(hash.wrapping_mul(self.characters[f as usize] as u64));
        }
        let odd = if twist { odd.min(odd.wrapping_neg()) } else { odd };
        Some(mixed(even ^ mixed(odd)) % BRANCHES)
    }
}

fn mixed(x: u64) -> u64 {
    (0..2).fold(x, |x, _| (x ^ x >> 29).wrapping_mul(0x9e37_79b9_7f4a_7c15).rotate_left(32))
}
