//! Two variables or more. Each variable is weighted by a power of t, so that the polynomial is monic in t, and the
//! factors of one fibre are lifted along the axes. `docs/primes.md` has the proof.

use dashu_int::IBig;
use rustc_hash::FxHashMap;

use super::plane::{Image, Plane, all_classes};
use super::working::{Job, in_extension};
use super::zippel::{self, System, Terms};
use super::{Powers, Prime, univariate};
use crate::cast::Narrow;
use crate::context::{Context, Random};
use crate::error::{Error, Result};
use crate::interpolation::Direction;
use crate::limits;
use crate::modular::dense::{self, Dense};
use crate::modular::{Finite, factor};
use crate::poly::Poly;
use crate::proof::{Evidence, Factors, Irreducible};

/// Each round has a new point and a larger field, up to the largest.
const ROUNDS: usize = 48;
/// So many points are tried for monomials that have different values.
const TRIES: usize = 8;

/// One of as many polynomials as the count allows, or the product of a set of conjugates among them.
struct Counted(Poly);

impl Evidence<Prime> for Counted {
    fn into_poly(self) -> Poly {
        self.0
    }
}

/// Splits a monic `f` that no variable divides, in which all occur, and that is no p-th power.
pub(super) fn factors(prime: &Prime, f: &Poly, context: &Context) -> Result<Factors<Prime>> {
    let mut direction = Direction::choose(f, &mut context.random(0), context)?;
    if let Some(p) = prime.small {
        direction = direction.separable(f, p.into(), context)?;
    }
    let (extent, degrees) = (direction.extent(f, context)?, f.degrees());
    let heights: Vec<usize> = f.terms().map(|(e, _)| extent.above(direction.form().at(e))).collect();
    // A variable of weight ±1 is t itself.
    let dropped = (0..f.arity()).filter(|&i| direction.weights[i].abs() == 1).max_by_key(|&i| degrees[i]);
    let mut axes: Vec<usize> = (0..f.arity()).filter(|&i| Some(i) != dropped).collect();
    axes.sort_by_key(|&i| std::cmp::Reverse(degrees[i]));
    context.explain(|| format!("the weights {:?} make it monic of degree {}", direction.weights, extent.width()));
    let span = extent.width() as u64 + u64::from(degrees[axes[0]]) / 4;
    let elements = 256.max(16 * span * axes.len() as u64 + if axes.len() > 1 { 2 * f.len() as u64 } else { 0 });
    let monic = Monic { prime, f, weights: &direction.weights, heights, lead: extent.heaviest, degrees, dropped, axes };
    for round in 0..ROUNDS {
        let attempt = Attempt { monic: &monic, round, context };
        if let Some(split) = in_extension(prime, elements.saturating_mul(1 << (2 * round).min(40)), attempt, context)? {
            return Ok(split);
        }
        context.explain(|| "the point was special: trying another".into());
    }
    Err(Error::Limit("a factor has too many terms for the largest working field".into()))
}

struct Monic<'a> {
    prime: &'a Prime,
    f: &'a Poly,
    weights: &'a [i64],
    /// Each term's power of t, and the term with the highest.
    heights: Vec<usize>,
    lead: usize,
    degrees: Vec<u32>,
    dropped: Option<usize>,
    /// The other variables, by falling degree.
    axes: Vec<usize>,
}

struct Attempt<'a> {
    monic: &'a Monic<'a>,
    round: usize,
    context: &'a Context,
}

impl Job for Attempt<'_> {
    type Output = Option<Factors<Prime>>;

    fn run<R: Finite>(self, field: &R) -> Result<Option<Factors<Prime>>> {
        let Self { monic, round, context } = self;
        let Monic { f, heights, lead, degrees, axes, .. } = monic;
        let cells = (heights[*lead] + 1 + 4 * axes.len()) as f64 * (f64::from(degrees[axes[0]]) + 1.0);
        limits::check_memory(2.0 * cells * size_of::<R::Elem>() as f64, "an image in two variables")?;
        let mut work = Work { monic, field, point: Vec::new(), random: context.random(round as u64 + 1), context };
        let scale = field.invert(&field.reduce(&f.coefficients()[*lead])).unwrap_or_default();
        let coefficients: Dense<R> = f.coefficients().iter().map(|c| field.mul(&field.reduce(c), &scale)).collect();
        // On one axis any squarefree fibre will do, and one over the prime field is quicker to split.
        let is_extension = field.order() != field.characteristic();
        let mut plain =
            monic.prime.small.filter(|_| is_extension && axes.len() == 1 && round == 0).map_or(0, |p| (p - 1).min(4));
        let (values, fibre, mut factors, powers) = loop {
            work.point = work.draw(axes.len());
            if let Some(p) = monic.prime.small.filter(|_| plain > 0) {
                let value = field.small((1 + work.random.below(u64::from(p) - 1)).narrow());
                work.point = vec![work.coordinate(0, [value.clone(), field.invert(&value).unwrap_or_default()])];
            }
            let mut values = work.monomials(&work.point)?;
            let mut fibre = vec![R::Elem::default(); heights[*lead] + 1];
            for ((value, c), &height) in values.iter_mut().zip(&coefficients).zip(heights) {
                *value = field.mul(value, c);
                fibre[height] = field.add(&fibre[height], value);
            }
            let (classes, powers): (Vec<_>, Vec<_>) = all_classes(field, &fibre, context)?.into_iter().unzip();
            let is_separable = !dense::derivative(field, &fibre).is_empty();
            match plain {
                0 if !is_separable => return Ok(None),
                1.. if !is_separable || powers != [1] => plain -= 1,
                _ => break (values, fibre, classes, powers),
            }
        };
        if powers != [1] {
            let Some(parts) = work.by_multiplicity(values, &factors, &powers)? else { return Ok(None) };
            let again = |part| super::factors(monic.prime, part, context);
            return Factors::by_division(monic.prime, f, parts, &again, context);
        }
        factors = if plain > 0 {
            let fibre = Poly::from_dense(1, 0, fibre.iter().filter_map(|c| field.integer(c)).collect());
            let found = univariate::factors(monic.prime, &fibre, context)?;
            found.iter().map(|(g, _)| Ok(dense::reduce(field, &g.to_dense(0)?))).collect::<Result<_>>()?
        } else {
            factor::factor(field, &fibre, context)?
        };
        // The shortest axis may show cheaply that there is one factor, and the longest gives the first image. If every
        // factor moves along that, the others are unlikely to join any.
        let (mut image, mut pending) = (Vec::new(), Vec::from_iter([0, axes.len() - 1].into_iter().take(axes.len())));
        let (mut others, mut count) = (Vec::from_iter(1..axes.len() - 1), 0);
        while let Some(axis) = pending.pop().filter(|_| factors.len() > 1) {
            let plane = work.plane(axis, &work.without(axis, &values));
            let Some(found) = plane.recombine(&mut factors, round, &mut work.random)? else { return Ok(None) };
            if axis == 0 {
                let mut all = found.iter();
                let is_fixed = |f: &Dense<R>| f.iter().enumerate().all(|(e, c)| e == plane.lead || field.is_zero(c));
                let moves = |g: &Dense<R>| all.by_ref().take(g.len() - 1).filter(|f| !is_fixed(f)).count() > 0;
                if round > 0 || !factors.iter().all(moves) {
                    pending.append(&mut others);
                }
                (image, count) = (found, factors.len());
            } else if pending.is_empty() && factors.len() < count {
                pending.push(0);
            }
        }
        context.explain(|| format!("over {} elements there are at most {} factors", field.order(), factors.len()));
        if factors.len() == 1 {
            return Ok(Some(Irreducible::new(Counted((*f).clone())).into()));
        }
        let step = |plane: Plane<R>, known: &[Dense<R>], random: &mut Random| plane.lift(known, random);
        let Some(found) = work.spread(Some(image), &factors, values, &step)? else { return Ok(None) };
        let Some(norms) = work.norms(found)? else { return Ok(None) };
        let proved = norms.into_iter().map(|(g, power)| (Irreducible::new(Counted(g)), power));
        Factors::if_product(monic.prime, f, proved.collect(), context)
    }
}

/// A value of one variable, and its inverse.
struct Coordinate<R: Finite> {
    base: [R::Elem; 2],
    /// For each exponent, the power by its excess over that of the leading term.
    powers: Dense<R>,
}

/// The terms of a factor, in the polynomial's variables, with exponents of either sign.
type Laurent<R> = Vec<(Vec<i64>, <R as crate::modular::Ring>::Elem)>;

/// From a plane and factors at its base to their image.
type Step<'s, R> = dyn Fn(Plane<R>, &[Dense<R>], &mut Random) -> Result<Option<Image<R>>> + 's;

struct Work<'a, R: Finite> {
    monic: &'a Monic<'a>,
    field: &'a R,
    point: Vec<Coordinate<R>>,
    random: Random,
    context: &'a Context,
}

impl<'a, R: Finite> Work<'a, R> {
    fn lead(&self, axis: usize) -> u32 {
        self.monic.f.exponents(self.monic.lead)[self.monic.axes[axis]]
    }

    fn coordinate(&self, axis: usize, base: [R::Elem; 2]) -> Coordinate<R> {
        let powers = self.field.powers(&base[0], self.monic.degrees[self.monic.axes[axis]] as usize + 1);
        Coordinate {
            powers: dense::scale(self.field, &powers, &self.field.pow(&base[1], self.lead(axis).into())),
            base,
        }
    }

    /// Random values for the first `count` axes.
    fn draw(&mut self, count: usize) -> Vec<Coordinate<R>> {
        let values: Dense<R> = (0..count).map(|_| self.field.draw_unit(&mut self.random)).collect();
        let with_inverse = |value: R::Elem| [value.clone(), self.field.invert(&value).unwrap_or_default()];
        values.into_iter().enumerate().map(|(axis, value)| self.coordinate(axis, with_inverse(value))).collect()
    }

    /// The value of each term's monomial at a point on the first axes.
    fn monomials(&self, point: &[Coordinate<R>]) -> Result<Dense<R>> {
        let mut values = vec![self.field.one(); self.monic.f.len()];
        for (axis, coordinate) in point.iter().enumerate() {
            self.context.check()?;
            values = self.times(axis, coordinate, &values);
        }
        Ok(values)
    }

    fn times(&self, axis: usize, at: &Coordinate<R>, values: &[R::Elem]) -> Dense<R> {
        let powers = self.monic.f.terms().map(|(e, _)| &at.powers[e[self.monic.axes[axis]] as usize]);
        values.iter().zip(powers).map(|(value, power)| self.field.mul(value, power)).collect()
    }

    /// The `values` of the terms, with the point's coordinate on one axis taken out again.
    fn without(&self, axis: usize, values: &[R::Elem]) -> Dense<R> {
        let [value, inverse] = self.point[axis].base.clone();
        self.times(axis, &self.coordinate(axis, [inverse, value]), values)
    }

    /// The plane along an axis, from the `values` of the terms without it.
    fn plane(&self, axis: usize, values: &[R::Elem]) -> Plane<'a, R> {
        let (Monic { f, heights, lead, axes, .. }, field) = (self.monic, self.field);
        let mut columns = vec![Vec::new(); heights[*lead] + 1];
        for (((exponents, _), value), &height) in f.terms().zip(values).zip(heights) {
            let (column, e) = (&mut columns[height], exponents[axes[axis]] as usize);
            if column.len() <= e {
                column.resize(e + 1, R::Elem::default());
            }
            column[e] = field.add(&column[e], value);
        }
        columns.iter_mut().for_each(dense::trim);
        Plane {
            field,
            columns,
            lead: self.lead(axis) as usize,
            base: self.point[axis].base.clone(),
            context: self.context,
        }
    }

    /// The factors in all the variables, from their `image` along the first axis and the terms' `values` at the point.
    fn spread(
        &mut self,
        image: Option<Image<R>>,
        factors: &[Dense<R>],
        values: Dense<R>,
        step: &Step<R>,
    ) -> Result<Option<Vec<Laurent<R>>>> {
        let (field, context, axes) = (self.field, self.context, &self.monic.axes);
        let Some(image) = image else { return Ok(None) };
        let (mut coefficients, mut rest) = (zippel::first(field, image), self.without(0, &values));
        for axis in 1..axes.len() {
            context.progress("adding variables", axis, axes.len())?;
            let terms: usize = coefficients.iter().map(Vec::len).sum();
            let each = (f64::from(self.monic.degrees[axes[axis]]) + 6.0) * size_of::<R::Elem>() as f64;
            limits::check_memory(terms as f64 * (each + (64 + 8 * axis) as f64), "the terms of the factors")?;
            let Some((at, mut systems)) = self.systems(axis, &coefficients)? else { return Ok(None) };
            rest = self.without(axis, &rest);
            let (mut values, nodes) = (rest.clone(), self.monomials(&at)?);
            for _ in 0..coefficients.iter().map(Vec::len).max().unwrap_or(0) {
                values.iter_mut().zip(&nodes).for_each(|(value, node)| *value = field.mul(value, node));
                let mut all = systems.iter_mut().map(|system| system.advance(field, context));
                let monic = |g: &Dense<R>| all.by_ref().take(g.len() - 1).chain([field.one()]).collect();
                let known: Vec<Dense<R>> = factors.iter().map(monic).collect();
                let Some(image) = step(self.plane(axis, &values), &known, &mut self.random)? else { return Ok(None) };
                systems.iter_mut().zip(image).for_each(|(system, image)| system.record(field, image));
            }
            let solved = systems.iter().zip(&coefficients).map(|(system, terms)| system.solve(field, terms, context));
            coefficients = solved.collect::<Result<_>>()?;
        }
        let leading = vec![((0..axes.len()).map(|axis| self.lead(axis)).collect(), field.one())];
        let mut all = coefficients.into_iter();
        let whole = |g: &Dense<R>| {
            let own = all.by_ref().take(g.len() - 1).chain([leading.clone()]).zip(0..);
            own.flat_map(|(terms, height)| terms.into_iter().map(move |(e, c)| (e, height, c)))
                .map(|(e, height, c)| (self.exponents(&e, height), c))
                .collect()
        };
        Ok(Some(factors.iter().map(whole).collect()))
    }

    /// A point on the axes before this one at which the monomials of each coefficient differ, and their systems.
    #[expect(clippy::type_complexity, reason = "a pair")]
    fn systems(
        &mut self,
        axis: usize,
        coefficients: &[Terms<R>],
    ) -> Result<Option<(Vec<Coordinate<R>>, Vec<System<R>>)>> {
        let (field, context) = (self.field, self.context);
        for _ in 0..TRIES {
            let at = self.draw(axis);
            let node = |e: &[u32]| {
                e.iter()
                    .zip(&at)
                    .try_fold(field.one(), |node, (&e, at)| Some(field.mul(&node, at.powers.get(e as usize)?)))
            };
            let system = |terms: &Terms<R>| {
                System::new(field, terms, terms.iter().map(|term| node(&term.0).unwrap_or_default()).collect(), context)
            };
            if let Some(systems) = coefficients.iter().map(system).collect::<Result<_>>()? {
                return Ok(Some((at, systems)));
            }
        }
        Ok(None)
    }

    /// The exponents of a term, up to one monomial for each factor, from those on the axes and that of t.
    fn exponents(&self, on_axes: &[u32], height: i64) -> Vec<i64> {
        let Monic { weights, axes, dropped, .. } = self.monic;
        let mut all = vec![0; weights.len()];
        axes.iter().zip(on_axes).for_each(|(&i, &e)| all[i] = e.into());
        let weight: i64 = all.iter().zip(*weights).map(|(e, weight)| e * weight).sum();
        dropped.iter().for_each(|&i| all[i] = weights[i] * (height - weight));
        all
    }

    /// The monic polynomial, if the coefficients are in the prime field and it is more than a monomial.
    fn written(&self, g: &Laurent<R>) -> Result<Option<Poly>> {
        let Some(coefficients) = g.iter().map(|(_, c)| self.field.integer(c)).collect::<Option<Vec<IBig>>>() else {
            return Ok(None);
        };
        let exponents: Vec<i64> = g.iter().flat_map(|(e, _)| e).copied().collect();
        let g = Poly::from_laurent(self.monic.f.arity(), &exponents, coefficients).ok();
        Ok(g.map(|g| self.monic.prime.monic(&g).1).filter(|g| g.len() > 1))
    }

    /// The product of each set of conjugates, if the factors are whole sets.
    fn norms(&self, mut factors: Vec<Laurent<R>>) -> Result<Option<Powers>> {
        let (field, p, mut norms) = (self.field, self.field.characteristic(), Vec::new());
        while let Some(first) = factors.pop() {
            let (mut norm, mut conjugate) = (first.clone(), first.clone());
            loop {
                conjugate.iter_mut().filter(|_| field.order() != p).for_each(|(_, c)| *c = field.long_power(c, &p));
                if conjugate == first {
                    break;
                }
                let Some(place) = factors.iter().position(|g| *g == conjugate) else { return Ok(None) };
                norm = self.multiply(&norm, &factors.swap_remove(place))?;
            }
            let Some(norm) = self.written(&norm)? else { return Ok(None) };
            norms.push((norm, 1));
        }
        Ok(Some(norms))
    }

    fn multiply(&self, f: &Laurent<R>, g: &Laurent<R>) -> Result<Laurent<R>> {
        let (field, mut sums, mut key) = (self.field, FxHashMap::<Vec<i64>, R::Elem>::default(), Vec::new());
        for (first, a) in f {
            self.context.check()?;
            let each: u32 = (64 + 8 * first.len() + 2 * size_of::<R::Elem>()).narrow();
            limits::check_memory(sums.len() as f64 * f64::from(each), "a product of conjugates")?;
            for (second, b) in g {
                key.clear();
                key.extend(first.iter().zip(second).map(|(i, j)| i + j));
                match sums.get_mut(&key) {
                    Some(sum) => *sum = field.add(sum, &field.mul(a, b)),
                    None => drop(sums.insert(key.clone(), field.mul(a, b))),
                }
            }
        }
        Ok(sums.into_iter().filter(|(_, c)| !field.is_zero(c)).collect())
    }

    /// The product of the factors of each multiplicity, given those of the fibre. The simple one is their quotient.
    fn by_multiplicity(&mut self, values: Dense<R>, classes: &[Dense<R>], powers: &[u64]) -> Result<Option<Powers>> {
        let first = usize::from(powers[0] == 1);
        let (classes, powers) = (&classes[first..], &powers[first..]);
        let step =
            |plane: Plane<R>, known: &[Dense<R>], random: &mut Random| plane.classes(first, known, powers, random);
        let image = step(self.plane(0, &self.without(0, &values)), classes, &mut self.random)?;
        let Some(found) = self.spread(image, classes, values, &step)? else { return Ok(None) };
        let parts = found.iter().zip(powers).map(|(g, &power)| Ok(self.written(g)?.map(|g| (g, power))));
        parts.collect()
    }
}
