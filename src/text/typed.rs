//! The names that were typed in Mathematica's notation, so that its format can give them back.

use super::format::Format;
use super::lexer::Marking;
use super::survey::{Survey, Usage};
use crate::poly::Typed;

pub(super) fn gather(survey: &Survey, text: &str) -> Typed {
    let entry = |usage: &Usage| {
        let written = &text[usage.first.clone()];
        is_mathematica(written, usage.marking).then(|| (usage.name.clone(), written.to_owned()))
    };
    survey.usages.iter().filter_map(entry).collect()
}

/// Replaces the `spelled` forms of these `names`, if the format is Mathematica's.
pub(crate) fn restore(typed: &Typed, format: Format, names: &[impl AsRef<str>], spelled: &mut [String]) {
    for (name, spelled) in names.iter().zip(spelled).filter(|_| format == Format::Mathematica) {
        if let Some(written) = typed.get(name.as_ref()) {
            spelled.clone_from(written);
        }
    }
}

fn is_mathematica(written: &str, marking: Marking) -> bool {
    let is_plain =
        |signs: &str| written.chars().all(|c| c.is_alphanumeric() || "[]\\, ".contains(c) || signs.contains(c));
    match marking {
        Marking::Whole => written.contains('[') && !written.starts_with("Subscript") && is_plain(""),
        // Any other call is its own name.
        Marking::Opaque => written.contains("\\[") && written.ends_with(']') && is_plain("+-*/^.(){}"),
        _ => false,
    }
}
