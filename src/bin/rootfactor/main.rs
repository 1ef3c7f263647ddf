//! The `rootfactor` command. It uses only the library's public interface.

#![forbid(unsafe_code)]

mod answer;
mod arguments;
mod failure;
mod input;
mod lines;
mod numbers;
mod watch;

use std::io::{self, Write};
use std::process::ExitCode;
use std::time::Duration;

use clap::CommandFactory;

use answer::Job;
use arguments::{Arguments, Command, Factoring, Source};
use failure::Failure;
use input::Text;
use watch::Watch;

fn main() -> ExitCode {
    let arguments = Arguments::from_command_line();
    let outcome = match arguments.command {
        None if arguments.factoring.lines => lines::run(&arguments.factoring),
        None => factor(&arguments.factoring),
        Some(Command::Roots(job)) => answer(&job.source, job.timeout, |text, watch| numbers::roots(&job, text, watch)),
        Some(Command::Minpoly(job)) => {
            answer(&job.source, job.timeout, |text, watch| numbers::minpoly(&job, text, watch))
        }
        Some(Command::Completions { shell }) => {
            let mut script = Vec::new();
            clap_complete::generate(shell, &mut Arguments::command(), "rootfactor", &mut script);
            print(&script)
        }
    };
    outcome.map_or_else(|failure| failure.report().into(), |()| ExitCode::SUCCESS)
}

fn factor(arguments: &Factoring) -> Result<(), Failure> {
    answer(&arguments.source, arguments.timeout, |text, watch| {
        Job::new(arguments, watch)?.answer(text, arguments.threads, |remark| watch.say(&remark))
    })
}

/// Reads the whole source, and prints the lines that `work` makes of it.
fn answer(
    source: &Source,
    timeout: Option<Duration>,
    work: impl FnOnce(&Text, &Watch) -> Result<String, Failure>,
) -> Result<(), Failure> {
    let watch = Watch::start(timeout);
    let outcome = input::open(source).and_then(input::read_all).and_then(|text| {
        watch.begin_work();
        work(&text, &watch).map_err(|failure| failure.showing(&text.text))
    });
    watch.finish();
    let lines = outcome?;
    if lines.is_empty() { Ok(()) } else { print(lines.as_bytes()).and_then(|()| print(b"\n")) }
}

fn print(bytes: &[u8]) -> Result<(), Failure> {
    let mut output = io::stdout().lock();
    output.write_all(bytes).and_then(|()| output.flush()).map_err(Failure::writing)
}
