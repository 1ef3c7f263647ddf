//! `--json`: an answer as one line, with its fields in a fixed order.

use rootfactor::{
    Answer, Definition, Domain, Format, Fraction, Method, PartialFraction, Polynomial, Power, Root, Step, StepPart,
};

/// A key and its value, which is JSON already.
type Field = (&'static str, String);

/// What `--stats` reports.
pub struct Stats<'a> {
    pub seconds: f64,
    pub methods: &'a [Method],
}

pub fn answer(answer: &Answer, format: Format, stats: Option<Stats>) -> String {
    let mut fields = if let Some(zeros) = roots(answer, format) {
        let poles = answer.poles().and_then(|poles| roots(poles, format)).map(|poles| ("poles", poles));
        field(answer, format).chain([("roots", zeros)]).chain(poles).collect()
    } else if let Some(found) = answer.minimal_polynomial() {
        vec![("polynomial", spelled(&found.polynomial, format)), ("degree", found.degree.to_string())]
    } else if let Some(gcd) = answer.gcd() {
        let cofactors = array(gcd.cofactors.iter().map(|cofactor| spelled(cofactor, format)));
        setting(answer, format).chain([("gcd", spelled(&gcd.polynomial, format)), ("cofactors", cofactors)]).collect()
    } else if let Some(Fraction { numerator, denominator, .. }) = answer.fraction() {
        let sides = [("numerator", spelled(numerator, format)), ("denominator", spelled(denominator, format))];
        setting(answer, format).chain(sides).collect()
    } else if let Some(parts) = answer.partial_fractions() {
        let fractions = array(parts.fractions.iter().map(|part| partial_fraction(part, format)));
        let polynomial = string(parts.polynomial.to_text(format));
        let own = [("variable", string(&parts.variable)), ("polynomial", polynomial), ("fractions", fractions)];
        setting(answer, format).chain(own).chain(distances(answer)).collect()
    } else {
        factorization(answer, format)
    };
    if !answer.definitions().is_empty() {
        fields.push(("where", array(answer.definitions().iter().map(|own| definition(own, format)))));
    }
    if !answer.steps().is_empty() {
        fields.push(("steps", array(answer.steps().iter().map(step))));
    }
    if let Some(Stats { seconds, methods }) = stats {
        let methods = array(methods.iter().map(|method| string(method.to_string())));
        fields.push(("stats", object(&[("seconds", format!("{seconds:?}")), ("methods", methods)])));
    }
    object(&fields)
}

fn factorization(answer: &Answer, format: Format) -> Vec<Field> {
    let constant = match answer.constant() {
        decimal if answer.distance().is_some() => spelled(decimal, format),
        // A rational constant is the same in every format.
        rational if rational.degree() == 0 => string(rational.constant_term().to_string()),
        algebraic => string(algebraic.to_text(format)),
    };
    let own = [("constant", constant), ("factors", array(answer.iter().map(|factor| power(factor, format))))];
    setting(answer, format).chain(own).chain(distances(answer)).collect()
}

/// The variables, and the field.
fn setting(answer: &Answer, format: Format) -> impl Iterator<Item = Field> {
    [("variables", array(answer.variables().iter().map(string)))].into_iter().chain(field(answer, format))
}

/// How far an answer within a tolerance is from the input.
fn distances(answer: &Answer) -> impl Iterator<Item = Field> {
    let distances = [
        ("distance", answer.distance()),
        ("denominator_distance", answer.denominator_distance()),
        ("relative_distance", answer.relative_distance()),
    ];
    distances.into_iter().filter_map(|(key, distance)| Some((key, string(distance?.to_string()))))
}

fn partial_fraction(part: &PartialFraction, format: Format) -> String {
    let numerator = string(part.numerator.to_text(format));
    object(&[("numerator", numerator), ("factor", spelled(&part.factor, format)), ("power", part.power.to_string())])
}

/// What names the field of the numbers, if the text of the answer does not.
fn field(answer: &Answer, format: Format) -> impl Iterator<Item = Field> {
    let generator = answer.generator().map(|name| ("generator", string(name)));
    let polynomial = answer.field().map(|field| ("field", spelled(field, format)));
    let modulus = if let Domain::PrimeField(prime) = answer.domain() { Some(prime) } else { None };
    generator.into_iter().chain(polynomial).chain(modulus.map(|prime| ("modulus", string(prime.to_string()))))
}

fn power(factor: &Power, format: Format) -> String {
    let polynomial = ("polynomial", spelled(&factor.polynomial, format));
    let multiplicity = ("multiplicity", factor.multiplicity.to_string());
    let Some(field) = &factor.field else { return object(&[polynomial, multiplicity]) };
    object(&[
        polynomial,
        ("field", spelled(field, format)),
        ("conjugates", factor.conjugates().to_string()),
        multiplicity,
    ])
}

/// The roots as an array, if they are what the answer holds.
fn roots(answer: &Answer, format: Format) -> Option<String> {
    let exact = |root: String, multiplicity: u64| object(&[("root", root), ("multiplicity", multiplicity.to_string())]);
    if let Some(residues) = answer.residues() {
        return Some(array(residues.iter().map(|(root, times)| exact(string(root.to_string()), *times))));
    }
    if let Some(elements) = answer.elements() {
        return Some(array(elements.iter().map(|(root, times)| exact(spelled(root, format), *times))));
    }
    answer.roots().map(|roots| array(roots.iter().map(|root| disc(root, format))))
}

fn disc(root: &Root, format: Format) -> String {
    let [re, im, radius] = [&root.re, &root.im, &root.radius].map(|part| string(part.to_string()));
    let mut fields = vec![("re", re), ("im", im), ("radius", radius), ("multiplicity", root.multiplicity.to_string())];
    fields.extend(root.exact.as_ref().map(|exact| ("exact", spelled(exact, format))));
    fields.extend(root.name.as_ref().map(|name| ("name", string(name))));
    object(&fields)
}

fn definition(definition: &Definition, format: Format) -> String {
    let roots = array(definition.roots.iter().map(|root| disc(root, format)));
    object(&[("polynomial", spelled(&definition.polynomial, format)), ("roots", roots)])
}

fn step(step: &Step) -> String {
    let part = |part: &StepPart| {
        let mut fields = vec![("text", string(&part.text))];
        fields.extend(part.latex.as_ref().map(|latex| ("latex", string(latex))));
        object(&fields)
    };
    let parts = array(step.parts.iter().map(part));
    object(&[("kind", string(step.kind.to_string())), ("text", string(step.to_string())), ("parts", parts)])
}

/// A polynomial as a JSON string. A lone name needs no `1*` to keep it whole, since it cannot be split.
fn spelled(f: &Polynomial, format: Format) -> String {
    let mut text = f.to_text(format);
    match text.strip_prefix("1*") {
        Some(name) if f.terms().len() == 1 => string(name),
        _ if has_escapes(&text) => string(text),
        // A long answer is quoted in place, since fresh memory costs more than moving it does.
        _ => {
            text.reserve_exact(2);
            text.insert(0, '"');
            text + "\""
        }
    }
}

/// Without a branch for each byte, this runs in vectors.
fn has_escapes(text: &str) -> bool {
    text.bytes().fold(false, |escaped, byte| escaped | (byte < b' ') | (byte == b'"') | (byte == b'\\'))
}

/// An array of values that are JSON already.
fn array(items: impl Iterator<Item = String>) -> String {
    let items = items.collect::<Vec<_>>().join(",");
    ["[", &items, "]"].concat()
}

pub fn string(text: impl AsRef<str>) -> String {
    let text = text.as_ref();
    if !has_escapes(text) {
        return ["\"", text, "\""].concat();
    }
    let mut json = String::from('"');
    for c in text.chars() {
        match c {
            '"' | '\\' => json.extend(['\\', c]),
            '\u{8}' => json.push_str("\\b"),
            '\u{c}' => json.push_str("\\f"),
            '\n' => json.push_str("\\n"),
            '\r' => json.push_str("\\r"),
            '\t' => json.push_str("\\t"),
            ..' ' => json += &format!("\\u{:04x}", u32::from(c)),
            _ => json.push(c),
        }
    }
    json.push('"');
    // An answer may take hundreds of megabytes, so slack matters.
    json.shrink_to_fit();
    json
}

/// An object with the fields in this order. Each value is JSON already.
pub fn object(fields: &[(&str, String)]) -> String {
    let parts = fields.iter().flat_map(|(key, value)| [",", "\"", key, "\":", value]).skip(1);
    let parts = ["{"].into_iter().chain(parts).chain(["}"]);
    let mut json = String::with_capacity(parts.clone().map(str::len).sum());
    json.extend(parts);
    json
}

#[cfg(test)]
mod tests {
    #[test]
    fn a_string_is_written_as_serde_json_writes_it() {
        let characters = ('\0'..='\u{100}').chain(['\u{2028}', '𝔽']);
        for text in characters.clone().map(String::from).chain([String::new(), characters.collect()]) {
            assert_eq!(super::string(&text), serde_json::to_string(&text).unwrap());
        }
    }
}
