//! Factors and roots of polynomials over a finite field of more than two elements.
//!
//! Factors are sorted by degree with Kaltofen and Shoup's baby and giant steps, and those of equal degree are
//! separated by Cantor and Zassenhaus's method on a random trace. Chance affects the time, never the answer.
//! Cost: O(n + log q) products modulo the polynomial, and O(n^2.5) multiply-adds.

use dashu_base::BitTest;
use dashu_int::UBig;

use super::dense::{self, Dense};
use super::quotient::Quotient;
use super::{Finite, Ring};
use crate::context::{Context, Random};
use crate::error::{Error, Result};
use crate::limits;

const RANDOM_STREAM: u64 = 0x6571_7561;

/// Below this degree, moving the steps to a smaller modulus costs more than it saves.
const SHRINK_DEGREE: usize = 64;

/// The product of all the irreducible factors of one degree.
pub(crate) struct Part<T> {
    pub product: Vec<T>,
    pub degree: usize,
}

/// A polynomial split by the degrees of its factors.
pub(crate) struct Degrees<T> {
    /// By rising degree.
    pub parts: Vec<Part<T>>,
    /// `x^p` modulo the polynomial.
    frobenius: Vec<T>,
}

impl<T> Degrees<T> {
    /// The number of irreducible factors.
    pub fn count(&self) -> usize {
        self.parts.iter().map(|part| (part.product.len() - 1) / part.degree).sum()
    }

    /// The same as [`keep_sums`].
    pub fn keep_sums(&self, possible: &mut [bool]) -> bool {
        keep_sums(self.parts.iter().map(|part| (part.degree, (part.product.len() - 1) / part.degree)), possible)
    }
}

/// Keeps only the `possible` degrees of a true factor that modular factors add up to. False if no positive one is left.
/// `counts` has each of their degrees, with the number that have it.
pub(crate) fn keep_sums(counts: impl Iterator<Item = (usize, usize)>, possible: &mut [bool]) -> bool {
    // Entry s is how many factors of the present degree it takes, with any of the earlier ones, to reach the sum s.
    let mut taken: Vec<Option<usize>> = (0..possible.len()).map(|sum| (sum == 0).then_some(0)).collect();
    for (degree, available) in counts {
        for sum in 0..taken.len() {
            let below = sum.checked_sub(degree).and_then(|less| taken[less]).filter(|&count| count < available);
            taken[sum] = taken[sum].map(|_| 0).or(below.map(|count| count + 1));
        }
    }
    possible.iter_mut().zip(taken).for_each(|(possible, taken)| *possible &= taken.is_some());
    possible[1..].contains(&true)
}

/// The monic irreducible factors of a monic squarefree polynomial.
pub(crate) fn factor<R: Finite>(field: &R, f: &[R::Elem], context: &Context) -> Result<Vec<Dense<R>>> {
    separate(field, distinct_degrees(field, f, context)?, context)
}

/// The distinct roots of a nonzero polynomial, in a field of odd order.
pub(crate) fn roots<R: Finite>(field: &R, f: &[R::Elem], context: &Context) -> Result<Vec<R::Elem>> {
    let zeros = f.iter().take_while(|c| field.is_zero(c)).count();
    let Some(f) = dense::monic(field, &f[zeros..]) else { return Ok(Vec::new()) };
    let mut splitter = Splitter::new(field, context);
    if f.len() > 2 {
        let x = variable(field);
        let character = Quotient::new(field, &f, context).power(&x, &(&splitter.order >> 1))?;
        for sign in [1, -1] {
            let part = dense::gcd(field, &f, &dense::subtract(field, &character, &[field.small(sign)]), context)?;
            splitter.split(part, 1, &x, &x)?;
        }
    } else if f.len() == 2 {
        splitter.factors.push(f);
    }
    let nonzero = splitter.factors.iter().map(|linear| field.neg(&linear[0]));
    Ok(nonzero.chain((zeros > 0).then(R::Elem::default)).collect())
}

fn variable<R: Ring>(ring: &R) -> Dense<R> {
    vec![R::Elem::default(), ring.one()]
}

/// Splits a monic squarefree polynomial by the degrees of its factors.
pub(crate) fn distinct_degrees<R: Finite>(field: &R, f: &[R::Elem], context: &Context) -> Result<Degrees<R::Elem>> {
    let (mut parts, mut rest) = (Vec::new(), f.to_vec());
    let mut frobenius = Vec::new();
    if f.len() > 2 {
        let mut quotient = Quotient::new(field, f, context);
        frobenius = quotient.power(&variable(field), &field.order())?;
        let (mut babies, mut leap) = baby_steps(field, &quotient, &frobenius)?;
        let (mut giant, mut substitution, mut covered) = (leap.clone(), None, 0);
        // What is left has no factor of degree up to `covered`.
        while rest.len() > 2 * (covered + 1) {
            let degree = rest.len() - 1;
            if quotient.degree() >= SHRINK_DEGREE && 5 * degree <= 3 * quotient.degree() {
                quotient = Quotient::new(field, &rest, context);
                for step in babies.iter_mut().chain([&mut leap, &mut giant]) {
                    context.check()?;
                    *step = quotient.reduce(step);
                }
                substitution = None;
            }
            if covered > 0 {
                let prepared = match substitution.take() {
                    Some(prepared) => prepared,
                    None => quotient.substitution(&leap, (degree / 2 - covered).div_ceil(2 * babies.len()))?,
                };
                giant = quotient.compose(&giant, &prepared)?;
                substitution = Some(prepared);
            }
            // The factors whose degree divides `covered + 1 + k` divide difference number k.
            let differences = babies.iter().rev().take(degree / 2 - covered);
            let differences: Vec<_> = differences.map(|baby| dense::subtract(field, &giant, baby)).collect();
            let (mut product, mut next) = (differences[0].clone(), Vec::new());
            for difference in &differences[1..] {
                quotient.multiply(&product, difference, &mut next)?;
                std::mem::swap(&mut product, &mut next);
            }
            let found = dense::gcd(field, &rest, &product, context)?;
            if found.len() > 1 {
                rest = dense::quotient(field, &rest, &found);
                sort_interval(field, found, covered + 1, &differences, &mut parts, context)?;
            }
            covered += differences.len();
        }
    }
    if rest.len() > 1 {
        parts.push(Part { degree: rest.len() - 1, product: rest });
    }
    Ok(Degrees { parts, frobenius })
}

/// The first powers `x^(p^i)`, and the next one.
fn baby_steps<R: Ring>(ring: &R, quotient: &Quotient<R>, frobenius: &[R::Elem]) -> Result<(Vec<Dense<R>>, Dense<R>)> {
    let count = (quotient.degree() / 2).isqrt() + usize::from(quotient.degree() > 3);
    limits::check_memory(
        2.0 * size_of::<R::Elem>() as f64 * count as f64 * quotient.degree() as f64,
        "factoring modulo a prime",
    )?;
    let (mut babies, mut next) = (vec![variable(ring)], frobenius.to_vec());
    if count > 1 && next != babies[0] {
        let substitution = quotient.substitution(frobenius, count - 1)?;
        // Once the steps come back to x, every degree divides their number.
        while babies.len() < count && next != babies[0] {
            let after = quotient.compose(&next, &substitution)?;
            babies.push(std::mem::replace(&mut next, after));
        }
    }
    Ok((babies, next))
}

/// Splits by degree a product of factors whose degrees, from `first` on, are marked by the `differences`.
fn sort_interval<R: Ring>(
    field: &R,
    mut found: Dense<R>,
    first: usize,
    differences: &[Dense<R>],
    parts: &mut Vec<Part<R::Elem>>,
    context: &Context,
) -> Result<()> {
    for (degree, difference) in (first..).zip(differences) {
        if found.len() <= 2 * degree {
            break;
        }
        let product = dense::gcd(field, difference, &found, context)?;
        if product.len() > 1 {
            found = dense::quotient(field, &found, &product);
            parts.push(Part { product, degree });
        }
    }
    if found.len() > 1 {
        parts.push(Part { degree: found.len() - 1, product: found });
    }
    Ok(())
}

/// Finishes a factorization, with the factors in order of degree.
pub(crate) fn separate<R: Finite>(field: &R, degrees: Degrees<R::Elem>, context: &Context) -> Result<Vec<Dense<R>>> {
    let mut splitter = Splitter::new(field, context);
    for Part { product, degree } in degrees.parts {
        splitter.split(product, degree, &variable(field)[..if degree == 1 { 2 } else { 0 }], &degrees.frobenius)?;
    }
    Ok(splitter.factors)
}

struct Splitter<'a, R: Ring> {
    field: &'a R,
    order: UBig,
    context: &'a Context,
    random: Random,
    factors: Vec<Dense<R>>,
}

impl<'a, R: Finite> Splitter<'a, R> {
    fn new(field: &'a R, context: &'a Context) -> Self {
        Self { field, order: field.order(), context, random: context.random(RANDOM_STREAM), factors: Vec::new() }
    }

    fn draw(&mut self) -> R::Elem {
        self.field.draw(&mut self.random)
    }

    /// Splits a product of factors of one degree. `label` is a constant modulo each factor.
    fn split(&mut self, f: Dense<R>, degree: usize, label: &[R::Elem], frobenius: &[R::Elem]) -> Result<()> {
        if f.len() <= degree + 1 {
            self.factors.extend((f.len() > 1).then_some(f));
            return Ok(());
        }
        let (field, context) = (self.field, self.context);
        let has_easy_roots = &self.order % 4u8 == 3;
        if f.len() == 3 && has_easy_roots {
            let linear = self.quadratic_roots(&f[1], &f[0])?.map(|root| vec![field.neg(&root), field.one()]);
            self.factors.extend(linear);
            return Ok(());
        }
        context.check()?;
        let quotient = Quotient::new(field, &f, context);
        let (mut label, frobenius) = (quotient.reduce(label), quotient.reduce(frobenius));
        while label.len() < 2 {
            label = self.random_trace(&quotient, degree, &frobenius)?;
        }
        loop {
            let test = if f.len() == 2 * degree + 1 && has_easy_roots {
                dense::subtract(field, &label, &[self.value_of(&quotient, &label)?])
            } else if self.order.bit(0) {
                label[0] = self.draw();
                dense::subtract(field, &quotient.power(&label, &(&self.order >> 1))?, &[field.one()])
            } else {
                // The trace down to the field of two elements is 0 for about half of the factors.
                let (scaled, mut square) = (dense::scale(field, &label, &self.draw()), Vec::new());
                (2..self.order.bit_len()).try_fold(scaled.clone(), |trace, _| {
                    quotient.multiply(&trace, &trace, &mut square).map(|()| dense::add(field, &square, &scaled))
                })?
            };
            let part = dense::gcd(field, &f, &test, context)?;
            if 1 < part.len() && part.len() < f.len() {
                self.split(dense::quotient(field, &f, &part), degree, &label, &frobenius)?;
                return self.split(part, degree, &label, &frobenius);
            }
        }
    }

    /// The roots of `x² + linear·x + constant`, which has two, for an order that is 3 modulo 4.
    fn quadratic_roots(&self, linear: &R::Elem, constant: &R::Elem) -> Result<[R::Elem; 2]> {
        let field = self.field;
        let middle = field.mul(linear, &field.invert(&field.small(-2)).ok_or(Error::Internal("an order is even"))?);
        let offset = field.long_power(&field.sub(&field.mul(&middle, &middle), constant), &((&self.order >> 2) + 1u8));
        Ok([field.add(&middle, &offset), field.sub(&middle, &offset)])
    }

    /// One of the two values of a label, from the quadratic equation that it satisfies.
    fn value_of(&self, quotient: &Quotient<R>, label: &[R::Elem]) -> Result<R::Elem> {
        let (field, top, mut square) = (self.field, label.len() - 1, Vec::new());
        quotient.multiply(label, label, &mut square)?;
        square.resize(label.len(), R::Elem::default());
        let inverse = field.invert(&label[top]).ok_or(Error::Internal("a modulus is not prime"))?;
        let sum = field.mul(&square[top], &inverse);
        let [value, _] = self.quadratic_roots(&field.neg(&sum), &field.sub(&field.mul(&sum, &label[0]), &square[0]))?;
        Ok(value)
    }

    /// The sum of the `degree` conjugates of a random element, by doubling their number.
    fn random_trace(&mut self, quotient: &Quotient<R>, degree: usize, frobenius: &[R::Elem]) -> Result<Dense<R>> {
        let field = self.field;
        let element = dense::trimmed((0..quotient.degree()).map(|_| self.draw()).collect());
        let (mut trace, mut shift) = (element.clone(), frobenius.to_vec());
        let single = quotient.substitution(frobenius, 2 * degree.count_ones() as usize - 1)?;
        for bit in (0..degree.ilog2()).rev() {
            let own = if degree >> bit > 3 { Some(quotient.substitution(&shift, 2)?) } else { None };
            let doubling = own.as_ref().unwrap_or(&single);
            trace = dense::add(field, &quotient.compose(&trace, doubling)?, &trace);
            if bit > 0 {
                shift = quotient.compose(&shift, doubling)?;
            }
            if degree >> bit & 1 == 1 {
                trace = dense::add(field, &quotient.compose(&trace, &single)?, &element);
                if bit > 0 {
                    shift = quotient.compose(&shift, &single)?;
                }
            }
        }
        Ok(trace)
    }
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::cast::Narrow;
    use crate::modular::{Residues, Small, Word};

    /// `x^(p^d) − x` is the product of the irreducible polynomials whose degree divides d.
    #[test]
    fn finds_every_irreducible_polynomial_of_a_small_field() {
        let context = Context::default();
        let cases = [
            (3u64, 6u32, &[(1usize, 3usize), (2, 3), (3, 8), (6, 116)][..]),
            (5, 4, &[(1, 5), (2, 10), (4, 150)]),
            (3, 5, &[(1, 3), (5, 48)]),
        ];
        for (prime, power, counts) in cases {
            let field = Small::new(prime, context.level);
            let mut f = vec![0.0; prime.pow(power).narrow()];
            f[1] = -1.0;
            f.push(1.0);
            let factors = factor(&field, &f, &context).unwrap();
            let runs = factors.chunk_by(|f, g| f.len() == g.len());
            assert_eq!(runs.map(|run| (run[0].len() - 1, run.len())).collect::<Vec<_>>(), counts);
            assert_eq!(factors.iter().fold(vec![1.0], |product, g| dense::multiply(&field, &product, g)), f);
        }
    }

    /// As 17 generates the units modulo 2521, `(x + c)^d − 17` is irreducible if the primes of d divide 2520.
    #[test]
    fn planted_factors_of_many_degrees_come_back() {
        fn check<R: Residues>(field: &R, generator: i64) {
            let mut planted = Vec::new();
            for (degree, shift) in [1, 1, 2, 3, 5, 5, 5, 7, 12, 14, 15, 45, 45, 84].into_iter().zip(1..) {
                let linear = [field.small(shift), field.one()];
                let power = (0..degree).fold(vec![field.one()], |power, _| dense::multiply(field, &power, &linear));
                planted.push(dense::subtract(field, &power, &[field.small(generator)]));
            }
            let f = planted.iter().fold(vec![field.one()], |product, g| dense::multiply(field, &product, g));
            let factors = factor(field, &f, &Context::default()).unwrap();
            assert!(factors.is_sorted_by_key(Vec::len));
            assert!(factors.len() == planted.len() && planted.iter().all(|g| factors.contains(g)));
        }
        check(&Word::new(2521), 17);
        check(&Small::new(2521, Context::default().level), 17);
    }

    #[test]
    fn roots_are_found_once_each() {
        let (context, mut random) = (Context::default(), Random::new(6));
        for (prime, count) in [((1 << 60) - 93, 0), ((1 << 60) - 93, 400), ((1 << 60) - 107, 30)] {
            let field = Word::new(prime);
            let mut planted: Vec<u64> = (0..count).map(|_| field.encode(random.word())).chain([0]).collect();
            let nonsquare = (2..).map(|n| field.small(n)).find(|n| field.pow(n, prime / 2) != field.one()).unwrap();
            let start = dense::scale(&field, &[field.neg(&nonsquare), 0, field.one()], &field.small(3));
            let repeated = planted.iter().chain(planted.first());
            let f = repeated.fold(start, |f, root| dense::multiply(&field, &f, &[field.neg(root), field.one()]));
            let mut found = roots(&field, &f, &context).unwrap();
            found.sort_unstable();
            planted.sort_unstable();
            assert_eq!(found, planted);
        }
    }
}
