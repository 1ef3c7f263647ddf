//! The `where` lines under factors over the complex numbers: the values of each field's generator.

use std::collections::HashSet;

use rootfactor::{Answer, Error, Job, Options, Root};

/// The significant digits shown of a generator's values.
const DIGITS: usize = 10;
/// More values than this would take longer than the factoring, and fill the screen.
const MOST_VALUES: usize = 256;

/// A line for each distinct field. `options` gives the settings with the time that is left.
pub fn values(answer: &Answer, options: &dyn Fn() -> Options) -> Result<Vec<String>, Error> {
    let mut seen = HashSet::new();
    let mut lines = Vec::new();
    for factor in answer.iter().filter(|factor| factor.conjugates() > 1) {
        let Some(field) = factor.field.as_ref().filter(|&field| seen.insert(field)) else { continue };
        if factor.conjugates() > MOST_VALUES {
            lines.push(format!("where {field} = 0: `rootfactor roots` lists the {} values", factor.conjugates()));
        } else {
            let found = Job::roots(field, DIGITS).run(&options())?;
            let values: Vec<String> = found.roots().unwrap_or_default().iter().map(centre).collect();
            lines.push(format!("where {field} = 0: {} = {}", field.variables()[0], values.join(", ")));
        }
    }
    Ok(lines)
}

/// A root without its error bound, as `-0.5 + 0.866i` or `-1.414i`.
fn centre(root: &Root) -> String {
    let re = root.re.to_string();
    let im = root.im.to_string();
    match im.strip_prefix('-') {
        _ if im == "0" => re,
        _ if re == "0" => format!("{im}i"),
        Some(size) => format!("{re} - {size}i"),
        None => format!("{re} + {im}i"),
    }
}
