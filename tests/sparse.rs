//! Short inputs of high degree with short answers, over ℂ, number fields and prime fields.

use std::sync::{Arc, Mutex};

use rootfactor::{Error, Options, Polynomial, Reader};

const MERSENNE: u64 = (1 << 61) - 1;

/// Options that write down the explanation, and a way to read it.
fn explaining() -> (Options, impl Fn() -> String) {
    let steps = Arc::new(Mutex::new(String::new()));
    let log = Arc::clone(&steps);
    (Options::new().explain(move |line| log.lock().unwrap().push_str(line)), move || steps.lock().unwrap().clone())
}

fn modulo(prime: u64) -> Reader {
    Reader::new().modulus(prime)
}

fn over(field: &str) -> Reader {
    Reader::new().over(field)
}

/// The total degree in x, y and z, without a field's generator.
fn degree(g: &Polynomial) -> u64 {
    let own = |exponents: &[u32]| -> u64 {
        let named = exponents.iter().zip(g.variables());
        named.filter(|(_, name)| ["x", "y", "z"].contains(&name.as_str())).map(|(&e, _)| u64::from(e)).sum()
    };
    g.terms().map(|(_, exponents)| own(exponents)).max().unwrap()
}

/// The explanation, and the sorted multiplicities and degrees of the factors of `text`, once it is multiplied out.
fn factored(reader: &Reader, text: &str) -> (String, Vec<(i128, u64)>) {
    let (options, steps) = explaining();
    let expression = reader.read_expression(&format!("{text} + 1 - 1")).unwrap();
    let answer = options.factor_expression(&expression).unwrap_or_else(|error| panic!("{text}: {error}"));
    let mut shape: Vec<_> = answer.factors().iter().map(|g| (g.multiplicity, degree(&g.polynomial))).collect();
    shape.sort_unstable();
    (steps(), shape)
}

/// Expects simple factors of these total `degrees`, by a route whose explanation has this `word`.
fn splits(reader: &Reader, text: &str, degrees: &[u64], word: &str) {
    let (steps, shape) = factored(reader, text);
    assert_eq!(shape, degrees.iter().map(|&degree| (1, degree)).collect::<Vec<_>>(), "{text}");
    assert!(steps.contains(word), "{text}: {steps}");
}

/// Expects this answer over ℂ, by a route whose explanation has this `word`.
fn splits_over_c(text: &str, expected: &str, word: &str) {
    let (options, steps) = explaining();
    assert_eq!(options.factor_absolute(text.parse::<Polynomial>().unwrap()).unwrap().to_string(), expected);
    assert!(steps().contains(word), "{text}: {}", steps());
}

/// A shift of the variable keeps the degrees of the factors, and hides every structure.
fn agrees_with_its_shift(prime: u64, text: &str) {
    let shifted = text.replace('x', "(x + 1)");
    assert_eq!(factored(&modulo(prime), text).1, factored(&modulo(prime), &shifted).1, "{text} modulo {prime}");
}

#[test]
fn binomials_modulo_a_prime_agree_with_the_dense_route() {
    for prime in [2, 3, 5, 7, 13] {
        for (degree, constant) in (62..=135).flat_map(|degree| (1..prime.min(5)).map(move |c| (degree, c))) {
            agrees_with_its_shift(prime, &format!("x^{degree} - {constant}"));
        }
    }
    for text in ["x^64 + 4", "x^128 + 1", "x^81 - 5", "x^131 - 2", "x^262 + 3", "x^210 - 1"] {
        agrees_with_its_shift(MERSENNE, text);
    }
}

#[test]
fn deflated_factors_of_higher_degree_agree_with_the_dense_route() {
    for prime in [2, 3, 5, 7, 101] {
        for stride in [16, 17, 18, 20, 21, 25, 27, 28, 31, 39] {
            for text in ["z^4 + z + 1", "z^4 + z^3 - z + 3", "(z^2 + z + 2)^2", "z^6 + z^3 + z - 1"] {
                agrees_with_its_shift(prime, &text.replace('z', &format!("(x^{stride})")));
            }
        }
    }
}

#[test]
fn a_binomial_of_huge_degree_modulo_a_prime_is_never_made_dense() {
    splits(&modulo(5), "x^1073741824 - 3", &[1 << 30], "deflated");
    splits(&modulo(7), "x^1162261467 - 2*y^1162261467", &[3u64.pow(19)], "deflated");
    // A field of 3 modulo 4 elements has every nonsquare as −4 times a fourth power.
    splits(&modulo(3), "x^4194304 + 1", &[1 << 21; 2], "deflated");
    assert_eq!(factored(&modulo(5), "x^5000000 - 3").1, [(78125, 64)]);
    assert_eq!(factored(&modulo(2), "x^14348907 + 1").1.len(), 16);
    assert!(!factored(&modulo(5), "x^63 - 2").0.contains("deflated"));
}

#[test]
fn a_binomial_of_prime_degree_is_split_by_its_cycles() {
    // Modulo 1013 the order of 3 is 1012. Modulo 257 that of 11 is 64.
    splits(&modulo(3), "x^1013 - 1", &[1, 1012], "divisor of a binomial");
    splits(&modulo(11), "x^257 - 2", &[1, 64, 64, 64, 64], "divisor of a binomial");
    for (prime, text) in [(3, "x^127 - 1"), (2, "x^257 - 1"), (257, "x^257 + x"), (263, "x^131 - 1")] {
        assert!(!factored(&modulo(prime), text).0.contains("divisor of a binomial"), "{text}");
    }
}

#[test]
fn a_dense_piece_of_huge_degree_is_refused() {
    let expression = modulo(5).read_expression("x^2147483647 - 2").unwrap();
    assert!(matches!(Options::new().factor_expression(&expression), Err(Error::Limit(_))));
}

#[test]
fn a_cyclotomic_polynomial_splits_over_a_field_only_by_its_ramified_part() {
    splits(&over("I"), "x^20011 - 1", &[1, 20010], "cyclotomic");
    splits(&over("sqrt(5)"), "x^1009 + 3^1009", &[1, 1008], "cyclotomic");
    splits(&over("sqrt(-3)"), "x^201 - 1", &[1, 1, 1, 66, 66, 66], "order 67");
    splits(&over("sqrt(-67)"), "x^67 - 1", &[1, 33, 33], "");
    splits(&over("I"), "x^134 + 1", &[1, 1, 66, 66], "");
}

#[test]
fn curves_near_fermats_are_irreducible_by_their_gaps() {
    for reader in [modulo(2), modulo(3), modulo(5), modulo(MERSENNE), over("sqrt(2)")] {
        splits(&reader, "x^100003 + y^100003 + x*y + 1", &[100_003], "gaps");
        splits(&reader, "x^30000 + y^30000 + x + 1", &[30000], "gaps");
        splits(&reader, "x^9001*y^9001 + x^9001 + y^9001 + x*y + 1", &[18002], "gaps");
        splits(&reader, "x^7001 + y^7001 + z^7001 + x*y + 1", &[7001], "gaps");
        splits(&reader, "y^3 + x^60000 + x^7 + 1", &[60000], "gaps");
    }
}

#[test]
fn a_gap_of_half_the_depth_or_a_power_of_the_characteristic_proves_nothing() {
    splits(&over("I"), "(x^50 + y^50 + 1)*(x^50 - y^50 + 3)", &[50, 50], "");
    // The gap is the whole depth, but a factor lies along the edge.
    splits(&over("sqrt(3)"), "(x^50 + 2)*(y^50 + 5)", &[50, 50], "");
    assert_eq!(factored(&modulo(3), "x^45 + y^45 + x^3 + 1").1, [(3, 15)]);
    assert_eq!(factored(&modulo(2), "(x^32 + y^32 + x)*(x^32 + y^32 + x + 1)").1, [(1, 32); 2]);
}

#[test]
fn a_large_prime_in_the_index_of_the_lattice_needs_no_test() {
    for reader in [modulo(3), modulo(MERSENNE)] {
        splits(&reader, "x^4001 + y^4001 + x^1200*y^1500 + 1", &[4001], "inflated again");
    }
}

#[test]
fn products_of_sparse_factors_unfold_at_moderate_degrees() {
    for reader in [modulo(5), modulo(32003), over("I")] {
        splits(&reader, "(x^700*y^700 + x + 1)*(x^601 + y^601 + 1)", &[601, 1400], "unfold");
        splits(&reader, "(x^251 + y)*(y^251 + x + 1)", &[251, 251], "unfold");
    }
    splits(&over("I"), "(x^50021 - 2)*(x^49999 - 3)", &[49999, 50021], "unfold");
    splits(&modulo(7), "(x^59049 - 2)*(x^177147 - 3)*(x + 1)", &[1, 59049, 177_147], "unfold");
}

#[test]
fn a_sum_of_two_squares_splits_just_where_minus_one_is_a_square() {
    for text in ["(x^40001 + y)^2 + (y^40001 + 1)^2", "(x^40000*y + y^3 + 1)^2 + (y^30001 + x^2)^2"] {
        for reader in [modulo(5), modulo(13), over("I")] {
            splits(&reader, text, &[40001; 2], "unfold");
        }
        for reader in [modulo(7), modulo(MERSENNE), over("sqrt(3)")] {
            splits(&reader, text, &[80002], "two such conjugates");
        }
    }
}

#[test]
fn a_norm_whose_conjugates_split_is_not_called_irreducible() {
    // This is the norm of (x + i·y)·(x³⁰¹z³⁰⁰ + i).
    let text = "(x^302*z^300 - y)^2 + (x^301*y*z^300 + x)^2";
    assert_eq!(factored(&modulo(7), text).1.iter().map(|g| g.1).sum::<u64>(), 1204);
    assert!(factored(&modulo(7), text).1.len() > 1);
    splits(&over("sqrt(2)"), text, &[2, 1202], "");
}

#[test]
fn sparse_norms_split_over_c_at_any_degree() {
    splits_over_c(
        "(x^40001 + y)^2 + (y^40001 + x + 1)^2",
        "prod(x^40001 + a*x + a*y^40001 + y + a, a^2 + 1 = 0)",
        "unfold",
    );
    splits_over_c("x^900*y^900*z^900 - 3*(x + y)^2", "prod(x^450*y^450*z^450 + a*x + a*y, a^2 - 3 = 0)", "");
    splits_over_c("x^6000 + 4*(y^2 + y + 1)^2", "prod(x^3000 + 2*a*y^2 + 2*a*y + 2*a, a^2 + 1 = 0)", "unfold");
    splits_over_c("(x^900 + y^600 + 1)^2 + x^2*y^2", "prod(x^900 + a*x*y + y^600 + 1, a^2 + 1 = 0)", "");
}

#[test]
fn a_norm_that_the_general_route_splits_quickly_keeps_its_generator() {
    splits_over_c("(x^35 + x)^3 + 7*(y^35 + y)^3", "prod(x^35 + x + a*y^35 + a*y, a^3 - 7 = 0)", "smooth point");
}

#[test]
fn a_second_fibre_spares_a_long_lifting() {
    for seed in 0..8 {
        let (options, steps) = explaining();
        let text = "x^2 + x*(y^20000 + y^11 + 1) + y^40000 + y^39999 + y^39998 + y^39997 + y^777 + y^2 + 1";
        let answer = options.seed(seed).factor_expression(&modulo(3).read_expression(text).unwrap()).unwrap();
        assert_eq!(answer.factors().len(), 1);
        assert!(steps().ends_with("fibres' factors leave no room for a factor: irreducible"), "{}", steps());
    }
}

#[test]
fn a_trinomial_of_signs_has_at_most_one_factor_besides_a_cyclotomic_one() {
    let rationals = Reader::new();
    for (high, low) in (3..=24).flat_map(|high| (1..high).map(move |low| (high, low))) {
        for [first, second] in [["+", "+"], ["+", "-"], ["-", "+"], ["-", "-"]] {
            let text = format!("x^{high} {first} x^{low} {second} 1");
            assert_eq!(factored(&rationals, &text).1, factored(&rationals, &text.replace('x', "(x + 2)")).1, "{text}");
        }
    }
    splits(&rationals, "x^50001 - x^17*y^49984 - y^50001", &[50001], "");
    splits(&rationals, "x^5000 + x + 1", &[2, 4998], "");
}

#[test]
fn squares_that_share_a_monomial_unfold_with_fractional_exponents() {
    let text = "(x^9001 + 3*x + 1)^2 + (y^9001 + y^2 + x)^2";
    splits(&modulo(13), text, &[9001; 2], "unfold");
    splits(&modulo(7), text, &[18002], "two such conjugates");
}

#[test]
fn a_chance_relation_among_the_exponents_does_not_hide_a_difference_of_squares() {
    let [a, b] = ["(1 + x*y^1000 + x^1000*y)", "(2*x^1001*y^1000 - x*y^1001)"];
    splits(&modulo(7), &format!("{a}^2 - {b}^2"), &[2001, 2001], "unfold");
    splits(&modulo(MERSENNE), &format!("{a}^2 - 2*{b}^2"), &[2001, 2001], "unfold");
    splits(&over("a^2 - 2"), &format!("a*{a}^2 - 2*a*{b}^2"), &[2001, 2001], "unfold");
}
