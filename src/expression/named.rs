//! Puts the numbers of the field in the place of the names that stand for them: its generators, or `I`.

use std::collections::BTreeSet;

use dashu_int::IBig;

use super::fraction::Evaluator;
use crate::algebraic::Named;
use crate::error::Result;
use crate::field::Number;
use crate::poly::Poly;
use crate::{integer, limits};

impl Evaluator<'_> {
    /// The product of the `named` numbers to these `exponents`. Each product on the way is kept too.
    fn named_power(&self, named: &[Named], exponents: &[u32]) -> Result<Number> {
        let Some((&exponent, earlier)) = exponents.split_last() else { return Ok(Number::one()) };
        if let Some(known) = self.named_powers.borrow().get(exponents) {
            return Ok(known.clone());
        }
        let field = &self.coefficients.field;
        let power = field.power(&named[earlier.len()].number, &exponent.into(), self.context)?;
        let product = field.multiply(&self.named_power(named, earlier)?, &power);
        self.named_powers.borrow_mut().insert(exponents.to_vec(), product.clone());
        Ok(product)
    }

    /// A polynomial of the text in the evaluator's variables, over an integer.
    pub(super) fn substituted(&self, piece: &Poly) -> Result<(Poly, IBig)> {
        self.check_width(piece)?;
        let named = &self.coefficients.named[..];
        if named.is_empty() {
            return Ok((piece.clone().embed(self.arity, &Vec::from_iter(0..piece.arity())), IBig::ONE));
        }
        let is_named = |variable: usize| named.iter().any(|own| own.variable == variable);
        let of_named = |exponents: &[u32]| named.iter().map(|own| exponents[own.variable]).collect::<Vec<u32>>();
        let used: BTreeSet<Vec<u32>> = piece.terms().map(|(exponents, _)| of_named(exponents)).collect();
        let mut bytes = 0;
        for exponents in &used {
            self.context.check()?;
            bytes += self.named_power(named, exponents)?.numerator.iter().map(|c| integer::bits(c) / 8).sum::<usize>();
            limits::check_memory(bytes as f64, "the expression")?;
        }
        let named_powers = self.named_powers.borrow();
        let denominator = Number::common_denominator(used.iter().map(|exponents| &named_powers[exponents]));
        let mut all_exponents = Vec::new();
        let mut coefficients = Vec::new();
        for (exponents, c) in piece.terms() {
            self.context.check()?;
            let power = &named_powers[&of_named(exponents)];
            let c = c * (&denominator / &power.denominator);
            for (part, of_generator) in power.numerator.iter().zip(0..).filter(|(part, _)| !part.is_zero()) {
                let of_text = exponents.iter().enumerate().map(|(i, &e)| if is_named(i) { 0 } else { e });
                let of_calls = (piece.arity()..self.arity - 1).map(|_| 0);
                all_exponents.extend(of_text.chain(of_calls).chain([of_generator]));
                coefficients.push(&c * part);
            }
            limits::check_memory((4 * all_exponents.len() + 32 * coefficients.len()) as f64, "the expression")?;
        }
        Ok((Poly::from_terms(self.arity, all_exponents, coefficients), denominator))
    }
}
