//! Deep towers of radicals, angles, fields of several generators, and short polynomials over fields of high degree.

use rootfactor::{Domain, Error, Format, Input, Job, Options, Product, Reader};

const SEVEN_ROOTS: &str = "sqrt(3), sqrt(5), sqrt(7), sqrt(11), sqrt(13), sqrt(19), sqrt(-2)";

/// The printed answer, and the multiplicity of each factor.
fn factor(text: &str, field: &str) -> (String, Vec<i128>) {
    let reader = if field.is_empty() { Reader::new() } else { Reader::new().over(field) };
    let expression = reader.read_expression(text).unwrap_or_else(|error| panic!("{text}: {error}"));
    let answer = Options::new().factor_expression(&expression).unwrap_or_else(|error| panic!("{text}: {error}"));
    (answer.to_string(), answer.factors().iter().map(|factor| factor.multiplicity).collect())
}

/// Checks that the product of the `planted` irreducible powers has just those factors, once it is multiplied out.
fn assert_found(field: &str, planted: &[&str]) {
    let product = planted.join("*");
    let apart = factor(&product, field);
    assert_eq!(apart.1.len(), planted.len(), "{product} over {field}");
    assert_eq!(factor(&format!("{product} + x - x"), field), apart, "{product} over {field}");
}

fn count(text: &str, field: &str) -> usize {
    factor(text, field).1.len()
}

fn minpoly(text: &str) -> String {
    Options::new().minpoly(text, None, None).unwrap_or_else(|error| panic!("{text}: {error}")).polynomial.to_string()
}

/// The `innermost` text in place of `@` in the `pattern`, that again in its place, and so on.
fn nested(pattern: &str, innermost: &str, depth: usize) -> String {
    (0..depth).fold(innermost.to_owned(), |inner, _| pattern.replace('@', &inner))
}

/// Checks the minimal polynomial of a `number` against an `expected` one in any form, up to a constant.
fn assert_minimal(number: &str, expected: &str) {
    assert_eq!(count(&format!("({})/({expected})", minpoly(number)), ""), 0, "{number}");
}

#[test]
fn nested_roots_have_nested_minimal_polynomials_up_to_the_limit() {
    // The fields of degree 16 and 32 lie on either side of the large ones.
    for depth in [4, 5, 7] {
        assert_minimal(&nested("sqrt(3 + @)", "0", depth), &nested("(@)^2 - 3", "x", depth));
    }
    assert_minimal(&nested("sqrt(1/3 - 2/5*@)", "7", 6), &(nested("5/2*(1/3 - (@)^2)", "x", 6) + " - 7"));
    assert_minimal(&nested("(1 + @)^(1/3)", "4", 4), &(nested("(@)^3 - 1", "x", 4) + " - 4"));
    assert_minimal(&nested("sqrt(1 + @)", "3*I", 6), &format!("({})^2 + 9", nested("(@)^2 - 1", "x", 6)));
    assert_minimal("(2 + (1/3 + 7^(1/5))^(1/4))^(1/6)", "((x^6 - 2)^4 - 1/3)^5 - 7");
    let too_deep = Options::new().minpoly(&nested("sqrt(3 + @)", "0", 8), None, None);
    assert!(too_deep.unwrap_err().to_string().contains("degree limit"));
}

#[test]
fn a_deep_tower_is_a_field_to_factor_over() {
    let root = nested("sqrt(@)", "3", 7);
    assert_eq!(factor(&format!("x - {root}"), "").0, format!("x - {root}"));
    let root = nested("sqrt(5 + @)", "0", 6);
    assert_eq!(factor("x^2 - 5", &root).0, "(x - sqrt(5))*(x + sqrt(5))");
    assert_eq!(count("x^2 - 7", &root), 1);
    assert_eq!(count(&format!("x^2 - 5 - {}", nested("sqrt(5 + @)", "0", 5)), &root), 2);
}

#[test]
fn radicals_that_a_large_field_holds_are_their_principal_values() {
    let field = "sqrt(2), sqrt(3), sqrt(5), sqrt(7), I";
    for zero in [
        "sqrt(-84/5) - 2/5*I*sqrt(3)*sqrt(5)*sqrt(7)",
        "sqrt(12 - 2*sqrt(35)) + sqrt(5) - sqrt(7)",
        "sqrt(2*sqrt(6) - 5) - I*(sqrt(3) - sqrt(2))",
        "(-1)^(1/12) - (sqrt(6) + sqrt(2) + I*(sqrt(6) - sqrt(2)))/4",
        "(5*sqrt(2) + 7)^(1/3) - 1 - sqrt(2)",
        "(36^(1/8))^2 - sqrt(6)",
        "1/(sqrt(2) + sqrt(3) + I)*sqrt((sqrt(2) + sqrt(3) + I)^2) - 1",
    ] {
        assert_eq!(factor(zero, field).0, "0", "{zero}");
    }
    // This is √6 to two hundred digits, and not in the field.
    assert_ne!(factor("sqrt(6 + 1/10^200) - sqrt(6)", "sqrt(2), sqrt(3)").0, "0");
}

#[test]
fn a_field_has_only_what_its_given_numbers_generate() {
    let field = "sqrt(2)*sqrt(3), sqrt(3)*sqrt(5), sqrt(7) + sqrt(11), 2*sqrt(13)";
    assert_eq!(["x^2 - 10", "x^2 - 2", "x^2 - 1001"].map(|f| count(f, field)), [2, 1, 2]);
    // The outermost radicals generate only half of this one.
    let field = "sqrt(2), sqrt(3), sqrt(1 + sqrt(6)), 5^(1/3)";
    assert_eq!(["x^2 - 2", "x^4 - 2*x^2 - 5", "x^2 - 5"].map(|f| count(f, field)), [2, 3, 1]);
}

#[test]
fn rational_polynomials_split_over_large_fields_as_their_subfields_say() {
    let cases: [(&str, &[(&str, usize)]); 5] = [
        ("a^128 + 1", &[("x^2 + 2", 2), ("x^2 - 3", 1), ("x^4 - 4*x^2 + 2", 4), ("9*x^4 - 2", 2), ("x^8 + 3", 1)]),
        ("a^120 - 3", &[("x^2 - 12", 2), ("8*x^3 - 3", 2), ("x^5 - 9", 2), ("x^2 + 3", 1), ("x^6 - 3", 4)]),
        ("a^108 + 2*a^81 - 4*a^54 + 2*a + 2", &[("x^2 + 1", 1), ("x^4 + 1", 1)]),
        ("5*a^96 - 1", &[("x^2 - 5", 2), ("x^3 - 25", 2)]),
        (SEVEN_ROOTS, &[("x^2 + 2*57*143", 2), ("x^2 + 1", 1), ("x^4 - 15", 2), ("x^4 - 16*x^2 + 4", 4)]),
    ];
    for (field, polynomials) in cases {
        for &(f, expected) in polynomials {
            assert_eq!(count(f, field), expected, "{f} over {field}");
        }
    }
    // Its roots ±√17 ± √23 split it at every prime.
    assert_eq!(count("x^4 - 80*x^2 + 36", SEVEN_ROOTS), 1);
}

#[test]
fn planted_factors_in_one_variable_come_back_over_large_fields() {
    for field in ["a^16 + 1", "a^17 - 2", "a^64 + 1", "3*a^40 - 2*a^7 + 2", "a^48 + 5*a^47 - 10*a^3 + 5"] {
        assert_found(field, &["(x - a^15 + 3*a^2)", "(x + a^39 - 1)"]);
        assert_found(field, &["((a + 2)*x - a^9)", "(x^2 + 7*a*x + 7)"]);
        assert_found(field, &["(x + a^11)^2", "(x - a + 10^12)"]);
        assert_found(field, &["(x^2 - 7*a)^2"]);
    }
    assert_found("a^128 + 1", &["(x + a^127 + 2*a^5)", "(x + a^100 - 1)"]);
    assert_found(SEVEN_ROOTS, &["(x + sqrt(3)*sqrt(7) + sqrt(-2)/3)", "(x - sqrt(5) - sqrt(11) + sqrt(13)*sqrt(19))"]);
}

#[test]
fn factors_come_back_on_both_sides_of_each_limit_on_the_degree() {
    let field = "a^32 + 1";
    // A norm is taken up to a quarter of the field's degree, and the fields are exchanged up to half.
    assert_found(field, &["(x^4 + 3*a^31*x + 3)", "(x^4 + 5*a^7)"]);
    assert_found(field, &["(x^4 + 3*a^31*x + 3)", "(x^5 + 5*a^7)"]);
    assert_eq!(["x^16 + 1", "x^16 - 2", "x^18 - 2", "x^6 - 2"].map(|f| count(f, field)), [16, 2, 2, 2]);
    // The conjugates of these have 16 and 32 roots between them.
    assert_found("a^64 + 1", &["(x - a^4 - 1)", "(x + a^60 - 1)"]);
    assert_found("a^64 + 1", &["(x - a^2 - 1)", "(x + a^62 - 1)"]);
}

#[test]
fn an_irreducible_polynomial_that_splits_at_every_prime_stays_whole() {
    // The roots are a number of the field ± √3 ± √5.
    let quartic = |shift: &str| format!("((x + {shift})^4 - 16*(x + {shift})^2 + 4)");
    for shift in ["a^16", "a + a^30"] {
        assert_found("a^32 + 1", &[&quartic(shift)]);
        assert_found("a^32 + 1", &[&quartic(shift), &quartic(&format!("a^16*({shift}) + 1"))]);
    }
}

#[test]
fn coefficients_that_mislead_the_first_primes_change_nothing() {
    // The largest primes below 2²³.
    let primes = "8388593*8388587*8388581*8388571*8388547*8388539";
    assert_found("a^32 + 1", &["(x + a^31)", &format!("(x + a^31 + {primes}*a^2)")]);
    assert_found("a^32 + 1", &["(x + a^31 - 1)", &format!("({primes}*x + a^2)")]);
    assert_found("a^32 + 1", &["(x*y + a^31)", &format!("(x + (1 + {primes})*a^2*y + 1)")]);
    assert_eq!(count(&format!("x^2 - 2*(1 + {primes})^2"), "a^32 + 1"), 2);
    assert_eq!(count(&format!("x^2 - 2 - {primes}"), "a^32 + 1"), 1);
}

#[test]
fn planted_factors_in_several_variables_come_back_over_large_fields() {
    for field in ["a^18 + a^9 + 1", "a^64 - 3", "2*a^33 + 3*a + 3"] {
        assert_found(field, &["(x + a^17*y + 1)", "(x*y + a^32 - a)"]);
        assert_found(field, &["((a^9 + 2)*x*y + a^16*x + 1)", "(x*y + y + a^31)"]);
        assert_found(field, &["(x + a^17*y + 1)^2", "(x - y + a^30)"]);
        assert_found(field, &["(x + a^16*y^2 + y)^3"]);
        assert_found(field, &["(x*z + a^17*y + 1)", "(x + a^31*z - y)"]);
    }
    assert_eq!(count("x^2 + 2*(y^2 + y + 1)^2", "a^128 + 1"), 2);
    assert_eq!(count("x^2 - 3*(y^2 + y + 1)^2", "a^128 + 1"), 1);
    assert_eq!(count("(x + 1)^2 - 105*y^2", SEVEN_ROOTS), 2);
    // The fibres of this one split at the small points.
    assert_found("a^18 + a^9 + 1", &["(x^2 - a^2*(y + 1)^2 - (y^2 - 1)*(y^2 - 4)*(y^2 - 9)*(y^2 - 16))"]);
    // With these variables Hensel's lemma is cheaper than the lattice, and with one more it is not.
    for sum in ["y + z + u + 1", "y + z + u + v + 1"] {
        assert_eq!(count(&format!("x^2 + 3*({sum})^2"), "a^18 + a^9 + 1"), 2);
    }
}

#[test]
fn a_quotient_in_a_call_keeps_its_scale() {
    assert_eq!(factor("sin(1/(x + sqrt(1 + sqrt(2))))", "").0, "sin(5/(5*x + 5*sqrt(sqrt(2) + 1)))");
}

fn over<'a>(input: impl Into<Input<'a>>, field: &str) -> Job<'a> {
    Job::factor(input).over(Domain::NumberField(field.to_owned()))
}

#[test]
fn several_generators_give_a_field_to_write_in() {
    for (text, field, expected) in [
        ("x^2 - 6", "a^2 - 2, b^2 - 3", "(x - a*b)*(x + a*b)"),
        ("x^4 - 2", "a^2 - 2, b^2 - a", "(x - b)*(x + b)*(x^2 + a)"),
        ("x^2 - 6", "[2*a^2 - 1, 3*b^2 - 1]", "(x - 6*a*b)*(x + 6*a*b)"),
        ("x^4 - 1/2", "a^2 - 2, a*b^2 - 1", "(x - b)*(x + b)*(x^2 + 1/2*a)"),
        ("x^3 - 2", "a^3 - 2, b^2 + a*b + a^2", "(x - a)*(x - b)*(x + a + b)"),
        ("x^2 + 2", "I^2 + 1, a^2 - 2", "(x - I*a)*(x + I*a)"),
        ("(x^2 - 3)/(a*x - a*b)", "a^2 - 2, b^2 - 3", "1/2*a*(x + b)"),
        ("1/(a + b)", "a^2 - 2, b^2 - 3", "-a + b"),
        ("x - b^5", "a^2 - 2, (a^2 - 2)*b^3 + b^2 - a", "x - 2*b"),
        ("factor(x^2 - 6, extension=[a^2 - 2, b^2 - 3])", "", "(x - a*b)*(x + a*b)"),
    ] {
        assert_eq!(factor(text, field).0, expected, "{text} over {field}");
    }
    assert_eq!(count("factor(x^4 - 2, {RootOf(_Z^2 - 2), RootOf(_Z^2 - RootOf(_Z^2-2))})", ""), 3);
}

#[test]
fn several_generators_are_numbers_in_every_kind_of_input() {
    let field = "t^2 - 2, b^2 - t";
    let run = |job: Job| job.run(&Options::new()).unwrap();
    let answer = run(over("x^2 - t*y^2", field).variables(["y", "x"]));
    assert_eq!(answer.to_string(), "-t*(y - 1/2*t*b*x)*(y + 1/2*t*b*x)");
    assert_eq!(answer.variables(), ["y", "x"]);
    assert_eq!(answer.constant().variables(), ["y", "x", "t", "b"]);
    assert_eq!((answer.field(), answer.generator()), (None, None));
    assert_eq!(*answer.domain(), Domain::NumberField(field.to_owned()));
    let product: Product = "x^2 - t*y^2".parse().unwrap();
    assert_eq!(run(over(product, field).variables(["y", "x"])), answer);
    for format in [Format::Plain, Format::Python, Format::Mathematica, Format::Latex, Format::Sympy] {
        assert_eq!(run(over(answer.to_text(format), field).variables(["y", "x"])), answer, "{format:?}");
    }
}

#[test]
fn planted_factors_come_back_over_several_generators_up_to_the_limit() {
    for field in
        ["a^2 - 2, b^3 - a - 1", "3*a^3 - a - 1, (a + 2)*b^2 - b + 5*a", "a^4 + 1, b^8 - 3*a", "a^64 + 1, b^2 - 3"]
    {
        assert_found(field, &["(x - a*b + 3)", "(x + b - a^3/2)"]);
        assert_found(field, &["(x + a*y + b)^2", "(x*y - b*a + 1)"]);
    }
    let seven = "a^2 - 2, b^2 - 3, c^2 - 5, d^2 - 7, f^2 - 11, g^2 - 13, h^2 + 1";
    assert_eq!(factor("x^2 + 2*5*13", seven).0, "(x - a*c*g*h)*(x + a*c*g*h)");
    assert_eq!(count("x^2 - 17", seven), 1);
}

#[test]
fn polynomials_that_give_no_field_are_refused() {
    for (field, reason) in [
        ("a^2 - 2, b^2 - 8", "over the field of a^2 - 2, b^2 - 8 splits into (b + 2*a)*(b - 2*a)"),
        ("a^2 - 4, b^2 - 3", "over the rationals, a^2 - 4 splits"),
        ("a^2 - 2, (b - a)^2", "splits into (b - a)*(b - a)"),
        ("a^2 - 2, b^2 - 3, c^2 - 6", "c^2 - 6 splits"),
        ("b^2 - a, a^2 - 2", "polynomial 1 has both a and b"),
        ("a^2 - 2, a^2 - 3", "polynomial 2 has no new name"),
        ("a^2 - 2, b - a", "degree 2 or more"),
        ("a^2 - 2, (a^2 - 2)*b^2", "degree 2 or more"),
        ("a^2 - 2, sqrt(3)", "by radicals and I"),
        ("a^3 - 2, b^43 - 3", "degree limit"),
        ("a^2 - 2, b^2000000000 - 3", "degree limit"),
        ("a^2 - 2, b^2 - 3, c^2 - 5, d^2 - 7, f^2 - 11, g^2 - 13, h^2 + 1, k^2 - 17", "degree limit"),
        ("a^64 - 2, b^2 - 10^100 - 1", "size limit"),
    ] {
        let message = over("x", field).run(&Options::new()).unwrap_err().to_string();
        assert!(message.contains(reason), "{field}: {message}");
    }
}

#[test]
fn angles_are_read_in_every_notation() {
    let cosines = r"cos(2*pi/7); Cos[2 Pi/7]; \cos\frac{2\pi}{7}; cos(2π/7); sin(3pi/14); cos(2*%pi/7); cos((360/7)°);
                    cosh(2πi/7); (e^(2*pi*I/7) + E^-(2 I Pi/7))/2; 1/sec(pi/7 + pi/7); cos(sqrt(4)*pi/7); cos(-100*pi/7)";
    let degrees = r"cos(20°); cos 20°; \cos 20^\circ; \cos(20^{\circ}); Cos[20 Degree]; sin(70°); cos(pi/6 - 10°)";
    let roots = r"exp(I*pi/6); e^{i\pi/6}; E^(I Pi/6); exp(pi*sqrt(-1)/6); exp(-pi/(6*I)); e^(iπ/6); %e^(%i*%pi/6)";
    for (texts, expected) in
        [(cosines, "8*x^3 + 4*x^2 - 4*x - 1"), (degrees, "8*x^3 - 6*x - 1"), (roots, "x^4 - x^2 + 1")]
    {
        for text in texts.split(';') {
            assert_eq!(minpoly(text), expected, "{text}");
            assert_eq!(Job::minpoly(text, None, None).run(&Options::new()).unwrap().notes(), [], "{text}");
        }
    }
    assert_eq!(factor("cos(2*pi/7)^2 - 1", "").1, [1, 1]);
}

#[test]
fn each_function_has_its_own_value_and_not_a_conjugate() {
    for zero in [
        "cos(pi/5) - (1 + sqrt(5))/4",
        "sin(-pi/12) + (sqrt(6) - sqrt(2))/4",
        "tan(3*pi/8) - 1 - sqrt(2)",
        "cot(pi/12) - 2 - sqrt(3)",
        "sec(4*pi/5) - 1 + sqrt(5)",
        "csc(pi/10) - 1 - sqrt(5)",
        "exp(I*pi/3) - (1 + sqrt(-3))/2",
        "exp(I*pi) + cos(0)",
        "sinh(I*pi/6) - I/2",
        "tanh(I*pi/3) - sqrt(-3)",
        "coth(I*pi/6) + sqrt(-3)",
        "exp(9*I*pi/7) - (-1)^(9/7)",
        "sqrt(2 + 2*cos(pi/5)) - 2*cos(pi/10)",
        "sqrt(cos(4*pi/5) - 1) - I*sqrt(2)*sin(2*pi/5)",
        "exp(6*I*pi/5)^(1/2) + exp(3*I*pi/5)",
        "cos(pi/7)*cos(2*pi/7)*cos(3*pi/7) - 1/8",
        "tan(3*pi/11) + 4*sin(2*pi/11) - sqrt(11)",
        "cos(pi/5 + pi/7) - cos(pi/5)*cos(pi/7) + sin(pi/5)*sin(pi/7)",
        "exp(2*I*pi/9) - cos(40°) - I*sin(40°)",
    ] {
        assert_eq!(minpoly(zero), "x", "{zero}");
    }
    assert_minimal("tan(pi/5) + 1", "(x - 1)^4 - 10*(x - 1)^2 + 5");
    assert_minimal("sqrt(2 + cos(pi/5))", "4*(x^2 - 2)^2 - 2*(x^2 - 2) - 1");
}

#[test]
fn angles_need_no_field_beyond_their_own_up_to_the_limit() {
    for (text, degree) in [
        ("cos(2*pi/257)", 128),
        ("sec(2*pi/257)", 128),
        ("sin(pi/180)", 48),
        ("exp(2*pi*I/255)", 128),
        ("tan(pi/127)", 126),
        ("tan(pi/512)", 128),
        ("cos(2*pi/1020)", 128),
        ("cos(pi/7) + cos(pi/11) + cos(pi/13)", 90),
        ("cos(pi/7)*cos(2*pi/7) + sqrt(2)", 6),
    ] {
        assert_eq!(Options::new().minpoly(text, None, None).unwrap().degree, degree, "{text}");
    }
    assert_minimal("2*cos(pi/256)", &nested("(@)^2 - 2", "x", 7));
    for text in
        ["cos(2*pi/263)", "exp(2*pi*I/257)", "sin(pi/10^30)", "cos(2*pi/257) + sqrt(2)", "cos(pi/31) + cos(pi/29)"]
    {
        let error = Options::new().minpoly(text, None, None).unwrap_err();
        assert!(matches!(&error, Error::Limit(message) if message.contains("smaller denominators")), "{text}: {error}");
    }
}

#[test]
fn what_is_no_algebraic_number_is_refused() {
    for (texts, reason) in [
        ("tan(pi/2); cot(0); sec(3*pi/2); csc(180°); 0*tan(pi/2); coth(I*pi)", "pole"),
        ("pi; e; e^2; sqrt(pi); pi*cos(pi/3); 20°", "transcendental"),
        ("cos(1); cos(180); sin(pi^2); cos(pi + 1); cos(I*pi); cos(sqrt(2)*pi); cos(e*pi)", "rational multiple of pi"),
        ("exp(pi); exp(I); e^pi; exp(1 + I*pi); exp(pi + I*pi)", "rational multiple of I*pi"),
        ("cos(pi*cos(pi/3))", "another call"),
        ("log(2); acos(1/2)", "not evaluated"),
        ("1/sin(pi); 1/(2*cos(pi/3) - 1)", "division by zero"),
        ("cos(x*pi)", "x is a variable"),
    ] {
        for text in texts.split(';') {
            let error = Options::new().minpoly(text, None, None).unwrap_err();
            assert!(matches!(&error, Error::Input { message, .. } if message.contains(reason)), "{text}: {error}");
        }
    }
}
