//! Strömberg's Tables 1 and 2, the cost of setting up a field, and points near the real boundary.
//!
//! Each group starts with its baseline: Q(√5), or imaginary parts of 10⁻¹⁰.

use std::hint::black_box;
use std::time::Duration;

use criterion::{Criterion, criterion_group, criterion_main};
use sl2red::Limits;
use sl2red::field::Field;
use sl2red::hilbert::{Point, closest_cusp, reduce};
use sl2red::rug::ops::Pow;
use sl2red::rug::{Integer, Rational};

/// The fields of Table 1, and then larger ones. Each polynomial has its constant term first.
const FIELDS: [(&str, &[i32]); 7] = [
    ("x^2-5", &[-5, 0, 1]),
    ("x^2-10", &[-10, 0, 1]),
    ("x^3-x^2-2x+1", &[1, -2, -1, 1]),
    ("x^3-36x-1", &[-1, -36, 0, 1]),
    ("x^2-97", &[-97, 0, 1]),
    ("x^4-20x^2+10", &[10, 0, -20, 0, 1]),
    ("x^5-x^4-4x^3+3x^2+3x-1", &[-1, 3, 3, -4, -1, 1]),
];

/// The discriminants of Table 2.
const DISCRIMINANTS: [i32; 26] = [
    5, 8, 12, 13, 17, 21, 24, 28, 29, 33, 37, 41, 44, 53, 56, 57, 61, 69, 73, 76, 77, 88, 89, 92,
    93, 97,
];

fn field(polynomial: &[i32]) -> Field {
    let polynomial: Vec<Integer> = polynomial.iter().map(|&c| c.into()).collect();
    Field::new(&polynomial, &Limits::default()).unwrap()
}

/// The point i·1.
fn centre(field: &Field) -> Point {
    Point::new(vec![(0, 1); field.degree()]).unwrap()
}

fn tables(criterion: &mut Criterion) {
    let limits = Limits::default();
    let first = FIELDS.map(|(name, polynomial)| ("table 1", name.to_owned(), field(polynomial)));
    let second = DISCRIMINANTS.map(|d| ("table 2", d.to_string(), field(&[-d, 0, 1])));
    for (table, name, field) in first.into_iter().chain(second) {
        let point = centre(&field);
        criterion.bench_function(&format!("{table}/{name}"), |bencher| {
            bencher.iter(|| closest_cusp(&field, black_box(&point), 20, &limits).unwrap());
        });
    }
}

fn whole_reduction(criterion: &mut Criterion) {
    let limits = Limits::default();
    for (name, polynomial) in FIELDS {
        let field = field(polynomial);
        let point = centre(&field);
        criterion.bench_function(&format!("whole reduction/{name}"), |bencher| {
            bencher.iter(|| reduce(&field, black_box(&point), 20, &limits).unwrap());
        });
    }
}

fn set_up(criterion: &mut Criterion) {
    for (name, polynomial) in FIELDS {
        criterion.bench_function(&format!("set-up/{name}"), |bencher| {
            bencher.iter(|| field(black_box(polynomial)));
        });
    }
}

/// Eight points whose real parts have as many random digits as their imaginary parts have zeros.
fn low_points(criterion: &mut Criterion) {
    let (limits, mut rng) = (Limits::default(), fastrand::Rng::with_seed(1));
    for (name, polynomial) in [FIELDS[0], FIELDS[3]] {
        let field = field(polynomial);
        for digits in [10u32, 100] {
            let y = Rational::from(10).pow(digits).recip();
            let mut x = || (0..digits).fold(Integer::new(), |x, _| x * 10 + rng.u8(..10));
            let mut point =
                || Point::new((0..field.degree()).map(|_| (x() * y.clone(), y.clone())));
            let points = [(); 8].map(|()| point().unwrap());
            criterion.bench_function(&format!("low points/{name}/1e-{digits}"), |bencher| {
                bencher.iter(|| points.each_ref().map(|z| reduce(&field, z, 20, &limits).unwrap()));
            });
        }
    }
}

criterion_group! {
    name = benches;
    config = Criterion::default()
        .warm_up_time(Duration::from_millis(100))
        .measurement_time(Duration::from_millis(500))
        .sample_size(10);
    targets = tables, whole_reduction, set_up, low_points
}
criterion_main!(benches);
