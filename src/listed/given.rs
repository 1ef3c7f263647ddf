//! The field of the input's radicals, as the set of complex numbers that their principal values generate.

use std::cell::OnceCell;

use dashu_int::IBig;

use crate::Rational;
use crate::approx::Point;
use crate::closed::{Algebraic, Catalogue, Form, Given, Sum};
use crate::context::Context;
use crate::error::Result;
use crate::expression::Factored;
use crate::field::{self, Number};
use crate::isolation::Side;
use crate::poly::{Poly, extension};

/// Up to this degree a number's own closed form is sought even if the input's radicals give one, as it may be shorter.
const COMPARED_DEGREE: usize = 16;

pub(super) struct GivenField<'a> {
    pub input: &'a Factored,
    pub catalogue: Catalogue<'a>,
    /// The value of θ, unless the field is the rationals.
    generator: Option<Algebraic>,
    /// The powers of θ, written in the input's radicals.
    powers: OnceCell<Result<Vec<Form>>>,
}

impl<'a> GivenField<'a> {
    pub fn new(input: &'a Factored, context: &'a Context) -> Result<Self> {
        let catalogue = Catalogue::new(context);
        let mut generator = None;
        if input.field.degree() > 1 {
            let roots = catalogue.roots(&input.field.polynomial)?;
            let index = roots.locate(&|error| input.basis.generator_value(error, context))?;
            generator = Some(Algebraic { roots, index });
        }
        Ok(Self { input, catalogue, generator, powers: OnceCell::new() })
    }

    pub fn context(&self) -> &'a Context {
        self.catalogue.context
    }

    pub fn is_real(&self) -> bool {
        self.generator.as_ref().is_none_or(|generator| generator.side().is_real())
    }

    /// The value of a number to within 2^`error`.
    pub fn value(&self, number: &Number, error: i64) -> Result<Point> {
        match &self.generator {
            Some(generator) => generator.value_of(number, error, self.context()),
            None => {
                let whole = |n: &IBig| Point::integer(n.clone(), IBig::ZERO);
                Ok(number
                    .numerator
                    .first()
                    .map_or_else(Point::default, |n| whole(n).over(&whole(&number.denominator), error - 4)))
            }
        }
    }

    /// A number as a root of its own polynomial, unless it is rational.
    pub fn identify(&self, number: &Number) -> Result<Option<Algebraic>> {
        let Some(generator) = self.generator.as_ref().filter(|_| number.to_rational().is_none()) else {
            return Ok(None);
        };
        Ok(self.catalogue.identify(&self.input.field, number, std::slice::from_ref(generator))?.pop())
    }

    /// A number, written in the input's radicals.
    pub fn form(&self, number: &Number) -> Result<Form> {
        if let Some(rational) = number.to_rational() {
            return Ok(Form::rational(rational));
        }
        let powers = self.powers.get_or_init(|| self.powers_in_radicals()).as_ref().map_err(Clone::clone)?;
        Ok(Form::combination(powers, number))
    }

    /// A polynomial over a positive integer, with its coefficients in the input's radicals.
    pub fn sum(&self, f: &Poly, denominator: &IBig) -> Result<Sum> {
        let term =
            |(exponents, c): (&[u32], _)| Ok((exponents.to_vec(), self.form(&Number::new(c, denominator.clone()))?));
        extension::elements(f).map(term).collect()
    }

    fn powers_in_radicals(&self) -> Result<Vec<Form>> {
        let basis = &self.input.basis;
        let mut products = vec![Form::rational(Rational::ONE)];
        for radical in &basis.radicals {
            // Every radical lies in the field, and a principal root is real only if its radicand is positive.
            let side = if self.is_real() { Side::Positive } else { basis.side(radical, self.context())? };
            let root = Form::combination(&products, &radical.radicand).root(radical.order, side);
            for place in 0..products.len() * (radical.degree - 1) {
                self.context().check()?;
                products.push(products[place].times(&root));
            }
        }
        Ok(basis.powers.iter().map(|power| Form::combination(&products, power)).collect())
    }

    /// The closed form of a `root` of a `factor` in one variable: its own, or one in the input's radicals.
    pub fn form_of_root(&self, root: &Algebraic, factor: &Poly) -> Result<Option<Form>> {
        let relative = self.relative_form(root, factor)?;
        if relative.is_some() && root.roots.count() > COMPARED_DEGREE {
            return Ok(relative);
        }
        Ok(self.catalogue.form(root)?.into_iter().chain(relative).min_by_key(Form::length))
    }

    /// The form with the input's radicals under a root sign, if the factor is a quadratic or a binomial that has any.
    fn relative_form(&self, root: &Algebraic, factor: &Poly) -> Result<Option<Form>> {
        if field::is_rational(factor) {
            return Ok(None);
        }
        let dense = field::to_dense(factor)?;
        let order = dense.len() - 1;
        let monic = |k: usize| Number::new(dense[k].clone(), dense[order][0].clone());
        if order > 2 && dense[1..order].iter().any(|c| !c.is_empty()) {
            return Ok(None);
        }
        let centre = monic(order - 1).scaled(&Rational::from_parts((-1).into(), order.into()));
        let radicand = self.input.field.multiply(&centre, &centre).minus(&monic(0));
        let side = match self.identify(&radicand)? {
            Some(irrational) => irrational.side(),
            None => Side::of_rational(&radicand.to_rational().unwrap_or_default()),
        };
        let values = [&centre, &radicand].map(|number| move |error| self.value(number, error));
        let centre = Given { form: self.form(&centre)?, value: &values[0] };
        let radicand = Given { form: self.form(&radicand)?, value: &values[1] };
        self.catalogue.root_of_binomial(root, &centre, order, &radicand, side).map(Some)
    }
}
