//! The limits of the short way, of the guessed coefficients and of the conjugates, each from both sides.

use dashu_int::IBig;

use super::super::keys::Layout;
use super::super::row_division::{Room, Stop};
use super::super::shape::Quotient;
use super::super::{conjugates, pairs, short};
use super::{check_all, coefficient, draw, naive, naive_powers};
use crate::Options;
use crate::context::{Context, Random};
use crate::poly::Poly;

fn with_lead(g: Poly, lead: &IBig) -> Poly {
    let first = g.exponents(0).to_vec();
    g.map_coefficients(|exponents, c| if exponents == first { lead.clone() } else { c })
}

#[test]
fn a_sheet_divides_by_every_first_coefficient_and_tells_fractions_from_wide_quotients() {
    let (mut random, context) = (Random::new(11), Context::default());
    let shifts = [0usize, 1, 9, 10, 11, 40, 52, 53, 54, 55, 108];
    for (shift, odd_bits) in shifts.into_iter().flat_map(|shift| [0, 3, 50, 110, 230].map(|bits| (shift, bits))) {
        for (bits, split) in [(2, 0), (2, 2), (40, 1), (52, 1), (100, 0), (150, 2), (420, 1)] {
            let lead = (coefficient(&mut random, odd_bits) * 2 + 1) << shift;
            let (f, g) = (draw(&mut random, 2, 3, 9, bits), with_lead(draw(&mut random, 2, 2, 5, 3), &lead));
            let (product, degrees) = (naive(&f, &g), f.degrees());
            let layout = Layout::split_at(&product.degrees(), split);
            let divide = |dividend: &Poly, g: &Poly, bits| {
                let room = Room { degrees: &degrees, bits, terms: 9 };
                let quotient = pairs::pack_quotient((dividend, dividend.height()), g, room, &layout, &context)?;
                Ok::<_, Stop>(quotient.unpack(&layout, &context)?)
            };
            assert!(divide(&product, &g, bits + 1).is_ok_and(|quotient| quotient == f));
            let narrower = if bits <= 52 { bits - 2 } else { 20 };
            assert!(f.height() <= narrower + 1 || matches!(divide(&product, &g, narrower), Err(Stop::TooWide)));
            let fractional =
                divide(&naive(&with_lead(f, &IBig::ONE), &g), &g.clone().scaled(&IBig::from(-6)), bits + 1);
            assert!(matches!(fractional, Err(Stop::Inexact)), "{shift} {odd_bits} {bits}");
        }
    }
}

#[test]
fn columns_that_the_dividend_lacks_are_put_in_order() {
    let (mut random, context) = (Random::new(12), Context::new(&Options::new().threads(3)));
    for (bits, terms) in [(3, 40), (3, 700), (70, 500)] {
        let f = draw(&mut random, 5, 4, terms, bits);
        let g = f.clone().map_coefficients(|exponents, c| if exponents[4] % 2 == 1 { -c } else { c });
        let (product, room) = (naive(&f, &g), Room { degrees: &f.degrees(), bits: 106, terms });
        for layout in (1..5).map(|split| Layout::split_at(&product.degrees(), split)) {
            let quotient = pairs::pack_quotient((&product, product.height()), &g, room, &layout, &context);
            assert_eq!(quotient.ok().unwrap().unpack(&layout, &context).as_ref(), Ok(&f));
        }
    }
}

#[test]
fn the_short_way_is_exact_at_the_edges_of_one_word_and_of_two() {
    let (mut random, context) = (Random::new(13), Context::default());
    for total in (short::NARROW_BITS - 6..68).chain(short::WIDE_BITS - 6..132) {
        for (own, terms) in [0, 1, total / 2, total - 1].into_iter().flat_map(|own| [2, 3, 4, 7].map(|n| (own, n))) {
            let (f, g) = (draw(&mut random, 2, 3, 9, total - own), draw(&mut random, 2, 3, terms, own));
            check_all(&f, &g, &mut random, &context);
            let product = naive(&f, &g);
            let outcome = short::divide(&product, &[(&g, 1)], false, &context).unwrap();
            assert!(product.height() <= short::WIDE_BITS || outcome == Quotient::Undecided);
            assert!(total > short::WIDE_BITS - 4 || outcome == Quotient::Exact(f));
        }
    }
}

#[test]
fn the_short_way_takes_few_terms_or_few_steps() {
    let context = Context::default();
    for (arity, scale) in [(short::MANY_VARIABLES - 1, 1), (short::MANY_VARIABLES, 2)] {
        let (few, steps) = (scale * short::FEW_TERMS, scale * scale * short::FEW_STEPS);
        let fitting = steps / (few + 1) / (few + 1);
        for (terms, length, is_taken) in [(few, 500, true), (few + 1, fitting, true), (few + 1, fitting + 1, false)] {
            let [f, g] =
                [(0, length), (1, terms)].map(|(variable, n)| Poly::from_dense(arity, variable, vec![IBig::ONE; n]));
            let outcome = short::divide(&naive(&f, &g), &[(&g, 1)], false, &context);
            assert_eq!(outcome, Ok(if is_taken { Quotient::Exact(f) } else { Quotient::Undecided }));
        }
    }
}

#[test]
fn conjugates_are_multiplied_only_for_a_long_dividend_that_has_their_symmetry() {
    let (mut random, context) = (Random::new(14), Context::default());
    let mirror = |g: &Poly, i: usize| g.clone().map_coefficients(|e, c| if e[i] % 2 == 1 { -c } else { c });
    let g = draw(&mut random, 4, 3, 7, 5);
    let orbit = [g.clone(), mirror(&g, 0), -mirror(&g, 1), mirror(&mirror(&g, 0), 1)];
    let lone = Poly::sum(4, [Poly::variable(4, 2), Poly::variable(4, 3)]);
    let powers: Vec<_> = [&lone].into_iter().chain(&orbit).map(|g| (g, 1)).collect();
    let grouped = |f: &Poly, powers: &[(&Poly, u64)]| {
        let mut left = powers.to_vec();
        (conjugates::take_products(f, &mut left, &context).unwrap().len(), left.len())
    };
    let even = |terms: usize| Poly::from_dense(4, 2, vec![IBig::ONE; terms]);
    assert_eq!(grouped(&even(conjugates::LEAST_TERMS), &powers), (1, 1));
    assert_eq!(grouped(&even(conjugates::LEAST_TERMS - 1), &powers), (0, 5));
    let other = draw(&mut random, 4, 5, 60, 4);
    for (cofactor, expected) in [(even(40), (1, 1)), (naive(&other, &mirror(&other, 0)), (2, 1)), (other, (0, 5))] {
        let f = naive(&naive_powers(4, &powers), &cofactor);
        assert_eq!(grouped(&f, &powers), expected);
        assert_eq!(f.divide_by_powers(&powers, &context), Ok(Some(cofactor.clone())));
        assert_eq!(f.is_product_of(&[&powers[..], &[(&cofactor, 1)]].concat(), &context), Ok(true));
        assert_eq!(f.divide_by_powers(&[(&orbit[0], 2), (&orbit[1], 2)], &context), Ok(None));
    }
    let longest = (conjugates::PAIRS_PER_TERM * conjugates::LEAST_TERMS).isqrt();
    for (terms, expected) in [(longest, (1, 0)), (longest + 1, (0, 2))] {
        let g = Poly::from_dense(4, 0, vec![IBig::ONE; terms]);
        assert_eq!(grouped(&even(conjugates::LEAST_TERMS), &[(&g, 1), (&mirror(&g, 0), 1)]), expected);
    }
}
