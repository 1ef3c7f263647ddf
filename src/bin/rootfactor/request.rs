//! From the flags to a job of the library, and from one text to the lines that answer it.

use std::path::PathBuf;
use std::time::{Duration, Instant};

use rootfactor::Domain::{NumberField, PrimeField};
use rootfactor::{Answer, Domain, Format, Input, Job, Method, Note, Options, Step, Window};

use crate::arguments::{Apart, Common, Factoring, Gcd, Minpoly, Roots, Simplify};
use crate::failure::Failure;
use crate::input::Text;
use crate::watch::Watch;
use crate::{conjugates, json};

/// Makes the subcommand's job of a text.
type Goal = Box<dyn Fn(&str) -> Job + Send + Sync>;

/// What one text leaves to be written.
pub struct Output {
    /// For standard output.
    pub text: String,
    /// The answer, if it has a certificate, which may be too long to copy.
    certified: Option<Box<Answer>>,
}

impl Output {
    fn new(text: String, answer: Answer) -> Self {
        Self { text, certified: answer.certificate().is_some().then(|| Box::new(answer)) }
    }

    pub fn certificate(&self) -> Option<&str> {
        self.certified.as_ref()?.certificate()
    }
}

impl From<String> for Output {
    fn from(text: String) -> Self {
        Self { text, certified: None }
    }
}

/// What is the same for every text of a run.
pub struct Request {
    goal: Goal,
    /// The polynomials of a gcd that follow the text.
    others: Vec<String>,
    domains: Vec<Domain>,
    variables: Vec<String>,
    options: Options,
    timeout: Option<Duration>,
    plot: Option<PathBuf>,
    window: Option<Window>,
    format: Format,
    json: bool,
    stats: bool,
    explain: bool,
    certify: bool,
    /// Whether the values of the paper's method go to standard error as they arise.
    pub shows_values: bool,
    /// Whether each answer must be one line of a batch.
    lines: bool,
}

impl Request {
    fn new(goal: Goal, common: &Common, watch: &Watch) -> Self {
        let Common { lines, json, format, stats, explain, seed, timeout, .. } = *common;
        let certify = common.certificate.is_some();
        let mut options = timeout.into_iter().fold(Options::new().seed(seed), Options::timeout);
        // A batch shows its own progress.
        if watch.is_shown() && !lines {
            let watch = watch.clone();
            options = options.progress(move |progress| watch.show(progress.stage, progress.done, progress.total));
        }
        let (others, domains, variables, plot, window, shows_values) = Default::default();
        Self {
            goal,
            others,
            domains,
            variables,
            options,
            timeout,
            plot,
            window,
            format,
            json,
            stats,
            explain,
            certify,
            shows_values,
            lines,
        }
    }

    pub fn factor(arguments: &Factoring, watch: &Watch) -> Result<Self, Failure> {
        let Factoring { method, window, .. } = *arguments;
        if !arguments.nodes.is_empty() && method != Method::Paper {
            return Err(Failure::usage("--nodes needs --method paper"));
        }
        if arguments.relative && arguments.tolerance.is_none() {
            return Err(Failure::usage("--relative needs --tolerance, as in --tolerance 1e-6 --relative"));
        }
        if arguments.plot.is_some() && arguments.plot == arguments.common.certificate {
            return Err(Failure::usage("--plot and --certificate need a file each"));
        }
        let common = Self::new(Box::new(|text| Job::factor(text)), &arguments.common, watch);
        let mut options = common.options.method(method).nodes(arguments.nodes.clone()).relative(arguments.relative);
        let shows_values = common.explain && method == Method::Paper;
        if shows_values {
            let watch = watch.clone();
            options = options.explain(move |line| watch.say(line));
        }
        let domains = [
            arguments.over.clone().map(NumberField),
            arguments.modulus.clone().map(PrimeField),
            arguments.absolute.then_some(Domain::ComplexNumbers),
            arguments.tolerance.map(Domain::RealsWithin),
        ];
        let domains = domains.into_iter().flatten().collect();
        let variables = arguments.vars.concat();
        let plot = arguments.plot.clone();
        Self { domains, variables, options, plot, window, shows_values, ..common }.checked("0")
    }

    pub fn roots(arguments: &Roots, watch: &Watch) -> Result<Self, Failure> {
        let Roots { digits, exact, window, .. } = *arguments;
        let domains = [
            arguments.real.then_some(Domain::Reals),
            arguments.over.clone().map(NumberField),
            arguments.modulus.clone().map(PrimeField),
        ];
        let goal: Goal =
            Box::new(move |text| if exact { Job::roots(text, digits).exact() } else { Job::roots(text, digits) });
        let request = Self {
            domains: domains.into_iter().flatten().collect(),
            variables: arguments.vars.concat(),
            plot: arguments.plot.clone(),
            window,
            ..Self::new(goal, &arguments.common, watch)
        };
        request.checked("1")
    }

    pub fn minpoly(arguments: &Minpoly, watch: &Watch) -> Result<Self, Failure> {
        let degree = arguments.degree;
        let height = arguments.height.clone();
        let common =
            Self::new(Box::new(move |text| Job::minpoly(text, degree, height.clone())), &arguments.common, watch);
        Self { domains: arguments.over.clone().map(NumberField).into_iter().collect(), ..common }.checked("1/1")
    }

    pub fn gcd(arguments: &Gcd, watch: &Watch) -> Result<Self, Failure> {
        let request = Self::simplifying(Box::new(|text| Job::gcd([text])), &arguments.simplify, watch).checked("0")?;
        let others = arguments.others.clone();
        let goal: Goal = Box::new(move |text| {
            Job::gcd([Input::from(text)].into_iter().chain(others.iter().cloned().map(Input::from)))
        });
        Ok(Self { goal, others: arguments.others.clone(), ..request })
    }

    pub fn cancel(arguments: &Simplify, watch: &Watch) -> Result<Self, Failure> {
        Self::simplifying(Box::new(|text| Job::cancel(text)), arguments, watch).checked("0")
    }

    pub fn apart(arguments: &Apart, watch: &Watch) -> Result<Self, Failure> {
        let variable = arguments.variable.clone();
        let goal: Goal = Box::new(move |text| Job::apart(text, variable.as_deref()));
        let mut request = Self::simplifying(goal, &arguments.simplify, watch);
        request.domains.extend(arguments.tolerance.map(Domain::RealsWithin));
        Self { options: request.options.relative(arguments.relative), ..request }.checked("0")
    }

    fn simplifying(goal: Goal, arguments: &Simplify, watch: &Watch) -> Self {
        let domains = [arguments.over.clone().map(NumberField), arguments.modulus.clone().map(PrimeField)];
        let domains = domains.into_iter().flatten().collect();
        Self { domains, variables: arguments.vars.concat(), ..Self::new(goal, &arguments.common, watch) }
    }

    /// A fault in the domain or in the variables is the command line's, and so is a wish for a certificate where there
    /// are none. It is reported once, before any input is read, by trying the job on a `trivial` text.
    fn checked(self, trivial: &str) -> Result<Self, Failure> {
        if !self.domains.is_empty() || !self.variables.is_empty() || self.certify {
            // Only the test of a field can take long. A time-out without one is left for each text to report.
            let has_field = self.domains.iter().any(|domain| matches!(domain, NumberField(_) | PrimeField(_)));
            let quiet = self.timeout.filter(|_| has_field).into_iter().fold(Options::new(), Options::timeout);
            let task = self.job(trivial).read(&quiet)?;
            // The test of a prime or of a field's polynomial is part of the work, which one text should not pay twice.
            if self.lines {
                task.run()?;
            }
        }
        Ok(self)
    }

    fn job<'a>(&self, text: &'a str) -> Job<'a> {
        let job = self.domains.iter().cloned().fold((self.goal)(text), Job::over).variables(&self.variables);
        let job = if self.certify { job.certify() } else { job };
        let job = if self.explain { job.explain() } else { job };
        if self.plot.is_some() { job.plot(self.window) } else { job }
    }

    /// Adds the place of a fault to its message. That names the input if there are several, of which `text` is the first.
    pub fn showing(&self, failure: Failure, text: &str) -> Failure {
        let number = failure.message.strip_prefix("input ").and_then(|rest| rest.split(',').next()?.parse().ok());
        let other = number.and_then(|number: usize| self.others.get(number.checked_sub(2)?));
        failure.showing(other.map_or(text, String::as_str))
    }

    /// The lines for standard error go to `remark` as they arise.
    pub fn answer(&self, text: &Text, threads: usize, remark: &mut dyn FnMut(String)) -> Result<Output, Failure> {
        let start = Instant::now();
        let options = self.options.clone().threads(threads);
        let task = self.job(&text.text).read(&options)?;
        text.check_names(task.names())?;
        task.notes().iter().map(labelled).for_each(&mut *remark);
        let shown = task.notes().len();

        let clock = Instant::now();
        let answer = task.run()?;
        let stats =
            self.stats.then(|| json::Stats { seconds: clock.elapsed().as_secs_f64(), methods: answer.methods() });
        answer.steps().iter().map(Step::to_string).for_each(&mut *remark);
        evidence(&answer).into_iter().chain(answer.notes()[shown..].iter().map(labelled)).for_each(&mut *remark);
        if let Some((path, picture)) = self.plot.as_ref().zip(answer.picture()) {
            std::fs::write(path, picture).map_err(|error| Failure::unwritable(path, &error))?;
        }
        if self.json {
            return Ok(Output::new(json::answer(&answer, self.format, stats), answer));
        }
        let distance = answer.distance().map(|distance| format!("distance: {distance}"));
        let relative = answer.relative_distance().map(|distance| format!("relative distance: {distance}"));
        let below = answer.denominator_distance().map(|distance| format!("distance of the denominator: {distance}"));
        stats.map(spoken).into_iter().chain(distance).chain(below).chain(relative).for_each(remark);
        let mut output = answer.to_text(self.format);
        if self.format == Format::Plain {
            let options = || {
                self.timeout
                    .map(|limit| limit.saturating_sub(start.elapsed()))
                    .into_iter()
                    .fold(options.clone(), Options::timeout)
            };
            for line in conjugates::values(&answer, &options)? {
                output.extend(["\n", &line]);
            }
        }
        let output = if self.lines && output.contains('\n') { output.replace('\n', "; ") } else { output };
        Ok(Output::new(output, answer))
    }
}

fn labelled(note: &Note) -> String {
    format!("{}: {note}", if note.is_hint { "hint" } else { "note" })
}

/// What standard output does not show: why it is empty, or how well the digits support a minimal polynomial.
fn evidence(answer: &Answer) -> Option<String> {
    if let Some(found) = answer.minimal_polynomial().filter(|found| found.margin.is_finite()) {
        return Some(format!("margin: {:.1} digits more than the coefficients need", found.margin));
    }
    let absence = match (answer.roots(), answer.residues()) {
        _ if answer.poles().is_some_and(|poles| !poles.to_string().is_empty()) => return None,
        _ if answer.elements().is_some_and(<[_]>::is_empty) => "there are no roots in this field",
        (Some([]), _) if *answer.domain() == Domain::Reals => "there are no real roots",
        (Some([]), _) => "a constant has no roots",
        (_, Some([])) => "there are no roots modulo this prime",
        _ => return None,
    };
    Some(format!("note: {absence}"))
}

fn spoken(stats: json::Stats) -> String {
    let methods: Vec<String> = stats.methods.iter().map(Method::to_string).collect();
    let methods = if methods.is_empty() { "none needed".to_owned() } else { methods.join(", ") };
    format!("seconds: {}; methods: {methods}", stats.seconds)
}
