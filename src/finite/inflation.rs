//! The factors of h(xᵏ) modulo a prime p that does not divide k, for an irreducible h in one variable.
//!
//! Let α be a root of h, in the field of q elements. By Capelli's theorem h(xᵏ) is irreducible, unless α is an l-th
//! power there for a prime l that divides k, or 4 divides both k and q + 1. Only then is h(xˡ) or h(x⁴) factored, and
//! each piece goes on with what is left of k. So the cost follows the terms of the answer, and not its degree.

use dashu_base::{BitTest, UnsignedAbs};
use dashu_int::{IBig, UBig};

use super::binomial::Binomial;
use super::working::{Job, in_extension};
use super::{Prime, univariate};
use crate::cast::Narrow;
use crate::context::Context;
use crate::cost;
use crate::error::Result;
use crate::limits;
use crate::modular::prime_power::Modulo;
use crate::modular::{Finite, Ring, Word, dense, primes};
use crate::poly::Poly;
use crate::proof::{Evidence, Factors, Irreducible};

/// The memory that a factor takes besides its terms, with the copies that an answer makes.
const FACTOR_BYTES: f64 = 512.0;

/// An irreducible polynomial in a power of x, which Capelli's theorem shows to be irreducible in x too.
struct Inflated(Poly);

impl Evidence<Prime> for Inflated {
    fn into_poly(self) -> Poly {
        self.0
    }
}

/// The factors of g(x^`stride`), from those of g, which x does not divide. The prime does not divide the `stride`.
pub(super) fn factors(
    prime: &Prime,
    deflated: Factors<Prime>,
    stride: u32,
    context: &Context,
) -> Result<Factors<Prime>> {
    let mut bytes = 0.0;
    deflated.refine(|h| {
        let period = (prime.value.pow(degree(&h).narrow()) - 1u8) * stride;
        let root = (degree(&h) == 1).then(|| prime.ring.neg(&h.coefficients()[1]));
        Inflation { prime, stride, root, period, context }.split(h, stride, &mut bytes)
    })
}

fn degree(h: &Poly) -> u64 {
    h.exponents(0)[0].into()
}

/// h(x^`stride`), whose degree is at most that of the polynomial being factored.
fn inflated(h: Poly, stride: u32) -> Poly {
    h.map_exponents(1, |old, new| new[0] = old[0] * stride)
}

/// The order of a `unit` modulo an odd `prime`.
fn order_modulo(unit: u32, prime: u32) -> u32 {
    let residues = Word::new(prime.into());
    let is_period = |exponent: usize| residues.pow(&residues.encode(unit.into()), exponent as u64) == residues.one();
    let mut order = prime as usize - 1;
    for divisor in primes::divisors(order) {
        while order.is_multiple_of(divisor) && is_period(order / divisor) {
            order /= divisor;
        }
    }
    order.narrow()
}

/// The work on one factor of the deflated polynomial.
struct Inflation<'a> {
    prime: &'a Prime,
    stride: u32,
    /// The root of that factor, if it is linear. Every piece then divides a binomial.
    root: Option<IBig>,
    /// A multiple of the order of each root of each piece. It keeps exponents short as the pieces' fields grow.
    period: UBig,
    context: &'a Context,
}

impl Inflation<'_> {
    /// The factors of h(x^`stride`). Their memory is added to the `bytes` of those found before.
    fn split(&self, h: Irreducible<Prime>, stride: u32, bytes: &mut f64) -> Result<Factors<Prime>> {
        self.context.check()?;
        let fourth = stride.is_multiple_of(4).then_some(4);
        for step in primes::divisors(stride as usize).into_iter().map(Narrow::narrow).chain(fourth) {
            let count = self.count(&h, step)?;
            if count == Some(1) {
                continue;
            }
            let pieces = self.pieces(&inflated(Poly::clone(&h), step), count, stride / step)?;
            if pieces.count() > 1 {
                return pieces.refine(|piece| self.split(piece, stride / step, bytes));
            }
        }
        *bytes += FACTOR_BYTES + h.bytes();
        limits::check_memory(*bytes, "the factors")?;
        Ok(Irreducible::new(Inflated(inflated(h.into_poly(), stride))).into())
    }

    /// The factors of `f`, whose `count` may be known. They have yet to be inflated by `rest`.
    fn pieces(&self, f: &Poly, count: Option<u32>, rest: u32) -> Result<Factors<Prime>> {
        if let (Some(root), Some(count)) = (&self.root, count) {
            let binomial = Binomial { degree: (self.stride / rest) as usize, constant: root };
            if let Some(pieces) = binomial.factors_of_divisor(self.prime, f, count as usize, self.context)? {
                return Ok(pieces);
            }
        }
        univariate::dense_factors(self.prime, f, self.context)
    }

    /// The number of factors of h(x^`step`), unless it is quicker to find them. The step is a prime, or it is 4 and
    /// h(x²) is irreducible.
    fn count(&self, h: &Poly, step: u32) -> Result<Option<u32>> {
        let residue = u32::try_from(self.field_order_modulo(h, step.into())).unwrap_or(0);
        Ok(match (step, residue) {
            (4, 1) => Some(1),
            (4, _) => Some(2),
            (_, 1) => self.is_power(h, step)?.map(|is_power| if is_power { step } else { 1 }),
            // The root has just one l-th root in its field. The others are that times the l-th roots of unity.
            _ => Some(1 + (step - 1) / order_modulo(residue, step)),
        })
    }

    /// Whether a root of `h` is a power with this prime `exponent`, which divides q − 1; unless that is dear to tell.
    fn is_power(&self, h: &Poly, exponent: u32) -> Result<Option<bool>> {
        let Self { prime, period, context, .. } = self;
        // The norm maps the units onto those of the prime field, so here a root is a power just if its norm is.
        if &prime.value % exponent == 1 {
            let constant = &h.coefficients()[h.len() - 1];
            let norm = if degree(h) % 2 == 1 { prime.ring.neg(constant) } else { constant.clone() };
            return Ok(Some(prime.ring.long_power(&norm, &(&prime.value / exponent)).is_one()));
        }
        // A unit is an l-th power just if its power by (q − 1)/l is 1.
        let cofactor = self.field_order_modulo(h, period * exponent) / exponent;
        let products_to_factor = degree(h).saturating_mul(u64::from(exponent).pow(2));
        if cost::finite::POWER_BIT * cofactor.bit_len() as u64 > products_to_factor {
            return Ok(None);
        }
        in_extension(prime, 3, IsRootOfUnity { h, exponent: &cofactor, context }, context).map(Some)
    }

    /// The number of elements in the field of a root of `h`, modulo a number above 1.
    fn field_order_modulo(&self, h: &Poly, modulus: UBig) -> UBig {
        Modulo(modulus.into()).pow(&IBig::from(self.prime.value.clone()), degree(h)).unsigned_abs()
    }
}

/// Whether x^`exponent` is 1 modulo `h`, which is monic and of degree 2 or more.
struct IsRootOfUnity<'a> {
    h: &'a Poly,
    exponent: &'a UBig,
    context: &'a Context,
}

impl Job for IsRootOfUnity<'_> {
    type Output = bool;

    fn run<R: Finite>(self, field: &R) -> Result<bool> {
        let modulus = dense::reduce(field, &self.h.to_dense(0)?);
        let mut power = vec![field.one()];
        for bit in (0..self.exponent.bit_len()).rev() {
            self.context.check()?;
            let mut square = dense::multiply(field, &power, &power);
            if self.exponent.bit(bit) {
                square.insert(0, R::Elem::default());
            }
            power = dense::divide_with(field, &square, &modulus, &field.one()).1;
        }
        Ok(power == [field.one()])
    }
}
