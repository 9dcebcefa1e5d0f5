//! Each algorithm against an identity that it does not use.

use malachite_base::num::arithmetic::traits::Abs;
use malachite_nz::integer::Integer;

use super::polynomial::*;
use super::rings::{Integers as Z, Residues};
use super::{CommutativeRing, linear};
use crate::verify::ring::{Element, Ring};

fn random(rng: &mut fastrand::Rng, length: usize) -> Vec<Integer> {
    (0..length).map(|_| Integer::from(rng.i8(-3..=3))).collect()
}

#[test]
fn the_resultant_is_the_determinant_of_sylvester() {
    let rng = &mut fastrand::Rng::with_seed(1);
    for _ in 0..2000 {
        let (m, n) = (rng.usize(1..6), rng.usize(1..6));
        let (f, g) = (random(rng, m + 1), random(rng, n + 1));
        let row = |f: &[Integer], k| {
            [&vec![Z.zero(); k], f, &vec![Z.zero(); m + n - f.len() - k]].concat()
        };
        let rows = (0..n).map(|k| row(&f, k)).chain((0..m).map(|k| row(&g, k))).collect();
        let determinant = linear::solve(Z, rows).unwrap().unwrap_or_default().0;
        assert_eq!(are_coprime(Z, &f, &g).unwrap(), determinant != 0);
        assert_eq!(resultant(Z, &f, &g).unwrap().abs(), determinant.abs(), "{f:?} {g:?}");
    }
}

#[test]
fn substitution_and_gcds_agree_with_values() {
    let (rng, ring) = (&mut fastrand::Rng::with_seed(2), Ring { discriminant: -23 });
    for _ in 0..300 {
        let [f, g, h, v] = [4, 3, 3, 6].map(|length| -> Vec<Element> {
            (0..length).map(|_| Element::new(rng.i8(1..9), rng.i8(-9..9))).collect()
        });
        let m = [[0, 1], [2, 3]].map(|row| row.map(|k: usize| v[k].clone())).into();
        let moved = ring.apply(&m, [&v[4], &v[5]]);
        let image = substitute(ring, &f, &m).unwrap();
        assert_eq!(evaluate(ring, &image, [&v[4], &v[5]]), evaluate(ring, &f, moved.each_ref()));
        let [p, q] = [&f, &g].map(|x| multiply(ring, h.clone(), x).unwrap());
        assert_eq!(divide(ring, p.clone(), &h).unwrap(), [f, vec![]]);
        assert!(are_proportional(ring, &gcd_and_resultant(ring, &p, &q).unwrap().0, &h));
    }
}

#[test]
fn euclid_modulo_a_number_finds_a_repeated_root_or_a_zero_divisor() {
    let f = [1, -7, 16, -12].map(Integer::from); // (x − 2)²(x − 3)
    let gcd = |f: &[Integer], m: i32| {
        let ring = Residues(Z, &m.into());
        let f = ring.reduced(f).unwrap();
        monic_gcd(ring, f.clone(), &derivative(ring, &f, 1)).unwrap()
    };
    assert_eq!(gcd(&f, 35), Gcd::Monic(vec![1.into(), 33.into()]));
    assert_eq!(gcd(&f, 15), Gcd::ZeroDivisor(3.into()));
    assert_eq!(derivative(Z, &f, 2), [3, -7]);
}
