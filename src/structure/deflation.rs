//! Factors a polynomial in the lattice of its own exponents, and splits each factor again in the full one.
//!
//! Let g be irreducible in its own lattice L, of rank r. By Kneser's theorem, the form of Capelli's for several
//! radicals, g stays irreducible if it does among the vectors whose q-th multiples are in L, for each prime q and for
//! q = 4. If it splits there, q divides the number N of its factors over the algebraic closure. Those differ only by
//! conjugation and by roots of unity on the variables. So they share one polytope, N times which is that of g, and one
//! lattice, in which L has an index that divides N. Comparing volumes gives N^(r − 1) ≤ r!·vol(g), measured in L.
//! The gaps behind the edges bound N too. Only a prime that may divide N needs the test.
//!
//! That holds over any field for each q but its characteristic p, for which both the theorem and the bound fail:
//! xᵖ + yᵖ + 1 is a p-th power. But taking p-th roots of monomials is purely inseparable, so it can only turn g into a
//! power; and over a finite field a p-th power shows in its exponents. So p needs that one look and no other test.

use std::borrow::Cow;

use dashu_base::{BitTest, UnsignedAbs};
use dashu_int::UBig;

use super::indecomposable::{prove_by_gaps, shadows_with_gaps};
use super::{Factorizer, LONG_LINE, Task, WORTHWHILE_BOX, cells, in_used_variables, support};
use crate::cast::Narrow;
use crate::context::Context;
use crate::error::{Error, Result};
use crate::integer;
use crate::interpolation::Direction;
use crate::journal::Tool;
use crate::modular::primes;
use crate::poly::Poly;
use crate::polytope::{Chart, Lattice, vertex_gcd};
use crate::proof::{Evidence, Factors, Irreducible};

/// The work on a basis grows faster than the cube of the number of variables.
pub(super) const MOST_VARIABLES: usize = 64;
/// A chart may lengthen a fibre to the first of these degrees, or by the second as a factor.
const SHORT_FIBRE: usize = 64;
const WIDENING: usize = 4;

/// A polynomial that is irreducible in its own lattice, and has passed every test above.
struct Proved(Poly);

impl<D> Evidence<D> for Proved {
    fn into_poly(self) -> Poly {
        self.0
    }
}

/// A polynomial in the coordinates of its own lattice.
pub(super) struct Deflated {
    poly: Poly,
    chart: Chart,
}

impl Deflated {
    /// The polynomial in its own lattice, if it is smaller there. Unless its degrees are high, only a rank of at most
    /// two is looked for, where the dense engines serve.
    pub fn of(task: &Task) -> Result<Option<Self>> {
        let Task { f, support, degrees, context } = *task;
        let used = degrees.iter().filter(|&&degree| degree > 0).count();
        let highest_rank = if task.has_high_degrees() { MOST_VARIABLES } else { 2 };
        // In one or two variables the polygon has been narrowed already.
        let is_useless = |lattice: &Lattice| match used {
            ..=2 => lattice.rank() == used && lattice.is_unit(),
            _ => lattice.rank() > highest_rank,
        };
        let Some(lattice) = Lattice::of(support, is_useless, context)? else { return Ok(None) };
        let rank = lattice.rank();
        let chart = Chart::new(lattice, support, context)?;
        let deflated = match chart.forth(f, context) {
            Err(Error::Limit(_)) => return Ok(None),
            deflated => deflated?,
        };
        if used > 2 && rank == used && cells(&deflated.degrees()[..rank]) > WORTHWHILE_BOX * cells(degrees) {
            return Ok(None);
        }
        if rank > 2 && loses_narrow_direction(support, &self::support(&deflated, deflated.arity() > rank), context)? {
            return Ok(None);
        }
        Ok(Some(Self { poly: deflated, chart }))
    }

    pub fn highest_degree(&self) -> u32 {
        self.poly.degrees().into_iter().take(self.chart.basis().len()).max().unwrap_or(0)
    }

    /// The factors in the old variables.
    pub fn factor<D: Factorizer>(self, domain: &D, context: &Context) -> Result<Factors<D>> {
        let Self { poly, chart } = self;
        context.used(Tool::Substitution);
        context.explain(|| format!("the exponents lie in the lattice of {chart}: they are deflated"));
        domain.factor(Cow::Owned(poly), context)?.refine(|g| inflate(domain, g, &chart, context))
    }
}

/// Whether the sparse lifting would need a much longer fibre for the support in `new` coordinates than in the `old`.
/// A chart makes the box of the degrees small, and may mix a variable of low degree into the others to do so.
fn loses_narrow_direction(old: &Poly, new: &Poly, context: &Context) -> Result<bool> {
    let width = |support| Direction::width_of(support, context);
    if old.degrees().iter().any(|&degree| degree >= LONG_LINE) {
        return Ok(false);
    }
    let new_width = width(new)?;
    Ok(new_width > SHORT_FIBRE && new_width / WIDENING > width(old)?)
}

/// The factors in the old variables of a polynomial that is irreducible in those of `chart`.
fn inflate<D: Factorizer>(
    domain: &D,
    deflated: Irreducible<D>,
    chart: &Chart,
    context: &Context,
) -> Result<Factors<D>> {
    let g = domain.normalize(chart.back(&deflated, context)?, context)?;
    let support = support(&g, D::HAS_GENERATOR);
    let multiple = vertex_gcd(&support);
    let own = if multiple == 1 { None } else { Lattice::of(&support, |_| false, context)? };
    let Some(own) = own else { return Ok(Irreducible::new(Proved(g)).into()) };
    context.explain(|| format!("a factor is inflated again, to degrees {:?}", support.degrees()));
    let rank = own.rank();
    let characteristic = domain.small_characteristic();
    let is_power = characteristic.is_some_and(|p| support.terms().all(|(e, _)| e.iter().all(|e| e % p == 0)));
    // Neither of these comes back here: the domain takes the root of a power, and does not deflate a short line, whose
    // degree is `multiple`.
    if is_power || rank == 1 && multiple < D::DEFLATED_LINE.into() {
        return domain.factor(Cow::Owned(g), context);
    }
    let shadows = shadows_with_gaps(&support, characteristic);
    if let Some(evidence) = prove_by_gaps(&g, &shadows, context) {
        return Ok(Irreducible::new(evidence).into());
    }
    // A sublattice only makes the volume smaller, so the coordinates at hand serve if the rank is the same.
    let volume = match rank == chart.basis().len() {
        true => volume_bound(&deflated.degrees()[..rank]),
        false => volume_bound(&Chart::new(own.clone(), &support, context)?.forth(&support, context)?.degrees()),
    };
    for prime in primes::divisors(multiple.narrow()) {
        if characteristic.is_some_and(|p| p as usize == prime)
            || UBig::from(prime).pow(rank - 1) > volume
            || !shadows.iter().all(|shadow| shadow.allows_equal_factors(prime.narrow()))
            || rank == 1 && !domain.may_have_power_for_norm(&g, prime, context)?
        {
            continue;
        }
        let finer = own.divided(if prime == 2 && multiple.is_multiple_of(4) { 4 } else { prime as u64 }, context)?;
        if finer == own {
            continue;
        }
        let chart = Chart::new(finer, &support, context)?;
        let image = chart.forth(&g, context)?;
        if rank > 2 && loses_narrow_direction(&support, &self::support(&image, D::HAS_GENERATOR), context)? {
            let whole = |g: Cow<Poly>, _: &[u32]| domain.factor_unstructured(g.into_owned(), context);
            return in_used_variables(Cow::Borrowed(&g), &support.degrees(), whole, context);
        }
        let parts = domain.factor_unstructured(image, context)?;
        if parts.count() > 1 {
            return parts.refine(|part| inflate(domain, part, &chart, context));
        }
    }
    Ok(Irreducible::new(Proved(g)).into())
}

/// A bound on r!·vol for a polytope of rank r within the box of these `degrees`.
fn volume_bound(degrees: &[u32]) -> UBig {
    degrees.iter().zip(1u64..).map(|(&degree, k)| UBig::from(degree) * k).product()
}

/// Whether the ratio of the end coefficients is a `power`-th power in ℚ, up to its sign. On a line it is the norm of a
/// root, which Capelli's theorem makes such a power if `g` splits over ℚ. It says nothing about a larger field.
pub(crate) fn has_power_for_norm(g: &Poly, power: usize) -> bool {
    let ends = [&g.coefficients()[0], &g.coefficients()[g.len() - 1]];
    let common = integer::content(ends);
    let is_power = |n: UBig| n.is_one() || power < n.bit_len() && n.nth_root(power).pow(power) == n;
    ends.into_iter().all(|end| is_power((end / &common).unsigned_abs()))
}
