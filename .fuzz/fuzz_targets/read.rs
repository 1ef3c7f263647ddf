//! No text makes a job's reader panic or point outside the text, and what is read prints and reads back the same.

#![no_main]

use std::time::{Duration, Instant};

use libfuzzer_sys::{Corpus, fuzz_target};
use rootfactor::{Domain, Error, Format, Job, Options, Polynomial, Reader};

/// Slower texts are cut short and not bred from, since they would only slow the search.
const PATIENCE: Duration = Duration::from_millis(4);
/// The most terms, and words in a coefficient, of a polynomial that is printed.
const SMALL: usize = 64;
const FORMATS: [Format; 5] = [Format::Plain, Format::Python, Format::Sympy, Format::Mathematica, Format::Latex];

fuzz_target!(|text: &str| -> Corpus {
    let start = Instant::now();
    check_jobs(text);
    check_polynomial(text);
    if start.elapsed() < PATIENCE { Corpus::Keep } else { Corpus::Reject }
});

fn check_error(error: Error, text: &str) {
    match error {
        Error::Input { span: Some(span), .. } => assert!(text.get(span).is_some()),
        Error::Internal(fault) => panic!("{fault}"),
        _ => {}
    }
}

/// Printing has no deadline, and a number of a million digits takes seconds.
fn is_small(f: &Polynomial) -> bool {
    f.terms().len() <= SMALL
        && f.terms().all(|(c, _)| c.numerator().as_sign_words().1.len() + c.denominator().as_words().len() <= SMALL)
}

fn check_jobs(text: &str) {
    let options = Options::new().threads(1).timeout(PATIENCE);
    let factor = Job::factor(text);
    let jobs = [
        factor.clone().variables(["x", "y", "e", "x1"]),
        factor.clone().over(Domain::PrimeField(2.into())),
        Job::factor("x").over(Domain::NumberField(text.to_owned())),
        Job::roots(text, 3),
        Job::minpoly(text, Some(2), None),
    ];
    for job in jobs {
        match job.read(&options) {
            Ok(task) => {
                assert!(task.notes().iter().flat_map(|note| note.span.clone()).all(|span| text.get(span).is_some()))
            }
            Err(error) => check_error(error, text),
        }
    }
    match factor.run(&options) {
        Ok(answer) if is_small(answer.constant()) && answer.iter().all(|factor| is_small(&factor.polynomial)) => {
            FORMATS.into_iter().for_each(|format| drop(answer.to_text(format)))
        }
        Ok(_) => {}
        Err(error) => check_error(error, text),
    }
}

fn check_polynomial(text: &str) {
    let reader = Reader::new().threads(1).timeout(PATIENCE);
    if let Err(error) = reader.read_list(text) {
        check_error(error, text);
    }
    // A sum is expanded within the time-out, which a product would not be.
    if let Ok(reading) = reader.read(&format!("{text}\n+1"))
        && let Ok(f) = reading.product.expand()
        && f.variables().iter().all(|name| Polynomial::variable(name).is_ok())
        && is_small(&f)
    {
        for printed in FORMATS.map(|format| f.to_text(format)) {
            assert_eq!(printed.parse::<Polynomial>().as_ref(), Ok(&f), "{printed}");
        }
    }
}
