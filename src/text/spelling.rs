//! A name in each format. Different names are spelled differently, and each reads back as itself.

use super::format::Format;
use super::words::FORM_UNIT;
use super::{characters, escapes, greek, opaque, words};
use crate::poly::{INDEX_OPERATORS, split_index};

/// The names in `format`. `called` are the functions that a Python text will use, which no variable may hide.
pub(crate) fn spell_all(names: &[impl AsRef<str>], format: Format, called: &[&str]) -> Vec<String> {
    let names = names.iter().map(AsRef::as_ref);
    // A name holds no quotation mark and no backslash, so it cannot leave the string.
    let symbol = |name: &str, is_needed: bool| if is_needed { format!("Symbol('{name}')") } else { name.to_owned() };
    match format {
        Format::Plain => names.map(plain).collect(),
        Format::Mathematica => names.map(mathematica).collect(),
        Format::Form => names.map(|name| form(&plain(name), &mathematica(name))).collect(),
        Format::Latex => names.map(latex).collect(),
        Format::Sympy => names.map(|name| symbol(name, !words::is_free_in_sympy(name))).collect(),
        Format::Python => {
            let is_unusable =
                |name: &str| words::is_python_keyword(name) || called.contains(&name) || characters::is_exotic(name);
            let has_symbols = names.clone().any(is_unusable);
            names.map(|name| symbol(name, is_unusable(name) || has_symbols && name == "Symbol")).collect()
        }
    }
}

/// The names in `format`, given those in each of [`Format::ALL`].
pub(super) fn choose(names: &[Vec<String>], format: Format) -> Vec<String> {
    let name = |place: usize, format: Format| names[format as usize][place].as_str();
    // Only in SymPy's spelling can the imaginary unit be told from a name.
    let in_form = |place| match name(place, Format::Sympy) {
        "I" | "sqrt(-1)" => FORM_UNIT.to_owned(),
        _ => form(name(place, Format::Plain), name(place, Format::Mathematica)),
    };
    names.get(format as usize).cloned().unwrap_or_else(|| (0..names[0].len()).map(in_form).collect())
}

/// FORM's symbol for what has these two spellings. Square brackets make a name of any text.
fn form(plain: &str, mathematica: &str) -> String {
    // FORM would calculate what stands in braces.
    if plain.contains('{') {
        return format!("[{mathematica}]");
    }
    let is_bare = plain.starts_with(char::is_alphabetic) && plain.bytes().all(|byte| byte.is_ascii_alphanumeric());
    match plain {
        FORM_UNIT => format!("[Symbol(\"{plain}\")]"),
        _ if is_bare && plain != "rat" => plain.to_owned(),
        _ => format!("[{plain}]"),
    }
}

fn plain(name: &str) -> String {
    let is_bare = name.is_ascii() || opaque::is_call(name) || !characters::is_exotic(split_index(name).0);
    if is_bare { name.to_owned() } else { format!("\"{name}\"") }
}

/// The parts of a `stem` between its underscores, unless one is empty or would be lexed as something else.
fn regular_parts(stem: &str) -> Option<Vec<&str>> {
    Some(Vec::from_iter(stem.split('_'))).filter(|parts| !characters::is_exotic(stem) && !parts.contains(&""))
}

fn mathematica(name: &str) -> String {
    let (stem, index) = split_index(name);
    match (regular_parts(stem).as_deref(), index) {
        (Some([_]), None) => name.to_owned(),
        (Some(parts), None) if parts[1..].iter().all(|part| is_symbol(part)) => {
            format!("Subscript[{}]", parts.join(", "))
        }
        (Some([_]), Some(index)) if index.split(',').all(is_expression) => {
            format!("Subscript[{stem}, {}]", index.replace(',', ", "))
        }
        _ if opaque::is_call(name) && name.ends_with(']') => name.to_owned(),
        _ => format!("\"{name}\""),
    }
}

fn latex(name: &str) -> String {
    let (stem, index) = split_index(name);
    let parts = regular_parts(stem).filter(|parts| index.is_none() || parts.len() == 1).unwrap_or_default();
    let are_numbered = || parts[1..].iter().all(|part| is_number(part));
    let (head, subscripts) = match parts[..] {
        [word, ref rest @ ..] if greek::is_name(word) && stem.is_ascii() => (format!("\\{word}"), rest),
        [letter, ref rest @ ..] if letter.len() == 1 && are_numbered() => (letter.to_owned(), rest),
        [letter, ref rest @ ..] if letter.chars().count() == 1 && are_numbered() => (in_italics(letter), rest),
        _ => (in_italics(stem), &[][..]),
    };
    match index {
        Some(index) => format!("{head}_{{{}}}", latex_index(index)),
        None if subscripts.is_empty() => head,
        None => format!("{head}_{{{}}}", subscripts.join(",")),
    }
}

fn in_italics(name: &str) -> String {
    format!("\\mathit{{{}}}", escapes::to_latex(name))
}

/// A subscript with operators, such as `mu+1,j`.
fn latex_index(index: &str) -> String {
    let spell = |piece: &str| {
        let word = piece.trim_end_matches(is_separator);
        let separator = &piece[word.len()..];
        match word {
            _ if greek::is_name(word) => format!("\\{piece}"),
            _ if word.is_ascii() => piece.to_owned(),
            _ => in_italics(word) + separator,
        }
    };
    index.split_inclusive(is_separator).map(spell).collect()
}

fn is_separator(c: char) -> bool {
    c == ',' || INDEX_OPERATORS.contains(&c)
}

fn is_number(part: &str) -> bool {
    part.bytes().all(|byte| byte.is_ascii_digit())
}

/// Whether Mathematica keeps this subscript as it is written: `01` would become 1, and `2a` a product.
fn is_symbol(part: &str) -> bool {
    part.starts_with(char::is_alphabetic) || is_number(part) && (part == "0" || !part.starts_with('0'))
}

/// Whether each operator has its operands, as in `-2k+1` and not in `+` or `k-`.
fn is_expression(part: &str) -> bool {
    !part.strip_prefix('-').unwrap_or(part).split(INDEX_OPERATORS).any(str::is_empty)
}
