//! The variables of an answer, in every format: the names of the text, the calls, and the radicals or the generators.

use std::sync::Arc;

use dashu_base::UnsignedAbs;
use dashu_int::IBig;

use super::fraction::{Evaluator, Fraction};
use super::generators;
use crate::algebraic::Radical;
use crate::context::Context;
use crate::error::Result;
use crate::field::{Number, add_product};
use crate::poly::{Poly, Spelling, extension};
use crate::sort::Arrange;
use crate::text::formula::Node;
use crate::text::functions::{called_in_python, spell_call};
use crate::text::print::{Printer, quotient};
use crate::text::spelling::spell_all;
use crate::text::typed;
use crate::{Format, Polynomial, Rational, limits};

pub(super) struct Symbols<'a> {
    evaluator: &'a Evaluator<'a>,
    /// The evaluator's variables that remain, in the order in which they are listed: those of the text, then the calls.
    kept: Vec<usize>,
    /// In each format, the names of those variables and then of numbers. Each power of a radical has a name of its own.
    names: [Vec<String>; Format::ALL.len()],
    /// For each number of the basis, its exponents in the names of numbers.
    monomials: Vec<Vec<u32>>,
    /// The coordinates in the basis of each power of θ, times the `denominator`.
    rows: Vec<Vec<IBig>>,
    denominator: IBig,
    /// The plain names of the radicals that generate the field.
    pub radicals: Vec<String>,
    /// The finished names, which all the polynomials of the answer share.
    shared: Option<(Arc<[String]>, Spelling)>,
}

impl<'a> Symbols<'a> {
    pub fn new(evaluator: &'a Evaluator<'a>, context: &Context) -> Result<Self> {
        let mut symbols = Self::of_text(evaluator);
        for radical in &evaluator.coefficients.basis.radicals {
            symbols.add_radical(radical);
        }
        // An argument holds only earlier calls, which have their names by then.
        for (index, (function, argument)) in evaluator.calls.iter().enumerate() {
            context.check()?;
            let texts = symbols.argument(argument)?;
            let place = symbols.first_call() + index;
            for ((names, text), format) in symbols.names.iter_mut().zip(texts).zip(Format::ALL) {
                names[place] = spell_call(function, &text, format);
            }
        }
        symbols.sort_calls();
        symbols.shared = Some(symbols.spelling());
        Ok(symbols)
    }

    /// The variables of the text, a blank for each call, and the generators if polynomials gave the field.
    fn of_text(evaluator: &'a Evaluator<'a>) -> Self {
        let Evaluator { formula, coefficients, calls, .. } = evaluator;
        let is_named = |variable: usize| coefficients.named.iter().any(|named| named.variable == variable);
        let mut kept: Vec<usize> = (0..formula.variables.len()).filter(|&i| !is_named(i)).collect();
        let mut listed: Vec<&str> = kept.iter().map(|&i| formula.variables[i].as_str()).collect();
        listed.extend(coefficients.presentation.iter().map(|polynomial| polynomial.variables()[0].as_str()));
        let monomials = generators::monomials(&coefficients.degrees);
        let functions = python_functions(evaluator);
        let names = Format::ALL.map(|format| {
            let mut names = spell_all(&listed, format, &functions);
            typed::restore(&formula.typed, format, &listed, &mut names);
            names.splice(kept.len()..kept.len(), vec![String::new(); calls.len()]);
            names
        });
        kept.extend((formula.variables.len()..).take(calls.len()));
        let powers = &coefficients.basis.powers;
        let denominator = Number::common_denominator(powers);
        let rows = powers.iter().map(|power| power.scaled(&denominator.clone().into()).numerator).collect();
        Self { evaluator, kept, names, monomials, rows, denominator, radicals: Vec::new(), shared: None }
    }

    /// Names each power of the next radical, and multiplies the basis by those.
    fn add_radical(&mut self, Radical { radicand, order, degree }: &Radical) {
        let term = (&vec![0; self.kept.len()][..], radicand.numerator.clone());
        let radicand = self.in_basis([term], &radicand.denominator);
        let is_i_free = !self.kept[..self.first_call()].iter().any(|&i| self.evaluator.formula.variables[i] == "I");
        self.radicals.push(spell_radical(&radicand, 1, *order, true, Format::Plain));
        for (names, format) in self.names.iter_mut().zip(Format::ALL) {
            names.extend((1..*degree).map(|power| spell_radical(&radicand, power, *order, is_i_free, format)));
        }
        let exponents = |power: usize| (1..*degree).map(move |k| u32::from(k == power));
        let multiples =
            |power| self.monomials.iter().map(move |old| old.iter().copied().chain(exponents(power)).collect());
        self.monomials = (0..*degree).flat_map(multiples).collect();
    }

    /// Lists the calls by their spelling, so that the answer does not depend on which comes first in the text.
    fn sort_calls(&mut self) {
        let mut order: Vec<usize> = (0..self.names[0].len()).collect();
        order[self.first_call()..self.kept.len()].arrange_by_key(|&i| &self.names[0][i]);
        self.names = self.names.each_ref().map(|names| order.iter().map(|&i| names[i].clone()).collect());
        self.kept = order[..self.kept.len()].iter().map(|&i| self.kept[i]).collect();
    }

    fn first_call(&self) -> usize {
        self.kept.len() - self.evaluator.calls.len()
    }

    /// The names of the text and the calls.
    pub fn variables(&self) -> &[String] {
        &self.names[0][..self.kept.len()]
    }

    /// A polynomial of the evaluator in the [`variables`](Self::variables) and θ.
    pub fn listed(&self, f: Poly) -> Poly {
        f.select(&[&self.kept[..], &[self.evaluator.arity - 1]].concat())
    }

    /// A [`listed`](Self::listed) polynomial over a positive integer, in these symbols.
    pub fn write(&self, f: &Poly, denominator: &IBig) -> Polynomial {
        let coordinates = |element: Vec<IBig>| {
            let mut sum = Vec::new();
            for (c, row) in element.iter().zip(&self.rows) {
                add_product(&mut sum, std::slice::from_ref(c), row);
            }
            sum
        };
        let terms = extension::elements(f).map(|(exponents, element)| (exponents, coordinates(element)));
        self.in_basis(terms, &(denominator * &self.denominator))
    }

    pub fn write_number(&self, number: Number) -> Polynomial {
        self.write(&Poly::from_dense(self.kept.len() + 1, self.kept.len(), number.numerator), &number.denominator)
    }

    /// A sum over a positive integer. Each term has the exponents of the variables, and coordinates in the basis.
    fn in_basis<'t>(&self, terms: impl IntoIterator<Item = (&'t [u32], Vec<IBig>)>, denominator: &IBig) -> Polynomial {
        let mut all_exponents = Vec::new();
        let mut coefficients = Vec::new();
        for (exponents, coordinates) in terms {
            for (c, monomial) in coordinates.into_iter().zip(&self.monomials).filter(|(c, _)| !c.is_zero()) {
                all_exponents.extend(exponents.iter().chain(monomial));
                coefficients.push(c);
            }
        }
        let numerator = Poly::from_terms(self.names[0].len(), all_exponents, coefficients);
        let (variables, spelling) = self.shared.clone().unwrap_or_else(|| self.spelling());
        Polynomial::new(variables, numerator, denominator.unsigned_abs()).spelled(spelling)
    }

    fn spelling(&self) -> (Arc<[String]>, Spelling) {
        (self.names[0].clone().into(), Spelling::Given(Arc::new(self.names.clone()), self.monomials[0].len()))
    }

    /// The argument of a call, multiplied out, in each format.
    fn argument(&self, Fraction { constant, powers }: &Fraction) -> Result<[String; Format::ALL.len()]> {
        let poles = powers.iter().map(|(f, power)| (f.clone(), -power));
        let above = self.listed(self.evaluator.expanded(constant, powers.iter().cloned())?);
        let below = self.listed(self.evaluator.expanded(&Number::whole(vec![constant.denominator.clone()]), poles)?);
        self.check_length([&above, &below])?;
        let text = |f: &Polynomial, format| Printer::of(f, format).sum(&f.numerator, &f.denominator);
        if below.is_constant() {
            let whole = self.write(&above, &constant.denominator);
            // Python would divide two integers to a float.
            let exact = |format: Format| {
                if format.is_python() && whole.numerator.is_constant() { Format::Sympy } else { format }
            };
            return Ok(Format::ALL.map(|format| text(&whole, exact(format))));
        }
        let [above, below] = [above, below].map(|f| self.write(&f, &IBig::ONE));
        Ok(Format::ALL.map(|format| {
            let below = Printer::of(&below, format).piece(&below, 1);
            quotient([text(&above, format), below.text], [above.numerator.len() == 1, below.is_variable], format)
        }))
    }

    /// Refuses an argument with these `parts` if its text would be too long. Every term spells its calls again, so
    /// nested calls can grow exponentially.
    fn check_length(&self, parts: [&Poly; 2]) -> Result<()> {
        let length = |place: usize| self.names.iter().map(|names| names[place].len() as f64).sum::<f64>();
        let so_far: f64 = (0..self.names[0].len()).map(length).sum();
        let terms = parts.into_iter().flat_map(Poly::terms);
        let used = terms.flat_map(|(exponents, _)| (0..self.kept.len()).filter(|&place| exponents[place] > 0));
        limits::check_memory(8.0 * (so_far + used.map(length).sum::<f64>()), "the spelling of the calls")
    }
}

/// The functions that the answer may call in Python, whose names no variable can have there.
fn python_functions(Evaluator { formula, coefficients, .. }: &Evaluator) -> Vec<&'static str> {
    let called =
        |(node, _): &(Node, _)| if let Node::Call(name, _) = node { Some(called_in_python(name)) } else { None };
    let has_radicals = !coefficients.basis.radicals.is_empty();
    let for_numbers = [has_radicals.then_some("sqrt"), (has_radicals || formula.has_call()).then_some("Rational")];
    formula.nodes.iter().filter_map(called).chain(for_numbers.into_iter().flatten()).collect()
}

/// The `power` of the root of this `order`. The root of −1 is spelled `I` unless a variable is.
fn spell_radical(radicand: &Polynomial, power: usize, order: usize, is_i_free: bool, format: Format) -> String {
    let mut text = Printer::of(radicand, format).sum(&radicand.numerator, &radicand.denominator);
    let exponent = Rational::from(power) / Rational::from(order);
    let above = exponent.numerator();
    let below = exponent.denominator();
    if format == Format::Python && radicand.numerator.is_constant() && !radicand.denominator.is_one() {
        text = format!("Rational({})", text.replace('/', ", "));
    }
    let base = if text.bytes().all(|byte| byte.is_ascii_digit()) { text.clone() } else { format!("({text})") };
    match (format, 2 * power == order) {
        (_, true) if text == "-1" && is_i_free => "I".to_owned(),
        (Format::Plain | Format::Python | Format::Sympy, true) => format!("sqrt({text})"),
        (Format::Mathematica, true) => format!("Sqrt[{text}]"),
        (Format::Latex, true) => format!("\\sqrt{{{text}}}"),
        (Format::Latex, _) if above.is_one() => format!("\\sqrt[{below}]{{{text}}}"),
        (Format::Latex, _) => format!("\\sqrt[{below}]{{{text}}}^{{{above}}}"),
        (Format::Python | Format::Sympy, _) => format!("{base}**Rational({above}, {below})"),
        _ => format!("{base}^({exponent})"),
    }
}
