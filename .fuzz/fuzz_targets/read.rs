//! No text makes the reader panic or point outside the text, and what it reads prints and reads back the same.

#![no_main]

use std::time::{Duration, Instant};

use libfuzzer_sys::{Corpus, fuzz_target};
use rootfactor::{Error, Format, Options, Polynomial, Reader};

/// Slower texts are cut short and not bred from, since they would only slow the search.
const PATIENCE: Duration = Duration::from_millis(2);
/// The most terms, and words in a coefficient, of a polynomial that is printed.
const SMALL: usize = 64;

fuzz_target!(|text: &str| -> Corpus {
    let start = Instant::now();
    check(text);
    if start.elapsed() < PATIENCE { Corpus::Keep } else { Corpus::Reject }
});

fn check(text: &str) {
    let reader = Reader::new().threads(1).timeout(PATIENCE);
    for reader in [reader.clone().variables(["x", "y", "e", "x1"]), reader.clone()] {
        let options = Options::new().threads(1).timeout(PATIENCE);
        let factored = reader.read_expression(text).and_then(|expression| options.factor_expression(&expression));
        let printed = factored.map(|answer| drop(answer.to_text(Format::Latex)));
        for outcome in [reader.read(text).map(drop), reader.read_list(text).map(drop), printed] {
            match outcome {
                Err(Error::Input { span: Some(span), .. }) => assert!(text.get(span).is_some()),
                Err(Error::Internal(fault)) => panic!("{fault}"),
                _ => {}
            }
        }
    }
    // A sum is expanded within the time-out, which a product would not be.
    if let Ok(reading) = reader.read(&format!("{text}\n+1"))
        && let Ok(f) = reading.product.expand()
        && f.terms().len() <= SMALL
        && f.terms().all(|(c, _)| c.numerator().as_sign_words().1.len() + c.denominator().as_words().len() <= SMALL)
    {
        for format in [Format::Plain, Format::Python, Format::Mathematica, Format::Latex] {
            let printed = f.to_text(format);
            assert_eq!(printed.parse::<Polynomial>().as_ref(), Ok(&f), "{printed}");
        }
    }
}
