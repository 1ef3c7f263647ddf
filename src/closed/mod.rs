//! Closed forms: algebraic numbers in radicals, as a person would write them. `docs/exact.md` has the methods.
//!
//! A number has one if it is a root of a [binomial], if its degree is at most [three](cubic), or if it comes by
//! [square roots](squares) alone; and some more are [roots of such numbers](powers). Each method rests on an identity that it checks exactly, and picks its branches by
//! proved discs. The finished form is then evaluated afresh, and must agree with the disc of its root.

mod binomial;
mod cubic;
mod form;
mod pair;
mod parts;
mod powers;
mod spell;
mod squares;
mod surd;
#[cfg(test)]
mod tests;
mod value;

use std::cell::RefCell;
use std::rc::Rc;

use dashu_int::IBig;
use rustc_hash::FxHashMap;

pub(crate) use self::binomial::Given;
pub(crate) use self::form::Form;
pub(crate) use self::pair::NamedPair;
pub(crate) use self::parts::Sum;
pub(crate) use self::spell::{NamedNumber, Speller, latex_name};
use crate::Rational;
use crate::approx::Point;
use crate::context::Context;
use crate::error::{Error, Result};
use crate::field::{Field, Number};
use crate::isolation::{Embeddings, Side};

/// An irrational algebraic number: one root of an irreducible polynomial.
#[derive(Clone)]
pub(crate) struct Algebraic {
    pub roots: Rc<Embeddings>,
    pub index: usize,
}

/// The roots of a polynomial, and their forms if they have any.
type Solved = (Rc<Embeddings>, Option<Vec<Form>>);

/// Finds the roots and the closed forms of polynomials, each once.
pub(crate) struct Catalogue<'a> {
    pub context: &'a Context,
    /// By primitive irreducible polynomial.
    roots: RefCell<FxHashMap<Vec<IBig>, Rc<Embeddings>>>,
    /// By the address of the roots, which the entry keeps alive. To hash the polynomial for each root would be quadratic.
    forms: RefCell<FxHashMap<*const Embeddings, Solved>>,
    /// The cosines of multiples of π.
    cosines: RefCell<FxHashMap<Rational, Form>>,
}

impl Algebraic {
    pub fn side(&self) -> Side {
        self.roots.side(self.index)
    }

    /// The value here of a `number` of this one's field, to within 2^`error`.
    pub fn value_of(&self, number: &Number, error: i64, context: &Context) -> Result<Point> {
        self.roots.value(self.index, &number.numerator, &number.denominator, error, context)
    }
}

impl<'a> Catalogue<'a> {
    pub fn new(context: &'a Context) -> Self {
        Self { context, roots: RefCell::default(), forms: RefCell::default(), cosines: RefCell::default() }
    }

    /// The roots of a primitive irreducible polynomial of degree 2 or more.
    pub fn roots(&self, minimal: &[IBig]) -> Result<Rc<Embeddings>> {
        if let Some(known) = self.roots.borrow().get(minimal) {
            return Ok(known.clone());
        }
        let roots = Rc::new(Embeddings::new(minimal.to_vec(), self.context)?);
        self.roots.borrow_mut().insert(minimal.to_vec(), roots.clone());
        Ok(roots)
    }

    /// An irrational `number` of a `field` as a root of its own polynomial, for each of these values of the generator.
    pub fn identify(&self, field: &Field, number: &Number, generators: &[Algebraic]) -> Result<Vec<Algebraic>> {
        let roots = self.roots(&field.minimal_polynomial(number, self.context)?)?;
        let identified = |generator: &Algebraic| {
            let index = roots.locate(&|error| generator.value_of(number, error, self.context))?;
            Ok(Algebraic { roots: roots.clone(), index })
        };
        generators.iter().map(identified).collect()
    }

    /// The closed form of a number, if it has one. Its roots of unity are still powers of −1, which are easy to
    /// multiply; [`Self::make_readable`] gives what is printed.
    pub fn form(&self, number: &Algebraic) -> Result<Option<Form>> {
        let address = Rc::as_ptr(&number.roots);
        if !self.forms.borrow().contains_key(&address) {
            let forms = self.solve(&number.roots)?;
            self.forms.borrow_mut().insert(address, (number.roots.clone(), forms));
        }
        Ok(self.forms.borrow()[&address].1.as_ref().map(|forms| forms[number.index].clone()))
    }

    /// The forms of all the roots, in their order.
    fn solve(&self, roots: &Rc<Embeddings>) -> Result<Option<Vec<Form>>> {
        self.context.progress("finding closed forms", 0, 0)?;
        let forms = match (binomial::forms(roots, self.context)?, &roots.polynomial[..]) {
            (Some(forms), _) => forms,
            (None, [c, b, a]) => quadratic_formula(a, b, c),
            (None, [_, _, _, _]) => cubic::forms(roots, self)?,
            _ => match powers::forms(roots, self)?
                .map_or_else(|| squares::forms(roots, self), |found| Ok(Some(found)))?
            {
                Some(forms) => forms,
                None => return Ok(None),
            },
        };
        for (index, form) in forms.iter().enumerate() {
            self.confirm(form, &Algebraic { roots: roots.clone(), index })?;
        }
        Ok(Some(forms))
    }

    /// Guards the simplification of a form that is proved to be this `number`, by evaluating it from scratch.
    pub fn confirm(&self, form: &Form, number: &Algebraic) -> Result<()> {
        match value::is_near(form, &number.roots.centre(number.index), number.roots.room(number.index), self.context)? {
            true => Ok(()),
            false => Err(Error::Internal("a closed form is not the number that it names")),
        }
    }
}

/// The roots of an irreducible ax² + bx + c with positive a: first the lesser one, or the one below the axis.
fn quadratic_formula(a: &IBig, b: &IBig, c: &IBig) -> Vec<Form> {
    let over_twice_a = |n: IBig| Rational::from_parts_signed(n, 2 * a);
    let root = Form::square_root((b * b - IBig::from(4) * a * c).into());
    [-1, 1].map(|sign| root.scaled(&over_twice_a(sign.into())).plus(&Form::rational(over_twice_a(-b)))).into()
}

/// The mean of the roots of a polynomial of positive degree.
fn mean_of_roots(f: &[IBig]) -> Rational {
    let degree = f.len() - 1;
    Rational::from_parts_signed(-&f[degree - 1], &f[degree] * degree)
}
