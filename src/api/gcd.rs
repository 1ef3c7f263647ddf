//! How the inputs of a gcd are read.

use super::job::Input;
use super::router::Router;
use super::work::Work;
use crate::Domain;
use crate::error::Result;
use crate::text::Source;

impl Router<'_> {
    pub(super) fn gcd(&mut self, inputs: Vec<Input>, domain: Option<Domain>) -> Result<Work> {
        let sources = inputs.iter().map(|input| match input {
            Input::Text(text) => Source::Text(text),
            Input::Product(product) => Source::Product(product),
        });
        let sources: Vec<Source> = sources.collect();
        let (problem, closure) = self.read_exactly(domain, &mut |router, field, modulus| {
            let extension = router.interpreter.extension(field, modulus)?;
            let (problem, notes) = router.interpreter.read_several(&sources, extension)?;
            router.notes = notes;
            router.typed = problem.formula.typed.clone();
            Ok(problem)
        })?;
        Ok(Work::Gcd(problem, closure))
    }
}
