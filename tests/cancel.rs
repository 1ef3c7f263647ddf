//! Lowest terms: planted common factors in every domain, long sums, and the two readers against each other.

use std::time::Duration;

use rootfactor::{Domain, Error, Job, Options, Polynomial, Rational};

fn options() -> Options {
    Options::new().timeout(Duration::from_secs(100))
}

fn cancel(text: &str) -> String {
    Job::cancel(text).run(&options()).unwrap().to_string()
}

fn joined(range: std::ops::RangeInclusive<i32>, sign: &str, item: impl Fn(i32) -> String) -> String {
    range.map(item).collect::<Vec<_>>().join(sign)
}

#[test]
fn both_sides_are_multiplied_out_and_scaled() {
    for (text, expected) in [
        ("(x^2 - 1)/(x^2 + 2*x + 1)", "(x - 1)/(x + 1)"),
        ("x/2 + 1/3", "(3*x + 2)/6"),
        ("6*x/(4 - 4*x)", "-3*x/(2*x - 2)"),
        ("1/(1 + 1/(x + 1/(y + 1/x)))", "(x^2*y + 2*x)/(x^2*y + x*y + 2*x + 1)"),
        ("1/((a - b)*(a - c)) + 1/((b - a)*(b - c)) + 1/((c - a)*(c - b))", "0"),
        ("(x + 1)^1000000/(x + 1)^999999", "x + 1"),
        ("(x^1000000 - 1)/(x^500000 - 1)", "x^500000 + 1"),
        ("(x^2 - 1)^3/((x - 1)^2*(x^2 + 2*x + 1)^2)", "(x - 1)/(x + 1)"),
        ("(sin(x)^2 - 1)/(sin(x) + 1)", "sin(x) - 1"),
        ("1/(x - sqrt(2)) + 1/(x + sqrt(2))", "2*x/(x^2 - 2)"),
        ("1/(sqrt(2) + 1) + 1/x", "(sqrt(2)*x - x + 1)/x"),
        ("1/x + 1/x^2", "(x + 1)/x^2"),
        ("3/4", "3/4"),
    ] {
        assert_eq!(cancel(text), expected, "{text}");
    }
    let over_reals = Job::cancel("(x^2 - 1)/(2*x^2 + 4*x + 2)").over(Domain::Reals).run(&options()).unwrap();
    assert_eq!(over_reals.to_string(), "(1/2*x - 1/2)/(x + 1)");
}

#[test]
fn a_planted_factor_cancels_in_every_domain() {
    let field = |text: &str| Domain::NumberField(text.to_owned());
    let cases = [
        (Domain::Rationals, "x^2*y + 3*y^2 + 1", "x^2*y + 3*y^2 + 1"),
        (Domain::Rationals, "x^80*y + 2^200", "2^200 + y*x^80"),
        (Domain::Reals, "x^2 - 2*y^2", "(x - sqrt(2)*y)*(x + sqrt(2)*y)"),
        (Domain::ComplexListed, "x^2*y^2 + 1", "(x*y + I)*(x*y - I)"),
        (field("a^3 - a - 1"), "x*y + a^3", "x*y + a + 1"),
        (field("2*a^2 - 3, b^2 - a"), "x + b^4*y", "x + 3*y/2"),
        (Domain::PrimeField(2.into()), "x^2 + y^2 + 1", "(x + y + 1)^2"),
        (Domain::PrimeField(7.into()), "x^3*y + 8", "8*x^3*y + 1"),
    ];
    for (domain, above, below) in cases {
        let lowest = |text: &str| Job::cancel(text).over(domain.clone()).run(&options()).unwrap().to_string();
        let expected = lowest("(x^2 + y)/(x*y^2 + 1)");
        assert_eq!(expected, "(x^2 + y)/(x*y^2 + 1)");
        let quotient = format!("(({above})*x^2 + ({above})*y)/(({below})*x*y^2 + ({below}))");
        let sum = format!("({above})*x^2/(({below})*x*y^2 + ({below})) + ({below})*y/(({above})*x*y^2 + ({above}))");
        assert_eq!([lowest(&quotient), lowest(&sum)], [expected.as_str(); 2], "{domain}");
        assert_eq!(lowest(&format!("1/({above}) - 1/({below})")), "0");
    }
}

#[test]
fn thousands_of_fractions_telescope_in_any_order() {
    // 1103 is prime to 3000, so this is a permutation.
    let term = |k: i32| format!("1/(x^2 + {}*x + {})", 2 * k + 1, k * (k + 1));
    assert_eq!(cancel(&joined(0..=2999, " + ", |k| term(k * 1103 % 3000))), "3000/(x^2 + 3000*x)");
}

#[test]
fn a_long_sum_has_the_value_of_its_terms_on_both_sides_of_each_threshold() {
    for count in [2, 3, 16, 17, 24, 25, 50, 130] {
        let sum = joined(1..=count, " + ", |k| format!("{k}/(x + {k})^{}", 1 + i32::from(k % 7 == 0)));
        let product = joined(1..=count, "*", |k| format!("(x^2 + {}*x + {k})/(x + {k})", k + 1));
        let answer = Job::cancel(&sum).run(&options()).unwrap();
        let fraction = answer.fraction().unwrap();
        let at = |f: &Polynomial| f.evaluate([5]).unwrap();
        let term = |k: i32| Rational::from(k) / Rational::from((5 + k).pow(1 + u32::from(k % 7 == 0)));
        let expected = (1..=count).map(term).fold(Rational::ZERO, |sum, term| sum + term);
        assert_eq!(at(&fraction.numerator) / at(&fraction.denominator), expected);
        assert_eq!(fraction.denominator.degree(), u64::try_from(count + count / 7).unwrap());
        assert_eq!(cancel(&format!("{product}/(x + 1)^{count}")), "1");
    }
}

#[test]
fn a_deep_continued_fraction_is_a_quotient_of_fibonacci_polynomials() {
    for depth in [99, 100, 101, 300] {
        let text = format!("{}1{}", "1 + x/(".repeat(depth), ")".repeat(depth));
        let answer = Job::cancel(&text).run(&options()).unwrap();
        let fraction = answer.fraction().unwrap();
        let x = Polynomial::variable("x").unwrap();
        let mut sides = [Polynomial::constant(1), Polynomial::constant(1)];
        for _ in 0..depth {
            sides = [&sides[0] + &x.try_mul(&sides[1]).unwrap(), sides[0].clone()];
        }
        assert_eq!([&fraction.numerator, &fraction.denominator], sides.each_ref());
    }
}

#[test]
fn a_high_degree_is_neither_divided_in_vain_nor_multiplied_out_in_vain() {
    for degree in [127, 128, 100_000, 2_147_483_647] {
        let text = format!("(x^{degree} + y)/(x + 2)");
        assert_eq!([cancel(&text), Job::factor(&text).run(&options()).unwrap().to_string()], [text.as_str(); 2]);
        let planted = format!("(x^{degree} + 2*x^{} + x*y + 2*y)/(x + 2)", degree - 1);
        assert_eq!(cancel(&planted), format!("x^{} + y", degree - 1));
    }
    assert_eq!(cancel("(x^2 - 2)^100000/(x - sqrt(2))^100000/(x + sqrt(2))^99999"), "x + sqrt(2)");
    // The quotient has a million terms, and its factors have two each.
    let factors = Job::factor("(x^1048576 - 1)/(x - 1)").run(&options()).unwrap();
    assert_eq!(factors.factors().len(), 20);
}

#[test]
fn modulo_a_prime_a_long_sum_stays_short_and_a_vanishing_divisor_may_cancel() {
    let modulo = |text: &str| Job::cancel(text).over(Domain::PrimeField(7.into())).run(&options());
    // Each residue has one term more than a multiple of 7, and their sum is the logarithmic derivative of x⁷ − x.
    let sum = joined(1..=7 * 7001, " + ", |k| format!("1/(x + {k})"));
    assert_eq!(modulo(&sum).unwrap().to_string(), "6/(x^7 + 6*x)");
    assert_eq!(modulo("((x + 1)^7 - x^7 - 1)/(7*x^2 + 7*x)").unwrap().to_string(), "x^4 + 2*x^3 + 3*x^2 + 2*x + 1");
    assert!(matches!(modulo("1/((x + 1)^7 - x^7 - 1)"), Err(Error::Input { .. })));
}

#[test]
fn a_zero_denominator_or_a_huge_side_is_refused() {
    let fault = |text: &str| Job::cancel(text).run(&options()).unwrap_err();
    for text in ["1/(x - x)", "0*(1/(1/x - 1/x))", "1/(x/(y - y))", "x/(1/(x - 1) - (x + 1)/(x^2 - 1))", "x*(x - x)^-2"]
    {
        assert!(
            matches!(fault(text), Error::Input { message, span: Some(_), .. } if message.contains("zero")),
            "{text}"
        );
    }
    for text in ["1/(x + y + z + 1)^100000 + 1", "x^2000000000*x^2000000000/y", "(x^3000000 + y)^1000/z"] {
        assert!(matches!(fault(text), Error::Limit(_)), "{text}");
    }
}

/// Writes formulas that are plain or nearly so.
struct Writer(u64);

impl Writer {
    /// One of the choices, which are parted by `|`.
    fn pick(&mut self, choices: &'static str) -> &'static str {
        self.0 = self.0.wrapping_mul(6_364_136_223_846_793_005).wrapping_add(1_442_695_040_888_963_407);
        let place = usize::try_from(self.0 >> 40).unwrap() % choices.split('|').count();
        choices.split('|').nth(place).unwrap()
    }

    fn sum(&mut self, names: &'static str, depth: usize) -> String {
        let mut text = self.pick("|||||-|+|- | ").to_owned();
        loop {
            text += &match self.pick("name|name|name|number|number|bracket|bracket") {
                "bracket" if depth > 0 => format!("({})", self.sum(names, depth - 1)),
                "number" => self.pick("0|1|1|2|2|3|10|12345678|123456789012345678901234567890").to_owned(),
                _ => self.pick(names).to_owned(),
            };
            text += self.pick("||||||||||^2|^2|^1|^-1|^(-2)|^(2)");
            if self.pick("||||||||||||||||||||||||odd") == "odd" {
                text +=
                    self.pick("^0|^2|^02|0|e2|.5|x| y|(x)| (3)|  (3)|**2|-|--|*-|)|(|;|,|\n|\t|_1|[1]|!|^(1/2)| mod 7");
            }
            match self.pick("+|-| + | - |  -|*|*|*| * |/|/|/| / |||||||") {
                "" => return text,
                operator => text += operator,
            }
        }
    }
}

/// A job that is to be explained goes through the general reader.
#[test]
fn a_plain_text_reads_as_the_general_reader_has_it() {
    let names =
        ["x|y|z", "x|e|E|i|j|f|d|b", "x|y|xy|x2|x10|eps|I", "sin|pi|mod|factor|over|rat|gcd|S|lambda|abcdefghi|x"];
    let mut writer = Writer(1);
    for round in 0..6000 {
        let text = writer.sum(names[round % 4], 2);
        let job = Job::cancel(&text);
        let job = match round % 7 {
            0 => job.variables(["y", "x", "e", "z"]),
            1 => job.over(Domain::PrimeField(3.into())),
            2 => job.over(Domain::NumberField("x^2 + 1".to_owned())),
            _ => job,
        };
        let [plain, general] = [job.clone(), job.explain()].map(|job| match job.run(&options()) {
            Ok(answer) => Ok((answer.to_string(), answer.variables().to_vec(), answer.notes().to_vec())),
            Err(error) => Err(std::mem::discriminant(&error)),
        });
        assert_eq!(plain, general, "round {round}: {text:?}");
    }
}
