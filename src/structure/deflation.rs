//! Factors a polynomial in the lattice of its own exponents, and splits each factor again in the full one.
//!
//! Let g be irreducible in its own lattice L, of rank r. Its N factors over ℂ in the full lattice differ only by
//! conjugation and by roots of unity on the variables. So they share one polytope, N times which is that of g, and one
//! lattice, in which L has an index that divides N. Comparing volumes gives N^(r − 1) ≤ r!·vol(g), measured in L.
//! By Kneser's theorem, the form of Capelli's for several radicals, g stays irreducible if it does among the vectors
//! whose q-th multiples are in L, for each prime q and for q = 4. Only a prime that may divide N needs that test.

use std::borrow::Cow;

use dashu_base::{BitTest, UnsignedAbs};
use dashu_int::UBig;

use super::{LONG_LINE, WORTHWHILE_BOX, cells};
use crate::cast::Narrow;
use crate::context::Context;
use crate::error::{Error, Result};
use crate::integer;
use crate::modular::primes;
use crate::poly::Poly;
use crate::polytope::vertex_gcd;
use crate::polytope::{Chart, Lattice};
use crate::proof::{Evidence, Factors, Irreducible, Pipeline};

/// The work on a basis grows faster than the cube of the number of variables.
const MOST_VARIABLES: usize = 64;

/// A polynomial that is irreducible in its own lattice, and has passed every test above.
struct Proved(Poly);

impl Evidence for Proved {
    fn into_poly(self) -> Poly {
        self.0
    }
}

/// The factors of `f`, if it is smaller in its own lattice. Unless its degrees `are_high`, only a rank of at most two
/// is looked for, where the dense engines serve.
pub(super) fn factor(
    f: &Poly,
    degrees: &[u32],
    are_high: bool,
    pipeline: Pipeline,
    context: &Context,
) -> Result<Option<Factors>> {
    let used = degrees.iter().filter(|&&degree| degree > 0).count();
    // In one or two variables the polygon has been narrowed already.
    let enough = |lattice: &Lattice| match used {
        ..=2 => lattice.rank() == used && lattice.is_unit(),
        _ => lattice.rank() > if are_high { MOST_VARIABLES } else { 2 },
    };
    let Some(lattice) = Lattice::of(f, enough, context)? else { return Ok(None) };
    let chart = Chart::new(lattice, f, context)?;
    let deflated = match chart.forth(f, context) {
        Err(Error::Limit(_)) => return Ok(None),
        deflated => deflated?,
    };
    if used > 2 && deflated.arity() == used && cells(&deflated.degrees()) > WORTHWHILE_BOX * cells(degrees) {
        return Ok(None);
    }
    context.explain(|| {
        let rows = chart.basis().iter().map(|row| row.iter().map(ToString::to_string).collect::<Vec<_>>().join(", "));
        format!("the exponents lie in the lattice of [{}]: they are deflated", rows.collect::<Vec<_>>().join("], ["))
    });
    (pipeline.factor)(Cow::Owned(deflated), context)?.refine(|g| inflate(g, &chart, pipeline, context)).map(Some)
}

/// The factors in the old variables of a polynomial that is irreducible in those of `chart`.
fn inflate(deflated: Irreducible, chart: &Chart, pipeline: Pipeline, context: &Context) -> Result<Factors> {
    let g = chart.back(&deflated, context)?;
    let multiple = vertex_gcd(&g);
    let own = if multiple == 1 { None } else { Lattice::of(&g, |_| false, context)? };
    let Some(own) = own else { return Ok(Irreducible::from(Proved(g)).into()) };
    context.explain(|| format!("a factor is inflated again, to degrees {:?}", g.degrees()));
    let rank = own.rank();
    if rank == 1 && multiple < LONG_LINE.into() {
        return (pipeline.factor)(Cow::Owned(g), context);
    }
    // A sublattice only makes the volume smaller, and in any coordinates the box of the degrees bounds it.
    let volume = match rank == deflated.arity() {
        true => deflated.degrees(),
        false => Chart::new(own.clone(), &g, context)?.forth(&g, context)?.degrees(),
    };
    let volume: UBig = volume.iter().zip(1u64..).map(|(&degree, k)| UBig::from(degree) * k).product();
    for prime in primes::divisors(multiple.narrow()) {
        if UBig::from(prime).pow(rank - 1) > volume || rank == 1 && !has_power_for_norm(&g, prime) {
            continue;
        }
        let finer = own.divided(if prime == 2 && multiple.is_multiple_of(4) { 4 } else { prime as u64 }, context)?;
        if finer == own {
            continue;
        }
        let chart = Chart::new(finer, &g, context)?;
        let parts = (pipeline.unstructured)(Cow::Owned(chart.forth(&g, context)?), context)?;
        if parts.iter().count() > 1 {
            return parts.refine(|part| inflate(part, &chart, pipeline, context));
        }
    }
    Ok(Irreducible::from(Proved(g)).into())
}

/// Whether the ratio of the end coefficients is a `power`-th power, up to its sign. On a line it is the norm of a root,
/// which Capelli's theorem makes such a power if `g` splits.
fn has_power_for_norm(g: &Poly, power: usize) -> bool {
    let ends = [&g.coefficients()[0], &g.coefficients()[g.len() - 1]];
    let common = integer::content(ends);
    let is_power = |n: UBig| n.is_one() || power < n.bit_len() && n.nth_root(power).pow(power) == n;
    ends.into_iter().all(|end| is_power((end / &common).unsigned_abs()))
}
