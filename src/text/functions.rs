//! The functions and the signs of roots that an expression may hold, and how each format spells a call.

use super::format::Format;

/// The plain name, Mathematica's, LaTeX's command if it has one, and Python's name if that is another.
const FUNCTIONS: [[&str; 4]; 28] = [
    ["sin", "Sin", "sin", ""],
    ["cos", "Cos", "cos", ""],
    ["tan", "Tan", "tan", ""],
    ["cot", "Cot", "cot", ""],
    ["sec", "Sec", "sec", ""],
    ["csc", "Csc", "csc", ""],
    ["sinh", "Sinh", "sinh", ""],
    ["cosh", "Cosh", "cosh", ""],
    ["tanh", "Tanh", "tanh", ""],
    ["coth", "Coth", "coth", ""],
    ["asin", "ArcSin", "arcsin", ""],
    ["acos", "ArcCos", "arccos", ""],
    ["atan", "ArcTan", "arctan", ""],
    ["acot", "ArcCot", "", ""],
    ["asinh", "ArcSinh", "", ""],
    ["acosh", "ArcCosh", "", ""],
    ["atanh", "ArcTanh", "", ""],
    ["exp", "Exp", "exp", ""],
    ["log", "Log", "log", ""],
    ["ln", "Log", "ln", ""],
    ["log2", "Log2", "", "log"],
    ["log10", "Log10", "", "log"],
    ["abs", "Abs", "", "Abs"],
    ["sgn", "Sign", "", "sign"],
    ["floor", "Floor", "", ""],
    ["ceil", "Ceiling", "", "ceiling"],
    ["factorial", "Factorial", "", ""],
    ["erf", "Erf", "", ""],
];

/// What stands before an operand and takes it.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(super) enum Function {
    /// The root of this order.
    Root(u16),
    /// A function by its place in the table, and the power of its value, as in sin²(x).
    Known(u8, u16),
}

impl Function {
    pub fn name(place: u8) -> &'static str {
        FUNCTIONS[usize::from(place)][0]
    }

    /// The logarithm to this base, if this is `log` and the table has that one.
    pub fn with_base(self, base: &str) -> Option<Self> {
        let Self::Known(place, power) = self else { return None };
        let name = format!("log{base}");
        let (_, based) = FUNCTIONS.iter().zip(0..).find(|(names, _)| names[0] == name)?;
        (Self::name(place) == "log" && !base.is_empty()).then_some(Self::Known(based, power))
    }

    pub fn named(word: &str) -> Option<Self> {
        let root = ["sqrt", "cbrt"].iter().zip(2..).find(|(name, _)| name.eq_ignore_ascii_case(word));
        let known =
            FUNCTIONS.iter().zip(0..).find(|(names, _)| names.iter().any(|name| name.eq_ignore_ascii_case(word)));
        root.map(|(_, order)| Self::Root(order))
            .or(known.map(|(_, place)| Self::Known(place, 1)))
            .filter(|_| word.len() > 1)
    }
}

/// Python's name for the function with this plain `name`.
pub(crate) fn called_in_python(name: &str) -> &str {
    FUNCTIONS.iter().find(|names| names[0] == name && !names[3].is_empty()).map_or(name, |names| names[3])
}

/// A call of the function with this plain `name`.
pub(crate) fn spell_call(name: &str, argument: &str, format: Format) -> String {
    let names = FUNCTIONS.iter().find(|names| names[0] == name).copied().unwrap_or([name; 4]);
    match format {
        Format::Plain | Format::Form => format!("{name}({argument})"),
        Format::Python | Format::Sympy => match name.strip_prefix("log").filter(|base| !base.is_empty()) {
            Some(base) => format!("log({argument}, {base})"),
            None => format!("{}({argument})", called_in_python(name)),
        },
        Format::Mathematica => format!("{}[{argument}]", names[1]),
        Format::Latex if names[2].is_empty() => format!("\\operatorname{{{name}}}\\left({argument}\\right)"),
        Format::Latex => format!("\\{}\\left({argument}\\right)", names[2]),
    }
}
