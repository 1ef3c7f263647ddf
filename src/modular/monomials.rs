//! The values of monomials at a point of a word-size field, from a table of each variable's low powers.

use std::ops::Range;

use super::{Ring, Word};

pub(crate) struct Monomials<'a> {
    field: &'a Word,
    /// The variables that occur and are not 1, each with its place in `powers`.
    moved: Vec<(usize, Range<usize>)>,
    powers: Vec<u64>,
}

impl<'a> Monomials<'a> {
    /// For about `uses` monomials, none of them past these `degrees`.
    pub fn new(field: &'a Word, point: &[u64], degrees: &[u32], uses: usize) -> Self {
        let length = |i: usize| (degrees[i] as usize).min(4 * uses + 1) + 1;
        let moving = (0..point.len()).filter(|&i| point[i] != field.one() && degrees[i] > 0);
        let mut powers = Vec::with_capacity(moving.clone().map(length).sum());
        let table = |i: usize| {
            let start = powers.len();
            powers.extend([field.one(), point[i]]);
            (2..length(i)).for_each(|_| powers.push(field.mul(&powers[powers.len() - 1], &point[i])));
            (i, start..powers.len())
        };
        Self { field, moved: moving.map(table).collect(), powers }
    }

    /// Multiplies each of the `values` by its monomial. A variable at a time, so that no product waits for another.
    #[inline]
    pub fn scale<'e>(&self, values: &mut [u64], exponents: impl Iterator<Item = &'e [u32]> + Clone) {
        let field = *self.field;
        for (i, table) in &self.moved {
            let table = &self.powers[table.clone()];
            for (value, exponents) in values.iter_mut().zip(exponents.clone()) {
                let power = table.get(exponents[*i] as usize).copied();
                *value = field.mul(value, &power.unwrap_or_else(|| field.pow(&table[1], exponents[*i].into())));
            }
        }
    }
}
