//! A disc round each root of a squarefree polynomial, by the secular equation of Bini and Robol.
//!
//! For n distinct nodes bⱼ and the weights Wⱼ = f(bⱼ)/(lead·∏(bⱼ − bₖ)), the roots are those of 1 + Σ Wⱼ/(x − bⱼ).
//! That equation is the better conditioned the nearer the nodes are to the roots, whatever f is. So only the values of
//! f need many bits, each as many as its node does: doubles solve the equation, and its solutions are the next nodes.
//!
//! The same weights give the proof. By Gerschgorin's theorem, if the discs of radius n·|Wⱼ| round the nodes are apart,
//! each holds one root. Cost of a round: O(n log n) operations in doubles, and a value of f for each node that has moved.

use dashu_int::IBig;

use super::meter::{Meter, batch_length};
use super::node::{Node, SHORT_BITS};
use super::{cluster, frame, products, secular};
use crate::approx::{Big, Complex, Disc, Horner, Newton, Point, aberth};
use crate::cast::{self, Narrow};
use crate::context::{Context, Random};
use crate::error::{Error, Result};
use crate::journal::Tool;
use crate::step::counted;
use crate::{integer, limits};

/// The discs are accepted when each is this many bits narrower than its node's reach.
const ROOM_BITS: i64 = 6;
/// The bits below its node's reach to which a weight is found. They make the last step good for 15 digits.
const WEIGHT_BITS: i64 = 88;
/// A weight serves while it has this many of them.
const LEAST_WEIGHT_BITS: i64 = 60;
/// A value counts in the progress as so many steps of the iteration.
const VALUE_VISITS: usize = 3;
/// The n-th power of a starting circle's radius is raised by so many bits. A node on the circle of the roots, midway
/// between two of them, is thrown far away, and hundreds of such nodes take hundreds of sweeps to find a root each.
const WIDENING_BITS: f64 = 1.5;
/// The memory that the search keeps for a root, besides long numbers. The finished list takes as much again.
pub(crate) const ROOT_BYTES: usize = 640;
const _: () = assert!(limits::MEMORY / ROOT_BYTES <= products::MOST_NODES);

/// A disc that holds one root.
#[derive(Clone, Debug, Default)]
pub(crate) struct Isolated {
    /// Its radius is at most an eighth of the room.
    pub disc: Disc,
    /// No other root is within 2 to this power of that one. The nearest, or the origin, is within 16 times that.
    pub room: i64,
}

/// A polynomial over the Gaussian integers with no repeated root, and no root at the origin.
pub(crate) struct Solver {
    newton: Newton,
    pub(super) is_real: bool,
    /// If there is one, refining is reported as progress in it.
    stage: Option<&'static str>,
}

impl Solver {
    /// From the real and imaginary parts of the coefficients. The second list may be shorter.
    pub fn new(re: &[IBig], im: &[IBig]) -> Self {
        let newton = Newton::new(Horner::gaussian(re, im));
        Self { newton, is_real: im.iter().all(IBig::is_zero), stage: None }
    }

    /// Makes [`Solver::refine`] report its progress, for a caller whose `stage` is that alone.
    pub fn reporting(mut self, stage: &'static str) -> Self {
        self.stage = Some(stage);
        self
    }

    /// Makes use of a `cofactor`, if the product with that is sparse.
    pub fn try_cofactor(&mut self, cofactor: &Horner, context: &Context) -> Result<()> {
        self.newton.try_cofactor(cofactor, context)
    }

    /// A disc for each root. For real coefficients, those below the real axis are left out, and a root is real if and
    /// only if its centre is.
    pub fn isolate(&self, context: &Context) -> Result<Vec<Isolated>> {
        let f = &self.newton.f;
        let mut random = Random::new(0);
        let coefficient_bytes = f.terms().iter().map(|(_, c)| 1.5 * c.bits() as f64).sum::<f64>();
        limits::check_memory(ROOT_BYTES as f64 * f.degree() as f64 + coefficient_bytes, "the search for the roots")?;
        context.used(Tool::Aberth);
        let mut nodes = self.start();
        let mut resting = 0;
        let mut meter = Meter::new(nodes.len(), context);
        for round in 1.. {
            meter.start_round(resting)?;
            let frames = frame::cover(&mut nodes, &f.terms()[f.terms().len() - 1].1, &mut meter)?;
            self.weigh(&mut nodes, &mut meter)?;
            resting = nodes.iter().filter(|node| node.is_resting()).count();
            context.explain(|| format!("round {round} has found {resting} of {}", counted(nodes.len(), "root")));
            if nodes.iter().all(Node::is_apart) {
                break;
            }
            let moves = frames.iter().map(|frame| secular::solve(frame, &nodes, &mut meter));
            let moves = moves.collect::<Result<Vec<_>>>()?;
            let mut vague = Vec::new();
            for secular::Move { node, by, is_vague } in moves.into_iter().flatten() {
                context.check()?;
                nodes[node].move_by(&by);
                vague.extend(is_vague.then_some(node));
            }
            cluster::restart(f, &mut nodes, vague, &mut random, &mut meter)?;
        }
        let discs = nodes.iter().map(|node| node.isolated(self.is_real));
        Ok(discs.filter(|root| !self.is_real || !integer::is_negative(&root.disc.centre.im)).collect())
    }

    /// A node for each root, just outside the circles of the Newton polygon.
    fn start(&self) -> Vec<Node> {
        let f = &self.newton.f;
        let widened = |&(k, size): &(usize, f64)| (k, size - WIDENING_BITS * k as f64 / f.degree() as f64);
        let circles = aberth::circles::<Big>(&f.hull().iter().map(widened).collect::<Vec<_>>(), 0);
        circles.iter().map(|z| Node { at: Point::near(z, 40), ..Node::default() }).collect()
    }

    /// Renews the values that are missing or too rough, and then the weights and the radii.
    pub(super) fn weigh(&self, nodes: &mut [Node], meter: &mut Meter) -> Result<()> {
        let scale = |node: &Node| node.product.top() + node.reach;
        let is_stale = |node: &Node| node.value.is_none() || node.error > scale(node) - LEAST_WEIGHT_BITS;
        let mut stale: Vec<&mut Node> = nodes.iter_mut().filter(|node| is_stale(node)).collect();
        let length = batch_length(stale.len());
        for batch in stale.chunks_mut(length) {
            let points: Vec<_> = batch.iter().map(|node| (&node.at, scale(node) - WEIGHT_BITS)).collect();
            let values = self.newton.f.values(&points, meter.context)?;
            for (node, value) in batch.iter_mut().zip(values) {
                node.value = Some(value);
                node.error = scale(node) - WEIGHT_BITS;
            }
            meter.visit(VALUE_VISITS * batch.len())?;
        }
        let degree_bits = i64::from(nodes.len().ilog2()) + 1;
        for node in nodes {
            meter.context.check()?;
            let Some(value) = &node.value else { continue };
            let size = value.top().max(node.error);
            // The value is below 2^(top + ½) + 2^error, and the true product above 2^(top − 1) less a thousandth.
            node.radius = size + 3 - node.product.top() + degree_bits;
            node.weight = value.over(&node.product, size - node.product.top() - SHORT_BITS);
        }
        Ok(())
    }

    /// Narrows each disc to a radius of at most 2 to the power given with it.
    pub fn refine<'a>(&self, roots: impl Iterator<Item = (i64, &'a mut Isolated)>, context: &Context) -> Result<()> {
        let mut roots: Vec<_> = roots.filter(|(goal, root)| root.disc.radius > *goal).collect();
        let count = roots.len();
        let length = batch_length(count);
        for (done, batch) in (0..).step_by(length).zip(roots.chunks_mut(length)) {
            // The progress of a single batch is counted in digits, and that of several in roots.
            let report = |digits, goal| match self.stage {
                Some(stage) if count <= length => context.progress(stage, digits, goal),
                Some(stage) => context.progress(
                    stage,
                    done + cast::count(cast::product([batch.len(), digits]) / goal as f64),
                    count,
                ),
                None => Ok(()),
            };
            let guesses = batch.iter().map(|(goal, root)| (root.disc.clone(), *goal)).collect();
            let discs = self.newton.enclose_reporting(guesses, &report, context)?;
            Self::narrow(batch, discs)?;
        }
        Ok(())
    }

    /// Gives the `roots` their new `discs`, which must be round the same roots.
    fn narrow(roots: &mut [(i64, &mut Isolated)], discs: Option<Vec<Disc>>) -> Result<()> {
        let lost = || Error::Internal("Newton's method left an isolated root");
        for ((_, root), disc) in roots.iter_mut().zip(discs.ok_or_else(lost)?) {
            // Both discs hold a root, and those are then too close to be two.
            if disc.centre.offset_from(&root.disc.centre).top() > root.room - 2 {
                return Err(lost());
            }
            root.disc = disc;
        }
        Ok(())
    }
}

/// All the roots of an irreducible real polynomial, each to so many `bits` of its own size.
pub(crate) fn all_roots(f: &[IBig], bits: usize, context: &Context) -> Result<Vec<Complex<Big>>> {
    if f[0].is_zero() {
        return Ok(vec![Complex::from_f64(0.0, 0.0, bits)]);
    }
    let solver = Solver::new(f, &[]);
    let mut upper = solver.isolate(context)?;
    solver.refine(upper.iter_mut().map(|root| (root.disc.centre.top() - bits.narrow::<i64>(), root)), context)?;
    let upper = upper.iter().map(|root| root.disc.centre.to_big(bits));
    Ok(upper.flat_map(|z| (!z.im.mantissa.is_zero()).then(|| z.conjugate()).into_iter().chain([z])).collect())
}

impl Node {
    /// Whether its disc is far from all the other nodes.
    pub(super) fn is_apart(&self) -> bool {
        self.radius <= self.reach - ROOM_BITS
    }

    /// The disc after a last step. If it meets the real axis, its mirror image is within the node's reach too. So for
    /// real coefficients the conjugate of its root is that same root.
    fn isolated(&self, is_real: bool) -> Isolated {
        let unit = self.reach - WEIGHT_BITS - 2;
        let mut centre = self.at.at(unit).minus(&self.weight.at(unit));
        let radius = self.radius.max(unit + 4) + 1;
        let is_on_axis = is_real && Point { re: IBig::ZERO, ..centre.clone() }.top() <= radius + 1;
        if is_on_axis {
            centre.im = IBig::ZERO;
        }
        Isolated { disc: Disc { centre, radius, derivative_bits: self.product.top() }, room: self.reach - 1 }
    }
}
