//! The lanes of [`Big`]: a list of numbers, so that a kernel hands Horner's rule many points at once.
//!
//! The last number stands for all the lanes after it, so a constant or a lone root costs one operation.

use fearless_simd::Simd;

use super::number::Lanes;
use super::wide::LANES;
use super::{Arithmetic, Big};
use crate::integer;

#[derive(Clone)]
pub(crate) struct Batch(Vec<Big>);

impl Batch {
    fn get(&self, lane: usize) -> &Big {
        &self.0[lane.min(self.0.len() - 1)]
    }

    fn zip(&self, other: &Self, operation: fn(&Big, &Big) -> Big) -> Self {
        Self((0..self.0.len().max(other.0.len())).map(|lane| operation(self.get(lane), other.get(lane))).collect())
    }

    fn of(mut numbers: Vec<Big>) -> Self {
        while matches!(&numbers[..], [.., a, b] if a == b) {
            numbers.pop();
        }
        Self(numbers)
    }
}

impl Arithmetic for Batch {
    fn add(&self, other: &Self) -> Self {
        self.zip(other, Big::add)
    }

    fn sub(&self, other: &Self) -> Self {
        self.zip(other, Big::sub)
    }

    fn mul(&self, other: &Self) -> Self {
        self.zip(other, Big::mul)
    }

    fn neg(&self) -> Self {
        Self(self.0.iter().map(Big::neg).collect())
    }

    fn recip(&self) -> Self {
        Self(self.0.iter().map(Big::recip).collect())
    }
}

impl<S: Simd> Lanes<S, Big> for Batch {
    const LEN: usize = LANES;
    type Mask = u32;

    fn splat(_: S, value: &Big) -> Self {
        Self(vec![value.clone()])
    }

    fn gather(_: S, value: impl Fn(usize) -> Big) -> Self {
        Self::of((0..LANES).map(value).collect())
    }

    fn load(_: S, values: &[Big]) -> Self {
        Self::of(values[..LANES].to_vec())
    }

    fn lane(&self, index: usize) -> Big {
        self.get(index).clone()
    }

    fn below(&self, other: &Self) -> u32 {
        let difference = self.sub(other);
        (0..LANES).fold(0, |set, lane| set | u32::from(integer::is_negative(&difference.get(lane).mantissa)) << lane)
    }

    fn mask(_: S, lanes: u32) -> u32 {
        lanes
    }

    fn pick(mask: u32, set: Self, clear: Self) -> Self {
        Self::of((0..LANES).map(|lane| if mask >> lane & 1 == 1 { &set } else { &clear }.get(lane).clone()).collect())
    }
}
