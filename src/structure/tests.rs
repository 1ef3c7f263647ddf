//! Planted factors through each reduction: over ℚ, modulo primes, and with a generator among the variables.

use std::sync::{Arc, Mutex};

use super::*;
use crate::finite::Prime;
use crate::proof::{Evidence, Rationals};
use crate::{Options, Reader, rational};

/// A polynomial in the variables with these one-letter `names`.
pub(crate) fn read(names: &str, text: &str) -> Poly {
    let reading = Reader::new().variables(names.chars().map(String::from)).read(text).unwrap();
    reading.product.expand().unwrap().numerator
}

/// Expects the `planted` factors from their product, and gives the explanation. A repeated one is listed each time.
pub(crate) fn finds<D: Factorizer>(domain: &D, names: &str, planted: &[&str]) -> String {
    let steps = Arc::new(Mutex::new(String::new()));
    let log = Arc::clone(&steps);
    let context = Context::new(&Options::new().explain(move |line| log.lock().unwrap().push_str(line)));
    let normal = |g: Poly| (domain.normalize(g, &context).unwrap().primitive(), ());
    let f = read(names, &format!("({})", planted.join(")*(")));
    let mut found = Vec::new();
    for (g, power) in domain.factor(Cow::Owned(f), &context).unwrap() {
        found.extend((0..power).map(|_| normal(g.clone())));
    }
    let mut expected: Vec<_> = planted.iter().map(|text| normal(read(names, text))).collect();
    Poly::sort_canonically(&mut found);
    Poly::sort_canonically(&mut expected);
    assert_eq!(found, expected, "{planted:?}");
    steps.lock().unwrap().clone()
}

pub(crate) fn prime(p: u64) -> Prime {
    Prime::new(&p.into()).unwrap()
}

/// The field ℚ(a) for a transcendental a, which is the last variable.
struct Transcendental;

/// A factor over ℚ in which more than the generator occurs.
struct Inherited(Poly);

impl Evidence<Transcendental> for Inherited {
    fn into_poly(self) -> Poly {
        self.0
    }
}

impl Factorizer for Transcendental {
    const HAS_GENERATOR: bool = true;

    fn factor(&self, f: Cow<Poly>, context: &Context) -> Result<Factors<Self>> {
        let in_all = |f: Cow<Poly>, degrees: &[u32]| match factor(self, &f, degrees, Effort::Most, context)? {
            Some(found) => Ok(found),
            None => self.factor_unstructured(f.into_owned(), context),
        };
        without_monomial(f, |f| {
            let degrees = support(&f, true).degrees();
            in_used_variables(f, &degrees, in_all, context)
        })
    }

    fn factor_unstructured(&self, f: Poly, context: &Context) -> Result<Factors<Self>> {
        rational::factors_of(Cow::Owned(f.primitive()), context)?.refine(|g| match support(&g, true).is_constant() {
            true => Ok(Factors::none()),
            false => Ok(Irreducible::new(Inherited(g.into_poly())).into()),
        })
    }
}

/// The variables, irreducible factors, and a word from the explanation. The letter `a` stands for a coefficient.
const ROUTES: [(&str, &[&str], &str); 9] = [
    ("wxyz", &["x", "x", "z", "x^50*y + a", "x^50*y + 1"], "on a line"),
    ("xyz", &["x^501 + a*y*z^500 + z^501", "x + y + a*z"], "homogeneous"),
    ("xy", &["x^61*y + a*x^2 + y^47 + 1"], "indecomposable"),
    ("xyz", &["x^401*y + a*y^203*z + z^307*x + 1"], "no sum of two others"),
    ("xy", &["x^50*y^49 + a*x*y + 1", "x^50*y^49 + x*y + a"], "narrow"),
    ("xy", &["x^1001 + a*y^1001 + 1", "x^1001 + y^1001 + a"], "deflated"),
    ("xy", &["x^101 + a*y^7 + 1", "x^101 - a*y^7 + 1", "x^101 + a*y^7 - 1", "x^101 - a*y^7 - 1"], "inflated again"),
    ("xyz", &["x^1009*z - a*y^503 - 1", "x^1009*z + a*y^503 + 1"], "inflated again"),
    ("xy", &["x^40007*y^3 + y^9989 + a", "x^7*y^50003 + a*x^12391 + 1"], "unfold"),
];

fn takes_every_route<D: Factorizer>(domain: &D) {
    for (names, planted, word) in ROUTES {
        let names = [names, if D::HAS_GENERATOR { "a" } else { "" }].concat();
        let coefficient = if D::HAS_GENERATOR { "(a^2 + a + 2)" } else { "2" };
        let planted: Vec<String> = planted.iter().map(|text| text.replace('a', coefficient)).collect();
        let steps = finds(domain, &names, &planted.iter().map(String::as_str).collect::<Vec<_>>());
        assert!(steps.contains(word), "{planted:?}: {steps}");
    }
}

#[test]
fn every_route_serves_the_rationals() {
    takes_every_route(&Rationals);
}

#[test]
fn every_route_serves_small_and_large_primes() {
    takes_every_route(&prime(5));
    takes_every_route(&prime((1 << 61) - 1));
}

#[test]
fn every_route_carries_a_generator_along() {
    takes_every_route(&Transcendental);
    assert!(finds(&Transcendental, "wxyza", &["w^2 + a*x*y + z^2", "w + a*x + y - z"]).contains("in the basis"));
}

#[test]
fn a_deflated_factor_may_inflate_to_a_power_of_the_characteristic() {
    let cube = ["x^25 + y^25 + 1"; 3];
    assert!(finds(&prime(3), "xy", &[&cube[..], &["x^25 + y^75 + 2"]].concat()).contains("deflated"));
    let square = ["x^21 + y^21 + 1"; 2];
    assert!(finds(&prime(2), "xy", &[&square[..], &["x^42*y^21 + y^21 + 1"]].concat()).contains("deflated"));
}

#[test]
fn the_rational_test_of_a_norm_is_not_applied_modulo_a_prime() {
    // Modulo 17 the number 2 is the square of 6, and modulo 5 it is no square.
    assert!(!has_power_for_norm(&read("x", "x^2 - 2"), 2));
    let other = "x^2097152 + y^2097152 + 1";
    finds(&prime(17), "xy", &["(x*y)^1048576 - 6", "(x*y)^1048576 + 6", other]);
    finds(&prime(5), "xy", &["(x*y)^2097152 - 2", other]);
}

#[test]
fn fourth_roots_split_what_square_roots_do_not() {
    let planted = ["x^202 + 2*x^101*y + 2*y^2", "x^202 - 2*x^101*y + 2*y^2", "x^404 + y^4 + 1"];
    assert!(finds(&Rationals, "xy", &planted).contains("inflated again"));
    assert!(finds(&prime(7), "xy", &planted).contains("inflated again"));
}

#[test]
fn a_scale_is_taken_out_and_put_back() {
    let planted = ["(1000*x)^41 + y^3 + 1000*x*y + 1", "(1000*x)^2 + y^5 + 3"];
    assert!(finds(&Rationals, "xy", &planted).contains("rescaled by 1000"));
}

#[test]
fn a_factor_of_a_rational_image_comes_back_with_its_generator() {
    let context = Context::default();
    let (image, change) = Change::shrinking(&read("xyz", "x^2*y^2 - 2*z^2*(x + y)^2"), &context).unwrap().unwrap();
    assert_eq!(image, read("xy", "x^2*y^2 - 2*(x + y)^2"));
    assert_eq!(change.undo(read("xya", "x*y - a*(x + y)"), &context), Ok(read("xyza", "x*y - a*z*(x + y)")));
}

#[test]
fn no_chart_is_used_that_lengthens_the_fibres_by_much() {
    // In their own lattices these have smaller boxes, but no variable of low degree.
    let whole = "y^4*z^5760 + x^8*y^8 + x^4*y^12*z^1772 + y^4*z^7680 + x^4*z^5820 + x^8*y^8*z^7180";
    assert!(!finds(&prime(3), "xyz", &[whole]).contains("deflated"));
    let inflated = "x^4*y^12*z^42200 + z^33452 + y^4*z^29828 + x^4*y^12*z^6504 + z^41224 + x^4*y^12";
    finds(&prime(3), "xyz", &[inflated]);
}
