//! The text of the export to Coq. `make proofs` has Coq itself judge it.

use std::fs;
use std::path::Path;

use crate::common::{Run, reference_cases, sl2red, sl2red_reading};
use serde_json::{Value, json};
use sl2red::{Limits, coq};

const CUBIC: &str = "-2x^3+2x^2y+3xy^2+127y^3";
const LARGE_PRIME: &str = "x^4 + 3*x^2*y^2 + 1000000007^2*y^4";

fn certificate(arguments: &[&str]) -> Value {
    let folder = tempfile::tempdir().unwrap();
    let path = folder.path().join("certificate.jsonl");
    let run = sl2red(&[arguments, &["--certificate", path.to_str().unwrap()]].concat());
    serde_json::from_str(&fs::read_to_string(path).expect(&run.stderr)).unwrap()
}

fn theorem(certificate: &Value) -> sl2red::Result<String> {
    coq::theorem(&certificate.to_string().parse()?, 1, &Limits::default())
}

/// Runs `verify --coq`, and gives the file if it writes one.
fn export(certificates: &[Value]) -> (Run, Option<String>) {
    let folder = tempfile::tempdir().unwrap();
    let path = folder.path().join("out.v");
    let lines: String = certificates.iter().map(|json| format!("{json}\n")).collect();
    let run = sl2red_reading(&["verify", "-", "--coq", path.to_str().unwrap()], lines);
    (run, fs::read_to_string(path).ok())
}

#[track_caller]
fn assert_states(arguments: &[&str], parts: &[&str]) {
    let text = theorem(&certificate(arguments)).unwrap();
    for part in parts {
        assert!(text.contains(part), "{part} is missing from{text}");
    }
}

#[test]
fn states_the_minima_of_hutz_and_stoll() {
    let (input, orbit) =
        ("let input := [-2; 2; 3; 127] in", "in_SL2 M -> transforms input M G -> ");
    assert_states(
        &["reduce", CUBIC],
        &[
            input,
            "size input == 16146",
            "size result == 8266",
            &format!("{orbit}size result <= size G."),
        ],
    );
    assert_states(
        &["reduce", CUBIC, "--by", "height"],
        &[input, &format!("{orbit}height result <= height G."), "height result == 58"],
    );
}

#[test]
fn states_a_rational_form_as_it_was_given() {
    let sixth = ["reduce", "[-1/3, 1/3, 1/2, 127/6]", "--by", "height"];
    assert_states(&sixth, &["let input := [-1/3; 1/3; 1/2; 127/6] in", "height result == 29/3"]);
}

#[test]
fn states_minima_over_an_order_by_coordinates() {
    let command = ["reduce", "[2/3+w, 3, -5+2w, 7]", "--ring", "-20", "--by", "height"];
    let parts = [
        "let D := (-20)%Z in",
        "let input := [(2/3, 1); (3, 0); (-5, 2); (7, 0)] in",
        "Imaginary.size D input == 976/9 /\\ Imaginary.height_squared D input == 49",
        "Imaginary.height_squared D result <= Imaginary.height_squared D G.",
    ];
    assert_states(&command, &parts);
}

#[test]
fn a_box_over_an_order_has_four_children() {
    let mut json = certificate(&["reduce", "x^3+i*y^3"]);
    json["evidence"]["cover"]["tree"] = "sdsldddlsdddl".into();
    let tree =
        "(Split [Drop; Split [Last; Drop; Drop; Drop]; Last; Split [Drop; Drop; Drop; Last]])";
    assert!(theorem(&json).unwrap().contains(tree));
    json["evidence"]["cover"]["tree"] = "sdl".into();
    assert!(theorem(&json).unwrap_err().message().contains("incomplete"));
}

#[test]
fn states_both_models_of_a_curve() {
    let parts = [
        "let input_f := [0; 1; 1] in",
        "let input_h := [1; 0; 0; 1] in",
        "equation 2 input_f input_h input",
        "equation 2 result_f result_h result",
        "forall M G, in_GL2 M",
    ];
    assert_states(&["curve", "y^2+(x^3+1)*y=x^2+x"], &parts);
}

#[test]
fn states_the_best_model_among_what() {
    let curve = ["curve", "y^2=1458x^6+1459x^3+1", "--minimise"];
    let parts = [
        "let input_f := [1; 0; 0; 1459; 0; 0; 1458] in",
        "equation 2 result_f result_h result",
        "square_scale gamma",
        "smooth input",
        "curve_discriminant 2 result == 3795245309622685995925727192064",
        "let models := fun G => isomorphic input G /\\ integral_curve 2 G in",
        "minimal discriminant models result",
        "forall G, minimal discriminant models G -> size result <= size G.",
    ];
    assert_states(&curve, &parts);
    let with = |options: &[&'static str]| [&curve[..], options].concat();
    assert_states(&with(&["--twist"]), &["equivalent input G /\\ integral_curve 2 G"]);
    assert_states(&with(&["--by", "f-height"]), &["height result_f <= height f."]);
    assert_states(
        &with(&["--any-discriminant"]),
        &["forall G, models G -> size result <= size G."],
    );
    let form = ["reduce", "[-2/7, 6, 189, 168021]", "--minimise", "--by", "height"];
    assert_states(&form, &["equivalent input G /\\ integral G", "height result <= height G."]);
    // Every model of this has the discriminant 0.
    assert_states(
        &["reduce", "x^2*(x^3+8*y^3)", "--minimise"],
        &["invariant_factor input gamma <="],
    );
}

#[test]
fn states_each_answer_of_an_equivalence() {
    let curves = |second| ["isomorphic", "y^2=x^6+x+1", second];
    assert_states(&curves("y^2=x^6+x^5+1"), &["is_model first gamma second", "square_scale gamma"]);
    assert_states(&curves("y^2=x^6+x+2"), &["~ isomorphic first second."]);
    assert_states(
        &["equivalent", "[2,2,3]", "[1,0,5]"],
        &["in_SL2 M -> ~ transforms first M second."],
    );
    // These have the same invariants, and best models of one discriminant and size.
    let twist = certificate(&["isomorphic", "y^2=2x^6+2x+6", "y^2=-2x^6-2x-6"]);
    assert!(theorem(&twist).unwrap_err().message().contains("tells the two apart"));
}

#[test]
fn states_each_part_of_a_verdict() {
    let parts = [
        "(* isomorphic: proved *)\n  isomorphic input claim",
        "minimal discriminant models claim",
        "(* least: refuted *)\n  minimal discriminant models best_by_size",
        "size best_by_size < size claim.",
    ];
    assert_states(&["check", "--minimise", "y^2=1458x^6+1459x^3+1"], &parts);
    assert_states(&["check", "--minimise", "y^2=x^5+32/3"], &["~ integral claim_f"]);
}

#[test]
fn states_the_map_of_hutz_and_stoll() {
    let parts = [
        "map_resultant result == 327445832250",
        "map_height result == 1578",
        "forall g, minimal map_resultant models g -> map_height result <= map_height g.",
    ];
    assert_states(&["map", "[50x^2+795xy+2120y^2:265x^2+106y^2]"], &parts);
}

#[test]
fn a_prime_that_the_certificate_only_tries_is_proved_after_those_it_needs() {
    let text = theorem(&certificate(&["reduce", LARGE_PRIME, "--minimise"])).unwrap();
    // 1000000006 = 2·500000003, and 500000002 = 2·41²·148721. The least non-residue is 5.
    let first = text.find("\n    (500000003, [(2, 2); (41, 2); (148721, 2)]) ::").expect(&text);
    assert!(text[first..].contains("\n    (1000000007, [(2, 5); (500000003, 2)]) ::"), "{text}");
}

#[test]
fn a_model_without_one_of_its_primes_has_no_theorem() {
    let mut json = certificate(&["reduce", LARGE_PRIME, "--minimise"]);
    let paths = json["evidence"]["paths"].as_array_mut().unwrap();
    paths.retain(|path| path["modulus"] != "1000000007");
    assert!(theorem(&json).unwrap_err().message().contains("a prime that has no path"));
}

#[test]
fn what_has_no_checker_is_declined_with_the_reason() {
    let reason =
        |command: &[&str]| theorem(&certificate(command)).unwrap_err().message().to_owned();
    assert!(reason(&["curve", "x^5+i", "--ring", "-4", "--minimise"]).contains("is for Z"));
    assert!(reason(&["curve", "x^5+3", "--field", "x^2-5"]).contains("is for Z"));
    let mut json = certificate(&["reduce", "x^3+i*y^3"]);
    json["evidence"]["cover"]["flatness"] = 1.into();
    assert!(theorem(&json).unwrap_err().message().contains("large holes"));
}

#[test]
fn states_gauss_reductions_of_either_sign() {
    assert_states(
        &["reduce", "[458, 214, 25]"],
        &["let result := [1; 0; 1] in", "gauss_reduced result"],
    );
    assert_states(&["reduce", "[-3, -7, -7]"], &["== -35", "gauss_reduced (negative result)"]);
}

#[test]
fn states_words_over_z_and_over_an_order() {
    assert_states(
        &["matrix", "[[1, -5], [0, 1]]"],
        &["Matrix 1 (-5) 0 1", "[T_to (-5)]", "product word = gamma"],
    );
    let over_order = ["matrix", "[[1, 3w], [0, 1]]", "--ring", "-19"];
    assert_states(
        &over_order,
        &["let D := (-19)%Z", "(1, 0) (0, 3) (0, 0) (1, 0)", "[Order.Tw_to 3]"],
    );
}

#[test]
fn a_tree_keeps_its_shape_and_a_broken_one_is_refused() {
    let mut json = certificate(&["reduce", CUBIC]);
    let mut with_tree = |letters: &str| {
        json["evidence"]["cover"]["tree"] = letters.into();
        theorem(&json)
    };
    let text = with_tree("ssdlsdsld").unwrap();
    assert!(
        text.contains(" (Split [Split [Drop; Last]; Split [Drop; Split [Last; Drop]]])).\n"),
        "{text}"
    );
    for broken in ["", "s", "sd", "dd", "sddl", "sdx"] {
        assert!(with_tree(broken).unwrap_err().message().contains("the tree"), "{broken}");
    }
}

#[test]
fn a_label_stays_inside_its_comment() {
    let mut json = certificate(&["reduce", CUBIC]);
    let plain = theorem(&json).unwrap();
    let long = "*)".repeat(5000);
    for label in
        ["*) Axiom bad : False. (*", "a\"b", "(", "*", "x\nTheorem theorem_9 :", "é\0\r", &long]
    {
        json["label"] = label.into();
        let text = theorem(&json).unwrap();
        let (comment, rest) = text.strip_prefix("\n(* ").unwrap().split_once(" *)\n").unwrap();
        assert!(comment.is_ascii() && !comment.contains(['*', '"', '\n', '\r', '\0']), "{comment}");
        assert!(comment.len() < 3000 && plain.ends_with(rest));
    }
    json["label"] = "169.a.169.1".into();
    assert!(theorem(&json).unwrap().starts_with("\n(* 169.a.169.1: "));
}

/// The library exports without verifying, so it must not copy any field.
#[test]
fn no_field_of_a_certificate_can_carry_coq_text() {
    fn strings(value: &Value, path: String) -> Vec<String> {
        match value {
            Value::String(_) => vec![path],
            Value::Array(list) => {
                (0..list.len()).flat_map(|k| strings(&list[k], format!("{path}/{k}"))).collect()
            }
            Value::Object(map) => {
                map.iter().flat_map(|(k, x)| strings(x, format!("{path}/{k}"))).collect()
            }
            _ => Vec::new(),
        }
    }
    let commands = [
        ["reduce", CUBIC],
        ["curve", "x^5+3"],
        ["reduce", "[3,7,7]"],
        ["reduce", "x^3+i*y^3"],
        ["matrix", "[[2+i,2],[1,1]]"],
    ];
    let models = [["reduce", LARGE_PRIME, "--minimise"], ["curve", "x^5+3", "--minimise"]];
    let others: [&[&str]; 8] = [
        &["check", "--minimise", "--any-discriminant", "y^2=x^6+9081"],
        &["map", "[x^3-36y^3:x*y^2]"],
        &["isomorphic", "y^2=x^5+1", "y^2=x^5+1024"],
        &["isomorphic", "y^2=x^6+x+1", "y^2=7x^6+7x+7"],
        &["equivalent", "[2,2,3]", "[1,0,5]"],
        &["equivalent", "x^4+64y^4", "4x^4+16y^4"],
        &["check", "--minimise", "--by", "size,f-height", "y^2=x^5+1024"],
        &["curve", "--by", "f-height", "y^2=x^5+3"],
    ];
    let commands =
        commands.iter().map(|x| &x[..]).chain(models.iter().map(|x| &x[..])).chain(others);
    for json in commands.map(certificate) {
        theorem(&json).unwrap();
        for path in strings(&json, String::new()) {
            let mut forged = json.clone();
            *forged.pointer_mut(&path).unwrap() = json!("1. Axiom bad : False");
            assert!(!theorem(&forged).is_ok_and(|text| text.contains("Axiom")), "{path}");
            // Nor may it panic on a zero.
            *forged.pointer_mut(&path).unwrap() = json!("0");
            drop(theorem(&forged));
        }
    }
}

#[test]
fn a_file_has_the_valid_certificates_and_the_others_are_explained() {
    let cubic = certificate(&["reduce", CUBIC]);
    let mut forged = cubic.clone();
    forged["claim"]["size"] = "8267".into();
    let (run, file) = export(&[
        cubic.clone(),
        certificate(&["point", "1/3+i/7"]),
        certificate(&["reduce", "[1, 5, 2]"]),
        certificate(&["matrix", "[[3-w, 2+w], [-3-2w, 5-2w]]", "--ring", "-19"]),
        certificate(&["covariant", CUBIC]),
        certificate(&["reduce", "x^3+(2*10^30+1)*y^3", "--max-effort", "5"]),
        forged,
        cubic,
    ]);
    let reasons = ["\"point\"", "indefinite", "not elementary", "\"covariant\"", "does not claim"];
    for (line, reason) in (2..).zip(reasons) {
        let start = format!("line {line}: not exported: ");
        assert!(
            run.stderr.lines().any(|x| x.starts_with(&start) && x.contains(reason)),
            "{}",
            run.stderr
        );
    }
    assert!(run.stdout.contains("line 7: INVALID"));
    assert!(
        run.stderr.contains("6 valid, 1 invalid, 1 incomplete, 5 not exported"),
        "{}",
        run.stderr
    );
    let file = file.unwrap();
    let names: Vec<_> = file.lines().filter(|line| line.starts_with("Theorem theorem_")).collect();
    assert_eq!(names, ["Theorem theorem_1 : claim_1.", "Theorem theorem_8 : claim_8."]);
    assert!(file.ends_with(&coq::closing(&[1, 8])));
}

#[test]
fn a_file_has_only_the_parts_that_its_theorems_need() {
    let marks = [
        "Definition product (word",
        "Module Order.",
        "Definition gauss_reduced",
        "Theorem check_sound",
        "Definition equation (",
        "Module Imaginary.",
        "Definition is_model",
        "Definition integral_curve",
    ];
    let commands: [(&[&str], &[usize]); 8] = [
        (&["matrix", "[[1,5],[0,1]]"], &[0]),
        (&["matrix", "[[1,i],[0,1]]"], &[1]),
        (&["reduce", "[3,7,7]"], &[0, 2]),
        (&["reduce", CUBIC], &[3]),
        (&["curve", "x^5+3"], &[3, 4, 6, 7]),
        (&["reduce", "x^3+i*y^3"], &[3, 5]),
        (&["equivalent", "--rational", CUBIC, CUBIC], &[3, 4, 6, 7]),
        (&["equivalent", CUBIC, CUBIC], &[]),
    ];
    for (command, expected) in commands {
        let file = export(&[certificate(command)]).1.unwrap();
        let found: Vec<usize> = (0..marks.len()).filter(|&k| file.contains(marks[k])).collect();
        assert_eq!(found, expected, "{command:?}");
    }
}

#[test]
fn no_theorem_means_no_file() {
    let (run, file) = export(&[certificate(&["reduce", "[1, 5, 2]"])]);
    assert_eq!((run.code, file), (3, None));
}

#[test]
fn the_closing_asks_about_every_theorem() {
    let numbers: Vec<usize> = (1..=1234).collect();
    let text = coq::closing(&numbers);
    assert!(numbers.iter().all(|number| text.contains(&format!(":= theorem_{number} in\n"))));
    assert_eq!(text.matches("Print Assumptions").count(), text.matches("Definition").count());
}

#[test]
fn the_preamble_holds_the_whole_development_and_needs_no_other() {
    let preamble = coq::preamble();
    assert!(!preamble.contains("SL2Red"));
    let folder = Path::new(env!("CARGO_MANIFEST_DIR")).join("proofs/coq");
    let paths = fs::read_dir(folder).unwrap().map(|entry| entry.unwrap().path());
    let sources: Vec<_> = paths
        .filter(|path| {
            path.extension().is_some_and(|end| end == "v") && !path.ends_with("Assumptions.v")
        })
        .collect();
    assert!(!sources.is_empty());
    for path in sources {
        for line in
            fs::read_to_string(&path).unwrap().lines().filter(|line| !line.starts_with("From "))
        {
            assert!(preamble.contains(line), "{}: {line}", path.display());
        }
    }
}

#[test]
fn a_claim_comes_before_every_checker_and_after_its_own_definitions_alone() {
    let file = export(&[certificate(&["curve", "x^5+3", "--minimise"])]).1.unwrap();
    let (read, rest) = file.split_once("(* PART 3").unwrap();
    assert!(read.contains("Definition claim_1 ") && read.ends_with("Module Checked : Claims.\n\n"));
    for word in ["\nNotation", "Ltac", "Lemma", "Definition transforms"] {
        assert!(!read.contains(word), "{word}");
    }
    assert!(!rest.contains("Definition claim_"));
}

/// Runs `verify --coq-folder` on some certificates in a file of this name.
fn export_to(folder: &Path, name: &str, certificates: &str) -> Run {
    let file = folder.with_file_name(name);
    fs::write(&file, certificates).unwrap();
    sl2red(&["verify", file.to_str().unwrap(), "--coq-folder", folder.to_str().unwrap()])
}

#[test]
fn a_folder_gains_theorems_and_keeps_its_checkers() {
    let (parent, cubic) =
        (tempfile::tempdir().unwrap(), certificate(&["reduce", CUBIC]).to_string());
    let folder = parent.path().join("out");
    assert_eq!(export_to(&folder, "one.jsonl", &cubic).code, 0);
    let checker = fs::File::options().write(true).open(folder.join("library/Checker.v")).unwrap();
    checker.set_modified(std::time::UNIX_EPOCH).unwrap();
    assert_eq!(export_to(&folder, "2 more.jsonl", &cubic).code, 0);
    let time = fs::metadata(folder.join("library/Checker.v")).unwrap().modified().unwrap();
    assert_eq!(time, std::time::UNIX_EPOCH);
    for name in ["of_one", "of_2_more"] {
        let claims = fs::read_to_string(folder.join(format!("claims/{name}.v"))).unwrap();
        assert!(claims.starts_with("From SL2Red Require Import Statement StatementOrbits.\n"));
        assert!(folder.join(format!("theorems/{name}.v")).exists());
    }
    assert!(export_to(&folder, "one.txt", &cubic).stderr.starts_with("replaced "));

    fs::write(folder.join("Makefile"), "mine:\n").unwrap();
    let run = export_to(&folder, "one.jsonl", &cubic);
    assert!(run.code == 2 && run.stderr.contains("is not empty"), "{}", run.stderr);
    assert_eq!(fs::read_to_string(folder.join("Makefile")).unwrap(), "mine:\n");
}

#[test]
#[ignore = "needs Coq and ../shared"]
fn coq_accepts_the_reference_curves_and_maps_and_rejects_them_falsified() {
    let parent = tempfile::tempdir().unwrap();
    let folder = parent.path().join("out");
    let curves = reference_cases("curves.txt");
    let curves = Vec::from_iter(curves.lines().step_by(152).take(100)).join("\n");
    let map = |line: &str| {
        serde_json::from_str::<Value>(line).unwrap()["map"].as_str().unwrap().to_owned()
    };
    let maps = Vec::from_iter(reference_cases("maps.jsonl").lines().map(map)).join("\n");
    let few = Vec::from_iter(curves.lines().take(16)).join("\n");
    let jobs: [(&str, &[&str], &str); 5] = [
        ("orbits", &["curve"], &curves),
        ("models", &["curve", "--minimise"], &curves),
        ("short", &["curve", "--minimise", "--by", "f-height"], &curves),
        ("smallest", &["curve", "--minimise", "--any-discriminant"], &few),
        ("maps", &["map"], &maps),
    ];
    let make = |target: &str| {
        let mut command = std::process::Command::new("make");
        let output = command.args(["-s", "-j2", target]).current_dir(&folder).output().unwrap();
        (output.status.success(), String::from_utf8_lossy(&output.stderr).into_owned())
    };
    for (name, command, items) in jobs {
        let run =
            sl2red_reading(&[command, &["--input", "-", "--certificate", "-"]].concat(), items);
        assert_eq!(run.stdout.lines().count(), items.lines().count());
        assert_eq!(export_to(&folder, name, &run.stdout).code, 0);
    }
    assert_eq!(make("all"), (true, String::new()));

    // Each map in turn is said to need one more than its least height.
    let [claims, proofs] =
        ["claims", "proofs"].map(|x| fs::read_to_string(folder.join(x).join("of_maps.v")).unwrap());
    let claims = claims.replace("map_height result <=", "map_height result + 1 <=");
    let proofs = proofs.replace("(map_height result)", "(map_height result + 1)");
    fs::write(folder.join("claims/of_maps.v"), claims).unwrap();
    fs::write(folder.join("proofs/of_maps.v"), proofs.replace("\nQed.", "\nFail Qed. Abort."))
        .unwrap();
    assert_eq!(make("proofs/of_maps.vo"), (true, String::new()));
}
