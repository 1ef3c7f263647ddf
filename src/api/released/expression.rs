//! Reading an expression apart from any job.

use crate::context::Context;
use crate::error::Result;
use crate::text::{Interpreter, Problem, advise_gaussian_field};
use crate::{Integer, Note, Polynomial, Product, Reader};

/// A text that has been read: a polynomial or a rational function, perhaps with radicals and calls, and its field.
#[derive(Clone, Debug)]
pub struct Expression {
    pub(super) problem: Problem,
    notes: Vec<String>,
    hints: Vec<String>,
}

impl Reader {
    /// Sets the field for [`read_expression`](Self::read_expression), as [`Domain::NumberField`](crate::Domain) has it.
    pub fn over(self, field: impl Into<String>) -> Self {
        Self { over: Some(field.into()), ..self }
    }

    /// Makes [`read_expression`](Self::read_expression) take the coefficients modulo a prime.
    pub fn modulus(self, prime: impl Into<Integer>) -> Self {
        Self { modulus: Some(prime.into()), ..self }
    }

    /// As [`read`](Self::read), but it also takes quotients, negative powers, radicals, calls such as `sin(x)`, and the
    /// options of a pasted call that name a field.
    pub fn read_expression(&self, text: &str) -> Result<Expression> {
        let interpreter = Interpreter { variables: &self.variables, context: &Context::new(&self.options) };
        let extension = interpreter.extension(self.over.as_deref(), self.modulus.as_ref())?;
        let (problem, mut notes) = interpreter.expression(text, extension)?;
        advise_gaussian_field(&mut notes, self.options.words());
        let [notes, hints] = Note::messages(&notes);
        Ok(Expression { problem, notes, hints })
    }
}

impl Expression {
    /// The names of the text, in order. A field's generator and `I` are among them if they occur.
    pub fn variables(&self) -> &[String] {
        &self.problem.formula.variables
    }

    /// How each kind of doubtful place was read. Show these to whoever wrote the text.
    pub fn notes(&self) -> &[String] {
        &self.notes
    }

    /// Advice on text that has one reading, which may still surprise.
    pub fn hints(&self) -> &[String] {
        &self.hints
    }

    /// Whether it is written as a polynomial, and is over the rationals.
    pub fn is_polynomial(&self) -> bool {
        self.problem.is_rational_polynomial()
    }

    /// What [`Reader::read`] would give, if it [is a polynomial](Self::is_polynomial).
    pub fn into_product(self) -> Option<Product> {
        self.is_polynomial().then(|| self.problem.formula.into_product())
    }
}

impl From<Product> for Expression {
    fn from(product: Product) -> Self {
        Self { problem: product.into(), notes: Vec::new(), hints: Vec::new() }
    }
}

impl From<Polynomial> for Expression {
    fn from(f: Polynomial) -> Self {
        Product::from(f).into()
    }
}
