//! Planted roots, whose discs are checked exactly.

use dashu_int::IBig;

use super::*;
use crate::approx::Point;
use crate::context::{Context, Random};
use crate::{integer, simd};

/// The real and imaginary parts of the product of the 2^shift·x − root, for roots given in units of 2^−shift.
fn planted(roots: &[Point], shift: usize) -> [Vec<IBig>; 2] {
    let mut f = [vec![IBig::ONE], vec![IBig::ZERO]];
    for root in roots {
        let mut next = f.clone().map(|part| [vec![IBig::ZERO], part.iter().map(|c| c << shift).collect()].concat());
        for (k, (re, im)) in f[0].iter().zip(&f[1]).enumerate() {
            next[0][k] -= re * &root.re - im * &root.im;
            next[1][k] -= re * &root.im + im * &root.re;
        }
        f = next;
    }
    f
}

/// Nested clusters of roots, at several sizes.
fn scatter(random: &mut Random, shift: usize) -> Vec<Point> {
    let mut roots: Vec<Point> = Vec::new();
    let number = |random: &mut Random, bits: usize| IBig::from(random.nonzero(1 << 20)) << bits;
    for _ in 0..1 + random.below(8) {
        let (centre, bits) = (roots.last().filter(|_| random.below(2) == 0).cloned(), random.below(2 * shift as u64));
        let bits = usize::try_from(bits).unwrap();
        for _ in 0..1 + random.below(7) {
            let im = if random.below(3) == 0 { IBig::ZERO } else { number(random, bits) };
            roots.push(Point::integer(number(random, bits), im).plus(&centre.clone().unwrap_or_default()));
        }
    }
    roots
}

#[test]
fn each_planted_root_is_in_one_disc_before_and_after_refining() {
    let (mut random, mut context, levels) = (Random::new(5), Context::default(), simd::levels());
    for round in 0..30 * levels.len() {
        context.level = levels[round % levels.len()];
        let (shift, is_real) = ([10, 100, 700][round / 8 % 3], round / 4 % 2 == 0);
        let mut roots = scatter(&mut random, shift);
        let mirrored = roots.iter().filter(|z| is_real && !z.im.is_zero()).map(|z| Point { im: -&z.im, ..z.clone() });
        roots.extend(mirrored.collect::<Vec<_>>());
        let [re, im] = planted(&roots, shift);
        let solver = Solver::new(&re, &im);
        roots.retain(|z| !solver.is_real || !integer::is_negative(&z.im));
        roots.iter_mut().for_each(|z| z.exponent = -i64::try_from(shift).unwrap());
        let mut found = solver.isolate(&context).unwrap();
        for _ in 0..2 {
            assert_eq!(found.len(), roots.len(), "round {round}");
            for z in &roots {
                let distance = |root: &Isolated| root.disc.centre.minus(z).log2();
                let own: Vec<_> = found.iter().filter(|root| distance(root) <= root.disc.radius as f64).collect();
                assert_eq!(own.len(), 1, "round {round}");
                assert!(!solver.is_real || own[0].disc.centre.im.is_zero() == z.im.is_zero());
                assert_eq!(roots.iter().filter(|other| other.minus(z).log2() < own[0].room as f64).count(), 1);
            }
            solver.refine(found.iter_mut().map(|root| (-2000, root)), &context).unwrap();
            assert!(found.iter().all(|root| root.disc.radius <= -2000));
        }
    }
}
