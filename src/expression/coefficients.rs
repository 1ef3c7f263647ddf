//! The field of an expression, and the number that each radical and each special name is in it.

use dashu_int::IBig;
use rustc_hash::FxHashMap;

use crate::algebraic::{Basis, Field, Number, Tower};
use crate::context::Context;
use crate::error::{Error, Result};
use crate::finite::Prime;
use crate::rational::univariate;
use crate::structure::integral_root;
use crate::text::formula::{Formula, Monomial, Node};
use crate::text::{Over, Problem};
use crate::{Polynomial, Product, Rational, limits};

pub(super) struct Coefficients {
    pub field: Field,
    /// The basis in which numbers are written: of radicals, or else the powers of the generator.
    pub basis: Basis,
    /// The polynomial that gave the field, if one did. Its one variable is the generator.
    pub polynomial: Option<Polynomial>,
    /// The variable of the text that stands for a number, and that number.
    pub named: Option<(usize, Number)>,
    /// For each node that is a radical, the root of its base.
    pub roots: FxHashMap<usize, Number>,
    /// If there is one, the formula is brought to a fraction over the rationals, and that is reduced modulo it.
    pub prime: Option<Prime>,
}

pub(super) fn division_by_zero(span: std::ops::Range<usize>) -> Error {
    Error::Input { message: "division by zero: this comes to 0".into(), span: Some(span) }
}

impl Coefficients {
    pub fn of(input: &Problem, context: &Context) -> Result<Self> {
        match &input.over {
            Over::Root(polynomial) => Self::of_polynomial(polynomial, &input.formula, context),
            Over::Numbers(numbers) => Self::of_radicals(numbers, input, context),
            Over::Prime(modulus) => {
                let prime = Some(Prime::new(modulus)?);
                Ok(Self { prime, ..Self::of_radicals(&[], input, context)? })
            }
        }
    }

    fn of_polynomial(given: &Product, formula: &Formula, context: &Context) -> Result<Self> {
        let polynomial = given.expand_within(context)?;
        if polynomial.degree() > limits::FIELD_DEGREE as u64 {
            return Err(Error::Limit(format!("the field would pass the degree limit of {}", limits::FIELD_DEGREE)));
        }
        let f = polynomial.numerator.clone().primitive().to_dense(0)?;
        if f.len() == 2 {
            let name = &polynomial.variables()[0];
            return Err(Error::input(format!(
                "in the field: {name} is read as a name; write I, sqrt(2), or a polynomial of degree 2 or more"
            )));
        }
        if f.len().saturating_sub(1).saturating_mul(polynomial.numerator.height()) > limits::FIELD_BITS {
            let limit = limits::FIELD_BITS;
            return Err(Error::Limit(format!("the field's polynomial would pass the size limit of {limit} bits")));
        }
        if f.len() < 2 || !matches!(univariate::factor(&f, context)?[..], [(_, 1)]) {
            return Err(Error::input(format!("the field's polynomial must be irreducible, and {polynomial} is not")));
        }
        // θ is the least multiple of the generator that is sure to be an algebraic integer.
        let (degree, lead) = (f.len() - 1, f[f.len() - 1].clone());
        let (monic, common) = integral_root(f, context)?;
        let (field, scale) = (Field::new(monic), Rational::from_parts_signed(lead, common));
        let power = |k: usize| {
            Number::whole([vec![IBig::ZERO; k], vec![IBig::ONE]].concat()).scaled(&scale.pow(k.cast_signed()))
        };
        let basis = Basis { radicals: Vec::new(), powers: (0..degree).map(power).collect() };
        let place = formula.variables.iter().position(|name| *name == polynomial.variables()[0]);
        let named = place.map(|place| (place, field.generator().scaled(&(Rational::ONE / &scale))));
        Ok(Self { field, basis, polynomial: Some(polynomial), named, roots: FxHashMap::default(), prime: None })
    }

    fn of_radicals(numbers: &[Formula], input: &Problem, context: &Context) -> Result<Self> {
        let mut tower = Tower::new();
        // When the field grows its old numbers are void, and all are found again. That can happen only a few times.
        'anew: loop {
            let mut generators = Vec::new();
            for number in numbers {
                let without_place = |error| match error {
                    Error::Input { message, .. } => Error::input(format!("in the field: {message}")),
                    other => other,
                };
                let Some(found) = Constants::of(number, true, &mut tower, context).map_err(without_place)? else {
                    continue 'anew;
                };
                generators.extend(found.value(&number.value, &tower.field, context)?);
            }
            let Some(found) = Constants::of(&input.formula, input.has_unit, &mut tower, context)? else {
                continue 'anew;
            };
            let (places, roots): (Vec<usize>, Vec<Number>) = found.roots.into_iter().unzip();
            let given = generators.len();
            generators.extend(roots.into_iter().chain(found.unit.iter().map(|unit| unit.1.clone())));
            let (field, basis) = tower.into_subfield(&mut generators, context)?;
            let named = found.unit.map(|unit| unit.0).zip(generators.last().cloned());
            let roots = places.into_iter().zip(generators.drain(given..)).collect();
            return Ok(Self { field, basis, polynomial: None, named, roots, prime: None });
        }
    }
}

/// The nodes of a formula that are numbers.
struct Constants {
    unit: Option<(usize, Number)>,
    values: Vec<Option<Number>>,
    roots: Vec<(usize, Number)>,
}

impl Constants {
    /// None if the field has grown.
    fn of(formula: &Formula, has_unit: bool, tower: &mut Tower, context: &Context) -> Result<Option<Self>> {
        let mut found = Self { unit: None, values: Vec::new(), roots: Vec::new() };
        if let Some(place) = formula.variables.iter().position(|name| has_unit && name == "I") {
            let Some(unit) = tower.root(&Number::whole(vec![IBig::NEG_ONE]), &2.into(), context)? else {
                return Ok(None);
            };
            found.unit = Some((place, unit));
        }
        for (place, (node, span)) in formula.nodes.iter().enumerate() {
            let parts = node.monomials().iter().map(|monomial| found.value(monomial, &tower.field, context));
            let value = match (node, parts.collect::<Result<Option<Vec<Number>>>>()?) {
                (Node::Sum(_), Some(terms)) => terms.into_iter().reduce(|sum, term| sum.plus(&term)),
                (Node::Power(_, exponent), Some(mut base)) => {
                    if base[0].is_zero() && *exponent < Rational::ZERO {
                        return Err(division_by_zero(span.clone()));
                    }
                    if node.is_radical() {
                        let Some(root) = tower.root(&base[0], &exponent.denominator().clone().into(), context)? else {
                            return Ok(None);
                        };
                        found.roots.push((place, root.clone()));
                        base[0] = root;
                    }
                    Some(tower.field.power(&base[0], exponent.numerator(), context)?)
                }
                _ if node.is_radical() => {
                    let message =
                        "a variable has no root or fractional exponent: give the root a name of its own".into();
                    return Err(Error::Input { message, span: Some(span.clone()) });
                }
                _ => None,
            };
            found.values.push(value);
        }
        Ok(Some(found))
    }

    /// The value, if no variable is in it.
    fn value(&self, monomial: &Monomial, field: &Field, context: &Context) -> Result<Option<Number>> {
        let unit = self.unit.as_ref().map(|unit| unit.0);
        let is_number =
            |(exponents, _): (&[u32], _)| exponents.iter().enumerate().all(|(i, &e)| e == 0 || Some(i) == unit);
        if !monomial.pieces.iter().all(|(piece, _)| piece.terms().all(is_number)) {
            return Ok(None);
        }
        let mut product = Number::rational(&monomial.constant);
        for &(node, power) in &monomial.nodes {
            let Some(value) = &self.values[node] else { return Ok(None) };
            product = field.multiply(&product, &field.power(value, &power.into(), context)?);
        }
        for ((piece, power), (place, unit)) in monomial.pieces.iter().zip(self.unit.iter().cycle()) {
            let mut sum = Number::whole(Vec::new());
            for (exponents, c) in piece.terms() {
                sum = sum.plus(&field.power(unit, &(exponents[*place] % 4).into(), context)?.scaled(&c.clone().into()));
            }
            product = field.multiply(&product, &field.power(&sum, &(*power).into(), context)?);
        }
        Ok(Some(product))
    }
}
