//! A number field modulo a whole rational prime: the polynomials in θ over 𝔽ₚ, modulo μ.
//!
//! A residue here keeps all the coefficients of an element, so the Chinese remainder theorem gives them back and no
//! lattice is needed. The ring is no field as a rule, but nearly every residue is a unit.
//! Cost of a product: O(n²) multiply-adds in SIMD lanes, for a field of degree n.

use dashu_int::IBig;

use super::Field;
use crate::context::Context;
use crate::error::{Error, Result};
use crate::modular::{Ring, Small, dense};

/// A polynomial in θ below the degree of the field, with no zero at the top.
pub(crate) type Residue = Vec<f64>;

pub(crate) struct ResidueRing {
    pub prime: Small,
    /// The image of μ.
    pub modulus: Vec<f64>,
    /// The remainders of θⁿ to θ²ⁿ⁻¹, each padded to a multiple of eight entries.
    remainders: Vec<f64>,
}

impl ResidueRing {
    pub fn new(field: &Field, prime: Small) -> Self {
        let modulus = dense::reduce(&prime, &field.polynomial);
        let degree = field.degree();
        let mut remainders = Vec::new();
        let mut power = vec![0.0; degree];
        power[degree - 1] = 1.0;
        for _ in 0..degree {
            power.rotate_right(1);
            let top = std::mem::take(&mut power[0]);
            prime.add_multiple(&mut power, &-top, &modulus);
            remainders.extend_from_slice(&power);
            remainders.resize(remainders.len().next_multiple_of(8), 0.0);
        }
        Self { prime, modulus, remainders }
    }

    /// That of the field.
    pub fn degree(&self) -> usize {
        self.modulus.len() - 1
    }

    pub fn residue(&self, element: &[IBig]) -> Residue {
        dense::reduce(&self.prime, element)
    }

    /// The sum of the products of the `pairs`, which is reduced only once.
    pub fn sum_of_products<'a>(&self, pairs: impl IntoIterator<Item = (&'a Residue, &'a Residue)>) -> Residue {
        let mut sum = Vec::new();
        for (a, b) in pairs {
            let mut product = dense::multiply(&self.prime, a, b);
            if product.len() > sum.len() {
                std::mem::swap(&mut product, &mut sum);
            }
            self.prime.add_all(&mut sum, &product, false);
        }
        let degree = self.degree();
        if let Some((low, high)) = sum.split_at_mut_checked(degree) {
            self.prime.add_rows(low, high, &self.remainders, degree.next_multiple_of(8));
        }
        sum.truncate(degree);
        dense::trimmed(sum)
    }

    /// The monic greatest common divisor of a monic `f` and `g`, unless Euclid's algorithm meets a zero divisor.
    pub fn gcd(&self, mut f: Vec<Residue>, mut g: Vec<Residue>) -> Option<Vec<Residue>> {
        while !g.is_empty() {
            let divisor = dense::monic(self, &g)?;
            g = dense::divide_with(self, &f, &divisor, &self.one()).1;
            f = divisor;
        }
        Some(f)
    }
}

impl Ring for ResidueRing {
    type Elem = Residue;

    fn reduce(&self, n: &IBig) -> Residue {
        self.residue(std::slice::from_ref(n))
    }

    fn add(&self, a: &Residue, b: &Residue) -> Residue {
        dense::add(&self.prime, a, b)
    }

    fn sub(&self, a: &Residue, b: &Residue) -> Residue {
        dense::subtract(&self.prime, a, b)
    }

    fn mul(&self, a: &Residue, b: &Residue) -> Residue {
        self.sum_of_products([(a, b)])
    }

    fn invert(&self, a: &Residue) -> Option<Residue> {
        dense::invert_modulo(&self.prime, a, &self.modulus)
    }

    fn dot(&self, a: &[Residue], b: &[Residue]) -> Residue {
        self.sum_of_products(a.iter().zip(b))
    }
}

/// The polynomials in x modulo a monic one, with the multiplication by z = x + shift·θ. Each has a cell for every
/// power of x below the degree.
pub(crate) struct Shifted<'a> {
    ring: &'a ResidueRing,
    monic: &'a [Residue],
    /// The residue of shift·θ.
    offset: Residue,
}

impl<'a> Shifted<'a> {
    /// The field must have degree 2 or more.
    pub fn new(ring: &'a ResidueRing, monic: &'a [Residue], shift: u32) -> Self {
        Self { ring, monic, offset: ring.residue(&[IBig::ZERO, shift.into()]) }
    }

    /// The polynomial `g` times z, plus a `constant`.
    fn step(&self, g: &[Residue], constant: &Residue) -> Vec<Residue> {
        let ring = self.ring;
        let top = ring.neg(&g[g.len() - 1]);
        let raised = std::iter::once(constant).chain(g);
        let coefficient = |((own, raised), of_modulus)| {
            ring.add(raised, &ring.sum_of_products([(own, &self.offset), (&top, of_modulus)]))
        };
        g.iter().zip(raised).zip(self.monic).map(coefficient).collect()
    }

    /// The value at z of a polynomial over the integers, with no zero at the top.
    pub fn value(&self, f: &[IBig], context: &Context) -> Result<Vec<Residue>> {
        let mut value = vec![Residue::new(); self.monic.len() - 1];
        for c in f.iter().rev() {
            context.check()?;
            value = self.step(&value, &self.ring.reduce(c));
        }
        Ok(dense::trimmed(value))
    }

    /// The characteristic polynomial of z over 𝔽ₚ, by Newton's identities. The prime must pass its degree.
    ///
    /// By Euler's formula the trace of g is the highest coefficient, in x and in θ, of g·f′·μ′.
    pub fn characteristic(&self, context: &Context) -> Result<Vec<f64>> {
        let Self { ring, monic, .. } = *self;
        let prime = &ring.prime;
        let degree = ring.degree() * (monic.len() - 1);
        let mut weighted =
            dense::scale(ring, &dense::derivative(ring, monic), &dense::derivative(prime, &ring.modulus));
        let mut traces = Vec::with_capacity(degree);
        let mut polynomial = vec![1.0; degree + 1];
        for k in 1..=degree {
            context.check()?;
            weighted = self.step(&weighted, &Residue::new());
            traces.push(weighted[weighted.len() - 1].get(ring.degree() - 1).copied().unwrap_or(0.0));
            let share = prime.invert(&-prime.encode(k as f64)).ok_or(Error::Internal("a prime is below a degree"))?;
            polynomial[degree - k] = prime.mul(&prime.dot(&traces, &polynomial[degree - k + 1..]), &share);
        }
        Ok(polynomial)
    }
}
