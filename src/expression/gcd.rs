//! The greatest common divisor of the values of several formulas.

use crate::Answer;
use crate::context::Context;
use crate::error::{Error, Result};
use crate::text::Problem;

pub(crate) fn gcd(_: &Problem, _: &Context) -> Result<Answer> {
    Err(Error::input("this job is not available"))
}
