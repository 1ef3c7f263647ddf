//! The roots of one squarefree polynomial as exact numbers: each has an index, and a value to any proved error.
//!
//! For an irreducible polynomial they are the embeddings of its field in ℂ. Questions about them are settled with no
//! bound on how close two numbers can be: a number that is known to be one of the roots is in one disc alone, and a
//! value that is known not to be zero shows that at some precision.

use std::cell::RefCell;
use std::cmp::Ordering;

use dashu_int::IBig;

use super::solver::{Isolated, Solver};
use crate::approx::{Horner, Point};
use crate::cast::{Narrow, whole};
use crate::context::Context;
use crate::error::{Error, Result};
use crate::sort::Arrange;
use crate::{Rational, integer};

/// Each disc starts so many bits narrower than the room round its root.
const SPARE_BITS: i64 = 64;
/// Real parts count as equal in the order of the roots if they agree to so many bits of that room.
const TIE_BITS: i64 = 48;

/// Gives a number to within 2 to the power that it is handed.
pub(crate) type Approximation<'a, T = Point> = &'a dyn Fn(i64) -> Result<T>;

/// Where a nonzero number lies: on either half of the real axis, or on either side of it.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord, Hash)]
pub(crate) enum Side {
    Positive,
    Negative,
    Above,
    Below,
}

/// The roots are numbered by their real parts, and then by their imaginary parts.
pub(crate) struct Embeddings {
    pub polynomial: Vec<IBig>,
    solver: Solver,
    /// The discs on and above the real axis. They shrink as more digits are asked for.
    discs: RefCell<Vec<Isolated>>,
    places: Vec<Place>,
}

#[derive(Clone, Copy, PartialEq)]
struct Place {
    disc: usize,
    is_mirrored: bool,
}

impl Side {
    pub fn of_rational(number: &Rational) -> Self {
        if integer::is_negative(number.numerator()) { Self::Negative } else { Self::Positive }
    }

    pub fn is_real(self) -> bool {
        matches!(self, Self::Positive | Self::Negative)
    }

    /// That of the complex conjugate.
    pub fn mirrored(self) -> Self {
        match self {
            Self::Above => Self::Below,
            Self::Below => Self::Above,
            real => real,
        }
    }

    /// The argument in (−π, π] of a number on this side, from a good approximation.
    pub fn argument(self, z: &Point) -> f64 {
        let [re, im] = z.to_f64(-z.top());
        match self {
            Self::Positive => 0.0,
            Self::Negative => std::f64::consts::PI,
            Self::Above => im.abs().atan2(re),
            Self::Below => -im.abs().atan2(re),
        }
    }
}

impl Embeddings {
    /// For a squarefree polynomial of positive degree that has no root at 0.
    pub fn new(polynomial: Vec<IBig>, context: &Context) -> Result<Self> {
        let solver = Solver::new(&polynomial, &[]);
        let mut discs = solver.isolate(context)?;
        solver.refine(discs.iter_mut().map(|root| (root.room - SPARE_BITS, root)), context)?;
        Ok(Self { places: in_order(&discs), polynomial, solver, discs: RefCell::new(discs) })
    }

    pub fn count(&self) -> usize {
        self.places.len()
    }

    pub fn solver(&self) -> &Solver {
        &self.solver
    }

    /// The disc of a root or of its conjugate, whichever is not below the axis.
    pub fn upper_disc(&self, root: usize) -> Isolated {
        self.discs.borrow()[self.places[root].disc].clone()
    }

    /// No other root is within 2 to this power of the root.
    pub fn room(&self, root: usize) -> i64 {
        self.discs.borrow()[self.places[root].disc].room
    }

    /// The root, to [`SPARE_BITS`] of its room or better.
    pub fn centre(&self, root: usize) -> Point {
        let centre = self.upper_disc(root).disc.centre;
        if self.places[root].is_mirrored { Point { im: -centre.im, ..centre } } else { centre }
    }

    pub fn side(&self, root: usize) -> Side {
        let centre = self.centre(root);
        match centre.im.cmp(&IBig::ZERO) {
            Ordering::Greater => Side::Above,
            Ordering::Less => Side::Below,
            Ordering::Equal if integer::is_negative(&centre.re) => Side::Negative,
            Ordering::Equal => Side::Positive,
        }
    }

    /// The index of a root's complex conjugate.
    pub fn conjugate(&self, root: usize) -> usize {
        let own = self.places[root];
        self.places.iter().position(|place| place.disc == own.disc && *place != own).unwrap_or(root)
    }

    /// The value of `f` at each of these roots, to within 2 to the power given with it.
    fn values(&self, f: &Horner, wanted: &[(usize, i64)], context: &Context) -> Result<Vec<Point>> {
        let degree_bits = i64::from((f.degree() + 1).ilog2()) + 1;
        let mut goals = vec![i64::MAX; self.discs.borrow().len()];
        for &(root, error) in wanted {
            // The radius is far below the centre's size over the degree, so in the disc no term of the derivative
            // passes twice the degree times the largest term at the centre, over that size.
            let size = self.centre(root).log2();
            let slope = whole((f.largest_term(size).max(-1e18) - size).ceil()) + 2 * degree_bits + 2;
            let goal = &mut goals[self.places[root].disc];
            *goal = (error - 1 - slope).min(*goal);
        }
        self.solver.refine(goals.into_iter().zip(self.discs.borrow_mut().iter_mut()), context)?;
        let centres: Vec<Point> = wanted.iter().map(|&(root, _)| self.centre(root)).collect();
        let points: Vec<_> = centres.iter().zip(wanted).map(|(centre, &(_, error))| (centre, error - 1)).collect();
        f.values(&points, context)
    }

    /// The value of an integer polynomial at a root, over a positive `denominator`, to within 2^`error`.
    pub fn value(&self, root: usize, f: &[IBig], denominator: &IBig, error: i64, context: &Context) -> Result<Point> {
        let allowed = error - 2 + integer::bits(denominator).narrow::<i64>();
        let value = self.values(&Horner::real(f), &[(root, allowed)], context)?.remove(0);
        if value.is_zero() || denominator.is_one() {
            return Ok(value);
        }
        Ok(value.over(&Point::integer(denominator.clone(), IBig::ZERO), error - 5))
    }

    /// The index of a `number` that is known to be one of the roots.
    pub fn locate(&self, number: Approximation) -> Result<usize> {
        let z = self.close_enough(number)?;
        // The root meant is this near to its own centre, and no root is so near to another's.
        let found = (0..self.count()).find(|&root| self.centre(root).offset_from(&z).top() < self.room(root));
        found.ok_or(Error::Internal("a number is no root of its polynomial"))
    }

    /// The index of the root that is nearest to any `number`.
    pub fn nearest(&self, number: Approximation) -> Result<usize> {
        let z = self.close_enough(number)?;
        let distance = |root: &usize| self.centre(*root).offset_from(&z).log2();
        Ok((0..self.count()).min_by(|a, b| distance(a).total_cmp(&distance(b))).unwrap_or(0))
    }

    /// A `number` to a small part of the distance between any two roots.
    fn close_enough(&self, number: Approximation) -> Result<Point> {
        number((0..self.count()).map(|root| self.room(root)).min().unwrap_or(0) - 4)
    }

    /// The roots at which a polynomial with these `coefficients` vanishes, if it is known to do so at just `count`.
    /// All the others are ruled out by a value that is proved not to be zero.
    pub fn zeros(
        &self,
        coefficients: Approximation<Vec<Point>>,
        count: usize,
        context: &Context,
    ) -> Result<Vec<usize>> {
        let mut open: Vec<usize> = (0..self.count()).collect();
        let mut depth = 64;
        while open.len() > count {
            let size = |root: usize| self.centre(root).log2();
            let growth = open.iter().map(|&root| size(root)).fold(0.0, f64::max) * count as f64;
            let f = Horner::new(coefficients(-depth - whole(growth.ceil()) - i64::from((count + 1).ilog2()) - 3)?);
            // The errors of the coefficients add up to less than 2^−depth at every root.
            let error = |root: usize| whole(f.largest_term(size(root)).max(0.0)) - depth;
            let wanted: Vec<(usize, i64)> = open.iter().map(|&root| (root, error(root))).collect();
            let values = self.values(&f, &wanted, context)?;
            let may_vanish =
                |(&(root, error), value): (&(usize, i64), Point)| (value.top() <= error + 2).then_some(root);
            open = wanted.iter().zip(values).filter_map(may_vanish).collect();
            depth *= 2;
        }
        if open.len() < count {
            return Err(Error::Internal("a factor has fewer roots than its degree"));
        }
        Ok(open)
    }
}

/// Every root by its real part, and those with equal real parts by the imaginary one.
fn in_order(discs: &[Isolated]) -> Vec<Place> {
    let centre = |disc: usize| &discs[disc].disc.centre;
    let across = |a: usize, b: usize| Point { im: IBig::ZERO, ..centre(a).minus(centre(b)) };
    let mut sorted: Vec<usize> = (0..discs.len()).collect();
    sorted.arrange_by(|&a, &b| across(a, b).re.cmp(&IBig::ZERO));
    let is_tie = |&a: &usize, &b: &usize| across(a, b).top() < discs[a].room.min(discs[b].room) - TIE_BITS;
    let mut places = Vec::new();
    for column in sorted.chunk_by_mut(is_tie) {
        column.arrange_by(|&a, &b| centre(a).minus(centre(b)).im.cmp(&IBig::ZERO));
        let off_axis = column.iter().rev().filter(|&&disc| !centre(disc).im.is_zero());
        places.extend(off_axis.map(|&disc| Place { disc, is_mirrored: true }));
        places.extend(column.iter().map(|&disc| Place { disc, is_mirrored: false }));
    }
    places
}

/// A `number` that is known not to be zero, to so many `bits` of its own size.
pub(crate) fn nonzero_value(number: Approximation, bits: i64) -> Result<Point> {
    let mut error = -bits - 16;
    loop {
        let z = number(error)?;
        if z.top() > error + bits + 1 {
            return Ok(z);
        }
        error *= 2;
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    fn roots_of(f: &[i64]) -> Embeddings {
        Embeddings::new(f.iter().map(|&c| c.into()).collect(), &Context::default()).unwrap()
    }

    #[test]
    fn roots_with_one_real_part_are_in_order_of_the_other() {
        // (x² + 1)(x² + 4)(x − 3)
        let roots = roots_of(&[-12, 4, -15, 5, -3, 1]);
        let parts = (0..5).map(|root| roots.centre(root).to_f64(0).map(|part| whole(part.round())));
        assert_eq!(parts.collect::<Vec<_>>(), [[0, -2], [0, -1], [0, 1], [0, 2], [3, 0]]);
        assert_eq!((0..5).map(|root| roots.conjugate(root)).collect::<Vec<_>>(), [3, 2, 1, 0, 4]);
    }

    #[test]
    fn a_value_keeps_within_its_error_when_its_terms_cancel() {
        let context = Context::default();
        let roots = roots_of(&[-2, 0, 1]);
        // At √2, 10⁹⁰·(x² − 2) + 7 is 7.
        let huge = IBig::from(10).pow(90);
        let f = [7 - 2 * &huge, IBig::ZERO, huge];
        for error in [-3, -100, -3000] {
            let value = roots.value(1, &f, &7.into(), error, &context).unwrap();
            assert!(value.minus(&Point::integer(IBig::ONE, IBig::ZERO)).top() <= error);
        }
    }

    #[test]
    fn a_factor_s_roots_are_told_from_those_of_a_close_conjugate() {
        let context = Context::default();
        // The norm of 10⁴⁰·(x − 1) − √2.
        let scale = IBig::from(10).pow(40);
        let square = scale.pow(2);
        let norm = Embeddings::new(vec![&square - 2, -2 * &square, square], &context).unwrap();
        let field = roots_of(&[-2, 0, 1]);
        for embedding in [0, 1] {
            let coefficients = |error| {
                let constant = field.value(embedding, &[-&scale, IBig::NEG_ONE], &IBig::ONE, error, &context)?;
                Ok(vec![constant, Point::integer(scale.clone(), IBig::ZERO)])
            };
            assert_eq!(norm.zeros(&coefficients, 1, &context), Ok(vec![embedding]));
        }
    }
}
