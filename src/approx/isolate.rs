//! Disjoint discs round the roots of an irreducible polynomial.
//!
//! Aberth's iteration guesses, at a precision that climbs until the proof succeeds: n disjoint discs that each hold
//! a root hold one each. A disc centred on the real axis then holds a real root, or it would hold the conjugate too.

use dashu_int::IBig;

use super::{Arithmetic, Big, Complex, DOUBLE_PRECISION, Disc, Double, Real, aberth};
use crate::cast::{Narrow, whole};
use crate::context::Context;
use crate::error::Result;
use crate::{cost, integer, limits};

/// The discs stay disjoint when this many bits wider, so that Newton's method keeps to its root from then on.
const ROOM_BITS: usize = 4;

/// A disc for each real root and for each root above the real axis, for `f` of degree 2 or more.
pub(crate) fn upper_half(f: &[IBig], context: &Context) -> Result<Vec<Disc>> {
    let mut guesses = Guesses { f, points: Vec::new(), precision: 0, context };
    // Doubles only prepare the way: their roots would each need a step in big integers, which costs far more.
    guesses.improve::<f64>(DOUBLE_PRECISION)?;
    let mut settled = guesses.improve::<Double>(Double::PRECISION)?;
    loop {
        if settled && let Some(discs) = guesses.prove()? {
            return Ok(discs);
        }
        settled = guesses.improve::<Big>(2 * guesses.precision)?;
    }
}

fn conjugate(disc: &Disc) -> Option<Disc> {
    (!disc.im.is_zero()).then(|| Disc { im: -&disc.im, ..disc.clone() })
}

/// Roughly what it costs to enclose one root of `f` to this many bits.
struct Guesses<'a> {
    f: &'a [IBig],
    points: Vec<Complex<Big>>,
    precision: usize,
    context: &'a Context,
}

impl Guesses<'_> {
    /// Goes on from the last guesses at a higher precision, and says whether they have settled.
    fn improve<T: Real>(&mut self, precision: usize) -> Result<bool> {
        limits::check_memory(self.f.len() as f64 * (precision as f64 + 512.0), "the roots at this precision")?;
        self.context.progress("separating roots", 0, 0)?;
        let mut points = aberth::start::<T>(self.f, precision);
        // Guesses that the last precision could not tell apart must not coincide.
        let nudge = Big::from_integer(&IBig::ONE, 4 - self.precision.narrow::<i64>(), precision);
        let reach = integer::height(self.f) as f64 + 2.0;
        for (k, (point, old)) in points.iter_mut().zip(&self.points).enumerate() {
            if old.log2().abs() < reach {
                let turn = Complex::polar(1.0, k as f64 + 1.0, precision).scale(&nudge);
                *point = Complex::from_big(&old.add_product(old, &turn), precision);
            }
        }
        let settled = aberth::settle(self.f, &mut points, precision, self.context)?;
        (self.points, self.precision) = (points.iter().map(Complex::to_big).collect(), precision);
        Ok(settled)
    }

    fn prove(&self) -> Result<Option<Vec<Disc>>> {
        let (degree, trusted) = (self.f.len() - 1, (self.precision * 5 / 8) as f64);
        let is_real = |point: &Complex<Big>| point.im.log2() < point.log2() - trusted;
        let upper = self.points.iter().filter_map(|point| match is_real(point) {
            true => Some(Complex::real(point.re.clone())),
            false => (!integer::is_negative(&point.im.mantissa)).then(|| point.clone()),
        });
        let upper: Vec<_> = upper.filter(|point| point.log2().abs() < integer::height(self.f) as f64 + 2.0).collect();
        if upper.iter().map(|point| if point.im.mantissa.is_zero() { 1 } else { 2 }).sum::<usize>() != degree {
            return Ok(None);
        }
        self.context.progress("proving error bounds", 0, 0)?;
        let work = upper.len() as f64 * cost::approx::refining(self.f.len(), self.precision);
        let discs = self.context.map(&upper, work, |point| {
            Disc::enclose(self.f, point, self.precision, whole(point.log2() - trusted), self.context)
        })?;
        let Some(discs) = discs.into_iter().collect::<Option<Vec<Disc>>>() else { return Ok(None) };
        let all: Vec<Disc> = discs.iter().filter_map(conjugate).chain(discs.iter().cloned()).collect();
        Ok((all.len() == degree && !Disc::crowded(&all, ROOM_BITS, self.context)?.contains(&true)).then_some(discs))
    }
}
