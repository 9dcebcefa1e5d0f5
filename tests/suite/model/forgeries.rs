//! Forged certificates of best models fail.

use super::*;

#[test]
fn every_field_of_a_claim_is_checked() {
    let over_i = curve("y^2 + x^3*y = i*x^5/4 + 8x + 16");
    for (model, twist) in [
        (curve(TWO_ORBITS[0]), false),
        (curve("y^2 + (x^4/3 + x)*y = -x^8/36 + 5x^6 + 125/4"), false),
        (curve("y^2 = 21x^5 + 63"), true),
        (form("x^5/7 - 64x*y^4 + 1024y^5"), false),
        (over_i, false),
    ] {
        let certificate = best_by(&model, &options(Measure::Size, twist)).certificate();
        assert_claim_is_checked(&certificate, &[]);
        let other_kind = if model.genus().is_some() { "form-model" } else { "curve-model" };
        assert_forgery_fails(&certificate, |json| json["kind"] = other_kind.into());
    }
}

#[test]
fn a_change_of_variables_cannot_collapse_y() {
    let twisted = best_by(&curve("y^2 = 21x^5 + 63"), &options(Measure::Size, true));
    let reason = assert_forgery_fails(&twisted.certificate(), |json| {
        for (name, zero) in [("twist", json!("0")), ("y_scale", json!("0")), ("y_shift", json!([]))]
        {
            json["claim"][name] = zero;
        }
    });
    assert_eq!(reason, "the twist is zero");
}

#[test]
fn a_prime_a_vertex_or_a_lattice_cannot_be_left_out() {
    let limits = Limits::default();
    let mut models: Vec<Model> =
        pairs(3, &Base::default(), "0", &genera(15), 1).into_iter().map(|[x, _]| x).collect();
    models.push(curve("y^2 = x^6 + x^3 + (2*7*100003*(2^61 - 1))^6"));
    models.push(curve("y^2 = x^6 + x^3 + (2 + i)^6*3^6"));
    models.push(
        parse_curve_over(
            "y^2 = x^6 + x^3 + (7a)^6",
            Some(&parse_field("5", &limits).unwrap().into()),
            &limits,
        )
        .unwrap(),
    );
    for model in models {
        let found = best(&model);
        let (certificate, count) =
            (found.certificate(), found.lattices().unwrap().to_usize().unwrap());
        let evidence = serde_json::to_value(&certificate).unwrap()["evidence"].clone();
        let remove = |json: &mut Value, list: &str, k: usize| {
            drop(json.pointer_mut(list).unwrap().as_array_mut().unwrap().remove(k))
        };
        for (k, path) in evidence["paths"].as_array().unwrap().iter().enumerate() {
            let holes = path["holes"].as_array().unwrap();
            // Whatever count of lattices a forger claims with it.
            for lattices in (1..=count).filter(|lattices| count.is_multiple_of(*lattices)) {
                let recount = |json: &mut Value| {
                    json["claim"]["lattices"] = lattices.to_string().into();
                    json["evidence"]["lattices"].as_array_mut().unwrap().truncate(lattices);
                };
                if holes.len() > 1 {
                    let reason = assert_forgery_fails(&certificate, |json| {
                        remove(json, "/evidence/paths", k);
                        recount(json);
                    });
                    assert!(reason.contains("has no path"), "{reason}");
                }
                assert_forgery_fails(&certificate, |json| {
                    remove(json, &format!("/evidence/paths/{k}/holes"), holes.len() - 1);
                    recount(json);
                });
            }
            for vertex in (0..holes.len()).filter(|&vertex| holes[vertex] != json!([])) {
                let list = format!("/evidence/paths/{k}/holes/{vertex}");
                assert!(
                    assert_forgery_fails(&certificate, |json| remove(json, &list, 0))
                        .contains("wrong length")
                );
            }
        }
        assert_forgery_fails(&certificate, |json| remove(json, "/evidence/lattices", count - 1));
        if count > 1 {
            let twice = |json: &mut Value| {
                json["evidence"]["lattices"][1] = evidence["lattices"][0].clone()
            };
            assert!(assert_forgery_fails(&certificate, twice).contains("same lattice"));
        }
        if evidence["primes"] != json!([]) {
            let reason =
                assert_forgery_fails(&certificate, |json| json["evidence"]["primes"] = json!([]));
            assert!(reason.contains("not proved to be prime"), "{reason}");
        }
    }
}

#[test]
fn a_model_that_is_not_the_best_cannot_be_passed_off() {
    let limits = Limits::default();
    // A true certificate about one orbit, with the fields of a claim about them all.
    for (text, reason) in [
        ("y^2 = x^5 + 1024", "not minimal"),
        ("y^2 = 9x^5 + 9", "not minimal"),
        (TWO_ORBITS[1], ""),
    ] {
        let (model, honest) = (curve(text), best(&curve(text)).certificate());
        let paths = serde_json::to_value(honest).unwrap()["evidence"]["paths"].clone();
        let within = reduce(&model, Measure::Size, &limits).unwrap().certificate();
        let found = assert_forgery_fails(&within, |json| {
            let claim = json["claim"].as_object_mut().unwrap();
            let more = json!({"group": "GL2(Q)", "lattices": "1", "discriminant_minimal": true, "probable_primes": [], "unfactored": []});
            claim.extend(more.as_object().unwrap().clone());
            json["evidence"]["paths"] = paths;
            json["evidence"]["paths"]
                .as_array_mut()
                .unwrap()
                .push(json!({"modulus": "3", "holes": [[]]}));
        });
        assert!(
            found.contains(reason) || found.contains("path") || found.contains("holes"),
            "{text}: {found}"
        );
    }
    let composite = best(&curve("y^2 = x^6 + x^3 + 7^6")).certificate();
    let reason = assert_forgery_fails(&composite, |json| {
        json["evidence"]["paths"][0]["modulus"] = "6".into()
    });
    assert!(reason.contains("not proved to be prime"), "{reason}");
    let split = best(&curve("y^2 = x^6 + x^3 + 5^6*i")).certificate();
    let reason = assert_forgery_fails(&split, |json| {
        json["evidence"]["paths"][0]["modulus"] = json!(["5", "0"])
    });
    assert!(reason.contains("is not prime"), "{reason}");
}

/// The square of 2 + i divides the form, so the form over the square of (2 + i)/(2 − i) is integral and has the same
/// sizes. Its orbit is another, and a search of that would never meet the claimed form.
#[test]
fn the_search_of_one_orbit_cannot_start_from_another() {
    let [input, other] =
        ["2 + i", "2 - i"].map(|x| curve(&format!("y^2 = ({x})^2*(x^6 + (1 + i)*x^2 + i*x - 2)")));
    let [own, other] = [input, other]
        .map(|x| reduce(&x, Measure::Size, &Limits::default()).unwrap().certificate());
    let lattice = serde_json::to_value(&other).unwrap()["evidence"]["lattices"][0].clone();
    for divisor in [["3/5", "4/5"], ["3/5", "-4/5"]] {
        let reason = assert_forgery_fails(&own, |json| {
            json["evidence"]["lattices"][0] = lattice.clone();
            json["evidence"]["lattices"][0]["divisor"] = json!(divisor);
        });
        assert_eq!(reason, "a divisor is not a unit");
    }
}

#[test]
fn with_an_excess_no_prime_is_called_minimal() {
    let curve = "y^2=1000000000000000003*1000000000000000009*x^5+1";
    let arguments = ["curve", "--minimise", "--field", "-5", "--max-factor-effort", "1", curve];
    let (_, code, certificate) = crate::field_search::certified(&arguments);
    let verified = sl2red::verify(&certificate, &Limits::default()).unwrap();
    for text in [verified.statement(), &sl2red(&arguments).stdout] {
        assert!(code == 3 && !text.contains("minimal at"), "{text}");
    }
}
