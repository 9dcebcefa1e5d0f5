//! Where not every ideal is principal: the equation that belongs to a vertex at each site and an ideal class.

use rug::Integer;
use rug::ops::Pow;
use rustc_hash::FxHashMap;

use super::admissible::Substitution;
use super::excess::{Raised, Rivals, excess_at};
use super::minimal::Lattice;
use super::sites::{Site, Vertex};
use crate::arith::integer::unbounded;
use crate::arith::module::{self, Trials, Vector};
use crate::base::classes::Multiple;
use crate::base::{Base, Fractions};
use crate::error::Result;
use crate::field::ideal::{Ideal, complete};
use crate::field::order::Order;
use crate::ring::Matrix;

/// The equations at some levels, for as long as `wanted` asks for more. It is given each.
pub(super) fn equations(
    (base, form): (&Base, &Fractions),
    (rivals, sites): (&mut Rivals, &[Site]),
    (action, raised): (&Substitution, &Raised),
    wanted: &mut dyn FnMut(Lattice) -> bool,
) -> Result<bool> {
    let Rivals { group, s, roots } = rivals;
    let order = base.order().expect("Z is principal");
    let choices = |k: usize| sites[k].choices(excess_at(raised, k)).collect::<Vec<_>>();
    let moves = |k: &usize| {
        sites[*k].least + excess_at(raised, *k) != 0 || choices(*k).iter().any(|x| x.depth > 0)
    };
    let moving: Vec<usize> = (0..sites.len()).filter(moves).collect();
    let choices: Vec<Vec<&Vertex>> = moving.iter().map(|&k| choices(k)).collect();
    let masks = masks(order, &Vec::from_iter(moving.iter().map(|&k| &sites[k])));
    let mut powers = FxHashMap::<(usize, i64), Multiple>::default();

    let count = choices.iter().fold(1usize, |count, list| count.saturating_mul(list.len()));
    for mut number in 0..count {
        // The ideals 𝔡 and 𝔢, a matrix that is that of the vertex at each site, and an integer in 𝔡.
        let (mut ideals, mut integer) =
            ([0, 0].map(|class| group.least_of(class)), Integer::from(1));
        let mut matrix = Matrix::from_rows([[0, 0], [0, 0]]).map(|&k| order.integer(k));
        for ((&k, list), mask) in moving.iter().zip(&choices).zip(&masks) {
            let (site, vertex) = (&sites[k], list[number % list.len()]);
            number /= list.len();
            let exponents =
                [vertex.depth, (site.least + excess_at(raised, k) - *s * vertex.depth) / 2];
            for (ideal, exponent) in ideals.iter_mut().zip(exponents).filter(|pair| pair.1 != 0) {
                if let std::collections::hash_map::Entry::Vacant(entry) =
                    powers.entry((k, exponent))
                {
                    let own = group.of(site.ideal())?;
                    let Multiple { class, factor } = group.power(&own, exponent)?;
                    entry.insert(Multiple { class, factor: group.balanced(factor)? });
                }
                *ideal = group.mul(ideal, &powers[&(k, exponent)])?;
            }
            if vertex.depth > 0 {
                integer *= site.ideal().least_integer().clone().pow(vertex.depth as u32);
                let Matrix { a, b, c, d } = &mut matrix;
                for (sum, x) in [a, b, c, d].into_iter().zip(vertex.matrix.entries()) {
                    *sum = module::plus(std::mem::take(sum), Integer::ONE, &order.mul(x, mask));
                }
            }
        }
        let [determinant, scale] = ideals;
        let [class_of_d, class_of_e] = [&determinant, &scale].map(|x| group.least_of(x.class));
        let classes = if *s % 2 == 1 {
            let power = group.power(&class_of_d, *s / 2)?;
            vec![group.mul(&power, &class_of_e)?.class]
        } else {
            roots.get(&group.power(&class_of_d, -1)?.class).cloned().unwrap_or_default()
        };
        for class in classes {
            let own = group.least_of(class);
            let [square, power] = [group.power(&own, 2)?, group.power(&own, -*s)?];
            let determinant = group.mul(&determinant, &square)?.factor;
            let (determinant, root) =
                (group.balanced(determinant)?, group.mul(&scale, &power)?.factor);
            let basis = free_basis(
                order,
                (&matrix, &group.least[class]),
                &determinant.numerators,
                &integer,
            );
            let matrix = basis.entries().map(Clone::clone).concat();
            let form =
                base.times(&base.moved(form, &matrix), &base.power(&root, action.scalings.power()));
            assert!(form.denominator == 1, "the model is integral at every prime");
            if !wanted(Lattice { form: form.numerators, matrix, root }) {
                return Ok(false);
            }
        }
    }
    Ok(true)
}

/// For each site, an element that is a unit there, and at each other site is 0 to the depth of its vertices.
fn masks(order: &Order, sites: &[&Site]) -> Vec<Vector> {
    let power = |site: &&Site| site.ideal().power(order, site.depth() as u32);
    let powers: Vec<Ideal> = sites.iter().map(power).collect();
    let mask = |(k, site): (usize, &&Site)| {
        let others = powers
            .iter()
            .enumerate()
            .filter(|(j, power)| *j != k && power.norm != 1 && site.depth() > 0);
        let others =
            others.fold(Ideal::whole(order), |product, (_, power)| product.mul(order, power));
        let mut trials = others.basis.iter().cloned().chain(Trials::new(&others.basis));
        trials.find(|x| site.ideal().plus(order, x).norm == 1).expect("the trials never end")
    };
    sites.iter().enumerate().map(mask).collect()
}

/// A basis with the determinant δ of the free lattice 𝔟·(M·O² + 𝔡·O²), where 𝔡·𝔟² = (δ) and 𝔡 holds the integer.
fn free_basis(
    order: &Order,
    (matrix, ideal): (&Matrix<Vector>, &Ideal),
    determinant: &Vector,
    integer: &Integer,
) -> Matrix<Vector> {
    let (n, Matrix { a, b, c, d }) = (order.degree(), matrix);
    if *integer == 1 && ideal.norm == 1 {
        return Matrix {
            d: determinant.clone(),
            ..Matrix::translation_in(order, order.integer(0))
        };
    }
    let columns = ideal
        .basis
        .iter()
        .flat_map(|z| [[a, c], [b, d]].map(|column| column.map(|x| order.mul(x, z)).concat()));
    let axes = ideal.complement(order).basis.into_iter().flat_map(|z| {
        let member = module::divided(order.mul(&z, determinant), &ideal.norm);
        [[member.clone(), module::zero(n)].concat(), [module::zero(n), member].concat()]
    });
    let lattice =
        module::hermite(2 * n, columns.chain(axes), &(integer.clone() * ideal.least_integer()));
    // If det(v, l) and det(v, l′) generate (δ), some combination w of l and l′ has det(v, w) = δ.
    let (mut trials, (cofactor, norm)) = (Trials::new(&lattice), order.reciprocal(determinant));
    loop {
        let [v, first, second] = [(); 3]
            .map(|()| trials.next().unwrap_or_default())
            .map(|x| [x[..n].to_vec(), x[n..].to_vec()]);
        let pair = [&first, &second]
            .map(|l| module::divided(order.mul(&order.determinant(&v, l), &cofactor), &norm));
        let whole = (!module::is_zero(&pair[0])).then(|| Ideal::generated(order, &pair));
        let Some(whole) = whole.filter(|ideal| ideal.norm == 1) else { continue };
        let [xi, eta] = complete(order, &pair, Integer::ONE, &whole);
        let [b, d] =
            [0, 1].map(|k| module::minus(order.mul(&eta, &first[k]), &order.mul(&xi, &second[k])));
        // Take the nearest multiple of v from w.
        let (x, y) =
            if module::bits(&v[0]) > module::bits(&v[1]) { (&v[0], &b) } else { (&v[1], &d) };
        let (inverse, denominator) = order.reciprocal(x);
        let steps =
            order.mul(y, &inverse).into_iter().map(|x| -x.div_rem_round(denominator.clone()).0);
        let (translation, [a, c]) = (Matrix::translation_in(order, steps.collect()), v);
        return unbounded(Matrix { a, b, c, d }.times(&translation, order));
    }
}
