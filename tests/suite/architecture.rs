//! Imports run one way, and the verifier stands apart.

use std::collections::{BTreeMap, BTreeSet};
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
            .filter(|line| !line.trim_start().starts_with("//"))
            // The public path of a wrapper is in the module of its subject.
            .filter(|line| !line.starts_with("pub use crate::released::"));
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

/// The paths that a `use` statement names, with its groups written out.
fn expanded(tree: &str) -> Vec<String> {
    let Some((stem, group)) = tree.split_once('{') else {
        return vec![tree.split(" as ").next().unwrap().trim().to_owned()];
    };
    let mut depth = 0;
    let items = group.trim_end().strip_suffix('}').unwrap().split(|c| {
        depth += i32::from(c == '{') - i32::from(c == '}');
        c == ',' && depth == 0
    });
    let items = items.filter(|item| !item.trim().is_empty()).flat_map(expanded);
    items.map(|item| format!("{}{item}", stem.trim())).collect()
}

type Module = Vec<String>;

/// For each module, the paths of its `use` statements, each with whether it is a re-export.
type Uses = BTreeMap<Module, Vec<(String, bool)>>;

/// The module of this crate that defines what a path in another names.
fn definer(uses: &Uses, from: &Module, path: &str) -> Option<Module> {
    let (mut module, mut parts) = (from.clone(), path.split("::").peekable());
    let mut is_inside = false;
    while let Some(&part) = parts.peek() {
        match part {
            "crate" => module.clear(),
            "super" => drop(module.pop()),
            _ if uses.contains_key(&[&module[..], &[part.to_owned()]].concat()) => {
                module.push(part.to_owned())
            }
            _ => break,
        }
        is_inside = parts.next().is_some();
    }
    let name = format!("::{}", parts.next().unwrap_or("self"));
    let import = uses
        .get(&module)
        .filter(|_| is_inside)?
        .iter()
        .find(|(path, _)| path.ends_with(&name) && name != "::self");
    import.map_or(Some(module.clone()), |(path, _)| definer(uses, &module, path))
}

/// The modules that are left when those that import no other, or that no other imports, are taken away in turn. A file may
/// take names from the `mod.rs` that holds it, which hands its work on to that file.
fn in_cycles(sources: Vec<(Module, &str)>) -> Vec<Module> {
    let statements = |code: &str| {
        let code = format!("\n{code}").replace("\npub(crate) use ", "\npub use ");
        let of = |start, is_export| {
            let trees = code.split(start).skip(1).map(|rest: &str| rest.split(';').next().unwrap());
            Vec::from_iter(trees.flat_map(expanded).map(|path| (path, is_export)))
        };
        [of("\nuse ", false), of("\npub use ", true)].concat()
    };
    let uses: Uses = sources.into_iter().map(|(module, code)| (module, statements(code))).collect();
    let imported = |(module, paths): (&Module, &Vec<(String, bool)>)| {
        let found = paths
            .iter()
            .filter(|(_, is_export)| !is_export)
            .filter_map(|(path, _)| definer(&uses, module, path));
        (module.clone(), found.filter(|other| !module.starts_with(other)).collect())
    };
    let mut left: BTreeMap<Module, BTreeSet<Module>> = uses.iter().map(imported).collect();
    let is_an_end = |left: &BTreeMap<_, BTreeSet<Module>>, module: &Module| {
        left[module].iter().all(|x| !left.contains_key(x))
            || left.values().all(|used| !used.contains(module))
    };
    while let Some(end) = left.keys().find(|module| is_an_end(&left, module)).cloned() {
        left.remove(&end);
    }
    left.into_keys().collect()
}

#[test]
fn no_files_import_each_other() {
    let (root, modules) = (Path::new(env!("CARGO_MANIFEST_DIR")).join("src"), modules());
    let sources = modules.iter().map(|(_, path, code)| {
        let path = path.strip_prefix(&root).unwrap().with_extension("");
        let parts = path.iter().map(|part| part.to_str().unwrap().to_owned());
        (parts.filter(|part| part != "mod").collect(), code.as_str())
    });
    assert_eq!(in_cycles(sources.collect()), [] as [Module; 0]);
}

#[test]
fn a_cycle_is_seen_through_groups_and_re_exports() {
    let cycle = |last| {
        let sources = [
            ("a", "pub use x::X;"),
            ("a x", "use super::y::{Y, Z as W};"),
            ("a y", last),
            ("b", "use std::fmt;"),
        ];
        in_cycles(
            sources.map(|(name, code)| (name.split(' ').map(String::from).collect(), code)).into(),
        )
        .len()
    };
    assert_eq!(
        ["use super::X;", "use crate::{a::x::X, b};", "use crate::b::B;"].map(cycle),
        [2, 2, 0]
    );
}
