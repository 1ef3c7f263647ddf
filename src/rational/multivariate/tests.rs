//! The proofs refuse what they must.

use std::borrow::Cow;

use super::Image;
use super::stage::Stage;
use crate::Reader;
use crate::context::{Context, Random};
use crate::interpolation::{Direction, Substitution};
use crate::poly::{Chain, Poly};

fn poly(text: &str) -> Poly {
    Reader::new().variables(["x", "y", "z"]).read(text).unwrap().product.expand().unwrap().numerator
}

fn image(f: &Poly, point: [i64; 3]) -> Option<Image> {
    let (degrees, mut random) = (f.degrees(), Random::new(0));
    let direction = Direction::along(&degrees, 0, 1);
    let mut substitution = Substitution::generic(f, &degrees, &direction, 0, &mut random).unwrap();
    substitution.point = point.to_vec();
    Image::new(f, &degrees, direction, substitution, crate::rational::factors_of, &Context::default()).unwrap()
}

#[test]
fn an_image_that_loses_an_end_is_no_image() {
    let f = poly("((y - 3)*x + 1)*(x^2 + z)");
    assert!(image(&f, [1, 3, 5]).is_none() && image(&poly("(x + y - 3)*(x^2 + z)"), [1, 3, 5]).is_none());
    assert_eq!(image(&f, [1, 7, 5]).unwrap().factors.len(), 2);
}

#[test]
fn only_a_candidate_with_an_irreducible_image_is_proved() {
    let (f, context) = (poly("(x + y)*(x^2 + z)*(x^3 + y*z + 1)"), Context::default());
    let mut stage = Stage::new(Chain::new(Cow::Borrowed(&f)), image(&f, [1, 3, 5]).unwrap());
    let index = stage.image().factors.iter().position(|(g, _)| g.exponents(0)[0] == 1).unwrap();
    let examine = |stage: &Stage, text| stage.examine(poly(text), index, &context).unwrap();
    for reducible in ["(x + y)*(z + 1)", "(x + y)*z", "(x + y)*(x^2 + z)", "(x + y)*(y - 2)"] {
        assert!(examine(&stage, reducible).is_none(), "{reducible}");
    }
    // This has the right image, and is no factor.
    let false_factor = examine(&stage, "x + z - 2").unwrap();
    assert_eq!(stage.take(vec![false_factor], &context), Ok(false));
    let true_factor = examine(&stage, "x + y").unwrap();
    assert_eq!(stage.take(vec![true_factor], &context), Ok(true));
    assert!(!stage.is_complete() && stage.finish().is_err());
}

#[test]
fn a_width_of_one_proves_nothing_if_terms_tie_for_the_top() {
    let prove = |f: Poly| Stage::prove_by_width(&f, &Direction::along(&f.degrees(), 0, 1));
    assert!(prove(poly("(x + y)*(z + 1)")).is_none() && prove(poly("x*y + z^2 + 1")).is_some());
}
