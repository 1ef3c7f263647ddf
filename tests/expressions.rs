//! Fractions, calls, radicals and number fields.

use std::time::Duration;

use rootfactor::{Error, ExpressionFactorization, Format, Options, Reader};

fn try_over(text: &str, field: &str) -> Result<ExpressionFactorization, Error> {
    let reader = if field.is_empty() { Reader::new() } else { Reader::new().over(field) };
    Options::new().factor_expression(&reader.read_expression(text)?)
}

/// The plain answer, after a check that it reads back from every format and is the same at another seed.
fn over(text: &str, field: &str) -> String {
    let answer = try_over(text, field).unwrap_or_else(|error| panic!("{text}: {error}"));
    for format in [Format::Plain, Format::Python, Format::Mathematica, Format::Latex] {
        let printed = answer.to_text(format);
        let difference =
            try_over(&format!("({printed}) - ({answer})"), field).unwrap_or_else(|e| panic!("{printed}: {e}"));
        assert!(difference.constant().is_zero(), "{printed}");
    }
    let reader = if field.is_empty() { Reader::new() } else { Reader::new().over(field) };
    assert_eq!(
        Options::new().seed(7).threads(2).factor_expression(&reader.read_expression(text).unwrap()).as_ref(),
        Ok(&answer)
    );
    answer.to_string()
}

fn shape(text: &str, field: &str) -> Vec<i128> {
    let answer = try_over(text, field).unwrap_or_else(|error| panic!("{text}: {error}"));
    let mut powers: Vec<i128> = answer.factors().iter().map(|factor| factor.multiplicity).collect();
    powers.sort_unstable();
    powers
}

#[test]
fn fractions_come_to_lowest_terms() {
    for (text, expected) in [
        ("(x^2 - 1)/(x^2 + 2x + 1)", "(x - 1)/(x + 1)"),
        ("1/x + 1/y - 4/(x + y)", "(x - y)^2/(x*y*(x + y))"),
        ("x^-2 - 1/4", "-(x - 2)*(x + 2)/(4*x^2)"),
        ("\\frac{1}{1 + \\frac{1}{x}}", "x/(x + 1)"),
        ("x⁻¹ = 1/x", "0"),
        ("(x + 1)^-1000000000*(x^2 - 1)^999999999", "(x - 1)^999999999/(x + 1)"),
    ] {
        assert_eq!(try_over(text, "").unwrap().to_string(), expected);
    }
    assert_eq!(over("3/(2 - 2*x) + 0/y", ""), "-3/(2*(x - 1))");
    let sum: Vec<String> = (0..400).map(|k| format!("y/((x + {k}*y)*(x + {}*y))", k + 1)).collect();
    assert_eq!(over(&sum.join(" + "), ""), "400*y/(x*(x + 400*y))");
}

#[test]
fn calls_with_equal_arguments_are_one_variable() {
    for text in [
        "sin(x + 1)^2 - sin(1 + x)*cos(y)",
        "Sin[1 + x]^2 - Cos[y] Sin[(x^2 - 1)/(x - 1)]",
        "\\sin^{2}{\\left(x + 1 \\right)} - \\sin(x+1) \\cos y",
        "sin²(x + 1) -\r\n sympy.cos(y)*sin(x + 1)",
    ] {
        assert_eq!(over(text, ""), "-sin(x + 1)*(cos(y) - sin(x + 1))", "{text}");
    }
    assert_eq!(
        over("atan(exp(x/y)/2)^2 - abs(-t)^2", ""),
        "-(abs(-t) - atan(1/2*exp(x/y)))*(abs(-t) + atan(1/2*exp(x/y)))"
    );
    assert_eq!(over("sin*x + log[2]", ""), "log_2 + sin*x");
    assert!(Reader::new().read("sin(x)").is_err() && Reader::new().read("1/x").is_err());
}

#[test]
fn radicals_are_principal_and_keep_their_spelling() {
    for (text, field, expected) in [
        ("x^2 - 2y^2", "sqrt(2)", "(x - sqrt(2)*y)*(x + sqrt(2)*y)"),
        ("x^2 - 2√2 x + \\sqrt[3]{8}", "", "(x - sqrt(2))^2"),
        ("Sqrt[2]*Sqrt[3] - Sqrt[6] + sqrt(-2)*sqrt(-3) + sqrt(6)", "", "0"),
        ("(-8)^(1/3) - sqrt(3)*I", "", "1"),
        ("sqrt(3 - 2*sqrt(2))", "", "sqrt(2) - 1"),
        ("sqrt((sqrt(2) - 2)^2*I^2) + I*sqrt(2)", "", "2*I"),
        // The first radicand is just below the negative axis, and the second is on it.
        ("sqrt((1/10^30 - I)^2) + sqrt((1 + I)^4) - 1/10^30", "", "I"),
        ("x^3 - 4", "2^(1/3)", "(x - 2^(2/3))*(x^2 + 2^(2/3)*x + 2*2^(1/3))"),
        ("(x^2 + 3)*(x^2 + 1)", "sqrt(3)*I", "(x - I*sqrt(3))*(x + I*sqrt(3))*(x^2 + 1)"),
        ("(x^2 - 1/2)/(2*x - sqrt(2))", "sqrt(1/2)", "1/2*(x + sqrt(1/2))"),
        ("3*a*x^2 - a", "3*a^2 - 1", "3*a*(x - a)*(x + a)"),
        ("x^2 - 2", "I^2 - 2", "(x - I)*(x + I)"),
    ] {
        assert_eq!(over(text, field), expected, "{text}");
    }
}

#[test]
fn pasted_options_name_the_field() {
    for text in [
        "factor(x**4 + 1, extension=[sqrt(2), I])",
        "factor(x**4 + 1, x, extension=sqrt(2), gaussian=True)",
        "factor(x**4 + 1, domain='QQ<sqrt(2) + I>')",
        "Factor[x^4 + 1, Extension -> {Sqrt[2]},\n GaussianIntegers -> True]",
        "factor(x^4 + 1, {sqrt(2), I});",
        "factor(x^4 + 1 + sqrt(2) - sqrt(2), I)",
        "factor((x**2 + I)*(x**2 - I), extension=(sqrt(2), I))",
    ] {
        assert_eq!(shape(text, ""), [1; 4], "{text}");
    }
    assert!(try_over("factor(x^2 + 1, deep=True)", "").is_err());
    let listed = Reader::new().variables(["x", "I"]).read_expression("sqrt(2)*(I^2 + 1)").unwrap();
    assert_eq!(Options::new().factor_expression(&listed).unwrap().to_string(), "sqrt(2)*(I^2 + 1)");
    let listed = Reader::new().variables(["x", "I"]).over("I").read_expression("x^2 + I^2").unwrap();
    let answer = Options::new().factor_expression(&listed).unwrap();
    assert_eq!(answer.to_string(), "(x - sqrt(-1)*I)*(x + sqrt(-1)*I)");
    assert!(try_over("Poly(I^2 - 1, I)", "").is_err());
}

#[test]
fn planted_factors_come_back_over_fields_with_no_inert_prime() {
    let swinnerton_dyer = "a^8 - 40*a^6 + 352*a^4 - 960*a^2 + 576";
    for field in ["a^4 + 1", "a^4 - 10*a^2 + 1", swinnerton_dyer, "1000*a^5 + a^2 - 233", "a^2 - 10^40 - 1"] {
        for (product, expected) in [
            ("(x^3 + a*x + 10^30)*(a*x^7 - 3)*(x - a^3)^3*(x + a)^3", &[1, 1, 3, 3][..]),
            ("(a*x^2*y + (a + 1)*y^3 + 1)^2*(x*y*a^3 - 7^40*x + y)*(x + a*y)", &[1, 1, 2]),
            ("(x^40*t + a*y^31*z + u)*(a*t*u^9 + x*y*z^17 + a^2)*(z + 1)^2", &[1, 1, 2]),
        ] {
            assert_eq!(shape(&format!("{product} + 1 - 1"), field), expected, "{product} over {field}");
        }
    }
    assert_eq!(shape(&swinnerton_dyer.replace('a', "x"), swinnerton_dyer), [1; 8]);
    assert_eq!(shape(&swinnerton_dyer.replace('a', "(x*y + z)"), "sqrt(6), sqrt(10)"), [1; 4]);
    assert_eq!(shape(&swinnerton_dyer.replace('a', "x"), "sqrt(7), I"), [1]);
    assert_eq!(shape("x^1000 + y^1000 + 1", "I"), [1]);
}

#[test]
fn what_has_no_answer_gets_an_error_that_names_it() {
    for (text, field, says) in [
        ("1 + 1/(1/x - x^-1)", "", "column 7: division by zero"),
        ("x/(sqrt(8) - 2*sqrt(2))", "", "division by zero"),
        ("x/(a^2 - 2)", "a^2 - 2", "division by zero"),
        ("sqrt(x + 1)", "", "variable"),
        ("sin 2x", "", "brackets"),
        ("\\sin\\omega t", "", "brackets"),
        ("x^2 + 1", "i", "write I"),
        ("x^2 - 2", "sqrt2", "write I, sqrt(2)"),
        ("x", "10^3000*a^128 - a - 1", "size limit"),
        (&(0..20).fold("x".to_owned(), |inner, _| format!("sin(({inner} + 1)^3)")), "", "memory"),
        (&(1..6000).map(|k| format!("sin({k}*x)")).collect::<Vec<_>>().join(" + "), "", "memory"),
        ("x", "a^4 + 4", "irreducible"),
        ("x", "a*b - 1", "one polynomial in one name"),
        ("x + sqrt(3)", "a^2 - 2", "by radicals too"),
        ("x", "sqrt(2", "in the field"),
        ("x", "a^129 - 2", "degree limit"),
        ("2^(1/100) + 3^(1/2)", "", "degree limit"),
        ("2^(1/10^9)", "", "order"),
        ("(1 + sqrt(2))^(10^12)", "", "size limit"),
    ] {
        let message = try_over(text, field).unwrap_err().to_string();
        assert!(message.contains(says), "{text}: {message}");
    }
    let expression = Reader::new().over("I").read_expression("x^4 + 1").unwrap();
    assert_eq!(Options::new().timeout(Duration::ZERO).factor_expression(&expression), Err(Error::Timeout));
}

#[test]
fn exact_numbers_have_proved_minimal_polynomials() {
    for (number, expected) in [
        ("sqrt(2) + sqrt(3)", "x^4 - 10*x^2 + 1"),
        ("sqrt(5 + 2*sqrt(6)) - sqrt(3)", "x^2 - 2"),
        ("(1 + sqrt(-3))/4", "4*x^2 - 2*x + 1"),
        ("(2 + sqrt(5))^(1/3) - (sqrt(5) - 2)^(1/3)", "x - 1"),
    ] {
        let found = Options::new().minpoly(number, None, None).unwrap();
        assert_eq!((found.polynomial.to_string().as_str(), found.margin), (expected, f64::INFINITY));
    }
    assert!(Options::new().minpoly("sqrt(2)*x", None, None).is_err());
}
