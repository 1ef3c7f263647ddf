//! The first pass over a text: which names it uses and how, and whether it is written as programs print.

use rustc_hash::FxHashMap;

use super::block::{self, Block};
use super::characters;
use super::lexer::Request;
use super::lexer::{Gap, Kind, Lexer, Marking};
use super::notes::{Span, fault};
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
    /// Whether only a space parts it from another name, as in a sentence.
    pub in_phrase: bool,
}

#[derive(Default)]
pub(super) struct Survey {
    /// In order of first occurrence.
    pub usages: Vec<Usage>,
    pub places: Places,
    pub has_star: bool,
    pub has_power: bool,
    pub has_implicit_product: bool,
    /// The first number such as `2e-1`, which would be a sum if e were a variable.
    pub scientific: Option<Span>,
    /// Each stretch of plain terms, in the order of the text.
    pub stretches: Vec<Vec<Block>>,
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
    /// Keeps plain terms in blocks, until those take about `room` bytes.
    pub fn new(mut lexer: Lexer, mut room: usize, context: &Context) -> Result<Self> {
        let (mut survey, mut last_name, mut due, mut retry) = (Self::default(), 0, CHECK_INTERVAL, 0);
        loop {
            let token = lexer.next()?;
            survey.has_implicit_product |= token.after.ends_operand() && token.kind.starts_operand();
            match token.kind {
                Kind::End => return Ok(Self { requests: lexer.requests, ..survey }),
                Kind::Plus | Kind::Minus if token.after.ends_operand() && token.span.start >= retry && room > 0 => {
                    let blocks = block::scan(lexer.text, token.span.start, room, context)?;
                    retry = token.span.start + RETRY;
                    // A lone term might be all of its sum, and is then not expanded.
                    if blocks.first().is_some_and(|first| first.numerators.len() > 1) {
                        for block in &blocks {
                            survey.record_block(block, lexer.text)?;
                            (lexer.position, room) = (block.span.end, room.saturating_sub(block.bytes()));
                        }
                        survey.stretches.push(blocks);
                    }
                }
                Kind::Close(_) if !lexer.spelling.is_empty() => survey.check_arguments(&lexer, token.span)?,
                Kind::Star => survey.has_star = true,
                Kind::Caret | Kind::Superscript => survey.has_power = true,
                Kind::Name(marking) => {
                    let place = survey.record(&lexer.spelling, marking, token.span)?;
                    if matches!(token.after, Kind::Name(_)) {
                        survey.usages[last_name].in_phrase = true;
                        survey.usages[place].in_phrase = true;
                    }
                    last_name = place;
                }
                Kind::Open(_) if token.gap == Gap::None && token.after == Kind::Name(Marking::Bare) => {
                    survey.usages[last_name].calls += 1;
                }
                Kind::Number if survey.scientific.is_none() && lexer.spelling.bytes().any(|byte| byte == b'e') => {
                    let signed =
                        lexer.text[token.span.clone()].chars().any(|c| matches!(characters::fold(c), '+' | '-'));
                    survey.scientific = signed.then_some(token.span);
                }
                _ => {}
            }
            if lexer.position >= due {
                due = lexer.position + CHECK_INTERVAL;
                context.check()?;
            }
        }
    }

    /// Whether the text writes some `*` and leaves out none.
    pub fn is_program_output(&self) -> bool {
        self.has_star && !self.has_implicit_product
    }

    /// Refuses a call that ends in names which need not be variables: Maple's `factor(f, I)` asks for another field.
    fn check_arguments(&self, lexer: &Lexer, span: Span) -> Result<()> {
        let is_used = |name: &str| self.places.get(name).is_some() || lexer.is_listed(name);
        let mut names = lexer.spelling.split(' ');
        let is_letter = |name: &str| name != "I" && characters::is_simple(name);
        let anchored = self.usages.is_empty() || names.clone().any(|name| name != "I" && is_used(name));
        if anchored && names.all(|name| is_used(name) || is_letter(name)) {
            return Ok(());
        }
        Err(fault(span, "only the polynomial's variables are read after the comma"))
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
                in_phrase: false,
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
