//! A polynomial over a large field, from its images modulo whole primes: its norm, and the coefficients of its factors.

use dashu_base::BitTest;
use dashu_int::IBig;

use super::frame::{size_of_combination, size_of_sum};
use super::residues::{Residue, ResidueRing, Shifted};
use super::{Element, Field, Frame, Number};
use crate::context::Context;
use crate::error::{Error, Result};
use crate::lifting::logarithmic::size;
use crate::modular::primes::{self, Remainders};
use crate::modular::{Ring, Small, dense};
use crate::{Rational, cast, integer, limits, logarithm};

/// Integers count as complete when they fall so many bits short of the modulus.
const MARGIN_BITS: usize = 16;
/// A recovery is given up when the primes that failed pass the others by so many.
const SETBACKS: i64 = 3;
/// The most bits in a norm. The primes in the upper half of the range of [`Small`] have more between them.
const NORM_BITS: f64 = 4e6;

/// The coefficients of a polynomial, with a multiple of them that are all algebraic integers.
pub(crate) struct Integral<'a> {
    field: &'a Field,
    coefficients: &'a [Element],
    /// The place of the leading coefficient, which is not zero.
    lead: usize,
    /// What the coefficients are multiplied by.
    scale: Rational,
    /// For each such multiple, the logarithm of a bound on its conjugates.
    sizes: Vec<f64>,
}

/// The polynomial modulo a prime at which its leading coefficient is a unit.
pub(crate) struct Image {
    pub ring: ResidueRing,
    /// The coefficients over the leading one.
    pub monic: Vec<Residue>,
    /// The integral multiple of the leading one.
    lead: Residue,
}

impl<'a> Integral<'a> {
    pub fn new(field: &'a Field, coefficients: &'a [Element], lead: usize, context: &Context) -> Result<Self> {
        let Some(frame) = &field.frame else {
            let sizes = coefficients.iter().map(|c| field.size(c)).collect();
            return Ok(Self { field, coefficients, lead, scale: Rational::ONE, sizes });
        };
        let coordinates = |c: &Element| context.check().map(|()| frame.coordinates(&Number::whole(c.clone())));
        let numbers = coefficients.iter().map(coordinates).collect::<Result<Vec<Number>>>()?;
        let content = integer::content(numbers.iter().flat_map(|number| &number.numerator));
        let scale = Rational::from_parts_signed(Number::common_denominator(&numbers), content);
        let size = |number: &Number| size_of_combination(&number.scaled(&scale), frame.sizes.iter().copied());
        Ok(Self { field, coefficients, lead, sizes: numbers.iter().map(size).collect(), scale })
    }

    /// The one for a nonzero polynomial in one variable.
    pub fn of_dense(field: &'a Field, f: &'a [Element], context: &Context) -> Result<Self> {
        Self::new(field, f, f.len() - 1, context)
    }

    /// The images at the primes that suit, which are all but a few.
    pub fn images(&self, context: &Context) -> impl Iterator<Item = Image> {
        primes::below(1 << Small::BITS).filter_map(|prime| self.image(Small::new(prime, context.level)))
    }

    fn image(&self, prime: Small) -> Option<Image> {
        let below = prime.invert(&prime.reduce(self.scale.denominator().as_ibig()))?;
        let scale = Some(prime.mul(&prime.reduce(self.scale.numerator()), &below)).filter(|&scale| scale != 0.0)?;
        let ring = ResidueRing::new(self.field, prime);
        let lead = ring.residue(&self.coefficients[self.lead]);
        let inverse = ring.invert(&lead)?;
        let monic = self.coefficients.iter().map(|c| ring.mul(&ring.residue(c), &inverse)).collect();
        Some(Image { monic, lead: dense::scale(&prime, &lead, &scale), ring })
    }

    /// A guess at the coefficients of some factors, all times one number. At each of the `images`, `find` gives those
    /// of the monic factors. They pass the polynomial's coefficients by at most `growth` bits.
    ///
    /// By Gauss's lemma a monic factor times the leading coefficient is integral, so times μ′(θ) it has no denominators.
    pub fn recover(
        &self,
        images: &mut dyn Iterator<Item = Image>,
        growth: usize,
        find: &dyn Fn(&Image) -> Result<Option<Vec<Residue>>>,
        context: &Context,
    ) -> Result<Option<Vec<Element>>> {
        let degree = self.field.degree();
        let widest = self.field.coefficient_bits.iter().copied().fold(0.0, f64::max);
        let most_bits = cast::count(widest + size_of_sum(self.sizes.iter().copied())) + growth + 2 * MARGIN_BITS;
        let mut remainders = None;
        let mut setbacks = 0;
        for image in images {
            context.check()?;
            let Some(residues) = find(&image)? else {
                setbacks += 1;
                if setbacks == SETBACKS {
                    break;
                }
                continue;
            };
            setbacks -= 1;
            let ring = &image.ring;
            let multiplier = ring.mul(&image.lead, &dense::derivative(&ring.prime, &ring.modulus));
            let padded = |c| ring.mul(c, &multiplier).into_iter().chain(std::iter::repeat(0.0)).take(degree);
            let known = remainders.get_or_insert_with(|| Remainders::new(residues.len() * degree));
            limits::check_memory(cast::product([known.values.len(), known.modulus.bit_len()]) / 4.0, "the factors")?;
            known.absorb(&ring.prime, residues.iter().flat_map(padded));
            if known.margin() >= MARGIN_BITS {
                return Ok(Some(known.values.chunks(degree).map(|element| dense::trimmed(element.to_vec())).collect()));
            }
            if known.modulus.bit_len() > most_bits {
                break;
            }
        }
        Ok(None)
    }

    /// The norm of the integral multiple of f(x − `shift`·θ), for the polynomial f in one variable.
    /// There is none if it would be too wide. The field must have degree 2 or more.
    pub fn norm(&self, shift: u32, context: &Context) -> Result<Option<Vec<IBig>>> {
        let length = self.field.degree() * self.lead + 1;
        let bound = self.bound_by_conjugates(shift).min(self.bound_by_measure(shift));
        if bound > NORM_BITS {
            return Ok(None);
        }
        let bits = cast::count(bound) + MARGIN_BITS;
        limits::check_memory(cast::product([length, bits]) / 4.0, "a norm")?;
        let mut remainders = Remainders::new(length);
        primes::search(self.images(context), context, |image| {
            context.progress("taking a norm", remainders.modulus.bit_len(), bits)?;
            remainders.absorb(&image.ring.prime, image.norm(shift, context)?);
            Ok((remainders.modulus.bit_len() > bits).then_some(()))
        })?;
        if remainders.margin() < MARGIN_BITS / 2 {
            return Err(Error::Internal("a norm passes its bound"));
        }
        Ok(Some(remainders.values))
    }

    /// The logarithm of a bound on the norm where |x| = 1, and so on its coefficients, from one on each conjugate.
    fn bound_by_conjugates(&self, shift: u32) -> f64 {
        let field = self.field;
        let of_frame =
            |frame: &Frame| size_of_combination(&frame.coordinates(&field.generator()), frame.sizes.iter().copied());
        let radius = field.frame.as_ref().map_or(field.radius, of_frame).max(0.0);
        let argument = if shift == 0 { 0.0 } else { radius + logarithm::log2(f64::from(shift) + 1.0) };
        field.degree() as f64 * size_of_sum(self.sizes.iter().zip(0..).map(|(own, k)| own + f64::from(k) * argument))
    }

    /// The same from the Mahler measure of μ, which is at most its Euclidean length. A polynomial F in θ has a norm of
    /// at most ‖F‖₁ⁿ times that measure to the degree of F.
    fn bound_by_measure(&self, shift: u32) -> f64 {
        let argument = logarithm::log2(f64::from(shift) + 1.0);
        let sum = |element: &Element| size_of_sum(element.iter().filter(|c| !c.is_zero()).map(size));
        let length = size_of_sum(self.coefficients.iter().zip(0..).map(|(c, k)| sum(c) + f64::from(k) * argument));
        let scale = size(self.scale.numerator()) - size(self.scale.denominator().as_ibig());
        let degree = self.coefficients.iter().enumerate().map(|(k, c)| (c.len() + k).saturating_sub(1)).max();
        let measure = size(&self.field.polynomial.iter().map(|c| c * c).sum()) / 2.0 + 0.01;
        self.field.degree() as f64 * (length + scale) + degree.unwrap_or(0) as f64 * measure
    }
}

impl Image {
    /// The image of [`Integral::norm`].
    pub fn norm(&self, shift: u32, context: &Context) -> Result<Vec<f64>> {
        let Self { ring, monic, lead } = self;
        let of_lead = match lead[..] {
            [rational] => ring.prime.pow(&rational, ring.degree() as u64),
            _ => Shifted::new(ring, &[lead.clone(), ring.one()], 0).characteristic(context)?[0],
        };
        Ok(dense::scale(&ring.prime, &Shifted::new(ring, monic, shift).characteristic(context)?, &of_lead))
    }
}
