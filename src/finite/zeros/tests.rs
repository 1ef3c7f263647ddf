//! The methods for sparse polynomials against the dense one, which multiplies its roots back.

use super::*;
use crate::context::Random;
use crate::structure::tests::prime;

/// A product of binomials and trinomials, some of them repeated, in a power of the variable.
fn planted(prime: &Prime, random: &mut Random) -> Sparse {
    let stretch = [1, 1, 2, 3, 4, 6, 10][usize::try_from(random.below(7)).unwrap()];
    let mut terms = vec![(0, IBig::ONE)];
    for _ in 0..=random.below(3) {
        let mut factor = vec![(0, IBig::from(random.nonzero(2)))];
        factor.extend((0..=random.below(2)).map(|_| (stretch * (1 + random.below(14)), random.nonzero(2).into())));
        for _ in 0..=random.below(4) {
            let pairs = terms.iter().flat_map(|(e, a)| factor.iter().map(move |(d, b)| (e + d, a * b)));
            terms = Sparse::new(prime, pairs.collect()).0;
        }
    }
    Sparse(terms)
}

#[test]
fn folding_finds_the_roots_and_multiplicities_that_gcds_do() {
    let context = &Context::default();
    let mut random = Random::new(8);
    for p in [2, 3, 5, 7, 13, 37, 97, 433, 7681, 8_388_673, (1 << 61) - 1] {
        let prime = &prime(p);
        for _ in 0..60 {
            let mut f = planted(prime, &mut random);
            f.lower();
            if f.degree() == 0 {
                continue;
            }
            let expected = gathered(dense::roots(prime, f.to_monic(prime).unwrap(), context).unwrap()).unwrap();
            let multiplicities = Multiplicities::new(&prime.ring, &f, context).unwrap();
            for (root, times) in &expected {
                assert_eq!(multiplicities.of(root, context), Ok(*times), "{f:?} modulo {p}");
            }
            for searches in [false, true].into_iter().filter(|&searches| p > 2 && (p < 10_000 || !searches)) {
                let folded = Folded::of(prime, &f);
                let search = searches.then(|| u64::try_from(&folded.order).unwrap());
                let found = in_prime_field(prime, Unfolding { prime, f: &f, folded, search, context }, context);
                assert_eq!(found.as_ref(), Ok(&expected), "{f:?} modulo {p}");
            }
        }
    }
}

#[test]
fn a_candidate_that_is_no_root_or_comes_twice_is_refused() {
    let offer = |candidates: &[(u8, u64)]| accept(candidates.iter().map(|&(x, times)| (x.into(), times)).collect());
    assert!(offer(&[(3, 1), (2, 5)]).is_ok());
    for wrong in [&[(3, 1), (2, 0)][..], &[(3, 1), (2, 5), (3, 1)]] {
        assert!(matches!(offer(wrong), Err(Error::Internal(_))), "{wrong:?}");
    }
}
