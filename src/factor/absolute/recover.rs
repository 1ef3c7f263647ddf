//! Extends a factor of a fibre over a number field to a factor of the polynomial.
//!
//! At a degree-one prime the field is just the integers modulo p, so the sparse lifting applies as it is. The
//! elements of ℤ[a] that vanish at all the primes used form a lattice, and rounding in a reduced basis of it
//! recovers each coefficient from its residues.

use dashu_int::IBig;

use super::field::{self, Conjugates};
use super::generator::Fibre;
use crate::context::{Context, Random};
use crate::error::Result;
use crate::factor::sparse::{Problem, Setting};
use crate::lattice;
use crate::modular::primes::{self, Remainders};
use crate::modular::{Ring, Word, dense};
use crate::poly::{Poly, integer, univariate};

/// The bits by which each rounded coordinate must fall short of the lattice's scale.
const MARGIN_BITS: usize = 8;
/// How often the number of primes grows by half in one attempt.
const ROUNDS: usize = 5;

pub(super) fn factor(
    setting: Setting,
    fibre: &Fibre,
    attempt: usize,
    random: &mut Random,
    context: &Context,
) -> Result<Option<Conjugates>> {
    let (field, degree) = (&fibre.field, fibre.field.len() - 1);
    let (derivative, lead) = (univariate::derivative(field), &setting.f.coefficients()[0]);
    let height = fibre.coefficients.iter().map(|c| integer::height(c)).max().unwrap_or(0);
    let mut bits = height + integer::bits(lead).saturating_sub(integer::bits(&fibre.lead)) + MARGIN_BITS + degree / 2;
    let (mut sketches, mut rounds) = (Vec::new(), 0);
    // The residues of a, and then of each coefficient times `lead`·μ′(a), which puts it in ℤ[a].
    let mut remainders = Remainders::new(0);
    let units = [lead, &fibre.lead, &setting.f.coefficients()[setting.direction.heaviest(setting.f)]];
    let usable = primes::fields().filter(|prime| units.iter().all(|n| prime.reduce(n) != 0)).skip(attempt);
    for (count, place) in field::places(field, usable, context).enumerate() {
        let (prime, a) = place?;
        context.progress("lifting at primes of the field", count, bits * degree / Word::BITS as usize)?;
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
        let Some(scale) = leading.map(|inverse| prime.mul(&inverse, &prime.mul(&slope, &prime.reduce(lead)))) else {
            return Ok(None);
        };
        remainders.absorb(&prime, [a].into_iter().chain(sketch.coefficients.iter().map(|c| prime.mul(c, &scale))));

        if (count + 1) * (Word::BITS as usize) < bits * degree {
            continue;
        }
        if let Some(elements) = round(&remainders, degree, context)? {
            return sketch.exponents().map_or(Ok(None), |exponents| assemble(field, &exponents, elements, context));
        }
        (bits, rounds) = (bits + bits / 2, rounds + 1);
        if rounds > ROUNDS + attempt {
            break;
        }
    }
    Ok(None)
}

/// The short elements of ℤ[a] with the residues that follow that of a, if all are clearly shorter than the lattice.
fn round(remainders: &Remainders, degree: usize, context: &Context) -> Result<Option<Vec<Vec<IBig>>>> {
    let (modulus, mut power) = (IBig::from(remainders.modulus.clone()), IBig::ONE);
    let mut basis = vec![vec![IBig::ZERO; degree]; degree];
    basis[0][0] = modulus.clone();
    for (i, row) in basis.iter_mut().enumerate().skip(1) {
        power = power * &remainders.values[0] % &modulus;
        (row[0], row[i]) = (-&power, IBig::ONE);
    }
    lattice::reduce(&mut basis, context)?;
    let Some((inverse, determinant)) = field::first_row_of_inverse(&basis, context)? else { return Ok(None) };
    let mut elements = Vec::new();
    for residue in &remainders.values[1..] {
        context.check()?;
        let mut element = vec![IBig::ZERO; degree];
        element[0] = residue.clone();
        for (row, entry) in basis.iter().zip(&inverse) {
            let twice: IBig = 2 * residue * entry / &determinant;
            let nearest = (twice.signum() + twice) / 2;
            element.iter_mut().zip(row).for_each(|(c, step)| *c -= &nearest * step);
        }
        if (integer::height(&element) + MARGIN_BITS / 2) * degree > integer::bits(&modulus) {
            return Ok(None);
        }
        elements.push(element);
    }
    Ok(Some(elements))
}

/// The polynomial with these terms, divided by μ′(a) so that its leading coefficient is an integer again.
fn assemble(
    field: &[IBig],
    exponents: &[u32],
    elements: Vec<Vec<IBig>>,
    context: &Context,
) -> Result<Option<Conjugates>> {
    let (degree, arity) = (field.len() - 1, exponents.len() / elements.len());
    let times_a = |element: &Vec<IBig>| Some(field::reduce(field, [&[IBig::ZERO], &element[..]].concat()));
    let multiples: Vec<_> = std::iter::successors(Some(univariate::derivative(field)), times_a).take(degree).collect();
    let Some((inverse, _)) = field::first_row_of_inverse(&multiples, context)? else { return Ok(None) };
    let (inverse, mut all_exponents, mut coefficients) = (dense::trimmed(inverse), Vec::new(), Vec::new());
    for (exponents, element) in exponents.chunks(arity).zip(elements) {
        let product = univariate::multiply(&dense::trimmed(element), &inverse, context)?;
        coefficients.extend(field::reduce(field, product));
        (0..degree as u32).for_each(|power| all_exponents.extend(exponents.iter().chain([&power])));
    }
    let numerator = Poly::from_terms(arity + 1, all_exponents, coefficients).primitive();
    let is_monic = !numerator.is_zero() && numerator.exponents(0)[arity] == 0;
    Ok(is_monic.then(|| Conjugates { field: field.to_vec(), numerator }))
}
