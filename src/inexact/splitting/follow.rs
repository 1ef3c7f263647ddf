//! The factors of a section, followed as one more variable goes once round a circle.
//!
//! Each step extrapolates them and refines. That keeps their multiplicities, where their roots would be in clusters.

use super::trace::{Circle, Loop};
use super::{SECTION_NOISE, Section};
use crate::context::Context;
use crate::error::Result;
use crate::inexact::numerics::model::Model;
use crate::inexact::numerics::sparse::Sparse;
use crate::inexact::numerics::{ONE, greatest, turn};

/// Times that a step may be halved.
const HALVINGS: i32 = 6;
/// The sine of the angle by which refinement may turn a factor, and the share that may be of its angle to another.
const WIDEST_TURN: f64 = 0.35;
const MARGIN: f64 = 0.4;

struct Walk<'a> {
    section: &'a Section,
    variable: usize,
    model: Model,
    /// The factors before the last step, and its length.
    before: Option<(Model, f64)>,
    step: f64,
    context: &'a Context,
}

impl Walk<'_> {
    /// Goes along a `path` from 0 to 1, and says whether it arrived.
    fn along(&mut self, path: impl Fn(f64) -> crate::inexact::numerics::Complex) -> Result<bool> {
        let mut place = 0.0;
        while place < 1.0 {
            let time = self.step.min(1.0 - place);
            let (expected, f) = (self.expected(time), self.section.f.with(self.variable, path(place + time)));
            let fit = Section::new(f, self.section.goal / SECTION_NOISE).fit(expected.clone(), self.context)?;
            match fit.filter(|fit| is_continuation(&expected, &fit.model)) {
                Some(fit) => {
                    let model = Model::new(self.model.arity, fit.model.factors);
                    self.before = Some((std::mem::replace(&mut self.model, model), time));
                    (place, self.step) = (place + time, (2.0 * self.step).min(1.0));
                }
                None if time > 0.5f64.powi(HALVINGS) => self.step = time / 2.0,
                None => return Ok(false),
            }
        }
        Ok(true)
    }

    fn expected(&self, time: f64) -> Model {
        let Some((before, taken)) = &self.before else { return self.model.clone() };
        let onward = |((g, power), (old, _)): (&(Sparse, u32), &(Sparse, u32))| {
            (g.plus((time / taken).into(), &g.plus(-ONE, &old.aligned(g))), *power)
        };
        Model::new(self.model.arity, self.model.factors.iter().zip(&before.factors).map(onward))
    }
}

/// Whether each factor was found near where it was expected, and no other was.
fn is_continuation(expected: &Model, found: &Model) -> bool {
    expected.factors.len() == found.factors.len()
        && expected.factors.iter().zip(&found.factors).enumerate().all(|(k, ((g, power), (own, _)))| {
            let turn = g.angle(own);
            let is_apart =
                |(j, (h, times)): (usize, &(Sparse, u32))| j == k || times != power || turn < MARGIN * g.angle(h);
            turn < WIDEST_TURN && found.factors.iter().enumerate().all(is_apart)
        })
}

/// The loop of the factors of `model`, which are those at the circle's first angle on the unit circle.
pub(super) fn factors(section: &Section, circle: Circle, model: &Model, context: &Context) -> Result<Option<Loop>> {
    let variable = circle.variable;
    let mut walk = Walk { section, variable, model: model.clone(), before: None, step: 1.0, context };
    let (radius, angle) = circle.start.to_polar();
    let is_whole = model.rank().0 == 1;
    if !is_whole && !walk.along(|share| turn(angle / std::f64::consts::TAU) * radius.powf(share))? {
        return Ok(None);
    }
    walk.before = None;
    let (mut sections, mut pieces) = (Vec::new(), Vec::<Vec<Sparse>>::new());
    for node in (0..circle.nodes).map(|node| node as f64) {
        context.check()?;
        let f = section.f.with(variable, circle.point(node));
        pieces.push(if is_whole {
            vec![f.clone()]
        } else {
            walk.model.factors.iter().map(|(g, _)| g.clone()).collect()
        });
        sections.push(f);
        if !is_whole && !walk.along(|share| circle.point(node + share))? {
            return Ok(None);
        }
    }
    let powers: Vec<u32> = model.factors.iter().map(|factor| factor.1).collect();
    let successor = |(g, power): &(Sparse, u32)| {
        greatest(pieces[0].iter().zip(&powers).map(|(h, times)| if times == power { -g.angle(h) } else { -2.0 }))
    };
    let successors = walk.model.factors.iter().map(successor).collect();
    Ok(Some(Loop { circle, sections, pieces, powers, successors }))
}
