//! Least forms in large holes of the orbit of j: growth with the depth of a singular cusp, and with |D|.

use std::hint::black_box;
use std::time::Duration;

use criterion::{BenchmarkId, Criterion, SamplingMode, criterion_group, criterion_main};
use sl2red::rug::Integer;
use sl2red::rug::ops::Pow;
use sl2red::{Element, Form, Limits, Matrix, Measure, Ring, reduce, verify};

/// The cubic with these coefficients, at (qx − (a + b·w)y, y).
fn cubic(ring: Ring, coefficients: [Element; 4], [a, b, q]: [i64; 3]) -> Form {
    let cusp = Matrix { a: q.into(), b: Element::new(-a, -b), c: 0.into(), d: 1.into() };
    Form::integral(ring, coefficients.into()).unwrap().act(&cusp).unwrap()
}

fn measure(criterion: &mut Criterion, name: &str, cases: impl Iterator<Item = (u64, Form)>) {
    let limits = Limits::default();
    let mut group = criterion.benchmark_group(name);
    group.sampling_mode(SamplingMode::Flat);
    for (parameter, form) in cases {
        let least = || reduce(black_box(&form), Measure::Size, &limits).unwrap();
        group.bench_function(BenchmarkId::new("reduce", parameter), |bencher| bencher.iter(least));
        group.bench_function(BenchmarkId::new("verify", parameter), |bencher| {
            let certificate = least().certificate();
            bencher.iter(|| assert!(verify(&certificate, &limits).unwrap().unproved().is_empty()))
        });
    }
}

/// 10^digits·(2x − (1 + w)y)³ + y³.
fn singular_cusp(criterion: &mut Criterion) {
    for discriminant in [-20, -23, -24] {
        let ring = Ring::order(discriminant).unwrap();
        let case = |digits: u32| {
            let coefficients = [Integer::from(10).pow(digits).into(), 0.into(), 0.into(), 1.into()];
            // Over −24, 2 and 1 + w generate the ring, and the singular cusp is w/2.
            (digits.into(), cubic(ring, coefficients, [i64::from(discriminant != -24), 1, 2]))
        };
        measure(criterion, &format!("cusp{discriminant}"), [100, 1000].into_iter().map(case));
    }
}

/// 1000·(7x − (3 + 2w)y)³ + xy² + 6y³.
fn discriminant(criterion: &mut Criterion) {
    let case = |magnitude: u64| {
        let ring = Ring::order(-(magnitude as i64)).unwrap();
        let cube = cubic(ring, [1000, 0, 0, 0].map(Element::from), [3, 2, 7]);
        let sum = cube.numerators().iter().zip([0, 0, 1, 6]).map(|(x, k)| x.clone() + &k.into());
        (magnitude, Form::integral(ring, sum.collect()).unwrap())
    };
    measure(criterion, "discriminant", [10_007, 100_003, 1_000_003].into_iter().map(case));
}

criterion_group! {
    name = benches;
    config = Criterion::default().sample_size(10).warm_up_time(Duration::from_millis(100)).measurement_time(Duration::from_secs(1));
    targets = singular_cusp, discriminant
}
criterion_main!(benches);
