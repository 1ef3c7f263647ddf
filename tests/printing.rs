//! Each format is spelled as its system expects, and reads back.

use proptest::prelude::*;
use proptest::test_runner::RngSeed;
use rootfactor::{Format, Integer, Polynomial, Product, Rational};

const FORMATS: [Format; 4] = [Format::Plain, Format::Python, Format::Mathematica, Format::Latex];

/// Names that a careless printer would turn into products, numbers, functions or labels.
const NAMES: &str = "x y e E f S xy x1 x2 x10 x_1 x_1_2 x_01 x_a y_max _ _a a_ alpha alpha_2 Gamma sin factor poly \
                     Rational In sp α х é 𝑥 xⁿ 变量 lambda lambda_ in None Symbol t_{k-1} t_{k+1} t_{+} \
                     xy_{-1} x_1_{i,j-1} 𝑥_{2k-1} alpha_{mu+1/2} sin_{α-1} factor_{-}";

fn parse(text: &str) -> Polynomial {
    text.parse().unwrap()
}

#[test]
fn polynomials_are_spelled_for_each_system() {
    assert_eq!(
        FORMATS.map(|format| parse("-3/2*alpha^12*x_1 + x_1*mass - 1/2").to_text(format)),
        [
            "-3/2*alpha^12*x_1 + mass*x_1 - 1/2",
            "(-3*alpha**12*x_1 + 2*mass*x_1 - 1)/2",
            "-3/2*alpha^12*Subscript[x, 1] + mass*Subscript[x, 1] - 1/2",
            r"-\frac{3}{2} \alpha^{12} x_{1} + \mathit{mass} x_{1} - \frac{1}{2}",
        ]
    );
}

#[test]
fn answers_are_spelled_for_each_system() {
    let answer = |text: &str| rootfactor::factor(text.parse::<Product>().unwrap()).unwrap();
    assert_eq!(
        FORMATS.map(|format| answer("-3/2*x^3*(x - y)^2").to_text(format)),
        [
            "-3/2*x^3*(x - y)^2",
            "-3*x**3*(x - y)**2/2",
            "-3/2*x^3*(x - y)^2",
            r"-\frac{3}{2} x^{3} \left(x - y\right)^{2}",
        ]
    );
    for text in ["0", "1", "-1", "-3/2", "x", "-x", "x + 1", "-(x + 1)", "2*(x + 1)", "(x + 1)^2"] {
        assert_eq!(answer(text).to_string(), text);
    }
}

#[test]
fn a_subscript_with_an_operator_is_spelled_for_each_system() {
    assert_eq!(
        FORMATS.map(|format| parse("t_{k-1}^2 + c_{+}*u_{mu+1,j}").to_text(format)),
        [
            "c_{+}*u_{mu+1,j} + t_{k-1}^2",
            "Symbol('c_{+}')*Symbol('u_{mu+1,j}') + Symbol('t_{k-1}')**2",
            "\"c_{+}\"*Subscript[u, mu+1, j] + Subscript[t, k-1]^2",
            r"c_{+} u_{\mu+1,j} + t_{k-1}^{2}",
        ]
    );
}

#[test]
fn a_keyword_of_python_is_spelled_as_a_symbol() {
    for (text, python) in [
        ("lambda^2*lambda_ - in", "-Symbol('in') + Symbol('lambda')**2*lambda_"),
        ("Symbol*True", "Symbol('Symbol')*Symbol('True')"),
        ("Symbol*match", "Symbol*match"),
    ] {
        assert_eq!(parse(text).to_text(Format::Python), python);
    }
}

#[test]
fn a_factor_over_the_complex_numbers_has_one_spelling() {
    let answer = rootfactor::Options::new().factor_absolute(parse("x^2 + y^2")).unwrap();
    let factor = &answer.factors()[0];
    assert_eq!(factor.polynomial.to_string(), "x + a*y");
    assert_eq!(factor.polynomial.variables(), ["x", "y", "a"]);
    assert_eq!(factor.polynomial, parse("x + y*a"));
    for format in FORMATS {
        assert!(answer.to_text(format).contains(&factor.polynomial.to_text(format)));
    }
}

#[test]
fn only_a_name_at_risk_is_protected() {
    for text in ["1*x + xy + y", "-1*ab + ac", "x*xy + y", "x1 + x2", "alpha + width", "1*sin^2"] {
        assert_eq!(parse(text).to_string(), text);
    }
}

#[test]
fn formats_parse_from_their_names() {
    assert_eq!(FORMATS.map(|format| format.to_string().parse()), FORMATS.map(Ok));
    assert!("maple".parse::<Format>().is_err());
}

fn polynomial() -> impl Strategy<Value = Polynomial> {
    let names = prop::sample::subsequence(NAMES.split_whitespace().collect::<Vec<_>>(), 3).prop_shuffle();
    let exponent = || prop_oneof![4 => Just(0), 1 => 1..4u32];
    let terms = prop::collection::vec((coefficient(), [exponent(), exponent(), exponent()]), 0..5);
    (names, terms).prop_map(|(names, terms)| Polynomial::from_terms(names, terms).unwrap())
}

fn coefficient() -> impl Strategy<Value = Rational> {
    let fraction = (any::<i128>(), 1..99u8).prop_map(|(a, b)| Rational::from_parts(Integer::from(a), b.into()));
    prop_oneof![6 => (-1..3).prop_map(|n: i32| Rational::from(n)), 1 => fraction]
}

proptest! {
    #![proptest_config(ProptestConfig {
        cases: 3000,
        rng_seed: RngSeed::Fixed(5),
        failure_persistence: None,
        ..ProptestConfig::default()
    })]

    #[test]
    fn a_polynomial_reads_back(f in polynomial()) {
        for text in FORMATS.map(|format| f.to_text(format)) {
            prop_assert_eq!(text.parse::<Polynomial>(), Ok(f.clone()), "{}", text);
        }
    }

    #[test]
    fn an_answer_reads_back(f in polynomial(), exponent in 1..3u64) {
        let f = f.try_pow(exponent).unwrap();
        let answer = rootfactor::factor(&f).unwrap();
        for text in FORMATS.map(|format| answer.to_text(format)) {
            prop_assert_eq!(text.parse::<Product>().and_then(|product| product.expand()), Ok(f.clone()), "{}", text);
        }
    }
}
