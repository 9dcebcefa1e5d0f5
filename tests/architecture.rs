//! Imports run one way, and the verifier stands apart.

use std::fs;
use std::path::{Path, PathBuf};

/// Each layer may use itself and those before it. The table in `docs/architecture.md` says the same.
const LAYERS: [&[&str]; 10] = [
    &["error", "limits", "status", "format"],
    &["certificate"],
    &["arith"],
    &["ring"],
    &["report"],
    &["field", "hyperbolic", "search"],
    &["form", "matrix"],
    &["curve", "map", "hilbert"],
    &["check", "syntax", "plot", "input"],
    &["verify", "coq", "cli", "lib", "main"],
];

fn sources(folder: &Path) -> Vec<PathBuf> {
    let entries = fs::read_dir(folder).unwrap().map(|entry| entry.unwrap().path());
    entries.flat_map(|path| if path.is_dir() { sources(&path) } else { vec![path] }).collect()
}

/// The top module of each source file, its path, and its code without comments or unit tests.
fn modules() -> Vec<(String, PathBuf, String)> {
    let root = Path::new(env!("CARGO_MANIFEST_DIR")).join("src");
    let read = |path: PathBuf| {
        let top = path
            .strip_prefix(&root)
            .unwrap()
            .iter()
            .next()
            .unwrap()
            .to_str()
            .unwrap()
            .replace(".rs", "");
        let text = fs::read_to_string(&path).unwrap();
        let lines = text
            .lines()
            .take_while(|line| *line != "mod tests {")
            .filter(|line| !line.trim_start().starts_with("//"));
        (top, path, lines.collect::<Vec<_>>().join("\n"))
    };
    sources(&root).into_iter().filter(|path| !path.ends_with("tests.rs")).map(read).collect()
}

fn words(code: &str) -> impl Iterator<Item = &str> {
    code.split(|c: char| !c.is_alphanumeric() && c != '_')
}

/// The top modules that the code names after `crate::`.
fn imports(code: &str) -> impl Iterator<Item = &str> {
    code.split("crate::")
        .skip(1)
        .filter_map(|rest| words(rest).next())
        .filter(|name| layer(name).is_some())
}

fn layer(module: &str) -> Option<usize> {
    LAYERS.iter().position(|layer| layer.contains(&module))
}

#[test]
fn imports_run_one_way() {
    for (top, path, code) in modules() {
        let own = layer(&top).unwrap_or_else(|| panic!("{top} has no layer"));
        for used in imports(&code) {
            assert!(layer(used) <= Some(own), "{} uses {used}", path.display());
        }
    }
}

#[test]
fn the_verifier_has_no_floating_point_and_nothing_of_the_engine() {
    for (top, path, code) in
        modules().into_iter().filter(|(top, ..)| top == "verify" || top == "certificate")
    {
        let forbidden = ["f32", "f64", "rug", "inari", "gmp_mpfr_sys"];
        assert_eq!(words(&code).find(|word| forbidden.contains(word)), None, "{}", path.display());
        for used in imports(&code) {
            assert!(
                [&top, "certificate", "limits"].contains(&used),
                "{} uses {used}",
                path.display()
            );
        }
    }
}
