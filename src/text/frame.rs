//! What stands round a list or a decimal, which are not read by the parser: a prompt, a label, calls, a modulus, an
//! ending and comments.

use super::lexer::{Kind, Lexer, Owner, Part, Request, Suffix};
use super::notes::Span;
use super::words::{self, Role};
use super::{heading, nesting};
use crate::poly;

/// A text that holds only numbers inside its frame.
pub(super) struct Frame {
    /// The place of the numbers.
    pub body: Span,
    /// The word and the role of the call that says what the numbers mean.
    pub call: Option<(String, Role)>,
    pub requests: Vec<Request>,
}

impl Frame {
    /// None if the text has another form. Its faults are then left to the parser.
    pub fn of(text: &str, part: Part) -> Option<Self> {
        let mut lexer = Lexer { part, ..Lexer::new(text, &[]) };
        heading::skip(&mut lexer).ok()?;
        lexer.is_extended = true;
        let mut call = None;
        loop {
            let mut ahead = lexer.clone();
            let is_open = matches!(ahead.next().ok()?.kind, Kind::Open(_));
            let (true, Owner::Call(role)) = (is_open, ahead.brackets.innermost()) else { break };
            // In `Polynomial(array([…]))` the outer call says what the list means.
            let is_decided = |(word, role): &(String, Role)| *role == Role::Ascending || word == "poly";
            call = call.filter(is_decided).or(Some((ahead.spelling.clone(), role)));
            lexer = ahead;
        }
        lexer.skip_gap().ok()?;
        let length = body_length(lexer.rest(), call.is_some(), lexer.quote);
        let body = nesting::trimmed(text, lexer.position..lexer.position + length);
        (lexer.position, lexer.previous) = (body.end, Kind::Number);
        loop {
            let is_in_call = lexer.brackets.depth > 0;
            match lexer.next().ok()?.kind {
                Kind::End => break,
                Kind::Close(_) if is_in_call => {}
                Kind::Stop | Kind::Assign => {}
                Kind::Comma if !is_in_call => {}
                _ => return None,
            }
        }
        (lexer.brackets.depth == 0).then_some(Self { body, call, requests: lexer.requests })
    }

    /// The name that a call has for its second argument, as in `Poly([1, 0, 1], t)`.
    pub fn variable<'a>(&self, text: &'a str) -> Option<&'a str> {
        let argument = text[self.body.end..].trim_start().strip_prefix(',')?.split([',', ')', ']']).next()?.trim();
        Some(argument).filter(|name| self.call.is_some() && poly::is_name(name) && *name != "False")
    }
}

/// Whether a word may stand in a number.
fn is_numeric(word: &str, before: &str) -> bool {
    let is_exponent =
        matches!(word, "e" | "E" | "d" | "D") && before.ends_with(|c: char| c.is_ascii_digit() || c == '.' || c == ' ');
    is_exponent || words::UNITS.contains(&word) || ["sqrt", "cbrt"].iter().any(|root| root.eq_ignore_ascii_case(word))
}

/// The length of the numbers with which `text` starts. The search ends at the first other word, so it is short in a
/// polynomial.
fn body_length(text: &str, is_in_call: bool, quote: Option<char>) -> usize {
    let words = text.split(|c: char| !c.is_alphabetic()).filter(|word| !word.is_empty());
    let mut places = words.map(|word| nesting::span_of(word, text));
    let foreign = places.find(|place| !is_numeric(&text[place.clone()], &text[..place.start]));
    let numeric = &text[..foreign.map_or(text.len(), |place| place.start)];
    if let Some(inside) = nesting::inside(numeric).filter(|_| !text.starts_with('(')) {
        return inside.len() + 2;
    }
    let ends = |&(place, c): &(usize, char)| match c {
        ',' | ';' => {
            let continues =
                numeric[place + 1..].trim_start().starts_with(|c: char| c.is_alphanumeric() || "+-−.([".contains(c));
            !continues && (c == ';' || is_in_call)
        }
        _ => nesting::is_closing(c) || "#%$\\:".contains(c) || quote == Some(c),
    };
    nesting::outside(numeric).find(ends).map_or(numeric.len(), |(place, _)| place)
}

/// The part of `text` that may be a decimal, if something stands round that and asks for no field.
pub(crate) fn decimal_in(text: &str) -> Option<String> {
    let text = plainly_spelled(text);
    Frame::of(&text, Part::Number).filter(|frame| frame.requests.is_empty()).map(|frame| text[frame.body].to_owned())
}

/// The text with its continued lines joined, `I` for the imaginary unit, and `e` for Fortran's and Maxima's exponents.
fn plainly_spelled(text: &str) -> String {
    let joined = text.replace("\\\r\n", "").replace("\\\n", "");
    let text = words::CERTAIN_UNITS.iter().fold(joined, |text, unit| text.replace(unit, "I"));
    let is_exponent = |place: usize| {
        let has_point = text[..place].trim_end_matches(|c: char| c.is_ascii_digit()).ends_with('.');
        has_point && Suffix::at(&text[place..], has_point).is_some()
    };
    text.char_indices().map(|(place, c)| if "dDb".contains(c) && is_exponent(place) { 'e' } else { c }).collect()
}
