//! The checks refuse what is wrong, and the arithmetic of forms keeps their values.

use super::form::fraction;
use super::*;

fn root_of(catalogue: &Catalogue, f: &[i64], index: usize) -> Algebraic {
    Algebraic { roots: catalogue.roots(&f.iter().map(|&c| c.into()).collect::<Vec<_>>()).unwrap(), index }
}

#[test]
fn a_form_is_confirmed_only_for_its_own_root() {
    let context = Context::default();
    let catalogue = Catalogue::new(&context);
    // The roots of the last are 10⁹ ± √2/10⁹, nearly.
    let wide = 1_000_000_000;
    for f in [&[1, -4, 0, 1][..], &[5, 0, 2, 0, 1], &[-2, 0, 0, 0, 0, 1], &[wide * wide - 2, -2 * wide, 1]] {
        for (own, other) in (0..f.len() - 1).flat_map(|own| (0..f.len() - 1).map(move |other| (own, other))) {
            let form = catalogue.form(&root_of(&catalogue, f, own)).unwrap().unwrap();
            assert_eq!(catalogue.confirm(&form, &root_of(&catalogue, f, other)).is_ok(), own == other, "{f:?}");
        }
    }
}

#[test]
fn a_polynomial_that_is_nearly_a_binomial_is_none() {
    let context = Context::default();
    let catalogue = Catalogue::new(&context);
    // In doubles, the roots of 10¹⁸·(x⁵ − 2) + x have one size and rational angles.
    let wide = 10i64.pow(18);
    assert_eq!(catalogue.form(&root_of(&catalogue, &[-2 * wide, 1, 0, 0, 0, wide], 0)), Ok(None));
}

#[test]
fn a_root_to_its_order_is_its_radicand() {
    let number = |n: i64| Form::rational(n.into());
    let unit = Form::turn(fraction(1, 2));
    let cases = [
        (number(-72), Side::Negative),
        (number(18).root(2, None).scaled(&fraction(-5, 4)).times(&unit), Side::Below),
        (number(8).root(2, None).plus(&number(-6)).scaled(&fraction(1, 27)), Side::Negative),
        (unit.plus(&number(-3)).scaled(&fraction(50, 3)), Side::Above),
    ];
    for ((radicand, side), order) in cases.iter().flat_map(|case| (2..7).map(move |order| (case, order))) {
        let root = radicand.root(order, Some(*side));
        assert_eq!((0..order).fold(number(1), |power, _| power.times(&root)), *radicand);
    }
}
