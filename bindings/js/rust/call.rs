//! What JavaScript asks for, and the library's settings that follow from it.

use std::time::Duration;

use rootfactor::{Domain, Error, Integer, Job, Options, Polynomial, Rational, Window};
use serde::Deserialize;
use web_time::Instant;

use crate::Host;
use crate::reply::{Failure, Result};

const DEFAULT_DIGITS: usize = 15;

#[derive(Clone, Copy, Default, Deserialize)]
#[serde(rename_all = "lowercase")]
enum Goal {
    #[default]
    Factor,
    Roots,
    Minpoly,
    Gcd,
    Cancel,
    Apart,
}

/// What messages call each setting.
#[derive(Default, Deserialize)]
#[serde(rename_all = "camelCase")]
struct Wording {
    variables: String,
    gaussian_field: String,
    complex_numbers: String,
    complex_listed: String,
    tolerance: String,
    relative: String,
    expansion_variable: String,
    lines: Option<String>,
}

/// The options, whose types JavaScript has checked. Numbers of any size are text.
#[derive(Default, Deserialize)]
#[serde(default)]
pub struct Request {
    goal: Goal,
    /// The inputs of a gcd after the first.
    others: Vec<String>,
    /// The variable of partial fractions.
    variable: Option<String>,
    over: Option<String>,
    modulus: Option<String>,
    tolerance: Option<f64>,
    relative: bool,
    absolute: bool,
    real: bool,
    exact: bool,
    digits: Option<usize>,
    degree: Option<usize>,
    height: Option<String>,
    plot: bool,
    certificate: bool,
    steps: bool,
    variables: Vec<String>,
    window: Option<[f64; 4]>,
    wording: Wording,
    method: Option<String>,
    nodes: Vec<String>,
    seed: u64,
    /// In milliseconds.
    timeout: Option<f64>,
    explain: bool,
    progress: bool,
}

/// One call. The time-out covers the printing of its answer too.
pub struct Call {
    request: Request,
    pub options: Options,
    deadline: Option<Instant>,
}

impl Call {
    pub fn new(request: Request, host: &Host) -> Result<Self> {
        let limit = request.timeout.and_then(|milliseconds| Duration::try_from_secs_f64(milliseconds / 1e3).ok());
        let deadline = limit.and_then(|limit| Instant::now().checked_add(limit));
        let node = |text: &String| rational(text).ok_or_else(|| Failure::input("a node must be a rational number"));
        let mut options = limit
            .into_iter()
            .fold(Options::new(), Options::timeout)
            .wording(request.wording.for_library())
            .relative(request.relative)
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
        Ok(Self { request, options, deadline })
    }

    pub fn job<'a>(&'a self, text: &'a str) -> Result<Job<'a>> {
        let request = &self.request;
        let job = match request.goal {
            Goal::Factor => Job::factor(text),
            Goal::Roots => Job::roots(text, request.digits.unwrap_or(DEFAULT_DIGITS)),
            Goal::Minpoly => {
                let height = integer(request.height.as_deref(), "the height must be a whole number")?;
                Job::minpoly(text, request.degree, height)
            }
            Goal::Gcd => Job::gcd([text].into_iter().chain(request.others.iter().map(String::as_str))),
            Goal::Cancel => Job::cancel(text),
            Goal::Apart => Job::apart(text, request.variable.as_deref()),
        };
        let modulus = integer(request.modulus.as_deref(), "the modulus must be a prime, such as 7 or 2^61 - 1")?;
        // `roots` returns discs, so a modulus in its text is an error.
        let wants_discs =
            matches!(request.goal, Goal::Roots) && !request.real && modulus.is_none() && request.over.is_none();
        let domains = [
            request.over.clone().map(Domain::NumberField),
            modulus.map(Domain::PrimeField),
            (request.absolute || wants_discs).then_some(Domain::ComplexNumbers),
            request.real.then_some(Domain::Reals),
            request.tolerance.map(Domain::RealsWithin),
        ];
        let job = domains.into_iter().flatten().fold(job, Job::over).variables(&request.variables);
        let job = if request.exact { job.exact() } else { job };
        let job = if request.certificate { job.certify() } else { job };
        let job = if request.steps { job.explain() } else { job };
        let window = request.window.map(|[x0, x1, y0, y1]| Window::new([x0, x1], [y0, y1])).transpose()?;
        Ok(if request.plot { job.plot(window) } else { job })
    }

    /// Fails once the time is up.
    pub fn check(&self) -> Result<()> {
        if self.deadline.is_some_and(|deadline| Instant::now() >= deadline) {
            Err(Error::Timeout.into())
        } else {
            Ok(())
        }
    }
}

impl Wording {
    fn for_library(&self) -> rootfactor::Wording {
        let mut wording = rootfactor::Wording::default();
        wording.variables = self.variables.clone().into();
        wording.gaussian_field = self.gaussian_field.clone().into();
        wording.complex_numbers = self.complex_numbers.clone().into();
        wording.complex_listed = self.complex_listed.clone().into();
        wording.tolerance = self.tolerance.clone().into();
        wording.relative = self.relative.clone().into();
        wording.expansion_variable = self.expansion_variable.clone().into();
        wording.lines = self.lines.clone().map(Into::into);
        wording
    }
}

fn rational(text: &str) -> Option<Rational> {
    text.parse::<Polynomial>().ok().filter(|f| f.variables().is_empty()).map(|f| f.constant_term())
}

/// The value of an option such as `2^61 - 1`.
fn integer(text: Option<&str>, refusal: &str) -> Result<Option<Integer>> {
    let whole = |text| rational(text).filter(Rational::is_int).map(|number| number.into_parts().0);
    text.map(|text| whole(text).ok_or_else(|| Failure::input(refusal))).transpose()
}
