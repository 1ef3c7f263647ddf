//! Statuses, messages, and the checks on every pointer that crosses.

use std::cell::RefCell;
use std::ffi::{CStr, CString, c_char};
use std::mem::MaybeUninit;
use std::panic::{AssertUnwindSafe, catch_unwind};

use rootfactor::Error;

/// How a call ended.
#[repr(C)]
#[derive(Clone, Copy)]
pub enum Status {
    /// It succeeded.
    Ok = 0,
    /// The input or an argument is not valid.
    Invalid = 1,
    /// The work would pass one of the library's limits.
    Limit = 2,
    /// The time-out was reached.
    Timeout = 3,
    /// The cancel handle was used.
    Cancelled = 4,
    /// A bug in the library: please report the input.
    Internal = 5,
}

pub struct Failure(Status, String);

pub type Result<T> = std::result::Result<T, Failure>;

pub fn invalid(message: impl Into<String>) -> Failure {
    Failure(Status::Invalid, message.into())
}

impl From<Error> for Failure {
    fn from(error: Error) -> Self {
        let status = match error {
            Error::Input { .. } => Status::Invalid,
            Error::Limit(_) => Status::Limit,
            Error::Timeout => Status::Timeout,
            Error::Cancelled => Status::Cancelled,
            _ => Status::Internal,
        };
        Self(status, error.to_string())
    }
}

thread_local! {
    static LAST_ERROR: RefCell<CString> = RefCell::default();
}

/// Why this thread's last failed call failed. The text lasts until its next failure. Never null.
#[unsafe(no_mangle)]
pub extern "C" fn rootfactor_last_error() -> *const c_char {
    LAST_ERROR.try_with(|message| message.borrow().as_ptr()).unwrap_or(c"".as_ptr())
}

pub fn guard(body: impl FnOnce() -> Result<()>) -> Status {
    let Failure(status, message) = match catch_unwind(AssertUnwindSafe(body)) {
        Ok(Ok(())) => return Status::Ok,
        Ok(Err(failure)) => failure,
        Err(_) => Error::Internal("a panic was caught").into(),
    };
    // This fails only while the thread is being torn down; the status still gets out.
    let _ = LAST_ERROR.try_with(|last| last.replace(c_string(&message)));
    status
}

pub fn c_string(text: &str) -> CString {
    CString::new(text.replace('\0', "\\0")).unwrap_or_default()
}

pub fn required<T>(argument: Option<T>, name: &str) -> Result<T> {
    argument.ok_or_else(|| invalid(format!("{name} is null")))
}

/// Where a result goes. The caller need not have initialized it.
pub unsafe fn output<'a, T>(place: *mut T, name: &str) -> Result<&'a mut MaybeUninit<T>> {
    required(unsafe { place.cast::<MaybeUninit<T>>().as_mut() }, name)
}

/// Stores what `make` allocates, or null if it fails, so that the caller may always free the result.
pub unsafe fn create<T>(place: *mut *mut T, name: &str, make: impl FnOnce() -> Result<*mut T>) -> Status {
    guard(|| {
        let place = unsafe { output(place, name) }?.write(std::ptr::null_mut());
        *place = make()?;
        Ok(())
    })
}

/// As `create`, for an object that C gets as a handle.
pub unsafe fn create_boxed<T>(place: *mut *mut T, name: &str, make: impl FnOnce() -> Result<T>) -> Status {
    unsafe { create(place, name, || Ok(Box::into_raw(Box::new(make()?)))) }
}

/// Stores the one result of a function that reads an object.
pub unsafe fn give<T>(place: *mut T, name: &str, read: impl FnOnce() -> Result<T>) -> Status {
    guard(|| {
        unsafe { output(place, name) }?.write(read()?);
        Ok(())
    })
}

/// The `noun` at `index` of a result's `list`.
pub fn entry<'a, T>(list: &'a [T], index: usize, noun: &str) -> Result<&'a T> {
    list.get(index).ok_or_else(|| invalid(format!("there is no {noun} {index}: there are {}", list.len())))
}

pub unsafe fn free<T>(object: *mut T) {
    if !object.is_null() {
        drop(unsafe { Box::from_raw(object) });
    }
}

/// An empty array may be null.
pub unsafe fn array<'a, T>(start: *const T, length: usize, name: &str) -> Result<&'a [T]> {
    if length == 0 {
        return Ok(&[]);
    }
    required(std::ptr::NonNull::new(start.cast_mut()), name)?;
    if length > isize::MAX as usize / size_of::<T>() {
        return Err(invalid(format!("{name} cannot have {length} entries")));
    }
    Ok(unsafe { std::slice::from_raw_parts(start, length) })
}

pub unsafe fn text<'a>(start: *const c_char, name: &str) -> Result<&'a str> {
    required(std::ptr::NonNull::new(start.cast_mut()), name)?;
    unsafe { CStr::from_ptr(start) }.to_str().map_err(|_| invalid(format!("{name} is not UTF-8")))
}

pub unsafe fn names(start: *const *const c_char, count: usize) -> Result<Vec<String>> {
    let names = unsafe { array(start, count, "variables") }?;
    names.iter().map(|&name| Ok(unsafe { text(name, "a variable") }?.to_owned())).collect()
}
