//! The shapes of real input: many small factors, high powers, factors that miss variables, and special small points.

use std::sync::{Arc, Mutex};

use rootfactor::{Options, Polynomial, Product};

/// Expects the `powers`, whose bases are distinct and irreducible, from their expanded product. Returns the steps.
fn comes_back(powers: &[(String, u64)], seed: u64) -> String {
    let text = powers.iter().map(|(base, power)| format!("({base})^{power}")).collect::<Vec<_>>().join("*");
    let expected = rootfactor::factor(text.parse::<Product>().unwrap()).unwrap();
    assert_eq!(expected.factors().len(), powers.len(), "{text}");
    let steps = Arc::new(Mutex::new(String::new()));
    let log = Arc::clone(&steps);
    let options = Options::new().seed(seed).threads(1 + usize::from(seed % 2 == 1));
    let options = options.explain(move |line| log.lock().unwrap().push_str(line));
    assert_eq!(options.factor(text.parse::<Polynomial>().unwrap()), Ok(expected), "{text}");
    std::mem::take(&mut steps.lock().unwrap())
}

fn once(bases: impl IntoIterator<Item = String>) -> Vec<(String, u64)> {
    bases.into_iter().map(|base| (base, 1)).collect()
}

fn powers(powers: &[(&str, u64)]) -> Vec<(String, u64)> {
    powers.iter().map(|&(base, power)| (base.into(), power)).collect()
}

#[test]
fn many_binomials_in_as_many_variables_need_no_lifting() {
    for (count, power) in [(14, 1), (16, 2)] {
        let steps = comes_back(&once((1..=count).map(|i| format!("t*x{i}^{power} - 1"))), 0);
        assert!(!steps.contains("at order"), "{steps}");
    }
}

#[test]
fn a_vandermonde_determinant_splits_into_its_differences() {
    comes_back(&once((0..7).flat_map(|i| (0..i).map(move |j| format!("x{i} - x{j}")))), 0);
}

#[test]
fn linear_forms_that_differ_only_in_sign_are_told_apart_at_every_seed() {
    let sign = |bits: u32, i: u32| if bits >> i & 1 == 0 { '+' } else { '-' };
    let form = |bits| format!("p {} a {} b {} c", sign(bits, 0), sign(bits, 1), sign(bits, 2));
    (0..20).for_each(|seed| drop(comes_back(&once((0..8).map(form)), seed)));
}

#[test]
fn powers_of_factors_that_miss_variables_keep_their_multiplicities() {
    let all =
        [("x + y + 1", 5), ("y*z - 2", 3), ("z^2 + t + 3", 4), ("x*t - 1", 1), ("x*y*z*t + x + 7", 2), ("t + 1", 6)];
    for seed in 0..6u8 {
        comes_back(&powers(&all[usize::from(seed % 3)..]), seed.into());
    }
    // The shortest coefficient holds a factor more often than the polynomial does, and others that it does not hold.
    comes_back(&powers(&[("y + z + 1", 2), ("x^2*(y + z + 1)^3*(y - z) + x*(y + 2)^5 + (z + 3)^6", 1)]), 0);
}

#[test]
fn a_factor_that_misses_the_linear_variable_is_not_overlooked() {
    comes_back(&powers(&[("x*(y^2 + z + 1) + y*z^3 + y + 5", 1), ("y^3 + y*z + z^2 + 2", 1)]), 0);
    // This one vanishes modulo the prime of the images, but for one term.
    let prime = (1u64 << 60) - 93;
    for hidden in [format!("{prime}*y*z + {prime}*y + 1"), format!("{prime}*y^2 + z + {prime}")] {
        comes_back(&once([hidden, "x*(y + z + 2) + y*z + 3*y + 1".into()]), 0);
    }
}

#[test]
fn long_factors_are_lifted_from_a_wider_fibre() {
    let long = |sign, constant| format!("t^2 + 2*t*(a + b + c + d + 1)^7 + (a {sign} 2*b + c - d + 3)^8 + {constant}");
    let steps = comes_back(&once([long('+', 1), long('-', 2)]), 0);
    assert!(steps.matches("the fibre at").count() > 1, "{steps}");
}

#[test]
fn coefficients_made_of_the_working_primes_only_cost_a_retry() {
    let prime = (1u64 << 60) - 93;
    let hidden = (0..10).map(|i| format!("(1 + {prime}*x{i})")).collect::<Vec<_>>().join("*");
    comes_back(&once([format!("{hidden} + 1")]), 0);
    // The 64 largest primes below 2⁵⁰ are among the numbers of this product.
    let multiple = (1..2600u64).step_by(2).map(|k| ((1u64 << 50) - k).to_string()).collect::<Vec<_>>().join("*");
    comes_back(
        &once([format!("x^2 + {multiple}*y*z + y + z + 1"), format!("x^2 + x*y + {multiple}*z^2 + y^2 + z + 3")]),
        0,
    );
}

#[test]
fn a_trinomial_in_a_thousand_variables_is_irreducible() {
    let monomial = |name| (0..500).map(|i| format!("{name}{i}^2")).collect::<Vec<_>>().join("*");
    comes_back(&once([format!("{} + {} + 1", monomial('a'), monomial('b'))]), 0);
}
