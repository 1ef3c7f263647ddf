//! A number field modulo a whole rational prime: the polynomials in θ over 𝔽ₚ, modulo μ.
//!
//! A residue here keeps all the coefficients of an element, so the Chinese remainder theorem gives them back and no
//! lattice is needed. The ring is no field as a rule, but nearly every residue is a unit.
//! Cost of a product: O(n²) multiply-adds in SIMD lanes, for a field of degree n.

use dashu_int::IBig;

use super::Field;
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
    fn sum_of_products<'a>(&self, pairs: impl IntoIterator<Item = (&'a Residue, &'a Residue)>) -> Residue {
        let mut sum = Vec::new();
        for (a, b) in pairs {
            if let ([scale], other) | (other, [scale]) = (&a[..], &b[..]) {
                sum.resize(sum.len().max(other.len()), 0.0);
                self.prime.add_multiple(&mut sum, scale, other);
                continue;
            }
            let mut product = dense::multiply(&self.prime, a, b);
            if product.len() > sum.len() {
                std::mem::swap(&mut product, &mut sum);
            }
            self.prime.add_all(&mut sum, &product, false);
        }
        let degree = self.degree();
        if sum.len() > degree {
            let (low, high) = sum.split_at_mut(degree);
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
