//! The polynomial of a list of coefficients, or of the bits of an integer.

use dashu_base::{BitTest, UnsignedAbs};
use dashu_int::IBig;

use super::extension::UNIT;
use super::formula::{Formula, Monomial};
use super::interpreter::{Grammar, Interpreter, Parsed, check_length};
use super::lexer::Request;
use super::list::{self, List, Marks};
use super::notes::{Notes, fault, locate};
use super::survey::BLOCK_ROOM;
use crate::cast::Narrow;
use crate::error::{Error, Result};
use crate::poly::Poly;
use crate::{Note, NoteKind, Product, Rational};

/// The variable, unless the caller or a pasted call names one.
const UNKNOWN: &str = "x";

impl Interpreter<'_> {
    /// Reads a list as a polynomial in `x` and the imaginary unit `I`, if the text is a list and asks for no field.
    pub fn list(self, text: &str) -> Result<Option<(Product, Vec<Note>)>> {
        check_length(text)?;
        let read = || {
            let Some(list) = List::of(text, Marks::Optional)?.filter(|list| list.frame.requests.is_empty()) else {
                return Ok(None);
            };
            let formula = self.evaluate(&list, text, &[UNKNOWN, UNIT], Grammar::Polynomial)?;
            Ok(Some((formula.into_product(), list.notes().located(text))))
        };
        read().map_err(|error| locate(error, text))
    }

    /// Reads a list as an expression would be, if the text is one.
    pub(super) fn parse_list(self, text: &str, marks: Marks) -> Result<Option<Parsed>> {
        check_length(text)?;
        let Some(list) = List::of(text, marks)? else { return Ok(None) };
        let body = list.frame.body.clone();
        let has_unit = text[body.clone()].contains(['i', 'I', 'j']);
        let mut formula =
            self.evaluate(&list, text, &[UNKNOWN, UNIT][..1 + usize::from(has_unit)], Grammar::Expression)?;
        let named = list.frame.variable(text);
        formula.variables[0] = self.variables.first().map(String::as_str).or(named).unwrap_or(UNKNOWN).to_owned();
        let is_complex = || !formula.nodes.is_empty() || formula.value.pieces.iter().any(|(f, _)| f.degrees()[1] > 0);
        let unit = (has_unit && is_complex()).then_some(Request::Unit(body));
        let notes = list.notes();
        let requests = list.frame.requests.into_iter().chain(unit).collect();
        Ok(Some(Parsed { formula, operands: Vec::new(), notes, requests, bit_strings: 0 }))
    }

    /// The list's polynomial is written out and parsed. A fault in it is traced back to its entry.
    fn evaluate(self, list: &List, text: &str, names: &[&str], grammar: Grammar) -> Result<Formula> {
        let names: Vec<String> = names.iter().map(|&name| name.to_owned()).collect();
        let parse = |text: &str| Interpreter { variables: &names, ..self }.parse(text, grammar, BLOCK_ROOM);
        let message = match parse(&list.polynomial(text)) {
            Ok(Parsed { mut formula, .. }) => {
                formula.nodes.iter_mut().for_each(|(_, span)| span.clone_from(&list.frame.body));
                return Ok(formula);
            }
            Err(Error::Input { message, .. }) => message,
            Err(stop) => return Err(stop),
        };
        for entry in &list.entries {
            if let Err(Error::Input { message, span }) = parse(&list::with_capital_unit(&text[entry.clone()])) {
                return Err(fault(
                    span.map_or(entry.clone(), |span| entry.start + span.start..entry.start + span.end),
                    message,
                ));
            }
        }
        Err(fault(list.frame.body.clone(), message))
    }

    /// Replaces a `number` by the polynomial whose coefficients are its bits, and gives the note that says so.
    pub(super) fn spread_bits(self, number: &mut Formula) -> Note {
        let bits = number.value.constant.numerator().unsigned_abs();
        let exponents: Vec<u32> = (0..bits.bit_len()).filter(|&place| bits.bit(place)).map(Narrow::narrow).collect();
        let name = self.variables.first().map_or(UNKNOWN, String::as_str);
        let ones = vec![IBig::ONE; exponents.len()];
        number.variables = vec![name.to_owned()];
        let pieces = (bits.bit_len() > 1).then(|| (Poly::from_terms(1, exponents, ones), 1)).into_iter().collect();
        number.value = Monomial { constant: Rational::from(u8::from(!bits.is_zero())), pieces, nodes: Vec::new() };
        let degree = bits.bit_len().saturating_sub(1);
        let message = format!(
            "the bits are read as coefficients, from {name}^{degree} down to the constant; if the highest bit is left out, \
             as in tables of CRCs, write it too"
        );
        Note::new(NoteKind::List, None, message)
    }
}

impl List {
    fn notes(&self) -> Notes {
        let first = if self.is_ascending { "the constant" } else { "that of the highest power" };
        let message = format!("the list is read as {} coefficients, {first} first", self.entries.len());
        Notes::of_list(Note::new(NoteKind::List, None, message))
    }
}
