//! SageMath runs what is printed for it, and LaTeX compiles it. `make test-ignored` installs both.
//!
//! The results are those of the examples in `--help`, so a new command is tried at once.

#![cfg(unix)]

use std::fs;
use std::process::Command;

use crate::common::{run, sl2red};

/// Results that have rows or fields which no example has.
const MORE: [&str; 17] = [
    "reduce '[5,14,11]'",
    "reduce '[0,3,5]'",
    "reduce '[1/2, 3+7i, 40i, 100-9i]' --by covariant",
    "reduce '[1,0,0,0,0,0,1000001]' --max-effort 1",
    "reduce 'x^5+100*y^5' --field 'a^4-a-1' --max-effort 3000",
    "reduce 's^3+5*t^3'",
    "curve 'x^5+3x+7' --by covariant",
    "curve '[x^5+1-x^8, 2*x^4]'",
    "equivalent '[1,0,-7]' '[2,2,-3]'",
    "equivalent '[1,0,0,2]' '[1,0,0,3]'",
    "matrix '[[1,2-3w],[0,-1]]' --ring -19",
    "point '1/2+w/2+sqrt(6)/5*j' --ring -20",
    "point '0.3+0.2*i+0.1*j' --ring -43",
    "ring Z",
    "map '(z^3-36)/z' --all-models --bad-primes --period 2",
    "hilbert '[0.5+0.5*i, 0.5+0.5*i]' --field 5",
    "check '[-2,2,3,127]' --by height --theta 2050.14",
];

/// The arguments of each example that prints a result.
fn examples() -> Vec<String> {
    let help = sl2red(&["--help"]).stdout;
    let listed = help.split("Commands:\n").nth(1).unwrap().split("\n\n").next().unwrap();
    let commands = listed.lines().filter(|line| !line.starts_with("   "));
    let mut examples = MORE.map(String::from).to_vec();
    for command in commands.filter_map(|line| line.split_whitespace().next()) {
        if !["verify", "completions", "help"].contains(&command) {
            let help = sl2red(&[command, "--help"]).stdout;
            let own = help.split("\n  sl2red ").skip(1).map(|x| x.replace(" --json", ""));
            let words = |example: String| Vec::from_iter(example.split_whitespace()).join(" ");
            let before = examples.len();
            examples.extend(own.map(words).filter(|x| !x.contains("--certificate")));
            assert!(examples.len() > before, "{command} has no example");
        }
    }
    examples
}

/// What `sl2red ARGUMENTS` prints, when a shell has split them.
fn printed(arguments: &str, input: &str) -> String {
    let line = format!("'{}' {arguments}", env!("CARGO_BIN_EXE_sl2red"));
    let run = run(Command::new("sh").args(["-c", &line]), input.as_bytes()).unwrap();
    assert!(run.code != 2 && !run.stdout.is_empty(), "{arguments}: {}", run.stderr);
    run.stdout
}

/// Runs each script as a file of its own would be run, in one process, where `SAGE` is the
/// namespace that it started with and `run` runs another script. None may raise an exception.
fn assert_sage_runs(scripts: &[String]) {
    const DRIVER: &str = r#"
import json, sys, traceback
import sage.all
from sage.repl.preparse import preparse_file

SAGE = dict(vars(sage.all))

def run(script):
    names = dict(SAGE, SAGE=SAGE, run=run)
    exec(preparse_file(script, numeric_literals=False), names)
    return names

scripts = json.load(sys.stdin)
for script in scripts:
    try:
        run(script)
    except Exception:
        print(script, traceback.format_exc())
print(len(scripts), "scripts")
"#;
    let python = std::env::var("SAGE_PYTHON").unwrap_or("target/venv/bin/python".into());
    let folder = std::path::Path::new(env!("CARGO_BIN_EXE_sl2red")).parent().unwrap();
    let path = format!("{}:{}", folder.display(), std::env::var("PATH").unwrap());
    let input = serde_json::to_string(scripts).unwrap();
    let run = run(Command::new(python).args(["-c", DRIVER]).env("PATH", path), input.as_bytes())
        .expect("SageMath is missing: run `make sage`, or set SAGE_PYTHON");
    assert!(run.stdout == format!("{} scripts\n", scripts.len()), "{}{}", run.stdout, run.stderr);
}

#[test]
#[ignore = "needs SageMath"]
fn sage_runs_every_result_and_a_variable_hides_nothing() {
    let script = |example: String| {
        let [plain, enclosed] = ["", "--variable result"].map(|more| {
            serde_json::Value::from(printed(&format!("{example} --format sage {more}"), ""))
        });
        format!(
            r#"
plain, enclosed = run({plain}), run({enclosed})
changed = lambda names: {{name for name in names if names[name] is not SAGE.get(name)}} - {{"SAGE", "run"}}
assert changed(enclosed) == {{"result"}}, changed(enclosed)
released = {{"discriminant", "point", "units", "basis", "regulator", "ellipse", "R", "x"}}
assert changed(plain) & set(SAGE) <= released, changed(plain) & set(SAGE)
if "results" in plain:
    assert enclosed["result"] == plain["results"]
else:
    for name, value in enclosed["result"].items():
        assert value == plain.get(name + "_", plain.get(name)), name
"#
        )
    };
    assert_sage_runs(&examples().into_iter().map(script).collect::<Vec<_>>());
}

#[test]
#[ignore = "needs SageMath"]
fn sage_confirms_the_results_printed_for_it() {
    let moved = "input_(*(matrix_ * vector([x, y])))";
    let form = format!("assert {moved} == form and matrix_.det() == 1");
    let curve = format!(
        "assert {moved} == form and form.subs({{y: 1}}) == 4*f + h^2
assert form.subs({{x: 1}}) == form(1, y) and f.subs({{x: 1}}) == f(1)
C, D = HyperellipticCurve(input_f, input_h), HyperellipticCurve(f, h)
assert C.igusa_clebsch_invariants() == D.igusa_clebsch_invariants()"
    );
    let facts = [
        ("reduce '[-2,2,3,127]'", &*form),
        ("reduce '[w, 30, 1-20w, 300, 5/3]' --ring -19", &form),
        ("reduce '[1,30a,450+a,999]' --field 5 --by covariant", &form),
        ("reduce '[1,3a^2,40+a,99]' --field 'x^3-4x-1' --by covariant", &form),
        (
            "reduce '[1,30a,450+a^2,999]' --field 'a^3-2'",
            "assert scale * input_(*(matrix_ * vector([x, y]))) == form
assert tuple(field['signature']) == K.signature() and field['discriminant'] == K.discriminant()
norms = [sum(e(c).norm() for c in form.coefficients()) for e in K.embeddings(ComplexField(200))]
assert size[0] < prod(norms) < size[1]",
        ),
        ("curve '[[-5,61,-303,766,-1065,776,-234],[-1,0,-1,-1]]'", &curve),
        ("curve 'x^5+50x^4+7'", &curve),
        (
            "map '(z^2-7)/z'",
            "assert DynamicalSystem([input_F, input_G]).conjugate(matrix_) == DynamicalSystem([F, G])",
        ),
        (
            "hilbert --field 'x^3-36x-1'",
            "assert (K.discriminant(), K.class_number()) == (discriminant, class_number)
assert polynomial(a) == 0 and all(abs(u.norm()) == 1 for u in units)",
        ),
        ("ring -23", "assert class_number == QuadraticField(-23).class_number()"),
    ];
    assert_sage_runs(&facts.map(|(x, fact)| printed(&format!("{x} --format sage"), "") + fact));
}

#[test]
#[ignore = "needs SageMath"]
fn the_recipe_keeps_the_orbit_whatever_the_variables() {
    let page = fs::read_to_string("docs/recipes.md").unwrap();
    let recipe = page.split("```python\n").find(|block| block.contains("def smallest_form"));
    let recipe = recipe.unwrap().split("```").next().unwrap();
    assert_sage_runs(&["x,y", "t,s", "z,h"].map(|names| {
        format!(
            "{recipe}
u, v = ZZ['{names}'].gens()
F = -2*u^3 + 2*u^2*v + 3*u*v^2 + 127*v^3
G, M = smallest_form(F)
assert G == 2*u^3 + 22*u^2*v + 77*u*v^2 - 43*v^3 == F(*(M * vector([u, v])))
assert G.parent() is F.parent()"
        )
    }));
}

#[test]
#[ignore = "needs gp"]
fn gp_runs_every_result_and_a_variable_hides_nothing() {
    let mut script = String::new();
    for (number, example) in examples().iter().enumerate() {
        script += &printed(&format!("{example} --format gp"), "");
        let result = printed(&format!("{example} --format gp --variable result"), "");
        script += &format!(
            "a = w = x = y = form = 7; result = 0;\n{result}\
             if([a, w, x, y, form] != [7, 7, 7, 7, 7] || type(result) != \"t_LIST\", print({number}));\n"
        );
    }
    script += &printed("reduce 'x^3+w*y^3' --ring -19 --format gp --variable result", "");
    script += "print(mapget(result, \"input\") == 'x^3 + quadgen(-19)*'y^3)\n";
    let run = run(Command::new("gp").args(["-q", "-f"]), script.as_bytes()).expect("gp is missing");
    assert_eq!((&*run.stdout, &*run.stderr), ("1\n", ""));
}

#[test]
#[ignore = "needs pdflatex"]
fn latex_compiles_every_result_and_every_label() {
    let mut body: String = examples()
        .iter()
        .map(|example| printed(&format!("{example} --format latex"), ""))
        .collect();
    let characters = ('!'..='\u{52f}').chain('\u{2010}'..='\u{2300}').chain(['曲', '😀']);
    for label in Vec::from_iter(characters).chunks(40) {
        let label = String::from_iter(label).replace('"', "\"\"");
        let table = format!("label,form\n\"{label}\",\"[1,0,0,2]\"\n");
        body += &printed("reduce --input - --column form --format latex", &table);
    }
    assert!(body.is_ascii() && body.contains("[U+66F2]"));
    let folder = tempfile::tempdir().unwrap();
    let start = r"\documentclass{article}\usepackage{amsmath}\begin{document}";
    fs::write(folder.path().join("all.tex"), format!("{start}\n{body}\\end{{document}}\n"))
        .unwrap();
    let arguments = ["-halt-on-error", "-interaction=batchmode", "-draftmode", "all.tex"];
    let run = run(Command::new("pdflatex").args(arguments).current_dir(&folder), b"");
    let code = run.expect("pdflatex is missing: run `make latex`").code;
    let log = fs::read(folder.path().join("all.log")).unwrap();
    let log = String::from_utf8_lossy(&log);
    assert!(code == 0 && !log.contains("Missing character"), "{log}");
}
