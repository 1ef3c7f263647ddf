//! The field of an expression, and the number that each radical and each special name is in it.

use dashu_int::IBig;
use rustc_hash::FxHashMap;

use super::constants::Constants;
use super::generators;
use crate::algebraic::{self, Basis, Generator, Named, Tower};
use crate::context::Context;
use crate::error::{Error, Result};
use crate::field::{Field, Number};
use crate::finite::Prime;
use crate::gcd::Ground;
use crate::rational::univariate;
use crate::structure::integral_root;
use crate::text::formula::Formula;
use crate::text::{Over, Problem};
use crate::{Polynomial, Rational, limits};

pub(super) struct Coefficients {
    pub field: Field,
    /// The basis in which numbers are written: of radicals, or else the products of the generators' powers.
    pub basis: Basis,
    /// The polynomial that gave the field, if one did. Its one variable is the generator.
    pub polynomial: Option<Polynomial>,
    /// The polynomials that gave the field, however many. The first variable of each is its generator.
    pub presentation: Vec<Polynomial>,
    /// The degree of each of those generators over the field before it.
    pub degrees: Vec<usize>,
    /// The variables of the text that stand for numbers: the generators, or `I`.
    pub named: Vec<Named>,
    /// For each node that is a radical, the root of its base.
    pub roots: FxHashMap<usize, Number>,
    /// If there is one, the formula is brought to a fraction over the rationals, and that is reduced modulo it.
    pub prime: Option<Prime>,
}

pub(super) fn division_by_zero(span: std::ops::Range<usize>) -> Error {
    Error::Input { message: "division by zero: this comes to 0".into(), span: Some(span) }
}

impl Coefficients {
    fn new(field: Field, basis: Basis) -> Self {
        Self {
            field,
            basis,
            polynomial: None,
            presentation: Vec::new(),
            degrees: Vec::new(),
            named: Vec::new(),
            roots: FxHashMap::default(),
            prime: None,
        }
    }

    pub fn of(input: &Problem, context: &Context) -> Result<Self> {
        match &input.over {
            Over::Root(polynomial) => Self::of_polynomial(polynomial.expand_within(context)?, &input.formula, context),
            Over::Roots(polynomials) => {
                let polynomials = polynomials.iter().map(|f| f.expand_within(context)).collect::<Result<_>>()?;
                Self::of_polynomials(polynomials, &input.formula, context)
            }
            Over::Numbers(_) if input.is_over_rationals() => {
                Ok(Self::new(Field::rationals(), Basis::without_radicals(vec![Number::one()])))
            }
            Over::Numbers(numbers) => Self::of_radicals(numbers, input, context),
            Over::Prime(modulus) => {
                let prime = Some(Prime::new(modulus)?);
                Ok(Self { prime, ..Self::of_radicals(&[], input, context)? })
            }
        }
    }

    /// The field of a root of `polynomial`. Its θ is the least multiple of that root that is sure to be an algebraic
    /// integer.
    fn of_polynomial(polynomial: Polynomial, formula: &Formula, context: &Context) -> Result<Self> {
        let minimal = as_minimal_polynomial(&polynomial, context)?;
        let lead = minimal[minimal.len() - 1].clone();
        let (monic, divisor) = integral_root(minimal, context)?;
        let field = Field::new(monic);
        let multiple = Rational::from_parts_signed(lead, divisor);
        let power = |k: usize| {
            Number::whole([vec![IBig::ZERO; k], vec![IBig::ONE]].concat()).scaled(&multiple.pow(k.cast_signed()))
        };
        let basis = Basis::without_radicals((0..field.degree()).map(power).collect());
        let root = field.generator().scaled(&(Rational::ONE / multiple));
        let degrees = vec![field.degree()];
        let coefficients = Self { polynomial: Some(polynomial.clone()), degrees, ..Self::new(field, basis) };
        Ok(coefficients.with_generators(vec![polynomial], vec![root], formula))
    }

    /// The field of a root of each of several `polynomials`.
    fn of_polynomials(polynomials: Vec<Polynomial>, formula: &Formula, context: &Context) -> Result<Self> {
        let presentation = generators::present(&polynomials, context)?;
        let roots = presentation.generators(context)?;
        let degrees = presentation.degrees();
        let (field, basis) = presentation.into_field();
        Ok(Self { degrees, ..Self::new(field, basis) }.with_generators(polynomials, roots, formula))
    }

    /// Makes the generator of each polynomial of the `presentation` stand for its own one of the `roots`.
    fn with_generators(self, presentation: Vec<Polynomial>, roots: Vec<Number>, formula: &Formula) -> Self {
        let in_text = |(polynomial, number): (&Polynomial, Number)| {
            let variable = formula.variables.iter().position(|name| *name == polynomial.variables()[0])?;
            Some(Named { variable, number })
        };
        let named = presentation.iter().zip(roots).filter_map(in_text).collect();
        Self { presentation, named, ..self }
    }

    /// The field that these `numbers` and the radicals of the `input` generate.
    fn of_radicals(numbers: &[Formula], input: &Problem, context: &Context) -> Result<Self> {
        let without_place = |error| match error {
            Error::Input { message, .. } => Error::input(format!("in the field: {message}")),
            other => other,
        };
        let mut tower = Tower::new();
        let mut given = Vec::new();
        for number in numbers {
            let found = Constants::of(number, true, &mut tower, context).map_err(without_place)?;
            given.extend(found.value(&number.value, &tower, context)?);
        }
        let constants = Constants::of(&input.formula, input.has_unit, &mut tower, context)?;
        // A quotient in a call is printed with both its sides primitive in the powers of θ.
        let choice =
            if constants.has_quotient_in_call(&input.formula) { Generator::Stepwise } else { Generator::Narrow };
        let Constants { mut named, roots, .. } = constants;
        let (nodes, mut used): (Vec<usize>, Vec<Number>) = roots.into_iter().unzip();
        used.extend(named.iter().map(|unit| unit.number.clone()));
        let (field, basis) = tower.into_field(&given, &mut used, choice, context)?;
        named.iter_mut().zip(used.split_off(nodes.len())).for_each(|(unit, number)| unit.number = number);
        Ok(Self { named, roots: nodes.into_iter().zip(used).collect(), ..Self::new(field, basis) })
    }

    pub fn ground(&self) -> Ground<'_> {
        self.prime.as_ref().map_or(Ground::Numbers(&self.field), Ground::Residues)
    }

    /// A nonzero `constant` times a power of a `unit`. If there is a prime, all three numbers are residues.
    pub fn times_power(&self, constant: &Number, unit: &Number, exponent: i128, context: &Context) -> Result<Number> {
        self.ground().times_power(constant, unit, exponent, context)
    }
}

/// The primitive coefficients of a `polynomial` in one variable, unless it gives no field within the limits.
fn as_minimal_polynomial(polynomial: &Polynomial, context: &Context) -> Result<Vec<IBig>> {
    if polynomial.degree() > limits::FIELD_DEGREE as u64 {
        return Err(algebraic::degree_limit());
    }
    let f = polynomial.numerator.clone().primitive().to_dense(0)?;
    if f.len() == 2 {
        let name = &polynomial.variables()[0];
        return Err(Error::input(format!(
            "in the field: {name} is read as a name; write I, sqrt(2), or a polynomial of degree 2 or more"
        )));
    }
    check_field_size(f.len().saturating_sub(1), polynomial.numerator.height())?;
    if f.len() < 2 || !matches!(univariate::factor(&f, context)?[..], [(_, 1)]) {
        return Err(Error::input(format!("the field's polynomial must be irreducible, and {polynomial} is not")));
    }
    Ok(f)
}

/// Refuses a field of this `degree` whose polynomial has coefficients of so many `bits`, if those are too many.
pub(super) fn check_field_size(degree: usize, bits: usize) -> Result<()> {
    let limit = limits::FIELD_BITS;
    if degree.saturating_mul(bits) > limit {
        return Err(Error::Limit(format!("the field's polynomial would pass the size limit of {limit} bits")));
    }
    Ok(())
}
