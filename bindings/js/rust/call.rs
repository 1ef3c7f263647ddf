//! What JavaScript asks for, and the library's settings that follow from it.

use std::time::Duration;

use rootfactor::{Error, Integer, Options, Polynomial, Rational, Reader, Window};
use serde::Deserialize;
use web_time::Instant;

use crate::Host;
use crate::reply::{Failure, Result};

#[derive(Clone, Copy, Default, Deserialize)]
#[serde(rename_all = "lowercase")]
pub enum Job {
    #[default]
    Factor,
    Absolute,
    Inexact,
    Roots,
    Residues,
    Minpoly,
}

/// The options, whose types JavaScript has checked. Numbers of any size are text.
#[derive(Default, Deserialize)]
#[serde(default)]
pub struct Request {
    pub job: Job,
    pub over: Option<String>,
    pub modulus: Option<String>,
    pub tolerance: f64,
    pub absolute: bool,
    pub digits: Option<usize>,
    pub real: bool,
    pub degree: Option<usize>,
    pub height: Option<String>,
    pub plot: bool,
    pub variables: Vec<String>,
    window: Option<[f64; 4]>,
    method: Option<String>,
    nodes: Vec<String>,
    seed: u64,
    /// In milliseconds.
    timeout: Option<f64>,
    explain: bool,
    progress: bool,
}

/// One job on one text. Its steps share one time-out.
pub struct Call<'a> {
    pub text: &'a str,
    pub request: Request,
    options: Options,
    deadline: Option<Instant>,
}

impl<'a> Call<'a> {
    pub fn new(text: &'a str, request: Request, host: &Host) -> Result<Self> {
        let limit = request.timeout.and_then(|milliseconds| Duration::try_from_secs_f64(milliseconds / 1e3).ok());
        let deadline = limit.and_then(|limit| Instant::now().checked_add(limit));
        let node = |text: &String| rational(text).ok_or_else(|| Failure::input("a node must be a rational number"));
        let mut options = Options::new()
            .threads(1)
            .seed(request.seed)
            .method(request.method.as_deref().unwrap_or("auto").parse()?)
            .nodes(request.nodes.iter().map(node).collect::<Result<Vec<_>>>()?);
        if request.explain {
            let host = host.clone();
            options = options.explain(move |line| host.explain(line));
        }
        if request.progress {
            let host = host.clone();
            options = options.progress(move |progress| host.progress(progress.stage, progress.done, progress.total));
        }
        Ok(Self { text, request, options, deadline })
    }

    fn time_left(&self) -> Option<Duration> {
        self.deadline.map(|deadline| deadline.saturating_duration_since(Instant::now()))
    }

    /// Fails once the time is up.
    pub fn check(&self) -> Result<()> {
        if self.time_left().is_some_and(|left| left.is_zero()) { Err(Error::Timeout.into()) } else { Ok(()) }
    }

    pub fn options(&self) -> Options {
        self.time_left().into_iter().fold(self.options.clone(), Options::timeout)
    }

    pub fn reader(&self) -> Reader {
        let reader = Reader::new().threads(1).variables(&self.request.variables);
        self.time_left().into_iter().fold(reader, Reader::timeout)
    }

    pub fn modulus(&self) -> Result<Option<Integer>> {
        integer(self.request.modulus.as_deref(), "the modulus must be a prime, such as 7 or 2^61 - 1")
    }

    /// The picture that `draw` makes, if one is wanted.
    pub fn picture(
        &self,
        draw: impl FnOnce(Options, Option<Window>) -> std::result::Result<String, Error>,
    ) -> Result<Option<String>> {
        let window = self.request.window.map(|[x0, x1, y0, y1]| Window::new([x0, x1], [y0, y1])).transpose()?;
        Ok(self.request.plot.then(|| draw(self.options(), window)).transpose()?)
    }
}

fn rational(text: &str) -> Option<Rational> {
    let constant = text.parse::<Polynomial>().ok().filter(|f| f.variables().is_empty())?;
    Some(constant.terms().next().map_or(Rational::ZERO, |(value, _)| value))
}

/// The value of an option such as `2^61 - 1`.
pub fn integer(text: Option<&str>, refusal: &str) -> Result<Option<Integer>> {
    let whole = |text| rational(text).filter(Rational::is_int).map(|number| number.into_parts().0);
    text.map(|text| whole(text).ok_or_else(|| Failure::input(refusal))).transpose()
}
