//! Reading several polynomials at once, so that they share their names, their radicals and their calls.
//!
//! The texts are joined, and cut into [parts](super::parts) that one survey covers. A polynomial that the parser does
//! not read is made a formula of its own, and then moved into the shared one.

use super::extension::{Extension, UNIT};
use super::formula::{Formula, Monomial};
use super::interpreter::{Grammar, Interpreter, Parsed, check_length};
use super::lexer::{Request, radix};
use super::list::Marks;
use super::notes::{INPUT_BREAK, Notes, Span, fault, locate};
use super::parts::Parts;
use super::problem::{Problem, Purpose};
use super::survey::BLOCK_ROOM;
use crate::error::{Error, Result};
use crate::poly::Poly;
use crate::{Note, Product};

/// One input of several.
pub(crate) enum Source<'a> {
    Text(&'a str),
    Product(&'a Product),
}

/// A polynomial by its place in the text, with its formula unless the parser is to read it.
type Operand = (Span, Option<Formula>);

impl Interpreter<'_> {
    /// Reads all the polynomials of the `sources` as the [operands](Problem::operands) of one problem.
    pub fn read_several(self, sources: &[Source], mut extension: Extension) -> Result<(Problem, Vec<Note>)> {
        let texts: Vec<&str> = sources.iter().map(|own| if let Source::Text(text) = own { text } else { "" }).collect();
        let text = &texts.join(INPUT_BREAK);
        check_length(text)?;
        let parsed = self.parse_several(sources, text, &extension).map_err(|error| locate(error, text))?;
        let Parsed { formula, operands, notes, requests, bit_strings } = parsed;
        let mut notes = notes.located(text);
        requests.into_iter().try_for_each(|request| self.grant(request, text, &mut extension))?;
        notes.extend((bit_strings > 0 && extension.is_binary()).then(super::problem::note_on_bits));
        let (problem, notes) = self.pose_with_notes(formula, extension, text, notes)?;
        Ok((Problem { operands, ..problem }, notes))
    }

    fn parse_several(self, sources: &[Source], text: &str, extension: &Extension) -> Result<Parsed> {
        let mut parts = Parts::new(sources.len() > 1, self.context);
        let mut operands: Vec<Operand> = Vec::new();
        let mut start = 0;
        for source in sources {
            match source {
                Source::Product(product) => {
                    let numbers = extension.generators().into_iter().chain(extension.names_unit().then_some(UNIT));
                    operands.push((start..start, Some(self.arranged((*product).clone(), numbers)?.into())));
                }
                Source::Text(own) => {
                    parts.add(&text[..start + own.len()], start)?;
                    if parts.spans.is_empty() {
                        return Err(fault(start..start, "the input is empty: there is no polynomial in it"));
                    }
                    for span in std::mem::take(&mut parts.spans) {
                        let formula = self.of_coefficients(text, span.clone(), extension, &mut parts)?;
                        operands.push((span, formula));
                    }
                    start += own.len();
                }
            }
            start += INPUT_BREAK.len();
        }
        let mut parsed = self.parse_operands(text, operands, extension, &parts.requests)?;
        parsed.notes.doubts.splice(..0, parts.notes.doubts);
        // A name that only a given polynomial has is in no doubt.
        let is_in_text = |note: &Note| note.span != Some(0..0);
        parsed.notes.doubts.retain(|(_, note)| is_in_text(note));
        parsed.notes.hints.retain(is_in_text);
        parsed.requests.append(&mut parts.requests);
        Ok(parsed)
    }

    /// The polynomial of the part at `span`, if that is a list of coefficients or a string of bits.
    fn of_coefficients(
        self,
        text: &str,
        span: Span,
        extension: &Extension,
        parts: &mut Parts,
    ) -> Result<Option<Formula>> {
        let own = text[span.clone()].trim_end_matches([',', ';']);
        let shift = |inner: &mut Span| *inner = span.start + inner.start..span.start + inner.end;
        let shifted = |mut error| {
            if let Error::Input { span: Some(inner), .. } = &mut error {
                shift(inner);
            }
            error
        };
        let mut parsed = match self.parse_list(own, Marks::Needed).map_err(shifted)? {
            Some(parsed) => parsed,
            None if extension.is_binary() && radix(own.trim_start()).is_some() => {
                let parsed = self.parse(own, Grammar::Polynomial, BLOCK_ROOM).ok();
                let Some(mut parsed) = parsed.filter(|parsed| parsed.bit_strings == 1) else { return Ok(None) };
                parsed.notes = Notes::of_list(self.spread_bits(&mut parsed.formula));
                parsed
            }
            None => return Ok(None),
        };
        parsed.formula.nodes.iter_mut().for_each(|(_, inner)| shift(inner));
        for mut request in parsed.requests {
            if let Request::Numbers(inner) | Request::Unit(inner) | Request::Modulus(inner) = &mut request {
                shift(inner);
            }
            parts.requests.push(request);
        }
        for (doubt, note) in parsed.notes.doubts {
            parts.notes.add(doubt, super::nesting::trimmed(text, span.clone()), || note.message);
        }
        Ok(Some(parsed.formula))
    }

    /// The formula that holds all the `operands`. The text round them has made these `requests`.
    fn parse_operands(
        self,
        text: &str,
        operands: Vec<Operand>,
        extension: &Extension,
        requests: &[Request],
    ) -> Result<Parsed> {
        let spans: Vec<Span> = operands.iter().filter(|own| own.1.is_none()).map(|own| own.0.clone()).collect();
        let given = || operands.iter().filter_map(|(_, formula)| formula.as_ref());
        let names: Vec<&str> = given().flat_map(|formula| &formula.variables).map(String::as_str).collect();
        let parse = |reader: Interpreter, grammar| {
            let is_modular = requests.iter().any(|request| matches!(request, Request::Modulus(_)));
            let grammar = if is_modular { Grammar::Modular } else { grammar };
            reader.parse_parts(text, &spans, &names, grammar, BLOCK_ROOM)
        };
        // If they name a field, `I` need not be listed, as for roots.
        let has_field = requests.iter().any(|request| !matches!(request, Request::Modulus(_)));
        let purpose = if has_field { Purpose::Roots } else { Purpose::Factors };
        let mut parsed = self.parse_beside_numbers(&parse, extension, purpose)?;
        // Polynomials that agree on the order of their variables keep it.
        if let Some(first) = given().next().filter(|_| spans.is_empty() && self.variables.is_empty())
            && given().all(|formula| formula.variables == first.variables)
        {
            parsed.formula.variables.clone_from(&first.variables);
        }
        let mut read = std::mem::take(&mut parsed.operands).into_iter();
        for (span, formula) in operands {
            let operand = match formula {
                Some(formula) => Some((parsed.formula.adopt(formula)?, span)),
                None => read.next(),
            };
            parsed.operands.extend(operand);
        }
        Ok(parsed)
    }
}

impl Formula {
    /// Takes over the nodes of an `other` formula, whose variables are among its own, and gives that one's value.
    fn adopt(&mut self, mut other: Self) -> Result<Monomial> {
        let arity = self.variables.len();
        let is_aligned = other.variables == self.variables;
        let key = super::opaque::key;
        let own: rustc_hash::FxHashMap<String, usize> = self.variables.iter().map(|name| key(name)).zip(0..).collect();
        let places: Option<Vec<usize>> = other.variables.iter().map(|name| own.get(&key(name)).copied()).collect();
        let places = places.ok_or(Error::Internal("a name of a polynomial is lost"))?;
        let nodes = other.nodes.iter_mut().flat_map(|(node, _)| node.monomials_mut());
        for monomial in nodes.chain([&mut other.value]) {
            monomial.nodes.iter_mut().for_each(|(node, _)| *node += self.nodes.len());
            for (piece, _) in monomial.pieces.iter_mut().filter(|_| !is_aligned) {
                Poly::check_rows(piece.len(), arity, 1, "the polynomials")?;
                *piece = std::mem::replace(piece, Poly::zero(0)).embed(arity, &places);
            }
        }
        self.nodes.append(&mut other.nodes);
        Ok(other.value)
    }
}
