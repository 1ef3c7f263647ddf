//! The `rootfactor` command. It uses only the library's public interface.

#![forbid(unsafe_code)]

mod answer;
mod arguments;
mod failure;
mod input;
mod lines;
mod watch;

use std::io::{self, Write};
use std::process::ExitCode;

use clap::CommandFactory;

use answer::Job;
use arguments::{Arguments, Command, Factoring};
use failure::Failure;
use watch::Watch;

fn main() -> ExitCode {
    let arguments = Arguments::from_command_line();
    let outcome = match arguments.command {
        None if arguments.factoring.lines => lines::run(&arguments.factoring),
        None => factor(&arguments.factoring),
        Some(Command::Completions { shell }) => {
            let mut script = Vec::new();
            clap_complete::generate(shell, &mut Arguments::command(), "rootfactor", &mut script);
            print(&script)
        }
    };
    outcome.map_or_else(|failure| failure.report().into(), |()| ExitCode::SUCCESS)
}

fn factor(arguments: &Factoring) -> Result<(), Failure> {
    let watch = Watch::start(arguments.timeout);
    let outcome = input::open(&arguments.source).and_then(input::read_all).and_then(|text| {
        watch.begin_work();
        let job = Job::new(arguments, &watch)?;
        job.answer(&text, arguments.threads, |remark| watch.say(&remark)).map_err(|failure| failure.showing(&text.text))
    });
    watch.finish();
    print(outcome?.as_bytes()).and_then(|()| print(b"\n"))
}

fn print(bytes: &[u8]) -> Result<(), Failure> {
    let mut output = io::stdout().lock();
    output.write_all(bytes).and_then(|()| output.flush()).map_err(Failure::writing)
}
