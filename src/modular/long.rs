//! The integers modulo an odd number of up to `N` words, in Montgomery's form with one word to spare.
//!
//! The spare word lets any number of products add up before one reduction. Long products of polynomials cut each
//! coefficient into pieces, and take one transform.

#![expect(
    clippy::cast_possible_truncation,
    reason = "the casts take halves of double words, pieces of words, and counts of bits"
)]

use dashu_base::{BitTest, ExtendedGcd, RemEuclid};
use dashu_int::{IBig, UBig};
use fearless_simd::Level;

use super::ring::convolve_by_dots;
use super::spectra::{Layout, Packing};
use super::transform::{CAPACITY, Cyclic, LONGEST};
use super::{Residues, Ring, lanes};
use crate::cost::transform::LANES_PER_WORD;
use crate::integer::{Words, from_words, product, word_inverse};

/// Up to so many words, the loops are unrolled over all of them.
const UNROLLED: usize = 8;

#[derive(Clone, Copy, Debug, PartialEq)]
pub(crate) struct Limbs<const N: usize>([u64; N]);

impl<const N: usize> Default for Limbs<N> {
    fn default() -> Self {
        Self([0; N])
    }
}

pub(crate) struct Long<const N: usize> {
    value: UBig,
    modulus: [u64; N],
    words: usize,
    /// Minus the inverse of the modulus modulo 2⁶⁴.
    inverse: u64,
    radix: Limbs<N>,
    radix_squared: Limbs<N>,
    level: Level,
}

fn limbs<const N: usize>(n: &UBig) -> Limbs<N> {
    Limbs(std::array::from_fn(|i| Words::unsigned(n).get(i)))
}

impl<const N: usize> Long<N> {
    pub fn new(modulus: &UBig, level: Level) -> Self {
        let own = Words::unsigned(modulus);
        let (low, words) = (own.get(0), if N > UNROLLED { own.len() } else { N });
        assert!(low % 2 == 1 && own.len() <= N);
        let inverse = word_inverse(low).wrapping_neg();
        let [radix, radix_squared] = [64, 128].map(|bits| limbs(&((UBig::ONE << (bits * (words + 1))) % modulus)));
        Self { value: modulus.clone(), modulus: limbs(modulus).0, words, inverse, radix, radix_squared, level }
    }

    #[inline(always)]
    fn words(&self) -> usize {
        if N > UNROLLED { self.words.min(N) } else { N }
    }

    /// The sum or the difference, and its carry.
    #[inline(always)]
    fn combine(&self, a: &[u64], b: &[u64; N], step: fn(u64, u64) -> (u64, bool)) -> (Limbs<N>, bool) {
        let (mut out, mut carry) = ([0; N], false);
        for i in 0..self.words() {
            let (first, over) = step(a[i], b[i]);
            let (second, again) = step(first, carry.into());
            (out[i], carry) = (second, over | again);
        }
        (Limbs(out), carry)
    }

    /// The residue of a number below twice the modulus, whose top bit is `carry`.
    #[inline(always)]
    fn settle(&self, low: &[u64], carry: bool) -> Limbs<N> {
        let (less, borrow) = self.combine(low, &self.modulus, u64::overflowing_sub);
        let same = Limbs(std::array::from_fn(|i| if i < self.words() { low[i] } else { 0 }));
        std::hint::select_unpredictable(borrow & !carry, same, less)
    }

    /// Montgomery's reduction of a number below 2⁶⁴ times the square of the modulus.
    #[inline(always)]
    fn divide_by_radix(&self, wide: &mut [u64]) -> Limbs<N> {
        let (n, mut above) = (self.words(), 0u128);
        for i in 0..=n {
            let (times, mut carry) = (wide[i].wrapping_mul(self.inverse), 0u128);
            for (word, &part) in wide[i..i + n].iter_mut().zip(&self.modulus) {
                let sum = product(times, part).wrapping_add((*word).into()).wrapping_add(carry);
                (*word, carry) = (sum as u64, sum >> 64);
            }
            let sum = carry.wrapping_add(above).wrapping_add(wide[i + n].into());
            (wide[i + n], above) = (sum as u64, sum >> 64);
        }
        self.settle(&wide[n + 1..], above != 0)
    }

    #[inline(always)]
    fn sum_of_products<'a>(&self, pairs: impl Iterator<Item = (&'a Limbs<N>, &'a Limbs<N>)> + Clone) -> Limbs<N> {
        let (n, mut wide, mut sum) = (self.words(), [[0u64; N]; 4], 0u128);
        let wide = wide.as_flattened_mut();
        // One word of the answer at a time, so that the sum stays in registers.
        for (k, word) in wide[..2 * n - 1].iter_mut().enumerate() {
            let (low, high, mut carries) = ((k + 1).saturating_sub(n), n.min(k + 1), 0u64);
            for (a, b) in pairs.clone() {
                for (&a, &b) in a.0[low..high].iter().zip(b.0[low..high].iter().rev()) {
                    let over;
                    (sum, over) = sum.overflowing_add(product(a, b));
                    carries = carries.wrapping_add(over.into());
                }
            }
            (*word, sum) = (sum as u64, sum >> 64 | u128::from(carries) << 64);
        }
        (wide[2 * n - 1], wide[2 * n]) = (sum as u64, (sum >> 64) as u64);
        self.divide_by_radix(wide)
    }

    fn decode(&self, a: &Limbs<N>) -> UBig {
        from_words(&self.mul(a, &limbs(&UBig::ONE)).0)
    }
}

impl<const N: usize> Ring for Long<N> {
    type Elem = Limbs<N>;

    fn reduce(&self, n: &IBig) -> Limbs<N> {
        self.mul(&limbs(&n.rem_euclid(self.value.as_ibig())), &self.radix_squared)
    }

    fn one(&self) -> Limbs<N> {
        self.radix
    }

    #[inline]
    fn add(&self, a: &Limbs<N>, b: &Limbs<N>) -> Limbs<N> {
        let (sum, carry) = self.combine(&a.0, &b.0, u64::overflowing_add);
        self.settle(&sum.0, carry)
    }

    #[inline]
    fn sub(&self, a: &Limbs<N>, b: &Limbs<N>) -> Limbs<N> {
        let (difference, borrow) = self.combine(&a.0, &b.0, u64::overflowing_sub);
        let raised = self.combine(&difference.0, &self.modulus, u64::overflowing_add).0;
        std::hint::select_unpredictable(borrow, raised, difference)
    }

    #[inline]
    fn mul(&self, a: &Limbs<N>, b: &Limbs<N>) -> Limbs<N> {
        self.sum_of_products(std::iter::once((a, b)))
    }

    fn invert(&self, a: &Limbs<N>) -> Option<Limbs<N>> {
        let (common, inverse, _) = self.decode(a).gcd_ext(&self.value);
        common.is_one().then(|| self.reduce(&inverse))
    }

    fn dot(&self, a: &[Limbs<N>], b: &[Limbs<N>]) -> Limbs<N> {
        self.sum_of_products(a.iter().zip(b))
    }

    fn add_rows(&self, target: &mut [Limbs<N>], scales: &[Limbs<N>], rows: &[Limbs<N>], stride: usize) {
        let mut column = scales.to_vec();
        for (i, target) in target.iter_mut().enumerate() {
            column.iter_mut().zip(rows[i..].iter().step_by(stride)).for_each(|(entry, row)| *entry = *row);
            *target = self.add(target, &self.dot(scales, &column));
        }
    }

    fn eliminate(&self, target: &mut [Limbs<N>], scales: &[Limbs<N>; 3], source: &[Limbs<N>]) {
        let mut below = &Limbs::default();
        for (target, source) in target.iter_mut().zip(source) {
            *target = self.sum_of_products(scales.iter().zip([&*target, source, below]));
            below = source;
        }
    }

    fn convolve(&self, a: &[Limbs<N>], b: &[Limbs<N>], first: usize, out: &mut [Limbs<N>]) {
        let end = first + out.len();
        let (a, b) = (&a[..a.len().min(end)], &b[..b.len().min(end)]);
        let needed = |layout: &Layout| {
            layout.stride * (a.len() + b.len()).saturating_sub(first + 1).max(end).max(a.len().max(b.len()))
        };
        let terms = lanes::terms(a.len(), b.len(), first..end);
        let pays = |layout: &Layout| needed(layout) <= LONGEST && layout.cost * terms > Cyclic::cost(needed(layout));
        let Some(layout) = self.layout(a.len().min(b.len())).filter(pays) else {
            return convolve_by_dots(self, a, b, first, out);
        };
        let mut cyclic = Cyclic::new(needed(&layout));
        self.pack(layout, a, cyclic.operands().0);
        self.pack(layout, b, cyclic.operands().1);
        self.unpack(layout, &cyclic.multiply(self.level)[first * layout.stride..], out);
    }

    fn packing(&self) -> Option<&dyn Packing<Limbs<N>>> {
        Some(self)
    }
}

impl<const N: usize> Packing<Limbs<N>> for Long<N> {
    fn layout(&self, terms: usize) -> Option<Layout> {
        let pieces = |bits: usize| self.value.bit_len().div_ceil(bits);
        let bits = (8..24)
            .rev()
            .find(|&bits| terms as f64 * (pieces(bits) as f64) < CAPACITY / (1u64 << (2 * bits)) as f64)?;
        Some(Layout { bits, stride: 2 * pieces(bits) - 1, cost: LANES_PER_WORD * (self.words() as u64).pow(2) })
    }

    fn pack(&self, Layout { bits, stride, .. }: Layout, from: &[Limbs<N>], to: &mut [f64]) {
        let mask = (1u64 << bits) - 1;
        for start in (0..self.value.bit_len()).step_by(bits) {
            let (word, shift) = (start / 64, start % 64);
            for (to, from) in to[start / bits..].iter_mut().step_by(stride).zip(from) {
                let high = from.0.get(word + 1).map_or(0, |high| high.wrapping_shl(1).wrapping_shl(!shift as u32));
                *to = ((from.0[word].wrapping_shr(shift as u32) | high) & mask) as u32 as f64;
            }
        }
    }

    fn unpack(&self, Layout { bits, stride, .. }: Layout, sums: &[f64], out: &mut [Limbs<N>]) {
        let used = 2 * self.value.bit_len().div_ceil(bits) - 1;
        for (out, sums) in out.iter_mut().zip(sums.chunks(stride)) {
            let (mut wide, mut pending, mut filled, mut place) = ([[0u64; N]; 4], 0u128, 0u32, 0);
            let wide = wide.as_flattened_mut();
            for &sum in &sums[..used] {
                // The sum is a whole number below 2⁵², so it is the low bits of this double.
                let sum = (sum + (1u64 << 52) as f64).to_bits() % (1 << 52);
                (pending, filled) =
                    (pending.wrapping_add(product(sum, 1 << (filled % 64))), filled.wrapping_add(bits as u32));
                if filled >= 64 {
                    wide[place] = pending as u64;
                    (pending, filled, place) = (pending >> 64, filled - 64, place + 1);
                }
            }
            (wide[place], wide[place + 1]) = (pending as u64, (pending >> 64) as u64);
            *out = self.divide_by_radix(wide);
        }
    }
}

impl<const N: usize> Residues for Long<N> {
    fn modulus(&self) -> UBig {
        self.value.clone()
    }

    fn lift(&self, a: &Limbs<N>) -> IBig {
        let value = self.decode(a);
        if &value << 1 > self.value { IBig::from(value) - &self.value } else { value.into() }
    }
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::context::Random;
    use crate::modular::prime_power::Modulo;
    use crate::modular::{Finite, dense};

    #[test]
    fn agrees_with_big_integers_on_both_sides_of_each_width() {
        fn check<const N: usize>(bits: usize) {
            let modulus = (UBig::ONE << bits) - 1u8;
            let (ring, plain) = (Long::<N>::new(&modulus, Level::new()), Modulo(modulus.into()));
            let mut random = Random::new(bits as u64);
            let drawn: Vec<IBig> = (0..500).map(|_| plain.draw(&mut random)).collect();
            // The second has the largest words in Montgomery's form.
            let largest = ring.integer(&limbs(&(ring.modulus() - 1u8))).unwrap();
            for f in [drawn, vec![largest; 500]] {
                let (ours, g) = (dense::reduce(&ring, &f), &f[100..]);
                let same = |ours: &[Limbs<N>], theirs: &[IBig]| ours == dense::reduce(&ring, theirs);
                assert!(same(&dense::multiply(&ring, &ours, &ours[100..]), &dense::multiply(&plain, &f, g)));
                assert!(same(&dense::subtract(&ring, &ours, &ours[100..]), &dense::subtract(&plain, &f, g)));
                let (mut fast, mut slow) = (vec![ring.one(); 500], vec![ring.one(); 500]);
                ring.convolve(&ours, &ours, 499, &mut fast);
                convolve_by_dots(&ring, &ours, &ours, 499, &mut slow);
                assert_eq!(fast, slow);
            }
        }
        [24, 31, 63, 64].into_iter().for_each(check::<1>);
        [65, 127, 128].into_iter().for_each(check::<2>);
        [65, 129, 255, 256].into_iter().for_each(check::<4>);
        [257, 512].into_iter().for_each(check::<8>);
        [257, 512, 1023, 1024].into_iter().for_each(check::<16>);
    }
}
