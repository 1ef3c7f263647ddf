//! Polynomials with rational coefficients in named variables.

use std::ops::{Add, Neg, Sub};
use std::sync::Arc;

use dashu_base::Gcd;
use dashu_int::{IBig, UBig};

use super::Poly;
use crate::context::Context;
use crate::error::{Error, Result};
use crate::{Rational, integer, limits};

/// A polynomial with rational coefficients, in any number of named variables.
///
/// Two are equal if they have the same terms, whatever variables each lists and in whatever order.
#[derive(Clone, Debug)]
pub struct Polynomial {
    pub(crate) variables: Arc<[String]>,
    pub(crate) numerator: Poly,
    /// Positive, and coprime to the numerator's content.
    pub(crate) denominator: UBig,
    pub(crate) spelling: Spelling,
}

/// How it prints. Nothing else depends on it.
#[derive(Clone, Debug)]
pub(crate) enum Spelling {
    Plain,
    /// The last variable generates a number field.
    WithGenerator,
    /// The names in each format, and how many of the last stand for numbers.
    Given(Arc<[Vec<String>; 4]>, usize),
    /// The coefficients print as decimals, and the last variable may be the imaginary unit.
    #[cfg(feature = "inexact")]
    Decimal {
        has_unit: bool,
    },
}

impl Polynomial {
    pub(crate) fn new(variables: Arc<[String]>, mut numerator: Poly, mut denominator: UBig) -> Self {
        if !denominator.is_one() {
            let common = integer::content([IBig::from(denominator.clone())].iter().chain(numerator.coefficients()));
            numerator = numerator.map_coefficients(|_, coefficient| coefficient / &common);
            denominator /= common.into_parts().1;
        }
        Self { variables, numerator, denominator, spelling: Spelling::Plain }
    }

    /// The sum of `terms`, each a coefficient and one exponent for each of `variables`.
    ///
    /// A name is a letter or `_`, then letters, digits and `_`; no two may be the same.
    /// It may end in a subscript with `+`, `-` or `/`, and no spaces, as `t_{k-1}` does.
    pub fn from_terms<C: Into<Rational>, E: AsRef<[u32]>>(
        variables: impl IntoIterator<Item = impl Into<String>>,
        terms: impl IntoIterator<Item = (C, E)>,
    ) -> Result<Self> {
        let variables: Arc<[String]> = variables.into_iter().map(Into::into).collect();
        check_names(&variables)?;
        let (mut exponents, mut fractions, mut common) = (Vec::new(), Vec::new(), UBig::ONE);
        for (coefficient, powers) in terms {
            let (powers, arity) = (powers.as_ref(), variables.len());
            if powers.len() != arity {
                return Err(Error::input(format!("a term has {} exponents for {arity} variables", powers.len())));
            }
            for &power in powers {
                exponents.push(limits::check_exponent(power.into())?);
            }
            let (numerator, denominator) = coefficient.into().into_parts();
            if !denominator.is_one() {
                common = &common / (&common).gcd(&denominator) * &denominator;
            }
            fractions.push((numerator, denominator));
        }
        let bytes = fractions.len() as f64 * size_of_val(common.as_words()) as f64;
        limits::check_memory(bytes, "clearing the denominators")?;
        let scale = |(numerator, denominator): (IBig, UBig)| {
            if common.is_one() { numerator } else { numerator * (&common / denominator) }
        };
        let numerator = Poly::from_terms(variables.len(), exponents, fractions.into_iter().map(scale).collect());
        Ok(Self::new(variables, numerator, common))
    }

    /// The polynomial that is one variable.
    pub fn variable(name: &str) -> Result<Self> {
        Self::from_terms([name], [(1, [1])])
    }

    /// A constant, in no variables.
    pub fn constant(value: impl Into<Rational>) -> Self {
        let (numerator, denominator) = value.into().into_parts();
        Self {
            variables: Arc::new([]),
            numerator: Poly::constant(0, numerator),
            denominator,
            spelling: Spelling::Plain,
        }
    }

    /// The variables, in the order of the exponents. Some may not occur in any term.
    pub fn variables(&self) -> &[String] {
        &self.variables
    }

    /// The nonzero terms, each a coefficient and its exponents, in descending lexicographic order.
    pub fn terms(&self) -> impl ExactSizeIterator<Item = (Rational, &[u32])> {
        self.numerator
            .terms()
            .map(|(exponents, c)| (Rational::from_parts(c.clone(), self.denominator.clone()), exponents))
    }

    /// Whether there are no terms.
    pub fn is_zero(&self) -> bool {
        self.numerator.is_zero()
    }

    /// The total degree; 0 for every constant.
    pub fn degree(&self) -> u64 {
        self.numerator.total_degree()
    }

    /// The product, unless it would pass a [limit](crate::limits).
    pub fn try_mul(&self, other: &Self) -> Result<Self> {
        let (variables, f, g) = self.align(other);
        Ok(Self::new(variables, f.multiply(&g, &Context::default())?, &self.denominator * &other.denominator))
    }

    /// The power, unless it would pass a [limit](crate::limits).
    pub fn try_pow(&self, exponent: u64) -> Result<Self> {
        let context = Context::default();
        let denominator = integer::power(&self.denominator.clone().into(), exponent, &context)?.into_parts().1;
        Ok(Self {
            variables: self.variables.clone(),
            numerator: self.numerator.power(exponent, &context)?,
            denominator,
            spelling: self.spelling.clone(),
        })
    }

    /// Both numerators over one list of variables: those of `self`, then the new ones of `other`.
    fn align(&self, other: &Self) -> (Arc<[String]>, Poly, Poly) {
        if self.variables == other.variables {
            return (self.variables.clone(), self.numerator.clone(), other.numerator.clone());
        }
        let mut variables = self.variables.to_vec();
        let mut place = |name: &String| {
            variables.iter().position(|known| known == name).unwrap_or_else(|| {
                variables.push(name.clone());
                variables.len() - 1
            })
        };
        let theirs: Vec<usize> = other.variables.iter().map(&mut place).collect();
        let ours: Vec<usize> = (0..self.variables.len()).collect();
        let arity = variables.len();
        (variables.into(), self.numerator.clone().embed(arity, &ours), other.numerator.clone().embed(arity, &theirs))
    }
}

/// A subscript keeps its braces in a name if and only if it has one of these.
pub(crate) const INDEX_OPERATORS: [char; 3] = ['+', '-', '/'];

pub(crate) fn is_index_letter(c: char) -> bool {
    c.is_ascii_alphanumeric() || matches!(c, 'Α'..='Ω' | 'α'..='ω')
}

/// `t` and `k-1` for `t_{k-1}`; any other name whole.
pub(crate) fn split_index(name: &str) -> (&str, Option<&str>) {
    let parts = name.strip_suffix('}').and_then(|open| open.split_once("_{"));
    parts.map_or((name, None), |(stem, index)| (stem, Some(index)))
}

pub(crate) fn is_name(name: &str) -> bool {
    let (stem, index) = split_index(name);
    let is_part =
        |part: &str| !part.is_empty() && part.chars().all(|c| is_index_letter(c) || INDEX_OPERATORS.contains(&c));
    stem.starts_with(|c: char| c.is_alphabetic() || c == '_')
        && stem.chars().all(|c| c.is_alphabetic() || c.is_ascii_digit() || c == '_')
        && index.is_none_or(|index| index.contains(INDEX_OPERATORS) && index.split(',').all(is_part))
}

/// Refuses a list with a repeated name, or with one that is not a name.
pub(crate) fn check_names(names: &[String]) -> Result<()> {
    let mut seen = rustc_hash::FxHashSet::default();
    for name in names {
        if !is_name(name) {
            return Err(Error::input(format!("{name:?} is not a variable name: use letters, digits and _")));
        }
        if !seen.insert(name) {
            return Err(Error::input(format!("the variable {name} is listed twice")));
        }
    }
    Ok(())
}

impl PartialEq for Polynomial {
    fn eq(&self, other: &Self) -> bool {
        let (_, f, g) = self.align(other);
        self.denominator == other.denominator && f == g
    }
}

impl Eq for Polynomial {}

impl Add for &Polynomial {
    type Output = Polynomial;

    #[expect(clippy::suspicious_arithmetic_impl, reason = "fractions add over the product of their denominators")]
    fn add(self, other: Self) -> Polynomial {
        let (variables, f, g) = self.align(other);
        let parts = [f.scaled(&other.denominator.clone().into()), g.scaled(&self.denominator.clone().into())];
        let sum = Poly::sum(variables.len(), parts);
        Polynomial::new(variables, sum, &self.denominator * &other.denominator)
    }
}

impl Sub for &Polynomial {
    type Output = Polynomial;

    fn sub(self, other: Self) -> Polynomial {
        self + &-other
    }
}

impl Neg for &Polynomial {
    type Output = Polynomial;

    fn neg(self) -> Polynomial {
        -self.clone()
    }
}

impl Add for Polynomial {
    type Output = Self;

    fn add(self, other: Self) -> Self {
        &self + &other
    }
}

impl Sub for Polynomial {
    type Output = Self;

    fn sub(self, other: Self) -> Self {
        &self + &-other
    }
}

impl Neg for Polynomial {
    type Output = Self;

    fn neg(self) -> Self {
        Self { numerator: -self.numerator, ..self }
    }
}
