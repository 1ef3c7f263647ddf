//! A [witness](crate::certificate) of irreducibility over the rationals, in words.

use dashu_int::{IBig, UBig};

use super::criteria::{self, ALL_CYCLOTOMIC};
use super::math::Math;
use super::shape::{self, Shape};
use super::{list, reasons, unless_stopped};
use crate::certificate::witness::{Descent, Fibre, FibreValue, Image, Inflation, Witness};
use crate::context::Context;
use crate::error::Result;
use crate::poly::{Poly, univariate};
use crate::{Polynomial, Rational, certificate};

/// Past any of these sizes, the search for a witness might take longer than a reader would wait.
const MOST_DEGREE: u32 = 100;
const MOST_VARIABLES: usize = 24;
const MOST_TERMS: usize = 2000;
const MOST_BITS: usize = 256;
/// The factors modulo so many primes are shown.
const SHOWN_IMAGES: usize = 3;

/// The reason that a witness gives, if the polynomial is small and one is found.
pub(super) fn find(shape: &Shape, context: &Context) -> Result<Option<String>> {
    let f = &shape.f.numerator;
    let is_small = shape.used.len() <= MOST_VARIABLES && f.len() <= MOST_TERMS && f.height() <= MOST_BITS;
    if !is_small {
        return Ok(None);
    }
    let search = match shape.degrees.iter().all(|&degree| degree <= MOST_DEGREE) {
        true => certificate::irreducibility,
        false => certificate::irreducibility_from_terms,
    };
    let witness = unless_stopped(search(&shape.narrow(), context))?.flatten();
    witness.map(|witness| in_words(shape, &witness, context)).transpose()
}

/// For a polynomial that another's witness leads to. A classroom criterion is preferred.
fn nested(f: &Polynomial, witness: &Witness, context: &Context) -> Result<String> {
    let shape = Shape::of(f);
    criteria::by_hand(&shape, context)?.map_or_else(|| in_words(&shape, witness, context), Ok)
}

fn in_words(shape: &Shape, witness: &Witness, context: &Context) -> Result<String> {
    let f = shape.math();
    Ok(match witness {
        Witness::Linear => format!("{f} has degree 1, so it is irreducible."),
        Witness::Dumas { prime } => format!(
            "The Newton polygon of {f} at the prime {prime} is one edge with no lattice point inside it, so it is \
             irreducible over the rationals by Dumas's criterion."
        ),
        Witness::Cyclotomic { order, scale: [above, below] } => {
            let scale = Rational::from_parts_signed(above.clone(), below.clone());
            let at =
                Math::of(&shape::scaled(shape::dense(shape.f, shape.used[0], vec![IBig::ZERO, IBig::ONE]), &scale));
            format!(
                "Up to a constant, {f} is the cyclotomic polynomial of order {order} at {at}, and {ALL_CYCLOTOMIC}."
            )
        }
        Witness::Trinomial { multiple, .. } => {
            let whole = shape.f.with_numerator(multiple.clone().embed(shape.degrees.len(), &shape.used));
            let what = match whole.numerator == shape.f.numerator {
                true => "a trinomial with coefficients of size 1 and no root of unity".to_owned(),
                false => format!("what is left of the trinomial {} without its roots of unity", Math::of(&whole)),
            };
            format!("{f} is {what}, so it is irreducible over the rationals by Ljunggren's theorem.")
        }
        Witness::Degrees(images) => by_degrees(shape, images),
        Witness::Separator(separator) => format!(
            "Modulo {}, {f} has {} irreducible factors. A factor over the rationals would be a product of some of \
             them. But lifted to the modulus {}, each such product breaks a bound that a true factor obeys. So it is \
             irreducible over the rationals.",
            separator.prime,
            separator.factors.len(),
            Math::integer(&separator.prime.into()).power(&separator.power)
        ),
        Witness::Fibre(fibre) => by_fibre(shape, fibre, context)?,
        Witness::Polygon { .. } => format!(
            "The Newton polygon of a product is the sum of those of its factors. For {f}{} the polygon, with any gaps \
             behind its edges, leaves no room for two factors. So it is irreducible.",
            if shape.used.len() > 2 { ", with its exponents projected to a plane," } else { "" }
        ),
        Witness::Inflation(inflation) => by_inflation(shape, inflation, context)?,
    })
}

fn by_degrees(shape: &Shape, images: &[Image]) -> String {
    let f = shape.math();
    if let Some(image) = images.iter().find(|image| image.factors.len() == 1) {
        return criteria::by_one_prime(&f, image.prime);
    }
    let is_monic = shape.f.numerator.coefficients()[0].is_one();
    let clause = |index: usize| {
        let Image { prime, factors } = &images[index];
        let mut powers: Vec<(Vec<IBig>, u64)> = Vec::new();
        for factor in factors.iter().map(|factor| factor.iter().map(|&c| c.into()).collect::<Vec<IBig>>()) {
            match powers.iter_mut().find(|(known, _)| *known == factor) {
                Some((_, power)) => *power += 1,
                None => powers.push((factor, 1)),
            }
        }
        match shape::product(shape.f, shape.used[0], &powers, &Rational::ONE).filter(|_| images.len() <= SHOWN_IMAGES) {
            Some(product) if is_monic => format!("is {product} modulo {prime}"),
            Some(product) => format!("is a constant times {product} modulo {prime}"),
            None => {
                let degrees: Vec<String> = factors.iter().map(|factor| (factor.len() - 1).to_string()).collect();
                format!("has the degrees {} modulo {prime}", degrees.join(" + "))
            }
        }
    };
    format!(
        "In irreducible factors, {f} {}. The degree of a factor over the rationals is a sum of some of the degrees at \
         each prime, and only 0 and {} are such sums at all of them. So it is irreducible over the rationals.",
        list(images.len(), &clause),
        shape.degree
    )
}

fn by_fibre(shape: &Shape, fibre: &Fibre, context: &Context) -> Result<String> {
    let index = shape.used[fibre.variable];
    let (f, x) = (shape.math(), shape::variable(shape.f, index));
    let others: Vec<usize> = (0..shape.used.len()).filter(|&own| own != fibre.variable).collect();
    let setting =
        |own: usize| shape::variable(shape.f, shape.used[own]).equals(&Math::integer(&fibre.point[own].into()));
    let settings = list(others.len(), &|place| setting(others[place]).to_string());
    let value = match &fibre.value {
        FibreValue::Modulo { prime, .. } => {
            format!("a polynomial of the same degree in {x}. Modulo {prime} that is irreducible, and keeps its degree.")
        }
        FibreValue::Exact(dense, witness) => {
            let primitive = shape::dense(shape.f, index, univariate::primitive(dense.clone()));
            let whole = shape::dense(shape.f, index, dense.clone());
            let multiple = if whole.numerator == primitive.numerator { "" } else { "a constant times " };
            format!(
                "{multiple}{}, of the same degree in {x}. {}",
                Math::of(&primitive),
                nested(&primitive, witness, context)?
            )
        }
    };
    let coefficients: Vec<Polynomial> =
        fibre.coprime.powers.iter().map(|&power| shape.coefficient(index, power, &[])).collect();
    let coprime = reasons::by_single_term(shape, index).unwrap_or_else(|| match &coefficients[..] {
        [only] => reasons::divides_monomial(shape, index, fibre.coprime.powers[0], only),
        all => reasons::divides_coprime(all),
    });
    Ok(format!(
        "Setting {settings} in {f} gives {value} Hence, if {f} split, one factor would have no {x}. \
         {coprime} So {f} is irreducible over the rationals."
    ))
}

fn by_inflation(shape: &Shape, inflation: &Inflation, context: &Context) -> Result<String> {
    let Inflation { monomials, deflated, witness, descent } = inflation;
    let names = shape::fresh_names(shape.f, monomials.len());
    let smaller = Polynomial::new(names.into(), Poly::clone(deflated), UBig::ONE);
    let setting = |index: usize| {
        let exponents: Vec<_> = shape.used.iter().copied().zip(monomials[index].iter().cloned()).collect();
        shape::variable(&smaller, index).equals(&shape::monomial(shape.f, &exponents)).to_string()
    };
    let why = match descent.iter().any(|step| matches!(step, Descent::Capelli { .. })) {
        true => {
            "Its zeros modulo some primes rule out each way in which such powers could make it split. So by \
             Capelli's theorem,"
        }
        false => "That change of variables can be undone, so",
    };
    let f = shape.math();
    Ok(format!(
        "Up to a single term as a factor, {f} is {} at {}. {} {why} {f} is irreducible over the rationals too.",
        Math::of(&smaller),
        list(monomials.len(), &setting),
        nested(&smaller, witness, context)?
    ))
}
