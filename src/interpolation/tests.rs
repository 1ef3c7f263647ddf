//! Each algorithm alone, on planted data.

use dashu_int::IBig;

use super::dual::Dual;
use super::prony::{Recurrence, Weights};
use super::{Direction, Problem, Setting, Sketch, Substitution};
use crate::Options;
use crate::cast::Narrow;
use crate::context::{Context, Random};
use crate::modular::points::from_roots;
use crate::modular::{Residues, Ring, Word, dense, power_sums, primes};
use crate::poly::Poly;

fn field(index: usize) -> Word {
    Word::new(primes::below(1 << power_sums::BITS).nth(index).unwrap())
}

fn residues(field: &Word, count: usize, random: &mut Random) -> Vec<u64> {
    (0..count).map(|_| field.encode(random.word())).collect()
}

/// Σ cₖ·rₖ^`order`, term by term.
fn moment<R: Ring>(ring: &R, weights: &[R::Elem], nodes: &[R::Elem], order: u64) -> R::Elem {
    let terms = weights.iter().zip(nodes).map(|(weight, node)| ring.mul(weight, &ring.pow(node, order)));
    terms.fold(R::Elem::default(), |sum, term| ring.add(&sum, &term))
}

/// Up to so many `terms`, within the `degrees`.
fn draw(degrees: &[u32], terms: usize, random: &mut Random) -> Poly {
    let bounds = degrees.iter().cycle().take(terms * degrees.len());
    let exponents = bounds.map(|&degree| random.below(u64::from(degree) + 1).narrow()).collect();
    Poly::from_terms(degrees.len(), exponents, (0..terms).map(|_| random.nonzero(1 << 20).into()).collect())
}

fn weight(direction: &Direction, exponents: &[u32]) -> i64 {
    direction.weights.iter().zip(exponents).map(|(weight, &e)| weight * i64::from(e)).sum()
}

#[test]
fn prony_finds_the_nodes_and_weights_from_two_moments_for_each_and_two_more() {
    let field = field(0);
    let context = Context::default();
    let mut random = Random::new(1);
    for count in [0, 1, 2, 9, 70] {
        let nodes = residues(&field, count, &mut random);
        let mut planted = residues(&field, count, &mut random);
        if count > 2 {
            // The first moment is then zero, so the recurrence grows by more than one at a step.
            planted[0] = field.neg(&moment(&field, &planted[1..], &nodes[1..], 0));
        }
        let mut recurrence = Recurrence::new(&field);
        while !recurrence.is_stable() {
            recurrence.push(&field, moment(&field, &planted, &nodes, recurrence.moments.len() as u64));
        }
        assert_eq!(recurrence.moments.len(), 2 * count + 2);
        assert_eq!(dense::monic(&field, &recurrence.characteristic), from_roots(&field, &nodes, &context).ok());
        let mut weights = Weights::default();
        weights.extend(&field, &recurrence.characteristic, &nodes, &recurrence.moments, &context).unwrap();
        assert_eq!(weights.finish(&field), Some(planted));
    }
}

#[test]
fn a_guess_at_the_nodes_is_taken_only_if_it_has_them_all() {
    let field = field(0);
    let mut random = Random::new(2);
    let nodes = residues(&field, 12, &mut random);
    let weights = residues(&field, 10, &mut random);
    for (likely, moments) in [(&nodes[..], 14), (&nodes[1..], 22)] {
        let mut recurrence = Recurrence::new(&field);
        while !recurrence.is_stable() {
            recurrence.push(&field, moment(&field, &weights, &nodes, recurrence.moments.len() as u64));
            recurrence.guess(&field, likely, &Context::default()).unwrap();
        }
        assert_eq!((recurrence.moments.len(), recurrence.guessed), (moments, likely.len() == 12));
    }
}

#[test]
fn sums_of_dual_numbers_agree_with_single_products() {
    let dual = Dual(field(0));
    let mut random = Random::new(3);
    for (count, orders) in [(1, 1), (128, 7), (129, 2), (300, 20)] {
        let mut numbers = || residues(&dual.0, 2 * count, &mut random).as_chunks::<2>().0.to_vec();
        let weights = numbers();
        let nodes = numbers();
        assert_eq!(dual.dot(&weights, &nodes), moment(&dual, &weights, &nodes, 1));
        assert_eq!(dual.mul(&nodes[0], &dual.invert(&nodes[0]).unwrap()), dual.one());
        // The second half of the orders goes on from the values that the first has left.
        let mut values = weights.clone();
        let mut sums = vec![[0; 2]; 2 * orders];
        sums.chunks_mut(orders)
            .for_each(|sums| dual.add_power_sums(Context::default().level, &mut values, &nodes, sums));
        assert!((1..).zip(sums).all(|(order, sum)| sum == moment(&dual, &weights, &nodes, order)), "{count}");
    }
}

#[test]
fn every_direction_has_one_heaviest_term_and_knows_its_width() {
    let context = Context::default();
    let mut random = Random::new(4);
    let mut wide_ones = 0;
    for (degrees, terms) in [(&[1, 1, 1, 1, 1, 1][..], 300), (&[3, 3], 60), (&[9, 2, 40], 50), (&[30; 5], 500)] {
        let f = draw(degrees, terms, &mut random);
        let narrow = Direction::choose(&f, &mut random, &context).unwrap();
        let wide = Direction::wide(&f, 200, &mut random, &context).unwrap();
        wide_ones += usize::from(wide.is_some());
        for direction in wide.into_iter().chain([narrow]) {
            let mut weights: Vec<i64> = f.terms().map(|(exponents, _)| weight(&direction, exponents)).collect();
            let top = weights.remove(direction.heaviest(&f));
            assert!(weights.iter().all(|&other| other < top), "{degrees:?}");
            assert_eq!(direction.width.narrow::<i64>(), top - weights.iter().min().unwrap());
        }
    }
    assert!(wide_ones > 0);
}

#[test]
fn a_direction_is_turned_until_the_weights_differ_modulo_the_prime() {
    let f = Poly::from_terms(2, vec![6, 0, 3, 4, 0, 5, 0, 0], vec![IBig::ONE; 4]);
    let direction = Direction::along(&f.degrees(), 0, 1).separable(&f, 3, &Context::default()).unwrap();
    assert!(f.terms().any(|(exponents, _)| weight(&direction, exponents) % 3 != 0));
    assert_eq!(direction.form().extent(&f).ties, 1);
}

#[test]
fn a_substitution_agrees_with_the_sum_of_the_images_of_the_terms() {
    let context = Context::default();
    let mut random = Random::new(5);
    for attempt in 0..4 {
        let f = draw(&[4, 6, 3, 5], 40, &mut random);
        let direction = Direction::choose(&f, &mut random, &context).unwrap();
        let lowest = f.terms().map(|(exponents, _)| weight(&direction, exponents)).min().unwrap();
        let generic = Substitution::generic(&f, &f.degrees(), &direction, attempt, &mut random).unwrap();
        let small = Substitution::choose(&f, &direction, attempt, &mut random);
        assert!(!generic.has_y() && small.has_y());
        for substitution in [generic, small] {
            let (image, content) = substitution.apply(&f, &direction, &context).unwrap().unwrap();
            // The two sides are compared at y = 1.
            let mut difference = vec![IBig::ZERO; direction.width + 1];
            for (exponents, c) in f.terms() {
                let powers = substitution.point.iter().zip(exponents).map(|(&a, &e)| IBig::from(a).pow(e as usize));
                difference[(weight(&direction, exponents) - lowest).narrow::<usize>()] += powers.product::<IBig>() * c;
            }
            image.terms().for_each(|(exponents, c)| difference[exponents[0] as usize] -= c * &content);
            assert!(difference.iter().all(IBig::is_zero), "attempt {attempt}");
        }
    }
}

/// 3·y·x^(d + 1) + `rest` + `constant`, where `rest` has degree at most d in x.
fn with_ends(rest: Poly, degree: u32, constant: i64) -> Poly {
    let arity = rest.arity();
    let mut top = vec![0; arity];
    top[..2].copy_from_slice(&[degree + 1, 1]);
    Poly::sum(arity, [Poly::monomial(&top, 3.into()), rest, Poly::constant(arity, constant.into())])
}

/// Discovers the terms of `g` in `g`^`multiplicity`·`h` at one prime, revisits them at another, and compares both
/// sketches with `g`. Says whether the exponents fit in one word.
fn recover_planted(g: &Poly, h: &Poly, multiplicity: u64, context: &Context) -> bool {
    let f = (0..multiplicity).fold(h.clone(), |f, _| f.multiply(g, context).unwrap());
    let direction = Direction::along(&f.degrees(), 0, 1);
    let point: Vec<i64> = (0..f.arity().narrow()).map(|i| 1 + 2 * i).collect();
    let setting = Setting { f: &f, direction: &direction, point: &point, multiplicity };
    let mut sketches: Vec<Sketch> = Vec::new();
    let mut is_packed = false;
    for field in [field(0), field(1)] {
        let mut fibre = vec![0; g.exponents(0)[0] as usize + 1];
        for (exponents, c) in g.terms() {
            let powers = point.iter().zip(exponents).map(|(&a, &e)| field.pow(&field.small(a), e.into()));
            let value = powers.fold(field.reduce(c), |value, power| field.mul(&value, &power));
            fibre[exponents[0] as usize] = field.add(&fibre[exponents[0] as usize], &value);
        }
        let fibres = vec![dense::monic(&field, &fibre).unwrap()];
        let problem = Problem::new(&field, setting, fibres, &mut Random::new(0), context).unwrap().unwrap();
        is_packed = problem.is_packed;
        if sketches.is_empty() {
            sketches = problem.discover(1, &mut || Ok(false)).unwrap();
        } else {
            assert_eq!(problem.revisit(&mut sketches), Ok(true));
        }
        let lead = field.reduce(&g.coefficients()[0]);
        let coefficients = sketches[0].coefficients.iter().map(|c| field.lift(&field.mul(c, &lead))).collect();
        assert_eq!(&Poly::from_terms(f.arity(), sketches[0].exponents().unwrap(), coefficients), g);
    }
    is_packed
}

#[test]
fn a_factor_is_found_among_the_terms_of_the_polynomial() {
    let context = Context::new(&Options::new().threads(3));
    let mut random = Random::new(6);
    // The last product is longer than a block of terms.
    for (degrees, terms, multiplicity) in
        [([0, 2, 2], 2, 1), ([3, 5, 5], 12, 1), ([2, 4, 9], 6, 3), ([4, 90, 90], 80, 1)]
    {
        let [g, h] = [1, 2].map(|constant| with_ends(draw(&degrees, terms, &mut random), degrees[0], constant));
        assert!(recover_planted(&g, &h, multiplicity, &context));
    }
}

#[test]
fn terms_that_cancel_in_the_product_are_found_by_trial_by_roots_and_by_derivatives() {
    let mut random = Random::new(7);
    for (degrees, is_packed) in
        [(&[2, 2, 2][..], true), (&[2, 900, 900], true), (&[2, 900, 900, 900, 900, 900, 900], false)]
    {
        let shared = draw(degrees, 9, &mut random);
        let own = draw(degrees, 3, &mut random);
        let g = with_ends(Poly::sum(degrees.len(), [shared.clone(), own]), degrees[0], 1);
        let h = with_ends(shared.scaled(&IBig::NEG_ONE), degrees[0], 2);
        assert_eq!(recover_planted(&g, &h, 1, &Context::default()), is_packed);
    }
}

#[test]
fn a_factor_of_a_special_fibre_gives_no_sketch() {
    // x² − y − z is irreducible, but its fibre at (4, 5) is (x − 3)(x + 3).
    let f = Poly::from_terms(3, vec![2, 0, 0, 0, 1, 0, 0, 0, 1], [1, -1, -1].map(IBig::from).into());
    let field = field(0);
    let context = Context::default();
    let direction = Direction::along(&f.degrees(), 0, 1);
    let setting = Setting { f: &f, direction: &direction, point: &[1, 4, 5], multiplicity: 1 };
    let fibres = vec![vec![field.small(-3), field.one()]];
    let problem = Problem::new(&field, setting, fibres, &mut Random::new(0), &context).unwrap().unwrap();
    assert!(problem.discover(0, &mut || Ok(false)).unwrap().is_empty());
}

#[test]
fn a_long_lifting_is_the_same_beside_the_moments_on_threads() {
    let context = Context::new(&Options::new().threads(3));
    let mut random = Random::new(8);
    let [g, h] = [1, 2].map(|constant| with_ends(draw(&[3, 90, 90, 90], 300, &mut random), 3, constant));
    assert!(recover_planted(&g, &h, 1, &context));
}

#[test]
fn the_candidates_are_the_monomials_within_the_bounds_of_the_known_terms() {
    let (field, context) = (field(0), Context::default());
    let f = with_ends(draw(&[8, 40, 40, 40], 3000, &mut Random::new(9)), 8, 1);
    let direction = Direction::along(&f.degrees(), 0, 1);
    let setting = Setting { f: &f, direction: &direction, point: &[1; 4], multiplicity: 1 };
    let problem = Problem::new(&field, setting, Vec::new(), &mut Random::new(0), &context).unwrap().unwrap();
    // The heaviest term is x⁹·y.
    for (known, totals) in [([8, 1, 1, 0], 10..=10), ([7, 2, 0, 3], 10..=12), ([8, 1, 20, 1], 10..=30)] {
        for (depth, mut found) in (0..).zip(problem.candidates(&[&known], 1000, 3).unwrap()) {
            let monomials = (0..31 * 31 * 31).map(|n| [9 - depth, 1 + n % 31, n / 31 % 31, n / 961]);
            let within = monomials.filter(|e| totals.contains(&e.iter().sum::<u32>()));
            let mut expected: Vec<u64> = within.map(|e| problem.node_of(&e)).collect();
            found.sort_unstable();
            expected.sort_unstable();
            assert_eq!(found, expected);
        }
        let is_given_up = problem.candidates(&[&known], 1, 3).unwrap().iter().all(Vec::is_empty);
        assert_eq!(is_given_up, totals.contains(&30));
    }
}
