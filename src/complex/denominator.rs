//! Lattices of polynomials in a generator: those that vanish at a place, and those that clear a denominator.

use dashu_int::IBig;

use super::tidy;
use crate::context::Context;
use crate::error::Result;
use crate::integer;
use crate::lattice::span;
use crate::limits;

/// From this degree on, lattices with wide entries cost more than all the other steps.
pub(super) const MANY_CONJUGATES: usize = 8;
/// The bits by which each rounded coordinate must fall short of the lattice's scale.
const MARGIN_BITS: usize = 4;

/// A polynomial in the generator.
type Element = Vec<IBig>;

/// A reduced basis of the polynomials with `length` coefficients that vanish at `root` modulo `modulus`.
pub(super) fn vanishing(root: &IBig, modulus: &IBig, length: usize, context: &Context) -> Result<Vec<Element>> {
    limits::check_memory((length as f64).powi(2) * integer::bits(modulus) as f64 / 4.0, "a lattice")?;
    let (mut basis, mut power) = (vec![vec![IBig::ZERO; length]; length], IBig::ONE);
    basis[0][0] = modulus.clone();
    for (i, row) in basis.iter_mut().enumerate().skip(1) {
        power = power * root % modulus;
        (row[0], row[i]) = (-&power, IBig::ONE);
    }
    span::reduce(&mut basis, 0, context)?;
    Ok(basis)
}

/// The short polynomials of a degree below `degree` that have these `residues` at `root`, if all are clearly shorter
/// than the lattice. This is Babai's rounding.
pub(super) fn round(
    root: &IBig,
    residues: &[IBig],
    modulus: &IBig,
    degree: usize,
    context: &Context,
) -> Result<Option<Vec<Element>>> {
    let basis = vanishing(root, modulus, degree, context)?;
    let Some((inverse, determinant)) = tidy::first_row_of_inverse(&basis, context)? else { return Ok(None) };
    let mut elements = Vec::new();
    for residue in residues {
        context.check()?;
        let mut element = vec![IBig::ZERO; degree];
        element[0] = residue.clone();
        for (row, entry) in basis.iter().zip(&inverse) {
            let twice: IBig = 2 * residue * entry / &determinant;
            let nearest = (twice.signum() + twice) / 2;
            element.iter_mut().zip(row).for_each(|(c, step)| *c -= &nearest * step);
        }
        if (integer::height(&element) + MARGIN_BITS).saturating_mul(degree) > integer::bits(modulus) {
            return Ok(None);
        }
        elements.push(element);
    }
    Ok(Some(elements))
}

/// A short nonzero l in ℤ[a] that takes each of the `elements` over `denominator` into ℤ[a], and those products.
/// There is none if the field is too small to need it, or its generator too unwieldy to profit.
///
/// Such l form a lattice. Each round imposes one congruence that the shortest vector so far breaks. The first has
/// nearly the whole index, since the quotient is nearly cyclic.
pub(super) fn clear(
    field: &[IBig],
    elements: &[Element],
    denominator: &IBig,
    context: &Context,
) -> Result<Option<(Element, Vec<Element>)>> {
    let degree = field.len() - 1;
    if degree < MANY_CONJUGATES || 2 * integer::height(field) > integer::bits(denominator) {
        return Ok(None);
    }
    let mut basis = tidy::multiples(field, &[IBig::ONE]);
    'rounds: for _ in 0..2 * degree {
        let mut cleared = Vec::new();
        for element in elements {
            let product = tidy::multiply(field, &basis[0], element, context)?;
            let excess = |column: usize| denominator / integer::content([&product[column], denominator]);
            if product.iter().any(|c| !(c % denominator).is_zero()) {
                let column = (0..degree).max_by_key(|&column| integer::bits(&excess(column))).unwrap_or(0);
                let form: Element = tidy::multiples(field, element).iter().map(|row| row[column].clone()).collect();
                basis = kernel(&basis, &form, denominator, context)?;
                continue 'rounds;
            }
            cleared.push(product.into_iter().map(|c| c / denominator).collect());
        }
        return Ok(Some((basis.swap_remove(0), cleared)));
    }
    Ok(None)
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
    use crate::poly::univariate::tests::draw;

    #[test]
    fn a_norm_in_the_denominator_is_cleared_by_a_short_number() {
        let (mut random, context) = (Random::new(1), Context::default());
        let field = [-1, -1, 0, 0, 0, 0, 0, 0, 0, 0, 1].map(IBig::from);
        let (divisor, number) = (draw(&mut random, 10, 20), draw(&mut random, 10, 20));
        let multiples = tidy::multiples(&field, &divisor);
        let (inverse, norm) = tidy::first_row_of_inverse(&multiples, &context).unwrap().unwrap();
        let ratio = tidy::multiply(&field, &number, &inverse, &context).unwrap();
        let (clearing, cleared) = clear(&field, &[ratio], &norm, &context).unwrap().unwrap();
        assert!(integer::bits(&norm) > 180 && (1..26).contains(&integer::height(&clearing)));
        let product = |a: &[IBig], b: &[IBig]| tidy::multiply(&field, a, b, &context).unwrap();
        assert_eq!(product(&cleared[0], &divisor), product(&clearing, &number));
    }
}
