//! A random expression, printed in any format, reads back as the same thing.

use proptest::prelude::*;
use proptest::test_runner::RngSeed;
use rootfactor::{Answer, Error, Format, Job, Options};

const FORMATS: [Format; 5] = [Format::Plain, Format::Python, Format::Sympy, Format::Mathematica, Format::Latex];

/// Names and calls that some system takes for its own, or cannot spell.
const ATOMS: &str = r"x y S E gamma lambda log Rational x1 x[2] Zeta[3] \[Epsilon] \[Omega]0 α φ_1 é ж t_{k-1} t_{β+1} v_max \
                      F[a+b] G[1,0,-1] A0[m^2] H[{1,2},x^-1] K[\[Mu],β] Gamma[3] besselj(0,x) log[3](x) \
                      2 7 1/2 -3/5 sqrt(2) sqrt(1/3) 5^(1/3) sqrt(-1)";
const FUNCTIONS: [&str; 9] = ["sin", "exp", "log", "log2", "log10", "abs", "atan", "ceil", "erf"];

fn factor(text: &str) -> Result<Answer, Error> {
    Job::factor(text).run(&Options::new().threads(1))
}

fn expression() -> impl Strategy<Value = String> {
    let atoms: Vec<&str> = ATOMS.split_whitespace().filter(|&atom| atom != "\\").collect();
    prop::sample::select(atoms).prop_map(|atom| format!("({atom})")).prop_recursive(3, 8, 2, |part| {
        let sign = prop::sample::select(&["+", "-", "*", "/"][..]);
        prop_oneof![
            5 => (part.clone(), sign, part.clone()).prop_map(|(left, sign, right)| format!("({left} {sign} {right})")),
            1 => (part.clone(), 2..4).prop_map(|(base, exponent)| format!("({base}^{exponent})")),
            2 => (prop::sample::select(&FUNCTIONS[..]), part).prop_map(|(name, argument)| format!("({name}{argument})")),
        ]
    })
}

proptest! {
    #![proptest_config(ProptestConfig {
        cases: 1500,
        rng_seed: RngSeed::Fixed(22),
        failure_persistence: None,
        ..ProptestConfig::default()
    })]

    #[test]
    fn an_expression_reads_back(text in expression()) {
        // The product sign keeps every name whole.
        let answer = factor(&format!("1*{text}"));
        prop_assume!(!answer.as_ref().is_err_and(|error| error.to_string().contains("division by zero")));
        let answer = answer.unwrap();
        for printed in FORMATS.map(|format| answer.to_text(format)) {
            let again = factor(&printed).map_err(|error| TestCaseError::fail(format!("{printed}: {error}")))?;
            let difference = factor(&format!("1*({again}) - {text}")).map(|answer| answer.to_string());
            prop_assert_eq!(difference.as_deref(), Ok("0"), "{}", printed);
        }
    }
}

#[test]
fn each_format_avoids_what_its_system_would_misread() {
    for (text, format, expected) in [
        ("log2(x) + exp(1/3)", Format::Python, "exp(Rational(1, 3)) + log(x, 2)"),
        ("log10(x)*log", Format::Python, "Symbol('log')*log(x, 10)"),
        ("beta*N*x1/3", Format::Sympy, "Rational(1, 3)*Symbol('N')*Symbol('beta')*x1"),
        ("I^2*E1 + F[a]", Format::Sympy, "Symbol('E1')*Symbol('I')**2 + Symbol('F[a]')"),
        (
            "β*σ_2*beta*é*ж",
            Format::Latex,
            r"\beta \mathit{\text{é}} \mathit{\beta} \mathit{\sigma}_{2} \mathit{\langle 0436\rangle{}}",
        ),
        ("A0[m^12]", Format::Latex, r"\mathit{A0[m{}^{12}]}"),
        ("2*g(x, y)", Format::Mathematica, "2*\"g(x, y)\""),
    ] {
        assert_eq!(factor(text).unwrap().to_text(format), expected);
    }
}
