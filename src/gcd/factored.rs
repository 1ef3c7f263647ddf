//! The last resort, for exponents too high for any image: every input is factored, and the common powers are kept.
//!
//! The factorizers read the structure of the exponents, and prove their factors irreducible.

use rustc_hash::FxHashMap;

use super::task::Task;
use super::{Common, Ground};
use crate::error::Result;
use crate::poly::Poly;
use crate::{algebraic, finite, rational};

/// Distinct irreducible factors in normal form, with their multiplicities.
type Powers = FxHashMap<Poly, u64>;

impl Task<'_> {
    pub(super) fn by_factoring(self) -> Result<Common> {
        self.context.explain(|| "no image serves for the gcd: factoring each input".into());
        let lists = self.inputs.iter().map(|input| self.factors(&input.f)).collect::<Result<Vec<_>>>()?;
        let least = |g: &Poly| lists.iter().map(|list| list.get(g).copied().unwrap_or(0)).min().unwrap_or(0);
        if lists[0].keys().all(|g| least(g) == 0) {
            return Ok(self.coprime());
        }
        let divisor = self.product(&self.inputs[0].f, &lists[0], &|g, _| least(g))?;
        let mut cofactors = Vec::with_capacity(lists.len());
        for (input, list) in self.inputs.iter().zip(&lists) {
            cofactors.push(self.product(&input.f, list, &|g, power| power - least(g))?);
        }
        Ok(Common { divisor, cofactors })
    }

    fn factors(&self, f: &Poly) -> Result<Powers> {
        let context = self.context;
        let found: Vec<(Poly, u64)> = match self.ground {
            Ground::Numbers(field) if field.degree() > 1 => {
                algebraic::factors(field, f.clone(), context)?.into_iter().collect()
            }
            Ground::Numbers(_) => rational::factors_of(std::borrow::Cow::Borrowed(f), context)?.into_iter().collect(),
            Ground::Residues(prime) => finite::factors_unless_linear(prime, f.clone(), context)?.into_iter().collect(),
        };
        let mut powers = Powers::default();
        for (g, power) in found {
            *powers.entry(self.ground.normal(g, context)?).or_default() += power;
        }
        Ok(powers)
    }

    /// The product of the `factors` of `f`, each to the power that `kept` makes of its multiplicity.
    fn product(&self, f: &Poly, factors: &Powers, kept: &dyn Fn(&Poly, u64) -> u64) -> Result<Poly> {
        let mut powers: Vec<(Poly, u64)> = factors.iter().map(|(g, &power)| (g.clone(), kept(g, power))).collect();
        powers.retain(|(_, power)| *power > 0);
        let product = match self.ground {
            Ground::Numbers(field) if field.degree() > 1 => field.product(f.arity(), &powers, self.context)?,
            Ground::Numbers(_) => Poly::product_of_powers(f.arity(), &powers, self.context)?,
            Ground::Residues(prime) => {
                let powers: Vec<(&Poly, u64)> = powers.iter().map(|(g, power)| (g, *power)).collect();
                prime.product_within(f, &powers, self.context)?.unwrap_or_else(|| self.one())
            }
        };
        self.ground.normal(product, self.context)
    }
}
