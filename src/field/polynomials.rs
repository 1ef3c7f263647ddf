//! Polynomials over a number field.
//!
//! A sparse one is a [`Poly`] whose last variable is θ. It is in *normal form* if it is primitive and its leading
//! coefficient is a positive integer, so that it stands for a monic one.

use dashu_int::IBig;

use super::{Element, Field, Number};
use crate::cast::Narrow;
use crate::context::Context;
use crate::error::Result;
use crate::limits;
use crate::poly::{Poly, extension, univariate};
use crate::sort::Arrange;

/// Above this exponent a power is taken by squaring.
const SQUARED_EXPONENT: u64 = 8;

/// A polynomial in one variable, with the constant term first.
pub(crate) type Dense = Vec<Element>;

/// Whether the generator does not occur.
pub(crate) fn is_rational(f: &Poly) -> bool {
    f.terms().all(|(exponents, _)| exponents[f.arity() - 1] == 0)
}

/// Whether no variable but the generator occurs.
pub(crate) fn is_number(f: &Poly) -> bool {
    f.is_zero() || f.exponents(0)[..f.arity() - 1].iter().all(|&exponent| exponent == 0)
}

/// The leading coefficient; zero for zero.
pub(crate) fn leading(f: &Poly) -> Element {
    extension::elements(f).next().map(|(_, element)| element).unwrap_or_default()
}

/// The coefficients of a nonzero polynomial in one variable and θ.
pub(crate) fn to_dense(f: &Poly) -> Result<Dense> {
    let degree = f.exponents(0)[0] as usize;
    limits::check_memory(200.0 * degree as f64, "a dense polynomial")?;
    let mut dense = vec![Vec::new(); degree + 1];
    extension::elements(f).for_each(|(exponents, element)| dense[exponents[0] as usize] = element);
    Ok(dense)
}

pub(crate) fn from_dense(dense: Dense) -> Poly {
    let mut f = Poly::zero(2);
    for (exponent, element) in dense.into_iter().enumerate().rev() {
        extension::push(&mut f, &[exponent.narrow()], element);
    }
    f
}

/// The polynomial with each coefficient changed, perhaps to zero.
fn map_elements(f: &Poly, change: impl Fn(Element) -> Element, context: &Context) -> Result<Poly> {
    let mut changed = Poly::zero(f.arity());
    for (exponents, element) in extension::elements(f) {
        context.check()?;
        extension::push(&mut changed, exponents, change(element));
    }
    Ok(changed)
}

impl Field {
    /// The same polynomial with each coefficient reduced.
    pub fn reduce_terms(&self, f: Poly, context: &Context) -> Result<Poly> {
        if f.terms().all(|(exponents, _)| (exponents[f.arity() - 1] as usize) < self.degree()) {
            return Ok(f);
        }
        map_elements(&f, |element| self.reduce(element), context)
    }

    /// The normal form of a nonzero polynomial.
    pub fn normal(&self, f: Poly, context: &Context) -> Result<Poly> {
        if f.exponents(0)[f.arity() - 1] == 0 {
            return Ok(f.primitive());
        }
        let inverse = self.invert(&Number::whole(leading(&f)), context)?;
        self.primitive_multiple(f, inverse.numerator, context)
    }

    /// The primitive part of the product of a polynomial and a nonzero element.
    pub fn primitive_multiple(&self, f: Poly, by: Element, context: &Context) -> Result<Poly> {
        if by.len() < 2 {
            return Ok(f.primitive());
        }
        let by = univariate::primitive(by);
        Ok(map_elements(&f, |element| self.times(&element, &by), context)?.primitive())
    }

    /// The product of powers of polynomials over the field.
    pub fn product(&self, arity: usize, powers: &[(Poly, u64)], context: &Context) -> Result<Poly> {
        let (rational, mut others): (Vec<_>, Vec<_>) = powers.iter().cloned().partition(|(f, _)| is_rational(f));
        let times = |f: &Poly, g: &Poly| self.reduce_terms(f.multiply(g, context)?, context);
        let mut product = Poly::constant(arity, IBig::ONE);
        others.arrange_by_key(|(f, _)| std::cmp::Reverse(f.len()));
        for (mut base, mut exponent) in others {
            // Squaring pays while the powers stay dense, and is the only way to a huge exponent.
            while exponent > SQUARED_EXPONENT {
                if exponent % 2 == 1 {
                    product = times(&product, &base)?;
                }
                base = times(&base, &base)?;
                exponent /= 2;
            }
            for _ in 0..exponent {
                product = times(&product, &base)?;
            }
        }
        product.multiply(&Poly::product_of_powers(arity, &rational, context)?, context)
    }

    /// Whether `f` is a constant times the product of these `powers`.
    pub fn is_product(&self, f: &Poly, powers: &[(&Poly, u64)], context: &Context) -> Result<bool> {
        let powers: Vec<(Poly, u64)> = powers.iter().map(|&(g, power)| (g.clone(), power)).collect();
        let product = self.product(f.arity(), &powers, context)?;
        let left = self.primitive_multiple(f.clone(), leading(&product), context)?;
        Ok(left == self.primitive_multiple(product, leading(f), context)?)
    }

    /// The product of the conjugates of `g`, in the variables other than θ.
    ///
    /// This is Newton's identities in Faddeev and Le Verrier's form, which takes one product with g for each conjugate.
    /// Step k gives the k-th elementary symmetric function e of the conjugates, and goes on with g·(e − `power`).
    pub fn norm(&self, g: &Poly, context: &Context) -> Result<Poly> {
        let mut power = g.clone();
        for k in 1..self.degree() {
            let from_symmetric = |element| {
                let mut negated: Element = self.reduce(element).into_iter().map(|c| -c).collect();
                let symmetric = -self.integer_trace(&negated) / k;
                if let Some(constant) = negated.first_mut() {
                    *constant += symmetric;
                }
                negated
            };
            power = map_elements(&power, from_symmetric, context)?.multiply(g, context)?;
        }
        let mut norm = Poly::zero(g.arity() - 1);
        for (exponents, element) in extension::elements(&power) {
            context.check()?;
            norm.push(exponents, self.integer_trace(&self.reduce(element)) / self.degree());
        }
        Ok(norm)
    }
}
