//! Arithmetic against its definitions, and planted elements through the ideals.

use dashu_int::IBig;

use super::*;
use crate::Reader;
use crate::context::{Context, Random};
use crate::modular::{Ring, dense, primes};
use crate::poly::Poly;
use crate::poly::univariate::tests::draw;

/// The polynomial in the variables of these `names`, which spaces separate.
pub(crate) fn read(text: &str, names: &str) -> Poly {
    Reader::new().variables(names.split(' ')).read(text).unwrap().product.expand().unwrap().numerator
}

/// The field of a monic polynomial in `a`.
pub(crate) fn field(text: &str) -> Field {
    Field::new(read(text, "a").to_dense(0).unwrap())
}

const FIELDS: [&str; 4] = ["a^2 + 1", "a^3 - a - 1", "a^4 - 10*a^2 + 1", "a^5 + 1000003*a^4 - 7"];

#[test]
fn a_number_times_its_inverse_is_one() {
    let mut random = Random::new(1);
    let context = Context::default();
    for field in FIELDS.map(field) {
        for (length, bits) in [(1, 9), (2, 3), (field.degree(), 200)] {
            let number = Number::new(draw(&mut random, length, bits), 15.into());
            // The second inverse is the remembered one, scaled.
            for multiple in [number.clone(), number.scaled(&(-7).into())] {
                assert_eq!(field.multiply(&multiple, &field.invert(&multiple, &context).unwrap()), Number::one());
            }
        }
    }
}

#[test]
fn a_number_of_a_subfield_has_a_minimal_polynomial_of_lower_degree() {
    let field = field("a^4 - 10*a^2 + 1");
    // With a = √2 + √3, this is √2.
    let root = Number::new([0, -9, 0, 1].map(IBig::from).to_vec(), 2.into());
    assert_eq!(field.minimal_polynomial(&root, &Context::default()), Ok([-2, 0, 1].map(IBig::from).to_vec()));
}

#[test]
fn the_norm_is_the_product_of_the_conjugates() {
    let norm = |minimal, g| field(minimal).norm(&read(g, "x y a"), &Context::default()).unwrap();
    assert_eq!(norm("a^2 + 1", "x + a*y"), read("x^2 + y^2", "x y"));
    assert_eq!(norm("a^3 - a - 1", "x - a*y"), read("x^3 - x*y^2 - y^3", "x y"));
    assert_eq!(norm("a^3 - 2", "x + y"), read("(x + y)^3", "x y"));
    assert_eq!(norm("a^4 - 10*a^2 + 1", "a*x"), read("x^4", "x y"));
}

#[test]
fn a_product_is_recognised_up_to_a_constant_of_the_field_and_no_further() {
    let field = field("a^2 - 2");
    let [first, second] = ["(1 + a)*(x - a*y)", "x + a*y"].map(|text| read(text, "x y a"));
    let first = field.reduce_terms(first, &Context::default()).unwrap();
    let is_product = |f| field.is_product(&read(f, "x y a"), &[(&first, 1), (&second, 1)], &Context::default());
    assert_eq!(["x^2 - 2*y^2", "(3 - a)*(x^2 - 2*y^2)"].map(is_product), [Ok(true), Ok(true)]);
    assert_eq!(["x^2 + 2*y^2", "x^2 - a*y^2", "x^3 - 2*x*y^2"].map(is_product), [Ok(false), Ok(false), Ok(false)]);
}

#[test]
fn powers_on_both_sides_of_squaring_agree_with_repeated_products() {
    let context = Context::default();
    let field = field("a^3 - a - 1");
    let base = read("x + a^2", "x a");
    for exponent in [0, 8, 9, 18] {
        let expanded = field.reduce_terms(base.power(exponent, &context).unwrap(), &context);
        assert_eq!(field.product(2, &[(base.clone(), exponent)], &context), expanded);
    }
}

#[test]
fn the_normal_form_leads_with_a_positive_integer() {
    let normal = |f| field("a^2 + 1").normal(read(f, "x a"), &Context::default()).unwrap();
    assert_eq!(normal("(1 + a)*x + 1"), read("2*x + 1 - a", "x a"));
    assert_eq!(normal("-6*x + 4*a"), read("3*x - 2*a", "x a"));
}

#[test]
fn an_image_that_loses_a_term_is_no_image() {
    let context = Context::default();
    let field = field("a^2 + 1");
    // Of the primes 19, 17 and 13, the first is inert.
    let small = [19, 17, 13].into_iter().map(crate::modular::Word::new);
    let found: Vec<_> = field.degree_one_primes(small, &context).map(Result::unwrap).collect();
    assert_eq!(found.iter().map(|prime| prime.residues.prime()).collect::<Vec<_>>(), [17, 13]);
    let root = crate::modular::Residues::lift(&found[0].residues, &found[0].root);
    assert_eq!(found[0].image(&read("(a + 1)*x - a", "x a")), Some(read(&format!("({root} + 1)*x - ({root})"), "x")));
    assert_eq!(found[0].image(&read(&format!("x + a - ({root})"), "x a")), None);
}

#[test]
fn a_collector_gives_the_planted_elements_and_nothing_before_them() {
    let mut random = Random::new(2);
    let context = Context::default();
    for field in FIELDS.map(field) {
        let mut planted: Vec<Element> = [3, 150].map(|bits| draw(&mut random, field.degree(), bits)).to_vec();
        planted.extend([Vec::new(), vec![IBig::NEG_ONE]]);
        // The first rounding is far too early, and each later ideal is refined from the one before.
        let mut collector = Collector::new(1);
        let mut ideal = None;
        let first = field.degree_one_primes(primes::fields(), &context).take(40).find_map(|prime| {
            let prime = prime.unwrap();
            let residues = planted.iter().map(|element| prime.value(element)).collect();
            collector.absorb(&field, &prime, residues, &mut ideal, &context).unwrap()
        });
        assert_eq!(first, Some(planted));
    }
}

#[test]
fn the_promised_modulus_is_enough_and_bounds_every_dual() {
    let mut random = Random::new(3);
    let context = Context::default();
    for field in FIELDS.map(field) {
        let integer = draw(&mut random, field.degree(), 30);
        let planted = field.times(&integer, &field.derivative);
        let mut remainders = primes::Remainders::new(2);
        let mut primes = field.degree_one_primes(primes::fields(), &context).map(Result::unwrap);
        while remainders.modulus < dashu_int::UBig::ONE << Ideal::bits_for(&field, field.size(&integer)) {
            let prime = primes.next().unwrap();
            remainders.absorb(&prime.residues, [prime.root, prime.value(&planted)]);
        }
        let modulus = IBig::from(remainders.modulus);
        let [root, residue] = [0, 1].map(|i| remainders.values[i].clone());
        let ideal = Ideal::new(&field.coefficient_bits, root, modulus.clone(), None, &context).unwrap();
        assert_eq!(ideal.round_all([residue.clone()].into_iter(), &context), Ok(Some(vec![planted])));
        for dual in &ideal.duals {
            let rest = dual * &residue % &modulus;
            let least = [&rest - &modulus, &rest + &modulus, rest].map(|n| crate::integer::log2(&n));
            assert!(least.iter().any(|&bits| bits <= ideal.reach(dual, &field) + field.size(&integer)));
        }
    }
}

#[test]
fn a_norm_from_residues_is_the_exact_one_at_every_shift() {
    let context = Context::default();
    let polynomials = ["x + a", "(2 - a)*x^2 + 10^30*a^2", "7*x^3 + a*x", "x^9 + (a^2 + 1)*x^8 - 5*a"];
    for (minimal, text) in FIELDS[1..].iter().flat_map(|minimal| polynomials.map(|text| (minimal, text))) {
        let field = field(minimal);
        let f = to_dense(&read(text, "x a")).unwrap();
        let integral = Integral::of_dense(&field, &f, &context).unwrap();
        for shift in [0, 1, 5] {
            let shifted = read(&text.replace('x', &format!("(x - {shift}*a)")), "x a");
            let exact = field.norm(&field.reduce_terms(shifted, &context).unwrap(), &context).unwrap();
            assert_eq!(integral.norm(shift, &context), Ok(exact.to_dense(0).ok()), "{text} over {minimal}");
        }
    }
}

#[test]
fn a_remainder_by_giant_steps_is_that_of_horners_rule() {
    let (context, mut random) = (Context::default(), Random::new(4));
    let field = field("a^5 + 1000003*a^4 - 7");
    for degree in 1..5 {
        let f: Dense = (0..=degree).map(|_| draw(&mut random, 5, 40)).collect();
        let integral = Integral::of_dense(&field, &f, &context).unwrap();
        let Image { ring, monic, .. } = integral.images(&context).next().unwrap();
        let argument = [ring.residue(&[0.into(), 3.into()]), ring.one()];
        let reduced = |g: &[Residue]| dense::divide(&ring, g, &monic).unwrap().1;
        for length in 1..30 {
            let g = draw(&mut random, length, 70);
            let step = |value: Vec<Residue>, c: &IBig| {
                reduced(&dense::add(&ring, &dense::multiply(&ring, &value, &argument), &[ring.reduce(c)]))
            };
            let remainder = Shifted::new(&ring, &monic, 3, &context).unwrap().remainder(&g, &context);
            assert_eq!(remainder, Ok(g.iter().rev().fold(Vec::new(), step)));
        }
    }
}
