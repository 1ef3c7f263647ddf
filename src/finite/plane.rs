//! One image in two variables, monic in t, with powers of y of either sign. From factors at one y come those at all y.

use super::univariate::{Classes, classes};
use crate::context::{Context, Random};
use crate::error::Result;
use crate::lifting::{Conditions, Lifter};
use crate::modular::Finite;
use crate::modular::dense::{self, Dense};

/// A random point is a root or a repeat, or is special, too seldom to fail so many times.
const TRIES: usize = 6;
/// So many power sums of the roots are looked at, since symmetry may cancel the first.
const POWER_SUMS: usize = 8;

/// For each coefficient in t of each factor but the leading ones: y^`lead` times that coefficient.
pub(super) type Image<R> = Vec<Dense<R>>;

pub(super) struct Plane<'a, R: Finite> {
    pub field: &'a R,
    /// For each power of t, its coefficient times y^`lead`, which is a polynomial.
    pub columns: Vec<Dense<R>>,
    pub lead: usize,
    /// The value of y at which the factors are known, and its inverse.
    pub base: [R::Elem; 2],
    pub context: &'a Context,
}

/// The factors as series in ε = y − base.
struct Lift<'a, R: Finite> {
    plane: &'a Plane<'a, R>,
    lifter: Lifter<'a, R>,
    /// The polynomial's own orders, and the last order of each y^(l − lead).
    targets: Vec<Dense<R>>,
    weights: Dense<R>,
    /// The series of y^lead, and the same from the top down.
    scale: [Dense<R>; 2],
    /// The powers of a random t; each factor's series there; and its last order, when scaled, that is not zero.
    powers: Dense<R>,
    samples: Vec<(Dense<R>, usize)>,
}

/// The multiplicity classes of a monic polynomial, with the part whose derivative is zero as one more.
pub(super) fn all_classes<R: Finite>(field: &R, f: &[R::Elem], context: &Context) -> Result<Classes<R>> {
    let (mut classes, rest) = classes(field, f, context)?;
    classes.extend((rest.len() > 1).then_some((rest, 1)));
    Ok(classes)
}

impl<R: Finite> Plane<'_, R> {
    /// The degree of the columns in y.
    fn top(&self) -> usize {
        self.columns.iter().map(Vec::len).max().unwrap_or(1) - 1
    }

    /// Minus the lowest exponent of y in a monic polynomial with these scaled coefficients.
    fn depth<'c>(&self, coefficients: impl Iterator<Item = &'c Dense<R>>) -> usize
    where
        R::Elem: 'c,
    {
        let lowest = coefficients.filter_map(|f| f.iter().position(|c| !self.field.is_zero(c)));
        self.lead - lowest.fold(self.lead, usize::min)
    }

    /// The series of y^exponent.
    fn series_of_power(&self, exponent: usize) -> Dense<R> {
        dense::power(self.field, &[self.base[0].clone(), self.field.one()], exponent as u64)
    }

    /// The image of factors that are known to be true, unless they turn out not to be.
    pub fn lift(&self, factors: &[Dense<R>], random: &mut Random) -> Result<Option<Image<R>>> {
        let Some(mut lift) = Lift::new(self, factors, random)? else { return Ok(None) };
        lift.advance_to(self.top() + 2, 0)?.then(|| lift.image()).transpose()
    }

    /// Multiplies together those `factors` of a squarefree fibre that every true factor has all or none of, until
    /// they are the plane's own. If only one is left, the image is empty. A later `round` is more patient.
    pub fn recombine(
        &self,
        factors: &mut Vec<Dense<R>>,
        round: usize,
        random: &mut Random,
    ) -> Result<Option<Image<R>>> {
        let (field, top, degree) = (self.field, self.top(), self.columns.len() - 1);
        // By the Newton polygon, the j-th power sum of a true factor's roots has exponents from −below to above.
        let range = |j: usize| {
            (1..).zip(self.columns.iter().rev().skip(1)).fold([0, 0], |[below, above]: [usize; 2], (depth, column)| {
                let lowest = column.iter().position(|c| !field.is_zero(c)).unwrap_or(usize::MAX);
                let own = [self.lead.saturating_sub(lowest), column.len().saturating_sub(self.lead + 1)];
                [below.max(j * own[0] / depth), above.max(j * own[1] / depth)]
            })
        };
        let ranges: Vec<[usize; 2]> =
            (1..=POWER_SUMS).map(range).take_while(|range| 4 * (range[0] + range[1]) < top).collect();
        'merged: while factors.len() > 1 {
            let Some(mut lift) = Lift::new(self, factors, random)? else { return Ok(None) };
            let mut conditions = Conditions::new(factors.len());
            let early = ranges.last().map(|[below, above]| below + above + factors.len() / ranges.len() + 3);
            let early =
                std::iter::successors(early, |orders| Some(2 * orders)).take(3).filter(|orders| 2 * orders < top);
            let late = (0..(3 + round).min(degree.ilog2() as usize + 3)).map(|doublings| (top + 4) << doublings);
            for orders in early.chain(late) {
                // In a small characteristic a series can have gaps that look like its end.
                let mut least = if round == 0 { 0 } else { top + 1 };
                while lift.advance_to(orders, least)? {
                    let image = lift.image()?;
                    let mut all = image.iter();
                    let depth = |g: &Dense<R>| self.depth(all.by_ref().take(g.len() - 1));
                    if factors.iter().map(depth).sum::<usize>() == self.depth(self.columns.iter()) {
                        return Ok(Some(image));
                    }
                    least = lift.lifter.len() * 5 / 4;
                }
                if orders < top {
                    let scales: Vec<Dense<R>> = ranges.iter().map(|range| self.series_of_power(range[0])).collect();
                    let excesses = (0..factors.len()).map(|factor| lift.excesses(factor, &ranges, &scales));
                    conditions.add(field, &excesses.collect::<Result<Vec<_>>>()?, self.context)?;
                } else {
                    let whole = |powers: &[R::Elem]| {
                        let values: Dense<R> = lift.targets.iter().map(|target| field.dot(target, powers)).collect();
                        dense::multiply(field, &values, &lift.scale[0])
                    };
                    let lifted = |factor, order| lift.lifter.coefficients(factor, order);
                    conditions.add_logarithmic(field, lifted, whole, [degree, top], orders, self.context)?;
                }
                let classes = conditions.classes(field);
                if classes.len() < factors.len() {
                    let times = |product: Dense<R>, &i: &usize| dense::multiply(field, &product, &factors[i]);
                    *factors = classes.iter().map(|class| class.iter().fold(vec![field.one()], times)).collect();
                    continue 'merged;
                }
            }
            return Ok(None);
        }
        Ok(Some(Vec::new()))
    }

    /// The image of the multiplicity classes from number `first` on, which are `known` at the base, by Newton's
    /// interpolation. Each point allows one more exponent of y, a positive and a negative one in turn.
    pub fn classes(
        &self,
        first: usize,
        known: &[Dense<R>],
        powers: &[u64],
        random: &mut Random,
    ) -> Result<Option<Image<R>>> {
        let (field, top) = (self.field, self.top());
        let (mut image, mut nodal) = (vec![Vec::new(); known.iter().map(|f| f.len() - 1).sum()], vec![field.one()]);
        // The image so far is scaled by y^below.
        let (mut y, mut below) = (self.base[0].clone(), 0);
        for _ in 0..2 * top + TRIES {
            self.context.check()?;
            let at = field.powers(&std::mem::replace(&mut y, field.draw_unit(random)), top + 2);
            let fibre: Dense<R> = self.columns.iter().map(|column| field.dot(column, &at)).collect();
            let found = all_classes(field, &dense::monic(field, &fibre).unwrap_or_default(), self.context)?;
            let (found, points) = (found.get(first..).unwrap_or_default(), nodal.len() - 1);
            if points == 0 && !found.iter().map(|class| &class.0).eq(known) || points > top + 1 {
                return Ok(None);
            }
            let is_usual = found.iter().map(|(f, power)| (f.len(), power)).eq(known.iter().map(Vec::len).zip(powers));
            let Some(weight) = field.invert(&field.dot(&nodal, &at)).filter(|_| is_usual) else { continue };
            if below < self.lead && (points > 2 * below + 1 || points > top - self.lead + below) {
                below += 1;
                image.iter_mut().filter(|f| !f.is_empty()).for_each(|f| f.insert(0, R::Elem::default()));
            }
            let mut is_stable = points > 0;
            for (so_far, value) in image.iter_mut().zip(found.iter().flat_map(|(f, _)| &f[..f.len() - 1])) {
                let error = field.sub(&field.mul(value, &at[below]), &field.dot(so_far, &at));
                if !field.is_zero(&error) {
                    so_far.resize(nodal.len(), R::Elem::default());
                    field.add_multiple(so_far, &field.mul(&error, &weight), &nodal);
                    is_stable = false;
                }
            }
            if is_stable {
                let zeros = vec![R::Elem::default(); self.lead - below];
                return Ok(Some(image.into_iter().map(|f| dense::trimmed([&zeros[..], &f].concat())).collect()));
            }
            nodal = dense::multiply(field, &nodal, &[field.neg(&at[1]), field.one()]);
        }
        Ok(None)
    }
}

impl<'a, R: Finite> Lift<'a, R> {
    fn new(plane: &'a Plane<'a, R>, factors: &[Dense<R>], random: &mut Random) -> Result<Option<Self>> {
        let (field, degree, top) = (plane.field, plane.columns.len() - 1, plane.top());
        let start = |_| {
            let points = field.powers(&field.draw_unit(random), degree + 1).split_off(1);
            Lifter::at(field, points, factors, top.min(plane.lead + 16), plane.context).transpose()
        };
        let Some(lifter) = (0..TRIES).find_map(start).transpose()? else { return Ok(None) };
        let scale = plane.series_of_power(plane.lead);
        let scale = [scale.clone(), scale.into_iter().rev().collect()];
        let (weights, powers) = (vec![R::Elem::default(); top + 1], field.powers(&field.draw_unit(random), degree + 1));
        let samples = factors.iter().map(|factor| (vec![field.dot(factor, &powers)], 0)).collect();
        let mut lift = Self { plane, lifter, targets: Vec::new(), weights, scale, powers, samples };
        lift.shift();
        Ok(Some(lift))
    }

    /// Finds the next order of the polynomial, by Pascal's rule, which divides by no integer.
    fn shift(&mut self) {
        let Plane { field, columns, lead, base, .. } = self.plane;
        let mut weights = vec![field.small(self.targets.is_empty().into()); self.weights.len()];
        for l in *lead + 1..weights.len() {
            weights[l] = field.add(&field.mul(&weights[l - 1], &base[0]), &self.weights[l - 1]);
        }
        for l in (0..*lead).rev() {
            weights[l] = field.mul(&field.sub(&weights[l + 1], &self.weights[l]), &base[1]);
        }
        self.targets.push(columns.iter().map(|column| field.dot(column, &weights)).collect());
        self.weights = weights;
    }

    /// Lifts to so many `orders`. True if, from order `least` on, the factors end with degrees that add up.
    fn advance_to(&mut self, orders: usize, least: usize) -> Result<bool> {
        let (field, lead) = (self.plane.field, self.plane.lead);
        let cells = orders as f64 * self.plane.columns.len() as f64;
        crate::limits::check_memory(2.0 * cells * size_of::<R::Elem>() as f64, "lifting to this order")?;
        while self.lifter.len() < orders {
            let order = self.lifter.len();
            self.shift();
            self.lifter.advance(&self.targets[order], self.plane.context)?;
            for (factor, (series, last)) in self.samples.iter_mut().enumerate() {
                series.push(field.dot(self.lifter.coefficients(factor, order), &self.powers));
                let scaled =
                    field.dot(&series[order.saturating_sub(lead)..], &self.scale[1][lead.saturating_sub(order)..]);
                *last = if field.is_zero(&scaled) { *last } else { order };
            }
            let degrees = self.samples.iter().map(|&(_, last)| last.checked_sub(lead).filter(|_| last < order));
            if order >= least && degrees.sum::<Option<usize>>() == Some(self.weights.len() - 1 - lead) {
                return Ok(true);
            }
        }
        Ok(false)
    }

    /// The orders of a factor's power sums, by Newton's identities, that lie past their `ranges`.
    fn excesses(&self, factor: usize, ranges: &[[usize; 2]], scales: &[Dense<R>]) -> Result<Dense<R>> {
        let (field, orders) = (self.plane.field, self.lifter.len());
        self.plane.context.check()?;
        let series = |k: usize| (0..orders).map(|order| self.lifter.coefficients(factor, order)[k].clone()).collect();
        let falling: Vec<Dense<R>> =
            (0..self.lifter.coefficients(factor, 0).len()).rev().take(ranges.len()).map(series).collect();
        let (mut sums, mut all, mut product) = (Vec::<Dense<R>>::new(), Vec::new(), vec![R::Elem::default(); orders]);
        for (([below, above], scale), j) in ranges.iter().zip(scales).zip(1..) {
            let mut sum = vec![R::Elem::default(); orders];
            field.add_multiple(&mut sum, &field.small(-j), falling.get(sums.len()).map_or(&[], Vec::as_slice));
            for (coefficient, lower) in falling.iter().zip(sums.iter().rev()) {
                field.convolve(coefficient, lower, 0, &mut product);
                field.add_all(&mut sum, &product, true);
            }
            field.convolve(&sum, scale, 0, &mut product);
            all.extend_from_slice(&product[below + above + 1..]);
            sums.push(sum);
        }
        Ok(all)
    }

    /// The factors that have ended, as polynomials in y.
    fn image(&self) -> Result<Image<R>> {
        let Plane { field, base, context, .. } = self.plane;
        let lengths: Vec<usize> = self.samples.iter().map(|sample| sample.1 + 1).collect();
        let (mut series, mut image) = (Vec::new(), Vec::new());
        for (factor, &length) in lengths.iter().enumerate() {
            for k in 0..self.lifter.coefficients(factor, 0).len() {
                context.check()?;
                let own: Dense<R> =
                    (0..length).map(|order| self.lifter.coefficients(factor, order)[k].clone()).collect();
                let mut scaled = vec![R::Elem::default(); length];
                field.convolve(&self.scale[0], &own, 0, &mut scaled);
                series.push(dense::trimmed(scaled));
                image.push(Vec::new());
            }
        }
        // The coefficients of y^l in (y − base)^l, (y − base)^(l + 1), and so on.
        let step = field.neg(&base[0]);
        let mut row = field.powers(&step, lengths.iter().copied().max().unwrap_or(0));
        for l in 0..row.len() {
            context.check()?;
            for (found, series) in image.iter_mut().zip(&series).filter(|(_, series)| series.len() > l) {
                found.push(field.dot(&series[l..], &row));
            }
            row.pop();
            (1..row.len()).for_each(|k| row[k] = field.add(&row[k], &field.mul(&row[k - 1], &step)));
        }
        Ok(image)
    }
}
