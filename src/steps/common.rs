//! The steps of a gcd, and of a fraction in lowest terms.

use super::Story;
use crate::error::Result;
use crate::{Answer, Fraction, Gcd};

impl Story<'_> {
    pub(super) fn gcd(&mut self, _: &Answer, _: &Gcd) -> Result<()> {
        Ok(())
    }

    pub(super) fn lowest_terms(&mut self, _: &Answer, _: &Fraction) -> Result<()> {
        Ok(())
    }
}
