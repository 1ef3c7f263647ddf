//! A polynomial's images in each variable, on the lines through one random point modulo a word.
//!
//! The image in xᵢ is f(α₁, …, αᵢ·t, …, αₙ). All of them come from the values of the terms at α, so they cost one
//! product and one sum for each term and group of variables. A product's images are the products of its factors' images.

use std::hint::select_unpredictable;
use std::sync::atomic::Ordering::Relaxed;

use dashu_base::Sign;

use super::census::Census;
use crate::context::Context;
use crate::cost;
use crate::error::Result;
use crate::integer::Words;
use crate::modular::{Ring, Word};
use crate::poly::Poly;
use crate::table::zeros;

/// The terms between two checks of the deadline.
const CHECK_TERMS: usize = 4096;

/// The point, for one polynomial and its divisors.
pub(super) struct Lines<'a> {
    pub field: &'a Word,
    pub f: &'a Poly,
    pub census: &'a Census,
    /// What [`point`] gave for that field and census.
    pub monomials: &'a [u64],
}

/// One polynomial's images, in the rows of the layout.
pub(super) struct Images(Vec<u64>);

/// The values of the groups' monomials at a random point. Each setback brings another.
pub(super) fn point(field: &Word, census: &Census, context: &Context) -> Vec<u64> {
    let mut random = context.random(!(context.setbacks.load(Relaxed) as u64));
    census.layout.monomials(field.one(), || 1 + random.below(field.prime() - 1), |a, b| field.mul(&a, &b))
}

impl Lines<'_> {
    /// The images of the sum of some terms, times a fixed unit. If one `variable` is named, only its image is found.
    pub fn of_terms(
        &self,
        terms: impl Iterator<Item = usize>,
        variable: Option<usize>,
        context: &Context,
    ) -> Result<Images> {
        let (field, coefficients, layout) = (*self.field, self.f.coefficients(), &self.census.layout);
        let groups = layout.groups_of(variable);
        let mut sums: Vec<u64> = layout.table();
        for (count, term) in terms.enumerate() {
            let cells = self.census.cells(term);
            // A product takes any word for one side, and reads it as a residue in Montgomery's form.
            let (sign, words) = Words::signed(&coefficients[term]);
            let size = words.single().unwrap_or_else(|| field.decode(field.reduce_long(words)));
            let size = cells.iter().fold(size, |value, &cell| field.mul(&value, &self.monomials[cell as usize]));
            let value = select_unpredictable(sign == Sign::Negative, field.neg(&size), size);
            for &cell in &cells[groups.clone()] {
                sums[cell as usize] = field.add(&sums[cell as usize], &value);
            }
            if count % CHECK_TERMS == CHECK_TERMS - 1 {
                context.check()?;
            }
        }
        layout.sum_into_rows(&mut sums, groups, |a, b| field.add(&a, &b));
        Ok(Images(sums))
    }

    /// The work of the images of so many terms.
    pub fn nanoseconds(&self, terms: usize) -> f64 {
        terms as f64 * (1 + self.census.cells(0).len()) as f64 * cost::WORD_RESIDUE
    }

    /// The same images of the whole polynomial.
    pub fn whole(&self, variable: Option<usize>, context: &Context) -> Result<Images> {
        let (terms, work) = (self.f.len(), self.nanoseconds(self.f.len()));
        if context.threads_for(work) == 1 {
            return self.of_terms(0..terms, variable, context);
        }
        let mut parts = context.map_ranges(terms, work, |terms| self.of_terms(terms, variable, context))?;
        let mut sum = parts.swap_remove(0);
        parts.iter().for_each(|part| self.field.add_all(&mut sum.0, &part.0, false));
        Ok(sum)
    }

    /// One image, with a coefficient for each power up to the degree of the polynomial.
    pub fn row<'i>(&self, images: &'i Images, variable: usize) -> &'i [u64] {
        self.census.layout.row(&images.0, variable)
    }

    /// One image, without its power of t.
    fn image<'i>(&self, images: &'i Images, variable: usize) -> &'i [u64] {
        let row = self.row(images, variable);
        let end = row.iter().rposition(|&c| c != 0).map_or(0, |top| top + 1);
        &row[row.iter().position(|&c| c != 0).unwrap_or(0)..end]
    }

    /// Whether the images prove that two polynomials have no common factor but a monomial. The modulus must be prime.
    /// `spans` are the degrees of the first, once no variable divides it.
    ///
    /// A common factor has two powers of some variable. If the first image there keeps its span, so
    /// does that of the factor, which divides both images.
    pub fn are_coprime(&self, first: &Images, spans: &[usize], second: &Images) -> bool {
        let room = self.census.layout.degrees.iter().max().map_or(0, |&degree| degree as usize + 1);
        let (mut a, mut b) = (Vec::with_capacity(room), Vec::with_capacity(room));
        let is_coprime = |(variable, span): (usize, usize)| {
            for (to, from) in [(&mut a, first), (&mut b, second)] {
                to.clear();
                to.extend_from_slice(self.image(from, variable));
            }
            if a.len() != span + 1 {
                return false;
            }
            while b.len() > 1 {
                self.reduce(&mut a, &b);
                std::mem::swap(&mut a, &mut b);
            }
            b.len() == 1 || a.len() == 1
        };
        spans.iter().copied().enumerate().filter(|(_, span)| *span > 0).all(is_coprime)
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
    /// It is the power itself unless the point is unlucky. `g` must divide a coefficient, and be no monomial.
    pub fn multiplicity(&self, g: &Poly, whole: &Images, most: u64) -> u64 {
        let field = self.field;
        let ends = g.exponents(0).iter().zip(g.exponents(g.len() - 1));
        let varying = ends.enumerate().filter(|(_, (first, last))| first != last).map(|(variable, _)| variable);
        let Some(variable) = varying.min_by_key(|&variable| self.census.degree(variable)) else { return most };
        let length = self.census.degree(variable) as usize + 1;
        let mut space = zeros(2 * length);
        let (divisor, rest) = space.split_at_mut(length);
        for (exponents, coefficient) in g.terms() {
            let scale = |value: u64, cell: usize| field.mul(&value, &self.monomials[cell]);
            let value = self.census.layout.cells(exponents).fold(field.reduce(coefficient), scale);
            let sum = &mut divisor[exponents[variable] as usize];
            *sum = field.add(sum, &value);
        }
        let Some(degree) = divisor.iter().rposition(|&c| c != 0).filter(|&degree| degree > 0) else { return most };
        let lead = divisor[degree];
        // With t/lead for t the divisor is a multiple of a monic polynomial, so that nothing is inverted.
        let rescale = |f: &mut [u64], mut scale: u64| {
            f.iter_mut().rev().for_each(|c| (*c, scale) = (field.mul(c, &scale), field.mul(&scale, &lead)));
        };
        let tail = &mut divisor[..degree];
        rescale(tail, field.neg(&field.one()));
        rest.copy_from_slice(self.row(whole, variable));
        rescale(rest, field.one());
        let mut rest = rest;
        for times in 0..most {
            for top in (degree..rest.len()).rev() {
                let quotient = rest[top];
                field.add_multiple(&mut rest[top - degree..top], &quotient, tail);
            }
            let (remainder, quotient) = rest.split_at_mut(degree.min(rest.len()));
            if remainder.iter().any(|&c| c != 0) {
                return times;
            }
            rest = quotient;
        }
        most
    }
}
