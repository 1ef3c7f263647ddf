//! The choice of the field that a job works in.

use dashu_base::BitTest;
use dashu_int::IBig;

use super::Prime;
use super::cubic::Cubic;
use super::zech::Zech;
use crate::context::Context;
use crate::error::{Error, Result};
use crate::modular::{Finite, Long, Small};

/// Larger tables take longer to build and to read than a cubic extension does to multiply.
const CACHED_TABLES: u64 = 1 << 17;

/// Work that is the same in every field.
pub(crate) trait Job {
    type Output;

    /// Whether it is worth compiling for two more widths of prime.
    const IS_SMALL: bool = false;

    fn run<R: Finite>(self, field: &R) -> Result<Self::Output>;
}

/// Runs a job in the field of an odd prime.
pub(super) fn in_prime_field<J: Job>(prime: &Prime, job: J, context: &Context) -> Result<J::Output> {
    let value = &prime.value;
    let level = context.level;
    match (prime.small, value.bit_len()) {
        (Some(small), _) if small >> Small::BITS == 0 => job.run(&Small::new(small.into(), level)),
        (_, ..=64) => job.run(&Long::<1>::new(value, level)),
        (_, ..=128) if const { J::IS_SMALL } => job.run(&Long::<2>::new(value, level)),
        (_, ..=256) => job.run(&Long::<4>::new(value, level)),
        (_, ..=512) if const { J::IS_SMALL } => job.run(&Long::<8>::new(value, level)),
        _ => job.run(&Long::<16>::new(value, level)),
    }
}

/// Runs a job in a field with this many `elements`, or else in the largest that there is. They are more than 2.
pub(crate) fn in_extension<J: Job>(prime: &Prime, elements: u64, job: J, context: &Context) -> Result<J::Output> {
    let Some(p) = prime.small.filter(|&p| u64::from(p) < elements && p >> Small::BITS == 0) else {
        return in_prime_field(prime, job, context);
    };
    let most = Zech::LARGEST.ilog(p.into());
    let degree = ((elements - 1).ilog(p.into()) + 1).min(most.max(3));
    match degree <= 3 && u128::from(p).pow(degree) > CACHED_TABLES.into() {
        true => job.run(&Cubic::new(Small::new(p.into(), context.level), context)?),
        false => job.run(&*Zech::shared(p, degree)),
    }
}

/// The residues that these elements are, which must lie in the prime field.
pub(super) fn integers<R: Finite>(field: &R, elements: &[R::Elem]) -> Result<Vec<IBig>> {
    let mut integers = Vec::with_capacity(elements.len());
    for element in elements {
        integers.push(field.integer(element).ok_or(Error::Internal("a number lies outside the prime field"))?);
    }
    Ok(integers)
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::context::Random;
    use crate::modular::{dense, factor};

    /// Checks the field's laws, and gives its order.
    struct Laws;

    impl Job for Laws {
        type Output = u128;

        fn run<R: Finite>(self, field: &R) -> Result<u128> {
            let mut random = Random::new(1);
            let mut drawn: Vec<_> = (0..400).map(|_| field.draw_unit(&mut random)).collect();
            for pair in drawn.chunks(2) {
                let ([a, b], p) = ([&pair[0], &pair[1]], field.characteristic());
                assert_eq!(field.mul(a, &field.invert(a).unwrap()), field.one());
                assert_eq!(field.long_power(a, &field.order()), *a);
                let frobenius = |a: &R::Elem| field.long_power(a, &p);
                assert_eq!(frobenius(&field.sub(a, b)), field.sub(&frobenius(a), &frobenius(b)));
                assert_eq!(field.integer(a).is_some(), frobenius(a) == *a);
            }
            drawn[7] = R::Elem::default();
            let sum = drawn.windows(2).fold(R::Elem::default(), |sum, w| field.add(&sum, &field.mul(&w[0], &w[1])));
            assert_eq!(field.dot(&drawn, &drawn[1..]), sum);
            let roots = field.powers(&drawn[0], 3);
            let f = roots.iter().fold(vec![field.one()], |f, c| dense::multiply(field, &f, &[c.clone(), field.one()]));
            assert_eq!(factor::factor(field, &f, &Context::default())?.len(), 3);
            Ok(field.order().try_into().unwrap())
        }
    }

    #[test]
    fn every_extension_is_a_field_of_the_size_asked_for_or_the_largest() {
        for (p, elements, degree) in [
            (2u32, 256, 8),
            (2, u64::MAX, 22),
            (3, 300, 6),
            (3, u64::MAX, 13),
            (17, 4000, 3),
            (43, u64::MAX, 4),
            (47, u64::MAX, 3),
            (359, 1000, 2),
            (367, 1000, 3),
            (8_388_593, u64::MAX, 3),
            (8_388_617, u64::MAX, 1),
        ] {
            let order = in_extension(&Prime::new(&p.into()).unwrap(), elements, Laws, &Context::default());
            assert_eq!(order, Ok(u128::from(p).pow(degree)));
        }
    }
}
