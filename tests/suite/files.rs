//! What a run does to the files that it is given, and how it ends on a signal. Each test works in a
//! folder of its own, and signals only the process that it started.

#![cfg(target_os = "linux")]

use std::fs;
use std::io::{BufRead, BufReader, Write};
use std::os::unix::fs::{MetadataExt, PermissionsExt, symlink};
use std::os::unix::process::ExitStatusExt;
use std::path::PathBuf;
use std::process::{Child, Command, Stdio};

use crate::common::Run;
use signal_hook::consts::{SIGHUP, SIGINT, SIGTERM, SIGUSR1};

struct Folder(tempfile::TempDir);

impl Folder {
    fn with(files: &[(&str, &str)]) -> Folder {
        let folder = Folder(tempfile::tempdir().unwrap());
        files.iter().for_each(|(name, text)| fs::write(folder.path(name), text).unwrap());
        folder
    }

    fn path(&self, name: &str) -> PathBuf {
        self.0.path().join(name)
    }

    fn text(&self, name: &str) -> String {
        fs::read_to_string(self.path(name)).unwrap()
    }

    fn names(&self) -> Vec<String> {
        let entries = fs::read_dir(&self.0).unwrap();
        let mut names: Vec<_> =
            entries.map(|entry| entry.unwrap().file_name().into_string().unwrap()).collect();
        names.sort();
        names
    }

    /// A shell script in which `$0` is the binary.
    fn script(&self, script: &str) -> Command {
        let mut command = Command::new("sh");
        command.args(["-c", script, env!("CARGO_BIN_EXE_sl2red")]).current_dir(&self.0);
        command
    }

    fn run(&self, arguments: &str) -> Run {
        crate::common::run(&mut self.script(&format!("set -f; \"$0\" {arguments}")), b"").unwrap()
    }

    #[track_caller]
    fn assert_refused(&self, arguments: &str, cause: &str) {
        let run = self.run(arguments);
        assert!(run.code == 2 && run.stderr.contains(cause), "{arguments}: {}", run.stderr);
    }
}

/// The options that write a file, each before its name.
const WRITERS: [&str; 3] =
    ["reduce [1,0,0,2] --certificate", "reduce [1,0,0,2] --plot", "verify given --coq"];

fn with_certificate() -> Folder {
    let folder = Folder::with(&[]);
    assert_eq!(folder.run("reduce [1,0,0,2] --certificate given").code, 0);
    folder
}

#[test]
fn a_replaced_file_keeps_its_mode_and_a_read_only_one_its_contents() {
    let folder = with_certificate();
    for writer in WRITERS {
        for mode in [0o600, 0o664, 0o444] {
            fs::write(folder.path("out.v"), "old").unwrap();
            fs::set_permissions(folder.path("out.v"), PermissionsExt::from_mode(mode)).unwrap();
            let run = folder.run(&format!("{writer} out.v"));
            let is_kept = folder.text("out.v") == "old";
            assert_eq!((run.code, is_kept), if mode == 0o444 { (2, true) } else { (0, false) });
            assert_eq!(fs::metadata(folder.path("out.v")).unwrap().mode() & 0o777, mode);
            fs::remove_file(folder.path("out.v")).unwrap();
        }
    }
}

#[test]
fn a_link_is_written_through_even_if_it_dangles() {
    let folder = with_certificate();
    fs::create_dir(folder.path("sub")).unwrap();
    for (target, link) in [("sub/next", "link.v"), ("end", "sub/next"), ("loop.v", "loop.v")] {
        symlink(target, folder.path(link)).unwrap();
    }
    for writer in WRITERS {
        assert_eq!(folder.run(&format!("{writer} link.v")).code, 0);
        assert!(folder.path("link.v").is_symlink() && folder.text("sub/end").len() > 100);
        fs::remove_file(folder.path("sub/end")).unwrap();
        folder.assert_refused(&format!("{writer} loop.v"), "loop");
        folder.assert_refused(&format!("{writer} new.v/"), "cannot write");
    }
}

#[test]
fn a_descriptor_is_appended_to_and_a_dash_is_standard_output() {
    let folder = with_certificate();
    for writer in WRITERS {
        let printed = folder.run(&format!("{writer} out.v")).stdout;
        let written = folder.text("out.v");
        fs::write(folder.path("log"), "earlier\n").unwrap();
        folder.assert_refused(&format!("{writer} /dev/fd/3 3<log"), "read-only");
        assert_eq!(folder.run(&format!("{writer} /dev/fd/3 3>>log")).code, 0);
        assert_eq!(folder.text("log"), format!("earlier\n{written}"));
        let run = folder.run(&format!("{writer} -"));
        assert_eq!((run.stdout, run.stderr), (written, printed));
    }
    assert_eq!(folder.names(), ["given", "log", "out.v"]);
}

#[test]
fn what_is_being_read_is_not_written() {
    let folder = Folder::with(&[("f.v", "[1,0,0,2]\n")]);
    fs::hard_link(folder.path("f.v"), folder.path("same")).unwrap();
    for arguments in [
        "reduce --input - --certificate f.v <f.v",
        "reduce --input /dev/stdin --certificate f.v <f.v",
        "reduce --input same --certificate ./f.v",
        "reduce --input f.v --certificate /dev/fd/3 3>>f.v",
        "reduce --input f.v >>f.v",
        "verify - --coq f.v <f.v",
    ] {
        folder.assert_refused(arguments, "is being read");
        assert_eq!(folder.text("f.v"), "[1,0,0,2]\n");
    }
}

#[test]
fn a_name_that_would_lose_or_mislabel_a_file_is_refused() {
    let folder = with_certificate();
    symlink("both", folder.path("link")).unwrap();
    for (arguments, cause) in [
        ("reduce [1,0,0,2] --plot both --certificate ./both", "the same file"),
        ("reduce [1,0,0,2] --plot link --certificate both", "the same file"),
        ("reduce [1,0,0,2] --plot - --certificate -", "the same file"),
        ("reduce [1,0,0,2] --plot p.png", "p.svg"),
        ("reduce [1,0,0,2] --plot p.PDF --certificate c", "p.svg"),
        ("reduce [1,0,0,2] --plot missing/p.svg --certificate c", "cannot write"),
        ("reduce [1,0,0,2] --certificate c.jsonl.gz", "write c.jsonl for"),
        ("verify given --coq my-curves.v", "my_curves.v"),
        ("verify given --coq 2.a.v", "theorems_2_a.v"),
        ("verify given --coq curves.coq", "curves.v"),
    ] {
        folder.assert_refused(arguments, cause);
    }
    assert_eq!(folder.names(), ["given", "link"]);
    assert_eq!(folder.run("reduce [1,0,0,2] --plot /dev/null --certificate /dev/null").code, 0);
}

fn send(signal: i32, child: &Child) {
    let script = format!("kill -{signal} {}", child.id());
    assert!(Command::new("sh").args(["-c", &script]).status().unwrap().success());
}

/// Starts a batch on a pipe, with the signals as `env` sets them, and waits for its first answer.
fn started(folder: &Folder, signals: &str) -> Child {
    let script = format!("exec env {signals} \"$0\" reduce --input - --json --certificate kept");
    let mut command = folder.script(&script);
    command.stdin(Stdio::piped()).stdout(Stdio::piped()).stderr(Stdio::null());
    let mut child = command.spawn().unwrap();
    ask(&mut child);
    child
}

fn ask(child: &mut Child) {
    writeln!(child.stdin.as_mut().unwrap(), "[1,0,0,2]").unwrap();
    let mut answer = String::new();
    BufReader::new(child.stdout.as_mut().unwrap()).read_line(&mut answer).unwrap();
    assert!(answer.contains("\"size\":\"5\""), "{answer}");
}

#[test]
fn the_program_keeps_its_certificates_and_then_dies_of_the_signal() {
    for signal in [SIGINT, SIGTERM, SIGHUP, SIGUSR1] {
        let folder = Folder::with(&[]);
        let mut child = started(&folder, "--default-signal");
        assert!(!folder.path("kept").exists());
        // Waiting closes the input, as the same signal would by ending the program before this one.
        send(signal, &child);
        assert_eq!(child.wait().unwrap().signal(), Some(signal));
        assert_eq!((folder.names(), folder.run("verify kept").code), (vec!["kept".into()], 0));
    }
}

#[test]
fn an_ignored_signal_stays_ignored() {
    let folder = Folder::with(&[]);
    let mut child = started(&folder, "--ignore-signal=INT,HUP");
    for signal in [SIGINT, SIGHUP] {
        send(signal, &child);
        ask(&mut child);
    }
    assert!(child.wait().unwrap().success());
    assert_eq!(folder.text("kept").lines().count(), 3);
}

#[test]
fn a_full_pipe_and_a_second_signal_lose_no_certificates() {
    let folder = Folder::with(&[]);
    let mut child = started(&folder, "--default-signal");
    // The label makes one result larger than a pipe holds, and nobody reads on after its start.
    writeln!(child.stdin.as_mut().unwrap(), "{}:[1,0,0,3]", "a".repeat(2 << 20)).unwrap();
    BufReader::new(child.stdout.as_mut().unwrap()).fill_buf().unwrap();
    send(SIGTERM, &child);
    send(SIGTERM, &child);
    assert_eq!(child.wait().unwrap().signal(), Some(SIGTERM));
    assert_eq!(folder.names(), ["kept"]);
    assert_eq!(folder.run("verify kept --quiet").stderr, "2 valid, 0 invalid\n");
}
