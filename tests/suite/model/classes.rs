//! The best model where not every ideal is principal.

use super::*;
use crate::field_search::{certified, log, proved, random_element};

#[test]
fn an_ideal_that_no_equation_reaches_is_reported() {
    let run = sl2red(&["curve", "--minimise", "--ring", "-20", "y^2=x^5+1"]);
    assert!(run.code == 0 && run.stdout.contains("norm 625000000, which no equation reaches"));
    let found = best(&curve("y^2 = x^5 + 1 : a^2 + 5"));
    assert_eq!(
        found.discriminant_norms(),
        Some([640_000_000_000u64, 625_000_000].map(Integer::from))
    );
    assert_claim_is_checked(&found.certificate(), &[]);
    let run = sl2red(&["curve", "--minimise", "--ring", "-12", "y^2=x^5+1"]);
    assert!(run.code == 2 && run.stderr.contains("not maximal"), "{}", run.stderr);
}

#[test]
fn a_disguise_over_the_field_never_changes_the_best_model() {
    let (mut rng, mut raised) = (Rng::with_seed(1), 0);
    // The class groups are C2, C4, C2 × C2, C3, C2, C3, C2, C3 and trivial.
    for (field, degree, jobs) in [
        ("a^2+5", 2, &[("curve", 4), ("curve", 6), ("curve", 8), ("reduce", 3), ("reduce", 4)][..]),
        ("a^2+14", 2, &[("curve", 4), ("curve", 6), ("reduce", 4), ("reduce", 5)]),
        ("a^2+21", 2, &[("curve", 4), ("reduce", 6)]),
        ("a^2-a+6", 2, &[("curve", 6), ("reduce", 4)]),
        ("a^2-10", 2, &[("curve", 4), ("curve", 6), ("reduce", 3), ("reduce", 4)]),
        ("a^2-79", 2, &[("curve", 6), ("curve", 8)]),
        ("a^3-11", 3, &[("curve", 4), ("curve", 6)]),
        ("a^3-7", 3, &[("curve", 6), ("reduce", 4)]),
        ("a^4+1", 4, &[("curve", 6)]),
    ] {
        for &(command, n) in jobs {
            let f = random_polynomial(&mut rng, n, "a");
            let mut element = || format!("(1+2*{})", random_element(&mut rng, degree, 2));
            let (mut matrix, root) = ([(); 4].map(|()| element()), element());
            matrix[2] = format!("2*{}", matrix[2]);
            let scale = format!("({root}/6)^{}", if command == "curve" { 2 } else { 1 });
            let texts = [
                disguised(&f, n, &["1", "0", "0", "1"].map(String::from), "1"),
                disguised(&f, n, &matrix, &scale),
            ];
            let [plain, other] = texts
                .each_ref()
                .map(|text| proved(&[command, "--minimise", "--field", field, text]).0);
            for name in ["form", "f", "h", "lattices", "discriminant_norm", "minimal_ideal_norm"] {
                assert_eq!(plain[name], other[name], "{field}: {texts:?}");
            }
            raised += usize::from(plain["discriminant_norm"] != plain["minimal_ideal_norm"]);
        }
    }
    assert!(raised >= 3, "{raised}");
}

/// Z\[√−m\] in machine integers.
#[derive(Clone, Copy)]
struct Imaginary(i128);

type Pair = [i128; 2];

impl Imaginary {
    fn dot(self, [a, b]: [Pair; 2], [c, d]: [Pair; 2]) -> Pair {
        let mul =
            |x: Pair, y: Pair| [x[0] * y[0] - self.0 * x[1] * y[1], x[0] * y[1] + x[1] * y[0]];
        [0, 1].map(|k| mul(a, c)[k] + mul(b, d)[k])
    }

    fn inner(self, x: Pair, y: Pair) -> i128 {
        x[0] * y[0] + self.0 * x[1] * y[1]
    }

    fn moved(self, form: &[Pair], [a, b, c, d]: [Pair; 4]) -> Vec<Pair> {
        let times = |g: &[Pair], p, q| -> Vec<Pair> {
            [&[[0; 2]], g, &[[0; 2]]]
                .concat()
                .windows(2)
                .map(|x| self.dot([x[1], x[0]], [p, q]))
                .collect()
        };
        let (mut moved, mut power) = (form[..1].to_vec(), vec![[1, 0]]);
        for &coefficient in &form[1..] {
            power = times(&power, c, d);
            let terms = times(&moved, a, b).into_iter().zip(&power);
            moved = terms.map(|(x, &y)| self.dot([x, y], [[1, 0], coefficient])).collect();
        }
        moved
    }

    /// The least norm of an e that keeps a list integral. The inverse of its ideal is the conjugate over the
    /// norm, and Gauss's reduction gives the shortest vector.
    fn least_scaling(self, list: &[Pair]) -> Rational {
        let (mut v, mut side) = ([0, 0], 0i128);
        for mut w in list.iter().flat_map(|&[a, b]| [[a, b], [-self.0 * b, a]]) {
            while w[1] != 0 {
                let q = v[1] / w[1];
                (v, w) = (w, [v[0] - q * w[0], v[1] - q * w[1]]);
            }
            side = Integer::from(side).gcd(&w[0].into()).to_i128().unwrap();
            v[0] = v[0].checked_rem(side).unwrap_or(v[0]);
        }
        let (norm, mut w) = (side * v[1], [side, 0]);
        loop {
            let q = (2 * self.inner(v, w) + self.inner(w, w)).div_euclid(2 * self.inner(w, w));
            v = [v[0] - q * w[0], v[1] - q * w[1]];
            if self.inner(v, v) >= self.inner(w, w) {
                return (self.inner(w, w), norm * norm).into();
            }
            (v, w) = (w, v);
        }
    }
}

#[test]
fn brute_force_over_small_matrices_never_beats_a_result() {
    let (mut rng, mut raised) = (Rng::with_seed(2), 0);
    for (m, n) in
        [(5, 3), (5, 4), (5, 5), (14, 3), (14, 4), (14, 5), (14, 6), (21, 4), (26, 4), (26, 5)]
    {
        // The content is an ideal above 2 or 3 that is not principal.
        let [p, r] = if m % 3 == 0 { [2, 1] } else { [3, 1] };
        let coefficient = |_| format!("{p}*({})+({r}+w)*({})", rng.i32(1..4), rng.i32(-1..2));
        let (ring, list) = (Imaginary(m), (0..=n).map(coefficient).collect::<Vec<_>>().join(","));
        let result = proved(&[
            "reduce",
            "--minimise",
            "--ring",
            &(-4 * m).to_string(),
            &format!("[{list}]"),
        ])
        .0;
        raised += usize::from(result["discriminant_norm"] != result["minimal_ideal_norm"]);
        let pair = |x: &Value| [0, 1].map(|k| x[k].as_str().unwrap().parse().unwrap());
        let form: Vec<Pair> = result["form"].as_array().unwrap().iter().map(pair).collect();
        let size = |form: &[Pair]| form.iter().map(|&x| ring.inner(x, x)).sum::<i128>();
        for k in 0..15 * 15 * 8 * 8 {
            let entries = [k % 15, k / 15 % 15, 7 + k / 225 % 8, 7 + k / 1800];
            let [a, b, c, d] = entries.map(|k: i128| [k % 5 - 2, k / 5 - 1]);
            let determinant = ring.dot([a, b], [d, c.map(|x| -x)]);
            if determinant != [0, 0] {
                let moved = ring.moved(&form, [a, b, c, d]);
                let scaling = ring.least_scaling(&moved);
                let level = scaling.clone().square() * ring.inner(determinant, determinant).pow(n);
                assert!(
                    level > 1 || level == 1 && scaling * size(&moved) >= size(&form),
                    "{m}: {list}"
                );
            }
        }
    }
    assert!(raised >= 5, "{raised}");
}

#[test]
#[ignore = "needs ../shared/cases"]
fn a_sample_of_the_published_table() {
    let table = reference_cases("outside/label_to_curve_notQQ.txt");
    let (rows, folder) = (Vec::from_iter(table.lines()), tempfile::tempdir().unwrap());
    for line in reference_cases("field-table.tsv").lines().skip(2).step_by(16) {
        let (cells, path) = (Vec::from_iter(line.split('\t')), folder.path().join("row.txt"));
        std::fs::write(&path, rows[cells[0].parse::<usize>().unwrap() - 1]).unwrap();
        let (result, _, certificate) = certified(&[
            "curve",
            "--minimise",
            "--input",
            path.to_str().unwrap(),
            "--max-effort",
            "200000",
        ]);
        let stated =
            ["minimal_ideal_norm", "discriminant_norm", "lattices"].map(|name| &result[name]);
        assert!(stated[..] == cells[1..4] && result["discriminant_minimal"] == true, "{line}");
        let open = sl2red::verify(&certificate, &Limits::default()).unwrap().unproved().len();
        assert_eq!(open, usize::from(result["minimal"] != true), "{line}");
        let is_minimal = result["input_discriminant"] == result["discriminant"];
        assert!(!is_minimal || log(&result["size"]) <= log(&result["input_size"]), "{line}");
    }
}

#[test]
fn a_search_that_stops_leaves_the_discriminant_proved() {
    for base in ["a^3-11", "a^2+5"] {
        let arguments = ["reduce", "--minimise", "--field", base, "2*x^4+x*y^3+(a+1)*400*y^4"];
        let whole = proved(&arguments).0;
        let (result, code, certificate) =
            certified(&[&arguments[..], &["--max-effort", "400"]].concat());
        assert!(code == 3 && result["discriminant_minimal"] == true);
        assert_eq!(result["discriminant_norm"], whole["discriminant_norm"]);
        assert!((1.0..=log(&whole["size"])).contains(&log(&result["size_lower"])));
        assert_eq!(sl2red::verify(&certificate, &Limits::default()).unwrap().unproved().len(), 1);
        assert_forgery_fails(&certificate, |json| {
            json["claim"]["size_lower"] = "1".repeat(40).into()
        });
    }
}

type Damage<'a> = &'a dyn Fn(&mut Value);

#[test]
fn no_lattice_prime_or_class_can_be_left_out() {
    let certificate =
        proved(&["reduce", "--minimise", "--field", "a^3-11", "2*x^4+x*y^3+(a+1)*4*y^4"]).1;
    let pop = |list: &mut Value| drop(list.as_array_mut().unwrap().pop());
    let forgeries: [(Damage, &str); 9] = [
        (&|json| pop(&mut json["evidence"]["lattices"]), "one search for each lattice"),
        (&|json| json["claim"]["lattices"] = "3".into(), "number of lattices"),
        (
            &|json| json["evidence"]["lattices"][3] = json["evidence"]["lattices"][2].clone(),
            "same lattice",
        ),
        (
            &|json| json["evidence"]["lattices"][3]["divisor"] = json!(["7", "0", "0"]),
            "another discriminant",
        ),
        (&|json| drop(json["evidence"]["paths"].as_array_mut().unwrap().remove(1)), "has no path"),
        (&|json| json["evidence"]["paths"][0]["inverse"] = json!(["1/2", "0", "0"]), "inverse"),
        (&|json| json["evidence"]["paths"][0]["inverse"] = Value::Null, "kind for its ring"),
        (&|json| pop(&mut json["evidence"]["class_group"]["ideals"]), "class is missing"),
        (&|json| json["evidence"]["class_group"] = Value::Null, "class group"),
    ];
    for (damage, reason) in forgeries {
        let found = assert_forgery_fails(&certificate, damage);
        assert!(found.contains(reason), "{reason}: {found}");
    }
}

#[test]
fn a_discriminant_that_is_not_the_least_cannot_be_passed_off() {
    // Twice a form with no repeated root at 2 or 3. Its level is the fourth power of the prime above 2.
    let certificate = proved(&["reduce", "--minimise", "--ring", "-20", "x^7+x*y^6+y^7"]).1;
    let path = |modulus: [&str; 2], inverse: [&str; 2], reach: i64| json!({"modulus": modulus, "inverse": inverse, "reach": reach, "holes": [[]]});
    let above_two = path(["1", "1"], ["1/2", "1/2"], 0);
    let above_three = |reach| {
        [path(["1", "1"], ["2/3", "1/3"], reach), path(["1", "-1"], ["2/3", "-1/3"], reach)]
    };
    let mut eleven = serde_json::to_value(&certificate).unwrap()["evidence"]["paths"][0].take();
    eleven["reach"] = 0.into();
    for (paths, reason) in [
        (vec![], "has no path"),
        (vec![above_two.clone()], "above 3 has no path"),
        ([&[above_two.clone()][..], &above_three(0)].concat(), "does not reach"),
        ([&[above_two.clone()][..], &above_three(2)].concat(), "smaller norm"),
    ] {
        let found = assert_forgery_fails(&certificate, |json| {
            let claim = &mut json["claim"];
            for k in [0, 6, 7] {
                claim["form"][k][0] = "2".into();
            }
            (claim["scale"][0], claim["size"], claim["height_squared"]) =
                ("2".into(), "12".into(), "4".into());
            claim["discriminant"][0] = (-870_199i64 << 12).to_string().into();
            json["evidence"]["paths"] = [paths, vec![eleven.clone()]].concat().into();
        });
        assert!(found.contains(reason), "{reason}: {found}");
    }
}
