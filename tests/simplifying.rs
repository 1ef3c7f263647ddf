//! The job gcd, the calls that are pasted for it and for fractions, and their steps.

use rootfactor::{Answer, Domain, Error, Format, Input, Job, Options, Polynomial, StepKind};

fn run(job: Job) -> Answer {
    job.run(&Options::new()).unwrap()
}

/// The gcd, and after a colon the cofactors.
fn shown(answer: &Answer) -> String {
    let cofactors: Vec<String> = answer.gcd().unwrap().cofactors.iter().map(Polynomial::to_string).collect();
    format!("{answer}: {}", cofactors.join(", "))
}

fn refusal(job: Job) -> String {
    job.run(&Options::new()).unwrap_err().to_string()
}

fn notes(answer: &Answer) -> Vec<String> {
    answer.notes().iter().map(ToString::to_string).collect()
}

#[test]
fn the_gcd_takes_the_numbers_over_the_rationals() {
    let cases: [(&[&str], &str); 9] = [
        (&["4x", "6x^2", "0"], "2*x: 2, 3*x, 0"),
        (&["x^2 - 1", "-x - 1"], "x + 1: x - 1, -1"),
        (&["x/2 + 1/2", "x^2/3 - 1/3"], "1/6*x + 1/6: 3, 2*x - 2"),
        (&["-2x"], "2*x: -1"),
        (&["0", "x - x"], "0: 0, 0"),
        (&["12", "-18"], "6: 2, -3"),
        (&["(2 - 2x)^3*(x + y)", "(2 - 2x)^2*(x^2 - 1)"], "4*x^3 - 12*x^2 + 12*x - 4: -2*x - 2*y, x + 1"),
        (&["x10*x1 + x1*x2", "x2*x1"], "x1: x2 + x10, 1*x2"),
        (&["sin(x)^2 - cos(x)^2", "2*sin(x) + 2*cos(x)"], "cos(x) + sin(x): -cos(x) + sin(x), 2"),
    ];
    for (texts, expected) in cases {
        assert_eq!(shown(&run(Job::gcd(texts.iter().copied()))), expected);
    }
}

#[test]
fn the_gcd_is_monic_in_every_other_domain() {
    let field = |text: &str| Domain::NumberField(text.to_owned());
    let cases = [
        ("4x, 6x^2", Domain::Reals, "x: 4, 6*x"),
        ("x^2 + 1, 2x + 2I", Domain::ComplexListed, "x + I: x - I, 2"),
        ("x^2 - 2, a*x - 2", field("a^2 - 2"), "x - a: x + a, a"),
        ("x^2 - 2, 3x - 3sqrt(2)", Domain::Rationals, "x - sqrt(2): x + sqrt(2), 3"),
        ("x^2 + 1, 3x + 6, 5x", Domain::PrimeField(5.into()), "x + 2: x + 3, 3, 0"),
        ("(x + 1)^(5^9) - x^(5^9) + x, x^2/2 - 1/2", Domain::PrimeField(5.into()), "x + 1: 1, 3*x + 2"),
    ];
    for (text, domain, expected) in cases {
        assert_eq!(shown(&run(Job::gcd([text]).over(domain))), expected);
    }
}

#[test]
fn one_text_holds_several_polynomials() {
    let texts = [
        "x^2 - 1\nx - 1",
        "# a pair\r\n\r\nx^2 - 1  # the first, (\r\n\r\n-1 + x\r\n",
        "x^2 -\n1\n(x\n- 1)",
        "x^2-1, x-1",
        "f = x^2 - 1;\ng := x - 1;",
        "$x^2 - 1$, $x - 1$",
        ">>> x**2 - 1\n>>> x - 1",
        "[x^2 - 1, x - 1]",
        "{x^2 - 1,\n x - 1};",
        "gcd(x^2-1,1*x-1)",
        "d = sympy.gcd(x**2 - 1, x - 1)",
        "gcd([x^2 - 1, x - 1]);",
        "In[1]:= PolynomialGCD[x^2 - 1, x - 1]",
        r"$\gcd(x^2 - 1,\, x - 1)$",
        r"\gcd\left(x^2 - 1, x - 1\right)",
    ];
    for text in texts {
        let answer = run(Job::gcd([text]));
        assert_eq!((shown(&answer).as_str(), notes(&answer)), ("x - 1: x + 1, 1", vec![]), "{text}");
    }
}

#[test]
fn the_text_may_name_the_field() {
    for text in [
        "x^2 + 1, x + 2 mod 5",
        "Gcd(x^2 + 1, x + 2) mod 5;",
        "PolynomialGCD[x^2 + 1, x + 2, Modulus -> 5]",
        "gcd(x**2 + 1, x + 2, modulus=5)",
        "gcd(Mod(1, 5)*x^2 + 1, x + 2)",
    ] {
        assert_eq!(shown(&run(Job::gcd([text]))), "x + 2: x + 3, 1", "{text}");
    }
    let gaussian = Job::gcd(["PolynomialGCD[x^2 + 1, x + I, Extension -> I]"]).variables(["x"]);
    assert_eq!(shown(&run(gaussian)), "x + I: x - I, 1");
}

#[test]
fn what_is_ambiguous_gets_a_note() {
    let cases = [
        ("1,5*x", "1: 1, 5*x", "line 1, column 2: this comma"),
        ("x^2\n- 1\nx + 1", "x + 1: x - 1, 1", "line 2, column 1: this line is read as more"),
        ("x^2\n  -x", "x: x, -1", "line 2, column 3: this line is read as another"),
        ("x^2\n-x;\nx", "x: x, -1, 1", "line 2, column 1: this line is read as another"),
        ("[1, -3, 2]\n[1 -1]", "x - 1: x - 2, 1", "line 1, column 1: the list is read as 3"),
        ("gcd(x^2 - 1, x - 1, x)", "x - 1: x + 1, 1", "line 1, column 21: this is read as the variable"),
        ("x^2 - 1 x + 1", "x^2 - x + 1: 1", "line 1, column 9: this is read as more of the same"),
        ("x^2\t-x\nx", "x: x - 1, 1", "line 1, column 5: this is read as more of the same"),
        ("gcd(x^2, x, 'a', 'b')", "x: x, 1", "line 1, column 13: this is read as the variable"),
        ("0x13, 0x26 mod 2", "1: 1, 0", "this is read as a number"),
    ];
    for (text, expected, note) in cases {
        let answer = run(Job::gcd([text]));
        assert_eq!(shown(&answer), expected, "{text}");
        assert!(matches!(answer.notes(), [only] if !only.is_hint && only.message.starts_with(note)), "{text}");
    }
}

#[test]
fn the_inputs_share_one_reading_of_their_names() {
    assert_eq!(shown(&run(Job::gcd(["xy", "x^2 + x", "y x"]))), "x: y, x + 1, y");
    let polynomial: Polynomial = "y^2 + y*x".parse().unwrap();
    assert_eq!(shown(&run(Job::gcd([Input::from(&polynomial), "xy".into()]))), "y: x + y, x");
    let reversed = |terms: [(i32, [u32; 2]); 2]| Polynomial::from_terms(["y", "x"], terms).unwrap();
    let answer = run(Job::gcd([reversed([(1, [0, 2]), (-1, [2, 0])]), reversed([(1, [0, 1]), (-1, [1, 0])])]));
    assert_eq!(shown(&answer), "y - x: -y - x, -1");
}

#[test]
fn a_fault_is_placed_in_its_own_input() {
    let Err(Error::Input { message, span, .. }) = Job::gcd(["x", "x\nx + *2"]).run(&Options::new()) else { panic!() };
    assert!(message.starts_with("input 2, line 2, column 5: "), "{message}");
    assert_eq!(span, Some(6..7));
    let cases: [(&[&str], &str); 10] = [
        (&["  2\n x  - 1\n x + 1"], "line 1, column 3: two-dimensional output"),
        (&["x + 1\n  2\n x  - 1"], "line 2, column 3: two-dimensional output"),
        (&["x", "x, 1/x"], "input 2, line 1, column 4: this is a fraction"),
        (&["1,5*x", "x"], "input 1, line 1, column 2: a comma is not read in a number"),
        (&["x", ""], "input 2, line 1, column 1: the input is empty"),
        (&[], "line 1, column 1: the input is empty"),
        (&["gcd(x, , x)"], "line 1, column 8: a polynomial is expected"),
        (&["gcd(x, y) + 1"], "line 1, column 11: nothing is computed"),
        (&["f = x^2; g = x; gcd(f, g)"], "line 1, column 1: `f` is a label"),
        (&["x mod 5", "x mod 7"], "two different moduli"),
    ];
    for (texts, expected) in cases {
        let message = refusal(Job::gcd(texts.iter().copied()));
        assert!(message.starts_with(expected), "{message}");
    }
}

#[test]
fn calls_that_rewrite_a_fraction_are_read_in_every_job() {
    let calls = [
        "Together[F]",
        "Cancel[F, Extension -> Automatic]",
        "Apart[F]",
        "Apart[F, x]",
        "apart(F, x)",
        "partfrac(F, x)",
        "convert(F, parfrac, x)",
        "convert(F, parfrac)",
        "F // Together",
        "F // Apart[#, x] &",
        "cancel(F)",
        "simplify(F)",
    ];
    for call in calls {
        let text = call.replace('F', "(x^2 - 1)/(x^2 + x)");
        assert_eq!(run(Job::cancel(&text)).to_string(), "(x - 1)/x", "{text}");
        assert_eq!(run(Job::factor(&text)).to_string(), "(x - 1)/x", "{text}");
    }
    assert_eq!(run(Job::cancel("Apart[(x^2 + 1)/(x + 2), x, Modulus -> 5]")).to_string(), "x + 3");
}

#[test]
fn a_pasted_call_names_the_variable_of_partial_fractions() {
    let expected = run(Job::apart("1/(y^2 - x^2)", Some("y"))).to_string();
    assert_ne!(expected, run(Job::apart("1/(y^2 - x^2)", Some("x"))).to_string());
    for call in ["Apart[F, y]", "apart(F, y)", "partfrac(F, y)", "convert(F, parfrac, y)", "F // Apart[#, y] &"] {
        assert_eq!(run(Job::apart(call.replace('F', "1/(y^2 - x^2)"), None)).to_string(), expected, "{call}");
    }
}

#[test]
fn other_exact_jobs_take_the_value_of_a_gcd() {
    let cases = [
        (Job::factor("gcd(x^4 - 1, x^6 - 1);"), "(x - 1)*(x + 1)"),
        (Job::factor("PolynomialGCD[x^4 - 1, x^2 + 6, Modulus -> 5]"), "(x + 2)*(x + 3)"),
        (Job::factor("gcd(x^4 - 1, x^2 + 1)").over(Domain::ComplexListed), "(x - I)*(x + I)"),
        (Job::cancel("gcd(x^2 - 2, x - sqrt(2))"), "x - sqrt(2)"),
        (Job::cancel("gcd(a*x*y, x*y^2)").variables(["y", "x", "a"]), "y*x"),
    ];
    for (job, expected) in cases {
        assert_eq!(run(job).to_string(), expected);
    }
    let refused = [
        Job::factor("gcd(x^2, x), y"),
        Job::factor("1 + gcd(x^2, x)"),
        Job::factor("gcd(x^2, x) + 1"),
        Job::roots("gcd(x^2 + 1, x + I)", 5),
        Job::factor("gcd(x^2 - 0.11, x - 0.33)").over(Domain::RealsWithin(0.1)),
    ];
    for job in refused {
        assert!(refusal(job).contains("the job gcd"));
    }
}

#[test]
fn a_short_polynomial_is_compared_with_the_one_that_has_every_residue_for_a_root() {
    let job = Job::gcd(["x^1000003 - x", "(x - 2)*(x^2 + 1)"]).over(Domain::PrimeField(1_000_003.into()));
    assert_eq!(run(job).to_string(), "x + 1000001");
}

#[test]
fn what_form_prints_is_read() {
    let printed =
        "\n   F =\n      y*rat(3,2) + [x_1]^2*rat( - \n      12345\\\n      6789,x^\n      2)\n       + rat(1,2);\n";
    let answer = run(Job::cancel(printed));
    assert_eq!(answer.to_string(), "(3*x^2*y + x^2 - 246913578*x_1^2)/(2*x^2)");
    assert_eq!(notes(&answer), [""; 0]);
    assert_eq!(run(Job::cancel("1/rat(rat(x, 2), y + 1)^2")).to_string(), "(4*y^2 + 8*y + 4)/x^2");
    assert!(refusal(Job::cancel("rat(1, x - x)")).contains("division by zero"));
    assert!(refusal(Job::cancel("rat(1, x, y)")).contains("comma"));
    assert_eq!(run(Job::factor("rat*(x + 1) + rat")).to_string(), "rat*(x + 2)");
}

#[test]
fn a_word_for_partial_fractions_that_is_also_a_variable_gets_a_hint() {
    for word in ["apart", "partfrac"] {
        let answer = run(Job::factor(format!("{word}(x + 1) + {word}").as_str()));
        assert!(notes(&answer).iter().any(|note| note.contains("is a variable here")), "{word}");
    }
}

#[test]
fn the_unit_of_form_is_a_variable_unless_the_text_has_a_ratio() {
    assert_eq!(run(Job::factor("i_^2 - 1")).to_string(), "(i_ - 1)*(i_ + 1)");
    assert_eq!(run(Job::factor("expand(i_^2*x^2 - j_^2)")).to_string(), "(i_*x - j_)*(i_*x + j_)");
    assert_eq!(run(Job::factor("rat*i_^2 - rat")).to_string(), "rat*(i_ - 1)*(i_ + 1)");
    let answer = run(Job::cancel("(i_^2 - 1)/(i_ + 1)"));
    assert_eq!(answer.to_string(), "i_ - 1");
    assert!(notes(&answer)[0].contains("i_ is read as a variable"));

    let answer = run(Job::cancel("rat(x^2 + 1, x + i_)"));
    assert_eq!(answer.to_string(), "x - I");
    assert_eq!(notes(&answer), [""; 0]);
    assert_eq!(run(Job::cancel("x^3 + x^2*i_ + 3*x*i_^2 + rat(5, 1)")).to_string(), "x^3 + I*x^2 - 3*x + 5");
}

#[test]
fn the_format_for_form_reads_back() {
    let cases = [
        ("(x^2 - 1)/(2*x*y + 2*y)", "rat(x - 1, 2*y)"),
        ("x_1^2/α + rat", "rat([rat]*[α] + [x_1]^2, [α])"),
        ("t_{1/2}*F[a+b]*sin(1/x_1)", "[F[a+b]]*[Subscript[t, 1/2]]*[sin(1/x_1)]"),
        ("sqrt(2)/(x + I)", "rat([sqrt(2)], x + i_)"),
        ("I + i_", "I + [Symbol(\"i_\")]"),
    ];
    for (text, expected) in cases {
        let answer = run(Job::cancel(text));
        assert_eq!(answer.to_text(Format::Form), expected);
        assert_eq!(run(Job::cancel(expected)).to_string(), answer.to_string());
    }
    assert_eq!(run(Job::factor("1/(2*x^2 + 4*x + 2)")).to_text(Format::Form), "rat(1, 2*(x + 1)^2)");
    assert_eq!("form".parse(), Ok(Format::Form));
}

#[test]
fn both_jobs_have_steps_of_every_kind() {
    let modulo = || Domain::PrimeField(7.into());
    let cases = [
        (Job::gcd(["x^2 - 1", "x^2 + x"]), "of x^2 - 1 and x^2 + x over the rationals"),
        (Job::gcd(["x^2 - 1, x^2 + x"]), "the cofactors are x - 1 and x. The search proved"),
        (Job::gcd(["x^2 - 2, x - sqrt(2), 0"]), "A cofactor is a constant"),
        (Job::gcd(["7*x", "14"]).over(modulo()), "Every input comes to 0 modulo 7"),
        (Job::cancel("1/x + 1/y"), "the input equals (x + y)/(x*y). x + y and x*y were proved"),
        (Job::cancel("1/x - 1/x"), "the input equals 0."),
        (Job::cancel("(x + 1)^7").over(modulo()), "only multiplied out"),
    ];
    for (job, expected) in cases {
        let answer = run(job.clone().explain());
        assert_eq!(answer.to_string(), run(job).to_string());
        let mut kinds: Vec<StepKind> = answer.steps().iter().map(|step| step.kind).collect();
        kinds.dedup();
        assert_eq!(kinds, [StepKind::Input, StepKind::Search, StepKind::Check, StepKind::Proof]);
        let story = answer.steps().iter().map(ToString::to_string).collect::<Vec<_>>().join(" ");
        assert!(story.contains(expected), "{story}");
    }
}
