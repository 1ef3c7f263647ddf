//! Planted gcds, through each route and in each domain.

use std::sync::{Arc, Mutex};
use std::time::Duration;

use dashu_int::IBig;

use super::dense::HIGHEST_DEGREE;
use super::lines::{DEAR_DEGREE, HIGHEST_LINE};
use super::*;
use crate::Options;
use crate::cast::Narrow;
use crate::context::Random;
use crate::error::Error;
use crate::modular::{power_sums, primes};
use crate::structure::tests::{prime, read};

/// The variables of every test. The last is the generator.
const NAMES: &str = "xyzuvt";

const MISSED_BY_GCD: &str = "the gcd misses a variable";
const MISSED_BY_COFACTORS: &str = "the cofactors miss a variable";
const LIFTED_GCD: &str = "the lifting gives the gcd";
const LIFTED_COFACTOR: &str = "the lifting gives the cofactor";
const COMBINED: &str = "lifting in a combination";
const SUBSTITUTED: &str = "substituting powers";
const FACTORED: &str = "factoring each input";
const UNLUCKY: &str = "unlucky for the gcd";

fn field(coefficients: &[i64]) -> Field {
    Field::new(coefficients.iter().map(|&c| c.into()).collect())
}

/// Runs a test over ℚ, two number fields, and primes for each kind of working field.
fn in_every_domain(test: &dyn Fn(Ground)) {
    for field in [Field::rationals(), field(&[-5, 0, 1]), field(&[-2, 0, 0, 1])] {
        test(Ground::Numbers(&field));
    }
    // The last two below 2²³ and the first above it, the last below 2⁶⁰, and primes of one word, four and sixteen.
    let words = [2, 3, 359, 65_521, 8_388_593, 8_388_617, (1 << 60) - 93, (1 << 61) - 1].map(prime);
    let long = [(IBig::ONE << 127) - 1, (IBig::ONE << 1024) - 105].map(|p| Prime::new(&p).unwrap());
    words.iter().chain(&long).for_each(|prime| test(Ground::Residues(prime)));
}

/// Expects the `divisor` and the coprime `cofactors` from their products, and gives the explanation.
fn expect(ground: Ground, divisor: &Poly, cofactors: &[Poly]) -> String {
    let steps = Arc::new(Mutex::new(String::new()));
    let log = Arc::clone(&steps);
    let context = &Context::new(&Options::new().explain(move |line| log.lock().unwrap().push_str(line)));
    let product = |f: &Poly| ground.reduce(f.multiply(divisor, context).unwrap(), context).unwrap();
    let inputs: Vec<Poly> = cofactors.iter().map(product).collect();
    let common = ground.gcd(&inputs.iter().collect::<Vec<_>>(), context).unwrap();
    let normal = |f: &Poly| ground.normal(f.clone(), context).unwrap();
    assert_eq!(common.divisor, normal(divisor));
    assert_eq!(common.cofactors, cofactors.iter().map(normal).collect::<Vec<_>>());
    steps.lock().unwrap().clone()
}

/// The same from texts. Where there is no generator, t stands for 1.
fn finds(ground: Ground, divisor: &str, cofactors: &[&str]) -> String {
    let read = |text: &&str| {
        read(NAMES, &if ground.extension().is_some() { text.to_string() } else { text.replace('t', "1") })
    };
    expect(ground, &read(&divisor), &cofactors.iter().map(read).collect::<Vec<_>>())
}

fn over_rationals(divisor: &str, cofactors: &[&str]) -> String {
    finds(Ground::Numbers(&Field::rationals()), divisor, cofactors)
}

/// 1 plus random terms in so many variables.
fn draw(ground: Ground, random: &mut Random, variables: usize, degree: u64, terms: usize) -> Poly {
    let generator = ground.extension().map_or(1, Field::degree) as u64;
    let mut exponents = vec![0; variables + 1];
    let mut coefficients = vec![IBig::ONE];
    for _ in 0..terms {
        exponents.push(1 + random.below(degree).narrow::<u32>());
        exponents.extend((1..variables).map(|_| random.below(degree + 1).narrow::<u32>()));
        exponents.push(random.below(generator).narrow());
        coefficients.push((2 * random.nonzero(1000) + 1).into());
    }
    Poly::from_terms(variables + 1, exponents, coefficients)
}

#[test]
fn constants_monomials_and_equal_inputs_need_no_image() {
    in_every_domain(&|ground| {
        assert_eq!(finds(ground, "-7*x*y + 49*t", &["1"]), "");
        assert_eq!(finds(ground, "x^2*z*(x + t*y)", &["-7*y", "11*x^3", "z"]), "");
        assert_eq!(finds(ground, "x*y", &["x + t", "y + z", "1"]), "");
    });
}

#[test]
fn coprime_inputs_leave_after_the_lines() {
    in_every_domain(&|ground| {
        assert_eq!(finds(ground, "1", &["x*y + t*z + 1", "x*y*z + x + y"]), "");
        assert_eq!(finds(ground, "1", &["(x + y)*(x + t*z)", "(x + y)*(y + z)", "(x + t*z)*(y + z)"]), "");
        assert_eq!(finds(ground, "1", &["x^2 + x + t", "x^3 + x^2 + t*x + 1"]), "");
    });
}

#[test]
fn one_variable_takes_any_number_of_inputs() {
    in_every_domain(&|ground| {
        finds(ground, "(7*y^2 + t*y + 1)^2", &["(y + 1)*(y^2 + y + t)", "(y + 1)*y", "y^2*(y^2 + y + t)"]);
        finds(ground, "(7^90*y^3 + 11^70*t*y + 1)", &["y^2 + t", "y^3 + t*y + 1"]);
    });
}

#[test]
fn missing_variables_lead_to_the_coefficients() {
    in_every_domain(&|ground| {
        let steps = finds(ground, "y*z + t*y + 1", &["(x*y + z)*(y + z)", "(x + u)*(z + 1)*(y + 1)"]);
        assert!(steps.contains(MISSED_BY_GCD));
        // The shortest coefficients share more than the gcd.
        finds(ground, "y + t", &["x^2*(y + z) + x*(y + z)*(z + 1) + y^3 + y*z + z^5", "x*(y + z) + y^3 + y*z + z^2"]);
        let steps = finds(ground, "x^2*y + t*x*z + y*z + 1", &["y + z", "y*z + 1"]);
        assert!(steps.contains(MISSED_BY_COFACTORS));
        assert_eq!(finds(ground, "x^2*y + t*x*z + 1", &["x + y + z", "1"]), "");
    });
}

#[test]
fn the_shorter_of_the_gcd_and_the_cofactor_is_lifted() {
    in_every_domain(&|ground| {
        let mut random = Random::new(1);
        for (common, own, route) in [(4, 90, LIFTED_GCD), (90, 4, LIFTED_COFACTOR)] {
            let [divisor, cofactors @ ..] = [common, own, own].map(|terms| draw(ground, &mut random, 4, 5, terms));
            assert!(expect(ground, &divisor, &cofactors).contains(route));
        }
    });
}

#[test]
fn random_products_of_every_shape_come_back() {
    in_every_domain(&|ground| {
        let mut random = Random::new(2);
        for (variables, degree, terms) in [(1, 60, 40), (2, 7, 30), (3, 3, 30), (5, 12, 8), (40, 2, 6)] {
            let [divisor, cofactors @ ..] = [(); 5].map(|()| draw(ground, &mut random, variables, degree, terms));
            // The last two differ by a monomial that divides neither.
            let mut cofactors = cofactors.to_vec();
            cofactors.push(Poly::sum(variables + 1, [cofactors[3].clone(), Poly::variable(variables + 1, 0)]));
            expect(ground, &divisor, &cofactors);
        }
    });
}

#[test]
fn a_gcd_may_share_a_factor_with_one_cofactor_or_with_each() {
    let [a, b, c] = ["(x*y + t*z + 1)", "(x + y*z + y)", "(x*z + y + t)"];
    in_every_domain(&|ground| {
        assert!(!finds(ground, &format!("{a}^2*{b}"), &[a, c]).contains(COMBINED));
        assert!(finds(ground, &format!("{a}^2*{b}*{c}"), &[a, b]).contains(COMBINED));
        assert!(
            finds(ground, &format!("{a}*{b}*{c}"), &[&format!("{a}*{b}"), &format!("{b}*{c}"), c]).contains(COMBINED)
        );
    });
    // Modulo 2 the only combination with constant multipliers leaves the third factor of the gcd.
    let steps = finds(Ground::Residues(&prime(2)), &format!("{a}*{b}*({a} + {b})"), &[a, b]);
    assert!(steps.contains(UNLUCKY) && !steps.contains(FACTORED));
}

#[test]
fn powers_of_the_characteristic_are_no_obstacle() {
    for p in [2, 3, 7] {
        let [a, b] = [format!("(x + y + 1)^{p}"), format!("(x^{p}*y + x^{p} + y^{p})")];
        let steps = finds(Ground::Residues(&prime(p)), &format!("{a}*{b}"), &["x*y + 1", &format!("x^{p} + y")]);
        assert!(!steps.contains(FACTORED));
    }
}

#[test]
fn long_parts_in_low_degrees_get_a_wider_fibre() {
    let rationals = Field::rationals();
    let ground = Ground::Numbers(&rationals);
    let mut random = Random::new(3);
    let [divisor, cofactors @ ..] = [(); 3].map(|()| draw(ground, &mut random, 14, 1, 250));
    assert!(expect(ground, &divisor, &cofactors).contains("both parts are long"));
}

#[test]
fn unlucky_primes_cost_a_round() {
    let first_two = |bits: u32| primes::below(1u64 << bits).take(2).fold(IBig::ONE, |all, p| all * p);
    let (lines, lifting) = (first_two(60), first_two(power_sums::BITS));
    for field in [Field::rationals(), field(&[1, 0, 1])] {
        for unlucky in [&lines, &lifting, &(&lines * &lifting)] {
            let ground = Ground::Numbers(&field);
            let near = format!("x*y + y + {unlucky}*x + t");
            finds(ground, "1", &["x*y + y + t", &near]);
            finds(ground, "x*y + t*x + 3", &["x*y + y + t", &near]);
            finds(ground, &near, &["x*y + x + 2", "x^2*y + y + 5"]);
            finds(ground, &format!("{unlucky}*x^2*y^2 + x + t*y + 1"), &[&near, &format!("{unlucky}*x*y + y + 7")]);
        }
    }
    assert!(over_rationals("x*y + x + 3", &["x*y + y + 1", &format!("x*y + y + 1 + {lifting}")]).contains(UNLUCKY));
}

#[test]
fn wide_coefficients_take_many_primes() {
    for field in [Field::rationals(), field(&[-5, 0, 1])] {
        let divisor = "3^300*x*y + 5^200*t*x + 7^150*y + 2";
        finds(Ground::Numbers(&field), divisor, &["11^100*x*y + 13^90*y + t", "17^80*x^2*y + 2^400*y + x"]);
    }
}

#[test]
fn quotients_may_have_denominators_that_the_inputs_lack() {
    // The golden ratio is an integer of the field, but no polynomial in √5 over the integers.
    let field = field(&[-5, 0, 1]);
    finds(Ground::Numbers(&field), "2*x + (1 + t)*y + 2", &["2*x + (1 - t)*y + 2", "2*x*y + 1 + t"]);
    finds(Ground::Numbers(&field), "2*x + 1 + t", &["2*x + 1 - t", "2*x + 3 + t"]);
}

#[test]
fn huge_exponents_are_deflated_reduced_or_factored() {
    let dear = DEAR_DEGREE + 1;
    in_every_domain(&|ground| {
        let steps = finds(ground, "x^2000000*y + t*x^1000000 + y", &["x^1000000 + y", "x^3000000*y + 1"]);
        assert!(!steps.contains(FACTORED));
        assert_eq!(finds(ground, "1", &["x^2000000000 + x^1999999999 + t*x^1999999998 + 1", "x^2 + x + t"]), "");
        assert!(!finds(ground, &format!("x^{dear} + x + t"), &["x*y + 1", "y + x^2"]).contains(FACTORED));
    });
    assert!(over_rationals("x^1000000*y + 1", &["x + y^999999", "x - y"]).contains(FACTORED));
    let beyond = HIGHEST_DEGREE + 1;
    assert!(over_rationals(&format!("x^{beyond} + 2"), &["x + 3", "x + 5"]).contains(FACTORED));
    let sum = |length: usize| Poly::from_dense(2, 0, vec![IBig::ONE; length]);
    expect(Ground::Numbers(&Field::rationals()), &read("xt", "x - 1"), &[sum(200_003), sum(199_999)]);
    assert_eq!(over_rationals(&format!("x^{dear} + 2"), &["x + 3", "x + 5"]), "");
    for (degree, is_factored) in [(DEAR_DEGREE - 1, false), (DEAR_DEGREE, true)] {
        let steps = over_rationals(&format!("x^{degree}*y + y + 1"), &["x + y + 2", "x*y + 3"]);
        assert_eq!(steps.contains(FACTORED), is_factored);
    }
}

#[test]
fn powers_of_the_variables_are_deflated_before_the_lines_or_after() {
    in_every_domain(&|ground| {
        for degree in [task::LOW_DEGREE, task::LOW_DEGREE + 2] {
            let cofactors = [&format!("x^{}*y^3 + t", degree - 2), "x^2 + y^3"];
            finds(ground, "x^2*y^6 + t*y^3 + 1", &cofactors);
            assert_eq!(finds(ground, "x^2", &cofactors), "");
        }
    });
}

#[test]
fn a_fibre_too_wide_to_lift_gives_way_to_one_variable() {
    let divisor = "(x^6000 + x + 2)*(x*y + x + y + 3)";
    // The second pair vanishes where both variables are 1, which the first substitution cannot tell from a factor.
    for cofactors in [["(x + 2)*y + x + 5", "x*y + 7*x + y + 1"], ["x*y + x + y - 3", "x*y + 2*x + 4*y - 7"]] {
        let steps = over_rationals(divisor, &cofactors);
        assert!(steps.contains(SUBSTITUTED) && !steps.contains(FACTORED));
    }
}

#[test]
fn a_false_divisor_is_refused() {
    in_every_domain(&|ground| {
        let context = Context::default();
        let t = if ground.extension().is_some() { "t" } else { "1" };
        let normal = |text: &str| ground.normal(read(NAMES, &text.replace('t', t)), &context).unwrap();
        let quotient = |f: &str, g: &str| ground.quotient(&normal(f), &normal(g), &context).unwrap();
        assert_eq!(quotient("(7*x*y + t*x + y)*(x + t*z)", "7*x*y + t*x + y"), Some(normal("x + t*z")));
        assert_eq!(quotient("(7*x*y + t*x + y)*(x + t*z) + 1", "7*x*y + t*x + y"), None);
        assert_eq!(quotient("x^2 + y", "x + t*z"), None);
    });
}

#[test]
fn a_common_divisor_that_is_not_the_greatest_is_refused() {
    let (rationals, context) = (Field::rationals(), Context::default());
    let inputs = ["(x + y)*(x + 1)*(y + 2)", "(x + y)*(x + 1)*(y + 3)"].map(|text| Cow::Owned(read("xy", text)));
    let task = Task::new(Ground::Numbers(&rationals), inputs.into(), &context);
    let mut bounds = lines::Bounds::new(vec![2, 2]);
    task.tighten(&mut bounds, 0).unwrap();
    let is_accepted = |guess| task.accept(guess, &bounds).unwrap().is_some();
    assert!(is_accepted(task::Guess::Divisor(read("xy", "(x + y)*(x + 1)"))));
    assert!(!is_accepted(task::Guess::Divisor(read("xy", "x + y"))));
    assert!(!is_accepted(task::Guess::Divisor(read("xy", "(x + y)*(x + 2)"))));
    assert!(!is_accepted(task::Guess::Cofactor(0, read("xy", "(x + 1)*(y + 2)"))));
}

#[test]
fn long_inputs_get_lines_of_higher_degrees_than_short_ones() {
    let (rationals, context) = (Field::rationals(), Context::default());
    let is_blind = |degree: u32, power: u32| {
        let inputs = [2, 3].map(|c| Cow::Owned(read("xy", &format!("x^{degree} + {c}*(y + 1)^{power}"))));
        let mut bounds = lines::Bounds::new(vec![degree, power]);
        Task::new(Ground::Numbers(&rationals), inputs.into(), &context).tighten(&mut bounds, 0).unwrap();
        assert_eq!(bounds.degrees, [if bounds.is_blind { degree } else { 0 }, 0]);
        bounds.is_blind
    };
    // The inputs have two terms more than the power.
    assert!(is_blind(DEAR_DEGREE + 1, 158) && !is_blind(DEAR_DEGREE + 1, 159));
    assert!(is_blind(HIGHEST_LINE + 1, 159) && !is_blind(HIGHEST_LINE, 159));
}

#[test]
fn a_long_gcd_stops_at_the_deadline() {
    let context = Context::new(&Options::new().timeout(Duration::from_millis(20)));
    let inputs =
        ["x^32000*y + x^17001 + 3*x^9000 + y", "x^31999*y + 5*x^20011 + x^7*y + 1"].map(|text| read("xy", text));
    let rationals = Field::rationals();
    let common = Ground::Numbers(&rationals).gcd(&[&inputs[0], &inputs[1]], &context);
    assert!(matches!(common, Err(Error::Timeout)));
}
