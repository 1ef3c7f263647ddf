//! The number of conjugates and one conjugate's fibre, by exact arithmetic alone (after Bertone, Chèze and Galligo).
//!
//! Modulo a prime, the factor through a smooth rational point is the image of one conjugate. Hensel's lemma lifts its
//! fibre, a short vector is the minimal polynomial of one of its values θ, and rounding gives its coefficients over
//! ℚ(θ). Nothing depends on how close the branches lie. Cost: two reductions of k rows, with 2k times the bits of
//! the fibre.

use dashu_int::IBig;

use super::fibre::Embeddings;
use super::generator::{self, Embedded};
use super::{ideal, smooth};
use crate::approx::{Arithmetic, Big, Complex, Disc, Real, isolate};
use crate::cast::Narrow;
use crate::context::{Context, Random};
use crate::error::Result;
use crate::integer;
use crate::modular::{Ring, Word, dense, prime_power};
use crate::poly::{Poly, univariate};

/// Primes tried for each root of the fibre. At least one in as many as there are roots has a root.
const PRIMES_PER_ROOT: usize = 8;
/// The points at which the factor's value is tried as θ. Only a few can give a number of a subfield.
const POINTS: [i64; 5] = [0, 1, -1, 2, -3];
/// Bits for each conjugate beyond the bounds, for the slack of the reduction and the rounding.
const SPARE_BITS: usize = 8;

/// A degree-one prime of the factor's field, with the factor's monic fibre at y = 1 modulo it.
pub(super) struct Place {
    prime: Word,
    factor: Vec<u64>,
    /// The number of conjugates.
    pub count: usize,
}

impl Place {
    /// A place of a factor of `image`, whose squarefree `fibre` at y = 1 is given.
    pub fn find(image: &Poly, fibre: &[IBig], attempt: usize, context: &Context) -> Result<Option<Self>> {
        let degree = fibre.len() - 1;
        for prime in smooth::fields(&mut Random::new(attempt as u64)).take(PRIMES_PER_ROOT * degree) {
            context.check()?;
            let Some(monic) = dense::monic_image(&prime, fibre) else { continue };
            if let Some(factor) = smooth::component(&prime, image, prime.one(), &monic, 1 + attempt.min(1), context)? {
                let count = degree / (factor.len() - 1);
                return Ok((count * (factor.len() - 1) == degree).then_some(Self { prime, factor, count }));
            }
        }
        Ok(None)
    }

    /// The factor of the primitive `fibre` over a number field, if it is one of `count` conjugates.
    pub fn lift(&self, fibre: Vec<IBig>, context: &Context) -> Result<Option<Lifted>> {
        let (count, degree, lead) = (self.count, fibre.len() - 1, &fibre[fibre.len() - 1]);
        for point in POINTS {
            // Mignotte's bound on θ's polynomial and on the numerators. A shorter vector that is no multiple of that
            // polynomial would have a resultant with it below the modulus.
            let growth = (point.unsigned_abs() + 1).next_power_of_two().ilog2() as usize;
            let bound = integer::height(&fibre) + growth * degree + degree / count + 2 * count + SPARE_BITS;
            let digits = (2 * count * bound).div_ceil(self.prime.prime().ilog2() as usize);
            let Some((ring, factor)) = prime_power::lift(&self.prime, &fibre, &self.factor, digits, context)? else {
                break;
            };
            let root = dense::evaluate(&ring, &factor, &ring.small(point));
            let shortest = ideal::vanishing(&root, &ring.0, count + 1, context)?.swap_remove(0);
            let polynomial = univariate::primitive(dense::trimmed(shortest));
            if polynomial.len() <= count
                || !(lead % &polynomial[count]).is_zero()
                || !generator::is_irreducible(&polynomial, context)?
            {
                continue;
            }
            let scale = lead / &polynomial[count];
            let denominator: Vec<IBig> = univariate::derivative(&polynomial).iter().map(|c| c * &scale).collect();
            let slope = dense::evaluate(&ring, &dense::reduce(&ring, &denominator), &root);
            let residues: Vec<IBig> = factor.iter().rev().skip(1).map(|c| ring.mul(c, &slope)).collect();
            let Some(numerators) = ideal::round(&root, &residues, &ring.0, count, context)? else { break };
            let roots = isolate::upper_half(&polynomial, context)?;
            return Ok(Some(Lifted { fibres: [fibre], polynomial, roots, numerators, denominator }));
        }
        Ok(None)
    }
}

/// A monic factor of a fibre over ℚ(θ).
pub(super) struct Lifted {
    fibres: [Vec<IBig>; 1],
    /// The minimal polynomial of θ, and its roots on and above the real axis.
    polynomial: Vec<IBig>,
    roots: Vec<Disc>,
    /// The lower coefficients, from the highest down, as fractions of polynomials in θ.
    numerators: Vec<Vec<IBig>>,
    denominator: Vec<IBig>,
}

impl Embeddings for Lifted {
    fn fibres(&self) -> &[Vec<IBig>] {
        &self.fibres
    }

    fn count(&self) -> usize {
        self.polynomial.len() - 1
    }

    fn coefficients(&self, precision: usize, context: &Context) -> Result<Option<Vec<Embedded>>> {
        // Large roots and close ones both cancel bits, each at most the height for every conjugate.
        let height = integer::height(&self.denominator).max(integer::height(&self.polynomial));
        let working = precision + (2 * self.count() + 1) * height;
        let mut coefficients = vec![Embedded::new(); self.numerators.len()];
        for disc in &self.roots {
            let goal = disc.log_radius().min(-working.narrow::<i64>());
            let Some(disc) = Disc::enclose(&self.polynomial, &disc.centre(0), disc.bits(), goal, context)? else {
                return Ok(None);
            };
            let root = disc.centre(working);
            let value =
                |f: &[IBig]| root.substitute(&f.iter().map(|c| Big::from_integer(c, 0, working)).collect::<Vec<_>>());
            let scale = value(&self.denominator).recip();
            for (values, numerator) in coefficients.iter_mut().zip(&self.numerators) {
                context.check()?;
                let value = Complex::from_big(&value(numerator).mul(&scale), precision);
                values.extend((!disc.im.is_zero()).then(|| value.conjugate()));
                values.push(value);
            }
        }
        Ok(Some(coefficients))
    }
}
