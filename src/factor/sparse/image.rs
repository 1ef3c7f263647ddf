//! The bivariate image under xᵢ = αᵢ·t^wᵢ·y^sᵢ, and its factors.

use dashu_int::IBig;

use super::direction::{Direction, weigh};
use crate::Method;
use crate::context::{Context, Random};
use crate::error::Result;
use crate::factor::{Powers, irreducibles};
use crate::limits;
use crate::poly::{Poly, integer};

/// With coefficients of this many bits, chance does not split an image at αᵢ = ±1, where they stay narrow.
const VARIED_BITS: usize = 10;
/// Large dense input is often built from sums of variables, which ±1 does split, and a false start on it is dear.
const LARGE_TERMS: usize = 4000;
const DENSE_CELLS: f64 = 300.0;
/// The most bits that the power of one αᵢ may add to a coefficient in the first attempt; later ones allow 2¹² times that.
const POWER_BITS: u64 = 1 << 12;
/// The most cells in a bivariate image. Past it, y is left out and the fibre stands in.
const IMAGE_CELLS: f64 = 20_000.0;

pub(crate) struct Substitution {
    /// The αᵢ.
    pub point: Vec<i64>,
    /// The sᵢ.
    slopes: Vec<i64>,
}

impl Substitution {
    pub fn choose(f: &Poly, direction: &Direction, attempt: usize, random: &mut Random) -> Self {
        let degrees = f.degrees();
        let cells: f64 = degrees.iter().map(|&degree| f64::from(degree) + 1.0).product();
        let is_large_and_dense = f.len() >= LARGE_TERMS && cells <= DENSE_CELLS * f.len() as f64;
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
        others.sort_by_cached_key(|&i| if attempt == 0 { u64::from(degrees[i]) } else { random.word() });
        let (mut slopes, mut height) = (vec![0; f.arity()], 1.0);
        for &i in others.iter().take(1 + attempt) {
            height += f64::from(degrees[i]);
            if height * direction.width as f64 <= IMAGE_CELLS && f.arity() > 2 {
                slopes[i] = 1;
            }
        }
        Self { point, slopes }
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
        substitution.slopes =
            (0..f.arity()).map(|i| if Some(i) == pivot { 0 } else { 1 + random.below(steepest) as i64 }).collect();
        if f.arity() == 2 && attempt == 0 {
            substitution.point = vec![1; 2];
        }
        substitution
    }

    /// The primitive image of `f`, free of monomials, and the content taken from it; none if it loses its lowest
    /// power of t, for then a factor's image could be constant.
    pub fn apply(&self, f: &Poly, direction: &Direction, context: &Context) -> Result<Option<(Poly, IBig)>> {
        let (depths, heights) = (direction.depths(f)?.1, weigh(f, &self.slopes));
        let width = depths.iter().max().copied().unwrap_or(0);
        let columns = heights.iter().max().map_or(1, |&height| height as usize + 1);
        let degrees = f.degrees();
        let moved: Vec<usize> = (0..f.arity()).filter(|&i| self.point[i].abs() > 1).collect();
        let flipped: Vec<usize> = (0..f.arity()).filter(|&i| self.point[i] == -1).collect();
        let bits: f64 = moved.iter().map(|&i| f64::from(degrees[i]) * (self.point[i].abs() as f64).log2()).sum();
        let cells = (width + 1) as f64 * columns as f64;
        limits::check_memory(cells * size_of::<IBig>() as f64 + cells.min(f.len() as f64) * bits / 8.0, "an image")?;

        let mut sums = vec![IBig::ZERO; (width + 1) * columns];
        for (term, (exponents, coefficient)) in f.terms().enumerate() {
            if term % 1024 == 0 || bits > POWER_BITS as f64 {
                context.check()?;
            }
            let mut scale: i64 = if flipped.iter().fold(0, |odd, &i| odd ^ exponents[i]) % 2 == 1 { -1 } else { 1 };
            let mut value = coefficient.clone();
            for &i in &moved {
                match self.point[i].checked_pow(exponents[i]) {
                    Some(power) => match scale.checked_mul(power) {
                        Some(product) => scale = product,
                        None => value *= std::mem::replace(&mut scale, power),
                    },
                    None => value *= IBig::from(self.point[i]).pow(exponents[i] as usize),
                }
            }
            sums[(width - depths[term]) * columns + heights[term] as usize] += value * scale;
        }
        if sums[..columns].iter().all(IBig::is_zero) {
            return Ok(None);
        }
        let occupied = |column: usize| sums[column..].iter().step_by(columns).any(|sum| !sum.is_zero());
        let lowest = (0..columns).position(occupied).unwrap_or(0);
        let mut image = Poly::zero(2);
        for (cell, sum) in sums.into_iter().enumerate().rev().filter(|(_, sum)| !sum.is_zero()) {
            image.push(&[(cell / columns) as u32, (cell % columns - lowest) as u32], sum);
        }
        let content = image.remove_content();
        Ok(Some((image, content)))
    }
}

pub(super) struct Image {
    pub substitution: Substitution,
    /// Irreducible, each of positive degree in t since the leading coefficient is a monomial.
    pub factors: Powers,
    content: IBig,
}

impl Image {
    pub fn new(f: &Poly, direction: &Direction, substitution: Substitution, context: &Context) -> Result<Option<Self>> {
        let Some((image, content)) = substitution.apply(f, direction, context)? else { return Ok(None) };
        let factors: Powers = crate::factor::powers(irreducibles(&image, context)?)
            .into_iter()
            .map(|(g, power)| (g.primitive(), power))
            .collect();
        context.explain(|| {
            let degrees: Vec<_> = factors.iter().map(|(g, power)| (g.exponents(0)[0], *power)).collect();
            let Substitution { point, slopes } = &substitution;
            format!(
                "at {point:?} times t^{:?} times y^{slopes:?}, the factors' degrees and multiplicities are {degrees:?}",
                direction.weights
            )
        });
        Ok(Some(Self { substitution, factors, content }))
    }

    /// The number of factors, each counted as often as it occurs.
    pub fn count(&self) -> u64 {
        self.factors.iter().map(|factor| factor.1).sum()
    }

    /// A multiple of the heaviest coefficient of the factor that has image `index`, given that of the polynomial.
    pub fn multiplier(&self, index: usize, heaviest: &IBig) -> IBig {
        integer::content([heaviest, &(&self.factors[index].0.coefficients()[0] * &self.content)])
    }

    /// Credits lifting with a factor if no engine had a bivariate image to work on.
    pub fn credit(&self, context: &Context) {
        if context.options.method == Method::Auto && self.substitution.slopes.iter().all(|&slope| slope == 0) {
            context.credit(Method::Modular);
        }
    }
}
