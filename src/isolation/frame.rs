//! Views of the nodes in doubles. Each has its own origin and scale, so that nodes of any size and any closeness are
//! told apart in one of them.

use dashu_int::IBig;

use super::meter::Meter;
use super::node::Node;
use super::products::{self, Column};
use crate::approx::{Arithmetic, Complex, Point};
use crate::cast::{Narrow, whole};
use crate::error::Result;
use crate::logarithm;

/// A node that is further out than 2 to this power is drawn in to that distance, where it looks the same.
const HORIZON: i64 = 200;
/// A row is within 2 to this power of a frame's origin, and no nearer to another node than 2 to its negative.
const FIELD: i64 = 100;
/// Nor is it nearer than this many bits below its own offset. So each difference is right to 2⁻⁴⁸ of itself.
const RESOLUTION: i64 = 50;

pub(super) struct Frame {
    origin: Point,
    pub scale: i64,
    /// The nodes that are worked on in this frame.
    pub rows: Vec<usize>,
}

impl Frame {
    pub fn columns(&self, nodes: &[Node]) -> Vec<Column> {
        let column = |node: &Node| {
            let offset = node.at.offset_from(&self.origin);
            let top = offset.top() - self.scale;
            let drawn = (top - HORIZON).max(0);
            let [high, low] = offset.to_double_f64(-self.scale - drawn);
            Column { high, low, drawn, top }
        };
        nodes.iter().map(column).collect()
    }

    /// Takes those of the `open` nodes within 2^`field` that it resolves, and sets their products and reaches.
    fn take(
        &mut self,
        open: &mut Vec<usize>,
        field: i64,
        nodes: &mut [Node],
        lead: &Point,
        meter: &mut Meter,
    ) -> Result<()> {
        let columns = self.columns(nodes);
        let tried: Vec<usize> = open
            .iter()
            .copied()
            .filter(|&row| columns[row].top.abs() <= field || field < FIELD && columns[row].top < 0)
            .collect();
        let shift =
            columns.iter().map(|column| column.drawn).sum::<i64>() + self.scale * (nodes.len() - 1).narrow::<i64>();
        for found in products::at(&tried, &columns, meter)? {
            meter.context.check()?;
            let row = found.row;
            let nearest =
                whole((logarithm::log2(found.nearest_square.clamp(f64::MIN_POSITIVE, 1e300)) / 2.0 - 1e-6).floor());
            if nearest >= (columns[row].top - RESOLUTION).max(-FIELD) {
                let product = Point::from_f64(found.product, found.exponent + shift).to_big(0);
                nodes[row].product = Point::near(&product.mul(&Complex::from_big(&lead.to_big(0), 64)), 60);
                nodes[row].reach = (nearest + self.scale).min(nodes[row].at.top() - 1);
                self.rows.push(row);
            }
        }
        self.rows.sort_unstable();
        open.retain(|row| self.rows.binary_search(row).is_err());
        Ok(())
    }
}

/// Frames in which every node is a row once. This sets the product and the reach of each.
pub(super) fn cover(nodes: &mut [Node], lead: &Point, meter: &mut Meter) -> Result<Vec<Frame>> {
    part(nodes);
    let mut frames = Vec::new();
    let mut open = (0..nodes.len()).collect::<Vec<usize>>();
    // Round the origin, there is a frame for each band of sizes.
    let mut tops: Vec<i64> = nodes.iter().map(|node| node.at.top()).collect();
    tops.sort_unstable();
    let mut rest = &tops[..];
    while let Some(&least) = rest.first() {
        let scale = least + FIELD - RESOLUTION;
        rest = &rest[rest.partition_point(|&top| top <= scale + FIELD)..];
        frames.push(Frame { origin: Point::default(), scale, rows: Vec::new() });
    }
    frames.iter_mut().try_for_each(|frame| frame.take(&mut open, FIELD, nodes, lead, meter))?;
    // A node is always resolved in a frame round itself, at the scale of its nearest neighbour.
    while let Some(&first) = open.first() {
        meter.context.check()?;
        let origin = nodes[first].at.clone();
        let others = nodes.iter().enumerate().filter(|&(index, _)| index != first);
        let scale = others.map(|(_, node)| node.at.offset_from(&origin).top()).min().unwrap_or(0);
        let mut frame = Frame { origin, scale, rows: Vec::new() };
        frame.take(&mut open, RESOLUTION, nodes, lead, meter)?;
        frames.push(frame);
    }
    Ok(frames)
}

/// Moves nodes that coincide a little apart.
fn part(nodes: &mut [Node]) {
    let mut seen = rustc_hash::FxHashSet::default();
    for node in nodes {
        loop {
            let zeros = [&node.at.re, &node.at.im].into_iter().filter_map(IBig::trailing_zeros).min().unwrap_or(0);
            let Point { re, im, exponent } = node.at.at(node.at.exponent + zeros.narrow::<i64>());
            if !node.at.is_zero() && seen.insert((re, im, exponent)) {
                break;
            }
            node.move_to(node.at.plus(&Point { re: 3.into(), im: 5.into(), exponent: node.at.exponent }));
        }
    }
}
