//! Long texts are read, huge ones are refused, and no text makes the reader panic.

use std::time::Duration;

use proptest::prelude::*;
use proptest::test_runner::RngSeed;
use rootfactor::{Cancel, Error, Integer, Polynomial, Product, Rational, Reader, limits};

fn parse(text: &str) -> Polynomial {
    text.parse().unwrap()
}

#[test]
fn long_and_deep_texts_need_no_stack() {
    let read = || {
        let depth = limits::NESTING;
        assert_eq!(parse(&format!("{}x{}", "(".repeat(depth), ")".repeat(depth))), parse("x"));
        assert_eq!(parse(&format!("x{}", "^1".repeat(depth))), parse("x"));
        assert_eq!(parse(&format!("{}x", "-".repeat(100_000))), parse("x"));
        assert_eq!(parse(&format!("x{}", "*x".repeat(99_999))), parse("x^100000"));
        assert_eq!(parse(&format!("x{}", "+x".repeat(99_999))), parse("100000*x"));
        let horner = format!("{}1{}", "1+x*(".repeat(depth), ")".repeat(depth));
        assert_eq!(parse(&format!("(x - 1)*({})", &horner[5..horner.len() - 1])), parse(&format!("x^{depth} - 1")));
    };
    std::thread::Builder::new().stack_size(64 << 10).spawn(read).unwrap().join().unwrap();
}

#[test]
fn wide_coefficients_and_many_variables_are_ordinary() {
    assert_eq!(parse(&format!("{}*x", "9".repeat(100_000))), parse("(10^100000 - 1)*x"));
    let names: Vec<String> = (0..3000).map(|i| format!("x{i}")).collect();
    let f = parse(&format!("{} + 1", names.join("*")));
    assert_eq!((f.variables(), f.degree(), f.terms().len()), (&names[..], 3000, 2));
}

#[test]
fn a_long_bracket_may_still_be_a_number() {
    for length in [14, 15, 16, 17] {
        let two = format!("(2{})", " + x/3 - x/3".repeat(length));
        assert_eq!(parse(&format!("x^{two}/{two} - {two}^2 + {two}{two}y")), parse("x^2/2 - 4 + 4y"));
        assert_eq!(parse(&format!("y/5 - 3x{two} + {two}/7 + ({two} - 2)(x + 1)")), parse("y/5 - 6x + 2/7"));
    }
}

#[test]
fn the_outermost_product_is_not_expanded() {
    for text in ["(x + y + 1)^100000000*(x - 1)/7", "-((x + 1)^99999)^99999 = 0", "x^1000000000*y + 1", "x^10^12"] {
        assert!(text.parse::<Product>().is_ok(), "{text}");
    }
}

#[test]
fn each_limit_is_named() {
    let brackets = "(".repeat(limits::NESTING + 1);
    let tower = format!("x{}", "^1".repeat(limits::NESTING + 1));
    let binomials: String = (0..40).map(|i| format!("(a{i} + b{i})*")).collect();
    let names = |count| (0..count).map(|i| format!("x{i}")).collect::<Vec<_>>().join("+");
    for (text, limit) in [
        ("x^2147483648 + 1", "exponent"),
        ("x^2147483647*x + 1", "exponent"),
        ("(x + 1)^(2^64)", "exponent"),
        ("7^7^7^7", "size"),
        ("1e99999999", "size"),
        ("2^16000000*2^16000000", "size"),
        ("2^1100000/(2^1100000 + 1)", "fraction"),
        ("(x + y + z + t)^100000 + 1", "memory"),
        ("((x + y + 1)^10 + 1)^1000 + 1", "memory"),
        (&format!("{binomials}1 + 1"), "memory"),
        (&"x".repeat(limits::NAME + 1), "length"),
        (&brackets, "nesting"),
        (&tower, "nesting"),
        (&names(limits::VARIABLES + 1), "names"),
    ] {
        let outcome = text.parse::<Product>().map(|_| ());
        assert!(matches!(&outcome, Err(Error::Limit(message)) if message.contains(limit)), "{limit}: {outcome:?}");
    }
    assert_eq!(parse("x^2147483647 + 1").degree(), u64::from(limits::EXPONENT));
}

#[test]
fn an_expansion_stops_at_the_deadline_or_when_cancelled() {
    let endless = "(x + 1)^9000*(x + 2)^9000*(x + 3)^9000 + 1";
    assert_eq!(Reader::new().timeout(Duration::from_millis(20)).read(endless).err(), Some(Error::Timeout));
    let handle = Cancel::new();
    handle.cancel();
    assert_eq!(Reader::new().cancel(handle).read(endless).err(), Some(Error::Cancelled));
}

/// A random expression, as a text with every bracket and as the value that arithmetic gives it.
fn expression() -> impl Strategy<Value = (String, Polynomial)> {
    let leaf = prop_oneof![
        (0..20).prop_map(|n: i32| (n.to_string(), Polynomial::constant(n))),
        "[xyz]".prop_map(|name| (name.clone(), Polynomial::variable(&name).unwrap())),
    ];
    leaf.prop_recursive(5, 40, 12, |inner| {
        let inverse = |n: u8| Polynomial::constant(Rational::from_parts(Integer::ONE, n.into()));
        let add = |(a, f): (String, Polynomial), ((b, g), minus): ((String, Polynomial), bool)| match minus {
            true => (format!("{a} - ({b})"), f - g),
            false => (format!("{a} + ({b})"), f + g),
        };
        prop_oneof![
            (inner.clone(), prop::collection::vec((inner.clone(), any::<bool>()), 1..12))
                .prop_map(move |(first, rest)| rest.into_iter().fold(first, add)),
            (inner.clone(), inner.clone()).prop_map(|((a, f), (b, g))| (format!("({a})({b})"), f.try_mul(&g).unwrap())),
            (inner.clone(), 0..3u64).prop_map(|((a, f), n)| (format!("-({a})^{n}"), -f.try_pow(n).unwrap())),
            (inner, 1..9u8).prop_map(move |((a, f), n)| (format!("({a})/{n}"), f.try_mul(&inverse(n)).unwrap())),
        ]
    })
}

/// Texts made of the reader's own vocabulary, which reach further than random characters do.
fn jumble() -> impl Strategy<Value = String> {
    let words = r#"x y e xy x1 _ 0 2 99999 .5 1e- + - * ** / // ^ ( ) [ ] { } = := : , ; . $ # % " ' ` & \ \\ \frac \left
        \mathit{ \alpha \[ \] _{ (* *) ² ⁻ ₁ ½ − 𝑥 （ ＿ ＼ é factor( ,x) _{k-1} ₖ₋ Symbol(' \pi sympy. Subscript[ Rational( poly f(x) >>> In[1]"#;
    let words: Vec<&str> = words.split_whitespace().chain([" ", " ", "\n", "\r"]).collect();
    let part = prop_oneof![9 => prop::sample::select(words).prop_map(str::to_owned), 1 => any::<char>().prop_map(String::from)];
    prop::collection::vec(part, 0..12).prop_map(|parts| parts.concat())
}

fn seeded(cases: u32) -> ProptestConfig {
    ProptestConfig { cases, rng_seed: RngSeed::Fixed(5), failure_persistence: None, ..ProptestConfig::default() }
}

proptest! {
    #![proptest_config(seeded(500))]

    #[test]
    fn reading_agrees_with_arithmetic((text, value) in expression()) {
        prop_assert_eq!(text.parse::<Polynomial>(), Ok(value));
    }
}

proptest! {
    #![proptest_config(seeded(30_000))]

    #[test]
    fn no_text_makes_the_reader_panic(text in jumble(), listed in 0..3usize) {
        let reader = Reader::new().variables(["x", "e"].into_iter().take(listed)).timeout(Duration::from_millis(20));
        match reader.read(&text) {
            Err(Error::Input { span, .. }) => prop_assert!(span.is_some_and(|span| text.get(span).is_some())),
            outcome => prop_assert!(!matches!(outcome, Err(Error::Internal(_)))),
        }
    }
}
