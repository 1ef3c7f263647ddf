//! A call needs no more stack than the manual says.

#![cfg(feature = "inexact")]

use rootfactor::{Domain, Job, Options};

/// Half of what the manual promises to be enough.
const STACK: usize = 64 << 10;

#[test]
fn factors_within_a_tolerance_fit_a_small_stack() {
    let cases = [
        ("(s + 1e4)^3*(s^2 + s + 2)^2 + 1e-3", 1e-9),
        ("(x - 1/3)^9*(x^60 + x + 1) + 1e-40", 1e-30),
        ("(x^3 + y^3 + x*y + 1)*(x^4 - y^4 + x + 2) + 0.001*x", 1e-2),
        ("((x + y + 1)^9 + x)*((x - y + 1)^9 + y) + 1e-9*x*y", 1e-10),
        ("(x + 2*y - z + 1)^2*(x*y + z^2 - 3) + 1e-9*x", 1e-7),
    ];
    let work = move || {
        for (text, tolerance) in cases {
            for (domain, is_relative) in
                [(Domain::RealsWithin(tolerance), false), (Domain::ComplexWithin(tolerance), true)]
            {
                let options = Options::new().threads(1).relative(is_relative);
                assert!(Job::factor(text).over(domain).run(&options).unwrap().factors().len() > 1, "{text}");
            }
        }
    };
    std::thread::Builder::new().stack_size(STACK).spawn(work).unwrap().join().unwrap();
}
