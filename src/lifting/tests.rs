//! Each lifting alone, from the fibre of a planted product.

use dashu_int::IBig;

use super::adic::{Adic, Lifting};
use super::logarithmic::Side;
use super::{Expansion, Lifter, Shift, consecutive};
use crate::context::{Context, Random};
use crate::modular::{Digits, Ring, Small, Word, dense};
use crate::poly::univariate::derivative;
use crate::poly::univariate::tests::{draw, product};

/// For each power of x, the coefficients of the powers of the other variable.
type Rows = Vec<Vec<u64>>;

fn field() -> Word {
    Word::new((1 << 60) - 93)
}

fn residues(count: usize, random: &mut Random) -> Vec<u64> {
    (0..count).map(|_| field().encode(random.word())).collect()
}

/// A monic polynomial of this `degree` in x, with so many `orders` in the other variable.
fn monic(degree: usize, orders: usize, random: &mut Random) -> Rows {
    (0..degree).map(|_| residues(orders, random)).chain([vec![field().one()]]).collect()
}

fn times(f: Rows, g: &Rows) -> Rows {
    let field = field();
    let mut product = vec![Vec::new(); f.len() + g.len() - 1];
    for (i, a) in f.iter().enumerate() {
        for (sum, b) in product[i..].iter_mut().zip(g) {
            *sum = dense::add(&field, sum, &dense::multiply(&field, a, b));
        }
    }
    product
}

/// The coefficients of the powers of x at one `order`.
fn at_order(f: &[Vec<u64>], order: usize) -> Vec<u64> {
    f.iter().map(|row| row.get(order).copied().unwrap_or(0)).collect()
}

/// f(y + `by`), by Horner's rule.
fn shifted(f: &[u64], by: u64) -> Vec<u64> {
    let field = field();
    f.iter()
        .rev()
        .fold(Vec::new(), |high, &c| dense::add(&field, &dense::multiply(&field, &high, &[by, field.one()]), &[c]))
}

#[test]
fn a_lifter_finds_planted_factors_within_and_past_its_capacity() {
    let field = field();
    let context = Context::default();
    let mut random = Random::new(1);
    for (degrees, capacity) in [(&[4][..], 4), (&[1, 1], 0), (&[3, 1, 5], 4), (&[2, 9, 1, 6], 40)] {
        let factors: Vec<Rows> = degrees.iter().map(|&degree| monic(degree, 9, &mut random)).collect();
        let whole = factors.iter().fold(vec![vec![field.one()]], times);
        let fibres: Vec<_> = factors.iter().map(|factor| at_order(factor, 0)).collect();
        for points in [consecutive(&field, field.prime(), &fibres, &context), residues(whole.len() - 1, &mut random)] {
            let mut lifter = Lifter::new(&field, &points, &fibres, capacity, &context).unwrap().unwrap();
            for order in 1..20 {
                lifter.advance(&at_order(&whole, order), &context).unwrap();
                for (index, factor) in factors.iter().enumerate() {
                    assert_eq!(lifter.coefficients(index, order), at_order(&factor[..degrees[index]], order));
                }
            }
        }
    }
}

#[test]
fn a_lifter_refuses_a_common_factor_and_a_bad_point() {
    let field = field();
    let context = Context::default();
    let polynomial = |coefficients: &[i64]| coefficients.iter().map(|&c| field.small(c)).collect::<Vec<u64>>();
    let sharing = [polynomial(&[-1, 1]), polynomial(&[-1, 0, 1])];
    assert!(Lifter::new(&field, &polynomial(&[5, 6, 7]), &sharing, 4, &context).unwrap().is_none());
    let coprime = [polynomial(&[-1, 1]), polynomial(&[-2, 1])];
    for (points, is_good) in [([5, 6], true), ([5, 5], false), ([5, 2], false)] {
        assert_eq!(Lifter::new(&field, &polynomial(&points), &coprime, 4, &context).unwrap().is_some(), is_good);
    }
}

#[test]
fn a_shift_agrees_with_horners_rule() {
    let field = field();
    for (length, by) in [(1, 5), (2, 0), (12, 0), (12, -7)] {
        let f = residues(length, &mut Random::new(2));
        let mut shift = Shift::new(&field, field.small(by), 12);
        for expected in shifted(&f, field.small(by)).into_iter().chain([0; 3]) {
            assert_eq!(shift.apply(&field, &f), expected);
            shift.advance(&field);
        }
    }
}

#[test]
fn an_expansion_finds_planted_factors_under_a_leading_coefficient_and_with_multiplicities() {
    let field = field();
    let context = Context::default();
    let mut random = Random::new(3);
    for (shape, y) in [(&[(3, 2)][..], 0), (&[(1, 1), (4, 1)], 3), (&[(2, 1), (1, 4), (3, 2)], -2)] {
        let y = field.small(y);
        let factors: Vec<Rows> = shape.iter().map(|&(degree, _)| monic(degree, 5, &mut random)).collect();
        let lead = residues(3, &mut random);
        let powers = factors.iter().zip(shape).flat_map(|(factor, &(_, power))| vec![factor; power]);
        let whole = powers.fold(vec![lead.clone()], times);
        let in_epsilon = |factor: &Rows| factor.iter().map(|row| shifted(row, y)).collect();
        let series: Vec<Rows> = factors.iter().map(in_epsilon).collect();
        let fibres: Vec<_> = series.iter().map(|factor| at_order(factor, 0)).collect();
        let multiplicities = shape.iter().map(|&(_, power)| power as u64).collect();
        let mut expansion = Expansion::start(&field, whole, y, &fibres, multiplicities, &context).unwrap().unwrap();
        // The room for the series grows twice.
        for order in 1..20 {
            expansion.advance(&context).unwrap();
            for (index, factor) in series.iter().enumerate() {
                assert_eq!(expansion.coefficients(index, order), at_order(&factor[..factor.len() - 1], order));
            }
        }
        assert_eq!(expansion.lead(), shifted(&lead, y));
    }
}

#[test]
fn the_factors_of_a_fibre_are_joined_as_they_were_planted() {
    let field = field();
    let mut random = Random::new(4);
    let fibres: Vec<_> = (0..6).map(|index| at_order(&monic(1 + index % 2, 1, &mut random), 0)).collect();
    let planted = vec![vec![0, 2, 5], vec![1, 4], vec![3]];
    let mut whole = vec![vec![field.one()]];
    for part in &planted {
        let fibre =
            part.iter().fold(vec![field.one()], |fibre, &index| dense::multiply(&field, &fibre, &fibres[index]));
        let mut factor = monic(fibre.len() - 1, 3, &mut random);
        factor.iter_mut().zip(fibre).for_each(|(row, c)| row[0] = c);
        whole = times(whole, &factor);
    }
    let context = Context::default();
    let expansion = Expansion::new(&field, whole, 0, &fibres, 16, &context).unwrap().unwrap();
    let mut parts = expansion.partition(&context).unwrap().unwrap();
    parts.iter_mut().for_each(|part| part.sort_unstable());
    parts.sort();
    assert_eq!(parts, planted);
}

/// Wide polynomials of rising `degrees`, with constant terms one.
fn integer_factors(degrees: &[usize]) -> Vec<Vec<IBig>> {
    let mut random = Random::new(5);
    degrees.iter().map(|&degree| [vec![IBig::ONE], draw(&mut random, degree, 60)].concat()).collect()
}

fn integers(adic: &Adic, f: &Digits) -> Vec<IBig> {
    f.to_integers(&adic.field, adic.context).unwrap()
}

#[test]
fn an_adic_lifting_finds_planted_factors_in_one_go_and_in_stages() {
    let context = Context::default();
    let adic = Adic { field: Small::new(1_048_583, context.level), context: &context };
    for degrees in [&[1, 1][..], &[1, 2, 7], &[2, 3, 3, 4, 40]] {
        let factors = integer_factors(degrees);
        let f = product(factors.iter().chain([&vec![IBig::from(-6)]]));
        for stages in [&[4][..], &[2, 3, 11]] {
            let mut lifting = Lifting::new(factors.iter().map(|factor| adic.convert(factor, 1).unwrap()).collect());
            for &precision in stages {
                lifting.raise(&adic, &f, precision).unwrap();
                assert_eq!(lifting.precision(), precision);
            }
            assert_eq!(lifting.factors.iter().map(|factor| integers(&adic, factor)).collect::<Vec<_>>(), factors);
        }
    }
}

#[test]
fn each_side_gives_the_coefficients_of_the_logarithmic_derivatives_across_its_batches() {
    let context = Context::default();
    let adic = Adic { field: Small::new(1_048_583, context.level), context: &context };
    let mut factors = integer_factors(&[3, 8]);
    let f = product(&factors);
    let lifted: Vec<Digits> = factors.iter().map(|factor| adic.convert(factor, 8).unwrap()).collect();
    for mut side in Side::both(&f) {
        let expected = [0, 1].map(|own| product([&derivative(&factors[own]), &factors[1 - own]]));
        for (first, second) in expected[0].iter().zip(&expected[1]) {
            assert_eq!(integers(&adic, &side.take(&adic, &f, &lifted).unwrap()), [first.clone(), second.clone()]);
        }
        factors.iter_mut().for_each(|factor| factor.reverse());
    }
}
