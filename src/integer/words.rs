//! Big integers as words of 64 bits, on every machine.
//!
//! dashu's own words have 32 bits where addresses do, as in WebAssembly. Only this file sees them, so every bound and
//! every random draw elsewhere is the same on both kinds of machine.

use std::borrow::Cow;

use dashu_base::Sign;
use dashu_int::{IBig, UBig};

/// What dashu stores: a word, or half of one.
pub(crate) trait Part: Copy + Into<u64> {
    const PER_WORD: usize = size_of::<u64>() / size_of::<Self>();

    fn cut(words: &[u64]) -> Cow<'_, [Self]>;
}

impl Part for u64 {
    #[inline(always)]
    fn cut(words: &[u64]) -> Cow<'_, [Self]> {
        words.into()
    }
}

impl Part for u32 {
    #[expect(clippy::cast_possible_truncation, reason = "a word is cut into its halves")]
    fn cut(words: &[u64]) -> Cow<'_, [Self]> {
        words.iter().flat_map(|&word| [word as u32, (word >> 32) as u32]).collect()
    }
}

/// The words of an absolute value, the lowest first. The last is not zero.
#[derive(Clone, Copy)]
pub(crate) struct Words<'a, P = dashu_int::Word>(&'a [P]);

impl<'a> Words<'a> {
    #[inline(always)]
    pub fn signed(n: &'a IBig) -> (Sign, Self) {
        let (sign, parts) = n.as_sign_words();
        (sign, Self(parts))
    }

    #[inline(always)]
    pub fn of(n: &'a IBig) -> Self {
        Self::signed(n).1
    }

    #[inline(always)]
    pub fn unsigned(n: &'a UBig) -> Self {
        Self(n.as_words())
    }
}

impl<P: Part> Words<'_, P> {
    #[inline(always)]
    pub fn len(self) -> usize {
        self.0.len().div_ceil(P::PER_WORD)
    }

    /// Zero past the end.
    #[inline(always)]
    pub fn get(self, index: usize) -> u64 {
        let part = |place: usize| self.0.get(place).map_or(0, |&part| part.into());
        match P::PER_WORD {
            1 => part(index),
            _ if index < self.len() => part(2 * index) | part(2 * index + 1) << 32,
            _ => 0,
        }
    }

    /// The word, if there is exactly one.
    #[inline(always)]
    pub fn single(self) -> Option<u64> {
        (self.len() == 1).then(|| self.get(0))
    }

    #[inline(always)]
    pub fn iter(self) -> impl DoubleEndedIterator<Item = u64> + ExactSizeIterator {
        (0..self.len()).map(move |index| self.get(index))
    }

    #[inline(always)]
    pub fn bits(self) -> usize {
        let unused = |&top: &P| (top.into() << (64 - 64 / P::PER_WORD)).leading_zeros() as usize;
        self.0.last().map_or(0, |top| 64 / P::PER_WORD * self.0.len() - unused(top))
    }
}

/// The number with these words, the lowest first.
#[inline]
pub(crate) fn from_words(words: &[u64]) -> UBig {
    match *words {
        [word] => word.into(),
        _ => UBig::from_words(&Part::cut(words)),
    }
}

#[cfg(test)]
mod tests {
    use dashu_base::BitTest;

    use super::*;

    #[test]
    fn halves_and_whole_words_read_alike() {
        for bits in 0..200 {
            let n = (UBig::from(3u8).pow(200) | UBig::ONE << 399) >> (400 - bits);
            let words: Vec<u64> = Words::unsigned(&n).iter().collect();
            assert_eq!((from_words(&words), n.bit_len()), (n, bits));
            let halves = &u32::cut(&words)[..bits.div_ceil(32)];
            let (halves, whole) = (Words(halves), Words(&words));
            assert_eq!(halves.iter().collect::<Vec<_>>(), words);
            assert_eq!([halves.bits(), whole.bits()], [bits; 2]);
            assert_eq!([halves.single(), whole.single()], [(1..=64).contains(&bits).then(|| words[0]); 2]);
            assert_eq!([halves.get(words.len()), halves.get(usize::MAX), whole.get(words.len())], [0; 3]);
        }
    }
}
