//! From one text to its answer.

use std::time::{Duration, Instant};

use rootfactor::{Factorization, Format, Method, Options, Polynomial, Reader};
use serde_json::{Value, json};

use crate::arguments::Factoring;
use crate::failure::Failure;
use crate::input::Text;
use crate::watch::Watch;

/// What is the same for every polynomial of a run.
#[derive(Clone)]
pub struct Job {
    reader: Reader,
    options: Options,
    timeout: Option<Duration>,
    format: Format,
    json: bool,
    stats: bool,
}

impl Job {
    pub fn new(arguments: &Factoring, watch: &Watch) -> Result<Self, Failure> {
        let Factoring { method, seed, timeout, format, json, stats, .. } = *arguments;
        if !arguments.nodes.is_empty() && method != Method::Paper {
            return Err(Failure::usage("--nodes needs --method paper"));
        }
        let reader = Reader::new().variables(&arguments.vars);
        // A fault in the list is the command line's, and is reported once.
        reader.read("0")?;
        let mut options = Options::new().method(method).seed(seed).nodes(arguments.nodes.iter().cloned());
        if arguments.explain {
            let watch = watch.clone();
            options = options.explain(move |line| watch.say(line));
        }
        if watch.is_shown() && !arguments.lines {
            let watch = watch.clone();
            options = options.progress(move |progress| watch.show(progress.stage, progress.done, progress.total));
        }
        Ok(Self { reader, options, timeout, format, json, stats })
    }

    /// The line for standard output. Lines for standard error go to `remark` as they arise.
    pub fn answer(&self, text: &Text, threads: usize, mut remark: impl FnMut(String)) -> Result<String, Failure> {
        let (start, limit) = (Instant::now(), self.timeout);
        let reader = limit.into_iter().fold(self.reader.clone().threads(threads), Reader::timeout);
        let reading = reader.read(&text.text)?;
        text.check_names(reading.product.variables())?;
        reading.notes.iter().for_each(|note| remark(format!("note: {note}")));

        let left = limit.map(|limit| limit.saturating_sub(start.elapsed()));
        let options = left.into_iter().fold(self.options.clone().threads(threads), Options::timeout);
        let start = Instant::now();
        let answer = options.factor(reading.product)?;
        let seconds = start.elapsed().as_secs_f64();

        let methods: Vec<String> = answer.methods().iter().map(Method::to_string).collect();
        if self.json {
            let mut fields = self.fields(&answer);
            if self.stats {
                fields.push(("stats", object(&[("seconds", json!(seconds).to_string()), ("methods", list(&methods))])));
            }
            return Ok(object(&fields));
        }
        if self.stats {
            let methods = if methods.is_empty() { "none needed".to_owned() } else { methods.join(", ") };
            remark(format!("seconds: {seconds}; methods: {methods}"));
        }
        Ok(answer.to_text(self.format))
    }

    fn fields(&self, answer: &Factorization) -> Vec<(&'static str, String)> {
        let factors = answer.factors().iter().map(|factor| {
            object(&[("polynomial", self.spell(&factor.polynomial)), ("multiplicity", factor.multiplicity.to_string())])
        });
        let factors = factors.collect::<Vec<_>>().join(",");
        vec![
            ("variables", list(answer.variables())),
            ("constant", string(answer.constant().to_string())),
            ("factors", ["[", &factors, "]"].concat()),
        ]
    }

    /// A factor as a JSON string. A lone name needs no protection, since it cannot be split.
    fn spell(&self, f: &Polynomial) -> String {
        let text = f.to_text(self.format);
        match text.strip_prefix("1*") {
            Some(name) if f.terms().len() == 1 => string(name),
            _ => string(text),
        }
    }
}

pub fn string(text: impl Into<String>) -> String {
    let mut json = Value::String(text.into()).to_string();
    // An answer may take hundreds of megabytes, so slack matters.
    json.shrink_to_fit();
    json
}

fn list(items: &[String]) -> String {
    Value::from(items).to_string()
}

/// A JSON object with the fields in this order. Each value is JSON already.
pub fn object(fields: &[(&str, String)]) -> String {
    let parts = fields.iter().flat_map(|(key, value)| [",", "\"", key, "\":", value]).skip(1);
    ["{"].into_iter().chain(parts).chain(["}"]).collect::<Vec<&str>>().concat()
}
