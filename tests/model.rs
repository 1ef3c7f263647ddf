//! Jobs, domains, answers and notes, and the polynomials that a Rust program builds for them.

use std::collections::HashSet;
use std::time::Duration;

use rootfactor::{
    Answer, Cancel, Domain, Error, Job, Note, NoteKind, Options, Polynomial, Product, Rational, Reader, Wording,
};

fn poly(text: &str) -> Polynomial {
    text.parse().unwrap()
}

fn run(job: Job) -> Answer {
    job.run(&Options::new()).unwrap()
}

fn refusal(job: Job) -> String {
    match job.run(&Options::new()) {
        Err(Error::Input { message, .. }) => message,
        other => panic!("{other:?}"),
    }
}

fn field(text: &str) -> Domain {
    Domain::NumberField(text.to_owned())
}

fn fraction(numerator: i64, denominator: i64) -> Rational {
    Rational::from(numerator) / Rational::from(denominator)
}

#[test]
fn an_answer_iterates_and_knows_its_domain() {
    let answer = run(Job::factor("(x^2 + 1)/x^3").over(Domain::PrimeField(2.into())));
    let powers: Vec<_> = answer.iter().map(|power| (power.polynomial.clone(), power.multiplicity)).collect();
    assert_eq!(powers, [(poly("x + 1"), 2), (poly("x"), -3)]);
    for (text, domain) in [
        ("x^2 - 1", Domain::Rationals),
        ("x^2 - sqrt(4)", Domain::Rationals),
        ("Factor[x^2 + 1, Modulus -> 5]", Domain::PrimeField(5.into())),
        ("x - 2^(2/3)", field("2^(1/3)")),
        ("factor(x**2 + 1, gaussian=True)", field("I")),
    ] {
        assert_eq!(*run(Job::factor(text)).domain(), domain, "{text}");
    }
    assert_eq!(*run(Job::roots("x^2 + 1", 3)).domain(), Domain::ComplexNumbers);
}

#[test]
fn an_answer_s_domain_gives_the_same_answer_again() {
    for given in ["I", "sqrt(8), sqrt(3)", "2*a^2 - 1", "sqrt(1 + sqrt(2))"] {
        let job = Job::factor("(x^4 + 1)*(x^2 - 6)");
        let answer = run(job.clone().over(field(given)));
        assert_eq!(run(job.over(answer.domain().clone())).to_string(), answer.to_string(), "{given}");
    }
}

#[test]
fn each_complex_factor_has_its_field() {
    let answer = run(Job::factor("(2*x - 1)*(x^2 + y^2)").over(Domain::ComplexNumbers));
    assert_eq!(answer.generator(), Some("a"));
    assert_eq!(answer.constant().constant_term(), 2.into());
    assert_eq!(answer.iter().map(|power| power.conjugates()).collect::<Vec<_>>(), [1, 2]);
    assert_eq!(answer.factors()[1].field, Some(poly("a^2 + 1")));
}

#[test]
fn a_polynomial_needs_no_text_in_any_job() {
    let product = Product::from_powers([(poly("x^2 + 1"), 1_000_000), (poly("a*x - 1"), 1)]).unwrap();
    let modular = run(Job::factor(&product).over(Domain::PrimeField(5.into())));
    assert_eq!(modular.to_string(), "(x + 2)^1000000*(x + 3)^1000000*(x*a + 4)");
    let algebraic = run(Job::factor(&product).over(field("a^2 + 1")));
    assert_eq!(algebraic.to_string(), "a*(x - a)^1000000*(x + a)^1000001");
    assert_eq!(run(Job::minpoly(poly("1/2 + I"), None, None)).to_string(), "4*x^2 - 4*x + 5");
    assert!(refusal(Job::minpoly(poly("x"), None, None)).contains("no variable"));
}

#[test]
fn listed_variables_order_a_polynomial_and_keep_i_a_variable() {
    assert_eq!(run(Job::factor(poly("x^2 - y^2")).variables(["y", "t", "x"])).to_string(), "-(y - x)*(y + x)");
    assert!(refusal(Job::factor(poly("x - y")).variables(["x"])).contains("y is not among"));
    let gaussian = Job::factor(poly("x^2 + I^2")).over(field("I"));
    assert_eq!(run(gaussian.clone().variables(["x"])).to_string(), "(x - 1)*(x + 1)");
    assert_eq!(run(gaussian.variables(["x", "I"])).factors()[0].polynomial.variables(), ["x", "I", "sqrt(-1)"]);
    assert!(refusal(Job::roots(poly("x - I"), 3).variables(["x", "I"])).contains("both x and I"));
}

#[test]
fn a_radical_in_an_earlier_factor_is_never_taken_for_a_variable() {
    let factor = run(Job::factor("x^4 + 1").over(field("sqrt(2)"))).into_iter().next().unwrap().polynomial;
    assert!(refusal(Job::factor(&factor).over(field("I"))).contains("as text"));
    assert_eq!(run(Job::factor(factor.to_string()).over(field("I"))).factors().len(), 2);
}

#[test]
fn domains_combine_or_are_refused() {
    let job = || Job::factor("x^2 + 1");
    let seven = Domain::PrimeField(7.into());
    assert_eq!(*run(job().over(Domain::Rationals).over(seven.clone()).over(seven.clone())).domain(), seven);
    assert!(refusal(job().over(seven.clone()).over(Domain::PrimeField(5.into()))).contains("two different moduli"));
    assert!(refusal(job().over(field("I")).over(seven.clone())).contains("does not go with"));
    assert_eq!(run(Job::roots("x^2 + 1", 3).over(field("I"))).to_string(), "I\n-I");
    assert!(refusal(Job::roots("x", 3).over(Domain::RealsWithin(1e-9))).contains("factor within it"));
    assert!(refusal(job().over(seven).plot(None)).contains("plot"));
    #[cfg(feature = "inexact")]
    assert_eq!(
        *run(job().over(Domain::RealsWithin(1e-9)).over(Domain::ComplexNumbers)).domain(),
        Domain::ComplexWithin(1e-9)
    );
}

#[test]
fn the_deadline_of_the_reading_holds_for_the_work() {
    let limit = Duration::from_millis(200);
    let outcome = Job::factor("x^2 - 1").read(&Options::new().timeout(limit)).and_then(|task| {
        std::thread::sleep(limit);
        task.run()
    });
    assert_eq!(outcome, Err(Error::Timeout));
    let cancel = Cancel::new();
    let options = Options::new().cancel(cancel.clone());
    let tasks = [Job::factor("1/x"), Job::roots("x^2 - 2", 3), Job::minpoly("1.41421356237", None, None)];
    let tasks = tasks.map(|job| job.read(&options).unwrap());
    cancel.cancel();
    assert!(tasks.into_iter().all(|task| task.run() == Err(Error::Cancelled)));
}

#[test]
fn notes_have_a_kind_and_a_place() {
    let kinds = |job| run(job).notes().iter().map(|note| (note.kind, note.is_hint)).collect::<Vec<_>>();
    assert_eq!(kinds(Job::factor("1/2x + I")), [(NoteKind::Notation, false), (NoteKind::ImaginaryUnit, true)]);
    assert_eq!(kinds(Job::factor("xy + sin(t)")), [(NoteKind::Name, false), (NoteKind::Function, false)]);
    assert_eq!(kinds(Job::factor("x^2 - 0.3333333")), [(NoteKind::Rounded, true)]);
    assert_eq!(kinds(Job::factor("a + 1").over(field("a^2 - 2"))), [(NoteKind::Generator, true)]);
    assert_eq!(kinds(Job::factor("x + i").over(Domain::ComplexWithin(1e-6))), [(NoteKind::ImaginaryUnit, true)]);
    assert_eq!(kinds(Job::roots("[1 -3 -4]", 3)), [(NoteKind::List, false)]);
    assert_eq!(kinds(Job::minpoly("1.4142135623730958", None, None)), [(NoteKind::Noise, false)]);
    assert_eq!(run(Job::factor("t + xy")).notes()[0].span, Some(4..6));
}

#[test]
fn messages_use_the_caller_s_words_and_leave_the_user_s_text_alone() {
    let mut wording = Wording::default();
    wording.variables = "the list".into();
    wording.gaussian_field = "the Gaussian field".into();
    wording.lines = None;
    let options = Options::new().wording(wording);
    let notes: Vec<String> =
        Job::factor("xy + I").read(&options).unwrap().notes().iter().map(Note::to_string).collect();
    assert!(notes[0].ends_with("the list settles it") && notes[1].ends_with("use the Gaussian field"), "{notes:?}");
    for job in [Job::factor("x + y").variables(["x"]), Job::factor("x\ny"), Job::factor("x; y"), Job::factor("x, y")] {
        assert!(job.clone().run(&Options::new()).unwrap_err().to_string().contains("--"));
        assert!(!job.run(&options).unwrap_err().to_string().contains("--"));
    }
}

#[test]
fn equal_polynomials_hash_alike_whatever_their_variables() {
    let in_order =
        |names: &[&str]| Reader::new().variables(names.to_vec()).read("x^2*y/2 - y").unwrap().product.expand().unwrap();
    let same = HashSet::from([in_order(&["x", "y"]), in_order(&["y", "x"]), in_order(&["t", "y", "x"])]);
    assert_eq!(same.len(), 1);
    let state = std::hash::RandomState::new();
    let others = ["x^2*y/2 - y", "x*y^2/2 - y", "x^2*y - 2*y", "x^2*y/2 + y", "y/2 - x^2*y", "0"];
    let hashes: HashSet<u64> = others.map(|text| std::hash::BuildHasher::hash_one(&state, poly(text))).into();
    assert_eq!(hashes.len(), others.len());
}

#[test]
fn a_polynomial_is_evaluated_exactly() {
    let f = poly("x^3*y/2 - 3*y^2 + 1/7");
    assert_eq!(f.evaluate([fraction(2, 3), fraction(-5, 4)]), Ok(fraction(-5, 27) - fraction(75, 16) + fraction(1, 7)));
    assert_eq!(f.evaluate([0, 0]), Ok(fraction(1, 7)));
    assert_eq!(poly("x - x").evaluate([fraction(1, 3)]), Ok(Rational::ZERO));
    assert_eq!(poly("x^2000000001 + 1").evaluate([-1]), Ok(Rational::ZERO));
    assert!(matches!(poly("x^2000000001 + 1").evaluate([3]), Err(Error::Limit(_))));
    assert!(matches!(f.evaluate([1]), Err(Error::Input { .. })));
}

#[test]
fn division_is_exact_or_gives_nothing() {
    let f = poly("x^2/3 - y^2/3");
    assert_eq!(f.try_div(&poly("4*y/5 - 4*x/5")), Ok(Some(poly("-5*(x + y)/12"))));
    assert_eq!(f.try_div(&poly("-2")), Ok(Some(poly("(y^2 - x^2)/6"))));
    assert_eq!(poly("0").try_div(&f), Ok(Some(poly("0"))));
    for divisor in ["x - 2*y", "x - t", "x^3"] {
        assert_eq!(f.try_div(&poly(divisor)), Ok(None));
    }
    assert!(matches!(f.try_div(&poly("0")), Err(Error::Input { .. })));
}

#[test]
fn a_product_is_built_from_pieces_in_different_variables() {
    let product = Product::from_powers([(poly("y/2 + 1"), 2), (poly("t"), 0), (poly("x*y - 3"), 1)]).unwrap();
    assert_eq!(product.variables(), ["y", "t", "x"]);
    assert_eq!(product.expand(), Ok(poly("(y/2 + 1)^2*(x*y - 3)")));
    assert_eq!(Product::from_powers([]).unwrap().expand(), Ok(poly("1")));
    assert!(matches!(Product::from_powers([(poly("x/3"), u64::MAX)]), Err(Error::Limit(_))));
}
