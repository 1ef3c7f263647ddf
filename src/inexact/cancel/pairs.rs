//! Which zeros and poles are tried as one factor.
//!
//! The search is greedy. Each factor of the numerator is tried with its nearest ones of the denominator, the closest
//! pairs first, and a common factor is kept if both sides can be fitted with it.

use std::collections::BTreeMap;

use rustc_hash::FxHashSet;

use super::fit::{Aim, Fitter};
use super::quotient::{Factor, Quotient, Scale};
use crate::Rational;
use crate::error::Result;
use crate::inexact::finish::digits::Terms;
use crate::inexact::finish::gaussian::{self, Exact, GaussianRational};
use crate::inexact::finish::measure::Units;
use crate::inexact::numerics::sparse::{Sparse, powers};
use crate::inexact::numerics::{Complex, norm};
use crate::sort::Arrange;

/// The poles that each zero is tried with. On the real line these are usually its two neighbours.
const PARTNERS: usize = 2;
/// In several variables, the sine of the widest angle between two factors that are tried.
const WIDEST_ANGLE: f64 = 0.5;
/// In one variable a common root is looked for at so many steps from the zero to the pole. Since it may lie between
/// two of them, a side need only be within this many times the tolerance of vanishing there.
const STEPS: u32 = 8;
const SLACK: f64 = 1e3;

/// A factor as the search sees it.
struct Sketch {
    /// Its place in the quotient.
    place: usize,
    polynomial: Sparse,
    /// In one variable its root, and of two conjugate ones the upper.
    root: Option<Complex>,
}

/// A factor of the numerator and one of the denominator.
struct Pair<'a> {
    zero: &'a Sketch,
    pole: &'a Sketch,
    /// The distance between their roots, or else the angle between them.
    gap: f64,
}

/// Makes each zero and pole that agree one factor.
pub(super) fn cancel(mut quotient: Quotient, fitter: &Fitter) -> Result<Quotient> {
    let sides = fitter.sides.each_ref().map(|side| in_doubles(side.target.measure.f));
    let bound = SLACK * (fitter.tolerance().to_f64().value() + f64::EPSILON);
    let mut tried = FxHashSet::default();
    'search: loop {
        let [zeros, poles] = [0, 1].map(|index| Sketch::all(&quotient, index));
        for pair in Pair::nearest(&zeros, &poles, fitter)? {
            let places = [pair.zero.place, pair.pole.place];
            if tried.insert(places)
                && pair.is_plausible(&sides, bound)
                && let Some(found) = as_one(&quotient, places, fitter)?
            {
                quotient = found;
                continue 'search;
            }
        }
        quotient.factors.retain(|factor| factor.powers != [0, 0]);
        return Ok(quotient);
    }
}

fn in_doubles(f: &Exact) -> Sparse {
    Units::given(f.arity()).approximate(f).0
}

impl Sketch {
    /// The factors that only the side with this `index` has.
    fn all(quotient: &Quotient, index: usize) -> Vec<Self> {
        let sketch = |(place, factor): (usize, &Factor)| {
            let terms = factor.terms.iter().map(|(exponents, c)| (&exponents[..], c));
            let polynomial = in_doubles(&Exact::from_terms(quotient.arity, terms));
            let root = match (quotient.arity == 1).then(|| polynomial.to_dense(0)).as_deref() {
                Some(&[b, a]) => Some(-b / a),
                Some(&[c, b, a]) => Some((Complex::I * (4.0 * a * c - b * b).sqrt() - b) / (2.0 * a)),
                _ => None,
            };
            Self { place, polynomial, root }
        };
        quotient.factors.iter().enumerate().filter(|(_, factor)| factor.is_only_on(index)).map(sketch).collect()
    }
}

impl<'a> Pair<'a> {
    /// The pairs that are worth trying, the closest first.
    fn nearest(zeros: &'a [Sketch], poles: &'a [Sketch], fitter: &Fitter) -> Result<Vec<Self>> {
        let mut pairs = Vec::new();
        for zero in zeros {
            fitter.context.check()?;
            let alike = poles.iter().filter(|pole| pole.polynomial.degree(None) == zero.polynomial.degree(None));
            let gap = |pole: &Sketch| match zero.root.zip(pole.root) {
                Some((from, to)) => (to - from).norm(),
                None => zero.polynomial.angle(&pole.polynomial),
            };
            let mut own: Vec<Self> = alike.map(|pole| Self { zero, pole, gap: gap(pole) }).collect();
            own.arrange_by(|a, b| a.gap.total_cmp(&b.gap));
            pairs.extend(own.into_iter().take(PARTNERS));
        }
        pairs.arrange_by(|a, b| a.gap.total_cmp(&b.gap));
        Ok(pairs)
    }

    /// False if it is plain without a fit that the two cannot agree. In one variable, both `sides` must be within
    /// `bound` of vanishing at one point.
    fn is_plausible(&self, sides: &[Sparse; 2], bound: f64) -> bool {
        let Some((from, to)) = self.zero.root.zip(self.pole.root) else { return self.gap < WIDEST_ANGLE };
        let mut points = (0..=STEPS).map(|step| from + (to - from) * f64::from(step) / f64::from(STEPS));
        points.any(|point| !sides.iter().any(|f| distance_from_vanishing(f, point) > bound))
    }
}

/// The relative distance from `f`, in one variable, to the nearest polynomial that vanishes at the `point`.
fn distance_from_vanishing(f: &Sparse, point: Complex) -> f64 {
    let is_outside = point.norm() > 1.0;
    let mut table = powers(if is_outside { point.finv() } else { point }, f.degree(None));
    if is_outside {
        table.reverse();
    }
    let size = norm(&table) * f.norm();
    f.value(&[table]).norm() / size
}

/// The quotient with one factor for the two at these `places`, if it can be fitted. That factor first has only the
/// terms that both have, so that a root at 0 stays there, and then those that either has.
fn as_one(quotient: &Quotient, [zero, pole]: [usize; 2], fitter: &Fitter) -> Result<Option<Quotient>> {
    let [first, second] = [zero, pole].map(|place| &quotient.factors[place]);
    let lead = &first.terms[first.lead()].0;
    let Some((_, ratio)) = second.terms.iter().find(|(exponents, c)| exponents == lead && *c != gaussian::ZERO) else {
        return Ok(None);
    };
    let mut start = quotient.clone();
    let inverse = gaussian::inverse(ratio);
    for _ in (0..second.powers[1]).filter(|_| *ratio != gaussian::ONE) {
        start.scale = gaussian::times(&start.scale, ratio);
        start.gain = gaussian::times(&start.gain, &inverse);
    }
    start.factors[zero].powers[1] = second.powers[1];
    start.factors[pole].powers = [0, 0];
    let aligned: Terms = second.terms.iter().map(|(e, c)| (e.clone(), gaussian::times(c, &inverse))).collect();
    let mut either = mean(&first.terms, &aligned);
    either.retain(|(exponents, _)| fitter.sides.iter().all(|side| side.allows(exponents)));
    let has = |terms: &Terms, exponents: &[u32]| terms.iter().any(|(own, _)| own == exponents);
    let both = either.iter().filter(|(exponents, _)| has(&first.terms, exponents) && has(&aligned, exponents));
    let mut choices = vec![both.cloned().collect(), either];
    choices.dedup();
    for terms in choices {
        if terms.iter().all(|(exponents, _)| exponents.iter().all(|&exponent| exponent == 0)) {
            continue;
        }
        start.factors[zero].terms = terms;
        if let Some(fit) = fitter.fit(start.clone(), Scale::Free, Aim::Within)? {
            fitter.context.explain(|| format!("a zero and a pole agree: distance {:.2e}", fit.distance.exp2()));
            return Ok(Some(fit.quotient));
        }
    }
    Ok(None)
}

/// The mean of two polynomials, the highest term first.
fn mean(first: &Terms, second: &Terms) -> Terms {
    let mut sums = BTreeMap::<Vec<u32>, GaussianRational>::new();
    for (exponents, c) in first.iter().chain(second) {
        let sum = sums.entry(exponents.clone()).or_default();
        sum.iter_mut().zip(c).for_each(|(sum, part)| *sum += part / Rational::from(2));
    }
    sums.into_iter().rev().collect()
}
