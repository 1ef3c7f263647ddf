//! Adds blocks of plain terms to a sum, with the memory counted as if they came one at a time.

use dashu_int::IBig;

use super::{Room, Sum, term_bytes};
use crate::cost;
use crate::error::Result;
use crate::table::zeros;
use crate::text::block::Block;

impl Sum {
    /// Adds blocks with several terms in all. `variables` has, for each block, what each of its names stands for.
    pub fn add_blocks(
        &mut self,
        blocks: Vec<Block>,
        variables: &[Vec<usize>],
        negated: bool,
        room: Room,
    ) -> Result<()> {
        if let Some(mut first) = self.only.take() {
            self.expand(&mut first, room)?;
        }
        let (start, mut end) = (self.numerators.len(), self.numerators.len());
        for block in &blocks {
            let mut plain = 0;
            for (term, denominator) in &block.denominators {
                if plain < *term {
                    self.set_denominator(end + plain, IBig::ONE);
                }
                self.set_denominator(end + term, denominator.clone());
                plain = term + 1;
            }
            if plain < block.numerators.len() {
                self.set_denominator(end + plain, IBig::ONE);
            }
            end += block.numerators.len();
            let bytes = block.numerators.iter().map(|c| term_bytes(room.arity, c));
            self.expanded_bytes = bytes.fold(self.expanded_bytes, usize::saturating_add);
            room.check(self.expanded_bytes as f64)?;
        }
        if end > 2 * start {
            // Fresh zeros cost nothing until they are written, which the threads then share. The last term is to come.
            let mut exponents = zeros((end + 1) * room.arity);
            exponents[..self.exponents.len()].copy_from_slice(&self.exponents);
            self.exponents = exponents;
        }
        self.exponents.resize(end * room.arity, 0);
        let mut rest = &mut self.exponents[start * room.arity..];
        let jobs = blocks.iter().zip(variables).filter_map(|(block, variables)| {
            Some((block, variables, rest.split_off_mut(..block.counts.len() * room.arity)?))
        });
        room.context.map(jobs, (end - start) as f64 * cost::pass::LAYING_OUT, |(block, variables, rows)| {
            block.lay_out(variables, rows);
            room.context.check()
        })?;
        self.numerators.reserve(end + 1 - start);
        for mut block in blocks {
            self.numerators.append(&mut block.numerators);
        }
        if negated {
            self.numerators[start..].iter_mut().for_each(|numerator| *numerator = -std::mem::take(numerator));
        }
        Ok(())
    }
}
