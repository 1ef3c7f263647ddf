//! Planted factors through each route, and the proofs refusing what they must.

use dashu_int::IBig;

use super::proof::ends_may_have_power_ratio;
use super::*;
use crate::field::Number;
use crate::field::tests::{field, read};
use crate::structure::tests::finds;

const NAMES: &str = "x y z a";

/// Checks that the product of the `planted` powers, each irreducible over the field, has just those factors.
fn assert_found(minimal: &str, planted: &[(&str, u64)]) {
    let context = Context::default();
    let field = field(minimal);
    let normal = |text| field.normal(field.reduce_terms(read(text, NAMES), &context).unwrap(), &context).unwrap();
    let mut planted: Vec<(Poly, u64)> = planted.iter().map(|&(text, power)| (normal(text), power)).collect();
    let f = field.product(4, &planted, &context).unwrap();
    let mut found: Vec<(Poly, u64)> = Vec::new();
    for (g, power) in factors(&field, f, &context).unwrap() {
        match found.iter_mut().find(|(known, _)| *known == g) {
            Some((_, total)) => *total += power,
            None => found.push((g, power)),
        }
    }
    Poly::sort_canonically(&mut planted);
    Poly::sort_canonically(&mut found);
    assert_eq!(found, planted, "over {minimal}");
}

#[test]
fn factors_in_one_variable_are_found() {
    assert_found("a^2 + 1", &[("x + a", 1), ("x - a", 1)]);
    assert_found("a^3 - a - 1", &[("y - a", 1), ("y^2 + a*y + a^2 - 1", 1)]);
    assert_found("a^3 - 2", &[("(a + 3)*x^2 + 10^30*a^2", 1), ("7*x^3 + a*x + 1", 1), ("x", 2)]);
    // The ring of the generator has index 2 in the integers, so these have denominators.
    assert_found("a^2 - 5", &[("2*x + 1 + a", 1), ("2*x + 1 - a", 1)]);
}

#[test]
fn factors_that_split_at_every_prime_are_joined_by_the_knapsack() {
    // The roots are ±√2 ± √3 ± √5.
    assert_found("a^2 - 2", &[("(x - a)^4 - 16*(x - a)^2 + 4", 1), ("(x + a)^4 - 16*(x + a)^2 + 4", 1)]);
    assert_found("a^2 - 7", &[("(x + a)^4 - 10*(x + a)^2 + 1", 1)]);
}

#[test]
fn multiplicities_are_found_in_one_variable_and_in_several() {
    assert_found("a^2 + 1", &[("x + a", 3), ("(2 + a)*x + 10^20", 2), ("x^2 + a", 1)]);
    assert_found("a^2 - 2", &[("x + a*y + 1", 2), ("x - a*y + z", 3), ("x*y + a", 1)]);
}

#[test]
fn factors_in_several_variables_are_found() {
    assert_found("a^2 + 1", &[("x*z + a*y + 1", 1), ("x*z - a*y + 1", 1)]);
    assert_found("a^3 - 2", &[("a^2*x*y + 10^25*z + a", 1), ("(a + 1)*x^2 + a^2*y*z + 3", 1)]);
    assert_found("a^2 + 1", &[("x^2 - 2*y^2*z^2", 1)]);
}

#[test]
fn an_irreducible_polynomial_comes_back_in_normal_form_from_every_proof() {
    let context = Context::default();
    let field = field("a^2 - 2");
    let polygon = "x^11*y^2 + x^9*y^3 + a";
    for monic in [polygon, "x^500*y + y^301*z + z^7*x + a", "x + a", "x^2 + a*x + 3", "x^2 + a*y^2 + 1", "x^1000 - a"] {
        let multiple = field.reduce_terms(read(&format!("(1 + 2*a)*({monic}) + 1"), NAMES), &context).unwrap();
        let found: Vec<_> = factors(&field, multiple.clone(), &context).unwrap().into_iter().collect();
        assert_eq!(found, [(field.normal(multiple, &context).unwrap(), 1)], "{monic}");
    }
}

#[test]
fn a_number_of_the_field_has_no_factors() {
    assert_eq!(factors(&field("a^2 + 1"), read("3*a + 1", NAMES), &Context::default()).unwrap().count(), 0);
}

#[test]
fn a_line_of_exponents_is_deflated_on_both_sides_of_the_threshold() {
    for half in [Field::DEFLATED_LINE / 2 - 1, Field::DEFLATED_LINE / 2, 500_000_000] {
        assert_found("a^2 - 2", &[(&format!("x^{half} - a"), 1), (&format!("x^{half} + a"), 1)]);
    }
    // By Capelli's theorem: 3 + 2√2 is a square, 7 + 5√2 a cube, and 1 + √2 no power at all.
    assert_found("a^2 - 2", &[("x^1000*y^3000 - 1 - a", 1), ("x^1000*y^3000 + 1 + a", 1)]);
    assert_found("a^2 - 2", &[("x^343 - 1 - a", 1), ("x^686 + (1 + a)*x^343 + 3 + 2*a", 1)]);
    assert_found("a^2 - 2", &[("x^1000003 - 1 - a", 1)]);
    // The product is x⁴ⁿ + 4·(√2)⁴, which splits though −16 is no square.
    assert_found("a^2 - 2", &[("x^250 + 2*a*x^125 + 4", 1), ("x^250 - 2*a*x^125 + 4", 1)]);
}

#[test]
fn thin_and_inflated_polytopes_are_reduced() {
    assert_found("a^2 + 1", &[("x^500*y^500 + a*x + a", 1), ("x^500*y^500 - a*x - a", 1)]);
    assert_found("a^2 + 1", &[("x^1000 + y^1000 + a", 1)]);
    assert_found("a^2 + 1", &[("x^600 + a*y^600 + z^600", 1), ("x^600 - a*y^600 + z^600", 1)]);
    // The product is irreducible in x¹⁰⁰ and y¹⁰⁰, and splits in x⁵⁰.
    assert_found("a^2 - 2", &[("y^100 + 1 + a*x^50", 1), ("y^100 + 1 - a*x^50", 1)]);
    // A change of variables puts another term first, whose coefficient is no integer.
    assert_found("a^2 + 1", &[("(2 + a)*x^40*y^41 + 3*x^41*y^40 + a", 1), ("x^30*y^30 + (1 + a)*y + a", 1)]);
}

#[test]
fn a_face_is_looked_at_before_the_exponents_are_changed() {
    let f = "x^4*y^12*z^42200 + z^33452 + y^4*z^29828 + x^4*y^12*z^6504 + z^41224 + x^4*y^12";
    let steps = finds(&field("a^2 + 1"), "xyza", &[f]);
    assert!(steps.contains("a simple point of a face"), "{steps}");
}

#[test]
fn a_bound_accepts_only_as_many_factors_as_it_allows_that_multiply_back() {
    let context = Context::default();
    let field = field("a^2 + 1");
    let fibre = factors(&field, read("(x^2 + 1)*(x + 2)", "x a"), &context).unwrap();
    for (names, y) in [("x a", "1"), ("x y a", "y")] {
        let read = |text: &str| read(&text.replace('y', y), names);
        let f = read("(x^2 + y^2)*(x + 2*y)");
        let accepts = |divisors: &[&str]| {
            let divisors = divisors.iter().map(|text| (read(text), 1)).collect();
            Bound::by_fibre(&f, &fibre).accept(&field, divisors, &context).unwrap().is_some()
        };
        assert!(accepts(&["x + a*y", "a*x + y", "x + 2*y"]));
        assert!(!accepts(&["x^2 + y^2", "x + 2*y"]), "a split is missed");
        assert!(!accepts(&["x^2 + y^2", "x + 2*y", "1 + a"]), "a unit is counted");
        assert!(!accepts(&["x + a*y", "x + a*y", "x + 2*y"]), "the product is another");
        assert!(!accepts(&["x + a*y", "x + 3*y"]), "the quotient is not exact");
        assert!(!accepts(&[]));
    }
}

#[test]
fn degrees_prove_nothing_while_one_is_possible() {
    let f = read("x^4 + 1", "x a");
    assert!(Bound::by_degrees(&f, &[true, false, true]).is_none());
    assert!(Bound::by_degrees(&f, &[true, false, false]).is_some());
}

#[test]
fn a_power_has_no_witness_against_it() {
    let field = field("a^2 - 2");
    let may_be_power = |g, exponent| ends_may_have_power_ratio(&field, &read(g, "x a"), exponent, &Context::default());
    for (g, exponent) in [("x - 2", 2), ("x + 2", 2), ("9*x - 3 - 2*a", 2), ("(7 + 5*a)*x + 8", 3), ("x + 4*a", 5)] {
        assert_eq!(may_be_power(g, exponent), Ok(true), "{g}");
        assert_eq!(may_be_power(g, 7), Ok(false), "{g}");
    }
}

#[test]
fn a_tower_grows_only_for_a_new_radical_and_takes_the_principal_root() {
    let context = Context::default();
    let mut tower = Tower::new();
    let integer = |n: i64| Number::whole(vec![n.into()]);
    let mut root = |n: i64| tower.root(&integer(n), &IBig::from(2), &context).unwrap();
    let [nine, two, three, six] = [9, 2, 3, 6].map(&mut root);
    assert_eq!((nine, tower.radicals.degree()), (integer(3), 4));
    assert_eq!(tower.radicals.multiply(&two, &three, &context), Ok(six));
}
