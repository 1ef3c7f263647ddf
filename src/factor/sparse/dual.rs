//! Dual numbers a + b·δ with δ² = 0 over a word-size field: a computation in them also gives its derivative.

use dashu_int::IBig;

use crate::modular::{Ring, Word};

pub(super) struct Dual(pub Word);

impl Ring for Dual {
    type Elem = [u64; 2];

    fn reduce(&self, n: &IBig) -> [u64; 2] {
        [self.0.reduce(n), 0]
    }

    fn add(&self, a: &[u64; 2], b: &[u64; 2]) -> [u64; 2] {
        [self.0.add(&a[0], &b[0]), self.0.add(&a[1], &b[1])]
    }

    fn sub(&self, a: &[u64; 2], b: &[u64; 2]) -> [u64; 2] {
        [self.0.sub(&a[0], &b[0]), self.0.sub(&a[1], &b[1])]
    }

    fn mul(&self, a: &[u64; 2], b: &[u64; 2]) -> [u64; 2] {
        [self.0.mul(&a[0], &b[0]), self.0.dot(a, &[b[1], b[0]])]
    }

    fn invert(&self, a: &[u64; 2]) -> Option<[u64; 2]> {
        let inverse = self.0.invert(&a[0])?;
        Some([inverse, self.0.neg(&self.0.mul(&a[1], &self.0.mul(&inverse, &inverse)))])
    }

    fn dot(&self, a: &[[u64; 2]], b: &[[u64; 2]]) -> [u64; 2] {
        let wide = |a: u64, b: u64| u128::from(a) * u128::from(b);
        a.chunks(128).zip(b.chunks(128)).fold([0; 2], |total, (a, b)| {
            let add = |sums: [u128; 2], (a, b): (&[u64; 2], &[u64; 2])| {
                [sums[0] + wide(a[0], b[0]), sums[1] + wide(a[0], b[1]) + wide(a[1], b[0])]
            };
            self.add(&total, &a.iter().zip(b).fold([0; 2], add).map(|sum| self.0.reduce_sum(sum)))
        })
    }
}
