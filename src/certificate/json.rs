//! Writes the parts of a certificate in format 1.
//!
//! A polynomial in one variable modulo a number is a list from the leading coefficient down. An integer in a proof is
//! bare if a double holds it, and otherwise a string.

use std::fmt::Write;

use dashu_int::IBig;

use super::witness::{Coprime, Descent, Fibre, FibreValue, Separator, Witness};
use crate::context::Context;
use crate::error::Result;
use crate::integer::{bits, height};
use crate::poly::Poly;
use crate::{Rational, cast, limits};

/// The terms between two checks of the deadline, unless their coefficients are long.
const CHECK_TERMS: usize = 1 << 12;

#[derive(Default)]
pub(super) struct Json(String);

impl Json {
    pub fn into_text(self) -> String {
        self.0
    }

    pub fn raw(&mut self, text: &str) -> &mut Self {
        self.0.push_str(text);
        self
    }

    /// A key after the first of its object.
    pub fn key(&mut self, key: &str) -> &mut Self {
        self.raw(",\"").raw(key).raw("\":")
    }

    pub fn list<T>(&mut self, items: impl IntoIterator<Item = T>, write: fn(&mut Self, T) -> &mut Self) -> &mut Self {
        self.raw("[");
        for (place, item) in items.into_iter().enumerate() {
            write(self.raw(if place == 0 { "" } else { "," }), item);
        }
        self.raw("]")
    }

    pub fn name(&mut self, name: impl AsRef<str>) -> &mut Self {
        self.0.push('"');
        for c in name.as_ref().chars() {
            match c {
                '"' | '\\' | ..' ' => self.0 += &format!("\\u{:04x}", u32::from(c)),
                _ => self.0.push(c),
            }
        }
        self.raw("\"")
    }

    pub fn quoted(&mut self, n: &IBig) -> &mut Self {
        self.raw("\"");
        match i64::try_from(n) {
            Ok(small) => self.0.push_str(itoa::Buffer::new().format(small)),
            Err(_) => drop(write!(self.0, "{n}")),
        }
        self.raw("\"")
    }

    fn integer(&mut self, n: &IBig) -> &mut Self {
        match i64::try_from(n) {
            Ok(small) if bits(n) <= f64::MANTISSA_DIGITS as usize => self.raw(itoa::Buffer::new().format(small)),
            _ => self.quoted(n),
        }
    }

    fn small(&mut self, n: impl Into<IBig>) -> &mut Self {
        self.integer(&n.into())
    }

    fn smalls<T: Copy + Into<IBig>>(&mut self, numbers: &[T]) -> &mut Self {
        self.list(numbers, |json, &n| json.small(n))
    }

    fn matrix(&mut self, rows: &[Vec<IBig>]) -> &mut Self {
        self.list(rows, |json, row| json.list(row, Self::integer))
    }

    /// The terms of `f` times the `scale`.
    pub fn terms(&mut self, f: &Poly, scale: &Rational, context: &Context) -> Result<()> {
        if scale.is_zero() {
            self.raw("[]");
            return Ok(());
        }
        let scale_bits = bits(scale.numerator()) + bits(&scale.denominator().clone().into());
        let digits = f.coefficients().iter().map(|c| (bits(c) + scale_bits) as f64 / 3.0).sum::<f64>();
        let bytes = digits + cast::product([f.len(), 2 * f.arity() + 8]);
        limits::check_memory(self.0.len() as f64 + bytes, "the certificate")?;
        self.0.reserve(cast::count(bytes));
        let interval = if height(f.coefficients()) + scale_bits > CHECK_TERMS { 1 } else { CHECK_TERMS };
        self.raw("[");
        for (place, (exponents, c)) in f.terms().enumerate() {
            if place % interval == interval - 1 {
                context.check()?;
            }
            self.raw(if place == 0 { "[" } else { ",[" });
            match scale.denominator().is_one() {
                true if scale.numerator().is_one() => self.quoted(c),
                true => self.quoted(&(c * scale.numerator())),
                false => self.raw(&format!("\"{}\"", scale * c)),
            };
            self.raw(",[");
            for &exponent in exponents {
                match char::from_digit(exponent, 10) {
                    Some(digit) => self.0.push(digit),
                    None => self.0.push_str(itoa::Buffer::new().format(exponent)),
                }
                self.0.push(',');
            }
            self.0.truncate(self.0.len() - usize::from(!exponents.is_empty()));
            self.raw("]]");
        }
        self.raw("]");
        Ok(())
    }

    /// Opens the object of a proof.
    fn rule(&mut self, name: &str) -> &mut Self {
        self.raw(r#"{"rule":""#).raw(name).raw("\"")
    }

    /// The proof modulo a prime, for a polynomial in this `power` of its variable.
    pub fn rabin(&mut self, power: u32) -> &mut Self {
        self.rule("rabin").key("power").small(power).raw("}")
    }

    pub fn witness(&mut self, witness: &Witness) -> &mut Self {
        match witness {
            Witness::Linear => self.rule("linear"),
            Witness::Dumas { prime } => self.rule("dumas").key("prime").small(*prime),
            Witness::Cyclotomic { order, scale } => {
                self.rule("cyclotomic").key("order").small(*order).key("scale").list(scale, Self::integer)
            }
            Witness::Trinomial { cofactor, .. } => {
                self.rule("trinomial").key("cofactor").list(cofactor.iter().rev(), Self::integer)
            }
            Witness::Degrees(images) => self.rule("degrees").key("images").list(images, |json, image| {
                json.raw(r#"{"prime":"#).small(image.prime).key("factors");
                json.list(&image.factors, |json, g| json.list(g.iter().rev(), |json, &c| json.small(c))).raw("}")
            }),
            Witness::Separator(Separator { prime, power, factors, weights }) => {
                self.rule("separator").key("prime").small(*prime).key("power").small(*power);
                self.key("factors").list(factors, |json, g| json.list(g.iter().rev(), Self::integer));
                self.key("weights").list(weights, Self::integer)
            }
            Witness::Fibre(fibre) => self.fibre(fibre),
            Witness::Polygon { forms } => self.rule("polygon").key("forms").list(forms, |json, form| json.smalls(form)),
            Witness::Inflation(inflation) => {
                inflation.descent.iter().for_each(|step| _ = self.descent(step).key("then"));
                return self.witness(&inflation.witness).raw(&"}".repeat(inflation.descent.len()));
            }
        }
        .raw("}")
    }

    fn fibre(&mut self, Fibre { variable, coprime: Coprime { powers, images }, point, value }: &Fibre) -> &mut Self {
        self.rule("fibre").key("variable").small(*variable).key("coprime").raw(r#"{"powers":"#).smalls(powers);
        if let Some((prime, point)) = images {
            self.key("prime").small(*prime).key("point").smalls(point);
        }
        self.raw("}").key("point").smalls(point);
        match value {
            FibreValue::Exact(_, witness) => self.key("then").witness(witness),
            FibreValue::Modulo { prime, degree: 1 } => {
                self.key("modulus").small(*prime).key("then").witness(&Witness::Linear)
            }
            FibreValue::Modulo { prime, .. } => self.key("modulus").small(*prime).key("then").rabin(1),
        }
    }

    fn descent(&mut self, step: &Descent) -> &mut Self {
        match step {
            Descent::Change { forms, monomials } => {
                self.rule("change").key("forms").matrix(forms).key("monomials").matrix(monomials)
            }
            Descent::Capelli { variable, power, points } => {
                self.rule("capelli").key("variable").small(*variable).key("power").small(*power).key("zeros");
                self.list(points, |json, zero| {
                    json.raw(r#"{"prime":"#).small(zero.prime).key("point").smalls(&zero.point).raw("}")
                })
            }
        }
    }
}
