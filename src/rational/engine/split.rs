//! The acceptance step: engines offer guesses, exact division takes or refuses them, and each part gets its proof.
//!
//! The polynomial has no factor in one variable alone, so neither has any divisor of it. There are three proofs.
//!
//! - **Degree 1.** Were it a product, one side would be free of the variable in which it is linear.
//! - **An irreducible fibre.** The fibre keeps the degree in x, so every factor has a fibre of positive degree, and
//!   one whose fibre is irreducible is irreducible itself.
//! - **The count.** If a polynomial with at most k irreducible factors is cut into k parts of positive degree, then
//!   each part has exactly one. That says nothing of the factors that were taken before it was counted.

use std::borrow::Cow;

use dashu_int::IBig;

use crate::context::Context;
use crate::error::{Error, Result};
use crate::integer;
use crate::lifting::Expansion;
use crate::modular::{Ring, Word, dense, primes};
use crate::poly::{Chain, Poly, bivariate, univariate};
use crate::polytope::Polygon;
use crate::proof::{Evidence, Factors, Irreducible};
use crate::sort::Arrange;

/// A polynomial for which one of the three proofs has been made.
struct Proved(Poly);

impl Evidence for Proved {
    fn into_poly(self) -> Poly {
        self.0
    }
}

/// A primitive polynomial with no factor in one variable alone.
pub(crate) struct Contentless<'a>(Cow<'a, Poly>);

/// What a search for contents finds.
pub(crate) enum Contents<'a> {
    None(Contentless<'a>),
    /// The chain has taken one.
    Taken(Chain<'a>),
}

impl<'a> Contents<'a> {
    /// Those of a primitive polynomial that is no constant.
    pub fn of(f: &'a Poly, context: &Context) -> Result<Self> {
        let mut chain = Chain::new(Cow::Borrowed(f));
        let mut found = false;
        for main in [0, 1] {
            found |= bivariate::take_content(&mut chain, main, context)?;
        }
        Ok(if found { Self::Taken(chain) } else { Self::None(Contentless(Cow::Borrowed(f))) })
    }
}

impl Contentless<'_> {
    pub fn get(&self) -> &Poly {
        &self.0
    }

    pub fn transpose(self) -> Self {
        Self(Cow::Owned(bivariate::transpose(self.0.into_owned())))
    }

    /// The proof by degree 1, if it holds.
    pub fn as_linear(&self) -> Option<Irreducible> {
        self.0.degrees().contains(&1).then(|| Proved(self.get().clone()).into())
    }
}

/// A polynomial on its way to being factored from one fibre.
pub(crate) struct Split<'a> {
    chain: Chain<'a>,
    y: i64,
    /// The irreducible factors of the whole fibre, called groups, by rising degree, and their multiplicities.
    groups: Vec<(Vec<IBig>, u64)>,
    /// The groups of the rest.
    left: Vec<usize>,
    /// For each factor in the chain, the groups that its fibre was checked to be the product of.
    taken: Vec<Vec<usize>>,
    count: Option<Count>,
}

/// A proof that, when `from` factors had been taken, the rest had at most `most` irreducible factors.
#[derive(Clone, Copy)]
struct Count {
    from: usize,
    most: usize,
}

/// What makes a monic factor an integer polynomial.
pub(crate) struct Multiplier {
    /// A multiple, dense in y, of the factor's leading coefficient in x.
    pub lead: Vec<IBig>,
    /// Bounds on the degrees of the monic factor times `lead`.
    pub degrees: [usize; 2],
}

impl<'a> Split<'a> {
    /// Factors the fibre of `f` at `y`, which must keep the degree in x.
    pub fn new(f: Contentless<'a>, y: i64, context: &Context) -> Result<Self> {
        let fibre = bivariate::full_fibre(&f.0, y, context)?.ok_or(Error::Internal("a fibre has lost its degree"))?;
        let mut groups = crate::rational::univariate::factor(&fibre, context)?;
        groups.arrange_by_key(|(group, _)| group.len());
        let left = (0..groups.len()).collect();
        Ok(Self { chain: Chain::new(f.0), y, groups, left, taken: Vec::new(), count: None })
    }

    /// What the factors taken so far leave.
    pub fn rest(&self) -> &Poly {
        self.chain.rest()
    }

    /// Where the fibre is.
    pub fn y(&self) -> i64 {
        self.y
    }

    pub fn group(&self, group: usize) -> &[IBig] {
        &self.groups[group].0
    }

    pub fn power(&self, group: usize) -> u64 {
        self.groups[group].1
    }

    pub fn left(&self) -> &[usize] {
        &self.left
    }

    pub fn degrees(&self) -> Vec<usize> {
        self.left.iter().map(|&group| self.group(group).len() - 1).collect()
    }

    /// Whether the fibre of the rest is squarefree.
    pub fn is_squarefree(&self) -> bool {
        self.left.iter().all(|&group| self.power(group) == 1)
    }

    /// Whether the rest is a constant or proved irreducible, so that nothing more can be taken.
    pub fn is_complete(&self) -> bool {
        self.left.len() <= 1 && self.is_squarefree() || self.counted().is_some()
    }

    /// If the count is met: the first of the parts that it proves irreducible, which are all from there on.
    fn counted(&self) -> Option<usize> {
        let Count { from, most } = self.count?;
        let parts = self.taken.len() - from + usize::from(!self.left.is_empty());
        assert!(parts <= most, "a polynomial has more factors than its count allows");
        (parts == most).then_some(from)
    }

    /// Lifts the groups of the squarefree rest to so many `orders`, in the first of the `fields` that allows it, and
    /// joins them into parts. Every factor is made of whole parts, so their number is recorded as the count.
    /// There are none if the orders are too few.
    pub fn count(
        &mut self,
        fields: impl Iterator<Item = Word>,
        orders: usize,
        context: &Context,
    ) -> Result<Option<Vec<Vec<usize>>>> {
        let parts = primes::search(fields, context, |field| {
            let monic = self.left.iter().map(|&group| dense::monic_image(&field, self.group(group)));
            let Some(monic) = monic.collect::<Option<Vec<_>>>() else { return Ok(None) };
            let rows = bivariate::reduce(&field, self.rest())?;
            let expansion = Expansion::new(&field, rows, field.small(self.y), &monic, orders, context)?;
            expansion.map(|expansion| expansion.partition(context)).transpose()
        })?;
        let Some(mut parts) = parts else { return Ok(None) };
        parts.iter_mut().flatten().for_each(|place| *place = self.left[*place]);
        context.explain(|| format!("logarithmic derivatives join the groups as {parts:?}"));
        self.count = Some(Count { from: self.taken.len(), most: parts.len() });
        Ok(Some(parts))
    }

    /// The multiplier for each of the `parts`, supposing that its groups make up a factor of the squarefree rest.
    pub fn multipliers(&self, parts: &[Vec<usize>]) -> Vec<Multiplier> {
        let polygon = Polygon::of(self.rest());
        let mut shape = bivariate::lead(self.rest());
        let scale = integer::remove_content(&mut shape, 0);
        let lead_of = |groups: &[usize]| groups.iter().filter_map(|&group| self.group(group).last()).product::<IBig>();
        let fibre_content = bivariate::lead_at(self.rest(), self.y) / lead_of(&self.left);
        let multiplier = |part: &Vec<usize>| {
            // The factor's fibre is its groups times a divisor of the content of the whole fibre.
            let scale = integer::content([&scale, &(lead_of(part) * &fibre_content)]);
            let degree = part.iter().map(|&group| self.group(group).len() - 1).sum();
            Multiplier {
                lead: shape.iter().map(|c| c * &scale).collect(),
                degrees: [degree, polygon.degree_bound(degree)],
            }
        };
        parts.iter().map(multiplier).collect()
    }

    /// The product of some groups, each taken once.
    pub fn fibre_of(&self, part: &[usize], context: &Context) -> Result<Vec<IBig>> {
        let times = |fibre: Vec<IBig>, &group: &usize| univariate::multiply(&fibre, self.group(group), context);
        part[1..].iter().try_fold(self.group(part[0]).to_vec(), times)
    }

    /// Takes each guess whose fibre is made of the groups given with it, and which divides the rest as often as they
    /// divide its fibre. Says how many it took.
    pub fn offer(&mut self, guesses: Vec<(Poly, Vec<usize>)>, context: &Context) -> Result<usize> {
        let (mut powers, mut parts) = (Vec::new(), Vec::new());
        for (guess, part) in guesses {
            let power = self.power(part[0]);
            if !guess.is_zero()
                && part.iter().all(|&group| self.left.contains(&group) && self.power(group) == power)
                && bivariate::full_fibre(&guess, self.y, context)? == Some(self.fibre_of(&part, context)?)
            {
                powers.push((guess, power));
                parts.push(part);
            }
        }
        let before = self.taken.len();
        context.progress("checking the product", 0, 0)?;
        if parts.len() > 1 && self.chain.take(powers.clone(), context)? {
            self.taken.extend(parts);
        } else {
            for (power, part) in powers.into_iter().zip(parts) {
                self.taken.extend(self.chain.take(vec![power], context)?.then_some(part));
            }
        }
        self.left.retain(|group| self.taken[before..].iter().all(|part| !part.contains(group)));
        Ok(self.taken.len() - before)
    }

    /// All the factors. A part that has no proof is factored `again`.
    pub fn finish(self, mut again: impl FnMut(Poly) -> Result<Factors>) -> Result<Factors> {
        let (counted, is_squarefree) = (self.counted().unwrap_or(usize::MAX), self.is_squarefree());
        // The fibre of the rest is that of the whole over those of the factors taken.
        let rest = if is_squarefree { &self.left[..] } else { &[] };
        let mut fibres = self.taken.iter().map(Vec::as_slice).chain([rest]).enumerate();
        Factors::by_parts(self.chain, |part| {
            let (index, groups) = fibres.next().ok_or(Error::Internal("a part has no fibre"))?;
            if groups.len() != 1 && index < counted {
                return again(part);
            }
            let degree: usize = groups.iter().map(|&group| self.groups[group].0.len() - 1).sum();
            assert!(degree > 0 && degree == part.exponents(0)[0] as usize, "a fibre has not the degree of its part");
            Ok(Irreducible::from(Proved(part)).into())
        })
    }
}
