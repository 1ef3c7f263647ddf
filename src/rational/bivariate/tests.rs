//! The proofs of a split, and planted factors on fibres that mislead.

use super::*;
use crate::Options;
use crate::context::Random;
use crate::rational::tests::poly;

const METHODS: [Method; 3] = [Method::Auto, Method::Modular, Method::Numeric];

fn split_at<'a>(f: &'a Poly, y: i64, context: &Context) -> Split<'a> {
    let Contents::None(f) = Contents::of(f, context).unwrap() else { panic!("it has a content") };
    Split::new(f, y, context).unwrap()
}

fn sorted(powers: impl IntoIterator<Item = (Poly, u64)>) -> Vec<(Poly, u64)> {
    let mut powers: Vec<_> = powers.into_iter().map(|(g, power)| (g.primitive(), power)).collect();
    Poly::sort_canonically(&mut powers);
    powers
}

fn listed(factors: Factors) -> Vec<(Poly, u64)> {
    sorted(factors.into_powers().into_iter().map(|(g, power)| (g.into_poly(), power)))
}

/// The parts that the split proves, and those that it does not.
fn outcome(split: Split) -> [Vec<Poly>; 2] {
    let mut open = Vec::new();
    let proved = split.finish(|part| {
        open.push(part.primitive());
        Ok(Factors::none())
    });
    [listed(proved.unwrap()).into_iter().map(|(g, _)| g).collect(), open]
}

fn assert_finds(planted: &[(Poly, u64)], method: Method, seed: u64) {
    let context = Context::new(&Options::new().method(method).seed(seed));
    let each = planted.iter().flat_map(|(g, power)| (0..*power).map(move |_| g));
    let f = each.fold(poly("1"), |f, g| f.multiply(g, &context).unwrap()).primitive();
    assert_eq!(
        listed(factor(&f, crate::rational::factors_of, &context).unwrap()),
        sorted(planted.to_vec()),
        "{method:?}, seed {seed}"
    );
}

#[test]
fn a_reducible_part_is_never_proved() {
    let (context, f) = (Context::default(), poly("(x + y + 1)*(x - y + 2)*(x^2 + y + 3)"));
    let (mut split, reducible) = (split_at(&f, 0, &context), poly("(x + y + 1)*(x - y + 2)"));
    assert_eq!(split.offer(vec![(reducible.clone(), vec![0])], &context), Ok(0));
    assert_eq!(split.offer(vec![(poly("x + 2*y + 1"), vec![0])], &context), Ok(0));
    assert_eq!(split.offer(vec![(reducible.clone(), vec![0, 1])], &context), Ok(1));
    assert_eq!(outcome(split), [[poly("x^2 + y + 3")], [reducible]]);
}

#[test]
fn a_count_proves_nothing_until_it_is_met_and_nothing_taken_before() {
    let (context, early) = (Context::default(), poly("(x + y + 5)*(x - y + 6)"));
    let (g, h) = (poly("x^2 + y - 1"), poly("x^2 + y^3 - 4"));
    let f = early.multiply(&g, &context).unwrap().multiply(&h, &context).unwrap();
    for is_met in [false, true] {
        let mut split = split_at(&f, 0, &context);
        assert_eq!(split.offer(vec![(early.clone(), vec![4, 5])], &context), Ok(1));
        assert_eq!(split.count(crate::modular::primes::fields(), 12, &context).unwrap().unwrap().len(), 2);
        if is_met {
            assert_eq!(split.offer(vec![(g.clone(), vec![1, 2])], &context), Ok(1));
        }
        assert_eq!(split.is_complete(), is_met);
        let [proved, open] = outcome(split);
        assert_eq!((proved.len(), open.len(), &open[0]), if is_met { (2, 1, &early) } else { (0, 2, &early) });
    }
}

#[test]
fn a_fibre_that_is_a_power_proves_nothing() {
    let (context, f) = (Context::default(), poly("(x^2 + y + 1)*(x^2 - y + 1)"));
    let mut split = split_at(&f, 0, &context);
    assert_eq!(split.offer(vec![(poly("x^2 + y + 1"), vec![0])], &context), Ok(0));
    assert!(!split.is_complete());
    assert_eq!(outcome(split), [vec![], vec![f.clone()]]);
}

#[test]
fn the_engines_merge_a_fibre_that_splits_too_far() {
    let (g, h) = (poly("x^2 + x*y + y^3 - 1"), poly("x^3 - 4*x + x*y^2 + 5*y"));
    let f = g.multiply(&h, &Context::default()).unwrap();
    for (method, extend) in
        [(Method::Numeric, numeric::extend as fn(&mut Split, _, &Context) -> _), (Method::Modular, hensel::extend)]
    {
        let context = Context::default();
        let mut split = split_at(&f, 0, &context);
        extend(&mut split, 0, &context).unwrap();
        let [proved, open] = outcome(split);
        // Only the exact null space bounds the number of factors.
        assert_eq!(proved.is_empty(), method == Method::Numeric);
        assert_eq!(
            sorted(proved.into_iter().chain(open).map(|part| (part, 1))),
            sorted([(g.clone(), 1), (h.clone(), 1)])
        );
        assert_eq!(context.methods(), [method]);
    }
}

#[test]
fn misleading_fibres_leads_and_contents_are_survived() {
    let cases: [&[(&str, u64)]; 7] = [
        // The roots meet at every small y.
        &[("x - y^5 + 5*y^3 - 4*y + 1", 2), ("x + y^5 - 5*y^3 + 4*y + 1", 1), ("x^2 + y^13 + 3", 3)],
        // The series has a long gap, so that it looks finished.
        &[("x^2 + x*y^30 + y + 2", 1), ("x^3 + y^29 + x + 1", 1)],
        // The fibres have large contents.
        &[("2^90*x^2 + (x + 1)*y^14 + 2^90", 1), ("3^70*x^3 + x*y^2 + y + 3^70*2", 2)],
        &[("(y^9 - y)*x^2 + x + y", 3), ("(y^2 + 1)^4*x + y^3 + 2", 1), ("y^2 + 1", 2), ("x^2 - 2", 1)],
        // A coefficient is 1 modulo the first prime.
        &[("x^2 + (2^60 - 92)*x*y + y^2 + 3", 1), ("x^3 + (2^60 - 93)*y^4 + y + 1", 2)],
        &[("x^2 - y", 1), ("x^2 - y - 1", 1), ("x^2 - y^3", 2), ("x^2 + y", 2)],
        &[("x*y + x + 1", 17)],
    ];
    for (seed, case) in (0..3).flat_map(|seed| cases.map(|case| (seed, case))) {
        let planted: Vec<_> = case.iter().map(|&(text, power)| (poly(text), power)).collect();
        METHODS.into_iter().for_each(|method| assert_finds(&planted, method, seed));
    }
}

#[test]
fn planted_powers_are_found() {
    let mut random = Random::new(3);
    for seed in 0..150 {
        // Eisenstein's criterion at 2 makes each irreducible over ℚ(y).
        let mut draw = |index: u64| {
            let (degrees, bits) = ([1 + random.below(4), 1 + random.below(7)], 1 + random.below(1 + seed % 40));
            let mut text = format!("x^{}*(1 + 2*y^{})", degrees[0] + 1, random.below(4));
            for (i, j) in (1..=degrees[0]).flat_map(|i| (0..=degrees[1]).map(move |j| (i, j))) {
                text += &format!(" + ({})*x^{i}*y^{j}", 2 * random.nonzero(1 << bits) * random.nonzero(2).max(0));
            }
            (poly(&format!("{text} + 2*{}*y", 6 * index + 1)), 1 + random.below(3) / 2 * (1 + seed % 3))
        };
        let planted: Vec<_> = (0..2 + seed % 3).map(&mut draw).map(|(g, power)| (g.primitive(), power)).collect();
        let context = Context::default();
        if planted.iter().all(|(g, _)| matches!(Contents::of(g, &context), Ok(Contents::None(_)))) {
            METHODS.into_iter().for_each(|method| assert_finds(&planted, method, seed));
        }
    }
}
