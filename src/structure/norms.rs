//! Proves a sparse norm from a quadratic extension irreducible, such as A² + B² where −1 is no square.
//!
//! Let the unfolded form be f₂ + f₁ + f₀ by its degree in one variable, with a single term in f₂. Then four times f₂
//! times it is (2f₂ + f₁)² − D, for the discriminant D = f₁² − 4f₂f₀. If D folds to a constant δ times a square S², the
//! polynomial is a monomial times the product of 2f₂ + f₁ ± √δ·S. Where δ is no square, these two are conjugate, and have
//! the monomials of f₂, f₁ and S. So it is irreducible if those monomials prove the two absolutely irreducible.

use std::borrow::Cow;

use dashu_int::IBig;

use super::unfolding::Unfolded;
use super::{Factorizer, has_indecomposable_support, support};
use crate::context::Context;
use crate::error::{Error, Result};
use crate::poly::Poly;
use crate::polytope::inflate;
use crate::proof::Evidence;

/// The product of two absolutely irreducible polynomials that are conjugate and not proportional.
pub(super) struct Norm(Poly);

impl<D> Evidence<D> for Norm {
    fn into_poly(self) -> Poly {
        self.0
    }
}

/// The proof for `f`. Its `unfolded` form must stay irreducible with all the square roots of monomials that fold to
/// monomials, which shows that δ is no square.
pub(super) fn prove<D: Factorizer>(
    domain: &D,
    f: &Poly,
    unfolded: &Unfolded,
    context: &Context,
) -> Result<Option<Norm>> {
    let characteristic = domain.small_characteristic();
    if characteristic == Some(2) {
        return Ok(None);
    }
    let monomials = match monomials_of_conjugates(domain, unfolded, context) {
        Ok(None) | Err(Error::Limit(_)) => return Ok(None),
        Ok(Some(monomials)) => monomials,
        Err(error) => return Err(error),
    };
    if !has_indecomposable_support(&monomials, characteristic, context)? {
        return Ok(None);
    }
    context.explain(|| "a part is the product of two such conjugates: irreducible".into());
    Ok(Some(Norm(f.clone())))
}

/// The folded support of 2f₂ + f₁ ± √δ·S, if there is such a pair and no two of its terms fold together.
fn monomials_of_conjugates<D: Factorizer>(domain: &D, unfolded: &Unfolded, context: &Context) -> Result<Option<Poly>> {
    let f = &unfolded.poly;
    let monomials = support(f, D::HAS_GENERATOR);
    let arity = monomials.arity();
    let suits = |&i: &usize| monomials.terms().filter(|(e, _)| e[i] >= 2).map(|(e, _)| e[i]).eq([2]);
    let Some(variable) = (0..arity).find(suits) else { return Ok(None) };
    let [low, middle, top] = [0, 1, 2].map(|power| {
        let mut part = Poly::zero(f.arity());
        f.terms().filter(|(e, _)| e[variable] == power).for_each(|(e, c)| part.push(e, c.clone()));
        part
    });
    let products = [middle.multiply(&middle, context)?, top.multiply(&low, context)?.scaled(&IBig::from(-4))];
    let discriminant = domain.normalize(Poly::sum(f.arity(), products), context)?.primitive();
    let Some((monomial, root)) = monomial_and_root(domain, discriminant, context)? else { return Ok(None) };

    // The monomial may be a square only once it is folded, so the exponents are doubled until then.
    let mut doubled: Vec<u32> = Vec::new();
    for (exponents, _) in monomials.terms().filter(|(e, _)| e[variable] > 0) {
        doubled.extend(exponents.iter().map(|e| 2 * e));
    }
    for (exponents, _) in support(&root, D::HAS_GENERATOR).terms() {
        doubled.extend(exponents.iter().zip(&monomial).map(|(e, own)| 2 * e + own));
    }
    let ones = vec![IBig::ONE; doubled.len() / arity];
    let doubled = Poly::from_terms(arity, doubled, ones);
    let folded = inflate(&doubled, &unfolded.basis, context)?;
    if folded.len() < doubled.len() || folded.terms().any(|(e, _)| e.iter().any(|e| e % 2 == 1)) {
        return Ok(None);
    }
    let halve = |old: &[u32], new: &mut [u32]| new.iter_mut().zip(old).for_each(|(new, old)| *new = old / 2);
    Ok(Some(folded.map_exponents(unfolded.basis[0].len(), halve)))
}

/// If a nonzero `f` is a constant times a monomial times a square: the exponents of the monomial, and a square root.
fn monomial_and_root<D: Factorizer>(domain: &D, mut f: Poly, context: &Context) -> Result<Option<(Vec<u32>, Poly)>> {
    let monomial = support(&f, D::HAS_GENERATOR).valuations();
    f.lower(&monomial);
    let mut root = Poly::constant(f.arity(), IBig::ONE);
    // A factor may be listed more than once, and each second copy goes into the root.
    let mut unpaired: Vec<Poly> = Vec::new();
    for (g, power) in domain.factor(Cow::Owned(f), context)? {
        let g = domain.normalize(g, context)?.primitive();
        for _ in 0..power {
            match unpaired.iter().position(|other| *other == g) {
                Some(place) => {
                    root = domain.normalize(root.multiply(&unpaired.swap_remove(place), context)?, context)?
                }
                None => unpaired.push(g.clone()),
            }
        }
    }
    Ok(unpaired.is_empty().then_some((monomial, root)))
}
