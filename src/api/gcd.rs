//! How the inputs of a gcd are read.

use super::job::Input;
use super::router::Router;
use super::work::Work;
use crate::error::Result;
use crate::text::{Problem, Source};
use crate::{Domain, Integer, expression};

impl Router<'_> {
    pub(super) fn gcd(&mut self, inputs: Vec<Input>, domain: Option<Domain>) -> Result<Work> {
        let sources = inputs.iter().map(|input| match input {
            Input::Text(text) => Source::Text(text),
            Input::Product(product) => Source::Product(product),
        });
        let sources: Vec<Source> = sources.collect();
        let (problem, closure) =
            self.read_exactly(domain, &mut |router, field, modulus| router.operands(&sources, field, modulus))?;
        Ok(Work::Gcd(problem, closure))
    }

    fn operands(&mut self, sources: &[Source], field: Option<&str>, modulus: Option<&Integer>) -> Result<Problem> {
        let (problem, notes) = self.interpreter.read_several(sources, self.interpreter.extension(field, modulus)?)?;
        self.notes = notes;
        self.typed = problem.formula.typed.clone();
        Ok(problem)
    }

    /// The value of a pasted `call` of a gcd, as the input of another job over the same field.
    pub(super) fn value_of_gcd(
        &mut self,
        call: &str,
        field: Option<&str>,
        modulus: Option<&Integer>,
    ) -> Result<Problem> {
        let mut operands = self.operands(&[Source::Text(call)], field, modulus)?;
        let over = operands.over.clone();
        let has_unit = operands.has_unit;
        expression::align_operands(&mut operands);
        let gcd = expression::gcd(operands, false, self.interpreter.context)?;
        // Only the reader makes a formula of radicals and calls.
        let (mut problem, _) =
            self.interpreter.expression(&gcd.to_string(), self.interpreter.extension(field, modulus)?)?;
        problem.over = over;
        problem.has_unit = has_unit;
        Ok(problem)
    }
}
