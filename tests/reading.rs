//! Each kind of notation gives the value that its writer meant, or a note, or an error that names the cause.

use rootfactor::{Error, Polynomial, Reader};

/// The plain text of the value, and the notes.
fn read(text: &str, variables: &[&str]) -> Result<(String, Vec<String>), Error> {
    let reading = Reader::new().variables(variables.iter().copied()).read(text)?;
    Ok((reading.product.expand()?.to_string(), reading.notes))
}

#[track_caller]
fn assert_reads(value: &str, texts: &[&str]) {
    for text in texts {
        assert_eq!(read(text, &[]), Ok((value.to_owned(), Vec::new())), "{text}");
    }
}

#[track_caller]
fn assert_refused(cause: &str, texts: &[&str]) {
    for text in texts {
        let outcome = read(text, &[]);
        let named = matches!(&outcome, Err(Error::Input { message, span: Some(_), .. }) if message.contains(cause));
        assert!(named, "{text}: {outcome:?}");
    }
}

#[test]
fn operators_have_their_usual_precedence() {
    assert_reads("-x^2", &["-x^2", "-(x)^2", "-(-x)^2", "x*-x", "--x*-x", "x^+2/-1", "x^2^1/(1 - 2)", "x^4^0*-x"]);
    assert_reads("x^9", &["x^3^2", "(x^3)^3", "x^(4 + 5)", "x^9.0", "x^(18/2)", "x^(y - y + 9)", "x^--9"]);
    assert_reads("1/512*x", &["2^-3^2*x", "x/2^9", "x/2/256", "(1/2)^9 x", "x*(-1)^(10^30)/512"]);
    assert_reads("1", &["x^0", "(x + 1)^0", "0^0", "1^(10^30)"]);
    assert_reads("0", &["0", "x - x", "0*(x + 1)^99999999", "0^5", "0e99999999999"]);
}

#[test]
fn products_may_be_implicit() {
    assert_reads("2*x^2*y + 2*x*y", &["2x y(x + 1)", "2x^2y + 2x y", "2[x + 1]{x}y", "(x + 1) 2 x y", "2xy(x+1) + 0y"]);
    assert_reads("x*y^2 + x + y", &["xy^2 + x + y", "x + yxy + y", "xy² + y + x"]);
    assert_reads("x1*x2 + x1 + x2", &["x1x2 + x1 + x2"]);
    assert_reads("x*y + xy", &["x*y + xy"]);
    assert_reads("alpha^2 - height", &["alpha^2 - height"]);
}

#[test]
fn numbers_are_exact() {
    let eighths = ["0.125x", ".125*x", "125e-3x", "1.25E−1 x", "1.25*^-1 x", "⅛x", "1//8*x", "x÷8", "x./8", "S(1)/8*x"];
    assert_reads("1/8*x", &eighths);
    assert_reads("-1/8*x", &["Rational(-1, 8)*x", "sympy.Rational(-1,8)*x", "-Fraction(2, 16)*x"]);
    assert_reads("1000000", &["1_000_000", "100\\\n0000", "10\\\r\n    00000", "1e6", "1e+6", "1000000.", "１000000"]);
    assert_reads("2*e", &["2e", "2 e"]);
}

#[test]
fn typography_is_undone() {
    let texts = [
        "3·x¹⁰ − y",
        "\u{1b}[1;32m3\u{1b}[0mx^10 - y\u{1b}[m\u{1b}[K",
        "3×x**10 – y",
        "3𝑥ˆ10 — 𝑦",
        "\u{feff}3\u{2062}x^10\u{a0}-\u{200b}y\u{1a}",
        "３（ｘ）＾１０－ｙ",
    ];
    assert_reads("3*x^10 - y", &texts);
    assert_reads("x_12^2", &["x₁₂²", "x_{12}^{2}", "x[12]^2", "Subscript[x, 12]^2"]);
}

#[test]
fn latex_is_read() {
    assert_reads(
        "1/2*x^2 - 1/2*y",
        &[
            r"\[ \frac{x^{2} - y}{2}. \]",
            r"$\tfrac12 \left( x \cdot x - y \right)$,",
            r"\(\dfrac{1}{2}\,\bigl\{x^2 - y\bigr\}\) % one half",
            "\\begin{align*} f &= \\frac{1}{2} x^2 \\\\\n &\\quad - \\frac{y}{2} \\label{eq:1} \\end{align*}",
        ],
    );
    assert_reads("alpha_1*beta*mass", &[r"\alpha_1\beta\mathrm{mass}", r"\alpha_{1} \[Beta] \text{mass}"]);
}

#[test]
fn prompts_labels_wrappers_and_comments_are_dropped() {
    assert_reads(
        "x^2 - y",
        &[
            "In[12]:= Factor[x^2 - y]",
            "Out[3]//InputForm= x^2 - y",
            "In [1]: p = sympy.factor(x**2 - y)",
            ">>> (x**2\n...  - y)",
            "sage: (x^2 - y).factor()",
            "julia> f = x^2 - y",
            "(%o2) x^2 - y",
            "%4 = x^2 - y",
            "? factor(x^2 - y)",
            "> g := x^2\n> - y:",
            "o3 = x^2 - y",
            "Local F =\n  - y\n  + x^2\n;",
            "f[x_, y_] := x^2 - y (* a parabola *)",
            "/* one */ poly f = x^2 - y; // it is a curve",
            "x^2 - y // Factor",
            "%a title\nx.^2 - y",
            "Poly(x**2 - y, x, y, domain='ZZ')",
            "factor x^2 - y",
            "'x^2 - y'",
            "f = “x^2 - y”",
            "```python\nx**2 - y\n```",
            "x^\r2\r- y\r",
        ],
    );
}

#[test]
fn a_subscript_may_be_an_expression() {
    let texts = ["t_{k-1}^2", "t_{ k − 1 }t_{k-1}", "tₖ₋₁²", "Subscript[t, k - 1]^2", "Symbol('t_{k-1}')**2"];
    assert_reads("t_{k-1}^2", &texts);
    assert_reads("u_{2i+1/2,j}", &["u_{2i+1/2, j}", "u_{2*i + 1/2,j}", "Subscript[u, 2 i + 1/2, j]"]);
    assert_reads("alpha_{mu+1}*m_pi*v_max", &[r"\alpha_{\mu+1} m_{\pi} v_{\text{max}}"]);
    assert_reads("r*t_{k-1} + r + t_{k-1}", &["rt_{k-1} + r + t_{k-1}"]);
    assert_eq!(read("rt_{k-1} + 1", &[]).unwrap().1.len(), 1);
    let f: Polynomial = "t_{k-1}*t_{k+1}*t_{k,1}*t_{k1}*t_{km1}*t_{-1}*t_{1}*t_{k}*t_{+}*t_{-}".parse().unwrap();
    assert_eq!(f.variables().len(), 10);
    assert_refused("subscript", &["t_{}", "t_{k-1", "t_{k-1,}", "t_{i j}", "t_{1 2+k}", "t_{k^2}", "t_{i*j}", "t_{'}"]);
    for name in ["t_{k}", "t_{k - 1}", "t_{k-1}x", "_{k-1}", "t_{')-1}"] {
        assert!(Polynomial::variable(name).is_err(), "{name}");
    }
}

#[test]
fn a_call_may_list_variables_but_not_a_field() {
    assert_reads(
        "x^2 - y",
        &[
            "factor(x**2 - y, x)",
            "factor (x^2 - y, y)",
            "sympy.factor_list((x)**2 - y, x, y, z);",
            "factor(expand(x^2 - y, y), [x y])",
            "Poly('x^2 - y', (x, y))",
            "f = Factor[x^2 - y, {x, y}]",
            "Poly(x**2 - y, x, domain=QQ)",
            "Poly(x**2 - y,domain=\"ZZ\")",
        ],
    );
    assert_reads("I*S", &["factor(S*I, S, I)"]);
    assert_refused("comma", &["factor(x^2 + 1, I)", "factor(x^2 + I, I)", "factor(x^2 + 1, complex)", "factor(x, a)"]);
    assert_refused(
        "comma",
        &["factor(x, x, real)", "factor(x, 5)", "factor(x, x + 1)", "factor((x, x))", "(x + 1, x)"],
    );
    assert_refused("comma", &["factor(x, x, modulus=5)", "factor(x, x, domain='CC')", "factor(x)*(x, x)"]);
    assert_refused("bracket", &["factor(x, x]"]);
}

#[test]
fn a_hint_is_not_a_note() {
    for (text, word) in [("x^2 + 2*I*x - 1", "imaginary"), ("t_(k - 1)", "subscript")] {
        let reading = Reader::new().read(text).unwrap();
        assert!(reading.notes.is_empty() && matches!(&reading.hints[..], [hint] if hint.contains(word)), "{text}");
        assert_eq!(text.parse::<Polynomial>(), reading.product.expand());
    }
    assert!(Reader::new().read("I1*i + II").unwrap().hints.is_empty());
    assert!(Reader::new().variables(["S", "I"]).read("S*I").unwrap().hints.is_empty());
}

#[test]
fn an_equation_is_left_minus_right() {
    assert_reads("x^2 - y + 1", &["x^2 = y - 1", "x^2 == -(1 - y)", "eq := x^2 + 1 = y", "f(x, y) = x^2 - y + 1 = 0"]);
    assert_reads("-x^2 + y", &["y = x^2"]);
    assert_reads("-t^2 + t", &["t = t^2"]);
    assert_reads("x*y - x - y", &["xy = x + y"]);
    assert_reads("s^2", &["t = s^2"]);
    assert_eq!(read("t = s^2", &["t", "s"]).unwrap().0, "t - s^2");
}

#[test]
fn a_doubtful_text_gets_a_note_and_parse_refuses_it() {
    for (text, value, word) in [
        ("1/3x", "1/3*x", "(a/b)*c"),
        ("uv + u", "1*u + uv", "--vars"),
        ("xy = 1", "1*xy - 1", "--vars"),
        ("4x2 - 9y2", "4*x2 - 9*y2", "x^2"),
        ("(x + 1)2", "2*x + 2", "exponent"),
        ("x(1)^2", "x_1^2", "x_1"),
        ("f(x) + 1", "f*x + 1", "function"),
        ("e^2 + 2e-1", "e^2 + 1/5", "number"),
        ("x - х", "1*x - х", "Latin"),
        ("f = x = 1", "x - 1", "equation"),
        ("3. x + 1", "3*x + 1", "list"),
        ("Solve x + 1", "Solve*x + 1", "one variable"),
    ] {
        let (found, notes) = read(text, &[]).unwrap();
        assert_eq!(found, value);
        assert!(matches!(&notes[..], [note] if note.contains(word)), "{text}: {notes:?}");
        assert!(matches!(text.parse::<Polynomial>(), Err(Error::Input { .. })), "{text}");
    }
}

#[test]
fn a_list_of_variables_settles_runs() {
    let value = |text, variables| read(text, variables).map(|(value, notes)| (value, notes.len()));
    assert_eq!(value("3x12y - yx", &["y", "x"]), Ok(("3*y*x^12 - y*x".to_owned(), 0)));
    assert_eq!(value("2e-1", &["e"]), Ok(("2*e - 1".to_owned(), 0)));
    assert_eq!(value("ab c + x(2)", &["ab", "c", "x"]), Ok(("ab*c + 2*x".to_owned(), 0)));
    for (text, variables) in
        [("x12", &["x", "x1"][..]), ("x1", &["x"]), ("2*x2", &["x"]), ("x2^2", &["x"]), ("z", &["x"])]
    {
        assert!(value(text, variables).is_err_and(|error| error.to_string().contains("--vars")), "{text}");
    }
    assert!(value("x", &["x", "x"]).is_err());
}

#[test]
fn variables_come_in_natural_order() {
    let f: Polynomial = "y*x10*x2*x*x02*B".parse().unwrap();
    assert_eq!(f.variables(), ["B", "x", "x02", "x2", "x10", "y"]);
}

#[test]
fn an_error_names_its_cause() {
    assert_refused("empty", &["", " \n", "# nothing"]);
    assert_refused("bracket", &["(x", "x)", "(x]", "()", "x*", "x + * y"]);
    assert_refused("divided only", &["1/x", "x/(x + 1)", r"\frac{1}{x}"]);
    assert_refused("zero", &["x/0", "x/(y - y)", "0^-1", "Rational(1, 0)"]);
    assert_refused("exponent", &["x^y", "2^x", "x^0.5", "x⁻¹", "xⁿ", "x²^2", "x^2_1", "x^{2}_{1}", "x^2 3"]);
    assert_refused("function", &["cos(x)", "Sqrt[x]", "ln x", r"\sin x", "besselj(x)", "x^2 mod 5", "sp.sin(x)"]);
    assert_refused("comma", &["1,5x", "1,000", "Factor[x^2 + 1, Modulus]", "x, y"]);
    assert_refused("--lines", &["x\ny", "x + 1\n(x - 1)", "x; y", "x = 1 = y", "$x$ $y$"]);
    assert_refused("two-dimensional", &["   2\n- x  + 1"]);
    assert_refused("missing", &["1 000", "1.2.3", "2½"]);
    assert_refused("mixed number", &[r"2\frac{1}{2}"]);
    assert_refused("comment", &["x // 2", "x (* y", "x -- y"]);
    assert_refused("unexpected", &["x > 1", "5!", "|x|", "x'", "x % 2", "%pi*x", "1 + x + ...", "x.y", "2*\"x + 1\""]);
    assert_reads("31", &["0x1f"]);
    assert_refused("to divide", &["x : 2"]);
}

#[test]
fn a_wide_form_of_an_ascii_sign_is_never_cut_in_two() {
    for sign in ('！'..='～').chain("−–∗÷ˆ“’".chars()) {
        for text in
            ["", "x", "x ", "2"].iter().flat_map(|a| ["", "- ", "/", "*", " y"].map(|b| format!("{a}{sign}{b}")))
        {
            if let Err(Error::Input { span: Some(span), .. }) = read(&text, &[]) {
                assert!(text.get(span).is_some(), "{text}");
            }
        }
    }
}

#[test]
fn an_error_gives_the_line_the_column_and_the_bytes() {
    let text = "x² +\r\n\r\n α / y";
    let Err(Error::Input { message, span: Some(span), .. }) = read(text, &[]) else { panic!("no error") };
    assert!(message.starts_with("line 3, column 6: "), "{message}");
    assert_eq!(&text[span], "y");
}
