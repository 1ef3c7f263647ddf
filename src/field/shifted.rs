//! The polynomial F(z) = f(z − shift·θ) modulo a whole prime: its norm, and remainders by it.
//!
//! The norm is the characteristic polynomial of z, whose degree m is that of F times that of the field. Newton's
//! identities give it from the traces of the powers of z, and Shoup's baby and giant steps give those.
//! Cost: O(d·√(d·m)) products in the field for F of degree d, and O(m²) multiply-adds.

use dashu_int::IBig;

use super::{Residue, ResidueRing};
use crate::context::Context;
use crate::error::{Error, Result};
use crate::modular::{Ring, dense};

pub(crate) struct Shifted<'a> {
    ring: &'a ResidueRing,
    /// The residue of shift·θ.
    offset: Residue,
    /// F, which is monic.
    modulus: Vec<Residue>,
    /// The first coefficients of z^d/F as a series in 1/z. Number j is the highest one of z^(d − 1 + j) modulo F.
    series: Vec<Residue>,
    /// The number of baby steps.
    stride: usize,
    /// The columns of the matrix of a giant step, which multiplies by z to the `stride`.
    leap: Vec<Vec<Residue>>,
}

/// Turns f(x) into f(x + `by`).
pub(crate) fn translate(ring: &ResidueRing, f: &mut [Residue], by: &Residue, context: &Context) -> Result<()> {
    for start in 0..f.len() {
        context.check()?;
        for k in (start + 1..f.len()).rev() {
            f[k - 1] = ring.add(&f[k - 1], &ring.mul(&f[k], by));
        }
    }
    Ok(())
}

impl<'a> Shifted<'a> {
    /// For a `monic` f of positive degree. The field must have degree 2 or more.
    pub fn new(ring: &'a ResidueRing, monic: &[Residue], shift: u32, context: &Context) -> Result<Self> {
        let degree = monic.len() - 1;
        let offset = ring.residue(&[IBig::ZERO, shift.into()]);
        let mut modulus = monic.to_vec();
        translate(ring, &mut modulus, &ring.neg(&offset), context)?;
        let stride = (ring.degree() * degree * degree).isqrt().max(degree);
        // The highest quotient comes first, so that each step is one dot product.
        let mut quotients = vec![ring.one(); stride];
        let tail: Vec<Residue> = modulus[..degree].iter().rev().map(|c| ring.neg(c)).collect();
        for k in (1..stride).rev() {
            context.check()?;
            quotients[k - 1] = ring.dot(&quotients[k..], &tail);
        }
        // The remainder of z^(stride + i) is minus the low part of its quotient times F.
        let column = |power: usize| {
            context.check()?;
            Ok((0..degree).map(|i| ring.dot(&quotients[degree - 1 - i..], &tail[degree - 1 - power..])).collect())
        };
        let leap = (0..degree).map(column).collect::<Result<_>>()?;
        quotients.reverse();
        Ok(Self { ring, offset, modulus, series: quotients, stride, leap })
    }

    fn degree(&self) -> usize {
        self.modulus.len() - 1
    }

    fn giant_step(&self, g: &[Residue], context: &Context) -> Result<Vec<Residue>> {
        self.leap.iter().map(|column| context.check().map(|()| self.ring.dot(g, column))).collect()
    }

    /// The remainder by f of a polynomial over the integers at x + shift·θ, by Horner's rule on blocks of its terms.
    pub fn remainder(&self, g: &[IBig], context: &Context) -> Result<Vec<Residue>> {
        let (ring, degree) = (self.ring, self.degree());
        let mut value = Vec::new();
        for block in g.chunks(self.stride).rev() {
            let block: Vec<Residue> = block.iter().map(|c| ring.reduce(c)).collect();
            let of_quotient = |k: usize| ring.dot(block.get(degree + k..).unwrap_or_default(), &self.series);
            let mut multiple = vec![Residue::new(); degree];
            ring.convolve(&(0..degree).map(of_quotient).collect::<Vec<_>>(), &self.modulus, 0, &mut multiple);
            let rest = dense::subtract(ring, &block[..degree.min(block.len())], &multiple);
            value = dense::add(ring, &self.giant_step(&value, context)?, &rest);
        }
        translate(ring, &mut value, &self.offset, context)?;
        Ok(value)
    }

    /// The norm of F. The prime must pass its degree.
    pub fn norm(&self, context: &Context) -> Result<Vec<f64>> {
        let prime = &self.ring.prime;
        let degree = self.ring.degree() * self.degree();
        let traces = self.traces(degree + 1, context)?;
        let mut norm = vec![1.0; degree + 1];
        for k in 1..=degree {
            let share = prime.invert(&-prime.encode(k as f64)).ok_or(Error::Internal("a prime is below a degree"))?;
            norm[degree - k] = prime.mul(&prime.dot(&traces[1..], &norm[degree - k + 1..]), &share);
        }
        Ok(norm)
    }

    /// The traces of the first powers of z, at least `count` of them.
    ///
    /// By Euler's formula the trace of g is the highest coefficient, in z and in θ, of g·F′·μ′.
    fn traces(&self, count: usize, context: &Context) -> Result<Vec<f64>> {
        let (ring, prime) = (self.ring, &self.ring.prime);
        let width = ring.degree();
        let padded = |c: &Residue| [&c[..], &vec![0.0; width - c.len()]].concat();
        // For each power of z and then of θ, the highest coefficient of their product.
        let mut highest = vec![0.0; (self.degree() - 1 + self.stride) * width];
        let reciprocal = dense::invert_series(prime, &ring.modulus.iter().rev().copied().collect::<Vec<_>>(), width);
        for (row, c) in highest.chunks_mut(width).skip(self.degree() - 1).zip(&self.series) {
            prime.convolve(&padded(c).into_iter().rev().collect::<Vec<_>>(), &reciprocal, 0, row);
        }
        let derivative = dense::derivative(ring, &self.modulus);
        let mut giant = dense::scale(ring, &derivative, &dense::derivative(prime, &ring.modulus));
        let mut traces = Vec::new();
        loop {
            let coordinates: Vec<f64> = giant.iter().flat_map(padded).collect();
            traces.extend((0..self.stride).map(|baby| prime.dot(&coordinates, &highest[baby * width..])));
            if traces.len() >= count {
                return Ok(traces);
            }
            giant = self.giant_step(&giant, context)?;
        }
    }
}
