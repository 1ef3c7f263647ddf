//! Exact division modulo a prime, in any number of variables.

use std::collections::BTreeMap;

use dashu_base::BitTest;
use dashu_int::IBig;

use super::Prime;
use crate::cast::{self, Narrow};
use crate::context::Context;
use crate::division::{self, Scalars};
use crate::error::{Error, Result};
use crate::limits;
use crate::modular::Ring;
use crate::poly::{Poly, cells};

/// A pair of terms, multiplied in bulk, costs about as much as this many products in a dense division…
const PAIR_PRODUCTS: f64 = 4.0;
/// …which takes for each cell one product for each cell of the divisor, and by transforms at most so many.
const TRANSFORM_PRODUCTS: f64 = 256.0;
/// A dense division of more words than these would keep the deadline waiting.
const DENSE_WORDS: f64 = 500_000.0;
/// A divisor of fewer terms does not repay products in bulk.
const BULK_TERMS: usize = 4;

impl Prime {
    /// The quotient of two monic polynomials, if the division is exact. The `divisor` is no constant.
    pub fn divide(&self, f: &Poly, divisor: &Poly, context: &Context) -> Result<Option<Poly>> {
        let degrees = f.degrees();
        let Some(room) = division::room(&degrees, divisor) else { return Ok(None) };
        if self.is_dense(f, &degrees, divisor, &room) {
            match self.by_substitution(f, &degrees, divisor, context) {
                Err(Error::Limit(_)) => {}
                quotient => return quotient,
            }
        }
        if divisor.len() >= BULK_TERMS {
            match division::by_weights(self, f, divisor, divisor, context) {
                Err(Error::Limit(_)) => {}
                quotient => return Ok(quotient?.map(|quotient| self.monic(&quotient).1)),
            }
        }
        self.long_division(f, divisor, &room, context)
    }

    /// Whether one dense division is the quickest, if the quotient fills its `room` as the divisor fills its own box.
    fn is_dense(&self, f: &Poly, degrees: &[u32], divisor: &Poly, room: &[u32]) -> bool {
        let own = cells(&divisor.degrees());
        let quotient_terms = (cells(room) * divisor.len() as f64 / own).min(f.len() as f64);
        let words = self.value.bit_len().next_power_of_two().div_ceil(64);
        cells(degrees) * words as f64 <= DENSE_WORDS
            && cells(degrees) * own.min(TRANSFORM_PRODUCTS) <= PAIR_PRODUCTS * quotient_terms * divisor.len() as f64
    }

    /// By Kronecker's substitution within the `degrees` of `f`, which hold the divisor too. It is one to one there, so a
    /// quotient of the images is the true one if its product with the divisor stays within them.
    fn by_substitution(&self, f: &Poly, degrees: &[u32], divisor: &Poly, context: &Context) -> Result<Option<Poly>> {
        let cell =
            |e: &[u32]| degrees.iter().zip(e).fold(0, |cell, (&degree, &e)| cell * (degree as usize + 1) + e as usize);
        let image = |g: &Poly| {
            let mut image = vec![IBig::ZERO; cell(g.exponents(0)) + 1];
            g.terms().for_each(|(exponents, c)| image[cell(exponents)] = c.clone());
            image
        };
        let Some(image) = self.dense_quotient(image(f), &image(divisor), context)? else { return Ok(None) };
        let mut quotient = Poly::zero(f.arity());
        let mut exponents = vec![0; f.arity()];
        for (mut cell, c) in image.into_iter().enumerate().rev().filter(|(_, c)| !c.is_zero()) {
            for (exponent, &degree) in exponents.iter_mut().zip(degrees).rev() {
                *exponent = (cell % (degree as usize + 1)).narrow();
                cell /= degree as usize + 1;
            }
            quotient.push(&exponents, c);
        }
        Ok((Some(quotient.degrees()) == division::room(degrees, divisor)).then_some(quotient))
    }

    /// Term by term, for any exponents. The quotient would have these degrees at `most`.
    fn long_division(&self, f: &Poly, divisor: &Poly, most: &[u32], context: &Context) -> Result<Option<Poly>> {
        let bytes_each = 96 + 4 * f.arity() + self.value.bit_len() / 4;
        let mut remainder: BTreeMap<Vec<u32>, IBig> = f.terms().map(|(e, c)| (e.to_vec(), c.clone())).collect();
        let mut quotient = Poly::zero(f.arity());
        let mut monomial = Vec::new();
        while let Some((mut exponents, coefficient)) = remainder.pop_last() {
            let coefficient = self.ring.reduce(&coefficient);
            if coefficient.is_zero() {
                continue;
            }
            context.check()?;
            limits::check_memory(cast::product([remainder.len() + quotient.len(), bytes_each]), "a quotient")?;
            for ((e, &lead), most) in exponents.iter_mut().zip(divisor.exponents(0)).zip(most) {
                let Some(left) = e.checked_sub(lead).filter(|left| left <= most) else { return Ok(None) };
                *e = left;
            }
            for (other, d) in divisor.terms().skip(1) {
                monomial.clear();
                monomial.extend(exponents.iter().zip(other).map(|(a, b)| a + b));
                match remainder.get_mut(&monomial) {
                    Some(sum) => *sum -= &coefficient * d,
                    None => drop(remainder.insert(monomial.clone(), -(&coefficient * d))),
                }
            }
            quotient.push(&exponents, coefficient);
        }
        Ok(Some(quotient))
    }
}

impl Scalars for Prime {
    fn reduce_terms(&self, f: Poly, _: &Context) -> Result<Poly> {
        Ok(self.reduce(&f))
    }

    fn with_integer_at(&self, f: &Poly, index: usize, _: &Context) -> Result<Poly> {
        let inverse = self.ring.invert(&f.coefficients()[index]).unwrap_or(IBig::ONE);
        Ok(self.reduce(&f.clone().scaled(&inverse)))
    }
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::structure::tests::{prime, read};

    #[test]
    fn each_method_undoes_a_product_and_refuses_a_remainder() {
        // Dense, too short for bulk, in bulk, and too high for any weights.
        let divisors =
            ["x*y + 3*x + y + 1", "x^9*y + 3*x + y^9", "x^9*y + 3*x + y^9 + 1", "x^9000000*y + y^8000001 + x + 1"];
        for (prime, divisor) in [2, 7, 8_388_617].into_iter().flat_map(|p| divisors.map(|text| (prime(p), text))) {
            let monic = |text: &str| prime.monic(&read("xy", text)).1;
            let divide = |f: &str| prime.divide(&monic(f), &monic(divisor), &Context::default()).unwrap();
            assert_eq!(divide(&format!("({divisor})*(5*x^2 + y + 1)")), Some(monic("5*x^2 + y + 1")));
            assert_eq!(divide(&format!("({divisor})*(5*x^2 + y + 1) + x")), None);
            assert_eq!(divide("x + 1"), None);
        }
    }

    #[test]
    fn only_full_boxes_of_a_moderate_size_are_divided_densely() {
        let is_dense = |divisor: &str, quotient: &str| {
            let [f, divisor, quotient] =
                [&format!("({divisor})*({quotient})"), divisor, quotient].map(|g| read("xy", g));
            prime(7).is_dense(&f, &f.degrees(), &divisor, &quotient.degrees())
        };
        assert!(is_dense("x*y + 3*x + y + 1", "5*x^2 + y + 1") && is_dense("(x + y + 1)^30", "(x + y + 2)^30"));
        assert!(!is_dense("x^9*y + 3*x + y^9", "5*x^2 + y + 1") && !is_dense("(x + y + 1)^30", "x^900 + y^900"));
    }

    #[test]
    fn a_dense_division_that_is_too_large_for_a_wide_prime_goes_another_way() {
        let prime = Prime::new(&((IBig::ONE << 448) - (IBig::ONE << 224) - 1)).unwrap();
        let monic = |text: &str| prime.monic(&read("xyz", text)).1;
        let part = "(x + 1)^16*(y + 1)^16*(z + 1)^16";
        let [f, divisor] = [format!("({part})^2"), part.to_owned()].map(|text| monic(&text));
        assert!(prime.is_dense(&f, &f.degrees(), &divisor, &divisor.degrees()));
        assert_eq!(prime.divide(&f, &divisor, &Context::default()), Ok(Some(divisor)));
    }

    #[test]
    fn images_may_divide_where_the_polynomials_do_not() {
        let [f, divisor] = ["x + y", "y + 1"].map(|text| read("xy", text));
        assert_eq!(prime(7).by_substitution(&f, &[1, 1], &divisor, &Context::default()), Ok(None));
    }
}
