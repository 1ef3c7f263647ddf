//! The guards of the pipeline, and the paths that only the inside can force.

use dashu_int::IBig;

use super::*;
use crate::context::Random;
use crate::modular::primes::below;
use crate::modular::{Word, power_sums};
use crate::poly::bivariate;
use crate::{Options, Reader, simd};

pub(crate) fn poly(text: &str) -> Poly {
    Reader::new().variables(["x", "y"]).read(text).unwrap().product.expand().unwrap().numerator
}

fn irreducibles(f: &Poly, context: &Context) -> Result<Factors> {
    factors_of(Cow::Borrowed(f), context)
}

fn dense_factor(degree: usize, bits: usize, random: &mut Random) -> Poly {
    let coefficient = |i, j| {
        if i + j <= degree { (IBig::from(random.nonzero(127)) << (bits - 7)) + random.below(2) } else { IBig::ZERO }
    };
    bivariate::from_fn([degree; 2], coefficient).primitive()
}

#[test]
fn every_simd_level_and_every_rung_finds_the_factors() {
    let mut random = Random::new(6);
    for level in simd::levels() {
        for (degree, bits) in [(17, 8), (9, 60), (4, 300)] {
            let mut context = Context::new(&Options::new().method(Method::Numeric));
            context.level = level;
            let mut planted = [degree, degree + 1].map(|degree| (dense_factor(degree, bits, &mut random), 1)).to_vec();
            let f = planted[0].0.multiply(&planted[1].0, &context).unwrap();
            let found = irreducibles(&f, &context).unwrap();
            planted.retain(|factor| found.iter().all(|(g, power)| (Poly::clone(g).primitive(), *power) != *factor));
            assert_eq!(planted, []);
            assert_eq!(context.methods(), [Method::Numeric]);
        }
    }
}

#[test]
fn auto_follows_roots_for_narrow_coefficients_and_lifts_wide_ones() {
    let mut random = Random::new(7);
    for (bits, method) in [(8, Method::Numeric), (20, Method::Numeric), (50, Method::Modular)] {
        let context = Context::default();
        let f = dense_factor(12, bits, &mut random).multiply(&dense_factor(13, bits, &mut random), &context).unwrap();
        assert_eq!(irreducibles(&f, &context).unwrap().into_powers().len(), 2);
        assert_eq!(context.methods(), [method]);
    }
}

#[test]
fn input_made_of_the_engines_own_primes_and_points_is_survived() {
    let context = Context::new(&Options::new().method(Method::Modular));
    let (primes, point) = (
        below(1 << power_sums::BITS).take(70).map(IBig::from).product::<IBig>(),
        context.random(below(1 << Word::BITS).next().unwrap() + 2).word() >> 8,
    );
    let many = format!("({primes}*(x*y*z + x + y + z + 1) + x*y)*(x + y*z + 2)");
    for f in [many, format!("(x - {point} + y)*(x + y^2 + 3)")] {
        assert_eq!(
            irreducibles(&f.parse::<crate::Polynomial>().unwrap().numerator, &context).unwrap().into_powers().len(),
            2
        );
    }
}

fn count(text: &str, seed: u64) -> u64 {
    let f = text.parse::<crate::Polynomial>().unwrap().numerator.primitive();
    irreducibles(&f, &Context::new(&Options::new().seed(seed))).unwrap().count()
}

#[test]
fn the_sieve_of_fibres_calls_no_product_irreducible() {
    let modulus = crate::modular::patterns::SIEVES[0].ring.prime();
    for seed in 0..20 {
        // Modulo each of the sieve's primes, the first factor is a constant.
        assert_eq!(count(&format!("({modulus}*x*y + {modulus}*z + 1)*(x^2*y^2 + x*z^3 + y + z + 1)"), seed), 2);
        assert_eq!(count(&format!("({modulus}*(x + y) + 1)*(x^3 + y^3 + x*y + 2)"), seed), 2);
        for degree in [29, 30, 31] {
            assert_eq!(count(&format!("(x^2 + y^3 + x*y + 1)*(x^{degree} + y^50 + x*y^7 + x + 2)"), seed), 2);
        }
    }
}

#[test]
fn a_content_in_two_variables_comes_out_on_both_sides_of_the_degree_that_is_factored() {
    for degree in [39, 40, 41, 42, 390] {
        assert_eq!(count(&format!("(y^{degree} + 2*y + 2)*(x^2*(y + 1) + x*(y + 2) + y + 5)"), 0), 2);
    }
}

#[test]
fn auto_follows_a_few_roots_but_not_many_groups() {
    let mut random = Random::new(8);
    for (count, method) in [(2, Method::Numeric), (4, Method::Numeric), (5, Method::Modular)] {
        let context = Context::default();
        let factors: Vec<(Poly, u64)> = (0..count).map(|_| (dense_factor(3, 7, &mut random), 1)).collect();
        let f = Poly::product_of_powers(2, &factors, &context).unwrap();
        assert_eq!((irreducibles(&f, &context).unwrap().count(), context.methods()), (count, vec![method]));
    }
}

#[test]
fn a_point_of_signs_that_misleads_is_survived() {
    // Wherever y and z are ±1, the first factor loses its constant term and the second is a difference of squares.
    for (degree, seed) in (8..16).flat_map(|degree| (0..4).map(move |seed| (degree, seed))) {
        let first = format!("x^3 + 1001*x*y^{} + 777*z^2*y^2 - 777", 2 * degree);
        assert_eq!(count(&format!("({first})*(x^2*z^4 - 2*y^2*z^6 + y^4)"), seed), 2);
    }
}
