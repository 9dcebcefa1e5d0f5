//! The binary: batches, exit codes, and what is left behind when things go wrong.

use std::fs;
use std::io::{BufRead, BufReader, Read, Write};
use std::path::Path;
use std::process::{Child, Command, Stdio};

use crate::common::{sl2red, sl2red_reading};
use serde_json::json;

const CUBIC: &str = "-2x^3+2x^2y+3xy^2+127y^3";

fn name(path: &Path) -> &str {
    path.to_str().unwrap()
}

fn cubics(count: usize) -> String {
    (0..count).map(|k| format!("form {k}:[1,0,{k},{}]\n", 3 * k + 1)).collect()
}

/// Starts a batch that reads from a pipe, gives it one form, and waits for the answer.
fn streaming(certificates: &Path) -> (Child, BufReader<impl Read + use<>>) {
    let mut child = Command::new(env!("CARGO_BIN_EXE_sl2red"))
        .args(["reduce", "--input", "-", "--json", "--certificate", name(certificates)])
        .stdin(Stdio::piped())
        .stdout(Stdio::piped())
        .stderr(Stdio::piped())
        .spawn()
        .unwrap();
    writeln!(child.stdin.as_mut().unwrap(), "{CUBIC}").unwrap();
    let (mut results, mut line) = (BufReader::new(child.stdout.take().unwrap()), String::new());
    results.read_line(&mut line).unwrap();
    assert!(line.contains("8266"), "{line}");
    (child, results)
}

#[test]
fn json_has_the_promised_fields() {
    let result = &sl2red(&["reduce", CUBIC, "--json"]).json()[0];
    assert_eq!(result["input"], json!(["-2", "2", "3", "127"]));
    assert_eq!(result["form"], json!(["2", "22", "77", "-43"]));
    assert_eq!(result["matrix"], json!([["-1", "-4"], ["0", "-1"]]));
    assert_eq!((&result["size"], &result["height_squared"]), (&json!("8266"), &json!("5929")));
    let result =
        &sl2red(&["reduce", "0.5x^3+y^3/4", "--ring", "-19", "--format", "json"]).json()[0];
    assert_eq!(result["input"][0], json!(["1/2", "0"]));
    assert_eq!(result["size"], "5/16");
}

#[test]
fn refusals_name_their_cause() {
    for (arguments, cause) in [
        (["reduce", "0"], "zero"),
        (["reduce", "x^3+y"], "homogeneous"),
        (["reduce", "x^2*y"], "multiplicity 2"),
        (["curve", "y^2=x^3"], "singular"),
        (["verify", "no-such-file"], "no-such-file"),
        (["reduce", "--json"], "nothing to work on"),
    ] {
        let run = sl2red(&arguments);
        assert!(run.code == 2 && run.stderr.contains(cause), "{arguments:?}: {}", run.stderr);
    }
}

#[test]
fn a_batch_keeps_its_order_and_goes_on_past_bad_lines() {
    let input = format!("{}bad:x^3+\n{}", cubics(300), cubics(300));
    let run = sl2red_reading(&["reduce", "--input", "-", "--json", "--threads", "4"], &input);
    let results = run.json();
    assert_eq!((run.code, results.len()), (2, 601));
    assert_eq!((&results[300]["line"], &results[300]["label"]), (&json!(301), &json!("bad")));
    assert!(
        (0..300)
            .all(|k| results[k]["label"] == format!("form {k}") && results[k] == results[301 + k])
    );
    assert_eq!(
        run.stdout,
        sl2red_reading(&["reduce", "--input", "-", "--json", "--threads", "1"], &input).stdout
    );
    assert!(sl2red_reading(&["reduce", "--input", "-"], &input).stderr.contains("line 301 (bad)"));
}

#[test]
fn a_reached_limit_is_exit_code_3_for_the_result_and_for_its_certificate() {
    let folder = tempfile::tempdir().unwrap();
    let file = folder.path().join("partial.jsonl");
    let run = sl2red(&["reduce", CUBIC, "--max-effort", "2", "--certificate", name(&file)]);
    assert!(run.code == 3 && run.stdout.contains("NOT proved"), "{}", run.stdout);
    let run = sl2red(&["verify", name(&file)]);
    assert!(run.code == 3 && run.stdout.contains("NOT PROVED"), "{}", run.stdout);
}

#[test]
fn verify_names_the_invalid_lines() {
    let folder = tempfile::tempdir().unwrap();
    let file = folder.path().join("cubics.jsonl");
    assert_eq!(
        sl2red_reading(&["reduce", "--input", "-", "--certificate", name(&file)], cubics(3)).code,
        0
    );
    let run = sl2red(&["verify", name(&file)]);
    assert_eq!((run.code, run.stderr.as_str()), (0, "3 valid, 0 invalid\n"));
    let damaged = fs::read_to_string(&file).unwrap().replacen("\"size\":\"", "\"size\":\"1", 1)
        + "nonsense\n";
    let run = sl2red_reading(&["verify", "-", "--json"], damaged);
    let valid: Vec<_> =
        run.json().iter().map(|finding| finding["valid"].as_bool().unwrap()).collect();
    assert_eq!((run.code, valid), (1, vec![false, true, true, false]));
    assert_eq!(sl2red_reading(&["verify", "-"], "").code, 2);
}

#[test]
fn a_small_certificate_cannot_ask_for_unbounded_work() {
    let certificate =
        sl2red::reduce(&CUBIC.parse().unwrap(), sl2red::Measure::Size, &Default::default())
            .unwrap()
            .certificate();
    let mut json = serde_json::to_value(certificate).unwrap();
    json["evidence"]["cover"]["outer"] = u32::MAX.into();
    let run = sl2red_reading(&["verify", "-"], json.to_string());
    assert!(run.code == 3 && run.stdout.contains("not checked"), "{}", run.stdout);
}

#[test]
fn a_failed_run_leaves_files_as_they_were() {
    let folder = tempfile::tempdir().unwrap();
    let file = folder.path().join("precious");
    fs::write(&file, CUBIC).unwrap();
    assert_eq!(sl2red(&["reduce", "x^3+", "--certificate", name(&file)]).code, 2);
    assert_eq!(sl2red(&["reduce", "--input", name(&file), "--certificate", name(&file)]).code, 2);
    assert_eq!(fs::read_to_string(&file).unwrap(), CUBIC);
    assert_eq!(fs::read_dir(folder.path()).unwrap().count(), 1);
}

#[test]
fn an_invalid_certificate_outweighs_an_unfinished_one() {
    let certificate = |options: &[&str]| {
        sl2red(&[&["reduce", CUBIC, "--certificate", "-"], options].concat()).stdout
    };
    let forged = certificate(&[]).replace("8266", "8265");
    let unfinished = certificate(&["--max-effort", "2"]);
    for options in [&["verify", "-"][..], &["verify", "-", "--coq", "-"]] {
        let code = |texts: [&str; 2]| sl2red_reading(options, texts.concat()).code;
        assert_eq!([code([&forged, &unfinished]), code([&unfinished, &forged])], [1, 1]);
        assert_eq!([code([&unfinished, "{\0}\n"]), code([&unfinished, ""])], [2, 3]);
    }
}

#[test]
fn a_mistyped_option_is_named() {
    for (arguments, advice) in [
        (&["reduce", "--input", "-", "--jsno"][..], "'--json'"),
        (&["reduce", "--inptu", "forms.txt"], "'--input'"),
        (&["reduce", CUBIC, "--certificat=out"], "'--certificate'"),
        (&["equivalent", CUBIC, "--gl3"], "'--gl2'"),
        (&["curve", "-json", "--input", "-"], "write '--json'"),
        (&["reduce", CUBIC, "—by", "height"], "write '--by'"),
        (&["reduce", "-j", "--input", "-"], "no option -j"),
    ] {
        let run = sl2red(arguments);
        assert!(run.code == 2 && run.stderr.contains(advice), "{arguments:?}: {}", run.stderr);
    }
    for arguments in [&["reduce", "-xy"][..], &["reduce", "--x^3+2"], &["reduce", "--", "--xy"]] {
        assert_eq!(sl2red(arguments).code, 0, "{arguments:?}");
    }
}

#[cfg(unix)]
#[test]
fn a_closed_pipe_ends_the_batch_with_whole_records() {
    let folder = tempfile::tempdir().unwrap();
    let file = folder.path().join("kept.jsonl");
    let (mut child, results) = streaming(&file);
    drop(results);
    let _ = child.stdin.take().unwrap().write_all(cubics(50).as_bytes());
    let output = child.wait_with_output().unwrap();
    assert_eq!((output.status.code(), &output.stderr[..]), (Some(141), &b""[..]));
    assert_eq!(sl2red(&["verify", name(&file)]).code, 0);
}

/// A limit on the size of files makes a write stop part way, as a full disk does.
#[cfg(target_os = "linux")]
#[test]
fn a_full_disk_leaves_no_half_record() {
    let folder = tempfile::tempdir().unwrap();
    fs::write(folder.path().join("cubics"), cubics(200)).unwrap();
    for options in ["--certificate kept.jsonl >/dev/null", "--json >results.jsonl"] {
        let script = format!("trap '' XFSZ; ulimit -f 20; \"$0\" reduce --input cubics {options}");
        let run = crate::common::run(
            Command::new("sh")
                .args(["-c", &script, env!("CARGO_BIN_EXE_sl2red")])
                .current_dir(&folder),
            b"",
        )
        .unwrap();
        assert!(run.code == 2 && run.stderr.contains("cannot write"), "{}", run.stderr);
    }
    assert_eq!(sl2red(&["verify", name(&folder.path().join("kept.jsonl"))]).code, 0);
    assert!(fs::read_to_string(folder.path().join("results.jsonl")).unwrap().ends_with("}\n"));
}

#[cfg(target_os = "linux")]
#[test]
fn certificates_sent_to_standard_output_do_not_replace_its_file() {
    let folder = tempfile::tempdir().unwrap();
    let script = "echo earlier >log; \"$0\" reduce [1,0,0,2] --json --certificate /dev/stdout >>log; wc -l <log";
    let run = crate::common::run(
        Command::new("sh").args(["-c", script, env!("CARGO_BIN_EXE_sl2red")]).current_dir(&folder),
        b"",
    )
    .unwrap();
    assert_eq!(run.stdout, "3\n");
}

#[cfg(target_os = "linux")]
#[test]
fn a_claim_cannot_say_two_things() {
    let run = sl2red(&["check", CUBIC, "--json", "--certificate", "/dev/stderr"]);
    let twofaced = run.stderr.replacen(r#""parts":{"#, r#""parts":{"size":"proved","#, 1);
    assert_eq!(sl2red_reading(&["verify", "-"], &run.stderr).code, 0);
    assert!(sl2red_reading(&["verify", "-"], twofaced).stdout.contains("is repeated"));
}

#[cfg(target_os = "linux")]
#[test]
fn many_threads_fit_under_a_memory_cap() {
    let script = "ulimit -v 500000; \"$0\" reduce --input - --json --threads 200";
    let run = crate::common::run(
        Command::new("sh").args(["-c", script, env!("CARGO_BIN_EXE_sl2red")]),
        cubics(2000).as_bytes(),
    )
    .unwrap();
    assert_eq!((run.code, run.json().len()), (0, 2000));
}

#[test]
fn completions_know_the_commands() {
    let run = sl2red(&["completions", "bash"]);
    assert!(
        run.code == 0 && run.stdout.contains("equivalent") && run.stdout.contains("--certificate")
    );
}
