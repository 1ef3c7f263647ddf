//! The values of monomials at a point of a field, from a table of each variable's low powers.

use std::ops::Range;

use super::{Ring, Word};

pub(crate) struct Monomials<'a, R: Ring = Word> {
    field: &'a R,
    /// The variables that occur and are not 1, each with its place in `powers`.
    moved: Vec<(usize, Range<usize>)>,
    powers: Vec<R::Elem>,
}

impl<'a, R: Ring> Monomials<'a, R> {
    /// For about `uses` monomials, none of them past these `degrees`.
    pub fn new(field: &'a R, point: &[R::Elem], degrees: &[u32], uses: usize) -> Self {
        let one = field.one();
        let length = |i: usize| (degrees[i] as usize).min(4 * uses + 1) + 1;
        let moving = (0..point.len()).filter(|&i| point[i] != one && degrees[i] > 0);
        let mut powers = Vec::with_capacity(moving.clone().map(length).sum());
        let table = |i: usize| {
            let start = powers.len();
            powers.extend([one.clone(), point[i].clone()]);
            (2..length(i)).for_each(|_| powers.push(field.mul(&powers[powers.len() - 1], &point[i])));
            (i, start..powers.len())
        };
        Self { field, moved: moving.map(table).collect(), powers }
    }

    /// Multiplies each of the `values` by its monomial. A variable at a time, so that no product waits for another.
    #[inline]
    pub fn scale<'e>(&self, values: &mut [R::Elem], exponents: impl Iterator<Item = &'e [u32]> + Clone) {
        for (i, table) in &self.moved {
            scale_by_powers(self.field, values, &self.powers[table.clone()], exponents.clone().map(|e| e[*i]));
        }
    }
}

/// Multiplies each of the `values` by a power of one number, whose lowest powers are in the `table`.
#[inline]
fn scale_by_powers<R: Ring>(
    field: &R,
    values: &mut [R::Elem],
    table: &[R::Elem],
    exponents: impl Iterator<Item = u32>,
) {
    for (value, exponent) in values.iter_mut().zip(exponents) {
        *value = match table.get(exponent as usize) {
            // In one word, a product by 1 costs less than a mispredicted branch.
            Some(_) if size_of::<R::Elem>() > size_of::<u64>() && exponent == 0 => continue,
            Some(power) => field.mul(value, power),
            None => field.mul(value, &field.pow(&table[1], exponent.into())),
        };
    }
}
