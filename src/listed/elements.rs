//! The roots that lie in the rationals or in a number field: those of the linear factors there.

use dashu_base::UnsignedAbs;
use dashu_int::IBig;

use crate::answer::Value;
use crate::cast::Narrow;
use crate::error::Result;
use crate::poly::Poly;
use crate::sort::Arrange;
use crate::{Answer, Domain, Polynomial, Power, Rational, roots};

/// The zeros and the poles, from the factors over the field. Rational ones come first, in rising order.
/// The radicals of the input extend any field but the rationals, for which `only_rational` is set.
pub(crate) fn in_field(mut factored: Answer, only_rational: bool, is_fraction: bool) -> Result<Answer> {
    if factored.constant.is_zero() {
        return Err(roots::everywhere());
    }
    let degrees: Vec<Vec<u32>> = factored.iter().map(|factor| factor.polynomial.numerator.degrees()).collect();
    let used = (0..factored.variables.len()).filter(|&variable| degrees.iter().any(|own| own[variable] > 0));
    let variable = roots::in_one_variable(&factored.variables, used)?;
    if only_rational {
        factored.domain = Domain::Rationals;
    }
    let mut sides = [Vec::new(), Vec::new()];
    for (Power { polynomial, multiplicity, .. }, degrees) in factored.iter().zip(&degrees) {
        if variable.is_some_and(|variable| degrees[variable] == 1) {
            sides[usize::from(*multiplicity < 0)].push((root(polynomial), multiplicity.unsigned_abs().narrow()));
        }
    }
    let [zeros, poles] = sides.map(|mut elements: Vec<(Polynomial, u64)>| {
        elements.retain(|(root, _)| !only_rational || root.degree() == 0);
        elements.arrange_by_cached_key(|(root, _)| if root.degree() == 0 { Ok(root.constant_term()) } else { Err(()) });
        let value = Value::Elements { elements, field: factored.field().cloned() };
        let variables = variable.map(|variable| factored.variables[variable].clone()).into_iter().collect();
        let one = factored.constant.with_numerator(Poly::constant(factored.constant.variables.len(), IBig::ONE));
        Answer {
            constant: one,
            methods: factored.methods.clone(),
            ..Answer::new(factored.domain.clone(), variables, Rational::ONE, value)
        }
    });
    Ok(Answer { poles: is_fraction.then(|| poles.into()), ..zeros })
}

/// The root of a factor that is linear in the only variable. Its leading coefficient is a positive rational number.
fn root(factor: &Polynomial) -> Polynomial {
    let lead = (&factor.numerator.coefficients()[0]).unsigned_abs();
    let mut rest = Poly::zero(factor.variables.len());
    factor.numerator.terms().skip(1).for_each(|(exponents, c)| rest.push(exponents, -c));
    Polynomial::new(factor.variables.clone(), rest, lead).spelled(factor.spelling.clone())
}
