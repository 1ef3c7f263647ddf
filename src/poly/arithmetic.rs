//! Products and exact quotients of sparse polynomials.
//!
//! Terms are grouped in rows that are dense in the last variable, if the operands are, and otherwise hold one
//! term. The other exponents are packed in a key, and sums of rows gather in a hash table, so memory follows
//! the number of terms and never the box of the degrees. Cost: one multiplication for each pair of terms.

use std::collections::BinaryHeap;
use std::hash::Hash;

use dashu_base::DivRemAssign;
use dashu_int::{IBig, UBig};
use rustc_hash::FxHashMap;

use super::accumulate::Accumulator;
use super::{Poly, integer};
use crate::context::Context;
use crate::error::Result;
use crate::limits;

/// Rows pay when they hold this many terms on average and the whole width has at most `ROW_SLACK` cells for each.
const ROW_TERMS: usize = 3;
const ROW_SLACK: usize = 16;
/// Below this many terms in a row, scalar integers beat the set-up of the SIMD kernel.
const SIMD_ROW_TERMS: usize = 8;
/// Products of words between two checks of the deadline.
const CHECK_INTERVAL: usize = 1 << 16;

/// Exponents packed in mixed radix, so that keys add as monomials multiply and sort as they do.
trait Key: Clone + Default + Ord + Hash + Send + Sync {
    fn push(self, radix: u64, digit: u32) -> Self;
    fn pop(&mut self, radix: u64) -> u32;
    fn plus(&self, other: &Self) -> Self;
    fn minus(&self, other: &Self) -> Self;
}

macro_rules! key {
    ($type:ty) => {
        impl Key for $type {
            fn push(self, radix: u64, digit: u32) -> Self {
                self * radix + u64::from(digit)
            }
            fn pop(&mut self, radix: u64) -> u32 {
                self.div_rem_assign(radix) as u32
            }
            fn plus(&self, other: &Self) -> Self {
                self + other
            }
            fn minus(&self, other: &Self) -> Self {
                self - other
            }
        }
    };
}
key!(u64);
key!(UBig);

/// How the monomials of a product and its operands map to rows.
struct Layout {
    /// One more than the product's degree, for each variable in the key.
    radices: Vec<u64>,
    /// The cells in a row of the product; the last variable is in the key if this is 1.
    width: usize,
    row_terms: usize,
    arity: usize,
}

impl Layout {
    fn new(degrees: &[u32], operands: [&Poly; 2]) -> Self {
        let arity = degrees.len();
        let mut radices: Vec<u64> = degrees.iter().map(|&degree| u64::from(degree) + 1).collect();
        let row_terms = |f: &Poly| {
            let breaks = (1..f.len()).filter(|&i| !same(&f.exponents(i - 1)[..arity - 1], f.exponents(i)));
            f.len() / (1 + breaks.count())
        };
        let row_terms = operands.map(row_terms).into_iter().max().unwrap_or(0);
        let dense = row_terms >= ROW_TERMS && radices[arity - 1] as usize <= ROW_SLACK * row_terms;
        let width = if dense { radices.pop().unwrap_or(1) as usize } else { 1 };
        Self { radices, width, row_terms: if dense { row_terms } else { 1 }, arity }
    }

    fn fits_word(&self) -> bool {
        self.radices.iter().try_fold(1u64, |size, &radix| size.checked_mul(radix)).is_some()
    }

    fn locate<K: Key>(&self, exponents: &[u32]) -> (K, usize) {
        let key = self.radices.iter().zip(exponents).fold(K::default(), |key, (&radix, &e)| key.push(radix, e));
        (key, exponents.get(self.radices.len()).map_or(0, |&e| e as usize))
    }

    fn unpack<K: Key>(&self, mut key: K, exponents: &mut [u32]) {
        for (e, &radix) in exponents.iter_mut().zip(&self.radices).rev() {
            *e = key.pop(radix);
        }
    }

    fn set_column(&self, exponents: &mut [u32], column: usize) {
        if let Some(e) = exponents.get_mut(self.radices.len()) {
            *e = column as u32;
        }
    }

    /// The rows of `f`, each with `padding` zeros on both sides.
    fn rows<K: Key, A: Accumulator>(&self, f: &Poly, padding: usize) -> Rows<K, A> {
        let mut rows = Rows { rows: Vec::new(), cells: vec![A::Operand::default(); padding] };
        let mut first = 0;
        while first < f.len() {
            let (key, high) = self.locate(f.exponents(first));
            let prefix = &f.exponents(first)[..self.radices.len()];
            let end = (first + 1..f.len()).find(|&i| !same(prefix, f.exponents(i))).unwrap_or(f.len());
            let column = |i: usize| f.exponents(i).get(prefix.len()).map_or(0, |&e| e as usize);
            let (low, start) = (column(end - 1), rows.cells.len());
            rows.cells.resize(start + high - low + 1 + padding, A::Operand::default());
            for i in first..end {
                rows.cells[start + column(i) - low] = A::operand(&f.coefficients()[i]);
            }
            rows.rows.push(Row { key, low, cells: start - padding..rows.cells.len() });
            first = end;
        }
        rows
    }
}

#[inline]
fn same(prefix: &[u32], exponents: &[u32]) -> bool {
    prefix.iter().zip(exponents).all(|(a, b)| a == b)
}

struct Row<K> {
    key: K,
    /// The lowest exponent of the last variable.
    low: usize,
    cells: std::ops::Range<usize>,
}

struct Rows<K, A: Accumulator> {
    rows: Vec<Row<K>>,
    cells: Vec<A::Operand>,
}

/// Rows of sums, by key.
struct Sums<K, A> {
    places: FxHashMap<K, usize>,
    cells: Vec<A>,
    width: usize,
    bytes_per_row: f64,
}

impl<K: Key, A: Accumulator> Sums<K, A> {
    fn new(layout: &Layout, bits: usize, rows: usize) -> Self {
        let bytes_per_row = (layout.width * (size_of::<IBig>() + bits / 8) + 4 * layout.arity + 32) as f64;
        let places = FxHashMap::with_capacity_and_hasher(rows, Default::default());
        Self { places, cells: vec![A::default(); A::PADDING], width: layout.width, bytes_per_row }
    }

    /// The cells from the start of a row on; `created` hears of a new key.
    #[inline]
    fn row(&mut self, key: K, created: impl FnOnce(&K)) -> &mut [A] {
        let place = *self.places.entry(key).or_insert_with_key(|key| {
            created(key);
            self.cells.resize(self.cells.len() + self.width, A::default());
            self.cells.len() - self.width - A::PADDING
        });
        &mut self.cells[place..]
    }

    fn check(&self, context: &Context) -> Result<()> {
        limits::check_memory(self.places.len() as f64 * self.bytes_per_row, "the expanded polynomial")?;
        context.check()
    }
}

/// Counts work, to say when the limits are due for a check.
struct Meter {
    spent: usize,
    words: usize,
}

impl Meter {
    fn new(bits: usize) -> Self {
        Self { spent: 0, words: (1 + bits / 128).saturating_pow(2) }
    }

    #[inline]
    fn due(&mut self, products: usize) -> bool {
        self.spent = self.spent.saturating_add(products.saturating_mul(self.words));
        let due = self.spent >= CHECK_INTERVAL;
        if due {
            self.spent = 0;
        }
        due
    }

    /// How many cells of a row may meet `cells` others between two checks.
    fn stride(&self, cells: usize) -> usize {
        (64 * CHECK_INTERVAL / self.words.saturating_mul(cells)).max(1)
    }
}

impl Poly {
    pub fn multiply(&self, other: &Self, context: &Context) -> Result<Self> {
        let (f, g) = if self.len() <= other.len() { (self, other) } else { (other, self) };
        if f.is_zero() {
            return Ok(f.clone());
        }
        let degrees = f.degrees().into_iter().zip(g.degrees());
        let degrees = degrees.map(|(a, b)| limits::check_exponent(u64::from(a) + u64::from(b)));
        let degrees = degrees.collect::<Result<Vec<u32>>>()?;
        let (f_bits, g_bits) = (f.height(), g.height());
        let bits = f_bits + g_bits + f.len().next_power_of_two().ilog2() as usize;
        limits::check_memory(g.len() as f64 * (bits / 8) as f64, "the expanded polynomial")?;
        if f.len() == 1 {
            let shift = |old: &[u32], new: &mut [u32]| {
                new.iter_mut().zip(old.iter().zip(f.exponents(0))).for_each(|(new, (a, b))| *new = a + b);
            };
            return Ok(g.clone().map_exponents(g.arity(), shift).scaled(&f.coefficients()[0]));
        }
        let layout = Layout::new(&degrees, [f, g]);
        let small = bits <= i128::SUM_BITS && f_bits.max(g_bits) <= i128::OPERAND_BITS;
        let run = match (layout.fits_word(), small) {
            (true, true) if bits <= f64::SUM_BITS && layout.row_terms >= SIMD_ROW_TERMS => multiply::<u64, f64>,
            (true, true) => multiply::<u64, i128>,
            (true, false) => multiply::<u64, IBig>,
            (false, true) => multiply::<UBig, i128>,
            (false, false) => multiply::<UBig, IBig>,
        };
        run(f, g, &layout, bits, context)
    }

    /// The product of many, the shortest first.
    pub fn product(arity: usize, parts: &[&Self], context: &Context) -> Result<Self> {
        let mut parts = parts.to_vec();
        parts.sort_by_key(|part| part.len());
        match parts[..] {
            [] => Ok(Self::constant(arity, IBig::ONE)),
            [only] => Ok(only.clone()),
            [first, second, ref rest @ ..] => {
                rest.iter().try_fold(first.multiply(second, context)?, |product, part| product.multiply(part, context))
            }
        }
    }

    /// The quotient by a nonzero polynomial, if the division is exact over the integers.
    pub fn divide(&self, divisor: &Self, context: &Context) -> Result<Option<Self>> {
        if self.is_zero() {
            return Ok(Some(self.clone()));
        }
        let degrees = self.degrees();
        let room: Option<Vec<u32>> = degrees.iter().zip(divisor.degrees()).map(|(a, b)| a.checked_sub(b)).collect();
        let Some(room) = room else { return Ok(None) };
        if self.arity() == 0 {
            return Ok(self.coefficients()[0].clone().divide(&divisor.coefficients()[0]).map(|q| Self::constant(0, q)));
        }
        let layout = Layout::new(&degrees, [divisor, divisor]);
        let runs: &[Division] = match (layout.fits_word(), layout.row_terms >= SIMD_ROW_TERMS) {
            (true, true) => &[divide::<u64, f64>, divide::<u64, i128>, divide::<u64, IBig>],
            (true, false) => &[divide::<u64, i128>, divide::<u64, IBig>],
            (false, _) => &[divide::<UBig, i128>, divide::<UBig, IBig>],
        };
        for run in runs {
            match run(self, divisor, &room, &layout, context)? {
                Quotient::Exact(quotient) => return Ok(Some(quotient)),
                Quotient::Inexact => break,
                Quotient::TooWide => {}
            }
        }
        Ok(None)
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
    let work = f.len() as f64 * g.len() as f64 * A::NANOSECONDS;
    // Each thread sums the rows of the product that lie between two keys.
    let threads = context.threads_for(work / 4.0);
    let mut cuts: Vec<K> = Vec::new();
    if threads > 1 {
        let mut random = context.random(0);
        let mut pick = |rows: &Rows<K, A>| rows.rows[random.below(rows.rows.len() as u64) as usize].key.clone();
        cuts.extend((0..4 * threads * 16).map(|_| pick(&plain).plus(&pick(&padded))));
        cuts.sort_by(|a, b| b.cmp(a));
        cuts = cuts.into_iter().step_by(16).skip(1).collect();
    }
    let parts = context.map(0..=cuts.len(), work, |part| {
        let rows = (plain.rows.len() * padded.rows.len()).min(if layout.width == 1 { 1 << 12 } else { 1 << 6 });
        let (mut sums, mut meter) = (Sums::<K, A>::new(layout, bits, rows), Meter::new(bits));
        sums.bytes_per_row *= (cuts.len() + 1) as f64;
        for a in &plain.rows {
            let reach = |cut: &K| padded.rows.partition_point(|b| a.key.plus(&b.key) >= *cut);
            let first = part.checked_sub(1).map_or(0, |above| reach(&cuts[above]));
            let others = &padded.rows[first..cuts.get(part).map_or(padded.rows.len(), reach)];
            let stride = meter.stride(layout.width);
            for (cells, low) in plain.cells[a.cells.clone()].chunks(stride).zip((a.low..).step_by(stride)) {
                for b in others {
                    let row = &mut sums.row(a.key.plus(&b.key), |_| ())[low + b.low..];
                    A::convolve(context.level, cells, &padded.cells[b.cells.clone()], row);
                    if meter.due(cells.len() * b.cells.len()) {
                        sums.check(context)?;
                    }
                }
            }
        }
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

enum Quotient {
    Exact(Poly),
    Inexact,
    /// The accumulator would not stay exact.
    TooWide,
}

type Division = fn(&Poly, &Poly, &[u32], &Layout, &Context) -> Result<Quotient>;

/// Long division, a row at a time. `room` holds the degrees of the quotient: within them no key overflows.
fn divide<K: Key, A: Accumulator>(
    f: &Poly,
    g: &Poly,
    room: &[u32],
    layout: &Layout,
    context: &Context,
) -> Result<Quotient> {
    let (f_bits, g_bits) = (f.height(), g.height());
    let spent = g_bits + g.len().next_power_of_two().ilog2() as usize + 1;
    if f_bits >= A::SUM_BITS || spent >= A::SUM_BITS || g_bits > A::OPERAND_BITS {
        return Ok(Quotient::TooWide);
    }
    let quotient_bits = (A::SUM_BITS - spent).min(A::OPERAND_BITS);
    let divisor = layout.rows::<K, A>(g, A::PADDING);
    let (lead, lead_cells) = (&divisor.rows[0], &divisor.cells[divisor.rows[0].cells.clone()]);
    let lead_span = lead_cells.len() - 2 * A::PADDING - 1;
    let column_room = room.get(layout.radices.len()).map_or(0, |&e| e as usize);

    let (mut sums, mut meter) = (Sums::<K, A>::new(layout, f_bits, f.len() / layout.row_terms), Meter::new(f_bits));
    let mut keys = BinaryHeap::new();
    for (exponents, coefficient) in f.terms() {
        let (key, column) = layout.locate::<K>(exponents);
        sums.row(key, |key| keys.push(key.clone()))[column] = A::from_integer(coefficient);
        if meter.due(layout.width / 16 + 1) {
            sums.check(context)?;
        }
    }
    let (mut quotient, mut exponents) = (Poly::zero(layout.arity), vec![0; layout.arity]);
    let mut negated = Vec::new();
    while let Some(key) = keys.pop() {
        let place = sums.places[&key];
        let Some(top) = sums.cells[place..][..layout.width].iter().rposition(|sum| *sum != A::default()) else {
            continue;
        };
        let high = top.checked_sub(lead.low + lead_span).filter(|&high| high <= column_room && key >= lead.key);
        let Some(high) = high else { return Ok(Quotient::Inexact) };
        let key = key.minus(&lead.key);
        layout.unpack(key.clone(), &mut exponents);
        if exponents.iter().zip(room).take(layout.radices.len()).any(|(e, room)| e > room) {
            return Ok(Quotient::Inexact);
        }
        negated.clear();
        negated.resize(high + 1, A::Operand::default());
        let mut low = high;
        for column in (0..=high).rev() {
            let row = &mut sums.cells[place + column + lead.low..];
            if row[lead_span] == A::default() {
                continue;
            }
            let Some(coefficient) = row[lead_span].clone().divide(&g.coefficients()[0]) else {
                return Ok(Quotient::Inexact);
            };
            let bits = integer::bits(&coefficient);
            if bits > quotient_bits {
                return Ok(Quotient::TooWide);
            }
            (negated[column], low) = (A::operand(&-&coefficient), column);
            A::convolve(context.level, &negated[column..=column], lead_cells, row);
            layout.set_column(&mut exponents, column);
            quotient.push(&exponents, coefficient);
            if meter.due(lead_span + 1 + bits / 64) {
                limits::check_memory(quotient.len() as f64 * (bits / 8) as f64, "a quotient")?;
                sums.check(context)?;
            }
        }
        if sums.cells[place..=place + top].iter().any(|sum| *sum != A::default()) {
            return Ok(Quotient::Inexact);
        }
        for b in &divisor.rows[1..] {
            let row = &mut sums.row(key.plus(&b.key), |key| keys.push(key.clone()))[low + b.low..];
            A::convolve(context.level, &negated[low..], &divisor.cells[b.cells.clone()], row);
            if meter.due((high + 1 - low) * b.cells.len()) {
                sums.check(context)?;
            }
        }
    }
    Ok(Quotient::Exact(quotient))
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::context::Random;
    use crate::{Options, simd};

    fn draw(random: &mut Random, arity: usize, degree: u64, terms: usize, bits: usize) -> Poly {
        let exponents = (0..terms * arity).map(|_| random.below(degree + 1) as u32).collect();
        let coefficients = (0..terms).map(|_| (IBig::from(random.nonzero(3)) << bits) - 1).collect();
        Poly::from_terms(arity, exponents, coefficients)
    }

    fn naive(f: &Poly, g: &Poly) -> Poly {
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
    fn a_product_spread_over_threads_is_the_same() {
        let mut random = Random::new(4);
        let (f, g) = (draw(&mut random, 3, 9, 500, 80), draw(&mut random, 3, 9, 500, 80));
        assert_eq!(f.multiply(&g, &Context::new(&Options::new().threads(3))), Ok(naive(&f, &g)));
    }
}
