//! The pipeline: reduce, split one fibre, continue its groups of roots, interpolate, accept.

mod absolute;
mod answer;
mod bivariate;
mod lifting;
mod modular;
mod numeric;
mod paper;
mod sparse;
mod structure;
pub(crate) mod univariate;

pub use absolute::{AbsoluteFactor, AbsoluteFactorization};
pub use answer::{Factor, Factorization};

use crate::context::Context;
use crate::error::Result;
use crate::poly::Poly;
use crate::{Method, Options, Product};

/// Irreducible polynomials and their multiplicities.
type Factors = Vec<(Poly, u64)>;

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
    let monomials = (0..f.arity()).filter(|&i| low[i] > 0).map(|i| (Poly::variable(f.arity(), i), low[i].into()));
    Ok(monomials.chain(factors.into_iter().map(|(g, power)| (g.embed(f.arity(), &used), power))).collect())
}

/// The same, when every variable occurs in `f` and none divides it.
fn reduced(f: &Poly, context: &Context) -> Result<Factors> {
    if f.arity() > 1
        && context.options.method != Method::Paper
        && let Some(factors) = structure::factor(f, context)?
    {
        return Ok(factors);
    }
    unstructured(f, context)
}

fn unstructured(f: &Poly, context: &Context) -> Result<Factors> {
    match f.arity() {
        0 => Ok(Vec::new()),
        1 => in_one_variable(&f.to_dense(0)?, 1, 0, context),
        2 if !sparse::suits(f, context) => bivariate::factor(f, context),
        _ => sparse::factor(f, context),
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
    Ok(factors.into_iter().map(|(g, power)| (Poly::from_dense(arity, index, g), power)).collect())
}

#[cfg(test)]
mod tests;
