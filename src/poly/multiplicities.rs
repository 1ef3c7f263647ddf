//! Splits a polynomial by the multiplicities of its factors.
//!
//! Yun's method splits its images modulo primes, and only the distinct parts are recovered, so the number of primes
//! follows their size and not that of their powers. One exact division checks them all. They are then coprime and
//! squarefree, because their images are.

use dashu_int::IBig;

use super::Poly;
use super::univariate::{TEST_PRIME, derivative, gcd, primitive, sparse};
use crate::cast::Narrow;
use crate::context::Context;
use crate::error::{Error, Result};
use crate::modular::dense::{self, Dense};
use crate::modular::primes::{self, Remainders};
use crate::modular::{Finite, Residues, Small, fractions};

/// A part and its multiplicity.
type Power<T = IBig> = (Vec<T>, u64);

/// Whether no polynomial of positive degree divides `f` twice.
pub(crate) fn is_squarefree(f: &[IBig], context: &Context) -> Result<bool> {
    let field = Small::new(TEST_PRIME, context.level);
    let image = dense::reduce(&field, f);
    Ok(image.len() == f.len() && dense::is_squarefree(&field, &image, context)?
        || gcd(f, &derivative(f), context)?.len() == 1)
}

/// Coprime, primitive, squarefree polynomials of positive degree, by rising multiplicity, whose powers multiply to
/// `f` but for a constant.
pub(crate) fn squarefree(f: Vec<IBig>, context: &Context) -> Result<Vec<Power>> {
    if f.len() <= 2 {
        return Ok((f.len() == 2).then(|| (primitive(f), 1)).into_iter().collect());
    }
    let mut search = Search { f: primitive(f), parts: Vec::new(), primes: 0 };
    if let Some(parts) = search.step(&Small::new(TEST_PRIME, context.level), context)? {
        return Ok(parts);
    }
    for field in primes::fields() {
        if let Some(parts) = search.step(&field, context)? {
            return Ok(parts);
        }
    }
    Err(Error::Internal("the primes ran out"))
}

struct Search {
    f: Vec<IBig>,
    /// Those of the primes that have given the most distinct roots, and the number of those primes.
    parts: Vec<Part>,
    primes: usize,
}

struct Part {
    multiplicity: u64,
    /// The coefficients of the monic part.
    remainders: Remainders,
    guess: Option<Vec<IBig>>,
}

impl Search {
    /// Takes in one more prime, and gives the parts if that completes them.
    fn step<R: Residues>(&mut self, field: &R, context: &Context) -> Result<Option<Vec<Power>>> {
        let image = dense::reduce(field, &self.f);
        if image.len() < self.f.len() || field.modulus() < self.f.len().into() {
            return Ok(None);
        }
        let Some(images) = yun(field, image, context)? else { return Ok(Some(vec![(std::mem::take(&mut self.f), 1)])) };
        let found = || images.iter().map(|(image, multiplicity)| (image.len(), *multiplicity));
        let known = || self.parts.iter().map(|part| (part.remainders.values.len(), part.multiplicity));
        if !found().eq(known()) {
            // At an unlucky prime, roots fall together.
            if found().map(|part| part.0 - 1).sum::<usize>() < known().map(|part| part.0 - 1).sum() {
                return Ok(None);
            }
            let part = |(length, multiplicity)| Part { multiplicity, remainders: Remainders::new(length), guess: None };
            (self.parts, self.primes) = (found().map(part).collect(), 0);
        }
        self.primes += 1;
        // A look costs the square of the modulus' length, so the looks thin out.
        let is_due = self.primes.is_multiple_of(self.primes.next_power_of_two().div_ceil(8));
        let simple = usize::from(self.parts[0].multiplicity == 1);
        for (part, (image, _)) in self.parts.iter_mut().zip(images).skip(simple) {
            let fits = |guess: &Vec<IBig>| {
                let (own, lead) = (dense::reduce(field, guess), field.reduce(&guess[guess.len() - 1]));
                !field.is_zero(&lead) && own == dense::scale(field, &image, &lead)
            };
            part.remainders.absorb(field, image.iter().cloned());
            part.guess = part.guess.take().filter(fits);
            if part.guess.is_none() && is_due {
                part.guess = fractions::integers(&part.remainders, IBig::ONE).map(primitive).filter(fits);
            }
        }
        let guesses = self.parts[simple..].iter().map(|part| Some((sparse(part.guess.as_ref()?), part.multiplicity)));
        let Some(guesses) = guesses.collect::<Option<Vec<(Poly, u64)>>>() else { return Ok(None) };
        // The simple part is their quotient.
        let divisors: Vec<_> = guesses.iter().map(|(guess, multiplicity)| (guess, *multiplicity)).collect();
        let Some(rest) = sparse(&self.f).divide_by_powers(&divisors, context)? else { return Ok(None) };
        self.parts[0].guess.get_or_insert(rest.to_dense(0)?);
        Ok(self.parts.drain(..).map(|part| Some((part.guess?, part.multiplicity))).collect())
    }
}

/// The monic parts of `f` by rising multiplicity; none if it is squarefree. The multiplicities are those modulo the
/// characteristic, and a part where that is 0 is left out.
pub(crate) fn yun<R: Finite>(field: &R, f: Dense<R>, context: &Context) -> Result<Option<Vec<Power<R::Elem>>>> {
    context.check()?;
    let slope = dense::derivative(field, &f);
    let common = dense::gcd(field, &f, &slope, context)?;
    if common.len() == 1 {
        return Ok(None);
    }
    let over = |f: &[R::Elem], monic: &[R::Elem]| dense::quotient(field, f, monic, &field.one());
    // Always weighted/rest = Σ (e − multiplicity)·g′/g over the parts g that are left, whose multiplicities are e.
    let (mut rest, mut weighted) = (over(&f, &common), over(&slope, &common));
    let (mut parts, mut multiplicity, mut degree) = (Vec::new(), 0, f.len() - 1);
    let are_exact = field.characteristic() > degree.into();
    while rest.len() > 1 {
        let slope = dense::derivative(field, &rest);
        // If one part is left, the degree tells its multiplicity.
        let even = degree / (rest.len() - 1);
        if are_exact && weighted == dense::scale(field, &slope, &field.small((even - multiplicity).narrow())) {
            parts.extend(dense::monic(field, &rest).map(|part| (part, even as u64)));
            break;
        }
        multiplicity += 1;
        weighted = dense::subtract(field, &weighted, &slope);
        let part = dense::gcd(field, &rest, &weighted, context)?;
        if part.len() > 1 {
            (rest, weighted) = (over(&rest, &part), over(&weighted, &part));
            degree -= multiplicity * (part.len() - 1);
            parts.push((part, multiplicity as u64));
        } else if multiplicity % 64 == 0 {
            context.check()?;
        }
    }
    Ok(Some(parts))
}
