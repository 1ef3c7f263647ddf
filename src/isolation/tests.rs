//! Planted roots, whose discs are checked exactly.

use std::f64::consts::TAU;

use dashu_int::IBig;

use super::meter::{BATCH, Meter};
use super::node::Node;
use super::*;
use crate::approx::{Complex, Point};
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

/// `f` times xⁿ − 2^(n·`bits`).
fn with_circle(f: &[IBig], n: usize, bits: usize) -> Vec<IBig> {
    let mut product = vec![IBig::ZERO; f.len() + n];
    for (k, c) in f.iter().enumerate() {
        product[k + n] += c;
        product[k] -= c << (n * bits);
    }
    product
}

/// The root of that circle with this `index`, to 48 bits.
fn on_circle(index: usize, n: usize, bits: i64) -> Point {
    let z = Complex::<f64>::polar(1.0, TAU * index as f64 / n as f64, 0);
    Point::from_f64([z.re, z.im], bits)
}

#[test]
fn thousands_of_roots_on_circles_and_a_close_pair_are_each_in_one_disc() {
    let mut context = Context::default();
    let pair = [0, 1].map(|k| Point::integer((IBig::from(5) << 200) + k, IBig::ZERO));
    // The circle of radius 2²⁰⁰ needs a frame of its own, and so does the pair.
    let circles = [(1500, 0), (1201, 1), (40, 200)];
    let [close, _] = planted(&pair, 200);
    let f = circles.iter().fold(close, |f, &(n, bits)| with_circle(&f, n, bits));
    for level in simd::levels() {
        context.level = level;
        let found = Solver::new(&f, &[]).isolate(&context).unwrap();
        assert_eq!(found.len(), 751 + 601 + 21 + 2);
        let count = |z: &Point, doubt: i64| {
            let holds = |root: &&Isolated| root.disc.centre.offset_from(z).top() <= root.disc.radius.max(doubt);
            found.iter().filter(holds).count()
        };
        for (n, bits) in circles.map(|(n, bits)| (n, i64::try_from(bits).unwrap())) {
            assert!((0..=n / 2).all(|index| count(&on_circle(index, n, bits), bits - 46) == 1));
        }
        assert!(pair.iter().all(|z| count(&Point { exponent: -200, ..z.clone() }, -1000) == 1));
    }
}

#[test]
fn the_proof_refuses_nodes_that_miss_a_root_or_are_too_rough() {
    let context = Context::default();
    // The first degree has no tree, and the second has one.
    for n in [300, 3000] {
        let solver = Solver::new(&with_circle(&[IBig::ONE], n, 0), &[]);
        let is_proved = |change: &dyn Fn(&Point, &Point) -> Point| {
            let node = |index| Node { at: on_circle(index, n, 0), ..Node::default() };
            let mut nodes: Vec<Node> = (0..n).map(node).collect();
            nodes[7].at = change(&nodes[7].at, &nodes[n / 2].at);
            let mut meter = Meter::new(n, &context);
            frame::cover(&mut nodes, &Point::integer(IBig::ONE, IBig::ZERO), &mut meter).unwrap();
            solver.weigh(&mut nodes, &mut meter).unwrap();
            nodes.iter().all(Node::is_apart)
        };
        let nudge = |exponent| Point { re: IBig::ONE, im: IBig::ONE, exponent };
        assert!(is_proved(&|own, _| own.plus(&nudge(-40))));
        assert!(!is_proved(&|own, _| own.plus(&nudge(-18))));
        assert!(!is_proved(&|_, other| other.clone()));
        assert!(!is_proved(&|_, other| other.plus(&nudge(-45))));
        assert!(!is_proved(&|own, _| own.plus(&nudge(300))));
    }
}

#[test]
fn batches_grow_only_when_there_would_be_hundreds() {
    assert_eq!([0, 1, 256 * BATCH, 256 * BATCH + 1].map(batch_length), [BATCH, BATCH, BATCH, 2 * BATCH]);
}
