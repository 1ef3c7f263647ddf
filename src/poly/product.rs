//! Products of powers of polynomials, kept unexpanded.

use std::sync::Arc;

use dashu_int::{IBig, UBig};
use rustc_hash::FxHashMap;

use super::names::check_names;
use super::polynomial::Polynomial;
use super::terms::Poly;
use crate::context::Context;
use crate::error::{Error, Result};
use crate::{Rational, integer};

/// A constant times powers of polynomials, not multiplied out. It is factored piece by piece.
#[derive(Clone, Debug)]
pub struct Product {
    pub(crate) variables: Arc<[String]>,
    pub(crate) constant: Rational,
    pub(crate) pieces: Vec<(Poly, u64)>,
}

impl Product {
    /// The product of polynomials to these powers. Its variables are theirs, in the order in which they first come.
    pub fn from_powers(powers: impl IntoIterator<Item = (Polynomial, u64)>) -> Result<Self> {
        let powers: Vec<(Polynomial, u64)> = powers.into_iter().collect();
        let mut variables: Vec<String> = Vec::new();
        let mut places = FxHashMap::default();
        for name in powers.iter().flat_map(|(f, _)| f.variables()) {
            places.entry(name.clone()).or_insert_with(|| {
                variables.push(name.clone());
                variables.len() - 1
            });
        }
        check_exponent_table(powers.iter().map(|(f, _)| &f.numerator), variables.len())?;
        let mut denominator = IBig::ONE;
        let mut pieces = Vec::new();
        for (f, power) in powers.into_iter().filter(|&(_, power)| power > 0) {
            denominator *= integer::power(&f.denominator.into(), power, &Context::default())?;
            let own: Vec<usize> = f.variables.iter().map(|name| places[name]).collect();
            let piece = if own.iter().copied().eq(0..variables.len()) {
                f.numerator
            } else {
                f.numerator.embed(variables.len(), &own)
            };
            pieces.push((piece, power));
        }
        Ok(Self { variables: variables.into(), constant: Rational::from_parts_signed(IBig::ONE, denominator), pieces })
    }

    /// The variables, in order.
    pub fn variables(&self) -> &[String] {
        &self.variables
    }

    /// Multiplies it out, unless that would pass a [limit](crate::limits).
    pub fn expand(&self) -> Result<Polynomial> {
        self.expand_within(&Context::default())
    }

    pub(crate) fn expand_within(&self, context: &Context) -> Result<Polynomial> {
        let arity = self.variables.len();
        let mut numerator = Poly::constant(arity, self.constant.numerator().clone());
        if !self.constant.is_zero() {
            numerator = numerator.multiply(&Poly::product_of_powers(arity, &self.pieces, context)?, context)?;
        }
        Ok(Polynomial::new(self.variables.clone(), numerator, self.constant.denominator().clone()))
    }

    /// For each variable, whether a piece holds it.
    pub(crate) fn occurrences(&self) -> Vec<bool> {
        let mut occurs = vec![false; self.variables.len()];
        for (piece, _) in self.pieces.iter().filter(|(_, power)| *power > 0) {
            match piece.shared_variable() {
                Some(index) => occurs[index] = true,
                None => occurs.iter_mut().zip(piece.degrees()).for_each(|(occurs, degree)| *occurs |= degree > 0),
            }
        }
        occurs
    }

    pub(crate) fn used_variables(&self) -> impl Iterator<Item = &str> {
        self.variables.iter().zip(self.occurrences()).filter(|(_, occurs)| *occurs).map(|(name, _)| name.as_str())
    }

    /// The same product in other variables, among which must be all that it uses.
    pub(crate) fn in_variables(self, names: Vec<String>) -> Result<Self> {
        if *names == *self.variables {
            return Ok(self);
        }
        check_names(&names)?;
        let places: FxHashMap<&str, usize> = names.iter().map(String::as_str).zip(0..).collect();
        if let Some(name) = self.used_variables().find(|name| !places.contains_key(name)) {
            return Err(Error::input(format!("{name} is not among the variables")));
        }
        check_exponent_table(self.pieces.iter().map(|(piece, _)| piece), names.len())?;
        let targets: Vec<Option<usize>> =
            self.variables.iter().map(|name| places.get(name.as_str()).copied()).collect();
        let place = |old: &[u32], new: &mut [u32]| {
            for (target, &exponent) in targets.iter().zip(old) {
                if let Some(target) = *target {
                    new[target] = exponent;
                }
            }
        };
        let pieces =
            self.pieces.into_iter().map(|(piece, power)| (piece.map_exponents(names.len(), place), power)).collect();
        Ok(Self { variables: names.into(), constant: self.constant, pieces })
    }
}

/// Refuses pieces whose exponents would not fit in memory once each term has `arity` of them.
fn check_exponent_table<'a>(pieces: impl Iterator<Item = &'a Poly>, arity: usize) -> Result<()> {
    Poly::check_rows(pieces.map(Poly::len).sum(), arity, 1, "the product")
}

impl From<Polynomial> for Product {
    fn from(f: Polynomial) -> Self {
        let constant = Rational::from_parts(IBig::ONE, UBig::clone(&f.denominator));
        Self { variables: f.variables, constant, pieces: vec![(f.numerator, 1)] }
    }
}

impl From<&Polynomial> for Product {
    fn from(f: &Polynomial) -> Self {
        f.clone().into()
    }
}

impl From<&Product> for Product {
    fn from(product: &Product) -> Self {
        product.clone()
    }
}
