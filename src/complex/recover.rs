//! Extends a factor of a fibre over a number field to a factor of the polynomial.
//!
//! At a degree-one prime the field is just the integers modulo p, so the sparse lifting applies as it is. The
//! elements of ℤ[a] that vanish at all the primes used form a lattice, and rounding in a reduced basis of it
//! recovers each coefficient from its residues.

use dashu_int::IBig;

use super::denominator;
use super::fibre::Fibre;
use super::tidy::{self, Conjugates};
use crate::context::{Context, Random};
use crate::error::Result;
use crate::integer;
use crate::interpolation::{Problem, Setting};
use crate::modular::primes::{self, Remainders};
use crate::modular::{Ring, Word, dense};
use crate::poly::extension;
use crate::poly::{Poly, univariate};

/// The bits by which each rounded coordinate must fall short of the lattice's scale.
const MARGIN_BITS: usize = 8;
/// How often the number of primes grows by half in one attempt.
const ROUNDS: usize = 5;

/// The factor that has this `fibre`. The polynomial's own fibre has this `content`.
pub(super) fn factor(
    setting: Setting,
    fibre: &Fibre,
    content: &IBig,
    attempt: usize,
    random: &mut Random,
    context: &Context,
) -> Result<Option<Conjugates>> {
    let (field, degree) = (&fibre.field, fibre.field.len() - 1);
    let (derivative, lead) = (univariate::derivative(field), &setting.f.coefficients()[0]);
    let height = fibre.coefficients.iter().map(|c| integer::height(c)).max().unwrap_or(0);
    let height = height + integer::bits(lead).saturating_sub(integer::bits(&fibre.lead));
    let small = small_multiplier(fibre, content, context)?.filter(|small| small.1 < height);
    let mut bits = small.as_ref().map_or(height, |small| small.1) + MARGIN_BITS + degree / 2;
    let (mut sketches, mut rounds) = (Vec::new(), 0);
    // The residues of a, and then of each coefficient times a multiplier that puts it in ℤ[a]: the small one
    // over the heaviest coefficient, or else `lead`·μ′(a) over the leading one.
    let mut remainders = Remainders::new(0);
    let units = [lead, &fibre.lead, &setting.f.coefficients()[setting.direction.heaviest(setting.f)]];
    let usable = primes::fields().filter(|prime| units.iter().all(|n| prime.reduce(n) != 0)).skip(attempt);
    for (count, place) in extension::places(field, usable, context).enumerate() {
        let (prime, a) = place?;
        context.progress("lifting at primes of the field", count, bits.saturating_mul(degree) / Word::BITS as usize)?;
        let at_place = |element: &[IBig]| dense::evaluate(&prime, &dense::reduce(&prime, element), &a);
        let slope = at_place(&derivative);
        let top = prime.mul(&slope, &prime.reduce(&fibre.lead));
        let local: Vec<u64> = fibre.coefficients.iter().map(|c| at_place(c)).chain([top]).collect();
        let Some(local) = dense::monic(&prime, &local) else { return Ok(None) };
        let Some(problem) = Problem::new(&prime, setting, vec![local], random, context)? else { return Ok(None) };
        if count == 0 {
            sketches = problem.discover(attempt, &mut || Ok(false))?;
            remainders = Remainders::new(1 + sketches.first().map_or(0, |sketch| sketch.offsets.len()));
        } else if !problem.revisit(&mut sketches)? {
            return Ok(None);
        }
        let Some(sketch) = sketches.first() else { return Ok(None) };
        let leading = sketch.offsets.iter().zip(&sketch.coefficients).max().and_then(|(_, c)| prime.invert(c));
        let plain = leading.map(|inverse| prime.mul(&inverse, &prime.mul(&slope, &prime.reduce(lead))));
        let Some(scale) = small.as_ref().map(|small| at_place(&small.0)).or(plain) else { return Ok(None) };
        remainders.absorb(&prime, [a].into_iter().chain(sketch.coefficients.iter().map(|c| prime.mul(c, &scale))));

        if (count + 1) * (Word::BITS as usize) < bits.saturating_mul(degree) {
            continue;
        }
        let modulus = IBig::from(remainders.modulus.clone());
        if let Some(elements) =
            denominator::round(&remainders.values[0], &remainders.values[1..], &modulus, degree, context)?
        {
            return sketch.exponents().map_or(Ok(None), |exponents| assemble(field, &exponents, elements, context));
        }
        (bits, rounds) = (bits + bits / 2, rounds + 1);
        if rounds > ROUNDS + attempt {
            break;
        }
    }
    Ok(None)
}

/// A small number whose product with the factor, once its heaviest coefficient is 1, lies in ℤ[a]; and a guess at the
/// height of that product.
///
/// If l·μ′(a) makes the fibre's coefficients integral, it leaves the factor's with a denominator whose norm divides
/// the `content`, by Gauss's lemma. A second μ′(a) takes any integer of the field into ℤ[a].
fn small_multiplier(fibre: &Fibre, content: &IBig, context: &Context) -> Result<Option<(Vec<IBig>, usize)>> {
    let (field, derivative) = (&fibre.field, univariate::derivative(&fibre.field));
    let Some((clearing, cleared)) = denominator::clear(field, &fibre.coefficients, &fibre.lead, context)? else {
        return Ok(None);
    };
    let rest: Vec<IBig> = derivative.iter().map(|c| c * content).collect();
    let top = tidy::multiply(field, &clearing, &derivative, context)?;
    let (multiplier, mut height) = (tidy::multiply(field, &top, &rest, context)?, 0);
    for element in cleared.iter().chain([&top]) {
        height = height.max(integer::height(&tidy::multiply(field, element, &rest, context)?));
    }
    Ok(Some((multiplier, height)))
}

/// The polynomial with these terms, scaled so that its leading coefficient is an integer.
fn assemble(
    field: &[IBig],
    exponents: &[u32],
    elements: Vec<Vec<IBig>>,
    context: &Context,
) -> Result<Option<Conjugates>> {
    let arity = exponents.len() / elements.len();
    let mut terms: Vec<(&[u32], Vec<IBig>)> = exponents.chunks(arity).zip(elements).collect();
    terms.sort_unstable_by(|a, b| b.0.cmp(a.0));
    let leading = dense::trimmed(terms[0].1.clone());
    if leading.is_empty() || terms.windows(2).any(|pair| pair[0].0 == pair[1].0) {
        return Ok(None);
    }
    let multiples = tidy::multiples(field, &univariate::primitive(leading));
    let Some((inverse, _)) = tidy::first_row_of_inverse(&multiples, context)? else { return Ok(None) };
    let mut numerator = Poly::zero(arity + 1);
    for (exponents, element) in terms {
        extension::push(&mut numerator, exponents, tidy::multiply(field, &element, &inverse, context)?);
    }
    Ok(Some(Conjugates { field: field.to_vec(), numerator: numerator.primitive() }))
}
