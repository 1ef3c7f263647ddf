//! What other systems call things. The lexer asks these tables, and knows few words of its own.
//!
//! The functions that an expression may hold are in `functions`, and the Greek letters in `greek`.

/// What a pasted call means.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(super) enum Role {
    /// Its value is that of its first argument.
    Same,
    /// The same, and a later argument may name a field.
    Factor,
    /// The same, and its second argument may be the variable of partial fractions.
    Apart,
    /// It holds the polynomials of a gcd.
    Gcd,
    /// The same as `Same`, and its second argument is a modulus.
    Modular,
    /// It asks for the roots of its first argument, so it must enclose the whole text.
    Solve,
    /// Its two arguments are the sides of an equation.
    Equation,
    /// It asks for a minimal polynomial.
    Minimal,
    /// It holds a list of coefficients, that of the highest power first.
    Descending,
    /// It holds a list of coefficients, the constant first.
    Ascending,
    /// It computes something from its arguments. To take it for a variable would be of no use.
    Command,
    /// It is a number at whole arguments, so those are no subscripts.
    Valued,
}

impl Role {
    /// Whether the call is read as a plain bracket wherever it stands in a polynomial.
    pub fn changes_nothing(self) -> bool {
        matches!(self, Self::Same | Self::Factor | Self::Apart)
    }
}

/// Wrappers that may also stand before the polynomial as plain words: `factor x^2 - 1`.
const FACTOR: &str = "factor factors factorize factorise factorization factorisation factor_list factorlist";
const REWRITE: &str = "expand simplify fullsimplify sympify parse_expr print inputform";

/// The first entry that fits counts. One that ends in a bracket must match exactly, and any other in any case.
const CALLS: [(Role, &str); 14] = [
    (Role::Factor, FACTOR),
    (Role::Same, REWRITE),
    (Role::Same, "poly together cancel collect normal ratsimp radsimp expandall hornerform horner"),
    (Role::Same, "texform traditionalform standardform Float( mpf( float64( complex128("),
    (Role::Apart, "apart partfrac"),
    (Role::Gcd, "gcd gcd_list polynomialgcd greatestcommondivisor"),
    (Role::Modular, "Mod( factormod factorcantor polrootsmod polynomialmod modp msolve"),
    (Role::Solve, "roots nroots allroots all_roots polroots solve nsolve fsolve vpasolve solveset solvevalues"),
    (Role::Equation, "Eq("),
    (Role::Minimal, "minpoly minimal_polynomial minimalpolynomial rootapproximant"),
    (Role::Descending, "array poly1d poly2sym Pol("),
    (Role::Ascending, "Polynomial( Polrev("),
    (
        Role::Command,
        "mod lift lcm det diff root rem quo resultant discriminant subs subst integrate numerator denominator \
         numer denom coeff coefficient coefficientlist polynomialquotient polynomialremainder algdep",
    ),
    (
        Role::Valued,
        "Gamma[ Beta[ Binomial[ Multinomial[ Pochhammer[ Factorial2[ Fibonacci[ LucasL[ Prime[ PrimePi[ EulerPhi[ \
         BernoulliB[ EulerE[ HarmonicNumber[ CatalanNumber[ BellB[ StirlingS1[ StirlingS2[ PartitionsP[ PolyGamma[ \
         PolyLog[ KroneckerDelta[ UnitStep[ Max[ Min[ Plus[ Times[ Power[ Divide[ Quotient[ Complex[ Surd[ CubeRoot[ \
         Minus[",
    ),
];

/// The role of a call of `word` with this opening `bracket`.
pub(super) fn role(word: &str, bracket: char) -> Option<Role> {
    let fits = |entry: &str| match entry.strip_suffix(['(', '[']) {
        Some(stem) => stem == word && entry.ends_with(bracket),
        None => entry.eq_ignore_ascii_case(word),
    };
    let is_word = word.as_bytes().get(1).is_some_and(u8::is_ascii_alphabetic);
    CALLS.iter().filter(|_| is_word).find(|(_, list)| list.split_ascii_whitespace().any(fits)).map(|&(role, _)| role)
}

/// What follows the word for partial fractions with which the `arguments` of Maple's `convert` start.
pub(super) fn after_parfrac(arguments: &str) -> Option<&str> {
    let rest = ["parfrac", "'parfrac'"].iter().find_map(|word| arguments.trim_start().strip_prefix(word))?;
    Some(rest.trim_start()).filter(|rest| rest.starts_with([',', ')']))
}

/// What an option of a pasted call asks for.
#[derive(Clone, Copy, PartialEq, Eq)]
pub(super) enum Setting {
    Nothing,
    Gaussian,
    /// The field of the coefficients, so that `I` is a number if it occurs.
    OwnField,
    /// The field of the numbers that are its value.
    Numbers,
    Modulus,
    /// The ring that its value names.
    Ring,
}

/// The keys, the values or nothing for any value, and the meaning. The first entry that fits counts.
const OPTIONS: [(&str, &str, Setting); 15] = [
    ("gaussian GaussianIntegers", "True", Setting::Gaussian),
    ("gaussian GaussianIntegers", "False", Setting::Nothing),
    ("extension Extension", "None False", Setting::Nothing),
    ("extension Extension", "True Automatic", Setting::OwnField),
    ("extension Extension", "", Setting::Numbers),
    ("Modulus", "0", Setting::Nothing),
    ("modulus", "None", Setting::Nothing),
    ("modulus Modulus", "", Setting::Modulus),
    ("domain", "ZZ_I QQ_I", Setting::Gaussian),
    ("domain", "ZZ QQ", Setting::Nothing),
    // NumPy prints these for a `Polynomial`. With other intervals, its coefficients are those of another variable.
    ("domain window", "[-1,1] [-1.,1.]", Setting::Nothing),
    ("symbol", "x", Setting::Nothing),
    ("domain", "", Setting::Ring),
    ("symmetric", "True False", Setting::Nothing),
    ("dtype", "", Setting::Nothing),
];

pub(super) fn setting(key: &str, value: &str) -> Option<Setting> {
    let value = value.replace(' ', "");
    let fits =
        |(keys, values, _): &&(&str, &str, Setting)| lists(keys, key) && (values.is_empty() || lists(values, &value));
    OPTIONS.iter().find(fits).map(|&(_, _, setting)| setting)
}

/// The ways to write the integers modulo p, each as what stands before p and what may stand after it.
pub(super) const PRIME_FIELDS: [(&str, &str); 19] = [
    ("GF(", ")"),
    ("FF(", ")"),
    ("FiniteField(", ")"),
    ("Zmod(", ")"),
    ("\\mathrm{GF}(", ")"),
    ("\\mathbb{F}_", ""),
    ("\\mathbb{Z}_", ""),
    ("\\mathbb{Z}/", "\\mathbb{Z}"),
    ("ZZ/", ""),
    ("Z/", "Z"),
    ("ℤ/", "ℤ"),
    ("GF", ""),
    ("F_", ""),
    ("Z_", ""),
    ("𝔽_", ""),
    ("ℤ_", ""),
    ("F", ""),
    ("Z", ""),
    ("𝔽", ""),
];

/// What comes between a polynomial and its modulus, the longer words first.
pub(super) const MODULO: [&str; 10] = [
    "modulo",
    "mod",
    "\\pmod",
    "\\bmod",
    "\\mod",
    "\\text{mod }",
    "\\text{ mod }",
    "\\text{mod}",
    "\\mathrm{mod}",
    "\\operatorname{mod}",
];
/// What comes between a polynomial and its field.
pub(super) const OVER: [&str; 5] = ["over", "in", "\\in", "∈", "\\text{ over }"];
/// The calls that stand for a root of their first argument.
pub(super) const ROOT_OF: [&str; 3] = ["RootOf(", "CRootOf(", "rootof("];

/// The spellings of √−1 in a number or in a list of them, the longer first.
pub(super) const UNITS: [&str; 4] = ["im", "I", "i", "j"];
/// The spellings of √−1 that can mean nothing else.
pub(super) const CERTAIN_UNITS: [&str; 5] = ["ⅈ", "ⅉ", "%i", "\\[ImaginaryI]", "\\[ImaginaryJ]"];

/// FORM's spelling of √−1.
pub(super) const FORM_UNIT: &str = "i_";

/// The methods that end a text and change nothing.
pub(super) const METHODS: [&str; 4] = ["factor()", "expand()", "roots()", "factor_list()"];

/// How the lines start that control toolboxes print round a transfer function.
pub(super) const CAPTIONS: [&str; 10] = [
    "Continuous-time ",
    "Discrete-time ",
    "Sample time:",
    "Sample Time:",
    "Sampling time:",
    "TransferFunction{",
    "<TransferFunction>",
    "Inputs (",
    "Outputs (",
    "Model Properties",
];
/// The captions that end at a colon if they have one, after which the function itself may come.
pub(super) const TITLES: [&str; 2] = ["Transfer function", "Zero/pole/gain:"];

fn among(list: &str, word: &str) -> bool {
    list.split_ascii_whitespace().any(|known| known.eq_ignore_ascii_case(word))
}

fn lists(list: &str, word: &str) -> bool {
    list.split_ascii_whitespace().any(|known| known == word)
}

/// A function whose value is not a polynomial with rational coefficients, or that we do not evaluate.
pub(super) fn is_function(word: &str) -> bool {
    let list = "sin cos tan cot sec csc sinh cosh tanh coth asin acos atan arcsin arccos arctan exp ln log log2 log10 \
                sqrt cbrt root abs sgn floor ceil mod gcd lcm det diff factorial binomial";
    word.as_bytes().get(1).is_some_and(u8::is_ascii_alphabetic) && among(list, word)
}

/// A Greek name that is as common for a function as for a variable.
pub(super) fn is_greek_function(word: &str) -> bool {
    lists("Gamma gamma zeta", word)
}

/// A wrapper that may stand before the polynomial as a plain word, and that is never a label.
pub(super) fn is_request(word: &str) -> bool {
    word.len() > 1 && (among(FACTOR, word) || among(REWRITE, word))
}

/// A word of an exercise, which is hardly ever a variable.
pub(super) fn is_prose(word: &str) -> bool {
    lists("completely fully please where with over into using", word)
}

/// A constant that Maxima writes with `%` before it.
pub(super) fn is_maxima_constant(word: &str) -> bool {
    lists("pi i e phi gamma catalan", word)
}

/// A module whose functions are read as if they had no prefix.
pub(super) fn is_module(word: &str) -> bool {
    matches!(word, "sympy" | "sp" | "numpy" | "np")
}

/// A word that may come before the name in an assignment.
pub(super) fn is_declaration(word: &str) -> bool {
    among("poly let var const def local global ideal", word) || word == "L"
}

/// A word that an interactive system prints before its `>`.
pub(super) fn is_prompt(word: &str) -> bool {
    among("julia gp gap magma maple octave", word)
}

/// A command of LaTeX that sets a name in some type.
pub(super) fn is_font(word: &str) -> bool {
    matches!(word, "mathit" | "mathrm" | "mathbf" | "mathsf" | "mathtt" | "text" | "textit" | "operatorname")
}

/// A word that Python does not allow as the name of a variable.
pub(super) fn is_python_keyword(word: &str) -> bool {
    let list = "False None True and as assert async await break class continue def del elif else except finally for \
                from global if import in is lambda nonlocal not or pass raise return try while with yield __debug__";
    word.len() > 1 && lists(list, word)
}

/// Whether SymPy's `sympify` reads this name as a symbol. It knows some thousand longer names, and more in each release.
pub(super) fn is_free_in_sympy(name: &str) -> bool {
    let mut rest = name.bytes();
    rest.next().is_some_and(|first| first.is_ascii_alphabetic())
        && rest.all(|byte| byte.is_ascii_digit() || byte == b'_')
        && !lists("C E I N O Q S E1", name)
}
