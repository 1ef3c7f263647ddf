//! A factor that is proved absolutely irreducible, and whose norm is its rational factor.
//!
//! Every constructor takes a polynomial that is irreducible over ℚ, and makes one of the proofs in the manual.
//! The other methods are changes of variables that keep both claims.

use dashu_int::IBig;

use super::faces::{self, Deflation};
use super::tidy::{self, Conjugates};
use super::{norm, smooth};
use crate::cast::Narrow;
use crate::context::{Context, Random};
use crate::error::{Error, Result};
use crate::interpolation::{Direction, Substitution};
use crate::poly::Poly;
use crate::polytope::{line_direction, vertex_gcd};
use crate::structure::Balance;

/// It holds nothing if the factor is the rational factor itself.
pub(crate) struct AbsolutelyIrreducible(Option<Conjugates>);

impl AbsolutelyIrreducible {
    /// Conjugate factors have the same Newton polytope, so that of f is a multiple of it.
    pub fn by_polytope(f: &Poly) -> Option<Self> {
        (f.len() == 1 || vertex_gcd(f) == 1).then_some(Self(None))
    }

    /// For a polynomial u in one monomial X/Y with coprime exponents, the factors are the binomials X − θ·Y over its
    /// roots θ.
    pub fn along_a_line(f: &Poly, context: &Context) -> Result<Option<Self>> {
        let Some((moving, step)) = line_direction(f) else { return Ok(None) };
        let stride: u32 = step[moving].narrow();
        let u = f.clone().map_exponents(1, |old, new| new[0] = old[moving] / stride).to_dense(0)?;
        let root = tidy::tidy(&u, context)?;
        let side = |sign: i64, power: u32| step.iter().map(move |e| (sign * e).max(0).narrow()).chain([power]);
        let exponents = side(1, 0).chain(side(-1, 1)).chain(side(-1, 0)).collect();
        let coefficients: Vec<IBig> = vec![root.denominator.clone(), -&root.scale, -&root.offset];
        if !norm::is_root(&root, &u, context)? {
            return Err(Error::Internal("a norm does not multiply back"));
        }
        let numerator = Poly::from_terms(f.arity() + 1, exponents, coefficients).primitive();
        Ok(Some(Self(Some(Conjugates { field: root.field, numerator }.with_first_sign_positive()))))
    }

    /// The proofs that look only at the terms and at fibres, so that a sparse `f` is never laid out densely.
    pub fn by_faces_and_fibres(f: &Poly, context: &Context) -> Result<Option<Self>> {
        let counts = faces::possible_counts(f, context)?;
        let reason = if counts.is_empty() {
            "a simple point of a face leaves no room for conjugates"
        } else if smooth::fibres_exclude(f, counts, context)? {
            "the degrees of the fibres' factors modulo a prime leave no room for conjugates"
        } else {
            return Ok(None);
        };
        context.explain(|| format!("{reason}: absolutely irreducible"));
        Ok(Some(Self(None)))
    }

    /// For the polynomial that has this `image` under a [`Substitution`].
    pub fn by_image(image: &Poly, random: &mut Random, context: &Context) -> Result<Option<Self>> {
        if !smooth::holds_for_integers(image, random, context)? {
            return Ok(None);
        }
        context.explain(|| "irreducible modulo a prime, with a smooth point: absolutely irreducible".into());
        Ok(Some(Self(None)))
    }

    /// Accepts a candidate for a factor of `f`. With as many conjugates as the polytope allows, it cannot split again.
    pub fn accept(
        found: Conjugates,
        f: &Poly,
        (direction, substitution): (&Direction, &Substitution),
        random: &mut Random,
        context: &Context,
    ) -> Result<Option<Self>> {
        context.progress("checking the norm", 0, 0)?;
        let holds = norm::is_monic_multiple(&found, f, context)?
            && (found.field.len() as u64 - 1 == vertex_gcd(f)
                || smooth::holds_for_conjugates(&found, direction, substitution, random, context)?);
        Ok(holds.then(|| Self(Some(found.with_first_sign_positive()))))
    }

    /// The factor with its variables at these `places` among `arity`.
    pub fn embedded(self, arity: usize, places: &[usize]) -> Self {
        let places = [places, &[arity]].concat();
        self.map(|numerator| numerator.embed(arity + 1, &places))
    }

    /// The factor of `f`, from that of its balanced form.
    pub fn rescaled(self, balance: &Balance, f: &Poly, context: &Context) -> Result<Self> {
        match self.map(|numerator| balance.restore(numerator)) {
            Self(Some(found)) if !norm::is_monic_multiple(&found, f, context)? => {
                Err(Error::Internal("a norm does not multiply back"))
            }
            rescaled => Ok(rescaled),
        }
    }

    /// The factor of a polynomial, from that of its deflated form.
    pub fn inflated(self, deflation: &Deflation) -> Self {
        self.map(|numerator| deflation.restore(numerator))
    }

    fn map(self, change: impl FnOnce(Poly) -> Poly) -> Self {
        Self(self.0.map(|found| Conjugates { numerator: change(found.numerator), ..found }))
    }

    /// The factor, unless it is the rational factor itself.
    pub fn into_conjugates(self) -> Option<Conjugates> {
        self.0
    }
}
