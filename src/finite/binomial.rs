//! Splits a divisor of xⁿ − a modulo an odd prime p that does not divide n, when its number of factors is known.
//!
//! Modulo xⁿ − a, the p-th power only permutes the monomials and scales them. So an element that it fixes can be written
//! down, one cycle at a time. Such an element is a constant modulo each factor, and its quadratic character parts the
//! factors, as in Berlekamp's method. Cost: for r factors, O(log r) rounds of O(log p) products and a gcd for each part.

use dashu_base::BitTest;
use dashu_int::{IBig, UBig};

use super::Prime;
use super::working::{Job, in_prime_field, integers};
use crate::cast::{self, Narrow};
use crate::context::{Context, Random};
use crate::error::Result;
use crate::journal::Tool;
use crate::limits;
use crate::modular::Finite;
use crate::modular::dense::{self, Dense};
use crate::poly::Poly;
use crate::proof::{Evidence, Factors, Irreducible};
use crate::step::counted;

/// The general method is as quick for a divisor of lower degree, or for factors of a lower mean degree.
const LEAST_DEGREE: usize = 128;
const LEAST_MEAN_DEGREE: usize = 16;
/// The work follows the degree of the binomial, which may be so many times that of the divisor.
const MOST_EXCESS: usize = 64;
/// A product takes up to this many times the room of the binomial.
const ROOM: usize = 32;

/// The polynomial x^`degree` − `constant`.
pub(super) struct Binomial<'a> {
    pub degree: usize,
    pub constant: &'a IBig,
}

/// One of as many polynomials of positive degree as their product has irreducible factors.
struct Counted(Poly);

impl Evidence<Prime> for Counted {
    fn into_poly(self) -> Poly {
        self.0
    }
}

impl Binomial<'_> {
    /// The factors of a monic divisor `f`, which has exactly `count` of them, unless the general method is quicker.
    pub fn factors_of_divisor(
        &self,
        prime: &Prime,
        f: &Poly,
        count: usize,
        context: &Context,
    ) -> Result<Option<Factors<Prime>>> {
        let degree = f.exponents(0)[0] as usize;
        let suits =
            degree >= LEAST_DEGREE && degree / count >= LEAST_MEAN_DEGREE && self.degree / degree <= MOST_EXCESS;
        if !suits || prime.small == Some(2) {
            return Ok(None);
        }
        context.used(Tool::Berlekamp);
        context
            .explain(|| format!("a divisor of a binomial of degree {} has {}", self.degree, counted(count, "factor")));
        let parts = in_prime_field(prime, Splitting { binomial: self, f, count, context }, context)?;
        let powers = parts.into_iter().map(|part| (Irreducible::new(Counted(part)), 1)).collect();
        Factors::checked(prime, f, powers, context).map(Some)
    }

    /// A random element that is its own p-th power.
    fn fixed_element<R: Finite>(&self, field: &R, random: &mut Random) -> Dense<R> {
        let degree = self.degree as u64;
        let constant = field.reduce(self.constant);
        // With p = w·n + s, the p-th power of xⁱ is a^(i·w)·x^(i·s).
        let shift = field.order() % degree;
        let windings = field.powers(&field.long_power(&constant, &(field.order() / degree)), self.degree);
        let carries = field.powers(&constant, self.degree);
        let mut element = vec![R::Elem::default(); self.degree];
        let mut is_seen = vec![false; self.degree];
        let mut cycle = Vec::new();
        for start in 0..self.degree {
            let mut exponent = start;
            let mut coefficient = field.one();
            while !std::mem::replace(&mut is_seen[exponent], true) {
                cycle.push((exponent, coefficient.clone()));
                let raised = exponent as u64 * shift;
                let scale = field.mul(&windings[exponent], &carries[(raised / degree).narrow::<usize>()]);
                coefficient = field.mul(&coefficient, &scale);
                exponent = (raised % degree).narrow();
            }
            // A cycle that comes back with another coefficient has no part in a fixed element.
            if !cycle.is_empty() && coefficient == field.one() {
                let drawn = field.draw(random);
                cycle.iter().for_each(|(exponent, c)| element[*exponent] = field.mul(c, &drawn));
            }
            cycle.clear();
        }
        dense::trimmed(element)
    }

    /// A positive power of a reduced polynomial, modulo the binomial.
    fn power<R: Finite>(&self, field: &R, base: &Dense<R>, exponent: &UBig, context: &Context) -> Result<Dense<R>> {
        let constant = field.reduce(self.constant);
        let times = |f: &Dense<R>, g: &Dense<R>| {
            let mut low = dense::multiply(field, f, g);
            let high = low.split_off(self.degree.min(low.len()));
            field.add_multiple(&mut low, &constant, &high);
            dense::trimmed(low)
        };
        let mut power = base.clone();
        for bit in (0..exponent.bit_len() - 1).rev() {
            context.check()?;
            power = times(&power, &power);
            if exponent.bit(bit) {
                power = times(&power, base);
            }
        }
        Ok(power)
    }
}

/// Splits a divisor `f` of a binomial into `count` parts.
struct Splitting<'a> {
    binomial: &'a Binomial<'a>,
    f: &'a Poly,
    count: usize,
    context: &'a Context,
}

impl Job for Splitting<'_> {
    type Output = Vec<Poly>;

    fn run<R: Finite>(self, field: &R) -> Result<Vec<Poly>> {
        let Self { binomial, f, count, context } = self;
        limits::check_memory(cast::product([ROOM, size_of::<R::Elem>(), binomial.degree]), "a dense polynomial")?;
        let mut random = context.random(3);
        let mut parts = vec![dense::reduce(field, &f.to_dense(0)?)];
        while parts.len() < count {
            context.progress("splitting a binomial", parts.len(), count)?;
            let element = binomial.fixed_element(field, &mut random);
            let character = binomial.power(field, &element, &(field.order() >> 1), context)?;
            let test = dense::subtract(field, &character, &[field.one()]);
            for part in std::mem::take(&mut parts) {
                let common = dense::gcd(field, &test, &part, context)?;
                parts.extend([dense::quotient(field, &part, &common), common].into_iter().filter(|g| g.len() > 1));
            }
        }
        parts.iter().map(|part| Ok(Poly::from_dense(1, 0, integers(field, part)?))).collect()
    }
}
