//! Every method against the naive product, on both sides of each threshold.

use dashu_int::IBig;

use super::keys::Layout;
use super::kronecker::Packing;
use super::row_division::{Room, Stop};
use super::shape::{Quotient, Shape};
use super::{digits, grid, image, kronecker, pairs, plan};
use crate::cast::Narrow;
use crate::context::{Context, Random};
use crate::modular::transform::PRIME;
use crate::poly::Poly;
use crate::{Error, Options, limits, simd};

mod edges;
mod packed;

/// A coefficient of about `bits` bits, often at the very end of its range.
fn coefficient(random: &mut Random, bits: usize) -> IBig {
    let full = (0..=bits / 64).fold(IBig::ZERO, |n, _| (n << 64) + random.word()) >> (64 - bits % 64);
    let size = [full + 1u8, (IBig::ONE << bits) - u8::from(bits > 0), IBig::ONE << bits];
    &size[random.below(3).narrow::<usize>()] * random.nonzero(1)
}

fn draw(random: &mut Random, arity: usize, degree: u64, terms: usize, bits: usize) -> Poly {
    let exponents = (0..terms * arity).map(|_| random.below(degree + 1).narrow()).collect();
    let f = Poly::from_terms(arity, exponents, vec![IBig::ONE; terms]);
    f.map_coefficients(|_, _| coefficient(random, bits))
}

fn naive(f: &Poly, g: &Poly) -> Poly {
    let pairs = f.terms().flat_map(|a| g.terms().map(move |b| (a, b)));
    let exponents = pairs.clone().flat_map(|((a, _), (b, _))| a.iter().zip(b).map(|(a, b)| a + b)).collect();
    Poly::from_terms(f.arity(), exponents, pairs.map(|((_, a), (_, b))| a * b).collect())
}

fn naive_powers(arity: usize, powers: &[(&Poly, u64)]) -> Poly {
    let factors = powers.iter().flat_map(|&(base, power)| (0..power).map(move |_| base));
    factors.fold(Poly::constant(arity, IBig::ONE), |product, factor| naive(&product, factor))
}

/// `1 + x₀ + x₁ + …` or `x₀ + x₁ + …` to a power, with other coefficients.
fn simplex(random: &mut Random, arity: usize, degree: u64, is_homogeneous: bool, bits: usize) -> Poly {
    let one = Poly::constant(arity, IBig::from(u8::from(!is_homogeneous)));
    let sum = Poly::sum(arity, (0..arity).map(|variable| Poly::variable(arity, variable)).chain([one]));
    naive_powers(arity, &[(&sum, degree)]).map_coefficients(|_, _| coefficient(random, bits))
}

/// `f` with one term changed: by one, by the transform's prime, or to nothing.
fn spoiled(f: &Poly, random: &mut Random) -> [Poly; 3] {
    let term = random.below(f.len() as u64).narrow();
    let changes = [IBig::ONE, IBig::from(PRIME), -&f.coefficients()[term]];
    changes.map(|change| Poly::sum(f.arity(), [f.clone(), Poly::monomial(f.exponents(term), change)]))
}

/// The spoiled products that have the degrees of the true one, with their shapes.
fn lookalikes(f: &Poly, random: &mut Random) -> impl Iterator<Item = (Poly, Shape)> {
    let outline = |shape: &Shape| (shape.degrees.clone(), shape.lowest, shape.highest);
    let own = outline(&Shape::of(f));
    spoiled(f, random)
        .map(|f| (Shape::of(&f), f))
        .into_iter()
        .filter(move |(shape, _)| outline(shape) == own)
        .map(|(a, b)| (b, a))
}

fn check_all(f: &Poly, g: &Poly, random: &mut Random, context: &Context) {
    let product = naive(f, g);
    assert_eq!(f.multiply(g, context).as_ref(), Ok(&product));
    assert_eq!(product.divide(g, context), Ok(Some(f.clone())));
    assert_eq!(product.divide(f, context), Ok(Some(g.clone())));
    assert_eq!(product.is_product_of(&[(f, 1), (g, 1)], context), Ok(true));
    for wrong in spoiled(&product, random) {
        assert_eq!(wrong.is_product_of(&[(f, 1), (g, 1)], context), Ok(false));
        assert!(g.len() == 1 || wrong.divide(g, context) == Ok(None));
    }
}

const WIDTHS: [usize; 21] = [0, 1, 22, 24, 26, 28, 30, 51, 52, 53, 54, 56, 57, 63, 64, 106, 107, 128, 161, 214, 400];

#[test]
fn products_and_quotients_agree_with_the_naive_ones_at_every_shape_and_width() {
    let (mut random, context) = (Random::new(3), Context::new(&Options::new().threads(3)));
    let shapes = [
        (0, 0, 1),
        (1, 50, 60),
        (1, 9999, 9),
        (1, 1 << 29, 12),
        (2, 12, 90),
        (2, 5, 4),
        (2, 3, 1),
        (3, 4, 40),
        (5, 2, 5),
        (9, 999, 12),
        (9, 1 << 29, 7),
        (31, 1, 4),
        (32, 1, 4),
        (70, 3, 9),
    ];
    for (arity, degree, terms) in shapes {
        for bits in WIDTHS {
            for other in [bits, 1, WIDTHS[random.below(21).narrow::<usize>()]] {
                let (f, g) =
                    (draw(&mut random, arity, degree, terms, bits), draw(&mut random, arity, degree, terms + 1, other));
                check_all(&f, &g, &mut random, &context);
            }
        }
    }
    for bits in [[1670, 1680], [1680, 1730], [5000, 3], [9000, 4000]] {
        let [f, g] = bits.map(|bits| draw(&mut random, 2, 3, 6, bits));
        check_all(&f, &g, &mut random, &context);
    }
}

#[test]
fn sums_that_reach_their_bound_stay_exact() {
    let (mut random, context) = (Random::new(1), Context::default());
    for (bits, terms) in (20..60).chain([106, 107]).flat_map(|bits| [4, 8, 32, 255].map(|terms| (bits, terms))) {
        let f = Poly::from_dense(1, 0, vec![(IBig::ONE << bits) - 1; terms]);
        check_all(&f, &Poly::from_dense(1, 0, vec![-(IBig::ONE << bits); terms]), &mut random, &context);
    }
}

#[test]
fn every_layout_of_a_sheet_gives_the_same() {
    let (mut random, context) = (Random::new(4), Context::new(&Options::new().threads(3)));
    // Small coefficients cancel, so that some sums have columns which the product lacks.
    for (degree, terms, bits) in
        (0..150).map(|n| (1 + n % 3, 2 + n.narrow::<usize>() % 13, [0, 0, 0, 70][n.narrow::<usize>() % 4]))
    {
        let f = draw(&mut random, 4, degree, terms, bits);
        let mirrored = f.clone().map_coefficients(|exponents, c| if exponents[3] % 2 == 1 { -c } else { c });
        for g in [mirrored, draw(&mut random, 4, degree, terms, bits)] {
            let (product, room) = (naive(&f, &g), Room { degrees: &f.degrees(), bits: 106, terms });
            for layout in (0..=4).map(|split| Layout::split_at(&product.degrees(), split)) {
                let pack = |f: &Poly| pairs::pack(f, f.height(), &layout, &context).unwrap();
                let found = pack(&f).times(&g, &layout, &context).unwrap().unwrap();
                assert_eq!(found.unpack(&layout, &context).as_ref(), Ok(&product));
                assert_eq!(found.is(&product, product.height(), &layout, &context), Ok(true));
                let quotient = found.over(&g, room, &layout, &context).ok().unwrap();
                assert_eq!(quotient.unpack(&layout, &context).as_ref(), Ok(&f));
                for (wrong, shape) in lookalikes(&product, &mut random).filter(|_| g.len() > 1) {
                    assert_eq!(found.is(&wrong, shape.bits, &layout, &context), Ok(false));
                    assert!(matches!(
                        pack(&wrong).over(&g, room, &layout, &context),
                        Err(Stop::Inexact | Stop::TooWide)
                    ));
                }
            }
        }
    }
}

#[test]
fn long_products_and_quotients_are_the_same_on_threads() {
    let (mut random, context) = (Random::new(8), Context::new(&Options::new().threads(3)));
    for (arity, degree, terms, bits) in [(4, 20, 300, 9), (9, 1, 900, 200), (6, 2, 800, 130), (1, 1 << 30, 200, 70)] {
        let [f, g] = [(); 2].map(|()| draw(&mut random, arity, degree - 1 + u64::from(degree < 99), terms, bits));
        check_all(&f, &g, &mut random, &context);
    }
    // The product of two geometric series is known without multiplying.
    for length in [60_000usize, 120_000] {
        let f = Poly::from_dense(1, 0, vec![IBig::from(3); length]);
        let square = Poly::from_dense(1, 0, (1..2 * length).map(|n| IBig::from(9 * n.min(2 * length - n))).collect());
        assert_eq!(f.multiply(&f, &context).as_ref(), Ok(&square));
        assert_eq!(square.is_product_of(&[(&f, 2)], &context), Ok(true));
        assert_eq!(square.divide(&f, &context), Ok(Some(f)));
    }
}

#[test]
fn a_layout_with_too_many_columns_is_thinned_out() {
    let (mut random, context) = (Random::new(2), Context::default());
    let steps = |count: u32| {
        Poly::from_terms(2, (0..count).flat_map(|n| [n % 2, n << 12]).collect(), vec![IBig::ONE; count as usize])
    };
    let (f, g) = (steps(4200), steps(4100));
    let product = f.multiply(&g, &context).unwrap();
    assert_eq!(product.coefficients().iter().sum::<IBig>(), IBig::from(4200 * 4100));
    assert_eq!(image::refutes_product(&product, &product.degrees(), &[(&f, 1), (&g, 1)], &context), Ok(false));
    assert_eq!(spoiled(&product, &mut random)[0].is_product_of(&[(&f, 1), (&g, 1)], &context), Ok(false));
    assert_eq!(product.divide(&g, &context), Ok(Some(f)));
}

type Multiply = fn([&Poly; 2], [&Shape; 2], &Shape, &Context) -> Result<Poly, Error>;
type Check = fn([&Poly; 2], [&Shape; 2], &Poly, &Shape, &Context) -> Result<bool, Error>;
type Divide = fn(&Poly, &Poly, [&Shape; 2], &Shape, &Context) -> Result<Quotient<Poly>, Error>;
const DENSE: [(Multiply, Check, Divide); 2] = [
    (grid::multiply, grid::multiplies_to, grid::divide),
    (kronecker::multiply, kronecker::multiplies_to, kronecker::divide),
];

fn check_dense(f: &Poly, g: &Poly, random: &mut Random, context: &Context) {
    let (product, [a, b]) = (naive(f, g), [f, g].map(Shape::of));
    for (multiply, multiplies_to, divide) in DENSE {
        let whole = Shape::of(&product);
        assert_eq!(multiply([f, g], [&a, &b], &whole, context).as_ref(), Ok(&product));
        assert_eq!(multiplies_to([f, g], [&a, &b], &product, &whole, context), Ok(true));
        let room = whole.over(&b).unwrap();
        assert_eq!(divide(&product, g, [&room, &b], &whole, context), Ok(Quotient::Exact(f.clone())));
        for (wrong, whole) in lookalikes(&product, random) {
            assert_eq!(multiplies_to([f, g], [&a, &b], &wrong, &whole, context), Ok(false));
            assert_eq!(divide(&wrong, g, [&room, &b], &whole, context), Ok(Quotient::Inexact));
        }
    }
}

#[test]
fn the_dense_methods_agree_with_the_naive_product_at_every_level_and_width() {
    let (mut random, mut context) = (Random::new(5), Context::new(&Options::new().threads(3)));
    for level in simd::levels() {
        context.level = level;
        for bits in [[0, 0], [20, 21], [40, 2], [45, 46], [48, 49], [62, 64], [3, 300], [500, 127]] {
            for (arity, degree, terms) in [(1, 70, 60), (1, 127, 9), (2, 9, 80), (3, 3, 5)] {
                let [f, g] = bits.map(|bits| draw(&mut random, arity, degree, terms, bits));
                check_dense(&f, &g, &mut random, &context);
            }
            for (arity, degree, is_homogeneous) in [(2, 9, true), (3, 4, false), (4, 2, true)] {
                let [f, g] = bits.map(|bits| simplex(&mut random, arity, degree, is_homogeneous, bits));
                check_dense(&f, &g.clone().select(&[0, 1]).embed(arity, &[0, 1]), &mut random, &context);
                check_dense(
                    &f.embed(arity + 1, &[0, 2, 3, 4]),
                    &g.embed(arity + 1, &[0, 2, 3, 4]),
                    &mut random,
                    &context,
                );
            }
        }
    }
    let [f, g] = [(); 2].map(|()| simplex(&mut random, 3, 14, false, 100));
    check_dense(&f, &g, &mut random, &context);
}

#[test]
fn a_convolution_in_pieces_is_the_same() {
    let (mut random, context) = (Random::new(6), Context::default());
    for (longest, bits, degree) in [(64, 3, 9), (64, 200, 4), (256, 30, 1), (1024, 70, 12)] {
        let (f, g) = (draw(&mut random, 2, 9, 70, bits), draw(&mut random, 2, degree, 50, bits));
        let (product, shapes) = (naive(&f, &g), [&f, &g].map(Shape::of));
        let degrees = product.degrees();
        let packing = Packing::new(&degrees, shapes.each_ref(), longest).unwrap();
        assert_eq!(packing.multiply([&f, &g], &context).as_ref(), Ok(&product));
        assert_eq!(packing.multiplies_to([&f, &g], &spoiled(&product, &mut random)[0], &context), Ok(false));
    }
}

#[test]
fn the_largest_digits_of_a_convolution_stay_exact() {
    for bits in 17..70 {
        let f = Poly::from_dense(1, 0, vec![(IBig::ONE << bits) / 2 + (IBig::ONE << bits) / 1023; 127]);
        check_dense(&f, &f, &mut Random::new(1), &Context::default());
    }
}

fn dense(coefficients: &[i32]) -> Poly {
    Poly::from_dense(1, 0, coefficients.iter().map(|&c| c.into()).collect())
}

#[test]
fn the_dense_methods_divide_by_a_root_of_unity_and_leave_a_fraction_undecided() {
    let context = Context::default();
    check_dense(&dense(&[1, 1]), &dense(&[-1, 1]), &mut Random::new(1), &context);
    let (f, g) = (dense(&[-4, 0, 1]), dense(&[6, 3]));
    let (whole, own) = (Shape::of(&f), Shape::of(&g));
    for (_, _, divide) in DENSE {
        assert_eq!(divide(&f, &g, [&whole.over(&own).unwrap(), &own], &whole, &context), Ok(Quotient::Undecided));
    }
    assert_eq!(f.divide(&g, &context), Ok(None));
}

#[test]
fn a_quotient_may_be_far_wider_than_its_dividend() {
    let context = Context::default();
    let power = |f: &Poly| naive_powers(1, &[(f, 60)]);
    let mut gap = [0; 17];
    (gap[0], gap[16]) = (-1, 1);
    let (f, g) = (power(&dense(&gap)), dense(&[-1, 1]));
    assert_eq!(f.divide_by_powers(&[(&g, 60)], &context), Ok(Some(power(&dense(&[1; 16])))));
    assert_eq!(f.divide(&power(&g), &context), Ok(Some(power(&dense(&[1; 16])))));
    assert_eq!(f.divide_by_powers(&[(&g, 61)], &context), Ok(None));
}

#[test]
fn chains_of_powers_agree_with_the_naive_ones() {
    let (mut random, context) = (Random::new(7), Context::default());
    for round in 0..300 {
        let (arity, bits) = ([1, 2, 3, 6, 20][round % 5], [0, 3, 30, 120][round % 4]);
        let (mut bases, mut f) = (Vec::new(), Poly::constant(arity, IBig::ONE));
        while bases.len() <= round % 7 && f.len() < 200 {
            let (terms, power) = (1 + random.below(7).narrow::<usize>(), random.below(4));
            let base = draw(&mut random, arity, 2, terms, bits);
            f = naive_powers(arity, &[(&f, 1), (&base, power)]);
            bases.push((base, power));
        }
        let mut powers: Vec<_> = bases.iter().map(|(base, power)| (base, *power)).collect();
        assert_eq!(f.is_product_of(&powers, &context), Ok(true));
        assert_eq!((-f.clone()).is_product_of(&powers, &context), Ok(false));
        let constant = IBig::from(-6);
        assert_eq!(
            f.clone().scaled(&constant).divide_by_powers(&powers, &context),
            Ok(Some(Poly::constant(arity, constant)))
        );
        assert!(spoiled(&f, &mut random).iter().all(|wrong| wrong.is_product_of(&powers, &context) == Ok(false)));
        let (left, divided) = powers.split_at(powers.len() / 2);
        assert_eq!(f.divide_by_powers(divided, &context), Ok(Some(naive_powers(arity, left))));
        powers[0].1 += 1;
        assert!(powers[0].0.is_constant() || f.divide_by_powers(&powers, &context) == Ok(None));
    }
}

#[test]
fn zero_and_powers_past_every_limit_are_answered() {
    let context = Context::default();
    let (zero, one, two, x, f) = (dense(&[]), dense(&[1]), dense(&[2]), dense(&[0, 1]), dense(&[1, 1]));
    assert_eq!(one.is_product_of(&[], &context), Ok(true));
    assert_eq!(one.is_product_of(&[(&zero, 0), (&-one.clone(), u64::MAX - 1)], &context), Ok(true));
    assert_eq!(zero.is_product_of(&[(&f, 2), (&zero, 1)], &context), Ok(true));
    assert_eq!(zero.is_product_of(&[(&f, 2)], &context), Ok(false));
    assert_eq!(f.is_product_of(&[(&f, 1), (&zero, 1)], &context), Ok(false));
    for base in [&two, &x, &f] {
        assert_eq!(f.divide_by_powers(&[(base, u64::MAX)], &context), Ok(None));
    }
    let highest = Poly::sum(1, [Poly::monomial(&[limits::EXPONENT - 1], IBig::ONE), one.clone()]);
    let product = highest.multiply(&f, &context).unwrap();
    assert!(matches!(product.multiply(&f, &context), Err(Error::Limit(_))));
    assert_eq!(product.divide(&highest, &context), Ok(Some(f)));
    let power = Poly::monomial(&[limits::EXPONENT], IBig::ONE);
    assert_eq!(power.is_product_of(&[(&x, limits::EXPONENT.into())], &context), Ok(true));
}

#[test]
fn images_refute_false_factors_and_never_true_ones() {
    let (mut random, context) = (Random::new(9), Context::default());
    for (arity, degree) in [(1, 9), (3, 4), (4, 300)] {
        let [f, g] = [(); 2].map(|()| draw(&mut random, arity, degree, 9, 70));
        let product = naive(&f, &g);
        for (dividend, is_false) in [(spoiled(&product, &mut random)[0].clone(), true), (product, false)] {
            let degrees = dividend.degrees();
            assert_eq!(image::refutes_divisor(&dividend, &degrees, &g, &context), Ok(is_false));
            assert_eq!(image::refutes_product(&dividend, &degrees, &[(&f, 1), (&g, 1)], &context), Ok(is_false));
        }
    }
}

#[test]
fn the_differences_of_variables_leave_one_variable_at_a_time() {
    let pairs = (0..6).flat_map(|gap| (gap + 1..6).map(move |j| (j - gap - 1, j)));
    let factors: Vec<_> = pairs.map(|(i, j)| Poly::sum(6, [Poly::variable(6, i), -Poly::variable(6, j)])).collect();
    let mut divisors: Vec<_> = factors.iter().map(|factor| (factor, 1)).collect();
    plan::order(&mut divisors, 720);
    let terms = [0, 5, 9, 12].map(|done| naive_powers(6, &divisors[done..]).len());
    assert_eq!(terms, [720, 120, 24, 6]);
}

#[test]
fn digits_spell_every_integer() {
    let mut random = Random::new(10);
    for bits in (0..230).flat_map(|bits| [bits; 7]) {
        let n = coefficient(&mut random, bits);
        assert_eq!(digits::read(&digits::Digits::new(std::slice::from_ref(&n), bits).data, &mut Vec::new()), n);
    }
}
