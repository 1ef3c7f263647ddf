//! Partial fractions: planted sums in every domain, their spelling, and the refusals.

use std::time::Duration;

use rootfactor::Domain::{ComplexListed, ComplexNumbers, NumberField, PrimeField, Rationals, Reals, RealsWithin};
use rootfactor::{Answer, Domain, Error, Format, Job, Options, Rational, StepKind, Wording};

fn run(job: Job) -> Answer {
    job.run(&Options::new()).unwrap()
}

fn apart(text: &str, domain: &Domain) -> Answer {
    run(Job::apart(text, Some("x")).over(domain.clone()))
}

fn cancelled(text: &str, domain: &Domain) -> String {
    run(Job::cancel(text).over(domain.clone())).to_string()
}

fn refusal(job: Job) -> String {
    match job.run(&Options::new()) {
        Err(Error::Input { message, .. }) => message,
        other => panic!("{other:?}"),
    }
}

/// A linear congruential generator.
struct Dice(u64);

impl Dice {
    fn below(&mut self, bound: usize) -> usize {
        self.0 = self.0.wrapping_mul(6_364_136_223_846_793_005).wrapping_add(1_442_695_040_888_963_407);
        usize::try_from(self.0 >> 33).unwrap() % bound
    }
}

/// Hides sums over some irreducible `factors`, each given with its degree, and finds each term again. The coefficients
/// are among the nonzero `scalars`.
fn plant(domain: &Domain, factors: &[(&str, usize)], scalars: &[&str], highest: usize) {
    for seed in 0..6 {
        let mut dice = Dice(seed);
        let polynomial = |dice: &mut Dice, length: usize| {
            let terms = (0..length).map(|power| format!("({})*x^{power}", scalars[dice.below(scalars.len())]));
            terms.chain(["0".to_owned()]).collect::<Vec<_>>().join(" + ")
        };
        let length = dice.below(3);
        let whole = polynomial(&mut dice, length);
        let mut terms = Vec::new();
        for (factor, degree) in factors {
            for power in 1..=dice.below(highest + 1) {
                if dice.below(4) > 0 {
                    terms.push(format!("({})/({factor})^{power}", polynomial(&mut dice, *degree)));
                }
            }
        }
        let planted = terms.iter().fold(whole.clone(), |sum, term| format!("{sum} + {term}"));
        let answer = apart(&cancelled(&planted, domain), domain);
        let parts = answer.partial_fractions().unwrap();
        let are_equal = |a: &str, b: &str| cancelled(&format!("{a} - ({b})"), domain) == "0";
        assert!(are_equal(&answer.to_string(), &planted), "{planted} is not {answer}");
        assert!(are_equal(&parts.polynomial.to_string(), &whole), "{planted}: {answer}");
        assert_eq!(parts.fractions.len(), terms.len(), "{planted}: {answer}");
        for part in &parts.fractions {
            let found = format!("({})/({})^{}", part.numerator, part.factor, part.power);
            assert!(terms.iter().any(|term| are_equal(term, &found)), "{planted} has no {found}");
        }
    }
}

#[test]
fn planted_sums_over_the_rationals() {
    let factors = [("x", 1), ("2*x - 3", 1), ("x + 7", 1), ("3*x^2 + x + 1", 2), ("2*x^5 - x^2 - 3", 5)];
    plant(&Rationals, &factors, &["1", "-2", "3/7", "100000000000000000000"], 3);
}

#[test]
fn planted_sums_with_parameters() {
    let factors = [("x + a", 1), ("b*x - 1", 1), ("a*x^2 + x + b", 2), ("x^3 - a", 3)];
    plant(&Rationals, &factors, &["1", "a", "b/(a + 1)", "1/(2*a)"], 2);
    plant(&Rationals, &[("x + sin(t)", 1), ("cos(t)*x - sin(t)", 1)], &["1", "1/(sin(t) - cos(t))"], 3);
}

#[test]
fn planted_sums_over_number_fields() {
    let factors = [("x - c", 1), ("c*x + 2", 1), ("x^2 + c*x + c^2", 2), ("3*x^3 - c", 3)];
    plant(&NumberField("c^3 - 2".into()), &factors, &["1", "c", "1/(c + 3)"], 2);
    let factors = [("x - sqrt(2)*a", 1), ("(a + sqrt(2))*x + 1", 1), ("x^2 + a", 2)];
    plant(&NumberField("sqrt(2)".into()), &factors, &["1", "sqrt(2)", "1/a"], 2);
}

#[test]
fn planted_sums_modulo_primes_with_powers_past_the_prime() {
    plant(&PrimeField(2.into()), &[("x", 1), ("x + 1", 1), ("x^2 + x + 1", 2), ("x^3 + x + 1", 3)], &["1"], 5);
    plant(&PrimeField(3.into()), &[("x + a", 1), ("a*x + 1", 1), ("x^3 - a", 3)], &["1", "2", "1/(a + 2)"], 3);
    plant(&PrimeField(2_305_843_009_213_693_951u64.into()), &[("3*x + 5", 1), ("x^2 + 1", 2)], &["1/3", "-7"], 4);
}

#[test]
fn planted_sums_over_the_real_and_complex_numbers() {
    let factors = [("2*x + 1", 1), ("x - sqrt(2)", 1), ("x^2 + sqrt(2)*x + 1", 2), ("x^2 + 3", 2)];
    plant(&Reals, &factors, &["1", "sqrt(2)", "-1/3"], 2);
    plant(&ComplexListed, &[("x + I", 1), ("3*x - 2", 1), ("x - I*a", 1)], &["1", "I", "a - 2"], 3);
}

#[test]
fn factors_that_split_add_up_and_are_those_of_factoring() {
    let fractions = [
        ("x^9 + 3", "(x^4 + 1)^2"),
        ("x + 1", "(2*x^2 - 3)^3*(3*x + 1)"),
        ("1", "x*(x^3 - 2)^2"),
        ("1", "(x^4 - 2)^3"),
        ("x", "(x^2 - sqrt(3))^2*(x + 1)"),
        ("1", "(x^4 + y^4)^2*(x - y)"),
        ("1", "(x^2 - 2)*(x - y)^2"),
    ];
    for domain in [Reals, ComplexListed] {
        for (above, below) in fractions {
            let text = format!("({above})/({below})");
            let answer = apart(&text, &domain);
            assert_eq!(cancelled(&format!("{answer} - {text}"), &ComplexListed), "0", "{answer}");
            let parts = &answer.partial_fractions().unwrap().fractions;
            for factor in &run(Job::factor(below).over(domain.clone())) {
                let own = parts.iter().filter(|part| part.factor.to_string() == factor.polynomial.to_string());
                assert_eq!(own.map(|part| i128::from(part.power)).max(), Some(factor.multiplicity), "{answer}");
            }
        }
    }
}

#[test]
fn named_roots_give_the_value_of_the_input() {
    let answer = apart("(x + 2)/(x^5 - x - 1)^2", &Reals);
    let [definition] = answer.definitions() else { panic!("{answer}") };
    let value_of = |name: &String| {
        let Some(root) = definition.roots.iter().find(|root| name.contains(root.name.as_deref().unwrap())) else {
            return Rational::from(2);
        };
        let (re, im) = (root.re.to_f64(), root.im.to_f64());
        Rational::try_from(if name.starts_with("abs") { re.hypot(im) } else { re }).unwrap()
    };
    let point: Vec<Rational> = answer.constant().variables().iter().map(value_of).collect();
    let value = |f: &rootfactor::Polynomial| f.evaluate(point.clone()).unwrap().to_f64().value();
    let parts = &answer.partial_fractions().unwrap().fractions;
    let terms = parts.iter().map(|part| value(&part.numerator.numerator) / value(&part.factor).powf(part.power as f64));
    assert_eq!(parts.len(), 6);
    assert!((terms.sum::<f64>() - 4.0 / 841.0).abs() < 1e-7, "{answer}");
}

#[test]
fn sums_are_written_as_in_a_textbook() {
    let rows = [
        ("(3x + 5)/(x^2 + 4x + 3)", Rationals, "1/(x + 1) + 2/(x + 3)"),
        ("(x^3 - x + 1)/(x^2 - 1)", Rationals, "x + 1/(2*(x - 1)) - 1/(2*(x + 1))"),
        ("1/((x - a)*(b*x + 1))", Rationals, "1/((a*b + 1)*(x - a)) - b/((a*b + 1)*(b*x + 1))"),
        ("(x^2 - 1)/(2*a*(x - 1))", Rationals, "(x + 1)/(2*a)"),
        ("0", Rationals, "0"),
        ("1/x^1000000000", Rationals, "1/x^1000000000"),
        ("1/(x^2 + 1)", PrimeField(5.into()), "1/(x + 2) + 4/(x + 3)"),
        ("1/(x^2 - 2)", Reals, "sqrt(2)/(4*(x - sqrt(2))) - sqrt(2)/(4*(x + sqrt(2)))"),
        ("1/(x^2 + w^2)", ComplexNumbers, "-I/(2*w*(x - I*w)) + I/(2*w*(x + I*w))"),
    ];
    for (text, domain, expected) in rows {
        assert_eq!(apart(text, &domain).to_string(), expected);
    }
    let answer = apart("x/(2x + 2)", &Rationals);
    assert_eq!(answer.to_text(Format::Python), "Rational(1, 2) - 1/(2*(x + 1))");
    assert_eq!(answer.to_text(Format::Latex), "\\frac{1}{2} - \\frac{1}{2 \\left(x + 1\\right)}");
}

#[test]
fn every_format_reads_back_and_no_seed_matters() {
    let text = "(x^6 + alpha)/((2x + alpha)^2*(x^2 + beta)*(alpha - beta))";
    let answer = apart(text, &Rationals);
    for format in [Format::Plain, Format::Python, Format::Mathematica, Format::Latex] {
        assert_eq!(apart(&answer.to_text(format), &Rationals), answer, "{format:?}");
    }
    for seed in 1..4 {
        let other = Job::apart(text, Some("x")).run(&Options::new().seed(seed).threads(2)).unwrap();
        assert_eq!(other.to_string(), answer.to_string());
    }
}

#[test]
fn the_variable_is_the_one_that_is_named_or_the_only_one() {
    let variable = |job: Job| run(job).partial_fractions().unwrap().variable.clone();
    assert_eq!(variable(Job::apart("1/(s^2 - 1)", None)), "s");
    assert_eq!(variable(Job::apart("1/(s^2 - a^2)", None).over(NumberField("a^2 - 2".into()))), "s");
    assert_eq!(variable(Job::apart("1/(s + I)", None).over(ComplexListed)), "s");
    assert_eq!(variable(Job::apart("Apart[1/(y^2 - a^2), y]", None)), "y");
    assert_eq!(variable(Job::apart("1/(\\omega^2 - a^2)", Some("\\omega"))), "omega");
    assert_eq!(variable(Job::apart("3", Some("t"))), "t");
}

#[test]
fn refusals_say_what_to_do() {
    assert!(refusal(Job::apart("1/(x + y)", None)).contains("--in"));
    assert!(refusal(Job::apart("1/(x + y)", Some("z"))).contains("z is none"));
    assert!(refusal(Job::apart("1/(x + I)", Some("I")).over(ComplexListed)).contains("is a number"));
    assert!(refusal(Job::apart("1/(x - x)", None)).contains("division by zero"));
    assert!(refusal(Job::apart("1/(x - sqrt(-2))", None).over(Reals)).contains("--over C"));
    assert!(refusal(Job::apart("1/(a^2*x^2 - 2)", Some("x")).over(Reals)).contains("as the field"));
    assert!(refusal(Job::apart("1/(x + a)", Some("x")).over(RealsWithin(1e-6))).contains("parameters"));
    let mut words = Wording::default();
    words.expansion_variable = "variable=".into();
    let error = Job::apart("1/(x + y)", None).run(&Options::new().wording(words)).unwrap_err();
    assert!(error.to_string().contains("variable="), "{error}");
}

#[test]
fn huge_inputs_meet_a_limit_or_the_deadline() {
    for text in ["x^1000000000/(x - 1)", "1/(x*(x + 1)^1000000000)", "1/(x^1000000000*(x + 1))"] {
        assert!(matches!(Job::apart(text, None).run(&Options::new()), Err(Error::Limit(_))), "{text}");
    }
    let hurried = Options::new().timeout(Duration::from_millis(50));
    assert!(matches!(Job::apart("x^400000/(x^2 - x - 1)", None).run(&hurried), Err(Error::Timeout | Error::Limit(_))));
}

#[test]
fn the_steps_name_the_factors_and_the_check() {
    let answer = run(Job::apart("(x^3 + 1)/(x*(x - 1)^2)", None).explain());
    let said = |kind, words: &str| answer.steps().iter().any(|own| own.kind == kind && own.to_string().contains(words));
    assert!(said(StepKind::Search, "x and (x - 1)^2") && said(StepKind::Check, "no pole"));
}

#[cfg(feature = "inexact")]
mod within_a_tolerance {
    use super::*;

    /// The distance of the numerator of the printed sum, over its monic denominator, from 1.
    fn distance_from_one(answer: &Answer) -> f64 {
        let sum = run(Job::cancel(answer.to_string()));
        let sum = sum.fraction().unwrap();
        let lead = sum.denominator.terms().next().unwrap().0;
        let errors =
            sum.numerator.terms().map(|(c, exponents)| c / &lead - Rational::from(u8::from(exponents[0] == 0)));
        errors.map(|error| error.to_f64().value().powi(2)).sum::<f64>().sqrt()
    }

    #[test]
    fn a_repeated_pole_stays_together() {
        let text = "1/((x^3 - 3.14159*x^2 + 3.28987*x - 1.14838)*(x^2 + 1))";
        let powers =
            |answer: &Answer| Vec::from_iter(answer.partial_fractions().unwrap().fractions.iter().map(|own| own.power));
        let real = apart(text, &RealsWithin(1e-5));
        assert_eq!(powers(&real), [1, 2, 3, 1]);
        assert!(real.denominator_distance().unwrap().to_f64() <= 1e-5 && real.relative_distance().is_none());
        assert_eq!(powers(&apart(text, &Domain::ComplexWithin(1e-5))), [1, 2, 3, 1, 1]);
    }

    #[test]
    fn the_distance_is_that_of_the_printed_sum_even_for_close_poles() {
        for text in ["1/((x + 1)*(x + 2)*(x + 4))", "1/((x + 1)*(x + 1.0003)*(x + 1.0007)*(x^2 + 3))"] {
            let answer = apart(text, &RealsWithin(1e-14));
            let printed = answer.distance().unwrap().to_f64();
            assert!(distance_from_one(&answer) <= printed * (1.0 + 1e-9) && printed <= 1e-14, "{answer}");
        }
    }

    #[test]
    fn a_zero_cancels_its_pole_and_a_relative_tolerance_keeps_small_poles() {
        let answer = apart("(x + 1.00000001)/((x + 1)*(x + 3))", &RealsWithin(1e-6));
        assert_eq!((answer.partial_fractions().unwrap().fractions.len(), answer.notes().len()), (1, 1));
        let job = Job::apart("1/(s^3 + 0.00201*s^2 + 1.02e-6*s + 1.000001e-11)", None).over(RealsWithin(1e-5));
        let answer = job.run(&Options::new().relative(true)).unwrap();
        assert_eq!(
            Vec::from_iter(answer.partial_fractions().unwrap().fractions.iter().map(|own| own.power)),
            [1, 1, 2]
        );
        assert!(answer.relative_distance().unwrap().to_f64() <= 1e-5);
        assert_eq!(apart("x/4 + 1", &RealsWithin(1e-6)).to_string(), "0.25*x + 1");
    }
}
