//! Factors over the complex numbers.

mod planted;

use planted::{Planter, monic, names};
use rootfactor::{Format, Integer, Options, Polynomial, Rational};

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
