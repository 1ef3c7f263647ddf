//! Compact polynomials and word multiples, on both sides of each width that they can hold.

use dashu_base::UnsignedAbs;
use dashu_int::IBig;

use super::super::{Compact, multiples};
use super::{coefficient, draw, naive, naive_powers, spoiled};
use crate::cast::Narrow;
use crate::context::{Context, Random};
use crate::poly::Poly;
use crate::{Error, limits};

/// Variables and degrees. In 5 variables a field holds exponents up to 2047, in 15 up to 7, and in 40 none.
const SHAPES: [(usize, u64); 7] = [(1, 9), (2, 4), (5, 1200), (5, 2100), (15, 4), (15, 8), (40, 1)];

#[test]
fn compact_arithmetic_agrees_with_the_naive() {
    let (mut random, context) = (Random::new(31), Context::default());
    for (arity, degree) in SHAPES {
        for bits in
            [[0, 3], [29, 29], [30, 30], [30, 31], [31, 32], [60, 61], [62, 63], [3, 119], [0, 124], [1, 125], [126, 2]]
        {
            for terms in [[1, 5], [2, 9], [3, 3], [10, 400], [11, 400]] {
                let [f, g] = [0, 1].map(|which| draw(&mut random, arity, degree, terms[which], bits[which]));
                let product = naive(&f, &g);
                let [own_f, own_g, own_product] = [&f, &g, &product].map(|own| Compact::from(own.clone()));
                assert!(own_f.multiply(&own_g, &context).unwrap() == own_product);
                let monomial = Poly::monomial(f.exponents(0), IBig::ONE);
                let shifted = own_g.clone().times_monomial(f.exponents(0).iter().copied().enumerate(), &context);
                assert!(shifted.unwrap() == naive(&monomial, &g).into());
                assert!(own_product.divide(&own_f, &context).unwrap() == Some(own_g.clone()));
                for wrong in spoiled(&product, &mut random).into_iter().filter(|wrong| f.len() > 1 && !wrong.is_zero())
                {
                    assert!(Compact::from(wrong).divide(&own_f, &context).unwrap().is_none());
                }
                if let Some((divisor, whole)) = own_f.size_at_small_point().zip(own_product.size_at_small_point()) {
                    assert!(whole.is_multiple_of(divisor));
                }
                let [a, b] = [bits[1], bits[0]].map(|bits| coefficient(&mut random, bits));
                let sum = Poly::sum(arity, [f.clone().scaled(&a), g.scaled(&b)]);
                assert!(Compact::combination([(&a, &own_f), (&b, &own_g)]) == sum.into());
                assert_eq!(Compact::combination([(&a, &own_f), (&-&a, &own_f)]).len(), 0);
            }
        }
    }
}

#[test]
fn the_small_point_is_the_same_whether_a_field_holds_the_weighted_degree_or_not() {
    let mut random = Random::new(33);
    for (arity, degree) in [(1, 9), (2, 9), (7, 3), (9, 1), (12, 1), (15, 1)] {
        for terms in [1, 2, 3, 12] {
            let f = draw(&mut random, arity, degree, terms, 1);
            let value = |(exponents, coefficient): (&[u32], &IBig)| {
                let powers = exponents.iter().zip(1..).map(|(&e, k)| (-IBig::from(-2).pow(k)).pow(e as usize));
                powers.product::<IBig>() * coefficient
            };
            let size = u128::try_from(f.terms().map(value).sum::<IBig>().unsigned_abs()).ok();
            assert_eq!(Compact::from(f).size_at_small_point(), size);
        }
    }
}

#[test]
fn a_compact_polynomial_gives_up_its_content_and_its_monomial() {
    let mut random = Random::new(32);
    for (arity, degree) in SHAPES {
        for (bits, content_bits) in [(3, 0), (3, 20), (31, 31), (32, 32), (3, 70), (70, 54), (70, 60)] {
            let mut f = draw(&mut random, arity, degree / 2 + 1, 6, bits).primitive();
            f.lower(&f.valuations());
            let content = coefficient(&mut random, content_bits);
            let monomial = draw(&mut random, arity, degree / 2, 1, 0).map_coefficients(|_, _| content.clone());
            let mut whole = Compact::from(naive(&f, &monomial));
            let mut taken = vec![0; arity];
            assert_eq!(whole.make_primitive(&mut |variable, exponent| taken[variable] = exponent), content);
            assert_eq!(taken, monomial.exponents(0));
            assert_eq!(whole.is_linear(), f.total_degree() <= 1);
            assert!(whole == f.into());
        }
    }
}

#[test]
fn word_multiples_are_taken_where_they_suit_and_are_right() {
    let (mut random, context) = (Random::new(33), Context::default());
    for terms in [1, 2, multiples::FEW_TERMS, multiples::FEW_TERMS + 1] {
        for bits in [[0, 99], [0, 101], [63, 127], [63, 128], [64, 128], [5, 192], [63, 1000]] {
            let short = (0..terms.narrow()).map(|k: u32| Poly::monomial(&[k / 3, k % 3], IBig::ONE));
            let short = Poly::sum(2, short).map_coefficients(|_, _| coefficient(&mut random, bits[0]));
            let narrow = draw(&mut random, 2, 7, 10, 2);
            let long = Poly::sum(2, [draw(&mut random, 2, 7, 40, bits[1]), narrow]);
            let suits = terms <= multiples::FEW_TERMS && short.height() <= 64 && long.height() > multiples::WIDE_BITS;
            assert_eq!(multiples::multiply(&short, &long, &context), Ok(suits.then(|| naive(&short, &long))));
        }
    }
    let high = |exponent| Poly::from_terms(1, vec![exponent, 0], vec![IBig::ONE << 200, IBig::ONE]);
    let shift = Poly::from_terms(1, vec![1, 0], vec![IBig::ONE; 2]);
    assert_eq!(shift.multiply(&high(limits::EXPONENT - 1), &context), Ok(naive(&shift, &high(limits::EXPONENT - 1))));
    assert!(matches!(shift.multiply(&high(limits::EXPONENT), &context), Err(Error::Limit(_))));
}

#[test]
fn many_pieces_multiply_to_the_same_in_one_variable_as_in_two() {
    let (mut random, context) = (Random::new(34), Context::default());
    for (arity, count) in [(1, 2), (1, 3), (1, 40), (2, 9)] {
        let pieces: Vec<_> =
            (0..count).map(|k| (draw(&mut random, arity, 3, 1 + k % 4, 20), 1 + k as u64 % 2)).collect();
        let expected = naive_powers(arity, &pieces.iter().map(|(f, power)| (f, *power)).collect::<Vec<_>>());
        assert_eq!(Poly::product_of_powers(arity, &pieces, &context), Ok(expected));
    }
}
