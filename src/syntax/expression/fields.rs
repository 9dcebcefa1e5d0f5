//! The number field that the arguments of a constructor give.

use rug::{Integer, Rational};

use super::declaration::{Declared, NumberField, Order, fundamental_discriminant};
use super::functions::cyclotomic_polynomial;
use super::rings::{IS_TOWER, IS_UNKNOWN, Rings, is_rational, refused};
use super::tokens::{Tokens, is_sign, phrase, pieces};
use super::{Kind, Node, Numbers, parser};
use crate::error::{Error, Result};

impl Rings<'_> {
    pub fn quadratic(&mut self, argument: &Tokens, column: usize) -> Result<NumberField> {
        let mut d = self.rational(argument, column)?;
        if self.is_magma && !d.is_zero() {
            // Trial division goes up to the cube root.
            self.expander.charge(16 << d.numer().significant_bits().min(63).div_ceil(3))?;
            let discriminant = fundamental_discriminant(&d, column)?;
            d = (if discriminant % 4 == 0 { discriminant / 4 } else { discriminant }).into();
        }
        NumberField::of_root(d, column)
    }

    /// The order of a discriminant D, with the generator (D mod 2 + √D)/2.
    pub fn quadgen(&mut self, argument: &Tokens, column: usize) -> Result<NumberField> {
        let d = self.rational(argument, column)?;
        let trace = Rational::from(u8::from(d.numer().is_odd()));
        let norm = (&trace - d) / 4u8;
        if !norm.is_integer() {
            return refused("a discriminant is 0 or 1 mod 4", column);
        }
        let field = NumberField::new(&[norm, -trace, 1.into()], column)?;
        Ok(NumberField { names: vec!["w".into()], order: Order::Generated(1.into()), ..field })
    }

    pub fn cyclotomic(&mut self, argument: &Tokens, column: usize) -> Result<NumberField> {
        let n = self.rational(argument, column)?;
        if !n.is_integer() || !n.is_positive() {
            return refused("the order of a root of unity is a positive integer", column);
        }
        // Every larger n has φ(n) > 30, which no limit admits.
        let too_high =
            || Error::limit("the degree of this cyclotomic field is above 30").at(column);
        let polynomial = cyclotomic_polynomial(n.numer().to_u8().ok_or_else(too_high)?);
        let polynomial = Vec::from_iter(polynomial.into_iter().map(Rational::from));
        let names = ["zeta", "ζ", "z"].map(|name| format!("{name}{n}").into()).into();
        Ok(NumberField { names, ..NumberField::new(&polynomial, column)? })
    }

    /// PARI writes an element as a polynomial in the variable of the field's, which may come with a basis.
    pub fn of_pari(&mut self, argument: &Tokens, column: usize) -> Result<NumberField> {
        let listed = phrase(argument, "[").and_then(|_| pieces(argument).first().copied());
        let field = self.root_of(listed.unwrap_or(argument), column)?;
        let names = field.variable.iter().filter(|name| &***name != "x").cloned().collect();
        Ok(NumberField { names, ..field })
    }

    /// The field whose generator is near a number.
    pub fn embedded(&mut self, field: NumberField, value: &Tokens) -> Result<NumberField> {
        let near = self.tree(value, field.column);
        let near = near.and_then(|node| self.number(&node, &Numbers::quadratic(-4)));
        let embedding = near.ok().and_then(|x| x.try_into().ok());
        // Without a minus, what is no number is `True`, `None` or a root such as `AA(5).sqrt()`.
        if embedding.is_none() && value.iter().any(|x| is_sign(&x.0, "-")) {
            return Err(field.error("it is unclear which root this embedding is: give a decimal"));
        }
        Ok(NumberField { embedding, ..field })
    }

    /// The field of a polynomial over Q, or of the list of its coefficients with the constant first.
    pub fn root_of(&mut self, tokens: &Tokens, column: usize) -> Result<NumberField> {
        let node = self.tree(tokens, column)?;
        self.field_of(&node, column)
    }

    pub fn field_of(&mut self, node: &Node, column: usize) -> Result<NumberField> {
        if node.as_list().is_none() {
            let refusal = "a field's polynomial has one variable, and is over Q";
            let (variable, polynomial) = self.expander.over_q(node, refusal)?;
            let field = NumberField::new(&polynomial, column)?;
            return Ok(NumberField { variable: Some(variable.into()), ..field });
        }
        match node.names(&[])[..] {
            [] => NumberField::new(&self.expander.list(node)?.concat(), column),
            _ => Err(node.error(IS_TOWER)),
        }
    }

    /// Q(α), or the order Z\[α\], for an α that is written with a generator or one square root.
    pub fn adjoined(
        &mut self,
        tokens: &Tokens,
        is_order: bool,
        column: usize,
    ) -> Result<NumberField> {
        let node = parser::parse(tokens.to_vec(), column, self.limits)?;
        let root = node.find(&mut |x| {
            matches!(x.kind, Kind::Generator(_) | Kind::SquareRoot(_)) || x.is_name(&["i", "I"])
        });
        let field = match root.map(|root| &root.kind) {
            Some(Kind::Generator(field)) => (**field).clone(),
            Some(Kind::SquareRoot(d)) => NumberField::of_root(self.expander.rational(d)?, column)?,
            _ => NumberField::of_root((-1).into(), column)?,
        };
        let alpha = self.number(&node, &Numbers::generated(&field.polynomial, Vec::new()))?;
        let unknown = || node.error(IS_UNKNOWN);
        let [r, k, higher @ ..] = &alpha[..] else { return Err(unknown()) };
        if k.is_zero() || !higher.iter().all(Rational::is_zero) {
            return Err(unknown());
        }
        let order = if is_order { Order::Generated(k.clone().abs()) } else { Order::Any };
        let [c, b, a] = &field.polynomial[..] else {
            let is_plain = r.is_zero() && *k == 1 && field.polynomial[field.degree()] == 1;
            return if is_plain { Ok(NumberField { order, ..field }) } else { Err(unknown()) };
        };
        let [sum, product] = [-b.clone(), c.clone()].map(|x: Integer| Rational::from((x, a)));
        let trace = sum.clone() * k + r.clone() * 2u8;
        let norm = (sum * k + r) * r + product * k * k;
        if is_order && !(trace.is_integer() && norm.is_integer()) {
            return Err(node.error("this is not an algebraic integer"));
        }
        if matches!(root, Some(Node { kind: Kind::Generator(_), .. })) {
            return Ok(NumberField { order, ..field });
        }
        // α is the generator, and it is the lower root if k is negative.
        let embedding = k.is_negative().then(|| [trace.clone() / 2u8 - 1u8, (-1).into()]);
        let order = if is_order { Order::Generated(1.into()) } else { Order::Any };
        Ok(NumberField { order, embedding, ..NumberField::new(&[norm, -trace, 1.into()], column)? })
    }

    fn rational(&mut self, tokens: &Tokens, column: usize) -> Result<Rational> {
        let node = self.tree(tokens, column)?;
        self.expander.rational(&node)
    }

    /// The tree of something that must be over Q.
    pub fn tree(&mut self, tokens: &Tokens, column: usize) -> Result<Node> {
        let (tokens, rings) = self.untyped(tokens)?;
        for ring in rings {
            if matches!(ring.base.clone()?, Some(base @ Declared::Field(_)) if !is_rational(&base))
            {
                return refused(IS_TOWER, column);
            }
        }
        parser::parse(tokens, column, self.limits)
    }

    fn number(&mut self, node: &Node, numbers: &Numbers) -> Result<Vec<Rational>> {
        self.expander.aside(numbers, Vec::new(), |expander| expander.number(node))
    }
}
