//! Dense polynomials in one variable over a number field, each up to a constant: division, and multiplicities.

use dashu_int::IBig;

use crate::context::Context;
use crate::error::{Error, Result};
use crate::field::Collector;
use crate::field::{Element, Field, Number, add_product};
use crate::integer;
use crate::modular::{Ring, dense, primes};
use crate::poly::{extension, multiplicities};

/// The constant term first.
pub(super) type Dense = Vec<Element>;

/// The value of an element where θ is `root`.
pub(super) fn at<R: Ring>(ring: &R, element: &[IBig], root: &R::Elem) -> R::Elem {
    element.iter().rev().fold(R::Elem::default(), |value, c| ring.add(&ring.mul(&value, root), &ring.reduce(c)))
}

/// Divides by the common divisor of all the integers, with a sign that makes the last of them positive.
pub(super) fn primitive(mut f: Dense) -> Dense {
    let mut content = integer::content(f.iter().flatten());
    if f.iter().flatten().next_back().is_some_and(integer::is_negative) {
        content = -content;
    }
    f.iter_mut().flatten().filter(|_| !content.is_one()).for_each(|c| *c /= &content);
    f
}

/// The primitive multiple whose last coefficient is a positive integer.
pub(super) fn normal(field: &Field, f: &[Element], context: &Context) -> Result<Dense> {
    let inverse = field.invert(&Number::whole(f[f.len() - 1].clone()), context)?.numerator;
    Ok(primitive(f.iter().map(|c| context.check().map(|()| field.times(c, &inverse))).collect::<Result<_>>()?))
}

/// The quotient by the powers of these [`normal`] divisors, if it is exact.
///
/// By Gauss's lemma each quotient by a monic divisor has integers of the field as coefficients, and so times μ′(θ) it
/// has no denominators.
pub(super) fn divide(
    field: &Field,
    f: &[Element],
    divisors: &[(&Dense, u64)],
    context: &Context,
) -> Result<Option<Dense>> {
    let mut rest: Dense = f.iter().map(|c| field.times(c, &field.slope)).collect();
    for divisor in divisors.iter().flat_map(|&(divisor, power)| (0..power).map(move |_| divisor)) {
        let (degree, lead) = (divisor.len() - 1, &divisor[divisor.len() - 1][0]);
        let Some(length) = rest.len().checked_sub(degree).filter(|&length| length > 0) else { return Ok(None) };
        let mut quotient: Dense = vec![Vec::new(); length];
        for (k, own) in rest.iter().enumerate().rev() {
            context.check()?;
            let mut sum = Vec::new();
            for j in (k + 1).saturating_sub(degree)..length.min(k + 1) {
                add_product(&mut sum, &quotient[j], &divisor[k - j]);
            }
            let mut left: Element = field.reduce(sum).into_iter().map(|c| -c).collect();
            add_product(&mut left, own, std::slice::from_ref(lead));
            dense::trim(&mut left);
            match k.checked_sub(degree) {
                Some(place) if left.iter().all(|c| (c % lead).is_zero()) => {
                    quotient[place] = left.into_iter().map(|c| c / lead).collect();
                }
                None if left.is_empty() => {}
                _ => return Ok(None),
            }
        }
        rest = quotient;
    }
    Ok(Some(primitive(rest)))
}

/// Coprime squarefree polynomials whose powers multiply to `f`.
///
/// Yun's method splits the images at degree-one primes. One exact division checks the parts, which are then
/// squarefree and coprime because they have the degrees of their images.
pub(super) fn squarefree(field: &Field, f: Dense, context: &Context) -> Result<Vec<(Dense, u64)>> {
    let (lead, mut ideal) = (&f[f.len() - 1], None);
    let mut known: Option<(Vec<(usize, u64)>, Collector)> = None;
    for place in extension::places(&field.polynomial, primes::fields(), context) {
        let (prime, root) = place?;
        let scale = prime.mul(&at(&prime, lead, &root), &at(&prime, &field.slope, &root));
        if scale == 0 {
            continue;
        }
        let image = f.iter().map(|c| at(&prime, c, &root)).collect();
        let Some(images) = multiplicities::yun(&prime, image, context)? else { return Ok(vec![(f, 1)]) };
        let shape: Vec<(usize, u64)> = images.iter().map(|(image, power)| (image.len(), *power)).collect();
        let roots = |shape: &[(usize, u64)]| shape.iter().map(|part| part.0 - 1).sum::<usize>();
        // At an unlucky prime, roots fall together.
        if known.as_ref().is_some_and(|known| known.0 != shape && roots(&shape) < roots(&known.0)) {
            continue;
        }
        let fresh = || (shape.clone(), Collector::new(field, roots(&shape) + shape.len(), field.size(lead) + 8.0));
        known.take_if(|known| known.0 != shape);
        let (_, collector) = known.get_or_insert_with(fresh);
        let residues = images.iter().flat_map(|(image, _)| image).map(|c| prime.mul(c, &scale));
        let Some(mut elements) = collector.absorb(field, (&prime, root), residues, &mut ideal, context)? else {
            continue;
        };
        let raw: Vec<Dense> = shape.iter().map(|part| primitive(elements.drain(..part.0).collect())).collect();
        if raw.iter().any(|part| part[part.len() - 1].is_empty()) {
            continue;
        }
        let parts = raw.iter().map(|part| normal(field, part, context)).collect::<Result<Vec<_>>>()?;
        let divisors: Vec<_> = parts.iter().zip(&shape).map(|(part, own)| (part, own.1)).collect();
        if divide(field, &f, &divisors, context)?.is_some() {
            // A normal form can be far wider than another.
            let height = |part: &Dense| part.iter().map(|c| integer::height(c)).max();
            let narrower = raw.into_iter().zip(parts).map(|(a, b)| if height(&a) < height(&b) { a } else { b });
            return Ok(narrower.zip(shape.iter().map(|part| part.1)).collect());
        }
    }
    Err(Error::Internal("the primes ran out"))
}
