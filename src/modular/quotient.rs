//! Products, powers and compositions modulo a monic polynomial.
//!
//! Remainders come from a table of powers of x at low degree, and from Barrett's precomputed reciprocal above it.
//! Composition is Brent and Kung's. Cost of one: O(n²) multiply-adds and O(√n) products.

use std::cell::RefCell;

use dashu_base::BitTest;
use dashu_int::UBig;

use super::Ring;
use super::dense::{self, Dense};
use super::spectra::Spectra;
use crate::context::Context;
use crate::error::Result;
use crate::limits;
use crate::table::zeros;

/// Up to this degree the table of remainders fits in the first-level cache.
const TABLE_DEGREE: usize = 56;

/// The most bytes in a table of powers.
const POWER_BYTES: usize = limits::MEMORY / 4;

/// From this degree on, a product is long enough to be worth a look at the clock.
const CHECKED_DEGREE: usize = 256;

pub(super) struct Quotient<'a, R: Ring> {
    ring: &'a R,
    context: &'a Context,
    modulus: Dense<R>,
    remainders: Remainders<R::Elem>,
    spectra: Option<RefCell<Spectra<'a, R>>>,
}

enum Remainders<T> {
    /// Those of `x^n` to `x^(2n − 2)`, where n is the degree.
    Table(Vec<T>),
    /// The quotient of `x^(2n − 2)`.
    Reciprocal(Vec<T>),
}

/// The first powers of a polynomial that is to be substituted into others.
pub(super) struct Substitution<T> {
    powers: Vec<T>,
    next: Vec<T>,
}

impl<'a, R: Ring> Quotient<'a, R> {
    /// The modulus must be monic, of positive degree.
    pub fn new(ring: &'a R, modulus: &[R::Elem], context: &'a Context) -> Self {
        let degree = modulus.len() - 1;
        let mut spectra = None;
        let remainders = if degree <= TABLE_DEGREE {
            let stride = degree.next_multiple_of(8);
            let mut table = Vec::with_capacity(degree * stride);
            table.extend(modulus[..degree].iter().map(|c| ring.neg(c)));
            table.resize(degree * stride, R::Elem::default());
            for row in 1..degree - 1 {
                let (done, next) = table.split_at_mut(row * stride);
                let last = &done[(row - 1) * stride..];
                next[1..degree].clone_from_slice(&last[..degree - 1]);
                ring.add_multiple(next, &last[degree - 1], &done[..stride]);
            }
            Remainders::Table(table)
        } else {
            let reversed: Dense<R> = modulus.iter().rev().cloned().collect();
            let mut reciprocal = dense::invert_series(ring, &reversed, degree - 1);
            reciprocal.reverse();
            spectra = Spectra::new(ring, modulus, &reciprocal, context).map(RefCell::new);
            Remainders::Reciprocal(reciprocal)
        };
        Self { ring, context, modulus: modulus.to_vec(), remainders, spectra }
    }

    pub fn degree(&self) -> usize {
        self.modulus.len() - 1
    }

    fn stride(&self) -> usize {
        self.degree().next_multiple_of(8)
    }

    pub fn reduce(&self, f: &[R::Elem]) -> Dense<R> {
        dense::divide_with(self.ring, f, &self.modulus, &self.ring.one()).1
    }

    /// Sets `product` to that of two reduced polynomials.
    pub fn multiply(&self, f: &[R::Elem], g: &[R::Elem], product: &mut Dense<R>) -> Result<()> {
        let (ring, degree) = (self.ring, self.degree());
        if degree >= CHECKED_DEGREE {
            self.context.check()?;
        }
        product.resize((f.len() + g.len()).saturating_sub(1), R::Elem::default());
        let spectra = |length: usize| self.spectra.as_ref().filter(|_| 4 * length > degree).map(RefCell::borrow_mut);
        match spectra(f.len().min(g.len())) {
            Some(mut spectra) => spectra.multiply(f, g, product)?,
            None => ring.convolve(f, g, 0, product),
        }
        if let Some(mut spectra) = spectra(product.len().saturating_sub(degree)) {
            spectra.reduce(product)?;
        } else if product.len() > degree {
            let (low, high) = product.split_at_mut(degree);
            match &self.remainders {
                Remainders::Table(table) => ring.add_rows(low, high, table, self.stride()),
                Remainders::Reciprocal(reciprocal) => {
                    let mut scratch = zeros(high.len() + degree);
                    let (quotient, multiple) = scratch.split_at_mut(high.len());
                    ring.convolve(high, &reciprocal[degree - 1 - high.len()..], high.len() - 1, quotient);
                    ring.convolve(quotient, &self.modulus, 0, multiple);
                    ring.add_all(low, multiple, true);
                }
            }
        }
        product.truncate(degree);
        dense::trim(product);
        Ok(())
    }

    /// A positive power of a reduced polynomial.
    pub fn power(&self, base: &[R::Elem], exponent: &UBig) -> Result<Dense<R>> {
        let [mut power, mut square] = [(); 2].map(|()| Vec::with_capacity(2 * self.degree()));
        power.extend_from_slice(base);
        for bit in (0..exponent.bit_len() - 1).rev() {
            self.multiply(&power, &power, &mut square)?;
            if exponent.bit(bit) {
                self.multiply(&square, base, &mut power)?;
            } else {
                std::mem::swap(&mut power, &mut square);
            }
        }
        Ok(power)
    }

    /// Prepares to substitute the reduced polynomial `value` about `uses` times.
    pub fn substitution(&self, value: &[R::Elem], uses: usize) -> Result<Substitution<R::Elem>> {
        let (degree, stride) = (self.degree(), self.stride());
        let blocks = degree
            .div_ceil(degree.saturating_mul(uses).isqrt().min(POWER_BYTES / size_of::<R::Elem>() / stride).max(1));
        let count = degree.div_ceil(blocks);
        let mut powers = zeros(count * stride);
        let (mut power, mut next) = (vec![self.ring.one()], Vec::new());
        for row in powers.chunks_exact_mut(stride) {
            row[..power.len()].clone_from_slice(&power);
            self.multiply(&power, value, &mut next)?;
            std::mem::swap(&mut power, &mut next);
        }
        Ok(Substitution { powers, next: power })
    }

    /// The reduced polynomial `f` at the prepared value.
    pub fn compose(&self, f: &[R::Elem], at: &Substitution<R::Elem>) -> Result<Dense<R>> {
        let [mut value, mut next] = [(); 2].map(|()| Vec::with_capacity(2 * self.degree()));
        for block in f.chunks(at.powers.len() / self.stride()).rev() {
            if !value.is_empty() {
                self.multiply(&value, &at.next, &mut next)?;
                std::mem::swap(&mut value, &mut next);
            }
            value.resize(self.degree(), R::Elem::default());
            self.ring.add_rows(&mut value, block, &at.powers, self.stride());
        }
        Ok(dense::trimmed(value))
    }
}

#[cfg(test)]
mod tests {
    use dashu_int::IBig;

    use super::*;
    use crate::context::Random;
    use crate::modular::{Finite, Long, Small};

    #[test]
    fn kept_transforms_give_the_plain_remainders() {
        fn check<R: Finite>(ring: &R) {
            let (context, mut random, mut product) = (Context::default(), Random::new(1), Vec::new());
            for degree in [700, 1023, 1024, 1025] {
                let mut draw = |length| (0..length).map(|_| ring.draw_unit(&mut random)).collect::<Dense<R>>();
                let (modulus, f, g) = ([draw(degree), vec![ring.one()]].concat(), draw(degree), draw(degree - 100));
                let largest = vec![ring.reduce(&IBig::from(ring.order() >> 1)); degree];
                let quotient = Quotient::new(ring, &modulus, &context);
                assert!(quotient.spectra.is_some());
                for (f, g) in [(&f, &g), (&g, &g), (&f, &f), (&largest, &largest), (&f, &draw(3))] {
                    quotient.multiply(f, g, &mut product).unwrap();
                    assert_eq!(product, quotient.reduce(&dense::multiply(ring, f, g)));
                }
            }
        }
        let level = Context::default().level;
        check(&Small::new(1_048_573, level));
        check(&Long::<1>::new(&((1u64 << 61) - 1).into(), level));
        check(&Long::<2>::new(&((1u128 << 89) - 1).into(), level));
    }
}
