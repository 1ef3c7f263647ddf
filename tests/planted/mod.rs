//! Seeded polynomials that are irreducible by construction.

use proptest::prelude::RngExt;
use proptest::test_runner::{RngAlgorithm, TestRng};
use rootfactor::{Integer, Polynomial};

pub struct Planter(TestRng);

impl Planter {
    pub fn new(seed: u8) -> Self {
        Self(TestRng::from_seed(RngAlgorithm::ChaCha, &[seed; 32]))
    }

    pub fn below(&mut self, bound: usize) -> usize {
        self.0.random_range(0..bound)
    }

    /// An odd integer of about this many bits.
    pub fn odd(&mut self, bits: usize) -> Integer {
        let size = (1..bits).fold(Integer::ONE, |n, _| 2 * n + self.below(2));
        (2 * size - 1) * if self.below(2) == 0 { -1 } else { 1 }
    }

    /// A polynomial that is irreducible by Eisenstein's criterion at 2, in a variable chosen at random. Its part free
    /// of that variable is a constant, so it has no content, while its leading coefficient may be a polynomial.
    pub fn irreducible(&mut self, names: &[String], degree: usize, terms: usize, bits: usize) -> Polynomial {
        let (main, top) = (self.below(names.len()), 1 + self.below(degree));
        let mut all = vec![(2 * self.odd(bits), vec![0; names.len()])];
        for term in 0..terms {
            let mut exponents: Vec<u32> = names.iter().map(|_| self.below(degree + 1).try_into().unwrap()).collect();
            exponents[main] = if term == 0 { top } else { 1 + self.below(top) }.try_into().unwrap();
            if all.iter().all(|known| known.1 != exponents) {
                all.push((self.odd(bits) * if exponents[main] as usize == top { 1 } else { 2 }, exponents));
            }
        }
        Polynomial::from_terms(names, all).unwrap()
    }
}

pub fn names(count: usize) -> Vec<String> {
    (0..count).map(|i| format!("x{i}")).collect()
}

pub fn monic(f: &Polynomial) -> Polynomial {
    let lead = f.terms().next().unwrap().0;
    f.try_mul(&Polynomial::constant(rootfactor::Rational::ONE / lead)).unwrap()
}
