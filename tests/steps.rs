//! Every job has steps, in whole sentences, and the classroom cases have the reasons that a teacher would give.

use std::sync::{Arc, Mutex};

use rootfactor::{Domain, Job, Method, Options, Step, StepKind};

use StepKind::{Check, Input, Proof, Search};

/// The steps of a job, once they are known to be well formed and to leave its answer as it was.
fn explained(job: Job, options: &Options) -> Vec<Step> {
    let plain = job.clone().run(options).unwrap();
    let answer = job.explain().run(options).unwrap();
    assert!(plain.steps().is_empty() && answer == plain, "{plain}");
    let steps = answer.steps();
    assert!(steps[0].kind == Input && steps.len() <= 40, "{plain}");
    for kind in [Search, Check, Proof] {
        assert!(steps.iter().any(|step| step.kind == kind), "{plain} has no {kind}");
    }
    for step in steps {
        let (text, first) = (step.to_string(), &step.parts[0]);
        assert!(first.latex.is_some() || first.text.starts_with(char::is_uppercase), "{text}");
        assert!(text.ends_with('.') && !text.contains("  ") && !text.contains(char::is_control), "{text}");
        for part in &step.parts {
            let is_sound = part.latex.as_ref().map_or(!part.text.contains(['^', '*', '\\']), |latex| {
                latex.matches('{').count() == latex.matches('}').count() && !latex.contains('*')
            });
            assert!(is_sound && part.text.len() < 1000, "{part:?}");
        }
    }
    steps.to_vec()
}

fn sentences(job: Job, kind: StepKind) -> Vec<String> {
    explained(job, &Options::new()).iter().filter(|step| step.kind == kind).map(Step::to_string).collect()
}

fn domain(name: &str, setting: &str) -> Domain {
    match name {
        "rationals" => Domain::Rationals,
        "reals" => Domain::Reals,
        "complex" => Domain::ComplexNumbers,
        "complex-listed" => Domain::ComplexListed,
        "number-field" => Domain::NumberField(setting.to_owned()),
        "prime-field" => Domain::PrimeField(setting.parse().unwrap()),
        "reals-within" => Domain::RealsWithin(setting.parse().unwrap()),
        "complex-within" => Domain::ComplexWithin(setting.parse().unwrap()),
        _ => panic!("{name} is no domain"),
    }
}

#[test]
fn every_row_of_the_table_has_steps() {
    for row in include_str!("table.tsv").lines().filter(|line| !line.starts_with('#')) {
        let [job, name, setting, input, expected] = row.split('\t').collect::<Vec<_>>().try_into().unwrap();
        let job = match job {
            "factor" => Job::factor(input),
            "roots" => Job::roots(input, 4),
            "exact-roots" => Job::roots(input, 4).exact(),
            "gcd" => Job::gcd([input]),
            "cancel" => Job::cancel(input),
            "apart" => Job::apart(input, None),
            _ => Job::minpoly(input, None, None),
        };
        if expected != "refused" && (cfg!(feature = "inexact") || !name.ends_with("within")) {
            explained(job.over(domain(name, setting)), &Options::new());
        }
    }
}

#[test]
fn constants_have_steps() {
    for (name, setting) in
        [("rationals", ""), ("complex", ""), ("reals", ""), ("number-field", "I"), ("prime-field", "5")]
    {
        for text in ["0", "6", "(x + 1)/(x + 1)"] {
            explained(Job::factor(text).over(domain(name, setting)), &Options::new());
        }
        explained(Job::roots("6", 4).over(domain(name, setting)), &Options::new());
    }
}

#[test]
fn the_manual_s_examples_are_as_printed() {
    let manual = include_str!("../docs/steps.md").replace("\r\n", "\n");
    for job in
        [Job::factor("x^3*y + x*y^3 - 2*x^2 - x*y - 2*y^2 + 2"), Job::factor("x^2 + y^2").over(Domain::ComplexListed)]
    {
        let lines: Vec<String> = explained(job, &Options::new()).iter().map(|step| format!("    {step}\n")).collect();
        assert!(manual.contains(&lines.concat()), "{}", lines.concat());
    }
}

#[test]
fn no_step_is_about_another_polynomial() {
    let all = |job: Job| explained(job, &Options::new()).iter().map(|step| format!("{step} ")).collect::<String>();
    for (job, wanted, unwanted) in [
        (Job::factor("(x^2 + y^2)^2 + 1").over(Domain::Reals), "over the real numbers", "only one"),
        (Job::factor("sin(x^2 - 1) + 1"), "no way to split", "two squares"),
        (Job::factor("sin(1/x)^2 - 1"), "two squares", "fraction"),
        (Job::factor("(x - 1)*(x + 1)*(y^2 - 1)"), "y^2 - 1 is a difference", "x^2 - 1 is"),
        (Job::factor("(x^2 - 1)*(z^2 - 1)"), "z^2 - 1 is a difference", "modulo"),
        (Job::factor("d^4 + d + 2 mod 3"), "d^(3^n) - d", "degree d"),
        (Job::factor("x^2 + 3*x + 2 mod 2"), "Once it is reduced modulo 2", "rationals"),
        (Job::factor("x^1000 - 1"), "roots of unity", "modulo a prime were"),
        (Job::roots("5", 4), "no root", "linear factor"),
    ] {
        let steps = all(job);
        assert!(steps.contains(wanted) && !steps.contains(unwanted), "{steps}");
    }
}

#[test]
fn a_high_degree_still_gets_its_own_reason() {
    for (text, reason) in [
        ("x^100 + 2*x + 3", "only 0 and 100 are such sums"),
        ("x^10000 + x + 1", "Ljunggren"),
        ("x^1000000 + 9", "Capelli"),
        ("x^10000 + y^10000 + x*y + 1", "Newton polygon"),
    ] {
        let proofs = sentences(Job::factor(text), Proof);
        assert!(proofs[0].contains(reason), "{proofs:?}");
    }
}

#[test]
fn a_classroom_polynomial_gets_its_classroom_reason() {
    for (text, reason) in [
        (
            "x^4 + 1",
            "Putting x + 1 for x turns x^4 + 1 into x^4 + 4*x^3 + 6*x^2 + 4*x + 2, and one splits only if the \
             other does. The new one is irreducible over the rationals by Eisenstein's criterion: the prime 2 \
             divides every coefficient but the first, and 4 does not divide the last.",
        ),
        (
            "x^5 - x - 1",
            "Modulo 3, x^5 - x - 1 is irreducible and keeps its degree, so it is irreducible over the rationals.",
        ),
        (
            "x^2 - 2",
            "x^2 - 2 has the discriminant 8, which is not the square of a rational number, so it is \
             irreducible over the rationals.",
        ),
        (
            "x^3 - x - 1",
            "A cubic that splits has a rational root. For x^3 - x - 1 the end coefficients allow only 1 and \
             -1. No such number is a root, so it is irreducible over the rationals.",
        ),
        (
            "x^1000000 - 101",
            "x^1000000 - 101 is irreducible over the rationals by Eisenstein's criterion: the prime 101 divides every \
             coefficient but the first, and 10201 does not divide the last.",
        ),
        (
            "x^8 - x^4 + 1",
            "x^8 - x^4 + 1 is the cyclotomic polynomial of order 24, and every cyclotomic polynomial is \
             irreducible over the rationals.",
        ),
        (
            "x^4 + 8*x + 12",
            "In irreducible factors, x^4 + 8*x + 12 is (x + 1)*(x^3 + 4*x^2 + x + 2) modulo 5 and is \
             (x^2 + 4*x + 7)*(x^2 + 13*x + 9) modulo 17. The degree of a factor over the rationals is a sum of some of \
             the degrees at each prime, and only 0 and 4 are such sums at all of them. So it is irreducible over the \
             rationals.",
        ),
        (
            "x^102 + 2*x + 3",
            "The search proved x^102 + 2*x + 3 irreducible over the rationals in exact arithmetic. No reason short \
             enough to show here was found.",
        ),
    ] {
        assert_eq!(sentences(Job::factor(text), Proof), [reason]);
    }
}

#[test]
fn a_reason_is_one_of_the_domain_that_was_asked_for() {
    for (text, domain, reason) in [
        ("x^2 + y^2", Domain::ComplexNumbers, "x + a*y has degree 1, so it is irreducible."),
        (
            "x^2 + y^2 - 1",
            Domain::ComplexNumbers,
            "x^2 + y^2 - 1 has degree 2, and the symmetric matrix of its coefficients has the determinant -1. For a \
             product of two linear factors that would be 0, so it is irreducible over the complex numbers.",
        ),
        (
            "2*x^2 + 2*x + sqrt(3)",
            Domain::Reals,
            "x^2 + x + sqrt(3)/2 has the discriminant 1^2 - 2*sqrt(3), which is negative, so it is \
             irreducible over the real numbers.",
        ),
        (
            "x^3 + x + 1",
            Domain::PrimeField(5.into()),
            "Modulo 5, x^3 + x + 1 takes the values 1, 3, 1, 1 and 4 at 0, 1, 2, 3 and 4. It has degree 3 \
             and no root, so it is irreducible.",
        ),
    ] {
        assert_eq!(sentences(Job::factor(text).over(domain), Proof), [reason]);
    }
}

#[test]
fn the_search_is_told_in_the_user_s_variables() {
    assert_eq!(
        sentences(Job::factor("p^2 - 4*t^2"), Search),
        [
            "Up to a single term as a factor, p^2 - 4*t^2 is u^2 - 4 at u = p/t, so one variable is enough.",
            "u^2 - 4 is a difference of two squares, so it is (u - 2)*(u + 2).",
            "Over the rationals, the search ends with the factors p - 2*t and p + 2*t.",
        ]
    );
    // The engine exchanges these two, since the degree in b is the lower.
    let steps = sentences(Job::factor("a^6 + a^4*b + a^2*b + b^2 + a^3 + a*b + a^2 + b").variables(["a", "b"]), Search);
    assert!(steps[0].starts_with("Setting a = ") && steps[1].starts_with("The variable a was"), "{steps:?}");
}

#[test]
fn the_method_that_is_named_is_the_one_that_was_used() {
    for (method, words) in
        [(Method::Modular, "Hensel"), (Method::Numeric, "circle"), (Method::Paper, "rational values")]
    {
        let steps = explained(Job::factor("x^3*y + x*y^3 - 2*x^2 - x*y - 2*y^2 + 2"), &Options::new().method(method));
        assert!(steps[2].to_string().contains(words), "{}", steps[2]);
    }
}

#[test]
fn what_is_long_is_shortened() {
    let input = |text: &str| explained(Job::factor(text), &Options::new()).remove(0).parts.remove(1);
    let sum = |count: usize| (0..count).map(|exponent| format!("x^{exponent}")).collect::<Vec<_>>().join(" + ");
    assert!(!input(&sum(12)).text.contains("..."));
    let long = input(&sum(13));
    assert_eq!(long.text, "x^12 + x^11 + x^10 + ...(8 terms)... + x + 1");
    assert_eq!(long.latex.unwrap(), r"x^{12} + x^{11} + x^{10} + \cdots\text{(8 terms)}\cdots + x + 1");
    assert!(!input("x - 10^39").text.contains("..."));
    assert_eq!(input("x - 10^40").text, "x - 1000000000...(21 digits)...0000000000");
    assert_eq!(input("2^1000000").text, "[a number of about 301030 digits]");
    let proofs = sentences(Job::factor("x^720 - 1"), Proof);
    assert_eq!(proofs[proofs.len() - 1], "The search also proved 20 more factors irreducible over the rationals.");
    assert_eq!(sentences(Job::roots("x^9 - 2", 4), Check)[8], "The same is proved of 1 more disc.");
}

#[test]
fn the_steps_add_nothing_to_the_live_log() {
    let log = |job: Job| {
        let lines = Arc::new(Mutex::new(Vec::new()));
        let sink = Arc::clone(&lines);
        job.run(&Options::new().explain(move |line| sink.lock().unwrap().push(line.to_owned()))).unwrap();
        std::mem::take(&mut *lines.lock().unwrap())
    };
    let job = Job::factor("x^3*y + x*y^3 - 2*x^2 - x*y - 2*y^2 + 2");
    let lines = log(job.clone());
    assert!(lines.contains(&"lifting took 1 prime".to_owned()), "{lines:?}");
    assert_eq!(log(job.explain()), lines);
}
