//! The covariant: reduction beside the search for the least form, and the cost of digits and bounds.

use std::hint::black_box;
use std::time::Duration;

use criterion::{BenchmarkId, Criterion, criterion_group, criterion_main};
use sl2red::curve::covariant::reduce_curve_by_covariant;
use sl2red::form::covariant::{covariants, covariants_with_bounds};
use sl2red::{Curve, Form, Limits, Measure, reduce_curve, verify};

/// The reference curves if they are in `../shared/cases`, and otherwise the bundled ones.
fn curves() -> Vec<Curve> {
    let read = |name| std::fs::read_to_string(format!("{}/{name}", env!("CARGO_MANIFEST_DIR")));
    let text = read("../shared/cases/curves.txt").or_else(|_| read("examples/curves.txt")).unwrap();
    let items = text.lines().filter(|line| !line.starts_with('#'));
    items.filter_map(|line| line.rsplit(':').next()?.parse().ok()).collect()
}

/// Each iteration takes the next curve.
fn reduction(criterion: &mut Criterion) {
    let (curves, limits) = (curves(), Limits::default());
    let reduce = |curve: &Curve| reduce_curve_by_covariant(curve.clone(), &limits).unwrap();
    let climbed = curves.iter().filter(|curve| reduce(curve).precision() > 53).count();
    println!("{climbed} of {} curves leave the binary64 rung", curves.len());

    let mut group = criterion.benchmark_group("curve");
    let mut next = curves.iter().cycle();
    group.bench_function("by size, for scale", |bencher| {
        bencher.iter(|| reduce_curve(next.next().unwrap().clone(), Measure::Size, &limits).unwrap())
    });
    group.bench_function("by covariant", |bencher| bencher.iter(|| reduce(next.next().unwrap())));
    let certificates: Vec<_> = curves.iter().step_by(7).map(|x| reduce(x).certificate()).collect();
    let mut next = certificates.iter().cycle();
    group.bench_function("verify", |bencher| {
        bencher.iter(|| verify(next.next().unwrap(), &limits).unwrap())
    });
}

fn digits(criterion: &mut Criterion) {
    let limits = Limits::default();
    for (name, text) in
        [("real sextic", "[3,-1,0,7,1,-20,5]"), ("Gaussian sextic", "[3,-i,0,7+2i,1,-20,5i]")]
    {
        let (form, mut group): (Form, _) = (text.parse().unwrap(), criterion.benchmark_group(name));
        for digits in [10, 30, 1000] {
            group.bench_function(BenchmarkId::new("z, z0 and theta", digits), |bencher| {
                bencher.iter(|| covariants(black_box(&form), digits, &limits).unwrap())
            });
            group.bench_function(BenchmarkId::new("with the bounds", digits), |bencher| {
                bencher.iter(|| covariants_with_bounds(black_box(&form), digits, &limits).unwrap())
            });
        }
    }
}

criterion_group! {
    name = benches;
    config = Criterion::default()
        .sample_size(10)
        .warm_up_time(Duration::from_millis(200))
        .measurement_time(Duration::from_secs(1));
    targets = reduction, digits
}
criterion_main!(benches);
