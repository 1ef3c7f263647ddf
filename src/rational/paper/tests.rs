//! The paper's section 6.2, and the places where its assumptions fail.

use std::sync::{Arc, Mutex};

use super::*;
use crate::Options;
use crate::approx::{Arithmetic, Complex, Real};
use crate::context::Random;
use crate::rational::tests::poly;

/// Factors the product of `factors`, expects them back, and gives the explanation.
fn explained(factors: &[&str], nodes: &str, seed: u64) -> String {
    let lines = Arc::new(Mutex::new(String::new()));
    let sink = lines.clone();
    let nodes = nodes.split_terminator(',').map(|node| node.parse().unwrap());
    let options =
        Options::new().seed(seed).nodes(nodes).explain(move |line| *sink.lock().unwrap() += &format!("{line}\n"));
    let found = factor(&poly(&format!("({})", factors.join(")*("))), &Context::new(&options)).unwrap().into_powers();
    let lines = lines.lock().unwrap().clone();
    assert_eq!(found.len(), factors.len(), "{lines}");
    assert!(
        factors.iter().all(|text| found.iter().any(|(g, _)| Poly::clone(g).primitive() == poly(text).primitive())),
        "{lines}"
    );
    lines
}

fn assert_says(lines: &str, expected: &[&str]) {
    let mut rest = lines;
    for part in expected {
        rest = rest.split_once(part).unwrap_or_else(|| panic!("no {part:?} at its place in\n{lines}")).1;
    }
}

const EXAMPLE: [&str; 2] = ["x*y - 2", "x^2 + y^2 - 1"];

#[test]
fn the_example_of_section_six_gives_the_printed_values() {
    let expected = [
        "Mignotte bound: 9170981; miniPoly needs 163 bits",
        "root groups: [[1, 2], [3]]",
        "minimal polynomials: [10201*x^2 - 792, 97*x - 202]",
        "minimal polynomials: [10201*y^2 - 792, 97*y - 202]",
        "10201*x^2 - 792 leads to 10201*y^2 - 792: degrees [2, 2]",
        "97*x - 202 leads to 97*y - 202: degrees [1, 1]",
        "y = 1,",
        "bits: x^2\n",
        "bits: 10201*x^2 + 615",
        "mu = 4",
        "bits: 10201*x^2 + 4928",
        "bits: 10201*x^2 + 6440",
        "scaling constants: [1, 10201, 1, 1, 1]",
        "factor: x^2 + y^2 - 1",
        "bits: x - 2",
        "mu = 2",
        "bits: 52*x - 101",
        "scaling constants: [1, 101, 2]",
        "factor: x*y - 2",
    ];
    assert_says(&explained(&EXAMPLE, "97/101,1,104/101,123/101,129/101", 0), &expected);
    assert_eq!(fibre::mignotte(&[159984, -76824, -2060602, 989497].map(IBig::from)).scale_bits(), 157);
}

#[test]
fn a_fibre_that_splits_too_far_is_survived() {
    let lines = explained(&EXAMPLE, "20/101", 0);
    assert_says(
        &lines,
        &["[101*x + 99, 101*x - 99, 10*x - 101]", "not a factor's", "factor: x*y - 2", "is irreducible"],
    );
    assert_says(&explained(&EXAMPLE[1..], "20/101", 0), &["not a factor's", "is irreducible"]);
    // Here only the fibre in y does, so that the degree detected is too low.
    let lines = explained(&["x^3 - y^2 + 8", "x^2 + y + 1"], "2", 0);
    assert_says(&lines, &["x^3 + 4 leads to", "degrees [3, 1]", "no factor of degree 1", "factor: x^3 - y^2 + 8"]);
}

#[test]
fn degree_detection_survives_paths_that_end_at_infinity() {
    let mut bounded = 0;
    for seed in 0..24 {
        let lines = explained(&["x^3 - y", "x*y - 2"], "2", seed);
        bounded += usize::from(lines.contains("x - 1 end at infinity"));
        assert!(!lines.contains("no factor of degree"), "{lines}");
    }
    assert!((1..24).contains(&bounded), "{bounded}");
}

#[test]
fn singular_and_repeated_nodes_are_survived() {
    let lines = explained(&EXAMPLE, "1,0,3,3,-1", 1);
    let expected = ["y = 1 is singular", "y = 0 is singular", "fibre at y = 3", "bits: x^2\n", "y = 0 is passed over"];
    assert_says(&lines, &expected);
    explained(&["x^2 - y^5", "x^2 - y^4 - y^7", "x - y^3"], "2,0,1", 2);
}

#[test]
fn the_precision_rises_for_close_and_far_roots() {
    explained(&["x^2 + 10^40*x*y + y^2 + 10^40", "x^2 + 10^40*x*y + y^2 + 10^40 + 1"], "", 0);
    explained(&["x^2 + 10^120*y + 1", "10^90*x^2 - y^2 + x"], "", 0);
}

#[test]
fn the_homotopy_from_the_roots_of_unity_reaches_any_precision() {
    let f = poly("(x^2 - 2)*x*(x^2 + 1)").to_dense(0).unwrap();
    let (roots, rung) = fibre::solve(&f, 3000, &mut Random::new(0), &Context::default()).unwrap();
    assert_eq!((roots.len(), rung), (5, 0));
    assert!(roots[4].mul(&roots[4]).sub(&Complex::from_f64(2.0, 0.0, 0)).log2() < -2998.0);
    assert!(roots[4].re.to_f64() > 0.0);
}

#[test]
fn proposition_one_sets_the_accuracy() {
    // With m = 3 and r = 2 the terms are 3, 12 and 12, so that 2αM = 2·100·13 lies between 2¹¹ and 2¹².
    let roots = [2.0, 1.0, -1.5].map(|re| Complex::from_f64(re, 0.0, 0));
    assert_eq!(fibre::accuracy_bits(&100.into(), &roots), 12);
}
