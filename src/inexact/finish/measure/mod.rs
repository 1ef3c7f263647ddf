//! What it means for a product to be within the tolerance, decided in integers.
//!
//! The *distance* is the 2-norm of the difference over that of the input. By default it must be within the tolerance
//! as given, and in each of the larger units that [`balance`] finds. With a relative tolerance, each coefficient must
//! be within it of its own size instead. A zero coefficient has the size of the [envelope](polytope) at its place, and
//! outside the Newton polytope it must stay zero.

mod balance;
mod distance;
mod doubles;
mod polytope;

use std::cell::RefCell;

use dashu_int::UBig;
use rustc_hash::FxHashMap;

pub(crate) use self::balance::Units;
pub(crate) use self::distance::Distance;
pub(crate) use self::doubles::Target;
use self::polytope::{Heights, Place};
use super::gaussian::{self, Exact};
use crate::cast::{self, Narrow};
use crate::context::Context;
use crate::error::Result;
use crate::{Rational, limits};

/// In larger units no term weighs less than 2 to minus this of what it weighs as given, which keeps the integers short.
const LIGHTEST: f64 = 64.0;
/// The bits of the envelope that are kept, rounded down, when it serves as a coefficient's size.
const ENVELOPE_BITS: f64 = 20.0;
/// A coefficient this many bits below its surroundings is what arithmetic in doubles leaves of a zero.
const DOUBLE_BITS: f64 = 50.0;

enum Rule {
    /// The distance is within the tolerance as given, and in each of these units.
    Norms(Vec<Units>),
    /// Each coefficient is within the tolerance of its own size.
    Relative,
}

/// The input, the tolerance, and the rule by which a product is held against them.
pub(crate) struct Measure<'a> {
    pub f: &'a Exact,
    pub tolerance: &'a Rational,
    rule: Rule,
    /// If `f` is only a rounded copy of the input: half of the bits to which each coefficient is right.
    guard_bits: Option<usize>,
    /// Those of `f`, the highest term first.
    heights: Vec<(Vec<u32>, f64)>,
    /// The monomials that have been located in the Newton polytope of `f`.
    places: RefCell<FxHashMap<Vec<u32>, Place>>,
}

/// The input less a product.
pub(crate) struct Residual {
    pub difference: Exact,
    /// The distance in the variables as given.
    pub as_given: Distance,
    /// What the rule holds against the tolerance: the greatest of its distances, or of the relative changes.
    pub worst: Distance,
}

impl<'a> Measure<'a> {
    fn new(f: &'a Exact, tolerance: &'a Rational, rule: Rule) -> Self {
        Self { f, tolerance, rule, guard_bits: None, heights: f.heights(), places: RefCell::default() }
    }

    /// By the distance as given alone.
    pub fn plain(f: &'a Exact, tolerance: &'a Rational) -> Self {
        Self::new(f, tolerance, Rule::Norms(Vec::new()))
    }

    pub fn relative(f: &'a Exact, tolerance: &'a Rational) -> Self {
        Self::new(f, tolerance, Rule::Relative)
    }

    /// The same, where each coefficient of `f` is only right to twice so many bits, if any are given.
    pub fn with_guard_bits(self, guard_bits: Option<usize>) -> Self {
        Self { guard_bits, ..self }
    }

    /// The same in larger units too, if the input calls for any.
    pub fn balanced(&self, context: &Context) -> Result<Option<Self>> {
        let units = balance::larger_units(&self.heights, self.f.arity(), context)?;
        let balanced = (!units.is_empty()).then(|| Self::new(self.f, self.tolerance, Rule::Norms(units)));
        Ok(balanced.map(|balanced| balanced.with_guard_bits(self.guard_bits)))
    }

    pub fn is_plain(&self) -> bool {
        matches!(&self.rule, Rule::Norms(units) if units.is_empty())
    }

    fn is_relative(&self) -> bool {
        matches!(self.rule, Rule::Relative)
    }

    /// Whether factors are fitted and rounded with an eye to their small coefficients too. The balanced distance in
    /// several variables does not ask for that, since there small terms of the factors are mostly noise.
    pub fn feels_small_terms(&self) -> bool {
        self.is_relative() || self.f.arity() == 1 && !self.is_plain()
    }

    /// The bits between the input's largest coefficient and its smallest.
    pub fn span(&self) -> f64 {
        let heights = self.heights.iter().map(|(_, height)| *height);
        (heights.clone().fold(f64::MIN, f64::max) - heights.fold(f64::MAX, f64::min)).max(0.0)
    }

    /// The input less the product of one or more powers.
    pub fn residual(&self, factors: &[(Exact, u32)], context: &Context) -> Result<Residual> {
        let difference = self.f.minus(Exact::product(factors, context)?);
        // The numerator of `f` over the denominator of the difference is this many times its own.
        let widening = (&difference.denominator / &self.f.denominator).sqr();
        let [changes, sizes] = [&difference, self.f].map(Exact::squares);
        context.check()?;
        let norm_ratio = |bits: &dyn Fn(&[u32]) -> usize| {
            let sum = |squares: &[(&[u32], UBig)]| squares.iter().map(|(e, square)| square << (2 * bits(e))).sum();
            let [above, below]: [UBig; 2] = [sum(&changes), sum(&sizes)];
            Distance { above, below: below * &widening }
        };
        let as_given = norm_ratio(&|_| 0);
        let worst = match &self.rule {
            Rule::Norms(all) => all.iter().try_fold(as_given.clone(), |worst, units| {
                context.check()?;
                let lightest = self.lightest(units);
                let bits = |exponents: &[u32]| cast::count(units.gain(exponents).round() - lightest);
                let most = changes.iter().chain(&sizes).map(|(exponents, _)| bits(exponents)).max().unwrap_or(0);
                limits::check_memory(most as f64, "the distance in balanced variables")?;
                Ok(worst.max(norm_ratio(&bits)))
            })?,
            Rule::Relative => {
                let Distance { above, below } = self.largest_change(&changes, sizes.iter(), context)?;
                Distance { above, below: below * &widening }
            }
        };
        let [as_given, worst] = [as_given, worst].map(|own| self.guard_bits.into_iter().fold(own, Distance::widened));
        Ok(Residual { difference, as_given, worst })
    }

    /// The least gain that a monomial is given in these units.
    fn lightest(&self, units: &Units) -> f64 {
        let given = Units::given(self.f.arity());
        (units.peak(&self.heights) - given.peak(&self.heights) - LIGHTEST).floor().max(0.0)
    }

    /// The greatest ratio of a change to the size of that coefficient in the numerator of `f`. Both come squared.
    fn largest_change<'b>(
        &self,
        changes: &[(&[u32], UBig)],
        sizes: impl Iterator<Item = &'b (&'b [u32], UBig)>,
        context: &Context,
    ) -> Result<Distance> {
        let sizes: FxHashMap<&[u32], &UBig> = sizes.map(|(exponents, square)| (*exponents, square)).collect();
        let mut largest = Distance::ZERO;
        for (exponents, change) in changes {
            context.check()?;
            let own = match sizes.get(exponents) {
                Some(&size) => Distance { above: change.clone(), below: size.clone() },
                None => {
                    let Place::Inside(height) = self.locate(exponents, context)? else { return Ok(Distance::INFINITE) };
                    let size = rounded_down(height) * Rational::from(self.f.denominator.clone());
                    Distance { above: change * size.denominator().sqr(), below: size.numerator().sqr() }
                }
            };
            largest = largest.max(own);
        }
        Ok(largest)
    }

    fn locate(&self, exponents: &[u32], context: &Context) -> Result<Place> {
        if let Some(place) = self.places.borrow().get(exponents) {
            return Ok(place.clone());
        }
        let place = polytope::locate(&self.heights, exponents, context)?;
        self.places.borrow_mut().insert(exponents.to_vec(), place.clone());
        Ok(place)
    }

    /// For each term of a factor, the logarithm of the size beside which a change of its coefficient is felt.
    pub fn yardsticks(&self, factor: &Heights, context: &Context) -> Result<Vec<f64>> {
        let envelope = |(exponents, height): &(Vec<u32>, f64)| match polytope::locate(factor, exponents, context)? {
            Place::Inside(envelope) => Ok(envelope),
            Place::Outside(_) => Ok(*height),
        };
        let all = match &self.rule {
            Rule::Norms(all) if !self.feels_small_terms() => all,
            _ => return factor.iter().map(envelope).collect(),
        };
        let mut yardsticks = vec![Units::given(self.f.arity()).peak(factor); factor.len()];
        for units in all {
            let peak = units.peak(factor);
            yardsticks.iter_mut().zip(factor).for_each(|(least, (e, _))| *least = least.min(peak - units.gain(e)));
        }
        Ok(yardsticks)
    }

    /// Whether, in one variable, the product has moved a root away from 0.
    pub fn moves_zero_root(&self, residual: &Residual) -> bool {
        let lowest = |f: &Exact| f.numerator.terms().map(|(exponents, _)| exponents[0]).min().unwrap_or(u32::MAX);
        self.f.arity() == 1 && lowest(&residual.difference) < lowest(self.f)
    }

    /// Roughly the greatest share of its own size by which a coefficient has moved, if one has by more than `least`.
    /// What may be the rounding of a zero is left out. In one variable that is judged by the neighbouring terms alone,
    /// since the lowest terms, however small, place the small roots.
    pub fn notable_move(&self, residual: &Residual, least: f64, context: &Context) -> Result<Option<f64>> {
        let changes: FxHashMap<Vec<u32>, f64> = residual.difference.heights().into_iter().collect();
        let peak = Units::given(self.f.arity()).peak(&self.heights);
        let mut largest = least;
        for (exponents, height) in &self.heights {
            let share = changes.get(exponents).map_or(0.0, |change| (change - height).exp2());
            if share > largest {
                let place = (self.f.arity() == 1).then(|| self.locate(exponents, context)).transpose()?;
                let surroundings = if let Some(Place::Inside(envelope)) = place { envelope } else { peak };
                if *height > surroundings - DOUBLE_BITS {
                    largest = share;
                }
            }
        }
        Ok((largest > least).then_some(largest))
    }
}

/// A short binary fraction just below 2^`height`.
fn rounded_down(height: f64) -> Rational {
    let place = height.floor() - ENVELOPE_BITS;
    let whole: i32 = cast::whole((height - place).exp2()).narrow();
    Rational::from(whole - 1) * gaussian::power_of_two(cast::whole(place))
}
