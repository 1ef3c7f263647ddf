//! The readings that one token cannot settle, since they depend on how the whole text uses a name.
//!
//! The first survey takes `F[a+b]` for a product and `2j` for a multiple of j. If it finds the text to mean otherwise,
//! the text is surveyed again under the conventions found here.

use super::characters::is_simple;
use super::functions::Function;
use super::lexer::{Conventions, Marking};
use super::names::{Products, SHORT_WORD};
use super::notes::{Doubt, Notes, excerpt, fault};
use super::survey::{Survey, Usage};
use super::words::{self, Role};
use super::{greek, nesting};
use crate::error::Result;

/// What decides the conventions of a text.
pub(super) struct Evidence<'a> {
    pub survey: &'a Survey,
    pub text: &'a str,
    pub listed: &'a [String],
    /// Whether the text may hold functions and the imaginary unit.
    pub is_extended: bool,
}

impl Evidence<'_> {
    pub fn conventions(&self, notes: &mut Notes) -> Result<Conventions> {
        let mut found = Conventions::default();
        self.find_heads(&mut found)?;
        if self.survey.usages.iter().any(|usage| usage.after_numbers > 0) {
            found.exponent_letters = "eEdDb".chars().filter(|&letter| self.is_exponent(letter, notes)).collect();
            found.unit = ["j", "im"].into_iter().find(|unit| self.is_extended && self.is_unit(unit));
        }
        found.has_form_unit = self.has_form_unit();
        found.has_zero_terms = self.has_zero_terms();
        Ok(found)
    }

    fn is_listed(&self, name: &str) -> bool {
        self.listed.iter().any(|listed| listed == name)
    }

    fn find_heads(&self, found: &mut Conventions) -> Result<()> {
        let mut products = None;
        for usage in self.survey.usages.iter().filter(|usage| usage.marking != Marking::Opaque) {
            let written = &self.text[usage.first.clone()];
            let stem = written.split('[').next().unwrap_or(written);
            let is_indexed = stem.len() < written.len();
            if !is_indexed && usage.square.count + usage.round.count == 0 || self.is_listed(&usage.name) {
                continue;
            }
            // A command of LaTeX could not be part of a name.
            if written.starts_with('\\') && !written.starts_with("\\[") {
                continue;
            }
            if is_indexed && matches!(words::role(stem, '['), Some(Role::Valued | Role::Command | Role::Gcd)) {
                self.refuse_command(usage, stem, '[')?;
                found.square_heads.insert(stem.to_owned());
                continue;
            }
            let products = products.get_or_insert_with(|| Products::new(self.survey, self.listed));
            let is_product = usage.marking == Marking::Bare && products.is_product(&usage.name);
            if usage.square.count > 0 && takes_square_brackets(usage, is_product) {
                self.refuse_command(usage, &usage.name, '[')?;
                found.square_heads.insert(usage.name.clone());
            }
            if usage.round.count > 0
                && (self.is_extended || is_indexed)
                && takes_round_brackets(usage, stem, is_product)
            {
                self.refuse_command(usage, &usage.name, '(')?;
                found.round_heads.insert(usage.name.clone());
            }
        }
        Ok(())
    }

    /// Refuses a call whose writer wants its result, and would not be served by a variable in its place.
    fn refuse_command(&self, usage: &Usage, word: &str, bracket: char) -> Result<()> {
        let holds_list = nesting::prefix(&self.text[usage.first.end..], 2) == "([";
        let cause = match words::role(word, bracket) {
            _ if matches!(Function::named(word), Some(Function::Root(_))) => "is a function, which is not read here",
            Some(Role::Descending | Role::Ascending) => "must hold one list of numbers, and enclose the whole text",
            Some(Role::Solve | Role::Equation) => "is a function that must enclose the whole text",
            Some(Role::Minimal) => "is a function that asks for a minimal polynomial, which is a job of its own",
            Some(Role::Modular) => "is a function that names a modulus, which is not read here",
            Some(Role::Gcd) => "is a function that is not evaluated here: give it alone to the job gcd",
            Some(Role::Command) => "is a function that is not evaluated: give its result",
            _ if holds_list => "is a function of lists, which is not evaluated: give its result",
            _ if !self.is_extended && Function::named(word).is_some() => {
                "is a function, which a polynomial cannot hold"
            }
            _ => return Ok(()),
        };
        Err(fault(usage.first.clone(), format!("`{}` {cause}", excerpt(word))))
    }

    /// Whether the text writes every product with `*`, as programs do, but for names that may belong to numbers.
    fn is_program_but_for_numbers(&self) -> bool {
        let in_number = |usage: &Usage| match usage.name.as_str() {
            "j" | "im" => usage.after_numbers,
            _ => usage.as_exponents,
        };
        let excused: usize = self.survey.usages.iter().map(in_number).sum();
        (self.survey.has_star || self.text.contains("**")) && self.survey.implicit_products == excused
    }

    /// A letter starts exponents if it stands nowhere else, and either those or the whole text look like a program's.
    fn is_exponent(&self, letter: char, notes: &mut Notes) -> bool {
        let is_own =
            |usage: &&Usage| usage.name.starts_with(letter) && usage.name[1..].bytes().all(|c| c.is_ascii_digit());
        let usages: Vec<&Usage> = self.survey.usages.iter().filter(is_own).collect();
        let is_suffix = |usage: &&Usage| usage.as_exponents == usage.occurrences && !self.is_listed(&usage.name);
        let Some(first) = usages.first().filter(|_| usages.iter().all(is_suffix)) else { return false };
        if usages.iter().any(|usage| usage.suffix.is_some_and(|suffix| suffix.is_telling)) {
            return true;
        }
        let is_program = self.is_program_but_for_numbers();
        if is_program || first.suffix.is_some_and(|suffix| suffix.is_signed && !suffix.is_spaced) {
            let readings = ["the exponent of the number", "a variable"];
            let [taken, other] = if is_program { readings } else { [readings[1], readings[0]] };
            let message = || format!("{letter} is read as {taken}, not as {other}; write 2.5e-5 or 2.5*{letter}");
            notes.add(Doubt::Scientific, first.first.clone(), message);
        }
        is_program
    }

    /// Python's `2j` and Julia's `2im`.
    fn is_unit(&self, name: &str) -> bool {
        let usage = self.survey.places.get(name).map(|place| &self.survey.usages[place]);
        usage.is_some_and(|usage| usage.after_numbers == usage.occurrences)
            && !self.is_listed(name)
            && self.is_program_but_for_numbers()
    }

    /// `i_` is a valid name, which saved texts may use. So only FORM's `rat(a, b)` makes it the imaginary unit.
    fn has_form_unit(&self) -> bool {
        self.survey.has_ratio && self.survey.places.get(words::FORM_UNIT).is_some() && !self.is_listed(words::FORM_UNIT)
    }

    /// Whether a number such as `0b1` stands among names such as `b2`.
    fn has_zero_terms(&self) -> bool {
        let is_numbered = |name: &str, letter: &str| {
            name.strip_prefix(letter)
                .is_some_and(|index| !index.is_empty() && index.bytes().all(|c| c.is_ascii_digit()))
        };
        self.survey.radix_integer.as_ref().is_some_and(|span| {
            let name = &self.text[span.start + 1..span.end];
            is_numbered(name, &name[..1]) && self.survey.usages.iter().any(|usage| is_numbered(&usage.name, &name[..1]))
        })
    }
}

/// Refuses a text that is one unknown call in round brackets from `start` on: most likely a command, or a misspelled one.
pub(super) fn refuse_lone_call(survey: &Survey, text: &str, start: usize) -> Result<()> {
    let [call] = &survey.usages[..] else { return Ok(()) };
    let Some((head, _)) = call.name.split_once('(').filter(|(head, _)| call.name.ends_with(')') && !head.contains('['))
    else {
        return Ok(());
    };
    let around = [&text[start..call.first.start], text[call.first.end..].trim().trim_end_matches([';', ':'])];
    // A name in quotes, as in `Symbol('f(x, y)')`, is meant as a variable.
    if text[call.first.clone()].starts_with(head) && around.iter().all(|part| part.trim().is_empty()) {
        let message = format!("`{}` looks like a function, and is not known: give the polynomial alone", excerpt(head));
        return Err(fault(call.first.clone(), message));
    }
    Ok(())
}

/// Square brackets make a call, except where textbooks use them to multiply: after a small letter, a subscript or a
/// product of variables, unless they hold a comma or a bare index.
fn takes_square_brackets(usage: &Usage, is_product: bool) -> bool {
    let mut letters = usage.name.chars();
    let is_small_letter = letters.next().is_some_and(char::is_lowercase) && letters.next().is_none();
    let has_subscript = usage.marking == Marking::Bare && usage.name.contains('_');
    let may_multiply = is_small_letter || has_subscript && is_simple(&usage.name) || is_product;
    usage.square.has_comma || usage.square.has_bare_argument && !has_subscript || !may_multiply
}

/// Round brackets multiply, except after a name that never stands without them, and that is a word or has several
/// arguments. The `stem` is the name without its indices, as `log` in Maple's `log[2](x)`.
fn takes_round_brackets(usage: &Usage, stem: &str, is_product: bool) -> bool {
    let is_word = stem.chars().count() >= SHORT_WORD && !is_simple(stem) && !greek::is_name(stem) && !is_product;
    let is_function = is_word || words::is_greek_function(stem) && usage.round.has_bare_argument;
    usage.round.has_comma || usage.round.count == usage.occurrences && is_function
}
