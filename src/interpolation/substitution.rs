//! The substitution xᵢ = αᵢ·t^wᵢ·y^sᵢ, and the choice of a point α that is not special.

use dashu_int::IBig;

use super::direction::{Direction, Extent, Form};
use crate::cast::Narrow;
use crate::context::{Context, Random};
use crate::error::Result;
use crate::limits;
use crate::poly::{Poly, cells};
use crate::sort::Arrange;

/// A generic point takes its coordinates from the primes below this, so that no product of them is a power…
const PRIME_RANGE: usize = 1 << 12;
/// …and gives them as many bits as keep a monomial within the first of these, or else within the second.
const NARROW_BITS: u64 = 100;
const WIDEST_BITS: u64 = 480;
/// Coordinates of fewer bits than the first of these meet by chance too often, and the second is the least of any use.
const SAFE_BITS: u64 = 8;
const LEAST_BITS: u64 = 4;
/// The total degree is estimated from this many terms.
const SAMPLED_TERMS: usize = 8;

/// For each even number below [`PRIME_RANGE`], the first prime after it.
const NEXT_PRIME: [u16; PRIME_RANGE / 2] = {
    let mut table = [0; PRIME_RANGE / 2];
    let mut half = 0;
    let mut prime = 3u16;
    while half < table.len() {
        let mut divisor = 3;
        while divisor * divisor <= prime && !prime.is_multiple_of(divisor) {
            divisor += 2;
        }
        if divisor * divisor <= prime || (prime as usize) < 2 * half {
            prime += 2;
        } else {
            table[half] = prime;
            half += 1;
        }
    }
    table
};

/// With coefficients of this many bits, chance does not split an image at αᵢ = ±1, where they stay narrow.
pub(crate) const VARIED_BITS: usize = 10;
/// Large dense input is often built from sums of variables, which ±1 does split, and a false start on it is dear.
const LARGE_TERMS: usize = 4000;
const DENSE_CELLS: f64 = 300.0;
/// Past this degree a fibre at primes is so wide that splitting it is most of the work on a short polynomial. So ±1 is
/// tried first if its terms are scattered, with this many cells of its box for each.
const SIGNS_DEGREE: u64 = 25;
const SCATTERED_CELLS: f64 = 30.0;
/// The most bits that the power of one αᵢ may add to a coefficient in the first attempt; later ones allow 2¹² times that.
const POWER_BITS: u64 = 1 << 12;
/// The most cells in a bivariate image. Past it, y is left out and the fibre stands in.
const IMAGE_CELLS: f64 = 20_000.0;

pub(crate) struct Substitution {
    /// The αᵢ.
    pub point: Vec<i64>,
    /// The sᵢ.
    y_powers: Form,
}

impl Substitution {
    /// One with no y, as a rule at distinct primes, unless the degrees are too high for that. Later attempts go higher.
    ///
    /// Real polynomials have symmetries that make small points special: their fibres there split too far.
    pub fn generic(
        f: &Poly,
        degrees: &[u32],
        direction: &Direction,
        attempt: usize,
        random: &mut Random,
    ) -> Option<Self> {
        let fixed = direction.lone_variable();
        let moving = |i: &usize| Some(*i) != fixed && degrees[*i] > 0;
        let degree = |term: usize| (0..f.arity()).filter(moving).map(|i| u64::from(f.exponents(term)[i])).sum::<u64>();
        let sampled = (0..f.len()).step_by(f.len().div_ceil(SAMPLED_TERMS)).map(degree);
        let degree = sampled.chain((0..f.arity()).filter(moving).map(|i| degrees[i].into())).fold(1, u64::max);
        if WIDEST_BITS / degree < LEAST_BITS {
            return None;
        }
        let is_short_and_sparse = f.len() < LARGE_TERMS && cells(degrees) > SCATTERED_CELLS * f.len() as f64;
        if attempt == 0 && degree > SIGNS_DEGREE && is_short_and_sparse && f.height() >= VARIED_BITS {
            let point = (0..f.arity()).map(|i| if moving(&i) { random.nonzero(1) } else { 1 }).collect();
            return Some(Self { point, y_powers: Form::default() });
        }
        let bits = (NARROW_BITS / degree).max(SAFE_BITS).min(WIDEST_BITS / degree).min(PRIME_RANGE.ilog2().into());
        let range = 1 << (bits + 2 * attempt.min(20) as u64);
        let mut point = vec![1; f.arity()];
        for i in (0..f.arity()).filter(moving) {
            let mut draws = std::iter::repeat_with(|| {
                let half = random.below(range / 2);
                usize::try_from(half)
                    .ok()
                    .and_then(|half| NEXT_PRIME.get(half))
                    .map_or(2 * half.narrow::<i64>() + 1, |&prime| prime.into())
            });
            let recent = &point[i.saturating_sub(64)..i];
            point[i] = draws.by_ref().take(8).find(|a| !recent.contains(a)).or(draws.next()).unwrap_or(3);
        }
        Some(Self { point, y_powers: Form::default() })
    }

    /// One at a small point, with a y if the image has room for it.
    pub fn choose(f: &Poly, direction: &Direction, attempt: usize, random: &mut Random) -> Self {
        let degrees = f.degrees();
        let is_large_and_dense = f.len() >= LARGE_TERMS && cells(&degrees) <= DENSE_CELLS * f.len() as f64;
        let plain = attempt == 0 && f.height() >= VARIED_BITS && !is_large_and_dense;
        let range = ((f.arity() as u64).min(8) + 2) << (attempt / 2).min(40);
        let mut point = Vec::new();
        for &degree in &degrees {
            let affordable = (POWER_BITS << (4 * attempt).min(12)) / u64::from(degree.max(1));
            let range = if plain { 1 } else { range.min(1 << affordable.min(50)) };
            // Equal or opposite values are the commonest special points of structured input.
            let mut draws = std::iter::repeat_with(|| random.nonzero(range));
            let unusual =
                draws.by_ref().take(8).find(|a| a.abs() > 1 && point.iter().all(|b: &i64| b.abs() != a.abs()));
            point.push(unusual.or(draws.next()).unwrap_or(1));
        }

        // The first image keeps one more variable; later ones move more of them with y.
        let pivot = (0..f.arity()).filter(|&i| direction.weights[i] != 0).max_by_key(|&i| degrees[i]);
        let mut others: Vec<usize> = (0..f.arity()).filter(|&i| Some(i) != pivot && degrees[i] > 0).collect();
        others.arrange_by_cached_key(|&i| if attempt == 0 { u64::from(degrees[i]) } else { random.word() });
        let mut y_powers = vec![0; f.arity()];
        let mut height = 1.0;
        for &i in others.iter().take(1 + attempt) {
            height += f64::from(degrees[i]);
            if height * direction.width as f64 <= IMAGE_CELLS && f.arity() > 2 {
                y_powers[i] = 1;
            }
        }
        Self { point, y_powers: Form::new(&y_powers) }
    }

    /// Whether a degree too high for any other value holds some variable at ±1, where images often split too far.
    pub fn is_pinned(f: &Poly) -> bool {
        f.degrees().iter().any(|&degree| u64::from(degree) > POWER_BITS << 12)
    }

    /// One that moves every variable but one with y, so that the image is likely to split over ℂ only as `f` does.
    pub fn thorough(f: &Poly, direction: &Direction, attempt: usize, random: &mut Random) -> Self {
        let mut substitution = Self::choose(f, direction, attempt, random);
        let pivot = (0..f.arity()).filter(|&i| direction.weights[i] != 0).min_by_key(|&i| direction.weights[i].abs());
        let steepest = 1 + (attempt as u64).div_ceil(2).min(3);
        let y_power = |i| if Some(i) == pivot { 0 } else { 1 + random.below(steepest).narrow::<i64>() };
        substitution.y_powers = Form::new(&(0..f.arity()).map(y_power).collect::<Vec<i64>>());
        if f.arity() == 2 && attempt == 0 {
            substitution.point = vec![1; 2];
        }
        substitution
    }

    pub fn has_y(&self) -> bool {
        !self.y_powers.is_zero()
    }

    /// The primitive image of `f`, free of monomials, and the content taken from it; none if it loses its highest or
    /// lowest power of t, for then a factor's image could be constant.
    pub fn apply(&self, f: &Poly, direction: &Direction, context: &Context) -> Result<Option<(Poly, IBig)>> {
        self.apply_within(f, &f.degrees(), direction, direction.extent(f, context)?, context)
    }

    /// The same, given at least the degrees of `f`, and its extent `across` the direction.
    pub fn apply_within(
        &self,
        f: &Poly,
        degrees: &[u32],
        direction: &Direction,
        across: Extent,
        context: &Context,
    ) -> Result<Option<(Poly, IBig)>> {
        let up = self.y_powers.extent(f);
        let rows = across.width() + 1;
        let columns = up.width() + 1;
        limits::check_memory(rows as f64 * columns as f64 * size_of::<IBig>() as f64, "an image")?;
        let cell = |e: &[u32]| across.above(direction.form().at(e)) * columns + up.above(self.y_powers.at(e));
        let sums = f.specialize(&self.point, degrees, rows * columns, cell, context)?;
        if [0, rows - 1].iter().any(|row| sums[row * columns..][..columns].iter().all(IBig::is_zero)) {
            return Ok(None);
        }
        let occupied = |column: usize| sums[column..].iter().step_by(columns).any(|sum| !sum.is_zero());
        let lowest = (0..columns).position(occupied).unwrap_or(0);
        let mut image = Poly::with_capacity(2, sums.len().min(f.len()));
        for (cell, sum) in sums.into_iter().enumerate().rev().filter(|(_, sum)| !sum.is_zero()) {
            image.push(&[(cell / columns).narrow(), (cell % columns - lowest).narrow()], sum);
        }
        let content = image.remove_content();
        Ok(Some((image, content)))
    }
}
