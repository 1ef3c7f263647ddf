//! The subcommands `roots` and `minpoly`.

use rootfactor::{Error, Integer, Options, Reader, Root};

use crate::answer::{array, object, string, write_picture};
use crate::arguments::{Minpoly, Roots};
use crate::failure::Failure;
use crate::input::Text;
use crate::watch::Watch;

fn options(watch: &Watch) -> Options {
    let watch = watch.clone();
    Options::new().progress(move |progress| watch.show(progress.stage, progress.done, progress.total))
}

/// A line for each root, or one line of JSON.
pub fn roots(arguments: &Roots, text: &Text, watch: &Watch) -> Result<String, Failure> {
    let (reader, options) = (Reader::new().threads(arguments.threads), options(watch).threads(arguments.threads));
    let list = reader.read_list(&text.text)?;
    let is_list = list.is_some();
    let mut reading = list.map_or_else(|| reader.read(&text.text), Ok)?;
    let has_unit = reading.product.variables().len() > 1 && reading.product.variables().iter().any(|name| name == "I");
    reading.hints.retain(|hint| !has_unit || !hint.contains("imaginary unit"));
    text.review(reading.product.variables(), [&reading.notes, &reading.hints], |remark| watch.say(&remark))?;
    if let Some(modulus) = &arguments.modulus {
        return Ok(residues(&options.roots_modulo(reading.product, modulus.clone())?, modulus, arguments.json, watch));
    }
    let find = |options: &Options| match arguments.real {
        true => options.real_roots(&reading.product, arguments.digits),
        false => options.roots(&reading.product, arguments.digits),
    };
    // In a text, I is the variable unless another one occurs.
    let roots = match (!is_list).then(|| find(&options)) {
        Some(outcome) if !has_unit || !matches!(outcome, Err(Error::Input { .. })) => outcome?,
        _ => find(&options.clone().imaginary_unit("I"))?,
    };
    if roots.is_empty() {
        watch.say(if arguments.real { "note: there are no real roots" } else { "note: a constant has no roots" });
    }
    if let Some(path) = &arguments.plot {
        write_picture(path, &options.plot_roots(&roots)?)?;
    }
    if !arguments.json {
        return Ok(roots.iter().map(Root::to_string).collect::<Vec<_>>().join("\n"));
    }
    let entry = |root: &Root| {
        let [re, im, radius] = [&root.re, &root.im, &root.radius].map(|part| string(part.to_string()));
        object(&[("re", re), ("im", im), ("radius", radius), ("multiplicity", root.multiplicity.to_string())])
    };
    Ok(object(&[("roots", array(roots.iter().map(entry)))]))
}

fn residues(roots: &[(Integer, u64)], modulus: &Integer, json: bool, watch: &Watch) -> String {
    if roots.is_empty() {
        watch.say("note: there are no roots modulo this prime");
    }
    if json {
        let entry = |(root, times): &(Integer, u64)| {
            object(&[("root", string(root.to_string())), ("multiplicity", times.to_string())])
        };
        return object(&[("modulus", string(modulus.to_string())), ("roots", array(roots.iter().map(entry)))]);
    }
    let line = |(root, times): &(Integer, u64)| match times {
        1 => root.to_string(),
        _ => format!("{root} (multiplicity {times})"),
    };
    roots.iter().map(line).collect::<Vec<_>>().join("\n")
}

pub fn minpoly(arguments: &Minpoly, text: &Text, watch: &Watch) -> Result<String, Failure> {
    let found = options(watch).minpoly(&text.text, arguments.degree, arguments.height.clone())?;
    if found.margin.is_finite() {
        watch.say(&format!("margin: {:.1} digits more than the coefficients need", found.margin));
    }
    if found.noise > 0 {
        watch.say(&format!("note: up to {} of the last digits are taken for noise", found.noise));
    }
    let (polynomial, degree) = (found.polynomial.to_string(), found.polynomial.degree().to_string());
    Ok(if arguments.json { object(&[("polynomial", string(polynomial)), ("degree", degree)]) } else { polynomial })
}
