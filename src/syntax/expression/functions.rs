//! The functions and constructors of SageMath, Magma and PARI, each as the tree that it stands for.

use std::num::NonZeroU8;

use super::{Kind, Literal, Node};
use crate::input::vocabulary::{CURVES, FORMS, MAPS, is_one_of};

/// Whether the function makes an item, and does not only help to make one.
pub(super) fn makes_item(name: &str) -> bool {
    [CURVES, MAPS].iter().any(|names| is_one_of(name, names))
}

pub(super) fn is_known(name: &str) -> bool {
    const OTHERS: &str = "\\frac sqrt Sqrt Mod Pol Polrev Polynomial polynomial polcyclo Mat Matrix matrix CC CDF \
        ComplexNumber complex ZZ QQ RR RDF Integer vector Vector";
    makes_item(name) || is_one_of(name, FORMS) || is_one_of(name, OTHERS)
}

pub(super) fn list_of(column: usize, entries: Vec<Node>) -> Node {
    Node { column, kind: Kind::List(entries) }
}

/// `None` if the arguments are wrong.
pub(super) fn apply(name: &str, mut arguments: Vec<Node>, column: usize) -> Option<Node> {
    let node = |kind| Node { column, kind };
    let kind = match name {
        "sqrt" | "Sqrt" => Kind::SquareRoot(Box::new(only(arguments)?)),
        "Mod" => Kind::Residue(Box::new(arguments.try_into().ok()?)),
        "\\frac" => {
            let [numerator, denominator] = arguments.try_into().ok()?;
            Kind::Product(vec![(false, numerator), (true, denominator)])
        }
        "Pol" | "Polrev" | "Polynomial" | "polynomial" => {
            let is_named = name.len() <= "Polrev".len() && arguments.len() == 2;
            let variable = if is_named { arguments.pop()? } else { node(Kind::Name("x".into())) };
            let mut coefficients = entries(only(arguments)?)?;
            if name == "Pol" {
                coefficients.reverse();
            }
            let is_symbol = matches!(variable.kind, Kind::Name(_) | Kind::Generator(_));
            return is_symbol.then(|| polynomial(coefficients, &Node { column, ..variable }));
        }
        "polcyclo" => {
            let n = match &arguments.first()?.kind {
                Kind::Number(Literal { digits, exponent: 0 }) => {
                    digits.parse::<NonZeroU8>().ok()?
                }
                _ => return None,
            };
            let signed =
                |x: i64| node(Kind::Sum(vec![(x < 0, integer(x.unsigned_abs() as usize, column))]));
            let coefficients = cyclotomic_polynomial(n.get()).into_iter().map(signed).collect();
            arguments[0] = list_of(column, coefficients);
            return apply("Polrev", arguments, column);
        }
        "HyperellipticCurve" | "hyperelliptic_curve" => match &arguments[..] {
            [pair] if matches!(pair.as_list(), Some([_] | [_, _])) => return arguments.pop(),
            [_] => Kind::List(vec![arguments.pop()?, list_of(column, Vec::new())]),
            [_, _] => Kind::List(arguments),
            _ => return None,
        },
        "Mat" | "Matrix" | "matrix" => {
            // The entries come last, after any sizes.
            let mut entries = entries(arguments.pop()?)?;
            if entries.len() == 4 {
                let bottom = entries.split_off(2);
                entries = [entries, bottom].map(|row| list_of(column, row)).into();
            }
            Kind::List(entries)
        }
        "EllipticCurve" | "elliptic_curve" | "ellinit" => {
            let mut invariants = entries(only(arguments)?)?;
            if invariants.len() == 2 {
                invariants.splice(0..0, [0; 3].map(|zero| integer(zero, column)));
            }
            // Over a field, PARI's invariants may be polynomials in x, which is then the generator.
            if name == "ellinit" {
                let generator = Kind::Coordinates(vec![integer(0, column), integer(1, column)]);
                invariants.iter_mut().for_each(|x| x.substitute("x", &generator));
            }
            let [a1, a2, a3, a4, a6] = invariants.try_into().ok()?;
            let f = list_of(column, vec![a6, a4, a2, integer(1, column)]);
            Kind::List(vec![f, list_of(column, vec![a3, a1])])
        }
        "CC" | "CDF" | "ComplexNumber" | "complex" => {
            if matches!(&arguments[..], [pair] if pair.as_list().is_some()) {
                arguments = entries(arguments.pop()?)?;
            }
            if arguments.len() == 1 {
                return arguments.pop();
            }
            let [re, im] = arguments.try_into().ok()?;
            let im = Kind::Product(vec![(false, im), (false, node(Kind::Name("i".into())))]);
            Kind::Sum(vec![(false, re), (false, node(im))])
        }
        _ if arguments.len() == 1 => return arguments.pop(),
        // Old versions of PARI print a fourth number, which is no coefficient.
        _ if is_one_of(name, FORMS) && arguments.len() != 3 => return None,
        _ => Kind::List(arguments),
    };
    Some(node(kind))
}

fn only(nodes: Vec<Node>) -> Option<Node> {
    <[Node; 1]>::try_from(nodes).ok().map(|[node]| node)
}

fn entries(node: Node) -> Option<Vec<Node>> {
    if let Kind::List(entries) = node.kind { Some(entries) } else { None }
}

fn integer(value: usize, column: usize) -> Node {
    Node { column, kind: Kind::Number(Literal { digits: value.to_string().into(), exponent: 0 }) }
}

/// The polynomial in a symbol with these coefficients, the constant term first.
pub(super) fn polynomial(coefficients: Vec<Node>, symbol: &Node) -> Node {
    let term = |(power, Node { column, kind }): (usize, Node)| {
        let node = |kind| Node { column, kind };
        let coefficient = if let Kind::List(list) = kind { Kind::Coordinates(list) } else { kind };
        let power = Kind::Power(Box::new([node(symbol.kind.clone()), integer(power, column)]));
        (false, node(Kind::Product(vec![(false, node(coefficient)), (false, node(power))])))
    };
    let terms = coefficients.into_iter().enumerate().map(term).collect();
    Node { column: symbol.column, kind: Kind::Sum(terms) }
}

/// Φₙ, the constant term first. Up to its sign it is the product of the (1 − xᵈ)^μ(n/d), as a power series.
pub(super) fn cyclotomic_polynomial(n: u8) -> Vec<i64> {
    fn moebius(m: usize) -> i32 {
        i32::from(m == 1) - (1..m).filter(|d| m.is_multiple_of(*d)).map(moebius).sum::<i32>()
    }
    let n = usize::from(n);
    let mut series = vec![0i64; n + 1];
    series[0] = if n == 1 { -1 } else { 1 };
    for d in (1..=n).filter(|d| n.is_multiple_of(*d)) {
        match moebius(n / d) {
            1 => (d..=n).rev().for_each(|k| series[k] -= series[k - d]),
            -1 => (d..=n).for_each(|k| series[k] += series[k - d]),
            _ => {}
        }
    }
    while series.pop_if(|x| *x == 0).is_some() {}
    series
}
