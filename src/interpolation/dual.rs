//! Dual numbers a + b·δ with δ² = 0 over a word-size field: a computation in them also gives its derivative.

use dashu_int::IBig;
use fearless_simd::Level;

use crate::integer::product;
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

    /// (a + b·δ)(r + s·δ)ᵏ = a·rᵏ + (b·rᵏ + k·a·s·rᵏ⁻¹)·δ, which is three runs of plain power sums.
    fn add_power_sums(&self, level: Level, values: &mut [[u64; 2]], nodes: &[[u64; 2]], sums: &mut [[u64; 2]]) {
        let field = &self.0;
        let orders = sums.len();
        let plain: Vec<u64> = nodes.iter().map(|node| node[0]).collect();
        let run = |mut values: Vec<u64>, orders: usize| {
            let mut sums = vec![0; orders + 1];
            sums[0] = values.iter().fold(0, |sum, value| field.add(&sum, value));
            field.add_power_sums(level, &mut values, &plain, &mut sums[1..]);
            (values, sums)
        };
        let (a_values, a_sums) = run(values.iter().map(|[a, _]| *a).collect(), orders);
        let (b_values, b_sums) = run(values.iter().map(|[_, b]| *b).collect(), orders);
        let mixed = values.iter().zip(nodes).map(|([a, _], [_, s])| field.mul(a, s));
        let (mixed_values, mixed_sums) = run(mixed.collect(), orders - 1);
        let derivative = |b: u64, k: usize, mixed: u64| field.dot(&[b, mixed], &[field.one(), field.encode(k as u64)]);
        for (k, sum) in (1..).zip(sums) {
            *sum = self.add(sum, &[a_sums[k], derivative(b_sums[k], k, mixed_sums[k - 1])]);
        }
        for (i, value) in values.iter_mut().enumerate() {
            *value = [a_values[i], derivative(b_values[i], orders, mixed_values[i])];
        }
    }

    fn dot(&self, a: &[[u64; 2]], b: &[[u64; 2]]) -> [u64; 2] {
        // The field's spare bits hold the sum of 256 products.
        let add = |sum: u128, a: u64, b: u64| sum.wrapping_add(product(a, b));
        a.chunks(128).zip(b.chunks(128)).fold([0; 2], |total, (a, b)| {
            let add = |sums: [u128; 2], (a, b): (&[u64; 2], &[u64; 2])| {
                [add(sums[0], a[0], b[0]), add(add(sums[1], a[0], b[1]), a[1], b[0])]
            };
            self.add(&total, &a.iter().zip(b).fold([0; 2], add).map(|sum| self.0.reduce_sum(sum)))
        })
    }
}
