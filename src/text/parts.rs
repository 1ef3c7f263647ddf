//! Where each polynomial stands in a text that holds several: one to a line, between commas or semicolons, in a list,
//! or in a pasted call of a gcd.
//!
//! Only the cuts are found here. A fault in a part is left for the parser to report.

use super::characters::{is_line_break, is_simple};
use super::lexer::{Gap, Kind, Lexer, Request, option, refuse_raised_line};
use super::list::{List, Marks};
use super::notes::{Doubt, Notes, Span, fault};
use super::words::{self, Role};
use super::{heading, nesting};
use crate::context::Context;
use crate::error::Result;
use crate::limits;

/// The bytes that reading a part takes, besides its terms.
const PART_BYTES: f64 = 1024.0;
/// The depth to which lists and calls are opened, as in `gcd(gcd(f, g), h)`.
const DEEPEST_LIST: usize = 16;

/// The parts that have been found, and what the text round them says.
pub(super) struct Parts<'a> {
    pub spans: Vec<Span>,
    pub requests: Vec<Request>,
    pub notes: Notes,
    /// Whether the caller gave several inputs, so that none need hold more than one polynomial.
    are_parted: bool,
    /// The first factor outside all brackets that only a space parts from the one before.
    spaced_factor: Option<Span>,
    context: &'a Context,
}

/// What ends a part.
#[derive(PartialEq)]
enum Cut {
    /// A comma or a semicolon.
    Mark,
    Line,
    End,
}

impl<'a> Parts<'a> {
    pub fn new(are_parted: bool, context: &'a Context) -> Self {
        Self {
            spans: Vec::new(),
            requests: Vec::new(),
            notes: Notes::default(),
            are_parted,
            spaced_factor: None,
            context,
        }
    }

    /// Adds the parts of the `text` from `start` on.
    pub fn add(&mut self, text: &str, mut start: usize) -> Result<()> {
        let mut has_marks = self.are_parted;
        let mut signed_line = None;
        loop {
            let (end, cut) = self.add_one(text, start)?;
            has_marks |= cut == Cut::Mark;
            if cut == Cut::Line && text[end..].starts_with(['-', '−']) {
                let is_indented = text[..end].ends_with([' ', '\t']);
                signed_line = signed_line.filter(|&(_, is_known)| is_known).or(Some((end, is_indented)));
            }
            if cut == Cut::End {
                break;
            }
            start = end;
        }
        if let Some(factor) = self.spaced_factor.take().filter(|_| !self.are_parted && self.spans.len() == 1) {
            self.note_blank(factor);
        }
        if let Some((place, _)) = signed_line.filter(|&(_, is_indented)| is_indented || has_marks) {
            let message = "this line is read as another polynomial; to continue one, put the sign on the line before";
            self.notes.add(Doubt::NewLine, place..place, || message.to_owned());
        }
        Ok(())
    }

    /// Adds the part or the list at `start`, unless nothing is there, and says where the next one starts.
    fn add_one(&mut self, text: &str, start: usize) -> Result<(usize, Cut)> {
        let mut lexer = Lexer { position: start, ..Lexer::new(text, &[]) };
        heading::skip(&mut lexer)?;
        lexer.skip_gap()?;
        lexer.is_extended = true;
        let list_end = self.add_list(text, lexer.position, 0)?;
        if let Some(end) = list_end {
            (lexer.position, lexer.previous) = (end, Kind::Close(')'));
        }
        let mut is_empty = true;
        let (end, cut) = loop {
            self.context.check()?;
            let (before, previous, depth) = (lexer.position, lexer.previous, lexer.brackets.depth);
            let token = lexer.next();
            let may_end = depth == 0 && (previous.ends_operand() || previous == Kind::Stop);
            if may_end && token.as_ref().map_or(true, |token| token.gap == Gap::Line && token.kind != Kind::End) {
                let mut gap = Lexer { position: before, previous, ..lexer.clone() };
                if gap.skip_gap().is_ok() && self.starts_part(text, before..gap.position) {
                    refuse_raised_line(text, text[..gap.position].trim_end_matches(' ').len())?;
                    break (gap.position, Cut::Line);
                }
            }
            let token = match token {
                Ok(token) => token,
                Err(error) if list_end.is_some() => return Err(error),
                // It may be a list of coefficients, which has words of its own.
                Err(_) => {
                    is_empty = false;
                    let rest = &text[before..];
                    let is_cut = |&(place, c): &(usize, char)| place > 0 && (is_line_break(c) || ",;".contains(c));
                    let cut = nesting::outside(rest).find(is_cut).filter(|_| depth == 0);
                    break cut.map_or((text.len(), Cut::End), |(place, c)| (before + place + c.len_utf8(), Cut::Line));
                }
            };
            if depth == 0 && previous.ends_operand() && token.gap == Gap::Space {
                let is_signed = matches!(token.kind, Kind::Plus | Kind::Minus);
                if text[before..token.span.start].contains('\t') && (is_signed || token.kind.starts_operand()) {
                    self.note_blank(token.span.clone());
                } else if token.kind.starts_operand() {
                    self.spaced_factor.get_or_insert(token.span.clone());
                }
            }
            let written = &text[token.span.clone()];
            match token.kind {
                Kind::End => break (text.len(), Cut::End),
                Kind::Comma if depth == 0 && self.is_separator(text, token.span.clone()) => {
                    break (token.span.end, Cut::Mark);
                }
                Kind::Stop if depth == 0 && written == ";" => break (token.span.end, Cut::Mark),
                Kind::Stop | Kind::Assign if is_empty => {}
                _ if list_end.is_some() => {
                    return Err(fault(token.span, "nothing is computed from a gcd or a list: give that alone"));
                }
                _ => is_empty = false,
            }
        };
        if list_end.is_some() {
            self.requests.append(&mut lexer.requests);
        } else if !is_empty || lexer.previous == Kind::End && text[start..end].contains('=') {
            self.push(start..end)?;
        }
        Ok((end, cut))
    }

    /// Notes that the blank before this `token` may have been meant to part two polynomials.
    fn note_blank(&mut self, token: Span) {
        let message = "this is read as more of the same polynomial; part two polynomials by a comma or a line break";
        self.notes.add(Doubt::SameLine, token, || message.to_owned());
    }

    fn push(&mut self, span: Span) -> Result<()> {
        self.spans.push(span);
        limits::check_memory(self.spans.len() as f64 * PART_BYTES, "so many polynomials")
    }

    /// Whether another polynomial starts after the `gap` that follows a complete one.
    fn starts_part(&mut self, text: &str, gap: Span) -> bool {
        let rest = &text[gap.end..];
        if !text[gap.clone()].contains(is_line_break) || rest.starts_with(['*', '/', '^', '=', '·', '×', ',', ';']) {
            return false;
        }
        // Programs that wrap a sum print a space after each sign, and none after that of a first term.
        let continues = rest.starts_with('+') || ["- ", "− ", "--"].iter().any(|sign| rest.starts_with(sign));
        if continues {
            let message = "this line is read as more of the polynomial above; part two polynomials by a comma";
            self.notes.add(Doubt::SameLine, gap.end..gap.end, || message.to_owned());
        }
        !continues
    }

    /// Whether the `comma` parts two polynomials. Between two digits it may be a decimal comma.
    fn is_separator(&mut self, text: &str, comma: Span) -> bool {
        let is_digit = |c: char| c.is_ascii_digit();
        if !text[..comma.start].ends_with(is_digit) || !text[comma.end..].starts_with(is_digit) {
            return true;
        }
        let message = "this comma is read as parting two polynomials; put a space after it, or write a decimal point";
        self.notes.add(Doubt::Comma, comma, || message.to_owned());
        !self.are_parted
    }

    /// Adds the items of the call or the list at `start`, if one is there, and says where it ends. So many others
    /// enclose it as its `depth` says.
    fn add_list(&mut self, text: &str, start: usize, depth: usize) -> Result<Option<usize>> {
        let Some((inside, is_call)) = enclosed(text, start).filter(|_| depth < DEEPEST_LIST) else { return Ok(None) };
        let end = nesting::span_of(inside, text).end + 1;
        let inside = inside.trim_end_matches("\\right");
        // LaTeX's `\,` is a space.
        let mut items = nesting::split(text, inside, |place, c| c == ',' && !inside[..place].ends_with('\\'));
        if !is_call && (items.len() < 2 || depth == 0 && List::of(&text[start..end], Marks::Needed)?.is_some()) {
            return Ok(None);
        }
        while let Some(last) = items.last().filter(|last| items.len() > 1 && !is_simple(&text[(*last).clone()])) {
            let Some(request) = option(text, last.clone(), false).filter(|_| is_call) else { break };
            if request.is_none() && !text[last.clone()].contains(['=', '>', '→']) {
                break;
            }
            self.requests.extend(request);
            items.pop();
        }
        // SymPy and Maxima take two polynomials and then variables, and Maple then names in quotes for the cofactors.
        let is_variable = |item: &Span| crate::poly::is_name(text[item.clone()].trim_matches('\''));
        if is_call && text[..end].ends_with(')') && items.len() > 2 && items[2..].iter().all(is_variable) {
            let message =
                "this is read as the variable of the call, not as a third polynomial; for that, write 1* first";
            self.notes.add(Doubt::Generator, items[2].clone(), || message.to_owned());
            items.truncate(2);
        }
        let is_alone = items.len() == 1;
        for item in items {
            // Beside other items, a list is one of coefficients.
            let is_opened = enclosed(&text[..item.end], item.start).is_some_and(|(inside, is_call)| {
                (is_call || is_alone) && nesting::span_of(inside, text).end + 1 == item.end
            });
            if item.is_empty() {
                return Err(fault(item, "a polynomial is expected here"));
            } else if !is_opened || self.add_list(&text[..item.end], item.start, depth + 1)?.is_none() {
                self.push(item)?;
            }
        }
        Ok(Some(end))
    }
}

/// Whether the text is one call of a gcd, with nothing round it that would be computed.
pub(crate) fn is_gcd_call(text: &str, context: &Context) -> bool {
    let mut lexer = Lexer::new(text, &[]);
    let has_heading = heading::skip(&mut lexer).is_ok() && lexer.skip_gap().is_ok();
    let Some((inside, true)) = enclosed(text, lexer.position).filter(|_| has_heading) else { return false };
    let mut parts = Parts::new(false, context);
    parts.add(text, 0).is_ok() && parts.spans.iter().all(|span| span.end <= nesting::span_of(inside, text).end)
}

/// What the call of a gcd or the list at `start` holds, if one is there, and whether it is a call.
fn enclosed(text: &str, start: usize) -> Option<(&str, bool)> {
    let rest = &text[start..];
    if rest.starts_with(['[', '{']) {
        return Some((nesting::inside(rest)?, false));
    }
    let rest = ["\\", "sympy.", "sp."].iter().find_map(|prefix| rest.strip_prefix(prefix)).unwrap_or(rest);
    let after = rest.trim_start_matches(|c: char| c.is_ascii_alphabetic() || c == '_');
    let is_gcd = words::role(&rest[..rest.len() - after.len()], '(') == Some(Role::Gcd);
    let bracket = after.trim_start_matches(' ').trim_start_matches("\\left");
    Some((nesting::inside(Some(bracket).filter(|_| is_gcd)?)?, true))
}
