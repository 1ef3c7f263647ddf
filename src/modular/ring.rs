//! What polynomial arithmetic needs from its coefficients.

use std::fmt::Debug;

use dashu_base::BitTest;
use dashu_int::{IBig, UBig};
use fearless_simd::Level;

use super::spectra::Packing;

/// A finite commutative ring. The slice operations are where an implementation gains its speed.
pub(crate) trait Ring: Sync {
    /// An element in canonical form, so that `==` is equality in the ring. The default is zero.
    type Elem: Clone + Debug + Default + PartialEq + Send + Sync;

    /// If short products are far faster than single steps: how many coefficients of a quotient to find at once.
    const DIVISION_BLOCK: Option<usize> = None;

    fn reduce(&self, n: &IBig) -> Self::Elem;
    fn add(&self, a: &Self::Elem, b: &Self::Elem) -> Self::Elem;
    fn sub(&self, a: &Self::Elem, b: &Self::Elem) -> Self::Elem;
    fn mul(&self, a: &Self::Elem, b: &Self::Elem) -> Self::Elem;
    /// The inverse of a unit.
    fn invert(&self, a: &Self::Elem) -> Option<Self::Elem>;

    fn reduce_all(&self, numbers: &[IBig]) -> Vec<Self::Elem> {
        numbers.iter().map(|n| self.reduce(n)).collect()
    }

    fn small(&self, n: i64) -> Self::Elem {
        self.reduce(&IBig::from(n))
    }

    fn one(&self) -> Self::Elem {
        self.small(1)
    }

    fn is_zero(&self, a: &Self::Elem) -> bool {
        *a == Self::Elem::default()
    }

    fn neg(&self, a: &Self::Elem) -> Self::Elem {
        self.sub(&Self::Elem::default(), a)
    }

    fn pow(&self, base: &Self::Elem, exponent: u64) -> Self::Elem {
        by_squaring(self.one(), base, &exponent, |a, b| self.mul(a, b))
    }

    /// `base⁰` to `base^(count − 1)`.
    fn powers(&self, base: &Self::Elem, count: usize) -> Vec<Self::Elem> {
        let mut powers = Vec::with_capacity(count);
        powers.extend(std::iter::successors(Some(self.one()), |power| Some(self.mul(power, base))).take(count));
        powers
    }

    /// The sum of `a[i]·b[i]` over the shorter of the two.
    fn dot(&self, a: &[Self::Elem], b: &[Self::Elem]) -> Self::Elem;

    /// Adds `scale·source[i]` to `target[i]` over the shorter of the two.
    fn add_multiple(&self, target: &mut [Self::Elem], scale: &Self::Elem, source: &[Self::Elem]) {
        if self.is_zero(scale) {
            return;
        }
        for (target, source) in target.iter_mut().zip(source) {
            *target = self.add(target, &self.mul(scale, source));
        }
    }

    /// The same for a scale of 1, or of −1.
    fn add_all(&self, target: &mut [Self::Elem], source: &[Self::Elem], is_negated: bool) {
        for (target, source) in target.iter_mut().zip(source) {
            *target = if is_negated { self.sub(target, source) } else { self.add(target, source) };
        }
    }

    /// Adds `scales[i]` times the `i`-th row to `target`. The rows have `stride` entries, a multiple of eight.
    fn add_rows(&self, target: &mut [Self::Elem], scales: &[Self::Elem], rows: &[Self::Elem], stride: usize) {
        for (scale, row) in scales.iter().zip(rows.chunks_exact(stride)) {
            self.add_multiple(target, scale, row);
        }
    }

    /// A step of Euclid's algorithm: with scales a, b, c, sets `target` to `a·target + (b + c·x)·source`, cut to length.
    fn eliminate(&self, target: &mut [Self::Elem], scales: &[Self::Elem; 3], source: &[Self::Elem]) {
        target.iter_mut().for_each(|c| *c = self.mul(c, &scales[0]));
        self.add_multiple(target, &scales[1], source);
        if let Some(raised) = target.get_mut(1..) {
            self.add_multiple(raised, &scales[2], source);
        }
    }

    /// Fills `out` with the coefficients of the product `a·b`, from that of `x^first` up.
    fn convolve(&self, a: &[Self::Elem], b: &[Self::Elem], first: usize, out: &mut [Self::Elem]) {
        convolve_by_dots(self, a, b, first, out);
    }

    fn packing(&self) -> Option<&dyn Packing<Self::Elem>> {
        None
    }

    /// For each of `sums` in turn, multiplies the values by their nodes and adds them all to it.
    fn add_power_sums(&self, _: Level, values: &mut [Self::Elem], nodes: &[Self::Elem], sums: &mut [Self::Elem]) {
        add_power_sums(self, values, nodes, sums);
    }
}

/// A power under any product, whose unit is `one`.
#[inline]
pub(crate) fn by_squaring<T>(one: T, base: &T, exponent: &impl BitTest, times: impl Fn(&T, &T) -> T) -> T {
    (0..exponent.bit_len()).rev().fold(one, |power, bit| {
        let square = times(&power, &power);
        if exponent.bit(bit) { times(&square, base) } else { square }
    })
}

pub(super) fn add_power_sums<R: Ring + ?Sized>(
    ring: &R,
    values: &mut [R::Elem],
    nodes: &[R::Elem],
    sums: &mut [R::Elem],
) {
    for sum in sums {
        *sum = values.iter_mut().zip(nodes).fold(sum.clone(), |sum, (value, node)| {
            *value = ring.mul(value, node);
            ring.add(&sum, value)
        });
    }
}

/// [`Ring::convolve`] by one [`Ring::dot`] for each coefficient.
pub(super) fn convolve_by_dots<R: Ring + ?Sized>(
    ring: &R,
    a: &[R::Elem],
    b: &[R::Elem],
    first: usize,
    out: &mut [R::Elem],
) {
    let reversed: Vec<R::Elem> = b.iter().rev().cloned().collect();
    for (out, k) in out.iter_mut().zip(first..) {
        let low = k.wrapping_add(1).saturating_sub(b.len());
        *out = match a.get(low..) {
            Some(a) if !b.is_empty() => {
                ring.dot(a, &reversed[b.len().wrapping_add(low).wrapping_sub(k).wrapping_sub(1)..])
            }
            _ => R::Elem::default(),
        };
    }
}

/// The integers modulo a number.
pub(crate) trait Residues: Ring {
    fn modulus(&self) -> UBig;
    /// The representative of least absolute value.
    fn lift(&self, a: &Self::Elem) -> IBig;
}
