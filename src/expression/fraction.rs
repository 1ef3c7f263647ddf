//! Brings a formula to one fraction. Denominators stay factored, so a sum needs no gcd and swells no more than it must.
//!
//! The polynomials are in the variables of the text, then one variable for each call, and last the field's generator.

use std::cell::RefCell;
use std::collections::BTreeSet;

use dashu_int::IBig;
use rustc_hash::FxHashMap;

use super::coefficients::{Coefficients, division_by_zero};
use super::sum::{Numerators, add_in_pairs};
use crate::algebraic::Named;
use crate::cast::Narrow;
use crate::context::Context;
use crate::error::Result;
use crate::field::{self, Number};
use crate::finite::{self, Prime};
use crate::poly::Poly;
use crate::text::formula::{Formula, Monomial, Node, Uses};
use crate::{Rational, algebraic, cast, integer, limits};

/// A constant times powers of primitive polynomials that are no constants. In the values of an [`Evaluator`], one with a
/// negative power is irreducible, and in normal form.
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
    values: Vec<Fraction>,
    /// The products so far of the powers of the numbers that variables stand for, by their exponents.
    named_powers: RefCell<FxHashMap<Vec<u32>, Number>>,
    /// The factors of each polynomial that has been factored.
    known: FxHashMap<Poly, Vec<(Poly, u64)>>,
    /// The rows of exponents in those polynomials and their factors.
    known_rows: usize,
    context: &'a Context,
}

/// A multiplicity, unless it has overflowed or its size passes 64 bits.
fn checked(power: Option<i128>) -> Result<i128> {
    power.filter(|power| u64::try_from(power.unsigned_abs()).is_ok()).ok_or_else(limits::too_often)
}

impl AsRef<Self> for Fraction {
    fn as_ref(&self) -> &Self {
        self
    }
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

/// Cancels those `poles` that are [shared variables](Poly::shared_variable), in one pass however many they are.
fn cancel_variables(numerator: &mut Poly, poles: &mut [(Poly, i128)]) {
    if numerator.is_zero() || poles.iter().all(|(f, _)| f.shared_variable().is_none()) {
        return;
    }
    let lowest = numerator.valuations();
    let mut cancelled = vec![0; lowest.len()];
    for (index, power) in poles.iter_mut().filter_map(|(f, power)| Some((f.shared_variable()?, power))) {
        cancelled[index] = i128::from(lowest[index]).min(-*power).narrow();
        *power += i128::from(cancelled[index]);
    }
    numerator.lower(&cancelled);
}

impl<'a> Evaluator<'a> {
    pub fn new(formula: &'a Formula, coefficients: &'a Coefficients, context: &'a Context) -> Self {
        let calls = formula.nodes.iter().filter(|(node, _)| matches!(node, Node::Call(..))).count();
        Self {
            formula,
            coefficients,
            arity: formula.variables.len() + calls + 1,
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
        self.evaluate(&|_| true)?;
        self.monomial(&self.formula.value)
    }

    /// Finds the [`value`](Self::value) of each node that `is_wanted`. So must be all that it refers to.
    pub fn evaluate(&mut self, is_wanted: &dyn Fn(usize) -> bool) -> Result<()> {
        self.values.clear();
        // A call and its argument are kept several times over, each with an exponent for every variable.
        let mut bytes = cast::product([48, self.arity - self.formula.variables.len(), self.arity]);
        let uses = self.context.mark().map(|_| Uses::of(self.formula));
        for (place, (node, span)) in self.formula.nodes.iter().enumerate() {
            self.context.progress("adding fractions", place, self.formula.nodes.len())?;
            let mark = self.context.mark();
            let value = match node {
                _ if !is_wanted(place) => Fraction::of(Number::ZERO),
                Node::Sum(terms) => self.sum(terms)?,
                Node::Power(base, exponent) => {
                    let root = self.coefficients.roots.get(&place).cloned().map(Fraction::of);
                    let base = root.map_or_else(|| self.monomial(base), Ok)?;
                    if base.constant.is_zero() && *exponent < Rational::ZERO {
                        return Err(division_by_zero(span.clone()));
                    }
                    let base = self.factored(base)?;
                    self.power(base, exponent.numerator())?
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
        }
        Ok(())
    }

    pub fn value(&self, node: usize) -> &Fraction {
        &self.values[node]
    }

    /// The variable of a call. It is that of an earlier call if their functions and arguments are equal.
    fn call(&mut self, function: &'static str, argument: &Monomial) -> Result<Fraction> {
        let argument = self.monomial(argument)?;
        let call = (function, self.factored(argument)?);
        let index = self.calls.iter().position(|known| *known == call).unwrap_or(self.calls.len());
        self.calls.extend((index == self.calls.len()).then_some(call));
        let variable = Poly::variable(self.arity, self.formula.variables.len() + index);
        Ok(Fraction { constant: Number::one(), powers: vec![(variable, 1)] })
    }

    /// The value of a monomial in the nodes that have been evaluated.
    pub fn monomial(&self, monomial: &Monomial) -> Result<Fraction> {
        let mut product = Fraction::of(Number::rational(&monomial.constant));
        let pieces = monomial.pieces.iter().map(|(piece, power)| (self.piece(piece), *power));
        let nodes = monomial.nodes.iter().map(|&(node, power)| (Ok(self.values[node].clone()), power));
        let mut bytes = 0.0;
        for (base, power) in pieces.chain(nodes) {
            let mut factor = self.power(base?, &power.into())?;
            bytes += factor.bytes();
            limits::check_memory(bytes, "the expression")?;
            product.constant = self.coefficients.field.multiply(&product.constant, &factor.constant);
            product.powers.append(&mut factor.powers);
        }
        product.gathered()
    }

    /// A polynomial of the text.
    pub fn piece(&self, piece: &Poly) -> Result<Fraction> {
        limits::check_memory(piece.len() as f64 * (4 * self.arity + 24) as f64, "the expression")?;
        match &self.coefficients.named[..] {
            [] => Ok(Fraction::over(piece.clone().embed(self.arity, &Vec::from_iter(0..piece.arity())), IBig::ONE)),
            named => self.substituted(piece, named),
        }
    }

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

    /// The same as [`piece`](Self::piece), with numbers in place of the variables that stand for them.
    fn substituted(&self, piece: &Poly, named: &[Named]) -> Result<Fraction> {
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
        Ok(Fraction::over(Poly::from_terms(self.arity, all_exponents, coefficients), denominator))
    }

    /// For a negative exponent the base must be [factored](Self::factored).
    pub fn power(&self, base: Fraction, exponent: &IBig) -> Result<Fraction> {
        let constant = self.coefficients.field.power(&base.constant, exponent, self.context)?;
        Ok(Fraction { constant, powers: base.raised_powers(exponent)? })
    }

    /// The same value in lowest terms, with every polynomial irreducible and in normal form.
    pub fn factored(&mut self, value: Fraction) -> Result<Fraction> {
        let field = &self.coefficients.field;
        let mut product = Fraction::of(value.constant);
        for (f, power) in value.powers {
            if power < 0 || f.shared_variable().is_some() {
                product.powers.push((f, power));
                continue;
            }
            if !self.known.contains_key(&f) {
                let factor = |narrow| Ok(algebraic::factors(field, narrow, self.context)?.into_iter().collect());
                let factors = f.clone().factor_narrowly(1, &factor)?;
                self.known_rows += f.rows() + factors.iter().map(|(g, _)| g.rows()).sum::<usize>();
                Poly::check_rows(self.known_rows, self.arity, 1, "the factors")?;
                self.known.insert(f.clone(), factors);
            }
            let mut leads = IBig::ONE;
            for (factor, times) in &self.known[&f] {
                leads *= integer::power(&factor.coefficients()[0], *times, self.context)?;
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
        let factor = |narrow| Ok(finite::factors_unless_linear(prime, narrow, self.context)?.into_iter().collect());
        let mut rows = 0;
        for (f, power) in value.powers {
            // The polynomial is primitive, so it does not vanish.
            let (lead, monic) = prime.monic(&f);
            drop(f);
            product.constant =
                self.coefficients.times_power(&product.constant, &Number::whole(vec![lead]), power, self.context)?;
            for (factor, times) in monic.factor_narrowly(0, &factor)? {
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

    fn sum(&self, terms: &[Monomial]) -> Result<Fraction> {
        let mut values = Vec::new();
        let mut bytes = 0.0;
        for term in terms {
            let value = self.monomial(term)?;
            bytes += value.bytes();
            limits::check_memory(bytes, "the expression")?;
            values.extend((!value.constant.is_zero()).then_some(value));
        }
        add_in_pairs(values, &|terms| self.add(terms))
    }

    /// The sum over the least common denominator, less each rational factor of that which divides it.
    fn add(&self, mut terms: Vec<Fraction>) -> Result<Fraction> {
        if terms.len() == 1 {
            return Ok(terms.remove(0));
        }
        let common = Number::common_denominator(terms.iter().map(|term| &term.constant));
        let expand = |term: &Fraction, powers: &[(&Poly, u64)]| {
            let powers = powers.iter().map(|&(f, power)| (f.clone(), power.into()));
            self.expanded(&term.constant.scaled(&common.clone().into()), powers)
        };
        let Numerators { sum: mut numerator, mut poles } = Numerators::of(&terms, self.arity, &expand, self.context)?;
        cancel_variables(&mut numerator, &mut poles);
        for (f, power) in poles.iter_mut().filter(|(f, _)| f.shared_variable().is_none()) {
            while *power < 0
                && !numerator.is_zero()
                && field::is_rational(f)
                && let Some(quotient) = numerator.divide(f, self.context)?
            {
                numerator = quotient;
                *power += 1;
            }
        }
        let mut sum = Fraction::over(numerator, common);
        sum.powers.append(&mut poles);
        sum.gathered()
    }
}
