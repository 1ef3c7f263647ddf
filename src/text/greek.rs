//! The Greek letters, as Unicode, LaTeX and Mathematica have them.

/// Each letter for which LaTeX has a command, with that command.
const LETTERS: &str = "α alpha β beta γ gamma δ delta ϵ epsilon ε varepsilon ζ zeta η eta θ theta ϑ vartheta ι iota \
                       κ kappa λ lambda μ mu ν nu ξ xi π pi ρ rho ϱ varrho σ sigma τ tau υ upsilon ϕ phi φ varphi \
                       χ chi ψ psi ω omega Γ Gamma Δ Delta Θ Theta Λ Lambda Ξ Xi Π Pi Σ Sigma Υ Upsilon Φ Phi Ψ Psi \
                       Ω Omega";

fn letters() -> impl Iterator<Item = (char, &'static str)> {
    let mut words = LETTERS.split_ascii_whitespace();
    std::iter::from_fn(move || Some((words.next()?.chars().next()?, words.next()?)))
}

/// The letter with this name.
pub(super) fn letter(word: &str) -> Option<char> {
    letters().find(|&(_, name)| name == word).map(|(letter, _)| letter)
}

pub(super) fn name(letter: char) -> Option<&'static str> {
    letters().find(|&(known, _)| known == letter).map(|(_, name)| name)
}

pub(super) fn is_name(word: &str) -> bool {
    word.len() > 1 && letter(word).is_some()
}

/// If `text` starts with Mathematica's spelling of a letter, such as `\[Alpha]`: its name, and the length of that spelling.
pub(super) fn named_character(text: &str) -> Option<(String, usize)> {
    let rest = text.strip_prefix("\\[")?;
    let word = &rest[..rest.find(|c: char| !c.is_ascii_alphabetic())?];
    let name = match word.strip_prefix("Capital") {
        Some(capital) => capital.to_owned(),
        None => word.replace("Curly", "var").to_ascii_lowercase(),
    };
    (rest[word.len()..].starts_with(']') && is_name(&name)).then_some((name, word.len() + 3))
}
