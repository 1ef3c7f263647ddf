//! Reductions that the exponents and the sizes of the coefficients allow, for every domain.
//!
//! | reduction | where it is sound |
//! |---|---|
//! | a monomial factor | every field |
//! | an invertible [`Change`] of the exponents | every field: it maps irreducible factors to irreducible factors |
//! | an [indecomposable] Newton polytope | every field, by Ostrowski's theorem; the gaps behind its edges read the characteristic |
//! | [`deflation`] | every field, by Kneser's theorem, with a step of its own for the characteristic |
//! | [`unfolding`] | every field, since it only splits, and each part is factored again |
//! | quadratic [`norms`] | every field whose characteristic is not 2 |
//! | [`scaling`] | ℚ, whose integers it reads, and so also a rational polynomial on its way to ℂ |
//!
//! A domain that lists all the factors is a [`Factorizer`], and calls [`without_monomial`], [`in_used_variables`] and
//! [`factor`] in that order. Over ℂ one factor stands for all its conjugates, so only a [`Change`] or a [`Balance`]
//! serves there.
//!
//! The generator of a number field is written as a last variable, but is part of the coefficients. So every reduction
//! is chosen from the [`support`], which lacks it, and every map of exponents carries it along unchanged.

mod change;
mod deflation;
mod indecomposable;
mod norms;
mod scaling;
mod unfolding;

use std::borrow::Cow;

use dashu_int::IBig;

pub(crate) use change::Change;
pub(crate) use deflation::has_power_for_norm;
pub(crate) use indecomposable::{
    has_indecomposable_support, pairs_of_highest_degrees, prove_by_polytope, shadows_with_gaps,
};
pub(crate) use scaling::{Balance, integral_root};

use self::deflation::Deflated;
use crate::Method;
use crate::context::Context;
use crate::error::Result;
use crate::poly::{Poly, cells};
use crate::polytope::{Polygon, stride};
use crate::proof::{Factors, Irreducible};

/// A change of variables must shrink the box of the degrees to this part, or it does not repay the sorting.
const WORTHWHILE_BOX: f64 = 0.7;
/// A box of no more cells is not narrowed, and no lower degrees are deflated: the change would cost more than it saves.
const SMALL_BOX: f64 = 150.0;
const LOW_DEGREE: u32 = 40;
/// From this degree on, a polynomial in one variable is deflated before it is made dense.
pub(crate) const LONG_LINE: u32 = 1 << 20;
/// A fibre is dear if every degree passes the first of these, or one the second.
const HIGH_DEGREES: [u32; 2] = [100, 400];

/// A domain, with the way back to the top of its pipeline for a reduction that has made a smaller task.
pub(crate) trait Factorizer: Sized {
    /// Whether the last variable of each polynomial is the generator of a number field.
    const HAS_GENERATOR: bool = false;
    /// From this degree on, a polynomial in one variable is deflated. Below it, that is left to the domain.
    const DEFLATED_LINE: u32 = LONG_LINE;

    /// The factors of a nonzero polynomial, which need not be in normal form.
    fn factor(&self, f: Cow<Poly>, context: &Context) -> Result<Factors<Self>>;

    /// The same without a call of [`factor`] on `f` itself. Every variable occurs in it, and none divides it.
    fn factor_unstructured(&self, f: Poly, context: &Context) -> Result<Factors<Self>>;

    /// The normal form of a polynomial that a map of exponents or a product has given. It is not zero in the domain.
    fn normalize(&self, f: Poly, _: &Context) -> Result<Poly> {
        Ok(f)
    }

    /// The characteristic, if an exponent can be a nonzero multiple of it.
    fn small_characteristic(&self) -> Option<u32> {
        None
    }

    /// False only if it is proved that the ratio of the first and last coefficients of `g` is no power with this prime
    /// exponent in the domain, and neither is its negative.
    fn may_have_power_for_norm(&self, _g: &Poly, _exponent: usize, _: &Context) -> Result<bool> {
        Ok(true)
    }

    /// A rescaled form of `f` with narrower coefficients, if the domain has such a thing.
    fn balance(&self, _f: &Poly, _: &Context) -> Result<Option<(Poly, Balance)>> {
        Ok(None)
    }
}

/// How hard to look for structure, which depends on what the polynomial would cost without it.
#[derive(Clone, Copy, PartialEq)]
pub(crate) enum Effort {
    /// A short fibre to lift from is at hand, or easy to find, so only the best cases count.
    Least,
    /// A short path has settled the easy cases, and low degrees are cheap.
    Usual,
    /// Even at low degrees, one variable less or a proof without a fibre repays the search.
    Most,
}

/// A polynomial that no variable divides, with what the reductions read of it.
struct Task<'a> {
    f: &'a Poly,
    support: &'a Poly,
    /// The degrees of the support.
    degrees: &'a [u32],
    context: &'a Context,
}

/// A polynomial with the monomials of `f` in its true variables. Its coefficients mean nothing.
pub(crate) fn support(f: &Poly, has_generator: bool) -> Cow<'_, Poly> {
    if !has_generator {
        return Cow::Borrowed(f);
    }
    let variables = f.arity() - 1;
    let mut support = Poly::zero(variables);
    for (exponents, _) in f.terms() {
        if support.is_zero() || support.exponents(support.len() - 1) != &exponents[..variables] {
            support.push(&exponents[..variables], IBig::ONE);
        }
    }
    Cow::Owned(support)
}

/// The factors of a nonzero `f`, given a way to `factor` a polynomial that no variable divides.
pub(crate) fn without_monomial<D: Factorizer>(
    mut f: Cow<Poly>,
    factor: impl FnOnce(Cow<Poly>) -> Result<Factors<D>>,
) -> Result<Factors<D>> {
    let mut monomial = f.valuations();
    if D::HAS_GENERATOR {
        monomial[f.arity() - 1] = 0;
    }
    if monomial.iter().any(|&e| e > 0) {
        f.to_mut().lower(&monomial);
    }
    Ok(factor(f)?.times_monomial(&monomial))
}

/// The factors of `f`, given a way to `factor` a polynomial in which every variable occurs. That is handed the degrees
/// too. Like `degrees`, they leave out a generator.
pub(crate) fn in_used_variables<D>(
    f: Cow<Poly>,
    degrees: &[u32],
    factor: impl FnOnce(Cow<Poly>, &[u32]) -> Result<Factors<D>>,
    context: &Context,
) -> Result<Factors<D>> {
    let used: Vec<u32> = degrees.iter().copied().filter(|&degree| degree > 0).collect();
    if used.is_empty() {
        return Ok(Factors::none());
    }
    if used.len() == degrees.len() {
        return factor(f, degrees);
    }
    let (image, change) = Change::dropping_unused(f.into_owned(), degrees);
    factor(Cow::Owned(image), &used)?.transform(|g| change.undo(g, context))
}

/// The factors of `f`, if its structure leads to them. No variable divides it, and its `degrees` leave out a generator.
/// If it has one or two variables, it has no unused ones.
pub(crate) fn factor<D: Factorizer>(
    domain: &D,
    f: &Poly,
    degrees: &[u32],
    effort: Effort,
    context: &Context,
) -> Result<Option<Factors<D>>> {
    let support = support(f, D::HAS_GENERATOR);
    let task = Task { f, support: &support, degrees, context };
    if let [degree] = *degrees {
        if degree >= D::DEFLATED_LINE
            && let Some(deflated) = Deflated::of(&task)?
        {
            return deflated.factor(domain, context).map(Some);
        }
        return unfold_line(domain, f, 0, context);
    }
    let shortcut = match task.shortcut(effort)? {
        proved @ Some(Shortcut::Irreducible(_)) => proved,
        // Other coordinates may hide the shadow that has the gaps.
        other => task.prove_by_gaps(domain.small_characteristic()).map(Shortcut::Irreducible).or(other),
    };
    match shortcut {
        Some(Shortcut::Irreducible(evidence)) => return Ok(Some(Irreducible::new(evidence).into())),
        Some(Shortcut::Change(image, change)) => {
            let factors = domain.factor(Cow::Owned(image), context)?;
            return factors.transform(|g| domain.normalize(change.undo(g, context)?, context)).map(Some);
        }
        None if effort == Effort::Least && !task.has_high_degrees() => return Ok(None),
        None => {}
    }
    let deflated = if task.highest_degree() > LOW_DEGREE { Deflated::of(&task)? } else { None };
    // Unfolding comes first, since the roots of monomials that it may need are lost in the polynomial's own lattice.
    let degree = deflated.as_ref().map_or(task.highest_degree(), Deflated::highest_degree);
    if task.has_high_degrees()
        && let Some(factors) = unfolding::factor(domain, f, degree, context)?
    {
        return Ok(Some(factors));
    }
    if let Some(deflated) = deflated {
        return deflated.factor(domain, context).map(Some);
    }
    if cells(degrees) <= SMALL_BOX && context.options.method == Method::Auto {
        return Ok(None);
    }
    let Some((balanced, balance)) = domain.balance(f, context)? else { return Ok(None) };
    domain.factor(Cow::Owned(balanced), context)?.transform(|g| Ok(balance.restore(g))).map(Some)
}

/// The factors of `f`, in which only this `variable` occurs and which it does not divide, if unfolding leads to them.
pub(crate) fn unfold_line<D: Factorizer>(
    domain: &D,
    f: &Poly,
    variable: usize,
    context: &Context,
) -> Result<Option<Factors<D>>> {
    let degree = f.exponents(0)[variable];
    if degree <= HIGH_DEGREES[1] {
        return Ok(None);
    }
    unfolding::factor(domain, f, degree / stride(f, variable), context)
}

/// What the exponents alone say, in every field.
enum Shortcut {
    Irreducible(indecomposable::Indecomposable),
    /// A smaller polynomial that factors in the same way.
    Change(Poly, Change),
}

impl Task<'_> {
    fn highest_degree(&self) -> u32 {
        self.degrees.iter().copied().max().unwrap_or(0)
    }

    fn has_high_degrees(&self) -> bool {
        let lowest = self.degrees.iter().copied().filter(|&degree| degree > 0).min().unwrap_or(0);
        lowest > HIGH_DEGREES[0] || self.highest_degree() > HIGH_DEGREES[1]
    }

    /// Tries the changes and the proofs from the cheapest up, in two variables or more.
    fn shortcut(&self, effort: Effort) -> Result<Option<Shortcut>> {
        let changed = |(image, change)| Shortcut::Change(image, change);
        if let Some(found) = self.with_one_variable()? {
            return Ok(Some(changed(found)));
        }
        if let Some(found) = self.dehomogenized()? {
            return Ok(Some(changed(found)));
        }
        if self.degrees.len() == 2 {
            let polygon = Polygon::of(self.support);
            return match self.prove_by_polygon(&polygon) {
                Some(evidence) => Ok(Some(Shortcut::Irreducible(evidence))),
                None => Ok(self.narrowed(&polygon)?.map(changed)),
            };
        }
        if (effort == Effort::Most || self.has_high_degrees())
            && let Some(evidence) = self.prove_by_shadows()?
        {
            return Ok(Some(Shortcut::Irreducible(evidence)));
        }
        if effort == Effort::Most { Ok(self.in_saturated_chart()?.map(changed)) } else { Ok(None) }
    }
}

#[cfg(test)]
pub(crate) mod tests;
