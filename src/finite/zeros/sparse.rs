//! Polynomials in one variable by their terms, and the lowest degree at which they have the same nonzero roots.

use dashu_int::{IBig, UBig};

use crate::error::Result;
use crate::finite::Prime;
use crate::modular::Ring;
use crate::poly::Poly;
use crate::sort::Arrange;
use crate::{integer, limits};

/// Nonzero residues with their exponents, which rise.
#[derive(Clone, Debug, PartialEq)]
pub(super) struct Sparse(pub Vec<(u64, IBig)>);

impl Sparse {
    /// The sum of terms in any order.
    pub fn new(prime: &Prime, mut terms: Vec<(u64, IBig)>) -> Self {
        terms.arrange_by_key(|&(exponent, _)| exponent);
        let sum = |like: &[(u64, IBig)]| (like[0].0, prime.ring.reduce(&like.iter().map(|(_, c)| c).sum()));
        Self(terms.chunk_by(|a, b| a.0 == b.0).map(sum).filter(|(_, c)| !c.is_zero()).collect())
    }

    pub fn exponents(&self) -> impl Iterator<Item = u64> + Clone {
        self.0.iter().map(|&(exponent, _)| exponent)
    }

    pub fn degree(&self) -> u64 {
        self.0.last().map_or(0, |&(exponent, _)| exponent)
    }

    /// Divides by the highest power of the variable that it can, and gives its exponent.
    pub fn lower(&mut self) -> u64 {
        let lowest = self.exponents().next().unwrap_or(0);
        self.0.iter_mut().for_each(|(exponent, _)| *exponent -= lowest);
        lowest
    }

    pub fn to_monic(&self, prime: &Prime) -> Result<Poly> {
        let mut f = Poly::with_capacity(1, self.0.len());
        for (exponent, c) in self.0.iter().rev() {
            f.push(&[limits::check_exponent(*exponent)?], c.clone());
        }
        Ok(prime.monic(&f).1)
    }

    /// One of the lowest degree that is this times a power of y, wherever y^`order` is 1.
    fn wrapped(self, prime: &Prime, order: u64) -> Self {
        let wrapped = Self::new(prime, self.0.into_iter().map(|(exponent, c)| (exponent % order, c)).collect());
        // The exponents lie on a circle, which is cut at the widest gap between them.
        let distance = |from: u64, to: u64| if from <= to { to - from } else { order - (from - to) };
        let previous = [wrapped.degree()].into_iter().chain(wrapped.exponents());
        let after_gap = previous.zip(wrapped.exponents()).max_by_key(|&(from, to)| distance(from, to));
        let start = after_gap.map_or(0, |(_, to)| to);
        Self::new(prime, wrapped.0.into_iter().map(|(exponent, c)| (distance(start, exponent), c)).collect())
    }
}

/// A polynomial g such that the nonzero roots of f are the x with g(x^`step`) = 0.
pub(super) struct Folded {
    /// Its constant term is not zero.
    pub g: Sparse,
    pub step: u64,
    /// The number of values that x^`step` takes on the units.
    pub order: UBig,
}

impl Folded {
    /// Divides the exponents by their gcd and reduces them by Fermat's theorem, while either lowers the degree. The
    /// constant term of `f` is not zero.
    pub fn of(prime: &Prime, f: &Sparse) -> Self {
        let mut folded = Self { g: f.clone(), step: 1, order: &prime.value - 1u8 };
        while folded.g.degree() > 0 {
            let common = folded.g.exponents().fold(0, integer::gcd);
            folded.g.0.iter_mut().for_each(|(exponent, _)| *exponent /= common);
            folded.step *= common;
            folded.order /= integer::gcd(&folded.order % common, common);
            let degree = folded.g.degree();
            let Some(order) = u64::try_from(&folded.order).ok().filter(|&order| order / 2 < degree) else { break };
            folded.g = folded.g.wrapped(prime, order);
            if folded.g.0.is_empty() {
                // Every unit is a root.
                folded.g = Sparse::new(prime, vec![(0, IBig::NEG_ONE), (1, IBig::ONE)]);
                return Self { step: folded.step * order, order: UBig::ONE, ..folded };
            }
            if folded.g.degree() == degree {
                break;
            }
        }
        folded
    }
}
