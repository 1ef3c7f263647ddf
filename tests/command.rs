//! The command, as a user and a script see it.

#![cfg(feature = "cli")]

use std::io::{BufRead, BufReader, Write};
use std::process::{Child, Command, Stdio};

/// An expansion that would take hours.
const ENDLESS: &str = "(x + 1)^9000*(x + 2)^9000*(x + 3)^9000 + 1";

fn start(arguments: &[&str]) -> Child {
    let mut command = Command::new(env!("CARGO_BIN_EXE_rootfactor"));
    command.args(arguments).stdin(Stdio::piped()).stdout(Stdio::piped()).stderr(Stdio::piped()).spawn().unwrap()
}

/// The status, standard output and standard error.
fn finish(child: Child) -> (i32, String, String) {
    let output = child.wait_with_output().unwrap();
    let text = |bytes| String::from_utf8(bytes).unwrap();
    (output.status.code().unwrap(), text(output.stdout), text(output.stderr))
}

fn run(arguments: &[&str], input: impl AsRef<[u8]>) -> (i32, String, String) {
    let (mut child, input) = (start(arguments), input.as_ref());
    let mut pipe = child.stdin.take().unwrap();
    std::thread::scope(|scope| {
        // The command may have no use for its input.
        scope.spawn(move || pipe.write_all(input).is_ok());
        finish(child)
    })
}

fn success(output: &str) -> (i32, String, String) {
    (0, format!("{output}\n"), String::new())
}

/// Sends a line to `--lines`, and waits for its answer with the pipe still open.
fn converse(child: &mut Child, line: &str) -> String {
    child.stdin.as_mut().unwrap().write_all(line.as_bytes()).unwrap();
    let mut answer = String::new();
    BufReader::new(child.stdout.as_mut().unwrap()).read_line(&mut answer).unwrap();
    answer
}

#[test]
fn the_text_is_an_argument_a_file_or_standard_input() {
    let path = format!("{}/polynomial.txt", env!("CARGO_TARGET_TMPDIR"));
    std::fs::write(&path, "-x*y - x").unwrap();
    for arguments in [&["-x*y - x"][..], &["-x*y-x", "--seed", "3"], &["--", "-x*y-x"], &["--file", &path]] {
        assert_eq!(run(arguments, ""), success("-x*(y + 1)"));
    }
    for arguments in [&[][..], &["-"], &["--file", "-"]] {
        assert_eq!(run(arguments, "-x*y - x"), success("-x*(y + 1)"));
    }
}

#[test]
fn every_encoding_gives_the_same_answer() {
    let wide = |text: &str, bytes: fn(u16) -> [u8; 2]| text.encode_utf16().flat_map(bytes).collect::<Vec<u8>>();
    let mut files = vec![b"x\xb2 \x96 x # caf\xe9\r\n".to_vec()];
    for text in ["x² – x\r\n", "\u{feff}x² – x\r"] {
        files.extend([text.into(), wide(text, u16::to_le_bytes), wide(text, u16::to_be_bytes)]);
    }
    for file in files {
        assert_eq!(run(&[], &file), success("x*(x - 1)"));
        assert_eq!(run(&["--lines"], &file), success("x*(x - 1)"));
    }
    let (status, _, message) = run(&[], b"2*x\xfd - 1");
    assert!(status == 2 && message.contains("UTF-8"), "{message}");
}

#[test]
fn utf_16_needs_no_mark_whatever_its_first_letter() {
    for text in ["α^2 - 4", "α", "αβ\n", "α−β", "ж² + ж\r\n", "上^2 - 1\n", "一*变量 + 一", "č + 1", "𝑥^2", "−x"]
    {
        let expected = run(&[], text);
        assert_eq!(expected.0, 0);
        for bytes in [u16::to_le_bytes, u16::to_be_bytes] {
            let file: Vec<u8> = text.encode_utf16().flat_map(bytes).collect();
            assert_eq!(run(&[], &file), expected, "{text}");
            assert_eq!(run(&["--lines"], &file).1, expected.1, "{text}");
        }
    }
    for damaged in ["x+1\0", "x^2-1\0", "xy1\0ab2\0", "α^2 - 4\0\0"] {
        assert!(run(&[], damaged).2.contains("damaged"), "{damaged}");
    }
    assert_eq!(converse(&mut start(&["--lines"]), "α\n"), "α\n");
}

#[test]
fn a_hint_leaves_the_answer_alone() {
    let (status, output, hint) = run(&["x^2 + 2*I*x - 1"], "");
    assert_eq!((status, output.as_str()), (0, "2*I*x + x^2 - 1\n"));
    assert!(hint.starts_with("hint: line 1, column 9: ") && hint.contains("imaginary"), "{hint}");
    assert!(run(&["--lines"], "x\nI*x").2.starts_with("hint: line 2, column 1: "));
    assert_eq!(run(&["--vars", "S,I", "S*I - I"], ""), success("I*(S - 1)"));
}

#[test]
fn a_listed_name_may_have_commas_in_its_subscript() {
    assert_eq!(
        run(&["--vars", "y,a_{i,j-1}", "--vars", "x", "x + a_{i, j - 1} + y"], ""),
        success("y + a_{i,j-1} + x")
    );
}

#[test]
fn json_has_the_fields_in_order() {
    let json = r#"{"variables":["y","x"],"constant":"-3/2","factors":[{"polynomial":"y - x","multiplicity":2}]"#;
    assert_eq!(run(&["--json", "--vars", "y,x", "-1.5(x - y)^2"], ""), success(&format!("{json}}}")));
    let (_, output, _) = run(&["--json", "--stats", "--vars", "y,x", "-1.5(x - y)^2"], "");
    assert!(output.starts_with(&format!(r#"{json},"stats":{{"seconds":"#)) && output.ends_with("\"methods\":[]}}\n"));
}

#[test]
fn notes_and_statistics_go_to_standard_error() {
    let (status, output, remarks) = run(&["--stats", "--format", "python", "1/2x^2"], "");
    assert_eq!((status, output.as_str()), (0, "x**2/2\n"));
    assert!(remarks.starts_with("note: line 1, column 4: ") && remarks.contains("\nseconds: "), "{remarks}");
}

#[test]
fn an_error_shows_a_window_of_its_line() {
    let (status, output, message) = run(&[], format!("x +\n{0}1/(y\u{1b})  + {0}1", "x + ".repeat(500)));
    let lines: Vec<&str> = message.lines().collect();
    assert_eq!((status, output.as_str()), (2, ""));
    assert!(lines[0].starts_with("error: line 2, column 2005: ") && !message.contains('\u{1b}'), "{message}");
    assert!(lines[1].chars().count() < 80);
    assert_eq!(lines[1].chars().position(|c| c == 'y').map(|column| column + 1), lines[2].find('^'));
}

#[test]
fn the_status_tells_usage_from_limits() {
    for arguments in [&["--jsno"][..], &["x", "y"], &["--timeout", "-1"], &["--vars", "x,x"], &["--nodes", "1", "x"]] {
        assert_eq!(run(arguments, "x").0, 2, "{arguments:?}");
    }
    assert_eq!(run(&["--file", "no such file"], "").0, 2);
    assert_eq!(run(&["(x + y + z)^100000 + 1"], "").0, 3);
    assert_eq!(run(&["--method", "paper", "--nodes", "-1/2,0.5", "x"], ""), success("x"));
}

#[test]
fn the_time_out_stops_work_and_a_blocked_read() {
    assert_eq!(run(&["--timeout", "0.05", ENDLESS], "").0, 3);
    let mut child = start(&["--timeout", "0.05"]);
    let _open = child.stdin.take();
    assert_eq!(finish(child), (3, String::new(), "error: the time-out was reached\n".to_owned()));
}

#[test]
fn a_batch_keeps_its_order_past_a_slow_line_and_bad_ones() {
    let many = 2..10_000;
    let input: String = many.clone().map(|n| format!("{n}x + {n}\n")).collect();
    let (status, output, _) =
        run(&["--lines", "--threads", "3", "--timeout", "1"], format!("{ENDLESS}\n\nx +\n{input}"));
    let lines: Vec<&str> = output.lines().collect();
    assert_eq!((status, lines[0], lines[1]), (3, "error: line 1: the time-out was reached", ""));
    assert!(lines[2].starts_with("error: line 3, column 4: "));
    assert_eq!(lines[3..], many.map(|n| format!("{n}*(x + 1)")).collect::<Vec<_>>());
}

#[test]
fn a_failed_line_is_a_json_object() {
    let (status, output, _) = run(&["--lines", "--json"], "# title\n\"\n2");
    let lines: Vec<&str> = output.lines().collect();
    assert_eq!((status, lines[0]), (2, r#"{"skipped":true,"line":1}"#));
    assert!(lines[1].starts_with(r#"{"error":"line 2"#) && lines[1].ends_with(r#""status":2,"line":2}"#));
    assert_eq!(lines[2], r#"{"variables":[],"constant":"2","factors":[]}"#);
}

#[test]
fn a_batch_answers_before_its_input_ends_and_a_closed_pipe_is_quiet() {
    let mut child = start(&["--lines"]);
    assert_eq!(converse(&mut child, "2x + 2\r"), "2*(x + 1)\n");
    assert_eq!(converse(&mut child, "\nx^2 + x\n"), "x*(x + 1)\n");
    drop(child.stdout.take());
    let mut open = child.stdin.take().unwrap();
    // A process that another test is starting holds a copy of the pipe for a moment, so one answer may still fit.
    while open.write_all(b"x\n").is_ok() {}
    assert_eq!(finish(child), (0, String::new(), String::new()));
}

#[cfg(unix)]
#[test]
fn an_interrupt_gives_status_130() {
    // A child inherits an ignored signal, as these tests may have it, but not a handler.
    ctrlc::set_handler(|| std::process::exit(130)).unwrap();
    let mut child = start(&["--lines"]);
    assert_eq!(converse(&mut child, &format!("x\n{ENDLESS}\n")), "x\n");
    interrupt(&child);
    assert_eq!(finish(child).0, 130);
}

#[cfg(unix)]
#[test]
fn an_interrupt_that_the_parent_ignores_stays_ignored() {
    let mut shell = Command::new("sh");
    shell.args(["-c", "trap '' INT; exec \"$0\" --lines", env!("CARGO_BIN_EXE_rootfactor")]);
    let mut child = shell.stdin(Stdio::piped()).stdout(Stdio::piped()).spawn().unwrap();
    for _ in 0..3 {
        assert_eq!(converse(&mut child, "x^2 + x\n"), "x*(x + 1)\n");
        interrupt(&child);
    }
    assert_eq!(finish(child).0, 0);
}

#[cfg(unix)]
fn interrupt(child: &Child) {
    assert!(Command::new("sh").args(["-c", &format!("kill -INT {}", child.id())]).status().unwrap().success());
}

#[test]
fn help_has_examples_and_completions_have_the_flags() {
    assert!(run(&["--help"], "").1.contains("Examples:"));
    assert!(run(&["completions", "bash"], "").1.contains("--timeout"));
}

#[test]
fn roots_and_minpoly_answer_in_text_and_json() {
    assert_eq!(run(&["roots", "-x^2 + 2", "--digits", "4"], ""), success("-1.414 +/- 3e-4\n1.414 +/- 3e-4"));
    let json = r#"{"roots":[{"re":"0.5","im":"0","radius":"0","multiplicity":2}]}"#;
    assert_eq!(run(&["roots", "--json"], "(2x - 1)^2"), success(json));
    assert_eq!(run(&["roots", "5"], ""), (0, String::new(), "note: a constant has no roots\n".into()));
    assert_eq!(run(&["roots", "x*y"], "").0, 2);

    let (status, output, remark) = run(&["minpoly", "-0.5+0.86602540378i", "--json"], "");
    assert_eq!((status, output.trim()), (0, r#"{"polynomial":"x^2 + x + 1","degree":2}"#));
    assert!(remark.starts_with("margin: "));
    assert_eq!(run(&["minpoly"], "1.41421356237\n").1, "x^2 - 2\n");
    assert_eq!(run(&["minpoly", "1.41421356237", "--degree", "1"], "").0, 3);
    assert_eq!(run(&["minpoly", "1,414"], "").0, 2);
}

#[test]
fn roots_take_lists_and_complex_coefficients_and_draw_themselves() {
    let (status, output, remark) = run(&["roots", "[1 -3 -4]"], "");
    assert!((status, &*output) == (0, "-1\n4\n") && remark.contains("highest"), "{remark}");
    assert_eq!(run(&["roots", "(x - 2)*(x - I)", "--real"], ""), success("2"));
    assert_eq!(run(&["roots", "I^2 - 4 + 0*x"], "").1, "-2\n2\n");
    assert!(run(&["roots", "x^2 + 1", "--real"], "").2.contains("no real roots"));
    let path = std::path::Path::new(env!("CARGO_TARGET_TMPDIR")).join("roots.svg");
    assert_eq!(run(&["roots", "x*(x^3 - 1)^2*(x - 10^400)", "--plot", path.to_str().unwrap()], "").0, 0);
    let picture = std::fs::read_to_string(path).unwrap();
    // The origin is in the first panel alone, and the huge root in the second.
    assert!(picture.matches("<circle").count() == 8 && picture.contains("3 of multiplicity 2"), "{picture}");
}

#[test]
fn exact_roots_and_poles_come_in_json_and_in_batches() {
    let disc = |re: &str, radius: &str| format!(r#""re":"{re}","im":"0","radius":"{radius}","multiplicity":1"#);
    let zero = disc("0.3333", "4e-5");
    let pole = disc("1.167", "4e-4");
    let named = disc("1.167303978", "3e-10");
    let json = format!(
        r#"{{"roots":[{{{zero},"exact":"1/3"}}],"poles":[{{{pole},"name":"r1"}}],"where":[{{"polynomial":"r^5 - r - 1","roots":[{{{named},"name":"r1"}}]}}]}}"#
    );
    assert_eq!(
        run(&["roots", "--exact", "--real", "--digits", "4", "--json"], "(3x - 1)/(x^5 - x - 1)"),
        success(&json)
    );

    let (status, output, _) =
        run(&["roots", "--lines", "--exact", "--format", "latex", "--digits", "2"], "x^2 - 2\nx*y\n1/x\n");
    let lines: Vec<&str> = output.lines().collect();
    assert_eq!((status, lines[0], lines[2]), (2, r"-\sqrt{2} = -1.4 +/- 0.02; \sqrt{2} = 1.4 +/- 0.02", "pole: 0"));
    assert_eq!(run(&["minpoly", "--lines", "--over", "sqrt(2)"], "2^(1/4)\nI\n"), success("x^2 - sqrt(2)\nx^2 + 1"));
}

#[test]
fn absolute_factors_name_their_field_and_its_values() {
    let text = "prod(x + a*y, a^2 + 1 = 0)\nwhere a^2 + 1 = 0: a = -1.000000000i, 1.000000000i";
    assert_eq!(run(&["--absolute", "x^2 + y^2"], ""), success(text));
    assert_eq!(run(&["--absolute", "--lines"], "x^2 + y^2\n"), success(&text.replace('\n', "; ")));
    let factor = r#"{"polynomial":"x + a*y","field":"a^2 + 1","conjugates":2,"multiplicity":1}"#;
    let json = format!(r#"{{"variables":["x","y"],"generator":"a","constant":"1","factors":[{factor}]}}"#);
    assert_eq!(run(&["--absolute", "--json", "x^2 + y^2"], ""), success(&json));
}

#[test]
fn a_plot_is_written_for_two_variables_and_a_valid_window() {
    let path = std::path::Path::new(env!("CARGO_TARGET_TMPDIR")).join("plot.svg");
    let file = path.to_str().unwrap();
    assert_eq!(run(&["--plot", file, "--window", "-3,3,-2,2", "-y^2 + x^2"], ""), success("(x - y)*(x + y)"));
    assert!(std::fs::read_to_string(&path).unwrap().contains(">x - y</text>"));
    assert_eq!(run(&["--plot", file, "x^2 - 1"], ""), success("(x - 1)*(x + 1)"));
    assert_eq!(run(&["--plot", file, "x + y + z"], "").0, 2);
    assert_eq!(run(&["--plot", file, "--window", "3,1,0,1", "x - y"], "").0, 2);
    assert_eq!(run(&["--plot", env!("CARGO_TARGET_TMPDIR"), "x - y"], "").0, 1);
}

#[test]
fn the_paper_method_explains_its_example() {
    let (nodes, f) = ("97/101,1,104/101,123/101,129/101", "x^3*y + x*y^3 - 2*x^2 - x*y - 2*y^2 + 2");
    let (status, output, steps) = run(&["--method", "paper", "--explain", "--stats", "--nodes", nodes, f], "");
    assert_eq!((status, output.trim()), (0, "(x*y - 2)*(x^2 + y^2 - 1)"));
    assert!(["9170981", "[1, 10201, 1, 1, 1]", "methods: paper"].iter().all(|part| steps.contains(part)), "{steps}");
}

#[test]
fn likely_slips_on_the_command_line_are_understood_or_named() {
    assert_eq!(run(&["--timeout", "50", "roots", "-x + 2"], ""), success("2"));
    for (arguments, status, says) in [
        (&["x^2", "-", "1"][..], 2, "in quotes"),
        (&["--metod", "paper", "x"], 2, "--method"),
        (&["--plot", "curve.png", "x - y"], 2, ".svg"),
        (&["--absolute", "x^2 - 2*I*x - 1"], 0, "I is read as a variable"),
    ] {
        let (found, _, message) = run(arguments, "");
        assert!(found == status && message.contains(says), "{arguments:?}: {message}");
    }
    assert_eq!(run(&["--absolute", "1*x + xy + y"], ""), success("1*x + xy + y"));
}

#[test]
fn a_tolerance_splits_rounded_coefficients_and_a_hint_names_it() {
    let text = "0.30000000000000004*x^2 - 0.3*y^2 + 1e-18";
    let (status, output, remarks) = run(&[text], "");
    assert!(status == 0 && !output.contains(")*(") && remarks.contains("hint:") && remarks.contains("--tolerance"));
    assert_eq!(run(&["0.25*x^2 + y^2 - 1"], "").2 + &run(&["(x - 0.123456)*(x + y)"], "").2, "");
    assert_eq!(
        run(&["--tolerance", "1e-12", text], ""),
        (0, "0.3*(x - y)*(x + y)\n".into(), "distance: 9.44e-17\n".into())
    );

    assert!(run(&["--tolerance", "1e-9", "x + I"], "").2.contains("imaginary unit, use --absolute"));

    let (status, output, _) = run(&["--tolerance", "1e-9", "--absolute", "--lines", "--json"], "x - 0.5*I\nnan*x\n2\n");
    let lines: Vec<&str> = output.lines().collect();
    assert_eq!(
        lines[0],
        r#"{"variables":["x"],"constant":"1","factors":[{"polynomial":"x - 0.5*I","multiplicity":1}],"distance":"0"}"#
    );
    assert!(status == 2 && lines[1].contains("finite") && lines[2].contains(r#""constant":"2""#), "{output}");
    for flags in [&["0"][..], &["1"], &["nan"], &["-1e-3"], &["1e-9", "--modulus", "7"], &["1e-9", "--over", "I"]] {
        assert_eq!(run(&[&["x", "--tolerance"], flags].concat(), "").0, 2, "{flags:?}");
    }
}

#[test]
fn an_argument_that_kept_its_quotes_gets_a_warning() {
    for arguments in [&["'x3 - 1'"][..], &["'x3", "-", "1'"], &["--over='a2+1'", "x"], &["roots", "'x2'"]] {
        assert!(run(arguments, "").2.contains("cmd.exe"), "{arguments:?}");
    }
    assert!(!run(&[], "'x^3 - 1'").2.contains("cmd.exe") && !run(&["Symbol('x')"], "").2.contains("cmd.exe"));
}

/// A path in the tests' folder at which there is no file yet.
fn vacant(name: &str) -> String {
    let path = std::path::Path::new(env!("CARGO_TARGET_TMPDIR")).join(name);
    let _ = std::fs::remove_file(&path);
    path.to_str().unwrap().to_owned()
}

/// What the checker prints about a file that it must accept.
fn verified(file: &str) -> String {
    let checker = concat!(env!("CARGO_MANIFEST_DIR"), "/verify/verify.py");
    let output = Command::new("python3").args([checker, file]).output().unwrap();
    assert!(output.status.success(), "{}", String::from_utf8_lossy(&output.stderr));
    String::from_utf8(output.stdout).unwrap()
}

#[test]
fn a_certificate_is_written_that_the_checker_accepts() {
    let file = vacant("accepted.json");
    assert_eq!(run(&["--certificate", &file, "x^4 - y^4"], ""), success("(x - y)*(x + y)*(x^2 + y^2)"));
    assert!(verified(&file).contains("x^2 + y^2"));
    assert_eq!(run(&["--certificate", &file, "--modulus", "5", "--json", "x^2 + 2"], "").0, 0);
    let statement = verified(&file);
    assert!(statement.contains("x^2 + 2") && !statement.contains("y^2"), "{statement}");
}

#[test]
fn without_a_certificate_the_file_is_not_touched() {
    let file = vacant("refused.json");
    for arguments in [
        &["--over", "C", "x^2 + 1"][..],
        &["--tolerance", "1e-6", "x^2 - 1"],
        &["--modulus", "5", "x + y"],
        &["1/x + 1"],
        &["--absolute", "--lines"],
        &["roots", "x^2 - 2"],
        &["roots", "--lines"],
        &["minpoly", "sqrt(2)"],
    ] {
        let (status, output, message) = run(&[arguments, &["--certificate", &file]].concat(), "x\n");
        assert!(status == 2 && output.is_empty() && message.contains("certificate"), "{arguments:?}: {message}");
        assert!(!message.contains("unexpected") && !std::fs::exists(&file).unwrap(), "{arguments:?}: {message}");
    }
    std::fs::write(&file, "older").unwrap();
    for (arguments, input) in [(&["x +* 1"][..], ""), (&["--lines"], "1/x\n")] {
        let (status, _, message) = run(&[arguments, &["--certificate", &file]].concat(), input);
        assert!(status == 2 && message.contains("is as it was"), "{message}");
        assert_eq!(std::fs::read_to_string(&file).unwrap(), "older");
    }
    assert!(run(&["--help"], "").1.contains("--certificate"));
    assert!(!(run(&["roots", "--help"], "").1 + &run(&["minpoly", "--help"], "").1).contains("--certificate"));
}

#[test]
fn a_certificate_needs_a_file_of_its_own_that_can_be_written() {
    let input = vacant("input.txt");
    std::fs::write(&input, "x^2 - 1").unwrap();
    let alias = concat!(env!("CARGO_TARGET_TMPDIR"), "/./input.txt");
    for mode in ["--json", "--lines"] {
        assert_eq!(run(&[mode, "--file", &input, "--certificate", alias], "").0, 2);
        let (status, output, message) = run(&[mode, "--certificate", env!("CARGO_TARGET_TMPDIR")], "x\n");
        assert!(status == 1 && output.is_empty() && message.contains("cannot write"), "{message}");
    }
    assert_eq!(run(&["--plot", &input, "--certificate", &input, "x"], "").0, 2);
    assert_eq!(run(&["--certificate", "-", "x"], "").0, 2);
    assert_eq!(std::fs::read_to_string(&input).unwrap(), "x^2 - 1");
}

#[test]
fn a_batch_has_a_certificate_for_each_answer_in_order() {
    let file = vacant("batch.json");
    let input: String = (1..=40).map(|n| format!("x^2 - {n}\n1/x\n# a comment\n")).collect();
    let (status, output, _) = run(&["--lines", "--threads", "4", "--certificate", &file], input);
    assert_eq!((status, output.lines().count(), output.matches("error:").count()), (2, 120, 40));
    let certificates = std::fs::read_to_string(&file).unwrap();
    assert_eq!(certificates.lines().count(), 40);
    for (n, line) in (1..).zip(certificates.lines()) {
        let certificate: serde_json::Value = serde_json::from_str(line).unwrap();
        assert_eq!(certificate["input"][1][0], format!("-{n}"));
    }
    verified(&file);
}

#[test]
fn every_job_shows_its_steps_and_has_them_in_its_json() {
    for job in [&["x^6 - x^2 - x"][..], &["--over", "C", "x^2 + 1"], &["roots", "x^2 - 2"], &["minpoly", "sqrt(2)"]] {
        let (status, output, shown) = run(&[job, &["--explain"]].concat(), "");
        assert_eq!((status, output), (0, run(job, "").1));
        assert!(!run(&[job, &["--json"]].concat(), "").1.contains("steps"));
        let json = run(&[job, &["--explain", "--json"]].concat(), "").1;
        let answer: serde_json::Value = serde_json::from_str(&json).unwrap();
        let mut lines = Vec::new();
        for step in answer["steps"].as_array().unwrap() {
            let parts = step["parts"].as_array().unwrap().iter();
            let text: String = parts.map(|part| part["text"].as_str().unwrap()).collect();
            assert_eq!(step["text"], text);
            assert!(["input", "search", "check", "proof"].contains(&step["kind"].as_str().unwrap()));
            lines.push(text);
        }
        assert!(json.contains(r#""latex":""#) && shown.lines().eq(&lines), "{shown}");
    }
    let shown = run(&["--lines", "--explain"], "x^2 + 1\nx^5 - x - 1\n").2;
    assert!(shown.lines().is_sorted_by_key(|line| &line[..7]), "{shown}");
    assert!(shown.lines().any(|line| line.starts_with("line 2: ") && line.contains("x^5 - x - 1")), "{shown}");
}
