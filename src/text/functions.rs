//! The functions and the signs of roots that an expression may hold, and how each format spells a call.

use super::characters::{self, is_letter};
use super::lexer::{Kind, Lexer};
use super::print::Format;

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
    ["log2", "Log2", "", ""],
    ["log10", "Log10", "", ""],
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

    fn named(word: &str) -> Option<Self> {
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
        Format::Plain => format!("{name}({argument})"),
        Format::Python => format!("{}({argument})", called_in_python(name)),
        Format::Mathematica => format!("{}[{argument}]", names[1]),
        Format::Latex if names[2].is_empty() => format!("\\operatorname{{{name}}}\\left({argument}\\right)"),
        Format::Latex => format!("\\{}\\left({argument}\\right)", names[2]),
    }
}

impl Lexer<'_> {
    /// The token for `word`, which has just been read, if it is a function and its argument follows.
    ///
    /// A command of LaTeX is a function whatever follows. A plain word may also be a variable.
    pub fn function(&mut self, word: &str, is_command: bool) -> Option<Kind> {
        let mut function =
            Function::named(word).filter(|_| self.is_extended && (is_command || !self.is_listed(word)))?;
        let mut ahead = self.clone();
        if let Function::Known(_, power) = &mut function {
            let raised = ahead.eat_while(|c| characters::superscript(c).is_some());
            let mut digits: String = raised.chars().filter_map(characters::superscript).collect();
            if digits.is_empty() && ahead.eat("^") {
                digits = ahead.braced().unwrap_or_else(|| ahead.eat_while(|c| c.is_ascii_digit())).to_owned();
            }
            *power = if ahead.position == self.position { 1 } else { digits.parse().ok()? };
        } else if is_command && ahead.eat("[") {
            function = Function::Root(ahead.eat_while(|c| c.is_ascii_digit()).parse().ok().filter(|&order| order > 0)?);
            ahead.eat("]").then_some(())?;
        }
        let before = ahead.position;
        ahead.eat_spaces();
        // A name in lower case before a bracket of digits has a subscript.
        let is_indexed =
            word.starts_with(char::is_lowercase) && ahead.clone().attempt(|it| it.eat("[") && it.indices("]", false));
        let has_argument = match ahead.peek()? {
            '(' | '{' => true,
            '[' => !is_indexed,
            '\\' => is_command || ahead.rest().starts_with("\\left"),
            c => (is_command || ahead.position > before) && (is_letter(c) || c.is_ascii_digit()),
        };
        has_argument.then(|| {
            self.position = before;
            Kind::Function(function)
        })
    }
}
