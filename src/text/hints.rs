//! Hints: advice on text that keeps its usual reading, although its writer may have meant something else.

mod layout;

use super::characters::is_simple;
use super::lexer::{Conventions, Marking, Request};
use super::notes::{Doubt, Notes, excerpt};
use super::survey::{Survey, Usage};
use super::words::{self, Role};
use super::{greek, nesting, opaque};
use crate::{Note, NoteKind};

/// No more bytes are searched for one hint. A longer text was printed by a program, and has no doubtful layout.
const SHORT_TEXT: usize = 4096;

const MULTIPLIES: &str =
    "multiplies the bracket; write * to confirm that, or a capital and [ ] for an unknown function";

/// A text after its survey.
pub(super) struct Hints<'a> {
    pub survey: &'a Survey,
    pub conventions: &'a Conventions,
    pub text: &'a str,
    /// The variables that were found, in which runs of letters are split.
    pub variables: &'a [String],
    /// What the caller calls the list of variables.
    pub list: &'a str,
}

/// What a rule has to say about a name, after that name.
type Rule<'a> = fn(&Hints<'a>, &Usage) -> Option<String>;

impl<'a> Hints<'a> {
    /// The hints on names, at most one of each kind. A list of the variables would silence them.
    pub fn on_names(&self, notes: &mut Notes) {
        if let Some(usage) = self.usage("I").filter(|usage| &self.text[usage.first.clone()] == "I" || !self.has_unit())
        {
            let message = format!("I is read as a variable, and {} confirms that", self.list);
            notes.hints.push(Note::hint(NoteKind::ImaginaryUnit, Some(usage.first.clone()), message));
        }
        let rules: [(Rule<'a>, Option<Doubt>); 13] = [
            (Self::cut_subscript, None),
            (Self::long_subscript, Some(Doubt::LongName)),
            (Self::square_product, Some(Doubt::Call)),
            (Self::round_product, Some(Doubt::Call)),
            (Self::sized_product, Some(Doubt::Call)),
            (Self::indexed_word, None),
            (Self::wrapper_word, None),
            (Self::prose, Some(Doubt::LongName)),
            (Self::power_of_ten, None),
            (Self::lost_power, Some(Doubt::LostPower)),
            (Self::exponent, Some(Doubt::Scientific)),
            (Self::imaginary, None),
            (Self::form_unit, None),
        ];
        // Nothing is said twice.
        let is_new = |doubt: &Option<Doubt>| notes.doubts.iter().all(|(known, _)| Some(*known) != *doubt);
        let hints = rules.iter().filter(|(_, doubt)| is_new(doubt)).filter_map(|(rule, _)| {
            let (usage, advice) = self.survey.usages.iter().find_map(|usage| Some((usage, rule(self, usage)?)))?;
            let name = excerpt(&self.text[usage.first.clone()]);
            Some(Note::hint(NoteKind::Name, Some(usage.first.clone()), format!("{name} {advice}")))
        });
        notes.hints.extend(hints.collect::<Vec<_>>());
    }

    fn usage(&self, name: &str) -> Option<&'a Usage> {
        self.survey.places.get(name).map(|place| &self.survey.usages[place])
    }

    fn has_unit(&self) -> bool {
        self.survey.requests.iter().any(|request| matches!(request, Request::Unit(_)))
    }

    /// `t_(k - 1)`
    fn cut_subscript(&self, usage: &Usage) -> Option<String> {
        let is_cut = usage.name.ends_with('_') && self.text[usage.first.end..].starts_with(['(', '\\']);
        is_cut.then(|| {
            format!("is read as a variable times what follows; for a subscript, write {}{{…}}", excerpt(&usage.name))
        })
    }

    /// `a_nx^2`, where LaTeX takes one character for the subscript.
    fn long_subscript(&self, usage: &Usage) -> Option<String> {
        let [_, b'_', index, rest @ ..] = usage.name.as_bytes() else { return None };
        let is_subscripted = matches!(rest, [b'a'..=b'z', b'_', _]);
        let is_word = !rest.is_empty() && rest.iter().all(u8::is_ascii_alphabetic);
        if !(is_word || is_subscripted) || !index.is_ascii_alphanumeric() {
            return None;
        }
        let (short, tail) = usage.name.split_at(3);
        let is_likely = self.survey.is_latex
            || is_subscripted
            || matches!(rest, [b's' | b'x'..=b'z'])
            || self.usage(short).is_some();
        let is_braced = self.text[usage.first.clone()] != usage.name;
        (is_likely && !is_braced && !self.survey.is_program_output() && self.variables.contains(&usage.name))
            .then(|| format!("is read as one variable with a long subscript; for a product, write {short}*{tail}"))
    }

    /// `a[x + 1]`
    fn square_product(&self, usage: &Usage) -> Option<String> {
        (usage.square.count > 0)
            .then(|| "multiplies the bracket, and is not read as a function; write * to confirm that".into())
    }

    /// `V(x + h) - V(x)`
    fn round_product(&self, usage: &Usage) -> Option<String> {
        (usage.round.count == usage.occurrences).then_some(())?;
        let is_repeated = usage.round.count > 1 && !matches!(usage.name.as_str(), "x" | "y" | "z");
        let is_likely = usage.round.has_bare_argument || is_repeated || !is_small_letter(&usage.name);
        (is_likely && !usage.name.ends_with('_') && self.variables.contains(&usage.name)).then(|| MULTIPLIES.into())
    }

    /// LaTeX's `f\left(x\right)`, and SymPy's `f^{2}{\left(x \right)}`.
    fn sized_product(&self, usage: &Usage) -> Option<String> {
        let rest = nesting::prefix(&self.text[usage.first.end..], SHORT_TEXT);
        (!self.survey.is_program_output()).then_some(())?;
        let is_likely = match rest.strip_prefix("\\left(") {
            Some(inside) => {
                let is_function = matches!(usage.name.as_str(), "f" | "g" | "h") || !is_small_letter(&usage.name);
                is_function || inside.split_once("\\right)").is_some_and(|(argument, _)| opaque::is_bare(argument))
            }
            None => {
                let exponent = rest.strip_prefix('^').and_then(nesting::inside).map_or(0, |inside| inside.len() + 3);
                rest[exponent..].starts_with("{\\left(")
            }
        };
        is_likely.then(|| MULTIPLIES.into())
    }

    /// `normal(x + 1) + normal`
    fn wrapper_word(&self, usage: &Usage) -> Option<String> {
        let is_wrapper = self.survey.has_wrapper && words::role(&usage.name, '(').is_some_and(Role::changes_nothing);
        (is_wrapper && usage.calls == 0 && self.text.contains(&format!("{}(", usage.name))).then(|| {
            "is a variable here, but before a bracket it is a call that changes nothing; write * for a product".into()
        })
    }

    /// `factor x^2 - 1 completely`
    fn prose(&self, usage: &Usage) -> Option<String> {
        (!self.survey.is_program_output() && words::is_prose(&usage.name))
            .then(|| "is read as a variable: give the polynomial alone".into())
    }

    /// `2.5x10^3`
    fn power_of_ten(&self, usage: &Usage) -> Option<String> {
        (matches!(usage.name.as_str(), "x10" | "X10")
            && usage.after_numbers == usage.occurrences
            && self.survey.has_power)
            .then(|| "is read as a variable; for a power of ten, write 2.5*10^3 or 2.5e3".into())
    }

    /// `Zeta[3]`
    fn indexed_word(&self, usage: &Usage) -> Option<String> {
        let (stem, _) = self.text[usage.first.clone()].split_once('[')?;
        let is_word = stem.starts_with(char::is_uppercase) && !is_simple(stem) && stem != "Subscript";
        (is_word && usage.marking == Marking::Whole)
            .then(|| format!("is read as the variable {}, and is not evaluated", excerpt(&usage.name)))
    }

    /// `x16 + x15 + 1`: numbered names whose numbers fall as exponents do, or that stand beside their bare letter.
    fn lost_power(&self, usage: &Usage) -> Option<String> {
        let (letter, index) = usage.numbered().filter(|&(_, index)| index > 1 && !self.survey.is_program_output())?;
        let mut family = self.survey.usages.iter().filter_map(Usage::numbered).filter(|other| other.0 == letter);
        // Only the first of a family is examined, so that the cost stays linear for each letter.
        family.next().filter(|first| first.1 == index)?;
        let indices: Vec<u32> = [index].into_iter().chain(family.map(|(_, index)| index)).collect();
        let falls = indices.len() > 1 && indices.is_sorted_by(|a, b| a > b) && !self.survey.has_power;
        (falls || self.usage(letter).is_some())
            .then(|| format!("is read as one variable, not as {letter}^{index}; {} confirms that", self.list))
    }

    /// `2 E-5`, `0.5d0`
    fn exponent(&self, usage: &Usage) -> Option<String> {
        let suffix = usage.suffix.filter(|suffix| suffix.is_spaced || usage.as_exponents == usage.occurrences)?;
        let letter = suffix.letter;
        Some(format!("is read as a variable, not as the exponent of the number; write 2.5e-5 or 2.5*{letter}"))
    }

    /// `x^2 + 2j`
    fn imaginary(&self, usage: &Usage) -> Option<String> {
        let is_likely = ["i", "j", "im"].contains(&usage.name.as_str()) && usage.after_numbers == usage.occurrences;
        (is_likely && self.conventions.unit.is_none())
            .then(|| "is read as a variable; write ⅈ or %i for the imaginary unit".into())
    }

    /// `x^2 + 2*i_`
    fn form_unit(&self, usage: &Usage) -> Option<String> {
        (usage.name == words::FORM_UNIT && usage.marking == Marking::Bare && self.cut_subscript(usage).is_none())
            .then(|| "is read as a variable; for FORM's imaginary unit, put the text in rat(…, 1)".into())
    }
}

/// Whether the name is one lower-case letter, Latin or Greek, perhaps with a subscript.
fn is_small_letter(name: &str) -> bool {
    name.starts_with(char::is_lowercase) && (is_simple(name) || greek::is_name(name))
}
