//! Texts with very many names get an answer or `Error::Limit`, within 2 GiB of address space. `src/poly/wide.rs` has the rule.

use rootfactor::{Domain, Job, Options};

/// The `pattern` for each of so many numbers, which stand in place of `#`.
fn joined(pattern: &str, count: usize, between: &str) -> String {
    (0..count).map(|i| pattern.replace('#', &i.to_string())).collect::<Vec<_>>().join(between)
}

#[test]
fn a_factor_that_is_one_of_many_variables_is_an_ordinary_polynomial() {
    let domains =
        [Domain::Rationals, Domain::ComplexNumbers, Domain::NumberField("I".into()), Domain::PrimeField(7.into())];
    for domain in domains {
        // These lie on both sides of the width from which variables share one row of exponents.
        for count in [61, 62, 63, 64, 300] {
            let text = format!("{}*(x5^2 - x0^2)*x7^3", joined("x#", count, "*"));
            let answer = Job::factor(text.as_str()).over(domain.clone()).run(&Options::new()).unwrap();
            assert_eq!(answer.factors().len(), count + 2);
            for (index, factor) in answer.iter().take(count).enumerate() {
                let (_, exponents) = factor.polynomial.terms().next().unwrap();
                assert_eq!(factor.polynomial.variables(), answer.constant().variables());
                assert!(exponents.iter().enumerate().all(|(place, &exponent)| exponent == u32::from(place == index)));
                assert_eq!(factor.multiplicity, if index == 7 { 4 } else { 1 });
            }
        }
    }
}

#[test]
fn many_variables_cancel_in_a_sum_of_fractions() {
    let product = joined("x#", 100, "*");
    let text = format!("(x1 + x2*x3^2)/({product}) - x1/({product}) + sin(x0) - sin(x0)");
    let expected = format!("x3/({})", product.replace("x2*x3*", ""));
    for domain in [Domain::Rationals, Domain::PrimeField(7.into())] {
        assert_eq!(Job::factor(text.as_str()).over(domain).run(&Options::new()).unwrap().to_string(), expected);
    }
}

#[cfg(all(target_os = "linux", feature = "cli"))]
mod capped {
    use std::io::Write;
    use std::process::{Command, Stdio};

    use super::joined;

    const DOMAINS: [&str; 4] = ["", "--absolute", "--over I", "--modulus 7"];

    /// What the command prints, or `None` if it meets a limit.
    fn run(flags: &str, text: &str) -> Option<String> {
        let script = format!("ulimit -v 2097152; exec \"$0\" --threads 1 {flags}");
        let mut command = Command::new("sh");
        command.args(["-c", &script, env!("CARGO_BIN_EXE_rootfactor")]);
        let mut child = command.stdin(Stdio::piped()).stdout(Stdio::piped()).stderr(Stdio::null()).spawn().unwrap();
        child.stdin.take().unwrap().write_all(text.as_bytes()).unwrap();
        let output = child.wait_with_output().unwrap();
        assert!(matches!(output.status.code(), Some(0 | 3)), "{flags} {}: {}", &text[..40], output.status);
        output.status.success().then(|| String::from_utf8(output.stdout).unwrap().trim_end().to_owned())
    }

    #[test]
    fn a_long_product_of_names_is_answered_in_every_domain() {
        let product = joined("v#", 24_000, "*");
        for flags in DOMAINS.into_iter().chain(["--tolerance 1e-9"]) {
            assert!(run(flags, &product).as_ref() == Some(&product), "{flags}");
        }
        let inverse = format!("1/({product})");
        assert!(run("", &inverse) == Some(inverse));
    }

    #[test]
    fn a_sum_of_many_names_is_irreducible_in_every_domain() {
        let sum = joined("v#", 2000, " + ");
        for flags in DOMAINS {
            assert!(run(flags, &sum).as_ref() == Some(&sum), "{flags}");
        }
    }

    #[test]
    fn a_table_of_names_times_anything_meets_the_limit() {
        let many = 99_999;
        for text in [
            joined("v#", many, " + "),
            joined("(v# + 1)", many, "*"),
            joined("v#", many, "/"),
            joined("sin(v#)", many, "*"),
            // The input is short, and a factor is long.
            format!("0*{} + v0^10007 - 1", joined("v#", many, "*")),
        ] {
            assert_eq!(run("", &text), None);
        }
        assert_eq!(run("--tolerance 1e-9", &joined("v#", 6000, " + ")), None);
    }
}
