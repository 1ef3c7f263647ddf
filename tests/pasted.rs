//! Text that is pasted from other systems is read as its writer meant it, in every job, or the doubt is spoken.

use rootfactor::{Answer, Domain, Error, Format, Job, NoteKind, Options, Polynomial, Reader};

#[track_caller]
fn run(job: Job) -> Answer {
    let shown = format!("{job:?}");
    job.run(&Options::new()).unwrap_or_else(|error| panic!("{shown}: {error}"))
}

fn kinds(answer: &Answer, is_hint: bool) -> Vec<NoteKind> {
    answer.notes().iter().filter(|note| note.is_hint == is_hint).map(|note| note.kind).collect()
}

/// Each text has these factors, these notes and no hint.
#[track_caller]
fn assert_factors(expected: &str, notes: &[NoteKind], texts: &[&str]) {
    for &text in texts {
        let answer = run(Job::factor(text));
        assert_eq!((answer.to_string().as_str(), &kinds(&answer, false)[..]), (expected, notes), "{text}");
        assert_eq!(kinds(&answer, true), [], "{text}: {:?}", answer.notes());
    }
}

/// The text keeps its usual reading, and gets a hint with this word and no note.
#[track_caller]
fn assert_hint(text: &str, expected: &str, word: &str) {
    let answer = run(Job::factor(text));
    assert_eq!(answer.to_string(), expected, "{text}");
    assert!(
        matches!(answer.notes(), [hint] if hint.is_hint && hint.message.contains(word)),
        "{text}: {:?}",
        answer.notes()
    );
}

#[track_caller]
fn assert_refused(job: fn(&str) -> Job, cause: &str, texts: &[&str]) {
    for text in texts {
        let outcome = job(text).run(&Options::new());
        assert!(
            matches!(&outcome, Err(Error::Input { message, .. }) if message.contains(cause)),
            "{text}: {outcome:?}"
        );
    }
}

fn factor(text: &str) -> Job<'_> {
    Job::factor(text)
}

fn roots(text: &str) -> Job<'_> {
    Job::roots(text, 3)
}

fn minpoly(text: &str) -> Job<'_> {
    Job::minpoly(text, None, None)
}

#[test]
fn a_line_of_hyphens_is_a_fraction_bar() {
    assert_factors(
        "(s - 1)/(s + 3)",
        &[],
        &[
            "   s^2 - 1\n-------------\ns^2 + 4 s + 3",
            "s*s - 2*s + 2*s - 1 + s - s\r\n---\r\ns^2 + 4*s + 3\r\n",
            "s - 1\n━━━━━\ns + 3",
            "G =\n \n  (s+1) (s-1)\n  -----------\n  (s+1) (s+3)\n \nContinuous-time zero/pole/gain model.\n",
            "Transfer function 'H' from input 'u1' to output ...\n\n      s - 1\n y1:  -----\n      s + 3\n\nContinuous-time model.",
            "<TransferFunction>: sys[4]\nInputs (1): ['u[0]']\nOutputs (1): ['y[0]']\n\ns - 1\n-----\ns + 3\n\ndt = 0.2\n",
            "       s - 1\nH(s) = -----\n       s + 3",
        ],
    );
    assert_factors("x + y", &[], &["x---y + 2y", "x\n- -y"]);
    assert_refused(
        factor,
        "bar",
        &["---\nx", "1\n---\nx\n---\ny", "(1\n---\nx)", "   1\n1 + ---\n   x", "x +\n---\ny"],
    );
    assert_refused(factor, "two-dimensional", &["   1\n--------\n   2\n- s  + 1"]);
    assert_refused(factor, "zero", &["x\n---\ny - y"]);
    assert_eq!(Job::roots("1\n---\nx", 3).run(&Options::new()).unwrap().to_string(), "pole: 0");
    assert_factors("10/s", &[], &["G =\n \n  10\n  --\n  s\n \nContinuous-time transfer function."]);
    assert_factors("(s + 1)*(s + 2)", &[], &["Transfer function: s^2 + 3 s\n + 2"]);
    assert_hint("  1\n  -\n  s", "-(s - 1)", "fraction bar");
}

#[test]
fn an_unknown_call_is_one_variable_and_comes_back_as_written() {
    for (text, expected) in [
        ("H[u+v] - H[u] - H[v]", "H[u+v] - H[u] - H[v]"),
        ("B0[p^2, 0, m]*p/p^2", "B0[p^2, 0, m]/p"),
        ("H[u + v]^2 - H[u+v]", "H[u + v]*(H[u + v] - 1)"),
        ("HPL[{1,-1},t]*G[0,1] + G[0,1]*G[0,-1]", "G[0,1]*(G[0,-1] + HPL[{1,-1},t])"),
        ("a[n+1] - 2*a[n]", "a[n+1] - 2*a[n]"),
        ("Gamma[4]*y - 6*y", "y*(Gamma[4] - 6)"),
        ("log[5](t)^2 - t*log[5](t)", "log[5](t)*(log[5](t) - t)"),
        ("Log[3, t]*Log[t] - Log[t]", "log(t)*(Log[3, t] - 1)"),
        ("besselj(0, t)^2 - g(t, u)^2", "(besselj(0, t) - g(t, u))*(besselj(0, t) + g(t, u))"),
        ("zeta(5)^2 - 25", "(zeta(5) - 5)*(zeta(5) + 5)"),
        ("Derivative[1][f][t] - 1", "Derivative[1][f][t] - 1"),
        ("sp[p+q] - 1", "sp[p+q] - 1"),
        ("c[[1]] - c[[2]]", "c[[1]] - c[[2]]"),
    ] {
        let answer = run(Job::factor(text));
        assert_eq!(answer.to_string(), expected, "{text}");
        assert!(
            kinds(&answer, false).iter().all(|&kind| kind == NoteKind::Function) && !answer.notes().is_empty(),
            "{text}"
        );
        assert_eq!(run(Job::factor(expected)).to_string(), expected);
    }
    assert_eq!(run(factor("t*K[t] + t").variables(["t"])).to_string(), "t*(K[t] + 1)");
    assert_eq!(run(factor("K[t + 1]").variables(["K", "t"])).to_string(), "K*(t + 1)");
    assert_eq!(run(factor("K[t]^2 + 1").over(Domain::PrimeField(2.into()))).to_string(), "(K[t] + 1)^2");
    assert_eq!(run(roots("K[t]^2 - 1")).roots().map(<[_]>::len), Some(2));
    assert!("K[t] + 1".parse::<Polynomial>().is_err());
    assert_refused(factor, "not evaluated", &["x/gcd(x^2 - 1, x - 1)", "Mod[10, 7]*x", "conv([1 -2], [1 -3])"]);
    assert_refused(factor, "not known", &["factro(x^2 - 1)", "f = besselj(0, x);"]);
    assert_refused(factor, "cannot hold", &["K[\"t\"]", "K[t # u]"]);
    assert_refused(factor, "bracket", &["K[t", "K[(t])"]);
}

#[test]
fn a_bracket_that_multiplies_gets_a_hint_if_it_could_be_a_call() {
    assert_hint("b[t + 2] - b", "b*(t + 1)", "multiplies");
    assert_hint("xy[x + y]", "x*y*(x + y)", "multiplies");
    assert_hint("V(t + u) - V(t)", "V*u", "multiplies");
    assert_hint(r"\zeta(3) - \zeta(2)", "zeta", "multiplies");
    assert_hint("u(t + h) - u(t - h)", "2*h*u", "multiplies");
    assert_hint(r"\Gamma\left(t+1\right) - \Gamma\left(t\right)", "Gamma", "multiplies");
    assert_hint(r"u^{2}{\left(t \right)}", "t*u^2", "multiplies");
    assert_factors("t*(t + 1)", &[], &[r"t\left(t + 1\right)"]);
    assert_hint("Zeta[5] - 1", "Zeta_5 - 1", "not evaluated");
    assert_factors("a*(b + c)", &[], &["a(b + c)", "a [b + c]"]);
    assert_factors("mass*(t + 2)", &[], &["mass(t + 1) + mass"]);
}

#[test]
fn mathematica_gets_its_own_notation_back() {
    for (text, domain, expected) in [
        (r"Zeta[5]^2 - \[Mu]^2*c[2,1]^2", Domain::Rationals, r"(Zeta[5] - c[2,1]*\[Mu])*(Zeta[5] + c[2,1]*\[Mu])"),
        (r"Sin[\[Omega]0*t[1]]/y_2", Domain::Rationals, r"Sin[\[Omega]0*t[1]]/Subscript[y, 2]"),
        (r"K[\[Nu]] + \[CapitalDelta]t", Domain::PrimeField(3.into()), r"\[CapitalDelta]t + K[\[Nu]]"),
        (r"t[1]^2 - 2*t[1] + 1", Domain::RealsWithin(1e-3), r"(t[1] - 1)^2"),
    ] {
        assert_eq!(run(factor(text).over(domain)).to_text(Format::Mathematica), expected);
    }
}

#[test]
fn every_job_reads_a_list_of_coefficients() {
    let lists = [
        "[1 -2 -8]",
        "c = [1, -2, -8]; % a parabola",
        ">> y = [1 -2 -8]",
        "z = np.roots([1, -2, -8])",
        "np.poly1d([ 1., -2., -8.])",
        "Poly([1, -2, -8], x)",
        "Polynomial([-8, -2, 1])",
        "np.polynomial.Polynomial(np.array([-8, -2, 1]))",
        "Polynomial([-8., -2.,  1.], domain=[-1.,  1.], window=[-1.,  1.], symbol='x')",
        "poly1d([1, -2, -8], False)",
        "{1, -2, -8}",
        "p =\n\n   1.0e+03 *\n\n    0.0010   -0.0020   -0.0080\n",
        "[1.0D+00 -2.0D+00 -8.0D+00]",
        "den =\n\n     1    -2    -8\n",
    ];
    assert_factors("(x - 4)*(x + 2)", &[NoteKind::List], &lists);
    for text in lists.into_iter().chain(["1 -2 -8", "roots(1, -2, -8)"]) {
        assert_eq!(run(roots(text)).to_string(), "-2\n4", "{text}");
    }
    assert_factors("(x + I)^2", &[NoteKind::List], &["[1 2i -1]", "[1, 2j, -1]"]);
    assert_factors("(x + sqrt(3))^2", &[NoteKind::List], &["[1 2*sqrt(3) 3]"]);
    assert_factors("(t + 1)^2", &[NoteKind::List], &["Poly([1, 0, 1], t, modulus=2)"]);
    assert_eq!(run(factor("[1 0 1]").variables(["s"]).over(Domain::PrimeField(2.into()))).to_string(), "(s + 1)^2");
    assert_eq!(run(factor("[1 2.0000001 1]").over(Domain::RealsWithin(1e-4))).factors()[0].multiplicity, 2);
    assert_eq!(run(roots("[1 0 -2] mod 7")).to_string(), "3\n4");
    assert_factors("x - 3", &[], &["[x - 3]", "[x -3]"]);
    assert_hint("[1 -2]*[1 -3]", "2", "list");
    assert_hint("[1 b c]", "b*c", "list");
    assert_refused(factor, "comma", &["1,000", "(0,5)"]);
    assert_hint("[1 -b]", "-(b - 1)", "list");
    assert_factors("(x - 10)^3", &[NoteKind::List], &["p =\n\n     1   -30   300 -1000"]);
    assert_refused(factor, "takes roots", &["poly([1 -2 -3])", "np.poly(np.array([1, 2]))", "poly1d([1, 2], True)"]);
    assert_refused(factor, "matrix", &["[1, 2; 3, 4]"]);
    assert_refused(factor, "holds only numbers", &["[1 2*zeta*w w^2]"]);
    assert_refused(factor, "one list of numbers", &["Polynomial([1., 2.], domain=[0., 1.], window=[-1., 1.])"]);
    assert_refused(factor, "column 7: division by zero", &["[1, 2/0, 3]"]);
    assert_refused(minpoly, "list", &["[1 0 -2]"]);
}

#[test]
fn exponents_of_other_systems_belong_to_their_numbers() {
    let texts =
        ["x - 1.25 E-1", "x - 1.25D-1", "x - 0.125D+00", "x - 1.25d-01", "x - 1.25`16*^-1", "x - 0.00000000000125 E11"];
    assert_factors("1/8*(8*x - 1)", &[], &texts);
    assert_factors("1/2*(4*x - 1)", &[NoteKind::Name], &["2.0b0*x - 5.0b-1", "2.0d0*x - 0.5d0"]);
    assert_factors("5/2*(b - 2)", &[NoteKind::Name], &["2.5b-5"]);
    assert_factors("1/2*(D + 2)*(2*D - 3)", &[], &["D^2 + 0.5D-3"]);
    assert_hint("3 E-6", "3*(E - 2)", "exponent");
    assert_hint("E^2 + 0.5 E-3", "1/2*(E + 2)*(2*E - 3)", "exponent");
    assert_eq!(run(factor("2.5 E-5").variables(["E"])).to_string(), "5/2*(E - 2)");
}

#[test]
fn integers_may_be_binary_or_hexadecimal_and_are_bits_modulo_two() {
    assert_factors("x - 255", &[], &["x - 0xff", "x - 0XF_F", "x - 0b1111_1111", "x - 0o377"]);
    assert_factors("b2*y", &[], &["0b1 + y b2"]);
    assert_hint("x^3 + 0x2 + 3x", "x^3 + 3*x + 2", "integer");
    assert_factors("1", &[NoteKind::List], &["0x13*0x7 mod 2"]);
    assert_factors("19", &[], &["0b10011"]);
    assert_factors("(x + 1)*(x^2 + x + 1)", &[NoteKind::List], &["0b1001 mod 2", "g = 0x9 (mod 0b10);"]);
    let modulo = |text, prime: u8| run(factor(text).over(Domain::PrimeField(prime.into()))).to_string();
    assert_eq!(
        [modulo("0x13", 2), modulo("0x13", 7), modulo("0x13*y", 2), modulo("0x1", 2)],
        ["x^4 + x + 1", "5", "y", "1"]
    );
}

#[test]
fn every_job_reads_a_modulus_as_each_system_writes_it() {
    let texts = [
        "x^2 - 2 mod 7",
        "x^2 = 2 (mod 7).",
        "x² ≡ 2 modulo 2^3 - 1",
        r"\[ x^2 \equiv 2 \pmod{7} \]",
        r"$x^2 - 2 \bmod 7$",
        r"{\displaystyle x^{2}\equiv 2{\pmod {7}}}",
        r"x^2 - 2 \quad (\text{mod } 7)",
        r"x^2 - 2 \left(\operatorname{mod} 7\right)",
        "modp(Factor(x^2 - 2), 7)",
        "x^2 - 2 over GF(7)",
        r"f = x^2 - 2 \in \mathbb{F}_{7}[x]",
        "x^2 - 2 in Z/7Z",
        "x^2 - 2 over 𝔽₇",
        "Mod(1, 7)*x^2 + Mod(5, 7)",
        "%3 = Mod(x^2 - 2, 7)",
        "polrootsmod(x^2 - 2, 7)",
        "Roots(x^2 - 2) mod 7;",
        "factor(x^2 - 2 mod 7)",
        "Poly(x**2 - 2, x, GF(7))",
        "Poly(x**2 - 2, x, domain='GF(7)')",
        "Solve[x^2 == 2, x, Modulus -> 7]",
        "x^2 - 2 // Expand // Factor[#, Modulus -> 7] &",
        "PolynomialMod[x^2 - 2, 7]",
    ];
    assert_factors("(x + 3)*(x + 4)", &[], &texts);
    texts.iter().for_each(|text| assert_eq!(run(roots(text)).to_string(), "3\n4", "{text}"));
    let long: Vec<String> = (0..20_000).map(|k| format!("Mod({k}, 7)*y")).collect();
    assert_eq!(run(factor(&long.join(" + "))).to_string(), "0");
    assert_refused(factor, "different moduli", &["Mod(1, 5)*x + Mod(1, 7)", "factormod(x, 5) mod 7"]);
    assert_refused(factor, "prime", &["x mod p", "Mod(x, x^2 + 1)", "x over GF(6)"]);
    assert_refused(factor, "no number after the comma", &["factormod(x, 5, 1)", "factor(x^2 - 2, 7)"]);
    assert_refused(factor, "ring", &["x^2 + 1 in Z[x]"]);
    assert_refused(
        factor,
        "not applied",
        &["x // Sqrt", "x // Minus", "x // Numerator (* top *)", "Factor[x, Trig->True]"],
    );
    assert_refused(factor, "function", &["x + (10 mod 7)", "factor(x^2 + 1, x, mod 5)"]);
    assert_refused(factor, "not applied", &["x^2 // Numerator", "x // f[#] &", "x // Factor[#, Trig -> True] &"]);
    assert_refused(|text| roots(text).over(Domain::Reals), "does not go with", &["x^2 - 2 mod 7"]);
    assert_refused(minpoly, "over the rationals", &["1/3 mod 7"]);
    assert!(Reader::new().read("x^2 + 1 // Factor[#, Modulus -> 5] &").is_err());
}

#[test]
fn calls_that_solve_or_rewrite_are_wrappers() {
    let texts = [
        "solve(x^2 - 9, x)",
        "r = sympy.solve(Eq(x**2, 9), x)",
        "NSolve[x^2 == 9, x]",
        "fsolve(x^2 = 9);",
        "solve({x^2 = 9}, {x})",
        "? polroots(x^2 - 9)",
        "solve x^2 = 9",
        "Together[Collect[x^2 - 9, x]]",
        "normal(x) = x^2 - 9",
        "f := x -> x^2 - 9;",
        "f = @(x) x.^2 ...\n - 9",
        "f = lambda x: x**2 - 9",
        "(x, y) -> x^2 - ...\n 9",
        r"x^2 - 9 \\ a parabola",
        "Poly(x**2 - 9, x, domain='ZZ[y,z]')",
        r"{\displaystyle p(x)=x^{2}-9.}",
    ];
    assert_factors("(x - 3)*(x + 3)", &[], &texts);
    texts.iter().for_each(|text| assert_eq!(run(roots(text)).to_string(), "-3\n3", "{text}"));
    assert_factors("(x + 1)^2", &[], &[r"{\displaystyle x + 1}^2"]);
    assert_refused(factor, "the text", &["roots(x - 1) + 1", "expand(x = 1)*y"]);
    assert_refused(factor, "whole text", &["2*roots(x - 1)"]);
    assert_refused(factor, "job of its own", &["minpoly(sqrt(2))"]);
    assert_refused(roots, "function", &["sin(x) - 1", "besselj(0, x)"]);
}

#[test]
fn the_imaginary_unit_has_other_spellings() {
    let texts =
        ["x^2 + 6*%i*x - 9", "x² + 6ⅈx − 9", r"x^2 + 6 \[ImaginaryI] x - 9", "x**2 + 6j*x - 9", "x^2 + 6im*x - 9"];
    assert_factors("(x + 3*I)^2", &[], &texts);
    texts
        .iter()
        .for_each(|text| assert_eq!(run(roots(text)).to_string(), run(roots("(x + 3*I)^2")).to_string(), "{text}"));
    assert_hint("x^2 + 2j", "2*j + x^2", "imaginary");
    assert_factors("j*(2*x + 1)", &[], &["2j*x + j"]);
    assert_refused(factor, "brackets", &["x*1/2j", "x*2j**2"]);
    assert_refused(factor, "residues", &["x + %i mod 5"]);
    assert_refused(|text| factor(text).variables(["I"]), "rename", &["I*%i"]);
    assert_eq!(run(factor("x + %i").variables(["x"])).to_string(), "x + I");
}

#[test]
fn root_of_names_a_field() {
    let expected = "(t - RootOf(_Z^2 - 5))*(t + RootOf(_Z^2 - 5))";
    assert_factors(
        expected,
        &[],
        &["factor(t^2 - 5, RootOf(_Z^2 - 5));", &format!("factor({expected}, RootOf(_Z^2-5))")],
    );
    let answer = run(factor("x^2 - 3").over(Domain::NumberField("CRootOf(x**2 - 3, 1)".into())));
    assert_eq!(answer.iter().map(|factor| factor.polynomial.terms().len()).collect::<Vec<_>>(), [2, 2]);
    assert_refused(factor, "irreducible", &["factor(t, RootOf(_Z^2 - 4))"]);
}

#[test]
fn powers_and_subscripts_follow_their_system() {
    assert_factors("x^6", &[], &["x.^2.^3", "x^2.^3", "x .^ 2 .^ 3", "x.^-2.^-3", "x**6**1"]);
    assert_hint("x^2^3", "x^8", "MATLAB");
    assert_factors("x*(c_1 + c_m*x)", &[], &["$c_mx^2 + c_1x$", r"\[c_mx^2 + c_1x\]"]);
    assert_factors("c_i*(t_i + t_j)", &[], &["$c_it_i + c_it_j$"]);
    assert_factors("omega_0 - 1", &[], &[r"{\displaystyle \omega _{0}-1}", r"Subscript[\[Omega], 0] - 1"]);
    for name in ["$v_max$", "K_ps", "c_it_i"] {
        assert_hint(name, name.trim_matches('$'), "subscript");
    }
    assert_hint("c_mx^2 + 1", "c_mx^2 + 1", "subscript");
    assert_hint("t9+t4+t2+1", "t2 + t4 + t9 + 1", "t^9");
    assert_factors("t1 + t2 + t3", &[], &["t1 + t2 + t3"]);
}

#[test]
fn minpoly_reads_labels_calls_and_fractions_and_names_a_fault() {
    let texts = [
        "a := 1.73205080757;",
        "%2 = 1.7320508075688772935",
        "Out[4]= 1.732050807568877`",
        "np.float64(1.7320508075688772)",
        "173.205080757 E-2",
        "1.73205080757D+00",
        "1.73205080757b0",
        "1.73205\\\n080757",
    ];
    for text in
        texts.into_iter().chain(["minpoly(sqrt(3), x)", "RootApproximant[1.73205080757]", "x = 3^(1/2) # a root"])
    {
        assert_eq!(run(minpoly(text)).to_string(), "x^2 - 3", "{text}");
    }
    assert_eq!(
        [run(minpoly("-5/9")), run(minpoly("(1 + I)/2"))].map(|answer| answer.to_string()),
        ["9*x + 5", "2*x^2 - 2*x + 1"]
    );
    assert_eq!(run(minpoly("0.5 + 0.8660254037844386*%i")).to_string(), "x^2 - x + 1");
    assert_eq!(kinds(&run(minpoly("0.8660254037844386*sqrt(-1)")), true), [NoteKind::Rounded]);
    assert_refused(minpoly, "equation", &["sqrt(3) = 1.73205080757"]);
    assert_refused(minpoly, "never closed", &["sqrt(3"]);
    assert_refused(minpoly, "pi is transcendental", &["pi/2"]);
    assert_refused(minpoly, "stand alone", &["1.73205080757/2"]);
}

#[test]
fn nothing_that_stands_beside_the_polynomial_is_dropped_or_multiplied_in_silence() {
    assert_refused(factor, "two-dimensional", &["Out[1]=\n      2\n-1 + x", "p :=\n    2\n - x  + 1"]);
    assert_refused(factor, "write a name", &["1 - 3 #1 + #1^3", "1 + 2 #^2", "$.1^2 - 1"]);
    assert_refused(factor, "%pi", &["%phi*x^2\n+ x^2 - 1"]);
    assert_refused(factor, "every term", &["1 + x + ...\n + x^9"]);
    assert_factors("x - 1", &[], &["x - 1 #1", "x - 1 #1 - the first", "$.5*(2x - 2)$"]);
    assert_hint("         10\n-1 + x", "x + 9", "exponents");
    assert_hint(r"x = 4 \quad (3)", "x - 12", "equation");
    assert_hint("x - 1   (2)", "x - 2", "equation");
    assert_hint("factor x^2 - 1 completely", "-(completely - x^2)", "alone");
    assert_hint("s - 2x10^3", "s - 2*x10^3", "power of ten");
    assert_hint("normal(x + 1) + normal", "normal + x + 1", "call");
}
