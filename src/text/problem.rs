//! Reading what may be more than a polynomial over the rationals, and the field that it is over.

use super::arguments::{Request, items};
use super::formula::{Formula, Monomial, Node};
use super::reader::locate;
use super::survey::BLOCK_ROOM;
use super::{Reader, Span};
use crate::error::{Error, Result};
use crate::poly::Poly;
use crate::{Integer, Polynomial, Product};

/// A text that has been read: a polynomial or a rational function, perhaps with radicals and calls, and its field.
#[derive(Clone, Debug)]
pub struct Expression {
    pub(crate) formula: Formula,
    pub(crate) over: Over,
    /// Whether the variable `I`, if there is one, is the imaginary unit.
    pub(crate) has_unit: bool,
    /// Kept only if a node may turn out to be at fault.
    text: String,
    notes: Vec<String>,
    hints: Vec<String>,
}

/// What extends the rationals, besides the radicals of the text.
#[derive(Clone, Debug)]
pub(crate) enum Over {
    /// Numbers in radicals and `I`.
    Numbers(Vec<Formula>),
    /// A root of a polynomial in one variable.
    Root(Product),
    /// Nothing: they are reduced modulo this number, which has yet to be tested.
    Prime(Integer),
}

impl Reader {
    /// Sets the field for [`read_expression`](Self::read_expression): numbers such as `I` or `sqrt(2), 2^(1/3)`, or a
    /// minimal polynomial such as `a^3 - a - 1`, whose name then stands for its root.
    pub fn over(self, field: impl Into<String>) -> Self {
        Self { over: Some(field.into()), ..self }
    }

    /// Makes [`read_expression`](Self::read_expression) take the coefficients modulo a prime.
    ///
    /// ```
    /// let expression = rootfactor::Reader::new().modulus(5).read_expression("x^2 + y^2")?;
    /// assert_eq!(rootfactor::Options::new().factor_expression(&expression)?.to_string(), "(x + 2*y)*(x + 3*y)");
    /// # Ok::<(), rootfactor::Error>(())
    /// ```
    pub fn modulus(self, prime: impl Into<Integer>) -> Self {
        Self { modulus: Some(prime.into()), ..self }
    }

    /// As [`read`](Self::read), but it also takes quotients, negative powers, radicals, calls such as `sin(x)`, and the
    /// options of a pasted call that name a field.
    ///
    /// ```
    /// let expression = rootfactor::Reader::new().read_expression("(x^2 - 2)/(x + sqrt(2))^2")?;
    /// let answer = rootfactor::Options::new().factor_expression(&expression)?;
    /// assert_eq!(answer.to_string(), "(x - sqrt(2))/(x + sqrt(2))");
    /// # Ok::<(), rootfactor::Error>(())
    /// ```
    pub fn read_expression(&self, text: &str) -> Result<Expression> {
        let mut entries = self.over.as_ref().map_or(Ok(Vec::new()), |field| self.entries(field, 0..field.len()))?;
        let is_named = |name: &&String| *name != "I" && !self.variables.is_empty() && !self.variables.contains(name);
        let generator = entries.iter().flat_map(|entry| &entry.variables).find(is_named).cloned();
        let reader = self.clone().variables(self.variables.iter().cloned().chain(generator));
        // Listing I makes it a variable. Unlisted, it is still known as a number.
        let is_unlisted = !self.variables.is_empty() && !self.variables.iter().any(|name| name == "I");
        let read = |reader: &Self| reader.formula(text, BLOCK_ROOM, true).map_err(|error| locate(error, text));
        let (formula, mut notes, requests) = read(&reader).or_else(|error| {
            let with_unit = reader.clone().variables(reader.variables.iter().map(String::as_str).chain(["I"]));
            let is_number = |(formula, _, requests): &(Formula, _, Vec<_>)| {
                formula.has_radical()
                    || requests.iter().any(|request| !matches!(request, Request::Modulus(_)))
                    || !entries.is_empty()
            };
            is_unlisted.then(|| read(&with_unit).ok()).flatten().filter(is_number).ok_or(error)
        })?;
        let (mut is_automatic, mut moduli) = (false, Vec::from_iter(self.modulus.clone()));
        for request in requests {
            is_automatic |= matches!(&request, Request::Numbers(span) if span.is_empty());
            entries.extend(match request {
                Request::Numbers(span) if span.is_empty() => Vec::new(),
                Request::Numbers(span) => self.entries(text, span)?,
                Request::Gaussian => self.entries("I", 0..1)?,
                Request::Modulus(span) => {
                    moduli.push(self.whole_number(&text[span])?);
                    Vec::new()
                }
            });
        }
        let names_unit = entries.iter().any(|entry| entry.variables.iter().any(|name| name == "I"));
        let over = match moduli.pop() {
            None => over(entries, &formula)?,
            Some(_) if !entries.is_empty() || formula.has_radical() => {
                return Err(Error::input("a modulus does not go with a radical or a number field"));
            }
            Some(modulus) if moduli.iter().all(|other| *other == modulus) => Over::Prime(modulus),
            Some(_) => return Err(Error::input("two different moduli are given")),
        };
        let is_number = matches!(over, Over::Numbers(_)) && (names_unit || is_automatic || formula.has_radical());
        let has_unit = is_number && (is_unlisted || self.variables.is_empty());
        let generator = if let Over::Root(polynomial) = &over { polynomial.variables.first() } else { None };
        let is_i_known = has_unit || generator.is_some_and(|name| name == "I");
        notes.hints.retain(|(span, _)| !is_i_known || &text[span.clone()] != "I");
        let [mut notes, mut hints] = notes.located(text);
        if let Some(name) = generator.filter(|&name| formula.variables == [name.as_str()]) {
            hints.push(format!("{name} stands for a root of the field's polynomial, so the text is a number"));
        }
        if is_number && self.variables.is_empty() && formula.variables.iter().any(|name| name == "i") {
            hints.push("i is read as a variable, and --vars confirms that; the imaginary unit is I".to_owned());
        }
        if formula.nodes.iter().any(|(node, _)| matches!(node, Node::Call(..))) {
            notes.push("each call of a function is read as one more variable, and no identity is used".to_owned());
        }
        let text = if formula.nodes.is_empty() { String::new() } else { text.to_owned() };
        Ok(Expression { formula, over, has_unit, text, notes, hints })
    }

    fn whole_number(&self, text: &str) -> Result<Integer> {
        match self.clone().variables([""; 0]).read(text).map(|reading| reading.product) {
            Ok(number) if number.variables.is_empty() && number.constant.denominator().is_one() => {
                Ok(number.expand()?.numerator.coefficients().first().cloned().unwrap_or_default())
            }
            Ok(_) | Err(Error::Input { .. }) => Err(Error::input("the modulus must be a prime, such as 7 or 2^61 - 1")),
            Err(error) => Err(error),
        }
    }

    /// The entries of a list that names a field.
    fn entries(&self, text: &str, span: Span) -> Result<Vec<Formula>> {
        let inner = text[span.clone()].trim();
        let start = span.start + text[span.clone()].len() - text[span].trim_start().len();
        let mut all = items(text, start..start + inner.len());
        let is_list = inner.starts_with(['[', '{']) && inner.ends_with([']', '}']);
        if all.len() == 1 && inner.len() > 1 && (is_list || inner.starts_with('(') && inner.ends_with(')')) {
            all = Some(items(text, start + 1..start + inner.len() - 1))
                .filter(|list| is_list || list.len() > 1)
                .unwrap_or(all);
        }
        let reader = self.clone().variables([""; 0]);
        let read = |span: Span| match reader.formula(&text[span], BLOCK_ROOM, true) {
            Err(Error::Input { message, .. }) => Err(Error::input(format!("in the field: {message}"))),
            outcome => outcome.map(|(formula, ..)| formula),
        };
        all.into_iter().map(read).collect()
    }
}

fn over(mut entries: Vec<Formula>, formula: &Formula) -> Result<Over> {
    let is_number = |entry: &Formula| {
        entry.variables.iter().all(|name| name == "I")
            && !entry.nodes.iter().any(|(node, _)| matches!(node, Node::Call(..)))
    };
    // Nobody writes a number as I^2 + 1, so that is a polynomial too.
    let is_curved = |(piece, _): &(Poly, u64)| piece.len() > 1 && piece.terms().any(|(e, _)| e.iter().any(|&e| e > 1));
    let is_polynomial =
        matches!(&entries[..], [only] if only.nodes.is_empty() && only.value.pieces.iter().any(is_curved));
    if !is_polynomial && entries.iter().all(is_number) {
        return Ok(Over::Numbers(entries));
    }
    let Some(polynomial) =
        entries.pop().filter(|only| entries.is_empty() && only.variables.len() == 1 && only.nodes.is_empty())
    else {
        return Err(Error::input("a field is given by radicals and I, or by one polynomial in one name"));
    };
    if formula.has_radical() {
        return Err(Error::input("the text has a radical, so give the field by radicals too, not by a polynomial"));
    }
    Ok(Over::Root(polynomial.into_product()))
}

impl Expression {
    /// The names of the text, in order. A field's generator and `I` are among them if they occur.
    pub fn variables(&self) -> &[String] {
        &self.formula.variables
    }

    /// How each kind of doubtful place was read. Show these to whoever wrote the text.
    pub fn notes(&self) -> &[String] {
        &self.notes
    }

    /// Advice on text that has one reading, which may still surprise.
    pub fn hints(&self) -> &[String] {
        &self.hints
    }

    /// Whether it is written as a polynomial, and is over the rationals.
    pub fn is_polynomial(&self) -> bool {
        let has_unit = self.has_unit && self.formula.variables.iter().any(|name| name == "I");
        self.formula.nodes.is_empty() && !has_unit && matches!(&self.over, Over::Numbers(numbers) if numbers.is_empty())
    }

    /// What [`Reader::read`] would give, if it [is a polynomial](Self::is_polynomial).
    pub fn into_product(self) -> Option<Product> {
        self.is_polynomial().then(|| self.formula.into_product())
    }

    /// The same, if it is written as a polynomial and its field adds no number but `I`.
    #[cfg(feature = "inexact")]
    pub(crate) fn into_gaussian(self) -> Option<Product> {
        let Over::Numbers(numbers) = &self.over else { return None };
        let is_plain = numbers.iter().chain([&self.formula]).all(|formula| formula.nodes.is_empty());
        is_plain.then(|| self.formula.into_product())
    }

    /// Puts the line and the column before the message of a fault in the text.
    pub(crate) fn locate(&self, error: Error) -> Error {
        locate(error, &self.text)
    }
}

impl Formula {
    /// For one without nodes.
    pub(super) fn into_product(self) -> Product {
        Product { variables: self.variables.into(), constant: self.value.constant, pieces: self.value.pieces }
    }
}

impl From<Product> for Expression {
    fn from(Product { variables, constant, pieces }: Product) -> Self {
        let value = Monomial { constant, pieces, nodes: Vec::new() };
        Self {
            formula: Formula { variables: variables.to_vec(), nodes: Vec::new(), value },
            over: Over::Numbers(Vec::new()),
            has_unit: false,
            text: String::new(),
            notes: Vec::new(),
            hints: Vec::new(),
        }
    }
}

impl From<Polynomial> for Expression {
    fn from(f: Polynomial) -> Self {
        Product::from(f).into()
    }
}
