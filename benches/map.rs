//! Maps: Example 6.3 of Hutz and Stoll beside a genus 2 curve, and growth with degree and length.

use std::hint::black_box;
use std::time::Duration;

use criterion::{BenchmarkId, Criterion, criterion_group, criterion_main};
use fastrand::Rng;
use sl2red::map::{Map, Options, Reduction, reduce};
use sl2red::rug::Integer;
use sl2red::{Curve, Limits, Matrix, Measure, reduce_curve, verify};

fn random_integer(rng: &mut Rng, digits: usize) -> Integer {
    let magnitude = (1..digits).fold(Integer::from(rng.u8(1..10)), |x, _| x * 10 + rng.u8(..10));
    if rng.bool() { magnitude } else { -magnitude }
}

fn random_map(rng: &mut Rng, degree: usize, digits: usize) -> Map {
    let [f, g] =
        [(); 2].map(|()| (0..=degree).map(|_| random_integer(rng, digits)).collect::<Vec<_>>());
    Map::from_integers(f, g).unwrap()
}

/// A small map, conjugated by a random integral matrix so as to have about this many digits.
fn disguised_map(rng: &mut Rng, degree: usize, digits: usize) -> Map {
    let [a, b, c, d] = [(); 4].map(|()| random_integer(rng, digits / (degree + 1)).into());
    random_map(rng, degree, 2).conjugate(&Matrix { a, b, c, d }).unwrap()
}

fn prove(map: &Map) -> Reduction {
    let least = reduce(black_box(map), &Options::default(), &Limits::default()).unwrap();
    assert!(least.is_proved());
    least
}

fn example_6_3(criterion: &mut Criterion) {
    let mut group = criterion.benchmark_group("example 6.3");
    let limits = Limits::default();
    let curve =
        Curve::from_integers([-5, 61, -303, 766, -1065, 776, -234], [-1, 0, -1, -1]).unwrap();
    group.bench_function("a curve, for scale", |bencher| {
        bencher.iter(|| reduce_curve(black_box(curve.clone()), Measure::Size, &limits).unwrap())
    });
    let map = Map::from_integers([50, 795, 2120], [265, 0, 106]).unwrap();
    group.bench_function("reduce", |bencher| bencher.iter(|| prove(&map)));
    let certificate = prove(&map).certificate();
    group.bench_function("verify", |bencher| {
        bencher.iter(|| verify(&certificate, &limits).unwrap())
    });
}

/// Each iteration takes the next of 20 different maps.
fn growth(criterion: &mut Criterion) {
    let by_degree = (2..=10).map(|degree| (degree, 100));
    let by_length = [2, 5, 10].into_iter().flat_map(|degree| [(degree, 400), (degree, 1600)]);
    for (degree, digits) in by_degree.chain(by_length) {
        for (name, family) in [
            ("random", random_map as fn(&mut Rng, usize, usize) -> Map),
            ("disguised", disguised_map),
        ] {
            let rng = &mut Rng::with_seed(1);
            let maps: Vec<Map> = (0..20).map(|_| family(rng, degree, digits)).collect();
            let mut next = maps.iter().cycle();
            let id = BenchmarkId::new(format!("degree {degree}"), digits);
            criterion
                .benchmark_group(name)
                .bench_function(id, |bencher| bencher.iter(|| prove(next.next().unwrap())));
        }
    }
}

criterion_group! {
    name = benches;
    config = Criterion::default().sample_size(10).warm_up_time(Duration::from_millis(300)).measurement_time(Duration::from_secs(1));
    targets = example_6_3, growth
}
criterion_main!(benches);
