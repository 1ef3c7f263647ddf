//! Clears a denominator with a short number of the field. An integer that does so is often a norm, and so as many
//! times too wide as there are conjugates.

use dashu_int::IBig;

use super::MANY_CONJUGATES;
use crate::context::Context;
use crate::error::Result;
use crate::field::{Element, Field};
use crate::integer;
use crate::lattice::span;

pub(super) struct Cleared {
    /// A short nonzero l in ℤ[a].
    pub multiplier: Element,
    /// The products of l with the fractions, which lie in ℤ[a].
    pub products: Vec<Element>,
}

/// Takes each of the `numerators` over `denominator` into ℤ[a], unless the field is too small to need a lattice for
/// that, or its generator too unwieldy to profit.
///
/// The multipliers that do so form a lattice. Each round imposes one congruence that the shortest vector so far breaks.
/// The first has nearly the whole index, since the quotient is nearly cyclic.
pub(super) fn clear(
    field: &Field,
    numerators: &[Element],
    denominator: &IBig,
    context: &Context,
) -> Result<Option<Cleared>> {
    let degree = field.degree();
    if degree < MANY_CONJUGATES || 2 * integer::height(&field.polynomial) > integer::bits(denominator) {
        return Ok(None);
    }
    let mut basis: Vec<Vec<IBig>> = (0..degree).map(|i| (0..degree).map(|j| IBig::from(i == j)).collect()).collect();
    'rounds: for _ in 0..2 * degree {
        let mut products = Vec::new();
        for numerator in numerators {
            context.check()?;
            let product = field.times(&basis[0], numerator);
            if product.iter().any(|c| !(c % denominator).is_zero()) {
                let excess = |power: usize| denominator / integer::content([&product[power], denominator]);
                let worst = (0..product.len()).max_by_key(|&power| integer::bits(&excess(power))).unwrap_or(0);
                basis = kernel(&basis, &coefficient_form(field, numerator, worst), denominator, context)?;
                continue 'rounds;
            }
            products.push(product.into_iter().map(|c| c / denominator).collect());
        }
        return Ok(Some(Cleared { multiplier: field.reduce(basis.swap_remove(0)), products }));
    }
    Ok(None)
}

/// The linear form that takes l to the coefficient of this `power` of a in l·`element`.
fn coefficient_form(field: &Field, element: &Element, power: usize) -> Vec<IBig> {
    let generator = field.generator().numerator;
    let multiples = std::iter::successors(Some(element.clone()), |multiple| Some(field.times(multiple, &generator)));
    multiples.take(field.degree()).map(|multiple| multiple.get(power).cloned().unwrap_or_default()).collect()
}

/// A reduced basis of the vectors in the span of `basis` at which a linear `form` is a multiple of `modulus`.
fn kernel(basis: &[Element], form: &[IBig], modulus: &IBig, context: &Context) -> Result<Vec<Element>> {
    let value = |row: &Element| row.iter().zip(form).map(|(a, b)| a * b).sum::<IBig>() % modulus;
    let mut values: Vec<IBig> = basis.iter().map(value).chain([modulus.clone()]).collect();
    integer::remove_content(&mut values, basis.len());
    // Past the length of any reduced vector of the kernel, so that all of those come before the one outside it.
    let longest = basis.iter().map(|row| integer::height(row)).max().unwrap_or(0);
    let weight = integer::bits(&values[basis.len()]) + longest + basis.len();
    let rows = basis.iter().cloned().chain([vec![IBig::ZERO; form.len()]]);
    let mut rows: Vec<Element> = rows.zip(values).map(|(row, value)| [row, vec![value << weight]].concat()).collect();
    span::reduce(&mut rows, 0, context)?;
    rows.retain_mut(|row| row.pop().is_some_and(|value| value.is_zero()));
    Ok(rows)
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::context::Random;
    use crate::field::Number;
    use crate::poly::univariate::tests::draw;

    #[test]
    fn a_norm_in_the_denominator_is_cleared_by_a_short_number() {
        let mut random = Random::new(1);
        let context = Context::default();
        let field = Field::new([-1, -1, 0, 0, 0, 0, 0, 0, 0, 0, 1].map(IBig::from).to_vec());
        let [divisor, number] = [(); 2].map(|()| draw(&mut random, 10, 20));
        let inverse = field.invert(&Number::whole(divisor.clone()), &context).unwrap();
        let ratio = field.times(&number, &inverse.numerator);
        let cleared = clear(&field, &[ratio], &inverse.denominator, &context).unwrap().unwrap();
        assert!(integer::bits(&inverse.denominator) > 180 && (1..26).contains(&integer::height(&cleared.multiplier)));
        assert_eq!(field.times(&cleared.products[0], &divisor), field.times(&cleared.multiplier, &number));
    }
}
