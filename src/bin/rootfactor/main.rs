//! The `rootfactor` command. It uses only the library's public interface.

#![forbid(unsafe_code)]

mod arguments;
mod certificates;
mod conjugates;
mod failure;
mod input;
mod json;
mod lines;
mod request;
mod watch;

use std::io::{self, Write};
use std::process::ExitCode;

use clap::CommandFactory;

use arguments::{Arguments, Command, Common, Source};
use certificates::CertificateFile;
use failure::Failure;
use request::Request;
use watch::Watch;

fn main() -> ExitCode {
    keep_freed_memory();
    warn_of_quotes();
    let arguments = Arguments::from_command_line();
    let outcome = match arguments.command {
        None => {
            let job = &arguments.factoring;
            answer(&job.source, &job.common, &|watch| Request::factor(job, watch))
        }
        Some(Command::Roots(job)) => answer(&job.source, &job.common, &|watch| Request::roots(&job, watch)),
        Some(Command::Minpoly(job)) => answer(&job.source, &job.common, &|watch| Request::minpoly(&job, watch)),
        Some(Command::Gcd(job)) => {
            answer(&job.simplify.source, &job.simplify.common, &|watch| Request::gcd(&job, watch))
        }
        Some(Command::Cancel(job)) => answer(&job.source, &job.common, &|watch| Request::cancel(&job, watch)),
        Some(Command::Apart(job)) => {
            answer(&job.simplify.source, &job.simplify.common, &|watch| Request::apart(&job, watch))
        }
        Some(Command::Completions { shell }) => {
            let mut script = Vec::new();
            clap_complete::generate(shell, &mut Arguments::command(), "rootfactor", &mut script);
            print(&script)
        }
    };
    outcome.map_or_else(|failure| failure.report().into(), |()| ExitCode::SUCCESS)
}

/// glibc gives freed memory back to the system at once, so that each step pays again for the pages of the last one's
/// tables. But once it has seen a block of some size freed, it keeps twice that much. The block is never touched.
fn keep_freed_memory() {
    const BLOCK_BYTES: usize = 16 << 20;
    if cfg!(all(target_os = "linux", target_env = "gnu")) {
        let mut block = Vec::<u8>::new();
        // Under a tight limit on memory there is nothing to keep.
        let _ = block.try_reserve_exact(BLOCK_BYTES);
        drop(std::hint::black_box(block));
    }
}

/// Windows' cmd.exe hands single quotes on, and takes `^` for its own escape. What is left may still be a polynomial.
fn warn_of_quotes() {
    let is_quoted =
        |word: &[u8]| word.starts_with(b"'") || word.starts_with(b"--") && word.windows(2).any(|pair| pair == b"='");
    if std::env::args_os().skip(1).any(|word| is_quoted(word.as_encoded_bytes())) {
        let warning = "warning: an argument still has its single quotes. Windows' cmd.exe keeps those, and drops each ^ \
                       between them, so that x^3 becomes x3: use double quotes there";
        // A closed standard error must not stop the answer.
        let _ = writeln!(io::stderr(), "{warning}");
    }
}

/// Prints the answer to the request for the whole source, or for each of its lines.
fn answer(
    source: &Source,
    common: &Common,
    request: &dyn Fn(&Watch) -> Result<Request, Failure>,
) -> Result<(), Failure> {
    if common.lines {
        return lines::run(source, common, request);
    }
    let watch = Watch::start(common.timeout);
    let file = common.certificate.as_ref().map(|path| CertificateFile::new(path, source, &watch));
    let mut file = file.transpose()?;
    let outcome = request(&watch).and_then(|request| {
        let text = input::read_all(input::open(source)?)?;
        watch.begin_work();
        request
            .answer(&text, common.threads, &mut |remark| watch.say(&remark))
            .map_err(|failure| request.showing(failure, &text.text))
    });
    watch.finish();
    let output = outcome.inspect_err(|_| file.iter().for_each(CertificateFile::finish))?;
    if let Some((file, certificate)) = file.as_mut().zip(output.certificate()) {
        file.append(certificate)?;
    }
    let lines = output.text;
    if lines.is_empty() { Ok(()) } else { print(lines.as_bytes()).and_then(|()| print(b"\n")) }
}

fn print(bytes: &[u8]) -> Result<(), Failure> {
    let mut output = io::stdout().lock();
    output.write_all(bytes).and_then(|()| output.flush()).map_err(Failure::writing)
}
