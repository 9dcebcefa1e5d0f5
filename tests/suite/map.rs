//! Maps of the projective line: the paper's examples, brute force, PARI and invariance.

use std::collections::HashSet;

use crate::common::{assert_verifies, gp, random_matrix, reference_cases, sl2red, sl2red_reading};
use fastrand::Rng;
use serde_json::{Value, json};
use sl2red::map::{Map, Options, Reduction, reduce};
use sl2red::rug::Integer;
use sl2red::rug::ops::Pow;
use sl2red::{ErrorKind, Limits, Matrix, Ring};

fn map<const N: usize>(f: [i64; N], g: [i64; N]) -> Map {
    Map::from_integers(f, g).unwrap()
}

/// The reduction, once it is seen to be proved and to verify.
#[track_caller]
fn least_with(map: &Map, options: &Options, limits: &Limits) -> Reduction {
    let least = reduce(map, options, limits).unwrap();
    assert!(least.is_proved(), "{}", least.to_json());
    assert_eq!(&map.conjugate(least.matrix()).unwrap(), least.map());
    assert_verifies(&least.certificate());
    least
}

#[track_caller]
fn least(map: &Map) -> Reduction {
    least_with(map, &Options::default(), &Limits::default())
}

fn without_factoring() -> Limits {
    let mut limits = Limits::default();
    limits.factor_effort = 0;
    limits
}

fn models(least: &Reduction) -> Vec<&Map> {
    least.models().iter().map(|model| model.map()).collect()
}

fn random_map_from(degree: usize, mut coefficient: impl FnMut() -> Integer) -> Map {
    loop {
        let [f, g] = [(); 2].map(|()| (0..=degree).map(|_| coefficient()).collect::<Vec<_>>());
        if let Ok(map) = Map::from_integers(f, g) {
            return map;
        }
    }
}

/// Zeros and smooth coefficients make holes, polynomials and automorphisms common.
fn random_map(rng: &mut Rng, degree: usize) -> Map {
    let pool = [0, 0, 0, 0, 0, 0, 1, 1, 1, 2, 3, 4, 5, 6, 8, 9, 12];
    random_map_from(degree, || (rng.choice(pool).unwrap() * if rng.bool() { 1 } else { -1 }).into())
}

fn random_integer(rng: &mut Rng, digits: usize) -> Integer {
    (0..digits).fold(Integer::from(rng.u8(1..)), |x, _| x * 10 + rng.u8(..10))
}

/// A random integral matrix of the given determinant.
fn with_determinant(rng: &mut Rng, determinant: Integer) -> Matrix {
    let [left, right] = [(); 2].map(|()| random_matrix(rng, Ring::INTEGERS, 3));
    let b = random_integer(rng, 60) % &determinant;
    let middle = Matrix { a: determinant.into(), b: b.into(), ..Matrix::identity() };
    left.mul(&middle, Ring::INTEGERS).mul(&right, Ring::INTEGERS)
}

fn prime_after(exponent: u32) -> Integer {
    Integer::from(10).pow(exponent).next_prime()
}

#[test]
fn example_6_3_has_height_1578() {
    let least = least(&map([50, 795, 2120], [265, 0, 106]));
    assert_eq!((least.map().height(), least.models().len()), (1578.into(), 1));
    let printed = map([480, 1125, -1578], [-265, -1060, -1166]);
    let reflected = printed.conjugate(&[[-1, 0], [0, 1]].into()).unwrap();
    assert!([printed, reflected].contains(least.map()));
}

#[test]
fn example_7_3_is_minimal_as_it_stands() {
    for p in [2, 7, 1_000_003, (1 << 61) - 1] {
        let input = map([1, 0, -p], [0, 1, 0]);
        let least = least(&input);
        assert_eq!((least.map(), least.matrix()), (&input, &Matrix::identity()));
        assert_eq!(*least.resultant(), p);
    }
}

#[test]
fn proposition_7_4_has_an_orbit_for_each_divisor() {
    for (n, c) in [(1, 1), (1, -6), (1, 64), (1, 360), (2, 12), (2, -30), (3, 18), (4, 7i64)] {
        let (mut f, mut g) = (vec![0; 2 * n + 2], vec![0; 2 * n + 2]);
        (f[0], f[2 * n + 1], g[n + 1]) = (1, -c.pow(n as u32 + 1), 1);
        let input = Map::from_integers(f, g).unwrap();
        let least = least(&input);
        assert_eq!(least.models().len(), (1..=c.abs()).filter(|r| c % r == 0).count());
        assert!(models(&least).iter().all(|x| x.resultant().abs() == input.resultant().abs()));
    }
}

#[test]
fn lattices_that_an_automorphism_exchanges_are_one_orbit() {
    // 4/z³ and 1/(4z³) are conjugate both by z ↦ 2z and by z ↦ 1/z.
    let claim: Value =
        serde_json::from_str(&least(&map([0, 0, 0, 4], [1, 0, 0, 0])).to_json()).unwrap();
    assert_eq!((&claim["orbits"], &claim["lattices"]), (&json!(1), &json!("2")));
}

#[test]
#[ignore = "needs ../shared/cases"]
fn the_reference_maps_are_met_and_verify() {
    let text = reference_cases("maps.jsonl");
    let cases: Vec<Value> = text.lines().map(|line| serde_json::from_str(line).unwrap()).collect();
    let items: String =
        cases.iter().map(|case| format!("{}\n", case["map"].as_str().unwrap())).collect();
    let file = tempfile::NamedTempFile::new().unwrap();
    let path = file.path().to_str().unwrap();
    let run = sl2red_reading(&["map", "--input", "-", "--json", "--certificate", path], items);
    assert_eq!((run.code, run.json().len()), (0, cases.len()), "{}", run.stderr);
    for (case, result) in cases.iter().zip(run.json()) {
        for field in ["resultant", "orbits", "height"] {
            assert_eq!(case[field], result[field], "{field} of {case}");
        }
    }
    assert_eq!(sl2red(&["verify", path]).code, 0);
}

#[test]
fn conjugation_over_q_never_changes_the_result() {
    let mut rng = Rng::with_seed(50);
    let large = [prime_after(12), prime_after(40), prime_after(30) * prime_after(31).square()];
    for round in 0..200 {
        let input = random_map(&mut rng, 2 + round % 5);
        let small = Integer::from(rng.i32(1..200) * if rng.bool() { 1 } else { -1 });
        let determinant = if round % 2 == 0 { small * rng.choice(&large).unwrap() } else { small };
        let moved = input.conjugate(&with_determinant(&mut rng, determinant)).unwrap();
        let found = least_with(&moved, &Options::default(), &without_factoring());
        assert_eq!(models(&found), models(&least(&input)), "{input:?}");
    }
}

#[test]
fn without_minimising_the_result_depends_only_on_the_sl2_class() {
    let mut rng = Rng::with_seed(51);
    let mut options = Options::default();
    options.minimise = false;
    for round in 0..60 {
        let input = random_map(&mut rng, 2 + round % 4);
        let moved = input.conjugate(&random_matrix(&mut rng, Ring::INTEGERS, 20)).unwrap();
        let [first, second] = [&input, &moved].map(|x| least_with(x, &options, &Limits::default()));
        assert_eq!(first.map(), second.map());
        assert_eq!(second.matrix().determinant(Ring::INTEGERS), 1.into());
        assert_eq!(*second.resultant(), input.resultant().abs());
    }
}

/// Algorithms 7.1 and 7.6 as printed, trying every residue, at the primes up to 13.
fn minimal_models_by_trial(input: &Map) -> Vec<Map> {
    let mut found = vec![input.clone()];
    for p in [2, 3, 5, 7, 11, 13] {
        let steps = |map: &Map, skipped: Option<i64>| -> Vec<(Map, Option<i64>)> {
            let step = |a| if a == p { [[1, 0], [0, p]] } else { [[p, a], [0, 1]] };
            let onward =
                |a| (map.conjugate(&step(a).into()).unwrap(), Some(if a == p { 0 } else { p }));
            (0..=p).filter(|&a| Some(a) != skipped).map(onward).collect()
        };
        let size = |map: &Map| map.resultant().abs();
        for mut map in std::mem::take(&mut found) {
            while let Some((lower, _)) =
                steps(&map, None).into_iter().find(|(x, _)| size(x) < size(&map))
            {
                map = lower;
            }
            let mut pending = vec![(map, None)];
            while let Some((map, back)) = pending.pop() {
                pending
                    .extend(steps(&map, back).into_iter().filter(|(x, _)| size(x) == size(&map)));
                found.push(map);
            }
        }
    }
    found
}

#[test]
fn brute_force_agrees() {
    let mut rng = Rng::with_seed(52);
    let range = || -4..=4;
    let all = range().flat_map(|a| {
        range().flat_map(move |b| (0..=4).flat_map(move |c| range().map(move |d| [[a, b], [c, d]])))
    });
    let small: Vec<Matrix> =
        all.filter(|[[a, b], [c, d]]| a * d - b * c == 1).map(Matrix::from).collect();
    let mut several = 0;
    for round in 0..120 {
        let input = random_map(&mut rng, [2, 3, 3, 4, 5][round % 5]);
        let (found, by_trial) = (least(&input), minimal_models_by_trial(&input));
        let claim: Value = serde_json::from_str(&found.to_json()).unwrap();
        assert_eq!(*found.resultant(), by_trial[0].resultant().abs(), "{input:?}");
        assert_eq!(claim["lattices"], by_trial.len().to_string(), "{input:?}");
        for model in models(&found) {
            assert!(small.iter().all(|m| model.conjugate(m).unwrap().height() >= model.height()));
        }
        assert!(by_trial.iter().all(|model| model.height() >= found.map().height()));
        assert_eq!(models(&found).into_iter().collect::<HashSet<_>>().len(), found.models().len());
        several += usize::from(by_trial.len() > 1);
    }
    assert!(several > 10);
}

#[test]
fn long_coefficients_need_no_factoring() {
    let mut rng = Rng::with_seed(53);
    for degree in [2, 3, 4, 7, 10] {
        let input = random_map_from(degree, || {
            random_integer(&mut rng, 100) - random_integer(&mut rng, 100)
        });
        least_with(&input, &Options::default(), &without_factoring());
    }
}

#[test]
fn long_ranges_of_equal_height_cost_few_boxes() {
    let c = Integer::from(10).pow(40u32) + 1u32;
    let pairs = [
        ([1, 0, 0], [0, 1, 0], [0, 0, 1], [0, 0, 0]), // z + c/z
        ([1, 0, 1], [0, 0, 0], [0, 1, 0], [0, 0, 1]), // z + (z² + 1)/c
        ([1, 0, 5], [1, 1, 0], [0, 1, 0], [0, 0, 1]),
        ([1, 0, 0], [0, 0, 1], [0, 0, -1], [0, 0, 0]), // z² − c
    ];
    let mut rng = Rng::with_seed(54);
    let (mut options, mut limits) = (Options::default(), Limits::default());
    (options.minimise, limits.effort) = (false, 20_000);
    for (f, g, more_f, more_g) in pairs {
        let form = |x: [i32; 3], y: [i32; 3]| [0, 1, 2].map(|i| c.clone() * y[i] + x[i]);
        let input = Map::from_integers(form(f, more_f), form(g, more_g)).unwrap();
        let moved = input.conjugate(&random_matrix(&mut rng, Ring::INTEGERS, 10)).unwrap();
        assert_eq!(
            least_with(&input, &options, &limits).map(),
            least_with(&moved, &options, &limits).map()
        );
    }
}

#[test]
#[ignore = "needs gp"]
fn resultants_and_dynatomic_forms_agree_with_pari() {
    let mut rng = Rng::with_seed(55);
    let (mut script, mut expected) = (String::new(), String::new());
    script += "syl(f,g)=my(d=#f-1);matdet(matrix(2*d,2*d,i,j,my(k=j-(i-1)%d);if(k<1||k>d+1,0,if(i>d,g[k],f[k]))));\n";
    script += "ev(f,v)=sum(i=1,#f,f[i]*v[1]^(#f-i)*v[2]^(i-1));\n";
    script += "per(f,g,m)=my(v=[x,1]);for(k=1,m,v=[ev(f,v),ev(g,v)]);v[1]-x*v[2];\n";
    script += "dyn(f,g,m)=my(r=1);fordiv(m,k,r*=per(f,g,k)^moebius(m/k));r;\n";
    for round in 0..60 {
        let (degree, m) =
            [(2, 1), (2, 4), (2, 6), (3, 2), (3, 3), (4, 2), (7, 1), (9, 1)][round % 8];
        let map = random_map(&mut rng, degree);
        let pair = format!("{:?},{:?}", map.numerator(), map.denominator());
        let limits = Limits::default();
        let [period, dynatomic] = [map.period_form(m, &limits), map.dynatomic_form(m, &limits)]
            .map(|form| form.unwrap().numerators().iter().map(|x| x.a.clone()).collect::<Vec<_>>());
        script += &format!(
            "print([syl({pair}),per({pair},{m})==Pol({period:?}),dyn({pair},{m})==Pol({dynatomic:?})])\n"
        );
        expected += &format!("[{}, 1, 1]\n", map.resultant());
    }
    assert_eq!(gp(&script), expected);
}

#[test]
fn what_a_composite_leaves_open_is_said() {
    let (p, q) = (prime_after(24), prime_after(25));
    let n = Integer::from(&p * &q);
    let mut limits = Limits::default();
    limits.factor_effort = 300_000;
    let quadratic =
        Map::from_integers([1.into(), Integer::new(), n.clone() * &p], [0, 1, 0]).unwrap();
    let cubic =
        Map::from_integers([1.into(), Integer::new(), 0.into(), n.clone().square()], [0, 0, 1, 0])
            .unwrap();
    for (input, resultant_proved, resultant, orbits) in
        [(quadratic, false, &q, 1), (cubic, true, &n.clone().square(), 4)]
    {
        let open = reduce(&input, &Options::default(), &limits).unwrap();
        assert_eq!((open.is_proved(), open.is_resultant_proved()), (false, resultant_proved));
        assert_eq!(open.unfactored().len(), 1);
        assert_eq!(sl2red::verify(&open.certificate(), &limits).unwrap().unproved().len(), 1);
        let mut options = Options::default();
        options.primes = vec![p.clone()];
        let helped = least_with(&input, &options, &Limits::default());
        assert_eq!((helped.resultant(), helped.models().len()), (resultant, orbits));
    }
}

#[test]
fn a_prime_without_a_proof_is_only_probable() {
    // p − 1 is twice a small multiple of two large primes.
    let (q, r) = (prime_after(20), prime_after(21));
    let mut candidates = (1u32..).map(|k| q.clone() * &r * (2 * k) + 1u32);
    let p =
        candidates.find(|p| p.is_probably_prime(30) != sl2red::rug::integer::IsPrime::No).unwrap();
    let item = format!("(z^2-{p})/z");
    let run = sl2red(&["map", &item, "--json", "--max-factor-effort", "100000"]);
    assert_eq!((run.code, &run.json()[0]["probable_primes"]), (3, &json!([p.to_string()])));
    assert_eq!(run.json()[0]["resultant_proved"], false);
    assert_eq!(sl2red(&["map", &item, "--primes", &q.to_string()]).code, 0);
}

#[test]
fn too_many_orbits_leave_the_height_unproved() {
    let c = Integer::from(Integer::primorial(400));
    let input =
        Map::from_integers([1.into(), Integer::new(), 0.into(), c.square()], [0, 0, 1, 0]).unwrap();
    let mut limits = Limits::default();
    for effort in [5, 3000] {
        limits.effort = effort;
        let cut = reduce(&input, &Options::default(), &limits).unwrap();
        assert!(cut.is_resultant_proved() && !cut.is_proved());
        assert!(cut.to_json().contains(&format!(r#""lattices":"{}""#, 1u128 << 78)));
        assert_eq!(sl2red::verify(&cut.certificate(), &limits).unwrap().unproved().len(), 1);
    }
}

#[test]
fn what_is_not_a_map_is_refused() {
    let refusals = [
        ("[x^2-y^2 : x^2+xy]", "both vanish at x/y = -1"),
        ("[x^2y : y^3]", "common factor y"),
        ("(z^3+z)/(z^2+1)", "common factor of degree 2"),
        ("[x^3 : y^2]", "degrees must be equal"),
        ("(2z+1)/(z+1)", "degree 1"),
        ("[[1,0,0] : [0,0,0]]", "G is zero"),
    ];
    for (item, cause) in refusals {
        let run = sl2red(&["map", item]);
        assert!(run.code == 2 && run.stderr.contains(cause), "{item}: {}", run.stderr);
    }
    let square = map([1, 0, 0], [0, 0, 1]);
    assert!(square.conjugate(&[[1, 2], [2, 4]].into()).is_err());
    for (period, kind) in
        [(0, ErrorKind::Input), (9, ErrorKind::Limit), (usize::MAX, ErrorKind::Limit)]
    {
        assert_eq!(square.dynatomic_form(period, &Limits::default()).unwrap_err().kind(), kind);
    }
}
