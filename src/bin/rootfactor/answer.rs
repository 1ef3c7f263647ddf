//! From one text to its answer.

use std::collections::HashSet;
use std::path::{Path, PathBuf};
use std::time::{Duration, Instant};

use rootfactor::{
    AbsoluteFactorization, ExpressionFactor, ExpressionFactorization, Factorization, Format, InexactFactorization,
    Method, Options, Polynomial, Reader, Root, Window,
};
use serde_json::{Value, json};

use crate::arguments::Factoring;
use crate::failure::{FAULT, Failure};
use crate::input::Text;
use crate::watch::Watch;

/// The significant digits shown of a generator's values.
const GENERATOR_DIGITS: usize = 10;
/// More values than this would take longer than the factoring, and fill the screen.
const MOST_VALUES: usize = 256;
/// The digits after the point, leading zeros aside, from which a decimal looks rounded.
const LONG_DECIMAL: usize = 4;

/// A key and its value, which is JSON already.
type Field = (&'static str, String);

/// What is the same for every polynomial of a run.
#[derive(Clone)]
pub struct Job {
    reader: Reader,
    options: Options,
    timeout: Option<Duration>,
    plot: Option<PathBuf>,
    window: Option<Window>,
    lists_variables: bool,
    absolute: bool,
    tolerance: Option<f64>,
    lines: bool,
    format: Format,
    json: bool,
    stats: bool,
}

impl Job {
    pub fn new(arguments: &Factoring, watch: &Watch) -> Result<Self, Failure> {
        let Factoring { method, seed, timeout, window, absolute, tolerance, lines, format, json, stats, .. } =
            *arguments;
        if !arguments.nodes.is_empty() && method != Method::Paper {
            return Err(Failure::usage("--nodes needs --method paper"));
        }
        let (reader, lists_variables) = (Reader::new().variables(arguments.vars.concat()), !arguments.vars.is_empty());
        // A fault in the list is the command line's, and is reported once.
        reader.read("0")?;
        let reader = arguments.over.iter().fold(reader, Reader::over);
        let reader = if absolute && tolerance.is_some() { reader.over("I") } else { reader };
        let reader = arguments.modulus.iter().cloned().fold(reader, Reader::modulus);
        if (arguments.over.is_some() || arguments.modulus.is_some()) && arguments.lines {
            timeout
                .into_iter()
                .fold(Options::new(), Options::timeout)
                .factor_expression(&reader.read_expression("0")?)?;
        }
        let mut options = Options::new().method(method).seed(seed).nodes(arguments.nodes.iter().cloned());
        if arguments.explain {
            let watch = watch.clone();
            options = options.explain(move |line| watch.say(line));
        }
        if watch.is_shown() && !arguments.lines {
            let watch = watch.clone();
            options = options.progress(move |progress| watch.show(progress.stage, progress.done, progress.total));
        }
        Ok(Self {
            reader,
            options,
            timeout,
            plot: arguments.plot.clone(),
            window,
            lists_variables,
            absolute,
            tolerance,
            lines,
            format,
            json,
            stats,
        })
    }

    /// The line for standard output. Lines for standard error go to `remark` as they arise.
    pub fn answer(&self, text: &Text, threads: usize, mut remark: impl FnMut(String)) -> Result<String, Failure> {
        let (start, limit) = (Instant::now(), self.timeout);
        let reader = limit.into_iter().fold(self.reader.clone().threads(threads), Reader::timeout);
        let expression = reader.read_expression(&text.text)?;
        let unit_flag = if self.tolerance.is_some() { "--absolute" } else { "--over I" };
        let hints: Vec<String> = expression.hints().iter().map(|hint| hint.replace("--over I", unit_flag)).collect();
        text.review(expression.variables(), [expression.notes(), &hints], &mut remark)?;
        let is_rational = self.absolute && self.tolerance.is_none();
        if is_rational && !self.lists_variables && expression.variables().iter().any(|name| name == "i") {
            remark("note: i is read as a variable, since coefficients are rational; --vars confirms it".to_owned());
        }

        let options = || {
            let left = limit.map(|limit| limit.saturating_sub(start.elapsed()));
            left.into_iter().fold(self.options.clone().threads(threads), Options::timeout)
        };
        let clock = Instant::now();
        if let Some(tolerance) = self.tolerance {
            let answer = match self.absolute {
                true => options().factor_inexact_absolute(expression, tolerance)?,
                false => options().factor_inexact(expression, tolerance)?,
            };
            let stats = self.stats(clock, &[Method::Numeric], &mut remark);
            if let Some(path) = &self.plot {
                write_picture(path, &options().plot_inexact(&answer, self.window)?)?;
            }
            if self.json {
                return Ok(object(&self.inexact_fields(&answer).into_iter().chain(stats).collect::<Vec<_>>()));
            }
            remark(format!("distance: {}", answer.distance()));
            return Ok(answer.to_text(self.format));
        }
        if !expression.is_polynomial() && !self.absolute && self.plot.is_none() {
            let answer = options().factor_expression(&expression)?;
            let stats = self.stats(clock, answer.methods(), &mut remark);
            return Ok(match self.json {
                true => object(&self.expression_fields(&answer).into_iter().chain(stats).collect::<Vec<_>>()),
                false => answer.to_text(self.format),
            });
        }
        let refusal = || Failure::usage("--absolute and --plot take a polynomial with rational coefficients");
        let answer = options().factor(expression.into_product().ok_or_else(refusal)?)?;
        let mut powers = answer.factors().iter().filter(|factor| factor.polynomial.terms().len() > 1);
        let is_whole = powers.next().is_some_and(|only| only.multiplicity == 1 && only.polynomial.degree() > 1);
        if is_whole && powers.next().is_none() && has_long_decimal(&text.text) {
            remark(
                "hint: decimals are read as exact; if they are rounded, try --tolerance, as in --tolerance 1e-6"
                    .to_owned(),
            );
        }
        if self.absolute {
            let drawing = Instant::now();
            self.draw(&answer, &options())?;
            let clock = clock + drawing.elapsed();
            let answer = options().split_absolute(&answer)?;
            let stats = self.stats(clock, answer.methods(), &mut remark);
            return match self.json {
                true => Ok(object(&self.absolute_fields(&answer).into_iter().chain(stats).collect::<Vec<_>>())),
                false => self.absolute_text(&answer, options),
            };
        }
        let stats = self.stats(clock, answer.methods(), &mut remark);
        self.draw(&answer, &options())?;
        Ok(match self.json {
            true => object(&self.fields(&answer).into_iter().chain(stats).collect::<Vec<_>>()),
            false => answer.to_text(self.format),
        })
    }

    /// Writes the picture, if one is wanted.
    fn draw(&self, answer: &Factorization, options: &Options) -> Result<(), Failure> {
        let Some(path) = &self.plot else { return Ok(()) };
        write_picture(path, &options.plot(answer, self.window)?)
    }

    /// The field of the JSON answer for `--stats`. Without `--json` they go to `remark`.
    fn stats(&self, clock: Instant, methods: &[Method], remark: &mut impl FnMut(String)) -> Option<Field> {
        let seconds = clock.elapsed().as_secs_f64();
        let methods: Vec<String> = methods.iter().map(Method::to_string).collect();
        if self.stats && !self.json {
            let methods = if methods.is_empty() { "none needed".to_owned() } else { methods.join(", ") };
            remark(format!("seconds: {seconds}; methods: {methods}"));
        }
        self.stats.then(|| ("stats", object(&[("seconds", json!(seconds).to_string()), ("methods", list(&methods))])))
    }

    fn fields(&self, answer: &Factorization) -> Vec<Field> {
        let factors = answer.factors().iter().map(|factor| {
            object(&[("polynomial", self.spell(&factor.polynomial)), ("multiplicity", factor.multiplicity.to_string())])
        });
        vec![
            ("variables", list(answer.variables())),
            ("constant", string(answer.constant().to_string())),
            ("factors", array(factors)),
        ]
    }

    fn expression_fields(&self, answer: &ExpressionFactorization) -> Vec<Field> {
        let mut fields = vec![("variables", list(answer.variables()))];
        if let Some(field) = answer.field() {
            fields.extend([("generator", string(&field.variables()[0])), ("field", self.spell(field))]);
        }
        fields.extend(answer.modulus().map(|modulus| ("modulus", string(modulus.to_string()))));
        // As over the rationals, a rational constant is the same in every format.
        let format = if answer.constant().degree() == 0 { Format::Plain } else { self.format };
        fields.extend([
            ("constant", string(answer.constant().to_text(format))),
            ("factors", self.factors(answer.factors())),
        ]);
        fields
    }

    fn inexact_fields(&self, answer: &InexactFactorization) -> Vec<Field> {
        vec![
            ("variables", list(answer.variables())),
            ("constant", self.spell(answer.constant())),
            ("factors", self.factors(answer.factors())),
            ("distance", string(answer.distance().to_string())),
        ]
    }

    fn factors(&self, factors: &[ExpressionFactor]) -> String {
        array(factors.iter().map(|factor| {
            object(&[("polynomial", self.spell(&factor.polynomial)), ("multiplicity", factor.multiplicity.to_string())])
        }))
    }

    fn absolute_fields(&self, answer: &AbsoluteFactorization) -> Vec<Field> {
        let factors = answer.factors().iter().map(|factor| {
            object(&[
                ("polynomial", unprotected(&factor.polynomial, factor.to_text(self.format))),
                ("field", self.spell(&factor.field)),
                ("conjugates", factor.conjugates.to_string()),
                ("multiplicity", factor.multiplicity.to_string()),
            ])
        });
        vec![
            ("variables", list(answer.variables())),
            ("generator", string(answer.generator())),
            ("constant", string(answer.constant().to_string())),
            ("factors", array(factors)),
        ]
    }

    /// The product, and in the plain format the values of each field's generator.
    fn absolute_text(&self, answer: &AbsoluteFactorization, options: impl Fn() -> Options) -> Result<String, Failure> {
        let (mut lines, mut seen) = (vec![answer.to_text(self.format)], HashSet::new());
        for factor in answer.factors().iter().filter(|factor| factor.conjugates > 1 && self.format == Format::Plain) {
            let field = factor.field.to_string();
            if !seen.insert(field.clone()) {
                continue;
            }
            if factor.conjugates > MOST_VALUES {
                lines.push(format!("where {field} = 0: `rootfactor roots` lists the {} values", factor.conjugates));
            } else {
                let roots = options().roots(&factor.field, GENERATOR_DIGITS)?;
                let values: Vec<String> = roots.iter().map(centre).collect();
                lines.push(format!("where {field} = 0: {} = {}", answer.generator(), values.join(", ")));
            }
        }
        Ok(lines.join(if self.lines { "; " } else { "\n" }))
    }

    fn spell(&self, f: &Polynomial) -> String {
        unprotected(f, f.to_text(self.format))
    }
}

/// Whether a number in the text has so many digits after its point that it was probably rounded.
fn has_long_decimal(text: &str) -> bool {
    let digits = |after: &str| after.bytes().take_while(u8::is_ascii_digit).skip_while(|&digit| digit == b'0').count();
    text.split('.').skip(1).any(|after| digits(after) >= LONG_DECIMAL)
}

pub fn write_picture(path: &Path, svg: &str) -> Result<(), Failure> {
    std::fs::write(path, svg).map_err(|error| Failure::new(FAULT, format!("cannot write {}: {error}", path.display())))
}

/// The text of a factor as a JSON string. A lone name needs no protection, since it cannot be split.
fn unprotected(f: &Polynomial, text: String) -> String {
    match text.strip_prefix("1*") {
        Some(name) if f.terms().len() == 1 => string(name),
        _ => string(text),
    }
}

/// A root without its error bound, as `-0.5 + 0.866i` or `-1.414i`.
fn centre(root: &Root) -> String {
    let (re, im) = (root.re.to_string(), root.im.to_string());
    match im.strip_prefix('-') {
        _ if im == "0" => re,
        _ if re == "0" => format!("{im}i"),
        Some(size) => format!("{re} - {size}i"),
        None => format!("{re} + {im}i"),
    }
}

/// A JSON array of values that are JSON already.
pub fn array(items: impl Iterator<Item = String>) -> String {
    let items = items.collect::<Vec<_>>().join(",");
    ["[", &items, "]"].concat()
}

pub fn string(text: impl Into<String>) -> String {
    let text = text.into();
    // Without a branch for each byte, this runs in vectors.
    if !text.bytes().fold(false, |escaped, byte| escaped | (byte < b' ') | (byte == b'"') | (byte == b'\\')) {
        return ["\"", &text, "\""].concat();
    }
    let mut json = Value::String(text).to_string();
    // An answer may take hundreds of megabytes, so slack matters.
    json.shrink_to_fit();
    json
}

fn list(items: &[String]) -> String {
    serde_json::to_string(items).unwrap_or_default()
}

/// A JSON object with the fields in this order. Each value is JSON already.
pub fn object(fields: &[(&str, String)]) -> String {
    let parts = fields.iter().flat_map(|(key, value)| [",", "\"", key, "\":", value]).skip(1);
    let parts = ["{"].into_iter().chain(parts).chain(["}"]);
    let mut json = String::with_capacity(parts.clone().map(str::len).sum());
    json.extend(parts);
    json
}
