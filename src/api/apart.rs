//! What partial fractions mean over each domain.

use super::job::Input;
use super::router::Router;
use super::work::Work;
use crate::context::Context;
use crate::error::{Error, Result};
use crate::steps::Groundwork;
use crate::text::Problem;
use crate::{Answer, Domain};

/// A fraction that has been read, and is to be taken apart.
pub(super) struct Expansion {
    pub problem: Problem,
}

impl Router<'_> {
    pub(super) fn apart(&mut self, input: Input, variable: Option<String>, domain: Option<Domain>) -> Result<Work> {
        let _ = variable;
        Ok(Work::Apart(Expansion { problem: self.exact_problem(input, domain)?.0 }))
    }
}

impl Expansion {
    pub fn run(self, _: &mut Groundwork, _: &mut Context) -> Result<Answer> {
        Err(Error::input("this job is not available"))
    }
}
