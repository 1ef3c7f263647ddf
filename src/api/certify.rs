//! Which work has a certificate.

use super::work::Work;
use crate::certificate::Claim;
use crate::context::Context;
use crate::error::{Error, Result};
use crate::text::Over;

impl Work {
    pub(super) fn check_certifiable(&self) -> Result<()> {
        let refusal = match self {
            Self::Rational(_) => return Ok(()),
            Self::Expression(problem) if matches!(problem.over, Over::Prime(_)) || problem.is_over_rationals() => {
                if !problem.formula.has_quotient(None) {
                    return Ok(());
                }
                "a certificate is of a polynomial: ask for those of the numerator and of the denominator"
            }
            Self::Roots { .. }
            | Self::Zeros(..)
            | Self::Elements { .. }
            | Self::Residues(_)
            | Self::Minpoly(..)
            | Self::Gcd(..)
            | Self::Cancel(..)
            | Self::Apart(_) => "a certificate proves a factorization: factor the polynomial to get one",
            _ => "there are certificates only over the rationals, and modulo a prime in one variable",
        };
        Err(Error::input(refusal))
    }

    /// The start of the certificate, for work that has passed [`Self::check_certifiable`].
    pub(super) fn claim(&self, context: &Context) -> Result<Claim> {
        match self {
            Self::Rational(product) => Claim::of_product(product, context),
            Self::Expression(problem) => Claim::of_problem(problem, context),
            _ => Err(Error::Internal("this work has no certificate")),
        }
    }
}
