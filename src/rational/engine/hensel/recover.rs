//! Guesses at the factors over the integers that have given fibres and multiplicities.
//!
//! Each factor leaves the lifting at the order, and the remaindering at the prime, at which it is stable. So the cost
//! follows the factors and not their bounds, which serve only to give up on a fibre that is no factor's.

use std::cell::OnceCell;

use dashu_base::BitTest;
use dashu_int::IBig;

use super::image::{self, Shape};
use crate::context::Context;
use crate::error::Result;
use crate::integer;
use crate::lifting::Expansion;
use crate::modular::primes::{self, Remainders};
use crate::modular::{Ring, Word, dense, fractions};
use crate::poly::{Poly, bivariate};
use crate::polytope::Polygon;
use crate::step::counted;

/// Up to this size of y a series may well have gaps, so a factor that looks stable is tried on another fibre.
const SPECIAL: u64 = 2;
/// A factor has degree at least 1 in y, and one order must be to spare.
const LEAST_ORDERS: usize = 3;

/// The fibre of a supposed factor, and its multiplicity.
pub(crate) type Seed = (Vec<IBig>, u64);

enum State {
    /// No prime has shown it yet.
    Unseen,
    /// Its coefficients by powers of x and then of y, scaled so that the fibre is the seed.
    Open(Remainders),
    Found(Poly),
    /// It is no factor, or is left to division.
    Dropped,
}

struct Track<'a> {
    /// The two halves of its seed.
    fibre: &'a [IBig],
    multiplicity: u64,
    state: State,
    /// The degree in y and the [weight](Shape::weight), once it is seen.
    degree: usize,
    weight: usize,
    /// The Newton polygon's bound on its degree in y, when it has the lead of the whole polynomial.
    bound: usize,
}

/// For each of the `seeds`, whose powers make up the fibre of `f` at `y`, a likely factor of `f`.
///
/// There is none for a seed that is no factor's, nor for the last to be found if division would give it.
/// `f` must have no factor in one variable alone.
pub(crate) fn recover(f: &Poly, y: i64, seeds: &[Seed], round: usize, context: &Context) -> Result<Vec<Option<Poly>>> {
    let polygon = Polygon::of(f);
    let mut tracks: Vec<Track> = seeds.iter().map(|seed| Track::new(seed, &polygon)).collect();
    let sizes = Sizes { f, y, seeds, known: OnceCell::new() };
    let count =
        primes::search(primes::for_round(Word::BITS, round, context).enumerate(), context, |(count, field)| {
            let waiting: Vec<usize> =
                (0..tracks.len()).filter(|&i| matches!(tracks[i].state, State::Unseen | State::Open(_))).collect();
            if waiting.is_empty() || is_left_to_division(&tracks, &waiting) {
                return Ok(Some(count));
            }
            context.progress("lifting modulo primes", count, 0)?;
            let monic = seeds.iter().map(|(fibre, _)| dense::monic_image(&field, fibre)).collect::<Option<Vec<_>>>();
            let Some(monic) = monic else { return Ok(None) };
            let rows = bivariate::reduce(&field, f)?;
            let powers = tracks.iter().map(|track| track.multiplicity).collect();
            if let Some(expansion) = Expansion::start(&field, rows, field.small(y), &monic, powers, context)? {
                lift(expansion, y, &mut tracks, waiting, context)?;
                tracks.iter_mut().try_for_each(|track| track.settle(&sizes, context))?;
            }
            Ok(None)
        })?;
    context.explain(|| format!("lifting took {}", counted(count, "prime")));
    let factor = |track: Track| if let State::Found(factor) = track.state { Some(factor) } else { None };
    Ok(tracks.into_iter().map(factor).collect())
}

/// Whether only a simple factor is `waiting`, and every other seed is a factor's, so that it is their quotient.
fn is_left_to_division(tracks: &[Track], waiting: &[usize]) -> bool {
    matches!(waiting, [last] if tracks[*last].multiplicity == 1)
        && tracks.iter().all(|track| !matches!(track.state, State::Dropped))
}

/// Lifts modulo one prime, until each of the `waiting` has been seen or is past its bounds.
fn lift(
    mut expansion: Expansion,
    y: i64,
    tracks: &mut [Track],
    mut waiting: Vec<usize>,
    context: &Context,
) -> Result<()> {
    let field = expansion.field;
    let rows = expansion.rows();
    let lead_degree = rows[rows.len() - 1].len() - 1;
    let whole_weight = expansion.degree_in_y() + lead_degree;
    let points: usize = tracks.iter().map(|track| track.fibre.len() - 1).sum();
    let witness = OnceCell::new();
    let mut next_look = LEAST_ORDERS;
    while !waiting.is_empty() {
        if is_left_to_division(tracks, &waiting) && matches!(tracks[waiting[0]].state, State::Unseen) {
            tracks[waiting[0]].state = State::Dropped;
            break;
        }
        expansion.advance(context)?;
        let orders = expansion.len();
        let is_due = orders >= next_look;
        if is_due {
            // So the looks cost a fixed share of the lifting.
            next_look = orders + 1 + orders.saturating_mul(lead_degree.min(orders / 2)) / (2 * points + orders);
        }
        let spent = |track: &Track| (track.weight as u64).saturating_mul(track.multiplicity);
        let unspent = tracks.iter().map(spent).fold(whole_weight as u64, u64::saturating_sub);
        for index in std::mem::take(&mut waiting) {
            let track = &mut tracks[index];
            let is_past = orders as u64 >= unspent.saturating_add(spent(track)) / track.multiplicity + 2;
            let shape = if orders >= track.bound + 2 {
                image::clear(field, &expansion.sample(index), &expansion.lead(), track.bound, context)?
            } else if is_past || orders == track.weight + 2 || is_due && orders > track.weight + 2 {
                image::approximate(field, expansion.sample(index), lead_degree)
            } else {
                None
            };
            if let Some(shape) = shape
                && track.absorb(&expansion, index, &shape, y, &witness, context)?
            {
                continue;
            }
            if is_past || orders >= track.bound + 2 {
                track.state = State::Dropped;
            } else {
                waiting.push(index);
            }
        }
    }
    Ok(())
}

impl<'a> Track<'a> {
    fn new((fibre, multiplicity): &'a Seed, polygon: &Polygon) -> Self {
        let bound = polygon.degree_bound(fibre.len() - 1);
        Self { fibre, multiplicity: *multiplicity, state: State::Unseen, degree: 0, weight: 0, bound }
    }

    /// Takes in the image of this `shape`, unless it is plainly no factor. The `witness` is a random fibre.
    fn absorb(
        &mut self,
        expansion: &Expansion,
        index: usize,
        shape: &Shape,
        y: i64,
        witness: &OnceCell<(u64, Vec<u64>)>,
        context: &Context,
    ) -> Result<bool> {
        let field = expansion.field;
        let top = field.reduce(&self.fibre[self.fibre.len() - 1]);
        let Some(rows) = image::rows(expansion, index, shape, top, context)? else { return Ok(false) };
        if y.unsigned_abs() <= SPECIAL {
            let (place, whole) = witness.get_or_init(|| {
                let place = field.encode(context.random(field.prime()).word());
                (place, image::fibre(field, expansion.rows(), place))
            });
            let own = image::fibre(field, &rows, field.sub(place, &field.small(y)));
            if dense::divide(field, whole, &own).is_some_and(|(_, remainder)| !remainder.is_empty()) {
                return Ok(false);
            }
        }
        // An unlucky prime can only lower the degrees.
        if shape.weight() > self.weight {
            self.state = State::Open(Remainders::new(rows.len() * (shape.degree + 1)));
            (self.degree, self.weight) = (shape.degree, shape.weight());
        }
        if let State::Open(remainders) = &mut self.state
            && (shape.degree, shape.weight()) == (self.degree, self.weight)
        {
            remainders.absorb(field, image::in_y(field, &rows, field.small(y), shape.degree + 1, context)?);
        }
        Ok(self.weight > 0)
    }

    /// Reads the factor off if the primes so far suffice, and gives it up if they are more than any factor needs.
    fn settle(&mut self, sizes: &Sizes, context: &Context) -> Result<()> {
        let State::Open(remainders) = &self.state else { return Ok(()) };
        let mut values = fractions::integers(remainders, IBig::ONE);
        let bits = remainders.modulus.bit_len();
        if values.is_none() && bits > integer::height(self.fibre) + Word::BITS as usize {
            let (content, most_bits) = sizes.get(context)?;
            values = fractions::integers(remainders, content.clone());
            if values.is_none() && bits > *most_bits {
                self.state = State::Dropped;
            }
        }
        if let Some(mut values) = values {
            let coefficient = |i: usize, j: usize| std::mem::take(&mut values[i * (self.degree + 1) + j]);
            let factor = bivariate::from_fn([self.fibre.len() - 1, self.degree], coefficient);
            self.state = if factor.is_zero() { State::Dropped } else { State::Found(factor.primitive()) };
        }
        Ok(())
    }
}

/// What is needed only when a factor's fibre has a large content.
struct Sizes<'a> {
    f: &'a Poly,
    y: i64,
    seeds: &'a [Seed],
    known: OnceCell<(IBig, usize)>,
}

impl Sizes<'_> {
    /// The content of the whole fibre, which that of each factor's divides, and Gelfond's bound on the bits of a
    /// factor times it, with room to spare.
    fn get(&self, context: &Context) -> Result<&(IBig, usize)> {
        if let Some(known) = self.known.get() {
            return Ok(known);
        }
        let mut content = bivariate::lead_at(self.f, self.y);
        for (fibre, power) in self.seeds {
            content /= integer::power(&fibre[fibre.len() - 1], *power, context)?;
        }
        let degrees: usize = self.f.degrees().iter().map(|&degree| degree as usize).sum();
        let most_bits = self.f.height() + integer::bits(&content) + 2 * (degrees + Word::BITS as usize);
        Ok(self.known.get_or_init(|| (content, most_bits)))
    }
}
