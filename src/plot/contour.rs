//! The real points of an irreducible curve, by marching squares on signs that rounding cannot flip.
//!
//! Such a polynomial changes sign across its smooth real points. Isolated points, and ovals smaller than a cell,
//! show as dips in its size, and those are searched more closely.

use rustc_hash::FxHashMap;

use super::{Point, Window};
use crate::approx::{Arithmetic, Big, Real};
use crate::cast::Narrow;
use crate::context::Context;
use crate::cost;
use crate::error::Result;
use crate::poly::Poly;
use crate::sort::Arrange;

/// Cells along a side, for choosing a window and for the picture.
pub(super) const COARSE: usize = 96;
pub(super) const FINE: usize = 360;
/// A value in doubles is trusted if it is at least this part of the sum of the sizes of its terms.
const TRUSTED: f64 = 1e-11;
/// The most dips searched, the halvings of the step in a search, and the fall in bits that counts as a zero.
const DIPS: usize = 24;
const HALVINGS: usize = 30;
const FALL_BITS: f64 = 36.0;

/// Places in a window, from 0 to 1 in each direction.
#[derive(Default)]
pub(super) struct Contour {
    pub lines: Vec<Vec<Point>>,
    pub dots: Vec<Point>,
}

#[derive(Clone, Copy)]
struct Value {
    negative: bool,
    /// The logarithm of the absolute value.
    size: f64,
}

/// A polynomial at one y, as the coefficients of the powers of x that occur.
struct ScanLine<'a> {
    f: &'a Poly,
    y: f64,
    /// Each power, its coefficient and the sum of the sizes of that one's terms, all over 2^`scale`.
    rough: Vec<(u32, f64, f64)>,
    scale: f64,
    /// The same at high precision, made when first needed.
    fine: Vec<Big>,
    precision: usize,
}

/// `base^exponent` over `max(1, |base|)^degree`, which cannot overflow. Exponents are below 2³¹.
fn scaled_power(base: f64, exponent: u32, degree: u32) -> f64 {
    if base.abs() <= 1.0 {
        return base.powi(exponent.narrow());
    }
    base.signum().powi(exponent.narrow()) * base.abs().recip().powi((degree - exponent).narrow())
}

/// Horner's rule over falling exponents.
fn horner(terms: impl Iterator<Item = (u32, Big)>, at: f64, precision: usize) -> Big {
    let at = Big::from_f64(at, precision);
    let raise = |value: Big, exponent: u32| match exponent {
        0 => value,
        _ => value.mul(&at.pow(exponent as usize)),
    };
    let sum = terms.reduce(|(above, value), (exponent, c)| (exponent, raise(value, above - exponent).add(&c)));
    sum.map_or_else(Big::default, |(exponent, value)| raise(value, exponent))
}

impl<'a> ScanLine<'a> {
    fn new(f: &'a Poly, y: f64) -> Self {
        let (degree, height, mut rough) = (f.degrees()[1], f.height(), Vec::<(u32, f64, f64)>::new());
        for (exponents, c) in f.terms() {
            let term = f64::from_integer(c, -height.narrow::<i64>(), 0) * scaled_power(y, exponents[1], degree);
            match rough.last_mut().filter(|last| last.0 == exponents[0]) {
                Some(last) => *last = (last.0, last.1 + term, last.2 + term.abs()),
                None => rough.push((exponents[0], term, term.abs())),
            }
        }
        let scale = height as f64 + f64::from(degree) * y.abs().max(1.0).log2();
        Self {
            f,
            y,
            rough,
            scale,
            fine: Vec::new(),
            precision: 192 + height + 2 * f.total_degree().min(1024).narrow::<usize>(),
        }
    }

    fn value(&mut self, x: f64) -> Value {
        let degree = self.rough[0].0;
        let (value, bound) = self.rough.iter().fold((0.0, 0.0), |(value, bound), &(exponent, c, size)| {
            let power = scaled_power(x, exponent, degree);
            (value + c * power, bound + size * power.abs())
        });
        if value.abs() > (TRUSTED * bound).max(1e-280) {
            return Value {
                negative: value < 0.0,
                size: value.abs().log2() + self.scale + f64::from(degree) * x.abs().max(1.0).log2(),
            };
        }
        if self.fine.is_empty() {
            let mut terms = self.f.terms().peekable();
            for &(power, ..) in &self.rough {
                let row = std::iter::from_fn(|| terms.next_if(|(exponents, _)| exponents[0] == power));
                self.fine.push(horner(
                    row.map(|(e, c)| (e[1], Big::from_integer(c, 0, self.precision))),
                    self.y,
                    self.precision,
                ));
            }
        }
        let value = horner(self.rough.iter().map(|row| row.0).zip(self.fine.iter().cloned()), x, self.precision);
        Value { negative: value.mantissa < 0.into(), size: value.log2().max(f64::MIN / 4.0) }
    }
}

pub(super) fn trace(f: &Poly, window: Window, cells: usize, context: &Context) -> Result<Contour> {
    // The grid is a little off centre, so that lines of small slope and round offset miss its nodes.
    let place = |i: usize, j: usize| {
        [(i as f64 - 0.003_1) / (cells as f64 - 0.01), (j as f64 - 0.007_3) / (cells as f64 - 0.01)]
    };
    let grid = context.map(0..=cells, cost::pass::DRAWING * (cells * (f.len() + 4 * cells)) as f64, |j| {
        context.progress("drawing", j, cells)?;
        let mut line = ScanLine::new(f, window.point(place(0, j))[1]);
        (0..=cells)
            .map(|i| context.check().map(|()| line.value(window.point(place(i, j))[0])))
            .collect::<Result<Vec<_>>>()
    })?;

    // An edge of the grid is its lower node and whether it goes up. Each crossed edge links to one or two others.
    type Edge = (usize, usize, bool);
    let ends = |(i, j, up): Edge| [(i, j), (i + usize::from(!up), j + usize::from(up))];
    let crossing = |edge: Edge| {
        let [(a, from), (b, to)] = ends(edge).map(|(i, j)| (grid[j][i], place(i, j)));
        let share = 1.0 / (1.0 + (b.size - a.size).exp2());
        [0, 1].map(|k| from[k] + share * (to[k] - from[k]))
    };
    let (mut links, mut order) = (FxHashMap::<Edge, Vec<Edge>>::default(), Vec::new());
    for (i, j) in (0..cells).flat_map(|j| (0..cells).map(move |i| (i, j))) {
        let is_crossed =
            |&edge: &Edge| matches!(ends(edge).map(|(i, j)| grid[j][i].negative), [true, false] | [false, true]);
        let mut crossed: Vec<Edge> =
            [(i, j, false), (i + 1, j, true), (i, j + 1, false), (i, j, true)].into_iter().filter(is_crossed).collect();
        if crossed.len() == 4 {
            // Two branches meet in this cell, or nearly: draw them crossing.
            crossed.swap(1, 2);
        }
        for pair in crossed.chunks_exact(2) {
            links.entry(pair[0]).or_default().push(pair[1]);
            links.entry(pair[1]).or_default().push(pair[0]);
            order.extend_from_slice(pair);
        }
    }
    order.arrange_by_key(|edge| links[edge].len());
    let mut contour = Contour::default();
    for start in order {
        let (mut edge, mut line) = (start, vec![crossing(start)]);
        while let Some(next) = links.get_mut(&edge).and_then(Vec::pop) {
            links.entry(next).or_default().retain(|&other| other != edge);
            line.push(crossing(next));
            edge = next;
        }
        contour.lines.extend((line.len() > 1).then_some(line));
    }

    let around = |i: usize, j: usize| (0..9).map(move |k| (i + k % 3 - 1, j + k / 3 - 1));
    let is_dip = |&(i, j): &(usize, usize)| {
        around(i, j).all(|(k, l)| {
            grid[l][k].negative == grid[j][i].negative && (grid[l][k].size, k, l) >= (grid[j][i].size, i, j)
        })
    };
    for (i, j) in (1..cells).flat_map(|j| (1..cells).map(move |i| (i, j))).filter(is_dip).take(DIPS) {
        let rim = around(i, j).map(|(k, l)| grid[l][k].size).fold(f64::MIN, f64::max);
        contour.dots.extend(search(f, window, place(i, j), grid[j][i], rim, 1.0 / cells as f64, context)?);
    }
    Ok(contour)
}

/// Walks downhill from `place` with a shrinking step, to a zero if the size keeps falling or the sign turns.
fn search(
    f: &Poly,
    window: Window,
    mut place: Point,
    mut best: Value,
    rim: f64,
    mut step: f64,
    context: &Context,
) -> Result<Option<Point>> {
    let mut halvings = 0;
    for _ in 0..4 * HALVINGS {
        let (centre, mut highest) = (place, best.size);
        for down in [-step, 0.0, step] {
            context.check()?;
            let mut line = ScanLine::new(f, window.point([0.0, centre[1] + down])[1]);
            for trial in [-step, 0.0, step].map(|across| [centre[0] + across, centre[1] + down]) {
                let value = line.value(window.point(trial)[0]);
                if value.negative != best.negative || value.size < rim - FALL_BITS {
                    return Ok(Some(trial));
                }
                highest = highest.max(value.size);
                if value.size < best.size {
                    (place, best) = (trial, value);
                }
            }
        }
        if place == centre {
            (step, halvings) = (step / 2.0, halvings + 1);
        }
        // A flat neighbourhood is the floor of a dip that does not reach zero.
        if halvings == HALVINGS || highest - best.size < 0.01 {
            break;
        }
    }
    Ok(None)
}
