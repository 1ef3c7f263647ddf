//! What the engines did, kept as data for a job that is to be explained.
//!
//! The engines work recursively and in changed variables, so an event says nothing of where in the input it belongs.
//! Its reader must find that out, by comparing its polynomials with the answer. Only short polynomials are kept.

use dashu_int::IBig;

use crate::{Method, Rational};

/// Later events would not be told, so they are not kept.
const MOST_EVENTS: usize = 200;
/// A polynomial with more terms, or more variables, is not kept.
pub(crate) const MOST_TERMS: usize = 400;
const MOST_VARIABLES: usize = 16;

/// Each term has its exponents and its coefficient.
pub(crate) type Terms = Vec<(Vec<u32>, IBig)>;
/// Polynomials in one variable, each from the constant up, with their multiplicities.
pub(crate) type DensePowers = Vec<(Vec<IBig>, u64)>;

#[derive(Default)]
pub(crate) struct Journal {
    pub events: Vec<Event>,
    /// Each once, however many events there were.
    pub tools: Vec<Tool>,
}

pub(crate) enum Event {
    /// The fibre of `f` at a value of its second variable has these irreducible factors. A long `f` is left out.
    Fibre { f: Option<Terms>, value: Rational, factors: DensePowers },
    /// So has the fibre of `f` in t, where each variable is its number of the `point` times t to its weight.
    Image { f: Option<Terms>, point: Vec<i64>, weights: Vec<i64>, factors: DensePowers },
    /// The exponents of `f` lie on a line with this shortest `step`, which becomes the only variable.
    Line { f: Option<Terms>, step: Vec<i64> },
    /// A method has produced a factor from the last fibre or image.
    Credit(Method),
    /// A polynomial in x to the `stride` has these squarefree parts.
    Squarefree { stride: usize, parts: DensePowers },
    /// The way that a polynomial in one variable is being split. Its pieces may have ways of their own, which follow.
    Route(Route),
    /// The first route since the last such event has given these `pieces`, which are polynomials in x to the `stride`.
    Pieces { stride: usize, pieces: DensePowers },
    /// For each factor that is listed over ℝ or ℂ, the place of the factor over the input's own field that it divides.
    Sources(Vec<usize>),
}

#[derive(Clone, Copy, PartialEq)]
pub(crate) enum Route {
    RationalRoots,
    QuadraticFormula,
    Cyclotomic,
    Trinomial,
    Symmetry,
    /// It has so many factors modulo this prime, which are lifted and recombined.
    Modular {
        prime: u64,
        count: usize,
    },
    /// The same for a prime of a whole word.
    LargePrime,
}

/// A technique that was applied to the input, or to a polynomial that the input led to.
#[derive(Clone, Copy, PartialEq)]
pub(crate) enum Tool {
    Contents,
    Line,
    Homogeneous,
    Substitution,
    Frobenius,
    Unfolding,
    Polytope,
    Fibre,
    RationalRoots,
    Recombination,
    RootsOfUnity,
    MiniPoly,
    PrimeIdeal,
    PrimeDegrees,
    FieldSquarefree,
    Norm,
    FibreDegrees,
    FieldFibre,
    FiniteFibre,
    FiniteDegrees,
    Berlekamp,
    Monodromy,
    AdicLifting,
    Faces,
    ConjugateDegrees,
    SmoothPoint,
    Aberth,
    RootGcd,
    RootFolding,
    StartFromRoots,
    LeastSquares,
}

/// How far a journal had come at some time.
#[derive(Clone, Copy, Default)]
pub(crate) struct Mark {
    events: usize,
    tools: usize,
}

impl Journal {
    pub fn mark(&self) -> Mark {
        Mark { events: self.events.len(), tools: self.tools.len() }
    }

    pub fn rewind(&mut self, mark: Mark) {
        self.events.truncate(mark.events);
        self.tools.truncate(mark.tools);
    }

    /// The events before a `mark`, or with none all of them.
    pub fn events_until(&self, mark: Option<Mark>) -> &[Event] {
        &self.events[..mark.unwrap_or(self.mark()).events]
    }

    pub fn tools_until(&self, mark: Option<Mark>) -> &[Tool] {
        &self.tools[..mark.unwrap_or(self.mark()).tools]
    }

    pub fn is_full(&self) -> bool {
        self.events.len() >= MOST_EVENTS
    }

    pub fn has(&self, tool: Tool) -> bool {
        self.tools.contains(&tool)
    }
}

/// The terms of a polynomial, if it is short enough to be kept.
pub(crate) fn terms(all: &mut dyn ExactSizeIterator<Item = (&[u32], &IBig)>) -> Option<Terms> {
    let own =
        |(exponents, c): (&[u32], &IBig)| (exponents.len() <= MOST_VARIABLES).then(|| (exponents.to_vec(), c.clone()));
    if all.len() <= MOST_TERMS { all.map(own).collect() } else { None }
}

/// Copies of dense polynomials with their multiplicities, or none at all if they are long together.
pub(crate) fn powers(all: &mut dyn Iterator<Item = (&[IBig], u64)>) -> DensePowers {
    let all: Vec<_> = all.collect();
    let is_short = all.iter().map(|(f, _)| f.len()).sum::<usize>() <= MOST_TERMS;
    all.into_iter().filter(|_| is_short).map(|(f, power)| (f.to_vec(), power)).collect()
}
