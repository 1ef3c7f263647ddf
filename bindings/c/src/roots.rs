//! The roots of a polynomial in one variable: discs in the complex plane, or residues modulo a prime.

use std::ffi::{c_char, c_int};
use std::time::Instant;

use rootfactor::{Domain, Input, Job};

use crate::boundary::{Result, Status, create_boxed, entry, free, give, guard, invalid, output, required};
use crate::call;
use crate::options::Options;
use crate::terms::{Integer, Integers, Terms};
use crate::text::{Decimal, Digits};

/// A disc that is proved to hold one root, and meets the disc of no other.
#[repr(C)]
pub struct Root {
    /// The real part of the centre.
    pub re: Decimal,
    /// The imaginary part of the centre: its text is `0` if and only if the root is real.
    pub im: Decimal,
    /// Below one unit of the centre's last place; its text is `0` if the centre is the root.
    pub radius: Decimal,
    /// At least 1.
    pub multiplicity: u64,
}

/// Distinct roots in ascending order: complex ones by real and then imaginary part, or residues from 0 up.
pub struct Roots {
    values: Values,
    multiplicities: Vec<u64>,
}

enum Values {
    Discs(Vec<[Digits; 3]>),
    Residues(Integers),
}

fn discs(input: Input, digits: usize, only_real: c_int, options: Option<&Options>) -> Result<Roots> {
    let start = Instant::now();
    let domain = if only_real == 0 { Domain::ComplexNumbers } else { Domain::Reals };
    let answer = call::read(input, |input| Job::roots(input, digits).over(domain), options)?.run()?;
    let roots = answer.roots().unwrap_or_default();
    // Printing very many digits takes long enough to need the time-out.
    let lay_out = |root: &rootfactor::Root| {
        options.map_or(Ok(()), |options| options.check(start))?;
        Ok([&root.re, &root.im, &root.radius].map(Digits::new))
    };
    Ok(Roots {
        values: Values::Discs(roots.iter().map(lay_out).collect::<Result<_>>()?),
        multiplicities: roots.iter().map(|root| root.multiplicity).collect(),
    })
}

unsafe fn residues(input: Input, prime: Option<&Integer>, options: Option<&Options>) -> Result<Roots> {
    let domain = Domain::PrimeField(unsafe { required(prime, "prime")?.read() }?);
    let answer = call::read(input, |input| Job::roots(input, 0).over(domain), options)?.run()?;
    let (values, multiplicities): (Vec<_>, _) = answer.residues().unwrap_or_default().iter().cloned().unzip();
    Ok(Roots { values: Values::Residues(values.into_iter().collect()), multiplicities })
}

/// Finds the complex roots of a polynomial in one variable, or the real ones if `only_real` is not 0.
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

/// Gives the number of distinct roots.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn rootfactor_roots_count(roots: Option<&Roots>, count: *mut usize) -> Status {
    unsafe { give(count, "count", || Ok(required(roots, "roots")?.multiplicities.len())) }
}

/// Gives a complex or real root, counting from 0. Its texts belong to `roots`.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn rootfactor_roots_root(roots: Option<&Roots>, index: usize, root: *mut Root) -> Status {
    let read = || {
        let Roots { values: Values::Discs(discs), multiplicities } = required(roots, "roots")? else {
            return Err(invalid("these roots are modulo a prime: use rootfactor_roots_residue"));
        };
        let [re, im, radius] = entry(discs, index, "root")?.each_ref().map(Digits::decimal);
        Ok(Root { re, im, radius, multiplicity: multiplicities[index] })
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
        let Roots { values: Values::Residues(residues), multiplicities } = required(roots, "roots")? else {
            return Err(invalid("these roots are not modulo a prime: use rootfactor_roots_root"));
        };
        unsafe { output(residue, "residue") }?.write(*entry(&residues.entries, index, "root")?);
        unsafe { output(multiplicity, "multiplicity") }?.write(multiplicities[index]);
        Ok(())
    })
}

/// Frees roots, and with them every text and integer that they gave out. Null is ignored.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn rootfactor_roots_free(roots: *mut Roots) {
    unsafe { free(roots) }
}
