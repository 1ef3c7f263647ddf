//! The field that a caller or a pasted call asks for.

use super::formula::Formula;
use super::interpreter::{Grammar, Interpreter};
use super::lexer::Request;
use super::notes::{Span, excerpt, fault, locate};
use super::survey::BLOCK_ROOM;
use super::{characters, nesting, opaque, words};
use crate::error::{Error, Result};
use crate::poly::Poly;
use crate::{Integer, Product, limits};

/// The name that may stand for √−1.
pub(crate) const UNIT: &str = "I";

/// Each generator at least doubles the degree of the field.
const MOST_GENERATORS: usize = limits::FIELD_DEGREE.ilog2() as usize;

/// The ways to give a number field.
const FORMS: &str = "a field is given by radicals and I, by one polynomial in one name, or by several polynomials that \
                     each add one name";

/// What extends the rationals, besides the radicals of the text.
#[derive(Clone, Debug)]
pub(crate) enum Over {
    /// Numbers in radicals and `I`.
    Numbers(Vec<Formula>),
    /// A root of a polynomial in one variable.
    Root(Product),
    /// A root of each of several polynomials. The variables of each are its own root, and then all the earlier ones.
    Roots(Vec<Product>),
    /// Nothing: they are reduced modulo this number, which has yet to be tested.
    Prime(Integer),
}

impl Over {
    /// The names of the roots, if the field is given by polynomials.
    pub fn generators(&self) -> Vec<&str> {
        let polynomials = match self {
            Self::Root(polynomial) => std::slice::from_ref(polynomial),
            Self::Roots(polynomials) => polynomials,
            Self::Numbers(_) | Self::Prime(_) => &[],
        };
        polynomials.iter().map(|polynomial| polynomial.variables[0].as_str()).collect()
    }
}

/// What a caller and a pasted call have said about the field.
#[derive(Default)]
pub(crate) struct Extension {
    /// Numbers, or minimal polynomials.
    pub(super) entries: Vec<Formula>,
    pub(super) moduli: Vec<Integer>,
    /// Whether a pasted call asks for the field of the text's own numbers, `I` among them.
    pub(super) is_automatic: bool,
    /// Whether the text spells the imaginary unit in a way that can mean nothing else.
    pub(super) has_unit: bool,
    /// The variable of a pasted call for partial fractions.
    pub(super) expansion_variable: Option<String>,
}

impl Extension {
    /// The names of the roots but `I`, if the field is given by polynomials.
    pub(super) fn generators(&self) -> Vec<&str> {
        let mut names = Vec::new();
        for name in self.entries.iter().flat_map(|entry| &entry.variables).map(String::as_str) {
            if name != UNIT && names.len() <= MOST_GENERATORS && !names.contains(&name) {
                names.push(name);
            }
        }
        names
    }

    pub(super) fn is_binary(&self) -> bool {
        self.moduli.first() == Some(&2.into())
    }

    pub(super) fn names_unit(&self) -> bool {
        self.entries.iter().any(|entry| entry.mentions(UNIT))
    }

    pub(super) fn into_over(mut self, formula: &Formula) -> Result<Over> {
        match self.moduli.pop() {
            None => number_field(self.entries, formula, self.has_unit),
            Some(_) if self.has_unit => Err(Error::input("complex coefficients have no residues modulo a prime")),
            Some(_) if !self.entries.is_empty() || formula.has_radical() => {
                Err(Error::input("a modulus does not go with a radical or a number field"))
            }
            Some(modulus) if self.moduli.iter().all(|other| *other == modulus) => Ok(Over::Prime(modulus)),
            Some(_) => Err(Error::input("two different moduli are given")),
        }
    }
}

impl Interpreter<'_> {
    /// Reads the caller's own choice of a field.
    pub fn extension(self, field: Option<&str>, modulus: Option<&Integer>) -> Result<Extension> {
        let entries = field.map(|field| self.entries(field, 0..field.len())).transpose()?.unwrap_or_default();
        Ok(Extension { entries, moduli: modulus.into_iter().cloned().collect(), ..Extension::default() })
    }

    /// Adds what the `text` asks for.
    pub(super) fn grant(self, request: Request, text: &str, extension: &mut Extension) -> Result<()> {
        match request {
            Request::OwnField => extension.is_automatic = true,
            Request::Unit(span) if self.lists(UNIT) => {
                return Err(locate(
                    fault(span, "the imaginary unit is spelled I in an answer: rename the variable I"),
                    text,
                ));
            }
            Request::Variable(name) => extension.expansion_variable = Some(name),
            Request::Unit(_) => extension.has_unit = true,
            Request::Numbers(span) => extension.entries.extend(self.entries(text, span)?),
            Request::Gaussian => extension.entries.extend(self.entries(UNIT, 0..UNIT.len())?),
            Request::Modulus(span) => extension.moduli.push(self.modulus(&text[span])?),
        }
        Ok(())
    }

    fn modulus(self, text: &str) -> Result<Integer> {
        if text.starts_with('[') && text.contains(char::is_alphabetic) {
            return Err(Error::input("a ring is read only if it names a prime: for the rationals, leave it out"));
        }
        let digits: String = text.chars().map(|c| characters::subscript(c).unwrap_or(c)).collect();
        match (Interpreter { variables: &[], ..self }).polynomial(&digits) {
            Ok((number, _)) if number.variables.is_empty() && number.constant.denominator().is_one() => {
                let number = number.expand_within(self.context)?;
                Ok(number.numerator.coefficients().first().cloned().unwrap_or_default())
            }
            Ok(_) | Err(Error::Input { .. }) => Err(Error::input("the modulus must be a prime, such as 7 or 2^61 - 1")),
            Err(error) => Err(error),
        }
    }

    /// The entries of the list at `span` that names a field. The list may be in brackets.
    fn entries(self, text: &str, span: Span) -> Result<Vec<Formula>> {
        let Span { start, end } = nesting::trimmed(text, span);
        let list = &text[start..end];
        let mut spans = nesting::items(text, start..end);
        let is_square = list.starts_with(['[', '{']) && list.ends_with([']', '}']);
        let is_round = list.starts_with('(') && list.ends_with(')');
        if spans.len() == 1 && (is_square || is_round) {
            let inner = nesting::items(text, start + 1..end - 1);
            // Round brackets may also belong to one number, as in (1 + I)/(1 - I).
            if is_square || inner.len() > 1 {
                spans = inner;
            }
        }
        let read = |span: Span| match self.entry(&text[span]) {
            Err(Error::Input { message, .. }) => Err(Error::input(format!("in the field: {message}"))),
            outcome => outcome,
        };
        spans.into_iter().map(read).collect()
    }

    /// A number or a polynomial. Maple's `RootOf(f)` is f, in a variable that has that whole call for its name.
    fn entry(self, text: &str) -> Result<Formula> {
        let parse = |text| Interpreter { variables: &[], ..self }.parse(text, Grammar::Expression, BLOCK_ROOM);
        let call = words::ROOT_OF.iter().find_map(|call| text.strip_prefix(call));
        let Some(arguments) = call.filter(|rest| nesting::closing(rest).is_some_and(|end| end + 1 == rest.len()))
        else {
            return Ok(parse(text)?.formula);
        };
        // The other arguments choose a root, and the factors are the same for each.
        let first = nesting::items(arguments, 0..arguments.len() - 1).swap_remove(0);
        let mut formula = parse(&arguments[first.clone()])?.formula;
        let shortened = format!("{}{})", &text[..text.len() - arguments.len()], &arguments[first]);
        let name = opaque::name(text).or_else(|_| opaque::name(&shortened)).ok().filter(|name| opaque::is_call(name));
        // The coefficients may hold the roots of earlier entries.
        let is_alone = formula.variables.len() == 1;
        let mut unknowns = formula.variables.iter_mut().filter(|own| is_alone || !opaque::is_call(own));
        match (name, unknowns.next(), unknowns.next()) {
            (Some(name), Some(unknown), None) => {
                *unknown = name;
                Ok(formula)
            }
            _ => Err(Error::input("RootOf takes a short polynomial in one name")),
        }
    }
}

/// The field that the `entries` give, for this `formula`.
fn number_field(entries: Vec<Formula>, formula: &Formula, has_unit: bool) -> Result<Over> {
    let is_number = |entry: &Formula| entry.variables.iter().all(|name| name == UNIT) && !entry.has_call();
    // Nobody writes a number as I^2 + 1, so that is a polynomial too.
    let is_curved = |(piece, _): &(Poly, u64)| piece.len() > 1 && piece.terms().any(|(e, _)| e.iter().any(|&e| e > 1));
    let is_polynomial =
        matches!(&entries[..], [only] if only.nodes.is_empty() && only.value.pieces.iter().any(is_curved));
    if !is_polynomial && entries.iter().all(is_number) {
        return Ok(Over::Numbers(entries));
    }
    if entries.iter().any(|entry| entry.variables.is_empty() || !entry.nodes.is_empty()) {
        return Err(Error::input(FORMS));
    }
    if entries.len() > MOST_GENERATORS {
        let limit = limits::FIELD_DEGREE;
        return Err(Error::Limit(format!("so many generators would pass the field's degree limit of {limit}")));
    }
    let mut generators = Vec::new();
    let mut polynomials = Vec::new();
    for entry in entries {
        let polynomial = in_generators(entry, &generators, formula)?;
        generators.push(polynomial.variables[0].clone());
        polynomials.push(polynomial);
    }
    if formula.has_radical() || has_unit {
        return Err(Error::input(
            "the text has a radical or the imaginary unit, so give the field by radicals too, not by a polynomial",
        ));
    }
    Ok(if polynomials.len() == 1 { Over::Root(polynomials.remove(0)) } else { Over::Roots(polynomials) })
}

/// The polynomial of an `entry` in its one new name, and then in the `earlier` generators.
fn in_generators(mut entry: Formula, earlier: &[String], formula: &Formula) -> Result<Product> {
    // An earlier entry or the text may have the same `RootOf`, with other spaces.
    for name in &mut entry.variables {
        let key = opaque::key(name);
        if let Some(known) = earlier.iter().chain(&formula.variables).find(|known| opaque::key(known) == key) {
            name.clone_from(known);
        }
    }
    let mut new = entry.variables.iter().filter(|name| !earlier.contains(name));
    let fault = match (new.next(), new.next()) {
        (Some(own), None) => {
            let names = [std::slice::from_ref(own), earlier].concat();
            let place = |name| names.iter().position(|known| known == name);
            let places: Vec<usize> = entry.variables.iter().filter_map(place).collect();
            let embed = |(piece, power): (Poly, u64)| (piece.embed(names.len(), &places), power);
            let pieces = entry.value.pieces.into_iter().map(embed).collect();
            return Ok(Product { variables: names.into(), constant: entry.value.constant, pieces });
        }
        (Some(first), Some(second)) => format!("has both {} and {} as new names", excerpt(first), excerpt(second)),
        (None, _) => "has no new name".to_owned(),
    };
    Err(Error::input(format!("{FORMS}; polynomial {} {fault}", earlier.len() + 1)))
}
