//! Planted factors come back exactly, by every method, seed and thread count.

mod planted;

use std::time::Duration;

use planted::{Planter, monic, names};
use rootfactor::{Cancel, Error, Method, Options, Polynomial};

const ENGINES: [Method; 3] = [Method::Auto, Method::Numeric, Method::Modular];

fn options(method: Method, seed: usize) -> Options {
    Options::new().method(method).seed(seed as u64).threads(1 + seed % 3)
}

fn expanded(text: &str) -> Polynomial {
    text.parse().unwrap()
}

/// Multiplies out up to three planted factors, and expects them back.
fn comes_back(planter: &mut Planter, [variables, degree, terms, bits]: [usize; 4], methods: &[Method]) {
    let (mut product, mut planted) = (Polynomial::constant(-6), Vec::<(Polynomial, u64)>::new());
    for _ in 0..1 + planter.below(3) {
        let (factor, power) =
            (planter.irreducible(&names(variables), degree, terms, bits), 1 + planter.below(5) as u64 / 4);
        product = product.try_mul(&factor.try_pow(power).unwrap()).unwrap();
        match planted.iter_mut().find(|known| known.0 == monic(&factor)) {
            Some(known) => known.1 += power,
            None => planted.push((monic(&factor), power)),
        }
    }
    let answer = rootfactor::factor(&product).unwrap();
    assert_eq!(answer.factors().len(), planted.len(), "{product}");
    for factor in &answer {
        assert!(planted.contains(&(monic(&factor.polynomial), factor.multiplicity)), "{product}");
    }
    for &method in methods {
        assert_eq!(options(method, planter.below(1000)).factor(&product).as_ref(), Ok(&answer), "{method}: {product}");
    }
}

#[test]
fn small_factors_come_back_by_every_method() {
    let mut planter = Planter::new(1);
    for round in 0..40 {
        comes_back(&mut planter, [1 + round % 3, 2, 3, 3], &[Method::Paper, Method::Numeric, Method::Modular]);
    }
}

#[test]
fn bivariate_factors_come_back_at_any_degree_density_and_width() {
    let mut planter = Planter::new(2);
    for shape in [[2, 2, 3, 1], [2, 5, 30, 4], [2, 12, 90, 8], [2, 25, 6, 2], [2, 4, 12, 40], [2, 3, 8, 200]] {
        (0..12).for_each(|_| comes_back(&mut planter, shape, &ENGINES));
    }
    (0..6).for_each(|_| comes_back(&mut planter, [2, 150, 4, 5], &[Method::Auto, Method::Modular]));
}

#[test]
fn factors_in_three_to_eight_variables_come_back() {
    let mut planter = Planter::new(3);
    for variables in 3..=8 {
        for [degree, terms, bits] in [[1, 4, 1], [2, 10, 3], [3, 20, 14], [30, 3, 4], [2, 5, 150]] {
            (0..4).for_each(|_| comes_back(&mut planter, [variables, degree, terms, bits], &ENGINES));
        }
    }
    (0..4).for_each(|_| comes_back(&mut planter, [40, 2, 6, 3], &ENGINES));
}

/// Each input is a product of irreducible factors, and is given expanded.
#[test]
fn awkward_structure_is_survived() {
    let products = [
        // Fibres at small integers that split too far, or are singular.
        "(x^2 - y^7 + 14*y^5 - 49*y^3 + 36*y - 1)*(x^2 + x*y + 3)",
        "(x^2 - y^3 + y)*(x^2 + y^3 - y)*(x^3 - y^2 + y^4 - 8)",
        // Factors of a deflated polynomial that split again, and a lattice that no variable shows alone.
        "(x^2 - 2*x*y + 2*y^2 + 1)*(x^2 + 2*x*y + 2*y^2 + 1)",
        "(x + y + 1)*(x - y + 1)*(x + y - 1)*(x - y - 1)",
        "(x^7*y^5 + x^3*y^2 + 1)*(x^7*y^5 - 2*x^3*y^2 + 3)",
        // Coefficients that look small modulo primes just under a power of two.
        "(x^2 + 18446744073709551616*y + 1)*(x^2 + x*y + y^2 + 1329227995784915872903807060280344576)",
        "(x + 18446744073709551616*y*z + 1)*(x*y + z^2 + 1152921504606846883)",
        // Badly scaled, and nearly coincident.
        "(1000000*x^2 + 1000*x*y + y + 7)*(1000000000*x^3 - 5000*x + y^2 + 1)",
        "(x^2 + 10^40*x*y + y^2 + 10^40)*(x^2 + 10^40*x*y + y^2 + 10^40 + 1)",
        // Factors with terms that cancel in the product, contents, and high multiplicities.
        "(x + y + z)*(x^2 + y^2 + z^2 - x*y - y*z - x*z)*(t + 1)",
        "(x*y + z*t + 1)*(x^2*y^2 + z^2*t^2 + 1 - x*y*z*t - x*y - z*t)",
        "(y^2 + z)^2*(x*y + x*z + y*z + 1)^3*(x - t)*z^2",
        "(x + y + 1)^12*(x*y - 2)^5*(y^2 + 1)^2",
        "(x - y)*(x - z)*(x - t)*(y - z)*(y - t)*(z - t)",
    ];
    for text in products {
        let expected = rootfactor::factor(text.parse::<rootfactor::Product>().unwrap()).unwrap();
        assert!(expected.factors().len() >= text.matches('(').count());
        for (method, seed) in ENGINES.into_iter().flat_map(|method| (0..3).map(move |seed| (method, seed))) {
            assert_eq!(options(method, seed).factor(expanded(text)).as_ref(), Ok(&expected), "{method}: {text}");
        }
    }
}

#[test]
fn huge_degrees_with_few_terms_need_no_dense_work() {
    for text in
        ["x^1000000000*y + 1", "x^1000000000*y^3 + x^7 + y^999999999", "x^500000*y*z + y^700001*t + z^900001 + t^3 + 1"]
    {
        assert_eq!(rootfactor::factor(expanded(text)).unwrap().factors()[0].polynomial, expanded(text));
    }
    let answer = rootfactor::factor(expanded("(x^1000000*y + 2)*(x^1000000*y - 3)*(x^999999*y + 1)")).unwrap();
    assert_eq!(answer.factors().len(), 3);
}

#[test]
fn a_cancelled_call_stops_at_whatever_step_it_has_reached() {
    let f = expanded("((x + 2*y + 3)^9 + x*y)*((x - y + z)^8 + 5*y + 1)");
    for method in ENGINES {
        for reports in 1..6 {
            let (cancel, count) = (Cancel::new(), std::sync::atomic::AtomicUsize::new(0));
            let options = options(method, 0).cancel(cancel.clone()).progress(move |_| {
                if count.fetch_add(1, std::sync::atomic::Ordering::Relaxed) + 1 == reports {
                    cancel.cancel();
                }
            });
            assert_eq!(options.factor(&f), Err(Error::Cancelled));
        }
        assert_eq!(options(method, 0).timeout(Duration::ZERO).factor(&f), Err(Error::Timeout));
    }
}

#[test]
fn an_image_that_splits_at_plus_and_minus_one_is_soon_left() {
    let f = expanded("x^2 - y^2000000 + y^2 - 1");
    assert_eq!(rootfactor::factor(&f).unwrap().factors()[0].polynomial, f);
}

#[test]
fn a_thousand_scaled_variables_are_balanced_together() {
    let text: String = (0..1000u64).map(|i| format!("{}*x{i} + ", (1 << 40) + 7 * i)).collect();
    let f = expanded(&(text + "1"));
    assert_eq!(rootfactor::factor(&f).unwrap().factors()[0].polynomial, f);
}
