//! What a caller can choose.

use std::fmt;
use std::str::FromStr;
use std::sync::Arc;
use std::sync::atomic::{AtomicBool, Ordering};
use std::time::Duration;

use crate::note::FLAGS;
use crate::{Error, Rational, Wording};

/// How the factors of a bivariate polynomial are found. Every method gives the same answer.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, Hash)]
#[non_exhaustive]
pub enum Method {
    /// `Numeric` wherever doubles will do, and `Modular` elsewhere.
    #[default]
    Auto,
    /// The algorithm of Feng, Wu and Zhang as printed: a reference, for small degrees.
    Paper,
    /// Roots followed round a circle in SIMD lanes, and Fourier interpolation.
    Numeric,
    /// Hensel lifting modulo word-size primes.
    Modular,
}

impl Method {
    pub(crate) const ALL: [Self; 4] = [Self::Auto, Self::Paper, Self::Numeric, Self::Modular];
}

impl fmt::Display for Method {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.pad(match self {
            Self::Auto => "auto",
            Self::Paper => "paper",
            Self::Numeric => "numeric",
            Self::Modular => "modular",
        })
    }
}

impl FromStr for Method {
    type Err = Error;

    fn from_str(name: &str) -> Result<Self, Error> {
        Self::ALL
            .into_iter()
            .find(|method| method.to_string() == name)
            .ok_or_else(|| Error::input(format!("unknown method {name:?}: use auto, paper, numeric or modular")))
    }
}

/// A handle that stops calls from another thread. Its clones share one flag.
#[derive(Clone, Debug, Default)]
pub struct Cancel(Arc<AtomicBool>);

impl Cancel {
    /// A handle that has not been used.
    pub fn new() -> Self {
        Self::default()
    }

    /// Makes every call that holds this handle, now or later, return [`Error::Cancelled`].
    pub fn cancel(&self) {
        self.0.store(true, Ordering::Relaxed);
    }

    /// Whether [`cancel`](Self::cancel) has been called.
    pub fn is_cancelled(&self) -> bool {
        self.0.load(Ordering::Relaxed)
    }
}

/// How far a call has come.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub struct Progress {
    /// The step under way, in words for people.
    pub stage: &'static str,
    /// The parts of that step that are done.
    pub done: usize,
    /// The parts of that step in all, or 0 if that is not known.
    pub total: usize,
}

type ProgressReport = Arc<dyn Fn(Progress) + Send + Sync>;
type Explanation = Arc<dyn Fn(&str) + Send + Sync>;

/// The settings of a call. None of them changes the answer, but for [`imaginary_unit`](Self::imaginary_unit) and
/// [`relative`](Self::relative).
#[derive(Clone, Default)]
#[must_use]
pub struct Options {
    pub(crate) method: Method,
    pub(crate) threads: usize,
    pub(crate) seed: u64,
    pub(crate) timeout: Option<Duration>,
    pub(crate) cancel: Option<Cancel>,
    pub(crate) nodes: Vec<Rational>,
    pub(crate) imaginary_unit: Option<String>,
    pub(crate) is_relative: bool,
    pub(crate) progress: Option<ProgressReport>,
    pub(crate) explain: Option<Explanation>,
    wording: Option<Arc<Wording>>,
}

impl Options {
    /// [`Method::Auto`], all cores, seed 0 and no time-out.
    pub fn new() -> Self {
        Self::default()
    }

    /// Sets the method.
    pub fn method(self, method: Method) -> Self {
        Self { method, ..self }
    }

    /// Sets the most threads that a call may use; 0 means one for each core.
    pub fn threads(self, threads: usize) -> Self {
        Self { threads, ..self }
    }

    /// Sets the seed of every random choice.
    pub fn seed(self, seed: u64) -> Self {
        Self { seed, ..self }
    }

    /// Makes each call return [`Error::Timeout`] once it has run this long, reading included.
    pub fn timeout(self, limit: Duration) -> Self {
        Self { timeout: Some(limit), ..self }
    }

    /// Lets `handle` stop the calls.
    pub fn cancel(self, handle: Cancel) -> Self {
        Self { cancel: Some(handle), ..self }
    }

    /// Sets the values of y that [`Method::Paper`] uses first; the first also serves as x₀.
    pub fn nodes(self, nodes: impl IntoIterator<Item = Rational>) -> Self {
        Self { nodes: nodes.into_iter().collect(), ..self }
    }

    /// Makes the variable of this name stand for √−1 in roots, and in inexact or listed complex factors, which gives complex coefficients.
    /// A [`Job`](crate::Job) then takes `I` for a variable like any other.
    pub fn imaginary_unit(self, name: impl Into<String>) -> Self {
        Self { imaginary_unit: Some(name.into()), ..self }
    }

    /// Makes a tolerance hold for each coefficient, relative to its own size, so that the units of the variables play no
    /// part. A zero coefficient has the size that its neighbours suggest. A job with no tolerance ignores this setting.
    pub fn relative(self, is_relative: bool) -> Self {
        Self { is_relative, ..self }
    }

    /// Calls `report` as the work advances, from any of the call's threads.
    pub fn progress(self, report: impl Fn(Progress) + Send + Sync + 'static) -> Self {
        Self { progress: Some(Arc::new(report)), ..self }
    }

    /// Calls `report` with each line of the engines' live log, as they work and in their own variables. The wording may
    /// change. For sentences that explain the answer, ask for [`Job::explain`](crate::Job::explain).
    pub fn explain(self, report: impl Fn(&str) + Send + Sync + 'static) -> Self {
        Self { explain: Some(Arc::new(report)), ..self }
    }

    /// Sets what notes and errors call the settings that they advise.
    pub fn wording(self, wording: Wording) -> Self {
        Self { wording: Some(Arc::new(wording)), ..self }
    }

    pub(crate) fn words(&self) -> &Wording {
        self.wording.as_deref().unwrap_or(&FLAGS)
    }
}

impl fmt::Debug for Options {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.debug_struct("Options")
            .field("method", &self.method)
            .field("threads", &self.threads)
            .field("seed", &self.seed)
            .field("timeout", &self.timeout)
            .field("nodes", &self.nodes)
            .field("imaginary_unit", &self.imaginary_unit)
            .field("relative", &self.is_relative)
            .finish_non_exhaustive()
    }
}
