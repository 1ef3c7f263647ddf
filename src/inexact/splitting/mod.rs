//! Guesses of how one polynomial comes apart.
//!
//! All variables but one get values. The factors of that line are then lifted a variable at a time: they are followed
//! once round a circle, grouped by monodromy and the trace test, and interpolated. If noise hides the groups on the
//! first plane, Ruppert's matrix finds that plane's factors instead.

mod cluster;
mod follow;
mod interpolate;
pub(super) mod line;
mod ruppert;
mod trace;
mod track;
mod views;

use std::cell::Cell;

use self::trace::{Circle, Loop};
use super::numerics::model::Model;
use super::numerics::refine::{Fit, refine};
use super::numerics::sparse::Sparse;
use super::numerics::{Complex, turn, zeros};
use crate::context::Context;
use crate::error::Result;
use crate::sort::Arrange;

/// Takes a guess, and says whether it was good, so that no more are needed.
pub(super) type Offer<'a> = &'a mut dyn FnMut(Model) -> Result<bool>;

/// A section's noise, relative to the whole polynomial, is seldom more than this many times the whole's.
const SECTION_NOISE: f64 = 3.0;
/// Past this, for the tolerance times both degrees, the crossings of factors blur into one another.
const HOPELESS_BLUR: f64 = 4.0;
/// Past this tolerance a wrong split may lie within it too, so every guess is tried and the nearest is kept.
const LOOSE: f64 = 1e-3;
/// Circles tried before the roots or the factors are given up.
const CIRCLES: usize = 3;
/// The lines on which multiple roots are sought, and the turn from each to the next.
const LINES: usize = 3;
const GOLDEN: f64 = 0.381966;
/// A line's multiplicities that are lifted before they are given up.
const MOST_REPEATED: usize = 6;

/// How far a polynomial may be from one that factors.
#[derive(Clone, Copy)]
pub(super) struct Noise {
    /// The user's tolerance.
    pub likely: f64,
    /// More, for a factor, in which the noise of the input has been magnified.
    pub most: f64,
}

/// Offers factorizations of `f` until one is taken.
pub(super) fn split(f: &Sparse, noise: Noise, offer: Offer, context: &Context) -> Result<()> {
    if let [variable] = f.variables()[..] {
        return line::split(&f.clone().unit(), variable, noise.most, offer, context).map(|_| ());
    }
    // Every view gets its turn, for a later one may give a finer or a nearer answer.
    for view in views::of(f, noise.likely) {
        let offer = &mut |model| offer(view.restore(model));
        match view.f.variables()[..] {
            [] => false,
            [variable] => line::split(&view.f, variable, noise.most, offer, context)?,
            _ => Sections::new(&view.f, noise, context).split(offer)?,
        };
    }
    Ok(())
}

/// A polynomial with its variables freed one by one.
struct Sections<'a> {
    f: &'a Sparse,
    order: Vec<usize>,
    /// Where on the unit circle each variable is until it is freed, in turns.
    angles: Vec<f64>,
    noise: Noise,
    context: &'a Context,
}

/// A section of norm 1, and the distance that a factorization of it may have.
struct Section {
    f: Sparse,
    goal: f64,
}

impl Section {
    /// From a section of a polynomial of norm 1 that is within `noise` of the factorization.
    fn new(f: Sparse, noise: f64) -> Self {
        Self { goal: SECTION_NOISE * noise / f.norm().min(1.0), f: f.unit() }
    }

    fn fit(&self, model: Model, context: &Context) -> Result<Option<Fit>> {
        refine(&self.f, model, self.goal, false, context)
    }
}

impl<'a> Sections<'a> {
    fn new(f: &'a Sparse, noise: Noise, context: &'a Context) -> Self {
        let mut order = f.variables();
        order.arrange_by_key(|&variable| std::cmp::Reverse(f.degree(Some(variable))));
        order.swap(0, 1);
        let mut random = context.random(1);
        let mut draw =
            || Self { f, order: order.clone(), angles: (0..f.arity).map(|_| random.unit()).collect(), noise, context };
        // Where the line is large, the noise in it is least.
        let size = |sections: &Self| sections.section(1).norm();
        (0..7).fold(draw(), |best, _| Some(draw()).filter(|other| size(other) > size(&best)).unwrap_or(best))
    }

    /// With the first `free` variables free.
    fn section(&self, free: usize) -> Sparse {
        let value = |v: usize| (!self.order[..free].contains(&v)).then(|| turn(self.angles[v]));
        self.f.at(&(0..self.f.arity).map(value).collect::<Vec<Option<Complex>>>())
    }

    fn split(&self, offer: Offer) -> Result<bool> {
        let (context, [x, y]) = (self.context, [self.order[0], self.order[1]]);
        let plane = Section::new(self.section(2), self.noise.most);
        let room = ruppert::check(&plane.f);
        if self.noise.likely * f64::from(plane.f.degree(Some(x))) * f64::from(plane.f.degree(Some(y))) > HOPELESS_BLUR {
            room.clone()?;
        }
        track::check(&plane.f, x, y)?;
        let is_taken = Cell::new(false);
        let mut on_plane = |model: Model| {
            let Some(fit) = plane.fit(model.matching(&plane.f), context)? else { return Ok(false) };
            let is_good = self.lift(fit)?.filter(|model| model.rank().0 > 1).map_or(Ok(false), &mut *offer)?;
            is_taken.set(is_taken.get() || is_good);
            Ok(is_good && self.noise.likely < LOOSE)
        };
        if self.repeated(&plane, self.angles[y], &mut on_plane)? {
            return Ok(true);
        }
        let attempts = if room.is_ok() { 1 } else { CIRCLES };
        let mut is_clear = false;
        for attempt in 0..attempts {
            let circle = Circle::inside(&plane.f, y, self.angles[y], attempt);
            let Some((roots, is_sharp)) = track::roots(&plane.f, x, circle, self.noise.likely, context)? else {
                continue;
            };
            // In the last grouping the roots all belong together, and a factor without x may be left beside them.
            let groupings = roots.groupings(plane.goal, context)?;
            for groups in &groupings {
                for model in interpolate::lift(&plane, &roots, groups, context)? {
                    if model.factors.len() > 1 && on_plane(model)? {
                        return Ok(true);
                    }
                }
            }
            is_clear = is_sharp && groupings.len() == 1;
            if is_clear {
                break;
            }
        }
        if room.is_ok()
            && (!is_clear || ruppert::is_cheap(&plane.f))
            && ruppert::split(&plane, [x, y], &mut on_plane, context)?
        {
            return Ok(true);
        }
        // On the first line, multiple roots may have lain too close together.
        for line in 1..LINES {
            let angle = self.angles[y] + GOLDEN * line as f64;
            if !is_clear && !is_taken.get() && self.repeated(&plane, angle, &mut on_plane)? {
                return Ok(true);
            }
        }
        // The plane may be whole, and a factor have neither x nor y.
        Ok(is_taken.get() || self.order.len() > 2 && on_plane(Model::new(self.f.arity, [(plane.f.clone(), 1)]))?)
    }

    /// Lifts the multiplicities of a line to the plane. The factors of one multiplicity stay together.
    fn repeated(&self, plane: &Section, angle: f64, offer: Offer) -> Result<bool> {
        let (context, [x, y]) = (self.context, [self.order[0], self.order[1]]);
        let line = Section::new(plane.f.with(y, turn(angle)), plane.goal / SECTION_NOISE);
        let (mut tried, mut is_taken) = (Vec::new(), false);
        let mut lift = |model: Model| {
            let mut powers: Vec<u32> = model.factors.iter().map(|factor| factor.1).collect();
            powers.sort_unstable();
            let Some(fit) = (if tried.contains(&powers) { None } else { line.fit(model, context)? }) else {
                return Ok(false);
            };
            let mut parts = Vec::new();
            for power in powers.chunk_by(u32::eq).map(|run| run[0]) {
                let own = fit.model.factors.iter().filter(|factor| factor.1 == power).map(|(g, _)| (g.clone(), 1));
                parts.push((Model::new(self.f.arity, own).expand(context)?, power));
            }
            tried.push(powers);
            is_taken = self
                .free(plane, y, angle, Model::new(self.f.arity, parts))?
                .map_or(Ok(false), |fit| offer(fit.model))?;
            Ok(is_taken || tried.len() == MOST_REPEATED)
        };
        let roots = zeros::all(&line.f.to_dense(x), context)?;
        line::multiple(&line.f, x, &roots, line.goal, None, &mut lift, context)?;
        Ok(is_taken)
    }

    /// From the plane's factors to the whole polynomial's.
    fn lift(&self, plane: Fit) -> Result<Option<Model>> {
        let mut model = plane.model;
        for (index, &variable) in self.order.iter().enumerate().skip(2) {
            self.context.progress("lifting factors", index, self.order.len())?;
            let section = Section::new(self.section(index + 1), self.noise.most);
            let Some(fit) = self.free(&section, variable, self.angles[variable], model)? else {
                return Ok(None);
            };
            model = fit.model;
        }
        Ok(Some(model))
    }

    /// The factors of a `section`, from a `model` of it with `variable` at this `angle`.
    fn free(&self, section: &Section, variable: usize, angle: f64, model: Model) -> Result<Option<Fit>> {
        for attempt in 0..CIRCLES {
            let circle = Circle::through(&section.f, variable, angle, attempt);
            let followed: Option<Loop> = follow::factors(section, circle, &model, self.context)?;
            let Some(pieces) = followed else { continue };
            for groups in pieces.groupings(section.goal, self.context)? {
                for lifted in interpolate::lift(section, &pieces, &groups, self.context)? {
                    if let Some(fit) = section.fit(lifted.matching(&section.f), self.context)? {
                        return Ok(Some(fit));
                    }
                }
            }
        }
        Ok(None)
    }
}
