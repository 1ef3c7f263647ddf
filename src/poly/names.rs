//! What may name a variable.

use std::sync::Arc;

use rustc_hash::FxHashMap;

use crate::error::{Error, Result};

/// A subscript keeps its braces in a name if and only if it has one of these.
pub(crate) const INDEX_OPERATORS: [char; 3] = ['+', '-', '/'];

/// The spellings of the names that were typed in Mathematica's notation: `x[1]` for `x_1`, and `\[Alpha]` for `alpha`.
#[derive(Clone, Debug, Default)]
pub(crate) struct Typed(Option<Arc<FxHashMap<String, String>>>);

impl Typed {
    pub fn get(&self, name: &str) -> Option<&String> {
        self.0.as_ref()?.get(name)
    }
}

impl FromIterator<(String, String)> for Typed {
    fn from_iter<T: IntoIterator<Item = (String, String)>>(spellings: T) -> Self {
        Self(Some(FxHashMap::from_iter(spellings)).filter(|all| !all.is_empty()).map(Arc::new))
    }
}

pub(crate) fn is_index_letter(c: char) -> bool {
    c.is_ascii_alphanumeric() || matches!(c, 'Α'..='Ω' | 'α'..='ω')
}

/// `t` and `k-1` for `t_{k-1}`; any other name whole.
pub(crate) fn split_index(name: &str) -> (&str, Option<&str>) {
    let parts = name.strip_suffix('}').and_then(|open| open.split_once("_{"));
    parts.map_or((name, None), |(stem, index)| (stem, Some(index)))
}

pub(crate) fn is_name(name: &str) -> bool {
    let (stem, index) = split_index(name);
    let is_part =
        |part: &str| !part.is_empty() && part.chars().all(|c| is_index_letter(c) || INDEX_OPERATORS.contains(&c));
    stem.starts_with(|c: char| c.is_alphabetic() || c == '_')
        && stem.chars().all(|c| c.is_alphabetic() || c.is_ascii_digit() || c == '_')
        && index.is_none_or(|index| index.contains(INDEX_OPERATORS) && index.split(',').all(is_part))
}

/// Refuses a list with a repeated name, or with one that is not a name.
pub(crate) fn check_names(names: &[String]) -> Result<()> {
    let mut seen = rustc_hash::FxHashSet::default();
    for name in names {
        if !is_name(name) {
            return Err(Error::input(format!("{name:?} is not a variable name: use letters, digits and _")));
        }
        if !seen.insert(name) {
            return Err(Error::input(format!("the variable {name} is listed twice")));
        }
    }
    Ok(())
}
