//! Partial fractions in the first variable, over any exact domain. `docs/apart.md` has the method.
//!
//! The polynomial is a quotient by the whole denominator. The fractions of each factor are the first digits of a
//! [series](local) there, so no system is solved, and a denominator in the parameters stays a product of the factors of
//! small resultants. The parts are [checked](check) against the fraction in lowest terms.
//! Cost: for n linear factors of multiplicity m, about n²·m² products of polynomials in the parameters.

mod answer;
mod check;
mod local;
mod ring;
mod rows;

pub(crate) use self::answer::{apart, over_radicals};
pub(crate) use self::local::Centre;
use self::local::Local;
pub(crate) use self::ring::Ratio;
use self::ring::Ring;
use self::rows::{Rows, count_bytes, degree, joined, rows};
use super::fraction::Fraction;
pub(crate) use super::fraction::leading_product;
use crate::cast::Narrow;
use crate::context::Context;
use crate::error::Result;
use crate::field::Number;
use crate::gcd::Ground;
use crate::poly::Poly;

/// A nonzero coefficient over a power of a factor, or of the variable less a root.
pub(crate) struct Part {
    /// In lowest terms. At a root, its first variable stands for that root.
    pub coefficient: Ratio,
    pub power: u64,
}

/// Takes one fraction apart.
pub(crate) struct Expander<'a> {
    ring: Ring<'a>,
    numerator: Poly,
    /// The whole denominator, multiplied out.
    denominator: Poly,
    /// The factors of the denominator that hold the variable, in the order in which they were given.
    poles: Vec<(Poly, u64)>,
    pole_rows: Vec<Rows>,
    /// The rest of the denominator.
    scalar: Fraction,
}

impl<'a> Expander<'a> {
    /// Those of the `fraction`'s divisors that hold the variable need only be coprime, and not irreducible.
    pub fn new(ground: Ground<'a>, fraction: Ratio, context: &'a Context) -> Result<Self> {
        let ring = Ring::new(ground, context);
        let (poles, others): (Vec<_>, Vec<_>) = fraction.divisors.iter().cloned().partition(|(f, _)| degree(f) > 0);
        let pole_rows = poles.iter().map(|(f, _)| rows(f)).collect::<Result<_>>()?;
        let denominator = ring.below(&fraction)?;
        let powers = others.into_iter().map(|(f, power)| (f, power.into())).collect();
        let scalar = Fraction { constant: Number::whole(vec![fraction.denominator]), powers };
        Ok(Self { ring, numerator: fraction.numerator, denominator, poles, pole_rows, scalar })
    }

    pub fn polynomial(&self) -> Result<Ratio> {
        let ring = &self.ring;
        let arity = self.numerator.arity();
        if self.numerator.is_zero() || degree(&self.numerator) < degree(&self.denominator) {
            return Ok(Ratio::whole(Poly::zero(arity)));
        }
        let mut quotient = self.numerator.clone();
        let mut below = self.scalar.clone();
        if !self.poles.is_empty() {
            let [own, _] = ring.pseudo_divide(rows(&quotient)?, &rows(&ring.product(arity, &self.poles)?)?)?;
            for (f, (_, power)) in self.pole_rows.iter().zip(&self.poles) {
                let exponent = i128::from(*power) * own.len().narrow::<i128>();
                ring.include(&mut below, &ring.factored(&f[f.len() - 1])?, exponent)?;
            }
            quotient = joined(arity, own);
        }
        let polynomial = ring.lowest_terms(quotient, below)?;
        self.check_polynomial(&polynomial)?;
        Ok(polynomial)
    }

    /// The fractions at the `pole` with this index, or at any one of its roots, by rising power.
    ///
    /// The series is taken in y = l·x, where l leads the factor, since the factor is monic in y.
    pub fn parts(&self, pole: usize, centre: Centre) -> Result<Vec<Part>> {
        let ring = &self.ring;
        ring.context.progress("taking the fraction apart", pole, self.poles.len())?;
        let factor = &self.pole_rows[pole];
        let lead = &factor[factor.len() - 1];
        let multiplicity = self.poles[pole].1;
        let local = Local { ring, factor: ring.monic(factor)?, centre, length: multiplicity.narrow() };
        let series = |f: Rows| local.series(ring.stretched(f, lead)?, local.length);
        let mut divisors = Vec::new();
        for (other, f) in self.pole_rows.iter().enumerate().filter(|(other, _)| *other != pole) {
            divisors.push((series(f.clone())?, self.poles[other].1));
        }
        if centre == Centre::Root {
            divisors.push((local.series(local.factor.clone(), local.length + 1)?.split_off(1), multiplicity));
        }
        let (digits, resultants) = local.quotient(series(rows(&self.numerator)?)?, &divisors)?;

        // The first digit's denominator, and what each further digit's has more.
        let mut below = self.scalar.clone();
        let mut step = Fraction::of(Number::one());
        for (resultant, (_, power)) in resultants.iter().zip(&divisors) {
            ring.context.check()?;
            let factors = ring.factored(resultant)?;
            ring.include(&mut below, &factors, (*power).into())?;
            if digits.len() > 1 {
                ring.include(&mut step, &factors, 1)?;
            }
        }
        let [first_power, further_power] = self.powers_of_lead(pole, centre);
        let lead_factors = ring.factored(lead)?;
        ring.include(&mut below, &lead_factors, -first_power)?;
        ring.include(&mut step, &lead_factors, -further_power)?;

        let mut parts = Vec::new();
        let mut bytes = 0.0;
        for (digit, power) in digits.iter().zip((1..=multiplicity).rev()) {
            ring.context.check()?;
            if !digit.is_zero() {
                let mut in_x = rows(digit)?;
                ring.scale_by_powers(&mut in_x.iter_mut(), lead)?;
                let coefficient = ring.lowest_terms(joined(digit.arity(), in_x), below.clone())?;
                count_bytes(&mut bytes, &coefficient.numerator)?;
                parts.push(Part { coefficient, power });
            }
            ring.include(&mut below, &step, 1)?;
            below = below.gathered()?;
        }
        parts.reverse();
        self.check_parts(pole, centre, &parts)?;
        Ok(parts)
    }

    /// The power of l by which the change from y back to x multiplies the first digit, and each further digit more.
    ///
    /// A polynomial of degree n was multiplied by lⁿ, but the factor itself by lⁿ⁻¹. At a root, y − l·α is l·(x − α).
    fn powers_of_lead(&self, pole: usize, centre: Centre) -> [i128; 2] {
        let degree = |f: &Poly| degree(f).narrow::<i128>();
        let (factor, multiplicity) = &self.poles[pole];
        let excess = degree(&self.denominator) - degree(&self.numerator);
        match centre {
            Centre::Factor => [excess - degree(factor) * i128::from(*multiplicity), degree(factor) - 1],
            Centre::Root => [excess - 2 * i128::from(*multiplicity), 1],
        }
    }

    /// The numerators of some `parts` over their least common denominator, and 1 over that.
    pub fn over_common(&self, parts: &[Part]) -> Result<(Vec<Poly>, Ratio)> {
        self.ring.over_common(self.numerator.arity(), &Vec::from_iter(parts.iter().map(|part| &part.coefficient)))
    }
}
