//! The primes of degree one of a number field, modulo which θ is an integer. Every field has infinitely many.

use std::borrow::Borrow;

use dashu_int::IBig;

use super::{Field, value_at};
use crate::context::Context;
use crate::error::{Error, Result};
use crate::modular::{self, Residues, Ring, Word, dense, primes};
use crate::poly::Poly;

#[derive(Clone, Copy)]
pub(crate) struct DegreeOnePrime {
    pub residues: Word,
    /// The residue of θ.
    pub root: u64,
}

impl Field {
    /// A prime of degree one above each of the `primes` that has any.
    pub fn degree_one_primes<'a>(
        &'a self,
        primes: impl Iterator<Item = Word> + 'a,
        context: &'a Context,
    ) -> impl Iterator<Item = Result<DegreeOnePrime>> + 'a {
        primes.filter_map(move |residues| {
            let roots = modular::factor::roots(&residues, &dense::reduce(&residues, &self.polynomial), context);
            roots.map(|roots| Some(DegreeOnePrime { residues, root: roots.into_iter().min()? })).transpose()
        })
    }

    /// A prime of degree one for one of many attempts. That of the first is searched for only once.
    pub fn prime_for_round(&self, round: usize, context: &Context) -> Result<DegreeOnePrime> {
        if let Some(&known) = self.first_prime.get().filter(|_| round == 0) {
            return Ok(known);
        }
        let mut found = self.degree_one_primes(primes::for_round(Word::BITS, round, context), context);
        let prime = found.next().unwrap_or(Err(Error::Internal("the primes ran out")))?;
        Ok(if round == 0 { *self.first_prime.get_or_init(|| prime) } else { prime })
    }
}

impl DegreeOnePrime {
    pub fn value(&self, element: &[IBig]) -> u64 {
        value_at(&self.residues, element, &self.root)
    }

    /// The image of a polynomial over the field, in the variables other than θ, unless it loses a term.
    pub fn image(&self, f: &Poly) -> Option<Poly> {
        let residues = &self.residues;
        let arity = f.arity() - 1;
        let powers = residues.powers(&self.root, f.degrees()[arity] as usize + 1);
        let mut image = Poly::zero(arity);
        let mut terms = f.terms().peekable();
        while let Some(&(first, _)) = terms.peek() {
            let mut value = 0;
            while let Some((exponents, c)) = terms.next_if(|(exponents, _)| exponents[..arity] == first[..arity]) {
                value = residues.add(&value, &residues.mul(&residues.reduce(c), &powers[exponents[arity] as usize]));
            }
            if value == 0 {
                return None;
            }
            image.push(&first[..arity], residues.lift(&value));
        }
        Some(image)
    }
}

impl Borrow<Word> for DegreeOnePrime {
    fn borrow(&self) -> &Word {
        &self.residues
    }
}
