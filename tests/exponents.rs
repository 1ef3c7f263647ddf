//! Products with exponents up to the limit, on lattices of any shear, are split and never refused.

use proptest::prelude::RngExt;
use proptest::test_runner::{RngAlgorithm, TestRng};
use rootfactor::{Options, Polynomial};

const LIMIT: u64 = (1 << 31) - 1;

/// Expects exactly the `factors`, which are distinct and irreducible, from their expanded product.
fn splits_into(factors: &[String]) {
    let product: Polynomial = format!("({})", factors.join(")*(")).parse().unwrap();
    let answer = Options::new().factor(&product).unwrap_or_else(|error| panic!("{factors:?}: {error}"));
    assert_eq!(answer.factors().len(), factors.len(), "{factors:?}");
    for factor in &answer {
        let matches = |text: &String| {
            let found = &factor.polynomial;
            ["-", "+"].iter().any(|sign| format!("{found} {sign} ({text})").parse::<Polynomial>().unwrap().is_zero())
        };
        assert!(factor.multiplicity == 1 && factors.iter().any(matches), "{factors:?}: {}", factor.polynomial);
    }
}

fn splits(factors: &[&str]) {
    splits_into(&factors.iter().map(ToString::to_string).collect::<Vec<_>>());
}

#[test]
fn a_shear_past_a_word_hides_no_factor() {
    splits(&["x^3391015*y + 1", "x^182093 + y^2593941"]);
    splits(&["x^3176489 - y^1367297", "x - y^2474279"]);
    splits(&["x^1073741823*y + 1", "x^1073741824 + y^2147483645"]);
}

#[test]
fn binomials_split_at_every_size_of_exponent() {
    let mut random = TestRng::from_seed(RngAlgorithm::ChaCha, &[4; 32]);
    for round in 0..300u64 {
        let (count, variables) = (2 + round % 2, 2 + round / 2 % 3);
        let most = (LIMIT / count) >> (round % 25);
        // A binomial whose constant is a prime is irreducible, by Eisenstein's criterion.
        let mut binomial = |prime: &u32| {
            let mut sides = [String::from("1"), prime.to_string()];
            for i in 0..variables {
                sides[random.random_range(0..2)] += &format!("*x{i}^{}", random.random_range(1..=most));
            }
            sides.join(" - ")
        };
        splits_into(&[2, 3, 5].iter().take(count.try_into().unwrap()).map(&mut binomial).collect::<Vec<_>>());
    }
}

#[test]
fn factors_that_are_irreducible_only_when_deflated_split_again() {
    splits(&["x^500001 - y^700003", "x^500001 + y^700003"]);
    splits(&["x^1000002*y^2 + 2*x^500001*y + 2", "x^1000002*y^2 - 2*x^500001*y + 2"]);
    splits(&["x^300007 - 2*y^5", "x^600014 + 2*x^300007*y^5 + 4*y^10"]);
    let signs = ["+ y^9001 + 1", "- y^9001 + 1", "+ y^9001 - 1", "- y^9001 - 1"];
    splits_into(&signs.map(|rest| format!("x^1000003*z^77 {rest}")));
}

#[test]
fn a_line_of_huge_degree_splits_only_where_its_norm_is_a_power() {
    splits(&["x^2147483647 - 2"]);
    splits(&["3*x^1000000007 - 2", "3*x^1000000007 + 2"]);
    splits(&["x^1000000006*y^2 - 2*x^500000003*y + 2", "x^1000000006*y^2 + 2*x^500000003*y + 2"]);
}

#[test]
fn trinomials_with_unrelated_huge_exponents_unfold() {
    splits(&["x^400000007*y^3 + y^99999989 + 2", "x^7*y^500000003 + x^123456791 + 3"]);
    splits(&["x^1000003*z + y^2000003 + 2", "x*y^3000017 + z^4000037 - 3", "x^5000011*y^5*z^7 + 5"]);
}
