//! The verifier can be read in order, and the table in `proofs/README.md` says truly how.
//!
//! `RECOUNT=1 cargo test --test suite referee` rewrites the numbers in that table.

use std::collections::{BTreeMap, BTreeSet};
use std::fs;
use std::path::{Path, PathBuf};

fn root() -> &'static Path {
    Path::new(env!("CARGO_MANIFEST_DIR"))
}

fn files(folder: &Path) -> Vec<PathBuf> {
    let entries = fs::read_dir(folder).unwrap().map(|entry| entry.unwrap().path());
    entries.flat_map(|path| if path.is_dir() { files(&path) } else { vec![path] }).collect()
}

/// The code of each trusted file without its unit tests, by its name in the table.
fn sources() -> BTreeMap<String, String> {
    let read = |path: PathBuf| {
        let name = path.strip_prefix(root().join("src")).unwrap().with_extension("");
        let text = fs::read_to_string(&path).unwrap();
        let code = text.split("\n#[cfg(test)]\nmod tests {").next().unwrap().to_owned();
        (name.to_str().unwrap().replace('\\', "/").replace("verify/", ""), code)
    };
    let all =
        ["src/verify", "src/certificate"].iter().flat_map(|folder| files(&root().join(folder)));
    all.map(read).filter(|(name, _)| !name.ends_with("steps") && !name.ends_with("tests")).collect()
}

fn quoted(cell: &str) -> impl Iterator<Item = &str> {
    cell.split('`').skip(1).step_by(2)
}

#[test]
fn the_table_has_every_file_and_kind_and_counts_their_lines() {
    let (path, mut unlisted) = (root().join("proofs/README.md"), sources());
    let page = fs::read_to_string(&path).unwrap();
    let rows = page.lines().skip_while(|line| !line.starts_with("| Part | Kinds |")).skip(2);
    let (mut recounted, mut kinds) = (page.clone(), BTreeSet::new());
    for row in rows.take_while(|line| line.starts_with('|')) {
        let cells: Vec<&str> = row.split('|').collect();
        kinds.extend(quoted(cells[2]));
        let count = |name| match unlisted.remove(name) {
            Some(code) => (name, code.lines().count()),
            None => panic!("`{name}` is listed twice, or is not a file of the verifier"),
        };
        let counts: Vec<(&str, usize)> = quoted(cells[4]).map(count).collect();
        let list: Vec<_> = counts.iter().map(|(name, lines)| format!("`{name}` {lines}")).collect();
        let total: usize = counts.iter().map(|(_, lines)| lines).sum();
        let new = format!("{}| {} | {total} |", cells[..4].join("|"), list.join(", "));
        recounted = recounted.replace(row, &new);
    }
    assert!(unlisted.is_empty(), "the table lacks the files {:?}", unlisted.keys());
    for sample in files(&root().join("tests/certificates")) {
        let kind = sample.file_stem().unwrap().to_str().unwrap();
        assert!(kinds.contains(kind), "the table lacks the kind {kind}");
    }
    if std::env::var_os("RECOUNT").is_some() {
        return fs::write(path, recounted).unwrap();
    }
    assert!(
        page == recounted,
        "the lines have changed: run RECOUNT=1 cargo test --test suite referee"
    );
}

/// Whether a line matches on a `Result`, which is how an error could become a value.
fn looks_into_a_result(line: &str) -> bool {
    let arm = line.split_once("=>").map(|(pattern, _)| pattern);
    let bindings = line.split("let ").skip(1).filter_map(|rest| rest.split('=').next());
    let mut patterns = arm.into_iter().chain(bindings).chain(line.split("matches!").skip(1));
    patterns.any(|pattern| pattern.contains("Ok(") || pattern.contains("Err("))
}

/// Clippy denies the methods that discard an error. These are the other ways, and the making of a limit
/// that does not spend the budget.
#[test]
fn no_rejection_is_discarded() {
    for line in [
        "if let Ok(x) = f() {",
        "Err(_) => false,",
        "let Ok(x) = f() else {",
        "matches!(f(), Ok(_))",
    ] {
        assert!(looks_into_a_result(line), "{line}");
    }
    let sources = sources();
    assert!(sources["mod"].contains("#![deny(clippy::disallowed_methods"));
    for (name, code) in sources.iter().filter(|(name, _)| !name.starts_with("certificate/")) {
        for line in code.lines().filter(|line| !line.trim_start().starts_with("//")) {
            let is_limit = line.contains("Rejection::Limit") && name != "budget";
            assert!(
                name == "rejection" || !(is_limit || looks_into_a_result(line)),
                "{name}: {line}"
            );
        }
    }
}
