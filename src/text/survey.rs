//! The first pass over a text: which names it uses and how, and whether it is written as programs print.

use std::collections::VecDeque;

use rustc_hash::FxHashMap;

use super::block::{self, Block};
use super::lexer::{Gap, Kind, Lexer, Marking, Request, Suffix, Token, radix};
use super::notes::{Span, fault};
use super::{characters, opaque};
use crate::context::Context;
use crate::error::{Error, Result};
use crate::limits;

/// Bytes of text between two checks of the deadline.
pub(super) const CHECK_INTERVAL: usize = 1 << 14;
/// After a sign that starts no block, the bytes until the next try.
const RETRY: usize = 128;
/// The most bytes in blocks. A sum of more is past the memory limit, unless its terms are spread over many brackets.
pub(super) const BLOCK_ROOM: usize = limits::MEMORY / 2;

/// How one name is used.
pub(super) struct Usage {
    pub name: String,
    pub first: Span,
    /// The strongest marking that any occurrence has.
    pub marking: Marking,
    /// Those in one block count as one.
    pub occurrences: usize,
    /// The occurrences that an opening bracket touches.
    pub calls: usize,
    pub round: Calls,
    pub square: Calls,
    /// Whether only a space parts it from another name, as in a sentence.
    pub in_phrase: bool,
    /// The occurrences that follow a number, as in `2j`.
    pub after_numbers: usize,
    /// Those of them that may start the number's exponent, and the most telling of these.
    pub as_exponents: usize,
    pub suffix: Option<Suffix>,
}

/// The occurrences of a name that one kind of bracket touches, so that they may be calls.
#[derive(Default)]
pub(super) struct Calls {
    pub count: usize,
    pub has_comma: bool,
    /// Whether one such bracket holds only a name or an integer.
    pub has_bare_argument: bool,
}

impl Usage {
    /// The letter and the number of a name such as `x12`.
    pub fn numbered(&self) -> Option<(&str, u32)> {
        let (letter, index) = self.name.split_at(self.name.chars().next()?.len_utf8());
        Some((letter, index.parse().ok()?)).filter(|_| self.marking == Marking::Bare)
    }

    /// Records the bracket with which `rest` starts, which touches the name that is `written` so.
    fn record_bracket(&mut self, written: &str, marking: Marking, rest: &str) {
        self.calls += usize::from(marking == Marking::Bare);
        // Besides plain names, `\[Phi][x]`, `log[2](x)` and `\zeta(3)` may be calls.
        let is_callable = marking == Marking::Whole && (written.ends_with(']') || written.starts_with('\\'));
        let calls = match rest.as_bytes()[0] {
            _ if marking != Marking::Bare && !is_callable => return,
            b'(' => &mut self.round,
            b'[' => &mut self.square,
            _ => return,
        };
        calls.count += 1;
        if let Some(arguments) = opaque::arguments(rest) {
            calls.has_comma |= opaque::after_first(arguments).is_some();
            calls.has_bare_argument |= opaque::is_bare(arguments);
        }
    }

    /// Records that the name follows the `number`, after which the text is `rest`.
    fn record_number(&mut self, number: &str, rest: &str) {
        self.after_numbers += 1;
        if let Some(suffix) = Suffix::at(rest, number.contains('.')).filter(|_| !number.contains(['e', 'E'])) {
            self.as_exponents += 1;
            self.suffix = self.suffix.filter(|known| known.is_telling).or(Some(suffix));
        }
    }
}

#[derive(Default)]
pub(super) struct Survey {
    /// In order of first occurrence.
    pub usages: Vec<Usage>,
    pub places: Places,
    /// Whether a mark of LaTeX opens the text.
    pub is_latex: bool,
    pub has_bar: bool,
    /// Whether a call such as `expand(…)` is read as a plain bracket.
    pub has_wrapper: bool,
    /// Whether one such call is FORM's `rat(a, b)`.
    pub has_ratio: bool,
    pub has_star: bool,
    pub has_power: bool,
    pub implicit_products: usize,
    /// How many numbers there are outside the blocks.
    numbers: usize,
    /// The first integer such as `0x1F`.
    pub radix_integer: Option<Span>,
    /// The first number such as `2e-1`, which would be a sum if e were a variable.
    pub scientific: Option<Span>,
    /// Each stretch of plain terms, in the order of the text.
    pub stretches: VecDeque<Vec<Block>>,
    pub requests: Vec<Request>,
}

/// The index of each name in [`Survey::usages`]. Names of one byte, the commonest, skip the hash table.
#[derive(Default)]
pub(super) struct Places {
    letters: Vec<Option<usize>>,
    words: FxHashMap<String, usize>,
}

impl Places {
    #[inline]
    pub fn get(&self, name: &str) -> Option<usize> {
        match *name.as_bytes() {
            [letter] => *self.letters.get(usize::from(letter))?,
            _ => self.words.get(name).copied(),
        }
    }

    fn insert(&mut self, name: &str, place: usize) {
        if let [letter] = *name.as_bytes() {
            self.letters.resize(128, None);
            self.letters[usize::from(letter)] = Some(place);
        } else {
            self.words.insert(name.to_owned(), place);
        }
    }
}

impl Survey {
    /// Surveys what each of the `lexers` reads, and counts the `given` names as variables with no place in the text.
    /// Keeps plain terms in blocks, until those take about `room` bytes.
    pub fn new(lexers: &[Lexer], given: &[&str], mut room: usize, context: &Context) -> Result<Self> {
        let mut survey = Self::default();
        for lexer in lexers {
            room = survey.add(lexer.clone(), room, context)?;
        }
        for &name in given {
            let place = match opaque::is_call(name) {
                true => survey.record(&opaque::key(name), Marking::Opaque, 0..0)?,
                false => survey.record(name, Marking::Whole, 0..0)?,
            };
            name.clone_into(&mut survey.usages[place].name);
        }
        Ok(survey)
    }

    /// Surveys one more part of the text, and gives the room that is left.
    fn add(&mut self, mut lexer: Lexer, mut room: usize, context: &Context) -> Result<usize> {
        let (mut last_name, mut due, mut retry) = (0, lexer.position + CHECK_INTERVAL, 0);
        let mut previous = 0..0;
        loop {
            let token = lexer.next()?;
            self.implicit_products += usize::from(token.after.ends_operand() && token.kind.starts_operand());
            let before = std::mem::replace(&mut previous, token.span.clone());
            match token.kind {
                Kind::End => {
                    self.requests.append(&mut lexer.requests);
                    self.is_latex |= lexer.is_latex;
                    return context.check().map(|()| room);
                }
                // A block would not end a subscript where LaTeX does.
                Kind::Plus | Kind::Minus if lexer.is_latex => {}
                Kind::Plus | Kind::Minus if token.after.ends_operand() && token.span.start >= retry && room > 0 => {
                    let blocks = block::scan(lexer.text, token.span.start, room, context)?;
                    retry = token.span.start + RETRY;
                    // A lone term might be all of its sum, and is then not expanded.
                    if blocks.first().is_some_and(|first| first.numerators.len() > 1) {
                        for block in &blocks {
                            self.record_block(block, lexer.text)?;
                            (lexer.position, room) = (block.span.end, room.saturating_sub(block.bytes()));
                        }
                        self.stretches.push_back(blocks);
                    }
                }
                Kind::Close(_) if !lexer.spelling.is_empty() => self.check_arguments(&lexer, token.span)?,
                Kind::Bar => self.has_bar = true,
                Kind::Star => self.has_star = true,
                Kind::Caret | Kind::Superscript => self.has_power = true,
                Kind::Name(marking) => {
                    let place = self.record(&lexer.spelling, marking, token.span)?;
                    if marking == Marking::Opaque && self.usages[place].occurrences == 1 {
                        self.usages[place].name.clone_from(&lexer.written);
                    }
                    if token.after == Kind::Number {
                        self.usages[place].record_number(&lexer.text[before.clone()], &lexer.text[before.end..]);
                    }
                    if matches!(token.after, Kind::Name(_)) {
                        self.usages[last_name].in_phrase = true;
                        self.usages[place].in_phrase = true;
                    }
                    last_name = place;
                }
                Kind::Open(_) if !lexer.spelling.is_empty() => {
                    self.has_wrapper = true;
                    self.has_ratio |= lexer.spelling == "rat";
                }
                Kind::Open(_) if token.gap == Gap::None => {
                    if let Kind::Name(marking) = token.after {
                        let rest = &lexer.text[token.span.start..];
                        self.usages[last_name].record_bracket(&lexer.text[before], marking, rest);
                    }
                }
                Kind::Number => self.record_number(&lexer, token),
                _ => {}
            }
            if lexer.position >= due {
                due = lexer.position + CHECK_INTERVAL;
                context.check()?;
            }
        }
    }

    /// Surveys the text anew. The old blocks go first, so that their memory is not needed twice.
    pub fn repeat(&mut self, lexers: &[Lexer], given: &[&str], room: usize, context: &Context) -> Result<()> {
        self.stretches.clear();
        *self = Self::new(lexers, given, room, context)?;
        Ok(())
    }

    /// Whether the text writes some `*` and leaves out none.
    pub fn is_program_output(&self) -> bool {
        self.has_star && self.implicit_products == 0
    }

    /// How many numbers there are at least, if the text has no name and has an integer such as `0x1F`.
    pub fn bit_strings(&self) -> usize {
        if self.radix_integer.is_some() && self.usages.is_empty() { self.numbers + self.stretches.len() } else { 0 }
    }

    /// Refuses a call that ends in names which need not be variables: Maple's `factor(f, I)` asks for another field.
    fn check_arguments(&self, lexer: &Lexer, span: Span) -> Result<()> {
        let is_used = |name: &str| self.places.get(name).is_some() || lexer.is_listed(name);
        let mut names = lexer.spelling.split(' ');
        let is_letter = |name: &str| name != "I" && characters::is_simple(name);
        let anchored = self.usages.iter().all(|usage| usage.name == "I") && names.clone().all(|name| name != "I")
            || names.clone().any(|name| name != "I" && is_used(name));
        if anchored && names.all(|name| is_used(name) || is_letter(name)) {
            return Ok(());
        }
        Err(fault(span, "only the polynomial's variables are read after the comma"))
    }

    #[inline]
    fn record_number(&mut self, lexer: &Lexer, token: Token) {
        self.numbers += 1;
        let written = &lexer.text[token.span.clone()];
        if self.radix_integer.is_none() && radix(written).is_some() {
            self.radix_integer = Some(token.span);
        } else if self.scientific.is_none() && lexer.spelling.bytes().any(|byte| byte == b'e') {
            self.scientific = written.chars().any(|c| matches!(characters::fold(c), '+' | '-')).then_some(token.span);
        }
    }

    fn record_block(&mut self, block: &Block, text: &str) -> Result<()> {
        self.has_star |= block.has_star;
        self.has_power |= block.has_power;
        block.names.iter().try_for_each(|name| self.record(&text[name.clone()], Marking::Bare, name.clone()).map(drop))
    }

    #[inline]
    fn record(&mut self, name: &str, marking: Marking, first: Span) -> Result<usize> {
        let place = self.places.get(name).unwrap_or(self.usages.len());
        if place == self.usages.len() {
            if place == limits::VARIABLES {
                return Err(Error::Limit(format!("the text passes the limit of {place} different names")));
            }
            self.places.insert(name, place);
            self.usages.push(Usage {
                name: name.to_owned(),
                first,
                marking,
                occurrences: 0,
                calls: 0,
                round: Calls::default(),
                square: Calls::default(),
                in_phrase: false,
                after_numbers: 0,
                as_exponents: 0,
                suffix: None,
            });
        }
        let usage = &mut self.usages[place];
        usage.occurrences += 1;
        if marking != Marking::Bare {
            usage.marking = marking;
        }
        Ok(place)
    }
}
