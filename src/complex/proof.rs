//! A factor that is proved absolutely irreducible, and whose norm is its rational factor.
//!
//! Every constructor takes a polynomial that is irreducible over ℚ, and makes one of the proofs in the manual.
//! The other methods are changes of variables that keep both claims.

use dashu_int::IBig;

use super::{faces, norm, smooth, tidy};
use crate::cast::Narrow;
use crate::context::{Context, Random};
use crate::error::{Error, Result};
use crate::field::{self, Field};
use crate::integer;
use crate::interpolation::{Direction, Substitution};
use crate::journal::Tool;
use crate::poly::Poly;
use crate::polytope::vertex_gcd;
use crate::structure::{self, Balance, Change};

/// A polynomial over a number field, standing for itself and its conjugates.
pub(crate) struct Conjugates {
    /// The minimal polynomial of the generator a.
    pub field: Vec<IBig>,
    /// In normal form, with a as its last variable.
    pub numerator: Poly,
}

/// It holds nothing if the factor is the rational factor itself.
pub(crate) struct AbsolutelyIrreducible(Option<Conjugates>);

/// The numbers of conjugates above one that the faces of its polytope leave possible for `f`.
pub(crate) struct PossibleCounts<'a> {
    f: &'a Poly,
    counts: Vec<u64>,
}

impl<'a> PossibleCounts<'a> {
    /// `f` is irreducible over ℚ and not on a line. The cost does not grow with its degree.
    pub fn of(f: &'a Poly, context: &Context) -> Result<Self> {
        Ok(Self { f, counts: faces::possible_counts(f, context)? })
    }

    pub fn polynomial(&self) -> &'a Poly {
        self.f
    }

    /// Whether the faces alone show that the polynomial stays whole.
    pub fn is_empty(&self) -> bool {
        self.counts.is_empty()
    }

    /// A smaller polynomial that has the same factors over ℂ, in a coarser lattice of exponents.
    ///
    /// The scalings of the variables that keep `f` permute its k conjugates, in orbits of one size. So their k-th powers
    /// keep each conjugate, and k times a difference of its exponents lies in the lattice of those of `f`.
    pub fn deflated(&self, context: &Context) -> Result<Option<(Poly, Change)>> {
        let shadows = structure::shadows_with_gaps(self.f, None);
        let has_room = |count: &&u64| shadows.iter().all(|shadow| shadow.allows_equal_factors((**count).narrow()));
        // Every count divides the differences of the vertices, and so does this.
        let multiple = self.counts.iter().filter(has_room).fold(1, |lcm, &k| lcm / integer::gcd(lcm, k) * k);
        let smaller = Change::deflating_but_for(self.f, multiple, context)?;
        if smaller.is_some() {
            context.explain(|| format!("the number of conjugates divides {multiple}, so the exponents are deflated"));
        }
        Ok(smaller)
    }
}

impl AbsolutelyIrreducible {
    /// The rational factor itself, which the caller has proved for this `reason`.
    fn whole(reason: &str, context: &Context) -> Self {
        context.explain(|| format!("{reason}: absolutely irreducible"));
        Self(None)
    }

    /// A proved factor with conjugates. If −a is a conjugate of a, this picks the one of the two that makes the first
    /// odd power of a positive.
    fn over(field: Vec<IBig>, mut numerator: Poly) -> Self {
        let is_odd = |exponents: &[u32]| exponents[exponents.len() - 1] % 2 == 1;
        let is_symmetric = field.iter().skip(1).step_by(2).all(IBig::is_zero);
        let first = numerator.terms().find(|(exponents, _)| is_odd(exponents));
        if is_symmetric && first.is_some_and(|(_, c)| integer::is_negative(c)) {
            numerator = numerator.map_coefficients(|exponents, c| if is_odd(exponents) { -c } else { c });
        }
        Self(Some(Conjugates { field, numerator }))
    }

    /// Conjugate factors have the same Newton polytope, so that of f is a multiple of it.
    pub fn by_polytope(f: &Poly) -> Option<Self> {
        (f.len() == 1 || vertex_gcd(f) == 1).then_some(Self(None))
    }

    /// In one variable, the factor x − θ for a root θ.
    pub fn by_root(f: &Poly, context: &Context) -> Result<Self> {
        let u = f.to_dense(0)?;
        let root = tidy::tidy(&u, context)?;
        if !root.solves(&u, context)? {
            return Err(Error::Internal("a norm does not multiply back"));
        }
        let numerator = field::from_dense(vec![vec![-root.offset, -root.scale], vec![root.denominator]]).primitive();
        Ok(Self::over(root.field, numerator))
    }

    /// The proofs that look only at the terms and at fibres, so that a sparse polynomial is never laid out densely.
    pub fn by_faces_and_fibres(possible: PossibleCounts, context: &Context) -> Result<Option<Self>> {
        let reason = if possible.is_empty() {
            context.used(Tool::Faces);
            "a simple point of a face leaves no room for conjugates"
        } else if smooth::fibres_exclude(possible.f, possible.counts, context)? {
            context.used(Tool::ConjugateDegrees);
            "the degrees of the fibres' factors modulo a prime leave no room for conjugates"
        } else {
            return Ok(None);
        };
        Ok(Some(Self::whole(reason, context)))
    }

    /// For the polynomial that has this `image` under a [`Substitution`].
    pub fn by_image(image: &Poly, random: &mut Random, context: &Context) -> Result<Option<Self>> {
        let holds = smooth::holds_for_integers(image, random, context)?;
        if holds {
            context.used(Tool::SmoothPoint);
        }
        Ok(holds.then(|| Self::whole("irreducible modulo a prime, with a smooth point", context)))
    }

    /// Accepts `g`, in normal form, as a factor of `f`. With as many conjugates as the polytope allows it cannot split
    /// again, and otherwise its image under the `substitution` needs a smooth point.
    pub fn accept(
        field: &Field,
        g: Poly,
        f: &Poly,
        direction: &Direction,
        substitution: &Substitution,
        random: &mut Random,
        context: &Context,
    ) -> Result<Option<Self>> {
        context.progress("checking the norm", 0, 0)?;
        let are_most = field.degree() as u64 == vertex_gcd(f);
        let holds = norm::is_monic_multiple(field, &g, f, context)?
            && (are_most || smooth::holds_for_conjugates(field, &g, direction, substitution, random, context)?);
        if holds && !are_most {
            context.used(Tool::SmoothPoint);
        }
        Ok(holds.then(|| Self::over(field.polynomial.clone(), g)))
    }

    /// The factor of a polynomial, from that of its image under a `change`. A deflation must be by [`faces::strides`]
    /// or [`PossibleCounts::deflated`].
    pub fn undone(self, change: &Change, context: &Context) -> Result<Self> {
        let Some(Conjugates { field, numerator }) = self.0 else { return Ok(Self(None)) };
        let mut numerator = change.undo(numerator, context)?.primitive();
        // Another term may lead now. Only then is the field set up, which takes the square of its degree.
        if field::leading(&numerator).len() > 1 {
            numerator = Field::new(field.clone()).normal(numerator, context)?;
        }
        Ok(Self::over(field, numerator))
    }

    /// The factor of a polynomial, from one with conjugates of its unfolded form, which the `change` folds. There is
    /// none unless its monomials, or the `possible` counts, show that it cannot split again.
    pub fn folded(self, change: &Change, possible: &PossibleCounts, context: &Context) -> Result<Option<Self>> {
        let Some(found) = self.undone(change, context)?.0 else { return Ok(None) };
        let field = Field::new(found.field.clone());
        let count = field.degree() as u64;
        let may_split_again = possible.counts.iter().any(|&k| k > count && k.is_multiple_of(count))
            && !structure::has_indecomposable_support(&structure::support(&found.numerator, true), None, context)?;
        let holds = !may_split_again && norm::is_monic_multiple(&field, &found.numerator, possible.f, context)?;
        Ok(holds.then_some(Self(Some(found))))
    }

    /// The factor of `f`, from that of its balanced form.
    pub fn rescaled(self, balance: &Balance, f: &Poly, context: &Context) -> Result<Self> {
        let Some(Conjugates { field, numerator }) = self.0 else { return Ok(Self(None)) };
        let numerator = balance.restore(numerator);
        if !norm::is_monic_multiple(&Field::new(field.clone()), &numerator, f, context)? {
            return Err(Error::Internal("a norm does not multiply back"));
        }
        Ok(Self(Some(Conjugates { field, numerator })))
    }

    /// The factor, unless it is the rational factor itself.
    pub fn into_conjugates(self) -> Option<Conjugates> {
        self.0
    }
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::field::tests::{field, read};

    /// Whether `g` is accepted, over the field of `minimal`, as a factor of `f`.
    fn accepts(minimal: &str, g: &str, f: &str) -> bool {
        let context = Context::default();
        let mut random = Random::new(0);
        let f = read(f, "x y");
        let direction = Direction::choose(&f, &mut random, &context).unwrap();
        let substitution = Substitution::thorough(&f, &direction, 0, &mut random);
        let g = read(g, "x y a");
        let proof =
            AbsolutelyIrreducible::accept(&field(minimal), g, &f, &direction, &substitution, &mut random, &context);
        proof.unwrap().is_some()
    }

    #[test]
    fn a_factor_with_another_norm_is_refused() {
        assert!(accepts("a^2 - 2", "x + a*y + 1", "(x + 1)^2 - 2*y^2"));
        assert!(!accepts("a^2 - 2", "x + a*y + 2", "(x + 1)^2 - 2*y^2"));
        assert!(!accepts("a^2 - 3", "x + a*y + 1", "(x + 1)^2 - 2*y^2"));
    }

    #[test]
    fn a_factor_that_splits_again_is_refused() {
        assert!(accepts("a^4 - 2", "x + a*y + 1", "(x + 1)^4 - 2*y^4"));
        assert!(!accepts("a^2 - 2", "(x + 1)^2 - a*y^2", "(x + 1)^4 - 2*y^4"));
        // The polytope allows four conjugates here too, so this one needs a smooth point.
        assert!(accepts("a^2 - 2", "x^2 + a*y^2 + 1", "(x^2 + 1)^2 - 2*y^4"));
    }

    #[test]
    fn a_change_of_the_exponents_gives_back_a_planted_factor_in_normal_form() {
        let context = Context::default();
        for (minimal, g) in [
            ("a^2 + 1", "x^500*y^500 + a*x + a"),
            ("a^2 + 1", "x^131*y^130 + (2 + a)*x^130*y^131 + 3*a"),
            ("a^3 - 2", "x^200*y^201 + a*x^199*y^200 + a^2*y + 1"),
            ("a^3 - 2", "x^5*y^2 + a"),
        ] {
            let f = field(minimal).norm(&read(g, "x y a"), &context).unwrap().primitive();
            let found = super::super::conjugates(&f, &context).unwrap().into_conjugates().unwrap();
            let own = Field::new(found.field);
            assert_eq!(own.degree(), field(minimal).degree());
            assert_eq!(own.normal(found.numerator.clone(), &context).as_ref(), Ok(&found.numerator));
            assert_eq!(own.norm(&found.numerator, &context).unwrap().primitive(), f);
        }
    }
}
