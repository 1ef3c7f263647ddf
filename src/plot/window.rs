//! The part of the plane that a picture shows.

use std::str::FromStr;

use dashu_int::IBig;

use super::{Point, contour};
use crate::approx::{Complex, DOUBLE_PRECISION, aberth};
use crate::context::Context;
use crate::error::{Error, Result};
use crate::modular::dense;
use crate::poly::{Poly, bivariate};
use crate::sort::Arrange;

/// The widest and narrowest windows, which keep all the drawing's arithmetic in range.
const LARGEST: f64 = 1e100;
const SMALLEST: f64 = 1e-100;
/// The half-width of a window over the distance of the landmarks from the origin.
const SURROUNDINGS: f64 = 2.0;
/// How often the window may shrink towards closed curves.
const ZOOMS: usize = 12;
/// The roots of a longer section are estimated from its coefficients alone.
const SOLVED_DEGREE: usize = 300;

/// A rectangle of the real plane. As text it is `X0,X1,Y0,Y1`.
#[derive(Clone, Copy, Debug, PartialEq)]
pub struct Window {
    /// The range of x, and that of y.
    pub(super) ranges: [[f64; 2]; 2],
}

impl Window {
    /// The window from `x[0]` to `x[1]` and from `y[0]` to `y[1]`; each range must rise.
    pub fn new(x: [f64; 2], y: [f64; 2]) -> Result<Self> {
        let usable = |[low, high]: [f64; 2]| {
            let size = low.abs().max(high.abs());
            (SMALLEST..=LARGEST).contains(&size) && high - low >= size * 1e-12
        };
        if usable(x) && usable(y) {
            return Ok(Self { ranges: [x, y] });
        }
        Err(Error::input("a window needs X0 < X1 and Y0 < Y1, between 1e-100 and 1e100 in size and apart in 12 digits"))
    }

    pub(super) fn square(centre: Point, half: f64) -> Self {
        let half = half.max(centre[0].abs().max(centre[1].abs()) * 1e-9).clamp(SMALLEST, LARGEST);
        Self { ranges: centre.map(|centre| [centre - half, centre + half]) }
    }

    /// Where `point` lies, from 0 to 1 across the window in each direction.
    pub(super) fn locate(&self, point: Point) -> Point {
        [0, 1].map(|k| (point[k] - self.ranges[k][0]) / (self.ranges[k][1] - self.ranges[k][0]))
    }

    /// The point that lies at `place`.
    pub(super) fn point(&self, place: Point) -> Point {
        [0, 1].map(|k| self.ranges[k][0] + place[k] * (self.ranges[k][1] - self.ranges[k][0]))
    }
}

impl FromStr for Window {
    type Err = Error;

    fn from_str(text: &str) -> Result<Self> {
        match text.split(',').map(|number| number.trim().parse().ok()).collect::<Option<Vec<f64>>>().as_deref() {
            Some(&[x0, x1, y0, y1]) => Self::new([x0, x1], [y0, y1]),
            _ => Err(Error::input("a window is four numbers, X0,X1,Y0,Y1, such as -3,3,-2,2")),
        }
    }
}

/// A square about the origin that holds most of each factor's crossings with the axes and the diagonal, real or
/// complex. If the curves all close up inside it, it shrinks to fit them.
pub(super) fn choose(factors: &[Poly], context: &Context) -> Result<Window> {
    let mut reach = f64::NEG_INFINITY;
    for f in factors {
        let diagonal = f.clone().map_exponents(2, |old, new| new[0] = old[0].saturating_add(old[1]));
        let mut sizes = Vec::new();
        for section in
            [f.clone(), bivariate::transpose(f.clone()), diagonal].iter().filter(|section| !section.is_zero())
        {
            crate::limits::check_memory(f64::from(section.exponents(0)[0]) * 1024.0, "a plot of this degree")?;
            sizes.extend(root_sizes(&dense::trimmed(bivariate::fibre(section, 0, context)?), context)?);
        }
        sizes.arrange_by(f64::total_cmp);
        reach = sizes.get(sizes.len() * 4 / 5).map_or(reach, |&size| reach.max(size));
    }
    let wide = Window::square([0.0; 2], SURROUNDINGS * if reach.is_finite() { reach.exp2() } else { 1.0 });
    let (mut window, mut has_lines) = (wide, false);
    for _ in 0..ZOOMS {
        let mut places: Vec<Point> = Vec::new();
        for f in factors {
            let curve = contour::trace(f, window, contour::COARSE, context)?;
            has_lines |= !curve.lines.is_empty();
            places.extend(curve.lines.into_iter().flatten().chain(curve.dots));
        }
        let bounds = [0, 1].map(|k| places.iter().fold([1f64, 0f64], |[low, high], p| [low.min(p[k]), high.max(p[k])]));
        let span = (bounds[0][1] - bounds[0][0]).max(bounds[1][1] - bounds[1][0]);
        if places.is_empty() || span > 0.7 || bounds.iter().any(|[low, high]| *low < 0.01 || *high > 0.99) {
            break;
        }
        let (centre, width) =
            (window.point(bounds.map(|[low, high]| (low + high) / 2.0)), window.ranges[0][1] - window.ranges[0][0]);
        window = Window::square(centre, width * (0.65 * span).max(0.15));
    }
    // Isolated points have no size to fit.
    Ok(if has_lines { window } else { wide })
}

/// The logarithms of the absolute values of the nonzero roots, roughly.
fn root_sizes(f: &[IBig], context: &Context) -> Result<Vec<f64>> {
    let f = &f[f.iter().position(|c| !c.is_zero()).unwrap_or(f.len())..];
    if f.len() < 2 {
        return Ok(Vec::new());
    }
    let start: Vec<Complex<f64>> = aberth::start(f, 0);
    let mut roots = start.clone();
    if f.len() <= SOLVED_DEGREE {
        aberth::settle(f, &mut roots, DOUBLE_PRECISION, context)?;
    }
    let size = |(root, start): (&Complex<f64>, &Complex<f64>)| {
        [root.log2(), start.log2()].into_iter().find(|size| size.is_finite())
    };
    Ok(roots.iter().zip(&start).filter_map(size).collect())
}
