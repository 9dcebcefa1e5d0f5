//! No text makes a parser panic, an error points within the text, and what is read prints as itself.

#![no_main]

use sl2red::{Limits, Result, Ring, syntax};

libfuzzer_sys::fuzz_target!(|text: &str| {
    let mut limits = Limits::default();
    (limits.degree, limits.digits, limits.exponent) = (24, 300, 1000);
    (limits.field_degree, limits.field_discriminant) = (3, 200);
    let columns = 1..=text.chars().count() + 1;
    let placed = |result: Result<()>| {
        let column = result.err().and_then(|error| error.column());
        assert!(column.is_none_or(|column| columns.contains(&column)));
    };
    for ring in [None, Ring::order(-19).ok()] {
        placed(syntax::parse_form(text, ring, None, &limits).map(|form| {
            let (ring, limits) = (Some(form.ring()), Limits::default());
            assert_eq!(syntax::parse_form(&form.to_string(), ring, None, &limits), Ok(form));
        }));
        placed(syntax::parse_matrix(text, ring, &limits).map(drop));
        placed(syntax::parse_point(text, ring, &limits).map(drop));
    }
    placed(syntax::parse_curve(text, &limits).map(|x| assert_eq!(x.to_string().parse(), Ok(x))));
    placed(syntax::parse_map(text, &limits).map(|x| assert_eq!(x.to_string().parse(), Ok(x))));
    placed(syntax::parse_curve_over(text, None, &limits).map(drop));
    placed(syntax::parse_field(text, &limits).map(drop));
    placed(syntax::parse_ring(text).map(drop));
});
