//! Which poles are factored, and that a planted factor cancels whether they are or not.

use dashu_int::IBig;

use super::common::{HIGHEST_DEGREE, PATIENCE, SHORT_DEGREE, SHORT_TERMS};
use super::{Calculator, Quotient};
use crate::context::Context;
use crate::field::Field;
use crate::gcd::Ground;
use crate::{Polynomial, Rational, Reader};

fn read(calculator: &mut Calculator, text: &str) -> Quotient {
    let f: Polynomial = Reader::new().variables(["x", "y", "z"]).read(text).unwrap().product.expand().unwrap();
    calculator.polynomial(&f.numerator).unwrap()
}

fn inverse(calculator: &mut Calculator, text: &str) -> Quotient {
    let value = read(calculator, text);
    calculator.power(value, &IBig::NEG_ONE).unwrap()
}

fn times(calculator: &mut Calculator, factors: [&Quotient; 2]) -> Quotient {
    calculator.product(&Rational::ONE, factors.into_iter().map(|factor| (factor, 1)), true).unwrap()
}

/// So many terms in y and z of low degree, with the constant 1.
fn long_sum(terms: usize) -> String {
    (0..terms).map(|k| format!("{}*y^{}*z^{}", k + 1, k / 12, k % 12)).collect::<Vec<_>>().join(" + ")
}

#[test]
fn a_short_pole_is_factored_at_once_and_any_other_cancels_by_a_gcd() {
    let (field, context) = (Field::rationals(), Context::default());
    let by_degree = |degree| (format!("x^{} + x + 3", degree - 1), degree <= SHORT_DEGREE);
    let by_terms = |terms| (long_sum(terms / 2), terms <= SHORT_TERMS);
    let cases =
        [by_degree(SHORT_DEGREE), by_degree(SHORT_DEGREE + 1), by_terms(SHORT_TERMS), by_terms(SHORT_TERMS + 2)];
    for (planted, is_short) in cases {
        let calculator = &mut Calculator::new(4, Ground::Numbers(&field), &context);
        let below = inverse(calculator, &format!("({planted})*(x + 2)"));
        assert_eq!(below.powers.iter().all(|power| power.base.is_irreducible()), is_short);
        let above = read(calculator, &format!("({planted})*(x - 5)"));
        let (found, expected) = (times(calculator, [&above, &below]), inverse(calculator, "x + 2"));
        let rest = read(calculator, "x - 5");
        assert!(found.powers == times(calculator, [&rest, &expected]).powers);
    }
}

#[test]
fn a_pole_that_is_tested_often_is_factored_unless_its_degree_is_high() {
    let (field, context) = (Field::rationals(), Context::default());
    for degree in [HIGHEST_DEGREE, HIGHEST_DEGREE + 1] {
        let calculator = &mut Calculator::new(4, Ground::Numbers(&field), &context);
        let below = inverse(calculator, &format!("(x^{} + x + 3)*(x^2 + 2)", degree - 2));
        for test in 0..=PATIENCE {
            let above = read(calculator, &format!("x^2 + x + {}", test + 1));
            let poles = times(calculator, [&above, &below]).poles().count();
            assert_eq!(poles, if test == PATIENCE && degree == HIGHEST_DEGREE { 2 } else { 1 });
        }
    }
}

#[test]
fn long_poles_that_overlap_are_split_before_they_are_added() {
    let (field, context) = (Field::rationals(), Context::default());
    let calculator = &mut Calculator::new(4, Ground::Numbers(&field), &context);
    // 1/(g·u) − 1/(g·v) is 1/(u·v), since v − u is g.
    let (g, u) = ("x^70 + y + 1", "x^71*y + 2");
    let v = format!("{u} + {g}");
    let terms = [format!("({g})*({u})"), format!("-({g})*({v})")].map(|text| inverse(calculator, &text));
    let sum = calculator.sum(terms.to_vec()).unwrap();
    let [u, v] = [u, &v].map(|text| inverse(calculator, text));
    assert!(sum.constant.is_one() && sum.powers == times(calculator, [&u, &v]).powers);
}
