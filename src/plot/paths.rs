//! The paths of the roots x in the complex plane, as y goes once round a circle about the origin.

use std::f64::consts::TAU;

use dashu_int::IBig;

use super::Point;
use crate::Rational;
use crate::approx::{Big, Complex, Curve, DOUBLE_PRECISION, Double, Effort, Real, Tracker, aberth};
use crate::context::Context;
use crate::error::Result;
use crate::poly::multiplicities;
use crate::poly::{Poly, bivariate};

/// Radii tried, in hundredths, until one meets no singular fibre.
const RADII: [u32; 4] = [90, 83, 71, 57];
/// Points on all the paths together, and the fewest and most on one.
const POINTS: usize = 20_000;
const STOPS: [usize; 2] = [48, 240];
/// The paths of a factor with more roots would only blacken the picture.
const MOST_ROOTS: u32 = 500;
/// The good bits that a drawing needs.
const DRAWN_BITS: f64 = 14.0;

pub(super) struct Paths {
    pub radius: f64,
    /// For each factor, the path of each root from y = radius; none if they could not be followed.
    pub roots: Vec<Option<Vec<Vec<Point>>>>,
}

pub(super) fn follow(factors: &[Poly], context: &Context) -> Result<Paths> {
    let count: usize = factors.iter().map(|f| f.exponents(0)[0] as usize).sum();
    let stops = (POINTS / count.max(1)).clamp(STOPS[0], STOPS[1]);
    let mut paths = Paths { radius: 0.0, roots: Vec::new() };
    for radius in RADII {
        let roots = factors.iter().map(|f| of_factor(f, radius, stops, context)).collect::<Result<_>>()?;
        paths = Paths { radius: f64::from(radius) / 100.0, roots };
        if paths.roots.iter().all(Option::is_some) {
            break;
        }
    }
    Ok(paths)
}

fn of_factor(f: &Poly, radius: u32, stops: usize, context: &Context) -> Result<Option<Vec<Vec<Point>>>> {
    let degrees = f.degrees();
    if degrees[0] == 0 {
        return Ok(Some(Vec::new()));
    }
    if degrees[0] > MOST_ROOTS {
        return Ok(None);
    }
    let cells = (f64::from(degrees[0]) + 16.0) * f64::from(degrees[1]);
    crate::limits::check_memory(cells * 16.0, "a plot of this degree")?;
    let f = bivariate::stretch(f, &Rational::from_parts(radius.into(), 100u8.into()), context)?;
    let fibre = bivariate::fibre(&f, 1, context)?;
    if fibre[degrees[0] as usize].is_zero() || !multiplicities::is_squarefree(&fibre, context)? {
        return Ok(None);
    }
    for rung in 0..3 {
        let paths = match rung {
            0 => round::<f64>(&f, &fibre, stops, DOUBLE_PRECISION, context),
            1 => round::<Double>(&f, &fibre, stops, Double::PRECISION, context),
            _ => round::<Big>(&f, &fibre, stops, 192 + 2 * degrees[0] as usize, context),
        };
        if let Some(paths) = paths? {
            return Ok(Some(paths));
        }
    }
    Ok(None)
}

/// The paths as y goes round the unit circle.
fn round<T: Real>(
    f: &Poly,
    fibre: &[IBig],
    stops: usize,
    precision: usize,
    context: &Context,
) -> Result<Option<Vec<Vec<Point>>>> {
    let mut roots = aberth::start::<T>(fibre, precision);
    if !aberth::settle(fibre, &mut roots, precision, context)? {
        return Ok(None);
    }
    let (curve, effort) =
        (Curve::<T>::new(f, precision)?, Effort { tolerance: 0.1, steps: 30 * roots.len() * (stops + roots.len()) });
    let mut tracker = Tracker::new(&curve, Complex::from_f64(1.0, 0.0, precision), &roots, effort, context)?;
    if tracker.good_bits()? < DRAWN_BITS {
        return Ok(None);
    }
    let mut paths = vec![Vec::new(); roots.len()];
    for stop in 0..=stops {
        context.progress("following roots", stop, stops)?;
        if stop > 0 && !tracker.move_to(&Complex::polar(1.0, TAU * stop as f64 / stops as f64, precision))? {
            return Ok(None);
        }
        paths.iter_mut().zip(tracker.roots()).for_each(|(path, root)| path.push([root.re.to_f64(), root.im.to_f64()]));
    }
    Ok(Some(paths))
}
