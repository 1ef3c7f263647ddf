//! Splits a polynomial by the multiplicities of its factors.
//!
//! Yun's method splits its images modulo primes, and only the distinct parts are recovered, so the number of primes
//! follows their size and not that of their powers. One exact division checks them all. They are then coprime and
//! squarefree, because their images are.

use dashu_int::IBig;

use super::univariate::{TEST_PRIME, derivative, divide_by_powers, gcd, primitive};
use crate::cast::Narrow;
use crate::context::Context;
use crate::error::Result;
use crate::modular::dense::{self, Dense};
use crate::modular::primes::{self, Luckiest, Remainders};
use crate::modular::{Finite, Residues, Small, fractions};

/// Rational reconstruction is tried so many times while the primes double.
pub(super) const TRIES: usize = 4;

/// A part and its multiplicity.
type Power<T = IBig> = (Vec<T>, u64);

/// Whether no polynomial of positive degree divides `f` twice.
pub(crate) fn is_squarefree(f: &[IBig], context: &Context) -> Result<bool> {
    Ok(gcd(f, &derivative(f), context)?.len() == 1)
}

/// Coprime, primitive, squarefree polynomials of positive degree, by rising multiplicity, whose powers multiply to
/// `f` but for a constant.
pub(crate) fn squarefree(f: Vec<IBig>, context: &Context) -> Result<Vec<Power>> {
    if f.len() <= 2 {
        return Ok((f.len() == 2).then(|| (primitive(f), 1)).into_iter().collect());
    }
    if let [c, b, a] = &f[..] {
        // If the discriminant is 0, then 4a·f is the square of the derivative.
        return Ok(vec![if b * b == (a * c) << 2 { (primitive(derivative(&f)), 2) } else { (primitive(f), 1) }]);
    }
    let mut decomposition = Decomposition { f: primitive(f), parts: Luckiest::new() };
    if let Some(parts) = decomposition.step(&Small::new(TEST_PRIME, context.level), context)? {
        return Ok(parts);
    }
    primes::search(primes::fields(), context, |field| decomposition.step(&field, context))
}

/// The rank, for [`Luckiest`], of the parts that [`yun`] gives: at an unlucky prime, roots fall together.
#[derive(PartialEq, Eq, PartialOrd, Ord)]
pub(crate) struct Pattern {
    distinct_roots: usize,
    /// The length and the multiplicity of each part.
    parts: Vec<(usize, u64)>,
}

impl Pattern {
    pub fn of<T>(parts: &[Power<T>]) -> Self {
        let distinct_roots = parts.iter().map(|(part, _)| part.len() - 1).sum();
        Self { distinct_roots, parts: parts.iter().map(|(part, multiplicity)| (part.len(), *multiplicity)).collect() }
    }
}

/// A squarefree decomposition in progress.
struct Decomposition {
    f: Vec<IBig>,
    parts: Luckiest<Pattern, Vec<Part>>,
}

impl Decomposition {
    /// Takes in one more prime, and gives the parts if that completes them.
    fn step<R: Residues>(&mut self, field: &R, context: &Context) -> Result<Option<Vec<Power>>> {
        let image = dense::reduce(field, &self.f);
        if image.len() < self.f.len() || field.modulus() < self.f.len().into() {
            return Ok(None);
        }
        let Some(images) = yun(field, image, context)? else { return Ok(Some(vec![(std::mem::take(&mut self.f), 1)])) };
        let fresh = || images.iter().map(Part::new).collect();
        let Some(parts) = self.parts.admit(Pattern::of(&images), fresh) else { return Ok(None) };
        let simple = usize::from(parts[0].multiplicity == 1);
        for (part, (image, _)) in parts.iter_mut().zip(images).skip(simple) {
            part.absorb(field, &image);
        }
        let guesses = parts[simple..].iter().map(|part| Some((&part.guess.as_ref()?[..], part.multiplicity)));
        let Some(guesses) = guesses.collect::<Option<Vec<_>>>() else { return Ok(None) };
        // The simple part is their quotient.
        let Some(rest) = divide_by_powers(&self.f, &guesses, context)? else { return Ok(None) };
        parts[0].guess.get_or_insert(rest);
        Ok(parts.drain(..).map(|part| Some((part.guess?, part.multiplicity))).collect())
    }
}

struct Part {
    multiplicity: u64,
    /// The coefficients of the monic part.
    remainders: Remainders,
    /// It is kept while it fits each new image, so a narrow part does not pay for the primes of a wide one.
    guess: Option<Vec<IBig>>,
}

impl Part {
    fn new<T>((image, multiplicity): &Power<T>) -> Self {
        Self { multiplicity: *multiplicity, remainders: Remainders::new(image.len()), guess: None }
    }

    fn absorb<R: Residues>(&mut self, field: &R, image: &[R::Elem]) {
        let fits = |guess: &Vec<IBig>| {
            let lead = field.reduce(&guess[guess.len() - 1]);
            !field.is_zero(&lead) && dense::reduce(field, guess) == dense::scale(field, image, &lead)
        };
        self.remainders.absorb(field, image.iter().cloned());
        self.guess = self.guess.take().filter(fits);
        if self.guess.is_none() && self.remainders.is_due(TRIES) {
            self.guess = fractions::integers(&self.remainders, IBig::ONE).map(primitive).filter(fits);
        }
    }
}

/// The monic parts of `f` by rising multiplicity; none if it is squarefree. The multiplicities are those modulo the
/// characteristic, and a part where that is 0 is left out.
pub(crate) fn yun<R: Finite>(field: &R, f: Dense<R>, context: &Context) -> Result<Option<Vec<Power<R::Elem>>>> {
    context.check()?;
    let derivative = dense::derivative(field, &f);
    let common = dense::gcd(field, &f, &derivative, context)?;
    if common.len() == 1 {
        return Ok(None);
    }
    // Always weighted/rest = Σ (e − multiplicity)·g′/g over the parts g that are left, whose multiplicities are e.
    let mut rest = dense::quotient(field, &f, &common);
    let mut weighted = dense::quotient(field, &derivative, &common);
    let mut parts = Vec::new();
    let mut multiplicity = 0;
    let mut degree = f.len() - 1;
    let are_exact = field.characteristic() > degree.into();
    while rest.len() > 1 {
        let derivative = dense::derivative(field, &rest);
        // If one part is left, the degree tells its multiplicity.
        let even = degree / (rest.len() - 1);
        if are_exact && weighted == dense::scale(field, &derivative, &field.small((even - multiplicity).narrow())) {
            parts.extend(dense::monic(field, &rest).map(|part| (part, even as u64)));
            break;
        }
        multiplicity += 1;
        weighted = dense::subtract(field, &weighted, &derivative);
        let part = dense::gcd(field, &rest, &weighted, context)?;
        if part.len() > 1 {
            rest = dense::quotient(field, &rest, &part);
            weighted = dense::quotient(field, &weighted, &part);
            degree -= multiplicity * (part.len() - 1);
            parts.push((part, multiplicity as u64));
        } else if multiplicity % 64 == 0 {
            context.check()?;
        }
    }
    Ok(Some(parts))
}
