//! Which roots of a fibre belong to the same factor over ℂ.
//!
//! Roots that a turn of y round a circle exchanges are on one factor. The trace test then joins those orbits.
//! It works in hardware precision only: branches that nearly coincide would need tiny steps at any higher one.

use std::f64::consts::TAU;

use dashu_int::IBig;

use super::embedded::Embedded;
use super::fibre::Embeddings;
use crate::approx::fourier::Circle;
use crate::approx::{self, Arithmetic, Big, Complex, Curve, Double, Effort, Horner, Newton, Real, Tracker, aberth};
use crate::cast::{Narrow, whole};
use crate::context::{Context, Random};
use crate::error::Result;
use crate::integer;
use crate::poly::{Poly, bivariate, univariate};
use crate::rational::engine::numeric::TOLERANCE;
use crate::rational::engine::numeric::trace::{self, Conditions};
use crate::sort::Arrange;
use crate::step::counted;

/// The good bits that the trace test gets at first.
const TRACE_BITS: f64 = 26.0;
/// The bits given up to keep the circle off the crowd of branch points, while it still encloses many.
const RADIUS_BITS: f64 = 5.0;
/// Steps allowed for each root and node.
const STEPS: usize = 100;
/// Fibres are added until their coefficients outnumber the factors by this, so that they span the field's integers.
const SPARE_COEFFICIENTS: usize = 5;
const OTHER_FIBRES: [i64; 6] = [-1, 2, -2, 3, -3, 4];

/// The roots of the fibre at y = 1 and perhaps of a few more, factor by factor.
pub(super) struct Blocks {
    fibres: Vec<Vec<IBig>>,
    /// For each fibre, the power of y that leads a factor of the image.
    leads: Vec<IBig>,
    /// By fibre and then by factor.
    roots: Vec<Vec<Vec<Complex<Big>>>>,
    precision: usize,
}

impl Embeddings for Blocks {
    fn fibres(&self) -> &[Vec<IBig>] {
        &self.fibres
    }

    fn count(&self) -> usize {
        self.roots[0].len()
    }

    fn coefficients(&self, precision: usize, context: &Context) -> Result<Option<Vec<Embedded>>> {
        let Some(mut coefficients) = self.monic(precision, context)? else { return Ok(None) };
        for (own, lead) in coefficients.chunks_mut(self.roots[0][0].len()).zip(&self.leads) {
            let lead = Big::from_integer(lead, 0, precision);
            own.iter_mut().flatten().for_each(|value| *value = value.scale(&lead));
        }
        Ok(Some(coefficients))
    }
}

impl Blocks {
    /// The lower coefficients of the monic factor of each fibre in turn, from the highest down.
    pub fn monic(&self, precision: usize, context: &Context) -> Result<Option<Vec<Embedded>>> {
        let mut coefficients = Vec::new();
        for (fibre, blocks) in self.fibres.iter().zip(&self.roots) {
            let (newton, smallest) = (Newton::new(Horner::real(fibre)), -(integer::height(fibre) as f64));
            let goal = |root: &Complex<Big>| whole(root.log2().clamp(smallest, 0.0)) - precision.narrow::<i64>();
            let guesses = blocks.iter().flatten().map(|root| (newton.guess(root, self.precision), goal(root)));
            let Some(discs) = newton.enclose(guesses.collect(), context)? else { return Ok(None) };
            let mut factors = Vec::new();
            for block in discs.chunks(blocks[0].len()) {
                let mut product = vec![Complex::from_f64(1.0, 0.0, precision)];
                for disc in block {
                    context.check()?;
                    Complex::add_root(&mut product, &Complex::from_big(&disc.centre.to_big(0), precision));
                }
                factors.push(product);
            }
            let embedded = |k: usize| factors.iter().map(|factor| factor[k].clone()).collect::<Embedded>();
            coefficients.extend((0..blocks[0].len()).rev().map(embedded));
        }
        Ok(Some(coefficients))
    }
}

/// The `count` blocks of `f`, whose squarefree `fibre` at y = 1 is given.
pub(super) fn blocks(
    f: &Poly,
    fibre: &[IBig],
    count: usize,
    attempt: usize,
    random: &mut Random,
    context: &Context,
) -> Result<Option<Blocks>> {
    // Roots of one factor can be tied by terms as small as the coefficients are unequal. With many conjugates the
    // p-adic route is dear, so a wrong guess is worth the risk.
    let doubts = if count < super::MANY_CONJUGATES { attempt as f64 } else { 0.0 };
    let wanted_bits = TRACE_BITS + doubts * (12.0 + f.height() as f64);
    let mut turn = Turn { f, fibre, count, wanted_bits, random, context };
    let found = match turn.follow::<f64>(approx::precision(0))? {
        None => turn.follow::<Double>(approx::precision(1))?,
        found => found,
    };
    Ok(found.inspect(|_| context.explain(|| format!("monodromy and the trace test give {}", counted(count, "factor")))))
}

struct Turn<'a> {
    f: &'a Poly,
    fibre: &'a [IBig],
    count: usize,
    wanted_bits: f64,
    random: &'a mut Random,
    context: &'a Context,
}

impl Turn<'_> {
    fn follow<T: Real>(&mut self, precision: usize) -> Result<Option<Blocks>> {
        let (context, f, modes) = (self.context, self.f, trace::modes(self.f));
        let mut roots = aberth::start::<T>(self.fibre, precision);
        if !aberth::settle(self.fibre, &mut roots, precision, context)? {
            return Ok(None);
        }
        let curve = Curve::<T>::new(f, precision)?;
        let effort = Effort { tolerance: TOLERANCE, steps: (roots.len() * STEPS).saturating_mul(modes + 10) };
        let place = |y: i64| Complex::from_f64(y as f64, 0.0, precision);
        let mut start = Tracker::new(&curve, place(1), &roots, effort, context)?;
        if start.good_bits()? < self.wanted_bits {
            return Ok(None);
        }
        let circle = Circle::<T>::new(modes, -RADIUS_BITS * (1.0 - self.random.unit() / 8.0) / modes as f64, precision);
        let upper = circle.nodes();
        let nodes: Vec<_> = upper.iter().cloned().chain(upper.iter().rev().map(Complex::conjugate)).collect();
        let (mut tracker, mut samples) = (start.clone(), Vec::new());
        for (done, node) in nodes.iter().chain(&nodes[..1]).enumerate() {
            context.progress("following roots", done, nodes.len())?;
            if !tracker.move_to(node)? {
                return Ok(None);
            }
            tracker.polish()?;
            samples.push(tracker.roots());
        }
        let Some(orbits) = orbits(&samples[0], &samples[nodes.len()], context)? else { return Ok(None) };

        let leads: Vec<_> = nodes.iter().map(Complex::polynomial(&bivariate::lead(f), precision)).collect();
        let mut conditions = Conditions { circle: &circle, precision, groups: &orbits, rows: Vec::new() };
        for orbit in orbits.iter().step_by(3).chain(&orbits[..1]) {
            // A point near an orbit sets it apart from the others.
            let a = samples[0][orbit[0]].add(&Complex::polar(0.1, TAU * self.random.unit(), precision));
            let traces = conditions.traces(&a, &leads, &samples, context)?;
            // The parts with real and with imaginary Fourier coefficients are each known from the upper half.
            for turn in [Complex::from_f64(0.5, 0.0, precision), Complex::from_f64(0.0, 0.5, precision)] {
                let part =
                    |(above, below): (&Complex<T>, &Complex<T>)| above.mul(&turn).add(&below.mul(&turn).conjugate());
                let pairs = traces.iter().zip(traces.iter().rev()).take(upper.len());
                let parts: Vec<Vec<_>> =
                    pairs.map(|(above, below)| above.iter().zip(below).map(part).collect()).collect();
                conditions.add(&parts, &traces, context)?;
            }
        }
        let Some(parts) = conditions.solve(context)? else { return Ok(None) };
        let mut parts: Vec<Vec<usize>> =
            parts.iter().map(|part| part.iter().flat_map(|&i| orbits[i].clone()).collect()).collect();
        parts.arrange_by_key(|part| part.iter().min().copied());
        if parts.len() != self.count || parts.iter().any(|part| part.len() != parts[0].len()) {
            return Ok(None);
        }

        let mut found = Blocks { fibres: Vec::new(), leads: Vec::new(), roots: Vec::new(), precision };
        let add = |found: &mut Blocks, y: i64, fibre: Vec<IBig>, roots: Vec<Complex<T>>| {
            found.leads.push(IBig::from(y).pow(f.exponents(0)[1] as usize / parts.len()));
            found.fibres.push(univariate::primitive(fibre));
            found.roots.push(parts.iter().map(|part| part.iter().map(|&i| roots[i].to_big()).collect()).collect());
        };
        add(&mut found, 1, self.fibre.to_vec(), start.roots());
        for y in OTHER_FIBRES.into_iter().take(f.degrees()[1] as usize) {
            if found.fibres.len() * parts[0].len() >= parts.len() + SPARE_COEFFICIENTS {
                break;
            }
            let mut tracker = start.clone();
            let detour = Complex::from_f64((1 + y) as f64 / 2.0, 0.5 + self.random.unit() / 4.0, precision);
            if tracker.move_to(&detour)? && tracker.move_to(&place(y))? && tracker.good_bits()? > TRACE_BITS / 2.0 {
                add(&mut found, y, bivariate::fibre(f, y, context)?, tracker.roots());
            }
        }
        Ok(Some(found))
    }
}

/// The cycles of the permutation that takes the roots `before` a turn to those `after` it, if it is one.
fn orbits<T: Real>(before: &[Complex<T>], after: &[Complex<T>], context: &Context) -> Result<Option<Vec<Vec<usize>>>> {
    let mut next = Vec::new();
    for root in after {
        context.check()?;
        let distances = before.iter().map(|other| root.sub(other).log2()).zip(0..);
        next.extend(distances.min_by(|a, b| a.0.total_cmp(&b.0)).map(|nearest| nearest.1));
    }
    let (mut seen, mut orbits) = (vec![false; next.len()], Vec::new());
    for first in 0..next.len() {
        let (mut orbit, mut place) = (Vec::new(), first);
        while !std::mem::replace(&mut seen[place], true) {
            orbit.push(place);
            place = next[place];
        }
        if place != first {
            return Ok(None);
        }
        orbits.extend((!orbit.is_empty()).then_some(orbit));
    }
    Ok(Some(orbits))
}
