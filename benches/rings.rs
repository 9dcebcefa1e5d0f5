//! Points, quadratic forms and words: growth with the digits, the ring, and the depth in a cusp.

use std::hint::black_box;
use std::time::Duration;

use criterion::{BenchmarkId, Criterion, criterion_group, criterion_main};
use sl2red::form::quadratic;
use sl2red::hyperbolic::{self, Point};
use sl2red::rug::{Integer, Rational};
use sl2red::{Form, Limits, Matrix, Ring, matrix};

/// A power of the base with about this many digits.
fn power(base: u32, digits: u32) -> Integer {
    Integer::u_pow_u(base, (f64::from(digits) / f64::from(base).log10()) as u32).into()
}

/// A matrix of SL2(Z) whose entries have about this many digits.
fn long_matrix(digits: u32) -> Matrix {
    let (a, c) = (power(3, digits), power(7, digits));
    let (_, d, b) = a.clone().extended_gcd(c.clone(), Integer::new());
    Matrix { a: a.into(), b: (-b).into(), c: c.into(), d: d.into() }
}

fn points(criterion: &mut Criterion) {
    let mut group = criterion.benchmark_group("point");
    let limits = Limits::default();
    for digits in [10, 100, 1000] {
        let scale = power(10, digits);
        let fraction = |base| Rational::from((power(base, digits), &scale));
        let u_squared = Rational::from((1, scale.square_ref()));
        let order = Ring::order(-20).unwrap();
        let cusp = Rational::from((1, 2)) + Rational::from((3, &scale));
        let cases = [
            ("Z", Point::new(Ring::INTEGERS, [fraction(3), 0.into()], u_squared.clone())),
            ("-20", Point::new(order, [fraction(3), fraction(7)], u_squared.clone())),
            ("-20, with i", Point::cartesian(order, [fraction(3), fraction(7)], u_squared.clone())),
            ("-20, singular cusp", Point::new(order, [cusp.clone(), cusp], u_squared)),
        ];
        for (name, point) in cases {
            let point = point.unwrap();
            group.bench_function(BenchmarkId::new(name, digits), |bencher| {
                bencher.iter(|| hyperbolic::reduce(black_box(&point), &limits).unwrap());
            });
        }
    }
}

fn forms_and_words(criterion: &mut Criterion) {
    for digits in [10, 100, 1000] {
        let scrambler = long_matrix(digits / 2);
        let form = Form::from_integers([2, 1, 3]).unwrap().act(&scrambler).unwrap();
        criterion.bench_function(&format!("quadratic/{digits}"), |bencher| {
            bencher.iter(|| quadratic::reduce(black_box(&form)).unwrap());
        });
        let long = long_matrix(digits);
        criterion.bench_function(&format!("word/{digits}"), |bencher| {
            bencher.iter(|| matrix::decompose(Ring::INTEGERS, black_box(&long)).unwrap());
        });
    }
}

criterion_group! {
    name = benches;
    config = Criterion::default()
        .sample_size(10)
        .warm_up_time(Duration::from_millis(100))
        .measurement_time(Duration::from_millis(400));
    targets = points, forms_and_words
}
criterion_main!(benches);
