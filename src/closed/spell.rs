//! From forms to polynomials that print in every format. Each radical and each name is one more variable.

use std::cmp::Reverse;
use std::collections::BTreeMap;
use std::rc::Rc;
use std::sync::Arc;

use dashu_base::UnsignedAbs;
use dashu_int::UBig;
use rustc_hash::FxHashMap;

use super::form::{Atom, Form, Radicand, Term};
use super::parts::Sum;
use super::surd::Written;
use crate::context::Context;
use crate::error::{Error, Result};
use crate::field::Number;
use crate::isolation::Embeddings;
use crate::poly::{self, Poly, Spelling};
use crate::text::UNIT;
use crate::text::print::Printer;
use crate::text::spelling::spell_all;
use crate::{Decimal, Format, Polynomial, Rational};

/// What the Python text of a form may call, so that no variable can have such a name there.
const CALLED: [&str; 10] = ["sqrt", "Rational", "re", "im", "Abs", "CRootOf", "Poly", "Lambda", "sorted", "Symbol"];

type InEachFormat<T> = [T; Format::ALL.len()];

/// A root that has no closed form.
pub(crate) struct NamedNumber {
    pub name: String,
    /// Those of its polynomial, which is written in this `variable`.
    pub roots: Rc<Embeddings>,
    pub variable: String,
    /// If it is real, how many real roots are less.
    pub rank: Option<usize>,
    /// The real and the imaginary part of a point to which no other root is as near.
    pub centre: [Decimal; 2],
}

/// A factor of a term that is printed as one piece. Simpler ones come first, in a term and in a sum.
#[derive(Clone, PartialEq, Eq, PartialOrd, Ord, Hash)]
enum Symbol {
    Surd { order: UBig, radicand: Rational, exponent: Rational },
    Nested(Reverse<Rc<Radicand>>, Rational),
    Named(Atom),
    Turn(Rational),
}

/// Writes the numbers of one answer.
pub(crate) struct Speller<'a> {
    named: &'a [NamedNumber],
    /// Whether no variable of the input is called `I`.
    is_unit_free: bool,
    texts: FxHashMap<Symbol, InEachFormat<String>>,
    context: &'a Context,
}

impl<'a> Speller<'a> {
    /// For an answer with these `variables`.
    pub fn new(variables: &[String], named: &'a [NamedNumber], context: &'a Context) -> Self {
        let is_unit_free = variables.iter().all(|name| name != UNIT);
        Self { named, is_unit_free, texts: FxHashMap::default(), context }
    }

    /// A number, as a polynomial in its own radicals.
    pub fn number(&mut self, form: &Form) -> Result<Polynomial> {
        let sum = Sum::from([(Vec::new(), form.clone())]);
        Ok(self.polynomials(&Polynomial::constant(Rational::ONE), 0, &[sum])?.remove(0))
    }

    /// Polynomials that share one list of variables: the first few of a `model`, which are the `unknowns`, and then
    /// the symbols of their coefficients.
    pub fn polynomials(&mut self, model: &Polynomial, unknowns: usize, sums: &[Sum]) -> Result<Vec<Polynomial>> {
        let mut powers = FxHashMap::<&Term, Spelled>::default();
        for term in sums.iter().flat_map(Sum::values).flat_map(|form| form.0.keys()) {
            powers.entry(term).or_insert_with(|| symbols_of(term));
        }
        // The simplest symbol comes last, so the terms of a coefficient are in the reverse of their printed order.
        let mut places: BTreeMap<&Symbol, usize> =
            powers.values().flat_map(|own| &own.powers).map(|(symbol, _)| (symbol, 0)).collect();
        places.values_mut().rev().zip(unknowns..).for_each(|(place, index)| *place = index);
        let arity = unknowns + places.len();
        let rows = sums.iter().flat_map(Sum::values).map(|form| form.0.len()).sum();
        Poly::check_rows(rows, arity, 2, "the factors")?;

        let mut names = Format::ALL.map(|format| unknown_names(model, unknowns, format));
        for &symbol in places.keys().rev() {
            names.iter_mut().zip(self.texts(symbol)?).for_each(|(names, text)| names.push(text));
        }
        let variables: Arc<[String]> =
            model.variables[..unknowns].iter().chain(&names[0][unknowns..]).cloned().collect();
        let spelling = Spelling::Closed(Arc::new(names), places.len());
        let row = |own: &Spelled| Vec::from_iter(own.powers.iter().map(|(symbol, power)| (places[symbol], *power)));
        let rows: FxHashMap<&Term, _> = powers.iter().map(|(&term, own)| (term, (row(own), &own.multiplier))).collect();
        let polynomial = |sum: &Sum| {
            let mut all_exponents = Vec::new();
            let mut coefficients = Vec::new();
            for (exponents, form) in sum {
                self.context.check()?;
                for (term, coefficient) in &form.0 {
                    let (row, multiplier) = &rows[&**term];
                    let start = all_exponents.len();
                    all_exponents.extend(exponents);
                    all_exponents.resize(start + arity, 0);
                    row.iter().for_each(|&(place, power)| all_exponents[start + place] = power);
                    coefficients.push(Number::rational(&(coefficient * *multiplier)));
                }
            }
            let common = Number::common_denominator(&coefficients);
            let whole = coefficients.iter().map(|c| &c.numerator[0] * (&common / &c.denominator)).collect();
            let numerator = Poly::from_terms(arity, all_exponents, whole);
            Ok(Polynomial::new(variables.clone(), numerator, common.unsigned_abs()).spelled(spelling.clone()))
        };
        sums.iter().map(polynomial).collect()
    }

    fn texts(&mut self, symbol: &Symbol) -> Result<InEachFormat<String>> {
        if let Some(known) = self.texts.get(symbol) {
            return Ok(known.clone());
        }
        let texts = match symbol {
            Symbol::Turn(angle) if *angle.denominator() == 2u8.into() => Format::ALL.map(|format| {
                let is_plain = self.is_unit_free || format == Format::Sympy;
                if is_plain { UNIT.to_owned() } else { radical("-1", false, angle, format) }
            }),
            Symbol::Turn(angle) => Format::ALL.map(|format| radical("-1", false, angle, format)),
            Symbol::Surd { radicand, exponent, .. } if radicand.is_int() => {
                let base = radicand.to_string();
                Format::ALL.map(|format| radical(&base, true, exponent, format))
            }
            Symbol::Surd { radicand, exponent, .. } => {
                self.radicals(&Form::rational(radicand.clone()), true, exponent)?
            }
            Symbol::Nested(Reverse(radicand), exponent) => {
                self.radicals(&radicand.form, radicand.side.is_real(), exponent)?
            }
            Symbol::Named(Atom::Named(index)) => Format::ALL.map(|format| self.named[*index].text(format)),
            Symbol::Named(Atom::RealPart(index)) => {
                self.calls(["re", "re", "Re"], ["\\operatorname{Re}\\left(", "\\right)"], *index)
            }
            Symbol::Named(Atom::Modulus(index)) => self.calls(["abs", "Abs", "Abs"], ["\\left|", "\\right|"], *index),
            Symbol::Named(_) => return Err(Error::Internal("a conjugate is left in a real factor")),
        };
        self.texts.insert(symbol.clone(), texts.clone());
        Ok(texts)
    }

    /// The principal power of a `radicand` that is no integer.
    fn radicals(&mut self, radicand: &Form, is_positive: bool, exponent: &Rational) -> Result<InEachFormat<String>> {
        let base = self.number(radicand)?;
        let text = |format| Printer::of(&base, format).sum(&base.numerator, &base.denominator);
        Ok(Format::ALL.map(|format| radical(&text(format), is_positive, exponent, format)))
    }

    /// A function of a named number, by what three notations call it, and by what LaTeX puts round the number.
    fn calls(
        &self,
        [plain, python, mathematica]: [&str; 3],
        [open, close]: [&str; 2],
        index: usize,
    ) -> InEachFormat<String> {
        Format::ALL.map(|format| {
            let number = self.named[index].text(format);
            match format {
                Format::Plain | Format::Form => format!("{plain}({number})"),
                Format::Python | Format::Sympy => format!("{python}({number})"),
                Format::Mathematica => format!("{mathematica}[{number}]"),
                Format::Latex => format!("{open}{number}{close}"),
            }
        })
    }
}

/// A term as a whole number times powers of symbols.
struct Spelled {
    multiplier: UBig,
    powers: Vec<(Symbol, u32)>,
}

fn symbols_of(term: &Term) -> Spelled {
    let Written { multiplier, radicals } = term.surd.written();
    let of_surd = |(radicand, exponent): (Rational, Rational)| {
        (Symbol::Surd { order: exponent.denominator().clone(), radicand, exponent }, 1)
    };
    let of_atom = |(atom, exponent): (&Atom, &Rational)| match atom {
        Atom::Radicand(radicand) => (Symbol::Nested(Reverse(radicand.clone()), exponent.clone()), 1),
        // No power of a named number passes twice its degree.
        named => (Symbol::Named(named.clone()), u32::try_from(exponent.numerator()).unwrap_or(u32::MAX)),
    };
    let turn = (!term.turn.is_zero()).then(|| (Symbol::Turn(term.turn.clone()), 1));
    let powers = radicals.into_iter().map(of_surd).chain(term.atoms.iter().map(of_atom)).chain(turn).collect();
    Spelled { multiplier, powers }
}

/// The first few variables of a `model` in one format.
fn unknown_names(model: &Polynomial, unknowns: usize, format: Format) -> Vec<String> {
    let mut names = Printer::of(model, format).names_of_first(unknowns);
    for name in names.iter_mut().filter(|name| format == Format::Python && poly::is_name(name)) {
        *name = spell_all(&[&*name], format, &CALLED).remove(0);
    }
    names
}

/// The principal power of a `base`. In LaTeX only a positive one gets the sign of an odd root, which readers take as real.
fn radical(base: &str, is_positive: bool, exponent: &Rational, format: Format) -> String {
    let (above, below) = (exponent.numerator(), exponent.denominator());
    let is_bare = base.bytes().all(|byte| byte.is_ascii_digit());
    let [open, close] = match format {
        _ if is_bare => ["", ""],
        Format::Latex => ["\\left(", "\\right)"],
        _ => ["(", ")"],
    };
    match (format, *below == 2u8.into()) {
        (Format::Plain | Format::Python | Format::Sympy, true) => format!("sqrt({base})"),
        (Format::Mathematica, true) => format!("Sqrt[{base}]"),
        (Format::Latex, true) => format!("\\sqrt{{{base}}}"),
        (Format::Latex, _) if is_positive && above.is_one() => format!("\\sqrt[{below}]{{{base}}}"),
        // A text that began with a digit would run into the number before it.
        (Format::Latex, _) if is_bare => format!("\\sqrt[{below}]{{{base}^{{{above}}}}}"),
        (Format::Latex, _) => format!("{open}{base}{close}^{{{exponent}}}"),
        (Format::Python | Format::Sympy, _) => format!("{open}{base}{close}**Rational({above}, {below})"),
        _ => format!("{open}{base}{close}^({exponent})"),
    }
}

impl NamedNumber {
    /// Its name for people, and for a program an expression that gives it. Those programs number complex roots by
    /// rules that they do not promise, so such a root is asked for as the nearest to a point.
    fn text(&self, format: Format) -> String {
        match format {
            Format::Plain => return self.name.clone(),
            Format::Latex => return latex_name(&self.name),
            _ => {}
        }
        let spelling = if format.is_python() { Format::Sympy } else { format };
        let variable = &spell_all(&[&self.variable], format, &[&self.variable])[0];
        let printer = Printer::spelled(spelling, vec![variable.clone()], 0);
        let f = printer.sum(&Poly::from_dense(1, 0, self.roots.polynomial.clone()), &UBig::ONE);
        let [re, im] = self.centre.each_ref().map(|part| {
            let (above, below) = part.to_rational().into_parts();
            printer.sum(&Poly::constant(1, above), &below)
        });
        match (format, self.rank) {
            (Format::Mathematica, Some(rank)) => format!("Root[Function[{variable}, {f}], {}]", rank + 1),
            (Format::Mathematica, None) => {
                format!("First[Nearest[SolveValues[{f} == 0, {variable}], {re} + ({im})*I]]")
            }
            (_, Some(rank)) => format!("CRootOf({f}, {rank})"),
            // SymPy cannot compare the square roots that `Abs` would give.
            (_, None) => format!(
                "sorted(Poly({f}).all_roots(), key=Lambda({variable}, (re({variable}) - ({re}))**2 + (im({variable}) - ({im}))**2))[0]"
            ),
        }
    }
}

/// A name such as `r12`, with its number as a subscript.
pub(crate) fn latex_name(name: &str) -> String {
    let (stem, number) = name.split_at(name.find(|c: char| c.is_ascii_digit()).unwrap_or(name.len()));
    format!("{}_{{{number}}}", spell_all(&[stem], Format::Latex, &[])[0])
}
