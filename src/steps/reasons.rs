//! Reasons for irreducibility that a person can check, and that need no more than a look at the coefficients.
//!
//! Each function is given a polynomial that is proved irreducible over the domain. So it need not test what follows
//! from that, such as that a quadratic's discriminant is no square.

use dashu_base::RemEuclid;
use dashu_int::IBig;

use super::math::Math;
use super::shape::{self, Shape};
use super::{list, place};
use crate::{Domain, Polynomial, Rational};

/// Up to this prime, the value at every residue is shown.
const LISTED_RESIDUES: u8 = 7;
/// Only so many variables are looked at for degree 1, since each takes a pass over the terms.
const TRIED_VARIABLES: usize = 8;
/// No discriminant or determinant is taken of wider coefficients.
const MOST_BITS: usize = 1 << 14;

pub(super) fn by_hand(shape: &Shape, domain: &Domain) -> Option<String> {
    if shape.degree == 1 {
        return Some(format!("{} has degree 1, so it is irreducible.", shape.math()));
    }
    if shape.f.numerator.height() > MOST_BITS {
        return None;
    }
    linear_in_a_variable(shape)
        .or_else(|| by_residues(shape, domain))
        .or_else(|| by_discriminant(shape, domain))
        .or_else(|| by_determinant(shape, domain))
        .or_else(|| cubic_without_root(shape, domain))
}

/// Over any field: degree 1 in a variable, with coprime coefficients. That is plainest if one is a single term.
fn linear_in_a_variable(shape: &Shape) -> Option<String> {
    let mut linear = shape.used.iter().copied().filter(|&index| shape.degrees[index] == 1).take(TRIED_VARIABLES);
    let first = linear.clone().next()?;
    let (x, reason) = linear
        .find_map(|x| Some((x, by_single_term(shape, x)?)))
        .unwrap_or_else(|| (first, divides_coprime(&[1, 0].map(|power| shape.coefficient(first, power, &[])))));
    let (f, x) = (shape.math(), shape::variable(shape.f, x));
    Some(format!(
        "{f} has degree 1 in {x}, so if it split, one factor would have no {x}. {reason} So {f} is irreducible."
    ))
}

/// Why a factor that is free of a variable is a constant, given some coprime `coefficients` in that variable.
pub(super) fn divides_coprime(coefficients: &[Polynomial]) -> String {
    let all = list(coefficients.len(), &|place| Math::of(&coefficients[place]).to_string());
    format!("It would divide the coefficients {all}, which are coprime, so it can only be a constant.")
}

/// Why no factor misses the variable `x`, if one of the coefficients in it is a constant or a monomial.
pub(super) fn by_single_term(shape: &Shape, x: usize) -> Option<String> {
    let unknowns = shape::unknowns(shape.f);
    let is_single = |c: &Polynomial| {
        let mut monomials = c.numerator.terms().map(|(exponents, _)| &exponents[..unknowns]);
        monomials.next().is_some_and(|first| monomials.all(|other| other == first))
    };
    let ends = [shape.degrees[x], 0].map(|power| (power, shape.coefficient(x, power, &[])));
    let (power, c) = ends.iter().filter(|(_, c)| is_single(c)).min_by_key(|(_, c)| shape::degree(c) > 0)?;
    Some(divides_monomial(shape, x, *power, c))
}

/// The same from the coefficient `c` of one `power`, which is a constant or a monomial.
pub(super) fn divides_monomial(shape: &Shape, x: usize, power: u32, c: &Polynomial) -> String {
    let x = shape::variable(shape.f, x);
    let divided = match power {
        0 => format!("{}, which is the part without {x}", Math::of(c)),
        _ => format!("{}, which is the coefficient of {}", Math::of(c), x.power(&power)),
    };
    let premise = if shape::degree(c) == 0 { ", so" } else { ". As no variable divides every term," };
    format!("It would divide {divided}{premise} it can only be a constant.")
}

/// Modulo a small prime: degree 2 or 3, and no root.
fn by_residues(shape: &Shape, domain: &Domain) -> Option<String> {
    let (Domain::PrimeField(prime), &[x], 2..=3) = (domain, &shape.used[..], shape.degree) else { return None };
    let count = u8::try_from(prime).ok().filter(|&prime| prime <= LISTED_RESIDUES)?.into();
    let dense = shape.f.numerator.to_dense(x).ok()?;
    let value = |at: usize| (dense.iter().rev().fold(IBig::ZERO, |sum, c| sum * at + c) % prime).to_string();
    Some(format!(
        "Modulo {prime}, {} takes the values {} at {}. It has degree {} and no root, so it is irreducible.",
        shape.math(),
        list(count, &value),
        list(count, &|at| at.to_string()),
        shape.degree
    ))
}

/// A quadratic in one variable, or a quadratic form in two.
fn by_discriminant(shape: &Shape, domain: &Domain) -> Option<String> {
    let (&x, others) = shape.used.split_first()?;
    if shape.degree != 2 || others.len() > 1 || !others.is_empty() && !shape.is_homogeneous() {
        return None;
    }
    let [c, b, a] = [0, 1, 2].map(|power| shape.coefficient(x, power, others));
    let value = shape.has_rational_coefficients().then(|| {
        let [a, b, c] = [&a, &b, &c].map(Polynomial::constant_term);
        &b * &b - a * c * Rational::from(4)
    });
    let (f, place) = (shape.math(), place(domain));
    let discriminant = value.clone().map_or_else(|| unevaluated(&b, &c), Math::rational);
    let verdict = match domain {
        Domain::Rationals => "which is not the square of a rational number".to_owned(),
        Domain::Reals => "which is negative".to_owned(),
        Domain::NumberField(_) => "which the search proved to be no square".to_owned(),
        Domain::PrimeField(prime) if *prime > IBig::from(2) => {
            let residue = Math::integer(&value?.numerator().rem_euclid(prime).into());
            let criterion = residue.power(&((prime - 1u8) / 2u8)).equals(&Math::integer(&IBig::NEG_ONE));
            return Some(format!(
                "{place}, {f} has the discriminant {residue}. That is no square, by Euler's criterion, since \
                 {criterion} {place}. So it is irreducible."
            ));
        }
        _ => return None,
    };
    Some(format!("{f} has the discriminant {discriminant}, {verdict}, so it is irreducible {place}."))
}

/// b² − 4c, for a monic quadratic. Its numbers are only symbols here, so they cannot be multiplied out.
fn unevaluated(b: &Polynomial, c: &Polynomial) -> Math {
    let rest = Math::of(&shape::scaled(c.clone(), &Rational::from(-4)));
    if b.is_zero() {
        return rest;
    }
    let square = Math::of(b).power(&2);
    Math::new(&|format| match rest.get(format).strip_prefix('-') {
        Some(size) => format!("{} - {size}", square.get(format)),
        None => format!("{} + {}", square.get(format), rest.get(format)),
    })
}

/// In characteristic 0: a conic whose symmetric matrix is regular. Over the rationals a fibre is the simpler reason.
fn by_determinant(shape: &Shape, domain: &Domain) -> Option<String> {
    let applies = shape.degree == 2 && shape.has_rational_coefficients();
    let size = shape.used.len() + usize::from(!(applies && shape.is_homogeneous()));
    if !applies || size != 3 || matches!(domain, Domain::Rationals | Domain::PrimeField(_)) {
        return None;
    }
    let mut matrix: [[Rational; 3]; 3] = Default::default();
    for (c, exponents) in shape.f.terms() {
        // The last row and column stand for the constant 1, unless a third variable has them.
        let places = shape.used.iter().enumerate().flat_map(|(place, &x)| vec![place; exponents[x] as usize]);
        let places: Vec<usize> = places.chain([2, 2]).collect();
        let half = c / Rational::from(2);
        matrix[places[0]][places[1]] += &half;
        matrix[places[1]][places[0]] += half;
    }
    let minor = |i: usize| {
        &matrix[1][(i + 1) % 3] * &matrix[2][(i + 2) % 3] - &matrix[1][(i + 2) % 3] * &matrix[2][(i + 1) % 3]
    };
    let determinant = (0..3).fold(Rational::ZERO, |sum, i| sum + &matrix[0][i] * minor(i));
    (!determinant.is_zero()).then(|| {
        format!(
            "{} has degree 2, and the symmetric matrix of its coefficients has the determinant {}. For a product of \
             two linear factors that would be 0, so it is irreducible {}.",
            shape.math(),
            Math::rational(determinant),
            place(domain)
        )
    })
}

/// In a field where the roots are too many to try by hand.
fn cubic_without_root(shape: &Shape, domain: &Domain) -> Option<String> {
    let applies =
        shape.degree == 3 && shape.used.len() == 1 && matches!(domain, Domain::NumberField(_) | Domain::PrimeField(_));
    applies.then(|| {
        format!(
            "A cubic that splits has a root. The search showed that {} has none {}, so it is irreducible.",
            shape.math(),
            place(domain)
        )
    })
}
