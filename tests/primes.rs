//! Factors and roots modulo a prime.

use std::collections::{BTreeMap, HashMap};
use std::time::Duration;

use rootfactor::{Error, ExpressionFactorization, Integer, Options, Polynomial, Reader};

fn try_modulo(text: &str, prime: impl Into<Integer>) -> Result<ExpressionFactorization, Error> {
    Options::new().factor_expression(&Reader::new().modulus(prime).read_expression(text)?)
}

/// The multiplicities of a product that is multiplied out first.
fn shape(product: &str, prime: &Integer) -> Vec<i128> {
    let answer = try_modulo(&format!("{product} + 1 - 1"), prime.clone()).unwrap_or_else(|e| panic!("{product}: {e}"));
    let mut powers: Vec<i128> = answer.factors().iter().map(|factor| factor.multiplicity).collect();
    powers.sort_unstable();
    powers
}

/// Every monic polynomial within the `degrees`, against a sieve that multiplies all pairs.
fn exhaust(p: u32, degrees: &[u32]) {
    type Terms = BTreeMap<Vec<u32>, u32>;
    let longer = |all: Vec<Vec<u32>>, &degree: &u32| {
        all.iter().flat_map(|start| (0..=degree).map(move |e| [&start[..], &[e]].concat())).collect()
    };
    let monomials: Vec<Vec<u32>> = degrees.iter().fold(vec![Vec::new()], longer);
    let numbered = |n: u32| -> Terms {
        monomials.iter().cloned().zip((0..).map(|i| n / p.pow(i) % p)).filter(|term| term.1 > 0).collect()
    };
    let is_monic = |f: &Terms| f.values().last() == Some(&1);
    let all: Vec<Terms> = (p..p.pow(monomials.len().try_into().unwrap())).map(numbered).filter(is_monic).collect();
    let tops = |f: &Terms| (0..degrees.len()).map(|i| f.keys().map(|e| e[i]).max().unwrap()).collect::<Vec<_>>();
    let (tops, mut counts): (Vec<_>, HashMap<Terms, i128>) = (all.iter().map(tops).collect(), HashMap::new());
    // A factor has a lower leading term than the product, so it comes earlier.
    for (i, f) in all.iter().enumerate() {
        let count = *counts.entry(f.clone()).or_insert(1);
        let spell = |(e, c): (&Vec<u32>, &u32)| {
            e.iter().zip("xyz".chars()).fold(c.to_string(), |t, (e, v)| format!("{t}*{v}^{e}"))
        };
        let text = f.iter().map(spell).collect::<Vec<_>>().join(" + ");
        assert_eq!(
            try_modulo(&text, p).unwrap().factors().iter().map(|g| g.multiplicity).sum::<i128>(),
            count,
            "{text}"
        );
        for j in (0..=i).filter(|&j| (0..degrees.len()).all(|v| tops[i][v] + tops[j][v] <= degrees[v])) {
            let mut product = Terms::new();
            for ((e, a), (d, b)) in f.iter().flat_map(|term| all[j].iter().map(move |other| (term, other))) {
                let sum = product.entry(e.iter().zip(d).map(|(e, d)| e + d).collect()).or_default();
                *sum = (*sum + a * b) % p;
            }
            product.retain(|_, c| *c > 0);
            counts.insert(product, count + counts[&all[j]]);
        }
    }
}

#[test]
fn all_small_polynomials_modulo_2_and_3() {
    for degrees in [&[12][..], &[3, 3], &[4, 2], &[2, 1, 1]] {
        exhaust(2, degrees);
    }
    for degrees in [&[8][..], &[2, 2], &[3, 1], &[1, 1, 1]] {
        exhaust(3, degrees);
    }
}

#[test]
fn planted_factors_come_back_on_both_sides_of_each_width() {
    let below = |bits: usize, by: i32| (Integer::ONE << bits) - by;
    let wide = [(23, 15), (23, -9), (61, 1), (64, 59), (64, -13), (256, 189), (256, -297), (1024, 105)];
    for p in [2, 3, 5, 359, 367].map(Integer::from).into_iter().chain(wide.map(|(bits, by)| below(bits, by))) {
        for (product, expected) in [
            ("(x^9*y + x^2 + 1)*(y^7*x + y^2 + 1)^3*(x + y + 1)^6*x^2", &[1, 2, 3, 6][..]),
            ("(x^30 + y^30*z + 1)*(x^30*y + z^30 + 1)*(x*y*z + t^4 + 1)^2*(t + 1)", &[1, 1, 1, 2]),
            ("(x^5001*y + x^170 + 1)*(y^7003*x + y^900 + 1)", &[1, 1]),
            ("(x + 1)^30*(x + y)*(x^2*y + x + 1)", &[1, 1, 30]),
        ] {
            assert_eq!(shape(product, &p), expected, "{product} modulo {p}");
        }
    }
}

#[test]
fn conjugates_are_multiplied_back() {
    // Each is a norm, so it splits in some of the fields that the work is done in.
    let norms = "((x^3 + y)^2 + (x^3 + y)*z + z^2)*((x*y + 1)^4 + (x*y + 1)*z^3 + z^4)*((x + y^2)^3 + x + y^2 + 1)";
    assert_eq!(shape(norms, &2.into()), [1; 3]);
    assert_eq!(shape("((x^2 + y)^2 + (y*z + 1)^2)*((x + y^2)^3 - x - y^2 + 1)", &3.into()), [1; 2]);
    assert_eq!(shape("(x^64 + x + y^64 + y)", &2.into()), [1; 14]);
}

#[test]
fn gaps_in_a_series_are_not_its_end() {
    for (product, prime, expected) in [
        ("x^4*y^10 + 4*x^2 + 1", 5, &[1][..]),
        ("x^4*y^2 + x^4 + x*y^2 + x + y^2", 2, &[1]),
        ("(2*x^3*y^3 + x^3 + x^2 + y^6)*(x^2 + y^9 + 1)", 3, &[1, 1]),
        ("x^19684 + x^19683 + x + 1", 3, &[19_684]),
    ] {
        assert_eq!(shape(product, &prime.into()), expected, "{product}");
    }
}

#[test]
fn answers_are_monic_and_in_lowest_terms() {
    for (text, prime, expected) in [
        ("3*x^2 - 3/2", 7, "3*(x + 2)*(x + 5)"),
        ("(x^2 + 1)/(2*x + 4)^2", 5, "4*(x + 3)/(x + 2)"),
        ("14*x + 7", 7, "0"),
        ("7*x + 10", 7, "3"),
        ("x^2147483646 + y^1073741823*x^1073741823*3 - x^2147483646 + x^1073741824*0", 3, "0"),
        ("x^1073741824 + y^1073741824", 2, "(x + y)^1073741824"),
        ("2*sin(x) + 3*cos(x)", 5, "3*(cos(x) + 4*sin(x))"),
    ] {
        assert_eq!(try_modulo(text, prime).unwrap().to_string(), expected, "{text}");
    }
}

#[test]
fn pasted_calls_set_the_modulus() {
    for text in [
        "factor(x**2 + 1, modulus=5)",
        "Poly(x**2 + 1, x, domain=GF(5))",
        "factor_list(x**2 + 1, x, domain='GF(5)')",
        "Factor[x^2 + 1, Modulus -> 2^2 + 1]",
        "Factor(x^2 + 1) mod 5;",
    ] {
        let answer = Options::new().factor_expression(&Reader::new().read_expression(text).unwrap()).unwrap();
        assert_eq!((answer.to_string().as_str(), answer.modulus()), ("(x + 2)*(x + 3)", Some(&5.into())), "{text}");
        assert!(try_modulo(text, 7).unwrap_err().to_string().contains("different"));
    }
}

#[test]
fn what_has_no_answer_gets_an_error_that_names_it() {
    for (text, modulus, says) in [
        ("x", Integer::from(561), "prime"),
        ("x", 1.into(), "prime"),
        ("x", (-7).into(), "prime"),
        ("x", (Integer::ONE << 67) - 1, "prime"),
        ("x", (Integer::ONE << 1279) - 1, "size limit"),
        ("x/7 + 1", 7.into(), "denominator"),
        ("1/(7*x + 7)", 7.into(), "denominator"),
        ("x + sqrt(2)", 7.into(), "radical"),
        ("x^2000000001 + x + 1", 7.into(), "memory"),
    ] {
        let message = try_modulo(text, modulus).unwrap_err().to_string();
        assert!(message.contains(says), "{text}: {message}");
    }
    for (text, prime) in [("x^300000 + x^7 + 1", 2), ("x^30000 + x^7 + 1", 7)] {
        let expression = Reader::new().modulus(prime).read_expression(text).unwrap();
        let hurried = Options::new().timeout(Duration::from_millis(50));
        assert_eq!(hurried.factor_expression(&expression), Err(Error::Timeout));
    }
}

#[test]
fn roots_have_their_multiplicities() {
    let roots = |text: &str, prime: u64| Options::new().roots_modulo(text.parse::<Polynomial>().unwrap(), prime);
    let listed = |roots: &[(u64, u64)]| Ok(roots.iter().map(|&(root, times)| (root.into(), times)).collect());
    assert_eq!(roots("x^3*(x + 1)^7*(x^2 + x + 1)", 2), listed(&[(0, 3), (1, 7)]));
    assert_eq!(roots("(x - 1)^10*(x - 2)^9*(x^2 + 1) + 3*y", 3), listed(&[(1, 10), (2, 9)]));
    assert_eq!(roots("(x^2 + 1)*(2*x - 1)^2", (1 << 61) - 1), listed(&[(1 << 60, 2)]));
    assert_eq!(roots("x^257 - x", 257).unwrap().len(), 257);
    assert_eq!(roots("5*x + 1", 5), listed(&[]));
    assert!(roots("5*x", 5).is_err() && roots("x*y + 1", 5).is_err() && roots("x", 6).is_err());
}
