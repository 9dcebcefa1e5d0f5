//! Forged certificates of the equivalences, checks and covariants that serve every base.

use serde_json::{Value, json};
use sl2red::{Certificate, Limits, coq};

use crate::common::{assert_claim_is_checked, assert_forgery_fails, assert_verifies, sl2red};

/// The certificate of a command, with its arguments between bars. Coq has no checker for any of these.
#[track_caller]
fn certified(command: &str) -> Certificate {
    let run = sl2red(&Vec::from_iter(command.split('|').chain(["--certificate", "-"])));
    let certificate: Certificate =
        run.stdout.parse().unwrap_or_else(|_| panic!("{command}: {}", run.stderr));
    let is_exported = coq::theorem(&certificate, 1, &Limits::default()).is_ok();
    assert!(!is_exported || value(&certificate)["claim"]["ring"] == "Z", "{command}");
    certificate
}

fn value(certificate: &Certificate) -> Value {
    serde_json::to_value(certificate).unwrap()
}

fn remove(object: &mut Value, name: &str) {
    object.as_object_mut().unwrap().remove(name).expect(name);
}

#[track_caller]
fn assert_fails(certificate: &Certificate, reason: &str, damage: impl FnOnce(&mut Value)) {
    let given = assert_forgery_fails(certificate, damage);
    assert!(given.contains(reason), "{given}");
}

/// Gives a part another verdict, with the summary that would follow if no earlier part is refuted.
fn overturn(json: &mut Value, part: &str, verdict: &str) {
    let witness = json["evidence"]["grounds"][part].get("claim").cloned();
    json["evidence"].as_object_mut().unwrap().remove("witness");
    let claim = json["claim"].as_object_mut().unwrap();
    claim.retain(|name, _| name != "failed" && name != "witness");
    claim["parts"][part] = verdict.into();
    claim["verdict"] = verdict.into();
    if verdict == "refuted" {
        claim.insert("failed".into(), part.into());
        claim.extend(witness.map(|witness| ("witness".into(), witness)));
    }
}

#[test]
fn every_field_of_an_equivalence_of_curves_is_checked() {
    for command in [
        "equivalent|y^2+y=x^6+x^2|y^2=(x+1)^6+4(x+1)^2+16",
        "equivalent|y^2+x*y=x^5+1|y^2+(x+2)*y=(x+2)^5+1",
        "equivalent|y^2=x^6+x+w|y^2=-x^6+x-w|--ring|-4",
    ] {
        assert_claim_is_checked(&certified(command), &[]);
    }
}

#[test]
fn a_list_of_automorphisms_of_a_curve_is_whole_and_has_no_multiples() {
    for base in ["--ring|-3", "--field|2"] {
        let honest = certified(&format!("equivalent|y^2=x^6+3|{base}"));
        assert_verifies(&honest);
        assert_fails(&honest, "number of automorphisms", |json| {
            let list = json["claim"]["automorphisms"].as_array_mut().unwrap();
            list.pop();
            json["claim"]["automorphism_count"] = list.len().into();
        });
        assert_fails(&honest, "listed twice", |json| {
            let list = &mut json["claim"]["automorphisms"];
            list[1] = list[0].clone();
            (list[1]["matrix"][0][0], list[1]["matrix"][1][1]) =
                (json!(["-1", "0"]), json!(["-1", "0"]));
        });
        assert_fails(&honest, "number of automorphisms", |json| {
            remove(&mut json["evidence"], "first");
            json["version"] = 1.into();
        });
        let mut open = value(&honest);
        remove(&mut open["evidence"], "first");
        open["version"] = 1.into();
        remove(&mut open["claim"], "automorphisms");
        remove(&mut open["claim"], "automorphism_count");
        let verified = sl2red::verify(&open.to_string().parse().unwrap(), &Limits::default());
        assert_eq!(verified.unwrap().unproved().len(), 1);
    }
}

/// −1 is the square of w/2 in the field of Z[2i].
#[test]
fn the_root_of_a_scale_must_be_in_the_ring() {
    let curves = "y^2=x^6+x+3|y^2=-x^6-x-3";
    assert_fails(
        &certified(&format!("equivalent|{curves}|--ring|-16")),
        "must be in the ring",
        |json| {
            remove(&mut json["evidence"], "second");
            let claim = &mut json["claim"];
            ["first_least", "second_least"].into_iter().for_each(|name| remove(claim, name));
            (claim["equivalent"], claim["y_shift"]) = (true.into(), json!([]));
            (claim["scale"], claim["y_scale"]) = (json!(["-1", "0"]), json!(["0", "1/2"]));
            claim["matrix"] = json!([[["1", "0"], ["0", "0"]], [["0", "0"], ["1", "0"]]]);
        },
    );
    let check = format!("check|{}|--matrix|[1,0;0,1]|--ring|-16", curves.replace('|', "|--claim|"));
    assert_fails(&certified(&check), "does not follow", |json| {
        json["claim"]["parts"]["matrix"] = "proved".into()
    });
}

#[test]
fn least_curves_of_another_group_or_input_tell_no_orbits_apart() {
    let honest = certified("equivalent|y^2=x^5+1|y^2=x^5+2");
    let least = |arguments: &[&str]| {
        sl2red(&[arguments, &["--certificate", "-"]].concat()).json().remove(0)
    };
    let others =
        [least(&["curve", "--minimise", "y^2=x^5+2"]), value(&honest)["evidence"]["first"].clone()];
    for other in others {
        assert_fails(&honest, "about another", |json| json["evidence"]["second"] = other);
    }
    assert_fails(&honest, "version", |json| json["evidence"]["second"]["version"] = 3.into());
}

#[test]
fn a_scale_is_a_square_by_its_root_and_no_square_by_a_prime() {
    for (base, square, other) in
        [("--ring|-8", "(1+w)^2/9", "(1+w)"), ("--field|2a^2-3", "6", "(a+2)")]
    {
        let judged = |scale| {
            let claim = format!("y^2={scale}*(x^6/64+x/2+3)");
            certified(&format!(
                "check|--minimise|y^2=x^6+x+3|--claim|{claim}|--matrix|[1/2,0;0,1]|--by|orbit|{base}"
            ))
        };
        let (yes, no) = (judged(square), judged(other));
        [&yes, &no].into_iter().for_each(assert_verifies);
        assert_eq!(value(&yes)["version"], 3);
        assert_fails(&yes, "format version 3, not 1", |json| json["version"] = 1.into());
        assert_fails(&yes, "does not follow", |json| overturn(json, "matrix", "refuted"));
        assert_fails(&yes, "not shown to be no square", |json| {
            remove(&mut json["evidence"], "root_of_scale");
            json["version"] = 1.into();
            overturn(json, "matrix", "refuted");
        });
        assert_fails(&no, "does not follow", |json| overturn(json, "matrix", "proved"));
        assert_fails(&no, "root of the scale is not one", |json| {
            json["evidence"]["root_of_scale"] = value(&yes)["evidence"]["root_of_scale"].clone();
            json["version"] = 3.into();
            overturn(json, "matrix", "proved");
        });
    }
}

#[test]
fn a_change_is_judged_with_the_whole_equation() {
    for group in ["", "--minimise|"] {
        let judged = |claim| {
            certified(&format!(
                "check|{group}y^2=x^5+1|--claim|{claim}|--change|[1,[1,1;0,1],x]|--by|orbit"
            ))
        };
        let (right, wrong) = (judged("y^2+2x*y=(x+1)^5+1-x^2"), judged("y^2=(x+1)^5+1"));
        // With twists the claim is weaker, and still true.
        assert_claim_is_checked(&right, &["twists"]);
        assert_verifies(&wrong);
        assert_fails(&right, "does not follow", |json| overturn(json, "change", "refuted"));
        assert_fails(&wrong, "does not follow", |json| overturn(json, "change", "proved"));
        assert_fails(&wrong, "another matrix", |json| {
            json["claim"]["change"]["matrix"][0][1] = "2".into()
        });
        assert_fails(&wrong, "not an integer", |json| {
            json["claim"]["change"]["y_shift"][1] = "01".into()
        });
    }
}

#[track_caller]
fn assert_refused(command: &str, reason: &str) {
    let run = sl2red(&Vec::from_iter(command.split('|')));
    assert!(run.stdout.is_empty() && run.stderr.contains(reason), "{}{}", run.stdout, run.stderr);
}

/// The identity takes a curve to itself, whatever the degree of h.
#[test]
fn a_change_that_leaves_h_too_high_is_not_refuted() {
    let identity = "--change|[1,[1,0;0,1],0]|--by|orbit";
    assert_refused(&format!("check|y^2+2x^4*y=x^5+1-x^8|{identity}"), "above the degree g + 1");
    assert_fails(&certified(&format!("check|y^2=x^5+1|{identity}")), "above g + 1", |json| {
        for [f, h] in [["input_f", "input_h"], ["claim_f", "claim_h"]] {
            json["claim"][f] = json!(["1", "0", "0", "0", "0", "1", "0", "0", "-1"]);
            json["claim"][h] = json!(["0", "0", "0", "0", "2"]);
        }
        overturn(json, "change", "refuted");
    });
}

/// The curves are isomorphic, but not by y = Y.
#[test]
fn a_change_has_no_twist_unless_the_claim_allows_one() {
    let check = "check|--minimise|y^2=x^5+3|--claim|y^2=4x^5+12|--by|orbit|--change";
    let change =
        r#"{"ring":"Z","degree":6,"matrix":[["1","0"],["0","1"]],"twist":"4","y_shift":[]}"#;
    assert_refused(&format!("{check}|{change}"), "allows none");
    let honest = certified(&format!("{check}|{change}|--twist"));
    assert_verifies(&honest);
    assert_fails(&honest, "allows none", |json| json["claim"]["twists"] = false.into());
}

#[test]
fn an_undecided_part_lets_no_other_equation_through() {
    let honest = certified("check|--minimise|y^2=x^5+1024|--claim|y^2=x^5+1|--by|discriminant");
    assert_fails(&honest, "no grounds", |json| {
        remove(&mut json["evidence"]["grounds"], "minimal");
        overturn(json, "minimal", "undecided");
        json["claim"]["claim_f"][0] = "7".into();
    });
}

/// Over Z[2i] these curves have one form, and y = Y − w/2 is not integral.
#[test]
fn every_sentence_on_an_orbit_of_curves_is_about_their_forms() {
    for command in ["equivalent|y^2=x^5+x", "check|--by|orbit|--claim|y^2=x^5+x"] {
        let command = format!("{command}|y^2+w*y=x^5+x+1|--ring|-16");
        let verified = sl2red::verify(&certified(&command), &Limits::default()).unwrap();
        let arguments = Vec::from_iter(command.split('|'));
        let (text, help) = (sl2red(&arguments).stdout, sl2red(&[arguments[0], "--help"]).stdout);
        for sentence in [verified.statement(), &text, &help] {
            assert!(sentence.contains("4f + h^2"), "{sentence}");
        }
    }
}

#[test]
fn each_measure_of_a_model_has_its_own_grounds() {
    let honest = certified("check|--minimise|[2,22,77,-43]|--by|size,height");
    assert_verifies(&honest);
    assert_fails(&honest, "does not follow", |json| overturn(json, "least_height", "proved"));
    assert_fails(&honest, "another measure", |json| {
        json["evidence"]["grounds"]["least_height"] =
            json["evidence"]["grounds"]["least_size"].clone();
        overturn(json, "least_height", "proved");
    });
}

#[test]
fn every_field_of_a_curve_reduced_by_its_covariant_is_checked() {
    let curve = "curve|y^2+x*y=(x+3)^5+7|--by|covariant";
    assert_claim_is_checked(&certified(&format!("{curve}|--ring|-7")), &["z"]);
    let honest = certified(&format!("{curve}|--field|2"));
    assert_claim_is_checked(&honest, &["field"]);
    assert_fails(&honest, "unknown field", |json| json["kind"] = "hilbert-form".into());

    let singular = sl2red(&[
        "reduce",
        "4x^2*(x^4+5y^4)",
        "--field",
        "2",
        "--by",
        "covariant",
        "--certificate",
        "-",
    ]);
    assert_fails(&singular.stdout.parse().unwrap(), "singular", |json| {
        json["kind"] = "hilbert-curve".into();
        json["claim"]["genus"] = 2.into();
        for name in ["input_f", "input_h", "f", "h", "y_shift"] {
            json["claim"][name] = json!([]);
        }
    });
}

#[test]
fn each_covariant_over_a_field_belongs_to_its_embedding() {
    let honest = certified("covariant|[a/3,2-a,5,7+4a,1]|--field|3");
    assert_claim_is_checked(&honest, &["field"]);
    for name in ["z", "z0", "theta"] {
        assert_fails(&honest, name, |json| json["claim"][name].as_array_mut().unwrap().swap(0, 1));
    }
    let repeated = certified("covariant|(x^2+y^2)^2*(x+a*y)|--field|3");
    let state_z0 = |json: &mut Value| json["claim"]["z0"] = json["claim"]["z"].clone();
    assert_fails(&repeated, "square-free", state_z0);
    assert_fails(&repeated, "none is repeated", |json| {
        state_z0(json);
        let evidence = &mut json["evidence"]["covariants"];
        let k = evidence["factors"].as_array().unwrap().iter().position(|x| x[1] == 2).unwrap();
        evidence["factors"][k][1] = 1.into();
        for path in ["/factors", "/balls/0/discs", "/balls/1/discs"] {
            let list = evidence.pointer_mut(path).unwrap().as_array_mut().unwrap();
            list.push(list[k].clone());
        }
    });
}

#[test]
fn a_position_over_a_field_cannot_be_overturned() {
    let judged = |form| certified(&format!("check|{form}|--field|10|--by|covariant"));
    let [inside, outside, on_wall, far] =
        ["x^3+2y^3", "(x+y)^3+2y^3", "x^3+y^3", "(x+100y)^3+y^3"].map(judged);
    assert_fails(&inside, "does not follow", |json| overturn(json, "covariant", "refuted"));
    for certificate in [&outside, &on_wall, &far] {
        assert_fails(certificate, "does not follow", |json| overturn(json, "covariant", "proved"));
    }
    assert_fails(&on_wall, "not shown to be outside", |json| {
        overturn(json, "covariant", "refuted")
    });
    assert_fails(&outside, "about another", |json| {
        json["evidence"]["grounds"]["covariant"] =
            value(&inside)["evidence"]["grounds"]["covariant"].clone();
        overturn(json, "covariant", "proved");
    });
    // The domain is part of the claim, as every point is reduced for some choice of the normalisers.
    assert_fails(&inside, "the parts that are judged", |json| remove(&mut json["claim"], "domain"));
    assert_fails(&inside, "about another", |json| {
        json["claim"]["domain"]["classes"][0]["normaliser"][0][1] = json!(["1", "0"])
    });
}
