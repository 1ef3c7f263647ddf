//! Which runs of letters are variables and which are products, and the order of the variables.
//!
//! A run is split only if that can be done in exactly one way, into names that are listed or that stand alone
//! in the text. A run that stays whole but could well be a product gets a note.

use std::cmp::Ordering;

use rustc_hash::FxHashMap;

use super::characters::is_simple;
use super::lexer::Marking;
use super::notes::{Doubt, Notes, excerpt, fault};
use super::survey::{Survey, Usage};
use super::{characters, greek, words};
use crate::context::Context;
use crate::error::Result;
use crate::poly;
use crate::sort::Arrange;
use crate::table::zeros;

/// Longer runs are never split, which keeps the search for a split cheap.
const LONGEST_RUN: usize = 128;
/// Words up to this length are as likely to be products as names.
pub(super) const SHORT_WORD: usize = 3;

/// Variables, by index, with their exponents.
pub(super) type Monomial = Vec<(usize, u64)>;
type Dictionary<'a> = FxHashMap<&'a str, usize>;

pub(super) struct Names {
    pub variables: Vec<String>,
    /// What each of [`Survey::usages`] stands for.
    pub meanings: Vec<Monomial>,
}

pub(super) fn resolve(
    survey: &Survey,
    text: &str,
    listed: &[String],
    notes: &mut Notes,
    context: &Context,
) -> Result<Names> {
    let list = &context.options.words().variables;
    let calls = survey.usages.iter().filter(|usage| usage.marking == Marking::Opaque);
    if let Some(call) = calls.clone().next() {
        notes.add(Doubt::Opaque, call.first.clone(), || {
            let name = excerpt(&call.name);
            format!("`{name}` is read as one more variable, as is each call of an unknown function that is written otherwise")
        });
    }
    if !listed.is_empty() {
        let mut variables: Vec<String> = calls.map(|call| call.name.clone()).collect();
        variables.arrange_by(|a, b| natural_order(a, b));
        variables.splice(..0, listed.iter().cloned());
        let known = dictionary(&variables);
        let meaning = |usage| context.check().and_then(|()| among_listed(usage, &known, survey, list));
        let meanings = survey.usages.iter().map(meaning).collect::<Result<_>>()?;
        return Ok(Names { variables, meanings });
    }
    let alone = standing_alone(survey);
    let mut meanings = Vec::new();
    let mut whole = Vec::new();
    for (place, usage) in survey.usages.iter().enumerate() {
        context.check()?;
        let open = usage.marking == Marking::Bare && !survey.is_program_output();
        // The name of each job can be factored, so this one is a variable where no argument follows.
        let is_job = usage.name == "gcd" && survey.implicit_products == 0;
        if open && !is_job && words::is_function(&usage.name) {
            return Err(not_a_variable(usage, "is a function, which a polynomial cannot hold"));
        }
        let parts = if open && !is_simple(&usage.name) { split(&usage.name, &alone, false) } else { Split::None };
        if let Split::One(monomial) = parts {
            meanings.push(monomial);
        } else {
            meanings.push(vec![(place, 1)]);
            whole.push(place);
        }
    }
    for &place in &whole {
        doubt(&survey.usages[place], survey, text, &alone, list, notes)?;
    }
    note_lost_powers(survey, list, notes);
    whole.arrange_by(|&a, &b| natural_order(&survey.usages[a].name, &survey.usages[b].name));
    let mut ranks = zeros(meanings.len());
    whole.iter().enumerate().for_each(|(rank, &place)| ranks[place] = rank);
    meanings.iter_mut().flatten().for_each(|(variable, _)| *variable = ranks[*variable]);
    Ok(Names { variables: whole.iter().map(|&place| survey.usages[place].name.clone()).collect(), meanings })
}

/// Whether the lone `name` on the left of `=` is a variable or a product of them, given the right side.
pub(super) fn is_operand(name: &str, right: &Survey, listed: &[String]) -> bool {
    let mut known = dictionary(listed);
    if listed.is_empty() {
        known.extend(right.usages.iter().map(|usage| usage.name.as_str()).filter(|name| is_simple(name)).zip(0..));
        known.extend(["x", "y", "z"].into_iter().zip(0..));
    }
    let is_product = !right.is_program_output() && !matches!(split(name, &known, !listed.is_empty()), Split::None);
    right.places.get(name).is_some() || is_product
}

/// Tells whether a run of letters will be read as a product.
pub(super) struct Products<'a> {
    known: Dictionary<'a>,
    are_listed: bool,
}

impl<'a> Products<'a> {
    pub fn new(survey: &'a Survey, listed: &'a [String]) -> Self {
        let known = if listed.is_empty() { standing_alone(survey) } else { dictionary(listed) };
        Self { known, are_listed: !listed.is_empty() }
    }

    pub fn is_product(&self, run: &str) -> bool {
        (self.are_listed || !is_simple(run)) && matches!(split(run, &self.known, self.are_listed), Split::One(_))
    }
}

/// The names of one letter, with or without an index, by their places in the survey.
fn standing_alone(survey: &Survey) -> Dictionary<'_> {
    let simple = survey.usages.iter().enumerate().filter(|(_, usage)| is_simple(&usage.name));
    simple.map(|(place, usage)| (usage.name.as_str(), place)).collect()
}

fn dictionary(names: &[String]) -> Dictionary<'_> {
    names.iter().map(String::as_str).zip(0..).collect()
}

fn not_a_variable(usage: &Usage, cause: &str) -> crate::Error {
    fault(usage.first.clone(), format!("`{}` {cause}", excerpt(&usage.name)))
}

/// `list` is what the caller calls the list of variables, here and below.
fn among_listed(usage: &Usage, known: &Dictionary, survey: &Survey, list: &str) -> Result<Monomial> {
    if let Some(&variable) = known.get(usage.name.as_str()) {
        return Ok(vec![(variable, 1)]);
    }
    if words::is_function(&usage.name) {
        return Err(not_a_variable(
            usage,
            &format!("is a function, which a polynomial cannot hold; {list} does not list it"),
        ));
    }
    match split(&usage.name, known, !survey.is_program_output()) {
        Split::One(monomial) if usage.marking == Marking::Bare => Ok(monomial),
        Split::Many => {
            Err(not_a_variable(usage, &format!("is made of the names in {list} in several ways: write * and ^")))
        }
        _ => Err(not_a_variable(usage, &format!("is not among the variables: add it to {list}"))),
    }
}

#[derive(Clone)]
enum Split {
    None,
    One(Monomial),
    Many,
}

/// Cuts `run` into known names. With `powers`, digits after a name are its exponent, as Singular prints them.
fn split(run: &str, known: &Dictionary, powers: bool) -> Split {
    if run.len() > LONGEST_RUN {
        return Split::None;
    }
    let mut prefixes = vec![Split::None; run.len() + 1];
    prefixes[0] = Split::One(Vec::new());
    for start in 0..run.len() {
        let prefix = std::mem::replace(&mut prefixes[start], Split::None);
        for end in (start + 1..=run.len()).filter(|_| !matches!(prefix, Split::None)) {
            let Some(&variable) = run.get(start..end).and_then(|name| known.get(name)) else { continue };
            let digits = &run[end..][..run[end..].bytes().take_while(u8::is_ascii_digit).count()];
            let exponent = match digits.parse::<u64>() {
                _ if digits.is_empty() => 1,
                Ok(exponent @ 2..) if powers && !digits.starts_with('0') => exponent,
                _ => continue,
            };
            let longer = &mut prefixes[end + digits.len()];
            *longer = match (&prefix, &*longer) {
                (Split::One(monomial), Split::None) => Split::One([monomial, &[(variable, exponent)][..]].concat()),
                _ => Split::Many,
            };
        }
    }
    prefixes.swap_remove(run.len())
}

/// Notes, or refuses, a name that is kept whole but may have been meant otherwise.
fn doubt(usage: &Usage, survey: &Survey, text: &str, alone: &Dictionary, list: &str, notes: &mut Notes) -> Result<()> {
    let (name, span) = (usage.name.as_str(), usage.first.clone());
    let mut note = |doubt, reading: &str| {
        notes.add(doubt, span.clone(), || format!("`{}` {reading}; {list} settles it", excerpt(&text[span.clone()])));
    };
    if usage.marking == Marking::Indexed {
        note(Doubt::Index, &format!("is read as the variable {}, not as a product", excerpt(name)));
    }
    if usage.marking != Marking::Bare {
        return Ok(());
    }
    if let (Some(number), "e" | "E") = (&survey.scientific, name) {
        let number = excerpt(&text[number.clone()]);
        note(Doubt::Scientific, &format!("is a variable here, but `{number}` is read as a number"));
    }
    if survey.is_program_output() {
        return Ok(());
    }

    if usage.calls == usage.occurrences {
        if name.chars().count() >= SHORT_WORD && !is_simple(name) && !greek::is_name(name) {
            return Err(not_a_variable(
                usage,
                &format!("looks like a function: if it is a variable, write * or use {list}"),
            ));
        }
        let lone_argument = matches!(text[span.end..].chars().nth(2), Some(')' | ']'));
        if lone_argument || matches!(name, "f" | "g" | "h" | "O") || words::is_greek_function(name) {
            note(Doubt::Call, "is read as a variable that multiplies the bracket, not as a function");
        }
    }
    if could_be_product(usage, alone) {
        note(Doubt::LongName, "is read as one variable, not as a product");
    }
    let twin = name.chars().next().and_then(characters::latin_twin);
    if let Some(twin) = twin.filter(|twin| alone.contains_key(twin.to_string().as_str())) {
        note(Doubt::LookAlike, &format!("is not the Latin letter {twin}, and is read as another variable"));
    }
    Ok(())
}

fn could_be_product(usage: &Usage, alone: &Dictionary) -> bool {
    let name = poly::split_index(&usage.name).0;
    let stem = name.trim_end_matches(|c: char| c.is_ascii_digit() || c == '_');
    if is_simple(name) || greek::is_name(stem) || name.len() > LONGEST_RUN {
        return false;
    }
    let inner_index = stem.contains(|c: char| c.is_ascii_digit());
    if stem.contains('_') {
        return inner_index;
    }
    let letters: Vec<char> = stem.chars().collect();
    let seen = letters.iter().filter(|letter| alone.contains_key(letter.to_string().as_str())).count();
    let applied = stem.char_indices().last().is_some_and(|(last, _)| words::is_function(&stem[..last]));
    inner_index
        || applied
        || usage.in_phrase
        || letters.len() <= SHORT_WORD
        || 2 * seen >= letters.len()
        || letters.is_sorted()
        || letters.iter().filter(|letter| matches!(letter, 'x' | 'y' | 'z')).count() >= 2
}

/// Notes `x2` where it may be x² with the raising lost, as happens in text copied from a page.
fn note_lost_powers(survey: &Survey, list: &str, notes: &mut Notes) {
    if survey.is_program_output() || survey.has_power {
        return;
    }
    let indexed =
        survey.usages.iter().filter_map(|usage| usage.numbered().map(|(letter, index)| (usage, letter, index)));
    let Some((usage, letter, index)) = indexed.clone().next() else { return };
    let counted = indexed.clone().any(|(_, _, index)| index < 2);
    let family = indexed.clone().filter(|other| other.1 == letter).count() > 1;
    let also_alone = indexed.clone().any(|(_, letter, _)| survey.places.get(letter).is_some());
    if !counted && (also_alone || !family || survey.implicit_products > 0) {
        notes.add(Doubt::LostPower, usage.first.clone(), || {
            format!("`{letter}{index}` is read as one variable, not as {letter}^{index}; {list} settles it")
        });
    }
}

/// Alphabetical order, with runs of digits compared as numbers: x2 comes before x10.
pub(super) fn natural_order(a: &str, b: &str) -> Ordering {
    fn keys(name: &str) -> impl Iterator<Item = (usize, &[u8])> {
        let runs = name.as_bytes().chunk_by(|a, b| a.is_ascii_digit() && b.is_ascii_digit());
        runs.map(|run| match run[0] {
            b'0'..=b'9' => {
                let digits = &run[run.iter().take_while(|&&digit| digit == b'0').count()..];
                (digits.len(), digits)
            }
            _ => (usize::MAX, run),
        })
    }
    keys(a).cmp(keys(b)).then_with(|| a.cmp(b))
}
