//! Each row of a table and each curve of a script is read as itself or refused, and whatever is
//! passed over gets a note.

use crate::common::{Run, results, sl2red, sl2red_reading};
use fastrand::Rng;
use serde_json::Value;

const F: &str = "y^2 = 2x^5 - 3x^2 + x + 7";
const FH: &str = "y^2 + (x+1)y = 2x^5 - 3x^2 + x + 7";

fn read(command: &str, file: &str) -> Run {
    sl2red_reading(&Vec::from_iter(command.split(' ').chain(["--json", "--input", "-"])), file)
}

/// Each file has just these items, and if there is one it is the same as an argument.
#[track_caller]
fn assert_read(command: &str, items: &[&str], files: &[&str]) {
    let words = Vec::from_iter(command.split(' ').take_while(|word| !word.ends_with("-column")));
    let plain = read(&words.join(" "), &items.join("\n"));
    assert_eq!(plain.code, 0, "{}", plain.stdout);
    let mut wrong = String::new();
    for file in files {
        let is_argument = items.len() == 1 && !command.contains("-column");
        let argument = is_argument.then(|| sl2red(&[&words[..], &["--json", file]].concat()));
        for run in argument.into_iter().chain([read(command, file)]) {
            if results(&run) != results(&plain) {
                wrong += &format!("{file}\n{:.400}{}\n", run.stdout, run.stderr);
            }
        }
    }
    assert!(wrong.is_empty(), "{wrong}");
}

#[track_caller]
fn assert_refused(command: &str, cases: &[(&str, &str)]) {
    for (file, cause) in cases {
        let run = read(command, file);
        let is_refused = run.json().iter().all(|result| result["error"].is_string());
        assert!(is_refused && run.stdout.contains(cause), "{file}\n{:.400}", run.stdout);
    }
}

#[test]
fn the_h_of_a_table_is_never_lost() {
    let files = [
        "label,f,h\nA,2*x^5-3*x^2+x+7,x+1",
        "h\tf\nx+1\t2*x^5-3*x^2+x+7",
        "N;Q(x);P(x)\n5;[1,1];2*x^5-3*x^2+x+7",
        "id,f_coeffs,h_coeffs\nA,\"{7,1,-3,0,0,2}\",\"{1,1}\"",
        "| $f(x)$ | $h(x)$ |\n|---|---|\n| 2x^5-3x^2+x+7 | x+1 |",
        "name,poly,h\nA,7 1 -3 0 0 2,1 1",
        "label f h\nA 2*x^5-3*x^2+x+7 x+1",
        "# label:f:h\nA:[7,1,-3,0,0,2]:[1,1]",
        "label,h1,f5,f4,f3,f2,f1,f0,h0,rank\nA,1,2,0,0,-3,1,7,1,0",
        "c_1,c_0,c_2,c_3,c_4,c_5,h0,h1\n1,7,-3,0,0,2,1,1",
        "label,f,h0,h1\nA,2*x^5-3*x^2+x+7,1,1",
        "columns := [\"h\", \"f\"];\ndata := [\n[* [1,1], [7,1,-3,0,0,2] *]\n];",
    ];
    assert_read("curve", &[FH], &files);
    assert_read("curve --column f", &[FH], &files[..2]);
    assert_read("curve --column f2", &[FH], &["f1,h1,f2,h2\nx^5+1,x,2*x^5-3*x^2+x+7,x+1"]);
    assert_read("curve --column 3-8", &[FH], &[files[8]]);
    let two_tables = "label,f,h\nA,2*x^5-3*x^2+x+7,\nlabel,h,f\nB,x+1,2*x^5-3*x^2+x+7";
    assert_read("curve", &[F, FH], &[two_tables]);
    assert_refused(
        "curve",
        &[
            ("label,f,h\nA,x^5+1", "nothing in column 3"),
            ("A,x^5+1,x", "may be the h"),
            ("A:[1,0,0,0,0,1]:[0,1]", "may be the h"),
            ("label,eqn,h\nA,x^5+1,1", "unclear whether `h`"),
            ("f,h,f_min,h_min\nx^5+1,1,x^5+2,1", "--column"),
            ("label,f,h1,h2\nA,x^5+1,1,1", "none left out"),
            ("f h\nx^5 + 1 x", "2 titles"),
        ],
    );
}

#[test]
fn the_title_of_a_coefficient_gives_its_place() {
    assert_read(
        "curve",
        &[F],
        &[
            "label,f5,f4,f3,f2,f1,f0\nA,2,0,0,-3,1,7",
            "x^5,x^4,x^3,x^2,x,1\n2,0,0,-3,1,7",
            "f[5] f[4] f[3] f[2] f[1] f[0]\n2 0 0 -3 1 7",
            "# a5 a4 a3 a2 a1 a0\n2 0 0 -3 1 7",
            "label,5,4,3,2,1,0\nA,2,0,0,-3,1,7",
            "f0,f1,f2,f3,f4,f5,f6,h0,h1\n7,1,-3,0,0,2,,,",
            "  {7,1,-3,0,0,2},",
            "long curves[][6] = {\n  {7,1,-3,0,0,2},\n};",
            "A: {{7,1,-3,0,0,2},{}}",
        ],
    );
    let elliptic = ["a1,a2,a3,a4,a6\n2,3,4,5,6", "label,ainvs\nA,\"[2,3,4,5,6]\""];
    assert_read("curve", &["EllipticCurve([2,3,4,5,6])"], &elliptic);
    assert_refused(
        "curve",
        &[
            ("a,b,c,d,e,f,g\n1,2,3,4,5,6,8", "which power"),
            ("a1,a2,a3,a4,a6\n#N/A,3,4,5,6", "\"line\":2"),
            ("{7,1,(3),0,0,2},", "negative"),
            ("id,f0,f1,f2,f3\nTotal,3,4,5,6", "totals"),
            ("f0,f1,f2,f3,f5\n1,2,3,4,5", "which power"),
            ("f0,f1,f2,f3,g0,g1,g2,g3\n1,2,3,4,5,6,7,9", "--column"),
        ],
    );
    let forms = ["a0,a1,a2,a3\n1,0,3,2", "d,c,b,a\n2,3,0,1", "y^3,x^3,x^2y,xy^2\n2,1,0,3"];
    assert_read("reduce", &["[1,0,3,2]"], &forms);
    assert_refused("reduce", &[("a1,a0,a2,a3\n0,1,3,2", "--column")]);
    assert_read("matrix", &["[[2,3],[1,2]]"], &["m11,m21,m12,m22\n2,1,3,2"]);
    assert_read("map", &["(z^2-7)/z"], &["label,num,den\nA,z^2-7,z", "G,F\nx*y,x^2-7*y^2"]);
}

#[test]
fn a_table_of_forms_is_one_where_curves_would_do_too() {
    for command in ["equivalent", "check"] {
        for file in ["a,b,c,d\n1,0,3,2", "id,f0,f1,f2,f3\nA,1,0,3,2", "f3,f2,f1,f0\n1,0,3,2"] {
            assert_eq!(
                results(&read(command, file)),
                results(&read(command, "[1,0,3,2]")),
                "{file}"
            );
        }
    }
}

#[test]
fn a_row_may_have_its_own_field() {
    let command = "curve --minimise";
    let [first, second] = [["5", "x^5+a*x+1"], ["2", "x^5+3"]].map(|[field, curve]| {
        results(&sl2red(&["curve", "--minimise", "--json", "--field", field, curve])).remove(0)
    });
    for (options, file) in [
        (
            "",
            "A:[[[1,0],[0,1],[0,0],[0,0],[0,0],[1,0]],[]]:[-5,0,1]\nB:[[3,0,0,0,0,1],[]]:[-2,0,1]",
        ),
        ("", "A:x^5+a*x+1:5\nx^5+3:x^2-2"),
        ("", "A:x^5+a*x+1:5\nB:x^5+3:2"),
        ("", "label:[f,h]:[T]\nA:[x^5+a*x+1,0]:[-5,0,1]\nB:[x^5+3,0]:[-2,0,1]"),
        ("", "base_field,f,h\nx^2-5,x^5+a*x+1,0\n2,x^5+3,0"),
        (" --field-column 1", "5\tx^5+a*x+1\n2\tx^5+3"),
        ("", "K<a> := QuadraticField(5);\nx^5+a*x+1\nK<a> := QuadraticField(2);\n[3,0,0,0,0,1]"),
    ] {
        let run = read(&format!("{command}{options}"), file);
        assert_eq!(results(&run), [first.clone(), second.clone()], "{file}");
    }
    let extended =
        "C := HyperellipticCurve(x^5+3);\nK := QuadraticField(2);\nD := BaseChange(C, K);";
    assert_eq!(results(&read(command, extended))[1..], std::slice::from_ref(&second)[..]);
    assert_eq!(results(&sl2red(&["curve", "--minimise", "--json", extended])), [second]);
    assert_refused(
        command,
        &[
            ("label,curve,field\nA,x^5+1,", "nothing in column 3"),
            ("A:[1,0,0,0,0,1]:[1,0,0,1]", "--column"),
            ("[1,0,0,0,0,1]:5", "--field-column"),
            ("P<x> := PolynomialRing(GF(7));\ndata := [\n[1,0,0,0,0,1]\n];", "finite"),
        ],
    );
}

#[test]
fn what_could_change_the_question_gets_a_note() {
    for (file, note) in [
        ("label,f,twist,ring,remark\nA,x^5+1,-3,Z,fine", "not used: `twist`, `ring`\n"),
        ("label,eqn,g\nA,y^2=x^5+1,x", "`g`"),
        ("f,h\nx^5+1,", "taken for 0"),
        ("1:7:[1,0,0,0,0,1]:[3,4]:0.5", "column 4"),
        ("A:[[1,0,0,0,0,1],[]]:5", "column 3"),
        ("# Curves over Q(sqrt(5))\nx^5+1", "field"),
        ("g := x^6+2;\nC := HyperellipticCurve(x^5+1);", "`g`"),
        ("K<a> := QuadraticField(5);\nC := HyperellipticCurve([1,0,0,0,0,1]);", "`K`"),
        ("C := HyperellipticCurve(x^5+1);\nD := QuadraticTwist(C, 5);", "`QuadraticTwist`"),
    ] {
        let run = read("curve", file);
        assert_eq!(results(&run), results(&read("curve", "x^5+1")), "{file}");
        assert!(run.stderr.contains(note), "{file}\n{}", run.stderr);
    }
    assert!(read("curve", "field: x^3-x^2-2*x+1\nx^5+1").stderr.contains("names a field"));
    assert_eq!(read("curve", "label,cond,f,h,remark\nA,7,x^5+1,0,fine").stderr, "");
}

#[test]
fn the_items_of_a_script_are_what_it_constructs() {
    assert_read(
        "curve",
        &[F, FH],
        &[
            "SetSeed(1);\nR<x> := PolynomialRing(Rationals());\nprimes := [\n 2, 3, 5, 7\n];\n\
             g := x^5; // y\nf := 2*g\n- 3*x^2 + x + 7;\ng := 0;\nC := HyperellipticCurve(f);\n\
             print #Points(C : Bound := 9);\nh := x;\nh +:= 1;\nJacobian(HyperellipticCurve(f, h));\nC;",
            "\"\"\"Two curves,\nx^5 + 1.\"\"\"\nfrom sage.all import *\nR.<x> = QQ[]\n\
             def show(C):\n    f = 1\n    print(C)\n\nf = R([7, 1, -3,  # so far\n  0, 0, 2])\n\
             for h in [0, x + 1]:\n    C = HyperellipticCurve(f, h)\n    show(C)\nprint('done')",
            "P = 2*x^5 - 3*x^2 + x + 7; \\\\ y\nhyperelldisc(P)\nC = hyperellminimalmodel(P, &m);\n\
             hyperellred(C)\ngenus2red([P, x + 1])",
            "f := 2*x^5-3*x^2+x+7;\nhs := [0, x+1];\nfor h in hs do HyperellipticCurve(f, h); end for;",
            "f := 2*x^5-3*x^2+x+7;\nL := [HyperellipticCurve(f, h) : h in [0, x+1]];",
            "f := 2*x^5-3*x^2+x+7;\nL := [\n<\"a\", HyperellipticCurve(f)>,\n<\"b\", HyperellipticCurve(f, x+1)>\n];",
            "sage: f = 2*x^5-3*x^2+x+7\nsage: HyperellipticCurve(f)\nB: HyperellipticCurve(f, x+1)",
            "f, h = 2*x^5-3*x^2+x+7, x+1\nC = HyperellipticCurve(f); D = HyperellipticCurve(f, h)",
            "f := 2*x^5-3*x^2;\ndata := [\n0*x^0,\nx^1+1\n];\nfor h in data do HyperellipticCurve(f+x+7, h); end for;",
            "{\nf = 2*x^5-3*x^2\n + x+7;\nprint(hyperellred(f), hyperellred([f, x+1]));\n}",
            "f1 := 2*x^5-3*x^2+x+7;\nf2 := [f1, x+1];",
        ],
    );
    let oscar = "using Oscar\nR, x = polynomial_ring(QQ, \"x\")\nf = 2*x^5 - 6//2*x^2 + x + 14 // 2\n\
                 C = hyperelliptic_curve(f, x + 1)\ngenus(C)";
    assert_read("curve", &[FH], &[oscar]);
    assert_read(
        "map",
        &["[x^2-7y^2 : xy]"],
        &[
            "P.<t,s> = ProjectiveSpace(QQ, 1)\nF = t^2 - 7*s^2\nphi = DynamicalSystem([F, t*s])\nphi.degree()",
            "Scheme endomorphism of Projective Space of dimension 1 over Rational Field\n  \
             Defn: Defined on coordinates by sending (t : s) to\n        (t^2 - 7*s^2 : t*s)",
        ],
    );
    assert_read(
        "reduce",
        &["[5,13,10]"],
        &["b = 13;\nv = [1,2,3];\nq = Qfb(5, b, 10);\nqfbred(q)"],
    );
}

#[test]
fn a_script_keeps_the_square_root_of_its_own_language() {
    assert_read(
        "curve",
        &["x^3+a*x+1 : 12"],
        &[
            "K.<a> = QuadraticField(12)\nf = x^3+a*x\nf += 1\nHyperellipticCurve(f)",
            "K.<a> = QuadraticField(12)\nf, h = x^3+a*x+1, 0\nHyperellipticCurve(f, h)",
            "K.<a> = QuadraticField(12)\nfor c in [1]:\n    HyperellipticCurve(x^3+a*x+c)",
        ],
    );
}

#[test]
fn what_only_running_a_script_would_show_is_refused() {
    assert_refused(
        "curve",
        &[
            ("for d in [1..5] do\n  C := HyperellipticCurve(x^5+d);\nend for;", "not run"),
            ("f = x^5+1\nif g > 2:\n    f = x^7+1\nC = HyperellipticCurve(f)", "line 3"),
            ("f = x^5+1; for(k=1, 3, f += k); hyperellred(f)", "line 1"),
            ("c := [1,0,0,0,0,1];\nc[2] := 5;\nC := HyperellipticCurve(c);", "line 2"),
            ("c = [1,0,0,0,0,1]\nc.append(3)\nC = HyperellipticCurve(R(c))", "line 2"),
            ("g = x^3+2\nC = HyperellipticCurve(g(x^2))", "not evaluated"),
            ("L = [x^5+1, x^5+2]\nC = HyperellipticCurve(L[1])", "not worked out"),
            ("f := x^5+1;\nC := HyperellipticCurve(f) where f is x^5+2;", "not run"),
            ("C := QuadraticTwist(HyperellipticCurve(x^5+1), 5);", "not carried out"),
            ("C = HyperellipticCurve(x^5+1).quadratic_twist(3)", "not carried out"),
            (
                "g := x^5;\nf := g + @;\nC := HyperellipticCurve(f);",
                "\"line\":2,\"error\":\"column 10",
            ),
        ],
    );
}

#[test]
fn an_argument_is_one_item_and_no_file() {
    assert_read(
        "curve",
        &[F],
        &["c = 7\n2x^5-3x^2+x+c", "A: 2x^5-3x^2+x+7", "A,5,\"[7,1,-3,0,0,2]\""],
    );
    for (arguments, advice) in [
        (&["curve", "x^5+2\nx^5+3"][..], "--input"),
        (&["curve", "HyperellipticCurve(x^5+2); D := HyperellipticCurve(x^5+3);"], "--input"),
        (&["curve", "my-curves.txt"], "--input my-curves.txt"),
        (&["reduce", concat!(env!("CARGO_MANIFEST_DIR"), "/Makefile")], "--input"),
        (&["isomorphic", "x^5+1", "others.m"], "--with others.m"),
    ] {
        let run = sl2red(arguments);
        assert!(run.code == 2 && run.stderr.contains(advice), "{arguments:?}: {}", run.stderr);
    }
    assert_eq!(sl2red(&["matrix", "2 1\n1 1"]).stdout, sl2red(&["matrix", "[2,1;1,1]"]).stdout);
    assert_eq!(sl2red(&["isomorphic", "A: x^5+1", "B: {1,0,0,0,0,1}"]).code, 0);
}

/// A polynomial, the constant first, as a list or a formula.
fn written(rng: &mut Rng, list: &[i32]) -> String {
    let terms = list.iter().enumerate().rev().filter(|(_, c)| **c != 0).map(|(k, c)| match k {
        0 => format!("{c:+}"),
        _ => format!("{c:+}*x^{k}"),
    });
    match (rng.u8(0..3), String::from_iter(terms)) {
        (0, _) => format!("{list:?}"),
        (_, formula) if formula.is_empty() => "0".to_owned(),
        (_, formula) => formula.trim_start_matches('+').replace("*x^1", "*x"),
    }
}

#[test]
fn each_row_of_a_random_table_is_its_curve_or_refused() {
    let mut rng = Rng::with_seed(21);
    let mut polynomial =
        |length| Vec::from_iter((0..length).map(|k| rng.i32(i32::from(k == 6)..4)));
    let curves: Vec<[Vec<i32>; 2]> = (0..3).map(|k| [polynomial(7), polynomial(k + 1)]).collect();
    let plain = String::from_iter(curves.iter().map(|[f, h]| format!("[{f:?},{h:?}]\n")));
    let (expected, mut answered) = (results(&read("curve", &plain)), 0);
    for _ in 0..60 {
        let names =
            [["f", "h"], ["P", "Q"], ["F", "H"], ["f_min", "h_min"], ["c", "h"], ["u", "v"]];
        let (names, mut columns) =
            (rng.choice(names).unwrap(), Vec::<(String, Vec<String>)>::new());
        for (side, (name, length)) in names.into_iter().zip([7, 3]).enumerate() {
            if rng.bool() {
                let title =
                    rng.choice(["N", "N(x)", "N_coeffs", "$N$"]).unwrap().replace('N', name);
                columns.push((title, curves.iter().map(|x| written(&mut rng, &x[side])).collect()));
                continue;
            }
            let title = rng.choice(["NK", "N_K", "N[K]", "N_{K}"]).unwrap().replace('N', name);
            columns.extend((0..length).map(|k| {
                let cells = curves.iter().map(|x| x[side].get(k).unwrap_or(&0).to_string());
                (title.replace('K', &k.to_string()), cells.collect())
            }));
        }
        for (title, cell) in [
            ("label", "a.1"),
            ("cond", "169"),
            ("igusa", "[1,2,3,4]"),
            ("points", "[[0,1],[1,0]]"),
            ("N", "37"),
            ("note", "as above"),
        ] {
            columns.extend(rng.bool().then(|| (title.to_owned(), vec![cell.to_owned(); 3])));
        }
        rng.shuffle(&mut columns);
        let (separator, quote) =
            (rng.choice([",", "\t", ";", " | "]).unwrap(), rng.choice(["", "\""]).unwrap());
        let line = |k: usize| {
            let cells = columns.iter().map(|x| if k == 0 { &x.0 } else { &x.1[k - 1] });
            Vec::from_iter(cells.map(|cell| format!("{quote}{cell}{quote}"))).join(separator) + "\n"
        };
        let file = String::from_iter((0..4).map(line));
        let run = read("curve --threads 1", &file);
        let found = results(&run);
        assert_eq!(found.len(), 3, "{file}{}", run.stdout);
        for (found, expected) in found.iter().zip(&expected) {
            // Nothing says that a number titled v is h.
            let is_noted = run.stderr.contains("`v") || run.stderr.contains("`$v");
            assert!(found == expected || found["error"].is_string() || is_noted, "{file}{found}");
            answered += usize::from(found == expected);
        }
    }
    assert!(answered > 100, "{answered}");
}

#[test]
#[ignore = "needs ../shared/cases"]
fn the_reference_readings_give_the_results_of_their_plain_spellings() {
    let mut wrong = String::new();
    for line in crate::common::reference_cases("readings.jsonl").lines() {
        let case: Value = serde_json::from_str(line).unwrap();
        let [given, plain] =
            [("args", &case["file"]), ("same_as", &Value::Null)].map(|(key, file)| {
                let words = case[key].as_array().unwrap().iter().filter_map(Value::as_str);
                sl2red_reading(
                    &Vec::from_iter(words.chain(["--json"])),
                    file.as_str().unwrap_or(""),
                )
            });
        let is_same =
            plain.code < 2 && (given.code, results(&given)) == (plain.code, results(&plain));
        if !(is_same || case["may_refuse"] == true && given.code == 2) {
            wrong += &format!("{}: {:.300}\n", case["what"], given.stdout);
        }
    }
    assert!(wrong.is_empty(), "{wrong}");
}
