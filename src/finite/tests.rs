//! Planted factors on each route, in each kind of working field.

use super::*;
use crate::structure::tests::{finds, prime, read};

/// These work in tables of logarithms, in a cubic extension, in doubles and in a word.
const PRIMES: [u64; 5] = [2, 5, 367, 8_388_593, (1 << 61) - 1];

/// Expects the `planted` factors modulo each prime, by a route whose explanation has this `word`.
fn finds_modulo_all(names: &str, planted: &[&str], word: &str) {
    for p in PRIMES {
        let steps = finds(&prime(p), names, planted);
        assert!(steps.contains(word), "{planted:?} modulo {p}: {steps}");
    }
}

#[test]
fn multiplicities_in_one_variable_pass_the_characteristic() {
    for (p, irreducible) in [(2, "x^4 + x + 1"), (3, "x^3 - x + 1"), ((1 << 61) - 1, "x^2 + 1")] {
        finds(&prime(p), "x", &[&["x"; 2][..], &["x + 1"; 9], &[irreducible; 7]].concat());
    }
}

#[test]
fn a_content_and_degree_one_need_no_lifting() {
    for p in PRIMES {
        let steps = finds(&prime(p), "xy", &["x + 1", "y + 1", "y + 1", "y*(x^2 + x + 1) + x^2 + 1 + x^3"]);
        assert!(!steps.contains("monic"), "{steps}");
    }
}

#[test]
fn a_plane_is_recombined_by_either_kind_of_condition() {
    finds_modulo_all("xy", &["x^5*y + x^2 + 1", "y^4*x + y + 1", "x*y + x + y"], "at most");
    // The slopes at the leading term are low, so the power sums come first.
    finds_modulo_all("xy", &["x^19 + x^3*y^2 + y^20 + y", "x^17 + x*y^7 + y^21 + y"], "at most 2 factors");
}

#[test]
fn a_count_of_one_proves_a_sum_of_polygons_irreducible() {
    finds_modulo_all("xy", &["x^6 + y^6*x^6 + x*y^2 + y^6 + y^3 + y"], "at most 1 factor");
}

#[test]
fn variables_are_added_one_at_a_time() {
    let planted = ["x^3*y + z^2*w + x*y*z + 1", "y^2*w^2 + x*z^3 + y + 1", "w + x*y + z + 1"];
    finds_modulo_all("wxyz", &planted, "at most");
}

#[test]
fn factors_that_miss_the_longest_axis_are_joined_on_another() {
    finds_modulo_all("wxyz", &["x^4 + x*y^3 + y", "w^7*x + z*y + x^2 + 1"], "at most 2 factors");
}

#[test]
fn repeated_and_inseparable_parts_are_interpolated() {
    let planted = [&["x*y + z + 1"; 2][..], &["x^2 + y*z + y"; 5], &["x + y + z"]].concat();
    finds_modulo_all("xyz", &planted, "monic");
    finds_modulo_all("xy", &["x^2*y + y^2 + 1 + x", "x^2*y + y^2 + 1 + x", "x^10 + y", "y^10 + x + 1"], "monic");
}

#[test]
fn conjugates_are_multiplied_together() {
    // The working field has 2⁸ elements or a larger even power of 2, so the first factor is two there.
    let steps = finds(&prime(2), "xyz", &["(x + y)^2 + (x + y)*(y*z + 1) + (y*z + 1)^2", "x*y + z + 1"]);
    assert!(steps.contains("at most 3 factors"), "{steps}");
}

#[test]
fn a_wrong_answer_is_refused() {
    let context = Context::default();
    let prime = prime(5);
    let monic = |text: &str| prime.monic(&read("xy", text)).1;
    let again = |f: Poly| factors(&prime, f, &context);
    let f = monic("(x + y)^6*(x + 2*y + 1)");
    let multiplies_back = |powers: &[(&str, u64)]| {
        let proved = |&(text, power): &(&str, u64)| (again(monic(text)).unwrap().into_powers().remove(0).0, power);
        Factors::checked(&prime, &f, powers.iter().map(proved).collect(), &context).is_ok()
    };
    assert!(multiplies_back(&[("x + y", 6), ("x + 7*y + 1", 1)]));
    for wrong in [&[("x + y", 6), ("x + 3*y + 1", 1)][..], &[("x + y", 5), ("x + 2*y + 1", 2)], &[("x + y", 6)], &[]] {
        assert!(!multiplies_back(wrong), "{wrong:?}");
    }
    let splits = |text: &str, power| Factors::by_division(&prime, &f, vec![(monic(text), power)], &again, &context);
    assert_eq!(splits("x + y", 5).unwrap().map(|found| found.count()), Some(7));
    for (text, power) in [("x + y", 7), ("x + y + 1", 1), ("(x + y)^6*(x + 2*y + 1)", 1)] {
        assert!(splits(text, power).unwrap().is_none(), "{text}");
    }
}
