//! The search for least forms: a curve, growth with the length of the input, and the complex rings.

use std::hint::black_box;
use std::time::Duration;

use criterion::{BenchmarkId, Criterion, criterion_group, criterion_main};
use fastrand::Rng;
use sl2red::rug::Integer;
use sl2red::rug::ops::Pow;
use sl2red::{Curve, Element, Form, Limits, Matrix, Measure, Ring, reduce, reduce_curve, verify};

fn random_digits(rng: &mut Rng, digits: u32) -> Integer {
    (1..digits).fold(Integer::from(rng.u8(1..10)), |number, _| number * 10 + rng.u8(..10))
}

/// A sextic with small coefficients, moved until they have about this many digits.
fn scrambled_sextic(rng: &mut Rng, ring: Ring, digits: u32) -> Form {
    let mut element = |bound: i64| {
        Element::new(rng.i64(-bound..=bound), ring.discriminant().map_or(0, |_| rng.i64(-1..=1)))
    };
    let mut form = Form::integral(ring, (0..7).map(|_| element(20)).collect()).unwrap();
    while form.numerators()[0].a.clone().abs() < Integer::from(10).pow(digits - 1) {
        form =
            form.act(&Matrix { a: element(3), b: (-1).into(), c: 1.into(), d: 0.into() }).unwrap();
    }
    form
}

/// (x² − 2y²)·((qx − py)² − 3y²): two pairs of roots, the second about 1/q apart.
fn two_clusters(rng: &mut Rng, digits: u32) -> Form {
    let [p, q] = [(); 2].map(|()| random_digits(rng, digits / 2));
    let [a, b, c] = [q.clone().square(), q * &p * -2, p.square() - 3u8];
    Form::from_integers([a.clone(), b.clone(), c.clone() - a * 2, b * -2, c * -2]).unwrap()
}

fn prove(form: &Form) {
    assert!(reduce(black_box(form), Measure::Size, &Limits::default()).unwrap().is_minimal());
}

fn one_curve(criterion: &mut Criterion) {
    let limits = Limits::default();
    let curve =
        Curve::from_integers([-5, 61, -303, 766, -1065, 776, -234], [-1, 0, -1, -1]).unwrap();
    let least = || reduce_curve(black_box(curve.clone()), Measure::Size, &limits).unwrap();
    criterion.bench_function("curve/reduce", |bencher| bencher.iter(least));
    let certificate = least().certificate();
    criterion.bench_function("curve/verify", |bencher| {
        bencher.iter(|| verify(&certificate, &limits).unwrap())
    });
}

fn growth(criterion: &mut Criterion) {
    let mut group = criterion.benchmark_group("digits");
    for digits in [100, 1000] {
        let rng = &mut Rng::with_seed(1);
        let cubic = Form::from_integers([1.into(), 0.into(), 0.into(), random_digits(rng, digits)])
            .unwrap();
        let families = [
            ("x^3+N*y^3", cubic),
            ("two clusters", two_clusters(rng, digits)),
            ("scrambled sextic", scrambled_sextic(rng, Ring::INTEGERS, digits)),
        ];
        for (name, form) in families {
            group.bench_function(BenchmarkId::new(name, digits), |bencher| {
                bencher.iter(|| prove(&form))
            });
        }
    }
}

/// Each iteration takes the next of 200 different sextics with 50-digit coefficients.
fn rings(criterion: &mut Criterion) {
    let mut group = criterion.benchmark_group("ring");
    let orders = [-3, -4, -7, -8, -11, -19, -43, -67, -163]
        .map(|discriminant| Ring::order(discriminant).unwrap());
    for ring in [Ring::INTEGERS].into_iter().chain(orders) {
        let rng = &mut Rng::with_seed(2);
        let forms: Vec<Form> = (0..200).map(|_| scrambled_sextic(rng, ring, 50)).collect();
        let mut next = forms.iter().cycle();
        group.bench_function(ring.to_string(), |bencher| {
            bencher.iter(|| prove(next.next().unwrap()))
        });
    }
}

criterion_group! {
    name = benches;
    config = Criterion::default().sample_size(10).warm_up_time(Duration::from_millis(500)).measurement_time(Duration::from_secs(1));
    targets = one_curve, growth, rings
}
criterion_main!(benches);
