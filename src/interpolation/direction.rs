//! Integer weights for the variables under which one term outweighs all the others.
//!
//! The spread of the weights over the terms is the degree of the fibre. A narrow fibre is cheap to split, so single
//! variables are tried first, and ties for the top are then broken greedily. A wide one shares the terms of a long
//! factor among many coefficients, and so takes fewer orders to lift.

use crate::cast::{self, Narrow};
use crate::context::{Context, Random};
use crate::cost;
use crate::error::{Error, Result};
use crate::poly::Poly;
use crate::sort::Arrange;

/// The highest degree of a fibre that the lifting tables have room for.
const WIDEST: i64 = 1 << 22;
/// The most that the sizes of the weights add up to. An exponent is below 2³¹, so a term's weight fits in 62 bits.
const HEAVIEST: i64 = 1 << 30;
/// Variables tried in one greedy step.
const TRIALS: usize = 6;
/// Random weights tried for a wide fibre, and the terms on which they are compared.
const WIDE_TRIALS: usize = 12;
const SAMPLED_TERMS: usize = 400;

/// A linear form in the exponents, by its nonzero weights, whose sizes add up to at most [`HEAVIEST`].
#[derive(Clone, Debug, Default)]
pub(crate) struct Form(Vec<(usize, i64)>);

/// The values of a form on the terms of one polynomial.
#[derive(Clone, Copy)]
pub(crate) struct Extent {
    lowest: i64,
    highest: i64,
    /// A term with the highest value, and how many have it.
    pub heaviest: usize,
    pub ties: usize,
}

impl Form {
    pub fn new(weights: &[i64]) -> Self {
        assert!(weights.iter().map(|weight| weight.abs()).sum::<i64>() <= HEAVIEST);
        Self(weights.iter().copied().enumerate().filter(|(_, weight)| *weight != 0).collect())
    }

    pub fn is_zero(&self) -> bool {
        self.0.is_empty()
    }

    #[inline]
    pub fn at(&self, exponents: &[u32]) -> i64 {
        self.0.iter().fold(0, |sum, &(i, weight)| sum.wrapping_add(weight.wrapping_mul(exponents[i].into())))
    }

    pub fn extent(&self, f: &Poly) -> Extent {
        if self.is_zero() {
            return Extent { lowest: 0, highest: 0, heaviest: 0, ties: f.len() };
        }
        Extent::of(f.terms().map(|(exponents, _)| self.at(exponents)))
    }

    /// The same, on threads if `f` is long.
    fn long_extent(&self, f: &Poly, context: &Context) -> Result<Extent> {
        let work = f.len() as f64 * (f.arity() + self.0.len()) as f64 * cost::pass::READING;
        if context.threads_for(work) == 1 {
            return Ok(self.extent(f));
        }
        let parts = context.map_ranges(f.len(), work, |terms| {
            let part = Extent::of(f.exponents_of(terms.clone()).map(|exponents| self.at(exponents)));
            Ok(Extent { heaviest: terms.start + part.heaviest, ..part })
        })?;
        Ok(parts[1..].iter().fold(parts[0], |all, &part| {
            let top = if part.highest >= all.highest { part } else { all };
            let ties = if part.highest == all.highest { all.ties + part.ties } else { top.ties };
            Extent { lowest: all.lowest.min(part.lowest), ties, ..top }
        }))
    }
}

impl Extent {
    /// Of one value or more.
    #[inline]
    fn of(values: impl Iterator<Item = i64>) -> Self {
        let mut extent = Self { lowest: i64::MAX, highest: i64::MIN, heaviest: 0, ties: 0 };
        for (term, value) in values.enumerate() {
            extent.lowest = extent.lowest.min(value);
            if value >= extent.highest {
                extent.ties = if value > extent.highest { 1 } else { extent.ties + 1 };
                (extent.highest, extent.heaviest) = (value, term);
            }
        }
        extent
    }

    /// Past any table's length it is cut short, so that there is room to add to it.
    pub fn width(&self) -> usize {
        self.above(self.highest).min(usize::MAX / 2)
    }

    /// How far a value lies above the lowest.
    #[inline]
    pub fn above(&self, value: i64) -> usize {
        usize::try_from(value.abs_diff(self.lowest)).unwrap_or(usize::MAX)
    }
}

#[derive(Clone)]
pub(crate) struct Direction {
    pub weights: Vec<i64>,
    /// The spread of the weights over the polynomial that it was chosen for.
    pub width: usize,
    form: Form,
}

/// The highest power of one variable, if the `sign` is 1, or its lowest, and the number of terms that have it.
struct End {
    variable: usize,
    sign: i64,
    ties: usize,
}

impl End {
    /// A wide fibre is dear to split. A narrow one leaves many terms to each coefficient, and so many orders to lift.
    fn cheapest(f: &Poly, degrees: &[u32], context: &Context) -> Result<Self> {
        // For each variable, the terms at its highest and lowest power. No count passes the number of terms.
        let parts =
            context.map_ranges(f.len(), cast::product([f.len(), f.arity()]) * cost::pass::READING, |terms| {
                let mut counts = vec![[0usize; 2]; f.arity()];
                for exponents in terms.map(|term| f.exponents(term)) {
                    for (counts, (e, degree)) in counts.iter_mut().zip(exponents.iter().zip(degrees)) {
                        *counts =
                            [counts[0].wrapping_add((e == degree).into()), counts[1].wrapping_add((*e == 0).into())];
                    }
                }
                Ok(counts)
            })?;
        let both_ends = |variable: usize| {
            let [highest, lowest] = [0, 1].map(|end| parts.iter().map(|counts| counts[variable][end]).sum());
            [Self { variable, sign: 1, ties: highest }, Self { variable, sign: -1, ties: lowest }]
        };
        let terms = f.len() as f64;
        let cost = |&Self { variable, ties, .. }: &Self| {
            if ties == 1 && degrees[variable] == 1 {
                return 0.0;
            }
            let degree = f64::from(degrees[variable]);
            let width = degree * (1.0 + (ties as f64).log2());
            cost::sparse::direction(terms, width, (ties.min(2) as f64).powi(3) * (terms / degree).sqrt())
        };
        let ends = (0..f.arity()).filter(|&variable| degrees[variable] > 0).flat_map(both_ends);
        ends.min_by(|a, b| cost(a).total_cmp(&cost(b))).ok_or(Error::Internal("no variable"))
    }
}

impl Direction {
    fn new(weights: Vec<i64>, width: usize) -> Self {
        Self { form: Form::new(&weights), weights, width }
    }

    /// One variable alone, upwards or downwards. Several terms may tie for its top.
    pub fn along(degrees: &[u32], variable: usize, sign: i64) -> Self {
        let weights = (0..degrees.len()).map(|i| if i == variable { sign } else { 0 }).collect();
        Self::new(weights, degrees[variable] as usize)
    }

    /// Weights under which the terms of `f` spread evenly over about `target` powers of t, if some are found.
    pub fn wide(f: &Poly, target: usize, random: &mut Random, context: &Context) -> Result<Option<Self>> {
        let sample: Vec<&[u32]> =
            (0..SAMPLED_TERMS).map(|_| f.exponents(random.below(f.len() as u64).narrow())).collect();
        let mut scale = 2.0f64;
        let mut best = None::<(f64, Self)>;
        for trial in 0..WIDE_TRIALS {
            context.check()?;
            let range = cast::count(scale.min(HEAVIEST as f64 / (2 * f.arity()) as f64)) as u64 + 1;
            let weights: Vec<i64> = (0..f.arity()).map(|_| random.below(range + 1).narrow()).collect();
            let form = Form::new(&weights);
            let extent = form.long_extent(f, context)?;
            let width = extent.width();
            let excess = extent.width().max(1) as f64 / target as f64;
            scale = (range as f64 / excess).clamp(scale / 16.0, scale * 16.0).max(1.0);
            if extent.ties > 1 || excess > 1.5 {
                continue;
            }
            // The orders follow the fullest coefficient, and each costs more as the fibre widens.
            let mut layers = vec![0usize; width + 1];
            sample.iter().for_each(|exponents| layers[extent.above(form.at(exponents))] += 1);
            let cost = layers.iter().map(|&terms| (terms * terms) as f64).sum::<f64>() * (1.0 + excess * excess);
            if best.as_ref().is_none_or(|(least, _)| cost < *least) {
                best = Some((cost, Self { weights, width, form }));
            }
            if trial >= 2 && excess > 0.6 {
                break;
            }
        }
        Ok(best.map(|(_, direction)| direction))
    }

    /// Weights near these that keep one term on top, and under which not all the terms weigh the same modulo `prime`.
    /// Some exponents of one variable must differ modulo it.
    pub fn separable(self, f: &Poly, prime: i64, context: &Context) -> Result<Self> {
        let differs = |form: &Form| f.terms().any(|(e, _)| (form.at(e) - form.at(f.exponents(0))) % prime != 0);
        if differs(&self.form) {
            return Ok(self);
        }
        let size: i64 = self.weights.iter().map(|weight| weight.abs()).sum();
        let stretches = std::iter::successors(Some(1), |stretch| Some(stretch + 1 + stretch / 4));
        for stretch in stretches.take_while(|&stretch| stretch <= WIDEST && stretch * size < HEAVIEST) {
            let mut best: Option<Self> = None;
            for (variable, by) in (0..f.arity()).flat_map(|i| [(i, 1), (i, -1)]) {
                context.check()?;
                let mut weights: Vec<i64> = self.weights.iter().map(|weight| weight * stretch).collect();
                weights[variable] += by;
                let form = Form::new(&weights);
                let extent = form.extent(f);
                let widest = best.as_ref().map_or(WIDEST.narrow(), |best| best.width);
                if extent.ties == 1 && extent.width() < widest && differs(&form) {
                    best = Some(Self { weights, width: extent.width(), form });
                }
            }
            if let Some(best) = best {
                return Ok(best);
            }
        }
        Err(Error::Limit(format!("a fibre would pass the degree limit of {WIDEST}")))
    }

    /// The width of a direction that [`Self::choose`] finds for `f`, or the largest number if it finds none.
    pub fn width_of(f: &Poly, context: &Context) -> Result<usize> {
        match Self::choose(f, &mut Random::new(0), context) {
            Err(Error::Limit(_)) => Ok(usize::MAX),
            direction => Ok(direction?.width),
        }
    }

    /// Narrow weights under which one term of `f` outweighs all the others.
    pub fn choose(f: &Poly, random: &mut Random, context: &Context) -> Result<Self> {
        let degrees = f.degrees();
        let End { variable: first, sign, mut ties } = End::cheapest(f, &degrees, context)?;
        let mut weights = vec![0; f.arity()];
        weights[first] = sign;
        // The weights of the terms are needed only to break a tie.
        let tied = f.terms().take(if ties > 1 { f.len() } else { 0 });
        let mut totals: Vec<i64> = tied.map(|(exponents, _)| sign * i64::from(exponents[first])).collect();
        let mut width = i64::from(degrees[first]);
        let mut reach = 1;
        let period: i64 = (2 * f.arity() + 2).narrow();
        while ties > 1 && width <= WIDEST {
            context.check()?;
            let top = totals.iter().max().copied().unwrap_or(0);
            let face: Vec<usize> = (0..f.len()).filter(|&term| totals[term] == top).collect();
            let varies = |&i: &usize| face.iter().any(|&term| f.exponents(term)[i] != f.exponents(face[0])[i]);
            let mut variables: Vec<usize> = (0..f.arity()).filter(varies).collect();
            variables.arrange_by_cached_key(|&i| (degrees[i], random.word()));
            // Doubling the weights first keeps the old order among the terms more and more, so some step succeeds.
            let stretch = 1 << (reach / period);
            let totals_now = &totals;
            let step = if stretch > 1 { 1 } else { reach };
            if stretch > WIDEST || stretch * weights.iter().map(|weight| weight.abs()).sum::<i64>() + step > HEAVIEST {
                width = WIDEST + 1;
                break;
            }
            // These are the values of a form within `HEAVIEST`.
            let changed = |i: usize, by: i64| {
                let terms = totals_now.iter().zip(f.terms());
                terms.map(move |(total, (e, _))| total.wrapping_mul(stretch).wrapping_add(by.wrapping_mul(e[i].into())))
            };
            let trials = variables.iter().take(TRIALS).flat_map(|&i| [(i, step), (i, -step)]);
            let trials = trials.map(|(i, by)| (Extent::of(changed(i, by)), i, by));
            let cost = |(extent, ..): &(Extent, usize, i64)| {
                extent.width().saturating_mul(2 + extent.ties.ilog2() as usize + usize::from(extent.ties > 1))
            };
            let Some((extent, i, by)) = trials.filter(|(extent, ..)| extent.ties < ties).min_by_key(cost) else {
                reach += if stretch > 1 { period } else { 1 };
                continue;
            };
            totals = changed(i, by).collect();
            weights.iter_mut().for_each(|weight| *weight *= stretch);
            weights[i] += by;
            (ties, width, reach) = (extent.ties, extent.highest - extent.lowest, 1);
        }
        Ok(Self::new(weights, usize::try_from(width).unwrap_or(usize::MAX)))
    }

    pub fn form(&self) -> &Form {
        &self.form
    }

    /// The one variable with a weight, if there is only one.
    pub fn lone_variable(&self) -> Option<usize> {
        if let [(variable, _)] = self.form.0[..] { Some(variable) } else { None }
    }

    /// The weights of the terms of `f`, unless they spread too far for a fibre.
    pub fn extent(&self, f: &Poly, context: &Context) -> Result<Extent> {
        let extent = self.form.long_extent(f, context)?;
        if self.width.max(extent.width()) > WIDEST.narrow() {
            return Err(Error::Limit(format!("a fibre would pass the degree limit of {WIDEST}")));
        }
        Ok(extent)
    }

    /// The heaviest term of `f`.
    pub fn heaviest(&self, f: &Poly) -> usize {
        self.form.extent(f).heaviest
    }
}
