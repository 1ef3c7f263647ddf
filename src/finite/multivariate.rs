//! Two variables or more. The polynomial is made monic in t, the factors of one fibre are recombined along the axes,
//! which bounds the number of true factors, and so many are interpolated. `docs/primes.md` has the proof.
//!
//! An attempt is compiled once for each working field, and only guesses and counts. What it gives is judged here, over
//! the prime field, by code that is compiled once.

use dashu_base::BitTest;

use super::conjugates::Norm;
use super::evaluate::{Point, Work};
use super::layout::Layout;
use super::plane::{Plane, Unit};
use super::squarefree::{self, Repeated};
use super::working::{Job, in_extension, integers};
use super::{Powers, Prime, series, univariate};
use crate::cast::Narrow;
use crate::context::{Context, Random};
use crate::error::{Error, Result};
use crate::journal::Tool;
use crate::modular::dense::{self, Dense};
use crate::modular::{Finite, factor};
use crate::poly::Poly;
use crate::proof::{Evidence, Factors, Irreducible};
use crate::step::counted;

/// Each round has a new point and a field of four times the size, up to the largest.
const ROUNDS: usize = 48;
/// In two variables, so many points of the prime field are tried before one of an extension.
const PRIME_FIELD_POINTS: u32 = 4;
/// The most fibres whose degrees are compared. Each rules out a false degree about every other time.
const SIEVING_FIBRES: usize = 24;

/// The factors of a monic `f` that no variable divides, in which all occur, and that is no p-th power.
pub(super) fn factors(prime: &Prime, f: &Poly, context: &Context) -> Result<Factors<Prime>> {
    let layout = Layout::new(prime, f, context)?;
    for round in 0..ROUNDS {
        let elements = layout.elements_needed().saturating_mul(1 << (2 * round).min(40));
        let found = match in_extension(prime, elements, Attempt { layout: &layout, round, context }, context)? {
            Some(Outcome::Counted { bound, norms }) => accept(prime, f, bound, norms, context)?,
            Some(Outcome::Repeated(parts)) => {
                Factors::by_division(prime, f, parts, &|part| super::factors(prime, part, context), context)?
            }
            None => None,
        };
        if let Some(found) = found {
            return Ok(found);
        }
        context.explain(|| "the point was special: trying another".into());
    }
    Err(Error::Limit("a factor has too many terms for the largest working field".into()))
}

enum Outcome {
    /// It is proved that there are at most `bound` factors over the working field. The `norms` are a guess at them.
    Counted { bound: usize, norms: Vec<Norm> },
    /// A guess at the parts that hold the repeated factors. The simple part is the quotient by them.
    Repeated(Powers),
}

/// One of the norms that [`accept`] is about to multiply back. It leaves that function only if they do.
struct Counted(Poly);

impl Evidence<Prime> for Counted {
    fn into_poly(self) -> Poly {
        self.0
    }
}

/// If `f` has at most `bound` factors over a field, and that many which are no monomials multiply to it, then each is
/// irreducible there. So the product of each set of conjugates is irreducible over the prime field.
fn accept(
    prime: &Prime,
    f: &Poly,
    bound: usize,
    norms: Vec<Norm>,
    context: &Context,
) -> Result<Option<Factors<Prime>>> {
    if norms.iter().map(|norm| norm.conjugates).sum::<usize>() != bound {
        return Ok(None);
    }
    let powers = norms.into_iter().map(|norm| (Irreducible::new(Counted(norm.poly)), 1)).collect();
    Factors::if_product(prime, f, powers, context)
}

struct Attempt<'a> {
    layout: &'a Layout<'a>,
    round: usize,
    context: &'a Context,
}

impl Job for Attempt<'_> {
    /// None if the point was special.
    type Output = Option<Outcome>;

    fn run<R: Finite>(self, field: &R) -> Result<Option<Outcome>> {
        let Self { layout, round, context } = self;
        layout.check_memory(size_of::<R::Elem>())?;
        let mut work = Work { layout, field, round, random: context.random(round as u64 + 1), context };
        if round == 0 && work.has_no_room_for_a_factor()? {
            return Ok(Some(work.whole()));
        }
        if let Some((point, factors)) = work.split_a_fibre_over_the_prime_field()? {
            return work.count_and_interpolate(point, factors);
        }
        let coordinates = work.draw(layout.axes.len());
        let point = work.point(coordinates)?;
        let fibre = work.fibre(&point);
        if dense::derivative(field, &fibre).is_empty() {
            return Ok(None);
        }
        let repeated = Repeated::of(field, &fibre, context)?;
        if !repeated.parts.is_empty() {
            return work.separate_multiplicities(point, &repeated);
        }
        work.count_and_interpolate(point, factor::factor(field, &fibre, context)?)
    }
}

/// A point, and the irreducible factors of its squarefree fibre.
type SplitFibre<R> = (Point<R>, Vec<Dense<R>>);

impl<R: Finite> Work<'_, R> {
    /// The outcome once the polynomial is proved irreducible over the working field.
    fn whole(&self) -> Outcome {
        Outcome::Counted { bound: 1, norms: vec![Norm { poly: self.layout.f.clone(), conjugates: 1 }] }
    }

    /// Whether fibres alone prove the polynomial irreducible. The degree in t of a factor is a sum of degrees of the
    /// factors of each squarefree fibre. As many are tried as cost little next to the shortest lifting.
    fn has_no_room_for_a_factor(&mut self) -> Result<bool> {
        let Self { layout, field, context, .. } = *self;
        let mut possible = vec![true; layout.degree / 2 + 1];
        for _ in 0..layout.cheap_fibres(field.order().bit_len()).min(SIEVING_FIBRES) {
            let coordinates = self.draw(layout.axes.len());
            let fibre = self.fibre(&self.point(coordinates)?);
            if dense::is_squarefree(field, &fibre, context)?
                && !factor::distinct_degrees(field, &fibre, context)?.keep_sums(&mut possible)
            {
                context.used(Tool::FibreDegrees);
                context.explain(|| "the degrees of the fibres' factors leave no room for a factor: irreducible".into());
                return Ok(true);
            }
        }
        Ok(false)
    }

    /// On one axis any squarefree fibre will do, and one over the prime field is quicker to split than one over an
    /// extension. The count is then that of the factors over the prime field.
    fn split_a_fibre_over_the_prime_field(&mut self) -> Result<Option<SplitFibre<R>>> {
        let Self { layout, field, context, .. } = *self;
        let is_worthwhile = self.round == 0 && layout.axes.len() == 1 && field.order() != field.characteristic();
        let Some(p) = layout.prime.small.filter(|_| is_worthwhile) else { return Ok(None) };
        for _ in 0..PRIME_FIELD_POINTS.min(p - 1) {
            let value = field.small((1 + self.random.below(u64::from(p) - 1)).narrow());
            let point = self.point(vec![Unit::new(field, value)])?;
            let fibre = self.fibre(&point);
            if dense::is_squarefree(field, &fibre, context)? {
                let fibre = Poly::from_dense(1, 0, integers(field, &fibre)?);
                let mut factors = Vec::new();
                for (g, _) in univariate::factors(layout.prime, &fibre, context)?.iter() {
                    factors.push(dense::reduce(field, &g.to_dense(0)?));
                }
                return Ok(Some((point, factors)));
            }
        }
        Ok(None)
    }

    /// Interpolates the parts of the polynomial whose fibres at `point` are the `repeated` ones.
    fn separate_multiplicities(&mut self, point: Point<R>, repeated: &Repeated<R>) -> Result<Option<Outcome>> {
        let extend = |plane: &Plane<R>, known: &[Dense<R>], random: &mut Random| {
            squarefree::interpolate(plane, known, &repeated.multiplicities, random)
        };
        let plane = self.plane_through(&point, 0);
        let Some(image) = extend(&plane, &repeated.parts, &mut self.random)? else { return Ok(None) };
        drop(plane);
        let Some(found) = self.interpolate(point, image, &extend)? else { return Ok(None) };
        let mut parts = Vec::new();
        for (part, &multiplicity) in found.iter().zip(&repeated.multiplicities) {
            let Some(part) = self.restore(part) else { return Ok(None) };
            parts.push((part, multiplicity));
        }
        Ok(Some(Outcome::Repeated(parts)))
    }

    /// From the irreducible `factors` of the squarefree fibre at `point`.
    fn count_and_interpolate(&mut self, point: Point<R>, factors: Vec<Dense<R>>) -> Result<Option<Outcome>> {
        let Some(classes) = self.recombine(&point, factors)? else { return Ok(None) };
        let bound = classes.fibres.len();
        self.context.used(Tool::FiniteFibre);
        self.context
            .explain(|| format!("over {} elements it has at most {}", self.field.order(), counted(bound, "factor")));
        if bound == 1 {
            return Ok(Some(self.whole()));
        }
        let Some(found) = self.interpolate(point, classes.image, &series::lift)? else { return Ok(None) };
        Ok(self.norms(found)?.map(|norms| Outcome::Counted { bound, norms }))
    }
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::structure::tests::{prime, read};

    #[test]
    fn a_wrong_product_and_a_missed_split_are_refused() {
        let prime = prime(7);
        let monic = |text: &str| prime.monic(&read("xy", text)).1;
        let f = monic("(x + y)*(x + 2*y)*(x^2 + y^2)");
        // Over the field of 49 elements the last of these is two conjugates.
        let is_accepted = |norms: &[(&str, usize)]| {
            let norms = norms.iter().map(|&(text, conjugates)| Norm { poly: monic(text), conjugates }).collect();
            accept(&prime, &f, 4, norms, &Context::default()).unwrap().is_some()
        };
        assert!(is_accepted(&[("x + y", 1), ("x + 2*y", 1), ("x^2 + y^2", 2)]));
        assert!(!is_accepted(&[("x + y", 1), ("x + 3*y", 1), ("x^2 + y^2", 2)]));
        assert!(!is_accepted(&[("(x + y)*(x + 2*y)", 1), ("x^2 + y^2", 2)]));
        assert!(!is_accepted(&[("(x + y)*(x + 2*y)", 2), ("x + y", 2)]));
    }
}
