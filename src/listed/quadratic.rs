//! The quadratic formula for x² + bx + c, where b and c are polynomials in other variables over the input's field.
//!
//! Any factors are x + (b ± √(b² − 4c))/2. So there are two if the discriminant is a number times a square, which its
//! factors over that field show, and otherwise the polynomial is irreducible over ℂ. This needs no norm, and it keeps
//! the input's radicals, where the field of all the coefficients might have a generator with nothing but a name.

use dashu_int::IBig;
use rustc_hash::FxHashMap;

use super::family;
use super::given::GivenField;
use crate::closed::{Algebraic, Form, Sum};
use crate::error::{Error, Result};
use crate::field::{self, Number};
use crate::poly::{Poly, extension};
use crate::{Rational, algebraic};

/// The variable x, if `h` has radicals and more variables, and its leading term is a multiple of x².
pub(super) fn main_variable(h: &Poly) -> Option<usize> {
    let lead = &h.exponents(0)[..h.arity() - 1];
    let is_square = lead.iter().map(|&exponent| u64::from(exponent)).sum::<u64>() == 2;
    let applies = is_square && !field::is_rational(h) && family::only_variable(h).is_none();
    lead.iter().position(|&exponent| applies && exponent == 2)
}

/// The two factors of an irreducible `h` in normal form, unless it has none, or they are wanted `only_real` and are not.
/// For real ones, the field must be real.
pub(super) fn factors(h: &Poly, x: usize, only_real: bool, given: &GivenField) -> Result<Option<[Sum; 2]>> {
    let field = &given.input.field;
    let context = given.context();
    let lead = &h.coefficients()[0];
    let [c, b] = [0, 1].map(|power| coefficient(h, x, power));
    let parts = [field.reduce_terms(b.multiply(&b, context)?, context)?, c.scaled(&(IBig::from(-4) * lead))];
    let discriminant = Poly::sum(h.arity(), parts);
    let mut powers = FxHashMap::<Poly, u64>::default();
    for (factor, times) in algebraic::factors(field, discriminant.clone(), context)? {
        *powers.entry(factor).or_default() += times;
    }
    if powers.values().any(|times| times % 2 == 1) {
        return Ok(None);
    }
    let halves: Vec<(Poly, u64)> = powers.into_iter().map(|(factor, times)| (factor, times / 2)).collect();
    let root = field.product(h.arity(), &halves, context)?;
    // The factors are x + b/2 ± δ·root, for monic h and a monic root, and δ² is this.
    let square = Number::new(field::leading(&discriminant), IBig::from(4) * lead * lead);
    let Some(delta) = square_root(square, only_real, given)? else { return Ok(None) };

    let mut unit = vec![0; h.arity() - 1];
    unit[x] = 1;
    let mut mean = Sum::from([(unit, Form::rational(Rational::ONE))]);
    for (exponents, element) in extension::elements(&b) {
        mean.insert(exponents.to_vec(), given.form(&Number::new(element, 2 * lead))?);
    }
    let mut factors = [mean.clone(), mean];
    for (exponents, element) in extension::elements(&root) {
        context.check()?;
        let offset = delta.times(&given.form(&Number::new(element, root.coefficients()[0].clone()))?);
        for (factor, sign) in factors.iter_mut().zip([-1, 1]) {
            factor.entry(exponents.to_vec()).or_default().add(&offset, &sign.into());
        }
    }
    Ok(Some(factors))
}

/// The polynomial that multiplies this `power` of x.
fn coefficient(h: &Poly, x: usize, power: u32) -> Poly {
    let mut own = Poly::zero(h.arity());
    for (exponents, c) in h.terms().filter(|(exponents, _)| exponents[x] == power) {
        own.push_with(
            exponents.iter().enumerate().map(|(place, &exponent)| if place == x { 0 } else { exponent }),
            c.clone(),
        );
    }
    own
}

/// A square root of a number that has none in the field, unless it is wanted `only_real` and is not.
fn square_root(square: Number, only_real: bool, given: &GivenField) -> Result<Option<Form>> {
    let negated = square.numerator.into_iter().map(|c| -c).collect();
    let binomial = field::from_dense(vec![negated, Vec::new(), vec![square.denominator]]).primitive();
    let roots = given.catalogue.roots(&family::dense_norm(&binomial, given)?)?;
    let root = Algebraic { index: family::own_roots(&binomial, &roots, given)?[1], roots };
    if only_real && !root.side().is_real() {
        return Ok(None);
    }
    given.form_of_root(&root, &binomial)?.ok_or(Error::Internal("a square root has no closed form")).map(Some)
}
