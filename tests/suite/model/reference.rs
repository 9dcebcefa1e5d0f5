//! The best models, beside PARI and the reference values.

use super::*;

fn gp_curve(model: &Model) -> String {
    let [f, h] =
        model.equation().unwrap().map(|list| list.into_iter().map(rational).collect::<Vec<_>>());
    format!("[Polrev({f:?}), Polrev({h:?})]")
}

#[test]
#[ignore = "needs gp"]
fn pari_agrees_with_the_discriminant_and_the_change_of_variables() {
    let models = pairs(4, &Base::default(), "0", &genera(150), 1);
    let mut script = String::from("size(C) = norml2(Vec(4*C[1] + C[2]^2));\n");
    for [plain, disguised] in &models {
        let found = best(disguised);
        let change = found.change();
        let [[a, b], [c, d]] = change.matrix().map(|row| row.map(rational));
        let shift: Vec<Rational> = change.y_shift().unwrap().into_iter().map(rational).collect();
        let [e, before, after] =
            [change.y_scale().unwrap(), found.input_discriminant(), found.discriminant()]
                .map(rational);
        writeln!(
            script,
            "C = {}; E = {}; M = hyperellminimalmodel({}); print([hyperellchangecurve(C, [{e}, [{a}, {b}; {c}, {d}], Polrev({shift:?})]) == E, \
             hyperelldisc(C) == {before}, hyperelldisc(E) == {after}, hyperelldisc(M) == {after}, size(hyperellred(M)) >= size(E)])",
            gp_curve(disguised), gp_curve(found.model()), gp_curve(plain)
        )
        .unwrap();
    }
    assert_eq!(gp(&script), "[1, 1, 1, 1, 1]\n".repeat(models.len()));
}

#[test]
#[ignore = "needs ../shared/cases"]
fn reference_models() {
    for line in reference_cases("models.jsonl").lines() {
        let case: Value = serde_json::from_str(line).unwrap();
        let field = |name: &str| case[name].as_str().unwrap();
        let model =
            if field("job") == "form" { form(field("input")) } else { curve(field("input")) };
        let [by_size, by_height] = [Measure::Size, Measure::Height]
            .map(|by| best_by(&model, &options(by, field("job") == "twist")));
        let discriminant =
            rational(by_size.discriminant()).abs() << model.genus().map_or(0, |g| 4 * g as u32 + 4);
        assert_eq!(
            discriminant.to_string(),
            field("form_discriminant").trim_start_matches('-'),
            "{line}"
        );
        assert_eq!(by_size.size().to_string(), field("size"), "{line}");
        let height: Integer = field("height").parse().unwrap();
        assert_eq!(
            by_height.model().to_form().unwrap().height_squared(),
            height.square(),
            "{line}"
        );
        assert!(
            case["lattices"].as_u64().is_none_or(|count| *by_size.lattices().unwrap() == count),
            "{line}"
        );
    }
}

#[test]
#[ignore = "needs ../shared/cases and gp"]
fn reference_curves() {
    let curves = reference_cases("curves.txt");
    let run = sl2red_reading(&["curve", "--minimise", "--json", "--input", "-"], &curves);
    let (results, curves) = (run.json(), curves.lines().collect::<Vec<_>>());
    assert_eq!((run.code, results.len()), (0, curves.len()));
    let read = |line: &str| line.split_once(':').unwrap().1.parse::<Curve>().unwrap();
    for (count, row) in reference_cases("curve-models.tsv").lines().skip(1).enumerate() {
        let [line, lattices, size] = row.split('\t').collect::<Vec<_>>()[..] else {
            panic!("{row}")
        };
        let line = line.parse::<usize>().unwrap() - 1;
        assert_eq!([&results[line]["lattices"], &results[line]["size"]], [lattices, size], "{row}");
        if count % 25 == 0 {
            best(&read(curves[line]).into());
        }
    }
    let ask =
        |line: &&str| format!("print(hyperellminimaldisc({}))\n", gp_curve(&read(line).into()));
    let discriminants = gp(&curves.iter().map(ask).collect::<String>());
    assert!(
        discriminants
            .lines()
            .eq(results.iter().map(|result| result["discriminant"].as_str().unwrap()))
    );
}
