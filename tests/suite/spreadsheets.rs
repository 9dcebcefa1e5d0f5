//! Results as CSV and TSV, and such tables as input.

use serde_json::Value;

use crate::common::{results, sl2red_reading};

const FORMATS: [(&str, u8); 2] = [("csv", b','), ("tsv", b'\t')];

fn rows(text: &str, separator: u8) -> Vec<Vec<String>> {
    let mut reader = csv::ReaderBuilder::new()
        .has_headers(false)
        .delimiter(separator)
        .from_reader(text.as_bytes());
    reader.records().map(|row| row.unwrap().iter().map(str::to_owned).collect()).collect()
}

fn batch(command: &[&str], format: &str, input: &str) -> crate::common::Run {
    sl2red_reading(&[command, &["--input", "-", "--format", format]].concat(), input)
}

/// A command, some items, and the fields that hold the items of a result and of a question.
const CASES: [(&[&str], &str, [&str; 2]); 12] = [
    (
        &["reduce"],
        "[0,2,3,127]\nx^3/2+7y^3\n[3,5,7]\n[1,3+w,7,40w] : Z[sqrt(-3)]\n[1,i,3,50]\n[1,a/2,0,99] : 3a^3-2",
        ["form", "input"],
    ),
    (&["reduce"], "[1,sqrt(2),3,70]\n[1,i+sqrt(3),3,70]", ["exact_form", "input"]),
    (
        &["curve", "--minimise"],
        "y^2+y=x^5/4+9\ny^2=x^6+w : Z[(1+sqrt(-7))/2]\ny^2=x^5+16a : a^3-a+1\ny^2=x^3+a : a^2-10",
        ["f", "input_f"],
    ),
    (&["curve", "--all-models"], "y^2 = 1458x^6 + 1459x^3 + 1", ["h", "input_h"]),
    (&["covariant", "--no-bounds"], "[1,2,3,5]\n[1,sqrt(2),3,70]", ["input", "input"]),
    (&["equivalent", "[1,2,3,5]"], "[1,2,3,5]\n[1,2,3,7]", ["first", "first"]),
    (&["isomorphic", "y^2=x^5+1"], "y^2=x^6+x\ny^2+y=x^5", ["first_h", "first_h"]),
    (&["automorphisms"], "y^2+x*y=x^5+1\nx^4+y^4", ["input", "input"]),
    (&["check"], "y^2+x*y=x^5+1\nx^4+y^4\n(z^2-7)/z", ["input", "input"]),
    (&["map"], "(z^3-36)/z\n[x^2+5y^2 : 3xy]", ["G", "input_G"]),
    (&["point"], "0.3+0.01*i\n1/3+w/5+j/10 : Z[sqrt(-2)]", ["point", "input"]),
    (&["matrix"], "[17,29;7,12]\n[1,w;0,1] : Z[(1+sqrt(-7))/2]", ["matrix", "matrix"]),
];

#[test]
fn a_table_has_the_fields_of_the_json_and_reads_back() {
    let others: [(&[&str], _, _); 2] = [
        (&["ring"], "-20\nZ[i]", ["ring"; 2]),
        (&["hilbert", "--field", "5"], "[0.3+0.1*i,0.2+2*i]", ["input"; 2]),
    ];
    for (command, items, [result, question]) in CASES.into_iter().chain(others) {
        let expected = batch(command, "json", items);
        for (format, separator) in FORMATS {
            let table = batch(command, format, items);
            let cells = rows(&table.stdout, separator);
            assert_eq!(
                (table.code, &cells[0][..2]),
                (expected.code, &["label", "error"].map(String::from)[..])
            );
            assert_eq!(cells.len(), 1 + items.lines().count(), "{command:?}");
            for (row, json) in cells[1..].iter().zip(expected.json()) {
                assert_eq!(row[1], "", "{command:?}");
                let bare = |text: &str| text.replace('"', "");
                for (name, value) in json.as_object().unwrap() {
                    let cell = &row[cells[0].iter().position(|title| title == name).unwrap()];
                    let parsed =
                        serde_json::from_str::<Value>(cell).ok().filter(|_| cell.contains('{'));
                    assert_eq!(
                        bare(&parsed.map_or(cell.clone(), |x| x.to_string())),
                        bare(&value.to_string())
                    );
                }
            }
            let again = batch(command, "json", &table.stdout);
            assert_eq!(again.json().len(), cells.len() - 1);
            for (first, second) in results(&expected).iter().zip(results(&again)) {
                assert_eq!(
                    first[result], second[question],
                    "{command:?}: {second}\n{}",
                    table.stdout
                );
                assert!(["ring", "field", "group"].iter().all(|name| first[name] == second[name]));
            }
        }
    }
}

#[test]
fn labels_stay_text_and_errors_keep_their_rows() {
    let labels =
        ["=1+2", "+a", "-b", "@c", "'=d", "'e", "007", "1e5", "12", "277.a.277.1", "p,q", "é"];
    let guarded = [
        "'=1+2",
        "'+a",
        "'-b",
        "'@c",
        "''=d",
        "'e",
        "'007",
        "'1e5",
        "12",
        "277.a.277.1",
        "p,q",
        "é",
    ];
    let item = |(k, label): (usize, &&str)| format!("\"{label}\":y^2=x^5+{k}\n");
    let items = String::from_iter(labels.iter().enumerate().map(item));
    for (format, separator) in FORMATS {
        let table = batch(&["curve"], format, &items);
        let cells = rows(&table.stdout, separator);
        assert_eq!(Vec::from_iter(cells[1..].iter().map(|row| &row[0])), guarded);
        assert!(
            table.code == 2 && cells[1][1].starts_with("line 1: the curve is singular"),
            "{}",
            cells[1][1]
        );
        let curve = cells[0].iter().position(|title| title == "curve").unwrap();
        assert_eq!([&cells[1][curve], &cells[2][curve]], ["", "[[1,0,0,0,0,1],[]]"]);

        // Two tables, one after the other, and with a cell that is spoilt.
        let spoilt = table.stdout.replacen("[[1,0,0,0,0,1],[]]", "[[1,0,0,0,0,1],[]", 1);
        let again = batch(&["curve"], "json", &(table.stdout + &spoilt)).json();
        assert_eq!(
            Vec::from_iter(again.iter().map(|x| x["label"].as_str().unwrap())),
            labels.repeat(2)
        );
        let failed = Vec::from_iter((0..again.len()).filter(|&k| again[k]["error"].is_string()));
        assert_eq!(failed, [0, labels.len(), labels.len() + 1]);
    }
}

#[test]
fn another_column_can_be_chosen() {
    let table = batch(&["curve", "--minimise"], "csv", "A: y^2+y=x^5+1024").stdout;
    let again = batch(&["curve", "--column", "input"], "json", &table).json().remove(0);
    assert_eq!(again["input_h"], serde_json::json!(["1"]));
    assert_eq!(batch(&["curve", "--column", "nothing"], "json", &table).code, 2);
    for command in
        [&["curve", "--column", "size"][..], &["map"], &["curve", "--field-column", "size"]]
    {
        assert!(batch(command, "json", &table).json()[0]["error"].is_string(), "{command:?}");
    }
}

#[test]
fn verify_has_a_table_too() {
    let certificates =
        sl2red_reading(&["reduce", "--input", "-", "--certificate", "-"], "=A: [1,2,3,5]").stdout;
    let run = sl2red_reading(&["verify", "-", "--format", "csv"], certificates + "{}\n");
    let cells = rows(&run.stdout, b',');
    assert_eq!(cells[0], ["label", "error", "line", "kind", "valid", "statement"]);
    assert_eq!([&cells[1][0], &cells[1][4], &cells[2][4]], ["'=A", "true", "false"]);
    assert!(run.code == 1 && cells[2][1].contains("not a certificate"));
}
