//! The exact check: the product of the conjugates of a factor is the rational factor.

use dashu_base::{BitTest, UnsignedAbs};
use dashu_int::{IBig, UBig};

use super::denominator;
use crate::cast::Narrow;
use crate::context::Context;
use crate::cost;
use crate::error::Result;
use crate::field::{self, Field};
use crate::integer;
use crate::modular::{Ring, Word, dense, primes};
use crate::poly::{Poly, bivariate, extension};

/// A bivariate norm is checked on a grid unless that has this many points for each of its terms.
const GRID_POINTS_PER_TERM: f64 = 64.0;
/// The highest degree in x for a grid, whose table of powers then takes 32 MiB.
const GRID_WIDTH: f64 = 2048.0;

/// Whether the norm of `g` over its leading coefficient is `f` over its own.
pub(super) fn is_monic_multiple(field: &Field, g: &Poly, f: &Poly, context: &Context) -> Result<bool> {
    if !has_degrees_of_norm(field, g, f) {
        return Ok(false);
    }
    let g = &narrowed(field, g, context)?;
    let lead_norm = match &field::leading(g)[..] {
        [integer] => integer::power(integer, field.degree() as u64, context)?,
        lead => field.norm(&Poly::from_dense(1, 0, lead.to_vec()), context)?.coefficients()[0].clone(),
    };
    let mut ratio = [lead_norm, f.coefficients()[0].clone()];
    integer::remove_content(&mut ratio, 0);
    let [above, below] = ratio;
    let claim = Claim { field, g, f, above, below };
    if suits_a_grid(f) { claim.holds_on_a_grid(context) } else { claim.holds_expanded(context) }
}

/// Whether `f` has the total degree of the norm of `g`, and its degree in each variable.
fn has_degrees_of_norm(field: &Field, g: &Poly, f: &Poly) -> bool {
    let count = field.degree() as u64;
    let total = |exponents: &[u32]| exponents[..f.arity()].iter().map(|&e| u64::from(e)).sum::<u64>();
    g.degrees().iter().zip(f.degrees()).all(|(&own, whole)| u64::from(own) * count == u64::from(whole))
        && g.terms().map(|(exponents, _)| total(exponents) * count).max() == Some(f.total_degree())
}

/// A nonzero multiple of `g` by a number of its field, with coefficients as narrow as can be had cheaply.
fn narrowed(field: &Field, g: &Poly, context: &Context) -> Result<Poly> {
    let (exponents, elements): (Vec<_>, Vec<_>) = extension::elements(g).unzip();
    let Some(cleared) = denominator::clear(field, &elements, &g.coefficients()[0], context)? else {
        return Ok(g.clone());
    };
    let mut multiple = Poly::zero(g.arity());
    for (exponents, element) in exponents.into_iter().zip(cleared.products) {
        extension::push(&mut multiple, exponents, element);
    }
    Ok(multiple)
}

fn suits_a_grid(f: &Poly) -> bool {
    let [across, up] = f.degrees()[..] else { return false };
    f64::from(across) * f64::from(up) <= GRID_POINTS_PER_TERM * f.len() as f64 && f64::from(across) <= GRID_WIDTH
}

/// The claim that `below` times the norm of `g` is `above` times `f`. The two have the same degrees.
struct Claim<'a> {
    field: &'a Field,
    g: &'a Poly,
    f: &'a Poly,
    above: IBig,
    below: IBig,
}

impl Claim<'_> {
    fn holds_expanded(&self, context: &Context) -> Result<bool> {
        Ok(self.field.norm(self.g, context)?.scaled(&self.below) == self.f.clone().scaled(&self.above))
    }

    /// Checks the claim in two variables, modulo primes whose product passes a bound on both sides.
    fn holds_on_a_grid(&self, context: &Context) -> Result<bool> {
        let degree = self.field.degree() as u64;
        let sum_bits = |numbers: &[IBig]| numbers.iter().map(|c| c.unsigned_abs()).sum::<UBig>().bit_len() as u64;
        // A resultant is at most the product of powers of the sums of the absolute coefficients.
        let norm_bits = degree * sum_bits(self.g.coefficients()) + (degree - 1) * sum_bits(&self.field.polynomial);
        let left_bits = norm_bits + integer::bits(&self.below) as u64;
        let right_bits = (self.f.height() + integer::bits(&self.above)) as u64;
        let count = (left_bits.max(right_bits) + 1) / u64::from(Word::BITS - 1) + 1;
        let work = count as f64 * cost::complex::norm(self.f.len() as f64, degree as f64);
        let primes = primes::fields().take(count.narrow());
        Ok(context.map(primes, work, |prime| self.holds_modulo(&prime, context))?.into_iter().all(|holds| holds))
    }

    /// Checks the claim at the integer points that the degrees allow, which determine a polynomial of those degrees.
    fn holds_modulo(&self, prime: &Word, context: &Context) -> Result<bool> {
        let degree = self.field.degree();
        let degrees = self.f.degrees();
        let total_degree = self.f.total_degree().narrow::<usize>();
        let minimal = dense::reduce(prime, &self.field.polynomial);
        let rows = bivariate::reduce(prime, self.f)?;
        let terms: Vec<(&[u32], u64)> = self.g.terms().map(|(exponents, c)| (exponents, prime.reduce(c))).collect();
        let [above, below] = [&self.above, &self.below].map(|n| prime.reduce(n));
        let powers = |at: usize, highest: u32| prime.powers(&prime.encode(at as u64), highest as usize + 1);
        let powers_of_x: Vec<Vec<u64>> = (0..=degrees[0] as usize).map(|x| powers(x, degrees[0])).collect();
        // The resultant works in these two.
        let mut modulus = Vec::new();
        let mut value = Vec::new();
        for y in 0..=degrees[1] as usize {
            context.check()?;
            let powers_of_y = powers(y, degrees[1]);
            let fibre: Vec<u64> = rows.iter().map(|row| prime.mul(&prime.dot(row, &powers_of_y), &above)).collect();
            // The fibre of g, as a polynomial in x for each power of a.
            let mut parts = vec![vec![0; degrees[0] as usize / degree + 1]; degree];
            for (exponents, c) in &terms {
                let sum = &mut parts[exponents[2] as usize][exponents[0] as usize];
                *sum = prime.add(sum, &prime.mul(c, &powers_of_y[exponents[1] as usize]));
            }
            for powers in powers_of_x.iter().take(total_degree - y + 1) {
                modulus.clone_from(&minimal);
                value.clear();
                value.extend(parts.iter().map(|part| prime.dot(part, powers)));
                let [numerator, denominator] = resultant(prime, &mut modulus, &mut value);
                if prime.mul(&numerator, &below) != prime.mul(&prime.dot(&fibre, powers), &denominator) {
                    return Ok(false);
                }
            }
        }
        Ok(true)
    }
}

/// The resultant of a monic `f` and `g`, as a fraction, by Euclid's algorithm without division. It spoils both.
fn resultant<'a>(prime: &Word, mut f: &'a mut Vec<u64>, mut g: &'a mut Vec<u64>) -> [u64; 2] {
    // Throughout, the answer is numerator/denominator times the product of g over the roots of f.
    let mut numerator = prime.one();
    let mut denominator = prime.one();
    dense::trim(g);
    while let Some(&lead) = g.last() {
        let m = f.len() - 1;
        let n = g.len() - 1;
        numerator = prime.mul(&numerator, &prime.pow(&lead, m as u64));
        if n == 0 {
            return [numerator, denominator];
        }
        let mut scale = if m % 2 == 1 { prime.neg(&f[m]) } else { f[m] };
        while f.len() > n {
            let top = prime.neg(&f.pop().unwrap_or(0));
            let shift = f.len() - n;
            f[..shift].iter_mut().for_each(|c| *c = prime.mul(c, &lead));
            f[shift..].iter_mut().zip(g.iter()).for_each(|(c, other)| *c = prime.dot(&[*c, *other], &[lead, top]));
            scale = prime.mul(&scale, &lead);
        }
        denominator = prime.mul(&denominator, &prime.pow(&scale, n as u64));
        dense::trim(f);
        std::mem::swap(&mut f, &mut g);
    }
    [0, denominator]
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::field::tests::{field, read};

    #[test]
    fn both_checks_accept_the_norm_and_nothing_else() {
        let context = Context::default();
        let field = field("a^3 - 2");
        let g = read("3*x + a*y + a^2*(y - 1)", "x y a");
        for change in ["0", "1", "x*y", "y*(y - 1)*(y - 2)", "1152921504606846883*x"] {
            let f = read(&format!("27*x^3 + 2*y^3 + 4*(y - 1)^3 - 18*x*y*(y - 1) + {change}"), "x y");
            let claim = Claim { field: &field, g: &g, f: &f, above: IBig::ONE, below: IBig::ONE };
            assert_eq!(claim.holds_expanded(&context), Ok(change == "0"));
            assert_eq!(claim.holds_on_a_grid(&context), Ok(change == "0"));
            assert_eq!(is_monic_multiple(&field, &g, &f, &context), Ok(change == "0"));
        }
    }
}
