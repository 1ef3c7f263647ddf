//! A polynomial over a large field, from its images modulo whole primes: its norm, and the coefficients of its factors.

use dashu_base::BitTest;
use dashu_int::IBig;

use super::frame::{size_of_combination, size_of_sum};
use super::{Element, Field, Number, Residue, ResidueRing, Shifted};
use crate::approx::{Horner, Point};
use crate::cast::Narrow;
use crate::context::Context;
use crate::error::{Error, Result};
use crate::isolation::Solver;
use crate::modular::primes::{self, Remainders};
use crate::modular::{Ring, Small, dense};
use crate::{Rational, cast, integer, limits, logarithm};

/// Integers count as complete when they fall so many bits short of the modulus.
const MARGIN_BITS: usize = 16;
/// A recovery is given up when the primes that failed pass the others by so many.
const SETBACKS: i64 = 3;
/// The logarithm of the error to which a conjugate is found.
const CONJUGATE_ERROR: i64 = -4;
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
        let size = |number: &Number| size_of_combination(&number.scaled(&scale), &frame.sizes);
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
        let bound = self.norm_bound(shift, context)?;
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

    /// The logarithm of a bound on the norm where |x| = 1, and so on its coefficients.
    fn norm_bound(&self, shift: u32, context: &Context) -> Result<f64> {
        let field = self.field;
        let of_conjugate = |radius: f64, sizes: &[f64]| {
            let offset = (shift > 0).then(|| radius + logarithm::log2(shift.into()));
            let argument = size_of_sum(offset.into_iter().chain([0.0]));
            size_of_sum(sizes.iter().zip(0..).map(|(own, k)| own + f64::from(k) * argument))
        };
        if let Some(frame) = &field.frame {
            let radius = size_of_combination(&frame.coordinates(&field.generator()), &frame.sizes);
            return Ok(field.degree() as f64 * of_conjugate(radius, &self.sizes));
        }
        // One bound for all the conjugates of a high power of θ would be far above most of them.
        let solver = Solver::new(&field.polynomial, &[]);
        let mut roots = solver.isolate(context)?;
        // Within a disc of radius 1 or less, no coefficient has a derivative past 2 to this power.
        let widest = self.coefficients.iter().map(|c| integer::height(c)).max().unwrap_or(0);
        let slope =
            |centre: &Point| (widest + field.degree() * (centre.top().max(0) + 3).narrow::<usize>()).narrow::<i64>();
        solver.refine(roots.iter_mut().map(|root| (CONJUGATE_ERROR - 1 - slope(&root.disc.centre), root)), context)?;
        let points: Vec<(&Point, i64)> = roots.iter().map(|root| (&root.disc.centre, CONJUGATE_ERROR - 1)).collect();
        let values = self.coefficients.iter().map(|c| Horner::real(c).values(&points, context));
        let values = values.collect::<Result<Vec<_>>>()?;
        let size = |z: &Point| size_of_sum([z.log2(), CONJUGATE_ERROR as f64].into_iter());
        let of_root = |(place, (centre, _)): (usize, &(&Point, i64))| {
            let with_mirror_image = if centre.im.is_zero() { 1.0 } else { 2.0 };
            with_mirror_image * of_conjugate(size(centre), &values.iter().map(|c| size(&c[place])).collect::<Vec<_>>())
        };
        Ok(points.iter().enumerate().map(of_root).sum())
    }
}

impl Image {
    /// The image of [`Integral::norm`].
    pub fn norm(&self, shift: u32, context: &Context) -> Result<Vec<f64>> {
        let Self { ring, monic, lead } = self;
        let of_lead = match lead[..] {
            [rational] => ring.prime.pow(&rational, ring.degree() as u64),
            _ => Shifted::new(ring, &[lead.clone(), ring.one()], 0, context)?.norm(context)?[0],
        };
        Ok(dense::scale(&ring.prime, &Shifted::new(ring, monic, shift, context)?.norm(context)?, &of_lead))
    }

    /// How many distinct roots the polynomial in one variable has here, if that shows.
    pub fn distinct_roots(&self) -> Option<usize> {
        let Self { ring, monic, .. } = self;
        Some(monic.len() - ring.gcd(monic.clone(), dense::derivative(ring, monic))?.len())
    }
}
