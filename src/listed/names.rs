//! Names for the numbers that have no closed form, and the digits that say which root each one is.

use std::rc::Rc;

use dashu_int::UBig;

use crate::closed::{Algebraic, NamedNumber};
use crate::context::Context;
use crate::error::Result;
use crate::poly::Poly;
use crate::roots::{self, Exact};
use crate::sort::Arrange;
use crate::{Definition, Polynomial, Root};

/// The digits of a named number, unless it takes more to tell it from its conjugates.
const DIGITS: usize = 10;

/// The numbers that have been named, in order.
pub(super) struct Names {
    /// The variable of their polynomials, and with a number after it each name.
    stem: String,
    numbers: Vec<Algebraic>,
}

impl Names {
    /// No name will be one of the `variables`.
    pub fn beside(variables: &[String]) -> Self {
        let stems = variables.iter().map(|name| name.trim_end_matches(|c: char| c.is_ascii_digit() || c == '_'));
        let taken: Vec<&str> = stems.collect();
        let mut candidates = "rwzuvcab".chars().map(String::from).chain((2..).map(|length| "r".repeat(length)));
        Self { stem: candidates.find(|stem| !taken.contains(&stem.as_str())).unwrap_or_default(), numbers: Vec::new() }
    }

    /// Names one more number, and gives its index.
    pub fn add(&mut self, number: Algebraic) -> usize {
        self.numbers.push(number);
        self.numbers.len() - 1
    }

    pub fn name(&self, index: usize) -> String {
        format!("{}{}", self.stem, index + 1)
    }

    /// A definition for each polynomial, and what is needed to spell each number.
    pub fn define(&self, context: &Context) -> Result<(Vec<Definition>, Vec<NamedNumber>)> {
        let mut families: Vec<(&Algebraic, Vec<Root>)> = Vec::new();
        let mut definitions: Vec<Definition> = Vec::new();
        let mut named = Vec::new();
        for (index, number) in self.numbers.iter().enumerate() {
            let known = families.iter().position(|(first, _)| Rc::ptr_eq(&first.roots, &number.roots));
            let place = known.unwrap_or(families.len());
            if known.is_none() {
                families.push((number, discs_of_conjugates(number, context)?));
                let f = Poly::from_dense(1, 0, number.roots.polynomial.clone());
                let polynomial = Polynomial::new([self.stem.clone()].into(), f, UBig::ONE);
                definitions.push(Definition { polynomial, roots: Vec::new() });
            }
            let discs = &families[place].1;
            let disc = &discs[number.index];
            let is_real = |disc: &&Root| disc.im.digits.is_zero();
            named.push(NamedNumber {
                name: self.name(index),
                variable: self.stem.clone(),
                roots: number.roots.clone(),
                rank: is_real(&disc).then(|| discs[..number.index].iter().filter(is_real).count()),
                centre: [disc.re.clone(), disc.im.clone()],
            });
            definitions[place].roots.push(Root { name: Some(self.name(index)), ..disc.clone() });
        }
        Ok((definitions, named))
    }
}

/// The discs of all the roots of a number's polynomial, by their indices.
fn discs_of_conjugates(number: &Algebraic, context: &Context) -> Result<Vec<Root>> {
    let all: Vec<Exact> = (0..number.roots.count()).map(|index| Exact::Root(&number.roots, index)).collect();
    let mut discs = roots::of_numbers(&all, DIGITS, false, context)?;
    discs.arrange_by_key(|(_, index)| *index);
    Ok(discs.into_iter().map(|(disc, _)| disc).collect())
}
