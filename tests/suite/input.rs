//! Files as they really come give the result of a clean file, or an error that says why not.

use std::io::{BufRead, BufReader, Write};
use std::process::{Command, Stdio};
use std::time::Duration;

use crate::common::{Run, sl2red, sl2red_reading};
use serde_json::{Value, json};

const CURVES: [(&str, &str); 3] = [
    ("a.1", "[[0,0,0,0,1,1],[1,1,0,1]]"),
    ("b.2", "[[0,1,1],[1,0,0,1]]"),
    ("c.3", "[[0,-1,-9,-13,-4,1],[]]"),
];

/// The three curves, each put into the pattern for `L` and `C`.
fn rows(pattern: &str) -> String {
    CURVES.map(|(label, curve)| pattern.replace('L', label).replace('C', curve)).concat()
}

fn read(command: &[&str], contents: impl AsRef<[u8]>) -> Run {
    let file = tempfile::NamedTempFile::new().unwrap();
    std::fs::write(&file, contents).unwrap();
    sl2red(&[command, &["--json", "--input", file.path().to_str().unwrap()]].concat())
}

#[track_caller]
fn assert_clean(options: &[&str], contents: impl AsRef<[u8]>) {
    let run = read(&[&["curve"], options].concat(), &contents);
    let shown = String::from_utf8_lossy(contents.as_ref());
    assert_eq!(run.stdout, read(&["curve"], rows("L:C\n")).stdout, "{shown}\n{}", run.stderr);
    assert_eq!((run.code, run.json().len()), (0, 3), "{shown}");
}

/// For each result of `reduce`, the form as it was read, or the line of the error.
fn forms(contents: &str) -> Vec<String> {
    let brief = |result: &Value| match result["input"].as_array() {
        Some(list) => list.iter().map(|x| x.as_str().unwrap()).collect::<Vec<_>>().join(" "),
        None => format!("line {}", result["line"]),
    };
    read(&["reduce"], contents).json().iter().map(brief).collect()
}

#[test]
fn encodings_and_line_ends_make_no_difference() {
    for pattern in ["L:C\r\n", "L:C\r", "\n  L : C \t\n\n", "\u{FEFF}L:\u{a0}C\n"] {
        assert_clean(&[], rows(pattern));
    }
    assert_clean(&[], rows("L:C\n").trim_end());
    assert_clean(&[], [b"# G\xf6ttingen\n", rows("L:C\r\n").as_bytes(), b"\x1a"].concat());
    for mark in ["", "\u{FEFF}"] {
        let text = mark.to_owned() + &rows("L:C\r\n").replace('-', "−");
        assert_clean(&[], Vec::from_iter(text.encode_utf16().flat_map(u16::to_le_bytes)));
        assert_clean(&[], Vec::from_iter(text.encode_utf16().flat_map(u16::to_be_bytes)));
    }
}

#[test]
fn comments_and_titles_are_passed_over() {
    for pattern in
        ["# [1,2]\nL:C # 1\n", "// x^3\nL:C; // y\n", "\\\\ z\nL:C \\\\ 2\n", "/* x^2\n*/ L:C\n"]
    {
        assert_clean(&[], rows(pattern));
    }
    for title in ["Genus 2 curves, 3 May 2024", "label:curve", "Table 1: curves\n\nlabel:[[f],[h]]"]
    {
        assert_clean(&[], format!("{title}\n{}", rows("L:C\n")));
    }
}

#[test]
fn a_line_that_could_be_an_item_is_never_a_title() {
    for first in [
        "first x^3+y^3",
        "[1,2,3",
        "1,0,o,2",
        "a: 1 0 0 2 z",
        "x+y+",
        "name,5",
        "x*y*(x+y",
        "a: none",
        "[]",
    ] {
        assert_eq!(forms(&format!("{first}\n[1,0,0,2]\n")), ["line 1", "1 0 0 2"], "{first}");
    }
    assert_eq!(forms("first: x*y*(x+y)\nsome words\n"), ["0 1 1 0", "line 2"]);
}

#[test]
fn tables_of_every_kind_are_read() {
    for pattern in [
        "L,\"C\"\n",
        "L,C\n",
        "\"L\";\"C\";;\n;;;\n",
        "L\tC\ta remark: it's fine\n",
        "L C\n",
        "| L | C |\n",
        "L:169:[2,3,5]:C:USp(4):[[2,[1]],[3,[1,2]]]\n",
        "[*\"L\", 0, \"[19]\", C*],\n",
        "('L', C),\n",
        "<\"L\", 5, C>,\n",
    ] {
        assert_clean(&[], rows(pattern));
    }
    let two_models = format!("Some curves\nold,name,new\n{}", rows("\"[[1],[1]]\",L,\"C\"\n"));
    assert_clean(&["--column", "NEW"], &two_models);
    assert_clean(&["--column", "3"], &two_models);
    assert_clean(&[], format!("curve\tlabel\n{}", rows("C\tL\n")).replace("],[1,0", "], [1,0"));
    assert_clean(&[], format!("label,eqn\n{}", rows("L,\"C\"\n")).replace("],[", "],\n["));

    assert!(read(&["curve"], &two_models).stdout.contains("fields 1 and 3 could each be the item"));
    let run = read(&["curve", "--column", "newer"], &two_models);
    assert!(
        run.code == 2 && run.stderr.contains("the titles are old, name, new"),
        "{}",
        run.stderr
    );
    assert_eq!(
        forms("label,form\na,\"[1,0,0,2]\"\nb,\nc,1,0,0,2\n"),
        ["1 0 0 2", "line 3", "line 4"]
    );
    assert_eq!(forms("label,form\na,\nb,x^3+2\n"), ["line 2", "1 0 0 2"]);
    assert_eq!(forms("form\n[\"1\",\"0\",\"0\",\"-1/2\"]\n"), ["1 0 0 -1/2"]);
    assert_eq!(forms("x^3+2, 1\nx^3+2 : y\n"), ["line 1", "line 2"]);
}

#[test]
fn downloads_are_read_without_their_code() {
    let contents = |name: &str| {
        std::fs::read_to_string(format!("{}/tests/data/{name}", env!("CARGO_MANIFEST_DIR")))
            .unwrap()
    };
    for suffix in ["m", "sage", "gp", "txt", "csv"] {
        assert_clean(&[], contents(&format!("download.{suffix}")));
    }
    assert_clean(&[], contents("two-lists.m"));
    assert_clean(&["--column", "eqn"], contents("download.m"));

    let download = contents("download.m");
    let results = read(&["curve"], format!("{download}{download}d: y^2 = x^5+1\n")).json();
    assert_eq!((results.len(), &results[6]["label"]), (7, &json!("d")));
    let cut = read(&["curve"], &download[..download.find("[*\"c.3").unwrap()]);
    assert!(cut.code == 2 && cut.stdout.contains("may be cut short"), "{}", cut.stdout);
}

#[test]
fn wrapped_items_are_joined() {
    for text in [
        "-2*x^3 + 2*x^2*y +\n    3*x*y^2 + 127*y^3",
        "-2*x^3 + 2*x^2*y + # so far\n3*x*y^2 +\n127*y^3",
        "a: -2x^3 + 2x^2y\n + 3xy^2\n   - -127y^3",
        "F :=\n-2*x^3 + 2*x^2*y + 3*x*y^2 + 12\\\r\n7*y^3;",
        "F := [\n    -2, 2,\n    3, 127\n];",
    ] {
        assert_eq!(forms(&format!("{text}\n-x^3+2y^3\n")), ["-2 2 3 127", "-1 0 0 2"], "{text}");
    }
    assert_eq!(forms("x^4 + 3x^3\n- x^2 + 1\n- x^4 + 2\n"), ["line 1", "-1 0 0 0 2"]);
}

#[test]
fn a_damaged_line_does_not_take_the_next_with_it() {
    for damaged in ["[1,2,", "a:[1,2", "x^3+", "(x+y", "[1,2]]", "x^3+2\\\n", "\"a,[1,2"] {
        for good in ["x^3+2y^3", "[1,0,0,2]", "b: x^3+2"] {
            let found = forms(&format!("{good}\n{damaged}\n{good}\n{good}\n"));
            assert_eq!(found, ["1 0 0 2", "line 2", "1 0 0 2", "1 0 0 2"], "{damaged} {good}");
        }
    }
    let results = read(&["reduce"], b"caf\xe9: [1,0,0,2]\n[1,0,0,2]\n").json();
    assert!(results[0]["error"].as_str().unwrap().contains("UTF-8") && results[1]["size"] == "5");
}

#[test]
fn any_text_can_be_a_label() {
    for label in ["x^3+2", "f(1/2", "it's #1", "a, b; c", "\"); quit(\"x", "C[1]", "é\\", "a//b"] {
        for item in ["[1,0,0,2]", "x^3 + 2"] {
            let results = read(&["reduce"], format!("{label}: {item}\n")).json();
            assert_eq!((&results[0]["label"], &results[0]["size"]), (&json!(label), &json!("5")));
        }
    }
}

/// The label and the last coefficient of each form that was read, and the messages.
fn labels(options: &[&str], contents: &str) -> (Vec<String>, String) {
    let run = read(&[&["reduce"], options].concat(), contents);
    let brief = |result: &Value| {
        let [label, last] =
            [&result["label"], &result["input"][3]].map(|x| x.as_str().unwrap_or("?"));
        format!("{label}={last}")
    };
    (run.json().iter().map(brief).collect(), run.stderr)
}

#[test]
fn no_row_of_a_table_is_dropped_or_merged() {
    let names = [
        "$5 #1", "*B", "#1", "#a", "%x", "%", "#", "+1", "-", "= 2", "/a", "5 // 2", "7 # 3",
        "name", "curve 5", "over",
    ];
    for (titles, pattern) in [
        ("label,form\n", "L,\"[1,0,0,N]\"\n"),
        ("label\tform\n", "L\t[1,0,0,N]\n"),
        ("label;form\n", "L;x^3+N\n"),
        ("label,form,folder\n", "L,x^3+N,dir\\\n"),
    ] {
        for header in ["", titles] {
            for name in names {
                let rows = ["2", "3", "5"].map(|n| pattern.replace('N', n).replace('L', name));
                let contents = header.to_owned() + &rows.concat();
                let expected = ["2", "3", "5"].map(|n| format!("{name}={n}"));
                assert_eq!(labels(&[], &contents), (expected.into(), String::new()), "{contents}");
            }
        }
    }
    assert_eq!(labels(&[], "form,label\nx^3+2,no #1\n+x^3+3,#2\n").0, ["no #1=2", "#2=3"]);
    assert_eq!(labels(&[], "label,form\nx^3+2 #1,\"[1,0,0,3]\"\n").0, ["x^3+2 #1=3"]);
    assert_eq!(labels(&[], "#1: x^3+2\n5 #2: x^3+3 # c\n").0, ["#1=2", "5 #2=3"]);
    assert_eq!(labels(&[], "data := [\n[1,0,0,2]\n];\nb 1 0 0 3\nquit;\n").0, ["?=2", "b=3"]);
}

#[test]
fn a_comment_that_could_be_a_row_gets_a_note() {
    for line in ["#a: [1,0,0,5]", "% 5,\"[1,0,0,5]\"", "#169.a:x^3+5", "#1 1 0 0 5"] {
        let (found, notes) = labels(&[], &format!("a:x^3+2\n{line}\n"));
        assert!(
            found == ["a=2"] && notes.contains("line 2") && notes.contains("comment"),
            "{line}"
        );
    }
    let (found, notes) = labels(&[], "# [1,0,0,5]\n# label:[a,b,c,d]\n\"#a\": x^3+2\n");
    assert_eq!((found, notes), (vec!["#a=2".into()], String::new()));
}

#[test]
fn numbers_in_columns_make_a_list() {
    for (column, contents) in [
        (None, "a 10 0 0 2\nb -1 0 0 3\n"),
        (None, "a: 1 0 0 2\nb: 1, 0, 0, 3\n"),
        (None, "id,f3,f2,f1,f0\na,1,0,0,2\nb,\"1\",\"0\",\"0\",\"3\"\n"),
        (None, "p,q,r,s,name,note\n1,0,0,2,a,fine\n1,0,0,1+2,b,\"\"\n"),
        (None, "| a | 1 | 0 | 0 | 2 |\n| b | 1 | 0 | 0 | 3 |\n"),
        (None, "[ <\"a\", <5, 6>, [1,0,0,2]>, <\"b\", <7, 8>, [1,0,0,3]> ]\n"),
        (Some("3"), "L := [\n  <\"a\", <5,\n [1]>,\n  [1,0,0,2]>,\n  <\"b\", 7, [1,0,0,3]>\n];\n"),
        (Some("3-6"), "a 5 1 0 0 2 S3\nb  6\t-1 0 0 3 (1,2)\n"),
        (Some("3-"), "a;5;1;0;0;2\nb;6;1;0;0;1+2\n"),
        (Some("5-2"), "a:2:0:0:1\nb:3:0:0:1\n"),
        (Some("p-s"), "label,n,p,q,r,s\na,5,1,0,0,2\nb,6,1,0,0,3\n"),
        (Some("2-5"), "a n p q r s\na 1 0 0 2 7\nb 1 0 0 3 8\n"),
        (Some("3"), "a 5 [1, 0, 0, 2] 7\nb 6 x^3+3 8\n"),
    ] {
        let options = column.map_or(Vec::new(), |column| vec!["--column", column]);
        assert_eq!(labels(&options, contents).0, ["a=2", "b=3"], "{contents}");
    }
    assert_eq!(forms("10 0 0 2\n -1 0 0 3\n+1 0 0 4\n"), ["10 0 0 2", "-1 0 0 3", "1 0 0 4"]);
    for (options, contents, cause) in [
        (&["reduce"][..], "disc,a,b,c,d\n-108,1,0,0,2\n", "--column"),
        (&["reduce"], "id,f0,f1,f2,f3,h0,h1\na,1,0,0,2,1,1\n", "as in 2-5"),
        (&["reduce"], "id,a,b,c,d\nf,1,0,(7),2\n", "`(7)`"),
        (&["reduce"], "id,a,b,c,d\nf,1,0,NaN,2\n", "`NaN`"),
        (&["reduce"], "f;1;0;-3;2.500\n", "`2.500`"),
        (&["reduce"], "412 c07 1 0 0 2 88\n", "--column"),
        (&["reduce", "--column", "1-4"], "1;0;0,5;2\n", "not one number"),
        (&["reduce", "--column", "1-4"], "1,,0,2\n", "nothing in column 2"),
        (&["reduce", "--column", "2-5"], "a 1 0 2\n", "nothing in column 5"),
        (&["reduce", "--column", "3"], "x^3 + 2*y^3\n", "nothing in column 3"),
    ] {
        let run = read(options, contents);
        assert!(run.code == 2 && run.stdout.contains(cause), "{contents}: {}", run.stdout);
    }
}

#[test]
fn an_error_has_its_column_in_the_file() {
    let results = read(&["reduce"], "é,\"x^3 + @\"\na: x^3 +\n  y^3 @\n").json();
    for (result, line, column) in [(&results[0], 1, "column 10:"), (&results[1], 3, "column 7:")] {
        assert!(result["line"] == line && result["error"].to_string().contains(column), "{result}");
    }
}

#[test]
fn a_pipe_is_answered_before_the_next_item_is_whole() {
    let mut command = Command::new(env!("CARGO_BIN_EXE_sl2red"));
    command.args(["reduce", "--json", "--threads", "1", "--input", "-"]);
    let mut child = command.stdin(Stdio::piped()).stdout(Stdio::piped()).spawn().unwrap();
    let (mut stdin, stdout) = (child.stdin.take().unwrap(), child.stdout.take().unwrap());
    let (sender, answers) = std::sync::mpsc::channel();
    std::thread::spawn(move || BufReader::new(stdout).lines().try_for_each(|x| sender.send(x)));
    for (sent, size) in [
        ("[1,0,0,2]\n", 5),
        ("[1,0,0,3]\n# note\n\n", 10),
        ("x^3+4\r\n// note\r\n", 17),
        ("[1,0,0,5]\n[1,0,\n", 26),
        ("0,6]\n,,,\n", 37),
    ] {
        stdin.write_all(sent.as_bytes()).unwrap();
        let answer = answers.recv_timeout(Duration::from_secs(60)).expect(sent).unwrap();
        assert!(answer.contains(&format!("\"input_size\":\"{size}\"")), "{answer}");
    }
    drop(stdin);
    assert!(child.wait().unwrap().success());
}

#[test]
fn what_is_not_text_is_named() {
    for (start, name) in [(&b"\x1f\x8b\x08\0"[..], "gzip"), (b"PK\x03\x04", "spreadsheet")] {
        let run = read(&["curve"], start);
        assert!(run.code == 2 && run.stderr.contains(name), "{}", run.stderr);
    }
    assert_eq!(sl2red(&["curve", "--input", "."]).code, 2);
}

#[test]
fn a_long_line_is_refused_and_an_endless_one_ends_the_run() {
    let run =
        read(&["reduce", "--max-line-length", "50"], format!("{}\n[1,0,0,2]\n", "1".repeat(51)));
    assert!(
        run.code == 3 && run.stdout.contains("--max-line-length") && run.json()[1]["size"] == "5"
    );
    if cfg!(target_os = "linux") {
        let script = "ulimit -v 1000000; exec \"$0\" reduce --threads 1 --input /dev/zero";
        let run = crate::common::run(
            Command::new("sh").args(["-c", script, env!("CARGO_BIN_EXE_sl2red")]),
            b"",
        );
        let run = run.unwrap();
        assert!(
            run.code == 3 && run.stderr.contains("nothing after it was read"),
            "{}",
            run.stderr
        );
    }
}

#[test]
fn certificates_may_be_spread_over_lines() {
    let form = "x^3+2y^3".parse().unwrap();
    let reduction = sl2red::reduce(&form, sl2red::Measure::Size, &Default::default()).unwrap();
    let mut certificate = serde_json::to_value(reduction.certificate()).unwrap();
    certificate["label"] = "}\"{{".into();
    let pretty = format!("{certificate:#}");
    let tally = |text: String| sl2red_reading(&["verify", "-"], text).stderr;
    assert_eq!(tally(format!("\u{FEFF}# two\r\n{pretty}\n{certificate}")), "2 valid, 0 invalid\n");
    assert_eq!(tally(format!("{:#}", json!([certificate, certificate]))), "2 valid, 0 invalid\n");
    let line = certificate.to_string();
    let cut = &line[..line.find(',').unwrap() + 1];
    assert_eq!(tally(format!("{cut}\n{line}\nwords\n")), "1 valid, 2 invalid\n");
}

#[test]
fn a_map_without_brackets_is_not_a_label_and_a_polynomial() {
    for row in ["3*x^2 + y^2 : 2*y^2\n", "3*x^2+y^2:2*y^2\n"] {
        assert!(read(&["map"], row).json()[0]["error"].as_str().unwrap().contains("[F : G]"));
    }
}

#[test]
fn a_call_is_never_taken_for_a_title() {
    let results = read(&["reduce"], "Unknown(1,2)\nQfb(5,13,10)\n").json();
    assert_eq!((&results[0]["line"], &results[1]["form"]), (&json!(1), &json!(["2", "1", "4"])));
}
