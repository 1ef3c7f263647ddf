//! From factors modulo a prime to factors over the integers.
//!
//! Each polynomial in hand comes with modular factors, and every true factor of it is a product of some of them.
//! So it is irreducible when there is just one. Guesses split the polynomial, the knapsack lattice merges the modular
//! factors that cannot be parted, and when neither gets on, the factors are lifted further.

use dashu_base::AbsOrd;
use dashu_int::IBig;

use super::guess::{Search, word_digits};
use super::local::{self, Local};
use super::{irreducibles, is_plainly_irreducible, positive, wide};
use crate::cast;
use crate::context::Context;
use crate::error::{Error, Result};
use crate::integer::{bits, height};
use crate::lattice::Knapsack;
use crate::lifting::adic::{Adic, Lifting};
use crate::lifting::logarithmic::Side;
use crate::modular::Digits;

/// After this many coefficients in a row that teach nothing, more digits are the better bet. It doubles with them.
const PATIENCE: usize = 3;

/// The irreducible factors of a primitive squarefree polynomial with a nonzero constant term.
pub(super) fn factors(mut f: Vec<IBig>, context: &Context) -> Result<Vec<Vec<IBig>>> {
    // Candidates are scaled by the constant term, so that should be the smaller end.
    let reversed = f[0].abs_cmp(&f[f.len() - 1]).is_gt();
    if reversed {
        f.reverse();
    }
    let restore = |mut f: Vec<IBig>| {
        if reversed {
            f.reverse();
        }
        positive(f)
    };
    let (field, factors) = match local::factors(&f, context)? {
        Local::Factors(field, factors) => (field, factors),
        Local::Irreducible => return Ok(vec![restore(f)]),
        Local::Singular => {
            let mirror = |f: Vec<IBig>| f.into_iter().rev().collect::<Vec<_>>();
            let Some(pieces) = wide::split(&mirror(f.clone()), context)? else { return Ok(vec![restore(f)]) };
            let [first, second] = pieces.map(|piece| irreducibles(restore(mirror(piece)), context));
            return Ok([first?, second?].concat());
        }
    };
    let adic = Adic { field, context };
    let (mut pending, mut done) = (vec![(f, factors)], Vec::new());
    while let Some((f, factors)) = pending.pop() {
        let is_piece = !pending.is_empty() || !done.is_empty();
        if factors.len() == 1
            || is_piece && is_plainly_irreducible(&f, context)
            || !split(&adic, &f, factors, &mut pending)?
        {
            done.push(restore(f));
        }
    }
    Ok(done)
}

/// Adds proper factors that multiply to `f`, with their modular factors, to `pieces`. False if `f` is irreducible.
fn split(adic: &Adic, f: &[IBig], factors: Vec<Digits>, pieces: &mut Vec<(Vec<IBig>, Vec<Digits>)>) -> Result<bool> {
    let mut lifting = Lifting::new(factors);
    let (mut lattice, mut guessed) = (None, 0);
    while lifting.factors.len() > 1 {
        let mut search = Search::new(adic, f, &lifting.factors);
        let digits = lifting.precision().min(word_digits(adic.field.prime()));
        if digits > guessed && search.in_words(digits)? {
            return Ok(false);
        }
        guessed = digits;
        if search.rest.is_none() {
            search.singles()?;
        }
        if let Search { rest: Some(rest), found, used, .. } = search {
            let mut take = |member: usize| std::mem::take(&mut lifting.factors[member]);
            pieces.extend(
                found.into_iter().map(|(piece, members)| (piece, members.into_iter().map(&mut take).collect())),
            );
            pieces.push((rest, (0..used.len()).filter(|&member| !used[member]).map(take).collect()));
            return Ok(true);
        }
        let lattice = lattice.get_or_insert_with(|| Lattice::new(f));
        if let Some(classes) = lattice.narrow(adic, &lifting.factors)? {
            if classes.len() == 1 {
                return Ok(false);
            }
            let merge = |class: &Vec<usize>| {
                adic.product(
                    &class.iter().map(|&member| &lifting.factors[member]).collect::<Vec<_>>(),
                    lifting.precision(),
                )
            };
            lifting = Lifting::new(classes.iter().map(merge).collect::<Result<_>>()?);
            guessed = 0;
        } else {
            let precision = lattice.next_precision(adic, &lifting);
            lifting.raise(adic, f, precision)?;
        }
    }
    Ok(false)
}

/// The knapsack for one polynomial, and the source of its values.
struct Lattice<'a> {
    f: &'a [IBig],
    /// With this many bits, true factors can almost surely be read off, so a lack of progress is no reason to lift.
    ample: f64,
    sides: [Side; 2],
    knapsack: Option<Knapsack>,
    patience: usize,
}

impl<'a> Lattice<'a> {
    fn new(f: &'a [IBig]) -> Self {
        let ample = (height(f) + bits(&f[0])) as f64;
        Self { ample, f, sides: Side::both(f), knapsack: None, patience: PATIENCE }
    }

    /// The bits by which the modulus must pass a bound for that coefficient to be worth a column.
    ///
    /// Many weak columns would make every row long, where one strong one removes rows and leaves the rest short.
    fn least_surplus(count: usize) -> f64 {
        4.0 + count as f64 / 2.0 + (count as f64 / 10.0).powi(2)
    }

    /// Feeds the coefficients that the precision allows, smallest bound first, until the lattice is a partition.
    fn narrow(&mut self, adic: &Adic, factors: &[Digits]) -> Result<Option<Vec<Vec<usize>>>> {
        let base = adic.field.prime() as f64;
        let room = factors[0].precision() as f64 * base.log2() - Self::least_surplus(factors.len());
        let (mut idle, mut classes) = (0, None);
        while classes.is_none() && self.sides[0].next + self.sides[1].next < self.f.len() - 1 && idle < self.patience {
            let [low, high] = &mut self.sides;
            let side = if low.bound() <= high.bound() { low } else { high };
            let bound = side.bound();
            if bound > room {
                break;
            }
            let knapsack = match &mut self.knapsack {
                Some(knapsack) => knapsack,
                empty => empty.insert(Knapsack::new(factors.len())?),
            };
            if !knapsack.feed(side.take(adic, self.f, factors)?.planes(), base, bound, adic.context)? {
                idle += usize::from(knapsack.rank() == factors.len() && room < self.ample);
            } else if knapsack.rank() == 0 {
                return Err(Error::Internal("the lattice lost the polynomial itself"));
            } else {
                idle = 0;
                classes =
                    Some(knapsack.classes()).filter(|all| all.len() <= knapsack.rank() && all.len() < factors.len());
            }
        }
        self.sides.iter_mut().for_each(Side::rewind);
        if classes.is_some() {
            self.knapsack = None;
        } else if idle == self.patience {
            self.patience *= 2;
        }
        Ok(classes)
    }

    /// Two digits for the guesses, then enough for the best coefficient to be of use, then twice as many each time.
    fn next_precision(&mut self, adic: &Adic, lifting: &Lifting) -> usize {
        let (known, [low, high]) = (lifting.precision(), &mut self.sides);
        let wanted = low.bound().min(high.bound()) + 1.5 * Self::least_surplus(lifting.factors.len());
        let useful = cast::count((wanted / (adic.field.prime() as f64).log2()).ceil());
        if known > 1 && useful > known { useful.max(known + known / 2) } else { 2 * known }
    }
}
