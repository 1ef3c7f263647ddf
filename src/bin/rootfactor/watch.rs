//! What goes on beside the work: the time-out, Ctrl-C and the progress display.
//!
//! The first two end the process from a thread of their own, so they need no help from a blocked read or from a
//! long operation on big integers.

use std::io::{self, IsTerminal, Write};
use std::sync::{Arc, Mutex, MutexGuard, PoisonError};
use std::time::{Duration, Instant};
use std::{process, thread};

use indicatif::{ProgressBar, ProgressStyle};
use rootfactor::Error;

use crate::failure::{Failure, INTERRUPTED};

/// Work that ends sooner than this shows no progress.
const QUIET: Duration = Duration::from_secs(1);
const REDRAW: Duration = Duration::from_millis(100);

#[derive(Clone)]
pub struct Watch {
    state: Arc<Mutex<State>>,
    /// Held while a file is in a state that must not be left behind.
    writing: Arc<Mutex<()>>,
    shown: bool,
}

#[derive(Default)]
struct State {
    finished: bool,
    working_since: Option<Instant>,
    stage: &'static str,
    done: usize,
    total: usize,
    bar: Option<ProgressBar>,
}

impl State {
    fn clear(&mut self) {
        if let Some(bar) = self.bar.take() {
            bar.finish_and_clear();
        }
    }

    fn draw(&mut self) {
        let Some(elapsed) = self.working_since.map(|since| since.elapsed()).filter(|&time| time >= QUIET) else {
            return;
        };
        let bar = self.bar.get_or_insert_with(|| {
            let style = ProgressStyle::with_template("{spinner} {wide_msg}");
            ProgressBar::new_spinner().with_style(style.unwrap_or_else(|_| ProgressStyle::default_spinner()))
        });
        let count = match (self.done, self.total) {
            (0, 0) => String::new(),
            (done, 0) => format!(": {done}"),
            (done, total) => format!(": {done} of {total}"),
        };
        bar.set_message(format!("{} s, {}{count}", elapsed.as_secs(), self.stage));
        bar.tick();
    }
}

impl Watch {
    pub fn start(timeout: Option<Duration>) -> Self {
        let watch = Self { state: Arc::default(), writing: Arc::default(), shown: io::stderr().is_terminal() };
        let interrupted = watch.clone();
        // This fails if the parent has had the signal ignored, as for a background job, and so it stays.
        // After any other failure the signal still ends the process.
        let _ = ctrlc::try_set_handler(move || {
            if interrupted.shown {
                interrupted.finish();
            }
            let _written = interrupted.delay_interruption();
            process::exit(INTERRUPTED.into());
        });
        if let Some(limit) = timeout {
            watch.beside(move |watch| {
                thread::sleep(limit);
                let mut state = watch.lock();
                if !state.finished {
                    state.clear();
                    process::exit(Failure::from(Error::Timeout).report().into());
                }
            });
        }
        if watch.shown {
            watch.beside(|watch| {
                while !watch.lock().finished {
                    thread::sleep(REDRAW);
                    watch.lock().draw();
                }
            });
        }
        watch
    }

    /// If the system refuses the thread, the library's own deadline still holds.
    fn beside(&self, task: impl FnOnce(Self) + Send + 'static) {
        let watch = self.clone();
        let _ = thread::Builder::new().spawn(move || task(watch));
    }

    fn lock(&self) -> MutexGuard<'_, State> {
        self.state.lock().unwrap_or_else(PoisonError::into_inner)
    }

    /// Ctrl-C waits until the guard is dropped.
    pub fn delay_interruption(&self) -> MutexGuard<'_, ()> {
        self.writing.lock().unwrap_or_else(PoisonError::into_inner)
    }

    pub fn is_shown(&self) -> bool {
        self.shown
    }

    /// Starts the clock of the display.
    pub fn begin_work(&self) {
        let mut state = self.lock();
        if state.working_since.is_none() && !state.finished {
            (state.working_since, state.stage) = (Some(Instant::now()), "working");
        }
    }

    /// Takes the display away until the next [`begin_work`](Self::begin_work).
    pub fn rest(&self) {
        let mut state = self.lock();
        state.working_since = None;
        state.clear();
    }

    pub fn show(&self, stage: &'static str, done: usize, total: usize) {
        let mut state = self.lock();
        (state.stage, state.done, state.total) = (stage, done, total);
    }

    /// Writes a line to standard error, clear of the display.
    pub fn say(&self, line: &str) {
        let mut state = self.lock();
        state.clear();
        // With standard error closed there is nobody to tell.
        let _ = io::stderr().write_all(format!("{line}\n").as_bytes());
    }

    /// Ends the display and the time-out, so that an answer is never cut short.
    pub fn finish(&self) {
        self.lock().finished = true;
        self.rest();
    }
}
