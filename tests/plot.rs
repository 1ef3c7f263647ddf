//! The picture of the factors.

use rootfactor::{Error, Options, Product, Window};

fn plot(text: &str, window: Option<&str>) -> Result<String, Error> {
    let answer = rootfactor::factor(text.parse::<Product>()?)?;
    Options::new().plot(&answer, window.map(str::parse).transpose()?)
}

/// The pixels of the first factor's real curve.
fn first_curve(svg: &str) -> Vec<[f64; 2]> {
    let data =
        svg.split("<path fill=\"none\"").nth(1).unwrap().split(" d=\"").nth(1).unwrap().split('"').next().unwrap();
    let numbers: Vec<f64> = data.split(['M', ' ']).filter_map(|number| number.parse().ok()).collect();
    numbers.chunks(2).map(|pair| [pair[0], pair[1]]).collect()
}

#[test]
fn a_circle_is_drawn_where_it_is_even_if_doubles_cancel() {
    for (text, window) in [("x^2 + y^2 - 1", "-2,2,-2,2"), ("(x - 10^9)^2 + y^2 - 1", "999999998,1000000002,-2,2")] {
        let points = first_curve(&plot(text, Some(window)).unwrap());
        assert!(points.len() > 500);
        assert!(points.iter().all(|[x, y]| ((x - 200.0).hypot(y - 200.0) - 100.0).abs() < 0.2));
    }
}

#[test]
fn the_chosen_window_fits_a_far_closed_curve() {
    let points = first_curve(&plot("(x - 100)^2 + (y - 50)^2 - 4", None).unwrap());
    let across = points.iter().map(|point| point[0]);
    assert!(across.clone().fold(0.0, f64::max) - across.fold(400.0, f64::min) > 200.0);
}

#[test]
fn the_legend_says_when_a_factor_has_no_real_points() {
    let says_none = |text, window| plot(text, window).unwrap().contains("no real points");
    assert!(says_none("x^2 + y^2 + 1", None));
    assert!(says_none("x^2 + y^2 - 1", Some("5,6,5,6")));
    assert!(!says_none("x^2 + y^2", None));
    assert!(!says_none("10^12*((x - 1/3)^2 + y^2) - 1", Some("-5,5,-5,5")));
}

#[test]
fn only_two_variables_and_a_rising_window_are_accepted() {
    assert!(matches!(plot("x + y + z", None), Err(Error::Input { .. })));
    for window in ["1,0,0,1", "0,1,0", "0,inf,0,1", "0,1,NaN,1", "0,0,0,0"] {
        assert!(window.parse::<Window>().is_err(), "{window}");
    }
}
