//! Why a polynomial is irreducible over the rationals, as data. `docs/certificates.md` proves each rule.
//!
//! A witness speaks of the variables that occur in its polynomial, numbered in their order.

use dashu_int::IBig;

use crate::poly::Poly;

/// Coefficients from the constant up, each from 0 to a modulus less one.
pub(crate) type Residues = Vec<u64>;

pub(crate) enum Witness {
    /// The total degree is 1.
    Linear,
    /// One variable: the Newton polygon at this prime is one edge through no further lattice point. Eisenstein's
    /// criterion is the case in which the prime divides one end coefficient just once, and the other not at all.
    Dumas { prime: u64 },
    /// One variable: up to a constant it is the cyclotomic polynomial of this order, at x·`scale[0]`/`scale[1]`.
    Cyclotomic { order: u64, scale: [IBig; 2] },
    /// One variable: it is what is left of the `multiple` xⁿ ± xᵐ ± 1 without its roots of unity (Ljunggren), which are
    /// those of the `cofactor`, from the constant up.
    Trinomial { multiple: Poly, cofactor: Vec<IBig> },
    /// One variable: no degree of a proper factor is a sum of the degrees in each of these images.
    Degrees(Vec<Image>),
    /// One variable: no proper subset of the factors modulo a prime power belongs to a true factor.
    Separator(Separator),
    /// No factor misses the main variable, and a fibre of full degree in that variable is irreducible.
    Fibre(Box<Fibre>),
    /// The Newton polygon of the exponents under these two linear forms is no sum of the polygons of two factors.
    Polygon { forms: [Vec<i64>; 2] },
    /// It is an irreducible polynomial in monomials, and stays irreducible when those are written out.
    Inflation(Box<Inflation>),
}

/// The monic irreducible factors modulo a prime that keeps the degree.
pub(crate) struct Image {
    pub prime: u64,
    pub factors: Vec<Residues>,
}

pub(crate) struct Separator {
    pub prime: u64,
    /// The modulus is the prime to this power.
    pub power: usize,
    /// Monic, distinct and irreducible modulo the prime; each from the constant up.
    pub factors: Vec<Vec<IBig>>,
    /// The weights of the highest coefficients of f·g′/g, from the top down.
    pub weights: Vec<IBig>,
}

pub(crate) struct Fibre {
    pub variable: usize,
    pub coprime: Coprime,
    /// A value for each variable. That of the main one is 1, and plays no part.
    pub point: Vec<i64>,
    pub value: FibreValue,
}

pub(crate) enum FibreValue {
    /// The fibre itself, from the constant up, and why its primitive part is irreducible.
    Exact(Vec<IBig>, Witness),
    /// The fibre's coefficients would be too long, and it is irreducible modulo this prime.
    Modulo { prime: u64, degree: usize },
}

/// Why the coefficients in the main variable have no common factor.
pub(crate) struct Coprime {
    /// The powers of the main variable whose coefficients are compared. If there is one, its coefficient is a monomial.
    pub powers: Vec<u32>,
    /// Unless each variable misses one of them, a prime and a point at which their images in each variable are coprime.
    pub images: Option<(u64, Vec<u64>)>,
}

pub(crate) struct Inflation {
    /// For each variable of the `deflated` polynomial, the exponents of the monomial that it stands for.
    pub monomials: Vec<Vec<IBig>>,
    pub deflated: Poly,
    pub witness: Witness,
    /// From the polynomial down to the `deflated` one.
    pub descent: Vec<Descent>,
}

pub(crate) enum Descent {
    /// An invertible change of variables: the exponent of new variable i is the form `forms[i]` of the old exponents,
    /// and it stands for the monomial `monomials[i]`.
    Change { forms: Vec<Vec<IBig>>, monomials: Vec<Vec<IBig>> },
    /// The `variable` to this `power` becomes a variable, which is no power in the field of the new polynomial.
    Capelli { variable: usize, power: u64, points: Vec<NoPower> },
}

/// A simple zero modulo the `prime` at which the variable is no r-th power. There is one for each prime r of the
/// power, in order, and then one for r = 4 if that divides it.
pub(crate) struct NoPower {
    pub prime: u64,
    pub point: Vec<u64>,
}
