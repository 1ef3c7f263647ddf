//! The roots of g((x − centre)ᵏ), as k-th roots of those of g, where that gives a short form or saves much work.

use std::rc::Rc;

use dashu_int::IBig;

use super::binomial::Given;
use super::form::Form;
use super::{Algebraic, Catalogue, mean_of_roots};
use crate::error::Result;
use crate::field::{Number, add_product};
use crate::isolation::Embeddings;
use crate::poly::{Poly, univariate};
use crate::polytope::stride;
use crate::{Rational, limits};

/// From this degree on, a polynomial in x⁴ is not searched for square roots that denest. The search would take seconds,
/// and such a polynomial seldom has any.
const DEAR_DEGREE: usize = 32;

/// The forms of all the roots, if they are found this way.
pub(super) fn forms(roots: &Rc<Embeddings>, catalogue: &Catalogue) -> Result<Option<Vec<Form>>> {
    let context = catalogue.context;
    let degree = roots.count();
    if degree > limits::FIELD_DEGREE {
        return Ok(None);
    }
    let mean = mean_of_roots(&roots.polynomial);
    let below = IBig::from(mean.denominator().clone());
    let centred =
        univariate::primitive(univariate::compose_linear(&roots.polynomial, mean.numerator(), &below, context)?);
    let stride = stride(&Poly::from_dense(1, 0, centred.clone()), 0) as usize;
    let is_dear = stride >= 4 && degree >= DEAR_DEGREE || degree == limits::FIELD_DEGREE;
    if stride == 1 || stride == degree || degree.is_power_of_two() && !is_dear {
        return Ok(None);
    }
    // Square roots are taken one at a time, so that real factors can be written without complex ones.
    let order = if degree.is_power_of_two() { 2 } else { stride };
    let of_powers = catalogue.roots(&Vec::from_iter(centred.into_iter().step_by(order)))?;
    let power = power_of_linear([-mean.numerator(), below.clone()], order);
    let scale = Rational::from(below).pow(-order.cast_signed());
    let scaled = Number::whole(vec![IBig::ZERO, IBig::ONE]).scaled(&scale);
    let mut forms = Vec::new();
    for index in 0..degree {
        let root = Algebraic { roots: roots.clone(), index };
        let index = of_powers.locate(&|error| root.value_of(&power, error, context))?;
        let radicand = Algebraic { roots: of_powers.clone(), index };
        let is_short = |form: &Form| form.is_flat() && (order == 2 || radicand.side().is_real());
        let Some(form) = catalogue.form(&radicand)?.filter(|form| degree.is_power_of_two() || is_short(form)) else {
            return Ok(None);
        };
        let centre = Given {
            form: Form::rational(mean.clone()),
            value: &|error| root.value_of(&Number::rational(&mean), error, context),
        };
        let given = Given { form: form.scaled(&scale), value: &|error| radicand.value_of(&scaled, error, context) };
        forms.push(catalogue.root_of_binomial(&root, &centre, order, &given, radicand.side())?);
    }
    Ok(Some(forms))
}

fn power_of_linear(linear: [IBig; 2], exponent: usize) -> Number {
    let times_linear = |power: Vec<IBig>, _| {
        let mut product = Vec::new();
        add_product(&mut product, &power, &linear);
        product
    };
    Number::whole((0..exponent).fold(vec![IBig::ONE], times_linear))
}
