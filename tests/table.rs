//! The command answers every row of `table.tsv`.

#![cfg(feature = "cli")]

use std::process::Command;

use serde_json::Value;

/// The flags for a job over a domain, unless the command has none that ask for it.
fn flags<'a>(job: &'a str, domain: &str, setting: &'a str) -> Option<Vec<&'a str>> {
    let of_job = match job {
        "factor" => vec![],
        "minpoly" | "gcd" | "cancel" | "apart" => vec![job],
        _ if domain == "prime-field" => vec!["roots", "--json"],
        _ => vec!["roots", "--json", "--digits", "4"],
    };
    let of_domain = match (job, domain) {
        ("factor" | "minpoly", "rationals") | ("roots" | "exact-roots", "complex") => vec![],
        ("factor", "complex") => vec!["--absolute"],
        ("factor" | "apart", "reals-within") => vec!["--tolerance", setting],
        ("factor", "complex-within") => vec!["--absolute", "--tolerance", setting],
        ("apart", "complex-within") => vec!["--over", "C", "--tolerance", setting],
        ("roots", "reals") => vec!["--real"],
        (_, "rationals") => vec!["--over", "Q"],
        (_, "reals") => vec!["--over", "R"],
        (_, "complex" | "complex-listed") => vec!["--over", "C"],
        (_, "number-field") => vec!["--over", setting],
        (_, "prime-field") => vec!["--modulus", setting],
        _ => return None,
    };
    Some([of_job, of_domain, Vec::from_iter((job == "exact-roots").then_some("--exact"))].concat())
}

fn spelled_roots(json: &str) -> String {
    let answer: Value = serde_json::from_str(json).unwrap();
    let mut items = Vec::new();
    for (key, sign) in [("roots", ""), ("poles", "-")] {
        for root in answer[key].as_array().into_iter().flatten() {
            let exact = ["root", "exact", "name"].into_iter().find_map(|key| root[key].as_str());
            let centre = || ["re", "im"].map(|key| root[key].as_str().unwrap()).join(" ");
            items.push(format!("{} {sign}{}", exact.map_or_else(centre, str::to_owned), root["multiplicity"]));
        }
    }
    items.join("; ")
}

fn outcome(job: &str, domain: &str, setting: &str, input: &str) -> String {
    let Some(flags) = flags(job, domain, setting) else { return "refused".to_owned() };
    let output = Command::new(env!("CARGO_BIN_EXE_rootfactor")).args(flags).args(["--", input]).output().unwrap();
    // Later lines give the values of a generator.
    let first = String::from_utf8(output.stdout).unwrap().lines().next().unwrap_or_default().to_owned();
    match output.status.code() {
        Some(0) if job.ends_with("roots") => spelled_roots(&first),
        Some(0) => first,
        Some(2) => "refused".to_owned(),
        status => panic!("{input}: status {status:?}"),
    }
}

#[test]
fn the_command_answers_the_table() {
    for row in include_str!("table.tsv").lines().filter(|line| !line.starts_with('#')) {
        let [job, domain, setting, input, expected] = row.split('\t').collect::<Vec<_>>().try_into().unwrap();
        assert_eq!(outcome(job, domain, setting, input), expected, "{row}");
    }
}

#[test]
fn the_advice_about_the_imaginary_unit_can_be_followed() {
    let run = |arguments: &[&str]| {
        let output = Command::new(env!("CARGO_BIN_EXE_rootfactor")).args(arguments).output().unwrap();
        assert!(output.status.success(), "{arguments:?}");
        String::from_utf8(output.stderr).unwrap()
    };
    let cases: [(&[&str], &[&str]); 4] = [
        (&["x^2 + I*y"], &["--over", "I"]),
        (&["--absolute", "x^2 + I*y"], &["--over", "C"]),
        (&["--tolerance", "1e-6", "x^2 + I*y"], &["--absolute"]),
        (&["--modulus", "7", "x^2 + I*y"], &["--vars", "x,y,I"]),
    ];
    for (arguments, advised) in cases {
        let hint = run(arguments);
        assert!(hint.contains(advised[0]) && hint.contains("--over") == (advised[0] == "--over"), "{hint}");
        assert!(!run(&[arguments, advised].concat()).contains("hint"), "{arguments:?}");
    }
    assert!(run(&["roots", "I^2 - 4"]).contains("--vars") && run(&["roots", "I^2 - 4", "--vars", "I"]).is_empty());
}

#[test]
fn a_time_out_loses_no_line_of_a_batch_with_variables() {
    let flags = ["--lines", "--vars", "x", "--timeout", "0", "x^2 - 1\nx"];
    let output = Command::new(env!("CARGO_BIN_EXE_rootfactor")).args(flags).output().unwrap();
    assert_eq!(output.status.code(), Some(3));
    assert_eq!(String::from_utf8(output.stdout).unwrap().matches("error: ").count(), 2);
}
