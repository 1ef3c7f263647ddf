//! A polynomial's images in each variable, on the lines through one random point modulo a prime.
//!
//! The image in xᵢ is f(α₁, …, αᵢ·t, …, αₙ). All of them come from the values of the terms at α, so they cost one
//! product and one sum for each term and variable. A product's images are the products of its factors' images.

use super::census::Layout;
use crate::context::Context;
use crate::cost;
use crate::error::Result;
use crate::modular::monomials::Monomials;
use crate::modular::{Ring, Word};
use crate::poly::Poly;

/// The terms evaluated side by side.
const BLOCK: usize = 64;
/// The blocks between two checks of the deadline.
const CHECK_BLOCKS: usize = 64;

/// The point, for polynomials within the degrees of `layout`.
pub(super) struct Lines<'a> {
    field: &'a Word,
    layout: &'a Layout,
    monomials: Monomials<'a>,
}

/// One polynomial's images, in the cells of the layout.
pub(super) struct Images(Vec<u64>);

impl<'a> Lines<'a> {
    pub fn new(field: &'a Word, layout: &'a Layout, stream: u64, context: &Context) -> Self {
        let mut random = context.random(stream);
        let point: Vec<u64> = layout.degrees.iter().map(|_| 1 + random.below(field.prime() - 1)).collect();
        Self { field, layout, monomials: Monomials::new(field, &point, &layout.degrees, usize::MAX >> 3) }
    }

    /// The images of the sum of some terms of `f`.
    pub fn of_terms(&self, f: &Poly, mut terms: impl Iterator<Item = usize>, context: &Context) -> Result<Images> {
        let (field, mut cells) = (*self.field, self.layout.table::<u64>());
        let (mut block, mut values) = ([&[][..]; BLOCK], [0; BLOCK]);
        for round in 1usize.. {
            let mut count = 0;
            for term in terms.by_ref().take(BLOCK) {
                (block[count], values[count]) = (f.exponents(term), field.reduce(&f.coefficients()[term]));
                count += 1;
            }
            self.monomials.scale(&mut values[..count], block.iter().copied());
            for (exponents, value) in block.iter().zip(&values[..count]) {
                self.layout.cells(exponents).for_each(|cell| cells[cell] = field.add(&cells[cell], value));
            }
            if count < BLOCK {
                break;
            }
            if round % CHECK_BLOCKS == 0 {
                context.check()?;
            }
        }
        Ok(Images(cells))
    }

    pub fn of(&self, f: &Poly, context: &Context) -> Result<Images> {
        let work = (f.len() * f.arity()) as f64 * cost::WORD_RESIDUE;
        let mut parts = context.map_ranges(f.len(), work, |terms| self.of_terms(f, terms, context))?;
        let mut sum = parts.swap_remove(0);
        for Images(part) in parts {
            sum.0.iter_mut().zip(part).for_each(|(sum, cell)| *sum = self.field.add(sum, &cell));
        }
        Ok(sum)
    }

    /// One image, without its power of t.
    fn image<'i>(&self, images: &'i Images, variable: usize) -> &'i [u64] {
        let row = self.layout.row(&images.0, variable);
        let end = row.iter().rposition(|&c| c != 0).map_or(0, |top| top + 1);
        &row[row.iter().position(|&c| c != 0).unwrap_or(0)..end]
    }

    /// Whether the images prove that two polynomials have no common factor but a monomial. `spans` are the degrees of
    /// the first, once no variable divides it.
    ///
    /// A common factor has two powers of some variable. If the first image there keeps its span, so does that of
    /// the factor, which divides both images.
    pub fn are_coprime(&self, first: &Images, spans: &[u32], second: &Images) -> bool {
        let (mut a, mut b) = (Vec::new(), Vec::new());
        spans.iter().enumerate().filter(|(_, span)| **span > 0).all(|(variable, &span)| {
            for (to, from) in [(&mut a, first), (&mut b, second)] {
                to.clear();
                to.extend_from_slice(self.image(from, variable));
            }
            if a.len() != span as usize + 1 {
                return false;
            }
            while b.len() > 1 {
                self.reduce(&mut a, &b);
                std::mem::swap(&mut a, &mut b);
            }
            b.len() == 1 || a.len() == 1
        })
    }

    /// Replaces `a` by a nonzero multiple of its remainder by `b`, with no inversion.
    fn reduce(&self, a: &mut Vec<u64>, b: &[u64]) {
        let (field, (lead, tail)) = (self.field, (b[b.len() - 1], &b[..b.len() - 1]));
        while a.len() > tail.len() {
            let top = field.neg(&a.pop().unwrap_or(0));
            let shift = a.len() - tail.len();
            let (low, high) = a.split_at_mut(shift);
            low.iter_mut().for_each(|c| *c = field.mul(c, &lead));
            high.iter_mut().zip(tail).for_each(|(c, &t)| *c = field.dot(&[*c, t], &[lead, top]));
        }
        crate::modular::dense::trim(a);
    }

    /// A bound on the power of `g` that divides the polynomial with the images `whole`, given the bound `most`.
    /// It is the power itself unless the point is unlucky.
    pub fn multiplicity(&self, g: &Poly, whole: &Images, most: u64, context: &Context) -> Result<u64> {
        let (field, images) = (self.field, self.of(g, context)?);
        let lengths = (0..g.arity()).map(|variable| (self.image(&images, variable).len(), variable));
        let Some((_, variable)) = lengths.filter(|(length, _)| *length > 1).min() else { return Ok(most) };
        let divisor = self.image(&images, variable);
        let (degree, lead) = (divisor.len() - 1, divisor[divisor.len() - 1]);
        // With t/lead for t the divisor is a multiple of a monic polynomial, so that nothing is inverted.
        let rescaled = |f: &[u64], top: u64| {
            let (mut f, mut scale) = (f.to_vec(), top);
            f.iter_mut().rev().for_each(|c| (*c, scale) = (field.mul(c, &scale), field.mul(&scale, &lead)));
            f
        };
        let tail = rescaled(&divisor[..degree], field.neg(&field.one()));
        let mut rest = rescaled(self.image(whole, variable), field.one());
        let mut rest = &mut rest[..];
        for times in 0..most {
            for top in (degree..rest.len()).rev() {
                let quotient = rest[top];
                field.add_multiple(&mut rest[top - degree..top], &quotient, &tail);
            }
            let (remainder, quotient) = rest.split_at_mut(degree.min(rest.len()));
            if remainder.iter().any(|&c| c != 0) {
                return Ok(times);
            }
            rest = quotient;
        }
        Ok(most)
    }
}
