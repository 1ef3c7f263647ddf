//! The subcommands `roots` and `minpoly`.

use rootfactor::{Options, Reader, Root};

use crate::answer::{array, object, string};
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
    let reading = Reader::new().threads(arguments.threads).read(&text.text)?;
    text.review(&reading, |remark| watch.say(&remark))?;
    let roots = options(watch).threads(arguments.threads).roots(reading.product, arguments.digits)?;
    if !arguments.json {
        return Ok(roots.iter().map(Root::to_string).collect::<Vec<_>>().join("\n"));
    }
    let entry = |root: &Root| {
        let [re, im, radius] = [&root.re, &root.im, &root.radius].map(|part| string(part.to_string()));
        object(&[("re", re), ("im", im), ("radius", radius), ("multiplicity", root.multiplicity.to_string())])
    };
    Ok(object(&[("roots", array(roots.iter().map(entry)))]))
}

pub fn minpoly(arguments: &Minpoly, text: &Text, watch: &Watch) -> Result<String, Failure> {
    let found = options(watch).minpoly(&text.text, arguments.degree, arguments.height.clone())?;
    watch.say(&format!("margin: {:.1} digits more than the coefficients need", found.margin));
    let (polynomial, degree) = (found.polynomial.to_string(), found.polynomial.degree().to_string());
    Ok(if arguments.json { object(&[("polynomial", string(polynomial)), ("degree", degree)]) } else { polynomial })
}
