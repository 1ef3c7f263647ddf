//! The words that mean something in other systems.

fn among(list: &str, word: &str) -> bool {
    list.split_ascii_whitespace().any(|known| known.eq_ignore_ascii_case(word))
}

/// A function whose value is not a polynomial with rational coefficients, or that we do not evaluate.
pub(super) fn is_function(word: &str) -> bool {
    let list = "sin cos tan cot sec csc sinh cosh tanh coth asin acos atan arcsin arccos arctan exp ln log log2 log10 \
                sqrt cbrt root abs sgn floor ceil mod gcd lcm det diff factorial binomial";
    word.as_bytes().get(1).is_some_and(u8::is_ascii_alphabetic) && among(list, word)
}

/// A function that leaves the value of its argument as it is.
pub(super) fn is_wrapper(word: &str) -> bool {
    let list = "factor factors factorize factorise factorization factorisation factor_list factorlist expand \
                simplify fullsimplify sympify parse_expr poly print inputform";
    among(list, word)
}

/// A function, or a module of them, that the lexer reads as a bracket, a number or a name.
pub(super) fn is_spelling(word: &str) -> bool {
    matches!(word, "sympy" | "sp" | "S" | "Subscript" | "Symbol" | "Rational" | "Fraction")
        || word.len() > 1 && is_wrapper(word)
}

/// A word that may come before the name in an assignment.
pub(super) fn is_declaration(word: &str) -> bool {
    among("poly let var const def local global ideal", word) || word == "L"
}

/// A word that an interactive system prints before its `>`.
pub(super) fn is_prompt(word: &str) -> bool {
    among("julia gp gap magma maple octave", word)
}

/// The name of a Greek letter, for which LaTeX has a command.
pub(super) fn is_greek(word: &str) -> bool {
    let list = "alpha beta gamma delta epsilon varepsilon zeta eta theta vartheta iota kappa lambda mu nu xi pi rho \
                varrho sigma tau upsilon phi varphi chi psi omega Gamma Delta Theta Lambda Xi Pi Sigma Upsilon Phi \
                Psi Omega";
    list.split_ascii_whitespace().any(|known| known == word)
}

/// A command of LaTeX that sets a name in some type.
pub(super) fn is_font(word: &str) -> bool {
    matches!(word, "mathit" | "mathrm" | "mathbf" | "mathsf" | "mathtt" | "text" | "textit" | "operatorname")
}

/// A word that Python does not allow as the name of a variable.
pub(super) fn is_python_keyword(word: &str) -> bool {
    let list = "False None True and as assert async await break class continue def del elif else except finally for \
                from global if import in is lambda nonlocal not or pass raise return try while with yield __debug__";
    word.len() > 1 && list.split_ascii_whitespace().any(|known| known == word)
}
