//! The roots and poles of an input in one variable: discs in the complex plane, residues, or elements of a field.

use std::ffi::{c_char, c_int};
use std::ptr::{from_ref, null};
use std::time::Instant;

use rootfactor::Domain::{ComplexNumbers, PrimeField, Reals};
use rootfactor::{Answer, Input, Job};

use crate::boundary::{Result, Status, create_boxed, entry, free, give, guard, invalid, output, required};
use crate::call;
use crate::definition::{Definition, Definitions, Disc, Root};
use crate::domain::Domain;
use crate::evidence::{Step, Steps};
use crate::options::Options;
use crate::polynomial::Polynomial;
use crate::terms::{Integer, Integers, Terms};

/// A root or a pole in any domain. What is not known of it is null.
#[repr(C)]
pub struct Entry {
    /// Among the real or complex numbers, a disc round it.
    pub disc: *const Root,
    /// Its value, as a polynomial in numbers such as `sqrt(5)`, `I` or a generator. A real or complex root has one if
    /// that was asked for and it has a form in radicals; any other root always has.
    pub exact: *const Polynomial,
    /// If the value was asked for and has no such form, its name: see `rootfactor_roots_definitions`.
    pub name: *const c_char,
    /// At least 1.
    pub multiplicity: u64,
}

/// Distinct roots: complex ones by real and then imaginary part, residues from 0 up, or elements of a field with the
/// rational ones first.
pub struct Roots {
    places: Vec<Place>,
    /// Modulo a prime, the same roots as integers.
    residues: Option<Integers>,
    poles: Option<Box<Roots>>,
    definitions: Definitions,
    steps: Steps,
}

/// What an [`Entry`] points to.
struct Place {
    disc: Option<Disc>,
    exact: Option<Polynomial>,
    multiplicity: u64,
}

impl Roots {
    /// Printing very many digits takes long enough to need the time-out, so `check` is called for each disc.
    fn new(answer: &Answer, check: &dyn Fn() -> Result<()>) -> Result<Self> {
        let mut places = Vec::new();
        for root in answer.roots().unwrap_or_default() {
            check()?;
            let exact = root.exact.clone().map(Into::into);
            places.push(Place { disc: Some(Disc::new(root)), exact, multiplicity: root.multiplicity });
        }
        let residues = answer.residues().unwrap_or_default().iter();
        let constants = residues.map(|(root, times)| (rootfactor::Polynomial::constant(root.clone()), *times));
        for (value, multiplicity) in constants.chain(answer.elements().unwrap_or_default().iter().cloned()) {
            places.push(Place { disc: None, exact: Some(value.into()), multiplicity });
        }
        Ok(Self {
            places,
            residues: answer.residues().map(|residues| residues.iter().map(|(root, _)| root.clone()).collect()),
            poles: answer.poles().map(|poles| Self::new(poles, check)).transpose()?.map(Box::new),
            definitions: Definitions::of(answer),
            steps: Steps::of(answer),
        })
    }
}

fn find(
    input: Input,
    domain: rootfactor::Domain,
    digits: usize,
    is_exact: bool,
    options: Option<&Options>,
) -> Result<Roots> {
    let start = Instant::now();
    let job = |input| {
        let job = Job::roots(input, digits).over(domain);
        if is_exact { job.exact() } else { job }
    };
    let answer = call::read(input, job, options)?.run()?;
    Roots::new(&answer, &|| options.map_or(Ok(()), |options| options.check(start)))
}

fn discs(input: Input, digits: usize, only_real: c_int, options: Option<&Options>) -> Result<Roots> {
    find(input, if only_real == 0 { ComplexNumbers } else { Reals }, digits, false, options)
}

unsafe fn residues(input: Input, prime: Option<&Integer>, options: Option<&Options>) -> Result<Roots> {
    find(input, PrimeField(unsafe { required(prime, "prime")?.read() }?), 0, false, options)
}

/// Finds the complex roots of a polynomial in one variable, or the real ones if `only_real` is not 0. Text may
/// hold radicals, and may be a fraction: see `rootfactor_roots_poles`.
///
/// The larger part of each has `digits` significant digits, or more if that would not tell two roots apart. Beside
/// another name, `I` is the imaginary unit, unless the options list it. `options` may be null. On failure `*roots` is
/// null.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn rootfactor_find_roots_text(
    text: *const c_char,
    digits: usize,
    only_real: c_int,
    options: Option<&Options>,
    roots: *mut *mut Roots,
) -> Status {
    unsafe { create_boxed(roots, "roots", || discs(call::text(text)?, digits, only_real, options)) }
}

/// The same for a polynomial given as arrays. Beside another variable, `I` is the imaginary unit.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn rootfactor_find_roots_terms(
    terms: Option<&Terms>,
    digits: usize,
    only_real: c_int,
    options: Option<&Options>,
    roots: *mut *mut Roots,
) -> Status {
    unsafe { create_boxed(roots, "roots", || discs(call::terms(terms)?, digits, only_real, options)) }
}

/// Finds the roots modulo a prime of a polynomial in one variable. `options` may be null. On failure `*roots` is null.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn rootfactor_find_roots_modulo_text(
    text: *const c_char,
    prime: Option<&Integer>,
    options: Option<&Options>,
    roots: *mut *mut Roots,
) -> Status {
    unsafe { create_boxed(roots, "roots", || residues(call::text(text)?, prime, options)) }
}

/// The same for a polynomial given as arrays.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn rootfactor_find_roots_modulo_terms(
    terms: Option<&Terms>,
    prime: Option<&Integer>,
    options: Option<&Options>,
    roots: *mut *mut Roots,
) -> Status {
    unsafe { create_boxed(roots, "roots", || residues(call::terms(terms)?, prime, options)) }
}

/// Finds the roots that lie in a domain with no tolerance; null stands for the rationals.
///
/// Real and complex roots get `digits` digits, and unless `exact` is 0 also a form in radicals or a name. In the other
/// domains every root is exact, and both arguments are ignored. `options` may be null. On failure `*roots` is null.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn rootfactor_find_roots_over_text(
    text: *const c_char,
    domain: Option<&Domain>,
    digits: usize,
    exact: c_int,
    options: Option<&Options>,
    roots: *mut *mut Roots,
) -> Status {
    let numbers = Domain::numbers(domain);
    unsafe { create_boxed(roots, "roots", || find(call::text(text)?, numbers, digits, exact != 0, options)) }
}

/// The same for a polynomial given as arrays.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn rootfactor_find_roots_over_terms(
    terms: Option<&Terms>,
    domain: Option<&Domain>,
    digits: usize,
    exact: c_int,
    options: Option<&Options>,
    roots: *mut *mut Roots,
) -> Status {
    let numbers = Domain::numbers(domain);
    unsafe { create_boxed(roots, "roots", || find(call::terms(terms)?, numbers, digits, exact != 0, options)) }
}

/// Gives the number of distinct roots.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn rootfactor_roots_count(roots: Option<&Roots>, count: *mut usize) -> Status {
    unsafe { give(count, "count", || Ok(required(roots, "roots")?.places.len())) }
}

/// Gives a complex or real root, counting from 0. Its texts belong to `roots`.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn rootfactor_roots_root(roots: Option<&Roots>, index: usize, root: *mut Root) -> Status {
    let read = || {
        let roots = required(roots, "roots")?;
        if roots.residues.is_some() {
            return Err(invalid("these roots are modulo a prime: use rootfactor_roots_residue"));
        }
        let disc = entry(&roots.places, index, "root")?.disc.as_ref();
        Ok(disc.ok_or_else(|| invalid("these roots are elements of a field: use rootfactor_roots_entry"))?.root)
    };
    unsafe { give(root, "root", read) }
}

/// Gives a root modulo a prime, counting from 0, and its multiplicity. Its bytes belong to `roots`.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn rootfactor_roots_residue(
    roots: Option<&Roots>,
    index: usize,
    residue: *mut Integer,
    multiplicity: *mut u64,
) -> Status {
    guard(|| {
        let Roots { residues: Some(residues), places, .. } = required(roots, "roots")? else {
            return Err(invalid("these roots are not modulo a prime: use rootfactor_roots_entry"));
        };
        unsafe { output(residue, "residue") }?.write(*entry(&residues.entries, index, "root")?);
        unsafe { output(multiplicity, "multiplicity") }?.write(places[index].multiplicity);
        Ok(())
    })
}

/// Gives a root in any domain, counting from 0. What it points to belongs to `roots`.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn rootfactor_roots_entry(roots: Option<&Roots>, index: usize, root: *mut Entry) -> Status {
    let read = || {
        let Place { disc, exact, multiplicity } = entry(&required(roots, "roots")?.places, index, "root")?;
        Ok(Entry {
            disc: disc.as_ref().map_or(null(), |disc| &disc.root),
            exact: exact.as_ref().map_or(null(), from_ref),
            name: disc.as_ref().map_or(null(), Disc::name),
            multiplicity: *multiplicity,
        })
    };
    unsafe { give(root, "root", read) }
}

/// Gives the poles of a fraction in lowest terms, which are read as roots are and belong to `roots`. There may be none.
/// If the input is no fraction, it gives null.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn rootfactor_roots_poles(roots: Option<&Roots>, poles: *mut *const Roots) -> Status {
    unsafe { give(poles, "poles", || Ok(required(roots, "roots")?.poles.as_deref().map_or(null(), from_ref))) }
}

/// Gives an array of what the names of the roots and of their poles stand for, and its length. It belongs to `roots`.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn rootfactor_roots_definitions(
    roots: Option<&Roots>,
    definitions: *mut *const Definition,
    count: *mut usize,
) -> Status {
    guard(|| unsafe { required(roots, "roots")?.definitions.give(definitions, count) })
}

/// Gives an array of the steps, and its length, which is 0 unless the options asked for them. It belongs to `roots`,
/// and covers the poles too.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn rootfactor_roots_steps(
    roots: Option<&Roots>,
    steps: *mut *const Step,
    count: *mut usize,
) -> Status {
    guard(|| unsafe { required(roots, "roots")?.steps.give(steps, count) })
}

/// Frees roots, and with them all that they gave out. Null is ignored.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn rootfactor_roots_free(roots: *mut Roots) {
    unsafe { free(roots) }
}
