//! Brings a formula to one fraction. Denominators stay factored, so a sum needs no gcd and swells no more than it must.
//!
//! The polynomials are in the variables of the text, then one variable for each call, and last the field's generator.

use dashu_base::Gcd;
use dashu_int::IBig;
use rustc_hash::FxHashMap;

use super::coefficients::{Coefficients, division_by_zero};
use crate::algebraic::{self, Number, is_rational};
use crate::cast;
use crate::context::Context;
use crate::error::Result;
use crate::finite::{self, Prime};
use crate::modular::Ring;
use crate::poly::{Poly, extension};
use crate::text::formula::{Formula, Monomial, Node};
use crate::{Rational, integer, limits};

/// A constant times powers of polynomials that are no constants. One with a negative power is irreducible, and in
/// normal form.
#[derive(Clone, PartialEq)]
pub(super) struct Fraction {
    pub constant: Number,
    pub powers: Vec<(Poly, i128)>,
}

pub(super) struct Evaluator<'a> {
    pub formula: &'a Formula,
    pub coefficients: &'a Coefficients,
    pub arity: usize,
    /// The distinct calls, each with its factored argument.
    pub calls: Vec<(&'static str, Fraction)>,
    values: Vec<Fraction>,
    /// The powers so far of the number that a variable stands for.
    named_powers: FxHashMap<u32, Number>,
    known: FxHashMap<Poly, Vec<(Poly, u64)>>,
    context: &'a Context,
}

fn checked(power: Option<i128>) -> Result<i128> {
    power.filter(|power| u64::try_from(power.unsigned_abs()).is_ok()).ok_or_else(limits::too_often)
}

impl Fraction {
    fn of(constant: Number) -> Self {
        Self { constant, powers: Vec::new() }
    }

    /// Gathers equal polynomials, and puts them in the order of an answer.
    fn gathered(mut self) -> Result<Self> {
        Poly::sort_canonically(&mut self.powers);
        let mut powers: Vec<(Poly, i128)> = Vec::new();
        for (f, power) in self.powers.into_iter().filter(|_| !self.constant.is_zero()) {
            match powers.last_mut().filter(|last| last.0 == f) {
                Some(last) => last.1 = checked(last.1.checked_add(power))?,
                None => powers.push((f, power)),
            }
        }
        powers.retain(|power| power.1 != 0);
        Ok(Self { constant: self.constant, powers })
    }

    /// The residue of a fraction over the rationals, in lowest terms, with every polynomial irreducible and monic.
    pub fn factored_modulo(self, prime: &Prime, context: &Context) -> Result<Self> {
        let (mut constant, mut powers) = (prime.residue(&self.constant.to_rational().unwrap_or_default())?, Vec::new());
        // The polynomials are primitive, so none of them vanishes.
        for (f, power) in if constant.is_zero() { Vec::new() } else { self.powers } {
            let (lead, f) = prime.monic(&f);
            constant = prime.ring.mul(&constant, &prime.power(&lead, power));
            for (factor, times) in finite::factors(prime, f, context)? {
                powers.push((factor, checked(power.checked_mul(times.into()))?));
            }
        }
        Self { constant: Number::whole(vec![constant]), powers }.gathered()
    }
}

impl<'a> Evaluator<'a> {
    pub fn new(formula: &'a Formula, coefficients: &'a Coefficients, context: &'a Context) -> Self {
        let calls = formula.nodes.iter().filter(|(node, _)| matches!(node, Node::Call(..))).count();
        let (values, named_powers, known) = Default::default();
        Self {
            formula,
            coefficients,
            arity: formula.variables.len() + calls + 1,
            calls: Vec::new(),
            values,
            named_powers,
            known,
            context,
        }
    }

    /// The value of the formula.
    pub fn run(&mut self) -> Result<Fraction> {
        // A call and its argument are kept several times over, each with an exponent for every variable.
        let mut bytes = cast::product([48, self.arity - self.formula.variables.len(), self.arity]);
        for (place, (node, span)) in self.formula.nodes.iter().enumerate() {
            self.context.progress("adding fractions", place, self.formula.nodes.len())?;
            let value = match node {
                Node::Sum(terms) => {
                    let terms = terms.iter().map(|term| self.monomial(term)).collect::<Result<_>>()?;
                    self.sum(terms)?
                }
                Node::Power(base, exponent) => {
                    let root = self.coefficients.roots.get(&place).cloned().map(Fraction::of);
                    let base = root.map_or_else(|| self.monomial(base), Ok)?;
                    if base.constant.is_zero() && *exponent < Rational::ZERO {
                        return Err(division_by_zero(span.clone()));
                    }
                    let base = self.factored(base)?;
                    self.power(&base, exponent.numerator())?
                }
                Node::Call(name, argument) => {
                    let argument = self.monomial(argument)?;
                    let call = (*name, self.factored(argument)?);
                    let index = self.calls.iter().position(|known| *known == call).unwrap_or(self.calls.len());
                    self.calls.extend((index == self.calls.len()).then_some(call));
                    let variable = Poly::variable(self.arity, self.formula.variables.len() + index);
                    Fraction { constant: Number::one(), powers: vec![(variable, 1)] }
                }
            };
            bytes += value.powers.iter().map(|(f, _)| f.bytes()).sum::<f64>();
            limits::check_memory(bytes, "the expression")?;
            self.values.push(value);
        }
        self.monomial(&self.formula.value)
    }

    fn monomial(&mut self, monomial: &Monomial) -> Result<Fraction> {
        let mut product = Fraction::of(Number::rational(&monomial.constant));
        let pieces = monomial.pieces.iter().map(|(piece, power)| Ok((self.piece(piece)?, *power)));
        let pieces = pieces.collect::<Result<Vec<_>>>()?;
        let nodes = monomial.nodes.iter().map(|&(node, power)| (&self.values[node], power));
        for (base, power) in pieces.iter().map(|(piece, power)| (piece, *power)).chain(nodes) {
            let mut factor = self.power(base, &power.into())?;
            product.constant = self.coefficients.field.multiply(&product.constant, &factor.constant);
            product.powers.append(&mut factor.powers);
        }
        product.gathered()
    }

    /// A polynomial of the text, with the number in place of the name that stands for it.
    fn piece(&mut self, piece: &Poly) -> Result<Fraction> {
        let (arity, own) = (self.arity, piece.arity());
        limits::check_memory(piece.len() as f64 * (4 * arity + 24) as f64, "the expression")?;
        let Some((place, number)) = &self.coefficients.named else {
            return Ok(self.polynomial(piece.clone().embed(arity, &(0..own).collect::<Vec<_>>()), IBig::ONE));
        };
        let mut denominator = IBig::ONE;
        let mut used: Vec<u32> = piece.terms().map(|(exponents, _)| exponents[*place]).collect();
        used.sort_unstable();
        used.dedup();
        for exponent in used {
            if !self.named_powers.contains_key(&exponent) {
                self.named_powers
                    .insert(exponent, self.coefficients.field.power(number, &exponent.into(), self.context)?);
            }
            denominator = lcm(&denominator, &self.named_powers[&exponent].denominator);
        }
        let (mut all, mut coefficients) = (Vec::new(), Vec::new());
        for (exponents, c) in piece.terms() {
            self.context.check()?;
            let power = &self.named_powers[&exponents[*place]];
            let c = c * (&denominator / &power.denominator);
            for (part, k) in power.numerator.iter().zip(0..).filter(|(part, _)| !part.is_zero()) {
                let others = exponents.iter().enumerate().map(|(i, &e)| if i == *place { 0 } else { e });
                all.extend(others.chain((own + 1..arity).map(|_| 0)).chain([k]));
                coefficients.push(&c * part);
            }
            limits::check_memory((4 * all.len() + 32 * coefficients.len()) as f64, "the expression")?;
        }
        Ok(self.polynomial(Poly::from_terms(arity, all, coefficients), denominator))
    }

    /// `f` over an integer.
    fn polynomial(&self, mut f: Poly, denominator: IBig) -> Fraction {
        if f.terms().next().is_none_or(|(exponents, _)| exponents[..self.arity - 1].iter().all(|&e| e == 0)) {
            let element = extension::elements(&f).next().map(|(_, element)| element);
            return Fraction::of(Number::new(element.unwrap_or_default(), denominator));
        }
        Fraction { constant: Number::new(vec![f.remove_content()], denominator), powers: vec![(f, 1)] }
    }

    /// For a negative exponent the base must be [factored](Self::factored).
    fn power(&self, base: &Fraction, exponent: &IBig) -> Result<Fraction> {
        let raised = |(f, power): &(Poly, i128)| {
            Ok((f.clone(), checked(i128::try_from(exponent).ok().and_then(|exponent| exponent.checked_mul(*power)))?))
        };
        let powers = base.powers.iter().map(raised).collect::<Result<_>>()?;
        Ok(Fraction { constant: self.coefficients.field.power(&base.constant, exponent, self.context)?, powers })
    }

    /// The same value in lowest terms, with every polynomial irreducible and in normal form.
    pub fn factored(&mut self, value: Fraction) -> Result<Fraction> {
        let (field, mut product) = (&self.coefficients.field, Fraction::of(value.constant));
        for (f, power) in value.powers {
            if power < 0 {
                product.powers.push((f, power));
                continue;
            }
            if !self.known.contains_key(&f) {
                self.known.insert(f.clone(), algebraic::factors(field, f.clone(), self.context)?.into_iter().collect());
            }
            let lead = extension::elements(&f).next().map(|(_, element)| element).unwrap_or_default();
            let mut leads = IBig::ONE;
            for (factor, times) in &self.known[&f] {
                leads *= integer::power(&factor.coefficients()[0], *times, self.context)?;
                product.powers.push((factor.clone(), checked(power.checked_mul((*times).into()))?));
            }
            let constant = field.power(&Number::new(lead, leads), &power.into(), self.context)?;
            product.constant = field.multiply(&product.constant, &constant);
        }
        product.gathered()
    }

    /// The product of a constant and of powers that are all positive, as a polynomial over an integer.
    pub fn expanded(&self, constant: &Number, powers: impl Iterator<Item = (Poly, i128)>) -> Result<(Poly, IBig)> {
        let mut powers: Vec<(Poly, u64)> = powers.filter_map(|(f, power)| Some((f, power.try_into().ok()?))).collect();
        powers.retain(|power| power.1 > 0);
        powers.push((Poly::from_dense(self.arity, self.arity - 1, constant.numerator.clone()), 1));
        let product = match constant.is_zero() {
            true => Poly::zero(self.arity),
            false => self.coefficients.field.product(self.arity, &powers, self.context)?,
        };
        Ok((product, constant.denominator.clone()))
    }

    /// The terms with one denominator are added at once, and those sums in pairs, so that their sizes stay even.
    fn sum(&self, terms: Vec<Fraction>) -> Result<Fraction> {
        let (mut places, mut groups) = (FxHashMap::default(), Vec::<Vec<Fraction>>::new());
        for term in terms.into_iter().filter(|term| !term.constant.is_zero()) {
            let denominator: Vec<_> = term.powers.iter().filter(|power| power.1 < 0).cloned().collect();
            let place = *places.entry(denominator).or_insert(groups.len());
            groups.resize(groups.len().max(place + 1), Vec::new());
            groups[place].push(term);
        }
        while groups.len() > 1 {
            let sums = groups.into_iter().map(|group| self.add(group)).collect::<Result<Vec<_>>>()?;
            groups = sums.chunks(2).map(<[Fraction]>::to_vec).collect();
        }
        self.add(groups.pop().unwrap_or_default())
    }

    /// The sum over the least common denominator, less each rational factor of that which divides it.
    fn add(&self, mut terms: Vec<Fraction>) -> Result<Fraction> {
        if terms.len() == 1 {
            return Ok(terms.remove(0));
        }
        let mut lowest: FxHashMap<&Poly, i128> = FxHashMap::default();
        for (f, power) in terms.iter().flat_map(|term| &term.powers).filter(|power| power.1 < 0) {
            let known = lowest.entry(f).or_insert(0);
            *known = (*power).min(*known);
        }
        let common = terms.iter().fold(IBig::ONE, |common, term| lcm(&common, &term.constant.denominator));
        let (mut parts, mut bytes) = (Vec::new(), 0.0);
        for term in &terms {
            self.context.check()?;
            let mut missing = lowest.clone();
            term.powers.iter().filter(|own| own.1 < 0).for_each(|(f, power)| *missing.entry(f).or_default() -= power);
            let powers = missing.into_iter().map(|(f, power)| (f.clone(), -power)).chain(term.powers.iter().cloned());
            parts.push(self.expanded(&term.constant.scaled(&common.clone().into()), powers)?.0);
            bytes += parts.last().map_or(0.0, Poly::bytes);
            limits::check_memory(2.0 * bytes, "a sum of fractions")?;
        }
        let mut numerator = Poly::sum(self.arity, parts);
        let mut powers = Vec::new();
        for (f, mut power) in lowest {
            while power < 0
                && !numerator.is_zero()
                && is_rational(f)
                && let Some(quotient) = numerator.divide(f, self.context)?
            {
                (numerator, power) = (quotient, power + 1);
            }
            powers.push((f.clone(), power));
        }
        let mut sum = self.polynomial(numerator, common);
        sum.powers.append(&mut powers);
        sum.gathered()
    }
}

pub(super) fn lcm(a: &IBig, b: &IBig) -> IBig {
    if b.is_one() { a.clone() } else { a / a.gcd(b) * b }
}
