//! Measures the figures of the [cost model](crate::cost) that belong to the processor.

use std::hint::black_box;
use std::time::Instant;

use crate::approx::{Arithmetic, Big, Real};
use crate::cast::Narrow;
use crate::context::{Context, Random};
use crate::interpolation::Direction;
use crate::modular::{Digits, Ring, Small, Word, primes};
use crate::poly::Poly;
use crate::{Options, Reader, cost};

/// The least nanoseconds for one of the `steps` of `job`, over many runs.
fn time<T>(steps: usize, mut job: impl FnMut() -> T) -> f64 {
    let once = |_| {
        let start = Instant::now();
        black_box(job());
        start.elapsed().as_secs_f64()
    };
    (0..200).map(once).fold(f64::INFINITY, f64::min) * 1e9 / steps as f64
}

#[test]
#[ignore = "it reads the clock, and means something only in a release build on a quiet machine"]
fn the_stated_costs_are_near_those_of_this_processor() {
    let (mut random, context) = (Random::new(1), Context::new(&Options::new().threads(2)));
    let (word, small) = (Word::new(primes::below(1 << 50).next().unwrap()), Small::new(1_048_583, context.level));
    let words: Vec<u64> = (0..4096).map(|_| word.encode(random.word())).collect();
    let doubles: Vec<f64> = words.iter().map(|&n| small.small(n.narrow())).collect();
    let (mut values, mut sums, mut products) = (words.clone(), [0; 64], [0.0; 239]);
    let big = Big::from_f64(3.0, 256).recip();
    let integers: Vec<_> = words[..256].iter().map(|&n| dashu_int::IBig::from(n).pow(4)).collect();
    let digits = Digits::from_integers(&small, &integers, 8, &context).unwrap();
    let names = ["a", "b", "c", "d", "e", "f", "g", "h"];
    let exponents = (0..8 * 50_000).map(|_| random.below(12).narrow()).collect();
    let f = Poly::from_terms(8, exponents, (0..50_000).map(|_| random.nonzero(1 << 30).into()).collect());
    let (text, direction) = (f.to_text(&names), Direction::along(&f.degrees(), 0, 1));

    let figures = [
        (
            "LANE_PRODUCT",
            cost::LANE_PRODUCT,
            time(120 * 120, || small.convolve(&doubles[..120], &doubles[..120], 0, &mut products)),
        ),
        (
            "LANE_RESIDUE",
            cost::LANE_RESIDUE,
            time(4096 * 64, || word.add_power_sums(context.level, &mut values, &words, &mut sums)),
        ),
        ("WORD_PRODUCT", cost::WORD_PRODUCT, time(4096, || word.dot(black_box(&words), &words))),
        ("WORD_RESIDUE", cost::WORD_RESIDUE, time(4096, || word.add_multiple(&mut values, &words[0], &words))),
        (
            "BIG_PRODUCT",
            cost::BIG_PRODUCT,
            time(100, || (0..100).fold(big.clone(), |sum, _| big.add_product(&sum, &big))),
        ),
        ("ADIC_DIGIT", cost::ADIC_DIGIT, time(256 * 8, || digits.times(&small, &digits, 0..511, 8))),
        ("EXPONENT", cost::EXPONENT, time(8 * f.len(), || direction.form().extent(&f))),
        ("TERM", cost::TERM, time(f.len(), || f.part(0..f.len(), 0))),
        ("BYTE", cost::BYTE, time(text.len(), || Reader::new().threads(1).read(&text))),
        ("THREAD", cost::THREAD, time(1, || context.map(0..2, f64::MAX, Ok))),
    ];
    for (name, stated, measured) in figures {
        println!("{name:14} stated {stated:9} measured {measured:12.3}");
    }
    assert!(figures.iter().all(|(_, stated, measured)| (0.25..4.0).contains(&(measured / stated))));
}
