//! Cardano's formula.
//!
//! About the mean of its roots a cubic is x³ + px + q. If u³ + v³ = −q and 3uv = −p, its roots are u + v, ωu + ω²v and
//! ω²u + ωv, where ω = (−1)^(2/3). Both equations are checked exactly on the finished u and v. With three real roots
//! those two are not real, and no formula in real radicals exists.

use super::form::{Form, fraction};
use super::{Algebraic, Catalogue, mean_of_roots};
use crate::Rational;
use crate::error::{Error, Result};
use crate::field::Number;
use crate::isolation::{Embeddings, Side};
use crate::poly::univariate;

/// The forms of the roots of an irreducible cubic that is no binomial about their mean, so that p is not zero.
pub(super) fn forms(roots: &Embeddings, catalogue: &Catalogue) -> Result<Vec<Form>> {
    let mean = mean_of_roots(&roots.polynomial);
    let monic = |k: usize| Rational::from_parts_signed(roots.polynomial[k].clone(), roots.polynomial[3].clone());
    let p = monic(1) - Rational::from(3) * mean.sqr();
    let q = monic(0) + &mean * monic(1) - Rational::from(2) * mean.cubic();
    let product = -p / Rational::from(3);
    let [v, u] = cubes(&q, &product.cubic(), catalogue)?.map(|(cube, side)| match side {
        Side::Negative => cube.scaled(&Rational::NEG_ONE).root(3, Side::Positive).scaled(&Rational::NEG_ONE),
        _ => cube.root(3, side),
    });
    let cube = |form: &Form| form.times(form).times(form);
    let mut sum_of_cubes = cube(&u).plus(&cube(&v));
    catalogue.make_readable(&mut sum_of_cubes)?;
    if sum_of_cubes.to_rational() != Some(-q) || u.times(&v).to_rational() != Some(product) {
        return Err(Error::Internal("Cardano's radicals do not solve their cubic"));
    }
    let are_all_real = (0..3).all(|root| roots.side(root).is_real());
    let form = |root: usize| {
        let turns = match roots.side(root) {
            // The argument of u is between 0 and π/3, so ωu has the least real part, and u the greatest.
            _ if are_all_real => [1, -1, 0][root],
            // Here u and v are real, and u is the greater.
            Side::Above => 1,
            Side::Below => -1,
            Side::Positive | Side::Negative => 0,
        };
        let turned = |form: &Form, turns: i64| form.times(&Form::turn(fraction(2 * turns, 3)));
        turned(&u, turns).plus(&turned(&v, -turns)).plus(&Form::rational(mean.clone()))
    };
    Ok((0..3).map(form).collect())
}

/// The roots of z² + `q`z + `product`: first the lesser one, or the one below the axis.
fn cubes(q: &Rational, product: &Rational, catalogue: &Catalogue) -> Result<[(Form, Side); 2]> {
    let half = q / Rational::from(2);
    if let Some(offset) = Form::square_root(half.sqr() - product).to_rational() {
        let cubes = [-&half - &offset, offset - &half];
        return Ok(cubes.map(|cube| (Form::rational(cube.clone()), Side::of_rational(&cube))));
    }
    let coefficients = [product, q, &Rational::ONE];
    let common = Rational::from(Number::common_denominator(&coefficients.map(Number::rational)));
    let roots = catalogue.roots(&univariate::primitive(coefficients.map(|c| (c * &common).into_parts().0).into()))?;
    let cube = |index: usize| {
        let root = Algebraic { roots: roots.clone(), index };
        let form = catalogue.form(&root)?.ok_or(Error::Internal("a quadratic has no closed form"))?;
        Ok((catalogue.as_radicand(&form)?, root.side()))
    };
    Ok([cube(0)?, cube(1)?])
}
