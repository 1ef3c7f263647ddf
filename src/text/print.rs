//! Printing. Every format reads back as the same polynomial, with no list of variables, and with no note but on calls.

use std::fmt::Write;

use dashu_base::UnsignedAbs;
use dashu_int::UBig;

use super::format::Format;
use super::{decimal, interpreter, spelling, typed, words};
use crate::poly::{Poly, Spelling};
use crate::{Polynomial, Rational, integer};

/// Room for the brackets and the exponent of a factor, so that a huge text need not double for them.
const PUNCTUATION: usize = 64;
/// The room that a text starts with for each term. Most short ones then never grow.
const TERM_BYTES: usize = 12;

/// Spells polynomials and products in one format, over one list of names.
pub(crate) struct Printer {
    pub(super) format: Format,
    pub(super) names: Vec<String>,
    /// How many of the last names stand for numbers, and so come first in a term.
    pub(super) numbers: usize,
    /// Whether the coefficients are [closed forms](super::closed).
    is_closed: bool,
}

/// A factor that has been spelled.
pub(crate) struct Piece {
    pub text: String,
    /// Whether it can take an exponent without brackets.
    pub is_variable: bool,
    pub multiplicity: u64,
}

impl Printer {
    pub fn new(format: Format, names: &[impl AsRef<str>]) -> Self {
        Self::spelled(format, spelling::spell_all(names, format, &[]), 0)
    }

    /// For polynomials with the variables and the spelling of `f`.
    pub fn of(f: &Polynomial, format: Format) -> Self {
        let mut printer = match &f.spelling {
            Spelling::Plain => Self::new(format, &f.variables),
            Spelling::WithGenerator => {
                Self::spelled(format, spelling::spell_all(&f.variables, format, &["prod", "Poly"]), 1)
            }
            Spelling::Given(names, numbers) => Self::spelled(format, spelling::choose(names, format), *numbers),
            Spelling::Closed(names, numbers) => {
                Self { is_closed: true, ..Self::spelled(format, spelling::choose(names, format), *numbers) }
            }
            Spelling::Decimal { has_unit } => {
                let (variables, unit) = f.variables.split_at(f.variables.len() - usize::from(*has_unit));
                let mut names = spelling::spell_all(variables, format, &[]);
                names.extend(unit.iter().map(|name| match format {
                    Format::Mathematica if name != "I" => "Sqrt[-1]".to_owned(),
                    Format::Sympy => "I".to_owned(),
                    Format::Form => words::FORM_UNIT.to_owned(),
                    Format::Latex if name != "I" => "\\sqrt{-1}".to_owned(),
                    _ => name.clone(),
                }));
                Self::spelled(format, names, unit.len())
            }
        };
        typed::restore(&f.typed, format, &f.variables, &mut printer.names);
        printer
    }

    /// For names that are spelled already. So many of the last are `numbers`.
    pub fn spelled(format: Format, names: Vec<String>, numbers: usize) -> Self {
        Self { format, names, numbers, is_closed: false }
    }

    /// How it spells so many of its first variables.
    pub fn names_of_first(mut self, count: usize) -> Vec<String> {
        self.names.truncate(count);
        self.names
    }

    /// The terms of `numerator/denominator`.
    pub fn sum(&self, numerator: &Poly, denominator: &UBig) -> String {
        if self.is_closed {
            return self.closed_sum(numerator, denominator);
        }
        if self.format == Format::Python && !denominator.is_one() && numerator.len() > 1 {
            return format!("({})/{denominator}", self.sum(numerator, &UBig::ONE));
        }
        let mut text = String::with_capacity(PUNCTUATION + TERM_BYTES * numerator.len());
        let mut monomial = String::with_capacity(PUNCTUATION);
        let first = self.names.len() - self.numbers;
        for (exponents, coefficient) in numerator.terms() {
            text.push_str(Self::sign(text.is_empty(), integer::is_negative(coefficient)));
            monomial.clear();
            for part in [first..self.names.len(), 0..first] {
                for (name, &exponent) in self.names[part.clone()].iter().zip(&exponents[part]) {
                    if exponent > 0 {
                        self.push_power(&mut monomial, [name], exponent.into());
                    }
                }
            }
            if denominator.is_one() {
                self.push_multiple(&mut text, &coefficient.unsigned_abs(), denominator, &monomial);
            } else {
                let size = Rational::from_parts(coefficient.clone(), denominator.clone());
                self.push_multiple(&mut text, &size.numerator().unsigned_abs(), size.denominator(), &monomial);
            }
        }
        if text.is_empty() { "0".to_owned() } else { text }
    }

    pub fn piece(&self, f: &Polynomial, multiplicity: u64) -> Piece {
        let monic = f.denominator.is_one() && matches!(f.numerator.coefficients(), [only] if only.is_one());
        Piece { text: self.sum(&f.numerator, &f.denominator), is_variable: monic && f.degree() == 1, multiplicity }
    }

    /// A constant times powers.
    pub fn product(&self, constant: &Rational, pieces: impl ExactSizeIterator<Item = Piece>) -> String {
        let is_alone = pieces.len() == 1 && constant.is_one();
        let powers = self.powers(pieces, is_alone);
        let mut text = String::with_capacity(powers.len() + PUNCTUATION);
        text.push_str(Self::sign(true, integer::is_negative(constant.numerator())));
        self.push_multiple(&mut text, &constant.numerator().unsigned_abs(), constant.denominator(), &powers);
        text
    }

    /// The product of the pieces. One that `is_alone` in the whole text needs no brackets.
    pub(super) fn powers(&self, pieces: impl Iterator<Item = Piece>, is_alone: bool) -> String {
        let mut powers = String::with_capacity(4 * PUNCTUATION);
        for Piece { text, is_variable, multiplicity } in pieces {
            let (open, close) = if is_variable || is_alone && multiplicity == 1 { ("", "") } else { self.brackets() };
            powers.reserve(text.len() + PUNCTUATION);
            self.push_power(&mut powers, [open, &text, close], multiplicity);
        }
        powers
    }

    pub(super) fn brackets(&self) -> (&'static str, &'static str) {
        if self.format == Format::Latex { ("\\left(", "\\right)") } else { ("(", ")") }
    }

    /// What stands before a term.
    #[inline]
    pub(super) fn sign(is_first: bool, is_negative: bool) -> &'static str {
        match (is_first, is_negative) {
            (true, false) => "",
            (true, true) => "-",
            (false, false) => " + ",
            (false, true) => " - ",
        }
    }

    /// Puts `1*` before a finished text that has no `*`, if it takes one to keep a long name whole.
    pub fn protect(&self, mut text: String) -> String {
        let at_risk = self.format != Format::Latex && self.names.iter().any(|name| name.len() > 1);
        let starred =
            || text.as_bytes().windows(3).any(|three| three[1] == b'*' && three[0] != b'*' && three[2] != b'*');
        if at_risk && !starred() && !interpreter::keeps_names(&text) {
            text.insert_str(usize::from(text.starts_with('-')), "1*");
        }
        text
    }

    pub(super) fn times(&self) -> char {
        if self.format == Format::Latex { ' ' } else { '*' }
    }

    #[inline]
    pub(super) fn push_power<const N: usize>(&self, product: &mut String, base: [&str; N], exponent: u64) {
        if !product.is_empty() {
            product.push(self.times());
        }
        base.into_iter().for_each(|part| push_short(product, part));
        match self.format {
            _ if exponent == 1 => return,
            Format::Python | Format::Sympy => product.push_str("**"),
            Format::Latex => product.push_str("^{"),
            _ => product.push('^'),
        }
        push_short(product, itoa::Buffer::new().format(exponent));
        if self.format == Format::Latex {
            product.push('}');
        }
    }

    /// Appends `above/below` times `powers`, which may be empty.
    fn push_multiple(&self, text: &mut String, above: &UBig, below: &UBig, powers: &str) {
        let divide_last = self.format == Format::Python && !below.is_one();
        let whole = below.is_one() || divide_last;
        if !(whole && above.is_one()) || powers.is_empty() {
            // Writing to a string cannot fail.
            let _ = match u128::try_from(above) {
                Ok(small) if whole => text.write_str(itoa::Buffer::new().format(small)),
                _ if whole => {
                    decimal::push(text, above);
                    Ok(())
                }
                _ if self.format == Format::Latex => write!(text, "\\frac{{{above}}}{{{below}}}"),
                _ if self.format == Format::Sympy => write!(text, "Rational({above}, {below})"),
                _ => write!(text, "{above}/{below}"),
            };
            text.extend((!powers.is_empty()).then(|| self.times()));
        }
        text.reserve(powers.len() + PUNCTUATION);
        text.push_str(powers);
        if divide_last {
            let _ = write!(text, "/{below}");
        }
    }
}

/// The quotient of two texts, each of which gets brackets unless it `is_tight` enough.
pub(crate) fn quotient([above, below]: [String; 2], is_tight: [bool; 2], format: Format) -> String {
    let bracketed = |text: String, is_tight| if is_tight { text } else { format!("({text})") };
    match (format, above.strip_prefix('-').filter(|_| is_tight[0])) {
        (Format::Form, _) => format!("rat({above}, {below})"),
        (Format::Latex, Some(size)) => format!("-\\frac{{{size}}}{{{below}}}"),
        (Format::Latex, None) => format!("\\frac{{{above}}}{{{below}}}"),
        _ => format!("{}/{}", bracketed(above, is_tight[0]), bracketed(below, is_tight[1])),
    }
}

/// Appends a text that is mostly too short to pay for a call to copy it.
#[inline]
fn push_short(text: &mut String, part: &str) {
    match part.len() {
        1 => text.push_str(&part[..1]),
        2 => text.push_str(&part[..2]),
        3 => text.push_str(&part[..3]),
        _ => text.push_str(part),
    }
}
