//! Polynomials with rational coefficients in named variables.

use std::hash::{DefaultHasher, Hash, Hasher};
use std::ops::{Add, Neg, Sub};
use std::sync::Arc;

use dashu_base::{Gcd, UnsignedAbs};
use dashu_int::{IBig, UBig};
use rustc_hash::FxHashMap;

use super::names::{Typed, check_names};
use super::terms::Poly;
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
    pub(crate) typed: Typed,
}

/// How it prints. Nothing else depends on it.
#[derive(Clone, Debug)]
pub(crate) enum Spelling {
    Plain,
    /// The last variable generates a number field.
    WithGenerator,
    /// The names in each format, and how many of the last stand for numbers.
    Given(Arc<[Vec<String>]>, usize),
    /// The same, and the terms that differ in those numbers alone print as one, with a closed form for a coefficient.
    Closed(Arc<[Vec<String>]>, usize),
    /// The coefficients print as decimals, and the last variable may be the imaginary unit.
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
        Self { variables, numerator, denominator, spelling: Spelling::Plain, typed: Typed::default() }
    }

    pub(crate) fn spelled(self, spelling: Spelling) -> Self {
        Self { spelling, ..self }
    }

    /// A polynomial with whole coefficients, in the variables and the spelling of this one.
    pub(crate) fn with_numerator(&self, numerator: Poly) -> Self {
        Self::new(self.variables.clone(), numerator, UBig::ONE).spelled(self.spelling.clone())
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
            typed: Typed::default(),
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

    /// The coefficient of the term with no variable, which is the value of a constant.
    pub fn constant_term(&self) -> Rational {
        match self.numerator.terms().next_back() {
            Some((exponents, last)) if exponents.iter().all(|&e| e == 0) => {
                Rational::from_parts(last.clone(), self.denominator.clone())
            }
            _ => Rational::ZERO,
        }
    }

    /// The value at a point, which has one number for each of the [`variables`](Self::variables).
    pub fn evaluate(&self, point: impl IntoIterator<Item = impl Into<Rational>>) -> Result<Rational> {
        let point: Vec<Rational> = point.into_iter().map(Into::into).collect();
        let arity = self.variables.len();
        if point.len() != arity {
            return Err(Error::input(format!("the point has {} numbers for {arity} variables", point.len())));
        }
        self.value_at(&point)
    }

    /// Every term is brought over the denominator of the highest powers, so that the sum takes no gcd.
    fn value_at(&self, point: &[Rational]) -> Result<Rational> {
        let context = &Context::default();
        let degrees = self.numerator.degrees();
        let denominators: Vec<IBig> = point.iter().map(|number| number.denominator().clone().into()).collect();
        let widths = point
            .iter()
            .zip(&denominators)
            .map(|(number, below)| integer::bits(number.numerator()).max(integer::bits(below)) - 1);
        let bits: f64 = widths.zip(&degrees).map(|(width, &degree)| width as f64 * f64::from(degree)).sum();
        limits::check_memory(bits / 4.0, "the value")?;
        let mut sum = IBig::ZERO;
        for (exponents, coefficient) in self.numerator.terms() {
            let mut term = coefficient.clone();
            for (index, &exponent) in exponents.iter().enumerate() {
                term *= integer::power(point[index].numerator(), exponent.into(), context)?;
                term *= integer::power(&denominators[index], (degrees[index] - exponent).into(), context)?;
            }
            sum += term;
        }
        let mut common = self.denominator.clone();
        for (denominator, &degree) in denominators.iter().zip(&degrees) {
            common *= integer::power(denominator, degree.into(), context)?.unsigned_abs();
        }
        Ok(Rational::from_parts(sum, common))
    }

    /// The quotient, or `None` if the division leaves a remainder. It fails for the divisor zero, and at a
    /// [limit](crate::limits).
    pub fn try_div(&self, divisor: &Self) -> Result<Option<Self>> {
        if divisor.is_zero() {
            return Err(Error::input("division by zero"));
        }
        let (variables, f, mut g) = self.align(divisor);
        // By Gauss's lemma, a primitive polynomial that divides over the rationals divides over the integers.
        let content = g.remove_content();
        let Some(quotient) = f.divide(&g, &Context::default())? else { return Ok(None) };
        let numerator = quotient.scaled(&(content.signum() * &divisor.denominator));
        Ok(Some(Self::new(variables, numerator, &self.denominator * content.unsigned_abs())))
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
            typed: self.typed.clone(),
        })
    }

    /// Both numerators over one list of variables: those of `self`, then the new ones of `other`.
    fn align(&self, other: &Self) -> (Arc<[String]>, Poly, Poly) {
        if self.variables == other.variables {
            return (self.variables.clone(), self.numerator.clone(), other.numerator.clone());
        }
        let mut variables = self.variables.to_vec();
        let places: FxHashMap<&String, usize> = self.variables.iter().zip(0..).collect();
        let mut place = |name: &String| {
            places.get(name).copied().unwrap_or_else(|| {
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

impl PartialEq for Polynomial {
    fn eq(&self, other: &Self) -> bool {
        let (_, f, g) = self.align(other);
        self.denominator == other.denominator && f == g
    }
}

impl Eq for Polynomial {}

/// The hashes of the powers in a term are added, and so are those of the terms, since neither has a fixed order.
impl Hash for Polynomial {
    fn hash<H: Hasher>(&self, state: &mut H) {
        let mut all = 0u64;
        for (exponents, coefficient) in self.numerator.terms() {
            let powers = self.variables.iter().zip(exponents).filter(|(_, exponent)| **exponent > 0);
            let monomial = powers.map(hash_of).fold(0, u64::wrapping_add);
            all = all.wrapping_add(hash_of((monomial, coefficient)));
        }
        (all, &self.denominator).hash(state);
    }
}

fn hash_of(value: impl Hash) -> u64 {
    let mut hasher = DefaultHasher::new();
    value.hash(&mut hasher);
    hasher.finish()
}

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
