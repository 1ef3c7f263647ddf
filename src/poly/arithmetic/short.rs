//! Products and quotients with one short operand, where each monomial and each coefficient fits in a word.
//!
//! Each term of the short operand has a cursor in the long one, or in the quotient. The highest product under the
//! cursors is the next term, and is found with no branch. The variables share the word equally, so nothing is planned.
//! Whatever does not fit is left undecided. Cost: the terms of the short operand times those of the product.

use dashu_base::Sign;
use dashu_int::IBig;

use super::shape::{Quotient, check_size};
use crate::cast::Narrow;
use crate::context::Context;
use crate::error::Result;
use crate::integer::{Words, signed_product};
use crate::poly::Poly;

/// So few cursors beat a sheet at any length.
const FEW_TERMS: usize = 4;
/// More cursors do while their steps in all take less time than a sheet takes to set up.
const FEW_STEPS: usize = 3000;
/// Coefficients stay below this, so that the sum of [`FEW_STEPS`] products stays within 127 bits.
const LARGEST: u64 = 1 << 57;
/// A quotient that outgrows its dividend by this factor is left to a method that watches the memory.
const SWELLING: usize = 4;
/// Terms between two checks of the limits.
const CHECK_INTERVAL: usize = 1 << 16;

#[derive(Clone, Copy)]
struct Term {
    key: i64,
    value: i64,
}

/// Ends each list of terms. Its key stays negative when another is added.
const END: Term = Term { key: i64::MIN, value: 0 };

/// A term of the short operand, and the next term that it is to multiply.
struct Cursor {
    own: Term,
    at: usize,
}

/// A field of bits for each variable. The top bit of each is a guard, which no operand sets.
#[derive(Clone, Copy)]
struct Fields {
    arity: usize,
    width: usize,
    guards: i64,
}

impl Fields {
    fn new(arity: usize) -> Option<Self> {
        // At 32 bits, a guard is set by just those exponents that are past the limit.
        let width = (63 / arity.max(1)).min(32);
        (width > 1).then(|| Self { arity, width, guards: (0..arity).fold(0, |all, _| all << width | 1 << (width - 1)) })
    }

    fn pack(self, f: &Poly) -> Option<Vec<Term>> {
        let mut terms = Vec::with_capacity(f.len() + 1);
        for (exponents, coefficient) in f.terms() {
            let (sign, words) = Words::signed(coefficient);
            let size = words.single()?;
            let (key, all) =
                exponents.iter().fold((0, 0), |(key, all), &e| (key << self.width | i64::from(e), all | e));
            if size >= LARGEST || all >> (self.width - 1) != 0 {
                return None;
            }
            let size = size.cast_signed();
            terms.push(Term { key, value: if sign == Sign::Negative { -size } else { size } });
        }
        terms.push(END);
        Some(terms)
    }

    #[inline]
    fn push(self, f: &mut Poly, key: i64, coefficient: IBig) {
        let field = |place: usize| (key >> (place * self.width) & ((1 << self.width) - 1)).narrow();
        f.push_with((0..self.arity).rev().map(field), coefficient);
    }
}

fn cursors(terms: &[Term]) -> impl Iterator<Item = Cursor> {
    terms[..terms.len() - 1].iter().map(|&own| Cursor { own, at: 0 })
}

/// The highest key under the cursors. The guards keep the sums of keys from wrapping.
#[inline(always)]
fn highest(cursors: &[Cursor], terms: &[Term], least: i64) -> i64 {
    cursors.iter().fold(least, |top, cursor| top.max(terms[cursor.at].key.wrapping_add(cursor.own.key)))
}

/// The sum of the products that have this key, whose cursors move on. [`LARGEST`] keeps it from wrapping.
#[inline(always)]
fn collect(cursors: &mut [Cursor], terms: &[Term], key: i64) -> i128 {
    cursors.iter_mut().fold(0, |sum: i128, cursor| {
        let term = terms[cursor.at];
        let hit = term.key.wrapping_add(cursor.own.key) == key;
        cursor.at = cursor.at.wrapping_add(hit.into());
        sum.wrapping_add(signed_product(term.value & -i64::from(hit), cursor.own.value))
    })
}

fn suits(short: usize, product: usize) -> bool {
    short <= FEW_TERMS || short.saturating_mul(product) <= FEW_STEPS
}

/// The product of two nonzero polynomials, if it suits this method.
pub(super) fn multiply(short: &Poly, long: &Poly, context: &Context) -> Result<Option<Poly>> {
    let pairs = short.len().saturating_mul(long.len());
    let expected = if short.arity() == 1 { pairs.min(2 * (short.len() + long.len())) } else { pairs / 2 };
    let packed = || {
        let fields = Fields::new(short.arity()).filter(|_| suits(short.len(), expected))?;
        Some((fields, fields.pack(short)?, fields.pack(long)?))
    };
    let Some((fields, own, terms)) = packed() else { return Ok(None) };
    let mut cursors: Vec<Cursor> = cursors(&own).collect();
    let mut product = Poly::with_capacity(fields.arity, pairs.min(2 * long.len() + 64));
    for step in 1.. {
        let key = highest(&cursors, &terms, -1);
        if key < 0 {
            break;
        }
        if key & fields.guards != 0 && fields.width == 32 {
            return Ok(None);
        }
        fields.push(&mut product, key, collect(&mut cursors, &terms, key).into());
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
    let fields = Fields::new(f.arity()).filter(|_| divisors[..divided].iter().all(|(g, _)| suits(g.len(), f.len())));
    let Some((fields, mut rest)) = fields.and_then(|fields| Some((fields, fields.pack(f)?))) else {
        return Ok(Quotient::Undecided);
    };
    let mut division = Division {
        guards: fields.guards,
        most: SWELLING * f.len() + FEW_STEPS,
        cursors: Vec::new(),
        quotient: Vec::with_capacity(rest.len()),
    };
    for &(divisor, power) in divisors {
        let Some(divisor) = fields.pack(divisor) else { return Ok(Quotient::Undecided) };
        for _ in 0..power {
            match division.run(&rest, &divisor, context)? {
                Quotient::Exact(()) => std::mem::swap(&mut rest, &mut division.quotient),
                Quotient::Inexact => return Ok(Quotient::Inexact),
                Quotient::Undecided => return Ok(Quotient::Undecided),
            }
        }
    }
    rest.pop();
    let mut quotient = Poly::with_capacity(fields.arity, rest.len());
    rest.into_iter().for_each(|term| fields.push(&mut quotient, term.key, term.value.into()));
    Ok(Quotient::Exact(quotient))
}

/// The tables that serve one division after another.
struct Division {
    guards: i64,
    /// The most terms in a quotient.
    most: usize,
    cursors: Vec<Cursor>,
    quotient: Vec<Term>,
}

impl Division {
    fn run(&mut self, f: &[Term], g: &[Term], context: &Context) -> Result<Quotient<()>> {
        let (Self { guards, most, cursors: lower, quotient }, lead) = (self, g[0]);
        quotient.clear();
        if f[0].key == lead.key {
            let value = f[0].value / lead.value;
            quotient.extend([Term { key: 0, value }, END]);
            let agree = |(a, b): (&Term, &Term)| a.key == b.key && b.value.checked_mul(value) == Some(a.value);
            return Ok(if f.iter().zip(g).all(agree) { Quotient::Exact(()) } else { Quotient::Inexact });
        }
        context.check()?;
        lower.clear();
        lower.extend(cursors(&g[1..]));
        quotient.push(END);
        let (last, mut at) = (f[f.len() - 2].key - g[g.len() - 2].key, 0);
        loop {
            let given = f[at];
            let key = highest(lower, quotient, given.key);
            if key < 0 {
                return Ok(Quotient::Exact(()));
            }
            let hit = given.key == key;
            at += usize::from(hit);
            let sum = i128::from(given.value & -i64::from(hit)).wrapping_sub(collect(lower, quotient, key));
            if sum == 0 {
                continue;
            }
            // A field that must borrow takes its own guard. A true quotient's products set none.
            let lowered = (key | *guards) - lead.key;
            if key & *guards != 0 || lowered & *guards != *guards || lowered ^ *guards < last {
                return Ok(Quotient::Inexact);
            }
            let value = match (i64::try_from(sum), lead.value) {
                (Ok(sum), 1) => sum,
                (Ok(sum), by) if sum != i64::MIN && sum % by != 0 => return Ok(Quotient::Inexact),
                (Ok(sum), by) if sum != i64::MIN => sum / by,
                _ => return Ok(Quotient::Undecided),
            };
            let length = quotient.len();
            if value.unsigned_abs() >= LARGEST || length > *most {
                return Ok(Quotient::Undecided);
            }
            quotient[length - 1] = Term { key: lowered ^ *guards, value };
            quotient.push(END);
            if length % CHECK_INTERVAL == 0 {
                context.check()?;
            }
        }
    }
}
