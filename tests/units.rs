//! Factors within a tolerance must not depend on the units of the variables.

#![cfg(feature = "inexact")]

use std::collections::BTreeMap;
use std::f64::consts::PI;

use proptest::prelude::RngExt;
use proptest::test_runner::{RngAlgorithm, TestRng};
use rootfactor::{Answer, Domain, Job, NoteKind, Options, Polynomial, Rational, Wording};

/// The degree and the multiplicity of each factor, in order.
type Shape = Vec<(u32, i128)>;

fn read(text: &str) -> Polynomial {
    text.parse().unwrap()
}

fn by_default(f: &Polynomial, tolerance: f64) -> Answer {
    let answer = Job::factor(f).over(Domain::RealsWithin(tolerance)).run(&Options::new()).unwrap();
    assert!(answer.distance().unwrap().to_f64() <= tolerance && answer.relative_distance().is_none(), "{f}");
    answer
}

/// The real and the imaginary part of each coefficient, by the powers of the variables.
fn coefficients(f: &Polynomial) -> BTreeMap<Vec<(String, u32)>, [Rational; 2]> {
    let mut all = BTreeMap::<_, [Rational; 2]>::new();
    for (c, exponents) in f.terms() {
        let mut powers: BTreeMap<String, u32> = f.variables().iter().cloned().zip(exponents.iter().copied()).collect();
        let turns = powers.remove("I").unwrap_or(0) as usize;
        let sum = all.entry(powers.into_iter().filter(|(_, power)| *power > 0).collect()).or_default();
        sum[turns % 2] += if turns % 4 < 2 { c } else { -c };
    }
    all
}

/// Factors with a relative tolerance, and checks that no coefficient has moved by more than the answer says.
fn relatively(f: &Polynomial, domain: Domain) -> Answer {
    let (Domain::RealsWithin(tolerance) | Domain::ComplexWithin(tolerance)) = domain else { panic!("{domain}") };
    let answer = Job::factor(f).over(domain).run(&Options::new().relative(true)).unwrap();
    let bound = answer.relative_distance().unwrap();
    assert!(bound.to_f64() <= tolerance && answer.notes().is_empty(), "{f}: {answer}");
    let changes = coefficients(&(f - &read(&answer.to_string())));
    let squared = |[re, im]: &[Rational; 2]| re * re + im * im;
    for (monomial, c) in coefficients(f).iter().filter(|(_, c)| !squared(c).is_zero()) {
        let change = changes.get(monomial).map_or(Rational::ZERO, squared);
        assert!(change <= squared(c) * squared(&[bound.to_rational(), Rational::ZERO]), "{f}: {answer}");
    }
    answer
}

fn shape(answer: &Answer) -> Shape {
    let count = answer.variables().len();
    let degree = |g: &Polynomial| g.terms().map(|(_, exponents)| exponents[..count].iter().sum()).max().unwrap();
    let mut shape: Shape = answer.iter().map(|g| (degree(&g.polynomial), g.multiplicity)).collect();
    shape.sort_unstable();
    shape
}

/// Multiplies each coefficient by a number that depends on its exponents.
fn reweighed(f: &Polynomial, mut weight: impl FnMut(&[u32]) -> Rational) -> Polynomial {
    Polynomial::from_terms(f.variables(), f.terms().map(|(c, e)| (c * weight(e), e)).collect::<Vec<_>>()).unwrap()
}

/// Moves each coefficient by up to this share of itself. Terms that differ only in the power of `I` move together.
fn noisy(f: &Polynomial, noise: f64, random: &mut TestRng) -> Polynomial {
    let mut errors = BTreeMap::new();
    reweighed(f, |exponents| {
        let powers = f.variables().iter().zip(exponents).filter(|(name, _)| *name != "I").map(|(_, &power)| power);
        let error = errors.entry(powers.collect::<Vec<u32>>()).or_insert_with(|| random.random_range(-noise..noise));
        Rational::try_from(1.0 + *error).unwrap()
    })
}

/// Multiplies each variable by its own power of ten.
fn rescaled(f: &Polynomial, mut decades: impl FnMut() -> i64) -> Polynomial {
    let decades: Vec<i64> = f.variables().iter().map(|name| if name == "I" { 0 } else { decades() }).collect();
    let power = |e: &[u32]| decades.iter().zip(e).map(|(decade, &e)| decade * i64::from(e)).sum::<i64>();
    reweighed(f, |exponents| read(&format!("1e{}", power(exponents))).constant_term())
}

fn random(seed: u8) -> TestRng {
    TestRng::from_seed(RngAlgorithm::ChaCha, &[seed; 32])
}

/// A product of powers, with its shape.
fn planted(powers: Vec<(String, u32, i128)>) -> (Polynomial, Shape) {
    let text: Vec<String> = powers.iter().map(|(factor, _, power)| format!("({factor})^{power}")).collect();
    let mut shape: Shape = powers.iter().map(|&(_, degree, power)| (degree, power)).collect();
    shape.sort_unstable();
    (read(&text.join("*")), shape)
}

/// Up to four poles or pairs of poles, some repeated, each from three to many thousand times the one before.
fn poles(random: &mut TestRng, is_complex: bool) -> (Polynomial, Shape) {
    let mut size = 1.0;
    let count = random.random_range(2..5);
    let pole = |_| {
        size *= 10f64.powf(random.random_range(0.5..4.0));
        let (im, re) = random.random_range(0.5..1.4f64).sin_cos();
        let (factor, degree) = match (is_complex, random.random_bool(0.4)) {
            (true, _) => (format!("s + {:e} + {:e}*I", size * re, size * im), 1),
            (false, true) => (format!("s^2 + {:e}*s + {:e}", 2.0 * size * re, size * size), 2),
            (false, false) => (format!("s + {size:e}"), 1),
        };
        (factor, degree, random.random_range(1..4))
    };
    planted((0..count).map(pole).collect())
}

/// A line and a conic in two variables, of which the line may be repeated.
fn curves(random: &mut TestRng) -> (Polynomial, Shape) {
    let mut sum = |monomials: &[&str]| {
        let term = |monomial| format!("{:.3}*{monomial}", random.random_range(1.0..9.0));
        monomials.iter().map(term).collect::<Vec<_>>().join(" + ")
    };
    let line = sum(&["x", "(-y)", "1"]);
    let conic = sum(&["x^2", "y^2", "x*y", "(-1)"]);
    planted(vec![(line, 1, random.random_range(1..3)), (conic, 2, 1)])
}

fn butterworth(order: u32, cutoff: f64) -> (Polynomial, Shape) {
    let damping = |k: u32| 2.0 * (PI * f64::from(2 * k + 1) / f64::from(2 * order)).sin();
    let pairs = (0..order / 2).map(|k| (format!("s^2 + {:e}*s + {:e}", damping(k) * cutoff, cutoff * cutoff), 2, 1));
    planted(pairs.chain((order % 2 == 1).then(|| (format!("s + {cutoff:e}"), 1, 1))).collect())
}

#[test]
fn a_relative_tolerance_gives_the_same_shape_in_every_unit() {
    for seed in 0..36 {
        let random = &mut random(seed);
        let tolerance = [1e-7, 1e-10, 1e-13][usize::from(seed / 3 % 3)];
        let ((f, expected), domain) = match seed % 3 {
            0 => (poles(random, false), Domain::RealsWithin(tolerance)),
            1 => (poles(random, true), Domain::ComplexWithin(tolerance)),
            _ => (curves(random), Domain::RealsWithin(tolerance)),
        };
        let f = noisy(&f, 0.7 * tolerance, random);
        for _ in 0..4 {
            let f = rescaled(&f, || random.random_range(-15..=15));
            assert_eq!(shape(&relatively(&f, domain.clone())), expected, "seed {seed}: {f}");
        }
    }
}

#[test]
fn large_poles_need_no_flag() {
    for seed in 0..12 {
        let random = &mut random(seed);
        let (f, expected) = poles(random, false);
        let f = rescaled(&noisy(&f, 5e-9, random), || random.random_range(-6..=0));
        let answer = by_default(&f, 1e-8);
        assert_eq!(shape(&answer), expected, "seed {seed}: {answer}");
    }
    for (text, expected) in [
        ("(s + 200)*(s + 3e4)*(s + 5e5)", "(s + 200)*(s + 30000)*(s + 500000)"),
        ("1e-20*x^3 + x^2 - 2*x + 1", "1e-20*(x - 1)^2*(x + 1e20)"),
        ("s^2*(s + 4e3)*(s + 9e3)", "s^2*(s + 4000)*(s + 9000)"),
        ("(s + 2000)*(s + 50000)*(s + 700000)*(t + 1)", "(s + 2000)*(s + 50000)*(s + 700000)*(t + 1)"),
    ] {
        let answer = by_default(&read(text), 1e-6);
        assert_eq!((answer.to_string(), answer.notes()), (expected.to_owned(), &[][..]));
    }
}

#[test]
fn a_filter_keeps_its_poles_or_the_answer_names_the_remedy() {
    for (order, cutoff) in (2..=12).flat_map(|order| [3e-7, 0.02, 7.0, 4e4, 2e10].map(|cutoff| (order, cutoff))) {
        let (f, expected) = butterworth(order, cutoff);
        let f = noisy(&f, 1e-15, &mut random(0));
        assert_eq!(shape(&relatively(&f, Domain::RealsWithin(1e-9))), expected, "{f}");
        let answer = by_default(&f, 1e-9);
        let is_advised = answer.notes().iter().any(|note| note.kind == NoteKind::SmallCoefficient);
        assert!(if is_advised { cutoff < 1.0 } else { shape(&answer) == expected }, "{f}: {answer}");
    }
}

#[test]
fn each_coefficient_is_held_to_its_own_size() {
    // The nearest square moves every coefficient by a quarter of 4e-6. Least squares would move the middle one more.
    let f = read("s^2 + 2e-5*s + 1.000004e-10");
    assert_eq!(shape(&relatively(&f, Domain::RealsWithin(1.01e-6))), [(1, 2)]);
    assert_eq!(shape(&relatively(&f, Domain::RealsWithin(0.99e-6))), [(2, 1)]);
}

#[test]
fn a_zero_coefficient_has_the_size_of_its_neighbours_or_stays_zero() {
    for (text, expected) in [
        // The double root costs a term in s^2.
        ("s^3 - 3.0000001*s + 2", &[(1, 1), (1, 2)][..]),
        ("s^2*(s^2 + 2*s + 1.0000001)", &[(1, 2), (1, 2)]),
        ("(x - y)*(x + y + 3) + 1e-8*x", &[(1, 1), (1, 1)]),
        ("x*y*(x^3*y + 2)*(x + 3*y^4) + 1e-8*x^2*y", &[(1, 1), (1, 1), (4, 1), (4, 1)]),
        // Two lines would need a term in x or y of the full size that its neighbours suggest.
        ("x^2 - y^2 + 1e-12", &[(2, 1)]),
    ] {
        for decades in [-7, 0, 5] {
            let f = rescaled(&read(text), || decades);
            assert_eq!(shape(&relatively(&f, Domain::RealsWithin(1e-6))), expected, "{f}");
        }
    }
    assert!(relatively(&read("s^2*(s + 1e-9)"), Domain::RealsWithin(1e-6)).to_string().starts_with("s^2*"));
}

#[test]
fn a_relative_tolerance_may_be_finer_than_doubles() {
    let f = read("(s + 1e5)^3*(s + 1/3)^2*(s^2 + 1e-9) + 1e-20*s^2");
    assert_eq!(shape(&relatively(&f, Domain::RealsWithin(1e-30))), [(1, 2), (1, 3), (2, 1)]);
}

#[test]
#[cfg(feature = "cli")]
fn the_command_has_the_flag() {
    let run = |flags: &[&str]| {
        let mut command = std::process::Command::new(env!("CARGO_BIN_EXE_rootfactor"));
        let output = command.args(flags).arg("s^2 - 1e-14").output().unwrap();
        (output.status.code(), String::from_utf8([output.stderr, output.stdout].concat()).unwrap())
    };
    let answer = "distance: 0\nrelative distance: 0\n(s - 1e-7)*(s + 1e-7)\n";
    assert_eq!(run(&["--tolerance", "1e-9", "--relative"]), (Some(0), answer.to_owned()));
    assert!(run(&["--tolerance", "1e-9", "--relative", "--json"]).1.contains(r#""0","relative_distance":"0"}"#));
    assert!(run(&["--tolerance", "1e-9"]).1.contains("use --relative"));
    assert!(matches!(run(&["--relative"]), (Some(2), error) if error.contains("needs --tolerance")));
}

#[test]
fn the_hint_is_in_the_callers_words() {
    let mut wording = Wording::default();
    wording.relative = "the second box".into();
    let options = Options::new().wording(wording);
    let notes = |text| Job::factor(text).over(Domain::RealsWithin(1e-6)).run(&options).unwrap().notes().to_vec();
    for text in ["(s + 1e-4)*(s + 3e-4)", "s^2*(s + 1e-4)", "x^2 - y^2 + 1e-9"] {
        assert!(
            matches!(&notes(text)[..], [hint] if hint.is_hint && hint.message.ends_with("the second box")),
            "{text}"
        );
    }
    for text in ["s^2 + 2*s + 1.0000001", "s^2 + 1e-20*s - 1", "x^2 - y^2 + 1e-20"] {
        assert_eq!(notes(text), [], "{text}");
    }
}
