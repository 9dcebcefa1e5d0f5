//! No certificate makes the verifier panic, run long or take much memory.

#![no_main]

use libfuzzer_sys::{fuzz_mutator, fuzz_target, fuzzer_mutate};
use serde_json::Value;
use sl2red::{Certificate, Limits};

fuzz_target!(|text: &str| {
    if let Ok(certificate) = text.parse::<Certificate>() {
        let _ = sl2red::explain(&certificate, &Limits::default());
    }
});

const AWKWARD: [&str; 14] = [
    r#""0""#,
    r#""-1""#,
    r#""1/0""#,
    r#""1e999999999""#,
    r#""-9223372036854775808""#,
    r#""340282366920938463463374607431768211456""#,
    r#""1/340282366920938463463374607431768211457""#,
    "0",
    "1000000",
    "2147483647",
    "4294967295",
    "18446744073709551615",
    "-2147483648",
    "[]",
];

/// The places of all the values within a value.
fn places(value: &Value, place: String, found: &mut Vec<String>) {
    match value {
        Value::Array(list) => {
            (0..).zip(list).for_each(|(k, x)| places(x, format!("{place}/{k}"), found))
        }
        Value::Object(map) => {
            let plain = map.iter().filter(|(key, _)| !key.contains(['/', '~']));
            plain.for_each(|(key, x)| places(x, format!("{place}/{key}"), found))
        }
        _ => {}
    }
    found.push(place);
}

// Changing bytes mostly breaks the JSON, so one value in it is changed instead.
fuzz_mutator!(|data: &mut [u8], size: usize, most: usize, seed: u32| {
    let json = serde_json::from_slice::<Value>(&data[..size]).ok().filter(|_| seed % 16 > 0);
    let Some(mut json) = json else { return fuzzer_mutate(data, size, most) };
    let mut state = u64::from(seed);
    let mut below = |bound: usize| {
        state = state.wrapping_mul(6364136223846793005).wrapping_add(1442695040888963407);
        (state >> 33) as usize % bound
    };
    let mut all = Vec::new();
    places(&json, String::new(), &mut all);
    let other = json.pointer(&all[below(all.len())]).cloned().unwrap();
    match (json.pointer_mut(&all[below(all.len())]).unwrap(), below(4)) {
        (Value::Array(list), 0) => drop(list.pop()),
        (Value::Array(list), 1) => list.extend(list.last().cloned()),
        (Value::String(text), 0 | 1) => {
            let mut bytes = text.clone().into_bytes();
            bytes.resize(text.len() + 8, b'1');
            let length = fuzzer_mutate(&mut bytes, text.len(), text.len() + 8);
            *text = String::from_utf8_lossy(&bytes[..length]).into_owned();
        }
        (Value::Number(number), 0 | 1) => *number = (below(200) as i64 - 20).into(),
        (value, 2) => *value = other,
        (value, _) => *value = serde_json::from_str(AWKWARD[below(AWKWARD.len())]).unwrap(),
    }
    let text = json.to_string();
    if text.len() > most {
        return size;
    }
    data[..text.len()].copy_from_slice(text.as_bytes());
    text.len()
});
