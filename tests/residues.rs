//! High powers and sparse polynomials modulo a prime. Over the integers, or written out densely, most would pass a limit.

use rootfactor::{Domain, Error, Integer, Job, Options};

fn factors(text: &str, prime: impl Into<Integer>) -> Result<String, Error> {
    Job::factor(text).over(Domain::PrimeField(prime.into())).run(&Options::new()).map(|answer| answer.to_string())
}

fn roots(text: &str, prime: impl Into<Integer>) -> Result<Vec<(Integer, u64)>, Error> {
    let answer = Job::roots(text, 10).over(Domain::PrimeField(prime.into())).run(&Options::new())?;
    Ok(answer.residues().unwrap().to_vec())
}

fn listed(roots: &[(u64, u64)]) -> Result<Vec<(Integer, u64)>, Error> {
    Ok(roots.iter().map(|&(root, times)| (root.into(), times)).collect())
}

#[test]
fn powers_are_expanded_modulo_the_prime() {
    for (text, prime, expected) in [
        ("(x + y + z + t)^(2^20) + 1", 2, "(t + x + y + z + 1)^1048576"),
        ("((x + y + 1)^(3^9) - x^(3^9) - y^(3^9))*(x + 1) + 1", 3, "x + 2"),
        ("((x + y)^(5^4) + z)^(5^5) - (x + y)^(5^9)", 5, "z^3125"),
        ("(x + 1)^1000003 - x^1000003 + y", 1_000_003, "y + 1"),
        ("(x + 1)^3000000 - (x + 1)^2999999", 11, "x*(x + 1)^2999999"),
        ("1/(x + 1)^(5^9) + 1/(y + 1)^(5^9)", 5, "(x + y + 2)^1953125/((x + 1)^1953125*(y + 1)^1953125)"),
        ("(sin(x) + 1)^(7^8) - 1", 7, "sin(x)^5764801"),
        ("7*(x + y + z)^100000000 + x", 7, "x"),
    ] {
        assert_eq!(factors(text, prime).as_deref(), Ok(expected), "{text}");
    }
    for text in ["Factor[(x + y + 1)^(2^22) + 1, Modulus -> 2]", "factor((x + y + 1)**4194304 + 1, modulus=2)"] {
        assert_eq!(Job::factor(text).run(&Options::new()).unwrap().to_string(), "(x + y)^4194304");
    }
    assert!(matches!(factors("(x + y + z + t)^100000 + 1", 1_000_003), Err(Error::Limit(_))));
}

#[test]
fn powers_of_numbers_are_taken_modulo_the_prime() {
    for (text, expected) in [
        ("3^(10^30)*x + 2^(10^9)", "4*(x + 4)"),
        ("(3*x + 3)^(10^9)/5^(10^12)", "2*(x + 1)^1000000000"),
        ("(2*x)^(10^9)", "2*x^1000000000"),
        ("x + (2/3)^(-10^9)", "x + 2"),
        ("14^(10^20)*x/7^(10^20)", "2*x"),
        ("7^(10^20)*x/7^(10^20 - 1) + y", "y"),
    ] {
        assert_eq!(factors(text, 7), factors(expected, 7), "{text}");
    }
}

#[test]
fn the_text_is_one_fraction_over_the_rationals() {
    for (text, prime, expected) in [
        ("((x + 1)^2 - x^2 - 1)/2", 2, "x"),
        ("((x + 1)^(2^24) - x^(2^24) - 1)/2", 2, "x^8388608"),
        ("((x + 1 + 3^9)^300 - (x + 1)^300)/3^10", 3, "(x + 1)^299"),
        ("((x + 1 + 3^200)^300 - (x + 1)^300)/3^201", 3, "(x + 1)^299"),
        ("2/((x + 1)^1024 - x^1024 - 1)", 2, "1/x^512"),
        ("(x + 1)^400/5 - (x + 1)^400/5 + y", 5, "y"),
        ("(x + 1)^625 - x^625 - 1", 5, "0"),
        ("x^((x + 1)^300 - (x + 1)^300 + 2) - 1", 5, "(x + 1)*(x + 4)"),
        ("x^(2^300001/2^300000)", 5, "x^2"),
        // The argument of a call is not reduced.
        ("sin((x + 1)^512 - x^512) - sin(1) + sin((1 + x)^512 - x^512)", 2, "sin(1)"),
    ] {
        assert_eq!(factors(text, prime).as_deref(), Ok(expected), "{text}");
    }
    for text in ["((x + 1)^(2^24) - x^(2^24) - 1)/4", "1/((x + 1)^512 - x^512 - 1)", "0/((x + 1)^300 - (x + 1)^300)"] {
        assert!(factors(text, 2).unwrap_err().to_string().contains("division by zero"), "{text}");
    }
}

#[test]
fn exponents_may_pass_the_prime() {
    assert_eq!(roots("x^2000000002 - 4*x^1000000001 + 3", 11), listed(&[(1, 11), (3, 11)]));
    assert_eq!(roots("x^1200000000 - 1", 7), listed(&[1, 2, 3, 4, 5, 6].map(|root| (root, 1))));
    assert_eq!(roots("x^1200000000 + 1", 7), listed(&[]));
    assert_eq!(roots("(x + 2)^(5^12) - 1", 5), listed(&[(4, 244_140_625)]));
    assert_eq!(roots("x^2000000000 + x^64", 2), listed(&[(0, 64), (1, 64)]));
    let prime = (1u64 << 61) - 1;
    assert_eq!(roots("x^(2^61) + x - 6", prime), listed(&[(2, 1), (prime - 3, 1)]));
    assert_eq!(roots("x^(2^61 - 3) - 1/5", prime), listed(&[(5, 1)]));
    assert_eq!(roots("x^(3^40) + 1", 3), listed(&[(2, 3u64.pow(40))]));
    assert!(matches!(roots("(x^(2^63) + 1)^2 + x", 3), Err(Error::Limit(_))));
}

#[test]
fn a_root_of_a_sparse_polynomial_has_its_multiplicity() {
    // Modulo 5 the only root of either base is 1, which the first has 25 times.
    let text = "(x^(25*20000001) - 1)^3*(x^1000001 - 1)^4 + 1 - 1";
    assert_eq!(roots(text, 5), listed(&[(1, 79)]));
    let prime = (Integer::ONE << 127) - 1;
    assert_eq!(roots("(x^100000001 - 2^100000001)^6 + 1 - 1", prime), listed(&[(2, 6)]));
}

#[test]
fn a_binomial_has_all_its_roots_or_none() {
    // The group has the order 2^23 * 7 * 17, and 3 generates it.
    let prime = 998_244_353u64;
    let power = |base: u64, exponent: u64| {
        (0..64)
            .rev()
            .fold(1, |power, bit| power * power % prime * if exponent >> bit & 1 == 1 { base } else { 1 } % prime)
    };
    for (exponent, count) in [(1_000_000_007, 1), (6_000_000, 128), (7 * 17 * 1024 * 9, 121_856)] {
        let found = roots(&format!("x^{exponent} - 12345^{exponent}"), prime).unwrap();
        assert!(found.len() == count && found.is_sorted_by(|a, b| a.0 < b.0));
        let is_simple_root = |(x, times): &(Integer, u64)| {
            *times == 1 && power(x.try_into().unwrap(), exponent) == power(12345, exponent)
        };
        assert!(found.iter().all(is_simple_root));
    }
    assert_eq!(roots("x^6000000 - 3", prime), listed(&[]));
    assert!(matches!(roots("x^998244352 - 1", prime), Err(Error::Limit(_))));
    assert!(matches!(roots("x^5000001 + x + 7", (1u64 << 61) - 1), Err(Error::Limit(_))));
}

#[test]
fn a_long_dense_polynomial_has_its_planted_roots() {
    // Since 2000 and p - 1 have the gcd 2, the sum vanishes only where x + 1 is 1 or -1.
    let prime = 1_000_000_007;
    assert_eq!(roots("((x + 1)^2000 - 1)*(x - 5)^2 + 1 - 1", prime), listed(&[(0, 1), (5, 2), (prime - 2, 1)]));
}

#[test]
fn roots_take_the_modulus_of_the_text_and_refuse_calls_and_more_variables() {
    for text in ["Poly(x**3 - x, x, modulus=5)", "Factor[x^3 - x, Modulus -> 5]"] {
        let answer = Job::roots(text, 10).run(&Options::new()).unwrap();
        assert_eq!((answer.to_string().as_str(), answer.domain()), ("0\n1\n4", &Domain::PrimeField(5.into())));
        assert!(roots(text, 7).unwrap_err().to_string().contains("different"));
    }
    assert_eq!(roots("1/x + 1", 7), listed(&[(6, 1)]));
    for (text, says) in [("sin(x) + 1", "function"), ("x^(2^40) + y", "one variable")] {
        assert!(roots(text, 7).unwrap_err().to_string().contains(says), "{text}");
    }
}
