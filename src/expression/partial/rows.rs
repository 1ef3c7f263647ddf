//! Division in the variable of an expansion, with no division of coefficients.

use dashu_int::IBig;

use super::ring::{Ring, is_one};
use crate::cast::{self, Narrow};
use crate::error::{Error, Result};
use crate::limits;
use crate::poly::Poly;

/// The coefficients of a polynomial in its first variable, from the constant up. The last is not zero.
pub(super) type Rows = Vec<Poly>;

/// The degree in the first variable; 0 for zero.
pub(crate) fn degree(f: &Poly) -> usize {
    f.terms().next().map_or(0, |(exponents, _)| exponents[0] as usize)
}

/// Refuses a list of so many polynomials, if even short ones would not fit. A few such lists are held at a time.
pub(super) fn check_length(length: usize) -> Result<()> {
    limits::check_memory(cast::product([length, 8 * size_of::<Poly>()]), "the partial fractions")
}

/// Adds a polynomial that is kept to the `bytes` so far.
pub(super) fn count_bytes(bytes: &mut f64, f: &Poly) -> Result<()> {
    *bytes += f.bytes();
    limits::check_memory(2.0 * *bytes, "the partial fractions")
}

pub(super) fn rows(f: &Poly) -> Result<Rows> {
    let length = if f.is_zero() { 0 } else { degree(f) + 1 };
    check_length(length)?;
    let mut rows = vec![Poly::zero(f.arity()); length];
    for (exponents, c) in f.terms() {
        rows[exponents[0] as usize].push_with([0].iter().chain(&exponents[1..]).copied(), c.clone());
    }
    Ok(rows)
}

pub(super) fn joined(arity: usize, mut rows: Rows) -> Poly {
    if rows.len() == 1 {
        return rows.remove(0);
    }
    let mut f = Poly::zero(arity);
    for (power, row) in rows.iter().enumerate().rev() {
        for (exponents, c) in row.terms() {
            f.push_with([power.narrow()].iter().chain(&exponents[1..]).copied(), c.clone());
        }
    }
    f
}

impl Ring<'_> {
    /// Multiplies the `rows` in turn by 1, `base`, its square, and so on.
    pub fn scale_by_powers(&self, rows: &mut dyn Iterator<Item = &mut Poly>, base: &Poly) -> Result<()> {
        let mut power = Poly::constant(base.arity(), IBig::ONE);
        let mut bytes = 0.0;
        for row in rows.skip(1).take_while(|_| !is_one(base)) {
            self.context.check()?;
            power = self.times(&power, base)?;
            *row = self.times(row, &power)?;
            count_bytes(&mut bytes, &power)?;
        }
        Ok(())
    }

    /// lⁿ·f(y/l) as a polynomial in y, where f has degree n and l is the `lead`.
    pub fn stretched(&self, mut f: Rows, lead: &Poly) -> Result<Rows> {
        self.scale_by_powers(&mut f.iter_mut().rev(), lead)?;
        Ok(f)
    }

    /// The monic polynomial whose roots are those of `f` times its leading coefficient.
    pub fn monic(&self, f: &[Poly]) -> Result<Rows> {
        let (lower, lead) = (&f[..f.len() - 1], &f[f.len() - 1]);
        let mut monic = self.stretched(lower.to_vec(), lead)?;
        monic.push(Poly::constant(lead.arity(), IBig::ONE));
        Ok(monic)
    }

    /// The quotient and the remainder of lᵏ·`f` by `g`, where l leads `g` and the quotient has k rows.
    pub fn pseudo_divide(&self, mut f: Rows, g: &[Poly]) -> Result<[Rows; 2]> {
        let (lower, lead) = (&g[..g.len() - 1], &g[g.len() - 1]);
        let length = f.len().saturating_sub(lower.len());
        // A row is first touched after it has missed some of the products with l.
        self.scale_by_powers(&mut f[..length].iter_mut().rev(), lead)?;
        let mut quotient = Vec::new();
        let mut bytes = 0.0;
        for shift in (0..length).rev() {
            self.context.check()?;
            let top = -f.remove(shift + lower.len());
            for (row, by) in f[shift..].iter_mut().zip(lower) {
                let own = std::mem::replace(row, Poly::zero(0));
                let own = if is_one(lead) { own } else { self.times(&own, lead)? };
                *row = self.plus_product(own, &top, by)?;
            }
            count_bytes(&mut bytes, &top)?;
            quotient.push(-top);
        }
        quotient.reverse();
        self.scale_by_powers(&mut quotient.iter_mut(), lead)?;
        while f.pop_if(|row| row.is_zero()).is_some() {}
        Ok([quotient, f])
    }

    pub fn remainder(&self, f: &Poly, g: &[Poly]) -> Result<Poly> {
        let [_, remainder] = self.pseudo_divide(rows(f)?, g)?;
        Ok(joined(f.arity(), remainder))
    }

    /// A polynomial u, and r without the variable, such that u·`g` ≡ r modulo a monic `f` of a higher degree than `g`.
    ///
    /// This is Collins's sequence of subresultants, so r divides the resultant. Each remainder is shifted up by the
    /// degree of `f`, and has its multiplier in the rows below, where the same steps act on it.
    pub fn inverse(&self, g: &Poly, f: &[Poly]) -> Result<[Poly; 2]> {
        let arity = g.arity();
        let one = Poly::constant(arity, IBig::ONE);
        if degree(g) == 0 && !g.is_zero() {
            return Ok([one, g.clone()]);
        }
        let exact = |f: &Poly, g: &Poly| {
            self.quotient(f, g)?.map(|own| own.numerator).ok_or(Error::Internal("a subresultant is not a polynomial"))
        };
        let shift = f.len() - 1;
        let zeros = vec![Poly::zero(arity); shift];
        let mut previous = [&zeros, f].concat();
        let mut current = [zeros, rows(g)?].concat();
        current[0] = one.clone();
        // The leading coefficients of the previous remainder, and of the subresultant of its degree.
        let mut lead = one.clone();
        let mut principal = one;
        while current.len() > shift + 1 {
            let drop = (previous.len() - current.len()) as u64;
            let excess = self.times(&lead, &self.power(&principal, drop)?)?;
            let [_, next] = self.pseudo_divide(previous, &current)?;
            lead = current[current.len() - 1].clone();
            principal = exact(&self.power(&lead, drop)?, &self.power(&principal, drop - 1)?)?;
            previous = current;
            current = rows(&exact(&joined(arity, next), &excess)?)?;
        }
        let mut current = rows(&self.ground.normal(joined(arity, current), self.context)?)?;
        let resultant = current.pop().filter(|_| current.len() == shift);
        Ok([joined(arity, current), resultant.ok_or(Error::Internal("two factors of a denominator share a root"))?])
    }
}
