//! The field of p³ elements, for a prime whose powers are too large for tables.

use dashu_int::{IBig, UBig};

use crate::context::{Context, Random};
use crate::error::Result;
use crate::modular::{Finite, Ring, Small, factor};

/// Each coefficient of a product is below 3·2⁴⁴, so this many add up to less than 2⁵¹.
const LAZY_TERMS: usize = 32;

/// Its generator satisfies x³ = x + `constant`.
pub(super) struct Cubic {
    base: Small,
    constant: f64,
}

impl Cubic {
    pub fn new(base: Small, context: &Context) -> Result<Self> {
        // As x³ − x has three roots, it misses some value.
        let mut constant = 1.0;
        while !factor::roots(&base, &[-constant, -1.0, 0.0, 1.0], context)?.is_empty() {
            constant = base.add(&constant, &1.0);
        }
        Ok(Self { base, constant })
    }

    #[inline]
    fn short_dot(&self, a: &[[f64; 3]], b: &[[f64; 3]]) -> [f64; 3] {
        let mut sums = [0.0; 5];
        for (a, b) in a.iter().zip(b) {
            (0..3).for_each(|i| (0..3).for_each(|j| sums[i + j] += a[i] * b[j]));
        }
        let [third, fourth] = [sums[3], sums[4]].map(|sum| self.base.encode(sum));
        [sums[0] + self.constant * third, sums[1] + third + self.constant * fourth, sums[2] + fourth]
            .map(|sum| self.base.encode(sum))
    }
}

impl Ring for Cubic {
    type Elem = [f64; 3];

    fn reduce(&self, n: &IBig) -> [f64; 3] {
        [self.base.reduce(n), 0.0, 0.0]
    }

    fn add(&self, a: &[f64; 3], b: &[f64; 3]) -> [f64; 3] {
        std::array::from_fn(|i| self.base.add(&a[i], &b[i]))
    }

    fn sub(&self, a: &[f64; 3], b: &[f64; 3]) -> [f64; 3] {
        std::array::from_fn(|i| self.base.sub(&a[i], &b[i]))
    }

    fn mul(&self, a: &[f64; 3], b: &[f64; 3]) -> [f64; 3] {
        self.short_dot(&[*a], &[*b])
    }

    fn invert(&self, a: &[f64; 3]) -> Option<[f64; 3]> {
        (!self.is_zero(a)).then(|| self.long_power(a, &(self.order() - 2u8)))
    }

    fn dot(&self, a: &[[f64; 3]], b: &[[f64; 3]]) -> [f64; 3] {
        let parts = a.chunks(LAZY_TERMS).zip(b.chunks(LAZY_TERMS));
        parts.fold([0.0; 3], |sum, (a, b)| self.add(&sum, &self.short_dot(a, b)))
    }
}

impl Finite for Cubic {
    fn order(&self) -> UBig {
        self.base.order().pow(3)
    }

    fn characteristic(&self) -> UBig {
        self.base.order()
    }

    fn draw(&self, random: &mut Random) -> [f64; 3] {
        std::array::from_fn(|_| self.base.draw(random))
    }

    fn integer(&self, a: &[f64; 3]) -> Option<IBig> {
        self.base.integer(&a[0]).filter(|_| a[1..] == [0.0; 2])
    }
}
