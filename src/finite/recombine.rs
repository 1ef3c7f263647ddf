//! The count of the factors: which factors of a squarefree fibre no true factor separates.
//!
//! Along an axis a true factor meets linear conditions on the power sums of its roots, and on its logarithmic
//! derivative. Factors of the fibre that have equal entries in every solution form a *class*, and every true factor's
//! fibre is a product of classes. `docs/primes.md` has the proof. Nothing else here joins two factors, so the guesses
//! that end the search early can leave too many classes, but never too few.

use super::evaluate::{Point, Work};
use super::plane::{Image, Plane, Reach};
use super::series::{Series, dots};
use crate::error::Result;
use crate::lifting::Conditions;
use crate::modular::Finite;
use crate::modular::dense::{self, Dense};

/// So many power sums of the roots are looked at, since symmetry may cancel the first.
const POWER_SUMS: usize = 8;

pub(super) struct Classes<R: Finite> {
    /// The product of each class. The polynomial has no more factors than these, over the field that they are from.
    pub fibres: Vec<Dense<R>>,
    /// What they seem to lift to along the first axis, if they are two or more.
    pub image: Image<R>,
}

/// What the lifting in one plane has shown.
enum Finding<R: Finite> {
    /// Each factor seems to be a true one of the plane.
    Ended(Image<R>),
    /// The conditions leave these classes, which are fewer than the factors.
    Joined(Vec<Vec<usize>>),
    Nothing,
}

impl<R: Finite> Work<'_, R> {
    /// The classes of the irreducible `factors` of the fibre at `point`, unless the point is special.
    pub fn recombine(&mut self, point: &Point<R>, factors: Vec<Dense<R>>) -> Result<Option<Classes<R>>> {
        let shortest = self.layout.axes.len() - 1;
        let mut classes = Classes { fibres: factors, image: Vec::new() };
        // The shortest axis may show cheaply that there is one factor, and the longest gives the first image.
        if shortest > 0 && !self.join_along(shortest, point, &mut classes)?
            || !self.join_along(0, point, &mut classes)?
        {
            return Ok(None);
        }
        // If every factor moves along the longest axis, the others are unlikely to join any.
        if self.round == 0 && classes.image.iter().all(|factor| self.moves(factor)) {
            return Ok(Some(classes));
        }
        let count = classes.fibres.len();
        for axis in (1..shortest).rev() {
            if !self.join_along(axis, point, &mut classes)? {
                return Ok(None);
            }
        }
        let has_image = classes.fibres.len() == count || self.join_along(0, point, &mut classes)?;
        Ok(has_image.then_some(classes))
    }

    /// Whether a factor with these scaled `coefficients` depends on the first axis.
    fn moves(&self, coefficients: &[Dense<R>]) -> bool {
        let lead = self.layout.axes[0].lead as usize;
        coefficients.iter().any(|own| own.iter().enumerate().any(|(e, c)| e != lead && !self.field.is_zero(c)))
    }

    /// Joins the `classes` until they seem to be the factors of the plane along an `axis`. False if that fails.
    fn join_along(&mut self, axis: usize, point: &Point<R>, classes: &mut Classes<R>) -> Result<bool> {
        if classes.fibres.len() == 1 {
            return Ok(true);
        }
        let plane = self.plane_through(point, axis);
        let plan = Plan::of(&plane, self.round);
        while classes.fibres.len() > 1 {
            let Some(series) = Series::new(&plane, &classes.fibres, &mut self.random)? else { return Ok(false) };
            match examine(series, classes.fibres.len(), &plan)? {
                Finding::Joined(sets) => classes.fibres = self.products(&classes.fibres, &sets)?,
                Finding::Ended(image) if axis == 0 => {
                    classes.image = image;
                    break;
                }
                Finding::Ended(_) => break,
                Finding::Nothing => return Ok(false),
            }
        }
        Ok(true)
    }

    /// The product of each of the `sets` of the `factors`.
    fn products(&self, factors: &[Dense<R>], sets: &[Vec<usize>]) -> Result<Vec<Dense<R>>> {
        let members = |set: &[usize]| set.iter().map(|&index| factors[index].clone()).collect::<Vec<_>>();
        sets.iter().map(|set| dense::product(self.field, &members(set), self.context)).collect()
    }
}

/// Lifts `count` factors further and further, until they end or the conditions join some.
fn examine<R: Finite>(mut series: Series<R>, count: usize, plan: &Plan) -> Result<Finding<R>> {
    let mut conditions = Conditions::new(count);
    for orders in plan.stops(count) {
        if let Some(image) = lift_to_end(&mut series, plan.earliest_end(), orders)? {
            return Ok(Finding::Ended(image));
        }
        if orders < plan.degree_in_y {
            add_power_sums(&mut conditions, &series, count, &plan.power_sums)?;
        } else {
            add_logarithmic_derivatives(&mut conditions, &series, orders)?;
        }
        let sets = conditions.classes(series.plane.field);
        if sets.len() < count {
            return Ok(Finding::Joined(sets));
        }
    }
    Ok(Finding::Nothing)
}

/// The image, if within so many `orders` the factors end, and their lowest exponents add up as well as their highest.
fn lift_to_end<R: Finite>(series: &mut Series<R>, mut least: usize, orders: usize) -> Result<Option<Image<R>>> {
    let plane = series.plane;
    while series.advance_until_ended(least, orders)? {
        let image = series.image()?;
        if image.iter().map(|factor| plane.reach(factor).below).sum::<usize>() == plane.reach(&plane.columns).below {
            return Ok(Some(image));
        }
        least = series.lifter.len() * 5 / 4;
    }
    Ok(None)
}

/// The first kind of condition: the j-th power sum of a true factor's roots stays within the j-th of the `reaches`.
/// So times y^below it is a polynomial, whose orders past the width vanish.
fn add_power_sums<R: Finite>(
    conditions: &mut Conditions<R>,
    series: &Series<R>,
    count: usize,
    reaches: &[Reach],
) -> Result<()> {
    let Plane { field, context, .. } = *series.plane;
    let mut scales = Vec::with_capacity(reaches.len());
    for reach in reaches {
        scales.push(series.plane.series_of_power(reach.below));
    }
    let mut excesses = vec![Vec::new(); count];
    let mut scaled = vec![R::Elem::default(); series.lifter.len()];
    for (factor, excess) in excesses.iter_mut().enumerate() {
        context.check()?;
        for (j, sum) in power_sums(series, factor, reaches.len()).iter().enumerate() {
            field.convolve(sum, &scales[j], 0, &mut scaled);
            excess.extend_from_slice(&scaled[reaches[j].width() + 1..]);
        }
    }
    conditions.add(field, &excesses, context)
}

/// The series of the first `count` power sums of one factor's roots, by Newton's identities.
fn power_sums<R: Finite>(series: &Series<R>, factor: usize, count: usize) -> Vec<Dense<R>> {
    let field = series.plane.field;
    let orders = series.lifter.len();
    let mut falling = Vec::with_capacity(count);
    for power in (0..series.degree(factor)).rev().take(count) {
        falling.push(series.coefficient(factor, power, orders));
    }
    let mut sums: Vec<Dense<R>> = Vec::with_capacity(count);
    let mut product = vec![R::Elem::default(); orders];
    for j in (1..).take(count) {
        let mut sum = vec![R::Elem::default(); orders];
        if let Some(coefficient) = falling.get(sums.len()) {
            field.add_multiple(&mut sum, &field.small(-j), coefficient);
        }
        for (coefficient, lower) in falling.iter().zip(sums.iter().rev()) {
            field.convolve(coefficient, lower, 0, &mut product);
            field.add_all(&mut sum, &product, true);
        }
        sums.push(sum);
    }
    sums
}

/// The second kind of condition: for a true factor g, f·g′/g has no higher degree in y than f.
fn add_logarithmic_derivatives<R: Finite>(
    conditions: &mut Conditions<R>,
    series: &Series<R>,
    orders: usize,
) -> Result<()> {
    let plane = series.plane;
    let field = plane.field;
    let lifted = |factor, order| series.lifter.coefficients(factor, order);
    let whole = |powers: &[R::Elem]| dense::multiply(field, &dots(field, &series.expansion, powers), &series.scale);
    let degrees = [plane.degree_in_t(), plane.degree_in_y()];
    conditions.add_logarithmic(field, lifted, whole, degrees, orders, plane.context)?;
    Ok(())
}

/// How far to lift in one plane before each look at the conditions.
struct Plan {
    degree_in_t: usize,
    degree_in_y: usize,
    /// The reaches of the first power sums of a true factor's roots, as long as they are much less than the plane's.
    power_sums: Vec<Reach>,
    /// A later round is more patient.
    round: usize,
}

impl Plan {
    fn of<R: Finite>(plane: &Plane<R>, round: usize) -> Self {
        let columns: Vec<Reach> = plane.columns.chunks(1).map(|column| plane.reach(column)).collect();
        Self::new(&columns, plane.degree_in_y(), round)
    }

    /// The j-th power sum reaches j times as far as the slopes of the Newton polygon at the leading term.
    fn new(columns: &[Reach], degree_in_y: usize, round: usize) -> Self {
        let power_sum = |j: usize| {
            let allowed = |(depth, column): (usize, &Reach)| Reach {
                below: j * column.below / depth,
                above: j * column.above / depth,
            };
            columns.iter().rev().enumerate().skip(1).map(allowed).fold(Reach::default(), Reach::union)
        };
        let power_sums = (1..=POWER_SUMS).map(power_sum).take_while(|reach| 4 * reach.width() < degree_in_y).collect();
        Self { degree_in_t: columns.len() - 1, degree_in_y, power_sums, round }
    }

    /// The orders at which to look, for `count` factors. The early ones serve the power sums, and those past the degree
    /// the logarithmic derivatives.
    fn stops(&self, count: usize) -> Vec<usize> {
        let mut stops = Vec::new();
        if let Some(widest) = self.power_sums.last() {
            let first = widest.width() + count / self.power_sums.len() + 3;
            stops.extend([first, 2 * first, 4 * first].into_iter().filter(|orders| 2 * orders < self.degree_in_y));
        }
        let late = 3 + self.round.min(self.degree_in_t.ilog2() as usize);
        stops.extend((0..late).map(|doublings| (self.degree_in_y + 4) << doublings));
        stops
    }

    /// In a small characteristic a series can have gaps that look like its end. After a failure no early end is trusted.
    fn earliest_end(&self) -> usize {
        if self.round == 0 { 0 } else { self.degree_in_y + 1 }
    }
}
