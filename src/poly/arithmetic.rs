//! Products of sparse polynomials: one multiplication for each pair of terms, or [`packed`] where that costs less.

use std::borrow::Cow;
use std::cmp::Reverse;
use std::sync::atomic::{AtomicUsize, Ordering::Relaxed};

use dashu_int::{IBig, UBig};

use super::Poly;
use super::accumulate::{Accumulator, Lopsided};
use super::packed::{self, Packing, Size};
use super::rows::{CACHED_ROWS, Key, Layout, Meter, Rows, SIMD_ROW_TERMS, Sums};
use crate::context::Context;
use crate::error::Result;
use crate::limits;

/// The ways to multiply.
enum Plan {
    /// The shorter operand has at most one term.
    Termwise,
    Schoolbook(Layout),
    Packed(Packing),
}

/// Two operands, the shorter first, and how to multiply them.
struct Multiplication<'a> {
    operands: [&'a Poly; 2],
    sizes: [Size; 2],
    /// The product's degrees, and a bound on its height.
    degrees: Vec<u32>,
    bits: usize,
}

impl<'a> Multiplication<'a> {
    fn new(f: &'a Poly, g: &'a Poly) -> Result<Self> {
        let operands = if f.len() <= g.len() { [f, g] } else { [g, f] };
        let degrees = f.degrees().into_iter().zip(g.degrees());
        let degrees = degrees.map(|(a, b)| limits::check_exponent(u64::from(a) + u64::from(b)));
        let (degrees, sizes) = (degrees.collect::<Result<_>>()?, operands.map(Size::of));
        let bits = sizes[0].bits + sizes[1].bits + sizes[0].terms.next_power_of_two().ilog2() as usize;
        limits::check_memory(sizes[1].terms as f64 * (bits / 8) as f64, "the expanded polynomial")?;
        Ok(Self { operands, sizes, degrees, bits })
    }

    fn plan(&self) -> Plan {
        if self.sizes[0].terms < 2 {
            return Plan::Termwise;
        }
        let (layout, [a, b]) = (Layout::new(&self.degrees, self.operands), self.sizes);
        let schoolbook = a.terms as f64 * b.terms as f64 * layout.pair_nanoseconds([a.bits, b.bits], self.bits);
        let packed =
            (schoolbook > packed::LEAST_NANOSECONDS).then(|| Packing::new(&self.degrees, self.sizes)).flatten();
        packed
            .filter(|(_, cost)| *cost < schoolbook)
            .map_or(Plan::Schoolbook(layout), |(packing, _)| Plan::Packed(packing))
    }

    fn run(&self, plan: Plan, context: &Context) -> Result<Poly> {
        let ([f, g], bits) = (self.operands, self.bits);
        match plan {
            Plan::Termwise if f.is_zero() => Ok(f.clone()),
            Plan::Termwise => {
                let shift = |old: &[u32], new: &mut [u32]| {
                    new.iter_mut().zip(old.iter().zip(f.exponents(0))).for_each(|(new, (a, b))| *new = a + b);
                };
                Ok(g.clone().map_exponents(g.arity(), shift).scaled(&f.coefficients()[0]))
            }
            Plan::Packed(packing) => packing.multiply(f, g, context),
            Plan::Schoolbook(layout) => {
                let small = bits <= i128::SUM_BITS && self.sizes.iter().all(|size| size.bits <= i128::OPERAND_BITS);
                let run = match (layout.fits_word(), small) {
                    (true, true) if bits <= f64::SUM_BITS && layout.row_terms >= SIMD_ROW_TERMS => multiply::<u64, f64>,
                    (true, true) => multiply::<u64, i128>,
                    (true, false) if bits <= Lopsided::SUM_BITS => multiply::<u64, Lopsided>,
                    (true, false) => multiply::<u64, IBig>,
                    (false, true) => multiply::<UBig, i128>,
                    (false, false) => multiply::<UBig, IBig>,
                };
                run(f, g, &layout, bits, context)
            }
        }
    }
}

impl Poly {
    pub fn multiply(&self, other: &Self, context: &Context) -> Result<Self> {
        let multiplication = Multiplication::new(self, other)?;
        multiplication.run(multiplication.plan(), context)
    }

    /// The exact quotient by the product of the powers, if there is one.
    pub fn divide_by_powers(&self, divisors: &[(&Self, u64)], context: &Context) -> Result<Option<Self>> {
        let mut rest = Cow::Borrowed(self);
        for &(divisor, power) in divisors {
            for _ in 0..power {
                let Some(quotient) = rest.divide(divisor, context)? else { return Ok(None) };
                rest = Cow::Owned(quotient);
            }
        }
        Ok(Some(rest.into_owned()))
    }

    /// Whether this is the product of the powers.
    pub fn is_product_of(&self, factors: &[(&Self, u64)], context: &Context) -> Result<bool> {
        let mut parts: Vec<Cow<Self>> = Vec::new();
        for &(base, power) in factors {
            parts.push(if power == 1 { Cow::Borrowed(base) } else { Cow::Owned(base.power(power, context)?) });
        }
        parts.sort_by_key(|part| Reverse(part.len()));
        loop {
            let (Some(f), g) = (parts.pop(), parts.pop()) else {
                return Ok(*self == Self::constant(self.arity(), IBig::ONE));
            };
            let Some(g) = g else { return Ok(*f == *self) };
            let multiplication = Multiplication::new(&f, &g)?;
            match multiplication.plan() {
                Plan::Packed(packing) if parts.is_empty() => {
                    let [f, g] = multiplication.operands;
                    return Ok(multiplication.degrees == self.degrees() && packing.multiplies_to(f, g, self, context)?);
                }
                plan => parts.push(Cow::Owned(multiplication.run(plan, context)?)),
            }
            // Dense products are cheapest between operands of like size, and sparse ones with one of them short.
            if self.arity() <= 2 {
                parts.sort_by_key(|part| Reverse(part.len()));
            }
        }
    }
}

fn multiply<K: Key, A: Accumulator>(
    f: &Poly,
    g: &Poly,
    layout: &Layout,
    bits: usize,
    context: &Context,
) -> Result<Poly> {
    let (plain, padded) = (layout.rows::<K, A>(f, 0), layout.rows::<K, A>(g, A::PADDING));
    let work = f.len() as f64 * g.len() as f64 * layout.pair_nanoseconds([bits / 2; 2], bits);
    // Each part sums the rows of the product that lie between two keys: for a thread, and to stay in the cache.
    let (threads, pairs) = (context.threads_for(work / 2.0), plain.rows.len() * padded.rows.len());
    let cached = if layout.width == 1 { (pairs / CACHED_ROWS).min(padded.rows.len() / 16) } else { 1 };
    let count = cached.max(if threads > 1 { 4 * threads } else { 1 });
    let mut cuts: Vec<K> = Vec::new();
    if count > 1 {
        let mut random = context.random(0);
        let mut pick = |rows: &Rows<K, A>| rows.rows[random.below(rows.rows.len() as u64) as usize].key.clone();
        cuts.extend((0..count * 16).map(|_| pick(&plain).plus(&pick(&padded))));
        cuts.sort_by(|a, b| b.cmp(a));
        cuts = cuts.into_iter().step_by(16).skip(1).collect();
    }
    let finished = AtomicUsize::new(0);
    let parts = context.map(0..=cuts.len(), work, |part| {
        let rows = pairs.min(if layout.width == 1 { 1 << 12 } else { 1 << 6 });
        let (mut sums, mut meter) = (Sums::<K, A>::new(layout, bits, rows), Meter::new(bits));
        sums.elsewhere = finished.load(Relaxed);
        for a in &plain.rows {
            let reach = |cut: &K| padded.rows.partition_point(|b| a.key.plus(&b.key) >= *cut);
            let first = part.checked_sub(1).map_or(0, |above| reach(&cuts[above]));
            let others = &padded.rows[first..cuts.get(part).map_or(padded.rows.len(), reach)];
            let stride = meter.stride(layout.width);
            for (cells, low) in plain.cells[a.cells.clone()].chunks(stride).zip((a.low..).step_by(stride)) {
                for b in others {
                    let row = &mut sums.row(a.key.plus(&b.key), |_, _| ())[low + b.low..];
                    A::convolve(context.level, cells, &padded.cells[b.cells.clone()], row);
                    if meter.due(cells.len() * b.cells.len()) {
                        sums.check(context)?;
                    }
                }
            }
        }
        sums.check(context)?;
        finished.fetch_add(sums.places.len(), Relaxed);
        let mut places: Vec<(K, usize)> = sums.places.into_iter().collect();
        places.sort_unstable_by(|a, b| b.0.cmp(&a.0));
        let (mut product, mut exponents) = (Poly::zero(layout.arity), vec![0; layout.arity]);
        for (key, place) in places {
            layout.unpack(key, &mut exponents);
            for (column, sum) in sums.cells[place..][..layout.width].iter_mut().enumerate().rev() {
                if *sum != A::default() {
                    layout.set_column(&mut exponents, column);
                    product.push(&exponents, std::mem::take(sum).into_integer());
                }
            }
        }
        Ok(product)
    });
    let mut parts = parts?;
    Ok(if parts.len() == 1 { parts.swap_remove(0) } else { Poly::sum(layout.arity, parts) })
}

#[cfg(test)]
pub(super) mod tests {
    use super::*;
    use crate::context::Random;
    use crate::{Options, simd};

    pub fn draw(random: &mut Random, arity: usize, degree: u64, terms: usize, bits: usize) -> Poly {
        let exponents = (0..terms * arity).map(|_| random.below(degree + 1) as u32).collect();
        let coefficients = (0..terms).map(|_| (IBig::from(random.nonzero(3)) << bits) - 1).collect();
        Poly::from_terms(arity, exponents, coefficients)
    }

    pub fn naive(f: &Poly, g: &Poly) -> Poly {
        let pairs = f.terms().flat_map(|a| g.terms().map(move |b| (a, b)));
        let exponents = pairs.clone().flat_map(|((a, _), (b, _))| a.iter().zip(b).map(|(a, b)| a + b)).collect();
        Poly::from_terms(f.arity(), exponents, pairs.map(|((_, a), (_, b))| a * b).collect())
    }

    #[test]
    fn products_and_quotients_agree_with_the_naive_ones_across_every_threshold() {
        let mut random = Random::new(3);
        let shapes = [(1, 50, 60), (1, 9999, 9), (2, 12, 200), (2, 5, 20), (3, 4, 90), (9, 999, 12), (2, 3, 1)];
        for level in simd::levels() {
            let mut context = Context::new(&Options::new().threads(3));
            context.level = level;
            for (arity, degree, terms) in shapes {
                for bits in [1, 19, 20, 21, 22, 23, 24, 56, 58, 60, 61, 62, 200] {
                    let f = draw(&mut random, arity, degree, terms, bits);
                    let g = draw(&mut random, arity, degree, terms + 1, bits);
                    let product = f.multiply(&g, &context).unwrap();
                    assert_eq!(product, naive(&f, &g));
                    assert_eq!(product.divide(&g, &context), Ok(Some(f)));
                    let spoiled = Poly::sum(arity, [product, Poly::variable(arity, 0)]);
                    assert_eq!(spoiled.divide(&g, &context), Ok(None));
                }
            }
        }
    }

    #[test]
    fn a_wide_operand_and_a_narrow_one_stay_exact() {
        let (mut random, context) = (Random::new(9), Context::default());
        for bits in (60..126).step_by(2) {
            let [f, g] = [bits, 3].map(|bits| draw(&mut random, 2, 5, 20, bits));
            let product = f.multiply(&g, &context).unwrap();
            assert_eq!(product, naive(&f, &g));
            assert_eq!((product.divide(&g, &context), product.divide(&f, &context)), (Ok(Some(f)), Ok(Some(g))));
        }
    }

    #[test]
    fn products_and_quotients_past_the_cache_are_the_same() {
        let (mut random, context) = (Random::new(8), Context::default());
        for (arity, degree, bits) in [(4, 20, 9), (4, 20, 61), (9, 999, 70)] {
            let [f, g] = [(); 2].map(|()| draw(&mut random, arity, degree, 200, bits));
            let product = f.multiply(&g, &context).unwrap();
            assert!(product.len() > 2 * CACHED_ROWS && product == naive(&f, &g));
            assert_eq!(product.divide(&g, &context), Ok(Some(f)));
            let spoiled = Poly::sum(arity, [product, Poly::variable(arity, 0)]);
            assert_eq!(spoiled.divide(&g, &context), Ok(None));
        }
    }

    #[test]
    fn a_product_spread_over_threads_is_the_same() {
        let mut random = Random::new(4);
        let (f, g) = (draw(&mut random, 3, 9, 500, 80), draw(&mut random, 3, 9, 500, 80));
        assert_eq!(f.multiply(&g, &Context::new(&Options::new().threads(3))), Ok(naive(&f, &g)));
    }
}
