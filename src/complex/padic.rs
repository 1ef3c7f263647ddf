//! The number of conjugates and one conjugate's fibre, by exact arithmetic alone (after Bertone, Chèze and Galligo).
//!
//! Modulo a prime, the factor through a smooth rational point is the image of one conjugate. Hensel's lemma lifts its
//! fibre, a short vector is the minimal polynomial of one of its values θ, and rounding gives its coefficients over
//! ℚ(θ). Nothing depends on how close the branches lie. Cost: two reductions of k rows, with k times the bits of
//! the fibre. A linear factor needs neither, since θ is then a root of the fibre itself.

use dashu_int::IBig;

use super::embedded::Embedded;
use super::fibre::Embeddings;
use super::generator;
use super::smooth;
use crate::approx::{Arithmetic, Complex, Horner, Point};
use crate::cast::{self, Narrow};
use crate::context::{Context, Random};
use crate::error::Result;
use crate::field::{self, Element, Ideal};
use crate::integer;
use crate::isolation::{Isolated, Solver};
use crate::modular::{Ring, Word, dense, prime_power};
use crate::poly::{Poly, bivariate, univariate};

/// Primes tried for each root of the fibre. At least one in as many as there are roots has a root.
const PRIMES_PER_ROOT: usize = 8;
/// The points at which the factor's value is tried as θ. Only a few can give a number of a subfield.
const POINTS: [i64; 5] = [0, 1, -1, 2, -3];
/// Bits for each conjugate beyond the bounds, for the slack of the reduction and the rounding.
const SPARE_BITS: usize = 8;

/// A degree-one prime of the factor's field, with the factor's monic fibre at y = 1 modulo it.
pub(super) struct Component {
    prime: Word,
    factor: Vec<u64>,
    /// The number of conjugates.
    pub count: usize,
}

impl Component {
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
    pub fn lift(&self, fibre: Vec<IBig>, attempt: usize, context: &Context) -> Result<Option<Lifted>> {
        let (count, degree, lead) = (self.count, fibre.len() - 1, &fibre[fibre.len() - 1]);
        for point in POINTS {
            // Mignotte's bound on θ's polynomial and on the numerators. Chance gives no shorter vector once the
            // modulus has its bits for each row, and twice as many rule one out, by the size of a resultant.
            let growth = (point.unsigned_abs() + 1).next_power_of_two().ilog2() as usize;
            let bound = integer::height(&fibre) + growth * degree + degree / count + 2 * count + SPARE_BITS;
            let rows = if attempt == 0 { count + 1 } else { 2 * count };
            let digits = rows.saturating_mul(bound).div_ceil(self.prime.prime().ilog2() as usize);
            let Some((ring, factor)) = prime_power::lift(&self.prime, &fibre, &self.factor, digits, context)? else {
                break;
            };
            let root = dense::evaluate(&ring, &factor, &ring.small(point));
            let shortest = field::vanishing(&vec![0.0; count + 1], &root, &ring.0, None, context)?.swap_remove(0);
            let polynomial = univariate::primitive(dense::trimmed(shortest));
            if polynomial.len() <= count
                || !(lead % &polynomial[count]).is_zero()
                || !generator::is_irreducible(&polynomial, context)?
            {
                continue;
            }
            let scale = lead / &polynomial[count];
            let denominator: Vec<IBig> = univariate::derivative(&polynomial).iter().map(|c| c * &scale).collect();
            let multiplier = field::value_at(&ring, &denominator, &root);
            let ideal = Ideal::new(&vec![0.0; count], root, ring.0.clone(), None, context)?;
            let residues = factor.iter().rev().skip(1).map(|c| ring.mul(c, &multiplier));
            let Some(numerators) = ideal.round_all(residues, context)? else { break };
            return Lifted::new(&fibre, &polynomial, numerators, denominator, context).map(Some);
        }
        Ok(None)
    }
}

/// A monic factor of a fibre over ℚ(θ).
pub(super) struct Lifted {
    fibres: [Vec<IBig>; 1],
    /// The degree of θ.
    count: usize,
    solver: Solver,
    /// The conjugates of θ on and above the real axis.
    discs: Vec<Isolated>,
    /// The coefficients, as fractions of polynomials in θ.
    numerators: Vec<Element>,
    denominator: Element,
}

impl Lifted {
    /// For a root θ of `u`.
    fn new(
        fibre: &[IBig],
        u: &[IBig],
        numerators: Vec<Element>,
        denominator: Element,
        context: &Context,
    ) -> Result<Self> {
        let solver = Solver::new(u, &[]);
        let discs = solver.isolate(context)?;
        Ok(Self { fibres: [fibre.to_vec()], count: u.len() - 1, solver, discs, numerators, denominator })
    }

    /// The factor t − θ of the fibre of `image` at y = 1, with the slope of that branch.
    pub fn linear(image: &Poly, context: &Context) -> Result<Option<Self>> {
        let fibre = univariate::primitive(bivariate::fibre(image, 1, context)?);
        if !generator::is_irreducible(&fibre, context)? {
            return Ok(None);
        }
        let [mut along, mut across, mut shifted] = [(); 3].map(|()| vec![IBig::ZERO; fibre.len()]);
        for (exponents, c) in image.terms() {
            let power = exponents[0] as usize;
            along[power] += c * exponents[1];
            across[power.saturating_sub(1)] += c * power;
            shifted[power] -= c * power;
        }
        Self::new(&fibre, &fibre, vec![shifted, along], across, context).map(Some)
    }

    /// The roots, the denominator at each, and the bits that these are worked out to.
    fn roots_for(&self, precision: usize, context: &Context) -> Result<(Vec<Point>, Embedded, usize)> {
        let height = self.numerators.iter().chain([&self.denominator]).map(|f| integer::height(f)).max().unwrap_or(0);
        let (mut discs, mut working) = (self.discs.clone(), precision + height);
        loop {
            self.solver.refine(discs.iter_mut().map(|root| (-working.narrow::<i64>(), root)), context)?;
            let roots: Vec<Point> = discs.iter().map(|root| root.disc.centre.clone()).collect();
            let denominators = Horner::real(&self.denominator).rounded(&roots, working, context)?;
            // Large roots and close ones both cancel bits.
            let largest = |root: &Point| height as f64 + self.count() as f64 * (root.log2().max(0.0) + 1.0);
            let lost = roots.iter().zip(&denominators).map(|(root, denominator)| largest(root) - denominator.log2());
            let needed = precision + cast::count(lost.fold(0.0, f64::max).min(2.0 * working as f64));
            if needed <= working {
                return Ok((roots, denominators, working));
            }
            working = needed + SPARE_BITS;
        }
    }
}

impl Embeddings for Lifted {
    fn fibres(&self) -> &[Vec<IBig>] {
        &self.fibres
    }

    fn count(&self) -> usize {
        self.count
    }

    fn coefficients(&self, precision: usize, context: &Context) -> Result<Option<Vec<Embedded>>> {
        let (roots, denominators, working) = self.roots_for(precision, context)?;
        let scales: Embedded = denominators.iter().map(Complex::recip).collect();
        let mut coefficients = Vec::new();
        for numerator in &self.numerators {
            let (numerators, mut values) = (Horner::real(numerator).rounded(&roots, working, context)?, Vec::new());
            for ((root, numerator), scale) in roots.iter().zip(numerators).zip(&scales) {
                let value = Complex::from_big(&numerator.mul(scale), precision);
                values.extend((!root.im.is_zero()).then(|| value.conjugate()));
                values.push(value);
            }
            coefficients.push(values);
        }
        Ok(Some(coefficients))
    }
}
