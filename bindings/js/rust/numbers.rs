//! Roots and minimal polynomials.

use rootfactor::{Error, Integer, Options, Reading};

use crate::call::{Call, integer};
use crate::reply::{Answer, Failure, Polynomial, Reply, Result, Root, multiplicity};

const DEFAULT_DIGITS: usize = 15;
const UNIT: &str = "I";

/// When `I` stands for the imaginary unit.
#[derive(PartialEq)]
enum Unit {
    Never,
    /// In a list of coefficients.
    Always,
    /// In a text, where it is the variable unless another one occurs.
    IfNeeded,
}

fn read(call: &Call) -> Result<(Reading, Unit)> {
    if let Some(list) = call.reader().read_list(call.text)? {
        return Ok((list, Unit::Always));
    }
    let mut reading = call.reader().read(call.text)?;
    let names = reading.product.variables();
    if names.len() < 2 || names.iter().all(|name| name != UNIT) {
        return Ok((reading, Unit::Never));
    }
    reading.hints.retain(|hint| !hint.contains("imaginary unit"));
    Ok((reading, Unit::IfNeeded))
}

pub fn roots(call: &Call) -> Result<Reply> {
    let (Reading { product, notes, hints, .. }, unit) = read(call)?;
    let digits = call.request.digits.unwrap_or(DEFAULT_DIGITS);
    let find = |options: Options| match call.request.real {
        true => options.real_roots(&product, digits),
        false => options.roots(&product, digits),
    };
    let roots = match (unit != Unit::Always).then(|| find(call.options())) {
        Some(Ok(roots)) => roots,
        Some(Err(error)) if unit == Unit::Never || !matches!(error, Error::Input { .. }) => return Err(error.into()),
        _ => find(call.options().imaginary_unit(UNIT))?,
    };
    let entry = |root: &rootfactor::Root| {
        call.check()?;
        let [re, im, radius] = [&root.re, &root.im, &root.radius].map(ToString::to_string);
        Ok(Root { text: root.to_string(), re, im, radius, multiplicity: multiplicity(root.multiplicity)? })
    };
    let answer = Answer::Roots(roots.iter().map(entry).collect::<Result<_>>()?);
    Ok(Reply { answer, notes, hints, svg: call.picture(|options, _| options.plot_roots(&roots))? })
}

pub fn residues(call: &Call) -> Result<Reply> {
    let modulus = call.modulus()?.ok_or_else(|| Failure::input("give a modulus"))?;
    let (Reading { product, notes, hints, .. }, _) = read(call)?;
    let entry = |(root, count): (Integer, u64)| Ok((root.to_string(), multiplicity(count)?));
    let roots = call.options().roots_modulo(product, modulus.clone())?.into_iter().map(entry).collect::<Result<_>>()?;
    Ok(Reply { answer: Answer::Residues { modulus: modulus.to_string(), roots }, notes, hints, svg: None })
}

pub fn minpoly(call: &Call) -> Result<Reply> {
    let height = integer(call.request.height.as_deref(), "the height must be a whole number")?;
    let found = call.options().minpoly(call.text, call.request.degree, height)?;
    let note = (found.noise > 0).then(|| format!("up to {} of the last digits are taken for noise", found.noise));
    let answer = Answer::Minpoly { polynomial: Polynomial::new(call, &found.polynomial)?, margin: found.margin };
    Ok(Reply { answer, notes: note.into_iter().collect(), hints: Vec::new(), svg: None })
}
