//! From forms to polynomials that print in every format. Each radical and each name is one more variable.

use std::cmp::Reverse;
use std::collections::BTreeMap;
use std::rc::Rc;
use std::sync::Arc;

use dashu_base::UnsignedAbs;
use dashu_int::{IBig, UBig};
use rustc_hash::FxHashMap;

use super::form::{Atom, Form, Radicand, Term};
use super::parts::Sum;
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
const CALLED: [&str; 9] = ["sqrt", "Rational", "re", "Abs", "CRootOf", "Poly", "Lambda", "sorted", "Symbol"];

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
    Surd { order: UBig, radicand: UBig, exponent: Rational },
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
        let mut powers = FxHashMap::<&Term, Vec<(Symbol, u32)>>::default();
        for term in sums.iter().flat_map(Sum::values).flat_map(|form| form.0.keys()) {
            powers.entry(term).or_insert_with(|| symbols_of(term));
        }
        // The simplest symbol comes last, so the terms of a coefficient are in the reverse of their printed order.
        let mut places: BTreeMap<&Symbol, usize> = powers.values().flatten().map(|(symbol, _)| (symbol, 0)).collect();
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
        let columns = |own: &Vec<(Symbol, u32)>| own.iter().map(|(symbol, power)| (places[symbol], *power)).collect();
        let columns: FxHashMap<&Term, Vec<(usize, u32)>> =
            powers.iter().map(|(&term, own)| (term, columns(own))).collect();
        let polynomial = |sum: &Sum| {
            let mut all_exponents = Vec::new();
            let mut coefficients = Vec::new();
            for (exponents, form) in sum {
                self.context.check()?;
                for (term, coefficient) in &form.0 {
                    let row = all_exponents.len();
                    all_exponents.extend(exponents);
                    all_exponents.resize(row + arity, 0);
                    columns[&**term].iter().for_each(|&(place, power)| all_exponents[row + place] = power);
                    coefficients.push(Number::rational(coefficient));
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
            Symbol::Surd { radicand, exponent, .. } => {
                let base = radicand.to_string();
                Format::ALL.map(|format| radical(&base, true, exponent, format))
            }
            Symbol::Nested(Reverse(radicand), exponent) => {
                let base = self.number(&radicand.form)?;
                let is_positive = radicand.side.is_some_and(|side| side.is_real());
                let text = |format| Printer::of(&base, format).sum(&base.numerator, &base.denominator);
                Format::ALL.map(|format| radical(&text(format), is_positive, exponent, format))
            }
            Symbol::Named(Atom::Named(index)) => Format::ALL.map(|format| self.named[*index].text(format)),
            Symbol::Named(Atom::RealPart(index)) => self.calls(["re", "re", "Re", "\\operatorname{Re}"], *index),
            Symbol::Named(Atom::Modulus(index)) => self.calls(["abs", "Abs", "Abs", "\\operatorname{abs}"], *index),
            Symbol::Named(_) => return Err(Error::Internal("a conjugate is left in a real factor")),
        };
        self.texts.insert(symbol.clone(), texts.clone());
        Ok(texts)
    }

    /// A function of a named number, by what each notation calls it.
    fn calls(&self, [plain, python, mathematica, latex]: [&str; 4], index: usize) -> InEachFormat<String> {
        Format::ALL.map(|format| {
            let number = self.named[index].text(format);
            match format {
                Format::Plain => format!("{plain}({number})"),
                Format::Python | Format::Sympy => format!("{python}({number})"),
                Format::Mathematica => format!("{mathematica}[{number}]"),
                Format::Latex => format!("{latex}\\left({number}\\right)"),
            }
        })
    }
}

/// The symbols of a term, each with its power.
fn symbols_of(term: &Term) -> Vec<(Symbol, u32)> {
    let of_surd = |(radicand, exponent): (UBig, Rational)| {
        (Symbol::Surd { order: exponent.denominator().clone(), radicand, exponent }, 1)
    };
    let of_atom = |(atom, exponent): (&Atom, &Rational)| match atom {
        Atom::Radicand(radicand) => (Symbol::Nested(Reverse(radicand.clone()), exponent.clone()), 1),
        // No power of a named number passes twice its degree.
        named => (Symbol::Named(named.clone()), u32::try_from(exponent.numerator()).unwrap_or(u32::MAX)),
    };
    let turn = (!term.turn.is_zero()).then(|| (Symbol::Turn(term.turn.clone()), 1));
    term.surd.radicals().into_iter().map(of_surd).chain(term.atoms.iter().map(of_atom)).chain(turn).collect()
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
        (Format::Latex, _) => format!("{open}{base}{close}^{{{exponent}}}"),
        (Format::Python | Format::Sympy, _) => format!("{open}{base}{close}**Rational({above}, {below})"),
        _ => format!("{open}{base}{close}^({exponent})"),
    }
}

impl NamedNumber {
    /// Its name for people, and for a program an expression that gives it. Those programs number complex roots by
    /// rules that they do not promise, so such a root is asked for as the nearest to a point.
    fn text(&self, format: Format) -> String {
        let spelling = if format.is_python() { Format::Sympy } else { format };
        let variable = &spell_all(&[&self.variable], format, &[&self.variable])[0];
        let text = |name: &str, f: Vec<IBig>, denominator: IBig| {
            Printer::spelled(spelling, vec![name.to_owned()], 0)
                .sum(&Poly::from_dense(1, 0, f), &denominator.unsigned_abs())
        };
        let f = || text(variable, self.roots.polynomial.clone(), IBig::ONE);
        let centre = || {
            let [re, im] = self.centre.each_ref().map(Decimal::to_rational);
            let point = Number::whole(vec![IBig::ZERO, IBig::ONE]).scaled(&im).plus(&Number::rational(&re));
            text(if format == Format::Python { "sqrt(-1)" } else { UNIT }, point.numerator, point.denominator)
        };
        match (format, self.rank) {
            (Format::Plain, _) => self.name.clone(),
            (Format::Latex, _) => latex_name(&self.name),
            (Format::Mathematica, Some(rank)) => format!("Root[Function[{variable}, {}], {}]", f(), rank + 1),
            (Format::Mathematica, None) => {
                format!("First[Nearest[SolveValues[{} == 0, {variable}], {}]]", f(), centre())
            }
            (_, Some(rank)) => format!("CRootOf({}, {rank})", f()),
            (_, None) => {
                format!(
                    "sorted(Poly({}).all_roots(), key=Lambda({variable}, Abs({variable} - ({}))))[0]",
                    f(),
                    centre()
                )
            }
        }
    }
}

/// A name such as `r12`, with its number as a subscript.
pub(crate) fn latex_name(name: &str) -> String {
    let (stem, number) = name.split_at(name.find(|c: char| c.is_ascii_digit()).unwrap_or(name.len()));
    format!("{}_{{{number}}}", spell_all(&[stem], Format::Latex, &[])[0])
}
