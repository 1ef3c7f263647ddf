//! A field of up to 2²² elements, by tables of logarithms.
//!
//! With n units, the element gᵏ is held as n + k, and zero as 0. So a product is a sum, and is below 2n only if it
//! is zero. A sum of products adds the coefficients of each, packed in one word, and reduces them once.

#![expect(clippy::cast_possible_truncation, reason = "every logarithm, digit and number of an element is below 2²⁴")]

use std::sync::{Arc, Mutex};

use dashu_base::RemEuclid;
use dashu_int::{IBig, UBig};

use crate::context::Random;
use crate::modular::{Finite, Ring, by_squaring, primes};

const KEPT_FIELDS: usize = 8;
const KEPT_UNITS: u32 = 1 << 15;

pub(super) struct Zech {
    prime: u32,
    degree: u32,
    units: u32,
    /// Zero, and then the packed coefficients of g⁰ to g²ⁿ⁻¹.
    packed: Vec<u64>,
    /// The same in characteristic 2, where they take half the cache.
    bits: Vec<u32>,
    /// The elements by their number, which has their coefficients as digits.
    numbered: Vec<u32>,
    /// 1 + gᵏ.
    successors: Vec<u32>,
    /// The bits of a packed coefficient, and how many can be added up in them.
    width: u32,
    lazy_terms: usize,
}

/// The product modulo x^k − `tail`.
fn multiply(f: &[u32], g: &[u32], tail: &[u32], prime: u32) -> Vec<u32> {
    let k = tail.len();
    let mut product = vec![0u32; 2 * k];
    for (i, a) in f.iter().enumerate() {
        product[i..].iter_mut().zip(g).for_each(|(sum, b)| *sum += a * b);
    }
    for i in (0..k).rev() {
        let top = product[i + k] % prime;
        product[i..].iter_mut().zip(tail).for_each(|(sum, b)| *sum += top * b);
    }
    product[..k].iter().map(|c| c % prime).collect()
}

/// What x^degree is in a field whose units x generates. If x has that many powers, the ring is a field.
fn primitive(prime: u32, degree: u32) -> Vec<u32> {
    let units = prime.pow(degree) - 1;
    let divisors = primes::divisors(units as usize);
    let mut random = Random::new(0);
    loop {
        let tail: Vec<u32> = (0..degree).map(|_| random.below(prime.into()) as u32).collect();
        let is_one = |exponent: u32| {
            let power = by_squaring(vec![1], &vec![0, 1], &exponent, |f, g| multiply(f, g, &tail, prime));
            power[0] == 1 && power[1..].iter().all(|&c| c == 0)
        };
        if tail[0] != 0 && is_one(units) && divisors.iter().all(|&divisor| !is_one(units / divisor as u32)) {
            return tail;
        }
    }
}

impl Zech {
    pub const LARGEST: u64 = 1 << 22;

    /// The degree is 2 or more. The last few small fields are kept, since a batch asks for them again and again.
    pub fn shared(prime: u32, degree: u32) -> Arc<Self> {
        static KEPT: Mutex<Vec<Arc<Zech>>> = Mutex::new(Vec::new());
        let is_asked = |field: &&Arc<Self>| (field.prime, field.degree) == (prime, degree);
        KEPT.lock().ok().and_then(|kept| kept.iter().find(is_asked).cloned()).unwrap_or_else(|| {
            let field = Arc::new(Self::new(prime, degree));
            if let Some(mut kept) = KEPT.lock().ok().filter(|_| field.units < KEPT_UNITS) {
                kept.insert(0, field.clone());
                kept.truncate(KEPT_FIELDS);
            }
            field
        })
    }

    fn new(prime: u32, degree: u32) -> Self {
        let tail = primitive(prime, degree);
        let units = prime.pow(degree) - 1;
        let width = if prime == 2 { 1 } else { 64 / degree };
        let pack = |times: u32| tail.iter().rev().fold(0, |packed, c| packed << width | u64::from(c * times % prime));
        let multiples: Vec<u64> = (0..prime).map(pack).collect();
        let lazy_terms = (((1u64 << width) - 1) / u64::from(prime - 1)) as usize;
        let numbered = vec![0; units as usize + 1];
        let mut field = Self {
            prime,
            degree,
            units,
            packed: vec![0],
            bits: vec![],
            numbered,
            successors: vec![],
            width,
            lazy_terms,
        };
        let ones = (0..degree).fold(0u64, |ones, _| ones << width | 1);
        let top = width * (degree - 1);
        let mut power = 1u64;
        let mut numbers = Vec::with_capacity(units as usize);
        for k in 0..units {
            field.packed.push(power);
            numbers.push(field.number(power, |digit| digit));
            field.numbered[numbers[k as usize] as usize] = units + k;
            let raised = (power & ((1 << top) - 1)) << width;
            let multiple = multiples[(power >> top) as usize];
            power = raised ^ multiple;
            if prime > 2 {
                // The top bit of a coefficient is spare, and tells whether the sum has reached the prime.
                let sum = raised + multiple;
                let reached = (sum + ones * ((1 << (width - 1)) - u64::from(prime))) >> (width - 1) & ones;
                power = sum - reached * u64::from(prime);
            }
        }
        if prime == 2 {
            field.bits = [&[0], &numbers[..], &numbers].concat();
        } else {
            field.packed.extend_from_within(1..);
        }
        let next = |&number: &u32| if (number + 1) % prime == 0 { number + 1 - prime } else { number + 1 };
        field.successors = numbers.iter().map(|number| field.numbered[next(number) as usize]).collect();
        field
    }

    #[inline]
    fn number(&self, packed: u64, reduce: impl Fn(u32) -> u32) -> u32 {
        if self.prime == 2 {
            return packed as u32;
        }
        let digit = |i: u32| reduce((packed >> (i * self.width) & ((1 << self.width) - 1)) as u32);
        (0..self.degree).rev().fold(0, |number, i| number * self.prime + digit(i))
    }

    /// One more than the sum of the logarithms, or 0 for a product that is zero.
    #[inline(always)]
    fn place(&self, a: u32, b: u32) -> u32 {
        a.wrapping_add(b).saturating_sub(self.units.wrapping_mul(2).wrapping_sub(1))
    }

    /// Of `count` products, which `pairs` gives by their range.
    #[inline(always)]
    fn sum_of_products<I: Iterator<Item = (u32, u32)>>(&self, count: usize, pairs: impl Fn(usize, usize) -> I) -> u32 {
        if self.prime == 2 {
            let sum = pairs(0, count).fold(0, |sum, (a, b)| sum ^ self.bits[self.place(a, b) as usize]);
            return self.numbered[sum as usize];
        }
        let products = |start, end| pairs(start, end).map(|(a, b)| self.packed[self.place(a, b) as usize]);
        (0..count).step_by(self.lazy_terms).fold(0, |sum, start| {
            let packed = products(start, count.min(start + self.lazy_terms)).fold(0, u64::wrapping_add);
            self.add(&sum, &self.numbered[self.number(packed, |digit| digit % self.prime) as usize])
        })
    }
}

impl Ring for Zech {
    type Elem = u32;

    fn reduce(&self, n: &IBig) -> u32 {
        self.numbered[usize::try_from(n.rem_euclid(IBig::from(self.prime))).unwrap_or(0)]
    }

    fn small(&self, n: i64) -> u32 {
        self.numbered[n.rem_euclid(self.prime.into()).unsigned_abs() as usize]
    }

    fn one(&self) -> u32 {
        self.units
    }

    #[inline]
    fn add(&self, a: &u32, b: &u32) -> u32 {
        let (low, high) = (*a.min(b), *a.max(b));
        if low == 0 { high } else { self.mul(&low, &self.successors[high.wrapping_sub(low) as usize]) }
    }

    #[inline]
    fn neg(&self, a: &u32) -> u32 {
        if self.prime == 2 { *a } else { self.mul(a, &(self.units + self.units / 2)) }
    }

    #[inline]
    fn sub(&self, a: &u32, b: &u32) -> u32 {
        self.add(a, &self.neg(b))
    }

    #[inline]
    fn mul(&self, a: &u32, b: &u32) -> u32 {
        let place = self.place(*a, *b);
        let logarithm = place.wrapping_sub(1);
        let product = logarithm.min(logarithm.wrapping_sub(self.units)).wrapping_add(self.units);
        if place == 0 { 0 } else { product }
    }

    fn invert(&self, a: &u32) -> Option<u32> {
        (*a != 0).then(|| self.units + (2 * self.units - a) % self.units)
    }

    fn dot(&self, a: &[u32], b: &[u32]) -> u32 {
        let pairs = |start, end| a[start..end].iter().copied().zip(b[start..end].iter().copied());
        self.sum_of_products(a.len().min(b.len()), pairs)
    }

    fn add_rows(&self, target: &mut [u32], scales: &[u32], rows: &[u32], stride: usize) {
        for (i, target) in target.iter_mut().enumerate() {
            let pairs = |start, end| (start..end).map(|row: usize| (scales[row], rows[row * stride + i]));
            *target = self.add(target, &self.sum_of_products(scales.len(), pairs));
        }
    }
}

impl Finite for Zech {
    fn order(&self) -> UBig {
        (self.units + 1).into()
    }

    fn characteristic(&self) -> UBig {
        self.prime.into()
    }

    fn draw(&self, random: &mut Random) -> u32 {
        self.numbered[random.below(self.numbered.len() as u64) as usize]
    }

    fn integer(&self, a: &u32) -> Option<IBig> {
        let packed = self.packed[self.place(*a, self.units) as usize];
        (packed < self.prime.into()).then(|| packed.into())
    }
}
