//! Values of a polynomial at many points, each to a stated error, which is proved.
//!
//! An error at step k of Horner's rule is multiplied by zᵏ, so each step is cut where that makes it harmless, and
//! costs only the digits that matter. Points of like size go together, in [`Wide`] lanes, and cross a gap between terms
//! by the powers z², z⁴, z⁸ and so on. A lone point or a very long one goes by big floating-point numbers.
//! Cost of a value: O(t·log(n/t)) products for t terms.

use std::sync::OnceLock;

use dashu_int::IBig;
use fearless_simd::{Simd, f64x8, prelude::*};

use super::quotient::Quotient;
use super::wide::{DIGIT_BITS, LANES, Wide, WideDigits};
use super::{Arithmetic, Big, Complex, Point, aberth};
use crate::cast::{self, Narrow};
use crate::context::Context;
use crate::error::Result;
use crate::simd::{self, Kernel};
use crate::sort::Arrange;
use crate::{cost, limits};

/// A polynomial in one variable, ready to be evaluated.
#[derive(Clone)]
pub(crate) struct Horner {
    /// The nonzero terms, by rising power.
    terms: Vec<(usize, Point)>,
    /// The upper hull of the logarithms of their sizes.
    hull: Vec<(usize, f64)>,
    digits: OnceLock<Vec<WideDigits>>,
    gaps: Gaps,
    /// A cheaper way to its values, if one is known.
    quotient: Option<Box<Quotient>>,
}

/// Counts of the binary digits of the gaps between the powers, from 0 up.
#[derive(Clone, Default)]
struct Gaps {
    /// The gaps that are odd, and all the higher ones: the steps in lanes by z, and by its powers.
    odd: usize,
    higher_ones: usize,
    /// The squarings for the widest gap, and the products for all of them with no power shared.
    squarings: u32,
    products: usize,
}

/// A nonzero point, and what is wanted there.
struct Task<'a> {
    place: usize,
    point: &'a Point,
    /// The logarithms of its size and of the error allowed, and the bits from the largest term down to that error.
    size: f64,
    error: f64,
    bits: f64,
}

impl Horner {
    /// From the coefficients, the constant first.
    pub fn new(coefficients: impl IntoIterator<Item = Point>) -> Self {
        Self::of_terms(coefficients.into_iter().enumerate().filter(|(_, c)| !c.is_zero()).collect())
    }

    /// From the real and imaginary parts of the coefficients. The second list may be shorter.
    pub fn gaussian(re: &[IBig], im: &[IBig]) -> Self {
        Self::new(
            re.iter().enumerate().map(|(k, re)| Point::integer(re.clone(), im.get(k).cloned().unwrap_or_default())),
        )
    }

    pub fn real(f: &[IBig]) -> Self {
        Self::gaussian(f, &[])
    }

    fn of_terms(terms: Vec<(usize, Point)>) -> Self {
        let mut gaps = Gaps::default();
        let mut below = 0;
        for &(power, _) in terms.iter().filter(|term| term.0 > 0) {
            let gap = power - std::mem::replace(&mut below, power);
            gaps.odd += gap % 2;
            gaps.higher_ones += (gap / 2).count_ones() as usize;
            gaps.squarings = gaps.squarings.max(gap.ilog2());
            gaps.products += (gap.ilog2() + gap.count_ones() - 1) as usize;
        }
        Self {
            hull: aberth::hull(terms.iter().map(|(k, c)| (*k, c.log2()))),
            terms,
            digits: OnceLock::new(),
            gaps,
            quotient: None,
        }
    }

    pub fn degree(&self) -> usize {
        self.terms.last().map_or(0, |term| term.0)
    }

    pub fn terms(&self) -> &[(usize, Point)] {
        &self.terms
    }

    pub fn hull(&self) -> &[(usize, f64)] {
        &self.hull
    }

    /// About the steps that a value takes in lanes, with a step by a power counted twice.
    pub(super) fn steps(&self) -> usize {
        self.gaps.odd + 2 * (self.gaps.higher_ones + self.gaps.squarings as usize)
    }

    /// The exact product. Cost: that of all the pairs of terms.
    pub fn times(&self, other: &Self, context: &Context) -> Result<Self> {
        let mut terms: Vec<(usize, Point)> = Vec::new();
        for (shift, factor) in &other.terms {
            context.check()?;
            terms.extend(self.terms.iter().map(|(k, c)| (k + shift, c.times(factor))));
            terms.arrange_by(|a, b| a.0.cmp(&b.0));
            terms.dedup_by(|next, kept| (next.0 == kept.0).then(|| kept.1 = kept.1.plus(&next.1)).is_some());
            terms.retain(|(_, c)| !c.is_zero());
        }
        Ok(Self::of_terms(terms))
    }

    /// Takes its values from its product with a `cofactor` from now on, if that is cheaper, and says whether it is.
    pub(super) fn try_cofactor(&mut self, cofactor: Self, context: &Context) -> Result<bool> {
        self.quotient = Quotient::new(self, cofactor, context)?;
        Ok(self.quotient.is_some())
    }

    /// The derivative of this `order`, over the factorial of that.
    pub fn taylor(&self, order: usize) -> Self {
        let (mut power, mut binomial) = (order, IBig::ONE);
        let term = |(k, c): &(usize, Point)| {
            while power < *k {
                power += 1;
                binomial = &binomial * power / (power - order);
            }
            (k - order, Point { re: &c.re * &binomial, im: &c.im * &binomial, exponent: c.exponent })
        };
        Self::of_terms(self.terms.iter().filter(|term| term.0 >= order).map(term).collect())
    }

    /// The logarithm of the largest term, at a point whose size has the logarithm `size`.
    pub fn largest_term(&self, size: f64) -> f64 {
        let at = |index: usize| self.hull.get(index).map_or(f64::MIN, |&(k, c)| c + k as f64 * size.max(-1e18));
        let (mut low, mut high) = (0, self.hull.len().saturating_sub(1));
        while low < high {
            let middle = low.midpoint(high);
            (low, high) = if at(middle) < at(middle + 1) { (middle + 1, high) } else { (low, middle) };
        }
        at(low)
    }

    /// The value at each point, with an error below 2 to the power given with it.
    pub fn values(&self, points: &[(&Point, i64)], context: &Context) -> Result<Vec<Point>> {
        match &self.quotient {
            Some(quotient) => quotient.values(self, points, context),
            None => self.values_by_steps(points, context),
        }
    }

    /// The same from its own terms.
    pub(super) fn values_by_steps(&self, points: &[(&Point, i64)], context: &Context) -> Result<Vec<Point>> {
        let constant = self.terms.first().filter(|term| term.0 == 0).map(|term| term.1.clone());
        let (mut values, mut tasks) = (vec![Point::default(); points.len()], Vec::new());
        for (place, &(point, error)) in points.iter().enumerate() {
            if point.is_zero() || self.degree() == 0 {
                values[place] = constant.clone().unwrap_or_default();
                continue;
            }
            let (size, error) = (point.log2(), error as f64);
            tasks.push(Task { place, point, size, error, bits: (self.largest_term(size) - error).max(0.0) });
        }
        limits::check_memory(tasks.iter().map(|task| task.bits).sum(), "the values at this precision")?;
        tasks.arrange_by(|a, b| a.size.total_cmp(&b.size));
        let mut groups = Vec::new();
        let mut rest = &tasks[..];
        while let Some(first) = rest.first() {
            let fits = |task: &&Task| self.spread(first, task) <= 2.0 * first.bits.max(task.bits) + 400.0;
            let group;
            (group, rest) = rest.split_at(rest.iter().take(LANES).take_while(fits).count().max(1));
            groups.push((group, self.costs(group)));
        }
        let work = groups.iter().map(|(_, [lanes, terms])| lanes.min(*terms)).sum();
        let found = context.map(groups, work, |(group, [lanes, terms])| match lanes < terms {
            true => simd::dispatch(context.level, InLanes { f: self, group, context }),
            false => group.iter().map(|task| self.by_terms(task, context)).collect(),
        })?;
        tasks.iter().zip(found.into_iter().flatten()).for_each(|(task, value)| values[task.place] = value);
        Ok(values)
    }

    /// The values as floating point of this `precision` would give them.
    pub fn rounded(&self, points: &[Point], precision: usize, context: &Context) -> Result<Vec<Complex<Big>>> {
        let error = |point: &Point| cast::whole(self.largest_term(point.log2()).max(-1e18)) - precision.narrow::<i64>();
        let values = self.values(&points.iter().map(|point| (point, error(point))).collect::<Vec<_>>(), context)?;
        Ok(values.iter().map(|value| Complex::from_big(&value.to_big(0), precision)).collect())
    }

    /// The bits by which two tasks would widen each other's windows.
    fn spread(&self, a: &Task, b: &Task) -> f64 {
        let (at_bottom, tilt) = (b.error - a.error, self.degree() as f64 * (b.size - a.size));
        at_bottom.abs().max((at_bottom - tilt).abs())
    }

    /// What a group takes in lanes, and from term to term.
    fn costs(&self, group: &[Task]) -> [f64; 2] {
        let Gaps { odd, higher_ones, squarings, products } = self.gaps;
        // The bits of the sum, of the point and of its highest power.
        let lengths = |task: &Task| {
            let point = task.point.bits() as f64 + 24.0;
            [f64::MAX, point, point * (1u64 << squarings) as f64].map(|length| length.min(task.bits + 64.0))
        };
        let mut widest = [0.0f64; 3];
        let mut by_terms = 0.0;
        for [sum, point, power] in group.iter().map(lengths) {
            widest = [widest[0].max(sum), widest[1].max(point), widest[2].max(power)];
            by_terms += self.terms.len() as f64 * cost::approx::big_step(sum, point);
            by_terms += products as f64 * cost::approx::big_step(sum, power);
        }
        let [sum, point, power] = widest.map(|bits| bits / DIGIT_BITS as f64);
        let by_powers = (higher_ones as f64 + f64::from(squarings)) * cost::approx::wide_step(sum, power);
        [odd as f64 * cost::approx::wide_step(sum, point) + by_powers, by_terms]
    }

    /// Each operation is wrong by under 2^(5 − precision) of its largest term, and a term passes through fewer than
    /// 3(n + 1) of them, counting those of a power as often as it uses them.
    fn by_terms(&self, task: &Task, context: &Context) -> Result<Point> {
        let precision = cast::count(task.bits) + 2 * (self.degree() + 1).ilog2() as usize + 16;
        let narrowed = |z: &Point| Complex::<Big>::from_big(&z.to_big(0), precision);
        let (z, mut sum, mut above) = (narrowed(task.point), Complex::<Big>::default(), self.degree());
        let unchecked = (1 << 16) / precision + 1;
        for (step, (k, c)) in self.terms.iter().enumerate().rev() {
            if step % unchecked == 0 {
                context.check()?;
            }
            sum = match above - k {
                0 => narrowed(c),
                1 => narrowed(c).add_product(&sum, &z),
                gap => narrowed(c).add_product(&sum, &z.pow(gap)),
            };
            above = *k;
        }
        let sum = if above > 0 { sum.mul(&z.pow(above)) } else { sum };
        Ok(Point::floor(&sum, cast::whole(task.error) - 2))
    }
}

struct InLanes<'a> {
    f: &'a Horner,
    group: &'a [Task<'a>],
    context: &'a Context,
}

impl Kernel for InLanes<'_> {
    type Output = Result<Vec<Point>>;

    #[inline(always)]
    fn run<S: Simd>(self, simd: S) -> Self::Output {
        let Self { f, group, context } = self;
        let digits = f.digits.get_or_init(|| f.terms.iter().map(|(_, c)| WideDigits::of(c)).collect());
        // The cuts have half of the error in equal shares. An eighth covers the powers, and the rest the logarithms.
        let share = f64::from((f.degree() + 1).ilog2() + 2);
        let task = |lane: usize| &group[lane.min(group.len() - 1)];
        let errors = [f64x8::from_fn(simd, |lane| task(lane).error), f64x8::from_fn(simd, |lane| task(lane + 8).error)];
        let sizes = [f64x8::from_fn(simd, |lane| task(lane).size), f64x8::from_fn(simd, |lane| task(lane + 8).size)];
        // If each square is cut at 2^−precision of itself, a term is multiplied by less than 1 + 2n·2^−precision.
        let precision = group.iter().map(|task| task.bits).fold(0.0, f64::max) + 2.0 * share + 2.0;
        let smallest = group.iter().map(|task| task.size).fold(f64::MAX, f64::min);
        let zero = WideDigits::default();
        let mut powers =
            vec![Wide::gather(group.iter().map(|task| WideDigits::of(task.point)).collect::<Vec<_>>().iter())];
        for level in 1..=f.gaps.squarings {
            context.check()?;
            let last = &powers[powers.len() - 1];
            let error = (1u64 << level) as f64 * smallest - precision;
            let mut square = Wide::default();
            square.set_sum(simd, Wide::place(error, last.len()), &zero, &[(last, last)]);
            powers.push(square);
        }
        let (mut sum, mut next) = (Wide::default(), Wide::default());
        let (mut terms, mut unchecked) = (f.terms.iter().zip(digits).rev().peekable(), 0);
        let mut k = f.degree() + 1;
        while k > 0 {
            let level = (k - terms.peek().map_or(0, |(term, _)| term.0)).ilog2() as usize;
            let z = &powers[level];
            k -= 1 << level;
            let addend = terms.next_if(|(term, _)| term.0 == k).map_or(&zero, |(_, digits)| digits);
            let allowed = (errors[0] - sizes[0] * k as f64).min(errors[1] - sizes[1] * k as f64).reduce_min();
            next.set_sum(simd, Wide::place(allowed - share, z.len()), addend, &[(z, &sum)]);
            std::mem::swap(&mut sum, &mut next);
            unchecked += (sum.len() as u64 + 1) * z.len() as u64;
            if unchecked > 1 << 18 {
                context.check()?;
                unchecked = 0;
            }
        }
        context.check()?;
        Ok((0..group.len()).map(|lane| sum.lane(lane)).collect())
    }
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::context::Random;
    use crate::poly::univariate::tests::draw;

    fn exact(f: &Horner, z: &Point) -> Point {
        let coefficient = |k: usize| f.terms.iter().find(|term| term.0 == k).map(|term| term.1.clone());
        (0..=f.degree()).rev().fold(Point::default(), |sum, k| sum.times(z).plus(&coefficient(k).unwrap_or_default()))
    }

    #[test]
    fn both_routes_keep_within_the_error_at_every_scale() {
        let (mut random, mut context) = (Random::new(1), Context::default());
        for (level, stride) in simd::levels().into_iter().flat_map(|level| [(level, 1), (level, 13)]) {
            context.level = level;
            let mut number = |bits: usize, exponent: i64| {
                let parts = draw(&mut random, 2, bits);
                Point { re: parts[0].clone(), im: parts[1].clone(), exponent }
            };
            let f = Horner::new((0..42).map(|k| if k % stride == 0 { number(1 + 7 * k, 0) } else { Point::default() }));
            for (bits, exponent) in [(1, -3), (60, -300), (60, -60), (2000, -1999), (70, 40)] {
                let points: Vec<Point> = (0..LANES).map(|lane| number(bits + lane / 4, exponent)).collect();
                for kept in [-20, 0, 50, 3000] {
                    let task = |point| {
                        let size = Point::log2(point);
                        let error = (f.largest_term(size) - f64::from(kept)).floor();
                        Task { place: 0, point, size, error, bits: f64::from(kept + 1).max(0.0) }
                    };
                    let group: Vec<Task> = points.iter().map(task).collect();
                    let in_lanes = simd::dispatch(level, InLanes { f: &f, group: &group, context: &context }).unwrap();
                    for (task, in_lanes) in group.iter().zip(in_lanes) {
                        let exact = exact(&f, task.point);
                        assert!(in_lanes.minus(&exact).log2() < task.error);
                        assert!(f.by_terms(task, &context).unwrap().minus(&exact).log2() < task.error);
                    }
                }
            }
        }
    }

    #[test]
    fn wide_gaps_are_crossed_within_the_error() {
        let mut random = Random::new(2);
        let powers = [3, 4, 260, 1283, 2047];
        let f = Horner::of_terms(powers.into_iter().zip(draw(&mut random, 5, 90)).map(integer_term).collect());
        let near_circle = |lane: usize| {
            let z = Complex::<f64>::polar(1.0 + lane as f64 / 2000.0 - 0.004, lane as f64, 0);
            Point::from_f64([z.re, z.im], 0)
        };
        let points: Vec<Point> = (0..LANES).map(near_circle).collect();
        let exact: Vec<Point> = points.iter().map(|z| exact(&f, z)).collect();
        for (level, error) in simd::levels().into_iter().flat_map(|level| [120, 60, 0, -500].map(|e| (level, e))) {
            let mut context = Context::default();
            context.level = level;
            let values = f.values(&points.iter().map(|z| (z, error)).collect::<Vec<_>>(), &context).unwrap();
            assert!(values.iter().zip(&exact).all(|(value, exact)| value.minus(exact).log2() < error as f64));
        }
    }

    fn integer_term((power, c): (usize, IBig)) -> (usize, Point) {
        (power, Point::integer(c, IBig::ZERO))
    }

    #[test]
    fn a_quotient_keeps_within_the_error_even_at_a_root_of_its_divisor() {
        let context = Context::default();
        // Times (x − 1)², this is x^(n + 1) − (n + 1)·x + n.
        let ramp = |n: usize| Horner::real(&(1..=n).rev().map(IBig::from).collect::<Vec<_>>());
        let square = Horner::real(&[1, -2, 1].map(IBig::from));
        assert_eq!(ramp(500).try_cofactor(square.clone(), &context), Ok(false));
        let mut g = ramp(700);
        assert_eq!(g.try_cofactor(Horner::real(&[1, 1].map(IBig::from)), &context), Ok(false));
        assert_eq!(g.try_cofactor(square, &context), Ok(true));
        let one = Point::integer(IBig::ONE, IBig::ZERO);
        let offset = |exponent| Point { re: 3.into(), im: (-5).into(), exponent };
        let mut points = Vec::from([40, -2, -10, -35, -100, -300].map(|exponent| one.plus(&offset(exponent))));
        points.extend([one, offset(-50), Point::default()]);
        for z in &points {
            let exact = exact(&g, z);
            for error in [200, 0, -90, -2000] {
                assert!(g.values(&[(z, error)], &context).unwrap()[0].minus(&exact).log2() < error as f64);
            }
        }
    }

    #[test]
    fn taylor_coefficients_are_binomials() {
        let f = Horner::real(&[5, 0, 0, 7, 0, 0, 1].map(IBig::from)).taylor(2);
        let terms: Vec<_> = f.terms.iter().map(|(k, c)| (*k, c.re.clone())).collect();
        assert_eq!(terms, [(1, 21.into()), (4, 15.into())]);
    }
}
