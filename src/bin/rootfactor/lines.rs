//! `--lines`: a batch of any length, answered in order.
//!
//! Workers take turns to read a line, and each writes the answers that are ready at the head of a bounded window.
//! The main thread only flushes, and gives up on a line that is past its time-out and cannot be interrupted.

use std::collections::VecDeque;
use std::io::{self, BufWriter, IsTerminal, Stdout, Write};
use std::panic::{self, AssertUnwindSafe};
use std::sync::{Arc, Condvar, Mutex, MutexGuard, PoisonError};
use std::thread;
use std::time::{Duration, Instant};

use rootfactor::Error;

use crate::arguments::{Common, Source};
use crate::certificates::CertificateFile;
use crate::failure::{FAULT, Failure};
use crate::input::{self, Lines, Text};
use crate::json::{object, string};
use crate::request::{Output, Request};
use crate::watch::Watch;

/// How far the workers may run ahead of a slow line, in lines and in bytes of waiting answers.
const WINDOW_LINES: usize = 4096;
const WINDOW_BYTES: usize = 32 << 20;
/// The longest that an answer waits in the buffer.
const TICK: Duration = Duration::from_millis(25);
/// How long a line gets to notice its own time-out.
const GRACE: Duration = Duration::from_millis(200);
/// Workers past this many for each core would only cost memory.
const WORKERS_PER_CORE: usize = 4;
/// What the main thread has on most systems.
const STACK: usize = 8 << 20;

struct Reply {
    output: Output,
    remarks: Vec<String>,
    status: u8,
}

impl Reply {
    fn bytes(&self) -> usize {
        let remarks: usize = self.remarks.iter().map(String::len).sum();
        self.output.text.len() + self.output.certificate().map_or(0, str::len) + remarks
    }
}

enum Slot {
    Running(Instant),
    Done(Reply),
}

struct Window {
    slots: VecDeque<Slot>,
    waiting_bytes: usize,
    written: usize,
    failed: usize,
    status: u8,
    /// Whether the reader may have to wait for the next line, whose writer may be waiting for our answers.
    starved: bool,
    ended: bool,
    fault: Option<Failure>,
    output: BufWriter<Stdout>,
    certificates: Option<CertificateFile>,
}

impl Window {
    fn is_full(&self) -> bool {
        self.slots.len() >= WINDOW_LINES || self.waiting_bytes >= WINDOW_BYTES
    }

    fn is_over(&self) -> bool {
        self.ended && self.slots.is_empty()
    }

    fn write(&mut self, write: impl FnOnce(&mut BufWriter<Stdout>) -> io::Result<()>) {
        if let Err(error) = write(&mut self.output) {
            self.abandon(Failure::writing(error));
        }
    }

    fn abandon(&mut self, fault: Failure) {
        self.fault.get_or_insert(fault);
        self.ended = true;
        self.slots.clear();
    }
}

struct Batch {
    request: Request,
    watch: Watch,
    json: bool,
    threads: usize,
    on_terminal: bool,
    input: Mutex<Lines>,
    window: Mutex<Window>,
    changed: Condvar,
}

fn lock<T>(mutex: &Mutex<T>) -> MutexGuard<'_, T> {
    mutex.lock().unwrap_or_else(PoisonError::into_inner)
}

pub fn run(
    source: &Source,
    arguments: &Common,
    request: &dyn Fn(&Watch) -> Result<Request, Failure>,
) -> Result<(), Failure> {
    let watch = Watch::start(None);
    let cores = thread::available_parallelism().map_or(1, usize::from);
    let threads = if arguments.threads == 0 { cores } else { arguments.threads.min(WORKERS_PER_CORE * cores) };
    let certificates = arguments.certificate.as_ref().map(|path| CertificateFile::new(path, source, &watch));
    let certificates = certificates.transpose()?;
    let batch = Arc::new(Batch {
        request: request(&watch).inspect_err(|_| certificates.iter().for_each(CertificateFile::finish))?,
        watch,
        json: arguments.json,
        threads,
        on_terminal: io::stdout().is_terminal(),
        input: Mutex::new(Lines::new(input::open(source)?)),
        window: Mutex::new(Window {
            slots: VecDeque::new(),
            waiting_bytes: 0,
            written: 0,
            failed: 0,
            status: 0,
            starved: false,
            ended: false,
            fault: None,
            output: BufWriter::new(io::stdout()),
            certificates,
        }),
        changed: Condvar::new(),
    });
    // The values of several lines at once could not be told apart.
    let workers = if batch.request.shows_values { 1 } else { threads };
    if (0..workers).filter(|_| batch.hire()).count() == 0 {
        return Err(Failure::new(FAULT, "the system refuses to start a thread"));
    }
    batch.supervise(arguments.timeout)
}

impl Batch {
    fn hire(self: &Arc<Self>) -> bool {
        let batch = self.clone();
        thread::Builder::new().stack_size(STACK).spawn(move || while batch.answer_one() {}).is_ok()
    }

    fn supervise(self: &Arc<Self>, timeout: Option<Duration>) -> Result<(), Failure> {
        let mut window = lock(&self.window);
        while !window.is_over() {
            window = self.changed.wait_timeout(window, TICK).unwrap_or_else(PoisonError::into_inner).0;
            let overdue = |slot: &Slot| match (slot, timeout) {
                (Slot::Running(start), Some(limit)) => start.elapsed() > limit.saturating_add(GRACE),
                _ => false,
            };
            // The worker leaves when its operation returns, so another takes its place.
            while let Some(index) = window.slots.iter().position(overdue).filter(|_| self.hire()) {
                let number = window.written + index + 1;
                self.deliver(&mut window, number, self.refusal(number, Error::Timeout.into()));
            }
            window.write(Write::flush);
            if window.slots.is_empty() && window.starved {
                self.watch.rest();
            } else {
                self.watch.begin_work();
                self.watch.show("lines answered", window.written, 0);
            }
        }
        window.write(Write::flush);
        self.watch.finish();
        window.certificates.iter().for_each(CertificateFile::finish);
        match window.fault.take() {
            Some(fault) => Err(fault),
            None if window.failed == 0 => Ok(()),
            None => Err(Failure::new(window.status, format!("{} of {} lines failed", window.failed, window.written))),
        }
    }

    /// Reads and answers a line. False if this worker should leave.
    fn answer_one(&self) -> bool {
        let mut input = lock(&self.input);
        let line = input.next();
        let window = self.changed.wait_while(lock(&self.window), |window| window.is_full());
        let mut window = window.unwrap_or_else(PoisonError::into_inner);
        let line = match line {
            Ok(Some(line)) if !window.ended => line,
            ending => {
                window.ended = true;
                window.fault = window.fault.take().or(ending.err());
                self.changed.notify_all();
                return false;
            }
        };
        window.starved = !input.has_line_ready();
        // A line with none beside it may use every thread.
        let threads = if window.starved && window.slots.is_empty() { self.threads } else { 1 };
        window.slots.push_back(Slot::Running(Instant::now()));
        let number = window.written + window.slots.len();
        drop((window, input));
        let reply = line.and_then(|text| self.reply(number, &text, threads));
        let reply = reply.unwrap_or_else(|failure| self.refusal(number, failure));
        self.deliver(&mut lock(&self.window), number, reply)
    }

    fn reply(&self, number: usize, text: &Text, threads: usize) -> Result<Reply, Failure> {
        let content = text.text.trim_start_matches(|c: char| c.is_whitespace() || matches!(c, '\u{feff}' | '\u{1a}'));
        let mut remarks = Vec::new();
        let output = if content.is_empty() || content.starts_with('#') {
            let skipped = || object(&[("skipped", "true".to_owned()), ("line", number.to_string())]);
            Output::from(if self.json { skipped() } else { String::new() })
        } else {
            let mut remark = |remark: String| match remark.split_once(": ") {
                Some((kind @ ("note" | "hint"), rest)) => remarks.push(format!("{kind}: {}", on_line(number, rest))),
                _ => remarks.push(on_line(number, &remark)),
            };
            let answer = panic::catch_unwind(AssertUnwindSafe(|| self.request.answer(text, threads, &mut remark)));
            answer.unwrap_or_else(|_| Err(Error::Internal("a panic").into()))?
        };
        Ok(Reply { output, remarks, status: 0 })
    }

    fn refusal(&self, number: usize, Failure { status, message, .. }: Failure) -> Reply {
        let message = on_line(number, &message);
        let line = if self.json {
            object(&[("error", string(message)), ("status", status.to_string()), ("line", number.to_string())])
        } else {
            format!("error: {message}")
        };
        Reply { output: line.into(), remarks: Vec::new(), status }
    }

    /// Records the reply and writes all that are due. False if the line has been given up.
    fn deliver(&self, window: &mut Window, number: usize, reply: Reply) -> bool {
        let was_full = window.is_full();
        let slot = number.checked_sub(window.written + 1).and_then(|index| window.slots.get_mut(index));
        let Some(slot @ Slot::Running(_)) = slot else { return false };
        window.waiting_bytes += reply.bytes();
        *slot = Slot::Done(reply);
        while let Some(Slot::Done(_)) = window.slots.front() {
            let Some(Slot::Done(reply)) = window.slots.pop_front() else { break };
            window.waiting_bytes -= reply.bytes();
            let Reply { output, remarks, status } = reply;
            // The certificate comes first, so that whoever has read an answer finds it in the file.
            if let Some((file, certificate)) = window.certificates.as_mut().zip(output.certificate())
                && let Err(fault) = file.append(certificate)
            {
                window.abandon(fault);
                break;
            }
            window.written += 1;
            window.failed += usize::from(status != 0);
            window.status = window.status.max(status);
            remarks.iter().for_each(|remark| self.watch.say(remark));
            if self.on_terminal {
                self.watch.rest();
            }
            // In one piece, so that an interruption leaves no half line.
            let mut line = output.text;
            line.reserve_exact(1);
            line.push('\n');
            window.write(|stream| stream.write_all(line.as_bytes()));
            if self.on_terminal || window.starved && window.slots.is_empty() {
                window.write(Write::flush);
            }
        }
        if window.is_over() || was_full && !window.is_full() {
            self.changed.notify_all();
        }
        true
    }
}

/// Puts the line's number in a message from the reader, which saw that line alone.
fn on_line(number: usize, message: &str) -> String {
    match message.strip_prefix("line 1,") {
        Some(rest) => format!("line {number},{rest}"),
        None => format!("line {number}: {message}"),
    }
}
