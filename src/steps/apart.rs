//! The steps of partial fractions.

use super::Story;
use crate::error::Result;
use crate::{Answer, PartialFractions};

impl Story<'_> {
    pub(super) fn partial_fractions(&mut self, _: &Answer, _: &PartialFractions) -> Result<()> {
        Ok(())
    }
}
