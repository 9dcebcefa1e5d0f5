//! The least form over a totally real field, beside the reduction of the same forms by their covariants.

use std::hint::black_box;
use std::time::Duration;

use criterion::{Criterion, criterion_group, criterion_main};
use sl2red::field::{Field, Number};
use sl2red::hilbert::{least_form, reduce_form};
use sl2red::rug::Integer;
use sl2red::{Limits, verify};

const FIELDS: [&str; 8] = [
    "x^2-x-1",
    "x^2-2",
    "x^2-10",
    "x^2-x-24",
    "x^3-x^2-2x+1",
    "x^3-4x-1",
    "x^4-x^3-3x^2+x+1",
    "x^5-x^4-4x^3+3x^2+3x-1",
];

/// A sextic with one-digit coordinates, after steps F(x, y) ↦ F(αx + εy, x) until it has 50 digits.
fn scrambled_sextic(rng: &mut fastrand::Rng, field: &Field) -> Vec<Number> {
    let mut element = |most: i32| Number::new((0..field.degree()).map(|_| rng.i32(-most..=most)));
    let mut form: Vec<Number> = (0..7).map(|_| element(9)).collect();
    let is_long = |x: &Number| x.coefficients().iter().any(|c| c.numer().significant_bits() > 163);
    for unit in field.fundamental_units().iter().cycle() {
        let (alpha, mut factor) = (element(2), Number::new([1]));
        for end in (1..7).rev() {
            for k in 1..=end {
                form[k] = field.add(&form[k], &field.mul(&form[k - 1], &alpha));
            }
        }
        form.reverse();
        for x in &mut form {
            (*x, factor) = (field.mul(x, &factor), field.mul(&factor, unit));
        }
        if form.iter().any(is_long) {
            break;
        }
    }
    form
}

/// Each time is for eight forms.
fn sextics(criterion: &mut Criterion) {
    let (limits, mut rng) = (Limits::default(), fastrand::Rng::with_seed(1));
    for name in FIELDS {
        let field: Field = name.parse().unwrap();
        let forms = [(); 8].map(|()| scrambled_sextic(&mut rng, &field));
        let least =
            || forms.each_ref().map(|form| least_form(&field, black_box(form), &limits).unwrap());
        assert!(least().iter().all(|least| least.is_minimal()));
        let certificates = least().map(|least| least.certificate());
        let mut group = criterion.benchmark_group(format!("sextics/{name}"));
        group.bench_function("covariant", |bencher| {
            bencher.iter(|| {
                forms.each_ref().map(|form| reduce_form(&field, form, 20, &limits).unwrap())
            });
        });
        group.bench_function("size", |bencher| bencher.iter(least));
        group.bench_function("verify", |bencher| {
            bencher.iter(|| {
                certificates.each_ref().map(|certificate| verify(certificate, &limits).unwrap())
            });
        });
    }
}

/// xⁿ + N·yⁿ over Q(√5), for a random N.
fn deep_cusps(criterion: &mut Criterion) {
    let (limits, mut rng) = (Limits::default(), fastrand::Rng::with_seed(2));
    let field = Field::quadratic(5, &limits).unwrap();
    for (degree, digits) in [(3, 10), (3, 100), (4, 10), (4, 100)] {
        let mut form = vec![Number::new([0]); degree + 1];
        form[0] = Number::new([1]);
        form[degree] =
            Number::new([(0..digits).fold(Integer::new(), |x, _| x * 10 + rng.u8(1..10))]);
        criterion.bench_function(&format!("x^{degree}+N*y^{degree}/{digits} digits"), |bencher| {
            bencher.iter(|| {
                assert!(least_form(&field, black_box(&form), &limits).unwrap().is_minimal())
            });
        });
    }
}

criterion_group! {
    name = benches;
    config = Criterion::default()
        .warm_up_time(Duration::from_millis(100))
        .measurement_time(Duration::from_millis(500))
        .sample_size(10);
    targets = sextics, deep_cusps
}
criterion_main!(benches);
