//! A change is applied to models and points, inverted, composed, and read back from its JSON.

use fastrand::Rng;
use sl2red::check::{ModelClaim, Part, Verdict};
use sl2red::field::Number;
use sl2red::model::{Base, Change, Model, Options, Point, isomorphism, minimise, reduce};
use sl2red::syntax::{parse_change, parse_curve_over, parse_field};
use sl2red::{Limits, Measure, Ring};

use crate::common::{assert_verifies, gp, sl2red};

fn curve(text: &str, base: &Base) -> Model {
    parse_curve_over(text, Some(base), &Limits::default()).unwrap()
}

/// Bases of each kind, with the name of a generator.
fn bases() -> Vec<(Base, &'static str)> {
    let field = |text| Base::from(parse_field(text, &Limits::default()).unwrap());
    let order = |d| Base::from(Ring::order(d).unwrap());
    vec![
        (Base::default(), "0"),
        (order(-3), "w"),
        (order(-20), "w"),
        (field("5"), "a"),
        (field("10"), "a"),
    ]
}

/// A number as the JSON of a change has it.
fn written(rng: &mut Rng, base: &Base, least: i32) -> String {
    let rational = format!("\"{}/{}\"", rng.i32(least..6), rng.i32(1..4));
    match base.ring() == Some(Ring::INTEGERS) {
        true => rational,
        false => format!("[{rational},\"{}\"]", rng.i32(-2..3)),
    }
}

/// A change of curves of genus 2 with fractions, or of their forms; over Q it may have a twist.
fn random_change(rng: &mut Rng, base: &Base, of_curves: bool) -> Change {
    let name = match (base.ring(), base.field()) {
        (Some(ring), _) => format!("\"ring\":\"{ring}\""),
        (_, field) => format!(
            "\"field\":{{\"polynomial\":{:?}}}",
            Vec::from_iter(field.unwrap().polynomial().iter().map(ToString::to_string))
        ),
    };
    loop {
        let [a, b, c, d, p, q] = [(); 6].map(|()| written(rng, base, -5));
        let scale = written(rng, base, 1);
        let twist = if base.ring() == Some(Ring::INTEGERS) && rng.bool() {
            "\"twist\":\"-6\","
        } else {
            ""
        };
        let rest = match of_curves {
            true => format!("{twist}\"y_scale\":{scale},\"y_shift\":[{p},{q}]"),
            false => format!("\"scale\":{scale}"),
        };
        let json = format!("{{{name},\"degree\":6,\"matrix\":[[{a},{b}],[{c},{d}]],{rest}}}");
        if let Ok(change) = parse_change(&json, Some(base), &Limits::default()) {
            return change;
        }
    }
}

#[test]
fn changes_form_a_group_that_acts_on_models() {
    let mut rng = Rng::with_seed(1);
    for (base, generator) in bases() {
        for of_curves in [true, false].repeat(5) {
            let [first, second] = [(); 2].map(|()| random_change(&mut rng, &base, of_curves));
            // A twist depends on h, and these were made for h = 0.
            let h =
                if first.twist().is_some() || second.twist().is_some() { "0" } else { "x^3 + 1" };
            let model = curve(&format!("[x^5 + {generator}*x + 1/3, {h}]"), &base);
            let model = if of_curves {
                model
            } else {
                Model::form(base.clone(), &model.coefficients()).unwrap()
            };
            let moved = first.apply(&model).unwrap();
            assert_eq!(first.inverse().apply(&moved).unwrap(), model);
            assert_eq!(
                first.then(&second).unwrap().apply(&model).unwrap(),
                second.apply(&moved).unwrap()
            );
            assert_eq!(first.then(&first.inverse()).unwrap().apply(&model).unwrap(), model);
            for change in [first.inverse(), first.then(&second).unwrap()] {
                let read = parse_change(&change.to_json(), None, &Limits::default()).unwrap();
                assert_eq!(read.apply(&model).unwrap(), change.apply(&model).unwrap());
            }
        }
    }
}

/// Whether an affine point is on a curve: then moving it to the origin leaves no constant term in f.
fn is_on(model: &Model, Point { x, y, z }: &Point) -> bool {
    let generator = if model.base().field().is_some() { "a" } else { "w" };
    let text = |x: &Number| format!("({})", x.to_string().replace('a', generator));
    let [f, h] = model.equation().unwrap().map(|list| {
        let terms = list.iter().enumerate().map(|(k, c)| format!(" + {}*{}^{k}", text(c), text(x)));
        format!("(0{})", String::from_iter(terms))
    });
    let y = text(y.as_ref().unwrap());
    let gap = curve(&format!("y^2 = x^5 + x + {y}^2 + {h}*{y} - {f}"), model.base());
    *z == Number::new([1]) && gap.equation().unwrap()[0][0] == Number::new([0])
}

#[test]
fn a_point_goes_to_the_new_curve_and_comes_back() {
    let mut rng = Rng::with_seed(2);
    let point = Point::affine(Number::new([2]), Number::new([-3]));
    for (base, generator) in bases() {
        let model = curve(&format!("y^2 + (x^3 + 1)*y = (x - 2)*(x^4 + {generator}) - 18"), &base);
        assert!(is_on(&model, &point));
        let changes = std::iter::repeat_with(|| random_change(&mut rng, &base, true));
        for change in changes.filter(|change| change.twist().is_none()).take(5) {
            let image = change.apply_to_point(&point).unwrap();
            assert!(is_on(&change.apply(&model).unwrap(), &image) || image.z == Number::new([0]));
            assert_eq!(change.inverse().apply_to_point(&image).unwrap(), point);
            let infinity =
                Point { x: Number::new([1]), y: Some(Number::new([-1])), z: Number::new([0]) };
            let image = change.apply_to_point(&infinity).unwrap();
            assert!(is_on(&change.apply(&model).unwrap(), &image) || image.z == Number::new([0]));
            assert_eq!(change.inverse().apply_to_point(&image).unwrap(), infinity);
        }
    }
}

#[test]
fn the_change_of_a_result_takes_its_input_to_it_and_is_judged_so() {
    let (limits, mut options) = (Limits::default(), Options::default());
    for (base, generator) in bases() {
        // Its h has a term above the degree g + 1.
        let input = curve(
            &format!("y^2 + (2x^4 + x)*y = -x^8 - x^5 + 64*(x + 3)^5 + {generator}*x + 1"),
            &base,
        );
        options.twist = base.ring() == Some(Ring::INTEGERS);
        let result = match base.is_principal() {
            true => minimise(&input, &options, &limits).unwrap(),
            false => reduce(&input, Measure::Size, &limits).unwrap(),
        };
        let change = parse_change(&result.to_json(), Some(&base), &limits).unwrap();
        assert_eq!(change, *result.change());
        assert_eq!(change.apply(&input).unwrap(), *result.model());
        assert_eq!(change.inverse().apply(result.model()).unwrap(), input);
        assert!(change.apply(&curve("y^2 = x^5 + 1", &base)).is_err());
        if base.is_principal() {
            let back = isomorphism(result.model(), &input, &options, &limits).unwrap();
            assert_eq!(change.then(back.change().unwrap()).unwrap().apply(&input).unwrap(), input);
            let claim = |claimed: &Model| {
                let claim = ModelClaim::new(input.clone(), claimed.clone()).unwrap();
                let claim = if options.twist { claim.up_to_twist() } else { claim };
                let judgement = claim.with_change(change.clone()).unwrap().judge(&limits).unwrap();
                assert_verifies(&judgement.certificate());
                (judgement.verdict(), judgement.failed())
            };
            assert_eq!(claim(result.model()), (Verdict::Proved, None));
            // The same form with another h.
            let other = Model::curve(
                base.clone(),
                &Vec::from_iter(
                    result
                        .model()
                        .coefficients()
                        .into_iter()
                        .rev()
                        .map(|x| Number::new(x.coefficients().iter().map(|c| c.clone() / 4u8))),
                ),
                &[],
            )
            .unwrap();
            assert_eq!(claim(&other), (Verdict::Refuted, Some(Part::Change)));
        }
    }
}

#[test]
fn a_change_that_is_not_one_is_refused() {
    let refusal = |fields: &str| {
        let json = format!(r#"{{"ring":"Z","degree":6,{fields}}}"#);
        parse_change(&json, None, &Limits::default()).unwrap_err().to_string()
    };
    let identity = r#""matrix":[["1","0"],["0","1"]]"#;
    for (fields, cause) in [
        (r#""matrix":[["1","2"],["2","4"]]"#.to_owned(), "not invertible"),
        (format!(r#"{identity},"scale":"0""#), "not invertible"),
        (format!(r#"{identity},"y_scale":"0","y_shift":[]"#), "not invertible"),
        (format!(r#"{identity},"scale":"4","y_scale":"2","y_shift":[]"#), "is not the twist"),
        (format!(r#"{identity},"y_shift":[],"y_offset":["1"]"#), "y_offset"),
        (r#""scale":"2""#.to_owned(), "matrix"),
    ] {
        assert!(refusal(&fields).contains(cause), "{fields}: {}", refusal(&fields));
    }
}

#[test]
#[ignore = "needs gp"]
fn the_changes_of_pari_are_proved() {
    let script = "C = [64*(x+3)^6 + 4*x + 729, 2*x^2]; D = hyperellminimalmodel(C, &m); E = hyperellred(D, &n); \
                  print(C); print(D); print(m); print(E); print(n)";
    let printed = gp(script);
    let [input, minimal, first, reduced, second] = Vec::from_iter(printed.lines())[..] else {
        panic!("{printed}")
    };
    let code = |[input, claim, change]: [&str; 3]| {
        sl2red(&[
            "check",
            "--minimise",
            input,
            "--claim",
            claim,
            "--change",
            change,
            "--by",
            "discriminant",
        ])
        .code
    };
    assert_eq!(
        [[input, minimal, first], [minimal, reduced, second], [input, reduced, first]].map(code),
        [0, 0, 1]
    );
}
