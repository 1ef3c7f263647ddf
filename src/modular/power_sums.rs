//! Weighted power sums modulo a prime below 2⁵⁰, in SIMD doubles: the inner loop of sparse lifting.

use fearless_simd::{Level, Simd, prelude::*};

use super::lanes::{Divisor, load, store};
use super::{Ring, Word};
use crate::simd::{Kernel, dispatch};

/// The primes below 2 to this power can use the lanes.
pub(crate) const BITS: u32 = 50;
/// The terms held in lanes at a time: a multiple of [`GROUP`] of the widest vectors, that fits the first-level cache.
const BLOCK: usize = 512;
/// So many products, each within the prime, and a remainder add up exactly.
const GROUP: usize = 4;

/// [`Ring::add_power_sums`].
pub(super) fn add(field: &Word, level: Level, values: &mut [u64], nodes: &[u64], sums: &mut [u64]) {
    let (prime, mut lanes) = (field.prime() as i64, [[0.0; BLOCK]; 2]);
    // A value keeps Montgomery's factor, and so does its product with a plain node.
    let element = |residue: f64| (residue as i64 + if residue < 0.0 { prime } else { 0 }) as u64;
    let (divisor, mut parts) = (Divisor::new(field.prime()), vec![0.0; sums.len()]);
    for (values, nodes) in values.chunks_mut(BLOCK).zip(nodes.chunks(BLOCK)) {
        let [running, plain] = lanes.each_mut().map(|lanes| &mut lanes[..values.len().next_multiple_of(8 * GROUP)]);
        running[values.len()..].fill(0.0);
        running.iter_mut().zip(&*values).for_each(|(to, &value)| *to = value as i64 as f64);
        plain.iter_mut().zip(nodes).for_each(|(to, &node)| *to = field.signed(node) as f64);
        dispatch(level, PowerSums { divisor, values: running, nodes: plain, sums: &mut parts });
        values.iter_mut().zip(&*running).for_each(|(value, &from)| *value = element(from));
        sums.iter_mut().zip(&parts).for_each(|(sum, &part)| *sum = field.add(sum, &element(part)));
    }
}

struct PowerSums<'a> {
    divisor: Divisor,
    values: &'a mut [f64],
    nodes: &'a [f64],
    sums: &'a mut [f64],
}

impl Kernel for PowerSums<'_> {
    type Output = ();

    #[inline(always)]
    fn run<S: Simd>(self, simd: S) {
        let (Self { divisor, values, nodes, sums }, lanes) = (self, S::f64s::LEN);
        for sum in sums {
            let mut total = S::f64s::splat(simd, 0.0);
            for (values, nodes) in values.chunks_exact_mut(GROUP * lanes).zip(nodes.chunks_exact(GROUP * lanes)) {
                let mut part = S::f64s::splat(simd, 0.0);
                for at in (0..GROUP).map(|k| k * lanes) {
                    let product = divisor.times::<S>(load(simd, values, at), load(simd, nodes, at));
                    store::<S>(product, values, at);
                    part += product;
                }
                total = divisor.remainders::<S>(total + part);
            }
            *sum = divisor.remainder(total.reduce_sum());
        }
        divisor.reduce_all(simd, values);
    }
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::context::Random;
    use crate::modular::{primes, ring};

    #[test]
    fn every_level_agrees_with_plain_arithmetic() {
        let (field, mut random) = (Word::new(primes::below(1 << BITS).next().unwrap()), Random::new(2));
        for (level, count) in crate::simd::levels().into_iter().flat_map(|level| [1, 33, 1100].map(|n| (level, n))) {
            let extreme = field.encode(field.prime() / 2);
            let mut draw = |k| if k % 3 == 0 { extreme } else { field.encode(random.word()) };
            let [values, nodes] = [(); 2].map(|()| (0..count).map(&mut draw).collect::<Vec<u64>>());
            let (mut fast, mut plain) = ((values.clone(), [7; 50]), (values, [7; 50]));
            add(&field, level, &mut fast.0, &nodes, &mut fast.1);
            ring::add_power_sums(&field, &mut plain.0, &nodes, &mut plain.1);
            assert_eq!(fast, plain);
        }
    }
}
