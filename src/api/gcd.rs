//! How the inputs of a gcd are read.

use super::job::Input;
use super::router::Router;
use super::work::Work;
use crate::Domain;
use crate::error::{Error, Result};

impl Router<'_> {
    pub(super) fn gcd(&mut self, inputs: Vec<Input>, domain: Option<Domain>) -> Result<Work> {
        let _ = (inputs, domain);
        Err(Error::input("this job is not available"))
    }
}
