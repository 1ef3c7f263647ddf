//! Planted factors, irreducible by construction, must come back exactly.

use std::time::Duration;

use super::inflate::inflated;
use super::*;
use crate::cast::Narrow;
use crate::context::Random;
use crate::modular::primes;
use crate::poly::univariate::tests::{draw, product};
use crate::simd::levels;
use crate::{Error, Options};

fn dense(coefficients: &[i64]) -> Vec<IBig> {
    coefficients.iter().map(|&c| c.into()).collect()
}

/// `f(x + by)`.
fn shifted(f: &[IBig], by: i64) -> Vec<IBig> {
    f.iter().rev().fold(Vec::new(), |high, c| {
        let mut next = [std::slice::from_ref(c), &high].concat();
        next.iter_mut().zip(&high).for_each(|(to, c)| *to += c * by);
        next
    })
}

/// An Eisenstein polynomial at 2, shifted so that the criterion no longer shows.
fn irreducible(random: &mut Random, degree: usize, bits: usize) -> Vec<IBig> {
    let mut f: Vec<IBig> = draw(random, degree + 1, bits).into_iter().map(|c| c << 1).collect();
    f[0] = &f[0] * 2 + 2;
    f[degree] += 1;
    primitive(shifted(&f, 1))
}

/// The minimal polynomial of the sum of the square roots of some primes. Its modular factors are at most quadratic.
fn swinnerton_dyer(primes: &[i64]) -> Vec<IBig> {
    primes.iter().fold(dense(&[0, 1]), |f, &prime| {
        // f(x + √prime) = even + √prime·odd.
        let (mut even, mut odd) = (Vec::new(), Vec::new());
        for c in f.iter().rev() {
            let mut next = [[std::slice::from_ref(c), &even].concat(), [&[IBig::ZERO], &odd[..]].concat()];
            next[0].iter_mut().zip(&odd).for_each(|(to, c)| *to += c * prime);
            next[1].iter_mut().zip(&even).for_each(|(to, c)| *to += c);
            [even, odd] = next;
        }
        odd.pop();
        let mut norm = product([&even, &even]);
        norm.iter_mut().zip(product([&odd, &odd])).for_each(|(to, c)| *to -= c * prime);
        norm
    })
}

fn assert_splits_in(planted: &[Vec<IBig>], context: &Context) {
    let (mut found, mut planted) = (split(&product(planted), context).unwrap(), planted.to_vec());
    found.sort();
    planted.sort();
    assert_eq!(found, planted);
}

fn assert_splits(planted: &[Vec<IBig>]) {
    assert_splits_in(planted, &Context::default());
}

#[test]
fn random_factors_of_every_size_and_number_come_back() {
    let mut random = Random::new(13);
    let shapes = [(1, 3), (1, 90), (2, 2), (2, 10), (2, 70), (5, 20), (12, 9), (30, 2), (40, 1)];
    for (count, degree) in shapes {
        for bits in [2, 7, 20, 45, 300].into_iter().filter(|bits| count * bits < 2000) {
            let draw = |_| {
                let degree = degree - random.below(degree / 2 + 1);
                irreducible(&mut random, degree.narrow(), bits)
            };
            let mut planted: Vec<_> = (0..count).map(draw).collect();
            planted.sort();
            planted.dedup();
            assert_splits(&planted);
        }
    }
}

#[test]
fn many_modular_factors_are_recombined_on_any_level_seed_and_thread_count() {
    let (first, second) = (swinnerton_dyer(&[2, 3, 5, 7, 11]), swinnerton_dyer(&[3, 5, 7, 13, 17, 19]));
    let reversed = primitive(shifted(&first, 2).into_iter().rev().collect());
    for (level, seed) in levels().into_iter().zip(1..) {
        let mut context = Context::new(&Options::new().seed(seed).threads(seed.narrow()));
        context.level = level;
        assert_splits_in(&[first.clone(), shifted(&second, 1), reversed.clone(), dense(&[0, 1])], &context);
    }
    assert_splits(&[shifted(&swinnerton_dyer(&[2, 3, 5, 7, 11, 13, 17]), -1)]);
}

#[test]
fn binomials_split_just_when_capelli_says() {
    let binomial = |constant, degree| inflated(&dense(&[constant, 1]), degree);
    assert_splits(&[dense(&[2, -2, 1]), dense(&[2, 2, 1])].map(|f| inflated(&f, 6)));
    assert_splits(&[binomial(-2, 100_000)]);
    assert_splits(&[binomial(9, 64)]);
    assert_splits(&[binomial(-6, 10), binomial(6, 10)]);
    assert_splits(&[binomial(-3, 25), inflated(&dense(&[9, 3, 1]), 25)]);
    assert_splits(&[dense(&[-2, 3]), dense(&[16, 24, 36, 54, 81])]);
}

#[test]
fn polynomials_in_a_power_of_x_split_further() {
    // The roots are units, so their norms say nothing: φ² and φ³ are powers, and φ is none.
    assert_splits(&[dense(&[-1, -1, 1]), dense(&[-1, 1, 1])].map(|f| inflated(&f, 12)));
    assert_splits(&[dense(&[-1, -1, 1]), dense(&[1, -1, 2, 1, 1])].map(|f| inflated(&f, 5)));
    let f = irreducible(&mut Random::new(14), 20, 8);
    let mirrored = f.iter().zip([1, -1].into_iter().cycle()).map(|(c, sign)| c * sign).collect();
    assert_splits(&[f, mirrored]);
}

#[test]
fn roots_of_unity_fall_into_one_factor_for_each_order() {
    for degree in (1..=40).chain([105, 1024, 2310]) {
        let f = inflated(&dense(&[-1, 1]), degree);
        let factors = split(&f, &Context::default()).unwrap();
        assert_eq!(factors.len(), (1..=degree).filter(|order| degree % order == 0).count());
        assert_eq!(product(&factors), f);
        if degree <= 105 {
            // The shift hides the structure, so the general method must agree.
            assert_splits(&factors.iter().map(|f| shifted(f, 3)).collect::<Vec<_>>());
        }
    }
    let lehmer = dense(&[1, 1, 0, -1, -1, -1, -1, -1, 0, 1, 1]);
    assert_splits(&[lehmer, dense(&[1, 1, 1])]);
}

#[test]
fn symmetric_factors_hidden_by_others_come_back() {
    let mut random = Random::new(16);
    for degree in [SYMMETRY_DEGREE - 10, 420] {
        let mut planted = split(&inflated(&dense(&[-1, 1]), degree), &Context::default()).unwrap();
        planted.extend([irreducible(&mut random, 3, 20), inflated(&dense(&[3, 0, 6, 1]), 2)]);
        assert_splits(&planted);
    }
}

#[test]
fn the_constant_goes_and_multiplicities_stay() {
    let (x, linear, quadratic) = (dense(&[0, 1]), dense(&[-3, 2]), dense(&[1, 0, 1]));
    let f = product([&dense(&[-10]), &x, &x, &x, &linear, &quadratic, &quadratic]);
    assert_eq!(factor(&f, &Context::default()), Ok(vec![(x, 3), (linear, 1), (quadratic, 2)]));
    assert_eq!(factor(&dense(&[7]), &Context::default()), Ok(vec![]));
}

#[test]
fn primes_that_divide_an_end_or_the_discriminant_are_passed_over() {
    let bad: IBig = primes::below(12_400).map(IBig::from).product();
    assert_splits(&[vec![IBig::ONE, bad.clone()], vec![&bad + 1, IBig::ONE], dense(&[1, 1]), dense(&[1, 1, 0, 1])]);
    assert_splits(&(1..=300).map(|root| dense(&[-root * root, 1])).collect::<Vec<_>>());
}

#[test]
fn an_end_that_every_prime_of_a_double_divides_is_no_obstacle() {
    fn all(primes: &[u64]) -> IBig {
        let (low, high) = primes.split_at(primes.len() / 2);
        if low.is_empty() { high[0].into() } else { all(low) * all(high) }
    }
    let bad = all(&primes::below(1 << 23).filter(|prime| prime % 4 == 3).collect::<Vec<_>>());
    let cubic = vec![IBig::ONE, IBig::ONE, bad.clone(), bad * 2];
    assert!(matches!(local::factors(&cubic, &Context::default()), Ok(local::Local::Singular)));
    assert_splits(&[cubic, dense(&[3, 1, 1]), dense(&[-2, 1])]);
}

#[test]
fn the_primes_of_a_word_split_just_what_is_reducible() {
    let (mut random, context) = (Random::new(17), Context::default());
    let hard = [swinnerton_dyer(&[2, 3, 5]), shifted(&swinnerton_dyer(&[3, 7, 11, 13]), 1)];
    let drawn =
        [(1, 200), (4, 1), (5, 58), (3, 61), (6, 700)].map(|(degree, bits)| irreducible(&mut random, degree, bits));
    let all = [&hard[..], &drawn].concat();
    for (index, f) in all.iter().enumerate() {
        assert_eq!(wide::split(f, &context), Ok(None));
        for g in &all[..index] {
            let pieces = wide::split(&product([f, g]), &context).unwrap().unwrap();
            assert!(pieces.contains(f) && pieces.contains(g));
        }
    }
}

#[test]
fn a_time_out_stops_the_work() {
    let context = Context::new(&Options::new().timeout(Duration::ZERO));
    assert_eq!(split(&swinnerton_dyer(&[2, 3, 5]), &context), Err(Error::Timeout));
}
