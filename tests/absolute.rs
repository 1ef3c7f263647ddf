//! Factors over the complex numbers.

mod planted;

use planted::{Planter, monic, names};
use rootfactor::{Format, Integer, Options, Polynomial, Rational, Reader};

/// The coefficients of the powers of the last variable, in the others.
fn parts(g: &Polynomial, count: usize) -> Vec<Polynomial> {
    let others = &g.variables()[..g.variables().len() - 1];
    let part =
        |power: u32| g.terms().filter(move |(_, e)| e[others.len()] == power).map(|(c, e)| (c, &e[..others.len()]));
    (0..u32::try_from(count).unwrap()).map(|power| Polynomial::from_terms(others, part(power)).unwrap()).collect()
}

/// The determinant of multiplication by Σ parts[k]·aᵏ, expanded by minors: slow, and unlike the library's way.
fn norm(parts: &[Polynomial], field: &[Rational]) -> Polynomial {
    let (size, zero) = (parts.len(), Polynomial::constant(0));
    let (mut row, mut minors) = (parts.to_vec(), vec![zero.clone(); 1 << size]);
    minors[0] = Polynomial::constant(1);
    for rows in 0..u32::try_from(size).unwrap() {
        for set in (0..1usize << size).filter(|set| set.count_ones() == rows) {
            for column in (0..size).filter(|column| set >> column & 1 == 0) {
                let term = minors[set].try_mul(&row[column]).unwrap();
                let sum = &mut minors[set | 1 << column];
                *sum = if (set >> column).count_ones() % 2 == 0 { &*sum + &term } else { &*sum - &term };
            }
        }
        let top = row.pop().unwrap();
        row.insert(0, zero.clone());
        row.iter_mut()
            .zip(field)
            .for_each(|(entry, c)| *entry = &*entry - &top.try_mul(&Polynomial::constant(c.clone())).unwrap());
    }
    minors.pop().unwrap()
}

fn dense(field: &Polynomial) -> Vec<Rational> {
    let mut dense = vec![Rational::ZERO; field.degree().try_into().unwrap()];
    field.terms().skip(1).for_each(|(c, e)| dense[e[0] as usize] = c);
    dense
}

#[test]
fn planted_conjugates_over_fields_of_degree_two_to_eight_come_back() {
    let mut planter = Planter::new(4);
    for (degree, variables) in (2..=8).flat_map(|degree| [(degree, 2), (degree, 2), (degree, 3)]) {
        // An Eisenstein field, and a factor that is absolutely irreducible as it is monic and linear in x0.
        let field: Vec<Rational> = (0..degree)
            .map(|k| if k == 0 { planter.odd(1) } else { planter.below(3).into() } * Integer::from(2))
            .map(Into::into)
            .collect();
        let names = names(variables);
        let mut planted: Vec<Polynomial> = (0..degree).map(|_| planter.irreducible(&names[1..], 2, 2, 2)).collect();
        planted[0] = &Polynomial::variable("x0").unwrap() + &planted[0];
        let f = norm(&planted, &field);

        let answer = Options::new().factor_absolute(&f).unwrap();
        let [factor] = answer.factors() else { panic!("{f}") };
        assert_eq!((factor.conjugates, factor.multiplicity), (degree, 1), "{f}");
        assert_eq!(norm(&parts(&factor.polynomial, degree), &dense(&factor.field)), monic(&f));
        assert_eq!(Options::new().seed(9).threads(1).factor_absolute(&f), Ok(answer));
    }
}

fn absolute(text: &str) -> String {
    Options::new().factor_absolute(text.parse::<Polynomial>().unwrap()).unwrap().to_string()
}

#[test]
fn fields_are_small_and_irreducible_input_stays_whole() {
    for (input, expected) in [
        ("x^2 + y^2", "prod(x + a*y, a^2 + 1 = 0)"),
        ("x^3 - 2", "prod(x - a, a^3 - 2 = 0)"),
        ("2*a^2 + 8", "2*prod(a + 2*b, b^2 + 1 = 0)"),
        ("(3*x + 5)^2 + 4*y^2", "9*prod(x + 2/3*a*y + 5/3, a^2 + 1 = 0)"),
        ("(x^2 + y^2 + z^2)^2 - 2*z^4", "prod(x^2 + y^2 + a*z^2 + z^2, a^2 - 2 = 0)"),
        ("(2*x - 1)*(x^4 + y^4 - 1)^2", "2*(x - 1/2)*(x^4 + y^4 - 1)^2"),
        ("x^3 + y^3 + z^3 - 3*x*y*z", "(x + y + z)*prod(x - a*y - y + a*z, a^2 + a + 1 = 0)"),
        ("(x + y + 1)^14 + 2", "prod(x + y + a + 1, a^14 + 2 = 0)"),
        ("(y^2 - 10^12*z^2)^2 - 2*y^2", "prod(y^2 + a*y - 1000000000000*z^2, a^2 - 2 = 0)"),
        ("x^2 - y*z", "x^2 - y*z"),
        ("x^2 + y^2 + z^2", "x^2 + y^2 + z^2"),
        ("-3/4", "-3/4"),
        ("0", "0"),
    ] {
        assert_eq!(absolute(input), expected);
    }
}

#[test]
fn a_field_that_no_single_coefficient_generates_is_found() {
    let f = "((x^2 + 2*y^2 - 3)^2 - 8*x^2*y^2)*((x^2 - 10^30*y)^2 - 3)".parse::<Polynomial>().unwrap();
    let answer = Options::new().factor_absolute(&f).unwrap();
    let mut counts: Vec<usize> = answer.factors().iter().map(|factor| factor.conjugates).collect();
    counts.sort_unstable();
    assert_eq!(counts, [2, 4]);
    assert!(answer.to_text(Format::Latex).contains("\\prod_{a^{2} - 3 = 0}"));
}

#[test]
fn roots_tied_only_by_tiny_terms_stay_in_one_factor() {
    let f = "(10^80*x^2 + y + 3^100)^2 + 7^41*(x*y + 1)^2".parse::<Polynomial>().unwrap();
    assert_eq!(Options::new().factor_absolute(&f).unwrap().factors()[0].conjugates, 2);
}

/// The norm of `g`, in x, y and a, over the field of a root of `field`, from the traces of its powers.
fn planted_norm(g: &str, field: &str) -> Polynomial {
    let g = Reader::new().variables(vec!["x", "y", "a"]).read(g).unwrap().product.expand().unwrap();
    let field = dense(&field.parse().unwrap());
    let (degree, zero) = (field.len(), Polynomial::constant(0));
    let scaled = |f: &Polynomial, c: Rational| f.try_mul(&Polynomial::constant(c)).unwrap();
    let mut traces = vec![Rational::from(degree)];
    for k in 1..degree {
        let first = &field[degree - k] * Rational::from(k);
        traces.push(-(1..k).fold(first, |sum, i| sum + &field[degree - i] * &traces[k - i]));
    }
    let (g, mut power, mut symmetric) = (parts(&g, degree), vec![Polynomial::constant(1)], zero.clone());
    for k in 1..=degree {
        let mut product = vec![zero.clone(); 2 * degree];
        for (i, left) in power.iter().enumerate() {
            for (sum, right) in product[i..].iter_mut().zip(&g) {
                *sum = &*sum + &left.try_mul(right).unwrap();
            }
        }
        while product.len() > degree {
            let (top, low) = (product.pop().unwrap(), product.len() - degree);
            product[low..].iter_mut().zip(&field).for_each(|(part, c)| *part = &*part - &scaled(&top, c.clone()));
        }
        let shares = product.iter().zip(&traces).map(|(part, trace)| scaled(part, trace / Rational::from(k)));
        symmetric = shares.fold(zero.clone(), |sum, share| &sum + &share);
        power = product.iter().map(|part| &zero - part).collect();
        power[0] = &power[0] + &symmetric;
    }
    symmetric
}

/// The number of conjugates of an input that is irreducible over the rationals.
fn conjugates(f: &Polynomial) -> usize {
    let answer = Options::new().factor_absolute(f).unwrap();
    let [factor] = answer.factors() else { panic!("{f}") };
    factor.conjugates
}

#[test]
fn branches_that_nearly_coincide_are_told_apart() {
    for input in [
        "(x + 2^30*(x + y)^2 + 1)^2 + (x + y)^6",
        "(x + 2^300*(x + y)^2 + 1)^2 - 3*(x + y)^6",
        "(y + 10^20*(x - y)^2 + 1)^3 - 2*(x - y)^9",
    ] {
        let f: Polynomial = input.parse().unwrap();
        let answer = Options::new().factor_absolute(&f).unwrap();
        let [factor] = answer.factors() else { panic!("{input}") };
        assert_eq!(factor.polynomial.variables().len(), 3);
        assert_eq!(u64::try_from(3 * factor.conjugates), Ok(f.degree()), "{input}");
        assert_eq!(norm(&parts(&factor.polynomial, factor.conjugates), &dense(&factor.field)), monic(&f));
    }
}

#[test]
fn small_norms_with_wide_coefficients_come_back() {
    let mut planter = Planter::new(7);
    for round in 0..24 {
        let (degree, bits) = (2 + round % 4, [30, 100, 330][round % 3]);
        let mut c = || {
            let bits = if planter.below(3) == 0 { 2 } else { bits };
            format!("({}*a^{})", planter.odd(bits), planter.below(degree))
        };
        // Its Newton polygon is a triangle with coprime sides, and a is one of its coefficients.
        let g = format!("x^2 + {}*y^3 + {}*x*y + {}*y^2 + a*x + {}", c(), c(), c(), c());
        let f = planted_norm(&g, &format!("a^{degree} - a - 1"));
        let answer = Options::new().factor_absolute(&f).unwrap();
        let [factor] = answer.factors() else { panic!("{g}") };
        assert_eq!(factor.conjugates, degree, "{g}");
        assert_eq!(norm(&parts(&factor.polynomial, degree), &dense(&factor.field)), monic(&f), "{g}");
    }
}

#[test]
fn sparse_curves_of_high_degree_are_proved_whole() {
    for input in [
        "x^1000 + y^1000 + 1",
        "x^1000000 + y^1000000 + z^1000000 + 1",
        "x^600*y^600 + x^600 + y^600 + 2",
        "x^1000 + y^1000 + x*y + 1",
        "x^140 + y^140 + x^139 + 3*x*y^139 + x + y + 1",
        "(x^300 + y^300 + 1)^2 - x*y",
    ] {
        assert_eq!(conjugates(&input.parse().unwrap()), 1, "{input}");
    }
}

#[test]
fn sparse_norms_of_high_degree_split() {
    assert_eq!(conjugates(&planted_norm("x^3000 + a*y^3000 + a^2 + 1", "a^3 - 2")), 3);
    assert_eq!(conjugates(&planted_norm("y + x^5000 + a*x + 1", "a^3 - a - 1")), 3);
    for input in ["(x^10000 + y + 1)^2 + x^2", "(x*y - 1)^2 + (x^1000000*y)^2"] {
        assert_eq!(conjugates(&input.parse().unwrap()), 2, "{input}");
    }
}

#[test]
fn a_field_that_only_the_last_coefficients_generate_is_found() {
    assert_eq!(conjugates(&planted_norm("x^20*y + y^17 + a*(x + y + 1)", "a^3 - 2")), 3);
}

#[test]
fn wide_coefficients_leave_the_field_small() {
    for (g, field) in [
        ("x + (10^20 + a)*y + 3^30*a^2 + 1", "a^20 - a - 1"),
        ("x + (2^900 + a)*y + 3^500 + a^2", "a^5 - a - 1"),
        ("x^2 + (10^100 + 7)*a*x*y + (3^200 + a^2)*y^2 + x + 7^100*a", "a^5 - a - 1"),
    ] {
        assert_small_field(g, field);
    }
}

fn assert_small_field(g: &str, field: &str) {
    let answer = Options::new().factor_absolute(planted_norm(g, field)).unwrap();
    let [factor] = answer.factors() else { panic!("{g}") };
    assert_eq!(factor.field.degree(), field.parse::<Polynomial>().unwrap().degree(), "{g}");
    assert!(factor.field.to_string().len() <= 2 * field.len(), "{g} over {}", factor.field);
}

#[test]
fn twenty_to_forty_conjugates_come_back_over_a_small_field() {
    for (g, field) in [
        ("x + a*y + a^2 + 1", "a^20 - a - 1"),
        ("x^2 + a*y^2 + (a^2 + 1)*x*y + a^3*x + y + a", "a^20 - a - 1"),
        ("x + a*y + a^3", "a^32 + 1"),
        ("x + a*y + 1", "a^40 - 2"),
        ("(a + 2)*x + (a^3 - 7)*y + 5*a^2 + 1", "a^40 - 3*a - 3"),
    ] {
        assert_small_field(g, field);
    }
    assert_eq!(absolute("(x + 1)^40 - 2*(y + 1)^40"), "prod(x + a*y + a + 1, a^40 - 2 = 0)");
}

#[test]
fn a_field_whose_short_numbers_lie_in_subfields_is_found() {
    let field = "a^16 - 136*a^14 + 6476*a^12 - 141912*a^10 + 1513334*a^8 - 7453176*a^6 + 13950764*a^4 \
        - 5596840*a^2 + 46225";
    assert_small_field("x + a*y + 1", field);
}

#[test]
fn high_exponents_beside_a_short_fibre_keep_the_generator_that_the_input_shows() {
    assert_eq!(absolute("(x^300*y^300 + x)^3 - 4"), "prod(x^300*y^300 + x - a, a^3 - 4 = 0)");
    assert_eq!(absolute("x^1016*y^64 - 2*(x^224*y^16 + 1)^4"), "prod(x^254*y^16 + a*x^224*y^16 + a, a^4 - 2 = 0)");
}
