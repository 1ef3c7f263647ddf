//! From approximate roots to exact fibres: the first by miniPoly (section 3), the others by rounding (section 4.2).

use std::f64::consts::TAU;

use dashu_base::{Abs, SquareRoot, UnsignedAbs};
use dashu_int::IBig;

use super::homotopy::{End, Homotopy};
use super::proof::Minimal;
use super::{list, nodes, show};
use crate::approx::{self, Arithmetic, Big, Complex, Disc, Horner, Newton, Real};
use crate::cast::{self, Narrow};
use crate::context::{Context, Random};
use crate::cost;
use crate::error::{Error, Result};
use crate::lattice::minpoly::Bounds;
use crate::poly::{Poly, univariate};
use crate::sort::Arrange;
use crate::{Rational, integer, limits};

/// Bits beyond Proposition 1, which holds only to first order and leaves out the product's own rounding.
const GUARD_BITS: usize = 16;
/// The rungs spent on one node.
const RUNGS: usize = 3;
/// A step covers about the fourth root of the distance between two paths, so beyond this they need hundreds.
const CROWDED_BITS: usize = 24;

/// An irreducible factor of a fibre, and the places of its roots.
pub(super) struct Group {
    pub polynomial: Minimal,
    pub members: Vec<usize>,
}

/// A squarefree polynomial in one variable, split by its roots.
pub(super) struct Fibre {
    /// By real and then imaginary part.
    pub roots: Vec<Complex<Big>>,
    pub groups: Vec<Group>,
    /// The rung of precision that told the roots apart.
    pub rung: usize,
}

impl Fibre {
    /// Splits a primitive squarefree polynomial in the variable `name`.
    pub fn split(f: Vec<IBig>, name: &str, random: &mut Random, context: &Context) -> Result<Self> {
        let bounds = mignotte(&f);
        let bits = bounds.accuracy_bits();
        limits::check_memory((f.len() as f64).powi(2) * bits as f64 / 4.0, "the precision that miniPoly needs")?;
        context.explain(|| format!("fibre: {}", show(&f, name)));
        context.explain(|| format!("Mignotte bound: {}; miniPoly needs {bits} bits", bounds.height));
        let (roots, rung) = solve(&f, bits, random, context)?;
        let value = |root: &Complex<Big>| match [root.re.to_f64(), root.im.to_f64()] {
            [re, im] if im.abs() < 1e-30 => format!("{re:.6}"),
            [re, im] => format!("{re:.6}{im:+.6}i"),
        };
        context.explain(|| format!("roots: {}", list(roots.iter().map(value))));
        let groups = group(f, &roots, &bounds, context)?;
        let numbers = |group: &Group| list(group.members.iter().map(|place| place + 1));
        context.explain(|| format!("root groups: {}", list(groups.iter().map(numbers))));
        context.explain(|| format!("minimal polynomials: {}", list(groups.iter().map(|g| show(&g.polynomial, name)))));
        Ok(Self { roots, groups, rung })
    }

    /// The most leading bits that two roots share, if so many that paths beside each other could only creep.
    pub fn crowding(&self) -> Option<usize> {
        let shared = |(i, a): (usize, &Complex<Big>)| {
            self.roots[..i].iter().map(|b| a.log2().max(b.log2()) - a.sub(b).log2()).fold(0.0, f64::max)
        };
        Some(cast::count(self.roots.iter().enumerate().map(shared).fold(0.0, f64::max)))
            .filter(|&bits| bits > CROWDED_BITS)
    }

    pub fn roots_of(&self, group: usize) -> Vec<Complex<Big>> {
        self.groups[group].members.iter().map(|&place| self.roots[place].clone()).collect()
    }
}

/// The degree d of `f`, and ⌊2^(d−1)·‖f‖₂⌋, which bounds the height of its factors.
pub(super) fn mignotte(f: &[IBig]) -> Bounds {
    let (degree, square) = (f.len() - 1, f.iter().map(|c| c * c).sum::<IBig>().unsigned_abs());
    Bounds { degree, height: (square << (2 * (degree - 1))).sqrt().into() }
}

/// Newton's method on each guess, to a proved error below 2^−`bits`.
fn refine(
    f: &[IBig],
    guesses: &[Complex<Big>],
    rung: usize,
    bits: usize,
    context: &Context,
) -> Result<Option<Vec<Disc>>> {
    let newton = Newton::new(Horner::real(f));
    let guesses = guesses.iter().map(|guess| (newton.guess(guess, approx::precision(rung)), -bits.narrow::<i64>()));
    newton.enclose(guesses.collect(), context)
}

/// All the roots, by the homotopy from zᵈ − 1, and the rung at which no two paths ended on the same one.
pub(super) fn solve(
    f: &[IBig],
    bits: usize,
    random: &mut Random,
    context: &Context,
) -> Result<(Vec<Complex<Big>>, usize)> {
    // The start system is scaled to the size of f, or the paths would do all their moving at one end.
    let (degree, size) = (f.len() - 1, f.iter().map(Abs::abs).max().unwrap_or_default());
    let mut curve = Poly::zero(2);
    for (power, c) in f.iter().enumerate().rev() {
        let start = &size * (i8::from(power == degree) - i8::from(power == 0));
        curve.push(&[power.narrow(), 1], start - c);
        curve.push(&[power.narrow(), 0], c.clone());
    }
    let unity: Vec<_> = (0..degree).map(|k| Complex::polar(1.0, TAU * k as f64 / degree as f64, 0)).collect();
    let mut rung = 0;
    loop {
        context.progress("finding roots", 0, 0)?;
        limits::check_memory(f.len() as f64 * approx::precision(rung) as f64, "the roots at this precision")?;
        if let Some(ends) = Homotopy::new(&curve, End::Crowded, rung, random).follow(&unity, context)?
            && let Some(discs) = refine(f, &ends, rung, bits.max(approx::precision(rung)), context)?
            && Disc::are_apart(&discs, context)?
        {
            let mut roots: Vec<_> = discs.iter().map(|disc| disc.centre.to_big(bits + 64)).collect();
            roots.arrange_by_cached_key(|root| [root.re.floor_at(-40), root.im.floor_at(-40)]);
            return Ok((roots, rung));
        }
        rung += 1;
    }
}

/// Calls miniPoly on one root of each factor, on as many at a time as there are threads.
fn group(mut rest: Vec<IBig>, roots: &[Complex<Big>], bounds: &Bounds, context: &Context) -> Result<Vec<Group>> {
    let (mut left, mut groups): (Vec<usize>, Vec<Group>) = ((0..roots.len()).collect(), Vec::new());
    let work = cost::paper::minimal_polynomial(bounds.degree as f64, bounds.scale_bits() as f64);
    while !left.is_empty() {
        context.progress("finding minimal polynomials", roots.len() - left.len(), roots.len())?;
        // Neighbours in the list are often conjugates, so the roots tried together lie far apart in it.
        let tried = left.iter().step_by(left.len().div_ceil(context.threads_for(work)).max(2));
        for found in context.map(tried, work, |&place| bounds.minimal_polynomial(&roots[place], context))? {
            let polynomial = found.ok_or(Error::Internal("miniPoly found no polynomial within its bounds"))?;
            if groups.iter().any(|group| *group.polynomial == *polynomial) {
                continue;
            }
            // The theorem says that this is an irreducible factor. Exact arithmetic has the last word all the same.
            let quotient = univariate::divide(&rest, &polynomial, context)?;
            let Some((quotient, polynomial)) = quotient.zip(Minimal::prove(polynomial, context)?) else {
                return Err(Error::Internal("miniPoly found no irreducible factor"));
            };
            rest = quotient;
            let value = Complex::polynomial(&polynomial, bounds.accuracy_bits());
            left.arrange_by_cached_key(|&place| cast::whole(value(&roots[place]).log2()));
            let mut members: Vec<usize> = left.drain(..polynomial.len() - 1).collect();
            members.sort_unstable();
            groups.push(Group { polynomial, members });
        }
        left.sort_unstable();
    }
    groups.arrange_by_key(|group| group.members[0]);
    Ok(groups)
}

/// What continuing a group of roots to a node gives.
pub(super) enum Reached {
    /// A primitive divisor of the fibre there, and the bits that the roots needed.
    Exact(Vec<IBig>, usize),
    /// The roots arrived, but are not those of an integer polynomial.
    Inexact,
    /// The degree drops at the node, or it is too singular.
    Unusable,
    /// The paths needed too many steps or more precision.
    Lost,
}

/// Continues `roots` of `f` from the first value of y to the second, and rounds their product.
pub(super) fn continued(
    f: &Poly,
    [from, to]: [&Rational; 2],
    roots: &[Complex<Big>],
    first_rung: usize,
    random: &mut Random,
    context: &Context,
) -> Result<Reached> {
    let Some(whole) = nodes::full_fibre(f, to, context)? else { return Ok(Reached::Unusable) };
    // Newton's method converges on a repeated root only as a simple root of the squarefree part.
    let (_, [simple, _]) = univariate::gcd_and_cofactors(&whole, &univariate::derivative(&whole), context)?;
    let (singular, lead) = (simple.len() < whole.len(), &whole[whole.len() - 1]);
    let curve = nodes::affine(f, to, &(from - to), context)?;
    for rung in (first_rung + usize::from(singular)..).take(RUNGS) {
        let end = if singular { End::Singular } else { End::Generic };
        let Some(ends) = Homotopy::new(&curve, end, rung, random).follow(roots, context)? else { continue };
        let bits = accuracy_bits(lead, &ends);
        let Some(discs) = refine(&simple, &ends, rung, bits + GUARD_BITS, context)? else { continue };
        match round(lead, &discs, bits, context)? {
            Some(part) if univariate::divide(&whole, &part, context)?.is_some() => {
                return Ok(Reached::Exact(part, bits));
            }
            _ if singular => {}
            _ => return Ok(Reached::Inexact),
        }
    }
    Ok(if singular { Reached::Unusable } else { Reached::Lost })
}

/// Proposition 1: the bits of δ = 1/(2αM), with M = max(i·r^(i−1)·C(m, i)) + 1 for m roots of size at most r.
pub(super) fn accuracy_bits(lead: &IBig, roots: &[Complex<Big>]) -> usize {
    let (count, size) = (roots.len() as f64, roots.iter().map(Complex::log2).fold(-64.0, f64::max));
    let (mut binomial, mut most) = (0.0, 0f64);
    for i in (1..=roots.len()).map(|i| i as f64) {
        binomial += ((count + 1.0 - i) / i).log2();
        most = most.max(i.log2() + (i - 1.0) * size + binomial);
    }
    cast::count(1.0 + integer::log2(lead) + most + (-most).exp2().ln_1p() / 2f64.ln()) + 1
}

/// The primitive part of `lead` times the product of the x − root, if that lies near integers.
fn round(lead: &IBig, roots: &[Disc], bits: usize, context: &Context) -> Result<Option<Vec<IBig>>> {
    let size = cast::count(roots.iter().map(|root| root.centre.log2()).fold(0.0, f64::max));
    let precision = bits + size + roots.len() + 2 * GUARD_BITS;
    let mut product = vec![Complex::real(Big::from_integer(lead, 0, precision))];
    for root in roots.iter().map(|root| root.centre.to_big(precision)) {
        context.check()?;
        Complex::add_root(&mut product, &root);
    }
    let nearest = |c: &Complex<Big>| {
        let (integer, distance) = c.re.nearest();
        (distance < 0.25 && c.im.log2() < -2.0).then_some(integer)
    };
    Ok(product.iter().map(nearest).collect::<Option<Vec<_>>>().map(univariate::primitive))
}
