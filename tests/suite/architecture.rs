//! Imports run one way, and the verifier stands apart.

use std::fs;
use std::path::{Path, PathBuf};

/// The rows of the table of layers in `docs/architecture.md`, each with its modules.
fn layers() -> Vec<Vec<&'static str>> {
    let page = include_str!("../../docs/architecture.md").lines();
    let rows = page.skip_while(|line| !line.starts_with("| Modules |")).skip(2);
    let cells = rows.map_while(|row| row.split('|').nth(1));
    cells.map(|cell| cell.split('`').skip(1).step_by(2).collect()).collect()
}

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

/// What the code names at the root of the crate, through `crate::` or a chain of `super::`. For a
/// group of imports that is the empty word.
fn imports<'a>(path: &Path, code: &'a str) -> Vec<&'a str> {
    let depth =
        path.iter().rev().take_while(|part| *part != "src").filter(|part| *part != "mod.rs");
    let ways = ["crate::".to_owned(), "super::".repeat(depth.count())];
    let names = |way: &String| {
        code.split(way.as_str()).skip(1).filter_map(|rest| words(rest).next()).collect::<Vec<_>>()
    };
    ways.iter().flat_map(names).collect()
}

#[test]
fn a_module_imports_only_from_the_rows_above_it_and_never_through_the_root() {
    let (layers, modules) = (layers(), modules());
    let layer = |module: &str| layers.iter().position(|row| row.contains(&module));
    let mut faults = Vec::new();
    for (top, path, code) in modules.iter().filter(|(top, ..)| top != "lib" && top != "main") {
        let own = layer(top).unwrap_or_else(|| panic!("{top} is not in the table of layers"));
        for used in imports(path, code).into_iter().filter(|used| used != top) {
            match layer(used) {
                Some(row) if row < own => {}
                Some(_) => faults.push(format!("{} uses {used}", path.display())),
                None => faults.push(format!("{} takes `{used}` from the root", path.display())),
            }
        }
    }
    assert!(faults.is_empty(), "{faults:#?}");
    for listed in layers.concat() {
        assert!(modules.iter().any(|(top, ..)| top == listed), "there is no module {listed}");
    }
}

#[test]
fn every_way_to_the_root_is_seen() {
    let code =
        "use crate::{Form, map}; use crate::Error; use super::super::cli; use super::Sibling;";
    assert_eq!(imports(Path::new("src/ring/matrix.rs"), code), ["", "Error", "cli"]);
}

#[test]
fn the_verifier_has_no_floating_point_and_nothing_of_the_engine() {
    for (top, path, code) in
        modules().into_iter().filter(|(top, ..)| top == "verify" || top == "certificate")
    {
        let forbidden = ["f32", "f64", "rug", "inari", "gmp_mpfr_sys"];
        assert_eq!(words(&code).find(|word| forbidden.contains(word)), None, "{}", path.display());
        for used in imports(&path, &code) {
            assert!(
                [&top, "certificate", "limits", "error"].contains(&used),
                "{} uses {used}",
                path.display()
            );
        }
    }
}
