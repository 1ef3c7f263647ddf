//! The checker's own tests, in `verify/tests`, judge the witnesses. These cover what it cannot see.

use std::time::Duration;

use super::witness::Witness;
use super::{MOST_DEGREE, irreducibility};
use crate::context::Context;
use crate::rational::tests::poly;
use crate::{Cancel, Domain, Error, Job, Options};

#[test]
fn a_reducible_polynomial_gets_no_witness() {
    let context = Context::default();
    for text in ["(x^2 + 1)*(x^2 + 3)", "(x^2 + y)*(x + y^2 + 1)", "(y + 1)*(x + 1)", "x^40 + 4", "x^50 - y^50*4"] {
        assert!(irreducibility(&poly(text), &context).unwrap().is_none(), "{text}");
    }
}

#[test]
fn a_degree_that_the_checker_cannot_hold_gets_no_witness() {
    let f = poly(&format!("x^{} + 2*x + 3", MOST_DEGREE + 1));
    assert!(irreducibility(&f, &Context::default()).unwrap().is_none());
}

#[test]
fn a_prime_that_the_others_make_needless_is_left_out() {
    // Modulo 3 it has factors of degrees 1 and 3, which rules out 2. But modulo 5 it is irreducible.
    let Ok(Some(Witness::Degrees(images))) = irreducibility(&poly("x^4 + x^3 + 2*x + 3"), &Context::default()) else {
        panic!("another rule is chosen")
    };
    assert_eq!(images.iter().map(|image| image.prime).collect::<Vec<_>>(), [5]);
}

#[test]
fn the_search_obeys_the_deadline_and_cancellation() {
    let f = poly(&format!("x^{MOST_DEGREE} + 2*x + 3"));
    let search = |options: Options| irreducibility(&f, &Context::new(&options)).map(|_| ());
    assert_eq!(search(Options::new().timeout(Duration::from_millis(5))), Err(Error::Timeout));
    let cancel = Cancel::new();
    cancel.cancel();
    assert_eq!(search(Options::new().cancel(cancel)), Err(Error::Cancelled));
}

#[test]
fn other_jobs_and_domains_are_refused() {
    let jobs = [
        (Job::roots("x^2 - 2", 5), "factor the polynomial"),
        (Job::minpoly("sqrt(2)", None, None), "factor the polynomial"),
        (Job::factor("x^2 - 2").over(Domain::Reals), "only over the rationals"),
        (Job::factor("x^2 - 2").over(Domain::ComplexNumbers), "only over the rationals"),
        (Job::factor("x^2 - 2").over(Domain::NumberField("I".into())), "only over the rationals"),
        (Job::factor("x^2 - sqrt(2)"), "only over the rationals"),
        (Job::factor("1/x + 1"), "of the numerator"),
        (Job::factor("x^2 + y^2 mod 5"), "only in one variable"),
    ];
    for (job, reason) in jobs {
        let outcome = job.certify().run(&Options::new());
        assert!(matches!(&outcome, Err(Error::Input { message, .. }) if message.contains(reason)), "{outcome:?}");
    }
}
