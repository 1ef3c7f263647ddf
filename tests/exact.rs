//! Every factor over ℝ and ℂ, closed forms, and the zeros and poles of any input.

use std::time::Duration;

use rootfactor::Domain::{ComplexListed, NumberField, Rationals, Reals};
use rootfactor::{Answer, Domain, Error, Format, Job, Options, Rational, Root};

fn factor(text: &str, domain: Domain) -> Result<Answer, Error> {
    Job::factor(text).over(domain).run(&Options::new())
}

fn exact_roots(text: &str) -> Answer {
    Job::roots(text, 15).exact().run(&Options::new()).unwrap()
}

fn forms(text: &str) -> Vec<String> {
    let form = |root: &Root| root.exact.as_ref().map(ToString::to_string).or(root.name.clone()).unwrap();
    exact_roots(text).roots().unwrap().iter().map(form).collect()
}

fn minpoly(number: &str) -> String {
    Job::minpoly(number, None, None).run(&Options::new()).unwrap().to_string()
}

/// The sorted degrees of the factors in the first variable.
fn degrees(answer: &Answer) -> Vec<u32> {
    answer.iter().map(|factor| factor.polynomial.terms().map(|(_, exponents)| exponents[0]).max().unwrap()).collect()
}

#[test]
fn numbers_are_written_as_a_person_would() {
    let cases: [(&str, &[&str]); 12] = [
        ("3x - 1", &["1/3"]),
        ("x^2 - x - 1", &["(1 - sqrt(5))/2", "(1 + sqrt(5))/2"]),
        ("x^2 - 12", &["-2*sqrt(3)", "2*sqrt(3)"]),
        ("x^2 + 2x + 5", &["-1 - 2*I", "-1 + 2*I"]),
        ("2x^2 - 4x + 1", &["1 - sqrt(2)/2", "1 + sqrt(2)/2"]),
        ("x^2 - 7*1000003^2", &["-1000003*sqrt(7)", "1000003*sqrt(7)"]),
        ("x^4 - 10x^2 + 1", &["-sqrt(2) - sqrt(3)", "sqrt(2) - sqrt(3)", "-sqrt(2) + sqrt(3)", "sqrt(2) + sqrt(3)"]),
        ("x^4 + 2x^2 + 5", &["-sqrt(-1 + 2*I)", "-sqrt(-1 - 2*I)", "sqrt(-1 - 2*I)", "sqrt(-1 + 2*I)"]),
        ("x^4 - 4", &["-sqrt(2)", "-sqrt(2)*I", "sqrt(2)*I", "sqrt(2)"]),
        ("(x - sqrt(12) - 2^(1/5))*(x - I)", &["I", "2*sqrt(3) + 2^(1/5)"]),
        ("x^2 - 2^(1/5) - sqrt(3)", &["-sqrt(sqrt(3) + 2^(1/5))", "sqrt(sqrt(3) + 2^(1/5))"]),
        ("x^4 + x + 1", &["r1", "r2", "r3", "r4"]),
    ];
    for (text, expected) in cases {
        assert_eq!(forms(text), expected, "{text}");
    }
    assert_eq!(forms("x^3 + 3x - 2")[2], "(1 + sqrt(2))^(1/3) - (-1 + sqrt(2))^(1/3)");
    assert_eq!(forms("x^8 - 7/3")[7], "(7/3)^(1/8)");
    assert_eq!(forms("x^6 - 2x^3 - 1")[5], "(1 + sqrt(2))^(1/3)");
    assert_eq!(forms("x^2 + sqrt(2) + sqrt(3)")[1], "sqrt(sqrt(2) + sqrt(3))*I");
    // In doubles the sign of a zero would choose the branch of a negative radicand.
    assert_eq!(forms("x - sqrt(1 - sqrt(3))"), ["sqrt(-1 + sqrt(3))*I"]);
    assert!(exact_roots("x^128 + x^64 + 2").definitions().is_empty());
    assert_eq!(forms("(x - 1)^7 - 12")[6], "1 + 12^(1/7)");
}

/// The reader's tower of radicals shares no code with the forms. A form with the right polynomial is one of its roots,
/// and if its value less the centre is within the radius, it is this one.
#[test]
fn each_closed_form_has_the_polynomial_and_the_value_of_its_root() {
    let minimals = [
        "7*x^2 - 3*x + 11",
        "x^3 - 3*x + 1",
        "x^3 - 4*x + 1",
        "2*x^3 + x^2 + 5*x - 4",
        "x^3 - 6*x - 6",
        "x^4 - 4*x^2 - 8*x + 2",
        "x^4 + x^3 + x^2 + x + 1",
        "3*x^4 + 4*x^2 + 5",
        "5*x^5 + 3",
        "x^6 + 108",
        "x^6 + 2*x^5 + 4*x^4 + 8*x^3 + 16*x^2 + 32*x + 64",
        "x^8 + 4*x^6 + 2*x^4 + 28*x^2 + 1",
        "x^8 - 4*x^6 + 2*x^4 + 4*x^2 - 2",
    ];
    for minimal in minimals {
        for root in exact_roots(minimal).roots().unwrap() {
            let form = root.exact.as_ref().unwrap_or_else(|| panic!("{minimal}"));
            assert_eq!(minpoly(&form.to_string()), minimal, "{form}");
            let again = Job::roots(format!("x - ({form})"), 15).run(&Options::new()).unwrap();
            let again = &again.roots().unwrap()[0];
            assert_eq!((&again.re, &again.im), (&root.re, &root.im), "{form}");
        }
    }
}

#[test]
fn an_answer_in_radicals_reads_back_as_its_input() {
    let texts = [
        "x^5 - 1",
        "x^7 + 1",
        "x^4 + 2*x^2 + 5",
        "(x^3 + x + 1)/(3*x^2 - 1)^2",
        "x^3 + y^3 + z^3 - 3*x*y*z",
        "x^3 - 2*y^3 + 4*z^3 + 6*x*y*z",
        "(x^2 + y)^4 - (1 + sqrt(3))*(x*y + 1)^4",
        "sqrt(2)*x^4 + y^4",
        "x^2 + x + 2^(1/3)",
        "x^3 - 32",
        "(x + sqrt(2))^2 + (y + 2^(1/3))^2",
        "3*x^2 + 2^(1/3)*x*y*z - sqrt(5)*y^2*z^2",
        "(2*x + y^3)^2 - 2^(1/3)*(sqrt(2)*y + z)^4",
        "x^9 - 5/3",
    ];
    for (text, domain) in texts.iter().flat_map(|text| [(text, Reals), (text, ComplexListed)]) {
        let answer = factor(text, domain).unwrap();
        for format in [Format::Plain, Format::Python, Format::Sympy, Format::Mathematica, Format::Latex] {
            let written = answer.to_text(format);
            // Each factor is monic, so the product is the input if it has the same factors.
            assert_eq!(
                factor(&written, answer.domain().clone()).map(|again| degrees(&again)),
                Ok(degrees(&answer)),
                "{written}"
            );
        }
        let difference = factor(&format!("{answer} - ({text})"), NumberField("I".into())).unwrap();
        assert_eq!(difference.to_string(), "0", "{answer}");
    }
}

#[test]
fn real_factors_have_no_imaginary_unit_where_real_radicals_exist() {
    let cases = [
        ("x^3 - 2", "(x - 2^(1/3))*(x^2 + 2^(1/3)*x + 2^(2/3))"),
        ("x^4 + 2x^2 + 5", "(x^2 - sqrt(-2 + 2*sqrt(5))*x + sqrt(5))*(x^2 + sqrt(-2 + 2*sqrt(5))*x + sqrt(5))"),
        ("x^4 - 4y^4", "(x - sqrt(2)*y)*(x + sqrt(2)*y)*(x^2 + 2*y^2)"),
        ("(x - I)*(x + I)*(x - (-1)^(1/3))*(x + (-1)^(2/3))", "(x^2 + 1)*(x^2 - x + 1)"),
        ("x^2 + y^2 + 1", "x^2 + y^2 + 1"),
        ("x^4 + 2^(1/5)*y^4 + 3^(1/4)*x*y*z + sqrt(5)*z^4 + 1", "x^4 + 3^(1/4)*x*y*z + 2^(1/5)*y^4 + sqrt(5)*z^4 + 1"),
        ("x^2 + 2^(1/3)*x*y + y^2", "x^2 + 2^(1/3)*x*y + y^2"),
    ];
    for (text, expected) in cases {
        assert_eq!(factor(text, Reals).unwrap().to_string(), expected);
    }
    let split = factor("(x + sqrt(2))^2 + (y + 2^(1/3))^2", ComplexListed).unwrap();
    assert_eq!(split.to_string(), "(x - I*y + sqrt(2) - 2^(1/3)*I)*(x + I*y + sqrt(2) + 2^(1/3)*I)");
    for text in ["x^17 - 1", "x^64 + 1", "x^8 - 4*x^6 + 2*x^4 + 4*x^2 - 2"] {
        let answer = factor(text, Reals).unwrap().to_string();
        assert!(!answer.contains('I') && !answer.contains("(-1)"), "{answer}");
    }
}

#[test]
fn complex_coefficients_have_no_real_factors() {
    for text in
        ["x - sqrt(-2)", "(x - sqrt(-2))^2*(x + sqrt(-2))", "sqrt(-2)*(x^2 + 1)", "(x + sqrt(-1)*y)/(x - sqrt(-1)*y)"]
    {
        let refusal = factor(text, Reals).unwrap_err();
        assert!(matches!(&refusal, Error::Input { message, .. } if message.contains("--over C")), "{text}: {refusal}");
    }
}

#[test]
fn which_conjugates_are_real_is_decided_however_close_they_are() {
    for digits in [3, 20, 400] {
        for (sign, expected) in [('-', &[1, 1][..]), ('+', &[2])] {
            for rest in ["2", "2*y^2", "sqrt(2)", "sqrt(2)*y^2"] {
                let text = format!("10^{digits}*(x - 1)^2 {sign} {rest}");
                assert_eq!(degrees(&factor(&text, Reals).unwrap()), expected, "{text}");
            }
        }
        // Two roots are within 10^(−3·digits) of each other.
        let mignotte = |sign: char| degrees(&factor(&format!("x^7 {sign} 2*(10^{digits}*x - 1)^2"), Reals).unwrap());
        assert_eq!([mignotte('-'), mignotte('+')], [vec![1, 1, 1, 2, 2], vec![1, 2, 2, 2]]);
    }
    // The convergents of √2 lie on either side of it in turn.
    for (convergent, expected) in [("63018038201/44560482149", &[1, 1][..]), ("152139002499/107578520350", &[2])] {
        assert_eq!(degrees(&factor(&format!("x^2 - sqrt(2) + {convergent}"), Reals).unwrap()), expected);
    }
}

#[test]
fn a_name_has_its_polynomial_and_digits_that_single_it_out() {
    let answer = factor("x^5 - x - 1", Reals).unwrap();
    let expected = "(x - r1)*(x^2 - 2*re(r2)*x + abs(r2)^2)*(x^2 - 2*re(r3)*x + abs(r3)^2)\n\
                    where r^5 - r - 1 = 0: r1 = 1.167303978 +/- 3e-10, r2 = 0.181232444 + 1.083954101i +/- 6e-10, \
                    r3 = -0.7648844336 + 0.3524715460i +/- 4e-11";
    assert_eq!(answer.to_string(), expected);

    let close = factor("x^5 - 2*(10^20*x - 1)^2", Reals).unwrap();
    let [_, upper, lower, _] = &close.definitions()[0].roots[..] else { panic!("{close}") };
    assert!(upper.re.to_rational() - upper.radius.to_rational() > lower.re.to_rational() + lower.radius.to_rational());

    assert!(factor("r^5 - r*w1^4 - w1^5", ComplexListed).unwrap().to_string().starts_with("(r - z1*w1)"));
    // The roots of Lehmer's polynomial that are not real lie on the unit circle.
    let lehmer = factor("x^10 + x^9 - x^7 - x^6 - x^5 - x^4 - x^3 + x + 1", Reals).unwrap().to_string();
    assert!(lehmer.contains("(x^2 - 2*re(r3)*x + 1)") && !lehmer.contains("abs"), "{lehmer}");
}

#[test]
fn coefficients_in_radicals_stay_so_in_a_field_whose_generator_has_none() {
    // The norm of x + √2·y + ∛3·z.
    let norm = "(x^3 + 6*x*y^2 + 3*z^3)^2 - 2*(3*x^2*y + 2*y^3)^2";
    let answer = factor(norm, Reals).unwrap();
    assert!(answer.definitions().is_empty() && answer.to_string().contains("(x + sqrt(2)*y + 3^(1/3)*z)"), "{answer}");
    assert_eq!(degrees(&answer), [1, 1, 2, 2]);
}

#[test]
fn no_coefficient_is_a_zero_in_disguise() {
    // In one real factor the coefficient of x is zero, although as a polynomial in re(r) and abs(r) it is not.
    let norm = "x^6 - 4*x^3*y^3 + 18*x^2*y^4 + 36*x^2*y^3 + 18*x^2*y^2 - 12*x*y^5 - 48*x*y^4 - 72*x*y^3 - 48*x*y^2 \
                - 12*x*y + 6*y^6 + 12*y^5 + 30*y^4 + 40*y^3 + 30*y^2 + 12*y + 2";
    let has_x_alone =
        |factor: &rootfactor::Power| factor.polynomial.terms().any(|(_, exponents)| exponents[..2] == [1, 0]);
    assert_eq!(factor(norm, Reals).unwrap().iter().filter(|own| !has_x_alone(own)).count(), 1);
}

#[test]
fn the_limit_of_a_field_is_met_at_once_with_advice() {
    assert_eq!(factor("x^128 - x - 1", ComplexListed).unwrap().factors().len(), 128);
    assert_eq!(factor("x^64 - sqrt(2)", Reals).unwrap().factors().len(), 33);
    // A high degree is no obstacle to a factor that stays whole, or splits into few.
    assert_eq!(
        factor("x^2000000 - 2*y^2", Reals).unwrap().to_string(),
        "(x^1000000 - sqrt(2)*y)*(x^1000000 + sqrt(2)*y)"
    );
    for text in ["x^129 - x - 1", "x^65 - sqrt(2)", "x^1000 - 2*y^1000", "x^1000000 - 2", "1/(x^200 + 3)"] {
        let refusal = factor(text, Reals).unwrap_err();
        let advises =
            |message: &str| ["128", "roots", "--absolute", "--tolerance"].iter().all(|word| message.contains(word));
        assert!(matches!(&refusal, Error::Limit(message) if advises(message)), "{text}: {refusal}");
    }
    assert_eq!(forms("x^200 - 2")[199], "2^(1/200)");
}

#[test]
fn radicals_among_the_coefficients_give_exact_multiplicities() {
    let roots = |text: &str| Job::roots(text, 4).run(&Options::new()).unwrap().to_string();
    assert_eq!(roots("x^3 - 2*sqrt(2)*x^2 + 2*x - (x - sqrt(2))^2"), "1\n1.414 +/- 3e-4 (multiplicity 2)");
    // The conjugates of √2 + √3 and of i√2 are no roots here, or are roots of another multiplicity.
    assert_eq!(roots("(x - sqrt(5 + 2*sqrt(6)))*(x - sqrt(2) - sqrt(3))"), "3.146 +/- 3e-4 (multiplicity 2)");
    assert_eq!(roots("(x^2 + 2)*(x - sqrt(-2))^2"), "0 - 1.414i +/- 3e-4\n0 + 1.414i +/- 3e-4 (multiplicity 3)");

    let close = Job::roots("(x - sqrt(2))*(x - sqrt(2) - 10^-30*I)", 4).over(Reals).run(&Options::new()).unwrap();
    let [only] = close.roots().unwrap() else { panic!("{close}") };
    assert!(only.radius.to_rational() < Rational::ONE / Rational::from(10u128.pow(30)));
}

#[test]
fn a_fraction_has_zeros_and_poles_in_lowest_terms() {
    let cases = [
        ("(s^2 + 4s + 3)/(s + 1)^3", Domain::ComplexNumbers, "zero: -3\npole: -1 (multiplicity 2)"),
        ("1 - 0.8z^-1", Reals, "zero: 0.8\npole: 0"),
        ("(x^2 - 2)/(x - sqrt(2))", Reals, "-1.414 +/- 3e-4"),
        ("(2x - 1)*(x^2 - 2)/(3x + 1)", Rationals, "zero: 1/2\npole: -1/3"),
        ("(x - sqrt(2))*(x^2 - 2)*(x - 1)/(x - I)", Rationals, "1"),
        ("(x^2 - 2)/(x^2 + 1)", NumberField("sqrt(2)".into()), "sqrt(2)\n-sqrt(2)"),
        ("(x - 1)*(x - 2)/(x - 8)^3", Domain::PrimeField(7.into()), "zero: 2\npole: 1 (multiplicity 2)"),
    ];
    for (text, domain, expected) in cases {
        let answer = Job::roots(text, 4).over(domain).run(&Options::new()).unwrap();
        assert_eq!(answer.to_string(), expected);
        assert!(answer.poles().is_some(), "{text}");
    }
    assert!(exact_roots("x/sqrt(2) + 1").poles().is_none());
    for polynomial in ["x + 1", "x^(2^40) + 1/2"] {
        assert!(
            Job::roots(polynomial, 4)
                .over(Domain::PrimeField(7.into()))
                .run(&Options::new())
                .unwrap()
                .poles()
                .is_none()
        );
    }
    for refused in ["(x - y)/(x + 1)", "0/x", "1/(x - x)", "sin(x)/x"] {
        assert!(matches!(Job::roots(refused, 4).run(&Options::new()), Err(Error::Input { .. })), "{refused}");
    }
}

#[test]
fn a_minimal_polynomial_over_another_domain_is_the_factor_with_that_root() {
    let over = |number: &str, field: &str| {
        Job::minpoly(number, None, None).over(NumberField(field.into())).run(&Options::new())
    };
    let cases = [
        ("sqrt(2) + sqrt(3)", "sqrt(2)", "x^2 - 2*sqrt(2)*x - 1"),
        ("sqrt(3) - sqrt(2)", "sqrt(2)", "x^2 + 2*sqrt(2)*x - 1"),
        ("-1.18920711500272", "sqrt(2)", "x^2 - sqrt(2)"),
        ("2^(1/4)*I", "sqrt(8)", "x^2 + sqrt(2)"),
        ("1 + sqrt(2)/10^40", "sqrt(2)", "x - 1 - sqrt(2)/10000000000000000000000000000000000000000"),
        ("sqrt(3)", "a^3 - a - 1", "x^2 - 3"),
        ("exp(-3*I*pi/4)", "R", "x^2 + sqrt(2)*x + 1"),
        ("-0.5-0.86602540378i", "C", "x + (1 + sqrt(3)*I)/2"),
        ("2 - 3*I", "R", "x^2 - 4*x + 13"),
        ("2/3", "R", "x - 2/3"),
    ];
    for (number, field, expected) in cases {
        let answer = over(number, field).unwrap();
        assert_eq!(answer.to_string(), expected);
        assert_eq!(answer.minimal_polynomial().unwrap().degree, if expected.starts_with("x^2") { 2 } else { 1 });
    }
    // Nothing says whether a is √2 or −√2.
    assert!(matches!(over("sqrt(2)", "a^2 - 2"), Err(Error::Input { .. })));
}

#[test]
fn an_answer_is_the_same_for_every_seed_and_obeys_the_time_out() {
    let text = "(x^4 + 3*x*y + 1)^2 - (1 + sqrt(5))*(y^3 + x)^2";
    let with = |options: Options| Job::factor(text).over(Reals).run(&options);
    let first = with(Options::new()).unwrap().to_string();
    (1..4).for_each(|seed| assert_eq!(with(Options::new().seed(seed).threads(1)).unwrap().to_string(), first));
    let hurried = Options::new().timeout(Duration::from_millis(30));
    assert_eq!(Job::roots("x^9000 - sqrt(2)*x - 1", 15).exact().run(&hurried), Err(Error::Timeout));
}
