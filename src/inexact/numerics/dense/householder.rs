//! QR by Householder's reflections, a panel at a time. No column is dropped, however dependent.
//!
//! If the columns of V are the normals of a panel's mirrors, the product of its reflections is I − V·U⁻¹·Vᴴ, where U
//! is the upper half of VᴴV with its diagonal halved. Cost: m·n² − n³/3 products for m rows and n columns.

use fearless_simd::Level;

use super::matrix::{Matrix, lengthen};
use super::panel::{self, Direction, Row, Tile, WIDTH};
use crate::context::Context;
use crate::error::Result;
use crate::inexact::numerics::{Complex, ONE, ZERO, norm};

/// The reflections that make one panel triangular.
struct Reflections {
    /// The first row that they change.
    start: usize,
    /// V, from that row on.
    normals: Vec<Row>,
    /// U.
    triangle: Tile,
}

impl Reflections {
    /// Makes `panel`, which has `width` columns, triangular from the row `start` on, and drops the zero rows.
    fn eliminate(level: Level, panel: &mut Vec<Row>, start: usize, width: usize) -> Self {
        lengthen(panel, start + width);
        let rows = &mut panel[start..];
        let mut normals = vec![Row::default(); rows.len()];
        for column in 0..width {
            let normal = reflect_column(level, &mut rows[column..], column);
            normals[column..].iter_mut().zip(normal).for_each(|(row, entry)| row.set(column, entry));
        }
        for (index, row) in rows[..width].iter_mut().enumerate() {
            (0..index).for_each(|column| row.set(column, ZERO));
        }
        panel.truncate(start + width);
        let mut triangle = panel::inner_products(level, &normals, &normals);
        for (k, row) in triangle.iter_mut().enumerate() {
            // Half the square of a normal is at least 1. A column that needs no reflection has none, and any pivot serves.
            row.set(k, (row.get(k).re / 2.0).max(1.0).into());
        }
        Self { start, normals, triangle }
    }

    /// Reflects a panel: forward in the order of the elimination, which is by Qᴴ, or backward, which is by Q.
    fn apply(&self, level: Level, direction: Direction, panel: &mut Vec<Row>) {
        let mut weights = panel::inner_products(level, &self.normals, panel.get(self.start..).unwrap_or(&[]));
        panel::substitute(level, direction, &self.triangle, &mut weights);
        lengthen(panel, self.start + self.normals.len());
        panel::subtract_product(level, &mut panel[self.start..], &self.normals, &weights);
    }
}

/// Reflects a column onto the first of these rows, and the later columns with it. Returns the mirror's normal, which
/// is empty if the column is zero. What the column had in the other rows is left there.
fn reflect_column(level: Level, rows: &mut [Row], column: usize) -> Vec<Complex> {
    let mut normal: Vec<Complex> = rows.iter().map(|row| row.get(column)).collect();
    let length = norm(&normal);
    if length < f64::MIN_POSITIVE {
        return Vec::new();
    }
    let scale = length.recip();
    normal.iter_mut().for_each(|entry| *entry *= scale);
    // The column goes to the side that is away from it, so that the normal suffers no cancellation.
    let head = norm(&normal[..1]);
    let phase = if head < f64::MIN_POSITIVE { ONE } else { normal[0] / head };
    normal[0] += phase;
    let along = panel::combine(level, &normal, rows);
    let mut weights = Row::default();
    (column + 1..WIDTH).for_each(|later| weights.set(later, along.get(later) / (1.0 + head)));
    panel::subtract_outer_product(level, rows, &normal, &weights);
    rows[0].set(column, -phase * length);
    normal
}

/// Replaces A by the square R, and hands over the reflections in their order.
fn decompose(a: &mut Matrix, keep: &mut dyn FnMut(Reflections), context: &Context) -> Result<()> {
    for index in 0..a.panels.len() {
        context.check()?;
        let start = index * WIDTH;
        let reflections =
            Reflections::eliminate(context.level, &mut a.panels[index], start, WIDTH.min(a.columns - start));
        for later in &mut a.panels[index + 1..] {
            reflections.apply(context.level, Direction::Forward, later);
        }
        keep(reflections);
    }
    a.rows = a.columns;
    Ok(())
}

/// The R of A = QR.
pub(super) fn triangular_factor(mut a: Matrix, context: &Context) -> Result<Matrix> {
    decompose(&mut a, &mut drop, context)?;
    Ok(a)
}

/// Orthonormal columns that span those of `a`, which has no fewer rows than columns.
pub(crate) fn orthonormal(mut a: Matrix, context: &Context) -> Result<Matrix> {
    let mut q = Matrix::identity(a.rows, a.columns);
    let mut all = Vec::new();
    decompose(&mut a, &mut |reflections| all.push(reflections), context)?;
    for (index, panel) in q.panels.iter_mut().enumerate() {
        context.check()?;
        // The later reflections meet only the zeros of this panel of the identity.
        for reflections in all[..=index].iter().rev() {
            reflections.apply(context.level, Direction::Backward, panel);
        }
    }
    Ok(q)
}
