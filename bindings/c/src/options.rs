//! The settings of a call, and the handle that stops one.

use std::ffi::{c_char, c_int};
use std::time::{Duration, Instant};

use rootfactor::{Error, Wording};

use crate::boundary::{Result, Status, create_boxed, free, guard, invalid, names, required};

/// How the factors of a bivariate polynomial are found. Every method gives the same answer.
#[repr(C)]
pub enum Method {
    /// Numeric wherever doubles will do, and modular elsewhere.
    Auto = 0,
    /// The algorithm of Feng, Wu and Zhang as printed, for small degrees.
    Paper = 1,
    /// Roots followed round a circle, and Fourier interpolation.
    Numeric = 2,
    /// Hensel lifting.
    Modular = 3,
}

/// The settings of a call. Null stands for the defaults: the automatic method, all cores, seed 0, no time-out.
#[derive(Clone, Default)]
pub struct Options {
    method: rootfactor::Method,
    threads: usize,
    seed: u64,
    timeout: Option<Duration>,
    cancel: rootfactor::Cancel,
    pub(crate) variables: Vec<String>,
    pub(crate) wants_certificate: bool,
    pub(crate) wants_steps: bool,
    /// Taken from the domain of a call.
    pub(crate) is_relative: bool,
}

impl Options {
    pub(crate) fn for_library(&self) -> rootfactor::Options {
        // Hints do not reach a caller, so the settings that only they advise need no words.
        let mut wording = Wording::default();
        wording.variables = "the list of variables".into();
        wording.complex_listed = "the domain of the listed complex numbers".into();
        wording.expansion_variable = "the variable argument".into();
        wording.lines = None;
        let options = rootfactor::Options::new().method(self.method).threads(self.threads).seed(self.seed);
        let options = options.relative(self.is_relative);
        self.timeout
            .into_iter()
            .fold(options.cancel(self.cancel.clone()).wording(wording), rootfactor::Options::timeout)
    }

    /// Fails if a call that began at `start` must stop.
    pub(crate) fn check(&self, start: Instant) -> Result<()> {
        if self.cancel.is_cancelled() {
            return Err(Error::Cancelled.into());
        }
        if self.timeout.is_some_and(|limit| start.elapsed() >= limit) { Err(Error::Timeout.into()) } else { Ok(()) }
    }
}

/// A flag that stops calls from another thread.
pub struct Cancel(rootfactor::Cancel);

fn set(options: Option<&mut Options>, change: impl FnOnce(&mut Options) -> Result<()>) -> Status {
    guard(|| change(required(options, "options")?))
}

/// Makes the default options.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn rootfactor_options_new(options: *mut *mut Options) -> Status {
    unsafe { create_boxed(options, "options", || Ok(Options::default())) }
}

/// Frees options. Null is ignored.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn rootfactor_options_free(options: *mut Options) {
    unsafe { free(options) }
}

/// Sets the method, a `rootfactor_method`.
#[unsafe(no_mangle)]
pub extern "C" fn rootfactor_options_set_method(options: Option<&mut Options>, method: c_int) -> Status {
    let known = [
        (Method::Auto as c_int, rootfactor::Method::Auto),
        (Method::Paper as c_int, rootfactor::Method::Paper),
        (Method::Numeric as c_int, rootfactor::Method::Numeric),
        (Method::Modular as c_int, rootfactor::Method::Modular),
    ];
    set(options, |options| {
        let found = known.into_iter().find(|&(code, _)| code == method);
        let (_, method) = found.ok_or_else(|| invalid(format!("{method} is not a method")))?;
        options.method = method;
        Ok(())
    })
}

/// Sets the most threads that a call may use; 0 means one for each core.
#[unsafe(no_mangle)]
pub extern "C" fn rootfactor_options_set_threads(options: Option<&mut Options>, threads: usize) -> Status {
    set(options, |options| {
        options.threads = threads;
        Ok(())
    })
}

/// Sets the seed of every random choice. It does not change the answer.
#[unsafe(no_mangle)]
pub extern "C" fn rootfactor_options_set_seed(options: Option<&mut Options>, seed: u64) -> Status {
    set(options, |options| {
        options.seed = seed;
        Ok(())
    })
}

/// Limits each call to this many seconds; infinity removes the limit.
#[unsafe(no_mangle)]
pub extern "C" fn rootfactor_options_set_timeout(options: Option<&mut Options>, seconds: f64) -> Status {
    set(options, |options| {
        if seconds.is_nan() || seconds < 0.0 {
            return Err(invalid(format!("{seconds} is not a time-out")));
        }
        options.timeout = Duration::try_from_secs_f64(seconds).ok();
        Ok(())
    })
}

/// Lets `cancel` stop the calls that use these options. Either object may be freed first.
#[unsafe(no_mangle)]
pub extern "C" fn rootfactor_options_set_cancel(options: Option<&mut Options>, cancel: Option<&Cancel>) -> Status {
    set(options, |options| {
        options.cancel = required(cancel, "cancel")?.0.clone();
        Ok(())
    })
}

/// Sets the variables of text input, and their order. With none, they are taken from the text in natural order.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn rootfactor_options_set_variables(
    options: Option<&mut Options>,
    variables: *const *const c_char,
    count: usize,
) -> Status {
    set(options, |options| {
        options.variables = unsafe { names(variables, count) }?;
        Ok(())
    })
}

/// Unless `wanted` is 0, asks for a certificate of the factors: see `rootfactor_answer_certificate`.
///
/// There are certificates for polynomials over the rationals, and in one variable modulo a prime. Any other call is then
/// invalid. If no certificate is found, the status is that of a limit.
#[unsafe(no_mangle)]
pub extern "C" fn rootfactor_options_set_certificate(options: Option<&mut Options>, wanted: c_int) -> Status {
    set(options, |options| {
        options.wants_certificate = wanted != 0;
        Ok(())
    })
}

/// Unless `wanted` is 0, asks for the steps that explain the result of any job: see `rootfactor_answer_steps`.
#[unsafe(no_mangle)]
pub extern "C" fn rootfactor_options_set_steps(options: Option<&mut Options>, wanted: c_int) -> Status {
    set(options, |options| {
        options.wants_steps = wanted != 0;
        Ok(())
    })
}

/// Makes a cancel handle.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn rootfactor_cancel_new(cancel: *mut *mut Cancel) -> Status {
    unsafe { create_boxed(cancel, "cancel", || Ok(Cancel(rootfactor::Cancel::new()))) }
}

/// Stops every call that uses this handle, now or later. Any thread may call it.
#[unsafe(no_mangle)]
pub extern "C" fn rootfactor_cancel_request(cancel: Option<&Cancel>) -> Status {
    guard(|| required(cancel, "cancel").map(|cancel| cancel.0.cancel()))
}

/// Frees a cancel handle. Null is ignored.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn rootfactor_cancel_free(cancel: *mut Cancel) {
    unsafe { free(cancel) }
}
