//! The zeros and the poles of an input in one variable, from its factors over the field of its radicals.
//!
//! Those factors are irreducible and distinct, so their roots are simple and none is shared. The roots of one are some
//! of those of its norm, whose discs are proved like any others.

use super::family;
use super::given::GivenField;
use super::names::Names;
use crate::answer::Value;
use crate::cast::Narrow;
use crate::closed::{Algebraic, Form, Speller};
use crate::context::Context;
use crate::error::Result;
use crate::expression::Factored;
use crate::field::{self, Number};
use crate::poly::Poly;
use crate::roots::{self, Exact};
use crate::{Answer, Domain, Rational, Root};

/// What is asked about the roots.
#[derive(Clone, Copy)]
pub(crate) struct Wish {
    pub digits: usize,
    pub only_real: bool,
    pub is_exact: bool,
    /// Whether the answer has poles, even if they all cancel.
    pub is_fraction: bool,
}

/// A zero or a pole.
struct Zero<'a> {
    /// In the variable and θ.
    factor: &'a Poly,
    /// Negative for a pole.
    multiplicity: i128,
    value: Location,
}

enum Location {
    Rational(Rational),
    Irrational(Algebraic),
}

pub(crate) fn zeros_and_poles(input: &Factored, wish: Wish, context: &Context) -> Result<Answer> {
    if input.constant.is_zero() {
        return Err(roots::everywhere());
    }
    let degrees: Vec<Vec<u32>> = input.factors.iter().map(|(factor, _)| factor.degrees()).collect();
    let used = (0..input.unknowns).filter(|&variable| degrees.iter().any(|own| own[variable] > 0));
    let variable = roots::in_one_variable(input.variables(), used)?;
    let given = GivenField::new(input, context)?;
    let narrowed = |(factor, _): &(Poly, i128)| family::in_variable(factor, variable.unwrap_or(0));
    let factors: Vec<Poly> = input.factors.iter().map(narrowed).collect();
    let mut zeros = Vec::new();
    for (factor, &(_, multiplicity)) in factors.iter().zip(&input.factors) {
        zeros.extend(locations(factor, &given)?.into_iter().map(|value| Zero { factor, multiplicity, value }));
    }
    let numbers: Vec<Exact> = zeros.iter().map(Zero::exact).collect();
    let discs = roots::of_numbers(&numbers, wish.digits, wish.only_real, context)?;
    let (above, below): (Vec<_>, Vec<_>) = discs.into_iter().partition(|(_, place)| zeros[*place].multiplicity > 0);

    let mut names = Names::beside(input.variables());
    let mut speller = Speller::new(input.variables(), &[], context);
    let mut finished = |(disc, place): (Root, usize)| {
        let zero = &zeros[place];
        let mut root = Root { multiplicity: zero.multiplicity.unsigned_abs().narrow(), ..disc };
        match (wish.is_exact.then(|| zero.form(&given)).transpose()?, &zero.value) {
            (Some(Some(form)), _) => root.exact = Some(speller.number(&form)?),
            (Some(None), Location::Irrational(number)) => {
                let index = names.add(number.clone());
                root.name = Some(names.name(index));
            }
            _ => {}
        }
        Result::Ok(root)
    };
    let domain = if wish.only_real { Domain::Reals } else { Domain::ComplexNumbers };
    let variables: Vec<String> = variable.map(|variable| input.variables()[variable].clone()).into_iter().collect();
    let answer = |roots| Answer::new(domain.clone(), variables[..].into(), Rational::ONE, Value::Roots(roots));
    let zeros = answer(above.into_iter().map(&mut finished).collect::<Result<_>>()?);
    let poles = answer(below.into_iter().map(&mut finished).collect::<Result<_>>()?);
    Ok(Answer { poles: wish.is_fraction.then(|| poles.into()), definitions: names.define(context)?.0, ..zeros })
}

/// The roots of an irreducible `factor` in one variable and θ.
fn locations(factor: &Poly, given: &GivenField) -> Result<Vec<Location>> {
    let norm = family::dense_norm(factor, given)?;
    if let [constant, lead] = &norm[..] {
        return Ok(vec![Location::Rational(Rational::from_parts_signed(-constant, lead.clone()))]);
    }
    let roots = given.catalogue.roots(&norm)?;
    let own = family::own_roots(factor, &roots, given)?;
    Ok(own.into_iter().map(|index| Location::Irrational(Algebraic { roots: roots.clone(), index })).collect())
}

impl Zero<'_> {
    fn exact(&self) -> Exact<'_> {
        match &self.value {
            Location::Rational(value) => Exact::Rational(value),
            Location::Irrational(number) => Exact::Root(&number.roots, number.index),
        }
    }

    /// Its closed form as it is printed, if it has one.
    fn form(&self, given: &GivenField) -> Result<Option<Form>> {
        let mut form = match &self.value {
            Location::Rational(value) => Some(Form::rational(value.clone())),
            Location::Irrational(number) if self.factor.exponents(0)[0] > 1 => {
                given.form_of_root(number, self.factor)?
            }
            Location::Irrational(number) => {
                let dense = field::to_dense(self.factor)?;
                let form = given.form(&Number::new(dense[0].clone(), -&dense[1][0]))?;
                given.catalogue.confirm(&form, number)?;
                Some(form)
            }
        };
        form.iter_mut().try_for_each(|form| given.catalogue.make_readable(form))?;
        Ok(form)
    }
}
