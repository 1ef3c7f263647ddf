//! The short way through expanded text: stretches of plain terms, such as ` - 3/2*x^2*y`, read in one pass.
//!
//! A block runs from one sign between terms to another, and means the same wherever it stands. So the blocks of a
//! long sum are scanned on threads. Whatever is not plain, or could meet a limit, ends the block and is left to the
//! lexer: nothing here reports a fault. Powers recur, so each is looked up by its bytes, at a few nanoseconds each.

use dashu_int::IBig;
use rustc_hash::FxHashMap;

use super::characters::{fold, is_letter};
use super::decimal::{self, eight, spread};
use super::notes::Span;
use crate::context::Context;
use crate::error::Result;
use crate::{cost, limits};

/// The bytes of text in a block: few enough to stay in the cache and to keep the deadline.
pub(super) const LENGTH: usize = 1 << 17;
/// The most blocks scanned at once, which bounds their memory before it is counted.
const WAVE: usize = 64;
/// With at most this many powers of 16 bits each, no exponent in a term passes [`limits::EXPONENT`].
const MOST_POWERS: usize = 1 << 14;
/// A longer number is slow enough to need the deadline.
const MOST_DIGITS: usize = 20_000;
/// The terms that a new block has room for, which spares a short line most of its allocations.
const FIRST_TERMS: usize = 40;
/// The sizes of the table of known powers. It grows, since clearing a large one would slow a short text.
const KNOWN: [usize; 2] = [64, 4096];

/// A name, by its index in [`Block::names`], and its exponent.
#[derive(Clone, Copy, Default)]
pub(super) struct Power {
    pub name: u16,
    pub exponent: u16,
}

/// Nonzero terms, each with its sign.
#[derive(Default)]
pub(super) struct Block {
    /// From the sign of the first term to the sign after the last.
    pub span: Span,
    /// Where each name first occurs.
    pub names: Vec<Span>,
    pub numerators: Vec<IBig>,
    /// The terms that have a denominator, with it.
    pub denominators: Vec<(usize, IBig)>,
    pub powers: Vec<Power>,
    /// How many of the powers each term has.
    pub counts: Vec<u16>,
    pub has_star: bool,
    pub has_power: bool,
}

impl Block {
    /// Writes the exponents into `rows`, which has a row of zeros for each term.
    pub fn lay_out(&self, variables: &[usize], rows: &mut [u32]) {
        let (arity, mut powers) = (rows.len() / self.counts.len(), self.powers.iter());
        for (row, &count) in rows.chunks_exact_mut(arity.max(1)).zip(&self.counts) {
            // Reading a fresh page before writing to it would fault twice.
            row[arity - 1] = 0;
            for power in powers.by_ref().take(count.into()) {
                row[variables[usize::from(power.name)]] += u32::from(power.exponent);
            }
        }
    }

    /// An upper estimate: the digits of a number take more room than its value.
    pub fn bytes(&self) -> usize {
        let terms = self.numerators.capacity() * size_of::<(IBig, u16)>() + size_of_val(&self.denominators[..]);
        let powers = self.powers.capacity() * size_of::<Power>() + self.names.capacity() * size_of::<Span>();
        size_of::<Self>() + terms + powers + self.span.len() / 2
    }
}

/// The blocks that follow each other from the sign at `start`, until they take about `room` bytes.
pub(super) fn scan(text: &str, start: usize, mut room: usize, context: &Context) -> Result<Vec<Block>> {
    let next_cut = |from: usize| {
        let rest = text.as_bytes().get(from + LENGTH..).unwrap_or_default();
        from + LENGTH + rest.iter().take(LENGTH).take_while(|&byte| !matches!(byte, b'+' | b'-')).count()
    };
    let (mut blocks, mut position) = (Vec::new(), start);
    while room > 0 {
        // The waves double, so that at most half of the work is lost if the plain terms end.
        let mut spans = Vec::from_iter(std::iter::once(position..next_cut(position)));
        while let Some(&Span { end, .. }) = spans.last().filter(|last| last.end < text.len())
            && spans.len() < blocks.len().min(WAVE)
        {
            spans.push(end..next_cut(end));
        }
        let work = (spans.len() * LENGTH) as f64 * cost::BYTE;
        let job = |span: &Span| context.check().map(|()| Scanner::run(text, span.clone()));
        for (block, span) in context.map(&spans, work, job)?.into_iter().zip(&spans) {
            (position, room) = (block.span.end, room.saturating_sub(block.bytes()));
            blocks.extend((!block.numerators.is_empty()).then_some(block));
            if position != span.end {
                return Ok(blocks);
            }
        }
    }
    Ok(blocks)
}

struct Scanner<'a> {
    text: &'a str,
    block: Block,
    places: FxHashMap<&'a str, u16>,
    /// Powers by their bytes, with exponent 0 for a bare name. A newer one replaces an older in its slot.
    known: Vec<(u64, Power)>,
    misses: usize,
}

impl<'a> Scanner<'a> {
    /// The plain terms at the start of `span`.
    fn run(text: &'a str, span: Span) -> Block {
        let (names, powers) = (Vec::with_capacity(FIRST_TERMS / 4), Vec::with_capacity(4 * FIRST_TERMS));
        let (numerators, counts) = (Vec::with_capacity(FIRST_TERMS), Vec::with_capacity(FIRST_TERMS));
        let block = Block { names, numerators, powers, counts, ..Block::default() };
        let places = FxHashMap::with_capacity_and_hasher(FIRST_TERMS / 4, Default::default());
        let mut scanner = Self { text, block, places, known: Vec::new(), misses: 0 };
        let mut position = span.start;
        while position < span.end {
            let Block { ref names, ref powers, has_star, has_power, .. } = scanner.block;
            let (names, powers) = (names.len(), powers.len());
            let Some(end) = scanner.term(position) else {
                scanner.block.names.truncate(names);
                scanner.block.powers.truncate(powers);
                (scanner.block.has_star, scanner.block.has_power) = (has_star, has_power);
                break;
            };
            position = end;
        }
        Block { span: span.start..position, ..scanner.block }
    }

    /// Positions stay within a few bytes of the text's length, so their sums wrap nowhere in this type.
    #[inline(always)]
    fn byte(&self, position: usize) -> u8 {
        self.text.as_bytes().get(position).copied().unwrap_or(0)
    }

    #[inline(always)]
    fn after_spaces(&self, mut position: usize) -> usize {
        while matches!(self.byte(position), b' ' | b'\n' | b'\r' | b'\t') {
            position = position.wrapping_add(1);
        }
        position
    }

    /// Reads the term whose sign is at `sign`, and gives the place of the next sign.
    #[inline(always)]
    fn term(&mut self, sign: usize) -> Option<usize> {
        let (bytes, first) = (self.text.as_bytes(), self.block.powers.len());
        if !matches!(self.byte(sign), b'+' | b'-') {
            return None;
        }
        let (mut numerator, mut denominator) = (IBig::ONE, None);
        let mut position = self.after_spaces(sign.wrapping_add(1));
        if self.byte(position).is_ascii_digit() {
            (numerator, position) = decimal::positive(bytes, position, MOST_DIGITS)?;
        } else {
            position = self.power(position)?;
        }
        loop {
            if self.byte(position) != b'*' {
                position = self.after_spaces(position);
            }
            match self.byte(position) {
                b'*' => {
                    self.block.has_star = true;
                    position = self.power(self.after_spaces(position.wrapping_add(1)))?;
                }
                // Two hyphens may start a fraction bar.
                b'+' | b'-' if self.byte(position.wrapping_add(1)) != b'-' => break,
                b'/' if denominator.is_none() => {
                    let (number, end) = decimal::positive(bytes, self.after_spaces(position + 1), MOST_DIGITS)?;
                    (denominator, position) = (Some(number), end);
                }
                _ => return None,
            }
            if self.block.powers.len() > first.wrapping_add(MOST_POWERS) {
                return None;
            }
        }
        self.block.counts.push(u16::try_from(self.block.powers.len() - first).ok()?);
        if let Some(denominator) = denominator {
            self.block.denominators.push((self.block.numerators.len(), denominator));
        }
        // A branch on the sign would be a guess, and half the time a wrong one.
        self.block.numerators.push(numerator * dashu_base::Sign::from(self.byte(sign) == b'-'));
        Some(position)
    }

    /// Reads `x`, `x^2` or `x**2`, and gives its end.
    #[inline(always)]
    fn power(&mut self, position: usize) -> Option<usize> {
        // What may follow a power comes before `0` in ASCII, and nothing in `x^2` does.
        let word = eight(self.text.as_bytes(), position);
        let ends = word.wrapping_sub(spread(b'0')) & !word & spread(0x80);
        let key = word & (ends ^ ends.wrapping_sub(1)) >> 8;
        let (mut power, mut end) = match self.known.get(self.slot(key)) {
            Some(&(known, power)) if known == key && key != 0 && ends != 0 => {
                (power, position.wrapping_add(ends.trailing_zeros() as usize / 8))
            }
            _ => self.learn(position, key)?,
        };
        if self.text.as_bytes()[end..].starts_with(b"**") && power.exponent == 0 {
            (power.exponent, end) = self.exponent(end + 2)?;
        }
        self.block.powers.push(Power { exponent: power.exponent.max(1), ..power });
        Some(end)
    }

    #[inline(always)]
    fn slot(&self, key: u64) -> usize {
        (key.wrapping_mul(0x9e37_79b9_7f4a_7c15) >> 48) as usize & self.known.len().wrapping_sub(1)
    }

    #[inline(always)]
    fn exponent(&mut self, position: usize) -> Option<(u16, usize)> {
        let (value, length) = decimal::group(self.text.as_bytes(), position);
        self.block.has_power = true;
        Some((u16::try_from(value).ok().filter(|&value| value > 0)?, position + length))
    }

    /// Reads a power that is not in the table, and enters it as `key` if that is all of its bytes.
    #[inline(never)]
    fn learn(&mut self, start: usize, key: u64) -> Option<(Power, usize)> {
        let rest = &self.text[start..];
        let continues = |c: char| c.is_ascii_digit() || is_letter(c) && fold(c) == c;
        let name = &rest[..rest.find(|c| !continues(c))?];
        if !name.starts_with(char::is_alphabetic) || name.len() > limits::NAME || name == super::words::FORM_UNIT {
            return None;
        }
        let (fresh, mut end) = (u16::try_from(self.places.len()).ok()?, start + name.len());
        let mut power = Power { name: *self.places.entry(name).or_insert(fresh), exponent: 0 };
        if power.name == fresh {
            self.block.names.push(start..end);
        }
        if self.byte(end) == b'^' {
            (power.exponent, end) = self.exponent(end + 1)?;
        }
        if end - start < size_of::<u64>() && self.byte(end) < b'0' {
            if 2 * self.misses >= self.known.len() && self.known.len() < KNOWN[1] {
                self.known = vec![Default::default(); (8 * self.known.len()).clamp(KNOWN[0], KNOWN[1])];
            }
            let slot = self.slot(key);
            (self.known[slot], self.misses) = ((key, power), self.misses + 1);
        }
        Some((power, end))
    }
}
