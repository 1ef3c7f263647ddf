//! Runs library code without the interpreter lock, and turns its errors into exceptions.
//!
//! Python handles a signal only when its main thread asks. So the work runs on a thread of its own, which ends
//! with the call and leaves nothing for a fork to break, while the caller waits and looks for signals.
//!
//! No other caller touches the interpreter until its work is done. It may be a daemon thread that outlives the
//! interpreter, and the stable interface of Python 3.10 gives no safe way to ask whether that is shutting down.

use std::sync::mpsc::{RecvTimeoutError, channel};
use std::thread;
use std::time::{Duration, Instant};

use pyo3::exceptions::{PyRuntimeError, PyTimeoutError, PyValueError};
use pyo3::prelude::*;
use rootfactor::{Cancel, Error, Method, Options, Wording};

/// Short enough that Ctrl-C feels immediate, long enough that taking the lock costs other threads nothing.
const SIGNAL_INTERVAL: Duration = Duration::from_millis(50);

/// As much as a main thread usually has.
const STACK_BYTES: usize = 8 << 20;

pyo3::create_exception!(rootfactor, LimitError, PyValueError, "The work would pass one of the library's limits.");

pub fn exception(error: Error) -> PyErr {
    let message = error.to_string();
    match error {
        Error::Input { .. } => PyValueError::new_err(message),
        Error::Limit(_) => LimitError::new_err(message),
        Error::Timeout => PyTimeoutError::new_err(message),
        _ => PyRuntimeError::new_err(message),
    }
}

/// The options of one Python call, whose steps share a deadline.
#[pyclass(frozen, module = "rootfactor._native")]
pub struct Settings {
    method: Method,
    threads: usize,
    seed: u64,
    deadline: Option<Instant>,
    cancel: Cancel,
    on_main_thread: bool,
}

#[pymethods]
impl Settings {
    #[new]
    fn new(
        method: &str,
        threads: Option<i64>,
        seed: i128,
        timeout: Option<f64>,
        on_main_thread: bool,
    ) -> PyResult<Self> {
        if timeout.is_some_and(|seconds| seconds.is_nan() || seconds < 0.0) {
            return Err(PyValueError::new_err("timeout must be a number of seconds, and not negative"));
        }
        let limit = timeout.and_then(|seconds| Duration::try_from_secs_f64(seconds).ok());
        Ok(Self {
            method: method.parse().map_err(exception)?,
            threads: threads.unwrap_or(0).try_into().map_err(|_| PyValueError::new_err("threads is negative"))?,
            seed: seed.try_into().map_err(|_| PyValueError::new_err("seed must be in range(2**64)"))?,
            deadline: limit.and_then(|limit| Instant::now().checked_add(limit)),
            cancel: Cancel::new(),
            on_main_thread,
        })
    }
}

impl Settings {
    /// The library's options, with the time that is left.
    pub fn options(&self) -> Options {
        let mut wording = Wording::default();
        wording.variables = "variables=".into();
        wording.gaussian_field = r#"over="I""#.into();
        wording.complex_numbers = "factor_absolute".into();
        wording.complex_listed = r#"factor with over="C""#.into();
        wording.tolerance = "a tolerance, as in tolerance=1e-6".into();
        wording.relative = "relative=True".into();
        wording.expansion_variable = "variable=".into();
        wording.lines = None;
        let options = Options::new().method(self.method).threads(self.threads).seed(self.seed).wording(wording);
        let left = self.deadline.map(|deadline| deadline.saturating_duration_since(Instant::now()));
        left.into_iter().fold(options.cancel(self.cancel.clone()), Options::timeout)
    }

    pub fn run<T: Send>(&self, py: Python<'_>, work: impl FnOnce() -> Result<T, Error> + Send) -> PyResult<T> {
        py.detach(|| {
            thread::scope(|scope| {
                let (sender, receiver) = channel();
                let builder = thread::Builder::new().stack_size(STACK_BYTES);
                let worker = builder.spawn_scoped(scope, move || drop(sender.send(work())))?;
                loop {
                    match receiver.recv_timeout(SIGNAL_INTERVAL) {
                        Ok(result) => return result.map_err(exception),
                        Err(RecvTimeoutError::Timeout) if !self.on_main_thread => {}
                        Err(RecvTimeoutError::Timeout) => {
                            // This fails in a finalizer that runs at exit.
                            let signals = Python::try_attach(|py| py.check_signals()).unwrap_or(Ok(()));
                            signals.inspect_err(|_| self.cancel.cancel())?;
                        }
                        Err(RecvTimeoutError::Disconnected) => {
                            drop(worker.join());
                            return Err(exception(Error::Internal("a panic was caught")));
                        }
                    }
                }
            })
        })
    }
}
