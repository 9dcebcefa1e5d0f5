//! Certificates that released versions wrote. They must verify for ever, so they are never rewritten.

use std::fs;
use std::path::Path;

#[test]
fn every_kept_certificate_verifies() {
    let mut count = 0;
    for version in
        fs::read_dir(Path::new(env!("CARGO_MANIFEST_DIR")).join("tests/certificates")).unwrap()
    {
        for file in
            fs::read_dir(version.unwrap().path()).unwrap().map(|entry| entry.unwrap().path())
        {
            for line in fs::read_to_string(&file).unwrap().lines() {
                let certificate: sl2red::Certificate = line.parse().unwrap();
                assert_eq!(certificate.kind(), file.file_stem().unwrap());
                let outcome = sl2red::verify(&certificate, &sl2red::Limits::default());
                assert!(outcome.is_ok(), "{}: {outcome:?}", file.display());
                let is_near_tie = line.contains(r#""gap""#);
                assert!(!is_near_tie || outcome.unwrap().unproved().is_empty(), "{line}");
                count += 1;
            }
        }
    }
    assert!(count > 0);
}
