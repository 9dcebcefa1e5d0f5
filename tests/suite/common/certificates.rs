//! The kept certificates, for tests that damage each in turn.

use std::fs;
use std::path::Path;

use serde_json::Value;

/// All of them, the shortest first.
pub fn samples() -> Vec<Value> {
    let entries = |path: &Path| fs::read_dir(path).unwrap().map(|entry| entry.unwrap().path());
    let versions = entries(&Path::new(env!("CARGO_MANIFEST_DIR")).join("tests/certificates"));
    let files = versions.flat_map(|version| entries(&version));
    let text: String = files.map(|file| fs::read_to_string(file).unwrap()).collect();
    let mut lines: Vec<&str> = text.lines().collect();
    lines.sort_by_key(|line| (line.len(), *line));
    lines.into_iter().map(|line| serde_json::from_str(line).unwrap()).collect()
}

/// The places in a value that is at this JSON pointer. Of a list, only the first and the last entry.
pub fn places(value: &Value, path: &str) -> Vec<String> {
    let within: Vec<(String, &Value)> = match value {
        Value::Array(list) => (0..list.len())
            .filter(|&k| k == 0 || k + 1 == list.len())
            .map(|k| (k.to_string(), &list[k]))
            .collect(),
        Value::Object(map) => map.iter().map(|(name, x)| (name.clone(), x)).collect(),
        _ => Vec::new(),
    };
    let deeper = within.into_iter().flat_map(|(name, x)| places(x, &format!("{path}/{name}")));
    deeper.chain([path.to_owned()]).collect()
}
