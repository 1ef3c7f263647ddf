//! Factors over the complex numbers: one for each set of conjugates, with coefficients in a number field.
//!
//! For each rational factor, monodromy and the trace test group the roots of one fibre, lattice reduction finds
//! the field, and the sparse lifting at degree-one primes extends one group to a factor. That is accepted if its
//! norm is exactly the rational factor and it is proved absolutely irreducible.

mod answer;
mod field;
mod generator;
mod monodromy;
mod norm;
mod proof;
mod recover;

pub use answer::{AbsoluteFactor, AbsoluteFactorization};

use dashu_int::IBig;

use self::field::Conjugates;
use super::sparse::{Direction, Setting, Substitution};
use super::structure::{Balance, line_direction, vertex_gcd};
use crate::context::{Context, Random};
use crate::error::{Error, Result};
use crate::poly::Poly;
use crate::{Options, Product};

/// Each attempt has another image and more precision, so only input beyond the limits meets this.
const ATTEMPTS: usize = 40;

impl Options {
    /// Factors over the complex numbers, giving one factor for each set of conjugates.
    ///
    /// ```
    /// let f: rootfactor::Polynomial = "x^2 + y^2".parse()?;
    /// let answer = rootfactor::Options::new().factor_absolute(&f)?;
    /// assert_eq!(answer.factors()[0].to_text(rootfactor::Format::Plain), "x + a*y");
    /// assert_eq!(answer.factors()[0].field.to_string(), "a^2 + 1");
    /// # Ok::<(), rootfactor::Error>(())
    /// ```
    pub fn factor_absolute(&self, input: impl Into<Product>) -> Result<AbsoluteFactorization> {
        let mut context = Context::new(self);
        let rational = super::factor_product(input.into(), &context)?;
        // A field has many generators. One fixed seed makes the choice the same in every call.
        context.options.seed = 0;
        let split = rational.factors().iter().map(|factor| conjugates(&factor.polynomial.numerator, &context));
        AbsoluteFactorization::new(&rational, split.collect::<Result<_>>()?, &context)
    }
}

/// A factor over ℂ of `f`, which is irreducible over ℚ; none if that is `f` itself.
fn conjugates(f: &Poly, context: &Context) -> Result<Option<Conjugates>> {
    // Conjugate factors have the same Newton polytope, so that of f is a multiple of it.
    if f.len() == 1 || vertex_gcd(f) == 1 {
        return Ok(None);
    }
    if let Some((moving, step)) = line_direction(f) {
        return along_a_line(f, moving, &step, context).map(Some);
    }
    let degrees = f.degrees();
    let used: Vec<usize> = (0..f.arity()).filter(|&i| degrees[i] > 0).collect();
    let found = balanced(&f.clone().select(&used), context)?;
    let places: Vec<usize> = used.into_iter().chain([f.arity()]).collect();
    Ok(found.map(|found| Conjugates { numerator: found.numerator.embed(f.arity() + 1, &places), ..found }))
}

/// The same, when every variable occurs in `f`. Badly scaled roots would need far more precision.
fn balanced(f: &Poly, context: &Context) -> Result<Option<Conjugates>> {
    let Some((balanced, balance)) = Balance::of(f, context)? else { return by_monodromy(f, context) };
    let Some(found) = by_monodromy(&balanced, context)? else { return Ok(None) };
    let found = Conjugates { numerator: balance.restore(found.numerator), ..found };
    if !norm::is_monic_multiple(&found, f, context)? {
        return Err(Error::Internal("a norm does not multiply back"));
    }
    Ok(Some(found))
}

fn by_monodromy(f: &Poly, context: &Context) -> Result<Option<Conjugates>> {
    let mut random = Random::new(0);
    for attempt in 0..ATTEMPTS {
        context.progress("factoring over the complex numbers", attempt, 0)?;
        let direction = Direction::choose(f, &mut random, context)?;
        let substitution = Substitution::thorough(f, &direction, attempt, &mut random);
        let Some((image, _)) = substitution.apply(f, &direction, context)? else { continue };
        if proof::holds_for_integers(&image, &mut random, context)? {
            context.explain(|| "irreducible modulo a prime, with a smooth point: absolutely irreducible".into());
            return Ok(None);
        }
        let Some(blocks) = monodromy::blocks(&image, attempt, &mut random, context)? else { continue };
        let Some(fibre) = generator::recognise(&image, &blocks, attempt, context)? else { continue };
        let setting = Setting { f, direction: &direction, point: &substitution.point, multiplicity: 1 };
        let Some(found) = recover::factor(setting, &fibre, attempt, &mut random, context)? else { continue };
        context.progress("checking the norm", 0, 0)?;
        if norm::is_monic_multiple(&found, f, context)?
            && proof::holds_for_conjugates(&found, &direction, &substitution, &mut random, context)?
        {
            return Ok(Some(found.with_first_sign_positive()));
        }
    }
    Err(Error::Limit(format!("the factors over the complex numbers were not resolved in {ATTEMPTS} attempts")))
}

/// For a polynomial u in one monomial X/Y with coprime exponents, the factors are the binomials X − θ·Y over its roots θ.
fn along_a_line(f: &Poly, moving: usize, step: &[i64], context: &Context) -> Result<Conjugates> {
    let u = f.clone().map_exponents(1, |old, new| new[0] = old[moving] / step[moving] as u32).to_dense(0)?;
    let root = field::tidy(&u, context)?;
    let side = |sign: i64, power: u32| step.iter().map(move |e| (sign * e).max(0) as u32).chain([power]);
    let exponents = side(1, 0).chain(side(-1, 1)).chain(side(-1, 0)).collect();
    let coefficients: Vec<IBig> = vec![root.denominator.clone(), -&root.scale, -&root.offset];
    if !norm::is_root(&root, &u, context)? {
        return Err(Error::Internal("a norm does not multiply back"));
    }
    let numerator = Poly::from_terms(f.arity() + 1, exponents, coefficients).primitive();
    Ok(Conjugates { field: root.field, numerator }.with_first_sign_positive())
}
