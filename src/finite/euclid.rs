//! Gcds and exact quotients of dense polynomials in one variable, each in the arithmetic that suits the prime.

use dashu_int::IBig;

use super::working::{Job, in_prime_field, integers};
use super::{Prime, binary};
use crate::context::Context;
use crate::error::Result;
use crate::modular::{Finite, dense};
use crate::{cast, limits};

/// The room that the transforms of a long product take, in multiples of the product itself.
const TRANSFORM_ROOM: usize = 128;
/// A divisor of at most so many coefficients takes no transform, and only this much room.
const SHORT_DIVISOR: usize = 32;
const PLAIN_ROOM: usize = 12;

/// The least residues of a monic polynomial, from the constant up.
pub(super) type Coefficients = Vec<IBig>;

impl Prime {
    /// The gcd of the `inputs` and then their cofactors, or nothing if they are coprime.
    pub fn dense_gcd(&self, inputs: &[Coefficients], context: &Context) -> Result<Vec<Coefficients>> {
        self.run(Division { inputs, divisor: None, context })
    }

    /// The quotient, if the division is exact.
    pub(super) fn dense_quotient(
        &self,
        f: Coefficients,
        divisor: &[IBig],
        context: &Context,
    ) -> Result<Option<Coefficients>> {
        Ok(self.run(Division { inputs: &[f], divisor: Some(divisor), context })?.pop())
    }

    fn run(&self, division: Division) -> Result<Vec<Coefficients>> {
        let context = division.context;
        match self.word() {
            Some(field) => division.run(&field),
            None if self.small == Some(2) => binary::divide_all(division),
            None => in_prime_field(self, division, context),
        }
    }
}

/// Gives a divisor and then the quotients of the inputs by it. It gives nothing if that is 1, or leaves a remainder.
pub(super) struct Division<'a> {
    pub inputs: &'a [Coefficients],
    /// With none, it is the gcd of the inputs.
    pub divisor: Option<&'a [IBig]>,
    pub context: &'a Context,
}

impl Job for Division<'_> {
    type Output = Vec<Coefficients>;

    fn run<R: Finite>(self, field: &R) -> Result<Vec<Coefficients>> {
        let Self { inputs, divisor, context } = self;
        let mut common = dense::reduce(field, divisor.unwrap_or_default());
        let mut images = Vec::with_capacity(inputs.len());
        // Of two inputs, the shorter is the first divisor.
        let first_divisor = divisor.map_or_else(|| inputs.iter().take(2).map(Vec::len).min().unwrap_or(0), <[_]>::len);
        let room = if first_divisor <= SHORT_DIVISOR { PLAIN_ROOM } else { TRANSFORM_ROOM };
        for f in inputs {
            limits::check_memory(cast::product([room, f.len(), size_of::<R::Elem>()]), "a dense polynomial")?;
            let image = dense::reduce(field, f);
            if divisor.is_none() {
                common = dense::gcd(field, &image, &common, context)?;
            }
            if common.len() == 1 {
                return Ok(Vec::new());
            }
            images.push(image);
        }
        let mut parts = vec![integers(field, &common)?];
        for image in &images {
            context.check()?;
            let (quotient, remainder) = dense::divide_with(field, image, &common, &field.one());
            if !remainder.is_empty() {
                return Ok(Vec::new());
            }
            parts.push(integers(field, &quotient)?);
        }
        Ok(parts)
    }
}
