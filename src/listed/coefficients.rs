//! The coefficients of one member of a family, as forms.
//!
//! Each is a polynomial in the generator, whose form or name always gives it. But a coefficient's own closed form is
//! often shorter, and it may have one where the generator has none.

use dashu_int::IBig;
use rustc_hash::FxHashSet;

use super::family::Family;
use crate::Rational;
use crate::closed::{Catalogue, Form, Sum};
use crate::error::Result;
use crate::field::{Element, Field, Number};
use crate::poly::{extension, univariate};

/// With more coefficients than this, apart from rational multiples, all are written through the generator.
const FEW_COEFFICIENTS: usize = 24;
/// From this degree on, the powers of a generator in nested radicals are far longer than any number needs to be.
const SWELLING_DEGREE: usize = 8;

/// A coefficient: a polynomial in the generator over the leading coefficient.
struct Coefficient<'a> {
    exponents: &'a [u32],
    number: Number,
    /// Its own closed form, if that was sought and found.
    own: Option<Form>,
}

pub(super) struct Member<'a> {
    coefficients: Vec<Coefficient<'a>>,
}

impl<'a> Member<'a> {
    /// The `member` of a `family` whose generator has this closed form there, if it has one.
    pub fn new(family: &'a Family, member: usize, generator: Option<&Form>, catalogue: &Catalogue) -> Result<Self> {
        let lead = &family.factor.coefficients()[0];
        let elements: Vec<(&[u32], Element)> = extension::elements(&family.factor).collect();
        // A coefficient that is linear in the generator is as simple as that is, and so is any in a cubic field.
        let is_open = |element: &Element| element.len() > 2 && family.roots.count() > 3;
        let open = elements.iter().filter(|(_, element)| is_open(element));
        let distinct: FxHashSet<Element> = open.map(|(_, element)| univariate::primitive(element.clone())).collect();
        let swells = generator.is_some_and(Form::is_nested) && family.roots.count() >= SWELLING_DEGREE;
        let is_sought = !distinct.is_empty() && (distinct.len() <= FEW_COEFFICIENTS || swells);
        let field = is_sought.then(|| Field::new(family.roots.polynomial.clone()));
        let mut coefficients = Vec::new();
        for (exponents, element) in elements {
            let mut own = None;
            if let Some(field) = field.as_ref().filter(|_| is_open(&element)) {
                let primitive = univariate::primitive(element.clone());
                let top = element.len() - 1;
                let scale = Rational::from_parts_signed(element[top].clone(), &primitive[top] * lead);
                let number =
                    catalogue.identify(field, &Number::whole(primitive), &[family.generator(member)])?.remove(0);
                own = catalogue.form(&number)?.map(|form| form.scaled(&scale));
            }
            coefficients.push(Coefficient { exponents, number: Number::new(element, IBig::clone(lead)), own });
        }
        Ok(Self { coefficients })
    }

    /// Whether some coefficient can only be written through the generator.
    pub fn needs_generator(&self) -> bool {
        self.coefficients.iter().any(|c| c.own.is_none() && c.number.to_rational().is_none())
    }

    /// Makes it write every coefficient through the generator.
    pub fn forget_own_forms(&mut self) {
        self.coefficients.iter_mut().for_each(|c| c.own = None);
    }

    /// The monic polynomial. The form or the name of the `generator` must be given if it is needed.
    pub fn into_sum(self, generator: Option<&Form>, catalogue: &Catalogue) -> Result<Sum> {
        let mut powers = vec![Form::rational(Rational::ONE)];
        let mut sum = Sum::new();
        for Coefficient { exponents, number, own } in self.coefficients {
            catalogue.context.check()?;
            let rival = generator.filter(|generator| own.is_none() || generator.is_flat());
            while let Some(generator) = rival.filter(|_| powers.len() < number.numerator.len()) {
                powers.push(powers[powers.len() - 1].times(generator));
            }
            let through_generator = || Form::combination(&powers, &number);
            let form = match own {
                None => through_generator(),
                Some(own) => {
                    rival.map(|_| through_generator()).filter(|other| other.length() < own.length()).unwrap_or(own)
                }
            };
            sum.insert(exponents.to_vec(), form);
        }
        Ok(sum)
    }
}
