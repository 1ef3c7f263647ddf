//! What factoring needs from a finite field, beyond its arithmetic.

use dashu_int::{IBig, UBig};

use super::{Residues, Ring, by_squaring};
use crate::context::Random;
use crate::integer;

pub(crate) trait Finite: Ring {
    /// The number of elements.
    fn order(&self) -> UBig;
    fn characteristic(&self) -> UBig;
    fn draw(&self, random: &mut Random) -> Self::Elem;
    /// The least natural number that is `a`, if any is.
    fn integer(&self, a: &Self::Elem) -> Option<IBig>;

    fn draw_unit(&self, random: &mut Random) -> Self::Elem {
        loop {
            let drawn = self.draw(random);
            if !self.is_zero(&drawn) {
                return drawn;
            }
        }
    }

    fn long_power(&self, base: &Self::Elem, exponent: &UBig) -> Self::Elem {
        by_squaring(self.one(), base, exponent, |a, b| self.mul(a, b))
    }
}

/// The modulus must be prime.
impl<R: Residues> Finite for R {
    fn order(&self) -> UBig {
        self.modulus()
    }

    fn characteristic(&self) -> UBig {
        self.modulus()
    }

    fn draw(&self, random: &mut Random) -> R::Elem {
        let modulus = self.modulus();
        let words = integer::Words::unsigned(&modulus);
        self.reduce(&match words.single() {
            Some(word) => random.below(word).into(),
            None => integer::from_words(&(0..=words.len()).map(|_| random.word()).collect::<Vec<_>>()).into(),
        })
    }

    fn integer(&self, a: &R::Elem) -> Option<IBig> {
        let signed = self.lift(a);
        Some(if integer::is_negative(&signed) { signed + self.modulus() } else { signed })
    }
}
