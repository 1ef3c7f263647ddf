//! The variables of an answer, in every format: the names of the text, the calls, and the radicals or the generator.

use std::sync::Arc;

use dashu_base::UnsignedAbs;
use dashu_int::IBig;

use super::fraction::{Evaluator, Fraction, lcm};
use crate::algebraic::Number;
use crate::answer::quotient;
use crate::cast::Narrow;
use crate::context::Context;
use crate::error::Result;
use crate::poly::{Poly, Spelling, extension};
use crate::text::formula::Node;
use crate::text::functions::{called_in_python, spell_call};
use crate::text::print::Printer;
use crate::text::spelling::spell_all;
use crate::{Format, Polynomial, Rational, limits};

pub(super) struct Symbols<'a> {
    evaluator: &'a Evaluator<'a>,
    /// The evaluator's variables that remain, in the order in which they are listed.
    kept: Vec<usize>,
    /// By format. Each power of a radical has a name of its own.
    names: [Vec<String>; 4],
    /// For each number of the basis, its exponents in the names of numbers.
    monomials: Vec<Vec<u32>>,
    /// The coordinates of the powers of θ, over one denominator.
    rows: Vec<Vec<IBig>>,
    denominator: IBig,
    /// The plain names of the radicals that generate the field.
    radicals: Vec<String>,
    shared: Option<(Arc<[String]>, Spelling)>,
}

impl<'a> Symbols<'a> {
    pub fn new(evaluator: &'a Evaluator<'a>, context: &Context) -> Result<Self> {
        let Evaluator { formula, coefficients, calls, .. } = evaluator;
        let named = coefficients.named.as_ref().map(|named| named.0);
        let own = (0..formula.variables.len()).filter(|&i| Some(i) != named);
        let mut listed: Vec<&str> = own.clone().map(|i| formula.variables[i].as_str()).collect();
        listed.extend(coefficients.polynomial.iter().map(|f| f.variables()[0].as_str()));
        let functions = formula
            .nodes
            .iter()
            .filter_map(|(node, _)| if let Node::Call(name, _) = node { Some(*name) } else { None });
        let mut called: Vec<&str> = functions.map(called_in_python).collect();
        called.extend(["sqrt", "Rational"].iter().filter(|_| !coefficients.basis.radicals.is_empty()));
        let mut names = Format::ALL.map(|format| spell_all(&listed, format, &called));
        let first_call = own.clone().count();
        names
            .iter_mut()
            .for_each(|names| drop(names.splice(first_call..first_call, calls.iter().map(|_| String::new()))));

        let denominator =
            coefficients.basis.powers.iter().fold(IBig::ONE, |common, power| lcm(&common, &power.denominator));
        let row = |power: &Number| power.scaled(&denominator.clone().into()).numerator;
        let kept = own.chain((0..calls.len()).map(|call| formula.variables.len() + call)).collect();
        let monomials = coefficients
            .polynomial
            .as_ref()
            .map_or(vec![Vec::new()], |f| (0..f.degree()).map(|k| vec![k.narrow()]).collect());
        let rows = coefficients.basis.powers.iter().map(row).collect();
        let mut symbols =
            Self { evaluator, kept, names, monomials, rows, denominator, radicals: Vec::new(), shared: None };
        let is_i_free = !listed.contains(&"I");
        for radical in &coefficients.basis.radicals {
            let radicand =
                symbols.terms([(vec![0; symbols.kept.len()], radical.radicand.numerator.clone())].into_iter());
            let radicand = symbols.named(radicand, radical.radicand.denominator.clone());
            symbols.radicals.push(spell_radical(&radicand, 1, radical.order, true, Format::Plain));
            for (names, format) in symbols.names.iter_mut().zip(Format::ALL) {
                names.extend(
                    (1..radical.degree).map(|power| spell_radical(&radicand, power, radical.order, is_i_free, format)),
                );
            }
            let alone = |power: usize| (1..radical.degree).map(move |k| u32::from(k == power));
            let longer =
                |power| symbols.monomials.iter().map(move |old| old.iter().copied().chain(alone(power)).collect());
            symbols.monomials = (0..radical.degree).flat_map(longer).collect();
        }
        for (index, (name, argument)) in calls.iter().enumerate() {
            context.check()?;
            let texts = symbols.argument(argument)?;
            for ((names, text), format) in symbols.names.iter_mut().zip(texts).zip(Format::ALL) {
                names[first_call + index] = spell_call(name, &text, format);
            }
        }
        // The calls are listed by their spelling, so that the answer does not depend on which comes first in the text.
        let mut order: Vec<usize> = (first_call..symbols.kept.len()).collect();
        order.sort_by_key(|&i| &symbols.names[0][i]);
        let order: Vec<usize> =
            (0..first_call).chain(order).chain(symbols.kept.len()..symbols.names[0].len()).collect();
        symbols.names = symbols.names.map(|names| order.iter().map(|&i| names[i].clone()).collect());
        symbols.kept = order[..symbols.kept.len()].iter().map(|&i| symbols.kept[i]).collect();
        symbols.shared = Some(symbols.spelling());
        Ok(symbols)
    }

    /// The names of the text and the calls.
    pub fn variables(&self) -> &[String] {
        &self.names[0][..self.kept.len()]
    }

    pub fn radicals(&self) -> &[String] {
        &self.radicals
    }

    /// The exponents of the [`variables`](Self::variables), from the evaluator's.
    pub fn listed(&self, exponents: &[u32]) -> Vec<u32> {
        self.kept.iter().map(|&i| exponents[i]).collect()
    }

    fn spelling(&self) -> (Arc<[String]>, Spelling) {
        (self.names[0].clone().into(), Spelling::Given(Arc::new(self.names.clone()), self.monomials[0].len()))
    }

    pub fn printer(&self, format: Format) -> Printer {
        Printer::spelled(format, self.names[format as usize].clone(), self.monomials[0].len())
    }

    /// From the exponents of the listed variables, each with coordinates in the basis.
    fn terms(&self, terms: impl Iterator<Item = (Vec<u32>, Vec<IBig>)>) -> Poly {
        let (mut all, mut coefficients) = (Vec::new(), Vec::new());
        for (exponents, coordinates) in terms {
            for (c, monomial) in coordinates.into_iter().zip(&self.monomials).filter(|(c, _)| !c.is_zero()) {
                all.extend(exponents.iter().chain(monomial));
                coefficients.push(c);
            }
        }
        Poly::from_terms(self.names[0].len(), all, coefficients)
    }

    fn named(&self, numerator: Poly, denominator: IBig) -> Polynomial {
        let (variables, spelling) = self.shared.clone().unwrap_or_else(|| self.spelling());
        Polynomial::new(variables, numerator, denominator.unsigned_abs()).spelled(spelling)
    }

    /// The evaluator's polynomial over a positive integer, in these symbols.
    pub fn write(&self, f: &Poly, denominator: &IBig) -> Polynomial {
        let term = |(exponents, element): (&[u32], Vec<IBig>)| {
            let mut sum = vec![IBig::ZERO; self.monomials.len()];
            for (c, row) in element.iter().zip(&self.rows).filter(|(c, _)| !c.is_zero()) {
                sum.iter_mut()
                    .zip(row)
                    .filter(|(_, entry)| !entry.is_zero())
                    .for_each(|(sum, entry)| *sum += c * entry);
            }
            (self.listed(exponents), sum)
        };
        self.named(self.terms(extension::elements(f).map(term)), denominator * &self.denominator)
    }

    /// The argument of a call, multiplied out.
    fn argument(&self, value: &Fraction) -> Result<[String; 4]> {
        let (above, common) = self.evaluator.expanded(&value.constant, value.powers.iter().cloned())?;
        let poles = value.powers.iter().map(|(f, power)| (f.clone(), -power));
        let below = self.evaluator.expanded(&Number::whole(vec![common.clone()]), poles)?.0;
        // Every term spells its calls again, so nested calls can grow exponentially.
        let length = |(exponents, _): (&[u32], _)| {
            let used = self.kept.iter().enumerate().filter(|&(_, &i)| exponents[i] > 0);
            used.map(|(place, _)| self.names.iter().map(|names| names[place].len() as f64).sum::<f64>()).sum::<f64>()
        };
        let so_far = self.names.iter().flatten().map(|name| name.len() as f64).sum::<f64>();
        let spelled = above.terms().chain(below.terms()).map(length).sum::<f64>();
        limits::check_memory(8.0 * (so_far + spelled), "the spelling of the calls")?;
        if below.is_constant() {
            let whole = self.write(&above, &common);
            return Ok(Format::ALL.map(|format| self.printer(format).sum(&whole.numerator, &whole.denominator)));
        }
        let [above, below] = [above, below].map(|f| self.write(&f, &IBig::ONE));
        Ok(Format::ALL.map(|format| {
            let [a, b] = [&above, &below].map(|f| self.printer(format).sum(&f.numerator, &f.denominator));
            let is_variable = self.printer(format).piece(&below, 1).is_variable;
            quotient([a, b], [above.numerator.len() == 1, is_variable], format)
        }))
    }
}

/// The `power` of the root of this `order`. The root of −1 is spelled `I` unless a variable is.
fn spell_radical(radicand: &Polynomial, power: usize, order: usize, is_i_free: bool, format: Format) -> String {
    let mut text = Printer::of(radicand, format).sum(&radicand.numerator, &radicand.denominator);
    let exponent = Rational::from(power) / Rational::from(order);
    let (above, below, is_rational) = (exponent.numerator(), exponent.denominator(), radicand.numerator.is_constant());
    if format == Format::Python && is_rational && !radicand.denominator.is_one() {
        text = format!("Rational({})", text.replace('/', ", "));
    }
    let base = if text.bytes().all(|byte| byte.is_ascii_digit()) { text.clone() } else { format!("({text})") };
    match (format, 2 * power == order) {
        (_, true) if text == "-1" && is_i_free => "I".to_owned(),
        (Format::Plain | Format::Python, true) => format!("sqrt({text})"),
        (Format::Mathematica, true) => format!("Sqrt[{text}]"),
        (Format::Latex, true) => format!("\\sqrt{{{text}}}"),
        (Format::Latex, _) if above.is_one() => format!("\\sqrt[{below}]{{{text}}}"),
        (Format::Latex, _) => format!("\\sqrt[{below}]{{{text}}}^{{{above}}}"),
        (Format::Python, _) => format!("{base}**Rational({above}, {below})"),
        _ => format!("{base}^({exponent})"),
    }
}
