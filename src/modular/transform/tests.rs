//! Convolutions against their definition, at every SIMD level.

use super::butterflies::ROOT;
use super::*;
use crate::Options;
use crate::context::Random;
use crate::simd::levels;

#[test]
fn a_product_is_exact_on_both_sides_of_three_quarters_of_its_transform() {
    let mut random = Random::new(5);
    let mut table = Vec::new();
    let short = levels().into_iter().flat_map(|level| [7, 8, 9, 12, 13].map(|bits| (level, bits)));
    // Two threads share the longest, in two blocks or in four.
    for (level, bits) in short.chain([18, 19].map(|bits| (Level::new(), bits))) {
        for needed in [3 << (bits - 2), (3 << (bits - 2)) + 1] {
            let mut context = Context::new(&Options::new().threads(2));
            context.level = level;
            let size = cast::count((CAPACITY / (needed / 3) as f64).sqrt()) as u64;
            let operands = [needed / 3, needed + 1 - needed / 3]
                .map(|length| Vec::from_iter((0..length).map(|_| random.nonzero(size) as f64)));
            let mut cyclic = Cyclic::in_table(needed, table).truncated(needed);
            assert_eq!(cyclic.used < cyclic.length, bits > 7 && needed % 2 == 0);
            let write =
                |which: usize, data: &mut [f64]| data[..operands[which].len()].copy_from_slice(&operands[which]);
            cyclic.transform_both(&context, &write).unwrap();
            let product = cyclic.product_of_transforms(&context).unwrap();
            for k in (0..needed).step_by(needed / 16 + 1).chain([needed - 1]) {
                let terms = operands[0].iter().zip(0..=k).filter_map(|(a, i)| Some(a * operands[1].get(k - i)?));
                assert_eq!(product[k], terms.sum::<f64>());
            }
            table = cyclic.into_table();
        }
    }
}

#[test]
fn every_level_and_length_convolves_exactly_up_to_the_capacity() {
    assert_eq!(power(ROOT, LONGEST as u64 / 2), PRIME - 1);
    let mut random = Random::new(4);
    for (level, length) in levels().into_iter().flat_map(|level| (6..17).map(move |bits| (level, 1 << bits))) {
        let size = cast::count((CAPACITY / length as f64).sqrt()) as u64;
        for extreme in [false, true] {
            let mut draw = |_| if extreme { size.cast_signed() } else { random.nonzero(size) } as f64;
            let (a, b): (Vec<f64>, Vec<f64>) = ((0..length).map(&mut draw).collect(), (0..length).map(draw).collect());
            let mut cyclic = Cyclic::new(length);
            cyclic.operands().0.copy_from_slice(&a);
            cyclic.operands().1.copy_from_slice(&b);
            let product = cyclic.multiply(level);
            for k in (0..length).step_by(length / 64 + 1) {
                assert_eq!(product[k], (0..length).map(|i| a[i] * b[(length + k - i) % length]).sum::<f64>());
            }
        }
    }
}
