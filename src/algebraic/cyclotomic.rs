//! Proves a cyclotomic polynomial of high degree irreducible over a number field, by one of low degree.
//!
//! Let m be the part of the order n whose primes may ramify in the field. Each other prime of n is unramified there even
//! after roots of unity of the remaining orders are adjoined, and totally ramified in the field of its own roots of
//! unity. So those add their full degree, and Φₙ is irreducible over the field if Φₘ is.

use crate::context::Context;
use crate::error::Result;
use crate::field::{Field, is_rational};
use crate::modular::{Word, dense, primes};
use crate::poly::Poly;
use crate::proof::{Evidence, Irreducible};
use crate::rational::univariate::cyclotomic;

/// Below this degree the general route is quick.
const LEAST_DEGREE: u32 = 64;

/// A cyclotomic polynomial in a rational multiple of x, whose ramified part is irreducible.
struct Proved(Poly);

impl Evidence<Field> for Proved {
    fn into_poly(self) -> Poly {
        self.0
    }
}

/// The proof for a primitive `f` in one variable, which does not divide it.
pub(super) fn prove(field: &Field, f: &Poly, context: &Context) -> Result<Option<Irreducible<Field>>> {
    if f.exponents(0)[0] < LEAST_DEGREE || !is_rational(f) {
        return Ok(None);
    }
    let Some(product) = cyclotomic::recognise(&f.to_dense(0)?, context)? else { return Ok(None) };
    let [order] = product.orders[..] else { return Ok(None) };
    let ramified = ramified_part(field, order, context)?;
    if ramified == order {
        return Ok(None);
    }
    let Some(smaller) = cyclotomic::polynomial(ramified, context)? else { return Ok(None) };
    let smaller = Poly::from_dense(2, 0, smaller.into_iter().map(Into::into).collect());
    if super::factors(field, smaller, context)?.count() > 1 {
        return Ok(None);
    }
    context.explain(|| format!("the cyclotomic polynomial of order {order} is irreducible like that of {ramified}"));
    Ok(Some(Irreducible::new(Proved(field.normal(f.clone(), context)?))))
}

/// The `order` without the odd primes modulo which the field's polynomial is squarefree.
fn ramified_part(field: &Field, mut order: usize, context: &Context) -> Result<usize> {
    for prime in primes::divisors(order).into_iter().filter(|&prime| prime > 2) {
        let residues = Word::new(prime as u64);
        if dense::is_squarefree(&residues, &dense::reduce(&residues, &field.polynomial), context)? {
            while order.is_multiple_of(prime) {
                order /= prime;
            }
        }
    }
    Ok(order)
}
