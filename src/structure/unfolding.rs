//! Splits a polynomial of few terms and high degrees by the factors of its [unfolded](unfold) form.
//!
//! The sums of exponents do not show that a monomial is a power, and A² − B² unfolds to the irreducible A² − s·B².
//! So if the unfolded form stays whole, it is factored again with such roots of its monomials as the polynomial has.

use std::borrow::Cow;

use dashu_int::IBig;

use super::{Factorizer, norms, support};
use crate::context::Context;
use crate::error::{Error, Result};
use crate::integer;
use crate::journal::Tool;
use crate::poly::Poly;
use crate::polytope::{Chart, Lattice, Unfolding, inflate, substitute, unfold, vertex_gcd};
use crate::proof::{Factors, Irreducible};

/// The search for relations takes the fourth power of the terms. It is made for no more than these, and only where the
/// degree has this much for each of them.
const MOST_TERMS: usize = 160;
const DEGREE_PER_TERM: usize = 12;
/// An unfolded form is of use if its degrees are lower by this factor, and at most the second figure.
const LOWERING: u32 = 8;
const HIGHEST_DEGREE: u32 = 2000;
/// The lattice of no more variables is reduced, which roots and fractional exponents need.
const REDUCED_VARIABLES: usize = 16;

/// A polynomial of low degrees that becomes a given one when monomials are put for its variables.
pub(super) struct Unfolded {
    pub poly: Poly,
    /// The exponents of each of those monomials. A further variable of the polynomial is a generator.
    pub basis: Vec<Vec<IBig>>,
    /// The highest degree that is of use.
    most: u32,
}

/// What the factors of an unfolded form have shown.
enum Finding<D> {
    Split(Factors<D>),
    /// The unfolded form is irreducible.
    Whole,
    Nothing,
}

/// The factors of `f`, which no variable divides, if unfolding leads to them. Other reductions leave this `degree`.
pub(super) fn factor<D: Factorizer>(
    domain: &D,
    f: &Poly,
    degree: u32,
    context: &Context,
) -> Result<Option<Factors<D>>> {
    let support = support(f, D::HAS_GENERATOR);
    if support.len() > degree as usize / DEGREE_PER_TERM {
        return Ok(None);
    }
    let Some(plain) = Unfolded::of(f, &support, degree, context)? else { return Ok(None) };
    match plain.split(domain, f, context)? {
        Finding::Split(factors) => return Ok(Some(factors)),
        Finding::Nothing => return Ok(None),
        Finding::Whole => {}
    }
    let order = plain.root_order(&support);
    let Some(rooted) = plain.with_roots(order, context)? else { return Ok(None) };
    Ok(match rooted.split(domain, f, context)? {
        Finding::Split(factors) => Some(factors),
        Finding::Whole if order.is_multiple_of(2) => {
            norms::prove(domain, f, &plain, context)?.map(|evidence| Irreducible::new(evidence).into())
        }
        _ => None,
    })
}

impl Unfolded {
    /// That of `f`, which has this `support`, if it has few terms and gets much lower degrees than this one.
    pub fn of(f: &Poly, support: &Poly, degree: u32, context: &Context) -> Result<Option<Self>> {
        if support.len() > MOST_TERMS {
            return Ok(None);
        }
        let most = HIGHEST_DEGREE.min(degree / LOWERING);
        let Some(Unfolding { poly, basis, scale }) = unfold(f, support, most, context)? else { return Ok(None) };
        let scaled = Self { poly, basis, most };
        if scale == 1 { Ok(Some(scaled)) } else { scaled.in_new_variables(1, scale, context) }
    }

    fn has_generator(&self) -> bool {
        self.poly.arity() > self.basis.len()
    }

    fn highest_degree(&self) -> u32 {
        self.poly.degrees().into_iter().take(self.basis.len()).max().unwrap_or(0)
    }

    /// A guess at the order of the roots that could split it. Factors that differ by roots of unity have one polytope,
    /// so their number divides the edges of the `support` that was unfolded, and as a rule the powers that show here.
    /// A chance relation among the exponents can hide those powers, so square roots are tried wherever they could help.
    pub fn root_order(&self, support: &Poly) -> u64 {
        let degree = u64::from(self.highest_degree());
        integer::gcd(vertex_gcd(support), if degree.is_multiple_of(2) { degree } else { 2 * degree })
    }

    /// The same with those roots of this `order` of its monomials that fold to monomials, unless it is 1 or they are dear.
    pub fn with_roots(&self, order: u64, context: &Context) -> Result<Option<Self>> {
        if order == 1 { Ok(None) } else { self.in_new_variables(order, 1, context) }
    }

    /// The same in a reduced basis of its own lattice, with the roots of this `order`. The monomials that the present
    /// variables stand for are too high by the factor `scale`.
    fn in_new_variables(&self, order: u64, scale: u32, context: &Context) -> Result<Option<Self>> {
        let unfolded = self.basis.len();
        if unfolded > REDUCED_VARIABLES {
            return Ok(None);
        }
        // With its own exponents stretched by the order, only the folded ones beside them can forbid a root.
        let side_by_side = |old: &[i64], new: &mut [IBig]| {
            let (stretched, folded) = new.split_at_mut(unfolded);
            stretched.iter_mut().zip(old).for_each(|(new, &e)| *new = IBig::from(e) * order);
            for (variable, new) in folded.iter_mut().enumerate() {
                *new = self.basis.iter().zip(old).map(|(monomial, &e)| &monomial[variable] * e).sum::<IBig>() / scale;
            }
        };
        let both = substitute(&self.poly, unfolded, unfolded + self.basis[0].len(), side_by_side, context)?;
        let support = support(&both, self.has_generator());
        let Some(own) = Lattice::of(&support, |_| false, context)? else { return Ok(None) };
        let chart = Chart::new(own.divided(order, context)?, &support, context)?;
        let basis = chart.basis().iter().map(|row| row[unfolded..].to_vec()).collect();
        let reduced = Self { poly: chart.forth(&both, context)?, basis, most: self.most };
        Ok((reduced.highest_degree() <= self.most).then_some(reduced))
    }

    /// Factors this unfolded form of `f`. If it splits, each part is folded and factored in turn.
    fn split<D: Factorizer>(&self, domain: &D, f: &Poly, context: &Context) -> Result<Finding<D>> {
        // The parts are multiplied back only in the unfolded variables. This carries that identity over to `f`, but
        // for a power of a field's generator, which is a unit.
        let mut whole = f.clone();
        whole.lower(&f.valuations());
        if inflate(&self.poly, &self.basis, context)? != whole {
            return Err(Error::Internal("an unfolded polynomial does not fold back"));
        }
        let parts = match domain.factor(Cow::Borrowed(&self.poly), context) {
            Err(Error::Limit(_)) => return Ok(Finding::Nothing),
            parts => parts?,
        };
        if parts.count() == 1 {
            context
                .explain(|| format!("that was an unfolded form in {} variables, which stays whole", self.basis.len()));
            return Ok(Finding::Whole);
        }
        let fold = |part: &Poly| domain.normalize(inflate(part, &self.basis, context)?, context);
        // If two parts fold to more than a monomial, each has a smaller Newton polytope, so the recursion ends.
        let mut proper = 0;
        for (part, power) in parts.iter() {
            match fold(part) {
                Err(Error::Limit(_)) => return Ok(Finding::Nothing),
                folded => proper += if support(&folded?, D::HAS_GENERATOR).len() > 1 { *power } else { 0 },
            }
        }
        if proper < 2 {
            return Ok(Finding::Nothing);
        }
        context.used(Tool::Unfolding);
        context.explain(|| format!("the exponents unfold into {} variables, where it splits", self.basis.len()));
        // Terms that cancel in the domain can leave a part with a monomial factor, which is none of the polynomial.
        let factor = |mut part: Poly| {
            part.lower(&support(&part, D::HAS_GENERATOR).valuations());
            domain.factor(Cow::Owned(part), context)
        };
        parts.refine(|part| factor(fold(&part)?)).map(Finding::Split)
    }
}
