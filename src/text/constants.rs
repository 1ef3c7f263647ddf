//! The names that are constants in a number, which has no variables. In every other text they are variables.

/// The name that every sign of a degree of angle is given.
pub(super) const DEGREE: &str = "°";

#[derive(Clone, Copy, PartialEq)]
pub(crate) enum Constant {
    ImaginaryUnit,
    Pi,
    /// π/180.
    Degree,
    /// The base of the exponential function.
    Euler,
}

impl Constant {
    pub fn named(name: &str) -> Option<Self> {
        match name {
            "I" | "i" | "j" => Some(Self::ImaginaryUnit),
            "pi" | "Pi" | "PI" | "π" => Some(Self::Pi),
            DEGREE | "Degree" | "deg" => Some(Self::Degree),
            "e" | "E" | "ⅇ" | "ℯ" => Some(Self::Euler),
            _ => None,
        }
    }
}
