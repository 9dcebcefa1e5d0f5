//! The examples in the README, the manual and `--help` run, and print what they show.

#![cfg(unix)]

use std::fs;
use std::path::Path;
use std::process::Command;

use crate::common::{Run, sl2red};
use tempfile::TempDir;

/// An empty folder but for the bundled examples.
fn workspace() -> TempDir {
    let folder = tempfile::tempdir().unwrap();
    std::os::unix::fs::symlink(
        Path::new(env!("CARGO_MANIFEST_DIR")).join("examples"),
        folder.path().join("examples"),
    )
    .unwrap();
    folder
}

/// Runs a command line with standard error merged into standard output.
fn shell(line: &str, folder: &TempDir) -> Run {
    let binaries = Path::new(env!("CARGO_BIN_EXE_sl2red")).parent().unwrap();
    let path = format!("{}:{}", binaries.display(), std::env::var("PATH").unwrap());
    crate::common::run(
        Command::new("sh")
            .args(["-c", &format!("exec 2>&1\n{line}")])
            .env("PATH", path)
            .current_dir(folder),
        b"",
    )
    .unwrap()
}

/// Whether the lines are those shown, where a line `...` stands for any lines.
fn is_shown(shown: &[&str], lines: &[&str]) -> bool {
    match shown {
        [] => lines.iter().all(|line| line.is_empty()),
        ["...", rest @ ..] => (0..=lines.len()).any(|skipped| is_shown(rest, &lines[skipped..])),
        [first, rest @ ..] => {
            lines.first().is_some_and(|line| line.trim_end() == *first)
                && is_shown(rest, &lines[1..])
        }
    }
}

/// Runs the console blocks that call this outside program, or else those that call none.
fn assert_blocks_show_the_real_output(peer: Option<&str>) {
    let root = Path::new(env!("CARGO_MANIFEST_DIR"));
    let pages = fs::read_dir(root.join("docs")).unwrap().map(|entry| entry.unwrap().path());
    let (mut examples, mut wrong) = (0, String::new());
    for page in pages
        .filter(|page| page.extension().is_some_and(|end| end == "md"))
        .chain([root.join("README.md")])
    {
        let (text, folder) = (fs::read_to_string(&page).unwrap(), workspace());
        for block in
            text.split("```console").skip(1).map(|rest| rest.split("\n```").next().unwrap())
        {
            if ["gp", "coqc"].into_iter().find(|peer| block.contains(&format!(" {peer} "))) != peer
            {
                continue;
            }
            for example in block.split("\n$ ").skip(1) {
                let lines: Vec<&str> = example.lines().collect();
                let (command, shown) = lines
                    .split_at(1 + lines.iter().take_while(|line| line.ends_with('\\')).count());
                let output = shell(&command.join("\n"), &folder).stdout;
                if !is_shown(shown, &output.lines().collect::<Vec<_>>()) {
                    wrong += &format!("{}: $ {}\n{output}\n", page.display(), command.join("\n"));
                }
                examples += 1;
            }
        }
    }
    assert!(wrong.is_empty() && examples > 0, "{wrong}");
}

#[test]
fn console_blocks_show_the_real_output() {
    assert_blocks_show_the_real_output(None);
}

#[test]
#[ignore = "needs gp and coqc"]
fn console_blocks_that_call_other_programs_show_the_real_output() {
    assert_blocks_show_the_real_output(Some("gp"));
    assert_blocks_show_the_real_output(Some("coqc"));
}

#[test]
fn every_command_has_examples_that_work() {
    let help = sl2red(&["--help"]).stdout;
    let listed = help.split("Commands:\n").nth(1).unwrap().split("\n\n").next().unwrap();
    let commands = listed
        .lines()
        .filter(|line| !line.starts_with("   "))
        .filter_map(|line| line.split_whitespace().next());
    for command in commands.filter(|&command| command != "help") {
        let (help, folder) = (sl2red(&[command, "--help"]).stdout, workspace());
        let examples =
            help.split("Example").nth(1).unwrap_or_else(|| panic!("{command} has no example"));
        let examples: Vec<&str> = examples.split("\n  sl2red ").skip(1).collect();
        assert!(!examples.is_empty(), "{command}");
        for example in examples {
            let run = shell(&format!("sl2red {}", example.trim()), &folder);
            assert!(run.code <= 1, "{example}: {}", run.stdout);
        }
    }
}
