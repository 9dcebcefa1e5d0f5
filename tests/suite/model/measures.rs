//! The height of f, any discriminant, the trace, and the model of each lattice.

use super::*;
use crate::field_search::{certified, log, proved};

fn any_discriminant(by: Measure, twist: bool) -> Options {
    let mut options = options(by, twist);
    options.any_discriminant = true;
    options
}

fn integers(model: &Model) -> Vec<i128> {
    model.coefficients().into_iter().map(|x| rational(x).numer().to_i128().unwrap()).collect()
}

/// F(ax + by, cx + dy).
fn moved(form: &[i128], [a, b, c, d]: [i128; 4]) -> Vec<i128> {
    let linear = |g: &[i128], p: i128, q: i128| {
        Vec::from_iter([&[0], g, &[0]].concat().windows(2).map(|x| x[1] * p + x[0] * q))
    };
    let (mut sum, mut power) = (form[..1].to_vec(), vec![1]);
    for coefficient in &form[1..] {
        power = linear(&power, c, d);
        sum = linear(&sum, a, b).iter().zip(&power).map(|(x, y)| x + y * coefficient).collect();
    }
    sum
}

/// The f with 4f + h² = F, if there is one for an h with the coefficients 0 and 1.
fn f_of(form: &[i128]) -> Option<Vec<i128>> {
    let mut rest = form.to_vec();
    let odd = Vec::from_iter((0..form.len()).step_by(2).filter(|&k| form[k] % 2 != 0));
    odd.iter().for_each(|i| odd.iter().for_each(|j| rest[(i + j) / 2] -= 1));
    rest.into_iter().map(|x| (x % 4 == 0).then_some(x / 4)).collect()
}

fn height(list: &[i128]) -> i128 {
    list.iter().map(|x| x.abs()).max().unwrap()
}

fn size(list: &[i128]) -> i128 {
    list.iter().map(|x| x * x).sum()
}

/// The integral models of a form or a curve that matrices with small entries give, each with its level over
/// that of the form.
fn small_models(form: &[i128], is_curve: bool, reach: i128) -> Vec<(Vec<i128>, Rational)> {
    let (side, n) = (2 * reach + 1, form.len() as u32 - 1);
    let matrices =
        (0..side.pow(4) / 2).map(|k| [0, 1, 2, 3].map(|i| k / side.pow(i) % side - reach));
    let model = |matrix @ [a, b, c, d]: [i128; 4]| {
        let (determinant, image) =
            (Some((a * d - b * c).abs()).filter(|x| *x > 0)?, moved(form, matrix));
        let content =
            image.iter().fold(Integer::new(), |gcd, x| gcd.gcd(&(*x).into())).to_i128()?;
        let over = |k: i128| Vec::from_iter(image.iter().map(|x| x / k));
        let fits = |e: &i128| content % (e * e) == 0 && f_of(&over(e * e)).is_some();
        Some(match is_curve {
            true => (1..=content.isqrt())
                .rfind(fits)
                .map(|e| (over(e * e), (determinant.pow(n / 2), e * e).into()))?,
            false => (over(content), (determinant.pow(n), content * content).into()),
        })
    };
    matrices.filter_map(model).collect()
}

/// A curve with a small f, and an h of zeros and ones.
fn small_curve(rng: &mut Rng, genus: usize) -> Model {
    loop {
        let f = Vec::from_iter((0..2 * genus + 2 + rng.usize(..2)).map(|_| rng.i32(-2..=2)));
        let curve = Curve::from_integers(f, (0..genus + 2).map(|_| rng.i32(0..2)));
        if let Some(curve) = curve.ok().filter(|curve| curve.genus() == genus) {
            return curve.into();
        }
    }
}

/// A model of the same curve, with fractions.
fn in_disguise(rng: &mut Rng, model: &Model) -> Model {
    let mut matrices = std::iter::repeat_with(|| [(); 4].map(|()| rng.i128(-9..10)));
    let image = moved(&integers(model), matrices.find(|[a, b, c, d]| a * d != b * c).unwrap());
    let f = image.iter().rev().map(|&x| Number::new([(x, 36)]));
    Model::curve(Base::default(), &Vec::from_iter(f), &[]).unwrap()
}

#[test]
fn a_disguised_minimal_equation_never_comes_back_with_a_higher_f() {
    let (mut rng, by_f, mut minimal) = (Rng::with_seed(1), options(Measure::FHeight, false), 0);
    for k in 0..300 {
        let small = small_curve(&mut rng, [2, 2, 2, 1, 3][k % 5]);
        let found = minimise(&in_disguise(&mut rng, &small), &by_f, &Limits::default()).unwrap();
        assert_eq!(found.model(), best_by(&small, &by_f).model());
        if rational(found.discriminant()) == rational(best(&small).input_discriminant()) {
            let [before, after] =
                [&small, found.model()].map(|x| height(&f_of(&integers(x)).unwrap()));
            assert!(found.is_minimal() && after <= before, "{small}");
            minimal += 1;
        }
    }
    assert!(minimal > 200);
    let result =
        proved(&["curve", "--minimise", "--by", "f-height", "y^2+(x^3+x^2+x+1)*y=-x^2-x"]).0;
    assert_eq!((&result["f_height"], &result["form"][0]), (&json!("1"), &json!("1")));
}

#[test]
fn brute_force_agrees_with_the_height_of_f_and_its_ties() {
    let mut rng = Rng::with_seed(2);
    let place =
        |form: &[i128]| f_of(form).map(|f| (height(&f), form[0] != 0, size(&f), size(form)));
    for k in 0..40 {
        let [model, _] = pairs(k, &Base::default(), "0", &[1 + k as usize % 3], 1).remove(0);
        let model = if k % 2 == 0 { model } else { small_curve(&mut rng, 2) };
        let in_orbit =
            sl2red::reduce_curve(model.to_curve().unwrap(), Measure::FHeight, &Limits::default())
                .unwrap();
        assert_verifies(&in_orbit.certificate());
        let form = integers(best_by(&model, &options(Measure::FHeight, false)).model());
        for (other, _) in small_models(&form, true, 3).iter().filter(|x| x.1 == 1) {
            assert!(place(&form) <= place(other), "{model}: {other:?}");
        }
        let form = integers(&in_orbit.curve().clone().into());
        let matrices = (0..7i128.pow(4)).map(|k| [0, 1, 2, 3].map(|i| k / 7i128.pow(i) % 7 - 3));
        for matrix in matrices.filter(|[a, b, c, d]| (a * d - b * c).abs() == 1) {
            assert!(place(&form) <= place(&moved(&form, matrix)), "{model}: {matrix:?}");
        }
    }
}

#[test]
fn brute_force_never_beats_the_smallest_model() {
    let (mut rng, mut smaller) = (Rng::with_seed(3), 0);
    for k in 0..60 {
        // A high power of a prime in the first coefficient makes a smaller model likely than the minimal ones.
        let (n, is_curve) =
            [(6, true), (4, true), (3, false), (5, false), (8, true), (4, false)][k % 6];
        let mut list = Vec::from_iter((0..=n).map(|_| rng.i32(-3..=3)));
        (list[0], list[1], list[n]) = (rng.choice([16, 81, 64, 25]).unwrap(), 0, rng.i32(50..300));
        let f = Vec::from_iter(list.iter().rev().map(|&x| Number::new([x])));
        let model = if is_curve {
            Model::curve(Base::default(), &f, &[])
        } else {
            Model::form(Base::default(), &f)
        };
        let (model, by) = (model.unwrap(), [Measure::Size, Measure::Height][k / 6 % 2]);
        let (found, cost) =
            (best_by(&model, &any_discriminant(by, false)), [size, height][k / 6 % 2]);
        let form = integers(found.model());
        for (other, level) in small_models(&form, is_curve, 3) {
            assert!(
                (cost(&form), Rational::from(1)) <= (cost(&other), level),
                "{model}: {other:?}"
            );
        }
        let minimal = best_by(&model, &options(by, false));
        assert_eq!(found.is_discriminant_minimal(), found.model() == minimal.model());
        assert!(cost(&form) <= cost(&integers(&model)).min(cost(&integers(minimal.model()))));
        smaller += usize::from(!found.is_discriminant_minimal());
        if is_curve {
            let again = best_by(&in_disguise(&mut rng, &model), &any_discriminant(by, false));
            assert_eq!(again.model(), found.model());
            assert!(
                cost(&integers(best_by(&model, &any_discriminant(by, true)).model()))
                    <= cost(&form)
            );
        }
    }
    assert!(smaller > 5, "{smaller}");
}

#[test]
fn the_smallest_model_of_a_hard_form_is_proved_or_said_not_to_be() {
    let any = any_discriminant(Measure::Size, false);
    assert_eq!(best_by(&curve("y^2 = x^6 + 9081"), &any).model(), &curve("y^2 = 81x^6 + 1009"));
    // Two clusters of three roots, a repeated root, and a cusp.
    for text in ["x^6 + (10^40 + 1)*x^3*y^3 + 7y^6", "x^2*y*(x - 9y)*(x + 16y)", "x^6 + 1000003y^6"]
    {
        best_by(&form(text), &any);
    }
    let mut limits = Limits::default();
    for effort in [0, 300, 3000] {
        limits.effort = effort;
        let input = curve("y^2 = 3^20*x^6 + 10^12 + 39");
        let found = minimise(&input, &any, &limits).unwrap();
        assert!(!found.is_minimal() && size(&integers(found.model())) <= size(&integers(&input)));
        let certificate = found.certificate();
        assert!(!sl2red::verify(&certificate, &Limits::default()).unwrap().unproved().is_empty());
        assert_forgery_fails(&certificate, |json| json["claim"]["minimal"] = true.into());
        assert_forgery_fails(&certificate, |json| {
            json["claim"]["discriminant_minimal"] = true.into()
        });
    }
}

#[test]
fn a_smallest_model_cannot_be_forged() {
    let (input, any) = (curve("y^2 = x^6 + 9081"), any_discriminant(Measure::Size, false));
    let certificate = best_by(&input, &any).certificate();
    assert_claim_is_checked(&certificate, &[]);
    let evidence = serde_json::to_value(&certificate).unwrap()["evidence"].clone();
    let fails = |reason: &str, damage: &dyn Fn(&mut Value)| {
        let found = assert_forgery_fails(&certificate, |json| damage(&mut json["evidence"]));
        assert!(found.contains(reason), "{found}");
    };
    let lattices = evidence["lattices"].as_array().unwrap();
    assert!(lattices.len() > 3);
    for (k, lattice) in lattices.iter().enumerate() {
        fails("each lattice", &|x| drop(x["lattices"].as_array_mut().unwrap().remove(k)));
        fails("same lattice", &|x| x["lattices"][(k + 1) % lattices.len()] = lattice.clone());
        // A multiple of a lattice's model would hide that.
        let divisor = lattice["divisor"].as_str().unwrap().parse::<Rational>().unwrap() / 2u8;
        fails("", &|x| x["lattices"][k]["divisor"] = divisor.to_string().into());
    }
    for k in 0..evidence["paths"].as_array().unwrap().len() {
        fails("", &|x| drop(x["paths"].as_array_mut().unwrap().remove(k)));
        if evidence["paths"][k]["reach"].as_i64() > Some(0) {
            fails("", &|x| x["paths"][k]["reach"] = 0.into());
        }
    }
    for frame in [[["1", "0"], ["0", "0"]], [["0", "0"], ["0", "0"]]] {
        fails("", &|x| x["frame"] = json!(frame));
    }
    // The best minimal model is not the smallest, whatever is said of its levels.
    let minimal = serde_json::to_value(best(&input).certificate()).unwrap();
    assert_forgery_fails(&certificate, |json| {
        (json["claim"], json["evidence"]) = (minimal["claim"].clone(), minimal["evidence"].clone());
        json["claim"].as_object_mut().unwrap().remove("lattices");
        (json["claim"]["any_discriminant"], json["evidence"]["frame"]) =
            (true.into(), json!([["5", "0"], ["0", "1"]]));
    });
    // Nor does the smallest stand for the best minimal one in a verdict.
    let (_, _, verdict) = certified(&["check", "--minimise", "--any-discriminant", "y^2=x^6+9081"]);
    assert_claim_is_checked(&verdict, &[]);
    assert_forgery_fails(&verdict, |json| {
        json["claim"]
            .as_object_mut()
            .unwrap()
            .retain(|name, _| !["any_discriminant", "claim_f", "claim_h"].contains(&&**name));
        json["claim"]["parts"].as_object_mut().unwrap().remove("integral");
    });
}

const PUBLISHED: [&str; 5] = [
    "curve",
    "--minimise",
    "--field",
    "w^2-w-232",
    "y^2+(x^3+x+1)*y=23*x^6+(90*w-45)*x^5+33601*x^4+(28707*w-14354)*x^3+3192149*x^2+(811953*w-405977)*x+19904990",
];

/// Why the result by one measure does not pass for that by another, with its true costs by that.
fn relabelled(arguments: &[&str], [from, to]: [&str; 2], cost: fn(&[Value]) -> String) -> String {
    let (honest, certificate) = proved(&[arguments, &["--by", from]].concat());
    assert_forgery_fails(&certificate, |json| {
        (json["version"], json["claim"]["by"]) = (3.into(), to.into());
        for (prefix, form) in [("input_", "input"), ("", "form")] {
            let name = format!("{prefix}{to}").replace('-', "_");
            json["claim"][name] = cost(honest[form].as_array().unwrap()).into();
        }
    })
}

#[test]
fn another_measure_cannot_be_forged() {
    for arguments in [
        &["curve", "--by", "f-height", "y^2+(x^3+x+1)*y=-3*x^4+7*x^3-x"][..],
        &["curve", "--minimise", "--twist", "--by", "f-height", "y^2=7*x^5+21"],
        &["reduce", "--by", "trace", "--ring", "-7", "[1,w,5,70]"],
        &["reduce", "--by", "trace", "--field", "94", "[1,a,5,700+a]"],
        &["curve", "--all-models", "y^2=1458x^6+1459x^3+1"],
        &["reduce", "--all-models", "--field", "2", "--by", "trace", "x^4+x^2*y^2+16*a*y^4"],
        &["check", "--minimise", "--by", "size,f-height,trace", "y^2+y=x^5+2*x"],
        &["check", "--by", "f-height,trace", "y^2+y=x^5+2*x"],
    ] {
        assert_claim_is_checked(&certified(arguments).2, &["field"]);
    }
    let reason =
        relabelled(&["curve", "y^2+(x^3+x^2+x+1)*y=-x^2-x"], ["height", "f-height"], |form| {
            let form = Vec::from_iter(form.iter().map(|x| x.as_str().unwrap().parse().unwrap()));
            height(&f_of(&form).unwrap()).to_string()
        });
    assert!(
        reason.contains("comes first")
            || reason.contains("does not exclude")
            || reason.contains("not above"),
        "{reason}"
    );
    let reason = relabelled(&PUBLISHED, ["size", "trace"], |form| {
        let trace = |x: &Value| {
            let [p, q] = [0, 1].map(|k| x[k].as_str().unwrap().parse::<Integer>().unwrap());
            (p.clone() + &q) * p * 2u8 + q.square() * 465u16
        };
        form.iter().map(trace).sum::<Integer>().to_string()
    });
    assert!(
        reason.contains("smaller trace")
            || reason.contains("dropped")
            || reason.contains("no ball"),
        "{reason}"
    );
}

#[test]
fn each_minimal_lattice_has_its_least_model() {
    let mut all = Options::default();
    all.all_models = true;
    let (limits, mut several) = (Limits::default(), 0);
    let complex = Base::of_field(&[-2, 0, 0, 1].map(Integer::from), &limits).unwrap();
    let bases = [
        Base::default(),
        Ring::order(-20).unwrap().into(),
        parse_field("10", &limits).unwrap().into(),
        complex,
    ];
    for (base, (generator, count)) in bases.iter().zip([("0", 20), ("w", 2), ("a", 2), ("a", 1)]) {
        for [model, other] in pairs(5, base, generator, &[2, 1].repeat(count)[..count], 1) {
            let (listed, plain) = (best_by(&other, &all), best(&other));
            assert_eq!((listed.model(), listed.change()), (plain.model(), plain.change()));
            let models = Vec::from_iter(listed.models().map(|(model, _)| model.clone()));
            assert_eq!(
                (&models[0], &Integer::from(models.len())),
                (plain.model(), plain.lattices().unwrap())
            );
            assert_eq!(models, Vec::from_iter(best_by(&model, &all).models().map(|x| x.0.clone())));
            for (model, change) in listed.models() {
                assert_eq!(&change.apply(&other).unwrap(), model);
                assert_eq!(reduce(model, Measure::Size, &limits).unwrap().model(), model);
            }
            several += usize::from(models.len() > 1);
        }
    }
    assert!(several > 5, "{several}");

    let certificate = best_by(&curve(TWO_ORBITS[1]), &all).certificate();
    let list = |json: &mut Value| json["claim"]["models"].as_array().unwrap().clone();
    for kept in [&[0][..], &[0, 0], &[1, 0], &[0, 1, 1], &[]] {
        assert_forgery_fails(&certificate, |json| {
            json["claim"]["models"] = Value::from_iter(kept.iter().map(|&k| list(json)[k].clone()))
        });
    }
    let (result, code, certificate) =
        certified(&["curve", "--all-models", "--max-effort", "200", "y^2=x^6+x^3+2^60"]);
    assert_eq!((code, &result["minimal"]), (3, &json!(false)));
    assert!(!sl2red::verify(&certificate, &limits).unwrap().unproved().is_empty());
}

#[test]
fn brute_force_over_matrices_and_units_never_beats_the_least_trace() {
    let mut rng = Rng::with_seed(7);
    for (d, unit) in [(2.0f64, [1.0, 1.0]), (7.0, [8.0, 3.0]), (19.0, [170.0, 39.0])] {
        let conjugates = |[p, q]: [f64; 2]| [p + q * d.sqrt(), p - q * d.sqrt()];
        let entries = Vec::from_iter(
            (0..15)
                .map(|k| [f64::from(k % 5 - 2), f64::from(k / 5 - 1)])
                .chain([unit])
                .map(conjugates),
        );
        let all =
            (0..16usize.pow(4)).map(|k| [0, 1, 2, 3].map(|i| entries[k / 16usize.pow(i) % 16]));
        let norm = |[a, b, c, d]: &[[f64; 2]; 4]| {
            (a[0] * d[0] - b[0] * c[0]) * (a[1] * d[1] - b[1] * c[1])
        };
        let matrices = Vec::from_iter(all.filter(|matrix| (norm(matrix).abs() - 1.0).abs() < 1e-6));
        for (command, n, power) in
            [("reduce", 3, 2), ("reduce", 5, 2), ("curve", 6, 4), ("curve", 4, 4)]
        {
            let list = Vec::from_iter(
                (0..=n).map(|_| format!("{}+({})*a", rng.i32(1..30), rng.i32(-9..10))),
            );
            let item = if power == 2 {
                format!("[{}]", list.join(","))
            } else {
                format!("[[{}],[]]", list.join(","))
            };
            let field = d.to_string();
            let [result, by_size] = ["trace", "size"]
                .map(|by| proved(&[command, "--field", &field, "--by", by, &item]).0);
            let least = |form: &Value| {
                let number =
                    |x: &Value| conjugates([0, 1].map(|k| x[k].as_str().unwrap().parse().unwrap()));
                let form = Vec::from_iter(form.as_array().unwrap().iter().map(number));
                let trace = |matrix: &[[f64; 2]; 4]| {
                    let sums = [0, 1].map(|i| {
                        let at = Vec::from_iter(form.iter().map(|x| [x[i], 0.0]));
                        crate::field_search::squares(&at, matrix.map(|x| [x[i], 0.0]))
                    });
                    let scales = (-4..=4).map(|k| conjugates(unit)[0].powi(power * k));
                    scales.map(|s| sums[0] * s + sums[1] / s).fold(f64::INFINITY, f64::min)
                };
                matrices.iter().map(trace).fold(f64::INFINITY, f64::min).ln()
            };
            assert!((least(&result["form"]) - log(&result["trace"])).abs() < 1e-6, "{item}");
            for other in [&result["input"], &by_size["form"]] {
                assert!(least(other) > log(&result["trace"]) - 1e-6, "{item}");
            }
        }
    }
}

#[test]
fn the_least_trace_is_canonical_over_every_field() {
    let limits = Limits::default();
    for (seed, polynomial) in [&[-46, 0, 1][..], &[-11, 0, 0, 1], &[1, -2, -1, 1], &[1, 0, 0, 0, 1]]
        .into_iter()
        .enumerate()
    {
        let base =
            Base::of_field(&Vec::from_iter(polynomial.iter().map(|&x| Integer::from(x))), &limits)
                .unwrap();
        let [one, other] = pairs(seed as u64, &base, "a", &[2], 1).remove(0);
        let found = best_by(&other, &options(Measure::Trace, false));
        assert_eq!(best_by(&one, &options(Measure::Trace, false)).model(), found.model());
        assert!(
            found.model().trace_enclosure().lower() <= best(&one).model().trace_enclosure().upper()
        );
    }
    // Deep in a cusp, with a real root and without one.
    for form in ["x^4+10^5*(3+a)*y^4", "x^3+10^9*y^3"] {
        proved(&["reduce", "--field", "7", "--by", "trace", form]);
    }
}

#[test]
fn a_published_curve_stays_short_by_the_trace() {
    let command = PUBLISHED;
    assert!(sl2red(&[&command[..], &["--json"]].concat()).stderr.contains("--by trace"));
    assert!(sl2red(&["curve", "--minimise", "--field", "5", "y^2=x^5+16*a"]).stderr.is_empty());
    let result = proved(&[&command[..], &["--by", "trace"]].concat()).0;
    assert!(log(&result["trace"]) < log(&result["input_trace"]));

    // If the search stops, the result is no longer than an input of its orbit.
    let (result, code, certificate) =
        certified(&[&["curve", "--by", "trace", "--max-effort", "100"], &command[2..]].concat());
    assert!(code == 3 && log(&result["trace"]) <= log(&result["input_trace"]));
    assert!(!sl2red::verify(&certificate, &Limits::default()).unwrap().unproved().is_empty());
}

#[test]
fn options_that_do_not_apply_are_refused() {
    for (arguments, cause) in [
        (&["reduce", "--by", "f-height", "[1,2,3,4,5]"][..], "curves over Q"),
        (&["curve", "--by", "f-height", "y^2=x^5+i"], "curves over Q"),
        (&["check", "--by", "f-height", "[1,2,3,4,5]"], "curves over Q"),
        (&["check", "--minimise", "--by", "f-height", "y^2+2000*x^3*y=x^5+1"], "0 and 1"),
        (&["check", "--by", "f-height", "y^2-y=x^5"], "0 and 1"),
        (&["curve", "--twist", "y^2=x^5+1"], "--twist needs --minimise"),
        (&["reduce", "--by", "trace", "[1,sqrt(2),3,4]"], "square roots"),
        (&["curve", "--any-discriminant", "y^2=x^5+1"], "--minimise"),
        (&["curve", "--minimise", "--any-discriminant", "y^2=x^5+a : 5"], "over Q"),
        (
            &["curve", "--minimise", "--any-discriminant", "--by", "f-height", "y^2=x^5+1"],
            "the height or the trace",
        ),
        (
            &["curve", "--minimise", "--any-discriminant", "--all-models", "y^2=x^5+1"],
            "--all-models",
        ),
        (
            &["check", "--minimise", "--any-discriminant", "--by", "discriminant", "y^2=x^5+1"],
            "one or more of",
        ),
    ] {
        let run = sl2red(arguments);
        assert!(run.code == 2 && run.stderr.contains(cause), "{arguments:?}: {}", run.stderr);
    }
}

#[test]
#[ignore = "needs ../shared/cases"]
fn the_reference_smallest_models_are_met() {
    let curves = reference_cases("curves.txt");
    let curves = Vec::from_iter(curves.lines());
    for row in reference_cases("smallest.tsv").lines().skip(1) {
        // The table misses y² + xy = −512x⁶ + 1008x⁵ − 707x⁴ + 2931x³ − 2697x² + 546x − 3564. PARI's
        // `hyperellchangecurve` gives that, by [2662, [8, 47; -14, -52], 336x³ + 3502x² + 11348x + 6110].
        let row = row.replace("1093\t1368318150\t1368318150", "1093\t1368318150\t490263849");
        let cells = Vec::from_iter(row.split('\t'));
        let model =
            curve(curves[cells[0].parse::<usize>().unwrap() - 1].split_once(':').unwrap().1);
        let found = [best(&model), best_by(&model, &any_discriminant(Measure::Size, false))];
        assert_eq!(found.map(|x| x.size().to_string()), cells[1..], "{row}");
    }
}
