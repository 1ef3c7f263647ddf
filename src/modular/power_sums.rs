//! Weighted power sums and their transpose, values at many points, modulo a prime below 2⁵⁰ in SIMD doubles:
//! the inner loops of sparse lifting.

use fearless_simd::{Level, Simd, prelude::*};

use super::lanes::{Divisor, ROUNDER, load, store};
use super::points::evaluate_all;
use super::{Ring, Word};
use crate::context::Context;
use crate::cost;
use crate::error::Result;
use crate::simd::{Kernel, dispatch};

/// The primes below 2 to this power can use the lanes.
pub(crate) const BITS: u32 = 50;
/// The terms held in lanes at a time: a multiple of [`GROUP`] of the widest vectors, that fits the first-level cache.
const BLOCK: usize = 512;
/// So many products, each within the prime, and a remainder add up exactly.
const GROUP: usize = 4;

/// The vectors that Horner's rule keeps in flight.
const CHAINS: usize = 4;
/// Fewer points or coefficients than these do not repay the conversion to lanes.
const LANE_POINTS: usize = 8;
const LANE_COEFFICIENTS: usize = 6;

/// The element for a residue within the prime, which keeps Montgomery's factor.
#[inline(always)]
fn element(field: &Word, residue: f64) -> u64 {
    // In the sum, the integer is the low bits of the double. That needs no branch and no check of range.
    let whole = (residue + ROUNDER).to_bits().wrapping_sub(ROUNDER.to_bits());
    whole.min(whole.wrapping_add(field.prime()))
}

/// An element as a double, by the same means.
#[inline(always)]
fn double(element: u64) -> f64 {
    f64::from_bits(ROUNDER.to_bits() | element) - ROUNDER
}

/// The values of `f` at many points.
pub(crate) fn evaluate(field: &Word, f: &[u64], points: &[u64], context: &Context) -> Result<Vec<u64>> {
    if field.prime() >> BITS != 0 || points.len() < LANE_POINTS || f.len() < LANE_COEFFICIENTS {
        return evaluate_all(field, f, points, context);
    }
    let coefficients: Vec<f64> = f.iter().map(|&c| c.cast_signed() as f64).collect();
    let (divisor, mut values) = (Divisor::new(field.prime()), points.to_vec());
    let work = cost::sparse::HORNER * f.len() as f64 * points.len() as f64;
    context.map(values.chunks_mut(BLOCK), work, |values| {
        let mut lanes = [0.0; BLOCK];
        lanes.iter_mut().zip(&*values).for_each(|(to, &point)| *to = field.signed(point) as f64);
        let points = &mut lanes[..values.len().next_multiple_of(8 * CHAINS)];
        dispatch(context.level, Horner { divisor, coefficients: &coefficients, points });
        values.iter_mut().zip(&lanes).for_each(|(value, &from)| *value = element(field, from));
        context.check()
    })?;
    Ok(values)
}

/// Replaces each point by the value there.
struct Horner<'a> {
    divisor: Divisor,
    coefficients: &'a [f64],
    points: &'a mut [f64],
}

impl Kernel for Horner<'_> {
    type Output = ();

    #[inline(always)]
    fn run<S: Simd>(self, simd: S) {
        let (Self { divisor, coefficients, points }, lanes) = (self, S::f64s::LEN);
        for points in points.chunks_exact_mut(2 * CHAINS * lanes.min(4)) {
            let mut values = [S::f64s::splat(simd, 0.0); 2 * CHAINS];
            let values = &mut values[..2 * CHAINS * lanes.min(4) / lanes];
            for &c in coefficients.iter().rev() {
                for (k, value) in values.iter_mut().enumerate() {
                    *value = divisor.times::<S>(*value, load(simd, points, k * lanes)) + c;
                }
            }
            for (k, value) in values.iter().enumerate() {
                store::<S>(divisor.remainders::<S>(*value), points, k * lanes);
            }
        }
    }
}

/// [`Ring::add_power_sums`].
pub(super) fn add(field: &Word, level: Level, values: &mut [u64], nodes: &[u64], sums: &mut [u64]) {
    dispatch(level, PowerSums { field, values, nodes, sums });
}

struct PowerSums<'a> {
    field: &'a Word,
    values: &'a mut [u64],
    nodes: &'a [u64],
    sums: &'a mut [u64],
}

impl Kernel for PowerSums<'_> {
    type Output = ();

    #[inline(always)]
    fn run<S: Simd>(self, simd: S) {
        let (Self { field, values, nodes, sums }, lanes) = (self, S::f64s::LEN);
        let (field, divisor) = (&{ *field }, Divisor::new(field.prime()));
        // A value keeps Montgomery's factor, and so does its product with a plain node.
        let unfactor = S::f64s::splat(simd, field.signed(1) as f64);
        let mut doubles = [[0.0; BLOCK]; 2];
        for (values, nodes) in values.chunks_mut(BLOCK).zip(nodes.chunks(BLOCK)) {
            let length = values.len().next_multiple_of(GROUP * lanes);
            let [running, plain] = &mut doubles;
            let (running, plain) = (&mut running[..length], &mut plain[..length]);
            running[values.len()..].fill(0.0);
            for (to, &value) in running.iter_mut().zip(&*values) {
                *to = double(value);
            }
            for (to, &node) in plain.iter_mut().zip(nodes) {
                *to = double(node);
            }
            for nodes in plain.chunks_exact_mut(lanes) {
                store::<S>(divisor.remainders::<S>(divisor.times::<S>(load(simd, nodes, 0), unfactor)), nodes, 0);
            }
            for sum in &mut *sums {
                let mut totals = [S::f64s::splat(simd, 0.0); 2];
                for (values, nodes) in running.chunks_exact_mut(GROUP * lanes).zip(plain.chunks_exact(GROUP * lanes)) {
                    let mut part = S::f64s::splat(simd, 0.0);
                    for at in (0..GROUP).map(|k| k * lanes) {
                        let product = divisor.times::<S>(load(simd, values, at), load(simd, nodes, at));
                        store::<S>(product, values, at);
                        part = if at == 0 { product } else { part + product };
                    }
                    // Two totals take turns, so that neither waits for its reduction.
                    totals = [totals[1], divisor.remainders::<S>(totals[0] + part)];
                }
                let total = divisor.remainders::<S>(totals[0] + totals[1]);
                *sum = field.add(sum, &element(field, divisor.remainder(total.reduce_sum())));
            }
            divisor.reduce_all(simd, running);
            for (value, &from) in values.iter_mut().zip(&*running) {
                *value = element(field, from);
            }
        }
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
            let mut context = Context::default();
            context.level = level;
            assert_eq!(evaluate(&field, &fast.0, &nodes, &context), evaluate_all(&field, &fast.0, &nodes, &context));
        }
    }
}
