//! The commands `gcd` and `cancel`, and the latter as another program's simplifier.

#![cfg(feature = "cli")]

use std::io::{BufRead, BufReader, Write};
use std::process::{Child, Command, Stdio};
use std::sync::mpsc;
use std::thread;
use std::time::Duration;

/// Far longer than any answer takes, so that only one that never comes fails a test.
const PATIENCE: Duration = Duration::from_secs(60);

fn start(arguments: &[&str]) -> Child {
    let mut command = Command::new(env!("CARGO_BIN_EXE_rootfactor"));
    command.args(arguments).stdin(Stdio::piped()).stdout(Stdio::piped()).stderr(Stdio::piped()).spawn().unwrap()
}

/// The exit status, standard output and standard error.
fn run(arguments: &[&str], input: &str) -> (i32, String, String) {
    let mut child = start(arguments);
    child.stdin.take().unwrap().write_all(input.as_bytes()).unwrap();
    let output = child.wait_with_output().unwrap();
    let text = |bytes| String::from_utf8(bytes).unwrap();
    (output.status.code().unwrap(), text(output.stdout), text(output.stderr))
}

#[test]
fn gcd_takes_arguments_or_lines() {
    let cases: [(&[&str], &str, &str); 6] = [
        (&["gcd", "-x^2 + 1", "-x - 1", "--threads", "1", "-2x - 2"], "", "x + 1\n"),
        (&["--modulus", "5", "gcd", "x^2 + 1", "x + 2"], "", "x + 2\n"),
        (&["gcd", "--", "-x^2", "x"], "", "x\n"),
        (&["gcd", "--json"], "x^4 - 1\n\nx^2 + x\n", GCD_JSON),
        (&["gcd", "--lines"], "x^2, x*y\n# none\ngcd(4, 6)\n", "x\n\n2\n"),
        (&["--vars", "gcd", "--", "gcd"], "", "1*gcd\n"),
    ];
    for (arguments, input, expected) in cases {
        assert_eq!(run(arguments, input), (0, expected.to_owned(), String::new()), "{arguments:?}");
    }
    assert_eq!(run(&["--", "gcd"], "").1, "1*gcd\n");
}

const GCD_JSON: &str = "{\"variables\":[\"x\"],\"gcd\":\"x + 1\",\"cofactors\":[\"x^3 - x^2 + x - 1\",\"x\"]}\n";

#[test]
fn a_fault_is_shown_in_its_own_argument() {
    let (status, _, message) = run(&["gcd", "x", "y", "x + *2"], "");
    assert_eq!(status, 2);
    assert!(message.starts_with("error: input 3, line 1, column 5: "), "{message}");
    assert!(message.ends_with("\n  x + *2\n      ^\n"), "{message}");
}

#[test]
fn an_open_pipe_answers_each_line_before_the_next_and_survives_bad_ones() {
    let dialogue = [
        ("1/x + 1/y", "rat(x + y, x*y)"),
        ("1/(x - x)", "error: line 2, column 3: division by zero"),
        ("x", "x"),
        ("1/(1/x - 1/x)", "error: line 4, column 3: division by zero"),
        ("(x + y + z + 1)^100000/x", "error: line 5: "),
        ("", ""),
        ("rat(x^2 - 1, x + 1)", "x - 1"),
    ];
    for threads in ["1", "2"] {
        let mut child = start(&["cancel", "--lines", "--format", "form", "--threads", threads]);
        let mut input = child.stdin.take().unwrap();
        let output = BufReader::new(child.stdout.take().unwrap());
        let (sender, answers) = mpsc::channel();
        thread::spawn(move || output.lines().try_for_each(|line| sender.send(line.unwrap())));
        for (question, expected) in dialogue {
            input.write_all(format!("{question}\n").as_bytes()).unwrap();
            let answer = answers.recv_timeout(PATIENCE).unwrap();
            assert!(answer == expected || expected.starts_with("error") && answer.starts_with(expected), "{answer}");
        }
        drop(input);
        assert_eq!(child.wait().unwrap().code(), Some(3));
    }
}
