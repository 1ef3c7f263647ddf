//! Joins the modular factors that no true factor parts, by feeding their logarithmic derivatives to the knapsack.
//!
//! Over a number field a coefficient of f·g′/g is not a small integer itself, but each dual vector of the ideal
//! takes it to one. Over the rationals there is one dual vector, which is 1.

use dashu_int::IBig;

use super::adic::{Adic, Lifting};
use super::logarithmic::Side;
use crate::error::{Error, Result};
use crate::lattice::Knapsack;

/// A multiplier that makes the coefficients for a true factor small integers.
pub(crate) struct Dual<'a> {
    /// None for 1.
    pub multiplier: Option<&'a IBig>,
    /// The bits that it adds to their bounds.
    pub bits: f64,
}

/// What one precision offers the knapsack.
pub(crate) struct Feed<'a> {
    /// The polynomial, modulo the precision at least.
    pub f: &'a [IBig],
    /// At least one, with the fewest bits first.
    pub duals: &'a [Dual<'a>],
    /// The bits by which the modulus must pass a bound for that coefficient to be worth a column.
    pub surplus: f64,
    /// Whether a coefficient that teaches nothing is a sign of too few digits, given the rank of the knapsack.
    pub is_discouraging: &'a dyn Fn(usize) -> bool,
}

/// The knapsack for one polynomial, and the source of its values.
pub(crate) struct Recombination {
    sides: [Side; 2],
    knapsack: Option<Knapsack>,
    /// After this many discouraging coefficients in a row, more digits are the better bet. It doubles with them.
    patience: usize,
}

impl Recombination {
    pub fn new(sides: [Side; 2], patience: usize) -> Self {
        Self { sides, knapsack: None, patience }
    }

    /// The bits in the smallest bound on a coefficient that has not been fed.
    pub fn least_bound(&mut self) -> f64 {
        self.sides[0].bound().min(self.sides[1].bound())
    }

    /// Sets of the factors of the `lifting` such that every true factor is a union of them, if this precision shows
    /// fewer sets than there are factors. The caller must then [`join`] them before it asks again.
    pub fn classes(&mut self, adic: &Adic, lifting: &Lifting, feed: &Feed) -> Result<Option<Vec<Vec<usize>>>> {
        let classes = self.partition(adic, lifting, feed)?;
        self.sides.iter_mut().for_each(Side::rewind);
        if classes.is_some() {
            self.knapsack = None;
        }
        Ok(classes)
    }

    /// Feeds the coefficients that the precision allows, smallest bound first, until the lattice is a partition.
    fn partition(&mut self, adic: &Adic, lifting: &Lifting, feed: &Feed) -> Result<Option<Vec<Vec<usize>>>> {
        let count = lifting.factors.len();
        let precision = lifting.precision();
        let base = adic.field.prime() as f64;
        let room = precision as f64 * base.log2() - feed.surplus;
        let mut idle = 0;
        while self.sides[0].next + self.sides[1].next < feed.f.len() - 1 && idle < self.patience {
            let [low, high] = &mut self.sides;
            let side = if low.bound() <= high.bound() { low } else { high };
            let bound = side.bound();
            if bound + feed.duals[0].bits > room {
                break;
            }
            let knapsack = match &mut self.knapsack {
                Some(knapsack) => knapsack,
                empty => empty.insert(Knapsack::new(count)?),
            };
            let values = side.take(adic, feed.f, &lifting.factors)?;
            idle += usize::from((feed.is_discouraging)(knapsack.rank()));
            for dual in feed.duals.iter().filter(|dual| bound + dual.bits <= room) {
                let multiply = |multiplier| {
                    adic.times(
                        &values,
                        &adic.convert(std::slice::from_ref(multiplier), precision)?,
                        0..count,
                        precision,
                    )
                };
                let multiple = dual.multiplier.map(multiply).transpose()?;
                let column = multiple.as_ref().unwrap_or(&values);
                if !knapsack.feed(column.planes(), base, bound + dual.bits, adic.context)? {
                    continue;
                }
                if knapsack.rank() == 0 {
                    return Err(Error::Internal("the lattice lost the polynomial itself"));
                }
                idle = 0;
                let classes = knapsack.classes();
                if classes.len() <= knapsack.rank() && classes.len() < count {
                    return Ok(Some(classes));
                }
            }
        }
        if idle == self.patience {
            self.patience *= 2;
        }
        Ok(None)
    }
}

/// The lifting whose factors are the products of these `classes`.
pub(crate) fn join(adic: &Adic, lifting: &Lifting, classes: &[Vec<usize>]) -> Result<Lifting> {
    let product = |class: &Vec<usize>| {
        adic.product(&class.iter().map(|&member| &lifting.factors[member]).collect::<Vec<_>>(), lifting.precision())
    };
    Ok(Lifting::new(classes.iter().map(product).collect::<Result<_>>()?))
}
