//! The progress of a search whose count of rounds is not known beforehand.

use crate::cast;
use crate::context::Context;
use crate::error::Result;

/// So many nodes are work enough for threads, and for a report.
pub(super) const BATCH: usize = 512;
/// A pass over very many nodes is reported this often.
const REPORTS: usize = 256;
/// About the visits that a node of a well-conditioned polynomial needs.
const USUAL_VISITS: f64 = 8.0;

/// The length of the batches in which `count` nodes or roots are worked on, with a report after each.
/// The answer depends on this, and so it must not depend on the threads.
pub(crate) fn batch_length(count: usize) -> usize {
    BATCH * count.div_ceil(BATCH * REPORTS).max(1)
}

/// Counts a node at rest as a whole root, and each of the others as a part that grows with the work done.
/// The count never falls.
pub(super) struct Meter<'a> {
    pub context: &'a Context,
    nodes: usize,
    resting: usize,
    /// A visit is a product, a step or a value for one node.
    visits: f64,
    unreported: usize,
}

impl<'a> Meter<'a> {
    pub fn new(nodes: usize, context: &'a Context) -> Self {
        Self { context, nodes, resting: 0, visits: 0.0, unreported: 0 }
    }

    pub fn start_round(&mut self, resting: usize) -> Result<()> {
        self.resting = self.resting.max(resting);
        self.report()
    }

    pub fn visit(&mut self, nodes: usize) -> Result<()> {
        self.visits += nodes as f64;
        self.unreported += nodes;
        if self.unreported < BATCH { Ok(()) } else { self.report() }
    }

    fn report(&mut self) -> Result<()> {
        self.unreported = 0;
        let usual = USUAL_VISITS * self.nodes as f64;
        let part = self.visits / (self.visits * self.visits + usual * usual).sqrt();
        let done = self.resting + cast::count(part * (self.nodes - self.resting) as f64);
        self.context.progress("separating roots", done, self.nodes)
    }
}
