//! Products and quotients with one short operand, where each monomial fits in a word and each coefficient in two.
//!
//! Each term of the short operand has a cursor in the long one, or in the quotient. The highest product under the
//! cursors is the next term, and is found with no branch. The variables share the word equally, so nothing is planned.
//! Whatever does not fit is left undecided. Cost: the terms of the short operand times those of the product.

use std::hint::select_unpredictable;

use dashu_base::Sign;
use dashu_int::IBig;

use super::shape::{Quotient, check_size};
use crate::cast::Narrow;
use crate::context::Context;
use crate::error::Result;
use crate::integer::{self, Words};
use crate::poly::Poly;

/// So few cursors beat a sheet at any length.
pub(super) const FEW_TERMS: usize = 4;
/// More cursors do while their steps in all take less time than a sheet takes to set up.
pub(super) const FEW_STEPS: usize = 6000;
/// In this many variables a sheet's rows are short and its tables long, and twice as many cursors beat it.
pub(super) const MANY_VARIABLES: usize = 6;
/// A dividend with more bits than these is unlikely to leave room for the sums in one word, or in two.
pub(super) const NARROW_BITS: usize = 56;
pub(super) const WIDE_BITS: usize = 120;
/// A quotient that outgrows its dividend by this factor is left to a method that watches the memory.
const SWELLING: usize = 4;
/// Terms, or steps of cursors, between two checks of the limits.
const CHECK_INTERVAL: usize = 1 << 16;

/// Coefficients and their sums. The arithmetic wraps, and each use has a bound that shows that it need not.
pub(super) trait Value: Copy + Ord + From<i8> + Into<i128> + Into<IBig> {
    /// No coefficient and no sum of products is past this, so their difference does not wrap.
    const LARGEST: u128;

    fn wrap(n: i128) -> Self;
    fn plus_product(self, a: Self, b: Self) -> Self;
    fn halved(self, times: u32) -> Self;
    /// Itself or zero, with no branch.
    fn kept_if(self, condition: bool) -> Self;
    /// Whether its size is at most `bound`, which is within [`Value::LARGEST`].
    fn is_within(self, bound: Self) -> bool;

    #[inline(always)]
    fn widened(self) -> i128 {
        self.into()
    }

    #[inline(always)]
    fn times(self, other: Self) -> Self {
        Self::from(0).plus_product(self, other)
    }

    #[inline(always)]
    fn negated(self) -> Self {
        self.times((-1).into())
    }
}

macro_rules! value {
    ($type:ty) => {
        impl Value for $type {
            const LARGEST: u128 = 1 << (Self::BITS - 3);

            #[allow(clippy::cast_possible_truncation, reason = "it means to wrap")]
            #[inline(always)]
            fn wrap(n: i128) -> Self {
                n as Self
            }

            #[inline(always)]
            fn plus_product(self, a: Self, b: Self) -> Self {
                self.wrapping_add(a.wrapping_mul(b))
            }

            #[inline(always)]
            fn halved(self, times: u32) -> Self {
                self.wrapping_shr(times)
            }

            #[inline(always)]
            fn kept_if(self, condition: bool) -> Self {
                select_unpredictable(condition, self, 0)
            }

            #[inline(always)]
            fn is_within(self, bound: Self) -> bool {
                self.wrapping_add(bound).cast_unsigned() <= bound.cast_unsigned() << 1
            }
        }
    };
}

value!(i64);
value!(i128);

#[derive(Clone, Copy, PartialEq, Eq, Hash)]
pub(super) struct Term<V> {
    pub key: i64,
    pub value: V,
}

impl<V: Value> Term<V> {
    /// Ends each list of terms. Its key stays negative when another is added.
    pub fn end() -> Self {
        Self { key: i64::MIN, value: 0.into() }
    }
}

/// The largest coefficient whose products with all of the `terms` add up to no more than [`Value::LARGEST`].
fn largest_partner<V: Value>(terms: &[Term<V>]) -> V {
    let norm = terms.iter().fold(0u128, |norm, term| norm.saturating_add(term.value.widened().unsigned_abs()));
    V::wrap(V::LARGEST.checked_shr(u128::BITS - norm.leading_zeros()).unwrap_or(0).cast_signed())
}

/// A term of the short operand, and the next term that it is to multiply.
#[derive(Clone, Copy)]
pub(super) struct Cursor<V> {
    own: Term<V>,
    at: usize,
}

/// A field of bits for each variable. The top bit of each is a guard, which no operand sets.
#[derive(Clone, Copy, PartialEq, Eq, Hash)]
pub(super) struct Fields {
    pub arity: usize,
    pub width: usize,
    pub guards: i64,
}

impl Fields {
    pub fn new(arity: usize) -> Option<Self> {
        // At 32 bits, a guard is set by just those exponents that are past the limit.
        let width = (63 / arity.max(1)).min(32);
        (width > 1).then(|| Self { arity, width, guards: (0..arity).fold(0, |all, _| all << width | 1 << (width - 1)) })
    }

    /// The key of a monomial, unless it would set a guard.
    #[inline(always)]
    pub fn key(self, exponents: &[u32]) -> Option<i64> {
        let (key, all) = exponents.iter().fold((0, 0), |(key, all), &e| (key << self.width | i64::from(e), all | e));
        (all >> (self.width - 1) == 0).then_some(key)
    }

    /// Whether the sum of two keys has an exponent past the limit.
    #[inline(always)]
    pub fn is_past_limit(self, key: i64) -> bool {
        key & self.guards != 0 && self.width == 32
    }

    /// Fills `terms`, and says whether all of them fit.
    pub fn pack<V: Value>(self, f: &Poly, terms: &mut Vec<Term<V>>) -> bool {
        terms.clear();
        terms.reserve(f.len() + 1);
        for (exponents, coefficient) in f.terms() {
            let (sign, words) = Words::signed(coefficient);
            let size = u128::from(words.get(1)) << 64 | u128::from(words.get(0));
            let Some(key) = self.key(exponents).filter(|_| words.len() <= 2 && size <= V::LARGEST) else {
                return false;
            };
            let size = V::wrap(size.cast_signed());
            terms.push(Term { key, value: select_unpredictable(sign == Sign::Negative, size.negated(), size) });
        }
        terms.push(Term::end());
        true
    }

    /// The exponent of each variable in a key.
    #[inline]
    pub fn exponents(self, key: i64) -> impl Iterator<Item = u32> {
        (0..self.arity).rev().map(move |place| (key >> (place * self.width) & ((1 << self.width) - 1)).narrow())
    }

    /// The sum of the exponents in a key, and their sum with the weights 1, 2, 3 and so on.
    pub fn sums(self, key: i64) -> [u64; 2] {
        let weighted = self.exponents(key).map(u64::from).zip(1..);
        weighted.fold([0, 0], |[plain, sum], (exponent, weight)| [plain + exponent, sum + exponent * weight])
    }

    /// [`Self::sums`], if each fits in one field.
    ///
    /// A product with a 1 in every field adds each field to those above it, so the top field gets the plain sum.
    /// A second such product adds up those partial sums, which gives the weights.
    #[inline(always)]
    pub fn small_sums(self, key: i64) -> [u64; 2] {
        let ones = self.guards >> (self.width - 1);
        let once = key.wrapping_mul(ones);
        let top =
            |sums: i64| sums.cast_unsigned() >> (self.width * self.arity.saturating_sub(1)) & ((1 << self.width) - 1);
        [top(once), top(once.wrapping_mul(ones))]
    }

    #[inline]
    pub fn push(self, f: &mut Poly, key: i64, coefficient: IBig) {
        f.push_with(self.exponents(key), coefficient);
    }
}

pub(super) fn cursors<V: Value>(terms: &[Term<V>]) -> impl Iterator<Item = Cursor<V>> {
    terms[..terms.len() - 1].iter().map(|&own| Cursor { own, at: 0 })
}

/// The highest key under the cursors. The guards keep the sums of keys from wrapping.
#[inline(always)]
pub(super) fn highest<V>(cursors: &[Cursor<V>], terms: &[Term<V>], least: i64) -> i64 {
    cursors.iter().fold(least, |top, cursor| top.max(terms[cursor.at].key.wrapping_add(cursor.own.key)))
}

/// `start` plus the products that have this key, whose cursors move on. The sum may be of a narrower type, if it fits that.
#[inline(always)]
pub(super) fn collect<V: Value, S: Value>(cursors: &mut [Cursor<V>], terms: &[Term<V>], key: i64, start: S) -> S {
    cursors.iter_mut().fold(start, |sum, cursor| {
        let term = terms[cursor.at];
        let hit = term.key.wrapping_add(cursor.own.key) == key;
        cursor.at = cursor.at.wrapping_add(hit.into());
        sum.plus_product(S::wrap(term.value.widened()).kept_if(hit), S::wrap(cursor.own.value.widened()))
    })
}

fn suits(short: &Poly, product: usize) -> bool {
    let scale = if short.arity() >= MANY_VARIABLES { 2 } else { 1 };
    short.len() <= scale * FEW_TERMS || short.len().saturating_mul(product) <= scale * scale * FEW_STEPS
}

/// The product of two nonzero polynomials, if it suits this method.
pub(super) fn multiply(short: &Poly, long: &Poly, context: &Context) -> Result<Option<Poly>> {
    let pairs = short.len().saturating_mul(long.len());
    let expected = if short.arity() == 1 { pairs.min(2 * (short.len() + long.len())) } else { pairs / 2 };
    let Some(fields) = Fields::new(short.arity()).filter(|_| suits(short, expected)) else { return Ok(None) };
    let (mut own, mut terms) = (Vec::new(), Vec::<Term<i128>>::new());
    if !fields.pack(short, &mut own) || !fields.pack(long, &mut terms) {
        return Ok(None);
    }
    let largest = largest_partner(&own);
    if !terms.iter().all(|term| term.value.is_within(largest)) {
        return Ok(None);
    }
    let mut cursors: Vec<_> = cursors(&own).collect();
    let mut product = Poly::with_capacity(fields.arity, pairs.min(2 * long.len() + 64));
    for step in 1.. {
        let key = highest(&cursors, &terms, -1);
        if key < 0 {
            break;
        }
        if fields.is_past_limit(key) {
            return Ok(None);
        }
        fields.push(&mut product, key, collect(&mut cursors, &terms, key, 0i128).into());
        if step % CHECK_INTERVAL == 0 {
            check_size(product.len(), fields.arity, 0, "the expanded polynomial")?;
            context.check()?;
        }
    }
    Ok(Some(product))
}

/// The quotient by the powers, in the order given. `is_all` says that it would be a constant.
pub(super) fn divide(f: &Poly, divisors: &[(&Poly, u64)], is_all: bool, context: &Context) -> Result<Quotient<Poly>> {
    // The last divisor of all is only compared with the rest.
    let divided = divisors.len() - usize::from(is_all && matches!(divisors, [.., (_, 1)]));
    let fields = Fields::new(f.arity()).filter(|_| divisors[..divided].iter().all(|(g, _)| suits(g, f.len())));
    let Some(fields) = fields else { return Ok(Quotient::Undecided) };
    match integer::height(f.coefficients()) {
        0..=NARROW_BITS => match divide_in::<i64>(fields, f, divisors, context)? {
            Quotient::Undecided => {}
            decided => return Ok(decided),
        },
        bits if bits > WIDE_BITS => return Ok(Quotient::Undecided),
        _ => {}
    }
    divide_in::<i128>(fields, f, divisors, context)
}

/// The terms that a quotient of so many `terms` may have before it is given up.
pub(super) fn longest_quotient(terms: usize) -> usize {
    SWELLING * terms + FEW_STEPS
}

fn divide_in<V: Value>(
    fields: Fields,
    f: &Poly,
    divisors: &[(&Poly, u64)],
    context: &Context,
) -> Result<Quotient<Poly>> {
    let (mut rest, mut own) = (Vec::<Term<V>>::new(), Vec::new());
    if !fields.pack(f, &mut rest) {
        return Ok(Quotient::Undecided);
    }
    let (mut length, mut quotient) = (rest.len(), Vec::new());
    let (most, mut lower, mut unchecked) = (longest_quotient(f.len()), Vec::new(), 0);
    for &(divisor, power) in divisors {
        if !fields.pack(divisor, &mut own) {
            return Ok(Quotient::Undecided);
        }
        let divisor = Divisor::new(&own, fields.guards);
        for _ in 0..power {
            match divisor.divide(&rest[..length], &mut quotient, most, &mut lower, context)? {
                Quotient::Exact(terms) => length = terms,
                Quotient::Inexact => return Ok(Quotient::Inexact),
                Quotient::Undecided => return Ok(Quotient::Undecided),
            }
            std::mem::swap(&mut rest, &mut quotient);
            unchecked += length * own.len();
            if unchecked >= CHECK_INTERVAL {
                unchecked = 0;
                context.check()?;
            }
        }
    }
    let mut quotient = Poly::with_capacity(fields.arity, length - 1);
    rest[..length - 1].iter().for_each(|term| fields.push(&mut quotient, term.key, term.value.into()));
    Ok(Quotient::Exact(quotient))
}

#[derive(Clone, Copy)]
pub(super) struct Divisor<'a, V> {
    terms: &'a [Term<V>],
    guards: i64,
    /// The first coefficient is an odd number times 2 to the power `shift`. This is the inverse of the odd number in
    /// the wrapping arithmetic.
    inverse: V,
    shift: u32,
    /// The bound on the coefficients of a quotient.
    largest: V,
}

/// How far a division has come: the terms of the dividend that it has read, and those that it has found.
struct Progress {
    read: usize,
    found: usize,
}

impl<'a, V: Value> Divisor<'a, V> {
    pub fn new(terms: &'a [Term<V>], guards: i64) -> Self {
        let shift = terms[0].value.widened().trailing_zeros();
        let odd = terms[0].value.halved(shift);
        let mut inverse = odd;
        // Newton's iteration doubles the correct bits.
        while odd.times(inverse) != 1.into() {
            inverse = inverse.times(V::from(2).plus_product(odd.negated(), inverse));
        }
        Self { terms, guards, inverse, shift, largest: largest_partner(terms) }
    }

    /// Writes about `most` terms at most over the first of `quotient`, and counts them with their end.
    /// `lower` is scratch space.
    pub fn divide(
        &self,
        f: &[Term<V>],
        quotient: &mut Vec<Term<V>>,
        most: usize,
        lower: &mut Vec<Cursor<V>>,
        context: &Context,
    ) -> Result<Quotient<usize>> {
        let g = self.terms;
        // The quotient is a constant. Lists of different lengths disagree at the end marker of the shorter.
        if f[0].key == g[0].key {
            let value = f[0].value.widened() / g[0].value.widened();
            quotient.splice(.., [Term { key: 0, value: V::wrap(value) }, Term::end()]);
            let agree = |(a, b): (&Term<V>, &Term<V>)| {
                a.key == b.key && value.checked_mul(b.value.widened()) == Some(a.value.widened())
            };
            return Ok(if f.iter().zip(g).all(agree) { Quotient::Exact(2) } else { Quotient::Inexact });
        }
        lower.clear();
        lower.extend(cursors(&g[1..]));
        lower.iter_mut().for_each(|cursor| cursor.own.value = cursor.own.value.negated());
        let mut progress = Progress { read: 0, found: 0 };
        while progress.found <= most {
            let room = progress.found + (f.len() / 2 + 2).min(CHECK_INTERVAL);
            if quotient.len() <= room {
                quotient.resize(room + 1, Term::end());
            }
            let merge = match (size_of::<V>() == size_of::<i64>(), lower.len()) {
                (true, 1) => Self::merge::<1>,
                (true, 2) => Self::merge::<2>,
                (true, 3) => Self::merge::<3>,
                _ => Self::merge::<0>,
            };
            match merge(self, f, &mut quotient[..=room], lower, &mut progress) {
                Some(outcome) => return Ok(outcome),
                None if f.len() * g.len() >= CHECK_INTERVAL => context.check()?,
                None => {}
            }
        }
        Ok(Quotient::Undecided)
    }

    /// Divides until the `quotient` is full, with a cursor for each term of the divisor but the first, negated.
    /// Unless `COUNT` is zero, it is their number, and they stay in registers.
    #[inline(never)]
    fn merge<const COUNT: usize>(
        &self,
        f: &[Term<V>],
        quotient: &mut [Term<V>],
        lower: &mut [Cursor<V>],
        progress: &mut Progress,
    ) -> Option<Quotient<usize>> {
        let (Self { terms: g, guards, inverse, shift, largest }, lead) = (*self, self.terms[0]);
        // The key of the last term of a true quotient.
        let last = f[f.len() - 2].key - g[g.len() - 2].key;
        let mut copies: [Cursor<V>; COUNT] = std::array::from_fn(|index| lower[index]);
        let cursors = if COUNT == 0 { &mut *lower } else { &mut copies };
        let Progress { mut read, mut found } = *progress;
        quotient[found] = Term::end();
        loop {
            let given = f[read];
            let key = highest(cursors, quotient, given.key);
            if key < 0 {
                return Some(Quotient::Exact(found + 1));
            }
            let hit = given.key == key;
            read = read.wrapping_add(hit.into());
            let sum = collect(cursors, quotient, key, given.value.kept_if(hit));
            if sum == 0.into() {
                continue;
            }
            // A field that must borrow takes its own guard. A true quotient's products set none.
            let lowered = (key | guards).wrapping_sub(lead.key) ^ guards;
            if (key | lowered) & guards != 0 || lowered < last {
                return Some(Quotient::Inexact);
            }
            let value = sum.halved(shift).times(inverse);
            if !value.is_within(largest) || value.times(lead.value) != sum {
                return Some(if sum.widened() % lead.value.widened() == 0 {
                    Quotient::Undecided
                } else {
                    Quotient::Inexact
                });
            }
            quotient[found] = Term { key: lowered, value };
            found = found.wrapping_add(1);
            quotient[found] = Term::end();
            if found.wrapping_add(1) == quotient.len() {
                break;
            }
        }
        lower[..COUNT].copy_from_slice(&copies);
        *progress = Progress { read, found };
        None
    }
}
