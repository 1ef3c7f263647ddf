//! Products of positive integers to fractional powers, such as 2^(1/3)·√3, with all that is rational taken out.

use dashu_base::Gcd;
use dashu_int::{IBig, UBig};

use crate::cast::Narrow;
use crate::modular::primes;
use crate::sort::Arrange;
use crate::{Rational, integer};

/// Trial division goes up to the first of these, and in a short number up to the second. So a square stays under a root
/// only if its prime is larger, and stands beside another large prime.
const TRIAL_LIMITS: [usize; 2] = [1 << 10, 1 << 16];
/// The trial divisions of one number take about so many operations on bits.
const TRIAL_WORK: usize = 1 << 28;
/// Powers with different exponents share one root sign if that lengthens their numbers by at most so many bits.
const MERGED_BITS: f64 = 4.0;

/// Coprime bases above 1 in rising order, each with an exponent strictly between 0 and 1. No such product is rational.
#[derive(Clone, Debug, Default, PartialEq, Eq, PartialOrd, Ord, Hash)]
pub(super) struct Surd(Vec<(UBig, Rational)>);

impl Surd {
    /// The size of a nonzero rational number to a power, as a rational number times a surd.
    pub fn power(base: &Rational, exponent: &Rational) -> (Rational, Self) {
        Self::of(powers_of(base).into_iter().map(|(base, times)| (base, times * exponent)).collect())
    }

    /// The greatest rational number whose power of this `order` can be taken out of `number`, without making either of
    /// its two parts longer.
    pub fn short_root(number: &Rational, order: usize) -> Rational {
        let shares = powers_of(number).into_iter().map(|(base, times)| (base, times / Rational::from(order)));
        let whole = |(base, share): (UBig, Rational)| {
            let (base, share) = lowest_base(base, share);
            raised(&base, &share.trunc())
        };
        shares.map(whole).fold(Rational::ONE, |product, power| product * power)
    }

    pub fn times(&self, other: &Self) -> (Rational, Self) {
        match (self.0.is_empty(), other.0.is_empty()) {
            (true, _) => (Rational::ONE, other.clone()),
            (_, true) => (Rational::ONE, self.clone()),
            _ => Self::of([&self.0[..], &other.0[..]].concat()),
        }
    }

    pub fn raised(&self, exponent: &Rational) -> (Rational, Self) {
        Self::of(self.0.iter().map(|(base, own)| (base.clone(), own * exponent)).collect())
    }

    /// The least power of it that is rational.
    pub fn order(&self) -> UBig {
        let denominators = self.0.iter().map(|(_, exponent)| exponent.denominator());
        denominators.fold(UBig::ONE, |common, own| &common / (&common).gcd(own) * own)
    }

    fn of(powers: Vec<(UBig, Rational)>) -> (Rational, Self) {
        let mut rational = Rational::ONE;
        let mut left = Vec::new();
        for (base, exponent) in coprime(powers) {
            let (base, exponent) = lowest_base(base, exponent);
            let whole = exponent.floor();
            rational *= raised(&base, &whole);
            let fraction = exponent - whole;
            left.extend((!fraction.is_zero()).then_some((base, fraction)));
        }
        left.arrange_by(|a, b| a.0.cmp(&b.0));
        (rational, Self(left))
    }

    /// As a person writes it: √6 and not √2·√3, 12^(1/5) and not 2^(2/5)·3^(1/5), 3·(7/3)^(1/8) and not 3^(7/8)·7^(1/8).
    pub fn written(&self) -> Written {
        let mut powers = self.0.clone();
        powers.arrange_by(|(_, a), (_, b)| (a.denominator(), a.numerator()).cmp(&(b.denominator(), b.numerator())));
        let mut written = Written { multiplier: UBig::ONE, radicals: Vec::new() };
        for family in powers.chunk_by(|(_, a), (_, b)| a.denominator() == b.denominator()) {
            let goes_below = |exponent: &Rational| exponent + exponent > Rational::ONE;
            let lowered =
                |(base, own): &(UBig, Rational)| (base.clone(), own - Rational::from(u8::from(goes_below(own))));
            if let Some(radical) = under_one_sign(family) {
                written.radicals.push(radical);
            } else if let Some(radical) = under_one_sign(&Vec::from_iter(family.iter().map(lowered))) {
                written.radicals.push(radical);
                written.multiplier *=
                    family.iter().filter(|(_, own)| goes_below(own)).map(|(base, _)| base).product::<UBig>();
            } else {
                written.radicals.extend(family.chunk_by(|(_, a), (_, b)| a == b).filter_map(under_one_sign));
            }
        }
        written
    }
}

/// A surd as a whole number times radicals.
pub(super) struct Written {
    pub multiplier: UBig,
    /// Each radicand with its exponent.
    pub radicals: Vec<(Rational, Rational)>,
}

/// Powers whose exponents have one denominator as a single radical, unless its radicand would be long.
fn under_one_sign(powers: &[(UBig, Rational)]) -> Option<(Rational, Rational)> {
    let common = integer::content(powers.iter().map(|(_, exponent)| exponent.numerator()));
    let times = |exponent: &Rational| exponent.numerator() / &common;
    let added = |(base, exponent): &(UBig, Rational)| {
        integer::log2(base.as_ibig()) * (integer::split(&times(exponent)).0.abs() - 1.0)
    };
    (powers.iter().map(added).sum::<f64>() <= MERGED_BITS).then(|| {
        let radicand =
            powers.iter().fold(Rational::ONE, |product, (base, exponent)| product * raised(base, &times(exponent)));
        (radicand, Rational::from_parts(common.clone(), powers[0].1.denominator().clone()))
    })
}

fn raised(base: &UBig, exponent: &IBig) -> Rational {
    // No exponent here passes the length of a number that exists already.
    Rational::from(base.clone()).pow(isize::try_from(exponent).unwrap_or(isize::MAX))
}

/// The size of a nonzero number as powers of small primes, and of what trial division leaves of its two parts.
fn powers_of(number: &Rational) -> Vec<(UBig, Rational)> {
    let above = number.numerator().clone().into_parts().1;
    let mut powers = Vec::new();
    for (mut rest, sign) in [(above, 1), (number.denominator().clone(), -1)] {
        let limit = (TRIAL_WORK / integer::bits(rest.as_ibig())).clamp(TRIAL_LIMITS[0], TRIAL_LIMITS[1]);
        for divisor in [2].into_iter().chain((3..limit as u64).step_by(2)) {
            // In a word, what is left is a prime, the square of one or a product of two, and needs no more trials.
            if u64::try_from(&rest).is_ok_and(|word| word < divisor.pow(3) && divisor > TRIAL_LIMITS[0] as u64)
                || rest < (divisor * divisor).into()
            {
                break;
            }
            if &rest % divisor == 0 {
                let times = rest.remove(&divisor.into()).unwrap_or(0);
                powers.push((divisor.into(), Rational::from(sign * times.narrow::<i64>())));
            }
        }
        powers.extend((!rest.is_one()).then(|| (rest, sign.into())));
    }
    powers
}

/// The same product with coprime bases.
fn coprime(mut open: Vec<(UBig, Rational)>) -> Vec<(UBig, Rational)> {
    let mut done: Vec<(UBig, Rational)> = Vec::new();
    while let Some((base, exponent)) = open.pop() {
        match done.iter().position(|(other, _)| !other.gcd(&base).is_one()) {
            None if base.is_one() => {}
            None => done.push((base, exponent)),
            Some(place) => {
                let (other, its_exponent) = done.swap_remove(place);
                let common = (&other).gcd(&base);
                let sum = &exponent + &its_exponent;
                open.extend([(base / &common, exponent), (other / &common, its_exponent), (common, sum)]);
            }
        }
    }
    done
}

/// The same power, of a base that is no square, no cube, and no power by a prime of the exponent's denominator.
fn lowest_base(mut base: UBig, mut exponent: Rational) -> (UBig, Rational) {
    if base < TRIAL_LIMITS[0].pow(2).into() {
        return (base, exponent);
    }
    let order = usize::try_from(exponent.denominator()).unwrap_or(1);
    for prime in primes::divisors(order).into_iter().chain([2, 3]) {
        while let Some(root) = Some(base.nth_root(prime)).filter(|root| root.pow(prime) == base) {
            base = root;
            exponent *= Rational::from(prime);
        }
    }
    (base, exponent)
}

#[cfg(test)]
mod tests {
    use super::*;

    fn root(radicand: UBig, order: u8) -> (Rational, Surd) {
        Surd::power(&radicand.into(), &(Rational::ONE / Rational::from(order)))
    }

    #[test]
    fn powers_of_large_primes_come_out_alone_and_in_products() {
        let [p, q] = [1_000_003u32, 2_147_483_647].map(UBig::from);
        let (rational, surd) = root(q.pow(4) * 12u8, 2);
        assert_eq!((rational, surd), (Rational::from(q.pow(2) * 2u8), root(3u8.into(), 2).1));
        // Neither radicand shows its primes, but the two together do.
        let (rational, surd) = root(p.pow(3) * &q, 3).1.times(&root(q.pow(2), 3).1);
        assert_eq!((rational * root(q.pow(2), 3).0, surd), (Rational::from(p * q), Surd::default()));
    }
}
