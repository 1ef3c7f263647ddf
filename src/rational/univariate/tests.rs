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
    let bad = all(&primes::below(1 << 23).filter(|prime| prime % 4 == 3 || *prime < 256).collect::<Vec<_>>());
    let cubic = vec![IBig::ONE, IBig::ONE, bad.clone(), bad * 2];
    assert!(matches!(local::factors(&cubic, None, &Context::default()), Ok(local::Local::Singular)));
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

fn assert_factors(planted: &[(Vec<IBig>, u64)]) {
    let f = product(planted.iter().flat_map(|(g, power)| vec![g; power.to_owned().narrow()]));
    let (mut found, mut planted) = (factor(&f, &Context::default()).unwrap(), planted.to_vec());
    found.sort();
    planted.sort();
    assert_eq!(found, planted);
}

#[test]
fn rational_roots_are_found_at_every_level_with_their_multiplicities() {
    let rest = irreducible(&mut Random::new(20), 5, 6);
    let roots = [([-89, 1], 2), ([90, 1], 1), ([1, 1], 7), ([-7, 3], 3), ([(1 << 27) + 1, (1 << 27) - 1], 2)];
    let mut planted = roots.map(|(factor, power)| (dense(&factor), power)).to_vec();
    planted.sort();
    for level in levels() {
        let mut context = Context::default();
        context.level = level;
        let mut f = product(planted.iter().flat_map(|(g, power)| vec![g; power.to_owned().narrow()]).chain([&rest]));
        let mut found = linear::take(&mut f, &context).unwrap();
        found.sort();
        assert_eq!((&found, &f), (&planted, &rest));
    }
}

#[test]
fn rational_roots_that_the_small_prime_hides_still_come_back() {
    let modulus = 179i64.pow(8);
    let hidden: [&[([i64; 2], u64)]; 6] = [
        // They meet modulo the prime, or modulo all its powers in a word.
        &[([-100, 1], 1), ([-279, 1], 2), ([1, 2], 1)],
        &[([-2, 1], 2), ([-2 - modulus, 1], 1), ([5, 1], 1)],
        // The prime divides an end coefficient.
        &[([1, 179], 2), ([179, 1], 1), ([358, 3], 1)],
        // They are too wide for a word.
        &[([(1 << 40) + 1, 1 << 40], 2), ([-3, 1], 1)],
        // The multiplicities are on both sides of the highest degree.
        &[([-3, 2], linear::HIGHEST_DEGREE as u64)],
        &[([-3, 2], linear::HIGHEST_DEGREE as u64), ([1, 1], 1)],
    ];
    for planted in hidden {
        assert_factors(&planted.iter().map(|(factor, power)| (dense(factor), *power)).collect::<Vec<_>>());
    }
}

#[test]
fn every_degree_across_the_sieve_and_the_tiny_primes_splits_as_planted() {
    let mut random = Random::new(21);
    for degree in (3..=40).chain([63, 64, 65, 127, 128, 129]) {
        for bits in [2, 30] {
            let small = 1 + random.below(degree as u64 / 2).narrow::<usize>();
            let [g, h] = [small, degree - small].map(|degree| irreducible(&mut random, degree, bits));
            assert_splits(&[irreducible(&mut random, degree, bits)]);
            if g != h {
                assert_splits(&[g.clone(), h.clone()]);
                assert_factors(&[(g, 2), (h, 1)]);
            }
        }
    }
}

#[test]
fn end_coefficients_made_of_the_sieves_and_the_tiny_primes_change_nothing() {
    let mut random = Random::new(22);
    let sieves = crate::modular::patterns::SIEVES.map(|sieve| sieve.ring.prime());
    for scale in sieves.into_iter().chain([local::TINY_PRIMES.iter().product(), 31, 31 * 29 * 23]) {
        for degree in [2, 7, 20, 45] {
            let scaled = |f: Vec<IBig>| {
                primitive(f.into_iter().zip(integer::powers(&scale.into())).map(|(c, by)| c * by).collect())
            };
            let planted = [scaled(irreducible(&mut random, 2, 4)), irreducible(&mut random, degree, 4)];
            assert_splits(&planted);
            assert_splits(&planted.map(|f| primitive(f.into_iter().rev().collect())));
        }
    }
}
