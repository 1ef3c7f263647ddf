//! Polynomials in very many variables, in which each term takes four bytes for every one of them.
//!
//! **The rule.** A table with a row of all the variables for each term, factor or variable is checked against the memory
//! limit before it is made, unless an earlier table of the same size was. Two things keep such tables few. A factor that is
//! one variable [has no row of its own](super::exponents). And a polynomial is factored in the variables that it uses,
//! so that only its finished factors are widened again.

use dashu_int::IBig;

use super::Poly;
use super::exponents::MANY_VARIABLES;
use crate::error::Result;
use crate::{cast, limits};

/// Polynomials with their multiplicities.
type Powers = Vec<(Poly, u64)>;

impl Poly {
    /// Refuses `terms` with this `arity`, of which a job holds so many `copies` at once.
    pub fn check_rows(terms: usize, arity: usize, copies: usize, what: &str) -> Result<()> {
        limits::check_memory(cast::product([terms, arity, copies, size_of::<u32>()]), what)
    }

    /// The rows of exponents that it holds.
    pub fn rows(&self) -> usize {
        if self.shared_variable().is_some() { 0 } else { self.len() }
    }

    /// The factors of a nonzero polynomial, given a way to `factor` it in fewer variables. The last few are `numbers`,
    /// which stay.
    pub fn factor_narrowly(mut self, numbers: usize, factor: &dyn Fn(Self) -> Result<Powers>) -> Result<Powers> {
        let arity = self.arity();
        if arity < MANY_VARIABLES {
            return factor(self);
        }
        if self.shared_variable().is_some() {
            return Ok(vec![(self, 1)]);
        }
        let unknowns = arity - numbers;
        let mut monomial = self.valuations();
        monomial[unknowns..].fill(0);
        self.lower(&monomial);
        let degrees = self.degrees();
        let kept: Vec<usize> = (0..arity).filter(|&i| degrees[i] > 0 || i >= unknowns).collect();
        let mut factors = match kept.len() {
            all if all == arity => factor(self)?,
            only_numbers if only_numbers == numbers => Vec::new(),
            _ => {
                let narrow = factor(self.select(&kept))?;
                Self::check_rows(narrow.iter().map(|(g, _)| g.len()).sum(), arity, 1, "the factors")?;
                narrow.into_iter().map(|(g, power)| (g.embed(arity, &kept), power)).collect()
            }
        };
        let dividing = monomial.into_iter().enumerate().filter(|&(_, exponent)| exponent > 0);
        factors.extend(dividing.map(|(index, exponent)| (Self::variable(arity, index), exponent.into())));
        Ok(factors)
    }

    /// The product of those `powers` whose bases are [shared variables](Self::shared_variable), if there are any. So they
    /// cost one step together, where each would cost a pass over all the variables.
    pub fn product_of_variables<'a>(powers: impl Iterator<Item = (&'a Self, u64)>) -> Result<Option<Self>> {
        let mut exponents = Vec::new();
        for (base, power) in powers {
            if let Some(index) = base.shared_variable() {
                exponents.resize(base.arity(), 0);
                exponents[index] = limits::check_exponent(power.saturating_add(exponents[index].into()))?;
            }
        }
        Ok((!exponents.is_empty()).then(|| Self::monomial(&exponents, IBig::ONE)))
    }
}
