//! One step of Gauss–Newton for both sides of a fraction.
//!
//! The Jacobian has a row for each monomial of each side, which is counted in the units of that side. The unknowns are
//! the changes of the factors' coefficients, and the relative ones of the gain and the scale. It is always factored.

use rustc_hash::FxHashMap;

use super::fit::Fitter;
use super::quotient::{Quotient, Scale, Side, farther};
use crate::error::Result;
use crate::inexact::finish::digits::Draft;
use crate::inexact::finish::gaussian::{self, GaussianRational};
use crate::inexact::finish::measure::Residual;
use crate::inexact::numerics::dense::{self, Matrix, Triangle};
use crate::inexact::numerics::minimax::{self, Bound};
use crate::inexact::numerics::model::Model;
use crate::inexact::numerics::sparse::{Key, Sparse, key};
use crate::inexact::numerics::step::LEAST_DAMPING;
use crate::inexact::numerics::weights::Weights;
use crate::inexact::numerics::{Complex, ONE, ZERO, norm, termwise};

/// The rows of the Jacobian, which stay the same while the factors keep their terms.
pub(super) struct Rows {
    /// For each side, the row of each monomial.
    places: [FxHashMap<Key, usize>; 2],
    /// For each side, the weighted norms that must be within the tolerance.
    bounds: [Vec<Bound>; 2],
}

/// The least squares at one quotient.
pub(super) struct Linearized<'a> {
    rows: &'a Rows,
    fitter: &'a Fitter<'a>,
    /// The logarithm of the farther side's distance, which is the unit of the `residuals` and of the step.
    unit: f64,
    residuals: [Sparse; 2],
    weights: [Weights; 2],
}

pub(super) struct JointStep {
    /// The quotient after the step.
    pub quotient: Quotient,
    /// The logarithm of the weighted distance before the step.
    pub mean: f64,
    /// The share of that distance that would remain if the products were linear.
    pub remaining: f64,
}

/// The product of one side in doubles, and in the units of its target.
struct Product {
    model: Model,
    /// For each factor of the model, the logarithm of what it was divided by.
    sizes: Vec<f64>,
}

#[derive(Clone, Copy)]
enum Unknown {
    Gain,
    Scale,
    Coefficient { factor: usize, term: usize },
}

struct Column {
    unknown: Unknown,
    /// The logarithm of the change that a unit of the column stands for.
    unit: f64,
    /// By row, with the norm 1.
    entries: Vec<(usize, Complex)>,
}

impl Product {
    fn of(draft: &Draft, side: &Side) -> Self {
        let units = &side.target.units;
        let (constant, size) = units.approximate(&draft.exact_constant());
        let mut total = gaussian::log2(&size) - gaussian::log2(&side.target.size);
        let mut factors = Vec::new();
        let mut sizes = Vec::new();
        for (terms, power) in &draft.factors {
            let (nonzero, size) = units.approximate(&draft.exact(terms));
            let mut support = Sparse::new(draft.arity);
            terms.iter().for_each(|(exponents, _)| support.push(exponents, ZERO));
            factors.push((support.plus(ONE, &nonzero), *power));
            sizes.push(gaussian::log2(&size));
            total += f64::from(*power) * gaussian::log2(&size);
        }
        let scale = constant.values.iter().sum::<Complex>() * total.exp2();
        Self { model: Model { scale, factors, arity: draft.arity }, sizes }
    }
}

impl Rows {
    pub fn of(quotient: &Quotient, fitter: &Fitter) -> Result<Self> {
        let mut rows = Self { places: Default::default(), bounds: Default::default() };
        for (index, side) in fitter.sides.iter().enumerate() {
            let product = termwise::product(&Product::of(&quotient.product(index, side), side).model, fitter.context)?;
            let monomials = side.target.f.plus(ZERO, &product);
            rows.places[index] = monomials.terms().map(|(exponents, _)| key(exponents)).zip(rows.len()..).collect();
            rows.bounds[index] = side.target.bounds(&monomials, fitter.context)?;
        }
        Ok(rows)
    }

    fn len(&self) -> usize {
        self.places.iter().map(FxHashMap::len).sum()
    }

    /// How many bounds the two sides have.
    pub fn bounds(&self) -> usize {
        self.bounds.iter().map(Vec::len).sum()
    }
}

impl<'a> Linearized<'a> {
    /// Each bound has its own one of the `shares` in the least squares.
    pub fn new(rows: &'a Rows, exact: &[Residual; 2], shares: &[f64], fitter: &'a Fitter<'a>) -> Self {
        let unit = farther(exact);
        let residuals = [0, 1].map(|index| {
            let target = &fitter.sides[index].target;
            let (residual, size) = target.units.approximate(&exact[index].difference);
            residual.scaled(ONE * (gaussian::log2(&size) - gaussian::log2(&target.size) - unit).exp2())
        });
        let (above, below) = shares.split_at(rows.bounds[0].len());
        let weights = [minimax::mean(&rows.bounds[0], above), minimax::mean(&rows.bounds[1], below)];
        Self { rows, fitter, unit, residuals, weights }
    }

    /// The distance in each bound, as a share of the greatest.
    pub fn distances(&self) -> Vec<f64> {
        let of_side = |(bounds, residual): (&Vec<Bound>, &Sparse)| minimax::distances(residual, bounds);
        self.rows.bounds.iter().zip(&self.residuals).flat_map(of_side).collect()
    }

    /// The weighted entries of `f` times a monomial, in the rows of the side with this `index`.
    fn entries(&self, index: usize, f: &Sparse, monomial: Key, by: f64) -> Vec<(usize, Complex)> {
        let entry = |(own, c): (Key, Complex)| {
            let row = own.wrapping_add(monomial);
            Some((*self.rows.places[index].get(&row)?, c * by * self.weights[index].of(row)))
        };
        f.keyed().into_iter().filter_map(entry).collect()
    }

    fn columns(&self, quotient: &Quotient, scale: Scale) -> Result<Vec<Column>> {
        let Fitter { sides, context, .. } = self.fitter;
        let products = [0, 1].map(|index| Product::of(&quotient.product(index, &sides[index]), &sides[index]));
        let whole = |index: usize| {
            Result::Ok(self.entries(index, &termwise::product(&products[index].model, context)?, 0, 1.0))
        };
        let mut columns = vec![Column::new(Unknown::Gain, 0.0, whole(0)?)];
        if scale == Scale::Free {
            columns.push(Column::new(Unknown::Scale, 0.0, [whole(0)?, whole(1)?].concat()));
        }
        let cofactors =
            [termwise::cofactors(&products[0].model, context)?, termwise::cofactors(&products[1].model, context)?];
        // The place of the next factor in the product of each side.
        let mut places = [0, 0];
        for (factor, own) in quotient.factors.iter().enumerate() {
            let present: Vec<usize> = (0..2).filter(|&index| own.powers[index] > 0).collect();
            let lead = own.lead();
            for (term, (exponents, _)) in own.terms.iter().enumerate().filter(|(term, _)| *term != lead) {
                context.check()?;
                let effect = |index: usize| {
                    sides[index].target.units.gain(&sides[index].own(exponents)) - products[index].sizes[places[index]]
                };
                let Some(greatest) = present.iter().map(|&index| effect(index)).reduce(f64::max) else { break };
                let on_side = |&index: &usize| {
                    let by = f64::from(own.powers[index]) * (effect(index) - greatest).exp2();
                    self.entries(index, &cofactors[index][places[index]], key(&sides[index].own(exponents)), by)
                };
                let entries = present.iter().flat_map(on_side).collect();
                columns.push(Column::new(Unknown::Coefficient { factor, term }, -greatest, entries));
            }
            present.into_iter().for_each(|index| places[index] += 1);
        }
        Ok(columns)
    }

    /// None if the numbers have left the range of doubles.
    pub fn step(&self, quotient: &Quotient, scale: Scale) -> Result<Option<JointStep>> {
        let most = 2 + quotient.factors.iter().map(|factor| factor.terms.len()).sum::<usize>();
        // The columns are held beside the matrix, and take more room than it does.
        dense::check(self.rows.len() + most, 3 * Matrix::stored_columns(most), "the matrix that cancels factors")?;
        let columns = self.columns(quotient, scale)?;
        let mut left = vec![ZERO; self.rows.len()];
        for (index, residual) in self.residuals.iter().enumerate() {
            self.entries(index, residual, 0, 1.0).into_iter().for_each(|(row, c)| left[row] = c);
        }
        let before = norm(&left);
        if !before.is_normal() || columns.iter().any(|column| !column.unit.is_finite()) {
            return Ok(None);
        }
        let mut matrix = Matrix::zeros(left.len() + columns.len(), columns.len() + 1);
        for (place, column) in columns.iter().enumerate() {
            column.entries.iter().for_each(|&(row, c)| matrix.set(row, place, c));
            matrix.set(left.len() + place, place, LEAST_DAMPING.into());
        }
        left.iter().enumerate().for_each(|(row, &c)| matrix.set(row, columns.len(), c));
        let solution = Triangle::of(matrix, self.fitter.context)?.fit_last();
        if !norm(&solution).is_finite() {
            return Ok(None);
        }
        let mut next = quotient.clone();
        for (column, amount) in columns.iter().zip(solution) {
            let amount = if self.fitter.is_real { amount.re.into() } else { amount };
            column.entries.iter().for_each(|&(row, c)| left[row] -= c * amount);
            column.unknown.change(&mut next, gaussian::shifted(amount, column.unit + self.unit));
        }
        Ok(Some(JointStep { quotient: next, mean: before.log2() + self.unit, remaining: norm(&left) / before }))
    }
}

impl Column {
    /// From `entries` of any norm, which a change of 2^`unit` brings about.
    fn new(unknown: Unknown, unit: f64, mut entries: Vec<(usize, Complex)>) -> Self {
        let size = norm(&entries.iter().map(|(_, c)| *c).collect::<Vec<_>>());
        entries.iter_mut().for_each(|(_, c)| *c /= size);
        Self { unknown, unit: unit - size.log2(), entries }
    }
}

impl Unknown {
    fn change(self, quotient: &mut Quotient, by: GaussianRational) {
        let (change, number) = match self {
            Self::Gain => (gaussian::times(&quotient.gain, &by), &mut quotient.gain),
            Self::Scale => (gaussian::times(&quotient.scale, &by), &mut quotient.scale),
            Self::Coefficient { factor, term } => (by, &mut quotient.factors[factor].terms[term].1),
        };
        number.iter_mut().zip(change).for_each(|(part, change)| *part += change);
    }
}
