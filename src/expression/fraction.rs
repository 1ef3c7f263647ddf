//! Brings a formula to one fraction, by the arithmetic of [quotients](crate::quotients), and factors that.
//!
//! The polynomials are in the variables of the text, then one variable for each call, and last the field's generator.

use std::cell::RefCell;

use dashu_int::IBig;
use rustc_hash::FxHashMap;

use super::coefficients::{Coefficients, division_by_zero};
use crate::context::Context;
use crate::error::Result;
use crate::field::{self, Number};
use crate::finite::Prime;
use crate::gcd::Ground;
use crate::poly::Poly;
use crate::quotients::{Calculator, Power, Quotient, checked};
use crate::text::formula::{Formula, Monomial, Node, Uses};
use crate::{cast, integer, limits};

/// A constant times powers of primitive polynomials that are no constants.
#[derive(Clone, PartialEq)]
pub(super) struct Fraction {
    pub constant: Number,
    pub powers: Vec<(Poly, i128)>,
}

pub(super) struct Evaluator<'a> {
    pub formula: &'a Formula,
    pub coefficients: &'a Coefficients,
    /// The number of variables of every polynomial.
    pub arity: usize,
    /// The distinct calls, each with its factored argument.
    pub calls: Vec<(&'static str, Fraction)>,
    /// The value of each node so far.
    values: Vec<Quotient>,
    /// Whether every product is cancelled, and not just the terms of sums. Factoring has no need of that, and a quotient
    /// such as (xⁿ − 1)/(x − 1) is harder to factor than its two sides.
    is_cancelling: bool,
    pub calculator: Calculator<'a>,
    /// The products so far of the powers of the numbers that variables stand for, by their exponents.
    pub named_powers: RefCell<FxHashMap<Vec<u32>, Number>>,
    /// The factors of each polynomial that has been factored.
    known: FxHashMap<Poly, Vec<(Poly, u64)>>,
    /// The rows of exponents in those polynomials and their factors.
    known_rows: usize,
    pub context: &'a Context,
}

impl Fraction {
    pub fn of(constant: Number) -> Self {
        Self { constant, powers: Vec::new() }
    }

    /// A polynomial over an integer.
    pub fn over(mut f: Poly, denominator: IBig) -> Self {
        if field::is_number(&f) {
            return Self::of(Number::new(field::leading(&f), denominator));
        }
        Self { constant: Number::new(vec![f.remove_content()], denominator), powers: vec![(f, 1)] }
    }

    /// The factors of the denominator, with their negative powers.
    pub fn poles(&self) -> impl Iterator<Item = &(Poly, i128)> {
        self.powers.iter().filter(|(_, power)| *power < 0)
    }

    pub fn bytes(&self) -> f64 {
        self.powers.iter().map(|(f, _)| f.bytes()).sum()
    }

    /// The polynomials of its power.
    pub fn raised_powers(self, exponent: &IBig) -> Result<Vec<(Poly, i128)>> {
        let exponent = i128::try_from(exponent).ok();
        let raised = |(f, power): (Poly, i128)| Ok((f, checked(exponent.and_then(|by| by.checked_mul(power)))?));
        self.powers.into_iter().map(raised).collect()
    }

    /// Gathers equal polynomials, and puts them in the order of an answer.
    pub fn gathered(mut self) -> Result<Self> {
        Poly::sort_canonically(&mut self.powers);
        let mut powers: Vec<(Poly, i128)> = Vec::new();
        for (f, power) in self.powers.into_iter().filter(|_| !self.constant.is_zero()) {
            match powers.last_mut().filter(|(last, _)| *last == f) {
                Some((_, total)) => *total = checked(total.checked_add(power))?,
                None => powers.push((f, power)),
            }
        }
        powers.retain(|&(_, power)| power != 0);
        Ok(Self { constant: self.constant, powers })
    }
}

/// The leading coefficient of a product of polynomials in normal form.
pub(crate) fn leading_product(powers: &[(Poly, u64)], context: &Context) -> Result<IBig> {
    powers.iter().map(|(f, power)| integer::power(&f.coefficients()[0], *power, context)).product()
}

impl<'a> Evaluator<'a> {
    /// One whose value is going to be factored.
    pub fn new(formula: &'a Formula, coefficients: &'a Coefficients, context: &'a Context) -> Self {
        let ground = Ground::Numbers(&coefficients.field);
        Self { is_cancelling: false, ..Self::cancelling(formula, coefficients, ground, context) }
    }

    /// One that keeps its values in lowest terms, as far as [a calculator](crate::quotients) over this `ground` does.
    pub fn cancelling(
        formula: &'a Formula,
        coefficients: &'a Coefficients,
        ground: Ground<'a>,
        context: &'a Context,
    ) -> Self {
        let calls = formula.nodes.iter().filter(|(node, _)| matches!(node, Node::Call(..))).count();
        let arity = formula.variables.len() + calls + 1;
        Self {
            formula,
            coefficients,
            arity,
            calculator: Calculator::new(arity, ground, context),
            is_cancelling: true,
            calls: Vec::new(),
            values: Vec::new(),
            named_powers: RefCell::default(),
            known: FxHashMap::default(),
            known_rows: 0,
            context,
        }
    }

    /// The value of the formula.
    pub fn run(&mut self) -> Result<Fraction> {
        let value = self.quotient()?;
        let is_rational = self.coefficients.prime.is_none() && self.coefficients.field.degree() == 1;
        for Power { base, exponent } in &value.powers {
            if is_rational && *exponent < 0 && base.is_irreducible() {
                self.known.insert(base.poly(), vec![(base.poly(), 1)]);
            }
        }
        self.fraction(&value)
    }

    /// The same as the calculator has it.
    pub fn quotient(&mut self) -> Result<Quotient> {
        self.evaluate_nodes(&|_| true, Some(self.formula.last_uses()))?;
        self.product(&self.formula.value, self.is_cancelling)
    }

    /// Finds the [`value`](Self::value) of each node that `is_wanted`. So must be all that it refers to.
    pub fn evaluate(&mut self, is_wanted: &dyn Fn(usize) -> bool) -> Result<()> {
        self.evaluate_nodes(is_wanted, None)
    }

    /// The same, but given their `last_uses`, it forgets each value after that.
    fn evaluate_nodes(&mut self, is_wanted: &dyn Fn(usize) -> bool, last_uses: Option<Vec<usize>>) -> Result<()> {
        let nodes = &self.formula.nodes;
        self.values = Vec::with_capacity(nodes.len());
        // A call and its argument are kept several times over, each with an exponent for every variable.
        let mut bytes = cast::product([48, self.arity - self.formula.variables.len(), self.arity]);
        let uses = self.context.mark().map(|_| Uses::of(self.formula));
        let is_summed = (!self.is_cancelling).then(|| self.formula.summed_nodes());
        for (place, (node, span)) in nodes.iter().enumerate() {
            self.context.progress("adding fractions", place, nodes.len())?;
            let mark = self.context.mark();
            let cancels = is_summed.as_ref().is_none_or(|is_summed| is_summed[place]);
            let value = match node {
                _ if !is_wanted(place) => Quotient::ZERO,
                Node::Sum(terms) => self.sum(terms)?,
                Node::Power(base, exponent) => {
                    let base = match self.coefficients.roots.get(&place) {
                        Some(root) => self.calculator.number(root)?,
                        None => self.product(base, cancels)?,
                    };
                    if base.constant.is_zero() && integer::is_negative(exponent.numerator()) {
                        return Err(division_by_zero(span.clone()));
                    }
                    self.calculator.power(base, exponent.numerator())?
                }
                Node::Call(name, argument) => self.call(name, argument)?,
            };
            // The work on an argument is no part of the search for the answer.
            if uses.as_ref().is_some_and(|uses| !uses.in_value[place] || matches!(node, Node::Call(..))) {
                self.context.rewind(mark);
            }
            bytes += value.bytes();
            limits::check_memory(bytes, "the expression")?;
            self.values.push(value);
            for part in node.parts().filter(|&part| last_uses.as_ref().is_some_and(|last| last[part] == place)) {
                bytes -= std::mem::replace(&mut self.values[part], Quotient::ZERO).bytes();
            }
        }
        Ok(())
    }

    pub fn value(&self, node: usize) -> Result<Fraction> {
        self.fraction(&self.values[node])
    }

    /// A value of the calculator, with the bases that are numbers of the field taken into its constant.
    fn fraction(&self, value: &Quotient) -> Result<Fraction> {
        let mut fraction = Fraction::of(Number::rational(&value.constant));
        let mut rows = 0;
        for Power { base, exponent } in &value.powers {
            let f = base.poly();
            rows += f.rows();
            Poly::check_rows(rows, self.arity, 1, "the expression")?;
            if f.shared_variable().is_some_and(|index| index + 1 < self.arity) || !field::is_number(&f) {
                fraction.powers.push((f, *exponent));
                continue;
            }
            let field = &self.coefficients.field;
            let power = field.power(&Number::whole(field::leading(&f)), &(*exponent).into(), self.context)?;
            fraction.constant = field.multiply(&fraction.constant, &power);
        }
        fraction.gathered()
    }

    /// The variable of a call. It is that of an earlier call if their functions and arguments are equal.
    fn call(&mut self, function: &'static str, argument: &Monomial) -> Result<Quotient> {
        let argument = self.monomial(argument)?;
        let call = (function, self.factored(argument)?);
        let index = self.calls.iter().position(|known| *known == call).unwrap_or(self.calls.len());
        self.calls.extend((index == self.calls.len()).then_some(call));
        Ok(self.calculator.variable(self.formula.variables.len() + index))
    }

    fn sum(&mut self, terms: &[Monomial]) -> Result<Quotient> {
        if let [only] = terms {
            return self.product(only, true);
        }
        let mut values = Vec::with_capacity(terms.len());
        let mut bytes = 0.0;
        for term in terms {
            let value = self.product(term, true)?;
            bytes += value.bytes();
            limits::check_memory(bytes, "the expression")?;
            values.push(value);
        }
        self.calculator.sum(values)
    }

    /// The value of a monomial in the nodes that have been evaluated.
    pub fn monomial(&mut self, monomial: &Monomial) -> Result<Fraction> {
        let product = self.product(monomial, self.is_cancelling)?;
        self.fraction(&product)
    }

    fn product(&mut self, monomial: &Monomial, cancels: bool) -> Result<Quotient> {
        if let ([(only, 1)], [], true) = (&monomial.pieces[..], &monomial.nodes[..], monomial.constant.is_one()) {
            return self.polynomial(only);
        }
        let mut pieces = Vec::new();
        for (piece, power) in &monomial.pieces {
            pieces.push((self.polynomial(piece)?, *power));
        }
        let nodes = monomial.nodes.iter().map(|&(node, power)| (&self.values[node], power));
        let factors = pieces.iter().map(|(piece, power)| (piece, *power)).chain(nodes);
        self.calculator.product(&monomial.constant, factors, cancels)
    }

    fn polynomial(&mut self, piece: &Poly) -> Result<Quotient> {
        if self.coefficients.named.is_empty() {
            self.check_width(piece)?;
            return self.calculator.polynomial(piece);
        }
        let (whole, denominator) = self.substituted(piece)?;
        let whole = self.calculator.polynomial(&whole)?;
        Ok(Quotient { constant: whole.constant / denominator, ..whole })
    }

    /// A polynomial of the text.
    pub fn piece(&self, piece: &Poly) -> Result<Fraction> {
        let (whole, denominator) = self.substituted(piece)?;
        Ok(Fraction::over(whole, denominator))
    }

    /// Refuses a polynomial of the text that would be too large in all the variables.
    pub(super) fn check_width(&self, piece: &Poly) -> Result<()> {
        limits::check_memory(cast::product([piece.len(), 4 * self.arity + 24]), "the expression")
    }

    /// The same value in lowest terms, with every polynomial irreducible and in normal form.
    pub fn factored(&mut self, value: Fraction) -> Result<Fraction> {
        let field = &self.coefficients.field;
        let mut product = Fraction::of(value.constant);
        for (f, power) in value.powers {
            if f.shared_variable().is_some() {
                product.powers.push((f, power));
                continue;
            }
            if !self.known.contains_key(&f) {
                let factors = Ground::Numbers(field).factors(f.clone(), self.context)?;
                self.known_rows += f.rows() + factors.iter().map(|(g, _)| g.rows()).sum::<usize>();
                Poly::check_rows(self.known_rows, self.arity, 1, "the factors")?;
                self.known.insert(f.clone(), factors);
            }
            let leads = leading_product(&self.known[&f], self.context)?;
            for (factor, times) in &self.known[&f] {
                product.powers.push((factor.clone(), checked(power.checked_mul((*times).into()))?));
            }
            let constant = field.power(&Number::new(field::leading(&f), leads), &power.into(), self.context)?;
            product.constant = field.multiply(&product.constant, &constant);
        }
        product.gathered()
    }

    /// The residue of a fraction over the rationals, in lowest terms, with every polynomial irreducible and monic.
    pub fn factored_modulo(&self, value: Fraction, prime: &Prime) -> Result<Fraction> {
        let residue = prime.residue(&value.constant.to_rational().unwrap_or_default())?;
        let mut product = Fraction::of(Number::whole(vec![residue]));
        if product.constant.is_zero() {
            return Ok(product);
        }
        let mut rows = 0;
        for (f, power) in value.powers {
            // The polynomial is primitive, so it does not vanish.
            let (lead, monic) = prime.monic(&f);
            drop(f);
            product.constant =
                self.coefficients.times_power(&product.constant, &Number::whole(vec![lead]), power, self.context)?;
            for (factor, times) in Ground::Residues(prime).factors(monic, self.context)? {
                rows += factor.rows();
                product.powers.push((factor, checked(power.checked_mul(times.into()))?));
            }
            Poly::check_rows(rows, self.arity, 1, "the factors")?;
        }
        product.gathered()
    }

    /// The numerator of a constant times those of the `powers` that are positive.
    pub fn expanded(&self, constant: &Number, powers: impl Iterator<Item = (Poly, i128)>) -> Result<Poly> {
        if constant.is_zero() {
            return Ok(Poly::zero(self.arity));
        }
        let mut powers: Vec<(Poly, u64)> = powers.filter_map(|(f, power)| Some((f, power.try_into().ok()?))).collect();
        powers.retain(|&(_, power)| power > 0);
        powers.push((Poly::from_dense(self.arity, self.arity - 1, constant.numerator.clone()), 1));
        self.coefficients.field.product(self.arity, &powers, self.context)
    }
}
