//! Factors within a tolerance: planted ones are found, and the distance is that of the printed digits.

#![cfg(feature = "inexact")]

use std::collections::BTreeMap;
use std::time::Duration;

use proptest::prelude::RngExt;
use proptest::test_runner::{RngAlgorithm, TestRng};
use rootfactor::{
    Answer, Cancel, Domain, Error, Format, InexactFactorization, Job, NoteKind, Options, Polynomial, Rational, Reader,
};

type Shape = Vec<(u32, i128)>;

fn read(text: &str) -> Polynomial {
    Reader::new().read(text).unwrap().product.expand().unwrap()
}

/// The sum of the squared sizes of the coefficients, with `I` as the imaginary unit.
fn squared_norm(f: &Polynomial) -> Rational {
    let (unit, mut sums) = (f.variables().iter().position(|name| name == "I"), BTreeMap::new());
    for (c, exponents) in f.terms() {
        let (turns, mut key) = (unit.map_or(0, |unit| exponents[unit]), exponents.to_vec());
        unit.into_iter().for_each(|unit| key[unit] %= 2);
        *sums.entry(key).or_insert(Rational::ZERO) += if turns % 4 < 2 { c } else { -c };
    }
    sums.values().fold(Rational::ZERO, |sum, c| sum + c * c)
}

/// Factors, and checks that the printed distance is the true one, rounded up.
fn factor(f: &Polynomial, tolerance: f64, is_absolute: bool) -> InexactFactorization {
    let options = Options::new().imaginary_unit("I");
    let job = if is_absolute { Options::factor_inexact_absolute } else { Options::factor_inexact };
    let answer = job(&options, f.clone(), tolerance).unwrap_or_else(|error| panic!("{f}: {error}"));
    let (squared, distance) = (squared_norm(&(f - &read(&answer.to_string()))), answer.distance().to_rational());
    let claimed = &distance * &distance * squared_norm(f);
    assert!(squared <= claimed && claimed * Rational::from(100) <= squared * Rational::from(103), "{f}: {answer}");
    assert!(answer.distance().to_f64() <= tolerance, "{f}: {answer}");
    answer
}

fn shape(answer: &InexactFactorization) -> Shape {
    let count = answer.variables().len();
    let degree = |g: &Polynomial| g.terms().map(|(_, exponents)| exponents[..count].iter().sum()).max().unwrap();
    let mut shape: Shape = answer.factors().iter().map(|g| (degree(&g.polynomial), g.multiplicity)).collect();
    shape.sort_unstable();
    shape
}

/// Every term up to a total degree, with coefficients from −9 to 9 but 0.
fn dense(random: &mut TestRng, names: &[&str], degree: u32, is_complex: bool) -> Polynomial {
    let mut monomials = vec![vec![0], vec![1]][..1 + usize::from(is_complex)].to_vec();
    for _ in names {
        let longer = |e: &Vec<u32>| {
            (0..=degree - e[1..].iter().sum::<u32>()).map(|k| [&e[..], &[k]].concat()).collect::<Vec<_>>()
        };
        monomials = monomials.iter().flat_map(longer).collect();
    }
    let terms = monomials.into_iter().map(|e| (random.random_range(1..10) * (1 - 2 * random.random_range(0..2i32)), e));
    Polynomial::from_terms(["I"].iter().chain(names).copied(), terms).unwrap()
}

/// Plants dense factors, adds noise of this relative size, and demands their shape at no greater distance.
fn finds(names: &[&str], planted: &[(u32, u64)], noise: f64, is_complex: bool) {
    for seed in 0..3 {
        let random = &mut TestRng::from_seed(RngAlgorithm::ChaCha, &[seed; 32]);
        let powers =
            planted.iter().map(|&(degree, power)| dense(random, names, degree, is_complex).try_pow(power).unwrap());
        let f = powers.reduce(|f, g| f.try_mul(&g).unwrap()).unwrap();
        let total = planted.iter().map(|&(degree, power)| degree * u32::try_from(power).unwrap()).sum();
        let error = dense(random, names, total, is_complex);
        let scale = noise * (squared_norm(&f) / squared_norm(&error)).to_f64().value().sqrt();
        let noisy = f + error.try_mul(&Polynomial::constant(Rational::try_from(scale).unwrap())).unwrap();
        let (answer, mut expected) = (factor(&noisy, 2.0 * noise, is_complex), Shape::new());
        expected.extend(planted.iter().map(|&(degree, power)| (degree, power.into())));
        expected.sort_unstable();
        assert_eq!(shape(&answer), expected, "noise {noise}, seed {seed}");
        assert!(answer.distance().to_f64() <= 1.01 * noise, "{planted:?} at noise {noise}, seed {seed}");
    }
}

#[test]
fn planted_factors_are_found_at_every_noise() {
    for noise in [1e-30, 1e-14, 1e-10, 1e-5] {
        for planted in [
            &[(5, 1), (5, 1)][..],
            &[(1, 1), (9, 1)],
            &[(1, 1), (2, 1), (3, 1), (4, 1)],
            &[(2, 2), (3, 1)],
            &[(1, 4), (2, 3)],
        ] {
            finds(&["x", "y"], planted, noise, false);
        }
        finds(&["x", "y"], &[(3, 1), (4, 1), (1, 2)], noise, true);
        finds(&["x", "y", "z"], &[(2, 1), (3, 1)], noise, false);
        finds(&["w", "x", "y", "z"], &[(1, 2), (2, 1)], noise, true);
    }
    finds(&["a", "b", "c", "d", "f", "g", "h", "k"], &[(1, 1), (2, 1)], 1e-9, false);
    finds(&["x", "y"], &[(5, 1), (6, 1)], 1e-2, false);
    finds(&["x", "y"], &[(20, 1), (20, 1)], 1e-10, false);
}

#[test]
fn answers_have_no_more_digits_than_serve() {
    for (text, tolerance, expected) in [
        ("x^2 - 0.6666667*x*y + 0.1111111*y^2", 1e-6, "1.000000002*(x - 0.333333346*y)^2"),
        ("(0.1*x - 0.2)*(y + 3)*(x*y - z) + 1e-20*x", 1e-12, "0.1*(x - 2)*(y + 3)*(x*y - z)"),
        ("x*y^2*(x + y + 1) + 1e-25", 1e-9, "x*y^2*(x + y + 1)"),
        ("x^2 + y^2 - 1.2345678901234567890123456789", 1e-3, "x^2 + y^2 - 1.2345678901234567890123456789"),
        ("1e300*x^2 - 4e300*y^2 + 1", 1e-9, "1e300*(x - 2*y)*(x + 2*y)"),
        ("1e-400*x^2 - 4e-400*y^2", 1e-9, "1e-400*(x - 2*y)*(x + 2*y)"),
        ("x^2 - 1e12", 1e-6, "(x - 1000000)*(x + 1000000)"),
        ("(x - 1e8)^2 + 1", 1e-6, "(x - 1e8)^2"),
        ("x^2 + 1e17", 1e-6, "x^2 + 1e17"),
        ("x^100000", 1e-6, "x^100000"),
        ("3*x + 1", 1e-6, "3*x + 1"),
        ("3*x^2 + x + 1", 1e-6, "3*x^2 + x + 1"),
        ("-2.5", 0.1, "-2.5"),
        ("0*x", 0.1, "0"),
    ] {
        assert_eq!(factor(&read(text), tolerance, false).to_string(), expected);
    }
}

#[test]
fn a_factor_is_kept_only_within_the_tolerance() {
    let f = read("x^2 - y^2 + 0.001");
    assert_eq!(shape(&factor(&f, 7.08e-4, false)), [(1, 1), (1, 1)]);
    assert_eq!(factor(&f, 7.07e-4, false).to_string(), "x^2 - y^2 + 0.001");
}

#[test]
fn factors_that_miss_variables_are_found() {
    for (text, expected) in [
        ("(z + 2)*(y + 3*x + 1) + 1e-9*z", &[(1, 1), (1, 1)][..]),
        ("(x + 2)*(y + 3*z + 1) + 1e-9*x", &[(1, 1), (1, 1)]),
        ("(w^2 + 3*w*z - 2)*(x^2 + y^2 - 3*x + 1) + 1e-9*(w - x*z + y^2)", &[(2, 1), (2, 1)]),
        (
            "(x - 5)*(x + 1)*y^2*(y + 1)*(x^3 + 2*y^3 - x*y + 3) + 1e-9*(x + y + 1)^3",
            &[(1, 1), (1, 1), (1, 1), (1, 2), (3, 1)],
        ),
        (
            "(2.56*x + 0.607*z + 1.42)^2*(1.33*x + 1.12*z + 0.402)^3*(z^2 - 3*z + 2.3)^2 + 1e-12",
            &[(1, 2), (1, 3), (2, 2)],
        ),
    ] {
        assert_eq!(shape(&factor(&read(text), 1e-7, false)), expected, "{text}");
    }
}

#[test]
fn conjugates_stay_together_over_the_reals() {
    let f = read("(x^2 + 2*y^2)*(x^2 - 3*y^2)*(x^2 + 1) + 1e-13");
    assert_eq!(shape(&factor(&f, 1e-10, false)), [(1, 1), (1, 1), (2, 1), (2, 1)]);
    assert_eq!(shape(&factor(&f, 1e-10, true)), [(1, 1); 6]);
}

#[test]
fn multiple_roots_are_recovered_from_doubles() {
    let exact = read("(x - 1)^80*(x - 2)^60*(x - 3)^40*(x - 4)^20");
    let rounded = exact.terms().map(|(c, e)| (Rational::try_from(c.to_f64().value()).unwrap(), e));
    let answer = factor(&Polynomial::from_terms(["x"], rounded).unwrap(), 1e-14, false);
    assert_eq!(shape(&answer), [(1, 20), (1, 40), (1, 60), (1, 80)]);
}

#[test]
fn every_format_reads_back() {
    let answer = factor(&read("(2e-9 - 3e-9*I)*(x_1 + (0.5 + 1e-7*I)*y)^2*(x_1*y - 20*I)"), 1e-40, true);
    assert_eq!(shape(&answer), [(1, 2), (2, 1)]);
    for format in [Format::Python, Format::Mathematica, Format::Latex] {
        assert_eq!(read(&answer.to_text(format)), read(&answer.to_string()), "{}", answer.to_text(format));
    }
}

#[test]
fn bad_input_is_refused() {
    let attempt = |text: &str, tolerance| {
        Options::new().imaginary_unit("I").factor_inexact(Reader::new().read_expression(text).unwrap(), tolerance)
    };
    for tolerance in [0.0, 1.0, -1e-3, f64::NAN, f64::INFINITY] {
        assert!(matches!(attempt("x", tolerance), Err(Error::Input { .. })), "{tolerance}");
    }
    for text in ["NaN*x + 1", "x - inf", "x + I", "1/x", "sin(x)", "x - sqrt(2)"] {
        assert!(matches!(attempt(text, 1e-9), Err(Error::Input { .. })), "{text}");
    }
    for (text, tolerance) in
        [("x^2000000000 - 1.5", 1e-9), ("x^300 + y^300 + x*y + 1.5", 1e-2), ("x^90000 + y^90000 + x*y + 1.5", 1e-14)]
    {
        assert!(matches!(attempt(text, tolerance), Err(Error::Limit(_))), "{text}");
    }
}

#[test]
fn a_call_can_be_stopped() {
    let (f, handle) =
        (dense(&mut TestRng::deterministic_rng(RngAlgorithm::ChaCha), &["x", "y"], 60, false), Cancel::new());
    assert_eq!(Options::new().timeout(Duration::from_millis(30)).factor_inexact(f.clone(), 1e-2), Err(Error::Timeout));
    let stop = handle.clone();
    let options = Options::new().cancel(handle).progress(move |step| {
        if step.stage == "following roots" {
            stop.cancel()
        }
    });
    assert_eq!(options.factor_inexact(f, 1e-9), Err(Error::Cancelled));
}

#[test]
fn the_picture_names_each_factor() {
    for (text, name) in [("(x^2 + y^2 - 1.5)*(x - y)", "x^2 + y^2 - 1.5"), ("x^2 + 4*y^2", "x - 2*I*y")] {
        let svg = Options::new().plot_inexact(&factor(&read(text), 1e-9, true), None).unwrap();
        assert!(svg.contains(name), "{svg}");
    }
}

fn within(text: &str, tolerance: f64, is_complex: bool, is_relative: bool) -> Result<Answer, Error> {
    let domain = if is_complex { Domain::ComplexWithin } else { Domain::RealsWithin }(tolerance);
    Job::factor(text).over(domain).run(&Options::new().relative(is_relative))
}

/// What the note or the hint on a cancellation says, between these words; 1 if there is none.
fn cancelled(answer: &Answer, is_hint: bool, [before, after]: [&str; 2]) -> Polynomial {
    let note = answer.notes().iter().find(|note| note.kind == NoteKind::Cancelled && note.is_hint == is_hint);
    let message = note.map(|note| note.message.strip_prefix(before).unwrap().split(after).next().unwrap());
    read(message.unwrap_or("1"))
}

/// Factors a fraction, checks both distances against the printed digits, and gives the multiplicities.
fn cancels(above: &str, below: &str, tolerance: f64, is_complex: bool, is_relative: bool) -> Vec<i128> {
    let text = format!("({above})/({below})");
    let answer = within(&text, tolerance, is_complex, is_relative).unwrap_or_else(|error| panic!("{text}: {error}"));
    let side = |sign: i128| {
        let own = answer.iter().filter(|factor| factor.multiplicity.signum() == sign);
        let powers = own.map(|factor| format!("*({})^{}", factor.polynomial, factor.multiplicity.abs()));
        read(&format!("({}){}", cancelled(&answer, false, ["", " is cancelled"]), powers.collect::<String>()))
    };
    // In these tests it is real, and `I` is the first of the variables if it is among them.
    let first = |f: &Polynomial| f.terms().find(|(_, e)| f.variables()[0] != "I" || e[0] == 0).unwrap().0;
    let fitted = cancelled(&answer, true, ["for the distances, the products of both sides are multiplied by ", ";"]);
    let given = Polynomial::constant(first(&read(below)) / first(&side(-1)));
    let scale = if fitted.to_string() == "1" { given } else { fitted };
    let products = [side(1).try_mul(&read(&answer.constant().to_string())).unwrap(), side(-1)];
    let distances = [answer.distance(), answer.denominator_distance()].map(Option::unwrap);
    for ((f, product), distance) in [above, below].map(read).iter().zip(products).zip(distances) {
        let squared = squared_norm(&(f - &product.try_mul(&scale).unwrap()));
        let claimed = distance.to_rational().pow(2) * squared_norm(f);
        assert!(
            squared <= claimed && claimed * Rational::from(100) <= squared * Rational::from(103),
            "{text}: {answer}"
        );
        assert!(answer.relative_distance().unwrap_or(distance).to_f64() <= tolerance, "{text}: {answer}");
    }
    assert_eq!(answer.relative_distance().is_some(), is_relative);
    let mut powers: Vec<i128> = answer.iter().map(|factor| factor.multiplicity).collect();
    powers.sort_unstable();
    powers
}

#[test]
fn zeros_and_poles_that_agree_are_cancelled() {
    for (above, below, expected) in [
        ("s^2 + 3.0000001*s + 2", "s^3 + 7*s^2 + 15*s + 8.9999999", &[-2, 1][..]),
        ("s + 1.0000001", "(s + 1)^3", &[-2]),
        ("s + 1.001", "(s + 1)^3", &[-3, 1]),
        ("(s + 1)^3 + 1e-7", "2*s + 2", &[2]),
        ("3*s + 3.0000001", "7*s + 7", &[]),
        ("s^2 + s + 1.0000001", "(s^2 + s + 1)^2*(s + 5)", &[-1, -1]),
        ("s^2 + 4", "(s^2 + 4)*(s + 2) + 1e-7*s", &[-1]),
        ("s*(s + 1)", "s^2*(s + 2)", &[-1, -1, 1]),
        ("s + 1", "(s + 1)*(s + 1.001)", &[-1]),
        ("s + 1e7", "s + 2e7", &[-1, 1]),
        ("(s + 500)*(s + 20000.001)", "(s + 20000)*(s + 3e5)*(s + 0.01)", &[-1, -1, 1]),
        ("5", "3*s + 1", &[-1]),
        ("5", "3*s^2 + 6*s + 3.0000001", &[-2]),
        ("(x + y + 1)*(x - 2*y + 3) + 1e-7*x", "(x + y + 1)^2*(x*y + 2) - 1e-7", &[-1, -1, 1]),
        ("x^2 + 3*x + 2.0000001", "(x + 1)*(y + 3) + 1e-7", &[-1, 1]),
        ("x + 1", "y + 1", &[-1, 1]),
    ] {
        for is_relative in [false, true] {
            assert_eq!(
                cancels(above, below, 1e-6, false, is_relative),
                expected,
                "{above} over {below}, {is_relative}"
            );
        }
    }
    assert_eq!(cancels("s + 1.0000001*I", "s^2 + 1", 1e-6, true, false), [-1]);
    assert_eq!(cancels("(2 - I)*(x + I*y + 1)*(x - 3) + 1e-8", "(x + I*y + 1)*(x + y)", 1e-6, true, true), [-1, 1]);
}

#[test]
fn the_data_decide_what_agrees() {
    // This noise moves the pole at −6 by 5·10⁻⁵.
    let below = "(s + 1)*(s + 2)*(s + 3)*(s + 4)*(s + 5)*(s + 6)*(s + 7)*(s + 8) + 0.012";
    assert_eq!(cancels("s + 6", below, 1e-7, false, true), [-1; 7]);
    assert_eq!(cancels("s + 6.3", below, 1e-7, false, true).len(), 9);
    // Each side can go half of the way, if its scale moves too: that is a distance of 2.5·10⁻⁶.
    assert_eq!(cancels("s + 1", "s + 1.00001", 2.51e-6, false, false), []);
    assert_eq!(cancels("s + 1", "s + 1.00001", 2.49e-6, false, false), [-1, 1]);
    assert_eq!(cancels("s^2 - 2 + 1e-41", "(s^2 - 2)*(s + 3)^2 + 1e-41*s", 1e-40, false, false), [-2]);
    assert_eq!(cancels("s^2 - 2 + 1e-38", "(s^2 - 2)*(s + 3)^2", 1e-40, false, false), [-2, -1, -1, 1, 1]);
}

#[test]
fn planted_common_factors_are_cancelled() {
    let random = &mut TestRng::deterministic_rng(RngAlgorithm::ChaCha);
    for (names, degree, is_complex) in [(&["s"][..], 12, true), (&["x", "y"], 4, false), (&["x", "y", "z"], 2, true)] {
        let [common, above, below] = [(); 3].map(|()| dense(random, names, degree, is_complex));
        let mut noisy =
            |rest| format!("({common})*({rest}) + 1e-10*({})", dense(random, names, 2 * degree, is_complex));
        let text = format!("({})/({})", noisy(above), noisy(below));
        let answer = within(&text, 1e-9, is_complex, false).unwrap();
        assert_eq!(answer.factors().len(), if names.len() == 1 { 24 } else { 2 }, "{answer}");
    }
}

#[test]
fn fractions_are_read_and_printed_in_every_form() {
    for (text, expected, is_noted) in [
        ("1 - 0.8z^-1", "(z - 0.8)/z", false),
        ("(1 - 0.5z^-1)/(1 - 0.8z^-1 + 0.15z^-2)", "z/(z - 0.3)", true),
        ("z^-1/(1 - 0.5z^-1)", "1/(z - 0.5)", false),
        ("   2 s + 4\n-------------\ns^2 + 3 s + 2", "2/(s + 1)", true),
        ("1/(s + 1) + 1/(s + 2)", "2*(s + 1.5)/((s + 1)*(s + 2))", false),
        ("-2e-9*x/(y^2*(x + 1))", "-2e-9*x/(y^2*(x + 1))", false),
        ("1/(3*s + 1)", "1/(3*s + 1)", false),
        ("0/(s + 1)", "0", false),
    ] {
        let answer = within(text, 1e-9, false, false).unwrap();
        assert_eq!(answer.to_string(), expected);
        assert_eq!(answer.notes().iter().any(|note| note.kind == NoteKind::Cancelled), is_noted, "{text}");
    }
    let answer = within("(-2e-9 - 3e-9*I)*(x_1 + 0.5*I)/(x_1*y - 20*I)^2", 1e-20, true, false).unwrap();
    for format in [Format::Plain, Format::Python, Format::Mathematica, Format::Latex, Format::Sympy] {
        assert_eq!(within(&answer.to_text(format), 1e-20, true, false).unwrap(), answer, "{format:?}");
    }
    assert_eq!(
        within("-(s + 2)/(s + 1)", 1e-9, false, false).unwrap().to_text(Format::Latex),
        r"-\frac{\left(s + 2\right)}{s + 1}"
    );
    for (text, reason) in [("1/(1/s - 1/s)", "division by zero"), ("1/sin(s)", "no call"), ("sqrt(-2)/s", "complex")] {
        assert!(within(text, 1e-9, false, false).unwrap_err().to_string().contains(reason), "{text}");
    }
    assert!(matches!(within("1/(s^2000000000 - 1.5)", 1e-9, false, false), Err(Error::Limit(_))));
}

#[test]
fn radicals_keep_the_distance_proved() {
    let answer = within("s - sqrt(2)", 1e-6, false, false).unwrap();
    let root = -answer.factors()[0].polynomial.constant_term();
    // The norm of the input is √3, and |root² − 2| is 2√2 times the error.
    let error = (&root * &root - Rational::from(2)).to_f64().value().abs() / 24f64.sqrt();
    assert!((error..1.02 * error).contains(&answer.distance().unwrap().to_f64()), "{answer}");
    for (text, is_complex, expected) in [
        ("x^2 + 2*sqrt(2)*x*y + 2.0000001*y^2", false, &[2][..]),
        ("(s + 1.4142136)/(s^2 + (1 + sqrt(2))*s + sqrt(2))", false, &[-1]),
        ("(s + sqrt(-2)*sqrt(-3))/(s^2 - 6)/sqrt(5)", false, &[-1]),
        ("(s + sqrt(-2))/(s^2 + 2.0000001)", true, &[-1]),
    ] {
        for is_relative in [false, true] {
            let answer = within(text, 1e-6, is_complex, is_relative).unwrap();
            assert_eq!(answer.iter().map(|factor| factor.multiplicity).collect::<Vec<_>>(), expected, "{answer}");
        }
    }
}
