//! A name in each format. Different names are spelled differently, and each reads back as itself.

use super::format::Format;
use super::{characters, words};
use crate::poly::{INDEX_OPERATORS, split_index};

/// The names in `format`. `called` are the functions that a Python text will use, which no variable may hide.
pub(crate) fn spell_all(names: &[impl AsRef<str>], format: Format, called: &[&str]) -> Vec<String> {
    let names = names.iter().map(AsRef::as_ref);
    if format != Format::Python {
        return names.map(|name| spell(name, format)).collect();
    }
    let is_unusable = |name: &str| {
        words::is_python_keyword(name) || called.contains(&name) || characters::is_exotic(name) || name.ends_with('}')
    };
    let has_symbols = names.clone().any(is_unusable);
    // A name holds no quotation mark and no backslash, so it cannot leave the string.
    let spell = |name: &str| match is_unusable(name) || has_symbols && name == "Symbol" {
        true => format!("Symbol('{name}')"),
        false => name.to_owned(),
    };
    names.map(spell).collect()
}

fn spell(name: &str, format: Format) -> String {
    if format == Format::Plain && name.is_ascii() {
        return name.to_owned();
    }
    let (stem, index) = split_index(name);
    let exotic = characters::is_exotic(stem);
    let parts: Vec<&str> = stem.split('_').collect();
    let regular = !exotic && !parts.contains(&"");
    match (format, index) {
        (Format::Latex, None) => latex(stem, &parts, regular),
        (Format::Latex, Some(index)) => {
            let greek = |word: &str| if words::is_greek(word) { format!("\\{word}") } else { word.to_owned() };
            let mut rest = index;
            let pieces = std::iter::from_fn(|| {
                let length = rest.find(is_separator).map_or(rest.len(), |end| end.max(1));
                let piece;
                (piece, rest) = rest.split_at(length);
                (length > 0).then(|| greek(piece))
            });
            format!("{}_{{{}}}", latex(stem, &parts, regular && parts.len() == 1), pieces.collect::<String>())
        }
        (Format::Mathematica, None) if parts.len() > 1 && regular && parts[1..].iter().all(|part| is_symbol(part)) => {
            format!("Subscript[{}]", parts.join(", "))
        }
        (Format::Mathematica, Some(index)) if parts.len() == 1 && regular && index.split(',').all(is_expression) => {
            format!("Subscript[{stem}, {}]", index.replace(',', ", "))
        }
        _ if exotic || format == Format::Mathematica && name.contains('_') => format!("\"{name}\""),
        _ => name.to_owned(),
    }
}

fn latex(name: &str, parts: &[&str], regular: bool) -> String {
    let stem = match parts[0] {
        stem if regular && words::is_greek(stem) => format!("\\{stem}"),
        stem if regular && stem.len() == 1 && parts[1..].iter().all(|part| is_number(part)) => stem.to_owned(),
        _ => return format!("\\mathit{{{}}}", name.replace('_', "\\_")),
    };
    if parts.len() == 1 { stem } else { format!("{stem}_{{{}}}", parts[1..].join(",")) }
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
