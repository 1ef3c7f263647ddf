//! The pipeline: reduce, split one fibre, continue its groups of roots, interpolate, accept.

mod absolute;
mod answer;
mod bivariate;
mod factors;
mod irreducible;
mod lifting;
mod modular;
mod numeric;
mod paper;
mod sparse;
mod structure;
pub(crate) mod univariate;

pub use absolute::{AbsoluteFactor, AbsoluteFactorization};
pub use answer::{Factor, Factorization};

use self::factors::Factors;
use self::irreducible::Irreducible;
use crate::context::Context;
use crate::error::Result;
use crate::poly::Poly;
use crate::{Method, Options, Product};

/// Polynomials and their multiplicities.
type Powers = Vec<(Poly, u64)>;

fn unproved(f: &Poly, powers: Powers, context: &Context) -> Result<Factors> {
    Factors::by_product(f, powers.into_iter().map(|(g, power)| (Irreducible::unproved(g), power)).collect(), context)
}

fn powers(factors: Factors) -> Powers {
    factors.into_powers().into_iter().map(|(g, power)| (g.into_poly(), power)).collect()
}

impl Options {
    /// Factors a [`Polynomial`](crate::Polynomial) or an unexpanded [`Product`] over the rationals.
    pub fn factor(&self, input: impl Into<Product>) -> Result<Factorization> {
        factor_product(input.into(), &Context::new(self))
    }
}

fn factor_product(input: Product, context: &Context) -> Result<Factorization> {
    context.progress("reducing", 0, 0)?;
    Factorization::accept(input, |piece| irreducibles(piece, context), context)
}

/// The factors, up to their signs, of a nonzero primitive polynomial.
fn irreducibles(f: &Poly, context: &Context) -> Result<Factors> {
    let (low, high) = (f.valuations(), f.degrees());
    let used: Vec<usize> = (0..f.arity()).filter(|&i| low[i] < high[i]).collect();
    if used.len() == f.arity() && low.iter().all(|&e| e == 0) {
        return reduced(f, context);
    }
    let lower = |old: &[u32], new: &mut [u32]| new.iter_mut().zip(&used).for_each(|(e, &i)| *e = old[i] - low[i]);
    let factors = reduced(&f.clone().map_exponents(used.len(), lower), context)?;
    Ok(factors.transform(|g| Ok(g.embed(f.arity(), &used)))?.times_monomial(&low))
}

/// The same, when every variable occurs in `f` and none divides it.
fn reduced(f: &Poly, context: &Context) -> Result<Factors> {
    if f.arity() > 1
        && context.options.method != Method::Paper
        && let Some(factors) = structure::factor(f, context)?
    {
        return unproved(f, factors, context);
    }
    unstructured(f, context)
}

fn unstructured(f: &Poly, context: &Context) -> Result<Factors> {
    match f.arity() {
        0 => Ok(Factors::none()),
        1 => in_one_variable(&f.to_dense(0)?, 1, 0, context),
        2 if !sparse::suits(f, context) => unproved(f, bivariate::factor(f, context)?, context),
        _ => unproved(f, sparse::factor(f, context)?, context),
    }
}

/// The factors of a dense polynomial in variable `index`.
fn in_one_variable(f: &[dashu_int::IBig], arity: usize, index: usize, context: &Context) -> Result<Factors> {
    context.progress("factoring in one variable", 0, 0)?;
    let factors = match context.options.method {
        Method::Paper => paper::factor_univariate(f, context)?,
        _ => univariate::factor(f, context)?,
    };
    context.explain(|| {
        let degrees: Vec<usize> = factors.iter().map(|(g, _)| g.len() - 1).collect();
        format!("a polynomial of degree {} in one variable has factors of degrees {degrees:?}", f.len() - 1)
    });
    let factors = factors.into_iter().map(|(g, power)| (Poly::from_dense(arity, index, g), power)).collect();
    unproved(&Poly::from_dense(arity, index, f.to_vec()), factors, context)
}

#[cfg(test)]
mod tests;
