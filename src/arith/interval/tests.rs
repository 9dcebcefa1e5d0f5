//! Every rung against exact rational arithmetic, and the two binary64 rungs against each other.

use fastrand::Rng;
use rug::ops::Pow;

use super::outward::Outward;
use super::*;

/// A number of any size, from the subnormal to the largest.
fn random_number(rng: &mut Rng) -> f64 {
    let sign = if rng.bool() { 1.0 } else { -1.0 };
    sign * match rng.u8(..10) {
        0 => [0.0, 1.0, f64::MAX, f64::MIN_POSITIVE, 5e-324, 1e270, 1e-270][rng.usize(..7)],
        1..4 => f64::from_bits(rng.u64(..f64::MAX.to_bits())),
        4..6 => f64::from(rng.u8(..20)),
        _ => rng.f64() * 100.0,
    }
}

/// The ends of an interval, one of which may be infinite, and a member.
fn random_ends(rng: &mut Rng) -> [f64; 3] {
    let mut three = [(); 3].map(|()| random_number(rng));
    three.sort_by(f64::total_cmp);
    let [lower, member, upper] = three;
    match rng.u8(..12) {
        0 => [f64::NEG_INFINITY, upper, member],
        1 => [lower, f64::INFINITY, member],
        2..6 => [member; 3],
        _ => [lower, upper, three[rng.usize(..3)]],
    }
}

fn operations<I: Interval>(x: [f64; 3], y: [f64; 3], exponent: i32, bits: u32) -> [I; 9] {
    let [x, y] = [x, y].map(|[a, b, _]| I::from_interval(&Outward::between(a, b), bits));
    let (sum, difference) = (x.clone() + &y, x.clone() - &y);
    let (product, quotient) = (x.clone() * &y, x.clone() / &y);
    [
        sum,
        difference,
        product,
        x.square(),
        x.abs(),
        x.scaled(exponent),
        x.power(3),
        quotient,
        x.sqrt(),
    ]
}

fn holds(x: &impl Interval, exact: &Rational) -> bool {
    x.lower().to_float() <= *exact && x.upper().to_float() >= *exact
}

fn check_containment<I: Interval>(bits: u32) {
    let mut rng = Rng::with_seed(u64::from(bits));
    for _ in 0..5000 {
        let (x, y, exponent) = (random_ends(&mut rng), random_ends(&mut rng), rng.i32(-4000..4000));
        let [p, q] = [x[2], y[2]].map(|member| Rational::from_f64(member).unwrap());
        let found = operations::<I>(x, y, exponent, bits);
        let exact = [
            p.clone() + &q,
            p.clone() - &q,
            p.clone() * &q,
            p.clone().square(),
            p.clone().abs(),
            p.clone() << exponent,
            p.clone().pow(3),
        ];
        assert!(found.iter().zip(&exact).all(|(x, exact)| holds(x, exact)), "{x:?} {y:?}");
        assert!(q == 0 || holds(&found[7], &(p.clone() / &q)), "{x:?} {y:?}");
        for (n, root) in [(2, found[8].clone()), (5, found[4].root(5))] {
            if let Some((lower, upper)) = root.rational_ends().filter(|_| p >= 0) {
                assert!(lower.pow(n) <= p && p <= upper.pow(n), "{x:?}");
            }
        }
        let fraction = Rational::from((rng.i128(..) >> rng.u32(..128), rng.u64(1..)));
        assert!(holds(&I::from_rational(&fraction, bits), &fraction));
    }
}

#[test]
fn each_operation_contains_the_exact_result() {
    check_containment::<Binary64>(BINARY64);
    check_containment::<Outward<f64>>(BINARY64);
    check_containment::<Mpfr>(64);
    check_containment::<Mpfr>(300);
}

#[test]
fn the_portable_rung_gives_the_answers_of_the_others() {
    let mut rng = Rng::with_seed(5);
    for _ in 0..50_000 {
        let (x, y, exponent) = (random_ends(&mut rng), random_ends(&mut rng), rng.i32(-1200..1200));
        let portable = operations::<Outward<f64>>(x, y, exponent, BINARY64);
        let lowest = operations::<Binary64>(x, y, exponent, BINARY64);
        assert_eq!(portable, lowest.map(|x| Outward::between(x.lower(), x.upper())), "{x:?} {y:?}");
        // MPFR has a wider range of exponents, which shows in the two steps of a cube.
        let mpfr = operations::<Mpfr>(x, y, exponent, BINARY64);
        for k in (0..9).filter(|&k| k != 6) {
            assert_eq!(portable[k], Outward::from_interval(&mpfr[k], BINARY64), "{k} {x:?} {y:?}");
        }
    }
}

#[test]
fn mpfr_encloses_beyond_its_exponent_range() {
    let huge = Mpfr::from_i64(3, 128).scaled(i32::MAX).scaled(i32::MAX);
    assert!(huge.is_positive() && !huge.is_bounded());
    let tiny = Mpfr::from_i64(3, 128).scaled(i32::MIN).scaled(i32::MIN);
    assert!(tiny.contains_zero() && tiny.upper() > 0);
    assert!(holds(&(huge.clone() * tiny), &9.into()) && (huge.clone() - huge).contains_zero());
}

#[test]
fn known_constants_are_printed_outward() {
    let printed = |x: Mpfr| Enclosure::new(&x, 12).unwrap().to_string();
    assert_eq!(printed(Mpfr::pi(128)), "[3.14159265358, 3.14159265359]");
    assert_eq!(printed(-Mpfr::from_i64(2, 128).ln()), "[-0.69314718056, -0.693147180559]");
    assert_eq!(printed(Mpfr::from_i64(100, 128).exp()), "[2.68811714181e43, 2.68811714182e43]");
    assert_eq!(printed(Mpfr::from_i64(-100, 128).exp()), "[3.72007597602e-44, 3.72007597603e-44]");
    assert_eq!(printed(Mpfr::from_i64(1200, 128)), "[1200, 1200]");
    assert!(Enclosure::new(&Binary64::from_i64(0, BINARY64).recip(), 5).is_none());
}

#[test]
fn decimals_are_the_nearest_outside() {
    let mut rng = Rng::with_seed(6);
    for _ in 0..5000 {
        let (x, places) = (random_number(&mut rng), rng.i32(-3..30));
        let exact = Rational::from_f64(x).unwrap();
        let enclosure = Enclosure::with_places(&Binary64::point(&x), places).unwrap();
        assert_eq!(enclosure, Enclosure::from_rationals(&exact, &exact, places));
        let read = |text: &str| Float::with_val(2000, Float::parse(text).unwrap());
        let ends = [enclosure.lower(), enclosure.upper()].map(|end| Float::with_val(2000, end));
        assert_eq!(enclosure.bounds().map(|text| read(&text)), ends);
    }
}

#[test]
fn the_ladder_doubles_up_to_the_limit() {
    let limits = crate::limits::Limits { precision: 1000, ..Default::default() };
    assert_eq!(rungs(0, &limits).collect::<Vec<_>>(), [53, 128, 256, 512, 1000]);
    assert_eq!(rungs(300, &limits).collect::<Vec<_>>(), [300, 600, 1000]);
}
