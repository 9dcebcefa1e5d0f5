//! Pictures: their marks stand where the results say, and extreme results can be drawn too.

fn draw(arguments: &[&str]) -> String {
    let folder = tempfile::tempdir().unwrap();
    let path = folder.path().join("picture.svg");
    let run = crate::common::sl2red(&[arguments, &["--plot", path.to_str().unwrap()]].concat());
    assert_eq!(run.code, 0, "{arguments:?}: {}", run.stderr);
    std::fs::read_to_string(path).unwrap()
}

fn attribute(element: &str, name: &str) -> f64 {
    element
        .split(&format!(" {name}=\""))
        .nth(1)
        .unwrap()
        .split('"')
        .next()
        .unwrap()
        .parse()
        .unwrap()
}

/// The first star of a picture, in the units of its linear axes; `None` for another kind of axis.
fn star(picture: &str) -> [Option<f64>; 2] {
    let panel = picture.split("<g ").find(|panel| panel.contains("m0-9.5")).unwrap();
    let place = panel.split("m0-9.5").next().unwrap().rsplit("d=\"M").next().unwrap();
    let place: Vec<f64> = place.split(' ').map(|x| x.parse().unwrap()).collect();
    // The names of the upright axis stand four pixels below their ticks.
    [("x", "y=\"398.0\"", 0.0), ("y", "x=\"-7.0\"", 4.0)].map(|(name, row, offset)| {
        let tick = |line: &str| {
            let value = line.split(['>', '<']).nth(2)?.replace('−', "-").parse::<f64>().ok()?;
            Some((attribute(line, name) - offset, value))
        };
        let ticks: Option<Vec<_>> =
            panel.lines().filter(|line| line.contains(row)).map(tick).collect();
        let ticks = ticks?;
        let ((p, x), (q, y)) = (ticks[0], ticks[ticks.len() - 1]);
        Some(x + (place[usize::from(name == "y")] - p) * (y - x) / (q - p))
    })
}

#[test]
fn the_star_is_at_the_result() {
    let cases: [(&[&str], [Option<f64>; 2]); 6] = [
        // The least form is F(x + 4y, y).
        (&["reduce", "[-2,2,3,127]"], [Some(4.0), None]),
        (&["point", "0.7+0.05i"], [Some(4.0 / 13.0), Some(20.0 / 13.0)]),
        (&["point", "3.2+4.3i+2j"], [Some(0.2), Some(0.3)]),
        (&["reduce", "2x^2+9xy+13y^2"], [Some(-0.25), Some(23f64.sqrt() / 4.0)]),
        (&["covariant", "[-2,2,3,127]"], [Some(0.175), Some(3.995)]),
        (&["matrix", "[7+2w,2]", "--ring", "-20"], [Some(3.5), Some(5f64.sqrt())]),
    ];
    for (arguments, expected) in cases {
        let found = star(&draw(arguments));
        for (found, expected) in found.into_iter().zip(expected) {
            let is_near = found.zip(expected).is_some_and(|(x, y)| (x - y).abs() < 0.01);
            assert!(is_near || expected.is_none(), "{arguments:?}: {found:?}");
        }
    }
}

#[test]
fn extreme_results_give_sound_pictures() {
    let scrambled = "(x+10^400*y)^3 + 2*(10^300*x+(10^700+1)*y)^3";
    let cases: [&[&str]; 17] = [
        &["reduce", "x^3+(2*10^30+1)y^3"],
        &["reduce", "x^3+10^1000*y^3+y^3", "--by", "height"],
        &["reduce", "[1,3+w,7,40w]", "--ring", "-163"],
        &["reduce", scrambled, "--by", "covariant"],
        &["reduce", "[1,3+w,7,40w]", "--ring", "-20", "--by", "covariant"],
        &["curve", "x^5+1"],
        &["curve", "(3x-1)^6+7x^5+2", "--by", "covariant"],
        &["covariant", scrambled, "--digits", "1"],
        &["covariant", "x^2*y*(x^2+10^900*y^2)"],
        &["map", "(z^2-7)/z"],
        &["point", "10^500/7+i/10^500"],
        &["point", "10^500*i"],
        &["matrix", "[10^400,3]"],
        &["matrix", "[1,0;0,1]", "--ring", "-4"],
        &["matrix", "[1+w,2]", "--ring", "-4000000000000"],
        &["ring", "Z"],
        &["ring", "-23"],
    ];
    for arguments in cases {
        let picture = draw(arguments);
        let count = |text| picture.matches(text).count();
        let closed = count("/>") + 2 * count("</");
        assert_eq!((count("<"), count(">")), (closed, closed), "{arguments:?}");
        assert_eq!(count("NaN") + count("\"inf") + count(">inf"), 0, "{arguments:?}");
        assert!(picture.len() < 2 << 20 && count("<text") > 10, "{arguments:?}");
    }
}

#[test]
fn the_pictures_of_the_manual_are_current() {
    let pictures: [(&str, &[&str]); 4] = [
        ("search", &["reduce", "-2x^3+2x^2y+3xy^2+127y^3"]),
        ("boxes", &["reduce", "[1,3+w,7,40w]", "--ring", "-19"]),
        ("covariant", &["covariant", "[-937,4412,-7790,6112,-1798,3]"]),
        ("ring", &["ring", "-20"]),
    ];
    // Another platform may round a coordinate the other way, so only the words are compared.
    let words = |svg: &str| -> Vec<String> {
        svg.lines()
            .filter_map(|line| line.strip_suffix("</text>")?.rsplit('>').next().map(Into::into))
            .collect()
    };
    for (name, arguments) in pictures {
        let path = format!("{}/docs/{name}.svg", env!("CARGO_MANIFEST_DIR"));
        let kept = std::fs::read_to_string(path).unwrap();
        assert_eq!(words(&kept), words(&draw(arguments)), "redraw with {arguments:?}");
    }
}
